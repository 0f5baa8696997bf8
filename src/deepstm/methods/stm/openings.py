"""The check of a beam with openings: its own steel, on the truss that layout optimisation finds."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from deepstm.codes import Code
from deepstm.errors import InputError
from deepstm.formula import value_of
from deepstm.members import Beam
from deepstm.methods.spans import Spans
from deepstm.methods.stm import detailing, tie_steel
from deepstm.methods.stm.anchorage import anchorages
from deepstm.methods.stm.beam_rules import tie_zone, top_bar_depth
from deepstm.methods.stm.combinations import load_assumptions, loadings, pattern_omissions
from deepstm.methods.stm.findings import examine, strongest_demand, utilisation
from deepstm.methods.stm.given_truss import solved_model
from deepstm.methods.stm.laid_out import (
    Laid,
    Memo,
    lay_out,
    layout_notes,
    remembered,
    trial_shear,
    whole_beam,
)
from deepstm.methods.stm.loaded_beam import conclude, envelope, greatest_shear
from deepstm.methods.stm.rules import NOMINAL, Rules, rules_for
from deepstm.methods.stm.shear_span import NOT_DEEP
from deepstm.methods.stm.span_search import slender
from deepstm.methods.stm.strength import Surveyor
from deepstm.methods.stm.tie_steel import ON_LINE, Line, Tie
from deepstm.results import Check, Combination, Omission, Quantity, Result, TrussResult, judge
from deepstm.truss.layout import search
from deepstm.truss.layout.frame import Frame, Task
from deepstm.truss.layout.shape import Pins
from deepstm.truss.loading import layout_assumptions
from deepstm.truss.model import Model
from deepstm.truss.nodes import zones
from deepstm.truss.reactions import shear_at
from deepstm.units import Message

MAIN = "bottom tie"
NEARBY = 0.25
"""A tie may move to extra bars that lie within this share of the depth."""
WEB_STRESS = 0.7
"""Over fy: what a layout asks of web steel, which is a little less than any code allows."""
LIGHTER = (1.0, 0.5, 0.25)
"""The shares of its trial shear under which a shear span with no Vu is laid out, until one truss carries it."""
AT_OPENINGS = Omission(
    "cracking and trim bars at the openings",
    "the truss gives strength alone, and no bars for the corners",
    "service",
)


class Case(NamedTuple):
    """One combination, checked."""

    laid: Laid
    model: Model
    checks: list[Check]
    omissions: list[Omission]
    assumptions: list[str]
    quantities: list[Quantity]
    picture: TrussResult

    @property
    def ratios(self) -> list[float]:
        """Of its strength checks, the worst first."""
        return sorted((c.ratio or 0.0 for c in self.checks if c.category == "strength"), reverse=True)


def check(code: Code, beam: Beam, memo: Memo, *, refit: bool = True) -> Result:
    """A beam of either form. Each check is under the combination that is worst for it.

    Without `refit`, no other truss is tried where a tie lacks steel. What passes so, passes alike with it.
    """
    if lacking := [key for key in ("h", "As", "fy") if getattr(beam, key) is None]:
        return Result(
            method=f"{code.name}-stm", status="not-applicable", reason=f"it needs {', '.join(lacking)}"
        )
    if beam.by_loads or beam.Vu:
        return _check(code, beam, beam.Vu or 0.0, memo, refit)
    results = []
    for shear in (share * trial_shear(beam) for share in LIGHTER):
        results.append(_check(code, beam, shear, memo, refit))
        if (results[-1].phi_Vn or 0.0) > shear / 2:
            break
    return max(results, key=lambda result: result.phi_Vn or 0.0)


def _check(code: Code, beam: Beam, shear: float, memo: Memo, refit: bool) -> Result:
    method = f"{code.name}-stm"
    try:
        whole = whole_beam(beam, shear)
        cases = [
            _best_case(code, whole, laid, memo) if refit else _examine(code, whole, laid)
            for laid in lay_out(code, whole, memo)
        ]
    except InputError as error:
        return Result(method=method, status="not-applicable", reason=error.problems[0].message)
    governing = max(cases, key=lambda case: case.ratios)
    checks = envelope([(case.laid.name, case.checks) for case in cases])
    worst = strongest_demand(checks)
    result = conclude(
        Result(
            method=method,
            status="no-demand",
            governs=worst.title if worst else None,
            checks=tuple(checks),
            assumptions=(
                *(load_assumptions(code, beam) if beam.by_loads else layout_assumptions(beam)),
                *layout_notes(governing.laid),
                "Only the steel on each tie's line or in its band is counted, so the strength is a lower bound.",
                *governing.assumptions,
            ),
            warnings=(*detailing.steel_warnings(code, beam), *_unused(beam)),
            not_checked=(
                *dict.fromkeys(each for case in cases for each in case.omissions),
                *pattern_omissions(whole, tried=True),
                AT_OPENINGS,
            ),
            quantities=(
                Quantity("combination", "governing combination", governing.laid.name),
                *governing.quantities,
            ),
            truss=max(cases[: len(loadings(code, whole))], key=lambda case: case.ratios).picture,
            combinations=tuple(
                Combination(case.laid.name, case.ratios[0], tuple(case.laid.reactions.tolist()), case.picture)
                for case in cases
            ),
        )
    )
    if beam.by_loads:
        return result
    result = _as_shear_span(code, beam, governing, shear, result)
    if result.Vn and slender(Spans.of([beam]))[0]:
        return replace(result, status="out-of-scope", reason=NOT_DEEP)
    return result


def _unused(beam: Beam) -> list[str]:
    given = {"truss": beam.truss != "auto", "top_depth": beam.top_depth}
    return [f"{key} is not used in a beam with openings." for key, value in given.items() if value]


def _best_case(code: Code, beam: Beam, laid: Laid, memo: Memo) -> Case:
    """On the truss as it was laid out; or, if a tie then lacks steel, on one that suits the steel there is."""
    best = _examine(code, beam, laid)
    if any(each.part == "tie" and each.status == "fail" and each.title != MAIN for each in best.checks):
        for frame in filter(None, _other_frames(beam, laid, memo)):
            best = min(
                best, _examine(code, beam, laid._replace(frame=frame)), key=lambda case: case.ratios[0]
            )
            if best.ratios[0] <= 1:
                break
    return best


def _other_frames(beam: Beam, laid: Laid, memo: Memo) -> Iterator[Frame | None]:
    """With the ties moved to the bars nearby; then also to where bands of web steel fit; then laid out anew."""
    assert beam.fy is not None
    pins = _pins(beam, laid)

    def refitted(task: Task) -> Frame | None:
        origin = laid.frame.points.tobytes(), *pins.items()
        return remembered(memo, origin, task, partial(search.refit, task, laid.frame, pins))

    if pins:
        yield refitted(laid.task)
    upright, level = (beam.rho_v or 0.0) * (beam.fyv or beam.fy), (beam.rho_h or 0.0) * (beam.fyh or beam.fy)
    if upright or level:
        idle = tie_steel.idle_width(beam) + max(beam.sv or 0.0, beam.sh or 0.0)
        limits = laid.task.limits._replace(web=(WEB_STRESS * upright, WEB_STRESS * level), idle=idle)
        task, pattern = laid.task._replace(limits=limits), laid.pattern._replace(limits=limits)
        yield refitted(task)
        fresh = remembered(memo, "first", pattern, partial(search.lay_out, pattern))
        yield fresh and remembered(memo, "web", task, partial(search.adapt, task, fresh, {}))


def _pins(beam: Beam, laid: Laid) -> Pins:
    """Each tie's line moved to the nearest top bars or extra bars that run beside it."""
    site, points = laid.task.site, laid.frame.points
    bars = [tie_steel.line_of(extra) for extra in beam.extra_ties]
    bars += [Line(True, site.h - top_bar_depth(beam), 0.0, site.length)] if beam.As_top else []
    pins: dict[tuple[int, ...], float] = {}
    for (node, axis), place in search.tie_pins(laid.task, laid.frame).items():
        beside = [
            line.place
            for line in bars
            if line.level == bool(axis)
            and line.start - NEARBY * site.h < points[node, 1 - axis] < line.end + NEARBY * site.h
        ]
        nearest = min(beside, key=lambda other: abs(other - place), default=math.inf)
        if abs(nearest - place) < NEARBY * site.h:
            pins[node, axis] = nearest + float(np.clip(place - nearest, -0.8 * ON_LINE, 0.8 * ON_LINE))
    return pins


def _examine(code: Code, beam: Beam, laid: Laid) -> Case:
    assert beam.d is not None
    truss, forces = laid.truss(beam)
    ties = tie_steel.ties_of(beam, truss, forces)
    model = solved_model(truss, forces)
    bars = list(model.bars)
    for tie in ties:
        bar = bars[tie.number]
        bars[tie.number] = bar._replace(
            label=MAIN if tie.main else bar.label, steel=tie_steel.steel_of(beam, tie)
        )
    model = model._replace(bars=tuple(bars))
    others = {bars[tie.number].label: tie for tie in ties if not tie.main}

    rules, nodal_zones = rules_for(code, beam, beam.d, traced=True), zones(model)
    found = examine(Surveyor(rules, model, nodal_zones))
    web, unspaced = detailing.web_steel(
        rules, beam, detailing.diagonal_angles(found.truss), absent_if_unstated=True
    )
    main_only = [
        zone._replace(ties=tuple(e for e in zone.ties if e.bar.label == MAIN)) for zone in nodal_zones
    ]
    anchored = anchorages(rules, beam, main_only, "overhang")
    omissions = [*found.omissions, *unspaced, *anchored.omissions]
    if others:
        why = "they must be closed round the bars that they meet, or be developed past their nodes"
        omissions.append(Omission("anchorage of the ties round the openings", why, "anchorage"))
    omissions += [
        Omission(f"hold-down at support {number}", Message("it lifts off, by {:force}", -reaction))
        for number, reaction in enumerate(laid.reactions.tolist(), 1)
        if reaction < 0
    ]
    checks = [_with_cure(rules, beam, each, others.get(each.title)) for each in found.checks]
    return Case(
        laid,
        model,
        [*checks, *_ceilings(code, beam, laid), *tie_zone(code, beam), *web, *anchored.checks],
        omissions,
        [
            *(tie_steel.account(beam, tie, label) for label, tie in others.items()),
            *detailing.material_assumptions(rules, beam),
            *anchored.assumptions,
        ],
        anchored.quantities,
        found.truss,
    )


def _with_cure(rules: Rules, beam: Beam, check: Check, tie: Tie | None) -> Check:
    if tie is None or check.status != "fail":
        return check
    area = tie_steel.lacking(beam, tie, value_of(rules.factors.tie))
    cure = Message(
        "Add {:area} {} under extra_ties, or let deepstm design do so.", area, tie.line.described()
    )
    return replace(check, cure=cure)


def _ceilings(code: Code, beam: Beam, laid: Laid) -> Iterator[Check]:
    """The code's limit on shear: at the supports, and on what each opening leaves of the section."""
    assert beam.d is not None and beam.h is not None
    reactions, places = tuple(laid.reactions.tolist()), [support.at for support in beam.supports]
    yield from detailing.ceiling(
        rules_for(code, beam, beam.d, traced=True), greatest_shear(beam, laid.loading, reactions)
    )
    holes = beam.openings
    edges = {
        *places,
        *(point.at for point in laid.loading.points),
        *(x for e in holes for x in (e.x, e.x + e.width)),
    }
    for number, hole in enumerate(holes, 1):
        found = []
        for left, right in pairwise(sorted(x for x in edges if hole.x <= x <= hole.x + hole.width)):
            cut = [each for each in holes if each.x < (left + right) / 2 < each.x + each.width]
            lost = sum(max(each.y + each.height - max(each.y, beam.h - beam.d), 0.0) for each in cut)
            shear = max(
                abs(shear_at(laid.loading, places, reactions, x)) for x in (left + 1e-6, right - 1e-6)
            )
            found += detailing.ceiling(rules_for(code, beam, max(beam.d - lost, 1.0), traced=True), shear)
        if worst := strongest_demand(found):
            cure = "No steel can cure this: make the opening lower, or raise b or fc."
            yield replace(
                worst, id=f"{worst.id}-{number}", title=f"{worst.title} at opening {number}", cure=cure
            )


def _as_shear_span(code: Code, beam: Beam, case: Case, shear: float, result: Result) -> Result:
    """With the strengths of its truss, which are in proportion to the shear."""
    assert beam.d is not None
    checks = tuple(replace(each, combination=None) for each in result.checks)
    result = replace(result, checks=checks, combinations=(), quantities=tuple(case.quantities))
    if not result.load_factor:
        if beam.Vu:
            return result
        worst = strongest_demand(checks)
        reason = result.reason or Message(
            "{} has no steel. {}", result.governs, worst and worst.cure.rstrip(".")
        )
        return Result(method=result.method, status="not-applicable", reason=reason)
    rules = rules_for(code, beam, beam.d, traced=False)
    parts = Surveyor(rules._replace(factors=NOMINAL), case.model, zones(case.model)).survey().parts
    ceilings = [(each.ratio or 0.0) * rules.factors.concrete for each in checks if "ceiling" in each.id]
    phi_Vn, Vn = shear * result.load_factor, shear / max(*map(utilisation, parts), *ceilings)
    note = Message("The truss is laid out for a shear of {:force}; the strengths are that truss's.", shear)
    result = replace(result, Vn=float(Vn), phi_Vn=phi_Vn, assumptions=(*result.assumptions, note))
    if beam.Vu:
        return result
    checks = tuple(
        replace(each, demand=beam.Vu, demand_formula=None, cure="") if each.category == "strength" else each
        for each in checks
    )
    return replace(
        result,
        status=judge(checks, result.not_checked, has_demand=beam.has_demand),
        checks=checks,
        ratio=beam.Vu,
        load_factor=None,
        truss=_scaled(case.picture, phi_Vn / shear),
    )


def _scaled(truss: TrussResult, factor: float) -> TrussResult:
    """Under loads that are all this much greater."""
    return truss._replace(
        nodes=tuple(node._replace(ratio=node.ratio and node.ratio * factor) for node in truss.nodes),
        bars=tuple(
            b._replace(force=b.force * factor, ratio=b.ratio and b.ratio * factor) for b in truss.bars
        ),
        loads=tuple(each._replace(Fy=each.Fy * factor) for each in truss.loads),
        reactions=tuple(each._replace(Fy=each.Fy * factor) for each in truss.reactions),
    )

"""The check of a beam that is given by its supports and loads, under each of a code's combinations."""

from dataclasses import replace
from typing import NamedTuple

from deepstm.codes import Code
from deepstm.errors import InputError
from deepstm.formula import value_of
from deepstm.members import Beam
from deepstm.members.base import LoadFactors
from deepstm.methods.stm.beam_rules import BeamFindings, examine_beam, top_bar_depth
from deepstm.methods.stm.combinations import (
    has_factored_loads,
    load_assumptions,
    loadings,
    pattern_omissions,
    patterns,
)
from deepstm.methods.stm.detailing import steel_warnings
from deepstm.methods.stm.findings import as_formula, strongest_demand
from deepstm.methods.stm.rules import rules_for
from deepstm.methods.stm.strength import Surveyor
from deepstm.methods.stm.truss_search import Layout, best_layout, fan_is_deep
from deepstm.results import Check, Combination, Omission, Quantity, Result, judge
from deepstm.truss.fans import LoadPath, load_path
from deepstm.truss.loading import Loading, factored
from deepstm.truss.nodes import zones
from deepstm.truss.reactions import shear_at, solve_reactions
from deepstm.units import Message

SERVICE = LoadFactors("service", 1.0, 1.0)
PATCH = 0.25
"""The share of the bearing strength up to which a short uniform load is smeared."""


class Case(NamedTuple):
    """One combination, with its own truss."""

    name: str
    path: LoadPath
    layout: Layout
    found: BeamFindings

    @property
    def ratio(self) -> float:
        """Of its worst strength check."""
        worst = strongest_demand(self.found.checks)
        return (worst and worst.ratio) or 0.0


def check(code: Code, beam: Beam) -> Result:
    """Each check under the case that is worst for it, and the truss of the worst that has all the loads on."""
    beam = in_order(beam)
    try:
        found = cases(code, beam)
    except InputError as error:
        return Result(method=f"{code.name}-stm", status="not-applicable", reason=error.problems[0].message)
    if not found:
        return Result(method=f"{code.name}-stm", status="not-applicable", reason="it needs a load")
    governing = max(found, key=lambda case: case.ratio)
    cracking, uncracked, cracking_shear = _cracking(code, beam, governing.path)
    checks = [*envelope([(case.name, case.found.checks) for case in found]), *cracking]
    omissions = list(dict.fromkeys([*(each for case in found for each in case.found.omissions), *uncracked]))
    layout = governing.layout
    free_strut = [part.title for part in governing.found.parts if layout.free and part.kind == "back"]
    worst = strongest_demand(checks, [*free_strut, f"{layout.free} strut"])
    assert beam.h is not None
    return conclude(
        Result(
            method=f"{code.name}-stm",
            status="no-demand",
            governs=worst.title if worst else None,
            checks=tuple(checks),
            assumptions=(
                *load_assumptions(code, beam),
                *_truss_assumptions(governing),
                *governing.found.assumptions,
            ),
            warnings=(*steel_warnings(code, beam), *_warnings(beam, found)),
            not_checked=(*omissions, *pattern_omissions(beam, tried=True), *_patches(code, beam)),
            quantities=(
                Quantity("combination", "governing combination", governing.name),
                *([Quantity("free_chord", "optimised zone", layout.free)] if layout.free else []),
                Quantity("top_depth", "top zone", layout.top.strut_depth, "length"),
                Quantity("lever_arm", "lever arm", beam.h - layout.top.inset - layout.bottom.inset, "length"),
                *governing.found.quantities,
                *cracking_shear,
            ),
            truss=max(found[: len(loadings(code, beam))], key=lambda case: case.ratio).found.truss,
            combinations=tuple(
                Combination(case.name, case.ratio or None, case.path.reactions, case.found.truss)
                for case in found
            ),
        )
    )


def in_order(beam: Beam) -> Beam:
    """The beam with its supports from left to right, which is how they are numbered."""
    return replace(beam, supports=tuple(sorted(beam.supports, key=lambda support: support.at)))


def cases(code: Code, beam: Beam) -> list[Case]:
    """Every combination, checked on the truss that suits it best. The supports must be `in_order`."""
    assert beam.h is not None and beam.d is not None
    found = []
    for name, loading in (loadings(code, beam) | patterns(code, beam)).items():
        path = _path(beam, loading)
        d = min(beam.d, beam.h - top_bar_depth(beam)) if path.hogging else beam.d
        layout = best_layout(rules_for(code, beam, d, traced=False), beam, path)
        surveyor = Surveyor(rules_for(code, beam, d, traced=True), layout.model, zones(layout.model))
        shear = greatest_shear(beam, loading, path.reactions)
        found.append(Case(name, path, layout, examine_beam(beam, surveyor, shear)))
    return found


def greatest_shear(beam: Beam, loading: Loading, reactions: tuple[float, ...]) -> float:
    """At the face of any support."""
    places = [support.at for support in beam.supports]
    faces = [
        each.at + side * max((each.plate or 0.0) / 2, 1e-3) for each in beam.supports for side in (-1, 1)
    ]
    # A load exactly on a face counts as outside the bearing, on either side of it.
    probes = (face + (1e-6 if number % 2 == 0 else -1e-6) for number, face in enumerate(faces))
    return max(abs(shear_at(loading, places, reactions, x)) for x in probes)


def envelope(combinations: list[tuple[str, list[Check]]]) -> list[Check]:
    """The worst of each check. Those that depend on the loads name their combination."""
    worst: dict[str, Check] = {}
    for name, checks in combinations:
        for each in checks:
            if each.id not in worst or (each.ratio or 0.0) > (worst[each.id].ratio or 0.0):
                worst[each.id] = replace(each, combination=name) if each.category == "strength" else each
    order = ("strength", "scope", "detailing", "anchorage", "service")
    return sorted(worst.values(), key=lambda each: order.index(each.category))


def conclude(result: Result) -> Result:
    """Complete a result that has loads but no single shear span, from its checks and omissions."""
    status = judge(result.checks, result.not_checked, has_demand=True)
    lacking = [each for each in result.not_checked if each.category == "strength"]
    broken = [each.title for each in result.checks if each.category == "scope" and each.status == "fail"]
    reason = None
    if broken:
        reason = f"the truss breaks the code's limits: {', '.join(broken)}"
    elif status == "not-applicable":
        more = f" (and {len(lacking) - 1} more)" if len(lacking) > 1 else ""
        reason = f"{lacking[0].what} cannot be checked: {lacking[0].why}{more}"
    ratio = max((each.ratio or 0.0 for each in result.checks if each.category == "strength"), default=0.0)
    if lacking and ratio <= 1:
        return replace(result, status=status, reason=reason, governs=None, load_factor=None)
    factor = None if lacking or not ratio else result.load_factor or 1 / ratio
    return replace(result, status=status, reason=reason, ratio=ratio, load_factor=factor)


def _patches(code: Code, beam: Beam) -> list[Omission]:
    """A short, intense uniform load has a node of its own, which a smeared one cannot stand for."""
    assert beam.h is not None and beam.d is not None
    rules = rules_for(code, beam, beam.d, traced=False)
    bearing = rules.factors.concrete * code.node_stress(rules.region, "CCT", "bearing") * beam.b
    for loading in loadings(code, beam).values():
        short = [strip for strip in loading.strips if strip.end - strip.start < beam.h]
        for strip in short:
            together = sum(each.intensity for each in short if each.start <= strip.start < each.end)
            if together > PATCH * bearing:
                why = Message(
                    "the one from {:length} is so short and heavy that it must be given as a point load",
                    strip.start,
                )
                return [Omission("the node under a uniform load", why)]
    return []


def _path(beam: Beam, loading: Loading) -> LoadPath:
    places = [support.at for support in beam.supports]
    return load_path(beam, loading, solve_reactions(loading, places, beam.units))


def _truss_assumptions(case: Case) -> list[str]:
    layout = case.layout
    notes: list[str] = ["The main bars run the full length of the beam."]
    if layout.free:
        chord = layout.top if layout.free == "top" else layout.bottom
        template = "The {} zone is {:length} deep, which gives the greatest design strength."
        notes.append(Message(template, layout.free, chord.strut_depth))
        tied = any(bar.label == f"{layout.free} tie" for bar in layout.model.bars)
        if tied and chord.inset > chord.bar_depth * 1.001:
            notes.append(
                f"The {layout.free} tie is drawn on that zone's axis, inside its bars, which raises its force."
            )
    if any(station.spread for station in case.path.stations):
        notes.append(
            "Uniform loads are shared among nodes by the lever rule, and nodes without a bearing are smeared. "
            "Short ends need no top steel while their flexural stress is below 0.1√fc (MPa)."
        )
    return notes


def _warnings(beam: Beam, found: list[Case]) -> list[str]:
    warnings: list[str] = []
    for number in range(len(beam.supports)):
        lowest = min(case.path.reactions[number] for case in found)
        if lowest < 0:
            warnings.append(
                Message("Support {} lifts off: it must be held down by {:force}.", number + 1, -lowest)
            )
    if not all(fan_is_deep(beam, fan) for case in found for fan in case.path.fans):
        warnings.append(
            "Some loads lie more than 2h from a support. The truss there ignores the concrete's shear "
            "strength, so a sectional check may allow more."
        )
    return warnings


def _cracking(
    code: Code, beam: Beam, ultimate: LoadPath
) -> tuple[list[Check], list[Omission], list[Quantity]]:
    """Service shear against the shear that cracks the web, in the worst fan."""
    if code.cracking_shear is None or not ultimate.fans:
        return [], [], []
    assert beam.d is not None
    rules = rules_for(code, beam, beam.d, traced=True)
    known = not has_factored_loads(beam) and all(support.Ru is None for support in beam.supports)
    path = _path(beam, factored(beam, SERVICE, code.unit_weight)) if known else ultimate
    rated = []
    for fan in path.fans:
        a = sum(distance * force for distance, force in fan.loads) / fan.shear
        rated.append((fan, code.cracking_shear(rules.region, rules.known("a", a, "length"))))
    fan, limit = max(rated, key=lambda pair: pair[0].shear / value_of(pair[1].value))
    quantity = Quantity("Vcr", "cracking shear", value_of(limit.value), "force")
    if not known:
        why = Message("it needs service loads (D and L) to set against Vcr = {:force}", quantity.value)
        return [], [Omission("service cracking", why, "service")], [quantity]
    check = Check(
        id="service-cracking",
        title=f"service cracking at support {fan.support + 1}",
        clause=limit.clause,
        demand=fan.shear,
        capacity=value_of(limit.value),
        category="service",
        combination=SERVICE.name,
        cure="Diagonal cracks are likely in service. A larger b, d or fc would prevent them.",
        demand_formula=as_formula("Vs", fan.shear, "force"),
        capacity_formula=as_formula("Vcr", limit.value, "force"),
    )
    return [check], [], [quantity]

"""The steel for a region, or for a beam with openings.

Bars are offered along every face and round every opening, and the automatic truss is laid out to carry the loads
with the least of them. Those that it uses are sized. Then all grows until `check`, which finds its own truss, passes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from deepstm.analysis.trusses import layout
from deepstm.checks.checker import Checker
from deepstm.checks.field_verdict import why_never
from deepstm.checks.fields import CELLS, MESH_ERROR
from deepstm.checks.layout_limits import domain_for
from deepstm.checks.member_rules import hanger_zone
from deepstm.checks.rules import rules_for
from deepstm.codes import Code
from deepstm.formula import scalar
from deepstm.members import Beam, Rebar, Region
from deepstm.members.lower import lower
from deepstm.methods import registry
from deepstm.methods.stm.verify import heaviest_first, sets_of_loads
from deepstm.model.bars import round_down, round_up
from deepstm.model.geometry import Elevation, Line
from deepstm.model.model import Model
from deepstm.results import Check, Result, Rule
from deepstm.studies.design.bars import (
    Grid,
    grid,
    legs_for,
    minimum_web_ratios,
    practice_of,
    widest_web_spacing,
)
from deepstm.studies.design.draft import Brief, Draft, with_steel
from deepstm.studies.design.routes import Pull, Route, bars_for, placeholder, routes_of
from deepstm.studies.design.search import BEYOND_STEEL, FULL_GRID, MARGIN, MOST_STIRRUPS, Search, failures_of

TRIES = 5
STEPS = 2 * TRIES + 1
"""Of progress: the layout, and each check."""
SPARE = 1.2
"""On the forces of the layout, since `check` may find a truss that is not quite as good."""
WEBS = (1.0, 2.5, 5.0)
"""The stirrups about the openings, over the usual web steel."""
Pulls = dict[Line, list[Pull]]
Levels = Mapping[str, float]
"""`bars` and `web`, factors on the first steel; `concrete`, one on the nodal zones; `plates`, 1 for end plates."""


class RegionDraft(NamedTuple):
    """A complete region, and its web steel."""

    beam: Region
    stirrups: Grid
    skin: Grid


Realise = Callable[[Levels], Draft | RegionDraft | None]


class Outcome(NamedTuple):
    """A draft that passes, or else None; with the check of the nearest that there was."""

    draft: Draft | RegionDraft | None
    result: Result | None


def search(code: Code, member: Beam | Region, advance: Callable[[int], None]) -> Outcome:
    """Progress advances by `STEPS` at most. Where no truss will do, a code that admits a stress field may use one."""
    realise = _region(code, member) if isinstance(member, Region) else _beam(code, member)
    advance(1)
    if realise is None:
        return Outcome(None, None)
    admits = not why_never(code, member.member, member.crack_limit)
    found = Outcome(None, None)
    for analysis in ("field",) if admits and member.analysis == "field" else ("truss", "field")[: 1 + admits]:
        latest = _grown(code, realise, analysis == "field", advance)
        found = latest if latest.draft or found.result is None else found
        if found.draft:
            break
    return found


def _grown(code: Code, realise: Realise, by_field: bool, advance: Callable[[int], None]) -> Outcome:
    """A field must pass by more than its mesh may be in error, or else on a mesh twice as fine too."""
    levels, best = {"bars": SPARE, "web": 1.0, "concrete": 1.0, "plates": 0.0}, None
    most = 1 / (1 + MESH_ERROR) if by_field else MARGIN
    for number in range(TRIES):
        if (draft := realise(levels)) is None:
            break
        member: Any = replace(draft.beam, analysis="field" if by_field else "truss")
        draft = draft._replace(beam=member)
        (result,) = registry.run(f"{code.name}-{'field' if by_field else 'stm'}", [draft.beam])
        if by_field and most < (result.ratio or 0.0) <= MARGIN:
            (finer,) = registry.run(result.method, [replace(member, field_mesh=2 * CELLS)])
            if finer.status == "pass" and finer.decides:
                return Outcome(draft, result)
        advance(1)
        failed = failures_of(result, most)
        if result.status == "pass" and not failed and (result.decides or not by_field):
            return Outcome(draft, result)
        stuck = (
            number > 0 and best is not None and (result.ratio or 0.0) > max(0.97 * (best.ratio or 0.0), 1.2)
        )
        best = min(best or result, result, key=lambda each: each.ratio or np.inf)
        fixed = (*BEYOND_STEEL, *[Rule.BEARING, Rule.COLUMN_BEARING] * isinstance(draft, RegionDraft))
        if any(each.subject and each.subject.rule in fixed for each in failed) or not result.checks:
            return Outcome(None, result)
        if stuck:
            break
        levels = _raised(levels, failed, most)
    return Outcome(None, best)


def _raised(levels: Levels, failed: Sequence[Check], most: float) -> dict[str, float]:
    """A stronger tie relieves the struts too, since the truss is found afresh."""

    def worst(*rules: Rule, word: str = "") -> float:
        ratios = (e.ratio or 0.0 for e in failed if e.subject and e.subject.rule in rules and word in e.id)
        return min(max(ratios, default=0.0) / most, 1.6)

    concrete = worst(
        Rule.STRUT, Rule.STRUT_FIT, Rule.STRUT_FACE, Rule.BACK_FACE, Rule.BEARING, Rule.COLUMN_BEARING
    )
    both = max(worst(Rule.TIE, Rule.FIELD, Rule.ANGLE, Rule.GEOMETRY), concrete**0.5)
    bars, web = (
        max(both, worst(Rule.FLEXURAL_STEEL, Rule.SERVICE), worst(Rule.MEMBER_RULE, word="tie")),
        max(both, worst(Rule.MEMBER_RULE, Rule.HANGERS, Rule.BURSTING, Rule.SERVICE)),
    )
    return {
        "bars": levels["bars"] * max(1.06 * bars, 1.0),
        "web": levels["web"] * max(1.06 * web, 1.0),
        "concrete": levels["concrete"] * max(concrete, 1.0),
        "plates": max(levels["plates"], bool(worst(Rule.ANCHORAGE))),
    }


def _least_steel(code: Code, marked: Callable[[float], Model | None]) -> tuple[float, Pulls] | None:
    """The lightest of the `WEBS` that will do, with what the loads then ask of each line of bars."""
    found = []
    for web in WEBS:
        if (model := marked(web)) is None:
            break
        loadings = [
            e.loading
            for e in heaviest_first(model, [e for e in sets_of_loads(code, model)[0] if not e.spared])
        ]
        checker = Checker(code, model)
        like = domain_for(checker, loadings[0])
        domains = [
            domain_for(checker, e, like).for_least_steel(1 / SPARE, model.steel.fy, free_web=True)
            for e in loadings
        ]
        if first := layout.lay_out(domains[0]):
            found.append((first.ratio / domains[0].aim / SPARE, web, first, domains))
            if found[-1][0] < 1:
                break
    if not found:
        return None
    ratio, web, first, domains = min(found, key=lambda each: each[0])
    trusses = [first]
    for domain in domains[1:]:
        adapted = (layout.adapt(domain, each, 0.0) for each in trusses[::-1])
        serving = (
            each for each in adapted if each and each.ratio < 1.15 * SPARE * max(ratio, 1.0) * domain.aim
        )
        trusses += filter(None, [next(serving, None) or layout.lay_out(domain)])
    pulls: Pulls = {}
    for frame, domain in ((each.frame, each.capacity.domain) for each in trusses):
        for tie in np.flatnonzero(frame.lines >= 0):
            line = domain.bars[frame.lines[tie]].line
            start, end = sorted(line.along(domain.placed(x, y)) for x, y in frame.axes[tie].tolist())
            pulls.setdefault(line, []).append((start, end, float(frame.forces[tie]) * domain.size))
    return web, pulls


def _added_stirrups(
    code: Code, model: Model, zones: Mapping[tuple[float, float], float], level: float
) -> list[Rebar]:
    """The stirrups for these ratios over these lengths, times a level; each as heavy as can be placed."""
    practice, b, entries = practice_of(code, model.options.units), model.concrete.b, []
    left, _, right, _ = model.concrete.elevation.bounds
    for (start, end), ratio in zones.items():
        options = (
            grid(
                ratio * level * 0.8**n,
                b,
                min(end - start, model.depth) / 3,
                practice,
                legs_for(b, stirrups=True),
            )
            for n in range(9)
        )
        first, last = (
            max(round_down(start, practice.spacing_step), left),
            min(round_up(end, practice.spacing_step), right),
        )
        entries += [
            each.entry("stirrups")._replace(start=first, end=last)
            for each in islice(filter(None, options), 1)
        ]
    return entries


def _about_openings(model: Model, web: float) -> dict[tuple[float, float], float]:
    """Stirrups over a length about each opening, which bring the web there to a multiple of its usual steel."""
    reach, lengths = model.depth / 3, list[tuple[float, float]]()
    for start, end in sorted(
        (box.x - reach, box.x + box.width + reach) for box in model.concrete.elevation.boxes
    ):
        if lengths and start < lengths[-1][1] + reach:
            lengths[-1] = lengths[-1][0], max(lengths[-1][1], end)
        else:
            lengths.append((start, end))
    return dict.fromkeys(lengths if web > 1 else (), (web - 1) * FULL_GRID)


def _bars(
    code: Code, model: Model, routes: Sequence[Route], pulls: Pulls, levels: Levels
) -> list[Rebar] | None:
    rules, entries = rules_for(code, model, traced=True), []
    for route in routes:
        axis = route.axis
        own = [
            (start, end, force * levels["bars"])
            for line, each in pulls.items()
            for start, end, force in each
            if line.is_parallel(axis)
            and abs(line.place - axis.place) < 20
            and axis.start < (start + end) / 2 < axis.end
        ]
        deeper = route._replace(inset=min(route.inset * levels["concrete"], max(route.room / 6, route.inset)))
        if (chosen := bars_for(rules, model, deeper, own, plates=bool(levels["plates"]))) is None:
            return None
        entries += chosen
    return entries


def _beam(code: Code, beam: Beam) -> Realise | None:
    """Its bearings, hangers and least chords are those that it would need with no openings."""
    brief, solid = Brief.of(code, beam), Search(code, replace(beam, openings=()))
    if (plain := solid.strengthen()) is None:
        return None
    plain = solid.trim(plain, ("As", "rho_v")) if plain.passes else plain
    start = dict(plain.targets) | {"As_top": max(plain.targets["As_top"], 1.0)}
    start |= {key: max(start[key], FULL_GRID) for key in ("rho_v", "rho_h")}
    deep = ({"y": max(start["y"], share * brief.h)} for share in (0.04, 0.025, 0.0))
    start = next((start | each for each in deep if brief.realise(start | each)), start | {"y": 0.0})
    if (first := brief.realise(start)) is None:
        return None
    model = lower(first.beam, beam.Vu or 0.0)
    chords = [Line.between(*bar.path) for bar in model.steel.bars]
    routes = routes_of(model, (), chords)
    marks = (*first.beam.reinforcement, *(placeholder(model, each) for each in routes))

    def marked(web: float) -> Model:
        return lower(
            with_steel(first.beam, (*marks, *_added_stirrups(code, model, _about_openings(model, web), 1.0))),
            beam.Vu or 0.0,
        )

    if (least := _least_steel(code, marked)) is None:
        return None
    zones, pulls = _about_openings(model, least[0]), least[1]
    strength = scalar(rules_for(code, model).tie_strength(1.0, model.steel.fy, longitudinal=True))
    places = {"As": model.prism.bottom, "As_top": model.prism.h - model.prism.top}
    needs = {
        key: max(
            (
                force
                for line, each in pulls.items()
                if line.horizontal and abs(line.place - y) < 1
                for *_, force in each
            ),
            default=0.0,
        )
        for key, y in places.items()
    }

    def realise(levels: Levels) -> Draft | None:
        targets = start | {
            key: max(start[key] * levels["bars"] / SPARE, force * levels["bars"] / strength)
            for key, force in needs.items()
        }
        targets |= {key: min(start[key] * levels["web"], MOST_STIRRUPS) for key in ("rho_v", "rho_h")}
        targets["end_plate"] = max(start["end_plate"], levels["plates"])
        grown = {
            node: max(
                min(start[node] * levels["concrete"], brief.longest_plate(node, start) * 0.8), start[node]
            )
            for node, stated in solid.plates.items()
            if not stated
        }
        options = (
            targets | grown | {"y": start["y"] * levels["concrete"]},
            targets | grown,
            targets | grown | {"y": 0.0},
            targets,
        )
        draft = next(filter(None, map(brief.realise, options)), None)
        if draft is None or (trim := _bars(code, model, routes, pulls, levels)) is None:
            return None
        added = _added_stirrups(code, model, zones, levels["web"])
        return draft._replace(beam=with_steel(draft.beam, (*draft.beam.reinforcement, *trim, *added)))

    return realise


def _region(code: Code, given: Region) -> Realise | None:
    practice = practice_of(code, given.units)
    bare = replace(
        given, code=code.name, cover=given.cover or practice.cover, reinforcement=(), bar_spacing=None
    )
    bare = replace(bare, rho_v=None, rho_h=None, sv=None, sh=None, web_bar_diameter=None)
    model = lower(bare)
    web, (spread, hangers) = rules_for(code, model).web, _hangers(code, model)
    routes, widest = (
        routes_of(model, Elevation(given.outline).faces),
        widest_web_spacing(code, web, model.options),
    )

    def with_bars(entries: Sequence[Rebar], heavier: float, level: float) -> RegionDraft | None:
        more = spread + (heavier - 1) * FULL_GRID * (not given.openings)
        stirrups, skin = (
            grid(
                min((max(FULL_GRID, least) + added) * level, MOST_STIRRUPS),
                model.concrete.b,
                widest,
                practice,
                legs_for(model.concrete.b, stirrups=closed),
            )
            for least, added, closed in zip(
                minimum_web_ratios(code, web), (more, 0.0), (True, False), strict=True
            )
        )
        if stirrups is None or skin is None:
            return None
        zones = _added_stirrups(code, model, hangers | _about_openings(model, heavier), level)
        return RegionDraft(
            replace(
                bare, reinforcement=(*entries, stirrups.entry("stirrups"), skin.entry("horizontal"), *zones)
            ),
            stirrups,
            skin,
        )

    def marked(heavier: float) -> Model | None:
        draft = with_bars([placeholder(model, each) for each in routes], heavier, 1.0)
        return draft and lower(draft.beam)

    if (least := _least_steel(code, marked)) is None:
        return None

    def realise(levels: Levels) -> RegionDraft | None:
        entries = _bars(code, model, routes, least[1], levels)
        return None if entries is None else with_bars(entries, least[0], levels["web"])

    return realise


def _hangers(code: Code, model: Model) -> tuple[float, dict[tuple[float, float], float]]:
    """The ratio of stirrups for uniform loads that pull; and that over a length for each other, and for each dap."""
    checker = Checker(code, model)
    strength = (
        min(scalar(checker.rules(model.concrete.d).factors.tie), 0.75)
        * model.concrete.b
        * min(model.steel.fy, scalar(code.yield_limit(model.options.units == "US", longitudinal=False)))
    )
    spread, zones = 0.0, dict[tuple[float, float], float]()
    loadings = (each.loading for each in sets_of_loads(code, model)[0] if not each.spared)
    for each in (force for loading in loadings for force in domain_for(checker, loading).sources):
        length = (
            (each.origin[0] - each.band / 2, each.origin[0] + each.band / 2)
            if np.isfinite(each.band)
            else None
        )
        if model.options.member == "dapped-end" and each.bearing.fix and length is None:
            length = hanger_zone(model.concrete.elevation, each.bearing)
        if length and (ratio := 1.05 * abs(each.force[1]) / (strength * (length[1] - length[0]))):
            zones |= {length: max(zones.get(length, 0.0), ratio)} if each.bearing.id else {}
            spread = max(spread, ratio * (not each.bearing.id))
    return spread, zones

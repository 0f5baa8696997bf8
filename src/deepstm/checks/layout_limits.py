"""A code's design strengths, in the form in which the automatic truss is laid out for them."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from deepstm.analysis.statics import reactions_of
from deepstm.analysis.trusses.layout.domain import SUDDEN, BarLine, Domain, Stresses, WebForces, domain_of
from deepstm.analysis.trusses.layout.loads import PointForce, point_forces
from deepstm.analysis.trusses.stirrups import zones_of
from deepstm.checks.anchorage import development
from deepstm.checks.checker import Checker
from deepstm.checks.development import Ramp, lever_kept
from deepstm.checks.rules import TIE_STRAIN, Rules
from deepstm.formula import scalar, value_of
from deepstm.model.geometry import Line
from deepstm.model.loads import Loading
from deepstm.model.model import Model
from deepstm.model.reinforcement import LAYER_REACH, Bar, Role

FLATTEST = math.radians(20)
"""The minimum angle between a strut and a tie, under a code that sets none."""
ON_LINE, BEHIND = 10.0, 5.0
"""In mm: undetailed bars this close make one tie; and a node this near a plate's centre is behind that plate."""


def domain_for(
    checker: Checker, loading: Loading, like: Domain | None = None, *, fine: bool = False
) -> Domain:
    """The model as a layout domain. Uniform load is gathered at the same places as in the domain `like`."""
    model, rules = checker.model, checker.rules(checker.model.concrete.d, True)
    groups = list(_grouped(model))
    stations = [
        e.origin[0]
        for e in (like.sources if like else ())
        if not e.bearing.id and e.way[1] < 0 and e.force[1] < 0
    ]
    forces = point_forces(
        model, loading, reactions_of(model, loading), [line for line, _ in groups], stations, fine=fine
    )
    bars = [_bar_line(rules, model, checker.ramps, forces, *group) for group in groups]
    web = _web(rules, model, horizontal=False), _web(rules, model, horizontal=True)
    return domain_of(model, forces, bars, web, _stresses(checker.rules(model.concrete.d), model))


def _stresses(rules: Rules, model: Model) -> Stresses:
    code, factor, angles = rules.code, scalar(rules.factors.concrete), np.radians(np.arange(91.0))
    ccc, cct, ctt = (
        factor * scalar(code.node_stress(rules.web, node, "back")) for node in ("CCC", "CCT", "CTT")
    )
    usable = (each for each in code.strut_rules(rules.web, "interior") if each.shear_per_slope is None)
    strut = factor * np.max(
        [value_of(e.stress) * ((angles >= e.flattest) & (angles <= e.steepest)) for e in usable], axis=0
    )
    softened: list[float] = []
    if code.softening:
        slopes = np.tan(np.clip(angles, FLATTEST / 2, math.pi / 2 - 1e-6))
        limits = code.softening.stress(code.softening.strength(rules.web), TIE_STRAIN, slopes)
        softened = np.round(factor * value_of(limits), 6).tolist()
        # Until its ties are known, a strut is taken to meet a horizontal one, and a steep strut a vertical one too.
        usual = np.clip(np.minimum(angles, math.pi / 2 - angles / 2), FLATTEST, None)
        strut = np.minimum(strut, np.interp(usual, angles, softened))
        cct, ctt = (min(each, float(strut[45])) if code.softening.nodes else each for each in (cct, ctt))
    chord = factor * max(scalar(each.stress) for each in code.strut_rules(rules.web, "boundary"))
    angle = (
        scalar(code.minimum_angle.value)
        if code.minimum_angle
        else math.radians(25)
        if code.softening
        else FLATTEST
    )
    anchors = any(rules.loads_back_face(end.kind) for bar in model.steel.bars for end in bar.ends)
    return Stresses(
        tuple(strut.round(6).tolist()), min(chord, ccc), (ccc, cct, ctt), anchors, angle, tuple(softened)
    )


def _web(rules: Rules, model: Model, *, horizontal: bool) -> WebForces:
    web, extent = model.steel.horizontal, model.concrete.elevation.bounds[1::2]
    zones = web.zones_over(*extent) if horizontal else zones_of(model)
    return tuple(
        (start, end, scalar(rules.tie_strength(ratio * model.concrete.b, fy, longitudinal=horizontal)))
        for start, end, ratio, fy, _ in zones
    )


def _grouped(model: Model) -> Iterator[tuple[Line, list[Bar]]]:
    """The bars that make one tie, with its line: a beam's chord, or else the layers that lie close together."""
    groups: list[list[tuple[Line, Bar]]] = []
    chords = Role.BOTTOM, Role.TOP
    lines = (
        (model.chord_line(e) if e.role in chords else Line.between(*e.path), e)
        for e in model.steel.bars
        if e.area
    )
    for line, bar in sorted(
        lines, key=lambda pair: (pair[0].horizontal, round(pair[0].tilt, 4), pair[0].place)
    ):
        group = groups[-1] if groups and groups[-1][0][0].is_parallel(line) else []
        layered = (
            e.detailed
            and bar.detailed
            and e.role is bar.role
            and line.place - own.place <= min(LAYER_REACH, model.depth / 10)
            and min(own.end, line.end) - max(own.start, line.start)
            > min(own.end - own.start, line.end - line.start) / 2
            for own, e in group
        )
        if group and (line.place - group[-1][0].place <= ON_LINE or any(layered)):
            group.append((line, bar))
        else:
            groups.append([(line, bar)])
    for group in groups:
        main = [pair for pair in group if pair[1].role in chords]
        weights = [bar.area * bar.fy * (line.end - line.start) for line, bar in main or group]
        place = float(np.average([line.place for line, _ in main or group], weights=weights))
        start, end = min(line.start for line, _ in group), max(line.end for line, _ in group)
        yield (
            group[0][0]._replace(place=place, start=start, end=end),
            [bar for _, bar in (*main, *(e for e in group if e not in main))],
        )


def _bar_line(
    rules: Rules,
    model: Model,
    ramps: Mapping[Bar, Ramp],
    forces: Sequence[PointForce],
    line: Line,
    bars: Sequence[Bar],
) -> BarLine:
    """The strength along one line of bars. Behind a plate, they need be developed only where they leave it."""
    plates = [
        (line.along(each.origin), (each.bearing.plate or 0.0) / 2)
        for each in forces
        if each.kind == "plate"
        and not line.tilt
        and abs(each.way[line.horizontal]) > 0.8
        and each.near - 1
        <= (line.place - line.across(each.origin)) / each.way[line.horizontal]
        <= each.far + 1
    ]
    known = [ramps.get(bar) or _anchored(rules, model, bar, [at for at, _ in plates]) for bar in bars]
    line = line._replace(
        start=min(line.start, *(e.line.start for e in known)), end=max(line.end, *(e.line.end for e in known))
    )
    knots = {x for _, tips, lengths in known for x in (*tips, tips[0] + lengths[0], tips[1] - lengths[1])}
    knots |= {x for own, _, _ in known for x in (own.start - SUDDEN, own.start, own.end, own.end + SUDDEN)}
    knots |= {
        at + side * reach
        for at, half in plates
        for side in (-1, 1)
        for reach in (half, BEHIND, BEHIND + SUDDEN)
    }
    places = sorted(x for x in knots if line.start - 2 * SUDDEN < x < line.end + 2 * SUDDEN)
    places = [x for x, before in zip(places, (-math.inf, *places), strict=False) if x - before > SUDDEN / 10]
    longitudinal, main = line.horizontal or bool(line.tilt), bars[0].role in (Role.BOTTOM, Role.TOP)
    full = np.array(
        [
            scalar(
                rules.tie_strength(e.area, e.fy, longitudinal=longitudinal and e.ends[0].kind != "stirrup")
            )
            for e in bars
        ]
    )
    offsets = np.array([each.line.place - line.place for each in known]) * [bar.detailed for bar in bars]

    def strength(at: float) -> float:
        held = full * [each.share(at) for each in known]
        return float(
            held.sum() and held.sum() * lever_kept(model, bars[0].role, line, at, held @ offsets / held.sum())
        )

    def gathered(x: float) -> float:
        edges = (
            at + side * half
            for at, half in plates
            for side in (-1, 1)
            if -BEHIND - SUDDEN / 2 <= side * (x - at) <= half
        )
        return max(map(strength, (x, *edges))) * (line.start <= x <= line.end)

    return BarLine(line, tuple(places), tuple(map(gathered, places)), main, tuple(bars))


def _anchored(rules: Rules, model: Model, bar: Bar, plates: Sequence[float]) -> Ramp:
    """The `Ramp` of undetailed bars, which have their full strength where they are anchored, and at a plate."""
    line = Line.between(*bar.path)
    ends = bar.ends[:: 1 if bar.runs_forward else -1]
    lengths = []
    for end in ends:
        kind = end.kind or ("hook" if end.stops_short else None)
        rule = None
        if (kind == "straight" or kind == "hook" or kind == "head") and (bar.diameter or end.stops_short):
            rule = development(rules, model, bar, kind, scalar(rules.factors.tie) * bar.fy)
        lengths.append(scalar(rule.length) + end.at_face * model.clear_cover + 1.0 if rule else 0.0)
    within = [at for at in plates if line.start < at < line.end]
    first = min([line.start + lengths[0], *(at - BEHIND for at in within)])
    last = max([line.end - lengths[1], *(at + BEHIND for at in within), first])
    return Ramp(line._replace(start=first, end=last), (first, last), (0.0, 0.0))

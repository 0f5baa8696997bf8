"""The rules that a corbel, a dapped end or a pile cap has in place of a deep beam's web steel."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from deepstm.analysis.trusses.stirrups import zones_of
from deepstm.analysis.trusses.truss import Plate, SolvedTruss, Steel, TrussMember
from deepstm.checks import resistance
from deepstm.checks.findings import Found, compared
from deepstm.checks.nodal_zones import End, Zone
from deepstm.checks.rules import Rules
from deepstm.codes import nibs
from deepstm.codes.base import Nib, Requirement
from deepstm.formula import given, scalar
from deepstm.model.geometry import Elevation, Line, edges
from deepstm.model.loads import Bearing
from deepstm.model.model import Model, Plane
from deepstm.results import Check, Omission, Rule, Subject
from deepstm.units import Message

OWN_RULES = ("corbel", "dapped-end", "pile-cap")


class Seat(NamedTuple):
    """A bearing that presses on a node, and the horizontal tie that leaves that node."""

    zone: Zone
    plate: Plate
    tie: End

    @property
    def way(self) -> float:
        """The direction in x, along the tie and so towards the root."""
        return math.copysign(1.0, scalar(self.tie.ux))


def member_rules(rules: Rules, model: Model, truss: SolvedTruss, zones: list[Zone]) -> Iterator[Found]:
    """The checks for the kind of member that the model is said to be."""
    kind = model.options.member
    if kind == "pile-cap":
        yield from _pile_cap(rules)
        return
    if kind == "dapped-end" and isinstance(model.shape, Plane):
        plates = (plate for zone in zones for plate in zone.node.plates if plate.Fy > 0 and plate.bearing.fix)
        nibs_found = [each for plate in plates for each in _dapped_region(rules, model, plate)]
        yield from nibs_found or [
            Omission("rules for a dapped-end", "they need a bearing under a nib, with bars over it")
        ]
        return
    seats = [
        Seat(zone, plate, max(ties, key=lambda tie: scalar(tie.member.force)))
        for zone in zones
        for plate in zone.node.plates
        if (
            plate.Fy < 0 and not plate.bearing.fix if kind == "corbel" else plate.Fy > 0 and plate.bearing.fix
        )
        and (ties := [tie for tie in zone.ties if abs(scalar(tie.uy)) < 0.5 and tie.member.steel])
    ]
    found = [
        each
        for seat in seats
        for each in (_corbel if kind == "corbel" else _dapped_end)(rules, model, truss, seat)
    ]
    yield from found
    if not found:
        what = "a load that has a plate" if kind == "corbel" else "a bearing under a nib, within an outline"
        yield Omission(
            f"rules for a {kind}", f"they need {what}, with a horizontal tie of known steel at its node"
        )


def as_checks(requirements: list[Requirement], node: str | None = None) -> Iterator[Check]:
    """The requirements as checks, with their recommendations."""
    for name, clause, required, provided, dimension, category, advice in requirements:
        subject, message = (
            Subject(Rule.MEMBER_RULE, None, (node,) if node else ()),
            Message(advice, scalar(required[1])),
        )
        yield compared(name, subject, clause, required, provided, dimension, category, message)


def _pile_cap(rules: Rules) -> Iterator[Found]:
    if minimum_depth := rules.code.pile_cap.minimum_depth:
        limit = minimum_depth(rules.web)
        sides, advice = (("dmin", limit.value), ("d", rules.web.d)), "Raise d to {:length}."
        yield from as_checks(
            [Requirement("minimum depth", limit.clause, *sides, "length", "detailing", advice)]
        )
    yield Omission("punching, and the piles", "the truss is plane, and takes the piles as bearings", "scope")


def _depth_at(model: Model, x: float, y: float) -> tuple[float, float] | None:
    """The bottom and the top of the concrete through a point, if the outline is known."""
    below, above = (model.concrete.elevation.reach((x, y), (0.0, way)) for way in (-1.0, 1.0))
    return (
        (y - below, y + above) if math.isfinite(below + above) and model.concrete.elevation.outline else None
    )


def _root(model: Model, seat: Seat, farthest: float) -> float | None:
    """The distance from a bearing to the first vertical face below its tie: the column's, or that of the notch."""
    outline, node = model.concrete.elevation.outline, seat.zone.node
    faces = (
        x0
        for (x0, y0), (x1, y1) in (edges(outline) if outline else ())
        if abs(x1 - x0) < 1.0 and min(y0, y1) < node.y
    )
    return min(
        (run for x in faces if 0 < (run := seat.way * (x - seat.plate.bearing.x)) <= farthest), default=None
    )


def _nib(rules: Rules, model: Model, seat: Seat, *sizes: float) -> Nib:
    node = seat.zone.node
    forces = abs(seat.plate.Fy), max(-seat.way * (sum(each.Fx for each in node.plates) + node.spread[0]), 0.0)
    return nib_of(rules, model, forces, resistance.total(seat.tie.member.steel), *sizes)


def nib_of(
    rules: Rules,
    model: Model,
    acting: tuple[float, float],
    tie: tuple[float, float],
    a: float,
    h: float,
    h_edge: float,
) -> Nib:
    """A nib, from its shear and its outward force, and the area and the yield strength of its tie."""
    (area, fy), steel = tie, model.steel
    forces = given("Vu", acting[0], "force"), given("Nu", acting[1], "force")
    sizes = given("a", a, "length"), given("h", h, "length"), given("he", h_edge, "length")
    main, horizontal, vertical = (
        rules.credited(given(symbol, each or fy, "stress"), longitudinal=symbol == "fy")
        for symbol, each in (("fy", fy), ("fyh", steel.horizontal.fy), ("fyv", steel.vertical.fy))
    )
    return Nib(*forces, *sizes, given("As", area, "area"), main, horizontal, vertical, rules.factors.tie)


def _corbel(rules: Rules, model: Model, truss: SolvedTruss, seat: Seat) -> Iterator[Found]:
    bearing, y = seat.plate.bearing, scalar(seat.zone.node.y)
    feet = (truss.nodes[number].x for strut in seat.zone.struts for number in strut.member[:2])
    foot = max((seat.way * (x - bearing.x) for x in feet), default=0.0)
    a = _root(model, seat, foot + 1.0) or foot
    root, edge = (
        _depth_at(model, bearing.x + seat.way * run, y)
        for run in (a - 1e-3, 1e-3 - (bearing.plate or 0.0) / 2)
    )
    if a <= 0:
        return
    if rules.code.corbel is None:
        yield Omission(
            "rules for a corbel",
            "we hold no source for this code's, so a deep beam's web steel is asked for",
            "detailing",
        )
        return
    required_of = rules.code.corbel
    if root is None:
        yield "No outline is given, so the corbel's span is taken to the foot of its strut."
        yield Omission("depth at the edge of the bearing", "it needs an outline", "detailing")
    else:
        rules = rules.with_depth(min(scalar(rules.web.d), y - root[0]))
    h = root[1] - root[0] if root else scalar(rules.web.d)
    nib = _nib(rules, model, seat, a, h, edge[1] - edge[0] if edge else 0.0)
    required = required_of(rules.web, nib)
    yield from as_checks(
        [each for each in required if root or each.provided[1] is not nib.h_edge], seat.zone.node.id
    )
    if scalar(nib.N) < (least := rules.code.minimum_corbel_tension * scalar(nib.V)) * (1 - 1e-6):
        why = Message(
            "this code asks for an outward force of at least {:force}, unless it is prevented", least
        )
        yield Omission("minimum horizontal force", why, "scope")


def _dapped_end(rules: Rules, model: Model, truss: SolvedTruss, seat: Seat) -> Iterator[Found]:
    node, y = seat.zone.node, scalar(seat.zone.node.y)
    depth, notch = _depth_at(model, node.x, y), _root(model, seat, math.inf)
    lowest = min((height for _, height in model.concrete.elevation.outline), default=0.0)
    if depth is None or notch is None or depth[0] <= lowest + 1.0:
        return
    nearest: tuple[float, TrussMember] | None = None
    for member in (each for each in truss.members if each.force > 0):
        (x0, y0), (x1, y1) = truss.axis(member)
        if abs(y1 - y0) > abs(x1 - x0) and min(y0, y1) < depth[0] and y < max(y0, y1):
            run = seat.way * (x0 + (x1 - x0) * (y - y0) / (y1 - y0) - node.x)
            nearest = (run, member) if run > 0 and (nearest is None or run < nearest[0]) else nearest
    if nearest is None:
        yield Omission("hanger at the notch", "the truss has no steep tie that reaches below the nib")
        return
    (a, hanger), h = nearest, depth[1] - depth[0]
    rules = rules.with_depth(depth[1] - y)
    yield from _handbook(rules, _nib(rules, model, seat, a, h, h), hanger.steel, node.id)


def hanger_zone(elevation: Elevation, bearing: Bearing) -> tuple[float, float] | None:
    """The hanger's zone: from the notch, for half of the nib's depth. None if the bearing is not under a nib."""
    low, high = elevation.column(bearing.x)[0]
    steps = (
        x0
        for (x0, y0), (x1, y1) in edges(elevation.outline)
        if abs(x1 - x0) < 1.0 and abs(max(y0, y1) - low) < 1.0
    )
    if (notch := min(steps, key=lambda x: abs(x - bearing.x), default=None)) is None:
        return None
    far = notch + math.copysign((high - low) / 2, notch - bearing.x)
    return min(notch, far), max(notch, far)


def _dapped_region(rules: Rules, model: Model, plate: Plate) -> Iterator[Found]:
    """A dapped end's checks, by the steel as detailed. The hanger is all the vertical steel in its `hanger_zone`."""
    bearing, elevation = plate.bearing, model.concrete.elevation
    low, high = elevation.column(bearing.x)[0]
    lines = [(Line.between(*bar.path), bar) for bar in model.steel.bars]
    ties = [
        (e, bar)
        for e, bar in lines
        if e.horizontal and not e.tilt and e.start < bearing.x < e.end and low < e.place < (low + high) / 2
    ]
    if (within := hanger_zone(elevation, bearing)) is None or not ties:
        return
    (start, end), way = within, math.copysign(1.0, within[0] - bearing.x)
    hangers = [
        (e.place, Steel(bar.area, bar.fy))
        for e, bar in lines
        if not (e.horizontal or e.tilt) and start < e.place < end and e.start < low < e.end
    ]
    hangers += [
        ((left + right) / 2, Steel(zone.ratio * model.concrete.b * (right - left), zone.fy))
        for zone in zones_of(model)
        if zone.ratio and (left := max(zone.start, start)) < (right := min(zone.end, end))
    ]
    centre = (
        float(np.average([x for x, _ in hangers], weights=[e.area for _, e in hangers])) if hangers else start
    )
    rules = rules.with_depth(
        high - float(np.average([e.place for e, _ in ties], weights=[bar.area for _, bar in ties]))
    )
    tie = resistance.total([Steel(bar.area, bar.fy) for _, bar in ties])
    nib = nib_of(
        rules,
        model,
        (plate.Fy, max(-way * plate.Fx, 0.0)),
        tie,
        abs(centre - bearing.x),
        high - low,
        high - low,
    )
    yield from _handbook(rules, nib, [steel for _, steel in hangers], bearing.id)


def _handbook(rules: Rules, nib: Nib, hanger: Sequence[Steel], node: str) -> Iterator[Found]:
    """The PCI Handbook's checks. Its φ is 0.75, which no code's greater factor on steel may raise."""
    strength = resistance.tie(rules, hanger, longitudinal=False).strength
    yield from as_checks(
        nibs.dapped_end(rules.web, nib._replace(phi=given("φ", min(scalar(nib.phi), 0.75))), strength), node
    )
    yield "The rules for a dapped end are those of the PCI Design Handbook, and were not confirmed against it."

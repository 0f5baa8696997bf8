"""Whether a truss lies in the concrete, and how much room that leaves its struts and its nodal zones."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from deepstm.analysis.trusses.truss import PARALLEL, SolvedTruss, is_cut, strut_overlaps
from deepstm.checks.findings import Found
from deepstm.checks.nodal_zones import End, Faces, Room, Zone, framed_width, zones
from deepstm.formula import scalar
from deepstm.model.geometry import Elevation, Opening, Point, Segment, crossing_pairs, direction, distance
from deepstm.model.reinforcement import Role
from deepstm.results import Check, Omission, Rule, Subject

FAULTS = {
    "crossing-struts": ("struts that cross", "Put a node where these meet, or move them apart"),
    "within-concrete": ("members outside the concrete", "Move these into the concrete"),
    "zones-within": ("nodal zones outside the concrete", "Move these in, or narrow their members"),
}

Fault = tuple[str, tuple[Point, ...]]
"""What is out of place, and where it is."""


class Fitted(NamedTuple):
    """A truss's zones as far as the concrete holds them, the room for its struts, and the checks of its geometry."""

    zones: list[Zone]
    room: Room
    checks: list[Found]


def fit(elevation: Elevation, truss: SolvedTruss, clause: str) -> Fitted:
    """Check that a truss lies in the concrete, and find the room for its struts and nodal zones."""
    members, found = truss.members, zones(truss)
    axes = {number: truss.axis(each) for number, each in enumerate(members) if each.force}
    struts = [number for number in axes if members[number].force < 0]
    pairs = crossing_pairs([axes[number] for number in struts])
    crossing = [
        (f"{members[struts[one]].label} and {members[struts[other]].label}", axes[struts[one]])
        for one, other in pairs
    ]
    checks: list[Found] = [_counted("crossing-struts", clause, crossing)]
    if not elevation.sides:
        return Fitted(found, {}, checks)

    widths, coarse = zip(axes, _widths(elevation, list(axes.values())), strict=True), elevation.coarse
    outside: list[Fault] = [
        (members[n].label, axes[n])
        for n, width in widths
        if width < 1.0 and is_cut(elevation, truss, members[n])
    ]
    outside += [(e.label, (e.place,)) for e in truss.nodes if coarse.holes and not coarse.holds(e.place)]

    # A hydrostatic zone can be no deeper than the concrete around it; any other that is deeper is a fault.
    plated = [(zone, zone.faces, _plate_line(zone)) for zone in found if zone.faces]
    nodes, loose = list(truss.nodes), []
    for (zone, faces, line), depth in zip(
        plated, _widths(elevation, [each[2] for each in plated]), strict=True
    ):
        too_deep = (faces.depth or 0.0) > 1.001 * depth
        if (too_deep and not faces.hydrostatic) or (depth < 1.0 and elevation.leaves(line)):
            loose.append((zone.node.id, (zone.node.place,)))
        elif too_deep:
            nodes[zone.number] = zone.node._replace(depth=depth)
    checks += [_counted("within-concrete", clause, outside), _counted("zones-within", clause, loose)]
    checks += [
        each
        for zone, faces, _ in plated
        for each in _undermined(elevation, zone, faces)
        if faces.plate.Fx or faces.plate.Fy
    ]

    bare = [zone for zone in found if zone.bare]
    ties = {(tie.number, zone.number): _across(elevation, zone, tie) for zone in bare for tie in zone.ties}
    truss = truss._replace(nodes=tuple(nodes))
    if bare or any(faces.hydrostatic for _, faces, _ in plated):
        found = zones(truss, ties)
    room = _strut_room(
        elevation,
        found,
        axes,
        shared=bool(bare or elevation.holes) or any(e.role is Role.EXTRA for e in members),
    )
    narrowed = {key: width for key, width in room.items() if found[key[1]].bare}
    return Fitted(zones(truss, ties | narrowed) if narrowed else found, room, checks)


def _strut_room(
    elevation: Elevation, found: list[Zone], axes: dict[int, Segment], shared: bool
) -> dict[tuple[int, int], float]:
    """The widest band that lies in the concrete along each half of each strut, less any neighbour's share of it."""
    ends = [(zone, strut, axes[strut.number]) for zone in found for strut in zone.struts]
    halves = [(e.node.place, ((x0 + x1) / 2, (y0 + y1) / 2)) for e, _, ((x0, y0), (x1, y1)) in ends]
    setbacks = [(_setback(elevation, *each), 0.0) for each in ends]
    widths = _widths(elevation, halves, setbacks)
    coarse = elevation.coarse
    if pinholes := [hole for hole in elevation.openings if hole not in coarse.openings]:
        wider = zip(halves, _widths(coarse, halves, setbacks), widths, strict=True)
        widths = [max(narrow, wide - _shadow(pinholes, half, wide)) for half, wide, narrow in wider]
    shares = dict.fromkeys(axes, 1.0)
    if shared and ends:
        least: dict[int, tuple[float, float]] = {}
        for (_, strut, _), width in zip(ends, widths, strict=True):
            least[strut.number] = min(
                least.get(strut.number, (math.inf, 0.0)), (width, -scalar(strut.member.force))
            )
        least = {number: each for number, each in least.items() if math.isfinite(each[0])}
        room, push = np.array(list(least.values())).reshape(-1, 2).T
        lines = np.array([axes[number] for number in least]).reshape(-1, 2, 2)
        shares |= zip(
            least,
            (push / (push + (strut_overlaps(lines, room[:, None] / 2) @ push).max(axis=0))).tolist(),
            strict=True,
        )
    return {
        (strut.number, zone.number): width * shares[strut.number]
        for (zone, strut, _), width in zip(ends, widths, strict=True)
        if math.isfinite(width)
    }


def _shadow(holes: list[Opening], axis: Segment, width: float) -> float:
    """The width that small holes take from a strut that passes on both sides of them."""
    ux, uy = map(abs, direction(axis))
    sizes = ((e.width * uy + e.height * ux, (e.x + e.width / 2, e.y + e.height / 2)) for e in holes)
    return sum(size for size, centre in sizes if distance(centre, axis) < (width + size) / 2)


def _undermined(elevation: Elevation, zone: Zone, faces: Faces) -> Iterator[Omission]:
    """An omission where an opening lies between a plate's node and the face, so that its force cannot cross."""
    place, plate = zone.node.place, faces.plate
    way = (-math.copysign(1.0, plate.Fx), 0.0) if plate.vertical else (0.0, -math.copysign(1.0, plate.Fy))
    if elevation.coarse.reach(place, way) < Elevation(elevation.outline).reach(place, way) - 1.0:
        why = "an opening lies behind its plate, so its force is taken to act on that opening's edge"
        yield Omission(f"the way to the bearing at {zone.node.label}", why, "scope")


def _counted(name: str, clause: str, faults: Sequence[Fault]) -> Check:
    title, advice = FAULTS[name]
    return Check(
        id=name,
        title=title,
        clause=clause,
        demand=len(faults),
        capacity=0.0,
        dimension="",
        category="scope",
        cure=f"{advice}: {'; '.join(what for what, _ in faults[:20])}." if faults else "",
        subject=Subject(Rule.GEOMETRY),
        place=faults[0][1] if faults else (),
    )


def _widths(elevation: Elevation, axes: list[Segment], setbacks: list[Point] | None = None) -> list[float]:
    """The width of the widest band of concrete that is centred on each axis."""
    return [float(each) for each in 2 * elevation.room(axes, setbacks).min(axis=1)]


def _plate_line(zone: Zone) -> Segment:
    """A line through a node, parallel to its plate and slightly shorter."""
    plate, x, y = zone.node.plates[0], zone.node.x, scalar(zone.node.y)
    half = 0.499 * (plate.bearing.plate or 0.0)
    return ((x, y - half), (x, y + half)) if plate.vertical else ((x - half, y), (x + half, y))


def _across(elevation: Elevation, zone: Zone, end: End) -> float:
    """The widest face that the concrete holds, centred on a node and square to a member."""
    place, ux, uy = zone.node.place, scalar(end.ux), scalar(end.uy)
    return 2 * min(elevation.reach(place, (side * uy, -side * ux)) for side in (-1, 1))


def _is_arched(elevation: Elevation, zone: Zone) -> bool:
    """Whether struts push on a node from both sides, along the face that is nearest to it."""
    place = zone.node.place
    ux, uy = direction(min(elevation.sides, key=lambda side: distance(place, side)))
    leans = [scalar(each.ux * ux + each.uy * uy) for each in zone.struts]
    return min(leans) < -PARALLEL and max(leans) > PARALLEL


def _setback(elevation: Elevation, zone: Zone, strut: End, axis: Segment) -> float:
    """How far from its node a strut reaches its full width, at the farther corner of the nodal zone.

    A strut that gathers a smeared force fans out to it, unless a thrust passes through that node too.
    """
    if zone.node.smeared or (zone.bare and any(zone.node.spread) and not _is_arched(elevation, zone)):
        return math.dist(*axis) / 3
    if zone.faces is None:
        return (framed_width(zone, strut) or (0.0, 0.0))[1]
    along, across = (
        abs(scalar(each)) for each in (strut.ux, strut.uy)[:: -1 if zone.faces.plate.vertical else 1]
    )
    depth = scalar(zone.faces.depth or 0.0)
    return abs(zone.faces.length * along - depth * across) / 2 if min(along, across) > 1e-9 else 0.0

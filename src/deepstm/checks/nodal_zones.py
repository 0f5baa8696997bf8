"""Nodal zones: each node's type, and the force on and the size of each of its faces.

Behind a plate a zone is a rectangle: the plate by a depth. Where more than three forces meet, the struts on each
side are resolved into one, and the sides share the plate in proportion to the force that they put on it.
Elsewhere a zone is the parallelogram in which two members of known width overlap.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from deepstm.analysis.trusses.truss import PARALLEL, Node, Plate, SolvedTruss, TrussMember
from deepstm.formula import Number, maximum, minimum, scalar, size_of
from deepstm.model.reinforcement import Role
from deepstm.results import NodeType

ACROSS = math.sin(math.radians(30))
"""A tie within this of a plate's plane gives the zone its depth; two members at more than this frame a zone."""
STEEP = math.sin(math.radians(2))
"""A strut that is within this of square to a plate bears on it partly by itself."""
Room = Mapping[tuple[int, int], float]
"""The greatest width that the concrete allows a member at a node, by their numbers."""


class End(NamedTuple):
    """A member's end at a node: the unit vector from the node along the member, and the width that it has there."""

    number: int
    member: TrussMember
    ux: Number
    uy: Number
    width: Number | None = None

    def sine_to(self, other: "End") -> Number:
        """The sine of the angle between two members' axes."""
        return size_of(self.ux * other.uy - self.uy * other.ux)

    def cosine_to(self, other: "End") -> Number:
        """The cosine of the angle between two members as they leave the node."""
        return self.ux * other.ux + self.uy * other.uy

    def continues(self, other: "End") -> bool:
        """Whether two members are in line, on opposite sides of the node."""
        return scalar(self.cosine_to(other)) < 0 and scalar(self.sine_to(other)) < PARALLEL


class Thrust(NamedTuple):
    """One strut, or several resolved into one, bearing on a length of plate."""

    ends: tuple[End, ...]
    force: Number
    along: Number
    across: Number
    """The cosine and the sine of its angle to the plate."""
    plate: Number
    side: int
    """-1 or 1 along the plate; 0 for a strut square to it."""
    with_chord: bool = False

    def face_width(self, depth: float) -> float:
        """The width of its face on a nodal zone of this depth: lb sin θ + ha cos θ."""
        return float(self.plate * abs(scalar(self.across)) + depth * abs(scalar(self.along)))


class Faces(NamedTuple):
    """The zone behind a plate whose `length` is known. Its `depth` is None where a tie's width is lacking."""

    plate: Plate
    length: float
    depth: Number | None
    chords: tuple[End, ...]
    """The struts and ties that lie along the plate."""
    thrusts: tuple[Thrust, ...]
    hydrostatic: bool
    """Whether the depth was taken as that which stresses the back face like the plate."""
    through: Number
    """The compression that passes through the back face from one side to the other."""
    anchored: Number
    """The tie force that is anchored here."""

    def lone_chords(self) -> Iterator[list[End]]:
        """The struts along the plate, for each side that has no diagonal to resolve them with."""
        for side in {-1, 1} - {each.side for each in self.thrusts}:
            ways = ((end, end.uy if self.plate.vertical else end.ux) for end in self.chords)
            yield [end for end, way in ways if scalar(end.member.force) < 0 < side * scalar(way)]


class Zone(NamedTuple):
    """A nodal zone: its node, that node's number and type, and the members that meet there."""

    number: int
    node: Node
    type: NodeType
    struts: tuple[End, ...]
    ties: tuple[End, ...]
    faces: Faces | None = None

    @property
    def bare(self) -> bool:
        """Whether the node has no plate and is not smeared, so that only its members' widths can give its faces."""
        return not (self.node.plates or self.node.smeared)

    def ties_met_by(self, *struts: End) -> tuple[End, ...]:
        """The ties that share this node's force with any of these struts, and so must keep the minimum angle."""
        return tuple(tie for tie in self.ties if any(self._meets(strut, tie) for strut in struts))

    def _meets(self, strut: End, tie: End) -> bool:
        """Whether a strut loads a tie.

        Stirrups over a support lift only the flattest struts, as many as they need. The others bear on the plate.
        """
        if tie.member.role is Role.STIRRUP and self.faces and self.faces.plate.bearing.fix:
            flatter = (each for each in self.struts if scalar(each.uy) < scalar(strut.uy))
            return sum(-scalar(each.member.force * each.uy) for each in flatter) < scalar(tie.member.force)
        return not strut.continues(tie)


def zones(truss: SolvedTruss, room: Room | None = None) -> list[Zone]:
    """Every node's zone, in order."""
    struts: list[list[End]] = [[] for _ in truss.nodes]
    ties: list[list[End]] = [[] for _ in truss.nodes]
    for number, member in enumerate(truss.members):
        if not (force := scalar(member.force)):
            continue
        start, end = truss.nodes[member.start], truss.nodes[member.end]
        dx, dy = end.x - start.x, end.y - start.y
        length = (dx * dx + dy * dy) ** 0.5
        for node, way in ((member.start, length), (member.end, -length)):
            width = member.width
            if room and width is not None:
                width = minimum(width, room.get((number, node), math.inf))
            (ties if force > 0 else struts)[node].append(End(number, member, dx / way, dy / way, width))
    return [
        _zone(number, node, tuple(struts[number]), tuple(ties[number]))
        for number, node in enumerate(truss.nodes)
    ]


def frames(zone: Zone, strut: End) -> list[tuple[End, float, End, float]]:
    """The pairs of other members, each with its width, that frame a strut at a node without a plate."""
    known = [(e, scalar(e.width)) for e in zone.ties + zone.struts if e.width is not None and e is not strut]
    return [
        (*one, *other) for one, other in combinations(known, 2) if scalar(one[0].sine_to(other[0])) > ACROSS
    ]


def framed_width(zone: Zone, strut: End) -> tuple[float, float] | None:
    """A strut's width at a node without a plate, and how far along it the corner of the nodal zone lies.

    Struts that have no width of their own, and leave between the same two members, share it by their forces.
    """
    found = []
    for one, first, other, second in frames(zone, strut):
        turn = scalar(one.ux * other.uy - one.uy * other.ux)

        def quarter(end: End, pair: tuple[End, End] = (one, other)) -> list[bool]:
            return [scalar(each.ux * end.uy - each.uy * end.ux) > 0 for each in pair]

        beside = (e for e in zone.struts if e is strut or (e.width is None and quarter(e) == quarter(strut)))
        share = scalar(strut.member.force) / sum(scalar(each.member.force) for each in beside)
        diagonals = [
            complex(scalar(first * other.ux + way * one.ux), scalar(first * other.uy + way * one.uy)) / turn
            for way in (second, -second)
        ]
        widest = max(
            (each * complex(scalar(strut.ux), -scalar(strut.uy)) for each in diagonals),
            key=lambda z: abs(z.imag),
        )
        found.append((abs(widest.imag) * share, abs(widest.real) / 2))
    return max(found, default=None)


def _zone(number: int, node: Node, struts: tuple[End, ...], ties: tuple[End, ...]) -> Zone:
    two_ways = any(scalar(tie.sine_to(ties[0])) > PARALLEL for tie in ties[1:])
    plate = node.plates[0] if node.plates else None
    faces = (
        _faces(plate, plate.bearing.plate, node.depth, struts, ties)
        if plate and plate.bearing.plate
        else None
    )
    return Zone(number, node, "CTT" if two_ways else "CCT" if ties else "CCC", struts, ties, faces)


def _split(end: End, part: float, vertical: bool) -> tuple[End, End]:
    """A strut resolved into two, of which the second takes this part of its force square to the plate."""
    x, y = (-end.member.force * each for each in (end.ux, end.uy))
    pair = (((1 - part) * x, y), (part * x, 0.0)) if vertical else ((x, (1 - part) * y), (0.0, part * y))
    rest, square = (
        End(end.number, end.member._replace(force=-size), x / size, y / size, end.width)
        for x, y in pair
        for size in [(x * x + y * y) ** 0.5]
    )
    return rest, square


def _faces(
    plate: Plate, length: float, depth: Number | None, struts: tuple[End, ...], ties: tuple[End, ...]
) -> Faces:
    # `along` runs in the plane of the plate, and `into` points from it into the concrete.
    vertical = plate.vertical
    push = plate.Fx if vertical else plate.Fy
    inward = math.copysign(1.0, push)

    def along(end: End) -> Number:
        return end.uy if vertical else end.ux

    def into(end: End) -> Number:
        return inward * (end.ux if vertical else end.uy)

    def components(ends: list[End]) -> tuple[Number, Number]:
        return sum(-e.member.force * size_of(along(e)) for e in ends), sum(
            -e.member.force * into(e) for e in ends
        )

    flat = [end for end in struts if abs(scalar(into(end))) < PARALLEL]
    square = [end for end in struts if abs(scalar(along(end))) < 1e-9]
    sloping = [end for end in struts if not any(end is other for other in flat + square)]
    # As a strut comes square to the plate it leaves its side's fan gradually, so that no strength jumps.
    # The part that has left is checked on the whole strut's length of plate.
    parts = {}
    for number, end in enumerate(sloping if len(sloping) > 1 else ()):
        if (part := 1 - abs(scalar(along(end))) / STEEP) > 0:
            sloping[number], alone = _split(end, part, vertical)
            square.append(alone)
            parts[end.number] = part
    chord_ties = [end for end in ties if abs(scalar(into(end))) < ACROSS]

    groups = [(0, [end], False, *components([end])) for end in square]
    sideways = []
    for side in (-1, 1):
        diagonals = [end for end in sloping if scalar(along(end)) * side > 0]
        chords = [end for end in flat if scalar(along(end)) * side > 0]
        resolved = components(diagonals + chords)
        sideways.append(resolved[0])
        groups += (
            [(side, diagonals, False, *(components(diagonals) if chords else resolved))] if diagonals else []
        )
        groups += [(side, diagonals + chords, True, *resolved)] if diagonals and chords else []
    borne = sum(maximum(v, 0.0) for _, _, again, _, v in groups if not again)

    thrusts = []
    for side, ends, with_chord, h, v in groups:
        force = (h * h + v * v) ** 0.5
        share = v / borne if scalar(v) > 0 else 0.0 if side else 1.0
        share = share if side else share / parts.get(ends[0].number, 1.0)
        thrusts.append(
            Thrust(tuple(ends), force, side * h / force, inward * v / force, length * share, side, with_chord)
        )

    through, hydrostatic = minimum(*sideways), False
    widths = [end.width for end in flat if end.width is not None] or [
        end.member.width * size_of(along(end)) for end in chord_ties if end.member.width is not None
    ]
    if depth is None and widths:
        depth = min(widths, key=scalar)
    elif depth is None and not chord_ties:
        hydrostatic = scalar(through) > 0
        depth = length * through / maximum(borne, abs(push))
    anchored = size_of(sum(end.member.force * along(end) for end in chord_ties))
    return Faces(plate, length, depth, (*flat, *chord_ties), tuple(thrusts), hydrostatic, through, anchored)

"""Nodal zones: each node's type, and the force on and the size of each of its faces.

A zone is a rectangle: its bearing by a depth. Where more than three forces meet, the struts on each side
are resolved into one, and the sides share the bearing in proportion to the force that they put on it.
"""

import math
from typing import NamedTuple

import numpy as np

from deepstm.formula import Real, named
from deepstm.results import NodeType
from deepstm.truss.model import Bar, Bearing, Model, Node, first

PARALLEL = math.sin(math.radians(1))
"""Directions closer than this are taken as one."""
CHORD_TIE = math.sin(math.radians(30))
"""A tie within this of a bearing's plane gives the zone its depth."""


class End(NamedTuple):
    """A bar as a node sees it: the unit vector from the node along the bar."""

    number: int
    bar: Bar
    ux: Real
    uy: Real

    def sine_to(self, other: "End") -> Real:
        """Of the angle between two axes."""
        return abs(self.ux * other.uy - self.uy * other.ux)

    def cosine_to(self, other: "End") -> Real:
        """Of the angle between the two as they leave the node."""
        return self.ux * other.ux + self.uy * other.uy

    def continues(self, other: "End") -> bool:
        """Whether one carries straight on from the other."""
        return first(self.sine_to(other)) < PARALLEL and first(self.cosine_to(other)) < 0


class Thrust(NamedTuple):
    """One strut, or several resolved into one, bearing on a length of plate."""

    ends: tuple[End, ...]
    force: Real
    ux: Real
    uy: Real
    angle: Real
    """To the plane of the bearing."""
    plate: Real
    side: int
    """-1 or 1 along the bearing; 0 for a strut square to it."""
    with_chord: bool = False


class Zone(NamedTuple):
    """A node with what meets there. The last five fields are filled only behind a bearing of known length."""

    node: Node
    type: NodeType
    struts: tuple[End, ...]
    ties: tuple[End, ...]
    bearing: Bearing | None = None
    chords: tuple[End, ...] = ()
    """The struts and ties that lie along the bearing."""
    thrusts: tuple[Thrust, ...] = ()
    depth: Real | None = None
    hydrostatic: bool = False
    """Whether the depth was taken as that which stresses the back face like the bearing."""
    through: Real = 0.0
    """The compression that passes through the back face from one side to the other."""
    anchored: Real = 0.0
    """The tie force that is anchored here."""


def strut_width(plate: Real, depth: Real, theta: Real) -> Real:
    """Of a strut that leaves a zone at θ to its bearing."""
    return named("ws", face_width(plate, depth, np.sin(theta), np.cos(theta)), "length")


def face_width(plate: Real, depth: Real, sine: Real, cosine: Real) -> Real:
    """The same, from the sine and cosine."""
    return plate * sine + depth * cosine


def confinement(plate: Real, width: Real, b: Real, edge: Real) -> Real:
    """√(A2/A1) ≤ 2 for a bearing that is narrower than the member.

    A2 spreads equally on all sides until it meets a face. We also hold the factor to b/width,
    so that a narrow bearing is never stronger than one of the full width.
    """
    spread = named("e", np.minimum((b - width) / 2, edge), "length")
    gain = np.sqrt((plate + 2 * spread) * (width + 2 * spread) / (plate * width))
    return named("m", np.minimum(np.minimum(gain, b / width), 2.0))


def zones(model: Model) -> list[Zone]:
    """Every node's zone, in the model's order."""
    meeting: list[list[End]] = [[] for _ in model.nodes]
    for index, bar in enumerate(model.bars):
        start, end = model.nodes[bar.start], model.nodes[bar.end]
        dx, dy = end.x - start.x, end.y - start.y
        length = (dx * dx + dy * dy) ** 0.5
        ux, uy = dx / length, dy / length
        meeting[bar.start].append(End(index, bar, ux, uy))
        meeting[bar.end].append(End(index, bar, -ux, -uy))
    return [_zone(node, ends) for node, ends in zip(model.nodes, meeting, strict=True)]


def _zone(node: Node, ends: list[End]) -> Zone:
    struts = tuple(end for end in ends if first(end.bar.force) < 0)
    ties = tuple(end for end in ends if first(end.bar.force) > 0)
    two_ways = any(first(tie.sine_to(ties[0])) > PARALLEL for tie in ties[1:])
    zone = Zone(node, "CTT" if two_ways else "CCT" if ties else "CCC", struts, ties)
    bearing = node.bearings[0] if node.bearings else None
    return _resolve(zone, bearing, bearing.plate) if bearing and bearing.plate else zone


def _resolve(zone: Zone, bearing: Bearing, plate: float) -> Zone:
    # `along` runs in the plane of the bearing, and `into` points from it into the concrete.
    push = bearing.Fx if bearing.upright else bearing.Fy
    inward = math.copysign(1.0, push)

    def along(end: End) -> Real:
        return end.uy if bearing.upright else end.ux

    def into(end: End) -> Real:
        return inward * (end.ux if bearing.upright else end.uy)

    def components(ends: list[End]) -> tuple[Real, Real]:
        return sum(-e.bar.force * abs(along(e)) for e in ends), sum(-e.bar.force * into(e) for e in ends)

    flat = [end for end in zone.struts if abs(first(into(end))) < PARALLEL]
    square = [end for end in zone.struts if abs(first(along(end))) < 1e-9]
    sloping = [end for end in zone.struts if not any(end is other for other in flat + square)]
    chord_ties = [end for end in zone.ties if abs(first(into(end))) < CHORD_TIE]

    groups = [(0, [end], False) for end in square]
    sideways = []
    for side in (-1, 1):
        diagonals = [end for end in sloping if first(along(end)) * side > 0]
        chords = [end for end in flat if first(along(end)) * side > 0]
        sideways.append(components(diagonals + chords)[0])
        groups += [(side, diagonals, False)] if diagonals else []
        groups += [(side, diagonals + chords, True)] if diagonals and chords else []
    forces = [components(ends) for _, ends, _ in groups]
    borne = sum(np.maximum(v, 0.0) for (_, _, again), (_, v) in zip(groups, forces, strict=True) if not again)

    thrusts = []
    for (side, ends, with_chord), (h, v) in zip(groups, forces, strict=True):
        force = (h * h + v * v) ** 0.5
        share = v / borne if first(v) > 0 else 0.0 if side else 1.0
        ua, un = side * h / force, inward * v / force
        ux, uy = (un, ua) if bearing.upright else (ua, un)
        thrusts.append(
            Thrust(tuple(ends), force, ux, uy, np.arctan2(abs(v), h), plate * share, side, with_chord)
        )

    through = np.minimum(*sideways)
    depth, hydrostatic = zone.node.depth, False
    widths = [end.bar.width for end in flat if end.bar.width is not None] or [
        end.bar.width * abs(along(end)) for end in chord_ties if end.bar.width is not None
    ]
    if depth is None and widths:
        depth = min(widths, key=first)
    elif depth is None and not chord_ties:
        hydrostatic = first(through) > 0
        depth = plate * through / np.maximum(borne, abs(push))
    anchored = abs(sum(end.bar.force * along(end) for end in chord_ties))
    return zone._replace(
        bearing=bearing,
        chords=(*flat, *chord_ties),
        thrusts=tuple(thrusts),
        depth=depth,
        hydrostatic=hydrostatic,
        through=through,
        anchored=anchored,
    )


def framed_width(zone: Zone, strut: End) -> Real | None:
    """A strut's width at a node without a bearing, where two ties of known width frame it."""
    ties = [tie for tie in zone.ties if tie.bar.width is not None]
    for one in ties:
        for other in ties:
            if (between := one.sine_to(other)) > CHORD_TIE:
                # The zone is the parallelogram where the two ties overlap; this is its breadth across the strut.
                return (one.bar.width * strut.sine_to(other) + other.bar.width * strut.sine_to(one)) / between
    return None

"""The one type of truss: what every generator proposes, and what the checker judges.

Heights, depths and forces may be arrays that hold one truss at many depths. Its shape and signs stay the same.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from deepstm.formula import Array, Number
from deepstm.model.geometry import GAP, Elevation, Line, Point, Segment
from deepstm.model.loads import Bearing
from deepstm.model.model import StrutKind
from deepstm.model.reinforcement import Bar, Role
from deepstm.results import Omission, Quantity, Reactions, Subject

PARALLEL = math.sin(math.radians(1))
"""Directions closer than this are taken as one."""
ALONG_A_FACE = 0.2
"""A strut or a tie within this share of the depth from a face lies along that face."""


class Plate(NamedTuple):
    """A bearing, and the force that it puts on its node. `edge` is the concrete beyond its ends."""

    bearing: Bearing
    Fx: float
    Fy: float
    edge: float = math.inf
    known_vertical: bool | None = None
    """Whether the plate is vertical, where that is known without its force."""

    @property
    def vertical(self) -> bool:
        """Whether it stands vertical."""
        if self.known_vertical is not None:
            return self.known_vertical
        return stands_vertical(self.Fx, self.Fy, support=self.bearing.fix is not None)


class Steel(NamedTuple):
    """Some of a member's steel: a bar of the model, or else the web steel in a `band` of this width."""

    area: float
    fy: float
    bar: Bar | None = None
    band: float = 0.0
    share: Number = 1.0
    """The part of it that counts in compression."""
    developed: bool = True
    """Whether `area` is all that the bar has, and not only as much as is developed."""


class Node(NamedTuple):
    """A joint of the truss. Its `label` names it in checks: "support 2", "node C"."""

    id: str
    x: float
    y: Number
    label: str
    plates: tuple[Plate, ...] = ()
    spread: Point = (0.0, 0.0)
    """Load that reaches it without a plate."""
    held: Point | None = None
    """A reaction that reaches it without a plate."""
    depth: Number | None = None
    """The depth of the nodal zone behind the plate, where the members' widths do not give it."""
    smeared: bool = False
    """Whether it has no faces: it stands for a length of a panel's chord, or the concrete runs on beyond it."""
    steel: tuple[Steel, ...] = ()
    """Compression steel that runs through it."""
    flange: Number = 0.0
    """The area of flange, beside the web, that works with its back face."""
    joint: float = 0.0
    """Where a chord meets a column's bars, the distance to the column's face, at which it must be developed."""

    @property
    def place(self) -> Point:
        """Where it is, in a truss of one depth."""
        return self.x, float(self.y)


class TrussMember(NamedTuple):
    """A strut or a tie between two nodes, by number. Members that share a `label` share their checks."""

    start: int
    end: int
    force: Number
    label: str
    role: Role
    width: Number | None = None
    steel: tuple[Steel, ...] = ()
    strut: StrutKind = "interior"
    needs: str = ""
    """The input that it lacks, should it be a tie."""
    band: float = 0.0
    """The width of web steel that it has all along, as a tie of an automatic truss. Its faces may be wider."""
    flange: Number = 0.0
    """The area of flange, beside the web, that works with it as a strut."""


class SolvedTruss(NamedTuple):
    """Nodes, and members with their forces, followed by the generator's notes."""

    nodes: tuple[Node, ...]
    members: tuple[TrussMember, ...]
    reactions: Reactions
    """In the order of the model's supports."""
    free_chord: Role | None = None
    """The chord whose depth was chosen for the greatest strength."""
    quantities: tuple[Quantity, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    omissions: tuple[Omission, ...] = ()

    def cut(self, x: float) -> list[tuple[float, float]]:
        """For each member that crosses a vertical section: the horizontal part of its tension, and its height there."""
        axes = ((self.axis(each), float(each.force)) for each in self.members)
        return [
            (force * abs(x1 - x0) / math.hypot(x1 - x0, y1 - y0), y0 + (y1 - y0) * (x - x0) / (x1 - x0))
            for ((x0, y0), (x1, y1)), force in axes
            if (x0 < x) != (x1 < x)
        ]

    def axis(self, member: TrussMember) -> Segment:
        """A member's two ends, in a truss of one depth."""
        start, end = self.nodes[member.start], self.nodes[member.end]
        return (start.x, float(start.y)), (end.x, float(end.y))


class Proposal(NamedTuple):
    """A truss that is made only if it is wanted. `make` raises an `InputError` that says why there is none."""

    make: Callable[[], SolvedTruss]
    helps: Callable[[Subject], bool] = lambda subject: True
    """Whether it may do better than an earlier truss that such a check governs."""


def is_cut(elevation: Elevation, truss: SolvedTruss, member: TrussMember) -> bool:
    """Whether a member's axis leaves the concrete. Only a tie of bars must keep clear of small holes too."""
    of_bars = member.force > 0 and member.role not in (Role.STIRRUP, Role.HANGER)
    return (elevation if of_bars else elevation.coarse).leaves(truss.axis(member))


def serves(bar: Bar, line: Line, start: float, end: float) -> bool:
    """Whether a bar along this line is part of a member between two places on it.

    Bars as detailed need only reach it, since the checker finds how far they are developed.
    """
    if bar.detailed:
        return line.start < end and line.end > start
    return line.start <= start + 1e-3 and line.end >= end - 1e-3


def stands_vertical(Fx: float, Fy: float, *, support: bool) -> bool:
    """A support's plate lies flat unless its reaction is all but horizontal; a load's lies across its main part."""
    return (0.1 if support else 1.0) * abs(Fx) > abs(Fy)


def strut_kinds(
    axes: Sequence[Segment], widths: Sequence[float | None], elevation: Elevation
) -> list[StrutKind]:
    """A strut that runs along the top, the bottom or a side of the whole truss cannot spread.

    Where the outline is known, a face must lie beside it too: within its width, or `ALONG_A_FACE` of the depth.
    """
    extremes = [(min(places), max(places)) for places in zip(*(end for e in axes for end in e), strict=True)]

    def kind(ends: Segment) -> StrutKind:
        slack = PARALLEL * math.dist(*ends)
        for axis, (low, high) in enumerate(extremes):
            if any(max(abs(end[axis] - extreme) for end in ends) < slack for extreme in (low, high)):
                # A vertical strut under a load of its own spreads like any other, unless it is one of two sides.
                return "boundary" if high - low > slack else "interior"
        return "interior"

    kinds = [kind(ends) for ends in axes]
    if not elevation.outline:
        return kinds
    _, bottom, _, top = elevation.bounds
    # Only its middle half counts, since a face that comes near one end leaves the rest free to spread.
    rooms = elevation.room(np.array([[0.75, 0.25], [0.25, 0.75]]) @ np.array(axes)).min(axis=1)
    return [
        each if room <= max(width or 0.0, ALONG_A_FACE * (top - bottom)) else "interior"
        for each, width, room in zip(kinds, widths, rooms, strict=True)
    ]


def strut_overlaps(axes: Array, reach: Array, others: Array | None = None) -> Array:
    """At three sections of each strut: the share of every other one's force that runs through the same concrete.

    A neighbour counts the less the more it turns away, and the nearer it lies to `reach`, which has a row for each.
    """
    beside = axes if others is None else others
    runs, ways = axes[:, 1] - axes[:, 0], beside[:, 1] - beside[:, 0]
    lengths = np.maximum(np.hypot(*ways.T), GAP)
    units, ways = runs / np.maximum(np.hypot(*runs.T), GAP)[:, None], ways / lengths[:, None]
    cosines = units @ ways.T
    alongside = np.maximum(2 * cosines**2 - 1, 0.0) * (1 - np.eye(len(axes)) if others is None else 1.0)
    # Each section meets each other member at `along` from that one's start.
    offsets = (axes[:, 0] + np.array([0.1, 0.5, 0.9])[:, None, None] * runs)[:, :, None] - beside[:, 0]
    along = np.einsum("sijk,ik->sij", offsets, units) / np.where(alongside > 0, cosines, 1.0)
    apart = np.hypot(offsets[..., 0] - along * ways[:, 0], offsets[..., 1] - along * ways[:, 1])
    return np.asarray(
        alongside * np.maximum(1 - apart / np.maximum(reach, GAP), 0.0) * ((along >= 0) & (along <= lengths))
    )

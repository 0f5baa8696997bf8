"""What a drawing of a member shows, in mm, before any of it is given a place on paper."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Literal, NamedTuple

from deepstm.model.geometry import Elevation, Point, rectangle
from deepstm.results import BarResult, TrussResult
from deepstm.units import INCH, System, significant, to_display
from deepstm.views.numbers import number, unit

if TYPE_CHECKING:
    from deepstm.analysis.field.stresses import StressField

UP, DOWN, LEFT, RIGHT = (0.0, 1.0), (0.0, -1.0), (-1.0, 0.0), (1.0, 0.0)
NO_TRUSS = TrussResult((), (), (), ())
Form = Literal["across", "left", "right", "clockwise", "anticlockwise", "bare"]
"""What an arrow shows: a force across its face or along it, a moment, or a `bare` bearing on which nothing acts.

Along a vertical face, `right` is upward.
"""


class Arrow(NamedTuple):
    """A force at a place. It is drawn on the `outward` side, and points at the place unless it `pulls`."""

    at: Point
    outward: Point
    label: str
    plate: float | None = None
    pulls: bool = False
    form: Form = "across"
    held: Literal["", "fixed", "hold-down"] = ""
    slope: float = 0.0
    """The slope of its face, from the nearer axis."""


class LoadStrip(NamedTuple):
    """A uniform load from (`start`, `y`). It is on the `outward` side, and points at its line unless it `pulls`."""

    start: float
    end: float
    y: float
    outward: Point
    label: str
    pulls: bool = False
    slope: float = 0.0


class Chain(NamedTuple):
    """Dimensions in one line, on one side of the member. Each is from one coordinate to a greater one."""

    side: Point
    spans: Sequence[tuple[float, float]]
    name: str = ""
    notes: Sequence[str] = ()
    """Words in place of each span's length. A note that does not fit loses its last clause, or all but one word."""


class Flag(NamedTuple):
    """The marks of the checks that fail at a point or along a line; or, with no place, throughout."""

    place: tuple[Point, ...]
    names: Sequence[str]


class Scene(NamedTuple):
    """A member with its truss, its forces and its dimensions. `steel` holds bars that are not in the truss."""

    truss: TrussResult
    caption: str
    arrows: Sequence[Arrow] = ()
    strips: Sequence[LoadStrip] = ()
    chains: Sequence[Chain] = ()
    steel: Sequence[Sequence[Point]] = ()
    trimmed: bool = True
    """False where struts have the widths that were given, which may not fit in the concrete."""
    listed: Sequence[Sequence[Point]] = ()
    """The bars of a list of reinforcement, with the marks of their ends."""
    edges: Sequence[Sequence[Point]] = ()
    """Where the concrete changes its thickness."""
    tags: Sequence[tuple[Sequence[Point], str]] = ()
    """Words on the concrete, each at the first of its places that has room."""
    field: "StressField | None" = None
    panels: Sequence[tuple[Sequence[Point], float | None]] = ()
    """Concrete that is checked as a whole, with its utilisation."""
    faint: frozenset[BarResult] = frozenset()
    """The struts that carry too little to be labelled."""
    flags: Sequence[Flag] = ()

    @property
    def corners(self) -> list[Point]:
        """The points that the drawing must hold. The list is empty if there is nothing to draw."""
        zones = (corner for node in self.truss.nodes for corner in (*node.zone, (node.x, node.y)))
        return [*self.truss.outline, *zones]

    @property
    def holes(self) -> list[tuple[Point, ...]]:
        """The outline of each opening."""
        return [*(rectangle(*each) for each in self.truss.openings), *self.truss.voids]


def in_concrete(truss: TrussResult | None, elevation: Elevation) -> TrussResult:
    """A truss, or none, with this outline and these openings."""
    return (truss or NO_TRUSS)._replace(
        outline=elevation.outline, openings=elevation.openings, voids=elevation.voids
    )


def between(places: Iterable[float]) -> list[tuple[float, float]]:
    """The spans of a chain of dimensions through these places."""
    return list(pairwise(sorted({round(place, 6) for place in places})))


def length_text(value: float, system: System) -> str:
    """A length without its unit."""
    return significant(to_display(value, "length", system), 5 if value > 2000 else 4)


def force_text(force: float, system: System) -> str:
    """A member's force without its unit, and with a sign even in tension."""
    return ("+" if force > 0 else "−") + number(abs(force), "force", system)


def slope_text(way: Point, system: System) -> str:
    """The acute angle between a direction and the horizontal."""
    return f"{number(math.atan2(abs(way[1]), abs(way[0])), 'angle', system)}°"


def units_text(system: System) -> str:
    """The units of a drawing's lengths and forces, for its caption."""
    return f"units: {unit('length', system)} and {unit('force', system)}."


def dimension_text(value: float, system: System) -> str:
    """A length on a line of dimensions: in US units, in feet and inches from 4 ft on."""
    feet, inches = divmod(round(value / INCH, 2), 12)
    return f"{feet:.0f}′-{inches:.4g}″" if system == "US" and feet >= 4 else length_text(value, system)

"""Concrete of any outline, with its supports, its loads and its reinforcement."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from deepstm.members.base import Analysis, Kind, LoadedMember
from deepstm.members.loads import LineLoad, PointLoad, Support
from deepstm.members.reinforcement import Rebar
from deepstm.model.fe_options import FeOptions
from deepstm.model.geometry import Point, rectangle
from deepstm.model.model import Thickening

RegionFixity = Literal["pin", "roller", "roller-x", "fixed"]
SIDES = 16
"""A round opening is taken as the polygon of this many sides that just encloses it."""


class Hole(NamedTuple):
    """A rectangle by its lower left corner, a circle by its centre, or any `outline`; in mm."""

    x: float = 0.0
    y: float = 0.0
    width: float | None = None
    height: float | None = None
    diameter: float | None = None
    outline: tuple[Point, ...] = ()

    @property
    def corners(self) -> tuple[Point, ...]:
        """The corners of the polygon that stands for the opening."""
        if self.diameter:
            radius, turns = self.diameter / 2 / math.cos(math.pi / SIDES), range(1, 2 * SIDES, 2)
            angles = (math.pi * turn / SIDES for turn in turns)
            return tuple(
                (round(self.x + radius * math.cos(e), 4), round(self.y + radius * math.sin(e), 4))
                for e in angles
            )
        return self.outline or _points(rectangle(self.x, self.y, self.width or 0.0, self.height or 0.0))


def _points(corners: Iterable[Point]) -> tuple[Point, ...]:
    return tuple((float(x), float(y)) for x, y in corners)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Region(LoadedMember):
    """A plane member of any outline, and of thickness `b`.

    Fields are named as the input keys are, but are always in N, mm and MPa, whatever `units` says.
    Each support and point load lies at (`at`, `y`). Each uniform load runs from (`start`, `y`) to (`end`, `y_end`).
    """

    kind: ClassVar[Kind] = "region"

    outline: tuple[Point, ...]
    openings: tuple[Hole, ...] = ()
    zones: tuple[Thickening, ...] = ()
    supports: tuple[Support, ...]
    loads: tuple[PointLoad | LineLoad, ...] = ()
    reinforcement: tuple[Rebar, ...] = ()
    web_bar_diameter: float | None = None
    analysis: Analysis = "truss"
    field_mesh: int | None = None
    fe: FeOptions = field(default=FeOptions())

    def __post_init__(self) -> None:
        """Corners may be given as lists, and as whole numbers."""
        object.__setattr__(self, "outline", _points(self.outline))
        for key in ("openings", "zones"):
            shapes = tuple(each._replace(outline=_points(each.outline)) for each in getattr(self, key))
            object.__setattr__(self, key, shapes)

    @property
    def has_demand(self) -> bool:
        """A region always carries its loads."""
        return True

"""Reinforcement: bars by their paths and ends, and the web steel that is spread over both faces."""

import math
from enum import Enum
from typing import Literal, NamedTuple

from deepstm.model.bars import Bars
from deepstm.model.geometry import Line, Segment

Anchorage = Literal["straight", "hook", "head", "plate"]
TieAnchorage = Literal["straight", "hook", "head", "plate", "stirrup", "continuous"]
STEEL_MODULUS = 200_000.0
LAYER_REACH = 250.0
"""Each layer of one tie lies within this of the one before it, or within a twelfth of the depth."""


class Role(Enum):
    """What a bar, or a member of a truss, does in a beam."""

    BOTTOM = "bottom"
    TOP = "top"
    DIAGONAL = "diagonal"
    """Also the sloping leg of a bent bar, which only an automatic truss counts."""
    STIRRUP = "stirrup"
    VERTICAL = "vertical"
    HANGER = "hanger"
    """Stirrups that take a force which pulls on one face across to the far chord."""
    COLUMN = "column"
    """A column's bars, which take the tension of its moment across to the far chord. They are not the beam's."""
    EXTRA = "extra"
    """Lies in neither chord, or is in a region: only an automatic truss counts it."""
    GIVEN = "given"
    """Belongs to a truss that was given, and has no known role."""


class BarEnd(NamedTuple):
    """How a bar ends. `kind` is None where that is not known."""

    kind: TieAnchorage | None
    past: float | None
    """From the end of the path to the end of the bar, or to the face of the concrete; None if not known."""
    at_face: bool = True
    """Whether `past` runs to the concrete's face, so that the cover must still be deducted."""
    stops_short: bool = False
    """Whether the bar is known to stop inside the concrete, short of any face."""
    bent: bool = False
    """Whether the path ends at a bend, so that `past` runs along the rest of the bar."""

    @property
    def runs_through(self) -> bool:
        """Whether a support can pull on this end: the bar runs on, or ends in a plate on the face."""
        return not self.bent and (self.kind == "continuous" or (self.kind == "plate" and self.at_face))


class Bar(NamedTuple):
    """Parallel bars, by the line of their centroid. Their size and number are None where not known."""

    name: str
    role: Role
    path: Segment
    ends: tuple[BarEnd, BarEnd]
    area: float
    fy: float
    diameter: float | None = None
    number: int | None = None
    spacing: float | None = None
    """Between the centres of the bars in a layer."""
    band: float | None = None
    """The width, in elevation, within which they are said to lie."""
    entry: int = 0
    """Their place in a list of reinforcement, from 1; 0 if they come from none."""
    listed: tuple[Bars, ...] = ()
    """The sizes, where they were named. Of mixed sizes, `number` may count as many of the largest as make the area."""

    @property
    def detailed(self) -> bool:
        """Whether they are one layer as it is built, and so count only as far as they are developed."""
        return bool(self.entry)

    @property
    def runs_forward(self) -> bool:
        """Whether the path runs from the start of its `Line` to the end, so that `ends` are in that order too."""
        line = Line.between(*self.path)
        return line.along(self.path[0]) <= line.along(self.path[1])


class WebZone(NamedTuple):
    """Web bars between two places: along the beam for stirrups, and over its depth for horizontal bars."""

    start: float
    end: float
    ratio: float
    fy: float
    spacing: float | None = None


class WebSteel(NamedTuple):
    """The web bars in one direction, where they are lightest. The ratio is None if nothing is known of them."""

    ratio: float | None
    fy: float
    spacing: float | None = None
    diameter: float | None = None
    zones: tuple[WebZone, ...] = ()
    """The zones, if the bars vary: in order, and with no overlap."""

    def zones_over(self, start: float = -math.inf, end: float = math.inf) -> tuple[WebZone, ...]:
        """The zones or, if the bars are the same throughout, one zone from `start` to `end`."""
        return self.zones or (WebZone(start, end, self.ratio or 0.0, self.fy, self.spacing),)


class Reinforcement(NamedTuple):
    """All the steel. `fy` is that of the main bars, and 0 if not given; bars with no fy are left out."""

    bars: tuple[Bar, ...]
    vertical: WebSteel
    horizontal: WebSteel
    fy: float
    Es: float
    anchorage: Anchorage | None
    cover: float | None
    epoxy: bool

    @property
    def varies(self) -> bool:
        """Whether any bar is cut off, or the stirrups change, along a beam."""
        cut = any(bar.detailed and not end.at_face for bar in self.bars for end in bar.ends)
        return cut or len(self.vertical.zones) > 1

"""What a truss is laid out in: the concrete, the lines of its bars, its web steel, and forces that balance.

It is rounded, scaled and turned to face one way. So a member, its mirror image, and the same under heavier loads,
all set the very same problem.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from deepstm.analysis.trusses.layout.loads import PointForce
from deepstm.formula import Array, Mask
from deepstm.model.geometry import Elevation, Line, Opening, Point, edges, room_between
from deepstm.model.model import Model, Thickening
from deepstm.model.reinforcement import Bar

FIGURES = 6
"""The decimals of a millimetre that are kept."""
MOST_STEEL = 0.012
"""About the greatest area that one tie can be given, as a share of the whole section."""
SUDDEN = 0.05
"""A bar that is anchored at once gains its strength over this length, in mm."""
SIDEWAYS = math.sin(math.radians(40))
"""Web bars follow a face that is within 40° of square to them, so that face does not narrow their band."""


class BarLine(NamedTuple):
    """Bars that make one tie, with their design strength at places along it. `main` is for a beam's chord."""

    line: Line
    places: tuple[float, ...]
    strengths: tuple[float, ...]
    main: bool
    bars: tuple[Bar, ...] = ()

    def least(self, start: float, end: float) -> float:
        """The least strength between two places."""
        inner = (force for at, force in zip(self.places, self.strengths, strict=True) if start < at < end)
        return float(min(*np.interp((start, end), self.places, self.strengths), *inner))


class Stresses(NamedTuple):
    """A code's design stresses. `strut` is for each degree of a strut's angle to the horizontal, from 0 to 90."""

    strut: tuple[float, ...]
    chord: float
    nodes: tuple[float, float, float]
    """The limits at CCC, CCT and CTT nodes."""
    anchors: bool
    """Whether a tie bears on the back of its node."""
    angle: float
    """The minimum angle between a strut and a tie."""
    softened: tuple[float, ...] = ()
    """Where ties soften a strut: its limit for each degree of its angle to a tie that it meets."""


WebForces = tuple[tuple[float, float, float], ...]
"""Web steel that runs one way: where each zone starts and ends across it, and its design force in a unit width."""


class Load(NamedTuple):
    """The numbers of a `PointForce`. `plate` is 0 if it has none, and `width` is its share of the thickness."""

    origin: Point
    way: Point
    near: float
    far: float
    plate: float
    width: float
    band: float
    force: Point


class Domain(NamedTuple):
    """The layout problem. Its x is `sign` times the model's, from the `middle`; its forces are the model's / `size`."""

    elevation: Elevation
    zones: tuple[Thickening, ...]
    lines: tuple[BarLine, ...]
    web: tuple[WebForces, WebForces]
    """The vertical steel along x, and the horizontal steel along y."""
    loads: tuple[Load, ...]
    stresses: Stresses
    b: float
    depth: float
    cover: float
    sign: float = 1.0
    middle: float = 0.0
    size: float = 1.0
    symmetric: bool = False
    sources: tuple[PointForce, ...] = ()
    bars: tuple[BarLine, ...] = ()
    """`sources` and `bars` are the model's own loads and lines, in the order of `loads` and of `lines`."""
    fans: bool = True
    """Whether a strut may fan out from a smeared node, and so need not fit in the concrete right up to it."""
    aim: float = 0.0
    """A ratio below which no more strength is wanted."""
    prices: tuple[float, float] = (1.5, 1.5)
    """The cost of force times length in a tie of bars and in a tie of web steel, relative to a strut."""

    def for_least_steel(self, ratio: float, fy: float, *, free_web: bool) -> "Domain":
        """The domain for a design: as much steel as can be built on each line, but at a price.

        With `free_web` the web steel stays as it is, and is cheap. Otherwise it too is as heavy as can be built.
        """
        most = MOST_STEEL * self.b * fy
        lines = (
            e._replace(strengths=tuple(most * self.depth * (force > 0) for force in e.strengths))
            for e in self.lines
        )
        web, prices = (self.web, (8.0, 2.0)) if free_web else (self.even_web(4 * most), (8.0, 10.0))
        return self._replace(lines=tuple(lines), web=web, aim=ratio * self.unit / self.size, prices=prices)

    def unrounded(self) -> "Domain":
        """The domain with its loads exactly as the model has them."""
        loads = (
            load._replace(
                origin=(self.sign * (own.origin[0] - self.middle), own.origin[1]),
                way=(self.sign * own.way[0], own.way[1]),
                force=(self.sign * own.force[0] / self.size, (own.force[1] - own.spread) / self.size),
            )
            for load, own in zip(self.loads, self.sources, strict=True)
        )
        return self._replace(loads=tuple(loads))

    def even_web(self, force: float) -> tuple[WebForces, WebForces]:
        """Web steel of this force in a unit width, both ways and everywhere."""
        left, bottom, right, top = self.elevation.bounds
        return ((left, right, force),), ((bottom, top, force),)

    def placed(self, x: float, y: float) -> Point:
        """Where a point of it lies in the model."""
        return self.sign * x + self.middle, y

    def price(self, forces: Array, lines: NDArray[np.intp]) -> Array:
        """The cost of force times length for members with these forces, on these lines of bars."""
        return np.where(forces < 0, 1.0, np.where(lines >= 0, *self.prices))

    @property
    def unit(self) -> float:
        """A strength of the usual size, which keeps the programmes well scaled."""
        return self.stresses.chord * self.b * self.depth / 5

    def holds(self, points: Array) -> Mask:
        """Whether each point is in the concrete."""
        holes = [_within(each, points) for each in self.elevation.holes]
        return np.asarray(
            _within(self.elevation.outline, points) & ~np.any([np.zeros(len(points), bool), *holes], axis=0)
        )

    def thickness(self, points: Array) -> Array:
        """The concrete's thickness at each point."""
        found = np.full(len(points), self.b)
        for zone in self.zones:
            found[_within(zone.outline, points)] = zone.b
        return found

    def bands(self, axes: Array, across: int) -> Array:
        """The widest bands of web steel, to the left and to the right of ties that lie across this axis."""
        sides, outer = np.array(self.elevation.sides), len(self.elevation.outline)
        runs = sides[:, 1] - sides[:, 0]
        kept = (abs(runs[:, 1 - across]) > SIDEWAYS * np.hypot(*runs.T)) | (np.arange(len(sides)) >= outer)
        low, high = self.elevation.bounds[across::2]
        edge = np.minimum(axes[:, :1, across] - low, high - axes[:, :1, across])
        return np.asarray(2 * (np.minimum(room_between(sides[kept], 0, axes), edge) - self.cover / 2))

    def web_force(self, across: int, at: Array, band: Array) -> Array:
        """The strength of bands of web steel at these places. The heavier side counts no more than the lighter."""
        places = [x for start, end, _ in self.web[across] for x in (start, end)] or [0.0]
        sums = np.cumsum(
            [0.0, *(each for start, end, force in self.web[across] for each in (force * (end - start), 0.0))]
        )
        low, middle, high = (
            np.interp(at + side * band / 2, places, sums[: len(places)]) for side in (-1, 0, 1)
        )
        return np.asarray(2 * np.minimum(middle - low, high - middle))


def domain_of(
    model: Model,
    forces: Sequence[PointForce],
    bars: Sequence[BarLine],
    web: tuple[WebForces, WebForces],
    stresses: Stresses,
) -> Domain:
    """The domain of a model or of its mirror image, whichever sorts first, so that both give the same truss."""
    one, other = (_turned(model, forces, bars, web, stresses, sign) for sign in (1.0, -1.0))
    return min(one, other, key=lambda each: each[:5])._replace(symmetric=one[:5] == other[:5])


def _turned(
    model: Model,
    forces: Sequence[PointForce],
    bars: Sequence[BarLine],
    web: tuple[WebForces, WebForces],
    stresses: Stresses,
    sign: float,
) -> Domain:
    elevation, b = model.concrete.elevation, model.concrete.b
    middle, size = sum(elevation.bounds[::2]) / 2, sum(math.hypot(*e.force) + abs(e.spread) for e in forces)

    def point(place: Point) -> Point:
        return round(sign * (place[0] - middle), FIGURES) + 0.0, round(place[1], FIGURES) + 0.0

    def vector(x: float, y: float) -> Point:
        return round(sign * x, 10) + 0.0, round(y, 10) + 0.0

    def polygon(corners: Sequence[Point]) -> tuple[Point, ...]:
        ring = [point(each) for each in corners]
        ring = ring if sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in edges(ring)) > 0 else ring[::-1]
        return (*ring[ring.index(min(ring)) :], *ring[: ring.index(min(ring))])

    def load(each: PointForce) -> Load:
        plate = (each.bearing.plate or 0.0) * (each.kind == "plate")
        sizes = (
            round(e, FIGURES)
            for e in (each.near, each.far, plate, min((each.bearing.width or b) / b, 1.0), each.band)
        )
        force = vector(each.force[0] / size, (each.force[1] - each.spread) / size)
        return Load._make((point(each.origin), vector(*each.way), *sizes, force))

    holes = (
        Opening(*min(point(e[:2]), point((e.x + e.width, e.y))), *(round(v, FIGURES) for v in e[2:]))
        for e in elevation.openings
    )
    loads, sources = zip(
        *sorted(((load(each), each) for each in forces), key=lambda pair: pair[0]), strict=True
    )
    lines = sorted(((_moved(each, point), each) for each in bars), key=lambda pair: pair[0])
    vertical = ((*sorted(point((x, 0.0))[0] for x in each[:2]), _rounded(each[2])) for each in web[0])
    return Domain(
        Elevation(
            polygon(elevation.outline), tuple(sorted(holes)), tuple(sorted(map(polygon, elevation.voids)))
        ),
        tuple(Thickening(polygon(zone.outline), zone.b) for zone in model.concrete.zones),
        tuple(line for line, _ in lines),
        (tuple(sorted((start, end, force) for start, end, force in vertical)), web[1]),
        loads,
        stresses,
        *(b, model.depth, model.clear_cover, sign, middle, size, False),
        sources,
        tuple(own for _, own in lines),
    )


def _moved(bars: BarLine, point: Callable[[Point], Point]) -> BarLine:
    start, end = sorted(map(point, bars.line.ends))
    line = Line.between(start, end)
    profile = sorted(
        (round(line.along(point(bars.line.at(at))), 3), _rounded(force))
        for at, force in zip(bars.places, bars.strengths, strict=True)
    )
    places, strengths = zip(*profile, strict=True)
    return BarLine(line, places, strengths, bars.main)


def _rounded(force: float) -> float:
    return float(f"{force:.7g}")


def _within(polygon: Sequence[Point], points: Array) -> Mask:
    ((x0, y0), (x1, y1)), (x, y) = np.array(edges(polygon)).transpose(1, 2, 0), points.T[..., None]
    straddles = (y0 > y) != (y1 > y)
    return np.asarray(
        (straddles & (x < x0 + (y - y0) * (x1 - x0) / np.where(y1 == y0, 1.0, y1 - y0))).sum(axis=1) % 2 == 1
    )

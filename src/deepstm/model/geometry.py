"""Plane geometry: where the concrete is, and how much of it lies about a line."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from deepstm.formula import Array

Point = tuple[float, float]
Segment = tuple[Point, Point]
GAP = 1e-6
"""Distances below this, in mm, count as touching."""
PINHOLE = 0.05
"""A hole up to this share of the member's depth narrows a strut, but does not block it."""


class Opening(NamedTuple):
    """A rectangular hole, by its lower left corner; in mm."""

    x: float
    y: float
    width: float
    height: float


class Line(NamedTuple):
    """A segment, by its place across its own direction and where it starts and ends along it.

    A horizontal one has its y, and then two values of x. A vertical one has them the other way round.
    """

    horizontal: bool
    place: float
    start: float
    end: float
    tilt: float = 0.0
    """Its angle to the nearer axis, in radians."""

    @classmethod
    def between(cls, one: Point, other: Point) -> "Line":
        """The line between two points."""
        horizontal = abs(other[1] - one[1]) < 0.9999 * abs(other[0] - one[0])
        run, rise = (other[axis] - one[axis] for axis in (not horizontal, horizontal))
        line = cls(horizontal, 0.0, 0.0, 0.0, math.atan(rise / run) if abs(rise) > GAP else 0.0)
        start, end = sorted((line.along(one), line.along(other)))
        return line._replace(place=line.across(one), start=start, end=end)

    def along(self, point: Point) -> float:
        """A point's coordinate along the line."""
        return point[not self.horizontal] * math.cos(self.tilt) + point[self.horizontal] * math.sin(self.tilt)

    def across(self, point: Point) -> float:
        """The `place` of a parallel line through a point."""
        return point[self.horizontal] * math.cos(self.tilt) - point[not self.horizontal] * math.sin(self.tilt)

    def at(self, along: float) -> Point:
        """The point at a coordinate along the line."""
        cosine, sine = math.cos(self.tilt), math.sin(self.tilt)
        one, other = along * cosine - self.place * sine, along * sine + self.place * cosine
        return (one, other) if self.horizontal else (other, one)

    def is_parallel(self, other: "Line") -> bool:
        """Whether two lines are parallel, to within rounding."""
        return self.horizontal == other.horizontal and abs(self.tilt - other.tilt) < 1e-4

    @property
    def ends(self) -> Segment:
        """Its two ends."""
        return self.at(self.start), self.at(self.end)


class Elevation(NamedTuple):
    """The concrete, seen from the side. With no outline, it runs on without end."""

    outline: tuple[Point, ...] = ()
    openings: tuple[Opening, ...] = ()
    voids: tuple[tuple[Point, ...], ...] = ()
    """The openings that are not rectangles."""

    @property
    def holes(self) -> list[tuple[Point, ...]]:
        """The corners of every opening."""
        return [*(rectangle(*opening) for opening in self.openings), *self.voids]

    @property
    def boxes(self) -> list[Opening]:
        """The rectangle round every opening."""
        bounds = (Elevation(each).bounds for each in self.voids)
        return [*self.openings, *(Opening(x0, y0, x1 - x0, y1 - y0) for x0, y0, x1, y1 in bounds)]

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The least x and y of the outline, and then the greatest."""
        xs, ys = zip(*self.outline, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def faces(self) -> list[Segment]:
        """The lengths of the sides that have concrete on one side only, which is their left."""
        return list(_faces(self))

    def inward(self, point: Point) -> Point:
        """The unit vector into the concrete from the face that a point lies on, within 1 mm; else (0, 0).

        At a corner, the flatter face counts.
        """
        near = [direction(side) for side in self.faces if distance(point, side) <= 1.0]
        ux, uy = max(near, key=lambda way: abs(way[0]), default=(0.0, 0.0))
        return -uy + 0.0, ux + 0.0

    def column(self, x: float) -> list[tuple[float, float]]:
        """The bottom and the top of each height of concrete on a vertical line, from the lowest."""
        _, bottom, _, top = self.bounds
        return [
            (low, high)
            for (_, low), (_, high) in self.solid_parts(((x, bottom), (x, top)))
            if high - low > 1e-3
        ]

    @property
    def sides(self) -> list[Segment]:
        """The sides of the outline, and then those of the openings."""
        polygons = (self.outline, *self.holes)
        return [side for each in polygons if each for side in edges(each)]

    @property
    def coarse(self) -> "Elevation":
        """The elevation without its pinholes, which a strut may pass on both sides."""
        heights = [y for _, y in self.outline] or [0.0]
        small = PINHOLE * (max(heights) - min(heights))
        return self._replace(openings=tuple(e for e in self.openings if max(e.width, e.height) > small))

    def holds(self, point: Point) -> bool:
        """Whether a point lies in the concrete or on its edge."""
        x, y = point
        if any(GAP < x - e.x < e.width - GAP and GAP < y - e.y < e.height - GAP for e in self.openings):
            return False
        if any(
            _contains(each, point) and min(distance(point, e) for e in edges(each)) > GAP
            for each in self.voids
        ):
            return False
        return not self.outline or holds(self.outline, point)

    def solid_parts(self, segment: Segment) -> list[Segment]:
        """The unbroken lengths of a segment that lie in the concrete."""
        meetings = (_meeting(segment, side) for side in self.sides)
        runs: list[tuple[float, float]] = []
        for start, end in pairwise(sorted({0.0, 1.0, *(at for at in meetings if at is not None)})):
            if self.holds(part_way(segment, (start + end) / 2)):
                runs.append((runs.pop()[0] if runs and runs[-1][1] == start else start, end))
        return [
            (part_way(segment, start), segment[1] if end == 1 else part_way(segment, end))
            for start, end in runs
        ]

    def leaves(self, segment: Segment) -> bool:
        """Whether any part of a segment lies outside the outline, or in an opening."""
        return sum(math.dist(*part) for part in self.solid_parts(segment)) < math.dist(*segment) - GAP

    def reach(self, point: Point, direction: Point) -> float:
        """How far the concrete runs from a point in a unit direction; infinite if no edge is known there."""
        far = 1e7
        ray = (point, (point[0] + far * direction[0], point[1] + far * direction[1]))
        hits = (_meeting(ray, side) for side in self.sides)
        return far * min((hit for hit in hits if hit is not None), default=math.inf)

    def room(self, segments: ArrayLike, setbacks: ArrayLike | None = None) -> Array:
        """The clear distance from each segment to the nearest edge on its left, and to that on its right.

        Both are 0 where an edge crosses it. The outline, though no opening, is disregarded within the `setbacks`
        from its two ends.
        """
        return room_between(np.array(self.sides).reshape(-1, 2, 2), len(self.outline), segments, setbacks)


def room_between(sides: Array, outer: int, segments: ArrayLike, setbacks: ArrayLike | None = None) -> Array:
    """`Elevation.room` among any sides, of which the first `outer` are an outline's."""
    lines = np.asarray(segments).reshape(-1, 2, 2)
    runs = lines[:, 1] - lines[:, 0]
    lengths = np.hypot(runs[:, :1], runs[:, 1:])
    ux, uy = (runs / lengths).T[..., None]
    dx, dy = (sides[:, :, axis].T[:, None] - lines[:, :1, axis] for axis in (0, 1))
    (s0, s1), (t0, t1) = dx * ux + dy * uy, dy * ux - dx * uy
    backs = np.zeros((len(lines), 2)) if setbacks is None else np.array(setbacks).reshape(-1, 2)
    start, end = backs.T[..., None] * (np.arange(len(sides)) < outer) + 100 * GAP
    low, high = np.maximum(np.minimum(s0, s1), start), np.minimum(np.maximum(s0, s1), lengths - end)
    square = abs(s1 - s0) < GAP
    slope = (t1 - t0) / np.where(square, 1.0, s1 - s0)
    one, other = t0 + (low - s0) * slope, np.where(square, t1, t0 + (high - s0) * slope)
    one = np.where(square, t0, one)
    near, far = np.minimum(one, other), np.maximum(one, other)
    left = np.where((low <= high) & (far >= 0), np.maximum(near, 0.0), np.inf)
    right = np.where((low <= high) & (near <= 0), np.maximum(-far, 0.0), np.inf)
    return np.column_stack([each.min(axis=1, initial=np.inf) for each in (left, right)])


@lru_cache(maxsize=8)
def _faces(elevation: Elevation) -> tuple[Segment, ...]:
    """The faces of the concrete, each directed so that the concrete is on its left."""
    found = []
    for side in elevation.sides:
        ux, uy = direction(side)
        corners = (end for other in elevation.sides for end in other if distance(end, side) < 1e-3)
        cuts = {math.dist(side[0], end) / math.dist(*side) for end in corners}
        cuts |= {at for other in elevation.sides if (at := _meeting(side, other)) is not None}
        for start, end in (pair for pair in pairwise(sorted(cuts)) if pair[1] - pair[0] > 1e-9):
            x, y = part_way(side, (start + end) / 2)
            left, right = (elevation.holds((x - way * uy, y + way * ux)) for way in (0.01, -0.01))
            found += [(part_way(side, start if left else end), part_way(side, end if left else start))] * (
                left != right
            )
    return tuple(found)


def slices(elevation: Elevation, cuts: Sequence[float]) -> list[tuple[float, float]]:
    """The concrete as areas, each with its x. They have its exact area and moment between any two of the `cuts`."""
    xs = sorted({*cuts, *(x for side in elevation.sides for x, _ in side)})
    return [
        (
            x,
            (right - left) / 2 * sum(high - low for low, high in elevation.column(x)),
        )
        for left, right in pairwise(xs)
        for x in ((left + right) / 2 + side * (right - left) / 12**0.5 for side in (-1, 1))
    ]


def rectangle(x: float, y: float, width: float, height: float) -> tuple[Point, ...]:
    """Corners, anticlockwise from the lower left."""
    return ((x, y), (x + width, y), (x + width, y + height), (x, y + height))


def edges(polygon: Sequence[Point]) -> list[Segment]:
    """The sides of a polygon."""
    return list(pairwise((*polygon, polygon[0])))


def distance(point: Point, segment: Segment) -> float:
    """The distance from a point to the nearest point of a segment."""
    (x0, y0), (x1, y1) = segment
    squared = (x1 - x0) ** 2 + (y1 - y0) ** 2
    along = ((point[0] - x0) * (x1 - x0) + (point[1] - y0) * (y1 - y0)) / squared if squared else 0.0
    return math.dist(point, part_way(segment, min(max(along, 0.0), 1.0)))


def offsets_from(sides: Array, points: Array) -> Array:
    """The vector to each point from the nearest place on each side, indexed by point, side and axis."""
    runs, offsets = sides[:, 1] - sides[:, 0], points[..., None, :] - sides[:, 0]
    shares = ((offsets * runs).sum(axis=-1) / (runs**2).sum(axis=-1)).clip(0.0, 1.0)
    return np.asarray(offsets - shares[..., None] * runs)


def cross(one: Segment, other: Segment) -> bool:
    """Whether two segments meet or overlap anywhere but at an end that they share."""
    if any(distance(end, b) < GAP and end not in b for a, b in ((one, other), (other, one)) for end in a):
        return True
    return not set(one) & set(other) and _meeting(one, other) is not None


def crossing_pairs(segments: Sequence[Segment]) -> list[tuple[int, int]]:
    """The segments, by number, that `cross`."""
    corners = np.array(segments, dtype=float).reshape(-1, 2, 2)
    low, high = corners.min(axis=1) - GAP, corners.max(axis=1)
    near = (low[:, None, 0] <= high[:, 0]) & (low[:, None, 1] <= high[:, 1])
    pairs = np.argwhere(np.triu(near & near.T, 1))
    # Only segments that each touch or straddle the other's line can meet, and most of those share an end.
    kept = np.ones(len(pairs), dtype=bool)
    for line, ends in (corners[pairs.T], corners[pairs.T[::-1]]):
        run, to_ends = line[:, 1:] - line[:, :1], ends - line[:, :1]
        offsets = run[..., 0] * to_ends[..., 1] - run[..., 1] * to_ends[..., 0]
        offsets /= np.linalg.norm(run, axis=2)
        shared = (ends[:, :, None] == line[:, None]).all(axis=3).any(axis=(1, 2))
        kept &= (offsets.min(axis=1) < GAP) & (offsets.max(axis=1) > -GAP)
        kept &= ~shared | (abs(offsets).max(axis=1) < 1e3 * GAP)
    return [(one, other) for one, other in pairs[kept].tolist() if cross(segments[one], segments[other])]


def direction(segment: Segment) -> Point:
    """The unit vector from its start to its end."""
    (x0, y0), (x1, y1) = segment
    length = math.dist(*segment)
    return (x1 - x0) / length, (y1 - y0) / length


def holds(polygon: Sequence[Point], point: Point) -> bool:
    """Whether a point lies in a polygon or on its edge."""
    return _contains(polygon, point) or any(distance(point, side) < GAP for side in edges(polygon))


def part_way(segment: Segment, along: float) -> Point:
    """The point at a share of the way along a segment."""
    (x0, y0), (x1, y1) = segment
    return x0 + along * (x1 - x0), y0 + along * (y1 - y0)


def _meeting(one: Segment, other: Segment) -> float | None:
    """How far along the first segment the second one cuts it."""
    ((x0, y0), (x1, y1)), ((u0, v0), (u1, v1)) = one, other
    turn = (x1 - x0) * (v1 - v0) - (y1 - y0) * (u1 - u0)
    if abs(turn) <= 1e-12 * math.dist(*one) * math.dist(*other):
        return None
    along = ((u0 - x0) * (v1 - v0) - (v0 - y0) * (u1 - u0)) / turn
    across = ((u0 - x0) * (y1 - y0) - (v0 - y0) * (x1 - x0)) / turn
    return along if 0 <= along <= 1 and 0 <= across <= 1 else None


def _contains(polygon: Sequence[Point], point: Point) -> bool:
    x, y = point
    return bool(
        sum(
            (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
            for (x0, y0), (x1, y1) in edges(polygon)
        )
        % 2
    )

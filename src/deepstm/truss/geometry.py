"""Plane geometry: bars that cross, and bars that leave the concrete."""

import math
from collections.abc import Sequence
from itertools import pairwise

from deepstm.members import Opening
from deepstm.results import Point

Segment = tuple[Point, Point]
GAP = 1e-6
"""Distances below this, in mm, count as touching."""


def rectangle(x: float, y: float, width: float, height: float) -> tuple[Point, ...]:
    """Corners, anticlockwise from the lower left."""
    return ((x, y), (x + width, y), (x + width, y + height), (x, y + height))


def edges(polygon: Sequence[Point]) -> list[Segment]:
    """The sides of a polygon."""
    return list(pairwise((*polygon, polygon[0])))


def distance(point: Point, segment: Segment) -> float:
    """From a point to the nearest point of a segment."""
    (x0, y0), (x1, y1) = segment
    squared = (x1 - x0) ** 2 + (y1 - y0) ** 2
    along = ((point[0] - x0) * (x1 - x0) + (point[1] - y0) * (y1 - y0)) / squared if squared else 0.0
    return math.dist(point, _at(segment, min(max(along, 0.0), 1.0)))


def cross(one: Segment, other: Segment) -> bool:
    """Whether two bars meet or overlap anywhere but at an end that they share."""
    if any(distance(end, b) < GAP and end not in b for a, b in ((one, other), (other, one)) for end in a):
        return True
    return not set(one) & set(other) and _meeting(one, other) is not None


def leaves(segment: Segment, outline: Sequence[Point], openings: Sequence[Opening]) -> bool:
    """Whether any part of a segment lies outside the outline, if there is one, or inside an opening."""
    holes = [rectangle(*opening) for opening in openings]
    sides = [side for polygon in (outline, *holes) if polygon for side in edges(polygon)]
    cuts = sorted({0.0, 1.0, *(at for side in sides if (at := _meeting(segment, side)) is not None)})
    for point in (_at(segment, (start + end) / 2) for start, end in pairwise(cuts)):
        if clearance(point, outline, openings) < GAP:
            continue
        if (outline and not _contains(outline, point)) or any(_contains(hole, point) for hole in holes):
            return True
    return False


def clearance(point: Point, outline: Sequence[Point], openings: Sequence[Opening]) -> float:
    """From a point to the nearest edge of the concrete; infinite if none is known."""
    polygons = (outline, *(rectangle(*opening) for opening in openings))
    return min((distance(point, side) for each in polygons if each for side in edges(each)), default=math.inf)


def holds(polygon: Sequence[Point], point: Point) -> bool:
    """Whether a point lies in a polygon or on its edge."""
    return _contains(polygon, point) or clearance(point, polygon, ()) < GAP


def reach(point: Point, direction: Point, outline: Sequence[Point], openings: Sequence[Opening]) -> float:
    """How far the concrete runs from a point in a unit direction; infinite if no edge is known there."""
    far = 1e7
    ray = (point, (point[0] + far * direction[0], point[1] + far * direction[1]))
    polygons = (outline, *(rectangle(*opening) for opening in openings))
    hits = (_meeting(ray, side) for each in polygons if each for side in edges(each))
    return far * min((hit for hit in hits if hit is not None), default=math.inf)


def _at(segment: Segment, along: float) -> Point:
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

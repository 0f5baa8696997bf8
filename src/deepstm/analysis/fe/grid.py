"""Concrete of any outline on a grid of rectangles. A cell that a face cuts is thinner, by the share that it lacks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from deepstm.analysis.fe.mesh import TOUCH, Mesh, check_grid, grid_lines, of_cells
from deepstm.analysis.field.mesh import concrete_of
from deepstm.formula import Array
from deepstm.model.geometry import Segment, edges
from deepstm.model.model import Concrete, Model

MAX_ELEMENTS = 20_000
SLIVER = 0.02
"""A cell with no more than this share of concrete is left out."""
CLOSEST_LINE = 0.15
"""Bars get a grid line of their own, unless another is within this share of the size of an element."""


class Cells(NamedTuple):
    """A mesh with the share of each element that is concrete, and its mean thickness over the whole element."""

    mesh: Mesh
    fill: Array
    thickness: Array


def lines_of(
    model: Model, bars: Sequence[Segment], plates: Sequence[Segment], size: float, end: float
) -> tuple[Array, Array]:
    """The grid lines in x, up to `end`, and in y: at faces, zones, bars, and the edges of plates and stirrup zones."""
    concrete = model.concrete
    left, bottom, _, top = concrete.elevation.bounds
    sides = [*concrete.elevation.sides, *(side for zone in concrete.zones for side in edges(zone.outline))]
    found = []
    for axis, (low, high) in enumerate(((left, end), (bottom, top))):
        lines, wanted = [low, high, *_square_to(axis, sides)], []
        _add_clear(lines, _square_to(axis, bars), CLOSEST_LINE * size)
        for one, other in plates:
            middle, length = (one[axis] + other[axis]) / 2, abs(other[axis] - one[axis])
            if length > TOUCH:
                wanted += [one[axis], other[axis]]
                # Large elements round a short plate would spread its load at once, and so hide a bearing failure.
                shares = (
                    (-0.5, 0.5, 0, -1, 1)
                    if length < 2 * size and _square_to(1 - axis, [(one, other)])
                    else ()
                )
                _add_clear(lines, [middle + length * share for share in shares], length / 5)
                continue
            wanted.append(middle)
            if (length := abs(other[1 - axis] - one[1 - axis])) < size:
                _add_clear(lines, [middle - length / 2, middle + length / 2], length / 5)
        wanted += [x for zone in (model.steel.vertical, model.steel.horizontal)[axis].zones for x in zone[:2]]
        found.append(grid_lines(np.clip(lines, low, high), size, wanted))
    return found[0], found[1]


def _square_to(axis: int, segments: Sequence[Segment]) -> list[float]:
    """The places along an axis of the segments that are at right angles to it."""
    return [one[axis] for one, other in segments if abs(other[axis] - one[axis]) < TOUCH]


def _add_clear(lines: list[float], further: Sequence[float], gap: float) -> None:
    """Add each further line that is at least `gap` from all the others."""
    for line in further:
        if all(abs(line - other) >= gap for other in lines):
            lines.append(line)


def cells_of(concrete: Concrete, xs: Array, ys: Array) -> Cells:
    """The cells that hold concrete. One that an opening cuts in two is left out, as it would bridge the opening."""
    check_grid(xs, ys, MAX_ELEMENTS)
    areas = np.outer(np.diff(xs), np.diff(ys))
    solid = concrete_of(concrete.elevation)
    fill = _areas_in(solid, xs, ys, whole_only=True) / areas
    thickness = concrete.b * fill
    for zone in reversed(concrete.zones):
        shape = shapely.Polygon(zone.outline)
        thickness += (zone.b - concrete.b) * _areas_in(solid & shape, xs, ys) / areas
        solid -= shape
    active = fill > SLIVER
    return Cells(of_cells(xs, ys, active, MAX_ELEMENTS), fill[active], thickness[active])


def _areas_in(shape: shapely.Geometry, xs: Array, ys: Array, *, whole_only: bool = False) -> Array:
    """The area of a shape within each cell, by column and row. With `whole_only`, it is 0 where it is in pieces."""
    if shape.area > 0 and shape.equals(shape.envelope):
        left, bottom, right, top = shape.bounds
        return np.outer(np.diff(xs.clip(left, right)), np.diff(ys.clip(bottom, top)))
    boxes = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
    shapely.prepare(shape)
    inside = shapely.contains(shape, boxes)
    areas, cut = shapely.area(boxes) * inside, np.flatnonzero(shapely.intersects(shape, boxes) & ~inside)
    parts, owners = shapely.get_parts(shapely.intersection(shape, boxes[cut]), return_index=True)
    areas[cut] = np.bincount(owners, shapely.area(parts), len(cut))
    if whole_only:
        sizeable = shapely.area(parts) > SLIVER * shapely.area(boxes[cut])[owners]
        areas[cut[np.bincount(owners, sizeable, len(cut)) > 1]] = 0.0
    return np.asarray(areas.reshape(len(xs) - 1, -1))

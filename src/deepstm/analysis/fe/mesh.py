"""A structured mesh of rectangles, with holes. Node `n` has the dofs `2n` (x) and `2n + 1` (y)."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from deepstm.errors import InputError, Problem
from deepstm.formula import Array, Mask
from deepstm.model.geometry import Opening, Segment

Index = NDArray[np.intp]

MAX_CELLS = 60_000
TOUCH = 1e-3
"""In mm: a point that is nearer than this to a grid line lies on it."""


class Mesh(NamedTuple):
    """Four-node elements on the grid lines `xs` and `ys`, numbered so as to keep the band narrow."""

    xs: Array
    ys: Array
    cells: Index
    """The column and row of each element."""
    node_at: Index
    """The node at each crossing of the grid lines, by column and row; -1 where there is none."""
    points: Array
    """The x and y of each node."""
    elements: Index
    """The nodes of each element, anticlockwise from its lower left."""

    @property
    def n_dofs(self) -> int:
        """Two for each node."""
        return 2 * len(self.points)

    @property
    def dofs(self) -> Index:
        """The eight dofs of each element: x and y of each node in turn."""
        return (2 * self.elements[:, :, None] + np.arange(2)).reshape(-1, 8)

    @property
    def sizes(self) -> Array:
        """The width and height of each element."""
        return self.points[self.elements[:, 2]] - self.points[self.elements[:, 0]]

    @property
    def centres(self) -> Array:
        """The x and y of each element's centre."""
        return self.points[self.elements[:, 0]] + self.sizes / 2

    @property
    def samples(self) -> Array:
        """Nine points in each element, to average over it: by point, element and axis."""
        thirds = np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]) / 3
        points: Array = self.centres + thirds[:, None] * self.sizes
        return points

    def nearest(self, x: float, y: float) -> int:
        """The node nearest to a point."""
        return int(np.argmin(np.hypot(*(self.points - (x, y)).T)))

    def spread(self, start: tuple[float, float], end: tuple[float, float]) -> Array:
        """Each node's share of a unit force spread evenly from `start` to `end` along a grid line.

        The ends need not be nodes. Any part that lies over a hole is lost, so the shares sum to less than 1.
        """
        axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
        along, across = (self.xs, self.ys) if axis == 0 else (self.ys, self.xs)
        line = int(np.argmin(abs(across - start[1 - axis])))
        nodes = self.node_at[:, line] if axis == 0 else self.node_at[line]
        low, high = sorted((start[axis], end[axis]))
        shares = np.zeros(len(self.points))
        if high == low:
            shares[self.nearest(*start)] = 1.0
            return shares
        near, far = np.clip(along[:-1], low, high), np.clip(along[1:], low, high)
        solid = (nodes[:-1] >= 0) & (nodes[1:] >= 0)
        part = (far - near) / (high - low)
        lean = ((near + far) / 2 - along[:-1]) / np.diff(along)
        shares[nodes[:-1][solid]] += (part * (1 - lean))[solid]
        shares[nodes[1:][solid]] += (part * lean)[solid]
        return shares

    def pieces(self, segment: Segment) -> Array:
        """A segment, cut at every grid line: the two ends of each piece."""
        start, end = np.array(segment, dtype=float)
        run = end - start
        cuts = [
            (lines - start[n]) / run[n] for n, lines in enumerate((self.xs, self.ys)) if abs(run[n]) > TOUCH
        ]
        gap = TOUCH / max(math.dist(*segment), TOUCH)
        inner = np.sort(np.concatenate([[], *cuts]))
        inner = inner[(inner > gap) & (inner < 1 - gap) & (np.diff(inner, prepend=-1.0) > gap)]
        points: Array = start + np.concatenate(([0.0], inner, [1.0]))[:, None] * run
        return np.stack((points[:-1], points[1:]), axis=1)

    def locate(self, points: Array) -> Index:
        """An element that holds each point or, where none does, the nearest."""
        numbers = np.full((len(self.xs) + 1, len(self.ys) + 1), -1)
        numbers[self.cells[:, 0] + 1, self.cells[:, 1] + 1] = np.arange(len(self.cells))
        sides = np.array((-TOUCH, TOUCH))[:, None]
        columns, rows = (np.searchsorted(e, points[:, n] + sides) for n, e in enumerate((self.xs, self.ys)))
        found: Index = numbers[columns[:, None], rows].max(axis=(0, 1))
        if (lost := found < 0).any():
            gaps = np.maximum(abs(points[lost, None] - self.centres) - self.sizes / 2, 0.0)
            found[lost] = (gaps**2).sum(axis=2).argmin(axis=1)
        return found

    def shape_functions(self, elements: Index, points: Array) -> Array:
        """The shape functions of each element's four nodes, at a point."""
        low, high = (self.points[self.elements[elements, corner]] for corner in (0, 2))
        x, y = ((points - low) / (high - low)).T
        return np.column_stack(((1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y))

    def raster(self, values: Array, fill: float = math.nan) -> Array:
        """One value an element, laid out by column and row, with `fill` in the holes."""
        grid = np.full((len(self.xs) - 1, len(self.ys) - 1), fill)
        grid[tuple(self.cells.T)] = values
        return grid


def grid_lines(required: Iterable[float], size: float, wanted: Iterable[float] = ()) -> Array:
    """Lines about `size` apart, from the least `required` one to the greatest and through all the others.

    Each `wanted` line is kept, in the order given, unless it would leave a sliver of under 0.4 `size`.
    """
    lines: list[float] = []
    for line in sorted(required):
        if not lines or line - lines[-1] > 1e-3 * size:
            lines.append(line)
    first, last = lines[0], lines[-1]
    _check_size((last - first) / size, MAX_CELLS)
    for line in wanted:
        if first < line < last and min(abs(line - other) for other in lines) >= 0.4 * size:
            lines.append(line)
    pieces = [
        np.linspace(low, high, max(1, math.ceil((high - low) / size - 0.35)), endpoint=False)
        for low, high in pairwise(sorted(lines))
    ]
    return np.concatenate([*pieces, [last]])


def rectangles(xs: Array, ys: Array, holes: Iterable[Opening] = (), limit: int = MAX_CELLS) -> Mesh:
    """The mesh of a grid, without the cells whose centres lie in `holes`, and of at most `limit` elements."""
    check_grid(xs, ys, limit)
    x, y = np.meshgrid((xs[:-1] + xs[1:]) / 2, (ys[:-1] + ys[1:]) / 2, indexing="ij")
    active = np.ones(x.shape, dtype=bool)
    for hole in holes:
        active &= ~((x > hole.x) & (x < hole.x + hole.width) & (y > hole.y) & (y < hole.y + hole.height))
    return of_cells(xs, ys, active, limit)


def of_cells(xs: Array, ys: Array, active: Mask, limit: int = MAX_CELLS) -> Mesh:
    """The mesh of those cells of a grid, by column and row, that are `active`."""
    cells = np.argwhere(active)
    _check_size(len(cells), limit)
    corners = cells[:, None, :] + np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    used = np.zeros((len(xs), len(ys)), dtype=bool)
    used[corners[..., 0], corners[..., 1]] = True
    node_at = min(
        _numberings(used), key=lambda trial: np.ptp(trial[corners[..., 0], corners[..., 1]], axis=1).max()
    )
    points = np.empty((int(used.sum()), 2))
    columns, rows = np.nonzero(used)
    points[node_at[used]] = np.column_stack((xs[columns], ys[rows]))
    return Mesh(xs, ys, cells, node_at, points, node_at[corners[..., 0], corners[..., 1]])


def _numberings(used: NDArray[np.bool_]) -> Iterable[Index]:
    """Ways to number the nodes: by columns, by rows, and along folded diagonals, which suits a T on its side."""
    columns, rows = np.nonzero(used)
    from_middle = abs(2 * rows - used.shape[1] + 1) // 2
    for keys in ((rows, columns), (columns, rows), (rows, columns - from_middle)):
        node_at = np.full(used.shape, -1, dtype=np.intp)
        order = np.lexsort(keys)
        node_at[columns[order], rows[order]] = np.arange(len(order))
        yield node_at


def check_grid(xs: Array, ys: Array, limit: int) -> None:
    """Refuse a grid before it fills the memory: one that has too many cells even if only 1 in 20 holds concrete."""
    _check_size((len(xs) - 1) * (len(ys) - 1) / 20, limit)


def _check_size(count: float, limit: int) -> None:
    if count > limit:
        raise InputError(
            Problem(f"the mesh would have more than {limit:,} elements", "Ask for a coarser one.", key="mesh")
        )

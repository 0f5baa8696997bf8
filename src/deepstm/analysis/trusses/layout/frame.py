"""A truss as bare arrays, and the steps that keep it tidy and in equilibrium."""

import itertools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from deepstm.analysis.trusses.layout.domain import Domain
from deepstm.formula import Array, Mask
from deepstm.model.geometry import crossing_pairs

Numbers = NDArray[np.intp]
TOUCHING = 1e-3
"""Distances below this, in mm, count as touching."""
IDLE = 1e-6
"""A member whose force is less than this share of the total load is left out."""


class Frame(NamedTuple):
    """A truss as arrays. Its forces balance the domain's loads, with tension positive."""

    points: Array
    ends: Numbers
    forces: Array
    lines: Numbers
    """For each member, the line of bars that it is a tie of; -1 if none."""
    loaded: Numbers
    """The node of each load."""

    @property
    def axes(self) -> Array:
        """The members' ends, indexed by member, end and axis."""
        return np.asarray(self.points[self.ends])

    @property
    def lengths(self) -> Array:
        """The length of each member."""
        return np.asarray(np.hypot(*(self.axes[:, 1] - self.axes[:, 0]).T))

    @property
    def units(self) -> Array:
        """The unit vector from the start of each member towards its end."""
        return np.asarray((self.axes[:, 1] - self.axes[:, 0]) / np.maximum(self.lengths, 1e-9)[:, None])

    def closed(self, pairs: Iterable[Numbers]) -> "Frame":
        """The frame with each of these pairs of nodes merged into one."""
        points, numbers = self.points.copy(), np.arange(len(self.points))
        for pair in pairs:
            group = np.isin(numbers, numbers[pair])
            points[group], numbers[group] = self.points[group].mean(axis=0), numbers[group].min()
        ends = numbers[self.ends]
        return self._replace(points=points, ends=ends, loaded=numbers[self.loaded]).keeping(
            ends[:, 0] != ends[:, 1]
        )

    def keeping(self, members: Mask) -> "Frame":
        """The frame with only these members, and only the nodes that they or the loads use."""
        used, numbers = np.unique(
            np.concatenate([self.loaded, self.ends[members].ravel()]), return_inverse=True
        )
        count = len(self.loaded)
        return Frame(
            self.points[used],
            numbers[count:].reshape(-1, 2),
            self.forces[members],
            self.lines[members],
            numbers[:count],
        )


def statics(points: Array, ends: Numbers) -> Array:
    """The force on each node, in x and in y, from a unit tension in each member."""
    runs = points[ends[:, 1]] - points[ends[:, 0]]
    units, found = runs / np.maximum(np.hypot(*runs.T), 1e-9)[:, None], np.zeros((len(points), 2, len(ends)))
    found[ends[:, 0], :, np.arange(len(ends))] = units
    found[ends[:, 1], :, np.arange(len(ends))] = -units
    return found.reshape(2 * len(points), -1)


def stiffening(frame: Frame) -> Array:
    """How the forces on the nodes change as the nodes move."""
    count, across = len(frame.points), frame.units[:, ::-1] * [-1, 1]
    turns = np.zeros((len(frame.ends), count, 2))
    turns[np.arange(len(frame.ends)), frame.ends[:, 0]] = across
    turns[np.arange(len(frame.ends)), frame.ends[:, 1]] = -across
    rows = turns.reshape(len(frame.ends), -1)
    return np.asarray(-(rows.T * (frame.forces / np.maximum(frame.lengths, 1e-9))) @ rows)


def freedoms(domain: Domain, frame: Frame) -> tuple[Array, Array] | None:
    """A frame's nodes, moved onto the lines that they must keep to, and a column for each way they can still move.

    A load keeps to its line of action, a tie to its bars or else to an axis, and a strut in line with a tie to that.
    None if they cannot.
    """
    count, units = len(frame.points), frame.units
    rows: list[tuple[Array, float]] = []

    def hold(normal: Array, node: int, value: float = 0.0, other: int | None = None) -> None:
        row = np.zeros((count, 2))
        row[node] = normal
        row[other if other is not None else node] -= normal * (other is not None)
        rows.append((row.ravel(), value))

    for load, node in zip(domain.loads, frame.loaded.tolist(), strict=True):
        way = np.array(load.way)
        hold(way[::-1] * [-1, 1], node, float(way[::-1] * [-1, 1] @ load.origin))
        if load.far - load.near < TOUCHING:
            hold(way, node, float(way @ load.origin) + load.near)
    for tie in np.flatnonzero(frame.forces > 0):
        (start, end), normal = frame.ends[tie].tolist(), np.eye(2)[abs(units[tie]).argmin()]
        if frame.lines[tie] >= 0:
            line = domain.lines[frame.lines[tie]].line
            normal = np.array([line.across((1.0, 0.0)), line.across((0.0, 1.0))])
            hold(normal, start, line.place)
        in_line = ((frame.ends == start) | (frame.ends == end)).any(axis=1) & (abs(units @ normal) < 1e-4)
        for one, other in [(start, end), *frame.ends[in_line & (frame.forces < 0)].tolist()]:
            hold(normal, one, 0.0, other)
    matrix, values = np.array([row for row, _ in rows]), np.array([value for _, value in rows])
    points = frame.points.ravel()
    left, sizes, right = np.linalg.svd(matrix)
    rank = int((sizes > 1e-6).sum())
    points = points + right[:rank].T @ (left[:, :rank].T @ (values - matrix @ points) / sizes[:rank])
    if abs(matrix @ points - values).max() > TOUCHING:
        return None
    # The projector's columns that are independent are moves of single nodes, or of whole ties.
    projector = right[rank:].T @ right[rank:]
    columns = projector / np.maximum(abs(projector).max(axis=0), 1e-6)
    moves = columns[
        :, list({each.tobytes(): number for number, each in enumerate(abs(columns.T).round(4))}.values())
    ]
    moves = moves[:, abs(moves).max(axis=0) > 0.5]
    return points.reshape(-1, 2), np.where(abs(moves) > 1e-9, moves, 0.0)


def balanced(domain: Domain, frame: Frame, tolerance: float = 2e-8) -> Frame | None:
    """The frame in equilibrium, by the least change to its nodes and forces; None if no such frame is near."""
    if not len(frame.ends) or (free := freedoms(domain, frame)) is None:
        return None
    (points, moves), loads = free, np.zeros(frame.points.shape)
    np.add.at(loads, frame.loaded, [each.force for each in domain.loads])
    found, moves = frame._replace(points=points), moves * domain.depth / 10
    for _ in range(14):
        matrix = statics(found.points, found.ends)
        left_over = matrix @ found.forces + loads.ravel()
        if abs(left_over).max() < tolerance:
            if not (kept := found.forces * frame.forces > 0).all():
                return balanced(domain, tidied(domain, frame.keeping(kept)))
            return (
                found
                if found.lengths.min() > 1.0 and abs(found.points - frame.points).max() < domain.depth / 3
                else None
            )
        sizes = abs(frame.forces) / 4 + 1e-4
        step = np.linalg.lstsq(
            np.hstack([matrix * sizes, stiffening(found) @ moves]), -left_over, rcond=1e-8
        )[0]
        shift = (moves @ step[len(sizes) :]).reshape(-1, 2)
        found = found._replace(points=found.points + shift, forces=found.forces + sizes * step[: len(sizes)])
    return None


def crossings(frame: Frame) -> list[tuple[int, int]]:
    """The struts that cross, by their numbers among the struts."""
    return crossing_pairs(
        [((x0, y0), (x1, y1)) for (x0, y0), (x1, y1) in frame.axes[frame.forces < 0].tolist()]
    )


def tidied(domain: Domain, frame: Frame) -> Frame:
    """The frame with no idle member, one member for each straight run, and a node wherever two struts cross."""
    frame = frame.keeping(abs(frame.forces) > IDLE)
    frame = _joined(domain, _divided(frame))
    struts = frame.axes[frame.forces < 0]
    if not (pairs := crossings(frame)):
        return frame
    (start, end), (origin, tip) = (struts[np.array(pairs)[:, side]].transpose(1, 0, 2) for side in (0, 1))
    share = _cross(origin - start, tip - origin) / np.where(
        turn := _cross(end - start, tip - origin), turn, np.inf
    )
    points = np.vstack([frame.points, start + share[:, None] * (end - start)])
    _, first, numbers = np.unique(points.round(3), axis=0, return_index=True, return_inverse=True)
    frame = _divided(
        frame._replace(points=points[first], ends=numbers[frame.ends], loaded=numbers[frame.loaded])
    )
    return _joined(domain, _divided(frame.closed(frame.ends[frame.lengths < domain.depth / 300])))


def mirror_of(points: Array) -> Numbers | None:
    """The node that is each one's mirror image, if all have one."""
    gaps = abs(points[:, None] * [-1, 1] - points).max(axis=2)
    return gaps.argmin(axis=1) if gaps.min(axis=1).max() < 0.1 else None


def _cross(one: Array, other: Array) -> Array:
    return np.asarray(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])


def _divided(frame: Frame) -> Frame:
    """The frame with its members split at every node on them, and any that then coincide added together."""
    offsets = frame.points - frame.axes[:, :1]
    along, across = (offsets * frame.units[:, None]).sum(axis=2), abs(_cross(offsets, frame.units[:, None]))
    on = (across < TOUCHING) & (along > -TOUCHING) & (along < frame.lengths[:, None] + TOUCHING)
    # A tie may cross the place where struts meet, as it may cross a strut.
    on[frame.forces > 0] &= np.isin(
        np.arange(len(frame.points)), [*frame.loaded, *frame.ends[frame.forces > 0].ravel()]
    )
    parts: dict[tuple[int, int], tuple[float, int]] = {}
    for member, (force, line) in enumerate(zip(frame.forces.tolist(), frame.lines.tolist(), strict=True)):
        nodes = np.flatnonzero(on[member])
        chain = nodes[along[member, nodes].argsort()].tolist()
        for one, other in itertools.pairwise(chain):
            total, known = parts.get(key := (min(one, other), max(one, other)), (0.0, -1))
            parts[key] = total + force, max(known, line)
    forces, lines = np.array(list(parts.values())).reshape(-1, 2).T
    ends = np.array(list(parts), dtype=np.intp).reshape(-1, 2)
    lines = np.where(forces > 0, lines, -1).astype(np.intp)
    return Frame(frame.points, ends, forces, lines, frame.loaded).keeping(abs(forces) > IDLE)


def _laps(domain: Domain, frame: Frame, node: int, lines: Numbers, far: Numbers) -> bool:
    """Whether bars hand their force on to the web steel at a node, so that they are weaker on one side of it."""
    if lines.max(initial=-1) < 0 or (bars := domain.lines[lines.max()]).main:
        return False
    here, *others = (bars.line.along((x, y)) for x, y in frame.points[[node, *far]].tolist())
    strengths = [bars.least(*sorted((here, each))) for each in (min(others), max(others))]
    return bool(min(strengths) < 0.8 * max(strengths))


def _joined(domain: Domain, frame: Frame) -> Frame:
    """The frame without the nodes that members only pass through, unless struts cross or bars lap there."""
    ends, forces, lines = frame.ends.copy(), frame.forces.copy(), frame.lines.copy()
    kept = np.ones(len(ends), dtype=bool)
    for node in np.setdiff1d(np.arange(len(frame.points)), frame.loaded):
        here = np.flatnonzero((ends == node).any(axis=1) & kept)
        far = ends[here].sum(axis=1) - node
        runs = frame.points[far] - frame.points[node]
        units = runs / np.maximum(np.hypot(*runs.T), 1e-9)[:, None]
        onward = (units @ units.T).argmin(axis=1) if len(here) else here
        straight = abs(units + units[onward]).max(initial=0.0) < 1e-6 and np.allclose(
            forces[here], forces[here[onward]], 1e-5
        )
        if len(here) == 1 or (len(here) == 2 and forces[here].prod() <= 0):
            kept[here] = False
        elif (len(here) == 2 or (straight and (forces[here] < 0).sum() < 4)) and not _laps(
            domain, frame, node, lines[here], far
        ):
            for one in (each for each in range(len(here)) if each < onward[each]):
                ends[here[one]], lines[here[one]] = (
                    (far[one], far[onward[one]]),
                    lines[here[[one, onward[one]]]].max(),
                )
                kept[here[onward[one]]] = False
    found = Frame(frame.points, ends, forces, lines, frame.loaded).keeping(kept)
    repeats = len({frozenset(pair) for pair in found.ends.tolist()}) < len(found.ends)
    return _joined(domain, _divided(found)) if repeats else found

"""A beam as a finite-element model: its mesh, bars, bearings and loads."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from deepstm.continuum.materials import Materials, materials_of
from deepstm.continuum.mesh import Array, Index, Mesh, grid_lines, rectangles
from deepstm.errors import InputError, Problem
from deepstm.members import Beam, Opening
from deepstm.members.bars import largest_diameter
from deepstm.members.beam import ExtraTie
from deepstm.truss.loading import Force, Loading

ROWS, ROWS_WITH_OPENINGS = 12, 20
MAX_ELEMENTS = 20_000
BOND_DIAMETERS = 7.5
MOST_CONFINED = 2.0
"""The greatest strength under a plate, over the unconfined one."""


class Bearing(NamedTuple):
    """A plate on the face at height `y`, with its width across the beam."""

    at: float
    y: float
    plate: float
    width: float


class Bars(NamedTuple):
    """Lengths of bar from node to node, perfectly bonded. `dofs` are the two along each one."""

    dofs: Index
    length: Array
    area: Array
    fy: Array


class Model(NamedTuple):
    """What is analysed: the whole beam, or its left half if that `mirrored` gives the whole."""

    mesh: Mesh
    mirrored: bool
    thickness: float
    materials: Materials
    bars: Bars
    web_ratio: Array
    web_fy: Array
    """Of the smeared steel, along x and then y."""
    confinement: Array
    """The factor on each element's compressive strength."""
    bonded: Array | None
    """The share of each element that bars stiffen in tension, if any do."""
    fixed: Index
    patterns: Array
    """Rows of nodal forces, each in equilibrium. The first is the loads, to a total of 2 on the whole beam,
    on the outer supports. Each further row is a unit reaction at an inner support."""
    reactions: Array
    """A row for each pattern, and a column for each support."""
    bearings: tuple[Bearing, ...]
    """The supports from left to right, then the point loads."""


def build(beam: Beam, loading: Loading) -> Model:
    """The model of a beam that is given by its loads, and has all its sizes, steel and plates."""
    assert beam.h and beam.d and beam.length and beam.fy
    supports = sorted(
        Bearing(each.at, 0.0, each.plate or 0.0, each.width or beam.b) for each in beam.supports
    )
    loads = [Bearing(each.at, beam.h, each.plate or 0.0, each.width or beam.b) for each in loading.points]
    bearings = (*supports, *loads)
    ties = ties_of(beam)
    mirrored = len(supports) == 2 and _symmetric(beam, loading, supports)
    mesh = _mesh(beam, bearings, ties, mirrored)
    patterns, reactions = _patterns(beam, mesh, loading, supports, mirrored)
    # The patterns balance, so these dofs only stop the model from drifting, and carry nothing vertical.
    left, right = (mesh.nearest(supports[end].at, beam.h / 2) for end in (0, -1))
    axis = mesh.node_at[-1][mesh.node_at[-1] >= 0]
    fixed = np.array([2 * left + 1, *(2 * axis if mirrored else (2 * left, 2 * right + 1))])
    materials = materials_of(beam, _strut_width(beam, supports, loads))
    return Model(
        mesh,
        mirrored,
        beam.b,
        materials,
        _bars(mesh, ties, beam.fy),
        web_ratio=np.array([beam.rho_h or 0.0, beam.rho_v or 0.0]),
        web_fy=np.array([beam.fyh or beam.fy, beam.fyv or beam.fy]),
        confinement=_confinement(mesh, bearings, beam.b),
        bonded=_bonded(mesh, ties, bar_diameter(beam)) if materials.tension_law == "belarbi-hsu" else None,
        fixed=fixed,
        patterns=patterns,
        reactions=reactions,
        bearings=bearings,
    )


def rows_of(beam: Beam) -> int:
    """Elements over the depth. The narrow concrete beside openings needs more."""
    return beam.fe.mesh or (ROWS_WITH_OPENINGS if beam.openings else ROWS)


def ties_of(beam: Beam) -> list[ExtraTie]:
    """The bottom bars and any top bars, from end to end; then the bars beside openings."""
    assert beam.h and beam.d and beam.length and beam.As
    layers = [(beam.h - beam.d, beam.As)]
    if beam.As_top and beam.d_top:
        layers.append((beam.h - beam.d_top, beam.As_top))
    extra = beam.extra_ties if beam.openings else ()
    return [*(ExtraTie(0.0, y, beam.length, y, area) for y, area in layers), *extra]


def bar_diameter(beam: Beam) -> float:
    """Of the main bars: as given, else that of four which make up `As`."""
    assert beam.As
    return beam.bar_diameter or largest_diameter(beam.bars) or math.sqrt(beam.As / math.pi)


def nearness(mesh: Mesh, bearing: Bearing, reach: float) -> Array:
    """For each element, from 1 within half the `reach` of a plate to 0 beyond it; 1 if it touches the plate."""

    def closeness(x: Array, y: Array) -> Array:
        distance = np.hypot(np.maximum(abs(x - bearing.at) - bearing.plate / 2, 0.0), y - bearing.y)
        near: Array = np.clip(2 - 2 * distance / reach, 0.0, 1.0)
        return near

    x, y = mesh.centres.T
    touches = (abs(x - bearing.at) < bearing.plate / 2) & (abs(y - bearing.y) < 0.6 * mesh.sizes[:, 1])
    return np.where(touches, 1.0, closeness(*_samples(mesh)).mean(axis=0))


def _samples(mesh: Mesh) -> Array:
    """The x and the y of nine points in each element, to average over it."""
    thirds = np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]) / 3
    points: Array = mesh.centres + thirds[:, None] * mesh.sizes
    return points.transpose(2, 0, 1)


def _symmetric(beam: Beam, loading: Loading, supports: Sequence[Bearing]) -> bool:
    assert beam.length
    middle = beam.length / 2
    # Each row is a thing's offset from the middle, and then what its mirror image must share.
    groups = (
        [(each.at - middle, each.plate, each.width) for each in supports],
        [(each.at - middle, each.force, each.plate or 0, each.width or 0) for each in loading.points],
        [((start + end) / 2 - middle, end - start, load) for start, end, load in loading.strips],
        [(x + width / 2 - middle, y, width, height) for x, y, width, height in beam.openings],
        [
            ((tie.x1 + tie.x2) / 2 - middle, abs(tie.x2 - tie.x1), tie.y1, tie.y2, tie.As, tie.fy or 0)
            for tie in ties_of(beam)
        ],
    )
    return all(
        sorted((round(offset, 3), *rest) for offset, *rest in rows)
        == sorted((round(-offset, 3), *rest) for offset, *rest in rows)
        for rows in groups
    )


def _mesh(beam: Beam, bearings: Sequence[Bearing], ties: Sequence[ExtraTie], mirrored: bool) -> Mesh:
    assert beam.h and beam.length
    size, end = beam.h / rows_of(beam), beam.length / (2 if mirrored else 1)
    xs, ys = [0.0, end], [0.0, beam.h]
    wanted: list[float] = []
    for hole in beam.openings:
        xs += [hole.x, hole.x + hole.width]
        ys += [hole.y, hole.y + hole.height]
    for tie in ties:
        if _upright(tie):
            xs.append(tie.x1)
        else:
            ys.append(tie.y1)
    for at, y, plate, _ in bearings:
        wanted += [at - plate / 2, at + plate / 2]
        if plate < 2 * size:
            # Large elements round a short plate would spread its load at once, and so hide a bearing failure.
            _add_clear(xs, [at + plate * share for share in (-0.5, 0.5, 0, -1, 1)], plate / 5)
        if plate < size:
            _add_clear(ys, [abs(y - plate / 2)], plate / 5)
    columns = grid_lines(np.clip(xs, 0, end), size, wanted)
    return rectangles(columns, grid_lines(np.clip(ys, 0, beam.h), size), beam.openings, MAX_ELEMENTS)


def _add_clear(lines: list[float], further: Sequence[float], gap: float) -> None:
    for line in further:
        if all(abs(line - other) >= gap for other in lines):
            lines.append(line)


def _upright(tie: ExtraTie) -> bool:
    return abs(tie.y2 - tie.y1) > abs(tie.x2 - tie.x1)


def _patterns(
    beam: Beam, mesh: Mesh, loading: Loading, supports: Sequence[Bearing], mirrored: bool
) -> tuple[Array, Array]:
    assert beam.h and beam.length
    length = beam.length

    def upward(start: float, end: float, y: float) -> Array:
        """The part of a unit force on a face that falls within the model."""
        start, end = max(start, 0.0), min(end, length)
        if any(_undercuts(hole, start, end, y) for hole in beam.openings):
            raise InputError(Problem("an opening cuts the face under a load or a support", key="openings"))
        return mesh.spread((start, y), (end, y))

    def plate(each: Bearing | Force, y: float) -> Array:
        assert each.plate
        return upward(each.at - each.plate / 2, each.at + each.plate / 2, y)

    down = np.zeros(len(mesh.points))
    for point in loading.points:
        down += point.force * plate(point, beam.h)
    for start, end, intensity in loading.strips:
        down += intensity * (end - start) * upward(start, end, beam.h)
    down *= 2 / sum(force for _, force in loading.resultants)
    ups = np.array([plate(each, 0.0) for each in supports])
    if mirrored:
        reactions = np.ones((1, 2))
    else:
        x, inner = mesh.points[:, 0], np.eye(len(supports))[1:-1]
        places = ups @ x
        totals = np.array([(2.0, *-inner.sum(axis=1)), (down @ x, *-places[1:-1])])
        reactions = np.vstack([np.zeros(len(supports)), inner])
        reactions[:, [0, -1]] = np.linalg.solve([(1.0, 1.0), (places[0], places[-1])], totals).T
    patterns = np.zeros((len(reactions), mesh.n_dofs))
    patterns[:, 1::2] = reactions @ ups
    patterns[0, 1::2] -= down
    return patterns, reactions


def _undercuts(hole: Opening, start: float, end: float, y: float) -> bool:
    overlap = min(end, hole.x + hole.width) - max(start, hole.x)
    return overlap > 1e-3 and hole.y - 1e-3 < y < hole.y + hole.height + 1e-3


def _bars(mesh: Mesh, ties: Sequence[ExtraTie], fy: float) -> Bars:
    """Each tie's lengths between the nodes on its line. An opening cuts a tie that crosses it."""
    solid = np.pad(mesh.raster(np.ones(len(mesh.elements)), 0.0), 1) > 0
    pieces = []
    for tie in ties:
        axis = int(_upright(tie))
        along, across = (mesh.ys, mesh.xs) if axis else (mesh.xs, mesh.ys)
        nodes, cells = (mesh.node_at.T, solid.T) if axis else (mesh.node_at, solid)
        place, ends = (tie.x1, (tie.y1, tie.y2)) if axis else (tie.y1, (tie.x1, tie.x2))
        if place > across[-1] + 1e-3:
            continue
        line = int(np.argmin(abs(across - place)))
        middles = (along[:-1] + along[1:]) / 2
        kept = (middles > min(ends)) & (middles < max(ends)) & cells[1:-1, line : line + 2].any(axis=1)
        dofs = 2 * np.column_stack((nodes[:-1, line], nodes[1:, line]))[kept] + axis
        on_axis = axis and line == len(across) - 1
        area = np.full(len(dofs), tie.As / (2 if on_axis else 1))
        pieces.append((dofs, np.diff(along)[kept], area, np.full(len(dofs), tie.fy or fy)))
    return Bars._make(np.concatenate(column) for column in zip(*pieces, strict=True))


def _confinement(mesh: Mesh, bearings: Sequence[Bearing], b: float) -> Array:
    """Plane stress misses the restraint across the web near a plate, which grows as the plate gets shorter.

    Under a bearing narrower than the web, less concrete bears, by the usual square root of the areas.
    """
    gain, loss = np.zeros((2, len(mesh.elements)))
    for each in bearings:
        share = min(each.width / b, 1.0)
        at_plate = share * min((1 + 0.75 * math.sqrt(b / each.plate)) / math.sqrt(share), MOST_CONFINED)
        change = nearness(mesh, each, min(b, each.plate)) * (at_plate - 1)
        gain, loss = np.maximum(gain, change), np.minimum(loss, change)
    factor: Array = (1 + gain) * (1 + loss)
    return factor


def _bonded(mesh: Mesh, ties: Sequence[ExtraTie], diameter: float) -> Array:
    x, y = _samples(mesh)
    near = np.zeros(x.shape, dtype=bool)
    for tie in ties:
        (left, right), (low, high) = sorted((tie.x1, tie.x2)), sorted((tie.y1, tie.y2))
        near |= np.hypot(x - x.clip(left, right), y - y.clip(low, high)) <= BOND_DIAMETERS * diameter
    share: Array = near.mean(axis=0)
    return share


def _strut_width(beam: Beam, supports: Sequence[Bearing], loads: Sequence[Bearing]) -> float:
    """At the left support, of the strut from the nearest point load, or else from the quarter span."""
    assert beam.h and beam.d
    first = supports[0]
    run = min((abs(each.at - first.at) for each in loads), default=(supports[1].at - first.at) / 4)
    angle = math.atan2(0.9 * beam.d, run)
    return first.plate * math.sin(angle) + 2 * (beam.h - beam.d) * math.cos(angle)

"""A member as a finite-element model: its mesh, steel, bearings and loads."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from deepstm.analysis.fe import steel
from deepstm.analysis.fe.forces import Actions, Patterns, actions_of, patterns_of, plate_of
from deepstm.analysis.fe.grid import cells_of, lines_of
from deepstm.analysis.fe.materials import Materials, materials_of
from deepstm.analysis.fe.mesh import Index, Mesh
from deepstm.analysis.fe.steel import BarElements, Rod
from deepstm.analysis.field.mesh import pieces
from deepstm.analysis.field.tractions import Anchor, on_its_plate
from deepstm.analysis.surfaces import along, uniform_lines
from deepstm.analysis.trusses.actions import PULLED
from deepstm.errors import InputError
from deepstm.formula import Array
from deepstm.model.geometry import Point, Segment, edges
from deepstm.model.loads import Bearing, Force, Loading
from deepstm.model.model import Model, Prism

ROWS, ROWS_WITH_OPENINGS = 12, 20
"""The default numbers of elements over the depth."""
RESTRAINT = 0.75
"""The gain in strength under a plate that is as long as the member is thick."""
MOST_CONFINED = 2.0
"""The greatest strength under a plate, over the unconfined one."""
COLUMN_STEEL, COLUMN_FY = 0.02, 500.0
"""The column bars assumed on each side of a beam's fixed support: their share of its plate's area, and their fy."""


class Specimen(NamedTuple):
    """What is to be analysed: concrete in a plane, its bars as they are anchored, and one set of loads."""

    model: Model
    loading: Loading
    rods: Sequence[Rod]
    anchors: Sequence[Anchor]
    depth: float
    """The depth that `rows` elements span."""
    rows: int


class FacePlate(NamedTuple):
    """The plate of a support or of a load, with its width across the member and the concrete's thickness there."""

    bearing: Bearing
    length: float
    width: float
    b: float


class MeshModel(NamedTuple):
    """What is analysed: the whole member or, if it is symmetric and so `mirrored`, its left half."""

    mesh: Mesh
    mirrored: bool
    depth: float
    thickness: Array
    materials: Materials
    bars: BarElements
    web: Array
    web_fy: Array
    """Of the smeared steel in each element, along x and then y: its thickness, and its strength."""
    confinement: Array
    """The factor on each element's compressive strength."""
    bonded: Array
    """The share of each element that bars stiffen in tension."""
    fixed: Index
    """Dofs that only stop the model from drifting, or keep it symmetric."""
    patterns: Patterns
    plates: tuple[FacePlate, ...]
    """Those of the supports, and then those of the loads."""


def build(specimen: Specimen) -> MeshModel:
    """Mesh a member. An `InputError` says why it cannot be analysed."""
    model, loading, given, anchors, depth, rows = specimen
    loads = [each for each in loading.forces if each.bearing.plate and not each.bearing.fix]
    plates = tuple(_plate(model, each) for each in (*model.supports, *(e.bearing for e in loads)))
    if model.concrete.elevation.holes:
        _check_openings(model, loading, plates)
    rods, actions = [*given, *_column_bars(model)], actions_of(model, loading, anchors)
    mirrored, (left, _, right, _) = _symmetric(model, rods, plates, actions), model.concrete.elevation.bounds
    edges_at = [plate_of(each.bearing) for each in plates]
    lines = lines_of(
        model, [e.line for e in rods], edges_at, depth / rows, (left + right) / 2 if mirrored else right
    )
    cells = cells_of(model.concrete, *lines)
    mesh, materials = cells.mesh, materials_of(model, _strut_width(model, depth, loads))
    patterns = patterns_of(model, mesh, actions, mirrored=mirrored)
    forces = [
        Force(e, *force) for e, force in zip(model.supports, patterns.reactions[0].tolist(), strict=True)
    ]
    pressed = [e for e, force in zip(plates, (*forces, *loads), strict=True) if on_its_plate(force)[1] > 0]
    stiffened = rods if materials.tension_law == "belarbi-hsu" else []
    return MeshModel(
        mesh,
        mirrored,
        depth,
        cells.thickness,
        materials,
        steel.embed(mesh, rods, mirrored=mirrored),
        *steel.web_steel(model, cells),
        _confinement(mesh, pressed),
        steel.bonded(mesh, stiffened),
        _fixed(mesh, mirrored),
        patterns,
        plates,
    )


def nearness(mesh: Mesh, plate: FacePlate, reach: float) -> Array:
    """How near each element is to a plate: 1 if it touches or is within half the `reach`, and 0 beyond the reach."""
    bearing, (ux, uy) = plate.bearing, along(plate.bearing)
    (x, y), across = (mesh.centres - (bearing.x, bearing.y)).T, mesh.sizes @ (abs(uy), abs(ux))
    touches = (abs(x * ux + y * uy) < plate.length / 2) & (abs(y * ux - x * uy) < 0.6 * across)
    near = (2 - 2 * steel.distances(mesh.samples, plate_of(bearing)) / reach).clip(0.0, 1.0)
    return np.where(touches, 1.0, near.mean(axis=0))


def _plate(model: Model, bearing: Bearing) -> FacePlate:
    nx, ny = bearing.normal if any(bearing.normal) else (0.0, 1.0 if bearing.fix else -1.0)
    b = model.concrete.thickness_at((bearing.x + nx, bearing.y + ny))
    usual = model.concrete.b if isinstance(model.shape, Prism) else b
    return FacePlate(bearing, bearing.plate or 0.0, min(bearing.width or usual, b), b)


def _check_openings(model: Model, loading: Loading, plates: Sequence[FacePlate]) -> None:
    elevation = model.concrete.elevation
    if len(pieces(elevation)) > 1:
        raise InputError("its openings cut it in two")
    loaded = [
        *(plate_of(each.bearing) for each in plates),
        *(line for line, _ in uniform_lines(model, loading)),
    ]
    solid = elevation._replace(openings=(), voids=())
    for (x0, y0), (x1, y1) in loaded:
        for share in (0.01, 0.25, 0.5, 0.75, 0.99):
            x, y = x0 + share * (x1 - x0), y0 + share * (y1 - y0)
            around = [(x + dx, y + dy) for dx in (-0.5, 0.5) for dy in (-0.5, 0.5)]
            if any(map(solid.holds, around)) and not any(map(elevation.holds, around)):
                raise InputError("an opening cuts the face under a load or a support")


def _column_bars(model: Model) -> Iterable[Rod]:
    """A beam's fixed support is a column, whose bars run up to the far face. A region has only its own steel."""
    for support in (e for e in model.supports if e.fix == "fixed" and isinstance(model.shape, Prism)):
        plate = _plate(model, support)
        for x in (support.x - PULLED * plate.length, support.x + PULLED * plate.length):
            line, *_ = model.concrete.elevation.solid_parts(((x, 0.0), (x, model.depth)))
            yield Rod(line, COLUMN_STEEL * plate.length * plate.width, COLUMN_FY, 0.0)


def _symmetric(model: Model, rods: Sequence[Rod], plates: Sequence[FacePlate], actions: Actions) -> bool:
    """Whether the concrete, the steel, the plates and the forces are the same when seen from either end."""
    concrete, (left, _, right, _) = model.concrete, model.concrete.elevation.bounds
    alike = len({zone.b for zone in concrete.zones}) < 2

    def described(way: int) -> list[object]:
        def end(point: Point, *more: float) -> tuple[float, ...]:
            return round(way * (point[0] - (left + right) / 2), 2), *(round(e, 2) for e in (point[1], *more))

        def row(line: Segment, *more: float) -> tuple[object, ...]:
            return *sorted(map(end, line)), *(round(each, 6) for each in more)

        return [
            sorted(map(row, concrete.elevation.sides)),
            sorted(
                row(e, 0 if alike else n)
                for n, zone in enumerate(concrete.zones)
                for e in edges(zone.outline)
            ),
            sorted((sorted(map(end, e.line, e.starts, e.lengths)), *e[1:4]) for e in rods),
            sorted(row(((e.start, 0), (e.end, 0)), e.ratio, e.fy) for e in model.steel.vertical.zones),
            sorted(row(plate_of(e.bearing), e.width, e.bearing.fix == "fixed") for e in plates),
            sorted(row(line, way * Fx, Fy) for _, line, (Fx, Fy) in actions.known),
            sorted(row(push.line) for reaction in actions.unit_reactions for push in reaction),
        ]

    return described(1) == described(-1)


def _fixed(mesh: Mesh, mirrored: bool) -> Index:
    """The dofs that stop rigid-body motion, at two nodes well inside the concrete.

    Loads and reactions are applied as forces that balance, so these carry nothing, and need only be far apart.
    """
    inner = np.flatnonzero(np.bincount(mesh.elements.ravel()) == 4)
    inner = inner if len(inner) > 1 else np.arange(len(mesh.points))
    middle = mesh.points[inner].mean(axis=0)
    axis = int(np.ptp(mesh.points[inner], axis=0).argmax())
    reach = np.ptp(mesh.points[inner, axis]) / 3 * np.eye(2)[axis]
    one, other = (inner[np.hypot(*(mesh.points[inner] - middle - way * reach).T).argmin()] for way in (1, -1))
    if mirrored:
        return np.array([2 * other + 1, *(2 * mesh.node_at[-1][mesh.node_at[-1] >= 0])])
    return np.array([2 * other, 2 * other + 1, 2 * one + 1 - axis])


def _confinement(mesh: Mesh, plates: Sequence[FacePlate]) -> Array:
    """The factor on each element's compressive strength near the plates.

    Plane stress misses the restraint across the web near a plate, which grows as the plate gets shorter.
    Under a bearing narrower than the web, less concrete bears, by the usual square root of the areas. A fixed support
    is taken to be a column, which restrains nothing.
    """
    gain, loss = np.zeros((2, len(mesh.elements)))
    for each in plates:
        if each.bearing.x - each.length * 1.5 > mesh.xs[-1]:
            continue
        share = each.width / each.b
        restraint = 1.0 if each.bearing.fix == "fixed" else 1 + RESTRAINT * math.sqrt(each.b / each.length)
        at_plate = share * min(restraint / math.sqrt(share), MOST_CONFINED)
        change = nearness(mesh, each, min(each.b, each.length)) * (at_plate - 1)
        gain, loss = np.maximum(gain, change), np.minimum(loss, change)
    factor: Array = (1 + gain) * (1 + loss)
    return factor


def _strut_width(model: Model, depth: float, loads: Sequence[Force]) -> float:
    """The width, at the first support, of the strut from the nearest point load, or else from the quarter span."""
    first, d = model.supports[0], min(model.concrete.d, depth)
    span = next((each.x - first.x for each in model.supports[1:]), 4 * depth)
    angle = math.atan2(0.9 * d, min((abs(each.bearing.x - first.x) for each in loads), default=span / 4))
    return min(first.plate or 0.0, depth) * math.sin(angle) + 2 * (depth - d) * math.cos(angle)

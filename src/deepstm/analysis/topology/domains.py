"""Beams and exterior joints as domains for topology optimisation, and the strut that forms in a joint."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from deepstm.analysis.fe import elements
from deepstm.analysis.fe.mesh import Mesh, grid_lines, rectangles
from deepstm.analysis.topology.optimise import DesignSpace, Material
from deepstm.errors import InputError, Problem
from deepstm.formula import Array
from deepstm.model.geometry import Opening, Point
from deepstm.model.loads import Loading
from deepstm.model.model import Model

ELEMENTS = 4_800
"""The approximate number of elements in the default mesh."""
RADIUS = 1.6
"""The filter's radius, in elements of the default mesh."""


class Subassembly(NamedTuple):
    """An exterior joint with its column and its beam, under N and a load down on the beam's tip."""

    bb: float
    hb: float
    bc: float
    hc: float
    Lb: float
    Lc: float
    N: float
    load: float
    column_shear: float


class Diagonal(NamedTuple):
    """What crosses the middle of a joint: the strut's angle to the horizontal, and the tension beside it."""

    angle: float
    tension: float
    """The principal tension over the principal compression."""


def beam_domain(
    model: Model, loading: Loading, reactions: Sequence[float], rows: int | None = None
) -> DesignSpace:
    """A beam with its bearings as uniform pressures, and `rows` elements over its depth."""
    h, length, holes = model.prism.h, model.prism.length, model.concrete.elevation.openings
    usual = math.sqrt(h * length / ELEMENTS)
    size = h / rows if rows else usual
    sides = [x for hole in holes for x in (hole.x, min(hole.x + hole.width, length))]
    heights = [y for hole in holes for y in (hole.y, min(hole.y + hole.height, h))]
    mesh = rectangles(grid_lines((0, length, *sides), size), grid_lines((0, h, *heights), size), holes)

    def plate(at: float, plate_length: float | None, y: float) -> Array:
        half = min((plate_length or 2 * usual) / 2, at, length - at)
        return _pressure(mesh, (at - half, y), (at + half, y))

    loads = np.zeros((len(mesh.points), 2))
    for bearing, _, Fy, _ in loading.forces:
        loads[:, 1] += Fy * plate(bearing.x, bearing.plate, h)
    faces = mesh.raster(mesh.centres[:, 1] + mesh.sizes[:, 1] / 2, 0.0).max(axis=1)
    for start, end, intensity in loading.strips:
        # Over a notch in the top face, a uniform load bears on the notch's floor.
        cuts = sorted({start, end, *(x for x in sides if start < x < end)})
        for left, right in pairwise(cuts):
            y = float(faces[np.searchsorted(mesh.xs, (left + right) / 2) - 1])
            loads[:, 1] -= intensity * (right - left) * mesh.spread((left, y), (right, y))
    for support, reaction in zip(model.supports, reactions, strict=True):
        loads[:, 1] += reaction * plate(support.x, support.plate, 0.0)
    first, last = (mesh.nearest(model.supports[end].x, 0.0) for end in (0, -1))
    fixed = (2 * first, 2 * first + 1, 2 * last + 1)
    return DesignSpace(
        mesh, loads.ravel(), fixed, np.full(len(mesh.elements), model.concrete.b), _radius(usual, size)
    )


def joint_domain(joint: Subassembly, rows: int | None = None) -> DesignSpace:
    """The column, pinned at both ends, with the beam to its right.

    The origin is the lower left corner of the panel, and `rows` is the number of elements over the beam's depth.
    """
    hb, hc, tip, stub = joint.hb, joint.hc, joint.hc + joint.Lb, (joint.Lc - joint.hb) / 2
    usual = math.sqrt((hc * joint.Lc + hb * joint.Lb) / ELEMENTS)
    size = hb / rows if rows else usual
    beside_column = [Opening(hc, y, joint.Lb, stub) for y in (-stub, hb)]
    mesh = rectangles(
        grid_lines((0, hc, tip), size), grid_lines((-stub, 0, hb, hb + stub), size), beside_column
    )
    load, shear = joint.load, joint.column_shear
    loads = np.outer(mesh.spread((tip, 0.0), (tip, hb)), (0.0, -load))
    loads += np.outer(mesh.spread((0.0, hb + stub), (hc, hb + stub)), (-shear, -joint.N))
    loads += np.outer(mesh.spread((0.0, -stub), (hc, -stub)), (shear, joint.N + load))
    foot, head = mesh.nearest(hc / 2, -stub), mesh.nearest(hc / 2, hb + stub)
    thickness = np.where(mesh.centres[:, 0] < hc, joint.bc, joint.bb)
    return DesignSpace(
        mesh, loads.ravel(), (2 * foot, 2 * foot + 1, 2 * head), thickness, _radius(usual, size)
    )


def diagonal(joint: Subassembly, material: Material) -> Diagonal:
    """The mean direction of compression in the middle half of the panel each way, weighted by its magnitude."""
    offsets = abs(material.mesh.centres / (joint.hc, joint.hb) - 0.5)
    # Elements on the edge of that region count in part, so that the answer does not jump with the mesh.
    inside = np.clip((0.25 - offsets) * (joint.hc, joint.hb) / material.mesh.sizes + 0.5, 0, 1).prod(axis=1)
    weights = inside * material.mesh.sizes.prod(axis=1)
    greater, lesser, across = elements.principal(material.stress)
    push, pull = weights * np.maximum(-lesser, 0.0), weights * np.maximum(greater, 0.0)
    mean = np.angle(-push @ np.exp(2j * across)) / 2
    return Diagonal(abs(float(mean)), float(pull.sum() / push.sum()))


def _radius(usual: float, size: float) -> float:
    """The filter's radius: the same on every mesh, unless that is too coarse for it to reach the next element."""
    return max(RADIUS * usual, 1.2 * size)


def _pressure(mesh: Mesh, start: Point, end: Point) -> Array:
    shares = mesh.spread(start, end)
    if shares.sum() < 1 - 1e-6:
        raise InputError(Problem("an opening cuts into a bearing", "Move one of the two.", key="openings"))
    return shares

"""Beams and exterior joints as domains for topology optimisation, and the strut that forms in a joint."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from deepstm.continuum import elements
from deepstm.continuum.mesh import Array, Mesh, grid_lines, rectangles
from deepstm.continuum.topology import Domain, Material
from deepstm.errors import InputError, Problem
from deepstm.members import Beam, Joint, Opening
from deepstm.members.joint import column_shear
from deepstm.results import Point
from deepstm.truss.loading import Loading

ELEMENTS = 4_800
"""About how many a mesh has, unless it is told otherwise."""
RADIUS = 1.6
"""Of the filter, in elements of that default mesh."""


class Diagonal(NamedTuple):
    """What crosses the middle of a joint: the strut's angle to the horizontal, and the tension beside it."""

    angle: float
    tension: float
    """Over the compression."""


def beam_domain(beam: Beam, loading: Loading, reactions: Sequence[float], rows: int | None = None) -> Domain:
    """A beam given by its loads, with its bearings as uniform pressures, and `rows` elements over its depth."""
    assert beam.h is not None and beam.length is not None
    h, length = beam.h, beam.length
    usual = math.sqrt(h * length / ELEMENTS)
    size = h / rows if rows else usual
    sides = [x for hole in beam.openings for x in (hole.x, min(hole.x + hole.width, length))]
    levels = [y for hole in beam.openings for y in (hole.y, min(hole.y + hole.height, h))]
    mesh = rectangles(grid_lines((0, length, *sides), size), grid_lines((0, h, *levels), size), beam.openings)

    def plate(at: float, breadth: float | None, y: float) -> Array:
        half = min((breadth or 2 * usual) / 2, at, length - at)
        return _pressure(mesh, (at - half, y), (at + half, y))

    loads = np.zeros((len(mesh.points), 2))
    for point in loading.points:
        loads[:, 1] -= point.force * plate(point.at, point.plate, h)
    faces = mesh.raster(mesh.centres[:, 1] + mesh.sizes[:, 1] / 2, 0.0).max(axis=1)
    for start, end, intensity in loading.strips:
        # Over a notch in the top face, a uniform load bears on the notch's floor.
        cuts = sorted({start, end, *(x for x in sides if start < x < end)})
        for left, right in pairwise(cuts):
            y = float(faces[np.searchsorted(mesh.xs, (left + right) / 2) - 1])
            loads[:, 1] -= intensity * (right - left) * mesh.spread((left, y), (right, y))
    for support, reaction in zip(beam.supports, reactions, strict=True):
        loads[:, 1] += reaction * plate(support.at, support.plate, 0.0)
    first, last = (mesh.nearest(beam.supports[end].at, 0.0) for end in (0, -1))
    fixed = (2 * first, 2 * first + 1, 2 * last + 1)
    return Domain(mesh, loads.ravel(), fixed, np.full(len(mesh.elements), beam.b), _radius(usual, size))


def joint_domain(joint: Joint, load: float, rows: int | None = None) -> Domain:
    """The column, pinned at both ends and under N, with `load` down on the tip of the beam to its right.

    The origin is the lower left corner of the panel, and `rows` is the number of elements over the beam's depth.
    """
    assert joint.Lb is not None and joint.Lc is not None and joint.N is not None
    hb, hc, tip, stub = joint.hb, joint.hc, joint.hc + joint.Lb, (joint.Lc - joint.hb) / 2
    usual = math.sqrt((hc * joint.Lc + hb * joint.Lb) / ELEMENTS)
    size = hb / rows if rows else usual
    air = [Opening(hc, y, joint.Lb, stub) for y in (-stub, hb)]
    mesh = rectangles(grid_lines((0, hc, tip), size), grid_lines((-stub, 0, hb, hb + stub), size), air)
    shear = column_shear(joint, load)
    loads = np.outer(mesh.spread((tip, 0.0), (tip, hb)), (0.0, -load))
    loads += np.outer(mesh.spread((0.0, hb + stub), (hc, hb + stub)), (-shear, -joint.N))
    loads += np.outer(mesh.spread((0.0, -stub), (hc, -stub)), (shear, joint.N + load))
    foot, head = mesh.nearest(hc / 2, -stub), mesh.nearest(hc / 2, hb + stub)
    thickness = np.where(mesh.centres[:, 0] < hc, joint.bc, joint.bb)
    return Domain(mesh, loads.ravel(), (2 * foot, 2 * foot + 1, 2 * head), thickness, _radius(usual, size))


def diagonal(joint: Joint, material: Material) -> Diagonal:
    """The mean direction of compression in the middle half of the panel each way, weighted by its size."""
    offsets = abs(material.mesh.centres / (joint.hc, joint.hb) - 0.5)
    # Elements on the edge of that region count in part, so that the answer does not jump with the mesh.
    inside = np.clip((0.25 - offsets) * (joint.hc, joint.hb) / material.mesh.sizes + 0.5, 0, 1).prod(axis=1)
    weights = inside * material.mesh.sizes.prod(axis=1)
    greater, lesser, across = elements.principal(material.stress)
    push, pull = weights * np.maximum(-lesser, 0.0), weights * np.maximum(greater, 0.0)
    mean = np.angle(-push @ np.exp(2j * across)) / 2
    return Diagonal(abs(float(mean)), float(pull.sum() / push.sum()))


def _radius(usual: float, size: float) -> float:
    """The same on every mesh, unless one is so coarse that the filter would not reach the next element."""
    return max(RADIUS * usual, 1.2 * size)


def _pressure(mesh: Mesh, start: Point, end: Point) -> Array:
    shares = mesh.spread(start, end)
    if shares.sum() < 1 - 1e-6:
        raise InputError(Problem("an opening cuts into a bearing", "Move one of the two.", key="openings"))
    return shares

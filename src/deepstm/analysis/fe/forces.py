"""Loads and reactions as patterns of nodal forces, each in equilibrium.

They are placed as for a stress field. A pin or a roller bears evenly and is free to turn; a fixed support holds
every point of its plate. The horizontal force on each support is that of statics, so that no thrust is counted.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from deepstm.analysis.fe.mesh import Mesh
from deepstm.analysis.field.tractions import SPREAD, Anchor, Resultant, Traction, load_tractions
from deepstm.analysis.statics import reactions_of
from deepstm.analysis.surfaces import line_of, uniform_lines
from deepstm.errors import InputError
from deepstm.formula import Array
from deepstm.model.geometry import Point, Segment
from deepstm.model.loads import Bearing, Force, Loading
from deepstm.model.model import Model

BAR_STIFFNESS = 60.0
"""Roughly fy Ec/Es, in MPa. The yield force of bars, divided by this, is the area of concrete that is as stiff."""


class SpreadForce(NamedTuple):
    """A force of a bearing, spread evenly along a line."""

    bearing: Bearing
    line: Segment
    force: Point


class Actions(NamedTuple):
    """The forces on a member, before they are put on its mesh."""

    known: list[SpreadForce]
    """The loads, with reactions that balance them."""
    unit_reactions: list[list[SpreadForce]]
    """For each pin or roller, a vertical reaction of unit size. The redundant reactions are made of these."""


class Patterns(NamedTuple):
    """Sets of nodal forces, each in equilibrium. The forces on the member are a sum of multiples of them."""

    forces: Array
    """The first row is the loads with their reactions, and the others are the redundant reactions.

    The loads are scaled to a total of 2, so the factor on them is the shear in a beam that is loaded symmetrically.
    """
    reactions: Array
    """By pattern and support: the force to the right, and that upward."""
    holds: Array
    """Rows of nodal forces that do no work while the supports are at rest."""


def actions_of(model: Model, loading: Loading, anchors: Sequence[Anchor]) -> Actions:
    """The loads, scaled to a total of 2, and their reactions. A fixed support is given only its horizontal force."""
    elastic, scale = reactions_of(model, loading._replace(reactions=())), 2 / loading.size(model.depth)
    known = [SpreadForce(SPREAD, line, (0.0, -force)) for line, force in uniform_lines(model, loading)]
    loads = (each for each in loading.forces if each.bearing not in model.supports)
    known += [push for e in loads for push in _spread_forces(model, e, anchors)]
    couples, unit_reactions = {each.bearing: each.M for each in loading.forces}, []
    for support, up, along in zip(model.supports, elastic.up, elastic.along, strict=True):
        if support.fix == "fixed":
            known.append(SpreadForce(support, plate_of(support), (along, 0.0)))
            continue
        known += _spread_forces(model, Force(support, along, up, couples.get(support, 0.0)), anchors)
        if support.fix != "roller-x":
            unit_reactions.append(
                list(_spread_forces(model, Force(support, 0.0, math.copysign(1.0, up)), anchors))
            )
    return Actions(
        [e._replace(force=(scale * e.force[0], scale * e.force[1])) for e in known], unit_reactions
    )


def plate_of(bearing: Bearing) -> Segment:
    """The line of a bearing that has a plate."""
    return line_of(bearing, bearing.plate or 0.0)


def _spread_forces(model: Model, load: Force, anchors: Sequence[Anchor]) -> Iterator[SpreadForce]:
    found = list(load_tractions(model, load, math.inf, anchors))
    tractions = [each for each in found if isinstance(each, Traction)]
    resultant = next((each for each in found if isinstance(each, Resultant)), None)
    sizes = (
        _cracked_section_forces(model, tractions, resultant)
        if resultant
        else [each.force or 0.0 for each in tractions]
    )
    for each, size in zip(tractions, sizes, strict=True):
        if size:
            (x0, y0), (x1, y1) = each.line
            tip = (x0 + x1) / 2, (y0 + y1) / 2
            yield SpreadForce(
                load.bearing,
                (tip, tip) if _on_bars(each) else each.line,
                (size * each.way[0], size * each.way[1]),
            )


def _on_bars(traction: Traction) -> bool:
    """Whether it pulls on the end of bars that run out of the face, and not on the concrete."""
    return traction.pulls and traction.most is not None


def _cracked_section_forces(model: Model, free: Sequence[Traction], resultant: Resultant) -> list[float]:
    """The sizes of the pressure and the pulls that make up a force and a moment, as in a cracked elastic section."""
    from scipy.optimize import nnls

    bars = [_on_bars(each) for each in free]
    # Concrete is softer in tension, and takes next to none where bars can.
    softer = 1e-4 if any(bars) else 0.5
    stiffness = [
        (e.most or 0.0) / (BAR_STIFFNESS * model.concrete.b) if bar else math.dist(*e.line) * softer**e.pulls
        for e, bar in zip(free, bars, strict=True)
    ]
    roots, arms = np.sqrt(np.array(stiffness) / sum(stiffness)), np.array([1.0, 1.0, model.depth])
    effects, wanted = (
        np.array([e.effects for e in free]) / arms,
        np.array(resultant.effects, dtype=float) / arms,
    )
    # The least energy, with equilibrium weighed so heavily that it is as good as exact.
    matrix = np.vstack((effects.T * roots, 1e-6 * np.eye(len(free))))
    sizes = roots * nnls(matrix, np.pad(wanted, (0, len(free))), maxiter=100 * len(free))[0]
    if abs(sizes @ effects - wanted).max() > 1e-4 * abs(wanted).max():
        raise InputError(f"it finds no way for the moment at {resultant.bearing.label} to enter the concrete")
    return [float(each) for each in sizes]


def patterns_of(model: Model, mesh: Mesh, actions: Actions, *, mirrored: bool) -> Patterns:
    """The patterns of nodal force. An `InputError` says that the supports cannot balance the loads."""
    supports, unit_reactions = model.supports, list(actions.unit_reactions)
    for support in (each for each in supports if each.fix == "fixed"):
        points = mesh.pieces(plate_of(support)).reshape(-1, 2)
        if mirrored:
            further = mesh.pieces(_mirror_image(plate_of(support), mesh.xs[-1])).reshape(-1, 2)
            points = np.vstack((points, further * (-1, 1) + (2 * mesh.xs[-1], 0)))
        for x, y in np.unique(points.round(6), axis=0).tolist():
            unit_reactions += [
                [SpreadForce(support, ((x, y), (x, y)), way)] for way in ((1.0, 0.0), (0.0, 1.0))
            ]
    groups = [actions.known, *unit_reactions]
    nodal = _nodal(mesh, groups, mirrored)
    totals = np.zeros((len(groups), len(supports), 2))
    for number, group in enumerate(groups):
        for push in (each for each in group if each.bearing in supports):
            totals[number, supports.index(push.bearing)] += push.force
    # Further reactions must balance the loads, and add nothing to the horizontal force on any support.
    rules = np.vstack((rigid_motions(mesh, mirrored) @ nodal.T, totals[:, :, 0].T))
    rules[-len(supports) :, 0] = 0.0
    left, sizes, right = np.linalg.svd(rules[:, 1:])
    rank = int((sizes > 1e-7).sum())
    balancing = -(left[:, :rank].T @ rules[:, 0] / sizes[:rank]) @ right[:rank]
    if abs(rules[:, 0] + rules[:, 1:] @ balancing).max() > 1e-3:
        raise InputError("its supports cannot balance these loads")
    left, sizes, _ = np.linalg.svd(right[rank:] @ nodal[1:], full_matrices=False)
    redundant = left[:, sizes > 1e-2].T @ right[rank:]
    factors = np.vstack((np.r_[1.0, balancing], np.pad(redundant, ((0, 0), (1, 0)))))
    pins = [[SpreadForce(e, plate_of(e), (1.0, 0.0))] for e in supports if e.fix in ("pin", "roller-x")][:1]
    holds = np.vstack((nodal[1:], _nodal(mesh, pins, mirrored))) if pins and not mirrored else nodal[1:]
    return Patterns(factors @ nodal, np.tensordot(factors, totals, 1), holds)


def rigid_motions(mesh: Mesh, mirrored: bool) -> Array:
    """Rows of displacements, none greater than about 1. Half of a symmetric member can only rise."""
    x, y = ((mesh.points - mesh.points.mean(axis=0)) / np.ptp(mesh.points, axis=0).max()).T
    motions = np.array([(0 * x, 1 + 0 * y), (1 + 0 * x, 0 * y), (-y, x)]).transpose(0, 2, 1).reshape(3, -1)
    return motions[:1] if mirrored else motions


def _mirror_image(line: Segment, axis: float) -> Segment:
    (x0, y0), (x1, y1) = line
    return (2 * axis - x0, y0), (2 * axis - x1, y1)


def _nodal(mesh: Mesh, groups: Sequence[Sequence[SpreadForce]], mirrored: bool) -> Array:
    """A row for each group. A mirrored model takes half of each force on its side, and half of each one's image."""
    axis, places, forces, rows = mesh.xs[-1] if mirrored else math.inf, [], [], []
    acting = [(row, line, force) for row, group in enumerate(groups) for _, line, force in group]
    if mirrored:
        acting += [(row, _mirror_image(line, axis), (-Fx, Fy)) for row, line, (Fx, Fy) in acting]
    for row, line, force in (each for each in acting if min(x for x, _ in each[1]) < axis + 1e-6):
        ends = mesh.pieces(line)
        middles, lengths = ends.mean(axis=1), np.hypot(*(ends[:, 1] - ends[:, 0]).T) + 1e-30
        kept = (1 + np.sign((axis - middles[:, 0]).round(5))) / (4 if mirrored else 2)
        places.append(middles)
        forces.append((lengths / lengths.sum() * kept)[:, None] * force)
        rows += [row] * len(ends)
    points, sizes = np.minimum(np.concatenate(places), (axis, math.inf)), np.concatenate(forces)
    elements, nodal = mesh.locate(points), np.zeros((len(groups), len(mesh.points), 2))
    shared = mesh.shape_functions(elements, points)[:, :, None] * sizes[:, None]
    np.add.at(nodal, (np.array(rows)[:, None], mesh.elements[elements]), shared)
    nodal[:, mesh.points[:, 0] == axis, 0] = 0.0
    return nodal.reshape(len(groups), -1)

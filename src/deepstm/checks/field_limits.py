"""A code's design strengths at each point of a stress field.

They follow from the geometry and the loads alone, and not from any first answer. So the programme stays convex, and
its answer cannot fall when steel is added. Where ties soften a strut, a code that admits stress fields has that limit
built into the programme. Any other, whose limit is not convex, needs a first answer for the strut's angle.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from deepstm.analysis.field.mesh import Triangles, widths
from deepstm.analysis.field.stresses import Softened, Strengths
from deepstm.analysis.field.tractions import on_its_plate
from deepstm.analysis.statics import section_forces
from deepstm.analysis.surfaces import along, line_of
from deepstm.analysis.trusses.stirrups import zones_of
from deepstm.analysis.trusses.truss import Plate
from deepstm.checks import resistance
from deepstm.checks.field_bars import bar_strengths, tips_of
from deepstm.checks.rules import TIE_STRAIN, Rules
from deepstm.formula import Array, Mask, scalar, value_of
from deepstm.model.geometry import direction, distance, edges, offsets_from
from deepstm.model.loads import Bearing, Force, Loading
from deepstm.model.model import Model, Plane
from deepstm.results import NodeType, Reactions

CHORD = 0.25
"""Within this share of the depth from a face, compression along that face has a boundary strut's strength."""
FLATTEST = math.radians(15)
NEAR_TIE = 0.125
"""Bars that are not horizontal soften the concrete within this share of the depth from them."""
KNOTS = tuple(map(math.radians, (45, 38, 31, 26)))
"""The angles at which a convex limit on a softened strut is exact."""


class NodalZone(NamedTuple):
    """The concrete behind a bearing, with its design stress, and the design force on a unit length of plate."""

    bearing: Bearing
    type: NodeType
    stress: float
    pressure: float
    thickness: float
    """The thickness that has that stress, where a narrow plate makes it less than the concrete's."""
    pressed: bool
    """Whether its force presses on it. Where it does not, the concrete behind it is no stronger than elsewhere."""


def zone_depth(model: Model, bearing: Bearing) -> float:
    """A nodal zone's depth: the greater of half the plate and the tie zone of the bars along its face.

    However long the plate, it leaves the web beyond the depth of a chord to the limit for cracked concrete.
    """
    (ux, uy), (nx, ny), layers = along(bearing), bearing.normal, []
    for bar in model.steel.bars:
        runs, (inset, _) = zip(
            *(
                ((x - bearing.x) * ux + (y - bearing.y) * uy, (x - bearing.x) * nx + (y - bearing.y) * ny)
                for x, y in bar.path
            ),
            strict=True,
        )
        parallel = abs(runs[1] - runs[0]) > 0.999 * math.dist(*bar.path)
        layers += [(inset, bar.area)] * (
            parallel and min(runs) < 0 < max(runs) and 0 < inset < CHORD * model.depth
        )
    tie = 2 * sum(inset * area for inset, area in layers) / sum(area for _, area in layers) if layers else 0.0
    return max(min((bearing.plate or 0.0) / 2, CHORD * model.depth), tie)


def nodal_zones(rules: Rules, model: Model, loading: Loading, reactions: Reactions) -> Iterator[NodalZone]:
    """The zone behind each bearing: CCC where the bending on both sides compresses its face, and else CCT."""
    elevation, b = model.concrete.elevation, model.concrete.b
    forces = [each for each in loading.forces if not each.bearing.fix]
    forces += map(Force, model.supports, reactions.along, reactions.up)
    places = np.array(
        [e.bearing.x + side * (e.bearing.plate or 1.0) / 2 for e in forces for side in (-1.001, 0.0, 1.001)]
    )
    moments = section_forces(model, loading, reactions, places)[1].reshape(-1, 3)
    noise = 1e-6 * loading.size(model.depth) * model.depth
    for force, beside in zip(forces, moments, strict=True):
        bearing, (_, pressing, sliding) = force.bearing, on_its_plate(force)
        pressed = pressing > abs(sliding) and bool(any(bearing.normal) or bearing.fix)
        compressed = pressed and abs(bearing.normal[1]) > 0.9 and (beside * np.sign(force.Fy)).max() < noise
        kind: NodeType = "CCC" if compressed else "CCT"
        (nx, ny), (ux, uy) = bearing.normal, along(bearing)
        inside = (bearing.x + 2 * nx, bearing.y + 2 * ny)
        edge = (
            min(elevation.reach(inside, (side * ux, side * uy)) for side in (-1.0, 1.0))
            - (bearing.plate or 0.0) / 2
        )
        own = model.concrete.thickness_at(inside) if model.concrete.zones else b
        thickness = scalar(
            resistance.thickness(rules.with_thickness(own), Plate(bearing, 0.0, 0.0, max(edge, 0.0)))
        )
        stress, face = (
            scalar(rules.factors.concrete * rules.code.node_stress(rules.web, kind, e))
            for e in ("back", "bearing")
        )
        if kind != "CCC" and rules.code.softening and rules.code.softening.nodes:
            stress = face = float(strut_stress(rules))
        pressure = face * thickness
        if bearing.fc:
            pressure = min(
                pressure,
                scalar(
                    resistance.column_bearing(
                        rules.with_thickness(own), Plate(bearing, 0, 0), 1.0, bearing.fc
                    ).strength
                ),
            )
        yield NodalZone(bearing, kind, stress, pressure, thickness if thickness < own else math.inf, pressed)


def strut_stress(rules: Rules, slope: Array | float = 1.0) -> Array:
    """The design stress of a strut that ties cross, under the best rule for 45°; softened by ties at this slope."""
    usable = (
        each.stress
        for each in rules.code.strut_rules(rules.web, "interior")
        if each.shear_per_slope is None and each.flattest <= math.pi / 4 <= each.steepest
    )
    stress = np.asarray(
        value_of(min(max(usable, key=scalar), rules.code.node_stress(rules.web, "CCC", "strut"), key=scalar))
    )
    if softening := rules.code.softening:
        # Where the angle alone counts, a steep strut is crossed by the stirrups, and does no better than one at 45°.
        slope = slope if softening.force else np.minimum(slope, 1.0)
        stress = np.minimum(
            stress, value_of(softening.stress(softening.strength(rules.web), TIE_STRAIN, slope))
        )
    return np.asarray(scalar(rules.factors.concrete) * stress)


def prism_stress(rules: Rules) -> float:
    """The design stress of a chord."""
    stress = max(scalar(each.stress) for each in rules.code.strut_rules(rules.web, "boundary"))
    return scalar(rules.factors.concrete) * min(
        stress, scalar(rules.code.node_stress(rules.web, "CCC", "back"))
    )


def strengths(
    rules: Rules, model: Model, mesh: Triangles, zones: Sequence[NodalZone], stresses: Array | None = None
) -> Strengths:
    """The design strengths over a mesh. `stresses` are a first answer's, which gives each strut its angle."""
    places, slope = mesh.stress_points, np.ones(3 * len(mesh.elements))
    if stresses is not None:
        angle = abs(np.arctan2(-2 * stresses[:, 2], stresses[:, 1] - stresses[:, 0])) / 2
        slope = np.tan(np.clip(angle, FLATTEST, math.pi / 2 - 1e-3))
    concrete = np.broadcast_to(strut_stress(rules, slope), len(places)).copy()
    untied = np.zeros(len(places), bool)
    nodal, tied = np.full(len(places), np.inf), np.zeros(len(places), bool)
    for bearing, kind, stress, _, thickness, _ in (e for e in zones if e.bearing.plate and e.pressed):
        offsets, (ux, uy), depth = places - (bearing.x, bearing.y), along(bearing), zone_depth(model, bearing)
        within = (abs(offsets @ (ux, uy)) < (bearing.plate or 0.0) / 2) & (abs(offsets @ (-uy, ux)) < depth)
        shares = np.minimum(thickness / mesh.thickness.repeat(3), 1.0)
        nodal[within] = np.minimum(nodal, stress * shares)[within]
        tied |= within & (kind != "CCC")
        untied |= within & (kind == "CCC")
    sides = np.array(edges(model.concrete.elevation.outline))
    runs, gaps = sides[:, 1] - sides[:, 0], np.linalg.norm(offsets_from(sides, places), axis=2)
    units = runs / np.linalg.norm(runs, axis=1, keepdims=True)
    # Where two faces are as near, the flatter counts, so that a mirror image is alike.
    gaps[:, _is_bearing(model)] = math.inf
    nearest = (gaps - 1e-3 * abs(units[:, 0])).argmin(axis=1)
    prism = np.where((gaps.min(axis=1) < CHORD * model.depth) & ~tied, prism_stress(rules), 0.0)
    centres = mesh.corners.mean(axis=1)
    room = widths(model.concrete.elevation, centres)
    web = np.column_stack(
        [
            web_strength(rules, model, centres[:, 1], horizontal=True, room=room),
            web_strength(rules, model, centres[:, 0], horizontal=False, room=room),
        ]
    )
    bars = bar_strengths(rules, model, float(strut_stress(rules)))
    softened = tuple(
        Softened(*line, angle, where)
        for angle, where in (_ties_met(model, places, tied | ~untied) if is_convex(rules) else {}).items()
        for line in _softened_limit(rules)
    )
    return Strengths(np.where(np.isinf(nodal), concrete, nodal), prism, units[nearest], web, bars, softened)


def is_convex(rules: Rules) -> bool:
    """Whether the programme itself holds each strut to the limit for its angle."""
    return bool(rules.code.softening and rules.code.field_clause)


def _ties_met(model: Model, places: Array, cracked: Mask) -> dict[float, Mask]:
    """By their angle, where ties soften the concrete: horizontal ones wherever it is cracked, and others near them."""
    found = {0.0: cracked}
    for bar in model.steel.bars:
        ux, uy = direction(bar.path)
        angle = round(math.atan2(uy, ux), 4) % round(math.pi, 4)
        near = (
            np.linalg.norm(offsets_from(np.array([bar.path]), places), axis=2)[:, 0] < NEAR_TIE * model.depth
        )
        found[angle] = found.get(angle, False) | (near & cracked)
    return {angle: where for angle, where in found.items() if where.any()}


def _softened_limit(rules: Rules) -> tuple[tuple[float, float], ...]:
    """Lines p + q cos 2θ, whose greatest is never below the inverse of a strut's limit, down to the minimum angle."""
    least = scalar(rules.code.minimum_angle.value) if rules.code.minimum_angle else FLATTEST
    angles = np.array([*KNOTS, least])
    cosines, inverses = np.cos(2 * angles), 1 / strut_stress(rules, np.tan(angles))
    slopes = np.diff(inverses) / np.diff(cosines)
    lines = zip((inverses[1:] - slopes * cosines[1:]).tolist(), slopes.tolist(), strict=True)
    # A line with p under 0 would not be convex, so one from the origin stands for all those.
    return (*(each for each in lines if each[0] > 0), (0.0, float(inverses[-1] / cosines[-1])))


def _is_bearing(model: Model) -> list[bool]:
    """For each side of the outline, whether one plate covers most of it, so that no chord runs along it."""
    plates = [(each.plate or 0.0, (each.x, each.y)) for each in _plated(model)]
    return [
        any(plate > 0.8 * math.dist(*side) and distance(at, side) <= 1 for plate, at in plates)
        for side in edges(model.concrete.elevation.outline)
    ]


def _plated(model: Model) -> list[Bearing]:
    loaded = (force.bearing for case in model.cases for force in case.loading.forces)
    return [each for each in dict.fromkeys((*model.supports, *loaded)) if each.plate]


def web_strength(
    rules: Rules, model: Model, places: Array, *, horizontal: bool, room: Array | float = math.inf
) -> Array:
    """The design force of the web steel in a unit width, at each of these heights or places along x.

    Concrete whose `room` is less than two spacings may hold no bar, or let a crack pass between two. There the
    steel counts by the square of its room.
    """
    found = np.zeros(np.shape(places))
    zones = model.steel.horizontal.zones_over() if horizontal else zones_of(model)
    for start, end, ratio, fy, spacing in zones:
        strength = scalar(rules.tie_strength(ratio * model.concrete.b, fy, longitudinal=horizontal))
        share = np.minimum(room / (2 * spacing), 1.0) ** 2 if spacing else 1.0
        found = np.where((places >= start) & (places <= end), strength * share, found)
    return found


def marks(model: Model) -> tuple[list[list[float]], list[list[float]]]:
    """Where the mesh should have lines, in x and in y: at plates, bars, nodal zones, and where bars stop."""
    bearings = _plated(model)
    plates = [end for each in bearings for end in line_of(each, each.plate or 0.0)]
    depths = [(e, zone_depth(model, e)) for e in bearings]
    # A hinge at a fixed face is smeared over the first row of cells, so that row is thin.
    depths += [(e, model.depth / 40) for e in bearings if e.fix == "fixed" and isinstance(model.shape, Plane)]
    zones = [(e, (e.x + depth * e.normal[0], e.y + depth * e.normal[1])) for e, depth in depths]
    inner = [(e.x, e.y) for e in bearings if not any(e.normal)]
    stops = [
        (tip, int(abs(bar.path[1][1] - bar.path[0][1]) > abs(bar.path[1][0] - bar.path[0][0])))
        for bar in model.steel.bars
        for tip, end in zip(tips_of(model, bar), bar.ends, strict=True)
        if not end.bent
    ]
    xs, ys = (
        [
            [point[axis] for point in (*plates, *inner)],
            [
                bar.path[0][axis]
                for bar in model.steel.bars
                if abs(bar.path[0][axis] - bar.path[1][axis]) < 1e-3
            ],
            [point[axis] for each, point in zones if abs(each.normal[axis]) > 0.9],
            [x for zone in (model.steel.vertical, model.steel.horizontal)[axis].zones for x in zone[:2]],
            [tip[axis] for tip, runs in stops if runs == axis],
        ]
        for axis in (0, 1)
    )
    return xs, ys

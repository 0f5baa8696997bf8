"""The design strength of a tie, a strut and each face of a node, under a code's rules."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from deepstm.analysis.trusses.truss import PARALLEL, Plate, Steel
from deepstm.checks import working
from deepstm.checks.nodal_zones import End, Zone
from deepstm.checks.rules import ANGLE_TOLERANCE, Rules
from deepstm.codes.base import Face, Softening
from deepstm.formula import Array, Number, Real, choose, maximum, minimum, named, scalar, sin, tan, value_of
from deepstm.model.model import StrutKind
from deepstm.model.reinforcement import Role

HUNG = math.radians(25)
"""Hangers only bring a load to its node, so they soften a strut no more than a tie at this angle to it would."""


class Resistance(NamedTuple):
    """A design strength, the clause that sets it, and the size that would have to grow to raise it."""

    strength: Real
    clause: str
    size: Real


class Push(NamedTuple):
    """A strut, or several resolved into one, as it leaves a node."""

    force: Number
    ux: Number
    uy: Number
    kind: StrutKind
    ties: tuple[End, ...]
    """The ties that the strut meets here and, under some codes, at its far end too."""


def total(steel: Sequence[Steel]) -> tuple[float, float]:
    """The area of all the parts, and their mean yield strength."""
    area = sum(part.area for part in steel)
    return area, sum(part.area * part.fy for part in steel) / area if area else 0.0


def tie(rules: Rules, steel: Sequence[Steel], longitudinal: bool) -> Resistance:
    """The strength of a tie, with each part of its steel at its own yield strength."""
    parts: list[Real] = []
    steel = _by_grade(steel)
    for part in steel or [Steel(0.0, 0.0)]:
        number = str(len(parts) + 1) * (len(steel) > 1)
        area = rules.known(f"A{'v' if part.band and not longitudinal else 's'}{number}", part.area, "area")
        area = working.stirrup_area(rules.web, area, part.band) if part.band and not longitudinal else area
        parts.append(
            rules.tie_strength(area, rules.known(f"fy{number}", part.fy, "stress"), longitudinal=longitudinal)
        )
    return Resistance(sum(parts[1:], parts[0]), rules.code.clauses.tie, total(steel)[0])


def _by_grade(steel: Sequence[Steel]) -> list[Steel]:
    """The same steel, with the layers that have one yield strength taken together."""
    layers: dict[float, float] = {}
    for part in (each for each in steel if each.bar and each.bar.detailed):
        layers[part.fy] = layers.get(part.fy, 0.0) + part.area
    others = [each for each in steel if not (each.bar and each.bar.detailed)]
    return [*(Steel(area, fy) for fy, area in layers.items()), *others]


def bearing(rules: Rules, zone: Zone, plate: Plate, length: float) -> Resistance:
    """The strength of the face of a node on which a plate bears."""
    size = rules.known("lb", length, "length")
    strength = rules.factors.concrete * (
        node_stress(rules, zone, "bearing") * (size * thickness(rules, plate))
    )
    return Resistance(strength, rules.code.clauses.node, size)


def column_bearing(rules: Rules, plate: Plate, length: float, fc: float) -> Resistance:
    """The bearing strength of the column beyond a plate, with no credit for its bars or for confinement."""
    size, width = (
        rules.known("lb", length, "length"),
        rules.known("w", min(plate.bearing.width or math.inf, scalar(rules.web.b)), "length"),
    )
    stress = rules.plain_bearing(rules.web._replace(fc=rules.known("fc,col", fc, "stress")))
    return Resistance(rules.factors.concrete * (stress * (size * width)), rules.code.clauses.node, size)


def _area(rules: Rules, width: Real, plate: Plate | None, flange: Number) -> Real:
    area = width * thickness(rules, plate)
    return area + rules.known("Af", flange, "area") if scalar(flange) else area


def node_face(
    rules: Rules, zone: Zone, face: Face, width: Real, steel: Sequence[Steel] = (), flange: Number = 0.0
) -> Resistance:
    """The strength of a node's back face or strut face, at the node's own stress."""
    area = _area(rules, width, zone.faces and zone.faces.plate, flange)
    strength = rules.factors.concrete * (node_stress(rules, zone, face) * area)
    return Resistance(_with_steel(rules, strength, steel), rules.code.clauses.node, width)


def strut_end(
    rules: Rules,
    zone: Zone,
    push: Push,
    face: Face,
    width: Real,
    steel: Sequence[Steel] = (),
    flange: Number = 0.0,
    *,
    whole: bool = False,
) -> Resistance:
    """A strut where it meets a node, under the best rule that its angle allows, and at no more than the node's stress.

    It is as thick as the node's plate or, if `whole`, as the concrete.
    """
    code, area = rules.code, _area(rules, width, None if whole else zone.faces and zone.faces.plate, flange)
    limit = None if zone.node.smeared else node_stress(rules, zone, face)
    theta = angle_of(push.uy, push.ux)
    best: Real = 0.0
    clause = code.clauses.strut
    for rule in code.strut_rules(rules.web, push.kind):
        applies = (theta >= rule.flattest - ANGLE_TOLERANCE) & (theta <= rule.steepest + ANGLE_TOLERANCE)
        if not (applies.any() if isinstance(applies, np.ndarray) else applies):
            continue
        stress = named("fce", rule.stress, "stress")
        source = rule.clause if rule.clause and rule.shear_per_slope is None else code.clauses.strut
        if code.softening and push.kind != "boundary":
            stress = _softened(rules, code.softening, push, area, stress)
        elif code.softening and code.softening.boundary:
            slanting = (e for e in push.ties if abs(scalar(push.ux * e.ux + push.uy * e.uy)) > PARALLEL)
            stress = _softened(rules, code.softening, push._replace(ties=tuple(slanting)), area, stress)
        if limit is not None and not (code.softening and code.softening.nodes and push.kind != "boundary"):
            source = code.clauses.node if scalar(limit) < scalar(stress) else source
            stress = minimum(stress, limit)
        strength = stress * area
        if rule.shear_per_slope is not None and abs(scalar(push.ux)) > PARALLEL:
            slope = rules.known("θh", maximum(theta, ANGLE_TOLERANCE), "angle")
            split = named("Vcr", rule.shear_per_slope * tan(slope), "force") / sin(slope)
            source = rule.clause if scalar(split) < scalar(strength) else source
            strength = minimum(strength, split)
        clause = source if scalar(strength) > scalar(best) else clause
        best = choose(applies & (value_of(strength) > value_of(best)), strength, best)
    return Resistance(_with_steel(rules, rules.factors.concrete * best, steel), clause, width)


def angle_of(rise: Number, run: Number) -> Number:
    """The angle of a slope, from 0 to a right angle."""
    if isinstance(rise, float) and isinstance(run, float):
        return math.atan2(abs(rise), abs(run))
    angles: Array = np.arctan2(np.abs(rise), np.abs(run))
    return angles


def thickness(rules: Rules, plate: Plate | None) -> Real:
    """The thickness of a node, which is less than the concrete's behind a narrow plate."""
    b, known = scalar(rules.web.b), rules.known
    if plate is None or not plate.bearing.plate or plate.bearing.width is None or plate.bearing.width >= b:
        return rules.web.b
    length, width = known("lb", plate.bearing.plate, "length"), known("w", plate.bearing.width, "length")
    return rules.node_thickness(length, width, known("edge", min(plate.edge, b), "length"))


def node_stress(rules: Rules, zone: Zone, face: Face) -> Real:
    """The limit on one face of a node."""
    stress, softening = rules.code.node_stress(rules.web, zone.type, face), rules.code.softening
    if softening and softening.nodes and zone.ties and zone.struts:
        strut = max(zone.struts, key=lambda end: (end.member.strut != "boundary", -scalar(end.member.force)))
        push = Push(-strut.member.force, strut.ux, strut.uy, strut.member.strut, zone.ties_met_by(strut))
        stress = _softened(rules, softening, push, 1.0, stress)
    return named(f"f{zone.type}", stress, "stress")


def _with_steel(rules: Rules, strength: Real, steel: Sequence[Steel]) -> Real:
    if not steel:
        return strength
    area = rules.known("As′", sum(part.area * part.share for part in steel), "area")
    return strength + rules.compression_steel(
        area, rules.known("fy", min(part.fy for part in steel), "stress")
    )


def _softened(rules: Rules, softening: Softening, push: Push, area: Real, plain: Real) -> Real:
    """A strut's stress under the worst of the ties that cross its end.

    Unless the rules say otherwise, a tie is strained by the load at which that strut fails, so that the ratio is
    proportional to the load.
    """
    known, fc = rules.known, softening.strength(rules.web)
    stress = plain
    for end in push.ties:
        (steel_area, yield_stress), force = total(end.member.steel), end.member.force
        sine, cosine = push.ux * end.uy - push.uy * end.ux, push.ux * end.ux + push.uy * end.uy
        if steel_area <= 0 or (abs(scalar(sine)) < PARALLEL and scalar(cosine) < 0):
            continue
        least = HUNG if end.member.role is Role.HANGER else PARALLEL
        slope = tan(known("αs", maximum(angle_of(sine, cosine), least), "angle"))
        if softening.force is None:
            each = softening.stress(fc, 0.0, slope)
            stress = choose(value_of(each) < value_of(stress), each, stress)
            continue
        if not rules.strain_at_demand:
            fixed, share = value_of(rules.strain(0.0, steel_area, yield_stress)), force / push.force
            growth = value_of(rules.strain(share, steel_area, yield_stress)) - fixed
            squash = value_of(rules.factors.concrete * (fc * area))
            force = share * value_of(softening.force(squash, fixed, growth, value_of(slope)))
        pull, fy = known("T", force, "force"), known("fy", yield_stress, "stress")
        each = softening.stress(
            fc, named("εs", rules.strain(pull, known("As", steel_area, "area"), fy)), slope
        )
        stress = choose(value_of(each) <= value_of(stress), each, stress)
    return stress

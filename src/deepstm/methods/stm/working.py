"""How each demand, and each size that statics sets, follows from the bars' forces, for a checker to read.

The truss is solved in plain numbers. These formulas keep those values, and show a way to reach them.
"""

import math
from collections.abc import Iterable

import numpy as np

from deepstm.codes.base import Region
from deepstm.formula import Real, Term, given, named
from deepstm.truss.model import Bar, Model
from deepstm.truss.nodes import End, Thrust, Zone

_NIL = 1e-9


def shown(symbol: str, known: Term, formula: Real) -> Term:
    """A known value, as a step whose formula gives it."""
    return Term(known.value, symbol, known.dimension, "=", (formula,))


def bar_force(model: Model, bar: Bar) -> Real:
    """The size of a bar's force, under the bar's name."""
    return given(f"F[{_name(model, bar)}]", abs(bar.force), "force")


def thrust_force(model: Model, zone: Zone, thrust: Thrust) -> Real:
    """Of one strut, or of several resolved into one."""
    if len(thrust.ends) == 1:
        return bar_force(model, thrust.ends[0].bar)
    along, across = _components(model, zone, thrust)
    return np.sqrt(along**2 + across**2)


def thrust_face(model: Model, zone: Zone, thrust: Thrust, plate: Term, angle: Term) -> tuple[Term, Term]:
    """The length of bearing that a thrust takes, and its angle to that bearing."""
    assert zone.bearing and zone.bearing.plate
    share = plate.value / zone.bearing.plate
    shared, resolved = _NIL < share < 1 - _NIL, len(thrust.ends) > 1
    if shared or resolved:
        along, across = _components(model, zone, thrust)
        if resolved:
            angle = shown("θ", angle, np.arctan(across / along))
        if shared:
            whole = given("lb", zone.bearing.plate, "length")
            plate = shown("lb,s", plate, whole * across / given("ΣV", across.value / share, "force"))
    return plate, angle


def back_force(model: Model, zone: Zone, force: float) -> Real:
    """On a back face: the compression that passes through it, and any tie force that is anchored on it."""
    parts = []
    if zone.through > 0:
        sides = ([end for end in zone.struts if side * _along(zone, end) > _NIL] for side in (-1, 1))
        pushes = [_total(model, zone, ends, across=False) for ends in sides]
        parts.append(np.minimum(*(named(f"H{n}", push, "force") for n, push in enumerate(pushes, 1))))
    if force > zone.through:
        ties = [end for end in zone.chords if end.bar.force > 0]
        parts.append(named("Ta", _total(model, zone, ties, across=False), "force"))
    return sum(parts[1:], parts[0])


def stirrup_area(region: Region, area: Real) -> Real:
    """That of a stirrup tie, from the length of beam whose stirrups it gathers."""
    if not (isinstance(area, Term) and area.value > 0):
        return area
    per_length = region.rho_v * region.b
    return shown("Av", area, per_length * given("lp", area.value / per_length.value, "length"))


def _name(model: Model, bar: Bar) -> str:
    return f"{model.nodes[bar.start].id}-{model.nodes[bar.end].id}"


def _along(zone: Zone, end: End) -> float:
    return float(end.uy if zone.bearing and zone.bearing.upright else end.ux)


def _components(model: Model, zone: Zone, thrust: Thrust) -> tuple[Real, Real]:
    """Along the bearing, and across it."""
    along, across = (_total(model, zone, thrust.ends, across=way) for way in (False, True))
    return named("H", along, "force"), named("V", across, "force")


def _total(model: Model, zone: Zone, ends: Iterable[End], *, across: bool) -> Real:
    """The size of the sum of the bars' forces, along the bearing or across it. Angles are to the horizontal."""
    vertical = across != bool(zone.bearing and zone.bearing.upright)
    parts = []
    for end in ends:
        share, force = end.uy if vertical else end.ux, bar_force(model, end.bar)
        if _NIL < abs(share) < 1 - _NIL:
            angle = given(f"θ[{_name(model, end.bar)}]", math.atan2(abs(end.uy), abs(end.ux)), "angle")
            force = force * (np.sin if vertical else np.cos)(angle)
        if abs(share) > _NIL:
            parts.append((math.copysign(force.value, share), force))
    way = math.copysign(1.0, sum(value for value, _ in parts))
    parts.sort(key=lambda part: way * part[0] < 0)
    total = parts[0][1] if parts else Term(0.0)
    for value, force in parts[1:]:
        total = total + force if way * value >= 0 else total - force
    return total

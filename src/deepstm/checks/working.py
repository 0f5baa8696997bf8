"""How each demand, and each size that statics sets, follows from the members' forces, for a checker to read.

The truss is solved in plain numbers. These formulas keep those values, and show a way to reach them.
"""

import math
from collections.abc import Iterable

from deepstm.analysis.trusses.truss import SolvedTruss, TrussMember
from deepstm.checks.nodal_zones import End, Faces, Thrust, Zone
from deepstm.codes.base import Web
from deepstm.formula import Real, Term, as_term, atan, cos, given, minimum, named, scalar, sin, sqrt

_NIL = 1e-9


def shown(symbol: str, known: Term, formula: Real) -> Term:
    """A known value, as a step whose formula gives it."""
    body = formula if isinstance(formula, Term) else given("", formula)
    return Term(known.value, symbol, known.dimension, "=", (body,))


def member_force(truss: SolvedTruss, member: TrussMember) -> Term:
    """The size of a member's force, under its name."""
    return given(f"F[{_name(truss, member)}]", abs(scalar(member.force)), "force")


def anchored_force(truss: SolvedTruss, tie: TrussMember, onward: list[TrussMember]) -> Term:
    """The force that a tie anchors at a node: its own, less that of any tie that carries on in line."""
    force = member_force(truss, tie)
    for each in onward:
        force = force - member_force(truss, each)
    return force


def thrust_force(truss: SolvedTruss, faces: Faces, thrust: Thrust) -> Real:
    """The force of one strut, or of several resolved into one."""
    if len(thrust.ends) == 1:
        return member_force(truss, thrust.ends[0].member)
    along, across = _components(truss, faces, thrust)
    return sqrt(along**2 + across**2)


def thrust_face(
    truss: SolvedTruss, faces: Faces, thrust: Thrust, plate: Term, angle: Term
) -> tuple[Term, Term]:
    """The length of plate that a thrust takes, and its angle to that plate."""
    share = plate.value / faces.length
    shared, resolved = _NIL < share < 1 - _NIL, len(thrust.ends) > 1
    if shared or resolved:
        along, across = _components(truss, faces, thrust)
        if resolved:
            angle = shown("θ", angle, atan(across / along))
        if shared:
            whole = given("lb", faces.length, "length")
            plate = shown("lb,s", plate, whole * across / given("ΣV", across.value / share, "force"))
    return plate, angle


def back_force(truss: SolvedTruss, zone: Zone, faces: Faces, anchors: bool) -> Real:
    """The force on a back face: the compression that passes through it, and any tie force anchored on it."""
    parts: list[Real] = []
    vertical = faces.plate.vertical
    if faces.through > 0:
        sides = ([e for e in zone.struts if side * (e.uy if vertical else e.ux) > _NIL] for side in (-1, 1))
        parts.append(
            minimum(
                *(named(f"H{n}", total_force(truss, e, vertical), "force") for n, e in enumerate(sides, 1))
            )
        )
    if anchors and faces.anchored > 0:
        parts.append(
            named(
                "Ta", total_force(truss, [e for e in faces.chords if e.member.force > 0], vertical), "force"
            )
        )
    return sum(parts[1:], parts[0])


def stirrup_area(web: Web, area: Real, band: float) -> Real:
    """The area of a stirrup tie, from the length of beam whose stirrups it gathers."""
    if not (
        isinstance(area, Term)
        and area.value > 0
        and math.isclose(area.value, scalar(web.rho_v * web.b) * band)
    ):
        return area
    return shown(area.symbol, area, web.rho_v * web.b * given("lp", band, "length"))


def _name(truss: SolvedTruss, member: TrussMember) -> str:
    return f"{truss.nodes[member.start].id}-{truss.nodes[member.end].id}"


def _components(truss: SolvedTruss, faces: Faces, thrust: Thrust) -> tuple[Term, Term]:
    """A thrust's components along the plate and across it."""
    along, across = (total_force(truss, thrust.ends, way != faces.plate.vertical) for way in (False, True))
    return as_term("H", along, "force"), as_term("V", across, "force")


def total_force(truss: SolvedTruss, ends: Iterable[End], vertical: bool) -> Term:
    """The size of the sum of the members' forces, one way or the other. Angles are to the horizontal."""
    parts = []
    for end in ends:
        ux, uy, force = scalar(end.ux), scalar(end.uy), member_force(truss, end.member)
        share = uy if vertical else ux
        if _NIL < abs(share) < 1 - _NIL:
            angle = given(f"θ[{_name(truss, end.member)}]", math.atan2(abs(uy), abs(ux)), "angle")
            force = force * (sin if vertical else cos)(angle)
        if abs(share) > _NIL:
            parts.append((math.copysign(force.value, share), force))
    way = math.copysign(1.0, sum(value for value, _ in parts))
    parts.sort(key=lambda part: way * part[0] < 0)
    total = parts[0][1] if parts else Term(0.0)
    for value, force in parts[1:]:
        total = total + force if way * value >= 0 else total - force
    return total

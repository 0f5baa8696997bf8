"""The web steel that holds a bottle-shaped strut together, under a code that asks for it strut by strut."""

import cmath
import math
from collections.abc import Iterator, Sequence

import numpy as np

from deepstm.analysis.trusses.truss import PARALLEL, SolvedTruss, TrussMember
from deepstm.checks.findings import compared
from deepstm.checks.nodal_zones import Zone
from deepstm.checks.resistance import angle_of
from deepstm.checks.rules import Rules
from deepstm.codes.base import Bottle, Web
from deepstm.formula import Number, Real, given, minimum, scalar
from deepstm.model.geometry import Segment
from deepstm.model.model import Model
from deepstm.model.reinforcement import Role
from deepstm.results import Category, Check, Rule, Subject
from deepstm.units import Message

MOST_TURN = math.radians(45)


def for_strength(rules: Rules, model: Model, truss: SolvedTruss, zones: Sequence[Zone]) -> Iterator[Check]:
    """The worst bursting check, with the web steel at its design strength."""
    if rules.code.bursting:
        vertical, horizontal = (
            rules.tie_strength(1.0, fy, longitudinal=False) for fy in (rules.web.fyv, rules.web.fyh)
        )
        yield from _worst(rules, model, truss, zones, (vertical, horizontal), "detailing")


def in_service(rules: Rules, model: Model, truss: SolvedTruss, zones: Sequence[Zone]) -> Iterator[Check]:
    """The worst bursting check in service, with the web steel at the stress that keeps cracks narrow."""
    if rules.code.bursting:
        limits = (
            (fy, rules.code.service.stress(model.options, fy, False)) for fy in (rules.web.fyv, rules.web.fyh)
        )
        vertical, horizontal = (minimum(fy, limit.value) if limit else fy for fy, limit in limits)
        yield from _worst(rules, model, truss, zones, (vertical, horizontal), "service")


def _worst(
    rules: Rules,
    model: Model,
    truss: SolvedTruss,
    zones: Sequence[Zone],
    stresses: tuple[Real, Real],
    category: Category,
) -> Iterator[Check]:
    found, service = [], category == "service"
    for axis, bottle in _bottles(truss, zones):
        web = _web_along(rules, model, axis)
        if rules.code.bursting and (rule := rules.code.bursting(web, bottle, *stresses, service)):
            name, sides = (
                "bursting steel" + " in service" * service,
                (("Tb", rule.required), ("Tn", rule.provided)),
            )
            advice = Message(
                "Add web steel both ways, to carry {:force} across the strut.", scalar(rule.required)
            )
            found.append(
                compared(
                    name, Subject(Rule.BURSTING), rule.clause, *sides, "force", category, advice, place=axis
                )
            )
    yield from sorted(found, key=lambda check: (check.ratio or 0.0, check.demand))[-1:]


def _web_along(rules: Rules, model: Model, axis: Segment) -> Web:
    """The web at a strut's thinnest section, with the same bars in it."""
    b = model.concrete.thickness_along(axis, 0.0) if model.concrete.zones else model.concrete.b
    if b == model.concrete.b:
        return rules.web
    rho_v, rho_h = (scalar(each) * model.concrete.b / b for each in (rules.web.rho_v, rules.web.rho_h))
    return rules.with_thickness(b).web._replace(rho_v=given("ρv", rho_v), rho_h=given("ρh", rho_h))


def _bottles(truss: SolvedTruss, zones: Sequence[Zone]) -> Iterator[tuple[Segment, Bottle]]:
    """The struts that can spread from a node of known size. Between smeared nodes they are an even field.

    Struts that share a face of a node share the web steel too, so they are also taken together as one.
    """
    fans = [
        (thrust, thrust.face_width(scalar(zone.faces.depth or 0.0)), zone.faces.plate.vertical)
        for zone in zones
        if zone.faces
        for thrust in zone.faces.thrusts
        if not thrust.with_chord
    ]
    widths: dict[int, float] = {}
    for thrust, width, _ in fans:
        widths |= {end.number: max(width, widths.get(end.number, 0.0)) for end in thrust.ends}
    found: dict[int, tuple[Segment, Bottle]] = {}
    for number, member in enumerate(truss.members):
        smeared = all(truss.nodes[end].smeared for end in member[:2])
        (x0, y0), (x1, y1) = axis = truss.axis(member)
        chord = member.role in (Role.TOP, Role.BOTTOM) and abs(y1 - y0) < PARALLEL * math.dist(*axis)
        if member.force < 0 and member.strut != "boundary" and not (chord or smeared):
            width = widths.get(number) or scalar(member.width or 0.0)
            sizes = angle_of(y1 - y0, x1 - x0), _whole_length(truss, zones, member, width), width
            tied = any(zones[end].ties for end in member[:2])
            found[number] = axis, _bottle(-member.force, *sizes, tied=tied)
    yield from found.values()
    for thrust, width, vertical in fans:
        parts = [found[end.number] for end in thrust.ends if end.number in found]
        if len(parts) > 1:
            axis, heaviest = max(parts, key=lambda part: scalar(part[1].force))
            forces, lengths = zip(*((scalar(e.force), scalar(e.length)) for _, e in parts), strict=True)
            slope = angle_of(*(thrust.across, thrust.along)[:: -1 if vertical else 1])
            yield (
                axis,
                _bottle(
                    thrust.force, slope, float(np.average(lengths, weights=forces)), width, tied=heaviest.tied
                ),
            )


def _bottle(force: Number, slope: Number, length: float, width: float, *, tied: bool) -> Bottle:
    return Bottle(
        given("C", scalar(force), "force"),
        given("θ", scalar(slope), "angle"),
        given("ls", length, "length"),
        # However squat a strut is, at least half of its length is taken to burst.
        given("dc", min(width, length / 2), "length"),
        tied,
    )


def _whole_length(truss: SolvedTruss, zones: Sequence[Zone], strut: TrussMember, width: float) -> float:
    """A strut's length, with the pieces in which it runs on: an automatic truss draws a curved strut as several.

    It ends at a node of known size or with a tie, or where its strongest branch has turned by `MOST_TURN`. A turn
    within `width` of its start is inside the nodal zone, and does not end it.
    """
    start, end = sorted(strut[:2], key=lambda node: truss.nodes[node].smeared)
    places = [complex(*node.place) for node in truss.nodes]
    heading = places[end] - places[start]
    length = abs(heading)
    while strut.role is Role.EXTRA and truss.nodes[end].smeared and not zones[end].ties:
        onward = [
            (scalar(each.force), far)
            for each in truss.members
            for near, far in (each[:2], each[1::-1])
            if near == end and each.force < 0 and ((places[far] - places[end]) / heading).real > 0
        ]
        far = min(onward, default=(0.0, end))[1]
        step = places[far] - places[end]
        if not step or (length > width and abs(cmath.phase(step / heading)) > MOST_TURN):
            break
        length, end = length + abs(step), far
    return length

"""The ties under service loads: the stress in their steel, the spacing of their bars, and the width of cracks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from deepstm.analysis.combinations import has_load
from deepstm.analysis.trusses.truss import TrussMember
from deepstm.checks import bursting
from deepstm.checks.anchorage import bonds_poorly
from deepstm.checks.checker import Checker, Findings
from deepstm.checks.findings import Found, compared
from deepstm.checks.rules import Rules
from deepstm.checks.service_ties import (
    ELASTIC_ARM,
    OuterLayer,
    bars_of,
    is_tall_and_continuous,
    outer_layers,
    overreach,
)
from deepstm.codes import cracks
from deepstm.codes.base import Limit, ServiceTie
from deepstm.codes.provisions import NO_YIELD
from deepstm.formula import Real, given, named, scalar
from deepstm.model.cases import LIVE
from deepstm.model.geometry import Line
from deepstm.model.model import Model
from deepstm.model.reinforcement import Role
from deepstm.results import Check, Omission, Rule, Subject
from deepstm.units import Dimension, Message

MODULAR_RATIO = 15
"""Es over the long-term modulus of the concrete, for the depth of the neutral axis."""


class LoadedTie(NamedTuple):
    """A tie under one set of service loads. `arms` are the truss's lever arm and the elastic one, if that is less."""

    case: Findings
    member: TrussMember
    area: float
    arms: tuple[float, float] | None

    @property
    def force(self) -> float:
        """Its force, at the lesser lever arm."""
        return scalar(self.member.force) * (self.arms[0] / self.arms[1] if self.arms else 1.0)

    @property
    def stress(self) -> Real:
        """The stress in its steel, with its formula."""
        force = given("T", scalar(self.member.force), "force")
        if self.arms:
            force = force * given("zt", self.arms[0], "length") / given("ze", self.arms[1], "length")
        return named("fs", force / given("As", self.area, "area"), "stress")


def without_service_loads(model: Model, why: str) -> Iterator[Omission]:
    """A limit that the user gave must be met, and so bars a pass where it cannot be checked."""
    if model.options.crack_limit:
        yield Omission("crack width", why)


def in_service(checker: Checker, full: Sequence[Findings], sustained: Sequence[Findings]) -> Iterator[Found]:
    """The service checks, from the trusses under the `full` loads and under those for which cracks are limited."""
    model, rules = checker.model, checker.rules(checker.model.concrete.d, True)
    limit = model.options.crack_limit or rules.code.service.crack_limit(model.options)
    found: list[Found] = []
    for tie in _most_stressed(model, full):
        found += _under(tie.case, _stress_and_spacing(rules, model, tie), tie.member)
    if limit:
        found += _crack_widths(rules, model, _most_stressed(model, sustained), limit)
    found += _web_spacing(rules, model)
    for case in full:
        found += _under(case, bursting.in_service(rules, model, case.truss, case.zones))
    if has_load(model, "W", "E"):
        yield "The service loads leave out wind and earthquake."
    if not model.options.crack_limit:
        yield from found
        return
    yield Omission("width of diagonal cracks", "crack_limit is held only at the bars along a face", "service")
    if is_tall_and_continuous(model):
        why = "in so tall a member the tension there lies in the web, below the top bars"
        yield Omission("width of cracks over the inner supports", why, "service")
    if has_load(model, "W"):
        yield Omission(
            "cracking under wind", "to count any part of it, give that part as live load", "service"
        )
    for each in found:
        if isinstance(each, Omission):
            yield each._replace(category="strength")
        else:
            yield replace(each, binding=True) if isinstance(each, Check) else each


def _web_spacing(rules: Rules, model: Model) -> Iterator[Check]:
    spacings = [each.spacing for each in (model.steel.vertical, model.steel.horizontal) if each.spacing]
    if rules.code.service.web_spacing and spacings:
        limit, clause = rules.code.service.web_spacing(model.options)
        name, sides = "spacing of the web steel in service", (("s", max(spacings)), ("smax", limit))
        advice = Message("Close it to {:length} or less.", scalar(limit))
        yield compared(name, Subject(Rule.WEB_STEEL), clause, *sides, "length", "service", advice)


def _under(case: Findings, found: Iterator[Found], tie: TrussMember | None = None) -> Iterator[Found]:
    name, place = case.arrangement.name, case.truss.axis(tie) if tie else ()
    return (
        replace(e, combination=name, place=e.place or place) if isinstance(e, Check) else e for e in found
    )


def _most_stressed(model: Model, cases: Sequence[Findings]) -> list[LoadedTie]:
    """Of the ties that share their checks and their bars, the one with the greatest stress under any of the loads."""
    ties = [
        LoadedTie(case, each, area, overreach(model, case.truss, each))
        for case in cases
        for each in case.truss.members
        if each.force > 0 and each.role is not Role.COLUMN and (area := _area(each))
    ]
    ties.sort(key=lambda tie: tie.force / tie.area)

    def likeness(tie: LoadedTie) -> tuple[object, ...]:
        lines = (Line.between(*bar.path) for bar, _ in bars_of(tie.case.truss, tie.member))
        ends = tie.case.truss.axis(tie.member)
        whole = (each for each in lines if all(each.start <= each.along(end) <= each.end for end in ends))
        return tie.member.label, *whole

    return list({likeness(tie): tie for tie in ties}.values())


def _area(tie: TrussMember) -> float:
    """Bars that run to their anchorage all share the force; cut-off bars, only as far as they are developed."""
    return sum(
        e.bar.area if e.bar and e.area and not any(end.stops_short for end in e.bar.ends) else e.area
        for e in tie.steel
    )


def _check(
    name: str,
    tie: TrussMember,
    found: tuple[str, Real],
    limit: Limit,
    symbol: str,
    dimension: Dimension,
    advice: str,
) -> Check:
    subject = Subject(Rule.SERVICE, tie.role)
    return compared(
        f"{name} {tie.label}",
        subject,
        limit.clause,
        found,
        (symbol, limit.value),
        dimension,
        "service",
        advice,
    )


def _stress_and_spacing(rules: Rules, model: Model, tie: LoadedTie) -> Iterator[Found]:
    member, service = tie.member, rules.code.service
    fy = given("fy", min(each.fy for each in member.steel), "stress")
    layers, _ = outer_layers(model, tie.case.truss, member)
    limit = service.stress(model.options, fy, bool(layers)) or Limit(fy, NO_YIELD)
    advice: str = Message("Add steel, for {:area} in all.", tie.force / scalar(limit.value))
    yield _check("service stress in", member, ("fs", tie.stress), limit, "fs,max", "stress", advice)
    if tie.arms:
        yield f"In service the lever arm is held to {ELASTIC_ARM:g} of the span, which raises the force in the ties."
    if service.spacing is None:
        return
    for layer in layers:
        if described := _described(rules, model, tie, layer):
            advice = "Use more and smaller bars in the outer layer, or add steel."
            widest = service.spacing(rules.web, model.options, described)
            yield _check(
                "spacing of the bars of", member, ("s", described.spacing), widest, "smax", "length", advice
            )
            yield from _layout(layer)
        else:
            yield Omission("spacing of bars, for crack control", "it needs cover and the bar size", "service")


def _crack_widths(rules: Rules, model: Model, ties: Sequence[LoadedTie], limit: float) -> Iterator[Found]:
    """The width at each tie along a face. A limit that the user gave must be found for the greatest tie at least."""
    for tie in ties:
        yield from _under(tie.case, _crack_width(rules, model, tie, limit), tie.member)
    if (sustained := rules.code.service.sustained(model.options)) and has_load(model, *LIVE):
        yield f"Crack widths are under the quasi-permanent loads, with ψ2 = {sustained.live:g} for imposed load."
    chords = [tie for tie in ties if tie.member.role not in (Role.STIRRUP, Role.HANGER)]
    greatest = max(chords, key=lambda tie: tie.force, default=None)
    if model.options.crack_limit and greatest and not bars_of(greatest.case.truss, greatest.member):
        why = "it is the greatest tie, and has only web steel or stirrups: give it bars along a face"
        yield Omission(f"crack width at {greatest.member.label}", why, "service")


def _crack_width(rules: Rules, model: Model, tie: LoadedTie, limit: float) -> Iterator[Found]:
    layers, far = outer_layers(model, tie.case.truss, tie.member)
    for layer in layers:
        if described := _described(rules, model, tie, layer):
            formula = rules.code.service.crack_width or cracks.crack_width
            width, clause = formula(rules.with_thickness(layer.b).web, described)
            advice = "Add steel, or use more and smaller bars."
            allowed = Limit(given("wmax", limit, "length"), clause)
            yield _check("crack width at", tie.member, ("wk", width), allowed, "wmax", "length", advice)
            yield from _layout(layer)
        else:
            yield Omission("crack width", "it needs cover and the bar size", "service")
    if model.options.crack_limit and far:
        why = "its bars lie too far from a face for the formula"
        yield Omission(f"crack width at {tie.member.label}", why, "service")


def _layout(layer: OuterLayer) -> Iterator[str]:
    if not layer.bar.detailed:
        yield "For cracks, bars that are given by their centroid are taken to lie in the fewest layers that fit."


def _described(rules: Rules, model: Model, tie: LoadedTie, layer: OuterLayer) -> ServiceTie | None:
    """A beam's chord is in bending, with the neutral axis of the cracked section; any other tie is in tension."""
    if not (layer.diameter and (layer.bar.detailed or model.steel.cover)):
        return None
    h, bending = max(model.depth, 2 * layer.centroid), tie.member.role in (Role.BOTTOM, Role.TOP)
    share = MODULAR_RATIO * tie.area / (model.concrete.b * (h - layer.centroid))
    cracked = h - bending * (h - layer.centroid) * (math.sqrt(share * (2 + share)) - share)
    lengths = {
        "db": layer.diameter,
        "s": layer.spacing,
        "cc": max(layer.cover, 0.0),
        "h": h,
        "ds": layer.centroid,
        "hcr": cracked,
    }
    sizes = (given(symbol, size, "length") for symbol, size in lengths.items())
    poor_bond = bonds_poorly(rules, model, layer.bar)
    return ServiceTie(bending, poor_bond, tie.stress, given("As", tie.area, "area"), *sizes)

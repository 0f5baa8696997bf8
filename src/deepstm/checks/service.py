"""The ties under service loads: the stress in their steel, the spacing of their bars, and the width of cracks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from deepstm.analysis.trusses.truss import TrussMember
from deepstm.checks import bursting
from deepstm.checks.anchorage import bonds_poorly, spacing_of
from deepstm.checks.checker import Checker, Findings
from deepstm.checks.findings import Found, compared
from deepstm.checks.rules import Rules
from deepstm.codes import cracks
from deepstm.codes.base import Limit, ServiceTie
from deepstm.codes.provisions import NO_YIELD
from deepstm.formula import Real, given, named, scalar
from deepstm.model.model import Model
from deepstm.model.reinforcement import Bar, Role
from deepstm.results import Check, Omission, Rule, Subject
from deepstm.units import Dimension, Message

NEAR_FACE = 0.2
"""Bars within this share of the depth from a face are the ones that control its cracks."""
MODULAR_RATIO = 15
"""Es over the long-term modulus of the concrete, for the depth of the neutral axis."""


def without_service_loads(model: Model, why: str) -> Iterator[Omission]:
    """A limit that the user gave must be met, and so bars a pass where it cannot be checked."""
    if model.options.crack_limit:
        yield Omission("crack width", why)


def in_service(checker: Checker, full: Sequence[Findings], sustained: Sequence[Findings]) -> Iterator[Found]:
    """The service checks, from the trusses under the `full` loads and under those for which cracks are limited."""
    model, rules = checker.model, checker.rules(checker.model.concrete.d, True)
    limit = model.options.crack_limit or rules.code.service.crack_limit(model.options)
    found: list[Found] = []
    for case, tie in _most_stressed(full):
        found += _under(case, _stress_and_spacing(rules, model, tie), tie)
    for case, tie in _most_stressed(sustained) if limit else ():
        found += _under(case, _crack_width(rules, model, tie, limit or 0.0), tie)
    found += _web_spacing(rules, model)
    for case in full:
        found += _under(case, bursting.in_service(rules, model, case.truss, case.zones))
    if not model.options.crack_limit:
        yield from found
        return
    yield Omission("width of diagonal cracks", "crack_limit is held only at the bars along a face", "service")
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


def _most_stressed(cases: Sequence[Findings]) -> list[tuple[Findings, TrussMember]]:
    """Of the ties that share their checks, the one with the greatest stress under any of the loads."""
    ties = [(case, e) for case in cases for e in case.truss.members if e.force > 0 and _area(e)]
    ties.sort(key=lambda pair: scalar(pair[1].force) / _area(pair[1]))
    return list({tie.label: (case, tie) for case, tie in ties if tie.role is not Role.COLUMN}.values())


def _area(tie: TrussMember) -> float:
    """Bars that run to their anchorage all share the force; cut-off bars, only as far as they are developed."""
    return sum(
        e.bar.area if e.bar and e.area and not any(end.stops_short for end in e.bar.ends) else e.area
        for e in tie.steel
    )


def _stress(tie: TrussMember) -> Real:
    return named("fs", given("T", scalar(tie.force), "force") / given("As", _area(tie), "area"), "stress")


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


def _stress_and_spacing(rules: Rules, model: Model, tie: TrussMember) -> Iterator[Found]:
    service, fy = rules.code.service, given("fy", min(e.fy for e in tie.steel), "stress")
    outer = _outer_bars(model, tie)
    limit = service.stress(model.options, fy, bool(outer)) or Limit(fy, NO_YIELD)
    advice: str = Message("Add steel, for {:area} in all.", scalar(tie.force) / scalar(limit.value))
    yield _check("service stress in", tie, ("fs", _stress(tie)), limit, "fs,max", "stress", advice)
    if service.spacing and outer:
        if described := _described(rules, model, tie, *outer):
            advice = "Use more and smaller bars in the outer layer, or add steel."
            widest = service.spacing(rules.web, model.options, described)
            yield _check(
                "spacing of the bars of", tie, ("s", described.spacing), widest, "smax", "length", advice
            )
        else:
            yield Omission("spacing of bars, for crack control", "it needs cover and the bar size", "service")


def _crack_width(rules: Rules, model: Model, tie: TrussMember, limit: float) -> Iterator[Found]:
    if outer := _outer_bars(model, tie):
        if described := _described(rules, model, tie, *outer):
            width, clause = (rules.code.service.crack_width or cracks.crack_width)(rules.web, described)
            advice = "Add steel, or use more and smaller bars."
            allowed = Limit(given("wmax", limit, "length"), clause)
            yield _check("crack width at", tie, ("wk", width), allowed, "wmax", "length", advice)
        else:
            yield Omission("crack width", "it needs cover and the bar size", "service")
    elif model.options.crack_limit and any(e.bar and e.bar.ends[0].kind != "stirrup" for e in tie.steel):
        yield Omission(
            f"crack width at {tie.label}", "its bars lie too far from a face for the formula", "service"
        )


def _outer_bars(model: Model, tie: TrussMember) -> tuple[Bar, float, float] | None:
    """Of a tie along a face: its bars nearest to that, and from that face to their centre and to the tie's centroid."""
    parts = [(e.bar, e.area) for e in tie.steel if e.bar and e.area and e.bar.ends[0].kind != "stirrup"]
    if not parts:
        return None
    rooms = model.concrete.elevation.room([bar.path for bar, _ in parts]).min(axis=1).tolist()
    if not math.isfinite(min(rooms)):
        # Without an outline, a tie is taken to lie along a face, in the middle of its own width.
        rooms = [
            max(scalar(tie.width or 0.0) / 2, model.clear_cover + (bar.diameter or 0.0) / 2)
            for bar, _ in parts
        ]
    elif min(rooms) > NEAR_FACE * model.depth and tie.role not in (Role.BOTTOM, Role.TOP):
        return None
    centroid = sum(room * area for room, (_, area) in zip(rooms, parts, strict=True)) / sum(
        e for _, e in parts
    )
    bar = parts[rooms.index(min(rooms))][0]
    # Bars that are given by their area lie in layers about their centroid, of which the first has the cover.
    first = min(rooms) if bar.detailed else min(*rooms, model.clear_cover + (bar.diameter or 0.0) / 2)
    return bar, first, centroid


def _described(
    rules: Rules, model: Model, tie: TrussMember, bar: Bar, first: float, centroid: float
) -> ServiceTie | None:
    """A beam's chord is in bending, with the neutral axis of the cracked section; any other tie is in tension."""
    if bar.diameter is None or not (bar.detailed or model.steel.cover):
        return None
    h, bending = max(model.depth, 2 * centroid), tie.role in (Role.BOTTOM, Role.TOP)
    share = MODULAR_RATIO * _area(tie) / (model.concrete.b * (h - centroid))
    cracked = h - bending * (h - centroid) * (math.sqrt(share * (2 + share)) - share)
    lengths = {
        "db": bar.diameter,
        "s": spacing_of(model, bar),
        "cc": max(first - bar.diameter / 2, 0.0),
        "h": h,
        "ds": centroid,
        "hcr": cracked,
    }
    sizes = (given(symbol, size, "length") for symbol, size in lengths.items())
    return ServiceTie(
        bending, bonds_poorly(rules, model, bar), _stress(tie), given("As", _area(tie), "area"), *sizes
    )

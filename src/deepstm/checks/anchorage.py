"""Whether each tie's bars can be developed where the tie leaves its node."""

import math
from collections.abc import Container, Iterator
from dataclasses import replace
from typing import NamedTuple, cast

from deepstm.checks.findings import Found, compared, slug, worst_of
from deepstm.checks.nodal_zones import End, Zone
from deepstm.checks.resistance import angle_of
from deepstm.checks.rules import Rules
from deepstm.codes.base import AnchoredBar, Development
from deepstm.formula import Real, at_least, given, maximum, minimum, named, scalar, tan
from deepstm.model.bars import minimum_spacing
from deepstm.model.geometry import Line
from deepstm.model.model import Model
from deepstm.model.reinforcement import Anchorage, Bar, BarEnd, Role
from deepstm.results import Check, Omission, Quantity, Rule, Subject
from deepstm.units import Message

SMALLEST_BAR, LARGEST_STIRRUP = 10.0, 25.5
SHED = 0.75
DEVELOPED = 60
"""Bar diameters: about what a straight bar needs."""
AMPLE = 300
"""Bar diameters: more than any bar needs, so that an end with this much beyond it need not be worked out."""


class TieEnd(NamedTuple):
    """Where a tie stops at a node, with the end of one of its bars that lies `beyond` that node."""

    zone: Zone
    tie: End
    end: BarEnd
    beyond: float | None


def anchorages(rules: Rules, model: Model, zones: list[Zone], counted: Container[Bar]) -> Iterator[Found]:
    """The worst end of each set of bars that is part of a tie. Those `counted` are weakened already where short."""
    ends: dict[tuple[Bar, str | None], list[TieEnd]] = {}
    cut_off: list[Check] = []
    for zone, tie in ((each, end) for each in zones for end in each.ties):
        if tie.member.role is Role.EXTRA and any(part.bar is None for part in tie.member.steel):
            why = "it must be closed round the bars that it meets, or be developed past the nodes"
            yield Omission("anchorage of the web steel in the ties", why, "anchorage")
        for bar, end in _needing_anchorage(rules, zone, tie):
            kind = end.end.kind
            if not (bar.detailed and end.end.stops_short):
                ends.setdefault((bar, kind), []).append(end)
            elif kind in ("straight", "hook") and (
                rule := development(rules, model, bar, kind, _stress(end))
            ):
                # Bars that are cut off count only as far as they are developed, so their whole length needs no check.
                cut_off += _beyond_the_node(model, bar, end, rule)
    for (bar, _), found in ends.items():
        yield from _anchorage(
            rules, model, bar, sorted(found, key=lambda end: end.beyond or 0.0), bar in counted
        )
    yield from worst_of(cut_off)


def _needing_anchorage(rules: Rules, zone: Zone, tie: End) -> Iterator[tuple[Bar, TieEnd]]:
    """The bars that a tie anchors at a node: the best anchored first, and no more of them than it needs."""
    member, onward = tie.member, [other.member for other in zone.ties if tie.continues(other)]
    bars = [each.bar for other in onward for each in other.steel if each.bar]
    # A tie that goes on with far less force is anchored here all the same, however far its bars run.
    sheds = not zone.node.smeared and scalar(sum(e.force for e in onward) / member.force) < SHED
    # Bars as detailed are counted as far as they are developed, which is all that a node with no plate asks.
    spread = not (zone.node.plates or zone.node.joint)
    limit = scalar(rules.code.yield_limit(rules.web.us_units, longitudinal=False))
    lacking, ending = scalar(member.force / rules.factors.tie), []
    for part in member.steel:
        bar, strength = part.bar, part.developed * part.area * min(part.fy, limit)
        stops = bar and (sheds if bar in bars else not _is_lapped(bar, bars, sheds))
        if bar and stops and part.area and not (spread and bar.detailed):
            ending.append((strength, bar, _tie_end(zone, tie, bar)))
        else:
            lacking -= strength
    for strength, bar, end in sorted(ending, key=lambda each: (not each[0], -_anchored_length(*each[1:]))):
        if lacking > 0:
            yield bar, end
        lacking -= strength


def _anchored_length(bar: Bar, end: TieEnd) -> float:
    """Roughly how well bars are anchored, as a straight length in diameters. It only ranks them."""
    bonus = {None: 0, "straight": 0, "hook": DEVELOPED / 2, "head": DEVELOPED / 2}.get(end.end.kind, AMPLE)
    return (end.beyond or 0.0) / (bar.diameter or SMALLEST_BAR) + bonus


def development(rules: Rules, model: Model, bar: Bar, kind: Anchorage, stress: float) -> Development | None:
    """The length that bars of a known size need, in concrete of a known cover."""
    diameter, cover = bar.diameter or SMALLEST_BAR, model.clear_cover
    spacing = spacing_of(model, bar)
    # A face or an opening beside the bars may leave them less cover than their sides have.
    cover = max(min(cover, float(model.concrete.elevation.room([bar.path]).min()) - diameter / 2), 1.0)
    return _needed(
        rules, bar, kind, stress, cover, spacing, bonds_poorly(rules, model, bar), model.steel.epoxy
    )


def bonds_poorly(rules: Rules, model: Model, bar: Bar) -> bool:
    """Whether bars are horizontal, with much fresh concrete below them."""
    outline, (start, end) = model.concrete.elevation.outline, bar.path
    heights = [y for _, y in outline] or [y for each in model.steel.bars for _, y in each.path] + [
        e.y for e in model.supports
    ]
    below, depth = max(start[1], end[1]) - min(heights), max(heights) - min(heights)
    return Line.between(start, end).horizontal and below > rules.code.poor_bond_height(depth)


def _needed(
    rules: Rules,
    bar: Bar,
    kind: Anchorage,
    stress: float,
    cover: float,
    spacing: float,
    top: bool,
    epoxy: bool,
) -> Development | None:
    diameter = bar.diameter or SMALLEST_BAR
    db, cb = given("db", diameter, "length"), given("cb", min(cover + diameter / 2, spacing / 2), "length")
    stresses = given("fy", bar.fy, "stress"), given("σsd", min(stress, bar.fy), "stress")
    return rules.code.development(rules.web, AnchoredBar(kind, db, *stresses, cb, cover, spacing, top, epoxy))


def spacing_of(model: Model, bar: Bar) -> float:
    """The spacing that is given; or else that of all the bars spread evenly in one layer, or the minimum allowed."""
    diameter = bar.diameter or SMALLEST_BAR
    number = max(bar.number or 1, sum(each.number for each in bar.listed))
    even = (model.concrete.b - 2 * model.clear_cover - diameter) / max(number - 1, 1)
    return bar.spacing or max(even, minimum_spacing(diameter))


def _is_lapped(bar: Bar, onward: list[Bar], sheds: bool) -> bool:
    """In a given truss, bars run on into a tie in line with them that has as much steel.

    Where they shed their force, and the outline says how far they can run, that length is checked all the same.
    """
    bounded = sheds and all(end.at_face and end.past is not None for end in bar.ends)
    return bar.role is Role.GIVEN and not bounded and any(at_least(each.area, bar.area) for each in onward)


def _tie_end(zone: Zone, tie: End, bar: Bar) -> TieEnd:
    behind = [
        (zone.node.x - x) * scalar(tie.ux) + (scalar(zone.node.y) - y) * scalar(tie.uy) for x, y in bar.path
    ]
    end = bar.ends[behind[1] > behind[0]]
    return TieEnd(zone, tie, end, None if end.past is None else max(behind) + end.past)


def _past_the_node(model: Model, end: TieEnd) -> Real | None:
    """The length from a node to the end of the bars."""
    cover = model.steel.cover
    if end.beyond is None or (end.end.at_face and cover is None):
        return None
    length: Real = given("lend", end.beyond, "length")
    return length - given("cover", cover, "length") if end.end.at_face and cover else length


def _available(rules: Rules, model: Model, end: TieEnd) -> Real | None:
    """The length from the bars' end to where the tie's axis leaves the extended nodal zone, or else the plate."""
    length = _past_the_node(model, end)
    return None if length is None else to_critical_section(rules, end.zone, end.tie, length)


def to_critical_section(rules: Rules, zone: Zone, tie: End, length: Real = 0.0) -> Real:
    """A length, and that from a node on to the section at which its tie must be developed."""
    faces = zone.faces
    if zone.node.joint * scalar(tie.ux) > 0:
        return length + given("lj", abs(zone.node.joint), "length")
    if faces is None or all(tie.number != chord.number for chord in faces.chords):
        return length
    length = length + given("lb", faces.length, "length") / 2
    way = tie.uy if faces.plate.vertical else tie.ux
    over = [each for each in faces.thrusts if each.side * scalar(way) > 0 and not each.with_chord]
    if rules.code.develops_from_bearing_face or not over or tie.member.width is None:
        return length
    slope = tan(given("θ", angle_of(scalar(over[0].across), scalar(over[0].along)), "angle"))
    return length + given("ha", scalar(tie.member.width), "length") / 2 / slope


def _anchorage(rules: Rules, model: Model, bar: Bar, ends: list[TieEnd], counted: bool) -> Iterator[Found]:
    title, kind = f"anchorage of {bar.name}", ends[0].end.kind
    ends = [
        ends[0],
        *(end for end in ends[1:] if (end.beyond or 0.0) < AMPLE * (bar.diameter or SMALLEST_BAR)),
    ]
    if kind == "continuous" and not any(end.end.stops_short or _is_at_a_face(end, bar) for end in ends):
        yield f"The bars of the {bar.name} run on, and are developed beyond this model."
        return
    if kind == "stirrup" and (bar.diameter or math.inf) <= LARGEST_STIRRUP:
        yield f"The {bar.name} is of closed stirrups, which enclose the bars that it meets."
        return
    lacking = {
        "the type of anchorage": kind is None,
        "cover": model.steel.cover is None,
        "the bar size": bar.diameter is None,
        "extension" if bar.role is Role.GIVEN else "overhang": any(end.beyond is None for end in ends),
    }
    why = f"it needs {', '.join(key for key, absent in lacking.items() if absent)}"
    found: list[tuple[TieEnd, Development]] = []
    if kind == "plate":
        why = "an end plate and its welds are left to the engineer"
    elif kind == "stirrup":
        why = "these bars are too large for stirrups" if bar.diameter else "it needs the bar size"
    elif kind == "continuous":
        why = "the bars are said to run on, but they or the concrete end just past a node"
    elif kind and not any(lacking.values()):
        found = [(end, rule) for end in ends if (rule := development(rules, model, bar, kind, _stress(end)))]
        why = f"we do not hold this code's rule for it ({kind})"
    if found:
        yield from _conditions(model, bar, found[0][1], headed=kind == "head")
    elif kind != "plate" and (short := list(_at_best(rules, model, bar, ends))):
        yield max(short, key=lambda check: check.ratio or 0.0)
    else:
        alike = bar.ends[0].kind == bar.ends[1].kind
        yield Omission(title if alike else f"{title} at {ends[0].zone.node.label}", why, "anchorage")
        lengths = [scalar(each) for end in ends if (each := _available(rules, model, end)) is not None]
        if lengths:
            yield Quantity(
                f"{slug(title).replace('-', '_')}_available",
                f"length to anchor {bar.name}:",
                min(lengths),
                "length",
            )
    made: list[Check] = []
    beyond: list[Check] = []
    for end, rule in found:
        check = _check(rules, model, bar, end, rule)
        if (
            end.zone.node.smeared
            and not (end.end.stops_short or end.zone.node.joint)
            and check.status == "fail"
        ):
            yield Omission(f"{title} at a smeared node", "its force builds up gradually there", "anchorage")
        else:
            made.append(replace(check, advisory=model.options.existing))
            beyond += _beyond_the_node(model, bar, end, rule)
            if model.options.existing and not counted and check.status == "fail":
                at_yield = development(
                    rules, model, bar, cast(Anchorage, kind), scalar(rules.factors.tie) * bar.fy
                )
                yield _anchored_force(rules, model, bar, end, at_yield or rule)
    yield from (*worst_of(made), *worst_of(beyond))


def _beyond_the_node(model: Model, bar: Bar, end: TieEnd, rule: Development) -> Iterator[Check]:
    """The share of the length that must lie behind the nodal zone, which is taken to end with its plate."""
    node, faces, length = end.zone.node, end.zone.faces, _past_the_node(model, end)
    if rule.beyond_node is None or length is None or node.smeared:
        return
    if faces and any(end.tie.number == chord.number for chord in faces.chords):
        length = maximum(length - given("lb", faces.length, "length") / 2, 0.0)
    required = rule.beyond_node.value * named(rule.symbol, rule.length, "length")
    template = _further(end) + ", or use smaller bars, hooks or an end plate."
    advice = Message(template, scalar(required) - scalar(length), node.label)
    name, sides = f"anchorage of {bar.name} beyond its node", (("lreq", required), ("la", length))
    subject, clause = Subject(Rule.ANCHORAGE, bar.role, (node.id,)), rule.beyond_node.clause
    check = compared(name, subject, clause, *sides, "length", "anchorage", advice, place=(node.place,))
    yield replace(check, advisory=model.options.existing)


def _anchored_force(rules: Rules, model: Model, bar: Bar, end: TieEnd, rule: Development) -> Check:
    """Bars that are built too short hold a force in proportion to the length that they have."""
    share = minimum(
        maximum(named("la", _available(rules, model, end) or 0.0, "length"), 0.0)
        / named(rule.symbol, rule.length, "length"),
        1.0,
    )
    horizontal = Line.between(*bar.path).horizontal
    full = rules.tie_strength(
        given("As", bar.area, "area"), given("fy", bar.fy, "stress"), longitudinal=horizontal
    )
    sides = ("Fu", _stress(end) * bar.area), ("φFn", share * full)
    subject = Subject(Rule.ANCHORAGE, bar.role, (end.zone.node.id,))
    name, place = f"anchored force of {bar.name}", (end.zone.node.place,)
    return compared(name, subject, rule.clause, *sides, "force", "strength", "", place=place)


def _is_at_a_face(end: TieEnd, bar: Bar) -> bool:
    """Whether the concrete ends soon after a node, which is not one where the model is cut from a larger member."""
    near = end.beyond is not None and end.beyond < DEVELOPED * (bar.diameter or 25.0)
    return near and not (end.zone.node.smeared or any(end.zone.node.spread))


def _at_best(rules: Rules, model: Model, bar: Bar, ends: list[TieEnd]) -> Iterator[Check]:
    """Bars that stop inside the concrete fail, whatever else is not known, if the best of hooks would not do."""
    for end in (end for end in ends if end.end.stops_short):
        rule = _needed(rules, bar, "hook", _stress(end), math.inf, math.inf, False, False)
        rule = rule or Development(
            8 * given("db", bar.diameter or SMALLEST_BAR, "length"), rules.code.clauses.tie
        )
        if (check := _check(rules, model, bar, end, rule)).status == "fail":
            yield check


def _stress(end: TieEnd) -> float:
    return scalar(end.tie.member.force) / sum(
        e.bar.area if e.bar else e.area for e in end.tie.member.steel if e.area
    )


def _conditions(model: Model, bar: Bar, rule: Development, *, headed: bool) -> Iterator[Found]:
    """What the code's length presumes."""
    diameter = bar.diameter or SMALLEST_BAR
    spacing = spacing_of(model, bar)
    if bar.spacing is None:
        yield Message("No bar_spacing is given: the bars of the {} are {:length} apart.", bar.name, spacing)
    if headed:
        yield "Each head bears on at least four times its bar's area."
    cover, apart = rule.minimum_cover * diameter, rule.minimum_spacing * diameter
    if not (at_least(model.clear_cover, cover) and at_least(spacing, apart)):
        why = Message(
            "their rule holds only with a cover of {:length} and a bar_spacing of {:length}", cover, apart
        )
        yield Omission(f"heads of {bar.name}", why, "anchorage")
    yield from (Omission(what, why, "anchorage") for what, why in rule.unchecked)


def _check(rules: Rules, model: Model, bar: Bar, end: TieEnd, rule: Development) -> Check:
    available = _available(rules, model, end) or 0.0
    template = _further(end) + ", or use smaller bars, heads or an end plate."
    if bar.role in (Role.GIVEN, Role.EXTRA):
        template += " If this tie is closed stirrups, give it anchorage: stirrup."
    advice = Message(template, scalar(rule.length) - scalar(available), end.zone.node.label)
    subject, sides = (
        Subject(Rule.ANCHORAGE, bar.role, (end.zone.node.id,)),
        ((rule.symbol, rule.length), ("la", available)),
    )
    name, place = f"anchorage of {bar.name}", (end.zone.node.place,)
    return compared(name, subject, rule.clause, *sides, "length", "anchorage", advice, place=place)


def _further(end: TieEnd) -> str:
    """The first part of the advice for bars that are too short. Those that end at a face need more concrete."""
    return (
        "Run the bars "
        + "and the concrete " * (not end.end.stops_short and end.end.at_face)
        + "{:length} further past {}"
    )

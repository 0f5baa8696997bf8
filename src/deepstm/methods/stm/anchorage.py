"""Whether each tie can be developed where it leaves its node."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from deepstm.codes.base import AnchoredBar, Development, at_least, least_spacing
from deepstm.formula import Real, given, value_of
from deepstm.members.base import StrutAndTieMember
from deepstm.methods.stm.findings import as_formula, slug
from deepstm.methods.stm.rules import Rules
from deepstm.results import Check, Omission, Quantity
from deepstm.truss.nodes import End, Zone
from deepstm.units import Message


class Anchorages(NamedTuple):
    """The worst end of each tie."""

    checks: list[Check]
    omissions: list[Omission]
    quantities: list[Quantity]
    assumptions: list[str]


class _TieEnd(NamedTuple):
    zone: Zone
    tie: End
    extension: float | None
    available: Real | None


def anchorages(rules: Rules, member: StrutAndTieMember, zones: list[Zone], extension_key: str) -> Anchorages:
    """Check the ties of a truss. `extension_key` is the input that says how far their bars run on."""
    ends: dict[str, list[_TieEnd]] = {}
    for number, zone in enumerate(zones):
        for tie in _ending(zone):
            extension, cover = tie.bar.extensions[number != tie.bar.start], member.cover
            length = (
                None
                if extension is None or cover is None
                else available_length(rules, zone, tie, extension, cover)
            )
            ends.setdefault(tie.bar.label, []).append(_TieEnd(zone, tie, extension, length))
    found = list(
        dict.fromkeys(each for tie in ends.values() for each in _check_tie(rules, member, tie, extension_key))
    )
    return Anchorages(
        [each for each in found if isinstance(each, Check)],
        [each for each in found if isinstance(each, Omission)],
        [each for each in found if isinstance(each, Quantity)],
        [each for each in found if isinstance(each, str)],
    )


def available_length(rules: Rules, zone: Zone, tie: End, extension: float, cover: float) -> Real:
    """From the end of the bars to where the tie's axis leaves the extended nodal zone, or else the bearing."""
    length = given("lend", extension, "length") - given("cover", cover, "length")
    if zone.bearing is None or zone.bearing.plate is None or all(tie is not chord for chord in zone.chords):
        return length
    length = length + given("lb", zone.bearing.plate, "length") / 2
    over = [t for t in zone.thrusts if t.side and not t.with_chord and t.ux * tie.ux + t.uy * tie.uy > 0]
    if rules.code.develops_from_bearing_face or not over or tie.bar.width is None:
        return length
    return length + given("ha", tie.bar.width, "length") / 2 / np.tan(given("θ", over[0].angle, "angle"))


def _ending(zone: Zone) -> Iterator[End]:
    """The ties that stop at a node. Stirrups are closed round the chords, and need no length."""
    for tie in zone.ties:
        if tie.bar.steel_key != "Av" and not any(tie.continues(other) for other in zone.ties):
            yield tie


def _check_tie(
    rules: Rules, member: StrutAndTieMember, ends: list[_TieEnd], extension_key: str
) -> Iterator[Check | Omission | Quantity | str]:
    label, steel = ends[0].tie.bar.label, ends[0].tie.bar.steel
    title = f"anchorage of {label}"
    needs = {
        "anchorage": member.anchorage is None,
        "cover": member.cover is None,
        "the bar size": not (steel and steel.fy and steel.diameter),
        extension_key: any(end.extension is None for end in ends),
    }
    why = None
    if member.anchorage == "plate":
        why = "an end plate and its welds are left to the engineer"
    elif any(needs.values()):
        why = f"it needs {', '.join(key for key, lacking in needs.items() if lacking)}"
    bars = [] if why else [_bar(member, end.tie) for end in ends]
    needed = [each for bar in bars if (each := rules.code.development(rules.region, bar))]
    if not needed:
        yield Omission(
            title, why or f"we do not hold this code's rule for it ({member.anchorage})", "anchorage"
        )
        lengths = [value_of(end.available) for end in ends if end.available is not None]
        if lengths:
            yield Quantity(
                f"{slug(title).replace('-', '_')}_available", f"length for {title}", min(lengths), "length"
            )
        return

    bar, rule = bars[0], needed[0]
    if member.bar_spacing is None:
        yield Message("No bar_spacing is given: the bars of the {} are {:length} apart.", label, bar.spacing)
    if bar.kind == "head":
        yield "Each head bears on at least four times its bar's area."
    cover, spacing = rule.least_cover * bar.db.value, rule.least_spacing * bar.db.value
    if not (at_least(bar.cover, cover) and at_least(bar.spacing, spacing)):
        template = "their rule holds only with a cover of {:length} and a bar_spacing of {:length}"
        yield Omission(f"heads of {label}", Message(template, cover, spacing), "anchorage")
    checks = []
    for end, development in zip(ends, needed, strict=True):
        check = _check(title, end, development)
        if end.zone.node.smeared and check.status == "fail":
            yield Omission(f"{title} at a smeared node", "its force builds up gradually there", "anchorage")
        else:
            checks.append(check)
    if checks:
        yield max(checks, key=lambda check: check.ratio or 0.0)


def _check(title: str, end: _TieEnd, needed: Development) -> Check:
    demand, capacity = value_of(needed.length), value_of(end.available)
    cure = "Run the bars {:length} further past {}, or use smaller bars, heads or an end plate."
    return Check(
        id=slug(title),
        title=title,
        clause=needed.clause,
        demand=demand,
        capacity=capacity,
        dimension="length",
        category="anchorage",
        node=end.zone.node.id,
        cure=Message(cure, demand - capacity, end.zone.node.label),
        demand_formula=as_formula("ld", needed.length, "length"),
        capacity_formula=as_formula("la", end.available, "length"),
    )


def _bar(member: StrutAndTieMember, tie: End) -> AnchoredBar:
    steel, cover = tie.bar.steel, member.cover
    assert steel and steel.fy and steel.diameter and member.anchorage and cover is not None
    # Unless it is given, the spacing is that of all the bars spread evenly in one layer, or the least allowed.
    count = round(steel.area / (np.pi * steel.diameter**2 / 4))
    even = (member.b - 2 * cover - steel.diameter) / max(count - 1, 1)
    spacing = member.bar_spacing or max(even, least_spacing(steel.diameter))
    return AnchoredBar(
        kind=member.anchorage,
        db=given("db", steel.diameter, "length"),
        fy=given("fy", steel.fy, "stress"),
        stress=given("σsd", min(tie.bar.force / steel.area, steel.fy), "stress"),
        cb=given("cb", min(cover + steel.diameter / 2, spacing / 2), "length"),
        cover=cover,
        spacing=spacing,
        top=tie.bar.top_cast,
        epoxy=member.epoxy,
    )

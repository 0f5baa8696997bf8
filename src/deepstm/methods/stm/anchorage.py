"""Whether each tie can be developed where it leaves its node."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from deepstm.codes.base import AnchoredBar
from deepstm.formula import Real, given, value_of
from deepstm.members.base import StrutAndTieMember
from deepstm.methods.stm.findings import as_formula, slug
from deepstm.methods.stm.rules import Rules
from deepstm.results import Check, Omission, Quantity
from deepstm.truss.nodes import End, Zone
from deepstm.units import Message

LEAST_CLEAR_SPACING = 25.0


class Anchorages(NamedTuple):
    """The worst end of each tie."""

    checks: list[Check]
    omissions: list[Omission]
    quantities: list[Quantity]
    assumptions: list[str]


def anchorages(rules: Rules, member: StrutAndTieMember, zones: list[Zone], extension_key: str) -> Anchorages:
    """Check the ties of a truss. `extension_key` is the input that says how far their bars run on."""
    found = Anchorages([], [], [], [])
    ends: dict[str, list[tuple[Zone, End, float | None]]] = {}
    for number, zone in enumerate(zones):
        for tie in _ending(zone):
            ends.setdefault(tie.bar.label, []).append(
                (zone, tie, tie.bar.extensions[number != tie.bar.start])
            )
    for label, places in ends.items():
        _check_tie(rules, member, f"anchorage of {label}", places, extension_key, found)
    return Anchorages(found.checks, *(list(dict.fromkeys(part)) for part in found[1:]))  # type: ignore[arg-type]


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
    rules: Rules,
    member: StrutAndTieMember,
    title: str,
    places: list[tuple[Zone, End, float | None]],
    extension_key: str,
    found: Anchorages,
) -> None:
    def skip(why: str) -> None:
        found.omissions.append(Omission(title, why, "anchorage"))

    steel, cover = places[0][1].bar.steel, member.cover
    measured = [
        (zone, tie, available_length(rules, zone, tie, extension, cover))
        for zone, tie, extension in places
        if extension is not None and cover is not None
    ]
    needs = {
        "anchorage": member.anchorage,
        "cover": cover,
        "the bar size": steel and steel.fy and steel.diameter,
        extension_key: None if any(extension is None for _, _, extension in places) else True,
    }
    lacking = [key for key, value in needs.items() if value is None]
    developments = []
    if member.anchorage == "plate":
        skip("an end plate and its welds are left to the engineer")
    elif lacking:
        skip(f"it needs {', '.join(lacking)}")
    else:
        developments = [
            rules.code.development(rules.region, _bar(member, tie, found)) for _, tie, _ in measured
        ]
        if None in developments:
            skip(f"we do not hold this code's rule for such a bar with a {member.anchorage}")
    if not developments or None in developments:
        if measured:
            least = min(value_of(length) for _, _, length in measured)
            found.quantities.append(
                Quantity(f"{slug(title)}-available", f"length for {title}", least, "length")
            )
        return

    checks = []
    for (zone, _, available), needed in zip(measured, developments, strict=True):
        assert needed is not None
        shortfall = value_of(needed.length) - value_of(available)
        if zone.node.smeared and shortfall > 0:
            # The force builds up gradually under a uniform load, which one node cannot show.
            found.omissions.append(
                Omission(f"{title} under the uniform load", "it has no single node", "anchorage")
            )
            continue
        if needed.conditions:
            found.assumptions.append(f"Headed bars have {needed.conditions}.")
        checks.append(
            Check(
                id=slug(title),
                title=title,
                clause=needed.clause,
                demand=value_of(needed.length),
                capacity=value_of(available),
                dimension="length",
                category="anchorage",
                cure=Message(
                    "Run the bars {:length} further past {}, or use smaller bars, heads or an end plate.",
                    shortfall,
                    zone.node.label,
                ),
                demand_formula=as_formula("ld", needed.length, "length"),
                capacity_formula=as_formula("la", available, "length"),
            )
        )
    if checks:
        found.checks.append(max(checks, key=lambda check: check.ratio or 0.0))


def _bar(member: StrutAndTieMember, tie: End, found: Anchorages) -> AnchoredBar:
    steel, cover = tie.bar.steel, member.cover
    assert steel and steel.fy and steel.diameter and member.anchorage and cover is not None
    spacing = member.bar_spacing
    if spacing is None:
        count = steel.area / (np.pi * steel.diameter**2 / 4)
        even = (member.b - 2 * cover - steel.diameter) / max(round(count) - 1, 1)
        spacing = max(even, steel.diameter + max(steel.diameter, LEAST_CLEAR_SPACING))
        found.assumptions.append(
            Message(
                "No bar_spacing is given: the bars of the {} are {:length} apart.", tie.bar.label, spacing
            )
        )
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

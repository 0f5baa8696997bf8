"""What the two forms of beam share: their chords, their assumptions, and the checks beyond the truss."""

from typing import NamedTuple

from deepstm.codes import Code
from deepstm.formula import Real, given, named
from deepstm.members import Beam
from deepstm.methods.stm import detailing
from deepstm.methods.stm.anchorage import anchorages
from deepstm.methods.stm.findings import examine
from deepstm.methods.stm.strength import Stressed, Surveyor
from deepstm.results import Check, Omission, Quantity, TrussResult
from deepstm.truss.panels import Chord
from deepstm.units import Message


class BeamFindings(NamedTuple):
    """Everything found under one set of loads."""

    checks: list[Check]
    omissions: list[Omission]
    assumptions: list[str]
    quantities: list[Quantity]
    truss: TrussResult
    parts: list[Stressed]


def top_bar_depth(beam: Beam) -> float:
    """From the top face to the top bars; like the bottom bars unless it is given."""
    assert beam.h is not None and beam.d is not None
    return beam.d_top or beam.h - beam.d


def top_chord(beam: Beam, zone: Real, inset: Real | None = None) -> Chord:
    """The top chord with a compression zone of this depth, on the zone's axis unless `inset` says otherwise."""
    bars = top_bar_depth(beam)
    return Chord(zone / 2 if inset is None else inset, zone, 2 * bars, bars)


def bottom_chord(beam: Beam, zone: Real | None = None) -> Chord:
    """The bottom chord: at its bars, or on the axis of a compression zone of this depth."""
    assert beam.h is not None and beam.d is not None
    bars = beam.h - beam.d
    tie = beam.tie_height or 2 * bars
    return Chord(bars, tie, tie, bars) if zone is None else Chord(zone / 2, zone, tie, bars)


def examine_beam(beam: Beam, surveyor: Surveyor, shear: float) -> BeamFindings:
    """Check a beam's truss, its greatest shear, its web steel and its anchorage."""
    rules = surveyor.rules
    found = examine(surveyor)
    angles = detailing.diagonal_angles(found.truss)
    web, unspaced = detailing.web_steel(rules, beam, angles, absent_if_unstated=True)
    anchored = anchorages(rules, beam, surveyor.zones, "overhang")
    strength = [check for check in found.checks if check.category == "strength"]
    scope = [check for check in found.checks if check.category != "strength"]
    return BeamFindings(
        checks=[
            *strength,
            *detailing.ceiling(rules, shear),
            *scope,
            *tie_zone(rules.code, beam),
            *web,
            *anchored.checks,
        ],
        omissions=[*found.omissions, *unspaced, *anchored.omissions],
        assumptions=[
            *_assumptions(beam, surveyor),
            *detailing.material_assumptions(rules, beam),
            *anchored.assumptions,
        ],
        quantities=anchored.quantities,
        truss=found.truss,
        parts=found.parts,
    )


def tie_zone(code: Code, beam: Beam) -> list[Check]:
    """A tie zone that is given must lie in the concrete, centred on its bars."""
    assert beam.h is not None and beam.d is not None
    if beam.tie_height is None:
        return []
    room = 2 * (given("h", beam.h, "length") - given("d", beam.d, "length"))
    return [
        Check(
            id="tie-zone",
            title="tie zone within the concrete",
            clause=code.clauses.geometry,
            demand=beam.tie_height,
            capacity=room.value,
            dimension="length",
            category="scope",
            cure=Message("Lower tie_height to {:length}, or spread the bars and lower d.", room.value),
            demand_formula=given("ha", beam.tie_height, "length"),
            capacity_formula=named("hmax", room, "length"),
        )
    ]


def _assumptions(beam: Beam, surveyor: Surveyor) -> list[str]:
    notes: list[str] = []
    if beam.tie_height is None:
        notes.append(Message("The tie zone is 2(h − d) = {:length} high.", bottom_chord(beam).tie_depth))
    unstated = [
        name for name, ratio in (("vertical", beam.rho_v), ("horizontal", beam.rho_h)) if ratio is None
    ]
    if unstated:
        notes.append(f"No {' or '.join(unstated)} web steel is given, so there is none.")
    if beam.As_top:
        notes.append("Bars that are credited in compression are held by closed ties.")
    if beam.d_top is None and (beam.As_top or any(bar.label == "top tie" for bar in surveyor.model.bars)):
        notes.append(
            Message("No d_top is given: the top bars lie h − d = {:length} down.", top_bar_depth(beam))
        )
    if any(bar.steel_key == "Av" and bar.force > 0 for bar in surveyor.model.bars):
        notes.append(
            "A stirrup tie is the closed stirrups of one panel's length; its nodes are smeared, not checked."
        )
    return notes

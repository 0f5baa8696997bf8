"""The steel and bearings that make a beam pass."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from deepstm.codes import Code, edition
from deepstm.errors import InputError, Problem, require_extra
from deepstm.members import Beam, Corbel, Member, Region
from deepstm.methods import registry, stm
from deepstm.model.bars import ROUND_LENGTH, round_up
from deepstm.results import Assessment, Rule
from deepstm.studies.design import corbel as corbels
from deepstm.studies.design.bars import practice_of
from deepstm.studies.design.corbel import CorbelDraft
from deepstm.studies.design.draft import Draft, given_plates
from deepstm.studies.design.search import BEYOND_STEEL, MARGIN, Attempt, Search
from deepstm.units import KSI, Dimension, Message

if TYPE_CHECKING:
    from deepstm.studies.design.plane import RegionDraft

STRONGEST_CONCRETE = 70.0
GROWTHS = (1.05, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0)
"""The factors on b, h or fc that are tried where there is no design."""
REPLACED = ("As:", "As_top:", "Av:", "Avh:", "rho_v:", "rho_h:", "sv:", "sh:", "reinforcement[")
"""The keys of the steel, as a doubt about the input starts with them. A design replaces that steel."""
TOO_SMALL = "the section is too small to hold the bars, with their cover and spacing"


@dataclass(frozen=True, kw_only=True)
class Design:
    """A designed beam with its check or, where there is none, why not and what would give one."""

    given: Beam | Corbel | Region
    code: str
    draft: "Draft | CorbelDraft | RegionDraft | None" = None
    assessment: Assessment | None = None
    notes: tuple[str, ...] = ()
    reason: str | None = None
    cures: tuple[str, ...] = ()

    @property
    def beam(self) -> Beam | Corbel | Region | None:
        """The completed member, which passes `check`; None if there is no design."""
        return self.draft.beam if self.draft else None


def design(
    member: Member, code_name: str | None = None, advance: Callable[[float], None] = lambda share: None
) -> Design:
    """Choose all of a beam's steel, and whatever its bearings lack. `advance` is told of each share that is done."""
    if not isinstance(member, Beam | Corbel | Region):
        raise InputError(
            Problem(f"{member.name} is a {member.kind}", "Only a beam, a corbel or a region can be designed.")
        )
    if not isinstance(member, Region) and member.a is not None and not member.Vu:
        raise InputError(
            Problem(f"{member.name} has no load to design for", "Add Vu, or its loads.", key="Vu")
        )
    if member.existing:
        fix = "Remove existing: true to design it anew, or run deepstm rate."
        raise InputError(Problem(f"{member.name} is already built", fix, key="existing"))
    code = edition(registry.code_for(member, code_name))
    doubts = (each for each in member.input_warnings if not each.startswith(REPLACED))
    member = replace(member, input_warnings=tuple(doubts))
    if isinstance(member, Corbel):
        return _corbel(code, member)
    stm.vet(code, member)
    beam = replace(member, supports=tuple(sorted(member.supports, key=lambda support: support.at)))
    if isinstance(beam, Region) or beam.openings:
        return _plane(code, beam, advance)
    # The best truss, which `check` finds, may now and then need more flexural steel than one that is just good enough.
    for search in (Search(code, beam), Search(code, beam, hasty=False)):
        found = search.strengthen()
        if found is None or not found.passes:
            advice = tuple(_recommendations(code, beam, found))
            return Design(given=beam, code=code.name, reason=_obstacle(search, found), cures=advice)
        draft = search.lightest(found)
        (assessment,) = registry.assess([draft.beam], code.name, [f"{code.name}-stm"])
        if assessment.verdict == "pass" and (assessment.deciding.ratio or 0.0) <= MARGIN:
            break
    return Design(
        given=beam, code=code.name, draft=draft, assessment=assessment, notes=tuple(_notes(beam, draft.beam))
    )


def _plane(code: Code, given: Beam | Region, advance: Callable[[float], None]) -> Design:
    require_extra("fe", "A region" if isinstance(given, Region) else "A beam with openings")
    from deepstm.studies.design import plane

    draft, last = plane.search(code, given, lambda steps: advance(steps / plane.STEPS))
    if draft is None or last is None:
        failed = [each for each in (last.checks if last else ()) if each.status == "fail"]
        worst = max(
            failed,
            key=lambda e: (bool(e.subject and e.subject.rule in BEYOND_STEEL), e.ratio or 0.0),
            default=None,
        )
        reason = (
            last and last.reason
        ) or "no truss was found whose bars fit in the concrete, with their cover and spacing"
        reason = f"the {worst.title} still fails, at a ratio of {worst.ratio:.2f}" if worst else reason
        own = (
            [worst.cure]
            if worst and worst.subject and worst.subject.rule in (*BEYOND_STEEL, Rule.BEARING)
            else []
        )
        advice = own or ["Raise b or fc, or leave more concrete round the openings. These were not tried."]
        return Design(given=given, code=code.name, reason=reason, cures=tuple(advice))
    assessment = Assessment(member=draft.beam, code=code.name, deciding=last, results=(last,))
    return Design(
        given=given,
        code=code.name,
        draft=draft,
        assessment=assessment,
        notes=tuple(_notes(given, draft.beam)),
    )


def _corbel(code: Code, given: Corbel) -> Design:
    draft, last = corbels.search(code, given)
    if draft is None:
        failed = [each for each in (last.checks if last else ()) if each.status == "fail"]
        reason = (last and last.reason) or TOO_SMALL
        if worst := max(
            failed, key=lambda check: (check.id == "maximum-shear", check.ratio or 0.0), default=None
        ):
            reason = f"the {worst.title} still fails, at a ratio of {worst.ratio:.2f}, when nothing more can be added"
        return Design(given=given, code=code.name, reason=reason, cures=tuple(_larger_corbels(code, given)))
    (assessment,) = registry.assess([draft.beam], code.name, [f"{code.name}-stm"])
    notes = ["The steel and the effective depth in the input are replaced."] * bool(given.d or given.As)
    notes += [Message("No cover is given: {:length} clear to the main bars.", draft.beam.cover)] * (
        given.cover is None
    )
    notes += [
        "At the tip, the primary tie is welded to a plate or a cross bar, which is left to the engineer."
    ] * (given.anchorage is None)
    if given.load_plate and given.load_plate != draft.beam.load_plate:
        notes.append(Message("The bearing is lengthened from {:length}.", given.load_plate))
    return Design(given=given, code=code.name, draft=draft, assessment=assessment, notes=tuple(notes))


def _larger_corbels(code: Code, corbel: Corbel) -> Iterator[str]:
    step = 2 * practice_of(code, corbel.units).spacing_step
    changes: dict[str, Callable[[float], Corbel]] = {
        "b": lambda value: replace(corbel, b=value),
        "h": lambda value: replace(corbel, h=value, h_tip=corbel.h_tip and corbel.h_tip * value / corbel.h),
        "column": lambda value: replace(corbel, column=value),
    }
    for key, changed in changes.items():
        values = (round_up(getattr(corbel, key) * growth, step) for growth in GROWTHS[1:-2:2])
        if value := next((each for each in values if corbels.search(code, changed(each))[0]), None):
            yield Message(f"Raise {key} from {{:length}} to about {{:length}}.", getattr(corbel, key), value)


def _notes(given: Beam | Region, beam: Beam | Region) -> Iterator[str]:
    steel = given.reinforcement, given.rho_v, given.rho_h
    if any(
        steel if isinstance(given, Region) else (*steel, given.d, given.As, given.As_top, given.tie_height)
    ):
        yield (
            "The steel and the effective depth in the input are replaced."
            if isinstance(given, Beam)
            else "The steel in the input is replaced."
        )
    if given.cover is None:
        yield Message("No cover is given: {:length} clear to the main bars.", beam.cover)
    if beam.analysis == "field" != given.analysis:
        yield "No truss was found to carry the loads, so the design rests on a stress field, and says analysis: field."
    if given.anchorage != "plate" and any("plate" in each.ends for each in beam.reinforcement):
        yield "Where hooks do not fit, the bars end in a plate, which is left to the engineer to design."
    if isinstance(given, Beam) and isinstance(beam, Beam):
        after = given_plates(beam)
        for node, stated in given_plates(given).items():
            if stated and after[node] != stated:
                yield Message(
                    "The bearing at {} is lengthened from {:length}.", bearing_names(beam)[node], stated
                )
        if beam.a is not None or beam.openings:
            yield "The main bars are cut off only in a whole beam without openings."
    service = "deflection" if beam.crack_limit else "serviceability"
    yield f"Laps, bars that only hold the stirrups, and {service} are left to the engineer."


def bearing_names(beam: Beam) -> dict[str, str]:
    """What each bearing is called, by the id of its node."""
    if beam.a is not None:
        return {"S1": "support", "L1": "load"}
    rows = ("S", "support", len(beam.supports)), ("L", "load", len(beam.load_plates))
    return {f"{letter}{n}": f"{noun} {n}" for letter, noun, count in rows for n in range(1, count + 1)}


def _obstacle(search: Search, nearest: Attempt | None) -> str:
    if nearest is None:
        if cramped := [
            node for node, plate in search.start().items() if node in search.plates and plate <= 0
        ]:
            return f"there is no room for a bearing at {bearing_names(search.brief.beam)[cramped[0]]}"
        return TOO_SMALL
    if nearest.result.reason or not nearest.failures:
        return nearest.result.reason or "no draft passes"
    worst, subject = max(
        nearest.failures, key=lambda each: (each[1].rule in BEYOND_STEEL, each[0].ratio or 0.0)
    )
    if subject.rule is Rule.UPLIFT:
        return Message("there is {}, of {:force}", worst.title, worst.demand)
    return f"the {worst.title} still fails, at a ratio of {worst.ratio:.2f}, when nothing more can be added"


def _recommendations(code: Code, beam: Beam, nearest: Attempt | None) -> Iterator[str]:
    """Changes to the section, each of which gives a design."""

    def works(changed: Beam) -> bool:
        found = Search(code, changed).strengthen()
        return found is not None and found.passes

    if nearest and any(subject.rule is Rule.UPLIFT for _, subject in nearest.failures):
        yield "Move the supports or add dead load so that none lifts, or anchor it and say hold_down: true."
        return
    step = ROUND_LENGTH[beam.units] * (10 if beam.units == "SI" else 4)
    changes: tuple[tuple[str, Dimension, float, Callable[[float], Beam]], ...] = (
        ("b", "length", step, lambda value: replace(beam, b=value)),
        ("h", "length", step, lambda value: replace(beam, h=value)),
        ("fc", "stress", 1.0 if beam.units == "SI" else KSI / 4, lambda value: replace(beam, fc=value)),
    )
    for key, dimension, unit, changed in changes:
        present = getattr(beam, key)
        values = sorted({round_up(present * growth, unit) for growth in GROWTHS})
        values = [value for value in values if key != "fc" or value <= STRONGEST_CONCRETE]
        if (least := bisect_left(list(map(changed, values)), True, key=works)) < len(values):
            yield Message(
                f"Raise {key} from {{:{dimension}}} to about {{:{dimension}}}.", present, values[least]
            )
    if beam.anchorage not in (None, "plate") and works(replace(beam, anchorage="plate")):
        yield "Run the beam further past its end bearings, or use anchorage: plate."

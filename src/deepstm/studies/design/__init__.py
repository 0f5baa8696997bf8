"""The steel and bearings that make a beam pass."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

from deepstm.codes import Code, edition
from deepstm.errors import InputError, Problem, require_extra
from deepstm.members import Beam, Member
from deepstm.methods import registry
from deepstm.methods.stm.loaded_beam import in_order
from deepstm.results import Assessment
from deepstm.studies.design.bars import PRACTICE, round_up
from deepstm.studies.design.draft import Draft, given_plates
from deepstm.studies.design.search import Search, Trial
from deepstm.units import KSI, Dimension, Message

STRONGEST_CONCRETE = 70.0


@dataclass(frozen=True, kw_only=True)
class Design:
    """A designed beam with its check or, where there is none, why not and what would give one."""

    given: Beam
    code: str
    draft: Draft | None = None
    assessment: Assessment | None = None
    notes: tuple[str, ...] = ()
    reason: str | None = None
    cures: tuple[str, ...] = ()

    @property
    def beam(self) -> Beam | None:
        """The completed beam, which passes `check`; None if there is no design."""
        return self.draft.beam if self.draft else None


def design(member: Member, code_name: str | None = None) -> Design:
    """Choose all of a beam's steel, and whatever its bearings lack."""
    if not isinstance(member, Beam):
        raise InputError(Problem(f"{member.name} is a {member.kind}", "Only a beam can be designed."))
    if not member.by_loads and not member.Vu:
        raise InputError(
            Problem(f"{member.name} has no load to design for", "Add Vu, or its loads.", key="Vu")
        )
    code, beam = edition(registry.code_for(member, code_name)), in_order(member)
    search = _search(code, beam)
    trial = search.strengthen()
    if trial is None or not trial.passes:
        return Design(
            given=beam,
            code=code.name,
            reason=_obstacle(search, trial),
            cures=tuple(_cures(code, beam, trial)),
        )
    draft = search.trim(trial).draft
    (assessment,) = registry.assess([draft.beam], code.name, [f"{code.name}-stm"])
    return Design(
        given=beam, code=code.name, draft=draft, assessment=assessment, notes=tuple(_notes(beam, draft))
    )


def _search(code: Code, beam: Beam) -> Search:
    if not beam.openings:
        return Search(code, beam)
    require_extra("fe", "A beam with openings")
    from deepstm.studies.design.openings import OpeningSearch

    return OpeningSearch(code, beam)


def _notes(given: Beam, draft: Draft) -> Iterator[str]:
    beam = draft.beam
    if any((given.d, given.As, given.As_top, given.rho_v, given.rho_h, given.tie_height)):
        yield "The steel and the effective depth in the input are replaced."
    if given.cover is None:
        yield Message("No cover is given: {:length} clear to the main bars.", beam.cover)
    if given.anchorage is None and beam.anchorage == "plate":
        yield "Hooks do not fit, so the bars end in a plate, which is left to the engineer to design."
    before, after = given_plates(given), given_plates(beam)
    for node, stated in before.items():
        if stated and after[node] != stated:
            yield Message("The bearing at {} is lengthened from {:length}.", bearing_name(beam, node), stated)
    yield "Least flexural steel, bar cut-offs, laps and serviceability are left to the engineer."


def bearing_name(beam: Beam, node: str) -> str:
    """A bearing as the checks call it."""
    name = "support" if node[0] == "S" else "load"
    return f"{name} {node[1:]}" if beam.by_loads else name


def _obstacle(search: Search, trial: Trial | None) -> str:
    if trial is None:
        if cramped := [
            node for node, plate in search.start().items() if node in search.plates and plate <= 0
        ]:
            return f"there is no room for a bearing at {bearing_name(search.beam, cramped[0])}"
        return "the section is too small to hold the bars, with their cover and spacing"
    result = trial.result
    if result.reason:
        return result.reason
    failed = [check for check in result.checks if check.status == "fail"]
    fixed = [check for check in failed if check.category == "strength" and not check.part]
    worst = max(fixed or failed or result.checks, key=lambda check: check.ratio or 0.0)
    return f"the {worst.title} still fails, at a ratio of {worst.ratio:.2f}, when nothing more can be added"


def _cures(code: Code, beam: Beam, trial: Trial | None) -> Iterator[str]:
    """Changes to the section, each of which gives a design."""

    def works(changed: Beam) -> bool:
        found = _search(code, changed).strengthen()
        return found is not None and found.passes

    if trial and any(omission.what.startswith("hold-down") for omission in trial.result.not_checked):
        yield from (warning for warning in trial.result.warnings if "lifts off" in warning)
        yield "Move the supports or add dead load so that none lifts, or give the truss with its hold-down bars."
        return
    step = 10 * PRACTICE[beam.units].step if beam.units == "SI" else 4 * PRACTICE[beam.units].step
    changes: tuple[tuple[str, Dimension, float], ...] = (
        ("b", "length", step),
        ("h", "length", step),
        ("fc", "stress", 1.0 if beam.units == "SI" else KSI / 4),
    )
    for key, dimension, unit in changes:
        values = sorted(
            {round_up(getattr(beam, key) * growth, unit) for growth in _search(code, beam).growths}
        )
        values = [value for value in values if key != "fc" or value <= STRONGEST_CONCRETE]
        least = bisect_left(values, True, key=lambda value: works(replace(beam, **{key: value})))  # type: ignore[arg-type]
        if least < len(values):
            yield Message(
                f"Raise {key} from {{:{dimension}}} to about {{:{dimension}}}.",
                getattr(beam, key),
                values[least],
            )
    if beam.anchorage not in (None, "plate") and works(replace(beam, anchorage="plate")):
        yield "Run the beam further past its end bearings, or use anchorage: plate."

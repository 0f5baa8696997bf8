"""What a report says, and in what order. Its words are those of the terminal's page."""

from collections.abc import Callable, Iterable, Sequence

from deepstm.members import Member
from deepstm.methods import registry
from deepstm.results import Assessment, Result
from deepstm.studies.design import Design
from deepstm.studies.rating import Rating
from deepstm.units import System
from deepstm.views import check, design, rating, verdict
from deepstm.views.drawing.joint import second_opinions
from deepstm.views.drawing.sheet import pictures
from deepstm.views.page import Heading, Paragraph, Table, section
from deepstm.views.report import front, schedule
from deepstm.views.report.calculations import calculation, convention_of, legend, reference, units_note
from deepstm.views.report.formulas import Convention
from deepstm.views.report.front import Reported, Setting
from deepstm.views.report.inputs import input_blocks
from deepstm.views.report.parts import Drawing, Part
from deepstm.views.report.tables import check_table, force_blocks, rated_forces

MANY_CHECKS = 30


def content(
    subjects: Sequence[Reported], setting: Setting, advance: Callable[[int], None] | None = None
) -> list[Part]:
    """One member in full; or a summary of several, and then each in turn."""
    several = len(subjects) > 1
    abridged = several and not setting.full
    parts = schedule.summary(subjects, setting) if several else []
    for subject in subjects:
        parts += schedule.page(subject, setting) if abridged else _numbered(_in_full(subject, setting))
        if advance:
            advance(1)
    return parts + (schedule.closing(subjects, setting) if abridged else [])


def _in_full(subject: Reported, setting: Setting) -> list[Part]:
    """The answer, then what it leaves out, then its basis."""
    system, member, assessment = setting.system, front.member_of(subject), front.assessment_of(subject)
    title = front.title_block(member.name, front.subtitle(subject), [member], setting.day)
    opening: list[Part] = [title, front.verdict_of(subject, system)]
    choices = design.choices(subject, system) if isinstance(subject, Design) else []
    if assessment is None:
        return [*opening, *choices, *front.limits([member]), *input_blocks(member, Convention(system))]
    scope = [
        *section("Not checked", check.omissions(assessment.deciding, system)),
        *section("Warnings", check.warnings(setting.narrowed(assessment), system)),
        *front.limits([member]),
    ]
    as_given = [
        *front.governing_parts(assessment, system),
        *section("Recommendations", verdict.advice(assessment, system)),
    ]
    if not isinstance(subject, Rating):
        return [*opening, *as_given, *choices, *scope, *_basis(assessment, setting)]
    *notes, heading, levels = rating.level_blocks(subject, system)
    return [
        *opening,
        heading,
        levels,
        *front.governing_parts(subject, system),
        *scope,
        *notes,
        Heading("Check under the live load as it is given"),
        front.verdict_of(assessment, system),
        *as_given,
        *_basis(assessment, setting),
        *rated_forces(subject, system),
    ]


def _basis(assessment: Assessment, setting: Setting) -> list[Part]:
    member, result, system = assessment.member, assessment.deciding, setting.system
    opinions = second_opinions(assessment)
    explained = [*setting.explained, *(each.method for each in opinions)]
    return [
        *input_blocks(member, convention_of(result, system)),
        *section("Assumptions", check.assumptions(assessment, system, explained)),
        Heading("Drawings"),
        *(Drawing.of(*each) for each in pictures(assessment, system)),
        *check.combination_blocks(result, system),
        *force_blocks(member, result, system),
        *_checks(assessment, system),
        *check.field_blocks(assessment, system),
        *_calculations(member, result, opinions, system),
        *front.comparison(assessment, setting),
    ]


def _checks(assessment: Assessment, system: System) -> list[Part]:
    """The terminal's table, with the name of each check's calculation."""
    parts: list[Part] = []
    for block in check.check_blocks(assessment, system):
        if isinstance(block, Table):
            block = check_table(assessment.deciding, assessment.deciding.checks, system)
        elif isinstance(block, Paragraph):
            block = Paragraph(f"{block.text[0].upper()}{block.text[1:]}.")
        parts.append(block)
    return parts


def _calculations(member: Member, result: Result, opinions: Sequence[Result], system: System) -> list[Part]:
    """The deciding code's checks, and those of any second opinions on a joint."""
    if not result.checks:
        return []
    units = units_note(member, convention_of(result, system))
    parts: list[Part] = [Heading("Calculations"), Paragraph(units)]
    parts += [
        calculation(result, each, reference(n), system)._replace(compact=len(result.checks) > MANY_CHECKS)
        for n, each in enumerate(result.checks, 1)
    ]
    worked = [(member, result, each) for each in result.checks]
    for other in opinions:
        source, own = registry.get(other.method).source, units_note(member, convention_of(other, system))
        parts += [
            Heading(f"A second opinion: {other.method}", 3),
            Paragraph(f"After {source}. It does not decide the verdict." + f" {own}" * (own != units)),
            *(
                calculation(other, each, reference(n), system)._replace(outcome="", note="")
                for n, each in enumerate(other.checks, len(worked) + 1)
            ),
        ]
        worked += [(member, other, each) for each in other.checks]
    return [*parts, Heading("Symbols", 3), legend(worked)]


def _numbered(parts: Iterable[Part]) -> list[Part]:
    numbered: list[Part] = []
    count = 0
    for part in parts:
        if isinstance(part, Heading) and part.level == 2:
            count += 1
            part = Heading(f"{count}\u2002{part.text}")
        numbered.append(part)
    return numbered

"""The report of several members: their summary, and about a page for each."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from deepstm.members import Member
from deepstm.results import Check, Result
from deepstm.studies.design import Design
from deepstm.studies.rating import Rating
from deepstm.views import check, design, rating, verdict
from deepstm.views.drawing.sheet import pictures
from deepstm.views.page import Block, Bullets, Heading, Paragraph, section
from deepstm.views.report import front
from deepstm.views.report.calculations import convention_of, legend, units_note
from deepstm.views.report.front import Reported, Setting
from deepstm.views.report.inputs import input_paragraphs
from deepstm.views.report.parts import Calculation, Drawing, PageTitle, Part
from deepstm.views.report.tables import check_table

LISTED = 5
"""A member's page lists every check that fails or warns, and fills up to this many with the nearest to failing."""
ABRIDGED = (
    "Each member has about a page, on which its governing check is worked. The assumptions and the symbols come last. "
    "A report made with --full has every check, force and drawing."
)


def summary(subjects: Sequence[Reported], setting: Setting) -> list[Part]:
    """One line a member, what that line leaves out, and the limits of the program."""
    system, members = setting.system, [front.member_of(each) for each in subjects]
    ratings = [each for each in subjects if isinstance(each, Rating)]
    checked = [e for each in subjects if not isinstance(each, Rating) and (e := front.assessment_of(each))]
    refused = [
        f"{each.given.name}: {design.refusal(each, system)}"
        for each in subjects
        if isinstance(each, Design) and each.assessment is None
    ]
    answers = [front.verdict_of(each, system).word for each in subjects if not isinstance(each, Rating)]
    counts = [f"{answers.count(word)} {word}" for word in dict.fromkeys(answers)]
    counts += [f"{len(ratings)} rated"] * bool(ratings)
    return [
        front.title_block("Summary", f"{len(members)} members: {', '.join(counts)}.", members, setting.day),
        *([] if setting.full else [Paragraph(ABRIDGED)]),
        *(check.summary(checked, system)[1:] if checked else ()),
        *(rating.summary(ratings, system)[1:] if ratings else ()),
        *section("Not designed", refused),
        *front.limits(members),
    ]


def page(subject: Reported, setting: Setting) -> list[Part]:
    """A member's verdict, inputs and truss, and the checks that matter most."""
    system, member, assessment = setting.system, front.member_of(subject), front.assessment_of(subject)
    parts: list[Part] = [
        PageTitle(member.name, front.subtitle(subject)),
        front.verdict_of(subject, system),
        *input_paragraphs(member, system),
        *(design.choices(subject, system) if isinstance(subject, Design) else ()),
        *(rating.level_blocks(subject, system) if isinstance(subject, Rating) else ()),
    ]
    if assessment is not None:
        result, drawings = assessment.deciding, pictures(assessment, system, main_only=True)
        notes = [
            # Of the advice for single checks, there is room only for that of the governing one.
            *verdict.recommendations(replace(result, checks=()), system),
            *check.warnings(setting.narrowed(assessment), system),
            *(f"Not checked: {each}." for each in check.omissions(result, system)),
        ]
        parts += [
            *(Drawing.of(*each, small=True) for each in drawings),
            *front.governing_parts(subject if isinstance(subject, Rating) else assessment, system),
            *([] if isinstance(subject, Rating) else _leading_checks(result, setting)),
            *([Bullets(list(dict.fromkeys(notes)))] if notes else []),
            *front.comparison(assessment, setting),
        ]
    return [_smaller(part) for part in parts]


def _smaller(part: Part) -> Part:
    if isinstance(part, Heading):
        return part._replace(level=3)
    return part._replace(compact=True) if isinstance(part, Calculation) else part


def _leading_checks(result: Result, setting: Setting) -> list[Block]:
    short = [*verdict.failures(result), *(each for each in result.checks if each.status == "warning")]
    held = [each for each in check.leading_checks(result) if each.status == "pass"]
    shown = short + held[: max(LISTED - len(short), 1)]
    if not shown:
        return []
    others = sum(each.status == "pass" for each in result.checks) - (len(shown) - len(short))
    rest = "the other one passes" if others == 1 else f"the other {others} pass"
    heading = f"Main checks ({rest})" if others else "Main checks"
    return [Heading(heading), check_table(result, shown, setting.system, named=True)]


def closing(subjects: Sequence[Reported], setting: Setting) -> list[Part]:
    """What the members' pages share: each assumption once, the units of the formulas, and their symbols."""
    assessments = [e for each in subjects if (e := front.assessment_of(each))]
    names: defaultdict[str, list[str]] = defaultdict(list)
    for each in assessments:
        for text in dict.fromkeys(check.assumptions(each, setting.system, setting.explained)):
            names[text].append(each.member.name)
    assumptions = [
        f"{'Every member' if len(own) == len(subjects) else ', '.join(own)}: {text}"
        for text, own in sorted(names.items(), key=lambda pair: -len(pair[1]))
    ]
    worked = list(_worked(subjects))
    notes = (units_note(member, convention_of(result, setting.system)) for member, result, _ in worked)
    symbols: list[Part] = [Heading("Symbols"), *map(Paragraph, dict.fromkeys(notes)), legend(worked)]
    parts = [*section("Assumptions", assumptions), *(symbols if worked else [])]
    return [PageTitle("Assumptions and symbols", ""), *parts] if parts else []


def _worked(subjects: Sequence[Reported]) -> Iterator[tuple[Member, Result, Check]]:
    for subject in subjects:
        assessment = front.assessment_of(subject)
        if assessment and (
            found := front.governing_check(subject if isinstance(subject, Rating) else assessment)
        ):
            yield assessment.member, assessment.deciding, found

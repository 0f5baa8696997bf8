"""What a report opens with: its title block, the verdict, the check that governs, and the program's limits."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from deepstm._version import __version__
from deepstm.checks.caveats import unconfirmed
from deepstm.codes import edition
from deepstm.members import Member
from deepstm.methods import registry
from deepstm.results import Assessment, Check
from deepstm.studies.design import Design
from deepstm.studies.rating import Rating
from deepstm.units import System
from deepstm.views import check, design, field, rating, verdict
from deepstm.views.drawing.joint import second_opinions
from deepstm.views.member import form
from deepstm.views.page import Block, Heading, Paragraph, section
from deepstm.views.report.calculations import calculation, governing, reference
from deepstm.views.report.parts import Part, TitleBlock, Verdict

Reported = Assessment | Design | Rating

DISCLAIMER = (
    "Only the checks that are listed were made. deepstm aids an engineer's judgement, and is not certified: "
    "whoever signs this report answers for its model, its inputs and its conclusions."
)
SOURCES = (
    "The code rules were gathered from reprints, textbooks and published examples, not from the standards "
    "themselves. Check each clause against your own copy."
)
SCOPE = "Members are plane and not prestressed. Torsion, fatigue, deflection and seismic detailing are not checked."
LOWER_BOUND = (
    "The truss for a region or round an opening is a lower bound, and may be far below the strength."
)
JOINTS = (
    "Joint formulas are often unsafe: ACI's overrate 88% of tested exterior joints without hoops, and ASCE 41's 29%. "
    "No laboratory test here confirms a rule for other joints, or for lightweight concrete."
)
MISSING_INPUTS = "A missing input is never invented. Read what this report lists as assumed or not checked."


class Setting(NamedTuple):
    """What a report's members share."""

    system: System
    day: date
    explained: Collection[str] = ()
    """The methods that were asked for by name. They are compared, and their assumptions are given."""
    all_codes: bool = False
    full: bool = False
    """Whether each of several members gets all its calculations."""

    def compares(self, assessment: Assessment) -> bool:
        """Whether other methods than the deciding one were asked for."""
        return self.all_codes or bool(self.explained or second_opinions(assessment))

    def narrowed(self, assessment: Assessment) -> Assessment:
        """The assessment with only the results that the report speaks of."""
        own = registry.codes(assessment.member.kind)[assessment.code]
        kept = tuple(each for each in assessment.results if each.method == own or field.is_field(each))
        return assessment if self.compares(assessment) else replace(assessment, results=kept)


def assessment_of(subject: Reported) -> Assessment | None:
    """The check behind a subject; None for a member that could not be designed."""
    return subject if isinstance(subject, Assessment) else subject.assessment


def member_of(subject: Reported) -> Member:
    """The member as it was checked, or else as it was given."""
    if isinstance(subject, Design):
        return subject.assessment.member if subject.assessment else subject.given
    return (subject if isinstance(subject, Assessment) else subject.assessment).member


def subtitle(subject: Reported) -> str:
    """The kind of member, and the code that it is checked under."""
    member, code = member_of(subject), (subject.assessment if isinstance(subject, Rating) else subject).code
    return f"{form(member).capitalize()}. {registry.get(registry.codes(member.kind)[code]).source}."


def title_block(title: str, below: str, members: Sequence[Member], day: date) -> TitleBlock:
    """The title block for one member, or for several together."""

    def each(key: str) -> str:
        return "; ".join(dict.fromkeys(filter(None, (getattr(member, key) for member in members))))

    fields = [
        ("Project", each("project")),
        ("Job no.", each("job_no")),
        ("Revision", each("revision")),
        ("Date", day.isoformat()),
        ("Program", f"deepstm {__version__}"),
    ]
    signatures = [
        ("Prepared by: name, signature and date", each("author")),
        ("Checked by: name, signature and date", each("checker")),
    ]
    job = (f"{word} {text}" for word, key in (("Job", "job_no"), ("Rev.", "revision")) if (text := each(key)))
    return TitleBlock(title, below, fields, signatures, DISCLAIMER, ", ".join(job))


def verdict_of(subject: Reported, system: System) -> Verdict:
    """The answer of a check, a design or a rating."""
    if isinstance(subject, Rating):
        return Verdict(rating.word(subject), rating.sentence(subject, system), rating.tone(subject))
    if isinstance(subject, Design):
        if subject.assessment is None:
            return Verdict("NO DESIGN", design.refusal(subject, system), "bad")
        subject = subject.assessment
    status = subject.verdict
    return Verdict(
        verdict.WORDS[status], verdict.sentence(subject, system), verdict.TONES.get(status, "doubt")
    )


def governing_check(subject: Assessment | Rating) -> Check | None:
    """The check that decides the verdict, or that limits the rating."""
    return subject.limit if isinstance(subject, Rating) else governing(subject.deciding)


def governing_parts(subject: Assessment | Rating, system: System) -> list[Part]:
    """The governing check, worked, and any doubt about its rule."""
    assessment = subject.assessment if isinstance(subject, Rating) else subject
    result, deciding = assessment.deciding, governing_check(subject)
    if deciding is None:
        return []
    parts: list[Part]
    if isinstance(subject, Rating):
        factor = subject.factor
        loads = f"The live load is multiplied by {factor:.4f}." if factor else "There is no live load."
        drawn = " The last section draws that truss, and lists its forces." * (subject.at_limit is not None)
        parts, name = [Heading("Governing check at the rating"), Paragraph(loads + drawn)], "R"
    else:
        parts, name = [Heading("Governing check")], reference(result.checks.index(deciding) + 1)
    doubts = () if assessment.member.kind == "joint" else unconfirmed(edition(assessment.code), deciding)
    return [*parts, calculation(result, deciding, name, system), *(Paragraph(e, "doubt") for e in doubts)]


def comparison(assessment: Assessment, setting: Setting) -> list[Block]:
    """The other methods' figures, if they were asked for. None of them is said to pass or to fail."""
    if not setting.compares(assessment) or len(assessment.results) < 2:
        return []
    blocks = check.method_blocks(assessment, setting.system, setting.explained, verdicts=False)[1:]
    note = Paragraph(f"Only {assessment.deciding.method} decides the verdict.")
    return [Heading("Comparison with other codes and models"), note, *blocks] if blocks else []


def limits(members: Sequence[Member]) -> list[Block]:
    """The limits of the program that bear on these members."""
    automatic = any(map(verdict.has_automatic_truss, members))
    joints = any(each.kind == "joint" for each in members)
    return section(
        "Limits of the program",
        [SOURCES, SCOPE, *[LOWER_BOUND] * automatic, *[JOINTS] * joints, MISSING_INPUTS],
    )

"""The page that `check` prints, to be read from the top down."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from deepstm.analysis.combinations import NO_SELF_WEIGHT
from deepstm.members.lower_loads import structural_assumptions
from deepstm.methods.registry import ENTRIES
from deepstm.results import Assessment, BarResult, Check, Result, TrussResult
from deepstm.units import Dimension, System, localise, quantity
from deepstm.views import field, verdict
from deepstm.views.member import member_blocks, star_note, starred
from deepstm.views.numbers import ABSENT, described, number, ratio, unit
from deepstm.views.page import NO_BREAK, Block, Bullets, Heading, Paragraph, Table, section

STATUS_WORDS = {
    "pass": "ok",
    "fail": "FAIL",
    "out-of-scope": "scope",
    "no-demand": "",
    "not-applicable": "n/a",
}
GOVERNING = 4
"""How many of the governing checks are repeated beside the verdict."""


def page(assessments: Sequence[Assessment], system: System, explained: Collection[str] = ()) -> list[Block]:
    """Each member in full, and then a summary if there are several.

    The assumptions are those of the deciding method, and of any that are `explained`.
    """
    blocks = [block for each in assessments for block in member_page(each, system, explained)]
    return blocks + (summary(assessments, system) if len(assessments) > 1 else [])


def member_page(assessment: Assessment, system: System, explained: Collection[str] = ()) -> list[Block]:
    """What was read, the methods side by side, the chosen code's checks, the caveats and the verdict."""
    return [
        *member_blocks(assessment.member, system),
        *method_blocks(assessment, system, explained),
        *findings(assessment, system, explained),
    ]


def findings(assessment: Assessment, system: System, explained: Collection[str] = ()) -> list[Block]:
    """The page from the chosen code's checks on."""
    result = assessment.deciding
    return [
        *(
            forces(result.truss, system)
            if result.truss and assessment.member.kind in ("truss", "corbel")
            else ()
        ),
        *combination_blocks(result, system),
        *check_blocks(assessment, system),
        *field_blocks(assessment, system),
        *caveats(assessment, system, explained),
        *section("Recommendations", verdict.advice(assessment, system)),
        *governing_blocks(result, system),
        Paragraph(verdict.sentence(assessment, system), verdict.TONES.get(result.status, "doubt")),
    ]


def field_blocks(assessment: Assessment, system: System) -> list[Block]:
    """Each stress field that was solved. A second opinion brings its own combinations and shortfalls."""
    blocks: list[Block] = []
    for result in field.solved(assessment):
        if result is assessment.deciding:
            blocks += [Heading("Stress field"), *field.blocks(result, system)]
            continue
        failed = [
            f"{e.title}, ratio {ratio(e.ratio)}" for e in verdict.failures(result) if e.id != result.governing
        ]
        omitted = [each.what for each in result.not_checked]
        listed = (("It fails", failed), ("It does not check", omitted))
        blocks += [
            Heading(f"Stress field: {result.method}, a second opinion"),
            *field.blocks(result, system),
            *combination_blocks(result, system)[1:],
            *(Paragraph(f"{lead}: {'; '.join(items)}.") for lead, items in listed if items),
        ]
    return blocks


def caveats(assessment: Assessment, system: System, explained: Collection[str] = ()) -> list[Block]:
    """The assumptions, the warnings, and what was not checked."""
    return [
        *section("Assumptions", assumptions(assessment, system, explained)),
        *section("Warnings", warnings(assessment, system)),
        *section("Not checked", omissions(assessment.deciding, system)),
    ]


def assumptions(assessment: Assessment, system: System, explained: Collection[str] = ()) -> list[str]:
    """The assumptions of the deciding method, of any stress field, and of the methods that are `explained`."""
    own = [localise(note, system) for note in assessment.deciding.assumptions]
    others = (each for each in assessment.results if each.method in explained or field.is_field(each))
    return own + _by_method(((each, each.assumptions) for each in others), own, system)


def warnings(assessment: Assessment, system: System) -> list[str]:
    """The doubts about the input, and every method's warnings."""
    notes = (*assessment.member.input_warnings, *assessment.deciding.warnings)
    own = [localise(note, system) for note in notes]
    return own + _by_method(((each, each.warnings) for each in assessment.results), own, system)


def omissions(result: Result, system: System) -> list[str]:
    """What was not checked, and why."""
    return [f"{each.what}: {localise(each.why, system)}" for each in result.not_checked]


def summary(assessments: Sequence[Assessment], system: System) -> list[Block]:
    """One line a member."""
    rows = []
    for each in assessments:
        result = each.deciding
        title, worst = verdict.deciding(result, system)
        why = localise(result.reason, system) if result.reason else title
        under = verdict.combination(result) or ""
        rows.append((starred(each.member), each.code, verdict.WORDS[result.status], ratio(worst), why, under))
    width = 5 + any(row[-1] for row in rows)
    headers = ("member", "code", "verdict", "ratio", "governs", "under")
    table = Table(headers[:width], [row[:width] for row in rows], "lllrll"[:width])
    return [
        Heading("Summary", 1),
        table,
        *star_note(each.member for each in assessments),
        *summary_notes(assessments, system),
    ]


def summary_notes(assessments: Sequence[Assessment], system: System) -> list[Block]:
    """What a table with one line a member must not hide."""
    doubts = (
        f"{a.member.name}: {localise(doubt, system)}"
        for a in assessments
        for doubt in a.member.input_warnings
    )
    omitted = (omission.what for each in assessments for omission in each.deciding.not_checked)
    short = (
        f"{each.member.name}: {check.title}, ratio {ratio(check.ratio)}"
        for each in assessments
        for check in each.deciding.checks
        if check.advisory and check.status == "warning"
    )
    by_field = (
        f"{each.member.name}: {localise(note, system).rstrip('.')}."
        for each in assessments
        if field.is_field(each.deciding)
        for note in (*verdict.overruled(each), *each.deciding.warnings)
    )
    return [
        *section("Where the stress field gives the verdict", by_field),
        *section("Assumptions about the structure", _structural_assumptions(assessments, system)),
        *section("Shortfalls that only warn", short),
        *section("Doubts about the input", doubts),
        *section("Not checked in some or all", omitted),
    ]


def _structural_assumptions(assessments: Sequence[Assessment], system: System) -> list[str]:
    """Each assumption about the structure once, after the names of the members that it holds for."""
    names: defaultdict[str, list[str]] = defaultdict(list)
    for each in assessments:
        weightless = bool(each.deciding.combinations[1:]) and NO_SELF_WEIGHT in each.deciding.assumptions
        for text in (*structural_assumptions(each.member), *[NO_SELF_WEIGHT] * weightless):
            names[localise(text, system)].append(each.member.name)
    return [
        f"{'Every member' if 3 < len(own) == len(assessments) else ', '.join(own)}: {text}"
        for text, own in names.items()
    ]


def role(bar: BarResult) -> str:
    """Whether a truss member is a tie, a strut or idle, from the sign of its force."""
    return "tie" if bar.force > 0 else "strut" if bar.force < 0 else "idle"


def forces(truss: TrussResult, system: System) -> list[Block]:
    """A truss's member forces and reactions."""
    rows = [
        (
            f"{bar.start}-{bar.end}",
            role(bar),
            number(bar.force, "force", system),
        )
        for bar in truss.bars
    ]
    reactions = [
        f"Reaction at {each.node}: Fx {quantity(each.Fx, 'force', system)}, Fy {quantity(each.Fy, 'force', system)}"
        for each in truss.reactions
    ]
    types = ", ".join(f"{node.id}{NO_BREAK}{node.type}" for node in truss.nodes)
    return [
        Heading("Forces (tension is positive)"),
        Table(("member", "role", unit("force", system)), rows, "llr"),
        Bullets([*reactions, f"Nodes: {types}"]),
    ]


def quantities(result: Result, system: System) -> list[Block]:
    """A result's further values, in one paragraph."""
    parts = [f"{each.label} {described(each, system)}" for each in result.quantities]
    if result.load_factor is not None:
        parts.append(f"load factor {result.load_factor:.3f}")
    return [Paragraph(", ".join(part.replace(" ", NO_BREAK) for part in parts))] if parts else []


def _by_method(
    notes: Iterable[tuple[Result, Sequence[str]]], said: Collection[str], system: System
) -> list[str]:
    """Each note that is not yet said, once, after the methods that it belongs to."""
    owners: defaultdict[str, list[str]] = defaultdict(list)
    for result, texts in notes:
        for text in texts:
            owners[localise(text, system)].append(result.method)
    return [f"{', '.join(methods)}: {text}" for text, methods in owners.items() if text not in said]


def method_blocks(
    assessment: Assessment, system: System, explained: Collection[str] = (), *, verdicts: bool = True
) -> list[Block]:
    """Every method side by side, and why any gives no number.

    One that only advises, and cannot treat this member, is left out unless it is among those to be `explained`.
    Without `verdicts`, no method is said to pass or to fail.
    """
    statuses = STATUS_WORDS if verdicts else STATUS_WORDS | {"pass": "", "fail": ""}
    tested, force = assessment.member.V_exp, unit("force", system)
    rated = [each for each in assessment.results if each.status != "not-applicable" or each.checks]
    columns = [
        ("method", "l", [each.method for each in rated]),
        (f"Vn\n{force}", "r", [number(each.Vn, "force", system) for each in rated]),
        (f"φVn\n{force}", "r", [number(each.phi_Vn, "force", system) for each in rated]),
        ("V_exp\n/Vn", "r", [ratio(tested / each.Vn if tested and each.Vn else None) for each in rated]),
        ("ratio", "r", [ratio(verdict.deciding(each, system)[1]) for each in rated]),
        ("", "l", [statuses[each.status] for each in rated]),
        ("governs", "l", [_governs(each, system) for each in rated]),
    ]
    shown = [column for column in columns if any(cell not in ("", ABSENT) for cell in column[2])]
    headers, align, cells = zip(*shown, strict=True) if shown else ((), (), ())
    table = [Table(headers, list(zip(*cells, strict=True)), "".join(align))] if shown else []
    words = {"not-applicable": "not applicable", "out-of-scope": "out of scope"}
    reasons = (
        (each, [f"{words[each.status]}: {localise(each.reason or '', system)}."])
        for each in assessment.results
        if each.status in words and each is not assessment.deciding
        if each.status == "out-of-scope"
        or each.method in explained
        or ENTRIES[each.method].code
        or field.is_field(each)
    )
    notes = _by_method(reasons, (), system)
    return [Heading("Methods"), *table, *([Bullets(notes)] if notes else [])] if table or notes else []


def _governs(result: Result, system: System) -> str:
    if result.interval:
        low, high = (number(bound, "force", system) for bound in result.interval)
        return f"90% within {low} to {high}"
    return verdict.deciding(result, system)[0]


def combination_blocks(result: Result, system: System) -> list[Block]:
    """The load combinations that were checked in full, if there are any."""
    checked = [pair for pair in zip(result.combinations, result.reactions, strict=True) if pair[0].checked]
    parts: tuple[tuple[str, Dimension], ...] = (
        ("reactions", "force"),
        ("along", "force"),
        ("moments", "moment"),
    )
    shown = [
        (place, *each)
        for place, each in enumerate(parts)
        if not place or any(any(e[place]) for _, e in checked)
    ]
    rows = [
        (
            str(count),
            each.name,
            ratio(each.ratio),
            *(", ".join(number(e, dimension, system) for e in held[place]) for place, _, dimension in shown),
        )
        for count, (each, held) in enumerate(checked, 1)
    ]
    headers = (
        "no.",
        "combination",
        "ratio",
        *(f"{title}, {unit(dimension, system)}" for _, title, dimension in shown),
    )
    spared = len(result.combinations) - len(checked)
    note = (
        f"{spared} more give{'s' * (spared == 1)} no greater moment, shear or reaction; JSON lists them all."
    )
    table = Table(headers, rows, "rlr" + "l" * len(shown))
    return [Heading("Load combinations"), table, *[Paragraph(note)] * bool(spared)] if rows else []


def check_blocks(assessment: Assessment, system: System) -> list[Block]:
    """The chosen code's checks, one a row."""
    result = assessment.deciding
    if not result.checks:
        return []
    further = [] if field.is_field(result) else quantities(result, system)
    return [Heading(f"Checks under {assessment.code}"), *further, check_table(result, result.checks, system)]


def leading_checks(result: Result) -> list[Check]:
    """The checks that fail, and then the other checks of strength, from the nearest to failing."""
    held = (each for each in result.checks if each.category == "strength" and each.status == "pass")
    nearest = sorted(held, key=lambda each: (each.id != result.governing, -(each.ratio or 0.0)))
    return [*verdict.failures(result), *nearest]


def governing_blocks(result: Result, system: System) -> list[Block]:
    """After a long list of checks: those that fail, and then those of strength that are nearest to failing."""
    shown = leading_checks(result)[:GOVERNING]
    if not shown or len(result.checks) <= 2 * GOVERNING:
        return []
    return [Heading("Governing checks"), check_table(result, shown, system)]


def check_table(result: Result, checks: Sequence[Check], system: System) -> Table:
    """Some of a result's checks, one a row."""
    numbers = {each.name: str(count) for count, each in enumerate(result.combinations, 1) if each.checked}
    several = len(numbers) > 1
    rows = [
        (
            check.title,
            check.clause,
            *((numbers.get(check.combination or "", ""),) if several else ()),
            number(check.demand, check.dimension, system),
            number(check.capacity, check.dimension, system),
            unit(check.dimension, system),
            ratio(check.ratio),
            verdict.CHECK_WORDS[check.status],
        )
        for check in checks
    ]
    headers = ("check", "clause", *(("no.",) if several else ()), "demand", "capacity", "", "ratio", "")
    return Table(headers, rows, f"ll{'r' * several}rrlrl")

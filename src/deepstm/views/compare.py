"""The page that `compare` prints."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from deepstm.members import Member
from deepstm.studies.compare import Column, Comparison
from deepstm.studies.published import ETA, TOLERANCE, PublishedColumn
from deepstm.studies.statistics import Statistics
from deepstm.units import System, localise
from deepstm.views.compare_columns import OUT_OF_SCOPE, side_by_side
from deepstm.views.member import starred
from deepstm.views.numbers import ABSENT, number, ratio, unit
from deepstm.views.page import Block, Heading, Paragraph, Table, section

BEYOND_RANGE = "^"
LISTED = 5
"""How many reasons, or sets of assumed inputs, are spelt out before the rest are lumped together."""
_OURS = {"Vn": "Vn", "phi_Vn": "φVn", "eta": "η"}


def page(comparison: Comparison, system: System, summary: bool = False) -> list[Block]:
    """Each member's predictions, unless only a `summary` is wanted, and then the statistics."""
    return [
        *([] if summary else predictions(comparison, system)),
        *statistics_blocks(comparison, system, summary),
    ]


def statistics_blocks(comparison: Comparison, system: System, summary: bool) -> list[Block]:
    """The statistics, with what they leave out and what they rest on."""
    blocks: list[Block] = [Heading("Statistics of V_exp/Vn")]
    if all(member.V_exp is None for member in comparison.members):
        blocks.append(Paragraph("There are none, as no member has a V_exp."))
    else:
        key = '"5%" is the 5% fractile, and "unsafe" the share of tests that failed below Vn.'
        blocks += [_statistics(comparison.statistics), Paragraph(key)]
        for series, group in groupby(comparison.series_statistics, key=lambda each: each.series):
            blocks += [Heading(f"Series {series}", 3), _statistics(group)]
        blocks += section("Left out", _exclusions(comparison.statistics, system))
        blocks += section(
            "Counted, though outside the model's range",
            (f"{each.method}: {each.beyond_range:,}" for each in comparison.statistics if each.beyond_range),
        )
    for column in () if summary else comparison.published:
        blocks += _published(comparison.members, column, system)
    if comparison.published:
        blocks += _published_summary(comparison.published)
    assumed = _assumed(comparison.members)
    if assumed and comparison.assumed_cover:
        assumed.append(
            f"A joint's missing covers are taken as {comparison.assumed_cover:g} hc, and its missing As as ample."
        )
    return blocks + section("Assumed inputs", assumed)


def predictions(comparison: Comparison, system: System) -> list[Block]:
    """Each member's strength under each method, and its test's over that."""
    members, columns = comparison.members, comparison.columns
    names = [starred(member) for member in members]

    def marked(column: Column, cells: Iterable[str]) -> list[str]:
        rows = zip(cells, column.applies, column.out_of_scope, column.beyond_range, strict=True)
        return [
            (OUT_OF_SCOPE if scope else BEYOND_RANGE if beyond else "") * (cell != ABSENT) + cell
            if applies
            else ""
            for cell, applies, scope, beyond in rows
        ]

    leading = {"member": names}
    if any(member.V_exp for member in members):
        leading["V_exp"] = [number(member.V_exp, "force", system) for member in members]
    strengths = {c.method: marked(c, (number(Vn, "force", system) for Vn in c.Vn.tolist())) for c in columns}
    ratios = {c.method: marked(c, map(ratio, c.ratio.tolist())) for c in columns}
    blocks: list[Block] = []
    for title, tables in (
        (
            f"Nominal strength Vn, {unit('force', system)}",
            side_by_side(leading, "lr"[: len(leading)], strengths),
        ),
        ("V_exp/Vn; below 1 is unsafe", side_by_side({"member": names}, "l", ratios)),
    ):
        blocks += [Heading(title), *tables] if tables else []
    keys = {
        "* rests on assumed inputs.": any(member.assumed for member in members),
        f"{OUT_OF_SCOPE} is out of the method's scope, and not counted.": any(
            c.out_of_scope.any() for c in columns
        ),
        f"{BEYOND_RANGE} is outside the model's range, but counted.": any(
            c.beyond_range.any() for c in columns
        ),
    }
    if blocks and any(keys.values()):
        blocks.append(Paragraph(" ".join(key for key, used in keys.items() if used)))
    return blocks


def _figures(each: Statistics) -> tuple[str, ...]:
    unsafe = ABSENT if each.unconservative is None else f"{each.unconservative:.1%}"
    return ratio(each.mean), ratio(each.cov), ratio(each.fractile), unsafe


def _statistics(statistics: Iterable[Statistics]) -> Table:
    rows = [(each.method, f"{each.n:,}", f"{each.excluded:,}", *_figures(each)) for each in statistics]
    return Table(("method", "n", "left out", "mean", "CoV", "5%", "unsafe"), rows, "lrrrrrr")


def _exclusions(statistics: Iterable[Statistics], system: System) -> list[str]:
    """Each count and reason once, after the methods that share it."""
    owners: defaultdict[str, list[str]] = defaultdict(list)
    for each in statistics:
        reasons = list(each.exclusions.items())
        if len(reasons) > LISTED:
            reasons[LISTED:] = [("other reasons", sum(count for _, count in reasons[LISTED:]))]
        for reason, count in reasons:
            owners[f"{count:,} ({localise(reason, system)})"].append(each.method)
    return [f"{', '.join(methods)}: {text}" for text, methods in owners.items()]


def _assumed(members: Sequence[Member]) -> list[str]:
    counts = Counter(member.assumed for member in members if member.assumed)
    lines = []
    for keys, count in counts.most_common(LISTED):
        who = f"{count:,} members" if count > 3 else ", ".join(m.name for m in members if m.assumed == keys)
        lines.append(f"{who}: {', '.join(keys)}")
    if rest := counts.most_common()[LISTED:]:
        others = dict.fromkeys(key for keys, _ in rest for key in keys)
        lines.append(f"{sum(count for _, count in rest):,} more: some of {', '.join(others)}")
    return lines


def _published(members: Sequence[Member], column: PublishedColumn, system: System) -> list[Block]:
    def shown(value: float | None) -> str:
        return ratio(value) if column.key == ETA else number(value, "force", system)

    ours = [name for name in _OURS if any(name in figure.ours for figure in column.figures)]
    rows = [
        (
            starred(members[figure.row]),
            shown(figure.published),
            *(shown(figure.ours.get(name)) for name in ours),
            f"yes, as {_OURS[figure.reproduced_by]}"
            if figure.reproduced_by
            else "no"
            if figure.ours
            else ABSENT,
        )
        for figure in column.figures
    ]
    if column.key == ETA:
        title = f"{ETA} beside pub_fem/(fc b d)"
    else:
        beside = f" beside {column.method}" if ours else ""
        title = f"{column.key}{beside}, {unit('force', system)}"
    headers = ("member", "published", *(f"our {_OURS[name]}" for name in ours), "reproduced")
    return [Heading(title), Table(headers, rows, f"lr{'r' * len(ours)}l")]


def _published_summary(columns: Sequence[PublishedColumn]) -> list[Block]:
    tested = any(column.statistics.n for column in columns)
    rows = [
        (
            column.key,
            f"{column.reproduced} of {column.compared}" if column.compared else ABSENT,
            *((str(column.statistics.n), *_figures(column.statistics)) if tested else ()),
        )
        for column in columns
    ]
    headers = ("column", "reproduced", *(("n", "mean", "CoV", "5%", "unsafe") if tested else ()))
    notes = [f"A force is reproduced if our Vn or φVn is within {TOLERANCE:.1%} of it."]
    notes += ["The statistics are of V_exp over the published value."] * tested
    notes += [
        "Add --method fe to set ours beside pub_fem." for c in columns if c.method == "fe" and not c.compared
    ][:1]
    return [
        Heading("Published columns"),
        Table(headers, rows, "l" + "r" * (len(headers) - 1)),
        Paragraph(" ".join(notes)),
    ]

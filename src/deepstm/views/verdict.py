"""A verdict in words, the same on the terminal and in a report."""

from collections.abc import Iterator

from deepstm.codes import edition
from deepstm.members import Beam, Member, Region
from deepstm.methods import registry
from deepstm.results import Assessment, Check, Result
from deepstm.units import System, localise, quantity
from deepstm.views.field import is_field
from deepstm.views.numbers import ratio
from deepstm.views.page import Tone

WORDS = {
    "pass": "PASS",
    "fail": "FAIL",
    "no-demand": "NO DEMAND",
    "out-of-scope": "OUT OF SCOPE",
    "not-applicable": "CANNOT CHECK",
}
CHECK_WORDS = {"pass": "ok", "fail": "FAIL", "warning": "warn", "no-demand": ""}
TONES: dict[str, Tone] = {"pass": "good", "fail": "bad"}
LISTED, MOST_RECOMMENDATIONS = 4, 12


def failures(result: Result) -> list[Check]:
    """The checks that fail, with the one that governs the strength first, and then the worst."""
    failed = [check for check in result.checks if check.status == "fail"]
    return sorted(failed, key=lambda check: (check.id != result.governing, -(check.ratio or 0.0)))


def deciding(result: Result, system: System) -> tuple[str, float | None]:
    """The check that fails, with its own ratio; else what governs the strength, with the strength ratio."""
    if result.status == "fail" and (failed := failures(result)) and failed[0].id != result.governing:
        return failed[0].title, failed[0].ratio
    return localise(result.governs or "", system), result.ratio


def combination(result: Result) -> str | None:
    """The set of loads behind the deciding check, where there are several."""
    failed = failures(result) if result.status == "fail" else []
    check = next(iter(failed or (each for each in result.checks if each.id == result.governing)), None)
    return check.combination if check and result.combinations[1:] else None


def sentence(assessment: Assessment, system: System) -> str:
    """The verdict, why, and what it leaves out."""
    result = assessment.deciding
    failed, parts = failures(result), []
    governs = "the stress field: " * is_field(result) + localise(result.governs or "", system)
    strength = f"ratio {ratio(result.ratio)}, governed by {governs}"
    if result.reason:
        parts.append(localise(result.reason, system))
    elif result.status == "fail":
        parts.append(first_failure(result, system))
        parts += [f"Also fails: {_some([check.title for check in failed[1:]])}"] if failed[1:] else []
        parts += (
            [f"The strength is enough: {strength}"] if result.ratio is not None and result.ratio <= 1 else []
        )
    elif result.status == "no-demand" and result.phi_Vn is not None:
        parts.append(f"φVn = {quantity(result.phi_Vn, 'force', system)}, governed by {governs}")
    elif result.ratio is not None:
        parts.append(f"strength {strength}")
    if failed and not result.reason and result.status != "fail":
        parts.append(f"Fails: {_some([check.title for check in failed])}")
    return (
        f"{WORDS[result.status]} under {assessment.code}: {'. '.join([*parts, *reservations(assessment)])}."
    )


def reservations(assessment: Assessment) -> Iterator[str]:
    """What an answer leaves out, or rests on."""
    result, member = assessment.deciding, assessment.member
    if short := [check.title for check in result.checks if check.advisory and check.status == "warning"]:
        yield f"{'As built, it' if member.existing else 'It'} falls short in: {_some(short)}"
    yield from overruled(assessment)
    if result.not_checked:
        yield f"Not checked: {_some([omission.what for omission in result.not_checked], 8)}"
    if member.input_warnings:
        yield "The input is in doubt: see the warnings"
    if member.assumed:
        yield f"Rests on assumed {', '.join(member.assumed)}"


def overruled(assessment: Assessment) -> Iterator[str]:
    """What the truss found, where a stress field gives a pass in its place."""
    if not (is_field(assessment.deciding) and assessment.verdict == "pass"):
        return
    own = registry.codes(assessment.member.kind)[assessment.code]
    for truss in (each for each in assessment.results if each.method == own):
        if (truss.ratio or 0.0) > 1:
            yield f"The truss alone would fail, at a ratio of {ratio(truss.ratio)}"
        if any(each.category == "service" and each.status == "warning" for each in truss.checks):
            yield "By the truss, it falls short in service"


def first_failure(result: Result, system: System) -> str:
    """The leading check that fails, by how much, and under which of several sets of loads."""
    check = failures(result)[0]
    loads = f", under {check.combination}" if check.combination and result.combinations[1:] else ""
    if is_field(result) and check.id == result.governing:
        size = f", ratio {ratio(check.ratio)}" if check.capacity > 0 else ""
        return f"{check.title}{size}{loads}: {localise(result.governs or '', system)}"
    if check.capacity > 0 or check.demand is None:
        return f"{check.title}, ratio {ratio(check.ratio)}{loads}"
    return f"{check.title}, which needs {quantity(check.demand, check.dimension, system)} and has none{loads}"


def advice(assessment: Assessment, system: System) -> list[str]:
    """The recommendations, after any other analysis that is worth making first."""
    result, method = assessment.deciding, f"{assessment.code}-field"
    listed = recommendations(result, system)
    if (result.ratio or 0.0) <= 1 or not has_automatic_truss(assessment.member):
        return listed
    if any(each.method == method for each in assessment.results):
        return listed
    decide = " With --analysis field, it may give the verdict." * bool(edition(assessment.code).field_clause)
    lead = f"The truss may be far below the strength, so first see the stress field: --method {method}."
    return [lead + decide, *listed]


def has_automatic_truss(member: Member) -> bool:
    """Whether its truss may be found by optimisation, anew for each set of loads."""
    return isinstance(member, Region) or (isinstance(member, Beam) and bool(member.openings))


def recommendations(result: Result, system: System) -> list[str]:
    """What would make the failing checks pass. Changes that were tried stand in for those of the strength checks."""
    tried = [f"For strength{', either' if len(result.cures) > 1 else ''}: "] if result.cures else []
    changes = [localise(each, system).rstrip(".") for each in result.cures]
    listed = [
        lead + "; or ".join(change[0].lower() + change[1:] for change in changes) + "." for lead in tried
    ]
    flagged = [*failures(result), *(check for check in result.checks if check.status == "warning")]
    single = [
        f"{check.title[0].upper()}{check.title[1:]}: {localise(check.cure, system)}"
        for check in flagged
        if check.cure and not (tried and check.category == "strength")
    ]
    if len(single) > MOST_RECOMMENDATIONS:
        shown = single[: MOST_RECOMMENDATIONS - 1]
        single = [
            *shown,
            f"{len(single) - len(shown)} more checks have advice, beside their calculations in the report.",
        ]
    return listed + single


def _some(titles: list[str], most: int = LISTED) -> str:
    more = f" and {len(titles) - most} more" if len(titles) > most else ""
    return "; ".join(titles[:most]) + more

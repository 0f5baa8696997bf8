"""A verdict in words, the same on the terminal and in a report."""

from deepstm.results import Assessment, Check, Result
from deepstm.units import System, localise, quantity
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
LISTED = 4


def failures(result: Result) -> list[Check]:
    """The checks that fail, with the governing one first and then the worst."""
    failed = [check for check in result.checks if check.status == "fail"]
    return sorted(failed, key=lambda check: (check.title != result.governs, -(check.ratio or 0.0)))


def governs(result: Result, system: System) -> str:
    """What governs the strength or, where a result fails though its strength is enough, the check that fails."""
    failed = failures(result) if result.status == "fail" and (result.ratio or 0.0) <= 1 else []
    return failed[0].title if failed else localise(result.governs or "", system)


def sentence(assessment: Assessment, system: System) -> str:
    """The verdict, why, and what it leaves out."""
    result = assessment.deciding
    failed = [check.title for check in failures(result)]
    parts = []
    if result.reason:
        parts.append(localise(result.reason, system))
    elif result.status == "no-demand" and result.phi_Vn is not None:
        parts.append(f"φVn = {quantity(result.phi_Vn, 'force', system)}, governed by {result.governs}")
    elif result.ratio is not None:
        parts.append(f"strength ratio {ratio(result.ratio)}, governed by {result.governs}")
    if failed and not result.reason and failed != [result.governs]:
        parts.append(f"Fails: {_some(failed)}")
    if result.not_checked:
        parts.append(f"Not checked: {_some([omission.what for omission in result.not_checked], 8)}")
    if assessment.member.input_warnings:
        parts.append("The input is in doubt: see the warnings")
    if assessment.member.assumed:
        parts.append(f"Rests on assumed {', '.join(assessment.member.assumed)}")
    return f"{WORDS[result.status]} under {assessment.code}: {'. '.join(parts)}."


def cures(result: Result, system: System) -> list[str]:
    """What would make the failing checks pass. Cures that were tried stand in for those of the strength checks."""
    tried = [f"For strength{', either' if len(result.cures) > 1 else ''}: "] if result.cures else []
    changes = [localise(cure, system).rstrip(".") for cure in result.cures]
    listed = [
        lead + "; or ".join(change[0].lower() + change[1:] for change in changes) + "." for lead in tried
    ]
    flagged = [*failures(result), *(check for check in result.checks if check.status == "warning")]
    return listed + [
        f"{check.title[0].upper()}{check.title[1:]}: {localise(check.cure, system)}"
        for check in flagged
        if check.cure and not (tried and check.category == "strength")
    ]


def _some(titles: list[str], most: int = LISTED) -> str:
    more = f" and {len(titles) - most} more" if len(titles) > most else ""
    return "; ".join(titles[:most]) + more

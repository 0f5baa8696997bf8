"""The `Method` record that every method provides, and its ways of refusing a member."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from deepstm.codes.notation import CodeNotation
from deepstm.errors import InputError, MissingExtraError
from deepstm.formula import Array, Mask
from deepstm.methods.spans import Lacking, Spans
from deepstm.results import Result

FIELDS_KEPT = 12
"""In a run of more members than this, results keep no field of stresses, to spare memory."""


class Execution(NamedTuple):
    """How slow methods run: the number of processes (None for all cores), and a callback that counts members done."""

    jobs: int | None = None
    advance: Callable[[int], None] | None = None


class Prediction(NamedTuple):
    """Nominal strengths of many shear spans, with the rows that each reason rules out.

    `Vn` is NaN in the rows that are not applicable.
    """

    Vn: Array
    not_applicable: Mapping[str, Mask]
    out_of_scope: Mapping[str, Mask]
    beyond_range: Mask | bool = False


class Method(NamedTuple):
    """A named way from members to results."""

    name: str
    title: str
    source: str
    scope: str
    inputs: tuple[str, ...]
    run: Callable[[Sequence[Any], Execution], list[Result]]
    """Returns one result for each member. The members are all of the kinds in the method's registry entry."""
    predict: Callable[[Spans], Prediction] | None = None
    """The same `Vn` as `run` gives, for large tables."""
    recommend: Callable[[Any, Result], tuple[str, ...]] | None = None
    """Searches for `Result.cures`. It is called only where this method gives a verdict of fail."""
    vet: Callable[[Any], object] | None = None
    """Raises an `InputError` for a member with loads that this method would have to drop."""
    notation: CodeNotation = CodeNotation()
    """How a report writes its formulas."""


def not_applicable(method: str, why: str | InputError | MissingExtraError) -> Result:
    """The result of a method that cannot treat a member, for this reason or because of this error."""
    if isinstance(why, InputError):
        why = why.problems[0].message
    elif isinstance(why, MissingExtraError):
        why = str(why).rstrip(".")
    return Result(method=method, status="not-applicable", reason=why)


def in_parallel(
    method: str, task: Callable[[Any], Result], members: Sequence[Any], execution: Execution
) -> list[Result]:
    """A slow method's result for each member. One whose process dies is `not-applicable`, and spoils no other."""
    from deepstm.methods.workers import cores, spread

    lost = not_applicable(method, "its process ended, perhaps for want of memory")
    results = [lost] * len(members)
    for place, result in spread(task, members, min(execution.jobs or cores(), len(members))):
        results[place] = result or lost
        if execution.advance:
            execution.advance(1)
    return results


def why_refused(reasons: Mapping[str, Mask], row: int) -> str:
    """All of these reasons that rule a row out, as one sentence; empty if none does."""
    found = [reason for reason, rows in reasons.items() if rows[row]]
    needs = [reason.what for reason in found if isinstance(reason, Lacking)]
    others = [reason for reason in found if not isinstance(reason, Lacking)]
    return "; ".join(([f"it needs {', '.join(needs)}"] if needs else []) + others)


def refusal(method: str, reasons: Mapping[str, Mask], row: int) -> Result | None:
    """The `not-applicable` result of a row that any of these reasons rules out."""
    reason = why_refused(reasons, row)
    return not_applicable(method, reason) if reason else None

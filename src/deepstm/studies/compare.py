"""Predictions against tests."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from deepstm.members import Beam, Member
from deepstm.methods import registry
from deepstm.methods.base import Execution, Prediction, refusal
from deepstm.methods.spans import Array, Mask, Spans
from deepstm.results import Assessment, Result
from deepstm.studies.statistics import Statistics, summarise
from deepstm.units import Message

NO_TEST = "no V_exp"
NO_SERIES = "(no series)"
_CHUNK = 4096
"""Members predicted at once: enough to hide Python's overhead, and few enough to stay in the cache."""

Rows = NDArray[np.intp]


class Column(NamedTuple):
    """One method's answers, with an entry for every member."""

    method: str
    applies: Mask
    """Whether the member is of a kind that the method is for."""
    Vn: Array
    """In N; NaN where the method gives no number."""
    ratio: Array
    """V_exp / Vn; NaN where either is lacking."""
    out_of_scope: Mask
    exclusion: NDArray[np.object_]
    """Why the member is left out of the statistics; "" where it is counted."""


class Comparison(NamedTuple):
    """Members, each method's predictions for them, and how well those match the tests."""

    members: tuple[Member, ...]
    columns: tuple[Column, ...]
    statistics: tuple[Statistics, ...]
    """One for each method, over all the members."""
    series_statistics: tuple[Statistics, ...] = ()
    """One for each series and method, where they were asked for."""
    assessments: tuple[Assessment, ...] = ()
    """Every member's whole results, where they were asked for."""


def compare(
    members: Sequence[Member],
    methods: Sequence[str] = (),
    *,
    by_series: bool = False,
    assessments: Sequence[Assessment] = (),
    execution: Execution | None = None,
) -> Comparison:
    """Hold methods against the members' tests. Results that are in `assessments` are not found again.

    `execution.advance` is told of members as they are done; by the slow method, if there is one.
    """
    execution = execution or Execution()
    kinds = np.array([member.kind for member in members])
    columns = [_blank(name, kinds) for name in registry.select(set(kinds.tolist()), methods)]
    quick = [column for column in columns if registry.ENTRIES[column.method].default]
    slow = [column for column in columns if not registry.ENTRIES[column.method].default]
    predictors = [registry.get(column.method).predict for column in quick]

    def run(column: Column, rows: Rows, how: Execution | None) -> None:
        rows = rows[column.applies[rows]]
        if assessments:
            results = [next(r for r in assessments[row].results if r.method == column.method) for row in rows]
        else:
            results = registry.run(column.method, [members[row] for row in rows], how) if len(rows) else []
        for row, result in zip(rows, results, strict=True):
            _enter_result(column, row, result)

    everyone = np.arange(len(members))
    for start in range(0, len(members), _CHUNK):
        rows, chunk = everyone[start : start + _CHUNK], members[start : start + _CHUNK]
        spanned = np.array([isinstance(member, Beam) and not member.by_loads for member in chunk])
        spans = Spans.of([member for member in chunk if isinstance(member, Beam) and not member.by_loads])
        for column, predict in zip(quick, predictors, strict=True):
            if predict and spans.size:
                _enter_prediction(column, rows[spanned], predict(spans))
            run(column, rows[~spanned] if predict else rows, None)
        if execution.advance and not slow:
            execution.advance(len(rows))
    for column in slow:
        run(column, everyone, execution)

    tested = np.array([member.V_exp for member in members], dtype=float)
    for column in columns:
        _enter_tests(column, tested)
    return Comparison(
        tuple(members),
        tuple(columns),
        tuple(_statistics(column, None, everyone) for column in columns),
        _series_statistics(members, columns) if by_series else (),
        tuple(assessments),
    )


def _blank(method: str, kinds: NDArray[np.str_]) -> Column:
    size = len(kinds)
    return Column(
        method,
        applies=np.isin(kinds, registry.ENTRIES[method].kinds),
        Vn=np.full(size, np.nan),
        ratio=np.full(size, np.nan),
        out_of_scope=np.zeros(size, dtype=bool),
        exclusion=np.full(size, "", dtype=object),
    )


def _enter_prediction(column: Column, rows: Rows, prediction: Prediction) -> None:
    column.Vn[rows] = prediction.Vn
    for reason, beyond in reversed(list(prediction.out_of_scope.items())):
        column.out_of_scope[rows[beyond]] = True
        column.exclusion[rows[beyond]] = [Message("out of scope: {}", reason)]
    if prediction.not_applicable:
        # Rows that are refused for the same set of reasons share one sentence.
        reasons = np.array(list(prediction.not_applicable.values()))
        _, examples, sets = np.unique(np.packbits(reasons, axis=0), True, True, axis=1)
        for index, example in enumerate(examples):
            if refused := refusal(column.method, prediction.not_applicable, example):
                _enter_result(column, rows[sets.ravel() == index], refused)


def _enter_result(column: Column, rows: int | Rows, result: Result) -> None:
    column.Vn[rows] = np.nan if result.Vn is None else result.Vn
    column.out_of_scope[rows] = result.status == "out-of-scope"
    if result.status in ("out-of-scope", "not-applicable"):
        status = result.status.replace("-", " ")
        column.exclusion[rows] = Message("{}: {}", status, result.reason) if result.reason else status
    elif result.Vn is None:
        column.exclusion[rows] = "not applicable: it needs a single shear span (a)"


def _enter_tests(column: Column, tested: Array) -> None:
    positive = column.Vn > 0
    np.divide(tested, column.Vn, out=column.ratio, where=positive)
    counted = column.exclusion == ""
    column.exclusion[counted & ~positive] = "it gives no strength"
    column.exclusion[counted & np.isnan(tested)] = NO_TEST


def _statistics(column: Column, series: str | None, rows: Rows) -> Statistics:
    rows = rows[column.applies[rows]]
    reasons = column.exclusion[rows]
    counted = reasons == ""
    return summarise(column.method, series, column.ratio[rows[counted]], Counter(reasons[~counted].tolist()))


def _series_statistics(members: Sequence[Member], columns: Sequence[Column]) -> tuple[Statistics, ...]:
    groups: dict[str, list[int]] = {}
    for row, member in enumerate(members):
        groups.setdefault(member.series or NO_SERIES, []).append(row)
    return tuple(
        _statistics(column, series, np.array(rows))
        for series, rows in groups.items()
        for column in columns
        if column.applies[rows].any()
    )

"""Reading a table's cells a column at a time. Plain numbers in their usual range take a fast path."""

import re
from collections.abc import Iterable, Iterator, Sequence
from math import isclose, nan
from typing import Any, NamedTuple

import numpy as np

from deepstm.errors import InputError, Problem
from deepstm.formula import Array
from deepstm.inputs.fields import ALL_FIELDS, Field
from deepstm.inputs.header import Cell, TableColumn, text_of
from deepstm.inputs.notation import Spaced
from deepstm.inputs.number_format import Shown
from deepstm.inputs.quantities import BadValueError, Decimal, decimal_mark, unit_size
from deepstm.inputs.text import quoted
from deepstm.inputs.values import Notation, as_typed, bare_size, is_absent, measure_of, read_value
from deepstm.members.base import Typed
from deepstm.units import System

_ORNAMENTS = r"(?i)^\S+ ?=|\b(c/c|o\.?c|ctrs|crs|typ|min|max|dia|approx|clear|clr)\b\.?|[@*~≈ø⌀∅φ]"
"""What a number format may write beside a number without changing it."""


class Flagged(NamedTuple):
    """A cell with an error, or with a value that is doubted."""

    value: Any = None
    doubt: str = ""
    error: BadValueError | None = None


def read_column(field: Field, cells: Sequence[Cell], style: Notation) -> tuple[list[Any], dict[int, Flagged]]:
    """Each cell's value (None if it is empty or bad), and the flagged ones by position."""
    if field.type == "text":
        return [(cell.strip() if isinstance(cell, str) else text_of(cell)) or None for cell in cells], {}
    known: dict[Cell, Any] = {}
    flagged: dict[Cell, Flagged] = {}

    def careful(cell: Cell) -> Any:
        if cell not in known:
            outcome = _read_cell(field, cell, style)
            known[cell] = outcome.value
            if outcome.doubt or outcome.error:
                flagged[cell] = outcome
        return known[cell]

    if field.numeric and field.type != "count":
        _, low, high, _, zero = field.bounds
        with np.errstate(over="ignore"):
            numbers = _plain_numbers(cells, style.decimal) * bare_size(field, style) + 0.0
        usual = ((low <= numbers) & (numbers <= high)) | (zero & (numbers == 0))
        values: list[Any] = numbers.tolist()
        for at in np.flatnonzero(~usual).tolist():
            values[at] = careful(cells[at])
    else:
        values = list(map(careful, cells))
    return values, {
        row: flagged[cell] for row, cell in enumerate(cells) if cell in flagged
    } if flagged else {}


def typed_cells(
    column: TableColumn, cells: Sequence[Cell], values: Sequence[Any], style: Notation
) -> Iterator[tuple[int, Typed]]:
    """By position, the numbers that have a unit of their own, or one in their title that is not the usual."""
    if not (column.field.numeric and (column.field.dimension or column.field.type == "ratio")):
        return
    known: dict[Cell, tuple[Typed, ...]] = {}
    for at, (cell, value) in enumerate(zip(cells, values, strict=True)):
        if cell not in known:
            text = text_of(cell).strip()
            titled = column.unit and re.fullmatch(r"[-+\d.,eE ]+", text)
            known[cell] = as_typed(column.field, value, f"{text} {column.label}" if titled else text, style)
        for each in known[cell]:
            yield at, each


def read_bars(column: TableColumn, cells: Sequence[Cell], values: list[Any]) -> dict[int, Flagged]:
    """Under a title such as Stirrups, a bare number may be a count, a size or an area, and so is refused."""
    advice = (
        f"Write the bars, as in 4 T25 or 6 #8; or use {column.heading.mapping(column.field.key)} for an area."
    )
    flagged = {}
    for at, (cell, value) in enumerate(zip(cells, values, strict=True)):
        if isinstance(value, float) and value and not re.search(r"[^\W\d]", text_of(cell)):
            error = BadValueError(
                f"{quoted(text_of(cell))} may be a number of bars, their size or their area", advice
            )
            values[at], flagged[at] = None, Flagged(error=error)
    return flagged


def _read_cell(field: Field, cell: Cell, style: Notation) -> Flagged:
    text = text_of(cell)
    if not text.strip() or is_absent(text, field.key):
        return Flagged()
    if field.type == "list":
        return Flagged(error=BadValueError("cannot be given in a table", "Give this member in a YAML file."))
    try:
        if isinstance(cell, Shown):
            return _read_shown(field, cell, style._replace(decimal="point"))
        found = Flagged(*read_value(field, text, style if cell is text else style._replace(decimal="point")))
        if isinstance(found.value, Spaced) and found.value.spacing < ALL_FIELDS["sv"].bounds.low:
            raise BadValueError(f"the spacing in {quoted(text)} is too small", "Write its unit with it.")
    except BadValueError as error:
        return Flagged(error=error.with_traceback(None))
    return found


def _read_shown(field: Field, cell: Shown, style: Notation) -> Flagged:
    """A number whose format adds words to it: a unit on either side, or the rest of a notation such as `12 #11`."""
    words = re.sub(_ORNAMENTS, "", cell.words).strip(" ()[]")
    size = unit_size(words, measure_of(field)) if words else None
    if size and style.unit and not isclose(size, style.unit) and words != "%":
        raise BadValueError(
            f"its number format says {quoted(words)}, and its title another unit", "Keep one."
        )
    try:
        return Flagged(*read_value(field, f"{cell.number} {words}" if size or not words else cell, style))
    except BadValueError as error:
        raise BadValueError(
            f"its number format shows {quoted(cell)}, and {error.message}",
            f"{error.cure} Or remove the format.",
        ) from None


def _plain_numbers(cells: Sequence[Cell], decimal: Decimal | None) -> Array:
    """The cells that are nothing but a number; NaN for the others."""
    if decimal == "comma":
        cells = [c if not isinstance(c, str) else "" if "." in c else c.replace(",", ".") for c in cells]
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return np.array([_plain_number(cell) if cell != "" else nan for cell in cells])


def _plain_number(cell: Cell) -> float:
    try:
        return float(cell)
    except ValueError:
        return nan


def settle_decimal(
    cells: Iterable[tuple[int, TableColumn, str]],
    system: System,
    point_is_usual: bool,
    file: str,
    notes: list[str],
) -> Decimal | None:
    """A table's decimal mark, from those of its numbers (with their rows) that hold a point or a comma.

    1,200 and 1.200 follow the numbers that can be read only one way. Failing those, they are read the one
    way that gives possible values.
    """
    shown: set[str] = set()
    open_cases: dict[tuple[int, str], tuple[int, TableColumn, str]] = {}
    for row, column, text in cells:
        mark = decimal_mark(text)
        if mark == "either":
            open_cases.setdefault((column.place, text), (row, column, text))
        elif mark:
            shown.add(mark)
    cases = list(open_cases.values())
    grouping = {"point": ",", "comma": "."}
    decimal: Decimal | None = None
    if len(shown) == 1:
        decimal = "point" if "point" in shown else "comma"
    elif not cases or (point_is_usual and not shown and all("." in text for _, _, text in cases)):
        return None
    elif not shown:
        marks: tuple[Decimal, ...] = ("point", "comma")
        possible = [
            mark
            for mark in marks
            if not any(
                _read_cell(c.field, text, Notation(system, c.unit, mark)).error for _, c, text in cases[:200]
            )
        ]
        decimal = possible[0] if len(possible) == 1 else None
    if decimal is None:
        row, column, text = cases[0]
        message = f"{quoted(text)} may hold a decimal mark or a thousands separator"
        advice = "Say which mark is the decimal one: --decimal point, or --decimal comma."
        raise InputError(Problem(message, advice, file, row, column.field.key))
    grouped = next((text for _, _, text in cases if grouping[decimal] in text), None)
    if grouped:
        notes.append(
            f"{file}: read {quoted(grouped)} as {grouped.replace(grouping[decimal], '')}; see --decimal."
        )
    return decimal

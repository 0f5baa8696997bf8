"""Rows of cells to records: one for each row, or in a schedule one for each member."""

import math
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from operator import attrgetter
from typing import Any

from deepstm.errors import InputError, Problem
from deepstm.inputs import header, keys, notation, summary_rows, vocabulary
from deepstm.inputs.cells import Flagged, read_bars, read_column, settle_decimal, typed_cells
from deepstm.inputs.fields import KIND, REQUIRED, UNITS, WEB_STEEL, Values
from deepstm.inputs.header import Numbered, Row, TableColumn, text_of
from deepstm.inputs.number_format import Shown
from deepstm.inputs.options import ReadOptions
from deepstm.inputs.quantities import BadValueError, Decimal
from deepstm.inputs.record import Record, default_name
from deepstm.inputs.text import some
from deepstm.inputs.values import Notation, WrongUnitError, is_absent
from deepstm.members import Kind
from deepstm.members.base import Typed
from deepstm.units import UNITS as DISPLAY_UNITS
from deepstm.units import System, Unit

_BATCH = 500
_LEAST_JOINT_SHEAR = 0.02
"""A joint's shear over fc bc hc. No joint fails under less, so a smaller number may be a stress."""
_JOINT_STRESSES = 0.04, 0.7
"""The range of a joint's shear stress at failure, over fc."""


class MemberTable:
    """A table under its header. `rows` starts from the top each time that it is called.

    Rows that were `typed` as delimited text must have as many cells as the header.
    """

    def __init__(
        self,
        rows: Callable[[], Iterator[Row]],
        file: str,
        options: ReadOptions,
        notes: list[str],
        typed: bool,
    ) -> None:
        self.rows, self.file, self.options, self.notes, self.typed = rows, file, options, notes, typed
        head = list(islice(rows(), header.HEAD + 1))
        self.header = header.find(head, file, options, notes)
        self.columns = {column.field.key: column for column in self.header.columns}
        self.numeric = [column for column in self.header.columns if column.field.numeric]
        self.width = len(self.header.titles)
        self.headings = [list(row) for row in head[self.header.row : self.header.start]]
        self.label = self.columns["name"].place if "name" in self.columns else 0
        body = [row for row in head[self.header.start :] if sum(cell != "" for cell in row) > 1]
        # Some programs end every row but the header with a delimiter.
        self.trailing = bool(body) and all(len(row) == self.width + 1 and row[-1] == "" for row in body)
        self.decimal: Decimal | None = options.decimal
        self.passed_over: list[int] = []
        self.filled: Counter[str] = Counter()
        self.wrong_units: dict[str, list[WrongUnitError]] = {}
        self.used: set[str] = {KIND.key, UNITS.key}
        self.titled = {
            key: Unit(each.label, each.unit)
            for key, each in self.columns.items()
            if each.unit and not each.stress
        }
        self.loaded = not vocabulary.LOADS.keys().isdisjoint(self.columns)
        self.by_case = "case" in self.columns
        self.end: int | None = None
        self._check_columns(body)

    def records(
        self, tail: Iterable[Numbered], point_is_usual: bool = False, may_hold_commas: bool = True
    ) -> Iterator[Record]:
        """A record for each member.

        `tail` ends with the table's last rows. The options spare the search for its decimal mark, or settle it.
        """
        self._leave_out_means(tail)
        if self.decimal is None and may_hold_commas:
            cells, system = self._marked_cells(), self.header.system
            self.decimal = settle_decimal(cells, system, point_is_usual, self.file, self.notes)
        count = 0
        for count, record in enumerate(self._members(), 1):
            if "name" not in record.values and record.unread is not None:
                record.values["name"] = default_name(self.file, record.kind, count)
            yield record
        if not count:
            raise InputError(Problem("it has no rows under its header", "Add one member a row.", self.file))
        self._conclude()

    def _members(self) -> Iterator[Record]:
        body = self._body()
        if self.loaded or self.by_case:
            from deepstm.inputs import schedule

            yield from schedule.members(self._batch(list(body)), self.by_case)
        while batch := list(islice(body, _BATCH)):
            yield from self._batch(batch)

    def _body(self) -> Iterator[Numbered]:
        return islice(enumerate(self.rows(), 1), self.header.start, self.end)

    def _leave_out_means(self, rows: Iterable[Numbered]) -> None:
        filled = ((number, row) for number, row in rows if number > self.header.start and any(row))
        tail = deque(filled, summary_rows.MOST_CLOSING)
        count = summary_rows.closing([row for _, row in tail], self.label)
        if not count and len(tail) > 2 and "name" in self.columns and "V_exp" in self.columns:
            (_, before), (number, last) = tail[-2], tail[-1]
            if any(before[self.label : self.label + 1]) and not any(last[self.label : self.label + 1]):
                others = (row for each, row in self._body() if each < number)
                count = summary_rows.is_mean_of(last, others, [column.place for column in self.numeric])
        if count and count < len(tail):
            self.end = tail[-count][0] - 1
            self.notes.append(f"{self.file}: left out the closing means, from row {self.end + 1} on.")

    def _marked_cells(self) -> Iterator[tuple[int, TableColumn, str]]:
        """The cells that may show the decimal mark: one of each shape, since 0.35 tells no more than 0.12."""
        shapes = str.maketrans("23456789", "1" * 8)
        seen = set()
        last = max((column.place for column in self.numeric), default=0)
        body = self._body()
        while batch := list(islice(body, _BATCH)):
            whole = [(number, row) for number, row in batch if last < len(row) <= self.width + self.trailing]
            for column in self.numeric:
                texts = {row[column.place]: number for number, row in reversed(whole)}
                for text, number in texts.items():
                    if isinstance(text, str) and not (text.isdigit() or isinstance(text, Shown)):
                        shape = column.place, text.translate(shapes)
                        if shape not in seen:
                            seen.add(shape)
                            yield number, column, text

    def _check_columns(self, body: list[Row]) -> None:
        """Refuse a table that no row could put right, and say what is unusual in one that is read."""
        kind, given = self.header.kind, {*self.columns, *("b", "h") * ("section" in self.columns)}
        needed = (*REQUIRED[kind], *(("h", "span") if self.loaded else ("a",)) * (kind == "beam"))
        if not self._is_mixed() and not self.options.design:
            line = self.header.row + 1
            if lacking := [key for key in needed if key not in given]:
                unread = self.header.ignored
                raise InputError(
                    [Problem("has no column", self._how_to_add(key), self.file, line, key) for key in lacking]
                    + [Problem(note) for note in unread]
                )
        if {"span", "a", "Vu"} <= given and not (self.loaded or "loading" in given or self.options.tests):
            self.notes.append(
                f"{self.file}: a row with Vu has two symmetric loads, unless its span is 2a. "
                "For one column off centre, give its load as Pu."
            )
        for place, title in enumerate(self.header.titles):
            if not str(title).strip() and any(place < len(row) and row[place] != "" for row in body):
                self.notes.append(f"{self.file}: ignored column {place + 1}, which has no title.")

    def _how_to_add(self, key: str) -> str:
        ratio = key == "a" and any(keys.fold(str(title)) == "a/d" for title in self.header.titles)
        return vocabulary.NOT_A_SPAN if ratio else f"Add one, or use --map THEIRS={key}."

    def _is_mixed(self) -> bool:
        """Whether its rows may be of several kinds."""
        return KIND.key in self.columns or (self.columns.keys() >= {"bb", "a"})

    def _batch(self, batch: list[Numbered]) -> list[Record]:
        anchor = self.numeric[0].place if self.numeric else 0
        headings = {"", "-", *(row[anchor] for row in self.headings if anchor < len(row))}
        records: dict[int, Record] = {}
        regular = []
        for number, row in batch:
            whole = len(row) == self.width
            if whole and str(row[self.label]).strip(" :").lower() in summary_rows.SUMMARIES:
                advice = "Delete it, or rename it if it is a member."
                records[number] = self._unreadable(
                    number, Problem("the row seems to sum up the others", advice)
                )
            elif whole and row[anchor] not in headings and str(row[anchor]).strip():
                regular.append((number, row))
            elif problem := self._misfit(row):
                if self.by_case:
                    # Nothing shows whose load case it is, so it cannot be skipped.
                    raise InputError(problem._replace(file=self.file, line=number))
                records[number] = self._unreadable(number, problem)
            elif not self._is_filler(number, row):
                regular.append((number, [*row[: self.width], *[""] * (self.width - len(row))]))
        if self.by_case:
            from deepstm.inputs import schedule

            places = {key: column.place for key, column in self.columns.items()}
            regular = schedule.filled(regular, places, self.passed_over, self.file)
        for (kind, system), group in self._groups(regular, records).items():
            records.update(self._read(group, kind, system))
        return [records[number] for number in sorted(records)]

    def _unreadable(self, number: int, problem: Problem) -> Record:
        located = problem._replace(file=self.file, line=number)
        return Record("beam", "SI", {}, row=number, problems=(located,), unread=None)

    def _misfit(self, row: Row) -> Problem | None:
        """The fault of a typed row whose cells may have slipped out from under their titles."""
        filled = [str(cell) for cell in row if str(cell).strip()]
        is_line_of_text = len(filled) == 1 and sum(map(filled[0].count, ",;\t")) < self.width // 2
        if not self.typed or not filled or is_line_of_text or self._is_comment(row) or len(row) == self.width:
            return None
        if len(row) > self.width:
            if self.trailing and len(row) == self.width + 1 and row[-1] == "":
                return None
            advice = "Put quotes round any cell that holds the delimiter, such as a number with a comma."
        elif all(column.place < len(row) for column in self.numeric) and len(filled) == len(row):
            return None
        else:
            advice = "Give every column a cell, even an empty one, and use one delimiter throughout."
        return Problem(f"the row has {len(row)} cells, but the header has {self.width}", advice)

    def _is_comment(self, row: Row) -> bool:
        return 0 < len(row) != self.width and str(row[0]).startswith("# ")

    def _is_filler(self, number: int, row: Row) -> bool:
        """Whether a row is empty, or is a heading, a footnote or the header again."""
        filled = [cell for cell in row if str(cell).strip()]
        if (
            len(filled) == 1
            and self.by_case
            and any(
                column.place and text_of(row[column.place]).strip()
                for key, column in self.columns.items()
                if key in (*vocabulary.LOADS, "case", "Vu") and column.place < len(row)
            )
        ):
            return False
        if len(filled) == 1 or self._is_comment(row) or (filled and list(row) in self.headings):
            self.passed_over.append(number)
            header.refuse_units_apart(self.header, filled if len(filled) == 1 else (), self.file, number)
            return True
        return all(is_absent(text_of(cell)) for cell in filled)

    def _groups(
        self, rows: list[Numbered], records: dict[int, Record]
    ) -> dict[tuple[Kind, System], list[Numbered]]:
        """The rows of each kind and system of units. A row that names an unknown one goes to `records`."""
        mixed = self._is_mixed()
        usual = keys.infer_kind(self.columns) or "beam" if mixed else self.header.kind
        if not mixed and UNITS.key not in self.columns:
            return {(usual, self.header.system): rows} if rows else {}
        chosen: dict[str, list[Any]] = {KIND.key: [None] * len(rows), UNITS.key: [None] * len(rows)}
        for field in (KIND, UNITS):
            if column := self.columns.get(field.key):
                chosen[field.key], flags = read_column(
                    field, [row[column.place] for _, row in rows], Notation("SI")
                )
                for at, flag in flags.items():
                    records[rows[at][0]] = self._unreadable(rows[at][0], _problem(field.key, flag))
                    if self.by_case:
                        raise InputError(records[rows[at][0]].problems)
        groups: dict[tuple[Kind, System], list[Numbered]] = {}
        for (number, row), kind, system in zip(rows, *chosen.values(), strict=True):
            if kind is None and mixed:
                cells = {key: str(row[column.place]).strip() for key, column in self.columns.items()}
                kind = keys.infer_kind([key for key, cell in cells.items() if cell and not is_absent(cell)])
            if number not in records:
                groups.setdefault((kind or usual, system or self.header.system), []).append((number, row))
        return groups

    def _read(self, rows: list[Numbered], kind: Kind, system: System) -> Iterator[tuple[int, Record]]:
        if kind == "region":
            refusal = Problem("a region cannot be given in a table", "Give it in a YAML file.", self.file)
            for number, _ in rows:
                yield number, Record(kind, system, {}, problems=(refusal._replace(line=number),), unread=None)
            return
        read, flagged, typed = self._read_columns(rows, kind, system)
        for at in (at for at, flags in flagged.items() if len(flags) > 2):
            self._refuse_second_header(*rows[at])
        gaps = [key for key, values in read.items() if None in values]
        web = [names for names in WEB_STEEL if names[0] in gaps or names[1] in gaps]
        shorthand = any(notation.Spaced in map(type, read.get(key, ())) for key in ("Av", "Avh", "hoops"))
        shorthand = shorthand or kind == "joint" or not vocabulary.SIZES.keys().isdisjoint(read)
        names, design = tuple(read), self.options.design
        blank: Values = dict.fromkeys(names)
        for at, ((number, _), row) in enumerate(zip(rows, zip(*read.values(), strict=True), strict=False)):
            values = blank.copy()
            values.update(zip(names, row, strict=False))
            for key in gaps:
                if values[key] is None:
                    del values[key]
            for ratio, area, spacing, _ in web:
                if ratio not in values and area not in values and not values.get(spacing):
                    values[ratio] = 0.0
            record = Record(
                kind,
                system,
                values,
                design,
                self.file,
                row=number,
                ignored=self.header.ignored,
                titled=self.titled,
                typed=typed.get(at, ()),
            )
            if kind == "joint":
                self._settle_stresses(record, flagged.setdefault(at, {}))
            if shorthand and (clashes := notation.unfold(values, math.inf)):
                problems = (
                    Problem(f"disagrees with {source}", "Keep one.", self.file, number, key)
                    for key, source in clashes
                )
                record = record._replace(problems=tuple(problems))
            yield number, _with_flags(record, flagged[at]) if flagged.get(at) else record

    def _read_columns(
        self, rows: list[Numbered], kind: Kind, system: System
    ) -> tuple[dict[str, list[Any]], dict[int, dict[str, Flagged]], dict[int, tuple[Typed, ...]]]:
        """Each key's values; and, by position, a row's flagged cells and those that were typed in other units."""
        cells = list(zip(*(row for _, row in rows), strict=True))
        read: dict[str, list[Any]] = {}
        flagged: dict[int, dict[str, Flagged]] = {}
        typed: dict[int, tuple[Typed, ...]] = {}
        for key, column in self.columns.items():
            field = vocabulary.field_for(key, kind)
            if field is None or field in (KIND, UNITS):
                continue
            self.used.add(key)
            own, style = cells[column.place], Notation(system, column.unit, self.decimal, kind == "joint")
            if column.stress:
                own, style = tuple(_with_unit(cell, column.label) for cell in own), style._replace(unit=None)
            if key == "Avh" and re.search(r"(?i)\b(e\.?f|each face)\b", column.heading.title):
                own = tuple(notation.on_each_face(e) if type(e) is str else e for e in own)
            read[key], flags = read_column(field, own, style)
            if column.holds_bars:
                flags |= read_bars(column, own, read[key])
            # Laboratory tests make no report, and may be many.
            for at, each in typed_cells(column, own, read[key], style) if not self.options.tests else ():
                typed[at] = (
                    *typed.get(at, ()),
                    each._replace(key="") if self.loaded and key not in ("span", "a") else each,
                )
            self.filled[key] += len([*filter(None, read[key]), *filter(attrgetter("error"), flags.values())])
            for at, flag in flags.items():
                flagged.setdefault(at, {})[key] = flag
                if isinstance(flag.error, WrongUnitError):
                    self.wrong_units.setdefault(key, []).append(flag.error)
        return read, flagged, typed

    def _settle_stresses(self, joint: Record, flags: dict[str, Flagged]) -> None:
        """Where a joint's bare shear is plausible only as a stress, read V_exp as one, and refuse Vu."""
        values, units = joint.values, DISPLAY_UNITS[joint.units]
        unit, size = units["stress"]
        crushing = math.prod(values.get(key, math.nan) for key in ("fc", "bc", "hc"))
        for key in (each for each in notation.JOINT_SHEARS if isinstance(values.get(each), float)):
            column, (least, most) = self.columns[key], _JOINT_STRESSES
            stress = values[key] / units["force"].size * size
            tiny = values[key] < _LEAST_JOINT_SHEAR * crushing and least < stress / values["fc"] < most
            if tiny and not (column.heading.measure or isinstance(values[key], notation.ShearStress)):
                said = f"{stress / size:g} is too small for a force"
                option = column.heading.mapping(f"{key} ({unit})")
                if key == "V_exp":
                    values[key] = notation.ShearStress(stress)
                    flags[key] = Flagged(
                        doubt=f"{said}, and is read as a stress in {unit}. To confirm it, use {option}."
                    )
                else:
                    advice = f"If it is a stress, use {option}; if not, put its unit in the title."
                    flags[key] = Flagged(error=BadValueError(said, advice))
            if isinstance(values[key], notation.ShearStress):
                self.notes.append(f"{self.file}: read {key} as a stress on bj hc, with bj from ACI 352R-02.")

    def _refuse_second_header(self, number: int, row: Row) -> None:
        """Refuse a second header. Skipping it as a bad row would read the rows below under the wrong titles."""
        places = [column.place for column in self.numeric]
        if header.holds_units(row, places) or header.best_row([row], self.options)[0]:
            advice = "Keep one table a file or sheet, with its units just under its header."
            raise InputError(
                Problem("a different header, or row of units, starts here", advice, self.file, number)
            )

    def _conclude(self) -> None:
        if self.passed_over:
            self.notes.append(
                f"{self.file}: passed over what is not a member, in row {some(self.passed_over)}."
            )
        if unused := [
            keys.label(column.heading.title) for key, column in self.columns.items() if key not in self.used
        ]:
            self.notes.append(f"{self.file}: ignored {', '.join(unused)}, which no row's kind of member has.")
        # Skipping such a column's worst rows would leave the others silently wrong.
        problems = []
        for key, errors in self.wrong_units.items():
            if len(errors) >= 3 and 2 * len(errors) > self.filled[key]:
                unit = Counter(error.unit for error in errors).most_common(1)[0][0]
                option = self.columns[key].heading.mapping(f"{key} ({unit})")
                advice = f'If so, title it "{key} ({unit})", or use {option}.'
                line = self.header.row + 1
                problems.append(
                    Problem(f"the whole column seems to be in {unit}", advice, self.file, line, key)
                )
        if problems:
            raise InputError(problems)


def _with_unit(cell: header.Cell, unit: str) -> header.Cell:
    if isinstance(cell, float):
        return Shown("", text_of(cell), f" {unit}")
    return f"{cell} {unit}" if cell.strip()[-1:].isdigit() else cell


def _problem(key: str, flag: Flagged) -> Problem:
    assert flag.error
    return Problem(flag.error.message, flag.error.cure, key=key)


def _with_flags(record: Record, flags: dict[str, Flagged]) -> Record:
    bad = {key: _problem(key, flag) for key, flag in flags.items() if flag.error}
    return record._replace(
        doubts=tuple((key, flag.doubt) for key, flag in flags.items() if flag.doubt),
        problems=(
            *record.problems,
            *(problem._replace(file=record.file, line=record.row) for problem in bad.values()),
        ),
        unread=frozenset(bad),
    )

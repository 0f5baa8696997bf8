"""A schedule's rows to members: one for each name, over all its load cases."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from deepstm.errors import InputError, Problem
from deepstm.inputs import load_cases, whole_span
from deepstm.inputs.fields import Values
from deepstm.inputs.header import Cell, Numbered, text_of
from deepstm.inputs.record import Record
from deepstm.inputs.text import plain, quoted
from deepstm.inputs.vocabulary import CASES, LOADS
from deepstm.inputs.whole_span import OF_A_LOAD, RowError, case_of
from deepstm.model.bars import area_of

_OF_A_CASE = frozenset((*LOADS, *CASES, "Vu", "Nuc", "N", "notes"))
_DITTOS = ("", '"', "''", "〃", ",,", "do", "do.", "ditto")


def _identity(name: str) -> str:
    return "".join(plain(name).casefold().split())


def filled(
    rows: Sequence[Numbered], places: Mapping[str, int], breaks: Collection[int], file: str
) -> list[Numbered]:
    """The rows with their empty cells filled from the same member's others, apart from the loads.

    A row with no name carries on the member above, unless one of the `breaks`, such as a heading, lies between.
    """
    copies = [(number, list(row)) for number, row in rows]
    members: dict[str, list[list[Cell]]] = {}
    name: Cell = ""
    for at, (number, row) in enumerate(copies):
        if "name" in places:
            if plain(text_of(row[places["name"]])).lower() not in _DITTOS:
                name = row[places["name"]]
            elif not at or any(each in breaks for each in range(copies[at - 1][0], number)):
                raise InputError(
                    Problem("is missing", "Say which member this row is for.", file, number, "name")
                )
            row[places["name"]] = name
        members.setdefault(_identity(text_of(name)), []).append(row)
    for own in members.values():
        for place in (place for key, place in places.items() if key not in _OF_A_CASE):
            given = [plain(text_of(row[place])).lower() not in _DITTOS for row in own]
            last = own[given.index(True)][place] if any(given) else ""
            for row, is_given in zip(own, given, strict=True):
                row[place] = last = row[place] if is_given else last
    return list(copies)


def members(records: Iterable[Record], by_case: bool) -> Iterator[Record]:
    """A record for each member. One bad row makes its whole member bad, so that no load case is lost."""
    groups: dict[str | int | None, list[Record]] = {}
    for record in records:
        name = record.values.get("name")
        joins = record.unread is not None and (
            by_case or (name and not LOADS.keys().isdisjoint(record.values))
        )
        groups.setdefault(_identity(name or "") if joins else record.row, []).append(record)
    for rows in groups.values():
        problems = tuple(problem for row in rows for problem in row.problems)
        try:
            yield from (
                [rows[0]._replace(problems=problems, unread=None)] if problems else _joined(rows, by_case)
            )
        except RowError as error:
            yield rows[0]._replace(problems=(error.problem,), unread=None)


def _joined(rows: list[Record], by_case: bool) -> Iterator[Record]:
    first = rows[0]
    if rows[1:] and not by_case:
        advice = "Add a column Load case, or use --map THEIRS=case; or give each member its own name."
        raise RowError(
            rows[1], "name", f"is also that of row {first.row}, whose loads may act with these", advice
        )
    whole = any(not LOADS.keys().isdisjoint(row.values) for row in rows)
    free = _OF_A_CASE | {"name", *(OF_A_LOAD if whole else ())}
    for row in rows[1:]:
        _require_agreement(first, row, free)
    doubts = tuple(dict.fromkeys(doubt for row in rows for doubt in row.doubts))
    typed = tuple(dict.fromkeys(each for row in rows for each in row.typed))
    for member in [whole_span.beam(rows)] if whole else _heaviest(rows):
        values = {key: value for key, value in member.values.items() if key not in CASES}
        yield member._replace(
            values=values, doubts=tuple(dict.fromkeys((*doubts, *member.doubts))), typed=typed
        )


def _require_agreement(first: Record, row: Record, free: Collection[str]) -> None:
    one, other = ({"units": each.units, "kind": each.kind} | each.values for each in (first, row))
    for key in (key for key in one | other if key not in free):
        if not _same(one.get(key), other.get(key)):
            advice = (
                "The rows of one member differ only in their loads. Correct one, or give it another name."
            )
            raise RowError(row, key, f"is not the same as in row {first.row}", advice)


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-6)
    return bool(one == other) or (
        isinstance(one, tuple) and isinstance(other, float) and _same(area_of(one), other)
    )


def _heaviest(rows: list[Record]) -> list[Record]:
    """A shear span, a corbel or a joint has one demand, and so that of its heaviest case governs.

    Cases that cannot be ranked, such as a joint's under different column loads, each stay a member.
    """
    if not any(isinstance(row.values.get("Vu"), float) for row in rows):
        return rows if rows[0].kind == "joint" else rows[:1]
    for row in (row for row in rows if not isinstance(row.values.get("Vu"), float)):
        raise RowError(row, "Vu", "is missing from this load case", "Give it, even if it is 0.")
    names = [case_of(row) for row in rows]
    if any(names) and load_cases.are_parts(names):
        advice = "Give a row for each factored combination; or give span, a and the unfactored load P."
        raise RowError(rows[0], "Vu", "is factored, but its load cases are types of load", advice)
    kept: list[Values] = []
    found = []
    for row in sorted(rows, key=lambda row: (-row.values["Vu"], -row.values.get("Nuc", 0.0))):
        get = row.values.get
        if not any(e.get("N") == get("N") and e.get("Nuc", 0.0) >= get("Nuc", 0.0) for e in kept):
            kept.append(dict(row.values))
            found.append(row._replace(values=kept[-1], doubts=whole_span.service_doubt(names, "Vu")))
    for row, values in zip(found, kept, strict=True):
        if kept[1:]:
            values["name"] = f"{values.get('name', row.kind)} ({case_of(row)})"
        elif rows[1:]:
            said = f"Vu is the greatest of {len(rows)} load cases, that of {quoted(case_of(row))}."
            values["notes"] = " ".join(filter(None, (values.get("notes"), said)))
    return found

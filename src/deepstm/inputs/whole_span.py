"""The rows of one simple span, with its loads, to the keys of a whole beam."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from deepstm.errors import InputError, Problem
from deepstm.inputs import load_cases
from deepstm.inputs.fields import SHEAR_SPAN_KEYS, Values
from deepstm.inputs.findings import SLACK
from deepstm.inputs.record import Record
from deepstm.inputs.text import plain, quoted
from deepstm.inputs.vocabulary import LOADS, TYPES
from deepstm.members import LoadCombination
from deepstm.model.cases import CASE_TYPES, DEAD, FACTORED, LoadType
from deepstm.units import UNITS, Message, localise

OF_A_LOAD = ("a", "load_plate", "load_width")
"""The keys that may differ among a beam's rows, since each row may be for another column."""
_ROUNDING = 0.02
"""How far a shear that is typed beside the loads may lie from theirs."""
_GREATEST_FACTORS = 1.5, 1.75
"""The greatest load factors in any code: on dead load, and on any other."""
_HEAVIEST_CONCRETE = 25e-6


class RowError(Exception):
    """A fault that makes a row's whole member bad."""

    def __init__(self, row: Record, key: str, message: str, advice: str) -> None:
        self.problem = Problem(
            localise(message, row.units), localise(advice, row.units), row.file, row.row, key
        )
        super().__init__(self.problem)


class RowLoad(NamedTuple):
    """One cell's load. `at` is from the first support, and is None for a uniform load."""

    row: Record
    type: LoadType
    case: str
    """The name of its row's case; "" for a load whose column gives its type."""
    at: float | None
    size: float


def case_of(row: Record) -> str:
    """The name of a row's load case, or ""."""
    return " ".join(row.values.get("case", "").split())


def service_doubt(names: Sequence[str], key: str) -> tuple[tuple[str, str], ...]:
    """The warning for factored loads whose cases are all named as if they were not."""
    doubt = (
        "It is taken as factored, but its load cases are named as combinations for service. Check that it is."
    )
    return ((key, doubt),) if load_cases.are_for_service(names) else ()


def beam(rows: Sequence[Record]) -> Record:
    """Join a girder's rows, which agree in all but their loads, into the record of a whole beam."""
    first, get = rows[0], rows[0].values.get
    if "span" not in first.values:
        raise RowError(
            first, "span", "is missing, and a beam with loads needs it", "Add it, between centres."
        )
    span, end = first.values["span"], _overhang(first)
    loads = _loads(rows)
    values = {key: value for key, value in first.values.items() if key not in (*SHEAR_SPAN_KEYS, *LOADS)}
    bearing = _bearing(first, "support")
    values |= {"length": span + 2 * end, "supports": ({"at": end} | bearing, {"at": end + span} | bearing)}
    if get("overhang") is None and get("length") is None:
        values["assumed"] = (*get("assumed", ()), "length")
    values |= _entries(loads, end) | _combinations(rows, loads)
    doubts = [doubt for row in rows if "Vu" in row.values for doubt in _shear_doubts(row, loads)]
    types = {each.type for each in loads if each.size}
    if FACTORED in types:
        doubts += service_doubt([case_of(row) for row in rows], "Pu")
    elif types.isdisjoint(DEAD) and not get("self_weight"):
        doubts.append(("loads", "There is no dead load. Check that no row of it has another name."))
    return first._replace(values=values, doubts=tuple(doubts))


def _overhang(row: Record) -> float:
    """The overhang past each support. By default it is the least possible, so that no anchorage is overrated."""
    get = row.values.get
    half, span = get("support_plate", 0.0) / 2, row.values["span"]
    given = [
        each
        for each in (get("overhang"), get("length") and (get("length", 0) - span) / 2)
        if each is not None
    ]
    if given[1:] and not math.isclose(given[0], given[1], abs_tol=1.0):
        raise RowError(row, "length", "is not the span and twice the overhang", "Keep one of the two.")
    if given and given[0] * SLACK < half:
        advice = Message("The beam must run {:length} or more past the centre of each support.", half)
        raise RowError(
            row, "overhang" if get("overhang") else "length", "leaves a support partly off the beam", advice
        )
    # A support that is yet to be designed needs room to grow.
    return float(given[0] if given else half or get("h", 0.0) / 4)


def _bearing(row: Record, part: str) -> Values:
    sizes = {key: row.values[f"{part}_{key}"] for key in ("plate", "width") if f"{part}_{key}" in row.values}
    if sizes.get("width", 0.0) > row.values.get("b", math.inf) * SLACK:
        raise RowError(
            row, f"{part}_width", "is wider than b", "Give only the breadth in contact, or leave it out."
        )
    return sizes


def _places(row: Record) -> list[float]:
    """The places of a row's point load, measured from the first support."""
    span, loading = row.values["span"], row.values.get("loading")
    a = row.values.get("a", span / 2 if loading == "central" else None)
    if a is None:
        raise RowError(
            row, "a", "is missing, and a point load needs it", "Add it, from the left support's centre."
        )
    if a >= span:
        message = Message("{:length} is not less than the span, {:length}", a, span)
        raise RowError(
            row, "a", message, "Check the units of both. Give a load on an overhang in a YAML file."
        )
    central = math.isclose(span, 2 * a, rel_tol=1e-3)
    if loading and central != (loading == "central"):
        raise RowError(
            row, "loading", f"is {loading}, but span is {'' if central else 'not '}2a", "Correct one."
        )
    return [a, span - a] if loading == "two-point" else [a]


def _case_types(rows: Sequence[Record]) -> list[LoadType]:
    """The type of each row's `Pu`, `wu`, `P` and `w`."""
    names = [case_of(row) for row in rows]
    stated = [row.values.get("case_type") or name for row, name in zip(rows, names, strict=True)]
    for row in (row for row in rows if not case_of(row) and (any(names) or row.values.keys() & {"P", "w"})):
        raise RowError(
            row, "case", "is missing", "Name it; for a further load in a case, name that case again."
        )
    if not any(key in row.values for row in rows for key in ("P", "w")):
        if any(key in row.values for row in rows for key in ("Pu", "wu")) and load_cases.are_parts(stated):
            advice = (
                "If the loads are not factored, title the column P, or use --map Pu=P. "
                "If they are, give a row for each whole combination."
            )
            raise RowError(rows[0], "Pu", "is factored, but its load cases are types of load", advice)
        return [FACTORED] * len(rows)
    if load_cases.are_factored(stated):
        return [FACTORED] * len(rows)
    types: list[LoadType] = []
    for row, word in zip(rows, stated, strict=True):
        if (own := load_cases.type_named(word)) is None:
            advice = (
                f"Name a type ({', '.join(CASE_TYPES)}), here or in a column Load type. If every row is a "
                "factored combination, title the load Pu. A member cannot have rows of both sorts."
            )
            raise RowError(row, "case", f"{quoted(word)} is not a type of load", advice)
        types.append(own)
    return types


def _loads(rows: Sequence[Record]) -> list[RowLoad]:
    """The rows' loads, each once. A uniform load, or one in its type's own column, may be repeated in other rows."""
    found: dict[tuple[str, str, float | None], RowLoad] = {}
    for row, of_case in zip(rows, _case_types(rows), strict=True):
        given = [key for key in LOADS if key in row.values]
        if not given:
            raise RowError(row, "case", "has no load", "Give one, even if it is 0.")
        for key in given:
            uniform, own = LOADS[key].dimension == "line_load", TYPES.get(key.removeprefix("w"))
            places: Sequence[float | None] = [None] if uniform else _places(row) if row.values[key] else []
            for at in places:
                load = RowLoad(row, own or of_case, "" if own else case_of(row), at, row.values[key])
                other = found.setdefault(
                    (load.case.casefold(), key if own else "", at and round(at, 1)), load
                )
                if other is not load and (other.size != load.size or not (own or uniform)):
                    advice = "Keep one, or give the other its own load case or its own member's name."
                    raise RowError(row, key, f"is given already, in row {other.row.row}", advice)
    if not any(each.size for each in found.values()) and not rows[0].values.get("self_weight"):
        raise RowError(
            rows[0], given[0], "is 0, and so is every other load", "Give its loads, or leave them empty."
        )
    _require_every_place(rows, [each for each in found.values() if each.type == FACTORED and each.at])
    return list(found.values())


def _require_every_place(rows: Sequence[Record], factored: Sequence[RowLoad]) -> None:
    """Refuse a column load that one factored case has and another lacks: it is a slip, or the cases act together."""
    for load in factored:
        here = {
            case_of(e).casefold()
            for e in rows
            if math.isclose(e.values.get("a", 0), load.row.values.get("a", 0))
        }
        for row in (row for row in rows if case_of(row).casefold() not in here and "a" in row.values):
            advice = "Correct it; or, for several columns, give each load case a row for each, even with a load of 0."
            raise RowError(row, "a", f"is not the same as in row {load.row.row}", advice)


def _entries(loads: Sequence[RowLoad], end: float) -> Values:
    """`loads`, and `cases` for those whose names matter: the factored ones, and variable ones of one type."""
    entries: dict[tuple[str, float | None], Values] = {}
    cases: dict[str, Values] = {}
    for load in loads:
        rivals = {each.case.casefold() for each in loads if each.type == load.type and each.case}
        named = load.case if load.type == FACTORED or (len(rivals) > 1 and load.type not in DEAD) else ""
        named += f" ({load.type})" * (named in (*CASE_TYPES, FACTORED))
        if named:
            named = cases.setdefault(named.casefold(), {"name": named, "type": load.type})["name"]
        placed = {} if load.at is None else {"at": end + load.at} | _bearing(load.row, "load")
        entry = entries.setdefault((named, load.at), placed | ({"case": named} if named else {}))
        point, uniform = ("Pu", "wu") if load.type == FACTORED else (load.type, f"w{load.type}")
        key = uniform if load.at is None else point
        entry[key] = entry.get(key, 0.0) + load.size
    return {"loads": tuple(entries.values())} | ({"cases": tuple(cases.values())} if cases else {})


def _combinations(rows: Sequence[Record], loads: Sequence[RowLoad]) -> Values:
    """Beside columns of loads by type, cases such as `1.2D+1.6L` are the combinations to use."""
    names = list(dict.fromkeys(plain(case_of(row)) for row in rows))
    if any(each.case or each.type == FACTORED for each in loads) or not load_cases.are_factored(names):
        return {}
    try:
        for name in names:
            LoadCombination(name).terms(CASE_TYPES)
    except InputError as error:
        advice = "Write each as in 1.2D + 1.6L; or leave the column out with --map, to use the code's combinations."
        raise RowError(rows[0], "case", error.problems[0].message, advice) from None
    return {"combinations": tuple({"factors": name} for name in names)}


def _shear_doubts(row: Record, loads: Sequence[RowLoad]) -> list[tuple[str, str]]:
    """A row's `Vu` is not used, but it must not be more than its loads can cause: some load would be missing."""
    get, span, typed = row.values.get, row.values["span"], row.values["Vu"]
    case = case_of(row).casefold()
    acting = [each for each in loads if each.type != FACTORED or each.case.casefold() == case]
    exact = all(each.type == FACTORED for each in acting)
    left = right = 0.0
    for load in acting:
        size = (
            load.size if load.type == FACTORED else abs(load.size) * _GREATEST_FACTORS[load.type not in DEAD]
        )
        share = 0.5 if load.at is None else load.at / span
        total = size * (span if load.at is None else 1.0)
        left, right = left + (1 - share) * total, right + share * total
    weight = _HEAVIEST_CONCRETE * get("b", 0.0) * get("h", 0.0) * span / 2 * bool(get("self_weight"))
    shear, last_digit = max(abs(left), abs(right)), UNITS[row.units]["force"].size
    said = Message("is {:force}, but the loads give a shear of {:force}", typed, shear)
    if typed > (1 + _ROUNDING) * shear + _GREATEST_FACTORS[0] * weight + last_digit:
        advice = (
            "Add what is missing, as a column wu, self_weight or loading; or leave Vu out, with --map Vu=, "
            "if it does not count."
        )
        raise RowError(
            row, "Vu", said if exact else "is more than any combination of the loads gives", advice
        )
    if exact and typed < (1 - _ROUNDING) * shear - last_digit:
        return [("Vu", localise(Message("In row {} it {}. The loads are used.", row.row, said), row.units))]
    return []

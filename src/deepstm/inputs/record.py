"""A member's input as it was typed, which can be varied before it becomes a member."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Any, NamedTuple, Self

from deepstm.errors import InputError, Problem
from deepstm.inputs import keys, rules
from deepstm.inputs.build import build, values_of
from deepstm.inputs.fields import ALTERNATIVES, FIELDS, UNITS, Field, Values, field_of
from deepstm.inputs.notation import Spaced
from deepstm.inputs.quantities import BadValueError
from deepstm.inputs.values import Notation, check_value, read_value
from deepstm.members import Beam, Kind, Member, Region, Truss
from deepstm.members.base import Typed
from deepstm.model.bars import area_of, largest_diameter
from deepstm.model.cases import AS_GIVEN
from deepstm.model.model import GivenTruss
from deepstm.units import Dimension, Message, System, Unit, localise

_POWERS = {"length": 1, "area": 2}


class Record(NamedTuple):
    """Input keys with their values in internal units, and where they came from."""

    kind: Kind
    units: System
    values: Values
    design: bool = False
    file: str = ""
    lines: Mapping[str, int | None] = MappingProxyType({})
    """The line of each path, and under "" that of the member."""
    row: int | None = None
    """In a table, which has no other lines."""
    doubts: tuple[tuple[str, str], ...] = ()
    """Paths whose own values are unlikely, each with the warning."""
    problems: tuple[Problem, ...] = ()
    unread: frozenset[str] | None = frozenset()
    """Keys that were typed but could not be read; None if no key could be."""
    titled: Mapping[str, Unit] = MappingProxyType({})
    """In a table, the unit in each key's title."""
    typed: tuple[Typed, ...] = ()
    ignored: Sequence[str] = ()
    """In a table, the note on the columns that were not read."""

    def member(self) -> Member:
        """The member, or an `InputError` with all that is wrong."""
        if self.unread is None:
            raise InputError(self.problems)
        given = self.unread.union(self.values) if self.unread else self.values
        found = list(rules.findings(self.kind, self.values, given, self.design))
        values = self.values | {"typed": self.typed} if self.typed else self.values
        if not (found or self.problems or self.doubts):
            return self._in_equilibrium(build(self.kind, self.units, values, (), self.row is not None))
        found, problems = list(dict.fromkeys(found)), list(self.problems)
        warnings = [f"{path}: {text}" for path, text in self.doubts]
        for path, message, advice, fatal in found:
            if fatal:
                message, advice = localise(message, self.units), localise(advice, self.units)
                problems.append(Problem(message, advice, self.file, self._line(path), path))
            elif all(path != doubted for doubted, _ in self.doubts):
                warnings.append(Message("{}: {}. {}", path, message, advice))
        if problems:
            raise InputError(sorted(problems, key=lambda problem: problem.line or 0))
        return self._in_equilibrium(build(self.kind, self.units, values, tuple(warnings)))

    def _in_equilibrium(self, member: Member) -> Member:
        """Refuse a truss, or reactions, that cannot balance the loads under any code."""
        if "supports" in self.values:
            try:
                _require_equilibrium(member)
            except InputError as error:
                placed = (each._replace(file=self.file, line=self._line(each.key)) for each in error.problems)
                raise InputError(placed) from None
        return member

    def with_values(self, changes: Mapping[str, Any]) -> Self:
        """The record with these internal values, each replacing its key or that key's alternative."""
        changed = {_field(word, self.kind).key: value for word, value in changes.items()}
        replaced = changed.keys() | {ALTERNATIVES.get(key) for key in changed}
        values = self.values
        listed = self.member() if "reinforcement" in values else None
        if isinstance(listed, Beam) and not replaced.isdisjoint(dict(listed.followed)):
            # As in a changed copy of the beam, an area or a ratio takes the place of those bars in the list.
            stale = tuple((key, object() if key in replaced else value) for key, value in listed.followed)
            values = values_of(replace(listed, followed=stale))
        elif isinstance(listed, Region):
            ways = {way for way, key in (("stirrups", "rho_v"), ("horizontal", "rho_h")) if key in replaced}
            values = values | {"reinforcement": tuple(filter(ways.isdisjoint, values["reinforcement"]))}
        for key in ("mesh", "field_mesh"):
            if key in changed and float(changed[key]).is_integer():
                changed[key] = int(changed[key])
        return self._replace(
            values={key: value for key, value in values.items() if key not in replaced} | changed,
            doubts=tuple(pair for pair in self.doubts if pair[0] not in replaced),
            problems=(
                *(problem for problem in self.problems if problem.key not in replaced),
                *_impossible(changed, self.kind, self.units, self.file),
            ),
        )

    def scaled(self, factor: float) -> Self:
        """A geometrically similar record. Steel ratios, aggregate, materials, forces and crack limit are kept."""
        if not 0 < factor < math.inf:
            raise InputError(Problem(f"a member cannot be scaled by {factor:g}", "Use a positive size."))
        if factor == 1:
            return self
        values = dict(self.values)
        for steel, size in (("As", "bar_diameter"), ("Av", "web_bar_diameter"), ("Avh", "web_bar_diameter")):
            if self.kind == "beam" and isinstance(values.get(steel), tuple):
                values.setdefault(size, largest_diameter(values[steel]))
        return self._replace(values=_scaled(values, FIELDS[self.kind], factor))

    def _line(self, path: str) -> int | None:
        places = (path, path.partition(".")[0], path.partition("[")[0], "")
        return next((self.lines[place] for place in places if place in self.lines), self.row)


def _require_equilibrium(member: Member) -> None:
    """Raise an `InputError` for a truss or reactions that cannot balance, or for unsound combinations."""
    from deepstm.analysis.combinations import combinations_of, is_factored
    from deepstm.analysis.statics import reactions_of
    from deepstm.analysis.trusses.given import solve
    from deepstm.members.lower import lower

    if isinstance(member, Region) and member.combinations:
        combinations_of(lower(member), ())
    if not isinstance(member, Beam | Truss) or (
        isinstance(member, Beam)
        and not member.combinations
        and all(each.Ru is None for each in member.supports)
    ):
        return
    model = lower(replace(member, d=member.d or 1.0))
    if member.combinations:
        combinations_of(model, ())
    if not is_factored(model):
        return
    if isinstance(model.shape, GivenTruss):
        solve(model.shape, model.supports, model.loading(AS_GIVEN), member.units)
    else:
        reactions_of(model, model.loading(AS_GIVEN))


def default_name(file: str, kind: Kind, place: int | None) -> str:
    """The name of a member that has none: its file's, and its place among several."""
    base = file.replace("\\", "/").rpartition("/")[2]
    stem = kind if base[:1] in ("", "<") else base.rpartition(".")[0] or base
    return stem if place is None else f"{stem}-{place}"


def validate(member: Member, design: bool = False) -> None:
    """Raise an `InputError` if a member that was built in Python is one that the reader would refuse."""
    if member.units not in UNITS.choices:
        raise InputError(Problem(f"{member.units!r} is not a system of units", "Use SI or US.", key="units"))
    try:
        values = values_of(member)
    except (TypeError, ZeroDivisionError) as error:
        raise InputError(Problem(f"the {member.kind} holds an unusable value: {error}")) from None
    problems = tuple(_impossible(values, member.kind, member.units, ""))
    unread = frozenset(problem.key.partition("[")[0] for problem in problems)
    sound = {key: value for key, value in values.items() if key not in unread}
    Record(member.kind, member.units, sound, design, problems=problems, unread=unread).member()


def dimension_of(key: str, kind: Kind) -> Dimension:
    """The dimension of a key that holds a quantity; an `InputError` for any other."""
    field = _field(key, kind)
    if not field.numeric:
        raise InputError(Problem("is not a quantity", "Choose a key that holds a number.", key=field.key))
    return field.dimension


def parse_value(key: str, text: str, kind: Kind, units: System) -> Any:
    """The internal value of a key, typed as it would be in a file. Bars come back as their area."""
    field = _field(key, kind)
    try:
        value, _ = read_value(field, text, Notation(units))
    except BadValueError as error:
        raise InputError(Problem(error.message, error.cure, key=field.key)) from None
    if isinstance(value, Spaced):
        raise InputError(Problem("takes no spacing here", "Give the bars alone.", key=field.key))
    return area_of(value) if field.type == "steel" else value


def proper_key(word: str, kind: Kind) -> str:
    """The key that a word stands for, in its proper spelling."""
    return _field(word, kind).key


def _field(word: str, kind: Kind) -> Field:
    key = keys.own_key(word) or keys.aliased_key(word)
    field = field_of(key, kind) if key else None
    if field is None:
        raise InputError(Problem(*keys.unknown_key(word, kind), key=keys.label(word)))
    if field.type == "list" or field.key in ("kind", "units"):
        raise InputError(Problem("cannot be set on its own", "Change it in the file.", key=field.key))
    return field


def _impossible(values: Values, kind: Kind, system: System, file: str) -> Iterator[Problem]:
    """The faults of internal values, each taken alone."""
    for key, value in values.items():
        field = field_of(key, kind)
        if field is None:
            yield Problem("is not a published figure's key", "Start it with pub_.", file, key=key)
            continue
        singles = [(key, field, value)]
        if field.type == "list":
            if len(value) > field.most:
                yield Problem(f"is past the limit of {field.most:,} entries", "Simplify it.", file, key=key)
            singles = [
                (f"{key}[{place}].{part.key}", part, entry[part.key])
                for place, entry in enumerate(value, 1)
                for part in field.entry
                if part.key in entry and part.type != "list"
            ]
        for path, part, single in singles:
            try:
                check_value(part, single, system)
            except BadValueError as error:
                yield Problem(error.message, error.cure, file, key=path)


def _scaled(values: Values, fields: Mapping[str, Field], factor: float) -> Values:
    scaled = dict(values)
    for key in values.keys() & fields.keys() - {"aggregate", "crack_limit"}:
        field = fields[key]
        if field.type == "list":
            parts = {part.key: part for part in field.entry}
            scaled[key] = tuple(_scaled(entry, parts, factor) for entry in values[key])
        elif key in ("bars", "stirrups", "horizontal"):
            scaled[key] = tuple(
                e._replace(diameter=e.diameter * factor, area=e.area * factor**2) for e in values[key]
            )
        elif field.type == "point":
            scaled[key] = tuple(factor * each for each in values[key])
        elif field.dimension in _POWERS:
            scaled[key] = area_of(values[key]) * factor ** _POWERS[field.dimension]
    return scaled

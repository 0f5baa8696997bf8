"""A tree of keys and values to records: one member, or a list of them with defaults."""

import math
import re
from collections.abc import Iterator
from typing import Any

from deepstm.errors import InputError, Problem
from deepstm.inputs import keys, limits, notation
from deepstm.inputs.fields import (
    ALTERNATIVES,
    FORMAT,
    KIND,
    SHEAR_SPAN_KEYS,
    UNITS,
    WHOLE_BEAM_KEYS,
    Field,
    Values,
    field_of,
)
from deepstm.inputs.options import ReadOptions
from deepstm.inputs.quantities import BadValueError
from deepstm.inputs.record import Record
from deepstm.inputs.text import plain, quoted
from deepstm.inputs.tree import YamlNode
from deepstm.inputs.values import Notation, as_typed, is_absent, read_value
from deepstm.members import Kind
from deepstm.members.base import Typed
from deepstm.methods.registry import code_named
from deepstm.units import System

Pairs = tuple[tuple[YamlNode, YamlNode], ...]
Entries = dict[str, tuple[YamlNode, YamlNode]]
"""Each key, in its proper spelling if it is known, with its node as typed and that of its value."""

_FILE_KEYS = ("format", "members")
_FLANGE_KEYS = {"bf": "width", "hf": "thickness"}


class Document:
    """Reads the members of one file. Faults of the file as a whole gather in `problems`."""

    def __init__(self, file: str, options: ReadOptions) -> None:
        self.file, self.options = file, options
        self.problems: list[Problem] = []
        self.notes: list[str] = []

    def records(self, root: YamlNode) -> Iterator[Record]:
        """A record for each member, faulty or not."""
        defaults: Entries = {}
        listed = root
        if isinstance(root.value, tuple):
            repeats: list[Problem] = []
            defaults = self._entries(root.value, repeats)
            if "format" in defaults:
                self._check_format(defaults.pop("format")[1])
            if "members" not in defaults:
                yield self._record(defaults, {}, "SI", root.line, repeats, set())
                return
            self.problems += repeats
            listed = defaults.pop("members")[1]
        if not isinstance(listed.value, list) or not listed.value:
            advice = (
                "Write key: value on each line, or a list of members; deepstm init beam prints an example."
            )
            raise InputError(Problem("it holds no member", advice, self.file, listed.line))
        members = []
        for node in listed.value:
            problems: list[Problem] = []
            if isinstance(node.value, tuple):
                members.append((self._entries(node.value, problems), node.line, problems))
            else:
                advice = "Write key: value on each of its lines."
                self.problems.append(
                    Problem("a member must be keys and values", advice, self.file, node.line)
                )
        # Defaults are in the units beside them, or else in those that all the members share.
        systems = {self._choice(UNITS, own, []) for own, _, _ in members}
        system: System = self._choice(UNITS, defaults, []) or ("US" if systems == {"US"} else "SI")
        used: set[str] = set()
        for own, line, problems in members:
            yield self._record(own, defaults, system, line, problems, used)
        for key in [key for key in defaults if members and key not in used][: limits.PROBLEMS_SHOWN]:
            self.problems.append(self._unused_default(key, defaults[key][0]))

    def _check_format(self, node: YamlNode) -> None:
        text = plain(node.value) if isinstance(node.value, str) else ""
        if text != str(FORMAT):
            newer = re.fullmatch(r"\d{1,9}", text) and int(text) > FORMAT
            advice = "To read this file, upgrade deepstm." if newer else f"Write format: {FORMAT}."
            message = f"this version reads format {FORMAT}, not {quoted(text)}"
            raise InputError(Problem(message, advice, self.file, node.line, "format"))

    def _unused_default(self, key: str, typed: YamlNode) -> Problem:
        message, advice = "fits none of the members", "Remove it."
        if keys.own_key(key) is None:
            message, advice = keys.unknown_key(key, "beam")
        return Problem(message, advice, self.file, typed.line, keys.label(key))

    def _entries(self, pairs: Pairs, problems: list[Problem]) -> Entries:
        entries: Entries = {}
        for typed, value in pairs:
            word = str(typed.value)
            mapped = self.options.mapped(word)
            if mapped == "":
                self.notes.append(f"{self.file}: ignored {keys.label(word)}.")
                continue
            key = keys.own_key(mapped or word) or keys.aliased_key(mapped or word)
            if key and key != keys.own_key(word):
                self.notes.append(f"{self.file}: read {keys.label(word)} as {key}.")
            key = key or keys.match(word, (*_FILE_KEYS, *_FLANGE_KEYS)) or word
            if key in entries:
                problems.append(_repeated(keys.label(key), entries[key][0], typed, self.file))
            else:
                entries[key] = typed, value
        sizes = [(_FLANGE_KEYS[key], *entries.pop(key)) for key in _FLANGE_KEYS if key in entries]
        if sizes and "flange" in entries:
            problems.append(_repeated("flange", entries["flange"][0], sizes[0][1], self.file))
        elif sizes:
            line = sizes[0][1].line
            entries["flange"] = (
                sizes[0][1],
                YamlNode(tuple((YamlNode(key, line), node) for key, _, node in sizes), line),
            )
        return entries

    def _choice(self, field: Field, entries: Entries, problems: list[Problem]) -> Any:
        if field.key not in entries:
            return None
        return _Reader(self.file, "SI", problems).value(field, entries[field.key][1], field.key)

    def _record(
        self,
        own: Entries,
        defaults: Entries,
        default_system: System,
        line: int | None,
        problems: list[Problem],
        used: set[str],
    ) -> Record:
        both = defaults | own
        faults = len(problems)
        kind: Kind = (
            self._choice(KIND, both, problems) or keys.infer_kind(own) or keys.infer_kind(both) or "beam"
        )
        system: System = self._choice(UNITS, both, problems) or "SI"
        if len(problems) > faults:
            # Every other key hangs on these two, so any further complaint would mislead.
            used.update(defaults)
            return Record(kind, system, {}, problems=tuple(problems), unread=None)
        fitting = {key: pair for key, pair in defaults.items() if self._fits(key, pair[1], kind, own)}
        used.update(fitting, own)
        reader = _Reader(self.file, system, problems, joint=kind == "joint")
        values: Values = {}
        unread = set()
        inherited = {key: pair for key, pair in fitting.items() if ALTERNATIVES.get(key) not in own}
        for key, (typed, node) in (inherited | own).items():
            field = field_of(key, kind) if keys.own_key(key) else None
            if field is None:
                if len(problems) <= limits.PROBLEMS_SHOWN:
                    problems.append(
                        Problem(*keys.unknown_key(key, kind), self.file, typed.line, keys.label(key))
                    )
            elif field not in (KIND, UNITS):
                reader.system = system if key in own else default_system
                faults = len(problems)
                value = reader.value(field, node, key)
                reader.lines[key] = typed.line
                if len(problems) > faults:
                    unread.add(key)
                elif value is not None:
                    values[key] = value
        listed = (key for key in ("supports", "loads", "reinforcement") if key in values)
        entries = ((f"{key}[{place}].", each) for key in listed for place, each in enumerate(values[key], 1))
        for path, entry in (("", values), *entries):
            for key, source in notation.unfold(entry, values.get("b", math.inf)):
                problems.append(
                    Problem(
                        f"disagrees with {source}",
                        "Keep one.",
                        self.file,
                        reader.lines.get(path + key),
                        path + key,
                    )
                )
        return Record(
            kind,
            system,
            values,
            self.options.design,
            self.file,
            {"": line} | reader.lines,
            doubts=tuple(reader.doubts),
            problems=tuple(problems),
            unread=frozenset(unread),
            typed=tuple(dict.fromkeys(reader.typed)),
        )

    def _fits(self, key: str, node: YamlNode, kind: Kind, own: Entries) -> bool:
        """Whether a default is meant for this member."""
        if not keys.own_key(key) or field_of(key, kind) is None:
            return False
        if key == "code":
            return code_named(str(node.value), kind) is not None or not any(
                code_named(str(node.value), other) for other in KIND.choices
            )
        if key in ("supports", "loads") and isinstance(node.value, tuple) and kind == "beam":
            return False
        if kind == "beam" and key in WHOLE_BEAM_KEYS and "a" in own:
            if key in ("loads", "self_weight"):
                self.notes.append(f"{self.file}: {key} does not apply to beams given by a shear span.")
            return False
        return not (
            kind == "beam" and key in SHEAR_SPAN_KEYS and own.keys() & {"length", "supports", "loads"}
        )


def _repeated(key: str, first: YamlNode, second: YamlNode, file: str) -> Problem:
    where = f", first on line {first.line}" if first.line else ""
    return Problem(f"is given twice{where}", "Keep one.", file, second.line, key)


class _Reader:
    """Reads the values of one member. A path names a value inside a list: `loads[2].at`."""

    def __init__(self, file: str, system: System, problems: list[Problem], joint: bool = False) -> None:
        self.file, self.system, self.problems, self.joint = file, system, problems, joint
        self.lines: dict[str, int | None] = {}
        self.doubts: list[tuple[str, str]] = []
        self.typed: list[Typed] = []

    def value(self, field: Field, node: YamlNode, path: str) -> Any:
        """A key's value. None if it is not given, or if it is faulty, in which case a problem is recorded."""
        self.lines[path] = node.line
        try:
            return self._value(field, node, path)
        except BadValueError as error:
            self.problems.append(Problem(error.message, error.cure, self.file, node.line, path))
            return None

    def _value(self, field: Field, node: YamlNode, path: str) -> Any:
        text = node.value
        if (
            field.type in ("keys", "ends")
            and isinstance(text, list)
            and all(isinstance(n.value, str) for n in text)
        ):
            text = ",".join(str(each.value) for each in text) or None
        if text is None:
            return None
        if field.type == "point":
            if not (isinstance(text, list) and len(text) == 2):
                raise BadValueError("is not a point", "Write [x, y], with y upward.")
            point = tuple(self.value(field._replace(type="number"), each, path) for each in text)
            return None if None in point else point
        if not isinstance(text, str):
            if field.type == "list":
                return self._list(field, node, path)
            raise BadValueError("takes one value, not a list or a mapping", "Put text in quotes.")
        if field.type == "text":
            null = node.bare and text in ("null", "~") and field.key in ("series", "code", "notes")
            return None if null else text.strip() or None
        if not text.strip():
            advice = "Give one, or remove the key." + (" A # starts a comment." if node.comment else "")
            raise BadValueError("has no value", advice)
        if is_absent(text, field.key):
            return None
        if field.type == "list":
            raise BadValueError(f"{quoted(text)} is not a list", _list_advice(field))
        if field.type == "steel" and node.comment:
            _refuse_lost_bar_size(text, node.comment)
        style = Notation(self.system, joint=self.joint)
        value, doubt = read_value(field, text, style)
        self.typed += as_typed(field, value, text, style)
        if doubt:
            self.doubts.append((path, doubt))
        return value

    def _list(self, field: Field, node: YamlNode, path: str) -> tuple[Values, ...]:
        assert isinstance(node.value, list | tuple)
        if len(node.value) > field.most and (field.most > 1 or isinstance(node.value, list)):
            message = f"has {len(node.value):,} entries, past the limit of {field.most:,}"
            raise BadValueError(message, "Simplify the model.")
        if isinstance(node.value, list):
            items: list[tuple[YamlNode | None, YamlNode]] = [(None, each) for each in node.value]
        elif field.named_by:
            items = list(node.value)
            seen: dict[str, YamlNode] = {}
            for name, _ in node.value:
                if (first := seen.setdefault(str(name.value), name)) is not name:
                    self.problems.append(
                        _repeated(f"{path}.{keys.label(str(name.value))}", first, name, self.file)
                    )
        else:
            items = [(None, node)]
        if field.key == "combinations":
            items = [_as_terms(*item) for item in items]
        if field.key == "loads" and field.named_by:
            # A node may have a list of loads, one for each case.
            items = [
                (name, e)
                for name, own in items
                for e in (own.value if name and isinstance(own.value, list) else [own])
            ]
        if field.short == ("x", "y") and any(isinstance(e.value, str) and "(" in e.value for _, e in items):
            raise BadValueError("has points in round brackets", "Write each as [x, y].")
        entries = tuple(self._entry(field, *item, f"{path}[{place}]") for place, item in enumerate(items, 1))
        closed = field.key == "outline" and len(entries) > 3 and entries[0] == entries[-1]
        return entries[:-1] if closed else entries

    def _entry(self, field: Field, name: YamlNode | None, node: YamlNode, path: str) -> Values:
        self.lines[path] = (name or node).line
        pairs = node.value
        if not isinstance(pairs, tuple):
            parts = pairs if isinstance(pairs, list) else [node]
            if len(parts) != len(field.short) or not parts:
                surplus = len(parts) > len(field.short) > 0
                fault = (
                    f"has {len(parts)} values, and a comma always parts two" if surplus else "is not complete"
                )
                advice = _list_advice(field)
                if field.short == ("x", "y") and len(parts) == 3:
                    fault = f"has three coordinates, but {'trusses' if field.key == 'nodes' else 'members'} are plane"
                    advice = "Give x and y alone, and no comma within a number. Check each plane in turn."
                self.problems.append(Problem(fault, advice, self.file, node.line, path))
                return {}
            pairs = tuple(
                (YamlNode(key, node.line), part) for key, part in zip(field.short, parts, strict=True)
            )
        if name:
            pairs = ((YamlNode(field.named_by, name.line), name), *pairs)
        fields = {each.key: each for each in field.entry}
        seen: dict[str, YamlNode] = {}
        values = {}
        for typed, value in pairs[: 2 * len(fields) + 2]:
            word = str(typed.value)
            key = keys.entry_key(word, fields)
            if key is None:
                advice = keys.entry_advice(word, fields)
                self.problems.append(
                    Problem("unknown key", advice, self.file, typed.line, f"{path}.{keys.label(word)}")
                )
            elif key in seen:
                self.problems.append(_repeated(f"{path}.{key}", seen[key], typed, self.file))
            else:
                seen[key] = typed
                values[key] = self.value(fields[key], value, f"{path}.{key}")
        return {key: value for key, value in values.items() if value is not None}


def _as_terms(name: YamlNode | None, node: YamlNode) -> tuple[YamlNode | None, YamlNode]:
    """A combination that is given as `name: {case: factor}`, with its terms as text."""
    pairs = node.value
    if not isinstance(pairs, tuple) or any(key.value == "factors" for key, _ in pairs):
        return name, node
    if name is None and len(pairs) == 1 and not re.fullmatch(r"[-+.\d]+", str(pairs[0][1].value)):
        return _as_terms(*pairs[0])
    terms = " + ".join(f"{factor.value} {key.value}" for key, factor in pairs)
    return name, YamlNode(terms.replace("+ -", "- ").replace("+ +", "+ "), node.line)


def _list_advice(field: Field) -> str:
    if field.short == ("x", "y") and not field.named_by:
        return "Write each point as [x, y]."
    if any(each.key == "outline" for each in field.entry):
        return "Write each entry as {outline: [[x, y], ...]}, or by its x, y, width and height."
    wanted = [key for key in field.needs if key != field.named_by] or [
        each.key for each in field.entry[:3] if each.numeric
    ][:2]
    return f"Write each entry as {{{', '.join(f'{key}: ...' for key in wanted)}}}."


def _refuse_lost_bar_size(text: str, comment: str) -> None:
    """`As: 6 #8 bars` may be six bars, or an area with a comment."""
    size = re.match(r"#(\d{1,2})(?!\d)|# +(\d{1,2}) *(?:bars?\b|$|[#+,])", comment)
    if size and re.fullmatch(r"\d{1,3}" if size[0] == comment else r"\d{1,2}", plain(text)):
        advice = (
            'Write bars alone and in quotes, as in "6 #8 + 2 #6" or 4 T25; or give the area with its unit.'
        )
        raise BadValueError(f"{quoted(f'{text} {comment}')} may be bars, or an area and a comment", advice)

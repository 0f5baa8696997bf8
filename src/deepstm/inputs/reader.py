"""Files, text and mappings to members."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from deepstm.errors import InputError, Problem
from deepstm.inputs import keys, limits, yaml_tree
from deepstm.inputs.documents import Document
from deepstm.inputs.options import Reading, ReadOptions
from deepstm.inputs.record import Record, default_name
from deepstm.inputs.text import decode, tidy
from deepstm.inputs.tree import YamlNode, from_python
from deepstm.members import Member
from deepstm.units import Unit

Records = Iterator[Record]
"""Records, read lazily. A fault of the whole file, which no skipping can avoid, is raised as an `InputError`."""

DEFAULTS = ReadOptions()
_STANDARD_INPUT = "<stdin>"
_YAML_SUFFIXES = ("yaml", "yml", "json")


def read(paths: Sequence[str | os.PathLike[str]], options: ReadOptions = DEFAULTS) -> Reading:
    """The members of these files, where `-` is standard input.

    One `InputError` reports the problems of all the files.
    """
    notes: list[str] = []
    return _gather([_file_records(os.fspath(path), options, notes) for path in paths], notes, options)


def from_text(text: str, options: ReadOptions = DEFAULTS) -> Reading:
    """The members in the text of a YAML file or of a table."""
    notes: list[str] = []
    return _gather([_text_records(text, "<text>", options, notes)], notes, options)


def from_mapping(mapping: Mapping[str, Any], options: ReadOptions = DEFAULTS) -> Member:
    """One member, from the keys and units of a YAML file."""
    return _only(_tree_records([from_python(mapping)], "", options, []), "").member()


def read_record(
    path: str | os.PathLike[str], options: ReadOptions = DEFAULTS, notes: list[str] | None = None
) -> Record:
    """The record of a file that holds one sound member. Notes on the reading are added to `notes`."""
    name = os.fspath(path)
    record = _only(_file_records(name, options, [] if notes is None else notes), name)
    record.member()
    return record


def _only(records: Records, file: str) -> Record:
    first, *others = islice(records, 2)
    if others:
        raise InputError(Problem("it holds more than one member", "Give one member alone.", file))
    return first


def _gather(sources: list[Records], notes: list[str], options: ReadOptions) -> Reading:
    members: list[Member] = []
    problems: list[Problem] = []
    count, fatal = 0, False
    units: Mapping[str, Unit] = {}
    for records in sources:
        start = len(problems)
        try:
            for record in records:
                try:
                    members.append(record.member())
                except InputError as error:
                    if len(problems) <= start + 10 * limits.PROBLEMS_SHOWN:
                        problems += _named(error.problems, record)
                units = units if count else record.titled
                count += 1

        except InputError as error:
            problems[start:start], fatal = error.problems, True

    # A faulty default is found once in each member that it serves.
    problems = list(dict.fromkeys(problems))
    skipped = count - len(members)
    if fatal or (skipped and not (options.skip_invalid and members)):
        if len(problems) > limits.PROBLEMS_SHOWN:
            tally = f": {skipped:,} of {count:,} members are invalid" if count > 1 else ""
            problems[limits.PROBLEMS_SHOWN :] = [Problem(f"... and more{tally}", "Correct these first.")]
        if members and not fatal and count > 2:
            problems.append(Problem(f"The other {len(members):,} can be run with --skip-invalid."))
        raise InputError(problems)
    if skipped:
        notes += [f"Skipped {problem}" for problem in problems[: limits.PROBLEMS_SHOWN]]
        more = " Only the first problems are shown." if len(problems) > limits.PROBLEMS_SHOWN else ""
        notes.append(f"Skipped {skipped:,} invalid of {count:,} members.{more}")
    return Reading(members, list(dict.fromkeys(notes)), skipped, units)


def _named(problems: Sequence[Problem], record: Record) -> Sequence[Problem]:
    """In a table, a problem says which row it is in."""
    if record.row is None:
        return problems
    name = f", {keys.label(record.values['name'])}" if record.values.get("name") else ""
    named = [e._replace(message=f"{e.message} (row {e.line or record.row}{name})") for e in problems]
    absent = [e.key for e in problems if e.key and e.key not in {*record.values, *(record.unread or ())}]
    advice = "If one of them holds {0}, use --map THEIRS={0}."
    return named + [
        Problem(note.rstrip("."), advice.format(key)) for note in record.ignored for key in absent[:1]
    ]


def _file_records(path: str, options: ReadOptions, notes: list[str]) -> Records:
    file = _STANDARD_INPUT if path == "-" else path
    data = _load(path, file)
    if data.startswith(b"PK\x03\x04"):
        from deepstm.inputs import excel

        yield from excel.records(data, file, options, notes)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        message = "it is an old .xls workbook, or one with a password"
        raise InputError(Problem(message, "Save it as .xlsx or CSV, without a password.", file))
    else:
        text, guessed = decode(data, options.encoding, file)
        notes += guessed
        yield from _text_records(text, file, options, notes)


def _load(path: str, file: str) -> bytes:
    limit = limits.YAML_BYTES if _suffix(file) in _YAML_SUFFIXES else limits.TABLE_BYTES
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as stream:  # noqa: PTH123
                size = os.fstat(stream.fileno()).st_size
                if size > limit:
                    raise _too_large(file, limit)
                data = stream.read() if size else stream.read(limit + 1)
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        advice = "Check its name and folder, and close it in any other program."
        raise InputError(Problem(f"it cannot be read: {reason.lower()}", advice, file)) from None
    if len(data) > limit:
        raise _too_large(file, limit)
    return data


def _too_large(file: str, limit: int) -> InputError:
    return InputError(Problem(f"it is larger than the limit of {limit / 1e6:g} MB", "Split it.", file))


def _suffix(file: str) -> str:
    return file.rpartition(".")[2].lower()


def _text_records(text: str, file: str, options: ReadOptions, notes: list[str]) -> Records:
    text = tidy(text, file)
    if _suffix(file) not in _YAML_SUFFIXES and not _starts_as_yaml(text):
        from deepstm.inputs import delimited

        if _suffix(file) in ("csv", "tsv") or delimited.delimiter_of(text, options):
            yield from delimited.records(text, file, options, notes)
            return
    if len(text) > limits.YAML_BYTES:
        raise _too_large(file, limits.YAML_BYTES)
    yield from _tree_records(yaml_tree.parse(text, file), file, options, notes)


def _starts_as_yaml(text: str) -> bool:
    lines = (line.partition(": ") for line in text[:10_000].split("\n"))
    words = {keys.own_key(word.lstrip("- ")) for word, colon, _ in lines if colon}
    return len(words.intersection(("b", "d", "h", "a", "fc", "fy", "bb", "hb"))) >= 3


def _tree_records(roots: list[YamlNode], file: str, options: ReadOptions, notes: list[str]) -> Records:
    if not roots:
        raise InputError(Problem("it is empty", "For an input to start from, run deepstm init beam.", file))
    document = Document(file, options)
    records = [record for root in roots for record in document.records(root)]
    notes += document.notes
    for place, record in enumerate(records, 1):
        record.values.setdefault("name", default_name(file, record.kind, place if len(records) > 1 else None))
        yield record
    if document.problems:
        raise InputError(document.problems)

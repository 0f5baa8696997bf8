"""Reading members, and checking them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from deepstm import inputs
from deepstm.errors import InputError
from deepstm.members import Member
from deepstm.methods import registry
from deepstm.methods.base import Execution
from deepstm.results import Assessment

One = str | os.PathLike[str] | Mapping[str, Any] | Member
Source = One | Iterable[One]
"""A file's path, a mapping with the keys of a YAML file, a member, or any number of these."""


def load(
    source: Source,
    *,
    sheet: str | None = None,
    mapping: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> list[Member]:
    """The members in a source, in N, mm and MPa. The options are those of the command line."""
    return members_of(source, inputs.ReadOptions(sheet, mapping or {}, encoding=encoding, decimal=decimal))


def members_of(source: Source, options: inputs.ReadOptions) -> list[Member]:
    """Read files and mappings, and hold members that were built in Python to the same rules."""
    if isinstance(source, str | os.PathLike):
        return inputs.read([source], options).members
    if isinstance(source, Mapping):
        return [inputs.from_mapping(source, options)]
    if isinstance(source, Member):
        inputs.validate(source, options.design)
        return [source]
    return [member for each in source for member in members_of(each, options)]


def check(
    source: Source, *, code: str | None = None, methods: Sequence[str] = (), jobs: int | None = None
) -> list[Assessment]:
    """Check each member under every default method, or under `methods`, with the verdict of one code."""
    members = load(source)
    if not members:
        raise InputError("there is no member to check")
    return registry.assess(members, code, [methods] if isinstance(methods, str) else methods, Execution(jobs))


def to_dict(assessments: Sequence[Assessment], units: Literal["SI", "US"] | None = None) -> dict[str, Any]:
    """What `--format json` prints: in display units, which are the first member's unless they are named."""
    from deepstm.views.machine import document

    return document(assessments, units or (assessments[0].member.units if assessments else "SI"))

"""A member's input, as it was read."""

from collections.abc import Iterable
from math import isclose
from typing import Any, NamedTuple

from deepstm.inputs.build import values_of
from deepstm.inputs.fields import ALL_FIELDS, Field, Values, field_of
from deepstm.inputs.notation import Spaced
from deepstm.members import Beam, Joint, Member
from deepstm.model.bars import area_of, bars_text
from deepstm.units import System, quantity
from deepstm.views.page import NO_BREAK, Block, Bullets, Heading, Paragraph

_TITLE_KEYS = ("name", "code", "assumed", "notes", "project", "author", "job_no", "revision", "checker")
_FIRST = ("b", "h", "d", "a", "span", "length", "bb", "hb", "bc", "hc", "fc", "As", "As_top", "d_top", "fy")


def form(member: Member) -> str:
    """What kind of member it is."""
    if isinstance(member, Beam):
        return "whole beam" if member.a is None else "shear span of a beam"
    return f"{member.layout} joint" if isinstance(member, Joint) else member.kind


def starred(member: Member) -> str:
    """A member's name in a table, with a star if some of its inputs are assumed."""
    return member.name + ("*" if member.assumed else "")


def star_note(members: Iterable[Member]) -> list[Block]:
    """What the star means, if any of these members has one."""
    return [Paragraph("* Some of its inputs are assumed.")] if any(each.assumed for each in members) else []


def inputs_read(
    member: Member, system: System, values: Values | None = None
) -> list[tuple[Field, str | list[str]]]:
    """Each input with its value as text, or with one text for each entry of a list.

    With `values`, those stand in for its own, and are quoted as they were typed.
    """
    wording, values = _Wording(system, member if values else None), values or values_of(member)
    read: list[tuple[Field, str | list[str]]] = []
    for key in dict.fromkeys([*(key for key in _FIRST if key in values), *values]):
        field = field_of(key, member.kind)
        if field is None or key in _TITLE_KEYS or key.startswith("pub_"):
            continue
        if field.type == "list":
            read.append((field, [wording.entry(field, entry) for entry in _in_order(values[key])]))
        else:
            flag = " (assumed)" if key in member.assumed else ""
            read.append((field, wording.value(field, values[key]) + flag))
    return read


def member_blocks(member: Member, system: System) -> list[Block]:
    """The title, and what was read. A truss's nodes and bars are left to its table of forces."""
    read = inputs_read(member, system)
    single = [f"{field.key} {text}".replace(" ", NO_BREAK) for field, text in read if isinstance(text, str)]
    blocks: list[Block] = [Heading(f"{member.name}: {form(member)}", 1), Paragraph(", ".join(single))]
    entries = []
    for field, texts in read:
        if isinstance(texts, str):
            continue
        if field.key in ("nodes", "outline"):
            entries.append(f"{field.key}: {', '.join(text.replace(' ', NO_BREAK) for text in texts)}")
        else:
            entries += [
                f"{field.key.removesuffix('s')} {text}"
                for text in texts
                if field.key != "bars" or ":" in text
            ]
    return [*blocks, Bullets(entries)] if entries else blocks


def _in_order(entries: tuple[Values, ...]) -> list[Values]:
    """Supports and point loads from left to right, as the checks number them."""
    return sorted(entries, key=lambda entry: ("at" not in entry, entry.get("at", 0.0)))


class _Wording(NamedTuple):
    """Writes values in a system of units. Those of a member that is `quoted` come first as they were typed."""

    system: System
    quoted: Member | None

    def entry(self, field: Field, entry: Values) -> str:
        parts = {part.key: part for part in field.entry}
        texts = {key: self.value(part, entry[key]) for key, part in parts.items() if key in entry}

        def point(x: str, y: str) -> str:
            del texts[x], texts[y]
            return self.point((parts[x], entry[x]), (parts[y], entry[y]))

        if field.key in ("nodes", "outline"):
            return f"{texts.get('id', '')} {point('x', 'y')}".strip()
        if field.key in ("cases", "combinations", "flange", "reinforcement"):
            first = next(iter(texts))
            place = f"{first} " * (first not in ("name", "factors", "bars")) + texts.pop(first)
        elif field.key == "bars":
            place = f"{texts.pop('from')}-{texts.pop('to')}"
        elif "node" in texts or "at" in texts:
            place = f"at {texts.pop('node' if 'node' in texts else 'at')}"
        elif "x1" in texts:
            place = f"from {point('x1', 'y1')} to {point('x2', 'y2')}"
        elif "from" in texts:
            place = f"from {texts.pop('from')} to {texts.pop('to')}"
        elif "outline" in texts:
            place = texts.pop("outline")
        else:
            place = f"at {point('x', 'y')}"
        rest = ", ".join(f"{key} {text}" for key, text in texts.items())
        return f"{place}: {rest}" if rest else place

    def point(self, *coordinates: tuple[Field, float]) -> str:
        x, y = (quantity(value, "length", self.system, 5) for _, value in coordinates)
        typed = [self.typed(*each) for each in coordinates]
        return f"({typed[0] or x}, {typed[1] or y}) = " * any(typed) + f"({x.split()[0]}, {y})"

    def value(self, field: Field, value: Any) -> str:
        if isinstance(value, bool):
            return "true" if value else "false"
        if field.type == "ends":
            return " and ".join(value)
        if field.type == "point":
            return self.point(*((field, each) for each in value))
        if field.type == "list":
            return " to ".join(self.entry(field._replace(key="outline"), point) for point in value)
        if isinstance(value, Spaced):
            return f"{bars_text(*value.bars)} @ {self.value(ALL_FIELDS['sv'], value.spacing)}"
        if isinstance(value, tuple):
            return f"{bars_text(*value)} = {quantity(area_of(value), 'area', self.system)}"
        if not field.numeric or isinstance(value, str):
            return str(value)
        shown = quantity(value, field.dimension, self.system, 4 if field.type == "ratio" else 5)
        return " = ".join(dict.fromkeys(filter(None, (self.typed(field, value), shown))))

    def typed(self, field: Field, value: float) -> str:
        """A value as it was typed; empty for a plain number that is shown in its own units."""
        if self.quoted is None or not value:
            return ""
        for each in self.quoted.typed:
            if (
                each.key in (field.key, "")
                and each.dimension == field.dimension
                and isclose(each.value, value)
            ):
                return each.text
        converted = field.dimension and self.quoted.units != self.system
        return quantity(value, field.dimension, self.quoted.units, 5) if converted else ""

"""A member's inputs in a report, with its bars as they were typed."""

import math
import re

from deepstm.inputs.build import values_of
from deepstm.inputs.fields import WEB_STEEL, Field, Values
from deepstm.inputs.notation import Spaced
from deepstm.members import Beam, Joint, Member, PointLoad
from deepstm.units import System
from deepstm.views.member import inputs_read
from deepstm.views.page import Block, Heading, Paragraph, Table
from deepstm.views.report.formulas import Convention

SPACINGS = {area: spacing for _, area, spacing, _ in WEB_STEEL} | {
    "hoops": "hoop_spacing",
    "stirrups": "spacing",
    "horizontal": "spacing",
}
"""Bars, and the key of the spacing that is written with them."""


def input_blocks(member: Member, convention: Convention) -> list[Block]:
    """Tables of the inputs, with what each means."""
    values = _as_typed(member)
    read = inputs_read(member, convention.system, values)

    def value(field: Field, text: str) -> str:
        needed = convention.in_pounds and field.dimension == "stress" and "psi" not in text
        return (
            re.sub(
                "(?= \\(assumed|$)", f" = {convention.quantity(values[field.key], 'stress')}", text, count=1
            )
            if needed
            else text
        )

    single = [
        (field.key, value(field, text), field.doc.split(";")[0].split(":")[0].replace("`", ""))
        for field, text in read
        if isinstance(text, str)
    ]
    listed = [
        (field.key if count == 1 else "", *cells)
        for field, texts in read
        if not isinstance(texts, str)
        for count, cells in enumerate(_entries(field, texts), 1)
    ]
    return [
        Heading("Inputs"),
        *_notes(member),
        Table(("key", "value", "meaning"), single, "lll"),
        *([Table(("key", "entry", "values"), listed, "lll")] if listed else []),
    ]


def input_paragraphs(member: Member, system: System) -> list[Block]:
    """The same inputs in a few lines."""
    read = inputs_read(member, system, _as_typed(member))
    single = (f"{field.key} {text}".replace(" ", "\u00a0") for field, text in read if isinstance(text, str))
    lists = (
        f"{field.key.capitalize().replace('_', ' ')}: "
        + "; ".join(
            f"{entry} ({rest})" if entry and rest else entry + rest for entry, rest in _entries(field, texts)
        )
        for field, texts in read
        if not isinstance(texts, str)
    )
    return [Paragraph(". ".join([f"Inputs: {', '.join(single)}", *lists]) + "."), *_notes(member)]


def _notes(member: Member) -> list[Block]:
    notes = (("From the schedule: {}.", ", ".join(_spans(member))), ("Notes: {}", member.notes))
    return [Paragraph(template.format(text)) for template, text in notes if text]


def _spans(member: Member) -> list[str]:
    """A schedule's `span` and `a`, which became the places of the supports and the loads, while they still are."""
    if not (isinstance(member, Beam) and member.supports):
        return []
    places = [e.at for e in member.supports] + [e.at for e in member.loads if isinstance(e, PointLoad)]
    offsets = [x - places[0] for x in places]
    held = (each for each in member.typed if any(math.isclose(each.value, x) for x in offsets))
    return [f"{each.key} {each.text}" for each in held if each.key in ("span", "a")]


def _as_typed(member: Member) -> Values:
    """The inputs, with web steel as bars at a spacing before the ratio that they give."""
    values = Values()
    for key, value in values_of(member).items():
        for ratio, area, _, _ in WEB_STEEL:
            if key == ratio and not isinstance(member, Joint):
                steel = member.web_steel_as_typed(horizontal=key == "rho_h")
                values |= {area: steel} if steel else {}
        values[key] = tuple(map(_spaced, value)) if key == "reinforcement" else value
    return _spaced(values)


def _spaced(values: Values) -> Values:
    joined = dict(values)
    for bars, spacing in SPACINGS.items():
        if isinstance(values.get(bars), tuple) and spacing in joined:
            joined[bars] = Spaced(values[bars], joined.pop(spacing))
    return joined


def _entries(field: Field, texts: list[str]) -> list[tuple[str, str]]:
    """What each entry of a list is, and its values. Reinforcement is numbered, as the checks refer to it."""
    if field.key in ("flange", "nodes", "outline"):
        return [("", ", ".join(texts).replace(": ", ", "))]
    parts = (text.partition(": ") for text in texts)
    return [
        (f"({count}) {entry}" if field.key == "reinforcement" else entry, values)
        for count, (entry, _, values) in enumerate(parts, 1)
    ]

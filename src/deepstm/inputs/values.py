"""One key's value: reading it, and judging whether it is possible and likely."""

import math
from typing import Any, NamedTuple

from deepstm.inputs import notation
from deepstm.inputs.fields import ALL_FIELDS, Bounds, Field
from deepstm.inputs.keys import aliased_key, choose_from, fold, match, own_key, suggestion
from deepstm.inputs.quantities import SIZES, BadValueError, Decimal, parse_bars, parse_quantity
from deepstm.inputs.text import plain, quoted
from deepstm.members.base import Typed
from deepstm.model.bars import area_of
from deepstm.units import UNITS, System, quantity

_FLAGS = dict.fromkeys(("true", "yes", "y", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "n", "off", "0"), False
)
_OTHER_CHOICES = {"hooked": "hook", "headed": "head", "pinned": "pin", "normalweight": "normal"}
_OTHER_CHOICES |= {
    "soffit": "bottom",
    "610a/b": "6.10ab",
    "610a+b": "6.10ab",
    "610a/610b": "6.10ab",
    "61": "6.10",
}
_SHEAR_STRESS = Field("v", "A joint's shear stress", "number", "stress", Bounds(0.01, 0.01, 50, 50))
_SPACING = ALL_FIELDS["sv"]._replace(bounds=ALL_FIELDS["sv"].bounds._replace(zero=False))
_US_UNITS = ("in", "ft", "in2", "ft2", "psi", "ksi", "kip", "lb", "pcf", "lb/in", "kip/ft")


class Notation(NamedTuple):
    """How the numbers in one place are written. `unit` is the size of a table column's own unit."""

    system: System
    unit: float | None = None
    decimal: Decimal | None = None
    joint: bool = False
    """Whether the member is a joint, whose shear may be a stress."""


class WrongUnitError(BadValueError):
    """A number that is possible only in some other unit."""

    unit: str


def measure_of(field: Field) -> str:
    """Which units a field takes: a key of `SIZES`."""
    return "ratio" if field.type == "ratio" else field.dimension


def bare_size(field: Field, style: Notation) -> float:
    """The size in internal units of a number that carries no unit."""
    return style.unit or UNITS[style.system][field.dimension].size


def says_no_hoops(key: str, text: str) -> bool:
    """Whether the text says that a joint has no hoops, which is not the same as leaving them unknown."""
    return key in ("hoops", "hoop_stress") and plain(text).lower() in ("none", "no", "nil", "false")


def is_absent(text: str, key: str = "") -> bool:
    """Whether a text is a way of saying that there is no value."""
    if says_no_hoops(key, text):
        return False
    return plain(text).lower() in ("-", "--", "---", "~", "null", "none", "n/a", "na")


def read_value(field: Field, text: str, style: Notation) -> tuple[Any, str]:
    """The internal value of any field but a list, and a doubt about it or else ""."""
    if field.numeric:
        text = "0" if says_no_hoops(field.key, text) else text
        word = match(text, field.choices) if field.choices else None
        return (word, "") if word else _read_number(field, text, style)
    if field.type == "text":
        return text.strip(), ""
    if field.type == "size":
        sizes = notation.column_size(text, bare_size(field, style), style.decimal)
        for size in sizes:
            _check_bounds(field, size, style.system)
        return sizes, "" if min(
            sizes
        ) > 100 else f"{quoted(text)} is unusually small. Write its unit with it."
    if field.type == "ends":
        ends = tuple(
            read_value(field._replace(type="choice"), word, style)[0]
            for word in text.split(",")
            if word.strip()
        )
        check_value(field, ends, style.system)
        return ends, ""
    if field.type == "keys":
        words = plain(text).strip("[]").replace(",", " ").replace(";", " ").split()
        return tuple(dict.fromkeys(map(_assumed_key, words))), ""
    options = _FLAGS if field.type == "flag" else {str(choice): choice for choice in field.choices}
    chosen = match(text, options) or match(_OTHER_CHOICES.get(fold(text), ""), options)
    if chosen is None or plain(text)[0] in "-.,":
        raise _bad_choice(field, text)
    return options[chosen], ""


def as_typed(field: Field, value: object, text: str, style: Notation) -> tuple[Typed, ...]:
    """How a number was written, unless that was as a plain one in the usual unit of its system."""
    if field.type == "size" and isinstance(value, tuple) and notation.is_round(text):
        return (Typed("plate", "length", value[0], f"{text.strip()}, as a square of equal area"),)
    if not isinstance(value, float) or not value:
        return ()
    text, usual = " ".join(text.split()), UNITS[style.system][field.dimension].size
    try:
        number, _ = parse_quantity(text, measure_of(field), style.decimal)
    except BadValueError:
        number = math.nan
    feet = "'" in plain(text) or "ft" in text.lower().partition("/")[0]
    same = math.isclose(number * usual, value) and not (feet and field.dimension == "length")
    return () if same else (Typed(field.key, field.dimension, value, text),)


def check_value(field: Field, value: Any, system: System) -> None:
    """Refuse an internal value, of any field but a list, that `read_value` would not have given."""
    if field.numeric:
        if isinstance(value, str) and value in field.choices:
            return
        number = area_of(value) if field.type == "steel" else value
        if isinstance(number, bool) or not hasattr(number, "__float__"):
            raise BadValueError(f"{quoted(str(value))} is not a number", "Give one in N, mm and MPa.")
        _check_bounds(field, number, system)
    elif field.type == "point":
        for each in value:
            check_value(field._replace(type="number"), each, system)
    elif field.type == "ends":
        if not 0 < len(value) < 3 or not set(value) <= set(field.choices):
            raise BadValueError(
                "takes one end or two", f"Choose from {', '.join(field.choices)}, as in [straight, hook]."
            )
    elif field.type == "keys":
        for key in value:
            _assumed_key(key)
    elif field.type == "text":
        if not isinstance(value, str):
            raise BadValueError(f"{quoted(str(value))} is not text", "Give a string.")
    elif value not in (field.choices or (True, False)):
        raise _bad_choice(field, str(value))


def _bad_choice(field: Field, text: str) -> BadValueError:
    options = [str(choice) for choice in field.choices] or ["true", "false"]
    strength = "Give its strength or its class as fc. " * (
        field.key == "concrete" and any(map(str.isdigit, text))
    )
    return BadValueError(f"{quoted(text)} is not one of its choices", strength + choose_from(text, options))


def _assumed_key(word: str) -> str:
    key = own_key(word) or aliased_key(word)
    if key is None:
        advice = suggestion(word, ALL_FIELDS, "List keys, as in [fy, load_plate].")
        raise BadValueError(f"{quoted(word)} is not an input key", advice)
    return key


def _read_number(field: Field, text: str, style: Notation) -> tuple[Any, str]:
    if field.type == "steel" and (bars := parse_bars(text)):
        _check_bounds(field, area_of(bars), style.system)
        return bars, ""
    if field.type == "steel" and (spaced := notation.spaced_bars(field.key, text, style.system)):
        web, doubt = spaced
        _check_bounds(field, area_of(web.bars), style.system)
        _check_bounds(_SPACING, web.spacing, style.system)
        if not (doubt or _SPACING.bounds.low <= web.spacing <= _SPACING.bounds.high):
            doubt = f"The spacing in {quoted(text)} is unusual. Write its unit."
        return web, doubt
    if style.joint and field.key in notation.JOINT_SHEARS and (stress := _shear_stress(text, style)):
        return stress, ""
    try:
        graded = notation.graded_strength(field.key, text) if field.dimension == "stress" else None
        number, unit = (graded, 1.0) if graded else parse_quantity(text, measure_of(field), style.decimal)
    except BadValueError as error:
        if field.type == "steel" and any(char.isalpha() or char == "#" for char in text):
            error.cure += ' Or give bars: 4 T25, 2T16+2T13, "6 #8", 6 No. 8, 4-30M.'
        error.cure += "".join(f" Or write {word}." for word in field.choices)
        raise
    value = number * (unit or bare_size(field, style)) + 0.0
    if field.bounds.low <= value <= field.bounds.high and field.type != "count":
        return value, ""
    likely = _likely_units(field, number, style.system) if value > 0 else []
    meaning = f"Did you mean {' or '.join(f'{number:g} {each}' for each in likely)}?" if likely else ""
    try:
        _check_bounds(field, value, style.system)
    except BadValueError as error:
        if not likely:
            raise
        wrong = WrongUnitError(error.message, f"{meaning} Write the unit with it.")
        wrong.unit = likely[0]
        raise wrong from None
    if field.type == "count":
        return round(value), ""
    if value == 0 or unit:
        return value, ""
    size = "small" if value < field.bounds.low else "large"
    return value, f"{_shown(field, value, style.system)} is unusually {size}. {meaning or 'Check it.'}"


def _shear_stress(text: str, style: Notation) -> notation.ShearStress | None:
    try:
        number, unit = parse_quantity(text, "stress", style.decimal)
    except BadValueError:
        return None
    if unit and number:
        _check_bounds(_SHEAR_STRESS, number * unit, style.system)
    return notation.ShearStress(number * unit) if unit else None


def _check_bounds(field: Field, value: float, system: System) -> None:
    least, _, _, most, zero = field.bounds
    if field.type == "count" and math.isfinite(value) and value != round(value):
        raise BadValueError(f"{value:g} is not a whole number", "Round it.")
    if least <= value <= most or (zero and value == 0):
        return
    if not math.isfinite(value):
        raise BadValueError(f"{value} is not a finite number", "Give a real value.")
    shown = _shown(field, value, system)
    if value < 0 <= least:
        senses = {
            "N": "Compression is positive.",
            "Vu": "Give its magnitude.",
            "Nuc": "Outward is positive; else give 0.",
        }
        sense = senses.get(field.key)
        raise BadValueError(f"{shown} is negative", sense or "Give a positive value.")
    if value == 0:
        raise BadValueError("cannot be 0", "Give its real value, or leave it out if it is not known.")
    advice = f"It must lie between {_shown(field, least, system)} and {_shown(field, most, system)}."
    raise BadValueError(f"{shown} is too {'small' if value < least else 'large'}", advice)


def _shown(field: Field, value: float, system: System) -> str:
    if not 1e-9 < abs(value) < 1e15:
        label, size = UNITS[system][field.dimension]
        return f"{value / size:g} {label}".strip()
    return quantity(value, field.dimension, system, digits=6)


def _likely_units(field: Field, number: float, system: System) -> list[str]:
    """The units in which this number would be an ordinary value, those of the file's own system first."""
    low, high = field.bounds.low, field.bounds.high
    fitting = [unit for unit, size in SIZES[measure_of(field)].items() if low <= number * size <= high]
    if field.dimension != "stress":
        fitting.sort(key=lambda unit: (unit in _US_UNITS) != (system == "US"))
    return fitting[:2] if low > 0 and field.dimension != "force" else []

"""The design office's shorthand, each piece of which stands for one or two keys: `4 #5 @ 10`, `30x30`, `C30/37`."""

import math
import re
from typing import NamedTuple

from deepstm.formula import scalar
from deepstm.inputs.fields import WEB_STEEL, Values
from deepstm.inputs.quantities import BadValueError, Decimal, parse_bars, parse_quantity
from deepstm.inputs.text import plain, quoted
from deepstm.members import Bars
from deepstm.units import KSI, UNITS, System

_SPACED = (
    r"(?P<bars>.*?\d(?: ?mm|m)?) ?(?:@|\bat\b|(?<=\d)-(?=\d{2,3}\b)|/(?=\d{2,3}\b)) ?(?P<spacing>[\d.].*?)"
    r"(?: ?(?:c/c|o\.?c\.?|cc|ctrs|crs|cts|centres|centers))?"
    r"(?: ?,? ?\(?(?P<faces>e\.?f\.?|each face|b\.?f\.?|both faces)\)?| ?,? ?\(?(?P<legs>\d{1,2}) legs\)?)?"
)
_ROUND = r"^(?:[øφϕ⌀∅]|dia\.?) ?| ?(?:[øφϕ⌀∅]|dia\.?|diameter|round)$"
_SPACINGS = {area: spacing for _, area, spacing, _ in WEB_STEEL} | dict.fromkeys(
    ("stirrups", "horizontal"), "spacing"
)
_SPACINGS["hoops"] = "hoop_spacing"
JOINT_SHEARS = ("Vu", "V_exp")
_CLOSED = ("Av", "stirrups", "hoops")


class ShearStress(float):
    """A joint's shear, given as a stress on its effective area."""


class Spaced(NamedTuple):
    """Web bars, with their spacing."""

    bars: tuple[Bars, ...]
    spacing: float


def spaced_bars(key: str, text: str, system: System) -> tuple[Spaced, str] | None:
    """The bars and spacing in `4 #5 @ 10`, `#5 @ 10 EF` or `H12-200 EF`, and any doubt; None if it is not such text.

    A stirrup has two legs unless it says otherwise. A count is of all the bars at one place, on both faces together.
    """
    found = re.fullmatch(_SPACED, " ".join(plain(text).lower().split())) if key in _SPACINGS else None
    if found is None:
        return None
    named = re.sub(r"(?<=\d)[ -]?legs?(?: of)? ?", " ", found["bars"])
    counted = parse_bars(named)
    bars = counted or parse_bars(f"{found['legs'] or (2 if found['faces'] or key in _CLOSED else 1)} {named}")
    if bars is None:
        return None
    number, unit = parse_quantity(found["spacing"], "length")
    count = sum(each.number for each in bars)
    if found["legs"] and counted and count != int(found["legs"]):
        raise BadValueError(f"{quoted(text)} gives two numbers of legs", "Keep one.")
    if found["faces"] and count == 1:
        bars, count = (bars[0]._replace(number=2),), 2
    unsure = (
        key not in _CLOSED
        and bool(counted) == bool(found["faces"])
        and not (counted and count == 2 > counted[0].number)
    )
    doubt = f"{quoted(text)} is read as {count} in all, across both faces. Give that count alone, or one size with EF."
    if not counted:
        doubt = f"{quoted(text)} has no count, and is read as one bar. Put 2 before it for two legs, or EF after it."
    return Spaced(bars, number * (unit or UNITS[system]["length"].size)), doubt * unsure


def is_round(text: str) -> bool:
    """Whether a column's size is a diameter."""
    return bool(re.search(_ROUND, plain(text).lower()))


def on_each_face(cell: str) -> str:
    """Bars at a spacing that say neither their faces nor their legs, as a title with EF has them."""
    found = re.fullmatch(_SPACED, " ".join(plain(cell).lower().split()))
    return f"{cell} EF" if found and not (found["faces"] or found["legs"]) else cell


def column_size(text: str, usual: float, decimal: Decimal | None = None) -> tuple[float, float]:
    """A column's size along and across the beam, from `30x30` or `600`. A round one is the square of equal area."""
    cleaned = plain(text).lower()
    bare = re.sub(_ROUND, "", cleaned)
    parts = re.split(r" ?(?:x|\*|by) ?", bare)
    if len(parts) > (2 if bare == cleaned else 1):
        raise BadValueError(
            f"{quoted(text)} is not the size of a column", "Write 600x400, along the beam first; or 600 dia."
        )
    sizes = [parse_quantity(each, "length", decimal) for each in parts]
    usual = sizes[-1][1] or usual
    along, *across = (
        number * (unit or usual) * (1.0 if bare == cleaned else math.sqrt(math.pi) / 2)
        for number, unit in sizes
    )
    return along, next(iter(across), along)


def graded_strength(key: str, text: str) -> float | None:
    """The strength in MPa of a concrete class (`C30/37`) or steel grade (`Grade 60`, `B500B`); None for other text."""
    cleaned = plain(text).upper().replace(" ", "")
    if key == "fc" and (found := re.fullmatch(r"C(\d{1,3})(?:/(\d{1,3}))?", cleaned)):
        if found[2] is None or int(found[2]) <= int(found[1]):
            advice = "Give the cylinder strength, or the class with the cylinder's first, as in C30/37."
            raise BadValueError(f"{quoted(text)} may be a cylinder's strength or a cube's", advice)
        return float(found[1])
    if key.startswith("fy") and (
        found := re.fullmatch(r"(?:GR(?:ADE|\.)?(\d{2,3})|B(\d{3})[ABC]?)", cleaned)
    ):
        grade = float(found[1] or found[2])
        return grade * KSI if grade <= 120 else grade
    return None


def unfold(values: Values, b: float) -> list[tuple[str, str]]:
    """Replace shorthand by the keys that it stands for. Returns each key that disagrees, with the shorthand's."""
    clashes = []

    def put(key: str, value: float, source: str) -> None:
        if not math.isclose(values.setdefault(key, value), value, rel_tol=1e-6):
            clashes.append((key, source))

    for key in (each for each in _SPACINGS if isinstance(values.get(each), Spaced)):
        put(_SPACINGS[key], values[key].spacing, key)
        values[key] = values[key].bars
    if isinstance(values.get("column"), tuple):
        along, across = values.pop("column")
        put("plate", along, "column")
        put("width", min(across, b), "column")
    if "section" in values:
        for key, size in zip(("b", "h"), values.pop("section"), strict=True):
            put(key, size, "the size of the section")
    for part in (each for each in ("support", "load") if f"{each}_column" in values):
        along, across = values.pop(f"{part}_column")
        put(f"{part}_plate", along, "the column's size")
        if across < values.get("b", b) * (1 - 1e-9):
            values.setdefault(f"{part}_width", across)
    for key in (each for each in JOINT_SHEARS if isinstance(values.get(each), ShearStress)):
        values[key] *= joint_area(values)
    return clashes


def joint_area(values: Values) -> float:
    """bj hc, with the effective width of ACI 352R-02; NaN if a size is missing."""
    from deepstm.codes.joints import aci352_width

    bb, bc, hc = (values.get(key, math.nan) for key in ("bb", "bc", "hc"))
    return float(scalar(aci352_width(bb, bc, hc, values.get("eccentricity", 0.0))) * hc)

"""Numbers, units and bars, as people write them."""

import math
import re
from typing import Literal

from deepstm.inputs.text import plain, quoted
from deepstm.members import Bars
from deepstm.model.bars import CANADIAN, US, metric_bar
from deepstm.units import FOOT, INCH, KIP, KSI

Decimal = Literal["point", "comma"]

KGF = 9.80665
_POUND = KIP / 1000
SIZES: dict[str, dict[str, float]] = {
    "length": {"mm": 1, "m": 1e3, "cm": 10, "in": INCH, "ft": FOOT},
    "area": {"mm2": 1, "cm2": 100, "in2": INCH**2, "m2": 1e6, "ft2": FOOT**2},
    "force": {"kN": 1e3, "N": 1, "MN": 1e6, "kip": KIP, "lb": _POUND, "kgf": KGF, "tf": 1e3 * KGF},
    "stress": {
        "MPa": 1,
        "psi": KSI / 1000,
        "ksi": KSI,
        "GPa": 1e3,
        "kgf/cm2": KGF / 100,
        "kPa": 1e-3,
        "Pa": 1e-6,
    },
    "moment": {
        "kNm": 1e6,
        "Nmm": 1,
        "Nm": 1e3,
        "kip-ft": KIP * FOOT,
        "kip-in": KIP * INCH,
        "tfm": 1e6 * KGF,
    },
    "line_load": {"kN/m": 1, "N/m": 1e-3, "kip/ft": KIP / FOOT, "lb/in": _POUND / INCH, "tf/m": KGF},
    "unit_weight": {"kN/m3": 1e-6, "pcf": _POUND / FOOT**3, "kg/m3": KGF * 1e-9, "t/m3": KGF * 1e-6},
    "ratio": {"%": 0.01},
    "": {},
}
"""The usual units of each measure, likeliest first. Any force over a length, area or volume is read too."""

_SPELLINGS = {
    spelling: unit
    for unit, spellings in {
        "in": "inch inches \" ''",
        "ft": "foot feet '",
        "m": "metre metres meter meters",
        "in2": "sqin",
        "mm2": "sqmm",
        "cm2": "sqcm",
        "kip": "kips k",
        "lb": "lbs lbf",
        "kgf": "kg kp",
        "tf": "t tonf tonne tonnes",
        "kip/ft": "klf",
        "lb/ft": "plf",
        "kip/ft2": "ksf",
        "kip/ft3": "kcf",
        "n/m": "j/m2",
        "%": "percent pct",
    }.items()
    for spelling in spellings.split()
}
_POWERS = {"line_load": "", "stress": "2", "unit_weight": "3"}
_NUMBER = r"([-+]?) ?([.,]?\d(?:[\d.,]|[ '_](?=\d{3}(?!\d)))*)([eE][-+]?\d+)?"
_INCHES = r"(\d+(?:\.\d+)?(?![\d/]))?[ -]*(?:(\d+)/([1-9]\d*))?"
_BARS = r"(\d{1,3}) ?[-x*]? ?(?:(?:#|no\.?) ?(\d{1,2})|([thynrøφϕ⌀∅ф]|phi|db) ?(\d{1,2}(?:\.\d+)?))(?: ?mm)?"
_MARKS = {mark: mark.upper() for mark in ("t", "h", "y", "n", "r", "db")}
"""The letters before a diameter, which are kept so that a report names the bars as the drawings do."""
_CANADIAN = r"(\d{1,3}) ?[-x* ] ?(\d\dm)"


class BadValueError(ValueError):
    """A value that cannot be used: what is wrong, and the advice."""

    def __init__(self, message: str, advice: str) -> None:
        super().__init__(message, advice)
        self.message, self.cure = message, advice


def unit_size(unit: str, measure: str) -> float | None:
    """The size in internal units of a unit of this measure; None if it is not one."""
    name = re.sub(r"[ .^*]", "", plain(unit).lower())
    name = _SPELLINGS.get(name, name)
    if measure == "moment":
        name = re.sub(r"[-·⋅]", "", name)
        pairs = (
            pair
            for cut in range(1, len(name))
            for pair in ((name[:cut], name[cut:]), (name[cut:], name[:cut]))
        )
        sizes = ((unit_size(force, "force"), unit_size(arm, "length")) for force, arm in pairs)
        return next((force * arm for force, arm in sizes if force and arm), None)
    size = next((size for label, size in SIZES[measure].items() if label.lower() == name), None)
    if size is None and measure in _POWERS and name.count("/") == 1 and name.endswith(_POWERS[measure]):
        above, below = name.removesuffix(_POWERS[measure]).split("/")
        force, length = unit_size(above, "force"), unit_size(below, "length")
        if force and length:
            return float(force / length ** int(_POWERS[measure] or 1))
    return size


def bad_unit(unit: str, measure: str) -> BadValueError:
    """The error for a unit that is not of this measure."""
    if not SIZES[measure]:
        return BadValueError(f"takes no unit, but has {quoted(unit)}", "Give a plain number.")
    if measure == "length" and re.search(r"[xX*] ?[\d.,]+ ?(?:[cm]?m|in|ft|\W)?$", unit):
        return BadValueError("has two sizes, and takes one", "Give its length in the plane of the member.")
    message = f"{quoted(unit)} is not a unit of {measure.replace('_', ' ')}"
    return BadValueError(message, f"Use one of {', '.join(SIZES[measure])}.")


def parse_quantity(text: str, measure: str, decimal: Decimal | None = None) -> tuple[float, float | None]:
    """The number in a text, and the size of its unit if it has one.

    `decimal` is the file's decimal mark. Without it 1.200 has a decimal point, and 1,200 is refused.
    """
    if decimal != "comma":
        try:
            if math.isfinite(number := float(text)):
                return number, None
        except ValueError:
            pass
    cleaned = plain(text) if len(text) < 100 else ""
    if measure == "length" and (inches := _feet_and_inches(cleaned)) is not None:
        return inches, INCH
    found = re.match(_NUMBER, cleaned)
    unit = cleaned[found.end() :].strip(" ()[]") if found else ""
    if found is None or (unit and not (unit[0].isalpha() or unit[0] in "%'\"")):
        advice = "Give one finite number, such as 1250.5, with or without a unit."
        raise BadValueError(f"{quoted(text)} is not a number", advice)
    number = float(found[1] + _ungrouped(found[2], decimal) + (found[3] or ""))
    if not unit:
        return number, None
    size = unit_size(unit, measure)
    if size is None:
        raise bad_unit(unit, measure)
    return number, size


def decimal_mark(text: str) -> Decimal | Literal["either"] | None:
    """The decimal mark that a number shows. `either` for 1,200 and 1.200; None if it has no mark."""
    found = re.match(_NUMBER, plain(text))
    digits = found[2] if found else ""
    marks = [char for char in digits if char in ".,"]
    if not marks:
        return None
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits) and not (found and found[3]):
        return "either"
    only_groups = len(marks) > 1 and len(set(marks)) == 1
    return "point" if (marks[-1] == ".") != only_groups else "comma"


def _ungrouped(digits: str, decimal: Decimal | None) -> str:
    """The digits with a decimal point and no thousands separators."""
    mark = decimal_mark(digits)
    if mark == "either":
        if decimal is None and "," in digits:
            readings = f"{digits.replace(',', '')} or {digits.replace(',', '.').rstrip('0').rstrip('.')}"
            raise BadValueError(f"{digits} could mean {readings}", "Write it without the comma.")
        mark = decimal
    whole, _, fraction = digits.partition("," if mark == "comma" else ".")
    grouped = r"\d*|[1-9]\d{0,2}([.,' _])\d{3}(\1\d{3})*|[1-9]\d?(,\d\d)+,\d{3}"
    if not re.fullmatch(grouped, whole) or not re.fullmatch(r"\d*", fraction):
        raise BadValueError(f"{quoted(digits)} is not a number", "Check its points, commas and spaces.")
    return f"{re.sub('[^0-9]', '', whole)}.{fraction}"


def _feet_and_inches(text: str) -> float | None:
    """Inches, from 5'-6", 5 ft 6 1/2 in or 3/4"."""
    if not any(mark in text for mark in ("'", "/", "ft")):
        return None
    found = re.fullmatch(rf"(-?)(?:(\d+) ?(?:'|ft\.?)[ -]*)?{_INCHES} ?(\"|''|in\.?)?", text.lower())
    if found is None:
        return None
    sign, feet, whole, numerator, denominator, unit = found.groups()
    inches = float(whole or 0) + (int(numerator) / int(denominator) if numerator else 0)
    # 1'200 is a Swiss thousand, and 3/4 alone has no unit.
    if (
        not (whole or numerator)
        or not (feet or unit)
        or (feet and (inches >= 12 or re.search(r"'\d{3}$", text)))
    ):
        return None
    return (-1 if sign else 1) * (12 * int(feet or 0) + inches)


def parse_bars(text: str) -> tuple[Bars, ...] | None:
    """The bars in `4 T25`, `2T16+2T13`, `6 #8`, `6 No. 8` or `4-30M`; None if the text is not of that form."""
    if text.replace(".", "").isdigit():
        return None
    groups = []
    for part in re.sub(r"\((\d+)\)", r"\1 ", plain(text)).strip('"').lower().split("+"):
        found, canadian = (re.fullmatch(each, " ".join(part.split())) for each in (_BARS, _CANADIAN))
        if canadian and (bar := CANADIAN.get(canadian[2].upper())) and int(canadian[1]):
            groups.append(bar._replace(number=int(canadian[1])))
            continue
        if found is None:
            return None
        number, size, mark, diameter = found.groups()
        bar = US.get(f"#{int(size)}") if size else metric_bar(float(diameter), _MARKS.get(mark, "Ø"))
        if bar is None:
            advice = f"US sizes are {', '.join(US)}; write a metric bar by its diameter, as in 4 T25."
            raise BadValueError(f"there is no US bar #{size}", advice)
        if int(number) == 0 or not 3 <= bar.diameter <= 60:
            advice = "Give one or more bars of 3 to 60 mm, as in 4 T25."
            raise BadValueError(f"{quoted(text)} are not real bars", advice)
        groups.append(bar._replace(number=int(number)))
    return tuple(groups)

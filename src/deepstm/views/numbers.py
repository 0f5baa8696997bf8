"""Numbers as a reader sees them. This is the only place where a result is rounded."""

import math

from deepstm.formula import TOLERANCE
from deepstm.results import Quantity
from deepstm.units import UNITS, Dimension, System, localise, quantity, significant, to_display

ABSENT = "-"
_DECIMALS: dict[tuple[Dimension, System], int] = {
    ("force", "SI"): 1,
    ("force", "US"): 1,
    ("length", "SI"): 0,
    ("length", "US"): 1,
    ("angle", "SI"): 1,
    ("angle", "US"): 1,
}


def unit(dimension: Dimension, system: System) -> str:
    """A unit's label."""
    return UNITS[system][dimension].label


def plain_unit(dimension: Dimension, system: System) -> str:
    """A unit's label in ASCII, for JSON and CSV."""
    return unit(dimension, system).translate(
        str.maketrans({"²": "2", "³": "3", "°": "deg", "·": "*", "√": "sqrt "})
    )


def display(value: float | None, dimension: Dimension, system: System) -> float | None:
    """A value in the display unit, unrounded. None for one that is absent or not finite."""
    return float(to_display(value, dimension, system)) if value is not None and math.isfinite(value) else None


def number(value: float | None, dimension: Dimension, system: System) -> str:
    """A table's cell: forces, lengths and angles to fixed decimals, so that they line up."""
    if value is None or math.isnan(value):
        return ABSENT
    shown, decimals = to_display(value, dimension, system), _DECIMALS.get((dimension, system))
    if decimals is None or 0 < abs(shown) < (1 if decimals else 10):
        return significant(shown, 3)
    return f"{shown + 0.0:.{decimals}f}"


def ratio(value: float | None) -> str:
    """A ratio to three decimals. A ratio that fails never reads as 1.000."""
    if value is None or math.isnan(value):
        return ABSENT
    return "1.001" if 1 + TOLERANCE < value < 1.001 else f"{value:.3f}"


def described(each: Quantity, system: System) -> str:
    """A quantity's value with its unit."""
    return (
        localise(each.value, system)
        if isinstance(each.value, str)
        else quantity(each.value, each.dimension, system)
    )

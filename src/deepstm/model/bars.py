"""The sizes of reinforcing bar, smallest first. Each entry is one bar."""

import math
from typing import NamedTuple

from deepstm.units import INCH, System


class Bars(NamedTuple):
    """Bars of one size. `diameter` (mm) and `area` (mm²) are those of one bar; `size` is its name: `T25` or `#8`."""

    number: int
    diameter: float
    area: float
    size: str


def metric_bar(diameter: float, mark: str = "T") -> Bars:
    """One round bar of this nominal diameter."""
    return Bars(1, float(diameter), math.pi * diameter**2 / 4, f"{mark}{diameter:g}")


METRIC: dict[str, Bars] = {bar.size: bar for bar in map(metric_bar, (6, 8, 10, 12, 16, 20, 25, 32, 40))}

US: dict[str, Bars] = {
    f"#{size}": Bars(1, diameter * INCH, area * INCH**2, f"#{size}")
    for size, diameter, area in (
        (3, 0.375, 0.11),
        (4, 0.500, 0.20),
        (5, 0.625, 0.31),
        (6, 0.750, 0.44),
        (7, 0.875, 0.60),
        (8, 1.000, 0.79),
        (9, 1.128, 1.00),
        (10, 1.270, 1.27),
        (11, 1.410, 1.56),
        (14, 1.693, 2.25),
        (18, 2.257, 4.00),
    )
}
"""Nominal diameters and areas of ASTM A615."""

CANADIAN: dict[str, Bars] = {
    f"{size}M": Bars(1, diameter, area, f"{size}M")
    for size, diameter, area in (
        (10, 11.3, 100.0),
        (15, 16.0, 200.0),
        (20, 19.5, 300.0),
        (25, 25.2, 500.0),
        (30, 29.9, 700.0),
        (35, 35.7, 1000.0),
        (45, 43.7, 1500.0),
        (55, 56.4, 2500.0),
    )
}
"""Nominal diameters and areas of CSA G30.18."""

AUSTRALIAN: dict[str, Bars] = {
    f"N{size}": metric_bar(size, "N") for size in (10, 12, 16, 20, 24, 28, 32, 36, 40)
}


class BarSizes(NamedTuple):
    """The sizes that a design may choose for a tie and for the web, smallest first."""

    main: tuple[Bars, ...]
    web: tuple[Bars, ...]


def sizes_of(stock: dict[str, Bars], main: str, web: str) -> BarSizes:
    """The sizes with these names, which are separated by spaces."""
    return BarSizes(*(tuple(stock[name] for name in names.split()) for names in (main, web)))


METRIC_SIZES = sizes_of(METRIC, "T12 T16 T20 T25 T32", "T8 T10 T12 T16")
US_SIZES = sizes_of(US, "#4 #5 #6 #7 #8 #9 #10 #11", "#3 #4 #5 #6")
ROUND_LENGTH: dict[System, float] = {"SI": 5.0, "US": INCH / 4}
"""A length that is chosen is a multiple of this."""


def minimum_spacing(diameter: float) -> float:
    """The minimum centre spacing of parallel bars: a clear gap of one diameter, and of at least 1 in."""
    return diameter + max(diameter, INCH)


def round_up(length: float, step: float) -> float:
    """The length, rounded up to a multiple of the step."""
    return step * math.ceil(length / step - 1e-9)


def round_down(length: float, step: float) -> float:
    """The length, rounded down to a multiple of the step."""
    return step * math.floor(length / step + 1e-9)


def area_of(steel: float | tuple[Bars, ...]) -> float:
    """The area of steel that was given as an area or as bars."""
    return sum(bars.number * bars.area for bars in steel) if isinstance(steel, tuple) else steel


def number_of_bars(area: float, diameter: float) -> int:
    """The nearest whole number of bars of this diameter to an area, and at least one."""
    return max(round(area / (math.pi * diameter**2 / 4)), 1)


def bars_text(*bars: Bars) -> str:
    """Bars as they are typed: `2 T16 + 2 T12`."""
    return " + ".join(f"{each.number} {each.size}" for each in bars)


def largest_diameter(bars: tuple[Bars, ...], stated: float | None = None) -> float | None:
    """The diameter of the largest bar or, where no bars are listed, the `stated` diameter."""
    return max((each.diameter for each in bars), default=stated)

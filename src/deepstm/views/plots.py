"""What the plots of `compare` and `sweep` share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from deepstm.units import Dimension, System
from deepstm.views.figure import INK, literal
from deepstm.views.numbers import unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase

WIDTH, ROW = 10.0, 2.5
"""The width of a figure, and the height of one row of its panels, in inches."""
COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
    *("#7a4fb3", "#8c6d31", "#777777", "#1f2f6b", "#a50f3c", "#8fb300"),
)
MARKERS = "os^Dv<>PXh*pd"
LONGEST_NAME = 32
HOLLOW: dict[str, Any] = {"linestyle": "", "markerfacecolor": "white"}
OUT_OF_SCOPE = ("hollow: out of the method's scope", {"color": INK, "marker": "o", **HOLLOW})


def line_style(number: int) -> dict[str, Any]:
    """The colour and marker of one of several lines. The markers tell them apart without colour."""
    return {"color": COLOURS[number % len(COLOURS)], "marker": MARKERS[number % len(MARKERS)]}


def name(text: str) -> str:
    """A user's name for something, short enough for a panel."""
    return literal(text if len(text) <= LONGEST_NAME else f"{text[: LONGEST_NAME - 1]}…")


def titled(text: str, dimension: Dimension, system: System) -> str:
    """An axis's label, with its unit."""
    return ", ".join(filter(None, (text, unit(dimension, system))))


def finish(axes: "Axes", x: str, y: str, title: str = "") -> None:
    """Label a panel whose values start from zero."""
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, loc="left", weight="bold", y=1.0)
    axes.grid(color="#e3e5e8", linewidth=0.5)
    axes.set_axisbelow(True)
    axes.set_ylim(0, 1.04 * max(axes.get_ylim()[1], 1e-9))


def mark_unity(axes: "Axes") -> None:
    """Mark a ratio of 1."""
    axes.axhline(1.0, color=INK, linewidth=0.8, linestyle="--")


def key(figure: "FigureBase", entries: Sequence[tuple[str, dict[str, Any]]]) -> None:
    """A legend under the panels, from each entry's name and the style of its line."""
    from matplotlib.lines import Line2D

    if entries:
        handles = [Line2D([], [], **{"markersize": 4, **style}) for _, style in entries]
        figure.legend(handles, [text for text, _ in entries], loc="outside lower center", ncols=4)

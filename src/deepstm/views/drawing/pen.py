"""Text and lines on a drawing, measured in points, with each label kept clear of the others."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from deepstm.model.geometry import Point
from deepstm.views.figure import FONT, INK, literal

GREY = "#565d66"
LEADING = 1.25
"""The pitch of lines of text, over their size."""
PADDING, INDENT = 1.0, 8.0
"""The space beside a label, and beside a paragraph."""


class Box(NamedTuple):
    """A rectangle on paper."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point], margin: float = 0.0) -> "Box":
        """The smallest box that holds these points, and a margin."""
        xs, ys = zip(*points, strict=True)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    def meets(self, other: "Box") -> bool:
        """Whether the two overlap."""
        across = self.left < other.right and other.left < self.right
        return across and self.bottom < other.top and other.bottom < self.top

    def nearest(self, point: Point) -> Point:
        """Its point that is nearest to another, at which a leader ends."""
        return min(max(point[0], self.left), self.right), min(max(point[1], self.bottom), self.top)


class Spot(NamedTuple):
    """A place for a label: centred on a point, or touching it from the side that `towards` names."""

    x: float
    y: float
    towards: Point = (0.0, 0.0)


class Style(NamedTuple):
    """How a label is set. A `backed` one hides the lines behind it."""

    size: float = 7.0
    bold: bool = False
    colour: str = INK
    backed: bool = False
    vertical: bool = False


def text_width(text: str, style: Style) -> float:
    """The width of one line, in points. Kerning is left out, and only ever narrows it a little."""
    return style.size * sum(_advance(character, style.bold) for character in text)


@cache
def _advance(character: str, bold: bool) -> float:
    """A character's width, over the size of the font."""
    font = FontProperties(family=FONT, size=1.0, weight="bold" if bold else "normal")
    between, without = (
        text_to_path.get_text_width_height_descent(f"|{each}|", font, False)[0]
        for each in (literal(character).replace(r"\$", "$"), "")
    )
    return float(between - without)


def wrap(text: str, width: float, style: Style) -> list[str]:
    """Lines that fit a width. A word that alone is too long is broken."""
    lines, room, space = [""], width, text_width(" ", style)
    for word in (each[start : start + 40] for each in text.split() for start in range(0, len(each), 40)):
        room -= text_width(word, style) + space * bool(lines[-1])
        if room < 0 and lines[-1]:
            lines, room = [*lines, ""], width - text_width(word, style)
        lines[-1] = f"{lines[-1]} {word}".strip()
    return lines


def circle(centre: Point, radius: float, sides: int = 32) -> list[Point]:
    """A circle, as a closed polyline."""
    turns = (math.tau * step / sides for step in range(sides + 1))
    return [(centre[0] + radius * math.cos(turn), centre[1] + radius * math.sin(turn)) for turn in turns]


class Pen:
    """Annotates axes whose own units are mm, at `scale` points to the mm, between two edges of the paper."""

    def __init__(self, axes: Axes, scale: float, left: float, right: float) -> None:
        self.axes, self.scale, self.left, self.right = axes, scale, left, right
        self.transform = Affine2D().scale(1 / scale) + axes.transData
        self.taken: list[Box] = []
        """What no label may cover."""
        self.avoided = np.empty((0, 2))
        """Points along the lines that a label had better not cover, from left to right."""
        self.used: list[Point] = []
        """The points that the paper has to hold."""
        self.left_out = 0
        """How many labels found no room."""

    @property
    def extent(self) -> Box:
        """The box round all that is drawn so far."""
        return Box.around(self.used)

    def at(self, point: Point) -> Point:
        """A place on the member, on paper."""
        return point[0] * self.scale, point[1] * self.scale

    def reserve(self, box: Box) -> None:
        """Keep labels out of a box."""
        self.taken.append(box)
        self.used += [(box.left, box.bottom), (box.right, box.top)]

    def avoid(self, lines: Iterable[tuple[Point, Point]]) -> None:
        """Keep labels off these lines, where there is a choice."""
        dots = [np.linspace(*line, int(np.hypot(*np.subtract(*line)) / 2) + 2) for line in lines]
        every = np.concatenate([self.avoided, *dots])
        self.avoided = every[np.argsort(every[:, 0])]

    def lines(self, lines: Sequence[Sequence[Point]], width: float = 0.4, **style: Any) -> None:
        """Draw polylines."""
        style = {"colors": INK, "zorder": 6, **style}
        self.axes.add_collection(
            LineCollection(lines, linewidths=width, transform=self.transform, **style), False
        )
        self.used += [point for line in lines for point in line]

    def shapes(self, shapes: Sequence[Sequence[Point]], **style: Any) -> None:
        """Draw filled polygons."""
        style = {"facecolors": INK, "linewidths": 0, "zorder": 6, **style}
        self.axes.add_collection(PolyCollection(shapes, transform=self.transform, **style), False)
        self.used += [point for shape in shapes for point in shape]

    def dots(self, centres: Sequence[Point], radius: float, colour: str = INK) -> None:
        """Draw filled circles."""
        self.shapes([circle(centre, radius, 12) for centre in centres], facecolors=colour)

    def dimension(self, one: Point, other: Point, text: str = "", side: Point = (0.0, 1.0)) -> None:
        """A line with a tick at each end, and with any text on one side of it."""
        turn = math.atan2(other[1] - one[1], other[0] - one[0]) + math.pi / 4
        dx, dy = 2.6 * math.cos(turn), 2.6 * math.sin(turn)
        self.lines(
            [(one, other), *(((x - dx, y - dy), (x + dx, y + dy)) for x, y in (one, other))], colors=GREY
        )
        if text:
            spot = Spot((one[0] + other[0]) / 2, (one[1] + other[1]) / 2, side)
            self.label([text], [spot], Style(6.5, colour=GREY, vertical=bool(side[0])))

    def wrapped(
        self, text: str, left: float, top: float, width: float, style: Style, *, centred: bool = False
    ) -> float:
        """Write in lines of a width, down from `top`, and return the height that they take."""
        lines, pitch = wrap(text, width, style), style.size * (LEADING + 0.1)
        for count, line in enumerate(lines):
            own = text_width(line, style)
            start = left + centred * (width - own) / 2
            self.write(
                line,
                Box(start, top - pitch * (count + 1), start + own, top - pitch * count),
                style,
                flush=not centred,
            )
        return pitch * len(lines)

    def heading(self, text: str, style: Style) -> None:
        """Write one line above all that is drawn, with a gap over it."""
        top = self.extent.top + 6.0 + LEADING * style.size
        self.wrapped(text, self.left + INDENT, top, self.right - self.left, style)
        self.used.append((self.left, top + 6.0))

    def footnote(self, text: str, style: Style, gap: float = 0.0) -> None:
        """Write a paragraph under all that is drawn, or alone."""
        top = self.extent.bottom - gap if self.used else 0.0
        self.wrapped(text, self.left + INDENT, top, self.right - self.left - 2 * INDENT, style)

    def key_text(self, text: str, left: float) -> float:
        """Write words on the one line of a key, and return where they end."""
        right = left + text_width(text, Style())
        self.write(text, Box(left, 0, right, 8), Style())
        return right

    def label(
        self, wordings: Iterable[str], spots: Sequence[Spot], style: Style, needed: bool = True
    ) -> Box | None:
        """Write the first wording that has room, at the earliest spot that hides little, and return its box.

        If none has room, a label that is `needed` is counted in `left_out`.
        """
        for text in wordings:
            lines = text.split("\n")
            size = max(text_width(line, style) for line in lines), len(lines) * style.size * LEADING
            boxes = (_box(spot, *(size[::-1] if style.vertical else size)) for spot in spots)
            if free := [box for box in boxes if self._is_free(box)]:
                best = min(enumerate(free), key=lambda each: each[0] + 2 * self._hidden(each[1]))[1]
                self.write(text, best, style)
                return best
        self.left_out += needed
        return None

    def write(self, text: str, box: Box, style: Style, *, flush: bool = False) -> None:
        """Write in the middle of a box or `flush` with its left side, whatever else is there."""
        backing = {"boxstyle": "round,pad=0.12", "facecolor": "white", "linewidth": 0, "alpha": 0.9}
        self.axes.text(
            box.left if flush else (box.left + box.right) / 2,
            (box.bottom + box.top) / 2,
            "\n".join(map(literal, text.split("\n"))),
            transform=self.transform,
            ha="left" if flush else "center",
            va="center",
            size=style.size,
            weight="bold" if style.bold else "normal",
            color=style.colour,
            rotation=90 if style.vertical else 0,
            bbox=backing if style.backed else None,
            zorder=8,
        )
        self.reserve(box)

    def _is_free(self, box: Box) -> bool:
        return self.left <= box.left and box.right <= self.right and not any(map(box.meets, self.taken))

    def _hidden(self, box: Box) -> int:
        first, last = self.avoided[:, 0].searchsorted((box.left, box.right))
        levels = self.avoided[first:last, 1]
        return int(np.count_nonzero((box.bottom < levels) & (levels < box.top)))


def _box(spot: Spot, width: float, height: float) -> Box:
    wide, tall = width / 2 + PADDING, height / 2 + PADDING / 2
    x, y = spot.x + spot.towards[0] * wide, spot.y + spot.towards[1] * tall
    return Box(x - wide, y - tall, x + wide, y + tall)

"""Forces, moments, their bearings and rings on paper. Sizes are in points."""

import math
from collections.abc import Sequence

import numpy as np

from deepstm.model.geometry import Point
from deepstm.views.drawing.marks import Arrow
from deepstm.views.drawing.pen import Box, Pen, Spot, circle
from deepstm.views.drawing.truss import FAILING

ARROW, PLATE, RADIUS, ANCHOR = 17.0, 2.6, 13.0, 5.0
"""The length of an arrow, the thickness of a plate, the radius of a moment, and the reach of a hold-down bolt."""


def arrowhead(tip: Point, way: Point, length: float) -> list[Point]:
    """The corners of an arrow's head."""
    (x, y), (ux, uy) = tip, way
    return [tip, *((x - length * (ux + side * uy), y - length * (uy - side * ux)) for side in (0.33, -0.33))]


def draw_arrow(pen: Pen, arrow: Arrow, clear: float, size: float) -> list[Spot]:
    """Draw an arrow, longer by `clear` to pass what else is on its face, and return the places for its label."""
    if arrow.form not in ("across", "bare"):
        return _along_face(pen, arrow)
    (x, y), (ux, uy) = pen.at(arrow.at), arrow.outward
    reach = PLATE + clear + (ARROW if arrow.form == "across" else 0.0)
    near, far = ((x + out * ux, y + out * uy) for out in (PLATE, reach))
    if arrow.form == "across":
        shaft(pen, [near, far] if arrow.pulls else [far, near])
    beside = [Spot(x + side * 3, (near[1] + far[1]) / 2 + uy * 2, (side, 0.0)) for side in (1.0, -1.0) if uy]
    beyond = [
        Spot(far[0] + out * ux, far[1] + out * uy, (ux or side, uy or side))
        for out in (2.5, 4.5 + 2.5 * size)
        for side in (0.0, 0.4, -0.4, 0.8, -0.8, 1.15, -1.15)
    ]
    return [*beyond[:5], *beside, *beyond[5:]]


def _along_face(pen: Pen, arrow: Arrow) -> list[Spot]:
    """A force along its face, or a moment. On a vertical face, x and y change places."""
    vertical = bool(arrow.outward[0])

    def placed(point: Point) -> Point:
        return (point[1], point[0]) if vertical else point

    (x, y), (_, uy) = placed(pen.at(arrow.at)), placed(arrow.outward)
    if arrow.form in ("left", "right"):
        way, level = (1.0 if arrow.form == "right" else -1.0), y + uy * (PLATE + 3.5)
        tip = x + way * (RADIUS + 11)
        line = [(x, level), (tip, level)]
        beyond = [
            Spot(tip + way * gap, level + uy * out, (way, 0.0)) for out in (0, 5, 10) for gap in (2.5, 8)
        ]
        beside = [Spot(tip, level + uy * out, (0.0, uy)) for out in (3.0, 9.0, 15.0, 45.0)]
        spots = [*beside, *beyond] if vertical else [*beyond, *beside]
    else:
        middle = y + uy * (PLATE + 6)
        turns = uy * np.radians(np.linspace(12, 168, 14))
        arc = [(x + RADIUS * math.cos(turn), middle + RADIUS * math.sin(turn)) for turn in turns]
        line = arc if ((arrow.form == "anticlockwise") == (uy > 0)) != vertical else arc[::-1]
        gaps = [(side, out) for out in (9.0, 14.0, 3.0, 20.0) for side in (1.0, -1.0)]
        spots = [
            Spot(x + side * (RADIUS + 2.5), middle + uy * out, (side, uy * vertical)) for side, out in gaps
        ]
    shaft(pen, list(map(placed, line)))
    return [Spot(*placed((each.x, each.y)), placed(each.towards)) for each in spots]


def shaft(pen: Pen, line: Sequence[Point]) -> None:
    """A line with a head at its last point."""
    tip = line[-1]
    behind = [point for point in line if math.dist(point, tip) > 4]
    way = (
        (tip[0] - behind[-1][0]) / math.dist(behind[-1], tip),
        (tip[1] - behind[-1][1]) / math.dist(behind[-1], tip),
    )
    pen.lines([[*behind, (tip[0] - 4 * way[0], tip[1] - 4 * way[1])]], 1.1)
    pen.shapes([arrowhead(tip, way, 6.0)])
    pen.reserve(Box.around(line, 2.0))


def ring(pen: Pen, centre: Point, radius: float) -> None:
    """The mark of a place that governs or fails."""
    line = circle(centre, radius)
    pen.lines([line], 2.8, colors="white", zorder=7)
    pen.lines([line], 1.4, colors=FAILING, zorder=7)
    pen.reserve(Box.around(line))


def draw_bearing(pen: Pen, arrow: Arrow, start: float, end: float) -> None:
    """Draw the part of a plate between two places: hatched if it is fixed, and with bolts if it is held down."""
    (x, y), (ux, uy), slope = pen.at(arrow.at), arrow.outward, arrow.slope
    half = (arrow.plate or 0.0) * pen.scale / 2 / math.hypot(1.0, slope)
    first, last = start * pen.scale - x, end * pen.scale - x
    low, high = (max(-half, first), min(half, last)) if uy else (-half, half)
    if not (low < high if half and uy else first <= 0 < last):
        return

    def placed(*points: Point) -> list[Point]:
        moved = ((side, out * (ux + uy) + side * slope) for side, out in points)
        return [(x + side, y + out) if uy else (x + out, y + side) for side, out in moved]

    if half:
        plate = placed((low, 0.0), (high, 0.0), (high, PLATE), (low, PLATE))
        pen.shapes([plate])
        pen.reserve(Box.around(plate))
    if arrow.held == "fixed":
        sides = np.arange(low, max(high - 2.5, low + 1), 3.0).tolist()
        pen.lines([placed((side + 3, PLATE), (side, PLATE + 3)) for side in sides], 0.5)
    elif arrow.held:
        levels, apart = (-ANCHOR, PLATE + ANCHOR), max(0.7 * half, 4.0)
        for side in (each for each in (-apart, apart) if not uy or first <= each < last):
            heads = [placed((side - 1.6, out), (side + 1.6, out)) for out in levels]
            pen.lines([placed(*((side, out) for out in levels)), *heads], 0.8)

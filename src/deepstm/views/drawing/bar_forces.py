"""The force along each set of bars in a stress field, as small charts in rows. Sizes are in points."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from deepstm.model.geometry import Point, distance, part_way
from deepstm.results import Assessment
from deepstm.units import System
from deepstm.views import field as fields
from deepstm.views.drawing.arrows import ring
from deepstm.views.drawing.field import TENSION
from deepstm.views.drawing.pen import GREY, Pen, Spot, Style
from deepstm.views.field import BarDiagram
from deepstm.views.numbers import number, unit

COLUMNS, MOST_CHARTS = 3, 24
HEIGHT, GUTTER = 26.0, 22.0
"""The height at which a chart shows the bars' strength, and the gap between charts."""
COMPRESSION = "#4a90c9"


class Chart(NamedTuple):
    """A diagram, and the place on it that governs the field, if one does."""

    diagram: BarDiagram
    governs: Point | None


def bar_panel(assessment: Assessment, system: System) -> Iterator[tuple[list[Sequence[Chart]], str]]:
    """The rows of charts and their caption, for the field that is drawn; nothing if that has no bars."""
    for result in fields.solved(assessment)[:1]:
        held, diagrams = fields.solution(result), fields.bar_diagrams(result)
        if not (held and diagrams):
            return
        field = held[1]
        culprits = fields.diagrams_of(each for each in field.bars if each.bar.name == field.culprit)
        busiest = sorted(diagrams, key=lambda each: -each.peak[1] / each.strength)[:MOST_CHARTS]
        charts = [Chart(e, field.place if e in culprits else None) for e in diagrams if e in busiest]
        caption = (
            f"The force along each set of bars at that load, in {unit('force', system)}, between the points named. "
            "Tension is above the line, and the dashes are their design strength. " + fields.NOT_UNIQUE
        )
        if len(diagrams) > len(charts):
            caption += f" The {len(diagrams) - len(charts)} least stressed are left out."
        yield [charts[start : start + COLUMNS] for start in range(0, len(charts), COLUMNS)], caption


def draw_bar_forces(pen: Pen, charts: Sequence[Chart], system: System) -> Pen:
    """Draw one row of charts."""
    pitch = (pen.right - pen.left - GUTTER) / COLUMNS
    foot = HEIGHT * min(0.0, *(f / e.strength for e, _ in charts for leg in e.legs for _, f in leg))
    for count, chart in enumerate(charts):
        _chart(pen, chart, GUTTER + count * pitch, pitch - GUTTER, foot, system)
    pen.used.append((pen.left, pen.extent.top + 5.0))
    return pen


def _with_zeros(line: Sequence[Point]) -> Iterator[Point]:
    """A line's points, and those between them at which it changes sign."""
    yield line[0]
    for (x0, y0), (x1, y1) in pairwise(line):
        if y0 * y1 < 0:
            yield x0 + (x1 - x0) * y0 / (y0 - y1), 0.0
        yield x1, y1


def _chart(pen: Pen, chart: Chart, left: float, width: float, foot: float, system: System) -> None:
    diagram, places = chart.diagram, [place for leg in chart.diagram.legs for place, _ in leg]
    runs = list(accumulate((math.dist(*pair) for pair in pairwise(places)), initial=0.0))
    along = iter(left + width * run / runs[-1] for run in runs)
    for leg in diagram.legs:
        line = [(next(along), HEIGHT * force / diagram.strength) for _, force in leg]
        base = [(line[-1][0], 0.0), (line[0][0], 0.0)]
        for bound, colour in ((max, TENSION), (min, COMPRESSION)):
            area = [(x, bound(y, 0.0)) for x, y in _with_zeros(line)]
            pen.shapes([[*area, *base]], facecolors=(colour, 0.3), zorder=2)
        pen.lines([line], 0.9, colors=TENSION)
        pen.lines([base], 0.6)
        for ((start, _), (end, _)), piece in zip(pairwise(leg), pairwise(line), strict=True):
            if chart.governs and distance(chart.governs, (start, end)) < 1.0:
                share = math.dist(start, chart.governs) / math.dist(start, end)
                ring(pen, part_way(piece, share), 3.5)
    pen.lines([((left, HEIGHT), (left + width, HEIGHT))], 0.5, colors=GREY, linestyles=(0, (4, 2)))
    peak, strength = (number(each, "force", system) for each in (diagram.peak[1], diagram.strength))
    pen.label([f"{diagram.name}: {peak} of {strength}"], [Spot(left, HEIGHT + 4.5, (1.0, 1.0))], Style())
    for x, side, place in ((left, 1.0, places[0]), (left + width, -1.0, places[-1])):
        text = f"({', '.join(number(each, 'length', system) for each in place)})"
        pen.label([text], [Spot(x, foot - 4.0, (side, -1.0))], Style(6.0, colour=GREY))

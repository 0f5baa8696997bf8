"""A beam's shear and moment diagrams, at the scale of its length on the sheet."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from deepstm.analysis.force_diagrams import ForceDiagrams, force_diagrams
from deepstm.formula import Array
from deepstm.model.model import Model, Prism
from deepstm.results import Result
from deepstm.units import Dimension, System, significant, to_display
from deepstm.views.drawing.pen import GREY, Pen, Spot, Style
from deepstm.views.numbers import unit

HEIGHT = 52.0
"""The height of a diagram from its least value to its greatest, in points."""
SHADE = "#4a90c9"
SMALL = 0.04
"""A value below this share of the greatest is not written."""


class BeamDiagrams(NamedTuple):
    """A beam's shear and moment, with the places of the supports and a caption."""

    forces: ForceDiagrams
    supports: list[float]
    caption: str


def beam_diagrams(model: Model, result: Result) -> BeamDiagrams | None:
    """A beam's diagrams under the loads that govern; None for any other member."""
    if not isinstance(model.shape, Prism) or result.loading is None:
        return None
    worst = max(result.combinations, key=lambda each: each.ratio or 0.0, default=None)
    loads = worst.name if worst else "the loads that are drawn"
    caption = (
        f"Under {loads}; this is not an envelope. Each force acts at the centre of its plate, and dotted lines are "
        "the supports. Shear is positive where it lifts the part to its left. A sagging moment is positive, and is "
        "drawn on the side that is in tension."
    )
    return BeamDiagrams(force_diagrams(model, *result.loading), [each.x for each in model.supports], caption)


def draw_diagrams(pen: Pen, beam: BeamDiagrams, system: System) -> Pen:
    """The shear, and the moment under it."""
    forces, top = beam.forces, 0.0
    charts: tuple[tuple[str, Dimension, Array, float], ...] = (
        ("Shear", "force", forces.shear, 1.0),
        ("Moment", "moment", forces.moment, -1.0),
    )
    for name, dimension, values, upward in charts:
        heights = upward * values * HEIGHT / (float(np.ptp(values)) or 1.0)
        axis = top - 21.0 - float(heights.max())
        line = np.column_stack([forces.places * pen.scale, axis + heights])
        points = [(x, y) for x, y in line.tolist()]
        base = [(points[-1][0], axis), (points[0][0], axis)]
        pen.label(
            [f"{name}, {unit(dimension, system)}"], [Spot(pen.left + 8, top, (1.0, -1.0))], Style(bold=True)
        )
        pen.shapes([[*points, *base]], facecolors=(SHADE, 0.25), zorder=2)
        pen.lines([points], 0.9, colors=SHADE)
        pen.lines([base], 0.6)
        low, high = float(line[:, 1].min()), float(line[:, 1].max())
        supports = [((x * pen.scale, low - 2), (x * pen.scale, high + 2)) for x in beam.supports]
        pen.lines(supports, 0.5, colors=GREY, linestyles=":")
        pen.avoid(pairwise(points[each] for each in forces.stations))
        named: list[int] = []
        for index in sorted(forces.stations, key=lambda each: -abs(values[each])):
            # A value is written once along a length over which it stays the same.
            again = any(np.ptp(heights[min(index, e) : max(index, e) + 1]) < 0.01 for e in named)
            if abs(values[index]) > SMALL * abs(values).max() and not again:
                text = significant(to_display(float(values[index]), dimension, system)).replace("-", "−")
                (x, y), way = points[index], float(np.sign(heights[index]))
                spots = [Spot(x, y + 1.5 * way, (side, way)) for side in _sides(line, index)]
                named += [index] * bool(pen.label([text], spots, Style(6.5), needed=False))
        top = pen.extent.bottom - 4.0
    return pen


def _sides(line: Array, index: int) -> tuple[float, ...]:
    """At a step, a value is written on its own side of it."""
    for side in (1, -1):
        if 0 <= index - side < len(line):
            run, rise = abs(line[index] - line[index - side])
            if run < 0.01 and rise > 0.5:
                return (side,)
    return 0.0, -1.0, 1.0

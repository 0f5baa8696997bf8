"""A stress field on its member: how much of the concrete's strength is used, which way, and where it governs."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection, PolyCollection

from deepstm.formula import Array
from deepstm.model.geometry import part_way, rectangle
from deepstm.model.loads import combined
from deepstm.results import Assessment, Reactions
from deepstm.units import System, localise
from deepstm.views import field as fields
from deepstm.views.drawing.annotations import Row
from deepstm.views.drawing.arrows import ring
from deepstm.views.drawing.marks import Scene
from deepstm.views.drawing.pen import GREY, Pen, Spot, Style
from deepstm.views.drawing.plane import plane_scene
from deepstm.views.figure import INK

if TYPE_CHECKING:
    from deepstm.analysis.field.stresses import StressField

SHADES = colormaps["Blues"](np.linspace(0.0, 0.8, 10))
"""A shade for each tenth of the concrete's strength."""
TENSION = "#c2570c"
PITCH = 7.0
"""The distance between the strokes that show the compression, in points."""
IDLE = 0.02
"""Concrete that uses less of its strength than this has no stroke."""


def field_scene(assessment: Assessment, system: System) -> Iterator[Scene]:
    """The scene of the chosen code's field, or else of the first; none if there is no field to draw."""
    for result in fields.solved(assessment)[:1]:
        if held := fields.solution(result):
            (model, field), forces = held, result.loading
            if forces:
                reactions = Reactions(*(tuple(field.factor * each for each in part) for part in forces[1]))
                forces = combined([(field.factor, forces[0])]), reactions
            role = "which decides" if result is assessment.deciding else "a second opinion"
            caption = (
                f"The stress field of {result.method}, {role}, at its limit: {fields.limit(result, system)}. "
                f"Strokes lie along the principal compression. Ringed: {localise(result.governs or '', system)}."
            )
            caption += " Self-weight is in the uniform load on top." * any(e.self_weight for e in model.cases)
            caption += " The corbel is balanced by its mirror image." * (assessment.member.kind == "corbel")
            yield plane_scene(model, None, forces, system)._replace(caption=caption, field=field)


def draw_field(pen: Pen, field: "StressField") -> None:
    """Shade each element, stroke the compression on an even grid, and draw the bars as thick as they are stressed."""
    usage = field.usage.reshape(-1, 3).mean(axis=1)
    shades = SHADES[np.clip((usage * len(SHADES)).astype(int), 0, len(SHADES) - 1)]
    cells = PolyCollection(
        list(field.mesh.corners), facecolors=shades, edgecolors=shades, linewidths=0.2, zorder=0.9
    )
    pen.axes.add_collection(cells, False)
    pen.axes.add_collection(
        LineCollection(list(strokes(field, PITCH / pen.scale)), colors=INK, linewidths=0.45, zorder=0.95),
        False,
    )
    for diagram in fields.diagrams_of(field.bars):
        steps = [pair for leg in diagram.legs for pair in pairwise(leg)]
        widths = [0.5 + 1.9 * max(one + other, 0.0) / 2 / diagram.strength for (_, one), (_, other) in steps]
        lines = [(start, end) for (start, _), (end, _) in steps]
        pen.axes.add_collection(LineCollection(lines, colors=TENSION, linewidths=widths, zorder=3), False)


def strokes(field: "StressField", pitch: float) -> Array:
    """Lines along the principal compression, about this far apart, and longer where the concrete works harder."""
    import shapely

    low, high = field.mesh.points.min(axis=0), field.mesh.points.max(axis=0)
    counts = np.maximum(np.round((high - low) / pitch), 1).astype(int)
    xs, ys = (
        low[axis] + (np.arange(count) + 0.5) * (high - low)[axis] / count for axis, count in enumerate(counts)
    )
    grid = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    places, elements = field.mesh.tree.query(shapely.points(grid), "intersects")
    places, first = np.unique(places, return_index=True)
    xx, yy, xy = field.stresses.reshape(-1, 3, 3).mean(axis=1)[elements[first]].T
    usage = field.usage.reshape(-1, 3).mean(axis=1)[elements[first]]
    angle = np.arctan2(-2 * xy, yy - xx) / 2
    reach = (
        np.column_stack([np.cos(angle), np.sin(angle)]) * (0.55 * pitch * usage.clip(0.0) ** 0.35)[:, None]
    )
    return np.asarray(np.stack([grid[places] - reach, grid[places] + reach], axis=1)[usage > IDLE])


def mark_field(pen: Pen, field: "StressField", row: Row) -> None:
    """Ring the place that governs, and give listed bars their numbers."""
    if row.holds(field.place[0]):
        ring(pen, pen.at(field.place), 6.0)
    for diagram in (each for each in fields.diagrams_of(field.bars) if each.entry):
        longest = max(((leg[0][0], leg[-1][0]) for leg in diagram.legs), key=lambda e: math.dist(*e))
        places = (part_way(longest, share) for share in (0.3, 0.7, 0.2, 0.8, 0.4, 0.6, 0.1, 0.9))
        spots = [Spot(*pen.at(place)) for place in places if row.holds(place[0])]
        pen.label([str(diagram.entry)], spots, Style(6.5, True, TENSION, backed=True), needed=bool(spots))


def draw_scale(pen: Pen) -> Pen:
    """What the shades and the lines mean."""
    x = pen.key_text("Compression over its limit: 0", 22.0) + 4
    swatches = [rectangle(x + 10 * count, 0, 10, 8) for count in range(len(SHADES))]
    pen.shapes(swatches, facecolors=SHADES, edgecolors=GREY, linewidths=0.3)
    x = pen.key_text("1", x + 10 * len(SHADES) + 4) + 18
    for width, text in ((0.5, "bars with no tension"), (2.4, "bars at their strength")):
        pen.lines([((x, 4), (x + 14, 4))], width, colors=TENSION)
        x = pen.key_text(text, x + 18) + 12
    return pen

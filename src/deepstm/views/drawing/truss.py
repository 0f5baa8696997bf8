"""A truss on axes whose units are mm: concrete, struts at their widths, ties and nodal zones."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.path import Path

from deepstm.formula import TOLERANCE
from deepstm.members import Opening
from deepstm.model.geometry import Point, rectangle
from deepstm.results import BarResult, NodeResult, TrussResult
from deepstm.views.figure import INK

CONCRETE = "#f4f3f0"
UNRATED = "#9aa0a6"
FAILING = "#d7301f"
BANDS = ((0.5, "#4a90c9"), (0.75, "#3aa68b"), (0.9, "#c9b52e"), (1.0, "#ee8a1d"))
"""The colour of each utilisation up to a limit. What fails is also hatched, for print without colour."""
STRUT_DASHES = (0, (4, 2))
HATCH_COLOUR = "#8c1a0e"
NOTABLE = 0.75
"""A utilisation over this is always written."""
SLIGHT, NEGLIGIBLE = 0.25, 0.05
"""A strut is drawn faint up to these shares of the greatest strut's force.

The first is for one that carries only a node's share of uniform load, and the second for any other.
"""


def fails(ratio: float | None) -> bool:
    """Whether a utilisation is over 1."""
    return ratio is not None and ratio > 1 + TOLERANCE


def colour(ratio: float | None) -> str:
    """The colour of a utilisation."""
    if ratio is None:
        return UNRATED
    return next((shade for limit, shade in BANDS if ratio <= limit + TOLERANCE), FAILING)


def draw_concrete(
    axes: Axes,
    outline: Sequence[Point],
    openings: Sequence[Opening] = (),
    voids: Sequence[Sequence[Point]] = (),
) -> None:
    """Draw the outline, less its rectangular `openings` and its `voids` of other shapes."""
    if outline:
        axes.add_collection(PolyCollection([outline], facecolors=CONCRETE, linewidths=0, zorder=0.8))
        axes.add_collection(PolyCollection([outline], facecolors="none", edgecolors=INK, linewidths=0.9))
    holes = [rectangle(*opening) for opening in openings]
    axes.add_collection(
        PolyCollection([*holes, *voids], facecolors="white", edgecolors=INK, linewidths=0.9, zorder=1.1)
    )
    crosses = [(hole[corner], hole[corner + 2]) for hole in holes for corner in (0, 1)]
    axes.add_collection(LineCollection(crosses, colors=UNRATED, linewidths=0.4, zorder=1.2))


def slight_struts(truss: TrussResult) -> frozenset[BarResult]:
    """The struts that do little but bring self-weight, or another uniform load, to the rest of the truss.

    One that is highly stressed in its own right is never among them.
    """
    held = {each.node for each in (*truss.reactions, *(e for e in truss.loads if e.plate))}
    lumps = {each.node: abs(each.Fy) for each in truss.loads if each.node not in held}
    nodes, greatest = {e.id: e for e in truss.nodes}, max((-bar.force for bar in truss.bars), default=0.0)

    def is_slight(bar: BarResult) -> bool:
        one, other = nodes[bar.start], nodes[bar.end]
        rise = -bar.force * abs(other.y - one.y) / (math.hypot(other.x - one.x, other.y - one.y) or 1.0)
        alone = any(0.0 < rise <= 1.001 * lumps[end] for end in bar[:2] if end in lumps)
        return -bar.force <= (SLIGHT if alone else NEGLIGIBLE) * greatest

    struts = (e for e in truss.bars if e.force < 0 and (e.shared or (e.ratio or 0.0) <= NOTABLE))
    return frozenset(filter(is_slight, struts if lumps else ()))


def draw_truss(
    axes: Axes,
    truss: TrussResult,
    *,
    concrete: bool = True,
    trimmed: bool = True,
    faint: Collection[BarResult] = (),
) -> None:
    """Draw a truss to scale, coloured by utilisation, with dashed struts and solid ties. It adds no text.

    Without `concrete`, the truss can lie over another picture of the member. A `trimmed` strut stops at the
    outline, as suits one whose width is only that of its face at a node. A `faint` one is a thin line alone.
    """
    if concrete:
        draw_concrete(axes, truss.outline, truss.openings, truss.voids)
    places = {node.id: (node.x, node.y) for node in truss.nodes}
    nodes = {node.id: node for node in truss.nodes}
    main = [bar for bar in truss.bars if bar.force < 0 and bar not in faint]
    bands = [(strut_band(bar, nodes[bar.start], nodes[bar.end]), bar.ratio) for bar in main]
    struts = filled([(band, ratio) for band, ratio in bands if band], 0.35, zorder=2)
    zones = filled([(node.zone, node.ratio) for node in truss.nodes if node.zone], 0.75, zorder=3)
    for shapes in (*struts, *zones):
        axes.add_collection(shapes)
    for shapes in struts if trimmed and truss.outline else ():
        shapes.set_clip_path(Path([*truss.outline, truss.outline[0]], closed=True), axes.transData)
    for bars, width, style in (
        ([bar for bar in truss.bars if bar.force == 0], 0.5, ":"),
        ([bar for bar in truss.bars if bar in faint], 0.45, STRUT_DASHES),
        (main, 0.9, STRUT_DASHES),
        # Hangers and a stirrup tie may share a line, and then the worse is the one to see.
        (sorted((bar for bar in truss.bars if bar.force > 0), key=lambda bar: bar.ratio or 0.0), 2.0, "-"),
    ):
        lines = [(places[bar.start], places[bar.end]) for bar in bars]
        colours = [UNRATED if bar in faint else INK if bar.force < 0 else colour(bar.ratio) for bar in bars]
        axes.add_collection(
            LineCollection(lines, colors=colours, linewidths=width, linestyles=style, zorder=4)
        )
    axes.plot(
        [node.x for node in truss.nodes],
        [node.y for node in truss.nodes],
        "o",
        ms=2.8,
        mfc="white",
        mec=INK,
        mew=0.7,
        zorder=5,
    )
    axes.set_aspect("equal")


def strut_band(bar: BarResult, start: NodeResult, end: NodeResult) -> list[Point]:
    """A strut's outline. One with a width at one end only keeps it throughout; one with none has no outline."""
    first, last = bar.widths[0] or bar.widths[1], bar.widths[1] or bar.widths[0]
    length = math.hypot(end.x - start.x, end.y - start.y)
    if not (first and last and length):
        return []
    axis = (end.x - start.x) / length, (end.y - start.y) / length
    return [*_face(start, first, axis), *reversed(_face(end, last, axis))]


def _face(node: NodeResult, width: float, axis: Point) -> list[Point]:
    """The two corners of a strut's end: on the diagonal of its nodal zone if it slopes, else cut square."""
    (x, y), (ux, uy) = (node.x, node.y), axis
    dx, dy = -uy, ux
    if node.zone and min(abs(ux), abs(uy)) > 1e-6:
        low, high = np.min(node.zone, axis=0), np.max(node.zone, axis=0)
        (x, y), (wide, tall) = (low + high) / 2, high - low
        dx, dy = math.copysign(wide, dx), math.copysign(tall, dy)
    half = width / 2 / (ux * dy - uy * dx)
    return [(x + side * half * dx, y + side * half * dy) for side in (1, -1)]


def filled(
    shapes: Sequence[tuple[Sequence[Point], float | None]], alpha: float, **style: Any
) -> list[PolyCollection]:
    """Shapes in the colours of their utilisations, and then the hatching of those that fail."""
    colours = [colour(ratio) for _, ratio in shapes]
    faces = [(each, alpha) for each in colours]
    failing = [shape for shape, ratio in shapes if fails(ratio)]
    return [
        PolyCollection(
            [shape for shape, _ in shapes], facecolors=faces, edgecolors=colours, linewidths=0.5, **style
        ),
        PolyCollection(
            failing, facecolors="none", edgecolors=HATCH_COLOUR, linewidths=0, hatch="xxxx", **style
        ),
    ]

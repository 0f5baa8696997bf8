"""A tie as the rules for cracks see it: its outer layer of bars, and the lever arm that it has in service."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from deepstm.analysis.trusses.truss import ALONG_A_FACE, PARALLEL, SolvedTruss, Steel, TrussMember
from deepstm.checks.bar_fit import stack
from deepstm.formula import scalar
from deepstm.model.bars import minimum_spacing, number_of_bars
from deepstm.model.geometry import Line, Segment, part_way
from deepstm.model.model import Model
from deepstm.model.reinforcement import LAYER_REACH, Bar, Role

PIECES = 12
"""A tie is looked at in this many lengths, since its bars and the face beside them may change along it."""
ELASTIC_ARM = 0.6
"""However tall a wall is, its elastic lever arm is about this share of its span (as in IS 456, §29.2)."""


class OuterLayer(NamedTuple):
    """The bars nearest to a face, in one length of a tie; in mm."""

    bar: Bar
    diameter: float
    """The equivalent diameter of all the tie's bars there; 0 where a size is not known."""
    spacing: float
    cover: float
    centroid: float
    """From the face to the centroid of all the tie's bars."""
    b: float


def outer_layers(model: Model, truss: SolvedTruss, tie: TrussMember) -> tuple[list[OuterLayer], bool]:
    """Each different outer layer that a tie has near a face, and whether most of its bars' length is far from any."""
    near, far = [], 0
    may_be_far = model.concrete.elevation.outline and tie.role not in (Role.BOTTOM, Role.TOP)
    for here in _lengths(model, truss, tie):
        if may_be_far and min(room for *_, room in here) > ALONG_A_FACE * model.depth:
            far += 1
        else:
            near.append(_layer(model, here))
    distinct = {tuple(round(size, 3) for size in each[1:]): each for each in near}
    return list(distinct.values()), far > len(near)


def bars_of(truss: SolvedTruss, tie: TrussMember) -> list[tuple[Bar, Steel]]:
    """A tie's own bars. Web steel and vertical stirrups cross diagonal cracks, and are left out."""
    steep = not Line.between(*truss.axis(tie)).horizontal
    return [
        (e.bar, e) for e in tie.steel if e.bar and e.area and not (steep and e.bar.ends[0].kind == "stirrup")
    ]


Placed = tuple[Bar, float, Segment, float]
"""Bars, their area, a length of their path, and its distance from the nearest face."""


def _lengths(model: Model, truss: SolvedTruss, tie: TrussMember) -> Iterator[list[Placed]]:
    """For each length of a tie that has any, the bars that are there."""
    found: list[tuple[int, Bar, float, Segment]] = []
    for bar, part in bars_of(truss, tie):
        line = Line.between(*bar.path)
        low, high = sorted(map(line.along, truss.axis(tie)))
        cuts = np.linspace(low, high, PIECES + 1).tolist()
        for number, (start, end) in enumerate(pairwise(cuts)):
            if line.start < (start + end) / 2 < line.end:
                piece = line._replace(start=max(start, line.start), end=min(end, line.end))
                found.append((number, bar, part.area, piece.ends))
    rooms = model.concrete.elevation.room([each[-1] for each in found]).min(axis=1).tolist() if found else []
    lengths: dict[int, list[Placed]] = {}
    for (number, bar, area, path), room in zip(found, rooms, strict=True):
        # Without an outline, a tie is taken to lie along a face, in the middle of its own width.
        usual = max(scalar(tie.width or 0.0) / 2, model.clear_cover + (bar.diameter or 0.0) / 2)
        lengths.setdefault(number, []).append((bar, area, path, room if math.isfinite(room) else usual))
    yield from lengths.values()


def _layer(model: Model, here: list[Placed]) -> OuterLayer:
    bar, _, path, first = min(here, key=lambda each: each[-1])
    centroid = sum(area * room for _, area, _, room in here) / sum(each[1] for each in here)
    middle = part_way(path, 0.5)
    b = model.concrete.thickness_at(middle)
    if bar.role is Role.TOP and model.width_at(middle[1]) > b:
        b += 2 * model.flange_reach
    outer = [
        each for each, *_, room in here if room - first <= max(each.diameter or 0.0, bar.diameter or 0.0)
    ]
    if not all(each.diameter for each, *_ in here):
        return OuterLayer(bar, 0.0, 0.0, first, centroid, b)
    sizes = [size for each, *_ in here for size in _sizes(each)]
    # Mixed sizes count as the equivalent diameter of EN 1992-1-1:2004, Eq. 7.12.
    diameter = sum(n * size**2 for n, size in sizes) / sum(n * size for n, size in sizes)
    size = max(each.diameter or 0.0 for each in outer)
    number, width = sum(n for each in outer for n, _ in _sizes(each)), b - 2 * model.clear_cover
    stated = None if bar.detailed else bar.spacing
    layers = 1 if bar.detailed else stack(width, size, number, stated)[0]
    # Bars that are given by their centroid lie in the fewest layers that fit, of which the first has the cover.
    first = max(min(first, model.clear_cover + size / 2), first - LAYER_REACH * (layers - 1) / 2)
    even = (width - size) / max(math.ceil(number / layers) - 1, 1)
    return OuterLayer(
        bar, diameter, stated or max(even, minimum_spacing(size)), first - size / 2, centroid, b
    )


def _sizes(bar: Bar) -> list[tuple[int, float]]:
    """The number and the diameter of the bars of each size."""
    diameter = bar.diameter or 0.0
    listed = [(each.number, each.diameter) for each in bar.listed]
    return listed or [(bar.number or number_of_bars(bar.area, diameter), diameter)]


def overreach(model: Model, truss: SolvedTruss, tie: TrussMember) -> tuple[float, float] | None:
    """The truss's lever arm above a tie in a span, and the elastic one, where the truss's is the greater.

    A truss that is chosen for strength uses the whole height of a tall wall, which the wall does only near failure.
    """
    places = np.array([node.place for node in truss.nodes])
    (x0, y0), (x1, y1) = sorted(truss.axis(tie))
    spans = pairwise(sorted({each.x for each in model.supports}))
    elastic = next((ELASTIC_ARM * (b - a) for a, b in spans if a < (x0 + x1) / 2 < b), math.inf)
    if abs(y1 - y0) > PARALLEL * (x1 - x0) or places[:, 1].max() - y0 <= elastic:
        return None
    arm = 0.0
    for x in (x for x in np.add.outer(np.unique(places[:, 0]), (-1e-3, 1e-3)).ravel() if x0 < x < x1):
        forces, heights = np.array(truss.cut(x)).T
        pulls, pushes = forces.clip(0.0), -forces.clip(None, 0.0)
        if pulls.any() and pushes.any():
            arm = max(arm, float(pushes @ heights / pushes.sum() - pulls @ heights / pulls.sum()))
    return (arm, elastic) if arm > elastic else None


def is_tall_and_continuous(model: Model) -> bool:
    """Whether a member is so tall that the tension over its inner supports lies in its web, below any top bars."""
    spans = np.diff(sorted({each.x for each in model.supports}))
    return len(spans) > 1 and model.concrete.d > ELASTIC_ARM * spans.min()

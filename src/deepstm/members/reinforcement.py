"""Reinforcement as it is detailed, and the chords and the web steel that follow from it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from deepstm.model.bars import Bars, area_of
from deepstm.model.geometry import GAP, Point
from deepstm.model.reinforcement import LAYER_REACH, WebZone

BarEnding = Literal["straight", "hook", "head", "plate", "continuous"]
CHORD_DEPTH = 0.4
"""The layers of a chord lie within this share of h from its face."""


class Rebar(NamedTuple):
    """One entry: a layer of `bars` at a height `y`, `bars` along a `path`, `stirrups`, or `horizontal` web bars.

    `start` and `end` lie along the beam, except that those of horizontal web bars are heights.
    Lengths are in mm, and `fy` in MPa.
    """

    bars: tuple[Bars, ...] = ()
    y: float | None = None
    path: tuple[Point, ...] = ()
    stirrups: tuple[Bars, ...] = ()
    horizontal: tuple[Bars, ...] = ()
    spacing: float | None = None
    start: float | None = None
    end: float | None = None
    ends: tuple[BarEnding, ...] = ()
    """How the bars end: one value for both ends, or one for each."""
    fy: float | None = None

    @property
    def partial(self) -> bool:
        """Whether it may run for only a part of the beam's length."""
        return bool(self.path) or not (self.horizontal or (self.start is None and self.end is None))

    def part_of(self, h: float) -> str:
        """`bottom`, `top`, `stirrups` or `horizontal`; empty for bars that lie along neither face."""
        if not self.bars:
            return "stirrups" if self.stirrups else "horizontal"
        heights = [y for y, _, _ in self.levels]
        return (
            "bottom"
            if min(heights, default=h) <= CHORD_DEPTH * h
            else "top" * (h - max(heights, default=0) <= CHORD_DEPTH * h)
        )

    @property
    def levels(self) -> list[tuple[float, float, float]]:
        """Each horizontal length of its bars: the height, and where it starts and ends."""
        if self.y is not None:
            return [
                (
                    self.y,
                    -math.inf if self.start is None else self.start,
                    math.inf if self.end is None else self.end,
                )
            ]
        return [
            (y0, min(x0, x1), max(x0, x1)) for (x0, y0), (x1, y1) in pairwise(self.path) if abs(y1 - y0) < GAP
        ]


class ChordSteel(NamedTuple):
    """A chord's bars, at the section that has the most. `inset` is from the face to their centroid."""

    bars: tuple[Bars, ...]
    inset: float
    reach: float
    """From the face to the farthest layer."""
    fy: float | None


def chord_steel(entries: Sequence[Rebar], h: float, fy: float | None, *, top: bool) -> ChordSteel | None:
    """The top or the bottom chord that these entries make; None if no bars lie near that face."""
    layers = sorted(
        ((h - y if top else y, start, end, entry) for entry in entries for y, start, end in entry.levels),
        key=lambda layer: layer[0],
    )
    kept = [each for each in layers[:1] if each[0] <= CHORD_DEPTH * h]
    for layer in layers[1:] if kept else ():
        if layer[0] <= min(CHORD_DEPTH * h, kept[-1][0] + max(LAYER_REACH, h / 12)):
            kept.append(layer)
    sections = [
        [
            (inset, entry, area_of(entry.bars) * (entry.fy or fy or 1.0))
            for inset, start, end, entry in kept
            if start <= x < end
        ]
        for _, x, _, _ in kept
    ]
    fullest = max(sections, key=lambda section: sum(force for _, _, force in section), default=[])
    if not (total := sum(force for _, _, force in fullest)):
        return None
    sizes: dict[Bars, int] = {}
    for bars in (each for _, entry, _ in fullest for each in entry.bars):
        sizes[bars._replace(number=1)] = sizes.get(bars._replace(number=1), 0) + bars.number
    merged = tuple(size._replace(number=number) for size, number in sizes.items())
    grade = total / area_of(merged) if fy or all(entry.fy for _, entry, _ in fullest) else None
    return ChordSteel(merged, sum(inset * force for inset, _, force in fullest) / total, kept[-1][0], grade)


def lightest(zones: Sequence[WebZone]) -> WebZone:
    """The zone with the least steel, but with the widest spacing of any; that is None if one is not known."""
    spacings = [each.spacing for each in zones]
    widest = None if None in spacings else max(filter(None, spacings))
    return min(zones, key=lambda each: each.ratio)._replace(spacing=widest)


def web_zones(
    listed: Sequence[WebZone], base: WebZone | None, length: float, margin: float
) -> tuple[WebZone, ...]:
    """The web steel from 0 to `length`, as zones that do not overlap.

    Entries that overlap add up, and the `base` applies wherever it gives more steel. A gap no longer than one spacing
    is filled with the lighter steel beside it; at either end that gap may be longer by the `margin`.
    """
    found = []
    for start, end in pairwise(
        sorted({0.0, length, *(x for each in listed for x in each[:2] if 0 < x < length)})
    ):
        here = [each for each in listed if each.start <= start < each.end]
        fy, spacing = (
            min((e.fy for e in here), default=0.0),
            min((e.spacing or 0.0 for e in here), default=None),
        )
        zone = WebZone(start, end, sum(each.ratio for each in here), fy, spacing)
        found.append(base._replace(start=start, end=end) if base and base.ratio > zone.ratio else zone)
    zones: list[WebZone] = []
    for number, zone in enumerate(found):
        beside = found[max(number - 1, 0) : number] + found[number + 1 : number + 2]
        lighter = min(beside, key=lambda each: each.ratio, default=zone)
        slack = max((each.spacing or 0.0 for each in beside), default=0.0) + margin * (len(beside) < 2)
        own = (
            lighter._replace(start=zone.start, end=zone.end)
            if not zone.ratio and zone.end - zone.start <= slack + GAP
            else zone
        )
        zones.append(own._replace(start=zones.pop().start) if zones and zones[-1][2:] == own[2:] else own)
    return tuple(zones)

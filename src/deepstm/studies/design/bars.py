"""Real bars for an area of steel: in layers that fit the width, or as a grid in the web."""

import math
from typing import Literal, NamedTuple

from deepstm.codes import Code
from deepstm.codes.base import Web
from deepstm.formula import scalar
from deepstm.members.reinforcement import CHORD_DEPTH, BarEnding, Rebar
from deepstm.model.bars import (
    ROUND_LENGTH,
    Bars,
    minimum_spacing,
    round_down,
    round_up,
)
from deepstm.model.model import Options
from deepstm.units import INCH, System

MOST_LAYERS = 10
LIGHT_MESH = 0.002
WIDEST_SPACING = 18 * INCH
"""The maximum spacing of the bars across a wide member."""
WIDEST_LEGS = 600.0
"""The maximum spacing of a stirrup's legs across the web."""
WIDEST_LAYER_PITCH = 8 * INCH


class Practice(NamedTuple):
    """The bars and round numbers of one system of units. Sizes run from the smallest."""

    main: tuple[Bars, ...]
    web: tuple[Bars, ...]
    step: float
    """Pitches and plates are multiples of this."""
    cover: float
    spacing_step: float
    """The spacings of web bars are multiples of this."""


def practice_of(code: Code, units: System) -> Practice:
    """The practice for a system of units. In SI, the bar sizes are those that go with the code."""
    cover, spacing_step = (2.25 * INCH, INCH / 2) if units == "US" else (55.0, 25.0)
    return Practice(*code.bar_sizes(units), ROUND_LENGTH[units], cover, spacing_step)


class Layers(NamedTuple):
    """Bars of one size, with the number in each layer from the face inward."""

    bars: Bars
    counts: tuple[int, ...]
    pitch: float
    spacing: float
    """Between the centres of the bars in the fullest layer."""
    centroid: float
    """The distance from the face to the bars' centroid."""

    @property
    def area(self) -> float:
        """The area of all the bars."""
        return self.bars.number * self.bars.area

    def entries(self, face: float, cover: float, ends: tuple[BarEnding, ...]) -> list[Rebar]:
        """An entry of reinforcement for each layer, from the face at this height: the soffit, or the top."""
        insets = (cover + self.bars.diameter / 2 + layer * self.pitch for layer in range(len(self.counts)))
        return [
            Rebar((self.bars._replace(number=count),), face - inset if face else inset, ends=ends)
            for count, inset in zip(self.counts, insets, strict=True)
        ]


class Grid(NamedTuple):
    """Web bars: the legs at one place, and their spacing."""

    bars: Bars
    spacing: float

    def ratio(self, b: float) -> float:
        """The ratio of steel to concrete."""
        return self.bars.number * self.bars.area / (b * self.spacing)

    def entry(self, way: Literal["stirrups", "horizontal"]) -> Rebar:
        """An entry of reinforcement that covers the whole beam."""
        bars, entry = (self.bars,), Rebar(spacing=self.spacing)
        return entry._replace(stirrups=bars) if way == "stirrups" else entry._replace(horizontal=bars)


def layers(
    area: float,
    centroid: float,
    sizes: tuple[Bars, ...],
    b: float,
    h: float,
    cover: float,
    step: float,
    apart: float = 0.0,
    height: float = math.inf,
    labour: float = 0.003,
) -> Layers | None:
    """The bars that best give this area with their centroid at least this far from the face, if any fit.

    `apart` is a minimum spacing in a layer, in diameters. The layers and their cover stay within `height` of the face.
    Each bar costs the share `labour` of the steel.
    """
    options = []
    for bar in sizes:
        room = b - 2 * cover - bar.diameter
        across = 1 + math.floor(room / max(minimum_spacing(bar.diameter), apart * bar.diameter) + 1e-9)
        for depth in range(1, MOST_LAYERS + 1) if across >= 2 else ():
            number = max(math.ceil(area / bar.area - 1e-9), 2 * depth, 1 + math.ceil(room / WIDEST_SPACING))
            counts = tuple(number // depth + (layer < number % depth) for layer in range(depth))
            first = cover + bar.diameter / 2
            mean_layer = sum(layer * count for layer, count in enumerate(counts)) / number
            pitch = (
                round_up(max((centroid - first) / mean_layer, minimum_spacing(bar.diameter)), step)
                if depth > 1
                else 0.0
            )
            reached = round_up(first + mean_layer * pitch, step / 50)
            fits = counts[0] <= across and first + (depth - 1) * pitch <= min(height - first, CHORD_DEPTH * h)
            if fits and pitch <= WIDEST_LAYER_PITCH and centroid - 1e-6 <= reached <= 0.3 * h:
                options.append(
                    Layers(bar._replace(number=number), counts, pitch, room / (counts[0] - 1), reached)
                )
    # Least steel for the lever arm that it leaves, leaning slightly towards fewer bars.
    return min(
        options,
        key=lambda each: each.area / (h - each.centroid) * (1 + labour * each.bars.number),
        default=None,
    )


def minimum_web_ratios(code: Code, web: Web) -> list[float]:
    """The minimum vertical and horizontal ratios: the code's, or a light mesh where it sets none."""
    return [scalar(rule.required) for rule in code.web_rules(web, [])] or [LIGHT_MESH] * 2


def widest_web_spacing(code: Code, web: Web, options: Options) -> float:
    """The code's maximum spacing of web steel, in mm; and that for crack control too, where that decides."""
    in_service = code.service.web_spacing if options.crack_limit else None
    return min(
        scalar(code.web_spacing(web).value), scalar(in_service(options).value) if in_service else math.inf
    )


def legs_for(b: float, *, stirrups: bool = False) -> tuple[int, ...]:
    """The numbers of legs, or of web bars at one height, that suit a width. Wide `stirrups` have inner legs."""
    numbers = range(2, 3 + max(int(b // 150), 1), 2)
    return tuple(each for each in numbers if not stirrups or b - 80 <= WIDEST_LEGS * (each - 1))


def grid(ratio: float, b: float, widest: float, practice: Practice, legs: tuple[int, ...]) -> Grid | None:
    """The lightest web bars that give this ratio at no more than the widest spacing, if any do."""
    options = []
    for bar in practice.web:
        for number in legs:
            spacing = round_down(min(number * bar.area / (b * ratio), widest), practice.spacing_step)
            if spacing >= minimum_spacing(bar.diameter) + 2 * practice.step:
                options.append(Grid(bar._replace(number=number), spacing))
    # Close spacings and extra legs cost labour, so they must save more than a little steel.
    return min(
        options, key=lambda each: each.ratio(b) * (1 + 10 * each.bars.number / each.spacing), default=None
    )

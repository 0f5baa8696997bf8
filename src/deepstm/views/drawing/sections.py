"""Cross-sections through a member's reinforcement: where to cut, what each holds, and their drawing."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from deepstm.checks.bar_fit import LAYER_GAP, stack
from deepstm.model.geometry import Elevation, Point, rectangle
from deepstm.model.model import Bracket, Model, Prism
from deepstm.model.reinforcement import Role
from deepstm.units import System
from deepstm.views.drawing.cage import Cage, Run, WebBars, crossings, ends_known
from deepstm.views.drawing.marks import length_text
from deepstm.views.drawing.pen import GREY, Box, Pen, Spot, Style
from deepstm.views.drawing.truss import CONCRETE
from deepstm.views.figure import INK
from deepstm.views.numbers import number

STEEL, WEB = "#5b2d90", "#3d7f8f"
"""The colours of the main bars and of the web steel."""
NAMES = ("X", "Y", "Z")


class Section(NamedTuple):
    """A vertical section, with the sets of bars that cross it, each at its height, and the web steel there."""

    x: float
    bars: list[tuple[Run, float]]
    webs: list[WebBars]

    @property
    def contents(self) -> set[tuple[str, int]]:
        """Its steel, in a form that is the same for two sections that would look alike."""
        heights = ((run, y * (run.line[0][1] == run.line[-1][1] == y)) for run, y in self.bars)
        return {(run.name, round(y)) for run, y in heights} | {
            (web.name, -1 - web.horizontal) for web in self.webs
        }


def sections_of(cage: Cage) -> list[Section]:
    """Up to three sections, from the left.

    The first choice is where there is most steel; then wherever other bars show; then at the least concrete or steel.
    """
    model, (left, _, right, _) = cage.model, cage.model.concrete.elevation.bounds
    if isinstance(model.shape, Bracket):
        return [_section(cage, 0.01)]
    changes = {x for side in model.concrete.elevation.sides for x, _ in side}
    changes |= {x for zone in model.concrete.zones for x, _ in zone.outline}
    changes |= {x for run in cage.runs for x, _ in run.line}
    changes |= {x for web in cage.webs if not web.horizontal for x in (web.start, web.end)}
    spans = pairwise(sorted(x for x in changes if left <= x <= right))
    lengths = {(start + end) / 2: end - start for start, end in spans}
    least = min(3 * model.clear_cover, max(lengths.values()))
    cuts = [_section(cage, x) for x, length in lengths.items() if length >= least]

    def steel(cut: Section) -> float:
        return sum(run.bar.area for run, _ in cut.bars)

    def concrete(cut: Section) -> int:
        return round(sum(high - low for low, high in model.concrete.elevation.column(cut.x)))

    def unseen(cut: Section) -> int:
        return len(cut.contents.difference(*(each.contents for each in chosen)))

    cuts.sort(key=lambda cut: (-steel(cut), -concrete(cut), -len(cut.webs), -round(lengths[cut.x])))
    chosen = cuts[:1]
    while unseen(further := max(cuts, key=unseen)):
        chosen.append(further)
    for cut in (min(cuts, key=concrete), min(cuts, key=lambda cut: (steel(cut), len(cut.webs)))):
        chosen += [cut] * all((cut.contents, concrete(cut)) != (e.contents, concrete(e)) for e in chosen)
    return sorted(chosen[: len(NAMES)], key=lambda cut: cut.x)


def _section(cage: Cage, x: float) -> Section:
    bars = [(run, y) for run in cage.runs for y in crossings([run.line], x)]
    return Section(x, bars, [web for web in cage.webs if web.horizontal or web.start <= x < web.end])


def slabs(model: Model, x: float) -> list[list[tuple[float, float, float]]]:
    """Each solid piece of a section, as rectangles one above another: the bottom, the top and the width of each."""
    concrete, flange = model.concrete, model.shape.flange if isinstance(model.shape, Prism) else None
    steps = {y for zone in concrete.zones for part in Elevation(zone.outline).column(x) for y in part}
    steps |= {model.depth - flange.thickness} if flange else set()

    def width(y: float) -> float:
        return model.width_at(y) if flange else concrete.thickness_at((x, y))

    levels = (
        [low, *sorted(y for y in steps if low + 1e-3 < y < high - 1e-3), high]
        for low, high in concrete.elevation.column(x)
    )
    return [[(low, high, width((low + high) / 2)) for low, high in pairwise(each)] for each in levels]


def bar_places(model: Model, section: Section) -> Iterator[tuple[Run, list[Point]]]:
    """The centre of each bar, across from the middle. Bars given by an area alone have the two ends of a line.

    Listed bars at one height share the width. Others are packed in as many layers as they need.
    """
    levels: defaultdict[float, list[Run]] = defaultdict(list)
    for run, y in section.bars:
        levels[round(y, 3)].append(run)
    for y, runs in levels.items():
        room = model.concrete.thickness_at((section.x, y)) - 2 * model.clear_cover
        listed = [run for run in runs if run.bar.detailed]
        shares = sorted(
            ((n + 0.5) / (run.bar.number or 1), place)
            for place, run in enumerate(listed)
            for n in range(run.bar.number or 1)
        )
        for place, run in enumerate(listed):
            spread = room - (run.bar.diameter or 0.0)
            if run.bar.role is Role.TOP and model.width_at(y) > model.concrete.b:
                spread = max(spread, (len(shares) - 1) * (run.bar.spacing or 0.0))
            across = zip(_evenly(spread, len(shares)), shares, strict=True)
            yield run, [(z, y) for z, (_, owner) in across if owner == place]
        for run in (each for each in runs if not each.bar.detailed):
            size, count = run.bar.diameter, sum(each.number for each in run.bar.listed) or run.bar.number
            if not (size and count):
                yield run, [(-room / 2, y), (room / 2, y)]
                continue
            across_one = math.ceil(count / stack(room, size, count, run.bar.spacing)[0])
            counts = [min(across_one, count - first) for first in range(0, count, across_one)]
            pitch = math.copysign(size + LAYER_GAP, sum(model.concrete.elevation.bounds[1::2]) / 2 - y)
            first = y - pitch * sum(layer * n for layer, n in enumerate(counts)) / count
            yield (
                run,
                [
                    (z, first + layer * pitch)
                    for layer, n in enumerate(counts)
                    for z in _evenly(room - size, n)
                ],
            )


def _evenly(spread: float, count: int) -> list[float]:
    return [spread * (n / (count - 1) - 0.5) for n in range(count)] if count > 1 else [0.0]


def draw_sections(pen: Pen, model: Model, sections: Sequence[Section], system: System) -> None:
    """Draw the sections side by side, at one scale and at their true heights, which are in points on this pen."""
    parts = [part for each in sections for solid in slabs(model, each.x) for part in solid]
    depth, width = max(e[1] for e in parts) - min(e[0] for e in parts), max(e[2] for e in parts)
    cell = (pen.right - pen.left) / len(sections)
    scale = min(max(110.0, min(45.0 * depth / width, 190.0)) / depth, min(cell - 100.0, 220.0) / width)
    top = max(e[1] for e in parts) * scale
    for place, section in enumerate(sections):
        middle = pen.left + (place + 0.5) * cell - 28.0
        title = (
            f"Section {NAMES[place]}"
            + f", at x = {number(round(section.x, 1), 'length', system)}" * ends_known(model)
        )
        pen.label([title], [Spot(middle + 28.0, top + 8.0, (0.0, 1.0))], Style(bold=True))
        _draw(pen, model, section, middle, scale, system)


def _draw(pen: Pen, model: Model, section: Section, middle: float, scale: float, system: System) -> None:
    def at(z: float, y: float) -> Point:
        return middle + z * scale, y * scale

    solids, cover = slabs(model, section.x), model.clear_cover
    sides = [[(b / 2, y) for low, high, b in solid for y in (low, high)] for solid in solids]
    outlines = [[*(at(z, y) for z, y in side), *(at(-z, y) for z, y in side[::-1])] for side in sides]
    pen.shapes(outlines, facecolors=CONCRETE, edgecolors=INK, linewidths=0.9, zorder=1)
    box = Box.around(point for outline in outlines for point in outline)
    named: list[tuple[Point, str]] = []
    for web in section.webs:
        size = web.diameter or cover / 4
        legs, tips = web.legs, []
        for solid in solids:
            low, high, half = solid[0][0], solid[-1][1], min(e[2] for e in solid) / 2 - cover
            if web.horizontal:
                levels = [y for y in crossings(web.lines, section.x) if low < y < high]
                centres = [at(z, y) for y in levels for z in _evenly(2 * half - size, legs)]
                pen.dots(centres, max(size * scale / 2, 0.9), WEB)
                tips += [at(half - size / 2, y) for y in levels[len(levels) * 2 // 3 :]]
                continue
            # A stirrup wraps the outermost bars, wherever those are.
            inside = [y for _, y in section.bars if low < y < high]
            foot = min(low + cover, *(y - 2 * size for y in inside), high) - size / 2
            head = max(high - cover, *(y + 2 * size for y in inside), low) + size / 2
            foot, head, half = max(foot, low + size / 2), min(head, high - size / 2), half + size / 2
            hoop = rectangle(-half, foot, 2 * half, head - foot)
            inner = [(at(z, foot), at(z, head)) for z in _evenly(2 * half, legs)[1:-1]]
            lines = (
                [[at(*each) for each in (*hoop, hoop[0])], *inner]
                if legs > 1
                else [(at(0, foot), at(0, head))]
            )
            pen.lines(lines, 0.7, colors=WEB, zorder=2)
            tips.append(at(half * (legs > 1), foot + 0.42 * (head - foot)))
        named += [(tip, f"({web.mark}) {web.name}") for tip in tips[:1]]
    for run, places in bar_places(model, section):
        centres = [at(*each) for each in places]
        if run.bar.diameter and run.bar.number:
            pen.dots(centres, max(run.bar.diameter * scale / 2, 1.1), STEEL)
        else:
            pen.lines([centres], 2.4, colors=STEEL)
        named.append((max(centres), f"({run.mark}) {run.name}"))

    widths = sorted({b for solid in solids for _, _, b in solid})
    for step, b in enumerate(widths):
        ends = (
            (middle - b * scale / 2, box.bottom - 13 * (step + 1)),
            (middle + b * scale / 2, box.bottom - 13 * (step + 1)),
        )
        pen.dimension(*ends, length_text(b, system), (0.0, 1.0))
    for low, high in ((solid[0][0], solid[-1][1]) for solid in solids):
        ends = (box.left - 7, low * scale), (box.left - 7, high * scale)
        pen.dimension(*ends, length_text(high - low, system), (-1.0, 0.0))
    named.sort(key=lambda each: each[0][1])
    for (tip, text), level in zip(named, _apart([tip[1] for tip, _ in named], 9.5, box.top), strict=True):
        wordings = [text, text.split()[0]]
        if pen.label(wordings, [Spot(box.right + 10, level, (1.0, 0.0))], Style(6.5)):
            pen.lines([(tip, (box.right + 9, level))], 0.35, colors=GREY)


def _apart(levels: list[float], pitch: float, highest: float) -> list[float]:
    """The heights of labels, from the lowest, moved until they are a `pitch` apart and none is above `highest`."""
    moved = list(levels)
    for n in range(1, len(moved)):
        moved[n] = max(moved[n], moved[n - 1] + pitch)
    for n in reversed(range(len(moved))):
        highest = moved[n] = min(moved[n], highest)
        highest -= pitch
    return moved

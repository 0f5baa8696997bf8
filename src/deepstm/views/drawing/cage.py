"""A member's reinforcement as lines in its elevation, in mm. The bars are those that were checked."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, pairwise, product
from string import ascii_uppercase
from typing import NamedTuple

from deepstm.errors import InputError
from deepstm.members import Beam, Joint, Member, Region
from deepstm.members.lower import lower
from deepstm.members.reinforcement import Rebar
from deepstm.model.bars import Bars, area_of, bars_text, largest_diameter, metric_bar
from deepstm.model.geometry import Point, Segment, direction
from deepstm.model.model import Bracket, Model, Prism
from deepstm.model.reinforcement import Bar, BarEnd, Role, TieAnchorage, WebSteel, WebZone
from deepstm.units import System, quantity, significant
from deepstm.views.drawing.marks import length_text

HOOK_TAIL = 12
"""The length at which a hook is drawn, in bar diameters."""
MOST_BARS = 1000
"""A zone with more web bars than this is named, but its bars are not drawn."""
_END_MARKS: dict[TieAnchorage | None, tuple[Point, ...]] = {
    "straight": ((0.0, 0.0), (-1.0, 1.0)),
    "head": ((0.0, 0.8), (0.0, -0.8), (-0.5, -0.8), (-0.5, 0.8), (0.0, 0.8)),
    "plate": ((0.0, 1.5), (0.0, -1.5)),
    "continuous": ((-1.2, 0.6), (0.0, 0.0), (-1.2, -0.6)),
    "stirrup": ((0.0, 0.0), (0.0, 1.0), (-1.0, 1.0)),
}
"""The symbol for each kind of end. Each point is given along the bar from its tip, and then across it."""


class Run(NamedTuple):
    """One unbroken length of a set of bars. `mark` is its number in `reinforcement`, or else a letter."""

    mark: str
    name: str
    bar: Bar
    line: tuple[Point, ...]
    ends: tuple[BarEnd, BarEnd]
    shape: tuple[Point, ...]
    """Its line, with the tails of its hooks."""
    symbols: tuple[tuple[Point, ...], ...]
    """The marks of its other ends, which are not to scale."""


class WebBars(NamedTuple):
    """Stirrups between two places along the member, or horizontal web bars between two heights."""

    mark: str
    name: str
    horizontal: bool
    start: float
    end: float
    legs: int
    diameter: float | None
    """The bars of one set. Where they are not known, they are taken as two."""
    lines: list[Segment]


class Cage(NamedTuple):
    """All the steel of a model."""

    model: Model
    runs: list[Run]
    webs: list[WebBars]


def model_of(member: Member) -> Model | None:
    """The member's model; None for a joint, and for a member that lacks a size."""
    try:
        return None if isinstance(member, Joint) else lower(member)
    except InputError:
        return None


def cage_of(member: Member, system: System) -> Cage | None:
    """The member's steel; None if it has no model, or no outline."""
    model = model_of(member)
    if isinstance(member, Joint) or model is None or not model.concrete.elevation.outline:
        return None
    letters = ("".join(each) for size in count(1) for each in product(ascii_uppercase, repeat=size))
    entries = member.reinforcement if isinstance(member, Beam | Region) else ()
    marks: dict[object, str] = {}
    runs = []
    for legs in _joined(model.steel.bars):
        bar = legs[0]
        name = bars_text(*bar.listed) or f"As = {quantity(bar.area, 'area', system)}"
        key = bar.entry or bar.name
        marks[key] = marks.get(key) or str(bar.entry or next(letters))
        runs.append(_run(model, legs, marks[key], name))
    webs = [
        web._replace(mark=web.mark or next(letters))
        for horizontal in (False, True)
        for web in _webs(
            model, entries, member.web_steel_as_typed(horizontal=horizontal), system, horizontal=horizontal
        )
    ]
    return Cage(model, runs, webs)


def ends_known(model: Model) -> bool:
    """False for a shear span whose length is only assumed, so that no place along it can be given."""
    return not isinstance(model.shape, Prism) or model.shape.ends_known


def detailed_lines(model: Model) -> Iterator[Sequence[Point]]:
    """The bars of a list of reinforcement, each followed by the marks of its ends."""
    for legs in _joined([bar for bar in model.steel.bars if bar.detailed]):
        run = _run(model, legs, "", "")
        yield from (run.shape, *run.symbols)


def _joined(bars: Sequence[Bar]) -> list[list[Bar]]:
    """The straight legs of each bent bar, together."""
    found: list[list[Bar]] = []
    for bar in bars:
        last = found[-1][-1] if found else None
        if last and bar.entry and last.entry == bar.entry and math.dist(last.path[1], bar.path[0]) < 1e-3:
            found[-1].append(bar)
        else:
            found.append([bar])
    return found


def _run(model: Model, legs: Sequence[Bar], mark: str, name: str) -> Run:
    bar, elevation, cover = legs[0], model.concrete.elevation, model.clear_cover
    line, ends = [bar.path[0], *(leg.path[1] for leg in legs)], [bar.ends[0], legs[-1].ends[1]]
    tails: list[list[Point]] = [[], []]
    symbols, size = [], max(bar.diameter or 0.0, model.depth / 45)
    for side, way in enumerate((bar.path[::-1], legs[-1].path)):
        (x, y), (ux, uy) = way[1], direction((way[0], way[1]))
        if bar.role is Role.GIVEN and _is_continued(model, bar, (x, y), (ux, uy)):
            ends[side] = BarEnd("continuous", 0.0)
            continue
        end = ends[side]
        covered = (
            end.at_face and end.kind != "continuous" and (end.past is not None or bar.role is not Role.GIVEN)
        )
        past = (end.past or 0.0) - min(cover, math.dist(*way) / 3) * covered
        line[-side] = x, y = x + past * ux, y + past * uy
        # A hook turns to the side that has the more concrete.
        within = x - ux, y - uy
        room, turn = max((elevation.reach(within, (-each * uy, each * ux)), each) for each in (1.0, -1.0))
        if end.kind == "hook":
            tail = min(HOOK_TAIL * (bar.diameter or size / 2), max(room - cover, 0.0))
            tails[side] = [(x - turn * tail * uy, y + turn * tail * ux)]
        elif shape := _END_MARKS.get(end.kind):
            symbols.append(
                tuple(
                    (x + size * (s * ux - turn * t * uy), y + size * (s * uy + turn * t * ux))
                    for s, t in shape
                )
            )
    return Run(
        mark, name, bar, tuple(line), (ends[0], ends[1]), (*tails[0], *line, *tails[1]), tuple(symbols)
    )


def _is_continued(model: Model, bar: Bar, node: Point, way: Point) -> bool:
    """Whether another tie of a given truss runs straight on from this end."""
    others = (each.path[::step] for each in model.steel.bars if each is not bar for step in (1, -1))
    return any(e[0] == node and math.dist(direction((e[0], e[1])), way) < 0.02 for e in others)


def _webs(
    model: Model,
    entries: Sequence[Rebar],
    typed: float | tuple[Bars, ...] | None,
    system: System,
    *,
    horizontal: bool,
) -> Iterator[WebBars]:
    """The web bars in the list of reinforcement, and then any zones given by a ratio or an area that hold more."""
    b, (low, high) = model.concrete.b, _extent(model, horizontal)
    steel = model.steel.horizontal if horizontal else model.steel.vertical
    listed = []
    for number, entry in enumerate(entries, 1):
        if (bars := entry.horizontal if horizontal else entry.stirrups) and entry.spacing:
            start, end = low if entry.start is None else entry.start, high if entry.end is None else entry.end
            listed.append(WebZone(start, end, area_of(bars) / (b * entry.spacing), 0.0))
            name = f"{bars_text(*bars)} @ {length_text(entry.spacing, system)}"
            lines = _spread(model, start, end, entry.spacing, horizontal)
            legs = sum(each.number for each in bars)
            yield WebBars(str(number), name, horizontal, start, end, legs, largest_diameter(bars), lines)
    for start, end, ratio, _, spacing in _zones(steel, low, high):
        if ratio > 1.02 * sum(each.ratio for each in listed if each.start < end and start < each.end):
            name = f"ρ{'h' if horizontal else 'v'} = {significant(ratio, 3)}"
            if spacing:
                area = quantity(ratio * b * spacing, "area", system)
                name = f"Av{'h' * horizontal} = {area} @ {length_text(spacing, system)}"
            lines = _spread(model, start, end, spacing, horizontal) if spacing else []
            size = None if horizontal else steel.diameter
            sized = ratio * b * spacing / metric_bar(size).area if spacing and size else 0.0
            legs = round(sized) if sized > 0.9 and abs(sized / round(sized) - 1) < 0.03 else 2
            if spacing and isinstance(typed, tuple) and math.isclose(area_of(typed), ratio * b * spacing):
                name = f"{bars_text(*typed)} @ {length_text(spacing, system)}"
                legs, size = sum(each.number for each in typed), largest_diameter(typed)
            yield WebBars("", name, horizontal, start, end, legs, size, lines)


def _zones(steel: WebSteel, low: float, high: float) -> Sequence[WebZone]:
    return steel.zones or [WebZone(low, high, steel.ratio or 0.0, steel.fy, steel.spacing)]


def _extent(model: Model, horizontal: bool) -> tuple[float, float]:
    """Where web bars lie if that is not said. The horizontal ones of a beam or a corbel lie between its chords."""
    low, high = model.concrete.elevation.bounds[horizontal::2]
    if isinstance(model.shape, Bracket):
        return 0.0, model.concrete.d if horizontal else high
    if horizontal:
        low = max((bar.path[0][1] for bar in model.steel.bars if bar.role is Role.BOTTOM), default=low)
        high = min((bar.path[0][1] for bar in model.steel.bars if bar.role is Role.TOP), default=high)
    return low, high


def _spread(model: Model, start: float, end: float, spacing: float, horizontal: bool) -> list[Segment]:
    """Bars at their spacing, centred between two places. Each stops a cover short of every face."""
    elevation, cover = model.concrete.elevation, model.clear_cover
    number = max(round((end - start) / spacing), 1)
    low, high = elevation.bounds[not horizontal :: 2]

    def line(at: float, first: float, last: float) -> Segment:
        return ((first, at), (last, at)) if horizontal else ((at, first), (at, last))

    def solid(at: float) -> list[list[float]]:
        return [[end[not horizontal] for end in part] for part in elevation.solid_parts(line(at, low, high))]

    lines: list[Segment] = []
    for step in range(number if number <= MOST_BARS else 0):
        at = (start + end) / 2 + (step - (number - 1) / 2) * spacing
        # A bar needs concrete on both sides of it.
        for one, other in product(solid(at - cover / 2), solid(at + cover / 2)):
            first, last = max(one[0], other[0]) + cover, min(one[1], other[1]) - cover
            lines += [line(at, first, last)] * (last - first > cover)
    return lines


def crossings(lines: Sequence[Sequence[Point]], x: float) -> list[float]:
    """The heights at which some polylines cross a vertical section."""
    legs = (leg for line in lines for leg in pairwise(line))
    return [y0 + (y1 - y0) * (x - x0) / (x1 - x0) for (x0, y0), (x1, y1) in legs if (x0 <= x) != (x1 <= x)]

"""The reinforcement in elevation, with its zones and cut-offs dimensioned, and the schedule of its bars."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from deepstm.model.geometry import Point, Segment, part_way
from deepstm.model.model import Bracket, Prism
from deepstm.model.reinforcement import BarEnd
from deepstm.units import System
from deepstm.views.drawing.annotations import Row
from deepstm.views.drawing.cage import Cage, Run, WebBars, ends_known
from deepstm.views.drawing.marks import DOWN, UP, Chain, Scene, between, in_concrete, length_text
from deepstm.views.drawing.pen import GREY, Pen, Spot, Style, text_width
from deepstm.views.drawing.sections import NAMES, STEEL, WEB, Section
from deepstm.views.numbers import unit

ENDINGS = {"continuous": "runs on", "stirrup": "closed stirrup", None: "not given"}
_ALONG = (0.3, 0.62, 0.18, 0.76, 0.42, 0.88, 0.52, 0.08)


def cage_scene(cage: Cage, main: Scene, system: System) -> Scene:
    """The reinforcement's scene, on the concrete and the bearings of the `main` scene."""
    model, elevation = cage.model, cage.model.concrete.elevation
    left, _, right, _ = elevation.bounds
    places = [
        x for run in cage.runs for (x, _), end in zip(_tips(run), run.ends, strict=True) if end.stops_short
    ]
    places += [x0 for run in cage.runs for (x0, _), (x1, _) in pairwise(run.line) if abs(x1 - x0) < 1e-3]
    notes = [
        f"To scale; units: {unit('length', system)}.",
        "x is from the column's face, and y from the soffit there." * isinstance(model.shape, Bracket),
        "x is from the left end, and y from the soffit." * isinstance(model.shape, Prism),
        f"The cover is {'' if model.steel.cover else 'not given, and is drawn as '}"
        f"{length_text(model.clear_cover, system)}.",
        "Numbers in brackets are entries of the list of reinforcement." * any(e.bar.entry for e in cage.runs),
        "Hooks are drawn 12 diameters long." * any(e.kind == "hook" for run in cage.runs for e in run.ends),
        "Web steel that has no spacing is not drawn in elevation." * any(not web.lines for web in cage.webs),
        "The ends of the beam were not given." * (not ends_known(model)),
        "The places of bars across the width, and the shape of stirrups, are only sketched.",
    ]
    return Scene(
        in_concrete(None, elevation),
        " ".join(filter(None, notes)),
        [each._replace(label="", form="bare") for each in main.arrows if each.plate],
        chains=[
            *_zones(cage.webs, right - left, system),
            *([Chain(DOWN, between([left, *places, right]))] if places else []),
        ],
        edges=main.edges,
    )


def _tips(run: Run) -> Segment:
    return run.line[0], run.line[-1]


def _zones(webs: Sequence[WebBars], length: float, system: System) -> Iterator[Chain]:
    """The dimensions of the zones of stirrups. Zones that overlap are on separate lines."""

    def note(web: WebBars) -> str:
        extent = (
            "throughout"
            if web.end - web.start >= length
            else f"over {length_text(web.end - web.start, system)}"
        )
        return f"({web.mark}) {web.name}, {extent}"

    lines: list[list[WebBars]] = []
    for web in sorted((each for each in webs if not each.horizontal), key=lambda each: each.start):
        if free := [each for each in lines if each[-1].end <= web.start + 1e-3]:
            free[0].append(web)
        else:
            lines.append([web])
    for line in lines:
        yield Chain(UP, [(e.start, e.end) for e in line], notes=list(map(note, line)))


def draw_cage(pen: Pen, cage: Cage) -> None:
    """Draw the bars, with no labels."""
    webs = [list(map(pen.at, line)) for web in cage.webs for line in web.lines]
    pen.lines(webs, 0.35, colors=WEB, alpha=0.75, zorder=2)
    pen.lines([list(map(pen.at, run.shape)) for run in cage.runs], 1.3, colors=STEEL, zorder=3)
    symbols = [list(map(pen.at, each)) for run in cage.runs for each in run.symbols]
    pen.lines(symbols, 1.1, colors=STEEL, zorder=3)


def mark_cage(pen: Pen, cage: Cage, sections: Sequence[Section], row: Row) -> None:
    """Show where the sections are cut, and name each set of bars with a leader."""
    _, bottom, _, top = cage.model.concrete.elevation.bounds
    pen.avoid(leg for run in cage.runs for leg in pairwise(map(pen.at, run.shape)))
    for name, section in zip(NAMES, sections, strict=False):
        if row.holds(section.x):
            x, low, high = section.x * pen.scale, bottom * pen.scale - 7, top * pen.scale + 7
            pen.lines([((x, low), (x, high))], 0.6, linestyles="-.")
            pen.label(
                [name], [Spot(x, low - 1, (0.0, -1.0)), Spot(x, high + 1, (0.0, 1.0))], Style(bold=True)
            )
    named: list[tuple[str, Sequence[Segment], str]] = [
        (f"({run.mark}) {run.name}", list(pairwise(run.line)), STEEL) for run in cage.runs
    ]
    for web in (each for each in cage.webs if each.horizontal):
        text = f"({web.mark}) {web.name}"
        if web.lines:
            named.append((text, web.lines[len(web.lines) // 2 :][:2], WEB))
    for turn, (text, legs, colour) in enumerate(named):
        if seen := row.visible(pen, legs):
            line = max(seen, key=lambda each: math.dist(*each))
            _name(pen, text, line, turn, (bottom + top) / 2 * pen.scale, colour)


def _name(pen: Pen, text: str, line: Segment, turn: int, middle: float, colour: str) -> None:
    """Name a set of bars. Each set starts from another place along them, so that leaders do not coincide."""
    (x0, y0), (x1, y1) = line
    steep = abs(y1 - y0) > abs(x1 - x0)
    inward = math.copysign(1.0, pen.left + pen.right - x0 - x1 if steep else 2 * middle - y0 - y1)
    first = turn % len(_ALONG)
    points = [part_way(line, share) for share in _ALONG[first:] + _ALONG[:first]]
    ways = [(side, 0.0) if steep else (0.0, side) for side in (inward, -inward)]
    spots = {
        Spot(x + gap * dx, y + gap * dy, (dx, dy)): (x, y)
        for dx, dy in ways
        for x, y in points
        for gap in (7.0, 14.0, 22.0)
    }
    if box := pen.label([text, text.split()[0]], list(spots), Style(6.5, colour=colour, backed=True)):
        centre = (box.left + box.right) / 2, (box.bottom + box.top) / 2
        x, y = min(spots.values(), key=lambda point: abs(point[steep] - centre[steep]))
        pen.lines([((x, y), box.nearest((x, y)))], 0.5)
        pen.dots([(x, y)], 1.3)
        pen.avoid([((x, y), box.nearest((x, y)))])


def schedule(cage: Cage, system: System) -> list[tuple[str, ...]]:
    """A heading, and then a line for each length of bars and each zone of web steel."""
    known, bounds = ends_known(cage.model), cage.model.concrete.elevation.bounds

    def size(value: float) -> str:
        return length_text(round(value, 4), system)

    def where(line: Sequence[Point]) -> str:
        (x0, y0), (x1, y1), *bends = line
        if bends or min(abs(x1 - x0), abs(y1 - y0)) > 1e-3:
            return " to ".join(f"({size(x)}, {size(y)})" for x, y in line)
        if abs(y1 - y0) <= 1e-3:
            return f"y = {size(y0)}, " + (
                f"from x = {size(x0)} to {size(x1)}" if known else "the full length"
            )
        return f"x = {size(x0)}, from y = {size(y0)} to {size(y1)}"

    rows = [
        (e.mark, e.name, where(e.line), ", ".join(dict.fromkeys(map(_ending, e.ends)))) for e in cage.runs
    ]
    for web in cage.webs:
        kind, axis = ("horizontal web bars", "y") if web.horizontal else ("stirrups", "x")
        whole = (web.start, web.end) == bounds[web.horizontal :: 2]
        extent = "throughout" if whole else f"from {axis} = {size(web.start)} to {size(web.end)}"
        rows.append((web.mark, web.name, f"{kind}, {extent}", ""))
    rows.sort(key=lambda row: (not row[0].isdigit(), len(row[0]), row[0]))
    return [("Mark", "Bars", "Where", "Ends"), *((f"({mark})", *rest) for mark, *rest in rows)]


def _ending(end: BarEnd) -> str:
    return "cut off" if end.kind == "straight" and end.stops_short else ENDINGS.get(end.kind, str(end.kind))


def draw_schedule(pen: Pen, rows: Sequence[Sequence[str]]) -> None:
    """Write the bar schedule under what the pen has drawn. A place that is too long takes further lines."""
    style, gap = Style(6.5), 14.0
    widths = [
        max(text_width(text, style._replace(bold=True)) for text in column)
        for column in zip(*rows, strict=True)
    ]
    widths[2] = min(widths[2], max(pen.right - pen.left - sum(widths) + widths[2] - 5 * gap, 90.0))
    whole, level = sum(widths) + 3 * gap, pen.extent.bottom - 8.0
    left = max((pen.left + pen.right - whole) / 2, pen.left + 4)
    for number, row in enumerate(rows):
        own, x, depth = style._replace(bold=not number), left, 0.0
        for text, width in zip(row, widths, strict=True):
            depth = max(depth, pen.wrapped(text, x, level, width + 2, own) if text else 0.0)
            x += width + gap
        level -= depth + 2.0 * (not number)
        if not number:
            pen.lines([((left, level + 1.5), (left + whole, level + 1.5))], colors=GREY)

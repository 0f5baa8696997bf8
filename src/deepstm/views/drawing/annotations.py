"""Forces, names, angles and dimensions on one row of a drawing."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

import numpy as np

from deepstm.model.geometry import Point, Segment, edges, part_way, rectangle
from deepstm.results import BarResult, NodeResult, TrussResult
from deepstm.units import System
from deepstm.views.drawing.arrows import PLATE, RADIUS, arrowhead, draw_arrow, draw_bearing, ring
from deepstm.views.drawing.marks import (
    Arrow,
    Chain,
    Flag,
    LoadStrip,
    Scene,
    dimension_text,
    force_text,
    slope_text,
)
from deepstm.views.drawing.pen import GREY, Box, Pen, Spot, Style, text_width
from deepstm.views.drawing.truss import FAILING, NOTABLE, fails
from deepstm.views.figure import INK
from deepstm.views.numbers import ratio

STRIP = 10.0
"""The height of a uniform load, in points."""
ROOM_FOR_ARC = 70.0
"""A strut this many points long has room for an arc at its foot."""
_ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)
_AROUND = ((-1, 1), (1, 1), (-1, -1), (1, -1), (0, 1), (0, -1), (-1, 0), (1, 0))


class Row(NamedTuple):
    """The part of a member between two cuts, in mm, and how to write on it. An end of the member is infinite."""

    start: float
    end: float
    system: System
    dense: bool
    """Whether there are so many members that their labels must be small and short."""

    @property
    def size(self) -> float:
        """The size of its text, in points."""
        return 6.0 if self.dense else 7.0

    def holds(self, x: float) -> bool:
        """Whether a place is in this row."""
        return self.start <= x < self.end

    def share(self, one: float, other: float) -> tuple[float, float]:
        """The fractions of the way from one place to another between which a line is in this row."""
        if one == other:
            return (0.0, 1.0) if self.holds(one) else (0.0, 0.0)
        low, high = sorted((cut - one) / (other - one) for cut in (self.start, self.end))
        return min(max(low, 0.0), 1.0), min(max(high, 0.0), 1.0)

    def visible(self, pen: Pen, lines: Iterable[Segment]) -> list[Segment]:
        """The parts of these lines that are in this row, on paper."""
        shares = ((line, *self.share(line[0][0], line[1][0])) for line in lines)
        return [
            (pen.at(part_way(line, low)), pen.at(part_way(line, high)))
            for line, low, high in shares
            if low < high
        ]


def annotate(pen: Pen, scene: Scene, row: Row) -> None:
    """Write on a row, from the member outward."""
    truss = scene.truss
    nodes = {node.id: node for node in truss.nodes}
    for node in truss.nodes:
        if row.holds(node.x):
            pen.reserve(Box.around([pen.at((node.x, node.y))], 2.0))
    pen.avoid(
        (_place(pen, nodes[bar.start]), _place(pen, nodes[bar.end]))
        for bar in truss.bars
        if bar not in scene.faint
    )
    pen.avoid(line for bar in scene.steel for line in pairwise(map(pen.at, bar)))
    for shape in (truss.outline, *scene.holes):
        pen.avoid(pairwise(map(pen.at, (*shape, *shape[:1]))))

    _forces(pen, scene, row)
    flags = [(flag, _flag(pen, flag, scene, row)) for flag in scene.flags]
    named = truss._replace(bars=tuple(bar for bar in truss.bars if bar not in scene.faint))
    if not row.dense:
        _name_members(pen, named, row)
    solved = any(bar.force for bar in truss.bars)
    for node in truss.nodes:
        if row.holds(node.x):
            _name_node(pen, node, solved, _outward(node, scene.corners), row)
    # Where they are crowded, the nodes' names have the first choice: the table of forces refers to them.
    if row.dense:
        _name_members(pen, named, row)
    _name_fans(pen, scene, row)
    for flag, anchors in flags:
        _name_flag(pen, flag, anchors)
    for places, text in scene.tags:
        spots = [Spot(*pen.at(place)) for place in places if row.holds(place[0])]
        pen.label([text], spots, Style(row.size, colour=GREY, backed=True), needed=False)
    for chain in scene.chains:
        _chain(pen, chain, Box.around(map(pen.at, scene.corners), 8.0), row)


def utilisation(value: float | None) -> str:
    """A utilisation in brackets, with a third decimal where that tells a pass from a failure."""
    if value is None:
        return ""
    return f"({ratio(value).replace('inf', '∞')})" if value > 0.99 else f"({value:.2f})"


def _flag(pen: Pen, flag: Flag, scene: Scene, row: Row) -> list[Point]:
    """Ring a point, or shade a line or else the outline; and return the places in this row for a leader."""
    if len(flag.place) == 1:
        if not row.holds(flag.place[0][0]):
            return []
        ring(pen, centre := pen.at(flag.place[0]), 5.5)
        return [centre]
    whole = scene.panels[0][0] if scene.panels else scene.truss.outline
    box = Box.around(scene.corners)
    sides = edges(whole or rectangle(box.left, box.bottom, box.right - box.left, box.top - box.bottom))
    seen = row.visible(pen, list(pairwise(flag.place)) or sides)
    if not seen:
        return []
    pen.lines(seen, 5.5, colors=FAILING, alpha=0.3, zorder=3.8)
    longest = max(seen, key=lambda line: math.dist(*line))
    return [part_way(longest, share) for share in _ALONG[::-1]]


def _name_flag(pen: Pen, flag: Flag, anchors: Sequence[Point]) -> None:
    """Write a flag's names, with a leader to the nearest of its anchors."""
    if not anchors:
        return
    gaps = (7.0, 12.0, 18.0, 26.0, 36.0, 50.0, 70.0)
    spots = [
        Spot(x + gap * dx, y + gap * dy, (dx, dy))
        for gap in gaps
        for x, y in anchors[:3]
        for dx, dy in _AROUND
    ]
    text = "\n".join(" ".join(flag.names[start : start + 3]) for start in range(0, len(flag.names), 3))
    if box := pen.label([text], spots, Style(7.5, True, "white")):
        pen.shapes(
            [rectangle(box.left, box.bottom, box.right - box.left, box.top - box.bottom)],
            facecolors=FAILING,
            zorder=7.5,
        )
        anchor = min(anchors[:3], key=lambda each: math.dist(each, box.nearest(each)))
        pen.lines([(anchor, box.nearest(anchor))], 0.8, colors=FAILING, zorder=6.5)


def _name_fans(pen: Pen, scene: Scene, row: Row) -> None:
    """The utilisation of each face that several struts share, once, beside its node."""
    for node in (each for each in scene.truss.nodes if row.holds(each.x)):
        for face in node.plated.faces if node.plated else ():
            bars = [scene.truss.bars[each] for each in face.bars if not face.with_chord]
            stands_in = any(e.shared and e.ratio == face.ratio and e not in scene.faint for e in bars)
            if node.plated and stands_in and face.ratio and (face.ratio > NOTABLE or not row.dense):
                (x, y), (ux, uy) = _place(pen, node), face.way
                reach = node.plated.depth * pen.scale / 2
                spots = [Spot(x + (reach + gap) * ux, y + (reach + gap) * uy) for gap in range(12, 48, 4)]
                pen.label(
                    [f"fan {utilisation(face.ratio)}"], spots, rated_style(face.ratio, row.size), needed=False
                )


def rated_style(value: float | None, size: float) -> Style:
    """The style of a label that gives a utilisation: bold and red if that fails."""
    return Style(size, fails(value), FAILING if fails(value) else INK, backed=True)


def _place(pen: Pen, node: NodeResult) -> Point:
    return pen.at((node.x, node.y))


def _forces(pen: Pen, scene: Scene, row: Row) -> None:
    """Loads and reactions, with their bearings and their labels."""

    def name(text: str, spots: Sequence[Spot]) -> None:
        first, *rest = text.split("\n")
        wordings = text, "\n".join([first.replace(", ", ",\n"), *rest]), first
        if text:
            pen.label(dict.fromkeys(wordings), spots, Style(row.size, backed=True))

    drawn: list[tuple[Arrow, list[Spot]]] = []
    for arrow in scene.arrows:
        draw_bearing(pen, arrow, row.start, row.end)
        if any((e.at, e.outward, e.form) == (arrow.at, arrow.outward, arrow.form) for e, _ in drawn):
            arrow = arrow._replace(at=(arrow.at[0] + STRIP / pen.scale, arrow.at[1]))
        if row.holds(arrow.at[0]):
            drawn.append((arrow, draw_arrow(pen, arrow, _clearance(arrow, scene), row.size)))
    # A horizontal force is named at its tip, even over a uniform load, which every other label avoids.
    for arrow, spots in (each for each in drawn if each[0].form in ("left", "right")):
        name(arrow.label, spots)
    strips = [(e.label, _strip(pen, e, row)) for e in scene.strips if e.start < row.end and row.start < e.end]
    for text, spots in (*((e.label, at) for e, at in drawn if e.form not in ("left", "right")), *strips):
        name(text, spots)


def _clearance(arrow: Arrow, scene: Scene) -> float:
    """By how much an arrow is lengthened, to stand clear of a uniform load or a moment on its face."""
    if any(each.at == arrow.at and each.form.endswith("clockwise") for each in scene.arrows):
        return RADIUS if arrow.form == "across" else RADIUS + 7
    (x, y), sided = arrow.at, (each for each in scene.strips if each.outward == arrow.outward)
    return STRIP * any(abs(each.y + each.slope * (x - each.start) - y) < 1.0 for each in sided)


def _strip(pen: Pen, strip: LoadStrip, row: Row) -> list[Spot]:
    """Draw a uniform load, with a gap between it and the next, and return the places for its label."""
    left, right = max(strip.start, row.start) * pen.scale, min(strip.end, row.end) * pen.scale
    gap = min(1.5, (right - left) / 4)
    left, right = left + gap * (strip.start >= row.start), right - gap * (strip.end <= row.end)
    way = strip.outward[1]
    near, far = (strip.y * pen.scale + way * out for out in (PLATE, PLATE + STRIP - 1))
    tail, tip, pointing = (near, far, way) if strip.pulls else (far, near, -way)

    def at(x: float, level: float) -> Point:
        return x, level + strip.slope * (x - strip.start * pen.scale)

    pen.shapes(
        [[at(*each) for each in rectangle(left, near, right - left, far - near)]],
        facecolors="#e9ebee",
        zorder=1.5,
    )
    places = np.linspace(left, right, int((right - left) / 14) + 2).tolist()
    shafts = [(at(x, tail), at(x, tip - 2 * pointing)) for x in places]
    pen.lines([(at(left, tail), at(right, tail)), *shafts], colors=GREY, zorder=5)
    pen.shapes([arrowhead(at(x, tip), (0.0, pointing), 3.2) for x in places], facecolors=GREY, zorder=5)
    pen.avoid([(at(left, y), at(right, y)) for y in (near + 2 * way, far - 2 * way)])
    middles = [left + along * (right - left) for along in _ALONG]
    return [Spot(*at(x, far + way * out), (0.0, way)) for out in (0.5, 9.0, 18.0, 45.0) for x in middles]


def _outward(node: NodeResult, corners: Sequence[Point]) -> Point:
    """The quarter of the member that a node is in."""
    box = Box.around(corners)
    return (1 if 2 * node.x > box.left + box.right else -1), (1 if 2 * node.y > box.bottom + box.top else -1)


def _name_node(pen: Pen, node: NodeResult, solved: bool, outward: Point, row: Row) -> None:
    x, y = _place(pen, node)
    ways = sorted(_AROUND, key=lambda way: -(way[0] * outward[0] + 2 * way[1] * outward[1]))
    spots = [Spot(x + gap * dx, y + gap * dy, (dx, dy)) for gap in (2.5, 6.0, 10.0, 14.0) for dx, dy in ways]
    typed = [f"{node.id} {node.type}"] if solved and node.zone and not row.dense else []
    pen.label([*typed, node.id], spots, Style(row.size, bold=True, backed=True))


def _name_members(pen: Pen, truss: TrussResult, row: Row) -> None:
    """Write each member's force in the row that holds its middle: ties first, and short members before long."""
    nodes = {node.id: node for node in truss.nodes}
    ends = {
        bar: sorted((nodes[bar.start], nodes[bar.end]), key=lambda n: n.y) for bar in truss.bars if bar.force
    }
    lines = {bar: (_place(pen, foot), _place(pen, head)) for bar, (foot, head) in ends.items()}
    feet = {
        bar: (foot.id, head.x > foot.x)
        for bar, (foot, head) in ends.items()
        if min(abs(head.x - foot.x), head.y - foot.y) > 0.02 * math.hypot(head.x - foot.x, head.y - foot.y)
    }
    fans = Counter(feet.values())
    for bar in sorted(ends, key=lambda bar: (bar.force < 0 and not row.dense, math.dist(*lines[bar]))):
        (foot, head), line = ends[bar], lines[bar]
        if not row.holds((foot.x + head.x) / 2):
            continue
        slope = math.atan2(head.y - foot.y, abs(head.x - foot.x))
        angle = slope_text((head.x - foot.x, head.y - foot.y), row.system) if bar in feet else ""
        alone = angle and fans[feet[bar]] == 1 and row.holds(foot.x) and math.dist(*line) > ROOM_FOR_ARC
        if alone and not row.dense and _arc(pen, line, slope, angle, row):
            angle = ""
        _name_member(pen, bar, line, row.share(foot.x, head.x), angle, row)


def _arc(pen: Pen, line: Segment, slope: float, text: str, row: Row) -> bool:
    """Mark a member's angle to the horizontal at its foot, if there is room."""
    (x, y), (towards, _) = line
    side, radius = math.copysign(1.0, towards - x), min(0.3 * math.dist(*line), 34.0)

    def polar(reach: float, angle: float) -> Point:
        return x + side * reach * math.cos(angle), y + reach * math.sin(angle)

    spots = [Spot(*polar(radius + gap, slope / 2), (side, 0.3)) for gap in (0.5, 4.0, 8.0)]
    if not pen.label([text], spots, Style(row.size, backed=True), needed=False):
        return False
    arc = [polar(radius, slope * step / 12) for step in range(13)]
    pen.lines([arc, (polar(2.0, 0.0), polar(radius + 4, 0.0))], 0.5)
    return True


def _name_member(
    pen: Pen, bar: BarResult, line: Segment, seen: tuple[float, float], angle: str, row: Row
) -> None:
    (x0, y0), (x1, y1) = line
    force = force_text(bar.force, row.system)
    own = None if bar.shared else bar.ratio
    rating = utilisation(own) if (own or 0.0) > NOTABLE or not row.dense else ""
    horizontal = abs(y1 - y0) < 0.2 * abs(x1 - x0)
    joined = (" " if horizontal else "\n").join
    wordings = [joined(filter(None, parts)) for parts in ((force, rating, angle), (force, angle), (force,))]
    shares = [seen[0] + along * (seen[1] - seen[0]) for along in _ALONG]
    points = [part_way(line, share) for share in shares]
    ways = ((0.0, 1.0), (0.0, -1.0)) if horizontal else ((1.0, 0.0), (-1.0, 0.0))
    on_line = [Spot(x, y) for x, y in points]
    beside = [Spot(x + 2.2 * dx, y + 2.2 * dy, (dx, dy)) for x, y in points[:5] for dx, dy in ways]
    style = rated_style(own, row.size)
    # A label on its own line cannot be taken for another's, so a shorter one there beats a longer one beside it.
    wordings = list(dict.fromkeys(wordings))
    if fails(own):
        wordings = [wordings[0], f"{force}\n{rating}"]
    if pen.label(wordings, on_line, style, needed=False) or pen.label(
        wordings[-1:], beside, style, needed=False
    ):
        return
    x, y = points[0]
    away = [Spot(x + gap * dx, y + gap * dy, (dx, dy)) for gap in (8, 13, 18, 24) for dx, dy in _AROUND[::-1]]
    if box := pen.label(wordings[-1:], away, style):
        pen.lines([((x, y), box.nearest((x, y)))], zorder=7)


def _chain(pen: Pen, chain: Chain, member: Box, row: Row) -> None:
    """Draw a line of dimensions beyond all that is on its side."""
    ux, uy = chain.side
    extent = Box.around(each for each in pen.used if uy or member.bottom <= each[1] <= member.top)
    if ux and math.isfinite(row.end if ux > 0 else row.start):
        return
    edge = (extent.right if ux > 0 else extent.left) if ux else (extent.top if uy > 0 else extent.bottom)
    # Text stands above a horizontal line and to the left of a vertical one.
    level = edge + (ux + uy) * (6.0 if uy > 0 or ux < 0 else 6.0 + row.size)

    def point(along: float, out: float = 0.0) -> Point:
        return (level - out, along) if ux else (along, level + out)

    lines = []
    for (start, end), note in zip_longest(chain.spans, chain.notes):
        low, high = (start, end) if ux else (max(start, row.start), min(end, row.end))
        if high <= low:
            continue
        lines.append((point(low * pen.scale), point(high * pen.scale)))
        for tick in (each * pen.scale for each in (start, end) if low <= each <= high):
            lines += [(point(tick, -4), point(tick, 4)), (point(tick - 2, -2), point(tick + 2, 2))]
        length = dimension_text(end - start, row.system)
        middle, way = (low + high) / 2 * pen.scale, (-1.0, 0.0) if ux else (0.0, 1.0)
        spots = [Spot(*point(middle, 0.5), way), Spot(*point(middle, -4.0), (-way[0], -way[1]))]
        # Where a dimension runs over two rows, a short end has no label: the other row has it.
        if high - low >= 0.3 * (end - start) or (high - low) * pen.scale > 40:
            named = [f"{chain.name} = {length}"] if chain.name else []
            style, wordings = Style(row.size, colour=GREY, vertical=bool(ux)), [*named, length]
            if note:
                whole = (
                    e
                    for e in (note, note.rpartition(", ")[0])
                    if text_width(e, style) < (high - low) * pen.scale
                )
                wordings = [*whole, note.split()[0]]
            pen.label(wordings, spots, style)
    pen.lines(lines, colors=GREY)

"""Sketches of the critical nodal zones, each to scale, with the width, force and utilisation of every face."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from deepstm.model.geometry import Point, direction
from deepstm.results import BarResult, FaceResult, NodeResult, PlateZone, Result, Rule, TrussResult
from deepstm.units import System
from deepstm.views.drawing.annotations import rated_style, utilisation
from deepstm.views.drawing.arrows import PLATE, shaft
from deepstm.views.drawing.marks import force_text, length_text, slope_text, units_text
from deepstm.views.drawing.pen import GREY, Box, Pen, Spot, Style, wrap
from deepstm.views.drawing.truss import FAILING, NOTABLE, STRUT_DASHES, fails, filled
from deepstm.views.figure import INK
from deepstm.views.numbers import number

COLUMNS, MOST_NODES = 2, 6
LONGEST, DEEPEST, REACH = 76.0, 48.0, 16.0
"""In points: the most that a plate and a zone's depth may take, and how far a strut is drawn past its face."""


class Sketch(NamedTuple):
    """A node, in the truss of the combination that is worst for it."""

    node: NodeResult
    truss: TrussResult
    combination: str

    @property
    def members(self) -> list[tuple[BarResult, Point, float | None]]:
        """The members that bring it a force, each with its unit vector from the node and its width there."""
        node, places = self.node, {each.id: (each.x, each.y) for each in self.truss.nodes}
        return [
            (
                bar,
                direction(((node.x, node.y), places[bar.end if bar.start == node.id else bar.start])),
                bar.widths[bar.end == node.id],
            )
            for bar in self.truss.bars
            if node.id in bar[:2] and bar.force
        ]

    @property
    def ratio(self) -> float | None:
        """The worst face's utilisation; None if smeared. Without a plate, the faces are the members' ends."""
        if self.node.plated:
            return self.node.ratio or 0.0
        struts = [(bar.ratio or 0.0, width) for bar, _, width in self.members if bar.force < 0]
        sized = struts and all(width for _, width in struts)
        return max(self.node.ratio or 0.0, *(ratio for ratio, _ in struts)) if sized else self.node.ratio


def critical_nodes(result: Result) -> tuple[list[Sketch], int]:
    """The worst support, the worst load, and any other node over `NOTABLE`; and how many more of those there are.

    Of nodes that mirror each other, the first stands for both.
    """
    trusses = [(each.truss, each.name) for each in result.combinations] or [(result.truss, "")]
    worst: dict[str, Sketch] = {}
    for each in (
        Sketch(e, truss, name if trusses[1:] else "") for truss, name in trusses if truss for e in truss.nodes
    ):
        known = worst.get(each.node.id)
        if each.ratio is not None and (known is None or each.ratio > (known.ratio or 0.0)):
            worst[each.node.id] = each
    distinct: dict[tuple[object, ...], Sketch] = {}
    for each in worst.values():
        zone = each.node.plated
        faces = (
            [(e.width, e.force, e.ratio) for e in zone.faces]
            if zone
            else [(width or 0.0, e.force, e.ratio) for e, _, width in each.members]
        )
        rounded = sorted(
            (round(width), round(force, -1), round(ratio or 0.0, 3)) for width, force, ratio in faces
        )
        distinct.setdefault((_is_support(each), *rounded), each)
    ranked = sorted(distinct.values(), key=lambda each: -(each.ratio or 0.0))
    firsts = {_is_support(each): each for each in reversed(ranked) if each.node.plated}.values()
    others = [e for e in ranked if (e.ratio or 0.0) > NOTABLE and not any(e is one for one in firsts)]
    chosen = sorted([*firsts, *others][:MOST_NODES], key=lambda each: each.node.x)
    return chosen, len(firsts) + len(others) - len(chosen)


def _is_support(sketch: Sketch) -> bool:
    return any(each.node == sketch.node.id for each in sketch.truss.reactions)


def node_caption(more: int, system: System) -> str:
    """What the sketches show. `more` nodes were as critical, and were left out."""
    return (
        f"Each to its own scale; {units_text(system)} Utilisations are in "
        "brackets. lb is the length of the bearing, ha the depth of the back face, and ws and wt the widths of a "
        "strut and a tie. Struts that share a face are resolved into one force. "
        f"These are the worst nodes at a support and at a load, and any other over {NOTABLE:g}"
        + (f"; {more} more are left out." if more else ".")
    )


def draw_nodes(pen: Pen, sketches: Sequence[Sketch], system: System) -> Pen:
    """Draw one row of sketches, under one line of titles. Each node's notes are beneath it."""
    edges, cell = (pen.left, pen.right), (pen.right - pen.left) / COLUMNS
    starts = [edges[0] + (COLUMNS - len(sketches)) * cell / 2 + n * cell for n in range(len(sketches))]
    for pen.left, sketch in zip(starts, sketches, strict=True):
        pen.right = pen.left + cell
        if sketch.node.plated:
            _draw_with_plate(pen, sketch, sketch.node.plated, system)
        else:
            _draw_without_plate(pen, sketch, system)
    pen.left, pen.right = edges
    extent = pen.extent
    for start, sketch in zip(starts, sketches, strict=True):
        node, level = sketch.node, extent.bottom - 3
        title = f"Node {node.id}, {node.type}" + (sketch.combination and f", under {sketch.combination}")
        style = Style(bold=True, colour=FAILING if fails(sketch.ratio) else INK)
        pen.wrapped(
            title,
            start + 8,
            extent.top + 4 + 9.5 * len(wrap(title, cell - 16, style)),
            cell - 16,
            style,
            centred=True,
        )
        for text, ratio in _notes(sketch, system):
            level -= pen.wrapped(
                text, start + 8, level, cell - 16, _style(ratio)._replace(backed=False), centred=True
            )
    return pen


def _style(ratio: float | None) -> Style:
    return rated_style(ratio, 6.5)


def _face_text(face: FaceResult, system: System) -> str:
    return f"{number(face.force, 'force', system)} {utilisation(face.ratio)}".strip()


def _notes(sketch: Sketch, system: System) -> Iterator[tuple[str, float | None]]:
    """The faces that have no arrow of their own, and the forces that are not on the plate."""
    zone = sketch.node.plated
    if zone is None and sketch.node.ratio is not None:
        yield f"Face of a tie {utilisation(sketch.node.ratio)}", sketch.node.ratio
    for face in zone.faces if zone else ():
        if face.rule is Rule.BACK_FACE:
            yield f"Back face: {_face_text(face, system)}", face.ratio
        elif face.rule is Rule.TIE:
            yield (
                f"Face of a tie, {length_text(face.width, system)} wide: {_face_text(face, system)}",
                face.ratio,
            )
        elif face.with_chord:
            what = f"From {_sources(sketch, face)}, with the chord"
            yield (
                f"{what}: ws = {number(face.width, 'length', system)}, {_face_text(face, system)}",
                face.ratio,
            )
    acting = [e for e in (*sketch.truss.loads, *sketch.truss.reactions) if e.node == sketch.node.id]
    pressed, inward = (zone.faces[0].force, zone.inward) if zone else (0.0, (0.0, 0.0))
    for axis, name in enumerate(("Fx", "Fy")):
        rest = sum((e.Fx, e.Fy)[axis] for e in acting) - pressed * inward[axis]
        if abs(rest) > 1e-3 * pressed:
            yield f"Also on the node: {name} = {number(rest, 'force', system).replace('-', '−')}", None


def _sources(sketch: Sketch, face: FaceResult) -> str:
    bars = (sketch.truss.bars[each] for each in face.bars)
    names = [bar.start if bar.end == sketch.node.id else bar.end for bar in bars]
    return ", ".join(names) if len(names) <= 3 else f"{len(names)} nodes"


def strut_faces(zone: PlateZone) -> list[tuple[FaceResult, Point, Point]]:
    """The ends of each strut's face, in mm along the plate from its middle and then into the concrete."""
    found, start = [], -zone.length / 2
    for face in (e for e in zone.faces if e.rule is Rule.STRUT_FACE and not e.with_chord):
        lean = face.way[bool(zone.inward[0])]
        start = zone.length / 2 - face.plate if lean > 0 else start
        end = min(start + face.plate, zone.length / 2)
        found.append((face, (start, zone.depth * (lean >= 0)), (end, zone.depth * (lean <= 0))))
        start = end
    return found


def _moved(point: Point, way: Point, by: float) -> Point:
    return point[0] + by * way[0], point[1] + by * way[1]


def _around(point: Point, way: Point) -> list[Spot]:
    """Places for a label beyond the end of an arrow, from the nearest."""
    sign = (round(1.2 * way[0]), round(1.2 * way[1]))
    sides = (sign, (sign[0], 0), (0, sign[1] or 1), (0, sign[1] or -1), (1, sign[1]), (-1, sign[1]))
    return [
        Spot(point[0] + gap * dx, point[1] + gap * dy, (dx, dy))
        for gap in (2.5, 7.0, 14.0, 24.0)
        for dx, dy in dict.fromkeys(sides)
        if dx or dy
    ]


def _axis(pen: Pen, centre: Point, tip: Point, way: Point, *, tie: bool) -> None:
    """A member's centre line: solid for a tie, where it stops short of the arrow's head, and dashed for a strut."""
    line = centre, _moved(tip, way, -6.0 * tie)
    pen.lines([line], 1.6 if tie else 0.9, linestyles="-" if tie else STRUT_DASHES)
    pen.avoid([(centre, tip)])


def _draw_without_plate(pen: Pen, sketch: Sketch, system: System) -> None:
    """Draw each member at its width, from the node outward."""
    members, centre = sketch.members, ((pen.left + pen.right) / 2, 0.0)
    scale = 0.6 * DEEPEST / max(width or 1.0 for _, _, width in members)
    labels = []
    for bar, way, width in members:
        far, tip, across = (
            _moved(centre, way, DEEPEST),
            _moved(centre, way, DEEPEST + REACH),
            (-way[1], way[0]),
        )
        tie, angle = bar.force > 0, slope_text(way, system)
        if width:
            band = [
                _moved(end, across, side * scale * width / 2)
                for end, side in ((centre, 1), (far, 1), (far, -1), (centre, -1))
            ]
            for each in filled([(band, bar.ratio)], 0.35, zorder=2):
                pen.axes.add_collection(each, False)
            pen.avoid(pairwise(band))
            pen.used += band
            pen.dimension(band[1], band[2])
        _axis(pen, centre, tip, way, tie=tie)
        shaft(pen, [_moved(tip, way, -8.0), tip] if tie else [_moved(far, way, 8.0), far])
        force = f"{force_text(bar.force, system)} {utilisation(bar.ratio)}".strip()
        size = f"w{'t' if tie else 's'} = {number(width, 'length', system)}, " if width else ""
        labels.append((f"{bar.start}-{bar.end}\n{force}\n{size}{angle}", _around(tip, way), bar.ratio))
    pen.dots([centre], 1.4)
    for text, spots, ratio in labels:
        pen.label([text, text.partition("\n")[2]], spots, _style(ratio))


def _draw_with_plate(pen: Pen, sketch: Sketch, zone: PlateZone, system: System) -> None:
    """Draw the nodal zone on its plate, each strut from its face, and the other members as arrows."""
    node, truss, _ = sketch
    scale = min(LONGEST / zone.length, DEEPEST / max(zone.depth, 1e-9))
    along, inward = (abs(zone.inward[1]), abs(zone.inward[0])), zone.inward
    outward, half = (-inward[0], -inward[1]), zone.length / 2
    # Nodes whose plates are on top and underneath share a row, so each is centred on what it will fill.
    centre = _moved(((pen.left + pen.right) / 2, 0.0), outward, 12.0)

    def at(run: float, rise: float) -> Point:
        return _moved(_moved(centre, along, run * scale), inward, (rise - zone.depth / 2) * scale)

    struts = strut_faces(zone)
    leans = [face.way[bool(inward[0])] for face, _, _ in struts]
    corners = [(-half, 0.0), *([] if leans and leans[0] < 0 else [(-half, zone.depth)])]
    corners += [point for _, *ends in struts for point in ends]
    corners += [*([] if leans and leans[-1] > 0 else [(half, zone.depth)]), (half, 0.0)]
    shapes: list[tuple[Sequence[Point], float | None]] = []
    labels: list[tuple[str, list[Spot], float | None]] = []
    sizes: list[tuple[Point, Point, str, Point]] = []
    for face, *ends in struts:
        one, other = (at(*each) for each in ends)
        lead = (other[0] - one[0]) * face.way[0] + (other[1] - one[1]) * face.way[1]
        far = _moved(one, face.way, REACH + max(lead, 0.0)), _moved(other, face.way, REACH + max(-lead, 0.0))
        shapes.append(([one, *far, other], face.ratio or zone.faces[0].ratio))
        foot, head = (((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in ((one, other), far))
        tail = _moved(head, face.way, 14.0)
        pen.lines([(tail, _moved(foot, face.way, 7.0))], 0.9, linestyles=STRUT_DASHES)
        shaft(pen, [_moved(foot, face.way, 8.0), foot])
        pen.dimension(*far)
        width, slope = number(face.width, "length", system), slope_text(face.way, system)
        text = f"from {_sources(sketch, face)}\n−{_face_text(face, system)}\nws = {width}, {slope}"
        labels.append((text, _around(tail, face.way), face.ratio))
    for each in (
        *filled(shapes, 0.35, zorder=2),
        *filled([([at(*e) for e in corners], node.ratio)], 0.75, zorder=3),
    ):
        pen.axes.add_collection(each, False)
    pen.avoid(side for shape, _ in shapes for side in pairwise(shape))
    backs = [(at(run, 0.0), at(run, rise)) for _, *ends in struts for run, rise in ends if rise]
    pen.lines(backs, 0.7)

    plate = [at(-half, 0.0), at(half, 0.0)]
    pen.shapes([[*plate, *(_moved(each, outward, PLATE) for each in plate[::-1])]])
    pen.reserve(Box.around(plate, PLATE))
    tip = _moved(at(0.0, 0.0), outward, PLATE)
    shaft(pen, [tail := _moved(tip, outward, 27.0), tip])
    labels.append((_face_text(zone.faces[0], system), _around(tail, outward), zone.faces[0].ratio))
    first, last = (_moved(each, outward, 13.0) for each in plate)
    sizes.append((first, last, f"lb = {length_text(zone.length, system)}", outward))
    if zone.depth:
        side = 1.0 if leans and leans[0] < 0 and leans[-1] <= 0 else -1.0
        first, last = (_moved(at(side * half, rise), along, side * 7.0) for rise in (0.0, zone.depth))
        sizes.append(
            (first, last, f"ha = {number(zone.depth, 'length', system)}", (side * along[0], side * along[1]))
        )

    resolved = [truss.bars[n] for face, _, _ in struts for n in face.bars]
    forces: dict[tuple[float, float, bool], float] = {}
    for bar, (ux, uy), _ in sketch.members:
        if bar not in resolved:
            key = round(ux, 3), round(uy, 3), bar.force > 0
            forces[key] = forces.get(key, 0.0) + bar.force
    for (ux, uy, tie), force in forces.items():
        edge = abs(ux * along[0] + uy * along[1]) * half * scale + abs(uy * inward[1] + ux * inward[0]) * 30.0
        end = _moved(centre, (ux, uy), edge + 42.0)
        _axis(pen, centre, end, (ux, uy), tie=tie)
        near = _moved(centre, (ux, uy), edge + (34.0 if tie else 12.0))
        shaft(pen, [near, end] if tie else [_moved(near, (ux, uy), 8.0), near])
        labels.append((force_text(force, system), _around(end, (ux, uy)), None))
    pen.dots([centre], 1.4)
    for first, last, text, way in sizes:
        pen.dimension(first, last)
        spots = [
            Spot(
                *_moved(each, way, 1.0),
                (round(way[0] + side * (way[0] == 0)), round(way[1] + side * (way[1] == 0))),
            )
            for each, side in _beside(first, last, way)
        ]
        pen.label([text], spots, Style(6.5, colour=GREY, backed=True))
    for text, spots, ratio in labels:
        pen.label([text, text.partition("\n")[2] or text], spots, _style(ratio))


def _beside(first: Point, last: Point, way: Point) -> list[tuple[Point, float]]:
    """Places along a dimension line, to each side of the arrow that crosses its middle."""
    low, high = sorted((first, last))
    middle, along = ((low[0] + high[0]) / 2, (low[1] + high[1]) / 2), (abs(way[1]), abs(way[0]))
    return [
        (_moved(middle, along, side * gap), side)
        for gap in (3.0, 7.0, 14.0, 24.0, 36.0)
        for side in (-1.0, 1.0)
    ]

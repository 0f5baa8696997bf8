"""Loads and reactions as arrows and strips: those of one combination, or else each case as it was given."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

from deepstm.analysis.trusses.truss import stands_vertical
from deepstm.members import Beam, LineLoad, PointLoad, TrussSupport
from deepstm.model.cases import LoadCase
from deepstm.model.geometry import Elevation, Point
from deepstm.model.loads import Bearing, Loading, Strip
from deepstm.model.model import Model
from deepstm.results import NodeResult, Reactions, TrussResult
from deepstm.units import Dimension, System, significant, to_display
from deepstm.views.drawing.marks import DOWN, UP, Arrow, Form, LoadStrip, length_text
from deepstm.views.numbers import number, unit

ByCase = Mapping[str, float]
"""One component of a force, in a part for each load case. That of a combination has one part, with no name."""
Loadings = Mapping[str, Loading]
Place = TypeVar("Place")
MOST_CASES = 4
"""No label names more load cases than this."""


def on_beam(beam: Beam, loadings: Loadings, system: System) -> list[Arrow]:
    """Each point load at its face, or within the beam if it is on the side."""
    assert beam.h is not None
    plates = {(at, beam.h): plate for at, (plate, _) in beam.load_plates.items()}
    for load in (each for each in beam.loads if isinstance(each, PointLoad) and each.face != "top"):
        plates.setdefault((load.at, _height(load)), load.plate)
    forces = _summed(
        ((at.x, beam.h if at.fix else at.y), case, force)
        for case, loading in loadings.items()
        for at, *force in loading.forces
    )
    arrows: list[Arrow] = []
    for x, y in sorted({*plates, *forces}):
        parts, plate = forces[x, y], plates.get((x, y))
        where = "" if y >= beam.h else "side" if y else "hung"
        outward = UP if y >= beam.h or (y and _sense(parts[1]) > 0) else DOWN
        arrows += on_face((x, y), outward, parts, plate, where, system)
    return arrows


def on_plane(elevation: Elevation, loadings: Loadings, system: System) -> Iterator[Arrow]:
    """Each point load, on whichever face it is. One that is inside the concrete is drawn above its place."""
    acting = ((at, case, force) for case, loading in loadings.items() for at, *force in loading.forces)
    for at, parts in _summed(acting).items():
        outward, slope = _facing(elevation.inward((at.x, at.y)), UP)
        arrows = on_face((at.x, at.y), outward, parts, None if at.fix else at.plate, "", system)
        yield from (each._replace(slope=slope) for each in arrows)


def at_supports(supports: Sequence[Bearing], reactions: Reactions | None, system: System) -> Iterator[Arrow]:
    """Each support, with the whole of its reaction where that is known."""
    for count, support in enumerate(supports):
        up, along, turning = ({"": round(e[count], 0)} for e in reactions) if reactions else ({}, {}, {})
        fixed, anchored = support.fix == "fixed", support.hold_down
        words = ", ".join(["fixed"] * fixed + ["hold-down"] * anchored)
        outward, slope = _facing(support.normal, DOWN)
        main, *others = on_face(
            (support.x, support.y), outward, (along, up, turning), support.plate, words, system
        )
        main = main._replace(held="fixed" if fixed else "hold-down" if anchored else "", slope=slope)
        yield from (main if reactions else main._replace(form="across"), *others)


def _facing(inward: Point, otherwise: Point) -> tuple[Point, float]:
    """The way out of a face, along the nearer axis, and the face's slope."""
    nx, ny = inward
    if abs(nx) > abs(ny):
        return (-math.copysign(1.0, nx), 0.0), -ny / nx
    return ((0.0, -math.copysign(1.0, ny)), -nx / ny) if ny else (otherwise, 0.0)


def on_face(
    at: Point, outward: Point, force: Sequence[ByCase], plate: float | None, words: str, system: System
) -> Iterator[Arrow]:
    """Fx, Fy and M on a horizontal or a vertical face. The first arrow is the one across it, which has the plate."""
    Fx, Fy, turning = force
    along, across = (Fy, Fx) if outward[0] else (Fx, Fy)
    label = _with_plate(_text(across, "force", system), words, plate, system)
    yield Arrow(
        at, outward, label, plate, _sense(across) == sum(outward), "across" if _sense(across) else "bare"
    )
    if way := _sense(along):
        yield Arrow(at, outward, _text(along, "force", system), form="right" if way > 0 else "left")
    if way := _sense(turning):
        form: Form = "anticlockwise" if way > 0 else "clockwise"
        yield Arrow(at, outward, _text(turning, "moment", system), form=form)


def plane_strips(model: Model, loadings: Loadings, system: System) -> Iterator[LoadStrip]:
    """The uniform loads along each straight length of the top, and along every other line that has some.

    Self-weight varies with the depth, so its label gives the range.
    """
    elevation, on_top = model.concrete.elevation, _on_top(loadings)

    def top(x: float) -> float:
        return max((high for _, high in elevation.column(x)), default=0.0)

    given = _stepped(_on_top({case.name: case.loading for case in model.cases}))
    cuts = {x for start, end, _ in given for x in (start, end)}
    cuts |= {x for side in elevation.faces for x, y in side if y > min(top(x - 0.1), top(x + 0.1)) - 1.0}
    steps = _stepped(on_top)
    for start, end in pairwise(sorted({round(x, 3) for x in cuts})):
        within = [parts for left, right, parts in steps if left < end - 1.0 and right > start + 1.0]
        if within and end - start > 2.0:
            least, *_, most = sorted(within * 2, key=lambda parts: sum(map(abs, parts.values())))
            slope = (top(end - 0.5) - top(start + 0.5)) / (end - start - 1.0)
            low, high = (_along_slope(each, slope, system) for each in (least, most))
            label = high if low == high else f"{low.rpartition(' ')[0]} to {high}"
            yield LoadStrip(start, end, top(start + 0.5), UP, label, _sense(most) < 0, slope)
    lines: defaultdict[Point, dict[str, list[Strip]]] = defaultdict(dict)
    for case, loading in loadings.items():
        for strip, y, slope in loading.placed:
            lines[round(y - slope * strip.start, 3), round(slope, 9)].setdefault(case, []).append(strip)
    for (level, slope), cases in lines.items():
        for start, end, parts in _stepped(cases):
            middle = (start + end) / 2
            outward = UP if elevation.holds((middle, level + slope * middle - 2.0)) else DOWN
            label, pulls = _along_slope(parts, slope, system), _sense(parts) == -outward[1]
            yield LoadStrip(start, end, level + slope * start, outward, label, pulls, slope)


def _along_slope(parts: ByCase, slope: float, system: System) -> str:
    """A uniform load for each unit of its sloping length, as it was given. The model holds it for a unit of x."""
    return _text({case: load / math.hypot(1.0, slope) for case, load in parts.items()}, "line_load", system)


def _on_top(loadings: Loadings) -> dict[str, list[Strip]]:
    return {
        case: [*each.strips, *(Strip(start, end, -load) for start, end, load in each.hung)]
        for case, each in loadings.items()
    }


def strips(beam: Beam, loadings: Loadings, system: System) -> Iterator[LoadStrip]:
    """The uniform loads on the top face, and those that are hung, each added up."""
    assert beam.h is not None
    for start, end, parts in _stepped(_on_top(loadings)):
        yield LoadStrip(start, end, beam.h, UP, _text(parts, "line_load", system), _sense(parts) < 0)
    hung = [each for each in beam.loads if isinstance(each, LineLoad) and each.face != "top"]
    for start, end, parts in _stepped({case: each.hung for case, each in loadings.items()}):
        heights = {_height(each) for each in hung if each.start < end and each.end > start}
        where = ", at several heights" if len(heights) > 1 else " on the side" if any(heights) else " hung"
        label = _text(parts, "line_load", system) + where
        yield LoadStrip(start, end, min(heights), DOWN, label, _sense(parts) > 0)


def on_truss(
    truss: TrussResult, system: System, supports: Sequence[TrussSupport] = (), cases: Sequence[LoadCase] = ()
) -> list[Arrow]:
    """A truss's reactions and loads or, if it is not solved, these supports and cases. A node's loads are summed."""
    given = [(case.name, each) for case in cases for each in case.loading.forces]
    loads = _summed(
        [
            *((each.node, "", (each.Fx, each.Fy)) for each in truss.loads),
            *((at.id, case, force) for case, (at, *force) in given),
        ]
    )
    plates = {e.bearing.id: e.bearing.plate for _, e in given if e.bearing.plate}
    plates |= {each.node: each.plate for each in truss.loads if each.plate}
    nodes, anchored = {node.id: node for node in truss.nodes}, {e.node for e in supports if e.hold_down}
    arrows: dict[tuple[str, int, float], Arrow] = {}

    def add(name: str, axis: int, sense: float, text: str, plate: float | None, *, support: bool) -> None:
        node, held = nodes[name], support and axis == 1 and name in anchored
        way = _freer_side(truss, node, axis, -sense)
        way = -way if (name, axis, way) in arrows else way
        place = [node.x, node.y]
        aside = 0.0 if plate else (plates.get(name) or 0.0) / 2
        place[axis] = way * max((way * e[axis] for e in node.zone), default=way * place[axis] + aside)
        label, outward = (
            _with_plate(text, "hold-down" * held, plate, system),
            (0.0, way) if axis else (way, 0.0),
        )
        arrow = Arrow((place[0], place[1]), outward, label, plate, way == sense)
        arrows[name, axis, way] = arrow._replace(held="hold-down") if held else arrow

    for each in supports if not truss.reactions else ():
        add(each.node, int(each.fix != "roller-x"), 1.0, each.fix, each.plate, support=True)
    for name, force, plate, support in (
        *((e.node, ({"": e.Fx}, {"": e.Fy}), e.plate, True) for e in truss.reactions),
        *((node, (Fx, Fy), plates.get(node), False) for node, (Fx, Fy, _) in loads.items()),
    ):
        sizes = [sum(map(abs, parts.values())) for parts in force]
        vertical = stands_vertical(sizes[0], sizes[1], support=support)
        for axis, parts in enumerate(force):
            if sizes[axis] > 1e-9 * max(sizes):
                own = plate if vertical == (axis == 0) else None
                add(name, axis, _sense(parts), _text(parts, "force", system), own, support=support)
    return list(arrows.values())


def _freer_side(truss: TrussResult, node: NodeResult, axis: int, behind: float) -> float:
    """The side of a node, along an axis, for an arrow: `behind` the force, unless all the members lie that way."""
    joined = {name for bar in truss.bars if node.id in bar[:2] for name in bar[:2]}
    reaches = [behind * (e.y - node.y if axis else e.x - node.x) for e in truss.nodes if e.id in joined]
    return -behind if reaches and min(reaches) >= 0 and max(reaches) > 0 else behind


def _height(load: PointLoad | LineLoad) -> float:
    return load.y or 0.0 if load.face == "side" else 0.0


def _summed(forces: Iterable[tuple[Place, str, Sequence[float]]]) -> Mapping[Place, Sequence[ByCase]]:
    """Fx, Fy and M at each place, by case."""
    sums: defaultdict[Place, list[dict[str, float]]] = defaultdict(lambda: [{}, {}, {}])
    for place, case, force in forces:
        for parts, value in zip(sums[place], force, strict=False):
            parts[case] = parts.get(case, 0.0) + value
    return sums


def _stepped(cases: Mapping[str, Sequence[Strip]]) -> list[tuple[float, float, ByCase]]:
    """Each length over which the load stays the same."""
    every = [strip for each in cases.values() for strip in each]
    found: list[tuple[float, float, ByCase]] = []
    for start, end in pairwise(sorted({x for strip in every for x in strip[:2]})):
        parts = {
            case: round(sum(load for left, right, load in each if left <= start < right), 9)
            for case, each in cases.items()
        }
        found.append((found.pop()[0] if found and found[-1][2] == parts else start, end, parts))
    return [each for each in found if _sense(each[2])]


def _sense(parts: ByCase) -> float:
    """The sign of the first part, which is the way that its arrow points; 0 if there is none."""
    return next((1.0 if value > 0 else -1.0 for value in parts.values() if value), 0.0)


def _text(parts: ByCase, dimension: Dimension, system: System) -> str:
    """`552.0`, or by case `D 260, L 150, W −40`. Only a force goes without its unit."""
    sizes = {case: _sense(parts) * value for case, value in parts.items() if value}
    words = [
        number(size, dimension, system)
        if dimension == "force" and not case
        else f"{case} {significant(to_display(size, dimension, system)).replace('-', '−')}".strip()
        for case, size in sizes.items()
    ]
    shown = words[: MOST_CASES - (len(words) > MOST_CASES)]
    text = ", ".join(shown) + (f" {unit(dimension, system)}" if shown and dimension != "force" else "")
    return text + (f" and {len(words) - len(shown)} more" if shown != words else "")


def _with_plate(label: str, words: str, plate: float | None, system: System) -> str:
    below = ", ".join(filter(None, (words, f"plate {length_text(plate, system)}" if plate else "")))
    return "\n".join(filter(None, (label, below)))

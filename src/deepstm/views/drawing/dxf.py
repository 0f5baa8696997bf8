"""Members as a DXF file for CAD: full size, in mm or in inches, with each kind of thing on its own layer."""

import io
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from deepstm.errors import InputError, Problem
from deepstm.model.geometry import Elevation, Point, part_way
from deepstm.results import Assessment
from deepstm.units import UNITS, System
from deepstm.views import verdict
from deepstm.views.drawing.cage import cage_of
from deepstm.views.drawing.marks import Arrow, Scene, force_text
from deepstm.views.drawing.scene import scene_of
from deepstm.views.numbers import unit
from deepstm.views.page import printable

LAYERS = {
    "OUTLINE": 7,
    "OPENINGS": 7,
    "THICKNESS": 8,
    "BEARINGS": 7,
    "BARS": 6,
    "BAR-ENDS": 6,
    "STIRRUPS": 4,
    "WEB-BARS": 4,
    "BAR-TEXT": 6,
    "STRUTS": 5,
    "TIES": 1,
    "NODES": 3,
    "TRUSS-TEXT": 3,
    "TITLE": 7,
}
"""Each layer, with its AutoCAD colour."""
LETTERING = 1 / 70
"""The height of text, over the lesser side of its member."""
GAP = 0.5
"""The gap between two members, over the height of the lower one."""


class Shape(NamedTuple):
    """A polyline on a layer; or, with `text`, those words along its first leg."""

    layer: str
    points: Sequence[Point]
    closed: bool = False
    text: str = ""


def dxf(assessments: Sequence[Assessment], system: System) -> bytes:
    """The first member keeps the coordinates of its input, and each of the others lies under the last."""
    from ezdxf import units
    from ezdxf.enums import TextEntityAlignment
    from ezdxf.filemanagement import new

    scenes = [(each, scene) for each in assessments if (scene := scene_of(each, system)).corners]
    if not scenes:
        raise InputError(Problem("there is no outline to draw", "Give h."))
    size = UNITS[system]["length"].size
    document = new("R2010", units=units.IN if system == "US" else units.MM)
    document.header["$MEASUREMENT"] = int(system == "SI")
    space, floor, seen = document.modelspace(), None, []
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    for assessment, scene in scenes:
        left, bottom, right, top = Elevation(tuple(scene.corners)).bounds
        height = min(right - left, top - bottom) * LETTERING or (right - left + top - bottom) * LETTERING / 4
        shift = 0.0 if floor is None else floor - top - GAP * (top - bottom) - 8 * height
        floor = bottom + shift
        title = f"{assessment.member.name}: {verdict.WORDS[assessment.verdict]} under {assessment.code}"
        heading = Shape("TITLE", [(left, top + 4 * height), (right, top + 4 * height)], text=title)
        for layer, places, closed, text in (heading, *_shapes(assessment, scene, height, system)):
            points = [(x / size, (y + shift) / size) for x, y in places]
            seen += points
            if text:
                (x0, y0), (x1, y1) = sorted(points[:2])
                words = space.add_text(
                    printable(text).replace("%%", "%%%%%%"),
                    height=height / size,
                    rotation=math.degrees(math.atan2(y1 - y0, x1 - x0)),
                    dxfattribs={"layer": layer},
                )
                place = part_way(((x0, y0), (x1, y1)), 0.3 if layer == "BAR-TEXT" else 0.5)
                words.set_placement(place, align=TextEntityAlignment.BOTTOM_CENTER)
            else:
                space.add_lwpolyline(points, close=closed, dxfattribs={"layer": layer})
    left, bottom, right, top = Elevation(tuple(seen)).bounds
    space.reset_extents((left, bottom, 0.0), (right, top, 0.0))
    document.set_modelspace_vport(
        1.2 * max(top - bottom, (right - left) / 1.3), ((left + right) / 2, (bottom + top) / 2)
    )
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()


def _shapes(assessment: Assessment, scene: Scene, height: float, system: System) -> Iterator[Shape]:
    truss, cage = scene.truss, cage_of(assessment.member, system)
    yield from [Shape("OUTLINE", truss.outline, True)] if truss.outline else []
    yield from (Shape("OPENINGS", hole, True) for hole in scene.holes)
    yield from (Shape("THICKNESS", edge) for edge in scene.edges)
    yield from (Shape("BEARINGS", _plate(each, height), True) for each in scene.arrows if each.plate)
    yield from (Shape("BARS", line) for line in (() if cage else scene.steel))
    for run in cage.runs if cage else ():
        longest = max(pairwise(run.line), key=lambda leg: math.dist(*leg))
        yield from (Shape("BARS", run.shape), Shape("BAR-TEXT", longest, text=f"({run.mark}) {run.name}"))
        yield from (Shape("BAR-ENDS", symbol) for symbol in run.symbols)
    for web in cage.webs if cage else ():
        yield from (Shape("WEB-BARS" if web.horizontal else "STIRRUPS", line) for line in web.lines)
        middle = web.lines[len(web.lines) // 2 :][:1]
        yield from (Shape("BAR-TEXT", line, text=f"({web.mark}) {web.name}") for line in middle)
    places = {node.id: (node.x, node.y) for node in truss.nodes}
    for bar in (each for each in truss.bars if each.force):
        line, force = (places[bar.start], places[bar.end]), force_text(bar.force, system).replace("−", "-")
        yield Shape("TIES" if bar.force > 0 else "STRUTS", line)
        yield Shape("TRUSS-TEXT", line, text=f"{force} {unit('force', system)}")
    for node in truss.nodes:
        yield from [Shape("NODES", node.zone, True)] if node.zone else []
        yield Shape("TRUSS-TEXT", [(node.x, node.y)] * 2, text=node.id)


def _plate(arrow: Arrow, thickness: float) -> list[Point]:
    """A plate's corners. Its first side is the bearing's true length on the concrete. Its thickness is a symbol."""
    (x, y), (ux, uy) = arrow.at, arrow.outward
    half = (arrow.plate or 0.0) / 2 / math.hypot(1.0, arrow.slope)
    dx, dy = (half, half * arrow.slope) if uy else (half * arrow.slope, half)
    face = [(x - dx, y - dy), (x + dx, y + dy)]
    return [*face, *((px + thickness * ux, py + thickness * uy) for px, py in face[::-1])]

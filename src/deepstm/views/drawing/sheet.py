"""A member's drawings on paper, one under another: each in as many rows as its labels need, with its caption."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Bbox, TransformedBbox

from deepstm.model.geometry import rectangle
from deepstm.results import Assessment, TrussResult
from deepstm.units import System
from deepstm.views import verdict
from deepstm.views.drawing.annotations import Row, annotate
from deepstm.views.drawing.bar_forces import bar_panel, draw_bar_forces
from deepstm.views.drawing.cage import Cage, cage_of
from deepstm.views.drawing.diagrams import beam_diagrams, draw_diagrams
from deepstm.views.drawing.failures import flagged
from deepstm.views.drawing.field import draw_field, draw_scale, field_scene, mark_field
from deepstm.views.drawing.joint import strut_scenes
from deepstm.views.drawing.marks import Scene
from deepstm.views.drawing.nodes import COLUMNS, critical_nodes, draw_nodes, node_caption
from deepstm.views.drawing.pen import GREY, Box, Pen, Style
from deepstm.views.drawing.reinforcement import cage_scene, draw_cage, draw_schedule, mark_cage, schedule
from deepstm.views.drawing.scene import bare_scene, modelled, scene_of, worst
from deepstm.views.drawing.sections import draw_sections, sections_of
from deepstm.views.drawing.truss import (
    BANDS,
    HATCH_COLOUR,
    NOTABLE,
    STRUT_DASHES,
    draw_truss,
    filled,
    slight_struts,
)
from deepstm.views.figure import canvas, render
from deepstm.views.numbers import ratio

WIDTH = 504.0
"""In points: 7 in, which fits between the margins of A4 and of Letter."""
TALLEST = 290.0
"""The most that a member's depth may take, in points."""
MARGIN = 4.0
NODES_IN_A_ROW = 11
DEPTHS_IN_A_ROW, DEPTHS_OF_BARS_IN_A_ROW = 7.0, 10.0
"""The length of member that one row holds, in depths: of the truss, and of the reinforcement."""
MOST_ROWS = 12
LISTED = "#7a5c99"
"""The colour of listed bars behind a truss."""


class Panel(NamedTuple):
    """One picture. Each of its rows draws itself on a figure, and a page may break between them."""

    rows: Sequence[Callable[[Figure], list[Pen]]]
    caption: str
    title: str = ""


def draw_sheet(
    figure: Figure, assessments: Sequence[Assessment], system: System, *, main_only: bool = False
) -> None:
    """Fill a figure with each member in turn, under its name and verdict, and size the figure to suit."""
    pens = []
    for assessment in assessments:
        result = assessment.deciding
        rating = "" if result.ratio is None else f", strength ratio {ratio(result.ratio)}"
        rating = f": {verdict.first_failure(result, system)}" if result.status == "fail" else rating
        title = f"{assessment.member.name}: {verdict.WORDS[result.status]} under {assessment.code}{rating}"
        pens.append(paragraph(figure, title, Style(9, bold=True)))
        for panel in panels(assessment, system, main_only=main_only):
            pens += draw_panel(figure, panel)
    stack(figure, pens)


def draw_panel(figure: Figure, panel: Panel) -> list[Pen]:
    """Draw all of a panel's rows, and its caption."""
    pens = [pen for row in range(len(panel.rows)) for pen in _draw_panel_row(figure, panel, row)] or [
        new_pen(figure)
    ]
    pens[-1].footnote(_full_caption(panel, pens), Style(colour=GREY), 2 * MARGIN)
    return pens


def pictures(
    assessment: Assessment, system: System, *, main_only: bool = False
) -> Iterator[tuple[list[bytes], str]]:
    """Each drawing's rows as SVG, apart so that a page may break between them, and its caption.

    With `main_only` there is one drawing: the truss, or else the stress field, with whatever fails marked on it.
    """
    return map(_picture, panels(assessment, system, main_only=main_only))


def truss_picture(truss: TrussResult, system: System) -> tuple[list[bytes], str]:
    """One more truss of a member that is already drawn, in the form of `pictures`."""
    return _picture(_scene_panel(bare_scene(truss, system), system))


def _picture(panel: Panel) -> tuple[list[bytes], str]:
    images: list[bytes] = []
    drawn: list[Pen] = []
    for row in range(len(panel.rows)):
        with canvas(1, 1, fitted=False) as figure:
            pens = _draw_panel_row(figure, panel, row)
            stack(figure, pens)
            images.append(render(figure, ".svg"))
            drawn += pens
    return images, _full_caption(panel, drawn)


def _draw_panel_row(figure: Figure, panel: Panel, row: int) -> list[Pen]:
    pens = panel.rows[row](figure)
    if panel.title and not row:
        pens[0].heading(panel.title, Style(8.5, bold=True))
    return pens


def _full_caption(panel: Panel, pens: Iterable[Pen]) -> str:
    left_out = sum(pen.left_out for pen in pens)
    return panel.caption + f" There was no room for {left_out} of the labels." * bool(left_out)


def panels(assessment: Assessment, system: System, *, main_only: bool = False) -> Iterator[Panel]:
    """The member with its truss; its stress field, or a joint's struts, if those were asked for; then the details."""
    main, others = scene_of(assessment, system), field_scene(assessment, system)
    if main_only and assessment.deciding.field and not main.truss.bars:
        main = next(others, main)
    result = modelled(assessment)
    drawn = worst(result) if result else None
    marked, failures = flagged(main, assessment.deciding, drawn.name if drawn else None, system)
    yield _scene_panel(marked, system, failures)
    if main_only:
        return
    yield from (_scene_panel(scene, system) for scene in (*others, *strut_scenes(assessment, system)))
    for charts, caption in bar_panel(assessment, system):
        yield Panel(
            [_one_pen_row(partial(draw_bar_forces, charts=e, system=system)) for e in charts], caption
        )
    cage = cage_of(assessment.member, system)
    if cage and (beam := beam_diagrams(cage.model, result or assessment.deciding)):
        row, scale = next(_rows(main, 1, system))
        draw = partial(draw_diagrams, beam=beam, system=system)
        yield Panel([_one_pen_row(draw, _left(main, row, scale), scale)], beam.caption, "Shear and moment")
    if cage and (cage.runs or cage.webs):
        yield _cage_panel(cage, main, system)
    sketches, more = critical_nodes(result) if result else ([], 0)
    if sketches:
        rows = (sketches[start : start + COLUMNS] for start in range(0, len(sketches), COLUMNS))
        draws = [_one_pen_row(partial(draw_nodes, sketches=each, system=system)) for each in rows]
        yield Panel(draws, node_caption(more, system), "Critical nodes")


def _one_pen_row(
    draw: Callable[[Pen], Pen], left: float = 0.0, scale: float = 1.0
) -> Callable[[Figure], list[Pen]]:
    """A row that is drawn with one pen, in points, from a left edge. `scale` is in points to the mm."""
    return lambda figure: [draw(new_pen(figure, scale, left))]


def _scene_panel(scene: Scene, system: System, failures: Sequence[str] = ()) -> Panel:
    scene = scene._replace(faint=slight_struts(scene.truss))
    rows = list(_rows(scene, _row_count(scene), system))

    def draw(figure: Figure, row: Row, scale: float) -> list[Pen]:
        pen = _draw_lines(figure, scene, row, scale, _left(scene, row, scale))
        if scene.field:
            mark_field(pen, scene.field, row)
        annotate(pen, scene, row)
        if math.isfinite(row.end):
            return [_spaced(pen)]
        pens = [pen, *_key(figure, scene)]
        for count, text in enumerate(failures):
            pens[-1].footnote(text, Style(colour=HATCH_COLOUR), 0.0 if count else 2 * MARGIN)
        return pens

    return Panel([partial(draw, row=row, scale=scale) for row, scale in rows], _caption(scene, len(rows)))


def _cage_panel(cage: Cage, main: Scene, system: System) -> Panel:
    """The elevation has the margins of the `main` scene, so that the two line up where each is in one row."""
    scene, sections = cage_scene(cage, main, system), sections_of(cage)
    box = Box.around(scene.corners)
    count = math.ceil((box.right - box.left) / (box.top - box.bottom) / DEPTHS_OF_BARS_IN_A_ROW)

    def draw(figure: Figure, row: Row, scale: float) -> list[Pen]:
        pen = _draw_lines(figure, scene, row, scale, _left(main, row, scale), partial(draw_cage, cage=cage))
        mark_cage(pen, cage, sections, row)
        annotate(pen, scene, row._replace(dense=False))
        return [_spaced(pen)]

    rows = [partial(draw, row=row, scale=scale) for row, scale in _rows(main, min(count, MOST_ROWS), system)]

    def details(pen: Pen) -> Pen:
        draw_sections(pen, cage.model, sections, system)
        draw_schedule(pen, schedule(cage, system))
        return pen

    return Panel([*rows, _one_pen_row(details)], scene.caption, "Reinforcement")


def _spaced(pen: Pen) -> Pen:
    pen.used.append((pen.left, pen.extent.bottom - 3 * MARGIN))
    return pen


def _caption(scene: Scene, rows: int) -> str:
    bars = [bar for bar in scene.truss.bars if bar not in scene.faint]
    rated = any(bar.ratio is not None for bar in bars)
    least = f" over {NOTABLE:g}" if len(scene.truss.nodes) > NODES_IN_A_ROW else ""
    doubled = len({bar[:2] for bar in bars}) < len(bars)
    notes = [
        scene.caption,
        "Hangers and a stirrup tie that share a line each have their own force." if doubled else "",
        f"Utilisations{least} are in brackets." if rated else "",
        "Struts that share a face of a node are rated together, as a fan." * any(e.shared for e in bars),
        "Faint struts carry little but self-weight or uniform load." if scene.faint else "",
        "The member runs on from one row to the next." if rows > 1 else "",
    ]
    return " ".join(filter(None, notes))


def _row_count(scene: Scene) -> int:
    """How many rows a scene's nodes and its proportions ask for."""
    if not scene.corners:
        return 0
    box, nodes = Box.around(scene.corners), scene.truss.nodes
    length, depth = box.right - box.left, box.top - box.bottom
    crowding = len(nodes) / NODES_IN_A_ROW
    wanted = max(
        crowding if crowding > 1.5 else 1,
        length / (depth or length) / DEPTHS_IN_A_ROW if nodes or scene.field else 1,
    )
    # A further row must gain much in scale, and gains nothing once the depth alone sets that.
    useful = math.ceil(length * TALLEST / (depth or length) / _room(scene) - 0.4) if depth else MOST_ROWS
    return max(min(math.ceil(wanted), useful, MOST_ROWS), 1)


def _rows(scene: Scene, count: int, system: System) -> Iterator[tuple[Row, float]]:
    """Each row, with the scale that they share."""
    if not count:
        return
    box = Box.around(scene.corners)
    length, depth = box.right - box.left, box.top - box.bottom
    cuts = [_clear_of_bearings(scene, box.left + length * n / count, length / count) for n in range(1, count)]
    longest = max(end - start for start, end in pairwise([box.left, *cuts, box.right]))
    scale = min(_room(scene) / max(longest, 1e-9), TALLEST / max(depth, 1e-9))
    for start, end in pairwise([-math.inf, *cuts, math.inf]):
        yield Row(start, end, system, dense=len(scene.truss.nodes) > NODES_IN_A_ROW), scale


def _room(scene: Scene) -> float:
    return WIDTH - _margin(scene, -1.0) - _margin(scene, 1.0)


def _left(scene: Scene, row: Row, scale: float) -> float:
    """The edge of the paper that centres a row between the margins."""
    box = Box.around(scene.corners)
    middle = (max(row.start, box.left) + min(row.end, box.right)) / 2
    return middle * scale - (WIDTH + _margin(scene, -1.0) - _margin(scene, 1.0)) / 2


def _margin(scene: Scene, side: float) -> float:
    """The paper on the left (-1) or the right that is kept for dimensions, and for arrows and nodes near that end."""
    box = Box.around(scene.corners)
    end, length = box.right if side > 0 else box.left, box.right - box.left
    near = [arrow for arrow in scene.arrows if abs(arrow.at[0] - end) <= length / 8]
    beyond = any(e.outward[0] == side or e.form not in ("across", "bare") for e in near)
    named = any(abs(node.x - end) <= length / 16 for node in scene.truss.nodes)
    return max(
        12 + 20 * sum(chain.side[0] == side for chain in scene.chains) + max(55 * beyond, 12 * named), 32
    )


def _clear_of_bearings(scene: Scene, place: float, row_length: float) -> float:
    """The cut near this place that is furthest from any node or plate."""
    things = [(node.x, 0.0) for node in scene.truss.nodes]
    things += [(arrow.at[0], (arrow.plate or 0.0) / 2) for arrow in scene.arrows]
    cuts = (place + row_length * step / 100 for step in sorted(range(-7, 8), key=abs))
    return max(cuts, key=lambda cut: min(row_length / 20, *(abs(cut - x) - half for x, half in things)))


def _draw_lines(
    figure: Figure,
    scene: Scene,
    row: Row,
    scale: float,
    left: float,
    more: Callable[[Pen], None] | None = None,
) -> Pen:
    """The lines of one row, and any `more` that are drawn with them, cut off at its ends. It has no labels yet."""
    box = Box.around(scene.corners)
    start, end = max(row.start, box.left), min(row.end, box.right)
    pen = new_pen(figure, scale, left)
    draw_truss(pen.axes, scene.truss, trimmed=scene.trimmed, faint=scene.faint)
    if more:
        more(pen)
    for shapes in filled(scene.panels, 0.35, zorder=2) if scene.panels else ():
        pen.axes.add_collection(shapes)
    if scene.field:
        draw_field(pen, scene.field)
    for bar in scene.steel:
        pen.lines([[pen.at(point) for point in bar]], 1.3, colors=GREY, zorder=3.5)
    # These lie under the openings, which cut them.
    pen.lines([list(map(pen.at, bar)) for bar in scene.listed], 0.6, colors=LISTED, zorder=1.05)
    pen.lines(
        [list(map(pen.at, edge)) for edge in scene.edges], 0.5, colors=GREY, linestyles=":", zorder=1.05
    )
    far = WIDTH / scale + box.top - box.bottom
    window = Bbox([[max(row.start, start - far), box.bottom - far], [min(row.end, end + far), box.top + far]])
    for artist in (*pen.axes.collections, *pen.axes.lines):
        if artist.get_clip_path() is None:
            artist.set_clip_box(TransformedBbox(window, pen.axes.transData))
        else:
            # SVG keeps one clip for each shape, so the row's ends join the outline that trims the struts.
            trim = [(min(max(x, start), end), y) for x, y in (*scene.truss.outline, scene.truss.outline[0])]
            artist.set_clip_path(Path(trim, closed=True), pen.axes.transData)
    pen.used += [pen.at((start, box.bottom)), pen.at((end, box.top))]
    cuts = (cut * scale for cut in (row.start, row.end) if math.isfinite(cut))
    breaks = [((x, box.bottom * scale - 7), (x, box.top * scale + 7)) for x in cuts]
    pen.lines(breaks, 0.6, colors=GREY, linestyles="-.")
    return pen


def new_pen(figure: Figure, scale: float = 1.0, left: float = 0.0) -> Pen:
    """A pen on axes of its own, as wide as the sheet. `stack` gives them their place."""
    axes = figure.add_axes((0, 0, 1, 1), frameon=False)
    axes.set_axis_off()
    return Pen(axes, scale, left, left + WIDTH)


def stack(figure: Figure, pens: Sequence[Pen]) -> None:
    """Give each pen's axes the height of what it drew, one under the other."""
    extents = [(pen.extent.bottom - MARGIN, pen.extent.top + MARGIN) for pen in pens]
    whole = level = sum(top - bottom for bottom, top in extents)
    figure.set_size_inches(WIDTH / 72, whole / 72)
    for pen, (bottom, top) in zip(pens, extents, strict=True):
        level -= top - bottom
        pen.axes.set(aspect="auto", position=(0, level / whole, 1, (top - bottom) / whole))
        pen.axes.set(
            xlim=(pen.left / pen.scale, pen.right / pen.scale), ylim=(bottom / pen.scale, top / pen.scale)
        )


def _key(figure: Figure, scene: Scene) -> list[Pen]:
    """What the lines and colours mean, if there are any."""
    if scene.field:
        return [draw_scale(new_pen(figure))]
    if not (scene.panels or any(bar.force for bar in scene.truss.bars)):
        return []
    pen, x = new_pen(figure), 22.0

    def name(text: str, after: float = 17.0) -> float:
        return pen.key_text(text, x + after) + 9

    if not scene.panels:
        pen.lines([((x, 4), (x + 14, 4))], 0.9, linestyles=STRUT_DASHES)
        x = name("strut")
    tied = any(bar.force > 0 for bar in scene.truss.bars)
    pen.lines([((x, 4), (x + 14, 4))], 2.0 if tied else 1.3, colors=GREY)
    x = name("bars" if (scene.steel or scene.panels) and not tied else "tie")
    x = name("Utilisation:", 8.0)
    bands = [(f"≤ {limit:g}", limit) for limit, _ in BANDS]
    for text, utilisation in (*bands, ("> 1, fails", math.inf), ("not rated", None)):
        for shapes in filled([(rectangle(x, 0, 14, 8), utilisation)], 0.6):
            pen.axes.add_collection(shapes, False)
        x = name(text)
    return [pen]


def paragraph(figure: Figure, text: str, style: Style) -> Pen:
    """Text across the sheet."""
    pen = new_pen(figure)
    pen.footnote(text, style)
    return pen

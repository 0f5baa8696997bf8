"""The picture of a load path: the material in tension and compression, with the truss over it."""

from typing import TYPE_CHECKING

import numpy as np

from deepstm.members import Joint
from deepstm.members.joint import column_shear
from deepstm.members.joint_truss import outline
from deepstm.studies.loadpath import LoadPath
from deepstm.units import System, quantity
from deepstm.views.drawing.marks import DOWN, NO_TRUSS, RIGHT, UP, Arrow, Scene
from deepstm.views.drawing.scene import scene_of
from deepstm.views.figure import INK, canvas, save
from deepstm.views.files import AnyPath
from deepstm.views.numbers import number, unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TENSION, COMPRESSION = "#ef7b62", "#5fa8dc"
TALLEST = 430.0
"""Of the member on paper, in points."""


def write_plot(path: LoadPath, file: AnyPath, system: System) -> None:
    """Draw it, in the format that the file's ending names."""
    with canvas(1, 1, fitted=False) as figure:
        from deepstm.views.drawing import sheet
        from deepstm.views.drawing.annotations import Row, annotate
        from deepstm.views.drawing.pen import GREY, Box, Style
        from deepstm.views.drawing.truss import draw_concrete, draw_truss

        scene = (
            _joint(path, path.member, system) if isinstance(path.member, Joint) else scene_of(path, system)
        )
        # Widths and utilisations would hide the material; `deepstm check --plot` draws those.
        truss = scene.truss._replace(
            nodes=tuple(node._replace(zone=()) for node in scene.truss.nodes),
            bars=tuple(bar._replace(widths=(None, None), ratio=None) for bar in scene.truss.bars),
        )
        box = Box.around(scene.corners)
        scale = min((sheet.WIDTH - 130) / (box.right - box.left), TALLEST / (box.top - box.bottom))
        pen = sheet.new_pen(figure, scale, (box.left + box.right) / 2 * scale - sheet.WIDTH / 2)
        draw_concrete(pen.axes, truss.outline, truss.openings)
        _material(pen.axes, path)
        draw_truss(pen.axes, truss, concrete=False)
        places = {node.id: pen.at((node.x, node.y)) for node in truss.nodes}
        pen.lines(
            [(places[bar.start], places[bar.end]) for bar in truss.bars if bar.force > 0],
            1.6,
            colors=INK,
            zorder=4.5,
        )
        pen.used += [pen.at(corner) for corner in scene.corners]
        annotate(
            pen,
            scene._replace(truss=truss),
            Row(-np.inf, np.inf, system, dense=len(truss.nodes) > sheet.NODES_IN_A_ROW),
        )
        title = sheet.paragraph(figure, f"{path.member.name}: load path", Style(9, bold=True))
        sheet.stack(figure, [title, pen, sheet.paragraph(figure, _caption(path, system), Style(colour=GREY))])
        save(figure, file)


def _material(axes: "Axes", path: LoadPath) -> None:
    from matplotlib.colors import LinearSegmentedColormap, to_rgba

    material = path.material
    shades = [to_rgba(COMPRESSION), to_rgba(COMPRESSION, 0.0), to_rgba(TENSION, 0.0), to_rgba(TENSION)]
    colours = LinearSegmentedColormap.from_list(
        "stress", list(zip((0, 0.499, 0.501, 1), shades, strict=True))
    )
    signed = material.mesh.raster(material.density * np.sign(material.leading_stress))
    axes.pcolormesh(
        material.mesh.xs,
        material.mesh.ys,
        signed.T,
        cmap=colours,
        vmin=-1,
        vmax=1,
        zorder=1.05,
        rasterized=True,
    )


def _joint(path: LoadPath, joint: Joint, system: System) -> Scene:
    """A joint's scene, with the forces on the ends of its members."""
    assert joint.N is not None and joint.Lb is not None
    load = next(float(each.value) for each in path.deciding.quantities if each.key == "beam_load")
    corners = outline(joint)
    foot, head, middle = corners[0][1], corners[-1][1], joint.hc / 2
    shear = number(column_shear(joint, load), "force", system)
    arrows = [
        Arrow((joint.hc + joint.Lb, joint.hb), UP, f"P = {number(load, 'force', system)}"),
        Arrow((middle, head), UP, f"N = {number(joint.N, 'force', system)}"),
        Arrow((middle, foot), DOWN, number(joint.N + load, "force", system)),
        Arrow((joint.hc, head), RIGHT, shear),
        Arrow((joint.hc, foot), RIGHT, shear, pulls=True),
    ]
    return Scene((path.deciding.truss or NO_TRUSS)._replace(outline=corners), "", arrows)


def _caption(path: LoadPath, system: System) -> str:
    found = {each.key: each.value for each in path.deciding.quantities}
    notes = [f"The stiffest {path.material.volume:.0%} of the material: blue in compression, red in tension."]
    if "strut_angle" in found:
        angle = quantity(float(found["strut_angle"]), "angle", system, 3)
        notes.append(f"Its strut crosses the joint at {angle}, with N/P = {found['N_over_P']:.3g}.")
    if path.truss is None:
        return " ".join([*notes, "No truss was found to draw."])
    under = f" under {found['combination']}" if "combination" in found else ""
    notes.append(f"Over it is the truss{under}, with dashed struts and solid ties.")
    return " ".join(
        [*notes, f"Units are {unit('length', system)} and {unit('force', system)}; tension is positive."]
    )

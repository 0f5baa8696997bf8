"""The scene of a joint: its panel under the method that gave the verdict, and any strut model that was asked for."""

import math
from collections.abc import Iterator, Sequence

from deepstm.members import Joint
from deepstm.methods import registry
from deepstm.model.geometry import Point, rectangle
from deepstm.results import Assessment, Result
from deepstm.units import System, quantity
from deepstm.views.drawing.marks import DOWN, NO_TRUSS, RIGHT, UP, Arrow, Chain, Scene, units_text
from deepstm.views.numbers import number, ratio


def second_opinions(assessment: Assessment) -> list[Result]:
    """A joint's other results, where methods were chosen in place of the default ones."""
    if assessment.member.kind != "joint" or len(assessment.results) == len(registry.select(["joint"])):
        return []
    return [each for each in assessment.results if each is not assessment.deciding and each.checks]


def joint_scene(joint: Joint, result: Result, system: System) -> Scene:
    """The panel in the colour of its utilisation, with its shear and its strength written beside it."""
    scene = _frame(joint, system)
    if not result.checks:
        return scene._replace(caption=f"{scene.caption} {result.method} gives no strength.")
    check = result.checks[0]
    sides = (check.demand_formula, check.capacity_formula)
    lines = [f"{each.symbol} = {number(each.value, 'force', system)}" for each in sides if each]
    lines += [] if check.ratio is None else [f"({ratio(check.ratio)})"]
    return scene._replace(
        caption=f"{scene.caption} The panel's horizontal shear and its strength are those of {result.method}."
        + " Its utilisation is in brackets." * (check.ratio is not None),
        panels=[(rectangle(0.0, 0.0, joint.hc, joint.hb), None if result.reason else check.ratio)],
        tags=[([(joint.hc + _arm(joint) / 2, joint.hb / 2)], "\n".join(["In the panel:", *lines]))],
    )


def strut_scenes(assessment: Assessment, system: System) -> Iterator[Scene]:
    """Each strut model that was asked for, unless the joint is outside it."""
    for each in second_opinions(assessment):
        if isinstance(assessment.member, Joint) and each.truss and not each.reason:
            scene = _frame(assessment.member, system)
            load = "" if assessment.member.has_demand else " at its design strength"
            yield scene._replace(
                truss=each.truss._replace(outline=scene.truss.outline),
                caption=f"A second opinion, which does not decide the verdict: the strut of {each.method}{load}.",
            )


def _arm(joint: Joint) -> float:
    """The length of a beam's stub."""
    return max(0.9 * joint.hb, 0.5 * joint.hc)


def _frame(joint: Joint, system: System) -> Scene:
    """The panel from the origin, with stubs of the column and of the beams. A single beam is on the right."""
    hb, hc = joint.hb, joint.hc
    stub, arm = 0.4 * hb, _arm(joint)
    head, left = hb + stub * joint.has_column_above, -arm * joint.has_two_beams
    corners = (
        *((0.0, -stub), (hc, -stub), (hc, 0.0), (hc + arm, 0.0), (hc + arm, hb), (hc, hb)),
        *((hc, head), (0.0, head), (0.0, hb), (left, hb), (left, 0.0), (0.0, 0.0)),
    )
    arrows = []
    if joint.N:
        place, side = ((hc / 2, head), UP) if joint.has_column_above else ((hc / 2, -stub), DOWN)
        arrows.append(Arrow(place, side, f"N = {number(joint.N, 'force', system)}"))
    sizes = ", ".join(f"{key} = {quantity(getattr(joint, key), 'length', system)}" for key in ("bb", "bc"))
    return Scene(
        NO_TRUSS._replace(outline=tuple(dict.fromkeys(corners))),
        f"To scale; {units_text(system)} The widths are {sizes}. "
        "The stubs, the hooks and the places of the hoops are only sketched.",
        arrows,
        chains=[Chain(DOWN, [(0.0, hc)], "hc"), Chain(RIGHT, [(0.0, hb)], "hb")],
        steel=list(_steel(joint, left, hc + arm, -stub, head)),
    )


def _steel(joint: Joint, left: float, right: float, foot: float, head: float) -> Iterator[Sequence[Point]]:
    """The bars whose covers are known, within these ends of the stubs."""
    hb, hc, side, top = joint.hb, joint.hc, joint.cover_column, joint.cover_beam
    if side is None:
        return
    end = head if joint.has_column_above else hb - (top or side) - 0.03 * hb
    for x in (side, hc - side, *[hc / 2] * joint.has_intermediate_bars):
        yield (x, foot), (x, end)
    if top is None:
        return
    layers = [(hb - top, 0.3 * hb, 0.03), *[(top, 0.7 * hb, 0.06)] * bool(joint.As_bottom)]
    for level, tail, gap in layers:
        hook = side + gap * hc
        yield ((right, level), (left, level)) if left else ((right, level), (hook, level), (hook, tail))
    if joint.hoop_restraint and joint.hoop_spacing:
        count = max(math.floor((hb - 2 * top) / joint.hoop_spacing), 1)
        for y in (hb / 2 + (n - (count - 1) / 2) * joint.hoop_spacing for n in range(count)):
            yield (side, y), (hc - side, y)

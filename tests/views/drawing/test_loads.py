"""Loads and reactions are drawn where and as they act, with the forces of the combination that is drawn."""

from functools import cache

import pytest
from specimens import TRIANGLE, changed

import deepstm
from deepstm.views.drawing.arrows import draw_arrow
from deepstm.views.drawing.marks import DOWN, UP, Arrow, dimension_text
from deepstm.views.drawing.scene import scene_of
from deepstm.views.drawing.sheet import draw_sheet, new_pen
from deepstm.views.figure import canvas

SECTION = {"b": 400, "h": 1500, "length": 4000, "fc": 35, "fy": 420, "cover": 40, "code": "aci318-19"}
GIRDER = {
    **SECTION,
    "flange": {"width": 1200, "thickness": 200},
    "supports": [{"at": 500, "plate": 400, "hold_down": True}, {"at": 3500, "plate": 400}],
    "cases": {"crane": {"type": "L"}},
    "combinations": ["2D + 1.5 crane"],
    "live_patterns": False,
    "loads": [
        {"at": 1500, "plate": 400, "D": 300},
        {"at": 1500, "case": "crane", "Fy": 100, "Fx": -20, "M": 40},
        {"at": 2000, "plate": 200, "D": 60, "face": "bottom"},
        {"at": 2600, "plate": 200, "D": -30, "face": "side", "y": 700},
        {"wD": -5, "from": 0, "to": 1000},
        {"wD": 10, "face": "bottom", "from": 1000, "to": 3000},
    ],
    "reinforcement": [
        {"bars": "4 T25", "y": 70, "ends": "hook"},
        {"bars": "2 T25", "y": 150, "from": 900, "to": 3100},
        {"bars": "4 T20", "y": 1430},
        {"stirrups": "2 T12 @ 150"},
    ],
}
PLAIN = {**SECTION, "d": 1400, "As": 3000, "As_top": 4000, "rho_v": 0.004}
CORBEL = {"kind": "corbel", "b": 400, "h": 550, "d": 490, "a": 200, "column": 600, "load_plate": 175}
CORBEL |= {"fc": 35, "fy": 420, "As": 1600, "Vu": 450, "code": "aci318-08"}


def checked(member):
    return deepstm.check(member, methods=[f"{member['code']}-stm"])[0]


@cache
def girder():
    return checked(GIRDER)


def shown(scene):
    """The place of each arrow, the way that it points or turns, and the first line of its label."""
    ways = {(0, 1): "up", (0, -1): "down", (1, 0): "right", (-1, 0): "left"}
    return {
        (
            *map(round, each.at),
            ways[tuple(e if each.pulls else -e for e in each.outward)]
            if each.form == "across"
            else each.form,
            each.label.split("\n")[0],
        )
        for each in scene.arrows
        if each.form != "bare"
    }


def test_each_load_is_at_its_face_with_its_factors():
    scene = scene_of(girder(), "SI")
    # About the left support: 3 R = 450 × 1 + 120 × 1.5 − 60 × 2.1 + 40 × 1.5 − 60 − 30 × 1.5
    assert shown(scene) == {
        *(
            (1500, 1500, "down", "450.0"),
            (1500, 1500, "left", "30.0"),
            (1500, 1500, "anticlockwise", "60 kN·m"),
        ),
        *((2000, 0, "down", "120.0"), (2600, 700, "up", "60.0")),
        *((500, 0, "up", "387.0"), (500, 0, "right", "30.0"), (3500, 0, "up", "153.0")),
    }
    assert scene.strips == [
        (0, 1000, 1500, UP, "10 kN/m", True, 0),
        (1000, 3000, 0, DOWN, "20 kN/m hung", True, 0),
    ]
    assert scene.arrows[0].held == "hold-down"
    assert scene.edges == [[(0, 1300), (4000, 1300)]]
    # A hook's tail is 12 × 25.
    assert {
        ((40, 370), (40, 70), (3960, 70), (3960, 370)),
        ((900, 150), (3100, 150)),
        ((40, 1430), (3960, 1430)),
    } < set(scene.listed)


def test_they_all_find_room_on_the_sheet():
    with canvas(1, 1, fitted=False) as figure:
        draw_sheet(figure, [girder()], "SI", main_only=True)
        texts = [text.get_text().split("\n")[0] for axes in figure.axes for text in axes.texts]
    scene = scene_of(girder(), "SI")
    assert {each.label.split("\n")[0] for each in (*scene.arrows, *scene.strips)} <= set(texts)


def test_a_beam_that_cannot_be_checked_shows_each_case_as_given():
    hole = {"x": 2900, "y": 4, "width": 400, "height": 1492}
    many = [{"at": 3000, "plate": 200, **dict.fromkeys(("D", "L", "Lr", "S", "W"), 10)}]
    scene = scene_of(
        checked(changed(GIRDER, openings=[hole], combinations=None, loads=GIRDER["loads"] + many)), "SI"
    )
    assert not scene.truss.bars
    assert {
        (1500, 1500, "down", "D 300, crane −100"),
        (3000, 1500, "down", "D 10, L 10, Lr 10 and 2 more"),
    } < shown(scene)


def test_a_fixed_support_has_its_whole_reaction_and_its_moment():
    loads = [{"at": 500, "plate": 300, "Pu": 500}, {"at": 3500, "plate": 300, "Pu": 300}]
    scene = scene_of(checked(changed(PLAIN, supports=[{"at": 2000, "plate": 1500}], loads=loads)), "SI")
    assert {(2000, 0, "up", "800.0"), (2000, 0, "clockwise", "300 kN·m")} < shown(scene)
    assert scene.arrows[0].held == "fixed"


def test_the_loads_that_overturn_a_beam_are_drawn_where_they_govern():
    supports = [{"at": 300, "plate": 300, "hold_down": True}, {"at": 2700, "plate": 600}]
    loads = [{"at": 1500, "plate": 500, "G": 300}, {"at": 3750, "plate": 500, "G": 320}]
    scene = scene_of(checked(changed(PLAIN, code="ec2", rho_v=None, supports=supports, loads=loads)), "SI")
    assert "equilibrium" in scene.caption
    assert {(1500, 1500, "down", "270.0"), (3750, 1500, "down", "352.0"), (300, 0, "down", "19.0")} < shown(
        scene
    )


@pytest.mark.parametrize("outward", [UP, DOWN])
@pytest.mark.parametrize(("form", "sense"), [("anticlockwise", 1), ("clockwise", -1)])
def test_a_moment_turns_the_same_way_on_either_face(outward, form, sense):
    with canvas(1, 1, fitted=False) as figure:
        pen = new_pen(figure)
        draw_arrow(pen, Arrow((0, 0), outward, "", form=form), 0.0, 7.0)
        (x0, y0), (x1, y1), *_ = pen.axes.collections[0].get_segments()[0]
    assert sense * (x0 * y1 - y0 * x1) > 0


def test_a_corbel_has_the_horizontal_force_that_its_code_took():
    scene = scene_of(checked(CORBEL), "SI")
    assert {(200, 550, "down", "450.0"), (200, 550, "right", "90.0")} < shown(scene)
    sizes = {chain.name: end - start for chain in scene.chains for start, end in chain.spans}
    assert sizes == {"a": 200, "column": 600, "d": 490, "h": 550}
    assert shown(scene_of(checked(changed(CORBEL, As=None)), "SI")) == {(200, 550, "down", "Vu 450")}


def test_a_truss_with_cases_is_drawn_whether_or_not_it_can_be_checked():
    truss = changed(TRIANGLE, code="aci318-19", loads={"C": {"D": 300, "L": 200, "plate": 300}})
    assert ("down", "680.0") in {each[2:] for each in shown(scene_of(checked(truss), "SI"))}
    broken = scene_of(checked(changed(truss, bars=TRIANGLE["bars"][:2])), "SI")
    assert shown(broken) == {
        (1000, 900, "down", "D 300, L 200"),
        (0, 0, "up", "pin"),
        (2000, 0, "up", "roller"),
    }


def test_supports_and_loads_carry_the_names_that_they_were_given():
    supports = [{"at": 500, "plate": 400, "name": "Grid A"}, {"at": 3500, "plate": 400}]
    loads = [{"at": 2000, "plate": 400, "Pu": 600, "name": "C-12"}]
    arrows = scene_of(checked(PLAIN | {"supports": supports, "loads": loads}), "SI").arrows
    names = {round(each.at[0]): each.label.splitlines()[-1] for each in arrows}
    assert names == {500: "Grid A", 2000: "C-12", 3500: "plate 400"}


@pytest.mark.parametrize(
    ("inches", "written"), [(47.5, "47.5"), (48, "4′-0″"), (270.5, "22′-6.5″"), (119.999, "10′-0″")]
)
def test_long_dimensions_are_in_feet_and_inches(inches, written):
    assert dimension_text(inches * 25.4, "US") == written

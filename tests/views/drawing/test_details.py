"""The reinforcement, the nodes, the diagrams, the marks of what fails and the DXF, against hand calculations."""

import math
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from specimens import TG1, TRIANGLE, changed

import deepstm
from deepstm import errors
from deepstm.analysis.force_diagrams import force_diagrams
from deepstm.cli import main
from deepstm.members.lower import lower
from deepstm.views.drawing.cage import cage_of
from deepstm.views.drawing.failures import flagged
from deepstm.views.drawing.nodes import critical_nodes, strut_faces
from deepstm.views.drawing.reinforcement import schedule
from deepstm.views.drawing.scene import scene_of
from deepstm.views.drawing.sections import bar_places, sections_of, slabs
from deepstm.views.drawing.sheet import pictures

GIRDER = {
    **{"b": 400, "h": 1500, "length": 4400, "fc": 35, "fy": 420, "cover": 40, "code": "aci318-19"},
    "supports": [{"at": 200, "plate": 400}, {"at": 4200, "plate": 400}],
    "loads": [{"at": 1200, "plate": 300, "Pu": 400}, {"wu": 200, "from": 200, "to": 4200}],
    "reinforcement": [
        {"bars": "4 T25", "y": 70, "ends": "hook"},
        {"bars": "2 T25", "y": 150, "from": 900, "to": 3100},
        {"stirrups": "4 T12 @ 100", "to": 1400},
        {"stirrups": "2 T12 @ 200", "from": 1400},
        {"horizontal": "2 T12 @ 200"},
    ],
}
BOTTOM, CUT_OFF, CLOSE, WIDE, HORIZONTAL = GIRDER["reinforcement"]


def checked(member):
    return deepstm.check(member, methods=["aci318-19-stm"], code="aci318-19")[0]


@cache
def girder():
    return checked(GIRDER)


def near(*points):
    return pytest.approx(np.array(points, dtype=float), abs=0.51)


def test_the_schedule_gives_each_entry_as_it_was_typed():
    assert schedule(cage_of(girder().member, "SI"), "SI")[1:5] == [
        ("(1)", "4 T25", "y = 70, from x = 40 to 4360", "hook"),
        ("(2)", "2 T25", "y = 150, from x = 900 to 3100", "cut off"),
        ("(3)", "4 T12 @ 100", "stirrups, from x = 0 to 1400", ""),
        ("(4)", "2 T12 @ 200", "stirrups, from x = 1400 to 4400", ""),
    ]


def test_sections_show_every_entry_with_its_bars_inside_the_cover():
    cage = cage_of(girder().member, "SI")
    sections = sections_of(cage)
    assert {web.mark for each in sections for web in each.webs} == set("345")
    assert {(len(each.bars), 900 < each.x < 3100) for each in sections} == {(1, False), (2, True)}
    places = {run.mark: centres for each in sections for run, centres in bar_places(cage.model, each)}
    # 400/2 − 40 − 25/2
    assert np.array(places["2"]) == near((-147.5, 150), (147.5, 150))
    assert len(places["1"]) == 4


def test_bars_that_need_two_layers_keep_their_centroid_and_a_flange_has_its_width():
    (beam,) = deepstm.load(changed(TG1, As="10 T25", cover=40, flange={"width": 900, "thickness": 150}))
    cage = cage_of(beam, "SI")
    (section,) = sections_of(cage)
    ((_, centres),) = bar_places(cage.model, section)
    assert len(centres) == 10
    assert np.mean(centres, axis=0) == pytest.approx([0, 1200 - 1080])
    assert min(math.dist(a, b) for a in centres for b in centres if a != b) >= 50 - 1e-6
    assert slabs(cage.model, section.x) == [[(0, 1050, 300), (1050, 1200, 900)]]


def test_a_node_has_the_faces_of_the_hand_calculation_and_its_mirror_image_is_left_out():
    sketches, more = critical_nodes(checked(changed(TG1, top_depth=200, Vu=780)).deciding)
    assert ([each.node.id for each in sketches], more) == (["S1", "L1"], 0)
    zone, theta = sketches[0].node.plated, math.atan(980 / 1400)
    assert np.array([(each.width, each.force / 1e3) for each in zone.faces]) == near(
        (350, 780),
        (350 * math.sin(theta) + 240 * math.cos(theta), 780 / math.sin(theta)),
        (240, 780 / math.tan(theta)),
    )
    # φ 0.85 βn fc, with βn = 0.8 at a node that anchors one tie
    assert zone.faces[0].ratio == pytest.approx(780e3 / (0.75 * 0.85 * 0.8 * 32 * 350 * 300))
    assert np.array(strut_faces(zone)[0][1:]) == near((-175, 240), (175, 0))


def test_a_node_with_no_plate_is_sketched_once_it_is_critical():
    """Two struts and a hanger meet at a node that has only the widths of its members."""
    nodes = {"A": [0, 0], "B": [3000, 0], "C": [1500, 0], "D": [1500, 900]}
    bars = [{"from": one, "to": "C", "As": 2500, "width": 200} for one in "ABD"]
    bars += [{"from": one, "to": "D", "width": 180} for one in "AB"]

    def sketched(load):
        truss = TRIANGLE | {"nodes": nodes, "bars": bars, "loads": {"C": {"Fy": -load, "plate": 300}}}
        return {each.node.id: each for each in critical_nodes(checked(truss).deciding)[0]}

    assert "D" not in sketched(100)
    members = sorted((bar.force / 1e3, width) for bar, _, width in sketched(600)["D"].members)
    assert np.array(members) == near(*[(-300 * math.hypot(1500, 900) / 900, 180)] * 2, (600, 200))


def test_web_steel_is_named_by_the_bars_that_were_typed():
    (beam,) = deepstm.load(changed(TG1, rho_v=None, Av="4 T10 @ 150", As="2 T32 + 4 T16"))
    cage = cage_of(beam, "SI")
    assert [(each.name, each.legs) for each in cage.webs] == [("4 T10 @ 150", 4), ("ρh = 0.003", 2)]
    assert [len(places) for _, places in bar_places(cage.model, sections_of(cage)[0])] == [6]


def test_the_diagrams_have_each_step_and_the_peak_between_loads():
    found = force_diagrams(lower(girder().member), *girder().deciding.loading)
    # R1 = 400 × 3/4 + 200 × 4/2 = 700. Past the load the shear is 100, and so is zero 0.5 m further on.
    assert np.interp([200.01, 1199.99, 1200.01, 4199.99], found.places, found.shear / 1e3) == pytest.approx(
        [700, 500, 100, -500], abs=0.01
    )
    peak = found.moment.argmax()
    assert peak in found.stations
    assert (found.places[peak], found.moment[peak] / 1e6) == pytest.approx((1700, 625))


@pytest.mark.parametrize(
    ("changes", "check", "place"),
    [
        ({"reinforcement": [{**BOTTOM, "bars": "9 T25"}, WIDE]}, "bars-fit", [(0, 70), (4400, 70)]),
        ({"b": 110, "fc": 20}, "shear-ceiling", [(400, 0), (400, 1500)]),
        (
            {"reinforcement": [{**BOTTOM, "ends": ["straight", "plate"]}]},
            "anchorage-of-bottom-tie",
            [(200, 70)],
        ),
        (
            {"reinforcement": [BOTTOM, CLOSE, {**WIDE, "stirrups": "2 T8 @ 250"}]},
            "web-vertical",
            [(1400, 750), (4400, 750)],
        ),
        ({"reinforcement": [BOTTOM, CLOSE, WIDE]}, "web-horizontal", []),
        (
            {"loads": [{"wu": 600, "face": "bottom", "from": 2000, "to": 2500}]},
            "hangers-for-the-uniform-load",
            [(2000, 750), (2500, 750)],
        ),
    ],
)
def test_a_check_that_fails_is_marked_where_it_is(changes, check, place):
    assessment = checked(changed(GIRDER, **changes))
    scene, paragraphs = flagged(scene_of(assessment, "SI"), assessment.deciding, None, "SI")
    failed = {each.id: each.title for each in assessment.deciding.checks if each.status == "fail"}
    assert sum(len(each.names) for each in scene.flags) == len(failed)
    (flag,) = (
        e for e in scene.flags if any(f"{name}: {failed[check]}," in " ".join(paragraphs) for name in e.names)
    )
    assert list(flag.place) == place


def test_a_support_that_lifts_under_other_loads_than_those_drawn_is_marked_on_the_one_picture():
    (assessment,) = deepstm.check(
        Path(__file__).parents[2] / "checks/cases/hidden-uplift.yaml", methods="aashto-2017-stm"
    )
    (((image,), _),) = pictures(assessment, "SI", main_only=True)
    assert b"<!-- F1 -->" in image
    assert b"F1: uplift at support 1, 105 kN against none, under 0.9D + 1.75L." in image


def layers(path):
    import ezdxf

    document, found = ezdxf.readfile(path), defaultdict(list)
    assert not document.audit().has_errors
    for each in document.modelspace().query("LWPOLYLINE"):
        found[each.dxf.layer].append(np.array(each.get_points("xy")))
    return document.header["$INSUNITS"], found


@pytest.mark.parametrize(("units", "code", "size"), [("SI", 4, 1.0), ("US", 1, 25.4)])
def test_a_dxf_reads_back_to_the_same_geometry(tmp_path, units, code, size):
    deepstm.draw(girder(), tmp_path / "girder.dxf", units=units)
    written, found = layers(tmp_path / "girder.dxf")
    found = {layer: [size * each for each in shapes] for layer, shapes in found.items()}
    assert written == code
    assert np.array(found["OUTLINE"]) == near([(0, 0), (4400, 0), (4400, 1500), (0, 1500)])
    assert np.array([each[:2] for each in found["BEARINGS"]]) == near(
        [(0, 0), (400, 0)], [(4000, 0), (4400, 0)], [(1050, 1500), (1350, 1500)]
    )
    assert found["BARS"][0] == near((40, 370), (40, 70), (4360, 70), (4360, 370))
    assert found["BARS"][1] == near((900, 150), (3100, 150))
    assert np.array(found["STIRRUPS"]) == near(
        *([(x, 40), (x, 1460)] for x in (*range(50, 1400, 100), *range(1500, 4400, 200)))
    )
    truss = girder().deciding.truss
    places = {node.id: (node.x, node.y) for node in truss.nodes}
    for layer, sense in (("TIES", 1), ("STRUTS", -1)):
        lines = [(places[bar.start], places[bar.end]) for bar in truss.bars if sense * bar.force > 0]
        assert np.array(found[layer]) == pytest.approx(np.array(lines))


def test_a_dxf_has_the_openings_of_each_member_and_the_members_do_not_overlap(tmp_path):
    cut = checked(changed(GIRDER, openings=[{"x": 2900, "y": 4, "width": 400, "height": 1492}]))
    deepstm.draw([cut, girder()], tmp_path / "both.DXF")
    _, found = layers(tmp_path / "both.DXF")
    assert np.array(found["OPENINGS"]) == near([(2900, 4), (3300, 4), (3300, 1496), (2900, 1496)])
    assert found["OUTLINE"][1][:, 1].max() < found["OUTLINE"][0][:, 1].min() == 0


def test_a_dxf_is_refused_for_a_comparison_and_without_its_package(tmp_path, monkeypatch):
    target = str(tmp_path / "out.dxf")
    assert "End it in .svg or .png or .pdf." in CliRunner().invoke(main, ["compare", "--plot", target]).output
    monkeypatch.setattr(errors, "find_spec", lambda name: name != "ezdxf")
    with pytest.raises(
        errors.MissingExtraError, match=r"^A DXF file needs the extra deepstm\[report\][^\n]*$"
    ):
        deepstm.draw(girder(), target)
    assert not list(tmp_path.iterdir())

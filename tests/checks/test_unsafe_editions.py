"""Members that one edition's rule would miss if they were turned, divided or drawn another way."""

import math

import pytest
from pytest import approx
from specimens import CODES, KN, LATER, TG1, changed, checks, result

import deepstm
from deepstm.methods import registry

WEB = [{"stirrups": "2 N12 @ 200"}, {"horizontal": "2 N12 @ 200"}]
BEAM = {
    **{"b": 400, "h": 1500, "length": 3600, "fc": 40, "fy": 500, "cover": 40},
    "supports": [{"at": 300, "plate": 500}, {"at": 3300, "plate": 500}],
    "loads": [{"at": 1800, "Pu": 800, "plate": 500}],
}


def king_post(depth):
    """The top strut takes 300 × 1500/600 = 750 kN, and meets the sloping tie at 21.8°."""
    struts = [{"from": start, "to": end, "width": 250} for start, end in ("AD", "DB", "DC")]
    return {
        **{"kind": "truss", "b": 300, "d": 700, "fc": 30, "fy": 400},
        **{"rho_v": 0.003, "rho_h": 0.003, "sv": 150, "sh": 150},
        "nodes": {"A": [0, 600], "B": [3000, 600], "C": [1500, 0], "D": [1500, 600]},
        "supports": {
            e: {"fix": fix, "plate": 300, "depth": depth} for e, fix in (("A", "pin"), ("B", "roller"))
        },
        "loads": {"D": {"Fy": -600, "plate": 300, "depth": 250}},
        "bars": [*struts, *({"from": end, "to": "C", "As": 2800, "width": 250} for end in "AB")],
    }


@pytest.mark.parametrize("code", CODES + LATER)
def test_a_strut_along_a_plate_bears_on_its_node_however_the_tie_is_anchored(code):
    # No code allows fc itself, and 80 × 300 × 30 MPa is only 720 kN.
    face = checks(result(king_post(80), code))["strut A-D at A"]
    assert (face.demand, face.capacity < 720 * KN) == (approx(750 * KN), True)


def test_a_boundary_strut_is_softened_by_a_tie_that_it_meets_at_a_slant():
    # cot²θ = 6.25. Under the second Eurocode, fcd = 17 MPa.
    face = checks(result(king_post(250), "ec2-2023"))["strut A-D at A"]
    assert face.capacity == approx(17 / (1.11 + 0.22 * 6.25) * 250 * 300)
    strain = 300 * KN * math.hypot(1500, 600) / 600 / 2800 / 200_000
    fcu = 30 / (0.8 + 170 * (strain + (strain + 0.002) * 6.25))
    face = checks(result(king_post(250), "csa-a23.3"))["strut A-D at A"]
    assert face.capacity == approx(0.65 * fcu * 250 * 300)


def test_a_load_on_four_touching_plates_bursts_as_one_strut():
    loads = [{"at": 1550 + 125 * (n + 0.5), "Pu": 650, "plate": 125} for n in range(4)]
    bars = [{"bars": "5 N28", "y": y, "ends": "plate"} for y in (80, 160)]
    found = checks(result(BEAM, "as3600", loads=loads, reinforcement=bars))
    # The struts at a support together balance its reaction and the tie.
    diagonal = math.hypot(1300 * KN, found["bottom tie"].demand)
    assert (found["bursting steel"].demand, found["bursting steel"].status) == (
        approx(0.2 * diagonal),
        "fail",
    )


@pytest.mark.parametrize(("code", "share"), [("as3600", 0.2), ("ec2-2023", 0.25)])
def test_a_horizontal_strut_bursts_like_any_other(code, share):
    block = {
        **{"kind": "truss", "b": 300, "fc": 40, "fy": 500, "rho_v": 0, "rho_h": 0},
        "nodes": {"A": [100, 1000], "B": [1900, 1000]},
        "supports": {"A": {"fix": "roller-x", "plate": 400}},
        "loads": {"B": {"Fx": -2400, "plate": 400}},
        "bars": [{"from": "A", "to": "B", "strut": "interior", "width": 400}],
    }
    found = checks(result(block, code))["bursting steel"]
    assert (found.demand, found.status) == (approx(share * 2400 * KN), "fail")


@pytest.mark.parametrize(
    ("bars", "behind"),
    [
        pytest.param([{"bars": "5 N24", "y": 100, "from": 200, "to": 3400}], 0, id="cut off over the plate"),
        pytest.param([{"bars": "5 N24", "y": y, "ends": "hook"} for y in (100, 160)], 10, id="two layers"),
    ],
)
def test_bars_that_a_tie_needs_must_run_beyond_its_node_under_as3600(bars, behind):
    # The plate ends 50 mm from the beam's end, and the cover is 40 mm.
    found = checks(result(BEAM, "as3600", reinforcement=[*bars, *WEB]))
    check = found["anchorage of bottom tie beyond its node"]
    assert (check.capacity, check.status) == (approx(behind), "fail")


def test_a_layer_that_a_tie_can_do_without_may_stop_short_of_its_node():
    bars = [
        {"bars": "5 N24", "y": 100, "ends": "plate"},
        {"bars": "2 N24", "y": 160, "from": 200, "to": 3400},
    ]
    assert result(BEAM, "as3600", reinforcement=[*bars, *WEB]).status == "pass"


def test_larger_bars_in_the_same_number_need_no_less_room():
    def room(bars):
        beam = changed(BEAM, b=250, d=1410, As=bars, rho_v=0.003, rho_h=0.003)
        return checks(result(beam, "aci318-25"))["room for the bars of bottom tie"]

    # Four to a layer at 45 mm: the centroid is 45 × (4 + 8 + 6)/14 from the first, which needs 10 + 25 mm more.
    assert room("14 T20").demand == approx(45 * 18 / 14 + 35)
    assert (room("2 T32 + 12 T20").demand > 45 * 18 / 14 + 35, room("2 T32 + 12 T20").status) == (
        True,
        "fail",
    )


@pytest.mark.parametrize(("force", "decides"), [(500, True), (600, False)])
def test_the_field_of_a_tall_wall_does_not_decide_where_its_struts_would_be_too_flat(force, decides):
    # At cot θ = 2.5 the web steel carries 157/250 × 435 × 2.5 × 810 = 553 kN.
    pytest.importorskip("clarabel")
    bars = [
        {"bars": "4 T32", "path": [[x, 0], [x, 3210]], "ends": ["continuous", "plate"]}
        for x in (70, 140, 860, 930)
    ]
    wall = {
        **{"kind": "region", "code": "ec2-2023", "b": 350, "fc": 40, "fy": 500, "cover": 40, "field_mesh": 4},
        "outline": [[0, 0], [1000, 0], [1000, 3250], [0, 3250]],
        "supports": [{"at": [500, 0], "plate": 1000, "fix": "fixed"}],
        "loads": [{"at": [1000, 3000], "plate": 400, "Fx": -force}],
        "reinforcement": [*bars, {"stirrups": "2 T10 @ 250"}, {"horizontal": "2 T10 @ 250"}],
    }
    (found,) = registry.run("ec2-2023-field", deepstm.load(wall))
    assert (found.status, found.decides) == ("pass", decides)


def test_a_warning_says_what_the_concrete_loses_for_want_of_web_steel():
    # Without the grid, ν of the top strut's face is 0.45 where it would be 0.85: that is 53% of it.
    def said(rho_h):
        found = result(TG1, "aashto-2017", rho_h=rho_h, sv=200, sh=200, top_depth=300, truss="direct")
        return [each for each in found.warnings if "web steel falls short" in each]

    assert (said(0.003), "has 53% of the strength" in said(0.00299)[0]) == ([], True)


def test_a_cover_taken_from_a_us_drawing_is_doubted():
    def doubted(cover):
        beam = {"units": "US", "b": 16, "h": 48, "d": 44, "a": 50, "fc": 5, "fy": 60, "As": "4 #9", "Vu": 100}
        found = result(beam, Av="2 #4 @ 8", support_plate=14, load_plate=14, cover=cover)
        return any("leaves the stirrups" in each for each in found.warnings)

    assert (doubted(1.5), doubted(2)) == (True, False)


def two_columns(inset):
    """A wall 6 m wide, with a vertical strut this far from each of its sides."""
    places = {"A": inset, "B": 6000 - inset}
    return {
        **{"kind": "truss", "b": 300, "fc": 40, "fy": 500, "rho_v": 0, "rho_h": 0},
        "outline": [[0, 0], [6000, 0], [6000, 2000], [0, 2000]],
        "nodes": {name + end: [x, y] for name, x in places.items() for end, y in (("0", 100), ("1", 1900))},
        "supports": {"A0": {"fix": "pin", "plate": 400}, "B0": {"fix": "roller", "plate": 400}},
        "loads": {name: {"Fy": -2400, "plate": 400} for name in ("A1", "B1")},
        "bars": [{"from": name + "0", "to": name + "1"} for name in places],
    }


def test_a_strut_at_the_side_of_a_truss_spreads_unless_a_face_is_beside_it():
    inner, outer = (checks(result(two_columns(each), "as3600")) for each in (1500, 200))
    assert (inner["bursting steel"].demand, "bursting steel" in outer) == (approx(0.2 * 2400 * KN), False)


def test_a_thin_web_bursts_alike_whether_it_is_typed_as_the_zone_or_as_the_member():
    region = {
        **{"kind": "region", "fc": 40, "fy": 500, "cover": 40},
        "outline": [[0, 0], [3600, 0], [3600, 1800], [0, 1800]],
        "supports": [{"at": [300, 0], "plate": 500}, {"at": [3300, 0], "plate": 500}],
        "loads": [{"at": [1800, 1800], "plate": 500, "Pu": 1500}],
        "reinforcement": [{"bars": "6 N24", "y": 100, "ends": "plate"}],
    }
    web = [{"x": 0, "y": 300, "width": 3600, "height": 1200, "b": 250}]
    found = checks(result(region, "as3600", b=600, zones=web))
    diagonal = math.hypot(750 * KN, found["tie S1-S2"].demand)
    assert (found["bursting steel"].demand, found["bursting steel"].status) == (
        approx(0.2 * diagonal),
        "fail",
    )

"""Members whose cracks would be missed if their bars, their loads or their lever arm were taken too kindly."""

import math

import pytest
from pytest import approx
from specimens import TRIANGLE, changed, checks, result

import deepstm

GIRDER = {
    **{"b": 400, "h": 1500, "length": 4600, "fc": 30, "fy": 500, "cover": 40, "anchorage": "plate"},
    **{"Av": "2 T12 @ 100", "Avh": "2 T12 @ 150", "crack_limit": 0.3},
    "supports": [{"at": 300, "plate": 500}, {"at": 4300, "plate": 500}],
    "loads": [{"at": 2300, "G": 800, "Q": 200, "plate": 500}],
}
PANEL = {
    **{"kind": "region", "b": 400, "fc": 30, "fy": 500, "cover": 40, "crack_limit": 0.3},
    "outline": [[0, 0], [3000, 0], [3000, 1500], [0, 1500]],
    "supports": [{"at": [300, 0], "plate": 500}, {"at": [2700, 0], "plate": 500}],
    "loads": [{"at": [1500, 1500], "plate": 500, "G": 600}],
    "reinforcement": [{"bars": "5 T25", "y": 60, "ends": "plate"}],
}


def area(number, diameter):
    return number * math.pi * diameter**2 / 4


def crack(member, code="ec2", **changes):
    """The greatest crack width, with the values that its formula was given."""
    found = [
        each for title, each in checks(result(member, code, **changes)).items() if "crack width" in title
    ]
    check = max(found, key=lambda each: each.demand)
    values, pending = {}, [check.demand_formula]
    while pending:
        term = pending.pop()
        values[term.symbol] = term.value
        pending += term.args
    return check.demand, values


def by_hand(stress, ratio, diameter, cover, k2=0.5):
    """Eq. 7.8, 7.9 and 7.11 in C30 concrete, for which fctm = 2.896 and Ecm = 32,837 MPa."""
    strain = max(stress - 0.4 * 2.896 * (1 + ratio * 200e3 / 32_837) / ratio, 0.6 * stress) / 200e3
    return (3.4 * cover + 0.34 * k2 * diameter / ratio) * strain


def test_one_layer_has_the_cover_that_its_depth_leaves_however_it_is_typed():
    (width, given), (listed, _) = (
        crack(GIRDER, **each)
        for each in ({"As": "4 T32", "d": 1370}, {"reinforcement": [{"bars": "4 T32", "y": 130}]})
    )
    expected = by_hand(given["fs"], area(4, 32) / (400 * 2.5 * 130), 32, 130 - 16)
    assert (width, listed) == approx((expected, expected), rel=1e-3)


def test_bars_in_two_layers_have_the_cover_and_the_spacing_of_the_outer_one():
    found = checks(result(GIRDER, "as3600", As="8 T32", d=1400))["spacing of the bars of bottom tie"]
    _, given = crack(GIRDER, As="8 T32", d=1400)
    assert (found.demand, given["cc"]) == approx(((400 - 80 - 32) / 3, 40))


def test_mixed_sizes_count_as_their_equivalent_diameter_in_either_order():
    bars = [{"bars": "2 T12", "y": 60}, {"bars": "3 T32", "y": 60}]
    (one, given), (other, _) = (crack(GIRDER, reinforcement=each) for each in (bars, bars[::-1]))
    assert (given["db"], one) == approx(((2 * 12**2 + 3 * 32**2) / (2 * 12 + 3 * 32), other))


def test_small_bars_in_the_outer_layer_do_not_stand_for_the_large_ones_behind_them():
    _, given = crack(GIRDER, reinforcement=[{"bars": "4 T12", "y": 50}, {"bars": "4 T32", "y": 110}])
    assert (given["db"], given["cc"]) == approx(((12**2 + 32**2) / (12 + 32), 44))


def test_top_bars_in_a_flange_hold_its_effective_width():
    # That is the web, and a tenth of the span on each side.
    bars = [{"bars": "4 T25", "y": 60}, {"bars": "8 T20", "y": 1440}]
    overhang = {"length": 6000, "loads": [{"at": 5700, "G": 500, "plate": 500}, *GIRDER["loads"]]}
    found = result(
        GIRDER, "aci318-19", **overhang, reinforcement=bars, flange={"width": 2000, "thickness": 200}
    )
    assert checks(found)["spacing of the bars of top tie"].demand == approx((1200 - 80 - 20) / 7)


def test_web_steel_does_not_relieve_the_main_bars_of_a_region_in_service():
    # The reaction of 300 kN lies 1.2 m from the load, less a quarter of its plate. The tie resists that on
    # a lever arm that is less than d.
    web = [{"stirrups": "2 T12 @ 150"}, {"horizontal": "2 T16 @ 150"}]
    _, given = crack(PANEL, reinforcement=[*PANEL["reinforcement"], *web])
    assert given["T"] > 300e3 * (1.2 - 0.125) / 1.44


def test_cracks_over_the_inner_support_of_a_tall_wall_are_listed_as_not_checked():
    wall = changed(GIRDER, length=8600, As="5 T25", As_top="5 T25", loads=[{"wG": 300}])
    wall["supports"] = [{"at": at, "plate": 600} for at in (300, 4300, 8300)]
    found = (result(wall, "ec2", h=h, d=h - 60, d_top=60).not_checked for h in (4000, 2000))
    assert [any("inner supports" in each.what for each in listed) for listed in found] == [True, False]


def test_a_design_closes_its_web_steel_for_strong_crack_control():
    (design,) = deepstm.design(changed(GIRDER, Av=None, Avh=None, crack_control="strong"), code="as3600")
    assert checks(design.assessment.deciding)["spacing of the web steel in service"].demand <= 200


def test_bars_that_are_cut_off_leave_the_others_far_apart():
    bars = [{"bars": "2 T32", "y": 60}, {"bars": "3 T32", "y": 60, "from": 1000, "to": 3600, "ends": "plate"}]
    found = checks(result(GIRDER, "aci318-19", reinforcement=bars))["spacing of the bars of bottom tie"]
    assert found.demand == approx(400 - 80 - 32)


def test_the_cover_is_taken_where_the_face_is_farthest_from_the_tie():
    belly = [[0, 0], [600, 0], [900, -200], [2100, -200], [2400, 0], [3000, 0], [3000, 1500], [0, 1500]]
    assert crack(PANEL, outline=belly)[1]["cc"] == approx(260 - 12.5)


def test_bars_in_a_wide_ledge_hold_all_of_its_concrete():
    ledge = [{"x": 0, "y": 0, "width": 3000, "height": 300, "b": 1000}]
    width, given = crack(PANEL, zones=ledge)
    assert width == approx(by_hand(given["fs"], area(5, 25) / (1000 * 150), 25, 47.5, k2=1), rel=1e-3)


def test_a_tall_wall_has_its_elastic_lever_arm_in_service():
    # M = 1000 × 4/4 kN·m, on 0.6 of the span of 4 m.
    load = [{"at": 2300, "G": 1000, "plate": 500}]
    found = checks(result(GIRDER, "ec2", h=5000, d=4940, As="4 T25", loads=load))
    assert found["service stress in bottom tie"].demand == approx(1000e6 / 2400 / area(4, 25), rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({}, "1.0G + 0.3Q"),
        ({"psi0": 1.0}, "1.0G + 0.8Q"),
        ({"psi0": 1.0, "psi2": 0.6}, "1.0G + 0.6Q"),
        ({"psi0_snow": 0.7}, "1.0G + 0.3Q + 0.2S"),
    ],
)
def test_the_quasi_permanent_share_follows_the_category_of_load(changes, name):
    load = [{"at": 2300, "G": 300, "Q": 200, "S": 100, "plate": 500}]
    found = checks(result(GIRDER, "ec2", As="4 T32", d=1440, loads=load, **changes))
    assert set(found["crack width at bottom tie"].combination.split(" + ")) == set(name.split(" + "))


def test_a_crack_limit_says_that_it_leaves_out_wind():
    load = [{"at": 2300, "G": 300, "W": 100, "plate": 500}]
    found = result(GIRDER, "as3600", As="4 T32", d=1440, loads=load)
    assert "cracking under wind" in [each.what for each in found.not_checked]


def test_a_crack_limit_bars_a_pass_where_the_main_tie_is_web_steel():
    web = [{"stirrups": "2 T12 @ 150"}, {"horizontal": "2 T16 @ 150"}]
    statuses = [result(PANEL, "ec2", reinforcement=web, crack_limit=each).status for each in (None, 0.3)]
    assert statuses == ["pass", "not-applicable"]


def test_a_horizontal_tie_cracks_alike_whether_it_ends_in_plates_or_as_a_closed_loop():
    def truss(anchorage):
        tie = {"from": "A", "to": "B", "As": "2 T25", "width": 200, "anchorage": anchorage}
        loads = {"C": {"G": 400, "plate": 300}}
        return changed(TRIANGLE, bars=[tie, *TRIANGLE["bars"][1:]], loads=loads, cover=40, crack_limit=0.1)

    assert crack(truss("stirrup"))[0] == approx(crack(truss("plate"))[0])

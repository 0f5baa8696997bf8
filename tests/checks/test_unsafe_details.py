"""Members whose loads or details would make them fall down, though each looks sound at a glance."""

import dataclasses
import math
from pathlib import Path

import pytest
import yaml
from pytest import approx
from specimens import KN, checks, result

import deepstm

FOLDER = Path(__file__).parent / "unsafe"
T16, T25, T32 = (math.pi * size**2 / 4 for size in (16, 25, 32))


def given(name):
    return yaml.safe_load((FOLDER / f"{name}.yaml").read_text(encoding="utf-8"))


def checked(name, code=None, **changes):
    member = given(name)
    return result(member, code or member["code"], **changes)


def test_the_pattern_that_adds_an_axial_force_to_a_moment_is_not_screened_out():
    # With live load on the span alone, M = 710 × 4.5/4 and N = 290 at the soffit: T is 875 kN or more, against 773.
    tie = checks(checked("wind-along-the-soffit"))["bottom tie"]
    assert (tie.demand > 875 * KN, tie.capacity) == (True, approx(0.75 * 420 * 5 * T25))


def test_a_long_tail_is_no_better_than_a_hook():
    web = given("long-hook-tail")["reinforcement"][:2]
    hooked = checked("long-hook-tail", reinforcement=[*web, {"bars": "4 T32", "y": 90, "ends": "hook"}])
    bent = checked("long-hook-tail")
    assert (bent.status, bent.ratio) == ("fail", approx(hooked.ratio, rel=0.03))


def test_hangers_lie_within_the_beam():
    # The load hangs 100 from the tip, so 200 of stirrups are centred on it.
    hangers = checks(checked("hung-at-the-tip"))["hangers at hung load 1"]
    assert hangers.capacity == approx(0.75 * 420 * 2 * T16 * 200 / 250)


def test_loads_that_hang_at_one_place_take_the_smaller_plate():
    loads = given("two-hung-plates")["loads"]
    one, other = (checked("two-hung-plates", loads=each) for each in (loads, loads[::-1]))
    assert (one.status, one.ratio) == ("fail", approx(other.ratio))


@pytest.mark.parametrize(("code", "longest"), [("ec2", 0.9 * 490), ("aashto-2017", 490), ("aci318-19", 980)])
def test_a_long_corbel_is_a_cantilever(code, longest):
    found = checked("long-corbel", code)
    assert (found.status, checks(found)["span of the corbel"].capacity) == ("out-of-scope", approx(longest))


def test_a_copy_with_another_depth_does_not_lose_its_cut_offs():
    (beam,) = deepstm.load(FOLDER / "short-layer.yaml")
    with pytest.raises(deepstm.InputError, match="d follows from bars that stop"):
        dataclasses.replace(beam, d=beam.d - 1)


def test_bars_that_only_butt_together_carry_nothing():
    assert checks(checked("butted-plates"))["bottom tie"].capacity == approx(0, abs=1)


def test_stirrups_that_miss_a_corbels_tension_zone_do_not_count():
    # 2d/3 is 327: none lies within it at 500, and one does at 250.
    for spacing, count in ((500, 0), (250, 1)):
        found = checks(checked("corbel-stirrups-far-apart", Avh=f"2 T16 @ {spacing}"))
        assert found["closed stirrups"].capacity == approx(count * 2 * T16)


def test_a_nominal_strength_takes_the_grade_of_the_bars_as_listed():
    found = checked("weaker-bars")
    assert found.phi_Vn == approx(0.75 * found.Vn)
    assert found.Vn < 5 * T32 * 280 * 1110 / 1800


def test_a_lap_is_not_shortened_for_steel_to_spare():
    # Eight bars at one height are 64 apart, so cb/db = 1 and ld = 420 × 32/(1.1 × √35).
    lap = checks(checked("short-lap"))["lap of reinforcement 1 and 2"]
    assert (lap.demand, lap.capacity) == approx((1.3 * 420 * 32 / (1.1 * 35**0.5), 600), rel=0.01)


def test_the_largest_bars_are_not_lapped():
    entries = [
        each | {"bars": "2 T40"} if "bars" in each else each for each in given("short-lap")["reinforcement"]
    ]
    found = checked("short-lap", reinforcement=entries)
    assert any("not to be lapped" in each.why for each in found.not_checked)


def test_a_truss_is_not_passed_without_the_bending_of_its_own_weight():
    found = checked("heavy-wall-truss")
    assert (found.status, "self-weight between" in found.reason) == ("not-applicable", True)


@pytest.mark.filterwarnings("error")
def test_a_side_load_within_a_fixed_column_is_refused_cleanly():
    assert checked("load-over-the-column").status == "not-applicable"


@pytest.mark.parametrize(("ends", "loaded"), [(["hook", "plate"], "2"), (["plate", "hook"], "1")])
def test_an_end_plate_loads_the_back_face_of_its_own_node_alone(ends, loaded):
    beam = {
        "b": 300,
        "h": 1500,
        "length": 3600,
        "fc": 30,
        "fy": 500,
        "cover": 40,
        "rho_v": 0.003,
        "rho_h": 0.003,
    }
    beam |= {"supports": [{"at": at, "plate": 400} for at in (300, 3300)]}
    beam |= {
        "loads": [{"at": 1800, "Pu": 900, "plate": 500}],
        "reinforcement": [{"bars": "3 T32", "y": 60, "ends": ends}],
    }
    (found,) = deepstm.check(beam, code="ec2", methods=["ec2-stm"])
    assert [e.id for e in found.deciding.checks if e.id.startswith("back-face-at-support")] == [
        f"back-face-at-support-{loaded}"
    ]


def test_the_thrust_through_a_smeared_node_needs_a_chord_of_some_depth():
    # The moment at midspan is 1965 × (1.2 × 0.9 − 1.2²/2) = 707 kN·m. The bars yield at 546 kN, which needs 91 mm
    # of concrete at 20 MPa at the very most, and so resist no more than 546 × (1.3 − 0.0455) = 685 kN·m.
    beam = {"b": 300, "h": 1500, "d": 1300, "length": 2400, "fc": 30, "fy": 500, "As": "4 T20"}
    beam |= {"Av": "2 T12 @ 200", "Avh": "2 T12 @ 200", "loads": [{"wu": 1965}]}
    found = result(beam, "ec2", supports=[{"at": 300, "plate": 600}, {"at": 2100, "plate": 600}])
    assert (found.status, 707 / 685 < found.ratio < 1.05) == ("fail", True)


def test_bars_in_a_region_keep_the_cover_that_is_given():
    region = {"kind": "region", "b": 400, "fc": 30, "fy": 500, "cover": 65}
    region |= {"outline": [[0, 0], [3000, 0], [3000, 1500], [0, 1500]]}
    region |= {"supports": [{"at": [300, 0], "plate": 500}, {"at": [2700, 0], "plate": 500}]}
    region |= {"loads": [{"at": [1500, 1500], "plate": 500, "Pu": 600}]}
    found = checks(result(region, "ec2", reinforcement=[{"bars": "4 T25", "y": 70, "ends": "plate"}]))
    cover = found["cover to reinforcement 1"]
    assert (cover.demand, cover.capacity, cover.status) == (65 + 25 / 2 - 0.5, 70, "fail")


THICKENED = {
    **{"kind": "region", "b": 300, "fc": 35, "fy": 500, "cover": 40},
    "outline": [[0, 0], [3000, 0], [3000, 1500], [0, 1500]],
    "supports": [{"at": [300, 0], "plate": 500}, {"at": [2700, 0], "plate": 500}],
    "loads": [{"at": [1500, 1500], "plate": 150, "Pu": 1200}],
    "reinforcement": [
        {"bars": "3 T32", "y": 90, "ends": "plate"},
        {"stirrups": "2 T12 @ 150"},
        {"horizontal": "2 T12 @ 150"},
    ],
}


def test_a_ledge_or_a_flange_does_not_widen_a_bearing():
    # fcd = 0.85 × 35/1.5, on 150 × 300.
    crushing = 0.85 * 35 / 1.5 * 150 * 300
    found = result(
        THICKENED, "ec2-2023", zones=[{"x": 0, "y": 1100, "width": 3000, "height": 400, "b": 1200}]
    )
    assert checks(found)["bearing at L1"].capacity == approx(crushing)
    beam = THICKENED | {"kind": "beam", "outline": None, "h": 1500, "length": 3000, "code": "ec2-2023"}
    beam |= {key: [each | {"at": each["at"][0]} for each in beam[key]] for key in ("supports", "loads")}
    found = result(beam, "ec2-2023-field", flange={"width": 1200, "thickness": 150}, field_mesh=4)
    assert found.load_factor == approx(crushing / (1200 * KN), rel=1e-3)


def test_a_zone_that_thickens_the_whole_web_thins_its_steel():
    found = result(
        THICKENED, "aashto-2017", zones=[{"x": 0, "y": 0, "width": 3000, "height": 1500, "b": 900}]
    )
    web = checks(found)["minimum vertical web steel"]
    assert (web.capacity, web.status) == (approx(2 * math.pi * 6**2 / (900 * 150)), "fail")

"""The automatic truss, for regions and beams with openings, against hand calculations and plastic bounds."""

import math
import random
from pathlib import Path

import pytest
from pytest import approx
from regions import mirrored, random_region, scaled
from specimens import KN, changed, checks, imbalance, result

import deepstm
from deepstm import errors
from deepstm.inputs import from_mapping, from_text

pytest.importorskip("shapely")

WALL = Path(__file__).parents[3] / "examples" / "wall-opening.yaml"
T12, T20 = (math.pi * size**2 / 4 for size in (12, 20))
TIE = {"bars": "3 T20", "y": 100, "ends": "plate"}
PLAIN = {"kind": "region", "b": 300, "fc": 40, "fy": 420, "cover": 40, "reinforcement": [TIE]}
PLAIN |= {"outline": [[0, 0], [2400, 0], [2400, 1200], [0, 1200]]}
PLAIN |= {"supports": [{"at": [x, 0], "plate": 300} for x in (200, 2200)]}
PLAIN |= {"loads": [{"at": [1200, 1200], "plate": 300, "Pu": 400}]}
BEAM = {"b": 300, "h": 1500, "d": 1400, "length": 5000, "fc": 30, "fy": 420, "As": 4000, "cover": 40}
BEAM |= {"rho_v": 0.004, "rho_h": 0.003, "loads": [{"at": 2500, "Pu": 600, "plate": 400}]}
BEAM |= {"supports": [{"at": 250, "plate": 300}, {"at": 4750, "plate": 300}]}
IN_THE_WAY = [{"x": 1000, "y": 600, "width": 400, "height": 400}]


def test_a_central_load_gives_the_triangle_and_the_plastic_moment():
    # T = 0.75 × 420 × 942 = 297 kN needs 39 mm of chord, so P = 2 T (1100 − 19.4)/1000.
    found = result(PLAIN, "aci318-19")
    assert sorted((bar.start, bar.end) for bar in found.truss.bars) == [
        ("L1", "S2"),
        ("S1", "L1"),
        ("S1", "S2"),
    ]
    assert 0.97 < found.load_factor * 400 * KN / (2 * 0.75 * 420 * 3 * T20 * 1.0806) <= 1


def test_a_thinner_zone_weakens_the_struts_that_cross_it():
    # The most shear that a section carries is half of its area times the stress of a chord.
    web = [{"outline": [[500, 0], [900, 0], [900, 1200], [500, 1200]], "b": 40}]
    heavy = [TIE | {"bars": "4 T32"}]
    thick, thin = (result(PLAIN, "ec2", reinforcement=heavy, **each) for each in ({}, {"zones": web}))
    stress = (1 - 40 / 250) * 40 / 1.5
    assert thin.load_factor * 200 * KN < stress * 40 * 1200 / 2 < thick.load_factor * 200 * KN


def test_a_hung_load_has_only_the_stirrups_about_it():
    # 200 of plate and four covers hold 360 mm of 2 T12 at 200.
    hung = [{"at": [1200, 0], "plate": 200, "Pu": 100}]
    found = result(PLAIN, "aci318-19", loads=hung, reinforcement=[TIE, {"stirrups": "2 T12 @ 200"}])
    assert found.load_factor * 100 * KN == approx(0.75 * 420 * 2 * T12 * 360 / 200, rel=0.01)


def test_with_no_steel_for_a_tie_it_fails_and_is_told_what_to_add():
    found = result(PLAIN, "aci318-19", loads=[{"at": [1200, 0], "plate": 200, "Pu": 100}])
    assert (found.status, found.load_factor) == ("fail", 0)
    assert any("Add to reinforcement" in each.cure for each in found.checks)


def test_a_cantilever_on_a_vertical_face_hangs_on_its_own_bars():
    bars = {"bars": "3 T20", "y": 920, "ends": ["continuous", "plate"]}
    bracket = {
        "outline": [[0, 0], [1200, 500], [1200, 1000], [0, 1000]],
        "reinforcement": [bars],
        "rho_v": 0.005,
    }
    bracket |= {
        "supports": [{"at": [0, 500], "plate": 1000}],
        "loads": [{"at": [1000, 1000], "plate": 200, "Pu": 100}],
    }
    found = result(PLAIN | bracket, "ec2")
    assert 0.5 < found.load_factor * 100 * KN * 1000 / (420 / 1.15 * 3 * T20 * 920) <= 1


@pytest.mark.parametrize(("seed", "code"), [(2, "ec2"), (21, "aci318-19")])
def test_a_seeded_region_balances_and_is_the_same_mirrored_and_scaled(seed, code):
    region = random_region(random.Random(seed), code=code)
    found, other = result(region, code), result(scaled(mirrored(region), 1.7), code)
    assert imbalance(found.truss) < 1e-9
    assert 1.7 * other.load_factor == approx(found.load_factor, rel=1e-6)
    assert 0.5 < found.load_factor / result(region, f"{code}-field", field_mesh=5).load_factor < 1
    assert len(found.truss.bars) <= 30


def test_a_dapped_regions_hanger_is_the_steel_beside_its_notch():
    outline = [[0, 400], [300, 400], [300, 0], [2400, 0], [2400, 800], [0, 800]]
    bars = [
        TIE,
        TIE | {"y": 460, "to": 1500},
        {"bars": "4 T12", "path": [[380, 40], [380, 760]], "ends": "plate"},
    ]
    dapped = {
        "outline": outline,
        "member": "dapped-end",
        "reinforcement": [*bars, {"stirrups": "2 T12 @ 100"}],
    }
    dapped |= {"supports": [{"at": [150, 400], "plate": 150}, {"at": [2200, 0], "plate": 300}]}
    found = checks(result(PLAIN | dapped, "aci318-19", loads=[{"at": [1200, 800], "plate": 300, "Pu": 200}]))
    # Four bars, and the stirrups in half of the nib's 400; their centroid lies at 390.
    assert found["hanger at the notch"].capacity == approx(0.75 * 420 * 8 * T12)
    assert found["span of the nib"].demand == approx(240)


def test_the_example_wall_passes_within_its_bounds():
    (assessment,) = deepstm.check(WALL, methods="aci318-19-stm")
    found = checks(assessment.deciding)
    # 0.75 × 0.83 √35 × 400 × (4550 − 1500), against the left reaction, 3000 × 2500/7000.
    ceiling = found["maximum shear at opening 1"]
    assert (ceiling.demand, ceiling.capacity) == approx((3e6 * 2500 / 7000, 0.6225 * 35**0.5 * 400 * 3050))
    assert (assessment.verdict, found["bottom tie"].capacity) == (
        "pass",
        approx(0.75 * 420 * 10 * math.pi * 25**2 / 4),
    )


def test_a_shear_span_has_the_strength_of_its_tie():
    span = {"a": 2250, "span": 4500, "overhang": 250, "support_plate": 300, "load_plate": 400, "As": 1200}
    hole = [{"x": 2200, "y": 400, "width": 600, "height": 500}]
    found = result(changed(BEAM, length=None, supports=None, loads=None) | span, "aci318-19", openings=hole)
    lever_arm = max(node.y for node in found.truss.nodes) - 100
    assert (found.status, found.governs) == ("no-demand", "bottom tie")
    assert (found.Vn, found.phi_Vn) == approx((1200 * 420 * lever_arm / 2250, 0.75 * found.Vn))


def test_a_beam_that_an_opening_all_but_severs_cannot_pass():
    found = result(BEAM, "aci318-19", openings=[{"x": 600, "y": 30, "width": 1000, "height": 1440}])
    assert found.status == "not-applicable" and "no admissible truss" in found.reason


def test_an_opening_does_not_make_a_slender_span_deep():
    beam = changed(BEAM, length=None, supports=None, loads=None)
    beam |= {"a": 4000, "span": 8000, "overhang": 300, "support_plate": 300, "load_plate": 400, "Vu": 100}
    assert (
        result(beam, "aci318-19", openings=[{"x": 4270, "y": 400, "width": 60, "height": 60}]).status
        == "out-of-scope"
    )


def test_the_base_install_names_the_extra(monkeypatch):
    monkeypatch.setattr(errors, "find_spec", lambda name: None)
    (assessment,) = deepstm.check(WALL)
    assert sum("deepstm[fe]" in each.reason for each in assessment.results) == 5
    assert not assessment.adequate
    for command in (deepstm.design, deepstm.loadpath):
        with pytest.raises(deepstm.MissingExtraError):
            command(WALL)


@pytest.mark.parametrize(
    "member",
    [BEAM | {"openings": IN_THE_WAY}, PLAIN | {"openings": [{"x": 750, "y": 600, "diameter": 250}]}],
    ids=["beam", "region"],
)
def test_a_design_has_long_trim_bars_and_passes_when_it_is_read_again(member):
    (design,) = deepstm.design(member, code="aci318-19")
    (again,) = from_text(deepstm.to_yaml(design.beam)).members
    found = result(again, "aci318-19")
    assert (found.status, found.ratio) == ("pass", approx(design.assessment.deciding.ratio))
    # No bar is shorter than the smaller opening and the least development length each way.
    upright = [math.dist(*each.path) for each in again.reinforcement if each.path]
    assert upright and min(upright) > 250 + 2 * 300 and len(again.reinforcement) < 14


@pytest.mark.parametrize(
    ("ends", "fault"),
    [
        ((900, 100, 1000, 1400), "neither horizontal nor vertical"),
        ((900, 100, 900, 1600), "does not lie inside"),
        ((1200, 100, 1200, 1400), r"passes through openings\[1\]"),
    ],
)
def test_extra_ties_that_cannot_be_placed_are_refused(ends, fault):
    tie = dict(zip(("x1", "y1", "x2", "y2"), ends, strict=True), As="2 T16")
    with pytest.raises(deepstm.InputError, match=fault):
        from_mapping(BEAM | {"openings": IN_THE_WAY, "extra_ties": [tie]})


def test_an_opening_does_not_switch_off_the_patterns_of_live_load():
    supports = [{"at": at, "plate": 300} for at in (250, 3750)]
    loads = [{"at": 2000, "D": 200, "L": 200, "plate": 300}, {"at": 4700, "L": 80, "plate": 300}]
    hole = [{"x": 1950, "y": 400, "width": 100, "height": 100}]
    found = result(BEAM, "aci318-19", supports=supports, loads=loads, openings=hole, As_top=2000, d_top=100)
    assert checks(found)["bottom tie"].combination == "1.2D + 1.6L on span 1"


def test_the_search_knows_how_a_tie_softens_each_strut():
    # Our own pinned value, 1.24. A search that takes every tie as horizontal finds only 0.94.
    assert result(random_region(random.Random(0), code="ec2-2023"), "ec2-2023").load_factor > 1.1

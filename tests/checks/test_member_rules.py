"""Corbels, dapped ends and pile caps; and the everyday members that once could not be entered."""

import math
from importlib.resources import files
from pathlib import Path

import pytest
import yaml
from pytest import approx
from specimens import CODES, KIP, KN, checks, imbalance, result, value

import deepstm
from deepstm.inputs import from_text

CASES = Path(__file__).parent / "cases"
CORBEL = {"kind": "corbel", "b": 300, "h": 500, "d": 450, "a": 100, "column": 600, "load_plate": 150}
CORBEL |= {"fc": 35, "fy": 415, "As": 1000, "Avh": "2 T10 @ 100", "Vu": 370, "Nuc": 75}


def case(name):
    return yaml.safe_load((CASES / f"{name}.yaml").read_text(encoding="utf-8"))


def template(name):
    return yaml.safe_load(
        files("deepstm.cli").joinpath("templates", f"{name}.yaml").read_text(encoding="utf-8")
    )


def test_the_sectional_method_gives_the_steel_of_xcs_example():
    found = checks(result(CORBEL, "aci318-19-corbel"))
    assert (found["primary tie"].demand, found["closed stirrups"].demand) == approx((807, 283), abs=0.5)
    assert found["maximum shear"].capacity == approx(0.75 * (3.3 + 0.08 * 35) * 300 * 450)


@pytest.mark.parametrize(("a", "governs"), [(100, "shear friction"), (400, "flexure and tension")])
def test_at_its_sectional_strength_a_corbel_needs_just_the_tie_that_it_has(a, governs):
    found = result(CORBEL, "aci318-19-corbel", a=a)
    limit = checks(
        result(CORBEL, "aci318-19-corbel", a=a, Vu=found.phi_Vn / KN, Nuc=found.phi_Vn / KN * 75 / 370)
    )
    assert (found.governs, limit["primary tie"].demand) == (governs, approx(1000))


@pytest.mark.parametrize("code", CODES)
def test_a_corbels_truss_balances_and_stays_under_its_plastic_moment(code):
    found = result(CORBEL, code, a=300)
    assert imbalance(found.truss) < 1e-9
    # About the foot of the face: V a + N h can be no more than As fy d.
    assert 0.7 < found.Vn * (300 + 75 / 370 * 500) / (1000 * 415 * 450) < 1
    assert result(CORBEL, code, a=300, Vu=None, Nuc=None).status == "no-demand"
    assert result(CORBEL, code, a=300, Nuc=300).phi_Vn < found.phi_Vn < found.Vn


def test_a_corbels_tie_takes_the_horizontal_force_too():
    found = result(CORBEL, "aci318-19", a=300)
    assert checks(found)["primary tie"].demand == approx(
        370 * KN / math.tan(value(found, "strut_angle")) + 75 * KN
    )


@pytest.mark.parametrize(
    ("code", "share"),
    [("aci318-08", 0.2), ("aashto-2008", 0.2), ("aashto-2017", 0.2), ("aci318-19", 0), ("ec2", 0)],
)
def test_the_least_horizontal_force(code, share):
    assert result(CORBEL, code, a=300, Nuc=None).truss.loads[0].Fx == approx(share * 370 * KN)


@pytest.mark.parametrize(
    ("code", "changes", "title", "demand", "capacity"),
    [
        ("aci318-19", {}, "minimum primary tie", 0.04 * 35 / 415 * 300 * 450, 1000),
        ("aci318-19", {}, "closed stirrups", 0.5 * (1000 - 75e3 / 0.75 / 415), 157.08 * 3),
        ("aci318-19", {"h_tip": 200, "overhang": 100}, "depth at the edge of the bearing", 225, 237.5),
        ("aci318-19", {"fc": 25}, "maximum shear", 370e3, 0.75 * 5 * 300 * 450),
        ("aci318-19", {"fc": 100}, "maximum shear", 370e3, 0.75 * 11 * 300 * 450),
        (
            "aci318-08",
            {"concrete": "all-lightweight"},
            "maximum shear",
            370e3,
            0.75 * (5.5 - 1.9 / 4.5) * 300 * 450,
        ),
        (
            "aci318-08",
            {"concrete": "all-lightweight", "fc": 20},
            "maximum shear",
            370e3,
            0.75 * (4 - 1.4 / 4.5) * 135e3,
        ),
        ("aci318-19", {"a": 1000}, "span of the corbel", 1000, 900),
        ("aashto-2017", {}, "maximum shear", 370e3, 0.9 * 5.5 * 300 * 450),
        ("aashto-2008", {"fc": 25}, "maximum shear", 370e3, 0.9 * 5 * 300 * 450),
        ("ec2", {}, "minimum primary tie", (370e3 / 2.5 + 75e3) * 1.15 / 415, 1000),
        ("ec2", {}, "closed stirrups", 250, 157.08 * 4.5),
        ("ec2", {"a": 300, "Av": "2 T10 @ 100"}, "vertical links", 185e3 * 1.15 / 415, 157.08 * 3),
    ],
)
def test_a_corbels_own_rules(code, changes, title, demand, capacity):
    check = checks(result(CORBEL, code, **changes))[title]
    assert (check.demand, check.capacity) == approx((demand, capacity), rel=1e-4)


@pytest.mark.parametrize(("shear", "needs_links"), [(79, False), (81, True)])
def test_eurocode_asks_for_vertical_links_above_the_concretes_shear(shear, needs_links):
    # k = 1.667 and 100 ρ fck = 25.93: VRd,c = 0.12 × 1.667 × 2.960 × 300 × 450 = 79.9 kN.
    assert ("vertical links" in checks(result(CORBEL, "ec2", a=300, Vu=shear, Nuc=0))) == needs_links


@pytest.mark.parametrize("code", CODES)
def test_a_designed_corbel_passes_when_it_is_read_back(code):
    (design,) = deepstm.design(template("corbel"), code=code)
    (checked,) = deepstm.check(from_text(deepstm.to_yaml(design.beam)).members, methods=[f"{code}-stm"])
    assert (checked.verdict, design.beam.load_plate) == ("pass", 175)
    # No bar is spare: with one T20 less, the primary tie fails.
    fewer = design.beam.As - math.pi * 10**2
    assert checks(result(template("corbel"), code, As=fewer))["primary tie"].ratio > 1


def test_a_corbel_that_is_too_small_says_what_to_raise():
    (design,) = deepstm.design(template("corbel") | {"Vu": 1000})
    assert (design.beam, "maximum shear" in design.reason, "Raise b" in design.cures[0]) == (None, True, True)


def test_a_truss_that_is_a_corbel_takes_a_corbels_rules():
    # An = 12/(0.75 × 60) in², and three sets of 2 #4 at 3.5 lie within 2 × 16/3.
    found = result(case("corbel-truss"), "aci318-19", member="corbel")
    stirrups, span = checks(found)["closed stirrups"], checks(found)["span of the corbel"]
    assert (found.status, span.demand) == ("pass", approx(5.5 * 25.4))
    assert (stirrups.demand / 645.16, stirrups.capacity / 645.16) == approx(
        (0.5 * (1.76 - 12 / 45), 3 * 0.4), rel=1e-5
    )
    assert result(case("corbel-truss"), "aci318-19", member="corbel", Avh=None, sh=None).status == "fail"


def test_a_pile_cap_needs_no_web_steel_but_its_bars_must_be_anchored():
    found = result(case("two-pile-cap"), "ec2", member="pile-cap")
    assert [each.title for each in found.checks if each.status == "fail"] == ["anchorage of bottom tie"]
    assert result(case("two-pile-cap"), "ec2", member="pile-cap", As="14 T20").status == "pass"


def test_a_pile_caps_struts_take_no_more_than_0_6_under_aci():
    grid = {"rho_v": 0.003, "rho_h": 0.003, "top_depth": 200, "truss": "direct", "self_weight": False}
    cap, beam = (
        checks(result(case("two-pile-cap"), "aci318-19", member=each, **grid)) for each in ("pile-cap", "cap")
    )
    title = "diagonal at load 1, left"
    assert (cap[title].capacity / beam[title].capacity, cap["minimum depth"].demand) == (
        approx(0.6 / 0.75),
        300,
    )


def test_a_dapped_end():
    # a = 250 to the hanger, d = 390 and h = 450; V = 250 and N = 50 kN. The nib has 393 mm² upright and 471 along it.
    found = checks(result(template("dapped-end"), "aci318-19"))
    assert found["nib tie"].demand == approx((250e3 * 250 + 50e3 * 450) / (0.75 * 420 * 390))
    assert found["hanger at the notch"].capacity == approx(0.75 * 420 * 12 * 113.1, rel=1e-4)
    concrete = 0.17 * 40**0.5 * 400 * 390
    assert found["shear in the nib"].capacity == approx(0.75 * (420 * (392.7 + 471.2) + concrete), rel=1e-3)
    assert found["vertical stirrups in the nib"].demand == approx((250e3 / 0.75 - concrete) / 840)
    assert result(template("dapped-end"), "aci318-19", Av=None, Avh=None).status == "fail"


def test_a_truss_that_cannot_be_the_member_that_it_claims_is_not_passed():
    found = result(case("corbel-truss"), "aci318-19", member="dapped-end")
    assert (found.status, "rules for a dapped-end" in found.reason) == ("not-applicable", True)


def test_a_hammerhead_on_one_column():
    # Half of 1.25 D + 1.75 L acts 30 in from the centre, with 6.75 kip/ft of its own weight.
    found = result(case("hammerhead-on-one-column"), "aashto-2017")
    moment = 551.25 * 186 + 580 * 78 + 6.76 / 12 * 222**2 / 2
    assert (found.status, found.combinations[0].reactions[0] / KIP) == (
        "pass",
        approx(1102.5 + 1740 + 6.76 * 42, rel=1e-3),
    )
    assert checks(found)["top tie"].demand * value(found, "lever_arm") == approx(
        moment * KIP * 25.4, rel=1e-3
    )
    assert "1.25D + 1.75L on left overhang" in [each.name for each in found.combinations]


def test_the_office_girder_runs_as_it_was_typed():
    # Fixed at the left, 1262.5 kip at 99 in and 144 at 189 give P a b (L + b)/2L² = 5573 and 497 kip·ft, the uniform
    # 9.48 kip/ft gives 652, and M takes 10 off. Six #9 bars cannot take that.
    (checked,) = deepstm.check(CASES / "office-girder.yaml", methods=["aci318-19-stm"])
    found = checked.deciding
    moments = {
        each.name: held.turning[0] / KIP / 304.8
        for each, held in zip(found.combinations, found.reactions, strict=True)
    }
    assert moments["1.2D + 1.6L + 0.5S"] == approx(5573 + 497 + 652 - 10, rel=3e-3)
    assert (found.status, checks(found)["top tie"].status, checked.member.job_no) == ("fail", "fail", "2417")
    assert checks(found)["hangers at hung load 1"].demand == approx(144 * KIP)
    assert any(each.startswith("M = ") and "factored" in each for each in found.assumptions)

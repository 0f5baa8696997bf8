"""The ties in service, against hand calculations and other programs' test values."""

import math

import pytest
from pytest import approx
from specimens import IN_SERVICE, TRIANGLE, changed, checks, result

import deepstm
from deepstm.codes import cracks, ec2_2023
from deepstm.codes.base import ServiceTie, Web

AREA = 5 * math.pi * 25**2 / 4
SPACING = (400 - 2 * 50 - 25) / 4
# The five bars fit in one layer, which lies at h − d = 100.
COVER = 100 - 25 / 2
# The tie takes 1500/1000 of each reaction.
STRESS = 1.5 * 325e3 / AREA


def concrete(b):
    return Web(b, 0, 25.0, 1.0, 0, 0, 0, 0, 200e3, 0, 0, 0, False)


def test_the_crack_width_of_xc():
    tie = ServiceTie(True, False, 175.74, 3 * 201.06, 16.0, 100.0, 35.0, 500.0, 86 / 2.5, 400.0)
    assert cracks.crack_spacing(tie, 3 * 201.06 / (400 * 86)) == approx(274.1, abs=0.1)
    assert cracks.crack_width(concrete(400.0), tie).value == approx(0.152, abs=5e-4)


def test_the_second_eurocodes_crack_width_against_french_notes():
    tie = ServiceTie(True, False, 193.2, 113.1 / 0.15, 12.0, 150.0, 24.0, 220.0, 30.0, 220 - 55.2)
    assert ec2_2023.crack_width(concrete(1000.0), tie).value == approx(0.145, abs=1e-3)


@pytest.mark.parametrize(
    ("code", "changes", "stress", "spacing"),
    [
        ("aci318-19", {}, 420, min(380 * 280 / STRESS - 2.5 * COVER, 300 * 280 / STRESS)),
        ("aashto-2017", {}, 252, 122_600 / (STRESS * (1 + 100 / (0.7 * 1100))) - 200),
        (
            "aashto-2024",
            {"crack_control": "strong"},
            252,
            0.75 * 122_600 / (STRESS * (1 + 100 / 770)) - 200,
        ),
        ("as3600", {}, 250, 300),
        ("as3600", {"crack_control": "strong"}, 200, 200),
        ("ec2", {}, 0.8 * 420, None),
    ],
)
def test_stress_and_spacing(code, changes, stress, spacing):
    found = checks(result(IN_SERVICE, code, **changes))
    own = found["service stress in bottom tie"]
    assert (own.demand, own.capacity, own.combination) == (approx(STRESS), approx(stress), "1.0D + 1.0L")
    apart = found.get("spacing of the bars of bottom tie")
    assert (apart and (apart.demand, apart.capacity)) == (spacing and approx((SPACING, spacing), rel=1e-3))


def test_eurocode_2_limits_cracks_under_the_quasi_permanent_load():
    # hc,eff = 2.5 × 100, and fctm = 2.896 and Ecm = 32,837 MPa.
    stress, ratio = 1.5 * (500 + 0.3 * 150) / 2 * 1e3 / AREA, AREA / (400 * 250)
    strain = (stress - 0.4 * 2.896 * (1 + ratio * 200e3 / 32_837) / ratio) / 200e3
    found = checks(result(IN_SERVICE, "ec2"))["crack width at bottom tie"]
    assert (found.demand, found.capacity) == approx(
        ((3.4 * COVER + 0.17 * 25 / ratio) * strain, 0.3), rel=1e-3
    )
    assert checks(result(IN_SERVICE, "ec2", psi2=0.8))["crack width at bottom tie"].demand > found.demand


def test_service_checks_warn_until_a_limit_is_given():
    tight = changed(
        IN_SERVICE, crack_control="strong", loads=[{"at": 2100, "plate": 400, "D": 520, "L": 150}]
    )
    warned = result(tight, "as3600")
    assert (warned.status, checks(warned)["service stress in bottom tie"].status) == ("pass", "warning")
    assert result(tight, "as3600", crack_limit=0.4).status == "fail"
    # sr,max = 471 mm gives a width of 0.26 under the quasi-permanent loads, and 0.34 under the full ones.
    for code in ("ec2", "aci318-19"):
        assert [result(IN_SERVICE, code, crack_limit=each).status for each in (0.35, 0.15)] == [
            "pass",
            "fail",
        ]


@pytest.mark.parametrize(
    "changes", [{"cover": None}, {"As": 2454}, {"loads": [{"at": 2100, "plate": 400, "Pu": 800}]}]
)
def test_a_crack_limit_that_cannot_be_checked_bars_a_pass(changes):
    assert result(IN_SERVICE, "ec2", **changes).status == "pass"
    assert result(IN_SERVICE, "ec2", crack_limit=0.3, **changes).status == "not-applicable"


def test_a_tie_in_a_truss_has_its_service_stress():
    found = checks(result(TRIANGLE, "aashto-2017", loads={"C": {"D": 400, "L": 200, "plate": 300}}))
    assert found["service stress in tie A-B"].demand == approx(300e3 / 0.9 / 1800)


def test_a_design_meets_a_crack_limit_with_more_steel():
    bare = changed(IN_SERVICE, code="ec2", d=None, As=None, top_depth=None, anchorage=None)
    free, held = (deepstm.design(changed(bare, crack_limit=each))[0] for each in (None, 0.15))
    assert checks(held.assessment.deciding)["crack width at bottom tie"].demand <= 0.15
    assert held.beam.As > free.beam.As


def test_a_crack_limit_gives_the_same_rating_at_both_levels():
    (rating,) = deepstm.rate(changed(IN_SERVICE, code="aashto-2017", crack_limit=0.3), field=False)
    inventory, operating = rating.levels
    assert (operating.factor, operating.governs) == (approx(inventory.factor, rel=0.02), inventory.governs)


def test_a_crack_limit_bars_a_pass_where_a_tie_lies_far_from_any_face():
    outline = [[-400, -600], [2400, -600], [2400, 1200], [-400, 1200]]
    truss = changed(TRIANGLE, outline=outline, cover=40, loads={"C": {"D": 200, "L": 100, "plate": 300}})
    assert [result(truss, "aci318-19", crack_limit=e).status for e in (None, 0.3)] == [
        "pass",
        "not-applicable",
    ]

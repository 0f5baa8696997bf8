import math

import pytest
from pytest import approx
from specimens import IN_SERVICE, INCH, KSI, TG1, TRIANGLE, checks, result, value

ANCHORED = TG1 | {"As": "10 T25", "cover": 40, "overhang": 400, "bar_spacing": 60, "top_depth": 160}
TITLE = "anchorage of bottom tie"
ROOT = math.sqrt(32)
PSI_C = 32 / 105 + 0.6
# Eurocode 2 develops the tie's own stress: T = 780 × 1400/1000 kN over ten bars; fbd = 2.25 × 0.21 fck^(2/3)/1.5.
EC2 = 25 / 4 * (1092e3 / 4908.7) / (2.25 * 0.21 * 32 ** (2 / 3) / 1.5)


@pytest.mark.parametrize(
    ("code", "kind", "needed"),
    [
        ("aci318-08", "straight", 420 * 25 / (1.1 * ROOT * 30 / 25)),
        ("aci318-08", "hook", 0.24 * 420 * 25 / ROOT),
        ("aci318-08", "head", 0.19 * 420 * 25 / ROOT),
        ("aci318-19", "straight", 420 * 25 / (1.1 * ROOT * 30 / 25)),
        ("aci318-19", "hook", 420 * 1.6 * 1.25 * PSI_C * 25**1.5 / (23 * ROOT)),
        ("aci318-19", "head", 420 * 1.6 * 1.25 * PSI_C * 25**1.5 / (31 * ROOT)),
        ("aashto-2008", "hook", 38 * 25 / math.sqrt(32 / KSI) * 420 / (60 * KSI)),
        ("aashto-2017", "straight", 2.4 * 25 * (420 / KSI) / math.sqrt(32 / KSI) * 25 / 30),
        ("ec2", "straight", EC2),
        ("ec2", "hook", EC2),
    ],
)
def test_length_needed_and_available(code, kind, needed):
    check = checks(result(ANCHORED, code, anchorage=kind, truss="direct"))[TITLE]
    # 400 of overhang less the cover, half the plate, and (ha/2)/tan θ = 120 × 1.4 except in Eurocode 2.
    assert (check.demand, check.capacity) == approx(
        (needed, 360 + 175 + (0 if code == "ec2" else 168)), rel=1e-4
    )


def test_a_bar_that_is_too_short_fails_the_verdict():
    assert [result(ANCHORED, anchorage=kind, Vu=500).status for kind in ("hook", "straight")] == [
        "pass",
        "fail",
    ]


@pytest.mark.parametrize(
    ("code", "kind"), [("ec2", "head"), ("aashto-2008", "straight"), ("aci318-08", "plate")]
)
def test_without_a_rule_the_length_available_is_reported(code, kind):
    found = result(ANCHORED, code, anchorage=kind, Vu=300, truss="direct")
    assert found.status == "pass"
    assert TITLE in [each.what for each in found.not_checked]
    assert value(found, "anchorage_of_bottom_tie_available") == approx(535 if code == "ec2" else 703)


def test_heads_that_are_too_close_are_flagged():
    close, apart = (
        result(ANCHORED, anchorage="head", cover=50, bar_spacing=spacing) for spacing in (60, 125)
    )
    assert [any("heads" in each.what for each in found.not_checked) for found in (close, apart)] == [
        True,
        False,
    ]


def test_small_bars_need_at_least_the_codes_floor():
    assert checks(result(ANCHORED, As="40 T8", anchorage="hook"))[TITLE].demand == approx(150)
    assert checks(result(ANCHORED, "aashto-2017", As="40 T6", anchorage="straight"))[TITLE].demand == approx(
        12 * INCH
    )


def test_a_trusss_tie_runs_to_its_outline_or_its_stated_extension():
    outline = [[-300, -100], [2500, -100], [2500, 1100], [-300, 1100]]
    truss = TRIANGLE | {"anchorage": "hook", "cover": 40, "bar_diameter": 20}
    inside = 125 + 100 / 0.9
    assert checks(result(truss, outline=outline))["anchorage of tie A-B"].capacity == approx(260 + inside)
    bars = [TRIANGLE["bars"][0] | {"extension": 150}, *TRIANGLE["bars"][1:]]
    assert checks(result(truss, bars=bars))["anchorage of tie A-B"].capacity == approx(150 + inside)


def test_mixed_sizes_are_spaced_by_their_real_number():
    """Six bars in 400 − 2 × 50 − 32 are 53.6 apart, and count as the least allowed, 64. Three would be 134."""
    found = checks(result(IN_SERVICE, As="2 T32 + 4 T16", anchorage="straight"))["anchorage of bottom tie"]
    assert found.demand == pytest.approx(420 * 32 / (1.1 * 30**0.5 * (32 / 32)))

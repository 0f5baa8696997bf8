import math

import pytest
from pytest import approx
from specimens import TG1, result

ROOT_AREA = math.sqrt(32) * 300 * 1080


@pytest.mark.parametrize(
    ("concrete", "lam"), [("normal", 1), ("sand-lightweight", 0.85), ("all-lightweight", 0.75)]
)
def test_the_ceiling(concrete, lam):
    found = result(TG1, "aci318-08-limit", concrete=concrete)
    assert (found.Vn, found.phi_Vn) == approx((0.83 * lam * ROOT_AREA, 0.75 * 0.83 * lam * ROOT_AREA))


def test_the_ceiling_says_what_it_is_and_warns_above_a_metre():
    shallow, deep = (result(TG1, "aci318-08-limit", h=h, d=900).warnings for h in (1000, 1001))
    assert "not a strength" in shallow[0]
    assert (len(shallow), len(deep)) == (1, 2)


def test_the_ceiling_is_for_deep_beams():
    assert result(TG1, "aci318-08-limit", a=2600).status == "out-of-scope"


def test_aci318_99_by_hand():
    # M/V = 175 + (1400 - 175)/2 = 787.5 and ln = 3850.
    concrete = (3.5 - 2.5 * 787.5 / 1080) * (0.158 * math.sqrt(32) + 17.2 * 4900 / (300 * 787.5)) * 300 * 1080
    steel = (0.0035 * (1 + 3850 / 1080) + 0.003 * (11 - 3850 / 1080)) / 12 * 420 * 300 * 1080
    found = result(TG1, "aci318-99", span=4200)
    assert (found.Vn, found.phi_Vn) == approx((concrete + steel, 0.85 * (concrete + steel)))


def test_aci318_99_limits():
    plain = result(TG1, "aci318-99", a=500, span=2000, rho_v=0, rho_h=0, fy=None)
    assert plain.Vn == approx(0.5 * ROOT_AREA)
    assert result(TG1, "aci318-99", a=500, span=2000).Vn == approx(2 / 3 * ROOT_AREA)
    assert result(TG1, "aci318-99", span=4200, rho_h=0.02).Vn == approx((10 + 3850 / 1080) / 18 * ROOT_AREA)
    assert [result(TG1, "aci318-99", span=span, Vu=1).status for span in (5750, 5760)] == [
        "pass",
        "out-of-scope",
    ]
    assert result(TG1, "aci318-99").reason == "it needs span"

"""Tan-Cheng, Russo and the kinematic model against hand calculations and laboratory tests."""

from dataclasses import replace
from math import atan, cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest

from deepstm import inputs
from deepstm.members import Beam, Opening, PointLoad, Support
from deepstm.methods import registry
from deepstm.methods.spans import Spans
from deepstm.units import localise

MODELS = ("tan-cheng", "russo", "kinematic", "best-estimate")
GIRDER = Beam(
    b=300, h=1200, d=1080, a=1400, fc=32, As=4900, fy=420,
    rho_v=0.0035, rho_h=0.003, support_plate=350, load_plate=400,
)  # fmt: skip


def run(name, **changes):
    return registry.run(name, [replace(GIRDER, **changes)])[0]


def quantities(result):
    return {each.key: each.value for each in result.quantities}


def test_russo_by_hand():
    # n = 200000/(4700 √32) = 7.5224; n ρ = 0.11377; k = 0.37662; r = 0.30476; χ = 0.83911
    # tan α = 1400/972 = 1.44033; cos α = 0.57031
    strut = 0.37662 * 0.83911 * 32 * 0.57031
    web = 0.25 * 0.003 * 420 / 1.44033 + 0.35 * 1400 / 1080 * 0.0035 * 420
    assert run("russo").Vn == pytest.approx(0.76 * (strut + web) * 300 * 1080, rel=1e-4)


@pytest.mark.parametrize("web", [True, False])
def test_tan_cheng_satisfies_its_equations(web):
    rho_v, rho_h = (0.0035, 0.003) if web else (0, 0)
    result = run("tan-cheng", rho_v=rho_v, rho_h=rho_h, sv=200, sh=250, web_bar_diameter=12, bar_diameter=25)
    theta = quantities(result)["strut_angle"]
    lc, ld = 240, result.Vn / (tan(theta) * 32 * 300)
    dc = 1200 - lc / 2 - ld / 2
    assert tan(theta) == pytest.approx(dc / 1400)

    width, length, fct = lc * cos(theta) + 350 * sin(theta), dc / sin(theta), 0.5 * sqrt(32)
    steel = 420 * (2 * 4900 * sin(theta) + rho_v * 300 * 1400 * cos(theta) + rho_h * 300 * dc * sin(theta))
    ft = steel * sin(theta) / (300 * dc) + fct
    k = sqrt(pi) / 2 * sqrt(420 / fct)
    zeta = 0.5 + sqrt(k * 12 / (200 / cos(theta)) if web else k / 2 * 25 / length)
    nu = (0.8 + 0.4 / sqrt(1 + (length - width) / 50)) * min(zeta, 1.2)
    flexibility = sin(2 * theta) / (ft * 300 * dc) + 1 / (nu * 32 * 300 * width * sin(theta))
    assert result.Vn == pytest.approx(1 / flexibility)


def test_tan_cheng_finds_the_web_bars_from_any_two_of_ratio_size_and_spacing():
    light = {"rho_v": 2 * pi * 6**2 / 4 / (300 * 280), "rho_h": 0}
    stated = run("tan-cheng", **light, sv=280, web_bar_diameter=6).Vn
    assert run("tan-cheng", **light, sv=280).Vn == pytest.approx(stated)
    assert run("tan-cheng", **light, web_bar_diameter=6).Vn == pytest.approx(stated)
    assert run("tan-cheng", **light).Vn == pytest.approx(run("tan-cheng", **light, sv=1080 / 5).Vn)


@pytest.mark.parametrize("web", [0, 0.003])
def test_tan_cheng_is_weaker_in_stress_with_size(web):
    def stress(scale):
        sizes = {key: getattr(GIRDER, key) * scale for key in ("b", "h", "d", "a", "support_plate")}
        return run("tan-cheng", **sizes, As=4900 * scale**2, rho_v=web, rho_h=web).Vn / scale**2

    assert (np.diff([stress(scale) for scale in (0.25, 0.5, 1, 2, 4)]) < 0).all()


@pytest.mark.parametrize(("a", "fc", "central"), [(1400, 32, False), (2700, 65, False), (2000, 32, True)])
def test_kinematic_satisfies_its_equations(a, fc, central):
    loading = "central" if central else "two-point"
    shear = run("kinematic", a=a, fc=fc, loading=loading, bar_diameter=25, aggregate=14).Vn
    strain = shear * a / (0.9 * 1080 * 200_000 * 4900)
    le = 200 if central else 400
    alpha = atan(1200 / (a - 200 - 175 + le))
    alpha1 = max(alpha, radians(35))
    cot, cot1 = 1 / tan(alpha), 1 / tan(alpha1)
    slip = 0.0105 * le * cot
    l0 = max(1.5 * 120 * cot1, 0.7 * 25 * 120 / (4900 / 300))
    lk = l0 + 1080 * (cot - cot1)
    zone = np.interp(cot, (2, 2.5), (1, 0)) * 1.43 * fc**0.8 * 300 * le * sin(alpha) ** 2
    width = slip * cos(alpha1) + strain * lk / (2 * sin(alpha1))
    interlock = 0.18 * sqrt(fc) * 300 * 1080 / (0.31 + 24 * width / ({32: 14, 65: 7}[fc] + 16))
    stress = min(200_000 * 1.5 * (slip + 0.25 * strain * 1080 * cot1**2) / (0.9 * 1080), 420)
    stirrups = 0.0035 * 300 * (1080 * cot1 - l0 - 1.5 * le) * stress
    dowels = 4900 / (pi * 25**2 / 4) * max(420 * (1 - (200_000 * strain / 420) ** 2), 0) * 25**3 / (3 * lk)
    assert shear == pytest.approx(zone + interlock + stirrups + dowels)


@pytest.mark.parametrize(
    ("name", "mean", "cov"), [("tan-cheng", 1.19, 0.22), ("russo", 0.97, 0.20), ("kinematic", 1.11, 0.21)]
)
def test_as_accurate_as_an_independent_prototype(laboratory_table, name, mean, cov):
    beams = inputs.read([laboratory_table]).members
    ratios = np.array([beam.V_exp for beam in beams]) / registry.get(name).predict(Spans.of(beams)).Vn
    assert ratios.mean() == pytest.approx(mean, abs=0.05)
    assert ratios.std(ddof=1) / ratios.mean() <= cov + 0.01


@pytest.mark.parametrize("name", MODELS)
class TestEveryModel:
    def test_gives_no_verdict(self, name):
        result = run(name, Vu=1e9)
        assert (result.status, result.phi_Vn, result.ratio) == ("no-demand", None, None)

    def test_warns_outside_its_range_but_answers(self, name):
        assert not any("range" in warning for warning in run(name, d=950).warnings)
        result = run(name, a=4320, fc=150)
        assert result.Vn > 0
        assert any(warning.startswith("a/d is 4, outside") for warning in result.warnings)
        assert any(localise(warning, "US").startswith("fc is 21.76 ksi") for warning in result.warnings)

    def test_warns_of_what_it_does_not_model(self, name):
        assert any("lightweight" in warning for warning in run(name, concrete="all-lightweight").warnings)
        assert any("narrower" in warning for warning in run(name, load_width=200).warnings)

    def test_refuses_what_it_cannot_do(self, name):
        assert run(name, As=None).reason == "it needs As"
        assert "openings" in run(name, openings=(Opening(500, 500, 100, 100),)).reason
        by_loads = run(name, a=None, length=4000, supports=(Support(0),), loads=(PointLoad(2000, 1e5),))
        assert (by_loads.status, by_loads.Vn) == ("not-applicable", None)

    def test_unstated_web_steel_is_none_and_says_so(self, name):
        result = run(name, rho_v=None, rho_h=None)
        assert result.Vn == run(name, rho_v=0, rho_h=0).Vn
        assert "No web steel is given, so none is counted." in result.assumptions

    def test_a_table_gives_what_its_beams_give_alone(self, name):
        random = np.random.default_rng(4)
        beams = [
            replace(
                GIRDER,
                a=random.uniform(400, 6000),
                fc=random.uniform(8, 150),
                As=random.choice([None, 300, 4900, 40_000]),
                rho_v=random.choice([0, 0.002, 0.03]),
            )
            for _ in range(30)
        ]
        alone = [registry.run(name, [beam])[0] for beam in beams]
        assert registry.run(name, beams) == alone
        strengths = np.array([result.Vn for result in alone], dtype=float)
        np.testing.assert_array_equal(registry.get(name).predict(Spans.of(beams)).Vn, strengths)
        assert np.array_equal(strengths > 0, [beam.As is not None for beam in beams])


def test_russo_needs_a_yield_strength_only_for_web_steel():
    assert run("russo", fy=None, rho_v=0, rho_h=0).Vn == run("russo", rho_v=0, rho_h=0).Vn
    assert run("russo", fy=None).reason == "it needs fyv, fyh"


def test_modelling_defaults_are_listed_only_where_used():
    assert run("kinematic").assumptions == (
        "The main bars' diameter is taken as 20 mm.",
        "The aggregate size is taken as 20 mm.",
    )
    assert run("kinematic", bar_diameter=25, aggregate=10).assumptions == ()
    assert run("tan-cheng", rho_v=0, rho_h=0).assumptions == ("The main bars' diameter is taken as 20 mm.",)

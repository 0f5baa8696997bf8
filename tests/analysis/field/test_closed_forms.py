"""Exact plastic solutions, as in Nielsen and Hoang, Limit Analysis and Concrete Plasticity."""

import math

import pytest
from plastic import BEAM, CHORD, FYD, block, factor, moment, pull

STRUT = 0.6 * CHORD


@pytest.mark.parametrize(
    ("rho_h", "rho_v", "stress"),
    [
        pytest.param(0.008, 0.002, 0.004 * FYD, id="both yield"),
        pytest.param(0.03, 0.004, math.sqrt(0.004 * FYD * (STRUT - 0.004 * FYD)), id="one yields"),
        pytest.param(0.03, 0.03, STRUT / 2, id="it crushes"),
    ],
)
def test_a_panel_in_shear(rho_h, rho_v, stress):
    assert factor(panel(rho_h=rho_h, rho_v=rho_v)) == pytest.approx(stress, rel=0.02)


@pytest.mark.parametrize("degrees", [27, 35, 45])
def test_under_the_second_eurocode_a_flat_strut_is_weaker(degrees):
    """The stirrups yield at σ sin²θ, just as the struts reach σ = fcd/(1.11 + 0.22 cot²θ), with fcd = 17."""
    sine, cosine = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    stress = 17 / (1.11 + 0.22 * (cosine / sine) ** 2)
    found = factor(panel(rho_h=0.03, rho_v=stress * sine**2 / FYD), "ec2-2023")
    assert 0.96 <= found / (stress * sine * cosine) <= 1.005


def test_under_the_second_eurocode_vertical_bars_soften_a_steep_strut_too():
    """The panel at 27°, turned on its side, with bars in place of its heavy web steel."""
    sine, cosine = math.sin(math.radians(27)), math.cos(math.radians(27))
    stress = 17 / (1.11 + 0.22 * (cosine / sine) ** 2)
    bars = [{"bars": "2 T12", "path": [[x, 50], [x, 950]]} for x in (100, 300, 500, 700, 900)]
    plain = panel(rho_h=stress * sine**2 / FYD, rho_v=0.03)
    assert (
        factor(plain, "ec2-2023", reinforcement=bars)
        < 1.1 * stress * sine * cosine
        < factor(plain, "ec2-2023")
    )


def panel(**steel):
    """Its load factor is its shear stress, in MPa."""
    supports = [
        {"at": [500, 0], "plate": 1000, "fix": "pin"},
        {"at": [1000, 500], "plate": 997, "fix": "roller"},
    ]
    loads = [{"at": [500, 1000], "plate": 1000, "Fx": 300}, {"at": [0, 500], "plate": 1000, "Fy": -300}]
    return block(1000, 1000, supports=supports, loads=loads, **steel)


@pytest.mark.parametrize(("count", "flange"), [(4, None), (4, {"width": 900, "thickness": 150})])
def test_pure_bending_between_two_loads(count, flange):
    loads = [{"at": at, "plate": 300, "Pu": 100} for at in (1300, 2300)]
    steel = [{"bars": f"{count} T25", "y": 80, "ends": "plate"}, {"stirrups": "2 T12 @ 100"}]
    exact = moment(pull(count, 25), 920, 900 if flange else 300) / 100
    assert factor(BEAM, loads=loads, reinforcement=steel, flange=flange) == pytest.approx(exact, rel=0.02)


def test_pure_bending_of_a_region_under_a_moment_alone():
    region = block(
        1500,
        1000,
        supports=[{"at": [0, 500], "plate": 1000, "fix": "fixed"}],
        loads=[{"at": [1500, 500], "plate": 1000, "M": 100}],
        reinforcement=[{"bars": "3 T25", "y": 80, "ends": "continuous"}],
    )
    assert factor(region, field_mesh=8) == pytest.approx(moment(pull(3, 25), 920) / 100, rel=0.02)


def test_a_direct_strut_that_crushes():
    """With no web steel AASHTO has one limit everywhere. Each node is hydrostatic, with a plate just long enough."""
    stress, node, clear = 0.7 * 0.45 * 30, 250, 500
    plate = (math.sqrt(clear**2 + 4 * node * (1000 - node)) - clear) / 2
    middle = 100 + 2 * plate + clear
    beam = BEAM | {"length": 2 * middle, "d": 1000 - node / 2, "As": 4000, "anchorage": "plate"}
    supports = [{"at": middle + side * (1.5 * plate + clear), "plate": plate} for side in (-1, 1)]
    loads = [{"at": middle, "plate": 2 * plate, "Pu": 200}]
    exact = stress * 300 * plate / 100e3
    assert factor(beam, "aashto-2017", supports=supports, loads=loads) == pytest.approx(exact, rel=0.02)


def test_a_direct_strut_whose_tie_yields():
    loads = [{"at": at, "plate": 300, "Pu": 100} for at in (1300, 2300)]
    found = factor(BEAM, loads=loads, d=900, As="3 T20", anchorage="plate")
    assert found == pytest.approx(moment(pull(3, 20), 900) / 100, rel=0.02)

"""What a sweep varies, what it holds fixed, and what it refuses."""

import subprocess
import sys
from math import atan, cos
from pathlib import Path

import pytest

import deepstm

EXAMPLES = Path(__file__).parents[2] / "examples"
BEAM = {
    "b": 300, "h": 1200, "d": 1080, "a": 1400, "fc": 32, "As": 4900, "fy": 420,
    "rho_v": 0.0035, "rho_h": 0.003, "support_plate": 350, "load_plate": 400,
}  # fmt: skip


def members(source, vary, **options):
    return [
        point.assessment.member for point in deepstm.sweep(source, vary, methods="russo", **options).points
    ]


def test_two_axes_give_every_combination():
    found = members(BEAM, {"fc": "20:40:3", "As": ["4 T20", 3000]})
    assert [(beam.fc, round(beam.As)) for beam in found] == [
        (f, s) for f in (20, 30, 40) for s in (1257, 3000)
    ]


def test_scaling_keeps_a_codes_stress_and_lowers_the_best_estimates():
    points = deepstm.sweep(BEAM, {"h": "600:2400:4"}, scale=True).points
    beams = [point.assessment.member for point in points]
    assert (beams[0].b, beams[0].d, beams[0].a, beams[0].As, beams[0].load_plate) == (
        150,
        540,
        700,
        1225,
        200,
    )

    def stresses(method):
        results = [r for point in points for r in point.assessment.results if r.method == method]
        return [result.Vn / (beam.b * beam.d) for result, beam in zip(results, beams, strict=True)]

    assert stresses("aci318-08-stm") == pytest.approx([1101e3 / (300 * 1080)] * 4, rel=0.003)
    for method in ("best-estimate", "tan-cheng", "kinematic"):
        assert stresses(method) == sorted(set(stresses(method)), reverse=True)


def test_a_ratio_is_set_after_scaling():
    found = members(BEAM, {"a/h": [0.5, 1], "h": [600, 2400]}, scale=True)
    assert [(beam.h, beam.a) for beam in found] == [(600, 300), (2400, 1200), (600, 600), (2400, 2400)]


def test_values_are_in_the_members_units_unless_they_say():
    us = {"units": "US", "b": 12, "d": 40, "a": 50, "fc": 4}
    assert [beam.a for beam in members(us, {"a": "40:1.27 m:2"})] == pytest.approx([1016, 1270])


def test_steel_stays_as_it_was_typed():
    by_ratio = {key: value for key, value in BEAM.items() if key != "As"} | {"rho_l": 0.01}
    assert members(by_ratio, {"b": [600]})[0].As == pytest.approx(6480)
    assert members(BEAM, {"b": [600]})[0].As == 4900
    assert members(deepstm.load(BEAM)[0], {"rho_l": "2%"})[0].As == pytest.approx(6480)


def test_a_central_load_stays_central():
    found = members(BEAM | {"span": 2800}, {"a": "1000:2000:2"})
    assert [(beam.span, beam.central) for beam in found] == [(2000, True), (4000, True)]


def test_a_test_result_is_not_carried_to_other_beams():
    (beam,) = members(BEAM | {"V_exp": 1500, "pub_fem": 1400, "assumed": ["V_exp", "fy"]}, {"fc": [50]})
    assert (beam.V_exp, beam.published, beam.assumed) == (None, (), ("fy",))


@pytest.mark.parametrize(
    ("vary", "scale", "fault"),
    [
        ({}, False, "one or two inputs"),
        ({"fc": [30], "b": [200], "a": [900]}, False, "one or two inputs"),
        ({"fcc": "20:40:3"}, False, "Did you mean fc"),
        ({"fc": "20:40"}, False, "FROM:TO:N"),
        ({"fc": "20:40:1"}, False, "N of 2 or more"),
        ({"fc": "20:40:2.5"}, False, "N of 2 or more"),
        ({"fc": "20:20:3"}, False, "same value"),
        ({"fc": "20:nan:3"}, False, "fc"),
        ({"fc": "20,,30"}, False, "blank"),
        ({"fc": 30}, False, "no list"),
        ({"fc": "20:40:999999999999"}, False, "past the limit"),
        ({"fc": "20:40:1000", "b": "200:400:1000"}, False, "past the limit"),
        ({"concrete": "normal:all-lightweight:2"}, False, "not a quantity"),
        ({"As": [3000], "rho_l": [0.01]}, False, "same input"),
        ({"a/fc": [1]}, False, "two lengths"),
        ({"a/span": [0.3]}, False, "has no span"),
        ({"a/d": [-1]}, False, "positive"),
        ({"V_exp": [100]}, False, "no input"),
        ({"h": "600:1200:2"}, False, "cannot have h = 600 mm.*--scale"),
        ({"fc": [30]}, True, "no depth"),
    ],
)
def test_a_bad_sweep_says_why(vary, scale, fault):
    with pytest.raises(deepstm.InputError, match=fault):
        deepstm.sweep(BEAM, vary, scale=scale)


def test_the_joint_example_follows_the_cosine_of_the_strut():
    output = subprocess.check_output([sys.executable, EXAMPLES / "joint_aspect.py"], text=True)
    rows = {row[1]: float(row[2]) for row in map(str.split, output.splitlines()) if row[0] == "depth"}
    assert rows["2.0"] / rows["1.0"] == pytest.approx(cos(atan(2)) / cos(atan(1)), abs=0.002)

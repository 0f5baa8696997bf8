"""Values as people type them. Conversions are by definition: 1 in = 25.4 mm, 1 kgf = 9.80665 N, 1 lbf = 4.448222 N."""

from math import pi

import pytest
from pytest import approx

from deepstm.model.bars import METRIC, US


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        ("Es", "2e5", 200_000),
        ("Es", "200 GPa", 200_000),
        ("b", "0300", 300),
        ("aggregate", "010", 10),
        ("b", "+300.", 300),
        ("b", '"300"', 300),
        ("b", "۳۰۰", 300),
        ("b", "٣٠٠ mm", 300),
        ("fc", "۳۲٫۵", 32.5),
        ("b", "\u200f300\u200e", 300),
        ("fc", "32,5", 32.5),
        ("rho_v", "0,003", 0.003),
        ("rho_v", "0.35%", 0.0035),
        ("rho_v", "0,35 %", 0.0035),
        ("rho_v", "۰٫۳۵٪", 0.0035),
        ("h", "1 200", 1200),
        ("h", "1\u00a0200\u00a0mm", 1200),
        ("h", "1'200", 1200),
        ("h", "1_200", 1200),
        ("h", "1,200.5", 1200.5),
        ("h", "1.200,5", 1200.5),
        ("h", "1.200 m", 1200),
        ("h", "120cm", 1200),
        ("a", "13 ft", 3962.4),
        ("a", "5'-6\"", 1676.4),
        ("a", "5′ 6″", 1676.4),
        ("a", "5’-6”", 1676.4),
        ("a", "5'6", 1676.4),
        ("a", "5 ft 6 1/2 in", 1689.1),
        ("a", "5'-6½\"", 1689.1),
        ("a", "5.5'", 1676.4),
        ("a", '66"', 1676.4),
        ("aggregate", "3/4 in", 19.05),
        ("As", "4900 mm²", 4900),
        ("As", "4900 mm^2", 4900),
        ("As", "49 cm2", 4900),
        ("As", "7.5 sq in", 4838.7),
        ("fc", "32 N/mm2", 32),
        ("fc", "32 N/mm²", 32),
        ("fc", "32 mpa", 32),
        ("fc", "4000 psi", 27.579),
        ("fc", "250 kgf/cm2", 24.5166),
        ("fy", "4200 kg/cm²", 411.879),
        ("fy", "60ksi", 413.685),
        ("Vu", "63.75 tf", 625_174),
        ("Vu", "100 kips", 444_822),
        ("Vu", "780,000.0 N", 780_000),
        ("Vu", "0.78 MN", 780_000),
        ("As", "4 T25", 1963.5),
        ("As", "4-T25", 1963.5),
        ("As", "4Ø25", 1963.5),
        ("As", "4×φ25", 1963.5),
        ("As", "2T16+2T13", 667.59),
        ("As", '"6 #8"', 4.74 * 645.16),
        ("As", "6 #8", 4.74 * 645.16),
        ("As", "6#8", 4.74 * 645.16),
        ("As", "“6 #8”", 4.74 * 645.16),
        ("As", "6 No. 8", 4.74 * 645.16),
        ("As", "6 #8   # bottom", 4.74 * 645.16),
        ("As", "4 #10 + 2 #8", 6.66 * 645.16),
        ("As", "4900 # 10 T25", 4900),
        ("As", "4900 #10 bars", 4900),
    ],
)
def test_a_value_is_read_as_meant(samples, key, typed, expected):
    beam = samples.member(**{key: typed})
    assert getattr(beam, key) == approx(expected, rel=1e-5)
    assert beam.input_warnings == ()


@pytest.mark.parametrize(
    ("key", "typed", "said"),
    [
        ("b", "1:2", "not a number"),
        ("b", "0x12C", "not a unit of length"),
        ("b", "300x600", "has two sizes"),
        ("b", "300 mm x 600 mm", "has two sizes"),
        ("b", "no", "not a number"),
        ("b", ".nan", "not a number"),
        ("b", "nan", "not a number"),
        ("b", ".inf", "not a number"),
        ("b", "1e999", "finite"),
        ("b", "300 400 5", "not a number"),
        ("b", "250-300", "not a number"),
        ("b", "10³", "not a number"),
        ("b", "3.0.0", "not a number"),
        ("b", "", "has no value"),
        ("b", "[300]", "takes one value"),
        ("b", "-300", "negative"),
        ("b", "−300", "negative"),
        ("b", "0", "cannot be 0"),
        ("b", "300 MPa", "not a unit of length"),
        ("a", "5'-13\"", "not a unit of length"),
        ("h", "1,200", "could mean 1200 or 1.2"),
        ("Vu", "80 ton", "not a unit of force"),
        ("As", "6 #8 bars", "may be bars"),
        ("As", "6 # 8", "may be bars"),
        ("As", "120 #8", "may be bars"),
        ("As", "#8", "# starts a comment"),
        ("As", "6 #13", "no US bar #13"),
        ("As", "T25", "4 T25"),
        ("As", "0 T25", "not real bars"),
        ("mesh", "12.5", "whole number"),
        ("mesh", "5000", "between 4 and 100"),
        ("gamma_c", "1.5 MPa", "takes no unit"),
        ("concrete", "lightweight", "sand-lightweight"),
        ("epoxy", "maybe", "true, false"),
        ("epoxy", "-1", "true, false"),
        ("code", "aci318-18", "Choose from aci318-08"),
        ("code", "asce41", "not a code for a beam"),
        ("assumed", "[load_plat]", "Did you mean load_plate?"),
    ],
)
def test_a_bad_value_is_refused_with_its_key_and_line(samples, key, typed, said):
    (problem,) = samples.refusal(**{key: typed}).problems
    assert said in str(problem)
    assert problem.key == key
    assert samples.text(**{key: typed}).splitlines()[problem.line - 1].startswith(f"{key}:")
    assert problem.cure


@pytest.mark.parametrize(
    ("sample", "changes", "meaning"),
    [
        ("beam", {"fc": 4000}, "4000 psi"),
        ("girder", {"fc": 4000}, "4000 psi"),
        ("girder", {"fc": 32}, "32 MPa"),
        ("beam", {"fc": 250}, "250 kgf/cm2"),
        ("beam", {"fy": 60}, "60 ksi"),
        ("girder", {"fy": 420}, "420 MPa"),
        ("beam", {"Es": 200}, "200 GPa"),
        ("beam", {"b": 0.3}, "0.3 m"),
        ("beam", {"a": 1.4}, "1.4 m"),
        ("beam", {"As": None, "rho_l": 1.2}, "1.2 %"),
        ("beam", {"rho_v": 0.25}, "0.25 %"),
        ("beam", {"Gf": 100}, "100 N/m"),
        ("beam", {"V_exp": 900_000}, "newtons"),
        ("joint", {"N": 640_000}, "newtons"),
        ("truss", {"nodes": "{A: [0, 0], B: [2, 0], C: [1, 0.9]}"}, "in m"),
    ],
)
def test_a_wrong_unit_is_refused_with_its_likely_meaning(samples, sample, changes, meaning):
    assert meaning in str(samples.refusal(sample, **changes))


@pytest.mark.parametrize(
    ("sample", "changes", "meaning"),
    [
        ("beam", {"Vu": 780_000}, "newtons"),
        ("beam", {"Vu": 0.78}, "MN"),
        ("beam", {"fc": 4}, "4 ksi"),
        ("beam", {"b": 30, "As": 600}, "30 cm"),
        ("beam", {"As": 49}, "cm2"),
        ("beam", {"rho_v": None, "sv": 150}, "no such steel is counted"),
        ("beam", {"tie_height": 400}, "leaves the concrete"),
        ("girder", {"loads": "[{at: 120, Pu: 600000}]"}, "pounds"),
        ("girder", {"length": 29, "supports": "[1, 28]", "loads": "[{at: 10, Pu: 600}]"}, "ft"),
        ("girder", {"unit_weight": 150}, "self_weight"),
        ("truss", {"loads": "{C: {Fy: -900000}}"}, "newtons"),
        ("joint", {"Vu": 700_000}, "newtons"),
    ],
)
def test_an_unlikely_value_is_warned_of(samples, sample, changes, meaning):
    (warning,) = samples.member(sample, **changes).input_warnings
    assert meaning in warning


def test_writing_the_unit_settles_a_doubt(samples):
    assert samples.member(fc=150).input_warnings
    assert samples.member(fc="150 MPa").input_warnings == ()


@pytest.mark.parametrize(
    "name", ["007", "1e3", "تیر ۱", "no", "null", "1:2", "=1+1", "Beam #3", "#2", "2024-01-02"]
)
def test_a_name_stays_as_typed(samples, name):
    assert samples.member(name=name).name == name


def test_a_comment_after_a_name_is_not_part_of_it(samples):
    assert samples.member(name="B1 # 3 of them").name == "B1"


def test_choices_and_flags_ignore_case(samples):
    beam = samples.member(
        concrete="Sand Lightweight", truss="TWO_PANEL", epoxy="Yes", code="ACI 318-19", units="si"
    )
    assert (beam.concrete, beam.truss, beam.epoxy, beam.code) == (
        "sand-lightweight",
        "two-panel",
        True,
        "aci318-19",
    )
    assert samples.member("joint", intermediate_bars="no", joint_type=1).joint_type == 1


def test_the_catalogue_has_nominal_sizes():
    assert US["#8"][1:3] == approx((25.4, 0.79 * 645.16))
    assert US["#10"][1:3] == approx((1.27 * 25.4, 1.27 * 645.16))
    assert METRIC["T25"] == (1, 25, approx(pi * 12.5**2), "T25")
    for bar in US.values():
        assert bar.area == approx(pi * bar.diameter**2 / 4, rel=0.02)

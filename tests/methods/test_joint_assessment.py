"""Joints in every position, with hoops, and under the shear that their beams can put on them."""

import json
import math
import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from pytest import approx
from specimens import JOINT, KIP, KN, changed, checks, result, value

import deepstm
from deepstm.cli import main
from deepstm.inputs import from_text
from deepstm.methods import registry
from deepstm.views.drawing.joint import strut_scenes
from deepstm.views.drawing.scene import scene_of

CASE = Path(__file__).parents[1] / "checks" / "cases" / "deficient-joint.yaml"
DEFICIENT = yaml.safe_load(CASE.read_text(encoding="utf-8"))
SQUARE = {
    **{"kind": "joint", "bb": 400, "hb": 500, "bc": 400, "hc": 400, "fc": 25, "As": 1000, "As_bottom": 600},
    **{"fy": 400, "cover_beam": 50, "cover_column": 50, "N": 400, "Lb": 2700, "Lc": 3000},
}
ROOT_AREA = 5 * 400 * 400
RELIEF = 0.9 * 450 * 2900 / (2700 * 3000)
"""The column's shear over the bars' force: z (Lb + hc/2)/(Lb Lc)."""
NTC = {
    **{
        "kind": "joint",
        "position": "interior",
        "bb": 350,
        "hb": 450,
        "bc": 350,
        "hc": 350,
        "cover_column": 44,
    },
    **{"cover_beam": 44, "fc": 29.05, "alpha_cc": 0.85, "As": 509, "As_bottom": 509, "fy": 450},
    **{"N": 0.044 * 350 * 350 * 16.46 / KN, "V_col": 8.38, "Vu": "beam-yield"},
}
"""The interior joint of strutture-js: bj 350, hjc 262, fcd 16.46, fyd 391.3 and νd 0.044. Its hb is ours."""


def run(*words, given=None):
    return CliRunner().invoke(main, list(map(str, words)), input=given, catch_exceptions=False)


def test_the_deficient_joint_warns_as_it_stands():
    # T = 4 × 60 = 240 kip; the column takes 240 × 0.9 × 21.5 × 128/(120 × 144) = 34.4; 6 √3000 × 256 = 84.1 kip.
    ran = run("check", CASE, "--format", "json")
    (member,) = json.loads(ran.stdout)["members"]
    found = next(each for each in member["results"] if each["method"] == "asce41")
    assert (ran.exit_code, member["verdict"]) == (0, "no-demand")
    assert (found["V_yield"], found["Vn"]) == approx((205.6, 84.1), abs=0.05)
    assert "205.6 kip" in found["warnings"][0]


def test_the_deficient_joint_fails_at_beam_yield():
    ran = run("check", "-", "--summary", given=CASE.read_text(encoding="utf-8") + "Vu: beam-yield\n")
    assert (ran.exit_code, "FAIL" in ran.stdout) == (1, True)
    assert result(DEFICIENT, "asce41", Vu="beam-yield").checks[0].demand == approx(
        1.25 * 205.6 * KIP, rel=1e-4
    )


def test_a_pass_under_a_small_shear_does_not_hide_that_the_joint_fails_first():
    text = CASE.read_text(encoding="utf-8") + "Vu: 80\n"
    for options in ((), ("--summary",)):
        ran = run("check", "-", *options, given=text)
        assert ran.exit_code == 0 and "joint shear at beam yield" in " ".join(ran.stdout.split())
    assert checks(result(SQUARE, "aci352", Vu=80))["joint shear at beam yield"].status == "pass"


@pytest.mark.parametrize(
    ("changes", "shear"),
    [
        ({}, 400 * (1 - RELIEF)),
        ({"As_bottom": 1500}, 600 * (1 - RELIEF)),
        ({"position": "interior"}, 640 * (1 - RELIEF)),
        ({"position": "interior", "As_bottom": None}, 800 * (1 - RELIEF)),
        ({"position": "knee"}, 400),
        ({"column": "discontinuous"}, 400),
        ({"position": "roof", "Lb": None, "Lc": None}, 640),
        ({"V_col": 30, "Lb": None}, 370),
        ({"cover_beam": None}, 400 * (1 - RELIEF * 425 / 450)),
    ],
)
def test_shear_at_beam_yield(changes, shear):
    assert value(result(SQUARE, "asce41", **changes), "V_yield") == approx(shear * KN)


@pytest.mark.parametrize(
    ("method", "changes", "overstrength"),
    [
        *(
            (method, {}, 1.25)
            for method in ("asce41", "aci352", "aci318-19-joint", "mabhas9", "joint-strut-1")
        ),
        ("aci352", {"joint_type": 1}, 1.0),
        ("aci318-19-joint", {"frame": "ordinary"}, 1.0),
        ("ec8", {}, 1.2 / 1.15),
    ],
)
def test_each_code_has_its_overstrength(method, changes, overstrength):
    found = result(SQUARE, method, Vu="beam-yield", **changes)
    assert found.checks[0].demand == approx(overstrength * 400 * KN * (1 - RELIEF))


@pytest.mark.parametrize(
    ("position", "chapter_15", "chapter_18", "conforming", "other"),
    [
        ("interior", (2.0, 1.7), (1.7, 1.2), (20, 15), (12, 10)),
        ("exterior", (1.7, 1.3), (1.2, 1.0), (15, 12), (8, 6)),
        ("roof", (1.7, 1.3), (1.2, 1.0), (8, 8), (4, 4)),
        ("knee", (1.3, 1.0), (1.0, 0.7), (8, 8), (4, 4)),
    ],
)
def test_the_tables_of_aci_318_and_asce_41(position, chapter_15, chapter_18, conforming, other):
    def factors(method, unit, **changes):
        faces = ("four" if position in ("interior", "roof") else "three", None)
        found = (result(SQUARE, method, position=position, confinement=each, **changes) for each in faces)
        return tuple(each.phi_Vn / (unit * ROOT_AREA) for each in found)

    assert factors("aci318-19-joint", 0.75, frame="ordinary") == approx(chapter_15)
    assert factors("aci318-19-joint", 0.85) == approx(chapter_18)
    assert factors("asce41", 0.083, hoops="T10 @ 200") == approx(conforming)
    for hoops in ({"hoops": "T10 @ 201"}, {"hoop_stress": 3}, {"hoops": 0, "hoop_spacing": 100}):
        assert factors("asce41", 0.083, **hoops) == approx(other)


@pytest.mark.parametrize(
    ("changes", "gamma", "k"),
    [
        ({}, 15, 1.2),
        ({"confinement": "opposite"}, 15, 1.2),
        ({"confinement": "three"}, 15, 1.2),
        ({"confinement": "four"}, 20, 1.7),
        ({"bb": 299}, 12, 1.2),
        ({"bb": 299, "confinement": "opposite"}, 12, 1.2),
        ({"bb": 299, "confinement": "four"}, 15, 1.7),
        ({"eccentricity": 101}, 12, 1.2),
        ({"column": "discontinuous"}, 12, 1.0),
    ],
)
def test_an_interior_joints_own_beams_confine_it_only_if_wide_and_are_never_transverse(changes, gamma, k):
    joint = changed(SQUARE, position="interior", **changes)
    assert value(result(joint, "aci352"), "normalised") == approx(0.083 * gamma)
    assert result(joint, "aci318-19-joint").Vn == approx(k * ROOT_AREA)


@pytest.mark.parametrize(
    ("method", "changes", "status"),
    [
        ("aci318-19-joint", {"hoops": "2 T12 @ 100"}, "pass"),
        ("aci318-19-joint", {"hoops": "2 T12 @ 210"}, "fail"),
        ("aci318-19-joint", {"hoops": "2 T12 @ 210", "existing": True}, "pass"),
        ("aci318-19-joint", {"hoops": 0}, "fail"),
        ("aci318-19-joint", {"hoops": 0, "existing": True}, "not-applicable"),
        (
            "aci318-19-joint",
            {"hoops": 0, "frame": "ordinary", "position": "interior", "confinement": "four"},
            "pass",
        ),
        ("aci318-19-joint", {"hoops": "2 T12 @ 100", "hb": 801}, "not-applicable"),
        ("aci352", {"hoop_stress": 0}, "not-applicable"),
        ("mabhas9", {"hoops": 0}, "not-applicable"),
        ("aci352", {"hoops": "none"}, "not-applicable"),
        ("aci352", {"hoops": False}, "not-applicable"),
        ("asce41", {"hoops": 0}, "pass"),
        ("joint-strut-1", {"hoop_stress": 1}, "out-of-scope"),
        ("joint-strut-2", {"position": "interior"}, "out-of-scope"),
        ("joint-strut-2", {"position": "knee"}, "out-of-scope"),
        ("joint-strut-1", {"As": None, "assumed": ["As"]}, "not-applicable"),
        ("ec8", {"N": 1500}, "fail"),
        ("ec8", {"eccentricity": 100}, "out-of-scope"),
        ("ec8", {"N": None}, "not-applicable"),
    ],
)
def test_no_formula_passes_a_joint_that_it_is_not_for(method, changes, status):
    assert result(SQUARE, method, Vu=100, **changes).status == status


def test_ec8_gives_the_figures_of_strutture_js_and_cannot_pass_without_its_hoops():
    found = result(NTC, "ec8")
    assert (found.checks[0].demand / KN, found.phi_Vn / KN) == approx((469.6, 766.5), rel=5e-4)
    assert found.status == "not-applicable"
    assert result(NTC, "ec8", position="exterior").phi_Vn / KN == approx(0.8 * 766.5, rel=5e-4)


def test_ec8_takes_either_of_its_rules_for_the_hoops():
    fctd, area = 0.7 * 0.3 * 29.05 ** (2 / 3) / 1.5, 350 * 262
    bare = result(NTC, "ec8", hoops=0)
    assert (bare.status, bare.phi_Vn) == (
        "fail",
        approx(area * math.sqrt(fctd * (fctd + 0.044 * 16.46)), rel=1e-3),
    )
    # Four layers lie within hjw = 362. The second rule needs 1.2 × 1018 × (1 − 0.8 × 0.044) = 1178.6 mm² in all.
    light, enough = (result(NTC, "ec8", hoops=each, hoop_spacing=80) for each in (294, 295))
    confining = 4 * 294 * 391.3 / (350 * 362)
    assert light.phi_Vn == approx(area * math.sqrt((confining + fctd) * (fctd + 0.044 * 16.46)), rel=1e-3)
    assert (light.status, enough.status) == ("fail", "pass")
    assert checks(enough)["joint hoops"].demand == approx(1178.6 * 391.3, rel=1e-3)
    assert result(NTC, "ec8", hoops=295, hoop_spacing=80, Vu=700).status == "fail"


def test_ec8_gains_nothing_from_too_little_bottom_steel():
    found = result(SQUARE, "ec8", As=1200, As_bottom=100, hoops="4 T10 @ 100", Vu="beam-yield", fc=30, N=0)
    assert found.status == "pass"
    assert checks(found)["joint hoops"].demand == approx(1.2 * 600 * 400 / 1.15)


def test_hwang_lee_by_hand():
    # ζ = 0.52; ac = (0.25 + 0.85 × 0.1) × 400 = 134; cos θ = 400/640.3; A = 12 × 1/25, and B = 1.
    bare = 0.52 * 25 * 134 * 400 * 400 / math.hypot(400, 500)
    assert result(SQUARE, "hwang-lee").Vn == approx(bare)
    index = 1.25**0.48 + 0.8**0.48 - 1 + 0.14
    assert result(SQUARE, "hwang-lee", hoop_stress=1).Vn == approx(index * bare)
    assert result(SQUARE, "hwang-lee", hoops=100, hoop_spacing=100).Vn == approx(index * bare)
    assert result(SQUARE, "hwang-lee", column_bar_stress=1).Vn == approx(bare)
    flat = [result(SQUARE, "hwang-lee", hb=320, **{key: 1}) for key in ("hoop_stress", "column_bar_stress")]
    assert [value(each, "strut_and_tie_index") for each in flat] == approx([1, index])
    strong = result(SQUARE, "hwang-lee", fc=64, Vu=100)
    assert (value(strong, "softening"), strong.phi_Vn, strong.ratio) == (approx(3.35 / 8), None, None)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"Vu": "beam-yield", "Lc": None}, "Lc", "beam-yield needs it"),
        ({"Vu": "beam-yield", "position": "roof", "As_bottom": None}, "As_bottom", "beam-yield needs it"),
        ({"Vu": "yield"}, "Vu", "Or write beam-yield"),
        ({"hoops": "2 T10"}, "hoops", "needs its spacing"),
        ({"hoops": "2 T10 @ 500"}, "hoops", "leaves no hoop"),
        ({"hoops": "2 T10 @ 100", "hoop_stress": 2}, "hoop_stress", "Keep one"),
        ({"hoops": "2 T10 @ 100", "fy": None}, "hoops", "Add fyh"),
        ({"hoop_stress": 420}, "hoop_stress", "too large"),
        ({"position": "knee", "column": "continuous"}, "column", "no column above"),
        ({"position": "exterior", "confinement": "four"}, "confinement", "one face free"),
        ({"position": "interior", "P_test": 90}, "P_test", "exterior joint"),
        ({"V_col": 400, "Vu": "beam-yield"}, "V_col", "100%"),
        ({"Lc": 600, "Vu": "beam-yield"}, "Lc", "storey's height"),
        ({"column_bar_stress": 2, "intermediate_bars": False}, "column_bar_stress", "intermediate"),
    ],
)
def test_bad_input_names_its_key_and_the_remedy(changes, key, words):
    with pytest.raises(deepstm.InputError) as raised:
        deepstm.load(changed(SQUARE, **changes))
    assert [each.key for each in raised.value.problems] == [key]
    assert words in str(raised.value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"Lc": 900}, "48% of the force"),
        ({"As": 200}, "0.10% of bb hb"),
        ({"hoops": 16, "hoop_spacing": 200}, "0.02% of bc"),
        ({"eccentricity": 150}, "partly off the column"),
    ],
)
def test_an_odd_value_that_would_ease_a_pass_is_warned_of(changes, words):
    (found,) = deepstm.check(changed(SQUARE, Vu="beam-yield", **changes), methods=["asce41"])
    assert any(words in each for each in (*found.member.input_warnings, *found.deciding.warnings))


def test_the_new_keys_read_alike_from_yaml_a_table_and_python():
    keys = changed(
        SQUARE, name="J", position="interior", As_bottom="2 T20", hoops="2 T10 @ 100", Vu="beam-yield"
    )
    (joint,) = deepstm.load(keys)
    table = f"{','.join(keys)}\n{','.join(map(str, keys.values()))}\n"
    assert (
        from_text(table).members
        == from_text(deepstm.to_yaml(joint)).members
        == deepstm.load(joint)
        == [joint]
    )
    assert joint.hoop_restraint == approx(2 * 78.54 * 400 / (400 * 100), rel=1e-4)
    with pytest.raises(deepstm.InputError, match="As_bottom"):
        deepstm.check(replace(joint, As_bottom=None, bars_bottom=()))


def test_a_pass_is_drawn_without_the_strut_that_fails():
    (assessment,) = deepstm.check(changed(JOINT, code="aci352"))
    assert (assessment.verdict, assessment.results[0].status) == ("pass", "fail")
    scene = scene_of(assessment, "SI")
    assert [ratio for _, ratio in scene.panels] == [approx(700 / (0.85 * 943.6), rel=1e-4)]
    assert not scene.truss.bars and not list(strut_scenes(assessment, "SI"))


@pytest.mark.parametrize(
    ("position", "left", "above"),
    [("exterior", False, True), ("interior", True, True), ("knee", False, False), ("roof", True, False)],
)
def test_each_position_is_drawn_with_its_own_members(position, left, above):
    across, up = zip(
        *scene_of(deepstm.check(changed(SQUARE, position=position))[0], "SI").corners, strict=True
    )
    assert (min(across) < 0, max(up) > 500) == (left, above)


def test_an_assumed_cover_is_flagged_in_every_output_and_replaces_none_that_is_given():
    table = "name,bb,hb,bc,hc,fc,cover_column,V_exp\nA,300,400,300,400,30,,400\nB,300,400,300,400,30,30,400\n"
    found = deepstm.compare(from_text(table).members, methods=["joint-strut-1"], assume_cover=0.1)
    # Ws = √(80² + 80²), and then √(80² + 60²); θ = 45°.
    strengths = [0.85 * 0.6 * 30 * width * 300 * math.sqrt(0.5) for width in (80 * math.sqrt(2), 100)]
    assert found.columns[0].Vn == approx(strengths)
    assert [each.assumed for each in found.members] == [
        ("cover_beam", "cover_column", "As"),
        ("cover_beam", "As"),
    ]
    for form in ("table", "json", "csv"):
        for summary in ((), ("--summary",)):
            shown = run("compare", "-", "--assume-cover", 0.1, "--format", form, *summary, given=table).stdout
            assert "assumed" in shown.lower() and re.search(r"cover_beam\W+cover_column\W+As", shown)
    assert run("compare", "-", "--assume-cover", 12, given=table).exit_code == 2
    assert run("compare", "--assume-cover", 0.1).exit_code == 2


def test_a_table_tells_hoops_that_are_absent_from_those_that_are_unknown():
    table = "name,bb,hb,bc,hc,fc,hoops\n" + "".join(
        f"J,300,400,300,400,30,{e}\n" for e in ("None", "0", "", "n/a")
    )
    assert [each.hoop_restraint for each in from_text(table).members] == [0, 0, None, None]


def test_the_sectional_method_warns_of_the_spans_at_which_it_overrates_corbels(table_beside):
    corbels = [
        each for each in deepstm.load(table_beside("corbel_tests.csv")) if 0.6 * each.d < each.a <= each.d
    ]
    (figures,) = deepstm.compare(corbels, methods=["aci318-19-corbel"]).statistics
    (warning,) = result(corbels[0], "aci318-19-corbel").warnings
    assert f"Of {figures.n} tested" in warning and f"{figures.unconservative:.0%}" in warning


def test_a_corbel_takes_its_tie_as_a_ratio():
    table = "kind,fc,a,b,column,d,h,rho_l,fy\ncorbel,30,200,200,300,400,450,0.01,420\n"
    assert from_text(table).members[0].As == approx(800)


@pytest.mark.parametrize(
    ("method", "hooped", "cover", "mean", "overrated"),
    [
        ("joint-strut-1", False, 0.12, 1.02, 53),
        ("joint-strut-1", False, 0.15, 0.83, 74),
        ("joint-strut-2", False, 0.12, 0.81, 82),
        ("aci318-19-joint", False, 0.12, 0.66, 88),
        ("aci352", False, 0.12, 0.68, 88),
        ("mabhas9", False, 0.12, 0.69, 88),
        ("asce41", False, 0.12, 1.33, 29),
        ("hwang-lee", False, 0.12, 1.04, 53),
        ("hwang-lee", True, 0.12, 1.26, 25),
        ("ec8", False, 0.12, 1.39, 32),
        ("ec8", True, 0.12, 1.44, 10),
    ],
)
def test_the_warnings_tell_what_the_tests_show(table_beside, method, hooped, cover, mean, overrated):
    """The means are from an independent prototype, but for those of ec8, which are our own, pinned."""
    joints = [
        each for each in deepstm.load(table_beside("joint_tests.csv")) if bool(each.hoop_stress) == hooped
    ]
    found = deepstm.compare(joints, methods=[method], assume_cover=cover)
    (figures,) = found.statistics
    assert (figures.n, round(100 * figures.unconservative)) == (51 if hooped else 34, overrated)
    assert figures.mean == approx(mean, abs=0.015)
    assert any(f"{overrated}%" in each for each in registry.run(method, found.members[:1])[0].warnings)


@pytest.mark.parametrize(
    ("frame", "spacing", "status", "verdict"),
    [("special", 100, "pass", "pass"), ("special", 125, "fail", "fail"), (None, 175, "warning", "pass")],
)
def test_hoops_in_a_special_frame_are_at_most_a_quarter_of_the_column_apart(frame, spacing, status, verdict):
    found = result(SQUARE, "aci318-19-joint", Vu=100, frame=frame, hoops=f"2 T12 @ {spacing}")
    check = checks(found)["spacing of joint hoops in a special frame"]
    assert (check.ratio, check.status, found.status) == (approx(spacing / 100), status, verdict)
    enclosed = result(
        SQUARE, "aci318-19-joint", Vu=100, position="interior", confinement="four", hoops="2 T12 @ 150"
    )
    assert checks(enclosed)[check.title].capacity == 150
    assert result(SQUARE, "aci318-19-joint", Vu=100, frame="ordinary", hoops="2 T12 @ 175").status == "pass"

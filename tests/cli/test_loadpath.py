"""`deepstm loadpath`, and the trusses that it writes."""

import csv
import io
import json
import runpy
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

import deepstm
from deepstm.cli import main

pytest.importorskip("scipy")

ROOT = Path(__file__).parents[2]
WALL, JOINT = (ROOT / "examples" / name for name in ("wall-opening.yaml", "joint.yaml"))
PLAIN = {"b": 300, "h": 1200, "d": 1100, "a": 1500, "span": 3000, "fc": 30, "fy": 420, "Vu": 400}
PLAIN |= {"support_plate": 300, "load_plate": 400}
RANDOM = runpy.run_path(str(ROOT / "benchmarks" / "loadpath_beams.py"))


def run(source, *options, status=0, command=("loadpath", "--mesh", 4)):
    text = yaml.safe_dump(source) if isinstance(source, dict) else None
    words = [*command, "-" if text else source, *options]
    ran = CliRunner().invoke(main, list(map(str, words)), input=text, catch_exceptions=False)
    assert ran.exit_code == status, ran.output
    return ran


def result_of(source, *options, **expected):
    (member,) = json.loads(run(source, "--format", "json", *options, **expected).stdout)["members"]
    return member["results"][0]


def test_a_central_load_gives_the_textbook_triangle():
    result = result_of(PLAIN)
    forces = {bar["from"] + bar["to"]: bar["force"] for bar in result["truss"]["bars"]}
    # T = V a/(d − c/2), with c = T/(0.75 × 0.85 fc b): c = 99.6 mm, and T = 571 kN.
    assert (result["method"], set(forces)) == ("loadpath", {"S1S2", "S1L1", "L1S2"})
    assert forces["S1S2"] == pytest.approx(571, rel=0.05)
    assert 0 <= result["truss"]["bars"][0]["As"] - forces["S1S2"] * 1e3 / (0.75 * 420) <= 10


def test_the_examples_truss_is_small_and_check_solves_it_to_the_same_forces(tmp_path):
    truss, plot = tmp_path / "truss.yaml", tmp_path / "wall.svg"
    pytest.importorskip("matplotlib")
    found = result_of(WALL, "-o", truss, "--plot", plot)
    again = result_of(truss, "--method", "aci318-19-stm", command=("check",))
    assert (again["status"], again["warnings"]) == ("pass", [])
    assert len(found["truss"]["bars"]) <= 30
    assert [bar["force"] for bar in again["truss"]["bars"]] == pytest.approx(
        [bar["force"] for bar in found["truss"]["bars"]]
    )
    assert "<image" in plot.read_text(encoding="utf-8")


@pytest.mark.parametrize("seed", [3, 4, 8, 12])
def test_random_beams_give_sound_trusses(seed):
    (path,) = deepstm.loadpath(RANDOM["random_beam"](seed), mesh=4)
    truss = RANDOM["reread"](path.truss)
    result = deepstm.check(truss)[0].deciding
    assert RANDOM["faults"](truss, [bar.force for bar in result.truss.bars]) == []
    assert result.status == "pass" and not any("redundant" in note for note in result.assumptions)


def test_a_continuous_beam_keeps_its_elastic_reactions():
    beam = {"b": 300, "h": 1500, "length": 6400, "fc": 30, "fy": 420}
    beam["supports"] = [{"at": at, "plate": 300} for at in (200, 3200, 6200)]
    beam["loads"] = [{"at": at, "Pu": 320, "plate": 300} for at in (1700, 4700)]
    result = result_of(beam)
    # 5/16, 22/16 and 5/16 of each load.
    assert [each["Fy"] for each in result["truss"]["reactions"]] == pytest.approx([100, 440, 100])
    assert any("No d is given" in note for note in result["assumptions"])


def test_a_joint_shows_its_angle_beside_the_formulas(tmp_path):
    result = result_of(JOINT, "-o", tmp_path / "truss.yaml")
    # P = 450/(1371.6/(0.9 × 346) − 1600.1/2844.8); the formulas are atan(406/457) and atan(286/337).
    assert (result["beam_load"], result["N_over_P"]) == pytest.approx((117.12, 5.464), abs=0.01)
    assert (result["depth_angle"], result["bar_spacing_angle"]) == pytest.approx((41.6, 40.3), abs=0.05)
    assert 45 < result["strut_angle"] < 70
    run(tmp_path / "truss.yaml", command=("check",))
    page = run(JOINT, "--units", "us").stdout
    assert all(words in page for words in ("topology optimisation", "lever-arm formula", "P 26.33 kip"))


def test_a_joints_load_is_its_test_load_or_else_its_strength():
    joint = yaml.safe_load(JOINT.read_text(encoding="utf-8"))
    assert result_of(joint | {"P_test": 250})["beam_load"] == 250
    del joint["Vu"]
    assert result_of(joint)["beam_load"] == pytest.approx(818.7 / 3.8422, rel=1e-3)


def test_concrete_that_is_too_weak_is_said_to_be():
    assert "the concrete cannot carry" in run(PLAIN | {"Vu": 1100, "support_plate": 150}, status=1).stdout


def test_no_truss_is_said_and_nothing_is_written(tmp_path):
    severed = PLAIN | {"overhang": 300, "openings": [{"x": 600, "y": 40, "width": 700, "height": 1120}]}
    ran = run(severed, "-o", tmp_path / "truss.yaml", "--format", "csv", status=1)
    (row,) = csv.DictReader(io.StringIO(ran.stdout))
    assert "no admissible truss" in row["reason"] and "is not written" in ran.stderr
    assert not list(tmp_path.iterdir())


def test_csv_has_a_row_for_each_bar():
    rows = list(csv.DictReader(io.StringIO(run(PLAIN, "--format", "csv").stdout)))
    assert [(row["from"], row["to"], bool(row["As"])) for row in rows] == [
        ("S1", "S2", True),
        ("S1", "L1", False),
        ("L1", "S2", False),
    ]


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (PLAIN, ("--volume", 15), "--volume: 15 cannot be used"),
        (PLAIN, ("--volume", "nan"), "cannot be used"),
        (PLAIN, ("--mesh", 5000), "--mesh: the mesh would have more"),
        (PLAIN, ("--code", "asce41"), "not a code for a beam"),
        (WALL, ("-o", WALL), "never written over"),
        ({"bb": 300, "hb": 400, "bc": 300, "hc": 400, "fc": 30}, (), "Lb: is missing"),
        (ROOT / "src" / "deepstm" / "cli" / "templates" / "truss.yaml", (), "a truss already"),
    ],
)
def test_bad_input_is_named(source, options, words):
    assert words in run(source, *options, status=2).stderr

"""A stress field as text, JSON, CSV, a picture and a report, whether or not it decides."""

import csv
import io
import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from click.testing import CliRunner
from printed import text
from specimens import JOINT

import deepstm
from deepstm.cli import main
from deepstm.members import Opening
from deepstm.views import check
from deepstm.views.drawing.field import field_scene, strokes
from deepstm.views.drawing.plane import region_scene
from deepstm.views.drawing.sheet import draw_sheet
from deepstm.views.field import solution
from deepstm.views.figure import canvas
from deepstm.views.machine import results_csv
from deepstm.views.page import Terminal, as_text
from deepstm.views.report.calculations import legend

GIRDER = {
    **{"b": 300, "h": 1500, "length": 3400, "fc": 40, "fy": 500, "field_mesh": 3},
    "supports": [{"at": 200, "plate": 400}, {"at": 3200, "plate": 400}],
    "loads": [{"at": 1700, "plate": 400, "G": 150, "Q": 50}],
    "reinforcement": [
        {"bars": "2 T16", "y": 70, "ends": "plate"},
        {"stirrups": "2 T10 @ 200"},
        {"horizontal": "2 T10 @ 200"},
    ],
}
YIELD = 2 * np.pi * 16**2 / 4 * 500 / 1.15 / 1e3
"""Of its bars, in kN."""
BRACKET = {
    **{"b": 400, "fc": 30, "fy": 500},
    "outline": [[0, -1000], [3000, 0], [3000, 500], [0, 1250]],
    "openings": [{"x": 1200, "y": 200, "diameter": 300}],
    "zones": [{"x": 0, "y": -800, "width": 400, "height": 1800, "b": 600}],
    "supports": [{"at": [0, 100], "plate": 2000}],
    "loads": [
        {"at": [2400, 650], "plate": 300, "G": 100},
        {"at": [3000, 250], "plate": 300, "case": "W", "Fx": -40, "Fy": -30},
        {"from": [0, 1250], "to": [2000, 750], "wQ": 20},
        {"from": [900, -700], "to": [2400, -200], "wG": 10},
    ],
    "reinforcement": [{"bars": "2 T16", "y": -400}],
}


@pytest.fixture(scope="module")
def decided():
    return deepstm.check(GIRDER, code="ec2", methods="ec2-stm", analysis="field")[0]


@pytest.fixture(scope="module")
def advised(decided):
    """The same results, with the truss deciding."""
    return replace(decided, deciding=next(each for each in decided.results if each.truss))


def page(assessment, system="SI"):
    return " ".join(as_text(check.page([assessment], system), Terminal()).split())


def test_the_flag_overrides_the_file():
    def methods(own, flag):
        arguments = [
            "check",
            "-",
            "--code",
            "ec2",
            "--method",
            "ec2-stm",
            "--format",
            "json",
            "--analysis",
            flag,
        ]
        ran = CliRunner().invoke(main, arguments, input=json.dumps(GIRDER | {"analysis": own}))
        (member,) = json.loads(ran.stdout)["members"]
        return member["decided_by"], len(member["results"])

    assert (methods("truss", "field"), methods("field", "truss")) == (("ec2-field", 2), ("ec2-stm", 1))
    with pytest.raises(deepstm.InputError, match="a joint has no stress field"):
        deepstm.check(JOINT, analysis="field")


def test_its_figures_are_printed_whether_or_not_it_decides(decided, advised):
    for printed in (page(decided), page(advised)):
        assert f"It carries {decided.deciding.load_factor:.3f} times" in printed
        assert "residual of equilibrium" in printed
        assert f"reinforcement 1 {YIELD:.1f} {YIELD:.1f} 1.000" in printed
        assert f"1.35G + 1.5Q {decided.deciding.ratio:.3f} 138.8, 138.8" in printed
    assert "ec2-field, a second opinion" in page(advised)
    verdict = page(decided, "US").rpartition("under ec2:")[2]
    assert "governed by the stress field" in verdict
    assert (" in)" in verdict, "mm" in verdict) == (True, False)


def test_json_and_csv_hold_its_accuracy_and_its_bar_forces(decided):
    field = deepstm.to_dict([decided])["members"][0]["results"][-1]
    (bars,) = field["bar_forces"]
    assert max(force for _, _, force in bars["lengths"][0]) == pytest.approx(YIELD, rel=1e-3)
    assert {y for _, y, _ in bars["lengths"][0]} == {70}
    assert field["combinations"][0]["checked"]
    truss, row = csv.DictReader(io.StringIO(results_csv([decided], "SI")))
    assert (truss["residual"], float(row["residual"]), row["decided_by"]) == (
        "",
        field["residual"],
        "ec2-field",
    )


def test_strokes_run_from_each_support_to_the_load(decided):
    lines = strokes(solution(decided.deciding)[1], 100.0)
    (x, y), (dx, dy) = lines.mean(axis=1).T, (lines[:, 1] - lines[:, 0]).T
    on_strut = (abs(abs(x - 1700) - (1500 - y)) < 200) & (abs(y - 750) < 300)
    assert on_strut.sum() > 20
    assert (np.sign(dx * dy) == np.sign(1700 - x))[on_strut].all()


def test_the_field_is_drawn_in_equilibrium_at_its_limit(decided):
    (scene,) = field_scene(decided, "SI")
    left, right, load = (float(arrow.label.split()[0]) for arrow in scene.arrows)
    assert load == pytest.approx(277.5 * decided.deciding.load_factor, abs=0.1)
    assert left + right == pytest.approx(load, abs=0.2)


def test_the_picture_has_the_truss_the_field_and_the_bars_and_no_labels_collide(decided):
    with canvas(1, 1, fitted=False) as figure:
        draw_sheet(figure, [decided], "SI")
        texts = [each for axes in figure.axes for each in axes.texts]
        boxes = [each.get_window_extent(figure.canvas.get_renderer()) for each in texts]
    words = " ".join(each.get_text() for each in texts)
    assert "The truss is that of ec2-stm" in words
    assert "The stress field of ec2-field, which decides" in words
    assert f"reinforcement 1: {YIELD:.1f} of {YIELD:.1f}" in words
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_the_report_has_the_field_beside_the_truss(advised, decided, tmp_path):
    deepstm.report(advised, tmp_path / "girder.html")
    printed = text((tmp_path / "girder.html").read_text(encoding="utf-8"))
    for words in ("Member forces", "ec2-field, a second opinion", "The force along each set of bars"):
        assert words in printed
    first = decided.member, decided.deciding, decided.deciding.checks[0]
    meanings = [words for _, words in legend([first]).entries]
    assert ["stress field" in each for each in meanings] == [True, True]


def test_a_regions_bearings_and_loads_lie_on_their_faces():
    scene = region_scene(deepstm.load(BRACKET)[0], None, None, "SI")
    assert {(e.at, e.outward, e.form, e.slope, e.label.split("\n")[0]) for e in scene.arrows} == {
        ((0, 100), (-1, 0), "across", 0, "fixed, plate 2000"),
        ((2400, 650), (0, 1), "across", -0.25, "G 100"),
        ((3000, 250), (1, 0), "across", 0, "W 40"),
        ((3000, 250), (1, 0), "left", 0, "W 30"),
    }
    assert not any(each.pulls for each in scene.arrows)
    assert [(e.start, e.end, e.outward[1], e.label, round(e.slope, 3)) for e in scene.strips] == [
        (0, 2000, 1, "Q 20 kN/m", -0.25),
        (900, 2400, -1, "G 10 kN/m", 0.333),
    ]
    assert [words for _, words in scene.tags] == ["b = 600", "Ø300"]
    # The soffit is at y = −400 where x = 1800, and the bars stop the usual cover short of each face.
    assert np.array(scene.listed[0]) == pytest.approx(np.array([[40, -400], [1760, -400]]))


def test_a_region_is_echoed_with_its_points():
    (member,) = deepstm.load(BRACKET)
    printed = " ".join(as_text(check.member_blocks(member, "SI"), Terminal()).split())
    assert "load from (0, 1250 mm) to (2000, 750 mm): wQ 20 kN/m" in printed
    assert "zone (0, -800 mm) to (400, -800 mm) to (400, 1000 mm) to (0, 1000 mm): b 600 mm" in printed


def test_a_pass_by_the_field_says_where_the_truss_would_fail(decided):
    def with_truss_at(ratio):
        results = tuple(replace(each, ratio=ratio) if each.truss else each for each in decided.results)
        return page(replace(decided, results=results, deciding=replace(decided.deciding, status="pass")))

    assert "The truss alone would fail, at a ratio of 1.200" in with_truss_at(1.2)
    assert "The truss alone" not in with_truss_at(0.9)


def test_a_summary_keeps_what_a_pass_by_the_field_overrules(decided):
    results = tuple(replace(each, ratio=1.2) if each.truss else each for each in decided.results)
    passed = replace(decided, results=results, deciding=replace(decided.deciding, status="pass"))
    assert "The truss alone would fail" in as_text(check.summary([passed], "SI"), Terminal())


def test_an_automatic_truss_that_fails_points_to_the_stress_field(decided):
    truss = next(replace(each, ratio=1.2) for each in decided.results if each.truss)
    failed = replace(decided, deciding=truss, results=(truss,))
    holed = replace(failed, member=replace(decided.member, openings=(Opening(500, 500, 100, 100),)))
    assert ("--analysis field" in page(holed), "--analysis field" in page(failed)) == (True, False)

"""What a report holds, as HTML and as PDF."""

import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from printed import REGIONS, calculations, example, text
from specimens import IN_SERVICE, JOINT, TG1, TRIANGLE, changed

import deepstm
from deepstm.views import verdict
from deepstm.views.report import content, front, schedule, tables
from deepstm.views.report.calculations import legend
from deepstm.views.report.formulas import Convention
from deepstm.views.report.inputs import input_blocks, input_paragraphs
from deepstm.views.report.parts import Drawing
from deepstm.views.report.tables import force_blocks

MARKUP = '<script>x</script> #panic("y") $z$ *b* ] {{ 7*7 }} &amp;'
PERSIAN = "تیر عمیق"


@pytest.fixture
def written(tmp_path):
    def write(results, ending="html", **options):
        deepstm.report(results, tmp_path / f"report.{ending}", **options)
        data = (tmp_path / f"report.{ending}").read_bytes()
        return data.decode() if ending == "html" else data

    return write


@pytest.fixture
def no_drawings(monkeypatch):
    for module in (content, schedule):
        monkeypatch.setattr(module, "pictures", lambda *_, **options: [])
    monkeypatch.setattr(
        tables, "truss_picture", lambda truss, _: ([], f"A truss of {len(truss.bars)} members.")
    )


def checked(member, **changes):
    return deepstm.check(changed(member, **changes), methods=[] if member is JOINT else ["aci318-08-stm"])


def headings(page):
    return [text(each).split(" ", 1)[1] for each in re.findall(r"<h2>(.*?)</h2>", page)]


def test_it_reads_from_the_verdict_and_what_it_leaves_out_to_the_calculations(written, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    office = {"project": "Depot", "author": "QX", "job_no": 2417, "revision": "P03", "checker": "ZW"}
    (assessment,) = checked(TG1, Vu=1000, **office)
    page = written(assessment)
    assert headings(page) == [
        *(
            "Governing check",
            "Recommendations",
            "Not checked",
            "Limits of the program",
            "Inputs",
            "Assumptions",
        ),
        *("Drawings", "Member forces", "Checks under aci318-08", "Calculations"),
    ]
    top = text(page.split("<h2>")[0])
    for part in ("TG-1", *office.values(), "1970-01-02", deepstm.__version__, "not certified", "✗ FAIL"):
        assert str(part) in top
    assert verdict.sentence(assessment, "SI") in top
    assert calculations(page)[0].title.lower() == assessment.deciding.governs
    assert all(note in text(page) for note in assessment.deciding.assumptions)
    assert not re.search(r"<script|<link|url\(|href=|src=\"(?!data:)", page)


def test_other_codes_appear_only_when_asked_for_and_never_fail(written, no_drawings):
    (assessment,) = deepstm.check(TG1)
    assert "fail" in [each.status for each in assessment.results] and assessment.verdict == "pass"
    assert not re.search("aashto|ec2|russo|FAIL", text(written(assessment)))
    compared = text(written(assessment, all_codes=True))
    assert all(each.method in compared for each in assessment.results if each.Vn) and "FAIL" not in compared


def test_the_limits_are_those_of_the_readme_that_bear_on_the_member():
    readme = " ".join((Path(__file__).parents[3] / "README.md").read_text(encoding="utf-8").split())
    readme = re.sub(r"\*\*|\[|\]\(.*?\)", "", readme)
    beam, joint, region = (front.limits(deepstm.load(each))[1].items for each in (TG1, JOINT, REGIONS[0]))
    assert all(limit.split(". ")[0] in readme for limit in (*joint, *region))
    assert (set(joint) - set(beam), set(region) - set(beam)) == ({front.JOINTS}, {front.LOWER_BOUND})


def test_bars_are_quoted_as_they_were_typed_while_the_member_still_has_them():
    def rows(member):
        tables = input_blocks(member, Convention("SI"))[1:]
        return [" ".join(row[:2]).strip() for table in tables for row in table.rows]

    # 2 T20 have the area of 8 T10.
    (beam,) = deepstm.load(changed(TG1, rho_v=None, rho_h=None, Av="4 T10 @ 150", Avh="2 T20", sh=300))
    assert {"Av 4 T10 @ 150 mm", "rho_v 0.006981", "Avh 2 T20 @ 300 mm"} <= set(rows(beam))
    assert [row for row in rows(replace(beam, rho_v=0.004)) if "v " in row] == ["rho_v 0.004", "sv 150 mm"]
    (listed,) = deepstm.load(changed(TG1, rho_v=None, reinforcement=[{"stirrups": "2 T12 @ 150"}]))
    assert "reinforcement (1) stirrups 2 T12 @ 150 mm" in rows(listed)
    assert "hoops 4 T12 @ 90 mm" in rows(*deepstm.load(changed(JOINT, hoops="4 T12 @ 90")))


def test_quantities_are_quoted_in_the_units_in_which_they_were_typed(tmp_path):
    def values(member, system="US"):
        return " | ".join(
            e
            for table in input_blocks(member, Convention(system, True))[1:]
            for row in table.rows
            for e in row
        )

    typed = {
        "units": "US",
        "b": "18 in",
        "h": "6'-0\"",
        "d": 66,
        "length": "24 ft",
        "fc": "5000 psi",
        "fy": "Grade 60",
    }
    typed |= {"supports": [{"at": at, "plate": 18} for at in ("1 ft", 276)], "loads": [{"wD": 2}]}
    (beam,) = deepstm.load(typed)
    quoted = (
        "| 18 in |",
        "6'-0\" = 72 in",
        "24 ft = 288 in",
        "| 5000 psi = 5 ksi |",
        "Grade 60 = 60 ksi = 60,000 psi",
    )
    assert [each for each in (*quoted, "at 1 ft = 12 in", "at 276 in") if each not in values(beam)] == []
    assert "24 ft" not in values(replace(beam, length=7000.0))
    assert "66 in = 1676.4 mm" in values(beam, "SI")
    (tmp_path / "s.csv").write_text("name,b,h (m),d,a,fc,rho_v (%)\nG1,300,1.2,108 cm,1400,32,0.35\n")
    read = values(*deepstm.load(tmp_path / "s.csv"), "SI")
    assert all(
        each in read for each in ("| 300 mm |", "1.2 m = 1200 mm", "108 cm = 1080 mm", "0.35 % = 0.0035")
    )
    (tmp_path / "s.csv").write_text("name,b,h,d,span (m),a (m),Pu (MN),fc\nG1,300,1200,1080,4,1.5,1.2,32\n")
    words = input_paragraphs(*deepstm.load(tmp_path / "s.csv"), "SI")
    assert "Pu 1.2 MN = 1200" in words[0].text and words[1].text == "From the schedule: span 4 m, a 1.5 m."


def test_each_member_of_a_schedule_gets_one_page_unless_all_is_asked_for(written, request):
    results = [*checked(TG1, name="G1"), *checked(TG1, name="G2", Vu=1000, sv=400, sh=200)]
    # The summary, the two members, and the assumptions with the symbols.
    assert len(re.findall(rb"/Type ?/Page\b", written(results, "pdf"))) == 4
    request.getfixturevalue("no_drawings")
    summary, passes, fails, closing = written(results).split("<header")[1:]
    assert "1 PASS, 1 FAIL" in text(summary) and "Limits of the program" in summary
    assert [len(calculations(each)) for each in (passes, fails)] == [1, 1]
    assert all(each.title in fails for each in verdict.failures(results[1].deciding))
    assert all(note in text(closing) for each in results for note in each.deciding.assumptions)
    assert len(calculations(written(results, full=True))) == sum(1 + len(e.deciding.checks) for e in results)


def test_a_failing_detail_is_put_first_even_where_the_strength_is_enough(written, no_drawings):
    page = written(checked(TG1, sv=400, sh=200))
    assert calculations(page)[0].title == "Spacing of vertical web steel"


def test_each_force_in_a_formula_is_in_the_table_of_its_combination(written, no_drawings):
    # The dead load alone is worst near the left support, and the live load near the right one.
    loads = [{"at": 1200, "D": 900, "plate": 400}, {"at": 5000, "L": 300, "plate": 400}]
    beam = changed(TG1, a=None, Vu=None, support_plate=None, load_plate=None, length=6000, loads=loads)
    page = written(checked(beam, supports=[{"at": 300, "plate": 400}, {"at": 5700, "plate": 400}]))
    listed = dict(re.findall(r"<h3>Under (.*?)</h3>(.*?)</table>", page, re.DOTALL))
    assert set(listed) == {"1.4D", "1.2D + 1.6L"}
    traced = 0
    for worked in calculations(page):
        for line in (line for line in worked.lines if re.fullmatch(r"F\w+-\w+", line.formula)):
            rows = listed[worked.source.partition(", under ")[2]].replace("</td>", " ")
            force = re.search(rf" {line.formula[1:]} \w+ −?([\d.]+)", text(rows))[1]
            assert float(force) == pytest.approx(line.value, abs=0.1)
            traced += 1
    assert traced >= 5


def test_a_member_that_cannot_be_checked_gets_a_report_that_says_why(written):
    results = [*checked(TG1, fy=None), *checked({"b": 200, "d": 500, "a": 600, "fc": 30, "Vu": 100})]
    page = text(written(results))
    assert page.count("? CANNOT CHECK") == 2
    assert all(verdict.sentence(each, "SI") in page for each in results)
    assert "No truss was found to draw" in page and "cannot be drawn: it needs h" in page
    assert written(results, "pdf").startswith(b"%PDF")


def test_several_members_follow_a_summary_and_a_joint_has_its_strut_worked(written, no_drawings):
    page = written(
        [*checked(TRIANGLE, name="T"), *deepstm.check(JOINT | {"name": "J"}, methods="joint-strut-1")],
        full=True,
    )
    assert [text(each) for each in re.findall(r"<h1>(.*?)</h1>", page)] == ["Summary", "T", "J"]
    assert [each.title for each in calculations(page)[-2:]] == ["Joint shear", "Strut at node 2"]


def test_a_design_is_reported_with_its_bars_or_with_why_there_are_none(written, no_drawings):
    bare = changed(TG1, d=None, As=None, rho_v=None, rho_h=None)
    made, refused = deepstm.design([changed(bare, Vu=500), changed(bare, a=3000, Vu=100)])
    for full in (False, True):
        first, second = map(text, written([made, refused], full=full).split("<header")[2:4])
        assert "Design under aci318-08" in first and "✓ PASS" in first
        assert "✗ NO DESIGN" in second and "Inputs" in second


def test_only_the_names_of_nodes_that_occur_are_explained():
    def note(supports, **load):
        beam = changed(TG1, a=None, Vu=None, support_plate=None, load_plate=None, length=3000, As_top=3000)
        loads = [{"at": at, "plate": 300, "Pu": 200, **load} for at in (900, 2100)]
        (found,) = checked(beam, supports=[{"at": at, "plate": 500} for at in supports], loads=loads)
        text = force_blocks(found.member, found.deciding, "SI")[1].text
        return [name for name in ("L1", "H1", "S1a") if name in text]

    assert note([300, 2700], face="bottom") == ["H1"]
    assert note([1500]) == ["L1", "S1a"]


def test_a_symbol_that_a_nib_takes_otherwise_has_that_meaning():
    (found,) = example(Path(deepstm.__file__).parent / "cli" / "templates" / "dapped-end.yaml")
    entries = legend((found.member, found.deciding, each) for each in found.deciding.checks).entries
    depths = [meaning for symbol, meaning in entries if [span.text for span in symbol] == ["d"]]
    assert depths[-1] == "in the rules for a dapped end: effective depth of the nib"


def test_markup_in_a_name_stays_text(written, tmp_path, capfd):
    nodes = {"<i>": [0, 0], "B": [2000, 0], "#C$": [1000, 900]}
    truss = {
        "supports": {"<i>": {"fix": "pin", "plate": 250}, "B": {"fix": "roller", "plate": 250}},
        "loads": {"#C$": {"Fy": -900, "plate": 300}},
        "bars": [
            {"from": "<i>", "to": "B", "As": 1800, "width": 200},
            *({"from": n, "to": "#C$"} for n in ("<i>", "B")),
        ],
    }
    results = checked(
        TRIANGLE, name=MARKUP, project=PERSIAN, author=MARKUP, notes=MARKUP, nodes=nodes, **truss
    )
    page = written(results)
    assert "<script" not in page and "<i>" not in page
    assert text(page).count(MARKUP) == 4 and PERSIAN in page
    written(results, "pdf")
    assert capfd.readouterr().err == ""
    if not shutil.which("pdftotext"):
        pytest.skip("the PDF was made, but reading it needs pdftotext")
    read = subprocess.run(["pdftotext", tmp_path / "report.pdf", "-"], capture_output=True, check=True)
    assert f"Notes: {MARKUP}" in read.stdout.decode()


def test_paper_follows_the_units_and_a_pdf_can_be_made_again_byte_for_byte(written, monkeypatch):
    def size(pdf):
        return [
            round(float(each)) for each in re.search(rb"/MediaBox ?\[0 0 ([\d.]+) ([\d.]+)", pdf).groups()
        ]

    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    results = checked(JOINT)
    first = written(results, "pdf")
    assert size(first) == [595, 842] and b"D:20231114" in first
    assert size(written(results, "pdf", units="US")) == [612, 792]
    assert written(results, "pdf") == first
    assert "size: a4" in written(results, units="US", paper="a4")


@pytest.mark.parametrize(
    ("results", "options", "fault"),
    [
        ([], {}, "these are no results"),
        ("beam.yaml", {}, "these are no results"),
        (None, {"paper": "a3"}, "'a3' is no paper"),
        (None, {"units": "metric"}, "'metric' is no system"),
    ],
)
def test_a_wrong_argument_is_named(written, results, options, fault):
    with pytest.raises(deepstm.InputError, match=fault):
        written(checked(JOINT) if results is None else results, **options)


def test_a_comparison_with_tests_has_its_statistics_its_plots_and_each_prediction(written):
    page = written(deepstm.compare(methods=["aci318-08-limit"]))
    assert "Statistics of V_exp/Vn" in text(page)
    assert "data:image/svg+xml" in page
    # 1DB35bw: 0.83 √25.9 × 80 × 313 = 105.8 kN, and it failed at 99.5.
    assert "member V_exp aci318-08-limit 1DB35bw 99.5 105.8" in text(
        page.replace("><", "> <").replace("\u200b", "")
    )


def test_a_truss_that_the_main_drawing_does_not_show_is_drawn_beside_its_forces(no_drawings):
    (found,) = deepstm.check(IN_SERVICE, methods=["aci318-08-stm"])
    first, second = (each for each in found.deciding.combinations if each.truss)
    checks = tuple(replace(found.deciding.checks[0], combination=each.name) for each in (first, second))

    def drawn(truss):
        result = replace(found.deciding, checks=checks, combinations=(first._replace(truss=truss), second))
        return [
            each.caption for each in force_blocks(found.member, result, "SI") if isinstance(each, Drawing)
        ]

    assert first.ratio < second.ratio
    assert drawn(first.truss) == []
    assert drawn(first.truss._replace(bars=first.truss.bars[:2])) == ["A truss of 2 members."]


def test_a_rating_draws_the_truss_of_its_governing_check(written, no_drawings):
    page = text(written(deepstm.rate(IN_SERVICE, field=False)))
    assert "A truss of 3 members." in page.partition("Member forces at the rating")[2]


def test_with_no_demand_the_governing_check_is_that_of_the_strength():
    (found,) = checked(TG1, Vu=None, rho_v=0, rho_h=0)
    assert any(each.status == "fail" for each in found.deciding.checks)
    assert front.governing_check(found).category == "strength"


def test_a_doubt_about_the_governing_rule_stands_out(written, no_drawings):
    page = written(deepstm.check(TG1, code="csa-s6", methods=["csa-s6-stm"]))
    (doubt,) = re.findall(r'<p class="toned doubt">(.*?)</p>', page)
    assert "is not confirmed" in doubt

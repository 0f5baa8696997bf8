"""A schedule's rows, against the same girders typed as YAML."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx

import deepstm
from deepstm.cli import main
from deepstm.inputs import ReadOptions, dump, from_text

CASES = Path(__file__).parent / "cases"
ONE_METHOD = ["aci318-08-stm"]
HEAD = "Mark,b,h,d,span,fc,fy,As,Support,Column,overhang"
G1 = "G1,500,1800,1640,6000,35,420,6000,600,500,400"
SAME = "," * 10
TYPED = {"name": "G1", "b": 500, "h": 1800, "d": 1640, "fc": 35, "fy": 420, "As": 6000, "length": 6800}
TYPED |= {"supports": [{"at": 400, "plate": 600}, {"at": 6400, "plate": 600}]}
AT = {"at": 2400, "plate": 500}


def sheet(titles, *rows):
    """Each row is of G1, unless it starts with a member's cells of its own."""
    return (
        "\n".join([f"{HEAD},{titles}", *(row if row.count(",") > 10 else f"{G1},{row}" for row in rows)])
        + "\n"
    )


def factored(*names):
    return {name: {"type": "factored"} for name in names}


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture(scope="module")
def office():
    """The schedule's members, and each girder with its cases as it would be typed."""
    rows = pytest.importorskip("openpyxl").load_workbook(CASES / "schedule.xlsx").active.values
    typed = {}
    for name, case, b, h, d, span, a, fc, fy, As, Av, sv, Avh, sh, support, column, Pu, _ in list(rows)[2:]:
        girder = {"name": name, "units": "US", "b": b, "h": h, "d": d, "fc": fc / 1000, "fy": fy, "As": As}
        girder |= {
            "Av": Av,
            "sv": sv,
            "Avh": Avh,
            "sh": sh,
            "length": 12 * span + support,
            "assumed": ["length"],
        }
        girder["supports"] = [{"at": support / 2 + x, "plate": support} for x in (0, 12 * span)]
        girder = typed.setdefault(name, girder | {"cases": {}, "loads": []})
        girder["cases"] |= factored(case)
        girder["loads"].append({"at": support / 2 + 12 * a, "plate": column, "case": case, "Pu": Pu})
    return deepstm.load(CASES / "schedule.xlsx"), list(typed.values())


def test_the_office_schedule_is_its_forty_girders(office):
    members, typed = office
    assert len(members) == 40
    assert list(map(dump, members)) == list(map(dump, deepstm.load(typed)))


@pytest.mark.parametrize(("number", "verdict"), [(0, "fail"), (2, "pass")])
def test_a_girders_verdict_is_that_of_its_heaviest_case_alone(office, number, verdict):
    members, typed = office
    heaviest = max(typed[number]["loads"], key=lambda load: load["Pu"])
    alone = typed[number] | {"cases": None, "loads": [heaviest | {"case": None}]}
    found, expected = (each.deciding for each in deepstm.check([members[number], alone], methods=ONE_METHOD))
    assert (found.status, found.ratio) == (expected.status, approx(expected.ratio))
    assert found.status == verdict
    reactions = {each.name: sum(each.reactions) / 4448.2216 for each in found.combinations}
    assert reactions == approx({load["case"]: load["Pu"] for load in typed[number]["loads"]})


def test_one_column_fails_where_two_symmetric_loads_pass(saved):
    two = run("check", CASES / "one-column-row.csv", "--summary", "--method", "aci318-19-stm")
    assert "TG-7: Two symmetric loads are assumed" in two.stdout
    assert "For one column off centre, give its load as Pu" in two.stderr
    # A reaction of 540 kip, 96 in from the column on a span of 240, is a load of 900.
    head, row = (CASES / "one-column-row.csv").read_text().splitlines()
    (one,) = deepstm.check(saved(f"{head},Pu\n{row},900\n"), methods=["aci318-19-stm"])
    assert (one.verdict, one.deciding.ratio) == ("fail", approx(1.79, abs=0.02))


FORMS = {
    "one row": (sheet("a,Pu,wu", "2000,900,30"), {"loads": [AT | {"Pu": 900}, {"wu": 30}]}),
    "types in columns": (
        sheet("a,D,L,S,SDL,wD,wL", "2000,500,300,50,100,20,10"),
        {"loads": [AT | {"D": 600, "L": 300, "S": 50}, {"wD": 20, "wL": 10}]},
    ),
    "types in words": (
        sheet("a,Dead load (kN),PL,Wind (kN),Dead (kN/m),qk", "2000,500,300,50,20,10"),
        {"loads": [AT | {"D": 500, "L": 300, "W": 50}, {"wD": 20, "wQ": 10}]},
    ),
    "types in rows": (
        sheet("a,Load case,P", "2000,Dead,500", "2000,SDL,100", "2000,L,300"),
        {"loads": [AT | {"D": 600, "L": 300}]},
    ),
    "empty cells repeat": (
        sheet("a,LC,Load (kN),UDL", "2000,DL,500,20", f"{SAME},,live load,300,"),
        {"loads": [AT | {"D": 500, "L": 300}, {"wD": 20}]},
    ),
    "opposite winds do not cancel": (
        sheet("a,Case,P", "2000,D,500", "2000,Wind +X,90", "2000,Wind -X,-90"),
        {
            "cases": {"Wind +X": "W", "Wind -X": "W"},
            "loads": [AT | {"D": 500}, AT | {"case": "Wind +X", "W": 90}, AT | {"case": "Wind -X", "W": -90}],
        },
    ),
    "a column of types": (
        sheet("a,Load case,Type,P", "2000,slab,D,500", "2000,office,L,300"),
        {"loads": [AT | {"D": 500, "L": 300}]},
    ),
    "combinations by name": (
        sheet("a,Combination,P", "2000,1.4D,700", "2000,1.2D+1.6L,1080"),
        {
            "cases": factored("1.4D", "1.2D+1.6L"),
            "loads": [AT | {"case": "1.4D", "Pu": 700}, AT | {"case": "1.2D+1.6L", "Pu": 1080}],
        },
    ),
    "two columns": (
        sheet("a,Combo,Pu", "2000,U1,700", "4500,u1,400"),
        {
            "cases": factored("U1"),
            "loads": [AT | {"case": "U1", "Pu": 700}, AT | {"at": 4900, "case": "U1", "Pu": 400}],
        },
    ),
    "combinations of the columns": (
        sheet("a,Load case,D,L", "2000,1.4D,500,300", "2000,1.2D+1.6L,500,300"),
        {"combinations": ["1.4D", "1.2D+1.6L"], "loads": [AT | {"D": 500, "L": 300}]},
    ),
    "types in both": (
        sheet("a,Load case,D,L", "2000,D,500,", "2000,L,,300"),
        {"loads": [AT | {"D": 500, "L": 300}]},
    ),
    "two-point": (
        sheet("a,loading,Pu,Vu", "2000,two-point,900,900"),
        {"loads": [AT | {"Pu": 900}, AT | {"at": 4400, "Pu": 900}]},
    ),
    "a narrow column": (
        sheet("a,Pu", "2000,900").replace("600,500,", "600,400,"),
        {"loads": [{"at": 2400, "column": "400x400", "Pu": 900}]},
    ),
    "spacings after their bars": (
        sheet("a,Pu,Links,Spacing,Side bars,Spacing", "2000,900,2 T12,200,2 T10,300"),
        {"Av": "2 T12 @ 200", "Avh": "2 T10 @ 300", "loads": [AT | {"Pu": 900}]},
    ),
    "other units and a row of dashes": (
        sheet("a,Pu", "-," * 12 + "-", "2000,900").replace("Column", "Column/cm").replace("600,500,", "600,50,"),
        {"loads": [AT | {"Pu": 900}]},
    ),
    "L as the span": (sheet("a,Pu", "2000,900").replace("span", "L (mm)"), {"loads": [AT | {"Pu": 900}]}),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_schedule_is_the_beam_that_would_be_typed(reading, form):
    text, typed = FORMS[form]
    (found,) = reading(text).members
    assert found == deepstm.load(TYPED | typed)[0]
    assert from_text(dump(found)).members == [found]


def test_rows_may_come_in_any_order_and_keep_their_members_units(reading):
    head = "units,Mark,Load case,b,h,d,span,a,fc,Pu"
    rows = [
        "US,A,1,24,72,66,288,84,5,700",
        "US,B,1,24,84,78,288,84,5,800",
        ",a ,2,,,,,,,900",
        ",B,2,24,84,78,288,84,5,600",
    ]
    members = reading("\n".join([head, *rows])).members
    assert [[load.Pu / 4448.2216 for load in each.loads] for each in members] == [
        approx([700, 900]),
        approx([800, 600]),
    ]


def test_cases_of_a_joint_that_cannot_be_ranked_are_all_checked(reading):
    rows = "J1,300,500,400,400,30,U1,600,60\nJ1,,,,,,U2,550,700\nJ1,,,,,,U3,500,700\n"
    members = reading(f"name,bb,hb,bc,hc,fc,Load case,Vu,N\n{rows}").members
    assert [(each.name, each.Vu) for each in members] == [("J1 (U1)", 600_000), ("J1 (U2)", 550_000)]


def test_a_shear_span_takes_its_greatest_case(reading):
    (beam,) = reading(sheet("a,Load case,Vu", "2000,U1,700", "2000,U2,900", "2000,U3,300")).members
    assert (beam.a, beam.Vu, "that of 'U2'" in beam.notes) == (2000, 900_000, True)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (sheet("a,LC,Pu", "2000,U1,700", f"{G1.replace('1800', '1700')},2000,U2,900"),
         "h: is not the same as in row 2 (row 3, G1)"),
        (sheet("a,LC,Pu,Stirrups", "2000,U1,700,T12 @ 200", "2000,U2,900,T12 @ 300"), "sv: is not the same"),
        (sheet("a,LC,Pu", "2000,U1,700", "2500,U2,900"), "a: is not the same as in row 2"),
        (sheet("a,LC,Vu", "2000,U1,700", "2500,U2,900"), "a: is not the same as in row 2"),
        (sheet("a,LC,Pu", "2000,U1,700", "2000,U1,700"), "Pu: is given already, in row 2"),
        (sheet("a,LC,Pu", "2000,U1,700", "2000,U2,"), "has no load (row 3, G1)"),
        (sheet("a,LC,Pu", "2000,U1,700", f"{SAME},,,900"), "case: is missing (row 3, G1)"),
        (sheet("a,LC,Pu", "2000,D,700", "2000,L,400"), "--map Pu=P"),
        (sheet("a,LC,Pu", "2000,1.2D,700", "2000,1.6L,400"), "its load cases are types of load"),
        (sheet("a,LC,Pu", "2000,Dead,700", "2000,Snow,90", "2000,Crane,400"), "its load cases are types of load"),
        (sheet("a,LC,P", "2000,1.2D,700", "2000,1.0W,400"), "'1.2D' is not a type of load"),
        (sheet("a,Pu,Web opening", "2000,700,600x400"), "Web opening: is not read, and may change the verdict"),
        (sheet("a,Pu,N", "2000,700,300"), "N: seems to be a load"),
        (sheet("a,Pu,Column width", "2000,700,300"), '--map "Column width=load_width"'),
        (sheet("a,Load case,Last (kN)", "2000,U1,700"), "seems to be a load"),
        (sheet("a,LC,Vu", "2000,Dead,700", "2000,Live,400"), "its load cases are types of load"),
        (sheet("a,LC,P", "2000,LC1,700", "2000,LC2,400"), "'LC1' is not a type of load"),
        (sheet("a,LC,P", "2000,D+L,700"), "'D+L' is not a type of load"),
        (sheet("a,LC,P", "2000,D,700", "2000,1.2D+1.6L,1400"), "rows of both sorts"),
        (sheet("a,LC,D,L", "2000,one,700,300", "2000,two,700,400"), "L: is given already"),
        (sheet("a,Load case,V", "2000,U1,700"), "--map V=Vu"),
        (sheet("a,Pu", "2000,700", "4000,700"), "whose loads may act with these"),
        (sheet("a,P", "2000,700"), "P: may be factored, or not"),
        (sheet("a,D,L,Pu", "2000,500,300,1080"), "would then count twice"),
        (sheet("a,Pu,a2,Pu2", "2000,700,4000,700"), "Pu2: seems to be a load, but is not read"),
        (sheet("a,Pu,Cladding (kN/m)", "2000,700,15"), "seems to be a load, but is not read"),
        (sheet("a,Pu,Vu", "2000,900,700"), "is 700 kN, but the loads give a shear of 600 kN"),
        (sheet("a,D,L,Vu", "2000,300,150,900"), "more than any combination"),
        (sheet("a,Pu", "6500,900"), "is not less than the span"),
        (sheet("a,Pu,length", "2000,900,6000"), "is not the span and twice the overhang"),
        (sheet("a,Pu", "2000,900").replace("span", "Clear span"), "span: has no column"),
        (sheet("a,Pu", "2000,900").replace("span", "Length"), "--map Length=span"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)  # fmt: skip
def test_a_schedule_that_could_pass_wrongly_is_refused(refusal, text, said):
    assert said in refusal(text)


def test_a_bad_row_takes_its_whole_member_with_it(reading, refusal):
    other = f"{G1.replace('G1', 'G2')},2000,U1,700"
    got = reading(sheet("a,LC,Pu", "2000,U1,700", "2000,U2,#REF!", other), skip_invalid=True)
    assert ([each.name for each in got.members], got.skipped) == (["G2"], 1)
    assert "15 cells" in refusal(sheet("a,LC,Pu", "2000,U1,700", "2000,U2,1,900", other), skip_invalid=True)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (sheet("a,LC,Pu", "2000,D+L,700", "2000,SLS 2,400"), "combinations for service"),
        (sheet("a,LC,P", "2000,L,700"), "no dead load"),
        (sheet("a,Pu,Vu", "2000,900,450"), "the loads give a shear of 600 kN"),
    ],
    ids=["service", "live", "shear"],
)
def test_doubts_about_a_schedule(reading, text, said):
    assert said in reading(text).members[0].input_warnings[0]


def test_each_factored_case_joins_the_self_weight_alone(reading):
    (beam,) = reading(sheet("a,LC,Pu,self_weight", "2000,U1,700,yes", "2000,U2,900,yes")).members
    (found,) = deepstm.check(beam, methods=ONE_METHOD)
    weight = 1.4 * 23.6 * 0.5 * 1.8 * 6.8
    totals = sorted(sum(each.reactions) / 1000 for each in found.deciding.combinations)
    assert (totals[0] > 700, totals[-1]) == (True, approx(900 + weight, rel=1e-3))


def test_the_template_passes_and_is_rated_and_designed_into_workbooks(saved, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    text = run("init", "schedule").stdout
    assert run("check", saved(text), "--method", "aci318-19-stm").exit_code == 0
    path, book = saved(text.partition("TG-2")[0]), tmp_path / "out.xlsx"
    rated = json.loads(run("rate", path, "--no-field", "--format", "json", "-o", book).stdout)
    row = dict(zip(*openpyxl.load_workbook(book)["Members"].values, strict=True))
    assert row["live factor"] == approx(rated["members"][0]["rating"][0]["factor"])
    assert run("design", saved(sheet("a,LC,Pu", "2000,U1,700", "2000,U2,900")), "-o", book).exit_code == 0
    row = dict(zip(*openpyxl.load_workbook(book)["Members"].values, strict=True))
    assert (row["verdict"], row["combination"], "bottom steel" in row) == ("PASS", "U2", True)


def test_the_workbook_is_in_the_tables_own_units_and_its_text_stays_text(saved, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    head = "Mark,Load case,b (in),h (in),d (in),Span (ft),a (ft),f'c (psi),fy (ksi),As,Av,Avh,Support,Column,Pu (lb)"
    rest = "24,72,66,24,8,5000,60,12 #11,4 #4 @ 10,2 #5 @ 10,24,24"
    path = saved(f"{head}\n=1+1,@U1,{rest},300000\n=1+1,=A1,{rest},600000\n007,#REF!,{rest},300000\n")
    book = tmp_path / "results.xlsx"
    assert run("check", path, "--method", *ONE_METHOD, "-o", book).exit_code == 0
    sheets = openpyxl.load_workbook(book)
    titles, first, second = sheets["Members"].values
    row = dict(zip(titles, first, strict=True))
    assert (row["name"], row["combination"], second[0]) == ("=1+1", "=A1", "007")
    assert [row[key] for key in ("span (ft)", "fc (psi)", "greatest reaction (lb)")] == approx(
        [24, 5000, 400_000]
    )
    bearing = next(each for each in sheets["Checks"].values if each[1] == "bearing at load 1")
    assert (bearing[4], bearing[6]) == (approx(600_000), "lb")
    assert {cell.data_type for each in sheets for line in each for cell in line} == {"s", "n"}
    source = saved((CASES / "merged-across.xlsx").read_bytes(), "in.xlsx")
    assert "is an input" in run("check", source, "-o", source).stderr


def test_a_joints_shear_that_was_typed_as_a_stress_is_written_as_a_force(saved, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    run("check", saved("name,bb,hb,bc,hc,fc,Vu (MPa)\nJ1,300,400,300,400,30,3\n"), "-o", tmp_path / "j.xlsx")
    row = dict(zip(*openpyxl.load_workbook(tmp_path / "j.xlsx")["Members"].values, strict=True))
    assert row["Vu (kN)"] == approx(3 * 300 * 400 / 1000)


@pytest.mark.parametrize("weighed", [False, True])
def test_a_summary_says_where_self_weight_is_left_out(saved, weighed):
    table = saved(sheet("a,Dead,Live,self_weight", f"2000,500,200,{weighed}"))
    printed = run("check", table, "--summary", "--method", *ONE_METHOD).stdout
    assert ("G1" in printed, "G1: Self-weight is not included" in printed) == (True, not weighed)


def test_a_key_that_is_missing_comes_with_the_columns_that_were_not_read(saved):
    said = run("check", saved(sheet("Offset,Pu", "2000,500"))).stderr
    assert "ignored the column Offset. If one of them holds a, use --map THEIRS=a." in said


def test_the_cases_of_a_joint_that_has_no_name_are_told_apart():
    table = "bb,hb,bc,hc,fc,N,Vu,LC\n300,500,400,400,30,500,600,ULS1\n300,500,400,400,30,800,500,ULS2\n"
    members = from_text(table, ReadOptions(mapping={"LC": "case"})).members
    assert [(each.name, each.Vu) for each in members] == [("joint (ULS1)", 600e3), ("joint (ULS2)", 500e3)]

"""A column's meaning and its unit, in the notation of the field. The files in cases/ were once misread."""

from pathlib import Path

import pytest
from click.testing import CliRunner
from pytest import approx

import deepstm
from deepstm.cli import main
from deepstm.errors import InputError
from deepstm.inputs import ReadOptions, read

CASES = Path(__file__).parent / "cases"
KIP = 4448.2216
BEAM = {"b": 200, "h": 600, "d": 540, "a": 600, "fc": 40, "fy": 500}
JOINT = {"bb": 203, "hb": 381, "bc": 356, "hc": 356, "fc": 29}
JOINT_AREA = (203 + 356) / 2 * 356


def table(columns, without=""):
    kept = {title: value for title, value in columns.items() if title not in without.split()}
    return "".join(";".join(map(str, row)) + "\n" for row in (kept, kept.values()))


def case(name, **options):
    if name.endswith(".xlsx"):
        pytest.importorskip("openpyxl")
    return read([CASES / name], ReadOptions(**options))


@pytest.mark.parametrize(
    ("name", "mapping", "meant"),
    [
        ("unit-in-cell-format.xlsx", {}, {"Vu": 337 * KIP}),
        ("merged-across.xlsx", {}, {"rho_v": 0.0035, "rho_h": 0.0035}),
        ("primed-column.csv", {}, {"As": 2160, "As_top": 400}),
        ("capital-d.csv", {"D": "d"}, {"b": 200, "d": 600}),
        ("mapped-unit.csv", {"Vmax/kip": "V_exp"}, {"V_exp": 600_510}),
        ("joint-shear-as-stress.csv", {}, {"V_exp": 8.5 * JOINT_AREA}),
    ],
)
def test_the_right_value_of_each_case(name, mapping, meant):
    (member,) = case(name, mapping=mapping).members
    assert {key: getattr(member, key) for key in meant} == approx(meant, rel=1e-5)


def test_the_cases_that_are_refused_or_remarked():
    with pytest.raises(
        InputError, match=r"D: may be the overall depth or the effective depth\. Say which: --map D=h"
    ):
        case("capital-d.csv")
    with pytest.raises(InputError, match=":2: Vu: its formulas have no saved values"):
        case("uncalculated-formula.xlsx")
    assert "hidden rows are read like the others: row 3" in case("hidden-row.xlsx").notes[0]


def test_stirrups_at_twelve_inches_pass_in_a_table_of_inches():
    (found,) = deepstm.check(CASES / "inch-titles.csv", methods=["aci318-08-stm"])
    assert (found.member.units, found.verdict) == ("US", "pass")


@pytest.mark.parametrize(
    ("columns", "without", "meant"),
    [
        ({"As": 2160, "A’s": 400, "d′": 50}, "", {"As": 2160, "As_top": 400, "d_top": 50}),
        ({"A_s (cm2)": 20, "A_s' (cm2)": 4}, "", {"As": 2000, "As_top": 400}),
        ({"As'": 400, "ρ": 0.02, "ρ'": 0.004, "fy'": 300}, "", {"As": 2160, "fy": 500}),
        ({"ρ'": 0.004, "b'": 150, "d''": 40}, "", {"As": None, "b": 200, "d": 540}),
        ({"f'c (psi)": 5000}, "fc", {"fc": 34.473786}),
        ({"av": 450, "Av": 100, "sv": 200}, "", {"rho_v": 0.0025, "a": 600}),
        ({"a_v (mm)": 450, "sv": 200}, "", {"rho_v": None}),
        ({"av": 450}, "", {"rho_v": None}),
        ({"as": 2160, "av": 100, "sv": 200, "vu": 300}, "", {"As": 2160, "rho_v": 0.0025, "Vu": 300_000}),
        ({"As": 2160, "as": 60}, "", {"As": 2160}),
        (
            {"B": 200, "H": 600, "D": 540, "AV": 100, "SV": 200},
            "b h d",
            {"h": 600, "d": 540, "rho_v": 0.0025},
        ),
        ({"D": 600}, "h", {"h": 600, "d": 540}),
        ({"Depth": 600}, "h", {"h": 600, "d": 540}),
        ({"D": 25, "A": 120_000}, "", {"h": 600, "d": 540, "a": 600}),
        ({"V": 300, "v": 2.8}, "", {"V_exp": 300_000}),
        ({"V (kN)": 300, "v (MPa)": 2.8}, "", {"V_exp": 300_000}),
        ({"V_n": 300, "V_t": 300}, "", {"V_exp": None}),
        ({"L": 2000, "span": 1800, "S": 100, "E": 30, "Pu": 600, "V": 300}, "", {"a": 600, "V_exp": 300_000}),
        ({"Support": "simple", "Stirrups": "no", "Column": "C3", "Case": 1}, "", {"support_plate": None}),
        ({"Pu": 600, "Vu": 300}, "", {"a": 600, "Vu": 300_000}),
        ({"Size": "20x60 cm", "Concrete": "C40/50"}, "b h fc", {"b": 200, "h": 600, "fc": 40}),
        ({"Size (WxD)": "250x700"}, "b h", {"b": 250, "h": 700}),
        # Two bars of 113.1 mm² over 200 × 250 mm, whether the heading or the cell says so.
        ({"Skin reinf EF": "T12 @ 250"}, "", {"rho_h": 0.004523893}),
        ({"Skin reinf (EF)": "T12 @ 250 EF"}, "", {"rho_h": 0.004523893}),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_a_heading_is_read_as_engineers_mean_it(reading, columns, without, meant):
    (beam,) = reading(table(BEAM | columns, without)).members
    assert {key: getattr(beam, key) for key in meant} == approx(meant)


@pytest.mark.parametrize(
    ("columns", "without", "said"),
    [
        (BEAM | {"av": 600}, "a", "--map av=a"),
        (BEAM | {"As": 2160, "av": 450, "sv": 200}, "", "--map av=Av"),
        (BEAM | {"Depth (mm)": 600}, "h d", '--map "Depth (mm)=h"'),
        (BEAM | {"a/d": 1.1}, "a", "Add a column a, with a/d times d"),
        (BEAM | {"Size (DxW)": "600x200"}, "b h", "DxW"),
        (BEAM | {"bw": 120}, "", "b: is given twice, by the columns b and bw"),
        (BEAM | {"vu": 3.5}, "", "may be a shear stress"),
        (BEAM | {"Vu (MPa)": 3.5}, "", "'MPa' is not a unit of force"),
        (BEAM | {"Vu tons": 35}, "", "'tons' is not a unit of force"),
        (BEAM | {"Bottom bars": 12}, "", "may be a number of bars"),
        (BEAM | {"Stirrups": "T10 @ 15"}, "", "spacing in 'T10 @ 15' is too small"),
        (JOINT | {"n": 0.2}, "", "--map n=N"),
        (JOINT | {"Hc": 2000}, "hc", "--map Hc=hc"),
        (JOINT | {"Vu": 6.5}, "", '--map "Vu=Vu (MPa)"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_heading_in_doubt_is_asked_about(refusal, columns, without, said):
    assert said in refusal(table(columns, without))


def test_each_heading_that_is_not_spelt_exactly_is_noted(reading):
    notes = reading(table({"Name": "B1", "B": 200, "d (mm)": 540, "a": 600, "f'c": 40, "V_EXP": 300})).notes
    assert notes[0].endswith("read Name as name, B as b, f'c as fc, V_EXP as V_exp.")


def test_a_mapping_keeps_clear_of_a_primed_column(reading):
    got = reading(table(BEAM | {"Steel'": 400}), mapping={"steel": "As"})
    assert (got.members[0].As, "--map found no column steel" in got.notes[-1]) == (None, True)


@pytest.mark.parametrize(
    "title",
    ["Vmax/kip", "Vmax / kips", "Vmax, kip", "Vmax_kip", "Vmax kip", "Vmax-kip", "Vmax: kip", "Vmax [k]",
     "Vmax in kips", "Vmax (in kips)", "(kip) Vmax", "kip Vmax", "VmaxKip", "V (max) (kip)", "Vmax (kip) at failure"],
)  # fmt: skip
def test_a_unit_in_a_mapped_heading(reading, title):
    (beam,) = reading(table(BEAM | {title: 135}), mapping={title: "V_exp"}).members
    assert beam.V_exp == approx(135 * KIP)


def test_a_heading_may_be_mapped_without_its_unit_but_an_unknown_one_is_refused(reading, refusal):
    assert reading(table(BEAM | {"Vmax/kip": 135}), mapping={"vmax": "Vu"}).members[0].Vu == approx(135 * KIP)
    for title in ("Vmax/Tonnen", "Vmax_tons", "Vmax MPa", "Vmax x10^3 N"):
        assert "is not a unit of force" in refusal(table(BEAM | {title: 135}), mapping={title: "V_exp"})


def test_a_unit_in_a_title_or_a_footnote_is_not_passed_over(reading, refusal):
    text = table(BEAM | {"Vu": 60})
    assert ":1: Vu: has no unit and would be read in kN" in refusal(f"All loads in tonnes\n{text}")
    assert ":3: Vu: has no unit" in refusal(f"{text}Shears are in kips.\n")
    assert "speaks of 'tf'" in refusal(f"Units: mm and tf\n{text}")
    assert reading(f"Size effect in deep beams (in Persian)\n{text}").members[0].Vu == 60_000


def test_a_table_is_in_us_units_wherever_they_are_written(reading):
    for text in (
        "b;h;d;a;fc;Av\nin;in;in;ft;psi;\n24;84;76;7;5000;#6 @ 12\n",
        "b;h;d;a;fc;Av\n24 in;84 in;76 in;7 ft;5 ksi;#6 @ 12\n",
        "b;h;d;a;fc (psi);Av\n24;84;76;84;5000;#6 @ 12\n",
    ):
        (beam,) = reading(text).members
        assert (beam.units, beam.a, beam.sv) == ("US", approx(2133.6), approx(304.8))
    assert reading(table(BEAM | {"Vu (kip)": 60})).members[0].units == "SI"


@pytest.mark.parametrize(
    "columns",
    [
        JOINT | {"vj (MPa)": 8.5},
        JOINT | {"V_exp": "8.5 MPa", "n": 0.1, "N": 300},
        JOINT | {"Vtest, psi": 1232.82},
        {"b": 203, "h": 381, "d": 340, "bc": 356, "hc": 356, "fc": 29, "V": 845.77},
        {
            "Beam width": 203,
            "Beam depth": 381,
            "Column width": 356,
            "Column depth": 356,
            "fc": 29,
            "Vjh": 845.77,
        },
    ],
)
def test_a_table_of_joints_and_its_shear(reading, columns):
    (joint,) = reading(table(columns)).members
    assert (joint.kind, joint.hb, joint.V_exp) == ("joint", 381, approx(8.5 * JOINT_AREA, rel=1e-5))


def test_a_joints_shear_may_be_a_stress_in_yaml_too():
    assert deepstm.load(JOINT | {"Vu": "4 MPa"})[0].Vu == approx(4 * JOINT_AREA)


TESTS = "name,b,d,a,fc,V_exp\nB1,200,540,600,40,600\nB2,200,540,800,30,400\n"


@pytest.mark.parametrize(
    "closing",
    [
        "Mean,200,540,700,35,500",
        "\nAverage:,,,,,500\nCoV,,,,,0.28\nMax,,,,,600",
        ",,,,Avg.,500",
        ",200,540,700,35,500",
    ],
)
def test_closing_means_are_left_out(reading, closing):
    got = reading(f"{TESTS}{closing}\n")
    assert [each.name for each in got.members] == ["B1", "B2"]
    assert "left out the closing means" in got.notes[0]


def test_a_last_row_that_is_no_mean_stays(reading):
    for last in ("Max,200,540,700,35,500", ",200,540,750,35,500"):
        assert len(reading(f"{TESTS}{last}\n").members) == 3


def test_compare_says_how_to_map_a_shear_that_is_headed_vu(saved):
    path = str(saved("name,b,d,a,span,fc,Pu,Vu (kN)\nB1,200,540,600,1800,40,1200,600\n"))
    arguments = ["compare", path, "--method", "aci318-08-limit"]
    assert "--map Vu=V_exp" in CliRunner().invoke(main, arguments).stderr
    assert "600.0" in CliRunner().invoke(main, [*arguments, "--map", "Vu=V_exp"]).stdout

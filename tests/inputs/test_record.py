"""Varying a member's input, and writing a member back."""

from dataclasses import replace

import pytest
import yaml
from pytest import approx

from deepstm.errors import InputError
from deepstm.inputs import dimension_of, dump, from_text, parse_value, read_record
from deepstm.members import TrussNode


@pytest.fixture
def record(samples, saved):
    return lambda sample="beam", **changes: read_record(saved(samples.text(sample, **changes), "m.yaml"))


def test_a_new_value_replaces_its_alternative(record):
    beam = record(As="10 T25").with_values({"rho_l": 0.01}).member()
    assert (beam.As, beam.bars, beam.bar_diameter) == (approx(3240), (), None)
    assert record().with_values({"Av": 150, "sv": 100}).member().rho_v == approx(0.005)


def test_what_was_typed_is_what_stays(record):
    assert record(As=None, rho_l=0.01).with_values({"b": 600}).member().As == approx(6480)
    assert record().with_values({"b": 600}).member().As == 4900
    assert record("girder").with_values({"length": 9000}).member().loads[2].end == 9000


@pytest.mark.parametrize("changes", [{"d": 1200}, {"b": -1}, {"fc": float("nan")}, {"hc": 400}, {"loads": 1}])
def test_an_impossible_variation_is_refused(record, changes):
    with pytest.raises(InputError):
        record().with_values(changes).member()


def test_scaling_keeps_shape_and_ratios(record):
    small = record(As="10 T25", rho_v=None, Av="2 T10", sv=150, aggregate=20, ft=3)
    one, two = small.member(), small.scaled(2).member()
    assert (two.b, two.h, two.d, two.a, two.load_plate, two.sv) == (600, 2400, 2160, 2800, 800, 300)
    assert (two.As, two.rho_v, two.bar_diameter, two.web_bar_diameter) == approx(
        (4 * one.As, one.rho_v, 50, 20)
    )
    assert (two.aggregate, two.fc, two.fe.ft, two.Vu) == (20, 32, 3, 780_000)
    assert record("girder", crack_limit="0.3 mm").scaled(2).member().crack_limit == 0.3
    truss = record("truss").scaled(0.5).member()
    assert (truss.nodes[2], truss.bars[0].As) == (("C", 500, 450), 450)


def test_a_record_is_of_one_member(saved):
    with pytest.raises(InputError, match="more than one"):
        read_record(saved("b,d,a,fc\n300,900,900,30\n300,900,900,40\n"))


def test_single_values():
    assert (dimension_of("FC", "beam"), dimension_of("rho_l", "beam")) == ("stress", "")
    assert parse_value("h", "48", "beam", "US") == approx(1219.2)
    assert parse_value("rho_l", "1.5%", "beam", "SI") == approx(0.015)
    with pytest.raises(InputError, match="not a quantity"):
        dimension_of("concrete", "beam")
    with pytest.raises(InputError, match="Did you mean load_plate"):
        parse_value("load_plat", "1", "beam", "SI")


@pytest.mark.parametrize(
    ("sample", "changes"),
    [
        (
            "beam",
            {"As": "2T32+4T25", "As_top": "2 T16", "d_top": 60, "rho_v": None, "Av": "2 T10", "sv": 150},
        ),
        (
            "beam",
            {"mesh": 12, "tension_law": "cornelissen", "assumed": "[fy]", "pub_aci": 85, "epoxy": "true"},
        ),
        ("beam", {"rho_v": 0, "rho_h": None, "openings": "[{x: 500, y: 400, width: 300, height: 200}]"}),
        ("girder", {"Av": "4 #5", "sv": 6, "Avh": 0.88, "sh": 8, "self_weight": "true", "unit_weight": 145}),
        (
            "truss",
            {
                "loads": "[{node: C, Fy: -900}, {node: C, Fx: 0}]",
                "outline": "[[0, 0], [2000, 0], [1000, 900]]",
            },
        ),
        ("joint", {"P_test": 250, "Lb": 1371.6, "Lc": 2844.8, "joint_type": 1}),
    ],
)
def test_a_written_member_reads_back_the_same(samples, sample, changes):
    member = samples.member(sample, **changes)
    text = dump(member, "Two lines\nof comment")
    assert text.startswith("# Two lines\n# of comment\n")
    assert from_text(text).members == [member]
    assert yaml.safe_load(text)["units"] == member.units


def test_steel_is_written_as_bars(samples):
    text = dump(samples.member("girder", Av="4 #5", sv=6))
    assert 'As: "16 #10"\n' in text
    assert 'Av: "4 #5"\nsv: 6\n' in text
    assert "diameter" not in text


@pytest.mark.parametrize(
    "name", ["007", "no", "a: b #3", 'say "x"', "تیر ۱", "two\nlines\x1b", "a\u00a0b", "As: 6 #8"]
)
def test_any_name_survives_writing(samples, name):
    member = replace(samples.member(), name=name, series=name)
    assert from_text(dump(member, name)).members == [member]
    assert yaml.safe_load(dump(member))["name"] == name


def test_coordinates_keep_enough_digits_for_equilibrium(samples):
    truss = samples.member("truss")
    truss = replace(truss, units="US", nodes=(*truss.nodes[:2], TrussNode("C", 1000 / 3, 900 / 7)))
    assert from_text(dump(truss)).members[0].nodes[2][1:] == approx(truss.nodes[2][1:], rel=1e-12)

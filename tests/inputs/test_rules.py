"""Members that cannot exist, whether read from a file or built in Python."""

from dataclasses import fields, replace

import pytest

from deepstm.errors import InputError
from deepstm.inputs import validate
from deepstm.inputs.fields import ALL_FIELDS, FIELDS
from deepstm.inputs.keys import fold
from deepstm.members import Beam, Joint, PointLoad, Truss, TrussBar
from deepstm.model.fe_options import FeOptions

HOLE = "{x: 100, y: 20, width: 20, height: 20}"
TRIANGLE = "A: [0, 0], B: [2000, 0], C: [1000, 900]"
SIDES = "[A, B], [A, C], [B, C]"
IMPOSSIBLE = {
    "beam": [
        ({"fc": None}, "fc", "missing"),
        ({"a": None}, "a", "missing"),
        ({"d": 1200}, "d", "not less than h"),
        ({"d": 600}, "d", "half of h"),
        ({"tie_height": 1200}, "tie_height", "not less than h"),
        ({"top_depth": 961}, "top_depth", "960 mm or less"),
        ({"h": None, "top_depth": 2200}, "top_depth", "no lever arm"),
        ({"a": 374}, "a", "plates overlap"),
        ({"span": 2700}, "a", "more than half the span"),
        ({"span": 3000}, "load_plate", "overlap"),
        ({"span": 4000, "loading": "central"}, "loading", "is central"),
        ({"span": 2800, "loading": "two-point"}, "loading", "span is 2a"),
        ({"overhang": 100}, "overhang", "off the beam"),
        ({"load_width": 301}, "load_width", "wider than b"),
        ({"As_top": 600, "d_top": 1080}, "d_top", "below the main steel"),
        ({"As_top": 600, "d_top": 0}, "d_top", "is 0"),
        ({"As": 90_000}, "As", "cannot be built"),
        ({"rho_l": 0.02}, "rho_l", "As makes it 0.01512"),
        ({"Av": 157}, "Av", "needs its spacing, sv"),
        ({"Av": 157, "sv": 300}, "rho_v", "Av makes it"),
        ({"Av": 0}, "rho_v", "Av makes it 0"),
        ({"rho_h": None, "Avh": 9000, "sh": 100}, "Avh", "cannot be built"),
        ({"fyv": 0}, "fyv", "there is web steel"),
        ({"sh": 0}, "sh", "there is web steel"),
        ({"cover": 150}, "cover", "leaves nothing"),
        ({"bar_diameter": 32, "bar_spacing": 30}, "bar_spacing", "less than bar_diameter"),
        ({"fc": 12, "ft": 12}, "ft", "not less than fc"),
        ({"self_weight": "true"}, "self_weight", "has a shear span"),
        ({"loads": "[{at: 500, Pu: 10}]"}, "loads", "has a shear span"),
        ({"openings": "[{x: 500, y: 1000, width: 300, height: 300}]"}, "openings[1]", "inside the beam"),
        ({"hc": 400}, "hc", "key of a joint"),
    ],
    "girder": [
        ({"Vu": 600}, "Vu", "a whole beam"),
        ({"h": None}, "h", "missing"),
        ({"loads": None}, "loads", "missing"),
        ({"loads": "[]"}, "loads", "missing"),
        ({"supports": "[{at: 12, fix: pin}]"}, "supports", "or one that is fixed"),
        ({"supports": "[12]"}, "supports[1]", "is fixed, and so needs its size"),
        ({"supports": "[12, 12, 336]"}, "supports[2]", "same place"),
        ({"supports": "[{at: 0, plate: 12}, 336]"}, "supports[1].at", "12 in plate leaves the beam"),
        ({"supports": "[{plate: 12}, 336]"}, "supports[1].at", "missing"),
        ({"supports": "[{at: 12, width: 50}, 336]"}, "supports[1].width", "wider than b, 48 in"),
        ({"loads": "[{at: 349, Pu: 600}]"}, "loads[1].at", "past the end"),
        ({"loads": "[{at: 120}]"}, "loads[1]", "no force"),
        ({"loads": "[{Pu: 600}]"}, "loads[1].at", "missing"),
        ({"loads": "[{at: 120, P: 600}]"}, "loads[1].P", "Pu for a factored load"),
        ({"loads": "[{at: 120, Pu: 600, Pu: 60}]"}, "loads[1].Pu", "twice"),
        ({"loads": "[{at: 120, Pu: 600, wu: 2}]"}, "loads[1]", "mixes"),
        ({"loads": "[{at: 99, D: 90, plate: 14}, {at: 110, D: 90, plate: 14}]"}, "loads[2]", "overlaps"),
        ({"loads": "[{wu: 5, to: 400}]"}, "loads[1]", "past the end"),
        ({"loads": "[{wu: 5, from: 200, to: 100}]"}, "loads[1]", "no length"),
        ({"loads": "600"}, "loads", "not a list"),
        ({"openings": f"[{HOLE}, {HOLE}]"}, "openings[2]", "overlaps"),
        ({"openings": "[{x: 340, y: 20, width: 20, height: 20}]"}, "openings[1]", "inside the beam"),
    ],
    "truss": [
        ({"loads": None}, "loads", "missing"),
        ({"loads": "{}"}, "loads", "empty"),
        ({"loads": "{c: {Fy: -900}}"}, "loads[1].node", "Did you mean 'C'?"),
        ({"loads": "{C: {Fy: -900}, C: {Fx: 5}}"}, "loads.C", "twice"),
        ({"loads": "{C: {plate: 300}}"}, "loads[1]", "no force"),
        ({"loads": "{C: {Fy: -9, plate: 300, smeared: true}}"}, "loads[1]", "smeared"),
        ({"supports": "{A: pin, B: {plate: 250}}"}, "supports[2].fix", "missing"),
        ({"bars": f"[{SIDES}, [A, Z]]"}, "bars[4].to", "no node 'Z'"),
        ({"bars": f"[{SIDES}, [A, A]]"}, "bars[4]", "no length"),
        ({"bars": f"[{SIDES}, [B, A]]"}, "bars[4]", "repeats bars[1]"),
        ({"nodes": f"{{{TRIANGLE}, D: [5, 500]}}"}, "nodes[4]", "no bar meets 'D'"),
        ({"nodes": f"{{{TRIANGLE}, D: [0, 0]}}", "bars": f"[{SIDES}, [C, D]]"}, "nodes[4]", "same place"),
        ({"nodes": f"{{{TRIANGLE}, D: [1,200, 5]}}"}, "nodes[4]", "trusses are plane"),
        ({"outline": "[[0, 0], [2000, 0]]"}, "outline", "no area"),
        ({"outline": "[[0, 0], [2000, 0], [1000, 800]]"}, "nodes[3]", "outside the outline"),
    ],
    "joint": [
        ({"hc": None}, "hc", "missing"),
        ({"cover_beam": 203}, "cover_beam", "half of hb"),
        ({"eccentricity": 160}, "eccentricity", "half of bc"),
        ({"hook_distance": 460}, "hook_distance", "not less than hc"),
        ({"N": -100}, "N", "Compression is positive"),
        ({"P_test": 250, "Lb": 1400}, "Lc", "P_test needs it"),
        ({"P_test": 250, "Lb": 1400, "Lc": 2800, "V_exp": 900}, "P_test", "Keep one"),
        ({"P_test": 250, "Lb": 400, "Lc": 410}, "P_test", "no joint shear"),
        ({"Lc": 400}, "Lc", "no longer than"),
    ],
}


@pytest.mark.parametrize(
    ("sample", "changes", "key", "said"),
    [(name, *case) for name, cases in IMPOSSIBLE.items() for case in cases],
)
def test_an_impossible_member_has_one_problem(samples, sample, changes, key, said):
    (problem,) = samples.refusal(sample, **changes).problems
    assert problem.key == key
    assert said in str(problem)
    assert problem.cure
    assert problem.line


@pytest.mark.parametrize(
    ("sample", "changes"),
    [
        ("beam", {"a": 375}),
        ("beam", {"d": 600, "tie_height": 200}),
        ("beam", {"rho_l": 0.0151}),
        ("beam", {"span": 2800, "loading": "central", "self_weight": "false"}),
        ("beam", {"rho_v": 0, "fyv": 0, "sv": 0, "As_top": 0, "d_top": 0}),
        ("beam", {"h": None, "As": None, "fy": None, "support_plate": None, "load_plate": None}),
        ("girder", {"loads": None, "self_weight": "yes"}),
        ("girder", {"loads": "[{at: 12, D: 200, plate: 14}, {at: 12, L: 100, plate: 20}]"}),
        ("girder", {"supports": "[{at: 6, plate: 12}, {at: 28.5 ft, plate: 12}]"}),
        ("truss", {"outline": "[[0, 0], [2000, 0], [1000, 900]]"}),
    ],
)
def test_a_member_at_the_edge_of_a_rule_is_sound(samples, sample, changes):
    member = samples.member(sample, **changes)
    assert member.input_warnings == ()
    validate(member)


@pytest.mark.parametrize(
    ("sample", "changes", "key"),
    [
        ("beam", {"d": 1300.0}, "d"),
        ("beam", {"d": None}, "d"),
        ("beam", {"b": float("nan")}, "b"),
        ("beam", {"b": "300"}, "b"),
        ("beam", {"fc": 4000}, "fc"),
        ("beam", {"concrete": "light"}, "concrete"),
        ("beam", {"units": "metric"}, "units"),
        ("beam", {"fe": FeOptions(mesh=0)}, "mesh"),
        ("beam", {"length": 4000}, "length"),
        ("girder", {"loads": (PointLoad(100, Pu=1e20),)}, "loads[1].Pu"),
        ("girder", {"loads": (PointLoad(1e5, Pu=5e5),)}, "loads[1].at"),
        ("truss", {"bars": (TrussBar("A", "B"), TrussBar("A", "C"), TrussBar("B", "Z"))}, "bars[3].to"),
        ("joint", {"P_test": 1e5, "Lb": 1400, "Lc": 2800, "V_exp": 9e5}, "P_test"),
    ],
)
def test_a_member_built_in_python_meets_the_same_rules(samples, sample, changes, key):
    with pytest.raises(InputError) as caught:
        validate(replace(samples.member(sample), **changes))
    assert [problem.key for problem in caught.value.problems] == [key]


@pytest.mark.parametrize("kind", [Beam, Joint, Truss])
def test_every_field_of_a_member_is_an_input_key(kind):
    derived = {
        "published",
        "input_warnings",
        "fe",
        "bars",
        "bars_top",
        "bars_bottom",
        "hoop_bars",
        "followed",
    }
    derived |= {"typed", "typed_web_steel"}
    names = {field.name for field in fields(kind)} | set(FeOptions._fields if kind is Beam else ())
    assert names - derived <= FIELDS[kind.kind].keys()


def test_no_two_keys_differ_only_in_case_or_marks():
    assert len({fold(key) for key in ALL_FIELDS}) == len(ALL_FIELDS)

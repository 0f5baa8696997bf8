"""The design office's notation, and advice that never leads to another structure."""

import math

import pytest
from pytest import approx
from specimens import INCH, KIP, KSI, TG1, TRIANGLE, changed

import deepstm
from deepstm.inputs import from_text

T12 = math.pi * 36
GIRDER = {"b": 500, "h": 1800, "d": 1660, "length": 6000, "fc": 35, "fy": 420}
GIRDER |= {
    "supports": [{"at": 500, "plate": 400}, {"at": 5500, "plate": 400}],
    "loads": [{"at": 3000, "plate": 400, "D": 900}],
}


def read(base, **changes):
    return deepstm.load(changed(base, **changes))[0]


def refusal(base, **changes):
    with pytest.raises(deepstm.InputError) as caught:
        read(base, **changes)
    return str(caught.value)


@pytest.mark.parametrize(
    ("key", "text", "area", "spacing", "doubted"),
    [
        ("Av", "4 #5 @ 10 in", 4 * 0.31 * INCH**2, 254, False),
        ("Av", '(4) #5 @ 8"', 4 * 0.31 * INCH**2, 203.2, False),
        ("Av", "T12@200 c/c", 2 * T12, 200, False),
        ("Av", "4 legs H12 at 150", 4 * T12, 150, False),
        ("Av", "N12-150 (3 legs)", 3 * T12, 150, False),
        ("Av", "10M @ 0.2 m", 200, 200, False),
        ("Av", "2-T12-200", 2 * T12, 200, False),
        ("Avh", '#5 @ 10" o.c. EF', 2 * 0.31 * INCH**2, 254, False),
        ("Avh", "H12-200 EF", 2 * T12, 200, False),
        ("Avh", "2 T12 @ 200", 2 * T12, 200, False),
        ("Avh", "T12 @ 200", T12, 200, True),
        ("Avh", "2 T12 @ 200 EF", 2 * T12, 200, True),
    ],
)
def test_web_bars_with_their_spacing(key, text, area, spacing, doubted):
    beam = read(TG1, rho_v=None, rho_h=None, **{key: text})
    ratio, found = (beam.rho_v, beam.sv) if key == "Av" else (beam.rho_h, beam.sh)
    assert (ratio * 300 * spacing, found, bool(beam.input_warnings)) == (
        approx(area),
        approx(spacing),
        doubted,
    )


def test_a_table_takes_the_same_notation_and_ignores_a_column_of_members_marks():
    text = "Member,b,h,d,a,fc,Av,sv\nB1,300,1200,1080,1400,C30/37,2 T12 @ 200,\n"
    (beam,) = from_text(text).members
    assert (beam.fc, beam.sv, beam.member) == (30, 200, None)
    with pytest.raises(deepstm.InputError, match="sv: disagrees with Av"):
        from_text(text.replace("200,\n", "200,150\n"))


@pytest.mark.parametrize(
    ("typed", "key", "value"),
    [
        ({"As": "6-30M"}, "As", 4200),
        ({"As": "8 N24"}, "As", 8 * math.pi * 144),
        ({"fc": "C30/37"}, "fc", 30),
        ({"fy": None, "fyk": "B500B"}, "fy", 500),
        ({"fy": "Grade 60"}, "fy", 60 * KSI),
    ],
)
def test_bars_and_grades(typed, key, value):
    assert getattr(read(TG1, **typed), key) == approx(value)


@pytest.mark.parametrize(
    ("typed", "code"),
    [("ACI 318M-19", "aci318-19"), ("Eurocode 2", "ec2"), ("AASHTO LRFD 2017", "aashto-2017")],
)
def test_a_code_by_its_title(typed, code):
    assert read(TG1, code=typed).code == deepstm.check(TG1, code=typed, methods=["russo"])[0].code == code
    assert read({"bb": 305, "hb": 406, "bc": 305, "hc": 457, "fc": 40, "code": "ASCE 41-17"}).code == "asce41"


@pytest.mark.parametrize(
    ("column", "sizes"),
    [
        ("600x400", (600, 400)),
        ("0.6 × 0.4 m", (600, 400)),
        (450, (450, 450)),
        ("400x900", (400, 500)),
        ("Ø500", (443.1, 443.1)),
    ],
)
def test_a_column_is_a_plate_no_wider_than_the_beam(column, sizes):
    support = read(GIRDER, supports=[{"at": 500, "column": column, "fixity": "pinned"}, 5500]).supports[0]
    assert (support.plate, support.width, support.fix) == (*(approx(size, abs=0.05) for size in sizes), "pin")


@pytest.mark.parametrize(
    ("text", "moment"),
    [(80, 80e6), ("80 kN·m", 80e6), ("80 kip-ft", 80 * KIP * 304.8), ("80 in-kips", 80 * KIP * INCH)],
)
def test_a_moments_units(text, moment):
    (load,) = read(GIRDER, loads=[{"at": 3000, "plate": 400, "M": text}]).loads
    assert approx(moment) == load.M


def test_gk_is_a_force_in_capitals_and_a_uniform_load_in_small_letters():
    point, line = read(
        GIRDER, loads=[{"at": 3000, "plate": 400, "Gk": 500, "Qk": 300}, {"gk": 20, "qk": 10}]
    ).loads
    assert (point.G, point.Q, line.wG, line.wQ) == (500e3, 300e3, 20, 10)


@pytest.mark.parametrize("key", ["SDL", "e", "q", "Fz", "Mx", "DLL", "Wx", "wT", "H"])
def test_no_other_load_is_offered_for_one_that_is_not_known(key):
    assert "Did you mean" not in refusal(GIRDER, loads=[{"at": 3000, "plate": 400, "D": 900, key: 50}])


@pytest.mark.parametrize(
    "key", ["bf2", "b_top", "As_bot", "d_bot", "fcu", "rho_t", "span2", "Asc", "hw", "cover_top"]
)
def test_no_other_size_is_offered_for_one_that_is_not_known(key):
    assert "Did you mean" not in refusal(TG1, **{key: 50})


@pytest.mark.parametrize(
    ("key", "meant"), [("lenght", "length"), ("suport_plate", "support_plate"), ("fyy", "fy")]
)
def test_a_slip_of_the_keyboard_is_corrected(key, meant):
    assert f"Did you mean {meant}?" in refusal(TG1, **{key: 50})


def bars(*entries, **changes):
    return {"reinforcement": list(entries), "d": None} | changes


LAYER = {"bars": "6 T25", "y": 100}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"fc": "C30"}, "a cylinder's strength or a cube's"),
        ({"bf": 1500}, "thickness: is missing. Add it, or hf"),
        ({"bf": 400, "hf": 150}, "its width is less than b"),
        ({"Av": "2 T12 @ 200", "sv": 150}, "sv: disagrees with Av"),
        ({"member": "corbel"}, "Give it as kind: corbel"),
        ({"loads": [{"at": 3000, "case": "truck", "Fy": -90}]}, "there is no load case 'truck'"),
        ({"loads": [{"at": 3000, "case": "W", "D": 90}]}, "is not of the type of case 'W'"),
        ({"cases": {"truck": {"group": "trucks"}}}, "cases[1].type: is missing"),
        ({"cases": {"W": {"type": "D"}}}, "is named W, but has the type D"),
        ({"loads": [{"w": 20}]}, "has no case"),
        ({"loads": [{"at": 3000, "plate": 400, "D": 90, "face": "side"}]}, "side and y go together"),
        ({"loads": [{"at": 3000, "D": 90, "face": "bottom"}]}, "needs its length"),
        ({"loads": [{"at": 3000, "Pu": 900}], "combinations": ["1.2D"]}, "every load is already factored"),
        (
            {"supports": [{"at": at, "fix": "roller"} for at in (500, 5500)], "loads": [{"at": 9, "Fx": 90}]},
            "all rollers",
        ),
        (
            {"supports": [{"at": 500, "RD": 450}, 5500], "loads": [{"at": 3000, "D": 900, "W": 90}]},
            "only beside Pu, D and L",
        ),
        (bars(LAYER, As=4000), "As: is 4000 mm², but reinforcement makes it 2945 mm²"),
        (bars(LAYER, d=1500), "but reinforcement makes it 1700 mm"),
        (bars(LAYER | {"y": 1700}, As=4000), "d: is missing"),
        (bars({"bars": 3000, "y": 100}), "their size is needed"),
        (bars({"bars": "6 T25"}), "has no place"),
        (bars(LAYER | {"y": 1900}), "does not lie inside"),
        (bars(LAYER | {"to": 7000}), "is past the beam"),
        (bars(LAYER | {"from": 4000, "to": 3000}), "covers no length"),
        (bars(LAYER | {"ends": ["hook"] * 3}), "one end or two"),
        (bars(LAYER | {"stirrups": "2 T12 @ 200"}), "one of bars, stirrups and horizontal"),
        (bars(LAYER, {"stirrups": "2 T12"}), "has no spacing"),
        (bars(LAYER, {"bars": "2 T25", "path": [[0, 100], [9000, 100]]}), "does not lie inside"),
    ],
)
def test_what_cannot_be_meant_is_refused(changes, said):
    assert said in refusal(GIRDER, **changes)


def test_a_node_with_three_coordinates_is_told_that_trusses_are_plane():
    assert "trusses are plane" in refusal(TRIANGLE, nodes=TRIANGLE["nodes"] | {"C": [1000, 900, 0]})
    assert "needs the outline" in refusal(TRIANGLE, self_weight=True)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"load_plate": "150x300"}, "load_plate: has two sizes, and takes one"),
        ({"concrete": "C30/37"}, "Give its strength or its class as fc"),
        ({"openings": [{"x": 900, "y": 500, "diameter": 200}]}, "describe the member as a region"),
        ({"vertical": "T12 @ 200"}, "Give the vertical web bars as stirrups"),
    ],
)
def test_a_word_of_the_office_in_the_wrong_place_is_shown_the_right_one(changes, said):
    assert said in refusal(TG1, **changes)


@pytest.mark.parametrize(
    ("typed", "kept"), [("6H25", "6 H25"), ("6 y25", "6 Y25"), ("6 phi 25", "6 Ø25"), ("6-DB25", "6 DB25")]
)
def test_bars_keep_the_letter_that_the_drawings_give_them(typed, kept):
    beam = read(GIRDER, As=typed)
    written = deepstm.to_yaml(beam)
    assert (f"As: {kept}" in written, from_text(written).members[0].As) == (
        True,
        approx(6 * math.pi * 12.5**2),
    )


def test_hoops_at_no_spacing_are_refused():
    joint = {"bb": 300, "hb": 500, "bc": 400, "hc": 400, "fc": 30, "fy": 420}
    with pytest.raises(deepstm.InputError, match="hoop_spacing: is 0, but there are hoops"):
        read(joint, hoops="2 T10", hoop_spacing=0)

"""Whole YAML files: their shapes, encodings and limits."""

import io
import json
import sys

import numpy as np
import pytest
import yaml
from pytest import approx

from deepstm.errors import InputError
from deepstm.inputs import ReadOptions, from_mapping, from_text, limits, read, yaml_tree
from deepstm.members import Beam, LineLoad, PointLoad, Support, TrussBar, TrussLoad, TrussSupport

KIP = 4448.2216
SECTION = "b: 300, h: 1200, d: 1080, fc: 32"


def refusal(text):
    with pytest.raises(InputError) as caught:
        from_text(text)
    return caught.value


def test_a_beam_by_its_shear_span(samples):
    expected = Beam(
        name="TG-1", b=300, h=1200, d=1080, a=1400, fc=32, As=4900, fy=420, rho_v=0.0035, rho_h=0.003,
        support_plate=350, load_plate=400, Vu=780_000,
    )  # fmt: skip
    beam = samples.member()
    assert (beam, hash(beam)) == (expected, hash(expected))


def test_a_beam_by_its_loads_in_us_units(samples):
    beam = samples.member(
        "girder", supports="[{at: 12, reaction: 500, RD: 0, RL: 0}, {AT: 28 ft, Plate: 12}]"
    )
    assert (beam.units, beam.by_loads, beam.As) == ("US", True, approx(20.32 * 645.16))
    assert beam.supports == (approx(Support(304.8, Ru=500 * KIP, RD=0, RL=0)), approx(Support(8534.4, 304.8)))
    assert beam.loads[1] == approx(PointLoad(5791.2, D=200 * KIP, L=150 * KIP, plate=355.6))
    assert beam.loads[2] == approx(LineLoad(0, 8839.2, wD=1.5 * KIP / 304.8, wL=0.8 * KIP / 304.8))


def test_a_truss_in_its_long_and_short_forms(samples):
    truss = samples.member("truss")
    assert truss.loads == (TrussLoad("C", Fy=-900_000, plate=300),)
    assert truss.bars[0] == TrussBar("A", "B", As=1800, width=200)
    short = samples.member(
        "truss",
        supports="{A: pin, B: Roller}",
        bars="[{from: A, to: B, As: 6 #8, width: 200}, [A, C], [B, C]]",
        loads="[{node: C, Fy: -900}, {node: C, Fx: 50}]",
    )
    assert short.supports == (TrussSupport("A", "pin"), TrussSupport("B", "roller"))
    assert (short.bars[0].As, short.bars[0].width) == approx((4.74 * 645.16, 200))
    assert [load.Fx for load in short.loads] == [0, 50_000]


def test_a_joint_derives_its_test_shear(samples):
    joint = samples.member("joint", P_test=250, Lb=1371.6, Lc=2844.8)
    assert joint.V_exp == approx(250e3 * (1371.6 / (0.9 * 346) - (1371.6 + 228.5) / 2844.8))


def test_web_steel_as_areas_and_bars(samples):
    beam = samples.member(rho_v=None, Av="2 T10", sv=150, rho_h=None, Avh=0, fyh=0)
    assert (beam.rho_v, beam.web_bar_diameter) == approx((157.08 / (300 * 150), 10), rel=1e-4)
    assert (beam.rho_h, beam.fyh) == (0, None)
    assert samples.member(rho_v=None).rho_v is None


def test_other_keys_reach_their_places(samples):
    beam = samples.member(
        As=None, rho_l="1.5%", mesh=16, Gf="90 N/m", pub_aci=85, pub_eta=0.3, assumed="[FY, h]"
    )
    assert (beam.As, beam.fe.mesh, beam.fe.Gf) == approx((4860, 16, 0.09))
    assert (beam.published, beam.assumed) == ((("pub_aci", 85_000), ("pub_eta", 0.3)), ("fy", "h"))


@pytest.mark.parametrize("key", ["FC", "f'c", "fc'", "f’c", "F_c", "fck"])
def test_spellings_of_a_key(samples, key):
    assert samples.member(fc=None, **{key: 40}).fc == 40


def test_every_problem_is_reported_at_once_in_order(saved):
    first = saved("b: -300\nh: 1200\nd: 1300\na: 1400\nsuport_plate: 350\nh: 900\n", "one.yaml")
    second = saved("bb: 305\nhb: .nan\nbc: 305\nhc: 457\nfc: 46\na: null\nkind: joint\n", "two.yaml")
    with pytest.raises(InputError) as caught:
        read([first, second, first.with_name("absent.yaml")])
    found = [(problem.file[-8:], problem.line, problem.key) for problem in caught.value.problems]
    assert found == [
        *(
            ("one.yaml", line, key)
            for line, key in [(1, "b"), (1, "fc"), (3, "d"), (5, "suport_plate"), (6, "h")]
        ),
        ("two.yaml", 2, "hb"),
        ("two.yaml", 6, "a"),
        ("ent.yaml", None, ""),
    ]
    assert "Did you mean support_plate?" in str(caught.value)
    assert "is given twice, first on line 2" in str(caught.value)


def test_a_key_repeated_in_another_spelling_is_refused(samples):
    assert "given twice" in str(samples.refusal(**{"f'c": 40}))


def test_a_problem_in_a_list_has_its_own_line(samples):
    text = samples.text("girder", loads="\n  - {at: 120, Pu: 600}\n  - at: 400\n    Pu: 10")
    (problem,) = refusal(text).problems
    assert (problem.key, text.splitlines()[problem.line - 1]) == ("loads[2].at", "  - at: 400")


def test_defaults_apply_to_the_members_that_they_fit(reading):
    text = f"""format: 1
fy: 420
rho_l: 1%
support_plate: 200
code: ec2
members:
  - {{{SECTION}, a: 1400}}
  - {{{SECTION}, a: 1400, As: 5000, fy: null}}
  - {{{SECTION}, length: 4000, supports: [200, 3800], self_weight: true}}
  - {{bb: 305, hb: 406, bc: 305, hc: 457, fc: 46}}
"""
    members = reading(text, "job.yaml").members
    assert [(each.name, each.As, each.fy, each.code) for each in members] == [
        ("job-1", 3240, 420, "ec2"),
        ("job-2", 5000, None, "ec2"),
        ("job-3", 3240, 420, "ec2"),
        ("job-4", None, 420, None),
    ]
    assert [each.support_plate for each in members[:3]] == [200, 200, None]


def test_defaults_keep_the_units_beside_them():
    text = "units: US\nfc: 4\nmembers:\n  - {units: SI, b: 300, d: 1080, a: 1400}"
    (beam,) = from_text(text).members
    assert (beam.b, beam.fc) == approx((300, 27.579), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"hb: 400\nmembers: [{{{SECTION}, a: 1400}}]", "hb: fits none of the members"),
        (f"fyy: 400\nmembers: [{{{SECTION}, a: 1400}}]", "Did you mean fy"),
        (f"{{format: 2, {SECTION}, a: 1400}}", "upgrade deepstm"),
        (f"{{{SECTION}, a: 1400, V: 500}}", "Vu for a factored shear"),
        (f"{{{SECTION}, a: 1,400}}", "a comma ends a value"),
        (f"{{{SECTION}, a: 1400, units: imperial}}", "Choose from SI, US"),
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("hello", "holds no member"),
        ("members: []", "holds no member"),
        ("members: [3]", "must be keys and values"),
        ("b: 300\nh:1200\nd: 1080", ":2: not valid YAML"),
        ("b: 300\nh = 1200\nd: 1080", "with a colon"),
        ("members:\n\t- b: 300", "not tabs"),
        ("b: 300\nloads: [{at: 1\nd: 2", ":2: not valid YAML"),
        ("name: a: b\nb: 300", "in quotes"),
        ("b: 300\nname: a\x07", ":2: it holds a control character"),
        ("b: !!python/object/apply:os.getcwd []", "is not allowed"),
        ("b: &x [*x]", "stands for nothing"),
        ("b: " + "[" * 100_000, "nested past the limit"),
        (
            "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)),
            "aliases expand past the limit",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused(text, said):
    assert said in str(refusal(text))


def test_anchors_merges_and_documents():
    text = f"- &one {{{SECTION}, a: 1400}}\n- {{<<: *one, a: 900}}\n---\n{{{SECTION}, a: 700}}\n---\n"
    assert [(beam.b, beam.a) for beam in from_text(text).members] == [(300, 1400), (300, 900), (300, 700)]


@pytest.mark.parametrize("parser", [yaml_tree._PARSER, yaml.BaseLoader])
def test_both_of_pyyamls_parsers_see_a_lost_bar_size(samples, monkeypatch, parser):
    monkeypatch.setattr(yaml_tree, "_PARSER", parser)
    assert "may be bars" in str(refusal("{name: تیر, b: 300, d: 1080, a: 900, fc: 32, As: 16 #8 bars\n}"))
    assert samples.member(series="null").series is None


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((each, "تیر ۱") for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", "Träger Nº1"),
        ("cp1256", "جائز عميق"),
        ("cp1251", "Балка первая"),
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(samples, reading, encoding, name, ending):
    text = samples.text(name=name).replace(": ", ":\u00a0").replace("\n", ending)
    got = reading(text.encode(encoding), "beam.yaml")
    assert got.members == [samples.member(name=name)]
    assert [encoding in note for note in got.notes] == [True] * encoding.startswith("cp")


def test_a_stray_byte_spoils_only_itself(samples, reading):
    got = reading(samples.text(name="Träger Süd é@").encode().replace(b"@", b"\xe9"), "beam.yaml")
    assert (got.members[0].name, "beam.yaml:1: a character was lost" in got.notes[0]) == (
        "Träger Süd é\ufffd",
        True,
    )


def test_text_copied_with_its_markdown_fence(samples):
    assert from_text(f"```yaml\n{samples.text()}```\n").members == [samples.member()]


def test_a_named_encoding(samples, reading):
    data = samples.text(name="Nosník č. 1").encode("cp1250")
    assert reading(data, "beam.yaml", encoding="cp1250").members[0].name == "Nosník č. 1"
    for encoding, said in (("utf-8", "is not utf-8 text"), ("klingon", "no encoding")):
        with pytest.raises(InputError, match=said):
            reading(data, "beam.yaml", encoding=encoding)


@pytest.mark.parametrize("text", [f"{{{SECTION}, a: 1400}}", "name;b;h;d;fc;a\nbeam;300;1200;1080;32;1400\n"])
def test_standard_input_is_yaml_or_a_table(monkeypatch, text):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert read(["-"]).members == [Beam(name="beam", b=300, h=1200, d=1080, fc=32, a=1400)]


def test_files_that_are_not_input(reading, tmp_path):
    for content, said in ((b"\x89PNG\0\0\1" * 9, "not a text file"), (b"\xd0\xcf\x11\xe0", "old .xls")):
        with pytest.raises(InputError, match=said):
            reading(content)
    with pytest.raises(InputError, match="cannot be read"):
        read([tmp_path])
    with pytest.raises(InputError, match="limit of 10 MB"):
        reading(b"#" * (limits.YAML_BYTES + 1), "big.yaml")


def test_a_truss_past_the_limit(samples):
    nodes = json.dumps({f"N{n}": [n, n] for n in range(limits.TRUSS_NODES + 1)})
    assert "past the limit of 500" in str(samples.refusal("truss", nodes=nodes))


def test_a_mapping_reads_as_its_yaml_does(samples):
    for sample in samples.names:
        assert from_mapping(yaml.safe_load(samples.text(sample))) == samples.member(sample)
    assert from_mapping({"b": np.int64(300), "d": np.float64(1080.125), "a": "1.4 m", "fc": 32}).d == 1080.125
    with pytest.raises(InputError, match="fc: 'nan' is not a number"):
        from_mapping({"b": 300, "d": 1080, "a": 1400, "fc": float("nan")})


def test_a_beam_to_design_needs_h_and_fy_but_not_d(samples):
    design = ReadOptions(design=True)
    assert from_text(samples.text(d=None, As=None), design).members[0].d is None
    for changes, key in (({"fy": None}, "fy"), ({"h": None}, "h"), ({"As": None, "rho_l": 0.01}, "rho_l")):
        with pytest.raises(InputError, match=f"{key}: "):
            from_text(samples.text(d=None, **changes), design)

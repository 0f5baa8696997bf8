import random
from dataclasses import replace
from itertools import product

import pytest
from pytest import approx
from specimens import CODES, FORMS, INCH, TG1, changed, random_girder, result

import deepstm
from deepstm.codes import edition
from deepstm.inputs import from_text
from deepstm.model.bars import METRIC
from deepstm.studies.design.bars import grid, layers, practice_of

BARE = changed(TG1, d=None, As=None, rho_v=None, rho_h=None)


def designed(beam, code="aci318-08", **changes):
    (design,) = deepstm.design(changed(beam, **changes), code=code)
    return design


def assert_bars_fit(design):
    beam = design.beam
    for chord, centroid in ((design.draft.bottom, beam.h - beam.d), (design.draft.top, beam.d_top)):
        if chord:
            db, gap = chord.bars.diameter, max(chord.bars.diameter, 25)
            assert max(chord.counts) * (db + gap) - gap + 2 * beam.cover <= beam.b
            assert len(chord.counts) == 1 or chord.pitch >= db + gap
            heights = [
                beam.cover + db / 2 + n * chord.pitch
                for n, count in enumerate(chord.counts)
                for _ in range(count)
            ]
            assert (sum(heights) / len(heights), len(heights)) == (
                approx(centroid, abs=0.13),
                chord.bars.number,
            )


@pytest.mark.parametrize(
    ("code", "form"), [*product(CODES, FORMS[:2]), *zip(CODES[1:], FORMS[:1:-1], strict=False)]
)
def test_every_design_passes_check_after_it_is_written_and_read(code, form):
    rng = random.Random(form + code)
    girder = random_girder(rng, form)
    if rng.random() < 0.3:
        for entry in girder["supports"]:
            del entry["plate"]
    design = designed(girder, code)
    (assessment,) = deepstm.check(from_text(deepstm.to_yaml(design.beam)).members, methods=[f"{code}-stm"])
    assert (assessment.code, assessment.verdict) == (code, "pass")
    assert_bars_fit(design)


@pytest.mark.parametrize("code", CODES)
def test_the_main_steel_is_close_to_the_least(code):
    beam = designed(BARE, code, Vu=650).beam
    assert result(replace(beam, As=0.9 * beam.As, bars=()), code).status == "fail"


def test_bearings_are_chosen_where_missing_and_kept_where_they_suffice():
    beam = designed(BARE, Vu=400, load_plate=None).beam
    assert beam.support_plate == 350
    # The bearing alone needs 400e3/(0.75 × 0.85 × 32 × 300) = 65.
    assert 65 < beam.load_plate < 200
    grown = designed(BARE, support_plate=100)
    assert grown.beam.support_plate >= 780e3 / (0.75 * 0.68 * 32 * 300)
    assert any("lengthened" in note for note in grown.notes)


def test_us_units_get_us_bars():
    beam = {"units": "US", "b": 20, "h": 60, "a": 70, "fc": 4, "fy": 60, "Vu": 250, "overhang": 14}
    design = designed(beam)
    assert design.beam.bars[0].size.startswith("#")
    assert design.beam.sv / INCH == approx(round(2 * design.beam.sv / INCH) / 2)
    assert_bars_fit(design)


def test_a_section_that_cannot_work_is_told_what_must_grow():
    design = designed(BARE, Vu=1500)
    assert design.beam is None
    assert "maximum shear" in design.reason
    # The maximum shear alone needs b = 1500e3/(0.75 × 0.83 × √32 × d), above 355 even with d = h.
    (wider,) = (cure for cure in design.cures if cure.startswith("Raise b"))
    assert 355 < wider.values[1] <= 550
    assert designed(BARE, Vu=1500, b=wider.values[1]).beam is not None


def test_bars_that_cannot_be_anchored_are_not_designed():
    design = designed(BARE, anchorage="straight", overhang=175, a=600)
    assert design.beam is None or result(design.beam).status == "pass"
    assert designed(BARE, "aci318-19", b=400, overhang=175).beam.anchorage in ("hook", "plate")


def test_only_a_loaded_beam_can_be_designed():
    with pytest.raises(deepstm.InputError, match="no load"):
        designed(BARE, Vu=None)


def test_layers_by_hand():
    # T25 in 300 with 50 of cover: (200 - 25)/50.4 + 1 gives four across. Seven bars are 4 + 3, 55 apart.
    found = layers(3400, 0, (METRIC["T25"],), 300, 1200, 50, 5)
    assert (found.counts, found.pitch, found.centroid) == ((4, 3), 55, approx(62.5 + 55 * 3 / 7, abs=0.1))
    assert layers(3400, 0, (METRIC["T25"],), 160, 1200, 50, 5) is None


def test_a_grid_meets_its_ratio_and_spacing():
    # Two legs of T10 give 0.0025 in 300 at 209, and so at 200.
    found = grid(0.0025, 300, 216, practice_of(edition("ec2"), "SI"), (2,))
    assert (found.bars.size, found.spacing) == ("T10", 200)


def test_a_wide_beam_has_stirrups_with_inner_legs():
    # Two legs would be some 1,100 mm apart, and the most is 600.
    assert designed(BARE, b=1200, Vu=1500).draft.stirrups.bars.number >= 4


def test_a_doubt_about_the_steel_goes_with_the_steel():
    doubted = changed(BARE, d=1080, As=4900, Avh="T12 @ 200")
    assert deepstm.load(doubted)[0].input_warnings
    assert not designed(doubted).assessment.member.input_warnings


def test_a_corbels_tie_is_a_few_bars_that_can_be_welded():
    corbel = {"kind": "corbel", "b": 400, "h": 550, "a": 200, "column": 600, "fc": 35, "fy": 420, "Vu": 450}
    assert designed(corbel, "aci318-19", Nuc=90).assessment.member.bars[0].number <= 5

"""The two beam papers' tables: what we reproduce is held to the paper, and the rest to values of our own."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import deepstm

EXAMPLES = Path(__file__).parents[2] / "examples"


def columns(comparison):
    return {column.key: column for column in comparison.published}


def kilonewtons(column, name="Vn"):
    return np.array([figure.ours[name] for figure in column.figures]) / 1e3


def printed(column):
    return np.array([figure.published for figure in column.figures]) / 1e3


@pytest.fixture(scope="module")
def ten():
    return deepstm.compare(published=True)


@pytest.fixture(scope="module")
def thirty():
    return deepstm.compare(EXAMPLES / "size_study.csv", methods="best-estimate", published=True)


class TestEskandari:
    def test_appa_raos_aci_values_are_the_factored_ceiling(self, ten):
        aci = columns(ten)["pub_aci"]
        assert kilonewtons(aci, "phi_Vn")[7:] == pytest.approx([145, 325, 506], abs=0.5)
        assert [figure.reproduced_by for figure in aci.figures] == [None] * 7 + ["phi_Vn"] * 3

    def test_zhangs_beams_match_an_independent_calculation(self, ten):
        direct = deepstm.compare([replace(beam, truss="direct") for beam in ten.members[:4]], published=True)
        assert kilonewtons(columns(direct)["pub_aci_stm"]) == pytest.approx([74, 121, 289, 644], abs=0.5)
        assert kilonewtons(columns(direct)["pub_aashto_stm"]) == pytest.approx([66, 138, 264, 568], abs=0.5)

    @pytest.mark.parametrize(
        ("key", "our_own"),
        [
            # The paper gives neither its truss nor fy.
            ("pub_aci_stm", [74.4, 120.6, 289.1, 644.3, 179.2, 123.7, 87.1, 114.3, 246.0, 287.7]),
            ("pub_aashto_stm", [66.0, 137.8, 264.2, 567.6, 179.2, 123.7, 77.4, 89.9, 178.0, 230.0]),
            # No reading of its equations gives Zhang's values, and Brena's are above its own ceiling.
            ("pub_aci", [105.8, 226.8, 453.6, 924.5, 405.3, 292.2, 229.6]),
        ],
    )
    def test_what_is_not_reproduced_is_pinned(self, ten, key, our_own):
        column = columns(ten)[key]
        assert kilonewtons(column)[: len(our_own)] == pytest.approx(our_own, rel=0.002)
        assert not any(figure.reproduced_by for figure in column.figures[: len(our_own)])

    def test_the_papers_own_accuracy(self, ten):
        fem = columns(ten)["pub_fem"]
        assert (fem.statistics.mean, fem.statistics.cov) == pytest.approx((1.12, 0.34), abs=0.005)
        assert fem.compared == 0
        assert columns(ten)["pub_aci_stm"].statistics.unconservative == 0.6

    def test_only_appa_raos_inputs_are_assumed(self, ten):
        assert [bool(beam.assumed) for beam in ten.members] == [False] * 7 + [True] * 3

    def test_a_mark_follows_the_numbers(self, ten):
        beams = [replace(ten.members[7], fc=fc) for fc in (60, 62)]
        aci = columns(deepstm.compare(beams, published=True))["pub_aci"]
        assert [figure.reproduced_by for figure in aci.figures] == ["phi_Vn", None]


class TestSafaeiAndArabzadeh:
    def test_all_thirty_aci_values_are_the_ceiling(self, thirty):
        aci = columns(thirty)["pub_aci"]
        assert kilonewtons(aci) == pytest.approx(printed(aci), rel=0.005)
        assert [figure.reproduced_by for figure in aci.figures] == ["Vn"] * 30

    def test_eta_is_the_normalised_simulation(self, thirty):
        assert columns(thirty)["pub_eta"].reproduced == 30

    @pytest.mark.parametrize(("key", "means"), [("pub_aci", (1.053, 0.92)), ("pub_tan_cheng", (0.68, 0.824))])
    def test_the_papers_means(self, thirty, key, means):
        ratios = printed(columns(thirty)[key]) / printed(columns(thirty)["pub_fem"])
        assert ratios.reshape(2, 15).mean(axis=1) == pytest.approx(means, abs=0.001)

    def test_tan_cheng_is_pinned(self, thirty):
        """Our own values: the paper's steel and plates are not known."""
        column = columns(thirty)["pub_tan_cheng"]
        our_own = [
            183, 344, 549, 798, 1088, 158, 295, 467, 673, 912, 130, 242, 380, 544, 734,
            229, 437, 701, 1021, 1395, 194, 367, 586, 849, 1155, 158, 299, 474, 683, 926,
        ]  # fmt: skip
        assert kilonewtons(column) == pytest.approx(our_own, abs=1)
        assert column.reproduced == 0

    def test_simulations_are_not_counted_as_tests(self, thirty):
        assert thirty.statistics[0].exclusions == {"no V_exp": 30}

    def test_the_example_prints_the_study(self):
        command = [sys.executable, EXAMPLES / "size_study.py", "aci318-08-limit"]
        lines = [line.split() for line in subprocess.check_output(command, text=True).splitlines()]
        # The paper's η and ACI value for its first beam, 212.7/(24.8 × 46), and 0.83/√24.8.
        assert ["500", "0.315", "0.167", "0.186", "0.167"] in lines
        assert sum(line[:1] == ["1500"] for line in lines) == 6


def test_a_users_column_is_matched_to_a_method_by_its_name():
    beam = {
        "b": 200,
        "d": 500,
        "a": 600,
        "fc": 25,
        "pub_aci318_08_limit": 415,
        "pub_smith": 300,
        "V_exp": 450,
    }
    found = columns(deepstm.compare(beam, published=True))
    assert found["pub_aci318_08_limit"].reproduced == 1
    assert (found["pub_smith"].method, found["pub_smith"].statistics.mean) == (None, 1.5)

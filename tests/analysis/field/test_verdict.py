"""When a field gives the verdict, and that a solver's failure is never a strength."""

from types import SimpleNamespace

import clarabel
import numpy as np
import pytest
from plastic import BEAM, field

import deepstm

MESH = [{"stirrups": "2 T10 @ 200"}, {"horizontal": "2 T10 @ 200"}]
MAIN = {"bars": "4 T20", "y": 80, "ends": "plate"}
MESHED = BEAM | {"reinforcement": [MAIN, *MESH], "field_mesh": 3}


def failed(found):
    return [each.id for each in found.checks if each.status == "fail"]


@pytest.mark.parametrize(
    ("status", "spoil"),
    [
        pytest.param("MaxIterations", lambda x: x, id="it gives up"),
        pytest.param("Solved", lambda x: x * np.nan, id="no numbers"),
        pytest.param("Solved", lambda x: np.r_[1.1 * x[0], x[1:]], id="out of balance"),
        pytest.param("Solved", lambda x: 1.1 * x, id="past its limits"),
    ],
)
def test_a_solver_failure_is_no_strength(monkeypatch, status, spoil):
    def solver(*problem, real=clarabel.DefaultSolver):
        answer = real(*problem).solve()
        spoilt = {"x": spoil(np.array(answer.x)), "status": getattr(clarabel.SolverStatus, status)}
        return SimpleNamespace(solve=lambda: SimpleNamespace(z=answer.z, **spoilt))

    monkeypatch.setattr(clarabel, "DefaultSolver", solver)
    found = field(MESHED)
    assert (found.status, found.load_factor, found.decides) == ("not-applicable", None, False)


@pytest.mark.parametrize(
    ("changes", "method"),
    [
        ({}, "ec2-field"),
        ({"code": "ec2-2023"}, "ec2-2023-field"),
        ({"reinforcement": [MAIN]}, "ec2-stm"),
        ({"code": "aci318-19"}, "aci318-19-stm"),
    ],
)
def test_it_decides_only_under_eurocode_2_with_the_minimum_mesh(changes, method):
    (found,) = deepstm.check(MESHED | {"analysis": "field"} | changes, methods=["ec2-stm"])
    assert found.deciding.method == method


def test_it_does_not_pass_a_slender_span_on_struts_flatter_than_the_code_allows():
    """At cot θ = 2.5 the stirrups lift 157 × 435 × 2.5 × 0.9 × 920 / 250 = 565 kN."""
    steel = [
        MAIN | {"bars": "4 T32"},
        MAIN | {"bars": "4 T32", "y": 150},
        {"stirrups": "2 T10 @ 250"},
        MESH[1],
    ]
    beam = MESHED | {"length": 6800, "fc": 50, "reinforcement": steel}
    beam |= {"supports": [{"at": at, "plate": 400} for at in (300, 6500)]}
    found = field(beam, loads=[{"at": 3400, "plate": 400, "Pu": 2 * 600}])
    assert found.load_factor > 1
    assert not found.decides


def test_a_narrow_pass_beside_an_opening_asks_for_a_finer_mesh():
    beam = MESHED | {"openings": [{"x": 800, "y": 350, "width": 400, "height": 300}]}
    ample = field(beam)
    narrow = field(beam, loads=[BEAM["loads"][0] | {"Pu": 95 * ample.load_factor}])
    assert ["field_mesh" in "".join(each.warnings) for each in (ample, narrow)] == [False, True]


def test_it_keeps_the_minimum_flexural_steel():
    found = field(MESHED, reinforcement=[MAIN | {"bars": "2 T12"}, *MESH])
    assert found.load_factor > 1
    assert (found.status, failed(found)) == ("fail", ["minimum-flexural-steel"])


def test_it_keeps_the_check_of_overturning():
    """Support 1 has 100 − 90 kN, but 0.9 × 100 − 1.1 × 90 is an uplift."""
    supports = [{"at": 300, "plate": 300}, {"at": 2300, "plate": 400}]
    loads = [{"at": 1300, "plate": 300, "D": 200}, {"at": 3300, "plate": 300, "D": 180}]
    found = field(MESHED, supports=supports, loads=loads, reinforcement=[MAIN, MAIN | {"y": 920}, *MESH])
    assert found.load_factor > 1
    assert (found.status, failed(found)) == ("fail", ["uplift-at-support-1"])
    assert len(found.combinations) == 2


def test_reactions_that_are_given_are_kept():
    supports = [{"at": 300, "plate": 300}, {"at": 1800, "plate": 300, "Ru": 50}, {"at": 3300, "plate": 300}]
    loads = [{"at": at, "plate": 300, "Pu": 100} for at in (1050, 2550)]
    _, reactions = field(MESHED, supports=supports, loads=loads).loading
    assert reactions.up == pytest.approx([75e3, 50e3, 75e3], rel=1e-3)

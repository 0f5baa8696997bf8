"""Guards that seldom govern, each brought into play on its own."""

import math

import pytest
from pytest import approx
from specimens import IN_SERVICE, checks, result

import deepstm
from deepstm.analysis.combinations import Arrangement
from deepstm.analysis.trusses import given
from deepstm.analysis.trusses.truss import Node, SolvedTruss
from deepstm.checks.checker import Checker
from deepstm.checks.rules import rules_for
from deepstm.checks.spread_loads import plain_concrete
from deepstm.codes import edition
from deepstm.members.lower import lower
from deepstm.model.cases import AS_GIVEN
from deepstm.results import Reactions

PIER = {
    **{"kind": "truss", "b": 300, "fc": 30, "fy": 420, "rho_v": 0.003, "rho_h": 0.003},
    "outline": [[0, 0], [400, 0], [400, 2000], [0, 2000]],
    "nodes": {"A": [200, 100], "B": [200, 1900]},
    "supports": {"A": {"fix": "pin", "smeared": True}},
    "loads": {"B": {"Fy": -1000, "smeared": True}},
    "bars": [{"from": "A", "to": "B", "width": 500, "strut": "boundary"}],
}
GIRDER = {
    **{"b": 300, "h": 1200, "d": 1100, "length": 5000, "fc": 35, "fy": 420, "As": 4000, "rho_v": 0.006},
    **{"rho_h": 0.003, "supports": [{"at": at, "plate": 400} for at in (500, 4500)]},
}


def within(found):
    return next(check for check in found.checks if check.id == "struts-in-concrete")


def test_a_small_hole_takes_its_own_width_from_a_strut():
    hole = {"x": 160, "y": 1000, "width": 80, "height": 80}
    assert within(result(PIER)).capacity == approx(0.75 * 0.85 * 30 * 300 * 400)
    assert within(result(PIER, openings=[hole])).capacity == approx(0.75 * 0.85 * 30 * 300 * 320)


def test_struts_side_by_side_do_not_each_count_on_all_the_concrete():
    nodes = {"A": [199, 100], "B": [199, 1900], "C": [201, 100], "D": [201, 1900]}
    bars = [PIER["bars"][0], PIER["bars"][0] | {"from": "C", "to": "D"}]
    supports = dict.fromkeys("AC", PIER["supports"]["A"])
    found = result(
        PIER, nodes=nodes, bars=bars, supports=supports, loads=dict.fromkeys("BD", PIER["loads"]["B"])
    )
    assert within(found).ratio == approx(2000e3 / (0.75 * 0.85 * 30 * 300 * 400), rel=0.01)


def test_a_tie_that_goes_on_with_far_less_force_is_anchored_where_it_sheds_it():
    # Of 600 kN, 100 goes on past A; the rest must be developed there, 400 mm from the end.
    truss = {key: GIRDER[key] for key in ("b", "fc", "fy", "rho_v", "rho_h")} | {
        **{"anchorage": "straight", "cover": 40},
        "kind": "truss",
        "outline": [[-400, 0], [9000, 0], [9000, 1200], [-400, 1200]],
        "nodes": {"A": [0, 100], "B": [2000, 100], "C": [1000, 1100], "E": [-300, 100]},
        "supports": {"A": {"fix": "roller", "plate": 300}, "B": {"fix": "pin", "plate": 300}},
        "loads": {"C": {"Fy": -1000, "plate": 400}, "E": {"Fx": -100, "smeared": True}},
        "bars": [{"from": a, "to": b, "As": "3 T32", "width": 200} for a, b in ("AB", "EA")]
        + [["A", "C"], ["B", "C"]],
    }
    check = checks(result(truss))["anchorage of tie A-B"]
    assert (check.status, check.node) == ("fail", "A")


def test_a_short_uniform_load_is_smeared_up_to_a_quarter_of_a_node_s_strength():
    found = result(GIRDER, loads=[{"wu": 100, "from": 2400, "to": 2600}], As=9000)
    assert found.load_factor == approx(0.25 * 0.75 * 0.85 * 0.8 * 35 * 300 / 100)


def test_a_slender_lintel_must_carry_its_uniform_load_to_the_nodes():
    hole = {"x": 1500, "y": 750, "width": 2000, "height": 300}
    model = lower(deepstm.load(GIRDER | {"loads": [{"wu": 50}], "openings": [hole]})[0])
    nodes = tuple(Node(name, x, 1100, name, spread=(0, -125e3)) for name, x in (("W1", 1500), ("W2", 3500)))
    rules = rules_for(edition("aci318-19"), model, traced=True)
    (check,) = plain_concrete(
        rules, model, model.loading(AS_GIVEN), SolvedTruss(nodes, (), Reactions((), (), ()))
    )
    # wl²/8 between the two nodes, on 150 mm of concrete.
    assert check.ratio == approx(50 * 2000**2 / 8 / (0.1 * math.sqrt(35) * 300 * 150**2 / 6))


def test_the_checker_refuses_a_truss_that_does_not_balance():
    model = lower(deepstm.load(PIER)[0])
    loads = Arrangement(None, model.loading(AS_GIVEN))
    truss = given.propose(model, model.shape, loads)
    wrong = truss._replace(members=tuple(each._replace(force=0.98 * each.force) for each in truss.members))
    found = [Checker(edition("ec2"), model).check(each, loads).found for each in (truss, wrong)]
    assert [any(getattr(e, "what", "") == "equilibrium" for e in each) for each in found] == [False, True]


def test_the_maximum_shear_takes_the_lesser_depth_where_there_is_hogging():
    supports = [{"at": at, "plate": 400} for at in (500, 2500, 4500)]
    found = result(GIRDER, supports=supports, loads=[{"wu": 100}], As_top=3000, d_top=200)
    assert checks(found)["maximum shear"].capacity == approx(0.75 * 0.83 * math.sqrt(35) * 300 * 1000)


@pytest.mark.parametrize(("cover", "warned"), [(25, True), (40, False)])
def test_a_cover_that_leaves_the_stirrups_almost_bare_is_doubted(cover, warned):
    # Less the T12 stirrups, these leave 13 and 28 mm.
    found = result(IN_SERVICE, cover=cover, rho_v=None, reinforcement=[{"stirrups": "2 T12 @ 150"}])
    assert any("cover is measured to the main bars" in each for each in found.warnings) == warned

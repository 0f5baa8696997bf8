"""Ratings, and members that are already built, against hand calculations."""

import csv
import io
import json
import random
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from pytest import approx
from specimens import JOINT, KIP, TG1, TRIANGLE, changed, result

import deepstm
from deepstm.cli import main
from deepstm.results import Result
from deepstm.studies.rating import greatest_factor
from deepstm.views.page import Table
from deepstm.views.report.tables import rated_forces

OLD_CAP = yaml.safe_load(
    (Path(__file__).parents[1] / "checks/cases/old-cap.yaml").read_text(encoding="utf-8")
)
# At 45° the tie takes half the load, so it carries C = 2 × 0.9 × 833.33 × 400 = 600 kN. Nothing else is near its limit.
APEX = changed(
    TRIANGLE,
    code="aashto-2017",
    fy=400,
    nodes={"A": [0, 0], "B": [2000, 0], "C": [1000, 1000]},
    loads={"C": {"DC": 180, "DW": 30, "LL": 150, "plate": 300}},
    bars=[{"from": "A", "to": "B", "As": 2500 / 3, "width": 200}, *TRIANGLE["bars"][1:]],
)
SPAN = {
    **{
        "code": "aci318-19",
        "b": 400,
        "h": 1200,
        "d": 1100,
        "length": 4000,
        "fc": 30,
        "fy": 420,
        "As": "5 T25",
    },
    **{"rho_v": 0.001, "supports": [{"at": 500, "plate": 400}, {"at": 3500, "plate": 400}]},
    "loads": [{"at": 2000, "plate": 400, "D": 300, "L": 200}],
}


def rated(member, **changes):
    return deepstm.rate(changed(member, **changes), field=False)[0]


def with_live_load(member, factor):
    return changed(member, loads=[each | {"L": each.get("L", 0) * factor} for each in member["loads"]])


def run(member, *options):
    text = yaml.safe_dump_all(member if isinstance(member, list) else [member])
    return CliRunner().invoke(main, ["rate", "-", "--no-field", *options], input=text, catch_exceptions=False)


@pytest.mark.parametrize(
    ("changes", "reduction"),
    [
        ({}, 1),
        ({"condition": "fair"}, 0.95),
        ({"condition": "poor", "system_factor": 0.85}, 0.85),
        ({"system_factor": 0.9}, 0.9),
    ],
)
def test_the_rating_equation(changes, reduction):
    # In these proportions CivilPy's test of the equation gives (60,000 − 22,500 − 4,500)/26,250 = 1.26.
    inventory, operating = rated(APEX, **changes).levels
    spare = reduction * 600 - 1.25 * 180 - 1.5 * 30
    assert (inventory.level, operating.level, inventory.governs) == ("inventory", "operating", "tie A-B")
    assert spare / 1.75 / 150 >= inventory.factor == approx(spare / 1.75 / 150, rel=3e-3)
    assert operating.factor == approx(spare / 1.35 / 150, rel=3e-3)
    assert (inventory.combination, operating.combination) == (
        "1.25DC + 1.5DW + 1.75LL",
        "1.25DC + 1.5DW + 1.35LL",
    )


def test_any_other_code_and_combinations_of_your_own_have_one_level():
    (aci,) = rated(APEX, code="aci318-19").levels
    assert (aci.level, aci.factor) == ("live", approx((500 - 1.2 * 210) / (1.6 * 150), rel=3e-3))
    (own,) = rated(APEX, combinations={"legal": {"DC": 1.25, "DW": 1.5, "LL": 1.45}}).levels
    assert (own.level, own.factor, own.combination) == ("live", approx(330 / (1.45 * 150), rel=3e-3), "legal")


def test_the_old_cap_is_held_by_its_short_top_bars_and_has_a_ratio_of_one_at_its_rating():
    found = rated(OLD_CAP, live_patterns=False)
    # The top bars have 35.8 of their 68.1 in, and so hold 0.526 × 0.9 × 12.7 × 40 = 240 kip. On a lever arm of 40 in
    # that carries 200 kip at 48 in, of which 125 is the girder's and about 9 the cap's: (200 − 134)/96.25 = 0.69.
    assert (found.factor, found.levels[0].governs) == (approx(0.69, abs=0.01), "top tie")
    assert found.limit.capacity == approx(240 * KIP, rel=5e-3)
    assert result(with_live_load(OLD_CAP, found.factor), "aashto-2017", live_patterns=False).ratio == approx(
        1, abs=2e-3
    )
    assert not any(each.cure for each in found.assessment.deciding.checks if each.category != "service")


def test_detailing_only_warns_in_a_member_that_is_built_and_still_lowers_its_struts():
    new, built = (result(SPAN, "aci318-19", existing=each) for each in (False, True))
    short = {each.id for each in new.checks if each.status == "fail"}
    assert (new.status, built.status, built.ratio) == ("fail", "pass", approx(new.ratio))
    assert {each.id for each in built.checks if each.status == "warning"} == short
    light = changed(SPAN, As="12 T25", d=1080, existing=True)
    assert result(light, "aci318-19").ratio > result(light, "aci318-19", rho_v=0.003, rho_h=0.003).ratio


@pytest.mark.parametrize("existing", [False, True])
def test_bars_that_are_too_short_count_alike_by_their_area_and_as_a_layer(existing):
    short = changed(SPAN, length=3500, cover=40, anchorage="straight", existing=existing)
    short["supports"] = [{"at": 250, "plate": 400}, {"at": 3250, "plate": 400}]
    layer = changed(short, As=None, d=None, reinforcement=[{"bars": "5 T25", "y": 100}])
    by_area, anchored = result(short, "aci318-19"), result(short, "aci318-19", anchorage="plate")
    assert by_area.ratio == approx(result(layer, "aci318-19").ratio)
    assert (by_area.status, by_area.ratio > 1 > anchored.ratio) == ("fail", True)


def test_a_short_tie_in_a_truss_holds_a_force_in_proportion_to_its_length():
    tie = {"from": "A", "to": "B", "As": "2 T25", "width": 200, "anchorage": "straight", "extension": 100}
    found = rated(APEX, cover=40, bars=[tie, *APEX["bars"][1:]])
    length = next(each for each in found.assessment.deciding.checks if each.id == "anchorage-of-tie-A-B")
    holds = 2 * 0.9 * 981.7 * 0.4 / length.ratio
    assert (length.status, found.levels[0].governs) == ("warning", "anchored force of tie A-B")
    assert found.factor == approx(max(holds - 270, 0) / 262.5, abs=3e-3)
    assert found.assessment.verdict == "fail"


def test_lifting_off_limits_a_rating():
    loads = [{"at": 1500, "plate": 300, "D": 100}, {"at": 3800, "plate": 300, "L": 100}]
    supports = [{"at": 500, "plate": 400}, {"at": 2500, "plate": 400}]
    found = rated(SPAN, code="aashto-2017", As_top="5 T25", loads=loads, supports=supports)
    # 0.9 × 100 × 1000 holds down 1.75 × 100 × 1300 times the factor.
    assert (found.factor, found.levels[0].governs) == (approx(90 / 227.5, rel=0.01), "uplift at support 1")


def test_a_member_that_fails_without_live_load_is_rated_zero():
    # 1.2 × 370 + 1.6 × 20 = 476 is under the 500 kN that it carries, but 1.4 × 370 = 518 is over.
    found = rated(APEX, code="aci318-19", loads={"C": {"D": 370, "L": 20, "plate": 300}})
    assert (found.factor, found.levels[0].combination, found.adequate) == (0, "1.4D", False)


def test_what_cannot_be_checked_has_no_factor():
    ran = run(changed(APEX, loads={"C": {"D": 100, "L": 50}}))
    assert (ran.exit_code, "CANNOT RATE" in ran.stdout, "plate" in ran.stdout) == (1, True, True)


def test_the_search_never_gives_a_factor_that_was_not_seen_to_pass():
    for seed in range(200):
        chance = random.Random(seed)
        dead, live, noise = chance.uniform(0, 0.9), 10 ** chance.uniform(-1.5, 1), chance.choice([0, 0.1])

        def ratio(factor, dead=dead, live=live, noise=noise):
            return (dead + live * factor) * (1 + noise * random.Random(factor).random())

        def under(factor, ratio=ratio):
            return Result(method="", status="pass" if ratio(factor) <= 1 else "fail", ratio=ratio(factor))

        factor, _ = greatest_factor(under)
        assert ratio(factor) <= 1
        assert dead + live * factor > 0.99 / (1 + noise)


def test_the_stress_field_stands_beside_the_factor_and_agrees_with_check():
    pytest.importorskip("clarabel")
    member = changed(SPAN, code="ec2", rho_v=0.003, rho_h=0.003, field_mesh=4)
    ((level,),) = (each.levels for each in deepstm.rate(member))
    assert level.field_factor > level.factor
    assert 0.99 <= result(with_live_load(member, level.field_factor), "ec2-field").ratio <= 1 + 1e-6
    (asked,) = deepstm.rate(changed(member, analysis="field"))
    assert (asked.factor, asked.assessment.deciding.method) == (approx(level.field_factor), "ec2-field")


def test_the_command_gives_a_table_and_fails_if_any_first_factor_is_below_one(tmp_path):
    members = [changed(APEX, name="sound"), changed(APEX, name="worn", condition="poor")]
    ran = run(members, "--format", "json")
    first, second = (each["rating"] for each in json.loads(ran.stdout)["members"])
    assert (ran.exit_code, run(members[0]).exit_code) == (1, 0)
    assert set(first[0]) == {"level", "factor", "combination", "governs", "field_factor"}
    assert second[0]["factor"] < 1 < second[1]["factor"]
    assert len(list(csv.DictReader(io.StringIO(run(members, "--format", "csv").stdout)))) == 4
    assert "sound   aashto-2017       1.25       1.62" in run(members, "--summary").stdout
    pytest.importorskip("jinja2")
    run(members, "--report", str(tmp_path / "rating.html"))
    page = (tmp_path / "rating.html").read_text(encoding="utf-8")
    assert "RATED 0.91" in page


def test_a_report_lists_the_forces_at_the_rated_load():
    rating = rated(APEX)
    members = next(part for part in rated_forces(rating, "SI") if isinstance(part, Table)).rows
    assert max(float(row[2]) for row in members) == pytest.approx(rating.limit.demand / 1e3, abs=0.06)


@pytest.mark.parametrize("member", [JOINT, TG1, TRIANGLE])
def test_a_member_with_no_live_load_is_refused(member):
    ran = run(member)
    assert (ran.exit_code, "no live load to rate" in ran.stderr) == (2, True)


def test_a_member_that_is_built_is_not_designed():
    with pytest.raises(deepstm.InputError, match="already built"):
        deepstm.design(changed(SPAN, existing=True))


def test_condition_lowers_every_strength_under_aashto_and_is_listed_under_other_codes():
    member = changed(SPAN, self_weight=True)
    good, poor = (result(member, "aashto-2017", condition=each) for each in ("good", "poor"))
    assert poor.ratio == approx(good.ratio / 0.85, rel=1e-3)
    assert "its condition" in [each.what for each in result(member, "ec2", condition="poor").not_checked]

"""The editions that run only when they are asked for: their constants, and a member of each worked by hand."""

import math

import pytest
from pytest import approx
from specimens import CODES, IN_SERVICE, KN, KSI, LATER, TG1, changed, checks, result

import deepstm
from deepstm.analysis.trusses.truss import Node, SolvedTruss, TrussMember
from deepstm.checks import bursting
from deepstm.checks.nodal_zones import Zone
from deepstm.codes import edition
from deepstm.codes.base import AnchoredBar, Bottle, Flexure
from deepstm.model.model import Options
from deepstm.model.reinforcement import Role
from deepstm.units import INCH

ALPHA_1 = 0.85 - 0.0015 * 25


@pytest.mark.parametrize(
    ("code", "factors", "nodes", "angle", "grades", "grid", "spacing"),
    [
        ("aci318-14", (0.75, 0.75), (0.85, 0.68, 0.51), 25, (550, 420), [0.0025] * 2, 200),
        ("aci318-25", (0.75, 0.75), (0.85, 0.68, 0.51), 25, (550, 420), [0.0025] * 2, 200),
        ("aashto-2020", (0.70, 0.90), (0.85, 0.70, 0.65), 25, (517, 517), [0.003] * 2, 250),
        ("aashto-2024", (0.70, 0.90), (0.85, 0.70, 0.65), 25, (517, 517), [0.003] * 2, 250),
        ("ec2-2023", (0.85 / 1.5, 1 / 1.15), (1, 1, 1), 20, (600, 600), [0.25 * 2.565 / 500] * 2, 400),
        ("csa-a23.3", (0.65, 0.85), (0.85, 0.75, 0.65), None, (500, 500), [0.002] * 2, 300),
        (
            "csa-s6",
            (0.75, 0.90),
            (ALPHA_1, 0.88 * ALPHA_1, 0.76 * ALPHA_1),
            None,
            (500, 500),
            [0.003] * 2,
            300,
        ),
        ("as3600", (0.65, 0.85), (0.9, 0.72, 0.54), 30, (500, 500), [], 350),
    ],
)
def test_constants(web, code, factors, nodes, angle, grades, grid, spacing):
    rules, web = edition(code), web(rho_v=0.003, rho_h=0.003, fyv=500.0, fyh=500.0)
    assert rules.factors(web)[:2] == approx(factors)
    assert [rules.node_stress(web, node, "bearing") / 25 for node in ("CCC", "CCT", "CTT")] == approx(nodes)
    assert (rules.minimum_angle and math.degrees(rules.minimum_angle.value)) == approx(angle)
    assert (rules.yield_limits, rules.web_spacing(web).value) == (grades, spacing)
    assert [each.required for each in rules.web_rules(web, [])] == approx(grid, rel=1e-3)


# On a chord 200 deep, TG-1 has z = 980 and tan θ = 0.7. Its strut is 350 sin θ + 240 cos θ wide at the support, and
# 400 sin θ + 200 cos θ at the load. These are the shears that a stress of 1 MPa there, or in a chord, carries.
SIN, COS = 0.7 / math.hypot(1, 0.7), 1 / math.hypot(1, 0.7)
AT_SUPPORT, AT_LOAD = 300 * (350 * SIN + 240 * COS) * SIN, 300 * (400 * SIN + 200 * COS) * SIN
SOFTENED = 32 / (0.8 + 170 * (0.0021 + 0.0041 / 0.7**2))


@pytest.mark.parametrize(
    ("code", "Vn", "phi", "governs"),
    [
        ("aci318-14", 0.85 * 0.8 * 32 * 300 * 240 * 0.7, 0.75, "back face at support"),
        ("aci318-25", 0.85 * 0.8 * 32 * 300 * 240 * 0.7, 0.75, "back face at support"),
        ("aashto-2020", 0.85 * 32 * 300 * 200 * 0.7, 0.70, "top strut at load"),
        ("aashto-2024", 0.85 * 32 * 300 * 200 * 0.7, 0.70, "top strut at load"),
        ("ec2-2023", 32 * 300 * 200 * 0.7, 0.85 / 1.5, "top strut at load"),
        ("csa-a23.3", SOFTENED * AT_SUPPORT, 0.65, "diagonal at support"),
        ("csa-s6", SOFTENED * AT_SUPPORT, 0.75, "diagonal at support"),
        ("as3600", 0.9 * 32 / (1 + 0.66 / 0.7**2) * AT_LOAD, 0.65, "diagonal at load"),
    ],
)
def test_a_shear_span_by_hand(code, Vn, phi, governs):
    found = result(TG1, code, top_depth=200, truss="direct", tie_strain="yield")
    assert (found.Vn, found.phi_Vn, found.governs) == (approx(Vn), approx(phi * Vn), governs)


def test_under_the_second_eurocode_the_angle_limits_the_strut_and_its_node():
    found = checks(result(TG1, "ec2-2023", top_depth=200, truss="direct", fc=50))
    stress = 0.85 / 1.5 * (40 / 50) ** (1 / 3) * 50 / (1.11 + 0.22 / 0.7**2)
    assert found["diagonal at support"].capacity == approx(stress * AT_SUPPORT / SIN)
    assert found["bearing at support"].capacity == approx(stress * 350 * 300)


def test_the_second_eurocode_against_french_notes(web):
    code, concrete = edition("ec2-2023"), web(fc=30.0, rho_v=0.003)
    fcd = code.factors(concrete).concrete * code.softening.strength(concrete)
    assert (fcd, code.softening.stress(fcd, 0.0, 1.0)) == approx((17.0, 12.78), rel=1e-3)
    strut = Bottle(1000 * KN, math.pi / 2, 1200.0, 200.0, tied=False)
    assert code.bursting(concrete, strut, 435.0, 435.0, False).required == approx(250 * KN)
    assert code.minimum_steel(web(b=1000.0, d=172.0), Flexure(200.0, 0.0, 500.0)).area == approx(221, abs=0.5)


@pytest.mark.parametrize(
    ("choice", "stress", "clause"),
    [
        ({"strut_steps": True}, 11.90, "(8.115-8.118)"),
        ({}, 12.78, "(8.119)"),
        ({"eps_1": 0.002}, 13.93, "(8.121)"),
    ],
)
def test_each_rule_for_a_strut_at_45_degrees_against_french_notes(choice, stress, clause):
    found = checks(result(TG1 | choice, "ec2-2023", fc=30, a=980, top_depth=200, truss="direct"))
    area = 300 * (350 + 240) / math.sqrt(2)
    assert (found["diagonal at support"].capacity / area, found["diagonal at support"].clause) == (
        approx(stress, abs=0.005),
        clause,
    )


@pytest.mark.parametrize("choice", [{"strut_steps": True}, {"eps_1": 0.006}])
def test_the_search_finds_the_best_chord_under_each_rule_for_struts(choice):
    """With a = 1200 a chord over 146 mm deep flattens the strut past the step at 40°."""
    span = TG1 | choice | {"a": 1200, "truss": "direct", "support_plate": 200, "Vu": 300}
    best = result(span, "ec2-2023")
    tried = [result(span, "ec2-2023", top_depth=depth).phi_Vn for depth in (100, 145, 150, 250)]
    assert max(tried) <= best.phi_Vn * (1 + 1e-9) <= 1.2 * max(tried)
    assert best.Vn * 0.85 / 1.5 == approx(best.phi_Vn)


def test_the_dapped_end_of_the_cac_handbook():
    """Concrete Design Handbook, 4th edition, example 4.10: half of the beam, as QuickerStrut-Tie reports it."""
    panels = dict(zip(("BC", "EF", "GH", "IJ", "KL", "MN"), (250, 710, 1370, 2030, 2690, 3150), strict=True))
    nodes = {pair[level]: [x, y] for pair, x in panels.items() for level, y in enumerate((637, 60))}
    loads = {pair[0]: {"Fy": -load} for pair, load in zip(panels, (61, 71, 84, 84, 71, 29), strict=True)}
    ties, struts = "AD CB CF EF FH GH HJ IJ JL KL LN", "AB DB CD DE BE EG FG GI HI IK JK KM LM"
    truss = {
        **{
            "kind": "truss",
            "b": 400,
            "fc": 40,
            "fy": 400,
            "nodes": {"A": [0, 325], "D": [461, 325], **nodes},
        },
        "supports": {
            "A": {"fix": "roller", "plate": 100},
            "M": {"fix": "roller-x"},
            "N": {"fix": "roller-x"},
        },
        "loads": {"A": {"Fx": -80}, **loads},
        "bars": [
            {"from": pair[0], "to": pair[1], "width": 150} | ({"As": 2000} if pair in ties.split() else {})
            for pair in f"{ties} {struts}".split()
        ],
    }
    found = checks(result(truss, "csa-a23.3"))
    for title, force, area in (("tie C-B", 611, 1797), ("tie A-D", 401, 1179), ("tie C-F", 487, 1432)):
        assert (found[title].demand / KN, 2000 * found[title].ratio) == approx((force, area), rel=2e-3)


def test_csa_s6_against_the_hand_calculation_of_quicker_strut_tie():
    truss = {
        **{"kind": "truss", "b": 400, "fc": 35, "fy": 400, "tie_strain": "full"},
        "nodes": {"A": [300, 150], "B": [3300, 150], "C": [1800, 1650]},
        "supports": {"A": {"fix": "pin", "plate": 300}, "B": {"fix": "roller", "plate": 300}},
        "loads": {"C": {"Fy": -2000, "plate": 300}},
        "bars": [
            {"from": "A", "to": "B", "As": 3000, "width": 300},
            *({"from": e, "to": "C", "width": 300} for e in "AB"),
        ],
    }
    found = checks(result(truss, "csa-s6"))
    assert (found["tie A-B"].demand, found["tie A-B"].capacity) == approx((1000 * KN, 1080 * KN))
    assert (found["strut A-C"].demand, found["strut A-C"].capacity) == approx(
        (1414.2 * KN, 1846 * KN), rel=1e-3
    )


def bar(kind, db, fy, cover=40.0, stress=None, top=False, cb=None):
    return AnchoredBar(kind, db, fy, stress or fy, cb or cover + db / 2, cover, 300.0, top)


@pytest.mark.parametrize(
    ("code", "fc", "anchored", "length"),
    [
        ("aci318-14", 25, bar("hook", 25, 420), 0.24 * 420 * 25 / 5),
        ("aci318-14", 25, bar("straight", 25, 520, 50), 520 * 25 / (1.1 * 5 * 2.5)),
        ("aci318-25", 25, bar("hook", 28.7, 420), 0.24 * 420 * 28.7 / 5),
        ("aci318-25", 25, bar("hook", 35.8, 420, 65), 0.24 * 420 * 1.15 * 0.7 * 35.8 / 5),
        ("aci318-25", 25, bar("hook", 43, 420, 65), 0.24 * 420 * 1.3 * 43 / 5),
        ("aci318-25", 25, bar("hook", 57.3, 420), 0.24 * 420 * 1.5 * 57.3 / 5),
        # From the change log of All-Structural, for a No. 5 bar.
        ("aashto-2024", 4 * KSI, bar("straight", 0.625 * INCH, 60 * KSI, 75), 14.78 * INCH),
        ("aashto-2024", 4 * KSI, bar("hook", 0.625 * INCH, 60 * KSI, 75), 12.17 * INCH),
        # From French notes on the standard.
        ("ec2-2023", 25, bar("straight", 16, 500, 30, 500 / 1.15), 664),
        ("ec2-2023", 25, bar("hook", 16, 500, 30, 500 / 1.15), 424),
        ("ec2-2023", 25, bar("hook", 16, 500, 30, 300), 160),
        ("csa-a23.3", 25, bar("straight", 25.2, 400, top=True), 0.45 * 1.3 * 400 * 25.2 / 5),
        ("csa-a23.3", 25, bar("straight", 19.5, 400, 15), 0.6 * 0.8 * 400 * 19.5 / 5),
        ("csa-a23.3", 81, bar("hook", 25.2, 500), 100 * 25.2 * 1.25 / 8),
        # From the Structural Toolkit, where the floor governs; and by hand.
        ("as3600", 40, bar("straight", 12, 500, 50), 348),
        ("as3600", 25, bar("hook", 32, 500, 32, top=True), 0.5 * 0.5 * 1.3 * 500 * 32 / 5),
    ],
)
def test_development(web, code, fc, anchored, length):
    assert edition(code).development(web(fc=float(fc), rho_v=0.002), anchored).length == approx(
        length, rel=3e-3
    )


@pytest.mark.parametrize(
    ("code", "greatest", "least"),
    [
        # For D 10, L 8, Lr 2, S 5 and W ±6, a calculator gives the first and the third.
        ("aci318-14", 28.5, 3.0),
        ("aci318-25", 1.2 * 10 + 6 + 8 + 0.3 * 5, 3.0),
        ("ec2-2023", 34.8, 10 - 1.5 * 6),
        ("csa-a23.3", 1.25 * 10 + 1.5 * (8 + 2) + 5, 9 - 1.4 * 6),
        ("as3600", 1.2 * 10 + 1.5 * (8 + 2), 9 - 6),
    ],
)
def test_combinations(code, greatest, least):
    loads = {"D": 10, "G": 10, "L": 8, "Q": 8, "Lr": 2, "S": 5, "W": 6}
    rules = [each.factors for each in edition(code).combinations(Options())]
    assert max(sum(loads.get(kind, 0) * each[kind] for kind in each) for each in rules) == approx(greatest)
    assert min(10 * each.get("D", each.get("G")) - 6 * each.get("W", 0) for each in rules) == approx(least)


def test_csa_s6_has_its_own_factors_and_lists_what_it_has_no_source_for():
    found = result(IN_SERVICE, "csa-s6", anchorage="hook")
    assert sum(found.combinations[0].reactions) == approx((1.2 * 500 + 1.7 * 150) * KN)
    assert {"minimum flexural steel", "anchorage of bottom tie"} <= {each.what for each in found.not_checked}
    assert any("is not confirmed" in each for each in found.warnings)
    assert not any("is not confirmed" in each for each in result(IN_SERVICE, "aci318-19").warnings)


def test_a_strut_that_would_burst_needs_steel_across_it_under_as3600():
    span = changed(TG1, top_depth=200, truss="direct", Vu=500)
    # lb is the strut's length less its width at the support, and the steel takes 0.85 × 420 MPa.
    length = math.hypot(1400, 980) - (350 * SIN + 240 * COS)
    held = 0.85 * 420 * (0.0035 * COS**2 + 0.003 * SIN**2) * 300 * length
    found = checks(result(span, "as3600"))["bursting steel"]
    assert (found.demand, found.capacity) == approx((0.2 * 500 * KN / SIN, held))
    # Horizontal bars alone cross it at 35°, which is too flat to count.
    assert result(span, "as3600", rho_v=0).status == "fail"
    # It cracks at 0.7 × 300 × 1312 × 0.36 √32 = 561 kN, and a strut force below that needs none.
    assert result(span, "as3600", rho_v=0, rho_h=0, Vu=0.99 * 561 * SIN).status == "pass"
    assert result(span, "as3600", rho_v=0, rho_h=0, Vu=1.01 * 561 * SIN).status == "fail"


def test_only_the_chosen_edition_joins_the_default_methods_and_all_names_every_one():
    def editions(**options):
        (found,) = deepstm.check(TG1, **options)
        return [each.method.removesuffix("-stm") for each in found.results if each.method.endswith("-stm")]

    assert (editions(), editions(code="CSA A23.3")) == (list(CODES), [*CODES, "csa-a23.3"])
    assert editions(methods=["all"]) == [*CODES, *LATER]


@pytest.mark.parametrize(("code", "mark"), [("csa-a23.3", "M"), ("as3600", "N"), ("ec2-2023", "T")])
def test_a_design_has_its_countrys_bars_and_passes_when_it_is_read_back(code, mark, tmp_path):
    (design,) = deepstm.design(changed(TG1, code=code, d=None, As=None, Vu=600, fy=500))
    (tmp_path / "designed.yaml").write_text(deepstm.to_yaml(design.beam), encoding="utf-8")
    (found,) = deepstm.check(tmp_path / "designed.yaml", methods=[f"{code}-stm"])
    sizes = [each.size for entry in found.member.reinforcement for each in entry.bars + entry.stirrups]
    assert (found.verdict, {mark in size for size in sizes}) == ("pass", {True})


def test_bursting_steel_is_asked_of_a_squat_strut_and_of_a_member_that_is_built():
    bare = changed(TG1, rho_v=0, rho_h=0)
    # The strut is 1.1 m long and over 0.55 m wide, and takes about 1.3 MN where it would crack under 0.3 MN.
    assert "bursting-steel" in {
        e.id for e in result(bare, "as3600", a=600, support_plate=600, Vu=1100).checks if e.status == "fail"
    }
    assert result(bare, "as3600", Vu=500, existing=True).status == "fail"


def test_a_corbel_keeps_the_grid_under_a_code_whose_rules_for_it_are_not_held():
    corbel = {"kind": "corbel", "b": 400, "h": 550, "d": 490, "a": 200, "column": 600, "load_plate": 175}
    corbel |= {"fc": 35, "fy": 420, "As": "5 T20", "Vu": 300}
    assert result(corbel, "csa-s6").status == "fail"
    assert deepstm.design(corbel | {"code": "csa-s6"})[0].assessment.verdict == "pass"


def test_under_as3600_half_of_the_anchorage_lies_behind_the_node():
    """The bars are 76 apart in the clear, so k3 = 0.865. They are long enough, but not behind the plate."""
    beam = {"b": 600, "h": 1500, "d": 1380, "length": 4600, "fc": 40, "fy": 500, "cover": 50, "As": "6 N20"}
    beam |= {
        "anchorage": "straight",
        "rho_v": 0.003,
        "rho_h": 0.003,
        "loads": [{"at": 2300, "plate": 600, "Pu": 1200}],
    }

    def behind(at):
        found = result(beam, "as3600", supports=[{"at": x, "plate": 600} for x in (at, 4600 - at)])
        check = checks(found)["anchorage of bottom tie beyond its node"]
        assert checks(found)["anchorage of bottom tie"].status == "pass"
        return check.demand, check.capacity, check.status

    half = 0.5 * 0.5 * 0.865 * 500 * 20 / (1.12 * math.sqrt(40))
    assert (behind(400), behind(700)) == (approx((half, 50, "fail")), approx((half, 350, "pass")))


def test_under_as3600_the_web_steel_is_held_to_the_spacing_for_crack_control():
    def spacing(control):
        found = result(IN_SERVICE, "as3600", sv=250, sh=250, crack_control=control)
        return checks(found)["spacing of the web steel in service"].ratio

    assert (spacing("moderate"), spacing("strong")) == approx((250 / 300, 250 / 200))


def test_a_cover_of_two_and_a_half_inches_shortens_a_hook_in_us_units(web):
    length = edition("aci318-25").development(web(us_units=True), bar("hook", 25.4, 420, 2.5 * INCH)).length
    assert length == approx(0.7 * 0.24 * 420 * 25.4 / 5, rel=5e-3)


@pytest.mark.parametrize(
    ("code", "changes", "said"),
    [
        ("csa-s6", {}, "The load combinations (ultimate limit states 1 and 9) are not confirmed"),
        ("as3600", {"fy": 600}, "That limit is not confirmed: it rests on memory alone"),
        ("csa-a23.3", {"psi0": 1.0}, "This code makes no use of psi0"),
        ("aashto-2024", {"fc": 110}, "concrete of this strength"),
        ("ec2-2023", {"eps_1": 0.004}, "the strain eps_1"),
    ],
)
def test_what_is_in_doubt_is_said_only_where_it_bears(code, changes, said):
    def says(found):
        return said in " ".join([*found.warnings, *found.assumptions, *(e.what for e in found.not_checked)])

    plain = IN_SERVICE | ({} if changes else {"combinations": ["1.2D + 1.7L"]})
    assert (says(result(IN_SERVICE | changes, code)), says(result(plain, code))) == (True, False)


@pytest.mark.parametrize(
    ("last", "tied", "length"),
    [((1000, -1300), False, 1600), ((1400, -500), False, 600), ((1000, -1300), True, 600)],
)
def test_a_curved_strut_bursts_over_its_whole_length(last, tied, length):
    # From a plate, pieces of 100 and 500 mm, and then one of 1,000 mm that turns from the first by 37° or by 90°.
    places = [(100, 0), (100, -100), (400, -500), last]
    nodes = tuple(Node(str(n), *place, "", smeared=n > 0) for n, place in enumerate(places))
    pieces = tuple(TrussMember(n, n + 1, -1e5, "", Role.EXTRA) for n in range(3))
    zones = [Zone(n, node, "CCC", (), (None,) * (tied and n == 2)) for n, node in enumerate(nodes)]
    ((_, bottle),) = bursting._bottles(SolvedTruss(nodes, pieces, ()), zones)
    assert bottle.length.value == approx(length)

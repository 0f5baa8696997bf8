"""ACI 318-08: Appendix A, §11.7 and Chapter 12, with the constants of the SI or the inch-pound edition."""

import math
from collections.abc import Callable

import numpy as np

from deepstm.codes import nibs
from deepstm.codes.base import (
    RIGHT_ANGLE,
    AnchoredBar,
    Clauses,
    Code,
    Development,
    Face,
    Factors,
    Flexure,
    Limit,
    MinimumSteel,
    Nib,
    PileCapRules,
    Requirement,
    ServiceRules,
    ServiceTie,
    StrutRule,
    Web,
    WebRule,
    each_way,
    foot,
)
from deepstm.codes.notation import CodeNotation, in_psi
from deepstm.codes.provisions import graded, on_combinations, on_yield
from deepstm.formula import (
    Constant,
    Number,
    Real,
    Truth,
    at_least,
    choose,
    cos,
    given,
    like,
    maximum,
    minimum,
    named,
    scalar,
    sin,
    sqrt,
    value_of,
)
from deepstm.model.cases import LoadRule, LoadType
from deepstm.model.model import StrutKind
from deepstm.results import NodeType, Rule
from deepstm.units import KSI, Message

PHI = Constant(0.75, "φ")
BETA_N = {"CCC": 1.0, "CCT": 0.80, "CTT": 0.60}
MINIMUM_CROSSING = math.radians(40)
"""Web steel in one direction only must cross the strut at this angle or more (A.3.3.2)."""
CROSSING_RATIO = 0.003
NOTATION = CodeNotation(
    {"fc": "fc′", "fc,col": "fc,col′", "b": "bw", "m": "βc", "Nu": "Nuc"}
    | {f"f{node}": f"fce,{node}" for node in BETA_N},
    {
        Rule.TIE: {"φFn": "φFnt", "As": "Ats"},
        **{rule: {"φFn": "φFns"} for rule in (Rule.STRUT, Rule.STRUT_FACE, Rule.STRUT_FIT)},
        **{rule: {"φFn": "φFnn"} for rule in (Rule.BEARING, Rule.BACK_FACE, Rule.UNIFORM_BEARING)},
    },
    {
        "φFnt": "design strength of a tie",
        "φFns": "design strength of a strut",
        "φFnn": "design strength of a face of a nodal zone",
    },
    psi=True,
)


def maximum_shear(fc: Real, lam: Real, b: Real, d: Real, us_units: Truth) -> Real:
    """The most shear that a deep beam may be taken to carry, in N (§11.7.3).

    The clause has no λ; Safaei and Arabzadeh apply it, and so do we.
    """
    return in_psi(us_units, 0.83, 10, "root_stress") * lam * sqrt(fc) * b * d


def effective_strength(fc: Real, beta: Real) -> Real:
    """The effective strength of a strut or a nodal zone, in MPa (Eq. A-3 and A-8)."""
    return 0.85 * fc * beta


def node_stress(web: Web, node: NodeType, face: Face) -> Real:
    """A.5.2: the same on every face."""
    return effective_strength(web.fc, Constant(BETA_N[node], "βn"))


def strut_stress(web: Web, beta_s: float) -> Real:
    """A.3.2."""
    return effective_strength(web.fc, Constant(beta_s, "βs"))


def crossing_ratio(web: Web, theta: Real) -> Real:
    """The web steel that crosses a strut (Eq. A-4)."""
    return web.rho_v * cos(theta) + web.rho_h * sin(theta)


def reinforced_angles(web: Web) -> tuple[Number, Number]:
    """The flattest and steepest strut whose web steel meets A.3.3. The first is infinite where none does.

    `crossing_ratio` is a cosine wave in θ, so it reaches 0.003 over one range about its crest.
    """
    rho_v, rho_h = value_of(web.rho_v), value_of(web.rho_h)
    crest = np.arctan2(rho_h, rho_v)
    greatest = value_of(crossing_ratio(web, crest))
    reach = np.arccos(CROSSING_RATIO / maximum(greatest, CROSSING_RATIO))
    flattest = maximum(crest - reach, np.where(rho_v > 0, 0.0, MINIMUM_CROSSING))
    steepest = minimum(crest + reach, np.where(rho_h > 0, RIGHT_ANGLE, RIGHT_ANGLE - MINIMUM_CROSSING))
    possible = at_least(greatest, CROSSING_RATIO) & at_least(choose(web.us_units, 6 * KSI, 40.0), web.fc)
    return np.where(possible, flattest, np.inf), steepest


def strut_rules(web: Web, kind: StrutKind) -> list[StrutRule]:
    """A.3.2: βs is 1 for a prismatic strut, 0.40 in a tension zone, and 0.75 or 0.60λ for a bottle."""
    if kind != "interior":
        return [StrutRule(strut_stress(web, 1.0 if kind == "boundary" else 0.40))]
    plain = effective_strength(web.fc, named("βs", 0.60 * web.lam))
    return [StrutRule(plain), StrutRule(strut_stress(web, 0.75), *reinforced_angles(web))]


def compression_steel_stress(web: Web, fy: Real) -> Real:
    """A.3.5. Concrete crushes before bars above Grade 420 can yield, so no more than that is credited."""
    return minimum(fy, in_psi(web.us_units, 420, 60_000, "stress"))


def web_rules(web: Web, angles: list[float]) -> list[WebRule]:
    """§11.7.4 and §11.7.5, or by §11.7.6 steel that meets A.3.3 at every diagonal."""
    usual = each_way(web, 0.0025, 0.0015, ("11.7.4", "11.7.5"))
    flattest, steepest = reinforced_angles(web)
    crossed = angles and all(at_least(theta, flattest) and at_least(steepest, theta) for theta in angles)
    if not crossed or all(at_least(rule.provided, rule.required) for rule in usual):
        return usual
    least = min((crossing_ratio(web, given("θ", theta, "angle")) for theta in angles), key=scalar)
    return [WebRule("crossing", "11.7.6, A.3.3.1", CROSSING_RATIO, least)]


def maximum_spacing(web: Web) -> Real:
    """§11.7.4 and §11.7.5."""
    return minimum(web.d / 5, foot(web))


def root_strength(web: Web) -> Real:
    """λ√fc for development: √fc at most 8.3, or 100 in psi (§12.1.2), and λ 0.75 for any lightweight concrete."""
    root = minimum(sqrt(web.fc), in_psi(web.us_units, 8.3, 100, "root_stress"))
    return Constant(1.0 if web.lam >= 1 else 0.75, "λ") * root


def coating_factor(bar: AnchoredBar) -> float:
    """ψe of a straight bar."""
    db = scalar(bar.db)
    return 1.0 if not bar.epoxy else 1.2 if bar.cover >= 3 * db and bar.spacing >= 7 * db else 1.5


def straight_length(web: Web, bar: AnchoredBar, grade: float | None = None) -> Real:
    """Eq. 12-1 with Ktr = 0, in mm. `grade` is the ψg of later editions."""
    db = scalar(bar.db)
    position_and_coating = Constant(min((1.3 if bar.top else 1.0) * coating_factor(bar), 1.7), "ψtψe")
    pull = bar.fy * position_and_coating * Constant(0.8 if db < 19.5 else 1.0, "ψs")
    pull = (pull if grade is None else pull * grade) * bar.db
    bond = in_psi(web.us_units, 1.1, 40, "root_stress") * root_strength(web) * minimum(bar.cb / bar.db, 2.5)
    return maximum((3 * pull if web.us_units else pull) / bond, foot(web))


def coated_yield(bar: AnchoredBar) -> Real:
    """fy ψe, for hooks and heads."""
    return bar.fy * Constant(1.2 if bar.epoxy else 1.0, "ψe")


def at_least_eight_diameters(length: Real, bar: AnchoredBar, us_units: Truth) -> Real:
    """The floor on the length of a hook or a head: 8 db, and 150 mm or 6 in."""
    return maximum(length, maximum(8 * bar.db, in_psi(us_units, 150, 6, "length")))


def basic_hook_length(web: Web, pull: Real) -> Real:
    """§12.5.2, in mm, where `pull` is fy db times the factors ψ."""
    return in_psi(web.us_units, 0.24, 0.02, "per_root_stress") * pull / root_strength(web)


def head_is_covered(web: Web, bar: AnchoredBar) -> bool:
    """Heads are for bars up to No. 36 (No. 11), in normal-weight concrete."""
    return bool(web.lam >= 1 and bar.db <= 36)


def hook_ties(web: Web, bar: AnchoredBar, clause: str) -> tuple[tuple[str, str], ...]:
    """Hooks under thin cover at the end of a member must be enclosed in ties."""
    thin = scalar(in_psi(web.us_units, 65, 2.5, "length"))
    why = Message(
        "{} asks for them where the side and the top or bottom cover are under {:length}", clause, thin
    )
    return () if at_least(bar.cover, thin) else (("ties round the hooks", why),)


def minimum_steel(web: Web, section: Flexure, clause: str = "10.5.1, 10.5.3") -> MinimumSteel:
    """max(0.25 √fc, 1.4) b d/fy, in mm², unless there is a third more steel than the loads need.

    Under a flange in tension, b is the lesser of that flange's width and twice the web's. The code asks that only of
    a statically determinate beam; we ask it of all.
    """
    width = web.b if section.tension_flange is None else minimum(section.tension_flange, 2 * web.b)
    stress = maximum(
        in_psi(web.us_units, 0.25, 3, "root_stress") * sqrt(web.fc), in_psi(web.us_units, 1.4, 200, "stress")
    )
    return MinimumSteel(stress * width * web.d / section.fy, clause, like(web.fc, Constant(4)) / 3)


def development(
    web: Web, bar: AnchoredBar, hook_length: Callable[[Web, Real], Real] = basic_hook_length
) -> Development | None:
    """Chapter 12, with none of its optional reductions."""
    if bar.kind == "straight":
        return Development(straight_length(web, bar), "12.2.3")
    if bar.kind == "hook":
        length = at_least_eight_diameters(hook_length(web, coated_yield(bar) * bar.db), bar, web.us_units)
        return Development(length, "12.5.2", unchecked=hook_ties(web, bar, "12.5.4"), symbol="ldh")
    if not head_is_covered(web, bar) or bar.fy > 420:
        return None
    root = sqrt(minimum(web.fc, in_psi(web.us_units, 40, 6000, "stress")))
    length = in_psi(web.us_units, 0.19, 0.016, "per_root_stress") * coated_yield(bar) * bar.db / root
    length = at_least_eight_diameters(length, bar, web.us_units)
    return Development(length, "12.6.2", minimum_cover=2, minimum_spacing=5, symbol="ldt")


def crack_control_spacing(web: Web, tie: ServiceTie) -> Real:
    """The widest spacing of the bars nearest a face in tension, in mm."""
    share = in_psi(web.us_units, 280, 40_000, "stress") / tie.stress
    wide, close = in_psi(web.us_units, 380, 15, "length") * share, foot(web) * share
    return maximum(minimum(wide - 2.5 * tie.cover, close), 0.0)


def service_rules(clause: str) -> ServiceRules:
    """Cracks are controlled by the spacing of the bars alone."""
    return ServiceRules(spacing=lambda web, options, tie: Limit(crack_control_spacing(web, tie), clause))


def combinations(wind: float, snow: tuple[float, float, float] = (1.6, 0.5, 0.2)) -> list[LoadRule]:
    """§9.2.1. Live load takes 1.0 as a companion, and never 0.5.

    `wind` is the factor on wind where it leads; `snow` holds those on snow where it leads, where it does not, and
    with an earthquake.
    """
    roofs: dict[LoadType, tuple[float, float]] = {"Lr": (1.6, 0.5), "S": snow[:2], "R": (1.6, 0.5)}
    rules = [LoadRule({"D": 1.4})]
    rules += [LoadRule({"D": 1.2, "L": 1.6, roof: companion}) for roof, (_, companion) in roofs.items()]
    for roof, (leading, _) in roofs.items():
        rules += [
            LoadRule({"D": 1.2, roof: leading, "L": 1.0}, roof),
            LoadRule({"D": 1.2, roof: leading, "W": wind / 2}, roof),
        ]
    rules += [LoadRule({"D": 1.2, "W": wind, "L": 1.0, roof: each}, "W") for roof, (_, each) in roofs.items()]
    rules.append(LoadRule({"D": 1.2, "E": 1.0, "L": 1.0, "S": snow[2]}, "E"))
    return [*rules, LoadRule({"D": 0.9, "W": wind}, "W"), LoadRule({"D": 0.9, "E": 1.0}, "E")]


def corbel_shear(web: Web, a: Real) -> Real:
    """The most nominal shear that a corbel may be taken to carry, in N (§11.8.3.2)."""

    def limit(megapascals: float, psi: float) -> Real:
        return in_psi(web.us_units, megapascals, psi, "stress")

    if web.lam < 1:
        stress = minimum((0.2 - 0.07 * a / web.d) * web.fc, limit(5.5, 800) - limit(1.9, 280) * a / web.d)
    else:
        stress = minimum(minimum(0.2 * web.fc, limit(3.3, 480) + 0.08 * web.fc), limit(11, 1600))
    return stress * web.b * web.d


def corbel(web: Web, nib: Nib, clauses: tuple[str, str, str, str, str]) -> list[Requirement]:
    """What a corbel needs beside its truss. The clauses are in the order of the rules."""
    scope, edge, shear, tie, stirrups = clauses
    return [
        nibs.span(nib, 2 * web.d, scope),
        nibs.edge_depth(web, nib, edge),
        nibs.shear_limit(nib, PHI * corbel_shear(web, nib.a), shear),
        nibs.minimum_tie(web, nib, tie),
        nibs.closed_stirrups(web, nib, stirrups),
    ]


CODE = Code(
    name="aci318-08",
    title="ACI 318-08 Appendix A",
    clauses=Clauses(strut="A.3.2", node="A.5.2", tie="A.4.1", geometry="A.2.4", spacing="7.6.1-2"),
    notation=NOTATION,
    provisions=(
        *graded(
            "seen twice",
            {
                "A.3.2": "Struts",
                "A.5.2": "Nodal zones",
                "A.4.1": "Ties",
                "A.2.4": "Struts and nodes within the concrete",
                "A.2.5": "Minimum angle",
                "11.7.3": "Maximum shear",
                "11.7.4": "Minimum vertical web steel",
                "11.7.5": "Minimum horizontal web steel",
                "11.7.6, A.3.3.1": "Web steel across the struts",
                "11.7.4-5": "Spacing of web steel",
                "10.5.1, 10.5.3": "Minimum flexural steel",
                "7.6.1-2": "Clear spacing of bars",
                "12.2.3": "Straight bars",
                "12.5.2": "Hooks",
                "12.6.2": "Heads",
                "11.8.1": "Span of a corbel",
                "11.8.2": "Depth at the edge of a corbel's bearing",
                "11.8.3.2": "Maximum shear in a corbel",
                "11.8.4": "Closed stirrups in a corbel",
                "11.8.5": "Minimum primary tie",
            },
        ),
        # Their rules were seen in the 2019 edition, and their numbers in this one are from memory.
        *graded(
            "recalled",
            {"10.6.4": "Spacing of bars, for crack control", "15.7": "Minimum depth of a pile cap"},
        ),
    ),
    service=service_rules("10.6.4"),
    cautionary=(0.9, 0.9),
    combinations=lambda options: combinations(wind=1.6),
    service_level_wind=True,
    corbel=lambda web, nib: corbel(web, nib, ("11.8.1", "11.8.2", "11.8.3.2", "11.8.5", "11.8.4")),
    corbel_shear=corbel_shear,
    minimum_corbel_tension=0.2,
    pile_cap=PileCapRules(lambda web: Limit(foot(web), "15.7")),
    factors=lambda web: Factors(PHI, PHI, PHI),
    node_stress=node_stress,
    strut_rules=strut_rules,
    compression_steel_stress=compression_steel_stress,
    web_rules=web_rules,
    web_spacing=lambda web: Limit(maximum_spacing(web), "11.7.4-5"),
    development=development,
    minimum_steel=minimum_steel,
    yield_limits=(550.0, 420.0),
    us_yield_limits=(80.0, 60.0),
    minimum_angle=Limit(math.radians(25), "A.2.5"),
    maximum_shear=lambda web: Limit(maximum_shear(web.fc, web.lam, web.b, web.d, web.us_units), "11.7.3"),
    combination_source=on_combinations("seen twice", "9.2.1"),
    yield_source=on_yield("recalled"),
)

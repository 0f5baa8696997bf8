"""The second Eurocode 2, EN 1992-1-1:2023: §8.5, §9.2 and §11.4, with the recommended national values."""

import math
from collections.abc import Callable
from itertools import pairwise

from deepstm.codes import ec2 as earlier
from deepstm.codes.base import (
    RIGHT_ANGLE,
    AnchoredBar,
    Bottle,
    Clauses,
    Code,
    Development,
    Factors,
    Flexure,
    Limit,
    MinimumSteel,
    ServiceTie,
    Softening,
    SteelAcross,
    StrutRule,
    Web,
    each_way,
    steel_across,
)
from deepstm.codes.cracks import MEGAPASCAL, mean_strain
from deepstm.codes.provisions import graded, on_combinations, on_yield
from deepstm.formula import (
    Constant,
    Real,
    at_least,
    choose,
    like,
    maximum,
    minimum,
    named,
    scalar,
    sqrt,
    value_of,
)
from deepstm.model.model import StrutLimit
from deepstm.results import Omission

STEPS = {20: 0.40, 30: 0.55, 40: 0.70, 60: 0.85}
"""ν from each angle between a strut and a tie, in degrees."""
CRACK_FACTOR = Constant(1.7, "kw")
"""Of two sources, one has 1.3."""


def factors(web: Web) -> Factors:
    """ktc/γc and 1/γs. `alpha_cc` gives ktc, which is 0.85 unless the concrete is loaded late."""
    steel = earlier.factors(web).tie
    return Factors(
        earlier.chosen(web.alpha_cc, 0.85, "ktc") / earlier.chosen(web.gamma_c, 1.5, "γc"), steel, steel
    )


def plastic_strength(web: Web) -> Real:
    """ηcc fck (Eq. 5.3), in MPa. We hold no rule for lightweight concrete, and so apply λ."""
    return (
        named("ηcc", minimum((Constant(40, dimension="stress") / web.fc) ** (1 / 3), 1.0)) * web.lam * web.fc
    )


def strut_efficiency(slope: Real) -> Real:
    """ν of a strut that meets a tie at tan θ = `slope` (Eq. 8.119)."""
    return named("ν", 1 / (1.11 + 0.22 / slope**2))


def stepped_efficiency(slope: Real) -> Real:
    """ν by steps (Eq. 8.115 to 8.118). Below 20°, which they do not cover, it is that of Eq. 8.119."""
    efficiency = strut_efficiency(slope)
    for degrees, step in STEPS.items():
        reached = value_of(slope) >= math.tan(math.radians(degrees)) * (1 - 1e-8)
        efficiency = choose(reached, like(slope, Constant(step, "ν")), efficiency)
    return efficiency


def strained_efficiency(eps_1: Real) -> Real:
    """ν of concrete whose principal tensile strain is ε1 (Eq. 8.121)."""
    return named("ν", minimum(1 / (1.0 + 110 * eps_1), 1.0))


def softening(efficiency: Callable[[Real], Real]) -> Softening:
    """A strut that meets a tie, and its node, take ν fcd. `efficiency` gives ν from tan θ."""
    return Softening(
        lambda strength, strain, slope: efficiency(slope) * strength, strength=plastic_strength, nodes=True
    )


def with_strut_limit(limit: StrutLimit) -> Code:
    """The edition with ν by its formula, by steps, or from a strain that is given."""
    if limit == "formula":
        return CODE
    if limit == "steps":
        # One rule for each step, so that the search for the best angle is made within each.
        edges = [0.0, *map(math.radians, STEPS), RIGHT_ANGLE]
        return CODE._replace(
            clauses=CODE.clauses._replace(strut="(8.115-8.118)"),
            softening=softening(stepped_efficiency),
            strut_rules=lambda web, kind: [
                StrutRule(plastic_strength(web), low, high)
                for low, high in pairwise(edges if kind == "interior" else (0.0, RIGHT_ANGLE))
            ],
        )
    strain = Omission("the strain eps_1", "it must come from an analysis of the cracked member", "scope")
    return CODE._replace(
        clauses=CODE.clauses._replace(strut="(8.121)"),
        softening=softening(lambda slope: strained_efficiency(like(slope, Constant(limit, "ε1")))),
        unchecked=lambda web: [*unchecked(web), strain],
    )


def splitting(web: Web, strut: Bottle, vertical: Real, horizontal: Real, service: bool) -> SteelAcross | None:
    """§8.5.5, for a strut that meets no tie and so takes ν = 1: a quarter of its force, the most that it can be."""
    if service or strut.tied:
        return None
    return SteelAcross(
        strut.force / 4, steel_across(web, strut, strut.length / 2, vertical, horizontal), "8.5.5"
    )


def mean_tensile_strength(fck: Real) -> Real:
    """fctm (Table 5.1), in MPa."""
    strength = fck / MEGAPASCAL
    return named(
        "fctm",
        (0.3 * strength ** (2 / 3) if scalar(fck) <= 50 else 1.1 * strength ** (1 / 3)) * MEGAPASCAL,
        "stress",
    )


def minimum_web(web: Web) -> tuple[Real, Real]:
    """0.25 fctm/fyk, vertically and horizontally."""
    vertical, horizontal = (
        0.25 * mean_tensile_strength(web.fc) / (fy if scalar(fy) else 500.0) for fy in (web.fyv, web.fyh)
    )
    return vertical, horizontal


def unchecked(web: Web) -> list[Omission]:
    """What is in doubt about light web steel."""
    if not web.rho_v > 0:
        why = "their strength presumes the minimum web steel, and may be a quarter too high without it"
        return [Omission("struts without stirrups", why, "scope")]
    vertical, horizontal = minimum_web(web)
    why = (
        "our source does not say whether Table 12.4 is for each face, which would ask for more than there is"
    )
    ample = at_least(web.rho_v, 2 * vertical) and at_least(web.rho_h, 2 * horizontal)
    return [] if ample else [Omission("minimum web steel on each face", why, "detailing")]


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """Eq. 11.3, and 15 diameters less for a hook (§11.4.4): uncoated bars in normal-weight concrete."""
    if bar.kind == "head" or bar.epoxy or web.lam < 1:
        return None
    db = scalar(bar.db)
    clear = Constant(min(bar.cover, (bar.spacing - db) / 2, 3.75 * db), "cd", "length")
    basic = (
        50
        * bar.db
        * Constant(1.2 if bar.top else 1.0, "kcp")
        * (bar.stress / Constant(435, dimension="stress")) ** 1.5
    )
    concrete = sqrt(maximum(Constant(25, dimension="stress") / web.fc, 0.3))
    size = maximum(bar.db / Constant(20, dimension="length"), 0.6) ** (1 / 3)
    length = basic * concrete * size * sqrt(1.5 * bar.db / clear)
    if bar.kind == "hook":
        return Development(maximum(length - 15 * bar.db, 10 * bar.db), "11.4.4")
    return Development(maximum(length, 10 * bar.db), "11.4.2")


def minimum_steel(web: Web, section: Flexure) -> MinimumSteel:
    """The steel that resists the cracking moment at fyk (Eq. 12.1), on a lever arm of 0.9 d, in mm²."""
    cracking = mean_tensile_strength(web.fc) * section.modulus_gain * web.b * section.h**2 / 6
    return MinimumSteel(cracking / (section.fy * 0.9 * web.d), "12.2")


def crack_width(web: Web, tie: ServiceTie) -> Limit:
    """wk under long-term load (Eq. 9.8 to 9.15), in mm."""
    first = tie.cover + tie.db / 2
    layers = 2 * (tie.centroid - first)
    around = minimum(minimum(first + 5 * tie.db, 10 * tie.db), 3.5 * first) + layers
    zone = named("hc,eff", minimum(around, minimum(tie.cracked_depth, tie.h / 2)), "length")
    ratio = named("ρp,eff", tie.area / (web.b * minimum(10 * tie.db / tie.spacing, 1.0) * zone))
    modulus = named("Ecm", 9500 * (web.fc / MEGAPASCAL + 8) ** (1 / 3) * MEGAPASCAL, "stress")
    strain = mean_strain(web, tie, ratio, mean_tensile_strength(web.fc), modulus)
    bending = named("kfl", (tie.h - zone) / tie.h) if tie.bending else 1.0
    spacing = 1.5 * tie.cover + bending * (Constant(1.2 if tie.poor_bond else 0.9, "kb") * tie.db) / (
        7.2 * ratio
    )
    spacing = named("sr,m", minimum(spacing, 1.3 * tie.cracked_depth / CRACK_FACTOR), "length")
    curvature = named("kr", tie.cracked_depth / (tie.cracked_depth - first)) if tie.bending else 1.0
    return Limit(CRACK_FACTOR * spacing * curvature * strain, "9.2.3")


CODE: Code = earlier.CODE._replace(
    name="ec2-2023",
    title="Eurocode 2 (2023) §8.5",
    clauses=Clauses(strut="(8.119)", node="8.5.4", tie="(8.122)", geometry="8.5", spacing="practice"),
    provisions=(
        *graded(
            "seen twice",
            {
                "(8.119)": "Struts",
                "(8.115-8.118)": "Struts, by steps",
                "(8.121)": "Struts, by their strain",
                "(8.122)": "Ties",
                "8.5.2": "Minimum angle",
                "8.5": "Struts and nodes within the concrete",
                "8.5.5": "Splitting of a strut that meets no tie",
                "11.4.2": "Straight bars",
                "11.4.4": "Hooks",
                "12.2": "Minimum flexural steel",
            },
        ),
        *graded(
            "seen once",
            {
                "8.5.4": "Nodal zones",
                "Table 12.4": "Minimum web steel, and its spacing",
                "9.2.3": "Crack width",
            },
        ),
    ),
    service=earlier.CODE.service._replace(
        stress=lambda options, fy, along_a_face: None, crack_width=crack_width
    ),
    corbel=None,
    lap_factor=1.2,
    shortest_lap=15.0,
    field_clause="8.5",
    factors=factors,
    node_stress=lambda web, node, face: plastic_strength(web),
    strut_rules=lambda web, kind: [StrutRule(plastic_strength(web))],
    softening=softening(strut_efficiency),
    bursting=splitting,
    unchecked=unchecked,
    web_rules=lambda web, angles: each_way(web, *minimum_web(web), ("Table 12.4", "Table 12.4")),
    web_spacing=lambda web: Limit(minimum(3 * web.b, Constant(400, dimension="length")), "Table 12.4"),
    development=development,
    minimum_steel=minimum_steel,
    minimum_angle=Limit(math.radians(20), "8.5.2"),
    poor_bond_height=lambda depth: max(300.0, depth - 300.0),
    combination_source=on_combinations("seen once", "EN 1990-1:2023, Table A.1.8"),
    yield_source=on_yield("recalled"),
    strongest_concrete=100.0,
    reads=earlier.CODE.reads | {"strut_limit"},
    with_strut_limit=with_strut_limit,
)

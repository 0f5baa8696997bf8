"""AASHTO LRFD Bridge Design Specifications, 4th edition with the 2008 interims: §5.6.3."""

from deepstm.codes import nibs
from deepstm.codes.aci318_08 import at_least_eight_diameters, compression_steel_stress, corbel_shear
from deepstm.codes.base import (
    AnchoredBar,
    Clauses,
    Code,
    Development,
    Factors,
    Flexure,
    Limit,
    LoadRating,
    MinimumSteel,
    Nib,
    Requirement,
    ServiceRules,
    ServiceTie,
    Softening,
    StrutRule,
    Web,
    each_way,
    foot,
)
from deepstm.codes.notation import CodeNotation, in_ksi
from deepstm.codes.provisions import graded, on_combinations, on_yield
from deepstm.formula import Constant, Real, Term, like, maximum, minimum, named, sqrt
from deepstm.model.cases import LoadRule, Priority
from deepstm.model.model import Options, StrutKind
from deepstm.results import Rule
from deepstm.units import INCH, KSI

PHI_COMPRESSION = Constant(0.70, "φ")
PHI_TENSION = Constant(0.90, "φ")
NODE_STRESS = {"CCC": 0.85, "CCT": 0.75, "CTT": 0.65}
GRID_RATIO = 0.003
NOTATION = CodeNotation(
    {"fc": "fc′", "fc,col": "fc,col′", "Fu": "Pu", "φFn": "φPn", "fce": "fcu", "Nu": "Nuc", "fs": "fss"}
    | {f"f{node}": f"fcu,{node}" for node in NODE_STRESS},
    {Rule.TIE: {"As": "Ast"}},
)


def principal_strain(eps_s: Real, slope: Real) -> Real:
    """Tensile strain across a strut that meets a tie at tan α = `slope` (Eq. 5.6.3.3.3-2)."""
    return named("ε1", eps_s + (eps_s + 0.002) / slope**2)


def _softening(eps_1: Real) -> Real:
    return 0.8 + 170 * eps_1


def softened_strength(fc: Real, eps_1: Real) -> Real:
    """Limiting stress of a strut crossed by a tie, in MPa (Eq. 5.6.3.3.3-1)."""
    return named("fcu", minimum(fc / _softening(eps_1), 0.85 * fc), "stress")


def softened_force(squash: Real, eps_fixed: Real, eps_per_force: Real, slope: Real) -> Real:
    """The force P at which a strut reaches fcu, where the tie's strain is `eps_fixed + eps_per_force × P`.

    `squash` is fc times its area. The divisor of Eq. 5.6.3.3.3-1 is linear in P, so this is a quadratic.
    """
    start = _softening(principal_strain(eps_fixed, slope))
    rise = _softening(principal_strain(eps_fixed + eps_per_force * squash, slope)) - start
    return squash * minimum(2 / (start + sqrt(start**2 + 4 * rise)), 0.85)


def strut_rules(web: Web, kind: StrutKind) -> list[StrutRule]:
    """0.85 fc, before any softening by a tie."""
    return [StrutRule(0.85 * web.fc)]


def hook_length(web: Web, bar: AnchoredBar) -> Real:
    """38 db/√fc in ksi, raised for bars above Grade 60, for epoxy and for lightweight concrete."""
    basic = Constant(38 * KSI**0.5, dimension="root_stress") * bar.db / sqrt(web.fc)
    grade = maximum(bar.fy / Constant(60 * KSI, dimension="stress"), 1.0)
    length = basic * grade * Constant(1.2 if bar.epoxy else 1.0, "λcw")
    return at_least_eight_diameters(length / Constant(1.0 if web.lam >= 1 else 0.75, "λ"), bar, us_units=True)


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """Hooks only."""
    return Development(hook_length(web, bar), "5.11.2.4", symbol="ldh") if bar.kind == "hook" else None


def cracking_steel(web: Web, section: Flexure, stress: Real, clause: str) -> MinimumSteel:
    """The steel whose φMn is `stress` times the section modulus, unless there is 1.33 times what the loads need."""
    block = section.As * section.fy / (0.85 * web.fc * web.b)
    lever_arm = named("z", web.d - minimum(block, web.d) / 2, "length")
    stress = stress * section.modulus_gain if isinstance(section.modulus_gain, Term) else stress
    area = stress * web.b * section.h**2 / (6 * (PHI_TENSION * section.fy) * lever_arm)
    return MinimumSteel(area, clause, 1.33)


def minimum_steel(web: Web, section: Flexure) -> MinimumSteel:
    """φMn ≥ 1.2 Mcr, with fr = 0.97 √fc, or 0.37 √fc in ksi."""
    rupture = named("fr", in_ksi(web.us_units, 0.97, 0.37, "root_stress") * sqrt(web.fc), "stress")
    return cracking_steel(web, section, 1.2 * rupture, "5.7.3.3.2")


def crack_control_spacing(tie: ServiceTie, exposure: float) -> Real:
    """The widest spacing of the bars nearest a face in tension, in mm: 700 γe/(βs fs) − 2 dc, in kip and inch."""
    first = named("dc", tie.cover + tie.db / 2, "length")
    curvature = named("βs", 1 + first / (0.7 * (tie.h - first)))
    spread = Constant(700 * KSI, dimension="stress") * like(tie.stress, Constant(exposure, "γe"))
    return maximum(spread / (curvature * tie.stress) * Constant(INCH, dimension="length") - 2 * first, 0.0)


def service_rules(clause: str) -> ServiceRules:
    """Bars along a face take at most 0.6 fy. Strong control of cracks is Class 2 exposure."""

    def spacing(web: Web, options: Options, tie: ServiceTie) -> Limit:
        return Limit(crack_control_spacing(tie, 0.75 if options.crack_control == "strong" else 1.0), clause)

    return ServiceRules(
        lambda options, fy, along_a_face: Limit(0.6 * fy, clause) if along_a_face else None, spacing
    )


def limit_state(live: float, first: Priority = "always") -> list[LoadRule]:
    """The combinations with this factor on live load (Table 3.4.1-2). A permanent load has one factor throughout."""
    pairs = [(structure, surface) for structure in (1.25, 0.90) for surface in (1.50, 0.65)]
    return [
        LoadRule({"D": structure, "DW": surface, "L": live}, None, "favourable" if number else first)
        for number, (structure, surface) in enumerate(pairs)
    ]


def combinations() -> list[LoadRule]:
    """Strength I, IV and II (Table 3.4.1-1)."""
    return [
        *limit_state(1.75),
        LoadRule({"D": 1.50, "DW": 1.50}, None, "screened"),
        *limit_state(1.35, "screened"),
    ]


RATING = LoadRating(
    source="the Manual for Bridge Evaluation, Eq. 6A.4.2.1-1",
    levels={"inventory": 1.75, "operating": 1.35},
    combinations=limit_state,
    condition_factors={"good": 1.0, "satisfactory": 1.0, "fair": 0.95, "poor": 0.85},
    minimum_factor=0.85,
)


def maximum_corbel_shear(web: Web, a: Real) -> Real:
    """min(0.2 fc, 5.5) b d, in N. Lightweight concrete is held to ACI's lower limit as well."""
    shear = minimum(0.2 * web.fc, in_ksi(web.us_units, 5.5, 0.8, "stress")) * web.b * web.d
    return minimum(shear, corbel_shear(web, a)) if web.lam < 1 else shear


def corbel(web: Web, nib: Nib, clause: str) -> list[Requirement]:
    """What a corbel needs beside its truss."""
    return [
        nibs.span(nib, web.d, clause),
        nibs.edge_depth(web, nib, clause),
        nibs.shear_limit(nib, nib.phi * maximum_corbel_shear(web, nib.a), clause),
        nibs.minimum_tie(web, nib, clause),
        nibs.closed_stirrups(web, nib, clause),
    ]


CODE = Code(
    name="aashto-2008",
    title="AASHTO LRFD 2008 §5.6.3",
    clauses=Clauses(
        strut="5.6.3.3.3", node="5.6.3.5", tie="5.6.3.4.1", geometry="5.6.3.2", spacing="5.10.3.1"
    ),
    notation=NOTATION,
    provisions=(
        *graded(
            "seen twice",
            {
                "5.6.3.3.3": "Struts",
                "5.6.3.5": "Nodal zones",
                "5.6.3.4.1": "Ties",
                "5.6.3.2": "Struts and nodes within the concrete",
                "5.6.3.6": "Minimum web steel, and its spacing",
                "5.10.3.1": "Clear spacing of bars",
                "5.11.2.4": "Hooks",
            },
        ),
        *graded("seen once", {"5.7.3.3.2": "Minimum flexural steel"}),
        # Their rules were seen in later editions, and their numbers in this one are from memory.
        *graded(
            "recalled", {"5.13.2.4": "Corbels", "5.7.3.4": "Stress and spacing of bars, for crack control"}
        ),
    ),
    service=service_rules("5.7.3.4"),
    combinations=lambda options: combinations(),
    corbel=lambda web, nib: corbel(web, nib, "5.13.2.4"),
    rating=RATING,
    corbel_shear=maximum_corbel_shear,
    minimum_corbel_tension=0.2,
    # Class C, for where all the bars are lapped at one section.
    lap_factor=1.7,
    factors=lambda web: Factors(PHI_COMPRESSION, PHI_TENSION, PHI_COMPRESSION),
    node_stress=lambda web, node, face: NODE_STRESS[node] * web.fc,
    strut_rules=strut_rules,
    compression_steel_stress=compression_steel_stress,
    web_rules=lambda web, angles: each_way(web, GRID_RATIO, GRID_RATIO, ("5.6.3.6", "5.6.3.6")),
    web_spacing=lambda web: Limit(foot(web), "5.6.3.6"),
    development=development,
    minimum_steel=minimum_steel,
    yield_limits=(520.0, 520.0),
    us_yield_limits=(75.0, 75.0),
    softening=Softening(
        stress=lambda fc, eps_s, slope: softened_strength(fc, principal_strain(eps_s, slope)),
        force=softened_force,
    ),
    combination_source=on_combinations("seen twice", "Tables 3.4.1-1 and 3.4.1-2"),
    yield_source=on_yield("recalled"),
    reads=frozenset({"crack_control"}),
)

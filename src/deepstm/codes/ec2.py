"""Eurocode 2, EN 1992-1-1:2004: §6.5, §8.4 and §9.7, with the recommended national values."""

import numpy as np

from deepstm.codes import nibs
from deepstm.codes.base import (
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
    Requirement,
    ServiceRules,
    StrutRule,
    Web,
    WebRule,
    each_way,
)
from deepstm.codes.cracks import mean_tensile_strength
from deepstm.codes.notation import CodeNotation
from deepstm.codes.provisions import graded, on_combinations, on_yield
from deepstm.formula import (
    Constant,
    Real,
    choose,
    like,
    maximum,
    minimum,
    named,
    scalar,
    sqrt,
    value_of,
)
from deepstm.model.cases import LoadRule, LoadType, Priority, Sustained
from deepstm.model.model import Options, StrutKind
from deepstm.results import NodeType

NODE_FACTOR = {"CCC": Constant(1.0, "k1"), "CCT": Constant(0.85, "k2"), "CTT": Constant(0.75, "k3")}
NOTATION = CodeNotation(
    {
        "fc": "fck",
        "fc,col": "fck,col",
        "fy": "fyk",
        "fyv": "fywk",
        "fctk": "fctk,0.05",
        "fs": "σs",
        "fs,max": "σs,max",
    }
    | {"db": "φ", "ld": "lbd", "lst": "l0", "Fu": "FEd", "Vu": "VEd", "Nu": "HEd", "Ru": "REd", "wu": "wEd"}
    | {"φFn": "FRd", "φVn": "VRd", "φRn": "RRd", "φwn": "wRd"}
)


def chosen(value: Real, recommended: float, symbol: str) -> Real:
    """A national value that is given, or else the recommended one."""
    return choose(np.isnan(value_of(value)), like(value, Constant(recommended, symbol)), value)


def factors(web: Web) -> Factors:
    """fcd/fck and fyd/fyk (§3.1.6, §3.2.7)."""
    steel = 1 / chosen(web.gamma_s, 1.15, "γs")
    return Factors(chosen(web.alpha_cc, 1.0, "αcc") / chosen(web.gamma_c, 1.5, "γc"), steel, steel)


def cracked_strength(web: Web) -> Real:
    """ν′ fck (Eq. 6.57N). §6.5 has no rule for lightweight concrete, so we apply λ to it."""
    reduction = named("ν′", 1 - web.fc / Constant(250, dimension="stress"))
    return reduction * web.lam * web.fc


def node_stress(web: Web, node: NodeType, face: Face) -> Real:
    """Eq. 6.60 to 6.62."""
    return NODE_FACTOR[node] * cracked_strength(web)


def strut_rules(web: Web, kind: StrutKind) -> list[StrutRule]:
    """Eq. 6.56 where there is transverse tension; a boundary strut is held to its node's stress."""
    if kind == "boundary":
        return [StrutRule(node_stress(web, "CCC", "back"), clause="(6.60)")]
    return [StrutRule(0.6 * cracked_strength(web))]


def web_rules(web: Web, angles: list[float]) -> list[WebRule]:
    """§9.7(1): on each of two faces, 0.001 of the section and 150 mm²/m."""
    least = 2 * maximum(0.001, Constant(0.150, dimension="length") / web.b)
    return each_way(web, least, least, ("9.7(1)", "9.7(1)"))


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """§8.4, for uncoated straight bars and hooks in normal concrete, with α2 to α5 taken as 1.

    fctk,0.05 is 0.7 fctm, which §8.4.2(2) holds at its value for C60.
    """
    if bar.kind == "head" or bar.epoxy or web.lam < 1:
        return None
    db, tensile = scalar(bar.db), named("fctk", 0.7 * mean_tensile_strength(web.fc, 60.0), "stress")
    position, size = Constant(0.7 if bar.top else 1.0, "η1"), Constant(min((132 - db) / 100, 1.0), "η2")
    bond = named("fbd", 2.25 * tensile * position * size / chosen(web.gamma_c, 1.5, "γc"), "stress")
    basic = named("lb,rqd", bar.db / 4 * bar.stress / bond, "length")
    well_covered = min(bar.cover, (bar.spacing - db) / 2) > 3 * db
    shape = Constant(0.7 if bar.kind == "hook" and well_covered else 1.0, "α1")
    return Development(
        maximum(shape * basic, maximum(10 * bar.db, Constant(100, dimension="length"))), "8.4.4"
    )


def minimum_steel(web: Web, section: Flexure) -> MinimumSteel:
    """max(0.26 fctm/fyk, 0.0013) b d (Eq. 9.1N), in mm²."""
    tensile = mean_tensile_strength(web.fc)
    width = web.b if section.tension_width is None else section.tension_width
    return MinimumSteel(maximum(0.26 * tensile / section.fy, 0.0013) * width * web.d, "9.2.1.1")


def sustained(options: Options) -> Sustained:
    """ψ2 (EN 1990, Table A1.1). Unless it is given, it is that of the category which ψ0 implies."""
    storage, high = (options.psi0 or 0.0) > 0.7, (options.psi0_snow or 0.0) > 0.5
    return Sustained((0.8 if storage else 0.3) if options.psi2 is None else options.psi2, 0.2 * high)


def combinations(options: Options) -> list[LoadRule]:
    """EN 1990 Eq. 6.10, or 6.10a and 6.10b, with each variable action leading in turn. ψ0 is that for offices."""
    psi0: dict[LoadType, float] = {
        "Q": 0.7 if options.psi0 is None else options.psi0,
        "Lr": 0.0,
        "S": 0.5 if options.psi0_snow is None else options.psi0_snow,
        "W": 0.6,
    }
    companions = {action: 1.5 * share for action, share in psi0.items()}

    def led(permanent: float, priority: Priority) -> list[LoadRule]:
        rules = []
        for action in psi0:
            others = {other: factor for other, factor in companions.items() if other != action}
            rules.append(
                LoadRule({"G": permanent, action: 1.5, **others}, None if action == "Q" else action, priority)
            )
        return rules

    if options.combination_rule == "6.10":
        return [*led(1.35, "always"), *led(1.0, "favourable")]
    return [LoadRule({"G": 1.35, **companions}), *led(0.85 * 1.35, "always"), *led(1.0, "favourable")]


def concrete_shear(web: Web, nib: Nib) -> Real:
    """VRd,c (Eq. 6.2), in N, of a section in tension N."""
    megapascal = Constant(1, dimension="stress")
    k = named("k", minimum(1 + sqrt(Constant(200, dimension="length") / web.d), 2.0))
    steel = 100 * minimum(nib.As / (web.b * web.d), 0.02) * web.fc / megapascal
    cracked = 0.18 / chosen(web.gamma_c, 1.5, "γc") * k * steel ** (1 / 3)
    stress = maximum(cracked, 0.035 * k**1.5 * sqrt(web.fc / megapascal)) * web.lam * megapascal
    return (stress - 0.15 * nib.N / (web.b * nib.h)) * web.b * web.d


def corbel(web: Web, nib: Nib) -> list[Requirement]:
    """Annex J.3, with z0 as 0.9 d. No strut counts as steeper than tan θ = 2.5, which sets a minimum for the tie."""

    def steel(name: str, required: tuple[str, Real], provided: tuple[str, Real], advice: str) -> Requirement:
        return Requirement(name, "J.3", required, provided, "area", "detailing", advice)

    least = (nib.V / 2.5 + nib.N) / (nib.phi * nib.fy)
    rules = [
        nibs.span(nib, 0.9 * web.d, "J.3"),
        steel("minimum primary tie", ("As,min", least), ("As", nib.As), "Raise As to {:area}."),
    ]
    if nib.a <= 0.5 * nib.h:
        advice = "Provide closed horizontal links of {:area} within the effective depth (Avh and sh)."
        rules.append(
            steel(
                "closed stirrups",
                ("Ah,min", 0.25 * nib.As),
                ("Ah", web.rho_h * web.b * nibs.within(web.d, web.sh)),
                advice,
            )
        )
    elif scalar(nib.V) > scalar(concrete_shear(web, nib)):
        advice = "Provide closed vertical links of {:area} between the column and the load (Av and sv)."
        links = 0.5 * nib.V / (nib.phi * nib.fyv)
        rules.append(
            steel(
                "vertical links",
                ("Av,min", links),
                ("Av", web.rho_v * web.b * nibs.within(nib.a, web.sv)),
                advice,
            )
        )
    return rules


CODE = Code(
    name="ec2",
    title="Eurocode 2 (2004) §6.5",
    clauses=Clauses(strut="(6.56)", node="6.5.4", tie="6.5.3", geometry="5.6.4", spacing="8.2"),
    notation=NOTATION,
    provisions=graded(
        "seen twice",
        {
            "(6.56)": "Struts",
            "(6.60)": "Boundary struts",
            "6.5.4": "Nodal zones",
            "6.5.3": "Ties",
            "5.6.4": "Struts and nodes within the concrete",
            "5.6.1": "Stress fields",
            "9.7(1)": "Minimum web steel",
            "9.7(2)": "Spacing of web steel",
            "9.2.1.1": "Minimum flexural steel",
            "8.2": "Clear spacing of bars",
            "8.4.4": "Straight bars and hooks",
            "J.3": "Corbels",
            "7.2(5)": "Steel stress in service",
        },
    ),
    service=ServiceRules(
        stress=lambda options, fy, along_a_face: Limit(Constant(0.8, "k3") * fy, "7.2(5)"),
        crack_limit=lambda options: 0.4 if options.crack_control == "minor" else 0.3,
        sustained=sustained,
    ),
    combinations=combinations,
    corbel=corbel,
    lap_factor=1.5,
    field_clause="5.6.1",
    factors=factors,
    node_stress=node_stress,
    strut_rules=strut_rules,
    # Concrete in uniform compression reaches a strain of 0.002, which stresses a bar to 400 MPa.
    compression_steel_stress=lambda web, fy: minimum(fy, Constant(400, dimension="stress")),
    web_rules=web_rules,
    web_spacing=lambda web: Limit(minimum(2 * web.b, Constant(300, dimension="length")), "9.7(2)"),
    development=development,
    minimum_steel=minimum_steel,
    yield_limits=(600.0, 600.0),
    equilibrium=(1.10, 0.90),
    poor_bond_height=lambda depth: 250.0 if depth <= 600 else depth - 300.0,
    back_face_anchorages=("plate", "head"),
    develops_from_bearing_face=True,
    unit_weight=25e-6,
    combination_source=on_combinations("seen twice", "EN 1990:2002, Table A1.2(B)"),
    yield_source=on_yield("seen twice", "Table C.1"),
    strongest_concrete=90.0,
    reads=frozenset(
        {"gamma_c", "gamma_s", "alpha_cc", "combination_rule", "psi0", "psi0_snow", "psi2", "crack_control"}
    ),
)

"""AS 3600:2018: Sections 7, 12 and 13, with the combinations of AS/NZS 1170.0."""

import math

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
    ServiceRules,
    Softening,
    SteelAcross,
    StrutRule,
    Web,
    steel_across,
)
from deepstm.codes.notation import CodeNotation
from deepstm.codes.provisions import graded, on_combinations, on_yield
from deepstm.formula import Constant, Real, maximum, minimum, named, scalar, sqrt
from deepstm.model.bars import AUSTRALIAN, sizes_of
from deepstm.model.cases import LoadRule
from deepstm.model.model import CrackControl, Options
from deepstm.results import Rule

PHI_CONCRETE, PHI_STEEL = Constant(0.65, "φ"), Constant(0.85, "φ")
BETA_N = {"CCC": 1.0, "CCT": 0.8, "CTT": 0.6}
NOTATION = CodeNotation(
    {"fc": "fc′", "fc,col": "fc,col′", "fct,f": "fct,f′", "fy": "fsy", "h": "D", "ld": "Lsy.t", "φ": "φst"}
    | {"Fu": "F*", "Vu": "V*", "Ru": "R*", "wu": "w*", "Tb": "Tb*"},
    {Rule.TIE: {"As": "Ast", "Fu": "T*"}, Rule.ANCHORAGE: {"k4": "k2"}},
)
MINIMUM_CROSSING = math.radians(40)
BEYOND_THE_NODE = Limit(0.5, "7.3.3")
BAR_IN_THE_BEND = (
    "a transverse bar in each hook",
    "13.1.2.6 asks for one where the bars are highly stressed",
)
CRACK_CONTROL: dict[CrackControl, tuple[float, float]] = {
    "minor": (350, 350),
    "moderate": (250, 300),
    "strong": (200, 200),
}
"""The limits of §12.7 on the stress in the steel, in MPa, and on its spacing, in mm."""


def strut_efficiency(slope: Real) -> Real:
    """βs of a strut that meets a tie at tan θ = `slope` (§7.2.2)."""
    return named("βs", maximum(1 / (1 + 0.66 / slope**2), 0.3))


def bursting(web: Web, strut: Bottle, vertical: Real, horizontal: Real, service: bool) -> SteelAcross | None:
    """§7.2.4. A strut needs steel where its bursting force, with tan α = 0.5, is over half of that which cracks it."""
    length = named("lb", strut.length - strut.width, "length")
    cracking = 0.7 * scalar(web.b * length * 0.36 * sqrt(web.fc) * web.lam)
    if 0.5 * scalar(strut.force) <= 0.5 * cracking:
        return None
    crossing = scalar(strut.theta) if scalar(web.rho_h) else RIGHT_ANGLE - scalar(strut.theta)
    one_way = not (scalar(web.rho_v) and scalar(web.rho_h))
    held = (
        0.0
        if one_way and crossing < MINIMUM_CROSSING
        else steel_across(web, strut, length, vertical, horizontal)
    )
    return SteelAcross(Constant(0.5 if service else 0.2, "tanα") * strut.force, held, "7.2.4")


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """§13.1.2.2, and half of that for a hook (§13.1.2.6), with none of the refinements."""
    if bar.kind == "head":
        return None
    db = scalar(bar.db)
    position, size = Constant(1.3 if bar.top else 1.0, "k1"), Constant((132 - db) / 100, "k4")
    clear = min(bar.cover, (bar.spacing - db) / 2)
    cover = Constant(min(max(1 - 0.15 * (clear - db) / db, 0.7), 1.0), "k3")
    root = sqrt(minimum(web.fc, Constant(65, dimension="stress")))
    bond = Constant(0.5, dimension="per_root_stress") * bar.fy * position * cover * bar.db / (size * root)
    length = maximum(bond, 0.058 * (bar.fy / Constant(1, dimension="stress")) * position * bar.db)
    for applies, factor in ((bar.epoxy, 1.5), (web.lam < 1, 1.3)):
        length = factor * length if applies else length
    return (
        Development(length, "13.1.2.2", beyond_node=BEYOND_THE_NODE)
        if bar.kind == "straight"
        else Development(0.5 * length, "13.1.2.6", unchecked=(BAR_IN_THE_BEND,), beyond_node=BEYOND_THE_NODE)
    )


def minimum_steel(web: Web, section: Flexure) -> MinimumSteel | None:
    """0.20 (h/d)² fct,f b d/fy, in mm². It does not bind the deep members of Section 12."""
    if section.clear_span < 3 * scalar(section.h):
        return None
    rupture = named("fct,f", Constant(0.6, dimension="root_stress") * sqrt(web.fc), "stress")
    return MinimumSteel(
        0.2 * section.modulus_gain * section.h**2 / web.d * rupture * web.b / section.fy, "8.1.6.1"
    )


def combinations(options: Options) -> list[LoadRule]:
    """§4.2.2. ψc and ψE are those of offices, unless `psi0` gives both."""
    companion, seismic = (0.4, 0.3) if options.psi0 is None else (options.psi0, options.psi0)
    return [
        LoadRule({"G": 1.35}),
        LoadRule({"G": 1.2, "Q": 1.5, "Lr": 1.5}),
        LoadRule({"G": 1.2, "W": 1.0, "Q": companion}, "W"),
        LoadRule({"G": 0.9, "W": 1.0}, "W"),
        LoadRule({"G": 1.0, "E": 1.0, "Q": seismic}, "E"),
        LoadRule({"G": 1.2, "S": 1.0, "Q": companion}, "S"),
    ]


def _service_stress(options: Options, fy: Real, along_a_face: bool) -> Limit:
    return Limit(minimum(Constant(CRACK_CONTROL[options.crack_control][0], dimension="stress"), fy), "12.7")


def _service_spacing(options: Options) -> Limit:
    return Limit(Constant(CRACK_CONTROL[options.crack_control][1], dimension="length"), "12.7")


CODE = Code(
    name="as3600",
    title="AS 3600:2018 Section 7",
    clauses=Clauses(strut="7.2.3", node="7.4.2", tie="7.3.2", geometry="7.1", spacing="practice"),
    notation=NOTATION,
    provisions=(
        *graded(
            "seen twice",
            {
                "7.1": "Minimum angle; struts and nodes within the concrete",
                "7.2.4": "Bursting steel",
                "12.7": "Stress and spacing of the steel, for crack control",
                "13.1.2.2": "Straight bars",
                "13.1.2.6": "Hooks",
                "8.1.6.1": "Minimum flexural steel",
            },
        ),
        # Their formulas were seen twice, but their factors φ only once.
        *graded("seen once", {"7.2.3": "Struts", "7.4.2": "Nodal zones", "7.3.2": "Ties"}),
        *graded("seen once", {"7.3.3": "Anchorage beyond the nodal zone"}),
    ),
    service=ServiceRules(
        _service_stress, lambda web, options, tie: _service_spacing(options), _service_spacing
    ),
    combinations=combinations,
    equilibrium=(1.35, 0.9),
    corbel=None,
    factors=lambda web: Factors(PHI_CONCRETE, PHI_STEEL, PHI_CONCRETE),
    node_stress=lambda web, node, face: Constant(BETA_N[node], "βn") * (0.9 * web.fc),
    strut_rules=lambda web, kind: [StrutRule(0.9 * web.fc)],
    softening=Softening(
        lambda strength, strain, slope: strut_efficiency(slope) * strength,
        strength=lambda web: 0.9 * web.fc,
        throughout=True,
        boundary=False,
    ),
    bursting=bursting,
    compression_steel_stress=lambda web, fy: minimum(fy, Constant(400, dimension="stress")),
    web_rules=lambda web, angles: [],
    web_spacing=lambda web: Limit(Constant(CRACK_CONTROL["minor"][1], dimension="length"), "12.7"),
    development=development,
    lap_factor=1.25,
    minimum_steel=minimum_steel,
    minimum_angle=Limit(math.radians(30), "7.1"),
    yield_limits=(500.0, 500.0),
    metric_bars=sizes_of(AUSTRALIAN, "N12 N16 N20 N24 N28 N32 N36", "N10 N12 N16 N20"),
    combination_source=on_combinations("seen twice", "AS/NZS 1170.0, 4.2.2"),
    yield_source=on_yield("recalled"),
    strongest_concrete=120.0,
    reads=frozenset({"psi0", "crack_control"}),
)

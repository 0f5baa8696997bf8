"""CSA A23.3: §11.4 and Clause 12, with the combinations of the National Building Code of Canada 2020.

The source names no edition. The gain for confined bearings in the later ones is left out, which is on the safe side.
"""

from deepstm.codes import aashto_2008
from deepstm.codes.aci318_08 import at_least_eight_diameters
from deepstm.codes.base import (
    AnchoredBar,
    Clauses,
    Code,
    Development,
    Factors,
    Flexure,
    Limit,
    MinimumSteel,
    ServiceRules,
    Web,
    each_way,
)
from deepstm.codes.notation import CodeNotation
from deepstm.codes.provisions import graded, on_combinations, on_yield
from deepstm.formula import Constant, Real, maximum, minimum, scalar, sqrt
from deepstm.model.bars import CANADIAN, sizes_of
from deepstm.model.cases import LoadRule, LoadType, Priority
from deepstm.results import Rule

PHI_CONCRETE, PHI_STEEL = Constant(0.65, "φc"), Constant(0.85, "φs")
NODE_STRESS = {"CCC": 0.85, "CCT": 0.75, "CTT": 0.65}
GRID_RATIO = 0.002
NOTATION = CodeNotation(
    {"fc": "fc′", "fc,col": "fc,col′", "fce": "fcu", "Fu": "Ff", "Vu": "Vf", "Ru": "Rf", "wu": "wf"}
    | {"φFn": "Fr", "φVn": "Vr", "φRn": "Rr", "φwn": "wr"},
    {Rule.TIE: {"As": "Ast"}},
)
ROOFS: tuple[LoadType, ...] = ("S", "R")


def straight_length(web: Web, bar: AnchoredBar, root: Real) -> Real:
    """§12.2.3, in mm. The shorter length needs stirrups, a diameter of cover, and 1.4 between the bars."""
    db = scalar(bar.db)
    confined = scalar(web.rho_v) > 0 and bar.cover >= db and bar.spacing >= 2.4 * db
    pull = Constant(0.45 if confined else 0.6, dimension="per_root_stress") * bar.fy
    pull = pull * Constant(1.3 if bar.top else 1.0, "k1") * Constant(1.5 if bar.epoxy else 1.0, "k2")
    return maximum(
        pull * Constant(0.8 if db < 20 else 1.0, "k4") * bar.db / root, Constant(300, dimension="length")
    )


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """Straight bars, and uncoated hooks, in normal-weight concrete."""
    root = minimum(sqrt(web.fc), Constant(8, dimension="root_stress"))
    if web.lam < 1 or bar.kind == "head" or (bar.kind == "hook" and bar.epoxy):
        return None
    if bar.kind == "straight":
        return Development(straight_length(web, bar, root), "12.2.3")
    basic = Constant(100, dimension="root_stress") * bar.db / root
    length = basic * (bar.fy / Constant(400, dimension="stress"))
    return Development(at_least_eight_diameters(length, bar, us_units=False), "12.5", symbol="ldh")


def minimum_steel(web: Web, section: Flexure) -> MinimumSteel:
    """0.2 √fc bt h/fy, in mm². No source was found for the waiver at a third more steel than is needed."""
    width = web.b if section.tension_flange is None else minimum(section.tension_flange, 2.5 * web.b)
    stress = Constant(0.2, dimension="root_stress") * sqrt(web.fc)
    return MinimumSteel(stress * width * section.h / section.fy, "10.5.1.2")


def combinations() -> list[LoadRule]:
    """Table 4.1.3.2.-A, for floors other than storage. Live load on a roof counts as live load, and rain as snow."""

    def loads(live: float = 0.0, snow: float = 0.0, wind: float = 0.0) -> dict[LoadType, float]:
        return {"L": live, "Lr": live, "S": snow, "R": snow, "W": wind}

    rules = [LoadRule({"D": 1.4})]
    dead: tuple[tuple[float, Priority], ...] = ((1.25, "always"), (0.9, "favourable"))
    for factor, priority in dead:
        led: list[tuple[LoadType | None, dict[LoadType, float]]] = [
            *((None, each) for each in (loads(1.5, snow=1.0), loads(1.5, wind=0.4))),
            *((roof, e) for roof in ROOFS for e in (loads(1.0, 1.5), loads(snow=1.5, wind=0.4))),
            *(("W", each) for each in (loads(0.5, wind=1.4), loads(snow=0.5, wind=1.4))),
        ]
        rules += [LoadRule({"D": factor, **others}, leading, priority) for leading, others in led]
    return [*rules, LoadRule({"D": 1.0, "E": 1.0, **loads(0.5, 0.25)}, "E")]


CODE = Code(
    name="csa-a23.3",
    title="CSA A23.3 §11.4",
    clauses=Clauses(strut="11.4.2.3", node="11.4.4.1", tie="11.4.3.1", geometry="11.4", spacing="practice"),
    notation=NOTATION,
    provisions=(
        *graded(
            "seen once",
            {
                "11.4.2.3": "Struts",
                "11.4.4.1": "Nodal zones",
                "11.4.3.1": "Ties",
                "11.4": "Struts and nodes within the concrete",
                "11.4.5": "Minimum web steel, and its spacing",
                "12.2.3": "Straight bars",
                "12.5": "Hooks",
                "10.5.1.2": "Minimum flexural steel",
            },
        ),
    ),
    service=ServiceRules(),
    combinations=lambda options: combinations(),
    corbel=None,
    factors=lambda web: Factors(PHI_CONCRETE, PHI_STEEL, PHI_STEEL),
    node_stress=lambda web, node, face: NODE_STRESS[node] * web.fc,
    strut_rules=aashto_2008.strut_rules,
    softening=aashto_2008.CODE.softening,
    compression_steel_stress=lambda web, fy: minimum(fy, Constant(400, dimension="stress")),
    web_rules=lambda web, angles: each_way(web, GRID_RATIO, GRID_RATIO, ("11.4.5", "11.4.5")),
    web_spacing=lambda web: Limit(Constant(300, dimension="length"), "11.4.5"),
    development=development,
    minimum_steel=minimum_steel,
    yield_limits=(500.0, 500.0),
    metric_bars=sizes_of(CANADIAN, "15M 20M 25M 30M 35M", "10M 15M 20M"),
    combination_source=on_combinations("seen twice", "NBCC 2020, Table 4.1.3.2.-A"),
    yield_source=on_yield("recalled"),
    strongest_concrete=80.0,
)

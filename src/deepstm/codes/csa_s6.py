"""CSA S6, the Canadian Highway Bridge Design Code: §8.10, where it differs from CSA A23.3."""

from deepstm.codes import csa_a23_3 as buildings
from deepstm.codes.base import Clauses, Factors, Limit, StrutRule, Web, WebRule, each_way
from deepstm.codes.provisions import graded, on_combinations
from deepstm.formula import Constant, Real, maximum, minimum, named
from deepstm.model.cases import LoadRule
from deepstm.results import Omission

PHI_CONCRETE, PHI_STEEL = Constant(0.75, "φc"), Constant(0.90, "φs")
NODE_STRESS = {"CCC": 1.0, "CCT": 0.88, "CTT": 0.76}


def block_stress(fc: Real) -> Real:
    """α1 fc, in MPa."""
    return named("α1", maximum(0.85 - 0.0015 * (fc / Constant(1, dimension="stress")), 0.67)) * fc


def web_rules(web: Web, angles: list[float]) -> list[WebRule]:
    """0.003 each way, but no more than 1500 mm²/m on each of two faces."""
    least = minimum(0.003, 2 * (Constant(1.5, dimension="length") / web.b))
    return each_way(web, least, least, ("8.10.5", "8.10.5"))


def combinations() -> list[LoadRule]:
    """Ultimate limit states 1 and 9, for cast-in-place concrete and a wearing surface."""
    pairs = [(structure, surface) for structure in (1.20, 0.90) for surface in (1.50, 0.65)]
    first = [
        LoadRule({"D": structure, "DW": surface, "L": 1.70}, None, "favourable" if number else "always")
        for number, (structure, surface) in enumerate(pairs)
    ]
    return [*first, LoadRule({"D": 1.35, "DW": 1.35}, None, "screened")]


CODE = buildings.CODE._replace(
    name="csa-s6",
    title="CSA S6 §8.10",
    clauses=Clauses(strut="8.10.3.3", node="8.10.5.1", tie="8.10.4.1", geometry="8.10", spacing="practice"),
    provisions=graded(
        "seen once",
        {
            "8.10.3.3": "Struts",
            "8.10.5.1": "Nodal zones",
            "8.10.4.1": "Ties",
            "8.10": "Struts and nodes within the concrete",
            "8.10.5": "Minimum web steel, and its spacing",
        },
    ),
    combinations=lambda options: combinations(),
    factors=lambda web: Factors(PHI_CONCRETE, PHI_STEEL, PHI_STEEL),
    node_stress=lambda web, node, face: NODE_STRESS[node] * block_stress(web.fc),
    strut_rules=lambda web, kind: [StrutRule(block_stress(web.fc))],
    web_rules=web_rules,
    web_spacing=lambda web: Limit(Constant(300, dimension="length"), "8.10.5"),
    development=lambda web, bar: None,
    minimum_steel=lambda web, section: Omission(
        "minimum flexural steel", "we hold no source for this code's rule", "detailing"
    ),
    combination_source=on_combinations("seen once", "ultimate limit states 1 and 9"),
)

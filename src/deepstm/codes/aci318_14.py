"""ACI 318-14: the strut-and-tie rules of the 2008 edition, renumbered as Chapter 23, with §9.9 and §25.4."""

import math

from deepstm.codes import aci318_08 as earlier
from deepstm.codes.base import AnchoredBar, Clauses, Development, Limit, PileCapRules, Web, each_way, foot
from deepstm.codes.provisions import graded, on_combinations
from deepstm.formula import Constant, Real
from deepstm.units import PSI

GRID_RATIO = 0.0025
LENGTH_CLAUSES = {"straight": "25.4.2.3", "hook": "25.4.3.1", "head": "25.4.4.2"}


def basic_hook_length(web: Web, pull: Real) -> Real:
    """§25.4.3.1, in mm. The inch-pound edition now writes its 0.02 as a divisor of 50."""
    if not web.us_units:
        return earlier.basic_hook_length(web, pull)
    return pull / (Constant(50 * math.sqrt(PSI), dimension="root_stress") * earlier.root_strength(web))


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """§25.4 keeps the formulas of 2008."""
    rule = earlier.development(web, bar, basic_hook_length)
    ties = earlier.hook_ties(web, bar, "25.4.3") if bar.kind == "hook" else ()
    return rule and rule._replace(clause=LENGTH_CLAUSES[bar.kind], unchecked=ties)


CODE = earlier.CODE._replace(
    name="aci318-14",
    title="ACI 318-14 Chapter 23",
    clauses=Clauses(strut="23.4.3", node="23.9.2", tie="23.7.2", geometry="23.2.6", spacing="25.2.1-2"),
    provisions=(
        *graded(
            "seen twice",
            {
                "23.4.3": "Struts",
                "25.4.3.1": "Hooks",
                "16.5.2.2": "Depth at the edge of a corbel's bearing",
                "16.5.2.4": "Maximum shear in a corbel",
                "16.5.5.1": "Minimum primary tie",
                "16.5.5.2": "Closed stirrups in a corbel",
            },
        ),
        # These were seen in the editions before and after this one, but not in its own text.
        *graded(
            "seen once",
            {
                "23.9.2": "Nodal zones",
                "23.7.2": "Ties",
                "23.2.6": "Struts and nodes within the concrete",
                "23.2.7": "Minimum angle",
                "23.2": "Span of a corbel",
                "9.9.2.1": "Maximum shear",
                "9.9.3.1": "Minimum web steel",
                "9.9.4.3": "Spacing of web steel",
                "9.6.1.2-3": "Minimum flexural steel",
                "25.2.1-2": "Clear spacing of bars",
                "25.4.2.3": "Straight bars",
                "25.4.4.2": "Heads",
                "24.3.2": "Spacing of bars, for crack control",
                "13.4": "Minimum depth of a pile cap",
            },
        ),
    ),
    service=earlier.service_rules("24.3.2"),
    combinations=lambda options: earlier.combinations(wind=1.0),
    service_level_wind=False,
    corbel=lambda web, nib: earlier.corbel(
        web, nib, ("23.2", "16.5.2.2", "16.5.2.4", "16.5.5.1", "16.5.5.2")
    ),
    pile_cap=PileCapRules(lambda web: Limit(foot(web), "13.4")),
    web_rules=lambda web, angles: each_way(web, GRID_RATIO, GRID_RATIO, ("9.9.3.1", "9.9.3.1")),
    web_spacing=lambda web: Limit(earlier.maximum_spacing(web), "9.9.4.3"),
    development=development,
    minimum_steel=lambda web, section: earlier.minimum_steel(web, section, "9.6.1.2-3"),
    minimum_angle=Limit(math.radians(25), "23.2.7"),
    maximum_shear=lambda web: Limit(
        earlier.maximum_shear(web.fc, web.lam, web.b, web.d, web.us_units), "9.9.2.1"
    ),
    combination_source=on_combinations("seen twice", "Table 5.3.1"),
)

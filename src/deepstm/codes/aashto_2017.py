"""AASHTO LRFD Bridge Design Specifications, 8th edition (2017): §5.8.2."""

import math

from deepstm.codes import aashto_2008 as earlier
from deepstm.codes.aci318_08 import coating_factor
from deepstm.codes.base import (
    AnchoredBar,
    Clauses,
    Development,
    Face,
    Flexure,
    Limit,
    MinimumSteel,
    StrutRule,
    Web,
    each_way,
    foot,
    spaced_within,
)
from deepstm.codes.notation import in_ksi
from deepstm.codes.provisions import graded, on_yield
from deepstm.formula import (
    Constant,
    Real,
    Truth,
    at_least,
    choose,
    maximum,
    minimum,
    named,
    sqrt,
)
from deepstm.model.model import StrutKind
from deepstm.results import NodeType
from deepstm.units import INCH, KSI

GRID_RATIO = earlier.GRID_RATIO
FLAT_FACE_EFFICIENCY = {"CCC": 0.85, "CCT": 0.70}


def maximum_spacing(web: Web) -> Real:
    """The maximum spacing of the crack control grid (§5.8.2.6)."""
    return minimum(web.d / 4, foot(web))


def has_grid(web: Web) -> Truth:
    """Whether the web steel is the crack control grid of §5.8.2.6."""
    limit = maximum_spacing(web)
    enough = at_least(web.rho_v, GRID_RATIO) & at_least(web.rho_h, GRID_RATIO)
    return enough & spaced_within(web.sv, limit) & spaced_within(web.sh, limit)


def interface_efficiency(web: Web) -> Real:
    """ν of a strut-to-node interface (Table 5.8.2.5.3a-1)."""
    falling = 0.85 - web.fc / in_ksi(web.us_units, 137.9, 20, "stress")
    return named("ν", minimum(maximum(falling, 0.45), 0.65))


def node_stress(web: Web, node: NodeType, face: Face) -> Real:
    """ν fc (Eq. 5.8.2.5.3a-1). Without the grid, ν is 0.45 on every face."""
    if face == "strut" or node == "CTT":
        efficiency = interface_efficiency(web)
    else:
        efficiency = Constant(FLAT_FACE_EFFICIENCY[node], "ν")
    return choose(has_grid(web), efficiency, Constant(0.45, "ν")) * web.fc


def strut_rules(web: Web, kind: StrutKind) -> list[StrutRule]:
    """A strut is as strong as the face on which it bears."""
    return [StrutRule(node_stress(web, "CCC", "back" if kind == "boundary" else "strut"))]


def cracking_shear(web: Web, a: Real) -> Limit:
    """The service shear at which diagonal cracks are likely, in N."""
    start, fall, least, most = (0.2, 0.1, 0.0632, 0.158) if web.us_units else (0.525, 0.263, 0.166, 0.415)
    k = named("k", minimum(maximum(start - fall * a / web.d, least), most))
    stress = in_ksi(web.us_units, 1, 1, "root_stress") * k * sqrt(web.fc)
    return Limit(stress * web.lam * web.b * web.d, "C5.8.2.2")


def straight_length(web: Web, bar: AnchoredBar) -> Real:
    """2.4 db fy/√fc in ksi, with its factors for position, coating and cover, and ktr = 0."""
    position = 1.3 if bar.top or web.fc > 10 * KSI else 1.0
    basic = Constant(2.4 / KSI**0.5, dimension="per_root_stress") * bar.db * bar.fy / sqrt(web.fc)
    cover = named("λrc", minimum(maximum(bar.db / bar.cb, 0.4), 1.0))
    length = basic * Constant(min(position * coating_factor(bar), 1.7), "λrlλcf") * cover / web.lam
    return maximum(length, Constant(12 * INCH, dimension="length"))


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """Straight bars and hooks, with none of the optional reductions."""
    if bar.kind == "straight":
        return Development(straight_length(web, bar), "5.10.8.2.1")
    if bar.kind == "hook":
        return Development(earlier.hook_length(web, bar), "5.10.8.2.4", symbol="ldh")
    return None


def minimum_steel(web: Web, section: Flexure) -> MinimumSteel:
    """φMn ≥ 1.6 γ3 fr S, with fr = 0.63 √fc. γ3 is that of A615 bars up to Grade 420, and above it the greater 0.75."""
    rupture = named("fr", in_ksi(web.us_units, 0.63, 0.24, "root_stress") * sqrt(web.fc), "stress")
    yield_ratio = Constant(0.67 if section.fy <= 420 else 0.75, "γ3")
    return earlier.cracking_steel(web, section, 1.6 * (yield_ratio * rupture), "5.6.3.3")


CODE = earlier.CODE._replace(
    name="aashto-2017",
    title="AASHTO LRFD 2017 §5.8.2",
    clauses=Clauses(
        strut="5.8.2.5.3a", node="5.8.2.5.3a", tie="5.8.2.4.1", geometry="5.8.2.2", spacing="5.10.3.1"
    ),
    provisions=(
        *graded(
            "seen twice",
            {
                "5.8.2.5.3a": "Struts and nodal zones",
                "5.8.2.4.1": "Ties",
                "5.8.2.2": "Minimum angle; struts and nodes within the concrete",
                "5.8.2.6": "Minimum web steel, and its spacing",
                "C5.8.2.2": "Diagonal cracking in service",
                "5.10.3.1": "Clear spacing of bars",
                "5.10.8.2.1": "Straight bars",
                "5.10.8.2.4": "Hooks",
                "5.6.7": "Stress and spacing of bars, for crack control",
            },
        ),
        *graded("seen once", {"5.6.3.3": "Minimum flexural steel", "5.8.4.2": "Corbels"}),
    ),
    service=earlier.service_rules("5.6.7"),
    corbel=lambda web, nib: earlier.corbel(web, nib, "5.8.4.2"),
    lap_factor=1.3,
    node_stress=node_stress,
    strut_rules=strut_rules,
    compression_steel_stress=lambda web, fy: 0.80 * earlier.CODE.compression_steel_stress(web, fy),
    web_rules=lambda web, angles: each_way(web, GRID_RATIO, GRID_RATIO, ("5.8.2.6", "5.8.2.6")),
    web_spacing=lambda web: Limit(maximum_spacing(web), "5.8.2.6"),
    development=development,
    minimum_steel=minimum_steel,
    yield_limits=(517.0, 517.0),
    back_face_anchorages=("plate", "head"),
    minimum_angle=Limit(math.radians(25), "5.8.2.2"),
    softening=None,
    cracking_shear=cracking_shear,
    credits_confinement=True,
    yield_source=on_yield("recalled", "5.8.2.1"),
    strongest_concrete=15 * KSI,
)

"""AASHTO LRFD Bridge Design Specifications, 8th edition (2017): §5.8.2."""

import math

import numpy as np

from deepstm.codes import aashto_2008 as earlier
from deepstm.codes.base import (
    AnchoredBar,
    Clauses,
    Development,
    Face,
    Limit,
    Region,
    StrutRule,
    at_least,
    each_way,
    foot,
    spaced_within,
)
from deepstm.formula import Constant, Real, choose, named, value_of
from deepstm.members.truss import StrutKind
from deepstm.results import NodeType
from deepstm.units import INCH, KSI

GRID_RATIO = earlier.GRID_RATIO
FLAT_FACE_EFFICIENCY = {"CCC": 0.85, "CCT": 0.70}


def greatest_spacing(region: Region) -> Real:
    """Of the crack control grid (§5.8.2.6)."""
    return np.minimum(region.d / 4, foot(region))


def has_grid(region: Region) -> Real:
    """Whether the web steel is the crack control grid of §5.8.2.6."""
    limit = greatest_spacing(region)
    enough = at_least(region.rho_v, GRID_RATIO) & at_least(region.rho_h, GRID_RATIO)
    return enough & spaced_within(region.sv, limit) & spaced_within(region.sh, limit)


def interface_efficiency(fc: Real) -> Real:
    """ν of a strut-to-node interface (Table 5.8.2.5.3a-1)."""
    return named("ν", np.minimum(np.maximum(0.85 - fc / Constant(137.9, dimension="stress"), 0.45), 0.65))


def node_stress(region: Region, node: NodeType, face: Face) -> Real:
    """ν fc (Eq. 5.8.2.5.3a-1). Without the grid, ν is 0.45 on every face."""
    if face == "strut" or node == "CTT":
        efficiency = interface_efficiency(region.fc)
    else:
        efficiency = Constant(FLAT_FACE_EFFICIENCY[node], "ν")
    return choose(has_grid(region), efficiency, Constant(0.45, "ν")) * region.fc


def strut_rules(region: Region, kind: StrutKind) -> list[StrutRule]:
    """A strut is as strong as the face on which it bears."""
    return [StrutRule(node_stress(region, "CCC", "back" if kind == "boundary" else "strut"))]


def cracking_shear(region: Region, a: Real) -> Limit:
    """The service shear at which diagonal cracks are likely, in N."""
    k = named("k", np.minimum(np.maximum(0.525 - 0.263 * a / region.d, 0.166), 0.415))
    stress = Constant(1, dimension="root_stress") * k * np.sqrt(region.fc)
    return Limit(stress * region.lam * region.b * region.d, "C5.8.2.2")


def straight_length(region: Region, bar: AnchoredBar) -> Real:
    """2.4 db fy/√fc in ksi, with its factors for position, coating and cover, and ktr = 0."""
    db = value_of(bar.db)
    coating = 1.0 if not bar.epoxy else 1.2 if bar.cover >= 3 * db and bar.spacing >= 7 * db else 1.5
    position = 1.3 if bar.top or region.fc > 10 * KSI else 1.0
    basic = Constant(2.4 / KSI**0.5, dimension="per_root_stress") * bar.db * bar.fy / np.sqrt(region.fc)
    cover = named("λrc", np.minimum(np.maximum(bar.db / bar.cb, 0.4), 1.0))
    length = basic * Constant(min(position * coating, 1.7), "λrlλcf") * cover / region.lam
    return np.maximum(length, Constant(12 * INCH, dimension="length"))


def development(region: Region, bar: AnchoredBar) -> Development | None:
    """Straight bars and hooks, with none of the optional reductions."""
    if bar.kind == "straight":
        return Development(straight_length(region, bar), "5.10.8.2.1")
    return Development(earlier.hook_length(region, bar), "5.10.8.2.4") if bar.kind == "hook" else None


CODE = earlier.CODE._replace(
    name="aashto-2017",
    title="AASHTO LRFD 2017 §5.8.2",
    clauses=Clauses(strut="5.8.2.5.3a", node="5.8.2.5.3a", tie="5.8.2.4.1", geometry="5.8.2.2"),
    node_stress=node_stress,
    strut_rules=strut_rules,
    compression_steel_stress=lambda fy: 0.80 * earlier.CODE.compression_steel_stress(fy),
    web_rules=lambda region, angles: each_way(region, GRID_RATIO, GRID_RATIO, ("5.8.2.6", "5.8.2.6")),
    web_spacing=lambda region: Limit(greatest_spacing(region), "5.8.2.6"),
    development=development,
    greatest_fy=690.0,
    back_face_anchorages=("plate", "head"),
    least_angle=Limit(math.radians(25), "5.8.2.2"),
    softening=None,
    cracking_shear=cracking_shear,
    credits_confinement=True,
)

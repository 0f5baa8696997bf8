"""ACI 318-19: Chapter 23, §9.9 and §25.4, where they differ from the 2008 edition."""

import math

import numpy as np

from deepstm.codes import aci318_08 as earlier
from deepstm.codes.base import (
    RIGHT_ANGLE,
    AnchoredBar,
    Clauses,
    Development,
    Limit,
    Region,
    StrutRule,
    at_least,
    each_way,
    foot,
    spaced_within,
)
from deepstm.formula import Constant, Real, named, value_of
from deepstm.members.truss import StrutKind

GRID_RATIO = 0.0025


def size_factor(d: Real) -> Real:
    """λs (Eq. 23.4.4.1)."""
    return named("λs", np.minimum(np.sqrt(2 / (1 + Constant(0.004, dimension="per_length") * d)), 1.0))


def diagonal_tension_limit(region: Region) -> Real:
    """The shear over tan θ up to which a strut without distributed steel keeps βs = 0.75, in N (Eq. 23.4.4)."""
    stress = Constant(0.42, dimension="root_stress") * np.sqrt(region.fc) * region.lam * size_factor(region.d)
    return stress * region.b * region.d


def least_crossing(region: Region, rho: Real, spacing: Real) -> Real:
    """The least angle at which steel in one direction reinforces a strut (Table 23.5.1); infinite if at none."""
    sine = np.sqrt(GRID_RATIO / np.maximum(value_of(rho), GRID_RATIO))
    enough = at_least(rho, GRID_RATIO) & spaced_within(spacing, foot(region))
    return np.where(enough, np.maximum(np.arcsin(sine), earlier.LEAST_CROSSING), np.inf)


def strut_rules(region: Region, kind: StrutKind) -> list[StrutRule]:
    """Table 23.4.3(a): an interior strut takes 0.75 if it meets §23.5 or §23.4.4, and 0.40 always."""
    if kind != "interior":
        return earlier.strut_rules(region, kind)
    vertical = least_crossing(region, region.rho_v, region.sv)
    horizontal = least_crossing(region, region.rho_h, region.sh)
    grid = np.isfinite(vertical) & np.isfinite(horizontal)
    full = earlier.strut_stress(region, 0.75)
    bare = np.where(grid, np.inf, 0.0)
    return [
        StrutRule(full, 0.0, np.where(grid, RIGHT_ANGLE, RIGHT_ANGLE - vertical)),
        StrutRule(full, bare + horizontal),
        StrutRule(full, bare, shear_per_slope=diagonal_tension_limit(region), clause="23.4.4"),
        StrutRule(earlier.strut_stress(region, 0.40), bare),
    ]


def development(region: Region, bar: AnchoredBar) -> Development | None:
    """§25.4, with no credit for confining ties."""
    if bar.kind == "straight":
        grade = Constant(1.0 if bar.fy <= 420 else 1.15 if bar.fy <= 552 else 1.3, "ψg")
        return Development(earlier.straight_length(region, bar, grade), "25.4.2.4")
    hook = bar.kind == "hook"
    if not hook and not earlier.head_is_covered(region, bar):
        return None
    spacing = Constant(1.0 if at_least(bar.spacing, 6 * bar.db) else 1.6, "ψr" if hook else "ψp")
    location = Constant(1.0 if at_least(bar.cover, 6 * bar.db) else 1.25, "ψo")
    strength = named("ψc", np.minimum(region.fc / Constant(105, dimension="stress") + 0.6, 1.0))
    pull = earlier.coated_yield(bar) * spacing * location * strength * bar.db**1.5
    bond = Constant(23 if hook else 31, dimension="root_line_load") * earlier.root_strength(region)
    length = earlier.at_least_eight_diameters(pull / bond, bar)
    if hook:
        return Development(length, "25.4.3.1")
    return Development(length, "25.4.4.2", least_cover=2, least_spacing=3)


CODE = earlier.CODE._replace(
    name="aci318-19",
    title="ACI 318-19 Chapter 23",
    clauses=Clauses(strut="23.4.3", node="23.9.2", tie="23.7.2", geometry="23.2.6"),
    strut_rules=strut_rules,
    web_rules=lambda region, angles: each_way(region, GRID_RATIO, GRID_RATIO, ("9.9.3.1", "9.9.3.1")),
    web_spacing=lambda region: Limit(earlier.greatest_spacing(region), "9.9.4.3"),
    development=development,
    least_angle=Limit(math.radians(25), "23.2.7"),
    ceiling=lambda region: Limit(earlier.shear_ceiling(region.fc, region.lam, region.b, region.d), "9.9.2.1"),
    credits_confinement=True,
)

"""AASHTO LRFD Bridge Design Specifications, 4th edition with the 2008 interims: §5.6.3."""

import numpy as np

from deepstm.codes.aci318_08 import at_least_eight_diameters, compression_steel_stress
from deepstm.codes.base import (
    AnchoredBar,
    Clauses,
    Code,
    Development,
    Factors,
    Limit,
    Region,
    Softening,
    StrutRule,
    each_way,
    foot,
)
from deepstm.formula import Constant, Real, named
from deepstm.members.base import LoadFactors
from deepstm.members.truss import StrutKind
from deepstm.units import KSI

PHI_COMPRESSION = Constant(0.70, "φ")
PHI_TENSION = Constant(0.90, "φ")
NODE_STRESS = {"CCC": 0.85, "CCT": 0.75, "CTT": 0.65}
GRID_RATIO = 0.003


def principal_strain(eps_s: Real, slope: Real) -> Real:
    """Tensile strain across a strut that meets a tie at tan α = `slope` (Eq. 5.6.3.3.3-2)."""
    return named("ε1", eps_s + (eps_s + 0.002) / slope**2)


def _softening(eps_1: Real) -> Real:
    return 0.8 + 170 * eps_1


def softened_strength(fc: Real, eps_1: Real) -> Real:
    """Limiting stress of a strut crossed by a tie, in MPa (Eq. 5.6.3.3.3-1)."""
    return named("fcu", np.minimum(fc / _softening(eps_1), 0.85 * fc), "stress")


def softened_force(squash: Real, eps_fixed: Real, eps_per_force: Real, slope: Real) -> Real:
    """The force P at which a strut reaches fcu, where the tie's strain is `eps_fixed + eps_per_force × P`.

    `squash` is fc times its area. The divisor of Eq. 5.6.3.3.3-1 is linear in P, so this is a quadratic.
    """
    start = _softening(principal_strain(eps_fixed, slope))
    rise = _softening(principal_strain(eps_fixed + eps_per_force * squash, slope)) - start
    return squash * np.minimum(2 / (start + np.sqrt(start**2 + 4 * rise)), 0.85)


def strut_rules(region: Region, kind: StrutKind) -> list[StrutRule]:
    """0.85 fc, before any softening by a tie."""
    return [StrutRule(0.85 * region.fc)]


def hook_length(region: Region, bar: AnchoredBar) -> Real:
    """38 db/√fc in ksi, raised for bars above Grade 60, for epoxy and for lightweight concrete."""
    basic = Constant(38 * KSI**0.5, dimension="root_stress") * bar.db / np.sqrt(region.fc)
    grade = np.maximum(bar.fy / Constant(60 * KSI, dimension="stress"), 1.0)
    length = basic * grade * Constant(1.2 if bar.epoxy else 1.0, "λcw")
    return at_least_eight_diameters(length / Constant(1.0 if region.lam >= 1 else 0.75, "λ"), bar)


def development(region: Region, bar: AnchoredBar) -> Development | None:
    """Hooks only."""
    return Development(hook_length(region, bar), "5.11.2.4") if bar.kind == "hook" else None


CODE = Code(
    name="aashto-2008",
    title="AASHTO LRFD 2008 §5.6.3",
    clauses=Clauses(strut="5.6.3.3.3", node="5.6.3.5", tie="5.6.3.4.1", geometry="5.6.3.2"),
    combinations=(LoadFactors("1.25D + 1.75L", 1.25, 1.75),),
    factors=lambda region: Factors(PHI_COMPRESSION, PHI_TENSION, PHI_COMPRESSION),
    node_stress=lambda region, node, face: NODE_STRESS[node] * region.fc,
    strut_rules=strut_rules,
    compression_steel_stress=compression_steel_stress,
    web_rules=lambda region, angles: each_way(region, GRID_RATIO, GRID_RATIO, ("5.6.3.6", "5.6.3.6")),
    web_spacing=lambda region: Limit(foot(region), "5.6.3.6"),
    development=development,
    greatest_fy=520.0,
    softening=Softening(
        stress=lambda fc, eps_s, slope: softened_strength(fc, principal_strain(eps_s, slope)),
        force=softened_force,
    ),
)

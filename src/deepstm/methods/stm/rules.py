"""A code applied to one member, or to a column of them: the pieces that every truss form shares."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from deepstm.codes.base import Code, Factors, Region
from deepstm.formula import Real, choose, given
from deepstm.members import LAMBDA
from deepstm.members.base import STEEL_MODULUS, StrutAndTieMember
from deepstm.truss.nodes import confinement
from deepstm.units import Dimension

Known = Callable[[str, Real, Dimension], Real]
"""Brings a known value into a formula, with its symbol and dimension."""

NOMINAL = Factors(1.0, 1.0, 1.0)
ANGLE_TOLERANCE = 1e-9


def untraced(symbol: str, value: Real, dimension: Dimension) -> Real:
    """The `Known` of a search, which needs no record of its formulas."""
    return value


class Rules(NamedTuple):
    """A code, the concrete that it is applied to, and the modelling choices that bear on it."""

    code: Code
    region: Region
    factors: Factors
    known: Known
    tie_strain: Real
    anchorage: Real

    @property
    def loads_back_face(self) -> Real:
        """Whether an anchored tie bears on the back face of its node."""
        kinds = self.code.back_face_anchorages
        return True if kinds is None else np.any([self.anchorage == kind for kind in kinds], axis=0)

    def tie_strength(self, area: Real, fy: Real) -> Real:
        """Design strength of a tie."""
        return self.factors.tie * (area * fy)

    def compression_steel(self, area: Real, fy: Real) -> Real:
        """What bars add to the design strength of a strut that they run along."""
        return self.factors.compression_steel * (area * self.code.compression_steel_stress(fy))

    def node_thickness(self, plate: Real, width: Real, edge: Real) -> Real:
        """Of a node behind a bearing of this width, times the gain from confinement if the code gives one."""
        if not self.code.credits_confinement:
            return width
        return confinement(plate, width, self.region.b, edge) * width

    def strain(self, force: Real, area: Real, fy: Real) -> Real:
        """The strain of a tie that softens a strut."""
        full = force / (self.region.Es * area)
        elastic = choose(self.tie_strain == "half", full / 2, full)
        return choose(self.tie_strain == "yield", fy / self.region.Es, elastic)


def rules_for(code: Code, member: StrutAndTieMember, d: float, *, traced: bool) -> Rules:
    """The rules for one member of effective depth `d`, with design factors."""
    known: Known = given if traced else untraced

    def optional(symbol: str, value: float | None, dimension: Dimension = "") -> Real:
        return known(symbol, math.nan if value is None else value, dimension)

    region = Region(
        b=known("b", member.b, "length"),
        d=known("d", d, "length"),
        fc=known("fc", member.fc, "stress"),
        lam=known("λ", LAMBDA[member.concrete], ""),
        rho_v=known("ρv", member.rho_v or 0.0, ""),
        sv=optional("sv", member.sv if member.rho_v else None, "length"),
        rho_h=known("ρh", member.rho_h or 0.0, ""),
        sh=optional("sh", member.sh if member.rho_h else None, "length"),
        Es=known("Es", member.Es or STEEL_MODULUS, "stress"),
        gamma_c=optional("γc", member.gamma_c),
        gamma_s=optional("γs", member.gamma_s),
        alpha_cc=optional("αcc", member.alpha_cc),
        us_units=member.units == "US",
    )
    # A truss asks for the same few stresses at every node.
    node_stress, strut_rules = (
        cache(partial(code.node_stress, region)),
        cache(partial(code.strut_rules, region)),
    )
    code = code._replace(
        node_stress=lambda _, node, face: node_stress(node, face),
        strut_rules=lambda _, kind: strut_rules(kind),
    )
    return Rules(code, region, code.factors(region), known, member.tie_strain, member.anchorage or "")

"""A code applied to one member's concrete, or to that of a column of beams."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from deepstm.codes.base import Code, Factors, Web
from deepstm.formula import (
    Number,
    Real,
    Truth,
    at_least,
    choose,
    given,
    minimum,
    named,
    scalar,
    sqrt,
)
from deepstm.model.model import Model
from deepstm.units import Dimension

Known = Callable[[str, Number, Dimension], Real]
"""Brings a known value into a formula, with its symbol and dimension."""

NOMINAL = Factors(1.0, 1.0, 1.0)
ANGLE_TOLERANCE = 1e-9
TIE_STRAIN = 0.002
"""The strain that softens a strut where no tie's force is known: in a stress field, and in laying out a truss."""


def untraced(symbol: str, value: Number, dimension: Dimension) -> Real:
    """The `Known` of a search, which needs no record of its formulas."""
    return value


class Rules(NamedTuple):
    """A code, the concrete that it is applied to, and how a tie's strain is taken where it softens a strut."""

    code: Code
    web: Web
    factors: Factors
    known: Known
    half_strain: Truth
    yield_strain: Truth
    strain_at_demand: bool = False
    plain_bearing: Callable[[Web], Real] = lambda web: math.nan
    """The limit on the bearing face of a node without ties, in any other concrete."""

    def with_thickness(self, b: float) -> "Rules":
        """The same rules, for concrete of another thickness."""
        return (
            self
            if b == scalar(self.web.b)
            else self._replace(web=self.web._replace(b=self.known("b", b, "length")))
        )

    def with_depth(self, d: float) -> "Rules":
        """The same rules, for a section of another effective depth."""
        return self._replace(web=self.web._replace(d=given("d", d, "length")))

    def credited(self, fy: Real, *, longitudinal: bool) -> Real:
        """The yield strength that a tie may count on."""
        limit = self.code.yield_limit(self.web.us_units, longitudinal=longitudinal)
        return fy if np.all(at_least(limit, fy)) else minimum(fy, limit)

    def tie_strength(self, area: Real, fy: Real, *, longitudinal: bool) -> Real:
        """Design strength of a tie."""
        return self.factors.tie * (area * self.credited(fy, longitudinal=longitudinal))

    def compression_steel(self, area: Real, fy: Real) -> Real:
        """What bars add to the design strength of a strut that they run along."""
        return self.factors.compression_steel * (area * self.code.compression_steel_stress(self.web, fy))

    def loads_back_face(self, anchorage: str | None) -> bool:
        """Whether a tie that ends so bears on the back face of its node."""
        return self.code.back_face_anchorages is None or anchorage in self.code.back_face_anchorages

    def node_thickness(self, plate: Real, width: Real, edge: Real) -> Real:
        """A node's thickness behind a bearing of this width, times the gain √(A2/A1) ≤ 2 if the code gives one.

        A2 spreads equally on all sides until it meets a face. We also hold the gain to b/width, so that a narrow
        bearing is never stronger than one of the full width.
        """
        if not self.code.credits_confinement:
            return width
        spread = named("e", minimum((self.web.b - width) / 2, edge), "length")
        gain = sqrt((plate + 2 * spread) * (width + 2 * spread) / (plate * width))
        return named("m", minimum(minimum(gain, self.web.b / width), 2.0)) * width

    def strain(self, force: Real, area: Real, fy: Real) -> Real:
        """The strain of a tie that softens a strut."""
        full = force / (self.web.Es * area)
        return choose(self.yield_strain, fy / self.web.Es, choose(self.half_strain, full / 2, full))


def rules_for(code: Code, model: Model, d: float | None = None, *, traced: bool = False) -> Rules:
    """The rules for one model, with design factors. `d` stands in for its effective depth."""
    known: Known = given if traced else untraced
    concrete, options = model.concrete, model.options
    code = code.with_strut_limit(options.strut_limit) if code.with_strut_limit else code
    vertical, horizontal = model.steel.vertical, model.steel.horizontal

    def optional(symbol: str, value: float | None, dimension: Dimension = "") -> Real:
        return known(symbol, math.nan if value is None else value, dimension)

    web = Web(
        b=known("b", concrete.b, "length"),
        d=known("d", d or concrete.d, "length"),
        fc=known("fc", concrete.fc, "stress"),
        lam=known("λ", concrete.lam, ""),
        rho_v=known("ρv", vertical.ratio or 0.0, ""),
        sv=optional("sv", vertical.spacing, "length"),
        rho_h=known("ρh", horizontal.ratio or 0.0, ""),
        sh=optional("sh", horizontal.spacing, "length"),
        Es=known("Es", model.steel.Es, "stress"),
        gamma_c=optional("γc", options.gamma_c),
        gamma_s=optional("γs", options.gamma_s),
        alpha_cc=optional("αcc", options.alpha_cc),
        us_units=options.units == "US",
        fyv=known("fyv", vertical.fy, "stress"),
        fyh=known("fyh", horizontal.fy, "stress"),
    )
    # A truss asks for the same few stresses at every node.
    node_stress, strut_rules = cache(partial(code.node_stress, web)), cache(partial(code.strut_rules, web))
    any_node = code.node_stress
    if options.member == "pile-cap" and (limit := code.pile_cap.strut_stress):
        usual = strut_rules
        strut_rules = cache(
            lambda kind: [
                e if kind == "boundary" else e._replace(stress=minimum(e.stress, limit(web)))
                for e in usual(kind)
            ]
        )
    code = code._replace(
        node_stress=lambda _, node, face: node_stress(node, face),
        strut_rules=lambda _, kind: strut_rules(kind),
    )
    factors, reduction = code.factors(web), code.rating.reduction(options) if code.rating else 1.0
    if reduction < 1:
        factors = Factors(*(known("φcφs", reduction, "") * each for each in factors))
    strain = options.tie_strain == "half", options.tie_strain == "yield", options.strain_at_demand
    return Rules(code, web, factors, known, *strain, lambda other: any_node(other, "CCC", "bearing"))

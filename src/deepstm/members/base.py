"""What the kinds of member have in common."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from deepstm.by_value import ByValue
from deepstm.members.loads import Case, LoadCombination
from deepstm.model.bars import Bars, area_of
from deepstm.model.model import (
    CombinationRule,
    Condition,
    CrackControl,
    MemberType,
    StrutLimit,
    TieStrain,
    WeightClass,
)
from deepstm.model.reinforcement import Anchorage
from deepstm.units import Dimension, System

Kind = Literal["beam", "joint", "truss", "corbel", "region"]
Analysis = Literal["truss", "field"]


class Typed(NamedTuple):
    """A quantity that was typed in a unit of its own, or as a grade. With no `key`, it may have gone to any."""

    key: str
    dimension: Dimension
    value: float
    text: str


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class BaseMember(ByValue):
    """Identity, concrete and test result. The bases only declare fields, and so generate no methods."""

    name: str = ""
    series: str | None = None
    code: str | None = None
    units: System = "SI"
    """The units of the input. They pick the few thresholds that SI and US editions round differently."""
    fc: float
    concrete: WeightClass = "normal"
    Ec: float | None = None
    V_exp: float | None = None
    existing: bool = False
    """Whether it is already built, so that a shortfall of detailing only warns."""
    assumed: tuple[str, ...] = ()
    """Input keys whose values are assumptions."""
    notes: str | None = None
    project: str | None = None
    author: str | None = None
    job_no: str | None = None
    revision: str | None = None
    checker: str | None = None
    published: tuple[tuple[str, float], ...] = ()
    """A paper's own figures, by their `pub_*` keys: forces, except the dimensionless `pub_eta`."""
    input_warnings: tuple[str, ...] = ()
    """Doubts that the reader had about the input."""
    typed: tuple[Typed, ...] = field(default=(), repr=False, compare=False)
    """Only for a report to quote."""


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class StrutAndTieMember(BaseMember):
    """What a strut-and-tie check needs of a beam, a corbel and a truss alike.

    Web steel is held as ratios: `rho_v` is None where it was not mentioned, and 0 where it is stated absent.
    """

    b: float
    d: float | None = None
    fy: float | None = None
    Es: float | None = None
    rho_v: float | None = None
    sv: float | None = None
    fyv: float | None = None
    rho_h: float | None = None
    sh: float | None = None
    fyh: float | None = None
    typed_web_steel: tuple[tuple[str, float | tuple[Bars, ...]], ...] = field(
        default=(), repr=False, compare=False
    )
    """`Av` and `Avh`, where the ratios came from them. They are only for a report to quote."""
    tie_strain: TieStrain = "full"
    anchorage: Anchorage | None = None
    cover: float | None = None
    """Clear cover to the main bars, at their sides and ends."""
    bar_diameter: float | None = None
    bar_spacing: float | None = None
    """Between the centres of the main bars in a layer."""
    epoxy: bool = False
    gamma_c: float | None = None
    gamma_s: float | None = None
    alpha_cc: float | None = None
    strut_steps: bool = False
    eps_1: float | None = None

    def web_steel_as_typed(self, *, horizontal: bool) -> float | tuple[Bars, ...] | None:
        """`Av` or `Avh`; None if it was not typed, or if a changed copy of the member no longer has that steel."""
        ratio, spacing = (self.rho_h, self.sh) if horizontal else (self.rho_v, self.sv)
        steel = dict(self.typed_web_steel).get("Avh" if horizontal else "Av")
        held = (
            steel is not None and ratio and spacing and math.isclose(area_of(steel), ratio * self.b * spacing)
        )
        return steel if held else None

    @property
    def strut_limit(self) -> StrutLimit:
        """Which of the second Eurocode's rules gives the limit on a strut."""
        return self.eps_1 or ("steps" if self.strut_steps else "formula")


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class LoadedMember(StrutAndTieMember):
    """What a beam, a region and a truss share: load cases, and the kind of member whose rules apply."""

    member: MemberType | None = None
    cases: tuple[Case, ...] = ()
    combinations: tuple[LoadCombination, ...] = ()
    combination_rule: CombinationRule = "6.10"
    psi0: float | None = None
    psi0_snow: float | None = None
    psi2: float | None = None
    crack_control: CrackControl = "moderate"
    crack_limit: float | None = None
    self_weight: bool = False
    unit_weight: float | None = None
    live_patterns: bool = True
    condition: Condition | None = None
    system_factor: float | None = None

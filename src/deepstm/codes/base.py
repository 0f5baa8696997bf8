"""What a code edition must supply. Clause functions take floats, arrays or traced terms alike."""

import math
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

import numpy as np

from deepstm.codes.notation import CodeNotation, in_ksi
from deepstm.codes.provisions import UNDER_ANY_CODE, Grade, Provision
from deepstm.formula import (
    Constant,
    Number,
    Real,
    Truth,
    at_least,
    cos,
    sin,
    value_of,
)
from deepstm.model.bars import METRIC_SIZES, US_SIZES, BarSizes
from deepstm.model.cases import LoadRule, Sustained
from deepstm.model.model import UNIT_WEIGHT, Condition, Options, StrutKind, StrutLimit
from deepstm.model.reinforcement import Anchorage
from deepstm.results import Category, NodeType, Omission
from deepstm.units import Dimension, System

Face = Literal["bearing", "back", "strut"]
RIGHT_ANGLE = math.pi / 2


class Web(NamedTuple):
    """The concrete and its web steel. A spacing or a partial factor that was not given is NaN."""

    b: Real
    d: Real
    fc: Real
    lam: Real
    rho_v: Real
    sv: Real
    rho_h: Real
    sh: Real
    Es: Real
    gamma_c: Real
    gamma_s: Real
    alpha_cc: Real
    us_units: Truth
    fyv: Real = 0.0
    fyh: Real = 0.0


class Factors(NamedTuple):
    """Design strength over nominal strength."""

    concrete: Real
    tie: Real
    compression_steel: Real


class StrutRule(NamedTuple):
    """A stress that a strut may take at angles from `flattest` to `steepest`; the best one that applies counts.

    With `shear_per_slope`, it holds only up to a shear of that times tan θ.
    """

    stress: Real
    flattest: Number = 0.0
    steepest: Number = RIGHT_ANGLE
    shear_per_slope: Real | None = None
    clause: str = ""


class Softening(NamedTuple):
    """A strut's stress as it falls with the slope of a tie that it meets, and with that tie's strain if it counts."""

    stress: Callable[[Real, Real, Real], Real]
    """(`strength`, tie strain, slope)"""
    force: Callable[[Real, Real, Real, Real], Real] | None = None
    """(`strength` × area, fixed tie strain, tie strain per unit strut force, slope): both solved together.

    None where the strain does not count."""
    strength: Callable[[Web], Real] = lambda web: web.fc
    throughout: bool = False
    """Whether a tie at one end of a strut softens its other end too."""
    nodes: bool = False
    """Whether every face of a node that anchors a tie is held to the stress of its strut."""
    boundary: bool = True
    """Whether a tie softens a boundary strut too, where it meets that strut at a slant."""


class Bottle(NamedTuple):
    """A strut that can spread: its force, its angle to the horizontal, its length, and its width at a node."""

    force: Real
    theta: Real
    length: Real
    width: Real
    tied: bool
    """Whether it meets a tie at either end."""


class SteelAcross(NamedTuple):
    """The force that web steel must carry across a strut, and that which it can."""

    required: Real
    provided: Real
    clause: str


class ServiceTie(NamedTuple):
    """A tie along a face, under service loads. The size, spacing and clear cover are those of its outer bars."""

    bending: bool
    poor_bond: bool
    stress: Real
    area: Real
    db: Real
    spacing: Real
    cover: Real
    h: Real
    centroid: Real
    """From the face to the centroid of all its bars."""
    cracked_depth: Real


class WebRule(NamedTuple):
    """A minimum ratio of web steel: in one direction, or in both together across the struts."""

    way: Literal["vertical", "horizontal", "crossing"]
    clause: str
    required: Real
    provided: Real


class AnchoredBar(NamedTuple):
    """A bar to be developed. `cb` is the lesser of the cover to its centre and half its `spacing`."""

    kind: Anchorage
    db: Real
    fy: Real
    stress: Real
    cb: Real
    cover: float
    spacing: float
    top: bool = False
    epoxy: bool = False


class Limit(NamedTuple):
    """A limiting value with its clause."""

    value: Real
    clause: str


class Development(NamedTuple):
    """The length that a bar needs. The rule holds only with this cover and spacing, in bar diameters."""

    length: Real
    clause: str
    minimum_cover: float = 0.0
    minimum_spacing: float = 0.0
    unchecked: tuple[tuple[str, str], ...] = ()
    """What the code also asks of such a bar, which is not checked, and why it asks."""
    symbol: str = "ld"
    beyond_node: Limit | None = None
    """The share of the length that must lie beyond the nodal zone."""


class MinimumSteel(NamedTuple):
    """The minimum area of flexural steel. With a `waiver`, that times the area that the loads need will do."""

    area: Real
    clause: str
    waiver: Real | None = None


class Flexure(NamedTuple):
    """A section's depth and tension steel, and what a flange does to it."""

    h: Real
    As: Real
    fy: Real
    modulus_gain: Real = 1.0
    """The elastic section modulus at the tension face, over that of the web alone."""
    tension_flange: Real | None = None
    """The width of a flange that is in tension."""
    tension_width: Real | None = None
    """Then, the mean width of the zone that is in tension before it cracks."""
    clear_span: float = math.inf
    """The longest; that of an overhang counts twice, and that of a continuous span three quarters."""


class Nib(NamedTuple):
    """A corbel, or the nib of a dapped end, with its factored forces. `a` is from the load to its root."""

    V: Real
    N: Real
    a: Real
    h: Real
    h_edge: Real
    """The depth at the outer edge of the bearing."""
    As: Real
    fy: Real
    fyh: Real
    fyv: Real
    phi: Real
    """On the strength of steel in tension."""


class Requirement(NamedTuple):
    """A rule for a kind of member: what it requires and what is provided, each with its symbol."""

    name: str
    clause: str
    required: tuple[str, Real]
    provided: tuple[str, Real]
    dimension: Dimension
    category: Category
    advice: str
    """A template for a `Message`, which is given what is required."""


class PileCapRules(NamedTuple):
    """What a code asks of a pile cap in place of web steel."""

    minimum_depth: Callable[[Web], Limit] | None = None
    strut_stress: Callable[[Web], Real] | None = None
    """The most that a strut which is not a prism may take."""


class ServiceRules(NamedTuple):
    """What a code asks of the ties under service loads."""

    stress: Callable[[Options, Real, bool], Limit | None] = lambda options, fy, along_a_face: None
    spacing: Callable[[Web, Options, ServiceTie], Limit] | None = None
    web_spacing: Callable[[Options], Limit] | None = None
    crack_limit: Callable[[Options], float | None] = lambda options: None
    crack_width: Callable[[Web, ServiceTie], Limit] | None = None
    """None for the formula of EN 1992-1-1:2004."""
    sustained: Callable[[Options], Sustained | None] = lambda options: None
    """The loads under which cracks are limited; None for all the service loads."""


class LoadRating(NamedTuple):
    """How a code rates a member that is built."""

    source: str
    levels: Mapping[str, float]
    """The factor on live load at each level of rating."""
    combinations: Callable[[float], list[LoadRule]]
    """Given that factor."""
    condition_factors: Mapping[Condition, float]
    minimum_factor: float
    """Of the product of the condition factor and the system factor."""

    def reduction(self, options: Options) -> float:
        """φc φs, by which every design strength is multiplied."""
        product = self.condition_factors[options.condition or "good"] * (options.system_factor or 1.0)
        return max(product, self.minimum_factor)


class Clauses(NamedTuple):
    """Where the edition states the rules that every edition has."""

    strut: str
    node: str
    tie: str
    geometry: str
    spacing: str


class Code(NamedTuple):
    """The strut-and-tie rules of one edition."""

    name: str
    title: str
    clauses: Clauses
    notation: CodeNotation
    provisions: tuple[Provision, ...]
    combination_source: Provision
    yield_source: Provision
    service: ServiceRules
    combinations: Callable[[Options], list[LoadRule]]
    factors: Callable[[Web], Factors]
    node_stress: Callable[[Web, NodeType, Face], Real]
    strut_rules: Callable[[Web, StrutKind], list[StrutRule]]
    compression_steel_stress: Callable[[Web, Real], Real]
    """Given the yield strength of the bars."""
    web_rules: Callable[[Web, list[float]], list[WebRule]]
    """Given the angles of the diagonal struts."""
    web_spacing: Callable[[Web], Limit]
    development: Callable[[Web, AnchoredBar], Development | None]
    """None where we do not hold the edition's rule for such a bar."""
    minimum_steel: Callable[[Web, Flexure], MinimumSteel | Omission | None]
    """None where the rule does not bind such a member."""
    yield_limits: tuple[float, float]
    """The most that is credited of the yield strength of longitudinal ties, and of any others."""
    corbel: Callable[[Web, Nib], list[Requirement]] | None
    """None where we hold no source for the edition's rules."""
    us_yield_limits: tuple[float, float] | None = None
    """The `yield_limits` of its US edition, in ksi, if it has one."""
    pile_cap: PileCapRules = PileCapRules()
    corbel_shear: Callable[[Web, Real], Real] | None = None
    """Given its span: the most nominal shear that a corbel may be taken to carry."""
    minimum_corbel_tension: float = 0.0
    """The horizontal force for which a corbel must be designed, over its shear."""
    lap_factor: float = 1.3
    """The length of a lap of all the bars at one section, over their development length."""
    shortest_lap: float = 0.0
    """In bar diameters."""
    service_level_wind: bool = False
    """Whether its factor on wind is for a load that is given at service level, as older standards for loads give it."""
    equilibrium: tuple[float, float] | None = None
    """Against uplift: the factors on dead load that lifts, and on dead load that holds down."""
    cautionary: tuple[float, float] | None = None
    """The same, where the code never lowers dead load under gravity alone: an uplift under these is only noted."""
    poor_bond_height: Callable[[float], float] = lambda depth: 300.0
    """Given a member's depth: a horizontal bar with more fresh concrete than this below it bonds less well."""
    stirrup_legs: Callable[[Web, float, float], list[Omission]] = lambda web, spacing, shear: []
    """Given the spacing of the legs across the web, and the factored shear: what is left to check of them."""
    back_face_anchorages: tuple[str, ...] | None = None
    """The anchorages with which a tie loads its node's back face; None for all."""
    minimum_angle: Limit | None = None
    maximum_shear: Callable[[Web], Limit] | None = None
    softening: Softening | None = None
    bursting: Callable[[Web, Bottle, Real, Real, bool], SteelAcross | None] | None = None
    """Given the stresses in the vertical and the horizontal steel, and whether in service; None if it needs none."""
    unchecked: Callable[[Web], list[Omission]] = lambda web: []
    """Rules that bind the member, and that are not applied."""
    metric_bars: BarSizes = METRIC_SIZES
    cracking_shear: Callable[[Web, Real], Limit] | None = None
    """Given the shear span."""
    field_clause: str | None = None
    """Where the edition admits stress fields, if it does."""
    rating: LoadRating | None = None
    """Without one, a member is rated under the combinations for design."""
    credits_confinement: bool = False
    develops_from_bearing_face: bool = False
    unit_weight: float = UNIT_WEIGHT
    strongest_concrete: float = math.inf
    """The greatest fc that its rules are taken to cover, in MPa."""
    reads: frozenset[str] = frozenset()
    """The `Options` that it uses, of those that only some editions do."""
    with_strut_limit: "Callable[[StrutLimit], Code] | None" = None
    """The edition with another of its rules for a softened strut, where it leaves a choice."""

    def bar_sizes(self, units: System) -> BarSizes:
        """The sizes of bar from which a design chooses."""
        return US_SIZES if units == "US" else self.metric_bars

    def yield_limit(self, us_units: Truth, *, longitudinal: bool) -> Real:
        """The most that is credited of a tie's yield strength, in MPa."""
        metric = self.yield_limits[not longitudinal]
        if self.us_yield_limits is None:
            return Constant(metric, dimension="stress")
        return in_ksi(us_units, metric, self.us_yield_limits[not longitudinal], "stress")

    def grade(self, clause: str) -> Grade | None:
        """The grade of the rule that a check cites."""
        return next((e.grade for e in (*self.provisions, *UNDER_ANY_CODE) if e.clause == clause), None)


def steel_across(web: Web, strut: Bottle, length: Real, vertical: Real, horizontal: Real) -> Real:
    """The force, in N, that web steel at these stresses carries across a length of a strut."""
    stress = web.rho_v * vertical * cos(strut.theta) ** 2 + web.rho_h * horizontal * sin(strut.theta) ** 2
    return stress * web.b * length


def spaced_within(spacing: Real, limit: Real) -> Truth:
    """Whether a spacing meets its limit. One that is not given passes here, and is listed as not checked."""
    return np.isnan(value_of(spacing)) | at_least(limit, spacing)


def foot(web: Web) -> Real:
    """The 300 mm of the SI editions, or the 12 in of the US ones."""
    return in_ksi(web.us_units, 300, 12, "length")


def each_way(web: Web, vertical: Real, horizontal: Real, clauses: tuple[str, str]) -> list[WebRule]:
    """The usual pair of minimum ratios."""
    return [
        WebRule("vertical", clauses[0], vertical, web.rho_v),
        WebRule("horizontal", clauses[1], horizontal, web.rho_h),
    ]

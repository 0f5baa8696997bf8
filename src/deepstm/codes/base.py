"""What a code edition must supply. Clause functions take floats, arrays or traced terms alike."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from deepstm.formula import Constant, Real, choose, value_of
from deepstm.members.base import UNIT_WEIGHT, Anchorage, LoadFactors
from deepstm.members.truss import StrutKind
from deepstm.results import TOLERANCE, NodeType
from deepstm.units import INCH

Face = Literal["bearing", "back", "strut"]
RIGHT_ANGLE = math.pi / 2


class Region(NamedTuple):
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
    us_units: Real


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
    flattest: Real = 0.0
    steepest: Real = RIGHT_ANGLE
    shear_per_slope: Real | None = None
    clause: str = ""


class Softening(NamedTuple):
    """A strut's stress as it falls with the strain of a tie that crosses it at a slope."""

    stress: Callable[[Real, Real, Real], Real]
    """(fc, tie strain, slope)"""
    force: Callable[[Real, Real, Real, Real], Real]
    """(fc × area, fixed tie strain, tie strain per unit strut force, slope): both solved together."""


class WebRule(NamedTuple):
    """A least ratio of web steel."""

    id: str
    title: str
    clause: str
    least: Real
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


class Development(NamedTuple):
    """The length that a bar needs. The rule holds only with this cover and spacing, in bar diameters."""

    length: Real
    clause: str
    least_cover: float = 0.0
    least_spacing: float = 0.0


class Limit(NamedTuple):
    """A limiting value with its clause."""

    value: Real
    clause: str


class Clauses(NamedTuple):
    """Where the edition states the rules that every edition has."""

    strut: str
    node: str
    tie: str
    geometry: str


class Code(NamedTuple):
    """The strut-and-tie rules of one edition."""

    name: str
    title: str
    clauses: Clauses
    combinations: tuple[LoadFactors, ...]
    factors: Callable[[Region], Factors]
    node_stress: Callable[[Region, NodeType, Face], Real]
    strut_rules: Callable[[Region, StrutKind], list[StrutRule]]
    compression_steel_stress: Callable[[Real], Real]
    web_rules: Callable[[Region, list[float]], list[WebRule]]
    """Given the angles of the diagonal struts."""
    web_spacing: Callable[[Region], Limit]
    development: Callable[[Region, AnchoredBar], Development | None]
    """None where we do not hold the edition's rule for such a bar."""
    greatest_fy: float
    """That a design may count on. It only warns, since tests are compared at their real strengths."""
    back_face_anchorages: tuple[str, ...] | None = None
    """The anchorages with which a tie loads its node's back face; None for all."""
    least_angle: Limit | None = None
    ceiling: Callable[[Region], Limit] | None = None
    softening: Softening | None = None
    cracking_shear: Callable[[Region, Real], Limit] | None = None
    """Given the shear span."""
    credits_confinement: bool = False
    develops_from_bearing_face: bool = False
    unit_weight: float = UNIT_WEIGHT


def at_least(value: Real, limit: Real) -> Real:
    """Whether a value reaches a limit, forgiving the round-off of a change of units."""
    return value_of(value) >= value_of(limit) * (1 - TOLERANCE)


def spaced_within(spacing: Real, limit: Real) -> Real:
    """Whether a spacing meets its limit. One that is not given passes here, and is listed as not checked."""
    return np.isnan(value_of(spacing)) | at_least(limit, spacing)


def foot(region: Region) -> Real:
    """The 300 mm of the SI editions, or the 12 in of the US ones."""
    return choose(region.us_units, Constant(12 * INCH, dimension="length"), Constant(300, dimension="length"))


def least_spacing(diameter: float) -> float:
    """Between the centres of parallel bars: a clear gap of one diameter, and of 1 in."""
    return diameter + max(diameter, INCH)


def each_way(region: Region, vertical: Real, horizontal: Real, clauses: tuple[str, str]) -> list[WebRule]:
    """The usual pair of least ratios."""
    return [
        WebRule("web-vertical", "least vertical web steel", clauses[0], vertical, region.rho_v),
        WebRule("web-horizontal", "least horizontal web steel", clauses[1], horizontal, region.rho_h),
    ]

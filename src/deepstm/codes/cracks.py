"""The width of cracks after EN 1992-1-1:2004 §7.3.4, which also serves any code that has no formula for it."""

import math

from deepstm.codes.base import Limit, ServiceTie, Web
from deepstm.codes.provisions import CRACK_WIDTH
from deepstm.formula import Constant, Real, like, maximum, minimum, named, scalar

LONG_TERM = Constant(0.4, "kt")
MEGAPASCAL = Constant(1, dimension="stress")


def mean_tensile_strength(fck: Real, strongest: float = math.inf) -> Real:
    """fctm (Table 3.1), in MPa, of concrete that counts as no stronger than `strongest`."""
    if scalar(fck) > 50:
        return like(
            fck, Constant(2.12 * math.log(1 + (min(scalar(fck), strongest) + 8) / 10), "fctm", "stress")
        )
    return named("fctm", 0.30 * (fck / MEGAPASCAL) ** (2 / 3) * MEGAPASCAL, "stress")


def crack_spacing(tie: ServiceTie, ratio: Real) -> Real:
    """sr,max of ribbed bars, in mm: Eq. 7.11, or Eq. 7.14 where the bars are far apart and that gives more."""
    spread = Constant(0.5 if tie.bending else 1.0, "k2")
    close = 3.4 * tie.cover + 0.425 * (Constant(0.8, "k1") * (spread * tie.db)) / ratio
    if scalar(tie.spacing) > 5 * scalar(tie.cover + tie.db / 2):
        return named("sr,max", maximum(close, 1.3 * tie.cracked_depth), "length")
    return named("sr,max", close, "length")


def mean_strain(web: Web, tie: ServiceTie, ratio: Real, fctm: Real, Ecm: Real) -> Real:
    """The mean strain of the steel less that of the concrete, under long-term load (Eq. 7.9)."""
    stiffening = LONG_TERM * (fctm * web.lam) * (1 + ratio * web.Es / Ecm) / ratio
    return named("Δε", maximum(tie.stress - stiffening, 0.6 * tie.stress) / web.Es)


def crack_width(web: Web, tie: ServiceTie) -> Limit:
    """wk under long-term load (Eq. 7.8 and 7.9), in mm."""
    zone = named(
        "hc,eff", minimum(2.5 * tie.centroid, tie.cracked_depth / (3 if tie.bending else 2)), "length"
    )
    ratio = named("ρp,eff", tie.area / (web.b * zone))
    modulus = named("Ecm", 22_000 * ((web.fc / MEGAPASCAL + 8) / 10) ** 0.3 * MEGAPASCAL, "stress")
    strain = mean_strain(web, tie, ratio, mean_tensile_strength(web.fc), modulus)
    return Limit(crack_spacing(tie, ratio) * strain, CRACK_WIDTH)

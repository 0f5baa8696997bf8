"""Uniaxial laws of concrete and steel. Strains and stresses of concrete are magnitudes, in MPa.

A law that runs in every iteration is made once, with its constants as arrays, which numpy takes faster than floats.
"""

import math
from collections.abc import Callable

import numpy as np

from deepstm.formula import Array

Curve = Callable[[Array], Array]
ULTIMATE = 1.5
"""The stress at which steel stops hardening, over its yield stress."""
SOFTENING_RATE, MINIMUM_SOFTENING = 400.0, 0.55
"""How fast concrete weakens with the tensile strain across it, and the share of its strength that it always keeps."""


def effective_strength(fc: float) -> float:
    """What brittle concrete sustains in a member: fc times the fib Model Code's (30/fc)^(1/3), at most 1."""
    return fc * min(math.cbrt(30 / fc), 1.0)


def todeschini(fc: float, Ec: float) -> Curve:
    """Todeschini's curve in compression. It peaks at 0.9 fc, at a strain of 1.8 fc/Ec."""
    return _rising(Ec, 1.8 * fc / Ec, 2.0)


def tasnimi(fc: float, Ec: float, peak_strain: float) -> Curve:
    """Tasnimi's rising branch in compression, for normal and lightweight concrete."""
    return _rising(Ec, peak_strain, 1 / (1 - fc / (Ec * peak_strain)))


def _rising(Ec: float, peak_strain: float, n: float) -> Curve:
    """σ = Ec ε (n − 1)/(n − 1 + xⁿ), with x = ε/ε0."""
    knee = (n - 1) * peak_strain**n
    gain, base, power = map(np.array, (Ec * knee, knee, n))
    return lambda strain: gain * strain / (base + strain**power)


def falling_slope(strength: float, Ec: float, shortening: float, length: Array) -> Array:
    """The slope of the falling branch, in which a `length` of concrete crushes by `shortening` as it unloads.

    It follows from ε − ε0 = (1 − σ/f) shortening/length − (f − σ)/Ec. A length that would snap back drops steeply.
    """
    return strength / np.maximum(shortening / length - strength / Ec, 0.1 * strength / Ec)


def gamino_borges_shortening(fc: float, strut_width: float, lightweight: bool) -> float:
    """εD LD of Gamino and Borges, in mm: the damaged zone is 3 strut widths long, or 2 if lightweight."""
    return 0.0129 * math.exp(-0.012 * fc) * (2 if lightweight else 3) * strut_width


def crushing_energy(fc: float) -> float:
    """Nakamura and Higai's fracture energy in compression, in N/mm."""
    return 8.8 * math.sqrt(fc)


def belarbi_hsu(ft: float) -> Curve:
    """The mean tension of cracked concrete near bars: ft/(12500 ε)^0.4, and at most ft."""
    most, gain, power = map(np.array, (ft, ft / 12500**0.4, -0.4))
    return lambda strain: np.minimum(gain * strain**power, most)


def cornelissen(ft: float) -> Curve:
    """The tension across a crack in plain concrete, by its width over 5.14 Gf/ft, at which it carries none."""
    one, whole, cubic, decay, last = map(np.array, (1.0, ft, 27 * ft, -6.93, 28 * ft * math.exp(-6.93)))

    def stress(opening: Array) -> Array:
        u = np.minimum(opening, one)
        found: Array = (whole + cubic * u * u * u) * np.exp(decay * u) - last * u
        return found

    return stress


def fracture_energy_from_ft(ft: float, lightweight: bool) -> float:
    """The source papers' Gf, in N/mm."""
    return (24 + (16 if lightweight else 26) * ft) / 1000


def fracture_energy_from_fc(fc: float) -> float:
    """The fib Model Code's Gf of normal concrete, in N/mm."""
    return 0.073 * math.pow(fc, 0.18)


def softening() -> Curve:
    """The share of its compressive strength that concrete keeps when it is cracked lengthwise: 1/(0.8 + 400 ε1).

    It exceeds 1 for a small strain, which the caller has to cap.
    """
    gain, base, least = map(np.array, (1 / SOFTENING_RATE, 0.8 / SOFTENING_RATE, MINIMUM_SOFTENING))
    return lambda strain: np.maximum(gain / (base + strain), least)


def steel(fy: Array, limit: Array, Es: float, hardening: float) -> Callable[[Array, Array], Array]:
    """Bilinear steel with kinematic hardening up to a `limit`, from its strain and its last plastic strain.

    Tension is positive.
    """
    modulus, slope, reach, least = np.array(Es), np.array(hardening * Es), (1 - hardening) * fy, -limit

    def stress(strain: Array, plastic: Array) -> Array:
        shift = slope * strain
        trial = np.minimum(np.maximum(modulus * (strain - plastic), shift - reach), shift + reach)
        found: Array = np.minimum(np.maximum(trial, least), limit)
        return found

    return stress

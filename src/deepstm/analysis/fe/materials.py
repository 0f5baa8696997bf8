"""A member's concrete and steel as the analysis sees them: the chosen laws, with their constants."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from deepstm.analysis.fe import laws
from deepstm.formula import Array
from deepstm.model.fe_options import CompressionLaw, CrushingLaw, FractureLaw, TensionLaw
from deepstm.model.model import Model

HARDENING = 0.01


class Rates(NamedTuple):
    """How fast each element softens past its peaks. This depends on its size, so that the energy does not."""

    opening: Array
    """The crack's width for a unit of strain, as a share of the width at which it carries no tension."""
    falling: Array
    intercept: Array
    """The slope of the falling line in compression, and its stress at no strain."""


class Materials(NamedTuple):
    """The laws and their constants.

    `fc` is the effective strength, and `shortening` is how far concrete crushes before it carries nothing.
    """

    compression_law: CompressionLaw
    crushing_law: CrushingLaw
    tension_law: TensionLaw
    fracture_law: FractureLaw | None
    """None where Gf was given."""
    fc: float
    Ec: float
    ft: float
    Gf: float
    shortening: float
    Es: float
    hardening: float

    @property
    def cracking_strain(self) -> float:
        """The strain at `ft`."""
        return self.ft / self.Ec

    @property
    def peak_strain(self) -> float:
        """The strain at the peak in compression. For Tasnimi's curve it follows from the exponent n = 0.8 + fc/17."""
        if self.compression_law == "todeschini":
            return 1.8 * self.fc / self.Ec
        n = max(0.8 + self.fc / 17, 1.3)
        return self.fc / self.Ec * n / (n - 1)

    @property
    def strength(self) -> float:
        """The peak of the curve in compression."""
        return _strength(self.compression_law, self.fc)

    def rates(self, band: Array) -> Rates:
        """The softening of a crack band, or of a crushing band, of this width.

        A crack releases the band's elastic energy too, so that is taken off: the whole curve then encloses Gf/band.
        """
        energy = np.maximum(self.Gf - self.ft * self.cracking_strain / 2 * band, 0.1 * self.Gf)
        slope = laws.falling_slope(self.strength, self.Ec, self.shortening, band)
        return Rates(self.ft / 5.14 * band / energy, slope, self.strength + slope * self.peak_strain)

    def compression(self) -> Callable[[Array, Rates], Array]:
        """The stress on first loading."""
        peak, nothing = np.array(self.peak_strain), np.array(0.0)
        if self.compression_law == "todeschini":
            rising = laws.todeschini(self.fc, self.Ec)
        else:
            rising = laws.tasnimi(self.fc, self.Ec, self.peak_strain)

        def stress(strain: Array, rates: Rates) -> Array:
            falling = np.maximum(rates.intercept - rates.falling * strain, nothing)
            found: Array = np.minimum(rising(np.minimum(strain, peak)), falling)
            return found

        return stress

    def tension(self, bonded: Array) -> Callable[[Array, Rates], Array]:
        """The stress past cracking, where a share of the concrete is `bonded` to bars."""
        cracking, softened, stiffened = (
            np.array(self.cracking_strain),
            laws.cornelissen(self.ft),
            laws.belarbi_hsu(self.ft),
        )

        def stress(strain: Array, rates: Rates) -> Array:
            plain = softened((strain - cracking) * rates.opening)
            return np.maximum(plain, plain + bonded * (stiffened(strain) - plain))

        return stress


def materials_of(model: Model, strut_width: float) -> Materials:
    """The member's own choices, with a default for each that it leaves open."""
    options, fc, lam = model.options.fe, model.concrete.fc, model.concrete.lam
    effective, lightweight = laws.effective_strength(fc), lam < 1
    compression_law = options.compression_law or "tasnimi"
    crushing_law = options.crushing_law or "fracture-energy"
    ft = options.ft or 0.33 * lam * math.sqrt(fc)
    fracture_law = options.fracture_law or ("from-ft" if lightweight else "from-fc")
    if fracture_law == "from-ft":
        Gf = laws.fracture_energy_from_ft(ft, lightweight)
    else:
        Gf = laws.fracture_energy_from_fc(fc)
    if crushing_law == "gamino-borges":
        shortening = laws.gamino_borges_shortening(fc, strut_width, lightweight)
    else:
        # Lightweight concrete is the more brittle by the ratio of Gamino and Borges' damaged zones.
        energy = laws.crushing_energy(fc) * (2 / 3 if lightweight else 1.0)
        shortening = 2 * energy / _strength(compression_law, effective)
    return Materials(
        compression_law,
        crushing_law,
        options.tension_law or "belarbi-hsu",
        None if options.Gf else fracture_law,
        fc=effective,
        Ec=model.concrete.Ec or 4700 * math.sqrt(fc * lam**3),
        ft=ft,
        Gf=options.Gf or Gf,
        shortening=shortening,
        Es=model.steel.Es,
        hardening=HARDENING if options.hardening is None else options.hardening,
    )


def _strength(law: CompressionLaw, fc: float) -> float:
    return 0.9 * fc if law == "todeschini" else fc

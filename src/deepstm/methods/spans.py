"""Shear spans as columns, so that one beam and a table of beams run the same code."""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from deepstm.formula import Array, Mask
from deepstm.members import Beam
from deepstm.model.model import LAMBDA
from deepstm.model.reinforcement import STEEL_MODULUS


class Lacking(str):
    """The reason that a beam is refused for want of an input."""

    what: str

    def __new__(cls, what: str) -> Self:
        reason = super().__new__(cls, f"it needs {what}")
        reason.what = what
        return reason


def _numbers(column: tuple[float | None, ...]) -> Array:
    """A column as floats, with NaN for None. Most columns are wholly absent, and numpy is slow to find that out."""
    absent = column[:1] == (None,) and column.count(None) == len(column)
    return np.full(len(column), np.nan) if absent else np.array(column, dtype=float)


class Spans(NamedTuple):
    """One entry a beam, under the names of `Beam`. A value that was not given is NaN, except that
    absent web steel is 0, `fyv` and `fyh` fall back on `fy`, and `Es` on its usual value.
    """

    b: Array
    h: Array
    d: Array
    a: Array
    span: Array
    fc: Array
    As: Array
    fy: Array
    Es: Array
    As_top: Array
    d_top: Array
    rho_v: Array
    sv: Array
    fyv: Array
    rho_h: Array
    sh: Array
    fyh: Array
    support_plate: Array
    load_plate: Array
    support_width: Array
    load_width: Array
    overhang: Array
    top_depth: Array
    tie_height: Array
    bar_diameter: Array
    web_bar_diameter: Array
    aggregate: Array
    gamma_c: Array
    gamma_s: Array
    alpha_cc: Array
    lam: Array
    central: Mask
    us_units: Mask
    has_openings: Mask
    cut_off: Mask
    truss: NDArray[np.str_]
    tie_strain: NDArray[np.str_]
    anchorage: NDArray[np.str_]
    strut_limit: NDArray[np.object_]

    @classmethod
    def of(cls, beams: Sequence[Beam]) -> Self:
        """The columns of these beams. A whole beam has no `a`."""
        keys = cls._fields[: cls._fields.index("lam")]
        columns = list(zip(*map(attrgetter(*keys), beams), strict=True)) or [()] * len(keys)
        numbers = dict(zip(keys, map(_numbers, columns), strict=True))
        fallbacks: dict[str, float | Array] = {
            "rho_v": 0.0,
            "rho_h": 0.0,
            "fyv": numbers["fy"],
            "fyh": numbers["fy"],
            "Es": STEEL_MODULUS,
        }
        for key, fallback in fallbacks.items():
            numbers[key] = np.where(np.isnan(numbers[key]), fallback, numbers[key])
        numbers["fy"] = np.array([e.tie_fy if e.reinforcement else e.fy for e in beams], dtype=float)
        return cls(
            **numbers,
            lam=np.array([LAMBDA[beam.concrete] for beam in beams], dtype=float),
            central=np.array([beam.central for beam in beams], dtype=bool),
            us_units=np.array([beam.units == "US" for beam in beams], dtype=bool),
            has_openings=np.array([bool(beam.openings) for beam in beams], dtype=bool),
            cut_off=np.array([bool(beam.reinforcement) and beam.cut_off for beam in beams], dtype=bool),
            truss=np.array([beam.truss for beam in beams], dtype=str),
            tie_strain=np.array([beam.tie_strain for beam in beams], dtype=str),
            strut_limit=np.array([beam.strut_limit for beam in beams], dtype=object),
            anchorage=np.array([beam.anchorage or "" for beam in beams], dtype=str),
        )

    def take(self, rows: slice | Mask | NDArray[np.intp]) -> Self:
        """Some of the beams."""
        return type(self)._make(column[rows] for column in self)

    @property
    def size(self) -> int:
        """The number of beams."""
        return len(self.b)

    @property
    def load_share(self) -> Array:
        """The length of load plate that serves one shear span."""
        return np.where(self.central, self.load_plate / 2, self.load_plate)

    def ruled_out(self, reasons: Mapping[str, Mask]) -> Mask:
        """The beams to which any of these reasons applies."""
        rows: Mask = np.any([np.zeros(self.size, dtype=bool), *reasons.values()], axis=0)
        return rows

    def lacking(self, *keys: str) -> dict[str, Mask]:
        """For a model of a solid shear span that needs these inputs: why beams are refused, and which."""
        whole = np.isnan(self.a)
        reasons: dict[str, Mask] = {
            Lacking("a single shear span (a)"): whole,
            "it cannot handle openings": self.has_openings,
            "it cannot handle bars or stirrups that stop along the span": self.cut_off & ~whole,
        }
        reasons |= {Lacking(key): np.isnan(getattr(self, key)) & ~whole for key in keys}
        return {reason: rows for reason, rows in reasons.items() if rows.any()}

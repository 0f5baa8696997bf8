"""A beam, given by its shear span or by its supports and loads."""

import math
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from deepstm.members.analysis import FeOptions
from deepstm.members.base import Bars, Kind, StrutAndTieMember


class Support(NamedTuple):
    """A bearing under the beam. Its reaction may be given: factored (`Ru`) or by load case (`RD`, `RL`)."""

    at: float
    plate: float | None = None
    width: float | None = None
    Ru: float | None = None
    RD: float | None = None
    RL: float | None = None


class PointLoad(NamedTuple):
    """A downward load on the top face: factored (`Pu`), dead (`D`) and live (`L`) parts."""

    at: float
    Pu: float = 0.0
    D: float = 0.0
    L: float = 0.0
    plate: float | None = None
    width: float | None = None


class LineLoad(NamedTuple):
    """A uniform downward load on the top face, in N/mm."""

    start: float
    end: float
    wu: float = 0.0
    wD: float = 0.0
    wL: float = 0.0


class ExtraTie(NamedTuple):
    """Level or upright bars beside an opening, by the two ends of their centroid's line."""

    x1: float
    y1: float
    x2: float
    y2: float
    As: float
    bars: tuple[Bars, ...] = ()
    fy: float | None = None


@dataclass(frozen=True, kw_only=True)
class Beam(StrutAndTieMember):
    """A rectangular beam. It has either `a`, or `length` with `supports` and `loads`."""

    kind: ClassVar[Kind] = "beam"

    h: float | None = None
    As: float | None = None
    bars: tuple[Bars, ...] = ()
    """The bars that make up `As`, where it was given that way."""
    As_top: float | None = None
    bars_top: tuple[Bars, ...] = ()
    d_top: float | None = None
    web_bar_diameter: float | None = None
    aggregate: float | None = None
    truss: Literal["auto", "direct", "two-panel"] = "auto"
    top_depth: float | None = None
    tie_height: float | None = None
    extra_ties: tuple[ExtraTie, ...] = ()
    fe: FeOptions = field(default=FeOptions())

    a: float | None = None
    span: float | None = None
    loading: Literal["two-point", "central"] | None = None
    support_plate: float | None = None
    load_plate: float | None = None
    support_width: float | None = None
    load_width: float | None = None
    overhang: float | None = None
    """From the centre of the support to the end of the beam."""
    Vu: float | None = None

    length: float | None = None
    supports: tuple[Support, ...] = ()
    loads: tuple[PointLoad | LineLoad, ...] = ()
    self_weight: bool = False
    unit_weight: float | None = None
    live_patterns: bool = True

    @property
    def by_loads(self) -> bool:
        """Whether it is given by its supports and loads, and so has no single shear span."""
        return self.a is None

    @property
    def central(self) -> bool:
        """Whether two shear spans share one load."""
        if self.loading is not None:
            return self.loading == "central"
        return (
            self.a is not None and self.span is not None and math.isclose(self.span, 2 * self.a, rel_tol=1e-3)
        )

    @property
    def has_demand(self) -> bool:
        """Whether there is a load to check it against."""
        return self.by_loads or self.Vu is not None

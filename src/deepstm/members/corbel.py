"""A corbel on a column."""

from dataclasses import dataclass, field
from typing import ClassVar

from deepstm.members.base import Analysis, Kind, StrutAndTieMember
from deepstm.members.reinforcement import BarEnding
from deepstm.model.bars import Bars
from deepstm.model.fe_options import FeOptions


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Corbel(StrutAndTieMember):
    """A corbel. `h` and `d` are at the column's face, and `a` runs from there to the centre of the load.

    Fields are named as the input keys are, but are always in N, mm and MPa, whatever `units` says.
    """

    kind: ClassVar[Kind] = "corbel"

    h: float
    a: float
    column: float
    """The column's depth, in the plane of the corbel."""
    h_tip: float | None = None
    overhang: float | None = None
    """From the centre of the load to the tip."""
    load_plate: float | None = None
    load_width: float | None = None
    As: float | None = None
    bars: tuple[Bars, ...] = ()
    column_anchorage: BarEnding | None = None
    """How the primary tie ends in the column. `anchorage` is how it ends at the tip."""
    web_bar_diameter: float | None = None
    Vu: float | None = None
    Nuc: float | None = None
    """The factored horizontal force, outward."""
    analysis: Analysis = "truss"
    field_mesh: int | None = None
    fe: FeOptions = field(default=FeOptions())

    @property
    def has_demand(self) -> bool:
        """Whether there is a load to check it against."""
        return self.Vu is not None

    @property
    def tension_share(self) -> float:
        """The horizontal force over the shear, which stays the same as the load grows."""
        shear = self.Vu or self.V_exp
        return (self.Nuc or 0.0) / shear if shear else 0.0

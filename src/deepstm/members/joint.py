"""A beam-column joint."""

from dataclasses import dataclass
from typing import ClassVar, Final, Literal

from deepstm.members.base import BaseMember, Kind
from deepstm.model.bars import Bars

Position = Literal["exterior", "interior", "knee", "roof"]
Confinement = Literal["four", "three", "opposite", "other"]
BEAM_YIELD: Final = "beam-yield"


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Joint(BaseMember):
    """A beam-column joint, seen in the plane of its frame. Covers are to the centres of the bars.

    Fields are named as the input keys are, but are always in N, mm and MPa, whatever `units` says.
    Hoops are None where they were not mentioned, and 0 where they are stated absent.
    """

    kind: ClassVar[Kind] = "joint"

    bb: float
    hb: float
    bc: float
    hc: float
    As: float | None = None
    bars: tuple[Bars, ...] = ()
    As_bottom: float | None = None
    bars_bottom: tuple[Bars, ...] = ()
    fy: float | None = None
    cover_beam: float | None = None
    cover_column: float | None = None
    intermediate_bars: bool | None = None
    hoops: float | None = None
    """The area of the legs of one layer that run along the beam."""
    hoop_bars: tuple[Bars, ...] = ()
    hoop_spacing: float | None = None
    fyh: float | None = None
    hoop_stress: float | None = None
    column_bar_stress: float | None = None
    N: float | None = None
    Vu: float | Literal["beam-yield"] | None = None
    V_col: float | None = None
    position: Position | None = None
    eccentricity: float = 0.0
    angle: Literal["depth", "lever-arm", "bar-spacing"] = "depth"
    beam_lever_arm: float | None = None
    column_lever_arm: float | None = None
    beam_bar_spacing: float | None = None
    hook_distance: float | None = None
    confinement: Confinement | None = None
    column: Literal["continuous", "discontinuous"] | None = None
    joint_type: Literal[1, 2] | None = None
    frame: Literal["special", "ordinary"] | None = None
    gamma_c: float | None = None
    gamma_s: float | None = None
    alpha_cc: float | None = None
    Lb: float | None = None
    Lc: float | None = None
    P_test: float | None = None

    @property
    def has_demand(self) -> bool:
        """Whether there is a shear to check it against."""
        return self.Vu is not None

    @property
    def has_two_beams(self) -> bool:
        """Whether the beam goes on through the joint."""
        return self.position in ("interior", "roof")

    @property
    def has_column_above(self) -> bool:
        """Whether the column goes on through the joint."""
        return self.position not in ("knee", "roof") and self.column != "discontinuous"

    @property
    def layout(self) -> Position:
        """The position, except that a discontinuous column makes an exterior joint a knee, an interior one a roof."""
        if self.has_two_beams:
            return "interior" if self.has_column_above else "roof"
        return "exterior" if self.has_column_above else "knee"

    @property
    def has_intermediate_bars(self) -> bool:
        """Whether the column has bars between its corner bars, however that was said."""
        return bool(self.intermediate_bars or self.column_bar_stress)

    @property
    def hoop_restraint(self) -> float | None:
        """The hoops' ratio on the column's width times their yield strength, however they were given."""
        if not self.hoops:
            return self.hoop_stress if self.hoops is None else 0.0
        return self.hoops * (self.fyh or self.fy or 0.0) / (self.bc * (self.hoop_spacing or self.hb))

    @property
    def shear_per_beam_load(self) -> float | None:
        """Horizontal joint shear for a unit load at the beam's tip: the bar force less the column shear."""
        if self.Lb is None or self.Lc is None or self.cover_beam is None:
            return None
        return self.Lb / (0.9 * (self.hb - self.cover_beam)) - column_shear(self, 1.0)

    def __post_init__(self) -> None:
        if self.V_exp is None and self.P_test is not None and self.shear_per_beam_load is not None:
            object.__setattr__(self, "V_exp", self.P_test * self.shear_per_beam_load)


def column_shear(joint: Joint, load: float) -> float:
    """The horizontal reaction at each end of the column, under a load on the beam's tip."""
    assert joint.Lb is not None and joint.Lc is not None
    return load * (joint.Lb + joint.hc / 2) / joint.Lc

"""A strut-and-tie model that the user gives. y is up."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from deepstm.members.base import Kind, LoadedMember
from deepstm.model.bars import Bars
from deepstm.model.geometry import Opening
from deepstm.model.loads import Fixity
from deepstm.model.model import StrutKind
from deepstm.model.reinforcement import TieAnchorage


class TrussNode(NamedTuple):
    """A named point, in mm."""

    id: str
    x: float
    y: float


class TrussSupport(NamedTuple):
    """A `pin` holds both ways, a `roller` vertically, and a `roller-x` horizontally.

    `plate` and `width` are the bearing's length and breadth; `depth` is the nodal zone's depth behind it.
    Lengths are in mm, and `fc` in MPa.
    """

    node: str
    fix: Fixity
    plate: float | None = None
    width: float | None = None
    depth: float | None = None
    smeared: bool = False
    """Where the model is cut out of a larger member, a support has no bearing."""
    thrust: bool = False
    """Whether a pin is an abutment, which can be counted on not to slide."""
    hold_down: bool = False
    fc: float | None = None
    """The strength of the column under the support."""


class TrussLoad(NamedTuple):
    """A force on a node, in N, with lengths in mm. A `smeared` one stands for a distributed load, and has no bearing.

    `Fx` and `Fy` belong to `case`, or else are factored. `Pu` and each type's part are downward, as on a beam.
    """

    node: str
    Fx: float = 0.0
    Fy: float = 0.0
    plate: float | None = None
    width: float | None = None
    depth: float | None = None
    smeared: bool = False
    case: str | None = None
    name: str | None = None
    Pu: float = 0.0
    D: float = 0.0
    L: float = 0.0
    Lr: float = 0.0
    S: float = 0.0
    R: float = 0.0
    W: float = 0.0
    E: float = 0.0
    DC: float = 0.0
    DW: float = 0.0
    LL: float = 0.0
    G: float = 0.0
    Q: float = 0.0


class TrussBar(NamedTuple):
    """A strut or a tie, as its force turns out. `width` is in the plane of the truss. In mm, mm² and MPa."""

    start: str
    end: str
    As: float | None = None
    bars: tuple[Bars, ...] = ()
    fy: float | None = None
    width: float | None = None
    strut: StrutKind | None = None
    extension: float | None = None
    """How far a tie's bars run on past a node where they end."""
    anchorage: TieAnchorage | None = None
    """How the tie's bars end, if not as the truss's other bars do."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Truss(LoadedMember):
    """A plane truss in concrete of thickness `b`. `outline` is the concrete's boundary, as a polygon.

    Fields are named as the input keys are, but are always in N, mm and MPa, whatever `units` says.
    """

    kind: ClassVar[Kind] = "truss"

    nodes: tuple[TrussNode, ...]
    supports: tuple[TrussSupport, ...]
    loads: tuple[TrussLoad, ...]
    bars: tuple[TrussBar, ...]
    outline: tuple[tuple[float, float], ...] = ()
    openings: tuple[Opening, ...] = ()

    @property
    def has_demand(self) -> bool:
        """A truss always carries its loads."""
        return True

"""What is checked: frozen beams, joints and trusses, in N, mm and MPa. `None` means "not given"."""

from deepstm.members.base import LAMBDA, Bars, Concrete, Kind, Opening
from deepstm.members.beam import Beam, ExtraTie, LineLoad, PointLoad, Support
from deepstm.members.joint import Joint
from deepstm.members.truss import Truss, TrussBar, TrussLoad, TrussNode, TrussSupport

Member = Beam | Joint | Truss

__all__ = [
    "LAMBDA",
    "Bars",
    "Beam",
    "Concrete",
    "ExtraTie",
    "Joint",
    "Kind",
    "LineLoad",
    "Member",
    "Opening",
    "PointLoad",
    "Support",
    "Truss",
    "TrussBar",
    "TrussLoad",
    "TrussNode",
    "TrussSupport",
]

"""Members and their trusses, to scale. The modules of this package import matplotlib; this one does not."""

from collections.abc import Sequence

from deepstm.errors import InputError, Problem
from deepstm.results import Assessment
from deepstm.units import System
from deepstm.views.figure import canvas, save
from deepstm.views.files import AnyPath

MOST_MEMBERS = 20


def check_count(members: int) -> None:
    """Refuse more members than one picture can show. Call it before the work."""
    if members > MOST_MEMBERS:
        fault = f"one picture holds up to {MOST_MEMBERS} members, not {members:,}"
        raise InputError(Problem(fault, "Draw fewer at a time, or use --report, which draws them all."))


def write_drawing(assessments: Sequence[Assessment], path: AnyPath, system: System) -> None:
    """One picture, with the members one under another."""
    check_count(len(assessments))
    with canvas(1, 1, fitted=False) as figure:
        from deepstm.views.drawing.sheet import draw_sheet

        draw_sheet(figure, assessments, system)
        save(figure, path)

"""Writing results as a report or a picture."""

from collections.abc import Iterable

from deepstm.errors import InputError, Problem
from deepstm.results import Assessment
from deepstm.studies.compare import Comparison
from deepstm.studies.design import Design
from deepstm.studies.rating import Rating
from deepstm.studies.sweep import Sweep
from deepstm.units import UNITS, System
from deepstm.views.drawing import check_drawing, write_drawing
from deepstm.views.figure import check_picture
from deepstm.views.files import AnyPath
from deepstm.views.plots_compare import write_comparison
from deepstm.views.plots_sweep import write_sweep
from deepstm.views.report import PAPERS, Paper, write_comparison_report, write_report

Subjects = Assessment | Design | Rating | Iterable[Assessment | Design | Rating]


def report(
    results: Subjects | Comparison,
    path: AnyPath,
    *,
    units: System | None = None,
    paper: Paper | None = None,
    all_codes: bool = False,
    full: bool = False,
) -> None:
    """Write a calculation report. It needs the extra `report`.

    Args:
        results: What `check`, `design` or `rate` returned, or one item of it; or what `compare` returned.
        path: The file to write. Its ending, `.html` or `.pdf`, chooses the format.
        units: `SI` for mm, kN and MPa, or `US` for in, kip and ksi; by default the first member's system.
        paper: `a4` or `letter`; by default A4 for SI units and Letter for US units.
        all_codes: Whether to add a comparison with the other codes and models that `check` ran.
        full: Whether each of several members gets a full report, in place of about a page.

    Example:
        >>> import deepstm
        >>> deepstm.report(deepstm.check("examples/beam.yaml", code="aci318-19"), "girder.html")
    """
    if paper not in (None, *PAPERS):
        raise InputError(Problem(f"{paper!r} is no paper", f"Choose from {', '.join(PAPERS)}."))
    if isinstance(results, Comparison):
        write_comparison_report(results, path, _system(units, results.members[0].units), paper)
        return
    subjects = _listed(results)
    first = subjects[0].assessment if isinstance(subjects[0], Rating) else subjects[0]
    write_report(
        subjects,
        path,
        _system(units, (first.given if isinstance(first, Design) else first.member).units),
        paper,
        all_codes=all_codes,
        full=full,
    )


def draw(
    results: Subjects | Comparison | Sweep,
    path: AnyPath,
    *,
    units: System | None = None,
    main_only: bool = False,
) -> None:
    """Draw members with their trusses, or plot a comparison or a sweep. It needs the extra `report`.

    Args:
        results: What `check`, `design`, `rate`, `compare` or `sweep` returned.
        path: The file to write. Its ending, `.svg`, `.png` or `.pdf`, chooses the format. Members may also be
            written as `.dxf`, for CAD.
        units: `SI` for mm, kN and MPa, or `US` for in, kip and ksi; by default the first member's system.
        main_only: Whether to draw a member's truss alone, without its diagrams, reinforcement and nodes.

    Example:
        >>> import deepstm
        >>> deepstm.draw(deepstm.check("examples/beam.yaml"), "girder.svg")
    """
    (check_picture if isinstance(results, Comparison | Sweep) else check_drawing)(path)
    if isinstance(results, Comparison):
        write_comparison(results, path, _system(units, results.members[0].units))
    elif isinstance(results, Sweep):
        write_sweep(results, path, _system(units, results.points[0].assessment.member.units))
    else:
        found = (each if isinstance(each, Assessment) else each.assessment for each in _listed(results))
        assessments = [each for each in found if each]
        if not assessments:
            raise InputError("no beam could be designed, so there is nothing to draw")
        write_drawing(assessments, path, _system(units, assessments[0].member.units), main_only=main_only)


def _listed(results: Subjects) -> list[Assessment | Design | Rating]:
    single = isinstance(results, Assessment | Design | Rating) or not isinstance(results, Iterable)
    subjects: list[object] = [results] if single else list(results)  # type: ignore[arg-type]
    listed = [each for each in subjects if isinstance(each, Assessment | Design | Rating)]
    if not listed or len(listed) < len(subjects):
        raise InputError(
            Problem(
                "these are no results", "Pass what deepstm.check, deepstm.design or deepstm.rate returned."
            )
        )
    return listed


def _system(units: System | None, own: System) -> System:
    if units not in (None, *UNITS):
        raise InputError(Problem(f"{units!r} is no system of units", f"Choose from {', '.join(UNITS)}."))
    return units or own

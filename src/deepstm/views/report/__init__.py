"""A calculation report in one file, as HTML or PDF."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from deepstm.errors import InputError, Problem, require_extra
from deepstm.results import Assessment
from deepstm.units import System
from deepstm.views.files import AnyPath, check_target, write_file

if TYPE_CHECKING:
    from deepstm.studies.compare import Comparison
    from deepstm.studies.design import Design
    from deepstm.studies.rating import Rating
    from deepstm.views.report.parts import Part

Paper = Literal["a4", "letter"]
PAPERS = ("a4", "letter")
SUFFIXES = (".html", ".pdf")
MOST_LISTED = 1000


def check_report(path: AnyPath, inputs: Iterable[AnyPath] = ()) -> None:
    """Refuse a report that could not be made or written. Call it before the work."""
    require_extra("report", "A report")
    check_target(path, inputs, SUFFIXES)
    report_date()


def report_date() -> date:
    """Today, or the day of SOURCE_DATE_EPOCH, by which a report can be made again byte for byte."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(epoch), UTC).date() if epoch else date.today()
    except (ValueError, OverflowError, OSError):
        advice = "Set it to whole seconds since 1970, or unset it."
        raise InputError(Problem(f"{epoch!r} is not a time", advice, key="SOURCE_DATE_EPOCH")) from None


def write_report(
    subjects: "Sequence[Assessment | Design | Rating]",
    path: AnyPath,
    system: System,
    paper: Paper | None = None,
    explained: Collection[str] = (),
    advance: Callable[[int], None] | None = None,
    *,
    all_codes: bool = False,
    full: bool = False,
) -> None:
    """Write the format that the path's ending names: on Letter for US units and A4 for SI, unless told."""
    check_report(path)
    from deepstm.views.report.content import content
    from deepstm.views.report.front import Setting

    setting = Setting(system, report_date(), explained, all_codes, full)
    _write(content(subjects, setting, advance), path, system, paper)


def write_comparison_report(
    comparison: "Comparison",
    path: AnyPath,
    system: System,
    paper: Paper | None = None,
    *,
    summary: bool = False,
) -> None:
    """Write a comparison with tests in the same way. Of more than `MOST_LISTED`, only the statistics are given."""
    check_report(path)
    from deepstm.views.report.comparison import content

    summary = summary or len(comparison.members) > MOST_LISTED
    _write(content(comparison, system, report_date(), summary=summary), path, system, paper)


def _write(parts: "Sequence[Part]", path: AnyPath, system: System, paper: Paper | None) -> None:
    from deepstm.views.report import render

    document = render.document(parts, paper or ("letter" if system == "US" else "a4"), report_date())
    write_file(
        path, render.as_pdf(document) if Path(path).suffix.lower() == ".pdf" else render.as_html(document)
    )

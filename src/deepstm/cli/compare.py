"""`deepstm compare`."""

from itertools import islice

import click

from deepstm.api.compare import bundled_beams
from deepstm.cli import common
from deepstm.cli.outputs import check_distinct, check_plot, plot_option
from deepstm.inputs import ReadOptions
from deepstm.methods import registry
from deepstm.methods.base import Execution
from deepstm.studies.compare import compare, workload
from deepstm.units import System, localise
from deepstm.views.compare import page
from deepstm.views.compare_machine import comparison_json, predictions_csv, statistics_csv
from deepstm.views.plots_compare import write_comparison
from deepstm.views.report import check_report, write_comparison_report

LONG_RUN = 5000
"""More predictions than this get a progress bar."""
DOUBTS_SHOWN = 10


@click.command("compare")
@click.argument("files", metavar="[FILE...]", nargs=-1)
@common.code_option
@common.method_option
@common.format_option
@common.units_option
@click.option(
    "--by", type=click.Choice(["series"], case_sensitive=False), help="Add each series' statistics."
)
@click.option("--summary", is_flag=True, help="Print the statistics alone.")
@click.option("--published", is_flag=True, help="Set the pub_ columns beside our values.")
@click.option(
    "--assume-cover",
    type=float,
    metavar="SHARE",
    help="Take this share of hc for any cover that a joint lacks, and flag it as assumed.",
)
@plot_option
@click.option(
    "--report", metavar="FILE", help="Write the statistics, plots and predictions, as .html or .pdf."
)
@common.jobs_option
@common.read_options
def command(
    files: tuple[str, ...],
    code: str | None,
    methods: tuple[str, ...],
    output_format: common.Format,
    units: System | None,
    by: str | None,
    summary: bool,
    published: bool,
    assume_cover: float | None,
    plot: str | None,
    report: str | None,
    jobs: int | None,
    reading: ReadOptions,
) -> None:
    """Compare predictions with tests.

    Prints each method's Vn beside V_exp, and the statistics of V_exp/Vn. FILE is YAML, CSV or .xlsx; with
    none, the ten bundled beams are run.

    \b
    Example:
      deepstm compare tests.csv --summary --by series
    """
    check_plot(plot, files)
    check_distinct(plot, report)
    if report is not None:
        check_report(report, files)
    members = common.read_members(files or [str(bundled_beams())], reading._replace(tests=True))
    system = common.display_units(units, members)
    for member in {member.kind: member for member in members}.values():
        registry.code_for(member, code)
    doubts = ((member.name, doubt) for member in members for doubt in member.input_warnings)
    common.tell(f"warning: {name}: {localise(doubt, system)}" for name, doubt in islice(doubts, DOUBTS_SHOWN))
    if more := sum(1 for _ in doubts):
        common.tell(
            [f"warning: and {more:,} more doubts about the input; deepstm check --summary lists them."]
        )
    if not any(each.V_exp for each in members) and any(getattr(each, "Vu", None) for each in members):
        advice = "If it is the shear at failure, use --map Vu=V_exp, or THEIRS=V_exp for another title."
        common.tell([f"note: no member has a V_exp to compare with, and Vu is read as a demand. {advice}"])
    if published and not any(member.published for member in members):
        common.tell(["note: no member has a pub_ value, so --published adds nothing."])

    whole = output_format == "json" and not summary
    total = workload(members, methods, whole=whole, code=code)
    with common.progress(total, "Comparing", wanted=total > LONG_RUN or "fe" in methods) as advance:
        comparison = compare(
            members,
            methods,
            by_series=by is not None or not files,
            published=published,
            whole=whole,
            code=code,
            assume_cover=assume_cover,
            execution=Execution(jobs, advance),
        )
    if plot is not None:
        write_comparison(comparison, plot, system)
    if report is not None:
        write_comparison_report(comparison, report, system, summary=summary)
    common.show(
        output_format,
        page=lambda: page(comparison, system, summary),
        json=lambda: comparison_json(comparison, system, summary),
        csv=lambda: (statistics_csv if summary else predictions_csv)(comparison, system),
    )

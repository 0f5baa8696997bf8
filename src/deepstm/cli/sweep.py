"""`deepstm sweep`."""

import click

from deepstm.api.sweep import plan
from deepstm.cli import common
from deepstm.cli.outputs import check_plot, plot_option
from deepstm.inputs import ReadOptions, read_record
from deepstm.methods import registry
from deepstm.methods.base import Execution
from deepstm.units import System
from deepstm.views.plots_sweep import write_sweep
from deepstm.views.sweep import page, sweep_csv, sweep_json

LONG_RUN = 500
"""More results than this get a progress bar."""


def _pairs(ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> list[tuple[str, str]]:
    if faulty := [text for text in texts if "=" not in text]:
        raise click.BadParameter(f"write {faulty[0]!r} as KEY=FROM:TO:N, such as h=500:1500:5.")
    return [(key, values) for key, _, values in (text.partition("=") for text in texts)]


@click.command("sweep")
@click.argument("file")
@click.option(
    "--vary",
    metavar="KEY=FROM:TO:N",
    multiple=True,
    required=True,
    callback=_pairs,
    help="An input, or a ratio such as a/d, in N equal steps; or a list, KEY=A,B,C. Once or twice.",
)
@click.option("--scale", is_flag=True, help="Keep the member geometrically similar as its depth varies.")
@common.code_option
@common.method_option
@common.format_option
@common.units_option
@plot_option
@common.jobs_option
@common.read_options
def command(
    file: str,
    vary: list[tuple[str, str]],
    scale: bool,
    code: str | None,
    methods: tuple[str, ...],
    output_format: common.Format,
    units: System | None,
    plot: str | None,
    jobs: int | None,
    reading: ReadOptions,
) -> None:
    """Vary one or two inputs of a member.

    Values are typed as in FILE, in its units or with their own. The exit status is 0 whatever the verdicts.

    \b
    Example:
      deepstm sweep beam.yaml --vary h=600:2400:4 --scale
    """
    check_plot(plot, [file])
    notes: list[str] = []
    planned = plan(read_record(file, reading, notes), vary, scale)
    common.tell(f"note: {note}" for note in notes)
    total = registry.workload(planned.members, code, methods)
    with common.progress(total, "Sweeping", wanted=total > LONG_RUN or "fe" in methods) as advance:
        sweep = planned.run(code, methods, Execution(jobs, advance), whole=output_format == "json")
    system = common.display_units(units, planned.members)
    if plot is not None:
        write_sweep(sweep, plot, system)
    common.show(
        output_format,
        page=lambda: page(sweep, system, methods),
        json=lambda: sweep_json(sweep, system),
        csv=lambda: sweep_csv(sweep, system),
    )

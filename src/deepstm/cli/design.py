"""`deepstm design`."""

from collections.abc import Callable

import click

from deepstm.cli import common
from deepstm.cli.outputs import Outputs, output_options
from deepstm.errors import InputError
from deepstm.inputs import ReadOptions, dump
from deepstm.members import Member
from deepstm.studies.design import Design, design
from deepstm.units import System
from deepstm.views import design as view
from deepstm.views.files import check_target, write_file

STEPS = 100
"""Of progress, for each member."""


@click.command("design")
@click.argument("file", metavar="FILE")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write the completed input, for `deepstm check`; or an .xlsx workbook.",
)
@common.code_option
@common.format_option
@common.units_option
@output_options
@common.read_options
def command(
    file: str,
    output: str | None,
    code: str | None,
    output_format: common.Format,
    units: System | None,
    outputs: Outputs,
    reading: ReadOptions,
) -> None:
    """Choose the steel and bearings that make a beam, a corbel or a region pass.

    FILE needs b, h, fc, fy and the loads. Any steel in it is replaced, and bearings are kept unless they
    must grow. If the section cannot work, it says what must change, and the exit status is 1.

    \b
    Example:
      deepstm design girder.yaml -o designed.yaml
    """
    if output and output.lower().endswith(".xlsx"):
        output, outputs = None, outputs._replace(workbook=output)
    if output:
        check_target(output, [file])
    members = common.read_members([file], reading._replace(design=True))
    outputs.check([file], len(members), output)
    slow = len(members) > 1 or any(each.kind == "region" or getattr(each, "openings", ()) for each in members)
    with common.progress(STEPS * len(members), "Designing", wanted=slow) as advance:
        try:
            designs = [_designed(member, code, advance) for member in members]
        except InputError as error:
            raise InputError(problem._replace(file=file) for problem in error.problems) from None
    beams = [dump(each.beam, view.comment(each)) for each in designs if each.beam]
    if output and len(beams) == len(designs):
        write_file(output, "---\n".join(beams))
    system = common.display_units(units, members)
    outputs.write(designs, system)
    common.show(
        output_format,
        page=lambda: view.page(designs, system),
        json=lambda: view.document(designs, system),
        csv=lambda: view.table(designs, system),
    )
    if len(beams) < len(designs):
        common.tell([f"note: {output} is not written."] if output else [])
        raise SystemExit(1)


def _designed(member: Member, code: str | None, advance: Callable[[int], None]) -> Design:
    """A member's design. Progress advances by `STEPS` in all, however soon the search ends."""
    told = 0

    def tell(share: float) -> None:
        nonlocal told
        steps = int(STEPS * share)
        told += steps
        advance(steps)

    found = design(member, code, tell)
    advance(STEPS - told)
    return found

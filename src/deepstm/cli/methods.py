"""`deepstm methods`."""

import click

from deepstm.cli import common
from deepstm.views import methods as view


@click.command("methods")
@common.format_option
def command(output_format: common.Format) -> None:
    """List each method with its source, scope and inputs.

    \b
    Example:
      deepstm methods --format markdown
    """
    common.show(output_format, view.page, view.document, view.table)

"""`deepstm schema`."""

import click

from deepstm.cli import common


@click.command("schema")
def command() -> None:
    """Print the JSON Schema of an input file, for an editor to complete and check it.

    \b
    Example:
      deepstm schema > deepstm.schema.json
    """
    from deepstm.inputs.schema import schema_text

    common.emit(schema_text())

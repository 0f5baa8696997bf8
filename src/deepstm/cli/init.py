"""`deepstm init`."""

from importlib.resources import files

import click

from deepstm.cli import common


@click.command("init")
@click.argument("kind", type=click.Choice(["beam", "girder", "joint", "truss"], case_sensitive=False))
def command(kind: str) -> None:
    """Print a commented input that runs as it is.

    A beam is given by its shear span, and a girder by its supports and loads.

    \b
    Example:
      deepstm init beam > beam.yaml
    """
    common.emit(files("deepstm.cli").joinpath("templates", f"{kind}.yaml").read_text(encoding="utf-8"))

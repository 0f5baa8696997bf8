"""Load paths, and the trusses that follow them."""

from typing import TYPE_CHECKING

from deepstm import inputs
from deepstm.api.check import Source, members_of
from deepstm.errors import require_extra

if TYPE_CHECKING:
    from deepstm.studies.loadpath import LoadPath


def loadpath(
    source: Source, *, code: str | None = None, volume: float = 0.15, mesh: int | None = None
) -> "list[LoadPath]":
    """For each beam or joint, an assessment whose one result is `loadpath`.

    Each also has `truss`: a member that `check` and `to_yaml` take, or None if no admissible one was found.
    """
    require_extra("fe", "A load path")
    from deepstm.studies.loadpath import load_path

    return [
        load_path(each, code, volume, mesh) for each in members_of(source, inputs.ReadOptions(design=True))
    ]

"""What a load-deflection path shows: when the steel first yields, and how the member fails."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from deepstm.analysis.fe.discretise import MeshModel, nearness
from deepstm.analysis.fe.path import Path, Snapshot

Mode = Literal["tie yield", "strut crushing", "diagonal splitting", "bearing", "anchorage", "web steel yield"]
SPLIT = 0.75
"""Concrete that cracks have softened to less than this share of its strength counts as split."""
SLIPPED = 0.1
"""Anchorage governs where slip takes more than this share of the work."""
WEB_FAILURE_STRAIN = 10
"""Web steel that is stretched to more than this many times its yield strain is what fails."""


def first_yield(loads: Sequence[float], strains: Sequence[float]) -> float | None:
    """The load at which a strain, given over the yield strain, first reaches 1.

    Strain runs away after yield, so the load is scaled up from the step before, not interpolated.
    """
    before = None
    for load, strain in zip(loads, strains, strict=True):
        if strain >= 1:
            return load / strain if before is None else min(before[0] / max(before[1], 1e-9), load)
        before = load, strain
    return None


def slip(model: MeshModel, path: Path, snapshot: Snapshot) -> float:
    """The work that bars have done in slipping, where they are not developed, over that of the loads at the peak."""
    bars, state, peak = model.bars, snapshot.trial.state, path.peak.trial.state
    own = slice(len(state.steel_stress) - len(bars.fy), None)
    work = abs(snapshot.history.plastic[own]) * bars.limit * bars.volume
    return float(work[bars.limit < bars.fy].sum() / (peak.forces @ peak.displacements))


def mode(model: MeshModel, path: Path, pressures: Sequence[float]) -> Mode:
    """How a member that has reached a peak fails. `pressures` are those on its plates at the peak.

    Unless bars have slipped or yielded, it is judged by the concrete that crushes while the load falls.
    """
    yielded = path.steps[path.top].bar_strain >= 1
    if slip(model, path, path.peak if yielded else path.end) > SLIPPED or (
        path.ending == "pulled out" and not yielded
    ):
        return "anchorage"
    if yielded:
        return "tie yield"
    materials, mesh, peak = model.materials, model.mesh, path.peak
    before = np.maximum(peak.history.compressed[1], materials.peak_strain)
    crushing = (
        np.maximum(path.end.history.compressed[1] - before, 0.0) * mesh.sizes.prod(axis=1) * model.thickness
    )
    if path.steps[path.top].web_strain > WEB_FAILURE_STRAIN and path.ending != "fell":
        return "web steel yield"
    if not crushing.any():
        return "tie yield" if path.steps[-1].bar_strain >= 1 else "diagonal splitting"
    crushing /= crushing.sum()
    for plate, pressure in zip(model.plates, pressures, strict=True):
        if pressure >= materials.strength and crushing @ nearness(mesh, plate, 2 * plate.length) > 0.5:
            return "bearing"
    split, given = peak.history.softening < SPLIT, model.web > 0
    web_yields = np.zeros(given.shape, dtype=bool)
    web_yields[given] = peak.trial.state.steel_strain[: given.sum()] * materials.Es >= model.web_fy[given]
    held = given.any(axis=0) & ~web_yields.any(axis=0)
    return "diagonal splitting" if crushing @ (split & ~held) > 0.5 else "strut crushing"

"""What an analysis assumed, and where its result calls for doubt."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from deepstm.analysis.fe import failure, laws
from deepstm.analysis.fe.discretise import COLUMN_STEEL, MOST_CONFINED, MeshModel, Specimen
from deepstm.analysis.fe.mesh import Mesh
from deepstm.analysis.fe.path import PULL_OUT, RUPTURE, WEB_RUPTURE, Path
from deepstm.model.model import Prism
from deepstm.model.reinforcement import Role
from deepstm.units import Message

COARSE = 8
"""Fewer elements than this over the depth earn a warning."""


def assumptions(specimen: Specimen, meshed: MeshModel) -> Iterator[str]:
    """The assumptions about the concrete, the steel and the supports."""
    model, steel = specimen.model, specimen.model.steel
    yield "Plane stress, with the strengths as given and no safety factor."
    if not meshed.web.any():
        yield "No web steel is given, so none is modelled."
    if isinstance(model.shape, Prism) and model.shape.flange:
        yield Message("The flange works over a width of {:length}.", model.concrete.zones[0].b)
    if model.concrete.elevation.holes and not any(bar.role is Role.EXTRA for bar in steel.bars):
        yield "No extra_ties are given, so there are no bars round the openings."
    fixed = [each for each in model.supports if each.fix == "fixed"]
    if fixed and isinstance(model.shape, Prism):
        yield f"A fixed support is a rigid column, with {2 * COLUMN_STEEL:.0%} of bars that run up to the top face."
    elif fixed:
        yield "A fixed support is rigid. Only the member's own steel can pull on it."
    if sum(each.fix != "roller" for each in model.supports) > 1:
        yield "No thrust between supports is counted: they share any horizontal load equally."


def warnings(specimen: Specimen, meshed: MeshModel, path: Path, pressures: Sequence[float]) -> Iterator[str]:
    """The warnings. `pressures` are those on the plates at the highest load."""
    model, top = specimen.model, path.steps[path.top]
    if specimen.rows < COARSE:
        yield f"The mesh is too coarse to trust: use {COARSE} or more elements over the depth."
    if model.concrete.elevation.holes and _thinnest(meshed.mesh) < 3:
        yield "Fewer than 3 elements span the concrete beside an opening: check the load on a finer mesh."
    if path.ending == "ruptured":
        yield f"The curve ends where steel is taken to break: bars at {RUPTURE:.0%}, or web steel at {WEB_RUPTURE:.0%}."
    if path.ending == "plateau":
        yield "The load had levelled off, not fallen, when the deflection reached its limit."
    for steel, strain in (("bars that have", top.bar_strain), ("web steel that has", top.web_strain)):
        if (hardened := min(1 + meshed.materials.hardening * (strain - 1), laws.ULTIMATE)) > 1.1:
            yield f"The load relies on {steel} hardened to {hardened:.2f} fy. Set hardening: 0 to leave that out."
            break
    if (pressed := max(pressures) / model.concrete.fc) > MOST_CONFINED:
        yield f"A plate bears at {pressed:.1f} fc. Short plates are overrated here, so do not count on this load."
    if path.ending == "pulled out" or failure.slip(meshed, path, path.peak) > failure.SLIPPED / 4:
        yield Message(
            "Bars slip where they are not developed. They are taken to keep their bond for {:length}.",
            PULL_OUT,
        )
    if isinstance(model.shape, Prism) and any(
        not e.detailed and e.role is not Role.EXTRA and math.dist(*e.path) < 0.9 * model.shape.length
        for e in model.steel.bars
    ):
        yield "An opening cuts through a layer of bars, which is taken to stop there."


def _thinnest(mesh: Mesh) -> int:
    """The fewest elements in an unbroken row or column."""
    solid = np.pad(mesh.raster(np.ones(len(mesh.elements)), 0.0), 1)
    edges = (np.flatnonzero(np.diff(grid.ravel())) for grid in (solid, solid.T))
    return min(int((each[1::2] - each[::2]).min()) for each in edges)

"""A converged state laid out over the whole member, for pictures and for ParaView."""

from typing import NamedTuple

import numpy as np

from deepstm.analysis.fe.discretise import MeshModel
from deepstm.analysis.fe.forces import rigid_motions
from deepstm.analysis.fe.mesh import Mesh, of_cells
from deepstm.analysis.fe.path import Snapshot
from deepstm.formula import Array
from deepstm.model.geometry import Elevation
from deepstm.model.loads import Bearing


class Solution(NamedTuple):
    """Values at the nodes, at the elements' centres and in the bars. Tension is positive."""

    elevation: Elevation
    bearings: tuple[Bearing, ...]
    mesh: Mesh
    thickness: Array
    displacements: Array
    """A row for each node, with the supports at rest."""
    stress: Array
    """The greater and the lesser principal stress of the concrete, a row each."""
    angle: Array
    """Of the greater one, from x. Cracks and struts lie square to it."""
    crack_width: Array
    crushing: Array
    """The greatest compressive strain so far, over the strain at the peak stress."""
    web_stress: Array
    """In the horizontal and the vertical web steel, a row each; 0 where there is none."""
    bars: Array
    """The two ends of each length of bar."""
    bar_stress: Array

    @property
    def compression_direction(self) -> Array:
        """A unit vector for each element, along its lesser principal stress."""
        return np.column_stack((-np.sin(self.angle), np.cos(self.angle)))

    def moved(self, points: Array) -> Array:
        """The displacements of any points."""
        elements = self.mesh.locate(points)
        nodal = self.displacements[self.mesh.elements[elements]]
        moved: Array = (self.mesh.shape_functions(elements, points)[:, :, None] * nodal).sum(axis=1)
        return moved


def field_of(elevation: Elevation, model: MeshModel, snapshot: Snapshot) -> Solution:
    """The field of a whole member, from a state of its model."""
    state, history, materials = snapshot.trial.state, snapshot.history, model.materials
    opening = (state.strain[0] - state.stress[0] / materials.Ec) * history.band[0]
    web = np.zeros(model.web.shape)
    web[model.web > 0], bars = np.split(state.steel_stress, [np.count_nonzero(model.web)])
    motions, holds = rigid_motions(model.mesh, model.mirrored), model.patterns.holds
    drift = np.linalg.lstsq(holds @ motions.T, holds @ state.displacements, rcond=None)[0]
    part = Solution(
        elevation,
        tuple(each.bearing for each in model.plates),
        model.mesh,
        model.thickness,
        (state.displacements - drift @ motions).reshape(-1, 2),
        state.stress,
        np.arctan2(state.strains[2], state.strains[1]) / 2,
        np.where(history.stretched[0] > materials.cracking_strain, np.maximum(opening, 0.0), 0.0),
        history.compressed[1] / materials.peak_strain,
        web,
        model.bars.ends,
        bars,
    )
    return _unfold(part) if model.mirrored else part


def _unfold(half: Solution) -> Solution:
    """The left half of a symmetric member, joined to its mirror image."""
    old, axis = half.mesh, half.mesh.xs[-1]
    numbers = old.raster(np.arange(len(old.elements), dtype=float), -1.0).astype(int)
    numbers, last = np.vstack((numbers, numbers[::-1])), len(old.xs) - 1
    mesh = of_cells(np.r_[old.xs, 2 * axis - old.xs[-2::-1]], old.ys, numbers >= 0)
    source, used = numbers[numbers >= 0], old.node_at >= 0
    displacements, known = np.empty((len(mesh.points), 2)), half.displacements[old.node_at[used]]
    displacements[mesh.node_at[: last + 1][used]] = known
    displacements[mesh.node_at[::-1][: last + 1][used]] = known * (-1, 1)
    return half._replace(
        mesh=mesh,
        thickness=half.thickness[source],
        displacements=displacements,
        stress=half.stress[:, source],
        angle=np.where(mesh.cells[:, 0] < last, 1, -1) * half.angle[source],
        crack_width=half.crack_width[source],
        crushing=half.crushing[source],
        web_stress=half.web_stress[:, source],
        bars=np.vstack((half.bars, half.bars * (-1, 1) + (2 * axis, 0))),
        bar_stress=np.tile(half.bar_stress, 2),
    )

"""The forces and the stiffness of a model at any displacements, given the damage that it has suffered.

Concrete has rotating smeared cracks: each principal strain follows a uniaxial law, and unloads towards the
origin. The material is sampled at each element's centre. An element's two bending modes, which that point
cannot see, keep a stiffness that falls with its damage.

The arrays are small, so time goes with the number of calls to numpy. Whatever is linear is therefore folded into
matrices once, the laws hold their constants ready, and whatever stays the same within a step is kept in its `History`.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import ndtr

from deepstm.analysis.fe import laws
from deepstm.analysis.fe.banded import BandedSystem, Factor
from deepstm.analysis.fe.discretise import MeshModel
from deepstm.analysis.fe.materials import Rates
from deepstm.formula import Array

AVERAGING = 0.07
"""Concrete is softened by a weighted mean of the tensile strain around it.

This is the standard deviation of the weights, as a share of the member's depth.
"""
BIAXIAL_GAIN = 0.15
"""The share by which concrete is stronger when it is compressed both ways."""
BENDING_SHARE = 0.5
"""The share of their secant stiffness that the bending modes of damaged elements keep. More would lock the cracks."""
MINIMUM_STIFFNESS = 1e-6
"""The share of Ec that concrete always keeps."""

_TINY = 1e-30
_ZERO, _FLOOR = np.array(0.0), np.array(_TINY**2)
_BY_X, _BY_Y = np.array([(-1, 1, 1, -1), (-1, -1, 1, 1)]) / 2
_WARP = np.array([1, -1, 1, -1]) / 12**0.5
_X, _Y = np.eye(2)
_MODES = np.array(
    [
        np.outer(*each).ravel()
        for each in ((_BY_X, _X), (_BY_Y, _Y), (_BY_Y, _X), (_BY_X, _Y), (_WARP, _X), (_WARP, _Y))
    ]
)
"""The modes of a unit square, from its dofs: ∂u/∂x, ∂v/∂y, ∂u/∂y, ∂v/∂x, and its two bending strains."""
_DIVISOR = [0, 1, 1, 0, 0, 1]
"""Whether each mode is divided by an element's width or by its height."""
_STRAINS = (
    np.array(
        [(1, 1, 0, 0, 0, 0), (1, -1, 0, 0, 0, 0), (0, 0, 1, 1, 0, 0), (0, 0, 0, 0, 2, 0), (0, 0, 0, 0, 0, 2)]
    )
    / 2
)
"""The strains, from the modes: the centre of Mohr's circle, the two parts of its radius, and the bending strains."""
_MODULI = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2), (3, 3), (4, 4))
_PAIRS = ((0, 0), (1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3))
"""The entries of the symmetric stiffness that are not always zero: between the strains, and between the modes."""
_SUM_AND_DIFFERENCE = np.array([(1.0, 1.0), (1.0, -1.0)])


def _outer(rows: Array, pairs: tuple[tuple[int, int], ...]) -> Array:
    """The symmetric product of each pair of rows."""
    products = [np.outer(rows[i], rows[j]) for i, j in pairs]
    return np.array([each if i == j else each + each.T for (i, j), each in zip(pairs, products, strict=True)])


_TO_PAIRS = np.array([[each[pair] for each in _outer(_STRAINS, _MODULI)] for pair in _PAIRS])
_PAIR_MATRICES = _outer(_MODES, _PAIRS)


class History(NamedTuple):
    """The damage that the converged steps have left. Arrays of two rows are for the greater and the lesser strain."""

    stretched: Array
    compressed: Array
    """The greatest tensile strain so far, and the greatest compressive one over the confinement."""
    to_compression: Array
    """The factor that turns a strain into that measure of compression."""
    softening: Array
    band: Array
    """The width of the element along each principal direction, fixed when it cracks."""
    rates: Rates
    bending: Array
    bending_limits: tuple[Array, Array]
    """The stiffness of the bending modes, and the least and the greatest stress in them."""
    plastic: Array
    """The plastic strain of the web steel, and then of the bars."""


class State(NamedTuple):
    """The response at some displacements, with the damage that it would leave."""

    displacements: Array
    forces: Array
    strains: Array
    """The concrete's strains, in the rows of `_STRAINS`."""
    radius: Array
    """The radius of Mohr's circle of strain."""
    strain: Array
    stress: Array
    """The greater and the lesser principal strain, and the stresses along them."""
    stretched: Array
    compressed: Array
    softening: Array
    tension_secant: Array
    compression_secant: Array
    """The secant moduli in tension and in compression, before cracks soften the second."""
    secant: Array
    steel_strain: Array
    steel_stress: Array


class Structure:
    """A model, with everything worked out that does not change from one iteration to the next."""

    def __init__(self, model: MeshModel) -> None:
        self.model = model
        mesh, bars, materials = model.mesh, model.bars, model.materials
        sizes, dofs = mesh.sizes.T, mesh.dofs
        self._count = count = len(dofs)
        self._squares, areas = sizes**2, sizes[0] * sizes[1]
        self.web = np.flatnonzero(model.web)
        """The flat indices of the entries of `model.web` that hold steel."""
        modes = _MODES[:, None] / sizes[_DIVISOR, :, None]
        rows = np.vstack(
            (np.tensordot(_STRAINS, modes, 1).reshape(-1, 8), modes[:2].reshape(-1, 8)[self.web], bars.rows)
        )
        owners = np.concatenate((np.tile(np.arange(count), 5), self.web % count, bars.elements))
        self._web_volume = (model.web * areas).take(self.web)
        volumes = np.concatenate((np.tile(model.thickness * areas, 5), self._web_volume, bars.volume))
        self.free = np.ones(mesh.n_dofs)
        self.free[model.fixed] = 0.0
        rows *= self.free[dofs][owners]
        kept = abs(rows) > 1e-12 * abs(rows).max()
        layout = dofs[owners][kept].astype(np.int32), np.r_[0, kept.sum(axis=1).cumsum()].astype(np.int32)
        shape = len(rows), mesh.n_dofs
        self._to_strains = sparse.csr_array((rows[kept], *layout), shape)
        self._to_forces = sparse.csr_array(((rows * volumes[:, None])[kept], *layout), shape).T.tocsr()

        self._system = BandedSystem(np.vstack((dofs, dofs[bars.elements])), mesh.n_dofs, model.fixed)
        self._basis = self._system.pack(_PAIR_MATRICES)
        self._scales = np.array([1 / (sizes[_DIVISOR[i]] * sizes[_DIVISOR[j]]) for i, j in _PAIRS])
        self._volumes = model.thickness * areas
        self._bar_basis = self._system.pack(bars.rows[:, :, None] * bars.rows[:, None]) * bars.volume[:, None]

        web_fy = model.web_fy.take(self.web)
        self.fy = np.concatenate((web_fy, bars.fy))
        self.limit = np.concatenate((laws.ULTIMATE * web_fy, bars.limit))
        self._steel = laws.steel(self.fy, self.limit, materials.Es, materials.hardening)
        self._tension, self._compression = (
            materials.tension(np.array([model.bonded] * 2)),
            materials.compression(),
        )
        self._softening, self._least = laws.softening(), np.array(MINIMUM_STIFFNESS * materials.Ec)

        spread = AVERAGING * model.depth
        self._along, self._up = _weights(mesh.xs, spread, model.mirrored), _weights(mesh.ys, spread).T
        self._cells = np.ravel_multi_index(tuple(mesh.cells.T), (len(self._along), len(self._up)))
        self._solid = count == len(self._along) * len(self._up)
        self._weight = np.ones(count)
        self._weight = self.averaged(self._weight)

    def undamaged(self) -> History:
        """The history of a model that has never been loaded."""
        materials, pair, band = self.model.materials, np.ones((2, self._count)), np.sqrt(self._squares)
        return History(
            stretched=materials.cracking_strain * pair,
            compressed=_TINY * pair,
            to_compression=-pair / self.model.confinement,
            softening=np.ones(self._count),
            band=band,
            rates=materials.rates(band),
            bending=materials.Ec * pair,
            bending_limits=(-np.inf * pair, np.inf * pair),
            plastic=np.zeros(len(self.fy)),
        )

    def respond(self, displacements: Array, history: History) -> State:
        """Stresses and nodal forces. The history is left alone, so a trial that is rejected does no damage."""
        concrete = 5 * self._count
        strains = self._to_strains @ displacements
        rows, steel_strain = strains[:concrete].reshape(5, -1), strains[concrete:]
        mean, half, shear = rows[0], rows[1], rows[2]
        radius = np.sqrt(half * half + shear * shear + _FLOOR)
        strain = np.empty((2, self._count))
        major = np.add(mean, radius, out=strain[0])
        np.subtract(mean, radius, out=strain[1])

        softening = np.minimum(history.softening, self._softening(self.averaged(np.maximum(major, _ZERO))))
        compressed = np.maximum(strain * history.to_compression, history.compressed)
        stretched = np.maximum(strain, history.stretched)
        tension = self._tension(stretched, history.rates) / stretched
        compression = self._compression(compressed, history.rates) / compressed
        secant = compression * softening
        np.putmask(secant, strain > _ZERO, tension)
        secant += self._least
        stress = secant * strain
        steel = self._steel(steel_strain, history.plastic)

        stresses = np.empty(len(strains))
        out = stresses[:concrete].reshape(5, -1)
        greater, lesser = stress[0], stress[1]
        turning = (greater - lesser) / radius
        np.add(greater, lesser, out=out[0])
        np.multiply(half, turning, out=out[1])
        np.multiply(shear, turning, out=out[2])
        np.maximum(
            np.minimum(rows[3:] * history.bending, history.bending_limits[1]),
            history.bending_limits[0],
            out=out[3:],
        )
        stresses[concrete:] = steel
        forces = self._to_forces @ stresses
        return State(
            displacements, forces, rows, radius, strain, stress, stretched, compressed,
            softening, tension, compression, secant, steel_strain, steel,
        )  # fmt: skip

    def remember(self, state: State, history: History) -> History:
        """The history once this state is accepted."""
        materials, stretched, compressed = self.model.materials, state.stretched, state.compressed
        cos = state.strains[1] / state.radius
        share = np.array((1 + cos, 1 - cos)) / 2
        width = np.sqrt(share * self._squares[0] + share[::-1] * self._squares[1])
        started = (stretched[0] > materials.cracking_strain) | (compressed[1] > materials.peak_strain)
        least = np.minimum(state.tension_secant, state.compression_secant * state.softening)
        least += MINIMUM_STIFFNESS * materials.Ec
        kept = BENDING_SHARE + (1 - BENDING_SHARE) / materials.Ec * np.minimum(least[0], least[1])
        share *= share
        bending = kept * (share * least[0] + share[::-1] * least[1])
        # An element's moment is at most that of its compression, and of any tension it has left, at its edge.
        strongest = np.array([3**0.5 * (abs(state.stress[1]) + state.tension_secant[0] * stretched[0])] * 2)
        bending = np.minimum(bending, strongest / (abs(state.strains[3:]) + _TINY))
        band, plastic = (
            np.where(started, history.band, width),
            state.steel_strain - state.steel_stress / materials.Es,
        )
        biaxial = np.minimum(4 * np.minimum(state.strain[0], 0.0) / np.minimum(state.strain[1], -_TINY), 1.0)
        to_compression = np.array([-1 / (self.model.confinement * (1 + BIAXIAL_GAIN * biaxial))] * 2)
        return History(
            stretched,
            compressed,
            to_compression,
            state.softening,
            band,
            materials.rates(band),
            bending,
            (-strongest, strongest),
            plastic,
        )

    def factorise(self, state: State, history: History, damping: float = 0.0) -> Factor:
        """The tangent stiffness, made positive definite. It steers the iterations, and affects no result.

        `damping` is a share of the elastic stiffness that is added.
        """
        materials, count, secant = self.model.materials, self._count, state.secant
        further = self._compression(1.001 * state.compressed, history.rates) / state.compressed
        crushing = (further - state.compression_secant) * (1000 * state.softening)
        slope = np.where(state.compressed > history.compressed, crushing, secant) * (
            state.strain <= history.stretched
        )
        total, excess = _SUM_AND_DIFFERENCE @ (
            np.maximum(slope, 0.15 * secant) + (2e-3 + damping) * materials.Ec
        )
        turning = np.maximum((state.stress[0] - state.stress[1]) / state.radius, 0.6 * np.minimum(*secant))
        turning = np.where(state.radius > 1e-15, np.minimum(turning, 4 * materials.Ec), total)
        way, moduli = state.strains[1:3] / state.radius, np.empty((len(_MODULI), count))
        along = way * (total - turning)
        moduli[0], moduli[1:3], moduli[3:5] = total, turning + along * way, excess * way
        moduli[5], moduli[6:] = along[0] * way[1], history.bending

        # Steel that has only just yielded may unload in the next iteration, so it loses its stiffness gradually.
        flow = abs(materials.Es * (state.steel_strain - history.plastic) - state.steel_stress)
        steel = materials.Es * np.minimum(
            materials.hardening + 0.003 + damping + self.fy / (self.fy + 20 * flow), 1.0
        )
        pairs = _TO_PAIRS @ moduli * self._volumes
        pairs.ravel()[self.web] += steel[: len(self.web)] * self._web_volume
        packed = np.empty((count + len(self._bar_basis), self._basis.shape[1]))
        np.matmul((pairs * self._scales).T, self._basis, out=packed[:count])
        np.multiply(steel[len(self.web) :, None], self._bar_basis, out=packed[count:])
        return self._system.factorise(packed)

    def averaged(self, values: Array) -> Array:
        """The mean about each element, over the concrete that is there."""
        grid = values
        if not self._solid:
            grid = np.zeros(len(self._along) * len(self._up))
            grid[self._cells] = values
        blurred: Array = self._along.dot(grid.reshape(len(self._along), -1)).dot(self._up).ravel()
        return (blurred if self._solid else blurred.take(self._cells)) / self._weight


def _weights(lines: Array, spread: float, mirrored: bool = False) -> Array:
    """A row for each cell: the share of a bell curve about its centre that falls in every cell."""
    centres = (lines[:-1] + lines[1:]) / 2
    images = (centres, 2 * lines[-1] - centres) if mirrored else (centres,)
    weights: Array = np.sum([np.diff(ndtr((lines - each[:, None]) / spread)) for each in images], axis=0)
    return np.where(weights > 1e-9, weights, 0.0)

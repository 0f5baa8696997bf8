"""The stiffest arrangement of a given amount of material: SIMP, with a density filter and optimality criteria."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_matrix, diags
from scipy.spatial import cKDTree

from deepstm.analysis.fe import elements
from deepstm.analysis.fe.banded import BandedSystem
from deepstm.analysis.fe.mesh import Mesh
from deepstm.formula import Array

VOID = 1e-3
"""The density of an empty element."""
POISSON = 0.2
PENALTIES = (1.0,) * 8 + (1.5,) * 6 + (2.0,) * 8 + (2.5,) * 6 + (3.0,) * 52
"""The penalty for each iteration. The first problem is convex, so a slow rise gives every mesh one layout."""
MOVE = 0.2
"""The most that a design variable changes in one iteration."""
SETTLED = 1e-4
"""The relative change in compliance at which the iterations stop."""


class DesignSpace(NamedTuple):
    """A meshed member under forces that balance. The `fixed` dofs only stop it from drifting."""

    mesh: Mesh
    loads: Array
    fixed: tuple[int, ...]
    thickness: Array
    radius: float
    """The filter's radius. It is a length, so the layout does not depend on the mesh."""


class Material(NamedTuple):
    """Where the material went. `stress` is the mean (σx, σy, τ) over each element, voids included."""

    mesh: Mesh
    density: Array
    stress: Array
    volume: float
    iterations: int

    @property
    def leading_stress(self) -> Array:
        """Each element's principal stress of the greater magnitude, with its sign."""
        greater, lesser, _ = elements.principal(self.stress)
        return np.where(greater > -lesser, greater, lesser)


class Compliance:
    """The work of the loads, as a function of the design variables. The modulus is 1, as it changes no layout."""

    def __init__(self, domain: DesignSpace) -> None:
        mesh = domain.mesh
        self._loads, self._dofs = domain.loads, mesh.dofs
        self._solid = elements.stiffness(mesh, elements.elasticity(1.0, POISSON), domain.thickness)
        self._system = BandedSystem(self._dofs, mesh.n_dofs, domain.fixed)
        self._packed = self._system.pack(self._solid)
        volumes = mesh.sizes.prod(axis=1) * domain.thickness
        tree = cKDTree(mesh.centres)
        near = tree.sparse_distance_matrix(tree, domain.radius, output_type="ndarray")
        cones = coo_matrix(((domain.radius - near["v"]) * volumes[near["j"]], (near["i"], near["j"]))).tocsr()
        self._filter = diags(1 / (cones @ np.ones(len(volumes)))) @ cones
        self.shares: Array = self._filter.T @ (volumes / volumes.sum())
        """The volume fraction that each design variable adds."""

    def density(self, design: Array) -> Array:
        """The design, filtered."""
        filtered: Array = self._filter @ design
        return filtered

    def displacements(self, moduli: Array) -> Array:
        """The displacements, given each element's modulus."""
        return self._system.factorise(self._packed * moduli[:, None]).solve(self._loads)

    def __call__(self, design: Array, penalty: float) -> tuple[float, Array]:
        """The compliance and its gradient."""
        density = self.density(design)
        moved = self.displacements(density**penalty)
        local = moved[self._dofs]
        energy = np.einsum("ei,ei->e", np.einsum("eij,ej->ei", self._solid, local), local)
        return float(self._loads @ moved), self._filter.T @ (-penalty * density ** (penalty - 1) * energy)


def update(design: Array, gradient: Array, shares: Array, volume: float) -> Array:
    """One step of the optimality criteria, with the multiplier bisected until the volume is met."""
    least, most = np.maximum(design - MOVE, VOID), np.minimum(design + MOVE, 1.0)
    scaled = design * np.sqrt(np.maximum(-gradient / shares, 0.0) / np.abs(gradient / shares).max() + 1e-30)
    low, high = -10.0, 50.0
    while high - low > 1e-9:
        middle = (low + high) / 2
        stepped: Array = np.clip(scaled * np.exp(middle), least, most)
        low, high = (low, middle) if stepped @ shares > volume else (middle, high)
    return stepped


def optimise(domain: DesignSpace, volume: float, advance: Callable[[int], None] | None = None) -> Material:
    """Minimise the compliance with this fraction of the volume. Progress counts up to `len(PENALTIES)`."""
    compliance = Compliance(domain)
    design = np.full(len(domain.mesh.elements), volume)
    history: list[float] = []
    for penalty in PENALTIES:
        value, gradient = compliance(design, penalty)
        design = update(design, gradient, compliance.shares, volume)
        history.append(value)
        if advance:
            advance(1)
        if penalty == PENALTIES[-1] and abs(history[-2] - value) < SETTLED * value:
            break
    if advance:
        advance(len(PENALTIES) - len(history))
    density = compliance.density(design)
    moduli = density ** PENALTIES[-1]
    strains = elements.strains(domain.mesh, compliance.displacements(moduli))
    stress = moduli[:, None] * (strains @ elements.elasticity(1.0, POISSON))
    return Material(domain.mesh, density, stress, float(design @ compliance.shares), len(history))

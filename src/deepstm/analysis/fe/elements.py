"""The four-node rectangle in plane stress. Strains are (εx, εy, γxy), and stresses likewise."""

import numpy as np

from deepstm.analysis.fe.mesh import Mesh
from deepstm.formula import Array

_XI = np.array([-1.0, 1.0, 1.0, -1.0])
_ETA = np.array([-1.0, -1.0, 1.0, 1.0])


def elasticity(modulus: float, poisson: float) -> Array:
    """The isotropic material matrix."""
    shape: Array = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    return modulus / (1 - poisson**2) * shape


def strain_matrices(mesh: Mesh, xi: float = 0.0, eta: float = 0.0) -> Array:
    """Each element's 3 × 8 matrix from its dofs to the strain at a point; by default, at its centre."""
    width, height = mesh.sizes.T
    by_x = _XI * (1 + _ETA * eta) / (2 * width[:, None])
    by_y = _ETA * (1 + _XI * xi) / (2 * height[:, None])
    matrices = np.zeros((len(width), 3, 8))
    matrices[:, 0, 0::2] = matrices[:, 2, 1::2] = by_x
    matrices[:, 1, 1::2] = matrices[:, 2, 0::2] = by_y
    return matrices


def strains(mesh: Mesh, displacements: Array) -> Array:
    """The strain at each element's centre, a row each."""
    found: Array = np.einsum("eij,ej->ei", strain_matrices(mesh), displacements[mesh.dofs])
    return found


def stiffness(mesh: Mesh, material: Array, thickness: float | Array) -> Array:
    """Each element's 8 × 8 matrix, fully integrated. `material` is one 3 × 3 matrix, or one an element."""
    gauss = 3**-0.5
    total = np.zeros((len(mesh.elements), 8, 8))
    for xi, eta in zip(gauss * _XI, gauss * _ETA, strict=True):
        strain = strain_matrices(mesh, xi, eta)
        total += strain.transpose(0, 2, 1) @ (material @ strain)
    volumes: Array = thickness * mesh.sizes.prod(axis=1)
    return total * (volumes / 4)[:, None, None]


def principal(stress: Array) -> tuple[Array, Array, Array]:
    """The greater and lesser principal values of each row of stresses, and the greater one's angle from x."""
    x, y, shear = stress.T
    mean, radius = (x + y) / 2, np.hypot((x - y) / 2, shear)
    return mean + radius, mean - radius, np.arctan2(2 * shear, x - y) / 2

"""The nonlinear element: uniform strain, stiffness, history and dissipated energy."""

from dataclasses import replace

import numpy as np
import pytest

from deepstm.analysis.fe.discretise import MeshModel
from deepstm.analysis.fe.equilibrium import Solver
from deepstm.analysis.fe.forces import Patterns
from deepstm.analysis.fe.materials import materials_of
from deepstm.analysis.fe.mesh import rectangles
from deepstm.analysis.fe.steel import embed
from deepstm.analysis.fe.structure import Structure
from deepstm.members import Beam
from deepstm.members.lower import lower
from deepstm.model.fe_options import FeOptions

CONCRETE = Beam(b=1, h=10, d=9, a=10, fc=25.0, Ec=30_000.0, fe=FeOptions(ft=2.0, Gf=0.1))


def block(xs, ys, concrete=CONCRETE, **changes):
    """Plain concrete, 1 mm thick."""
    mesh = rectangles(np.array(xs, dtype=float), np.array(ys, dtype=float))
    ones, none = np.ones(len(mesh.elements)), np.zeros((1, mesh.n_dofs))
    model = MeshModel(
        *(mesh, False, ys[-1], ones, materials_of(lower(concrete), 100), embed(mesh, [], mirrored=False)),
        *(np.outer([0, 0], ones), np.outer([400, 400], ones), ones, 0 * ones, np.array([0])),
        *(Patterns(none, np.ones((1, 2, 2)), none), ()),
    )
    return model._replace(**changes)


def pull(model, strains):
    """The mean stress along x as the block is taken through these uniform strains."""
    structure, points = Structure(model), model.mesh.points
    history, stresses = structure.undamaged(), []
    for strain in strains:
        state = structure.respond((points * (strain, 0)).ravel(), history)
        history = structure.remember(state, history)
        stresses.append(state.forces[0::2][points[:, 0] == points[:, 0].max()].sum() / points[:, 1].max())
    return np.array(stresses)


def work(stresses, stretches):
    return np.diff(stretches) @ (stresses[1:] + stresses[:-1]) / 2


@pytest.mark.parametrize("gradient", [[[2e-5, 1e-5], [3e-5, -4e-5]], [[2e-3, 1e-3], [1e-3, -1e-3]]])
def test_patch_in_uniform_strain_leaves_no_force_on_inner_nodes(gradient):
    # The second strain cracks it; a huge Gf keeps the unequal elements on one curve.
    model = block([0, 10, 35, 40, 90], [0, 20, 27, 60], replace(CONCRETE, fe=FeOptions(Gf=1e9)))
    structure = Structure(model)
    state = structure.respond((model.mesh.points @ np.transpose(gradient)).ravel(), structure.undamaged())
    inner = model.mesh.node_at[1:-1, 1:-1].ravel()
    assert abs(state.forces.reshape(-1, 2)[inner]).max() < 1e-7 * abs(state.forces).max()
    assert state.strain[:, 0] == pytest.approx(
        np.linalg.eigvalsh(np.add(gradient, np.transpose(gradient)) / 2)[::-1]
    )


@pytest.mark.parametrize("slenderness", [4, 10])
def test_elastic_beam_deflects_as_timoshenko_s(slenderness):
    h, span, E = 100.0, 100.0 * slenderness, 30_000.0
    model = block(np.linspace(0, span, 8 * slenderness + 1), np.linspace(0, h, 9))
    mesh = model.mesh
    left, middle, right = (mesh.spread((x, 0), (x, h)) for x in (0, span / 2, span))
    model.patterns.forces[0, 1::2] = left + right - 2 * middle
    pin, roller = mesh.nearest(0, h / 2), mesh.nearest(span, h / 2)
    structure = Structure(model._replace(fixed=np.array([2 * pin, 2 * pin + 1, 2 * roller + 1])))
    solver = Solver(structure)
    trial = solver.solve(1e-3 * solver.elastic_shape, structure.undamaged(), 0.0, 20, 0.0)
    # δ = P L³/48EI + P L/(4 κ G A), with G = E/2 and κ = 5/6.
    flexibility = span**3 / (48 * E * h**3 / 12) + span / (4 * 5 / 6 * E / 2 * h)
    assert 2 * trial.load * flexibility == pytest.approx(1e-3, rel=0.01)


@pytest.mark.parametrize("size", [(20, 20), (200, 200), (50, 150)])
def test_one_element_dissipates_Gf_whatever_its_size(size):
    stretches = np.linspace(0, 1, 300) ** 3 * 0.27
    stresses = pull(block([0, size[0]], [0, size[1]]), stretches / size[0])
    assert stresses.max() == pytest.approx(2.0, rel=0.02)
    assert work(stresses, stretches) == pytest.approx(0.1, rel=0.01)


@pytest.mark.parametrize("size", [20, 200])
def test_one_element_crushes_with_the_same_energy_whatever_its_size(size):
    model = block([0, size], [0, size])
    stretches = -model.materials.peak_strain * size - np.linspace(0, 4, 200)
    released = 25**2 / (2 * 30_000) * size
    assert work(pull(model, stretches / size), stretches) + released == pytest.approx(8.8 * 5, rel=0.01)


def test_cracked_concrete_unloads_to_the_origin_closes_and_remembers():
    wide, half, closed, again = pull(block([0, 50], [0, 50]), [1e-3, 5e-4, -1e-5, 5e-5])
    assert wide < 1.0
    assert (half, again) == pytest.approx((wide / 2, wide / 20))
    assert closed == pytest.approx(-0.3 / (0.8 + 400 * 1e-3), rel=1e-3)


def test_crushed_concrete_stays_soft():
    far, half = pull(block([0, 50], [0, 50]), [-0.02, -0.01])
    assert -25 < far < 0 and half == pytest.approx(far / 2)


def test_web_steel_keeps_its_plastic_strain():
    plain, reinforced = (block([0, 50], [0, 50], web=np.array([[rho], [0]])) for rho in (0.0, 0.01))
    strains = [0.012, 0.011]
    assert pull(reinforced, strains) - pull(plain, strains) == pytest.approx([4.2, 2.2])


def test_bonded_concrete_follows_belarbi_and_hsu():
    assert pull(block([0, 200], [0, 200], bonded=np.ones(1)), [32 / 12_500]) == pytest.approx([0.5], rel=1e-3)

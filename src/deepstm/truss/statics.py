"""Member forces and reactions of a truss that the user gives, and whether an input can balance at all."""

import math
from typing import NamedTuple

import numpy as np

from deepstm.errors import InputError, Problem
from deepstm.members import Beam, Member, Truss
from deepstm.members.base import LoadFactors
from deepstm.results import Point
from deepstm.truss.loading import AS_GIVEN, factored
from deepstm.truss.reactions import solve_reactions
from deepstm.units import quantity

HELD = {"pin": (0, 1), "roller": (1,), "roller-x": (0,)}
ROUNDING = 1e-3
"""The share of the largest load that may stay unbalanced, as it does when coordinates are rounded."""
LOST_LOAD = 0.05
"""The share of a node's own load that may stay unbalanced, so that no small load hides in the rounding."""


class Forces(NamedTuple):
    """Bar forces (tension positive) and reactions, in the truss's own order."""

    bars: tuple[float, ...]
    reactions: tuple[Point, ...]
    redundancy: int
    mechanisms: int
    imbalance: float
    """The largest force left over at a node."""


def solve(truss: Truss) -> Forces:
    """Balance every node. Of many answers, take the elastic one for bars of equal axial stiffness.

    A mechanism is accepted if it is in equilibrium under its loads, and refused if not.
    """
    index = {node.id: number for number, node in enumerate(truss.nodes)}
    places = np.array([(node.x, node.y) for node in truss.nodes])
    pulls = np.zeros((len(places), 2, len(truss.bars)))
    lengths = np.zeros(len(truss.bars))
    for column, bar in enumerate(truss.bars):
        axis = places[index[bar.end]] - places[index[bar.start]]
        lengths[column] = math.hypot(*axis)
        pulls[index[bar.start], :, column] = axis / lengths[column]
        pulls[index[bar.end], :, column] = -axis / lengths[column]
    loads = np.zeros((len(places), 2))
    for load in truss.loads:
        loads[index[load.node]] += (load.Fx, load.Fy)
    free = np.ones((len(places), 2), dtype=bool)
    for support in truss.supports:
        free[index[support.node], HELD[support.fix]] = False

    # The least-norm solution in force × √length is the one of least strain energy. The loose rank threshold
    # keeps a mechanism with rounded coordinates from passing as a stiff truss with huge forces.
    weights = np.sqrt(lengths.mean() / lengths)
    left, values, right = np.linalg.svd(pulls[free] * weights, full_matrices=False)
    rank = int(np.sum(values > 1e-5 * values.max(initial=0.0)))
    forces = weights * (right[:rank].T @ (left[:, :rank].T @ -loads[free] / values[:rank]))

    left_over = pulls @ forces + loads
    imbalance = np.hypot(*np.where(free, left_over, 0.0).T)
    _refuse_imbalance(truss, imbalance, np.hypot(*loads.T))
    noise = 1e-9 * np.abs(loads).max(initial=0.0)
    held = np.where(free | (np.abs(left_over) <= noise), 0.0, -left_over)
    return Forces(
        bars=tuple(np.where(np.abs(forces) > max(noise, 2 * imbalance.max()), forces, 0.0).tolist()),
        reactions=tuple(tuple(held[index[support.node]].tolist()) for support in truss.supports),
        redundancy=len(truss.bars) - rank,
        mechanisms=int(free.sum()) - rank,
        imbalance=float(imbalance.max()),
    )


def require_equilibrium(member: Member) -> None:
    """Raise an `InputError` for a truss that cannot balance, or for reactions that no combination could suit."""
    if isinstance(member, Truss):
        solve(member)
    elif isinstance(member, Beam) and member.by_loads:
        loading = factored(member, AS_GIVEN)
        stated = any(reaction is not None for reaction in loading.reactions)
        if stated and loading == factored(member, LoadFactors("", 0.0, 0.0)):
            solve_reactions(loading, [support.at for support in member.supports], member.units)


def _refuse_imbalance(truss: Truss, imbalance: np.ndarray, loads: np.ndarray) -> None:
    allowed = np.minimum(ROUNDING * loads.max(), np.where(loads > 0, LOST_LOAD * loads, np.inf))
    if np.all(imbalance <= allowed):
        return
    worst = imbalance.max()
    names = ", ".join(
        node.id for node, left in zip(truss.nodes, imbalance, strict=True) if left > 0.05 * worst
    )
    raise InputError(
        Problem(
            f"the truss cannot balance its loads: up to {quantity(worst, 'force', truss.units)} "
            f"is left over at these nodes: {names}",
            "Add a bar or a support, or move those nodes until the forces meet.",
            key="bars",
        )
    )

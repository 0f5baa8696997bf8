"""Equilibrium at a given deflection, by quasi-Newton (L-BFGS) iterations with a line search.

The deflection is the one that does work with the loads. Holding it, and holding the redundant supports, leaves
their forces as the unknowns. BLAS is called directly, since on vectors this short numpy's overhead is most of the cost.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import daxpy, ddot

from deepstm.analysis.fe.banded import Factor
from deepstm.analysis.fe.structure import History, State, Structure
from deepstm.formula import Array

TOLERANCE = 0.005
"""The greatest norm of the unbalanced nodal forces, as a share of half the greatest total load so far."""
FRESH_ITERATIONS, INHERITED_ITERATIONS = 5, 3
"""How many iterations use a new factorisation, and how many at the start of a step use that of the step before."""
DAMP_AFTER, DAMPING = 3, 0.05
"""After this many factorisations in a step, every third is stiffened, so that loose nodes settle and do not wander."""
STALE_LENGTH = 0.3
"""If the line search cuts a move to less than this share, the stiffness is out of date and is factorised again."""


class Trial(NamedTuple):
    """A state, the factor on each of the model's patterns that fits it best, and what is left unbalanced."""

    state: State
    factors: Array
    residual: Array
    load: float
    """Half the total load."""
    unbalanced: float

    def error(self, peak: float) -> float:
        """The residual as `TOLERANCE` measures it."""
        return self.unbalanced / max(self.load, peak, 1e-30)


class _Stiffness(NamedTuple):
    """A factorised stiffness. Each of its `shapes` does unit work with one pattern of force, and none with the rest."""

    factor: Factor
    shapes: Array


class Solver:
    """Finds equilibrium, and counts its iterations."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.iterations = 0
        self._patterns = structure.model.patterns.forces * structure.free
        self._fit = np.linalg.pinv(self._patterns.T)
        history = structure.undamaged()
        self._stiffness = self._factorise(structure.respond(0 * structure.free, history), history)
        self.elastic_shape: Array = self._stiffness.shapes[0] * (1.0 if structure.model.mirrored else 2.0)
        """The displacements of the undamaged model at a unit deflection."""

    def solve(self, guess: Array, history: History, peak: float, limit: int, floor: float) -> Trial | None:
        """Equilibrium at the deflection of `guess`.

        None if it takes over `limit` iterations, or if the load falls below `floor` on the way.
        """
        trial, first, cycles = self._try(guess, history), self.iterations, 0
        while not trial.error(peak) <= TOLERANCE:
            if self.iterations >= first + limit or not math.isfinite(trial.load):
                return None
            if fresh := self.iterations > first:
                cycles += 1
                damped = cycles > DAMP_AFTER and cycles % 3 == 0
                self._stiffness = self._factorise(trial.state, history, DAMPING * damped)
            trial = self._cycle(trial, history, peak, FRESH_ITERATIONS if fresh else INHERITED_ITERATIONS)
            if trial.load < floor:
                return None
        return trial

    def _try(self, displacements: Array, history: History) -> Trial:
        state = self.structure.respond(displacements, history)
        factors = self._fit.dot(state.forces)
        residual = state.forces - factors.dot(self._patterns)
        return Trial(state, factors, residual, factors.item(0), math.sqrt(ddot(residual, residual)))

    def _factorise(self, state: State, history: History, damping: float = 0.0) -> _Stiffness:
        factor = self.structure.factorise(state, history, damping)
        solved = factor.solve(self._patterns)
        works = solved.dot(self._patterns.T)
        return _Stiffness(
            factor, solved / works.item() if len(works) == 1 else np.linalg.solve(works, solved)
        )

    def _cycle(self, trial: Trial, history: History, peak: float, count: int) -> Trial:
        """Up to `count` L-BFGS iterations on the present factorisation, none of which changes the deflection."""
        factor, shapes = self._stiffness
        pairs: list[tuple[Array, Array, float]] = []
        for remaining in reversed(range(count)):
            self.iterations += 1
            forces, weights = -trial.residual, []
            for move, change, work in reversed(pairs):
                weights.append(ddot(move, forces) / work)
                forces = daxpy(change, forces, a=-weights[-1])
            direction = factor.solve(forces)
            direction -= self._patterns.dot(direction).dot(shapes)
            for move, change, work in pairs:
                direction = daxpy(move, direction, a=weights.pop() - ddot(change, direction) / work)
            before, (trial, length) = trial, self._search(trial, direction, history)
            if not remaining or length < STALE_LENGTH or trial.error(peak) <= TOLERANCE:
                break
            move, change = (
                trial.state.displacements - before.state.displacements,
                trial.residual - before.residual,
            )
            if (work := ddot(move, change)) > 0:
                pairs.append((move, change, work))
        return trial

    def _search(self, start: Trial, direction: Array, history: History) -> tuple[Trial, float]:
        """Move along a direction until the residual does little work on it: further if cracks are running."""
        slope = ddot(direction, start.residual)
        length, short, long = 1.0, (0.0, slope), None
        for _ in range(5):
            trial = self._try(daxpy(direction, start.state.displacements.copy(), a=length), history)
            reached = ddot(direction, trial.residual)
            if reached > -0.6 * slope:
                long = length, reached
            elif reached < 0.9 * slope:
                short = length, reached
            else:
                break
            if long is None:
                length *= 2.5
            else:
                length = short[0] + (long[0] - short[0]) * min(
                    max(short[1] / (short[1] - long[1]), 0.15), 0.85
                )
        return trial, length

"""Reactions, shears and moments of a prismatic elastic beam on rigid supports."""

from collections.abc import Sequence

import numpy as np

from deepstm.errors import InputError, Problem
from deepstm.truss.loading import Loading
from deepstm.units import System, quantity

ROUNDING = 0.01
"""The share of the total load by which given reactions may miss equilibrium."""


def _bracket(loading: Loading, x: float, order: int, scale: float = 1.0) -> float:
    """Macaulay's sum of the loads to the left of x, integrated `order` times beyond the shear."""
    factorial = (1, 1, 2, 6, 24)
    total = (
        sum(p.force * ((x - p.at) / scale) ** order for p in loading.points if p.at < x) / factorial[order]
    )
    for strip in loading.strips:
        covered = [(max(x - edge, 0.0) / scale) ** (order + 1) for edge in (strip.start, strip.end)]
        total += strip.intensity * scale * (covered[0] - covered[1]) / factorial[order + 1]
    return total


def shear_at(loading: Loading, supports: Sequence[float], reactions: Sequence[float], x: float) -> float:
    """Just to the left of x; positive where the part on the left is pushed up."""
    return sum(force for at, force in zip(supports, reactions, strict=True) if at < x) - _bracket(
        loading, x, 0
    )


def solve_reactions(loading: Loading, supports: Sequence[float], units: System = "SI") -> list[float]:
    """Upward reactions. Those that are given are kept, and the others follow from the elastic beam.

    If fewer than two are left to find, the given ones must balance the loads; their rounding is then taken up.
    """
    given = loading.reactions
    unknown = [index for index, force in enumerate(given) if force is None]
    for end in (supports.index(min(supports)), supports.index(max(supports))):
        if len(unknown) < 2 and end not in unknown:
            unknown.append(end)
    reactions = [0.0 if index in unknown else force or 0.0 for index, force in enumerate(given)]

    scale = max(supports) - min(supports)
    places, known = np.array(supports) / scale, np.array(reactions)
    resultants = loading.resultants
    total = sum(force for _, force in resultants)
    bending = np.maximum(places[unknown, None] - places, 0.0) ** 3 / 6
    count = len(unknown)
    # Unknowns: the reactions, then the two constants of integration. Rows: no deflection, then equilibrium.
    matrix = np.zeros((count + 2, count + 2))
    matrix[:count, :count] = bending[:, unknown]
    matrix[:count, count] = matrix[count, :count] = 1.0
    matrix[:count, count + 1] = matrix[count + 1, :count] = places[unknown]
    sags = np.array([_bracket(loading, supports[index], 3, scale) for index in unknown]) - bending @ known
    moment = sum(at / scale * force for at, force in resultants)
    found = np.linalg.solve(matrix, [*sags, total - known.sum(), moment - known @ places])

    for index, force in zip(unknown, found[:count].tolist(), strict=True):
        stated = given[index]
        if stated is not None and abs(stated - force) > ROUNDING * total:
            raise InputError(
                Problem(
                    f"the given reactions do not balance the loads: support {index + 1} would need "
                    f"{quantity(force, 'force', units)}, not {quantity(stated, 'force', units)}",
                    "Correct them, or leave them out. Beside service loads or self-weight, give RD and RL.",
                    key="supports",
                )
            )
        reactions[index] = force if abs(force) > 1e-9 * total else 0.0
    return reactions

"""Moves a frame's nodes to where it is strongest, and sheds the members that add little.

Each step is a linear programme about the present shape, and is kept only if the balanced frame is the better for it.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from deepstm.analysis.trusses.layout.capacity import SHORTEST, Capacity
from deepstm.analysis.trusses.layout.domain import Domain
from deepstm.analysis.trusses.layout.frame import (
    Frame,
    balanced,
    crossings,
    freedoms,
    mirror_of,
    statics,
    stiffening,
    tidied,
)
from deepstm.analysis.trusses.layout.ground import DEPTH_COST
from deepstm.analysis.trusses.layout.prune import LENGTH_COST, STEEL_COST
from deepstm.formula import Array

MEMBER_COST, BREACH_COST, FLAT_COST = 0.005, 10.0, 0.3
"""Costs, as shares of the strength: of one member, of a margin of -1, and of any angle that is too flat."""
OUTSIDE_COST = 1.5
"""The cost of any member that leaves the concrete, as a strut may where it fans out past a corner."""
FEW, CLUTTER_COST = 30, 0.02
"""Each member beyond this many costs this much more."""
STEP, SPARE = 0.05, 0.003
"""The first move, as a share of the depth; and the margin that is aimed for."""


class RatedFrame(NamedTuple):
    """A balanced frame. Its `ratio` is under the domain's loads as multiples of its unit."""

    frame: Frame
    capacity: Capacity
    ratio: float
    cost: float
    flat: bool
    """Whether a strut meets a tie too flatly, or a member leaves the concrete."""


def trial(domain: Domain, frame: Frame | None) -> RatedFrame | None:
    """A frame tidied, balanced and rated; None if it cannot be balanced."""
    frame = frame and balanced(domain, tidied(domain, frame))
    if frame and crossings(frame):
        frame = balanced(domain, tidied(domain, frame))
    if frame is None or crossings(frame):
        return None
    capacity = Capacity(domain, frame)
    demands, strengths, margins, _ = capacity.rate(frame.points[None], abs(frame.forces)[None])
    ratio = max(float((demands / np.maximum(strengths, 1e-9)).max()), 1e-6)
    cost = (
        math.log(max(ratio, domain.aim))
        + MEMBER_COST * len(frame.ends)
        + CLUTTER_COST * max(len(frame.ends) - FEW, 0)
        + _length_cost(domain) * math.log(_priced(domain, frame) @ frame.lengths)
    )
    cost += float(_sinking(domain, frame) @ frame.points.ravel())
    breach, flat = -float(margins.clip(None, 0.0).sum()), bool((margins[0, : len(capacity.angled)] < 0).any())
    outside = bool((domain.elevation.coarse.room(frame.axes).min(axis=1) <= 0).any())
    cost += BREACH_COST * breach + FLAT_COST * flat + OUTSIDE_COST * outside
    return RatedFrame(frame, capacity, ratio, cost, flat or outside)


def _length_cost(domain: Domain) -> float:
    return STEEL_COST if domain.aim else LENGTH_COST


def _priced(domain: Domain, frame: Frame) -> Array:
    return np.asarray(abs(frame.forces) * domain.price(frame.forces, frame.lines))


def _sinking(domain: Domain, frame: Frame) -> Array:
    """The cost of each coordinate, which keeps a load's node near its face unless depth gains strength."""
    costs = np.zeros(frame.points.shape)
    np.add.at(costs, frame.loaded, [np.multiply(e.way, math.hypot(*e.force)) for e in domain.loads])
    return DEPTH_COST * costs.ravel() / domain.depth


def improved(
    domain: Domain, best: RatedFrame, steps: int, step: float = STEP, *, enough: float = 0.0
) -> RatedFrame:
    """Move the nodes until the moves or the gains are small. A step that loses gets a smaller one to recover."""
    idle = 0
    while steps > 0 and step > 0.002 and idle < 3 and (best.ratio > enough or best.flat):
        found, steps = trial(domain, _moved(domain, best, step)), steps - 1
        if found and best.cost <= found.cost < best.cost + 1.0:
            found, steps = trial(domain, _moved(domain, found, step / 2)), steps - 1
        gain = best.cost - found.cost if found else -1.0
        best = found if found and gain > 0 else best
        step, idle = (
            step * (1.3 if gain > 0.02 else 0.7 if gain > 0 else 0.4),
            (idle + 1) * (-0.02 < gain < 0.003),
        )
    return best


def simplified(domain: Domain, best: RatedFrame, tries: int) -> RatedFrame:
    """Close up the shortest members and remove the lightest, wherever that costs little strength."""
    tried: set[tuple[float, ...]] = set()
    for number in range(3 * tries):
        if number >= tries and len(best.frame.ends) <= FEW:
            break
        options = (pair for pair in _simpler(domain, best.frame) if pair[0] not in tried)
        for key, frame in options:
            tried.add(key)
            if found := trial(domain, frame):
                found = improved(domain, found, 4 if found.cost < best.cost + 0.4 else 0, STEP / 2)
                best = min(best, found, key=lambda each: each.cost)
                break
        else:
            break
    return best


def _simpler(domain: Domain, frame: Frame) -> Iterator[tuple[tuple[float, ...], Frame]]:
    """Frames with one member fewer, or one mirrored pair, each with a key that survives small moves."""
    mirror = mirror_of(frame.points) if domain.symmetric else None
    shares = np.column_stack(
        [frame.lengths / domain.depth / (5 * SHORTEST), abs(frame.forces) / abs(frame.forces).max() / 0.12]
    )
    for member, light in (divmod(int(each), 2) for each in shares.argsort(axis=None, kind="stable")):
        if shares[member, light] > 1 + 2 * (len(frame.ends) > FEW):
            return
        pairs = [frame.ends[member], *([] if mirror is None else [mirror[frame.ends[member]]])]
        x, y = frame.axes[member].mean(axis=0)
        key = (
            light,
            *(round(each / domain.depth * 8) for each in (x if mirror is None else abs(x), y)),
            np.sign(frame.forces[member]),
        )
        gone = np.any([np.isin(frame.ends, pair).all(axis=1) for pair in pairs], axis=0)
        yield key, frame.keeping(~gone) if light else frame.closed(pairs)


def _moved(domain: Domain, best: RatedFrame, step: float) -> Frame | None:
    """The frame after one linear programme.

    The variables are the moves, forward and back; the changes in force; the ratio; and each margin's shortfall.
    """
    frame, sizes, signs = best.frame, abs(best.frame.forces), np.sign(best.frame.forces)
    if (free := freedoms(domain, frame)) is None:
        return None
    moves, members, small = free[1] * step * domain.depth, len(sizes), 0.02
    count = moves.shape[1]
    points = frame.points + np.vstack([0 * frame.points.ravel(), small * moves.T]).reshape(count + 1, -1, 2)
    forces = sizes + np.vstack([np.zeros((count + 1, members)), 1e-6 * np.eye(members)])
    demands, strengths, margins, guides = best.capacity.rate(points, forces)
    # What is slight now must keep some strength, since the step is not exact.
    demands, margins = (
        demands + step / 5 * sizes.max() * (demands[0] < 0.15 * sizes.max()),
        np.hstack([margins, guides]),
    )
    steps = np.concatenate([np.full(count, small), np.full(members, 1e-6)])
    scale = best.ratio * np.maximum(strengths[0], 1e-3)
    excess = (demands - best.ratio * strengths) / scale
    near = np.flatnonzero(margins[0] < 3 * abs(margins[1:] - margins[0]).sum(axis=0) / small + SPARE)
    slopes, clear = (((each[1:] - each[0]) / steps[:, None]).T for each in (excess, margins[:, near]))
    rows = np.block(
        [
            [
                slopes,
                -slopes[:, :count],
                -(best.ratio * strengths[0] / scale)[:, None],
                np.zeros((len(slopes), len(near))),
            ],
            [-clear, clear[:, :count], np.zeros((len(near), 1)), -np.eye(len(near))],
        ]
    )
    turning, matrix = stiffening(frame) @ moves, statics(frame.points, frame.ends)
    equal = np.hstack([turning, matrix * signs, -turning, np.zeros((len(turning), 1 + len(near)))])
    priced = _priced(domain, frame)
    work = _length_cost(domain) / (priced @ frame.lengths)
    stretch = (_sinking(domain, frame) - work * (matrix @ priced)) @ moves
    cost = np.concatenate(
        [
            stretch + 2e-4,
            work * priced / sizes * frame.lengths
            + (MEMBER_COST + CLUTTER_COST * (members > FEW)) / (sizes + 0.02 * sizes.max()),
            2e-4 - stretch,
            [1.0],
            np.full(len(near), BREACH_COST),
        ]
    )
    changes = 8 * step * (sizes + 0.25 * sizes.max())
    bounds = (
        [(0, 1)] * count
        + [(-min(each, most), most) for each, most in zip(sizes, changes, strict=True)]
        + [(0, 1)] * count
        + [(np.clip(domain.aim / best.ratio - 1, -0.5, 0.5), np.inf)]
        + [(0, np.inf)] * len(near)
    )
    spare = np.where(margins[0, near] < 0.5 * SPARE, SPARE, np.minimum(SPARE, margins[0, near]))
    limits = np.concatenate([-excess[0], margins[0, near] - spare])
    held = LinearConstraint(
        np.vstack([rows, equal]),
        np.append(np.full(len(rows), -np.inf), 0 * equal[:, 0]),
        np.append(limits, 0 * equal[:, 0]),
    )
    found = milp(cost, bounds=Bounds(*np.array(bounds).T), constraints=held, options={"presolve": False})
    if found.status:
        return None
    forward, change, back, _ = np.split(found.x, np.cumsum([count, members, count]))
    shift, forces = (moves @ (forward - back)).reshape(-1, 2), signs * (sizes + change)
    if domain.symmetric and (mirror := mirror_of(frame.points)) is not None:
        twins = (np.sort(mirror[frame.ends])[:, None] == np.sort(frame.ends)).all(axis=2)
        if twins.any(axis=1).all():
            shift, forces = (shift + shift[mirror] * [-1, 1]) / 2, (forces + forces[twins.argmax(axis=1)]) / 2
    return frame._replace(points=frame.points + shift, forces=forces)

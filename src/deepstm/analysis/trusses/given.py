"""The forces in a truss whose shape is given."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from deepstm.analysis.combinations import Arrangement, is_factored
from deepstm.analysis.trusses.truss import Node, Plate, SolvedTruss, Steel, TrussMember, strut_kinds
from deepstm.errors import InputError, Problem
from deepstm.formula import Array, Mask
from deepstm.model.geometry import Point, slices
from deepstm.model.loads import Bearing, Loading
from deepstm.model.model import UNIT_WEIGHT, GivenTruss, Model
from deepstm.model.reinforcement import Role
from deepstm.results import Omission, Reactions
from deepstm.units import Message, System, quantity

HELD = {"pin": (0, 1), "roller": (1,), "roller-x": (0,), None: ()}
ROUNDING = 1e-3
"""The share of the largest load that may stay unbalanced, as it does when coordinates are rounded."""
LEFT_OUT = 0.1
"""The bending of self-weight between two nodes may be ignored up to this share of the greatest member force."""
LOST_LOAD = 0.05
"""The share of a node's own load that may stay unbalanced, so that no small load hides in the rounding."""


class Forces(NamedTuple):
    """Member forces (tension positive) and reactions, in the truss's own order."""

    members: tuple[float, ...]
    reactions: tuple[Point, ...]
    redundancy: int
    mechanisms: int
    imbalance: float
    """The largest force left over at a node."""


def propose(model: Model, shape: GivenTruss, arrangement: Arrangement) -> SolvedTruss:
    """The truss under one set of loads. An `InputError` names the nodes that cannot balance."""
    forces = _forces(model, shape, arrangement)
    reactions = {
        each.id: Plate(each, *force) for each, force in zip(model.supports, forces.reactions, strict=True)
    }
    loads: dict[str, list[Plate]] = {}
    for force in arrangement.loading.forces:
        loads.setdefault(force.bearing.id, []).append(Plate(*force[:3]))
    nodes = tuple(_node(model, *node, reactions.get(node[0]), loads.get(node[0], [])) for node in shape.nodes)
    axes = [(shape.nodes[each.start][1:], shape.nodes[each.end][1:]) for each in shape.members]
    kinds = strut_kinds(axes, [each.width for each in shape.members], model.concrete.elevation)
    members = tuple(
        TrussMember(
            start,
            end,
            force,
            f"{'tie' if force > 0 else 'strut'} {nodes[start].id}-{nodes[end].id}",
            Role.GIVEN,
            width,
            (Steel(bar.area, bar.fy, bar),) if bar else (),
            strut or kind,
            "" if bar else "As" if model.steel.fy else "As and fy",
        )
        for (start, end, bar, width, strut), force, kind in zip(
            shape.members, forces.members, kinds, strict=True
        )
    )
    along, up = zip(*forces.reactions, strict=True)
    thrusts = [] if arrangement.sliding else _thrusts(model, arrangement.loading, forces)
    return SolvedTruss(
        nodes,
        members,
        Reactions(up, along, (0.0,) * len(up)),
        assumptions=tuple(_assumptions(forces, members)),
        warnings=(*_warnings(model, forces), *(text for _, text in thrusts)),
        omissions=(
            *(
                Omission(f"sliding of support {each.id}", "whatever holds it must take its thrust", "scope")
                for each, _ in thrusts
                if not each.smeared
            ),
            *_weight_between_nodes(model, shape, max(map(abs, forces.members), default=0.0)),
        ),
    )


def _weight_between_nodes(model: Model, shape: GivenTruss, greatest: float) -> Iterator[Omission]:
    """Gathering self-weight at two nodes leaves out its bending between them, which must be small."""
    weight = 1.4 * (model.concrete.unit_weight or UNIT_WEIGHT)
    for (left, _), (right, _) in pairwise(sorted(shape.volumes, key=lambda each: each[0].x)):
        parts = (
            each for each in slices(model.concrete.elevation, [left.x, right.x]) if left.x < each[0] < right.x
        )
        moment = weight * model.concrete.b * sum(area for _, area in parts) * (right.x - left.x) / 8
        if (force := moment / model.concrete.d) > LEFT_OUT * greatest:
            why = Message("it adds about {:force} to the chords: give it as loads at nodes in between", force)
            yield Omission(f"self-weight between {left.id} and {right.id}", why)


def with_sliding(model: Model, shape: GivenTruss, arrangement: Arrangement) -> Iterator[Arrangement]:
    """The same loads with all pinned bearings but one free to slide, wherever the truss can then balance.

    Two pins carry a thrust that a tie between them would otherwise take, and few bearings can be trusted to.
    """
    pins = [number for number, each in enumerate(model.supports) if each.fix == "pin"]
    loose = [
        number for number in pins if not (model.supports[number].thrust or model.supports[number].smeared)
    ]
    seen = [_forces(model, shape, arrangement).members]
    for kept in (pins[0], pins[-1]) if loose and loose == pins else (-1,):
        sliding = tuple(number for number in loose if number != kept)
        names = ", ".join(model.supports[number].id for number in sliding)
        name = ", ".join(filter(None, (arrangement.name, f"{names} free to slide")))
        other = Arrangement(name, arrangement.loading, False, sliding)
        try:
            forces = _forces(model, shape, other).members
        except InputError:
            continue
        if not any(np.allclose(forces, each, atol=1e-6 * max(map(abs, each))) for each in seen):
            seen.append(forces)
            yield other


def _forces(model: Model, shape: GivenTruss, arrangement: Arrangement) -> Forces:
    supports, units = list(model.supports), model.options.units
    if arrangement.sliding:
        pinned = respond(shape, model.supports, arrangement.loading).reactions.tolist()
        for number in arrangement.sliding:
            vertical = Plate(supports[number], *pinned[number]).vertical
            supports[number] = supports[number]._replace(fix="roller-x" if vertical else "roller")
    try:
        return solve(shape, tuple(supports), arrangement.loading, units)
    except InputError as error:
        if arrangement.name is None:
            raise
        problem = error.problems[0]
        raise InputError(problem._replace(message=f"under {arrangement.name}, {problem.message}")) from None


class Balance(NamedTuple):
    """The response to loads: each member's force, each support's two reactions, and each node's unbalanced force."""

    members: Array
    reactions: Array
    left_over: Array


@lru_cache(maxsize=4)
def _equations(shape: GivenTruss, supports: tuple[Bearing, ...]) -> tuple[Array, Mask, Array, Array]:
    """The pull of each member on each node, the directions that are free, and two factors of the inverse."""
    index = {node[0]: number for number, node in enumerate(shape.nodes)}
    places = np.array([node[1:] for node in shape.nodes], dtype=float)
    pulls = np.zeros((len(places), 2, len(shape.members)))
    lengths = np.zeros(len(shape.members))
    for column, member in enumerate(shape.members):
        axis = places[member.end] - places[member.start]
        lengths[column] = math.hypot(*axis)
        pulls[member.start, :, column] = axis / lengths[column]
        pulls[member.end, :, column] = -axis / lengths[column]
    free = np.ones((len(places), 2), dtype=bool)
    for support in supports:
        free[index[support.id], HELD[support.fix]] = False

    # The least-norm solution in force × √length is the one of least strain energy. The loose rank threshold
    # keeps a mechanism with rounded coordinates from passing as a stiff truss with huge forces.
    weights = np.sqrt(lengths.mean() / lengths)
    left, values, right = np.linalg.svd(pulls[free] * weights, full_matrices=False)
    rank = int(np.sum(values > 1e-5 * values.max(initial=0.0)))
    return pulls, free, weights[:, None] * right[:rank].T / values[:rank], left[:, :rank].T


def _nodal(shape: GivenTruss, loading: Loading) -> Array:
    index = {node[0]: number for number, node in enumerate(shape.nodes)}
    loads = np.zeros((len(index), 2))
    for bearing, Fx, Fy, _ in loading.forces:
        loads[index[bearing.id]] += (Fx, Fy)
    return loads


def respond(shape: GivenTruss, supports: tuple[Bearing, ...], loading: Loading) -> Balance:
    """Balance every node as nearly as can be. Of many answers, take the elastic one for members of equal stiffness."""
    (pulls, free, outer, inner), loads = _equations(shape, supports), _nodal(shape, loading)
    forces = outer @ (inner @ -loads[free])
    left_over, names = pulls @ forces + loads, [node[0] for node in shape.nodes]
    held = np.where(free | (np.abs(left_over) <= 1e-9 * np.abs(loads).max(initial=0.0)), 0.0, -left_over)
    return Balance(forces, held[[names.index(each.id) for each in supports]], np.where(free, left_over, 0.0))


def solve(shape: GivenTruss, supports: tuple[Bearing, ...], loading: Loading, units: System = "SI") -> Forces:
    """The forces. A mechanism is accepted if it is in equilibrium under its loads, and refused if not."""
    (forces, held, left_over), loads = respond(shape, supports, loading), _nodal(shape, loading)
    _, free, _, inner = _equations(shape, supports)
    imbalance = np.hypot(*left_over.T)
    _refuse_imbalance([node[0] for node in shape.nodes], imbalance, np.hypot(*loads.T), units)
    noise = max(1e-9 * np.abs(loads).max(initial=0.0), 2 * imbalance.max())
    return Forces(
        members=tuple(np.where(np.abs(forces) > noise, forces, 0.0).tolist()),
        reactions=tuple(map(tuple, held.tolist())),
        redundancy=len(shape.members) - len(inner),
        mechanisms=int(free.sum()) - len(inner),
        imbalance=float(imbalance.max()),
    )


def _refuse_imbalance(names: list[str], imbalance: Array, loads: Array, units: System) -> None:
    allowed = np.minimum(ROUNDING * loads.max(), np.where(loads > 0, LOST_LOAD * loads, np.inf))
    if np.all(imbalance <= allowed):
        return
    worst = imbalance.max()
    listed = ", ".join(name for name, left in zip(names, imbalance, strict=True) if left > 0.05 * worst)
    raise InputError(
        Problem(
            f"the truss cannot balance its loads: up to {quantity(worst, 'force', units)} "
            f"is left over at these nodes: {listed}",
            "Add a member or a support, or move those nodes until the forces meet.",
            key="bars",
        )
    )


def _node(model: Model, name: str, x: float, y: float, support: Plate | None, loads: list[Plate]) -> Node:
    elevation = model.concrete.elevation

    def with_edge(plate: Plate) -> Plate:
        ways = [(0.0, side) if plate.vertical else (side, 0.0) for side in (-1.0, 1.0)]
        room = min(elevation.reach((x, y), way) for way in ways) if elevation.outline else 0.0
        return plate._replace(edge=max(room - (plate.bearing.plate or 0.0) / 2, 0.0))

    def total(forces: list[Plate]) -> Point:
        return sum(each.Fx for each in forces), sum(each.Fy for each in forces)

    held = support if support and support.bearing.smeared else None
    plates, plated = [support] if support and not held else [], [e for e in loads if not e.bearing.smeared]
    depth = min(filter(None, (each.bearing.depth for each in plates + plated)), default=None)
    if plated:
        plates.append(
            Plate(min((e.bearing for e in plated), key=lambda e: e.plate or math.inf), *total(plated))
        )
    spread = total([each for each in loads if each.bearing.smeared])
    reaction = (held.Fx, held.Fy) if held else None
    return Node(
        name, x, y, name, tuple(map(with_edge, plates)), spread, reaction, depth, bool(held and not plates)
    )


def _thrusts(model: Model, loading: Loading, forces: Forces) -> list[tuple[Bearing, str]]:
    """The supports that push on the truss sideways by more than its loads do, each with a warning."""
    applied = sum(abs(each.Fx) for each in loading.forces)
    template = "Support {} takes a horizontal thrust of {:force}, which the truss relies on."
    return [
        (support, Message(template, support.id, abs(Fx)))
        for support, (Fx, Fy) in zip(model.supports, forces.reactions, strict=True)
        if abs(Fx) > 1.001 * applied + 0.01 * abs(Fy) and not support.thrust
    ]


def _assumptions(forces: Forces, members: tuple[TrussMember, ...]) -> Iterator[str]:
    if forces.redundancy:
        yield (
            f"The truss is redundant to degree {forces.redundancy}, so it is solved by stiffness, "
            "with the same axial stiffness EA in every member."
        )
    if forces.mechanisms:
        yield "The truss is a mechanism that is in equilibrium under these loads, and only in these proportions."
    if prisms := [each.label for each in members if each.force < 0 and each.strut == "boundary"]:
        yield f"These lie along a boundary and cannot spread: {', '.join(prisms)}."


def _warnings(model: Model, forces: Forces) -> Iterator[str]:
    if forces.imbalance > 1e-6 * max(map(abs, forces.members)):
        yield Message("Up to {:force} is out of balance, as from rounded coordinates.", forces.imbalance)
    for support, (_, up) in zip(model.supports, forces.reactions, strict=True):
        if up < 0 and not (support.smeared or support.hold_down) and is_factored(model):
            yield Message(
                "Support {} pulls down by {:force}: its bearing must act from above.", support.id, -up
            )

"""From a surveyed truss to the checks and the picture that a result holds."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from deepstm.formula import Real, Term, given, named, value_of
from deepstm.methods.stm import working
from deepstm.methods.stm.strength import Stressed, Surveyor
from deepstm.results import BarResult, Check, NodeForce, NodeResult, Omission, TrussResult
from deepstm.truss.geometry import rectangle
from deepstm.truss.model import Model
from deepstm.truss.nodes import Zone, face_width
from deepstm.units import Dimension, Message

TIED = 1e-4
"""Ratios closer than this share are taken as equal when naming what governs."""


class Findings(NamedTuple):
    """A truss's strength checks, with its least angle last."""

    checks: list[Check]
    omissions: list[Omission]
    truss: TrussResult
    parts: list[Stressed]


def examine(surveyor: Surveyor) -> Findings:
    """Check a truss whose rules are traced. Parts that share a title are reported by the worst of them."""
    survey = surveyor.survey()
    parts = worst_parts([*survey.parts, *surveyor.angles()])
    picture = _picture(surveyor.model, surveyor.zones, survey.parts)
    return Findings(
        [_check(part, surveyor.model, surveyor.zones) for part in parts], survey.omissions, picture, parts
    )


def utilisation(part: Stressed) -> float:
    """Demand over capacity."""
    capacity = value_of(part.capacity)
    return float(part.demand / capacity) if capacity > 0 else float("inf")


def worst_parts(parts: Iterable[Stressed]) -> list[Stressed]:
    """One part for each title."""
    worst: dict[str, Stressed] = {}
    for part in parts:
        if part.title not in worst or utilisation(part) > utilisation(worst[part.title]) * (1 + 1e-12):
            worst[part.title] = part
    return list(worst.values())


def slug(title: str) -> str:
    """A check's id."""
    return re.sub(r"\W+", "-", title).strip("-")


def as_formula(symbol: str, value: Real, dimension: Dimension) -> Term:
    """A value under a name, with its formula if it has one."""
    term: Term = (
        named(symbol, value, dimension) if isinstance(value, Term) else given(symbol, value, dimension)
    )
    return term


def strongest_demand(checks: Iterable[Check], last_resort: Iterable[str] = ()) -> Check | None:
    """The strength check with the greatest ratio. One titled in `last_resort` yields to any that ties with it."""
    yielding = set(last_resort)
    rated = [check for check in checks if check.category == "strength" and check.ratio is not None]
    ratios = [(check.ratio or 0.0) * (1 - TIED if check.title in yielding else 1) for check in rated]
    return next(
        (check for check, ratio in zip(rated, ratios, strict=True) if ratio >= max(ratios) * (1 - 1e-9)), None
    )


def _check(part: Stressed, model: Model, zones: list[Zone]) -> Check:
    angle = part.kind == "angle"
    dimension: Dimension = "angle" if angle else "force"
    ratio = utilisation(part)
    return Check(
        id=slug(part.title),
        title=part.title,
        clause=part.clause,
        demand=float(part.demand),
        capacity=float(value_of(part.capacity)),
        dimension=dimension,
        category="scope" if angle else "strength",
        part=part.kind,
        node=None if part.node is None else model.nodes[part.node].id,
        cure=_cure(part, ratio) if ratio > 1 else "",
        demand_formula=_demand(part, model, zones),
        capacity_formula=as_formula("θ" if angle else "φFn", part.capacity, dimension),
    )


def _demand(part: Stressed, model: Model, zones: list[Zone]) -> Term:
    """In terms of the forces that a report lists."""
    if part.kind == "angle":
        return as_formula("θmin", part.demand, "angle")
    if part.node is None:
        formula = working.bar_force(model, model.bars[part.bars[0]])
    elif part.thrust:
        formula = working.thrust_force(model, zones[part.node], part.thrust)
    elif part.kind == "back":
        formula = working.back_force(model, zones[part.node], part.demand)
    else:
        formula = given(f"P[{model.nodes[part.node].id}]", part.demand, "force")
    return working.shown("Fu", given("", part.demand, "force"), formula)


def _cure(part: Stressed, ratio: float) -> str:
    needed = value_of(part.size) * ratio
    if part.kind == "angle":
        return "Where a strut is too flat, deepen the member or add stirrups for more panels; else move its nodes."
    if part.kind == "tie" and part.key == "Av":
        if value_of(part.size) <= 0:
            return "Add stirrups (rho_v, or Av and sv)."
        return Message("Raise the stirrup area by a factor of {:.2f}.", ratio + 0.005)
    if part.kind == "tie":
        return Message("At this force the tie needs {} = {:area}.", part.key, needed)
    if part.kind == "bearing":
        return Message("Lengthen the plate to about {:length}, or raise fc.", needed)
    if part.kind == "back":
        return Message(
            "At this force the face needs a depth of {:length}: deepen the zone, or raise b or fc.", needed
        )
    return Message(
        "The strut needs a width of about {:length}: lengthen the plate or deepen the node, or raise b or fc.",
        needed,
    )


def _picture(model: Model, zones: list[Zone], parts: list[Stressed]) -> TrussResult:
    node_ratios: dict[int | None, float] = {}
    bar_ratios: dict[int, float] = {}
    for part in parts:
        ratio = utilisation(part)
        node_ratios[part.node] = max(ratio, node_ratios.get(part.node, 0.0))
        for index in part.bars:
            # A chord that a back face covers may bring only a little of that face's force.
            share = -model.bars[index].force / value_of(part.demand) if part.kind == "back" else 1.0
            bar_ratios[index] = max(ratio * share, bar_ratios.get(index, 0.0))
    nodes = model.nodes
    bearings = [(node.id, bearing) for node in nodes for bearing in node.bearings]
    forces = [
        (bearing.support, NodeForce(name, bearing.Fx, bearing.Fy, bearing.plate))
        for name, bearing in bearings
    ]
    return TrussResult(
        nodes=tuple(
            NodeResult(
                zone.node.id, zone.node.x, float(zone.node.y), zone.type, _outline(zone), node_ratios.get(n)
            )
            for n, zone in enumerate(zones)
        ),
        bars=tuple(
            BarResult(
                nodes[bar.start].id,
                nodes[bar.end].id,
                float(bar.force),
                (_width(zones[bar.start], index, bar.width), _width(zones[bar.end], index, bar.width)),
                bar_ratios.get(index),
            )
            for index, bar in enumerate(model.bars)
        ),
        loads=(
            *(force for support, force in forces if not support),
            *(NodeForce(node.id, *node.spread) for node in nodes if any(node.spread)),
        ),
        reactions=(
            *(force for support, force in forces if support),
            *(NodeForce(node.id, *node.held) for node in nodes if node.held),
        ),
        outline=model.outline,
        openings=model.openings,
    )


def _outline(zone: Zone) -> tuple[tuple[float, float], ...]:
    if zone.bearing is None or zone.bearing.plate is None or not zone.depth:
        return ()
    wide, tall = (zone.bearing.plate, float(zone.depth))[:: -1 if zone.bearing.upright else 1]
    return rectangle(zone.node.x - wide / 2, float(zone.node.y) - tall / 2, wide, tall)


def _width(zone: Zone, index: int, stated: Real | None) -> float | None:
    """A bar's width at one end: its own, or its share by force of the face that it bears on."""
    if stated is not None:
        return float(stated)
    if any(end.number == index for end in zone.chords) and zone.depth:
        return float(zone.depth)
    for thrust in zone.thrusts:
        ends = [end for end in thrust.ends if end.number == index]
        if ends and zone.depth is not None:
            whole = face_width(thrust.plate, zone.depth, math.sin(thrust.angle), math.cos(thrust.angle))
            return float(whole * min(-ends[0].bar.force / thrust.force, 1.0))
    return None

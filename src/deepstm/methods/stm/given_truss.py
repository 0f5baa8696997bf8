"""The check of a truss that the user gives."""

import math
from itertools import combinations

from deepstm.codes import Code
from deepstm.members import Truss, TrussBar, TrussLoad, TrussNode, TrussSupport
from deepstm.members.bars import largest_diameter
from deepstm.members.truss import StrutKind
from deepstm.methods.stm import detailing
from deepstm.methods.stm.anchorage import anchorages
from deepstm.methods.stm.findings import examine, strongest_demand, utilisation
from deepstm.methods.stm.loaded_beam import conclude
from deepstm.methods.stm.rules import rules_for
from deepstm.methods.stm.strength import Surveyor
from deepstm.results import BarResult, Check, Omission, Point, Result
from deepstm.truss import geometry
from deepstm.truss.model import Bar, Bearing, Model, Node, Steel, stands_upright
from deepstm.truss.nodes import PARALLEL, Zone, zones
from deepstm.truss.statics import Forces, solve
from deepstm.units import Message

TOP_CAST = 300.0
"""A level bar with more fresh concrete than this below it bonds less well."""


def check(code: Code, truss: Truss) -> Result:
    """Solve the truss, and check all that its input allows."""
    forces = solve(truss)
    model = solved_model(truss, forces)
    nodal_zones = zones(model)
    height = max(node.y for node in truss.nodes) - min(node.y for node in truss.nodes)
    rules = rules_for(code, truss, truss.d or height or truss.b, traced=True)
    surveyor = Surveyor(rules, model, nodal_zones, strain_at_demand=True, smeared_webs=False)
    found = examine(surveyor)
    web, unspaced = detailing.web_steel(
        rules, truss, detailing.diagonal_angles(found.truss), absent_if_unstated=False
    )
    anchored = anchorages(rules, truss, nodal_zones, "extension")
    checks = (*found.checks, *_geometry(code, model, nodal_zones), *web, *anchored.checks)
    worst = strongest_demand(checks)
    load_factor = None
    if code.softening and worst:
        load_factor = 1 / max(map(utilisation, surveyor._replace(strain_at_demand=False).survey().parts))

    solved = iter(found.truss.bars)
    bars = [
        next(solved) if force else BarResult(bar.start, bar.end, 0.0)
        for bar, force in zip(truss.bars, forces.bars, strict=True)
    ]
    own_rules = Omission(
        "rules for this kind of member", "such as a corbel's or a deep beam's limit on shear", "scope"
    )
    return conclude(
        Result(
            method=f"{code.name}-stm",
            status="no-demand",
            governs=worst.title if worst else None,
            load_factor=load_factor,
            checks=checks,
            assumptions=(
                *_assumptions(truss, forces, model, nodal_zones),
                *detailing.material_assumptions(rules, truss),
                *anchored.assumptions,
            ),
            warnings=(*detailing.steel_warnings(code, truss), *_warnings(truss, forces)),
            not_checked=(*found.omissions, *unspaced, *anchored.omissions, own_rules),
            quantities=tuple(anchored.quantities),
            truss=found.truss._replace(bars=tuple(bars)),
        )
    )


def solved_model(truss: Truss, forces: Forces) -> Model:
    """The truss with its forces, less the bars that carry none."""
    index = {node.id: number for number, node in enumerate(truss.nodes)}
    reactions = dict(zip(truss.supports, forces.reactions, strict=True))
    bars = (
        _bar(truss, index, bar, force) for bar, force in zip(truss.bars, forces.bars, strict=True) if force
    )
    model = Model(
        tuple(_node(truss, node, reactions) for node in truss.nodes),
        tuple(bars),
        truss.outline,
        truss.openings,
    )
    # A hydrostatic zone can be no deeper than the concrete around it.
    nodes = (
        zone.node._replace(depth=room)
        if zone.hydrostatic and (room := _room(model, zone)) < (zone.depth or 0.0)
        else zone.node
        for zone in zones(model)
    )
    return model._replace(nodes=tuple(nodes))


def _room(model: Model, zone: Zone) -> float:
    """The deepest zone that the concrete holds, centred on a node."""
    return 2 * _nearer_face(model, zone.node, level=bool(zone.bearing and zone.bearing.upright))


def _nearer_face(concrete: Model | Truss, node: Node | TrussNode, *, level: bool) -> float:
    """From a node to the nearer edge of the concrete, along a level line or an upright one."""
    ways = [(side, 0.0) if level else (0.0, side) for side in (-1.0, 1.0)]
    return min(geometry.reach((node.x, node.y), way, concrete.outline, concrete.openings) for way in ways)


def _node(truss: Truss, node: TrussNode, reactions: dict[TrussSupport, Point]) -> Node:
    def bearing(source: TrussSupport | TrussLoad, force: Point) -> Bearing:
        support = isinstance(source, TrussSupport)
        upright = stands_upright(*force, support=support)
        room = _nearer_face(truss, node, level=not upright)
        edge = max(room - (source.plate or 0.0) / 2, 0.0) if truss.outline else 0.0
        return Bearing(*force, source.plate, source.width, support, upright, edge)

    here = [support for support in truss.supports if support.node == node.id]
    supports = [support for support in here if not support.smeared]
    loads = [load for load in truss.loads if load.node == node.id]
    plated = [load for load in loads if not load.smeared]
    bearings = [bearing(each, reactions[each]) for each in supports]
    if plated:
        total = sum(load.Fx for load in plated), sum(load.Fy for load in plated)
        smallest = min(plated, key=lambda load: load.plate or math.inf)
        bearings.append(bearing(smallest, total))
    spread = sum(load.Fx for load in loads if load.smeared), sum(load.Fy for load in loads if load.smeared)
    depths = [each.depth for each in supports] + [each.depth for each in plated]
    return Node(
        node.id,
        node.x,
        node.y,
        node.id,
        bearings=tuple(bearings),
        spread=spread,
        held=next((reactions[support] for support in here if support.smeared), None),
        depth=min(filter(None, depths), default=None),
        smeared=bool(loads or here) and not bearings,
    )


def _bar(truss: Truss, index: dict[str, int], bar: TrussBar, force: float) -> Bar:
    start, end = truss.nodes[index[bar.start]], truss.nodes[index[bar.end]]
    length = math.dist(start[1:], end[1:])
    axis = (end.x - start.x) / length, (end.y - start.y) / length

    def extension(node: TrussNode, sign: float) -> float | None:
        room = geometry.reach(
            (node.x, node.y), (sign * axis[0], sign * axis[1]), truss.outline, truss.openings
        )
        # A stated extension is to the bars' end; the room in the concrete has yet to lose its cover.
        stated = math.inf if bar.extension is None else bar.extension + (truss.cover or 0.0)
        return least if math.isfinite(least := min(room, stated)) else None

    lowest = min(y for _, y in truss.outline or [node[1:] for node in truss.nodes])
    return Bar(
        index[bar.start],
        index[bar.end],
        force,
        f"{'tie' if force > 0 else 'strut'} {bar.start}-{bar.end}",
        width=bar.width,
        steel=Steel(bar.As, bar.fy or truss.fy, largest_diameter(bar.bars, truss.bar_diameter))
        if bar.As
        else None,
        strut=bar.strut or _strut_kind(truss, start, end),
        extensions=(extension(start, -1.0), extension(end, 1.0)),
        top_cast=abs(axis[1]) < math.sqrt(0.5) and max(start.y, end.y) - lowest > TOP_CAST,
    )


def _strut_kind(truss: Truss, start: TrussNode, end: TrussNode) -> StrutKind:
    """A strut that runs along the top, the bottom or a side of the whole truss cannot spread."""
    slack = PARALLEL * math.dist(start[1:], end[1:])
    for axis in (1, 2):
        places = [float(node[axis]) for node in truss.nodes]
        for extreme in (min(places), max(places)):
            if max(abs(float(start[axis]) - extreme), abs(float(end[axis]) - extreme)) < slack:
                # An upright strut under a load of its own spreads like any other, unless it is one of two sides.
                return "boundary" if max(places) - min(places) > slack else "interior"
    return "interior"


def _geometry(code: Code, model: Model, nodal_zones: list[Zone]) -> list[Check]:
    def count(name: str, title: str, faults: list[str], cure: str) -> Check:
        return Check(
            id=name,
            title=title,
            clause=code.clauses.geometry,
            demand=len(faults),
            capacity=0.0,
            dimension="",
            category="scope",
            cure=f"{cure}: {'; '.join(faults)}." if faults else "",
        )

    places = [(node.x, node.y) for node in model.nodes]
    segments = [(bar, (places[bar.start], places[bar.end])) for bar in model.bars]
    struts = [pair for pair in segments if pair[0].force < 0]
    crossing = [
        f"{a.label} and {b.label}"
        for (a, one), (b, other) in combinations(struts, 2)
        if geometry.cross(one, other)
    ]
    checks = [
        count(
            "crossing-struts",
            "struts that cross",
            crossing,
            "Put a node where these meet, or move them apart",
        )
    ]
    if model.outline or model.openings:
        outside = [
            bar.label for bar, line in segments if geometry.leaves(line, model.outline, model.openings)
        ]
        checks.append(
            count("within-concrete", "bars outside the concrete", outside, "Move these into the concrete")
        )
        deep = [zone.node.id for zone in nodal_zones if (zone.depth or 0.0) > 1.001 * _room(model, zone)]
        checks.append(
            count(
                "zones-within",
                "nodal zones outside the concrete",
                deep,
                "Move these in, or narrow their bars",
            )
        )
    return checks


def _assumptions(truss: Truss, forces: Forces, model: Model, nodal_zones: list[Zone]) -> list[str]:
    notes: list[str] = ["Loads are factored, and self-weight is not added."]
    if forces.redundancy:
        notes.append(
            f"The truss is redundant to degree {forces.redundancy}, so it is solved by stiffness, "
            "with the same axial stiffness EA in every bar."
        )
    if forces.mechanisms:
        notes.append(
            "The truss is a mechanism that is in equilibrium under these loads, and only in these proportions."
        )
    if truss.d is None:
        notes.append("No d is given: rules that need it take the height of the truss.")
    if truss.rho_v is None and truss.rho_h is None:
        notes.append("No web steel is given, so struts take the strength of plain concrete.")
    prisms = [bar.label for bar in model.bars if bar.force < 0 and bar.strut == "boundary"]
    if prisms:
        notes.append(f"These lie along a boundary and cannot spread: {', '.join(prisms)}.")
    if any(bar.force < 0 and bar.steel for bar in model.bars):
        notes.append("Bars that are credited in compression are held by closed ties.")
    for zone in nodal_zones:
        if zone.hydrostatic:
            template = "Node {} is hydrostatic, {:length} deep; that much concrete must lie around it."
            notes.append(Message(template, zone.node.id, zone.depth))
        elif zone.depth == 0 and any(thrust.side for thrust in zone.thrusts):
            notes.append(
                f"Node {zone.node.id} has no depth, so its strut is only as wide as the plate that it sees."
            )
    narrow = any((each.width or truss.b) < truss.b for node in model.nodes for each in node.bearings)
    if narrow and not truss.outline:
        notes.append("No outline is given, so narrow bearings get no credit for confinement.")
    bare = [zone.node.id for zone in nodal_zones if not zone.node.bearings]
    if bare:
        notes.append(
            f"Nodes without a bearing are smeared, and checked only by the widths given: {', '.join(bare)}."
        )
    return notes


def _warnings(truss: Truss, forces: Forces) -> list[str]:
    warnings: list[str] = []
    if forces.imbalance > 1e-6 * max(map(abs, forces.bars)):
        warnings.append(
            Message("Up to {:force} is out of balance, as from rounded coordinates.", forces.imbalance)
        )
    for support, (_, up) in zip(truss.supports, forces.reactions, strict=True):
        if up < 0 and not support.smeared:
            template = "Support {} pulls down by {:force}: its bearing must act from above."
            warnings.append(Message(template, support.node, -up))
    return warnings

"""A checked truss in the form that a result holds: its checks, and its members and nodes with their ratios."""

import math
from collections import defaultdict

from deepstm.analysis.trusses.truss import SolvedTruss, TrussMember
from deepstm.checks import working
from deepstm.checks.checker import Checker, Findings, subject_of
from deepstm.checks.findings import slug
from deepstm.checks.nodal_zones import Zone, framed_width
from deepstm.checks.strength import Part
from deepstm.formula import as_term, given, scalar
from deepstm.model.bars import ROUND_LENGTH, round_down
from deepstm.model.geometry import Elevation, Line, Point, rectangle
from deepstm.model.model import Model
from deepstm.model.reinforcement import Role
from deepstm.results import (
    BarResult,
    Check,
    CheckPart,
    FaceResult,
    NodeForce,
    NodeResult,
    PlateZone,
    Rule,
    TrussResult,
)
from deepstm.units import Message

PARTS: dict[Rule, CheckPart] = {
    Rule.TIE: "tie",
    Rule.BEARING: "bearing",
    Rule.COLUMN_BEARING: "bearing",
    Rule.BACK_FACE: "back",
    Rule.ANGLE: "angle",
}
ADVICE = {
    Rule.COLUMN_BEARING: "Lengthen the plate to about {:length}, or check the column with its bars.",
    Rule.BEARING: "Lengthen the plate to about {:length}, or raise fc.",
    Rule.BACK_FACE: "At this force the face needs a depth of {:length}: deepen the zone, or raise b or fc.",
    Rule.STRUT_FIT: "It needs {:length} of concrete across it: move it from the face or opening, or raise b or fc.",
}
WORDING = {"least strut": "minimum strut", "upright strut": "vertical strut"}
"""Ids keep the words that they were released with, and titles take those of the design office."""
WIDER = "The strut needs a width of about {:length}: lengthen the plate or deepen the node, or raise b or fc."


def as_check(checker: Checker, findings: Findings, part: Part) -> Check:
    """A part's check, with its formulas, and with a recommendation if it fails."""
    truss, angle = findings.truss, part.rule is Rule.ANGLE
    strength, clause, size = part.resist(checker.rules(findings.d, True))
    demand, capacity = float(part.demand), float(scalar(strength))
    ratio = demand / capacity if capacity > 0 else math.inf
    title = part.name
    if part.rule is Rule.STRUT_FIT:
        title = f"{truss.members[part.members[0]].label} within the concrete"
    for released, word in WORDING.items():
        title = title.replace(released, word)
    return Check(
        id=slug(part.name),
        title=title,
        clause=clause,
        demand=demand,
        capacity=capacity,
        dimension="angle" if angle else "force",
        category="scope" if angle else "strength",
        part=PARTS.get(part.rule, "strut"),
        node=None if part.node is None else truss.nodes[part.node].id,
        cure=_advice(checker, findings, part, ratio, scalar(size)) if ratio > 1 else "",
        demand_formula=working.shown("Fu", given("", demand, "force"), part.working())
        if part.working
        else as_term("θmin", demand, "angle"),
        capacity_formula=as_term("θ", strength, "angle") if angle else as_term("φFn", strength, "force"),
        subject=subject_of(truss, part),
        place=truss.axis(truss.members[part.members[0]])
        if part.node is None
        else (truss.nodes[part.node].place,),
    )


def closer_stirrups(model: Model, factor: float) -> str:
    """The recommendation that multiplies the stirrups by this factor."""
    web = model.steel.vertical
    if not web.ratio:
        return "Add stirrups (rho_v, or Av and sv)."
    if web.spacing and (spacing := round_down(web.spacing / factor, ROUND_LENGTH[model.options.units])) >= 75:
        return Message("Close sv to {:length}, with the same stirrups.", spacing)
    return Message("Raise rho_v to {:.4g}.", math.ceil(web.ratio * factor * 1e5) / 1e5)


def _advice(checker: Checker, findings: Findings, part: Part, ratio: float, size: float) -> str:
    if part.rule is Rule.ANGLE:
        return "Where a strut is too flat, deepen the member or add stirrups for more panels; else move its nodes."
    if size and part.rule is Rule.STRUT and findings.truss.members[part.members[0]].role is Role.EXTRA:
        return Message("It needs a width of {:length}, and has {:length}: raise b or fc.", size * ratio, size)
    if part.rule is not Rule.TIE:
        return (
            Message(ADVICE.get(part.rule, WIDER), size * ratio)
            if size
            else "No concrete lies beside it: move it in."
        )
    tie, model = findings.truss.members[part.members[0]], checker.model
    if tie.role is Role.HANGER or (tie.role is Role.STIRRUP and model.steel.vertical.zones):
        x, half = findings.truss.nodes[tie.start].x, tie.steel[0].band / 2
        area = scalar(tie.force) / scalar(
            checker.rules(findings.d).tie_strength(1.0, tie.steel[0].fy, longitudinal=False)
        )
        template = (
            "It needs {:area} of stirrups to itself, spread from {:length} to {:length}, and has {:area}."
        )
        return Message(template, area, max(x - half, 0.0), min(x + half, model.prism.length), size)
    if (tie.role is not Role.EXTRA and any(not part.developed for part in tie.steel)) or (
        tie.role is not Role.EXTRA and not tie.steel and checker.ramps
    ):
        start, end = (findings.truss.nodes[number].x for number in tie[:2])
        template = (
            "From {:length} to {:length} only {:area} is developed: run the bars on, hook them, or add more."
        )
        return Message(template, start, end, size)
    if tie.role is Role.STIRRUP:
        return (
            closer_stirrups(model, ratio)
            if size or not model.steel.vertical.ratio
            else "An opening cuts its stirrups."
        )
    if tie.role is not Role.EXTRA:
        key = "As_top" if tie.role is Role.TOP and checker.prism else "As"
        return (
            Message("At this force the tie needs {} = {:area}.", key, size * ratio)
            if size
            else "An opening cuts its bars."
        )
    from deepstm.checks.added_bars import added_bars, area_lacking

    rules, line = checker.rules(findings.d, True), Line.between(*findings.truss.axis(tie))
    area = area_lacking(rules, model, tie, line)
    if bars := added_bars(rules, model, line, area):
        where, key = ("extra_ties", "anchorage") if checker.prism else ("reinforcement", "ends")
        return Message(
            f"It lacks {{:area}}. Add to {where} {{}}; or let deepstm design do so.",
            area,
            bars.described(key),
        )
    return Message("It lacks {:area}, and there is no room for that along it.", area)


def truss_result(findings: Findings, elevation: Elevation) -> TrussResult:
    """The truss with each node's and each member's greatest ratio."""
    truss, zones = findings.truss, findings.zones
    node_ratios: dict[int | None, float] = {}
    ratios: dict[int, tuple[float, bool]] = {}
    at_nodes: defaultdict[int | None, list[tuple[Part, float]]] = defaultdict(list)
    for part, ratio in (each for each in findings.parts if each[0].rule is not Rule.ANGLE):
        node_ratios[part.node] = max(ratio, node_ratios.get(part.node, 0.0))
        at_nodes[part.node].append((part, ratio))
        for number in part.members:
            # A chord that a back face covers may bring only a little of that face's force.
            share = float(-truss.members[number].force / part.demand) if part.rule is Rule.BACK_FACE else 1.0
            if number not in ratios or ratio * share > ratios[number][0]:
                ratios[number] = ratio * share, _is_shared(part, truss.members[number])
    nodes = truss.nodes
    plates = [
        (e.bearing.fix, NodeForce(node.id, e.Fx, e.Fy, e.bearing.plate))
        for node in nodes
        for e in node.plates
        if e.Fx or e.Fy or e.bearing.fix
    ]
    return TrussResult(
        nodes=tuple(
            NodeResult(
                e.node.id,
                *e.node.place,
                e.type,
                _outline(e),
                node_ratios.get(e.number),
                _plated(e, at_nodes[e.number]),
            )
            for e in zones
        ),
        bars=tuple(
            BarResult(
                nodes[each.start].id,
                nodes[each.end].id,
                float(each.force),
                (_width(truss, zones[each.start], number), _width(truss, zones[each.end], number)),
                *ratios.get(number, (None, False)),
            )
            for number, each in enumerate(truss.members)
        ),
        loads=(
            *(force for support, force in plates if not support),
            *(NodeForce(node.id, *node.spread) for node in nodes if any(node.spread)),
        ),
        reactions=(
            *(force for support, force in plates if support),
            *(NodeForce(node.id, *node.held) for node in nodes if node.held),
        ),
        outline=elevation.outline,
        openings=elevation.openings,
        voids=elevation.voids,
    )


def _is_shared(part: Part, member: TrussMember) -> bool:
    if part.rule is Rule.BEARING:
        return not math.isclose(-member.force, part.demand, rel_tol=1e-3)
    return part.rule is Rule.STRUT_FACE and len(part.members) > 1


def _plated(zone: Zone, parts: list[tuple[Part, float]]) -> PlateZone | None:
    """A plate's nodal zone, with its faces in order: the bearing, the struts from side to side, the back face."""
    faces = zone.faces
    if faces is None or faces.depth is None or not parts:
        return None
    depth, plate = float(faces.depth), faces.plate
    push = plate.Fx if plate.vertical else plate.Fy

    def rated(rule: Rule, force: float) -> float | None:
        return next((ratio for part, ratio in parts if part.rule is rule and part.demand == force), None)

    found = [FaceResult(Rule.BEARING, faces.length, abs(push), rated(Rule.BEARING, abs(push)))]
    for thrust in sorted(faces.thrusts, key=lambda each: each.side):
        along, across, force = float(thrust.along), float(thrust.across), float(thrust.force)
        found.append(
            FaceResult(
                Rule.STRUT_FACE,
                thrust.face_width(depth),
                force,
                rated(Rule.STRUT_FACE, force),
                (across, along) if plate.vertical else (along, across),
                float(thrust.plate),
                tuple(end.number for end in thrust.ends),
                thrust.with_chord,
            )
        )
    found += (
        FaceResult(Rule.BACK_FACE, depth, float(part.demand), ratio)
        for part, ratio in parts
        if part.rule is Rule.BACK_FACE and part.width is None
    )
    found += (
        FaceResult(Rule.TIE, float(part.width), float(part.demand), ratio)
        for part, ratio in parts
        if part.width is not None
    )
    sense = math.copysign(1.0, push)
    return PlateZone(faces.length, depth, (sense, 0.0) if plate.vertical else (0.0, sense), tuple(found))


def _outline(zone: Zone) -> tuple[Point, ...]:
    if zone.faces is None or not zone.faces.depth:
        return ()
    wide, tall = (zone.faces.length, float(zone.faces.depth))[:: -1 if zone.faces.plate.vertical else 1]
    return rectangle(zone.node.x - wide / 2, float(zone.node.y) - tall / 2, wide, tall)


def _width(truss: SolvedTruss, zone: Zone, number: int) -> float | None:
    """A member's width at one end: its own, or its share by force of the face that it bears on."""
    member, faces = truss.members[number], zone.faces
    if member.width is not None:
        return float(member.width) if member.force else None
    if faces is None or faces.depth is None:
        frames = (framed_width(zone, end) for end in zone.struts if zone.bare and end.number == number)
        return next((frame[0] for frame in frames if frame), None)
    if any(end.number == number for end in faces.chords):
        return float(faces.depth) or None
    for thrust in (each for each in faces.thrusts if any(end.number == number for end in each.ends)):
        return thrust.face_width(float(faces.depth)) * min(float(-member.force / thrust.force), 1.0)
    return None

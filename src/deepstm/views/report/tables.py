"""A report's tables of checks and of forces."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from deepstm.members import Beam, Corbel, LineLoad, Member, PointLoad, Region
from deepstm.results import Check, NodeResult, Result, Rule, TrussResult
from deepstm.studies.rating import Rating
from deepstm.units import System, localise, to_display
from deepstm.views import check
from deepstm.views.drawing.scene import worst
from deepstm.views.drawing.sheet import truss_picture
from deepstm.views.numbers import ABSENT, number, ratio, unit
from deepstm.views.page import Block, Heading, Paragraph, Table
from deepstm.views.report.calculations import reference
from deepstm.views.report.parts import Drawing, Part

NODE_NAMES = {
    r"S\d+[ab]?": "Node S1 is at support 1, counted from the left.",
    r"L\d+[ab]?": "Node L1 is under load 1.",
    r"H\d+[ab]?": "Node H1 is where hung load 1 meets a chord.",
    r"F\d+[ab]?": "Node F1 takes a horizontal force or a moment that has no plate.",
}
"""A beam's, each of which is explained only if it has such a node."""
MOVED = 0.2
"""A truss is drawn again if a node has moved by this share of its depth."""


def check_table(result: Result, checks: Sequence[Check], system: System, *, named: bool = False) -> Table:
    """Checks, each after the name of its calculation. A combination is `named`, or else has its number."""
    table, numbers = (
        check.check_table(result, checks, system),
        {id(e): n for n, e in enumerate(result.checks, 1)},
    )
    headers, align = ["", *table.headers], ["l", *table.align]
    rows = [[reference(numbers[id(each)]), *row] for each, row in zip(checks, table.rows, strict=True)]
    if "no." in headers:
        column = headers.index("no.")
        headers[column], align[column] = ("under", "l") if named else ("comb.", "r")
        for each, row in zip(checks, rows, strict=True) if named else ():
            row[column] = each.combination or ""
    return Table(headers, rows, "".join(align))


def force_blocks(member: Member, result: Result, system: System) -> list[Part]:
    """The truss that is drawn, and that of any other combination which governs a check."""
    if result.truss is None:
        return []
    trusses = {"": result.truss}
    if len(result.combinations) > 1:
        governing = {each.combination for each in result.checks}
        ordered = sorted(result.combinations, key=lambda each: -(each.ratio or 0.0))
        trusses = {each.name: each.truss for each in ordered if each.truss and each.name in governing}
    notes = ["Tension is positive, x is to the right and y is up. Angles are to the horizontal."]
    if isinstance(member, Corbel):
        notes.append(
            "The origin is where the soffit meets the column. Node L1 is under the load and node S1 is in the "
            "column, which takes the horizontal forces at T1 and B1."
        )
    if isinstance(member, Beam | Region):
        notes += _node_names(node.id for truss in trusses.values() for node in truss.nodes)
        if any(len({bar[:2] for bar in each.bars}) < len(each.bars) for each in trusses.values()):
            notes.append(
                "Where two ties join the same nodes, the first is of stirrups and the second of hangers."
            )
        if any(isinstance(load, PointLoad) and (load.Fx or load.M) for load in member.loads):
            notes.append(
                "A moment or a horizontal force moves a node along its plate, and less of that may bear."
            )
        if member.self_weight or any(isinstance(load, LineLoad) for load in member.loads):
            notes.append("The uniform loads are shared among the nodes, and those shares have no plate.")
        if isinstance(member, Beam) and (supposed := member.supposed):
            notes += [
                "The places of the nodes are partly assumed.",
                *(localise(each, system) for each in supposed),
            ]
    if any(each.subject and each.subject.rule is Rule.SERVICE for each in result.checks):
        notes.append(
            "Service loads have trusses of their own, which are not listed; each check gives its tie's force."
        )
    if any(bar.shared for truss in trusses.values() for bar in truss.bars):
        notes.append("Struts that share a face of a node all have the ratio of that face.")
    if len(trusses) > 1:
        notes.append(
            "Each combination has a truss of its own, so a node's name holds only under that combination."
        )
    if not member.has_demand and isinstance(member, Beam | Corbel):
        notes.append("No demand is given, so these are the forces at the design strength.")
    blocks: list[Part] = [Heading("Member forces"), Paragraph(" ".join(notes))]
    main = worst(result)
    drawn = [main.truss if main and main.truss else result.truss]
    for name, truss in trusses.items():
        blocks += [Heading(f"Under {name}", 3)] if name else []
        if not any(_looks_like(truss, each) for each in drawn):
            blocks.append(Drawing.of(*truss_picture(truss, system)))
            drawn.append(truss)
        blocks += _truss_tables(truss, system)
    return blocks


def _looks_like(one: TrussResult, other: TrussResult) -> bool:
    """Whether the drawing of one truss serves for another: the same members, with their nodes nearly in place."""
    if {bar[:2] for bar in one.bars} != {bar[:2] for bar in other.bars}:
        return False
    places, heights = {node.id: (node.x, node.y) for node in other.nodes}, [node.y for node in other.nodes]
    reach = MOVED * (max(heights) - min(heights))
    return all(math.dist((e.x, e.y), places.get(e.id, (math.inf, 0.0))) <= reach for e in one.nodes)


def rated_forces(rating: Rating, system: System) -> list[Part]:
    """The truss in which the check that limits a rating was made."""
    result, limit = rating.at_limit, rating.limit
    if result is None or limit is None:
        return []
    truss = next((each.truss for each in result.combinations if each.name == limit.combination), result.truss)
    loads = f"Under {limit.combination or 'the governing loads'}, with the live load multiplied as in calculation R."
    return (
        [
            Heading("Member forces at the rating"),
            Paragraph(loads),
            Drawing.of(*truss_picture(truss, system)),
            *_truss_tables(truss, system),
        ]
        if truss
        else []
    )


def _node_names(nodes: Iterable[str]) -> Iterator[str]:
    names = set(nodes)
    for pattern, note in NODE_NAMES.items():
        if any(re.fullmatch(pattern, name) for name in names):
            yield note
    if split := sorted(name[:-1] for name in names if re.fullmatch(r"[SLHF]\d+[ab]", name)):
        yield (
            "A fixed support, or a bearing that takes a moment, acts in two parts: "
            f"{split[0]}a is the left one and {split[0]}b the right."
        )


def _truss_tables(truss: TrussResult, system: System) -> list[Block]:
    length, force = unit("length", system), unit("force", system)
    nodes = {node.id: node for node in truss.nodes}

    def size(value: float | None) -> str:
        return (
            ABSENT
            if value is None
            else f"{to_display(value, 'length', system) + 0.0:.{1 + (system == 'US')}f}"
        )

    def zone(node: NodeResult) -> str:
        return " × ".join(size(max(each) - min(each)) for each in zip(*node.zone, strict=True)) or ABSENT

    def slope(start: NodeResult, end: NodeResult) -> str:
        return f"{math.degrees(math.atan2(abs(end.y - start.y), abs(end.x - start.x))):.2f}"

    bars = [
        (
            f"{bar.start}-{bar.end}",
            check.role(bar),
            number(bar.force, "force", system),
            slope(nodes[bar.start], nodes[bar.end]),
            *map(size, bar.widths),
            ratio(bar.ratio),
        )
        for bar in truss.bars
    ]
    applied = [
        (each.node, kind, *(number(part, "force", system) for part in (each.Fx, each.Fy)), size(each.plate))
        for kind, forces in (("reaction", truss.reactions), ("load", truss.loads))
        for each in forces
    ]
    places = [(n.id, n.type, size(n.x), size(n.y), zone(n), ratio(n.ratio)) for n in truss.nodes]
    widths = f"start width, {length}", f"end width, {length}"
    return [
        Table(("member", "role", f"force, {force}", "angle, °", *widths, "ratio"), bars, "llrrrrr"),
        Table(("node", "force", f"Fx, {force}", f"Fy, {force}", f"plate, {length}"), applied, "llrrr"),
        Table(("node", "type", f"x, {length}", f"y, {length}", f"zone, {length}", "ratio"), places, "llrrrr"),
    ]

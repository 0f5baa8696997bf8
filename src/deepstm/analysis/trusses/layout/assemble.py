"""A frame as a truss of the model, with the steel and the concrete that each of its members has."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from deepstm.analysis.trusses.layout.capacity import WIDE
from deepstm.analysis.trusses.layout.domain import Domain
from deepstm.analysis.trusses.layout.frame import balanced
from deepstm.analysis.trusses.layout.refine import RatedFrame
from deepstm.analysis.trusses.stirrups import zones_of
from deepstm.analysis.trusses.truss import Node, Plate, SolvedTruss, Steel, TrussMember, serves
from deepstm.formula import Array
from deepstm.model.geometry import Line, Point
from deepstm.model.model import Model, Prism
from deepstm.model.reinforcement import Role
from deepstm.results import Reactions


def as_truss(model: Model, domain: Domain, found: RatedFrame, reactions: Reactions) -> SolvedTruss:
    """A frame as a `SolvedTruss`, with its nodes numbered from the left."""
    exact = balanced(domain.unrounded(), found.frame, 1e-13)
    frame, capacity = (
        exact if exact and len(exact.ends) == len(found.frame.ends) else found.frame,
        found.capacity,
    )
    places = [domain.placed(x, y) for x, y in frame.points.tolist()]
    order = sorted(range(len(places)), key=lambda node: np.round(places[node], 2).tolist())
    numbers, index = {"W": count(1), "N": count(1)}, {node: number for number, node in enumerate(order)}
    nodes = []
    for node in (_node(model, domain, found, each, places[each]) for each in order):
        letter = "W" if any(node.spread) else "N"
        name = node.id or f"{letter}{next(numbers[letter])}"
        nodes.append(node._replace(id=name, label=node.label or name))
    widths = dict(zip(capacity.struts.tolist(), capacity.widths[0].min(axis=(1, 2)).tolist(), strict=True))
    needs = -frame.forces[capacity.struts] * domain.unit / found.ratio / capacity.stress
    members, bands = [], _bands(domain, found)
    for number, pair in enumerate(frame.ends.tolist()):
        (start, end), force = sorted(index[node] for node in pair), float(frame.forces[number]) * domain.size
        label = f"{'tie' if force > 0 else 'strut'} {nodes[start].id}-{nodes[end].id}"
        member = TrussMember(start, end, force, label, Role.EXTRA)
        if force < 0:
            strut = int(np.searchsorted(capacity.struts, number))
            width = min(widths[number], max(WIDE * domain.depth, 2 * float(needs[strut])))
            members.append(
                member._replace(width=width, strut="boundary" if capacity.chords[strut] else "interior")
            )
            continue
        line = Line.between(places[pair[0]], places[pair[1]])
        bars = domain.bars[frame.lines[number]] if frame.lines[number] >= 0 else None
        steel = [
            Steel(e.area, e.fy, e)
            for e in (bars.bars if bars else ())
            if e.detailed or serves(e, Line.between(*e.path), line.start, line.end)
        ]
        band, share = bands[number]
        room = 2 * float(model.concrete.elevation.room([line.ends]).min())
        width = max(band, min(room, WIDE * domain.depth))
        member = member._replace(
            width=width, steel=(*steel, *_web_steel(model, line, band, share)), band=band
        )
        if bars and bars.main:
            role, height = bars.bars[0].role, model.prism.tie_height or math.inf
            member = member._replace(label=f"{role.value} tie", role=role, width=min(width, height))
        members.append(member)
    members.sort(key=lambda each: (each.role is Role.EXTRA, each.start, each.end))
    for source, node in zip(domain.sources, frame.loaded.tolist(), strict=True):
        if source.kind == "column":
            # The force enters at the face, and the column's bars take it to its node.
            own, foot = nodes[index[node]], Node(source.bearing.id + "c", *source.origin, "", smeared=True)
            foot = (
                foot._replace(held=source.force) if source.bearing.fix else foot._replace(spread=source.force)
            )
            nodes.append(foot._replace(label=foot.id))
            label = f"column bars at {source.bearing.label}"
            members.append(
                TrussMember(len(nodes) - 1, index[node], math.hypot(*source.force), label, Role.COLUMN)
            )
            nodes[index[node]] = own._replace(smeared=not own.plates)
    notes = [
        "The truss is found by optimisation. Each strut fits in the concrete, which it shares with any beside it."
    ]
    notes += [
        "Uniform loads are gathered at a few nodes, which are named W unless they have a bearing."
    ] * any(each.spread or not each.bearing.id for each in domain.sources)
    return SolvedTruss(tuple(nodes), tuple(members), reactions, assumptions=tuple(notes))


def _node(model: Model, domain: Domain, found: RatedFrame, number: int, place: Point) -> Node:
    """One node, with the forces on it and the name of its bearing."""
    sources = [each for each, node in zip(domain.sources, found.frame.loaded, strict=True) if node == number]
    plates, loose, held, depth = [], 0j, None, None
    for each in sorted(sources, key=lambda each: not each.bearing.fix):
        loose -= 1j * each.spread
        if each.kind == "plate":
            bearing, flat = each.bearing._replace(x=place[0]), abs(each.way[1]) > abs(each.way[0])
            if bearing.plate:
                length, depth = (float(size[0]) for size in found.capacity.faces[number])
                bearing = bearing._replace(plate=min(length, bearing.plate))
                if isinstance(model.shape, Prism) and bearing.fix:
                    depth = min(depth, model.shape.tie_height or math.inf)
            sides = (
                model.concrete.elevation.reach(place, (side * flat, side * (not flat)))
                for side in (-1.0, 1.0)
            )
            plates.append(
                Plate(bearing, *each.force, max(min(sides) - (bearing.plate or 0.0) / 2, 0.0), not flat)
            )
        elif each.kind == "loose" and each.bearing.fix:
            held = each.force
        elif each.kind == "loose":
            loose += complex(*each.force)
    name = next((each.bearing.id for each in sources if each.bearing.id and each.kind != "column"), "")
    name, label = (plates[0].bearing.id, plates[0].bearing.label) if plates else (name, "")
    smeared = bool(found.capacity.smeared[number]) and not plates
    return Node(name, *place, label, tuple(plates), (loose.real, loose.imag), held, depth, smeared)


def _bands(domain: Domain, found: RatedFrame) -> list[tuple[float, float]]:
    """Each tie's band, and its share of the web steel in that. Neighbours share by what they need."""
    frame, capacity = found.frame, found.capacity
    bands: Array = capacity.bands(frame.points[None]).min(axis=2).clip(0.0)
    needs, shares = np.zeros((2, len(frame.ends)))
    for tie in np.flatnonzero(capacity.across >= 0).tolist():
        axis = capacity.across[tie]
        force = domain.web_force(axis, frame.axes[tie, 0, axis], bands[0, tie])
        lacking = frame.forces[tie] * domain.unit / found.ratio - capacity.bars(tie, frame.points[None]).min()
        needs[tie] = max(lacking, 0.0) / force if force else 0.0
    shares[needs > 0] = 1.0
    for tie, others in (pair for pair in capacity.beside if needs[pair[0]]):
        shares[tie] = min(
            shares[tie],
            needs[tie] / (capacity.covered(tie, others, frame.points[None], bands)[0] @ needs[others]),
        )
    return list(zip((bands[0] * (shares > 0)).tolist(), shares.tolist(), strict=True))


def _web_steel(model: Model, line: Line, band: float, share: float) -> Iterator[Steel]:
    """A share of the web steel in a band about a tie. The heavier side counts no more than the lighter."""
    zones = model.steel.horizontal.zones_over() if line.horizontal else zones_of(model)
    sides = [
        [
            (e.ratio * length, e.fy)
            for e in zones
            if e.ratio and (length := min(e.end, high) - max(e.start, low)) > 0
        ]
        for low, high in ((line.place - band / 2, line.place), (line.place, line.place + band / 2))
    ]
    if all(sides):
        area = 2 * share * model.concrete.b * min(sum(part for part, _ in side) for side in sides)
        yield Steel(area, min(fy for side in sides for _, fy in side), band=share * band)

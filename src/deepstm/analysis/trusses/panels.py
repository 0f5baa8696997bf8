"""The parallel-chord truss of a beam, from a plan for each fan and the depths of its chords."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

from deepstm.analysis.trusses.actions import Action
from deepstm.analysis.trusses.fans import Fans
from deepstm.analysis.trusses.plans import Plan
from deepstm.analysis.trusses.truss import Node, Plate, SolvedTruss, Steel, TrussMember, serves
from deepstm.analysis.trusses.webs import is_tied, web_members
from deepstm.formula import Number, choose, minimum, scalar, value_of
from deepstm.model.geometry import Line
from deepstm.model.loads import Bearing
from deepstm.model.model import Model, Prism, StrutKind
from deepstm.model.reinforcement import Role


class Chord(NamedTuple):
    """A chord's distance from its face, its depth as a strut and as a tie, and the depth of its bars."""

    inset: Number
    strut_depth: Number
    tie_depth: float
    bar_depth: float


def top_chord(prism: Prism, zone: Number, inset: Number | None = None) -> Chord:
    """The top chord with a compression zone of this depth, on the zone's axis unless `inset` says otherwise."""
    return Chord(zone / 2 if inset is None else inset, zone, 2 * prism.top, prism.top)


def bottom_chord(prism: Prism, zone: Number | None = None) -> Chord:
    """The bottom chord: at its bars, or on the axis of a compression zone of this depth."""
    tie = prism.tie_height or 2 * prism.bottom
    return (
        Chord(prism.bottom, tie, tie, prism.bottom)
        if zone is None
        else Chord(zone / 2, zone, tie, prism.bottom)
    )


def steel_share(zone_depth: Number, bar_depth: Number, lever_arm: Number) -> Number:
    """The part of a chord's bars that counts in compression: none outside its zone, less below its axis."""
    share = minimum(1 - (bar_depth - zone_depth / 2) / lever_arm, 1.0)
    return value_of(choose(zone_depth >= bar_depth, share, 0.0))


def flange_area(model: Model, start: float, end: float, depth: Number) -> Number:
    """The area of flange, beside the web, that works with a top chord of this depth between two places.

    Each side is also held to a quarter of the distance from a support, so that the shear between the flange and the
    web does not crush it.
    """
    if model.prism.flange is None:
        return 0.0
    reach = min(max(start - each.x, each.x - end, 0.0) for each in model.supports)
    return 2 * min(model.flange_reach, reach / 4) * minimum(depth, model.prism.flange.thickness)


def build(model: Model, fans: Fans, chosen: Sequence[Plan], top: Chord, bottom: Chord) -> SolvedTruss:
    """The truss with one plan for each fan."""
    prism = model.prism
    lever_arm = prism.h - top.inset - bottom.inset
    webs = list(web_members(model, fans, chosen))
    stations = {station.at: station for station in fans.stations}
    acting: defaultdict[tuple[bool, float], list[Action]] = defaultdict(list)
    for at, action in (
        *((station.at, point) for station in fans.stations for point in station.points),
        *((each.bearing.x, each) for each in fans.actions),
    ):
        acting[action.top, at].append(action)
    feet, tops = ({at for upper, at in acting if upper is chord} for chord in (False, True))
    lowers = {at: number for number, at in enumerate(sorted({*feet, *(web.foot for web in webs)}))}
    uppers = {
        at: n for n, at in enumerate(sorted({*tops, *stations, *(web.top for web in webs)}), len(lowers))
    }

    members = []
    # Each chord's force times the lever arm changes at a node by the moment of the struts that meet there.
    steps: defaultdict[int, float] = defaultdict(float)
    pushed: defaultdict[int, set[bool]] = defaultdict(set)
    for web in webs:
        run, upper, lower = web.top - web.foot, uppers[web.top], lowers[web.foot]
        force = web.force * (run**2 + lever_arm**2) ** 0.5 / lever_arm if run else web.force
        # A uniform load straight over a support loads the bearing alone, and forms no bottle.
        direct = not run and web.top in stations and not stations[web.top].points
        kind: StrutKind = "boundary" if direct else "interior"
        members.append(
            TrussMember(lower, upper, force, web.label, web.role, None, web.steel, kind, web.needs)
        )
        steps[upper] += web.force * run
        steps[lower] -= web.force * run
        if run:
            pushed[upper].add(run < 0)
            pushed[lower].add(run > 0)
    # Where diagonals meet from both sides, more thrust passes through the node than through the chord beside it.
    sloping = {number: len(sides) == 2 for number, sides in pushed.items()}
    for (upper_chord, at), actions in acting.items():
        steps[(uppers if upper_chord else lowers)[at]] -= sum(each.Fx for each in actions) * scalar(lever_arm)

    noise = 1e-9 * max(fans.sagging, fans.hogging)
    nodes = []
    for role, chord, places, key in ((Role.BOTTOM, bottom, lowers, "As"), (Role.TOP, top, uppers, "As_top")):
        bars, above = [bar for bar in model.steel.bars if bar.role is role], role is Role.TOP
        share = steel_share(chord.strut_depth, chord.bar_depth, lever_arm) if bars else 0.0
        runs = [(Line.between(*bar.path), Steel(bar.area, bar.fy, bar, share=share)) for bar in bars]
        needs, labels = (
            "" if bars else key if model.steel.fy else f"{key} and fy",
            (f"{role.value} strut", f"{role.value} tie"),
        )
        moment = 0.0
        for left, right in pairwise(places):
            moment += steps[places[left]]
            if abs(moment) <= noise:
                continue
            if moment < 0:
                pushed[places[left]].add(True)
                pushed[places[right]].add(False)
            width = chord.tie_depth if moment > 0 else chord.strut_depth
            steel = tuple(each for line, each in runs if each.bar and serves(each.bar, line, left, right))
            force, label = moment / lever_arm, labels[moment > 0]
            member = TrussMember(
                places[left], places[right], force, label, role, width, steel, "boundary", needs
            )
            members.append(
                member._replace(flange=flange_area(model, left, right, width)) if above else member
            )

        names = (f"{role.value[0].upper()}{number}" for number in count(1))
        y = prism.h - chord.inset if above else chord.inset
        as_tie = chord.tie_depth * minimum(chord.inset / chord.bar_depth, 1.0)
        for at, number in places.items():
            spread = stations[at].spread if above and at in stations else 0.0
            node = _node(model, Node("", at, y, ""), acting[above, at], acting[not above, at], spread)
            name = node.id or next(names)
            node = node._replace(id=name, label=node.label or f"node {name}")
            if node.plates or sloping.get(number):
                depth = chord.strut_depth if len(pushed[number]) == 2 else as_tie
                steel = tuple(each for line, each in runs if line.start <= at <= line.end)
                node = node._replace(
                    depth=depth, steel=steel, flange=flange_area(model, at, at, depth) if above else 0.0
                )
            nodes.append(node)
    return SolvedTruss(tuple(nodes), tuple(members), fans.reactions)


def _node(model: Model, bare: Node, here: Sequence[Action], across: Sequence[Action], spread: float) -> Node:
    """A node with the forces on it. Hangers bear on the far chord as their load would if its plate were there."""
    prism = model.prism

    def plate(bearing: Bearing, Fx: float, Fy: float) -> Plate:
        edge = max(min(bare.x, prism.length - bare.x) - (bearing.plate or 0.0) / 2, 0.0)
        return Plate(bearing, Fx, Fy, edge if prism.ends_known else math.inf, known_vertical=False)

    plates, loose, held = [], complex(0.0, -spread), None
    for each in here:
        if not (each.bearing.smeared or is_tied(each) or (each.Fx and not each.Fy)):
            plates.append(plate(*each[:3]))
        elif each.bearing.fix:
            held = each.Fx, each.Fy
        else:
            loose += complex(each.Fx, each.Fy)
    name = next((each.bearing.id for each in sorted(here, key=lambda each: not each.bearing.fix)), "")
    for each in across if not plates else ():
        if is_tied(each) and not (each.joint or each.bearing.smeared):
            far = each.bearing._replace(y=0.0 if each.top else prism.h, fix=None)
            plates = [plate(far, 0.0, 0.0 if each.top else -0.0)]
    return bare._replace(
        id=name,
        label=plates[0].bearing.label if plates else "",
        plates=tuple(plates),
        spread=(loose.real, loose.imag),
        held=held,
        smeared=not plates,
        joint=next((each.joint for each in (*here, *across) if each.joint), 0.0),
    )

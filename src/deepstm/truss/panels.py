"""The parallel-chord truss of a beam.

Each load goes down a strut, either to its support or to the foot of a stirrup tie that lifts it back to the
top chord, nearer the support.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from deepstm.formula import Real, choose
from deepstm.members import Beam, PointLoad
from deepstm.members.bars import largest_diameter
from deepstm.members.truss import StrutKind
from deepstm.truss.fans import Fan, LoadPath
from deepstm.truss.geometry import rectangle
from deepstm.truss.model import Bar, Bearing, Model, Node, Steel

SLOPE = math.tan(math.radians(25))
"""Panels are laid out to keep this angle between struts and ties."""


class Plan(NamedTuple):
    """One way to carry a fan. Places are distances from its support; forces are vertical."""

    struts: tuple[tuple[float, float, float], ...]
    """Top, foot and force."""
    hangers: tuple[tuple[float, float, float], ...]
    """Place, force and the length of beam whose stirrups make it."""


class Chord(NamedTuple):
    """A chord's distance from its face, its depth as a strut and as a tie, and the depth of its bars."""

    inset: Real
    strut_depth: Real
    tie_depth: float
    bar_depth: float


def plan(fan: Fan, hangers: int, lever_arm: float, reach: float = 0.0) -> Plan:
    """Carry a fan with evenly spaced stirrup ties.

    A load lands at the farthest foot within `reach`, or else the nearest that is clear of it by the least angle.
    """
    panel = fan.length / (hangers + 1)
    feet = [0.0]
    for number in range(1, hangers + 1):
        nearest = min((place for place, _ in fan.loads), key=lambda place: abs(place - number * panel))
        feet.append(nearest if abs(nearest - number * panel) < 0.1 * panel else number * panel)
    tops: defaultdict[float, float] = defaultdict(float, fan.loads)
    lifted = dict.fromkeys(feet, 0.0)
    struts = []
    for top in sorted({*tops, *feet[1:]}, reverse=True):
        force = tops[top] + lifted.get(top, 0.0)
        before = [foot for foot in feet if foot < top]
        steepest = min(SLOPE * lever_arm, 0.8 * panel)
        clear = [foot for foot in before if foot == 0 or top - foot >= steepest]
        foot = next((foot for foot in clear if top - foot <= reach), clear[-1])
        if force > 0:
            lifted[foot] += force
            struts.append((top, foot, force))
    bounds = [*feet, fan.length]
    ties = [(foot, lifted[foot], (bounds[n + 1] - bounds[n - 1]) / 2) for n, foot in enumerate(feet) if n]
    return Plan(tuple(struts), tuple(tie for tie in ties if tie[1] > 0))


def plans(fan: Fan, lever_arm: float, deep: bool) -> list[Plan]:
    """The ways worth trying, simplest first. `lever_arm` is the greatest that the truss may have."""
    reach = lever_arm / SLOPE
    fewest = math.ceil(fan.length / reach - 1e-9) - 1
    ample = math.ceil(fan.length / (0.8 * reach - SLOPE * lever_arm) - 1e-9) - 1
    counts = (0, 1) if deep else sorted({fewest, fewest + 1, max(ample, fewest)})
    reaches = (0.0,) if len(fan.loads) == 1 else (0.0, 0.8 * reach, 0.95 * reach)
    return list(dict.fromkeys(plan(fan, count, lever_arm, each) for count in counts for each in reaches))


def steel_share(zone_depth: Real, bar_depth: Real, lever_arm: Real) -> Real:
    """The part of a chord's bars that counts in compression: none outside its zone, less below its axis."""
    share = np.minimum(1 - (bar_depth - zone_depth / 2) / lever_arm, 1.0)
    return choose(zone_depth >= bar_depth, share, 0.0)


class _Web(NamedTuple):
    """A bar between the chords, by the places of its ends and its vertical force, tension positive."""

    top: float
    foot: float
    force: float
    label: str
    steel: Steel | None = None
    steel_key: str = "Av"


def build(beam: Beam, path: LoadPath, chosen: Sequence[Plan], top: Chord, bottom: Chord) -> Model:
    """The truss with one plan for each fan. The beam's supports run from left to right."""
    assert beam.h is not None and beam.length is not None
    lever_arm = beam.h - top.inset - bottom.inset
    webs = _webs(beam, path, chosen)
    stations = {station.at: station for station in path.stations}
    supports = {support.at: index for index, support in enumerate(beam.supports)}
    uppers = sorted({*stations, *(web.top for web in webs)})
    lowers = sorted({*supports, *(web.foot for web in webs)})
    upper_index = {at: len(lowers) + number for number, at in enumerate(uppers)}
    lower_index = {at: number for number, at in enumerate(lowers)}

    bars = []
    # Each chord's force times the lever arm changes at a node by the moment of the struts that meet there.
    steps: defaultdict[int, float] = defaultdict(float)
    pushed: defaultdict[int, set[bool]] = defaultdict(set)
    for web in webs:
        run, upper, lower = web.top - web.foot, upper_index[web.top], lower_index[web.foot]
        force = web.force * (run**2 + lever_arm**2) ** 0.5 / lever_arm if run else web.force
        # A uniform load straight over a support loads the bearing alone, and forms no bottle.
        direct = not run and web.top in stations and stations[web.top].point is None
        kind: StrutKind = "boundary" if direct else "interior"
        bars.append(Bar(lower, upper, force, web.label, steel=web.steel, strut=kind, steel_key=web.steel_key))
        steps[upper] += web.force * run
        steps[lower] -= web.force * run
        if run:
            pushed[upper].add(run < 0)
            pushed[lower].add(run > 0)

    noise = 1e-9 * max(path.sagging, path.hogging)
    steels = []
    for name, chord, index, area, sizes, key in (
        ("bottom", bottom, lower_index, beam.As, beam.bars, "As"),
        ("top", top, upper_index, beam.As_top, beam.bars_top, "As_top"),
    ):
        share = steel_share(chord.strut_depth, chord.bar_depth, lever_arm) if area else 0.0
        steel = Steel(area, beam.fy, largest_diameter(sizes, beam.bar_diameter), share) if area else None
        steels.append(steel)
        moment = 0.0
        for left, right in pairwise(index):
            moment += steps[index[left]]
            if abs(moment) <= noise:
                continue
            if moment < 0:
                pushed[index[left]].add(True)
                pushed[index[right]].add(False)
            bars.append(
                Bar(
                    index[left],
                    index[right],
                    moment / lever_arm,
                    f"{name} {'tie' if moment > 0 else 'strut'}",
                    width=chord.tie_depth if moment > 0 else chord.strut_depth,
                    steel=steel,
                    strut="boundary",
                    extensions=(left, beam.length - right),
                    top_cast=name == "top",
                    steel_key=key,
                )
            )

    def node(name: str, at: float, number: int, label: str, bearing: Bearing | None, spread: float) -> Node:
        upper = number >= len(lowers)
        chord = top if upper else bottom
        assert beam.h is not None and beam.length is not None
        if bearing and bearing.plate:
            bearing = bearing._replace(edge=max(min(at, beam.length - at) - bearing.plate / 2, 0.0))
        return Node(
            name,
            at,
            beam.h - chord.inset if upper else chord.inset,
            label,
            bearings=(bearing,) if bearing else (),
            spread=(0.0, -spread),
            depth=chord.strut_depth if len(pushed[number]) == 2 else chord.tie_depth,
            smeared=bearing is None,
            steel=steels[upper],
        )

    nodes = []
    feet = (f"B{number}" for number in range(1, len(lowers) + 1))
    for at, number in lower_index.items():
        if at in supports:
            index_, support = supports[at], beam.supports[supports[at]]
            bearing = Bearing(0.0, path.reactions[index_], support.plate, support.width, support=True)
            nodes.append(node(f"S{index_ + 1}", at, number, f"support {index_ + 1}", bearing, 0.0))
        else:
            nodes.append(node(name := next(feet), at, number, f"node {name}", None, 0.0))
    load_places = point_load_places(beam)
    heads = (f"T{number}" for number in range(1, len(uppers) + 1))
    for at, number in upper_index.items():
        point, spread = (stations[at].point, stations[at].spread) if at in stations else (None, 0.0)
        if point:
            count = load_places.index(at) + 1
            bearing = Bearing(0.0, -point.force, point.plate, point.width)
            nodes.append(node(f"L{count}", at, number, f"load {count}", bearing, spread))
        else:
            nodes.append(node(name := next(heads), at, number, f"node {name}", None, spread))
    return Model(tuple(nodes), tuple(bars), rectangle(0.0, 0.0, beam.length, beam.h))


def point_load_places(beam: Beam) -> list[float]:
    """From left to right, the order in which loads are numbered."""
    return sorted({load.at for load in beam.loads if isinstance(load, PointLoad)})


def _webs(beam: Beam, path: LoadPath, chosen: Sequence[Plan]) -> list[_Web]:
    assert beam.h is not None
    known = sorted({*(station.at for station in path.stations), *(support.at for support in beam.supports)})

    def place(fan: Fan, distance: float) -> float:
        at = fan.origin + fan.side * distance
        nearest = min(known[max(bisect_left(known, at) - 1, 0) :][:2], key=lambda other: abs(other - at))
        return nearest if abs(nearest - at) < 1e-6 else at

    def stirrups(length: float) -> Steel:
        return Steel((beam.rho_v or 0.0) * beam.b * length, beam.fyv or beam.fy)

    webs = []
    for fan, each in zip(path.fans, chosen, strict=True):
        where = f"{'right' if fan.side > 0 else 'left'} of support {fan.support + 1}"
        webs += [
            _Web(place(fan, top), place(fan, foot), -force, "diagonal") for top, foot, force in each.struts
        ]
        for distance, force, length in each.hangers:
            at = place(fan, distance)
            webs.append(_Web(at, at, force, f"stirrup tie {where}", stirrups(length)))
    above = {station.at: station.force for station in path.stations}
    for number, (support, reaction, lift) in enumerate(
        zip(beam.supports, path.reactions, path.lifts, strict=True)
    ):
        at, name = support.at, f"support {number + 1}"
        net = lift - above.get(at, 0.0)
        if reaction < 0:
            webs.append(_Web(at, at, -reaction, f"hold-down at {name}", None, "hold-down bars"))
        elif reaction > 0 and net > 0:
            webs.append(_Web(at, at, net, f"stirrup tie over {name}", stirrups(beam.h / 2)))
        elif reaction > 0 and net < 0:
            webs.append(_Web(at, at, net, "upright strut"))
    return webs

"""A beam's downward loads, gathered at stations along its top chord."""

import math
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from deepstm.analysis.statics import diagrams
from deepstm.analysis.trusses.actions import Action
from deepstm.model.loads import Loading
from deepstm.model.model import Model
from deepstm.model.reinforcement import Role

STATION_SPACING = 0.75
"""The greatest distance between stations under a uniform load, as a share of the beam's depth."""
SHORT_END = 0.75
"""An overhang up to this share of the depth may be left to plain concrete."""
RELIEF = 0.1
"""The greatest share of a point load that may balance the moment of a short end."""
BLEND = 0.04
"""A further station takes up its share gradually, as the length to be divided grows by this part of a spacing."""


class Ends(Enum):
    """How the loads on a short end are carried."""

    PLAIN = auto()
    """Uniform load there gets no station of its own, and so needs no top tie."""
    CENTRED = auto()
    """As `PLAIN`, and a point load over the last support's plate is moved to its centre, as with no top bars."""
    TIED = auto()
    """Every load has its station."""


class Station(NamedTuple):
    """A loaded place on the top chord: point loads that press on it, a share of the uniform loads, or both."""

    at: float
    spread: float = 0.0
    points: tuple[Action, ...] = ()

    @property
    def force(self) -> float:
        """The whole load on the station."""
        return self.spread - sum(each.Fy for each in self.points)


def gather(model: Model, loading: Loading, actions: Sequence[Action], ends: Ends) -> list[Station]:
    """The stations. The strips, all downward, are shared by the lever rule, which keeps each station's moment."""
    prism, places = model.prism, _places(model, loading, actions)
    supports = sorted((each.bearing for each in actions if each.bearing.fix), key=lambda each: each.x)
    points: dict[float, tuple[Action, ...]] = {}
    for action in (each for each in actions if each.top and each.Fy < 0):
        points[action.bearing.x] = (*points.get(action.bearing.x, ()), action)

    def load_at(at: float) -> float:
        return -sum(each.Fy for each in points.get(at, ()))

    spread: defaultdict[float, float] = defaultdict(float, dict.fromkeys(places, 0.0))
    for start, end in pairwise(places):
        spacings = (end - start) / (STATION_SPACING * prism.h)
        count = math.ceil(spacings - 1e-9)
        share = min((spacings - count + 1) / BLEND, 1.0) if count > 1 else 1.0
        for parts, weight in (
            ((count, share), (count - 1, 1 - share)) if loading.uniform(start, end)[0] else ()
        ):
            between = (start + (end - start) * number / parts for number in range(1, parts))
            for low, high in pairwise([start, *between, end]) if weight else ():
                force, centroid = loading.uniform(low, high)
                spread[low] += weight * force * (high - centroid) / (high - low)
                spread[high] += weight * force * (centroid - low) / (high - low)
    for support, side, edge in ((supports[0], -1, 0.0), (supports[-1], 1, prism.length)):
        outer, inner, *further = sorted(spread, reverse=side > 0) * (1 + (len(spread) < 2))
        force, centroid = loading.uniform(min(outer, edge), max(outer, edge))
        short = ends is not Ends.TIED and abs(edge - outer) <= SHORT_END * prism.h
        over = inner == support.x and abs(outer - inner) <= (support.plate or 0.0) / 2 and inner not in points
        centred = ends is Ends.CENTRED or all(bar.role is not Role.TOP for bar in model.steel.bars)
        if (
            short
            and over
            and centred
            and outer in points
            and further
            and not any(e.Fx for e in points[outer])
        ):
            moment = (spread[outer] + load_at(outer)) * (outer - inner) + force * (centroid - inner)
            relief, before = moment / (inner - further[0]), further[0]
            if relief <= spread[before] + load_at(before):
                points[inner] = points.pop(outer)
                spread[inner] += spread.pop(outer) + force + relief
                spread[before] -= relief
                continue
        # Beyond the last station the lever rule takes a little from those before it, the nearest first.
        moment, reliefs = force * abs(outer - centroid), {}
        for at in (inner, *further) if short and inner != outer else ():
            spare = spread[at] + RELIEF * load_at(at)
            reliefs[at] = min(moment / abs(at - outer), spare)
            moment -= reliefs[at] * abs(at - outer)
            held = any(each.x == at for each in supports) and not (over and at == inner)
            if moment <= 1e-9 * force * prism.h or held:
                break
        if short and moment <= 1e-9 * force * prism.h:
            spread[outer] += force + sum(reliefs.values())
            spread.update({at: spread[at] - relief for at, relief in reliefs.items()})
        elif force > 0:
            spread[centroid] = force
    stations = (Station(at, spread[at], points.get(at, ())) for at in sorted(spread))
    return [station for station in stations if station.force > 0]


def _places(model: Model, loading: Loading, actions: Sequence[Action]) -> list[float]:
    """Where stations must lie: at supports and point loads, the peaks of the moment, and the ends of uniform loads."""
    at, h = [each.bearing.x for each in actions], model.prism.h
    fixed = sorted(set(at))
    if not loading.strips:
        return fixed
    edges = sorted({edge for strip in loading.strips for edge in (strip.start, strip.end)})
    stretches = list(pairwise(sorted({*fixed, *edges})))
    shears, _ = diagrams(
        loading, at, [each.Fy for each in actions], [(start + end) / 2 for start, end in stretches]
    )
    wanted = []
    for (start, end), shear in zip(stretches, shears.tolist(), strict=True):
        load, _ = loading.uniform(start, end)
        if abs(shear) < load / 2 * (1 - 1e-6):
            wanted.append(((start + end) / 2 + shear / load * (end - start), 0.02 * h))
    wanted += [(edge, 0.1 * h) for edge in edges if fixed[0] < edge < fixed[-1]]
    if fixed[0] - edges[0] > SHORT_END * h:
        wanted.append((edges[0] + STATION_SPACING * h / 2, 0.0))
    if edges[-1] - fixed[-1] > SHORT_END * h:
        wanted.append((edges[-1] - STATION_SPACING * h / 2, 0.0))
    places = list(fixed)
    for place, clear in wanted:
        if abs(nearest(fixed, place) - place) > clear and abs(nearest(places, place) - place) > 1e-6 * h:
            insort(places, place)
    return places


def nearest(places: Sequence[float], at: float) -> float:
    """The nearest to `at` of some sorted places."""
    first = max(bisect_left(places, at) - 1, 0)
    return min(places[first : first + 2], key=lambda other: abs(other - at))

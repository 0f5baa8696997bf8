"""How a beam's loads reach its supports: lumped at stations, then divided into fans.

A fan is the set of loads that one side of one support carries.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from deepstm.members import Beam
from deepstm.truss.loading import Force, Loading
from deepstm.truss.reactions import shear_at

STATION_SPACING = 0.75
"""The greatest distance between stations under a uniform load, over the beam's depth."""
STUB = 0.75
"""An overhang up to this long, over the depth, may pass its uniform load straight to its support."""
PLAIN_STRESS = 0.1
"""It does so only while its flexural stress is below this times √fc, a sixth of the modulus of rupture."""


class Station(NamedTuple):
    """A loaded place on the top chord: a point load, a share of the uniform loads, or both."""

    at: float
    spread: float = 0.0
    point: Force | None = None

    @property
    def force(self) -> float:
        """All its load."""
        return self.spread + (self.point.force if self.point else 0.0)


class Fan(NamedTuple):
    """Loads, as distance from the support and force, nearest first. `side` is 1 if they lie to its right."""

    support: int
    origin: float
    side: int
    loads: tuple[tuple[float, float], ...]

    @property
    def length(self) -> float:
        """To its farthest load."""
        return self.loads[-1][0]

    @property
    def shear(self) -> float:
        """At its support."""
        return sum(force for _, force in self.loads)


class LoadPath(NamedTuple):
    """A beam's statics. `lifts` is the tension in a vertical over each support, if one is needed."""

    stations: tuple[Station, ...]
    reactions: tuple[float, ...]
    fans: tuple[Fan, ...]
    lifts: tuple[float, ...]
    sagging: float
    hogging: float


def load_path(beam: Beam, loading: Loading, reactions: Sequence[float]) -> LoadPath:
    """Divide the loads among the supports where the shear changes sign. Supports run from left to right."""
    assert beam.length is not None
    supports, length = [support.at for support in beam.supports], beam.length
    stations = _lump(beam, loading, reactions)
    noise = 1e-9 * sum(station.force for station in stations)
    # A support that pulls down acts like one more load.
    downward = {station.at: station.force for station in stations}
    lifts = [max(-reaction, 0.0) for reaction in reactions]
    for at, lift in zip(supports, lifts, strict=True):
        downward[at] = downward.get(at, 0.0) + lift
    bearing = [index for index, reaction in enumerate(reactions) if reaction > 0]

    fans = []
    shear = 0.0
    for left, right in pairwise([None, *bearing, None]):
        start = -math.inf if left is None else supports[left]
        end = math.inf if right is None else supports[right]
        if left is not None:
            shear += reactions[left] - downward[start]
        leftward, rightward = [], []
        if shear < -noise and left is not None:
            lifts[left] -= shear
            rightward.append((end - start, -shear))
        for at in sorted(place for place in downward if start < place < end):
            to_left = min(max(shear, 0.0), downward[at])
            leftward.append((at - start, to_left))
            rightward.append((end - at, downward[at] - to_left))
            shear -= downward[at]
        if shear > noise and right is not None:
            lifts[right] += shear
            leftward.append((end - start, shear))
        for index, side, loads in ((left, 1, leftward), (right, -1, rightward[::-1])):
            carried = tuple(load for load in loads if load[1] > noise)
            if index is not None and carried:
                fans.append(Fan(index, supports[index], side, carried))

    upward = sorted([*zip(supports, reactions, strict=True), *((s.at, -s.force) for s in stations)])
    moments = [sum(force * (x - at) for at, force in upward if at < x) for x, _ in upward]
    sagging, hogging = (peak if peak > noise * length else 0.0 for peak in (max(moments), -min(moments)))
    return LoadPath(tuple(stations), tuple(reactions), tuple(fans), tuple(lifts), sagging, hogging)


def _lump(beam: Beam, loading: Loading, reactions: Sequence[float]) -> list[Station]:
    """Share the uniform loads among stations by the lever rule, which keeps the moment at every station."""
    assert beam.h is not None and beam.length is not None
    supports, length, h = [support.at for support in beam.supports], beam.length, beam.h
    points = {point.at: point for point in loading.points}
    places = _places(loading, supports, reactions, h)
    spread = dict.fromkeys(places, 0.0)
    for start, end in pairwise(places):
        force, centroid = _resultant(loading, start, end)
        spread[start] += force * (end - centroid) / (end - start)
        spread[end] += force * (centroid - start) / (end - start)
    for outer, inner, edge in ((places[0], places[1], 0.0), (places[-1], places[-2], length)):
        force, centroid = _resultant(loading, min(outer, edge), max(outer, edge))
        # Beyond the last station the lever rule takes a little from the one before it.
        relief = force * (outer - centroid) / (inner - outer)
        if _needs_no_tie(beam, loading, outer, edge) and relief <= spread[inner] * (1 + 1e-9):
            spread[outer] += force + relief
            spread[inner] = max(spread[inner] - relief, 0.0)
        elif force > 0:
            spread[centroid] = force
    stations = (Station(at, spread[at], points.get(at)) for at in sorted(spread))
    return [station for station in stations if station.force > 0]


def _needs_no_tie(beam: Beam, loading: Loading, station: float, end: float) -> bool:
    """Whether the uniform load between the last station and the end may be moved onto that station."""
    assert beam.h is not None
    support = next((support for support in beam.supports if support.at == station), None)
    if support is None or abs(end - station) > STUB * beam.h:
        return abs(end - station) <= STUB * beam.h
    face = station + math.copysign((support.plate or 0.0) / 2, end - station)
    force, centroid = _resultant(loading, min(face, end), max(face, end))
    return force * abs(centroid - face) <= PLAIN_STRESS * math.sqrt(beam.fc) * beam.b * beam.h**2 / 6


def _places(loading: Loading, supports: Sequence[float], reactions: Sequence[float], h: float) -> list[float]:
    """Supports and point loads; then the peaks of the moment, and enough places between."""
    places = sorted({*supports, *(point.at for point in loading.points)})
    if not loading.strips:
        return places
    step = STATION_SPACING * h
    edges = sorted({edge for strip in loading.strips for edge in (strip.start, strip.end)})
    wanted = []
    for start, end in pairwise(sorted({*places, *edges})):
        middle = shear_at(loading, supports, reactions, (start + end) / 2)
        intensity = _resultant(loading, start, end)[0] / (end - start)
        if abs(middle) < intensity * (end - start) / 2 * (1 - 1e-6):
            wanted.append(((start + end) / 2 + middle / intensity, 0.02 * h))
    wanted += [(edge, 0.1 * h) for edge in edges if places[0] < edge < places[-1]]
    if places[0] - edges[0] > STUB * h:
        wanted.append((edges[0] + step / 2, 0.0))
    if edges[-1] - places[-1] > STUB * h:
        wanted.append((edges[-1] - step / 2, 0.0))
    fixed = list(places)
    for place, clear in wanted:
        if (
            min(abs(place - other) for other in fixed) > clear
            and min(abs(place - o) for o in places) > 1e-6 * h
        ):
            places.insert(bisect_left(places, place), place)
    between = [
        start + (end - start) * number / count
        for start, end in pairwise(places)
        if _resultant(loading, start, end)[0] > 0
        for count in [math.ceil((end - start) / step - 1e-9)]
        for number in range(1, count)
    ]
    return sorted(places + between)


def _resultant(loading: Loading, start: float, end: float) -> tuple[float, float]:
    """Of the uniform loads between two places: its size and where it acts."""
    force = moment = 0.0
    for strip in loading.strips:
        low, high = max(start, strip.start), min(end, strip.end)
        if high > low:
            force += strip.intensity * (high - low)
            moment += strip.intensity * (high - low) * (high + low) / 2
    return force, moment / force if force else start

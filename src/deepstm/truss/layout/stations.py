"""A beam as a site, and its loads as forces at the site's stations."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from deepstm.members import Beam, Opening
from deepstm.truss.layout.frame import Array, Site, Station
from deepstm.truss.loading import Loading
from deepstm.units import INCH

COVER, TO_AXIS, FULL_SIZE = 40.0, 15.0, 1000.0
"""The clear cover where none is given, and from that to a bar's axis. Both shrink in a beam less deep."""
PLACES = 4
"""Sizes are rounded to these decimals of a mm, so that writing a beam and reading it again changes no layout."""
LIGHT, HEAVY = 0.02, 0.2
"""Shares of the whole load: a strip lighter than the first gets no node, and a heavier than the second is cut."""


def clear_cover(beam: Beam) -> float:
    """To the bars at a face or an opening."""
    assert beam.h is not None
    return beam.cover or COVER * min(beam.h / FULL_SIZE, 1.0)


def site_of(beam: Beam, loading: Loading) -> Site:
    """Of a beam given by its loads, with its supports in order. Uniform loads get stations to suit `loading`."""
    assert beam.h is not None and beam.d is not None and beam.length is not None
    h, length, bottom = (round(size, PLACES) for size in (beam.h, beam.length, beam.h - beam.d))
    holes = tuple(Opening(*(round(size, PLACES) for size in hole)) for hole in beam.openings)
    cover = round(
        min(clear_cover(beam) + TO_AXIS * min(h / FULL_SIZE, 1.0), bottom, beam.d_top or math.inf), 6
    )

    def station(kind: str, x: float, plate: float | None = None, width: float | None = None) -> Station:
        x, reach = round(x, PLACES), (plate or 0.0) / 2
        cut = [(e.y, e.y + e.height) for e in holes if e.x - reach < x < e.x + e.width + reach]
        sizes = (plate and round(plate, PLACES), width and round(width, PLACES))
        if kind == "support":
            return Station("support", x, 0.0, min((low for low, _ in cut), default=h), *sizes)
        # A uniform load over a notch in the top face bears on the notch's floor.
        face = min((low for low, high in cut if high >= h and kind == "smeared"), default=h)
        under = max((high for low, high in cut if low < face), default=0.0)
        return Station("load" if kind == "load" else "smeared", x, under, face, *sizes)

    stations = [station("support", each.at, each.plate, each.width) for each in beam.supports]
    stations += [station("load", each.at, each.plate, each.width) for each in loading.points]
    taken = [each.x for each in stations]
    total = sum(force for _, force in loading.resultants)
    for start, end in pairwise(_cuts(beam, loading)):
        force, x = _resultant(loading, start, end)
        if force > LIGHT * total and min(abs(x - other) for other in taken) > (end - start) / 4:
            stations.append(station("smeared", x))
    top = h - round(beam.d_top or bottom, PLACES)
    step = 5.0 if beam.units == "SI" else INCH / 4
    return Site(length, h, round(beam.b, PLACES), holes, bottom, top, cover, tuple(stations), step)


def station_loads(beam: Beam, site: Site, pattern: Loading, loading: Loading) -> tuple[Array, Array]:
    """The point loads and the uniform loads at each station, downward. The site was made for `pattern`.

    Each strip's resultant goes to the stations on either side of it by the lever rule.
    """
    points, spread = np.zeros((2, len(site.stations)))
    places = {each.x: number for number, each in enumerate(site.stations)}
    for point in loading.points:
        points[places[round(point.at, PLACES)]] += point.force
    xs = sorted(places)
    for start, end in pairwise(_cuts(beam, pattern)):
        force, x = _resultant(loading, start, end)
        for place, unit in zip(xs, np.eye(len(xs)), strict=True):
            spread[places[place]] += force * round(float(np.interp(x, xs, unit)), 6)
    return points, spread


def balance(site: Site, downward: Array, reactions: Sequence[float]) -> Array:
    """The supports' reactions: the inner ones as given, and the outer two such as balance the stations' loads."""
    places = np.array([station.x for station in site.stations])
    found, last = np.array(reactions), len(reactions) - 1
    left = downward.copy()
    left[1:last] -= found[1:last]
    found[last] = left @ (places - places[0]) / (places[last] - places[0])
    found[0] = left.sum() - found[last]
    return found


def _cuts(beam: Beam, loading: Loading) -> list[float]:
    """The ends of the strips: one centred on each bearing, and the rest even and of limited weight."""
    assert beam.h is not None and beam.length is not None
    if not loading.strips:
        return []
    total = sum(force for _, force in loading.resultants)
    intensity = sum(strip.intensity for strip in loading.strips)
    longest = max(HEAVY * total / intensity, beam.h / 4)
    # A strip goes straight to a support only from over its bearing, or from a short end beyond it.
    blocks = []
    for support in beam.supports:
        stub = min(support.at, beam.length - support.at)
        half = stub if stub < beam.h / 4 else (support.plate or 0.0) / 2
        blocks.append((support.at - half, support.at + half))
    edges = [0.0, beam.length, *(edge for block in blocks for edge in block)]
    # What stands on a slender lintel must not be carried past it.
    for hole in beam.openings:
        if hole.width > beam.h - hole.y - hole.height:
            edges += [hole.x, hole.x + hole.width]
    places = [point.at for point in loading.points]
    for at in places:
        if not any(start <= at <= end for start, end in blocks):
            between = [abs(at - other) / 2 for other in places if other != at]
            half = min(longest / 2, *between, *(abs(at - edge) for edge in edges))
            blocks.append((at - half, at + half))
    cuts = sorted({round(edge, PLACES) for edge in (*edges, *(edge for block in blocks for edge in block))})
    pieces = (
        np.linspace(start, end, math.ceil((end - start) / longest - 0.25) or 1, endpoint=False).tolist()
        for start, end in pairwise(cuts)
    )
    return [*(cut for piece in pieces for cut in piece), cuts[-1]]


def _resultant(loading: Loading, start: float, end: float) -> tuple[float, float]:
    """Of the uniform loads between two places, and where it acts."""
    force = moment = 0.0
    for strip in loading.strips:
        left, right = max(strip.start, start), min(strip.end, end)
        if right > left:
            force += strip.intensity * (right - left)
            moment += strip.intensity * (right**2 - left**2) / 2
    return force, moment / force if force else (start + end) / 2

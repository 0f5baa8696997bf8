"""A frame as a truss that can be written, solved and checked."""

import math
from collections import Counter
from dataclasses import fields

import numpy as np

from deepstm.members import Beam, Truss, TrussBar, TrussLoad, TrussNode, TrussSupport
from deepstm.members.base import StrutAndTieMember
from deepstm.truss.geometry import rectangle
from deepstm.truss.layout import frame as fr
from deepstm.truss.layout.frame import Array, Frame, Site
from deepstm.truss.layout.stations import PLACES
from deepstm.truss.layout.widths import widths
from deepstm.truss.panels import point_load_places
from deepstm.truss.statics import Forces

_NOT_CARRIED = ("V_exp", "published", "input_warnings", "assumed", "bar_diameter", "bar_spacing")


def as_truss(
    beam: Beam, site: Site, frame: Frame, points: Array, spread: Array, reactions: Array
) -> tuple[Truss, Forces]:
    """With the beam's concrete and web steel, and no steel in its bars. The loads are by station, downward."""
    names = _names(beam, site, frame)
    grain = site.step / 5

    def fitting(size: float) -> float:
        return grain * math.floor(size / grain + 1e-6)

    supports, loads = [], []
    held: list[tuple[float, float]] = []
    used = set(frame.ends.ravel().tolist())
    for node, station in enumerate(site.stations):
        if node not in used:
            continue
        depth = fitting(float(fr.zone_depth(station, frame.points[node, 1])))
        if station.kind == "support":
            depth = min(depth, beam.tie_height or depth)
            supports.append(
                TrussSupport(names[node], "roller" if held else "pin", station.plate, station.width, depth)
            )
            held.append((0.0, float(reactions[node])))
        if points[node]:
            loads.append(
                TrussLoad(names[node], 0.0, -float(points[node]), station.plate, station.width, depth)
            )
        if spread[node]:
            loads.append(TrussLoad(names[node], 0.0, -float(spread[node]), smeared=True))

    sizes = widths(site, frame)
    main = frame.ties & fr.on_main_bars(site, frame.points, frame.ends)
    sizes[main] = np.minimum(sizes[main], beam.tie_height or math.inf)
    places = [(x, y) for x, y in frame.points.tolist()]
    ends = [sorted(pair, key=lambda node: np.round(places[node], 3).tolist()) for pair in frame.ends.tolist()]
    order = sorted(range(len(ends)), key=lambda bar: (not main[bar], [places[node] for node in ends[bar]]))
    shared = {each.name: getattr(beam, each.name) for each in fields(StrutAndTieMember)}
    truss = Truss(
        **{key: value for key, value in shared.items() if key not in _NOT_CARRIED},
        assumed=tuple(key for key in beam.assumed if key in shared and key not in _NOT_CARRIED),
        nodes=tuple(TrussNode(names[node], *places[node]) for node in sorted(used, key=places.__getitem__)),
        supports=tuple(supports),
        loads=tuple(loads),
        bars=tuple(
            TrussBar(names[ends[bar][0]], names[ends[bar][1]], width=fitting(sizes[bar])) for bar in order
        ),
        outline=rectangle(0.0, 0.0, site.length, site.h),
    )
    return truss, Forces(tuple(frame.forces[order].tolist()), tuple(held), 0, 0, 0.0)


def _names(beam: Beam, site: Site, frame: Frame) -> list[str]:
    """From left to right: S for supports, L for point loads, W for uniform loads, and N for the rest."""
    loaded = [round(at, PLACES) for at in point_load_places(beam)]
    letters = [{"support": "S", "load": "L", "smeared": "W"}[station.kind] for station in site.stations]
    letters += "N" * (len(frame.points) - len(letters))
    names, counts = [""] * len(letters), Counter[str]()
    for node in sorted(range(len(letters)), key=lambda node: frame.points[node].round(3).tolist()):
        letter = letters[node]
        counts[letter] += 1
        names[node] = (
            f"{letter}{loaded.index(site.stations[node].x) + 1 if letter == 'L' else counts[letter]}"
        )
    return names

"""Reinforcement on a mesh: bars along any line, no stronger than their anchorage, and smeared web steel."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from deepstm.analysis.fe.grid import Cells
from deepstm.analysis.fe.laws import ULTIMATE
from deepstm.analysis.fe.mesh import TOUCH, Index, Mesh
from deepstm.analysis.field.stresses import BarStrength
from deepstm.formula import Array
from deepstm.model.geometry import Segment, direction
from deepstm.model.model import Model
from deepstm.model.reinforcement import Bar, WebZone

BOND_DIAMETERS = 7.5
"""Bars stiffen the concrete in tension within this many diameters of them."""


class Rod(NamedTuple):
    """A straight length of bar, whose strength grows evenly from each end as it is developed."""

    line: Segment
    area: float
    fy: float
    diameter: float
    starts: tuple[float, float] = (1.0, 1.0)
    """The share of fy that is anchored at each tip."""
    lengths: tuple[float, float] = (0.0, 0.0)
    """The distance from each tip at which fy is reached."""


class BarElements(NamedTuple):
    """Lengths of bar, each within one element, whose displacements it shares."""

    ends: Array
    elements: Index
    rows: Array
    """From the eight dofs of its element to its strain."""
    area: Array
    fy: Array
    limit: Array
    """The greatest stress, whether the steel or its anchorage sets it."""

    @property
    def volume(self) -> Array:
        """The volume of steel in each length."""
        volume: Array = self.area * np.hypot(*(self.ends[:, 1] - self.ends[:, 0]).T)
        return volume


def diameter_of(bar: Bar) -> float:
    """The bars' diameter as given, or else that of four bars which make up its area."""
    return bar.diameter or math.sqrt(bar.area / math.pi)


def rods_of(bars: Mapping[Bar, BarStrength]) -> list[Rod]:
    """The straight lengths of bar, with the code's development lengths, though not its limit on fy."""
    return [
        Rod(
            e.tips,
            bar.area,
            bar.fy,
            diameter_of(bar),
            (e.ends[0] / e.tension, e.ends[1] / e.tension),
            e.lengths,
        )
        for bar, e in bars.items()
    ]


def embed(mesh: Mesh, rods: list[Rod], *, mirrored: bool) -> BarElements:
    """The bars, cut at each element. A mirrored model has those left of its axis, and half of any on it."""
    found = [(np.zeros((0, 2, 2)), np.zeros(0, dtype=np.intp), np.zeros((0, 8)), *np.zeros((3, 0)))]
    for rod in rods:
        ends = mesh.pieces(rod.line)
        ends = ends[ends[:, :, 0].mean(axis=1) < mesh.xs[-1] + TOUCH / 2]
        middles = ends.mean(axis=1)
        elements = mesh.locate(middles)
        stretch = mesh.shape_functions(elements, ends[:, 1]) - mesh.shape_functions(elements, ends[:, 0])
        stretch /= np.hypot(*(ends[:, 1] - ends[:, 0]).T)[:, None]
        rows = (stretch[:, :, None] * direction(rod.line)).reshape(-1, 8)
        share = np.full(len(ends), ULTIMATE)
        for tip, start, length in zip(rod.line, rod.starts, rod.lengths, strict=True):
            if length:
                share = np.minimum(share, start + (1 - start) * np.hypot(*(middles - tip).T) / length)
        area = np.where(mirrored & (middles[:, 0] > mesh.xs[-1] - TOUCH / 2), rod.area / 2, rod.area)
        found.append((ends, elements, rows, area, np.full(len(ends), rod.fy), share * rod.fy))
    return BarElements._make(np.concatenate(column) for column in zip(*found, strict=True))


def web_steel(model: Model, cells: Cells) -> tuple[Array, Array]:
    """Each element's web steel, along x and then y, as a thickness; and its fy. A thicker zone has no more."""
    mesh, found = cells.mesh, []
    for web, lines, places in zip(
        (model.steel.horizontal, model.steel.vertical), (mesh.ys, mesh.xs), mesh.cells.T[::-1], strict=True
    ):
        ratio, force = np.zeros((2, len(lines) - 1))
        for zone in web.zones or (WebZone(-math.inf, math.inf, web.ratio or 0.0, web.fy),):
            share = np.diff(lines.clip(zone.start, zone.end)) / np.diff(lines) * (zone.fy > 0)
            ratio += share * zone.ratio
            force += share * zone.ratio * zone.fy
        found.append(
            (ratio[places] * model.concrete.b * cells.fill, (force / np.maximum(ratio, 1e-30))[places])
        )
    thickness, fy = np.array(found).transpose(1, 0, 2)
    return thickness, fy


def bonded(mesh: Mesh, rods: list[Rod]) -> Array:
    """The share of each element that is near enough to bars for them to stiffen it in tension."""
    points = mesh.samples
    near = np.zeros(points.shape[:2], dtype=bool)
    for rod in rods:
        near |= distances(points, rod.line) <= BOND_DIAMETERS * rod.diameter
    share: Array = near.mean(axis=0)
    return share


def distances(points: Array, segment: Segment) -> Array:
    """The distances from points, with x and y on their last axis, to a segment."""
    start, end = np.array(segment)
    run = end - start
    along = ((points - start) @ run / (run @ run)).clip(0.0, 1.0)
    found: Array = np.hypot(
        points[..., 0] - start[0] - along * run[0], points[..., 1] - start[1] - along * run[1]
    )
    return found

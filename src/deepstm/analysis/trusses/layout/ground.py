"""Every strut that fits between the nodes of a grid, and every tie of steel, as one linear programme."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from deepstm.analysis.trusses.layout.capacity import strut_stresses
from deepstm.analysis.trusses.layout.domain import Domain
from deepstm.analysis.trusses.layout.frame import Numbers, mirror_of
from deepstm.analysis.trusses.layout.grid import across, clearance, nodes_of
from deepstm.analysis.trusses.truss import strut_overlaps
from deepstm.formula import Array, Mask

LONGEST, WIDEST_BAND = 2.6, (0.8, 0.5)
"""In depths: the longest strut; and the widest band of a vertical and of a horizontal tie of web steel."""
THROAT = 0.85
"""The share of a section beside an opening that struts can fill, since each is centred on its axis."""
DEPTH_COST = 0.15
"""The share of the strength that is given up rather than move every load one depth in from its face."""
LEEWAY = np.radians(1.5)
"""An angle that is too flat by no more than this is mended by moving the nodes."""


class NodeRow(NamedTuple):
    """Nodes in a row, with the strength and the band of each length between them.

    It is a `line` of bars, or else web steel that lies `across` an axis; the other of those is -1.
    """

    nodes: Numbers
    strengths: Array
    bands: Array
    line: int
    across: int

    def ties(self, adjacent: bool) -> Iterator[tuple[float, ...]]:
        """The ties between any two nodes, or only neighbours: ends, `line`, `across`, least band and strength."""
        nodes, strengths, bands = self.nodes.tolist(), self.strengths.tolist(), self.bands.tolist()
        for start in range(len(strengths)):
            for end in range(start + 1, start + 2 if adjacent else len(nodes)):
                if (strength := min(strengths[start:end])) > 1.0:
                    yield nodes[start], nodes[end], self.line, self.across, min(bands[start:end]), strength


class GroundStructure:
    """Every possible member, as a linear programme.

    Its columns are the struts, the ties of bars, the ties of web steel, each load at each node, and the load factor.
    """

    def __init__(self, domain: Domain, fineness: float) -> None:
        self.domain, self.points = domain, nodes_of(domain, fineness)
        struts, strengths = self._struts()
        chains = list(self._chains())
        ties, lengths = (
            np.array([row for each in chains for row in each.ties(adjacent)]).reshape(-1, 6)
            for adjacent in (False, True)
        )
        self.ends = np.vstack([struts, ties[:, :2].astype(np.intp)])
        self.lines, self.across = (
            np.append(np.full(len(struts), -1), ties[:, n]).astype(np.intp) for n in (2, 3)
        )
        self.bands = np.append(np.zeros(len(struts)), ties[:, 4])
        self.limits = np.append(strengths, ties[:, 5]) / domain.unit
        self.signs = np.where(np.arange(len(self.ends)) < len(struts), -1.0, 1.0)
        runs = self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]
        self.lengths = np.hypot(*runs.T)
        self.units = runs / self.lengths[:, None]
        self.feeds = np.array(
            [(load, node) for load in range(len(domain.loads)) for node in self._nodes_for(load)]
        )
        self.clashes = self._clashes()
        origins, forces = np.array([(e.origin, e.force) for e in domain.loads])[self.feeds[:, 0]].transpose(
            1, 0, 2
        )
        self.depths = (
            DEPTH_COST
            * np.hypot(*forces.T)
            * np.hypot(*(self.points[self.feeds[:, 1]] - origins).T)
            / domain.depth
        )
        self.fed = np.ones(len(self.feeds), dtype=bool)
        self.matrix = sparse.vstack(
            [self._equations(), self._steel_shared(lengths), self._throats(), *self._plates_shared()]
        ).tocsc()
        self.mirror = mirror_of(self.points) if domain.symmetric else None
        self.twins = self._twins()

    def _struts(self) -> tuple[Numbers, Array]:
        domain, points = self.domain, self.points
        ends = np.array(np.triu_indices(len(points), 1)).T
        lengths = np.hypot(*(points[ends[:, 0]] - points[ends[:, 1]]).T)
        ends = ends[(lengths < LONGEST * domain.depth) & (lengths > domain.depth / 50)]
        ends = ends[domain.holds(points[ends].mean(axis=1))]
        axes = points[ends]
        setbacks = np.minimum(np.hypot(*(axes[:, 0] - axes[:, 1]).T) / 4, domain.depth / 8)
        widths = 2 * domain.elevation.coarse.room(axes, setbacks.repeat(2)).min(axis=1)
        fits = widths > domain.cover / 2
        strengths = np.minimum(widths[fits], domain.depth) * strut_stresses(domain, axes[fits])[0]
        return ends[fits], strengths

    def _chains(self) -> Iterator[NodeRow]:
        domain, points, mains = self.domain, self.points, np.zeros(len(self.points), dtype=bool)

        def clear(nodes: Numbers) -> Mask:
            axes = points[np.column_stack([nodes[:-1], nodes[1:]])]
            return np.asarray(domain.holds(axes.mean(axis=1)) & (domain.elevation.room(axes).min(axis=1) > 0))

        for number, bars in enumerate(domain.lines):
            on = np.flatnonzero(abs(across(bars.line.ends, points)) < 1e-2)
            places = np.array([bars.line.along((x, y)) for x, y in points[on].tolist()])
            nodes, mains[on] = on[places.argsort()], mains[on] | bars.main
            strengths = np.array([bars.least(*pair) for pair in pairwise(np.sort(places))])
            yield NodeRow(nodes, strengths * clear(nodes), 0 * strengths, number, -1)
        hanging = [(self._nodes_for(n), e) for n, e in enumerate(domain.loads) if np.isfinite(e.band)]
        for axis in (0, 1):
            order = np.lexsort((points[:, 1 - axis], points[:, axis].round(2)))
            for nodes in np.split(order, np.flatnonzero(abs(np.diff(points[order, axis])) > 1e-2) + 1):
                if len(nodes) < 2 or (axis and mains[nodes].sum() > 1):
                    continue
                ends = np.column_stack([nodes[:-1], nodes[1:]])
                bands = (
                    domain.bands(points[ends], axis).min(axis=1).clip(0.0, WIDEST_BAND[axis] * domain.depth)
                )
                for own, load in (each for each in hanging if each[1].way[1 - axis]):
                    bands = np.where(np.isin(ends, own).any(axis=1), np.minimum(bands, load.band), bands)
                yield NodeRow(
                    nodes,
                    domain.web_force(axis, points[nodes[1:], axis], bands) * clear(nodes),
                    bands,
                    -1,
                    axis,
                )

    def _nodes_for(self, number: int) -> Numbers:
        """The nodes on which a load may act, from the nearest to its face."""
        load = self.domain.loads[number]
        offsets = self.points - load.origin
        reach, off = offsets @ load.way, abs(offsets @ (load.way[1], -load.way[0]))
        nodes = np.flatnonzero((off < 1e-2) & (reach > load.near - 1e-2) & (reach < load.far + 1e-2))
        return np.asarray(nodes[reach[nodes].argsort()])

    def _equations(self) -> sparse.csc_array:
        count, members, loads = len(self.points), len(self.ends), len(self.domain.loads)
        pulls, columns = self.units * self.signs[:, None], np.arange(members)
        feeds, forces = members + np.arange(len(self.feeds)), np.array([e.force for e in self.domain.loads])
        entries = [
            (2 * self.ends[:, end] + axis, columns, way * pulls[:, axis])
            for end, way in ((0, 1), (1, -1))
            for axis in (0, 1)
        ]
        entries += [(2 * self.feeds[:, 1] + axis, feeds, forces[self.feeds[:, 0], axis]) for axis in (0, 1)]
        entries += [(2 * count + self.feeds[:, 0], feeds, np.ones(len(feeds)))]
        entries += [(2 * count + np.arange(loads), np.full(loads, feeds[-1] + 1), -np.ones(loads))]
        rows, at, values = (np.concatenate(each) for each in zip(*entries, strict=True))
        return sparse.csc_array((np.where(abs(values) > 1e-9, values, 0.0), (rows, at)))

    def _row(self, weights: Array, members: Numbers) -> sparse.csr_array:
        """Constraints that hold a weighted sum of these members' force over strength to 1."""
        (rows, at), shape = np.nonzero(weights), (len(weights), len(self.ends) + len(self.feeds) + 1)
        return sparse.csr_array((weights[rows, at] / self.limits[members[at]], (rows, members[at])), shape)

    def _steel_shared(self, lengths: Array) -> sparse.csr_array:
        """Constraints for each length of a line: ties along it share its steel, and ties beside it its web steel."""
        ties, middles = (
            np.flatnonzero(self.signs > 0),
            self.points[lengths[:, :2].astype(np.intp)].mean(axis=1),
        )
        offsets, units = middles[:, None] - self.points[self.ends[ties, 0]], self.units[ties]
        along, off = (offsets * units).sum(axis=2), abs((offsets * units[:, ::-1] * [-1, 1]).sum(axis=2))
        alike = (lengths[:, 2:3] == self.lines[ties]) & (lengths[:, 3:4] == self.across[ties])
        band = lengths[:, 4:5].clip(1.0)
        beside = (
            np.minimum(band / 2, off + self.bands[ties] / 2)
            - np.maximum(-band / 2, off - self.bands[ties] / 2)
        ) / band
        shares = np.where(self.lines[ties] >= 0, 1.0, beside * (beside > 0.1))
        own = np.where(self.lines[ties] >= 0, self.limits[ties] * self.domain.unit / lengths[:, 5:], 1.0)
        return self._row(shares * own * alike * (along > 0) * (along < self.lengths[ties]), ties)

    def _throats(self) -> sparse.csr_array:
        """The struts that cross a section beside an opening must all fit on it."""
        domain, struts = self.domain, self.signs < 0
        axes, (left, bottom, right, top) = self.points[self.ends[struts]], domain.elevation.bounds
        widths, rows = self.limits[struts] * domain.unit / strut_stresses(domain, axes)[0], []
        for x, y, width, height in domain.elevation.boxes:
            for share in (0.02, 0.5, 0.98):
                cuts = (
                    ((x + share * width, bottom), (x + share * width, top)),
                    ((left, y + share * height), (right, y + share * height)),
                )
                for axis, (start, end) in (
                    (n, part) for n, cut in enumerate(cuts) for part in domain.elevation.solid_parts(cut)
                ):
                    before, after = (axes[:, :, axis] - start[axis] - 0.01).T
                    at = axes[:, 0, 1 - axis] + np.diff(axes[:, :, 1 - axis])[:, 0] * before / np.where(
                        before * after < 0, before - after, 1.0
                    )
                    crossing = (before * after < 0) & (at > start[1 - axis]) & (at < end[1 - axis])
                    rows.append(
                        crossing
                        * widths
                        / abs(self.units[struts, axis]).clip(0.5)
                        / (THROAT * math.dist(start, end))
                    )
        return self._row(np.reshape(rows, (-1, len(axes))), np.flatnonzero(struts))

    def _plates_shared(self) -> Iterator[sparse.csr_array]:
        """The struts on each side of a plate share the face of its node."""
        domain = self.domain
        for number, node in self.feeds:
            if (load := domain.loads[number]).plate:
                here, normal = (
                    (self.ends == node).any(axis=1) & (self.signs < 0),
                    int(abs(np.array(load.way)).argmax()),
                )
                units = self.units * np.where(self.ends[:, :1] == node, 1, -1)
                sine, depth = abs(units[:, normal]), 2 * clearance(domain, self.points[node])
                stress = np.where(
                    sine < 0.02,
                    domain.stresses.nodes[0],
                    np.interp(
                        np.degrees(np.arcsin(abs(units[:, 1]).clip(0, 1))), range(91), domain.stresses.strut
                    ),
                )
                faces = (
                    (load.plate * sine + depth * abs(units[:, 1 - normal]))
                    * stress
                    * domain.b
                    * load.width
                    / domain.unit
                )
                shares = here * self.limits / faces.clip(1e-6)
                sides = [shares * (side * units[:, 1 - normal] > -1e-6) for side in (-1, 1)]
                yield self._row(np.array([*sides, shares * sine / 1.5]), np.arange(len(self.ends)))

    def _twins(self) -> Numbers | None:
        """Each member's mirror image, in a symmetric domain."""
        if (mirror := self.mirror) is None:
            return None
        kinds = (self.signs + 2 * (self.lines >= 0)).tolist()
        known = {
            (*sorted(pair), kind): n
            for n, (pair, kind) in enumerate(zip(self.ends.tolist(), kinds, strict=True))
        }
        return np.array(
            [
                known.get((*sorted(pair), kind), n)
                for n, (pair, kind) in enumerate(zip(mirror[self.ends].tolist(), kinds, strict=True))
            ]
        )

    def solve(
        self, nodes: Mask, allowed: Mask, costs: Array, most: float = 1e3
    ) -> tuple[float, Array, Array]:
        """The load factor, each force, and each node's share of its load, using only these nodes."""
        used = allowed & nodes[self.ends].all(axis=1)
        columns = np.flatnonzero(np.concatenate([used, self.fed, [True]]))
        cost = np.concatenate([costs, self.depths, [-1.0]])[columns]
        limits = np.concatenate([self.limits, np.full(len(self.feeds), np.inf), [most]])[columns]
        matrix = self.matrix[:, columns]
        rows, places = np.unique(matrix.indices, return_inverse=True)
        matrix = sparse.csc_array(
            (matrix.data, places.astype(np.int32), matrix.indptr), (len(rows), len(columns))
        )
        shared = rows >= 2 * len(self.points) + len(self.domain.loads)
        held = LinearConstraint(matrix, np.where(shared, -np.inf, 0.0), shared * 1.0)
        found, values = (
            milp(cost, bounds=Bounds(0.0, limits), constraints=held, options={"presolve": False}),
            np.zeros(self.matrix.shape[1]),
        )
        values[columns] = 0.0 if found.status else found.x
        forces, feeds = np.where(values > 1e-9, values, 0.0)[: len(self.ends)], values[len(self.ends) : -1]
        return float(values[-1]), forces if self.twins is None else (forces + forces[self.twins]) / 2, feeds

    def settle(self, feeds: Array, factor: float) -> None:
        """Give each load the one node, nearest to its face, that takes a fair share of it."""
        for load in range(len(self.domain.loads)):
            own = np.flatnonzero(self.feeds[:, 0] == load)
            self.fed[own] = own == own[(feeds[own] >= min(0.08 * factor, feeds[own].max())).argmax()]
        if self.twins is not None:
            places = self.points[self.feeds[:, 1]]
            twins = abs(places[:, None] * [-1, 1] - places).max(axis=2).argmin(axis=1)
            self.fed = np.where(places[:, 0] > 0.1, self.fed[twins], self.fed)

    def share_concrete(self, nodes: Mask, forces: Array) -> bool:
        """Add a constraint wherever the struts in use overfill the concrete that they share. True if any do."""

        def overlaps(struts: Numbers, others: Numbers) -> Array:
            reach = (
                self.limits[struts, None]
                * self.domain.unit
                / (2 * self.domain.b * max(self.domain.stresses.strut))
            )
            return strut_overlaps(self.points[self.ends[struts]], reach, self.points[self.ends[others]])

        active, usage = np.flatnonzero(forces * (self.signs < 0)), forces / self.limits
        loads = overlaps(active, active) @ usage[active]
        crowded = np.flatnonzero(loads.max(axis=0) > 1.15)
        crowded = crowded[np.argsort(-usage[active[crowded]], kind="stable")[:12]]
        if len(crowded):
            others = np.flatnonzero(nodes[self.ends].all(axis=1) & (self.signs < 0))
            weights = overlaps(active[crowded], others)[
                loads.argmax(axis=0)[crowded], np.arange(len(crowded))
            ]
            self.matrix = sparse.vstack(
                [self.matrix, self._row(np.where(weights > 0.15, weights, 0.0), others).tocsc()], format="csc"
            )
        return bool(len(crowded))

    def _clashes(self) -> sparse.csr_array:
        """For each tie, the struts that would meet it too flatly."""
        found, least = [], np.sin(self.domain.stresses.angle - LEEWAY)
        for node in range(len(self.points)):
            here = np.flatnonzero((self.ends == node).any(axis=1))
            units, pulls = (
                self.units[here] * np.where(self.ends[here, :1] == node, 1, -1),
                self.signs[here] > 0,
            )
            sines, cosines = abs(units[pulls, ::-1] * [-1, 1] @ units.T), units[pulls] @ units.T
            tie, strut = np.nonzero((sines < least) & ((sines > 1e-4) | (cosines > 0)) & ~pulls)
            found.append([here[pulls][tie], here[strut]])
        rows, columns = np.hstack(found)
        return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(self.ends),) * 2).sign()

    def too_flat(self, forces: Array, floor: float) -> Mask:
        """The members to ban where forces over a `floor` meet too flatly: the lighter of the tie and its struts."""
        pushes = self.clashes @ forces
        ties = (forces > floor) & (pushes > floor)
        barred = (ties & (forces <= pushes / 2)) | ((ties & (forces > pushes / 2)) @ self.clashes > 0)
        return np.asarray(barred if self.twins is None else barred | barred[self.twins])

"""What each part of a frame can carry, for many nearby shapes at once.

This follows the checker's rules closely enough to steer by. It decides nothing: the checker judges the truss.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from deepstm.analysis.trusses.layout.domain import SUDDEN, Domain
from deepstm.analysis.trusses.layout.frame import Frame, Numbers
from deepstm.analysis.trusses.layout.grid import clearance
from deepstm.analysis.trusses.truss import ALONG_A_FACE, PARALLEL, strut_overlaps
from deepstm.formula import Array, Mask
from deepstm.model.geometry import edges, offsets_from

CHORD_ANGLE = math.radians(12)
"""A strut that runs within this angle of a face of the outline, and near it, cannot spread."""
ARCH = math.sin(math.radians(35))
KINK = 10
"""The width of web steel that can hold bars where they turn, in covers."""
SHORTEST, WIDE = 0.04, 0.25
"""As shares of the depth: the shortest member that is wanted, and a member's default width."""


class Capacities(NamedTuple):
    """The demands and strengths of a frame's parts, a row for each shape. Every margin should be positive."""

    demands: Array
    strengths: Array
    margins: Array
    guides: Array
    """While these are positive, heavy struts keep their present rules, and ties keep their bars."""


def strut_stresses(domain: Domain, axes: Array) -> tuple[Array, Mask]:
    """The design force in a unit width of each strut, and whether it is a boundary strut."""
    runs = axes[:, 1] - axes[:, 0]
    units = runs / np.hypot(*runs.T)[:, None]
    starts, ends = np.array(edges(domain.elevation.outline)).transpose(1, 0, 2)
    lengths = np.hypot(*(ends - starts).T)
    ways, offsets = (ends - starts) / lengths[:, None], axes.mean(axis=1)[:, None] - starts
    along, inside = (offsets * ways).sum(axis=2), (offsets * (ways[:, ::-1] * [-1, 1])).sum(axis=2)
    beside = (along > 0) & (along < lengths) & (inside > 0) & (inside < ALONG_A_FACE * domain.depth)
    chords = (beside & (abs(units @ ways.T) > math.cos(CHORD_ANGLE))).any(axis=1)
    angles = np.degrees(np.arctan2(abs(runs[:, 1]), abs(runs[:, 0])))
    stresses = np.where(chords, domain.stresses.chord, np.interp(angles, range(91), domain.stresses.strut))
    shares = np.linspace(0.0, 1.0, 5 if domain.zones else 1)
    thickness = np.min([domain.thickness(axes[:, 0] + share * runs) for share in shares], axis=0)
    return stresses * thickness, chords


class Capacity:
    """The rules that apply to one frame. They stay the same as its nodes move a little."""

    def __init__(self, domain: Domain, frame: Frame) -> None:
        self.domain, self.frame, count = domain, frame, len(frame.points)
        self.struts, self.ties = np.flatnonzero(frame.forces < 0), np.flatnonzero(frame.forces > 0)
        units = frame.units
        self.touches = (frame.ends[:, :1] == np.arange(count)) * 1.0 - (frame.ends[:, 1:] == np.arange(count))
        """By member and node: 1 at its start, and -1 at its end."""
        main = np.array([line >= 0 and domain.lines[line].main for line in frame.lines], dtype=bool)
        self.across = np.where(
            (frame.forces > 0) & ~main & (abs(units).min(axis=1) < 1e-6), abs(units).argmin(axis=1), -1
        )
        self.plates = {
            int(node): load for load, node in zip(domain.loads, frame.loaded, strict=True) if load.plate
        }
        spread = np.zeros(count, dtype=bool)
        spread[[*frame.ends[(self.across >= 0) & (frame.lines < 0)].ravel(), *frame.loaded]] = True
        spread[list(self.plates)] = False
        pulls = abs(self.touches[self.ties]).T[..., None] * units[self.ties]
        ways = np.linalg.matrix_rank(pulls.transpose(0, 2, 1) @ pulls, tol=1e-4)
        self.limits = np.array(domain.stresses.nodes)[ways]
        self.gathers, self.smeared = (
            spread,
            spread | ((ways == 0) & ~np.isin(np.arange(count), list(self.plates))),
        )
        self.stress, self.chords = strut_stresses(domain, frame.axes[self.struts])
        nodal = np.where(self.smeared, np.inf, self.limits * domain.thickness(frame.points))
        self.stress = np.minimum(self.stress, nodal[frame.ends[self.struts]].min(axis=1))
        room = domain.elevation.room(frame.axes[self.ties]).min(axis=1)
        self.tie_widths = np.minimum(2 * room, WIDE * domain.depth)
        self.ledges: dict[tuple[int, int], Array] = {}
        """By tie and end: how far that lies within the place where its bars suddenly stop."""
        self.meetings = np.nonzero(self.touches[self.struts, None] * self.touches[self.ties])
        """Wherever a strut meets a tie: their numbers among the struts and among the ties, and the node."""
        self.angled, self.fanning = self._angled(), self._fanning()
        self.faces = self._faces(frame.points[None])
        self.widths = self._widths(frame.points[None], self.faces)
        self.overlaps, self.beside, self.fans = self._overlaps(), list(self._neighbours()), dict(self._fans())

    def _angled(self) -> Numbers:
        """Each strut and tie that must keep the minimum angle, since they meet and do not continue each other."""
        (strut, tie, node), units = self.meetings, self.frame.units
        strut, tie = self.struts[strut], self.ties[tie]
        sines = abs(units[strut, 0] * units[tie, 1] - units[strut, 1] * units[tie, 0])
        cosines = (
            (units[strut] * units[tie]).sum(axis=1) * self.touches[strut, node] * self.touches[tie, node]
        )
        return np.asarray(np.column_stack([strut, tie])[~((cosines < 0) & (sines < PARALLEL / 2))])

    def _fanning(self) -> Mask:
        """By strut and end: whether it fans out from a smeared node, and carries no thrust past it along a face."""
        frame, sides = self.frame, np.array(self.domain.elevation.sides)
        runs, offsets = sides[:, 1] - sides[:, 0], offsets_from(sides, frame.points)
        faces = runs[(offsets**2).sum(axis=2).round(3).argmin(axis=1)]
        leans = self.touches[self.struts] * (
            frame.units[self.struts] @ (faces / np.hypot(*faces.T)[:, None]).T
        )
        arched = (leans.min(axis=0, initial=0.0) < -PARALLEL) & (leans.max(axis=0, initial=0.0) > PARALLEL)
        through = arched & (1 - leans**2 < ARCH**2)
        return np.take_along_axis(self.gathers & ~through & self.domain.fans, frame.ends[self.struts], axis=1)

    def _faces(self, points: Array) -> dict[int, tuple[Array, Array]]:
        """The length and the depth of the zone behind each plate, by its node."""
        if not self.plates:
            return {}
        nodes, loads, room = list(self.plates), list(self.plates.values()), self.domain.elevation.coarse.room
        normals = np.eye(2)[abs(np.array([each.way for each in loads])).argmax(axis=1)]
        places, sides = points[:, nodes, None], np.array([[-1.0], [1.0]])
        edges = room(places + sides * normals[:, None]).min(axis=1).reshape(len(points), -1)
        lengths = np.minimum([each.plate for each in loads], 2 * edges).clip(1.0)
        depths = room(places + sides * normals[:, None, ::-1] * 0.499 * lengths[..., None, None]).min(axis=1)
        insets = abs(((points[:, nodes] - [each.origin for each in loads]) * normals).sum(axis=2))
        depths = 2 * np.minimum(depths.reshape(len(points), -1), insets)
        return {node: (lengths[:, number], depths[:, number]) for number, node in enumerate(nodes)}

    def _widths(self, points: Array, faces: dict[int, tuple[Array, Array]]) -> Array:
        """Twice the room beside each half of each strut, indexed by shape, strut, end and side."""
        ends = self.frame.ends[self.struts]
        axes = points[:, ends]
        runs = axes[:, :, 1] - axes[:, :, 0]
        lengths = np.hypot(runs[..., 0], runs[..., 1])
        setbacks = self.fanning * lengths[..., None] / 3
        for node, (length, depth) in faces.items():
            normal = int(abs(np.array(self.plates[node].way)).argmax())
            sine, cosine = abs(runs[..., normal]) / lengths, abs(runs[..., 1 - normal]) / lengths
            corner = (
                abs(length[:, None] * cosine - depth[:, None] * sine) / 2 * (np.minimum(sine, cosine) > 1e-9)
            )
            setbacks = np.where(ends == node, corner[..., None], setbacks)
        halves = np.stack([axes, np.broadcast_to(axes.mean(axis=2, keepdims=True), axes.shape)], axis=3)
        backs = np.stack([setbacks, 0 * setbacks], axis=-1)
        room = self.domain.elevation.coarse.room(halves, backs).reshape(len(points), -1, 2, 2)
        return np.minimum(2 * room, self.domain.depth)

    def _overlaps(self) -> Array:
        """The share of each other strut's force that takes up each one's concrete, where that is most."""
        push = -self.frame.forces[self.struts]
        weights = strut_overlaps(self.frame.axes[self.struts], self.widths[0].min(axis=(1, 2))[:, None] / 2)
        return np.asarray(weights[(weights @ push).argmax(axis=0), np.arange(len(push))] + np.eye(len(push)))

    def rate(self, points: Array, forces: Array) -> Capacities:
        """The capacities for these shapes and force magnitudes. Rows beyond those of `points` have the first shape."""
        shapes = np.where(np.arange(len(forces)) < len(points), np.arange(len(forces)), 0)
        faces = self.faces if len(points) == 1 else self._faces(points)
        widths = self.widths if len(points) == 1 else self._widths(points, faces)
        faces = {node: (length[shapes], depth[shapes]) for node, (length, depth) in faces.items()}
        bands = self.bands(points)[shapes]
        runs = points[:, self.frame.ends[:, 1]] - points[:, self.frame.ends[:, 0]]
        lengths = np.hypot(runs[..., 0], runs[..., 1])
        units = runs / lengths[..., None]
        stresses = self._softened(units)[shapes]
        rows = [
            (
                (forces[:, self.struts] @ self.overlaps.T).repeat(4, axis=1),
                (widths[shapes] * stresses[..., None, None]).reshape(len(forces), -1),
            ),
            *self._nodes(faces, units[shapes], forces),
            *self._bare_nodes(widths[shapes].min(axis=(2, 3)), units[shapes], forces, stresses),
            *self._ties(points[shapes], bands, forces),
        ]
        demands, strengths = (np.column_stack(each) for each in zip(*rows, strict=True))
        ledges = (each / self.domain.depth for each in self.ledges.values())
        guides = np.column_stack([self._guides(units)[shapes], *ledges])
        return Capacities(
            demands,
            strengths / self.domain.unit,
            self._margins(points, lengths, units)[shapes],
            guides,
        )

    def _softened(self, units: Array) -> Array:
        """By shape and strut: the design force in a unit width, as the ties that it meets soften it."""
        found, limits = np.tile(self.stress, (len(units), 1)), self.domain.stresses.softened
        if limits:
            strut, tie, node = self.meetings
            cosines = abs((units[:, self.struts[strut]] * units[:, self.ties[tie]]).sum(axis=2)).clip(
                0.0, 1.0
            )
            stress = np.interp(np.degrees(np.arccos(cosines)), range(91), limits)
            stress[:, cosines[0] > math.cos(math.asin(PARALLEL))] = np.inf
            np.minimum.at(found.T, strut, (stress * self.domain.thickness(self.frame.points)[node]).T)
        return found

    def _nodes(
        self, faces: dict[int, tuple[Array, Array]], units: Array, forces: Array
    ) -> Iterator[tuple[Array, Array]]:
        """Each side of each plate's node: its sloping struts as one, the same with the chord, and its back face."""
        stresses, pushing = self.domain.stresses, self.frame.forces < 0
        own = np.zeros(len(pushing))
        own[self.struts] = self.stress
        for node, (length, depth) in faces.items():
            load, touches = self.plates[node], self.touches[:, node]
            normal, b = (
                int(abs(np.array(load.way)).argmax()),
                self.domain.thickness(self.frame.points[[node]])[0],
            )
            tied = bool(touches[self.ties].any())
            limit = self.limits[node] * b * load.width
            along, into = (forces * units[..., axis] * touches * pushing for axis in (1 - normal, normal))
            into = into * math.copysign(1.0, load.way[normal])
            sloping = abs(into[0]) > PARALLEL * forces[0]
            sides = [(side * along[0] > 1e-9 * forces[0]) & pushing for side in (-1, 1)]
            borne, thrusts = np.maximum(into[:, into[0] > 0].sum(axis=1), 1e-12), []
            for members in (*sides, (touches != 0) & pushing & ~sides[0] & ~sides[1]):
                thrusts.append(abs(along[:, members].sum(axis=1)))
                for group, stress in (
                    (members & sloping, min(own[members & sloping].min(initial=np.inf) * load.width, limit)),
                    (members, limit),
                ):
                    if group.any() and (members & sloping).any():
                        h, v = abs(along[:, group].sum(axis=1)), into[:, group].sum(axis=1)
                        force = np.maximum(np.hypot(h, v), 1e-12)
                        yield force, stress * (length * np.maximum(v, 0.0) ** 2 / borne + depth * h) / force
            back = sorted(thrusts[:2], key=lambda each: each[0])[tied and stresses.anchors]
            yield back, limit * depth

    def _bare_nodes(
        self, widths: Array, units: Array, forces: Array, stresses: Array
    ) -> Iterator[tuple[Array, Array]]:
        """Where bars end with no plate: the face of their tie, and each strut in the zone that the others frame."""
        domain, frame = self.domain, self.frame
        sizes = np.zeros(forces.shape)
        sizes[:, self.struts], sizes[:, self.ties] = np.minimum(widths, WIDE * domain.depth), self.tie_widths
        for node in (each for each in np.flatnonzero(~self.smeared) if each not in self.plates):
            here = np.flatnonzero(self.touches[:, node])
            ways = units[:, here] * self.touches[here, node, None]
            sines = abs(ways[:, :, None, 0] * ways[:, None, :, 1] - ways[:, :, None, 1] * ways[:, None, :, 0])
            for own, member in enumerate(here):
                if frame.forces[member] > 0 and domain.stresses.anchors:
                    onward = here[(frame.forces[here] > 0) & (ways[0] @ ways[0, own] < -0.999)]
                    stress = self.limits[node] * domain.thickness(frame.points[[node]])[0]
                    yield forces[:, member] - forces[:, onward].sum(axis=1), stress * sizes[:, member]
                elif frame.forces[member] < 0:
                    reach = sizes[:, here, None] * sines[:, None, own]
                    framed = (reach + reach.transpose(0, 2, 1)) / sines.clip(0.5) * (sines[0] > 0.5)
                    framed[:, own], framed[:, :, own] = 0.0, 0.0
                    if (best := framed.reshape(len(forces), -1)[:, framed[0].argmax()])[0]:
                        yield forces[:, member], best * stresses[:, np.searchsorted(self.struts, member)]

    def _kinks(self) -> Mask:
        """By node: whether sloping bars turn there, or any that no strut meets. They then pull at that one place."""
        frame, found = self.frame, np.zeros(len(self.frame.points), dtype=bool)
        for node in range(len(found)):
            here = self.touches[:, node] != 0
            units = frame.units[here & (frame.forces > 0) & (frame.lines >= 0)]
            turns = len(units) > 1 and abs(units @ units[0]).min() < 0.999
            found[node] = turns and (abs(units).min(axis=1).max() > PARALLEL or not here[self.struts].any())
        return found

    def _fans(self) -> Iterator[tuple[int, tuple[Numbers, float]]]:
        """For each tie of web steel: the ends of the struts that fan out to it, and the most that its band may be."""
        frame, pushing = self.frame, self.frame.forces < 0
        joined = abs(self.touches) @ abs(self.touches).T > 0
        onward = joined & (abs(frame.units @ frame.units.T) > 0.98) & pushing
        kinks = self._kinks()
        for tie in np.flatnonzero(self.across >= 0):
            axis = self.across[tie]
            chain = (self.across == axis) & (abs(frame.axes[:, 0, axis] - frame.axes[tie, 0, axis]) < 1e-3)
            struts = onward[joined[chain].any(axis=0) & pushing].any(axis=0)
            loads = zip(self.domain.loads, frame.loaded, strict=True)
            widest = min(
                [
                    self.domain.depth,
                    *(e.band for e, node in loads if node in frame.ends[tie] and e.way[1 - axis]),
                ]
            )
            widest = min(widest, KINK * self.domain.cover) if kinks[frame.ends[tie]].any() else widest
            yield int(tie), (np.append(frame.ends[struts], frame.ends[tie]), widest)

    def bands(self, points: Array) -> Array:
        """By shape and member: the room for a band on its two sides, and the width that its struts can fan out to."""
        found = np.zeros((len(points), len(self.frame.ends), 3))
        for axis in (each for each in (0, 1) if each in self.across):
            ties = np.flatnonzero(self.across == axis)
            axes = points[:, self.frame.ends[ties]].reshape(-1, 2, 2)
            found[:, ties, :2] = self.domain.bands(axes, axis).reshape(len(points), -1, 2)
        for tie, (nodes, widest) in self.fans.items():
            found[:, tie, 2] = np.ptp(points[:, nodes, self.across[tie]], axis=1).clip(
                min(self.domain.depth / 8, widest), widest
            )
        return found

    def bars(self, tie: int, points: Array) -> Array:
        """By shape: the strength of a tie's bars as it builds up towards each end, and where it is least."""
        if (number := self.frame.lines[tie]) < 0:
            return np.zeros((len(points), 1))
        bars = self.domain.lines[number]
        places, strengths = np.array(bars.places), np.array(bars.strengths)
        ends = np.sort(
            points[:, self.frame.ends[tie]] @ (bars.line.along((1.0, 0.0)), bars.line.along((0.0, 1.0)))
        )
        (start, end), slopes = ends[0], np.diff(strengths) / np.diff(places)
        found = [
            np.full(len(points), strengths[(places > start) & (places < end)].min(initial=strengths.max()))
        ]
        for side, way, behind in ((0, 1, places[:-1] <= start), (1, -1, places[1:] >= end)):
            here = np.interp(ends[0, side], places, strengths)
            ramp = np.flatnonzero(behind & (way * slopes > 0))[::-way][:1]
            if len(ramp) and places[ramp[0] + 1] - places[ramp[0]] < 2 * SUDDEN:
                found[0] = np.minimum(found[0], here)
                self.ledges[tie, side] = way * (ends[:, side] - places[ramp[0] + (way > 0)])
                continue
            reach = strengths[ramp] + slopes[ramp] * (ends[:, side, None] - places[ramp])
            on = len(ramp) and places[ramp[0]] <= ends[0, side] <= places[ramp[0] + 1]
            found[0] = found[0] if on else np.minimum(found[0], here)
            found += [reach[:, 0] + max(here - reach[0, 0], 0.0)] if len(ramp) else []
        return np.column_stack(found)

    def _neighbours(self) -> Iterator[tuple[int, Numbers]]:
        """Each tie of web steel with the ties, itself among them, that cross one section beside it."""
        for axis in (0, 1):
            ties = np.flatnonzero(self.across == axis)
            (low, high), at = np.sort(self.frame.axes[ties, :, 1 - axis]).T, self.frame.axes[ties, 0, axis]
            for own, tie in enumerate(ties):
                sections = np.append(low[(low > low[own]) & (low < high[own] - 2)], low[own])[:, None] + 1
                beside = (low < sections) & (sections < high) & (abs(at - at[own]) < self.domain.depth)
                sets = {tuple(ties[row | (ties == tie)].tolist()) for row in beside}
                yield from (
                    (int(tie), np.array(each))
                    for each in sorted(sets)
                    if not any(set(each) < set(e) for e in sets)
                )

    def covered(self, tie: int, others: Numbers, points: Array, bands: Array) -> Array:
        """By shape: the share of a tie's band that each of the others' covers."""
        at, half = points[:, self.frame.ends[:, 0], self.across[tie]], bands / 2
        high = np.minimum((at + half)[:, others], (at + half)[:, [tie]])
        low = np.maximum((at - half)[:, others], (at - half)[:, [tie]])
        return np.asarray((high - low).clip(0.0) / bands[:, [tie]].clip(1e-6))

    def _ties(self, points: Array, bands: Array, forces: Array) -> Iterator[tuple[Array, Array]]:
        """Each tie's force and strength. Where bands of web steel overlap, their stresses add."""
        held, webs = np.zeros((2, *forces.shape))
        for tie in self.ties.tolist():
            bars, axis, web = self.bars(tie, points), self.across[tie], np.zeros((len(points), 1))
            if axis >= 0:
                web = self.domain.web_force(
                    axis, points[:, self.frame.ends[tie, :1], axis], bands[:, tie].clip(0.0)
                )
            held[:, tie], webs[:, tie] = bars[:, bars[0].argmin()], web[:, web[0].argmin()]
            strengths = (bars[:, :, None] + web[:, None]).reshape(len(points), -1)
            yield forces[:, [tie] * strengths.shape[1]], strengths
        widths = np.take_along_axis(bands, bands[:1].argmin(axis=2)[..., None], axis=2)[..., 0].clip(0.0)
        for tie, beside in self.beside:
            beside = beside[webs[0, beside] > 0]
            bare = beside[(held[0, beside] <= 0) | (beside == tie)]
            for others in (beside, bare)[: 1 + (len(bare) < len(beside))] if webs[0, tie] else ():
                if len(others) > 1:
                    weights = (
                        self.covered(tie, others, points, widths) * webs[:, [tie]] / webs[:, others].clip(1.0)
                    )
                    yield (
                        (weights * forces[:, others]).sum(axis=1),
                        webs[:, tie] + (weights * held[:, others]).sum(axis=1),
                    )

    def _guides(self, units: Array) -> Array:
        """Margins that keep a heavy chord near the direction of its face, and flat if it lies flat behind a plate."""
        frame, found = self.frame, [np.ones(len(units))]
        for strut, chord in zip(self.struts, self.chords, strict=True):
            if chord and frame.forces[strut] < -0.2 * abs(frame.forces).max():
                flat = abs(units[0, strut]).min() < PARALLEL and any(
                    node in self.plates for node in frame.ends[strut]
                )
                ways = (
                    np.eye(2)
                    if flat
                    else np.diff(np.array(edges(self.domain.elevation.outline)), axis=1)[:, 0]
                )
                turns = units[:, strut] @ (ways[:, ::-1] * [-1, 1] / np.hypot(*ways.T)[:, None]).T
                turn, most = turns[:, abs(turns[0]).argmin()], PARALLEL if flat else math.sin(CHORD_ANGLE)
                found += [0.9 * most - turn, 0.9 * most + turn]
        return np.column_stack(found)

    def _margins(self, points: Array, lengths: Array, units: Array) -> Array:
        """The margins on each strut-to-tie angle, and on each member's length and each node's place, in depths."""
        domain, frame, (strut, tie) = self.domain, self.frame, self.angled.T
        sines = abs(units[:, strut, 0] * units[:, tie, 1] - units[:, strut, 1] * units[:, tie, 0])
        angles = sines - math.sin(domain.stresses.angle)
        reach = (
            (points[:, frame.loaded] - [each.origin for each in domain.loads])
            * [each.way for each in domain.loads]
        ).sum(axis=2)
        near, far = np.array([each[2:4] for each in domain.loads]).T
        inside = (
            np.where(domain.holds(frame.points), 1.0, -1.0) * clearance(domain, points) - domain.cover / 2
        )
        places = np.hstack([reach - near + 1e-2, far + 1e-2 - reach, inside]) / domain.depth
        return np.hstack([angles, places, (lengths / domain.depth - SHORTEST / 2) / 5])

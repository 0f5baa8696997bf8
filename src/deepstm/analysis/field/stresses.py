"""The greatest factor on a set of loads for which concrete in compression, and all the steel, are in equilibrium.

Stress is held at three points of each triangle, and balanced against every quadratic displacement.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from deepstm.analysis.field.mesh import Triangles
from deepstm.analysis.field.programme import Columns, Programme
from deepstm.analysis.field.tractions import Resultant, Traction
from deepstm.errors import InputError
from deepstm.formula import Array, Mask
from deepstm.model.geometry import Point, Segment, direction
from deepstm.model.model import Model
from deepstm.model.reinforcement import Bar

RESIDUAL, BREACH = 1e-3, 1e-3
"""The most that an answer may be out of balance, as a share of its loads, and exceed a limit, as a share of it."""
NEGLIGIBLE = 2e-4
"""A strength below this share of the strut's stress times b times h is an error of the mesh, and is taken as 0."""


class Failure(Enum):
    """How a field fails, which is the limit that does the most plastic work."""

    CONCRETE = "the concrete crushes"
    BARS = "bars yield"
    BOND = "bars pull out"
    STIRRUPS = "the stirrups yield"
    WEB_BARS = "the horizontal web bars yield"
    BEARING = "a bearing crushes"


class BarStrength(NamedTuple):
    """A bar's design forces: in tension, in compression, from bond on a unit length, and at each tip."""

    tension: float
    compression: float
    bond: float
    ends: tuple[float, float]
    lengths: tuple[float, float]
    """From each tip to where the bar has its whole strength."""
    tips: Segment
    """Its path, less the cover at any face."""
    anchors: tuple[Segment, Segment]
    """The line across each tip on which the force at that tip bears."""


class Softened(NamedTuple):
    """A lower limit on a strut at an angle θ to some ties: its stress, times p + q cos 2θ, is at most 1."""

    p: float
    q: float
    tie: float
    """The ties' angle to the horizontal."""
    where: Mask


class Strengths(NamedTuple):
    """Design stresses at each stress point, and the design strength of the steel."""

    concrete: Array
    """The limit on compression in any direction."""
    prism: Array
    """The limit on compression along the nearest face, which applies where it is the greater."""
    faces: Array
    """The direction of that face."""
    web: Array
    """For each element: the horizontal and the vertical web steel's force over a unit length."""
    bars: Mapping[Bar, BarStrength]
    softened: tuple[Softened, ...] = ()

    def limits(self, stresses: Array) -> Array:
        """The limit on the principal compression, in the direction that these stresses give it."""
        double = np.arctan2(-2 * stresses[:, 2], stresses[:, 1] - stresses[:, 0])
        inverses = (e.where * (e.p + e.q * np.cos(double - 2 * e.tie)) for e in self.softened)
        return np.asarray(1 / np.max([1 / self.concrete, *inverses], axis=0))


class BarForces(NamedTuple):
    """The tension at places along a bar."""

    bar: Bar
    places: Array
    forces: Array
    strength: float


class StressField(NamedTuple):
    """The field at the greatest load factor. `stresses` are the concrete's, at each stress point: σx, σy and τ."""

    factor: float
    mesh: Triangles
    stresses: Array
    usage: Array
    """The principal compression over its limit."""
    bars: tuple[BarForces, ...]
    reactions: dict[str, tuple[float, float, float]]
    """By each support's id: its force to the right and upward, and its moment."""
    column_forces: dict[str, float]
    """By each bearing's label: any tension that must be anchored outside the member."""
    residual: float
    breach: float
    failure: Failure
    culprit: str
    place: Point

    def scaled(self, factor: float) -> "StressField":
        """The same field at a lower load factor."""
        share = factor / self.factor
        return self._replace(
            factor=factor,
            stresses=share * self.stresses,
            usage=share * self.usage,
            bars=tuple(each._replace(forces=share * each.forces) for each in self.bars),
            reactions={name: (share * x, share * y, share * M) for name, (x, y, M) in self.reactions.items()},
            column_forces={label: share * force for label, force in self.column_forces.items()},
        )


def bends(bars: Iterable[Bar]) -> Iterator[tuple[Bar, Bar]]:
    """Each two straight lengths of one bar that meet at a gentle bend."""
    for one, other in pairwise(bars):
        if one.ends[1].bent and one.entry == other.entry and math.dist(one.path[1], other.path[0]) < 1e-3:
            yield one, other


def solve(
    model: Model, mesh: Triangles, strengths: Strengths, acting: Sequence[Traction | Resultant]
) -> StressField:
    """The strongest field. An `InputError` says that the solver gave no answer, or one that fails our own checks."""
    field = _Field(model, mesh, strengths, acting)
    solved, values, left_over, breach, work = field.programme.solve()
    level = float(values[0]) if solved else math.nan
    residual = float(abs(left_over).max()) / (max(level, NEGLIGIBLE) * field.size) if solved else math.nan
    if not (solved and residual <= RESIDUAL and breach <= BREACH):
        raise InputError("the solver found no stress field that is in equilibrium within its limits")
    values = values / (1 + breach) * (level > NEGLIGIBLE)
    stresses = field.stress * (values[field.stresses] + field.uniaxial(values))
    principal = np.hypot((stresses[:, 0] - stresses[:, 1]) / 2, stresses[:, 2]) - stresses[:, :2].mean(axis=1)
    limit = strengths.limits(stresses)
    bars = tuple(
        BarForces(bar, places, values[columns] * strengths.bars[bar].tension, strengths.bars[bar].tension)
        for bar, (places, columns) in field.bars.items()
    )
    reactions: dict[str, Array] = {}
    pulls: dict[str, float] = {}
    for traction, column, share in field.forces:
        force, bearing = float(values[column] * share * field.force), traction.bearing
        if bearing.fix:
            reactions[bearing.id] = reactions.get(bearing.id, 0.0) + force * np.array(traction.effects)
        if traction.pulls:
            pulls[bearing.label] = pulls.get(bearing.label, 0.0) + force
    totals: dict[tuple[Failure, str], float] = {}
    for label, done in work.items():
        totals[field.labels[label][:2]] = totals.get(field.labels[label][:2], 0.0) + float(done.sum())
    worst = max(totals, key=lambda key: totals[key])
    label = max((each for each in work if field.labels[each][:2] == worst), key=lambda each: work[each].max())
    x, y = field.labels[label][2][int(work[label].argmax())]
    found = StressField(
        float(values[0]) * field.scale,
        mesh,
        stresses,
        np.minimum(principal / np.maximum(limit, strengths.prism * (principal > 1.02 * limit)), 1.0),
        bars,
        {name: (float(each[0]), float(each[1]), float(each[2])) for name, each in reactions.items()},
        pulls,
        residual,
        breach,
        *worst,
        (float(x), float(y)),
    )
    # A load's own plate may crush first. The field at any lesser load is the same one, scaled down.
    for each in (each for each in acting if isinstance(each, Traction)):
        if each.force and each.most is not None and each.force * found.factor > each.most:
            found = found.scaled(each.most / each.force)._replace(
                failure=Failure.BEARING, culprit=each.bearing.label, place=(each.bearing.x, each.bearing.y)
            )
    return found


class _Field:
    """The conic programme. Stresses are scaled by a strut's, and forces by that stress on one typical cell."""

    def __init__(
        self, model: Model, mesh: Triangles, strengths: Strengths, acting: Sequence[Traction | Resultant]
    ) -> None:
        self.model, self.mesh, self.strengths, self.programme = model, mesh, strengths, Programme()
        self.stress, cell = float(np.median(strengths.concrete)), math.sqrt(4 * float(np.median(mesh.areas)))
        self.force, self.size = self.stress * model.concrete.b * cell, model.depth / cell
        self.labels: dict[object, tuple[Failure, str, Array]] = {}
        self.rows = self.programme.equal.new(np.zeros((len(mesh.points), 2)), None)
        self.bars: dict[Bar, tuple[Array, Columns]] = {}
        self.forces: list[tuple[Traction, int, float]] = []
        """Each traction, with the variable and the multiple of it that give its force."""
        self._concrete()
        for bar, strength in strengths.bars.items():
            self._bar(bar, strength)
        self._bends()
        tractions = [each for each in acting if isinstance(each, Traction) and each.force != 0]
        resultants = [each for each in acting if isinstance(each, Resultant)]
        arms = np.array([1.0, 1.0, model.depth])
        loads = [abs(each.force or 0.0) for each in tractions]
        loads += [sum(abs(np.array([e or 0.0 for e in each.effects])) / arms) for each in resultants]
        self.scale = self.force * self.size / float(sum(loads))
        """The load factor at which the first variable is 1."""
        for traction in tractions:
            self._traction(traction)
        for resultant in resultants:
            self._resultant(resultant, arms)

    def uniaxial(self, values: Array) -> Array:
        """The part of the stress that runs along a face."""
        found = np.zeros(self.stresses.shape)
        found[self.near] = -values[self.along, None] * self.dyads
        return found

    def _label(self, failure: Failure, places: ArrayLike, name: str = "") -> int:
        self.labels[len(self.labels) + 1] = failure, name, np.asarray(places).reshape(-1, 2)
        return len(self.labels)

    def _concrete(self) -> None:
        mesh, limits, programme = self.mesh, self.strengths, self.programme
        count, places = 3 * len(mesh.elements), mesh.stress_points
        weights = (mesh.areas * mesh.thickness / 3 * self.stress / self.force)[:, None, None, None]
        slopes = (mesh.gradients() * weights).reshape(count, 6, 2)
        rows = self.rows[np.repeat(mesh.elements, 3, axis=0)]
        self.stresses = programme.variables(count, 3)
        xx, yy, xy = self.stresses.T
        for column, row, axis in ((xx, 0, 0), (yy, 1, 1), (xy, 0, 1), (xy, 1, 0)):
            programme.equal.add(rows[..., row], column[:, None], -slopes[..., axis])

        # σ1 ≤ 0 and σ2 ≥ −limit are each a cone. Compression along a face uses up the same strength, in proportion.
        self.near = limits.prism > limits.concrete
        self.along, faces = programme.variables(int(self.near.sum())), limits.faces[self.near]
        self.dyads = np.column_stack([faces**2, faces.prod(axis=1)])
        programme.bound(self.along, 0.0, None)
        across = (slopes[self.near] * faces[:, None]).sum(axis=2)
        programme.equal.add(rows[self.near], self.along[:, None, None], across[..., None] * faces[:, None])
        for sign, limit in ((1.0, np.zeros(count)), (-1.0, limits.concrete / self.stress)):
            label = self._label(Failure.CONCRETE, places) if sign < 0 else None
            cone = programme.conic.new(np.column_stack([limit, np.zeros((count, 2))]), label)
            for row, column, value in (
                (0, xx, sign / 2),
                (0, yy, sign / 2),
                (1, xx, 0.5),
                (1, yy, -0.5),
                (2, xy, 1.0),
            ):
                programme.conic.add(cone[:, row], column, value)
        programme.conic.add(
            cone[self.near, 0], self.along, (limits.concrete / limits.prism.clip(1e-9))[self.near]
        )
        if limits.softened:
            self._softened(cone[:, 0])

        totals = slopes.reshape(-1, 3, 6, 2).sum(axis=1)
        for axis, failure in enumerate((Failure.WEB_BARS, Failure.STIRRUPS)):
            stress = limits.web[:, axis] / mesh.thickness / self.stress
            if (used := stress > 0).any():
                shares = programme.variables(int(used.sum()))
                programme.bound(shares, 0.0, 1.0, self._label(failure, mesh.corners[used].mean(axis=1)))
                pulls = -totals[used, :, axis] * stress[used, None]
                programme.equal.add(self.rows[mesh.elements[used], axis], shares[:, None], pulls)

    def _softened(self, cones: Columns) -> None:
        """The limits that depend on a strut's angle. Its stress times cos 2θ is linear in σx, σy and τ."""
        limits, programme, places = self.strengths, self.programme, self.mesh.stress_points
        # What a point leaves unused of its limit in any direction, from which its principal compression follows.
        spare = programme.variables(len(cones))
        programme.bound(spare, 0.0, None)
        programme.conic.add(cones, spare, 1.0)
        for p, q, tie, where in limits.softened:
            left, both = 1 - p * limits.concrete, self.near & where
            rows = programme.linear.new(left[where], self._label(Failure.CONCRETE, places[where]))
            terms = np.array([-p, -q * math.cos(2 * tie), q * math.cos(2 * tie), -2 * q * math.sin(2 * tie)])
            programme.linear.add(rows, [spare[where], *self.stresses[where].T], self.stress * terms[:, None])
            shares = self.stress * left[both] / limits.prism[both]
            programme.linear.add(rows[self.near[where]], self.along[where[self.near]], shares)

    def _apply(self, lines: Array, ways: ArrayLike, columns: ArrayLike) -> None:
        """Spread a force evenly on each line: its variable times its `way`."""
        shares = (np.array([-1.0, 1.0]) / 12**0.5 + 0.5)[:, None]
        places = lines[:, :1] + shares * (lines[:, 1:] - lines[:, :1])
        nodes, weights = self.mesh.spread(places.reshape(-1, 2))
        forces = np.broadcast_to(ways, (len(lines), 2)).repeat(2, axis=0)[:, None] * weights[..., None] / 2
        self.programme.equal.add(
            self.rows[nodes], np.broadcast_to(columns, len(lines)).repeat(2)[:, None, None], forces
        )

    def _divided(self, line: Segment) -> tuple[Array, Array]:
        """A line's lengths between the grid lines, and each one's share of the whole."""
        stations, (start, end) = self.mesh.stations(line), np.array(line)
        places = start + stations[:, None] * (end - start)
        return np.stack([places[:-1], places[1:]], axis=1), np.diff(stations)

    def _bar(self, bar: Bar, strength: BarStrength) -> None:
        programme, (lines, _) = self.programme, self._divided(strength.tips)
        places, way = np.vstack([lines[:, 0], lines[-1:, 1]]), np.array(direction(strength.tips))
        forces, pull = programme.variables(len(places)), way * strength.tension / self.force
        self.bars[bar] = places, forces
        lengths = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
        runs, starts = np.cumsum(lengths)[:-1], np.array(strength.ends) / strength.tension
        # In a lap the strength builds up more slowly than bond would let it.
        built = [
            start + (1 - start) * np.minimum(run / max(length, 1e-9), 1.0)
            for start, run, length in zip(starts, (runs, lengths.sum() - runs), strength.lengths, strict=True)
        ]
        most, inner = np.minimum(*built), forces[1:-1]
        for failure, chosen in ((Failure.BARS, most >= 1 - 1e-9), (Failure.BOND, most < 1 - 1e-9)):
            least = -np.minimum(strength.compression / strength.tension, most[chosen])
            if chosen.any():
                label = self._label(failure, places[1:-1][chosen], bar.name)
                programme.bound(inner[chosen], least, most[chosen], label)
        self._apply(lines, pull, forces[1:])
        self._apply(lines, -pull, forces[:-1])
        for end, sign in ((0, 1.0), (-1, -1.0)):
            if starts[end] <= 0:
                programme.equal.add(programme.equal.new([0.0], None), forces[end], 1.0)
                continue
            failure = Failure.BARS if starts[end] >= 1 else Failure.BOND
            programme.bound(forces[[end]], 0.0, starts[end], self._label(failure, places[end], bar.name))
            face, shares = self._divided(strength.anchors[end])
            self._apply(face, sign * shares[:, None] * pull, forces[end])
        for sign in (1.0, -1.0):
            label = self._label(Failure.BOND, lines.mean(axis=1), bar.name)
            rows = programme.linear.new(lengths * strength.bond / strength.tension, label)
            programme.linear.add(rows, [forces[1:], forces[:-1]], [[sign], [-sign]])

    def _bends(self) -> None:
        """A bar's force is the same on both sides of a gentle bend."""
        for one, other in bends(self.bars):
            ends = [self.bars[one][1][-1], self.bars[other][1][0]]
            self.programme.equal.add(self.programme.equal.new([0.0], None), ends, [1.0, -1.0])

    def _traction(self, traction: Traction) -> None:
        lines, shares = self._divided(traction.line)
        if traction.force is None:
            columns, size = self.programme.variables(1), 1.0
            most = None if traction.most is None else traction.most / self.force
            label = self._label(Failure.BEARING, np.mean(traction.line, axis=0), traction.bearing.label)
            self.programme.bound(columns, None if traction.either_way else 0.0, most, label)
        else:
            columns, size = np.zeros(1, np.intp), traction.force * self.scale / self.force
        self._apply(lines, shares[:, None] * np.array(traction.way) * size, columns[0])
        self.forces.append((traction, int(columns[0]), size))

    def _resultant(self, resultant: Resultant, arms: Array) -> None:
        own = [(each, column) for each, column, _ in self.forces if each.bearing == resultant.bearing]
        programme, columns, unit = self.programme, [column for _, column in own], self.scale / self.force
        effects = np.array([each.effects for each, _ in own]) / arms
        for target, shares, arm in zip(resultant.effects, effects.T, arms, strict=True):
            if target is not None and (target or shares.any()):
                row = programme.equal.new([0.0], None)
                programme.equal.add(row, [0, *columns], [-target * unit / arm, *shares])
        if pulls := [column for each, column in own if each.pulls]:
            row = programme.linear.new([0.0], None)
            programme.linear.add(row, [0, *pulls], [-resultant.tension * unit, *np.ones(len(pulls))])

"""The load-deflection path, followed in steps of deflection through the peak."""

from typing import Literal, NamedTuple

import numpy as np

from deepstm.analysis.fe.discretise import MeshModel
from deepstm.analysis.fe.equilibrium import Solver, Trial
from deepstm.analysis.fe.structure import History, Structure
from deepstm.formula import Array

LONGEST_STEP, USUAL_STEP, SHORTEST_STEP = 0.4, 0.15, 0.02
"""Shares of the deflection so far. A step is long only while the load rises, and nothing is about to yield or crush."""
EARLY_STEP, SHORT_EARLY_STEP = 2.0, 0.25
"""The steps after the first crack, as multiples of the deflection there.

A member that fails soon after it cracks is run again with the shorter ones.
"""
FALLING_STEP = 0.3
"""The usual step once concrete has crushed and the load is below its highest, as a share of the deflection so far."""
SUDDEN_FALL = 0.96
"""A step in which the load falls to less than this share is taken again, shorter, if it may hide the peak."""
PEAK_MARGIN = 1.005
"""A step may hide the peak only if the load was rising fast enough to pass the highest so far by this factor."""
FAILED = 0.8
"""The run ends once concrete has crushed and the load has fallen to this share of the peak."""
RUPTURE, WEB_RUPTURE = 0.1, 0.3
"""The strains at which bars and web steel break, which ends the run. Web bars debond over more than one element."""
PULL_OUT = 5.0
"""In mm: a bar that is not developed loses its bond once it has slipped this far, which also ends the run."""
DEFLECTION_LIMIT = 1 / 20
"""The run ends at a deflection of this share of the member's length."""
ITERATIONS, STEP_ITERATIONS, TRIAL_ITERATIONS = 15_000, 600, 60
"""The most iterations for a whole run, for one step, and for a step that may be given up for a shorter one."""

Ending = Literal["fell", "ruptured", "pulled out", "plateau", "still rising", "diverged"]


class LoadStep(NamedTuple):
    """A converged state. `factors` are those of the model's patterns."""

    deflection: float
    factors: Array
    error: float
    bar_strain: float
    web_strain: float
    """The greatest tensile strains in the bars and in the web steel, each over its yield strain."""

    @property
    def load(self) -> float:
        """Half the total load."""
        return float(self.factors[0])


class Snapshot(NamedTuple):
    """A converged state in full, with the damage up to and including it."""

    trial: Trial
    history: History


class Path(NamedTuple):
    """A load-deflection curve. `peak` is the highest state reached, and `end` the last."""

    steps: tuple[LoadStep, ...]
    ending: Ending
    peak: Snapshot
    end: Snapshot
    iterations: int
    cracks_first: bool
    """Whether the first step ends as the first crack forms."""

    @property
    def peaked(self) -> bool:
        """Whether the highest load is shown to be a peak."""
        return self.ending in ("fell", "ruptured", "pulled out", "plateau")

    @property
    def top(self) -> int:
        """The step with the highest load."""
        return max(range(len(self.steps)), key=lambda step: self.steps[step].load)


def follow(model: MeshModel) -> Path:
    """Load the model to failure. Only converged steps are kept, and only they leave damage."""
    structure = Structure(model)
    path = _follow(structure, EARLY_STEP)
    if path.peak.trial.load < (1 + EARLY_STEP) * path.steps[0].load:
        return _follow(structure, SHORT_EARLY_STEP)
    return path


def _follow(structure: Structure, early: float) -> Path:
    """One run. A step that fails is tried again shorter, and three failures at the shortest end the run."""
    model = structure.model
    solver, history = Solver(structure), structure.undamaged()
    rate, steel = solver.elastic_shape, _SteelStrains(structure)
    cracks, crushes = _elastic_limits(structure, rate)
    first = size = 0.999 * min(cracks, crushes)
    limit = DEFLECTION_LIMIT * max(np.ptp(model.mesh.xs) * (1 + model.mirrored), np.ptp(model.mesh.ys))
    displacements, deflection, load, highest, stalls = 0 * rate, 0.0, 0.0, 0.0, 0
    steps: list[LoadStep] = []
    peak = end = None
    slope, pace = 0.0, USUAL_STEP
    ending: Ending | None = None
    while ending is None and stalls < 3 and solver.iterations < ITERATIONS:
        shortest, usual = SHORTEST_STEP * deflection, max(pace * deflection, first * early)
        at_shortest = size <= 1.01 * shortest or not steps
        may_hide_peak = not at_shortest and load + slope * size > PEAK_MARGIN * highest
        floor = load if size > 1.01 * usual and steps else SUDDEN_FALL * load if may_hide_peak else -np.inf
        allowed = TRIAL_ITERATIONS if floor > 0 else STEP_ITERATIONS
        trial = solver.solve(displacements + size * rate, history, highest, allowed, floor)
        if trial is None:
            stalls += at_shortest
            size = size / 3 if at_shortest else max(min(size / 3, usual), shortest)
            if at_shortest and steps:
                rate = displacements / deflection
            continue
        history, stalls = structure.remember(trial.state, history), 0
        deflection += size
        moved, displacements = trial.state.displacements - displacements, trial.state.displacements
        rate = moved / size if trial.load > load else displacements / deflection
        slope = (trial.load - load) / size
        load, end = trial.load, Snapshot(trial, history)
        steps.append(LoadStep(deflection, trial.factors, trial.error(highest), *steel.ratios(trial)))
        if load > highest:
            highest, peak = load, end
        crushing = float(history.compressed.max()) / model.materials.peak_strain
        ending = steel.ending(end) or _ending(steps, crushing > 2, limit)
        pace = FALLING_STEP if crushing > 2 and load < highest else USUAL_STEP
        nearing = max(crushing, steps[-1].bar_strain if steps[-1].bar_strain < 1 else 0.0)
        longest = min(max(1 / nearing - 1, pace), LONGEST_STEP) if slope > 0 else pace
        size = min(max(2 * size, SHORTEST_STEP * deflection), max(longest * deflection, first * early))
    if peak is None or end is None:
        raise np.linalg.LinAlgError("the model carries no load")
    return Path(tuple(steps), ending or "diverged", peak, end, solver.iterations, cracks < crushes)


def _elastic_limits(structure: Structure, shape: Array) -> tuple[float, float]:
    """The deflections at which the first element would crack, and would crush."""
    materials, strain = structure.model.materials, structure.respond(shape, structure.undamaged()).strain
    stretch, greatest = max(float(strain.max()), 1e-30), float(abs(strain).max())
    return materials.cracking_strain / stretch, materials.peak_strain / greatest


class _SteelStrains:
    """Watches the steel. Web steel and developed bars yield and then break; other bars slip and then pull out."""

    def __init__(self, structure: Structure) -> None:
        bars, self._web = structure.model.bars, len(structure.web)
        self._scale = structure.model.materials.Es / structure.fy
        self._bars = self._web + np.flatnonzero(bars.limit >= bars.fy)
        self._lengths = np.pad(bars.volume / bars.area * (bars.limit < bars.fy), (self._web, 0))

    def ending(self, snapshot: Snapshot) -> Ending | None:
        strain = snapshot.trial.state.steel_strain
        if (strain[self._bars] >= RUPTURE).any() or (strain[: self._web] >= WEB_RUPTURE).any():
            return "ruptured"
        return "pulled out" if (snapshot.history.plastic * self._lengths >= PULL_OUT).any() else None

    def ratios(self, trial: Trial) -> tuple[float, float]:
        ratios = trial.state.steel_strain * self._scale
        return float(ratios[self._bars].max(initial=0.0)), float(ratios[: self._web].max(initial=0.0))


def _ending(steps: list[LoadStep], crushed: bool, limit: float) -> Ending | None:
    """Why the run ends at this step, if it does.

    A fall without crushing may be only a new crack, after which the member recovers, so it has to go much further.
    """
    last, top = steps[-1], max(steps, key=lambda step: step.load)
    share, beyond = last.load / top.load, last.deflection / top.deflection
    if crushed and share < FAILED and (share < 0.4 or (beyond > 1.1 and last.load < steps[-2].load)):
        return "fell"
    if share < 0.5 and beyond > 10:
        return "fell"
    if last.deflection < limit:
        return None
    earlier = max((step.load for step in steps if step.deflection <= 0.75 * last.deflection), default=0.0)
    return "fell" if share < FAILED else "plateau" if top.load < 1.03 * earlier else "still rising"

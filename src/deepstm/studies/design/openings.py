"""The design of a beam with openings: as any other, with extra bars wherever a tie outruns the web steel."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from deepstm.codes import Code
from deepstm.codes.base import least_spacing
from deepstm.errors import InputError
from deepstm.formula import value_of
from deepstm.members import Beam, ExtraTie
from deepstm.methods.stm import openings, tie_steel
from deepstm.methods.stm.laid_out import PATTERN, Memo, lay_out, trial_shear, whole_beam
from deepstm.methods.stm.loaded_beam import in_order
from deepstm.methods.stm.rules import rules_for
from deepstm.methods.stm.tie_steel import Line
from deepstm.results import Check
from deepstm.studies.design.bars import PRACTICE, round_down, round_up
from deepstm.studies.design.draft import Targets, given_plates
from deepstm.studies.design.search import FULL_GRID, MARGIN, Search, Trial
from deepstm.truss import geometry
from deepstm.truss.layout.stations import TO_AXIS
from deepstm.truss.loading import by_loads, factored
from deepstm.truss.reactions import shear_at, solve_reactions

RUN_ON = 40
"""How far extra bars run past their nodes where there is room, in diameters."""
MOST_SPARE = 2.0
PATIENCE = 3
"""Rounds without progress after which the search stops. Each costs a layout."""


class OpeningSearch(Search):
    """Adds the lever `spare`: a factor on the extra bars, for a code whose struts gain by it."""

    growths = (1.15, 1.3, 1.5, 2.0, 2.5, 3.0, 4.0)

    def __init__(self, code: Code, beam: Beam) -> None:
        super().__init__(code, replace(beam, extra_ties=()))
        self.memo: Memo = {}

    def start(self) -> Targets:
        """The least of everything."""
        return {**super().start(), "spare": 1.0}

    def _first(self) -> Trial | None:
        """With about the main bars that bending needs, which saves several layouts."""
        beam = self.beam
        assert beam.h is not None and beam.fy is not None
        whole = in_order(by_loads(beam, beam.Vu or 0.0))
        places = [support.at for support in whole.supports]
        loading = factored(whole, PATTERN)
        reactions = solve_reactions(loading, places, beam.units)
        xs = np.linspace(0.0, whole.length or 0.0, 200)
        moment = np.cumsum([shear_at(loading, places, reactions, x) for x in xs]).max() * xs[1]
        start = self.start()
        return self.attempt({**start, "As": float(moment) / (0.75 * beam.fy * beam.h)}) or self.attempt(start)

    def attempt(self, targets: Targets) -> Trial | None:
        """Check the draft for these targets, with the extra bars that its truss needs."""
        draft = self._draft(targets)
        if draft is None:
            return None
        beam = replace(draft.beam, extra_ties=self._extra_ties(draft.beam, targets["spare"]))
        return Trial(
            targets, draft._replace(beam=beam), openings.check(self.code, beam, self.memo, refit=False)
        )

    def strengthen(self) -> Trial | None:
        """A draft that passes, or else the nearest."""
        best = trial = self._first()
        idle = 0
        while best and trial and not trial.passes and idle < PATIENCE:
            if any(each.status == "fail" and "ceiling" in each.id for each in trial.result.checks):
                break
            raised = self._raised(trial)
            trial = None if raised == trial.targets else self.attempt(raised)
            idle += 1
            if trial and (trial.passes or _shortfall(trial) < 0.9 * _shortfall(best)):
                best, idle = trial, 0
        return best

    def trim(self, trial: Trial) -> Trial:
        """Try a few other values of each lever. The truss changes by leaps, so a finer search gains nothing."""
        for lever in ("spare", "rho_h", "rho_v", *self.plates, "y", "As"):
            for wanted in self._others(trial, lever):
                other = self.attempt({**trial.targets, lever: wanted})
                if other and other.passes and (lever in self.plates or _steel(other) < _steel(trial)):
                    trial = other
                    break
        return trial

    def _others(self, trial: Trial, lever: str) -> list[float]:
        bottom, least, now = trial.draft.bottom, self.start()[lever], trial.targets[lever]
        if lever == "As":
            tie = next((each.ratio for each in trial.result.checks if each.title == openings.MAIN), None)
            return [bottom.area * (tie or 0.0) * margin for margin in (1.001, 1.04)]
        if lever == "y":
            # Higher main bars give the struts on them more room, which may save a whole tie.
            return [bottom.centroid * share for share in (0.75, 1.5, 2.0)]
        return [least + share * (now - least) for share in (0.0, 0.6)] if now > least else []

    def _limit(self, lever: str, targets: Targets) -> float:
        return MOST_SPARE if lever == "spare" else super()._limit(lever, targets)

    def _follows(self, check: Check, trial: Trial) -> bool:
        return False

    def _levers(self, check: Check, trial: Trial, growth: float) -> Iterator[tuple[str, float]]:
        beam, truss = trial.draft.beam, trial.result.truss
        if check.category != "strength" or check.part == "bearing" or check.title == openings.MAIN:
            yield from super()._levers(check, trial, growth)
            return
        if not check.part or truss is None:
            return
        if check.part == "tie":
            yield from ((key, 1.5 * getattr(beam, key)) for key in ("rho_v", "rho_h"))
            return
        if self.code.name.startswith("aci"):
            yield from (("rho_h", FULL_GRID), ("rho_v", FULL_GRID))
        names = [check.node] if check.node else check.title.split()[1].split("-")
        growth, centroid = min(max(growth, 1.1), 1.6), trial.draft.bottom.centroid
        low = any(node.id in names and math.isclose(node.y, centroid, abs_tol=1e-3) for node in truss.nodes)
        if low:
            yield "y", centroid * growth
        if check.node and (node := check.node if beam.by_loads else f"{check.node[0]}1") in self.plates:
            yield node, (given_plates(beam)[node] or 0.0) * growth
        if self.code.softening:
            yield from [("As", trial.draft.bottom.area * growth)] if low else []
            yield "spare", trial.targets["spare"] * growth

    def _extra_ties(self, beam: Beam, spare: float) -> tuple[ExtraTie, ...]:
        """One for each unbroken run of ties that lack steel, under any combination."""
        try:
            whole = whole_beam(beam, trial_shear(beam))
            cases = lay_out(self.code, whole, self.memo)
        except InputError:
            return ()
        factor = value_of(rules_for(self.code, beam, beam.b, traced=False).factors.tie) * MARGIN / spare
        needs = sorted(
            (tie.line._replace(place=round(tie.line.place, 3)), area, tie.band)
            for case in cases
            for tie in tie_steel.ties_of(whole, *case.truss(whole))
            if not tie.main and (area := tie_steel.lacking(whole, tie, factor)) > 0
        )
        runs: list[tuple[Line, float, float]] = []
        for line, area, band in needs:
            if runs and runs[-1][0][:2] == line[:2] and line.start <= runs[-1][0].end + 1e-3:
                earlier, most, narrowest = runs.pop()
                line, area, band = (
                    earlier._replace(end=max(earlier.end, line.end)),
                    max(most, area),
                    min(narrowest, band),
                )
            runs.append((line, area, band))
        return tuple(filter(None, (_extra_tie(whole, *run) for run in runs)))


def _steel(trial: Trial) -> float:
    """Its volume, with a surcharge on extra bars for the trouble of placing them."""
    beam = whole_beam(trial.draft.beam, 1.0)
    assert beam.h and beam.length and beam.rho_v and beam.rho_h
    extra = sum(tie.As * (math.dist(tie[:2], tie[2:4]) + beam.h / 2) for tie in beam.extra_ties)
    return beam.length * (trial.draft.bottom.area + (beam.rho_v + beam.rho_h) * beam.b * beam.h) + 1.5 * extra


def _shortfall(trial: Trial) -> float:
    """How far a draft is from passing."""
    failed = (min(check.ratio or 0.0, 100.0) - 0.9 for check in trial.result.checks if check.status == "fail")
    return sum(failed) if trial.result.checks else math.inf


def _extra_tie(beam: Beam, line: Line, area: float, band: float) -> ExtraTie | None:
    """The lightest bars that give the area within the band, if any do, run on past both ends."""
    assert beam.cover is not None and beam.length is not None and beam.h is not None
    practice, options = PRACTICE[beam.units], []
    # Like the stirrups, they may lie outside the main bars.
    cover = max(beam.cover - TO_AXIS, beam.cover / 2)
    for bar in practice.main:
        pitch = least_spacing(bar.diameter)
        across, deep = (1 + math.floor((room - 2 * cover - bar.diameter) / pitch) for room in (beam.b, band))
        number = max(math.ceil(area / bar.area), 2)
        if number <= max(across, 0) * deep:
            options.append(bar._replace(number=number))
    if not options:
        return None
    bars = min(options, key=lambda each: each.number * each.area * (1 + 0.02 * each.number))
    x1, y1, x2, y2 = line.ends()
    way, outline = (
        (float(line.level), float(not line.level)),
        geometry.rectangle(0.0, 0.0, beam.length, beam.h),
    )
    back, on = (
        max(
            min(
                geometry.reach(end, (side * way[0], side * way[1]), outline, beam.openings) - cover,
                RUN_ON * bars.diameter,
            ),
            practice.step,
        )
        for end, side in (((x1, y1), -1), ((x2, y2), 1))
    )
    longer = line._replace(
        start=round_up(line.start - back, practice.step), end=round_down(line.end + on, practice.step)
    )
    return ExtraTie(*longer.ends(), bars.number * bars.area, (bars,))

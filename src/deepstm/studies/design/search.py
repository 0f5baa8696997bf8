"""Find a beam that passes, by checking drafts with the very method that `check` runs.

From the least of everything, each failing check raises the first of its levers that can still move. Once the
draft passes, each lever is lowered again as far as it will go.
"""

from collections.abc import Iterator
from typing import NamedTuple

from deepstm.codes import Code
from deepstm.members import Beam
from deepstm.methods import registry
from deepstm.results import Check, Result
from deepstm.studies.design.bars import PRACTICE
from deepstm.studies.design.draft import Draft, Targets, given_plates, longest_plate, realise

MARGIN = 0.9995
"""The greatest strength ratio, so that a design still passes after it is written and read again."""
ROUNDS, BISECTIONS = 80, 9
SHORTEST_PLATE = 100.0
DEEPEST_CENTROID = 0.22
"""Of a chord's bars from their face, over h."""
MOST_STEEL, MOST_STIRRUPS, FULL_GRID = 0.05, 0.02, 0.003
PRACTICAL_BAR = 19.0
"""Rather than go below this diameter, a design that is free to choose takes an end plate."""


class Trial(NamedTuple):
    """A draft with its check."""

    targets: Targets
    draft: Draft
    result: Result

    @property
    def passes(self) -> bool:
        """With the margin."""
        return self.result.status == "pass" and (self.result.ratio or 0.0) <= MARGIN


class Search:
    """The search for one beam, whose supports run from left to right."""

    growths: tuple[float, ...] = (1.05, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0)
    """The factors on b, h or fc that are tried where there is no design."""

    def __init__(self, code: Code, beam: Beam) -> None:
        self.code, self.beam = code, beam
        self.plates = given_plates(beam)
        self.results: dict[Beam, Result] = {}

    def start(self) -> Targets:
        """The least of everything."""
        targets = dict.fromkeys(("As", "As_top", "y", "y_top", "rho_v", "rho_h", "smaller", "end_plate"), 0.0)
        targets |= {node: stated or 0.0 for node, stated in self.plates.items()}
        unstated = [node for node, stated in self.plates.items() if stated is None]
        # Bearings that crowd each other each take half of the room between them.
        rooms = {node: longest_plate(self.beam, node, targets) for node in unstated}
        crowded = targets | {node: min(SHORTEST_PLATE, room / 2) for node, room in rooms.items()}
        for node in unstated:
            crowded[node] = min(SHORTEST_PLATE, longest_plate(self.beam, node, crowded))
        return crowded

    def attempt(self, targets: Targets) -> Trial | None:
        """Check the draft for these targets, if its bars and bearings fit."""
        draft = self._draft(targets)
        if draft is None:
            return None
        if draft.beam not in self.results:
            self.results[draft.beam] = registry.run(f"{self.code.name}-stm", [draft.beam])[0]
        return Trial(targets, draft, self.results[draft.beam])

    def strengthen(self) -> Trial | None:
        """A draft that passes, or else the last one that could be tried."""
        trial = self.attempt(self.start())
        for _ in range(ROUNDS):
            if trial is None or trial.passes:
                break
            raised = self._raised(trial)
            if raised == trial.targets or (stronger := self.attempt(raised)) is None:
                break
            trial = stronger
        return trial

    def trim(self, trial: Trial) -> Trial:
        """Lower each lever of a passing draft until a little less would fail."""
        floors = self.start()
        for lever in ("rho_h", "As_top", "y", "y_top", "As", "As_top", "rho_v", *self.plates, "As"):
            low, probe = floors[lever], floors[lever]
            for _ in range(BISECTIONS):
                high = min(trial.targets[lever], _achieved(trial, lever))
                if high - low <= 0.01 * high:
                    break
                lighter = self.attempt({**trial.targets, lever: probe})
                if lighter and lighter.passes and _achieved(lighter, lever) <= _achieved(trial, lever):
                    trial = lighter
                else:
                    low = probe
                probe = (low + min(trial.targets[lever], high)) / 2
        return trial

    def _draft(self, targets: Targets) -> Draft | None:
        fits = all(targets[node] > 0 for node in self.plates)
        return realise(self.code, self.beam, targets) if fits else None

    def _raised(self, trial: Trial) -> Targets:
        targets = dict(trial.targets)
        if any(omission.what == "top tie" for omission in trial.result.not_checked):
            return targets | {"As_top": 1.0}
        failing = [
            check
            for check in trial.result.checks
            if check.status == "fail" or (check.category == "strength" and (check.ratio or 0.0) > MARGIN)
        ]
        # A chord's zone is as deep as suits the other checks, so it usually passes once they do.
        secondary = [check for check in failing if self._follows(check, trial)]
        for checks in ([check for check in failing if check not in secondary], secondary):
            for check in checks:
                growth = min(max((check.ratio or 0.0) / MARGIN, 1.01), 4.0)
                for lever, wanted in self._levers(check, trial, growth):
                    if self._move(targets, trial, lever, wanted):
                        break
            if targets != trial.targets:
                break
        return targets

    def _move(self, targets: dict[str, float], trial: Trial, lever: str, wanted: float) -> bool:
        """Raise a lever towards what is wanted. False if it is at its limit, or the bars would not fit."""
        wanted = min(wanted, self._limit(lever, targets))
        present = _achieved(trial, lever)
        if wanted <= present * (1 + 1e-9):
            return False
        for share in (1.0,) if lever == "smaller" else (1.0, 0.5, 0.2):
            raised = targets | {lever: max(present + share * (wanted - present), targets[lever])}
            if realise(self.code, self.beam, raised):
                targets.update(raised)
                return True
        return False

    def _limit(self, lever: str, targets: Targets) -> float:
        beam = self.beam
        assert beam.h is not None
        if lever in self.plates:
            return longest_plate(beam, lever, targets)
        sizes = PRACTICE[beam.units].main
        usable = sum(bar.diameter >= PRACTICAL_BAR for bar in sizes) if beam.anchorage is None else len(sizes)
        steel, centroid = MOST_STEEL * beam.b * beam.h, DEEPEST_CENTROID * beam.h
        return {
            **{"As": steel, "As_top": steel, "y": centroid, "y_top": centroid, "rho_v": MOST_STIRRUPS},
            **{"rho_h": FULL_GRID, "smaller": usable - 1, "end_plate": float(beam.anchorage is None)},
        }[lever]

    def _follows(self, check: Check, trial: Trial) -> bool:
        free = [each.value for each in trial.result.quantities if each.key == "free_chord"]
        side = "top" if not self.beam.by_loads and self.beam.top_depth is None else free[0] if free else None
        return (
            side is not None
            and _chord(check) == side
            and check.part in ("back", "strut")
            and (check.part == "back" or check.node is None)
        )

    def _levers(self, check: Check, trial: Trial, growth: float) -> Iterator[tuple[str, float]]:
        """What could cure a check, most fitting first, each with the value that it would take."""

        def grown(lever: str, factor: float = growth) -> tuple[str, float]:
            return lever, _achieved(trial, lever) * factor

        assert self.beam.h is not None
        node = check.node if self.beam.by_loads or check.node is None else f"{check.node[0]}1"
        steel, centroid = ("As_top", "y_top") if _chord(check) == "top" else ("As", "y")
        gentle = min(growth, 1.25)
        if check.category == "anchorage":
            yield "smaller", trial.targets["smaller"] + 1
            yield "end_plate", 1.0
            if node in self.plates:
                yield grown(node, gentle)
        elif check.part == "tie":
            yield grown("rho_v" if check.title.startswith("stirrup") else steel)
        elif check.part == "bearing" and node:
            yield grown(node)
        elif check.part == "back" or (check.part == "strut" and node is None):
            if not self._follows(check, trial) and _achieved(trial, centroid):
                yield grown(centroid, min(growth, 1.6))
            yield steel, max(grown(steel, gentle)[1], 0.002 * self.beam.b * self.beam.h)
            yield grown("rho_v", 1.25)
        elif check.part == "strut" and node:
            yield "rho_h", FULL_GRID if self.code.name.startswith("aci") else 0.0
            # A bearing that the user gave is likely a column, and is the last thing to change.
            plate = [grown(node, gentle**1.5)]
            others = [grown(centroid, gentle**1.5), *([grown(steel, gentle)] if self.code.softening else [])]
            yield from (*others, *plate) if self.plates[node] else (*plate, *others)
            yield grown("rho_v", 1.25)


def _chord(check: Check) -> str:
    """The chord that a check lies on."""
    return "top" if check.title.startswith("top") or (check.node or "").startswith("L") else "bottom"


def _achieved(trial: Trial, lever: str) -> float:
    """What the real bars and plates give, which may be more than the target."""
    beam, top = trial.draft.beam, trial.draft.top
    achieved = {
        "As": beam.As,
        "As_top": beam.As_top,
        "y": trial.draft.bottom.centroid,
        "y_top": top.centroid if top else 0.0,
        "rho_v": beam.rho_v,
        "rho_h": beam.rho_h,
        **given_plates(beam),
    }
    return achieved.get(lever, trial.targets[lever]) or 0.0

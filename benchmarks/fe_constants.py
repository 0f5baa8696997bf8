"""The constants of `fe`, chosen by leaving out one laboratory at a time.

    python benchmarks/fe_constants.py TABLE.csv [--only WORD]

The table needs a column `lab`. Laboratories weigh alike, so at most eight tests of each are run, evenly spaced.
For each laboratory in turn, the candidate with the least CoV on all the others predicts it. Every candidate that has
been tried is listed here, so that the figure pays for the choice among them. It takes about six minutes.
"""

import csv
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

from deepstm.threads import prefer_one_thread

prefer_one_thread()
# ruff: noqa: E402

import numpy as np
from harness import command_line
from tabulate import tabulate

import deepstm
from deepstm.analysis.fe import laws
from deepstm.analysis.fe.discretise import MeshModel
from deepstm.analysis.fe.structure import History, State, Structure
from deepstm.formula import Array
from deepstm.members import Beam
from deepstm.methods.fe import analyse

MOST = 8


def plain(model: MeshModel) -> Array:
    """From 1 with no web steel to 0 with 0.2%, in both directions together."""
    return (1 - model.web.sum(axis=0) / model.thickness / 0.002).clip(0, 1)


def interlock(width: Array) -> Array:
    """What is left of a crack's roughness at a width in mm, after the modified compression field theory."""
    return 1 / (0.31 + 24 * width / (20 + 16))


class WeakIfPlain(Structure):
    """Split concrete keeps 0.35 of its strength where no web steel holds its cracks."""

    def __init__(self, model: MeshModel) -> None:
        with patch.object(laws, "MINIMUM_SOFTENING", 0.55 - 0.2 * plain(model)):
            super().__init__(model)


class Across(Structure):
    """Only the strain across a strut softens it, so that flexural cracks spare the chord above them."""

    way = (1.0, 0.0)

    def respond(self, displacements: Array, history: History) -> State:
        radius = (self._to_strains @ displacements)[self._count : 3 * self._count].reshape(2, -1)
        self.way = radius / (np.hypot(*radius) + 1e-30)
        return super().respond(displacements, history)

    def averaged(self, values: Array) -> Array:
        (cos, sin), mean = self.way, super().averaged
        return np.maximum(mean(values) + cos * mean(values * cos) + sin * mean(values * sin), 0) / 2


class WideCracks(Structure):
    """Plain concrete loses more strength once its own crack is wider than 1 mm."""

    def remember(self, state: State, history: History) -> History:
        history = super().remember(state, history)
        limit = laws.MINIMUM_SOFTENING * interlock(history.stretched[0] * history.band[0])
        limit = 1 - plain(self.model) * (1 - np.minimum(limit, 1))
        wide = history.stretched[0] * history.band[0] > 1
        return history._replace(
            softening=np.where(wide, np.minimum(history.softening, limit), history.softening)
        )


class Sliding(Structure):
    """A strut that crosses an earlier crack in plain concrete is limited by interlock and friction on that crack."""

    near_bars = True

    def undamaged(self) -> History:
        self.crack = np.full(len(self.model.thickness), np.nan)
        return super().undamaged()

    def remember(self, state: State, history: History) -> History:
        model, history = self.model, super().remember(state, history)
        width, angle = history.stretched[0] * history.band[0], np.arctan2(*state.strains[2:0:-1]) / 2
        self.crack = np.where(np.isnan(self.crack) & (width > 0.05), angle, self.crack)
        sin = abs(np.sin(np.nan_to_num(angle - self.crack)))
        drive = np.maximum(sin * np.sqrt(1 - sin**2) - 0.6 * sin**2, 1e-9)
        limit = np.minimum(0.18 * interlock(width) / model.materials.fc**0.5 / drive / model.confinement, 1)
        share = plain(model) * (1 if self.near_bars else 1 - model.bonded)
        return history._replace(softening=np.minimum(history.softening, 1 - share * (1 - limit)))


class SlidingAwayFromBars(Sliding):
    """The same, but not where bars hold the cracks."""

    near_bars = False


SOFTENING = {
    "as built": {},
    "weaker if plain": {"path.Structure": WeakIfPlain},
    "across the strut, to 0.35": {"path.Structure": Across, "laws.MINIMUM_SOFTENING": 0.35},
    "170 ε1, to 0.3": {"laws.SOFTENING_RATE": 170.0, "laws.MINIMUM_SOFTENING": 0.3},
}
CANDIDATES = {
    **{
        f"{name}; restraint {restraint}": changes | {"discretise.RESTRAINT": restraint}
        for restraint in (0.75, 0.4)
        for name, changes in SOFTENING.items()
    },
    "cracks: wide": {"path.Structure": WideCracks},
    "cracks: sliding": {"path.Structure": Sliding},
    "cracks: sliding away from bars": {"path.Structure": SlidingAwayFromBars},
}


def ratios_with(changes: dict[str, object], beams: Sequence[Beam]) -> Array:
    """V_exp/V. A run with no peak counts at its highest load, so that no candidate gains by dropping a test."""
    with ExitStack() as stack:
        for name, value in changes.items():
            stack.enter_context(patch(f"deepstm.analysis.fe.{name}", value))
        return np.array([beam.V_exp / max(V for _, V in analyse(beam, False).curve) for beam in beams])


def figures(ratios: Array, labs: np.ndarray) -> tuple[float, float, float]:
    """The mean, the CoV and the share below 1, with laboratories weighed alike."""
    counts = Counter(labs)
    weights = [1 / counts[lab] for lab in labs]
    mean = np.average(ratios, weights=weights)
    return (
        mean,
        np.average((ratios / mean - 1) ** 2, weights=weights) ** 0.5,
        np.average(ratios < 1, weights=weights),
    )


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--only", default="", help="the candidates with this in their names")
    asked = parser.parse_args()
    with Path(asked.table).open(encoding="utf-8") as file:
        labs = np.array([row["lab"] for row in csv.DictReader(file)])
    rows = [
        own[place]
        for own in (np.flatnonzero(labs == lab) for lab in sorted(set(labs)))
        for place in np.linspace(0, len(own) - 1, min(MOST, len(own))).round().astype(int)
    ]
    table, labs = deepstm.load(asked.table), labs[rows]
    beams = [table[row] for row in rows]
    found = {name: ratios_with(changes, beams) for name, changes in CANDIDATES.items() if asked.only in name}
    left_out, chosen = np.empty(len(beams)), Counter()
    for own in (labs == lab for lab in set(labs)):
        best = min(found, key=lambda name: figures(found[name][~own], labs[~own])[1])
        left_out[own] = found[best][own]
        chosen[best] += 1
    lines = [[name, *figures(ratios, labs), chosen[name]] for name, ratios in found.items()]
    lines.append(["each laboratory left out of the choice", *figures(left_out, labs), None])
    print(f"V_exp/V on {len(beams)} tests of {len(set(labs))} laboratories")
    print(tabulate(lines, ["candidate", "mean", "CoV", "below 1", "times chosen"], "github", ".3f"))
    random, names = np.random.default_rng(0), sorted(set(labs))
    draws = (np.isin(labs, random.choice(names, min(9, len(names)), replace=False)) for _ in range(2000))
    low, high = np.quantile([figures(left_out[each], labs[each])[1] for each in draws], (0.05, 0.95))
    print(f"Nine laboratories drawn at random have a CoV of {low:.2f} to {high:.2f}, nine times in ten.")


if __name__ == "__main__":
    main()

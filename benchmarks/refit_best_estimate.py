"""Refit `best-estimate` to a table of tests, and cross-validate it by laboratory.

    python benchmarks/refit_best_estimate.py TABLE.csv

The table is one that `deepstm compare` reads. Its `lab` column names each test's laboratory; without one,
`series` does. The constants that it prints go in src/deepstm/methods/research/best_estimate.py.
"""

import argparse
import sys
from typing import NamedTuple

import numpy as np

from deepstm import inputs
from deepstm.errors import InputError
from deepstm.methods import registry
from deepstm.methods.research import best_estimate as model
from deepstm.methods.spans import Spans
from deepstm.studies.statistics import summarise

SHARED_VARIANCE = 0.25
"""The share of the variance that the tests of one laboratory have in common."""
START = model.Constants(crushing=0.2, nodes=1, toughness=30_000, softening=300, upright=1, stirrups=1)
"""Round numbers, so that no fit starts from what the shipped constants have learnt."""
LEAST_LABORATORIES = 5
LEAST_IN_BAND = 20


class Tests(NamedTuple):
    spans: Spans
    shear: np.ndarray
    lab: np.ndarray
    """Each test's laboratory, by number."""

    def take(self, rows):
        return Tests(self.spans.take(rows), self.shear[rows], self.lab[rows])

    def ratios(self, constants):
        return self.shear / model.strengths(self.spans, constants)[-1]


def load(path):
    """The tests in a table that the model can run, and how many others there were."""
    try:
        by_lab = inputs.ReadOptions(mapping={"lab": "series", "series": ""})
        members = inputs.read([path], by_lab).members
    except InputError:
        members = []
    if not any(member.series for member in members):
        members = inputs.read([path]).members
    beams = [member for member in members if member.kind == "beam" and member.V_exp and member.series]
    spans = Spans.of(beams)
    usable = np.isfinite(model.method("best-estimate").predict(spans).Vn)
    names, lab = np.unique(np.array([beam.series for beam in beams])[usable], return_inverse=True)
    if len(names) < LEAST_LABORATORIES:
        raise InputError(
            f"{path}: it has usable tests from {len(names)} laboratories, and the fit needs "
            f"{LEAST_LABORATORIES}. Give each test V_exp, all the model's inputs, and a lab or series."
        )
    shear = np.array([beam.V_exp for beam in beams])[usable]
    return Tests(spans.take(usable), shear, lab), len(members) - len(shear)


def fit(tests, start=START):
    """Generalised least squares of log(V_exp/Vn), so that one large programme cannot outvote the rest."""
    counts = np.maximum(np.bincount(tests.lab), 1)
    shrink = 1 - np.sqrt((1 - SHARED_VARIANCE) / (1 - SHARED_VARIANCE + counts * SHARED_VARIANCE))

    def residuals(logs):
        errors = np.log(tests.ratios(model.Constants(*np.exp(logs))))
        return errors - (shrink * np.bincount(tests.lab, errors) / counts)[tests.lab]

    logs = np.log(start)
    for _ in range(200):
        here = residuals(logs)
        slopes = np.array([(residuals(logs + 1e-6 * unit) - here) / 1e-6 for unit in np.eye(len(logs))])
        step = np.linalg.lstsq(slopes.T, -here, rcond=None)[0]
        logs += step / max(1, 2 * np.abs(step).max())
        if np.abs(step).max() < 1e-5:
            return model.Constants(*np.exp(logs).tolist())
    raise InputError("The fit does not settle: the tests must vary in size, a/d, plates and stirrups.")


def held_out(tests):
    """Each test's V_exp/Vn, from constants that were fitted without its laboratory."""
    start = fit(tests)
    ratios = np.empty(len(tests.shear))
    for lab in np.unique(tests.lab):
        own = tests.lab == lab
        ratios[own] = tests.take(own).ratios(fit(tests.take(~own), start))
    return ratios


def bands(tests, ratios):
    """The 5% and 95% fractiles of the ratios, without stirrups and with. Too few of either share all."""
    plain = model.plainness(tests.spans) > 0.5
    samples = (ratios[rows] if rows.sum() >= LEAST_IN_BAND else ratios for rows in (plain, ~plain))
    return model.Bands(
        *(tuple(np.quantile(each, (0.05, 0.95), method="weibull").tolist()) for each in samples)
    )


def covered(tests, ratios):
    """Whether each test is inside an interval whose constants and bands never saw its laboratory."""
    inside = np.empty(len(ratios), dtype=bool)
    for lab in np.unique(tests.lab):
        own = tests.lab == lab
        others = tests.take(~own)
        low, high = model.interval(tests.spans.take(own), 1.0, bands(others, held_out(others)))
        inside[own] = (low <= ratios[own]) & (ratios[own] <= high)
    return inside


def rounded(values):
    return [float(f"{value:.3g}") for value in values]


def report(tests, skipped):
    print(f"{len(tests.shear)} tests from {len(set(tests.lab))} laboratories; {skipped} rows left out\n")
    constants, ratios = fit(tests), held_out(tests)
    print("               refitted    shipped")
    for name, new, old in zip(constants._fields, rounded(constants), model.CONSTANTS, strict=True):
        print(f"{name:15}{new:<12g}{old:g}")
    for name, new, old in zip(model.BANDS._fields, bands(tests, ratios), model.BANDS, strict=True):
        print(f"{name:15}{new[0]:.2f}-{new[1]:.2f}   {old[0]:.2f}-{old[1]:.2f}")
    print("\nRange of the tests")
    for limit in model.LIMITS:
        values = limit.values(tests.spans)
        low, high = rounded((values.min(), values.max()))
        print(f"  {limit._replace(low=low, high=high).describe()}")
    print("\nV_exp/Vn                       mean    CoV")
    published = [registry.get(name).predict(tests.spans).Vn for name in ("tan-cheng", "russo", "kinematic")]
    for label, sample in (
        ("baseline: 3 models' geomean", tests.shear / np.cbrt(np.prod(published, axis=0))),
        ("shipped constants", tests.ratios(model.CONSTANTS)),
        ("refitted to all", tests.ratios(constants)),
        ("each laboratory held out", ratios),
    ):
        found = summarise("", None, sample, {})
        print(f"  {label:28}{found.mean:.3f}  {found.cov:.4f}")
    weights = 1 / np.bincount(tests.lab)[tests.lab]
    mean = np.average(ratios, weights=weights)
    cov = np.sqrt(np.average((ratios - mean) ** 2, weights=weights)) / mean
    print(f"  {'  weighing each alike':28}{mean:.3f}  {cov:.4f}")
    print("  target, held out        0.97-1.05  0.15 at most")
    print(f"\nThe 90% interval holds {covered(tests, ratios).mean():.1%} of held-out tests (target 87-93%).")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table")
    try:
        report(*load(parser.parse_args().table))
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()

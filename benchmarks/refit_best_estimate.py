"""Refit `best-estimate` to a table of tests, and validate it on each laboratory in turn.

    python benchmarks/refit_best_estimate.py TABLE.csv

The table is one that `deepstm compare` reads. Its `lab` column names each test's laboratory; without one,
`series` does. The constants that it prints go in softened_strut.py and best_estimate.py, in
src/deepstm/methods/research.

The validation is nested: `calibrate` finds every constant, the penalty and the interval's width from the
tests that it is given, and is run again without each laboratory before that laboratory is predicted.
"""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from tabulate import tabulate

from deepstm import inputs
from deepstm.errors import InputError
from deepstm.formula import Array, Mask
from deepstm.methods import registry
from deepstm.methods.research import best_estimate as model
from deepstm.methods.research import softened_strut, steadied
from deepstm.methods.spans import Spans

START = softened_strut.Constants(0.2, nodes=1, toughness=30_000, softening=300, vertical=1, stirrups=1)
"""Round numbers, so that no fit starts from what the shipped constants have learnt."""
STRUT_SHARE, CORRECTION_SHARE = 0.25, 0.5
"""In each of the two fits, the share of the variance that the tests of one laboratory have in common."""
PENALTIES = (0.3, 1, 3, 10, 30, 100)
LOWEST = model.Correction(-np.inf, -np.inf, -np.inf, -0.3, 0, 0, 0, 0, 0)
HIGHEST = model.Correction(np.inf, 0, 0, *[np.inf] * 6)
"""Bounds that keep the estimate monotonic. The slope in fc may be negative, as the mean rises faster with it."""
LEAST_LABORATORIES = 5
Strut = softened_strut.Constants | None
"""The softened strut's constants, or None to leave that model out."""


class Tests(NamedTuple):
    spans: Spans
    shear: np.ndarray
    lab: np.ndarray
    """Each test's laboratory, by number."""
    published: np.ndarray
    """A row for each test, of its strengths by the steadied published models."""

    @classmethod
    def of(cls, spans: Spans, shear: Array, lab: np.ndarray) -> "Tests":
        return cls(spans, shear, lab, np.transpose(steadied.strengths(spans)))

    def take(self, rows: Mask) -> "Tests":
        return Tests(self.spans.take(rows), self.shear[rows], self.lab[rows], self.published[rows])

    def splits(self) -> Iterator[tuple[Mask, "Tests", "Tests"]]:
        """For each laboratory: its rows, its tests, and all the others."""
        for lab in np.unique(self.lab):
            own = self.lab == lab
            yield own, self.take(own), self.take(~own)

    def models(self, strut: Strut) -> Array:
        """The strengths that are averaged. With no constants for the strut, it is left out."""
        own = [softened_strut.strengths(self.spans, strut)[-1]] if strut else []
        return np.array([*own, *self.published.T])

    def errors(self, strut: Strut, correction: ArrayLike = (0,) * 9) -> Array:
        """log(V_exp/Vn). Several corrections give a row each."""
        mean = np.log(self.models(strut)).mean(axis=0)
        return np.log(self.shear) - mean - np.array(correction) @ model.terms(self.spans)


class Calibration(NamedTuple):
    """Everything that is learnt from tests."""

    strut: Strut
    penalty: float
    correction: model.Correction
    width: float


def load(path: str) -> tuple[Tests, int]:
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
    return Tests.of(spans.take(usable), shear, lab), len(members) - len(shear)


def alike(lab: np.ndarray) -> Array:
    """Weights under which each laboratory counts once."""
    return 1 / np.bincount(lab)[lab]


def less_offsets(values: Array, lab: np.ndarray, share: float) -> Array:
    """Take out each laboratory's offset, as far as its number of tests shows it.

    Least squares on what is left equals a fit with an offset for each laboratory, penalised as a random effect.
    """
    counts = np.maximum(np.bincount(lab), 1)
    shrink = 1 - np.sqrt((1 - share) / (1 - share + counts * share))
    return values - (shrink * np.bincount(lab, values) / counts)[lab]


def fit_strut(tests: Tests, start: softened_strut.Constants = START) -> softened_strut.Constants:
    """The softened strut's constants, by Gauss-Newton on log(V_exp/Vn) of that model alone."""

    def residuals(logs: Array) -> Array:
        shear = softened_strut.strengths(tests.spans, softened_strut.Constants(*np.exp(logs)))[-1]
        return less_offsets(np.log(tests.shear / shear), tests.lab, STRUT_SHARE)

    logs = np.log(start)
    for _ in range(200):
        here = residuals(logs)
        slopes = np.array([(residuals(logs + 1e-6 * unit) - here) / 1e-6 for unit in np.eye(len(logs))])
        step = np.linalg.lstsq(slopes.T, -here, rcond=None)[0]
        logs += step / max(1, 2 * np.abs(step).max())
        if np.abs(step).max() < 1e-5:
            return softened_strut.Constants(*np.exp(logs).tolist())
    raise InputError("The fit does not settle: the tests must vary in size, a/d, plates and stirrups.")


def fit_corrections(tests: Tests, strut: Strut) -> Array:
    """A correction for each of `PENALTIES`: ridge regression within the bounds, by coordinate descent."""
    terms = np.array([less_offsets(term, tests.lab, CORRECTION_SHARE) for term in model.terms(tests.spans)])
    gram, moments = terms @ terms.T, terms @ less_offsets(tests.errors(strut), tests.lab, CORRECTION_SHARE)
    slopes, change = np.zeros((len(PENALTIES), len(terms))), np.inf
    while change > 1e-7:
        before = slopes.copy()
        for i, (low, high) in enumerate(zip(LOWEST, HIGHEST, strict=True)):
            slopes[:, i] = 0
            ridge = np.array(PENALTIES) if i else 0  # The constant is not penalised.
            slopes[:, i] = np.clip((moments[i] - slopes @ gram[i]) / (gram[i, i] + ridge), low, high)
        change = np.abs(slopes - before).max()
    return slopes


def fit_width(misses: Array, lab: np.ndarray) -> float:
    """The multiple of the error scale that holds 90% of a laboratory's tests, on average over laboratories.

    As in conformal prediction, the new laboratory counts as one more, whose tests all miss.
    """
    order = np.argsort(misses)
    held = np.cumsum(alike(lab)[order])
    return float(misses[order][np.searchsorted(held, min(0.9 * (held[-1] + 1), held[-1]))])


def calibrate(tests: Tests, with_strut: bool = True) -> Calibration:
    """Fit to these tests. The penalty and the width come from predicting each laboratory from the others."""
    strut = fit_strut(tests) if with_strut else None
    errors, scales = np.empty((len(PENALTIES), len(tests.lab))), np.empty(len(tests.lab))
    for rows, own, others in tests.splits():
        inner = strut and fit_strut(others, strut)
        errors[:, rows] = own.errors(inner, fit_corrections(others, inner))
        scales[rows] = model.error_scale(own.spans, own.models(inner))
    best = np.argmin(errors**2 @ alike(tests.lab))
    correction = model.Correction(*fit_corrections(tests, strut)[best].tolist())
    return Calibration(
        strut, PENALTIES[best], correction, fit_width(np.abs(errors[best]) / scales, tests.lab)
    )


class HeldOut(NamedTuple):
    """For each test, from a calibration that never saw its laboratory."""

    ratio: np.ndarray
    """V_exp/Vn."""
    reach: np.ndarray
    """The factor from the estimate to each end of its interval."""
    uncorrected: np.ndarray
    """V_exp over the plain geometric mean."""
    first_model: np.ndarray
    """V_exp over the first model alone: the softened strut, unless it is left out."""


def held_out(tests: Tests, with_strut: bool = True) -> HeldOut:
    found = np.empty((len(HeldOut._fields), len(tests.lab)))
    for rows, own, others in tests.splits():
        strut, _, correction, width = calibrate(others, with_strut)
        found[:, rows] = (
            np.exp(own.errors(strut, correction)),
            np.exp(width * model.error_scale(own.spans, own.models(strut))),
            np.exp(own.errors(strut)),
            own.shear / own.models(strut)[0],
        )
    return HeldOut(*found)


def scatter(ratios: Array, weights: Array | None = None) -> tuple[float, float]:
    """The mean and the CoV."""
    mean = np.average(ratios, weights=weights)
    return mean, np.sqrt(np.cov(ratios, aweights=weights)) / mean


def rounded(values: Iterable[float]) -> list[float]:
    return [float(f"{value:.3g}") for value in values]


def show(rows: Iterable[Sequence[object]], headers: Sequence[str], floatfmt: str) -> None:
    print(tabulate(rows, headers, floatfmt=floatfmt), end="\n\n")


def show_constants(tests: Tests) -> None:
    strut, penalty, correction, width = calibrate(tests)
    for title, new, old in (
        ("softened strut", rounded(strut), softened_strut.CONSTANTS),
        (f"correction, penalty {penalty:g}", np.round(correction, 3), model.CORRECTION),
    ):
        show(zip(old._fields, new, old, strict=True), (title, "refitted", "shipped"), "g")
    print(f"The interval's width is {width:.3g}; the shipped one is {model.WIDTH:g}.\n")
    print("Range of the tests")
    for limit in model.LIMITS:
        values = limit.values(tests.spans)
        low, high = rounded((values.min(), values.max()))
        print(f"  {limit._replace(low=low, high=high).describe()}")
    print()


def show_validation(tests: Tests) -> None:
    found, weights = held_out(tests), alike(tests.lab)
    published = [registry.get(name).predict(tests.spans).Vn for name in ("tan-cheng", "russo", "kinematic")]
    samples = {
        "held out: best-estimate": found.ratio,
        "held out: without the correction": found.uncorrected,
        "held out: without the softened strut": held_out(tests, with_strut=False).ratio,
        "held out: the softened strut alone": found.first_model,
        "geometric mean of the three, as published": tests.shear / np.cbrt(np.prod(published, axis=0)),
        "best-estimate as shipped": tests.shear / model.estimate(tests.spans).Vn,
    }
    rows = [(label, *scatter(each, weights), *scatter(each)) for label, each in samples.items()]
    show(rows, ("V_exp/Vn", "laboratories alike:\nmean", "\nCoV", "tests alike:\nmean", "\nCoV"), ".3f")

    s, inside = tests.spans, np.abs(np.log(found.ratio)) <= np.log(found.reach)
    groups = {
        "all": s.d > 0,
        "no stirrups": s.rho_v == 0,
        "stirrups": s.rho_v > 0,
        "a/d to 1": s.a <= s.d,
        "a/d over 2": s.a > 2 * s.d,
        "h over 1000": s.h > 1000,
        "fc over 60": s.fc > 60,
        "the narrower half of the intervals": found.reach <= np.median(found.reach),
        "the wider half": found.reach > np.median(found.reach),
    }
    rows = [
        (label, own.sum(), *scatter(found.ratio[own]), inside[own].mean(), np.median(found.reach[own]))
        for label, own in groups.items()
        if own.sum() > 1
    ]
    show(rows, ("held out, tests alike", "n", "mean", "CoV", "inside", "median reach"), ".3f")
    print(f"With laboratories alike, the 90% interval holds {np.average(inside, weights=weights):.1%}.")

    labs = np.unique(tests.lab)
    draws = np.random.default_rng(0).choice(labs, (2000, 9))
    covs = [scatter(np.concatenate([found.ratio[tests.lab == lab] for lab in draw]))[1] for draw in draws]
    low, high = np.quantile(covs, (0.05, 0.95))
    print(f"Nine laboratories drawn at random give a CoV of {low:.3f} to {high:.3f}, nine times in ten.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table")
    try:
        tests, skipped = load(parser.parse_args().table)
        print(f"{len(tests.lab)} tests from {len(set(tests.lab))} laboratories; {skipped} rows left out\n")
        show_constants(tests)
        show_validation(tests)
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()

"""The method `fe` against a table of laboratory tests on beams or on corbels, with its defaults or with other choices.

    python benchmarks/fe_accuracy.py TABLE.csv [--every N] [--jobs N] [KEY=VALUE...]

A KEY is one of the finite-element keys, as in `compression_law=todeschini` or `mesh=12`.
"""

import os
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import yaml
from harness import command_line
from tabulate import tabulate

import deepstm
from deepstm.formula import Array
from deepstm.members import Member
from deepstm.methods import registry
from deepstm.methods.base import Execution
from deepstm.results import Result
from deepstm.studies.statistics import summarise

GROUPS = {
    "beam": {
        "all": lambda e: True,
        "stirrups": lambda e: e.rho_v,
        "no stirrups": lambda e: not e.rho_v,
        "no stirrups, a/d over 1.8": lambda e: not e.rho_v and e.a > 1.8 * e.d,
        "h of 900 mm or more": lambda e: e.h >= 900,
    },
    "corbel": {
        "all": lambda e: True,
        "stirrups": lambda e: e.rho_h,
        "no stirrups": lambda e: not e.rho_h,
        "horizontal force": lambda e: e.Nuc,
        "a/d to 0.3": lambda e: e.a <= 0.3 * e.d,
        "a/d over 0.6": lambda e: e.a > 0.6 * e.d,
    },
}


def with_options(beams: Sequence[Any], **options: object) -> list[Any]:
    return [replace(beam, fe=beam.fe._replace(**options)) for beam in beams]


def strengths(beams: Sequence[Member], jobs: int | None) -> tuple[list[Result], Array]:
    """The results, and their Vn with NaN where there is no peak."""
    results = registry.run("fe", beams, Execution(jobs))
    return results, np.array([result.Vn for result in results], dtype=float)


def row(name: str, ratios: Array) -> list[object]:
    found = summarise("fe", None, ratios[np.isfinite(ratios)], {})
    figures = (found.mean, found.cov, found.unconservative)
    return [name, len(ratios), np.isfinite(ratios).sum(), *figures]


def main() -> None:
    parser = command_line(__doc__, jobs=True)
    parser.add_argument("options", nargs="*")
    parser.add_argument("--every", type=int, default=1, help="take every Nth beam")
    asked = parser.parse_intermixed_args()
    options = {key: yaml.safe_load(value) for key, value in (each.split("=") for each in asked.options)}
    beams = with_options(deepstm.load(asked.table)[:: asked.every], **options)
    began = time.perf_counter()
    results, Vn = strengths(beams, asked.jobs)
    wall, cpu = time.perf_counter() - began, sum(os.times()[:4])
    ratios = np.array([beam.V_exp for beam in beams]) / Vn
    groups = {
        name: np.array([bool(test(each)) for each in beams]) for name, test in GROUPS[beams[0].kind].items()
    }
    rows = [row(name, ratios[chosen]) for name, chosen in groups.items() if chosen.any()]
    print(tabulate(rows, ["V_exp/V", "tests", "peaks", "mean", "CoV", "below 1"], floatfmt=".3f"))
    print("Modes:", dict(Counter(result.governs or result.reason.split(",")[0] for result in results)))
    print(f"{cpu / len(beams):.2f} s of CPU a test, and {wall:.0f} s in all.")


if __name__ == "__main__":
    main()

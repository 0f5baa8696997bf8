"""Where each method is unsafe: V_exp/Vn over a table of tests, by span, depth, concrete, steel and plates.

    python benchmarks/accuracy.py TABLE.csv [METHOD...]

Each cell is the mean, the CoV, and the share of tests that failed below Vn.
"""

import sys

import numpy as np
from harness import command_line
from scatter import cell, tests_in
from tabulate import tabulate

import deepstm
from deepstm.codes import edition
from deepstm.formula import Mask
from deepstm.methods.research.best_estimate import estimate, tie_yield
from deepstm.methods.spans import Spans
from deepstm.methods.stm.span_search import optimise


def groups(s: Spans) -> dict[str, Mask]:
    slenderness, plates = s.a / s.d, (s.load_plate + s.support_plate) / (2 * s.d)
    return {
        "all": np.ones(s.size, dtype=bool),
        "a/d to 1": slenderness <= 1,
        "a/d 1 to 2": (slenderness > 1) & (slenderness <= 2),
        "a/d over 2": slenderness > 2,
        "h to 500": s.h <= 500,
        "h 500 to 1000": (s.h > 500) & (s.h <= 1000),
        "h over 1000": s.h > 1000,
        "a/h to 0.75, h to 1000": (s.a <= 0.75 * s.h) & (s.h <= 1000),
        "a/h to 0.75, h over 1000": (s.a <= 0.75 * s.h) & (s.h > 1000),
        "fc to 30": s.fc <= 30,
        "fc 30 to 60": (s.fc > 30) & (s.fc <= 60),
        "fc over 60": s.fc > 60,
        "no stirrups": s.rho_v == 0,
        "no stirrups, a/d over 1.5": (s.rho_v == 0) & (slenderness > 1.5),
        "rho_v to 0.5%": (s.rho_v > 0) & (s.rho_v <= 0.005),
        "rho_v over 0.5%": s.rho_v > 0.005,
        "plates to 0.2d": plates <= 0.2,
        "plates 0.2d to 0.4d": (plates > 0.2) & (plates <= 0.4),
        "plates over 0.4d": plates > 0.4,
        "unequal plates": s.load_plate != s.support_plate,
        "tie yields first": tie_yield(s) < estimate(s).Vn,
    }


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("methods", nargs="*")
    arguments = parser.parse_args()
    beams = tests_in(arguments.table, "beam")
    try:
        comparison = deepstm.compare(beams, methods=arguments.methods)
    except deepstm.InputError as error:
        sys.exit(str(error))
    columns = [column for column in comparison.columns if (column.exclusion == "").any()]
    for start in range(0, len(columns), 5):
        shown = columns[start : start + 5]
        rows = [
            [name, rows.sum(), *(cell(column.ratio[rows & (column.exclusion == "")]) for column in shown)]
            for name, rows in groups(Spans.of(beams)).items()
        ]
        print(tabulate(rows, ["tests", "n", *(column.method for column in shown)]), end="\n\n")
    spans, tested = Spans.of(beams), np.array([each.V_exp for each in beams])
    for column in (each for each in columns if each.method.endswith("-stm")):
        counted, meshed = column.exclusion == "", (spans.rho_v >= 0.002) & (spans.rho_h >= 0.002)
        (design,) = optimise(edition(column.method.removesuffix("-stm")), spans, (True,))
        least = (tested / design.shear)[counted].min()
        fractile = np.percentile(column.ratio[counted & meshed], 5)
        print(
            f"{column.method}: least V_exp/φVn {least:.2f}; with 0.002 each way, a 5% fractile of {fractile:.2f}"
        )


if __name__ == "__main__":
    main()

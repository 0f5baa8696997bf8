"""`ec2-field`, or another edition's, against the laboratory beams that have stirrups of 0.2% or more.

python benchmarks/field_accuracy.py TABLE.csv [--jobs N] [--code ec2-2023]
"""

import numpy as np
from harness import command_line
from tabulate import tabulate

import deepstm
from deepstm.formula import Array
from deepstm.methods import registry
from deepstm.methods.base import Execution
from deepstm.methods.spans import Spans


def row(name: str, nominal: Array, design: Array) -> list[object]:
    spread = nominal.std(ddof=1) / nominal.mean()
    return [
        name,
        len(nominal),
        nominal.mean(),
        spread,
        (nominal < 1).mean(),
        (design < 1).sum(),
        design.min(),
    ]


def main() -> None:
    parser = command_line(__doc__, jobs=True)
    parser.add_argument("--code", default="ec2")
    asked = parser.parse_args()
    beams = [beam for beam in deepstm.load(asked.table) if (beam.rho_v or 0.0) >= 0.002]
    results = registry.run(f"{asked.code}-field", beams, Execution(asked.jobs))
    tested, spans = np.array([beam.V_exp for beam in beams]), Spans.of(beams)
    nominal, design = tested / np.array([(each.Vn or None, each.phi_Vn or None) for each in results], float).T
    solved = np.isfinite(nominal + design)
    groups = {
        "all": solved,
        "a/d to 1": spans.a <= spans.d,
        "a/d 1 to 2": (spans.a > spans.d) & (spans.a <= 2 * spans.d),
        "a/d over 2": spans.a > 2 * spans.d,
        "fc over 60": spans.fc > 60,
        "h of 900 mm or more": spans.h >= 900,
        "horizontal web steel": spans.rho_h >= 0.002,
    }
    rows = [row(name, nominal[e & solved], design[e & solved]) for name, e in groups.items() if e.sum() > 1]
    headers = ["V_exp/Vn", "tests", "mean", "CoV", "below nominal", "below design", "least V_exp/φVn"]
    print(tabulate(rows, headers, floatfmt=".3f"))
    print(f"{len(beams) - solved.sum()} of {len(beams)} have no strength.")
    print(
        "Targets: none below the design strength, at most 10% below the nominal, and a CoV of at most 0.25."
    )


if __name__ == "__main__":
    main()

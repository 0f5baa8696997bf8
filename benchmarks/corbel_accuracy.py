"""Where each corbel method is unsafe: V_exp/Vn over a table of tests, by span, steel, concrete and horizontal force.

    python benchmarks/corbel_accuracy.py TABLE.csv [--field N]

Each cell is the mean, the CoV, and the share of tests that failed below Vn. `--field N` adds `ec2-field` on every
Nth test.
"""

from collections.abc import Sequence

import numpy as np
from harness import command_line
from scatter import cell, ratios, tests_in
from tabulate import tabulate

from deepstm.members import Corbel
from deepstm.methods import registry

GROUPS = {
    "all": lambda c: True,
    "a/d to 0.3": lambda c: c.a <= 0.3 * c.d,
    "a/d 0.3 to 0.6": lambda c: 0.3 * c.d < c.a <= 0.6 * c.d,
    "a/d over 0.6": lambda c: c.a > 0.6 * c.d,
    "no stirrups": lambda c: not c.rho_h,
    "stirrups": lambda c: bool(c.rho_h),
    "horizontal force": lambda c: bool(c.Nuc),
    "fc over 60": lambda c: c.fc > 60,
    "fc over 60, no stirrups": lambda c: c.fc > 60 and not c.rho_h,
    "tie over 2%": lambda c: c.As > 0.02 * c.b * c.d,
}


def show(corbels: Sequence[Corbel], methods: Sequence[str]) -> None:
    found = {method: ratios(method, corbels) for method in methods}
    masks = {name: np.array([test(each) for each in corbels]) for name, test in GROUPS.items()}
    rows = [
        [name, mask.sum(), *(cell(found[each][0][mask]) for each in methods)] for name, mask in masks.items()
    ]
    print(tabulate(rows, ["tests", "n", *methods]), end="\n\n")
    for method, (nominal, design) in found.items():
        below = ", ".join(f"{c.name} {each:.2f}" for c, each in zip(corbels, design, strict=True) if each < 1)
        print(
            f"{method}: {np.isfinite(nominal).sum()} counted, 5% fractile {np.nanquantile(nominal, 0.05):.2f}; "
            f"below the design strength: {below or 'none'}"
        )
    print()


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--field", type=int, metavar="N")
    arguments = parser.parse_args()
    corbels = tests_in(arguments.table, "corbel")
    show(corbels, registry.select(["corbel"]))
    if arguments.field:
        show(corbels[:: arguments.field], ["ec2-stm", "ec2-field"])


if __name__ == "__main__":
    main()

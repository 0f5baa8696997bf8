"""Where each joint method is unsafe: V_exp/Vn over a table of tests, by hoops, proportions and axial load.

    python benchmarks/joint_accuracy.py TABLE.csv [--assume-cover SHARE]

Each cell is the mean, the CoV, and the share of tests that failed below Vn. The last row of each table counts the
tests that failed below the design strength.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from harness import command_line
from scatter import cell, ratios, tests_in
from tabulate import tabulate

import deepstm
from deepstm.members import Joint
from deepstm.methods import registry
from deepstm.studies.compare import with_assumed_cover

GROUPS = {
    "all": lambda j: True,
    "hb/hc to 1.25": lambda j: j.hb <= 1.25 * j.hc,
    "hb/hc over 1.25": lambda j: j.hb > 1.25 * j.hc,
    "N to 0.1 fc bc hc": lambda j: (j.N or 0) <= 0.1001 * j.fc * j.bc * j.hc,
    "N over that": lambda j: (j.N or 0) > 0.1001 * j.fc * j.bc * j.hc,
    "before the beam yielded": lambda j: j.notes == "J",
    "after it": lambda j: j.notes == "BJ",
}


def show(title: str, joints: Sequence[Joint]) -> None:
    found = {method: ratios(method, joints) for method in registry.select(["joint"])}
    if all(each.hoop_restraint for each in joints):
        conforming = [replace(each, hoop_spacing=each.hc / 2) for each in joints]
        found["asce41, if conforming"] = ratios("asce41", conforming)
    found = {method: each for method, each in found.items() if np.isfinite(each[0]).any()}
    masks = {name: np.array([test(each) for each in joints]) for name, test in GROUPS.items()}
    rows = [
        [name, mask.sum(), *(cell(each[0][mask]) for each in found.values())] for name, mask in masks.items()
    ]
    rows.append(
        ["below φVn", "", *((e[1] < 1).sum() if np.isfinite(e[1]).any() else "-" for e in found.values())]
    )
    print(tabulate(rows, [title, "n", *found]), end="\n\n")


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--assume-cover", type=float, default=0.12, metavar="SHARE")
    arguments = parser.parse_args()
    try:
        joints = with_assumed_cover(tests_in(arguments.table, "joint"), arguments.assume_cover)
    except deepstm.InputError as error:
        sys.exit(str(error))
    print(
        f"Missing covers are assumed to be {arguments.assume_cover:g} hc, and missing beam steel to be ample.\n"
    )
    for title, hooped in (("without hoops", False), ("with hoops", True)):
        if group := [each for each in joints if bool(each.hoop_restraint) == hooped]:
            show(title, group)


if __name__ == "__main__":
    main()

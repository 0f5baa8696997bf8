"""Safaei and Arabzadeh's size study: normalised strength V/(fc b d) against depth, beside the paper's own.

    python examples/size_study.py [METHOD...]

Their beams are simulations, not tests. Their steel and plates are not known, and are assumed here.
"""

import sys
from itertools import groupby
from pathlib import Path

import numpy as np
from tabulate import tabulate

import deepstm

METHODS = ("aci318-08-limit", "tan-cheng", "kinematic", "best-estimate")


def main(methods):
    comparison = deepstm.compare(Path(__file__).with_name("size_study.csv"), methods=methods)
    beams = comparison.members
    strengths = {
        key: np.array([dict(beam.published)[key] for beam in beams])
        for key in ("pub_fem", "pub_aci", "pub_tan_cheng")
    } | {column.method: column.Vn for column in comparison.columns}
    eta = np.array(list(strengths.values())) / [beam.fc * beam.b * beam.d for beam in beams]
    headers = [name.replace("-", "\n").replace("_", "\n") for name in strengths]

    def show(title, label, rows):
        print(f"{title}\n{tabulate(rows, [label, *headers], floatfmt='.3f')}\n")

    falls = []
    for series, group in groupby(range(len(beams)), key=lambda row: beams[row].series):
        rows = list(group)
        show(f"V/(fc b d): {series}", "h, mm", [[f"{beams[row].h:.0f}", *eta[:, row]] for row in rows])
        falls.append([series.replace("all-lightweight", "light"), *(eta[:, rows[-1]] / eta[:, rows[0]])])
    show("Normalised strength at h = 1500 over that at h = 500", "series", falls)

    normal = np.array([beam.concrete == "normal" for beam in beams])
    over_fem = eta / eta[0]
    means = [["normal", *over_fem[:, normal].mean(axis=1)], ["light", *over_fem[:, ~normal].mean(axis=1)]]
    show("Mean of each column over pub_fem", "concrete", means)
    print(f"Assumed in our columns: {', '.join(beams[0].assumed)}; and no web steel.")


if __name__ == "__main__":
    try:
        main(sys.argv[1:] or METHODS)
    except (deepstm.InputError, deepstm.MissingExtraError) as error:
        sys.exit(str(error))

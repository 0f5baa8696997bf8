"""The method `fe` beside the source papers' Abaqus results: the ten tested beams, and the size study.

python benchmarks/fe_published.py
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np
from fe_accuracy import strengths
from tabulate import tabulate

import deepstm
from deepstm.formula import Array
from deepstm.members import Member

ROOT = Path(__file__).parents[1]


def published(beams: Sequence[Member], key: str) -> Array:
    return np.array([dict(beam.published)[key] for beam in beams])


def tested_beams() -> None:
    beams = deepstm.load(ROOT / "data" / "beams.yaml")
    results, ours = strengths(beams, None)
    tested, theirs = np.array([beam.V_exp for beam in beams]), published(beams, "pub_fem")
    rows = [
        [beam.name, *np.array(forces) / 1e3, result.governs]
        for beam, result, *forces in zip(beams, results, tested, theirs, ours, strict=True)
    ]
    print(tabulate(rows, ["beam", "test, kN", "Abaqus", "fe", "failure"], "github", ".0f"))
    for name, ratios in (("Abaqus", tested / theirs), ("fe", tested / ours)):
        print(f"V_exp/V, {name}: mean {ratios.mean():.2f}, CoV {ratios.std(ddof=1) / ratios.mean():.2f}")
    _, (found,) = strengths(deepstm.load(ROOT / "examples" / "2DB70.yaml"), 1)
    print(f"2DB70: {found / 1e3:.0f} kN (target: within 15% of 156 kN)\n")


def size_study() -> None:
    beams = deepstm.load(ROOT / "examples" / "size_study.csv")
    _, ours = strengths(beams, None)
    eta = np.array([ours, published(beams, "pub_fem")]) / [beam.fc * beam.b * beam.d for beam in beams]
    rows = []
    for series, group in groupby(range(len(beams)), key=lambda row: beams[row].series):
        found = eta[:, list(group)]
        cells = [f"{one:.3f} ({other:.3f})" for one, other in found.T]
        rows.append([series, *cells, "{:.2f} ({:.2f})".format(*found[:, -1] / found[:, 0])])
    depths = [f"h {h:.0f}" for h in sorted({beam.h for beam in beams})]
    print("V/(fc b d) by fe, with the paper's in brackets")
    print(tabulate(rows, ["series", *depths, "last/first"], "github"))
    below = [beam.name for beam, low in zip(beams, ours < published(beams, "pub_aci"), strict=True) if low]
    print(f"fe is below the ACI maximum shear for: {', '.join(below) or 'none'}")
    # The study's bars stay 40 mm from the soffit, so its beams are not quite similar.
    ends = [replace(beam, d=0.92 * beam.h) for beam in beams if beam.h in (500, 1500)]
    similar = strengths(ends, None)[1] / [beam.b * beam.d for beam in ends]
    print("With d = 0.92 h at both sizes, last/first:", *(similar[1::2] / similar[::2]).round(2))


if __name__ == "__main__":
    tested_beams()
    size_study()

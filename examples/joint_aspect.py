"""An exterior joint's normalised strength V/(bj hc √fc) against hb/hc, under each formula for the strut's angle.

    python examples/joint_aspect.py

The codes' strengths do not depend on hb/hc. The strut of Mashhadi, Dastan Diznab and Hashemi weakens as it steepens.
"""

from pathlib import Path

from tabulate import tabulate

import deepstm

METHODS = ("joint-strut-1", "joint-strut-2", "aci352", "asce41")


def main():
    vary = {"angle": ["depth", "lever-arm", "bar-spacing"], "hb/hc": "0.8:2:7"}
    study = deepstm.sweep(Path(__file__).with_name("joint.yaml"), vary, methods=METHODS)
    rows = []
    for point in study.points:
        found = {each.method: {q.key: q.value for q in each.quantities} for each in point.assessment.results}
        rows.append([*point.values, *(found[method].get("normalised") for method in METHODS)])
    print("V/(bj hc sqrt(fc)), with fc in MPa")
    print(tabulate(rows, [*vary, *METHODS], floatfmt=["", ".1f", *[".3f"] * len(METHODS)]))


if __name__ == "__main__":
    main()

"""How far the peak moves when the elements are halved, on 20 beams spread over a table by a/d.

python benchmarks/fe_mesh.py TABLE.csv [--mesh N] [--jobs N]
"""

import numpy as np
from fe_accuracy import strengths, with_options
from harness import command_line

import deepstm
from deepstm.analysis.fe.discretise import ROWS

BEAMS = 20


def main() -> None:
    parser = command_line(__doc__, jobs=True)
    parser.add_argument("--mesh", type=int, default=ROWS)
    asked = parser.parse_args()
    table = sorted(deepstm.load(asked.table), key=lambda beam: beam.a / beam.d)
    beams = table[len(table) // (2 * BEAMS) :: max(len(table) // BEAMS, 1)][:BEAMS]
    coarse, fine = (
        strengths(with_options(beams, mesh=n), asked.jobs)[1] for n in (asked.mesh, 2 * asked.mesh)
    )
    change = fine / coarse - 1
    depths, slenderness = [beam.h for beam in beams], [beam.a / beam.d for beam in beams]
    print(
        f"{len(beams)} beams: h {min(depths):.0f} to {max(depths):.0f} mm, a/d {min(slenderness):.1f} to "
        f"{max(slenderness):.1f}, {sum(not beam.rho_v for beam in beams)} without stirrups.\n"
        f"From {asked.mesh} to {2 * asked.mesh} elements over the depth, {np.isfinite(change).sum()} peak on both.\n"
        f"The peak moves by {np.nanmedian(abs(change)):.1%} in the median (target: 5%), "
        f"{np.nanmax(abs(change)):.1%} at most, and {np.nanmean(change):+.1%} on average."
    )


if __name__ == "__main__":
    main()

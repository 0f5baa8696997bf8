"""The CPU time of `fe` on a table of beams, beside that of another copy of the source, such as a release.

    git archive 41631a6 --prefix=release/ | tar -x
    python benchmarks/fe_speed.py TABLE.csv release/src [--every N]

The two take turns, beam by beam, so that whatever else the machine is doing slows both alike.
"""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from harness import command_line

import deepstm
from deepstm.threads import ONE_THREAD

WORKER = """
import sys, time, deepstm
from deepstm.methods import base, registry
beams = deepstm.load(sys.argv[1])
for line in sys.stdin:
    began = time.process_time()
    (result,) = registry.run("fe", [beams[int(line)]], base.Execution(1))
    print(time.process_time() - began, result.Vn or "nan", flush=True)
"""


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("other", help="the folder that holds the other deepstm")
    parser.add_argument("--every", type=int, default=1, help="take every Nth beam")
    asked = parser.parse_args()
    workers = [
        subprocess.Popen(
            [sys.executable, "-c", WORKER, asked.table],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | ONE_THREAD | {"PYTHONPATH": str(source)},
        )
        for source in (Path(deepstm.__file__).parents[1], asked.other)
    ]

    def run(worker: subprocess.Popen[str], row: int) -> list[float]:
        print(row, file=worker.stdin, flush=True)
        return [float(word) for word in worker.stdout.readline().split()]

    rows = range(0, len(deepstm.load(asked.table)), asked.every)
    # The first turn imports SciPy, and is not counted.
    seconds, peaks = np.array([[run(each, row) for each in workers] for row in (0, *rows)])[1:].T
    for worker in workers:
        worker.communicate()
    (ours, theirs), change = seconds.sum(axis=1), peaks[0] / peaks[1] - 1
    print(
        f"{len(rows)} beams: {ours:.0f} s here, and {theirs:.0f} s there; {ours / theirs:.3f} as long (target: 0.5)."
    )
    print("Peaks reached: {} here, and {} there.".format(*np.isfinite(peaks).sum(axis=1)))
    print(
        f"They differ by {np.nanmedian(abs(change)):.1%} in the median, and {np.nanmean(change):+.1%} on average."
    )


if __name__ == "__main__":
    main()

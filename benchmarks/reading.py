"""How fast input is read: a table of 100,000 beams, and one small YAML file in a new process.

Run `python benchmarks/reading.py`. Times are CPU times, the best of several runs.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from deepstm.inputs import read

ROWS = 100_000
HEADER = "name,series,lab,h,d,b,a,fc,rho_l,fy,rho_v,fyv,rho_h,fyh,load_plate,support_plate,V_exp"
BEAM = "b: 300\nh: 1200\nd: 1080\na: 1400\nfc: 32\nAs: 4900\nfy: 420\nrho_v: 0.0035\nVu: 780\n"
FIRST_READ = """
import sys, time, numpy, yaml
start = time.process_time()
import deepstm.members
middle = time.process_time()
from deepstm.inputs import read
read([sys.argv[1]])
print(time.process_time() - start, middle - start)
"""


def made_up_row(number, draw):
    h = draw.randint(400, 1800)
    b, fc = draw.randint(150, 500), round(draw.uniform(20, 90), 1)
    web = [
        part
        for _ in "vh"
        for part in ((round(draw.uniform(0.001, 0.01), 4), 420) if draw.random() < 0.5 else (0, 0))
    ]
    shape = [
        h,
        round(0.9 * h),
        b,
        round(h * draw.uniform(0.6, 2)),
        fc,
        round(draw.uniform(0.005, 0.03), 4),
        500,
    ]
    shear = round(draw.uniform(0.05, 0.2) * fc * b * h / 1000, 1)
    return [f"B{number}", f"S{number % 40}", "lab", *shape, *web, 150, 150, shear]


def best_time(work):
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def floats_only(path):
    with path.open(newline="") as stream:
        rows = csv.reader(stream)
        next(rows)
        return [[float(cell) for cell in row[3:]] for row in rows]


def main():
    draw = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        table, beam = Path(folder, "beams.csv"), Path(folder, "beam.yaml")
        rows = [",".join(map(str, made_up_row(number, draw))) for number in range(ROWS)]
        table.write_text("\n".join([HEADER, *rows]) + "\n")
        baseline, ours = best_time(lambda: floats_only(table)), best_time(lambda: read([table]))
        print(
            f"{ROWS:,} rows to members: {ours:.2f} s; csv.reader to floats: {baseline:.2f} s; "
            f"ratio {ours / baseline:.1f} (target 10)"
        )
        beam.write_text(BEAM)
        # An installed package has its bytecode compiled, so let these runs keep theirs.
        cached = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        command = [sys.executable, "-c", FIRST_READ, beam]
        runs = [tuple(map(float, subprocess.check_output(command, env=cached).split())) for _ in range(15)]
        whole, members = min(runs)
        print(
            f"One YAML file, with its imports beyond numpy and yaml: {1e3 * whole:.1f} ms (target 12), "
            f"of which {1e3 * members:.1f} ms is importing the member classes"
        )


if __name__ == "__main__":
    main()

"""How `deepstm compare --summary` scales: 10,000 and 100,000 made-up beams, under every default method.

Run `python benchmarks/compare_at_scale.py`, on Linux or macOS. Times are CPU times, the best of three runs;
those of `compare` are of the whole process.
"""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from harness import cpu_seconds, megabytes

HEADER = "name,series,lab,h,d,b,a,fc,rho_l,fy,rho_v,fyv,rho_h,fyh,load_plate,support_plate,V_exp"


def made_up_row(number: int, draw: random.Random) -> list[object]:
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


def best_time(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def floats_only(path: Path) -> list[list[float]]:
    with path.open(newline="") as stream:
        rows = csv.reader(stream)
        next(rows)
        return [[float(cell) for cell in row[3:]] for row in rows]


def write_table(folder: str, rows: int) -> Path:
    draw = random.Random(1)
    lines = (",".join(map(str, made_up_row(number, draw))) for number in range(rows))
    path = Path(folder, f"{rows}.csv")
    path.write_text("\n".join([HEADER, *lines]) + "\n")
    return path


def run_compare(path: Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    command = [sys.executable, "-m", "deepstm", "compare", path, "--summary"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"deepstm compare failed on {path}")
    return cpu_seconds(usage), megabytes(usage)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = write_table(folder, 10_000), write_table(folder, 100_000)
        small_time, _ = min(run_compare(small) for _ in range(3))
        pairs = [(run_compare(large), best_time(lambda: floats_only(large))) for _ in range(3)]
        (large_time, memory), baseline = map(min, zip(*pairs, strict=True))
    print(f"100,000 beams: {large_time:.2f} s, in {memory:.0f} MB (target under 1,000)")
    print(f"csv.reader to floats: {baseline:.2f} s; ratio {large_time / baseline:.1f} (target 10 at most)")
    print(f"10,000 beams: {small_time:.2f} s; ratio {large_time / small_time:.1f} (target 12 at most)")


if __name__ == "__main__":
    main()

"""How long a report takes, from the start of the program to the written file.

Run `python benchmarks/report_speed.py`. Each figure is the best of five runs, each in a new process.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples"
TARGET = 2.0
"""Seconds, for one beam."""
RUNS = 5


def best_times(*arguments: object) -> list[float]:
    """Seconds by the clock, and of the processor. Windows does not give the second."""
    times = []
    for _ in range(RUNS):
        start, used = time.perf_counter(), sum(os.times()[2:4])
        subprocess.run(
            [sys.executable, "-m", "deepstm", "check", *arguments], capture_output=True, check=True
        )
        times.append((time.perf_counter() - start, sum(os.times()[2:4]) - used))
    return [min(column) for column in zip(*times, strict=True)]


def main() -> None:
    print(f"{'seconds: clock (processor)':28}{'check alone':14}{'HTML':14}{'PDF':14}target")
    with tempfile.TemporaryDirectory() as folder:
        options = [(), *(("--report", Path(folder, f"report.{ending}")) for ending in ("html", "pdf"))]
        for name in ("beam", "transfer-girder", "joint", "bent-cap"):
            times = [best_times(EXAMPLES / f"{name}.yaml", *each) for each in options]
            cells = "".join(f"{clock:.2f} ({processor:.2f})".ljust(14) for clock, processor in times)
            met = "met" if max(clock for clock, _ in times) <= TARGET else "MISSED"
            print(f"{name:28}{cells}{'none: 100 checks' if name == 'bent-cap' else f'{TARGET:g}, {met}'}")


if __name__ == "__main__":
    main()

"""The stress field of a wall with a door against `deepstm fe` of it, and its growth with the mesh.

Run `python benchmarks/field_speed.py` on a quiet machine with Linux. Each figure is of a whole process.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

from harness import cpu_seconds, megabytes

WALL = Path(__file__).parents[1] / "tests" / "checks" / "cases" / "wall-door.yaml"
FIELD = """
import dataclasses, sys
from deepstm.threads import prefer_one_thread
prefer_one_thread()
import deepstm.cli.check
from deepstm.methods import registry
from deepstm.methods.base import Execution
wall = dataclasses.replace(deepstm.load(sys.argv[1])[0], field_mesh=int(sys.argv[2]))
(found,) = registry.run("ec2-field", [wall], Execution(int(sys.argv[3]) or None))
print(len(found.field[1].mesh.elements), "elements, load factor", round(found.load_factor, 3))
"""
"""All that `check --method ec2-field` does, but for the truss that runs beside it."""


def measured(*arguments: object, runs: int = 1) -> tuple[float, float, float, str]:
    """The least wall time, with that run's CPU time, its memory in MB and its last line."""
    found = []
    for _ in range(runs):
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            last = process.stdout.read().splitlines()[-1]
            usage = os.wait4(process.pid, 0)[2]
        found.append((time.perf_counter() - start, cpu_seconds(usage), megabytes(usage), last))
    return min(found)


def main() -> None:
    fe, cpu, memory, _ = measured("-m", "deepstm", "fe", WALL, runs=5)
    print(f"fe: {fe:.2f} s, {cpu:.2f} s of CPU, {memory:.0f} MB")
    for cells, jobs, runs in ((8, 1, 5), (8, 0, 5), (12, 0, 1), (19, 0, 1), (29, 0, 1)):
        wall, cpu, memory, last = measured("-c", FIELD, WALL, cells, jobs, runs=runs)
        print(
            f"field_mesh {cells}{', one thread' * jobs}: {last}; {wall:.2f} s, {cpu:.2f} s of CPU, "
            f"{memory:.0f} MB; {wall / fe:.2f} times fe"
        )
    print("Targets: at the default mesh of 8, no longer than fe, and under 500 MB.")


if __name__ == "__main__":
    main()

"""The time and memory of a check at each limit that the input reference states, each in a process of its own.

python benchmarks/limits.py
"""

import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import yaml
from harness import megabytes

from deepstm.inputs import limits

STEEL = {"b": 400, "fc": 35, "fy": 420, "rho_v": 0.004, "rho_h": 0.003, "code": "aci318-19"}
BEAM = STEEL | {"h": 1500, "d": 1380, "As": 5000, "As_top": 5000, "d_top": 100}


def continuous(supports: int) -> dict:
    """Spans of 4 m, each with a dead and a live point load, under a uniform load too."""
    places = [400 + 4000 * number for number in range(supports)]
    loads = [{"at": at + 1800, "D": 400, "L": 250, "plate": 400} for at in places[:-1]]
    return BEAM | {
        "length": places[-1] + 400,
        "supports": [{"at": at, "plate": 500} for at in places],
        "loads": [*loads, {"wD": 30, "wL": 15}],
    }


def many_loads(count: int, supports: int = 2) -> dict:
    """Light point loads, evenly along a beam."""
    beam = continuous(supports)
    step = (beam["length"] - 1600) / count
    share = (supports - 1) / count
    loads = [
        {"at": 800 + step * (n + 0.5), "D": 600 * share, "L": 300 * share, "plate": 0.9 * step}
        for n in range(count)
    ]
    return beam | {"loads": loads}


def perforated(openings: int, stations: int) -> dict:
    """A wall with a row of openings, and with this many supports and point loads together."""
    beam = many_loads(stations - 2) | {"h": 3000, "d": 2850}
    step = 3000 / openings
    holes = [{"x": 950 + step * n, "y": 1200, "width": step / 3, "height": 300} for n in range(openings)]
    return beam | {"openings": holes}


def lattice(nodes: int, members: int) -> dict:
    """Two chords, with each node joined to those that follow it until the members run out."""
    places = {f"N{n}": [500 * (n // 2), 1000 * (n % 2)] for n in range(nodes)}
    pairs = [(n, n + gap) for gap in range(1, 10) for n in range(nodes - gap) if gap == 2 or gap % 2]
    return STEEL | {
        "kind": "truss",
        "nodes": places,
        "supports": {"N0": {"fix": "pin", "plate": 300}, f"N{nodes - 2}": {"fix": "roller", "plate": 300}},
        "loads": {f"N{nodes // 2 | 1}": {"Fy": -10, "plate": 300}},
        "bars": [{"from": f"N{a}", "to": f"N{b}", "As": 2000, "width": 150} for a, b in pairs[:members]],
    }


def measure(name: str, member: dict, folder: str) -> float:
    path = Path(folder) / "member.yaml"
    path.write_text(yaml.safe_dump(member), encoding="utf-8")
    start = time.perf_counter()
    with (Path(folder) / "out.txt").open("w+", encoding="utf-8") as out:
        process = subprocess.Popen([sys.executable, "-m", "deepstm", "check", path], stdout=out, stderr=out)
        usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - start
        out.seek(0)
        verdict = out.read().split("\n\n")[-1][:70].replace("\n", " ")
    print(
        f"{name}: {seconds:.1f} s, {megabytes(usage):.0f} MB (target: 60 s, 2,000 MB). {verdict}", flush=True
    )
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        five, fifty = (measure(f"{count} supports", continuous(count), folder) for count in (5, 50))
        print(f"Fifty supports take {fifty / five:.1f} times as long as five (target: 20).")
        cases = {
            f"{limits.SUPPORTS} supports and {limits.LOADS} loads": continuous(limits.SUPPORTS),
            f"{limits.LOADS} loads on one span": many_loads(limits.LOADS),
            f"{limits.TRUSS_NODES} nodes, {limits.TRUSS_BARS} members": lattice(
                limits.TRUSS_NODES, limits.TRUSS_BARS
            ),
        }
        for openings, bearings in product((1, limits.OPENINGS), (3, limits.BEARINGS_WITH_OPENINGS)):
            cases[f"{openings} openings, {bearings} supports and loads"] = perforated(openings, bearings)
        for name, member in cases.items():
            measure(name, member, folder)


if __name__ == "__main__":
    main()

"""On seeded regions: how `ec2-field` moves when the mesh is halved, and under changes that it should not mind.

    python benchmarks/field_properties.py [COUNT] [--mesh N] [--halve N]

Each region has its loads all on. Only the first `--halve` of them are solved with twice the cells, which is slow.
"""

import random
import sys
from pathlib import Path

import numpy as np
from tabulate import tabulate

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import regions
from harness import command_line
from plastic import factor


def changes(seed: int, cells: int, halve: bool) -> dict[str, float]:
    """Each as a share of the region's own load factor."""
    rng = random.Random(seed)
    region = regions.random_region(rng) | {"field_mesh": cells, "live_patterns": False}
    own = factor(region)
    others = {
        "mirrored": factor(regions.mirrored(region)),
        "loads times 1000": 1000 * factor(regions.scaled(region, 1000)),
        "more steel": factor(regions.with_more_steel(rng, region)),
    }
    if "openings" in region:
        others["smaller opening"] = factor(regions.with_smaller_openings(region, rng.uniform(0.7, 0.98)))
    if halve:
        others["mesh halved"] = factor(region, field_mesh=2 * cells)
    found = {name: other / own - 1 for name, other in others.items()}
    print(seed, region["name"], f"{own:.3f}", *(f"{each:+.2%}" for each in found.values()), flush=True)
    return found


def main() -> None:
    parser = command_line(__doc__, table=False)
    parser.add_argument("count", type=int, nargs="?", default=40)
    parser.add_argument("--mesh", type=int, default=8)
    parser.add_argument("--halve", type=int, default=40)
    asked = parser.parse_args()
    found = [changes(seed, asked.mesh, seed < asked.halve) for seed in range(asked.count)]
    rows = []
    for name in dict.fromkeys(name for each in found for name in each):
        shares = 100 * np.array([each[name] for each in found if name in each])
        rows.append([name, len(shares), np.median(abs(shares)), shares.min(), shares.max()])
    print(tabulate(rows, ["change, %", "regions", "median size", "least", "greatest"], floatfmt=".2f"))
    print(
        "Targets: a median of at most 3% for the mesh; no change if mirrored or scaled; else no fall over 2%."
    )


if __name__ == "__main__":
    main()

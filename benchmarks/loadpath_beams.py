"""How often seeded random wall beams with one or two openings get a truss, and whether each is sound.

Run `python benchmarks/loadpath_beams.py [COUNT] [--design]`. With --design, each beam is also designed, under
each code in turn, and the written design is checked.
"""

import argparse
import random
import statistics
import time
from collections import Counter

import numpy as np

import deepstm
from deepstm.inputs import from_text
from deepstm.members import Beam, LineLoad, Opening, PointLoad, Support, Truss

CODES = ("aci318-08", "aci318-19", "aashto-2008", "aashto-2017", "ec2")


def random_beam(seed: int) -> Beam:
    """A span of 1.2 to 3.5 depths, under one or two columns, a uniform load, or both."""
    pick = random.Random(seed)

    def size(low: float, high: float) -> float:
        return 10.0 * round(pick.uniform(low, high) / 10)

    h = size(1200, 4500)
    length, b, fc = size(1.4 * h, 3.7 * h), size(250, 500), float(pick.choice((25, 30, 35, 40, 50)))
    plate = size(0.12 * h, 0.2 * h)
    end = plate / 2 + size(50, 200)
    total = pick.uniform(0.015, 0.05) * fc * b * h
    columns, spread = pick.choice(((1, False), (1, False), (2, False), (1, True), (2, True), (0, True)))
    ranges = {0: [], 1: [(0.25, 0.75)], 2: [(0.2, 0.42), (0.58, 0.8)]}[columns]
    loads: list[PointLoad | LineLoad] = []
    for low, high in ranges:
        force, live = total / columns * pick.uniform(0.4, 0.7), pick.uniform(0.2, 0.6)
        at = size(low * length, high * length)
        loads.append(PointLoad(at, D=force * (1 - live), L=force * live, plate=plate))
    if spread:
        intensity = total / length * (0.2 if columns else 0.7)
        loads.append(LineLoad(0.0, length, wD=0.6 * intensity, wL=0.4 * intensity))
    openings: list[Opening] = []
    count = pick.choice((1, 2))
    while len(openings) < count:
        width, height = size(0.15 * h, 0.5 * h), size(0.12 * h, 0.4 * h)
        x = size(0.1 * h, length - width - 0.1 * h)
        hole = Opening(x, size(0.15 * h, 0.85 * h - height), width, height)
        if all(x > e.x + e.width + 0.1 * h or e.x > x + width + 0.1 * h for e in openings):
            openings.append(hole)
        elif pick.random() < 0.1:
            openings.clear()
    return Beam(
        name=f"seed {seed}",
        b=b,
        h=h,
        d=h - size(80, 80 + 0.04 * h),
        length=length,
        fc=fc,
        fy=420.0,
        rho_v=0.003,
        rho_h=0.003,
        supports=(Support(end, plate), Support(length - end, plate)),
        loads=tuple(loads),
        self_weight=pick.random() < 0.4,
        openings=tuple(openings),
    )


def faults(truss: Truss, forces: list[float]) -> list[str]:
    """What is wrong with a truss, found by sampling each member's whole width and by adding up forces."""
    places = {node.id: np.array(node[1:]) for node in truss.nodes}
    left = {name: np.zeros(2) for name in places}
    for load in truss.loads:
        left[load.node] += (load.Fx, load.Fy)
    found = []
    for bar, force in zip(truss.bars, forces, strict=True):
        run = places[bar.end] - places[bar.start]
        unit = run / np.hypot(*run)
        left[bar.start] += force * unit
        left[bar.end] -= force * unit
        along, across = np.meshgrid(np.linspace(0, 1, 200), np.linspace(-0.5, 0.5, 9) * (bar.width - 0.01))
        x, y = (places[bar.start] + np.outer(along, run) + np.outer(across, (-unit[1], unit[0]))).T
        # Behind a bearing, the nodal zone takes the place of the band's square end.
        for each in (*truss.supports, *truss.loads):
            if each.plate and each.node in (bar.start, bar.end):
                far = (
                    np.hypot(x - places[each.node][0], y - places[each.node][1])
                    > max(each.plate, bar.width) / 1.4
                )
                x, y = x[far], y[far]
        length, h = truss.outline[2]
        if np.any((x < 0) | (y < 0) | (x > length) | (y > h)):
            found.append(f"{bar.start}-{bar.end} leaves the outline")
        for hole in truss.openings:
            if np.any((x > hole.x) & (x < hole.x + hole.width) & (y > hole.y) & (y < hole.y + hole.height)):
                found.append(f"{bar.start}-{bar.end} enters an opening")
        if force > 0 and abs(unit).min() > 1e-9:
            found.append(f"tie {bar.start}-{bar.end} slopes")
    for support in truss.supports:
        left[support.node][1] = 0.0
    return found + [
        f"{name} is out of balance" for name in left if abs(left[name]).max() > 1e-9 * max(map(abs, forces))
    ]


def reread(member: Beam | Truss) -> Beam | Truss:
    """As it comes back from a file."""
    return from_text(deepstm.to_yaml(member)).members[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--design", action="store_true")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    sizes, times = [], []
    for seed in range(options.first, options.first + options.count):
        beam, start = random_beam(seed), time.process_time()
        if options.design:
            (design,) = deepstm.design(beam, code=CODES[seed % len(CODES)])
            own = [f"{design.code}-stm"]
            verdict = deepstm.check(reread(design.beam), methods=own)[0].verdict if design.beam else None
            outcome = f"designed; its check gives {verdict}" if verdict else "no design"
        else:
            # The truss does not depend on the mesh, so a coarse one saves time.
            (path,) = deepstm.loadpath(beam, mesh=4)
            outcome = "refused"
            if path.truss:
                truss = reread(path.truss)
                result = deepstm.check(truss)[0].deciding
                wrong = faults(truss, [bar.force for bar in result.truss.bars])
                outcome = f"UNSOUND: {wrong}" if wrong else f"a sound truss; its check gives {result.status}"
                sizes.append(len(truss.bars))
        times.append(time.process_time() - start)
        tally[outcome] += 1
        if not outcome.endswith("pass"):
            print(f"seed {seed}: {outcome}", flush=True)
    for outcome, count in tally.most_common():
        print(f"{count:4} of {options.count}  {outcome}")
    if sizes:
        print(f"with a truss: {len(sizes) / options.count:.1%} (target: 90% or more, and none unsound)")
        print(f"members: median {statistics.median(sizes):g}, most {max(sizes)}")
    print(f"CPU seconds a beam: median {statistics.median(times):.1f}, most {max(times):.1f}")


if __name__ == "__main__":
    main()

"""Whether the strength of a solid beam changes smoothly with its loads, its steel and its concrete.

    python benchmarks/continuity.py [BEAMS]

Each seeded beam has a load moved by 1 mm: at random, across a support's centre and faces, and wherever a bisection
between two places finds the strength changing fastest. Each then gets 10% more of each steel, and of fc.
"""

import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from specimens import CODES, FORMS, random_girder, reinforced, result

import deepstm

JUMP = 0.05
RAISED = ("As", "As_top", "rho_v", "rho_h", "fc")
Strength = float | None


def strength(beam: dict, code: str) -> Strength:
    """The load factor; None if the input is refused or a support lifts off, and 0 if the truss is out of scope."""
    try:
        found = result(beam, code)
    except deepstm.InputError:
        return None
    return 0.0 if found.status == "out-of-scope" else found.load_factor


def moves(beam: dict, code: str, rng: random.Random) -> list[tuple[float, Strength, Strength]]:
    """Places of the first point load, each with the strengths half a millimetre to either side."""
    first, *others = beam["loads"]

    def at(place: float) -> Strength:
        return strength(beam | {"loads": [first | {"at": place}, *others]}, code)

    support = rng.choice(beam["supports"])
    places = [first["at"], *(support["at"] + side * support["plate"] / 2 for side in (-1, 0, 1))]
    low, high = first["at"] - beam["h"] / 4, first["at"] + beam["h"] / 4
    ends = [at(low), at(high)]
    while high - low > 1 and all(ends) and (middle := at((low + high) / 2)):
        if abs(middle - ends[0]) > abs(middle - ends[1]):
            high, ends[1] = (low + high) / 2, middle
        else:
            low, ends[0] = (low + high) / 2, middle
    return [(place, at(place - 0.5), at(place + 0.5)) for place in (*places, (low + high) / 2)]


def seeded(seed: int) -> tuple[dict, str, random.Random]:
    rng, code = random.Random(seed), CODES[seed // len(FORMS) % len(CODES)]
    beam = reinforced(random_girder(rng, FORMS[seed % len(FORMS)]))
    if "at" not in beam["loads"][0]:
        point = {
            "at": beam["length"] * rng.uniform(0.3, 0.7),
            "Pu": beam["h"] / 4,
            "plate": beam["h"] / 4,
        }
        beam["loads"].insert(0, point)
    return beam, code, rng


def main(count: int) -> None:
    changes, losses = [], []
    for seed in range(count):
        beam, code, rng = seeded(seed)
        for place, one, other in moves(beam, code, rng):
            if None not in (one, other) and (one or other):
                changes.append((abs(one - other) / max(one, other), f"seed {seed}, {code}, at {place:.1f}"))
        if before := strength(beam, code):
            for key in RAISED:
                after = strength(beam | {key: 1.1 * beam[key]}, code) or 0.0
                losses.append((1 - after / before, f"seed {seed}, {code}, {key} from {beam[key]:.4g}"))
    for title, found, limit in (("1 mm moves", changes, JUMP), ("10% increases", losses, 1e-4)):
        beyond = sorted((each for each in found if each[0] > limit), reverse=True)
        print(
            f"{len(found)} {title}: the worst costs {max(found)[0]:.2%}; {len(beyond)} cost over {limit:.2%}"
        )
        for size, where in beyond:
            print(f"  {size:.2%}: {where}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)

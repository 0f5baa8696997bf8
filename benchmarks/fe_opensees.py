"""Three beams on the same mesh, here and in OpenSeesPy: the CPU time to reach the peak, and our memory.

    python -m venv peer && peer/bin/pip install openseespy==3.7.1.2 openseespylinux==3.7.1.2
    python benchmarks/fe_opensees.py peer/bin/python [--implicit]

OpenSees has quads of ASDConcrete3D with our uniaxial curves, truss bars, and our tolerance on the residual. It is
told where our peak is, and takes 40 steps to it by IMPL-EX, its faster scheme. Each side is timed to its own
highest load, as the best of nine. With no Python named, only our side is run. Linux only.
"""

import json
import os
import resource
import subprocess
import time
from pathlib import Path
from unittest.mock import patch

from deepstm.threads import prefer_one_thread

# As the command line does, and for the baseline too.
prefer_one_thread()
# ruff: noqa: E402

import numpy as np
from fe_accuracy import with_options
from harness import command_line, megabytes
from tabulate import tabulate

import deepstm
from deepstm.analysis.fe.discretise import ROWS, MeshModel, build
from deepstm.analysis.fe.equilibrium import TOLERANCE
from deepstm.analysis.fe.materials import Materials
from deepstm.analysis.fe.path import Path as Curve
from deepstm.analysis.fe.path import follow
from deepstm.members import Beam
from deepstm.methods.fe import prepared

ROOT = Path(__file__).parents[1]
STEPS, REPEATS = 40, 9


def curves(materials: Materials, size: float, bonded: float) -> dict[str, list[float]]:
    """Strain, stress and damage, in tension and compression, with unloading to the origin."""
    cracking, peak, band = materials.cracking_strain, materials.peak_strain, np.array(size)
    stretch = cracking + np.linspace(0, 1, 12) ** 2 * 5.14 * materials.Gf / materials.ft / size
    stretch = np.r_[stretch, stretch[-1] * np.array([3, 10])]
    tension = materials.tension(np.array(bonded))
    squeeze = np.r_[np.linspace(0.2, 1, 8) * peak, np.array([0.5, 1]) * materials.shortening / size + peak]
    found = {}
    for sign, strain, law in (("T", stretch, tension), ("C", squeeze, materials.compression())):
        stress = np.maximum(law(strain, materials.rates(band)), 1e-3)
        stress[0] = materials.Ec * strain[0]
        damage = np.maximum(1 - stress / (materials.Ec * strain), 0)
        found |= {
            f"-{sign}{key}": [0.0, *values]
            for key, values in zip("esd", (strain, stress, damage), strict=True)
        }
    return found


def trusses(model: MeshModel) -> list[tuple[int, int, float, float]]:
    """The bars, and the smeared web steel gathered on the elements' edges."""
    bars, mesh = model.bars, model.mesh
    found = {
        (mesh.nearest(*start), mesh.nearest(*end), fy): area
        for (start, end), area, fy in zip(bars.ends, bars.area, bars.fy, strict=True)
    }
    for element, (nodes, size) in enumerate(zip(mesh.elements.tolist(), mesh.sizes, strict=True)):
        for axis, start, end in ((0, 0, 1), (0, 3, 2), (1, 0, 3), (1, 1, 2)):
            key = nodes[start], nodes[end], model.web_fy[axis, element]
            found[key] = found.get(key, 0.0) + model.web[axis, element] * size[1 - axis] / 2
    return [(start, end, area, fy) for (start, end, fy), area in found.items() if area]


def for_peer(beam: Beam, model: MeshModel, path: Curve, implex: bool) -> dict:
    mesh, (support, _, load, *_) = model.mesh, (each.bearing for each in model.plates)
    pin, control = mesh.nearest(support.x, 0), mesh.nearest(load.x, load.y)
    moved = path.peak.trial.state.displacements
    size = beam.h / ROWS
    return {
        "points": mesh.points.tolist(),
        "elements": mesh.elements.tolist(),
        "fixed": [2 * pin + 1, *model.fixed[1:].tolist()],
        "loads": [(node, force) for node, force in enumerate(model.patterns.forces[0, 1::2]) if force],
        "bars": trusses(model),
        "curves": [curves(model.materials, size, bonded) for bonded in (0, 1)],
        "bonded": (model.bonded > 0.5).tolist(),
        "control": control,
        "peak_deflection": moved[2 * pin + 1] - moved[2 * control + 1],
        "tolerance": TOLERANCE * path.peak.trial.load,
        "b": beam.b,
        "size": size,
        "steps": STEPS,
        "implex": implex,
        **{key: getattr(model.materials, key) for key in ("Ec", "Es", "hardening")},
    }


def run_peer(python: str, given: dict) -> dict:
    libraries = Path(python).absolute().parents[1].glob("lib/*/site-packages/openseespylinux/lib")
    environment = os.environ | {"LD_LIBRARY_PATH": os.pathsep.join(map(str, libraries))}
    script = Path(__file__).with_name("fe_opensees_peer.py")
    done = subprocess.run(
        [python, script], input=json.dumps(given), env=environment, text=True, capture_output=True
    )
    if done.returncode:
        raise SystemExit(done.stderr[-2000:])
    return json.loads(done.stdout.splitlines()[-1])


def analysed(beam: Beam) -> tuple[MeshModel, Curve, float]:
    """The model, its path, and the CPU time that both took."""
    began = time.process_time()
    model = build(prepared(beam)[0])
    return model, follow(model), time.process_time() - began


def iteration_time(beam: Beam, rows: int) -> float:
    runs = (analysed(*with_options([beam], mesh=rows)) for _ in range(REPEATS))
    return min(seconds / path.iterations for _, path, seconds in runs)


def main() -> None:
    parser = command_line(__doc__, table=False)
    parser.add_argument("python", nargs="?", help="one that can import openseespy")
    parser.add_argument("--implicit", action="store_true", help="OpenSees iterates by KrylovNewton instead")
    asked = parser.parse_args()
    beams = deepstm.load([ROOT / "examples" / "2DB70.yaml", ROOT / "data" / "beams.yaml"])
    rows = []
    for beam in (each for each in beams if each.name in ("2DB70", "1DB70bw", "Brena-581")):
        model, path, whole_run = analysed(beam)
        stop = 0.999 * path.steps[path.top].deflection / (2 * model.mesh.xs[-1])
        with patch("deepstm.analysis.fe.path.DEFLECTION_LIMIT", stop):
            ours = min(analysed(beam)[2] for _ in range(REPEATS))
        rows.append([beam.name, len(model.mesh.elements), path.peak.trial.load / 1e3, whole_run, ours])
        if asked.python:
            given = for_peer(beam, model, path, not asked.implicit)
            peer = min(
                (run_peer(asked.python, given) for _ in range(REPEATS)), key=lambda run: run["seconds"]
            )
            rows[-1] += [peer["peak"] / 1e3, peer["seconds"], peer["ending"], peer["seconds"] / ours]
    headers = "beam,elements,ours\nkN,whole\nrun s,to the\npeak s,OpenSees\nkN,to the\npeak s,its\nending,times\nsooner"
    print(tabulate(rows, headers.split(","), floatfmt=("", "", ".0f", ".2f", ".2f", ".0f", ".2f", "", ".1f")))
    # With 4 rows the arrays are so small that an iteration costs only the interpreter's overhead.
    overhead, usual, fine = (iteration_time(beams[0], rows) for rows in (4, ROWS, 32))
    print(
        f"The interpreter takes {overhead / usual:.0%} of an iteration, and {overhead / fine:.0%} at 32 rows."
    )
    memory = megabytes(resource.getrusage(resource.RUSAGE_SELF))
    print(f"Our memory: {memory:.0f} MB. Targets: 5 times sooner, under 300 MB.")


if __name__ == "__main__":
    main()

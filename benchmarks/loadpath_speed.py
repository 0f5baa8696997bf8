"""One iteration of topology optimisation against a plain baseline, and the time and memory of a default run.

Run `python benchmarks/loadpath_speed.py` on a quiet machine. The memory figure needs Linux or macOS.
"""

import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

from deepstm.threads import prefer_one_thread

# As the command line does, and for the baseline too.
prefer_one_thread()
# ruff: noqa: E402

import numpy as np
from harness import megabytes
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve

from deepstm.analysis.fe import elements
from deepstm.analysis.topology import optimise as topology
from deepstm.analysis.topology.domains import beam_domain
from deepstm.formula import Array
from deepstm.members import Beam, PointLoad, Support
from deepstm.members.lower import lower
from deepstm.model.cases import AS_GIVEN

EXAMPLES = Path(__file__).parents[1] / "examples"


class Baseline(topology.Compliance):
    """The same filter and sensitivities, but it assembles a sparse matrix and calls the default `spsolve`."""

    def __init__(self, domain: topology.DesignSpace) -> None:
        super().__init__(domain)
        mesh = domain.mesh
        self.loads, self.size = domain.loads, mesh.n_dofs
        self.solid = elements.stiffness(mesh, elements.elasticity(1.0, topology.POISSON), domain.thickness)
        self.rows, self.columns = np.repeat(mesh.dofs, 8, axis=1).ravel(), np.tile(mesh.dofs, 8).ravel()
        self.free = np.setdiff1d(np.arange(self.size), domain.fixed)

    def displacements(self, moduli: Array) -> Array:
        entries = (self.solid * moduli[:, None, None]).ravel()
        matrix = coo_matrix((entries, (self.rows, self.columns)), (self.size, self.size)).tocsc()
        moved = np.zeros(self.size)
        moved[self.free] = spsolve(matrix[self.free][:, self.free], self.loads[self.free])
        return moved


def iterate(compliance: topology.Compliance, count: int = 12) -> tuple[float, float]:
    """The median CPU time of a whole iteration, and the last compliance."""
    design, times = np.full(len(compliance.shares), 0.15), []
    for _ in range(count):
        start = time.process_time()
        value, gradient = compliance(design, 3.0)
        design = topology.update(design, gradient, compliance.shares, 0.15)
        times.append(time.process_time() - start)
    return statistics.median(times), value


def main() -> None:
    # Before this process grows, as a child starts from its parent's peak memory.
    for name in ("joint.yaml", "wall-opening.yaml"):
        start = time.perf_counter()
        command = [sys.executable, "-m", "deepstm", "loadpath", EXAMPLES / name]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        peak = megabytes(resource.getrusage(resource.RUSAGE_CHILDREN))
        print(
            f"{name}: {time.perf_counter() - start:.1f} s, at most {peak:.0f} MB (target: seconds, under 500 MB)"
        )
    for length, h, rows in ((4000.0, 1000.0, 50), (2000.0, 2000.0, 100)):
        supports = (Support(150.0, 200.0), Support(length - 150, 200.0))
        loads = (PointLoad(length / 2, 1e6, plate=200.0),)
        model = lower(Beam(b=300, h=h, d=0.9 * h, length=length, fc=30, supports=supports, loads=loads))
        domain = beam_domain(model, model.loading(AS_GIVEN), (5e5, 5e5), rows)
        (ours, found), (plain, expected) = (iterate(kind(domain)) for kind in (topology.Compliance, Baseline))
        print(
            f"{len(domain.mesh.elements):,} elements, {rows} deep: {1e3 * ours:.0f} ms an iteration, baseline "
            f"{1e3 * plain:.0f} ms: {plain / ours:.1f} times as fast (target: 2); "
            f"the compliances differ by {abs(found / expected - 1):.0e}"
        )


if __name__ == "__main__":
    main()

"""The OpenSees side of fe_opensees.py: a model as JSON on standard input, and its peak as JSON on standard output."""

import json
import sys
import time

import openseespy.opensees as ops


def build(model: dict, implex: bool) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for tag, point in enumerate(model["points"]):
        ops.node(tag + 1, *point)
    for node in {dof // 2 for dof in model["fixed"]}:
        ops.fix(node + 1, *(int(2 * node + axis in model["fixed"]) for axis in (0, 1)))
    options = ["-autoRegularization", model["size"], *(["-implex"] if implex else [])]
    for tag, curves in enumerate(model["curves"], 1):
        points = [each for flag, values in curves.items() for each in (flag, *values)]
        ops.nDMaterial("ASDConcrete3D", 10 + tag, model["Ec"], 0.2, *points, *options)
        ops.nDMaterial("PlaneStress", tag, 10 + tag)
    for tag, (nodes, bonded) in enumerate(zip(model["elements"], model["bonded"], strict=True), 1):
        ops.element("quad", tag, *(node + 1 for node in nodes), model["b"], "PlaneStress", 1 + bonded)
    for tag, (start, end, area, fy) in enumerate(model["bars"], len(model["elements"]) + 1):
        ops.uniaxialMaterial("Steel01", tag, fy, model["Es"], model["hardening"])
        ops.element("Truss", tag, start + 1, end + 1, area, tag)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, force in model["loads"]:
        ops.load(node + 1, 0.0, force)


def push(model: dict, implex: bool) -> dict:
    """In equal steps, until the load has fallen by a fifth or a step fails even when it is cut."""
    began = time.process_time()
    build(model, implex)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormUnbalance", model["tolerance"], 100)
    ops.algorithm("Newton" if implex else "KrylovNewton")
    step = -model["peak_deflection"] / model["steps"]
    ops.integrator("DisplacementControl", model["control"] + 1, 2, step)
    ops.analysis("Static")
    # IMPL-EX extrapolates in time, which under displacement control would be the load factor.
    for name in ("dTime", "dTimeCommit", "dTimeInitial"):
        ops.setParameter("-val", 1.0, "-eleRange", 1, len(model["elements"]), name)
    peak, seconds, cuts, ending = 0.0, 0.0, 0, "still rising"
    for _ in range(3 * model["steps"]):
        if ops.analyze(1) != 0:
            cuts += 1
            if cuts > 2:
                ending = "diverged"
                break
            ops.integrator("DisplacementControl", model["control"] + 1, 2, step / 2**cuts)
        elif (load := ops.getLoadFactor(1)) > peak:
            peak, seconds = load, time.process_time() - began
        elif load < 0.8 * peak:
            ending = "fell"
            break
    return {"peak": peak, "seconds": seconds, "ending": ending}


if __name__ == "__main__":
    given = json.load(sys.stdin)
    print(json.dumps(push(given, given["implex"])))

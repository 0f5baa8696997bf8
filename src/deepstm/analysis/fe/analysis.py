"""A model and a set of loads in, the result of its nonlinear analysis out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from deepstm.analysis.fe import failure, notes
from deepstm.analysis.fe.discretise import ROWS, ROWS_WITH_OPENINGS, MeshModel, Specimen, build
from deepstm.analysis.fe.field import field_of
from deepstm.analysis.fe.path import Path, follow
from deepstm.analysis.field.shapes import as_plane
from deepstm.analysis.field.tractions import on_its_plate
from deepstm.analysis.statics import diagrams
from deepstm.errors import InputError
from deepstm.formula import Array
from deepstm.model.geometry import rectangle
from deepstm.model.loads import Bearing, Force
from deepstm.model.model import Bracket, Model, Plane, Prism, Thickening
from deepstm.results import Quantity, Result
from deepstm.units import Message

NAME = "fe"
LIFT_OFF = 0.002
"""A support lifts off if it pulls with more than this share of the total load, unless it is held down."""


def plane_of(model: Model) -> Model:
    """The model as concrete in a plane. A corbel's column is doubled in thickness, since its steel is not known."""
    plane, shape = as_plane(model), model.shape
    if not isinstance(shape, Bracket):
        return plane
    stub = Thickening(rectangle(-shape.column, -shape.h, shape.column, shape.h), 2 * model.concrete.b)
    return plane._replace(concrete=plane.concrete._replace(zones=(stub,)))


def divisions(model: Model) -> tuple[float, int]:
    """The depth that sets the mesh, and the elements over it. Narrow concrete and sharp corners need more."""
    elevation, depth = model.concrete.elevation, model.depth
    left, _, right, _ = elevation.bounds
    plane = isinstance(model.shape, Plane)
    intricate = elevation.holes or (plane and len(elevation.outline) > 4)
    rows = model.options.fe.mesh or (ROWS_WITH_OPENINGS if intricate else ROWS)
    return min(depth, right - left) if plane else depth, rows


def analyse(specimen: Specimen, keep_field: bool = True) -> Result:
    """Load a member to failure. The status is `no-demand` if it reaches a peak, and else `not-applicable`.

    `Vn` is its greatest shear at the peak. Raises `InputError` if the mesh that is asked for is too large.
    """
    if not specimen.loading.size(specimen.depth):
        return _refusal("it needs a load")
    lifted: list[Bearing] = []
    try:
        while lifting := _lifting_support(specimen, model := build(specimen), path := follow(model)):
            lifted.append(lifting)
            rest = tuple(each for each in specimen.model.supports if each != lifting)
            specimen = specimen._replace(model=specimen.model._replace(supports=rest))
            if not rest:
                raise InputError("its supports cannot balance these loads")
    except InputError as error:
        if error.problems[0].key == "mesh":
            raise
        if lifted:
            return _refusal(
                f"it lifts off {lifted[-1].label} and overturns; if that is anchored, give hold_down: true"
            )
        return _refusal(error.problems[0].message)
    except np.linalg.LinAlgError:
        return _refusal("the model cannot carry load: its openings may cut it in two")
    result = _result(specimen, model, path)
    left_out = (f"It lifts off {each.label}, which is left out." for each in lifted)
    field = field_of(specimen.model.concrete.elevation, model, path.peak) if keep_field else None
    return replace(result, warnings=(*left_out, *result.warnings), field=field)


def _refusal(reason: str) -> Result:
    return Result(method=NAME, status="not-applicable", reason=reason)


def _lifting_support(specimen: Specimen, model: MeshModel, path: Path) -> Bearing | None:
    """The support that pulls hardest at the highest load, of those that the member only rests on."""
    up = path.peak.trial.factors @ model.patterns.reactions[:, :, 1] / path.peak.trial.load
    pulls = [
        (force, each)
        for force, each in zip(up.tolist(), specimen.model.supports, strict=True)
        if force < -2 * LIFT_OFF and on_its_plate(Force(each, 0.0, force))[0][1] > 0.5
        if not (each.hold_down or each.fix == "fixed")
    ]
    return min(pulls, key=lambda pair: pair[0])[1] if pulls else None


def _result(specimen: Specimen, model: MeshModel, path: Path) -> Result:
    loading, top = specimen.loading, path.steps[path.top]
    unit = 2 / loading.size(specimen.model.depth)
    shears, scale = _greatest_shears(specimen, model, path, unit), unit * top.load
    total = sum(abs(w) * (end - start) for start, end, w in loading.strips)
    total += sum(math.hypot(each.Fx, each.Fy) for each in loading.forces)
    stand_in = []
    if shears[path.top] < 1e-3 * top.load:
        stand_in = [
            "These loads cause no shear, so their total stands for it, with each moment over the depth."
        ]
        shears = [2 * step.load for step in path.steps]
    pressures = list(_pressures(specimen, model, top.factors, scale))
    result = Result(
        method=NAME,
        status="no-demand",
        assumptions=(*notes.assumptions(specimen, model), *stand_in),
        warnings=tuple(notes.warnings(specimen, model, path, pressures)),
        curve=((0.0, 0.0), *((step.deflection, V) for step, V in zip(path.steps, shears, strict=True))),
        quantities=(*_milestones(path, shears), *_settings(specimen, model, path)),
    )
    if not path.peaked:
        bound = Quantity("lower_bound", "highest converged shear, not a peak", shears[path.top], "force")
        return replace(
            result, status="not-applicable", reason=_no_peak(path), quantities=(bound, *result.quantities)
        )
    mode = failure.mode(model, path, pressures)
    found = (
        Quantity("failure_mode", "failure mode", mode),
        Quantity("failure_load", "total load at failure", scale * total, "force"),
        Quantity("peak_shear", "shear at failure", shears[path.top], "force"),
        Quantity("peak_deflection", "deflection at failure", top.deflection, "length"),
    )
    return replace(
        result, Vn=shears[path.top], load_factor=scale, governs=mode, quantities=(*found, *result.quantities)
    )


def _pressures(specimen: Specimen, model: MeshModel, factors: Array, scale: float) -> Iterator[float]:
    """The pressure on each plate. A moment shortens the length that bears, to no less than half the plate."""
    forces = {at: Force(at, scale * Fx, scale * Fy, scale * M) for at, Fx, Fy, M in specimen.loading.forces}
    held = np.tensordot(factors, model.patterns.reactions, 1).tolist()
    for support, (Fx, Fy) in zip(specimen.model.supports, held, strict=True):
        forces[support] = Force(support, Fx, Fy, forces[support].M if support in forces else 0.0)
    for bearing, length, width, _ in model.plates:
        pressing = on_its_plate(forces[bearing])[1]
        yield pressing / width / max(length - 2 * abs(forces[bearing].M) / max(pressing, 1e-9), length / 2)


def _greatest_shears(specimen: Specimen, model: MeshModel, path: Path, unit: float) -> list[float]:
    """The greatest shear at each step: on any vertical section and, except in a beam, on any horizontal one."""
    loading, supports, reactions = specimen.loading, specimen.model.supports, model.patterns.reactions
    places = [each.x for each in supports]
    jumps = (
        *places,
        *(e.bearing.x for e in loading.forces),
        *(x for strip in loading.strips for x in strip[:2]),
    )
    sections = np.array([x + side for x in jumps for side in (-1e-6, 1e-6)])
    shears: Array = reactions[:, :, 1] @ (np.array(places)[:, None] < sections)
    shears[0] += unit * diagrams(loading, places, [0.0] * len(places), sections)[0]
    factors = np.array([step.factors for step in path.steps])
    sideways = [(e.bearing.y, unit * e.Fx) for e in loading.forces]
    sideways += zip((e.y for e in supports), reactions[0, :, 0].tolist(), strict=True)
    horizontal = max(abs(sum(Fx for y, Fx in sideways if y <= height)) for height, _ in sideways)
    horizontal *= not isinstance(specimen.model.shape, Prism)
    return [float(each) for each in np.maximum(abs(factors @ shears).max(axis=1), horizontal * factors[:, 0])]


def _no_peak(path: Path) -> str:
    why = (
        "it stopped converging" if path.ending == "diverged" else "the load was still rising when it stopped"
    )
    return Message("no peak was reached: {}, at a deflection of {:length}", why, path.steps[-1].deflection)


def _milestones(path: Path, shears: Sequence[float]) -> Iterator[Quantity]:
    if path.cracks_first:
        yield Quantity("first_cracking", "shear at first cracking", shears[0], "force")
    steps = path.steps[: path.top + 1]
    for key, label, strains in (
        ("first_yield", "shear at first yield of the bars", [step.bar_strain for step in steps]),
        ("first_web_yield", "shear at first yield of the web steel", [step.web_strain for step in steps]),
    ):
        if (shear := failure.first_yield(shears[: len(steps)], strains)) is not None:
            yield Quantity(key, label, shear, "force")


def _settings(specimen: Specimen, model: MeshModel, path: Path) -> tuple[Quantity, ...]:
    materials = model.materials
    return (
        Quantity("compression_law", "compression_law", materials.compression_law),
        Quantity("crushing_law", "crushing_law", materials.crushing_law),
        Quantity("tension_law", "tension_law", materials.tension_law),
        Quantity("fracture_law", "fracture_law", materials.fracture_law or "none: Gf is given"),
        Quantity("fc_effective", "effective fc", materials.fc, "stress"),
        Quantity("Ec", "Ec", materials.Ec, "stress"),
        Quantity("ft", "ft", materials.ft, "stress"),
        Quantity("Gf", "Gf", materials.Gf, "line_load"),
        Quantity("hardening", "hardening", materials.hardening),
        Quantity("mesh", "mesh", specimen.rows),
        Quantity("elements", "elements", len(model.mesh.elements)),
        Quantity("iterations", "iterations", path.iterations),
        Quantity("residual", "greatest residual", max(step.error for step in path.steps) / 2),
    )

"""The check of a beam that is given by its shear span."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from deepstm.codes import Code
from deepstm.formula import value_of
from deepstm.members import Beam
from deepstm.methods.base import refusal
from deepstm.methods.spans import Spans
from deepstm.methods.stm import span_search
from deepstm.methods.stm.beam_rules import (
    BeamFindings,
    bottom_chord,
    examine_beam,
    top_chord,
)
from deepstm.methods.stm.detailing import steel_warnings
from deepstm.methods.stm.findings import strongest_demand
from deepstm.methods.stm.rules import Rules, rules_for
from deepstm.methods.stm.strength import Surveyor
from deepstm.results import Check, Omission, Quantity, Result, judge
from deepstm.truss.fans import Fan, LoadPath, Station
from deepstm.truss.loading import Force, by_loads
from deepstm.truss.model import Model
from deepstm.truss.nodes import zones
from deepstm.truss.panels import build, plan, point_load_places
from deepstm.units import Message

NOT_DEEP = (
    "it is not a deep beam: the load is more than 2h from the support's face. "
    "Use the code's sectional method, or give the beam by its loads for a truss of more panels"
)
TOP_STRUT = ("top strut at load", "back face at load")


def check(code: Code, beams: Sequence[Beam]) -> list[Result]:
    """One result a beam."""
    spans = Spans.of(beams)
    reasons = span_search.refusals(spans)
    results = [refusal(f"{code.name}-stm", reasons, row) for row in range(len(beams))]
    rows = np.array([row for row, result in enumerate(results) if result is None], dtype=np.intp)
    if len(rows):
        usable = spans.take(rows)
        nominal, design = span_search.optimise(code, usable, (False, True))
        slender = span_search.slender(usable)
        for number, row in enumerate(rows):
            Vn, phi_Vn, depth, panels = (float(column[number]) for column in (nominal.shear, *design[:3]))
            results[row] = _result(code, beams[row], Vn, phi_Vn, depth, int(panels), bool(slender[number]))
    return [result for result in results if result is not None]


def span_truss(beam: Beam, shear: float, top_depth: float, panels: int) -> Model:
    """The whole beam's truss under a shear. Its two halves are alike, and share their labels."""
    assert beam.a is not None and beam.d is not None
    whole = by_loads(beam, shear)
    places = point_load_places(whole)
    stations = (
        Station(at, 0.0, Force(at, 2 * shear / len(places), beam.load_plate, beam.load_width))
        for at in places
    )
    left, right = (support.at for support in whole.supports)
    fans = (Fan(0, left, 1, ((places[0] - left, shear),)), Fan(1, right, -1, ((right - places[-1], shear),)))
    path = LoadPath(tuple(stations), (shear, shear), fans, (0.0, 0.0), shear * beam.a, 0.0)
    chosen = [plan(fan, panels - 1, beam.d) for fan in fans]
    model = build(whole, path, chosen, top_chord(beam, top_depth), bottom_chord(beam))

    nodes = [node._replace(label=node.label.split()[0]) for node in model.nodes]
    bars = [
        bar._replace(label="stirrup tie") if bar.label.startswith("stirrup") else bar for bar in model.bars
    ]
    if beam.overhang is None:
        bars = [bar._replace(extensions=(None, None)) for bar in bars]
        nodes = [
            n._replace(bearings=tuple(each._replace(edge=math.inf) for each in n.bearings)) for n in nodes
        ]
    return model._replace(nodes=tuple(nodes), bars=tuple(bars))


def _result(
    code: Code, beam: Beam, Vn: float, phi_Vn: float, depth: float, panels: int, slender: bool
) -> Result:
    assert beam.a is not None and beam.d is not None
    shear = beam.Vu or phi_Vn
    rules = rules_for(code, beam, beam.d, traced=True)
    model = span_truss(beam, shear, depth, panels)
    found = examine_beam(beam, Surveyor(rules, model, zones(model), name_sides=False), shear)
    theta = math.atan(panels * (beam.d - depth / 2) / beam.a)
    governs = _governs(code, beam, found, theta)
    checks = found.checks
    if not beam.Vu:
        unloaded = {"demand": beam.Vu, "demand_formula": None, "cure": ""}
        checks = [replace(c, **unloaded) if c.category == "strength" else c for c in checks]  # type: ignore[arg-type]
    cracking, uncracked = _cracking(rules, beam.a)
    broken = [check for check in checks if check.category == "scope" and check.status == "fail"]
    return Result(
        method=f"{code.name}-stm",
        status=judge(checks, found.omissions, has_demand=beam.has_demand, in_scope=not slender),
        Vn=Vn,
        phi_Vn=phi_Vn,
        ratio=None if beam.Vu is None else beam.Vu / phi_Vn,
        load_factor=phi_Vn / beam.Vu if beam.Vu else None,
        governs=governs,
        reason=_out_of_scope(slender, broken, theta),
        checks=tuple(checks),
        assumptions=(*_assumptions(code, beam, depth), *found.assumptions),
        warnings=tuple(steel_warnings(code, beam)),
        not_checked=(*found.omissions, *uncracked),
        quantities=(
            Quantity("truss_form", "truss", "direct" if panels == 1 else "two-panel"),
            Quantity("strut_angle", "strut angle", theta, "angle"),
            Quantity("top_depth", "top zone", depth, "length"),
            Quantity("lever_arm", "lever arm", beam.d - depth / 2, "length"),
            *found.quantities,
            *cracking,
        ),
        truss=found.truss,
    )


def _governs(code: Code, beam: Beam, found: BeamFindings, theta: float) -> str:
    """At the optimum the top strut usually ties with another check, which is the one to name."""
    worst = strongest_demand(found.checks, TOP_STRUT if beam.top_depth is None else ())
    assert worst is not None
    at_limit = code.least_angle and math.isclose(theta, code.least_angle.value, rel_tol=1e-5)
    if (
        at_limit
        and beam.top_depth is None
        and worst.title.endswith("at load")
        and "bearing" not in worst.title
    ):
        return f"{worst.title}, held by the 25° rule"
    return worst.title


def _out_of_scope(slender: bool, broken: list[Check], theta: float) -> str | None:
    if slender:
        return NOT_DEEP
    if any(check.part == "angle" for check in broken):
        return Message("no truss keeps the least angle; this one has its struts at {:angle}", theta)
    return span_search.HIGH_TIE if broken else None


def _assumptions(code: Code, beam: Beam, depth: float) -> list[str]:
    notes: list[str] = []
    if beam.loading is None and not beam.central:
        notes.append("Two-point loading: the whole load plate serves one shear span.")
    if beam.top_depth is None:
        notes.append(
            Message("The top zone is {:length} deep, which gives the greatest design strength.", depth)
        )
    if code.credits_confinement and beam.overhang is None and (beam.support_width or beam.b) < beam.b:
        notes.append("The beam runs far enough past its support to confine the narrow bearing.")
    return notes


def _cracking(rules: Rules, a: float) -> tuple[list[Quantity], list[Omission]]:
    if rules.code.cracking_shear is None:
        return [], []
    shear = value_of(rules.code.cracking_shear(rules.region, rules.known("a", a, "length")).value)
    why = Message("it needs service loads to set against Vcr = {:force}", shear)
    return [Quantity("Vcr", "cracking shear", shear, "force")], [Omission("service cracking", why, "service")]

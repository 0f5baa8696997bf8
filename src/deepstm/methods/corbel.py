"""The sectional method of ACI 318-19 §16.5 for corbels. It advises, and decides no verdict."""

import math
from collections.abc import Sequence
from functools import partial

from deepstm.checks.member_rules import as_checks, nib_of
from deepstm.checks.rules import rules_for
from deepstm.codes import aci318_19, nibs
from deepstm.codes.aci318_08 import PHI, corbel_shear
from deepstm.codes.base import Nib, Requirement, Web
from deepstm.errors import InputError
from deepstm.formula import Real, given, maximum, named, scalar, sqrt
from deepstm.members import Corbel
from deepstm.members.lower import lower
from deepstm.methods.base import Execution, Method, not_applicable
from deepstm.methods.stm.shear_span import unloaded
from deepstm.results import Result, judge

LONG_SPAN = "Of 35 tested corbels with a/d from 0.6 to 1, this method overrated 29%. Rely on the truss."


def method(name: str) -> Method:
    """The method `aci318-19-corbel`."""
    scope = "Corbels with a/d up to 1, and Nuc up to Vu"
    inputs = ("b", "h", "d", "a", "fc", "As", "fy", "load_plate")
    return Method(
        name, "Sectional strength of a corbel", "ACI 318-19 §16.5", scope, inputs, partial(_run, name)
    )


def flexural_steel(web: Web, nib: Nib) -> Real:
    """Af, in mm², for Mu = Vu a + Nuc (h − d) on a rectangular stress block."""
    moment = named("Mu", nib.V * nib.a + nib.N * (nib.h - web.d), "moment")
    block = 0.85 * web.fc * web.b
    return named(
        "Af", block * (web.d - sqrt(maximum(web.d**2 - 2 * moment / (PHI * block), 0.0))) / nib.fy, "area"
    )


def _strengths(web: Web, nib: Nib) -> dict[tuple[str, str], float]:
    """The nominal shear, by the name and the clause of each limit, with the horizontal force in proportion."""
    b, d, fc, a, h, pull = (scalar(each) for each in (web.b, web.d, web.fc, nib.a, nib.h, nib.As * nib.fy))
    share, block = scalar(nib.N / nib.V), 0.85 * fc * b
    # C (d − C/2 block) = V (a + share (h − d)), where C = As fy − share V and the block is no deeper than d/2.
    arm = a + share * (h - d)
    square, linear = share**2 / (2 * block), arm + share * (d - pull / block)
    plain = pull * (d - pull / (2 * block))
    bending = (
        2 * plain / (linear + math.sqrt(linear**2 + 4 * square * plain)) if pull < block * d / 2 else math.inf
    )
    bending = min(bending, 3 * block * d**2 / 8 / arm, pull / share if share else math.inf)
    friction = scalar(nibs.friction_steel(web, nib) * nib.phi * nib.fy / nib.V)
    grade = scalar(nibs.friction_yield(web))
    crossing = pull + scalar(nibs.stirrup_steel(web)) * min(scalar(nib.fyh) / grade, 1.0) * max(
        scalar(nib.fy), grade
    )
    return {
        ("flexure and tension", "16.5.5.1"): bending,
        ("shear friction", "16.5.5.1"): min(pull / (2 * friction / 3 + share), crossing / (friction + share)),
        ("maximum shear", "16.5.2.4"): scalar(corbel_shear(web, nib.a)),
    }


def _requirements(web: Web, nib: Nib) -> list[Requirement]:
    tension, friction = nibs.tension_steel(nib), nibs.friction_steel(web, nib)
    tie = maximum(flexural_steel(web, nib) + tension, 2 * friction / 3 + tension)
    tie = named("Asc", maximum(tie, nibs.minimum_tie(web, nib, "").required[1]), "area")
    sides = ("As,min", tie), ("As", nib.As)
    return [
        Requirement("primary tie", "16.5.5.1", *sides, "area", "detailing", "Raise As to {:area}."),
        nibs.closed_stirrups(web, nib, "16.5.5.2", tie),
        nibs.edge_depth(web, nib, "16.5.2.2"),
    ]


def _run(name: str, corbels: Sequence[Corbel], execution: Execution) -> list[Result]:
    results = []
    for corbel in corbels:
        try:
            results.append(_result(name, corbel))
        except InputError as error:
            results.append(not_applicable(name, error))
    return results


def _result(name: str, corbel: Corbel) -> Result:
    model = lower(corbel)
    if not (corbel.As and corbel.fy):
        raise InputError("it needs As and fy")
    rules = rules_for(aci318_19.CODE, model, traced=True)
    edge = corbel.a + (corbel.load_plate or 0.0) / 2 - 1e-3
    depth, tie = model.concrete.elevation.reach((edge, corbel.h - 1e-6), (0.0, -1.0)), (corbel.As, corbel.fy)

    def under(shear: float) -> Nib:
        return nib_of(rules, model, (shear, corbel.tension_share * shear), tie, corbel.a, corbel.h, depth)

    limits = _strengths(rules.web, under(1.0))
    Vn = min(limits.values())
    nib = under(corbel.Vu or PHI * Vn)
    advice = "It cannot carry {:force}."
    rows = [
        Requirement(
            *key, ("Vu", nib.V), ("φVn", PHI * given("Vn", shear, "force")), "force", "strength", advice
        )
        for key, shear in limits.items()
    ]
    checks = tuple(as_checks([*rows, *_requirements(rules.web, nib)]))
    weakest = min(checks[: len(rows)], key=lambda check: check.capacity)
    broken = ["a/d is over 1"] * (corbel.a > model.concrete.d) + ["Nuc is over Vu"] * (
        corbel.tension_share > 1
    )
    result = Result(
        method=name,
        status=judge(checks, has_demand=corbel.has_demand, in_scope=not broken),
        Vn=Vn,
        phi_Vn=PHI * Vn,
        ratio=weakest.ratio,
        governs=weakest.title,
        governing=weakest.id,
        reason="; ".join(broken) or None,
        checks=checks,
        assumptions=("The corbel is cast in one piece with its column, so μ = 1.4λ.",),
        warnings=(LONG_SPAN,) * (corbel.a > 0.6 * model.concrete.d and not broken),
    )
    return result if corbel.Vu else unloaded(result, corbel.Vu)

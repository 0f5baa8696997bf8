"""What the joint methods share."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from deepstm.codes.joints import PROBABLE, aci352_width
from deepstm.formula import Constant, Real, Term, as_term, at_least, given, named, scalar
from deepstm.members import Joint
from deepstm.methods.base import Execution, not_applicable
from deepstm.methods.joint_demand import yield_assumptions, yield_shear
from deepstm.results import Check, Omission, Quantity, Result, as_built, judge
from deepstm.units import Message

ANCHORAGE = Omission("anchorage of the beam bars", "they are taken to be developed in the joint", "anchorage")
FAILS_FIRST = (
    "With the beam's bars at fy, the joint's shear of {:force} is over its strength: it may fail first."
)
OFF_THE_COLUMN = (
    "The beam stands partly off the column. No method here allows for the torsion that this causes."
)
UNTESTED = "No joint in this position was among the tests that these methods were held against."


class JointStrength(NamedTuple):
    """What a method finds of a joint, before any demand is set against it."""

    nominal: Real
    phi: float | None
    """The strength reduction factor. None where `design` is given, and for a research model, which has none."""
    clause: str
    title: str = "joint shear"
    design: Term | None = None
    """The design strength, under a code that factors the materials."""
    bar_stress: Term | None = None
    """The stress in the beam's bars under `Vu: beam-yield`; 1.25 fy if None."""
    advice: str = "enlarge the column, or raise fc"
    checks: Sequence[Check] = ()
    """Any checks other than that of the joint's shear."""
    assumptions: Sequence[str] = ()
    warnings: Sequence[str] = ()
    not_checked: Sequence[Omission] = ()
    quantities: Sequence[Quantity] = ()
    reason: str | None = None
    """Why the joint is out of the method's scope."""


def joint_by_joint(check: Callable[[Joint], Result]) -> Callable[[Sequence[Joint], Execution], list[Result]]:
    """A method's `run`, from the check of one joint."""
    return lambda joints, execution: [check(joint) for joint in joints]


def missing_inputs(method: str, joint: Joint, needed: Iterable[str]) -> Result | None:
    """The `not-applicable` result of a joint that lacks any of these inputs; None if it has them all."""
    lacking = [key for key in dict.fromkeys(needed) if getattr(joint, key) is None]
    return not_applicable(method, f"it needs {', '.join(lacking)}") if lacking else None


def size(joint: Joint, key: str) -> Term:
    """One of a joint's lengths, as a term under its own name."""
    return given(key, getattr(joint, key), "length")


def plan(joint: Joint) -> tuple[Term, Term, Term, Term]:
    """bb, bc, hc and the beam's eccentricity."""
    return (
        size(joint, "bb"),
        size(joint, "bc"),
        size(joint, "hc"),
        given("e", abs(joint.eccentricity), "length"),
    )


def has_transverse_beams(joint: Joint) -> bool:
    """Whether two transverse beams confine the joint. With two beams in its plane, that takes `confinement: four`."""
    return joint.confinement == "four" if joint.has_two_beams else joint.confinement not in (None, "other")


def hoop_assumptions(joint: Joint) -> list[str]:
    """What a method assumes about the hoops' yield strength, if it counts them."""
    return ["The hoops have the yield strength of the beam's bars."] if joint.hoops and not joint.fyh else []


def demand(joint: Joint, bar_stress: Term | None) -> Term | None:
    """Vu: as it is given, or when the beam's bars reach this stress, or else 1.25 fy."""
    if not isinstance(joint.Vu, str):
        return None if joint.Vu is None else given("Vu", joint.Vu, "force")
    return yield_shear(joint, "Vu", bar_stress or PROBABLE * given("fy", joint.fy or 0.0, "stress"))


def joint_result(method: str, joint: Joint, found: JointStrength) -> Result:
    """The result of a horizontal shear strength, under the joint's demand and when its beams yield."""
    capacity = found.design or as_term("Vn", found.nominal, "force")
    if found.phi is not None:
        capacity = named("φVn", Constant(found.phi, "φ") * capacity, "force")
    rated = found.phi is not None or found.design is not None
    shear, yielding = demand(joint, found.bar_stress) if rated else None, yield_shear(joint)
    check = Check(
        id="joint-shear",
        title=found.title,
        clause=found.clause,
        demand=None if shear is None else shear.value,
        capacity=capacity.value,
        demand_formula=shear,
        capacity_formula=capacity,
    )
    ratio = check.ratio or 0.0
    lack = Message("{:.0%} more strength", ratio - 0.995) if math.isfinite(ratio) else "more strength"
    check = replace(check, cure=Message("The joint needs {}: {}.", lack, found.advice) if ratio > 1 else "")
    checks, assumptions, warnings = [check, *found.checks], [*found.assumptions], [*found.warnings]

    width = scalar(aci352_width(*plan(joint)))
    normalised = scalar(found.nominal) / (width * joint.hc * math.sqrt(joint.fc))
    quantities = [
        *found.quantities,
        Quantity("normalised", "Vn/(bj hc √fc) with the bj of ACI 352:", normalised, "root_stress"),
    ]
    if joint.position is None:
        assumptions.insert(0, "The beam ends at the joint.")
    if not at_least(abs(joint.bc - joint.bb) / 2 + joint.bc / 8, abs(joint.eccentricity)):
        warnings.append(OFF_THE_COLUMN)
    if joint.layout != "exterior":
        warnings.append(UNTESTED)
    if yielding is not None:
        quantities.append(Quantity("V_yield", "shear with the beam's bars at fy", yielding.value, "force"))
        assumptions += yield_assumptions(joint)
        if yielding > capacity:
            warnings.insert(0, Message(FAILS_FIRST, yielding.value))
        if rated and not isinstance(joint.Vu, str):
            checks.append(_at_beam_yield(check, yielding))
    checks = as_built(checks) if joint.existing else checks
    status = judge(checks, found.not_checked, has_demand=shear is not None, in_scope=found.reason is None)
    barred = "; ".join(each.why for each in found.not_checked if each.category == "strength")
    return Result(
        method=method,
        status=status,
        Vn=scalar(found.nominal),
        phi_Vn=capacity.value if rated else None,
        ratio=check.ratio,
        load_factor=1 / ratio if ratio else None,
        governs=found.title,
        governing=check.id,
        reason=barred if status == "not-applicable" else found.reason,
        checks=tuple(checks),
        assumptions=tuple(assumptions),
        warnings=tuple(warnings),
        not_checked=tuple(found.not_checked),
        quantities=tuple(quantities),
    )


def _at_beam_yield(strength: Check, shear: Term) -> Check:
    """The check of the shear at beam yield. It only warns, since not every joint has to outlast its beams."""
    return replace(
        strength,
        id="beam-yield",
        title="joint shear at beam yield",
        demand=shear.value,
        demand_formula=shear,
        cure="If the frame resists earthquakes, check it with Vu: beam-yield."
        if shear > strength.capacity
        else "",
        advisory=True,
    )

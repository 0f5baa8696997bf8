"""Joint shear strength under the four codes that give it as a factor on √fc."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from deepstm.codes import joints
from deepstm.codes.notation import CodeNotation
from deepstm.formula import TOLERANCE, Constant, Real, Term, as_term, at_least, given, minimum, scalar
from deepstm.members import Joint
from deepstm.members.joint import Confinement
from deepstm.methods.base import Method
from deepstm.methods.joint_base import (
    ANCHORAGE,
    JointStrength,
    has_transverse_beams,
    joint_by_joint,
    joint_result,
    plan,
)
from deepstm.results import Check, Omission, Result

WITHOUT_HOOPS = (
    "This code presumes joint hoops: a joint without them does not meet its detailing. "
    "Of 34 tested joints without hoops, its formula for earthquakes overrated 88%."
)
WITH_HOOPS = (
    "Of 51 tested joints with hoops, many of them light, "
    "its formula for earthquakes overrated about two thirds."
)
NON_CONFORMING = "Of 34 tested joints without hoops, this table overrated 29%, mostly under deep beams."
CONFORMING = (
    "Hoops conform by their spacing alone, however light they are. "
    "Of 51 tested joints with hoops, the conforming factor would overrate 67%."
)
NO_LAMBDA = "This formula has no factor for lightweight concrete, and may overrate the joint."


def method(name: str) -> Method:
    """The method for one of the `FORMULAS`."""
    source, scope, _, notation = FORMULAS[name]
    inputs = ("bb", "bc", "hc", "fc")
    return Method(
        name,
        "Joint shear strength",
        source,
        scope,
        inputs,
        joint_by_joint(partial(_check, name)),
        notation=notation,
    )


def confined_faces(joint: Joint) -> Confinement:
    """Two beams in the joint's plane confine opposite faces, if each covers three quarters of the column's width."""
    if not joint.has_two_beams:
        return joint.confinement or "other"
    covered = min(joint.bb, joint.bc, (joint.bb + joint.bc) / 2 - abs(joint.eccentricity))
    if at_least(covered, joints.CONFINING_SHARE * joint.bc):
        return joint.confinement or "opposite"
    return "opposite" if has_transverse_beams(joint) else "other"


def _check(name: str, joint: Joint) -> Result:
    found = FORMULAS[name].strength(joint)
    notes = [] if has_transverse_beams(joint) else ["No pair of transverse beams confines the joint."]
    if joint.column is None and joint.position is None and name != "mabhas9":
        notes.append("The column is continuous.")
    found = found._replace(
        assumptions=[*notes, *found.assumptions], not_checked=[*found.not_checked, ANCHORAGE]
    )
    return joint_result(name, joint, found)


def _fc(joint: Joint) -> Term:
    return given("fc", joint.fc, "stress")


def _at_yield(joint: Joint) -> Term:
    return given("fy", joint.fy or 0.0, "stress")


def _presuming_hoops(joint: Joint, found: JointStrength, waived: bool = False) -> JointStrength:
    """Add the caveats of a formula that presumes hoops. It cannot pass a joint with none, unless they are `waived`."""
    if joint.hoop_restraint:
        omitted = [
            Omission("amount and layout of the joint hoops", "this code has rules for them", "detailing")
        ]
    elif waived:
        omitted = []
    elif joint.hoop_restraint is None:
        omitted = [Omission("joint hoops", "this code requires them, and none are given", "detailing")]
    else:
        omitted = [Omission("strength without hoops", "this code's formula presumes hoops; use asce41")]
    return found._replace(
        warnings=[
            *found.warnings,
            *([WITH_HOOPS] if joint.hoop_restraint else [] if waived else [WITHOUT_HOOPS]),
        ],
        not_checked=[*omitted, *found.not_checked],
    )


def _on_confined_faces(joint: Joint, found: JointStrength, waived: bool = False) -> JointStrength:
    """Add the caveats shared by ACI 352 and Mabhas 9, whose factors depend on the confined faces."""
    notes = []
    if joint.has_two_beams and (faces := confined_faces(joint)) != joint.confinement:
        notes.append(
            f"A beam confines a face if it covers three quarters of it, which gives confinement: {faces}."
        )
    found = found._replace(
        assumptions=[*notes, *found.assumptions], warnings=[NO_LAMBDA] * (joint.concrete != "normal")
    )
    return _presuming_hoops(joint, found, waived)


def _aci352(joint: Joint) -> JointStrength:
    sizes, kind, faces = plan(joint), joint.joint_type or 2, confined_faces(joint)
    column = "continuous" if joint.has_column_above else "discontinuous"
    found = JointStrength(
        joints.aci352(
            _fc(joint), joints.aci352_width(*sizes), sizes[2], kind, column, faces, joint.units == "US"
        ),
        0.85,
        "4.3.1",
        bar_stress=_at_yield(joint) if kind == 1 else None,
        assumptions=[] if joint.joint_type else ["The joint is of Type 2, for seismic demands."],
    )
    return _on_confined_faces(joint, found, waived=kind == 1 and faces == "four")


def _mabhas9(joint: Joint) -> JointStrength:
    sizes = plan(joint)
    found = JointStrength(
        joints.mabhas9(_fc(joint), joints.aci352_width(*sizes), sizes[2], confined_faces(joint)),
        1.0,
        "Part 9",
        assumptions=["The formula's 0.13 is taken to hold the material factor, so no further φ is applied."],
    )
    found = _on_confined_faces(joint, found)
    roofed = (
        "This formula has no factor for a column that ends at the joint; ACI 352 takes off up to a third."
    )
    return found if joint.has_column_above else found._replace(warnings=[*found.warnings, roofed])


def _aci318(joint: Joint) -> JointStrength:
    frame, lam = joint.frame or "special", joints.aci_lambda(joint.concrete != "normal")
    area, special = joints.aci318_area(*plan(joint)), frame == "special"
    waived = not special and confined_faces(joint) == "four"
    deep = Omission("the joint by strut-and-tie", "15.2.5 requires a truss where hb is over twice hc")
    found = JointStrength(
        joints.aci318_19(
            _fc(joint), lam, area, frame, joint.layout, has_transverse_beams(joint), joint.units == "US"
        ),
        0.85 if special else 0.75,
        "18.8.4.3" if special else "15.4.2.3",
        bar_stress=None if special else _at_yield(joint),
        checks=[] if waived else list(_aci318_hoops(joint)),
        assumptions=[] if joint.frame else ["The frame is a special moment frame (chapter 18)."],
        not_checked=[deep] * (not at_least(2 * joint.hc, joint.hb)),
    )
    return _presuming_hoops(joint, found, waived)


def _aci318_hoops(joint: Joint) -> Iterator[Check]:
    """Check the minimum hoops of chapter 15 and, in a special frame, the widest spacing that chapter 18 allows."""
    spacing = joint.hoop_spacing if joint.hoop_restraint else None
    if spacing is None and joint.hoop_restraint != 0:
        return
    hoops = partial(Check, clause="15.3.1", category="detailing")
    fewest, widest = joints.ACI318_HOOP_LAYERS, joints.ACI318_HOOP_SPACING[joint.units]
    layers = math.floor(joint.hb / spacing + TOLERANCE) if spacing else 0
    yield hoops(
        id="joint-hoop-layers",
        title="layers of joint hoops",
        demand=fewest,
        capacity=layers,
        dimension="",
        cure="Provide at least two layers of hoops within the beam's depth.",
        demand_formula=given("n,min", fewest),
        capacity_formula=given("n", layers),
    )
    if not spacing:
        return
    spaced = hoops(
        id="joint-hoop-spacing",
        title="spacing of joint hoops",
        demand=spacing,
        capacity=widest,
        dimension="length",
        cure="Close up the hoops.",
        demand_formula=given("s", spacing, "length"),
        capacity_formula=given("smax", widest, "length"),
    )
    yield spaced
    if joint.frame != "ordinary":
        limit: Real = Constant(joints.ACI318_SPECIAL_SPACING[joint.units], dimension="length")
        if confined_faces(joint) != "four":
            limit = minimum(limit, minimum(*plan(joint)[1:3]) / 4)
        # Where the kind of frame is only assumed, this warns.
        yield replace(
            spaced,
            id="joint-hoop-spacing-special",
            title="spacing of joint hoops in a special frame",
            clause="18.8.3",
            capacity=scalar(limit),
            capacity_formula=as_term("smax", limit, "length"),
            advisory=joint.frame is None,
        )


def _asce41(joint: Joint) -> JointStrength:
    spacing = joint.hoop_spacing if joint.hoop_restraint else None
    conforming = spacing is not None and bool(at_least(joint.hc / 2, spacing))
    if conforming:
        notes = ["The hoops conform, as they are no more than hc/2 apart."]
    elif joint.hoop_restraint:
        why = "they are more than hc/2 apart" if spacing else "hoop_spacing is not given"
        notes = [f"The hoops are taken as non-conforming, as {why}."]
    else:
        notes = ["No hoops are given, so the joint is non-conforming."]
    if joint.layout == "roof":
        notes.append("The table has no class for a roof joint, which is given the factor of a knee.")
    lam, area = joints.aci_lambda(joint.concrete != "normal"), joints.aci318_area(*plan(joint))
    return JointStrength(
        joints.asce41(
            _fc(joint), lam, area, conforming, joint.layout, has_transverse_beams(joint), joint.units == "US"
        ),
        1.0,
        "Table 10-12",
        advice="enlarge the column, or raise fc"
        if conforming
        else "give it hoops at hc/2 or less, or enlarge the column",
        assumptions=notes,
        warnings=[CONFORMING] if conforming else [] if joint.hoop_restraint else [NON_CONFORMING],
    )


class Formula(NamedTuple):
    """Where a formula comes from, what it is for, and what it finds."""

    source: str
    scope: str
    strength: Callable[[Joint], JointStrength]
    notation: CodeNotation = joints.NOTATION


FORMULAS = {
    "aci352": Formula("ACI 352R-02", "Joints with hoops", _aci352),
    "aci318-19-joint": Formula("ACI 318-19 Tables 18.8.4.3 and 15.4.2.3", "Joints with hoops", _aci318),
    "asce41": Formula("ASCE 41-17 Table 10-12", "Joints with or without hoops", _asce41),
    "mabhas9": Formula(
        "Iran's National Building Regulations, Part 9", "Joints with hoops", _mabhas9, joints.METRIC_NOTATION
    ),
}

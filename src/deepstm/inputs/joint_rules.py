"""What makes a joint's position, its hoops or its demand impossible or doubtful."""

from collections.abc import Collection, Iterator
from math import nan

from deepstm.inputs.fields import REQUIRED, Values
from deepstm.inputs.findings import Finding, doubt, fault
from deepstm.members import Joint
from deepstm.members.joint import BEAM_YIELD
from deepstm.methods.joint_demand import bar_force, column_shear
from deepstm.model.bars import area_of
from deepstm.units import Message

_USUAL_RELIEF, _MOST_RELIEF = 0.4, 0.6
"""The column's shear over the bars' force: above the first it is doubted, and above the second refused as a demand."""
_LIGHT_BEAM = 0.002
_LIGHT_HOOPS, _HEAVY_HOOPS, _MOST_HOOPS = 0.0007, 0.04, 0.1


def findings(values: Values, given: Collection[str]) -> Iterator[Finding]:
    """The faults and doubts in a joint's position, hoops and demand."""
    yield from (*_position(values, given), *_hoops(values, given))
    if values.get("column_bar_stress") and values.get("intermediate_bars") is False:
        advice = "Count only the bars between the corner bars, or remove intermediate_bars."
        yield Finding("column_bar_stress", "is of intermediate bars, but intermediate_bars is false", advice)
    if all(key in values for key in REQUIRED["joint"]):
        held = (*REQUIRED["joint"], "position", "column", "Lb", "Lc", "V_col", "cover_beam", "fy")
        steel: Values = {key: area_of(values[key]) for key in ("As", "As_bottom") if key in values}
        joint = Joint(**{key: values[key] for key in held if key in values}, **steel)
        yield from _beam_yield(joint, given) if values.get("Vu") == BEAM_YIELD else ()
        yield from _relief(joint, decides=values.get("Vu") == BEAM_YIELD)


def _position(values: Values, given: Collection[str]) -> Iterator[Finding]:
    position = values.get("position")
    if position in ("knee", "roof") and values.get("column") == "continuous":
        advice = "Remove it. A joint with a column or a full stub above it is exterior or interior."
        yield Finding("column", f"is continuous, but a {position} joint has no column above it", advice)
    if position not in ("interior", "roof") and values.get("confinement") == "four":
        advice = "Write three for two transverse beams, or position: interior for a beam on each side."
        message = "is four, but a beam that ends at the joint leaves one face free"
        yield Finding("confinement", message, advice, fatal=position is not None)
    if position not in (None, "exterior") and "P_test" in given:
        yield Finding("P_test", "is for an exterior joint", "Give the joint's shear as V_exp.")


def _hoops(values: Values, given: Collection[str]) -> Iterator[Finding]:
    get = values.get
    if "hoops" in given and "hoop_stress" in given:
        yield Finding("hoop_stress", "says what hoops says", "Keep one of the two.")
    if get("hoops"):
        if "hoop_spacing" not in given:
            yield Finding("hoops", "needs its spacing", "Write it as in 2 T10 @ 100, or add hoop_spacing.")
        if "fyh" not in given and "fy" not in given:
            yield Finding("hoops", "needs its yield strength", "Add fyh.")
        ratio = area_of(values["hoops"]) / (get("bc", nan) * (get("hoop_spacing") or nan))
        if ratio > _HEAVY_HOOPS or ratio < _LIGHT_HOOPS:
            message = Message("is {:.2%} of bc times the spacing, which is unusual", ratio)
            yield Finding("hoops", message, "Check the units of both.", fatal=ratio > _MOST_HOOPS)
    if not (get("hoops") or get("hoop_stress")):
        if get("hoop_spacing") and not any(
            key in given and key not in values for key in ("hoops", "hoop_stress")
        ):
            yield doubt("hoop_spacing", "has no hoops beside it, so none are counted", "Add hoops.")
        return
    for key in ("hoop_spacing", "fyh"):
        if get(key) == 0:
            yield Finding(key, "is 0, but there are hoops", "Give its real value.")
    if get("hoop_spacing", nan) >= get("hb", nan):
        advice = "Give the spacing within the joint, or hoops: 0 if it has none."
        text = "a spacing of {:length} leaves no hoop in a joint {:length} deep"
        key = "hoops" if "hoops" in given else "hoop_spacing"
        yield fault(key, text, values["hoop_spacing"], values["hb"], advice=advice)


def _beam_yield(joint: Joint, given: Collection[str]) -> Iterator[Finding]:
    needs = {"As": "Add the beam's top steel.", "fy": "Add the yield strength of the beam's bars."}
    if joint.has_two_beams:
        needs["As_bottom"] = "Add the bottom steel, which yields on the other side of the joint."
    if joint.has_column_above and "V_col" not in given:
        needs["Lb"] = "Add half of the beam's clear span, or give the column's shear as V_col."
        needs["Lc"] = "Add the storey's height, or give the column's shear as V_col."
    for key in (key for key in needs if key not in given):
        yield Finding(key, f"is missing, and Vu: {BEAM_YIELD} needs it", needs[key])
    if joint.As and (ratio := joint.As / (joint.bb * joint.hb)) < _LIGHT_BEAM:
        message = Message("is only {:.2%} of bb hb, and the demand is in proportion to it", ratio)
        yield doubt("As", message, "Count all the top bars at the column's face.")


def _relief(joint: Joint, decides: bool) -> Iterator[Finding]:
    """Query a large column shear. It lowers the joint's shear, so an error in it is on the unsafe side."""
    if not joint.has_column_above:
        if joint.V_col:
            yield doubt("V_col", "is not used, as there is no column above the joint", "Remove it.")
    elif joint.As and joint.fy and (joint.Lc is None or joint.Lc > joint.hb):
        pull = bar_force(joint, joint.fy)
        relief = column_shear(joint, pull)
        if relief is not None and (share := relief.value / pull.value) > _USUAL_RELIEF:
            stated = joint.V_col is not None
            message = Message("makes the column's shear {:.0%} of the force in the beam's bars", share)
            advice = "Check it" if stated else "Lc is the storey's height, and Lb half of the clear span"
            advice += ". If that is right, give Vu as a force." if decides else "."
            yield Finding(
                "V_col" if stated else "Lc", message, advice, fatal=decides and share > _MOST_RELIEF
            )

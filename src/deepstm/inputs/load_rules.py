"""Rules for loads, load cases and supports that do not depend on where they are."""

from collections.abc import Iterator

from deepstm.inputs import keys
from deepstm.inputs.fields import Values
from deepstm.inputs.findings import Entries, Finding, doubt
from deepstm.inputs.text import quoted
from deepstm.model.cases import CASE_TYPES, FACTORED, LoadType, stands_for

SHORT_FORM = ("Pu", *CASE_TYPES)
LONG_FORM = ("Fx", "Fy", "M")
UNIFORM = ("wu", *(f"w{each}" for each in CASE_TYPES), "w")


def findings(values: Values, lists: dict[str, Entries]) -> Iterator[Finding]:
    """The faults and doubts in the load cases and combinations of a whole beam, a region or a truss."""
    types: dict[str, LoadType] = {each: each for each in CASE_TYPES}
    named: dict[str, str] = {}
    for path, case in lists.get("cases", []):
        name, own = case["name"], case.get("type") or types.get(case["name"])
        if own is None:
            yield Finding(f"{path}.type", "is missing", f"Choose from {', '.join(CASE_TYPES)}.")
        elif name in CASE_TYPES and not stands_for(own, [name]):
            yield Finding(path, f"is named {name}, but has the type {own}", "Give it a name that is no type.")
        if named.setdefault(name, path) != path or name == FACTORED:
            yield Finding(path, f"the name {quoted(name)} is taken", "Rename it.")
        types[name] = own or "D"
    loads = lists.get("loads", [])
    for path, load in loads:
        yield from _case_of(path, load, types)
    used = {load.get("case") for _, load in loads}
    used |= {key.removeprefix("w") for _, load in loads if "case" not in load for key in load}
    for name, path in named.items():
        if name not in used and "loads" in lists:
            yield doubt(path, f"{quoted(name)} has no load", "Add one.")
    unfactored = {name for name, own in types.items() if own != FACTORED}
    if "combinations" in lists and not values.get("self_weight") and not any(used & unfactored) and loads:
        yield Finding(
            "combinations",
            "every load is already factored",
            "Give the loads by type or by case, or remove it.",
        )


def type_of(key: str) -> str:
    """The type of the load that a key such as `Pu`, `D` or `wD` holds."""
    return FACTORED if key in ("Pu", "wu") else key.removeprefix("w")


def _case_of(path: str, load: Values, types: dict[str, LoadType]) -> Iterator[Finding]:
    case = load.get("case")
    parts = [key for key in (*SHORT_FORM, *UNIFORM[:-1]) if key in load]
    if case is None:
        if "w" in load:
            yield Finding(
                f"{path}.w",
                "has no case",
                "Add one; or write wu for a factored load, or wD and wL for service loads.",
            )
    elif case not in types:
        close = keys.match(case, [name for name in types if name not in CASE_TYPES])
        advice = f"Did you mean {close}?" if close else "Add it to cases, with its type."
        yield Finding(f"{path}.case", f"there is no load case {quoted(case)}", advice)
    elif stray := [key for key in parts if not stands_for(types[case], [type_of(key)])]:
        advice = "Give each case's load an entry of its own, at the same place."
        yield Finding(
            f"{path}.{stray[0]}", f"is not of the type of case {quoted(case)}, {types[case]}", advice
        )


def beam_findings(values: Values, lists: dict[str, Entries]) -> Iterator[Finding]:
    """A beam must be held against every load that it has, and each load must say how it enters."""
    supports, loads = lists.get("supports", []), lists.get("loads", [])
    if "supports" in lists and (
        not supports or (len(supports) == 1 and supports[0][1].get("fix", "fixed") != "fixed")
    ):
        yield Finding("supports", "a beam needs two, or one that is fixed", "Add one, or write fix: fixed.")
    for path, support in supports:
        if "plate" not in support and support.get("fix", "fixed" if len(supports) == 1 else "") == "fixed":
            yield Finding(
                path,
                "is fixed, and so needs its size",
                "Add plate or column: the length that takes its moment.",
            )
    if (
        all(each.get("fix") == "roller" for _, each in supports)
        and supports
        and any(e.get("Fx") for _, e in loads)
    ):
        yield Finding("supports", "are all rollers, but a load has an Fx", "Make one of them a pin.")
    for path, load in loads:
        face = load.get("face", "top")
        if (face == "side") != ("y" in load):
            yield Finding(
                path,
                "face: side and y go together",
                "Give both, where y is the load's height above the soffit.",
            )
        elif not 0 < load.get("y", 1e-9) < values.get("h", float("inf")):
            yield Finding(
                f"{path}.y",
                "is not between the soffit and the top",
                "Correct it, or write face: top or bottom.",
            )
        if face != "top" and "at" in load and "plate" not in load:
            yield Finding(
                path,
                "is not on the top face, and so needs its length",
                "Add plate, which sets where its hangers lie.",
            )
    plain = {"Pu", "D", "L", "wu", "wD", "wL"}
    others = any(load.keys() & {*SHORT_FORM, *LONG_FORM, *UNIFORM, "case"} - plain for _, load in loads)
    for path, support in supports:
        if support.keys() & {"Ru", "RD", "RL"} and (
            others or any(e.get("fix") == "fixed" for _, e in supports)
        ):
            advice = "Leave it out; to match a frame, give its end moments as loads at the supports."
            yield Finding(
                path, "a reaction can be given only beside Pu, D and L, and with no fixed support", advice
            )
    if values.get("member") in ("corbel", "dapped-end"):
        advice = (
            "Give it as kind: corbel, or as a truss."
            if values["member"] == "corbel"
            else "Give it as a region, or as a truss."
        )
        yield Finding(
            "member", f"a {values['member']} is not a beam of one depth", advice + " deepstm init prints one."
        )

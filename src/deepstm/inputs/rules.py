"""What makes a member impossible or doubtful, beyond its values taken one at a time.

A value that is absent counts as NaN, which fails every comparison, so a rule speaks only when it can.
"""

from collections.abc import Collection, Iterator
from math import isclose, nan

from deepstm.inputs import joint_rules, keys
from deepstm.inputs.fields import (
    FIELDS,
    REQUIRED,
    SHEAR_SPAN_KEYS,
    WEB_STEEL,
    WHOLE_BEAM_KEYS,
    Values,
)
from deepstm.inputs.findings import (
    AGREEMENT,
    SLACK,
    Finding,
    doubt,
    fault,
    lacks_load,
    odd_force,
    wider_than_web,
)
from deepstm.inputs.text import quoted
from deepstm.members import Joint, Kind
from deepstm.methods.registry import code_named, codes
from deepstm.model.bars import area_of, largest_diameter
from deepstm.units import Message

TO_DESIGN: dict[str, tuple[str, ...]] = {
    "beam": ("b", "h", "fc", "fy"),
    "corbel": ("b", "h", "a", "column", "fc", "fy"),
}
TO_DESIGN["region"] = (*REQUIRED["region"], "fy")
_PLACED = frozenset(("openings", "extra_ties", "reinforcement", "flange", "member"))
_MAIN_RATIO = FIELDS["beam"]["rho_l"].bounds
_WEB_RATIO = FIELDS["beam"]["rho_v"].bounds


def findings(kind: Kind, values: Values, given: Collection[str], design: bool) -> Iterator[Finding]:
    """Every fault and doubt. `given` holds the keys of `values`, and those that could not be read."""
    for key in TO_DESIGN.get(kind, REQUIRED[kind]) if design else REQUIRED[kind]:
        if key not in given and not (key == "d" and "reinforcement" in given):
            yield _missing(key, kind)
    if "code" in values and code_named(values["code"], kind) is None:
        yield _unknown_code(values["code"], kind)
    if kind == "joint":
        yield from (*_joint(values, given), *joint_rules.findings(values, given))
        return
    if values.get("eps_1") and values.get("strut_steps"):
        yield Finding("eps_1", "and strut_steps each choose the rule for ν", "Remove one of them.")
    yield from _web_steel(values, given, design)
    if kind == "corbel":
        yield from (*_section(values, given, design), *_corbel(values))
        return
    if kind == "beam":
        yield from _section(values, given, design)
        yield from _shear_span(values) if "a" in given else ()
        if "a" not in given or not WHOLE_BEAM_KEYS.isdisjoint(given):
            yield from _form(values, given, design)
    if "a" not in given or not _PLACED.isdisjoint(values):
        from deepstm.inputs import layout_rules

        yield from layout_rules.findings(kind, values, given)


def _unknown_code(word: str, kind: Kind) -> Finding:
    return Finding("code", f"{quoted(word)} is not a code for a {kind}", keys.choose_from(word, codes(kind)))


def _missing(key: str, kind: Kind, why: str = "") -> Finding:
    meaning = FIELDS[kind][key].doc.replace("`", "")
    return Finding(key, f"is missing{why}", f"Add it ({meaning[0].lower()}{meaning[1:]}).")


def _form(values: Values, given: Collection[str], design: bool) -> Iterator[Finding]:
    """A beam is given as a shear span or whole, and not as both."""
    whole = sorted(key for key in WHOLE_BEAM_KEYS.intersection(given) if values.get(key) is not False)
    if "a" in given:
        for key in whole:
            advice = "Remove it, or give length, supports and loads in place of a and Vu."
            yield Finding(key, "is for a whole beam, but this has a shear span, a", advice)
    elif not {"length", "supports", "loads"}.intersection(given):
        advice = "Add it (centre of support to centre of load), or give length, supports and loads."
        yield Finding("a", "is missing", advice)
    else:
        for key in sorted(SHEAR_SPAN_KEYS.intersection(given)):
            advice = "Remove it: plates and forces belong in supports and loads."
            yield Finding(key, "is for a shear span, but this is a whole beam", advice)
        for key in ("length", "supports") if design else ("h", "length", "supports"):
            if key not in given:
                yield _missing(key, "beam", ", and a whole beam needs it")
        yield from lacks_load(values, given, "beam")


def _web_steel(values: Values, given: Collection[str], design: bool) -> Iterator[Finding]:
    get = values.get
    for ratio, area, spacing, strength in WEB_STEEL:
        amount = get(ratio)
        if get(area):
            if spacing not in given or get(spacing) == 0:
                yield Finding(
                    area,
                    f"needs its spacing, {spacing}",
                    f"Add {spacing}, or give {ratio} in place of {area}.",
                )
                continue
            amount = area_of(values[area]) / (get("b", nan) * get(spacing, nan))
            if amount > _WEB_RATIO.most:
                yield fault(
                    area,
                    "makes {} {:.3g}, which cannot be built",
                    ratio,
                    amount,
                    advice=_check_units(area, spacing),
                )
            elif amount > _WEB_RATIO.high or amount < 2 * _WEB_RATIO.low:
                yield doubt(
                    area,
                    Message("makes {} {:.2g}, which is unusual", ratio, amount),
                    _check_units(area, spacing),
                )
        if area in values and ratio in values:
            yield from _disagreement(ratio, values[ratio], area, amount if values[area] else 0.0)
        if amount:
            if get(strength) == 0:
                yield Finding(
                    strength, "is 0, but there is web steel", "Give its strength, or leave it out to use fy."
                )
            if get(spacing) == 0:
                yield Finding(spacing, "is 0, but there is web steel", "Give the spacing, or leave it out.")
        elif get(spacing) and not design and ratio not in given and area not in given:
            yield doubt(
                spacing, f"has no {area} or {ratio} beside it, so no such steel is counted", "Add one."
            )
    if 2 * get("cover", nan) >= get("b", nan):
        yield fault(
            "cover",
            "{:length} each side leaves nothing of b, {:length}",
            values["cover"],
            values["b"],
            advice="Reduce it.",
        )
    if "bar_spacing" in values:
        implied = largest_diameter(values["As"]) if isinstance(get("As"), tuple) else nan
        if values["bar_spacing"] < get("bar_diameter", implied):
            yield Finding("bar_spacing", "is less than bar_diameter", "Measure it between the bars' centres.")


def _check_units(*names: str) -> str:
    return f"Check the units of {' and '.join(names)}."


def _disagreement(ratio: str, typed: float, area: str, derived: float | None) -> Iterator[Finding]:
    if derived is not None and abs(typed - derived) > max(AGREEMENT * derived, 5e-5):
        yield fault(
            ratio, "is {:.4g}, but {} makes it {:.4g}", typed, area, derived, advice="Keep one of the two."
        )


def _steel_amount(key: str, ratio: float, section: str) -> Iterator[Finding]:
    if ratio > _MAIN_RATIO.most:
        yield fault(
            key, "is {:.0%} of {}, which cannot be built", ratio, section, advice=_check_units(key, section)
        )
    elif ratio > _MAIN_RATIO.high or (ratio < _MAIN_RATIO.low and key != "As_top"):
        advice = "Check its unit; for cm2 or in2, write the unit with it."
        yield doubt(key, Message("is {:.3%} of {}, which is unusual", ratio, section), advice)


def _section(values: Values, given: Collection[str], design: bool) -> Iterator[Finding]:
    get = values.get
    b, h, d = get("b", nan), get("h", nan), get("d", nan)
    tie = get("tie_height", 2 * (h - d))
    if d >= h:
        yield fault(
            "d",
            "{:length} is not less than h, {:length}",
            d,
            h,
            advice="Measure d from the top face to the main steel, within h.",
        )
    elif tie >= h:
        if "tie_height" in values:
            yield fault("tie_height", "{:length} is not less than h, {:length}", tie, h, advice="Reduce it.")
        elif "tie_height" not in given:
            advice = "Measure d from the top face; if it is right, give tie_height."
            yield fault("d", "{:length} is no more than half of h, {:length}", d, h, advice=advice)
    elif get("top_depth", nan) + tie > h * SLACK:
        advice = Message("Make it {:length} or less.", h - tie)
        yield fault(
            "top_depth",
            "{:length} overlaps the tie zone, {:length} high",
            values["top_depth"],
            tie,
            advice=advice,
        )
    elif get("top_depth", nan) >= 2 * d:
        yield Finding("top_depth", "leaves no lever arm", "Make it less than 2 d.")
    elif tie > 2 * (h - d) * SLACK:
        message = Message(
            "exceeds 2(h - d), {:length}, so a zone centred on the bars leaves the concrete", 2 * (h - d)
        )
        yield doubt("tie_height", message, "Check it.")
    if "As" in values:
        ratio = area_of(values["As"]) / (b * get("d", h))
        yield from _steel_amount("As", ratio, "b d")
        if "rho_l" in values and "d" in values:
            yield from _disagreement("rho_l", values["rho_l"], "As", ratio)
    elif design and "rho_l" in values and "d" not in given:
        yield Finding("rho_l", "means nothing without d", "Remove it, or give d.")
    if get("As_top"):
        yield from _steel_amount("As_top", area_of(values["As_top"]) / (b * d), "b d")
        if get("d_top") == 0:
            yield Finding(
                "d_top", "is 0, but there is top steel", "Measure it from the top face to those bars."
            )
    if get("d_top", nan) >= get("d", h):
        yield Finding(
            "d_top", "puts the top steel at or below the main steel", "Measure it from the top face."
        )
    if get("ft", nan) >= get("fc", nan):
        yield Finding("ft", "is not less than fc", "Give the tensile strength.")
    yield from _shears(values, get("fc", nan) * b * get("d", h), "fc b d")


def _shears(values: Values, crushing: float, formula: str) -> Iterator[Finding]:
    for key in ("Vu", "V_exp"):
        force = values.get(key)
        if force and not isinstance(force, str) and not 1e-3 * crushing < force < crushing:
            # A wild demand fails its check in plain sight; a wild test result would spoil the statistics.
            yield from odd_force(key, force, crushing, formula, refuse=key == "V_exp")


def _shear_span(values: Values) -> Iterator[Finding]:
    get = values.get
    a, span, loading = get("a", nan), get("span", nan), get("loading")
    support, load = get("support_plate", 0.0), get("load_plate", 0.0)
    if a * SLACK < (support + load) / 2:
        advice: str = Message(
            "Measure a between their centres; it must be {:length} or more.", (support + load) / 2
        )
        yield fault("a", "at {:length}, the support and load plates overlap", a, advice=advice)
    elif not 0.15 < a / get("d", nan) < 20 and "a" in values and "d" in values:
        yield doubt(
            "a", Message("makes a/d {:.3g}, which is unusual", a / values["d"]), _check_units("a", "d")
        )
    if "span" in values:
        if isclose(span, 2 * a, rel_tol=1e-3):
            if loading == "two-point":
                yield Finding("loading", "is two-point, but span is 2a", "Write central, or correct span.")
        elif 2 * a > span:
            advice = "Measure a from the nearer support, or give the whole beam."
            yield fault("a", "{:length} is more than half the span, {:length}", a, span, advice=advice)
        elif loading == "central" and "a" in values:
            advice = "Correct span or a, or write two-point."
            yield fault(
                "loading", "is central, but span is {:length} and 2a is {:length}", span, 2 * a, advice=advice
            )
        elif (span - 2 * a) * SLACK < load:
            advice = "Shorten it; for one central load, make span equal to 2a."
            yield fault(
                "load_plate", "the plates of two loads {:length} apart overlap", span - 2 * a, advice=advice
            )
    if get("overhang", nan) * SLACK < support / 2:
        advice = Message("Measure it from the support's centre; it must be {:length} or more.", support / 2)
        yield Finding("overhang", "leaves the support plate partly off the beam", advice)
    for key in ("support_width", "load_width"):
        if key in values:
            yield from wider_than_web(key, values[key], get("b", nan))


def _corbel(values: Values) -> Iterator[Finding]:
    get = values.get
    half = get("load_plate", 0.0) / 2
    if get("a", nan) * SLACK < half:
        yield Finding(
            "a",
            "leaves the load's plate partly in the column",
            "Measure it from the column's face to the plate's centre.",
        )
    if get("overhang", nan) * SLACK < half:
        yield Finding(
            "overhang",
            "leaves the load's plate partly off the corbel",
            "Measure it from the plate's centre to the tip.",
        )
    if (
        not 2 * (get("h", nan) - get("d", get("h", nan))) <= get("h_tip", nan) <= get("h", nan)
        and {"h", "h_tip"} <= values.keys()
    ):
        yield Finding("h_tip", "must hold the tie zone, 2(h - d), and be no more than h", "Correct it.")
    if get("Nuc") and not (get("Vu") or get("V_exp")):
        yield Finding("Nuc", "needs Vu beside it, since the two grow together", "Add Vu.")
    yield from wider_than_web("load_width", get("load_width", nan), get("b", nan))


def _joint(values: Values, given: Collection[str]) -> Iterator[Finding]:
    get = values.get
    bb, hb, bc, hc, fc = (get(key, nan) for key in REQUIRED["joint"])
    for key, share, whole in (
        ("cover_beam", 0.5, "hb"),
        ("cover_column", 0.5, "hc"),
        ("eccentricity", 0.5, "bc"),
        ("beam_lever_arm", 1, "hb"),
        ("column_lever_arm", 1, "hc"),
        ("beam_bar_spacing", 1, "hb"),
        ("hook_distance", 1, "hc"),
    ):
        if get(key, nan) >= share * get(whole, nan):
            limit = f"half of {whole}" if share < 1 else whole
            advice = Message("Make it less than {:length}.", share * values[whole])
            yield fault(key, "{:length} is not less than {}", values[key], limit, advice=advice)
    for key in (key for key in ("As", "As_bottom") if key in values):
        yield from _steel_amount(key, area_of(values[key]) / (bb * hb), "bb hb")
    if get("N", 0) > fc * bc * hc:
        yield from odd_force("N", values["N"], fc * bc * hc, "fc bc hc", refuse=True)
    yield from _shears(values, fc * bc * hc, "fc bc hc")
    if get("Lc", nan) <= hb:
        yield Finding("Lc", "is no longer than the beam is deep", "Measure it between the column's supports.")
    elif "P_test" in values and all(key in values for key in (*REQUIRED["joint"], "Lb", "Lc", "cover_beam")):
        yield from _test_load(values)
    if "P_test" in given:
        for key in ("Lb", "Lc", "cover_beam"):
            if key not in given:
                yield _missing(key, "joint", ", and P_test needs it")
        if "V_exp" in given:
            yield Finding("P_test", "gives V_exp, which is given as well", "Keep one of the two.")


def _test_load(values: Values) -> Iterator[Finding]:
    if 2 * values["cover_beam"] >= values["hb"]:
        return
    joint = Joint(**{key: values[key] for key in (*REQUIRED["joint"], "Lb", "Lc", "cover_beam", "P_test")})
    if joint.V_exp is None or joint.V_exp <= 0:
        yield Finding("P_test", "gives no joint shear with these lengths", _check_units("Lb", "Lc"))
    else:
        crushing = joint.fc * joint.bc * joint.hc * values["P_test"] / joint.V_exp
        yield from odd_force(
            "P_test", values["P_test"], crushing, "the load that crushes the joint", refuse=True
        )

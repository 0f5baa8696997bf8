"""What a verdict needs beside a stress field: the rules that it does not hold, and what it takes on trust."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from deepstm.analysis.combinations import Arrangement
from deepstm.analysis.field.stresses import StressField
from deepstm.analysis.field.tractions import TO_THE_FACE
from deepstm.analysis.statics import reactions_of, section_forces
from deepstm.checks import bar_fit, detailing, sections
from deepstm.checks.field_limits import web_strength
from deepstm.checks.findings import Found
from deepstm.checks.member_rules import OWN_RULES
from deepstm.checks.rules import Rules
from deepstm.codes import Code
from deepstm.formula import Array
from deepstm.model.geometry import Segment
from deepstm.model.loads import Loading
from deepstm.model.model import Bracket, MemberType, Model, Prism
from deepstm.model.reinforcement import Role
from deepstm.results import Check, Omission, Quantity, Reactions, Rule
from deepstm.units import Message

COT_THETA = 2.5
"""cot θ of the flattest strut that may carry shear in a slender part."""
SECTIONS = 240
MINOR = 0.1
"""A face needs the minimum flexural steel if its moment is more than this share of the greatest."""

Solved = tuple[Arrangement, StressField, Reactions]


def findings(rules: Rules, given: Model, model: Model, solved: Sequence[Solved]) -> Iterator[Found]:
    """The checks and omissions beside the field itself. `model` is the `given` model after `as_plane`."""
    yield from bar_fit.bars_fit(rules.code, given)
    yield from rules.code.unchecked(rules.web)
    if rules.code.bursting and not rules.code.field_clause:
        yield Omission("bursting steel", "it is checked with the truss", "detailing")
    if model.options.member in OWN_RULES:
        yield Omission(f"rules for a {model.options.member}", "they are checked with the truss", "detailing")
    else:
        yield from detailing.web_steel(rules, model)
    for arrangement, _, _ in solved:
        up = reactions_of(model, arrangement.loading).up
        found = [*sections.uplift(rules.code.clauses.geometry, model, up)]
        found += _minimum_chords(rules, model, arrangement.loading) if isinstance(model.shape, Prism) else ()
        yield from (replace(e, combination=arrangement.name) if isinstance(e, Check) else e for e in found)
    yield from _outside(model, solved)
    yield from _on_trust(rules, given, model)


def why_never(code: Code, member: MemberType | None, crack_limit: float | None) -> str | None:
    """Why no field may give the verdict on such a member, whatever its steel."""
    if not code.field_clause:
        return "This code does not admit stress fields, so this is a second opinion, and the truss decides."
    if crack_limit:
        return "A crack_limit is checked with the truss, so the truss decides."
    if member in OWN_RULES:
        return f"The rules for a {member} need a truss, so the truss decides."
    return None


def why_it_advises(
    rules: Rules, model: Model, checks: Sequence[Check], solved: Sequence[Solved]
) -> str | None:
    """Why the field may not give the verdict; None if it may."""
    if why := why_never(rules.code, model.options.member, model.options.crack_limit):
        return why
    if any(e.status != "pass" and e.subject and e.subject.rule is Rule.WEB_STEEL for e in checks):
        return "A stress field decides only with the code's minimum mesh each way, so the truss does."
    passes = all(field.factor >= 1 for _, field, _ in solved)
    if passes and any(_needs_flat_struts(rules, model, each.loading) for each, _, _ in solved):
        return f"In a slender part the stirrups need struts flatter than cot θ = {COT_THETA}, so the truss decides."
    return None


def _sections(model: Model, loading: Loading) -> tuple[Array, Array, Array]:
    """Places along the member, and the elastic shear and sagging moment there."""
    left, _, right, _ = model.concrete.elevation.bounds
    count = SECTIONS * max(len(model.supports) - 1, 1)
    places = left + (np.arange(count) + 0.5) * (right - left) / count
    return places, *section_forces(model, loading, reactions_of(model, loading), places)[:2]


def _needs_flat_struts(rules: Rules, model: Model, loading: Loading) -> bool:
    """Whether some part, horizontal or vertical, needs struts flatter than `COT_THETA` to carry its shear."""
    elevation, (left, bottom, right, top) = model.concrete.elevation, model.concrete.elevation.bounds

    def depths(cuts: Iterable[Segment]) -> Array:
        return np.array([0.9 * sum(math.dist(*part) for part in elevation.solid_parts(cut)) for cut in cuts])

    places, shears, _ = _sections(model, loading)
    cuts = (((x, bottom - 1), (x, top + 1)) for x in places.tolist())
    d = np.full(len(places), model.concrete.d) if isinstance(model.shape, Prism) else depths(cuts)
    if _exceeds_the_web(places, d, shears, web_strength(rules, model, places, horizontal=False)):
        return True
    pushes = sections.horizontal_forces(model, loading, reactions_of(model, loading).along)
    if not pushes:
        return False
    heights = bottom + (np.arange(SECTIONS) + 0.5) * (top - bottom) / SECTIONS
    d = depths(((left - 1, y), (right + 1, y)) for y in heights.tolist())
    shears = np.sum([force * (y > heights) for y, force in pushes], axis=0)
    return _exceeds_the_web(heights, d, shears, web_strength(rules, model, heights, horizontal=True))


def _exceeds_the_web(places: Array, d: Array, shears: Array, web: Array) -> bool:
    """Whether, over any length of z cot θ, the shear is everywhere more than all the web steel there can carry."""
    step = places[1] - places[0]
    for start in range(len(places)):
        reach = COT_THETA * 0.9 * np.maximum.accumulate(d[start:]) / step
        if len(long_enough := np.flatnonzero(np.arange(1, len(reach) + 1) >= reach.round())):
            part = slice(start, start + long_enough[0] + 1)
            if d[part].all() and max(shears[part].min(), -shears[part].max()) > step * web[part].sum():
                return True
    return False


def _minimum_chords(rules: Rules, model: Model, loading: Loading) -> Iterator[Found]:
    """The minimum flexural steel, at the sections of the greatest sagging and hogging moments."""
    places, _, moments = _sections(model, loading)
    for role, sense in ((Role.BOTTOM, 1), (Role.TOP, -1)):
        peak = int((sense * moments).argmax())
        if sense * moments[peak] > MINOR * abs(moments).max():
            bars = [
                bar
                for bar in model.steel.bars
                if bar.role is role and min(bar.path)[0] <= places[peak] <= max(bar.path)[0]
            ]
            fy = min((bar.fy for bar in bars), default=model.steel.fy or model.steel.horizontal.fy)
            tension = float(abs(moments[peak])) / (0.9 * model.concrete.d)
            if fy:
                yield from sections.minimum_chord(rules, model, role, sum(e.area for e in bars), fy, tension)


def _outside(model: Model, solved: Sequence[Solved]) -> Iterator[Found]:
    """What the member's supports and connections must take."""
    pulls: dict[str, float] = {}
    for field in (field for _, field, _ in solved if field.factor):
        for label, force in field.column_forces.items():
            pulls[label] = max(pulls.get(label, 0.0), force / field.factor)
    for label, force in pulls.items():
        why = Message("the bars or the connection there must anchor {:force}", force)
        yield Omission(f"tension at {label}", why, "anchorage")
    for number, support in enumerate(model.supports):
        up, along, turning = ([held[part][number] for _, _, held in solved] for part in range(3))
        if min(up) < 0 and support.hold_down:
            yield Quantity(
                f"hold_down_{support.id}", f"hold-down force at {support.label}", -min(up), "force"
            )
        for what, size, duty in (
            ("hold-down", -min(up) * support.hold_down, "it must anchor {:force}"),
            ("moment", max(map(abs, turning)), "what fixes it must resist {:moment}"),
            ("sliding", max(map(abs, along)), "it must resist {:force} horizontally"),
        ):
            if size > 0:
                yield Omission(f"{what} at {support.label}", Message(duty, size), "scope")


def _on_trust(rules: Rules, given: Model, model: Model) -> Iterator[Omission]:
    for bar in model.steel.bars:
        if any(e.past is None or (e.kind in TO_THE_FACE and (e.kind or not e.stops_short)) for e in bar.ends):
            yield Omission(f"anchorage of {bar.name}", "the field takes its ends as anchored", "anchorage")
        elif not bar.diameter:
            why = "its bars have no size, so the field gives them the bond of the smallest"
            yield Omission(f"anchorage of {bar.name}", why, "anchorage")
    if model.steel.horizontal.ratio or model.steel.vertical.ratio or model.steel.vertical.zones:
        why = "it must be closed, by links or U-bars, at every face and opening"
        yield Omission("anchorage of the web steel", why, "anchorage")
    if model.concrete.zones:
        why = "they must carry force between it and the web, and any bending across it"
        yield Omission("bars across a flange, a ledge or a thicker part", why, "detailing")
    if model.is_indeterminate:
        why = "the reactions are plastic ones, which need ductile steel and shallow compression zones"
        yield Omission("rotation capacity", why, "scope")
    if isinstance(given.shape, Bracket):
        yield Omission("the column and its joint", "they must anchor the tie, and take its moment", "scope")
    elif not isinstance(model.shape, Prism):
        yield Omission("minimum flexural steel", "it is a rule for a beam's section", "detailing")
    if rules.code.maximum_shear:
        yield Omission("maximum shear", "it is checked with the truss", "scope")
    yield Omission("minimum laps, and the radius of bends", "the field counts bond alone", "anchorage")
    yield Omission("cracking in service", "a plastic field may need wide cracks to form", "service")

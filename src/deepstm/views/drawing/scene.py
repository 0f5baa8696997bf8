"""The scene of each kind of member: its concrete, its truss, what acts on it, and its dimensions."""

import math
from collections.abc import Sequence
from dataclasses import replace

from deepstm.members import Beam, Corbel, Joint, PointLoad, Region, Support, Truss
from deepstm.members.lower import lower
from deepstm.members.lower_loads import beam_loads, truss_loads
from deepstm.methods import registry
from deepstm.model.geometry import rectangle
from deepstm.model.loads import Loading
from deepstm.results import Assessment, BarResult, Combination, NodeResult, Reactions, Result, TrussResult
from deepstm.units import System, quantity
from deepstm.views.drawing import loads
from deepstm.views.drawing.cage import detailed_lines, model_of
from deepstm.views.drawing.joint import joint_scene
from deepstm.views.drawing.marks import (
    DOWN,
    LEFT,
    NO_TRUSS,
    RIGHT,
    UP,
    Arrow,
    Chain,
    Scene,
    between,
    units_text,
)
from deepstm.views.drawing.plane import BARS, BY_CASE, load_notes, region_scene
from deepstm.views.numbers import unit

LONGEST_NAME = 20
"""The name of a support or a load is cut to this many characters."""
SKETCHED = "Lengths that have no dimension were not given, and are only sketched."


def modelled(assessment: Assessment) -> Result | None:
    """The result whose truss is drawn: that of the chosen code."""
    member = assessment.member
    own = assessment.deciding.method, registry.codes(member.kind)[assessment.code]
    results = (each for each in assessment.results if each.method in own)
    # A truss that fails would only mislead, beside a stress field that gives a pass.
    overruled = assessment.deciding.field is not None and assessment.verdict == "pass"
    return next(
        (each for each in results if each.truss and not (overruled and (each.ratio or 0.0) > 1)), None
    )


def worst(result: Result) -> Combination | None:
    """The worst of the combinations that were checked in full, if there are any."""
    checked = (each for each in result.combinations if each.truss)
    return max(checked, key=lambda each: each.ratio or 0.0, default=None)


def scene_of(assessment: Assessment, system: System) -> Scene:
    """The drawing of a member. One that could not be checked is drawn as it was given."""
    member, result = assessment.member, modelled(assessment)
    drawn = result and (worst(result) or result)
    truss = drawn.truss if drawn else None
    if isinstance(member, Joint):
        return joint_scene(member, assessment.deciding, system)
    if isinstance(member, Truss):
        scene = _truss(member, truss, system)
    elif isinstance(member, Corbel):
        scene = _corbel(member, truss, system)
    elif isinstance(member, Region):
        scene = region_scene(member, truss, result.loading if result else None, system)
    else:
        scene = _beam(member, truss, result.loading if result else None, system)
    if not scene.corners:
        return scene
    if isinstance(member, Beam | Region):
        scene = scene._replace(arrows=_named(member, scene.arrows))
    units = f"To scale; {units_text(system)}"
    return scene._replace(
        caption=" ".join(filter(None, (units, _truss_note(assessment, system), scene.caption)))
    )


def bare_scene(truss: TrussResult, system: System) -> Scene:
    """A truss in its concrete, with the forces on its nodes and no dimensions."""
    plated = truss._replace(loads=tuple(each for each in truss.loads if each.plate))
    note = " The nodes' shares of uniform load are not drawn." * (len(plated.loads) < len(truss.loads))
    units = f"To scale; forces in {unit('force', system)}. Tension is positive."
    return Scene(truss, units + note, loads.on_truss(plated, system))


def _named(member: Beam | Region, arrows: Sequence[Arrow]) -> list[Arrow]:
    """The arrows, with the names that the input gives to its supports and point loads."""
    named = list(arrows)
    points: list[Support | PointLoad] = [
        *member.supports,
        *(e for e in member.loads if isinstance(e, PointLoad)),
    ]
    for each in points:
        on_top = isinstance(member, Beam) and isinstance(each, PointLoad) and each.face == "top"
        y = (member.h if on_top and isinstance(member, Beam) else each.y) or 0.0
        here = (
            n
            for n, e in enumerate(named)
            if e.form in ("across", "bare") and math.dist(e.at, (each.at, y)) < 1
        )
        if each.name and (n := next(here, None)) is not None:
            named[n] = named[n]._replace(label=f"{named[n].label}\n{each.name[:LONGEST_NAME]}".strip())
    return named


def _truss_note(assessment: Assessment, system: System) -> str:
    result = modelled(assessment)
    if result is None:
        return (
            "The stress field gives the verdict."
            if assessment.deciding.field
            else "No truss was found to draw."
        )
    if drawn := worst(result):
        return f"The truss is that of {result.method} under {drawn.name}. Tension is positive."
    if assessment.member.has_demand or result.phi_Vn is None:
        return f"The truss is that of {result.method}. Tension is positive."
    strength = quantity(result.phi_Vn, "force", system)
    return (
        f"No demand is given: the truss is that of {result.method} at φVn = {strength}. Tension is positive."
    )


def _beam(
    beam: Beam, truss: TrussResult | None, forces: tuple[Loading, Reactions] | None, system: System
) -> Scene:
    if beam.h is None:
        return Scene(NO_TRUSS, "The beam cannot be drawn: it needs h.")
    whole, h = beam.whole(), beam.h
    assert whole.length is not None
    supports, cases = beam_loads(whole, h, symmetric=False)
    loadings = {"": forces[0]} if forces else {e.name: e.loading for e in cases if beam.a is None}
    strips = list(loads.strips(whole, loadings, system))
    model = model_of(beam) if beam.reinforcement else None
    listed = list(detailed_lines(model)) if model else []
    notes = [f"The width is b = {quantity(beam.b, 'length', system)}."]
    if beam.flange:
        sizes = (quantity(each, "length", system) for each in beam.flange)
        notes.append("The flange, above the dotted line, is {} wide and {} thick.".format(*sizes))
    if beam.a is None:
        notes += load_notes(beam, factored=bool(forces))
    elif beam.overhang is None or (beam.span is None and not beam.central):
        notes.append(SKETCHED)
    notes += [BARS] if listed else []
    heights = [Chain(LEFT, [(0.0, h)], "h")]
    if beam.d is not None:
        heights.append(Chain(RIGHT, [(h - beam.d, h)], "d"))
    places = [load.at for load in whole.loads if isinstance(load, PointLoad)]
    return Scene(
        (truss or NO_TRUSS)._replace(outline=rectangle(0.0, 0.0, whole.length, h), openings=beam.openings),
        " ".join(notes),
        [*loads.at_supports(supports, forces and forces[1], system), *loads.on_beam(whole, loadings, system)],
        strips,
        [*_lengths(beam, whole, places), *heights, *_around_openings(beam)],
        [((tie.x1, tie.y1), (tie.x2, tie.y2)) for tie in beam.extra_ties],
        listed=listed,
        edges=[[(x, h - beam.flange.thickness) for x in (0.0, whole.length)]] if beam.flange else (),
    )


def _lengths(beam: Beam, whole: Beam, places: Sequence[float]) -> list[Chain]:
    """The dimensions along a beam. Of a shear span, only those that were given, since the others are assumed."""
    assert whole.length is not None
    supports = sorted(support.at for support in whole.supports)
    if beam.a is None:
        above = [Chain(UP, between([0.0, *places, whole.length]))] if places else []
        return [*above, Chain(DOWN, between([0.0, *supports, whole.length]))]
    left, right = supports
    chains = [Chain(DOWN, [(left, places[0]), (places[-1], right)], "a")]
    spans = [(left, right)] if beam.span is not None or beam.central else []
    if beam.overhang:
        spans = [(0.0, left), *spans, (right, whole.length)]
    return [*chains, Chain(DOWN, spans)] if spans else chains


def _around_openings(beam: Beam) -> list[Chain]:
    if not beam.openings or beam.h is None:
        return []
    across = (x for hole in beam.openings for x in (hole.x, hole.x + hole.width))
    up = (y for hole in beam.openings for y in (hole.y, hole.y + hole.height))
    return [Chain(UP, between([0.0, *across])), Chain(RIGHT, between([0.0, *up, beam.h]))]


def _corbel(corbel: Corbel, truss: TrussResult | None, system: System) -> Scene:
    """A corbel's scene, with a length of its column, whose forces on the truss are drawn too."""
    h, a, d = corbel.h, corbel.a, corbel.d
    sketch = replace(corbel, d=d or 0.9 * h, load_plate=corbel.load_plate or 0.0)
    truss = truss or NO_TRUSS._replace(outline=lower(sketch).concrete.elevation.outline)
    force = [{"Nuc": corbel.Nuc or 0.0}, {"Vu": -(corbel.Vu or 0.0)}, {}]
    for load in truss.loads:
        force = [{"": load.Fx}, {"": load.Fy}, {}]
    chains = [Chain(UP, [(0.0, a)], "a"), Chain(DOWN, [(-corbel.column, 0.0)], "column")]
    chains += [Chain(RIGHT, [(h - corbel.h_tip, h)], "h_tip")] if corbel.h_tip and corbel.h_tip != h else []
    chains += [Chain(RIGHT, [(0.0, depth)], name) for name, depth in (("d", d), ("h", h)) if depth]
    if corbel.overhang:
        chains.insert(1, Chain(UP, [(0.0, a + corbel.overhang)]))
    held = tuple(each._replace(plate=None) for each in truss.reactions)
    arrows = [
        *loads.on_face((a, h), UP, force, corbel.load_plate, "", system),
        *loads.on_truss(truss._replace(loads=(), reactions=held), system),
    ]
    notes = [
        f"The width is b = {quantity(corbel.b, 'length', system)}.",
        "Arrows in the column are its forces on the truss." if truss.nodes else "",
        SKETCHED,
    ]
    return Scene(truss, " ".join(filter(None, notes)), arrows, chains=chains)


def _truss(given: Truss, truss: TrussResult | None, system: System) -> Scene:
    notes = [f"The thickness is b = {quantity(given.b, 'length', system)}."]
    if truss is None:
        truss = TrussResult(
            tuple(NodeResult(*node, "CCC") for node in given.nodes),
            tuple(BarResult(bar.start, bar.end, 0.0) for bar in given.bars),
            (),
            (),
            given.outline,
            given.openings,
        )
        cases = truss_loads(given, {node.id: (node.x, node.y) for node in given.nodes})
        arrows = loads.on_truss(truss, system, given.supports, cases)
        notes.append(BY_CASE)
    else:
        arrows = loads.on_truss(truss, system, given.supports)
        notes += ["The loads include self-weight."] * given.self_weight
    chains = []
    for axis, side in enumerate((DOWN, LEFT)):
        inner = between((node.x, node.y)[axis] for node in truss.nodes)
        edges = [corner[axis] for corner in truss.outline]
        overall = [(min(edges), max(edges))] if edges else []
        chains += [Chain(side, spans) for spans in (inner, overall) if spans]
    return Scene(truss, " ".join(notes), arrows, (), chains, trimmed=False)

"""From geometry and loads to the flow of force, and to a truss that can be checked."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from deepstm.codes import Code, edition
from deepstm.continuum import topology_domains as domains
from deepstm.continuum.topology import Material, optimise
from deepstm.errors import InputError, Problem
from deepstm.formula import value_of
from deepstm.members import Beam, Joint, Member, Truss, TrussLoad
from deepstm.methods import joint_strut, registry
from deepstm.methods.stm import given_truss
from deepstm.methods.stm.combinations import load_assumptions, loadings, pattern_omissions
from deepstm.methods.stm.laid_out import PATTERN, Laid, lay_out, layout_notes, trial_shear, whole_beam
from deepstm.methods.stm.rules import rules_for
from deepstm.results import Assessment, Omission, Quantity, Result
from deepstm.truss.layout import frame
from deepstm.truss.layout.joint import joint_truss
from deepstm.truss.loading import factored, layout_assumptions
from deepstm.truss.reactions import solve_reactions
from deepstm.truss.statics import solve
from deepstm.units import INCH, Message

METHOD = "loadpath"
VOLUME = 0.15
VOLUMES = (0.02, 0.9)
STEEL_STEP = {"SI": 10.0, "US": 0.01 * INCH**2}
LEAST_STEEL = 30.0
SPARE_STEEL = (1.25, 1.5, 2.0)
"""Factors to try on the ties, under a code by which more steel strengthens the struts that they cross."""
MANY_BARS = 30
INSETS = (1.0, 1.25, 1.5, 2.0)
CROSSED = 0.3
"""A joint with more diagonal tension than this, over its compression, has no single strut."""

UNSIZED = Omission("anchorage of the ties", "their bars are yet to be chosen", "anchorage")

Advance = Callable[[int], None] | None


@dataclass(frozen=True, kw_only=True)
class LoadPath(Assessment):
    """A member with its one result, `loadpath`, and the truss as a member in its own right, if one was found."""

    truss: Truss | None
    material: Material

    @property
    def adequate(self) -> bool:
        """False where no truss was found, or the truss is not shown to carry a demand."""
        return self.verdict in ("pass", "no-demand")


def load_path(
    member: Member,
    code: str | None = None,
    volume: float = VOLUME,
    mesh: int | None = None,
    advance: Advance = None,
) -> LoadPath:
    """`mesh` is the number of elements over the beam's depth. Progress is that of `topology.optimise`."""
    if not VOLUMES[0] <= volume <= VOLUMES[1]:
        cure = f"Give a fraction from {VOLUMES[0]} to {VOLUMES[1]}, such as {VOLUME}."
        raise InputError(Problem(f"{volume:g} cannot be used", cure, key="volume"))
    if mesh is not None and mesh < 4:
        raise InputError(Problem(f"{mesh} is too few elements", "Give 4 or more.", key="mesh"))
    if isinstance(member, Truss):
        raise InputError(Problem(f"{member.name} is a truss already", "Give a beam or a joint."))
    # Most codes for a joint have no rules for a truss.
    known = registry.codes("truss")
    chosen = code if code in known else registry.code_for(member, code)
    rules = edition(chosen if chosen in known else registry.DEFAULT_CODES["truss"])
    if isinstance(member, Joint):
        material, truss, result = _joint(rules, member, volume, mesh, advance)
    else:
        material, truss, result = _beam(rules, member, volume, mesh, advance)
    result = replace(
        registry.flag_assumed(member, result),
        method=METHOD,
        quantities=(
            *result.quantities,
            Quantity("volume", "volume fraction", material.volume),
            Quantity("elements", "elements", len(material.density)),
            Quantity("iterations", "iterations", material.iterations),
        ),
    )
    return LoadPath(
        member=member, code=rules.name, deciding=result, results=(result,), truss=truss, material=material
    )


def _beam(
    code: Code, beam: Beam, volume: float, mesh: int | None, advance: Advance
) -> tuple[Material, Truss | None, Result]:
    assert beam.h is not None
    notes = list(load_assumptions(code, beam) if beam.by_loads else layout_assumptions(beam))
    if beam.d is None:
        beam = replace(beam, d=beam.h - min(0.1 * beam.h, 150.0))
        notes.append(Message("No d is given: the main bars lie {:length} below the top face.", beam.d))
    shear = trial_shear(beam)
    whole = whole_beam(beam, shear)
    if not loadings(code, whole):
        raise InputError(Problem(f"{beam.name} has no load", "Add one.", key="loads"))
    pattern = factored(whole, PATTERN)
    reactions = solve_reactions(pattern, [support.at for support in whole.supports], beam.units)
    material = optimise(domains.beam_domain(whole, pattern, reactions, mesh), volume, advance)
    try:
        found = lay_out(code, whole, {}, patterned=False)
    except InputError as error:
        return material, None, _refusal(error.problems[0].message, notes)
    laid = max(found, key=_tie_work)
    truss, inner = _determinate(laid.truss(whole)[0], laid)
    loaded = beam.by_loads or bool(beam.Vu)
    truss, result = _reinforced(code, truss)
    if not loaded:
        share = min(0.99 * (result.load_factor or math.inf), 1.0) if result.status == "fail" else 1.0
        loads = tuple(load._replace(Fy=share * load.Fy) for load in truss.loads)
        truss, result = _reinforced(code, replace(truss, loads=loads))
        notes.append(Message("No Vu is given: the truss carries a shear of {:force}.", share * shear))
    if len(found) > 1:
        notes.append(f"Of the code's combinations, only {laid.name} is shown, as it needs the most steel.")
    if inner and result.truss:
        notes.append(
            f"The reactions at {', '.join(inner)} are written as loads, so that they stay as they are."
        )
        forces = result.truss
        held = [each for each in forces.loads if each.node in inner and each.Fy == inner[each.node]]
        forces = forces._replace(
            loads=tuple(each for each in forces.loads if each not in held),
            reactions=tuple(sorted((*forces.reactions, *held))),
        )
        result = replace(result, truss=forces)
    tangled = (
        "The truss has many members. A shorter opening, or more concrete round it, would give a simpler one."
    )
    tangled = tangled if beam.openings else "The truss has many members; deepstm check builds a plainer one."
    own = [note for note in result.assumptions if not note.startswith("Loads are factored")]
    return (
        material,
        truss,
        replace(
            result,
            warnings=(*result.warnings, *([tangled] if len(truss.bars) > MANY_BARS else [])),
            status=result.status if loaded else "no-demand",
            not_checked=(*result.not_checked, *pattern_omissions(whole)),
            assumptions=(*notes, *layout_notes(laid), *own),
            quantities=(Quantity("combination", "combination", laid.name),),
        ),
    )


def _tie_work(laid: Laid) -> float:
    return float(frame.axes(laid.frame.points, laid.frame.ends)[1] @ laid.frame.forces.clip(0.0))


def _determinate(truss: Truss, laid: Laid) -> tuple[Truss, dict[str, float]]:
    """With the reactions of its inner supports as loads, which are also returned by node."""
    inner = truss.supports[1:-1]
    forces = {each.node: float(laid.reactions[int(each.node[1:]) - 1]) for each in inner}
    loads = (
        TrussLoad(each.node, 0.0, forces[each.node], each.plate, each.width, each.depth) for each in inner
    )
    outer = tuple(each for each in truss.supports if each not in inner)
    return replace(truss, supports=outer, loads=(*truss.loads, *loads)), forces


def _reinforced(code: Code, truss: Truss) -> tuple[Truss, Result]:
    """With the steel that each tie needs under the code, rounded up, and its check."""
    forces, step = solve(truss).bars, STEEL_STEP[truss.units]
    factor = value_of(rules_for(code, truss, truss.b, traced=False).factors.tie)

    def checked(spare: float) -> tuple[Truss, Result]:
        areas = (
            max(spare * force / (factor * truss.fy), LEAST_STEEL) if truss.fy else 0.0 for force in forces
        )
        bars = (
            bar._replace(As=step * math.ceil(area / step + 1e-6) if force > 0 and area else None)
            for bar, force, area in zip(truss.bars, forces, areas, strict=True)
        )
        sized = replace(truss, code=code.name, bars=tuple(bars))
        result = given_truss.check(code, sized)
        others = (each for each in result.not_checked if each.category != "anchorage")
        return sized, replace(result, not_checked=(*others, UNSIZED), quantities=())

    least = checked(1.0)
    if code.softening and least[1].status == "fail":
        return next((each for each in map(checked, SPARE_STEEL) if each[1].status == "pass"), least)
    return least


def _refusal(reason: str, notes: list[str]) -> Result:
    return Result(method=METHOD, status="not-applicable", reason=reason, assumptions=tuple(notes))


def _joint(
    code: Code, joint: Joint, volume: float, mesh: int | None, advance: Advance
) -> tuple[Material, Truss | None, Result]:
    needs = {
        "Lb": "Add the distance from the beam's load to the column's face.",
        "Lc": "Add the distance between the column's supports.",
        "N": "Add the column's compression, or N: 0. The strut's angle depends on it strongly.",
        "cover_beam": "Add the distance from the beam's face to the centre of its bars.",
    }
    if lacking := [key for key in needs if getattr(joint, key) is None]:
        raise InputError(
            Problem("is missing, and a load path needs it", needs[key], key=key) for key in lacking
        )
    assert joint.N is not None
    load, source = _beam_load(joint)
    material = optimise(domains.joint_domain(joint, load, mesh), volume, advance)
    diagonal = domains.diagonal(joint, material)
    formulas = {name: joint_strut.strut_angle(joint, name) for name in joint_strut.ANGLES}
    quantities = (
        Quantity("strut_angle", "topology optimisation", diagonal.angle, "angle"),
        *(
            Quantity(f"{name.replace('-', '_')}_angle", f"{name} formula", angle.value, "angle")
            for name, angle in formulas.items()
            if angle is not None
        ),
        Quantity("beam_load", "beam load P", load, "force"),
        Quantity("N_over_P", "N/P", joint.N / load),
        Quantity("diagonal_tension", "diagonal tension over compression", diagonal.tension),
    )
    notes = [source, "The column is pinned at both ends, and the beam's load acts downward at its tip."]
    warnings = []
    if diagonal.tension > CROSSED:
        warnings.append("A diagonal tie crosses the joint too, so the angle is not that of a single strut.")
    demanded = bool(joint.Vu) and joint.P_test is None
    truss, result = None, _refusal("the truss needs cover_column", notes)
    if joint.cover_column is not None:
        tried = [_reinforced(code, joint_truss(joint, load, inset)) for inset in INSETS]
        truss, result = next((each for each in tried if each[1].status == "pass"), tried[0])
        notes.append("The truss's chords follow the bars, or lie further in where a strut needs the room.")
        if result.status == "out-of-scope":
            truss, result = None, _refusal(f"no admissible truss was found, as {result.reason}", notes)
        elif not demanded:
            result = replace(result, status="no-demand")
            if (result.ratio or 0.0) > 1:
                warnings.append("This is a failure load, and more than the truss's design strength.")
    return (
        material,
        truss,
        replace(
            result,
            quantities=quantities,
            assumptions=tuple(dict.fromkeys((*notes, *result.assumptions))),
            warnings=(*warnings, *result.warnings),
        ),
    )


def _beam_load(joint: Joint) -> tuple[float, str]:
    """The load on the beam's tip, and where it comes from."""
    share = joint.shear_per_beam_load
    if joint.P_test is not None:
        return joint.P_test, "The beam's load P is P_test."
    if share is None or share <= 0:
        raise InputError(
            Problem("gives no joint shear with this Lc", "Check the units of Lb and Lc.", key="Lb")
        )
    if joint.Vu:
        return joint.Vu / share, "The beam's load P is that which causes Vu."
    results = (registry.run(name, [joint])[0] for name in ("joint-strut-1", "asce41"))
    strength, name = next((each.Vn, each.method) for each in results if each.Vn)
    return strength / share, Message(
        "The beam's load P is that which causes {:force}, the strength by {}.", strength, name
    )

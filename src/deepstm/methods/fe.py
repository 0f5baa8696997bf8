"""Nonlinear finite-element analysis as a method. SciPy is imported only when it runs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from deepstm.analysis.combinations import (
    Arrangement,
    combinations_of,
    factored_cases,
    is_factored,
    with_all_loads,
)
from deepstm.codes import Code, edition
from deepstm.errors import InputError, Problem, require_extra
from deepstm.members import Beam, Corbel, Region
from deepstm.members.lower import lower
from deepstm.methods import registry
from deepstm.methods.base import FIELDS_KEPT, Execution, Method, in_parallel, not_applicable
from deepstm.model.cases import AS_GIVEN, REVERSIBLE
from deepstm.model.model import Model
from deepstm.results import Quantity, Result
from deepstm.units import Message

if TYPE_CHECKING:
    from deepstm.analysis.fe.discretise import Specimen

Solid = Beam | Corbel | Region
UNFACTORED = "all loads at 1.0"
"""The name of the combination in which every load is as it was typed."""


def method(name: str) -> Method:
    """The method `fe`."""
    return Method(
        name,
        "Nonlinear finite elements",
        "Plane stress with rotating smeared cracks, softening by fracture energy",
        "Beams, corbels and regions; advice only",
        ("b", "fc", "fy", "the steel", "bearing plates"),
        run,
    )


def run(members: Sequence[Solid], execution: Execution, combination: str | None = None) -> list[Result]:
    """An `InputError` says that a member has no combination of this name, before any is analysed."""
    require_extra("fe", "Finite-element analysis")
    for member in members if combination is not None else ():
        chosen_loads(member, lower(member), combination)
    task = partial(_guarded, combination, len(members) <= FIELDS_KEPT, len(members) == 1)
    return in_parallel("fe", task, members, execution)


def analyse(member: Solid, keep_field: bool = True, combination: str | None = None) -> Result:
    """A shear span or a corbel gets its strength, and any other member its load factor."""
    from deepstm.analysis.fe import analysis

    try:
        specimen, name, notes = prepared(member, combination)
    except InputError as error:
        return not_applicable("fe", error)
    result = analysis.analyse(specimen, keep_field)
    named = (Quantity("combination", "combination", name),) if name else ()
    if not result.assumptions:
        return replace(result, quantities=named)
    result = replace(
        result, assumptions=(*notes, *result.assumptions), quantities=(*named, *result.quantities)
    )
    return replace(result, Vn=None) if name else replace(result, load_factor=None)


def prepared(member: Solid, combination: str | None = None) -> tuple["Specimen", str | None, list[str]]:
    """What is to be analysed; the name of its loads, if it has any of its own; and what was assumed for it."""
    from deepstm.analysis.fe.analysis import divisions, plane_of
    from deepstm.analysis.fe.discretise import Specimen
    from deepstm.analysis.fe.steel import diameter_of, rods_of
    from deepstm.checks.field_bars import anchors, bar_strengths
    from deepstm.checks.rules import NOMINAL, rules_for

    if isinstance(member, Beam) and (lacking := _lacking(member)):
        raise InputError(f"it needs {', '.join(lacking)}")
    given, code = lower(member), _code(member)
    model, (loads, why) = plane_of(given), chosen_loads(member, given, combination)
    loading = loads.loading if model.cases is given.cases else model.cases[0].loading
    if any(not each.plate for each in model.supports):
        raise InputError("it needs a plate at each support")
    if any(not (e.bearing.plate or e.bearing.smeared or e.bearing.fix) for e in loading.forces):
        raise InputError("it needs a plate under each point load")
    if not model.steel.bars and not (isinstance(member, Region) and model.steel.fy):
        cut = isinstance(member, Beam) and member.openings and member.As
        raise InputError("openings cut away all of its main bars" if cut else "it needs bars, and their fy")
    sized = tuple(bar._replace(diameter=diameter_of(bar)) for bar in model.steel.bars)
    known = model._replace(steel=model.steel._replace(bars=sized))
    bars = bar_strengths(rules_for(code, known)._replace(factors=NOMINAL), known, model.concrete.fc)
    specimen = Specimen(model, loading, rods_of(bars), list(anchors(bars)), *divisions(given))
    notes = [*why, *_load_notes(given)] if loads.name else []
    notes += member.supposed if isinstance(member, Beam) else model.assumptions
    if isinstance(member, Beam) and member.As_top and member.d_top is None:
        notes.append(Message("No d_top is given: the top bars lie h − d = {:length} down.", given.prism.top))
    if bare := next((bar for bar in model.steel.bars if not bar.diameter), None):
        notes.append(
            Message("No bar_diameter is given: As is taken as four bars of {:length}.", diameter_of(bare))
        )
    if any(any(rod.lengths) for rod in specimen.rods):
        notes.append(
            f"A bar gains its strength evenly from its end, over the development length of {code.name}."
        )
    if any(end.kind is None and not end.stops_short for bar in model.steel.bars for end in bar.ends):
        notes.append("No anchorage is given: bars are fully anchored at the faces.")
    return specimen, loads.name, notes


def chosen_loads(member: Solid, model: Model, name: str | None) -> tuple[Arrangement, list[str]]:
    """The loads of this name or, with none, the default ones; and a sentence that says which they are.

    By default all loads act together at 1.0. Where they cannot, or the member has combinations of its own, it is the
    heaviest combination.
    """
    code = _code(member)
    if not isinstance(member, Region) and member.a is not None:
        if name is not None:
            raise InputError(Problem(f"{member.name} has one load, and so no combinations", "Name none."))
        return Arrangement(None, model.loading(AS_GIVEN)), []
    together = not (factored_cases(model) or any(e.group or e.type in REVERSIBLE for e in model.cases))
    plain = Arrangement(
        AS_GIVEN.title if is_factored(model) else UNFACTORED, model.loading(AS_GIVEN, code.unit_weight)
    )
    if together and (_key(name) == _key(plain.name) or (name is None and not model.options.combinations)):
        said = "The loads are the factored ones, as given."
        if not is_factored(model):
            said = "All loads act together: factored ones as given, and the others at 1.0. --combination names others."
        return plain, [said]
    combinations = combinations_of(model, code.combinations(model.options))
    listed = with_all_loads(model, combinations, code.unit_weight)
    if name is None:
        heaviest = max(listed, key=lambda each: round(each.loading.size(model.depth)), default=plain)
        said = (
            f"The loads are the heaviest combination, {heaviest.name}. Another may govern: see --combination."
        )
        return heaviest, [said]
    if not any(_key(each.name) == _key(name) for each in listed):
        from deepstm.methods.stm.verify import arrangements

        listed += arrangements(code, model, combinations)
    found = next((each for each in listed if _key(each.name) == _key(name)), None)
    if found is None:
        names = dict.fromkeys(each.name for each in [plain] * together + listed)
        advice = f"Choose from: {'; '.join(map(str, names))}."
        raise InputError(Problem(f"{member.name} has no combination {name!r}", advice))
    return found, [f"The loads are those of {found.name}."]


def _key(name: str | None) -> str | None:
    return name and "".join(name.split()).casefold()


def _code(member: Solid) -> Code:
    return edition(registry.code_for(member))


def _load_notes(model: Model) -> Iterator[str]:
    weight = "is put on the top face" if any(case.self_weight for case in model.cases) else "is left out"
    yield f"All the loads grow in proportion, dead load too. Self-weight {weight}."
    if any(each is not None for case in model.cases for each in case.loading.reactions):
        yield "The given reactions are not used: the supports are rigid, and the analysis finds their forces."


def _lacking(beam: Beam) -> list[str]:
    span = beam.a is not None
    keys = ["h", "d", *["As"] * (span or not beam.As_top), "fy"]
    return [key for key in (*keys, *["support_plate", "load_plate"] * span) if not getattr(beam, key)]


def _guarded(combination: str | None, keep_field: bool, alone: bool, member: Solid) -> Result:
    """Whatever befalls one member, the others keep their results."""
    try:
        return analyse(member, keep_field, combination)
    except InputError as error:
        if alone:
            raise
        return not_applicable("fe", f"{error.problems[0].message}, so set a coarser one")
    except (ArithmeticError, MemoryError, ValueError) as error:
        return not_applicable("fe", f"the analysis broke down ({str(error) or type(error).__name__})")

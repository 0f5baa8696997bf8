"""The combinations of a model's load cases: a code's rules, or the user's own, with every choice that they leave."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from deepstm.errors import InputError, Problem
from deepstm.model.cases import (
    AS_GIVEN,
    DEAD,
    FACTORED,
    LIVE,
    REVERSIBLE,
    CaseFactor,
    LoadFactors,
    LoadRule,
    LoadType,
    Sustained,
    stands_for,
)
from deepstm.model.loads import Loading
from deepstm.model.model import Model, Plane, Prism
from deepstm.units import Message

NO_SELF_WEIGHT = "Self-weight is not included (self_weight: true adds it)."
MOST_COMBINATIONS = 5_000
MOST_IN_FULL = 60
"""If more combinations than this are always required, they too are checked only where they give a peak."""


class Arrangement(NamedTuple):
    """Factored loads that act together. `name` is None where a member has no combinations to tell apart."""

    name: str | None
    loading: Loading
    all_on: bool = True
    sliding: tuple[int, ...] = ()
    """The pinned supports, by number, that are taken to slide along their plates."""
    spared: bool = False
    """Whether it gives no peak effect, and so is only listed."""


def has_load(model: Model, *types: LoadType) -> bool:
    """Whether there is a load case of any of these types."""
    return any(case.type in types for case in model.cases)


def is_factored(model: Model) -> bool:
    """Whether every load is given already factored."""
    return all(case.type == FACTORED for case in model.cases)


def factored_cases(model: Model) -> list[str]:
    """The names of the cases that were each factored elsewhere, as a whole combination."""
    return [case.name for case in model.cases if case.type == FACTORED != case.name]


def _with_factored(combination: LoadFactors, case: str) -> LoadFactors:
    title = case if combination is AS_GIVEN else f"{case}, with {combination.name}"
    terms = (*combination.terms, CaseFactor(case, 1.0, case))
    return combination._replace(terms=terms, title=title, others=0.0, picked=())


def combinations_of(model: Model, rules: Sequence[LoadRule]) -> list[LoadFactors]:
    """The user's combinations, or else the code's. An `InputError` names any case that none of them uses."""
    own, turns = model.options.combinations, factored_cases(model)
    found = [AS_GIVEN] if is_factored(model) else expanded(model, own or list(applied(model, rules)))
    found = [_with_factored(each, name) for name in turns for each in found] or found
    if sum(each.priority == "always" for each in found) > MOST_IN_FULL:
        found[1:] = [e._replace(priority="screened") if e.priority == "always" else e for e in found[1:]]
    named = {term.case for each in found for term in each.terms}
    for case in (each for each in model.cases if each.type != FACTORED and each.name not in named):
        which = "the combinations that are given" if own else "this code's combinations"
        advice = "Add it to one of them, or remove its loads." if own else "Give your own, as combinations."
        what = case.name if case.name == case.type else f"{case.name} (type {case.type})"
        raise InputError(Problem(f"none of {which} has the load case {what}", advice, key="loads"))
    return found


def applied(model: Model, rules: Sequence[LoadRule]) -> Iterator[LoadFactors]:
    """Each rule as factors on the model's cases. One is dropped if another with its principal load contains it."""
    plain = all(case.name in (FACTORED, "D", "L") for case in model.cases)
    found = []
    for factors, principal, priority in rules:
        symbols = {case.name: stands_for(case.type, factors) for case in model.cases}
        terms = []
        for symbol, value in (each for each in factors.items() if each[1]):
            cases = [name for name, stand_in in symbols.items() if stand_in == symbol]
            terms += [CaseFactor(name, value, symbol if name in ("D", "L") else name) for name in cases]
            # Under dead and live load alone, a combination keeps the name that the code gives it.
            terms += [CaseFactor("", value, symbol)] * (
                plain and not cases and symbol in ("D", "L", "G", "Q")
            )
        if principal is None or principal in symbols.values():
            found.append((principal, LoadFactors(tuple(terms), priority=priority)))
    for principal, each in found:
        fuller = (
            other for leading, other in found if leading == principal and set(each.terms) < set(other.terms)
        )
        yield from [] if any(fuller) else [each]


def expanded(model: Model, combinations: Sequence[LoadFactors]) -> list[LoadFactors]:
    """The combinations with one case of each group at a time, and the code's wind and earthquake in both senses."""
    cases = {case.name: case for case in model.cases}
    found: dict[frozenset[tuple[str, float]], LoadFactors] = {}
    for each in combinations:
        slots: dict[tuple[str | None, str], list[CaseFactor]] = {}
        for term in each.terms:
            case = cases.get(term.case)
            choices = slots.setdefault(
                (case.group, "") if case and case.group else (None, term.case or term.symbol), []
            )
            reverses = case is not None and case.type in REVERSIBLE and not each.as_written
            choices += [term, term._replace(value=-term.value)][: 1 + reverses]
        if len(found) + math.prod(map(len, slots.values())) > MOST_COMBINATIONS:
            advice = (
                "Give fewer cases or groups: put the placements that may govern together into one case each."
            )
            raise InputError(
                Problem(f"they make over {MOST_COMBINATIONS:,} combinations", advice, key="cases")
            )
        for terms in product(*slots.values()):
            picked = [
                term.case for term, choices in zip(terms, slots.values(), strict=True) if len(choices) > 1
            ]
            key = frozenset((term.case, term.value) for term in terms if term.case)
            found.setdefault(key | {(each.title, 0.0)}, each._replace(terms=terms, picked=tuple(picked)))
    return list(found.values())


def with_all_loads(
    model: Model, combinations: Sequence[LoadFactors], unit_weight: float
) -> list[Arrangement]:
    """The combinations that load this model."""
    found = (
        Arrangement(
            each.name,
            model.loading(each, unit_weight),
            each.priority != "favourable",
            (),
            each.priority != "always",
        )
        for each in combinations
    )
    return [each for each in found if each.loading.forces or each.loading.strips]


def in_service(model: Model, sustained: Sustained | None = None) -> list[LoadFactors]:
    """The service combinations: all dead, live and roof load; or dead load and the `sustained` shares of the rest."""
    live, snow = sustained or (1.0, 1.0)
    factors: dict[LoadType, float] = dict.fromkeys(DEAD, 1.0) | dict.fromkeys(LIVE, live)
    factors |= {"S": snow, "Lr": float(not sustained), "R": float(not sustained)}
    terms = (CaseFactor(e.name, factors[e.type], e.name) for e in model.cases if factors.get(e.type))
    return expanded(model, [LoadFactors(tuple(terms))])


def reactions_given(model: Model) -> bool:
    """Whether reactions are given in place of elastic ones. On two supports they follow from statics anyway."""
    return len(model.supports) > 2 and any(
        e is not None for case in model.cases for e in case.loading.reactions
    )


def load_assumptions(model: Model, unit_weight: float) -> list[str]:
    """How the loads and reactions were taken."""
    beam, weighed = isinstance(model.shape, Prism | Plane), any(case.self_weight for case in model.cases)
    if not beam and is_factored(model):
        return ["Loads are factored, and self-weight is not added."]
    notes: list[str] = [NO_SELF_WEIGHT]
    if weighed:
        notes = [
            Message("Self-weight is dead load, at {:unit_weight}.", model.concrete.unit_weight or unit_weight)
        ]
    if has_load(model, FACTORED) and not is_factored(model):
        notes.append("Factored loads are added, as given, to every combination.")
    if factored_cases(model)[1:]:
        notes.append("Each factored load case is a whole combination, and acts without the others.")
    if has_load(model, FACTORED) and len(model.supports) > 2:
        notes.append("Factored loads act everywhere in full, even where they relieve the member.")
    if has_load(model, *LIVE) and not model.options.live_patterns:
        notes.append("All the live loads act together (live_patterns: false).")
    if any(case.group and case.type not in DEAD for case in model.cases):
        notes.append("Each case of a group is one placement: it acts whole, or not at all.")
    if reactions_given(model):
        notes.append("Reactions that are given are used in place of the elastic ones.")
    elif beam and not any(each.fix == "roller-x" for each in model.supports) and model.is_indeterminate:
        notes.append(
            "Reactions are those of a prismatic elastic beam on rigid supports, with no shear deformation."
        )
    return notes

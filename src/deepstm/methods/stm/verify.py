"""From a model to its result: the sets of loads, the trusses proposed for each, and the checks of those trusses."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

from deepstm.analysis.combinations import (
    Arrangement,
    combinations_of,
    has_load,
    in_service,
    reactions_given,
    with_all_loads,
)
from deepstm.analysis.trusses import panel_search
from deepstm.analysis.trusses.fans import Variant
from deepstm.analysis.trusses.stations import Ends
from deepstm.analysis.trusses.truss import Proposal
from deepstm.checks import sections
from deepstm.checks.checker import Checker, Findings
from deepstm.checks.envelope import envelope
from deepstm.checks.findings import Found
from deepstm.codes import Code
from deepstm.errors import InputError, require_extra
from deepstm.model.cases import AS_GIVEN, DEAD, FACTORED, LIVE, REVERSIBLE, LoadFactors, Sustained
from deepstm.model.model import Bracket, GivenTruss, Model, Plane
from deepstm.model.reinforcement import Role, WebSteel
from deepstm.results import Check, Omission, Result, Rule, Subject
from deepstm.units import Message

if TYPE_CHECKING:
    from deepstm.methods.stm.automatic import Layouts

MANY = 16
"""More sets of loads than this make a long run."""


class Verified(NamedTuple):
    """A result, with what was found under each set of loads."""

    result: Result
    checker: Checker
    cases: list[Findings]


def verify(
    code: Code,
    model: Model,
    *,
    give_up: bool = False,
    enough: float = 0.0,
    service: bool = True,
) -> Verified:
    """Check a model under a code. An `InputError` says why it cannot be.

    With `give_up`, no more sets of loads are tried once one has failed for strength.
    The search for each truss stops at a ratio as low as `enough`.
    Without `service`, or with either of those, the ties are checked in service only where that decides the verdict.
    """
    checker, cases, floor = Checker(code, model), [], enough
    listed, further = sets_of_loads(code, model)
    checked = [each for each in listed if not each.spared]
    # In a long run, the search for each truss stops as soon as its loads are shown not to govern.
    hasty = len(model.supports) > panel_search.LONG_BEAM or len(checked) > MANY or enough > 0
    layouts = layouts_for(checker)
    for arrangement in heaviest_first(model, checked) if layouts else checked:
        automatic = layouts.proposals(arrangement.loading, floor) if layouts else ()
        offered = proposals(checker, arrangement, floor * hasty, automatic)
        cases.append(best(checker, arrangement, offered, floor))
        floor = max(floor, cases[-1].ratio)
        if give_up and floor > 1.001:
            break
    if not cases:
        raise InputError("it needs a load")
    places = {id(each): place for place, each in enumerate(checked)}
    cases.sort(key=lambda case: places[id(case.arrangement)])
    if not model.options.short_chords and has_load(model, *LIVE) and _has_short_chords(model, cases):
        # Such a beam fails either way, but its ratio must agree with the rating that its live load would get.
        short = model._replace(options=model.options._replace(short_chords=True))
        return verify(code, short, give_up=give_up, enough=enough, service=service)
    if model.options.crack_limit or (service and not (give_up or enough)):
        further += _in_service(checker, layouts, floor)
    result = envelope(f"{code.name}-stm", checker, cases, further, [each for each in listed if each.spared])
    return Verified(result, checker, cases)


def _has_short_chords(model: Model, cases: Sequence[Findings]) -> bool:
    """Whether a chord that is given by its area was counted in full, though its bars are not anchored."""
    roles = {bar.role for bar in model.steel.bars if not bar.detailed} & {Role.BOTTOM, Role.TOP}
    checks = (each for case in cases for each in case.found if isinstance(each, Check))
    failed = (each.subject for each in checks if each.subject and each.status == "fail")
    return any(each.rule is Rule.ANCHORAGE and each.role in roles for each in failed)


def _in_service(checker: Checker, layouts: "Layouts | None", floor: float) -> Iterator[Found]:
    """The service checks, on a truss for each set of service loads. A ratio as low as `floor` is good enough."""
    from deepstm.checks import service

    code, model = checker.code, checker.model
    if has_load(model, FACTORED):
        yield from service.without_service_loads(model, "it needs every load by its type, such as D and L")
        return

    # A truss that is chosen for strength relieves the main bars with web steel, which is far less strained in service.
    on_bars = None
    if layouts and model.options.crack_limit:
        without_web = model.steel._replace(horizontal=WebSteel(0.0, model.steel.horizontal.fy))
        on_bars = layouts_for(Checker(code, model._replace(steel=without_web)))

    def truss(source: "Layouts | None", loads: Arrangement) -> Findings:
        own = source.checker if source else checker
        automatic = source.proposals(loads.loading, floor) if source else ()
        return best(own, loads, proposals(own, loads, floor, automatic), math.inf)

    def on_bars_alone(loads: Arrangement) -> Findings | None:
        try:
            found = on_bars and truss(on_bars, loads)
        except InputError:
            return None
        return found if found and not any(found.rank[:2]) else None

    @cache
    def trusses(sustained: Sustained | None) -> list[Findings]:
        listed = (each for each in arrangements(code, model, in_service(model, sustained)) if not each.spared)
        return [on_bars_alone(each) or truss(layouts, each) for each in listed]

    try:
        yield from service.in_service(checker, trusses(None), trusses(code.service.sustained(model.options)))
    except InputError as error:
        why = Message("there is no truss for the service loads: {}", error.problems[0].message)
        yield Omission("the ties in service", why, "strength" if model.options.crack_limit else "service")


def heaviest_first(model: Model, listed: Sequence[Arrangement]) -> list[Arrangement]:
    """The sets of loads, heaviest first. An automatic truss is slow to find, so lighter loads adapt an earlier one."""
    sizes = [each.loading.size(model.depth) for each in listed]
    return [
        listed[n] for n in sorted(range(len(listed)), key=lambda n: -round(sizes[n] / (max(sizes) or 1.0), 9))
    ]


def sets_of_loads(code: Code, model: Model) -> tuple[list[Arrangement], list[Found]]:
    """The `arrangements` and the loads on each hold-down, with what is found from the loads alone."""
    combinations = combinations_of(model, code.combinations(model.options))
    listed = arrangements(code, model, combinations)
    further, anchored = _overturning(code, model, combinations)
    return [*listed, *anchored], [*further, *_combination_caveats(code, model, listed)]


def arrangements(code: Code, model: Model, combinations: Sequence[LoadFactors] = ()) -> list[Arrangement]:
    """Every combination, and every pattern that may govern; those that are always checked come first."""
    combinations = combinations or combinations_of(model, code.combinations(model.options))
    if any(case.variable for case in model.cases) or any(each.priority != "always" for each in combinations):
        from deepstm.analysis.patterns import screened

        found = screened(model, combinations, code.unit_weight)
    else:
        found = with_all_loads(model, combinations, code.unit_weight)
    if isinstance(model.shape, GivenTruss):
        from deepstm.analysis.trusses.given import with_sliding

        found = [each._replace(name=None) for each in found] if combinations == [AS_GIVEN] else found
        sliding = [
            other for each in found if not each.spared for other in with_sliding(model, model.shape, each)
        ]
        return [
            each._replace(name=each.name or ("as given" if sliding else None)) for each in found
        ] + sliding
    return found


def proposals(
    checker: Checker, arrangement: Arrangement, floor: float = 0.0, automatic: Iterable[Proposal] = ()
) -> Iterator[Proposal]:
    """Every generator that suits the model, in the order in which they are tried."""
    model, loading = checker.model, arrangement.loading
    if isinstance(model.shape, GivenTruss):
        from deepstm.analysis.trusses import given

        yield Proposal(partial(given.propose, model, model.shape, arrangement))
        return
    if isinstance(model.shape, Bracket):
        from deepstm.analysis.trusses import corbel

        yield Proposal(partial(corbel.propose, model, model.shape, loading, checker.rate))
        return
    if not checker.prism:
        yield from automatic
        return
    fixed = any(each.fix == "fixed" for each in model.supports)

    def panels(variant: Variant, helps: Callable[[Subject], bool] = lambda subject: True) -> Proposal:
        make = partial(panel_search.propose, model, loading, checker.rate, floor, variant)
        return Proposal(make, helps)

    yield panels(Variant(blocks=fixed))
    yield panels(Variant(Ends.TIED, blocks=fixed), lambda subject: subject.rule is Rule.PLAIN_CONCRETE)
    if fixed or not loading.presses_down_at(model.prism.h):
        yield panels(Variant(passing=True))
    if fixed:
        yield from (panels(Variant()), panels(Variant(passing=True, blocks=True)))
    first, last = model.supports[0], model.supports[-1]
    outboard = (
        (end, side * (each.bearing.x - end.x))
        for each in loading.forces
        for end, side in ((first, -1), (last, 1))
    )
    if not fixed and any(0 < offset <= (end.plate or 0.0) / 2 for end, offset in outboard):
        # Only for a truss that is out of scope, or whose steep strut lies beside a stirrup tie that softens it.
        yield panels(Variant(Ends.CENTRED), lambda subject: bool(checker.code.softening))
    yield from automatic


def layouts_for(checker: Checker) -> "Layouts | None":
    """The source of automatic trusses for a region or a beam with openings; None for any other member."""
    region = isinstance(checker.model.shape, Plane)
    if not (region or (checker.prism and checker.model.concrete.elevation.holes)):
        return None
    require_extra("fe", "a region" if region else "a beam with openings")
    from deepstm.methods.stm.automatic import Layouts

    return Layouts(checker)


def best(
    checker: Checker, arrangement: Arrangement, offered: Iterable[Proposal], floor: float = 0.0
) -> Findings:
    """The findings of the best truss offered, as each is a lower bound. A ratio as low as `floor` is good enough."""
    found: Findings | None = None
    refusals = []
    for make, helps in offered:
        if found:
            outside, ratio = found.misshapen, found.rank[-1]
            if not outside and (ratio <= floor or not (found.governing and helps(found.governing))):
                continue
        try:
            other = checker.check(make(), arrangement)
        except InputError as error:
            refusals.append(error)
        else:
            found = other if found is None or other.rank < found.rank else found
    if found is None:
        raise refusals[-1 if checker.model.concrete.elevation.holes else 0]
    return found


def _combination_caveats(code: Code, model: Model, listed: Sequence[Arrangement]) -> Iterator[Found]:
    """The omissions and warnings that follow from the load combinations alone, whatever the truss."""
    if has_load(model, *LIVE) and model.options.live_patterns and reactions_given(model):
        yield Omission("patterns of live load", "the reactions are given with all the loads on", "scope")
    own = model.options.combinations
    if code.service_level_wind and has_load(model, "W") and not own:
        yield "This edition's factor on W is for wind at service level. For wind at strength level, give combinations."
    for case in (each for each in model.cases if own and each.type in REVERSIBLE):
        if len({factor > 0 for each in own if (factor := each.on(case))}) == 1:
            yield Omission(
                f"{case.name} in its other sense", "the combinations that are given have only one", "scope"
            )


def _overturning(
    code: Code, model: Model, combinations: Sequence[LoadFactors]
) -> tuple[list[Found], list[Arrangement]]:
    """Overturning under the minimum dead load: the checks of uplift, and the sets of loads on each hold-down."""
    factors = code.equilibrium or code.cautionary
    if not (factors and has_load(model, *DEAD)) or model.options.combinations or len(model.supports) < 2:
        return [], []
    from deepstm.analysis.patterns import overturning

    found: list[Found] = []
    anchored = []
    for number, reaction, loading in overturning(model, combinations, factors, code.unit_weight):
        support, name = model.supports[number], "equilibrium: {:g}G lifting, {:g}G holding".format(*factors)
        if code.equilibrium and support.hold_down:
            anchored.append(Arrangement(f"{name}, for {support.label}", loading, all_on=False))
        elif code.equilibrium:
            reactions = [reaction if each is support else 0.0 for each in model.supports]
            lifting = sections.uplift(code.clauses.geometry, model, reactions)
            found += (
                replace(each, combination=name) if isinstance(each, Check) else each for each in lifting
            )
        elif support.fix != "fixed" and not support.smeared:
            template = (
                "under {}D and live load, which this code does not ask for, support {} would lift by {:force}"
            )
            why = Message(template, f"{factors[1]:g}", str(number + 1), -reaction)
            found += [Omission("overturning with the least dead load", why, "scope")] * has_load(model, *LIVE)
    return found, anchored

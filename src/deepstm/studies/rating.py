"""Load rating: the factor on live load alone at which a member that is built reaches its design strength."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

from deepstm.analysis.combinations import has_load
from deepstm.codes import Code, edition
from deepstm.errors import InputError, MissingExtraError, Problem, require_extra
from deepstm.members import Beam, Member, Region, Truss
from deepstm.members.lower import lower
from deepstm.methods import registry, stm
from deepstm.methods.base import not_applicable
from deepstm.methods.stm.verify import sets_of_loads, verify
from deepstm.methods.workers import cores
from deepstm.model.cases import FACTORED, LIVE
from deepstm.model.loads import combined
from deepstm.model.model import Model
from deepstm.results import Assessment, Check, Result
from deepstm.units import Message

LEAST, MOST = 1e-3, 100.0
"""The factors between which a rating is sought. A member that fails under the lower one is rated 0."""
PRECISION, FIELD_PRECISION = 1e-3, 1e-2
"""How nearly the ratio must reach 1: for the truss, and for the stress field, whose mesh is no more exact."""
MOST_TRIALS = 20


class RatingLevel(NamedTuple):
    """The factor at one level of rating, with the placement and the check that govern it."""

    level: str
    factor: float | None
    """None where the member cannot be checked."""
    combination: str | None
    governs: str | None
    field_factor: float | None = None
    """What the stress field gives, where it was solved."""


@dataclass(frozen=True, kw_only=True)
class Rating:
    """A member's rating factors, and its check under the live load as it is given."""

    assessment: Assessment
    levels: tuple[RatingLevel, ...]
    reason: str | None = None
    """Why there is no factor."""
    limit: Check | None = None
    """The check that governs the first level, under the live load times that level's factor."""
    notes: tuple[str, ...] = ()
    at_limit: Result | None = None
    """The result in which that check was made."""

    @property
    def factor(self) -> float | None:
        """The rating factor at the first level: inventory, under AASHTO."""
        return self.levels[0].factor

    @property
    def adequate(self) -> bool:
        """Whether it is shown to carry its live load at the first level."""
        return (self.factor or 0.0) >= 1


class FactoredResult(NamedTuple):
    """A result under the live load times a factor."""

    factor: float
    result: Result

    @property
    def check(self) -> Check | None:
        """What governs the strength, unless the member fails for something else."""
        failed = [each for each in self.result.checks if each.status == "fail"]
        named = (each for each in failed or self.result.checks if each.id == self.result.governing)
        return next(named, failed[0] if failed else None)

    @property
    def governs(self) -> str | None:
        """What governs, in words."""
        check = self.check
        if check is None or self.result.status == "not-applicable":
            return self.result.reason
        return self.result.governs if check.id == self.result.governing else check.title


def rate(
    member: Member,
    code_name: str | None = None,
    *,
    field: bool = True,
    advance: Callable[[], None] = lambda: None,
) -> Rating:
    """Rate a member as built. `advance` is called after the truss, and again after the stress field."""
    member, name = _as_existing(member), registry.code_for(member, code_name)
    code, model = edition(name), lower(member)
    if not has_load(model, *LIVE):
        advice = "Give its loads by type, such as D and L, in place of factored ones."
        raise InputError(Problem(f"{member.name} has no live load to rate", advice, key="loads"))
    stm.vet(code, member)
    levels = list(_levels(code, model))
    truss = cache(partial(_by_truss, levels[0][1], model))
    factor, limit = greatest_factor(truss)
    results, notes, by_field = [truss(1.0)], list(_notes(code, model)), None
    advance()
    deciding = not isinstance(member, Truss) and member.analysis == "field"
    if deciding or (field and not isinstance(member, Truss)):
        by_field, field_limit = _field_factor(levels[0][1], model, factor or 1.0, limit.check)
        notes.append(_field_note(by_field, field_limit))
        if deciding and field_limit.result.decides:
            factor, limit = by_field, field_limit
            results.append(_by_field(levels[0][1], model, (), 1.0))
    advance()
    rows = []
    for level, rules, scale in levels:
        own, named, governing = None if factor is None else scale * factor, limit, limit
        if scale != 1 and model.options.crack_limit and factor:
            # Service loads are the same at every level, so a limit on cracks does not scale.
            own, named = greatest_factor(partial(_by_truss, rules, model), factor)
            governing = named
        elif scale != 1:
            # The levels differ only in their factor on live load, so the same loads govern, under another name.
            named = FactoredResult(limit.factor, _by_truss(rules, model, scale * limit.factor))
        check, known = named.check, factor is not None
        combination, governs = (
            check.combination if check and known else None,
            governing.governs if known else None,
        )
        rows.append(
            RatingLevel(level, own, combination, governs, None if by_field is None else scale * by_field)
        )
    flagged = tuple(registry.flag_assumed(member, each) for each in results)
    return Rating(
        assessment=Assessment(member=member, code=name, deciding=flagged[-1], results=flagged),
        levels=tuple(rows),
        reason=None
        if factor is not None
        else limit.result.reason or Message("{} fails, whatever the live load", limit.governs),
        limit=None if factor is None else limit.check,
        notes=tuple(notes),
        at_limit=None if factor is None else limit.result,
    )


def greatest_factor(
    under: Callable[[float], Result], start: float = 1.0, precision: float = PRECISION
) -> tuple[float | None, FactoredResult]:
    """The greatest factor under which the result was seen to pass, and the trial that shows what limits it.

    It is 0 where the strength is lacking even without live load, and None where nothing passes for another reason.
    """
    passed: FactoredResult | None = None
    failed: FactoredResult | None = None
    factor, seen = start, list[tuple[float, float]]()
    for count in range(MOST_TRIALS):
        trial = FactoredResult(factor, under(factor))
        ratio, passes = trial.result.ratio or 0.0, trial.result.status == "pass"
        passed, failed = (trial, failed) if passes else (passed, trial)
        if passes and (ratio >= 1 - precision or factor >= MOST):
            return factor, trial
        low, high = passed.factor if passed else 0.0, failed.factor if failed else math.inf
        if high <= LEAST or low > (1 - precision * (1 + count // 4)) * high:
            break
        seen += [(factor, ratio)] * (0 < ratio < math.inf)
        factor = _next_factor(seen, 1 - precision / 2)
        # Where the ratio does not explain a failure, as where a support lifts, the interval is halved.
        if not low < factor < high or (passed and failed and count > 4 and count % 2):
            factor = (low + high) / 2 if passed and failed else 4 * low
        factor = min(max(factor, LEAST), MOST)
    limit = failed or trial
    lacking = (
        limit.result.status == "fail"
        and limit.check
        and (limit.check.category == "strength" or limit.check.combination)
    )
    return passed.factor if passed else 0.0 if lacking else None, limit


def _next_factor(seen: list[tuple[float, float]], aim: float) -> float:
    """The next factor to try, by the secant rule. The first step supposes that half of the demand is live load."""
    if len(seen) < 2:
        return seen[0][0] * (aim / seen[0][1]) ** 2 if seen else math.nan
    (before, earlier), (factor, ratio) = seen[-2:]
    return factor + (aim - ratio) * (factor - before) / (ratio - earlier) if ratio != earlier else math.nan


def _as_existing(member: Member) -> Beam | Region | Truss:
    if not isinstance(member, Beam | Region | Truss) or (isinstance(member, Beam) and member.a is not None):
        what = "a shear span" if isinstance(member, Beam) else f"a {member.kind}"
        advice = "Give it as a whole beam, a region or a truss, with its loads by type, such as D and L."
        raise InputError(Problem(f"{member.name} is {what}, which has no live load to rate", advice))
    return replace(member, existing=True)


def _levels(code: Code, model: Model) -> Iterator[tuple[str, Code, float]]:
    """Each level's name, the code with that level's combinations, and its rating over the first level's."""
    if code.rating is None or model.options.combinations:
        yield "live", code, 1.0
        return
    first = next(iter(code.rating.levels.values()))
    for level, live in code.rating.levels.items():
        rules = code.rating.combinations(live)
        yield level, code._replace(combinations=lambda options, rules=rules: rules), first / live  # type: ignore[misc]


def _with_live_load(model: Model, factor: float) -> Model:
    cases = (
        e._replace(loading=combined([(factor, e.loading)])) if e.type in LIVE else e for e in model.cases
    )
    return model._replace(cases=tuple(cases))


def _by_truss(code: Code, model: Model, factor: float) -> Result:
    try:
        return verify(code, _with_live_load(model, factor), service=factor == 1).result
    except (InputError, MissingExtraError) as error:
        return not_applicable(f"{code.name}-stm", error)


def _by_field(code: Code, model: Model, names: Collection[str | None], factor: float) -> Result:
    """The stress field's result at this factor on live load: under the sets of loads named, or else under all."""
    try:
        require_extra("fe", "A stress field")
        from deepstm.checks.fields import field_result

        loaded = _with_live_load(model, factor)
        listed, further = sets_of_loads(code, loaded)
        named = [each._replace(spared=False) for each in listed if each.name in names]
        return replace(field_result(code, loaded, named or listed, further, cores()), field=None)
    except (InputError, MissingExtraError) as error:
        return not_applicable(f"{code.name}-field", error)


def _field_factor(
    code: Code, model: Model, start: float, likely: Check | None
) -> tuple[float | None, FactoredResult]:
    """The stress field's rating. A field is slow, so it follows one likely set of loads, then only any worse."""
    factor, limit = greatest_factor(
        partial(_by_field, code, model, [likely.combination] if likely else []), start, FIELD_PRECISION
    )
    if not factor:
        return factor, limit
    whole = _by_field(code, model, (), factor)
    if whole.status == "pass":
        return factor, FactoredResult(factor, replace(limit.result, decides=whole.decides))
    worse = {each.name for each in whole.combinations if (each.ratio or 0.0) > 1}
    worse |= {each.combination or "" for each in whole.checks if each.status == "fail"}
    return greatest_factor(
        partial(_by_field, code, model, worse),
        factor / (whole.ratio or 1.0) ** 2 if 1 < (whole.ratio or 0.0) < math.inf else factor,
        FIELD_PRECISION,
    )


def _field_note(factor: float | None, limit: FactoredResult) -> str:
    if factor is None:
        return Message("There is no stress field: {}.", limit.governs or "it cannot be checked")
    return Message(
        "The stress field counts all the steel, and takes the member to be ductile. At its limit, {}.",
        limit.governs or "",
    )


def _notes(code: Code, model: Model) -> Iterator[str]:
    if code.rating and not model.options.combinations:
        factors = " and ".join(f"{live:g} for {level}" for level, live in code.rating.levels.items())
        yield f"It is rated after {code.rating.source}, with factors on live load of {factors}."
        yield "The live load that is given must include its dynamic allowance and its multiple presence factor."
        yield "Strength IV, with 1.5 on dead load, is no part of a rating; deepstm check applies it."
        if model.options.condition is None:
            yield "No condition is given, so it is taken as good."
    else:
        whose = "that are given" if model.options.combinations else "that this code gives for design"
        yield f"It is rated under the load combinations {whose}."
    if has_load(model, FACTORED):
        yield "Loads that are given already factored stay as they are."

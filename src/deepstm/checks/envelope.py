"""The one envelope: the worst of each check over all the sets of loads, and the verdict that they earn."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from deepstm.analysis.combinations import Arrangement, load_assumptions
from deepstm.analysis.effects import support_reactions
from deepstm.analysis.trusses.truss import SolvedTruss
from deepstm.checks import bar_fit, caveats, development, hangers, sections
from deepstm.checks.checker import EQUAL_RATIOS, Checker, Findings, defers_if_equal, ratio_of
from deepstm.checks.findings import Found, slug
from deepstm.checks.presentation import as_check, truss_result
from deepstm.checks.rules import rules_for
from deepstm.checks.strength import Part
from deepstm.formula import scalar
from deepstm.model.reinforcement import Role, WebSteel
from deepstm.results import (
    Check,
    Combination,
    Omission,
    Quantity,
    Reactions,
    Result,
    Rule,
    TrussResult,
    as_built,
    judge,
)
from deepstm.units import Message

ORDER = ("strength", "scope", "detailing", "anchorage", "service")
OF_LOADS = (Rule.UPLIFT, Rule.FLEXURAL_STEEL, Rule.ANCHORAGE, Rule.ANGLE, Rule.MEMBER_RULE, Rule.BURSTING)
"""The rules whose checks, like those of strength, name their governing combination."""
AMPLE_WEB = 0.01
"""A ratio of web steel that meets every code's minimum."""
AT_OPENINGS = Omission(
    "cracking and trim bars at the openings",
    "the truss gives strength alone, and no bars for the corners",
    "service",
)


def envelope(
    method: str,
    checker: Checker,
    cases: Sequence[Findings],
    further: Iterable[Found] = (),
    spared: Sequence[Arrangement] = (),
) -> Result:
    """The result of the best truss for each set of loads, with any `further` findings that need no truss.

    Of the sets of loads that were `spared` a check, it lists the reactions.
    """
    model, code = checker.model, checker.code
    governing = max(cases, key=lambda case: case.ratio)
    found = [*_worst_parts(checker, cases), *(_under(case, each) for case in cases for each in case.found)]
    unchanging = [*_of_the_model(checker, governing, [case.truss for case in cases]), *further]
    found += unchanging
    worst: dict[str, Check] = {}
    for check in (each for each in found if isinstance(each, Check)):
        if check.id not in worst or _severity(check) > _severity(worst[check.id]):
            worst[check.id] = check
    checks = sorted(worst.values(), key=lambda check: ORDER.index(check.category))
    checks = as_built(checks) if model.options.existing else checks
    omissions = tuple({each.what: each for each in found if isinstance(each, Omission)}.values())
    own = [*governing.found, *unchanging]
    name = governing.arrangement.name
    trusses = [truss_result(case, model.concrete.elevation) for case in cases]
    shown = max(
        zip(cases, trusses, strict=True), key=lambda pair: (pair[0].arrangement.all_on, pair[0].ratio)
    )
    listed: list[tuple[str | None, float | None, Reactions, TrussResult | None]] = [
        *(
            (e.arrangement.name, e.ratio or None, e.truss.reactions, drawn)
            for e, drawn in zip(cases, trusses, strict=True)
        ),
        *((each.name, None, support_reactions(model, each.loading), None) for each in spared),
    ]
    notes = (*load_assumptions(model, code.unit_weight), *governing.truss.assumptions, *model.assumptions)
    result = Result(
        method=method,
        status=judge(checks, omissions, has_demand=True),
        checks=tuple(checks),
        assumptions=tuple(dict.fromkeys((*notes, *(each for each in own if isinstance(each, str))))),
        warnings=tuple(
            dict.fromkeys(
                (
                    *caveats.warnings(code, model),
                    *(e for c in cases for e in c.truss.warnings),
                    *_lifting(checks),
                    *_cost_of_light_web(checker, governing, checks),
                )
            )
        ),
        not_checked=omissions,
        quantities=(
            *([Quantity("combination", "governing combination", name)] if name else []),
            *governing.truss.quantities,
            *dict.fromkeys(each for each in own if isinstance(each, Quantity)),
        ),
        truss=shown[1],
        loading=(governing.arrangement.loading, governing.truss.reactions),
        free_chord=governing.truss.free_chord,
        unreinforced=frozenset(
            e.role for case in cases for e in case.truss.members if e.needs and e.force > 0
        ),
        combinations=tuple(
            Combination(name, ratio, held.up, drawn) for name, ratio, held, drawn in listed if name
        ),
        reactions=tuple(held for name, _, held, _ in listed if name),
    )
    return _concluded(
        result,
        checker,
        cases,
        {slug(part.name) for part, _ in governing.parts if defers_if_equal(governing.truss, part)},
    )


def _severity(check: Check) -> tuple[float, float]:
    """The key that ranks checks. Where nothing is provided every ratio is infinite, so the demand decides."""
    return check.ratio or 0.0, 0.0 if check.capacity else check.demand or 0.0


def _worst_parts(checker: Checker, cases: Sequence[Findings]) -> Iterator[Found]:
    worst: dict[str, tuple[float, Findings, Part]] = {}
    for case in cases:
        for part, ratio in case.parts:
            if part.name not in worst or ratio > worst[part.name][0] * (1 + 1e-12):
                worst[part.name] = ratio, case, part
    return (_under(case, as_check(checker, case, part)) for _, case, part in worst.values())


def _under(case: Findings, found: Found) -> Found:
    name = case.arrangement.name
    if (
        name
        and isinstance(found, Check)
        and (found.category == "strength" or (found.subject and found.subject.rule in OF_LOADS))
    ):
        return replace(found, combination=name)
    return found


def _of_the_model(checker: Checker, governing: Findings, trusses: Sequence[SolvedTruss]) -> Iterator[Found]:
    """The findings that do not depend on the set of loads."""
    model, code = checker.model, checker.code
    rules = checker.rules(model.concrete.d, True)
    yield from bar_fit.bars_fit(code, model)
    yield from rules.code.unchecked(rules.web)
    if checker.prism:
        for each in sections.cracking(rules, model, governing.arrangement.loading):
            yield replace(each, combination=sections.SERVICE) if isinstance(each, Check) else each
        yield from sections.flange_steel(model, trusses)
    else:
        yield from sections.without_sections(rules, model)
    yield from (hangers.connections if checker.has_sections else hangers.hold_downs)(model, trusses)
    yield from development.assumptions(rules, model)
    yield from caveats.notes(code, model)
    if model.concrete.elevation.holes:
        yield AT_OPENINGS
    if code.softening and code.softening.force:
        strain = {
            "full": "the tie's full strain",
            "half": "half the tie's strain",
            "yield": "the yield strain",
        }
        yield Message(
            "Struts are softened by {}, with Es = {:stress}.",
            strain[model.options.tie_strain],
            scalar(rules.web.Es),
        )
    if code.back_face_anchorages and model.steel.anchorage is None:
        yield "Ties are anchored by bond, so they do not load the back faces of their nodes."


def _lifting(checks: Iterable[Check]) -> Iterator[str]:
    for check in checks:
        if check.subject and check.subject.rule is Rule.UPLIFT:
            yield Message("Support {} lifts off: it must be held down by {:force}.", check.node, check.demand)


def _cost_of_light_web(checker: Checker, case: Findings, checks: Iterable[Check]) -> Iterator[str]:
    """What the concrete loses, where too little web steel puts it under a lower limit."""
    short = (e for e in checks if e.subject and e.subject.rule is Rule.WEB_STEEL and e.status != "pass")
    concrete = [pair for pair in case.parts if pair[0].rule not in (Rule.TIE, Rule.ANGLE)]
    if concrete and (rule := next(short, None)):
        (part, ratio), model = max(concrete, key=lambda pair: pair[1]), checker.model
        web = WebSteel(AMPLE_WEB, model.steel.fy, spacing=1.0)
        meshed = model._replace(steel=model.steel._replace(vertical=web, horizontal=web))
        ample = rules_for(checker.code, meshed, case.d)._replace(factors=checker.rules(case.d).factors)
        if (share := ratio_of(part, ample) / ratio if 0 < ratio < math.inf else 1.0) < 0.99:
            yield (
                f"The web steel falls short of {rule.clause}, so this code lowers its limit on the concrete. "
                f"The strut or node that is most stressed has {share:.0%} of the strength that it would have."
            )


def _concluded(result: Result, checker: Checker, cases: Sequence[Findings], deferring: set[str]) -> Result:
    """The result with its ratio, its load factor and its governing check, or the reason that it has no verdict."""
    lacking = [each for each in result.not_checked if each.category == "strength"]
    broken = [each.title for each in result.checks if each.category == "scope" and each.status == "fail"]
    found = any(each.role is Role.EXTRA for case in cases for each in case.truss.members)
    if (
        found
        and broken
        and max(case.ratio for case in cases) > 1
        and all(e.part == "angle" for e in result.checks if e.title in broken)
    ):
        # Even with its angles left free, the best truss that was found does not carry the loads.
        result = replace(result, status="fail")
    elif result.status == "out-of-scope":
        result = replace(result, reason=f"the truss breaks the code's limits: {', '.join(broken)}")
    elif result.status == "not-applicable":
        more = f" (and {len(lacking) - 1} more)" if len(lacking) > 1 else ""
        result = replace(result, reason=Message("{} cannot be checked: {}{}", *lacking[0][:2], more))
    rated = [(each.ratio or 0.0, each) for each in result.checks if each.category == "strength"]
    ratio = max((each for each, _ in rated), default=0.0)
    if (lacking and ratio <= 1) or not rated:
        return result
    named = [(each * (1 - EQUAL_RATIOS * (check.id in deferring)), check) for each, check in rated]
    governing = next(check for each, check in named if each >= max(e for e, _ in named) * (1 - 1e-9))
    # Every ratio is proportional to the loads, except where a tie's strain is taken at the load that is given.
    growing = ratio
    if checker.code.softening and checker.model.options.strain_at_demand:
        rules = checker.rules(checker.model.concrete.d)._replace(strain_at_demand=False)
        parts = (
            ratio_of(part, rules) for case in cases for part, _ in case.parts if part.rule is not Rule.ANGLE
        )
        growing = max([*parts, *(each for each, check in rated if not check.part)])
    growing = max(growing, *(case.limit for case in cases))
    factor = None if lacking or not growing else 1 / growing
    warnings = (
        *result.warnings,
        *caveats.unconfirmed(checker.code, governing, *(e for e in result.checks if e.status == "fail")),
    )
    return replace(
        result,
        ratio=ratio,
        load_factor=factor,
        governs=governing.title,
        governing=governing.id,
        warnings=warnings,
    )

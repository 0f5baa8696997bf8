"""A stress field for each set of loads, and the result that the weakest of them gives."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from deepstm.analysis.combinations import Arrangement, load_assumptions
from deepstm.analysis.field.mesh import Triangles, triangulate
from deepstm.analysis.field.shapes import as_plane
from deepstm.analysis.field.stresses import StressField, solve
from deepstm.analysis.field.tractions import tractions
from deepstm.analysis.statics import reactions_of
from deepstm.checks import caveats, field_limits, field_verdict
from deepstm.checks.field_bars import anchors
from deepstm.checks.findings import Found, compared
from deepstm.checks.rules import NOMINAL, Rules, rules_for
from deepstm.checks.sections import is_anchored
from deepstm.codes import Code
from deepstm.errors import InputError
from deepstm.formula import given
from deepstm.model.loads import Loading
from deepstm.model.model import Model
from deepstm.results import (
    Check,
    Combination,
    Omission,
    Quantity,
    Reactions,
    Result,
    Rule,
    Subject,
    as_built,
    judge,
)
from deepstm.units import Message

CELLS = 8
"""The number of cells over the depth, unless `field_mesh` says otherwise."""
LONG = 6
"""In a member longer than this many depths, the cells grow, so that their number does not."""
MESH_ERROR = 0.15
"""Beside a large opening, the usual mesh may be this much too strong."""
AT_ONCE = 6_000
"""The most elements that are solved at one time, over all threads, which bounds the memory."""


def mesh_of(model: Model) -> Triangles:
    """The mesh of a model, which serves every set of loads."""
    bearings = (*model.supports, *(each.bearing for case in model.cases for each in case.loading.forces))
    if bare := next((each for each in bearings if not (each.plate or each.smeared)), None):
        raise InputError(f"it needs a plate at {bare.label}")
    left, _, right, _ = model.concrete.elevation.bounds
    size = min(model.depth, right - left) * min(max((right - left) / model.depth / LONG, 1.0) ** 0.5, 2.0)
    size = max(size, model.depth / 2)
    return triangulate(model.concrete, field_limits.marks(model), size / (model.options.field_mesh or CELLS))


def _rules(code: Code, model: Model, *, traced: bool = False) -> Rules:
    """A field takes an edition's usual limit on struts, whichever one the truss takes."""
    return rules_for(code._replace(with_strut_limit=None), model, traced=traced)


def field_under(rules: Rules, model: Model, mesh: Triangles, loading: Loading) -> StressField:
    """The strongest field for one set of loads. An `InputError` says that the solver found no valid one."""
    elastic = reactions_of(model, loading)
    zones = list(field_limits.nodal_zones(rules, model, loading, elastic))
    strengths = field_limits.strengths(rules, model, mesh, zones)
    pressures = {each.bearing.id: each.pressure for each in zones}
    acting = list(tractions(model, loading, elastic, pressures, list(anchors(strengths.bars))))
    field = solve(model, mesh, strengths, acting)
    if rules.code.softening and not field_limits.is_convex(rules) and field.factor:
        field = solve(model, mesh, field_limits.strengths(rules, model, mesh, zones, field.stresses), acting)
    return field


def nominal_factor(code: Code, given_model: Model, loading: Loading) -> float:
    """The load factor on a member's one set of loads, with every material factor at 1."""
    model = as_plane(given_model)
    acting = loading if model.cases is given_model.cases else model.cases[0].loading
    return field_under(_rules(code, model)._replace(factors=NOMINAL), model, mesh_of(model), acting).factor


def field_result(
    code: Code,
    given_model: Model,
    listed: Sequence[Arrangement],
    further: Sequence[Found] = (),
    threads: int = 1,
) -> Result:
    """The result of the weakest field, with the rules that need no truss and any `further` findings."""
    model = as_plane(given_model)
    if model.cases is not given_model.cases:
        listed = [listed[0]._replace(loading=model.cases[0].loading)]
    rules, mesh = _rules(code, model), mesh_of(model)
    checked = [each for each in listed if not each.spared]
    with ThreadPoolExecutor(min(threads, max(AT_ONCE // len(mesh.elements), 1))) as pool:
        fields = list(pool.map(lambda each: (each, field_under(rules, model, mesh, each.loading)), checked))
    if not fields:
        raise InputError("it needs a load")
    solved = [(each, field, _reactions(model, each.loading, field)) for each, field in fields]
    worst, field, held = min(solved, key=lambda each: each[1].factor)
    sides = ("λ", given("λ", 1.0)), ("λmax", given("λmax", field.factor))
    advice, clause = "Add steel or concrete there; --plot shows the field.", code.field_clause or "plasticity"
    strength = compared("stress field", Subject(Rule.FIELD), clause, *sides, "", "strength", advice)
    found = [
        replace(strength, combination=worst.name, place=(field.place,)),
        *field_verdict.findings(_rules(code, model, traced=True), given_model, model, solved),
        *further,
        *caveats.notes(code, model),
    ]
    ranked = sorted((e for e in found if isinstance(e, Check)), key=lambda e: (e.ratio or 0.0, e.demand))
    checks = sorted(
        {each.id: each for each in ranked}.values(), key=lambda e: (e.category != "strength", e.id)
    )
    checks = as_built(checks) if model.options.existing else checks
    omissions = tuple({each.what: each for each in found if isinstance(each, Omission)}.values())
    advises = field_verdict.why_it_advises(rules, model, checks, solved)
    rows: list[tuple[str | None, float | None, Reactions]] = [
        *((each.name, 1 / e.factor if e.factor else math.inf, forces) for each, e, forces in solved),
        *((each.name, None, reactions_of(model, each.loading)) for each in listed if each.spared),
    ]
    return Result(
        method=f"{code.name}-field",
        status=judge(checks, omissions, has_demand=True),
        ratio=strength.ratio,
        load_factor=field.factor,
        governs=_governs(model, field, held),
        governing=strength.id,
        checks=tuple(checks),
        assumptions=(
            *load_assumptions(given_model, code.unit_weight),
            *model.assumptions,
            *_assumptions(model),
            *(each for each in found if isinstance(each, str)),
        ),
        warnings=(*caveats.warnings(code, model), *filter(None, [advises]), *_coarse(model, field)),
        not_checked=omissions,
        quantities=(
            *([Quantity("combination", "governing combination", worst.name)] if worst.name else []),
            Quantity("elements", "elements", len(mesh.elements)),
            Quantity("residual", "residual of equilibrium", max(each.residual for _, each in fields)),
            Quantity("breach", "worst breach of a limit", max(each.breach for _, each in fields)),
            Quantity("governs_x", "critical x", field.place[0], "length"),
            Quantity("governs_y", "critical y", field.place[1], "length"),
            *(each for each in found if isinstance(each, Quantity)),
        ),
        combinations=tuple(Combination(name, ratio, forces.up) for name, ratio, forces in rows if name),
        reactions=tuple(forces for name, _, forces in rows if name),
        loading=(worst.loading, held),
        decides=advises is None,
        field=(model, field),
    )


def _coarse(model: Model, field: StressField) -> Iterator[str]:
    cells = model.options.field_mesh or CELLS
    if model.concrete.elevation.holes and cells < 2 * CELLS and 1 <= field.factor < 1 + MESH_ERROR:
        yield f"Beside an opening, a finer mesh may take away this margin. Confirm it with field_mesh: {3 * CELLS}."


def _governs(model: Model, field: StressField, held: Reactions) -> str:
    if field.factor:
        named = field.failure.value if not field.culprit else f"{field.failure.value} ({field.culprit})"
        return Message("{} at ({:length}, {:length})", named, *field.place)
    loose = (e for e, up in zip(model.supports, held.up, strict=True) if up < 0 and not is_anchored(e))
    lifting = next(loose, None)
    return f"it lifts off {lifting.label}" if lifting else "no path for the load: steel is lacking"


def _reactions(model: Model, loading: Loading, field: StressField) -> Reactions:
    """The reactions under the given loads: the field's if the member is indeterminate, or else those of statics."""
    elastic = reactions_of(model, loading)
    if not (field.factor and model.is_indeterminate):
        return elastic
    couples = {each.bearing: each.M for each in loading.forces}
    _, up, turning = zip(
        *(field.reactions.get(each.id, (0.0, 0.0, 0.0)) for each in model.supports), strict=True
    )
    moments = (
        M / field.factor - couples.get(each, 0.0) if each.fix == "fixed" else 0.0
        for M, each in zip(turning, model.supports, strict=True)
    )
    return Reactions(tuple(each / field.factor for each in up), elastic.along, tuple(moments))


def _assumptions(model: Model) -> Iterator[str]:
    yield "The concrete takes no tension. Web steel is smeared, and is anchored at every face and opening."
    if model.options.strut_limit != "formula":
        yield "strut_steps and eps_1 apply only to the truss: the field takes the code's usual limit on struts."
    if model.is_indeterminate:
        yield "In the field, vertical reactions and fixing moments that are not given are whatever is strongest."
    if not model.steel.horizontal.ratio and any(e.self_weight or e.loading.strips for e in model.cases):
        yield "With no horizontal web steel, plain concrete takes the uniform load near an end to bars or a support."

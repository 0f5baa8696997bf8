"""The strongest truss of a shear span, for whole arrays of beams at once.

Under any one strut rule, each limit on the shear rises, falls or has a single peak as the compression chord deepens,
so their least has a single peak too. A golden-section search finds it for every truss form and every rule,
each within its own range of angles, and the best of those is the answer.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from deepstm.analysis.trusses.panels import steel_share
from deepstm.checks.rules import ANGLE_TOLERANCE, NOMINAL, Rules, untraced
from deepstm.codes.base import RIGHT_ANGLE, Code, Web
from deepstm.formula import TOLERANCE, Array, Mask, Number, Real, minimum, value_of
from deepstm.methods.base import Prediction
from deepstm.methods.spans import Spans
from deepstm.model.model import is_deep

GOLDEN = (math.sqrt(5) - 1) / 2
ITERATIONS = 34
"""This many iterations narrow the compression chord's depth to a ten-millionth of its range."""
MANY = 100
"""With this many beams, it pays to drop the trusses that cannot be the best before searching."""
THINNEST = 1e-6
"""The minimum depth of the compression chord, over h."""
HIGH_TIE = "tie_height is more than 2(h − d), so the tie zone leaves the concrete"


class Optimum(NamedTuple):
    """The best truss of each beam. Where none is `admissible`, it is the best with no limit on its angle."""

    shear: Array
    top_depth: Array
    panels: Array
    admissible: Mask


class _Trials(NamedTuple):
    """Trusses to be searched. Strengths are per unit width of face; a name that ends in `_force` is a force."""

    row: Array
    panels: Array
    shallowest: Array
    deepest: Array
    a: Array
    d: Array
    support_plate: Array
    load_plate: Array
    tie_height: Array
    support_strut: Array
    load_strut: Array
    load_face: Array
    top_strut: Array
    top_steel_force: Array
    d_top: Array
    tie_force: Array
    shear_per_slope: Array
    squash: Array
    load_squash: Array
    back_depth: Array
    fixed_strain: Array
    strain_per_force: Array
    constant_force: Array


def refusals(spans: Spans) -> dict[str, Mask]:
    """Why beams cannot be checked as a shear span, and which."""
    reasons = spans.lacking("h", "d", "As", "fy", "support_plate", "load_plate")
    bare = (spans.truss == "two-panel") & (spans.rho_v <= 0)
    return reasons | ({"two panels need vertical web steel": bare} if bare.any() else {})


def slender(spans: Spans) -> Mask:
    """Which shear spans are not deep."""
    return ~np.asarray(is_deep(spans.h, spans.a - spans.support_plate / 2, spans.span - spans.support_plate))


def predict(code: Code, spans: Spans) -> Prediction:
    """The nominal strength of each shear span, and which spans are refused or out of scope."""
    reasons = refusals(spans)
    usable = ~spans.ruled_out(reasons)
    shear, flat = np.full(spans.size, np.nan), np.zeros(spans.size, dtype=bool)
    if usable.any():
        (nominal,) = optimise(code, spans if usable.all() else spans.take(usable), (False,))
        shear[usable], flat[usable] = nominal.shear, ~nominal.admissible
    scope = {
        "it is not a deep beam": usable & slender(spans),
        "no truss keeps the least angle": flat,
        HIGH_TIE: usable & (spans.tie_height > 2 * (spans.h - spans.d) * (1 + TOLERANCE)),
    }
    return Prediction(shear, reasons, {reason: rows for reason, rows in scope.items() if rows.any()})


def optimise(code: Code, spans: Spans, factored: tuple[bool, ...]) -> list[Optimum]:
    """The nominal (False) or design (True) optimum, in the order asked. No beam may be among the `refusals`."""
    if not code.with_strut_limit:
        return _optimise(code, spans, factored)
    found = [
        Optimum._make(np.empty(spans.size, kind) for kind in (float, float, float, bool)) for _ in factored
    ]
    for limit in set(spans.strut_limit):
        rows = spans.strut_limit == limit
        _fill(found, rows, _optimise(code.with_strut_limit(limit), spans.take(rows), factored))
    return found


def _fill(found: list[Optimum], rows: Mask, others: list[Optimum]) -> None:
    for optimum, other in zip(found, others, strict=True):
        for column, values in zip(optimum, other, strict=True):
            column[rows] = values


def _optimise(code: Code, spans: Spans, factored: tuple[bool, ...]) -> list[Optimum]:
    found = _best(code, spans, factored, limited=True)
    stuck = ~found[0].admissible
    if stuck.any():
        free = _best(code, spans.take(stuck), factored, limited=False)
        _fill(found, stuck, [each._replace(admissible=np.zeros_like(each.admissible)) for each in free])
    return found


def _best(code: Code, spans: Spans, factored: tuple[bool, ...], *, limited: bool) -> list[Optimum]:
    blocks = [
        block + np.array([number * spans.size] + [0] * (len(block) - 1))[:, None]
        for number, design in enumerate(factored)
        for block in _trials(_rules(code, spans, design), spans, limited)
    ]
    trials = _contenders(code, _Trials(*np.concatenate(blocks, axis=1)), len(factored) * spans.size)
    depth, shear = _golden_section(_capacity(code, trials), trials.shallowest, trials.deepest)
    capped = np.minimum(shear, trials.constant_force)

    # Of equally strong trusses prefer the direct one, and then the one with the most in reserve.
    order = np.lexsort((shear, -trials.panels, capped, trials.row))
    rows = trials.row[order].astype(int)
    winners = np.flatnonzero(np.diff(rows, append=-1))
    columns = np.full((3, len(factored) * spans.size), np.nan)
    columns[:, rows[winners]] = np.array([capped, depth, trials.panels])[:, order[winners]]
    parts = np.split(columns, len(factored), axis=1)
    return [Optimum(part[0], part[1], part[2], ~np.isnan(part[0])) for part in parts]


def _contenders(code: Code, trials: _Trials, count: int) -> _Trials:
    """Drop the trials whose tie, stirrups or bearings allow less than another truss of that beam is known to carry."""
    if count < MANY:
        return trials
    rows, shear, seen = trials.row.astype(int), _capacity(code, trials), np.zeros(count)
    probe = trials.shallowest + (trials.deepest - trials.shallowest) / 4
    np.maximum.at(seen, rows, np.minimum(shear(probe), trials.constant_force))
    most = np.minimum(trials.constant_force, trials.tie_force * (trials.d - trials.shallowest / 2) / trials.a)
    kept = np.flatnonzero(~(most < seen[rows] * (1 - TOLERANCE)))
    return _Trials._make(column[kept] for column in trials)


def _rules(code: Code, spans: Spans, factored: bool) -> Rules:
    web = Web(*(getattr(spans, field) for field in Web._fields))
    web = web._replace(
        sv=np.where(spans.rho_v > 0, spans.sv, np.nan), sh=np.where(spans.rho_h > 0, spans.sh, np.nan)
    )
    factors = code.factors(web) if factored else NOMINAL
    return Rules(code, web, factors, untraced, spans.tie_strain == "half", spans.tie_strain == "yield")


def _trials(rules: Rules, spans: Spans, limited: bool) -> list[Array]:
    """A block of `_Trials` columns for each truss form and strut rule, holding the beams that it can suit."""
    code, web, phi = rules.code, rules.web, rules.factors.concrete
    edge = np.fmin(np.maximum(spans.overhang - spans.support_plate / 2, 0.0), np.inf)
    support = phi * rules.node_thickness(spans.support_plate, np.fmin(spans.support_width, spans.b), edge)
    load = phi * rules.node_thickness(spans.load_plate, np.fmin(spans.load_width, spans.b), np.inf)
    tie_height = np.where(np.isnan(spans.tie_height), 2 * (spans.h - spans.d), spans.tie_height)
    support_face, load_face = (
        code.node_stress(web, "CCT", "strut"),
        code.node_stress(web, "CCC", "strut"),
    )
    (prism,) = code.strut_rules(web, "boundary")
    back = support * code.node_stress(web, "CCT", "back") * tie_height
    kinds = code.back_face_anchorages
    back = back if kinds is None else np.where(np.isin(spans.anchorage, kinds), value_of(back), np.inf)
    constant = minimum(
        support * code.node_stress(web, "CCT", "bearing") * spans.support_plate,
        load * code.node_stress(web, "CCC", "bearing") * spans.load_share,
    )
    if code.maximum_shear:
        constant = minimum(constant, phi * code.maximum_shear(web).value)
    fixed_strain = rules.strain(0.0, spans.As, spans.fy)
    shared: dict[str, Real] = {
        "row": np.arange(spans.size, dtype=float),
        "a": spans.a,
        "d": spans.d,
        "support_plate": spans.support_plate,
        "load_plate": spans.load_share,
        "tie_height": tie_height,
        "load_face": load * load_face,
        "top_strut": load * minimum(prism.stress, code.node_stress(web, "CCC", "back")),
        "top_steel_force": rules.compression_steel(np.fmax(spans.As_top, 0.0), spans.fy),
        "d_top": np.where(np.isnan(spans.d_top), spans.h - spans.d, spans.d_top),
        "squash": support * (code.softening.strength(web) if code.softening else spans.fc),
        "load_squash": load * (code.softening.strength(web) if code.softening else spans.fc),
        "back_depth": np.where(np.isinf(value_of(back)), np.inf, tie_height),
        "fixed_strain": fixed_strain,
        "strain_per_force": rules.strain(1.0, spans.As, spans.fy) - fixed_strain,
    }
    free = np.isnan(spans.top_depth)
    shallowest = np.where(free, THINNEST * spans.h, spans.top_depth)
    deepest = np.where(free, np.minimum(spans.h - tie_height, spans.d), spans.top_depth)
    least = value_of(code.minimum_angle.value) if code.minimum_angle and limited else 0.0
    tie = rules.tie_strength(spans.As, spans.fy, longitudinal=True)
    stirrups = rules.tie_strength(spans.rho_v * spans.b * spans.a / 2, spans.fyv, longitudinal=False)
    two_panels = (spans.truss == "two-panel") | ((spans.truss == "auto") & (spans.rho_v > 0) & limited)
    forms = (
        (1, spans.truss != "two-panel", RIGHT_ANGLE, constant),
        (2, two_panels, RIGHT_ANGLE - least, minimum(constant, stirrups)),
    )

    blocks = []
    for rule in code.strut_rules(web, "interior"):
        for panels, allowed, steepest_form, cap in forms:
            flattest = np.maximum(rule.flattest, least) - ANGLE_TOLERANCE / 4
            steepest = np.minimum(rule.steepest, steepest_form) + ANGLE_TOLERANCE / 4
            low = np.maximum(shallowest, _depth_at(steepest, spans, panels))
            high = np.minimum(deepest, _depth_at(flattest, spans, panels))
            values = shared | {
                "panels": panels,
                "shallowest": low,
                "deepest": high,
                "support_strut": support * minimum(rule.stress, support_face),
                "load_strut": load * minimum(rule.stress, load_face),
                "tie_force": minimum(tie, panels * back),
                "shear_per_slope": np.inf if rule.shear_per_slope is None else phi * rule.shear_per_slope,
                "constant_force": cap,
            }
            block = np.empty((len(values), spans.size))
            for number, field in enumerate(_Trials._fields):
                block[number] = value_of(values[field])
            blocks.append(block[:, allowed & (low <= high) & (flattest <= steepest)])
    return blocks


def _depth_at(theta: Number, spans: Spans, panels: int) -> Array:
    """The depth of compression chord that gives a diagonal this angle."""
    slope = np.tan(np.minimum(np.maximum(theta, 0.0), RIGHT_ANGLE))
    depth: Array = 2 * (spans.d - slope * spans.a / panels)
    return depth


def _capacity(code: Code, trial: _Trials) -> Callable[[Array], Array]:
    """The shear that each trial carries with a given depth of chord, but for the limits that do not depend on that."""
    any_top_steel, any_two_panels = trial.top_steel_force.any(), (trial.panels > 1).any()
    softening = code.softening

    def shear(depth: Array) -> Array:
        lever_arm = trial.d - depth / 2
        overall = lever_arm / trial.a
        slope = overall * trial.panels
        cosine = 1 / np.sqrt(1 + slope * slope)
        sine = slope * cosine
        support_width = trial.support_plate * sine + trial.tie_height * cosine
        diagonal = np.minimum(
            trial.support_strut * support_width,
            trial.load_strut * (trial.load_plate * sine + depth * cosine),
        )
        at_node: Number = math.inf
        if softening and softening.force:
            strain = trial.fixed_strain, trial.strain_per_force * cosine
            diagonal = np.minimum(
                diagonal, value_of(softening.force(trial.squash * support_width, *strain, slope))
            )
        elif softening:
            # Of two panels, each strut meets the stirrups at its inner end.
            least = np.where(softening.throughout & (trial.panels > 1), np.minimum(slope, 1 / slope), slope)
            share = value_of(softening.stress(1.0, 0.0, least))
            diagonal = np.minimum(diagonal, share * trial.squash * support_width)
            if softening.throughout:
                diagonal = np.minimum(
                    diagonal, share * trial.load_squash * (trial.load_plate * sine + depth * cosine)
                )
            if softening.nodes:
                at_node = share * trial.squash * np.minimum(trial.support_plate, trial.back_depth * slope)
        top = trial.top_strut * depth
        if any_top_steel:
            top = top + trial.top_steel_force * steel_share(depth, trial.d_top, lever_arm)
        limit = np.minimum(diagonal * sine, np.minimum(top, trial.tie_force) * overall)
        if any_two_panels:
            # Under the load the diagonal and the top strut resolve into one, at the slope of a direct strut.
            resolved = trial.load_face * (trial.load_plate * overall + depth) * overall
            limit = np.minimum(limit, resolved / (1 + overall * overall))
        carried: Array = np.minimum(np.minimum(limit, at_node), trial.shear_per_slope * slope)
        return carried

    return shear


def _golden_section(function: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, Array]:
    """Where a function with a single peak is greatest, and its value there."""
    # Each step from the best point is the golden share of the last, and turns back if that one found no better.
    best, step = low + GOLDEN * (high - low), GOLDEN**3 * (low - high)
    peak = function(best)
    for _ in range(ITERATIONS):
        value = function(best + step)
        better = (value > peak).astype(float)
        best, peak = best + better * step, np.maximum(value, peak)
        step = step * (2 * GOLDEN * better - GOLDEN)
    for end in (low, high):
        value = function(end)
        best, peak = np.where(value > peak, end, best), np.maximum(value, peak)
    return best, peak

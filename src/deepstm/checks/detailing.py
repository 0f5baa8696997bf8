"""What a code asks of the web steel: its minimum ratios and its maximum spacing."""

import math
from collections.abc import Callable, Iterator

from deepstm.analysis.trusses.truss import SolvedTruss
from deepstm.checks.findings import Found, compared
from deepstm.checks.rules import Rules
from deepstm.formula import scalar
from deepstm.model.geometry import Point
from deepstm.model.model import Model
from deepstm.model.reinforcement import WebZone
from deepstm.results import Omission, Rule, Subject
from deepstm.units import Message


def web_steel(rules: Rules, model: Model, truss: SolvedTruss | None = None) -> Iterator[Found]:
    """The checks of the web steel's minimum ratios and maximum spacings."""
    ways = {"vertical": (model.steel.vertical, "v"), "horizontal": (model.steel.horizontal, "h")}
    axes = (truss.axis(member) for member in truss.members if member.force < 0) if truss else ()
    runs = {(abs(y1 - y0), abs(x1 - x0)) for (x0, y0), (x1, y1) in axes}
    angles = sorted(math.atan2(*run) for run in runs if min(run) > 1e-6 * max(run))
    subject = Subject(Rule.WEB_STEEL)
    # The steel that crosses a strut is least at the flattest or the steepest of them.
    for rule in rules.code.web_rules(rules.web, angles[:1] + angles[-1:]):
        title, advice = "web steel across the struts", ""
        if rule.way in ways:
            (steel, letter), title = ways[rule.way], f"minimum {rule.way} web steel"
            if steel.ratio is None:
                yield Omission(title, f"it needs rho_{letter}", "detailing")
                continue
            advice = (
                f"Provide rho_{letter} of at least {math.ceil(scalar(rule.required) * 1e5 - 1e-6) / 1e5:.4g}."
            )
        sides = ("ρmin", rule.required), ("ρ", rule.provided)
        place = (
            _zone(model, lambda zone: zone.ratio == model.steel.vertical.ratio)
            if rule.way == "vertical"
            else ()
        )
        yield compared(f"web {rule.way}", subject, rule.clause, *sides, "", "detailing", advice, title, place)
    limit, clause = rules.code.web_spacing(rules.web)
    if unknown := [f"s{letter}" for steel, letter in ways.values() if steel.ratio and steel.spacing is None]:
        yield Omission("spacing of the web steel", f"it needs {' and '.join(unknown)}", "detailing")
    for way, (steel, letter) in ways.items():
        if steel.spacing is not None:
            advice = Message("Close s{} to {:length} or less.", letter, scalar(limit))
            sides, title = ((f"s{letter}", steel.spacing), ("smax", limit)), f"spacing of {way} web steel"
            place = (
                _zone(model, lambda zone: zone.spacing == model.steel.vertical.spacing)
                if letter == "v"
                else ()
            )
            yield compared(
                f"spacing {way}", subject, clause, *sides, "length", "detailing", advice, title, place
            )


def _zone(model: Model, governs: Callable[[WebZone], bool]) -> tuple[Point, ...]:
    """The ends, at mid-depth, of the longest stirrup zone that governs; empty if the stirrups do not vary."""
    zones = sorted(filter(governs, model.steel.vertical.zones), key=lambda zone: zone.end - zone.start)
    return tuple((x, sum(model.concrete.elevation.bounds[1::2]) / 2) for zone in zones[-1:] for x in zone[:2])

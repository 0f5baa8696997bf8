"""Real, anchored bars for a tie round an opening that lacks steel. A recommendation and a design use the same."""

from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

from deepstm.analysis.trusses.truss import TrussMember
from deepstm.checks.anchorage import development
from deepstm.checks.bar_fit import LAYER_GAP, side_cover, stack
from deepstm.checks.rules import Rules
from deepstm.formula import scalar
from deepstm.model.bars import ROUND_LENGTH, Bars, bars_text, round_down, round_up
from deepstm.model.geometry import Line, direction
from deepstm.model.model import Model, Prism
from deepstm.model.reinforcement import Bar, BarEnd, Role, TieAnchorage
from deepstm.units import Message

END_COST: dict[TieAnchorage, float] = {"straight": 1.0, "hook": 1.15, "stirrup": 1.15, "plate": 2.5}
"""What each kind of end multiplies the cost of its bars by."""
LARGEST_OFFERED_STIRRUP = 16.0


class AddedBars(NamedTuple):
    """Bars along a line, and how they end."""

    line: Line
    bars: Bars
    anchorage: TieAnchorage

    def described(self, key: str) -> str:
        """The bars in words, with the key that says how they end."""
        template = f"{{}} from ({{:length}}, {{:length}}) to ({{:length}}, {{:length}}), with {key}: {{}}"
        return Message(template, bars_text(self.bars), *self.line.ends[0], *self.line.ends[1], self.anchorage)


def area_lacking(rules: Rules, model: Model, tie: TrussMember, line: Line, margin: float = 1.0) -> float:
    """The further area, at the main bars' grade, that a tie needs to carry its force times a margin."""
    limit = scalar(rules.code.yield_limit(rules.web.us_units, longitudinal=line.horizontal))
    held = sum(part.area * min(part.fy, limit) for part in tie.steel)
    return (scalar(margin * tie.force / rules.factors.tie) - held) / min(model.steel.fy, limit)


def added_bars(rules: Rules, model: Model, line: Line, area: float) -> AddedBars | None:
    """The cheapest bars that give an area along a line, fit there, and are anchored past both its ends."""

    def cost(each: AddedBars) -> float:
        volume = each.bars.number * each.bars.area * (each.line.end - each.line.start)
        return volume * (1 + 0.02 * each.bars.number) * END_COST[each.anchorage]

    options = (
        each
        for size in rules.code.bar_sizes(model.options.units).main
        for each in _options(rules, model, line, area, size)
    )
    return min(options, key=cost, default=None)


def _options(rules: Rules, model: Model, line: Line, area: float, size: Bars) -> Iterator[AddedBars]:
    elevation, step, cover = (
        model.concrete.elevation,
        ROUND_LENGTH[model.options.units],
        side_cover(model, Role.EXTRA),
    )
    bars = size._replace(number=max(ceil(area / size.area), 2))
    _, first, last = stack(model.concrete.b - 2 * cover, size.diameter, bars.number)
    rooms = [elevation.reach(way[1], direction(way)) - cover for way in (line.ends[::-1], line.ends)]

    def running(kind: TieAnchorage, back: float, on: float) -> Iterator[AddedBars]:
        longer = line._replace(start=round_up(line.start - back, step), end=round_down(line.end + on, step))
        if max(first, last) + size.diameter / 2 + LAYER_GAP <= elevation.room([longer.ends]).min():
            yield AddedBars(longer, bars, kind)

    ends = BarEnd(None, 0.0), BarEnd(None, 0.0)
    bar = Bar(
        "", Role.EXTRA, line.ends, ends, bars.number * size.area, model.steel.fy, size.diameter, bars.number
    )
    for kind in ("straight", "hook"):
        rule = development(rules, model, bar, kind, bar.fy)
        if rule and (length := scalar(rule.length) + step) <= min(rooms):
            yield from running(kind, length, length)
    full_depth = line.end - line.start + sum(rooms) + 2 * cover > model.depth - 1.0
    if (
        isinstance(model.shape, Prism)
        and not line.horizontal
        and full_depth
        and size.diameter <= LARGEST_OFFERED_STIRRUP
    ):
        yield from running("stirrup", *rooms)
    yield from running("plate", *(max(min(room, 5 * size.diameter), step) for room in rooms))

"""Where bars may run in a region or round an opening, and the real bars for the force that a truss puts there."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from deepstm.analysis.surfaces import line_of
from deepstm.checks.development import length_of
from deepstm.checks.rules import Rules
from deepstm.formula import scalar
from deepstm.members import Rebar
from deepstm.members.reinforcement import BarEnding
from deepstm.model.bars import METRIC, ROUND_LENGTH, round_down, round_up
from deepstm.model.geometry import Elevation, Line, Segment, direction, distance, edges, rectangle
from deepstm.model.model import Model
from deepstm.model.reinforcement import LAYER_REACH, Bar, BarEnd, Role
from deepstm.studies.design.bars import layers, practice_of

Pull = tuple[float, float, float]
"""From where to where along a route, and the force that its bars must have there."""
TRIM_BAR = 15.5
"""The least diameter of the two bars that run along each side of every opening."""


class Route(NamedTuple):
    """Where bars may run beside one side of the concrete. `line` lies on that side; `inward` is the concrete's sign."""

    line: Line
    inward: float
    inset: float
    """From the side to the centroid of the bars."""
    room: float
    """From the side to the far face."""
    trims: tuple[float, float] | None
    """The part of the route that lies beside an opening."""

    @property
    def axis(self) -> Line:
        """The line of the bars' centroid."""
        return self.line._replace(place=self.line.place + self.inward * self.inset)


def routes_of(model: Model, faces: Sequence[Segment], taken: Sequence[Line] = ()) -> list[Route]:
    """Routes along these faces and round each opening, less any that would crowd an earlier one or those `taken`."""
    elevation, cover, step = model.concrete.elevation, model.clear_cover, ROUND_LENGTH[model.options.units]
    sides = [(side, False) for side in sorted(faces, key=lambda side: -math.dist(*side))]
    sides += [((end, start), True) for box in elevation.boxes for start, end in edges(rectangle(*box))]
    found: list[Route] = []
    for side, trims in (each for each in sides if each[1] or math.dist(*each[0]) > model.depth / 5):
        line, (ux, uy) = Line.between(*side), direction(side)
        inward = math.copysign(1.0, line.across((-uy, ux)))
        x, y = line._replace(place=line.place + inward * (cover + 1)).at((line.start + line.end) / 2)
        room = (elevation.reach((x, y), (-uy, ux)) + cover) * elevation.holds((x, y))
        inset = round_up(max(cover + 30, min(0.04 * model.depth, room / 5)), step)
        axis = line._replace(place=line.place + inward * inset)
        if room < 2 * inset or not (run := _run(elevation, axis, cover)):
            continue
        route = Route(
            line._replace(start=run.start, end=run.end), inward, inset, room, line[2:4] if trims else None
        )
        others = (*taken, *(each.axis for each in found))
        if not any(_crowds(run, other, max(LAYER_REACH, model.depth / 12) + inset) for other in others):
            found.append(route)
    return found


def _run(elevation: Elevation, axis: Line, cover: float) -> Line | None:
    """The length of an endless line that keeps its cover in the concrete, about the middle of a part of it."""
    far = math.dist(elevation.bounds[:2], elevation.bounds[2:])
    middle, runs = (axis.start + axis.end) / 2, []
    for offset in (-cover - 20, 0.0, cover + 20):
        line = axis._replace(place=axis.place + offset, start=middle - far, end=middle + far)
        parts = (sorted(map(line.along, part)) for part in elevation.solid_parts(line.ends))
        runs.append(next((each for each in parts if each[0] < middle < each[1]), [middle, middle]))
    start, end = max(each[0] for each in runs) + cover, min(each[1] for each in runs) - cover
    return axis._replace(start=start, end=end) if end - start > 4 * cover else None


def _crowds(one: Line, other: Line, gap: float) -> bool:
    shared = min(one.end, other.end) - max(one.start, other.start)
    return one.is_parallel(other) and shared > 0 and abs(one.place - other.place) < gap


def placeholder(model: Model, route: Route) -> Rebar:
    """Bars that only mark a route."""
    return Rebar((METRIC["T12"]._replace(number=2),), path=route.axis.ends, ends=("plate",))


def bars_for(
    rules: Rules, model: Model, route: Route, pulls: Sequence[Pull], *, plates: bool
) -> list[Rebar] | None:
    """The layers of bars for a route, developed beyond where they are needed; None if they do not fit.

    With `plates`, bars that carry force end in a plate where they would have been hooked.
    """
    practice, line, cover = practice_of(rules.code, model.options.units), route.line, model.clear_cover
    if not (pulls or route.trims):
        return []
    force = max((each for _, _, each in pulls), default=0.0)
    area = force / scalar(
        rules.tie_strength(1.0, model.steel.fy, longitudinal=line.horizontal or bool(line.tilt))
    )
    sizes = tuple(each for each in practice.main if each.diameter > TRIM_BAR)
    b = model.concrete.thickness_along(route.axis.ends, 0.0)
    chosen = layers(
        area, 0.0, sizes, b, max(route.room, model.depth / 2), cover, practice.step, 0.0, route.room / 2
    )
    if chosen is None:
        return None
    size, needed = chosen.bars, [x for start, end, _ in pulls for x in (start, end)] + list(route.trims or ())
    ends = BarEnd(None, 0.0), BarEnd(None, 0.0)
    bar = Bar(
        "",
        Role.EXTRA,
        route.axis.ends,
        ends,
        chosen.area,
        model.steel.fy,
        size.diameter,
        size.number,
        chosen.spacing,
    )
    straight, hook = (
        length_of(rules, model, bar, BarEnd(kind, 0.0)) + practice.step for kind in ("straight", "hook")
    )

    def ending(last: float, limit: float, way: float) -> tuple[float, BarEnding]:
        face = route.axis.at(limit + way * cover)
        pulled = any(
            way * (limit - at) < route.inset + 2 * cover for start, end, _ in pulls for at in (start, end)
        )
        if pulled and any(
            e.fix == "fixed" and distance(face, line_of(e, e.plate or 0.0)) < 1 for e in model.supports
        ):
            return limit + way * cover, "continuous"
        if way * (limit - last) >= straight + practice.step:
            return (round_up if way > 0 else round_down)(last + way * straight, practice.step), "straight"
        reach = [min(way * (limit - start), way * (limit - end)) for start, end, _ in pulls]
        hooked = all(each >= hook * pull / force for each, (_, _, pull) in zip(reach, pulls, strict=True))
        tip = (round_down if way > 0 else round_up)(limit, practice.step / 2)
        return tip, "hook" if hooked and not (plates and pulls) else "plate"

    (start, first), (end, last) = ending(min(needed), line.start, -1.0), ending(max(needed), line.end, 1.0)
    # Bars that carry force lie no nearer to the side than the truss had them, which leaves its nodes their room.
    nearest = cover + size.diameter / 2 + max(route.inset - chosen.centroid, 0.0) * bool(pulls)
    insets = (
        round_up(nearest, practice.step / 2) + layer * chosen.pitch for layer in range(len(chosen.counts))
    )
    return [
        _entry(
            Rebar((size._replace(number=count),), ends=(first, last)),
            line._replace(place=line.place + route.inward * inset, start=start, end=end),
        )
        for count, inset in zip(chosen.counts, insets, strict=True)
    ]


def _entry(entry: Rebar, line: Line) -> Rebar:
    if line.horizontal and not line.tilt:
        return entry._replace(y=line.place, start=line.start, end=line.end)
    (x0, y0), (x1, y1) = np.round(line.ends, 1 if line.tilt else 6).tolist()
    return entry._replace(path=((x0, y0), (x1, y1)))

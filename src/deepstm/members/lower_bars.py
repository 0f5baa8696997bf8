"""From the steel that was given, in either way, to the bars of the model."""

import math
from collections.abc import Iterator
from itertools import pairwise

from deepstm.members.base import StrutAndTieMember
from deepstm.members.beam import Beam, ExtraTie
from deepstm.members.region import Region
from deepstm.members.reinforcement import Rebar, chord_steel
from deepstm.members.truss import Truss, TrussBar
from deepstm.model.bars import Bars, area_of, largest_diameter, minimum_spacing, number_of_bars
from deepstm.model.geometry import GAP, Elevation, Segment, direction, distance
from deepstm.model.model import Prism, usual_cover
from deepstm.model.reinforcement import Bar, BarEnd, Role, TieAnchorage
from deepstm.units import Message

NEAR_FACE = 60.0
"""Bars that end no farther than this, or than one and a half covers, from a face are taken to run to it."""
SHARP = math.radians(61)
"""A sharper bend than this is a hook. A bar is developed round any gentler bend as if it were straight."""
HOOK_TAIL = 12
"""The shortest tail that makes a sharp bend a standard hook, in bar diameters."""


def beam_bars(beam: Beam, prism: Prism, elevation: Elevation) -> list[Bar]:
    """A beam's bars. A chord that `reinforcement` omits may be given by its area, and runs the full length."""
    bars = list(_detailed(beam, prism, elevation))
    end, roles = BarEnd(beam.anchorage, 0.0 if prism.ends_known else None), {bar.role for bar in bars}
    bars += [
        Bar(
            f"{role.value} tie",
            role,
            path,
            (end, end),
            area,
            beam.fy,
            *size_of(beam, area, sizes),
            beam.bar_spacing,
            listed=sizes,
        )
        for role, y, area, sizes in (
            (Role.BOTTOM, prism.bottom, beam.As, beam.bars),
            (Role.TOP, prism.h - prism.top, beam.As_top, beam.bars_top),
        )
        if area and beam.fy and role not in roles
        for path in elevation.solid_parts(((0.0, y), (prism.length, y)))
    ]
    for number, tie in enumerate(beam.extra_ties if beam.openings else (), 1):
        bars += _extra_bars(beam, elevation, number, tie)
    return bars


def bar_notes(beam: Beam, bars: list[Bar]) -> Iterator[str]:
    """What follows from the list of reinforcement, and which of its bars no truss counts."""
    if any(bar.detailed and bar.role is Role.BOTTOM for bar in bars):
        yield Message(
            "From the reinforcement, As = {:area} and d = {:length}, where it is heaviest.", beam.As, beam.d
        )
    if any(bar.detailed and bar.role is Role.TOP for bar in bars):
        yield Message(
            "From the reinforcement, As_top = {:area} and d_top = {:length}.", beam.As_top, beam.d_top
        )
    idle = () if beam.openings else (Role.DIAGONAL, Role.EXTRA)
    if entries := ", ".join(
        dict.fromkeys(str(bar.entry) for bar in bars if bar.detailed and bar.role in idle)
    ):
        yield f"Bars that slope, or lie in neither chord, are not counted in the truss (reinforcement {entries})."
    if beam.cover is None and beam.h and any(bar.detailed for bar in bars):
        yield Message("No cover is given: bars stop {:length} short of a face.", usual_cover(beam.h))


def given_bar(truss: Truss, elevation: Elevation, member: TrussBar, path: Segment) -> Bar | None:
    """The steel of one member of a truss, if it has any."""
    fy, kind = member.fy or truss.fy, member.anchorage or truss.anchorage
    if not (member.As and fy):
        return None

    def end(way: Segment) -> BarEnd:
        room = elevation.reach(way[1], direction(way))
        if member.extension is not None and member.extension + (truss.cover or 0.0) < room:
            return BarEnd(
                kind, member.extension, at_face=False, stops_short=room - member.extension > _near(truss)
            )
        return BarEnd(kind, room if math.isfinite(room) else None)

    name, ends = f"tie {member.start}-{member.end}", (end((path[1], path[0])), end(path))
    size = size_of(truss, member.As, member.bars)
    return Bar(
        name,
        Role.GIVEN,
        path,
        ends,
        member.As,
        fy,
        *size,
        truss.bar_spacing,
        member.width,
        listed=member.bars,
    )


def size_of(
    member: StrutAndTieMember, area: float, bars: tuple[Bars, ...]
) -> tuple[float | None, int | None]:
    """The diameter of the largest bar, and the number of bars."""
    diameter = largest_diameter(bars, member.bar_diameter)
    if diameter is None:
        return None, None
    return diameter, number_of_bars(area, diameter)


def _near(member: StrutAndTieMember) -> float:
    return max(1.5 * (member.cover or 0.0), NEAR_FACE)


def _extra_bars(beam: Beam, elevation: Elevation, number: int, tie: ExtraTie) -> Iterator[Bar]:
    """An extra tie's bars. They end as the main bars do, except that an end plate must be stated for each tie."""
    path, fy = ((tie.x1, tie.y1), (tie.x2, tie.y2)), tie.fy or beam.fy
    kind = tie.anchorage or (None if beam.anchorage == "plate" else beam.anchorage)
    start, end = (
        BarEnd(kind, 0.0, at_face=False, stops_short=elevation.reach(way[1], direction(way)) > _near(beam))
        for way in ((path[1], path[0]), path)
    )
    if fy:
        size = largest_diameter(tie.bars), sum(each.number for each in tie.bars) or None
        yield Bar(f"extra tie {number}", Role.EXTRA, path, (start, end), tie.As, fy, *size, listed=tie.bars)


def _detailed(beam: Beam, prism: Prism, elevation: Elevation) -> Iterator[Bar]:
    bottom, top = (chord_steel(beam.reinforcement, prism.h, beam.fy, top=each) for each in (False, True))
    for number, entry in enumerate(beam.reinforcement, 1):
        for leg, ends, steel in legs_of(beam, elevation, entry, (0.0, prism.length), usual_cover(prism.h)):
            (x0, y0), (x1, y1) = leg
            role = Role.EXTRA if abs(x1 - x0) < GAP or abs(y1 - y0) < GAP else Role.DIAGONAL
            for chord, inset, own in ((bottom, y0, Role.BOTTOM), (top, prism.h - y0, Role.TOP)):
                role = own if abs(y1 - y0) < GAP and chord and inset <= chord.reach + GAP else role
            name = f"{role.value} tie" if role in (Role.BOTTOM, Role.TOP) else f"reinforcement {number}"
            start, end = ends if prism.ends_known else (each._replace(past=None) for each in ends)
            yield Bar(name, role, leg, (start, end), *steel, entry=number, listed=entry.bars)


def legs_of(
    member: Beam | Region, elevation: Elevation, entry: Rebar, extent: tuple[float, float], cover: float
) -> Iterator[tuple[Segment, tuple[BarEnd, BarEnd], tuple[float, float, float | None, int, float]]]:
    """Each straight length of an entry's bars, with its ends; and its area, fy, diameter, number and spacing.

    A length is developed by all of the bar that lies beyond it. `cover` serves where the member gives none.
    """
    fy, count = entry.fy or member.fy, sum(each.number for each in entry.bars)
    runs = _runs(member, elevation, entry, extent) if entry.bars and fy else ()
    for legs, first, last in (each for run in runs for each in _hooked(member, elevation, entry, *run)):
        lengths = [math.dist(*leg) for leg in legs]
        for place, leg in enumerate(legs):
            start, end = (
                tip._replace(past=(tip.past or 0.0) + beyond, stops_short=False, bent=True) if beyond else tip
                for tip, beyond in ((first, sum(lengths[:place])), (last, sum(lengths[place + 1 :])))
            )
            spacing = _spacing(member, entry, leg[0][1], count, member.cover or cover)
            yield (
                leg,
                (start, end),
                (area_of(entry.bars), fy or 0.0, largest_diameter(entry.bars), count, spacing),
            )


def _hooked(
    member: Beam | Region,
    elevation: Elevation,
    entry: Rebar,
    legs: list[Segment],
    first: BarEnd,
    last: BarEnd,
) -> Iterator[tuple[list[Segment], BarEnd, BarEnd]]:
    """A run of bars, split at each sharp bend. The bend is a standard hook, so a longer tail adds nothing."""
    size = largest_diameter(entry.bars) or 0.0

    def hook(way: Segment) -> BarEnd:
        short = elevation.reach(way[1], direction(way)) > _near(member) + size
        return BarEnd("hook", size / 2, at_face=False, stops_short=short)

    start = 0
    for place, (one, other) in enumerate(pairwise(legs), 1):
        tail = min(sum(math.dist(*leg) for leg in side) for side in (legs[:place], legs[place:]))
        if math.dist(direction(one), direction(other)) > 2 * math.sin(SHARP / 2) and tail >= HOOK_TAIL * size:
            yield legs[start:place], first, hook(one)
            start, first = place, hook((other[1], other[0]))
    yield legs[start:], first, last


def _spacing(member: Beam | Region, entry: Rebar, y: float, count: int, cover: float) -> float:
    """The centre spacing of all the bars at one height, spread evenly across the web."""
    diameter, own = largest_diameter(entry.bars) or 0.0, [each[1:] for each in entry.levels if each[0] == y]
    count += sum(
        bars.number
        for other in member.reinforcement
        for level, start, end in (other.levels if other is not entry else ())
        if abs(level - y) < diameter and any(start < right and end > left for left, right in own)
        for bars in other.bars
    )
    even = (member.b - 2 * cover - diameter) / max(count - 1, 1)
    return min(max(even, minimum_spacing(diameter)), member.bar_spacing or math.inf)


def _runs(
    member: Beam | Region, elevation: Elevation, entry: Rebar, extent: tuple[float, float]
) -> Iterator[tuple[list[Segment], BarEnd, BarEnd]]:
    """Each unbroken length of an entry's bars, with its ends. An opening cuts them, and leaves straight ends."""
    points, outer = entry.path, Elevation(elevation.outline)
    if entry.y is not None:
        ends = []
        for x, edge, way in ((entry.start, extent[0], -1.0), (entry.end, extent[1], 1.0)):
            # An end that lies within the cover is taken to run to the face, less that cover.
            room = 0.0 if x is None or x == edge else outer.reach((x, entry.y), (way, 0.0))
            ends.append(edge if x is None else x + way * room * (room <= (member.cover or 0.0) + GAP))
        points = (ends[0], entry.y), (ends[1], entry.y)
    runs: list[list[Segment]] = []
    for part in (
        each for leg in pairwise(points) for each in elevation.solid_parts(leg) if math.dist(*each) > 1.0
    ):
        runs += [] if runs and math.dist(runs[-1][-1][1], part[0]) < GAP else [[]]
        runs[-1].append(part)

    def ending(way: Segment, side: int) -> BarEnd:
        at_face = min(distance(way[1], each) for each in outer.sides) < 1e-3
        if not at_face and math.dist(way[1], points[-side]) > GAP:
            return BarEnd("straight", 0.0)
        usual = member.anchorage if at_face and not entry.path else None
        kind: TieAnchorage = entry.ends[-side] if entry.ends else usual or "straight"
        if at_face:
            return BarEnd(kind, 0.0)
        short = elevation.reach(way[1], direction(way)) > _near(member)
        # Bars that stop inside the concrete cannot be said to run on.
        return BarEnd(
            "straight" if short and kind == "continuous" else kind, 0.0, at_face=False, stops_short=short
        )

    for legs in runs:
        yield legs, ending((legs[0][1], legs[0][0]), 0), ending(legs[-1], 1)

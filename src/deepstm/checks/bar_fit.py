"""Whether the bars can be placed: in the concrete, with their cover and their clear spacing."""

import math
from collections.abc import Iterator, Mapping, Sequence

from deepstm.checks.findings import Found, compared, worst_of
from deepstm.codes import Code
from deepstm.codes.notation import in_psi
from deepstm.codes.provisions import AS_SPECIFIED
from deepstm.formula import Real, given, named, scalar
from deepstm.model.bars import minimum_spacing, number_of_bars
from deepstm.model.geometry import Line
from deepstm.model.model import Model
from deepstm.model.reinforcement import Bar, Role
from deepstm.results import Check, Omission, Rule, Subject
from deepstm.units import Message

LAYER_GAP = 25.0
"""The least clear distance between layers of bars, and the cover that they are held to above and below."""
ANY_SIZE = (10.0, 16.0, 25.0, 36.0, 57.0)
"""Steel that is given as an area fits if bars of any of these diameters would."""


def bars_fit(code: Code, model: Model) -> Iterator[Found]:
    """Whether each set of bars, packed as closely as is allowed, lies in the concrete and in any width given for it."""
    detailed, others = ([bar for bar in model.steel.bars if bar.detailed is each] for each in (True, False))
    yield from _layers(code, model, detailed) if detailed else ()
    bars = [*others, *_shared(model.steel.bars)]
    rooms = model.concrete.elevation.room([bar.path for bar in bars]).tolist()
    found = [each for bar, room in zip(bars, rooms, strict=True) for each in _fit(code, model, bar, room)]
    yield from worst_of(found)
    for bar, room in zip(others, rooms, strict=False):
        if (
            bar.diameter
            and bar.role is not Role.EXTRA
            and (clear := min(room) - bar.diameter / 2) < (model.steel.cover or 0.0) - 1
        ):
            why = Message("the face beside them leaves at most {:length}, which is less than cover", clear)
            yield Omission(f"cover to the bars of {bar.name}", why, "detailing")


def _shared(bars: Sequence[Bar]) -> Iterator[Bar]:
    """Sets of bars that run beside an extra tie, within one layer of it, each taken together with it."""
    for extra in (bar for bar in bars if bar.role is Role.EXTRA and not bar.detailed):
        line, pitch = Line.between(*extra.path), (extra.diameter or 0.0) + LAYER_GAP
        beside = [
            (bar, own)
            for bar in bars
            if (own := Line.between(*bar.path)).horizontal == line.horizontal
            and abs(own.place - line.place) < pitch
            and min(own.end, line.end) - max(own.start, line.start) > pitch
        ]
        if len(beside) > 1:
            area = sum(bar.area for bar, _ in beside)
            place = sum(bar.area * own.place for bar, own in beside) / area
            path = line._replace(
                place=place, start=max(e.start for _, e in beside), end=min(e.end for _, e in beside)
            ).ends
            name, diameter = (
                " and ".join(bar.name for bar, _ in beside),
                max(bar.diameter or 0.0 for bar, _ in beside),
            )
            listed = (
                sum((bar.listed for bar, _ in beside), ()) if all(bar.listed for bar, _ in beside) else ()
            )
            yield extra._replace(
                name=name, path=path, area=area, diameter=diameter or None, number=None, listed=listed
            )


def stack(
    room: float, diameter: float, number: int, spacing: float | None = None
) -> tuple[int, float, float]:
    """Bars packed in layers across a width: how many layers, and from their centroid to the first and to the last."""
    across = max(math.floor((room - diameter) / max(minimum_spacing(diameter), spacing or 0.0) + 1.02), 1)
    layers, pitch = math.ceil(number / across), diameter + LAYER_GAP
    centroid = pitch * sum(bar // across for bar in range(number)) / number
    return layers, centroid, (layers - 1) * pitch - centroid


def side_cover(model: Model, role: Role) -> float:
    """The side cover to a bar. Bars round an opening may lie outside the main bars, as the stirrups do."""
    return max(model.clear_cover - 15.0, model.clear_cover / 2) if role is Role.EXTRA else model.clear_cover


def _fit(code: Code, model: Model, bar: Bar, room: list[float]) -> Iterator[Check]:
    known = bar.diameter is not None
    # Where the cover or the size is not given, only what could not be built under any likely one fails.
    side = min(side_cover(model, bar.role), model.steel.cover or known * model.concrete.b / 10)
    width = model.concrete.b - 2 * side
    cover = min(model.clear_cover * LAYER_GAP / 40, LAYER_GAP) if known else 0.0
    near, far = sorted(room)
    options = []
    sizes = [
        (each, bar.number or number_of_bars(bar.area, each))
        for each in ([bar.diameter] if bar.diameter else ANY_SIZE)
    ]
    listed = sum(each.number for each in bar.listed)
    if mixed := model.steel.cover and len(bar.listed) > 1:
        # Mixed sizes must fit both as their area in the largest size, and as their number in the mean size.
        sizes.append((sum(each.number * each.diameter for each in bar.listed) / listed, listed))
    for diameter, number in sizes:
        layers, first, last = stack(width, diameter, number, bar.spacing if known else None)
        # The fullest layers lie towards the nearer edge.
        limits = [
            (first, 0.5, cover, near),
            (last, 0.5, cover, far),
            (first + last, 1.0, 0.0, bar.band or math.inf),
        ]
        ratios = [
            ((y + share * diameter + c) / max(limit, 1e-9), y, share, c, limit)
            for y, share, c, limit in limits
        ]
        options.append((*max(ratios), diameter, layers))
    _, offset, share, clear, limit, diameter, layers = (max if mixed else min)(options)
    if math.isfinite(limit):
        needed = (
            given("ys", offset, "length")
            + share * given("db", diameter, "length")
            + given("c", clear, "length")
        )
        advice = Message(
            "The bars of the {} need {} layer(s), and so {:length} where there is {:length}. "
            "Widen the member, move the bars away from the face or the opening, or use fewer and larger ones.",
            *(bar.name, str(layers), needed.value, limit),
        )
        sides = ("yreq", needed), ("yav", named("yav", limit, "length"))
        subject, title = Subject(Rule.BAR_FIT, bar.role), f"room for the bars of {bar.name}"
        yield compared(
            "bars fit", subject, code.clauses.spacing, *sides, "length", "detailing", advice, title, bar.path
        )


def _layers(code: Code, model: Model, bars: Sequence[Bar]) -> Iterator[Check]:
    """The checks of detailed bars: each layer's width, its cover, and its gap to the next."""
    cover = given("c", model.steel.cover or min(model.clear_cover, LAYER_GAP), "length")
    # Sizes that are rounded may fall short by this much.
    slack = given("tol", scalar(in_psi(model.options.units == "US", 0.5, 0.02, "length")), "length")
    clear_gap = (
        given("smin", scalar(in_psi(model.options.units == "US", LAYER_GAP, 1, "length")), "length") - slack
    )
    lines = {bar: Line.between(*bar.path) for bar in bars if bar.role is not Role.DIAGONAL}

    def check(name: str, bar: Bar, required: Real, provided: float, advice: str, title: str) -> Check:
        sides = ("yreq", required), ("yav", named("yav", provided, "length"))
        message, subject = Message(advice, scalar(required), provided), Subject(Rule.BAR_FIT, bar.role)
        clause = AS_SPECIFIED if name == "cover" else code.clauses.spacing
        title = f"{title} {'the ' * (bar.role in (Role.BOTTOM, Role.TOP))}{bar.name}"
        return compared(name, subject, clause, *sides, "length", "detailing", message, title, bar.path)

    rooms = model.concrete.elevation.room([bar.path for bar in bars]).min(axis=1).tolist()
    for bar, room in zip(bars, rooms, strict=True):
        size, line = bar.diameter or 0.0, lines.get(bar)
        if line:
            advice = (
                "Their centres need {:length} from the face or the opening beside them, and have {:length}."
            )
            yield check(
                "cover", bar, cover + given("db", size, "length") / 2 - slack, room, advice, "cover to"
            )
        beside = [
            (other, abs(own.place - line.place) - (size + (other.diameter or 0.0)) / 2)
            for other, own in lines.items()
            if line and own.is_parallel(line) and own.start < line.end and own.end > line.start
        ]
        level = [other for other, gap in beside if gap < 0] or [bar]
        starts = (lines[each].start + 1e-3 for each in level if each in lines)
        packs = [[e for e in level if lines[e].start < x < lines[e].end] for x in starts] or [level]
        width = max(_packed(pack, lines) for pack in packs)
        advice = "This layer needs a width of {:length} and has {:length}: use more layers, or fewer and larger bars."
        room_across = (
            model.width_at(bar.path[0][1])
            if bar.role is Role.TOP
            else model.concrete.thickness_along(bar.path, 0.0)
            if model.concrete.zones
            else model.concrete.b
        )
        yield check(
            "bars fit",
            bar,
            given("wl", width, "length") + 2 * cover - slack,
            room_across,
            advice,
            "room for",
        )
        for _, gap in (each for each in beside if each[1] >= 0):
            advice = "Layers need a clear gap of {:length}, and these have {:length}."
            yield check("layer gap", bar, clear_gap, gap, advice, "gap between layers at")


def _packed(bars: Sequence[Bar], lines: Mapping[Bar, Line]) -> float:
    """The width of bars side by side. Bars that are lapped with others may touch them."""
    runs = [lines[each] for each in bars if each in lines]
    laps = any(one.start < other.start and one.end < other.end for one in runs for other in runs)
    counts, sizes = [each.number or 1 for each in bars], [each.diameter or 0.0 for each in bars]
    gaps = (sum(counts) - min(counts) if laps else sum(counts)) - 1
    return sum(count * size for count, size in zip(counts, sizes, strict=True)) + gaps * max(
        *sizes, LAYER_GAP
    )

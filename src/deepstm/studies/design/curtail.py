"""Cut-offs and stirrup zones for a design that has the same steel throughout. Each is kept only if it passes."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from deepstm.analysis.trusses.truss import SolvedTruss
from deepstm.checks.anchorage import development
from deepstm.checks.development import FALLBACK_DIAMETERS
from deepstm.formula import scalar
from deepstm.members import Beam, Rebar
from deepstm.members.lower import lower
from deepstm.methods.stm.verify import Verified, verify
from deepstm.model.bars import area_of, round_down, round_up
from deepstm.model.reinforcement import Role
from deepstm.studies.design.draft import Brief, Draft, with_steel

Stretch = tuple[float, float]
WORTHWHILE = 0.75
"""A bar is cut, or the stirrups are opened out, only where that saves at least this share of h."""
RELIED_ON = 0.97
"""Where some bars stop, those that run on may be stressed to this share of their strength."""


def curtailed(brief: Brief, draft: Draft, passes: Callable[[Beam], bool], enough: float) -> Draft:
    """The draft with cut-offs and stirrup zones. `enough` is passed to `verify`.

    The inner layers of each chord stop first, and then half of the outer one.
    """
    beam = draft.beam
    if beam.a is not None:
        return draft
    found = verify(brief.code, lower(beam), enough=enough)
    for role in (Role.BOTTOM, Role.TOP):
        layers = [
            e for e in beam.reinforcement if e.y is not None and (e.y > brief.h / 2) == (role is Role.TOP)
        ]
        for count in range(len(layers), 0, -1):
            layer = layers[count - 1]
            (bars,), outer = layer.bars, sum(area_of(each.bars) for each in layers[: count - 1])
            # Two bars of the outer layer, and at least half of it, run on to hold the stirrups.
            staying = max(bars.number - bars.number // 2, 2) * (count == 1)
            kept = [layer._replace(bars=(bars._replace(number=staying),))] * bool(staying)
            cut = layer._replace(bars=(bars._replace(number=bars.number - staying),))
            options = (
                _cut_offs(brief, found, role, cut, outer + staying * bars.area)
                if staying < bars.number
                else ()
            )
            beam = next(filter(passes, (_swapped(beam, layer, [*kept, *each]) for each in options)), beam)
    beam = next(filter(passes, _zoned(brief, found, draft, beam)), beam)
    return draft._replace(beam=beam)


def _swapped(beam: Beam, old: Rebar, new: Sequence[Rebar]) -> Beam:
    return with_steel(
        beam, [each for entry in beam.reinforcement for each in (new if entry == old else [entry])]
    )


def _ties(found: Verified, role: Role) -> Iterator[tuple[SolvedTruss, int]]:
    for truss in (case.truss for case in found.cases):
        yield from (
            (truss, n) for n, each in enumerate(truss.members) if each.role is role and each.force > 0
        )


def _cut_offs(
    brief: Brief, found: Verified, role: Role, cut: Rebar, remaining: float
) -> Iterator[list[Rebar]]:
    """Ways to run these bars only where the `remaining` area is not enough, and a development length beyond."""
    model, rules = found.checker.model, found.checker.rules(found.checker.model.concrete.d, True)
    strength = RELIED_ON * scalar(rules.tie_strength(remaining, model.steel.fy, longitudinal=True))
    needed = [
        (start[0], end[0])
        for truss, number in _ties(found, role)
        for start, end in [truss.axis(truss.members[number])]
        if truss.members[number].force > strength
    ]
    bar = next(each for each in model.steel.bars if each.path[0][1] == cut.y)
    rule = development(rules, model, bar, "straight", scalar(rules.factors.tie) * bar.fy)
    length = scalar(rule.length) if rule else FALLBACK_DIAMETERS["straight"] * cut.bars[0].diameter
    for beyond in (length, length + brief.h / 2) if needed else ():
        stretches = _stretches(brief, ((start - beyond, end + beyond) for start, end in needed))
        if stretches != [(0.0, model.prism.length)]:
            yield [
                cut._replace(
                    start=start or None,
                    end=end if end < model.prism.length else None,
                    ends=tuple(
                        cut.ends[0] if at in (0.0, model.prism.length) else "straight" for at in (start, end)
                    ),
                )
                for start, end in stretches
            ]


def _zoned(brief: Brief, found: Verified, draft: Draft, beam: Beam) -> Iterator[Beam]:
    """The beam with the minimum stirrups wherever no tie needs more."""
    model, light = found.checker.model, brief.web_bars(beam.d or brief.h, 0.0, 0.0)[0]
    if light is None or 1.15 * light.ratio(beam.b) > draft.stirrups.ratio(beam.b):
        return
    rules = found.checker.rules(model.concrete.d)
    per_length = scalar(
        rules.tie_strength(light.ratio(beam.b) * beam.b, model.steel.vertical.fy, longitudinal=False)
    )
    needed = [strip[:2] for case in model.cases for strip in case.loading.hung]
    for truss, number in (*_ties(found, Role.STIRRUP), *_ties(found, Role.HANGER)):
        tie = truss.members[number]
        x, length = truss.nodes[tie.start].x, tie.steel[0].band
        if tie.role is Role.HANGER or tie.force > RELIED_ON * per_length * length:
            needed.append((x - length / 2, x + length / 2))
    whole, edges = draft.stirrups.entry("stirrups"), [x for each in _stretches(brief, needed) for x in each]
    edges = [0.0, *edges, model.prism.length]
    zones = [
        (whole if number % 2 else light.entry("stirrups"))._replace(
            start=edges[number], end=edges[number + 1]
        )
        for number in range(len(edges) - 1)
        if edges[number + 1] > edges[number]
    ]
    yield from [_swapped(beam, whole, zones)] if zones[1:] else []


def _stretches(brief: Brief, needed: Iterable[Stretch]) -> list[Stretch]:
    """The needed lengths, rounded outward, and joined to each other or to the beam's ends across any short gap."""
    length, gap, step = (
        brief.model.prism.length,
        WORTHWHILE * brief.h,
        2 * brief.practice.spacing_step,
    )
    found: list[Stretch] = []
    for start, end in sorted(needed):
        first, last = (
            round_down(start, step) if start > gap else 0.0,
            round_up(end, step) if end < length - gap else length,
        )
        if found and first - found[-1][1] < gap:
            found[-1] = found[-1][0], max(found[-1][1], last)
        else:
            found.append((first, last))
    return found

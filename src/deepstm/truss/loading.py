"""A beam's loads under one set of load factors."""

from dataclasses import replace
from typing import NamedTuple

from deepstm.members import Beam, LineLoad, PointLoad, Support
from deepstm.members.base import UNIT_WEIGHT, LoadFactors
from deepstm.units import Message

AS_GIVEN = LoadFactors("factored loads", 1.0, 1.0)


class Force(NamedTuple):
    """A downward force at a place."""

    at: float
    force: float
    plate: float | None = None
    width: float | None = None


class Strip(NamedTuple):
    """A uniform downward load."""

    start: float
    end: float
    intensity: float


class Loading(NamedTuple):
    """Factored loads, with the point loads from left to right, and each support's reaction if it is given."""

    points: tuple[Force, ...]
    strips: tuple[Strip, ...]
    reactions: tuple[float | None, ...]

    @property
    def resultants(self) -> list[tuple[float, float]]:
        """Every load as a place and a force."""
        return [(point.at, point.force) for point in self.points] + [
            ((strip.start + strip.end) / 2, strip.intensity * (strip.end - strip.start))
            for strip in self.strips
        ]


def factored(beam: Beam, factors: LoadFactors, unit_weight: float = UNIT_WEIGHT) -> Loading:
    """The loads of a beam that is given by them. Self-weight is dead load; factored loads stay as given.

    Point loads at one place become one, on the smaller of their bearings.
    """
    points: dict[float, Force] = {}
    strips = []
    for load in beam.loads:
        if isinstance(load, LineLoad):
            strips.append(Strip(load.start, load.end, factors.apply(load.wu, load.wD, load.wL)))
            continue
        earlier = points.get(load.at, Force(load.at, 0.0))
        points[load.at] = Force(
            load.at,
            earlier.force + factors.apply(load.Pu, load.D, load.L),
            min(filter(None, (earlier.plate, load.plate)), default=None),
            min(filter(None, (earlier.width, load.width)), default=None),
        )
    if beam.self_weight:
        assert beam.length is not None and beam.h is not None
        weight = (beam.unit_weight or unit_weight) * beam.b * beam.h
        strips.append(Strip(0.0, beam.length, factors.dead * weight))
    return Loading(
        tuple(points[at] for at in sorted(points) if points[at].force > 0),
        tuple(strip for strip in strips if strip.intensity > 0),
        tuple(_given_reaction(support, factors) for support in beam.supports),
    )


def _given_reaction(support: Support, factors: LoadFactors) -> float | None:
    parts = (support.Ru, support.RD, support.RL)
    if all(part is None for part in parts):
        return None
    return factors.apply(*(part or 0.0 for part in parts))


def by_loads(beam: Beam, shear: float = 1.0) -> Beam:
    """A beam given by its shear span, laid out whole with loads that cause this shear. It needs `h`.

    Any other beam is returned as it is. `layout_assumptions` says what had to be supposed.
    """
    if beam.a is None:
        return beam
    span, end = _span(beam), _overhang(beam)
    places = (end + span / 2,) if beam.central else (end + beam.a, end + span - beam.a)
    force = 2 * shear / len(places)
    return replace(
        beam,
        a=None,
        span=None,
        loading=None,
        support_plate=None,
        load_plate=None,
        support_width=None,
        load_width=None,
        overhang=None,
        Vu=None,
        length=span + 2 * end,
        supports=tuple(Support(at, beam.support_plate, beam.support_width) for at in (end, end + span)),
        loads=tuple(PointLoad(at, Pu=force, plate=beam.load_plate, width=beam.load_width) for at in places),
    )


def layout_assumptions(beam: Beam) -> tuple[str, ...]:
    """What `by_loads` supposes about a beam given by its shear span."""
    if beam.a is None:
        return ()
    notes = []
    if beam.span is None and not beam.central:
        notes.append(Message("No span is given: two loads on a span of {:length}.", _span(beam)))
    if beam.overhang is None:
        notes.append(
            Message("No overhang is given: the beam ends {:length} past each support.", _overhang(beam))
        )
    return tuple(notes)


def _span(beam: Beam) -> float:
    assert beam.a is not None and beam.h is not None
    if beam.span is not None:
        return beam.span
    return 2 * beam.a + (0.0 if beam.central else max(beam.h / 2, 2 * (beam.load_plate or 0.0)))


def _overhang(beam: Beam) -> float:
    assert beam.h is not None
    return beam.overhang if beam.overhang is not None else (beam.support_plate or 0.0) / 2 + beam.h / 5

"""The truss that layout optimisation gives a beam, under each of a code's combinations.

The frame depends on no steel: only on the concrete, the bearings, d and the loads. One serves every code, except
that a code which softens struts gets its own.
"""

import math
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from deepstm.codes import Code, edition
from deepstm.errors import InputError
from deepstm.members import LAMBDA, Beam, Truss
from deepstm.members.base import LoadFactors
from deepstm.methods.stm.combinations import loadings, patterns
from deepstm.methods.stm.loaded_beam import in_order
from deepstm.methods.stm.rules import rules_for
from deepstm.truss.layout import search, stations
from deepstm.truss.layout.assemble import as_truss
from deepstm.truss.layout.frame import Array, Frame, Limits, Site, Task
from deepstm.truss.loading import Loading, by_loads, factored
from deepstm.truss.reactions import solve_reactions
from deepstm.truss.statics import Forces
from deepstm.units import Message

Memo = dict[Any, Any]
"""Frames that have been found, so that the codes of one run share them."""

PATTERN = LoadFactors("pattern", 1.35, 1.6)
"""The loads for which the frame is found. Each combination then moves its nodes as little as it can."""
CHORD_STRESS = 0.45
"""Over fc: about the least design stress that the codes give the back of a node."""
TIE_STRAIN = 0.002
TRIAL_SHEAR = 0.06
"""Over fc b d: the most for which a shear span with no Vu is laid out."""
MOST_OPENINGS, MOST_STATIONS = 10, 40
NO_TRUSS = (
    "no admissible truss was found: none with level and upright ties stays in the concrete, "
    "clear of the openings, and keeps the least angle between struts and ties"
)


class Laid(NamedTuple):
    """A beam's truss under one combination. `points` and `spread` are the loads at the frame's stations.

    `pattern` is the task for which the frame was first found.
    """

    name: str
    loading: Loading
    reactions: Array
    points: Array
    spread: Array
    task: Task
    frame: Frame
    pattern: Task

    def truss(self, beam: Beam) -> tuple[Truss, Forces]:
        """With its widths and bearings, but no steel in its bars."""
        return as_truss(beam, self.task.site, self.frame, self.points, self.spread, self.reactions)


def trial_shear(beam: Beam) -> float:
    """The shear under which a shear span is laid out: its Vu, or else a likely design strength."""
    assert beam.d is not None
    if beam.a is None or beam.Vu:
        return beam.Vu or 0.0
    bending = 0.6 * beam.As * beam.fy * beam.d / beam.a if beam.As and beam.fy else math.inf
    return min(TRIAL_SHEAR * beam.fc * beam.b * beam.d, bending)


def whole_beam(beam: Beam, shear: float) -> Beam:
    """A beam of either form, by its loads and with its supports in order."""
    if beam.h is None:
        raise InputError("it needs h")
    whole = in_order(by_loads(beam, shear))
    assert whole.length is not None
    if any(hole.x + hole.width > whole.length + 1e-3 for hole in whole.openings):
        raise InputError(
            "it needs span and overhang, since an opening lies beyond the length that is assumed"
        )
    return whole


def lay_out(code: Code, beam: Beam, memo: Memo, *, patterned: bool = True) -> list[Laid]:
    """Each combination and pattern of a `whole_beam`. An `InputError` says why there is no truss."""
    combinations = loadings(code, beam) | (patterns(code, beam) if patterned else {})
    if not combinations:
        raise InputError("it needs a load")
    pattern = factored(beam, PATTERN)
    site = stations.site_of(beam, pattern)
    _refuse_unworkable(site)
    places = [support.at for support in beam.supports]

    def loaded(loading: Loading) -> tuple[Array, Array, Array, Task]:
        points, spread = stations.station_loads(beam, site, pattern, loading)
        reactions = stations.balance(site, points + spread, solve_reactions(loading, places, beam.units))
        loads = np.pad(reactions, (0, len(points) - len(reactions))) - points - spread
        if abs(loads).max() <= 1e-9 * abs(reactions).max():
            raise InputError("it needs a load that is not straight over a support")
        return reactions, points, spread, Task(site, loads, _limits(code, beam))

    usual = loaded(pattern)[-1]
    first = remembered(memo, "first", usual, partial(search.lay_out, usual))
    found = []
    for name, loading in combinations.items():
        reactions, points, spread, task = loaded(loading)
        same = np.array_equal(task.loads, usual.loads)
        frame = first if same else remembered(memo, tuple(usual.loads), task, partial(_adapted, task, first))
        if frame is None:
            raise InputError(NO_TRUSS)
        found.append(Laid(name, loading, reactions, points, spread, task, frame, usual))
    return found


def remembered(memo: Memo, origin: Hashable, task: Task, find: Callable[[], Frame | None]) -> Frame | None:
    """The frame for a task, found once. `origin` tells apart the ways of finding it."""
    key = origin, task.site, tuple(task.loads), *(limit for limit in task.limits if not callable(limit))
    if key not in memo:
        memo[key] = find()
    frame: Frame | None = memo[key]
    return frame


def layout_notes(laid: Laid) -> list[str]:
    """What a reader should know of how the truss was made."""
    notes: list[str] = [
        "The truss is found by layout optimisation. Each strut is as wide as the concrete along it allows, "
        "and shares that with any strut beside it.",
        Message(
            "No strut or tie has its axis within {:length} of a face or an opening.", laid.task.site.cover
        ),
    ]
    if laid.spread.any():
        notes.append("Uniform loads are gathered at a few nodes; those without a bearing (W) are smeared.")
    return notes


def _adapted(task: Task, frame: Frame | None) -> Frame | None:
    """With the ties where they are, if that will do; else with them moved; else a frame of its own."""
    kept = frame and (
        search.adapt(task, frame, search.tie_pins(task, frame)) or search.adapt(task, frame, {})
    )
    return kept or search.lay_out(task)


def _limits(code: Code, beam: Beam) -> Limits:
    fc, least, softening = round(beam.fc, 6), edition("aci318-08").least_angle, code.softening
    assert least is not None
    # A little under Eurocode 2's design stress, which is the least that any code gives a reinforced strut.
    strut = 0.39 * (1 - fc / 250) * LAMBDA[beam.concrete] * fc
    limits = Limits(strut, CHORD_STRESS * fc, least.value)
    if softening is None:
        return limits
    factor = rules_for(code, beam, beam.b, traced=False).factors.concrete
    return limits._replace(softened=lambda slope: factor * softening.stress(fc, TIE_STRAIN, slope))


def _refuse_unworkable(site: Site) -> None:
    if len(site.openings) > MOST_OPENINGS or len(site.stations) > MOST_STATIONS:
        raise InputError(
            f"a layout takes at most {MOST_OPENINGS} openings, and {MOST_STATIONS} supports and loads"
        )
    for station in site.stations:
        least = site.bottom + site.cover if station.kind == "support" else 2 * site.cover
        if station.high - station.low < least:
            what = "support" if station.kind == "support" else "load"
            raise InputError(
                Message("an opening leaves no room for a node at the {} at {:length}", what, station.x)
            )

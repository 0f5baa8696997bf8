"""The strongest parallel-chord truss for one set of loads: a plan for each fan, and the depth of one chord."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from deepstm.codes.aci318_08 import is_deep
from deepstm.formula import Real
from deepstm.members import Beam
from deepstm.methods.spans import Array
from deepstm.methods.stm.beam_rules import bottom_chord, top_bar_depth, top_chord
from deepstm.methods.stm.rules import Rules
from deepstm.methods.stm.strength import Surveyor
from deepstm.results import TOLERANCE
from deepstm.truss.fans import Fan, LoadPath
from deepstm.truss.model import Model
from deepstm.truss.nodes import zones
from deepstm.truss.panels import Chord, Plan, build, plan, plans

MINOR = 1 / 3
"""A chord whose tension is less than this share of its compression is placed for the compression."""
SCANS, FIRST_SCAN, ZOOM = 3, 385, 24
"""The first scan tries this many depths, and each later one is this much finer about the best of them."""
NO_STEEL, TOO_FLAT = 1e5, 1e4
"""The ratios that rank a tie without steel, and a strut below the least angle."""


class Layout(NamedTuple):
    """The chosen truss. `free` names the chord whose depth was searched for, if one was."""

    model: Model
    top: Chord
    bottom: Chord
    free: str | None


def fan_is_deep(beam: Beam, fan: Fan) -> bool:
    """Whether all of a fan's loads lie within 2h of its support's face."""
    return bool(is_deep(beam.h, fan.length - (beam.supports[fan.support].plate or 0.0) / 2, np.inf))


def best_layout(rules: Rules, beam: Beam, path: LoadPath) -> Layout:
    """Search with untraced rules."""
    assert beam.h is not None
    free, chords, low, high = _chords(beam, path)
    top, bottom = chords(low)
    choices = [_choices(beam, fan, beam.h - top.inset - bottom.inset) for fan in path.fans]
    picks, depth = [0] * len(choices), low
    if free or any(len(each) > 1 for each in choices):
        depths, step = np.linspace(low, high, FIRST_SCAN if free else 1), (high - low) / (FIRST_SCAN - 1)
        for _ in range(SCANS if free else 1):
            scores, rest = _scores(rules, beam, path, choices, chords(depths if free else low), len(depths))
            penalties, ratios = np.divmod(np.vstack([scores.min(axis=0), rest]), TOO_FLAT)
            overall = TOO_FLAT * penalties.sum(axis=0) + ratios.max(axis=0)
            best = int(overall.argmin())
            picks, depth = scores[:, :, best].argmin(axis=0).tolist(), float(depths[best])
            around = depths[[best, *_dips(overall.round(7))], None] + step * np.linspace(-1, 1, 2 * ZOOM + 1)
            depths, step = np.unique(np.clip(around, low, high)), step / ZOOM
    top, bottom = chords(depth)
    chosen = [each[pick] for each, pick in zip(choices, picks, strict=True)]
    return Layout(build(beam, path, chosen, top, bottom), top, bottom, free)


def _dips(values: Array) -> NDArray[np.intp]:
    """The lowest few local minima. Different trusses dip at different depths, and a scan may misjudge which is best."""
    padded = np.concatenate([[np.inf], values, [np.inf]])
    dips = np.flatnonzero((values < padded[:-2]) & (values <= padded[2:]))
    return dips[np.argsort(values[dips], kind="stable")[:3]]


def _chords(
    beam: Beam, path: LoadPath
) -> tuple[str | None, Callable[[Real], tuple[Chord, Chord]], float, float]:
    """Which chord is free, both chords for a depth of its zone, and the range of that depth."""
    assert beam.h is not None
    bars, bottom = top_bar_depth(beam), bottom_chord(beam)
    thinnest = 1e-4 * beam.h
    if beam.top_depth is not None:
        inset = max(beam.top_depth / 2, bars if path.hogging else 0.0)
        return None, lambda _: (top_chord(beam, beam.top_depth, inset), bottom), 0.0, 0.0
    if path.hogging < MINOR * path.sagging:
        low = 2 * bars if path.hogging else thinnest
        high = max(min(beam.h - bottom.tie_depth, beam.h - bottom.inset), low)
        return "top", lambda depth: (top_chord(beam, depth), bottom), low, high
    top = top_chord(beam, 2 * bars)
    if path.sagging < MINOR * path.hogging and beam.tie_height is None:
        low = bottom.tie_depth if path.sagging else thinnest
        return "bottom", lambda depth: (top, bottom_chord(beam, depth)), low, max(beam.h - 2 * bars, low)
    return None, lambda _: (top, bottom), 0.0, 0.0


def _choices(beam: Beam, fan: Fan, lever_arm: float) -> list[Plan]:
    if beam.truss != "auto":
        return [plan(fan, 0 if beam.truss == "direct" else 1, lever_arm)]
    return plans(fan, lever_arm, fan_is_deep(beam, fan))


def _scores(
    rules: Rules,
    beam: Beam,
    path: LoadPath,
    choices: Sequence[Sequence[Plan]],
    chords: tuple[Chord, Chord],
    count: int,
) -> tuple[Array, Array]:
    """The worst ratio by plan, fan and depth; and by depth alone for what lies in no fan.

    A fan's checks hardly depend on its neighbours' plans, so one truss tries a plan for every fan at once.
    """
    rounds = max(map(len, choices), default=1)
    scores = np.full((rounds, len(choices), count), np.inf)
    rest = np.full(count, np.inf)
    ranges = np.array(
        [sorted((fan.origin, fan.origin + fan.side * fan.length)) for fan in path.fans]
    ).reshape(-1, 2)
    for number in range(rounds):
        model = build(beam, path, [each[min(number, len(each) - 1)] for each in choices], *chords)
        surveyor = Surveyor(rules, model, zones(model))
        parts = [*surveyor.survey().parts, *surveyor.angles()]
        demands, capacities = np.zeros((2, len(parts), count))
        for row, part in enumerate(parts):
            demands[row], capacities[row] = part.demand, part.capacity
        ratios = np.divide(demands, capacities, out=np.full_like(demands, NO_STEEL), where=capacities > 0)
        angle = np.array([part.kind == "angle" for part in parts], dtype=bool)
        varying = ~angle & (np.ptp(ratios, axis=1) > 0)
        places = np.array([part.x for part in parts])
        inside = (places >= ranges[:, :1] - 1e-6) & (places <= ranges[:, 1:] + 1e-6)
        for fan, rows in enumerate((*inside, ~inside.any(axis=0))):
            # Among equals, prefer the depth with the most in reserve, and then the simpler plan.
            score = ratios[rows & ~angle].max(axis=0, initial=0.0) * (1 + 1e-9 * number)
            score += 1e-11 * ratios[rows & varying].max(axis=0, initial=0.0)
            score += TOO_FLAT * (ratios[rows & angle] > 1 + TOLERANCE).any(axis=0)
            if fan == len(choices):
                rest = np.minimum(rest, score)
            elif number < len(choices[fan]):
                scores[number, fan] = score
    return scores, rest

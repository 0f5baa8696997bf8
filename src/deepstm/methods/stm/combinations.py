"""A beam's load cases: the code's combinations, and the patterns of live load within them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from deepstm.codes import Code
from deepstm.members import Beam, LineLoad, PointLoad
from deepstm.results import Omission
from deepstm.truss.fans import STUB
from deepstm.truss.loading import AS_GIVEN, Loading, factored
from deepstm.units import Message


class Bay(NamedTuple):
    """A span or an overhang, which live load may be on or off."""

    name: str
    start: float
    end: float


def loadings(code: Code, beam: Beam) -> dict[str, Loading]:
    """The code's combinations that load this beam, by name, with all the loads on."""
    combinations = code.combinations if has_service_loads(beam) else (AS_GIVEN,)
    found = {factors.name: factored(beam, factors, code.unit_weight) for factors in combinations}
    return {name: loading for name, loading in found.items() if loading.points or loading.strips}


def patterns(code: Code, beam: Beam) -> dict[str, Loading]:
    """The further cases: live load on alternate bays, and on or off the two beside a support and then alternately.

    The supports must run from left to right.
    """
    if not (beam.live_patterns and _needs_patterns(beam)) or _has_reactions(beam):
        return {}
    bays = _bays(beam)
    numbers = range(len(bays))
    arrangements = [[bays[n] for n in numbers if n % 2 == parity] for parity in (0, 1)]
    arrangements += [
        [bays[n] for n in numbers if (n - left - (n > left)) % 2 == parity]
        for parity in (0, 1)
        for left in numbers[:-1]
    ]
    seen = set(loadings(code, beam).values())
    found = {}
    for factors in (each for each in code.combinations if each.live):
        for loaded in (each for each in arrangements if 0 < len(each) < len(bays)):
            loading = factored(_with_live_on(beam, loaded), factors, code.unit_weight)
            if loading not in seen and (loading.points or loading.strips):
                seen.add(loading)
                found[f"{factors.name} on {', '.join(bay.name for bay in loaded)}"] = loading
    return found


def pattern_omissions(beam: Beam, *, tried: bool = False) -> list[Omission]:
    """Where leaving live load off can do harm and was not tried, say so."""
    if not (beam.live_patterns and _needs_patterns(beam)) or (tried and not _has_reactions(beam)):
        return []
    return [
        Omission("patterns of live load", "all the loads act together; check other patterns apart", "scope")
    ]


def load_assumptions(code: Code, beam: Beam) -> list[str]:
    """How the loads and reactions were taken."""
    notes: list[str] = []
    if beam.self_weight:
        notes.append(
            Message("Self-weight is dead load, at {:unit_weight}.", beam.unit_weight or code.unit_weight)
        )
    else:
        notes.append("Self-weight is not included (self_weight: true adds it).")
    if has_service_loads(beam) and has_factored_loads(beam):
        notes.append("Factored loads are added, as given, to every combination.")
    if len(_bays(beam)) > 1:
        if not beam.live_patterns and _needs_patterns(beam):
            notes.append("All the live loads act together (live_patterns: false).")
        notes.append("Dead and factored loads act everywhere in full, even where they relieve the beam.")
    if _has_reactions(beam):
        notes.append("Reactions that are given are used in place of the elastic ones.")
    elif len(beam.supports) > 2:
        notes.append(
            "Reactions are those of a prismatic elastic beam on rigid supports, with no shear deformation."
        )
    return notes


def has_service_loads(beam: Beam) -> bool:
    """Whether any load is dead or live."""
    parts = ((load.wD, load.wL) if isinstance(load, LineLoad) else (load.D, load.L) for load in beam.loads)
    return beam.self_weight or any(any(part) for part in parts)


def has_factored_loads(beam: Beam) -> bool:
    """Whether any load is given already factored."""
    return any(load.wu if isinstance(load, LineLoad) else load.Pu for load in beam.loads)


def _has_reactions(beam: Beam) -> bool:
    return any(reaction is not None for reaction in factored(beam, AS_GIVEN).reactions)


def _needs_patterns(beam: Beam) -> bool:
    return len(_bays(beam)) > 1 and any(
        load.wL if isinstance(load, LineLoad) else load.L for load in beam.loads
    )


def _bays(beam: Beam) -> list[Bay]:
    """A short end that has no point load belongs to its span."""
    assert beam.h is not None and beam.length is not None
    places = [support.at for support in beam.supports]
    points = [load.at for load in beam.loads if isinstance(load, PointLoad)]
    left = places[0] > STUB * beam.h or any(at < places[0] for at in points)
    right = beam.length - places[-1] > STUB * beam.h or any(at > places[-1] for at in points)
    names = (
        ["left overhang"] * left + [f"span {n}" for n in range(1, len(places))] + ["right overhang"] * right
    )
    bounds = [-math.inf, *places[1 - left : len(places) - 1 + right], math.inf]
    return [Bay(name, *ends) for name, ends in zip(names, pairwise(bounds), strict=True)]


def _with_live_on(beam: Beam, bays: list[Bay]) -> Beam:
    def parts(load: PointLoad | LineLoad) -> Iterator[PointLoad | LineLoad]:
        if isinstance(load, PointLoad):
            yield load if any(bay.start <= load.at <= bay.end for bay in bays) else load._replace(L=0.0)
        elif not load.wL:
            yield load
        else:
            yield load._replace(wL=0.0)
            covered = ((max(load.start, bay.start), min(load.end, bay.end)) for bay in bays)
            yield from (LineLoad(start, end, wL=load.wL) for start, end in covered if end > start)

    return replace(beam, loads=tuple(part for load in beam.loads for part in parts(load)))

"""A design in the making: a target for each quantity, and the real beam that meets those targets."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from deepstm.codes import Code
from deepstm.formula import value_of
from deepstm.members import Beam, PointLoad
from deepstm.methods.stm.rules import rules_for
from deepstm.studies.design.bars import PRACTICE, Grid, Layers, grid, layers, round_down, round_up
from deepstm.truss.panels import point_load_places

Targets = Mapping[str, float]
"""By lever: `As`, `As_top`; `y`, `y_top` (their centroids, from their faces); `rho_v`, `rho_h`; `smaller`
(how many of the largest bar sizes are barred); `end_plate` (1 for one); and each bearing by its node's id."""

HEAD_SPACING = 5.0
"""In diameters: enough for headed bars under any code here."""


class Draft(NamedTuple):
    """A complete beam, and the bars that it is made of."""

    beam: Beam
    bottom: Layers
    top: Layers | None
    stirrups: Grid
    skin: Grid


def given_plates(beam: Beam) -> dict[str, float | None]:
    """Each bearing's length, by the id of its node. The supports must run from left to right."""
    if not beam.by_loads:
        return {"S1": beam.support_plate, "L1": beam.load_plate}
    points = [load for load in beam.loads if isinstance(load, PointLoad)]
    return {f"S{number}": support.plate for number, support in enumerate(beam.supports, 1)} | {
        f"L{number}": min((load.plate for load in points if load.at == at and load.plate), default=None)
        for number, at in enumerate(point_load_places(beam), 1)
    }


def longest_plate(beam: Beam, node: str, plates: Targets) -> float:
    """The most that a bearing can grow to, clear of its neighbours and the ends, and no longer than h."""
    assert beam.h is not None
    limits = [beam.h]
    if beam.a is not None:
        limits.append(2 * beam.a - plates["L1" if node == "S1" else "S1"])
        if node == "S1" and beam.overhang is not None:
            limits.append(2 * beam.overhang)
        if node == "L1" and beam.span is not None and not beam.central:
            limits.append(beam.span - 2 * beam.a)
    else:
        assert beam.length is not None
        places = [support.at for support in beam.supports] if node[0] == "S" else point_load_places(beam)
        at = places[int(node[1:]) - 1]
        limits += [2 * at, 2 * (beam.length - at)]
        limits += [
            2 * abs(other - at) - plates[f"{node[0]}{n}"] for n, other in enumerate(places, 1) if other != at
        ]
    return round_down(min(limits), PRACTICE[beam.units].step)


def realise(code: Code, beam: Beam, targets: Targets) -> Draft | None:
    """The beam with real bars that reach the targets and the code's least web steel; None if they do not fit."""
    assert beam.h is not None
    h, practice = beam.h, PRACTICE[beam.units]
    cover = beam.cover or practice.cover
    sizes = practice.main[: len(practice.main) - round(targets["smaller"])]
    apart = HEAD_SPACING if beam.anchorage == "head" else 0.0
    bottom, top = (
        layers(targets[area], targets[centroid], sizes, beam.b, h, cover, practice.step, apart)
        for area, centroid in (("As", "y"), ("As_top", "y_top"))
    )
    if bottom is None or (targets["As_top"] and top is None):
        return None
    top = top if targets["As_top"] else None

    rules = rules_for(code, beam, h - max(bottom.centroid, top.centroid if top else 0.0), traced=False)
    vertical, horizontal = (value_of(rule.least) for rule in code.web_rules(rules.region, []))
    widest = float(code.web_spacing(rules.region).value)
    legs = tuple(range(2, 2 + max(int(beam.b // 150), 1) + 1, 2))
    stirrups = grid(max(targets["rho_v"], vertical), beam.b, widest, practice, legs)
    skin = grid(max(targets["rho_h"], horizontal), beam.b, widest, practice, legs)
    if stirrups is None or skin is None:
        return None

    ends_known = beam.by_loads or beam.overhang is not None
    designed = replace(
        _with_plates(beam, targets),
        code=code.name,
        cover=cover,
        d=h - bottom.centroid,
        As=bottom.area,
        bars=(bottom.bars,),
        As_top=top.area if top else None,
        bars_top=(top.bars,) if top else (),
        d_top=top.centroid if top else None,
        bar_diameter=bottom.bars.diameter,
        bar_spacing=round_down(
            min(bottom.spacing, top.spacing if top else bottom.spacing), practice.step / 5
        ),
        tie_height=None,
        rho_v=stirrups.ratio(beam.b),
        sv=stirrups.spacing,
        rho_h=skin.ratio(beam.b),
        sh=skin.spacing,
        web_bar_diameter=stirrups.bars.diameter,
        anchorage=beam.anchorage or ("plate" if targets["end_plate"] else "hook" if ends_known else None),
    )
    return Draft(designed, bottom, top, stirrups, skin)


def _with_plates(beam: Beam, targets: Targets) -> Beam:
    step = PRACTICE[beam.units].step
    plates = {
        node: stated if stated and targets[node] <= stated else round_up(targets[node], step)
        for node, stated in given_plates(beam).items()
    }
    if not beam.by_loads:
        return replace(beam, support_plate=plates["S1"], load_plate=plates["L1"])
    places = point_load_places(beam)
    return replace(
        beam,
        supports=tuple(support._replace(plate=plates[f"S{n}"]) for n, support in enumerate(beam.supports, 1)),
        loads=tuple(
            load._replace(plate=plates[f"L{places.index(load.at) + 1}"])
            if isinstance(load, PointLoad)
            else load
            for load in beam.loads
        ),
    )

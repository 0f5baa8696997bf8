"""The steel and the bearing that make a corbel pass. Each failing check raises whatever helps it, from the least."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from deepstm.codes import Code
from deepstm.members import Corbel
from deepstm.methods.stm import corbel as method
from deepstm.model.bars import ROUND_LENGTH, round_down, round_up
from deepstm.results import Check, Result, Rule
from deepstm.studies.design.bars import Grid, Layers, grid, layers, legs_for, practice_of
from deepstm.studies.design.search import FULL_GRID, MARGIN, SHORTEST_PLATE, failures_of

MOST_TRIES = 60
WELDING = 0.04
"""Each bar of the primary tie is welded at the tip, which costs as much as this share of the steel."""
VARIABLES = {"minimum-primary-tie": "As", "closed-stirrups": "rho_h", "vertical-links": "rho_v"}
"""What satisfies each of a corbel's own rules, by its check's id."""


class CorbelDraft(NamedTuple):
    """A complete corbel, and the bars that it is made of."""

    beam: Corbel
    tie: Layers
    stirrups: Grid | None
    skin: Grid


def search(code: Code, corbel: Corbel) -> tuple[CorbelDraft | None, Result | None]:
    """A draft that passes; or else None, with the last result that there was."""
    targets = {"As": 0.0, "y": 0.0, "rho_h": 0.001, "rho_v": 0.0, "smaller": 0.0}
    targets["plate"], result = corbel.load_plate or min(SHORTEST_PLATE, _longest_plate(corbel)), None
    for _ in range(MOST_TRIES):
        if (draft := _realise(code, corbel, targets)) is None:
            break
        result = method.check(code, draft.beam, nominal=False)
        failed = failures_of(result)
        if not failed or any(each.id == "maximum-shear" for each in failed):
            return draft if result.status == "pass" and not failed else None, result
        # The zone in the column is chosen for strength, so the concrete ties with the steel until that passes.
        first = [e for e in failed if e.subject and e.subject.rule in (Rule.TIE, Rule.MEMBER_RULE)]
        raised, failed = dict(targets), [e for e in failed if e.node != "S1"] or failed
        for check in first or failed:
            moves = (pair for pair in _remedies(check, corbel, draft, targets) if pair[1] > targets[pair[0]])
            fitting = (pair for pair in moves if _realise(code, corbel, {**raised, pair[0]: pair[1]}))
            if move := next(fitting, None):
                variable, wanted = move
                raised[variable] = max(wanted, raised[variable])
        if raised == targets:
            break
        targets = raised
    return None, result


def _longest_plate(corbel: Corbel) -> float:
    return round_down(2 * min(corbel.a, corbel.overhang or corbel.a), ROUND_LENGTH[corbel.units])


def _remedies(
    check: Check, corbel: Corbel, draft: CorbelDraft, targets: dict[str, float]
) -> Iterator[tuple[str, float]]:
    growth, rule = min(max((check.ratio or 0.0) / MARGIN, 1.01), 4.0), check.subject and check.subject.rule
    achieved = {"As": draft.tie.area, "rho_h": draft.skin.ratio(corbel.b), "rho_v": draft.beam.rho_v or 0.001}
    plate = (
        "plate",
        min(
            round_up(targets["plate"] * min(growth, 1.25), ROUND_LENGTH[corbel.units]),
            _longest_plate(corbel),
        ),
    )
    if variable := VARIABLES.get(check.id) or (rule is Rule.TIE and "As"):
        yield variable, achieved[variable] * (growth if check.capacity else 1.0)
    elif rule is Rule.WEB_STEEL:
        yield from ((way, max(FULL_GRID, check.demand or 0.0)) for way in ("rho_h", "rho_v"))
    elif rule is Rule.BURSTING:
        yield from sorted(
            ((way, achieved[way] * min(growth, 1.5)) for way in ("rho_h", "rho_v")), key=lambda e: e[1]
        )
    elif rule is Rule.ANCHORAGE:
        yield "smaller", targets["smaller"] + 1
    elif rule is Rule.BEARING and check.node == "L1":
        yield plate
    elif rule in (Rule.BEARING, Rule.BACK_FACE, Rule.STRUT_FACE, Rule.STRUT, Rule.STRUT_FIT):
        yield from [plate] if corbel.load_plate is None and rule is Rule.STRUT_FACE else []
        deeper = "y", draft.tie.centroid * min(growth, 1.3)
        web = ("rho_h", FULL_GRID), ("rho_v", FULL_GRID)
        yield from (deeper, *web) if rule is Rule.BACK_FACE else (*web, deeper)
        yield plate
        yield "As", min(draft.tie.area * 1.15, 0.02 * corbel.b * corbel.h)


def _realise(code: Code, corbel: Corbel, targets: dict[str, float]) -> CorbelDraft | None:
    """The corbel with real bars for these targets; None if they do not fit.

    The web bars are close enough to count as any code's grid, and for three or more to cross the strut.
    """
    practice, b = practice_of(code, corbel.units), corbel.b
    cover, sizes = (
        corbel.cover or practice.cover,
        practice.main[: len(practice.main) - round(targets["smaller"])],
    )
    tie = layers(
        targets["As"],
        targets["y"],
        sizes,
        b,
        corbel.h,
        cover,
        practice.step,
        0.0,
        corbel.h_tip or corbel.h,
        WELDING,
    )
    if tie is None or 2 * tie.centroid > (corbel.h_tip or corbel.h):
        return None
    d, legs = corbel.h - tie.centroid, legs_for(b, stirrups=True)
    skin, stirrups = (
        grid(targets[key], b, d / 4.5, practice, legs) if targets[key] else None for key in ("rho_h", "rho_v")
    )
    if skin is None or (targets["rho_v"] and stirrups is None):
        return None
    designed = replace(
        corbel,
        code=code.name,
        cover=cover,
        d=d,
        As=tie.area,
        bars=(tie.bars,),
        bar_diameter=None,
        bar_spacing=round_down(tie.spacing, practice.step / 5),
        load_plate=targets["plate"],
        rho_h=skin.ratio(b),
        sh=skin.spacing,
        rho_v=stirrups.ratio(b) if stirrups else None,
        sv=stirrups.spacing if stirrups else None,
        web_bar_diameter=(stirrups or skin).bars.diameter,
        anchorage=corbel.anchorage or "plate",
    )
    return CorbelDraft(designed, tie, stirrups, skin)

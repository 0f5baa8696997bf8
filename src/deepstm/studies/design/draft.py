"""A design in the making: a target for each design variable, and the real beam that meets those targets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self

from deepstm.analysis.trusses.stirrups import hanger_length
from deepstm.checks.rules import rules_for
from deepstm.codes import Code
from deepstm.members import Beam, PointLoad, Rebar
from deepstm.members.beam import FOLLOWING
from deepstm.members.lower import lower
from deepstm.model.bars import area_of, round_down, round_up
from deepstm.model.model import Model
from deepstm.studies.design.bars import (
    Grid,
    Layers,
    Practice,
    grid,
    layers,
    legs_for,
    minimum_web_ratios,
    practice_of,
    widest_web_spacing,
)

Targets = Mapping[str, float]
"""By design variable: `As`, `As_top`; `y`, `y_top` (their centroids, from their faces); `rho_v`, `rho_h`; `smaller`
(how many of the largest bar sizes are barred); `end_plate` (1 for one);
each bearing by its node's id; and `hangers` with that id (the ratio of all the
stirrups about it)."""

HEAD_SPACING = 5.0
"""A spacing, in bar diameters, that is enough for headed bars under any code here."""


class Draft(NamedTuple):
    """A complete beam, and the bars that it is made of."""

    beam: Beam
    bottom: Layers
    top: Layers | None
    stirrups: Grid
    skin: Grid


def with_steel(beam: Beam, entries: Sequence[Rebar]) -> Beam:
    """The beam with this reinforcement, and all that follows from it, in place of its own."""
    cleared: dict[str, Any] = {
        key: () if key.startswith("bars") else None for keys in FOLLOWING.values() for key in keys
    }
    cleared |= {key: getattr(beam, key) for key in ("fyv", "fyh") if key not in dict(beam.followed)}
    return replace(beam, **cleared, reinforcement=tuple(entries), followed=())


def given_plates(beam: Beam) -> dict[str, float | None]:
    """Each bearing's length, by the id of its node. The supports must run from left to right."""
    if beam.a is not None:
        return {"S1": beam.support_plate, "L1": beam.load_plate}
    supports = {f"S{number}": support.plate for number, support in enumerate(beam.supports, 1)}
    return supports | {f"L{number}": plate for number, (plate, _) in enumerate(beam.load_plates.values(), 1)}


class Brief(NamedTuple):
    """A beam to be designed, with its supports from left to right, and its model before any steel is chosen."""

    code: Code
    beam: Beam
    model: Model
    hanger_zones: Mapping[str, tuple[float, float]]
    """Where each bearing's hangers would lie, by their design variable."""

    @classmethod
    def of(cls, code: Code, beam: Beam) -> Self:
        """The brief for a beam. Any steel that the beam has is discarded."""
        beam = with_steel(replace(beam, extra_ties=(), tie_height=None, bar_spacing=None), ())
        model, step = (
            lower(replace(beam, d=0.9 * (beam.h or 0.0)), beam.Vu or 0.0),
            practice_of(code, beam.units).spacing_step,
        )
        bearings = [
            force.bearing for case in model.cases for force in case.loading.forces if not force.bearing.fix
        ]
        zones = {
            f"hangers {e.id}": (
                max(round_down(e.x - half, step), 0.0),
                min(round_up(e.x + half, step), model.prism.length),
            )
            for e in (*bearings, *(each for each in model.supports if each.hold_down))
            for half in [hanger_length(model, e._replace(plate=e.plate or model.prism.h / 4)) / 2]
        }
        return cls(code, beam, model, zones)

    @property
    def practice(self) -> Practice:
        """The bar sizes and round numbers to use."""
        return practice_of(self.code, self.beam.units)

    @property
    def h(self) -> float:
        """The member's overall depth."""
        return self.model.prism.h

    @property
    def grid_helps_struts(self) -> bool:
        """Whether the code has more than one rule for a strut, so that web steel can earn it a better one."""
        return len(self.code.strut_rules(rules_for(self.code, self.model).web, "interior")) > 1

    def plate_at(self, node: str) -> str | None:
        """The design variable of the bearing at a node, if it has one. A shear span's two halves share theirs."""
        if self.beam.a is not None:
            return {"S1": "S1", "S2": "S1", "L1": "L1", "L2": "L1"}.get(node)
        return whole if (whole := node.rstrip("ab")) in given_plates(self.beam) else None

    def longest_plate(self, node: str, plates: Targets) -> float:
        """The most that a bearing can grow to, clear of its neighbours and the ends, and no longer than h."""
        beam, limits = self.beam, [self.h]
        if beam.a is not None:
            limits.append(2 * beam.a - plates["L1" if node == "S1" else "S1"])
            if node == "S1" and beam.overhang is not None:
                limits.append(2 * beam.overhang)
            if node == "L1" and beam.span is not None and not beam.central:
                limits.append(beam.span - 2 * beam.a)
        else:
            loads = {
                force.bearing.id: force.bearing.x
                for case in self.model.cases
                for force in case.loading.forces
                if force.bearing.id in plates and not force.bearing.fix
            }
            supports = {each.id: each.x for each in self.model.supports}
            row = supports if node in supports else {node: self.model.prism.length / 2} | loads
            limits += [2 * row[node], 2 * (self.model.prism.length - row[node])]
            limits += [2 * abs(x - row[node]) - plates[other] for other, x in row.items() if other != node]
        return round_down(min(limits), self.practice.step)

    def steel_volume(self, draft: Draft) -> float:
        """The volume of a draft's steel, with a surcharge on hangers for the trouble of placing them."""
        b, web = self.beam.b, draft.stirrups.ratio(self.beam.b) + draft.skin.ratio(self.beam.b)
        added = (e for e in draft.beam.reinforcement if e.stirrups and e.end and e.spacing)
        extra = sum(
            self.h * area_of(e.stirrups) * ((e.end or 0.0) - (e.start or 0.0)) / (e.spacing or 1.0)
            for e in added
        )
        main = draft.bottom.area + (draft.top.area if draft.top else 0.0)
        return self.model.prism.length * (main + web * b * self.h) + 1.5 * extra

    def realise(self, targets: Targets) -> Draft | None:
        """The beam with real bars that reach the targets and the code's minimum web steel; None if they do not fit."""
        code, beam, h, practice = self.code, self.beam, self.h, self.practice
        cover = beam.cover or practice.cover
        sizes = practice.main[: len(practice.main) - round(targets["smaller"])]
        apart = HEAD_SPACING if beam.anchorage == "head" else 0.0
        # The layers stay clear of every opening but one that reaches their own face, which they stop at.
        gaps = [hole.y for hole in beam.openings], [h - hole.y - hole.height for hole in beam.openings]
        bottom, top = (
            layers(targets[area], targets[y], sizes, beam.b, h, cover, practice.step, apart, room)
            for area, y, gap in zip(("As", "As_top"), ("y", "y_top"), gaps, strict=True)
            for room in [min((each for each in gap if each > cover), default=h)]
        )
        top = top if targets["As_top"] else None
        if (
            bottom is None
            or (targets["As_top"] and top is None)
            or any(targets[n] <= 0 for n in given_plates(beam))
        ):
            return None

        d = h - max(bottom.centroid, top.centroid if top else 0.0)
        stirrups, skin = self.web_bars(d, targets["rho_v"], targets["rho_h"])
        if stirrups is None or skin is None:
            return None
        ends_known = beam.a is None or beam.overhang is not None
        anchorage = beam.anchorage or ("plate" if targets["end_plate"] else "hook" if ends_known else None)
        ends = (anchorage,) if anchorage else ()
        entries = [*bottom.entries(0.0, cover, ends), *(top.entries(h, cover, ends) if top else ())]
        entries += [stirrups.entry("stirrups"), skin.entry("horizontal")]
        for variable, (start, end) in self.hanger_zones.items():
            if (lacking := targets[variable] - stirrups.ratio(beam.b)) > 1e-9:
                if (
                    added := grid(
                        lacking, beam.b, (end - start) / 2, practice, legs_for(beam.b, stirrups=True)
                    )
                ) is None:
                    return None
                entries.append(added.entry("stirrups")._replace(start=start, end=end))
        designed = replace(self._with_plates(targets), code=code.name, cover=cover, anchorage=anchorage)
        return Draft(with_steel(designed, entries), bottom, top, stirrups, skin)

    def web_bars(self, d: float, rho_v: float, rho_h: float) -> tuple[Grid | None, Grid | None]:
        """The stirrups and the horizontal bars that give these ratios, and the code's minimum."""
        web = rules_for(self.code, self.model, d).web
        widest, practice = widest_web_spacing(self.code, web, self.model.options), self.practice
        stirrups, skin = (
            grid(max(ratio, least), self.beam.b, widest, practice, legs_for(self.beam.b, stirrups=closed))
            for ratio, least, closed in zip(
                (rho_v, rho_h), minimum_web_ratios(self.code, web), (True, False), strict=True
            )
        )
        return stirrups, skin

    def _with_plates(self, targets: Targets) -> Beam:
        beam, step = self.beam, self.practice.step
        plates = {
            node: stated if stated and targets[node] <= stated else round_up(targets[node], step)
            for node, stated in given_plates(beam).items()
        }
        if beam.a is not None:
            return replace(beam, support_plate=plates["S1"], load_plate=plates["L1"])
        under = {at: plates[f"L{number}"] for number, at in enumerate(beam.load_plates, 1)}
        return replace(
            beam,
            supports=tuple(
                support._replace(plate=plates[f"S{n}"]) for n, support in enumerate(beam.supports, 1)
            ),
            loads=tuple(
                e._replace(plate=under[e.at])
                if isinstance(e, PointLoad) and e.face == "top" and (e.plate or e.vertical)
                else e
                for e in beam.loads
            ),
        )

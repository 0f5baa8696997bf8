"""A beam, given as one shear span or whole, with its supports and loads."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, Literal, NamedTuple

from deepstm.errors import InputError, Problem
from deepstm.members.base import Analysis, Kind, LoadedMember
from deepstm.members.loads import LineLoad, PointLoad, Support
from deepstm.members.reinforcement import Rebar, chord_steel, lightest, web_zones
from deepstm.model.bars import Bars, area_of, largest_diameter
from deepstm.model.fe_options import FeOptions
from deepstm.model.geometry import Opening
from deepstm.model.model import Flange, TrussForm, usual_cover
from deepstm.model.reinforcement import TieAnchorage, WebZone
from deepstm.units import Message

FOLLOWING = {
    "bottom": ("As", "bars", "d", "bar_diameter"),
    "top": ("As_top", "bars_top", "d_top"),
    "stirrups": ("rho_v", "sv", "fyv", "web_bar_diameter"),
    "horizontal": ("rho_h", "sh", "fyh"),
}
"""The fields of a beam that follow from each part of its `reinforcement`."""


class ExtraTie(NamedTuple):
    """Horizontal or vertical bars beside an opening, by the two ends of their centroid's line; in mm, mm² and MPa."""

    x1: float
    y1: float
    x2: float
    y2: float
    As: float
    bars: tuple[Bars, ...] = ()
    fy: float | None = None
    anchorage: TieAnchorage | None = None


@dataclass(frozen=True, kw_only=True, slots=True, repr=False, eq=False)
class Beam(LoadedMember):
    """A beam of constant depth: a shear span, given by `a`, or a whole beam, by `length`, `supports` and `loads`.

    Fields are named as the input keys are, but are always in N, mm and MPa, whatever `units` says.

    With `reinforcement`, the areas, depths and ratios that are not given follow from that list. Where a copy
    is made with one of those changed, that part of the list is dropped; if it has cut-offs, that is an error.
    """

    kind: ClassVar[Kind] = "beam"

    h: float | None = None
    As: float | None = None
    bars: tuple[Bars, ...] = ()
    """The bars that make up `As`, where it was given that way."""
    As_top: float | None = None
    bars_top: tuple[Bars, ...] = ()
    d_top: float | None = None
    web_bar_diameter: float | None = None
    aggregate: float | None = None
    truss: TrussForm = "auto"
    top_depth: float | None = None
    tie_height: float | None = None
    openings: tuple[Opening, ...] = ()
    analysis: Analysis = "truss"
    field_mesh: int | None = None
    reinforcement: tuple[Rebar, ...] = ()
    flange: Flange | None = None
    extra_ties: tuple[ExtraTie, ...] = ()
    fe: FeOptions = field(default=FeOptions())

    a: float | None = None
    span: float | None = None
    loading: Literal["two-point", "central"] | None = None
    support_plate: float | None = None
    load_plate: float | None = None
    support_width: float | None = None
    load_width: float | None = None
    overhang: float | None = None
    """From the centre of the support to the end of the beam."""
    Vu: float | None = None

    length: float | None = None
    supports: tuple[Support, ...] = ()
    loads: tuple[PointLoad | LineLoad, ...] = ()

    followed: tuple[tuple[str, Any], ...] = field(default=(), repr=False, compare=False)
    """The fields that were filled from `reinforcement`, with their values, so that a changed copy can tell."""

    def __post_init__(self) -> None:
        if not (self.reinforcement or self.followed):
            return
        changed = {key for key, value in self.followed if getattr(self, key) != value}
        parts = [part for part, keys in FOLLOWING.items() if not changed.isdisjoint(keys)]
        if any(each.partial and each.part_of(self.h or 0.0) in parts for each in self.reinforcement):
            why = f"{min(changed)} follows from bars that stop along the beam"
            raise InputError(Problem(why, "Change those bars instead.", key="reinforcement"))
        put = partial(object.__setattr__, self)
        for key, _ in self.followed:
            if not any(key in FOLLOWING[part] for part in parts):
                put(key, () if key.startswith("bars") else None)
        put(
            "reinforcement",
            tuple(each for each in self.reinforcement if each.part_of(self.h or 0.0) not in parts),
        )
        found = {key: value for key, value in self._following().items() if getattr(self, key) in (None, ())}
        for key, value in found.items():
            put(key, value)
        put("followed", tuple(pair for pair in found.items() if pair[0] != "fy"))

    def _following(self) -> dict[str, Any]:
        """What follows from `reinforcement`, by the names of the fields."""
        found: dict[str, Any] = {}
        if self.h is None or not self.reinforcement:
            return found
        bottom, top = (chord_steel(self.reinforcement, self.h, self.fy, top=each) for each in (False, True))
        if top:
            found |= {"As_top": area_of(top.bars), "bars_top": top.bars, "d_top": top.inset}
            found |= {"d": self.h - top.inset, "fy": top.fy}
        if bottom:
            found |= {
                "As": area_of(bottom.bars),
                "bars": bottom.bars,
                "d": self.h - bottom.inset,
                "fy": bottom.fy,
            }
            found["bar_diameter"] = largest_diameter(bottom.bars)
        for horizontal, letter in ((True, "h"), (False, "v")):
            bars = [
                each
                for entry in self.reinforcement
                for each in (entry.horizontal if horizontal else entry.stirrups)
            ]
            if bars:
                least = self.least_web_steel(horizontal=horizontal)
                found |= {f"rho_{letter}": least.ratio, f"s{letter}": least.spacing}
                found |= {f"fy{letter}": least.fy} if least.fy and least.fy != self.fy else {}
                found["web_bar_diameter"] = min(each.diameter for each in bars)
        return found

    @property
    def tie_fy(self) -> float | None:
        """The yield strength of the bottom bars, which may have their own."""
        bottom = (
            chord_steel(self.reinforcement, self.h, self.fy, top=False)
            if self.reinforcement and self.h
            else None
        )
        return bottom.fy if bottom else self.fy

    @property
    def cut_off(self) -> bool:
        """Whether any of its bars or stirrups are placed along only a part of its length."""
        return any(each.partial for each in self.reinforcement)

    @property
    def uniform(self) -> bool:
        """Whether it is one solid rectangle with the same steel throughout, and no pile cap."""
        return not (self.openings or self.flange or self.cut_off or self.member == "pile-cap")

    def web_zones(self, *, horizontal: bool) -> tuple[WebZone, ...]:
        """From `reinforcement`: the stirrups along the beam, or the horizontal web bars over its depth."""
        entries = [
            (e, bars) for e in self.reinforcement if (bars := e.horizontal if horizontal else e.stirrups)
        ]
        if not entries or self.h is None:
            return ()
        ratio, spacing, fy = (
            (self.rho_h, self.sh, self.fyh) if horizontal else (self.rho_v, self.sv, self.fyv)
        )
        fy = fy or self.fy or 0.0
        listed = [
            WebZone(
                e.start or 0.0,
                e.end or math.inf,
                area_of(bars) / (self.b * (e.spacing or math.inf)),
                e.fy or fy,
                e.spacing,
            )
            for e, bars in entries
        ]
        length = (
            self.h if horizontal else self.length or (self.span or math.inf) + 2 * (self.overhang or math.inf)
        )
        margin = self.cover or usual_cover(self.h)
        alone = web_zones(listed, None, length, margin)
        if not ratio or ratio <= 1.02 * self._least(alone, horizontal).ratio:
            return alone
        return web_zones(listed, WebZone(0.0, length, ratio, fy, spacing), length, margin)

    def least_web_steel(self, *, horizontal: bool) -> WebZone:
        """The lightest web steel, with the widest spacing.

        Horizontal bars are judged between the chords. Stirrups are judged between the outermost bearings, and to
        within h/2 of each end.
        """
        return self._least(self.web_zones(horizontal=horizontal), horizontal)

    def _least(self, zones: tuple[WebZone, ...], horizontal: bool) -> WebZone:
        h = self.h or 0.0
        if horizontal:
            bottom, top = (chord_steel(self.reinforcement, h, self.fy, top=each) for each in (False, True))
            spacing = max(each.spacing or 0.0 for each in zones)
            start, end = (
                (bottom.reach if bottom else 0.0) + spacing,
                h - (top.reach if top else 0.0) - spacing,
            )
            start, end = min(start, 0.49 * h), max(end, 0.51 * h)
        else:
            places = [each.at for each in (*self.supports, *self.loads) if not isinstance(each, LineLoad)]
            places = places or [self.overhang or 0.0, zones[-1].end - (self.overhang or 0.0)]
            start, end = min(*places, h / 2), max(*places, zones[-1].end - h / 2)
        within = [each for each in zones if each.start < end - 1e-6 and each.end > start + 1e-6] or zones
        return lightest(within)

    @property
    def by_loads(self) -> bool:
        """Whether it is a whole beam, with supports and loads, and so has no single shear span."""
        return self.a is None

    @property
    def central(self) -> bool:
        """Whether two shear spans share one load."""
        if self.loading is not None:
            return self.loading == "central"
        return (
            self.a is not None and self.span is not None and math.isclose(self.span, 2 * self.a, rel_tol=1e-3)
        )

    @property
    def has_demand(self) -> bool:
        """Whether there is a load to check it against."""
        return self.a is None or self.Vu is not None

    @property
    def load_plates(self) -> dict[float, tuple[float | None, float | None]]:
        """The plate and width at each loaded place, from left to right. Loads at one place share the smaller.

        It holds the loads on the top face that have a plate or a vertical part.
        """
        plates: dict[float, tuple[float | None, float | None]] = {}
        points = (e for e in self.loads if isinstance(e, PointLoad) and e.face == "top")
        for load in sorted(
            (e for e in points if e.plate or e.vertical or not (e.Fx or e.M)), key=lambda load: load.at
        ):
            sizes = zip(plates.get(load.at, (None, None)), (load.plate, load.width), strict=True)
            plate, width = (min(filter(None, pair), default=None) for pair in sizes)
            plates[load.at] = plate, width
        return plates

    @property
    def supposed(self) -> tuple[str, ...]:
        """The lengths that `whole` has to assume, as sentences."""
        whole, notes = self.whole(), []
        if whole is not self:
            left, right = (support.at for support in whole.supports)
            if self.span is None and not self.central:
                notes.append(Message("No span is given: two loads on a span of {:length}.", right - left))
            if self.overhang is None:
                notes.append(
                    Message("No overhang is given: the beam ends {:length} past each support.", left)
                )
        return tuple(notes)

    def whole(self, shear: float = 1.0) -> "Beam":
        """A shear span as a whole beam, under loads that cause this shear, in N.

        A whole beam, or one with no `h`, is returned as it is.
        """
        if self.a is None or self.h is None:
            return self
        between = 0.0 if self.central else max(self.h / 2, 2 * (self.load_plate or 0.0))
        span = self.span or 2 * self.a + between
        end = self.overhang or (self.support_plate or 0.0) / 2 + self.h / 5
        places = (end + span / 2,) if self.central else (end + self.a, end + span - self.a)
        force = 2 * shear / len(places)
        return replace(
            self,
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
            supports=tuple(Support(at, self.support_plate, self.support_width) for at in (end, end + span)),
            loads=tuple(PointLoad(at, force, plate=self.load_plate, width=self.load_width) for at in places),
        )

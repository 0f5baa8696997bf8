"""Every strut, tie and node face of a truss, against a code's limits."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from deepstm.codes.base import Face
from deepstm.formula import Real, Term, choose, named, value_of
from deepstm.methods.stm import working
from deepstm.methods.stm.rules import ANGLE_TOLERANCE, Rules
from deepstm.results import Omission
from deepstm.truss.model import Bar, Bearing, Model, Steel, first
from deepstm.truss.nodes import PARALLEL, End, Thrust, Zone, framed_width, strut_width

BESIDE = 1e-3
"""A face on one side of a node is placed this far to that side, in mm."""


class Stressed(NamedTuple):
    """A part of the truss, with its force and its design strength. `size` is what would have to grow."""

    kind: Literal["tie", "bearing", "back", "strut", "angle"]
    title: str
    clause: str
    demand: Real
    capacity: Real
    x: float
    size: Real
    node: int | None = None
    bars: tuple[int, ...] = ()
    key: str = ""
    """The input that sets `size`, where one does."""
    thrust: Thrust | None = None


class Survey(NamedTuple):
    """The parts that could be checked, and those that lack an input."""

    parts: list[Stressed]
    omissions: list[Omission]


class Surveyor(NamedTuple):
    """Checks one truss.

    A tie that softens a strut is strained by the load at which that strut fails, so that every ratio is
    proportional to the load; with `strain_at_demand`, by the load that is given.
    """

    rules: Rules
    model: Model
    zones: list[Zone]
    name_sides: bool = True
    strain_at_demand: bool = False
    smeared_webs: bool = True
    """Whether a strut between two smeared nodes is a panel's field of compression, which needs no check."""

    def survey(self) -> Survey:
        """All the strength checks."""
        found: list[Stressed | Omission] = []
        for index, bar in enumerate(self.model.bars):
            if first(bar.force) > 0:
                found.append(self._tie(index, bar))
        for number, zone in enumerate(self.zones):
            found += self._node(number, zone)
        seen = {index for part in found if isinstance(part, Stressed) for index in part.bars}
        # A back face that takes a chord's force has checked that chord wherever it carries no more.
        faced: dict[str, float] = {}
        for part in found:
            if isinstance(part, Stressed) and part.kind == "back":
                for bar in (self.model.bars[index] for index in part.bars):
                    faced[bar.label] = min(first(bar.force), faced.get(bar.label, 0.0))
        for index, bar in enumerate(self.model.bars):
            if first(bar.force) < 0:
                found += self._strut(index, bar, index in seen, first(bar.force) >= faced.get(bar.label, 0.0))
        return Survey(
            [part for part in found if isinstance(part, Stressed)],
            list(dict.fromkeys(part for part in found if isinstance(part, Omission))),
        )

    def angles(self) -> Iterator[Stressed]:
        """The angle between each strut and each tie that it meets, where the code sets a least one."""
        least = self.rules.code.least_angle
        for number, zone in enumerate(self.zones if least else ()):
            assert least is not None
            for strut in zone.struts:
                sines = [strut.sine_to(tie) for tie in zone.ties if _meets(zone, strut, tie)]
                if sines:
                    angle = np.arcsin(np.minimum(np.min(sines, axis=0) if len(sines) > 1 else sines[0], 1.0))
                    title, x = "least strut-to-tie angle", self._middle(strut.bar)
                    yield Stressed("angle", title, least.clause, least.value, angle, x, angle, number)

    def _middle(self, bar: Bar) -> float:
        return (self.model.nodes[bar.start].x + self.model.nodes[bar.end].x) / 2

    def _tie(self, index: int, bar: Bar) -> Stressed | Omission:
        if bar.steel is None or bar.steel.fy is None:
            return Omission(bar.label, f"it needs {'fy' if bar.steel else bar.steel_key}")
        known = self.rules.known
        area = known("Av" if bar.steel_key == "Av" else "As", bar.steel.area, "area")
        if bar.steel_key == "Av":
            area = working.stirrup_area(self.rules.region, area)
        strength = self.rules.tie_strength(area, known("fy", bar.steel.fy, "stress"))
        clause, x = self.rules.code.clauses.tie, self._middle(bar)
        return Stressed("tie", bar.label, clause, bar.force, strength, x, area, None, (index,), bar.steel_key)

    def _node(self, number: int, zone: Zone) -> Iterator[Stressed | Omission]:
        for bearing in zone.node.bearings:
            if bearing.Fx or bearing.Fy:
                yield self._bearing(number, zone, bearing)
        if zone.bearing is None:
            return

        for thrust in zone.thrusts:
            if thrust.side and zone.depth is None:
                if any(end.bar.width is None for end in thrust.ends):
                    yield Omission(f"struts at {zone.node.label}", "the tie there needs a width")
            elif not _is_prism(thrust):
                yield from self._thrust(number, zone, thrust)
        yield from self._back_face(number, zone)

    def _thickness(self, bearing: Bearing | None) -> Real:
        rules, known = self.rules, self.rules.known
        if bearing is None or bearing.width is None or bearing.width >= value_of(rules.region.b):
            return rules.region.b
        edge = min(bearing.edge, value_of(rules.region.b))
        plate, width = known("lb", bearing.plate, "length"), known("w", bearing.width, "length")
        return rules.node_thickness(plate, width, known("edge", edge, "length"))

    def _node_stress(self, zone: Zone, face: Face) -> Real:
        return named(
            f"f{zone.type}", self.rules.code.node_stress(self.rules.region, zone.type, face), "stress"
        )

    def _bearing(self, number: int, zone: Zone, bearing: Bearing) -> Stressed | Omission:
        twin = "" if bearing is zone.node.bearings[0] else " (load)"
        title = f"bearing at {zone.node.label}{twin}"
        if bearing.plate is None:
            return Omission(f"bearing and node faces at {zone.node.label}{twin}", "it needs a plate")
        plate = self.rules.known("lb", bearing.plate, "length")
        area = plate * self._thickness(bearing)
        strength = self.rules.factors.concrete * (self._node_stress(zone, "bearing") * area)
        force = abs(bearing.Fx if bearing.upright else bearing.Fy)
        prisms = tuple(thrust.ends[0].number for thrust in zone.thrusts if _is_prism(thrust))
        clause = self.rules.code.clauses.node
        return Stressed("bearing", title, clause, force, strength, zone.node.x, plate, number, prisms)

    def _thrust(self, number: int, zone: Zone, thrust: Thrust) -> Iterator[Stressed]:
        rules, known = self.rules, self.rules.known
        bars = [end.bar for end in thrust.ends]
        indices = tuple(end.number for end in thrust.ends)
        plate, angle = known("lb", thrust.plate, "length"), known("θ", thrust.angle, "angle")
        if isinstance(plate, Term):
            plate, angle = working.thrust_face(self.model, zone, thrust, plate, angle)
        width = strut_width(plate, known("ha", zone.depth, "length"), angle) if thrust.side else plate
        if zone.hydrostatic and all(bar.width is not None for bar in bars):
            return
        area = width * self._thickness(zone.bearing)
        names = list(dict.fromkeys(bar.label for bar in bars))
        name = names[0] if len(names) == 1 else "fan of struts"
        if thrust.with_chord:
            name = "resolved strut"
            strength = rules.factors.concrete * (self._node_stress(zone, "strut") * area)
            clause, indices = rules.code.clauses.node, ()
        else:
            resultant = End(-1, max(bars, key=_weakness)._replace(force=-thrust.force), thrust.ux, thrust.uy)
            strength, clause = self._crushing(resultant, area, self._node_stress(zone, "strut"), zone.ties)
        assert zone.bearing is not None
        sides = ("", "above", "below") if zone.bearing.upright else ("", "right", "left")
        title = f"{name} at {zone.node.label}"
        if self.name_sides and (len(bars) > 1 or name == "diagonal"):
            title += f", {sides[thrust.side]}"
        x = zone.node.x + BESIDE * thrust.side
        yield Stressed(
            "strut", title, clause, thrust.force, strength, x, width, number, indices, thrust=thrust
        )

    def _back_face(self, number: int, zone: Zone) -> Iterator[Stressed | Omission]:
        rules = self.rules
        force = zone.through + (zone.anchored if rules.loads_back_face else 0.0)
        if first(force) <= 0:
            return
        title = f"back face at {zone.node.label}"
        if zone.depth is None:
            yield Omission(title, "the tie there needs a width")
            return
        depth = rules.known("ha", zone.depth, "length")
        area, stress = depth * self._thickness(zone.bearing), self._node_stress(zone, "back")
        chords = [end for end in zone.chords if first(end.bar.force) < 0]
        if chords:
            chord = max(chords, key=lambda end: _weakness(end.bar))
            strength, clause = self._crushing(chord, area, stress, zone.ties)
            if chord.bar.strut == "boundary":
                title, clause = f"{chord.bar.label} at {zone.node.label}", rules.code.clauses.node
        else:
            strength, clause = rules.factors.concrete * (stress * area), rules.code.clauses.node
        if len(chords) == len(zone.chords) and first(zone.through) > 0:
            strength = self._with_steel(
                strength, zone.node.steel or (chords[0].bar.steel if chords else None)
            )
        covered = tuple(
            end.number
            for end in chords
            if first(zone.through) >= -first(end.bar.force) * (1 - 1e-9)
            and (end.bar.width is None or first(end.bar.width) >= first(zone.depth))
        )
        yield Stressed("back", title, clause, force, strength, zone.node.x, depth, number, covered)

    def _strut(self, index: int, bar: Bar, seen: bool, faced: bool) -> Iterator[Stressed | Omission]:
        """A strut by its own width, at the weaker of its ends."""
        zones = self.zones[bar.start], self.zones[bar.end]
        if faced and all(zone.bearing or zone.node.smeared for zone in zones):
            return
        for zone in zones if bar.width is not None or not all(z.node.smeared for z in zones) else ():
            end = next(end for end in zone.struts if end.number == index)
            plain = zone.node.smeared or zone.node.bearings
            given_width = bar.width if bar.width is not None or plain else framed_width(zone, end)
            if given_width is None:
                continue
            width = self.rules.known("ws", given_width, "length")
            face: Face = "back" if bar.strut == "boundary" else "strut"
            stress = None if zone.node.smeared else self._node_stress(zone, face)
            area = width * self._thickness(zone.bearing)
            strength, clause = self._crushing(end, area, stress, zone.ties)
            strength = self._with_steel(strength, bar.steel)
            seen = True
            yield Stressed(
                "strut", bar.label, clause, -bar.force, strength, self._middle(bar), width, None, (index,)
            )
        # Where a bearing or its tie lacks a size, that omission already stands for the strut.
        excused = any(zone.node.bearings and zone.depth is None for zone in zones)
        if not (seen or excused or (self.smeared_webs and all(zone.node.smeared for zone in zones))):
            yield Omission(bar.label, "it needs a width")

    def _with_steel(self, strength: Real, steel: Steel | None) -> Real:
        if steel is None or steel.fy is None:
            return strength
        known = self.rules.known
        area = known("As′", steel.area * steel.share, "area")
        return strength + self.rules.compression_steel(area, known("fy", steel.fy, "stress"))

    def _crushing(
        self, strut: End, area: Real, node_stress: Real | None, ties: tuple[End, ...]
    ) -> tuple[Real, str]:
        """Design strength of a strut's end, under the best rule that its angle allows, and the clause that sets it."""
        rules, code = self.rules, self.rules.code
        theta = np.arctan2(abs(strut.uy), abs(strut.ux))
        best, clause = 0.0, code.clauses.strut
        for rule in code.strut_rules(rules.region, strut.bar.strut):
            applies = (theta >= rule.flattest - ANGLE_TOLERANCE) & (theta <= rule.steepest + ANGLE_TOLERANCE)
            if not applies.any():
                continue
            stress, source = named("fce", rule.stress, "stress"), code.clauses.strut
            if code.softening and strut.bar.strut != "boundary":
                stress = self._softened(strut, area, ties, stress)
            if node_stress is not None:
                source = (
                    code.clauses.node if first(value_of(node_stress)) < first(value_of(stress)) else source
                )
                stress = np.minimum(stress, node_stress)
            strength = stress * area
            if rule.shear_per_slope is not None and first(abs(strut.ux)) > PARALLEL:
                split = named("Vcr", rule.shear_per_slope, "force") / np.cos(
                    rules.known("θh", theta, "angle")
                )
                source = rule.clause if first(value_of(split)) < first(value_of(strength)) else source
                strength = np.minimum(strength, split)
            better = applies & (strength > best)
            best, clause = choose(better, strength, best), source if better.any() else clause
        return rules.factors.concrete * best, clause

    def _softened(self, strut: End, area: Real, ties: tuple[End, ...], unsoftened: Real) -> Real:
        """A strut's stress under the worst of the ties that cross its end."""
        rules, known, softening = self.rules, self.rules.known, self.rules.code.softening
        assert softening is not None
        fc = rules.region.fc
        stress = None
        for tie in ties:
            steel = tie.bar.steel
            if strut.continues(tie) or steel is None or steel.fy is None or steel.area <= 0:
                continue
            angle = np.arctan2(strut.sine_to(tie), abs(strut.cosine_to(tie)))
            slope = np.tan(known("αs", np.maximum(angle, PARALLEL), "angle"))
            tie_area, fy = known("As", steel.area, "area"), known("fy", steel.fy, "stress")
            force = tie.bar.force
            if not self.strain_at_demand:
                fixed = value_of(rules.strain(0.0, tie_area, fy))
                share = force / -strut.bar.force
                growth = value_of(rules.strain(share, tie_area, fy)) - fixed
                squash = value_of(rules.factors.concrete * (fc * area))
                force = share * softening.force(squash, fixed, growth, value_of(slope))
            strain = named("εs", rules.strain(known("T", force, "force"), tie_area, fy))
            each = softening.stress(fc, strain, slope)
            stress = each if stress is None else choose(each < stress, each, stress)
        return unsoftened if stress is None else stress


def _meets(zone: Zone, strut: End, tie: End) -> bool:
    """Whether a strut and a tie share a node's force, and so must keep the least angle.

    Stirrups over a support lift only the flattest struts, as many as their force needs. The others bear on the plate.
    """
    if tie.bar.steel_key == "Av" and zone.bearing and zone.bearing.support:
        flatter = (each for each in zone.struts if first(each.uy) < first(strut.uy))
        return sum(-first(each.bar.force * each.uy) for each in flatter) < first(tie.bar.force)
    return not strut.continues(tie)


def _is_prism(thrust: Thrust) -> bool:
    """A strut that stands square on a bearing and cannot spread is checked by that bearing."""
    return not thrust.side and thrust.ends[0].bar.strut == "boundary"


def _weakness(bar: Bar) -> int:
    return ("boundary", "interior", "tension-zone").index(bar.strut)

"""The parts of a truss that must have strength: every tie and strut, and every face of a node that is known."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from deepstm.analysis.trusses.truss import SolvedTruss, TrussMember
from deepstm.checks import resistance, working
from deepstm.checks.nodal_zones import End, Faces, Room, Thrust, Zone, framed_width
from deepstm.checks.resistance import Push, Resistance, angle_of
from deepstm.checks.rules import Rules
from deepstm.codes.base import Face
from deepstm.formula import Number, Real, Term, cos, given, minimum, named, scalar, sin, size_of
from deepstm.model.model import Concrete
from deepstm.model.reinforcement import Role
from deepstm.results import Omission, Rule

BESIDE = 1e-3
"""A face on one side of a node is placed this far to that side, in mm."""
ACROSS = (Role.HANGER, Role.COLUMN)
"""These ties only take a force across the beam to its node, and are not held to the minimum angle."""
WEAKNESS = ("boundary", "interior", "tension-zone")


class Part(NamedTuple):
    """A tie, a strut or a node's face, with its force. Parts that share a `name` are one check, whose id it gives."""

    rule: Rule
    name: str
    demand: Number
    resist: Callable[[Rules], Resistance]
    extent: tuple[float, float]
    """Where the part starts and ends in x."""
    node: int | None = None
    members: tuple[int, ...] = ()
    """The members, by number, whose strength it checks."""
    working: Callable[[], Real] | None = None
    """The demand, in terms of the forces that a report lists."""
    width: Number | None = None
    """The width of the face on which a tie is anchored, where that is not the back face behind a plate."""


def is_longitudinal(truss: SolvedTruss, member: TrussMember) -> bool:
    """Whether a tie is of longitudinal bars. A steep one is taken as stirrups, for which a code may allow less."""
    start, end = truss.nodes[member.start], truss.nodes[member.end]
    stirrups = any(part.bar and part.bar.ends[0].kind == "stirrup" for part in member.steel)
    return not stirrups and abs(scalar(end.y - start.y)) <= abs(end.x - start.x)


class Parts(NamedTuple):
    """Lists the parts of one truss. `room` is the width that the concrete leaves each strut, where that is known."""

    rules: Rules
    truss: SolvedTruss
    zones: list[Zone]
    room: Room
    name_sides: bool
    zoned: Concrete | None = None
    """The concrete, if its thickness varies."""

    def all(self) -> tuple[list[Part], list[Omission]]:
        """The parts that can be checked, and an omission for each that lacks an input."""
        members = [(number, each, scalar(each.force)) for number, each in enumerate(self.truss.members)]
        found = [
            self._tie(number, member)
            for number, member, force in members
            if force > 0 and member.role is not Role.COLUMN
        ]
        for zone in (zone for zone in self.zones if not zone.node.smeared):
            found += (self._in_its_concrete(each) for each in self._node(zone))
        found += (each for zone in self.zones if zone.node.smeared for each in self._crown(zone))
        parts = [part for part in found if isinstance(part, Part)]
        seen = {number for part in parts for number in part.members}
        # A back face that takes a chord's force has checked that chord wherever it carries no more.
        faced: dict[str, float] = {}
        for number in (number for part in parts if part.rule is Rule.BACK_FACE for number in part.members):
            _, member, force = members[number]
            faced[member.label] = min(force, faced.get(member.label, 0.0))
        for number, member, force in members:
            if force < 0:
                found += self._strut(number, member, number in seen, force >= faced.get(member.label, 0.0))
        omissions = dict.fromkeys(each for each in found if isinstance(each, Omission))
        return [part for part in found if isinstance(part, Part)], list(omissions)

    def angles(self) -> Iterator[Part]:
        """The angle between each strut and the ties that it meets, where the code sets a minimum."""
        if limit := self.rules.code.minimum_angle:
            for zone in self.zones:
                for strut in zone.struts if zone.ties else ():
                    if sines := [
                        strut.sine_to(tie) for tie in zone.ties_met_by(strut) if tie.member.role not in ACROSS
                    ]:
                        angle = np.arcsin(_least(sines))
                        resist = partial(lambda found, _: found, Resistance(angle, limit.clause, angle))
                        x = self._extent(strut.member)
                        yield Part(
                            Rule.ANGLE,
                            "least strut-to-tie angle",
                            scalar(limit.value),
                            resist,
                            x,
                            zone.number,
                        )

    def _in_its_concrete(self, part: Part | Omission, width: Number = 0.0) -> Part | Omission:
        """The part, rated with the concrete's thickness at its node, or along its strut of this width."""
        if self.zoned is None or isinstance(part, Omission):
            return part
        if part.node is None:
            axis = self.truss.axis(self.truss.members[part.members[0]])
        else:
            node, faces = self.truss.nodes[part.node], self.zones[part.node].faces
            sizes = (faces.length, scalar(faces.depth or 0.0)) if faces else (1.0, 1.0)
            length, width = sizes[:: -1 if faces and faces.plate.vertical else 1]
            axis = (
                (node.x - 0.49 * length - 0.1, scalar(node.y)),
                (node.x + 0.49 * length + 0.1, scalar(node.y)),
            )
        b = self.zoned.thickness_along(axis, scalar(width))
        return part._replace(resist=lambda rules: part.resist(rules.with_thickness(b)))

    def _push(self, zone: Zone, end: End) -> Push:
        return Push(-end.member.force, end.ux, end.uy, end.member.strut, self._softening_ties(zone, end))

    def _softening_ties(self, zone: Zone, *struts: End) -> tuple[End, ...]:
        """The ties that soften these struts: those here and, under some codes, at the heaviest strut's far end."""
        ties, softening = zone.ties_met_by(*struts), self.rules.code.softening
        if softening and softening.throughout:
            strut = min(struts, key=lambda end: scalar(end.member.force))
            far = self.zones[sum(strut.member[:2]) - zone.number]
            ends = (each for each in far.struts if each.number == strut.number)
            ties += tuple(each._replace(ux=-each.ux, uy=-each.uy) for each in far.ties_met_by(*ends))
        return ties

    def _extent(self, member: TrussMember) -> tuple[float, float]:
        return self.truss.nodes[member.start].x, self.truss.nodes[member.end].x

    def _along(self, rule: Rule, name: str, number: int, resist: Callable[[Rules], Resistance]) -> Part:
        member = self.truss.members[number]
        formula = partial(working.member_force, self.truss, member)
        return Part(rule, name, size_of(member.force), resist, self._extent(member), None, (number,), formula)

    def _tie(self, number: int, member: TrussMember) -> Part | Omission:
        if member.needs:
            return Omission(member.label, f"it needs {member.needs}")
        resist = partial(resistance.tie, steel=member.steel, longitudinal=is_longitudinal(self.truss, member))
        return self._along(Rule.TIE, member.label, number, resist)

    def _node(self, zone: Zone) -> Iterator[Part | Omission]:
        node, faces = zone.node, zone.faces
        prisms = tuple(each.ends[0].number for each in faces.thrusts if _is_prism(each)) if faces else ()
        for plate in (plate for plate in node.plates if plate.Fx or plate.Fy):
            where = node.label + ("" if plate is node.plates[0] else " (load)")
            if plate.bearing.plate is None:
                yield Omission(f"bearing and node faces at {where}", "it needs a plate")
                continue
            force = abs(plate.Fx if plate.vertical else plate.Fy)
            resist = partial(resistance.bearing, zone=zone, plate=plate, length=plate.bearing.plate)
            formula = partial(given, f"P[{node.id}]", force, "force")
            yield Part(
                Rule.BEARING,
                f"bearing at {where}",
                force,
                resist,
                (node.x, node.x),
                zone.number,
                prisms,
                formula,
            )
            if plate.bearing.fc:
                resist = partial(
                    resistance.column_bearing, plate=plate, length=plate.bearing.plate, fc=plate.bearing.fc
                )
                name = f"bearing on the column at {where}"
                yield Part(
                    Rule.COLUMN_BEARING, name, force, resist, (node.x, node.x), zone.number, (), formula
                )
        if faces:
            for thrust in faces.thrusts:
                stated = all(end.width is not None for end in thrust.ends)
                if thrust.side and faces.depth is None:
                    yield from (
                        () if stated else [Omission(f"struts at {node.label}", "the tie there needs a width")]
                    )
                elif not (_is_prism(thrust) or (faces.hydrostatic and stated)):
                    yield self._thrust(zone, faces, thrust)
            yield from self._back_face(zone, faces)
        if faces or zone.bare:
            yield from self._tie_faces(zone)

    def _thrust(self, zone: Zone, faces: Faces, thrust: Thrust) -> Part:
        members, vertical = [end.member for end in thrust.ends], faces.plate.vertical
        kind = max((each.strut for each in members), key=WEAKNESS.index)
        ux, uy = (thrust.across, thrust.along) if vertical else (thrust.along, thrust.across)
        push = Push(thrust.force, ux, uy, kind, self._softening_ties(zone, *thrust.ends))

        def resist(rules: Rules) -> Resistance:
            width = rules.known("lb", thrust.plate, "length")
            angle = rules.known("θ", angle_of(thrust.across, thrust.along), "angle")
            if isinstance(width, Term) and isinstance(angle, Term):
                width, angle = working.thrust_face(self.truss, faces, thrust, width, angle)
            if thrust.side and faces.depth is not None:
                width = named(
                    "ws", width * sin(angle) + rules.known("ha", faces.depth, "length") * cos(angle), "length"
                )
            if thrust.with_chord:
                flange = min(
                    (each.flange for each in members if each.role is Role.TOP), key=scalar, default=0.0
                )
                return resistance.node_face(rules, zone, "strut", width, (), flange * size_of(thrust.along))
            return resistance.strut_end(rules, zone, push, "strut", width)

        alike = all(each.label == members[0].label for each in members)
        name = "resolved strut" if thrust.with_chord else members[0].label if alike else "fan of struts"
        name += f" at {zone.node.label}"
        if self.name_sides and thrust.side and (len(members) > 1 or members[0].role is Role.DIAGONAL):
            name += ", " + (("", "above", "below") if vertical else ("", "right", "left"))[thrust.side]
        numbers = () if thrust.with_chord else tuple(end.number for end in thrust.ends)
        formula, x = (
            partial(working.thrust_force, self.truss, faces, thrust),
            zone.node.x + BESIDE * thrust.side,
        )
        return Part(Rule.STRUT_FACE, name, thrust.force, resist, (x, x), zone.number, numbers, formula)

    def _back_face(self, zone: Zone, faces: Faces) -> Iterator[Part | Omission]:
        depth, through = faces.depth, scalar(faces.through)
        anchors = any(self._bears_behind(end) for end in faces.chords if scalar(end.member.force) > 0)
        force = faces.through + faces.anchored if anchors else faces.through
        formula: Callable[[], Real] = partial(working.back_force, self.truss, zone, faces, anchors)
        # A chord bears on the zone with all its force, even where a tie's bond or the plate takes some of that.
        alone = max(faces.lone_chords(), key=_pushed, default=[])
        if depth is not None and scalar(depth) and _pushed(alone) > scalar(force) * (1 + 1e-6):
            force, through = -sum(end.member.force for end in alone), _pushed(alone)
            formula = partial(working.total_force, self.truss, alone, faces.plate.vertical)
        name = f"back face at {zone.node.label}"
        if scalar(force) <= 0:
            return
        if depth is None:
            yield Omission(name, "the tie there needs a width")
            return
        struts = [end for end in faces.chords if scalar(end.member.force) < 0]
        chord = max(struts, key=lambda end: WEAKNESS.index(end.member.strut), default=None)
        clamped = len(struts) == len(faces.chords) and through > 0
        steel = (zone.node.steel or (struts[0].member.steel if struts else ())) if clamped else ()
        flange = zone.node.flange if clamped else 0.0
        prism = chord is not None and chord.member.strut == "boundary"

        def resist(rules: Rules) -> Resistance:
            width = rules.known("ha", depth, "length")
            if chord is None:
                return resistance.node_face(rules, zone, "back", width, steel, flange)
            found = resistance.strut_end(rules, zone, self._push(zone, chord), "back", width, steel, flange)
            return found._replace(clause=rules.code.clauses.node) if prism else found

        covered = tuple(
            end.number
            for end in struts
            if through >= -scalar(end.member.force) * (1 - 1e-9)
            and (end.width is None or scalar(end.width) >= scalar(depth))
        )
        name = f"{chord.member.label} at {zone.node.label}" if chord and prism else name
        yield Part(Rule.BACK_FACE, name, force, resist, (zone.node.x,) * 2, zone.number, covered, formula)

    def _crown(self, zone: Zone) -> Iterator[Part]:
        """A smeared node has no faces, but the thrust that passes through it must fit in its chord's depth."""
        node, depth = zone.node, zone.node.depth
        if depth is None:
            return
        # A horizontal load at the node adds to the thrust on the side that it pushes.
        side = 1 if node.spread[0] > 0 else -1
        struts, ties = ([e for e in ends if side * scalar(e.ux) > 0] for ends in (zone.struts, zone.ties))
        force = sum(-side * end.member.force * end.ux for end in (*struts, *ties))

        def resist(rules: Rules) -> Resistance:
            push, width = Push(force, 1.0, 0.0, "boundary", ()), rules.known("ha", depth, "length")
            return resistance.strut_end(rules, zone, push, "back", width, node.steel, node.flange)

        def formula() -> Real:
            pushed, pulled = (working.total_force(self.truss, ends, False) for ends in (struts, ties))
            return pushed - pulled if ties else pushed

        if scalar(force) > 0:
            name, extent = f"chord at {node.label}", (node.x,) * 2
            yield Part(Rule.BACK_FACE, name, force, resist, extent, zone.number, (), formula)

    def _tie_faces(self, zone: Zone) -> Iterator[Part]:
        """The face on which each tie of known width is anchored, unless a plate's back face covers it."""
        along_plate = (
            {e.number for e in zone.faces.chords if not _is_narrow(zone, e)} if zone.faces else set()
        )
        for end in zone.ties:
            onward = [other.member for other in zone.ties if end.continues(other)]
            force = end.member.force - sum(each.force for each in onward)
            anchored = scalar(force) > 1e-6 * scalar(end.member.force) and self._bears_behind(end)
            if anchored and end.width is not None and end.number not in along_plate:

                def resist(rules: Rules, width: Number = end.width) -> Resistance:
                    return resistance.node_face(rules, zone, "back", rules.known("wt", width, "length"))

                name = f"face of {end.member.label} at {zone.node.label}"
                formula = partial(working.anchored_force, self.truss, end.member, onward)
                extent = (zone.node.x,) * 2
                yield Part(Rule.BACK_FACE, name, force, resist, extent, zone.number, (), formula, end.width)

    def _bears_behind(self, tie: End) -> bool:
        """Whether the ends of a tie's bars that lie behind this node bear on its back face."""
        kinds = []
        for bar in (part.bar for part in tie.member.steel if part.bar):
            (x0, y0), (x1, y1) = bar.path
            kinds.append(bar.ends[(x1 - x0) * scalar(tie.ux) + (y1 - y0) * scalar(tie.uy) < 0].kind)
        return any(map(self.rules.loads_back_face, kinds or [None]))

    def _strut(self, number: int, member: TrussMember, seen: bool, faced: bool) -> Iterator[Part | Omission]:
        """A strut's checks: on its own width or its nodes', and on the width that the concrete leaves it."""
        zones = self.zones[member.start], self.zones[member.end]
        face: Face = "back" if member.strut == "boundary" else "strut"

        def resist(rules: Rules, zone: Zone, end: End, width: Number, whole: bool = False) -> Resistance:
            size = rules.known("ws", width, "length")
            return resistance.strut_end(
                rules, zone, self._push(zone, end), face, size, member.steel, member.flange, whole=whole
            )

        bare = any(zone.bare for zone in zones)
        covered = faced and not bare
        has_width = bare or bool(self.room) or (member.width is not None and not covered)
        for zone in zones if has_width else ():
            end = next(end for end in zone.struts if end.number == number)
            width = member.width
            if zone.bare and (frame := framed_width(zone, end)):
                # A member of unknown width may make the zone larger, and leaves a strut the width that it is given.
                bounded = all(each.width is not None for each in zone.ties)
                width = frame[0] if width is None else min(scalar(width), frame[0]) if bounded else width
            if width is not None and not covered:
                seen = True
                yield self._in_its_concrete(
                    self._along(
                        Rule.STRUT, member.label, number, partial(resist, zone=zone, end=end, width=width)
                    ),
                    width,
                )
            room = self.room.get((number, zone.number))
            if room is not None and (member.width is None or room < scalar(member.width) * (1 - 1e-9)):
                within = partial(resist, zone=zone, end=end, width=room, whole=True)
                yield self._in_its_concrete(
                    self._along(Rule.STRUT_FIT, "struts in concrete", number, within), room
                )
        # Where a plate or its tie lacks a size, that omission already stands for the strut.
        excused = any(zone.node.plates and (zone.faces is None or zone.faces.depth is None) for zone in zones)
        if not (seen or covered or excused or member.role is not Role.GIVEN):
            yield Omission(member.label, "it needs a width")


def _pushed(struts: list[End]) -> float:
    return -sum(scalar(each.member.force) for each in struts)


def _least(sines: list[Number]) -> Number:
    least: Number = 1.0
    for sine in sines:
        least = minimum(least, sine)
    return least


def _is_narrow(zone: Zone, tie: End) -> bool:
    """Whether a tie is said to be narrower than the depth that its node is given."""
    depth, width = zone.node.depth, tie.width
    given = tie.member.role is Role.GIVEN and depth is not None and width is not None
    return given and scalar(width or 0.0) < 0.999 * scalar(depth or 0.0)


def _is_prism(thrust: Thrust) -> bool:
    """A strut that stands square on a plate and cannot spread is checked by that plate."""
    return not thrust.side and thrust.ends[0].member.strut == "boundary"

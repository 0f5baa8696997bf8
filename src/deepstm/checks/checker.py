"""The one checker: every guard, on any truss, under one set of loads."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from deepstm.analysis.combinations import Arrangement, is_factored
from deepstm.analysis.trusses.panel_search import Ratings
from deepstm.analysis.trusses.truss import SolvedTruss
from deepstm.checks import bursting, detailing, development, hangers, sections
from deepstm.checks.anchorage import anchorages
from deepstm.checks.findings import Found
from deepstm.checks.fit import fit
from deepstm.checks.member_rules import OWN_RULES, member_rules
from deepstm.checks.nodal_zones import Zone, framed_width, zones
from deepstm.checks.rules import NOMINAL, Rules, rules_for
from deepstm.checks.strength import Part, Parts
from deepstm.codes import Code
from deepstm.formula import TOLERANCE, scalar, value_of
from deepstm.model.loads import Loading
from deepstm.model.model import Bracket, Model, Plane, Prism
from deepstm.model.reinforcement import Role
from deepstm.results import Check, Omission, Rule, Subject
from deepstm.units import Message

EQUAL_RATIOS = 1e-4
"""Ratios closer than this share are taken as equal when naming what governs."""
UNBALANCED = 0.005
"""The share of its greatest force by which a truss may be out of balance, at a node or against its loads."""


class Findings(NamedTuple):
    """All that is found of one truss. `parts` are its strength and its angles, each with its ratio."""

    arrangement: Arrangement
    truss: SolvedTruss
    zones: list[Zone]
    d: float
    parts: list[tuple[Part, float]]
    found: list[Found]
    limit: float
    """The loads over the greatest loads for which this truss is a valid model."""
    ratio: float
    governing: Subject | None
    """The subject of the strength check with the greatest ratio."""

    @property
    def misshapen(self) -> bool:
        """Whether the truss's own geometry puts it out of scope."""
        checks = (each for each in self.found if isinstance(each, Check) and each.status == "fail")
        flat = any(part.rule is Rule.ANGLE and ratio > 1 + TOLERANCE for part, ratio in self.parts)
        return flat or any(each.subject and each.subject.rule is Rule.GEOMETRY for each in checks)

    @property
    def rank(self) -> tuple[bool, bool, bool, float]:
        """The key that sorts trusses for the same loads, best first: in scope, then passing, then strongest."""
        failed = {each.category for each in self.found if isinstance(each, Check) and each.status == "fail"}
        lacking = any(isinstance(each, Omission) and each.category == "strength" for each in self.found)
        ratio = max(self.ratio, 1.0) if lacking else self.ratio
        return (
            self.misshapen or "scope" in failed,
            ratio > 1 + TOLERANCE or lacking,
            ratio <= 1 and "anchorage" in failed,
            ratio,
        )


class Checker:
    """Judges trusses on one model, under one code."""

    def __init__(self, code: Code, model: Model, *, nominal: bool = False) -> None:
        self.code, self.model, self.nominal = code, model, nominal
        self.prism = model.shape if isinstance(model.shape, Prism) else None
        self.has_sections = isinstance(model.shape, Prism | Plane)
        self.names_sides = not (isinstance(model.shape, Bracket) or (self.prism and self.prism.symmetric))
        self.rules = cache(self._rules)
        self.ramps = development.ramps(self.rules(model.concrete.d, True), model)

    def _rules(self, d: float, traced: bool = False) -> Rules:
        rules = rules_for(self.code, self.model, d, traced=traced)
        return rules._replace(factors=NOMINAL) if self.nominal else rules

    def developed(self, truss: SolvedTruss, found: list[Zone] | None = None) -> SolvedTruss:
        """The truss with only the developed part of each bar. `found` are its zones, if they are at hand."""
        if not self.ramps:
            return truss
        return development.developed(
            self.rules(self._depth(truss)), self.model, self.ramps, truss, found or zones(truss)
        )

    def rate(self, truss: SolvedTruss, depths: int) -> Ratings:
        """Only the ratios of a truss, at each of its trial depths, for a generator to choose by."""
        rules, found = self.rules(self._depth(truss)), zones(truss)
        built = self.developed(truss, found)
        listed = Parts(rules, built, found if built is truss else zones(built), {}, name_sides=False)
        parts = [*listed.all()[0], *listed.angles()]
        demands, strengths = np.empty((2, len(parts), depths))
        for row, part in enumerate(parts):
            demands[row], strengths[row] = part.demand, value_of(part.resist(rules).strength)
        ratios = np.divide(demands, strengths, out=np.full_like(demands, np.inf), where=strengths > 0)
        extents = np.array([sorted(each.extent) for each in parts]).reshape(-1, 2)
        return Ratings(ratios, np.array([each.rule is Rule.ANGLE for each in parts], bool), extents)

    def check(self, truss: SolvedTruss, arrangement: Arrangement) -> Findings:
        """Every check that depends on the truss or on its loads."""
        model, loading, d = self.model, arrangement.loading, self._depth(truss)
        rules, traced = self.rules(d), self.rules(d, True)
        truss = self.developed(truss)
        fitted = fit(model.concrete.elevation, truss, self.code.clauses.geometry)
        listed = Parts(
            rules,
            truss,
            fitted.zones,
            fitted.room,
            self.names_sides,
            model.concrete if model.concrete.zones else None,
        )
        parts, omissions = listed.all()
        rated = [(part, ratio_of(part, rules)) for part in (*parts, *listed.angles())]
        found: list[Found] = [*omissions, *_unbalanced(truss, loading), *truss.omissions]
        limit = 0.0
        if self.has_sections:
            found += sections.shears(traced, model, loading, truss.reactions.up)
            if not self.prism:
                found += sections.horizontal_shear(traced, model, loading, truss.reactions.along)
                found += hangers.through_supports(traced, model, fitted.zones)
            found += sections.tie_zone(traced, model) if self.prism else ()
            found += hangers.uniform_hangers(traced, model, loading, truss) if loading.hung else ()
            if loading.strips or self.names_sides:
                from deepstm.checks.spread_loads import patches, plain_concrete

                found += plain_concrete(traced, model, loading, truss)
                for check, share, omission in patches(traced, model, loading):
                    found, limit = [*found, check, *[omission] * (share > 1)], max(limit, share)
        if self.has_sections or not is_factored(model):
            found += sections.uplift(self.code.clauses.geometry, model, truss.reactions.up)
        found += [*fitted.checks, *development.laps(traced, model, self.ramps, truss)]
        if model.options.member in OWN_RULES:
            found += member_rules(traced, model, truss, fitted.zones)
        if model.options.member not in OWN_RULES or (
            model.options.member == "corbel" and not self.code.corbel
        ):
            found += detailing.web_steel(traced, model, truss)
        found += bursting.for_strength(traced, model, truss, fitted.zones)
        found += sections.flexural_steel(traced, model, truss) if self.prism else ()
        found += [*anchorages(traced, model, fitted.zones, self.ramps), *_assumptions(truss, fitted.zones)]

        strengths = [(ratio, part) for part, ratio in rated if part.rule is not Rule.ANGLE]
        worst = max(
            strengths,
            key=lambda each: each[0] * (1 - EQUAL_RATIOS * defers_if_equal(truss, each[1])),
            default=None,
        )
        ratio, governing = (
            max((ratio for ratio, _ in strengths), default=0.0),
            worst and subject_of(truss, worst[1]),
        )
        for each in found:
            if isinstance(each, Check) and each.category == "strength" and (each.ratio or 0.0) > ratio:
                ratio, governing = each.ratio or 0.0, each.subject
        return Findings(arrangement, truss, fitted.zones, d, rated, found, limit, ratio, governing)

    def _depth(self, truss: SolvedTruss) -> float:
        """The effective depth: where the top chord is a tie too, the lesser of the two."""
        hogging = any(each.role is Role.TOP and scalar(each.force) > 0 for each in truss.members)
        return (
            min(self.model.concrete.d, self.prism.h - self.prism.top)
            if self.prism and hogging
            else self.model.concrete.d
        )


def ratio_of(part: Part, rules: Rules) -> float:
    """Demand over strength."""
    strength = scalar(part.resist(rules).strength)
    return float(part.demand / strength) if strength > 0 else math.inf


def subject_of(truss: SolvedTruss, part: Part) -> Subject:
    """The rule, the role and the nodes that a part's check concerns."""
    if part.node is None:
        member = truss.members[part.members[0]]
        return Subject(part.rule, member.role, (truss.nodes[member.start].id, truss.nodes[member.end].id))
    node = truss.nodes[part.node]
    lowest = node.smeared and all(scalar(node.y) <= scalar(each.y) for each in truss.nodes)
    below = lowest or (node.plates and (node.plates[0].bearing.fix or not node.plates[0].bearing.y))
    role = Role.BOTTOM if below else Role.TOP
    return Subject(part.rule, role, (node.id,))


def defers_if_equal(truss: SolvedTruss, part: Part) -> bool:
    """Whether a part gives way to another check with the same ratio, in naming what governs.

    A chord whose depth was chosen for strength is as deep as the other checks allow, and so equals one of them.
    """
    if part.rule is Rule.STRUT_FIT:
        return True
    chord = part.rule is Rule.STRUT and truss.members[part.members[0]].role is truss.free_chord
    return chord or (part.rule is Rule.BACK_FACE and subject_of(truss, part).role is truss.free_chord)


def _unbalanced(truss: SolvedTruss, loading: Loading) -> Iterator[Omission]:
    """No generator is trusted: each node must balance, under loads whose sum and moment are those that were given."""
    places = np.array([complex(node.x, scalar(node.y)) for node in truss.nodes])
    loads = np.array(
        [
            complex(*node.spread) + sum(complex(e.Fx, e.Fy) for e in node.plates if not e.bearing.fix)
            for node in truss.nodes
        ]
    )
    held = [
        complex(*node.held or (0, 0)) + sum(complex(e.Fx, e.Fy) for e in node.plates if e.bearing.fix)
        for node in truss.nodes
    ]
    starts, ends, forces = (np.array([each[column] for each in truss.members]) for column in range(3))
    left_over = loads + np.array(held)
    if truss.members:
        pulls = forces * np.exp(1j * np.angle(places[ends] - places[starts]))
        np.add.at(left_over, starts, pulls)
        np.subtract.at(left_over, ends, pulls)
    # A moment on a support is part of that support's forces, and so is tested by their balance alone.
    acting = [each for each in loading.forces if not each.bearing.fix]
    given = [(complex(at.x, at.y), complex(Fx, Fy)) for at, Fx, Fy, _ in acting]
    given += [((start + end) / 2, 1j * load * (start - end)) for start, end, load in loading.strips]
    at, force = np.array(given, dtype=complex).reshape(-1, 2).T
    middle, size = places.mean(), max(np.ptp(places.real) + np.ptp(places.imag), 1.0)
    turning = (np.vdot(places - middle, loads) - np.vdot(at - middle, force)).imag - sum(e.M for e in acting)
    errors = abs(left_over).max(), abs(loads.sum() - force.sum()), abs(turning) / size
    plated = {plate.bearing.label for node in truss.nodes for plate in node.plates}
    pressing = (
        e.bearing for e in acting if e.Fy < 0 and e.bearing.y >= places.imag.max() and not e.bearing.smeared
    )
    for bearing in (each for each in pressing if each.label not in plated):
        yield Omission(f"bearing at {bearing.label}", "the truss has no node for it")
    if max(errors) > UNBALANCED * max(abs(forces).max(initial=0.0), abs(loads).max()):
        yield Omission("equilibrium", Message("the truss is out of balance by {:force}", max(errors)))


def _assumptions(truss: SolvedTruss, nodal_zones: list[Zone]) -> Iterator[str]:
    if any(member.force < 0 and member.steel for member in truss.members):
        yield "Bars that are credited in compression are held by closed ties."
    for node, faces in ((zone.node, zone.faces) for zone in nodal_zones if zone.faces):
        if faces.hydrostatic:
            yield Message(
                "Node {} is hydrostatic, {:length} deep; that much concrete must lie around it.",
                node.id,
                faces.depth,
            )
        elif faces.depth == 0 and any(thrust.side for thrust in faces.thrusts):
            yield f"Node {node.id} has no depth, so its strut is only as wide as the plate that it sees."
    vague = [
        e.node.id
        for e in nodal_zones
        if e.bare and any(s.width is None and not framed_width(e, s) for s in e.struts)
    ]
    if vague:
        yield f"Too few widths are given to find the faces of these nodes, so they are smeared: {', '.join(vague)}."

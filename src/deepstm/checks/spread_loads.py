"""What a truss leaves to the concrete when it gathers a beam's loads at its nodes."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from deepstm.analysis.statics import diagrams
from deepstm.analysis.trusses.truss import SolvedTruss
from deepstm.checks.findings import compared
from deepstm.checks.rules import Rules
from deepstm.codes.notation import in_psi
from deepstm.formula import given, named, scalar, sqrt
from deepstm.model.loads import Force, Loading
from deepstm.model.model import ARCHING, Model
from deepstm.results import Check, Omission, Rule, Subject
from deepstm.units import Message

PLAIN_STRESS = 0.1, 1.2
"""The flexural stress that plain concrete is trusted with, over √fc, in MPa and in psi: a sixth of fr."""
PATCH = 0.25
"""The share of a node's bearing strength up to which a short uniform load may go without a node of its own."""


def patches(rules: Rules, model: Model, loading: Loading) -> Iterator[tuple[Check, float, Omission]]:
    """The bearing under each uniform load that is shorter than the depth.

    With it come that load's share of the most that may be smeared, and what cannot be checked beyond that.
    """
    for start, end, _ in (each for case in model.cases for each in case.loading.strips):
        if end - start < model.depth and (force := loading.uniform(start, end)[0]) > 0:
            free, tied = (rules.code.node_stress(rules.web, node, "bearing") for node in ("CCC", "CCT"))
            area = given("lb", end - start, "length") * rules.web.b
            strength = rules.factors.concrete * (named("fCCC", free, "stress") * area)
            advice = "Spread the load over a greater length, or raise b or fc."
            subject, clause, sides = (
                Subject(Rule.UNIFORM_BEARING),
                rules.code.clauses.node,
                (("Fu", force), ("φFn", strength)),
            )
            place = tuple((x, model.concrete.elevation.bounds[3]) for x in (start, end))
            check = compared(
                "bearing under a uniform load",
                subject,
                clause,
                *sides,
                "force",
                "strength",
                advice,
                place=place,
            )
            why = Message(
                "the one from {:length} is so short and heavy that it must be given as a point load", start
            )
            throughout = start <= model.supports[0].x and end >= model.supports[-1].x
            share = 0.0 if throughout else force / scalar(PATCH * rules.factors.concrete * tied * area)
            yield check, share, Omission("the node under a uniform load", why)


def plain_concrete(rules: Rules, model: Model, loading: Loading, truss: SolvedTruss) -> Iterator[Check]:
    """The bending that carries a load to the node that takes it: beyond the last node, and over an opening.

    It is resisted by the concrete just under the load, with no steel.
    """
    elevation = model.concrete.elevation
    first, _, last, _ = elevation.bounds
    loaded = sorted(
        (node for node in truss.nodes if node.plates or node.held or any(node.spread)),
        key=lambda node: node.x,
    )
    shifted = [plate for node in loaded for plate in node.plates if abs(plate.bearing.x - node.x) > 1e-3]
    moved, either_way = (
        {plate.bearing for plate in shifted},
        (e._replace(intensity=abs(e.intensity)) for e in loading.strips),
    )
    loose = Loading(tuple(Force(*plate[:3]) for plate in shifted), tuple(either_way)).over_plates()
    if not loose.strips:
        return

    def depth_at(x: float) -> float:
        bottom, top = (elevation.column(x) or [(0.0, 1.0)])[-1]
        return top - bottom

    def check(where: str, x: float, force: float, arm: float, depth: float) -> Check:
        section = rules.web.b * given("t", depth, "length") ** 2
        strength = (
            in_psi(rules.web.us_units, *PLAIN_STRESS, "root_stress")
            * sqrt(rules.web.fc)
            * section
            / (6 * given("x", arm, "length"))
        )
        advice = "Deepen the concrete there, give it top bars and stirrups, or give its load as point loads."
        sides, name = (("Fu", force), ("φFn", strength)), f"plain concrete {where}"
        place = tuple((x, y) for part in elevation.column(x)[-1:] for y in part)
        return compared(
            name, Subject(Rule.PLAIN_CONCRETE), "statics", *sides, "force", "strength", advice, place=place
        )

    sides = [x for hole in elevation.boxes for x in (hole.x, hole.x + hole.width)]
    for way, outer, end, name in ((-1, loaded[0].x, first, "left"), (1, loaded[-1].x, last, "right")):
        plates = [plate.bearing for node in loaded if node.x == outer for plate in node.plates]
        face = outer + way * max((each.plate or 0.0 for each in plates if each not in moved), default=0.0) / 2
        for x in (x for x in (face, *sides) if way * face <= way * x < way * end - 1.0):
            (force, centroid), depth = loose.uniform(*sorted((x, end))), depth_at(x + way * 0.5)
            # A node of the uniform load stands in the middle of its own share, with the top bars running past it.
            if force and (plates or depth < model.depth - 1e-6):
                yield check(f"at the {name} end", x + way * 0.5, force, abs(centroid - x), depth)

    places, shares = [node.x for node in loaded], [-node.spread[1] for node in loaded]
    for number, hole in enumerate(elevation.boxes, 1):
        for start, end in ((max(a, hole.x), min(b, hole.x + hole.width)) for a, b in pairwise(places)):
            if end > start and end - start > ARCHING * (depth := depth_at((start + end) / 2)):
                _, moments = diagrams(Loading((), loading.strips), places, shares, np.linspace(start, end, 9))
                if (force := loading.uniform(start, end)[0]) and (moment := float(np.ptp(moments))):
                    yield check(f"over opening {number}", (start + end) / 2, force, moment / force, depth)

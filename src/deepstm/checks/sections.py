"""The rules for a beam's sections: maximum shear, minimum flexural steel, uplift and cracking in service."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from deepstm.analysis.combinations import has_load, in_service
from deepstm.analysis.statics import diagrams
from deepstm.analysis.trusses.fans import divide
from deepstm.analysis.trusses.truss import SolvedTruss, TrussMember
from deepstm.checks.findings import Found, compared, worst_of
from deepstm.checks.resistance import total
from deepstm.checks.rules import Rules
from deepstm.codes.base import Flexure, MinimumSteel
from deepstm.formula import Real, given, minimum, named, scalar
from deepstm.model.cases import FACTORED
from deepstm.model.geometry import Segment
from deepstm.model.loads import Bearing, Loading
from deepstm.model.model import Model, Plane
from deepstm.model.reinforcement import Role
from deepstm.results import Check, Omission, Quantity, Rule, Subject
from deepstm.units import Message

SERVICE = "service"
"""The name of the combination under which cracking is checked."""


def without_sections(rules: Rules, model: Model) -> Iterator[Omission]:
    """The beam rules that cannot be checked for a region, or for a member known only by its truss."""
    if model.options.member == "corbel":
        yield Omission("the column and its joint", "they must take the corbel's moment and forces", "scope")
        return
    region = isinstance(model.shape, Plane)
    why = "it is a rule for a beam" + (
        " of one depth" if region else "'s section, which a truss does not have"
    )
    if rules.code.maximum_shear and not region:
        yield Omission("maximum shear", why, "scope")
    yield Omission("minimum flexural steel", why, "detailing")
    if rules.code.cracking_shear:
        yield Omission("service cracking", why, "service")
    if model.options.member is None and not region:
        why = "for those of a corbel, a dapped end or a pile cap, say which it is with member"
        yield Omission("rules for this kind of member", why, "scope")


def shears(rules: Rules, model: Model, loading: Loading, reactions: Sequence[float]) -> Iterator[Found]:
    """The code's limits on shear: at the supports' faces, and on what each opening leaves of the section.

    A load is spread over its plate, so the part of it that stands over a support causes no shear.
    """
    supports, spread = [each.x for each in model.supports], loading.over_plates()

    def greatest(places: list[float]) -> tuple[float, Segment]:
        sizes = abs(diagrams(spread, supports, reactions, places)[0])
        return float(sizes.max()), _cut(model, places[sizes.argmax()])

    lifting = [each.bearing for each in loading.forces if each.Fy > 0]
    faces = [
        e.x + side * max((e.plate or 0.0) / 2, 1e-3) for e in (*model.supports, *lifting) for side in (-1, 1)
    ]
    edges = {x for strip in loading.strips if strip.intensity < 0 for x in strip[:2]}
    edges |= {
        e.bearing.x + side * (e.bearing.plate or 0.0) / 2 for e in loading.forces if edges for side in (-1, 1)
    }
    clear = (x for x in edges if all(abs(x - e.x) > (e.plate or 0.0) / 2 for e in model.supports))
    shear, section = greatest([*faces, *clear])
    b, web = model.concrete.b, model.steel.vertical
    if web.ratio:
        area = web.ratio * b * (web.spacing or 0.0)
        legs = max(round(area / (0.785 * web.diameter**2)), 2) if web.diameter else 2
        yield from rules.code.stirrup_legs(rules.web, (b - 2 * model.clear_cover) / (legs - 1), shear)
    if isinstance(model.shape, Plane):
        places = _sections(model, [*faces, *clear])
        shear_at = abs(diagrams(spread, supports, reactions, places)[0]).tolist()
        rated = [(_on_section(rules, model, x), force, x) for x, force in zip(places, shear_at, strict=True)]
        if worst := max(
            rated, key=lambda pair: pair[1] / scalar(pair[0].web.b * pair[0].web.d), default=None
        ):
            yield from _maximum_shear(*worst[:2], _cut(model, worst[2]), "")
        return
    yield from _maximum_shear(rules, shear, section, "")
    holes = model.concrete.elevation.openings
    edges = {*supports, *(x for hole in holes for x in (hole.x, hole.x + hole.width))}
    for number, hole in enumerate(holes, 1):
        found: list[Check] = []
        for left, right in pairwise(sorted(x for x in edges if hole.x <= x <= hole.x + hole.width)):
            net = _on_net_section(rules, model, (left + right) / 2, (left + right) / 2)
            found += _maximum_shear(net, *greatest([left + 1e-6, right - 1e-6]), str(number))
        yield from worst_of(found)


def horizontal_forces(
    model: Model, loading: Loading, reactions: Sequence[float]
) -> list[tuple[float, float]]:
    """The height and the size of each horizontal load and reaction."""
    loads = [(e.bearing.y, e.Fx) for e in loading.forces if e.Fx and not e.bearing.fix]
    return loads + [(e.y, force) for e, force in zip(model.supports, reactions, strict=True) if force]


def horizontal_shear(
    rules: Rules, model: Model, loading: Loading, reactions: Sequence[float]
) -> Iterator[Check]:
    """The maximum shear on a region's horizontal sections, with d as 0.9 of the concrete on each."""
    elevation, (left, _, right, _) = model.concrete.elevation, model.concrete.elevation.bounds
    pushes = horizontal_forces(model, loading, reactions)
    levels = {
        y + side
        for y in (*(y for y, _ in pushes), *(y for side in elevation.sides for _, y in side))
        for side in (-0.5, 0.5)
    }
    found: list[Check] = []
    for y in sorted(levels) if pushes else ():
        parts, shear = (
            elevation.solid_parts(((left - 1, y), (right + 1, y))),
            abs(sum(Fx for at, Fx in pushes if at > y)),
        )
        if parts and shear > 1e-6 * loading.size(model.depth):
            b = min(model.concrete.thickness_along(part, 0.0) for part in parts)
            section = rules.with_thickness(b).with_depth(0.9 * sum(math.dist(*part) for part in parts))
            found += _maximum_shear(section, shear, (parts[0][0], parts[-1][1]), "")
    for worst in worst_of(found):
        yield replace(worst, id=f"{worst.id}-horizontal", title="maximum shear on a horizontal section")


def flexural_steel(rules: Rules, model: Model, truss: SolvedTruss) -> Iterator[Found]:
    """The minimum flexural steel, for each set of bottom or top bars that is part of a tie."""
    for role in (Role.BOTTOM, Role.TOP):
        pulls: dict[tuple[float, float], float] = {}
        for member in (each for each in truss.members if each.force > 0 and _is_flexural(truss, each, role)):
            if own := [e for e in member.steel if e.bar and e.bar.role is role and e.area]:
                bars = sum(each.bar.area for each in own if each.bar), min(each.fy for each in own)
                pulls[bars] = max(
                    scalar(member.force) * total(own)[0] / total(member.steel)[0], pulls.get(bars, 0.0)
                )
        for bars, force in pulls.items():
            yield from minimum_chord(rules, model, role, *bars, force)


def _is_flexural(truss: SolvedTruss, tie: TrussMember, role: Role) -> bool:
    """Whether a chord's tension comes from the bending of the whole section.

    Beside an opening a chord may be a tie although the whole section bends the other way.
    """
    if tie.role is not role or all(each.role is not Role.EXTRA for each in truss.members):
        return True
    (left, level), (right, _) = truss.axis(tie)
    hogging = [
        sum(pull * (y - level) for pull, y in truss.cut(left + share * (right - left)))
        for share in (0.02, 0.5, 0.98)
    ]
    return max(each if role is Role.TOP else -each for each in hogging) > 0.02 * scalar(tie.force) * max(
        scalar(e.y) for e in truss.nodes
    )


def minimum_chord(
    rules: Rules, model: Model, role: Role, steel: float, grade: float, force: float
) -> Iterator[Found]:
    """The minimum flexural steel of the bottom or the top bars, from their area, fy and tension."""
    prism = model.prism
    depth, key = (prism.top, "As_top") if role is Role.TOP else (prism.bottom, "As")
    area, fy = (
        given("As", steel, "area"),
        rules.credited(given("fy", grade, "stress"), longitudinal=True),
    )
    web = rules.with_depth(prism.h - depth).web
    rule = rules.code.minimum_steel(
        web,
        Flexure(
            given("h", prism.h, "length"), area, fy, *_flanged(model, role), clear_span=_clear_span(model)
        ),
    )
    if not isinstance(rule, MinimumSteel):
        yield from [rule] if rule else []
        return
    required = rule.area
    if rule.waiver is not None:
        needed = named("As,req", given("T", force, "force") / (rules.factors.tie * fy), "area")
        required = minimum(named("As,code", required, "area"), rule.waiver * needed)
    name = "minimum flexural steel" + (", top" if role is Role.TOP else "")
    advice = Message("Raise {} to {:area}.", key, scalar(required) * 1.0005)
    subject, sides = Subject(Rule.FLEXURAL_STEEL, role), (("As,min", required), ("As", area))
    place = tuple((x, prism.h - depth if role is Role.TOP else depth) for x in (0.0, prism.length))
    yield compared(name, subject, rule.clause, *sides, "area", "detailing", advice, place=place)


def _clear_span(model: Model) -> float:
    """The longest effective clear span: 0.75 of a continuous span, or twice a cantilever."""
    faces = [(each.x - (each.plate or 0.0) / 2, each.x + (each.plate or 0.0) / 2) for each in model.supports]
    spans = ((right[0] - left[1]) * (0.75 if faces[2:] else 1.0) for left, right in pairwise(faces))
    return max(2 * faces[0][0], 2 * (model.prism.length - faces[-1][1]), *spans)


def _flanged(model: Model, role: Role) -> tuple[Real, Real | None, Real | None]:
    """What a flange does to the uncracked section, with these bars in tension: three fields of a `Flexure`."""
    if model.prism.flange is None:
        return 1.0, None, None
    (width, thickness), b, h = model.prism.flange, model.concrete.b, model.prism.h
    wings = (width - b) * thickness
    below = (b * h**2 / 2 + wings * (h - thickness / 2)) / (b * h + wings)
    inertia = b * h * (h**2 / 12 + (below - h / 2) ** 2) + wings * (
        thickness**2 / 12 + (h - thickness / 2 - below) ** 2
    )
    gain = given("kS", inertia / (below if role is Role.BOTTOM else h - below) / (b * h**2 / 6))
    mean = b + (width - b) * min(thickness / (h - below), 1.0)
    return (
        (gain, None, None)
        if role is Role.BOTTOM
        else (gain, given("bf", width, "length"), given("bt", mean, "length"))
    )


def flange_steel(model: Model, trusses: Sequence[SolvedTruss]) -> Iterator[Omission]:
    """A flange works with the web only through bars across it."""
    bars = (bar for bar in model.steel.bars if bar.role is Role.TOP and bar.number and bar.spacing)
    spread = any((bar.spacing or 0.0) * ((bar.number or 1) - 1) > model.concrete.b for bar in bars)
    if spread or any(each.flange and each.force < 0 for truss in trusses for each in truss.members):
        yield Omission(
            "bars across the flange", "they must carry the shear between it and the web", "detailing"
        )


def tie_zone(rules: Rules, model: Model) -> Iterator[Check]:
    """A tie zone that is given must lie in the concrete, centred on its bars."""
    prism = model.prism
    if prism.tie_height is not None:
        room = 2 * (given("h", prism.h, "length") - given("d", model.concrete.d, "length"))
        advice = Message("Lower tie_height to {:length}, or spread the bars and lower d.", room.value)
        sides, clause = (("ha", prism.tie_height), ("hmax", room)), rules.code.clauses.geometry
        title = "tie zone within the concrete"
        subject, place = Subject(Rule.GEOMETRY), ((0.0, prism.bottom), (prism.length, prism.bottom))
        yield compared("tie zone", subject, clause, *sides, "length", "scope", advice, title, place)


def is_anchored(support: Bearing) -> bool:
    """Whether a support can hold the member down."""
    return support.hold_down or support.smeared or support.fix == "fixed"


def uplift(clause: str, model: Model, reactions: Sequence[float]) -> Iterator[Found]:
    """A failing check for each support that is not anchored, but would have to pull the member down."""
    for number, (support, reaction) in enumerate(zip(model.supports, reactions, strict=True), 1):
        if reaction < 0 and not is_anchored(support):
            advice = Message(
                "It lifts off by {:force}. Move the supports, add dead load, or anchor it and say hold_down: true.",
                -reaction,
            )
            subject, sides = Subject(Rule.UPLIFT, nodes=(support.id,)), (("Ru", -reaction), ("φRn", 0.0))
            name, place = f"uplift at support {number}", ((support.x, support.y),)
            yield compared(name, subject, clause, *sides, "force", "anchorage", advice, place=place)
            yield Omission(f"hold-down at support {number}", "it needs hold_down: true")


def cracking(rules: Rules, model: Model, ultimate: Loading) -> Iterator[Found]:
    """Service shear against the shear that cracks the web, in the worst fan."""
    if rules.code.cracking_shear is None:
        return
    known = not has_load(model, FACTORED)
    rated = []
    loadings = (
        [model.loading(each, rules.code.unit_weight) for each in in_service(model)] if known else [ultimate]
    )
    for fan in (fan for each in loadings if each.forces or each.strips for fan in divide(model, each).fans):
        a = given("a", sum(distance * force for distance, force in fan.loads) / fan.shear, "length")
        net = _on_net_section(rules, model, *sorted((fan.origin, fan.origin + fan.side * fan.length)))
        rated.append((fan, rules.code.cracking_shear(net.web, a)))
    if not rated:
        return
    fan, (limit, clause) = max(rated, key=lambda pair: pair[0].shear / scalar(pair[1].value))
    yield Quantity("Vcr", "cracking shear", scalar(limit), "force")
    if known:
        advice = "Diagonal cracks are likely in service. A larger b, d or fc would prevent them."
        sides, title = (("Vs", fan.shear), ("Vcr", limit)), f"service cracking at {fan.name}"
        place = _cut(model, fan.origin + fan.side * scalar(a) / 2)
        yield compared(
            "service cracking",
            Subject(Rule.CRACKING),
            clause,
            *sides,
            "force",
            "service",
            advice,
            title,
            place,
        )
    else:
        why = Message("it needs service loads (D and L) to set against Vcr = {:force}", scalar(limit))
        yield Omission("service cracking", why, "service")


def _sections(model: Model, faces: Sequence[float]) -> list[float]:
    """The x of each section to check in a region: at the `faces` and beside every corner, but not over a support."""
    elevation = model.concrete.elevation
    outlines = (*elevation.sides, *(zone.outline for zone in model.concrete.zones))
    places = {*faces, *(x + side for each in outlines for x, _ in each for side in (-0.5, 0.5))}
    over = [(e.x, (e.plate or 0.0) / 2 * abs(e.normal[1]) - 1e-6) for e in model.supports]
    return [x for x in sorted(places) if all(abs(x - at) > half for at, half in over) and elevation.column(x)]


def _on_section(rules: Rules, model: Model, x: float) -> Rules:
    """The rules for a region's vertical section: its least thickness, and d in proportion to its concrete."""
    parts, concrete = model.concrete.elevation.column(x), model.concrete
    depth = concrete.d * sum(high - low for low, high in parts) / model.depth
    return rules.with_thickness(concrete.web_at(x)).with_depth(depth)


def _on_net_section(rules: Rules, model: Model, start: float, end: float) -> Rules:
    """The rules with d reduced by the most that openings take from any section between two places."""
    holes = [
        hole for hole in model.concrete.elevation.openings if hole.x < end and start < hole.x + hole.width
    ]
    losses = (
        sum(
            max(e.y + e.height - max(e.y, model.prism.bottom), 0.0) for e in holes if e.x <= x < e.x + e.width
        )
        for x in (max(hole.x, start) for hole in holes)
    )
    depth = max(scalar(rules.web.d) - max(losses, default=0.0), 1.0)
    return rules.with_depth(depth)


def _cut(model: Model, x: float) -> Segment:
    """A vertical section, over the member's whole height."""
    _, bottom, _, top = model.concrete.elevation.bounds
    return (x, bottom), (x, top)


def _maximum_shear(rules: Rules, shear: float, section: Segment, opening: str) -> Iterator[Check]:
    if rules.code.maximum_shear:
        limit, clause = rules.code.maximum_shear(rules.web)
        strength: Real = rules.factors.concrete * limit
        area = scalar(rules.web.b * rules.web.d) * shear / scalar(strength)
        advice: str = Message(
            "More steel cannot help: b × d must be at least {:area}, or fc must rise.", area
        )
        advice = "More steel cannot help: make the opening lower, or raise b or fc." if opening else advice
        title, sides = (
            "maximum shear" + (opening and f" at opening {opening}"),
            (("Vu", shear), ("φVmax", strength)),
        )
        subject = Subject(Rule.MAXIMUM_SHEAR)
        yield compared(
            f"shear ceiling {opening}", subject, clause, *sides, "force", "strength", advice, title, section
        )

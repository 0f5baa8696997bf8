"""From the loads, the cases and the combinations that were given to those of the model."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType

from deepstm.errors import InputError, Problem
from deepstm.members import Member
from deepstm.members.base import LoadedMember
from deepstm.members.beam import Beam
from deepstm.members.loads import LineLoad, PointLoad
from deepstm.members.region import Region
from deepstm.members.truss import Truss, TrussLoad
from deepstm.model.cases import CASE_TYPES, DEAD, FACTORED, CaseFactor, LoadCase, LoadFactors, stands_for
from deepstm.model.loads import BeamFixity, Bearing, Fixity, Force, Loading, PlacedStrip, Strip
from deepstm.units import Message

GIVEN_REACTIONS: dict[str, str] = {FACTORED: "Ru", "D": "RD", "L": "RL"}


def beam_loads(beam: Beam, h: float, *, symmetric: bool) -> tuple[tuple[Bearing, ...], tuple[LoadCase, ...]]:
    """The supports, from left to right, and the load cases of a whole beam."""

    def bearing(
        noun: str, number: int, x: float, y: float, plate: float | None = None, width: float | None = None
    ) -> Bearing:
        name = f"{noun[0].upper()}{number}"
        label = name if beam.openings else noun if symmetric else f"{noun} {number}"
        # A flange does not widen the bearing that stands on it.
        width = width or (beam.b if beam.flange else None)
        return Bearing(name, label, x, y, plate, width, normal=(0.0, float((y <= 0) - (y >= h))))

    ordered = sorted(beam.supports, key=lambda support: support.at)
    supports = tuple(
        bearing("support", n, e.at, 0.0, e.plate, e.width)._replace(fix=fix, hold_down=e.hold_down, fc=e.fc)
        for n, (e, fix) in enumerate(zip(ordered, fixities([each.fix for each in ordered]), strict=True), 1)
    )
    points = sorted((load for load in beam.loads if isinstance(load, PointLoad)), key=lambda load: load.at)
    places = {
        (at, h): bearing("load", n, at, h, *sizes)
        for n, (at, sizes) in enumerate(beam.load_plates.items(), 1)
    }

    def place_of(load: PointLoad) -> tuple[float, float]:
        return load.at, {"top": h, "bottom": 0.0}.get(load.face, load.y or 0.0)

    for noun, top in (("hung load", False), ("force", True)):
        others = dict.fromkeys(at for at in map(place_of, points) if at not in places and (at[1] == h) is top)
        for number, at in enumerate(others, 1):
            here = [each for each in points if place_of(each) == at]
            sizes = (
                min(filter(None, (getattr(e, key) for e in here)), default=None) for key in ("plate", "width")
            )
            places[at] = bearing(noun, number, *at, *sizes)._replace(smeared=top)
    for load in (each for each in points if each.fc):
        places[place_of(load)] = places[place_of(load)]._replace(
            fc=min(filter(None, (load.fc, places[place_of(load)].fc)))
        )

    def laid(line: LineLoad, intensity: float) -> tuple[Strip, PlacedStrip | None]:
        strip = Strip(line.start, line.end, intensity)
        return strip, None if line.face == "top" else PlacedStrip(strip, line.y or 0.0, 0.0)

    stated = [(each.Ru, each.RD, each.RL) != (None, None, None) for each in ordered]
    reactions = {
        name: tuple(
            getattr(e, key) or 0.0 if known else None for e, known in zip(ordered, stated, strict=True)
        )
        for name, key in GIVEN_REACTIONS.items()
    }
    return supports, load_cases(
        beam, beam.loads, supports, lambda load: places[place_of(load)], laid, reactions
    )


def load_cases(
    member: LoadedMember,
    loads: Sequence[PointLoad | LineLoad],
    supports: Sequence[Bearing],
    bearing_of: Callable[[PointLoad], Bearing],
    laid: Callable[[LineLoad, float], tuple[Strip, PlacedStrip | None]],
    reactions: Mapping[str, tuple[float | None, ...]] = MappingProxyType({}),
) -> tuple[LoadCase, ...]:
    """The loads, sorted into their cases.

    `laid` turns a uniform load into a strip and, if it is not on the top face, a `PlacedStrip` too.
    """
    forces: defaultdict[str, list[Force]] = defaultdict(list)
    strips: defaultdict[str, list[tuple[Strip, PlacedStrip | None]]] = defaultdict(list)
    for load in loads:
        if isinstance(load, LineLoad):
            for case, intensity in (*_by_type(load, "w", load.wu), (load.case or FACTORED, load.w)):
                strips[case] += [laid(load, intensity)] if intensity else []
            continue
        # A moment that has no plate of its own, at a support, acts through that support's.
        at, bare = bearing_of(load), load.plate is None and not load.vertical
        support = next((e for e in supports if bare and e.x == load.at and load.y in (None, e.y)), None)
        for case, Fx, Fy, M in _point_parts(load):
            forces[case] += (
                [Force(at, Fx, Fy), Force(support, 0.0, 0.0, M)] if support else [Force(at, Fx, Fy, M)]
            )
    loadings = {
        name: Loading(
            tuple(each for each in forces[name] if any(each[1:])),
            tuple(strip for strip, _ in strips[name]),
            reactions.get(name, ()),
            tuple(strip for strip, placed in strips[name] if placed),
            tuple(placed for _, placed in strips[name] if placed),
        )
        for name in dict.fromkeys((*reactions, *forces, *strips))
    }
    return _cases(member, loadings)


def truss_loads(truss: Truss, places: Mapping[str, tuple[float, float]]) -> tuple[LoadCase, ...]:
    """A truss's load cases. A load with no plate uses that of another load at its node, or else the support's."""
    served = {each.node for each in truss.supports if each.plate}
    plated = {each.node: each for each in reversed(truss.loads) if each.plate}
    forces: defaultdict[str, list[Force]] = defaultdict(list)
    for load in truss.loads:
        own = load if load.plate or load.smeared else plated.get(load.node, load)
        spread = own.smeared or (own.plate is None and own.node in served)
        at = Bearing(own.node, own.node, *places[own.node], own.plate, own.width, own.depth, spread)
        for case, Fx, Fy, _ in _point_parts(load):
            forces[case] += [Force(at, Fx, Fy)] * bool(Fx or Fy)
    cases = _cases(truss, {name: Loading(tuple(each)) for name, each in forces.items()})
    return cases or (LoadCase(FACTORED, FACTORED, Loading()),)


def own_combinations(member: LoadedMember, cases: Sequence[LoadCase]) -> tuple[LoadFactors, ...]:
    """The user's combinations, as factors on the cases.

    A case takes the factor on its own name, else on its group, else on its type or an equivalent type.
    """
    found = []
    groups = {each.group for each in member.cases if each.group}
    unfactored = (each.name for each in member.cases if each.type != FACTORED)
    known = list(dict.fromkeys((*unfactored, *sorted(groups), *CASE_TYPES)))
    for combination in member.combinations:
        terms, factors = combination.terms(known), []
        for case in (each for each in cases if each.type != FACTORED):
            word = next(
                (each for each in (case.name, case.group, stands_for(case.type, terms)) if each in terms),
                None,
            )
            factors += [CaseFactor(case.name, terms[word], case.name)] if word and terms[word] else []
        named = [
            case.group for case in cases if case.group and case.name in terms and case.name not in CASE_TYPES
        ]
        if len(named) > len(set(named)):
            advice = "Name the group to try each in turn, or take those cases out of it."
            raise InputError(
                Problem(f"{combination.factors!r} has two cases of one group", advice, key="combinations")
            )
        found.append(LoadFactors(tuple(factors), combination.name or combination.factors, as_written=True))
    return tuple(found)


def load_notes(beam: Beam | Region, supports: Sequence[Bearing]) -> Iterator[str]:
    """How loads and supports were taken, where the input leaves that open."""
    points = [load for load in beam.loads if isinstance(load, PointLoad)]
    for load in (each for each in points if each.case is None):
        for key, template, sense in (
            ("Fx", "{:force}", "to the right"),
            ("Fy", "{:force}", "upward"),
            ("M", "{:moment}", "anticlockwise"),
        ):
            if value := getattr(load, key):
                said = f"{key} = {template} at {{:length}} has no case, so it is taken as factored; + is {sense}."
                yield Message(said, value, load.at)
    if any(load.Fx for load in points):
        held = ", ".join(str(number) for number, each in enumerate(supports, 1) if each.fix != "roller")
        yield f"Horizontal loads act at their face, and are shared equally by these supports: {held}."


def structural_assumptions(member: Member) -> Iterator[str]:
    """The assumptions that decide what structure is checked, which even a one-line verdict must show."""
    if isinstance(member, Beam) and member.a is not None and member.loading is None and not member.central:
        yield (
            "Two symmetric loads are assumed, each a from its support and with its own plate. "
            "For one load off centre, give the whole beam."
        )
    if isinstance(member, Beam | Region) and [each.fix for each in member.supports] == [None]:
        yield "The one support is taken as fixed."
    if isinstance(member, Beam) and "length" in member.assumed and member.supports:
        end = min(each.at for each in member.supports)
        yield Message(
            "The length is assumed: the beam ends {:length} past the centre of its first support.", end
        )


def fixities(given: Sequence[BeamFixity | Fixity | None]) -> list[BeamFixity | Fixity]:
    """How each support is held, where the input does not say.

    A lone support is fixed. Others are rollers, but if all would be, the first that is not stated is a pin.
    """
    found: list[BeamFixity | Fixity] = [each or ("roller" if given[1:] else "fixed") for each in given]
    if set(found) == {"roller"} and None in given:
        found[given.index(None)] = "pin"
    return found


def _by_type(
    load: PointLoad | LineLoad | TrussLoad, prefix: str, factored: float
) -> Iterator[tuple[str, float]]:
    yield load.case or FACTORED, factored
    for each in CASE_TYPES:
        yield load.case or each, getattr(load, prefix + each)


def _point_parts(load: PointLoad | TrussLoad) -> Iterable[tuple[str, float, float, float]]:
    """The parts of a point load, each as its case, Fx, Fy and M."""
    parts = [(case, 0.0, -down, 0.0) for case, down in _by_type(load, "", load.Pu) if down]
    return [*parts, (load.case or FACTORED, load.Fx, load.Fy, load.M if isinstance(load, PointLoad) else 0.0)]


def _cases(member: LoadedMember, loadings: dict[str, Loading]) -> tuple[LoadCase, ...]:
    """The cases that have a load, in order. Self-weight joins the dead load of the structure."""
    listed = {each.name: each for each in member.cases}
    types = {name: (listed[name].type if name in listed else None) or name for name in loadings}
    loaded = [name for name, each in loadings.items() if each.forces or each.strips or any(each.reactions)]
    ungrouped = [
        name
        for name in DEAD[:3]
        if name not in listed or (listed[name].type in (None, name) and not listed[name].group)
    ]
    weighed = next(
        (name for name in ungrouped if name in loaded), ungrouped[0] if ungrouped else "self-weight"
    )
    order = [FACTORED, *CASE_TYPES, *listed, weighed]
    return tuple(
        LoadCase(
            name,
            next((each for each in (FACTORED, *CASE_TYPES) if each == types.get(name, name)), "D"),
            loadings.get(name, Loading()),
            member.self_weight and name == weighed,
            listed[name].group if name in listed else None,
        )
        for name in sorted({*loaded, *[weighed] * member.self_weight}, key=order.index)
    )

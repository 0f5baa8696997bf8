"""From a beam, a corbel, a region or a truss to the one model. Nothing below this asks how a member was typed."""

from collections.abc import Iterator

from deepstm.errors import InputError
from deepstm.members.base import LoadedMember, StrutAndTieMember
from deepstm.members.beam import Beam
from deepstm.members.corbel import Corbel
from deepstm.members.lower_bars import bar_notes, beam_bars, given_bar, size_of
from deepstm.members.lower_loads import (
    beam_loads,
    load_notes,
    own_combinations,
    structural_assumptions,
    truss_loads,
)
from deepstm.members.lower_region import (
    elevation_of,
    on_its_web,
    region_bars,
    region_loads,
    region_web,
    weights,
)
from deepstm.members.region import Region
from deepstm.members.truss import Truss
from deepstm.model.cases import FACTORED, LoadCase
from deepstm.model.geometry import Elevation, rectangle, slices
from deepstm.model.loads import Bearing, Force, Loading
from deepstm.model.model import (
    LAMBDA,
    Bracket,
    Concrete,
    GivenMember,
    GivenTruss,
    Model,
    Options,
    Plane,
    Prism,
)
from deepstm.model.reinforcement import STEEL_MODULUS, Bar, BarEnd, Reinforcement, Role, WebSteel
from deepstm.units import Message


def lower(member: Beam | Corbel | Region | Truss, shear: float = 1.0) -> Model:
    """The model of a member; a shear span or a corbel is loaded to `shear`. An `InputError` says what it lacks."""
    if isinstance(member, Region):
        return _region(member)
    if isinstance(member, Corbel):
        return _corbel(member, shear)
    return _truss(member) if isinstance(member, Truss) else _beam(member, shear)


def _beam(given: Beam, shear: float) -> Model:
    beam = given.whole(shear)
    h, d, length = beam.h, beam.d, beam.length
    if h is None or d is None or length is None:
        raise InputError(f"it needs {'h' if h is None else 'd'}")
    if any(hole.x + hole.width > length + 1e-3 for hole in beam.openings):
        raise InputError(
            "it needs span and overhang, since an opening lies beyond the length that is assumed"
        )
    symmetric = given.a is not None and not (beam.openings or beam.cut_off)
    ends_known = not symmetric or given.overhang is not None
    shape = beam.tie_height, beam.top_depth, beam.truss, symmetric, ends_known, beam.flange
    prism = Prism(length, h, h - d, beam.d_top or h - d, *shape)
    elevation = Elevation(rectangle(0.0, 0.0, length, h), beam.openings)
    (supports, cases), bars = beam_loads(beam, h, symmetric=symmetric), beam_bars(beam, prism, elevation)
    steel = _steel(beam, bars, 0.0, beam.web_bar_diameter)
    if zones := beam.web_zones(horizontal=False):
        least = beam.least_web_steel(horizontal=False)
        web = steel.vertical._replace(
            ratio=least.ratio, spacing=least.spacing, fy=least.fy or steel.vertical.fy
        )
        steel = steel._replace(vertical=web._replace(zones=zones if zones[1:] else ()))
    if beam.web_zones(horizontal=True):
        least = beam.least_web_steel(horizontal=True)
        steel = steel._replace(
            horizontal=steel.horizontal._replace(ratio=least.ratio, spacing=least.spacing, fy=least.fy)
        )
    notes = (
        *structural_assumptions(given),
        *_beam_assumptions(given, prism),
        *bar_notes(beam, bars),
        *load_notes(beam, supports),
        *_assumptions(beam),
    )
    return Model(
        Concrete(elevation, beam.b, d, beam.fc, beam.concrete, beam.Ec, beam.unit_weight),
        steel,
        supports,
        cases,
        prism,
        _load_options(beam, cases)._replace(fe=beam.fe, field_mesh=beam.field_mesh),
        notes,
    )


def _beam_assumptions(beam: Beam, prism: Prism) -> Iterator[str]:
    if beam.a is None:
        if not any(each.bars for each in beam.reinforcement):
            yield "The main bars run the full length of the beam."
    elif not prism.symmetric:
        yield from beam.supposed
    elif beam.overhang is None and (beam.support_width or beam.b) < beam.b:
        yield "The beam runs far enough past its support to confine the narrow bearing."
    if beam.tie_height is None:
        yield Message("The tie zone is 2(h − d) = {:length} high.", 2 * prism.bottom)
    unstated = [
        name for name, ratio in (("vertical", beam.rho_v), ("horizontal", beam.rho_h)) if ratio is None
    ]
    if unstated:
        yield f"No {' or '.join(unstated)} web steel is given, so there is none."
    if beam.web_zones(horizontal=False)[1:]:
        yield "The minimum web steel, and the strength of struts, are judged by the stirrups where they are lightest."
    if beam.As_top and beam.d_top is None:
        yield Message("No d_top is given: the top bars lie h − d = {:length} down.", prism.top)
    if beam.flange and beam.self_weight:
        yield "Self-weight includes the whole flange."


def _truss(truss: Truss) -> Model:
    elevation = Elevation(truss.outline, truss.openings)
    index = {node.id: number for number, node in enumerate(truss.nodes)}
    places = {node.id: (node.x, node.y) for node in truss.nodes}
    ys = [node.y for node in truss.nodes]
    members = tuple(
        GivenMember(
            index[each.start],
            index[each.end],
            given_bar(truss, elevation, each, (places[each.start], places[each.end])),
            each.width,
            each.strut,
        )
        for each in truss.bars
    )
    supports = tuple(
        Bearing(
            e.node,
            e.node,
            *places[e.node],
            e.plate,
            e.width,
            e.depth,
            e.smeared,
            e.fix,
            e.thrust,
            e.hold_down,
            e.fc,
        )
        for e in truss.supports
    )
    cases, notes = truss_loads(truss, places), _assumptions(truss)
    if truss.d is None:
        notes.append("No d is given: rules that need it take the height of the truss.")
    if truss.rho_v is None and truss.rho_h is None:
        notes.append("No web steel is given, so struts take the strength of plain concrete.")
    if not truss.outline and any((each.width or truss.b) < truss.b for each in truss.supports + truss.loads):
        notes.append("No outline is given, so narrow bearings get no credit for confinement.")
    if truss.self_weight:
        notes.append(
            "The weight of the outline is shared by the lever rule among the nodes that have a load or a support."
        )
    if cases[1:] and cases[0].type == FACTORED:
        notes.append("An Fx or an Fy that has no case is taken as factored.")
    d = truss.d or max(ys) - min(ys) or truss.b
    return Model(
        Concrete(elevation, truss.b, d, truss.fc, truss.concrete, truss.Ec, truss.unit_weight),
        _steel(truss, [each.bar for each in members if each.bar], None, None),
        supports,
        cases,
        GivenTruss(truss.nodes, members, _volumes(truss, elevation) if truss.self_weight else ()),
        _load_options(truss, cases)._replace(strain_at_demand=True),
        tuple(notes),
    )


def _volumes(truss: Truss, elevation: Elevation) -> tuple[tuple[Bearing, float], ...]:
    """The volume of concrete that each node carries.

    Only nodes with a load or a support carry any, so that self-weight puts no force in an idle member.
    """
    named = {each.node for each in truss.loads} | {
        each.node for each in truss.supports if each.fix != "roller-x"
    }
    highest = {node.x: node for node in sorted(truss.nodes, key=lambda node: node.y) if node.id in named}
    xs, volumes = sorted(highest), dict.fromkeys(highest, 0.0)
    for x, area in slices(elevation, xs):
        left, right = (
            max((e for e in xs if e <= x), default=xs[0]),
            min((e for e in xs if e >= x), default=xs[-1]),
        )
        share = (x - left) / (right - left) if right > left else 0.0
        volumes[left] += (1 - share) * area * truss.b
        volumes[right] += share * area * truss.b
    return tuple((Bearing(e.id, e.id, e.x, e.y, smeared=True), volumes[x]) for x, e in highest.items())


def _region(given: Region) -> Model:
    region = on_its_web(given)
    elevation = elevation_of(region)
    (supports, cases), (_, bottom, _, top) = region_loads(region, elevation), elevation.bounds
    d = region.d or 0.9 * (top - bottom)
    concrete = Concrete(
        elevation, region.b, d, region.fc, region.concrete, region.Ec, region.unit_weight, region.zones
    )
    steel = _steel(region, list(region_bars(region, elevation)), 0.0, region.web_bar_diameter)
    steel = steel._replace(
        vertical=region_web(region, elevation, steel.vertical, horizontal=False),
        horizontal=region_web(region, elevation, steel.horizontal, horizontal=True),
    )
    notes = [*structural_assumptions(region), *load_notes(region, supports), *_assumptions(region)]
    if region.d is None:
        notes.append(Message("No d is given: rules that need it take 0.9 of the height, {:length}.", d))
    if region.zones:
        template = (
            "The web is {:length} thick: the ratios of web steel are for that, "
            "and so is a bearing with no width."
        )
        notes.append(Message(template, region.b))
    options = _load_options(region, cases)._replace(fe=region.fe, field_mesh=region.field_mesh)
    return Model(
        concrete,
        steel,
        supports,
        cases,
        Plane(weights(concrete) if region.self_weight else ()),
        options,
        tuple(notes),
    )


def _corbel(corbel: Corbel, shear: float) -> Model:
    h, d, a, share = corbel.h, corbel.d, corbel.a, corbel.tension_share
    if d is None or corbel.load_plate is None:
        raise InputError(f"it needs {'d' if d is None else 'load_plate'}")
    tip, far = a + (corbel.overhang or corbel.load_plate / 2 + (h - d) * max(share, 1.0)), -corbel.column
    outline = (far, -h / 2), (0.0, -h / 2), (0.0, 0.0), (tip, h - (corbel.h_tip or h)), (tip, h), (0.0, h)
    ends = (
        BarEnd(corbel.column_anchorage or (corbel.anchorage and "hook"), 0.0),
        BarEnd(corbel.anchorage, None if corbel.overhang is None else 0.0),
    )
    bars = []
    if corbel.As and corbel.fy:
        size = size_of(corbel, corbel.As, corbel.bars)
        bars.append(
            Bar(
                "primary tie",
                Role.TOP,
                ((far, d), (tip, d)),
                ends,
                corbel.As,
                corbel.fy,
                *size,
                corbel.bar_spacing,
                listed=corbel.bars,
            )
        )
    notes = _assumptions(corbel)
    if corbel.overhang is None:
        notes.append(
            Message("No overhang is given: the tip lies {:length} past the centre of the load.", tip - a)
        )
    if corbel.anchorage and not corbel.column_anchorage:
        notes.append("No column_anchorage is given: the primary tie is hooked at the column's far face.")
    load = Force(
        Bearing("L1", "load", a, h, corbel.load_plate, corbel.load_width, normal=(0.0, -1.0)),
        share * shear,
        -shear,
    )
    return Model(
        Concrete(
            Elevation((*outline, (0.0, 1.5 * h), (far, 1.5 * h))),
            corbel.b,
            d,
            corbel.fc,
            corbel.concrete,
            corbel.Ec,
        ),
        _steel(corbel, bars, 0.0, corbel.web_bar_diameter),
        (Bearing("S1", "the column", 0.0, 0.0, fix="pin"),),
        (LoadCase(FACTORED, FACTORED, Loading((load,))),),
        Bracket(h, corbel.column),
        _options(corbel)._replace(member="corbel", fe=corbel.fe, field_mesh=corbel.field_mesh),
        tuple(notes),
    )


def _steel(
    member: StrutAndTieMember, bars: list[Bar], unstated: float | None, diameter: float | None
) -> Reinforcement:
    """The model's reinforcement. `unstated` is the ratio of any web steel that the input does not mention."""
    vertical, horizontal = (
        WebSteel(
            unstated if ratio is None else ratio, fy or member.fy or 0.0, spacing if ratio else None, diameter
        )
        for ratio, fy, spacing in (
            (member.rho_v, member.fyv, member.sv),
            (member.rho_h, member.fyh, member.sh),
        )
    )
    materials = member.fy or 0.0, member.Es or STEEL_MODULUS
    return Reinforcement(
        tuple(bars), vertical, horizontal, *materials, member.anchorage, member.cover, member.epoxy
    )


def _options(member: StrutAndTieMember) -> Options:
    factors = member.gamma_c, member.gamma_s, member.alpha_cc
    return Options(
        member.units,
        member.tie_strain,
        False,
        *factors,
        member.strut_limit,
        existing=member.existing,
        short_chords=member.existing,
    )


def _load_options(member: LoadedMember, cases: tuple[LoadCase, ...]) -> Options:
    return _options(member)._replace(
        live_patterns=member.live_patterns,
        member=member.member,
        combinations=own_combinations(member, cases),
        combination_rule=member.combination_rule,
        psi0=member.psi0,
        psi0_snow=member.psi0_snow,
        psi2=member.psi2,
        crack_control=member.crack_control,
        crack_limit=member.crack_limit,
        condition=member.condition,
        system_factor=member.system_factor,
    )


def _assumptions(member: StrutAndTieMember) -> list[str]:
    light = member.concrete != "normal"
    return [f"λ = {LAMBDA[member.concrete]:g} for {member.concrete} concrete."] if light else []

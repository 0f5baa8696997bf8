"""Concrete of any outline as a scene, and what a beam's scene shares with it."""

from collections.abc import Iterator

from deepstm.members import Beam, Region
from deepstm.members.lower import lower
from deepstm.model.geometry import Elevation, Point, edges, holds
from deepstm.model.loads import Loading
from deepstm.model.model import Model
from deepstm.results import Reactions, TrussResult
from deepstm.units import System, quantity
from deepstm.views.drawing import loads
from deepstm.views.drawing.cage import detailed_lines
from deepstm.views.drawing.marks import DOWN, LEFT, RIGHT, UP, Chain, Scene, between, in_concrete, length_text

BY_CASE = "Loads are shown as given, by case; one with a minus sign acts against its arrow."
BARS = "Thin lines are the main bars."
MOST_SPANS = 10
"""An outline that needs more dimensions one way than this is given only its overall size."""


def plane_scene(
    model: Model, truss: TrussResult | None, forces: tuple[Loading, Reactions] | None, system: System
) -> Scene:
    """The concrete, its bearings and its loads: these `forces`, or else each case as it was given."""
    elevation = model.concrete.elevation
    loadings = {"": forces[0]} if forces else {each.name: each.loading for each in model.cases}
    return Scene(
        in_concrete(truss, elevation),
        "",
        [
            *loads.at_supports(model.supports, forces and forces[1], system),
            *loads.on_plane(elevation, loadings, system),
        ],
        list(loads.plane_strips(model, loadings, system)),
        edges=[side for zone in model.concrete.zones for side in edges(zone.outline)],
    )


def region_scene(
    region: Region, truss: TrussResult | None, forces: tuple[Loading, Reactions] | None, system: System
) -> Scene:
    """A region's scene, with its bars, the thickness of each zone, and its dimensions."""
    model = lower(region)
    listed = list(detailed_lines(model))
    gap = max(model.depth, model.concrete.elevation.bounds[2] - model.concrete.elevation.bounds[0]) / 50
    zoned = ", but for the zones within dotted lines" if region.zones else ""
    notes = [f"The thickness is b = {quantity(region.b, 'length', system)}{zoned}."]
    notes += [*load_notes(region, factored=bool(forces)), *([BARS] if listed else [])]
    return plane_scene(model, truss, forces, system)._replace(
        caption=" ".join(notes),
        chains=list(_dimensions(region, model)),
        listed=listed,
        tags=[
            *((_inside(zone.outline), f"b = {length_text(zone.b, system)}") for zone in region.zones),
            *(
                (
                    [(e.x, e.y + way * (e.diameter / 2 + gap)) for way in (1, -1)],
                    f"Ø{length_text(e.diameter, system)}",
                )
                for e in region.openings
                if e.diameter
            ),
        ],
    )


def load_notes(member: Beam | Region, *, factored: bool) -> Iterator[str]:
    """What the loads on a drawing are."""
    yield "Loads are shown with their factors." if factored else BY_CASE
    if member.self_weight:
        yield f"Self-weight is {'in the uniform load on top' if factored else 'not shown'}."


def _inside(outline: tuple[Point, ...]) -> list[Point]:
    """Places in a polygon, from its middle outward."""
    left, bottom, right, top = Elevation(outline).bounds
    shares = (0.5, 0.4, 0.6, 0.3, 0.7, 0.15, 0.85)
    places = ((left + sx * (right - left), bottom + sy * (top - bottom)) for sy in shares for sx in shares)
    return [each for each in places if holds(outline, each)]


def _dimensions(region: Region, model: Model) -> Iterator[Chain]:
    """Dimensions to supports and corners on one side, and to loads and openings (a circle's centre) on the other."""
    bounds = model.concrete.elevation.bounds
    loaded = [(each.bearing.x, each.bearing.y) for case in model.cases for each in case.loading.forces]
    held = [(each.x, each.y) for each in model.supports]
    holes: list[Point] = []
    for hole in region.openings:
        x0, y0, x1, y1 = Elevation(hole.corners).bounds
        holes += [(hole.x, hole.y)] if hole.diameter else [(x0, y0), (x1, y1)]
    zones = [corner for zone in region.zones if len(zone.outline) <= MOST_SPANS for corner in zone.outline]
    for axis, near, far in ((0, DOWN, UP), (1, LEFT, RIGHT)):
        overall = between(bounds[axis::2])
        drawn = [overall]
        for side, points in ((near, held), (near, [*region.outline, *zones]), (far, loaded), (far, holes)):
            spans = between([*bounds[axis::2], *(point[axis] for point in points)])
            if spans not in drawn and (len(spans) <= MOST_SPANS or side == far):
                drawn.append(spans)
                yield Chain(side, spans)
        if near == DOWN or len(drawn) < 4:
            yield Chain(near, overall)

"""A region's bearings, loads and steel, in the terms of the model."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from deepstm.members.loads import LineLoad, PointLoad
from deepstm.members.lower_bars import legs_of
from deepstm.members.lower_loads import fixities, load_cases
from deepstm.members.region import Region
from deepstm.members.reinforcement import lightest, web_zones
from deepstm.model.bars import area_of
from deepstm.model.cases import LoadCase
from deepstm.model.geometry import Elevation, Opening, Point, part_way
from deepstm.model.loads import Bearing, PlacedStrip, Strip
from deepstm.model.model import SECTIONS, Concrete, Thickening, usual_cover
from deepstm.model.reinforcement import Bar, Role, WebSteel, WebZone


def elevation_of(region: Region) -> Elevation:
    """A region's outline and openings."""
    plain = [Opening(e.x, e.y, e.width, e.height) for e in region.openings if e.width and e.height]
    return Elevation(region.outline, tuple(plain), tuple(e.corners for e in region.openings if not e.width))


def region_loads(region: Region, elevation: Elevation) -> tuple[tuple[Bearing, ...], tuple[LoadCase, ...]]:
    """A region's supports and load cases.

    Supports and loads are each numbered from the left. Loads at one place share the smallest plate there.
    """

    def bearing(
        name: str, place: Point, plate: float | None, width: float | None, fc: float | None
    ) -> Bearing:
        # Thicker concrete does not widen the bearing that stands on it.
        width = width or (region.b if region.zones else None)
        return Bearing(name, name, *place, plate, width, fc=fc, normal=elevation.inward(place))

    ordered = sorted(region.supports, key=lambda each: (each.at, each.y))
    supports = tuple(
        bearing(f"S{n}", (e.at, e.y), e.plate, e.width, e.fc)._replace(fix=fix, hold_down=e.hold_down)
        for n, (e, fix) in enumerate(zip(ordered, fixities([each.fix for each in ordered]), strict=True), 1)
    )
    points = [load for load in region.loads if isinstance(load, PointLoad)]
    places = {}
    for number, place in enumerate(sorted({(each.at, each.y or 0.0) for each in points}), 1):
        here = [each for each in points if (each.at, each.y or 0.0) == place]
        plate, width, fc = (
            min(filter(None, (getattr(e, key) for e in here)), default=None)
            for key in ("plate", "width", "fc")
        )
        loose = plate is None and not any(each.vertical for each in here)
        places[place] = bearing(f"L{number}", place, plate, width, fc)._replace(smeared=loose)

    def laid(line: LineLoad, intensity: float) -> tuple[Strip, PlacedStrip | None]:
        (x0, y0), (x1, y1) = sorted(((line.start, line.y or 0.0), (line.end, line.y_end or 0.0)))
        strip = Strip(x0, x1, intensity * math.hypot(x1 - x0, y1 - y0) / (x1 - x0))
        samples = (part_way(((x0, y0), (x1, y1)), share) for share in (0.001, 0.25, 0.5, 0.75, 0.999))
        on_top = all(column[-1][1] < y + 1.0 for x, y in samples if (column := elevation.column(x)))
        return strip, None if on_top else PlacedStrip(strip, y0, (y1 - y0) / (x1 - x0))

    return supports, load_cases(region, region.loads, supports, lambda e: places[e.at, e.y or 0.0], laid)


def on_its_web(region: Region) -> Region:
    """The same region, with `b` as the thickness of most of its web, where zones make that greater.

    The code's ratios of web steel are for that thickness. The steel itself stays as it was given.
    """
    concrete = Concrete(elevation_of(region), region.b, 0.0, region.fc, zones=region.zones)
    left, _, right, _ = concrete.elevation.bounds
    webs = sorted(concrete.web_at(left + (right - left) * share) for share in SECTIONS[1:-1])
    if (b := webs[len(webs) // 2]) <= region.b:
        return region
    rho_v, rho_h = (each and each * region.b / b for each in (region.rho_v, region.rho_h))
    zones = (Thickening(concrete.elevation.outline, region.b), *region.zones)
    return replace(region, b=b, zones=zones, rho_v=rho_v, rho_h=rho_h)


def weights(concrete: Concrete) -> tuple[Strip, ...]:
    """The volume of concrete along x, in steps."""
    elevation = concrete.elevation
    left, _, right, _ = elevation.bounds
    corners = [*elevation.outline, *(point for zone in concrete.zones for point in zone.outline)]
    xs = {x for x, _ in corners} | {x for box in elevation.boxes for x in (box.x, box.x + box.width)}
    xs |= {left + (right - left) * step / 24 for step in range(25)} if len(elevation.outline) > 4 else set()

    def volume(x: float) -> float:
        heights = {y for zone in concrete.zones for part in Elevation(zone.outline).column(x) for y in part}
        cuts = (
            [low, *sorted(y for y in heights if low < y < high), high] for low, high in elevation.column(x)
        )
        return sum(
            (high - low) * concrete.thickness_at((x, (low + high) / 2))
            for each in cuts
            for low, high in pairwise(each)
        )

    return tuple(
        Strip(
            start,
            end,
            sum(volume((start + end) / 2 + side * (end - start) / 12**0.5) for side in (-1, 1)) / 2,
        )
        for start, end in pairwise(sorted(x for x in xs if left <= x <= right))
        if end - start > 1e-6
    )


def region_bars(region: Region, elevation: Elevation) -> Iterator[Bar]:
    """A region's bars. A layer with no `from` or `to` runs wherever there is concrete at its height."""
    left, bottom, right, top = elevation.bounds
    for number, entry in enumerate(region.reinforcement, 1):
        for leg, ends, steel in legs_of(region, elevation, entry, (left, right), usual_cover(top - bottom)):
            yield Bar(
                f"reinforcement {number}", Role.EXTRA, leg, ends, *steel, entry=number, listed=entry.bars
            )


def region_web(region: Region, elevation: Elevation, given: WebSteel, *, horizontal: bool) -> WebSteel:
    """A region's web steel in one direction: from `reinforcement` if that lists any, or else as `given`.

    The bars are judged where they are lightest, ignoring a short gap at each edge.
    """
    low, high = elevation.bounds[horizontal::2]
    listed = [
        WebZone(
            -math.inf if each.start is None else each.start - low,
            math.inf if each.end is None else each.end - low,
            area_of(bars) / (region.b * each.spacing),
            each.fy or given.fy,
            each.spacing,
        )
        for each in region.reinforcement
        if (bars := each.horizontal if horizontal else each.stirrups) and each.spacing
    ]
    if not listed:
        return given
    base = WebZone(0.0, high - low, given.ratio, given.fy, given.spacing) if given.ratio else None
    zones = web_zones(listed, base, high - low, 3 * (region.cover or usual_cover(high - low)))
    least = lightest(zones)
    placed = tuple(each._replace(start=each.start + low, end=each.end + low) for each in zones)
    sizes = (
        bars.diameter
        for each in region.reinforcement
        for bars in (each.horizontal if horizontal else each.stirrups)
    )
    return WebSteel(
        least.ratio, least.fy or given.fy, least.spacing, min(sizes), placed if placed[1:] else ()
    )

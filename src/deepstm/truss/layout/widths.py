"""How wide each bar of a frame may be taken to be."""

import numpy as np

from deepstm.truss.layout import frame as fr
from deepstm.truss.layout.frame import Array, Frame, Site

WIDEST_STRUT, WIDEST_TIE = 1 / 3, 1 / 2
"""As shares of the depth."""
SECTIONS = np.array([0.1, 0.5, 0.9])
"""Where along a strut its neighbours are looked for."""


def strut_room(site: Site, frame: Frame) -> Array:
    """The width of the widest band along each bar that lies wholly in the concrete."""
    widest = max([WIDEST_STRUT * site.h, *(station.plate or 0.0 for station in site.stations)])
    room: Array = np.minimum(fr.rooms(site, frame.points, frame.ends).min(axis=1), widest)
    return room


def shares(site: Site, frame: Frame) -> Array:
    """The part of its band that each strut may count on, where others run through the same concrete."""
    room, push = strut_room(site, frame), np.maximum(-frame.forces, 0.0)
    units, lengths = fr.axes(frame.points, frame.ends)
    starts = frame.points[frame.ends[:, 0]]
    cuts = starts[:, None] + (lengths[:, None] * SECTIONS)[..., None] * units[:, None]
    cosines = units @ units.T
    alongside = np.maximum(2 * cosines**2 - 1, 0.0) * (1 - np.eye(len(units)))
    # Axes: the strut, its section, and the other bar, which that section meets at `along` from its start.
    reach = cuts[:, :, None] - starts
    along = np.einsum("isjk,ik->isj", reach, units) / np.where(alongside > 0, cosines, 1.0)[:, None]
    apart = np.linalg.norm(reach - along[..., None] * units, axis=-1)
    overlap = np.maximum(1 - 2 * apart / np.maximum(room[:, None] + room, fr.ALIGNED)[:, None], 0.0)
    crowd = (
        (overlap * ((along >= 0) & (along <= lengths)) * (alongside * push)[:, None]).sum(axis=2).max(axis=1)
    )
    return np.where(push > 0, push / np.maximum(push + crowd, fr.ALIGNED), 1.0)


def tie_bands(site: Site, frame: Frame) -> Array:
    """The width of each tie's band: in the concrete, no more than its length, and clear of its neighbours'."""
    corners = frame.points[frame.ends]
    bands: Array = np.minimum(fr.rooms(site, frame.points, frame.ends).min(axis=1), WIDEST_TIE * site.h)
    for axis in (0, 1):
        ties = np.flatnonzero(frame.ties & fr.aligned(frame.points, frame.ends, axis))
        place, (low, high) = corners[ties, 0, axis], np.sort(corners[ties, :, 1 - axis]).T
        abreast = np.minimum(high[:, None], high) - np.maximum(low[:, None], low) > fr.ALIGNED
        apart = np.where(abreast & ~np.eye(len(ties), dtype=bool), abs(place[:, None] - place), np.inf)
        main = fr.on_main_bars(site, frame.points, frame.ends[ties])
        bands[ties] = np.minimum(bands[ties], apart.min(axis=1, initial=np.inf))
        bands[ties[~main]] = np.minimum(bands[ties], high - low)[~main]
    return bands


def widths(site: Site, frame: Frame) -> Array:
    """Of every bar."""
    room = strut_room(site, frame)
    struts = np.maximum(room * shares(site, frame), np.minimum(room, site.cover / 2))
    return np.where(frame.ties, tie_bands(site, frame), struts)

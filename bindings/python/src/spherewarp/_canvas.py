"""Matplotlib axes of longitude and latitude, and lines on them that may cross the date line."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ._arrays import Array
from ._errors import InvalidArgumentError

Extent: TypeAlias = tuple[float, float, float, float]

GLOBE = (-180.0, 180.0, -90.0, 90.0)
# Spacings that divide a circle, up to a power of ten. Ticks are far enough apart to need 60.
_TICK_STEPS = [1, 1.5, 3, 6, 10]
_MARGIN = 0.04


def frame(ax: Axes | None, extent: Extent) -> Axes:
    """Make axes show an extent."""
    west, east, south, north = extent
    if not (west < east <= west + 360 and -90 <= south < north <= 90):
        raise InvalidArgumentError(
            f"extent must be (west, east, south, north) within one globe, but is {extent}"
        )
    ax = ax or plt.gca()
    ax.set(xlim=(west, east), ylim=(south, north), aspect="equal")
    ax.set(xlabel="longitude", ylabel="latitude")
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(MaxNLocator(6, steps=_TICK_STEPS))
    return ax


def regional_frame(ax: Axes | None, extent: Extent | None, usual: Extent) -> Axes:
    """Show an extent, or else what the axes show already, or else the usual one.

    Shapes are true at the middle latitude.
    """
    ax = ax or plt.gca()
    if extent is not None or not ax.has_data():
        frame(ax, extent or usual)
        ax.set_aspect(1 / max(np.cos(np.radians(np.mean(ax.get_ylim()))), 0.2))
    return ax


def extent_about(lon: Array, lat: Array) -> Extent:
    """Give the narrowest extent that holds some places, with a margin."""
    known = np.isfinite(lon) & np.isfinite(lat)
    if not known.any():
        return GLOBE
    east, lat = np.unique(lon[known] % 360), lat[known]
    gaps = np.diff(east, append=east[0] + 360)
    width, west = 360 - gaps.max(), (east[gaps.argmax()] + gaps.max() + 180) % 360 - 180
    margin = _MARGIN * max(width, np.ptp(lat)) or 1
    south, north = max(lat.min() - margin, -90), min(lat.max() + margin, 90)
    if width + 2 * margin > 330:
        return -180, 180, south, north
    return west - margin, west + width + margin, south, north


def in_view(ax: Axes, lon: Array) -> Array:
    """Give longitudes in the turn that the axes show."""
    west = min(ax.get_xlim())
    return np.asarray((lon - west) % 360 + west)


def colour_bar_axes(ax: Axes) -> Axes:
    """Make room for a colour bar of the map's own height."""
    return ax.inset_axes((1.02, 0, 0.025, 1))


def draw(
    ax: Axes, lines: Iterable[tuple[Array, Array]], style: dict[str, Any], **defaults: Any
) -> LineCollection:
    """Draw each line unbroken, and again a turn away wherever that copy would be in view."""
    west, east = sorted(ax.get_xlim())
    copies = []
    for lon, lat in lines:
        if np.isnan(lon).any():
            continue
        unbroken = np.unwrap(lon, period=360)
        first, last = np.ceil((west - unbroken.max()) / 360), (east - unbroken.min()) // 360
        copies += [np.c_[unbroken + 360 * turn, lat] for turn in np.arange(first, last + 1)]
    collection = LineCollection(copies, **defaults)
    collection.set(**style)
    ax.add_collection(collection, autolim=False)
    return collection

"""Pictures of lines: links, ellipses, boundaries and trajectories."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, converted, floats
from ._boundaries import Boundaries
from ._canvas import IN_DEGREES, Canvas, along_arcs
from ._charts import Extent
from ._errors import InvalidArgumentError
from ._geometry import lonlat_from_velocity
from ._trajectories import Trajectories

_BOUNDARY_STYLES: dict[str, dict[str, Any]] = {
    "fault": {"color": "darkmagenta", "linewidth": 1.5},
    "coast": {"color": "black", "linewidth": 1.0},
}
_POINTS_PER_ELLIPSE = 73


def plot_links(
    lon: ArrayLike,
    lat: ArrayLike,
    to_lon: ArrayLike,
    to_lat: ArrayLike,
    *,
    ax: Axes | None = None,
    extent: Extent | None = None,
    **style: Any,
) -> Axes:
    """Draw the shorter great-circle arc from each place, which gets a dot, to its partner.

    Args:
        lon: The longitudes of the places.
        lat: Their latitudes.
        to_lon: The longitudes of their partners.
        to_lat: Their latitudes.
        ax: Where to draw. The default is the current axes.
        extent: The default is what the axes show already, or else the globe.
        **style: Keywords for the arcs' `LineCollection`.
    """
    columns = Rows(lon=lon, lat=lat, to_lon=to_lon, to_lat=to_lat).arrays.values()
    lons, lats = np.reshape(list(columns), (2, 2, -1)).transpose(1, 2, 0)
    canvas = Canvas(ax, extent)
    links = canvas.lines(zip(lons, lats, strict=True), style, color="C2", linewidth=1.0)
    canvas.dots(lons[:, 0], lats[:, 0], s=5, c=_colours(links), linewidths=0)
    return canvas.ax


def plot_ellipses(
    lon: ArrayLike,
    lat: ArrayLike,
    major: ArrayLike,
    minor: ArrayLike,
    azimuth: ArrayLike,
    *,
    ax: Axes | None = None,
    extent: Extent | None = None,
    **style: Any,
) -> Axes:
    """Draw ellipses on the sphere, such as the confidence region of a `Pole`.

    Args:
        lon: The longitudes of their centres.
        lat: Their latitudes.
        major: The greater half-axes, in degrees of arc. Those of `Model.ellipses` are in the unit
            of the covariance, so convert them first.
        minor: The lesser half-axes.
        azimuth: The directions of the major axes, in degrees clockwise from north.
        ax: Where to draw. The default is the current axes.
        extent: The default is what the axes show already, or else that of the ellipses.
        **style: Keywords for the outlines' `LineCollection`.
    """
    shape = {"major": major, "minor": minor, "azimuth": azimuth}
    angles = {name: converted(name, value, "degree") for name, value in shape.items()}
    columns = Rows(lon=lon, lat=lat, **angles).arrays.values()
    lons, lats, majors, minors, azimuths = (column.reshape(-1, 1) for column in columns)
    if (np.fmin(majors, minors) < 0).any() or (np.fmax(majors, minors) > 180).any():
        raise InvalidArgumentError("the half-axes must be from 0 to 180 degrees of arc")
    turn = np.linspace(0, 2 * np.pi, _POINTS_PER_ELLIPSE)
    # The real part points north and the imaginary part east, so that an argument is an azimuth.
    move = (majors * np.cos(turn) + 1j * minors * np.sin(turn)) * np.exp(1j * np.radians(azimuths))
    outlines = lonlat_from_velocity(lons, lats, move.imag, move.real, **IN_DEGREES)
    canvas = Canvas(ax, extent, outlines)
    canvas.lines(zip(*outlines, strict=True), style, color="C3", linewidth=1.0, zorder=3)
    return canvas.ax


def plot_boundaries(
    boundaries: Boundaries, *, ax: Axes | None = None, extent: Extent | None = None, **style: Any
) -> Axes:
    """Draw faults and coasts. The pictures of an analysis or a flow draw their own.

    Args:
        boundaries: The lines.
        ax: Where to draw. The default is the current axes.
        extent: The default is what the axes show already, or else that of the lines.
        **style: Keywords for the lines' `LineCollection`.
    """
    lines, kinds = Boundaries._checked("boundaries", boundaries).lines, boundaries.kinds
    arcs = along_arcs([(line[:, 0], line[:, 1]) for line in lines])
    lon, lat = np.concatenate(arcs, axis=1)
    canvas = Canvas(ax, extent, (lon, lat))
    for kind in dict.fromkeys(kinds):
        own = (arc for arc, its in zip(arcs, kinds, strict=True) if its == kind)
        canvas.lines(own, style, zorder=2.5, label=kind, **_BOUNDARY_STYLES[kind])
    return canvas.ax


def plot_trajectories(
    paths: Trajectories, *, ax: Axes | None = None, extent: Extent | None = None, **style: Any
) -> Axes:
    """Draw each path, with a dot where it sets out and a cross where it is cut short.

    Args:
        paths: What `Flow.trajectories` gave.
        ax: Where to draw. The default is the current axes.
        extent: The default is what the axes show already, or else that of the paths.
        **style: Keywords for the paths' `LineCollection`.
    """
    if not isinstance(paths, Trajectories):
        raise TypeError(f"paths must be Trajectories, not {type(paths).__name__}")
    lons, lats = (floats("paths", part).reshape(len(paths.time), -1).T for part in paths[1:])
    canvas, known = Canvas(ax, extent, (lons, lats)), ~np.isnan(lons)
    lines = [(lon[kept], lat[kept]) for lon, lat, kept in zip(lons, lats, known, strict=True)]
    colours = _colours(canvas.lines(lines, style, color="darkgreen", linewidth=1.8, zorder=3))

    first = np.arange(len(lons)), known.argmax(axis=1)
    canvas.dots(lons[first], lats[first], c=colours, s=22, zorder=3)
    # Parcels that have their own starts also arrive at their own times, so their status must tell.
    is_cut = ~known[:, -1] & (np.ravel(np.asarray(paths.status)) != "arrived")
    if (cut := np.flatnonzero(is_cut & known.any(axis=1))).size:
        last = cut, -1 - known[cut, ::-1].argmax(axis=1)
        canvas.dots(lons[last], lats[last], c=colours[cut], s=22, zorder=3, marker="x")
    return canvas.ax


def _colours(lines: LineCollection) -> Array:
    """Give the colour of each line."""
    lines.update_scalarmappable()
    return np.resize(np.asarray(lines.get_edgecolor(), float), (len(lines.get_paths()), 4))

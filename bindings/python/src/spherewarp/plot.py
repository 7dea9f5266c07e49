"""Pictures of winds, trajectories, warps and pairs, on axes of longitude and latitude."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from ._arrays import Rows
from ._canvas import GLOBE, Extent, colour_bar_axes, draw, frame, in_view
from ._geometry import lonlat_from_velocity, velocity_from_lonlat, xyz_from_lonlat
from ._plot_lines import plot_boundaries
from ._plot_winds import plot_analysis, plot_reports, plot_trajectories
from ._warp import Warp

__all__ = [
    "Extent",
    "plot_analysis",
    "plot_boundaries",
    "plot_links",
    "plot_reports",
    "plot_trajectories",
    "plot_warp",
]

# Spacings that divide a circle, up to a power of ten.
_LINE_STEPS = [1, 1.5, 3, 5, 10]
_POINTS_PER_LINE = 721
_POINTS_PER_LINK = 33
_CELLS = 240


def plot_warp(
    warp: Warp,
    *,
    ax: Axes | None = None,
    extent: Extent = GLOBE,
    shade: bool = True,
    **style: Any,
) -> Axes:
    """Draw where a warp takes the meridians and parallels, over the change of area there.

    Args:
        warp: The warp, such as `model.warp`.
        ax: Where to draw. The default is the current axes.
        extent: (west, east, south, north). To span the date line, give 150 and 210, say.
        shade: Whether to colour the change of area, and add a colour bar.
        **style: Keywords for the lines' `LineCollection`.
    """
    warp = Warp._checked("warp", warp)
    ax = frame(ax, extent)
    west, east, south, north = extent
    if shade:
        _shade_area(ax, warp, extent)
    spacing = MaxNLocator(24, steps=_LINE_STEPS)
    meridians = np.asarray(spacing.tick_values(west, east))
    step = meridians[1] - meridians[0]
    parallels = step * np.arange(np.floor(south / step), np.ceil(north / step) + 1)
    along_lon = np.linspace(meridians[0], meridians[-1], _POINTS_PER_LINE)
    along_lat = np.linspace(max(parallels[0], -90), min(parallels[-1], 90), _POINTS_PER_LINE)
    lines = [
        *zip(*warp.apply_lonlat(np.unique(meridians % 360)[:, None], along_lat), strict=True),
        *zip(*warp.apply_lonlat(along_lon, parallels[abs(parallels) < 90, None]), strict=True),
    ]
    draw(ax, lines, style, color="0.15", linewidth=0.6)
    return ax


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
        extent: As for `plot_warp`. The default is the globe, or else what the axes already show.
        **style: Keywords for the arcs' `LineCollection`.
    """
    columns = Rows(lon=lon, lat=lat, to_lon=to_lon, to_lat=to_lat).arrays.values()
    lon, lat, to_lon, to_lat = (column.reshape(-1, 1) for column in columns)
    u, v = velocity_from_lonlat(lon, lat, to_lon, to_lat, duration=1)
    along = np.linspace(0, 1, _POINTS_PER_LINK)
    arcs = lonlat_from_velocity(lon, lat, u * along, v * along, duration=1)

    ax = ax or plt.gca()
    if extent is not None or not ax.has_data():
        frame(ax, extent or GLOBE)
    links = draw(ax, zip(*arcs, strict=True), style, color="C2", linewidth=1.0)
    ax.scatter(in_view(ax, lon), lat, s=5, color=links.get_edgecolor()[0], linewidths=0)
    return ax


def _shade_area(ax: Axes, warp: Warp, extent: Extent) -> None:
    west, east, south, north = extent
    centres = (np.arange(_CELLS) + 0.5) / _CELLS
    lon, lat = west + (east - west) * centres, south + (north - south) * centres
    # The lines are drawn at the images, so the colour is that of whatever arrives at each cell.
    area = 1 / abs(warp.inverse().distortion(xyz_from_lonlat(lon, lat[:, None])).area)
    # The floor keeps the rounding errors of a rotation white.
    reach = max(area.max(), 1 / area.min(), 1 + 1e-6)
    norm = LogNorm(1 / reach, reach)
    image = ax.imshow(area, cmap="RdBu_r", norm=norm, extent=extent, origin="lower", alpha=0.8)
    bar = ax.figure.colorbar(image, cax=colour_bar_axes(ax), label="area factor")
    ticks = np.geomspace(1 / reach, reach, 5)
    decimals = 2 + max(0, -int(np.log10(reach - 1)))
    bar.set_ticks(ticks.tolist(), labels=[f"{tick:.{decimals}f}" for tick in ticks])
    bar.ax.yaxis.set_minor_locator(NullLocator())

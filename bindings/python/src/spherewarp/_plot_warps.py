"""The picture of a warp."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator, NullLocator

from ._arrays import Array
from ._canvas import Canvas, Grid
from ._charts import Extent, extent_about
from ._geometry import xyz_from_lonlat
from ._warp import Warp

_CELLS = 240
_MOST_MERIDIANS = 24
_MOST_PARALLELS = 12
# Spacings that divide a circle, up to a power of ten.
_LINE_STEPS = [1, 1.5, 3, 5, 10]
_POINTS_PER_LINE = 721


def plot_warp(
    warp: Warp,
    *,
    ax: Axes | None = None,
    extent: Extent | None = None,
    shade: bool = True,
    **style: Any,
) -> Axes:
    """Draw where a warp takes the meridians and parallels, over the change of area there.

    Args:
        warp: The warp, such as `model.warp`.
        ax: Where to draw. The default is the current axes.
        extent: The default is what the axes show already, or else the globe.
        shade: Whether to colour the change of area, and add a colour bar.
        **style: Keywords for the lines' `LineCollection`.
    """
    inverse, canvas = Warp._checked("warp", warp).inverse(), Canvas(ax, extent)
    if shade:
        _shade_area(canvas, inverse, canvas.grid(_CELLS))
    # The lines that matter are those which the warp brings into view.
    view = canvas.grid(_CELLS // 4)
    west, east, south, north = extent_about(*inverse.apply_lonlat(view.lon, view.lat))
    across = _spacing(west, east, _MOST_MERIDIANS)
    meridians = _multiples(across, west, east)
    parallels = _multiples(min(across, _spacing(south, north, _MOST_PARALLELS)), south, north)
    along_lon = np.linspace(meridians[0], meridians[-1], _POINTS_PER_LINE)
    along_lat = np.linspace(max(parallels[0], -90), min(parallels[-1], 90), _POINTS_PER_LINE)
    lines = [
        *zip(*warp.apply_lonlat(np.unique(meridians % 360)[:, None], along_lat), strict=True),
        *zip(*warp.apply_lonlat(along_lon, parallels[abs(parallels) < 90, None]), strict=True),
    ]
    canvas.lines(lines, style, color="0.15", linewidth=0.6)
    return canvas.ax


def _spacing(low: float, high: float, most: int) -> float:
    ticks = MaxNLocator(most, steps=_LINE_STEPS).tick_values(low, high)
    return float(ticks[1] - ticks[0])


def _multiples(step: float, low: float, high: float) -> Array:
    return step * np.arange(np.floor(low / step), np.ceil(high / step) + 1)


def _shade_area(canvas: Canvas, inverse: Warp, grid: Grid) -> None:
    # The lines are drawn at the images, so the colour is that of whatever arrives at each cell.
    area = 1 / abs(inverse.distortion(xyz_from_lonlat(grid.lon, grid.lat)).area)
    # The floor keeps the rounding errors of a rotation white.
    reach = max(np.nanmax(area), 1 / np.nanmin(area), 1 + 1e-6)
    image = canvas.image(grid, area, cmap="RdBu_r", norm=LogNorm(1 / reach, reach), alpha=0.8)
    bar = canvas.colour_bar(image, "area factor")
    ticks = np.geomspace(1 / reach, reach, 5)
    decimals = 2 + max(0, -int(np.log10(reach - 1)))
    bar.set_ticks(ticks.tolist(), labels=[f"{tick:.{decimals}f}" for tick in ticks])
    bar.ax.yaxis.set_minor_locator(NullLocator())

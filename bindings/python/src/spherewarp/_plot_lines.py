"""Pictures of boundaries, and the gaps that keep a shading from crossing them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ._arrays import Array
from ._boundaries import Boundaries
from ._canvas import Extent, draw, extent_about, regional_frame

_STYLES: dict[str, dict[str, Any]] = {
    "fault": {"color": "darkmagenta", "linewidth": 1.5},
    "coast": {"color": "black", "linewidth": 1.0},
}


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
    lines = Boundaries._checked("boundaries", boundaries).lines
    ax = regional_frame(ax, extent, extent_about(*np.concatenate(lines).T))
    kinds = boundaries.kinds
    for kind in dict.fromkeys(kinds):
        own = (tuple(line.T) for line, its in zip(lines, kinds, strict=True) if its == kind)
        draw(ax, map(_through_poles, own), style, zorder=2.5, label=kind, **_STYLES[kind])
    return ax


def apart(boundaries: Boundaries | None, lon: Array, lat: Array, values: Array) -> Array:
    """Mask a node of every cell that a line crosses, in values on two evenly spaced axes."""
    if boundaries is None:
        return values
    # A line that crosses a side of a cell passes within half that side of one of its ends.
    steps = np.maximum(abs(lon[1] - lon[0]) * np.cos(np.radians(lat)), abs(lat[1] - lat[0]))
    is_near = boundaries.distance(lon, lat[:, None]) <= steps[:, None] / 2
    return np.ma.masked_where(is_near, values)


def _through_poles(line: tuple[Array, ...]) -> tuple[Array, Array]:
    """Give a corner at a pole the longitude of each neighbour in turn, since it has none."""
    lon, lat = line
    is_pole = abs(lat) > 90 - 1e-9
    rows = np.repeat(np.arange(lon.size), 1 + is_pole)
    sides = np.where(np.diff(rows, prepend=-1) > 0, -1, 1) * is_pole[rows]
    neighbours = np.where((rows + sides < 0) | (rows + sides == lon.size), -sides, sides)
    return lon[rows + neighbours], lat[rows]

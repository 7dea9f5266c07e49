"""Pictures of winds, trajectories, warps and pairs. Each function returns the axes that it drew on.

`ax` may be plain axes, which become longitude and latitude, or cartopy's in any projection. No
`transform` is needed. An arrow is as long as its speed, and points along the path on that map.

An `extent` is (west, east, south, north) in degrees. To span the date line, give 150 and 210, say.
Without one, axes keep the view that they have been given, whether by `set_extent`, by their limits
or by an earlier picture. A shading covers that view, and a colour bar makes room for the
labels of grid lines that are there, so set those up first.
"""

from ._charts import Extent
from ._plot_lines import plot_boundaries, plot_ellipses, plot_links, plot_trajectories
from ._plot_warps import plot_warp
from ._plot_winds import plot_analysis, plot_reports

__all__ = [
    "Extent",
    "plot_analysis",
    "plot_boundaries",
    "plot_ellipses",
    "plot_links",
    "plot_reports",
    "plot_trajectories",
    "plot_warp",
]

"""Where places lie on matplotlib's axes: on plain ones, and on cartopy's in any projection.

Cartopy is never imported for plain axes, since axes can only be its own if it is loaded already.
"""

from typing import Any, Protocol, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path

from ._arrays import Array
from ._errors import InvalidArgumentError, optional

Extent: TypeAlias = tuple[float, float, float, float]

GLOBE = (-180.0, 180.0, -90.0, 90.0)
# The room that is left about some places, as a share of the greater side of their box.
_MARGIN = 0.04
# A view that would span more than this share of the whole map shows all of it.
_NEARLY_ALL = 11 / 12
# A projected extent is bounded by so many places along each side, and as many rows within.
_EXTENT_SAMPLES = 181


class Chart(Protocol):
    """A flat map. Its coordinates (x, y) are those of the axes' data, and a box is their limits."""

    def project(self, lon: Array, lat: Array) -> tuple[Array, Array]:
        """Give (x, y), which are NaN for a place that the map does not have."""

    def locate(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Give (lon, lat), which are NaN off the map."""

    def pieces(self, lon: Array, lat: Array) -> list[Array]:
        """Give the (x, y) rows of each unbroken piece of a line whose corners are close."""

    def box_of(self, extent: Extent) -> Extent:
        """Give the box that shows an extent."""

    def box_about(self, lon: Array, lat: Array) -> Extent:
        """Give a box that shows some places with a margin, or the whole map if there are none."""


class PlainChart:
    """Axes of longitude and latitude, whose longitudes may be in any turn."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax

    def project(self, lon: Array, lat: Array) -> tuple[Array, Array]:
        """Give each longitude in the turn that is nearest to the middle of the view."""
        turns = np.round((np.mean(self._ax.get_xlim()) - lon) / 360)
        return lon + 360 * turns, lat

    def locate(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Only what lies beyond a pole is off the map."""
        lon, lat = np.where(abs(y) <= 90, [x, y], np.nan)
        return lon, lat

    def pieces(self, lon: Array, lat: Array) -> list[Array]:
        """Give the whole line, once for each turn in which some of it is in view."""
        west, east = self._ax.get_xbound()
        x = np.unwrap(lon, period=360)
        first, last = np.ceil((west - x.max()) / 360), (east - x.min()) // 360
        return [np.column_stack([x + 360 * turn, lat]) for turn in np.arange(first, last + 1)]

    def box_of(self, extent: Extent) -> Extent:
        """An extent is its own box."""
        return extent

    def box_about(self, lon: Array, lat: Array) -> Extent:
        """The box spans the date line if that makes it narrower."""
        return extent_about(lon, lat)


class ProjectedChart:
    """One of cartopy's projections."""

    def __init__(self, projection: Any) -> None:
        self._projection = projection
        # The projection's own `as_geodetic` would give a rotated pole its rotated coordinates.
        self._places = optional("cartopy.crs", "a projected map").Geodetic(globe=projection.globe)
        self._outline = Path(np.asarray(projection.boundary.coords)[:, :2])
        self._whole: Extent = (*projection.x_limits, *projection.y_limits)

    def project(self, lon: Array, lat: Array) -> tuple[Array, Array]:
        """A place has no coordinates if it is behind the globe or beyond the map's outline."""
        points = self._projection.transform_points(self._places, lon.ravel(), lat.ravel())
        return self._within_outline(points, points, lon.shape)

    def locate(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The outline decides, since many projections have an inverse beyond it too."""
        points = np.column_stack([x.ravel(), y.ravel()])
        places = self._places.transform_points(self._projection, *points.T)
        return self._within_outline(places, points, x.shape)

    def _within_outline(
        self, pairs: Array, points: Array, shape: tuple[int, ...]
    ) -> tuple[Array, Array]:
        """Give the two columns of `pairs`, with NaN where `points` are not on the map."""
        # The outline counts as inside. Which sign widens it depends on which way it runs.
        slack = 1e-9 * (self._whole[1] - self._whole[0])
        inside = [self._outline.contains_points(points[:, :2], radius=r) for r in (slack, -slack)]
        is_kept = np.any(inside, axis=0) & np.isfinite(pairs[:, :2]).all(axis=1)
        first, second = np.where(is_kept, pairs[:, :2].T, np.nan)
        return first.reshape(shape), second.reshape(shape)

    def pieces(self, lon: Array, lat: Array) -> list[Array]:
        """Cartopy cuts the line where it leaves the map."""
        line = optional("shapely", "a projected line").LineString(np.column_stack([lon, lat]))
        parts = self._projection.project_geometry(line, self._places).geoms
        return [np.asarray(part.coords) for part in parts]

    def box_of(self, extent: Extent) -> Extent:
        """The box holds as much of the extent as the map has."""
        if extent == GLOBE:
            return self._whole
        axes = (np.linspace(*ends, _EXTENT_SAMPLES) for ends in (extent[:2], extent[2:]))
        x, y = self.project(*np.meshgrid(*axes))
        if np.isnan(x).all():
            raise InvalidArgumentError(f"this projection shows no part of the extent {extent}")
        return np.nanmin(x), np.nanmax(x), np.nanmin(y), np.nanmax(y)

    def box_about(self, lon: Array, lat: Array) -> Extent:
        """The box holds those of the places that the map has."""
        points = np.reshape(self.project(lon, lat), (2, -1))
        if np.isnan(points).all():
            return self._whole
        low, high = np.nanmin(points, axis=1), np.nanmax(points, axis=1)
        least, most = np.reshape(self._whole, (2, 2)).T
        margin = _MARGIN * max(high - low) or max(most - least) / 360
        low, high = np.maximum(low - margin, least), np.minimum(high + margin, most)
        if all(high - low > _NEARLY_ALL * (most - least)):
            return self._whole
        return low[0], high[0], low[1], high[1]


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
    if width + 2 * margin > _NEARLY_ALL * 360:
        return -180, 180, south, north
    return west - margin, west + width + margin, south, north

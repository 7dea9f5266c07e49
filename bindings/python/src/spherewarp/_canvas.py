"""Draws places, lines, arrows and fields on a map, whatever its projection.

Everything is turned into the map's own coordinates here. A field is evaluated on a grid that is
even on the page, so that neither a pole nor the date line is a special case.
"""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colorbar import Colorbar
from matplotlib.contour import QuadContourSet
from matplotlib.image import AxesImage
from matplotlib.quiver import Quiver, QuiverKey
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox, ScaledTranslation

from ._arrays import Array
from ._charts import Chart, Extent, PlainChart, ProjectedChart
from ._containers import is_a
from ._errors import InvalidArgumentError
from ._geometry import lonlat_from_velocity, velocity_from_lonlat

Line: TypeAlias = tuple[Array, Array]

# Spacings that divide a circle, up to a power of ten. Ticks are far enough apart to need 60.
_TICK_STEPS = [1, 1.5, 3, 6, 10]
# Plain axes that are centred nearer to a pole than about 78 degrees are stretched no further.
_MOST_STRETCH = 5
# An arc is drawn in straight steps of at most this many degrees.
_LONGEST_STEP = 0.5
# An arrow points to where a move of this many degrees leads.
_NUDGE = 1e-4
# The room for the labels of cartopy's grid lines, in inches.
_LABEL_WIDTH = 0.55
# With these, a velocity is a move in degrees of arc.
IN_DEGREES: Mapping[str, Any] = {"duration": 1, "radius": np.degrees(1)}
_GAP = np.full((1, 2), np.nan)
_NO_PLACES = np.empty(0), np.empty(0)


class Grid(NamedTuple):
    """Nodes that are even on the page.

    Attributes:
        x: The map's coordinate of each column.
        y: That of each row.
        lon: The longitude of each node, with the shape (y, x). A node just off the map has that of
            a neighbour, so that a shading reaches the edge. One further off has NaN.
        lat: Its latitude.
        is_on_map: Whether the node is itself on the map.
    """

    x: Array
    y: Array
    lon: Array
    lat: Array
    is_on_map: Any


class _Key(QuiverKey):
    """A key that a layout makes room for. Matplotlib's own has no size, and so gets cropped."""

    def get_tightbbox(self, renderer: Any = None) -> Bbox:
        """Give the box of the label, which starts where the key is anchored."""
        x, y = self.Q.axes.transAxes.transform((self.X, self.Y))  # type: ignore[union-attr]
        width, height = self.text.get_window_extent(renderer).size
        return Bbox.from_bounds(x, y - height / 2, width, height)


class Canvas:
    """Axes whose view is settled, and on which everything is given by longitude and latitude.

    Args:
        ax: Plain axes, or cartopy's. The default is the current ones.
        extent: What to show. The default is the view that the axes have been given, by their limits
            or by what is drawn on them.
        places: What fresh axes show if there is no extent. The default is the whole map.
    """

    def __init__(self, ax: Axes | None, extent: Extent | None, places: Line = _NO_PLACES) -> None:
        self.ax = ax = ax or plt.gca()
        self._is_projected = is_a(ax, "cartopy.mpl.geoaxes", "GeoAxes")
        self._chart: Chart = (
            ProjectedChart(vars(ax)["projection"]) if self._is_projected else PlainChart(ax)
        )
        # Coastlines and grid lines are no data, and so leave cartopy's axes fresh.
        is_fresh = ax.ignore_existing_data_limits
        x_limits, y_limits = ax.get_xlim(), ax.get_ylim()
        if extent is not None:
            box = self._chart.box_of(_checked(extent))
            x_limits, y_limits = box[:2], box[2:]
        elif is_fresh:
            box = self._chart.box_about(*places)
            x_limits = box[:2] if ax.get_autoscalex_on() else x_limits
            y_limits = box[2:] if ax.get_autoscaley_on() else y_limits
        ax.set(xlim=x_limits, ylim=y_limits)
        if not self._is_projected and (is_fresh or extent is not None):
            _dress(ax)

    def grid(self, columns: int) -> Grid:
        """Cover the view with cells that are about square on the page."""
        (left, right), (bottom, top) = self.ax.get_xbound(), self.ax.get_ybound()
        aspect = self.ax.get_aspect()
        height = (1.0 if aspect == "auto" else aspect) * (top - bottom) / (right - left)
        rows = int(np.clip(columns * height, 10, 2 * columns))
        x, y = np.linspace(left, right, columns), np.linspace(bottom, top, rows)
        places = np.array(self._chart.locate(*np.meshgrid(x, y)))
        lon, lat = _widened(_widened(places))
        return Grid(x, y, lon, lat, ~np.isnan(places[0]))

    # The methods of `Axes` are called as such, since cartopy's would project everything again.

    def contours(self, grid: Grid, values: Array, levels: Any, **style: Any) -> QuadContourSet:
        """Fill the bands of a field between some levels."""
        return Axes.contourf(self.ax, grid.x, grid.y, values, levels, **style)

    def image(self, grid: Grid, values: Array, **style: Any) -> AxesImage:
        """Colour a cell about each node."""
        x, y = grid.x, grid.y
        dx, dy = (x[1] - x[0]) / 2, (y[1] - y[0]) / 2
        box, aspect = (x[0] - dx, x[-1] + dx, y[0] - dy, y[-1] + dy), self.ax.get_aspect()
        return Axes.imshow(self.ax, values, extent=box, origin="lower", aspect=aspect, **style)

    def colour_bar(self, colours: QuadContourSet | AxesImage, label: str) -> Colorbar:
        """Put a colour bar of the map's own height beside it."""
        ax, gap = self.ax, _LABEL_WIDTH * self._has_labels("right")
        beyond = ax.transAxes + ScaledTranslation(gap, 0, ax.figure.dpi_scale_trans)
        bar = ax.figure.colorbar(colours, cax=ax.inset_axes((1.02, 0, 0.025, 1), transform=beyond))
        bar.set_label(label, parse_math=False)
        return bar

    def key(self, arrows: Quiver, x: float, speed: float, label: str) -> None:
        """Put an arrow of a known speed above the map, at a share of its width."""
        inches = self.ax.bbox.height / self.ax.figure.dpi
        y = 1.03 + self._has_labels("top") * _LABEL_WIDTH / inches
        key = _Key(arrows, x, y, speed, label, labelpos="E")
        self.ax.add_artist(key).set_clip_on(False)

    def _has_labels(self, side: str) -> bool:
        """Tell whether cartopy's grid lines are labelled on a side of the map."""
        return any(getattr(artist, f"{side}_labels", False) for artist in self.ax.artists)

    def dots(self, lon: Array, lat: Array, **style: Any) -> None:
        """Mark places."""
        Axes.scatter(self.ax, *self._chart.project(lon, lat), **style)

    def name(self, lon: float, lat: float, text: str) -> None:
        """Write beside a place, if it is in view."""
        (x,), (y,) = self._chart.project(np.array([lon]), np.array([lat]))
        style: dict[str, Any] = {"textcoords": "offset points", "size": "small"}
        if not np.isnan(x):
            Axes.annotate(self.ax, text, (x, y), (4, -11), parse_math=False, **style)

    def arrows(self, lon: Array, lat: Array, velocity: Array, style: Mapping[str, Any]) -> Quiver:
        """Draw arrows that are as long as the speed, and point along the paths on this map."""
        speed, here = np.hypot(*velocity), np.array(self._chart.project(lon, lat))
        nudge = _NUDGE * velocity / np.where(speed > 0, speed, 1)
        ahead, behind = (
            sign * (self._chart.project(*_moved(lon, lat, sign * nudge)) - here) for sign in (1, -1)
        )
        # One of the two moves may leave the map, or cross its seam and land on the far side.
        is_ahead = np.hypot(*ahead) < 2 * np.nan_to_num(np.hypot(*behind), nan=np.inf)
        dx, dy = np.where(is_ahead, ahead, behind)
        heading = np.arctan2(dy, dx)
        u, v = speed * np.cos(heading), speed * np.sin(heading)
        shown = ~np.isnan(u)
        settings = {"angles": "xy", **self._own(style)}
        return Axes.quiver(self.ax, *here[:, shown], u[shown], v[shown], **settings)

    def lines(
        self, lines: Iterable[Line], style: Mapping[str, Any], **defaults: Any
    ) -> LineCollection:
        """Join the corners of each line by arcs of great circles. A line with a gap is left out.

        Each line stays one path, however it is cut, so that a list of colours stays in step.
        """
        paths = []
        for lon, lat in along_arcs(list(lines)):
            is_drawn = lon.size > 1 and not np.isnan(lon + lat).any()
            pieces = self._chart.pieces(*_through_poles(lon, lat)) if is_drawn else []
            rows = [part for piece in pieces for part in (_GAP, piece)]
            paths.append(np.concatenate(rows[1:]) if rows else _GAP)
        collection = LineCollection(paths, **defaults)
        collection.set(**self._own(style))
        self.ax.add_collection(collection, autolim=False)
        # The view now counts as chosen, as it does after anything else is drawn.
        self.ax.ignore_existing_data_limits = False
        return collection

    def _own(self, style: Mapping[str, Any]) -> dict[str, Any]:
        """Pass over the `transform` that users of cartopy give by habit: the places need none."""
        return {
            key: item for key, item in style.items() if key != "transform" or not self._is_projected
        }


def _checked(extent: Extent) -> Extent:
    west, east, south, north = extent
    if not (west < east <= west + 360 and -90 <= south < north <= 90):
        raise InvalidArgumentError(
            f"extent must be (west, east, south, north) within one globe, but is {extent}"
        )
    return west, east, south, north


def _dress(ax: Axes) -> None:
    """Label plain axes, and make shapes true at their middle latitude."""
    stretch = 1 / max(np.cos(np.radians(np.mean(ax.get_ylim()))), 1 / _MOST_STRETCH)
    ax.set(xlabel="longitude", ylabel="latitude", aspect=stretch)
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(MaxNLocator(6, steps=_TICK_STEPS))


def _widened(places: Array) -> Array:
    """Give each node of (2, y, x) that has no place that of a neighbour along a row or a column."""
    padded = np.pad(places, [(0, 0), (1, 1), (1, 1)], constant_values=np.nan)
    beside = padded[:, 1:-1, :-2], padded[:, 1:-1, 2:], padded[:, :-2, 1:-1], padded[:, 2:, 1:-1]
    for neighbours in beside:
        places = np.where(np.isnan(places), neighbours, places)
    return places


def _moved(lon: Array, lat: Array, move: Array) -> Line:
    return lonlat_from_velocity(lon, lat, move[0], move[1], **IN_DEGREES)


def along_arcs(lines: list[Line]) -> list[Line]:
    """Add corners along the great circles between those of each line, for all lines at once."""
    if not lines:
        return []
    lon, lat = np.concatenate(lines, axis=1)
    ends = np.cumsum([line[0].size for line in lines])
    following = np.arange(1, lon.size + 1)
    following[ends[ends > 0] - 1] = ends[ends > 0] - 1
    move = np.array(velocity_from_lonlat(lon, lat, lon[following], lat[following], **IN_DEGREES))
    steps = np.fmax(np.ceil(np.hypot(*move) / _LONGEST_STEP), 1).astype(int)
    firsts, corner = np.cumsum([0, *steps]), np.repeat(np.arange(lon.size), steps)
    share = (np.arange(corner.size) - firsts[corner]) / steps[corner]
    start = lon[corner], lat[corner]
    lon, lat = np.where(share > 0, _moved(*start, share * move[:, corner]), start)
    return [(lon[a:b], lat[a:b]) for a, b in itertools.pairwise(firsts[[0, *ends]])]


def _through_poles(lon: Array, lat: Array) -> Line:
    """Give a corner at a pole the longitude of each neighbour in turn, since it has none."""
    is_pole = abs(lat) > 90 - 1e-9
    rows = np.repeat(np.arange(lon.size), 1 + is_pole)
    sides = np.where(np.diff(rows, prepend=-1) > 0, -1, 1) * is_pole[rows]
    neighbours = np.where((rows + sides < 0) | (rows + sides == lon.size), -sides, sides)
    return lon[rows + neighbours], lat[rows]

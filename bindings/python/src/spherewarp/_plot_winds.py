"""Pictures of analyses, of flows, and of reports."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.quiver import Quiver
from matplotlib.ticker import MaxNLocator

from . import _cf
from ._analysis import Analysis
from ._arrays import Array
from ._boundaries import Boundaries
from ._canvas import IN_DEGREES, Canvas, Grid
from ._charts import Extent
from ._errors import UnavailableError
from ._flow import Flow
from ._frame import LEVEL_UNITS
from ._geometry import distance, lonlat_from_velocity, xyz_from_lonlat
from ._plot_lines import plot_boundaries
from ._times import NUMBERS, Times, read_times

# Gives the keywords of a query at some longitudes and latitudes.
Where: TypeAlias = Callable[[Array, Array], dict[str, Any]]

_CELLS = 90
# An arrow stands in every so many cells.
_STRIDE = 3
# The wind is veiled where its error is over this share of the reports' root mean square speed.
_VEILED = 0.6
_FATES = {"doubted": "darkorange", "rejected": "crimson"}
_MOST_NAMED = 12
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "^")


def plot_analysis(
    wind: Analysis | Flow,
    *,
    time: Any = None,
    level: Any = None,
    shade: str | None = "vorticity",
    covariates: Mapping[str, Any] | None = None,
    ax: Axes | None = None,
    extent: Extent | None = None,
    **style: Any,
) -> Axes:
    """Draw a wind as arrows, over one of its quantities, or a scalar in colours.

    An analysis fades where it is unsure. Its boundaries are drawn, and no shading crosses them.
    A label gives a unit only if the data stated theirs.

    Args:
        wind: An analysis or a flow.
        time: The default is its last.
        level: The pressure or height, for an analysis that has them.
        shade: What to colour: "speed", any name that `quantity` takes, or None. A scalar shows
            its "value" by default.
        covariates: For each, a number or a function of (lon, lat). The default is the median of the
            reports', which the title gives.
        ax: Where to draw. The default is the current axes.
        extent: The default is what the axes show already, or else that of the data.
        **style: Keywords for the arrows' `quiver`.
    """
    if not isinstance(wind, Analysis | Flow):
        raise TypeError(f"wind must be an Analysis or a Flow, not {type(wind).__name__}")
    canvas = Canvas(ax, extent, _usual_places(wind))
    grid = canvas.grid(_CELLS)
    time = _last_time(wind) if time is None else time
    covariates = _usual_covariates(wind) | dict(covariates or {})

    def where(lon: Array, lat: Array) -> dict[str, Any]:
        there = {
            key: item(lon, lat) if callable(item) else item for key, item in covariates.items()
        }
        others = {"time": time, "level": level, "covariates": there or None}
        return {"lon": lon, "lat": lat} | {
            k: item for k, item in others.items() if item is not None
        }

    is_scalar = wind._frame.scalar is not None
    if shade is not None:
        _shade(canvas, grid, wind, "value" if is_scalar and shade == "vorticity" else shade, where)
    if not is_scalar:
        _draw_arrows(canvas, grid, wind, where, style)
    if isinstance(wind, Analysis):
        _veil(canvas, wind, where)
    if (boundaries := wind.boundaries) is not None:
        plot_boundaries(boundaries, ax=canvas.ax)
    canvas.ax.set_title(_title(wind, time, level, covariates), loc="left", parse_math=False)
    return canvas.ax


def plot_reports(
    analysis: Analysis, *, ax: Axes | None = None, extent: Extent | None = None
) -> Axes:
    """Draw where the reports are, at every level and time, and mark the doubted and the rejected.

    For a wind, each has an arrow for what it said, and a black one for what the others predict.
    """
    observations = Analysis._checked("analysis", analysis).observations
    if observations is None:
        raise UnavailableError("an analysis that was loaded from a file does not show its reports")
    given, status, arrays = observations.to_dict(), analysis.status, analysis.arrays
    lon, lat = given["lon"], given["lat"]
    canvas = Canvas(ax, extent, (lon, lat))
    used, marked = status == "used", np.isin(status, list(_FATES))
    canvas.dots(lon[used], lat[used], s=4, color="0.45", linewidths=0, label=f"{used.sum()} used")
    for fate, colour in _FATES.items():
        if (rows := status == fate).any():
            canvas.dots(
                lon[rows], lat[rows], s=30, c=colour, label=f"{rows.sum()} {fate}", zorder=3
            )
    if marked.any() and analysis.name is None:
        said, expected = (part[:, marked] for part in _said_and_expected(given, arrays))
        # A missing-value code would make an arrow far longer than the map.
        usual = min(float(np.median(np.hypot(*said))), 10 * analysis.report["rms_speed"]) or 1.0
        said = said / np.maximum(np.hypot(*said) / (2 * usual), 1)
        style = {"width": 0.003, "scale": 12 * usual, "zorder": 4}
        for fate, colour in _FATES.items():
            if (rows := status == fate).any():
                canvas.arrows(
                    lon[rows], lat[rows], said[:, rows[marked]], style | {"color": colour}
                )
        arrows = canvas.arrows(lon[marked], lat[marked], expected, style | {"color": "black"})
        _key(canvas, arrows, usual, analysis, 0.62)
    if "station" in given and marked.sum() <= _MOST_NAMED:
        for name, row in {given["station"][row]: row for row in np.flatnonzero(marked)}.items():
            canvas.name(lon[row], lat[row], "" if name is None else str(name))
    if (boundaries := analysis.boundaries) is not None:
        plot_boundaries(boundaries, ax=canvas.ax, label=None)
    canvas.ax.legend(loc="lower right", fontsize="small")
    canvas.ax.set_title(canvas.ax.get_title("left") or "Reports", loc="left")
    return canvas.ax


def _usual_places(wind: Analysis | Flow) -> tuple[Array, Array]:
    """Give places that span the data. There are none if nothing says that they are regional."""
    if isinstance(wind, Analysis) and wind.observations is not None:
        given = wind.observations.to_dict()
        return given["lon"], given["lat"]
    report = wind.report
    if report.get("zoom", 1) == 1:
        return np.empty(0), np.empty(0)
    # These fill the cap that the zoom makes a hemisphere of.
    reach = np.linspace(0, np.degrees(2 * np.arctan(1 / report["zoom"])), 30)[:, None]
    turn, centre = np.radians(np.arange(360)), (report["zoom_longitude"], report["zoom_latitude"])
    return lonlat_from_velocity(*centre, reach * np.sin(turn), reach * np.cos(turn), **IN_DEGREES)


def _usual_covariates(wind: Analysis | Flow) -> dict[str, Any]:
    if not isinstance(wind, Analysis) or wind.observations is None:
        return {}
    given = wind.observations.to_dict()
    return {name: float(np.nanmedian(given[name])) for name in wind.covariates}


def _last_time(wind: Analysis | Flow) -> Any:
    if isinstance(wind, Flow):
        return wind.times[-1] if len(wind.times) else None
    last = wind.report.get("last_time")
    return None if last is None else Times(np.array(last), wind._frame.clock or NUMBERS).restored()


def _title(wind: Analysis | Flow, time: Any, level: Any, covariates: Mapping[str, Any]) -> str:
    parts = ["Difference from the background"] * wind._frame.increments
    if level is not None:
        unit = LEVEL_UNITS.get(wind._frame.level or "", "")
        parts.append(f"{float(wind._frame.levels(level)):g} {unit}".strip())
    if time is not None:
        times = read_times("time", time)
        (text,) = times.texts()
        parts.append(f"{text.replace('T', ' ')} UTC" if times.are_dates else f"time {text}")
    parts += [f"{name} {item:g}" for name, item in covariates.items() if not callable(item)]
    return ", ".join(parts)


def _at_nodes(grid: Grid, field: Callable[[Array, Array], Any]) -> Array:
    """Evaluate a field at the nodes that have a place. A user's covariate so never meets a NaN."""
    values, known = np.full(grid.lon.shape, np.nan), ~np.isnan(grid.lon)
    values[known] = field(grid.lon[known], grid.lat[known])
    return values


def _shade(canvas: Canvas, grid: Grid, wind: Analysis | Flow, name: Any, where: Where) -> None:
    def field(lon: Array, lat: Array) -> Any:
        query = where(lon, lat)
        return (
            np.hypot(*wind.velocity(**query)) if name == "speed" else wind.quantity(name, **query)
        )

    values, boundaries = _at_nodes(grid, field), wind.boundaries
    if boundaries is not None:
        values[_is_beside(boundaries, grid)] = np.nan
    reach = float(np.nanmax(abs(values))) or 1.0
    is_plain = 0.1 <= reach < (1e6 if name == "value" else 1000)
    power = 0 if is_plain else int(np.floor(np.log10(reach)))
    values, reach, signed = values / 10.0**power, reach / 10.0**power, name != "speed"
    ends, palette = (-reach * signed, reach), "RdBu_r" if signed else "YlGnBu"
    if name == "value" and not wind._frame.increments:
        signed, ends, palette = False, (np.nanmin(values), np.nanmax(values)), "viridis"
    levels = MaxNLocator(16, symmetric=signed).tick_values(*ends)
    # The colours are paled so that dark arrows still show on the darkest.
    style = {"cmap": palette, "alpha": 0.65, "corner_mask": boundaries is None}
    colours = canvas.contours(grid, values, levels, **style)

    attrs = _cf.attributes(name, wind._frame.as_stated()._replace(increments=False))
    factor = f"10{str(power).translate(_RAISED)} " * (power != 0)
    unit = (factor + _typeset(attrs.get("units", ""))).strip()
    canvas.colour_bar(colours, attrs["long_name"] + f" ({unit})" * bool(unit))


def _is_beside(boundaries: Boundaries, grid: Grid) -> Any:
    """Pick a node of every cell that a line crosses, so that no shading crosses one."""
    points = np.pad(xyz_from_lonlat(grid.lon, grid.lat), [(1, 1), (1, 1), (0, 0)], "edge")
    beside = np.array([points[1:-1, :-2], points[1:-1, 2:], points[:-2, 1:-1], points[2:, 1:-1]])
    longest_side = np.fmax.reduce(distance(points[1:-1, 1:-1], beside))
    # A line that crosses a side of a cell passes within half that side of one of its ends.
    return boundaries.distance(grid.lon, grid.lat) <= longest_side / 2


def _typeset(units: str) -> str:
    """Raise the powers in a unit such as "m2 s-1"."""
    return re.sub(r"(?<=[a-z])\^?-?\d\b", lambda power: power[0].translate(_RAISED), units)


def _draw_arrows(
    canvas: Canvas, grid: Grid, wind: Analysis | Flow, where: Where, style: Mapping[str, Any]
) -> None:
    some = (slice(_STRIDE // 2, None, _STRIDE),) * 2
    lon, lat = (part[some][grid.is_on_map[some]] for part in (grid.lon, grid.lat))
    velocity = np.array(wind.velocity(**where(lon, lat)))
    usual = float(np.nanpercentile(np.hypot(*velocity), 95)) or 1.0
    settings = {"color": "0.15", "width": 0.002, "pivot": "mid", "scale": usual * _CELLS / _STRIDE}
    _key(canvas, canvas.arrows(lon, lat, velocity, {**settings, **style}), usual, wind, 0.85)


def _key(canvas: Canvas, arrows: Quiver, usual: float, wind: Analysis | Flow, x: float) -> None:
    size = float(f"{usual:.1g}")
    label = f"{size:g} {_typeset(wind._frame.as_stated().speed or '')}".strip()
    canvas.key(arrows, x, size, label)


def _veil(canvas: Canvas, analysis: Analysis, where: Where) -> None:
    def field(lon: Array, lat: Array) -> Any:
        if analysis.name is not None:
            return analysis.standard_error("value", **where(lon, lat))
        return np.sqrt(np.trace(analysis.covariance(**where(lon, lat)), axis1=-2, axis2=-1))

    grid, ax = canvas.grid(_CELLS // 2), canvas.ax
    error, limit = _at_nodes(grid, field), _VEILED * analysis.report["rms_speed"]
    if (worst := np.nanmax(error)) > limit:
        canvas.contours(grid, error, [limit, worst], colors="white", alpha=0.65, zorder=2)
        note = "faded where unsure"
        ax.text(0.01, 0.01, note, transform=ax.transAxes, size="x-small", color="0.35", zorder=5)


def _said_and_expected(given: dict[str, Any], arrays: dict[str, Array]) -> tuple[Array, Array]:
    """Give each report and its prediction as (u, v). A radial speed lies along its beam."""
    gap = np.full(given["lon"].size, np.nan)
    bearing = np.radians(given.get("bearing", gap))
    beam, is_radial = np.array([np.sin(bearing), np.cos(bearing)]), ~np.isnan(bearing)
    velocity = np.array([given.get("u", gap), given.get("v", gap)])
    said = np.where(is_radial, given.get("radial", gap) * beam, velocity)
    residual = np.array([arrays["residual_u"], arrays["residual_v"]])
    return said, said - np.where(is_radial, residual[0] * beam, residual)

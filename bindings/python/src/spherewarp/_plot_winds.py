"""Pictures of analyses, of their reports, and of trajectories."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.quiver import Quiver
from matplotlib.ticker import MaxNLocator

from . import _cf
from ._analysis import Analysis
from ._arrays import Array, floats
from ._canvas import GLOBE, Extent, colour_bar_axes, draw, extent_about, in_view, regional_frame
from ._errors import UnavailableError
from ._flow import Flow
from ._frame import LEVEL_UNITS
from ._plot_lines import apart, plot_boundaries
from ._times import NUMBERS, Times, read_times
from ._trajectories import Trajectories

_CELLS = 90
# An arrow stands in every so many cells.
_STRIDE = 3
# The wind is veiled where its error is over this share of the reports' root mean square speed.
_VEILED = 0.6
_FATES = {"doubted": "darkorange", "rejected": "crimson"}
_MOST_NAMED = 12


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

    Args:
        wind: An analysis or a flow.
        time: The default is its last.
        level: The pressure or height, for an analysis that has them.
        shade: What to colour: "speed", any name that `quantity` takes, or None. A scalar shows
            its "value" by default.
        covariates: For each, a number or a function of (lon, lat). The default is the median of the
            reports', which the title gives.
        ax: Where to draw. The default is the current axes.
        extent: (west, east, south, north). The default is that of the reports, or the globe.
        **style: Keywords for the arrows' `quiver`.
    """
    if not isinstance(wind, Analysis | Flow):
        raise TypeError(f"wind must be an Analysis or a Flow, not {type(wind).__name__}")
    ax = regional_frame(ax, extent, _usual_extent(wind))
    west, east, south, north = ax.axis()
    rows = int(np.clip(_CELLS * _aspect(ax) * (north - south) / (east - west), 10, 2 * _CELLS))
    lon, lat = np.linspace(west, east, _CELLS), np.linspace(south, north, rows)
    time = _last_time(wind) if time is None else time
    covariates = _usual_covariates(wind) | dict(covariates or {})

    def where(lon: Array, lat: Array) -> dict[str, Any]:
        places = {"lon": lon, "lat": lat, "time": time} | (
            {} if level is None else {"level": level}
        )
        there = {
            name: item(*np.broadcast_arrays(lon, lat)) if callable(item) else item
            for name, item in covariates.items()
        }
        return places | ({"covariates": there} if there else {})

    is_scalar = wind._frame.scalar is not None
    shade = "value" if is_scalar and shade == "vorticity" else shade
    if shade == "speed":
        _shade(ax, wind, shade, lon, lat, np.hypot(*wind.velocity(**where(lon, lat[:, None]))))
    elif shade is not None:
        _shade(ax, wind, shade, lon, lat, wind.quantity(shade, **where(lon, lat[:, None])))  # type: ignore[arg-type]
    if not is_scalar:
        lon, lat = np.meshgrid(lon[_STRIDE // 2 :: _STRIDE], lat[_STRIDE // 2 :: _STRIDE])
        velocity = np.array(wind.velocity(**where(lon, lat)))
        usual = float(np.nanpercentile(np.hypot(*velocity), 95)) or 1.0
        settings = {
            "color": "0.15",
            "width": 0.002,
            "pivot": "mid",
            "scale": usual * _CELLS / _STRIDE,
        }
        _key(ax, _arrows(ax, lon, lat, velocity, settings | style), usual, wind)
    if isinstance(wind, Analysis):
        _veil(ax, wind, (rows // 2, _CELLS // 2), where)
    if (boundaries := wind.boundaries) is not None:
        plot_boundaries(boundaries, ax=ax)
    ax.set_title(_title(wind, time, level, covariates), loc="left")
    return ax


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
    ax = regional_frame(ax, extent, _usual_extent(analysis))
    lon, lat = in_view(ax, given["lon"]), given["lat"]
    said, expected = _said_and_expected(given, arrays)
    used, marked = status == "used", np.isin(status, list(_FATES))
    ax.scatter(lon[used], lat[used], s=4, color="0.45", linewidths=0, label=f"{used.sum()} used")

    usual = float(np.median(np.hypot(*said[:, marked]))) if marked.any() else 0.0
    # A missing-value code would make an arrow far longer than the map.
    usual = min(usual, 10 * analysis.report["rms_speed"]) or 1.0
    said = said / np.maximum(np.hypot(*said) / (2 * usual), 1)
    settings = {"width": 0.003, "scale": 12 * usual, "zorder": 4}
    for fate, colour in _FATES.items():
        if (rows := status == fate).any():
            ax.scatter(lon[rows], lat[rows], s=30, c=colour, label=f"{rows.sum()} {fate}", zorder=3)
            if analysis.name is not None:
                continue
            arrows = _arrows(ax, lon[rows], lat[rows], said[:, rows], settings | {"color": colour})
    if marked.any() and analysis.name is None:
        _arrows(ax, lon[marked], lat[marked], expected[:, marked], settings | {"color": "black"})
        _key(ax, arrows, usual, analysis, 0.62)
    if "station" in given and marked.sum() <= _MOST_NAMED:
        for name, row in {given["station"][row]: row for row in np.flatnonzero(marked)}.items():
            place = lon[row], lat[row]
            ax.annotate(f"{name or ''}", place, (4, -11), textcoords="offset points", size="small")
    if (boundaries := analysis.boundaries) is not None:
        plot_boundaries(boundaries, ax=ax, label=None)
    ax.legend(loc="lower right", fontsize="small")
    ax.set_title(ax.get_title("left") or "Reports", loc="left")
    return ax


def plot_trajectories(
    paths: Trajectories, *, ax: Axes | None = None, extent: Extent | None = None, **style: Any
) -> Axes:
    """Draw each path, with a dot where it sets out and a cross where it leaves the flow's region.

    Args:
        paths: What `Flow.trajectories` gave.
        ax: Where to draw. The default is the current axes.
        extent: The default is what the axes show already, or else that of the paths.
        **style: Keywords for the paths' `LineCollection`.
    """
    if not isinstance(paths, Trajectories):
        raise TypeError(f"paths must be Trajectories, not {type(paths).__name__}")
    lons, lats = (floats("paths", part).reshape(len(paths.time), -1).T for part in paths[1:])
    ax = regional_frame(ax, extent, extent_about(lons, lats))
    inside = ~np.isnan(lons)
    lines = [(lon[kept], lat[kept]) for lon, lat, kept in zip(lons, lats, inside, strict=True)]
    lines = [line for line in lines if line[0].size]
    colours = draw(ax, lines, style, color="darkgreen", linewidth=1.8, zorder=3).get_edgecolor()
    marks: dict[str, Any] = {"color": colours[0], "zorder": 3, "s": 22}
    ax.scatter(in_view(ax, lons[:, 0]), lats[:, 0], **marks)
    if cut := [(lon[-1], lat[-1]) for lon, lat in lines if lon.size < len(paths.time)]:
        lon, lat = np.transpose(cut)
        ax.scatter(in_view(ax, lon), lat, marker="x", **marks)
    return ax


def _usual_extent(wind: Analysis | Flow) -> Extent:
    if isinstance(wind, Analysis) and wind.observations is not None:
        given = wind.observations.to_dict()
        return extent_about(given["lon"], given["lat"])
    report = wind.report
    if report.get("zoom", 1) == 1:
        return GLOBE
    # The cap that the zoom makes a hemisphere of.
    reach = np.degrees(2 * np.arctan(1 / report["zoom"]))
    lon, lat = report["zoom_longitude"], report["zoom_latitude"]
    across = min(reach / max(np.cos(np.radians(lat)), 1e-9), 180)
    return lon - across, lon + across, max(lat - reach, -90), min(lat + reach, 90)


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


def _aspect(ax: Axes) -> float:
    aspect = ax.get_aspect()
    return 1.0 if aspect == "auto" else float(aspect)


def _shade(
    ax: Axes, wind: Analysis | Flow, name: str, lon: Array, lat: Array, values: Array
) -> None:
    values = apart(wind.boundaries, lon, lat, values)
    reach = float(np.nanmax(abs(values))) or 1.0
    power = (
        0 if 0.1 <= reach < (1e6 if name == "value" else 1000) else int(np.floor(np.log10(reach)))
    )
    values, reach, signed = values / 10.0**power, reach / 10.0**power, name != "speed"
    ends, palette = (-reach * signed, reach), "RdBu_r" if signed else "YlGnBu"
    if name == "value" and not wind._frame.increments:
        signed, ends, palette = False, (np.nanmin(values), np.nanmax(values)), "viridis"
    levels = MaxNLocator(16, symmetric=signed).tick_values(*ends)
    colours = ax.contourf(
        lon, lat, values, levels, cmap=palette, alpha=0.8, corner_mask=wind.boundaries is None
    )
    attrs = _cf.attributes(name, wind._frame._replace(increments=False))
    unit = (f"$10^{{{power}}}$ " * (power != 0) + _typeset(attrs.get("units", ""))).strip()
    label = attrs["long_name"] + f" ({unit})" * bool(unit)
    ax.figure.colorbar(colours, cax=colour_bar_axes(ax), label=label)


def _typeset(units: str) -> str:
    return units.replace("-1", "⁻¹").replace("2", "²")


def _arrows(ax: Axes, lon: Array, lat: Array, velocity: Array, style: dict[str, Any]) -> Quiver:
    """Draw arrows as long as the speed, which point along the paths on this map."""
    u, v = velocity
    heading = np.arctan2(v * _aspect(ax) * np.cos(np.radians(lat)), u)
    speed = np.hypot(u, v)
    return ax.quiver(lon, lat, speed * np.cos(heading), speed * np.sin(heading), **style)


def _key(ax: Axes, arrows: Quiver, usual: float, wind: Analysis | Flow, x: float = 0.85) -> None:
    size = float(f"{usual:.1g}")
    label = f"{size:g} {_typeset(wind._frame.speed or '')}".strip()
    ax.quiverkey(arrows, x, 1.03, size, label, labelpos="E")


def _veil(
    ax: Axes, analysis: Analysis, shape: tuple[int, int], where: Callable[..., dict[str, Any]]
) -> None:
    west, east, south, north = ax.axis()
    lon, lat = np.linspace(west, east, shape[1]), np.linspace(south, north, shape[0])
    if analysis.name is None:
        error = np.sqrt(
            np.trace(analysis.covariance(**where(lon, lat[:, None])), axis1=-2, axis2=-1)
        )
    else:
        error = analysis.standard_error("value", **where(lon, lat[:, None]))
    limit = _VEILED * analysis.report["rms_speed"]
    if error.max() > limit:
        ax.contourf(lon, lat, error, [limit, error.max()], colors="white", alpha=0.65, zorder=2)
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

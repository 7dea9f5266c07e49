"""Reads the axes of grids, and the winds that lie on them, and a flow at their nodes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, Rows, contiguous, converted, matched
from ._columns import Table, Units, quoted
from ._containers import Held, hold, is_labelled
from ._directions import check_axes, is_rectilinear, warn_if_radians
from ._errors import InvalidArgumentError
from ._geometry import velocity_from_wind
from ._native import Function, Handle, call
from ._options import Execution, Options, shares
from ._reports import find_winds, medium_of
from ._stated import MEASURED, refuse_inherited


class Axes(NamedTuple):
    """The longitudes and latitudes of a grid, in degrees."""

    lon: Array
    lat: Array

    @property
    def counted(self) -> tuple[object, ...]:
        """The four arguments by which C takes them."""
        return self.lon, self.lon.size, self.lat, self.lat.size


def read_axes(lon: Any, lat: Any) -> Axes:
    """Read two axes, or the two arrays that `numpy.meshgrid` makes of them."""
    degrees = Rows(lon=lon).arrays["lon"], Rows(lat=lat).arrays["lat"]
    if any(array.ndim != 1 for array in degrees):
        if not (all(array.ndim == 2 for array in degrees) and is_rectilinear(*degrees)):
            raise InvalidArgumentError(
                "lon and lat must be the axes of a grid of meridians and parallels, but have shapes"
                f" {degrees[0].shape} and {degrees[1].shape}; `analyze` takes any other places"
            )
        if np.ptp(degrees[0][0]) == 0:
            raise InvalidArgumentError("lon changes along the first axis, but a grid is (lat, lon)")
        degrees = degrees[0][0], degrees[1][:, 0]
    warn_if_radians(*degrees, hold(lon))
    return Axes(*map(contiguous, degrees))


def grid_dimensions(lon: Any, lat: Any) -> tuple[Any, ...] | None:
    """Give the names of the dimensions (lat, lon), if both axes are labelled."""
    if not (is_labelled(lon) and is_labelled(lat)):
        return None
    dims = tuple(dict.fromkeys(lat.dims + lon.dims))
    if len(dims) != 2:
        raise InvalidArgumentError(
            f"lon and lat lie along {quoted(dims)}, which is no grid; `analyze` takes any places"
        )
    return dims


def layers(name: str, values: Any, axes: Mapping[str, Any], dims: tuple[Any, ...] | None) -> Held:
    """Put a labelled array's dimensions in the order of `dims`, and drop others of one element."""
    if not is_labelled(values) or dims is None:
        return hold(values)
    extra = [dim for dim in values.dims if dim not in dims]
    if long := [dim for dim in extra if values.sizes[dim] > 1]:
        raise InvalidArgumentError(
            f"{name} also varies along {quoted(long)}: choose one, as in .isel({long[0]}=0);"
            f" or if it is the time, give time={long[0]!r}"
        )
    return matched({name: values.squeeze(extra), **axes}, dims)[name]


def read_winds(
    lon: Any, lat: Any, winds: Mapping[str, Any], times: Any
) -> tuple[Axes, Array, Array, str | None]:
    """Give the axes, u and v as (time, lat, lon) or (lat, lon), and the unit that they came in."""
    axes, dims = read_axes(lon, lat), grid_dimensions(lon, lat)
    first, second = winds
    if dims is not None and times is not None:
        spare = [dim for dim in getattr(winds[first], "dims", ()) if dim not in dims]
        dims = (*(times.dims if is_labelled(times) else spare[:1]), *dims)
    held = {name: layers(name, winds[name], {"lon": lon, "lat": lat}, dims) for name in winds}
    unit = held[first].units or (held[second].units if second == "v" else None)
    refuse_inherited(held[name] for name in winds if name in MEASURED)
    check_axes(held[first], axes.lon, axes.lat[:, None])
    if first == "speed":
        u, v = velocity_from_wind(converted(first, held[first], "m/s"), held[second])  # type: ignore[arg-type]
    else:
        u, v = (converted(name, held[name], "m/s", unit) for name in winds)
    return axes, np.ma.filled(u, np.nan), np.ma.filled(v, np.nan), unit


def find_grid(
    dataset: Any, named: Mapping[str, Any], units: Units
) -> tuple[dict[str, Any], Any, str]:
    """Find a Dataset's places and winds by role, its times if it has several, and its medium."""
    table = Table(dataset, named, units)
    found = find_winds(table)
    if "radial" in found:
        raise InvalidArgumentError("radial speeds are not a whole wind; `analyze` them first")
    time = table.find("time")
    several = time is not None and np.size(time.held.values) > 1
    values = {role: column.values for role, column in found.items()}
    return values, time.values if time is not None and several else None, medium_of(found)


def read_by_time(
    flow: Handle,
    functions: tuple[Function, Function],
    leading: tuple[int, ...],
    count: int,
    rows: Rows,
    execution: Execution,
) -> list[Array]:
    """Read a flow once for each time: by the second function if the places are a grid."""
    lon, lat, time = (array.ravel() for array in rows.arrays.values())
    outputs = np.full((count, rows.count), np.nan)
    order = np.argsort(time, kind="stable")[: np.count_nonzero(~np.isnan(time))]
    groups = np.split(order, np.flatnonzero(np.diff(time[order])) + 1) if order.size else []
    for group, share in zip(groups, shares(execution, len(groups)), strict=True):
        axes = _axes_of(lon[group], lat[group], rows.shape[-1] if rows.shape else 1)
        places = (lon[group], lat[group], group.size) if axes is None else axes.counted
        part = np.empty((count, group.size))
        when = float(time[group[0]]), Options.of(share)
        call(functions[axes is not None], flow, *leading, *places, *when, *part)
        outputs[:, group] = part
    return [rows.masked(output.reshape(rows.shape)) for output in outputs]


def _axes_of(lon: Array, lat: Array, width: int) -> Axes | None:
    """Give the axes of flattened places, if they are the rows of a grid."""
    if width < 2 or lon.size % width or lon.size == width:
        return None
    lons, lats = lon.reshape(-1, width), lat.reshape(-1, width)
    if (lons == lons[0]).all() and (lats == lats[:, :1]).all():
        return Axes(lons[0], lats[:, 0].copy())
    return None

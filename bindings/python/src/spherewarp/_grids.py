"""Reads the nodes of a grid, and a flow at them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, Rows
from ._containers import Held, hold, is_a, is_labelled
from ._errors import InvalidArgumentError, quoted
from ._native import Function, Handle, call
from ._options import Execution, Options, shares
from ._table import Table


class Axes(NamedTuple):
    """The longitudes and latitudes of a grid, in degrees: two axes, or two arrays (y, x)."""

    lon: Array
    lat: Array

    @classmethod
    def of(cls, table: Table) -> "Axes":
        """Take them from a table that was read as a grid."""
        shaped = (
            table.column(role).values.reshape(*table.axes(role).values()) for role in cls._fields
        )
        return cls(*shaped)

    @property
    def curved(self) -> bool:
        """Whether each node has its own place."""
        return self.lon.ndim == 2

    @property
    def shape(self) -> tuple[int, ...]:
        """That of one field."""
        return self.lon.shape if self.curved else (self.lat.size, self.lon.size)

    @property
    def counted(self) -> tuple[object, ...]:
        """The four arguments by which C takes them."""
        if self.curved:
            return self.lon, self.lat, *self.shape[::-1]
        return self.lon, self.lon.size, self.lat, self.lat.size


def only_field(given: Any, lon: Any = None, lat: Any = None) -> Any:
    """Give the one variable of a Dataset that has a number at each place. Pass all else on."""
    if not is_a(given, "xarray", "Dataset"):
        return given
    named = {role: axis for role, axis in (("lon", lon), ("lat", lat)) if axis is not None}
    table = Table.read("places", given, named)
    given = given.set_coords([key for key in table.names.values() if key is not None])
    dims = {
        dim for role in ("lon", "lat") for dim in getattr(table.variable(role), "dims", None) or ()
    }
    corners = {variable.attrs.get("bounds") for variable in given.variables.values()}
    fields = [
        name
        for name, variable in given.data_vars.items()
        if dims <= set(variable.dims) and variable.dtype.kind in "biuf" and name not in corners
    ]
    if not fields:
        raise InvalidArgumentError(
            "no variable of the Dataset has a number at each longitude and latitude; it has"
            f" {quoted(given.data_vars) or 'none'}"
        )
    if len(fields) > 1:
        raise InvalidArgumentError(
            f"the Dataset has several fields, {quoted(fields)}: choose one, as in"
            f" dataset[{fields[0]!r}]"
        )
    return given[fields[0]]


def on_one_grid(lon: Any, lat: Any, times: Any, fields: Mapping[str, Any]) -> dict[str, Any]:
    """Name the axes of a grid's arguments. Plain arrays are (lat, lon), or (times, lat, lon)."""
    given = {"lon": lon, "lat": lat, **({} if times is None else {"time": times}), **fields}
    labelled = is_labelled(lon) and is_labelled(lat)
    plane = tuple(dict.fromkeys(lat.dims + lon.dims)) if labelled else ("lat", "lon")
    first = next(iter(fields.values()))
    spare = [dim for dim in getattr(first, "dims", ()) if dim not in plane and labelled]
    layers = times.dims if is_labelled(times) and labelled else (*spare, "times")[:1]
    own = {"lon": plane[-1:], "lat": plane[:1], "time": layers}
    for role, value in given.items():
        if not (labelled and is_labelled(value)):
            held, rank = hold(value), np.ndim(hold(value).values)
            dims = own[role] if role in own and rank == 1 else (*["layer"] * rank, *layers, *plane)
            given[role] = Held(held.values, held.attrs, dims[len(dims) - rank :])
    return given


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

"""Moves gridded fields by a warp, in whatever array they are held."""

import math
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np

from ._arrays import Array, contiguous, floats, leading_dimensions
from ._containers import Held, hold, is_a, is_labelled
from ._errors import InvalidArgumentError
from ._grids import Axes, on_one_grid
from ._labelled import evaluate
from ._native import Constants, Handle, call, lib
from ._options import Execution, Options, shares
from ._table import Table

Method: TypeAlias = Literal["cubic", "monotone", "conservative", "monotone_conservative"]

_METHODS = Constants("ADVECTION")
# What describes the numbers in a file, and so not the moved ones.
_PACKING = {"_FillValue", "missing_value", "scale_factor", "add_offset", "actual_range"}
_LIMITS = {"valid_range", "valid_min", "valid_max"}


def advect(
    warp: Handle, field: Any, lon: Any, lat: Any, method: Method, execution: Execution
) -> Any:
    """Do the work of `Warp.advect`."""
    is_dataset = is_a(field, "xarray", "Dataset")
    if is_dataset or is_labelled(field):
        given = {role: axis for role, axis in (("lon", lon), ("lat", lat)) if axis is not None}
        table = Table.read("places", field, given)
        lon, lat = table.variable("lon"), table.variable("lat")
    elif lon is None or lat is None:
        raise TypeError("a field with no coordinates needs lon and lat")
    axes, dims = _read_axes(lon, lat)
    fixed = {"warp": warp, "axes": axes, "code": _METHODS.code("method", method)}

    if is_dataset:
        if dims is None:
            raise TypeError("lon and lat must name variables of the Dataset")
        names = [name for name in field.data_vars if set(dims) <= set(field[name].dims)]
        jobs = zip(names, shares(execution, len(names)), strict=True)
        return field.assign({name: _labelled(field[name], dims, fixed | job) for name, job in jobs})
    if is_labelled(field):
        leading_dimensions({"field": field, "lon": lon, "lat": lat})
        return _labelled(field, dims or field.dims[-2:], fixed | execution)
    moved = _bare(hold(field), fixed | execution)
    if np.ma.isMaskedArray(field):
        return np.ma.masked_invalid(moved)
    return moved * field.units if is_a(field, "pint", "Quantity") else moved


def _read_axes(lon: Any, lat: Any) -> tuple[Axes, tuple[Any, ...] | None]:
    """Give a grid's nodes and, if they are labelled, the names of its dimensions (y, x)."""
    named = on_one_grid(lon, lat, None, {"value": 0.0})
    table = Table.read("grid", {}, named | {"time": None})
    dims, labelled = tuple(table.axes("value")), is_labelled(lon) and is_labelled(lat)
    if labelled and not set(dims) <= {*lon.dims, *lat.dims}:
        raise InvalidArgumentError(
            f"lon and lat lie along {lon.dims}, which is no grid; unstack it"
        )
    if not labelled and dims != ("lat", "lon"):
        raise InvalidArgumentError("lon changes along the first axis, but a grid is (lat, lon)")
    return Axes.of(table), dims if labelled else None


def _labelled(field: Any, dims: tuple[Any, ...], fixed: dict[str, Any]) -> Any:
    ordered = field.transpose(..., *dims)
    moved = _bare(hold(ordered), fixed)
    if is_a(field.data, "pint", "Quantity"):
        moved = type(field.data)(moved, field.data.units)
    attrs = {name: field.attrs[name] for name in field.attrs if name not in _PACKING | _LIMITS}
    result = type(field)(moved, ordered.coords, ordered.dims, field.name, attrs)
    return result.transpose(*field.dims)


def _bare(field: Held, fixed: dict[str, Any]) -> Any:
    shape = fixed["axes"].shape
    if np.shape(field.values)[-2:] != shape:
        shapes = f"(lat, lon) = {shape}, but has shape {np.shape(field.values)}"
        raise InvalidArgumentError(f"the field must end in {shapes}")
    return evaluate(_move, fixed, {"field": field}, {"field": 2})


def _move(
    warp: Handle, axes: Axes, code: int, field: Held, **execution: Unpack[Execution]
) -> Array:
    fields = contiguous(floats("field", field))
    out = np.empty_like(fields)
    count = fields.size // (math.prod(axes.shape) or 1)
    settings = count, code, Options.of(execution)
    function = lib.spherewarp_warp_advect_curvilinear if axes.curved else lib.spherewarp_warp_advect
    call(function, warp, *axes.counted, fields, *settings, out)
    return out

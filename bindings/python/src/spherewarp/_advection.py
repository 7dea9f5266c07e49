"""Moves gridded fields by a warp, in whatever array they are held."""

from typing import Any, Literal, TypeAlias, Unpack

import numpy as np

from ._arrays import Array, contiguous, floats, leading_dimensions
from ._columns import Table
from ._containers import Held, hold, is_a, is_labelled
from ._errors import InvalidArgumentError
from ._grids import Axes, grid_dimensions, read_axes
from ._labelled import evaluate
from ._native import Constants, Handle, call, lib
from ._options import Execution, Options, shares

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
        table = Table(field, given)
        lon, lat = table.require("lon").values, table.require("lat").values
    elif lon is None or lat is None:
        raise TypeError("a field with no coordinates needs lon and lat")
    fixed = {"warp": warp, "axes": read_axes(lon, lat), "code": _METHODS.code("method", method)}
    dims = grid_dimensions(lon, lat)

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


def _labelled(field: Any, dims: tuple[Any, ...], fixed: dict[str, Any]) -> Any:
    ordered = field.transpose(..., *dims)
    moved = _bare(hold(ordered), fixed)
    if is_a(field.data, "pint", "Quantity"):
        moved = type(field.data)(moved, field.data.units)
    attrs = {name: field.attrs[name] for name in field.attrs if name not in _PACKING | _LIMITS}
    result = type(field)(moved, ordered.coords, ordered.dims, field.name, attrs)
    return result.transpose(*field.dims)


def _bare(field: Held, fixed: dict[str, Any]) -> Any:
    shape = fixed["axes"].lat.size, fixed["axes"].lon.size
    if np.shape(field.values)[-2:] != shape:
        shapes = f"(lat, lon) = {shape}, but has shape {np.shape(field.values)}"
        raise InvalidArgumentError(f"the field must end in {shapes}")
    return evaluate(_move, fixed, {"field": field}, {"field": 2})


def _move(
    warp: Handle, axes: Axes, code: int, field: Held, **execution: Unpack[Execution]
) -> Array:
    fields = contiguous(floats("field", field))
    out = np.empty_like(fields)
    count = fields.size // (axes.lon.size * axes.lat.size or 1)
    settings = count, code, Options.of(execution)
    call(lib.spherewarp_warp_advect, warp, *axes.counted, fields, *settings, out)
    return out

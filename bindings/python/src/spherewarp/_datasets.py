"""Lays the results of an analysis or a flow on a grid, as an xarray Dataset."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from . import _cf
from ._arrays import Rows, floats
from ._containers import hold, is_a, is_labelled
from ._errors import InvalidArgumentError, optional, quoted
from ._frame import LEVEL_UNITS, Frame
from ._geometry import wind_from_velocity
from ._labelled import labelled
from ._native import lib, text
from ._options import Execution, shares
from ._table import Table

# One call, which takes the places and gives the variables that its key names.
Recipes: TypeAlias = Mapping[tuple[str, ...], Callable[..., tuple[Any, ...]]]


def velocity_recipes(velocity: Callable[..., Any]) -> Recipes:
    """Give the recipes for the velocity, in both its forms."""
    return {("u", "v", "speed", "direction"): partial(_both_forms, velocity)}


def _both_forms(velocity: Callable[..., Any], **places: Any) -> tuple[Any, ...]:
    u, v = velocity(**places)
    return u, v, *labelled(wind_from_velocity, u, v)


def one_variable(function: Callable[..., Any], quantity: str, **places: Any) -> tuple[Any, ...]:
    """The recipe for one quantity."""
    return (function(quantity, **places),)


def places_of(
    frame: Frame,
    lon: Any,
    lat: Any,
    others: Mapping[str, Any],
    chunks: Mapping[str, int] | None,
    defaults: Mapping[str, Any],
) -> dict[str, Any]:
    """Make labelled coordinates of the places, and of the level and the time among `others`.

    `lon` may be a grid to copy. An other that is None comes from that grid, or from `defaults`.
    """
    given = {"lon": lon, "lat": lat, **others}
    if lat is None:
        if not (is_a(lon, "xarray", "Dataset") or is_labelled(lon)):
            raise TypeError("give lon and lat, or an xarray object whose grid is to be copied")
        given |= _coordinates_in(
            lon, frame, [role for role in given if role != "lon" and given[role] is None]
        )
        chunks = dict(lon.chunksizes) if chunks is None else chunks
    given = {role: defaults.get(role) if value is None else value for role, value in given.items()}
    places = {
        role: _coordinate(frame, role, value) for role, value in given.items() if value is not None
    }
    dims = {dim for place in places.values() for dim in place.dims}
    if lat is not None and (unknown := (chunks or {}).keys() - dims):
        raise InvalidArgumentError(
            f"chunks names {quoted(unknown)}, not one of {quoted(sorted(dims))}"
        )
    return {role: _chunked(place, chunks or {}) for role, place in places.items()}


def on_grid(name: str, values: Any, places: Mapping[str, Any]) -> Any:
    """Label a covariate that is a plain array (lat, lon). One number stays as it is."""
    if is_labelled(values) or np.ndim((held := hold(values)).values) == 0:
        return values
    sizes = {**places["lat"].sizes, **places["lon"].sizes}
    if np.shape(held.values) != tuple(sizes.values()):
        shapes = f"{tuple(sizes.values())}, but has {np.shape(held.values)}"
        raise InvalidArgumentError(f"{name} must be one number or have the grid's shape {shapes}")
    return optional("xarray", "a Dataset").DataArray(
        floats(name, held), None, list(sizes), attrs={"units": held.units or ""}
    )


def _coordinates_in(grid: Any, frame: Frame, roles: Collection[str]) -> dict[str, Any]:
    places = Table.read("places", grid, {})
    found = {role: places.variable(role) for role in places.labels}
    named: dict[str, Any] = {"lon": 0.0, "lat": 0.0}
    named |= {} if "time" in roles else {"time": None}
    named |= {kind: None for kind in LEVEL_UNITS if kind != frame.level or "level" not in roles}
    if "level" in roles and frame.level:
        generic = [name for name in ("level", "lev") if name in grid.coords]
        named |= {frame.level: generic[0]} if generic else {}
    # Only a coordinate can be the level or the time: a variable of that name is the weather.
    others = Table.read("query", grid.coords.to_dataset(), named)
    for role, label in others.labels.items():
        if role in {"time", "depth", *LEVEL_UNITS}:
            found["time" if role == "time" else "level"] = others.variables[label]
    return found


def _coordinate(frame: Frame, role: str, value: Any) -> Any:
    xarray = optional("xarray", "a Dataset")
    name = frame.level or role if role == "level" else role
    attrs = _cf.attributes(name, frame)
    if is_labelled(value):
        if role == "time" and hold(value).units is None:
            attrs = _cf.of_times(value, frame)
        if value.name in value.coords and value.coords[value.name].variable.equals(value.variable):
            name = value.name
        if hold(value).units is None and "units" in attrs:
            value = value.assign_attrs(units=attrs["units"])
        variable = value.variable.to_base_variable()
        kept = {key: item for key, item in value.attrs.items() if key not in {"bounds", "computed"}}
        variable.attrs, variable.encoding = attrs | kept, {"_FillValue": None}
        # A grid's longitudes have its latitudes as a coordinate, which get their own description.
        others = [key for key, coord in value.coords.items() if coord.ndim > 1]
        coords = value.drop_vars(others).coords
        return xarray.DataArray(variable, coords).assign_coords({name: variable})

    if role == "time":
        values = frame.times(role, value).restored()
        attrs = _cf.of_times(values, frame)
    elif role == "level":
        values = frame.levels(value)
    else:
        values = np.ma.filled(Rows(**{role: value}).arrays[role], np.nan)
    if values.ndim > (2 if role in {"lon", "lat"} else 1):
        raise InvalidArgumentError(f"{role} must be an axis, but has shape {values.shape}")
    dims = [(), (name,), ("y", "x")][values.ndim]
    variable = xarray.Variable(dims, values, attrs, {"_FillValue": None})
    return xarray.DataArray(variable, {name: variable})


def time_axis(times: Any) -> Any:
    """Make the coordinate of some times. Bare numbers are in the flow's own unit of time."""
    attrs = _cf.of_times(np.asarray(times), Frame())
    return optional("xarray", "a Dataset").Variable("time", times, attrs, {"_FillValue": None})


def _chunked(place: Any, chunks: Mapping[str, Any]) -> Any:
    own = {dim: size for dim, size in chunks.items() if dim in place.dims}
    if not own:
        return place
    optional("dask.array", "a Dataset in chunks")
    variable = place.variable.to_base_variable().chunk(own)
    return type(place)(variable, place.coords)


def dataset(
    frame: Frame,
    recipes: Recipes,
    variables: Iterable[str],
    places: Mapping[str, Any],
    execution: Execution,
) -> Any:
    """Follow the recipes that some variables need."""
    wanted = [variables] if isinstance(variables, str) else list(variables)
    known = [name for names in recipes for name in names]
    generic = {_cf.variable_name(name, frame): name for name in known}
    wanted = [generic.get(name, name) for name in wanted]
    if unknown := [name for name in wanted if name not in known]:
        raise InvalidArgumentError(f"variables has {quoted(unknown)}, not one of {quoted(known)}")
    needed = [names for names in recipes if set(names) & set(wanted)]
    made: dict[str, Any] = {}
    for names, share in zip(needed, shares(execution, len(needed)), strict=True):
        made.update(zip(names, recipes[names](**places, **share), strict=True))

    labels = {name: _cf.variable_name(name, frame) for name in wanted}
    result = optional("xarray", "a Dataset").Dataset({labels[name]: made[name] for name in wanted})
    for name, label in labels.items():
        result[label].attrs = _cf.attributes(name, frame)
        if name + _cf.STANDARD_ERROR in wanted:
            result[label].attrs["ancillary_variables"] = label + _cf.STANDARD_ERROR
    return result.assign_attrs(global_attributes())


def global_attributes() -> dict[str, str]:
    """Say what made a Dataset."""
    source = f"spherewarp {text(lib.spherewarp_version())}"
    said = {"title": "Results of spherewarp", "source": source, "history": f"Made by {source}"}
    return {"Conventions": _cf.CONVENTIONS} | said

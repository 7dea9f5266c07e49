"""Takes values out of the containers that users hold them in, with what those say about them.

No optional library is imported here: a value can only be of a class that is already loaded.
"""

import datetime
import itertools
import numbers
import re
import sys
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidArgumentError, optional, warn

# What netCDF holds in a cell that was never written, for each type but bytes.
_UNWRITTEN = {"f": 9.969209968386869e36, "i2": -32767, "i4": -2147483647, "u2": 65535}
_PACKING = {"scale_factor", "add_offset", "_Unsigned"}
_MARKS = {"_FillValue", "missing_value"}
# If more of a file's values than this share lie beyond its limits, the limits may be out of date.
_MOST_INVALID = 0.01
_NO_UNITS = {"", "1", "-", "none", "unknown", "dimensionless"}
_SCALARS = (numbers.Number, np.generic, str, bytes, type(None), datetime.date, datetime.timedelta)
_LIMITS = ("valid_range", "valid_min", "valid_max")


@dataclass(frozen=True)
class Held:
    """Bare values, which may be masked or lazy, and their CF attributes.

    Two more attributes say how far to trust the units. A `quantity` keeps them right through
    arithmetic. An array that was `computed` from a file's may have inherited the wrong ones.
    """

    values: Any
    attrs: Mapping[str, Any] = field(default_factory=dict)
    dims: tuple[Any, ...] | None = None

    def text(self, name: str) -> str:
        """Give an attribute as text, which is empty if it is absent."""
        value = self.attrs.get(name, "")
        return (value.decode() if isinstance(value, bytes) else str(value)).strip()

    @property
    def units(self) -> str | None:
        """The units that the values carry, if any."""
        return None if self.text("units").lower() in _NO_UNITS else self.text("units")


def is_a(value: object, module: str, name: str) -> bool:
    """Tell whether a value is of an optional library's class."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_labelled(value: object) -> bool:
    """Tell whether a value is one of xarray's arrays."""
    return is_a(value, "xarray", "DataArray")


def is_lazy(value: object) -> bool:
    """Tell whether a value is one of Dask's arrays."""
    return is_a(value, "dask.array", "Array")


def hold(value: Any) -> Held:
    """Strip a value of its containers. What is lazy stays so."""
    if isinstance(value, Held):
        return value
    if type(value) is np.ndarray and _has_quantities(value):
        return _stack(value.tolist()) if value.ndim else hold(value.item())
    if type(value) is np.ndarray or isinstance(value, _SCALARS) or is_lazy(value):
        return Held(value)
    if is_labelled(value) or is_a(value, "xarray", "Variable"):
        inner = hold(_decoded(value.data, value.attrs))
        return Held(inner.values, {**attributes_of(value), **_limits(value), **inner.attrs})
    if is_a(value, "pint", "Quantity"):
        return _quantity(hold(value.magnitude).values, f"{value.units:D}")
    if isinstance(value, np.ndarray):
        # The quantities of astropy and of unyt are subclasses.
        bare = value.view(np.ma.MaskedArray) if np.ma.isMaskedArray(value) else np.asarray(value)
        units = getattr(value, "unit", getattr(value, "units", None))
        return Held(bare) if units is None else _quantity(bare, str(units))
    if isinstance(value, list | tuple):
        return hold(np.asarray(value)) if _is_plain(value) else _stack(value)
    if hasattr(value, "isna") and hasattr(value, "to_numpy"):
        return _from_pandas(value)
    attrs = attributes_of(value) if hasattr(value, "ncattrs") else getattr(value, "attrs", {})
    if getattr(value, "mask", False) is True and getattr(value, "scale", False):
        # netCDF4 unpacks, and applies the limits and the marks of gaps.
        return Held(_unmasked_if_whole(value[...]), attrs)
    attrs = dict(attrs) if isinstance(attrs, Mapping) else {}
    return Held(_decoded(np.asarray(value), attrs), attrs)


def attributes_of(value: Any) -> dict[str, Any]:
    """Give what a value says of itself, without loading it from its file."""
    if hasattr(value, "ncattrs"):
        return {name: value.getncattr(name) for name in value.ncattrs()}
    if not hasattr(value, "encoding"):
        return dict(hold(value).attrs)
    # Arithmetic drops an array's encoding, but keeps that of its coordinates.
    is_read = any("dtype" in item.encoding for item in getattr(value, "coords", {}).values())
    own = {"computed": is_read and not value.encoding, **value.encoding, **value.attrs}
    data = getattr(getattr(value, "variable", value), "_data", None)
    return own | (dict(hold(data).attrs) if is_a(data, "pint", "Quantity") else {})


def without_inherited(name: str, attrs: Mapping[str, Any]) -> dict[str, Any]:
    """Strip a velocity such as 20 * cos(radians(lat)) of the attributes that xarray left on it."""
    units = Held(0, attrs).text("units").lower()
    of_a_place = re.fullmatch(r"degrees?_(east|north|e|n)", units)
    if name not in {"u", "v", "speed"} or not (
        of_a_place or (attrs.get("computed") and units in {"degree", "degrees"})
    ):
        return dict(attrs)
    warn(f"{name} has inherited the units {units!r} of an angle, so it is read as bare numbers")
    return {}


def load(held: Held) -> NDArray[Any]:
    """Give the values in memory, masked where they mark a gap."""
    values = _unmasked_if_whole(held.values.compute()) if is_lazy(held.values) else held.values
    array: NDArray[Any] = np.asanyarray(values)
    if "limits" not in held.attrs or array.dtype.kind not in "iuf":
        return array
    low, high, unwritten = held.attrs["limits"]
    # Unpacking may round a value that lies on a limit to just past it.
    outside = (array < low - 1e-6 * abs(low)) | (array > high + 1e-6 * abs(high))
    gaps = np.isclose(array, unwritten, 1e-6, 0) | (
        np.isnan(array) & ("dtype" in held.attrs or bool(_MARKS & held.attrs.keys()))
    )
    outside &= ~gaps
    # Limits survive a change of units, which leaves many values beyond them. A code is one or two.
    if np.unique(array[outside]).size > 2 and "dtype" not in held.attrs:
        outside[...] = False
    elif np.unique(array[outside]).size > 2 and outside.mean() > _MOST_INVALID:
        raise InvalidArgumentError(
            f"{outside.sum()} values lie beyond their valid range, {low:g} to {high:g}: drop that"
            " attribute if the units have changed since, or else mask them with .where"
        )
    gaps |= outside
    return np.ma.masked_array(array, gaps) if gaps.any() else array


def _quantity(values: Any, units: str) -> Held:
    return Held(values, {"units": units, "quantity": True})


def _has_quantities(array: NDArray[Any]) -> bool:
    """Tell whether the items are quantities, which as floats would turn degrees into radians."""
    kinds = set(map(type, array.flat)) if array.dtype == object else ()
    return any(hasattr(kind, "units") for kind in kinds)


def _unmasked_if_whole(array: Any) -> Any:
    return array if np.ma.is_masked(array) else np.asarray(array)


def _is_plain(items: Sequence[Any]) -> bool:
    """Tell whether NumPy can convert nested lists without dropping a mask or a unit."""
    while items and (kinds := set(map(type, items))) <= {list, tuple}:
        items = list(itertools.chain.from_iterable(items))
    return not items or all(kind is np.ndarray or issubclass(kind, _SCALARS) for kind in kinds)


def _stack(items: Sequence[Any]) -> Held:
    parts = [hold(item) for item in items]
    if len(units := {part.units for part in parts}) > 1:
        listed = ", ".join(sorted(unit or "none" for unit in units))
        raise InvalidArgumentError(f"the items of a list have different units: {listed}")
    stacked = _unmasked_if_whole(np.ma.stack([load(part) for part in parts]))
    kept = {"units", "quantity", "calendar", "standard_name", "grid_mapping"}
    return Held(stacked, {name: parts[0].attrs[name] for name in kept & parts[0].attrs.keys()})


def _from_pandas(value: Any) -> Held:
    dtype = getattr(value, "dtype", None)
    if is_a(dtype, "pint_pandas", "PintType"):
        return hold(getattr(value, "array", value).quantity)
    if dtype is None and any(is_a(item, "pint_pandas", "PintType") for item in value.dtypes):
        return Held(np.column_stack([hold(column).values for _, column in value.items()]))
    if getattr(dtype, "tz", None) is not None:
        return Held(value.to_numpy("datetime64[us]"))
    # A column of a nullable type marks its gaps with an object that is no number.
    plain = np.asarray(value)
    return hold(np.where(value.isna(), np.nan, plain) if plain.dtype == object else plain)


def _decoded(values: Any, attrs: Mapping[str, Any]) -> Any:
    """Have xarray unpack and mask values, if their attributes ask for it."""
    if not (coding := {key: attrs[key] for key in attrs.keys() & (_PACKING | _MARKS)}):
        return values
    xarray = optional("xarray", "unpacking values")
    # With a whole scale the result would be whole too, and could not hold a NaN.
    coding |= {key: coding[key] * 1.0 for key in coding.keys() & {"scale_factor", "add_offset"}}
    with warnings.catch_warnings(action="ignore", category=xarray.SerializationWarning):
        dims = [f"dim_{axis}" for axis in range(np.ndim(values))]
        return xarray.decode_cf(xarray.Dataset({"values": (dims, values, coding)}))["values"].data


def _limits(array: Any) -> dict[str, Any]:
    """Unpack the valid range and the mark of an unwritten cell, neither of which xarray applies."""
    if not isinstance(array.dtype, np.dtype):
        return {}
    attrs = attributes_of(array)
    stored = np.dtype(attrs.get("dtype", array.dtype))
    packing = {key: attrs[key] for key in attrs.keys() & _PACKING}
    unwritten = _UNWRITTEN.get(stored.str[1:], _UNWRITTEN["f"])
    if stored.kind in "iu" and unwritten != _UNWRITTEN["f"]:
        is_unmarked = "_FillValue" not in attrs and "_Unsigned" not in attrs
        unwritten = _decoded(np.array([unwritten], stored), packing)[0] if is_unmarked else np.nan
    ends = [-np.inf, np.inf]
    # An axis has no gaps, whatever limits it declares.
    if not attrs.get("computed") and array.dims != (getattr(array, "name", None),):
        given = dict(enumerate(np.ravel(attrs.get("valid_range", ()))))
        given |= {end: attrs[key] for end, key in enumerate(_LIMITS[1:]) if key in attrs}
        for end, limit in ((end, np.ravel(limit)) for end, limit in given.items() if end < 2):
            if limit.dtype.kind in "iu":
                ends[end ^ int(packing.get("scale_factor", 1) < 0)] = _decoded(limit, packing)[0]
            elif limit.dtype.kind == "f":
                ends[end] = limit[0]
    return {"limits": (*ends, unwritten)}

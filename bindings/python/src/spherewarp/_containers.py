"""Takes values out of the containers that users hold them in, with what those say about them.

No optional library is imported here: a value can only be of a class that is already loaded.
"""

import datetime
import itertools
import numbers
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidArgumentError

# What netCDF holds in a floating-point cell that was never written.
_DEFAULT_FILL = 9.969209968386869e36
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
        inner = hold(value.data)
        return Held(inner.values, {**_xarray_attributes(value), **inner.attrs})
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
    if hasattr(value, "ncattrs"):
        # netCDF4 has applied the limits itself, before unpacking.
        attrs = {name: value.getncattr(name) for name in value.ncattrs() if name not in _LIMITS}
        return Held(_unmasked_if_whole(value[...]), attrs)
    attrs = getattr(value, "attrs", {})
    return Held(np.asarray(value), dict(attrs) if isinstance(attrs, Mapping) else {})


def load(held: Held) -> NDArray[Any]:
    """Give the values in memory: masked where the attributes mark a gap, and unpacked."""
    values = _unmasked_if_whole(held.values.compute()) if is_lazy(held.values) else held.values
    array: NDArray[Any] = np.asanyarray(values)
    if not held.attrs or array.dtype.kind not in "iuf":
        return array
    gaps = _gaps(np.ma.getdata(array), held.attrs)
    if array.dtype.kind != "f" and held.attrs.keys() & {"scale_factor", "add_offset"}:
        array = _unpacked(array, held.attrs)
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


def _xarray_attributes(array: Any) -> dict[str, Any]:
    attrs, encoding = dict(array.attrs), array.encoding
    if array.dtype.kind == "f":
        attrs.setdefault("_FillValue", _DEFAULT_FILL)
    if "grid_mapping" in encoding:
        attrs["grid_mapping"] = encoding["grid_mapping"]
    # An axis has no gaps, whatever limits it declares.
    if array.dims == (getattr(array, "name", None),) and array.name in getattr(array, "coords", ()):
        attrs = {name: value for name, value in attrs.items() if name not in _LIMITS}
    # xarray unpacks the values, but not limits that are in the packed type.
    for name in attrs.keys() & _LIMITS:
        if np.asarray(attrs[name]).dtype.kind in "iu":
            attrs[name] = _unpacked(np.asarray(attrs[name]), encoding)
    # Arithmetic drops an array's encoding, but keeps that of its coordinates.
    coordinates = getattr(array, "coords", {}).values()
    attrs.setdefault("computed", not encoding and any("source" in c.encoding for c in coordinates))
    attrs["from_file"] = "source" in encoding
    return attrs


def _unpacked(array: NDArray[Any], packing: Mapping[str, Any]) -> Any:
    return array.astype(np.float64) * packing.get("scale_factor", 1) + packing.get("add_offset", 0)


def _numbers(attrs: Mapping[str, Any], name: str) -> NDArray[Any]:
    values = np.ravel(attrs.get(name, ()))
    return values if values.dtype.kind in "iuf" else np.empty(0)


def _gaps(array: NDArray[Any], attrs: Mapping[str, Any]) -> NDArray[np.bool_]:
    codes = np.concatenate([_numbers(attrs, "_FillValue"), _numbers(attrs, "missing_value")])
    with np.errstate(over="ignore"):
        gaps = np.isin(array, codes.astype(array.dtype) if array.dtype.kind == "f" else codes)
    limits = _numbers(attrs, "valid_range")
    low = max([*limits[:1], *_numbers(attrs, "valid_min")], default=-np.inf)
    high = min([*limits[1:], *_numbers(attrs, "valid_max")], default=np.inf)
    # Unpacking may round a value that lies on a limit to just past it.
    outside = ((array < low - 1e-6 * abs(low)) | (array > high + 1e-6 * abs(high))) & ~gaps
    # Limits also survive arithmetic, which leaves many values beyond them. A code is one or two.
    if attrs.get("from_file") or (not attrs.get("computed") and np.unique(array[outside]).size < 3):
        gaps |= outside
    return np.asarray(gaps)

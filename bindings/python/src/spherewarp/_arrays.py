"""Turns the user's numbers into what C reads, and gives results the user's shape."""

import math
import sys
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import InvalidArgumentError
from ._native import Function, Handle, call

Array: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = tuple[int, ...]

# The last axes of the arguments that have more than one number in a row.
_ROW_SHAPES: dict[str, Shape] = {"x": (3,), "y": (3,), "means": (3,), "covariance": (2, 2)}


def floats(name: str, value: Any) -> Array:
    """Convert to doubles, with NaN for whatever is masked or missing."""
    if hasattr(value, "isna") and hasattr(value, "to_numpy"):
        # A pandas column of a nullable type marks its gaps with an object that is no number.
        plain = np.asarray(value)
        value = np.where(value.isna(), np.nan, plain) if plain.dtype == object else plain
    array = value if np.ma.isMaskedArray(value) else np.asarray(value)
    if array.dtype.kind not in "biufO" or value is None:
        found = "None" if value is None else array.dtype
        raise TypeError(f"{name} must hold real numbers, not {found}")
    try:
        return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from None


def contiguous(array: ArrayLike, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """Lay an array out as C expects, copying it only if need be."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def number(name: str, value: float) -> float:
    """Convert one real number."""
    array = floats(name, value)
    if array.ndim != 0:
        raise InvalidArgumentError(f"{name} must be one number, but has shape {array.shape}")
    return float(array)


def whole(name: str, value: Any, dtype: type[np.integer[Any]] = np.uint32) -> int:
    """Convert one whole number, which must fit a C type."""
    limits = np.iinfo(dtype)
    if not number(name, value).is_integer() or not limits.min <= int(value) <= limits.max:
        sign = "" if limits.min else ", not negative,"
        raise InvalidArgumentError(
            f"{name} must be a whole number{sign} that fits {limits.bits} bits, but is {value}"
        )
    return int(value)


def wholes(name: str, values: ArrayLike, dtype: type[np.integer[Any]]) -> NDArray[Any]:
    """Convert whole numbers, flattened."""
    array = floats(name, values).ravel()
    for value in np.unique(array):
        whole(f"each of {name}", value, dtype)
    return contiguous(array, dtype)


def _match_dimensions(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Broadcast xarray's arrays by the names of their dimensions.

    By position, the longitudes and latitudes of a square grid would pair up along its diagonal.
    """
    xarray = sys.modules.get("xarray")
    kind = getattr(xarray, "DataArray", ())
    labelled = {name: value for name, value in arguments.items() if isinstance(value, kind)}
    if xarray is None or len(labelled) < 2:
        return dict(arguments)
    xarray.align(*labelled.values(), join="exact", copy=False)
    leading = {
        name: value.dims[: value.ndim - len(_ROW_SHAPES.get(name, ()))]
        for name, value in labelled.items()
    }
    fullest_first = sorted(leading.values(), key=len, reverse=True)
    order = tuple(dict.fromkeys(dim for dims in fullest_first for dim in dims))
    return dict(arguments) | {
        name: value.variable.set_dims(order + value.dims[len(leading[name]) :])
        for name, value in labelled.items()
    }


def _leading_shape(name: str, array: Array) -> Shape:
    """Give the shape of an argument without the axes of one row."""
    row = _ROW_SHAPES.get(name, ())
    split = array.ndim - len(row)
    if split < 0 or array.shape[split:] != row:
        hint = "; is it transposed?" if array.shape[: len(row)] == row else ""
        wanted = ", ".join(map(str, row))
        raise InvalidArgumentError(
            f"{name} must have shape (..., {wanted}), but has shape {array.shape}{hint}"
        )
    return array.shape[:split]


class Rows:
    """Arguments broadcast against each other, and laid out as rows for C."""

    def __init__(self, **arguments: ArrayLike) -> None:
        arguments = _match_dimensions(arguments)
        arrays = {name: floats(name, value) for name, value in arguments.items()}
        self.shapes = {name: _leading_shape(name, array) for name, array in arrays.items()}
        try:
            self.shape: Shape = np.broadcast_shapes(*self.shapes.values())
        except ValueError:
            raise self.mismatch() from None
        self.count = math.prod(self.shape)
        self.arrays = {
            name: contiguous(np.broadcast_to(array, self.shape + _ROW_SHAPES.get(name, ())))
            for name, array in arrays.items()
        }

        # Which rows have a masked entry, or None if no argument is a masked array.
        self.mask: NDArray[np.bool_] | None = None
        for name, value in arguments.items():
            if np.ma.isMaskedArray(value):
                row_axes = tuple(range(len(self.shapes[name]), arrays[name].ndim))
                mask = np.broadcast_to(np.ma.getmaskarray(value).any(axis=row_axes), self.shape)
                self.mask = mask if self.mask is None else self.mask | mask

    def mismatch(self) -> InvalidArgumentError:
        """Make the error for arguments whose rows do not pair up."""
        shapes = ", ".join(f"{name} {shape}" for name, shape in self.shapes.items())
        return InvalidArgumentError(f"the rows do not match; their shapes are {shapes}")

    def map(
        self, function: Function, *settings: object, of: Handle | None = None, row: Shape = ()
    ) -> Array:
        """Call function([of,] arrays..., n, settings..., out), whose rows have shape `row`."""
        return self._map(function, settings, of, [row])[0]

    def map_pair(
        self, function: Function, *settings: object, of: Handle | None = None
    ) -> tuple[Array, Array]:
        """As `map`, for a function that writes two columns."""
        first, second = self._map(function, settings, of, [(), ()])
        return first, second

    def _map(
        self, function: Function, settings: tuple[object, ...], of: Handle | None, rows: list[Shape]
    ) -> list[Array]:
        outputs = [np.empty(self.shape + row) for row in rows]
        handles = [] if of is None else [of]
        call(function, *handles, *self.arrays.values(), self.count, *settings, *outputs)
        return [self.masked(output) for output in outputs]

    def masked(self, output: Array) -> Array:
        """Mask the gaps in an output, if the caller works with masked arrays."""
        return output if self.mask is None else np.ma.masked_array(output, np.isnan(output))

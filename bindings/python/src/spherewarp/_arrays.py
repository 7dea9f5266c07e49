"""Turns the user's numbers into what C reads, and gives results the user's shape."""

import math
import sys
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._containers import Held, hold, is_labelled, load, without_inherited
from ._directions import in_degrees
from ._errors import InvalidArgumentError
from ._native import Function, Handle, call
from ._units import factor

Array: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = tuple[int, ...]

# The last axes of the arguments that have more than one number in a row.
ROW_SHAPES: dict[str, Shape] = {"x": (3,), "y": (3,), "means": (3,), "covariance": (2, 2)}
# Spreads the three distinct entries of a symmetric matrix over its four places.
SYMMETRIC = [[0, 1], [1, 2]]


def floats(name: str, value: Any) -> Array:
    """Convert to doubles, with NaN for whatever is masked or missing. Units are the caller's."""
    array = load(hold(value))
    if array.dtype.kind not in "biufO" or (array.ndim == 0 and array[()] is None):
        found = "None" if array.dtype == object else array.dtype
        raise TypeError(f"{name} must hold real numbers, not {found}")
    try:
        return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from None


def converted(name: str, value: Any, target: str, bare: str | None = None) -> Array:
    """Convert to doubles in a unit. Bare numbers are in that unit, or else in `bare`."""
    held = hold(value)
    return np.asarray(floats(name, held) * factor(name, held.units or bare, target))


def contiguous(array: ArrayLike, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """Lay an array out as C expects, copying it only if need be."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def number(name: str, value: Any, unit: str | None = None) -> float:
    """Convert one real number, which is in a unit or else has none."""
    held = hold(value)
    if unit is None and held.units is not None and held.attrs.get("quantity"):
        raise InvalidArgumentError(f"{name} must be a bare number, but is in {held.units}")
    array = floats(name, held) if unit is None else converted(name, held, unit)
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


def leading_dimensions(arguments: Mapping[str, Any]) -> dict[str, tuple[Any, ...]]:
    """Give the dimensions of the rows of xarray's arrays, whose labels must agree."""
    labelled = {name: value for name, value in arguments.items() if is_labelled(value)}
    if len(labelled) > 1:
        sys.modules["xarray"].align(*labelled.values(), join="exact", copy=False)
    return {
        name: value.dims[: value.ndim - len(ROW_SHAPES.get(name, ()))]
        for name, value in labelled.items()
    }


def usual_order(leading: Mapping[str, tuple[Any, ...]]) -> tuple[Any, ...]:
    """Give the dimensions of the argument with the most, and then the others in turn."""
    fullest_first = sorted(leading.values(), key=len, reverse=True)
    return tuple(dict.fromkeys(dim for dims in fullest_first for dim in dims))


def matched(arguments: Mapping[str, Any], order: tuple[Any, ...] | None = None) -> dict[str, Held]:
    """Hold arguments, with the axes of xarray's arrays lined up by name for NumPy to broadcast.

    By position, the longitudes and latitudes of a square grid would pair up along its diagonal.
    """
    leading = leading_dimensions(arguments)
    if order is None:
        order = usual_order(leading)
    held = {name: hold(value) for name, value in arguments.items()}
    for name in held.keys() & {"u", "v", "speed"}:
        held[name] = Held(held[name].values, without_inherited(name, held[name].attrs))
    for name, dims in leading.items():
        values = held[name].values
        axes = [dims.index(dim) for dim in order if dim in dims]
        spread = tuple(slice(None) if dim in dims else None for dim in order)
        lined_up = values.transpose(*axes, *range(len(dims), values.ndim))[(*spread, ...)]
        held[name] = Held(lined_up, held[name].attrs)
    return held


def _leading_shape(name: str, array: Array) -> Shape:
    """Give the shape of an argument without the axes of one row."""
    row = ROW_SHAPES.get(name, ())
    split = array.ndim - len(row)
    if split < 0 or array.shape[split:] != row:
        hint = "; is it transposed?" if array.shape[: len(row)] == row else ""
        wanted = ", ".join(map(str, row))
        raise InvalidArgumentError(
            f"{name} must have shape (..., {wanted}), but has shape {array.shape}{hint}"
        )
    return array.shape[:split]


class Rows:
    """Arguments broadcast against each other, and laid out as rows for C.

    Their names say what they are. Angles become degrees, and v takes the unit of u.

    Attributes:
        speed: The unit of the velocities or speeds, if they carry one.
        mask: Which rows have a masked entry, or None if no argument is a masked array.
    """

    def __init__(self, **arguments: Any) -> None:
        self.held = matched(arguments)
        loaded = {name: load(held) for name, held in self.held.items()}
        arrays = {name: floats(name, array) for name, array in loaded.items()}
        self.shapes = {name: _leading_shape(name, array) for name, array in arrays.items()}
        try:
            self.shape: Shape = np.broadcast_shapes(*self.shapes.values())
        except ValueError:
            raise self.mismatch() from None
        self.count = math.prod(self.shape)

        arrays |= in_degrees(arrays, self.held)
        moving = [self.held[name] for name in ("u", "v", "speed") if name in self.held]
        self.speed = next((held.units for held in moving if held.units), None)
        if self.speed is not None and "v" in arrays:
            arrays["v"] = converted("v", arrays["v"], self.speed, self.held["v"].units)
        self.arrays = {
            name: contiguous(np.broadcast_to(array, self.shape + ROW_SHAPES.get(name, ())))
            for name, array in arrays.items()
        }

        self.mask: NDArray[np.bool_] | None = None
        for name, value in loaded.items():
            if np.ma.isMaskedArray(value):
                row_axes = tuple(range(len(self.shapes[name]), arrays[name].ndim))
                mask = np.broadcast_to(np.ma.getmaskarray(value).any(axis=row_axes), self.shape)
                self.mask = mask if self.mask is None else self.mask | mask

    def require_whole(self, responses: Iterable[str]) -> None:
        """Refuse to invent observations by broadcasting: n^2 of them from a stray column."""
        if all(math.prod(self.shapes[name]) != self.count for name in responses):
            raise self.mismatch()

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

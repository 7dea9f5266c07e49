"""The pairs that a model is fitted to, or scored on."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Rows, Shape, contiguous, warn_if_stale
from ._directions import warn_if_radians
from ._ffi import ffi
from ._motion import EARTH_RADIUS, Duration, Length, motion
from ._native import Function, Handle, call, get, lib
from ._options import Execution, Options

_MAKERS = {
    "xyz": lib.spherewarp_data_from_xyz,
    "lonlat": lib.spherewarp_data_from_lonlat,
    "velocity": lib.spherewarp_data_from_velocity,
}


class Score(NamedTuple):
    """The weighted means of |y - prediction|^2, and of the angle between them in degrees."""

    squared_error: float
    angular_error: float


class Data(Handle):
    """Checked pairs of a predictor and a response, made by one of the `from_` constructors.

    Predictors and weights are broadcast to the shape of the responses. Weights are not negative,
    and only their ratios matter. A row that is masked or has weight 0 is left out unread; in any
    other row, a NaN is an error.
    """

    _c_type = "spherewarp_data"
    _shape: Shape
    # The library cannot save data, so pickling repeats the call that made them.
    _recipe: tuple[Any, ...]
    # For velocities: their "speed" unit, and the "second" and the "metre" of their `Motion`.
    _units: Mapping[str, Any] = MappingProxyType({})

    @classmethod
    def from_xyz(cls, x: ArrayLike, y: ArrayLike, *, weights: ArrayLike | None = None) -> Self:
        """Pair unit vectors, each with shape (..., 3)."""
        return cls._from_rows("xyz", {"x": x}, {"y": y}, weights)

    @classmethod
    def from_lonlat(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        to_lon: ArrayLike,
        to_lat: ArrayLike,
        *,
        weights: ArrayLike | None = None,
    ) -> Self:
        """Pair places with where they went."""
        responses = {"to_lon": to_lon, "to_lat": to_lat}
        return cls._from_rows("lonlat", {"lon": lon, "lat": lat}, responses, weights)

    @classmethod
    def from_velocity(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        u: ArrayLike,
        v: ArrayLike,
        *,
        duration: Duration,
        radius: Length = EARTH_RADIUS,
        weights: ArrayLike | None = None,
    ) -> Self:
        """Pair places with where eastward and northward velocities carry them in a duration.

        Bare numbers may be in any consistent units. With the default radius, they are metres and
        seconds. Units that the arguments carry are honoured, and a model of the data predicts
        velocities in the unit of u.
        """
        places = {"lon": lon, "lat": lat}
        return cls._from_rows("velocity", places, {"u": u, "v": v}, weights, (duration, radius))

    @classmethod
    def _from_rows(
        cls,
        form: str,
        predictors: dict[str, ArrayLike],
        responses: dict[str, ArrayLike],
        weights: ArrayLike | None,
        moving: tuple[Duration, Length] | None = None,
    ) -> Self:
        rows = Rows(**predictors, **responses, **({} if weights is None else {"weights": weights}))
        rows.require_whole(responses)
        if "lon" in predictors:
            warn_if_radians(rows.arrays["lon"], rows.arrays["lat"], rows.held["lon"])
        columns = [rows.arrays[name].copy() for name in predictors | responses]
        kept = rows.arrays.get("weights")
        if rows.mask is not None:
            kept = np.where(rows.mask, 0.0, 1.0 if kept is None else kept)
        kept = None if kept is None else kept.copy()
        if moving is None:
            return cls._restore(form, rows.shape, *columns, kept, rows.count)
        warn_if_stale("u", rows.held["u"])
        agreed = motion(*moving, rows.speed)
        self = cls._restore(form, rows.shape, *columns, kept, rows.count, *agreed.scalars)
        self._units = {"speed": rows.speed, "second": agreed.second, "metre": agreed.metre}
        return self

    @classmethod
    def _restore(cls, form: str, shape: Shape, *arguments: object) -> Self:
        # Unpickled arrays may lie anywhere in a network buffer, in the sender's byte order.
        arguments = tuple(contiguous(a) if isinstance(a, np.ndarray) else a for a in arguments)
        self = cls._make(_MAKERS[form], *arguments)
        self._shape = shape
        self._recipe = (form, shape, *arguments)
        return self

    @property
    def shape(self) -> Shape:
        """The shape of the rows as they were given. Residuals come back in it."""
        return self._shape

    @property
    def rows_used(self) -> int:
        """The number of rows that are not left out."""
        return int(get("size_t", lib.spherewarp_data_rows, self, ffi.new("size_t *")))

    def __len__(self) -> int:
        return math.prod(self._shape)

    def __repr__(self) -> str:
        return f"<spherewarp.Data: {len(self)} rows, {self.rows_used} used>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._restore, self._recipe, {"_units": dict(self._units)}


def score(function: Function, scored: Handle, data: Data, execution: Execution) -> Score:
    """Score a model or a warp."""
    out = ffi.new("double[2]")
    call(function, scored, Data._checked("data", data), Options.of(execution), out, out + 1)
    return Score(out[0], out[1])

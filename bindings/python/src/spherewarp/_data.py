"""The pairs that a model is fitted to, or scored on."""

import math
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Rows, Shape, contiguous
from ._ffi import ffi
from ._geometry import EARTH_RADIUS, motion
from ._native import Function, Handle, call, get, lib
from ._options import Execution, Options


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
        duration: float,
        radius: float = EARTH_RADIUS,
        weights: ArrayLike | None = None,
    ) -> Self:
        """Pair places with where eastward and northward velocities carry them in a duration.

        Any consistent units will do. With the default radius, they are metres and seconds.
        """
        places = {"lon": lon, "lat": lat}
        return cls._from_rows(
            "velocity", places, {"u": u, "v": v}, weights, motion(duration, radius)
        )

    @classmethod
    def _from_rows(
        cls,
        form: str,
        predictors: dict[str, ArrayLike],
        responses: dict[str, ArrayLike],
        weights: ArrayLike | None,
        scalars: tuple[float, ...] = (),
    ) -> Self:
        rows = Rows(**predictors, **responses, **({} if weights is None else {"weights": weights}))
        # Broadcasting the responses would invent observations: n^2 of them from a stray column.
        if all(math.prod(rows.shapes[name]) != rows.count for name in responses):
            raise rows.mismatch()
        columns = [rows.arrays[name].copy() for name in predictors | responses]
        kept = rows.arrays.get("weights")
        if rows.mask is not None:
            kept = np.where(rows.mask, 0.0, 1.0 if kept is None else kept)
        kept = None if kept is None else kept.copy()
        return cls._restore(form, rows.shape, *columns, kept, rows.count, *scalars)

    @classmethod
    def _restore(cls, form: str, shape: Shape, *arguments: object) -> Self:
        # Unpickled arrays may lie anywhere in a network buffer, in the sender's byte order.
        arguments = tuple(contiguous(a) if isinstance(a, np.ndarray) else a for a in arguments)
        self = cls._make(getattr(lib, f"spherewarp_data_from_{form}"), *arguments)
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
        return self._restore, self._recipe


def score(function: Function, scored: Handle, data: Data, execution: Execution) -> Score:
    """Score a model or a warp."""
    out = ffi.new("double[2]")
    call(function, scored, Data._checked("data", data), Options.of(execution), out, out + 1)
    return Score(out[0], out[1])

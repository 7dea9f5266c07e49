"""The pairs that a model is fitted to, or scored on."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (
    Array,
    Rows,
    Shape,
    contiguous,
    converted,
    floats,
    leading_dimensions,
    matched,
    usual_order,
)
from ._columns import Table, Units
from ._containers import Held
from ._directions import warn_if_radians
from ._errors import InvalidArgumentError
from ._ffi import ffi
from ._geometry import velocity_from_wind
from ._motion import EARTH_RADIUS, Duration, Length, motion
from ._native import Function, Handle, call, get, lib
from ._options import Execution, Options
from ._reports import find_errors, find_winds
from ._stated import refuse_inherited, settled

_MAKERS = {
    "xyz": lib.spherewarp_data_from_xyz,
    "lonlat": lib.spherewarp_data_from_lonlat,
    "velocity": lib.spherewarp_data_from_velocity,
}
_TABLE_ROLES = {
    *("lon", "lat", "u", "v", "speed", "direction", "to_direction"),
    *("sigma_u", "sigma_v", "correlation", "weights"),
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
    # The names of the last axes, if the rows came from xarray.
    _dims: tuple[Any, ...] = ()
    _errors: tuple[Any, ...] = ()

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
        units: str | None = None,
    ) -> Self:
        """Pair places with where eastward and northward velocities carry them in a duration.

        Bare numbers may be in any consistent units. With the default radius, they are metres and
        seconds. Units that the arguments carry are honoured, and a model of the data predicts
        velocities in the unit of u. `units` states that of u and v, in place of any attribute.
        """
        u, v = settled(u, v, units, duration, radius)
        places = {"lon": lon, "lat": lat}
        return cls._from_rows("velocity", places, {"u": u, "v": v}, weights, (duration, radius))

    @classmethod
    def from_table(
        cls,
        table: Any,
        *,
        duration: Duration,
        radius: Length = EARTH_RADIUS,
        units: Units = None,
        **columns: Any,
    ) -> Self:
        """Read velocities and any stated errors, as `Observations.from_table` does.

        The columns are those of the place, the wind and its errors, and `weights`, which are only
        ever named. A row with a gap is left out.
        """
        if unknown := columns.keys() - _TABLE_ROLES:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        source = Table(table, {"weights": None} | columns, units)
        found = find_winds(source) | find_errors(source)
        if "radial" in found:
            raise InvalidArgumentError("a fit needs whole velocities; `analyze` takes radial ones")
        if (weights := source.find("weights")) is not None:
            found["weights"] = weights
        values = {role: column.values for role, column in found.items()}
        rows = Rows(**values)
        measured = [role for role in ("u", "v", "speed") if role in found]
        rows.require_whole(measured)
        refuse_inherited(rows.held[role] for role in measured)
        arrays = dict(rows.arrays)
        if "speed" in arrays:
            arrays["u"], arrays["v"] = velocity_from_wind(
                arrays.pop("speed"), arrays.pop("direction")
            )
        gaps = np.isnan(list(arrays.values())).any(axis=0)
        given = dict.fromkeys("uv", rows.speed) | {
            role: rows.held[role].units for role in arrays.keys() & {"sigma_u", "sigma_v"}
        }
        held: dict[str, Any] = {
            role: Held(np.ma.masked_array(array, gaps), {"units": given.get(role) or ""})
            for role, array in arrays.items()
        }
        # The places are degrees by now, and are doubted as radians only if they came bare.
        held["lon"] = Held(held["lon"].values, {"units": "degree" * bool(rows.held["lon"].units)})
        wind = (held[role] for role in ("lon", "lat", "u", "v"))
        self = cls.from_velocity(
            *wind, duration=duration, radius=radius, weights=held.get("weights")
        )
        self._dims = usual_order(leading_dimensions(values))
        errors = [held.get(role) for role in ("sigma_u", "sigma_v", "correlation")]
        return self.with_errors(*errors) if any(errors) else self

    def with_errors(
        self, sigma_east: Any, sigma_north: Any = None, correlation: Any = None
    ) -> Self:
        """Give a copy with a stated error for each row, which takes the place of its weight.

        Args:
            sigma_east: The standard deviation of the eastward part. If bare, it is in the data's
                own unit: that of u, degrees of arc for places, or radians for unit vectors.
            sigma_north: That of the northward part, if it differs.
            correlation: That of the two parts. The default is 0.
        """
        given = {"sigma_east": sigma_east, "sigma_north": sigma_north, "correlation": correlation}
        present = {name: value for name, value in given.items() if value is not None}
        named = {dim for dims in leading_dimensions(present).values() for dim in dims}
        held = matched(present, self._dims if named <= set(self._dims) else None)
        arrays = dict.fromkeys(given)
        for name, value in held.items():
            array = floats(name, value) if name == "correlation" else self._error(name, value)
            try:
                arrays[name] = np.broadcast_to(array, self._shape).copy()
            except ValueError:
                shapes = f"the data's shape {self._shape}, but has {array.shape}"
                raise InvalidArgumentError(f"{name} must be one number or have {shapes}") from None
        return self._with_errors(*arrays.values())

    def _error(self, name: str, value: Held) -> Array:
        form, speed = self._recipe[0], self._units.get("speed")
        if form != "velocity":
            degrees = form == "lonlat" and value.units is None
            return np.radians(floats(name, value)) if degrees else converted(name, value, "radian")
        if speed is None and value.units is not None and self._units.get("metre") != 1:
            raise InvalidArgumentError(f"{name} has units, but the velocities have none")
        return converted(name, value, speed or "m/s")

    def _with_errors(self, *errors: Array | None) -> Self:
        arrays = tuple(None if array is None else contiguous(array) for array in errors)
        made = self._make(lib.spherewarp_data_with_errors, self, *arrays, len(self))
        vars(made).update(vars(self) | {"_pointer": made._pointer, "_errors": arrays})
        return made

    @classmethod
    def _restore_with_errors(cls, recipe: tuple[Any, ...], errors: tuple[Any, ...]) -> Self:
        return cls._restore(*recipe)._with_errors(*errors)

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
            self = cls._restore(form, rows.shape, *columns, kept, rows.count)
        else:
            agreed = motion(*moving, rows.speed)
            self = cls._restore(form, rows.shape, *columns, kept, rows.count, *agreed.scalars)
            self._units = {"speed": rows.speed, "second": agreed.second, "metre": agreed.metre}
        self._dims = usual_order(leading_dimensions(predictors | responses))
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
        stated = ", with stated errors" * bool(self._errors)
        return f"<spherewarp.Data: {len(self)} rows, {self.rows_used} used{stated}>"

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_units": dict(self._units), "_dims": self._dims}
        if self._errors:
            return self._restore_with_errors, (self._recipe, self._errors), state
        return self._restore, self._recipe, state


def score(function: Function, scored: Handle, data: Data, execution: Execution) -> Score:
    """Score a model or a warp."""
    out = ffi.new("double[2]")
    call(function, scored, Data._checked("data", data), Options.of(execution), out, out + 1)
    return Score(out[0], out[1])

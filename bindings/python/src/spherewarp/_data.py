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
from ._containers import Held
from ._errors import InvalidArgumentError
from ._estimates import HypothesisTest, run_test
from ._ffi import ffi
from ._motion import EARTH_RADIUS, Duration, Length, is_yearly, motion, read_time
from ._native import Function, Handle, call, get, lib
from ._options import Ellipsoid, Execution, Options, ellipsoid_code
from ._roles import Units
from ._stated import settled
from ._summary import Summary, summarised
from ._table import Table

_MAKERS = {
    "xyz": lib.spherewarp_data_from_xyz,
    "lonlat": lib.spherewarp_data_from_lonlat,
    "velocity": lib.spherewarp_data_from_velocity,
    "geodetic": lib.spherewarp_data_from_geodetic_velocity,
}
_FORMS = {
    "xyz": "unit vectors",
    "lonlat": "places",
    "velocity": "places and velocities",
    "geodetic": "geodetic places and velocities",
}
_TABLE_ROLES = {
    *("lon", "lat", "u", "v", "speed", "direction", "to_direction"),
    *("sigma_u", "sigma_v", "correlation", "weights"),
    *("time", "pressure", "height", "relative_to"),
}
# Nobody holds a wind for fewer seconds than this, so such a bare duration is likely in years.
_BRIEF = 60


@summarised
class Score(NamedTuple):
    """The weighted means of |y - prediction|^2, and of the angle between them in degrees."""

    squared_error: float
    angular_error: float


@summarised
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
    # For velocities: their "speed" unit, and the "second" and the "metre" of their `Motion`;
    # and whether it is "doubtful" that bare ones are in the unit of the default radius.
    _units: Mapping[str, Any] = MappingProxyType({})
    # The names of the last axes, if the rows came from xarray.
    _dims: tuple[Any, ...] = ()
    _errors: tuple[Any, ...] = ()
    # What was taken from a table, and what was left.
    _reading: str = ""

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
        """Pair places with where they went. A declination and an inclination serve as a place."""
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
        ellipsoid: Ellipsoid | None = None,
    ) -> Self:
        """Pair places with where eastward and northward velocities carry them in a duration.

        Bare numbers may be in any consistent units. With the default radius, they are metres and
        seconds. Units that the arguments carry are honoured, and a model of the data predicts
        velocities in the unit of u. `units` states that of u and v, in place of any attribute.

        Beside velocities that have a unit, a bare radius is in metres if it is the Earth's, and
        otherwise in their unit of length, as 6.371e8 is for cm/s. A bare duration is in their unit
        of time if the radius is in their unit of length, and otherwise in seconds.

        Velocities that xarray has computed from a file's may carry a unit that is out of date.
        With a bare duration and radius they draw a warning, and are taken as bare numbers.

        On an `ellipsoid` the latitudes are geodetic, as those of GNSS are, and the radius only
        gives the unit of length. It is "WGS84" by default if the unit of u is a length a year and
        no radius is given, and otherwise "sphere". A model of the data predicts on it too.
        """
        given = settled({"lon": lon, "lat": lat, "u": u, "v": v}, units, duration, radius)
        winds = {role: given.pop(role) for role in "uv"}
        return cls._from_rows("velocity", given, winds, weights, (duration, radius, ellipsoid))

    @classmethod
    def from_table(
        cls,
        table: Any,
        *,
        duration: Duration,
        radius: Length = EARTH_RADIUS,
        units: Units = None,
        ellipsoid: Ellipsoid | None = None,
        **columns: Any,
    ) -> Self:
        """Read velocities and any stated errors, as `Observations.from_table` does.

        The columns are those of the place, the wind and its errors, and `weights`, which are only
        ever named. A row with a gap is left out. A fit has one level and one time: to pool
        several, give `pressure=None`, `height=None` or `time=None`.
        """
        if "covariates" in columns:
            raise InvalidArgumentError(
                "a fit depends on the place alone; `analyze` takes covariates"
            )
        if unknown := columns.keys() - _TABLE_ROLES:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        if any(columns.get(role) is not None for role in ("time", "pressure", "height")):
            raise InvalidArgumentError("a fit has no levels or times; `analyze` takes them")
        source = Table.read("fit", table, columns, units)
        axes, found = source.axes("u"), source.labels
        others = [
            role for role in ("sigma_u", "sigma_v", "correlation", "weights") if role in found
        ]
        read = {role: source.column(role) for role in ("lon", "lat", "u", "v", *others)}
        gaps = np.isnan([column.values for column in read.values()]).any(axis=0)
        held: dict[str, Any] = {
            role: Held(
                np.ma.masked_array(column.values, gaps).reshape(*axes.values() or [1]), column.attrs
            )
            for role, column in read.items()
        }
        # The places are degrees by now, and have been doubted once already.
        held["lon"] = Held(held["lon"].values, {"units": "degree"})
        wind = (held[role] for role in ("lon", "lat", "u", "v"))
        self = cls.from_velocity(
            *wind,
            duration=duration,
            radius=radius,
            weights=held.get("weights"),
            ellipsoid=ellipsoid,
        )
        self._dims, self._reading = tuple(axes), source.text("summary")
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
        if form in {"xyz", "lonlat"}:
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
        moving: tuple[Duration, Length, Ellipsoid | None] | None = None,
    ) -> Self:
        rows = Rows(**predictors, **responses, **({} if weights is None else {"weights": weights}))
        rows.require_whole(responses)
        if "lon" in predictors:
            # The library warns of places that look like radians.
            attrs = {"units": "degree" * bool(rows.held["lon"].units)}
            attrs["computed"] = rows.held["lon"].attrs.get("computed", False)
            Table.read("places", {}, {key: Held(rows.arrays[key], attrs) for key in predictors})
        columns = [rows.arrays[name].copy() for name in predictors | responses]
        kept = rows.arrays.get("weights")
        if rows.mask is not None:
            kept = np.where(rows.mask, 0.0, 1.0 if kept is None else kept)
        kept = None if kept is None else kept.copy()
        if moving is None:
            self = cls._restore(form, rows.shape, *columns, kept, rows.count)
        else:
            duration, radius, ellipsoid = moving
            # Only the default is this very object; an equal radius that was given is another.
            agreed, is_default = motion(duration, radius, rows.speed), radius is EARTH_RADIUS
            usual: Ellipsoid = "WGS84" if is_default and is_yearly(rows.speed) else "sphere"
            code = ellipsoid_code(ellipsoid or usual)
            form, travel = ("geodetic", (*agreed.scalars, code)) if code else (form, agreed.scalars)
            self = cls._restore(form, rows.shape, *columns, kept, rows.count, *travel)
            is_bare = is_default and not rows.speed and read_time(duration).unit is None
            self._units = {
                "speed": rows.speed,
                "second": agreed.second,
                "metre": agreed.metre,
                "doubtful": is_bare and abs(agreed.duration) < _BRIEF,
            }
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

    def test_association(self) -> HypothesisTest:
        """Test whether the responses are independent of the predictors.

        Unless they are not, a fitted map is chance, however small its standard errors look.
        """
        return run_test(lib.spherewarp_data_test_association, self)

    def __len__(self) -> int:
        return math.prod(self._shape)

    def _summary(self) -> Summary:
        facts = {
            "pairs of": _FORMS[self._recipe[0]],
            "rows": f"{len(self):,}, of which {self.rows_used:,} are used",
            "unit": self._units.get("speed"),
            "errors": "stated" if self._errors else None,
            "columns": self._reading,
        }
        return Summary(facts)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_units": dict(self._units), "_dims": self._dims, "_reading": self._reading}
        if self._errors:
            return self._restore_with_errors, (self._recipe, self._errors), state
        return self._restore, self._recipe, state


def score(function: Function, scored: Handle, data: Data, execution: Execution) -> Score:
    """Score a model or a warp."""
    out = ffi.new("double[2]")
    call(function, scored, Data._checked("data", data), Options.of(execution), out, out + 1)
    return Score(out[0], out[1])

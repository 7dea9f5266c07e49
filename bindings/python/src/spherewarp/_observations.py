"""Raw reports of a wind, a current or a scalar."""

from collections.abc import Mapping, Sequence
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import contiguous, converted
from ._containers import attributes_of, hold, is_a, is_labelled
from ._errors import InvalidArgumentError, warn
from ._ffi import ffi
from ._frame import Frame
from ._motion import EARTH_RADIUS, in_metres
from ._native import Handle, call, get, lib
from ._options import check_keywords
from ._roles import Columns, Extras, Units
from ._sets import (
    OPTIONAL_COLUMNS,
    ReportSet,
    bare_set,
    check_comparable,
    check_constants,
    read_set,
)
from ._stated import with_attributes
from ._summary import Summary, counted, summarised
from ._table import Table
from ._times import NUMBERS, Times


@summarised
class Observations(Handle):
    """Raw reports, in one or more sets, made by one of the `from_` constructors. They never change.

    Whatever carries units is converted to metres and seconds. Bare velocities are in the radius's
    unit for each second, which is m/s by default, and bare errors are in the velocities' unit. A
    row with a gap is left out and counted. So, with a warning, is a rare one that is impossible.
    Each constructor's `units`, such as "knots", takes the place of the velocities' attribute.
    """

    _c_type = "spherewarp_observations"
    _frame: Frame
    _radius: float
    _sets: list[ReportSet]

    @classmethod
    def from_table(
        cls,
        table: Any,
        *,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        **columns: Unpack[Columns],
    ) -> Self:
        """Read a pandas DataFrame, an xarray Dataset, a mapping of columns or a structured array.

        Args:
            table: The reports. A Dataset's variables are broadcast by dimension name.
            radius: That of the sphere.
            units: Those of the wind, or any by role or by column, such as {"height": "ft"}.
                Otherwise they come from the values, from their attributes, or from a name such as
                `speed_kt` or `u (cm/s)`.
            **columns: See `Columns`.
        """
        check_keywords(columns, Columns)
        source = Table.read("analysis", table, columns, units, in_metres(radius))
        self = cls._of_table(source, radius, columns)
        names = source.names
        for role in names.keys() & {"background_u", "background"} - columns.keys():
            warn(
                f"{names[role]!r} is read as a background, so every result is a difference from"
                f" it: name it to say so, or give {role}=None"
            )
        self._sets[0]["index"] = table.index if is_a(table, "pandas", "DataFrame") else None
        return self

    @classmethod
    def from_velocity(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        u: ArrayLike,
        v: ArrayLike,
        *,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        **extras: Unpack[Extras],
    ) -> Self:
        """Take eastward and northward velocities, and any of `Extras`, which are broadcast."""
        if "standard_name" not in attributes_of(u):
            u = with_attributes(u, standard_name="eastward_velocity")
        return cls._from_values({"lon": lon, "lat": lat, "u": u, "v": v}, extras, radius, units)

    @classmethod
    def from_wind(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        speed: ArrayLike,
        direction: ArrayLike,
        *,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        **extras: Unpack[Extras],
    ) -> Self:
        """Take winds that blow *from* a direction, clockwise from north. A calm needs none."""
        values = {"lon": lon, "lat": lat, "speed": speed, "direction": direction}
        return cls._from_values(values, extras, radius, units)

    @classmethod
    def from_radial(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        bearing: ArrayLike,
        radial: ArrayLike,
        *,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        **extras: Unpack[Extras],
    ) -> Self:
        """Take speeds along beams: radial = u sin(bearing) + v cos(bearing)."""
        values = {"lon": lon, "lat": lat, "bearing": bearing, "radial": radial}
        return cls._from_values(values, extras, radius, units)

    @classmethod
    def from_scalar(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        values: ArrayLike,
        *,
        name: str | None = None,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        **extras: Unpack[Extras],
    ) -> Self:
        """Take a temperature, say. It keeps its unit, and by default the name that it carries."""
        own = getattr(values, "name", None)
        label = name or (own if isinstance(own, str) else "value")
        self = cls._from_values({"lon": lon, "lat": lat, "value": values}, extras, radius, units)
        frame = self._frame._replace(scalar={**(self._frame.scalar or {}), "name": label})
        return cls._of_sets(self._sets, self._radius, frame)

    @classmethod
    def from_tracks(
        cls,
        fixes: Any,
        *,
        position_error: Any = None,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        **columns: Unpack[Columns],
    ) -> Self:
        """Take the fixes of drifters or balloons, and give the velocity and its error at each.

        Args:
            fixes: A table as for `from_table`, in any order, with places, times, any level, and
                the `station` that names each track. Any velocities in it are not read.
            position_error: The standard deviation of a position in each direction: one length, or
                one for each fix. By default it is estimated from how rough the tracks are.
            radius: That of the sphere.
            units: As for `from_table`.
            **columns: See `Columns`.
        """
        named = {role: column for role, column in columns.items() if role in {"lon", "lat"}}
        places = Table.read("places", fixes, named, None, in_metres(radius))
        lon = places.variable("lon")
        # The fixes are read as reports of a calm, whose velocities are then replaced.
        calm = np.zeros(lon.shape if is_labelled(lon) else lon.values.shape)
        calm = type(lon)(calm, dims=lon.dims) if is_labelled(lon) else calm
        unread = dict.fromkeys(["sigma_u", "sigma_v", "correlation"])
        unread |= {"relative_to": "earth", "u": calm, "v": calm}
        still = cls.from_table(fixes, radius=radius, units=units, **(columns | unread))  # type: ignore[arg-type]
        (one,), frame = still._sets, still._frame
        frame = frame._replace(medium="other", is_assumed=frame.clock == NUMBERS)
        given = {name: contiguous(values) for name, values in one["columns"].items()}
        if "time" not in given:
            raise InvalidArgumentError("the fixes need times that vary; name them with time=")
        count, errors = given["lon"].size, None
        if position_error is not None:
            lengths = converted("position_error", position_error, "m").ravel()
            if lengths.size not in {1, count}:
                sizes = f"has {lengths.size} values, but there are {count} fixes"
                raise InvalidArgumentError(f"position_error {sizes}")
            errors = contiguous(np.broadcast_to(lengths, count))
        found = {name: np.empty(count) for name in ("u", "v", "sigma_u")}
        where = given["lon"], given["lat"], given["time"], given.get("station"), errors, count
        call(lib.spherewarp_velocity_from_tracks, *where, still._radius, *found.values())
        return cls._of_sets([one | {"columns": given | found, "summary": ""}], still._radius, frame)

    @classmethod
    def _from_values(
        cls, values: dict[str, Any], extras: Extras, radius: Any, units: Units
    ) -> Self:
        check_keywords(extras, Extras)
        named = values | {role: value for role, value in extras.items() if value is not None}
        for role, value in named.items():
            # Here text is a value, and never the name of a column.
            named[role] = (
                hold(value) if isinstance(value, str | None) and role != "relative_to" else value
            )
        if not any(map(is_labelled, values.values())):
            # Plain arrays are pooled along any axis that broadcasting gives them.
            named = {"depth": None} | named
        table = Table.read("analysis", {}, named, units, in_metres(radius))
        return cls._of_table(table, radius, named)

    @classmethod
    def _of_table(cls, table: Table, radius: Any, named: Mapping[str, Any]) -> Self:
        one, metres, frame = read_set(table, radius, named)
        return cls._of_sets([one], metres, frame)

    @classmethod
    def _of_sets(cls, sets: Sequence[ReportSet], radius: float, frame: Frame) -> Self:
        self = cls._of_one_set(sets[0], radius, frame)
        for other in sets[1:]:
            following = cls._of_one_set(other, radius, frame)
            self = cls._make(lib.spherewarp_observations_join, self, following)
        self._sets, self._radius, self._frame = list(sets), radius, frame
        return self

    @classmethod
    def _restore(cls, sets: Sequence[ReportSet], radius: float, frame: dict[str, Any]) -> Self:
        """Unpickle them."""
        return cls._of_sets([bare_set({}) | one for one in sets], radius, Frame(**frame))

    @classmethod
    def _of_one_set(cls, one: ReportSet, radius: float, frame: Frame) -> Self:
        arrays = {name: contiguous(array) for name, array in one["columns"].items()}
        places, count = (arrays["lon"], arrays["lat"]), arrays["lon"].size
        if "value" in arrays:
            function = lib.spherewarp_observations_from_scalar
            name = (frame.scalar or {}).get("name", "value")
            measured: tuple[Any, ...] = name, *places, arrays["value"]
        elif "radial" in arrays:
            function = lib.spherewarp_observations_from_radial
            measured = *places, arrays["bearing"], arrays["radial"]
        else:
            function = lib.spherewarp_observations_from_velocity
            measured = *places, arrays["u"], arrays["v"]
        self = cls._make(function, *measured, count, radius)
        for name, values in one["covariates"].items():
            call(lib.spherewarp_observations_add_covariate, self, name, contiguous(values), count)
        for name, column in OPTIONAL_COLUMNS.items():
            if name in arrays:
                call(lib.spherewarp_observations_set_column, self, column, arrays[name], count)
        return self

    def join(self, *others: "Observations") -> Self:
        """Put other sets after these. An analysis gives each set a noise of its own."""
        sets = list(self._sets)
        for other in others:
            alike = Observations._checked("each set", other)._suited_to(self._frame)
            check_comparable(other._frame, self._frame, self._sets)
            if other._radius != self._radius:
                radii = f"{self._radius:g} and {other._radius:g}"
                raise InvalidArgumentError(f"the sets must have one radius, but have {radii}")
            sets += alike._sets
        check_constants(sets)
        return self._of_sets(sets, self._radius, self._frame)

    def _suited_to(self, frame: Frame) -> Self:
        """Check that they can go with other reports, and turn depths into heights if need be."""
        own = self._frame
        check_comparable(frame, own, self._sets)
        if not frame.level == own.level == "height" or frame.downward in {None, own.downward}:
            return self
        sets = [
            one | {"columns": one["columns"] | {"height": -one["columns"]["height"]}}
            for one in self._sets
        ]
        return self._of_sets(sets, self._radius, own._replace(downward=frame.downward))

    @property
    def _reading(self) -> str:
        """What was taken from the first set's table, and what was left."""
        return self._sets[0]["summary"] or "took " + ", ".join(self._sets[0]["columns"])

    @property
    def columns(self) -> dict[str, Any]:
        """The column of the table that filled each role, in the first set."""
        return dict(self._sets[0]["names"])

    def to_dict(self) -> dict[str, Any]:
        """Give the rows as they were read: converted, flattened, and NaN where a set lacks one."""
        parts = [self._readable(number) for number in range(len(self._sets))]
        names = dict.fromkeys(name for part in parts for name in part)
        return {
            name: np.concatenate(
                [part.get(name, np.full(part["lon"].size, np.nan)) for part in parts]
            )
            for name in names
        }

    def _readable(self, number: int) -> dict[str, Any]:
        one = self._sets[number]
        own = {"value": self._frame.scalar["name"]} if self._frame.scalar else {}
        columns = {own.get(role, role): values for role, values in one["columns"].items()}
        columns |= one["covariates"]
        if "station" in columns:
            columns["station"] = one["stations"][columns["station"].astype(int)]
        if "time" in columns and self._frame.clock is not None:
            columns["time"] = Times(columns["time"], self._frame.clock).restored()
        if len(self._sets) > 1:
            columns["set"] = np.full(columns["lon"].size, number)
        return columns

    def __len__(self) -> int:
        rows = ffi.new("size_t *")
        get("size_t", lib.spherewarp_observations_rows, self, rows)
        return int(rows[0])

    def _summary(self) -> Summary:
        times = np.concatenate([one["columns"].get("time", np.empty(0)) for one in self._sets])
        facts = {
            "rows": f"{len(self):,}, in {counted(len(self._sets), 'set')}",
            "times": Times(times, self._frame.clock or NUMBERS).span(),
            "level": self._frame.level,
            "covariates": ", ".join(name for name, _ in self._frame.covariates),
            "columns": self._reading,
        }
        return Summary(self._frame.facts() | facts)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._restore, (self._sets, self._radius, self._frame._asdict())

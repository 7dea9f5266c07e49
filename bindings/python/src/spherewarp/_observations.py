"""Raw reports of a wind, a current or a scalar."""

from collections.abc import Mapping, Sequence
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import contiguous, converted, floats
from ._containers import attributes_of, hold, is_a, is_labelled, load
from ._errors import InvalidArgumentError, warn
from ._ffi import ffi
from ._frame import LEVEL_UNITS, Frame, describe_clock, sphere
from ._motion import EARTH_RADIUS, in_metres
from ._native import Handle, call, get, lib
from ._options import check_keywords
from ._roles import Columns, Extras, Units
from ._stated import with_attributes
from ._table import Table, covariates_in
from ._times import Times
from ._units import ratio

_COLUMNS = {
    "time": lib.SPHEREWARP_COLUMN_TIME,
    "pressure": lib.SPHEREWARP_COLUMN_PRESSURE,
    "height": lib.SPHEREWARP_COLUMN_HEIGHT,
    "sigma_u": lib.SPHEREWARP_COLUMN_SIGMA_U,
    "sigma_v": lib.SPHEREWARP_COLUMN_SIGMA_V,
    "correlation": lib.SPHEREWARP_COLUMN_CORRELATION,
    "station": lib.SPHEREWARP_COLUMN_STATION,
    "background_u": lib.SPHEREWARP_COLUMN_BACKGROUND_U,
    "background_v": lib.SPHEREWARP_COLUMN_BACKGROUND_V,
    "sigma": lib.SPHEREWARP_COLUMN_SIGMA_U,
    "background": lib.SPHEREWARP_COLUMN_BACKGROUND_U,
}
_SPEEDS = ("u", "v", "radial", "sigma_u", "sigma_v", "background_u", "background_v")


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
    # Each set's converted "columns", and its "names", "stations" and "index" as the user had them,
    # the "constants" that its table had for a time or a level, and a "summary" of its reading.
    _sets: list[dict[str, Any]]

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
        return cls._restore(self._sets, self._radius, frame._asdict())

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
        lon = places.variables[places.labels["lon"]]
        any_wind = (
            lon.notnull().astype(float, keep_attrs=False)
            if is_labelled(lon)
            else np.zeros(lon.values.shape)
        )
        unread = dict.fromkeys(["sigma_u", "sigma_v", "correlation"]) | {
            "relative_to": "earth",
            "u": any_wind,
            "v": any_wind,
        }
        still = cls.from_table(fixes, radius=radius, units=units, **(columns | unread))  # type: ignore[arg-type]
        (one,), frame = still._sets, still._frame._replace(medium="other")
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
        sets = [one | {"columns": given | found, "summary": ""}]
        return cls._restore(sets, still._radius, frame._asdict())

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
        return cls._of_table(
            Table.read("analysis", {}, named, units, in_metres(radius)), radius, named
        )

    @classmethod
    def _of_table(cls, table: Table, radius: Any, named: Mapping[str, Any]) -> Self:
        found, names = table.labels, table.names
        measured: tuple[str, ...] = ("bearing", "radial") if "radial" in found else ("u", "v")
        measured = ("value",) if "value" in found else measured
        roles = ["lon", "lat", *measured, *(role for role in (*_COLUMNS, "depth") if role in found)]
        held = {role: table.column(role) for role in roles}
        unit = held[measured[-1]].units
        metres, speed = sphere(radius, None if "value" in found else unit)
        columns = {role: column.values for role, column in held.items()}
        for role in (role for role in roles if role in _SPEEDS):
            if speed is None and held[role].units:
                raise InvalidArgumentError(f"{role} has units, but the velocities have none")
            columns[role] = converted(role, held[role], "m/s")
        if "depth" in found:
            held["height"], names["height"] = held["depth"], names.pop("depth")
            del columns["depth"]
        columns |= {
            role: converted(role, held[role], to)
            for role, to in LEVEL_UNITS.items()
            if role in held
        }
        clock = stations = None
        if "time" in found:
            columns["time"], clock = table.times()
        if "station" in found:
            firsts, columns["station"] = np.unique(columns["station"], return_inverse=True)
            labels = np.ravel(load(hold(table.variables[found["station"]])))
            stations = np.array(
                [_label(labels[int(at)]) if at >= 0 else None for at in firsts], object
            )
            columns["station"] = floats("station", columns["station"])

        # A time or a level that never varies is passed over, unless it is named.
        constants = {}
        for role in columns.keys() & {"time", *LEVEL_UNITS}:
            values = np.unique(columns[role][~np.isnan(columns[role])])
            if (
                values.size == 1
                and named.get(role, named.get("depth") if role == "height" else None) is None
            ):
                constants[role] = names.pop(role), values[0]
                del columns[role]
        level = next((name for name in LEVEL_UNITS if name in columns), None)
        frame = Frame(
            speed,
            table.text("medium"),
            clock if "time" in columns else None,
            level,
            "background_u" in columns,
            "depth" in found,
        )
        if "value" in found:
            frame = frame._replace(increments="background" in found, scalar=_scalar_of(table, unit))
        covariates = {}
        if "covariate" in found:
            keys, stated = covariates_in(named["covariates"]), table.lines("units", "covariate")
            covariates = dict(
                zip(keys, table.column("covariate").values.reshape(len(stated), -1), strict=True)
            )
            frame = frame._replace(
                covariates=tuple(zip(keys, [text or None for text in stated], strict=True))
            )
            del names["covariate"]
        is_table = any(name is not None for name in names.values())
        one = {
            "columns": columns,
            "covariates": covariates,
            "stations": stations,
            "names": names if is_table else {},
            "constants": constants,
            "index": None,
            "summary": table.text("summary") if is_table else "",
        }
        return cls._restore([one], metres, frame._asdict())

    @classmethod
    def _of_columns(cls, columns: Mapping[str, Any], radius: float, frame: Frame) -> Self:
        """Take columns that the library gave, and so need no reading."""
        one: dict[str, Any] = {"columns": dict(columns), "stations": None, "index": None}
        one |= {"covariates": {}, "names": {}, "constants": {}, "summary": ""}
        return cls._restore([one], radius, frame._asdict())

    @classmethod
    def _restore(cls, sets: Sequence[dict[str, Any]], radius: float, frame: dict[str, Any]) -> Self:
        meaning = Frame(**frame)
        self = cls._of_one_set(sets[0], radius, meaning)
        for other in sets[1:]:
            following = cls._of_one_set(other, radius, meaning)
            self = cls._make(lib.spherewarp_observations_join, self, following)
        self._sets, self._radius, self._frame = list(sets), radius, meaning
        return self

    @classmethod
    def _of_one_set(cls, one: Mapping[str, Any], radius: float, frame: Frame) -> Self:
        arrays = {name: contiguous(array) for name, array in one["columns"].items()}
        places, count = (arrays["lon"], arrays["lat"]), arrays["lon"].size
        if "value" in arrays:
            function = lib.spherewarp_observations_from_scalar
            measured: tuple[Any, ...] = (
                (frame.scalar or {}).get("name", "value"),
                *places,
                arrays["value"],
            )
        elif "radial" in arrays:
            function = lib.spherewarp_observations_from_radial
            measured = *places, arrays["bearing"], arrays["radial"]
        else:
            function = lib.spherewarp_observations_from_velocity
            measured = *places, arrays["u"], arrays["v"]
        self = cls._make(function, *measured, count, radius)
        for name, values in one.get("covariates", {}).items():
            call(lib.spherewarp_observations_add_covariate, self, name, contiguous(values), count)
        for name, column in _COLUMNS.items():
            if name in arrays:
                call(lib.spherewarp_observations_set_column, self, column, arrays[name], count)
        return self

    def join(self, *others: "Observations") -> Self:
        """Put other sets after these. An analysis gives each set a noise of its own."""
        sets = list(self._sets)
        for other in others:
            check_comparable(self._frame, Observations._checked("each set", other))
            check_comparable(other._frame, self)
            if other._radius != self._radius:
                radii = f"{self._radius:g} and {other._radius:g}"
                raise InvalidArgumentError(f"the sets must have one radius, but have {radii}")
            sets += other._in_sense_of(self._frame)._sets
        for role in "time", *LEVEL_UNITS:
            constants = [one["constants"][role] for one in sets if role in one["constants"]]
            if len({value for _, value in constants}) > 1:
                raise _passed_over(role, constants[0][0])
        return self._restore(sets, self._radius, self._frame._asdict())

    def _in_sense_of(self, frame: Frame) -> Self:
        """Turn depths into heights, or the reverse, to agree with other reports."""
        if not frame.level == self._frame.level == "height" or frame.downward in {
            None,
            self._frame.downward,
        }:
            return self
        sets = [
            one | {"columns": one["columns"] | {"height": -one["columns"]["height"]}}
            for one in self._sets
        ]
        return self._restore(
            sets, self._radius, self._frame._replace(downward=frame.downward)._asdict()
        )

    @property
    def _summary(self) -> str:
        """What was taken from the first set's table, and what was left."""
        return str(self._sets[0].get("summary") or "took " + ", ".join(self._sets[0]["columns"]))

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
        columns |= one.get("covariates", {})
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

    def __repr__(self) -> str:
        sets = f" in {len(self._sets)} sets" * (len(self._sets) > 1)
        return f"<spherewarp.Observations: {len(self)} rows{sets}; {self._summary}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return self._restore, (self._sets, self._radius, self._frame._asdict())


def _passed_over(role: str, name: Any) -> InvalidArgumentError:
    return InvalidArgumentError(
        f"{name!r} never varies in its table, so it was passed over, but other reports differ in"
        f" their {role}: read each table with {role}={name!r}, or each with {role}=None"
    )


def check_comparable(first: Frame, observations: Observations) -> None:
    """Refuse observations whose times have another origin, or that lost a time or a level."""
    second = observations._frame
    ours, theirs = (
        {"the values": (frame.scalar or {}).get("units"), **dict(frame.covariates)}
        for frame in (first, second)
    )
    for name, units in theirs.items():
        if units and (own := ours.get(name)) and units != own and ratio(units, own) != 1:
            raise InvalidArgumentError(f"{name} must have one unit, not {own} and {units}")
    for one in observations._sets:
        for role, (name, _) in one["constants"].items():
            if (first.clock and role == "time") or (role == first.level and not second.level):
                raise _passed_over(role, name)
    if first.clock is not None and second.clock is not None:
        dated = [Times(np.empty(0), clock).are_dates for clock in (first.clock, second.clock)]
        if any(dated) and first.clock != second.clock:
            kinds = " and ".join(map(describe_clock, (first.clock, second.clock)))
            raise InvalidArgumentError(f"the times must be of one kind, but are {kinds}")


def _scalar_of(table: Table, units: str | None) -> dict[str, str]:
    label = table.labels["value"]
    attrs = attributes_of(table.variables[label])
    kept = () if attrs.get("computed") else ("standard_name", "long_name")
    described = {key: attrs.get(key) for key in kept} | {"units": units}
    name = "value" if table.names["value"] is None else label
    return {"name": name} | {key: str(text) for key, text in described.items() if text}


def _label(item: Any) -> Any:
    item = item.item() if isinstance(item, np.generic) else item
    item = item.decode(errors="replace") if isinstance(item, bytes) else item
    return item.strip() if isinstance(item, str) else item

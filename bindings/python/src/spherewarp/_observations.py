"""Raw reports of a wind or a current."""

from collections.abc import Mapping, Sequence
from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, contiguous, converted, matched
from ._columns import Table, Units
from ._containers import Held, is_a
from ._directions import warn_if_radians
from ._errors import InvalidArgumentError, warn
from ._ffi import ffi
from ._frame import LEVEL_UNITS, Frame, describe_clock, sphere
from ._geometry import velocity_from_wind
from ._motion import EARTH_RADIUS
from ._native import Handle, call, get, lib
from ._options import check_keywords
from ._reports import (
    Columns,
    Extras,
    find_extras,
    find_winds,
    medium_of,
    station_codes,
)
from ._stated import MEASURED, refuse_inherited, with_units
from ._times import Times, check_reported, read_times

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
}
_SPEEDS = (*MEASURED, "sigma_u", "sigma_v", "background_u", "background_v")
_RANGES = {
    "lon": (-720, 720),
    "lat": (-90.0001, 90.0001),
    "speed": (0, np.inf),
    "direction": (-360, 360),
    "bearing": (-360, 360),
    "pressure": (np.finfo(float).tiny, np.inf),
    "sigma_u": (0, np.inf),
    "sigma_v": (0, np.inf),
}
# If more of a column than this is impossible, it is the wrong column, and not a few bad reports.
_MOST_IMPOSSIBLE = 0.1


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
    # and the "constants" that its table had for a time or a level.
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
        source = Table(table, columns, units)
        winds = find_winds(source)
        found = winds | find_extras(source)
        values = {role: column.values for role, column in found.items()}
        notes = {
            "names": {role: column.name for role, column in found.items()},
            "constants": source.constants,
            "index": table.index if is_a(table, "pandas", "DataFrame") else None,
        }
        return cls._from_values(values, radius, None, medium_of(winds), notes)

    @classmethod
    def from_velocity(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        u: ArrayLike,
        v: ArrayLike,
        *,
        radius: Any = EARTH_RADIUS,
        units: str | None = None,
        **extras: Unpack[Extras],
    ) -> Self:
        """Take eastward and northward velocities, and any of `Extras`, which are broadcast."""
        check_keywords(extras, Extras)
        return cls._from_values({"lon": lon, "lat": lat, "u": u, "v": v, **extras}, radius, units)

    @classmethod
    def from_wind(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        speed: ArrayLike,
        direction: ArrayLike,
        *,
        radius: Any = EARTH_RADIUS,
        units: str | None = None,
        **extras: Unpack[Extras],
    ) -> Self:
        """Take winds that blow *from* a direction, clockwise from north. A calm needs none."""
        check_keywords(extras, Extras)
        values = {"lon": lon, "lat": lat, "speed": speed, "direction": direction}
        return cls._from_values({**values, **extras}, radius, units)

    @classmethod
    def from_radial(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        bearing: ArrayLike,
        radial: ArrayLike,
        *,
        radius: Any = EARTH_RADIUS,
        units: str | None = None,
        **extras: Unpack[Extras],
    ) -> Self:
        """Take speeds along beams: radial = u sin(bearing) + v cos(bearing)."""
        check_keywords(extras, Extras)
        values = {"lon": lon, "lat": lat, "bearing": bearing, "radial": radial}
        return cls._from_values({**values, **extras}, radius, units, "other")

    @classmethod
    def _from_values(
        cls,
        values: Mapping[str, Any],
        radius: Any,
        units: str | None,
        medium: str = "wind",
        notes: Mapping[str, Any] | None = None,
    ) -> Self:
        absent = [name for name in Extras.__optional_keys__ if values.get(name) is None]
        held = matched({name: value for name, value in values.items() if name not in absent})
        measured = [name for name in MEASURED if name in held]
        held |= {name: with_units(name, held[name], units) for name in measured}
        refuse_inherited(held[name] for name in measured)
        unit = next(filter(None, (held[name].units for name in measured)), None)
        metres, speed = sphere(radius, unit)
        for name in (name for name in _SPEEDS if name in held):
            if speed is None and held[name].units:
                raise InvalidArgumentError(f"{name} has units, but the velocities have none")
            in_si = converted(name, held[name], "m/s", unit)
            held[name] = Held(in_si, _without_units(held[name]))
        for name in (name for name in LEVEL_UNITS if name in held):
            held[name] = Held(converted(name, held[name], LEVEL_UNITS[name]))
        clock = stations = None
        if "time" in held:
            seconds, clock = times = read_times("time", held["time"])
            check_reported(times, held["time"].units)
            held["time"] = Held(seconds)
        if "station" in held:
            codes, stations = station_codes(held["station"])
            held["station"] = Held(codes)

        rows = Rows(**held)
        rows.require_whole(measured)
        columns = _possible({name: array.flatten() for name, array in rows.arrays.items()})
        warn_if_radians(columns["lon"], columns["lat"], held["lon"])
        if "speed" in columns:
            wind = columns.pop("speed"), columns.pop("direction")
            columns["u"], columns["v"] = velocity_from_wind(*wind)
        level = next((name for name in LEVEL_UNITS if name in columns), None)
        frame = Frame(speed, medium, clock, level, "background_u" in columns)
        one = {
            "columns": columns,
            "stations": stations,
            "names": {},
            "constants": {},
            "index": None,
            **(notes or {}),
        }
        return cls._restore([one], metres, frame._asdict())

    @classmethod
    def _restore(cls, sets: Sequence[dict[str, Any]], radius: float, frame: dict[str, Any]) -> Self:
        self = cls._of_one_set(sets[0]["columns"], radius)
        for other in sets[1:]:
            following = cls._of_one_set(other["columns"], radius)
            self = cls._make(lib.spherewarp_observations_join, self, following)
        self._sets, self._radius, self._frame = list(sets), radius, Frame(**frame)
        return self

    @classmethod
    def _of_one_set(cls, columns: Mapping[str, Array], radius: float) -> Self:
        arrays = {name: contiguous(array) for name, array in columns.items()}
        if "radial" in arrays:
            function, names = lib.spherewarp_observations_from_radial, ("bearing", "radial")
        else:
            function, names = lib.spherewarp_observations_from_velocity, ("u", "v")
        count = arrays["lon"].size
        self = cls._make(
            function, *(arrays[name] for name in ("lon", "lat", *names)), count, radius
        )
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
            sets += other._sets
        for role in "time", *LEVEL_UNITS:
            constants = [one["constants"][role] for one in sets if role in one["constants"]]
            if len({value for _, value in constants}) > 1:
                raise _passed_over(role, constants[0][0])
        return self._restore(sets, self._radius, self._frame._asdict())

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
        columns = dict(one["columns"])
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
        names = self.columns
        roles = [f"{role}={names[role]!r}" for role in names] or self._sets[0]["columns"]
        sets = f" in {len(self._sets)} sets" * (len(self._sets) > 1)
        return f"<spherewarp.Observations: {len(self)} rows{sets}, {', '.join(roles)}>"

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
    for one in observations._sets:
        for role, (name, _) in one["constants"].items():
            if (first.clock and role == "time") or (role == first.level and not second.level):
                raise _passed_over(role, name)
    if first.clock is not None and second.clock is not None:
        dated = [Times(np.empty(0), clock).are_dates for clock in (first.clock, second.clock)]
        if any(dated) and first.clock != second.clock:
            kinds = " and ".join(map(describe_clock, (first.clock, second.clock)))
            raise InvalidArgumentError(f"the times must be of one kind, but are {kinds}")


def _without_units(held: Held) -> dict[str, Any]:
    """Keep what says along which axes a velocity lies."""
    kept = {"standard_name", "grid_mapping", "GRIB_uvRelativeToGrid"}
    return {name: held.attrs[name] for name in kept & held.attrs.keys()}


def _possible(columns: dict[str, Array]) -> dict[str, Array]:
    """Make gaps of a few values that cannot be, such as a direction of 999."""
    for name in (name for name in _RANGES if name in columns):
        (low, high), values = _RANGES[name], columns[name]
        # The direction of a calm is not read, nor that of a row with no speed.
        read = columns["speed"] > 0 if name == "direction" else True
        rows = np.flatnonzero(((values < low) | (values > high)) & read)
        if 0 < rows.size <= _MOST_IMPOSSIBLE * values.size:
            warn(
                f"{name} is impossible in {rows.size} of {values.size} rows, which are left out;"
                f" the first is {values[rows[0]]:g}, in row {rows[0] + 1}"
            )
            values[rows] = np.nan
    if "direction" in columns:
        columns["direction"][np.isnan(columns["speed"])] = np.nan
    return columns

"""Finds the columns of a table, or the variables of a Dataset, by the names in common use."""

import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ._containers import Held, hold, is_a, is_labelled
from ._errors import InvalidArgumentError
from ._stated import MEASURED, with_units

Units: TypeAlias = str | Mapping[str, str] | None


def _component(letter: str, compass: str, axis: str, kind: str) -> str:
    way = f"({compass}|{compass}ward|{kind})"
    what = "(wind|vel|velocity|current|sea_water_velocity)"
    return (
        rf"\d*{letter}|{letter}({letter}|o|a|as|wnd|grd|cur|_?{what}|_component_of_wind)"
        rf"|(wind|water|vel)_{letter}|v_?({compass[0]}|{compass})|{way}_{what}|{what}_{way}"
        rf"|{axis}_wind|sea_water_{axis}_velocity"
    )


def _error(letter: str, compass: str) -> str:
    part = f"({letter}|{letter}wnd|v?{compass[0]}|{compass})"
    word = "(sigma|sig|sd|std|err|error)"
    return rf"{word}_?{part}|{part}_{word}"


# The whole name, as lower-case words, of each role. A part of a name is never enough: `u_err` and
# `gust_speed` hold the names of what they are not.
_NAMES = {
    "lon": "lon|lons|long|lng|longitude|xlong|nav_lon|glon|ra|right_ascension",
    "lat": "lat|lats|latitude|xlat|nav_lat|glat|dec|declination",
    "u": _component("u", "east", "x", "zonal"),
    "v": _component("v", "north", "y", "meridional"),
    "speed": "(wind_?)?(speed|spd)|ws|wspd|ff|sknt|sfc_wind|(sea_water|current)_speed",
    "direction": "(wind_?)?(from_)?(direction|dir)(_from)?|wd|wdir|dd|drct|\\w+_from_direction",
    "to_direction": "(\\w+_)?to_direction|(wind_)?(direction|dir)_to(wards?)?",
    "bearing": "bearing",
    "radial": "radial(_velocity|_speed)?",
    "time": "time|times|date|date_?time|timestamp|valid|(valid|obs|observation)_time|hours|seconds",
    "pressure": "pressure|pres|plev|air_pressure|pressure_level|isobaric(_inh_pa|\\d*)",
    "height": "height|altitude|alt|depth",
    "level": "level|lev",
    "station": "station|station_id(entification)?|stn|stid|icao|wmo_id|flight|callsign",
    "sigma_u": _error("u", "east"),
    "sigma_v": _error("v", "north"),
    "correlation": "corr|correlation|corr_(uv|en)",
}
_STANDARD_NAMES = {
    "lon": "longitude",
    "lat": "latitude",
    "u": r"(\w+_)?eastward_(wind|sea_(water|ice)_velocity)|x_wind|sea_(water|ice)_x_velocity",
    "v": r"(\w+_)?northward_(wind|sea_(water|ice)_velocity)|y_wind|sea_(water|ice)_y_velocity",
    "speed": "(wind|sea_water)_speed",
    "direction": "(wind|sea_water(_velocity)?)_from_direction",
    "to_direction": "(wind|sea_water(_velocity)?)_to_direction",
    "time": "time",
    "sigma_u": r"eastward_\w+ standard_error",
    "sigma_v": r"northward_\w+ standard_error",
}
# These may end in the height at which they were measured, as `u10` and `ugrd10m` do.
_AT_A_HEIGHT = {"u", "v", "speed", "direction", "to_direction"}
_UNIT_ENDINGS = {
    "kts?|kn|knots?": "knot",
    "ms|m_s|mps": "m/s",
    "cms|cm_s": "cm/s",
    "km_?hr?|kph|kmph": "km/h",
    "mph": "mph",
    "mm_?(?:yr|y|a)": "mm/year",
    "cm_?(?:yr|y|a)": "cm/year",
    "rad|radians": "radian",
    "deg|degrees": "degree",
    "h_?pa|mb": "hPa",
    "pa": "Pa",
    "m": "m",
    "km": "km",
    "ft": "foot",
    "s|seconds": "s",
    "mins|minutes": "minute",
    "h|hrs?|hours": "hour",
    "days": "day",
    "utc": "",
}
_UNITS_OF_NAMES = {"sknt": "knot", "hours": "hour", "isobaric_inh_pa": "hPa"}
_BRACKETED = re.compile(r'(?P<stem>.*?)\s*[\[(](unit=)?"?(?P<inside>[^"]*?)"?[\])]')
_MOST_LISTED = 20


class Column(NamedTuple):
    """What fills a role: its name, if it came from the table, and its values with their units."""

    name: Hashable | None
    values: Any

    @property
    def held(self) -> Held:
        """Its values, bare."""
        return hold(self.values)


def words_of(text: str) -> str:
    """Give a name as lower-case words, joined by underscores."""
    return "_".join(re.findall("[a-z0-9]+", re.sub("([a-z])([A-Z])", r"\1_\2", text).lower()))


def _readings(name: Hashable) -> list[tuple[str, str | None]]:
    """Give each way to read a name as a stem and a unit, the most literal first."""
    text, units = str(name).strip(), None
    if (found := _BRACKETED.fullmatch(text)) and not re.fullmatch(
        r"(?i)to(wards?)?|from|utc|\d+ ?m", found["inside"]
    ):
        text, units = found["stem"], found["inside"]
    words = words_of(text)
    readings = [(words, units or _UNITS_OF_NAMES.get(words))]
    for ending, unit in _UNIT_ENDINGS.items():
        # The metres of `u_10_m` are those of its height.
        if found := re.fullmatch(rf"(.+)(?<![0-9])_({ending})|(.+[0-9])_(?!m$)({ending})", words):
            readings.append((found[1] or found[3], units or unit or None))
    return readings


def _is_spelled(role: str, stem: str) -> bool:
    ending = r"(_?\d+_?m?)?" if role in _AT_A_HEIGHT else ""
    return role in _NAMES and re.fullmatch(f"({_NAMES[role]}){ending}", stem) is not None


def _units_in_name(role: str, name: Hashable) -> str | None:
    readings = _readings(name)
    spelled = [units for stem, units in readings if _is_spelled(role, stem)]
    return spelled[0] if spelled else next((units for _, units in readings if units), None)


def quoted(names: Iterable[Hashable]) -> str:
    """List names for a message."""
    listed = list(map(repr, names))
    return ", ".join(listed[:_MOST_LISTED]) + ", ..." * (len(listed) > _MOST_LISTED)


class Table:
    """A pandas DataFrame, an xarray Dataset, a mapping of columns or a structured array.

    `named` says which column fills a role, or gives its values, or is None to leave it empty.
    `units` states the units of a role or of a column, in place of any that it carries. Text alone
    states those of the wind.
    """

    def __init__(self, source: Any, named: Mapping[str, Any], units: Units = None) -> None:
        self.source, self.named = source, dict(named)
        # The name and the value of each time or level that was passed over as it never varies.
        self.constants: dict[str, tuple[Hashable, float]] = {}
        self.columns = _columns_of(source)
        self.stated: dict[Any, str] = (
            dict.fromkeys(MEASURED, units) if isinstance(units, str) else dict(units or {})
        )
        if unknown := self.stated.keys() - self.columns.keys() - _NAMES.keys() - self.named.keys():
            raise InvalidArgumentError(f"units names {quoted(unknown)}, but {self.described()}")

    def described(self) -> str:
        """Say what the table has, for a message."""
        return f"the columns are {quoted(self.columns)}"

    def keep_within(self, values: Any) -> None:
        """Pass over the variables of a Dataset that have dimensions which these values lack."""
        if is_labelled(values):
            explicit = [name for name in self.named.values() if isinstance(name, str)]
            self.columns = {
                name: column
                for name, column in self.columns.items()
                if name in explicit or set(getattr(column, "dims", ())) <= set(values.dims)
            }

    def candidates(self, role: str) -> list[Hashable]:
        """Give the columns that could fill a role, apart from those named for another."""
        taken = [name for name in self.named.values() if isinstance(name, str)]
        found = [name for name in self.columns if name not in taken and self.suits(role, name)]
        # Files of forecasts call the time of their start `time`.
        return ["valid_time"] if role == "time" and "valid_time" in found else found

    def suits(self, role: str, name: Hashable) -> bool:
        """Tell whether a column has a role's standard name, or else one of its usual names."""
        standard = str(getattr(self.columns[name], "attrs", {}).get("standard_name", ""))
        claimed = [key for key, known in _STANDARD_NAMES.items() if re.fullmatch(known, standard)]
        if claimed or standard.startswith("grid_l"):
            return role in claimed
        return any(_is_spelled(role, stem) for stem, _ in _readings(name))

    def has(self, role: str) -> bool:
        """Tell whether a role is named, or has a candidate."""
        return self.named[role] is not None if role in self.named else bool(self.candidates(role))

    def find(self, role: str) -> Column | None:
        """Give what fills a role, if anything does."""
        if role in self.named:
            given = self.named[role]
            if not isinstance(given, str):
                self._check_order(role, given)
                return None if given is None else self._with_units(role, None, given)
            if given not in self.columns:
                raise InvalidArgumentError(f"{role}={given!r} is no column; {self.described()}")
            return self.take(role, given)
        found = self.candidates(role)
        if len(found) > 1:
            raise InvalidArgumentError(
                f"each of {quoted(found)} could be {role}; say which, as in {role}={found[0]!r}"
            )
        return self.take(role, found[0]) if found else None

    def _check_order(self, role: str, given: Any) -> None:
        """Refuse a column of the table's own rows in another order, which pandas would align."""
        if is_a(given, "pandas", "Series") and is_a(self.source, "pandas", "DataFrame"):
            own, index = self.source.index, given.index
            if len(index) == len(own) and not index.equals(own) and index.isin(own).all():
                raise InvalidArgumentError(
                    f"{role} has the table's index in another order: make it a column to pair rows"
                    " by label, or give its .to_numpy() to pair them by position"
                )

    def require(self, role: str) -> Column:
        """Give what fills a role, which something must."""
        if (column := self.find(role)) is None:
            raise InvalidArgumentError(f"no column is {role}: give {role}=...; {self.described()}")
        return column

    def take(self, role: str, name: Hashable) -> Column:
        """Give a column for a role."""
        if isinstance(self.columns[name], _Repeated):
            raise InvalidArgumentError(f"the table has more than one column {name!r}")
        return self._with_units(role, name, self.columns[name])

    def share_stated_units(self, found: dict[str, Column]) -> None:
        """Give what is stated for one of u and v to the other, if the two said the same before."""
        names = {role: found[role].name for role in "uv"}
        stated = [role for role in names if self.stated.keys() & {role, names[role]}]
        if len(stated) != 1:
            return
        plain = Table(self.source, self.named)
        plain.columns = self.columns
        if plain.require("u").held.units == plain.require("v").held.units:
            self.stated |= dict.fromkeys(names, str(found[stated[0]].held.units))
            found |= {role: self.require(role) for role in names}

    def _with_units(self, role: str, name: Hashable | None, values: Any) -> Column:
        stated = self.stated.get(role, self.stated.get(name))
        if stated is None and name is not None and hold(values).units is None:
            stated = _units_of_table(self.source).get(name) or _units_in_name(role, name)
        return Column(name, with_units(role, values, stated))


class _Repeated:
    """Stands for several columns of one name."""


def _units_of_table(source: Any) -> Mapping[Hashable, str]:
    """Give the mapping of units that siphon and MetPy attach to a DataFrame, if there is one."""
    if not is_a(source, "pandas", "DataFrame"):
        return {}
    found = (source.attrs.get("units"), vars(source).get("units"))
    return next((units for units in found if isinstance(units, Mapping)), {})


def _columns_of(source: Any) -> dict[Hashable, Any]:
    if is_labelled(source):
        return {name: source[name] for name in source.coords}
    if is_a(source, "xarray", "Dataset"):
        return {name: source[name] for name in source.variables}
    if is_a(source, "pandas", "DataFrame"):
        levels = {name: source.index.get_level_values(name) for name in source.index.names if name}
        if source.index.name is None and is_a(source.index, "pandas", "DatetimeIndex"):
            levels["index"] = source.index
        repeated = source.columns[source.columns.duplicated()]
        return levels | dict(source.items()) | dict.fromkeys(repeated, _Repeated())
    if isinstance(source, Mapping):
        return dict(source)
    if isinstance(source, np.ndarray) and source.dtype.names:
        return {name: source[name] for name in source.dtype.names}
    if hasattr(source, "columns") and not isinstance(source, type):
        return {name: source[name] for name in source.columns}
    raise TypeError(
        "a table must be a DataFrame, an xarray Dataset, a mapping of columns or a structured"
        f" array, not {type(source).__name__}"
    )

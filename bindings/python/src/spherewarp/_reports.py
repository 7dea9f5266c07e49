"""Decides what a table of reports holds: which form of wind, and which levels, times and errors."""

import re
from typing import Any, TypedDict

import numpy as np

from ._arrays import floats
from ._columns import Column, Table, quoted, words_of
from ._containers import hold, is_labelled, load
from ._errors import InvalidArgumentError, warn
from ._frame import LEVEL_UNITS
from ._stated import with_attributes
from ._times import NUMBERS, read_times
from ._units import has_pint, ratio

# The forms of a wind, in order of preference.
_FORMS = (("u", "v"), ("speed", "direction"), ("speed", "to_direction"), ("radial", "bearing"))
_SEA = re.compile(r".*(sea_water|current|water_u).*|uo|ucur")
_NEITHER = re.compile(r"v_?e(ast)?|.*(sea_ice|velocity|vel).*")
_HOUR = re.compile(r"(hour|hr|hh|hhmm)(_utc)?")
_LIKE_A_TIME = re.compile(
    rf"{_HOUR.pattern}|t|epoch|year|month|day|doy|\w+_(time|date)|(time|date|datetime)_\w+"
)
# Bare times that span less than this are more likely hours, days or years than seconds.
_BRIEF = 1000
_MISSING_CODES = (99, 9999, 9999.9, 99999, 999999)
# WRF's numbers for the projections whose axes do not run east and north.
_WRF_PROJECTIONS = {1, 2}


class Extras(TypedDict, total=False):
    """What observations may have for each row, beside a place and a velocity.

    Attributes:
        time: Dates, durations, or numbers in the velocities' unit of time.
        pressure: The level, which becomes hPa if it has units.
        height: A height or depth, in place of a pressure. It becomes metres if it has units.
        station: Any label. Rows that share one are left out together in validation.
        sigma_u: The stated standard deviation of u, or of a radial speed. It is a floor.
        sigma_v: That of v, if it differs.
        correlation: That of the two errors.
        background_u: The u of a forecast, say. Every result is then a difference from it.
        background_v: Its v.
    """

    time: Any
    pressure: Any
    height: Any
    station: Any
    sigma_u: Any
    sigma_v: Any
    correlation: Any
    background_u: Any
    background_v: Any


class Columns(Extras, total=False):
    """The roles in a table. Each takes a column's name, or values, or None to do without.

    A role that is not given is found by its usual names; a background never is. The wind is `u`
    and `v`; or `speed` with the `direction` that it blows from, or the `to_direction` that it goes
    to; or a `radial` speed along a `bearing`.
    """

    lon: Any
    lat: Any
    u: Any
    v: Any
    speed: Any
    direction: Any
    to_direction: Any
    radial: Any
    bearing: Any


def find_winds(table: Table) -> dict[str, Column]:
    """Find the places and the winds. A direction is under "direction", whichever way it points."""
    named = {role for form in _FORMS for role in form if table.named.get(role) is not None}
    possible = [form for form in _FORMS if named <= set(form)]
    if not possible:
        raise InvalidArgumentError(f"{quoted(sorted(named))} are not one form of wind")
    present = [form for form in possible if all(map(table.has, form))]
    if not present and not named:
        raise InvalidArgumentError(
            "no columns are u and v, or speed and direction: name them, as in u=..., v=...;"
            f" {table.described()}"
        )
    found = {role: table.require(role) for role in (present or possible)[0]}
    if "u" in found:
        table.share_stated_units(found)
    table.keep_within(next(iter(found.values())).values)
    if "speed" in found:
        found["direction"] = _direction(table, found)
        found.pop("to_direction", None)
    elif "u" in found and _is_wrf_output(table, found["u"]):
        found["u"] = Column(
            found["u"].name, with_attributes(found["u"].values, standard_name="x_wind")
        )
    return {"lon": table.require("lon"), "lat": table.require("lat")} | found


def medium_of(winds: dict[str, Column]) -> str:
    """Tell from its names whether a velocity is that of the air, of the sea or of neither."""
    column = winds.get("u") or winds.get("speed")
    name = "" if column is None else (column.held.text("standard_name") or str(column.name)).lower()
    if _SEA.fullmatch(name):
        return "sea_water"
    return "other" if column is None or _NEITHER.fullmatch(name) else "wind"


def _direction(table: Table, found: dict[str, Column]) -> Column:
    name, values = column = found.get("direction") or found["to_direction"]
    if "to_direction" in found or (name is not None and table.suits("to_direction", name)):
        return Column(name, with_attributes(values, standard_name="to_direction"))
    explicit = "direction" in table.named or "from" in f"{name} {column.held.text('standard_name')}"
    if medium_of(found) == "sea_water" and not explicit:
        raise InvalidArgumentError(
            f"a current's {name!r} may be where it goes to or where it comes from: give"
            f" to_direction={name!r} or direction={name!r}"
        )
    return column


def _is_wrf_output(table: Table, u: Column) -> bool:
    projection = getattr(table.source, "attrs", {}).get("MAP_PROJ")
    return projection in _WRF_PROJECTIONS and u.name in {"U", "U10"} and "u" not in table.named


def find_errors(table: Table) -> dict[str, Column]:
    """Find the stated errors, if there are any."""
    roles = ["sigma_u", "sigma_v", "correlation"]
    if not table.has("sigma_u") and not table.named.keys() & roles[1:]:
        return {}
    return {role: column for role in roles if (column := table.find(role)) is not None}


def find_extras(table: Table) -> dict[str, Column]:
    """Find the optional columns. One that is not named is passed over if it says nothing."""
    found = {"time": _find_time(table)}
    found |= {role: table.find(role) for role in ("station", "background_u", "background_v")}
    if (station := found["station"]) is not None and "station" not in table.named:
        found["station"] = station if np.size(station.held.values) > 1 else None
    present = {role: column for role, column in found.items() if column is not None}
    return present | find_level(table) | find_errors(table)


def _find_time(table: Table) -> Column | None:
    """Find the time, and never let reports of many times pass for those of one."""
    time = table.find("time")
    if "time" in table.named:
        return time
    seconds, clock = (
        (np.empty(0), None) if time is None else read_times(str(time.name), time.values)
    )
    seconds = _distinct(seconds)
    if time is not None and seconds.size == 1:
        table.constants["time"] = time.name, seconds[0]
    taken = [name for name in table.named.values() if isinstance(name, str)]
    others = {name: words_of(str(name)) for name in table.columns if name not in taken}
    if seconds.size > 1:
        whole_days = not (seconds % 86400).any()
        like = [name for name in others if whole_days and _HOUR.fullmatch(others[name])]
    else:
        like = [
            name
            for name, words in others.items()
            if _LIKE_A_TIME.fullmatch(words) or _holds_dates(table.columns[name])
        ]
    if doubtful := [name for name in like if _varies(table.columns[name])]:
        raise InvalidArgumentError(
            f"{quoted(doubtful)} may be the time of each report, or a part of it: give the whole"
            f" time, as in time={doubtful[0]!r}, or time=None to analyse all as one time"
        )
    if time is None or seconds.size < 2:
        return None
    if clock == NUMBERS and np.ptp(seconds) < _BRIEF and others[time.name] != "seconds":
        warn(
            f"{time.name!r} has no units, so it is read as {np.ptp(seconds):.3g} seconds in all:"
            f" give units={{'time': 'hours'}} or the like, or time={time.name!r} if that is right"
        )
    return time


def _holds_dates(values: Any) -> bool:
    return getattr(getattr(values, "dtype", None), "kind", "") == "M"


def _varies(values: Any) -> bool:
    items = np.ravel(hold(values).values).astype(str)
    return bool((items != items[:1]).any())


def find_level(table: Table) -> dict[str, Column]:
    """Find the pressure or the height, where it is plainly the level and not the weather."""
    if any(table.named.get(role) is not None for role in LEVEL_UNITS):
        return {
            role: table.require(role) for role in LEVEL_UNITS if table.named.get(role) is not None
        }
    doubtful = []
    for spelled in ("pressure", "level", "height"):
        if spelled in table.named or (spelled == "level" and table.named.keys() & LEVEL_UNITS):
            continue
        for name in table.candidates(spelled):
            column = table.take(spelled, name)
            role = _kind_of_level(column) if spelled == "level" else spelled
            try:
                values = floats(str(name), column.values)
            except TypeError:
                doubtful += [(name, role or "pressure")] * _varies(column.values)
                continue
            levels = _distinct(values)
            if levels.size == 1:
                table.constants[role or "pressure"] = name, levels[0]
            aloft = role == "pressure" and _is_aloft(values)
            is_axis = is_labelled(column.values) and column.values.dims == (name,)
            if levels.size > 1 and role is not None and (aloft or is_axis):
                return {role: column}
            doubtful += [(name, role or "pressure")] * (levels.size > 1)
    if doubtful:
        name, role = doubtful[0]
        raise InvalidArgumentError(
            f"{quoted(name for name, _ in doubtful)} may be the level of each report, or not: give"
            f" {role}={name!r} to use it so, or {role}=None to analyse all as one level"
        )
    return {}


def _is_aloft(pressures: Any) -> bool:
    """Tell whether pressures span a factor of two, which those of stations do only by mistake."""
    real = pressures[(pressures > 0) & ~np.isin(pressures, _MISSING_CODES)]
    return bool(real.size and np.quantile(real, 0.05) < np.quantile(real, 0.95) / 2)


def _kind_of_level(column: Column) -> str | None:
    units = column.held.units
    for role, unit in LEVEL_UNITS.items():
        if units is not None and (has_pint() or role == "pressure") and ratio(units, unit):
            return role
    return None


def _distinct(values: Any) -> Any:
    return np.unique(values[~np.isnan(values)])


def station_codes(stations: Any) -> tuple[Any, Any]:
    """Number the labels of stations, and give the label of each number.

    Each row that has no label is a station of its own.
    """
    labels = np.ma.filled(load(stations).astype(object), np.nan)
    known: dict[Any, int] = {}
    names: list[Any] = []
    codes = []
    for item in labels.ravel().tolist():
        label = item.decode(errors="replace") if isinstance(item, bytes) else item
        label = label.strip() if isinstance(label, str) else label
        unlabelled = label is None or label == "" or label != label
        codes.append(len(names) if unlabelled else known.setdefault(label, len(names)))
        if codes[-1] == len(names):
            names.append(None if unlabelled else label)
    return np.reshape(codes, labels.shape), np.fromiter(names, object, len(names))

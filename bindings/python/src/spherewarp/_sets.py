"""One set of reports, as `Observations` keep it: read from a table, and ready for the library."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np

from ._arrays import Array, converted, floats
from ._cf import holds_increments
from ._containers import attributes_of, hold, load
from ._errors import InvalidArgumentError
from ._frame import LEVEL_UNITS, Frame, describe_clock, sphere
from ._native import lib
from ._table import Table, covariates_in
from ._times import Times
from ._units import ratio

# The library's code for each column that a set may have beside its places and what was measured.
OPTIONAL_COLUMNS = {
    "time": lib.SPHEREWARP_COLUMN_TIME,
    "pressure": lib.SPHEREWARP_COLUMN_PRESSURE,
    "height": lib.SPHEREWARP_COLUMN_HEIGHT,
    "sigma_u": lib.SPHEREWARP_COLUMN_SIGMA_U,
    "sigma_v": lib.SPHEREWARP_COLUMN_SIGMA_V,
    "correlation": lib.SPHEREWARP_COLUMN_CORRELATION,
    "error_sharing": lib.SPHEREWARP_COLUMN_ERROR_SHARING,
    "station": lib.SPHEREWARP_COLUMN_STATION,
    "background_u": lib.SPHEREWARP_COLUMN_BACKGROUND_U,
    "background_v": lib.SPHEREWARP_COLUMN_BACKGROUND_V,
    "sigma": lib.SPHEREWARP_COLUMN_SIGMA_U,
    "background": lib.SPHEREWARP_COLUMN_BACKGROUND_U,
}
_SPEEDS = ("u", "v", "radial", "sigma_u", "sigma_v", "background_u", "background_v")


class ReportSet(TypedDict):
    """The reports of one instrument. It holds plain types alone, since it is pickled.

    Attributes:
        columns: The converted numbers of each role.
        covariates: Those of each covariate, by its name.
        stations: The label of each station, which the column "station" indexes.
        names: The caller's name for the column of each role, if there was a table.
        constants: The name and the value of a time or a level that never varied.
        index: That of the DataFrame, if there was one.
        summary: What was taken from the table, and what was left.
    """

    columns: dict[str, Array]
    covariates: dict[str, Array]
    stations: Any
    names: dict[str, Any]
    constants: dict[str, tuple[Any, float]]
    index: Any
    summary: str


def bare_set(columns: dict[str, Array]) -> ReportSet:
    """Make a set that has nothing but its columns."""
    return ReportSet(
        columns=columns,
        covariates={},
        stations=None,
        names={},
        constants={},
        index=None,
        summary="",
    )


def read_set(table: Table, radius: Any, named: Mapping[str, Any]) -> tuple[ReportSet, float, Frame]:
    """Give the set of a table, the radius that suits it, and what its numbers stand for."""
    found, names = table.labels, table.names
    measured = (
        ["value"] if "value" in found else ["bearing", "radial"] if "radial" in found else "uv"
    )
    unit = table.text("units", measured[-1]) or None
    metres, speed = sphere(radius, None if "value" in found else unit)
    roles = ["lon", "lat", *measured, *(role for role in OPTIONAL_COLUMNS if role in found)]
    one = bare_set({role: _converted(table, role, speed) for role in roles})
    columns, clock = one["columns"], None
    if "depth" in found:
        columns["height"] = converted("height", table.column("depth"), "m")
        names["height"], named = names.pop("depth"), {"height": named.get("depth"), **named}
    if "time" in found:
        columns["time"], clock = table.times()
    if "station" in found:
        columns["station"], one["stations"] = _stations(table)

    # A time or a level that never varies is passed over, unless it is named.
    for role in columns.keys() & {"time", *LEVEL_UNITS}:
        values = np.unique(columns[role][~np.isnan(columns[role])])
        if values.size == 1 and named.get(role) is None:
            one["constants"][role] = names.pop(role), values[0]
            del columns[role]

    covariate_units = {}
    if "covariate" in found:
        keys, stated = covariates_in(named["covariates"]), table.lines("units", "covariate")
        rows = table.column("covariate").values.reshape(len(stated), -1)
        one["covariates"] = dict(zip(keys, rows, strict=True))
        covariate_units = {key: text or None for key, text in zip(keys, stated, strict=True)}
        del names["covariate"]
    if any(name is not None for name in names.values()):
        one["names"], one["summary"] = dict(names), table.text("summary")

    has_background = ("background" if "value" in found else "background_u") in found
    frame = Frame(
        speed=speed,
        medium=table.text("medium"),
        clock=clock if "time" in columns else None,
        level=next((name for name in LEVEL_UNITS if name in columns), None),
        increments=has_background or holds_increments(table),
        downward="depth" in found,
        scalar=_scalar_of(table, unit) if "value" in found else None,
        covariates=tuple(covariate_units.items()),
        is_assumed=unit is None,
    )
    return one, metres, frame


def _converted(table: Table, role: str, speed: str | None) -> Array:
    column = table.column(role)
    if role in _SPEEDS and speed is None and column.units:
        raise InvalidArgumentError(f"{role} has units, but the velocities have none")
    target = "m/s" if role in _SPEEDS else LEVEL_UNITS.get(role)
    return floats(role, column) if target is None else converted(role, column, target)


def _stations(table: Table) -> tuple[Array, Any]:
    """Number the stations from 0, and give the label of each."""
    firsts, numbers = np.unique(table.column("station").values, return_inverse=True)
    labels = np.ravel(load(hold(table.variable("station"))))
    stations = [_label(labels[int(first)]) if first >= 0 else None for first in firsts]
    return floats("station", numbers), np.array(stations, object)


def _label(item: Any) -> Any:
    item = item.item() if isinstance(item, np.generic) else item
    item = item.decode(errors="replace") if isinstance(item, bytes) else item
    return item.strip() if isinstance(item, str) else item


def _scalar_of(table: Table, units: str | None) -> dict[str, str]:
    attrs = attributes_of(table.variable("value"))
    kept = () if attrs.get("computed") else ("standard_name", "long_name")
    described = {key: attrs.get(key) for key in kept} | {"units": units}
    name = "value" if table.names["value"] is None else table.labels["value"]
    return {"name": name} | {key: str(text) for key, text in described.items() if text}


def check_constants(sets: Sequence[ReportSet]) -> None:
    """Refuse to join sets that differ in a time or a level which each passed over."""
    for role in "time", *LEVEL_UNITS:
        constants = [one["constants"][role] for one in sets if role in one["constants"]]
        if len({value for _, value in constants}) > 1:
            raise _passed_over(role, constants[0][0])


def check_comparable(first: Frame, second: Frame, sets: Sequence[ReportSet]) -> None:
    """Refuse the sets of a second frame if their units or times differ, or they lost one."""
    ours, theirs = (
        {"the values": (frame.scalar or {}).get("units"), **dict(frame.covariates)}
        for frame in (first, second)
    )
    for name, units in theirs.items():
        if units and (own := ours.get(name)) and units != own and ratio(units, own) != 1:
            raise InvalidArgumentError(f"{name} must have one unit, not {own} and {units}")
    for one in sets:
        for role, (name, _) in one["constants"].items():
            if (first.clock and role == "time") or (role == first.level and not second.level):
                raise _passed_over(role, name)
    if first.clock is not None and second.clock is not None:
        dated = [Times(np.empty(0), clock).are_dates for clock in (first.clock, second.clock)]
        if any(dated) and first.clock != second.clock:
            kinds = " and ".join(map(describe_clock, (first.clock, second.clock)))
            raise InvalidArgumentError(f"the times must be of one kind, but are {kinds}")


def _passed_over(role: str, name: Any) -> InvalidArgumentError:
    return InvalidArgumentError(
        f"{name!r} never varies in its table, so it was passed over, but other reports differ in"
        f" their {role}: read each table with {role}={name!r}, or each with {role}=None"
    )

"""The keywords that say which column of a table is which."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, TypedDict

Units: TypeAlias = str | Mapping[str, str] | None
RelativeTo: TypeAlias = Literal["earth", "grid"]


class Extras(TypedDict, total=False):
    """What observations may have for each row, beside a place and a velocity.

    Attributes:
        time: Dates, durations, or numbers in the velocities' unit of time.
        pressure: The level, which becomes hPa if it has units.
        height: A height or depth, in place of a pressure. It becomes metres if it has units.
        depth: The same, where nothing else says that it is positive downwards.
        station: Any label. Rows that share one are left out together in validation.
        sigma_u: The stated standard deviation of u, or of a radial speed. It is a floor.
        sigma_v: That of v, if it differs.
        correlation: That of the two errors.
        error_sharing: The number of rows that share each error, as neighbouring tracked vectors do.
        background_u: The u of a forecast, say. Every result is then a difference from it.
        background_v: Its v.
        sigma: The stated standard deviation of a scalar. It is a floor.
        background: A forecast of a scalar. Every result is then a difference from it.
        covariates: Up to four more coordinates, such as elevation: a mapping of names to values,
            or for a table the names of columns. One that does not help changes nothing.
        relative_to: "grid" if u and v lie along a projected grid's own axes, or "earth" if they
            are eastward and northward. It is needed only where their attributes do not say.
    """

    time: Any
    pressure: Any
    height: Any
    depth: Any
    station: Any
    sigma_u: Any
    sigma_v: Any
    correlation: Any
    error_sharing: Any
    background_u: Any
    background_v: Any
    sigma: Any
    background: Any
    covariates: Any
    relative_to: RelativeTo | None


class Columns(Extras, total=False):
    """The roles in a table. Each takes a column's name, or values, or None to do without.

    A role that is not given is found by its metadata, or else by its usual names. The wind is `u`
    and `v`; or `speed` with the `direction` that it blows from, or the `to_direction` that it goes
    to; or a `radial` speed along a `bearing`. A scalar, such as a temperature, is the `value`. It
    need not be named if it is the only column of numbers that has no other role.

    A time or a level that never varies is passed over unless it is named, as it must be to `join`
    or `score` reports of different ones. A background that was not named draws a warning, since
    every result is then a difference from it.

    Gaps are NaN, or are marked by masks, `_FillValue`, `missing_value`, `valid_range` or netCDF's
    default fill. Packed values are unpacked by xarray.

    xarray keeps attributes through arithmetic. So if a variable was computed from a file's, an
    error asks for its unit unless that is m/s, and for the sense of a direction that says it points
    downstream or of winds that say they lie along a grid. Its `valid_range` is ignored. Some
    changes cannot be seen, and the attributes are then believed: one in place, as by `*=`; one to
    an array that came from no file; one to a lone DataArray that was interpolated along all its
    coordinates; and any to a pressure, a height or an error.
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
    value: Any

"""Conversions between unit vectors, places, velocities and winds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, contiguous, number
from ._labelled import gives
from ._motion import EARTH_RADIUS, Duration, Length, check_speed, motion
from ._native import Function, call, lib
from ._stated import goes_towards, settled
from ._summary import summarised


@summarised
class Ellipse(NamedTuple):
    """Half-axes, and the azimuth of the major one in degrees clockwise from north."""

    major: Array
    minor: Array
    azimuth: Array


@gives("point")
def xyz_from_lonlat(lon: ArrayLike, lat: ArrayLike) -> Array:
    """Give the unit vectors of places, with shape (..., 3)."""
    return Rows(lon=lon, lat=lat).map(lib.spherewarp_xyz_from_lonlat, row=(3,))


@gives("lon", "lat")
def lonlat_from_xyz(x: ArrayLike) -> tuple[Array, Array]:
    """Give the longitudes, in (-180, 180], and the latitudes of unit vectors."""
    return Rows(x=x).map_pair(lib.spherewarp_lonlat_from_xyz)


@gives("u", "v")
def velocity_from_wind(speed: ArrayLike, direction: ArrayLike) -> tuple[Array, Array]:
    """Give (u, v) for winds that blow *from* a direction, clockwise from north.

    They are bare numbers in the unit of the speed. `labelled` gives them with it.
    """
    rows = Rows(speed=speed, direction=direction)
    check_speed("speed", rows.speed)
    u, v = rows.map_pair(lib.spherewarp_velocity_from_wind)
    return (0 - u, 0 - v) if goes_towards(rows.held["direction"]) else (u, v)


@gives("speed", "direction")
def wind_from_velocity(u: ArrayLike, v: ArrayLike) -> tuple[Array, Array]:
    """Give speeds and from-directions. A direction is in (0, 360], or 0 for a calm."""
    rows = Rows(u=u, v=v)
    check_speed("u", rows.speed)
    return rows.map_pair(lib.spherewarp_wind_from_velocity)


@gives("lon", "lat")
def lonlat_from_velocity(
    lon: ArrayLike,
    lat: ArrayLike,
    u: ArrayLike,
    v: ArrayLike,
    *,
    duration: Duration,
    radius: Length = EARTH_RADIUS,
    units: str | None = None,
) -> tuple[Array, Array]:
    """Give where velocities carry places, along great circles. `units` states those of u and v."""
    rows = Rows(**settled({"lon": lon, "lat": lat, "u": u, "v": v}, units, duration, radius))
    scalars = motion(duration, radius, rows.speed).scalars
    return rows.map_pair(lib.spherewarp_lonlat_from_velocity, *scalars)


@gives("u", "v")
def velocity_from_lonlat(
    lon: ArrayLike,
    lat: ArrayLike,
    to_lon: ArrayLike,
    to_lat: ArrayLike,
    *,
    duration: Duration,
    radius: Length = EARTH_RADIUS,
) -> tuple[Array, Array]:
    """Give the (u, v) that carry places to others. A pair of antipodes is an error.

    With a duration and a radius of 1, this is the logarithm map.
    """
    rows = Rows(lon=lon, lat=lat, to_lon=to_lon, to_lat=to_lat)
    return rows.map_pair(lib.spherewarp_velocity_from_lonlat, *motion(duration, radius).scalars)


@gives("distance")
def distance(x: ArrayLike, y: ArrayLike) -> Array:
    """Give the angles between unit vectors, in degrees."""
    return Rows(x=x, y=y).map(lib.spherewarp_distance)


@gives("major", "minor", "azimuth")
def ellipse_from_covariance(covariance: ArrayLike, level: float = 0.95) -> Ellipse:
    """Give the ellipses that hold a normal vector with probability `level`.

    The covariances have shape (..., 2, 2), east first. Their lower triangles are not read.
    """
    return ellipses_by(lib.spherewarp_ellipse_from_covariance, (), covariance, level, ())


def ellipses_by(
    function: Function,
    before: tuple[object, ...],
    covariance: ArrayLike,
    level: float,
    after: tuple[object, ...],
) -> Ellipse:
    """Call function(before..., covariances, n, level, after..., out)."""
    rows = Rows(covariance=covariance)
    upper = contiguous(rows.arrays["covariance"][..., [0, 0, 1], [0, 1, 1]])
    out = np.empty_like(upper)
    call(function, *before, upper, rows.count, number("level", level), *after, out)
    return Ellipse(*np.moveaxis(rows.masked(out), -1, 0))

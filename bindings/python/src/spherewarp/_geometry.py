"""Conversions between unit vectors, places, velocities and winds."""

from typing import Final, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, contiguous, number
from ._native import call, lib

EARTH_RADIUS: Final = 6371e3
"""The default radius, in metres."""


class Ellipse(NamedTuple):
    """Half-axes, and the azimuth of the major one in degrees clockwise from north."""

    major: Array
    minor: Array
    azimuth: Array


def motion(duration: float, radius: float) -> tuple[float, float]:
    """Convert the two numbers that turn a velocity into a move."""
    return number("duration", duration), number("radius", radius)


def xyz_from_lonlat(lon: ArrayLike, lat: ArrayLike) -> Array:
    """Give the unit vectors of places, with shape (..., 3)."""
    return Rows(lon=lon, lat=lat).map(lib.spherewarp_xyz_from_lonlat, row=(3,))


def lonlat_from_xyz(x: ArrayLike) -> tuple[Array, Array]:
    """Give the longitudes, in (-180, 180], and the latitudes of unit vectors."""
    return Rows(x=x).map_pair(lib.spherewarp_lonlat_from_xyz)


def velocity_from_wind(speed: ArrayLike, direction: ArrayLike) -> tuple[Array, Array]:
    """Give (u, v) for winds that blow *from* a direction, clockwise from north."""
    return Rows(speed=speed, direction=direction).map_pair(lib.spherewarp_velocity_from_wind)


def wind_from_velocity(u: ArrayLike, v: ArrayLike) -> tuple[Array, Array]:
    """Give speeds and from-directions. A direction is in (0, 360], or 0 for a calm."""
    return Rows(u=u, v=v).map_pair(lib.spherewarp_wind_from_velocity)


def lonlat_from_velocity(
    lon: ArrayLike,
    lat: ArrayLike,
    u: ArrayLike,
    v: ArrayLike,
    *,
    duration: float,
    radius: float = EARTH_RADIUS,
) -> tuple[Array, Array]:
    """Give where velocities carry places, along great circles."""
    rows = Rows(lon=lon, lat=lat, u=u, v=v)
    return rows.map_pair(lib.spherewarp_lonlat_from_velocity, *motion(duration, radius))


def velocity_from_lonlat(
    lon: ArrayLike,
    lat: ArrayLike,
    to_lon: ArrayLike,
    to_lat: ArrayLike,
    *,
    duration: float,
    radius: float = EARTH_RADIUS,
) -> tuple[Array, Array]:
    """Give the (u, v) that carry places to others. A pair of antipodes is an error.

    With a duration and a radius of 1, this is the logarithm map.
    """
    rows = Rows(lon=lon, lat=lat, to_lon=to_lon, to_lat=to_lat)
    return rows.map_pair(lib.spherewarp_velocity_from_lonlat, *motion(duration, radius))


def distance(x: ArrayLike, y: ArrayLike) -> Array:
    """Give the angles between unit vectors, in degrees."""
    return Rows(x=x, y=y).map(lib.spherewarp_distance)


def ellipse_from_covariance(covariance: ArrayLike, level: float = 0.95) -> Ellipse:
    """Give the ellipses that hold a normal vector with probability `level`.

    The covariances have shape (..., 2, 2), east first. Their lower triangles are not read.
    """
    rows = Rows(covariance=covariance)
    upper = contiguous(rows.arrays["covariance"][..., [0, 0, 1], [0, 1, 1]])
    out = np.empty_like(upper)
    call(lib.spherewarp_ellipse_from_covariance, upper, rows.count, number("level", level), out)
    return Ellipse(*np.moveaxis(rows.masked(out), -1, 0))

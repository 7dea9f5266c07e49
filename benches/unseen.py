"""Makes sets of winds and currents. All but `stations` had no part in the design of the fit.

    python unseen.py FOLDER

They are sampled from the example data in Debian's libncarg-data and ferret-datasets. Do not choose
a default by its results on them: they are a test only for as long as nobody does.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray
from splits import EARTH_RADIUS, write_split

NCARG = Path("/usr/share/ncarg/data/cdf")
FERRET = Path("/usr/share/ferret-vis/data")
TRAINING, MOST_TEST, SEED = 400, 1000, 1

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Velocities:
    """Places in degrees and velocities in m/s. A grid gives its two axes as the places."""

    name: str
    hours: float
    lon: Array
    lat: Array
    u: Array
    v: Array


def read(path: Path, *names: str) -> list[Array]:
    with netCDF4.Dataset(path) as file:
        return [np.ma.asarray(file[name][:], np.float64).filled(np.nan) for name in names]


def sources() -> Iterator[Velocities]:
    lon, lat, u, v = read(NCARG / "uv300.nc", "lon", "lat", "U", "V")
    yield Velocities("january_300hpa", 6, lon, lat, u[0], v[0])
    yield Velocities("one_day", 1, *read(NCARG / "941110_UV.cdf", "lon", "lat", "u", "v"))
    for name, level in ("storm_500hpa", "500"), ("storm_surface", ""):
        lon, lat, u = read(NCARG / f"U{level}storm.cdf", "lon", "lat", "u")
        [v] = read(NCARG / f"V{level}storm.cdf", "v")
        yield Velocities(name, 1, lon, lat, u[10], v[10])
    # These are the day of a design case, so accuracy.py lists them with the design sets.
    lon, lat, speed, direction = read(NCARG / "95031800_sao.cdf", "lon", "lat", "SPD", "DIR")
    angle = np.radians(direction)
    yield Velocities("stations", 1, lon, lat, -speed * np.sin(angle), -speed * np.cos(angle))
    lon, lat, u, v = read(NCARG / "pop.nc", "lon2d", "lat2d", "urot", "vrot")
    yield Velocities("ocean", 24, lon, lat, u / 100, v / 100)
    for name, file, grid in (
        ("coads", "coads_climatology.cdf", "COADS"),
        ("navy", "monthly_navy_winds.cdf", "FNOC"),
    ):
        lon, lat, u, v = read(FERRET / file, f"{grid}X", f"{grid}Y", "UWND", "VWND")
        yield Velocities(name, 6, lon, lat, u[0], v[0])


def sample(source: Velocities) -> Array:
    """Columns lon, lat, u and v at distinct random places. A grid is sampled by area."""
    gridded = source.lon.shape != source.u.shape
    places = np.meshgrid(source.lon, source.lat) if gridded else (source.lon, source.lat)
    rows = np.column_stack([column.ravel() for column in (*places, source.u, source.v)])
    lon, lat, u, v = rows.T
    # NaN fails these too.
    rows = rows[(abs(lon) <= 400) & (abs(lat) < 90) & (np.hypot(u, v) < 200)]
    distinct = np.column_stack([rows[:, 0] % 360, rows[:, 1]])
    rows = rows[np.unique(distinct, axis=0, return_index=True)[1]]

    weights = np.cos(np.radians(rows[:, 1])) if gridded else np.ones(len(rows))
    random, count = np.random.default_rng(SEED), min(len(rows), TRAINING + MOST_TEST)
    chosen = random.choice(len(rows), count, replace=False, p=weights / weights.sum())
    return np.asarray(rows[random.permutation(chosen)])


def pairs(rows: Array, hours: float) -> Array:
    """Each place, and the end of its move along a great circle, as unit vectors."""
    lon, lat = np.radians(rows[:, :2]).T
    x = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    east = np.column_stack([-np.sin(lon), np.cos(lon), np.zeros_like(lon)])
    path = (rows[:, 2:3] * east + rows[:, 3:4] * np.cross(x, east)) * hours * 3600 / EARTH_RADIUS
    angle = np.linalg.norm(path, axis=1, keepdims=True)
    return np.column_stack([x, np.cos(angle) * x + np.sinc(angle / np.pi) * path])


if __name__ == "__main__":
    for source in sources():
        lines = [",".join(map(str, pair)) for pair in pairs(sample(source), source.hours)]
        write_split(Path(sys.argv[1]), source.name, lines, TRAINING)

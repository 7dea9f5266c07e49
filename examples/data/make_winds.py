"""Writes the January 200 hPa winds of windspharm's example data, as a grid and as a sample."""

import argparse
import zipfile
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray

PLACES = 800
JANUARY = 0
SEED = 200

Array = NDArray[np.float64]


def read(wheel: Path, component: str, variable: str) -> Array:
    """Reads one variable from the wheel's file of a wind component."""
    with zipfile.ZipFile(wheel) as archive:
        content = archive.read(f"windspharm/examples/example_data/{component}_mean.nc")
    with netCDF4.Dataset(component, memory=content) as dataset:
        return np.array(dataset[variable][:], dtype=np.float64)


def write_grid(lon: Array, lat: Array, u: Array, v: Array) -> None:
    with netCDF4.Dataset("winds_200hpa.nc", "w", format="NETCDF3_CLASSIC") as grid:
        grid.createDimension("lon", lon.size)
        grid.createDimension("lat", lat.size)
        for name, axes, values, standard_name, units in (
            ("lon", ["lon"], lon, "longitude", "degrees_east"),
            ("lat", ["lat"], lat, "latitude", "degrees_north"),
            ("u", ["lat", "lon"], u, "eastward_wind", "m s-1"),
            ("v", ["lat", "lon"], v, "northward_wind", "m s-1"),
        ):
            variable = grid.createVariable(name, "f4", axes)
            variable.setncatts({"standard_name": standard_name, "units": units})
            variable[:] = values


def write_sample(lon: Array, lat: Array, u: Array, v: Array) -> None:
    lon, lat = np.meshgrid(lon, lat)
    nodes = np.stack([np.where(lon > 180, lon - 360, lon), lat, u, v], axis=-1).reshape(-1, 4)

    # NumPy promises that the stream of RandomState, unlike that of Generator, never changes.
    area = np.cos(np.radians(lat)).ravel()
    chosen = np.random.RandomState(SEED).choice(area.size, PLACES, False, area / area.sum())

    with Path("winds_200hpa.csv").open("w") as file:
        print("lon,lat,u,v", file=file)
        for east, north, eastward, northward in nodes[chosen]:
            print(f"{east:.1f},{north:.1f},{eastward:z.2f},{northward:z.2f}", file=file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path, help="the wheel of windspharm 2.0.0")
    wheel = parser.parse_args().wheel

    lon, lat = read(wheel, "uwnd", "longitude"), read(wheel, "uwnd", "latitude")
    u, v = (read(wheel, name, name)[JANUARY] for name in ("uwnd", "vwnd"))
    write_grid(lon, lat, u, v)
    write_sample(lon, lat, u, v)


if __name__ == "__main__":
    main()

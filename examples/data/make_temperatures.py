"""Prints as CSV an hour's temperatures in the American West, from NCAR Graphics' example data."""

import sys

import netCDF4
import numpy as np

WEST, EAST, SOUTH, NORTH = -125, -102, 31, 49


def main(path: str) -> None:
    with netCDF4.Dataset(path) as file:
        stations = netCDF4.chartostring(file["id"][:])
        numbers = [file[name][:].filled(np.nan) for name in ("lon", "lat", "elev", "T")]
    lines = {
        station: f"{station},{lon:.2f},{lat:.2f},{elevation:.0f},{celsius:z.1f}"
        for station, lon, lat, elevation, celsius in zip(stations, *numbers, strict=True)
        if WEST <= lon <= EAST and SOUTH <= lat <= NORTH and np.isfinite(elevation + celsius)
    }
    print("station,lon,lat,elevation,temperature", *lines.values(), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])

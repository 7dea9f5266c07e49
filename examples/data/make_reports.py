"""Prints as CSV the surface wind reports of some hours, from the example data of NCAR Graphics."""

import argparse
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import netCDF4
import numpy as np

HOURS = (0, 4, 9, 16, 23)
WEST, EAST, SOUTH, NORTH = -105, -70, 28, 49
# The files' speeds are in m/s, and were converted from knots by this factor.
METRES_PER_SECOND_IN_A_KNOT = 0.5144


def cell(value: float, decimals: int) -> str:
    return "" if np.isnan(value) else f"{value:.{decimals}f}"


def lines(path: Path) -> Iterator[str]:
    """Gives a line for each report that lies in the box, however doubtful its wind."""
    with netCDF4.Dataset(path) as file:
        stations, times = (netCDF4.chartostring(file[name][:]) for name in ("id", "time"))
        numbers = [file[name][:].filled(np.nan) for name in ("lon", "lat", "SPD", "DIR")]
    for station, time, lon, lat, speed, direction in zip(stations, times, *numbers, strict=True):
        if WEST <= lon <= EAST and SOUTH <= lat <= NORTH:
            moment = datetime.strptime(time, "%Y %m %d %H:%M UTC")
            wind = f"{cell(speed / METRES_PER_SECOND_IN_A_KNOT, 0)},{cell(direction, 0)}"
            yield f"{station},{moment:%Y-%m-%d %H:%M},{lon:.2f},{lat:.2f},{wind}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds 95031800_sao.cdf")
    folder = parser.parse_args().folder

    print("station,time,lon,lat,speed_kt,direction")
    for hour in HOURS:
        print(*lines(folder / f"950318{hour:02}_sao.cdf"), sep="\n")


if __name__ == "__main__":
    main()

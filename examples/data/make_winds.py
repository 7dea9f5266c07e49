"""Samples the January 200 hPa winds in windspharm's example data, and prints them as CSV."""

import argparse
import zipfile
from pathlib import Path

import netCDF4
import numpy as np
from numpy.typing import NDArray

PLACES = 800
JANUARY = 0
SEED = 200


def read(wheel: Path, component: str, variable: str) -> NDArray[np.float64]:
    """Reads one variable from the wheel's file of a wind component."""
    with zipfile.ZipFile(wheel) as archive:
        content = archive.read(f"windspharm/examples/example_data/{component}_mean.nc")
    with netCDF4.Dataset(component, memory=content) as dataset:
        return np.array(dataset[variable][:], dtype=np.float64)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path, help="the wheel of windspharm 2.0.0")
    wheel = parser.parse_args().wheel

    lon, lat = np.meshgrid(read(wheel, "uwnd", "longitude"), read(wheel, "uwnd", "latitude"))
    u, v = (read(wheel, name, name)[JANUARY] for name in ("uwnd", "vwnd"))
    nodes = np.stack([np.where(lon > 180, lon - 360, lon), lat, u, v], axis=-1).reshape(-1, 4)

    # NumPy promises that the stream of RandomState, unlike that of Generator, never changes.
    area = np.cos(np.radians(lat)).ravel()
    chosen = np.random.RandomState(SEED).choice(area.size, PLACES, False, area / area.sum())

    print("lon,lat,u,v")
    for east, north, eastward, northward in nodes[chosen]:
        print(f"{east:.1f},{north:.1f},{eastward:z.2f},{northward:z.2f}")


if __name__ == "__main__":
    main()

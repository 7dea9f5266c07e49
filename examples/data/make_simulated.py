"""Writes balloons.csv and gnss_sites.csv, which are simulated, so that their truth is known."""

import numpy as np
import pandas as pd
import xarray as xr

import spherewarp as sw

BALLOONS, DRIFT = 200, "12h"
# Each end is off by about 50 km in each direction.
CONCENTRATION = (6371 / 50) ** 2

SITES = 60
# The pole's longitude and latitude, and the degrees that the plate turns in a year.
PLATE = 38, 32, 0.63e-6


def balloons() -> pd.DataFrame:
    flow = sw.Flow.from_dataset(xr.load_dataset("winds_200hpa.nc"))
    starts = sw.uniform_sample(BALLOONS, seed=1)
    ends = flow.warp(duration=DRIFT).simulate(starts, CONCENTRATION, seed=2)
    places = [*sw.lonlat_from_xyz(starts), *sw.lonlat_from_xyz(ends)]
    return pd.DataFrame(np.transpose(places), columns=["lon", "lat", "lon2", "lat2"])


def gnss_sites() -> pd.DataFrame:
    random = np.random.RandomState(1)
    lon, lat, sigma = random.uniform([115, -35, 0.2], [150, -15, 1], (SITES, 3)).round(2).T
    plate = sw.Warp.from_rotation(*PLATE)
    true = plate.apply_velocity(lon, lat, duration=1, radius=6371e6, ellipsoid="WGS84")
    ve, vn = random.normal(true, sigma)
    return pd.DataFrame({"lon": lon, "lat": lat, "ve": ve, "vn": vn, "sigma": sigma})


if __name__ == "__main__":
    balloons().to_csv("balloons.csv", index=False, float_format="%.2f")
    gnss_sites().to_csv("gnss_sites.csv", index=False, float_format="%.2f")

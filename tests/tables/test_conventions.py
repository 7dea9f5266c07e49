"""Puts each kind of Dataset that the package writes through the IOOS checker of CF 1.11."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from compliance_checker.cf.cf_1_11 import CF1_11Check
from compliance_checker.suite import CheckSuite

import spherewarp as sw

AXES = {"lon": np.arange(0.0, 20.0, 4.0), "lat": np.arange(40.0, 56.0, 4.0)}
DATES = np.array(["2024-02-01T00", "2024-02-01T06"], "datetime64[ns]")
HOURS = DATES - DATES[0]
WINDS = ["u", "v", "speed", "direction", "vorticity", "divergence"]


def reports(first="u", second="v", **more):
    rng = np.random.default_rng(0)
    lon, lat = rng.uniform(0, 20, 40), rng.uniform(40, 55, 40)
    columns = {"lon": lon, "lat": lat, first: 1 + np.sin(lat / 5)}
    columns |= {second: np.cos(lon / 7)} if second else {}
    return pd.DataFrame(columns | {name: np.tile(pair, 20) for name, pair in more.items()})


def analysis(table, variables=("u", "u_standard_error"), height=..., **where):
    named = {} if height is ... else {"height": height}
    return sw.analyze(table, **named).to_dataset(**AXES, **where, variables=variables)


def flow(**times):
    grid = xr.Dataset(coords=AXES | times)
    ones = 1 + 0 * sum(xr.ones_like(axis, float) for axis in grid.coords.values())
    return sw.Flow.from_dataset(grid.assign(u=10 * ones, v=2 * ones))


def projected():
    y, x = np.mgrid[:4, :5]
    places = {"lon": (("y", "x"), 3.0 * x + y), "lat": (("y", "x"), 42.0 + 3 * y - x / 4)}
    return xr.Dataset(coords=places)


DATASETS = {
    "winds": lambda: analysis(reports(), [*WINDS, "u_standard_error", "uv_covariance"]),
    "pressures and dates": lambda: analysis(
        reports(pressure=[850, 500], time=DATES), level=[850, 700], time=DATES
    ),
    "one height and durations": lambda: analysis(
        reports(height=[10, 900], time=HOURS), height="height", level=100, time=HOURS
    ),
    "currents at depths": lambda: analysis(
        reports("uo", "vo", depth=[5, 50]), height="depth", level=[5, 20]
    ),
    "a scalar": lambda: sw.analyze(reports("temperature (K)", None)).to_dataset(**AXES),
    "a projected grid": lambda: sw.analyze(reports()).to_dataset(projected()),
    "a flow": lambda: flow(time=DATES).to_dataset(**AXES, time=DATES),
    "paths by date": lambda: flow(time=DATES).trajectories([2, 4], [45, 46]).to_dataset(),
    "steady paths": lambda: flow().trajectories([2], [45], duration="3h").to_dataset(),
    "paths in seconds": lambda: flow().trajectories([2], [45], duration=3600).to_dataset(),
}


def passed(score):
    return score[0] == score[1] if isinstance(score, tuple) else score


@pytest.mark.parametrize("kind", DATASETS)
def test_a_dataset_follows_the_conventions(kind, tmp_path):
    DATASETS[kind]().to_netcdf(tmp_path / "made.nc")
    suite = CheckSuite()
    suite.checkers = {"cf": CF1_11Check}
    with netCDF4.Dataset(tmp_path / "made.nc") as file:
        results, crashes = suite.run_all(file, ["cf"])["cf"]
    assert not crashes
    failed = [result for result in results if not passed(result.value)]
    findings = [message for result in failed for message in result.msgs]
    # CF gives names no meaning, but to the checker a `time` is a date, and a `height` no depth.
    if kind in {"one height and durations", "currents at depths"}:
        findings = [text for text in findings if "should have standard_name=" not in text]
    assert not findings, "\n".join(findings)

"""Analyses each hour of a file of raw reports as one task on a dask.distributed cluster.

    python hours.py REPORTS.csv OUTPUT.nc [--scheduler ADDRESS | --one-process]

The file has a `time` column, and places and winds under any of their usual names. The output has
the wind, its errors, its vorticity and its divergence on (time, lat, lon).
"""

import argparse

import numpy as np
import pandas as pd
import xarray as xr
from cluster import connect

import spherewarp as sw

SPACING = 1.0  # degrees


def analyse_hour(hour, reports, lon, lat):
    # Dask already runs a task on each core. The results have the same bits on any number.
    analysis = sw.analyze(reports, time=None, threads=1)
    grid = analysis.to_dataset(lon, lat, threads=1)
    return grid.assign(rows_rejected=analysis.report["rows_rejected"]).expand_dims(time=[hour])


def axis(values):
    return np.arange(np.floor(np.nanmin(values)), np.nanmax(values) + SPACING, SPACING)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("reports", help="a CSV file of raw reports")
    parser.add_argument("output", help="the NetCDF file to write")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", help="a running scheduler; the default is a local cluster")
    where.add_argument("--one-process", action="store_true", help="do without a cluster")
    arguments = parser.parse_args()

    reports = pd.read_csv(arguments.reports)
    places = sw.Observations.from_table(reports).to_dict()
    axes = {"lon": axis(places["lon"]), "lat": axis(places["lat"])}
    hours, tables = zip(*reports.groupby(pd.DatetimeIndex(places["time"]).round("h")), strict=True)
    if arguments.one_process:
        grids = [analyse_hour(*task, **axes) for task in zip(hours, tables, strict=True)]
    else:
        with connect(arguments.scheduler) as client:
            grids = client.gather(client.map(analyse_hour, hours, tables, **axes))
    xr.concat(grids, "time").to_netcdf(arguments.output)


if __name__ == "__main__":
    main()

"""Fits every member of an ensemble of wind analyses on a dask.distributed cluster.

    python ensemble.py WINDS.csv [--members N] [--scheduler ADDRESS]

The file has the columns lon,lat,u,v in m/s. Each member perturbs those winds by an observation
error.
"""

import argparse

import numpy as np
from cluster import connect

import spherewarp as sw

SIX_HOURS = 21600
OBSERVATION_ERROR = 2.0  # m/s


def fit_member(member, winds):
    lon, lat, u, v = winds
    du, dv = np.random.default_rng(member).normal(0, OBSERVATION_ERROR, (2, len(u)))
    data = sw.Data.from_velocity(lon, lat, u + du, v + dv, duration=SIX_HOURS)
    # Dask already runs a task on each core. A fit releases the GIL, so its threads do overlap.
    return sw.fit_auto(data, max_degree=12, threads=1)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("winds", help="a CSV file with the columns lon,lat,u,v")
    parser.add_argument("--members", type=int, default=8)
    parser.add_argument("--scheduler", help="a running scheduler; the default is a local cluster")
    arguments = parser.parse_args()

    winds = np.loadtxt(arguments.winds, delimiter=",", skiprows=1, unpack=True)
    with connect(arguments.scheduler) as client:
        # A model pickles, so it comes back whole: warp, report and uncertainty.
        models = client.gather(client.map(fit_member, range(arguments.members), winds=winds))

    lon, lat = np.arange(0, 360, 5), np.arange(-80, 81, 10)
    zonal_means = [model.predict_velocity(lon, lat[:, None])[0].mean(axis=1) for model in models]
    print("latitude,zonal_mean_u,spread")
    for row in zip(lat, np.mean(zonal_means, axis=0), np.std(zonal_means, axis=0), strict=True):
        print("{},{:.2f},{:.2f}".format(*row))


if __name__ == "__main__":
    main()

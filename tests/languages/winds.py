"""See winds.c."""

import warnings

import numpy as np

import spherewarp as sw

lon, lat, u, v, time = np.fromfile("reports.bin").reshape(5, -1)
with warnings.catch_warnings(action="ignore", category=sw.FitWarning):  # Of the gross error.
    own = sw.analyze(sw.Observations.from_velocity(lon, lat, u, v, time=time, radius=6371e3))
own.save("python.analysis")
own.flow([0, 3600]).save("python.flow")

analysis, flow = sw.Analysis.load("c.analysis"), sw.Flow.load("c.flow")
ends = flow.trajectories(lon, lat, [3600], start=0)
columns = [
    *analysis.velocity(lon, lat, time=1800),
    analysis.quantity("vorticity", lon, lat, time=1800),
    *flow.velocity(lon, lat, 1800),
    ends.lon[-1],
    ends.lat[-1],
]
np.concatenate(columns).tofile("python.winds")

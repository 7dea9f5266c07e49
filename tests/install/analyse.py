"""What analyse.c does, with the installed Python package."""

import sys

import numpy as np

import spherewarp as sw

table = np.genfromtxt(sys.argv[1], delimiter=",", names=True, dtype="U8,U16,f8,f8,f8,f8")
rows = table[(table["time"] >= "1995-03-18 15:30") & (table["time"] <= "1995-03-18 16:30")]
speed = rows["speed_kt"] * 1852 / 3600
analysis = sw.analyze(sw.Observations.from_wind(rows["lon"], rows["lat"], speed, rows["direction"]))
wind = np.ravel(analysis.velocity(-95, 45))
lon, lat = np.ravel(analysis.flow().warp(duration=600).apply_lonlat(-95, 45))
moved = np.radians([(lon + 95) * np.cos(np.pi / 4), lat - 45]) * 6371e3 / 600

print(f"{len(rows)} reports give {wind.round(2)} m/s, and the warp {moved.round(2)}")
assert np.linalg.norm(wind - [-3.4, 0.2]) < 1.5
assert np.linalg.norm(moved - wind) < 0.3

"""Writes the images of points.bin under warp.sw."""

import numpy as np

import spherewarp

x = np.fromfile("points.bin").reshape(-1, 3)
spherewarp.Warp.load("warp.sw").apply(x).tofile("python.bin")

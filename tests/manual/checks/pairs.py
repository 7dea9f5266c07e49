# The balloons drifted in the gridded winds, and the plate has a known pole: see examples/data.
import numpy as np
import xarray as xr

truth = sw.Flow.from_dataset(xr.load_dataset("examples/data/winds_200hpa.nc")).warp(duration="12h")
places = sw.uniform_sample(200, seed=9)
miss, move = (
    np.linalg.norm(x - truth.apply(places), axis=1) for x in (model.predict(places), places)
)
assert miss.mean() < 0.2 * move.mean()

assert abs(pole.rate - 0.63) < 3 * pole.rate_standard_error < 0.01
assert np.hypot(pole.longitude - 38, pole.latitude - 32) < pole.major < 1
assert list(sw.fit_parametric(spoiled, "rotation", resistant=True).doubted_rows) == [16]

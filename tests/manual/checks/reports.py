import xarray as xr

assert list(rejected.station) == ["WRI", "MFD"]
assert "u" in xr.load_dataset("analysis.nc")
assert 0 < u_error < 2
assert list(paths.status) == ["arrived", "arrived"]
# Air cools with height, but no faster than dry air that is lifted.
assert -0.0098 < air.covariates["elevation"]["slope"] < -0.004

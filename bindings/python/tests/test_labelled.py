"""Labelled results, and lazy ones that Dask works chunk by chunk."""

import dask
import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import TRUTH, UNITS

import spherewarp as sw

GRID = xr.Dataset(coords={"lat": [-30.0, 10, 50], "lon": [0.0, 100, 200], "member": 7})
PLAIN = GRID.lon.to_numpy(), GRID.lat.to_numpy()[:, None]


def test_labels_are_asked_for_and_come_on_lat_and_lon():
    assert type(TRUTH.apply_velocity(GRID.lon, GRID.lat, duration=1e5)[0]) is np.ndarray
    u, v = sw.labelled(TRUTH.apply_velocity, GRID.lon, GRID.lat, duration=1e5)
    assert (u.name, u.dims, u.units, u.member) == ("u", ("lat", "lon"), "m s-1", 7)
    assert v.standard_name == "northward_wind"
    assert_array_equal([u, v], TRUTH.apply_velocity(*PLAIN, duration=1e5))
    assert_array_equal(u.lon, GRID.lon)


def test_the_fullest_argument_keeps_its_order():
    u = xr.DataArray(
        np.arange(9.0).reshape(3, 3), GRID.coords, ("lon", "lat"), attrs={"units": "kt"}
    )
    to_lon, _ = sw.labelled(sw.lonlat_from_velocity, GRID.lon, GRID.lat, u, 0, duration=3600)
    assert (to_lon.name, to_lon.dims) == ("to_lon", ("lon", "lat"))
    assert_array_equal(to_lon, sw.lonlat_from_velocity(GRID.lon, GRID.lat, u, 0, duration=3600)[0])


def test_results_of_several_numbers_keep_their_form(auto):
    x = sw.labelled(sw.xyz_from_lonlat, GRID.lon, GRID.lat)
    assert_allclose(x.sel(xyz="z", lon=0), np.sin(np.radians(GRID.lat)))
    assert sw.labelled(TRUTH.distortion, x).area.dims == ("lat", "lon")
    covariance = sw.labelled(auto.covariance, x)
    assert_array_equal(covariance, auto.covariance(x))
    assert sw.labelled(sw.ellipse_from_covariance, covariance, 0.5).major.dims == ("lat", "lon")


def test_quantities_and_columns_are_labelled_too():
    u, _ = sw.labelled(
        sw.velocity_from_wind, [20, 10] * UNITS.knot, pd.Series([270, 90], ["a", "b"])
    )
    assert (u.units, u.sel(index="b")) == ("knot", -10)
    assert_allclose(sw.lonlat_from_velocity(0, 0, u, 0, duration=3600)[0][0], 0.333, atol=5e-4)
    with pytest.raises(TypeError, match="roughness has no result for each place"):
        sw.labelled(TRUTH.roughness)


def test_an_analysis_answers_xarray_in_kind(analysis):
    vorticity = analysis.quantity("vorticity", GRID.lon, GRID.lat)
    assert (vorticity.name, vorticity.dims, vorticity.units) == ("vorticity", ("lat", "lon"), "s-1")
    assert_array_equal(vorticity, analysis.quantity("vorticity", *PLAIN))


def refuse_to_compute(*_, **__):
    raise AssertionError("something was computed")


def test_a_lazy_dataset_computes_nothing_until_asked_and_then_the_same_bits(analysis):
    lon, lat = np.arange(0.0, 360, 30), np.arange(-60.0, 61, 30)
    for source in analysis, analysis.flow():
        with dask.config.set(scheduler=refuse_to_compute):
            lazy = source.to_dataset(lon, lat, chunks={"lon": 5, "lat": 3})
            copied = source.to_dataset(lazy)
        assert lazy.vorticity.chunks == copied.u.chunks == ((3, 2), (5, 5, 2))
        xr.testing.assert_allclose(
            copied.compute(), source.to_dataset(lon, lat), rtol=0, atol=1e-12
        )
    xr.testing.assert_identical(analysis.to_dataset(lazy).compute(), analysis.to_dataset(lon, lat))


def test_each_chunk_is_worked_alone(analysis):
    """The second chunk is no place at all, and only matters to those who ask for it."""
    lat = dask.array.from_array(np.array([10.0, 20, 999, 999]), 2)
    flow = analysis.flow()
    for lazy, expected in [
        (analysis.covariance(5, lat), analysis.covariance(5, [10, 20])),
        (
            sw.labelled(TRUTH.apply_lonlat, 5, xr.DataArray(lat))[1].data,
            TRUTH.apply_lonlat(5, [10, 20])[1],
        ),
        (
            flow.trajectories(5, lat, [0, 3600]).lat.T,
            flow.trajectories(5, [10, 20], [0, 3600]).lat.T,
        ),
    ]:
        assert_array_equal(lazy[:2].compute(), expected)
        with pytest.raises(sw.InvalidDataError, match="999"):
            lazy.compute()


def test_a_lazy_call_checks_its_arguments_at_once(analysis):
    with pytest.raises(sw.InvalidArgumentError, match="quantity must be one of"):
        analysis.quantity("curl", dask.array.zeros(4), 0)

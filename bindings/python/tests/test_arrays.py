"""Arrays of every shape, layout and type, and the containers that hold them."""

import datetime

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import QUERIES, TRUTH, assert_same_predictions

import spherewarp as sw


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1).reshape(array.shape)


@pytest.mark.parametrize(
    "convert",
    [
        np.asfortranarray,
        unaligned,
        np.ndarray.tolist,
        pd.DataFrame,
        xr.DataArray,
        lambda x: pd.DataFrame(x, dtype="Float64"),
        lambda x: np.repeat(x, 2, axis=1)[:, ::2],
        lambda x: x[::-1].copy()[::-1],
        lambda x: x.astype(">f8"),
        lambda x: x.astype(np.longdouble),
    ],
)
def test_layout_does_not_change_the_result(convert):
    images = TRUTH.apply(convert(QUERIES))
    assert type(images) is np.ndarray
    assert_array_equal(images, TRUTH.apply(QUERIES))


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.int8, np.uint64, object])
def test_any_real_type_gives_doubles(dtype):
    xyz = sw.xyz_from_lonlat(np.array([0, 90], dtype), np.array([0, 0], dtype))
    assert xyz.dtype == np.float64
    assert_allclose(xyz, np.eye(3)[:2], atol=1e-15)


@pytest.mark.parametrize("shape", [(), (0,), (4,), (2, 0), (2, 3, 4)])
def test_results_have_the_shape_of_the_rows(auto, shape):
    x = QUERIES[: np.prod(shape, dtype=int)].reshape(*shape, 3)
    lon, lat = sw.lonlat_from_xyz(x)
    assert lon.shape == auto.warp.distortion(x).area.shape == shape
    assert auto.predict(x).shape == (*shape, 3)
    assert auto.warp.jacobian(x).shape == auto.covariance(x).shape == (*shape, 2, 2)
    assert sw.ellipse_from_covariance(auto.covariance(x)).major.shape == shape
    assert auto.predict_velocity(lon, lat, duration=1)[1].shape == shape


def test_the_axes_of_a_grid_broadcast():
    lon, lat = np.arange(4.0), np.arange(3.0)
    grid = TRUTH.apply_lonlat(*np.meshgrid(lon, lat))
    assert_array_equal(TRUTH.apply_lonlat(lon, lat[:, None]), grid)


def test_xarray_is_matched_by_dimension_name_even_on_a_square_grid():
    axes = {"lat": [-30.0, 10, 50], "lon": [0.0, 100, 200]}
    lon, lat = np.meshgrid(axes["lon"], axes["lat"])
    u, v = TRUTH.apply_velocity(lon, lat, duration=1e5)
    grid = xr.Dataset({"u": (("lat", "lon"), u), "v": (("lon", "lat"), v.T)}, axes)
    data = sw.Data.from_velocity(grid.lon, grid.lat, grid.u, grid.v, duration=1e5)
    assert data.shape == (3, 3)
    assert TRUTH.score(data).angular_error < 1e-10
    assert_array_equal(TRUTH.apply_velocity(grid.lon, grid.lat, duration=1e5)[0], u.T)


def test_xarray_vectors_keep_their_last_axis():
    first = xr.DataArray(np.eye(3), dims=("first", "xyz"))
    second = xr.DataArray(np.eye(3)[:2], dims=("second", "xyz"))
    assert_allclose(sw.distance(first, second), 90 - 90 * np.eye(3, 2))


def test_xarray_columns_with_other_labels_are_an_error():
    lon = xr.DataArray([1.0, 2.0], {"station": ["a", "b"]})
    with pytest.raises(ValueError, match="station"):
        sw.xyz_from_lonlat(lon, lon[::-1])


def test_a_pandas_gap_is_a_missing_row():
    table = pd.DataFrame([[1, 0, 0], [None, 0, 0]], dtype="Float64")
    assert_array_equal(np.isnan(TRUTH.apply(table)).all(axis=1), [False, True])
    assert_array_equal(np.isnan(TRUTH.apply_lonlat(table[0], table[1])[1]), [False, True])


def test_a_masked_row_is_unread_and_comes_back_masked(model):
    lon = np.ma.masked_equal([5, -9999, 6], -9999)
    to_lon, to_lat = model.predict_lonlat(lon, 5)
    assert_array_equal([to_lon.mask, to_lat.mask], [[False, True, False]] * 2)
    assert_array_equal(to_lon.compressed(), model.predict_lonlat([5, 6], 5)[0])


def test_one_masked_component_masks_the_whole_row(auto):
    x = np.ma.masked_array(np.eye(3)[:2], [[0, 1, 0], [0, 0, 0]])
    covariance = auto.covariance(x)
    assert_array_equal(covariance.mask.sum(axis=(1, 2)), [4, 0])
    assert_array_equal(sw.ellipse_from_covariance(covariance).major.mask, [True, False])
    assert_array_equal(auto.warp.distortion(x).area.mask, [True, False])


@pytest.mark.parametrize("masked", ["x", "y", "weights"])
def test_data_leave_out_masked_rows(pairs, masked):
    arguments = {"x": pairs[0], "y": pairs[1], "weights": np.linspace(1, 2, 60)}
    without = sw.Data.from_xyz(**{name: array[1:] for name, array in arguments.items()})
    arguments[masked] = np.ma.masked_array(arguments[masked])
    arguments[masked][(0,) * arguments[masked].ndim] = np.ma.masked
    data = sw.Data.from_xyz(**arguments)
    assert "60, of which 59 are used" in repr(data)
    assert_same_predictions(sw.fit_parametric(data, "mobius"), sw.fit_parametric(without, "mobius"))


def test_inputs_are_never_written():
    x = QUERIES.round(4)
    TRUTH.apply(x)
    assert_array_equal(x, QUERIES.round(4))


@pytest.mark.parametrize("responses", [np.zeros(2), np.zeros((3, 1)), np.zeros(1), 0])
def test_responses_must_match_three_predictors(responses):
    with pytest.raises(sw.InvalidArgumentError, match=r"do not match.*lon \(3,\)"):
        sw.Data.from_lonlat([1, 2, 3], [1, 2, 3], responses, responses)


def test_a_transposed_array_is_named_as_such():
    with pytest.raises(sw.InvalidArgumentError, match=r"\(3, 200\); is it transposed"):
        TRUTH.apply(QUERIES.T)
    with pytest.raises(sw.InvalidDataError, match=r"row 1 .*transposed"):
        TRUTH.apply(QUERIES[:3].T)


@pytest.mark.parametrize("value", [None, 1j, "12", np.timedelta64(6, "h"), datetime.timedelta(1)])
def test_what_is_no_real_number_is_a_type_error(value):
    with pytest.raises(TypeError, match="lon must hold real numbers"):
        sw.xyz_from_lonlat(value, 0)


@pytest.mark.parametrize("value", [None, 1j, "12", np.datetime64("2020-01-01")])
def test_what_is_no_duration_is_a_type_error(value):
    with pytest.raises(TypeError, match="duration must hold real numbers"):
        TRUTH.apply_velocity(0, 0, duration=value)


@pytest.mark.parametrize("value", [-1, 2.5, 2**32, np.nan, np.inf, [1, 2]])
def test_a_count_never_wraps_or_rounds(data, value):
    with pytest.raises(sw.InvalidArgumentError, match="degree must be"):
        sw.fit(data, 1e-3, value)

"""Inputs that have broken similar libraries, for every estimator."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import QUERIES, TRUTH, assert_same_predictions, xyz_data

import spherewarp as sw


def assert_diffeomorphism(model):
    predictions = model.predict(QUERIES)
    assert_allclose(np.linalg.norm(predictions, axis=1), 1)
    if model.kind != "local_linear":
        assert (model.warp.distortion(QUERIES).area > 0).all()
        assert_allclose(model.warp.inverse().apply(predictions), QUERIES, atol=1e-6)


def test_the_best_rotation_is_never_a_reflection():
    data = sw.Data.from_xyz(np.eye(3), np.diag([1, 1, -1]), weights=[3, 2, 1])
    assert_allclose(sw.fit_parametric(data, "rotation").predict(np.eye(3)), np.eye(3), atol=1e-14)


@pytest.mark.parametrize("count", [1, 6])
def test_one_place_gives_a_finite_fit_that_is_not_unique(estimator, count):
    data = sw.Data.from_lonlat(10, 20, 12 + np.arange(count) / 10, 21)
    if count == 1 and estimator.func is sw.fit_tuned:
        with pytest.raises(ValueError, match="at least 2 rows"):
            estimator(data)
        return
    with pytest.warns(sw.FitWarning):
        model = estimator(data)
    assert "not_unique" in model.warnings
    assert_diffeomorphism(model)


@pytest.mark.parametrize("zero", [0.0, -0.0])
def test_a_calm_is_fitted_perfectly_with_no_nan(estimator, pairs, zero):
    calm = np.full(60, zero)
    lon, lat = sw.lonlat_from_xyz(pairs[0])
    model = estimator(sw.Data.from_velocity(lon, lat, calm, calm, duration=3600))
    assert not np.isnan(list(model.report.values())).any()
    if model.kind == "local_linear":
        # Planes fitted to a curved surface do not reproduce even the identity.
        assert sw.distance(model.predict(pairs[0]), pairs[0]).max() < 0.5
    else:
        assert_allclose(model.predict_velocity(lon, lat), 0, atol=1e-6)
        assert model.report["concentration"] == np.inf


def test_longitudes_a_turn_apart_are_one_place(model):
    to_lon, to_lat = model.predict_lonlat([350, -10], 20)
    assert_array_equal([to_lon[0], to_lat[0]], [to_lon[1], to_lat[1]])
    around = model.predict_lonlat(np.arange(-360, 360), 20)[0]
    assert ((around > -180) & (around <= 180)).all()


def test_latitude_120_names_the_row_and_suggests_a_swap(model):
    with pytest.raises(sw.InvalidDataError, match=r"row 2 .*swap"):
        model.predict_lonlat([0, 30], [0, 120])
    with pytest.raises(sw.InvalidDataError, match=r"row 2 .*swap"):
        sw.Data.from_lonlat([0, 30], [0, 120], [0, 0], [0, 0])


def test_a_missing_value_code_is_an_error_unless_its_weight_is_zero(estimator, pairs):
    lon, lat = sw.lonlat_from_xyz(pairs[0])
    u, v = TRUTH.apply_velocity(lon, lat, duration=3600)
    u[-1] = -9999
    with pytest.raises(sw.InvalidDataError, match=r"row 60 .*missing"):
        sw.Data.from_velocity(lon, lat, u, v, duration=3600)
    model = estimator(sw.Data.from_velocity(lon, lat, u, v, duration=3600, weights=u != -9999))
    assert (model.report["rows_used"], model.report["rows_left_out"]) == (59, 1)
    clean = sw.Data.from_velocity(lon[:-1], lat[:-1], u[:-1], v[:-1], duration=3600)
    assert_same_predictions(model, estimator(clean))


def test_a_nan_in_data_names_its_row():
    with pytest.raises(sw.InvalidDataError, match="row 2 "):
        sw.Data.from_lonlat([0, 1], [0, 1], [0, np.nan], [0, 1])


def test_only_the_nan_row_of_a_prediction_is_missing(model):
    predictions = np.array(model.predict_lonlat([5, np.nan, 6], [5, 5, 6]))
    assert np.isnan(predictions[:, 1]).all()
    assert_array_equal(predictions[:, ::2], model.predict_lonlat([5, 6], [5, 6]))


def test_rounded_vectors_are_accepted_and_made_exact(estimator, pairs):
    model = estimator(sw.Data.from_xyz(pairs[0].astype(np.float32), pairs[1].round(4)))
    lengths = np.linalg.norm(model.predict(QUERIES.round(4)), axis=1)
    assert_allclose(lengths, 1, rtol=1e-14)


@pytest.mark.parametrize(("length", "cause"), [(0, "missing"), (57, "degrees")])
def test_a_vector_of_the_wrong_length_names_the_row_and_the_cause(model, length, cause):
    x = [[1, 0, 0], [0, length, 0]]
    with pytest.raises(sw.InvalidDataError, match=rf"row 2 .*{cause}"):
        model.predict(x)
    with pytest.raises(sw.InvalidDataError, match=rf"row 2 .*{cause}"):
        sw.Data.from_xyz(np.eye(3)[:2], x)


@pytest.mark.parametrize(("low", "high"), [((-180, -20), (180, 20)), ((5, 44), (16, 48))])
def test_a_fit_to_the_tropics_or_the_alps_stays_tame_elsewhere(estimator, low, high):
    random = np.random.default_rng(1)
    lon, lat = random.uniform(low, high, (80, 2)).T
    u, v = random.normal([10 + np.sin(lat / 10), np.cos(np.radians(lon))], 0.5)
    model = estimator(sw.Data.from_velocity(lon, lat, u, v, duration=3600))
    assert_diffeomorphism(model)
    if model.kind != "local_linear":
        # The winds move the stations by a third of a degree.
        assert sw.distance(model.predict(QUERIES), QUERIES).max() < 20
        assert "distorted" not in model.warnings


def test_data_that_wrap_the_sphere_twice_still_give_a_diffeomorphism(estimator, real_data):
    model = estimator(xyz_data(real_data("magsat")))
    assert_diffeomorphism(model)
    # The smoother need not be invertible, so it alone can follow these data.
    assert "poor_fit" in model.warnings or model.kind == "local_linear"


def test_three_predictors_and_two_responses_are_an_ordinary_error():
    with pytest.raises(ValueError, match=r"x \(3,\), y \(2,\)"):
        sw.Data.from_xyz(np.eye(3), np.eye(3)[:2])


def test_no_rows_are_an_error():
    with pytest.raises(ValueError, match="row"):
        sw.Data.from_lonlat([], [], [], [])

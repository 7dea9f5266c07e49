"""The estimator, inside scikit-learn's own machinery."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone, is_regressor
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils import estimator_checks
from support import ESTIMATORS, QUERIES, TRUTH, UNITS, reports

import spherewarp as sw
from spherewarp.sklearn import SphereRegressor

SETTINGS = {"auto": {"max_degree": 8}, "tuned": ESTIMATORS["tuned"].keywords}


def places(x):
    return np.column_stack(sw.lonlat_from_xyz(x))


@pytest.mark.parametrize("method", [name for name in ESTIMATORS if name != "ascent"])
def test_each_method_is_its_function_even_after_cloning_and_pickling(method, pairs):
    weights = np.arange(60)
    regressor = clone(SphereRegressor(method, degree=3, options=SETTINGS.get(method)))
    regressor.fit(*pairs, weights)
    expected = ESTIMATORS[method](sw.Data.from_xyz(*pairs, weights=weights)).predict(QUERIES)
    assert_array_equal(pickle.loads(pickle.dumps(regressor)).predict(QUERIES), expected)


def test_the_penalized_method_has_degree_10_by_default(pairs):
    assert SphereRegressor("penalized").fit(*pairs).model_.report["degree"] == 10


# The other checks fit arbitrary tables, which are not points on a sphere.
@pytest.mark.parametrize(
    "check",
    [
        "check_estimator_cloneable",
        "check_estimator_repr",
        "check_get_params_invariance",
        "check_no_attributes_set_in_init",
        "check_parameters_default_constructible",
        "check_set_params",
    ],
)
def test_scikit_learns_conventions_hold(check):
    assert is_regressor(SphereRegressor())
    getattr(estimator_checks, check)("SphereRegressor", SphereRegressor())


def test_a_search_over_a_pipeline_prefers_the_family_of_the_truth(pairs):
    x = pairs[0]
    y = sw.Warp.from_mobius([[1.3, 0], [0, 1]]).apply(x)
    pipeline = make_pipeline(FunctionTransformer(places), SphereRegressor())
    grid = {"sphereregressor__method": ["rotation", "mobius", "projective"]}
    search = GridSearchCV(pipeline, grid, cv=3, error_score="raise").fit(x, places(y))
    assert search.best_params_ == {"sphereregressor__method": "mobius"}
    assert_allclose(search.predict(x), places(y), atol=1e-6)


def test_the_score_is_minus_the_squared_chord_across_the_date_line():
    regressor = SphereRegressor("rotation").fit(places(QUERIES), places(QUERIES))
    assert_allclose(regressor.score([[150, 0]], [[-150, 0]]), -1)


def test_a_duration_makes_y_velocities():
    x = places(QUERIES)
    winds = np.column_stack(sw.Warp.from_rotation(0, 90, 1).apply_velocity(*x.T, duration=3600))
    regressor = SphereRegressor("rotation", duration=3600).fit(x, winds)
    assert_allclose(regressor.predict([[7, 0]]), [[np.radians(6371e3) / 3600, 0]], atol=1e-9)


def test_masked_rows_are_left_out_and_stay_masked():
    x = np.ma.masked_array(places(QUERIES))
    x[0, 1] = np.ma.masked
    regressor = SphereRegressor("rotation").fit(x, places(TRUTH.apply(QUERIES)))
    assert regressor.model_.report["rows_left_out"] == 1
    assert_array_equal(regressor.predict(x[:2]).mask, [[True, True], [False, False]])


@pytest.mark.parametrize("check", ["check_requires_y_none", "check_complex_data"])
def test_unusable_input_is_the_value_error_that_scikit_learn_asks_for(check):
    getattr(estimator_checks, check)("SphereRegressor", SphereRegressor())


@pytest.mark.parametrize("error", [ValueError, TypeError])
@pytest.mark.parametrize(
    ("x", "y", "weights"),
    [
        (QUERIES, None, None),
        (QUERIES + 0j, QUERIES, None),
        (QUERIES, pd.DataFrame(QUERIES + 0j), None),
        (QUERIES, QUERIES, np.ones(200) + 0j),
    ],
)
def test_that_error_is_a_type_error_too(x, y, weights, error):
    with pytest.raises(error, match=r"y is None|Complex data"):
        SphereRegressor("rotation").fit(x, y, weights)


def test_the_units_of_a_table_are_honoured():
    x = places(QUERIES)
    winds = np.column_stack([20 * np.cos(np.radians(x[:, 1])), np.zeros(200)]) * UNITS.knot
    regressor = SphereRegressor("rotation", duration=np.timedelta64(1, "m"))
    regressor.fit(np.radians(x) * UNITS.radian, winds)
    assert_allclose(regressor.model_.predict_lonlat(0, 0)[0], 0.3331 / 60, rtol=1e-3)


def test_swapped_columns_are_noticed():
    table = pd.DataFrame(places(QUERIES), columns=["lon", "lat"])
    with pytest.raises(ValueError, match="same order"):
        SphereRegressor("rotation").fit(table, table).predict(table[["lat", "lon"]])


@pytest.mark.parametrize(
    ("regressor", "y", "message"),
    [
        (SphereRegressor("spline"), QUERIES, "method must be one of"),
        (SphereRegressor(), QUERIES[1:], "one shape"),
        (SphereRegressor(), QUERIES[:, 0], r"y must have shape \(n, 2\)"),
        (SphereRegressor(duration=1), QUERIES, "with a duration"),
    ],
)
def test_a_failed_fit_says_why_and_leaves_it_unfitted(regressor, y, message):
    with pytest.raises(ValueError, match=message):
        regressor.fit(QUERIES, y)
    with pytest.raises(NotFittedError):
        regressor.predict(QUERIES)


def test_a_covariate_or_a_swapped_place_is_refused_by_name():
    table = reports(20).assign(elevation=0.0)
    three, winds = table[["lon", "lat", "elevation"]], table[["u", "v"]]
    regressor = SphereRegressor("rotation", duration=60)
    for call in (
        lambda: regressor.fit(three, winds),
        lambda: regressor.fit(three.to_numpy(), winds),
        lambda: SphereRegressor().fit(three, three),
        lambda: sw.Data.from_table(table, duration=60, covariates=["elevation"]),
    ):
        with pytest.raises(sw.InvalidArgumentError, match="takes covariates"):
            call()
    with pytest.raises(sw.InvalidArgumentError, match="longitude and then latitude"):
        regressor.fit(table[["lat", "lon"]], winds)

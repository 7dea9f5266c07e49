"""Standard errors, tests and diagnostics, against least squares in NumPy and known cases."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from support import QUERIES, TRUTH, UNITS, reports

import spherewarp as sw

X = sw.uniform_sample(40, seed=4)
LON, LAT = sw.lonlat_from_xyz(X)
EAST = np.column_stack([-np.sin(np.radians(LON)), np.cos(np.radians(LON)), 0 * LON])
# The velocities, u and then v, that a unit of rotation or of glide along each axis gives.
FRAMES = np.concatenate([EAST, np.cross(X, EAST)])
ROTATION = np.cross(np.tile(X, (2, 1)), FRAMES)
DESIGN = np.hstack([ROTATION, FRAMES])
SIGMA = np.linspace(0.5, 2, 40)
# In mm/yr on the Earth: one degree in a million years, about the pole at 0 E, 45 N.
SPIN = np.radians(6371) * np.array([1, 0, 1]) / 2**0.5
NOISE = np.random.default_rng(4).normal(0, np.tile(SIGMA, 2))
U, V = (ROTATION @ SPIN + NOISE).reshape(2, -1)
YEARS = {"duration": 1, "radius": 6371e6}


def least_squares(design, sigma):
    """Give the estimates, their covariance for these errors, and chi-square."""
    scaled, response = design / np.tile(sigma, 2)[:, None], np.r_[U, V] / np.tile(sigma, 2)
    estimate, (chi_square,), *_ = np.linalg.lstsq(scaled, response, rcond=None)
    return estimate, np.linalg.inv(scaled.T @ scaled), chi_square


@pytest.fixture(scope="module")
def plate():
    return sw.Data.from_velocity(LON, LAT, U, V, **YEARS)


@pytest.fixture(scope="module")
def stated(plate):
    return plate.with_errors(SIGMA)


def test_the_table_of_parameters_is_that_of_least_squares(stated):
    model = sw.fit_harmonic(stated, 1)
    estimate, covariance, chi_square = least_squares(DESIGN, SIGMA)
    table = model.parameters(0.9)
    assert table.names == tuple(
        f"{term}_{axis}" for term in ("rotation", "glide") for axis in "xyz"
    )
    assert_allclose(table.estimate, estimate, atol=1e-4)
    assert_allclose(table.covariance, covariance, atol=1e-6)
    assert_allclose(table.upper - table.estimate, stats.norm.ppf(0.95) * table.standard_error)
    assert_allclose(table.p_value, 2 * stats.norm.sf(abs(table.statistic)), atol=1e-12)
    assert_allclose(model.report["reduced_chi_square"], chi_square / 74, rtol=1e-4)
    rescaled = model.parameters(variance="rescaled").covariance
    assert_allclose(rescaled, covariance * chi_square / 74, atol=1e-6)
    assert table.to_dataframe().estimate["glide_y"] == table.estimate[4]
    assert str(table).splitlines()[2].split()[:2] == ["rotation_x", f"{estimate[0]:.5g}"]


def test_an_estimated_noise_widens_regions_as_students_t_and_f_do(plate):
    model = sw.fit_parametric(plate, "rotation")
    assert_allclose(model.critical_value(0.9), stats.t.ppf(0.95, 77))
    covariance = model.covariance_velocity(10, 20)
    widening = model.ellipses(covariance).major / sw.ellipse_from_covariance(covariance).major
    assert_allclose(widening**2, 2 * stats.f.ppf(0.95, 2, 77) / stats.chi2.ppf(0.95, 2))
    assert not np.allclose(model.covariance_velocity(10, 20, variance="sandwich"), covariance)


def test_a_table_with_units_gives_the_pole_in_degrees_for_a_million_years(stated):
    table = pd.DataFrame({"lon": LON, "lat": LAT, "ve_mm_yr": U, "vn_mm_yr": V, "sigma_e": SIGMA})
    table.loc[40] = [0, 0, np.nan, 1, 1]
    data = sw.Data.from_table(table, duration=1 * UNITS.year, ellipsoid="sphere")
    data = pickle.loads(pickle.dumps(data))
    assert "41, of which 40 are used unit mm/yr errors stated" in " ".join(repr(data).split())
    pole = sw.fit_parametric(data, "rotation").pole(per=1e6 * UNITS.year)
    assert_allclose(pole, sw.fit_parametric(stated, "rotation").pole(per=1e6), rtol=1e-5)
    assert_allclose([pole.longitude, pole.latitude], [0, 45], atol=pole.major * 2)
    assert pole.rate_lower < 1 < pole.rate_upper < 1.01


def test_errors_are_in_the_datas_own_unit_or_carry_theirs(pairs):
    places = sw.Data.from_lonlat(*sw.lonlat_from_xyz(pairs[0]), *sw.lonlat_from_xyz(pairs[1]))
    chi_squares = [
        sw.fit_parametric(data, "rotation").report["chi_square"]
        for data in (
            sw.Data.from_xyz(*pairs).with_errors(np.radians(2)),
            places.with_errors(2, 2, 0),
            places.with_errors(120 * UNITS.arcmin),
        )
    ]
    assert_allclose(chi_squares, chi_squares[0])


def test_labelled_errors_are_matched_by_name():
    table = {"lon": LON[:36], "lat": LAT[:36], "u": U[:36], "v": V[:36], "sigma": SIGMA[:36]}
    grid = xr.Dataset({name: (("a", "b"), item.reshape(6, 6)) for name, item in table.items()})
    data = sw.Data.from_velocity(grid.lon, grid.lat, grid.u, grid.v, **YEARS)
    first, second = (
        sw.fit_harmonic(data.with_errors(item), 1) for item in (grid.sigma, grid.sigma.T)
    )
    assert first.to_bytes() == second.to_bytes()


def test_nested_models_are_tested_by_f(plate):
    small, large = (least_squares(design, 1 + 0 * SIGMA)[2] for design in (ROTATION, DESIGN))
    statistic = (small - large) / 3 / (large / 74)
    result = sw.fit_parametric(plate, "rotation").test(plate, sw.fit_harmonic(plate, 1))
    assert_allclose(result, [statistic, 3, 74, stats.f.sf(statistic, 3, 74)], rtol=1e-3)


def test_rigidity_is_rejected_only_for_what_deforms(stated, data):
    assert sw.fit_parametric(stated, "rotation").test(stated).p_value > 0.01
    assert sw.fit_parametric(data, "rotation").test(data).p_value < 1e-6


def test_leverages_are_those_of_the_hat_matrix(plate):
    hat = np.diag(ROTATION @ np.linalg.pinv(ROTATION)).reshape(2, -1).sum(axis=0)
    diagnostics = sw.fit_parametric(plate, "rotation").diagnostics(plate)
    assert_allclose(diagnostics.leverage, hat, rtol=1e-4)
    assert diagnostics.cook_distance.argmax() in np.argsort(diagnostics.p_value)[:3]


def test_cross_validation_holds_out_the_same_folds_for_all(pairs, data):
    models = {"rotation": sw.fit_parametric(data, "rotation"), "field": sw.fit_harmonic(data, 2)}
    folds = np.arange(60) % 3
    comparison = sw.cross_validate(models, data, folds=folds)
    rest = sw.fit_parametric(sw.Data.from_xyz(*pairs, weights=folds != 0), "rotation")
    held_out = ((rest.predict(pairs[0]) - pairs[1]) ** 2).sum(axis=1)
    assert_allclose(comparison.losses[0, ::3], held_out[::3])
    gaps = comparison.losses[0] - comparison.losses[1]
    assert comparison.best == "field"
    assert_allclose(comparison.to_dataframe().iloc[0, 2:], [gaps.mean(), stats.sem(gaps)])
    assert sw.cross_validate(models, data, folds=4, seed=1).best == "field"


@pytest.mark.parametrize(("code", "duration"), [(-999, 3600), (999.9, 3600), (-9999, 600)])
@pytest.mark.parametrize("name", ["auto", "harmonic"])
def test_a_missing_value_code_is_named_and_can_be_resisted(name, code, duration):
    def fit(table, **settings):
        data = sw.Data.from_table(table, duration=duration)
        if name == "auto":
            return sw.fit_auto(data, max_degree=4, **settings)
        return sw.fit_harmonic(data, 3, **settings)

    table = reports(60)
    clean = fit(table.drop(7)).predict_velocity(LON, LAT)
    table.loc[7, "u"] = code
    with pytest.warns(sw.FitWarning, match=r"\(counting from 1: 8[,)]"):
        assert fit(table).outlier_rows[0] == 7
    resistant = fit(table, resistant=True)
    assert_array_equal(resistant.doubted_rows, [7])
    assert_allclose(resistant.predict_velocity(LON, LAT), clean, atol=0.1)


def test_every_estimator_warns_of_a_missing_value_code(estimator):
    table = reports(60)
    table.loc[7, "v"] = -999
    with pytest.warns(sw.FitWarning, match="missing-value codes"):
        assert 7 in estimator(sw.Data.from_table(table, duration="1h")).outlier_rows


def test_a_reflection_is_fitted_on_request():
    mirror = sw.Data.from_xyz(QUERIES, TRUTH.apply(QUERIES) * [1, 1, -1])
    for model in (
        sw.fit_harmonic(mirror, 2, reflection=True),
        sw.fit(mirror, 1e-4, 2, reflection=True),
        sw.fit_auto(mirror, max_degree=3, reflection=True),
    ):
        assert model.score(mirror).angular_error < 0.5


def test_simulated_responses_have_each_rows_own_error():
    sigma = np.repeat([1e-3, 1e-2], 100)
    data = sw.Data.from_xyz(QUERIES, QUERIES).with_errors(sigma)
    moved = sw.fit_parametric(data, "rotation").simulate(data, seed=1)
    squares = (np.radians(sw.distance(moved, QUERIES)) / sigma) ** 2
    assert_allclose(squares.reshape(2, -1).mean(axis=1), 2, rtol=0.3)


def test_a_glide_dilates_and_does_not_shear():
    glide = np.array([3.0, -2, 5])
    data = sw.Data.from_velocity(LON, LAT, *(FRAMES @ glide).reshape(2, -1), **YEARS)
    model = sw.fit_harmonic(data.with_errors(1), 1)
    strain = model.strain(LON, LAT, per=6371e6)
    assert_allclose([strain.dilatation, strain.max_shear], [-2 * X @ glide, 0 * LON], atol=1e-4)
    covariance = least_squares(DESIGN, 1 + 0 * SIGMA)[1][3:, 3:]
    error = sw.labelled(model.strain_standard_error, LON, LAT, per=6371e6).dilatation
    assert_allclose(error, 2 * np.einsum("ij,jk,ik->i", X, covariance, X) ** 0.5, rtol=1e-4)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda d: d.with_errors(np.ones(3)), r"sigma_east must be one number or have .* \(40,\)"),
        (lambda d: d.with_errors(1 * UNITS.knot), "has units, but the velocities have none"),
        (lambda d: sw.fit_harmonic(d, 1).parameters(variance="robust"), "variance must be one of"),
        (lambda d: sw.fit_harmonic(d, 2).test(d, sw.fit_harmonic(d, 1)), "nested|within|hold"),
        (lambda d: sw.fit_harmonic(d, 1).pole(per=0), "per must be positive"),
        (lambda d: sw.cross_validate({}, d), "no models"),
    ],
)
def test_misuse_names_its_cause(plate, misuse, message):
    with pytest.raises(sw.InvalidArgumentError, match=message):
        misuse(plate)


def test_the_gulf_of_aden(real_data):
    data = sw.Data.from_lonlat(*real_data("gulf_of_aden").T)
    rotation = sw.fit_parametric(data, "rotation")
    assert_allclose(rotation.pole()[-3:], [0.53119, 0.043555, 0.043411], rtol=1e-4)
    result = rotation.test(data, sw.fit_parametric(data, "mobius"))
    assert_allclose(result, [3.4146, 3, 16, 0.04304], rtol=1e-3)


def test_the_glide_of_the_quasars(real_data):
    table = pd.DataFrame(
        real_data("quasars")[:, :7], columns=["ra", "dec", "u", "v", "sigma_u", "sigma_v", "corr"]
    )
    microarcseconds = np.degrees(3600e6)
    near = table[np.hypot(table.u, table.v) < 5000]
    model = sw.fit_harmonic(sw.Data.from_table(near, duration=1, radius=microarcseconds), 1)
    found = model.parameters()
    assert_allclose(found.estimate, [-6.154, -11.913, -1.830, -17.328, -61.455, -80.642], atol=2e-3)
    assert_allclose(found.standard_error, [4.163, 4.146, 3.211, 3.742, 3.668, 4.013], atol=2e-3)
    assert_allclose(model.report["reduced_chi_square"], 0.8610, atol=1e-4)

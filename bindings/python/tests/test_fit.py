"""Each estimator's settings, report and uncertainty."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import ESTIMATORS, QUERIES, TRUTH, assert_same_predictions, xyz_data

import spherewarp as sw


def test_the_automatic_fit_recovers_the_truth(auto):
    assert sw.distance(auto.predict(QUERIES), TRUTH.apply(QUERIES)).mean() < 0.6
    assert_allclose(auto.choices["noise"], 1e4**-0.5, rtol=0.3)
    assert " ".join(repr(auto).split()[1:7]) == "kind auto stop_reason converged rows_used 60"


def test_the_best_rotation_of_the_gulf_of_aden(real_data):
    report = sw.fit_parametric(sw.Data.from_lonlat(*real_data("gulf_of_aden").T), "rotation").report
    found = [report[key] for key in ("rotation_angle", "pole_longitude", "pole_latitude")]
    assert_allclose(found, [2.378013, 24.291568, 25.306910], atol=1e-6)


@pytest.mark.parametrize(
    ("name", "settings", "error"),
    [
        ("rotation", {}, 19.78882e-3),
        ("projective", {}, 19.19e-3),
        ("mobius", {}, 19.18e-3),
        ("local_linear", {"bandwidth": 23}, 5.691e-3),
    ],
)
def test_the_errors_on_the_papers_winds(real_data, name, settings, error):
    model = ESTIMATORS[name](xyz_data(real_data("paper_wind_train")), **settings)
    assert model.kind == name
    score = model.score(xyz_data(real_data("paper_wind_test")))
    assert_allclose(score.squared_error, error, rtol=5e-4)


def test_the_report_score_and_residuals_agree_with_the_predictions(model, pairs, data):
    x, y = pairs
    error = ((y - model.predict(x)) ** 2).sum(axis=1).mean()
    angles = sw.distance(y, model.predict(x))
    assert_allclose(model.report["training_error"], error)
    assert_allclose(model.score(data), [error, angles.mean()])
    assert_allclose(np.degrees(np.hypot(*model.residuals(data).T)), angles, atol=1e-10)


def test_velocities_default_to_the_units_of_the_data(auto):
    lon = np.arange(0, 360, 30)
    data = sw.Data.from_velocity(lon, 0, np.full(12, 7), 0, duration=2, radius=100)
    model = sw.fit_parametric(data, "rotation")
    assert_allclose(model.predict_velocity(5, 0), [7, 0], atol=1e-10)
    assert_allclose(model.predict_velocity(5, 0, duration=1, radius=200), [28, 0], atol=1e-10)
    with pytest.raises(sw.InvalidArgumentError, match="give a duration"):
        auto.predict_velocity(5, 0)


def test_an_observation_adds_the_noise_to_the_covariance(auto):
    added = auto.covariance(QUERIES, target="observation") - auto.covariance(QUERIES)
    assert_allclose(added.mean(axis=0) / auto.choices["noise"] ** 2, np.eye(2), atol=0.05)


def test_draws_scatter_as_the_covariance_says(auto):
    units = {"duration": 2, "radius": 10}
    draws = [auto.draw(seed=seed).apply_velocity(40, 30, **units) for seed in range(300)]
    covariance = auto.covariance_velocity(40, 30, **units)
    assert_allclose(np.cov(np.transpose(draws)), covariance, atol=0.25 * covariance.max())


def test_leave_one_out_residuals_find_a_bad_row_in_the_shape_of_the_data(pairs):
    x, y = (array.reshape(6, 10, 3).copy() for array in pairs)
    y[2, 3] = sw.Warp.from_rotation(0, 0, 15).apply(y[2, 3])
    data = sw.Data.from_xyz(x, y)
    lengths = np.linalg.norm(ESTIMATORS["auto"](data).loo_residuals(data), axis=-1)
    assert np.argwhere(lengths > 4).tolist() == [[2, 3]]


def test_a_model_says_what_it_lacks(data):
    smoother = sw.fit_local_linear(data)
    assert smoother.choices == {}
    assert "roughness" not in smoother.report
    with pytest.raises(sw.UnavailableError):
        _ = smoother.warp
    with pytest.raises(sw.UnavailableError):
        smoother.covariance(QUERIES)


def test_choices_are_fixed_by_name_or_by_an_earlier_model(data, auto):
    assert sw.fit_auto(data, choices={"degree": 5}).choices["degree"] == 5
    assert sw.fit_auto(data, max_degree=1).choices["degree"] == 1
    other = sw.Data.from_xyz(QUERIES, sw.Warp.from_twist(0.1).apply(QUERIES))
    assert sw.fit_auto(other, choices=auto).choices == pytest.approx(auto.choices)
    assert sw.fit_auto(other, choices=auto.choices).choices == pytest.approx(auto.choices)


def test_a_fit_that_runs_out_of_steps_warns_at_the_callers_line(data):
    with pytest.warns(sw.FitWarning) as caught:
        model = sw.fit(data, 1e-4, 3, max_iterations=0, start=TRUTH)
    assert model.stop_reason == "iteration_limit"
    assert (caught[0].filename, str(caught[0].message)) == (
        __file__,
        model.warnings["not_converged"],
    )
    assert_allclose(model.predict(QUERIES), TRUTH.apply(QUERIES), atol=1e-15)


def test_the_solver_takes_its_settings(data):
    def gain(**settings):
        trace = sw.fit(data, 1e-4, 2, solver="gradient_ascent", **settings).arrays["trace"]
        return trace[-1] - trace[0]

    small, twice = (gain(max_iterations=1, step_size=size) for size in (1e-3, 2e-3))
    assert_allclose(twice / small, 2, rtol=0.01)
    assert gain(tolerance=0.5) < gain(tolerance=1e-4)
    model = sw.fit(data, 1e-4, 2, penalty="Q")
    assert_allclose(model.report["roughness"], model.warp.roughness("Q"), rtol=1e-4)


def test_tuning_on_given_folds_scores_what_a_fit_by_hand_would(pairs, data):
    held = np.arange(60) < 15
    model = sw.fit_tuned(data, [1e-3], 2, folds=np.where(held, 0, -1))
    by_hand = sw.fit(sw.Data.from_xyz(*pairs, weights=~held), 1e-3, 2)
    error = by_hand.score(sw.Data.from_xyz(*pairs, weights=held)).squared_error
    assert_allclose(model.arrays["tuning_error"], [error], rtol=1e-6)
    assert_same_predictions(model, sw.fit(data, model.report["lambda"], model.report["degree"]))


def test_each_random_split_is_its_own_and_repeats(data):
    splits = [{}, {"seed": 1}, {"folds": 3}, {"holdout": 0.3}, {"holdout": 0.3, "seed": 1}]
    errors = [
        sw.fit_tuned(data, 1e-3, 2, **split).report["validation_error"]
        for split in [*splits, {"folds": 5, "seed": 0}]
    ]
    assert len(set(errors)) == len(splits)
    assert errors[0] == errors[-1]


def test_tuning_has_a_default_grid(data):
    assert_array_equal(sw.fit_tuned(data, 1e-2, holdout=0.3).arrays["tuning_degree"], [3, 10])
    lams = sw.fit_tuned(data, degrees=1, holdout=0.3).arrays["tuning_lambda"]
    assert_allclose([lams.min(), lams.max()], [2e-5, 0.2])


def test_minimising_roughness_undoes_a_twist():
    assert sw.minimize_roughness(TRUTH, 6).warp.roughness() < 1e-3 * TRUTH.roughness()


@pytest.mark.parametrize(
    ("misuse", "error", "message"),
    [
        (lambda d: sw.fit(d, -1, 3), sw.InvalidArgumentError, "lambda"),
        (lambda d: sw.fit(d, 1, sw.LIMITS["degree"] + 1), ValueError, "degree"),
        (lambda d: sw.fit(d, 1, 3, solver="newton"), ValueError, "one of 'gauss_newton', "),
        (lambda d: sw.fit(d, 1, 3, start=d), TypeError, "start must be a Warp, not Data"),
        (lambda d: sw.fit_auto(d, solver="gauss_newton"), TypeError, "keyword argument 'solver'"),
        (lambda d: sw.fit_auto(d, choices={"degre": 3}), ValueError, "one of 'degree', "),
        (lambda d: sw.fit_auto(d, threads=-1), ValueError, "threads"),
        (lambda d: sw.fit_auto(d, progress="bar"), TypeError, "progress must be callable"),
        (lambda d: sw.fit_auto(QUERIES), TypeError, "data must be a Data, not ndarray"),
        (lambda d: sw.fit_tuned(d, folds=3, holdout=0.2), ValueError, "not both"),
        (lambda d: sw.fit_tuned(d, folds=[]), ValueError, "data's shape"),
        (lambda d: sw.fit_tuned(d, degrees=[2.5]), ValueError, "each of degrees"),
        (lambda d: sw.Model(), TypeError, "not made directly"),
    ],
)
def test_misuse_names_its_cause(data, misuse, error, message):
    with pytest.raises(error, match=message):
        misuse(data)

"""Spheres of other dimensions, and the second-order roughness."""

import pickle

import numpy as np
import pytest
from scipy import stats

import spherewarp as sw
from spherewarp import hypersphere


@pytest.fixture(scope="module")
def pairs():
    x = hypersphere.uniform_sample(80, 4, seed=1)
    truth = hypersphere.Warp.from_matrix(np.eye(4) + np.diag([0.4, 0, 0], 1))
    return x, hypersphere.vmf_sample(truth.apply(x), 1e4, seed=2)


def test_each_estimator_fits_and_is_saved(pairs, tmp_path):
    x, y = pairs
    rotation = hypersphere.fit_parametric(x, y)
    projective = hypersphere.fit_parametric(x, y, "projective")
    assert projective.matrix[0, 1] == pytest.approx(0.4, abs=0.02)
    for model in projective, hypersphere.fit_auto(x, y), hypersphere.fit(x, y, 1e-5, 2):
        assert model.report["training_error"] < 0.1 * rotation.report["training_error"]
        model.save(tmp_path / "model")
        loaded = pickle.loads(pickle.dumps(hypersphere.Model.load(tmp_path / "model")))
        assert (loaded.kind, loaded.report) == (model.kind, model.report)
        assert np.array_equal(hypersphere.Warp.load(tmp_path / "model").apply(x), model.predict(x))


def test_the_roughness_is_a_number_with_an_error():
    found = hypersphere.Warp.from_matrix(np.diag([2, 1, 0.5])).roughness()
    assert abs(found - 51.5419979306) < 4 * found.standard_error < 0.05


def test_masked_rows_are_left_out_and_stay_masked(pairs):
    x, y = pairs
    masked = np.ma.masked_array(y, np.arange(y.size).reshape(y.shape) == 1)
    model = hypersphere.fit_parametric(x, masked)
    assert np.allclose(model.matrix, hypersphere.fit_parametric(x[1:], y[1:]).matrix)
    assert model.predict(masked).mask.sum(axis=1).tolist() == [4] + [0] * 79
    assert model.predict(x.reshape(8, 10, 4)).shape == (8, 10, 4)


@pytest.mark.parametrize("dimension", [2, 5, 16])
@pytest.mark.parametrize("kappa", [0.5, 30, 1e4])
def test_the_noise_agrees_with_scipy(dimension, kappa):
    mean = np.eye(dimension)[1]
    theirs, x = (
        stats.vonmises_fisher(mean, kappa),
        hypersphere.vmf_sample(mean, kappa, seed=1, n=2000),
    )
    assert np.allclose(hypersphere.vmf_log_density(x, mean, kappa), theirs.logpdf(x))
    assert hypersphere.vmf_concentration(x) == pytest.approx(stats.vonmises_fisher.fit(x)[1])
    assert stats.ks_2samp(x[:, 1], theirs.rvs(2000, random_state=1)[:, 1]).pvalue > 1e-3


def test_mistakes_are_named(pairs):
    x, y = pairs
    for given, message in [
        ((x, y[:, :2]), "length 2, but those that go with them have 4"),
        ((x, y[1:]), "rows do not match"),
        ((x.T, y.T), "from 2 to 16"),
        ((2 * x, y), "row 1 .*length 2"),
        ((x[:, 0], y[:, 0]), "for angles"),
        (([[1, 0], [1, 0, 0]], y), "unequal length"),
    ]:
        with pytest.raises(sw.Error, match=message):
            hypersphere.fit_auto(*given)
    with pytest.warns(sw.FitWarning, match="reflection"):
        hypersphere.fit_parametric(x, y * [1, 1, 1, -1])


def test_the_second_order_roughness_is_measured_and_tuned():
    twist, x = sw.Warp.from_twist(1), sw.uniform_sample(40, seed=1)
    assert twist.roughness("second_order") == pytest.approx(20.7444848, abs=1e-6)
    data = sw.Data.from_xyz(x, twist.simulate(x, 1e3, seed=1))
    model = sw.fit_tuned(data, [0], [2], folds=2, second_order=[0, 1e-5, 1])
    assert model.arrays["tuning_second_order"].tolist() == [0, 1e-5, 1]
    assert model.report["second_order_lambda"] < 1

"""The strain rates and the cross-validation of analyses."""

import numpy as np
import pandas as pd
import pytest

import spherewarp as sw

FIXED = {"length": 8e5, "rotational_variance": 20, "divergent_variance": 5, "noise": 0.2}


def stretching(seed, count=60):
    """Near the origin, these stretch by 3e-5 towards 30 degrees, and shorten by 1e-5 across it."""
    random = np.random.default_rng(seed)
    places = random.uniform(-1, 1, (count, 2))
    axes = np.array([[0.5, 0.75**0.5], [0.75**0.5, -0.5]])
    tensor = axes @ np.diag([3e-5, -1e-5]) @ axes
    winds = np.radians(places) * sw.EARTH_RADIUS @ tensor + random.normal(0, 0.2, (count, 2))
    return pd.DataFrame(np.c_[places, winds], columns=["lon", "lat", "u", "v"]), tensor


def test_an_analysis_has_the_strain_of_its_winds():
    table, tensor = stretching(1)
    analysis = sw.analyze(table)
    truth = [*tensor.flat[[0, 1, 3]], 0, 2e-5, 2e-5, 3e-5, -1e-5, 30, 10**0.5 * 1e-5]
    strain, errors = analysis.strain(0, 0), analysis.strain_standard_error(0, 0)
    assert (abs(np.subtract(strain, truth)) < 3 * np.array(errors)).all()
    assert errors.greatest < strain.greatest / 5
    hourly = analysis.strain([0, np.nan], 0, per="1h")
    np.testing.assert_allclose(hourly.least, [3600 * strain.least, np.nan])
    np.testing.assert_allclose(hourly.azimuth, [strain.azimuth, np.nan])


def test_the_errors_of_its_strain_are_the_scatter_of_its_draws():
    analysis = sw.analyze(stretching(2, 20)[0], settings=FIXED, calibration=False)
    divergence, stretch, shear = (
        np.array([analysis.draw_at(name, 0.8, 0.5, seed=seed) for seed in range(150)])
        for name in ("divergence", "stretching", "shearing")
    )
    errors = analysis.strain_standard_error(0.8, 0.5)
    parts = (divergence + stretch) / 2, shear / 2, (divergence + np.hypot(stretch, shear)) / 2
    np.testing.assert_allclose(np.std(parts, 1), [errors.east, errors.cross, errors.greatest], 0.2)


def test_cross_validation_holds_out_whole_stations():
    first = stretching(3, 30)[0].assign(station=range(30))
    table = pd.concat([first, first.assign(u=first.u + 0.1), first[4:5]], ignore_index=True)
    table.loc[2, "u"] = 300
    labels, recipes = table.station % 2, {"fixed": {"settings": FIXED}, "free": {}}
    found = sw.cross_validate_analyses(table, recipes, folds=labels)
    assert np.isnan(found.losses).any(0).nonzero()[0].tolist() == [2, 60]

    odd = table[labels == 1]
    with pytest.warns(sw.FitWarning):
        rest = sw.analyze(table[:60][labels[:60] == 0], settings=FIXED)
    squares = (np.array([odd.u, odd.v]) - rest.velocity(odd.lon.values, odd.lat.values)) ** 2
    np.testing.assert_allclose(found.losses[0, labels == 1], squares.sum(0))
    sums = pd.Series(found.losses[0] - found.loss[0]).groupby(table.station).sum()
    assert found.standard_error[0] == pytest.approx(np.sqrt((sums**2).sum() * 30 / 29) / 59)

    for folds, cause in [
        (table.index // 30, "part rows 1 and 31"),
        (31, "number of stations, which is 30"),
        (0 * labels, "every station"),
        (0 * labels - 1, "no station"),
    ]:
        with pytest.raises(sw.InvalidArgumentError, match=cause):
            sw.cross_validate_analyses(table, folds=folds)


def test_a_fold_may_hold_a_whole_set():
    sets = [sw.Observations.from_table(stretching(seed, 25)[0]) for seed in (4, 5)]
    found = sw.cross_validate_analyses(sets[0].join(sets[1]), folds=np.arange(50) // 25)
    assert found.loss[0] == pytest.approx(2 * 0.2**2, rel=0.9)

"""Conversions and distributions, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import spherewarp as sw

NORTH = [0, 0, 1]


def test_the_logarithm_of_an_antipode_is_an_error_but_its_distance_is_180():
    with pytest.raises(sw.InvalidDataError, match="180 degrees apart"):
        sw.velocity_from_lonlat(30, 10, -150, -10, duration=1, radius=1)
    assert_allclose(sw.distance(sw.xyz_from_lonlat(30, 10), sw.xyz_from_lonlat(-150, -10)), 180)


def test_u_is_eastward_and_v_northward():
    moved = sw.lonlat_from_velocity(0, 60, 10, 10, duration=1e-8, radius=1)
    tangent = (sw.xyz_from_lonlat(*moved) - sw.xyz_from_lonlat(0, 60)) / 1e-8
    assert_allclose(tangent, [-8.660254, 10, 5], atol=1e-5)


def test_a_west_wind_blows_east():
    u, v = sw.velocity_from_wind(10, 270)
    assert_allclose([u, v], [10, 0], atol=1e-12)
    assert_allclose(sw.wind_from_velocity(u, v), [10, 270])
    assert_allclose(sw.lonlat_from_velocity(0, 0, u, v, duration=3600), [0.323756, 0], atol=1e-6)
    assert_allclose(sw.velocity_from_lonlat(0, 0, 0.323756, 0, duration=3600), [10, 0], atol=1e-4)


@pytest.mark.parametrize("zero", [0.0, -0.0])
def test_a_calm_stays_put(zero):
    assert_allclose(sw.lonlat_from_velocity(12, 34, zero, zero, duration=3600), [12, 34])
    assert_array_equal(sw.wind_from_velocity(zero, zero), [0, 0])


def test_rounded_points_are_made_exact():
    assert_allclose(sw.lonlat_from_xyz(np.float32([0.6, 0.8, 0])), [53.130102, 0], atol=1e-5)
    assert_allclose(sw.xyz_from_lonlat(0, 90.000003), NORTH, atol=1e-15)


def test_an_ellipse_has_the_axes_of_its_covariance():
    ellipse = sw.ellipse_from_covariance([[[4, 0], [0, 1]], [[2, 1], [1, 2]]], 1 - np.exp(-0.5))
    assert_allclose(ellipse.major, [2, 3**0.5])
    assert_allclose(ellipse.minor, [1, 1])
    assert_allclose(ellipse.azimuth, [90, 45])


@pytest.mark.parametrize(("concentration", "expected"), [(1e6, 11.977633), (0, -2.531024)])
def test_the_log_density_at_the_mean(concentration, expected):
    assert_allclose(sw.vmf_log_density(NORTH, NORTH, concentration), expected, atol=1e-6)


def test_draws_have_the_concentration_that_was_asked_for():
    draws = sw.vmf_sample(NORTH, 50, n=20000, seed=1)
    assert_allclose(draws[:, 2].mean(), 1 - 1 / 50, atol=1e-3)
    assert_allclose(
        [sw.vmf_concentration(draws), sw.vmf_concentration(draws, NORTH)], 50, rtol=0.05
    )


def test_each_mean_gets_its_own_draw():
    means = sw.uniform_sample(6, seed=1).reshape(2, 3, 3)
    assert_allclose(sw.vmf_sample(means, np.inf, seed=1), means, atol=1e-15)
    with pytest.raises(ValueError, match="6 means, but n is 5"):
        sw.vmf_sample(means, 1, n=5, seed=1)


def test_uniform_draws_depend_on_the_seed_alone():
    draws = sw.uniform_sample(20000, seed=2**64 - 1)
    assert_allclose(draws.T @ draws / len(draws), np.eye(3) / 3, atol=0.01)
    assert_array_equal(draws, sw.uniform_sample(20000, seed=2**64 - 1))
    assert not np.array_equal(draws, sw.uniform_sample(20000, seed=2**64 - 2))

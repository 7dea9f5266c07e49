"""Plates on the ellipsoid, noise that neighbours share, and pairs that are not related."""

import pickle

import numpy as np
import pytest

import spherewarp as sw

RATE = 0.63e-6
RANDOM = np.random.default_rng(1)
LON, LAT = RANDOM.uniform(115, 150, 60), RANDOM.uniform(-35, -15, 60)


def plate():
    """Give omega x r in mm/yr, from the Cartesian coordinates of WGS84."""
    normal, flat = sw.xyz_from_lonlat(LON, LAT), 6.69437999014e-3
    position = 6378137e3 * normal * [1, 1, 1 - flat] / np.sqrt(1 - flat * normal[:, 2:] ** 2)
    velocity = np.cross(np.radians(RATE) * sw.xyz_from_lonlat(38, 32), position)
    east = sw.xyz_from_lonlat(LON + 90, 0)
    return (velocity * east).sum(1), (velocity * np.cross(normal, east)).sum(1)


@pytest.mark.parametrize(
    "given",
    [
        {"duration": "1 yr", "units": "mm/yr"},
        {"duration": 1, "radius": 6371e6, "ellipsoid": "WGS84"},
        {"duration": 1, "radius": 6378137e3, "ellipsoid": "grs80"},
    ],
)
def test_a_rigid_plate_is_exact_on_the_ellipsoid(given, tmp_path):
    data = pickle.loads(pickle.dumps(sw.Data.from_velocity(LON, LAT, *plate(), **given)))
    model = sw.fit_parametric(data, "rotation")
    pole = model.pole(per="1 Myr" if "units" in given else 1e6)
    np.testing.assert_allclose([pole.longitude, pole.latitude, pole.rate], [38, 32, 0.63], 1e-5)
    model.save(tmp_path / "plate.model")
    for kept in model, sw.Model.load(tmp_path / "plate.model"):
        np.testing.assert_allclose(kept.predict_velocity(LON, LAT), plate(), atol=1e-4)
    assert np.abs(np.subtract(model.predict_lonlat(LON, LAT), [LON, LAT])).max() < 1e-6


def test_a_radius_or_the_word_sphere_keeps_the_sphere():
    for given in {"radius": 6371e3}, {"ellipsoid": "sphere"}:
        data = sw.Data.from_velocity(LON, LAT, *plate(), duration="1 yr", units="mm/yr", **given)
        assert "ellipsoid" not in sw.fit_parametric(data, "rotation").report
    with pytest.raises(sw.InvalidArgumentError, match="wgs84"):
        sw.Data.from_velocity(LON, LAT, *plate(), duration=1, ellipsoid="Airy")


def test_a_pole_gives_geodetic_velocities():
    warp = sw.Warp.from_rotation(38, 32, RATE)
    found = warp.apply_velocity(LON, LAT, duration=1, radius=6371e6, ellipsoid="WGS84")
    np.testing.assert_allclose(found, plate(), atol=1e-4)


def test_bare_velocities_of_a_year_have_no_rates_without_a_radius():
    model = sw.fit_harmonic(sw.Data.from_velocity(LON, LAT, *plate(), duration=1), 1)
    for rate in model.pole, lambda: model.strain(130, -25):
        with pytest.raises(sw.InvalidArgumentError, match="radius=6371e6"):
            rate()


def test_another_duration_alone_is_refused():
    model = sw.fit_parametric(sw.Data.from_velocity(LON, LAT, *plate(), duration=21600), "rotation")
    with pytest.raises(sw.InvalidArgumentError, match="rescale"):
        model.predict_velocity(130, -25, duration=3600)
    assert model.predict_velocity(130, -25, duration="6h") == model.predict_velocity(130, -25)


def test_shared_noise_is_a_warning_and_widens_the_spatial_errors():
    noise = 0.3 * np.sin(LON / 4) + np.random.default_rng(2).normal(0, 0.2, (2, 60))
    given = {"duration": "1 yr", "units": "mm/yr"}
    with pytest.warns(sw.FitWarning, match="spatial variance"):
        model = sw.fit_parametric(
            sw.Data.from_velocity(LON, LAT, *(plate() + noise), **given), "rotation"
        )
    assert model.pole(variance="spatial").rate_standard_error > 2 * model.pole().rate_standard_error


def test_independent_pairs_are_not_associated_and_rigid_ones_are_likely_rigid():
    x, y = np.random.default_rng(3).normal(size=(2, 60, 3))
    x, y, near = (
        v / np.linalg.norm(v, axis=1, keepdims=True)
        for v in (x, y, x + 0.1 * y * np.linalg.norm(x, axis=1, keepdims=True))
    )
    assert sw.Data.from_xyz(x, y).test_association().p_value > 0.05
    assert sw.Data.from_xyz(x, near).test_association().p_value < 1e-20
    model = sw.fit_auto(sw.Data.from_xyz(x, near))
    assert model.report["rigid_probability"] > 0.5
    assert "rigid_probability" in repr(model)

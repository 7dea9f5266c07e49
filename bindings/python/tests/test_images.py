"""Tracking, nowcasts and registration, against motions that are known."""

import os
import pickle

import numpy as np
import pytest
import xarray as xr
from support import ROOT, run_python

import spherewarp as sw

STEP = 600.0
AXIS = np.linspace(-1.6, 1.6, 65)
PIXEL = np.radians(0.05)


def texture(points, pixel, seed=0):
    """A random pattern whose waves are from 5 to 100 pixels long."""
    random = np.random.default_rng(seed)
    numbers = np.geomspace(0.06, 1.2, 48)
    waves = sw.uniform_sample(48, seed=seed) * numbers[:, None] / pixel
    return np.cos(points @ waves.T + random.uniform(0, 7, 48)) @ numbers**-0.3 / 8


def swirl(points, axis, pixel, steps):
    """Turn each circle about an axis at its own rate. Give the places and their velocities."""
    rate = pixel * (2.5 + np.sin(points @ axis / (14 * pixel)))[..., None]
    along, angle = (points @ axis)[..., None] * axis, rate * steps
    moved = along + (points - along) * np.cos(angle) + np.cross(axis, points) * np.sin(angle)
    return moved, rate * np.cross(axis, points) * sw.EARTH_RADIUS / STEP


def frames_of(lon, lat, axis, pixel, steps=(0, 1, 2)):
    points = sw.xyz_from_lonlat(lon, lat)
    return np.array([texture(swirl(points, axis, pixel, -step)[0], pixel) for step in steps])


def misses(motion, lon, lat, axis, pixel):
    """Give the errors in pixels a step, and whether each is in its 95% region."""
    points, east = sw.xyz_from_lonlat(lon, lat), sw.xyz_from_lonlat(lon + 90, 0 * lat)
    truth = swirl(points, axis, pixel, 0)[1]
    truth = [(truth * way).sum(-1) for way in (east, np.cross(points, east))]
    error = np.stack(motion.velocity(lon, lat), -1) - np.stack(truth, -1)
    scaled = np.linalg.solve(motion.covariance(lon, lat), error[..., None])[..., 0]
    pixels = np.linalg.norm(error, axis=-1) * STEP / sw.EARTH_RADIUS / pixel
    return pixels, (error * scaled).sum(-1) < 5.99


NORTH = np.array([0.0, 0.0, 1.0])


def local(steps, **changes):
    values = frames_of(AXIS, AXIS[:, None], NORTH, PIXEL, steps)
    given = {"values": values, "lon": AXIS, "lat": AXIS, "times": STEP * np.array(steps)}
    return sw.Images(**given | changes)


def labelled(steps):
    times = np.datetime64("2024-01-01", "ns") + np.array(steps) * np.timedelta64(600, "s")
    values = frames_of(AXIS, AXIS[:, None], NORTH, PIXEL, steps)
    coords = {"time": times, "lat": AXIS, "lon": AXIS}
    return xr.DataArray(values, coords, tuple(coords), "cloud", {"units": "K"})


@pytest.fixture(scope="module")
def motion():
    return sw.track(local((0, 1, 2)))


def test_a_flow_over_both_poles_and_the_date_line_is_found_to_a_tenth_of_a_pixel():
    lon, lat, pixel = np.arange(-180, 180, 2.0), np.arange(90, -91, -2.0), np.radians(2)
    axis = sw.xyz_from_lonlat(70, 10)
    frames = frames_of(lon, lat[:, None], axis, pixel)
    found = sw.track(frames, lon=lon, lat=lat, times=STEP * np.arange(3))
    at = sw.lonlat_from_xyz(sw.uniform_sample(1500, seed=1))
    error, covered = misses(found, *at, axis, pixel)
    assert not found.warnings
    for part in abs(at[1]) > 70, abs(at[0]) > 170, abs(at[1]) <= 90:
        assert error[part].mean() < 0.05
        assert error[part].max() < 0.1
        assert covered[part].mean() > 0.9


def test_a_polar_grid_with_gaps_noise_and_uneven_times_is_tracked():
    pixel, random = np.radians(0.2), np.random.default_rng(1)
    x, y = np.meshgrid(*[(np.arange(96) - 40.3) * pixel] * 2)
    lon, lat = np.degrees(np.arctan2(y, x)), 90 - np.degrees(2 * np.arctan(np.hypot(x, y) / 2))
    axis, steps = sw.xyz_from_lonlat(20, 5), np.array([0, 0.6, 2])
    frames = frames_of(lon, lat, axis, pixel, steps) + 0.02 * random.normal(size=(3, 96, 96))
    frames += np.array([0, 0.1, -0.1])[:, None, None]
    frames[:, 60:72, 20:40] = frames[1, :, 70] = np.nan
    found = sw.track(frames, lon=lon, lat=lat, times=STEP * steps)
    error, covered = misses(found, lon[8:-8:3, 8:-8:3], lat[8:-8:3, 8:-8:3], axis, pixel)
    assert error.mean() < 0.05
    assert covered.mean() > 0.9


def test_the_scale_of_the_values_does_not_matter(motion):
    skewed = sw.track(local((0, 1, 2), values=np.exp(4 * labelled((0, 1, 2)).values)))
    np.testing.assert_allclose(skewed.velocity(0.3, 0.2), motion.velocity(0.3, 0.2), atol=0.1)


def test_the_uncertainty_is_wide_where_there_is_no_texture():
    found = sw.track(
        local((0, 1, 2), values=np.where(AXIS[:, None] < -0.2, labelled((0, 1, 2)), -3))
    )
    clear, blank = np.trace(found.covariance(0, [-0.9, 1.3]), axis1=1, axis2=2)
    assert blank > 100 * clear
    covered = misses(found, 0 * AXIS, AXIS, NORTH, PIXEL)[1]
    assert covered[AXIS < -0.5].all()
    assert covered[AXIS > 0.5].all()


def smooth(seed, width):
    """A random pattern on AXIS, whose features are about four times so many pixels wide."""
    numbers = np.hypot(np.fft.rfftfreq(256), np.fft.fftfreq(256)[:, None]) * 2 * np.pi * width
    noise = np.fft.rfft2(np.random.default_rng(seed).normal(size=(256, 256)))
    field = np.fft.irfft2(noise * np.exp(-(numbers**2) / 2))
    return field / field.std()


@pytest.mark.parametrize("width", [3, 5, 8])
@pytest.mark.parametrize("count", [2, 3])
def test_unrelated_frames_give_no_motion_however_smooth_they_are(width, count):
    for seed in range(0, 12, 3):
        values = np.array([smooth(seed + frame, width)[:65, :65] for frame in range(count)])
        with pytest.warns(sw.FitWarning, match="nothing could be tracked"):
            sw.track(local(range(count), values=values))


def test_smooth_frames_that_change_are_tracked_with_an_honest_uncertainty():
    covered = []
    for seed in range(0, 8, 2):
        field = smooth(seed, 5)
        values = np.array([field[:65, 2:67], (field + 0.15 * smooth(seed + 1, 5))[:65, :65]])
        found, at = sw.track(local((0, 1), values=values)), (AXIS[4::8], AXIS[4::8, None])
        error = np.stack(found.velocity(*at), -1) - [2 * PIXEL * sw.EARTH_RADIUS / STEP, 0]
        scaled = np.linalg.solve(found.covariance(*at), error[..., None])[..., 0]
        covered.append((error * scaled).sum(-1) < 5.99)
        assert not found.warnings
    assert np.mean(covered) > 0.9


def test_one_noisy_blob_is_tracked():
    x, noise = AXIS - np.array([0, 0.15])[:, None, None], np.random.default_rng(0).normal
    values = np.exp(-(x**2 + AXIS[:, None] ** 2) / 0.2) + noise(0, 0.01, (2, 65, 65))
    found = sw.track(local((0, 1), values=values))
    np.testing.assert_allclose(found.velocity(0.1, 0), [27.8, 0], atol=1.5)


def test_an_edge_tells_only_the_motion_across_it():
    noise = np.random.default_rng(0).normal(0, 0.01, (2, 65, 65))
    stripes = np.sin(9 * (AXIS - np.array([0, 0.1])[:, None, None])) + noise
    vectors = sw.track(local((0, 1), values=stripes)).observations.to_dict()
    assert np.median(vectors["u"]) == pytest.approx(18.53, abs=0.2)
    assert np.median(vectors["sigma_v"] / vectors["sigma_u"]) > 10


@pytest.mark.parametrize("shape", ["bands", "stripes", "front", "rings"])
@pytest.mark.parametrize("seed", range(3))
def test_a_motion_that_the_pattern_hides_is_not_claimed(shape, seed):
    random, axis, steps = np.random.default_rng(seed), np.arange(-60, 61), np.arange(3)
    x, y = axis - 2.3 * steps[:, None, None], axis[:, None] - 1.4 * steps[:, None, None]
    angle = 0 if shape == "stripes" else seed + 0.3
    across = np.hypot(x, y) if shape == "rings" else x * np.cos(angle) + y * np.sin(angle)
    values = np.tanh(across / 5) if shape == "front" else np.sin(across / 4) + np.sin(across / 7.3)
    values += random.normal(0, 0.05 * seed, values.shape)
    found = sw.track(values, lon=0.05 * axis, lat=0.05 * axis, times=STEP * steps)
    lon, lat = random.uniform(-2.5, 2.5, (2, 200))
    # Rings may as well spin, here by two pixels a step at their rim.
    spin = np.stack([-lat, lon], -1) * 2 / 3 * (shape == "rings")
    truth = (spin + np.array([2.3, 1.4])) * PIXEL * sw.EARTH_RADIUS / STEP
    error = np.stack(found.velocity(lon, lat), -1) - truth
    scaled = np.linalg.solve(found.covariance(lon, lat), error[..., None])[..., 0]
    assert np.mean((error * scaled).sum(-1) < 5.99) > 0.85


@pytest.mark.parametrize("kind", ["blank", "gaps", "noise", "unrelated", "showers", "stuck"])
def test_blank_or_unrelated_frames_give_a_warning_and_a_wide_uncertainty(kind):
    points = sw.xyz_from_lonlat(AXIS, AXIS[:, None])
    others = np.array([texture(points, PIXEL, seed) for seed in (1, 2)])
    values = {
        "blank": np.ones_like(others),
        "gaps": others * np.nan,
        "noise": np.random.default_rng(0).normal(size=others.shape),
        "unrelated": others,
        "showers": others.clip(0.3),
        "stuck": others[[0, 0]],
    }[kind]
    with pytest.warns(sw.FitWarning, match="nothing could be tracked"):
        found = sw.track(local((0, 1), values=values))
    ten_pixels = 10 * PIXEL * sw.EARTH_RADIUS / STEP
    assert np.linalg.eigvalsh(found.covariance(AXIS, AXIS)).min() > ten_pixels**2


def test_bad_frames_are_named(motion):
    one, axes = np.ones((65, 65)), {"lon": AXIS, "lat": AXIS}
    for frames, times, cause in [
        ([one, one[1:]], [0, 6000], "frame 2 .* same shape"),
        ([one, one, one], [0, 12000, 6000], "out of order: frame 3"),
        (one, None, "at least two"),
        ([one], [0], "at least two"),
        ([one, one], None, "give their times"),
        ([one, one * np.inf], [0, 6000], "finite|inf"),
    ]:
        with pytest.raises(ValueError, match=cause):
            sw.track(frames, **axes, times=times)
    with pytest.raises(sw.LimitExceededError, match="unit and origin"):
        sw.nowcast(motion, local((0, 1)), 1.7e9)
    with pytest.raises(sw.InvalidArgumentError, match="must be dates"):
        sw.nowcast(motion, labelled((0, 1)), 1800)


def test_the_vectors_join_with_stations_and_the_motion_is_saved(motion, tmp_path):
    station = sw.Observations.from_velocity([4.0, 4.2], [0.0, 0.1], [0.0, 0.0], [9.0, 9.0])
    both = sw.analyze(motion.observations.join(station))
    assert both.velocity(0, 0)[0] == pytest.approx(motion.velocity(0, 0)[0], abs=0.3)
    variances = [np.trace(one.covariance(AXIS, 0), 0, 1, 2) for one in (both, motion)]
    assert np.median(variances[0] / variances[1]) > 0.8
    motion.save(tmp_path / "motion")
    for copy in sw.Analysis.load(tmp_path / "motion"), pickle.loads(pickle.dumps(motion)):
        np.testing.assert_array_equal(copy.covariance(AXIS, 0), motion.covariance(AXIS, 0))


def test_a_nowcast_gives_later_earlier_and_between_frames(motion):
    seen, truth = labelled((0, 2)), labelled((-1, 1, 2, 6))
    found = sw.nowcast(motion, seen, truth.time)
    xr.testing.assert_equal(found[2], truth[2])
    assert found.name == "cloud"
    assert found.attrs == {"units": "K"}
    assert (abs(found - truth).mean(["lat", "lon"]) < 0.03).all()
    assert found[1].notnull().all()
    assert found[3, :, :5].isnull().all()
    xr.testing.assert_identical(sw.nowcast(motion, seen, lead="40min"), found[3])
    turned = sw.nowcast(motion, seen.transpose("lon", "time", "lat"), lead=["40min"])
    np.testing.assert_array_equal(turned.transpose("time", "lat", "lon")[0], found[3])
    images = pickle.loads(pickle.dumps(local((0, 2))))
    np.testing.assert_allclose(sw.nowcast(motion, images, 6 * STEP), found[3])


@pytest.mark.parametrize("idle", [1, np.nan])
def test_a_nowcast_passes_over_a_stale_or_empty_frame(motion, idle):
    seen = labelled((0, 1, 2))
    seen[2] = idle * seen[1].values
    xr.testing.assert_equal(*(sw.nowcast(motion, x, "2024-01-01 00:30") for x in (seen, seen[:2])))


def test_times_may_have_a_zone_but_must_be_there(motion):
    seen = labelled((0, 1, 2))
    zoned = seen.assign_coords(time=seen.time.to_index().tz_localize("Europe/Paris"))
    np.testing.assert_allclose(sw.track(zoned).velocity(0, 0), motion.velocity(0, 0), atol=1e-3)
    with pytest.raises(sw.InvalidArgumentError, match="no coordinate, so give times"):
        sw.track(seen.drop_vars("time"))


def test_a_probability_is_the_share_of_the_members(motion):
    images = local((0, 2))
    members = np.array([sw.nowcast(motion, images, lead=6000, seed=seed) for seed in (5, 6, 7)])
    chance = sw.nowcast_probability(motion, images, 0.1, lead=6000, members=3, seed=5)
    known = ~np.isnan(members).any(0)
    np.testing.assert_array_equal(chance[known], (members > 0.1).mean(0)[known])
    assert ((chance > 0) & (chance < 1)).any()
    assert np.isnan(chance[np.isnan(members).all(0)]).all()


@pytest.fixture(scope="module")
def meshes():
    index = np.arange(6000) + 0.5
    even = index * 137.507764 % 360, np.degrees(np.arcsin(1 - index / 3000))
    return even, sw.lonlat_from_xyz(sw.uniform_sample(9000, seed=1))


def test_meshes_are_registered_after_a_large_turn_and_a_change_of_scale(meshes, tmp_path):
    turn, pixel = sw.Warp.from_rotation(30, 20, 130), np.radians(3.5)
    truth = sw.Warp.from_random(4, 4, 0.025, seed=2).then(turn)
    points, others = (sw.xyz_from_lonlat(*mesh) for mesh in meshes)
    moving = sw.Images(np.exp(texture(truth.apply(points), pixel)), *meshes[0])
    fixed = sw.Images(5 + 70 * texture(others, pixel), *meshes[1])
    model = sw.register(moving, fixed)
    assert sw.distance(turn.apply(points), truth.apply(points)).mean() > 4
    assert sw.distance(model.warp.apply(points), truth.apply(points)).mean() < 1.5
    assert model.kind == "registration"
    assert not model.warnings
    assert abs(np.log(model.warp.carry(moving, fixed)) - texture(others, pixel)).mean() < 0.1
    assert sw.register(moving, fixed, lam=1).report["roughness"] < 0.1 * model.report["roughness"]
    model.save(tmp_path / "model")
    assert sw.Model.load(tmp_path / "model").report == model.report

    unrelated = sw.Images(texture(others, pixel / 4, seed=1), *meshes[1])
    assert "poor_fit" in sw.register(moving, unrelated).warnings
    with pytest.raises(sw.InvalidDataError, match="fixed map is blank"):
        sw.register(moving, sw.Images(0 * others[:, 0], *meshes[1]))


def test_landmarks_settle_what_the_maps_cannot(meshes):
    bands = sw.Images(np.sin(np.radians(5 * meshes[0][1])), *meshes[0])
    lon, lat, to_lon = [0, 120, 240, 60], [0, 10, -10, 50], [40, 165, 275, 110]
    model = sw.register(bands, bands, landmarks=sw.Data.from_lonlat(lon, lat, to_lon, lat))
    miss = sw.distance(model.predict(sw.xyz_from_lonlat(lon, lat)), sw.xyz_from_lonlat(to_lon, lat))
    assert miss.max() < 0.5
    assert model.report["correlation"] > 0.99


@pytest.mark.parametrize("count", [0, 1])
def test_a_turned_grid_gains_no_deformation_even_from_one_landmark(count):
    turn, pixel = sw.Warp.from_rotation(30, 20, 130), np.radians(6)
    lon, lat = np.arange(0, 360, 3.0), np.arange(90, -91, -3.0)
    nodes, probes = sw.xyz_from_lonlat(lon, lat[:, None]), sw.uniform_sample(300, seed=1)
    maps = (sw.Images(texture(at, pixel), lon, lat) for at in (turn.apply(nodes), nodes))
    marks = sw.Data.from_xyz(probes[:1], turn.apply(probes[:1])) if count else None
    model = sw.register(*maps, landmarks=marks)
    assert sw.distance(model.warp.apply(probes), turn.apply(probes)).mean() < 0.2


def test_a_perfect_forecast_of_a_wider_area_is_not_displaced():
    forecast = labelled((0,)).isel(time=0, drop=True) + 2 * AXIS
    for seen in forecast.where(forecast.lon > 0), forecast[10:40, 30:]:
        assert sw.displacement_error(forecast, seen).mean_length < 0.2 * PIXEL * sw.EARTH_RADIUS


def test_values_are_carried_between_every_kind_of_layout(meshes):
    turn = sw.Warp.from_rotation(10, 0, 80)
    lon, lat = np.arange(0, 360, 3.0), np.arange(-88.5, 90, 3)
    wanted = turn.inverse().apply(sw.xyz_from_lonlat(*meshes[1]))[:, 0]
    for axes, nodes in [((lon, lat), (lon, lat[:, None])), (meshes[0], meshes[0])]:
        images = sw.Images(sw.xyz_from_lonlat(*nodes)[..., 0], *axes)
        assert abs(turn.carry(images, meshes[1]) - wanted).max() < 0.004
    labels = sw.Images(meshes[0][1] // 30, *meshes[0])
    assert set(turn.carry(labels, resampling="nearest")) == set(range(-3, 3))

    lon, lat = np.meshgrid(AXIS, AXIS)
    sheared = sw.Images(lat, lon + lat / 2, lat)
    found = sw.Warp.from_twist(0).carry(sheared, ([0.11, 2.5, 180], [0.33, 0, 0]))
    np.testing.assert_allclose(found, [0.33, np.nan, np.nan], atol=1e-4)


def test_a_forecast_that_is_out_of_place_and_too_warm_has_both_errors():
    forecast, analysis = (labelled((0, 1)).isel(time=i, drop=True) for i in (0, 1))
    error = sw.displacement_error(forecast.copy(data=forecast + 0.2), analysis)
    truth = (2.5 + np.sin(np.sin(np.radians(AXIS)) / (14 * PIXEL))) * PIXEL * sw.EARTH_RADIUS
    assert error.mean_length == pytest.approx(truth.mean(), rel=0.03)
    np.testing.assert_allclose(error.length[5:-5, 32], truth[5:-5], rtol=0.1)
    assert sw.distance(error.warp.apply([-1.0, 0, 0]), [-1.0, 0, 0]) < 1e-3
    assert error.error > 0.4
    assert error.error_left == pytest.approx(0.2, abs=0.01)
    assert float(error.residual.mean()) == pytest.approx(0.2, abs=0.01)


def test_the_example_draws_its_picture(tmp_path):
    example = ROOT / "examples/python/nowcast.py"
    run_python(example, cwd=tmp_path, env=os.environ | {"MPLBACKEND": "agg"})
    assert (tmp_path / "nowcast.png").read_bytes().startswith(b"\x89PNG")


def test_threads_change_no_bit():
    images, maps = local((0, 1, 2)), [local((step,)) for step in (0, 1)]

    def results(threads):
        found = sw.track(images, threads=threads)
        later = sw.nowcast(found, images, lead=STEP, seed=1, threads=threads)
        return later, sw.register(*maps, max_degree=6, threads=threads).predict([1.0, 0, 0])

    np.testing.assert_equal(results(1), results(3))


@pytest.mark.parametrize(
    ("shown", "share"),
    [((0, 1, 1), 1), ((0, 1, 1, 3), 1), ((0, np.nan, 2), 1), ((0, 0.5, 2), 1), ((0, 1, 1.2), 0.6)],
)
def test_no_pair_of_frames_outweighs_the_others(shown, share):
    """The frames are a step apart, but show the pattern as it is at other times."""
    images = local(range(len(shown)), values=frames_of(AXIS, AXIS[:, None], NORTH, PIXEL, shown))
    truth = swirl(sw.xyz_from_lonlat(0, 0), NORTH, PIXEL, 0)[1][1]
    assert sw.track(images).velocity(0, 0)[0] == pytest.approx(share * truth, rel=0.15)


def test_a_labelled_array_with_no_times_takes_them_as_an_argument():
    values = frames_of(AXIS, AXIS[:, None], NORTH, PIXEL)
    frames = xr.DataArray(values, {"lat": AXIS, "lon": AXIS}, ("time", "lat", "lon"))
    found = sw.track(frames, times=STEP * np.arange(3)).velocity(0, 0)
    assert found == sw.track(local((0, 1, 2))).velocity(0, 0)


def test_a_dataset_of_one_field_is_read_and_any_other_has_its_variables_named():
    frames = labelled((0, 1))
    edges = (("lat", "side"), np.c_[AXIS - 0.025, AXIS + 0.025])
    dataset = frames.to_dataset(name="rain").assign(crs=0, lat_bnds=edges)
    motion = sw.track(dataset)
    assert motion.to_bytes() == sw.track(frames).to_bytes()
    forecast = sw.nowcast(motion, dataset, lead="10min")
    xr.testing.assert_identical(forecast, sw.nowcast(motion, dataset.rain, lead="10min"))

    both = dataset.assign(quality=dataset.rain > 0)
    for call in sw.track, lambda d: sw.register(d, d), lambda d: sw.nowcast(motion, d, lead=60):
        with pytest.raises(sw.InvalidArgumentError, match=r"'rain', 'quality'.*dataset\['rain'\]"):
            call(both)
    with pytest.raises(sw.InvalidArgumentError, match=r"no variable .* 'crs', 'lat_bnds'"):
        sw.track(dataset.drop_vars("rain"))


def test_the_places_of_a_dataset_may_be_among_its_variables():
    lon, lat = np.meshgrid(AXIS, AXIS)
    columns = {"longitude": lon + 0.1 * lat, "latitude": lat, "rain": lon * lat}
    dataset = xr.Dataset({name: (("y", "x"), values) for name, values in columns.items()})
    moved = sw.Warp.from_rotation(0, 90, 0).carry(dataset)
    np.testing.assert_allclose(moved[1:-1, 1:-1], dataset.rain[1:-1, 1:-1], atol=1e-6)

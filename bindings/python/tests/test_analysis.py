"""Analyses, against a wind that is known."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import KNOT, UNITS, reports, wave

import spherewarp as sw

LON, LAT = np.arange(-170.0, 180, 40), np.arange(-60.0, 61, 30)
TRUE_U, TRUE_V, TRUE_VORTICITY = wave(LON, LAT[:, None])
START, HOUR = np.datetime64("2020-01-01T00"), np.timedelta64(1, "h")


def strength(pressure, hours):
    return (1 + 0.3 * np.log(1000 / pressure)) * (1 + hours / 48)


@pytest.fixture(scope="module")
def deep():
    """An analysis of that wind as it strengthens with height and with time."""
    table, random = reports(300, noise=0.02), np.random.default_rng(2)
    pressure, hours = random.uniform(300, 1000, 300), random.permutation(300) % 13
    table[["u", "v"]] = table[["u", "v"]].mul(strength(pressure, hours), axis=0)
    return sw.analyze(table.assign(pressure=pressure, time=START + hours * HOUR))


def test_the_wind_and_its_derivatives_are_found_within_their_errors(analysis):
    grid = analysis.to_dataset(
        LON, LAT, variables=["u", "v", "u_standard_error", "vorticity", "vorticity_standard_error"]
    )
    assert_allclose([grid.u, grid.v], [TRUE_U, TRUE_V], atol=0.4)
    assert abs(grid.vorticity - TRUE_VORTICITY).max() < 0.1 * abs(TRUE_VORTICITY).max()
    assert (abs(grid.u - TRUE_U) < 4 * grid.u_standard_error).all()
    assert (abs(grid.vorticity - TRUE_VORTICITY) < 4 * grid.vorticity_standard_error).all()
    assert_allclose(analysis.settings["noise"], 0.1, rtol=0.2)


def test_plain_arrays_give_the_same_plain_numbers(analysis):
    names = ["u", "v", "speed", "direction", "v_standard_error", "uv_covariance", "shearing"]
    grid = analysis.to_dataset(LON, LAT, variables=names)
    u, v = analysis.velocity(LON, LAT[:, None])
    covariance = analysis.covariance(LON, LAT[:, None])
    plain = [
        u,
        v,
        *sw.wind_from_velocity(u, v),
        covariance[..., 1, 1] ** 0.5,
        covariance[..., 1, 0],
    ]
    assert type(u) is np.ndarray
    assert_array_equal(grid.to_array(), [*plain, analysis.quantity("shearing", LON, LAT[:, None])])


def test_a_dataset_is_ready_for_netcdf(deep, tmp_path):
    times = pd.date_range("2020-01-01 03:00", periods=2, freq="6h")
    grid = deep.to_dataset(LON, LAT, level=[85000, 50000] * UNITS.Pa, time=times)
    grid.to_netcdf(tmp_path / "analysis.nc")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "analysis.nc"), grid)
    assert grid.u.dims == ("time", "pressure", "lat", "lon")
    assert {
        name: (grid[name].attrs.get("standard_name"), grid[name].attrs.get("units"))
        for name in grid.variables
    } == {
        "time": ("time", None),
        "pressure": ("air_pressure", "hPa"),
        "lat": ("latitude", "degrees_north"),
        "lon": ("longitude", "degrees_east"),
        "u": ("eastward_wind", "m s-1"),
        "v": ("northward_wind", "m s-1"),
        "u_standard_error": ("eastward_wind standard_error", "m s-1"),
        "v_standard_error": ("northward_wind standard_error", "m s-1"),
        "vorticity": ("atmosphere_upward_relative_vorticity", "s-1"),
        "divergence": ("divergence_of_wind", "s-1"),
    }
    expected = strength(np.array([850, 500]), np.array([[3], [9]]))[..., None, None] * TRUE_U
    assert np.std(grid.u - expected) < 0.3


def test_a_grid_is_copied_with_its_names_levels_and_times(deep):
    level = ("level", [70000.0], {"units": "Pa"})
    coords = {"longitude": LON, "latitude": LAT, "level": level, "valid_time": [START + 6 * HOUR]}
    like = xr.Dataset(coords=coords)
    grid = deep.to_dataset(like, variables="u")
    assert grid.u.dims == ("valid_time", "level", "latitude", "longitude")
    xr.align(grid, like, join="exact")
    assert_array_equal(
        grid.u[0, 0], deep.velocity(LON, LAT[:, None], level=700, time="2020-01-01 06:00")[0]
    )
    assert like.longitude.attrs == {}


def test_a_curvilinear_grid_and_stations_keep_their_shapes(analysis):
    lon, lat = LON + LAT[:, None] / 5, LAT[:, None] + 0 * LON
    grid = analysis.to_dataset(lon, lat, variables="u")
    assert grid.u.dims == grid.lon.dims == ("y", "x")
    assert_array_equal(grid.u, analysis.velocity(lon, lat)[0])
    stations = xr.Dataset(
        {"lon": ("station", [1.0, 2]), "lat": ("station", [3.0, 4])}, {"station": ["a", "b"]}
    )
    found = analysis.to_dataset(stations, variables="u").sel(station="b")
    assert (found.u, found.lon) == (analysis.velocity(2, 4)[0], 2)


def test_the_table_of_results_names_a_missing_value_code_by_the_users_index():
    table = reports(60).set_axis(range(100, 160))
    table.loc[107, "u"], table.loc[108, "v"], table.loc[109] = -999, np.nan, table.loc[100]
    with pytest.warns(sw.FitWarning, match="rejected"):
        analysis = sw.analyze(table)
    rows = analysis.to_dataframe()
    assert rows.status[rows.status != "used"].to_dict() == {
        107: "rejected",
        108: "missing",
        109: "copy",
    }
    assert rows.residual_u[107] < -900
    assert "57 used, 1 rejected, 1 missing, 1 copied" in repr(analysis)
    assert sw.analyze(table, quality_control=False).status[7] == "used"


def test_one_report_and_a_background_are_optimal_interpolation():
    one = sw.Observations.from_wind(0, 0, 5, 270, background_u=2, background_v=0)
    settings = {
        "length": [500] * UNITS.km,
        "rotational_variance": 4 / KNOT**2 * UNITS.knot**2,
        "divergent_variance": 0,
        "noise": 1,
    }
    analysis = sw.analyze(one, settings=settings, calibration=False)
    assert_allclose(analysis.velocity(0, 0)[0], 3 * 4 / (4 + 1), rtol=1e-3)
    assert_allclose(analysis.settings["length"], 5e5)
    for copy in analysis, sw.Analysis.from_bytes(analysis.to_bytes()):
        attrs = copy.to_dataset([0], [0]).u.attrs
        assert "background" in attrs["long_name"]
        assert "standard_name" not in attrs


def test_settings_are_reused_and_a_part_is_kept(analysis):
    fixed = sw.analyze(reports(seed=2), settings=analysis.settings)
    assert_allclose(fixed.settings["noise"], analysis.settings["noise"])
    started = sw.analyze(reports(noise=2, seed=2), settings=analysis)
    assert_allclose(started.settings["noise"], 2, rtol=0.2)
    assert not sw.analyze(reports(60), part="rotational").settings["divergent_variance"].any()


def test_a_station_whose_vane_is_reversed_all_day_is_named():
    hours = [
        reports(60).assign(station=[f"S{k}" for k in range(60)], time=3600.0 * hour)
        for hour in range(8)
    ]
    table = pd.concat(hours, ignore_index=True)
    table[["u", "v"]] += np.random.default_rng(1).normal(0, 0.3, (len(table), 2))
    worst = table.station[np.hypot(table.u, table.v).idxmax()]
    table.loc[table.station == worst, ["u", "v"]] *= -1
    with pytest.warns(sw.FitWarning):
        analysis = sw.analyze(table)
    assert worst in analysis.suspect_stations
    assert len(analysis.suspect_stations) == analysis.report["suspect_stations"] <= 2


def test_radials_join_winds_and_keep_their_own_noise():
    table, bearing = reports(200, noise=1, seed=3), np.arange(200) * 137.0 % 360
    radial = table.u * np.sin(np.radians(bearing)) + table.v * np.cos(np.radians(bearing))
    beams = sw.Observations.from_radial(table.lon, table.lat, bearing, radial)
    both = sw.Observations.from_table(reports(80)).join(beams)
    analysis = sw.analyze(pickle.loads(pickle.dumps(both)))
    assert_allclose(analysis.settings["noise"], [0.1, 1], rtol=0.3)
    assert analysis.to_dataframe().groupby("set").radial.count().to_list() == [0, 200]


def test_scores_and_covariances_describe_new_observations(analysis):
    table = reports(400, seed=5)
    new, u_v = sw.Observations.from_table(table), analysis.velocity(table.lon, table.lat)
    score = analysis.score(new)
    assert_allclose(score["mean_error"], np.hypot(*(u_v - table[["u", "v"]].to_numpy().T)).mean())
    assert score["coverage"] > 0.9
    expected = analysis.covariance(table.lon, table.lat, target="observation")
    assert_allclose(analysis.observation_covariance(new), expected)


def test_its_flow_follows_it_and_its_draws_differ_by_seed(deep):
    flow = deep.flow(level=700)
    assert (flow.times[0], flow.times[-1]) == (START, START + 12 * HOUR)
    expected = deep.velocity(LON, LAT[:, None], level=700, time=START + 5 * HOUR)
    assert_allclose(flow.velocity(LON, LAT[:, None], START + 5 * HOUR), expected, atol=0.2)
    members = [deep.draw(START, level=700, seed=seed, region=(0, 0, 10)) for seed in (1, 1, 2)]
    first, same, other = (member.velocity(0, 0) for member in members)
    assert first == same != other
    assert members[0].report["zoom"] > 1


def test_a_pickle_keeps_all_and_a_file_keeps_the_numbers(deep, tmp_path):
    where = {"level": 5e4 * UNITS.Pa, "time": START + HOUR}
    deep.save(tmp_path / "deep")
    pickled, loaded = pickle.loads(pickle.dumps(deep)), sw.Analysis.load(tmp_path / "deep")
    grids = [item.to_dataset([0], [9], **where) for item in (deep, pickled, loaded)]
    xr.testing.assert_identical(grids[1], grids[0])
    # A file does not say whether it is of a wind or a current.
    xr.testing.assert_equal(grids[2], grids[0])
    assert "standard_name" not in grids[2].u.attrs
    pd.testing.assert_frame_equal(pickled.to_dataframe(), deep.to_dataframe())
    assert_array_equal(loaded.to_dataframe().doubt, deep.arrays["doubt"])
    assert loaded.velocity(0, 9, level=500, time=1577840400) == deep.velocity(0, 9, **where)


def test_the_names_follow_the_medium_and_unknown_units_are_not_invented():
    table = reports(30)
    current = sw.analyze(table.rename(columns={"u": "uo", "v": "vo"})).to_dataset([0], [0])
    assert current.u.standard_name == "eastward_sea_water_velocity"
    assert "units" not in sw.analyze(table, radius=6371).to_dataset([0], [0]).u.attrs


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"level": 500}, "give a time: those of the reports run from 2020-01-01T00:00 to"),
        ({"time": START}, "give a level"),
        ({"level": 500, "time": 6}, "time must be dates .*, not numbers"),
        ({"level": 5 * UNITS.km, "time": START}, "cannot be converted to hPa"),
    ],
)
def test_a_query_that_does_not_suit_says_why(deep, where, message):
    with pytest.raises(sw.InvalidArgumentError, match=message):
        deep.velocity(0, 0, **where)


def test_a_level_in_the_wrong_unit_is_doubted(deep):
    with pytest.warns(sw.InputWarning, match=r"level is far .* check its unit"):
        deep.velocity(0, 0, level=50000, time=START)


def test_misuse_names_its_cause(analysis):
    with pytest.raises(sw.InvalidArgumentError, match="did not vary"):
        analysis.velocity(0, 0, time=START)
    with pytest.raises(sw.InvalidArgumentError, match="variables has 'curl', not one of 'u'"):
        analysis.to_dataset(LON, LAT, variables=["curl"])
    with pytest.raises(TypeError, match="unexpected keyword argument 'sigmas'"):
        sw.analyze(reports(5), sigmas=1)
    with pytest.raises(TypeError, match=r"a table must be .*, not str"):
        sw.analyze("reports.csv")

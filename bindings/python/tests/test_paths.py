"""Sums and backgrounds, the fates and labels of parcels, tracks, and Lyapunov exponents."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import spherewarp as sw

RADIUS = 6371e3
LON, LAT = np.arange(-10.0, 31), np.arange(35.0, 61)
TIMES = pd.date_range("2024-02-01", periods=5, freq="12h")
# Degrees of longitude in an hour, for the wind of `turning`.
RATE = np.degrees(40 * 3600 / RADIUS)


def turning(speed=40.0):
    u = np.broadcast_to(speed * np.cos(np.radians(LAT))[:, None], (TIMES.size, LAT.size, LON.size))
    dims, units = ("time", "lat", "lon"), {"units": "m/s"}
    winds = {"u": (dims, u.copy(), units), "v": (dims, 0 * u, units)}
    return xr.Dataset(winds, {"time": TIMES, "lat": LAT, "lon": LON})


@pytest.fixture(scope="module")
def flow():
    return sw.Flow.from_dataset(turning())


def test_flows_add_subtract_and_scale(flow):
    steady = sw.Flow.from_dataset(turning(10).isel(time=0, lon=slice(5, 30)))
    rest = (np.float64(2) * flow - steady) / 7
    assert rest.velocity(5, 45, TIMES[1])[0] == pytest.approx(10 * np.sqrt(0.5), abs=1e-3)
    assert (rest.times == TIMES).all()
    assert "layers 2" in " ".join(repr(rest).split())
    elapsed = sw.Flow.from_dataset(turning().assign_coords(time=TIMES - TIMES[0]))
    with pytest.raises(sw.InvalidArgumentError, match=r"dates.*durations"):
        flow + elapsed
    with pytest.raises(TypeError):
        flow + 1


@pytest.mark.parametrize("lazy", [False, True])
def test_parcels_have_their_own_starts_and_fates_and_keep_their_labels(lazy, tmp_path):
    winds = turning()
    coast = sw.Flow.from_dataset(winds.where((winds.lat < 50) | (abs(winds.lon - 12) > 2)))
    buoys = xr.Dataset(
        {
            "lon": ("buoy", [0.0, 0, 25, np.nan]),
            "lat": ("buoy", [45.0, 55, 45, 45]),
            "release": ("buoy", TIMES[[1, 0, 2, 0]]),
        },
        {"buoy": list("abcd"), "owner": ("buoy", [7, 7, 8, 8])},
    )
    lon = buoys.lon.chunk(2) if lazy else buoys.lon
    paths = coast.trajectories(lon, buoys.lat, start=buoys.release, duration="12h", step="6h")
    assert list(paths.status.values) == ["arrived", "entered_gap", "left_grid", "missing"]
    np.testing.assert_allclose(paths.end_lon, [12 * RATE, 10, 30, np.nan], atol=0.02)
    hours = (paths.end_time - buoys.release) / np.timedelta64(1, "h")
    np.testing.assert_allclose(hours, [12, 10 / RATE, 5 / RATE, np.nan], atol=0.02)
    known = [np.nan, np.nan, 0, 6 * RATE, 12 * RATE, np.nan, np.nan]
    np.testing.assert_allclose(paths.lon.sel(buoy="a"), known, atol=0.01)

    pickle.loads(pickle.dumps(paths)).to_dataset().to_netcdf(tmp_path / "paths.nc")
    with xr.open_dataset(tmp_path / "paths.nc") as saved:
        gap = saved.sel(trajectory="b")
        assert (gap.status, gap.owner) == ("entered_gap", 7)
    on = coast.trajectories(0, 55, duration="12h", extrapolate=True)
    assert (on.status, on.lon[-1]) == ("entered_gap", pytest.approx(12 * RATE, abs=0.01))


def test_parcels_go_back_from_their_own_starts_and_keep_a_tables_index(flow):
    sites = pd.DataFrame(
        {"lon": 20.0, "lat": 45.0, "time": TIMES[[4, 2]]}, ["Novi Sad", "Zrenjanin"]
    )
    paths = flow.trajectories(sites.lon, sites.lat, start=sites.time, duration="-12h", step="12h")
    time, lon, _ = paths
    assert (time == TIMES[:0:-1]).all()
    np.testing.assert_allclose(lon[[1, 3], [0, 1]], 20 - 12 * RATE, atol=0.01)
    assert list(paths.to_dataset().trajectory) == list(sites.index)
    late = flow.trajectories(sites.lon, sites.lat, TIMES[2::-1][:2], start=sites.time[::-1].values)
    assert list(late.status) == ["arrived", "left_grid"]


def test_a_scalar_is_read_along_the_paths(flow):
    winds = turning()
    hours = (winds.time - winds.time[0]) / np.timedelta64(1, "h")
    field = (hours + 0 * winds.lat + winds.lon**2).assign_attrs(units="K").rename("theta")
    paths = flow.trajectories(xr.DataArray([0.0, 25], dims="parcel"), 45, duration="8h", step="4h")
    along = paths.sample(field.isel(time=slice(None, None, -1)).transpose())
    np.testing.assert_allclose(along, paths.lon**2 + np.array([[0], [4], [8]]), atol=1e-9)
    assert paths.to_dataset(theta=along).theta.units == "K"
    bare = flow.trajectories(0, 45, duration="8h").sample(field.values, LON, LAT, TIMES)
    assert bare[-1] == pytest.approx(along[-1, 0])


def test_a_time_without_wind_is_passed_over_by_its_date():
    winds = turning()
    with pytest.warns(UserWarning, match="no wind at 2024-02-02T00:00, so"):
        flow = sw.Flow.from_dataset(winds.where(winds.time != TIMES[2]))
    assert (flow.times == TIMES[[0, 1, 3, 4]]).all()

    is_final = winds.time < TIMES[3]
    era5 = xr.concat(
        [winds.where(is_final), winds.where(~is_final)], pd.Index([1, 5], name="expver")
    )
    with pytest.warns(UserWarning, match="no wind at 2024-02-02T12:00, 2024-02-03T00:00"):
        assert (sw.Flow.from_dataset(era5.sel(expver=1)).times == TIMES[:3]).all()
    assert (sw.Flow.from_dataset(era5).times == TIMES).all()


@pytest.mark.parametrize("hours", [0, 1])
def test_a_background_flow_gives_the_whole_wind_and_columns_move_nothing(flow, hours):
    rng = np.random.default_rng(1)
    reports = pd.DataFrame(
        {"lon": rng.uniform(0, 20, 60), "lat": rng.uniform(40, 50, 60), "v": 0.0}
    )
    reports["u"] = 40 * np.cos(np.radians(reports.lat)) - 1
    reports["time"] = TIMES[1] + pd.to_timedelta(hours * (np.arange(60) % 7), "h")
    analysis = sw.analyze(reports, background=flow)
    for whole in analysis, sw.Analysis.from_bytes(analysis.to_bytes()):
        assert not whole._frame.increments
    whole, increment = (
        a.velocity(10, 45, time=TIMES[1])[0] for a in (analysis, analysis.increment)
    )
    assert (whole, increment) == pytest.approx((40 * np.sqrt(0.5) - 1, -1), abs=0.01)
    assert list(analysis.flow().times[[0, -1]]) == list(analysis.flow_times()[[0, -1]])
    end = analysis.flow().trajectories(5, 45, start=TIMES[1], duration="6h").end_lon
    assert end == pytest.approx(5 + 6 * RATE * whole / (whole + 1), abs=0.01)

    columns = sw.analyze(reports, background_u=reports.u + 1, background_v=reports.v).flow()
    with pytest.raises(sw.UnavailableError, match="its background as a flow"):
        columns.trajectories(5, 45, duration="1h")
    assert (flow + columns).trajectories(5, 45, start=TIMES[1], duration="1h").status == "arrived"


def test_an_increment_is_still_known_for_one_after_a_dataset_and_a_file(flow, tmp_path):
    lon, lat = np.random.default_rng(1).uniform([0, 40], [20, 50], (60, 2)).T
    reports = {"lon": lon, "lat": lat, "u": 40 * np.cos(np.radians(lat)) - 1, "v": 0 * lon}
    analysis = sw.analyze(reports, background=flow, time=np.full(60, TIMES[1]))
    axes, move = (np.arange(0, 21, 2), np.arange(40, 51, 2)), {"start": TIMES[1], "duration": "1h"}
    analysis.increment.to_dataset(*axes, variables=["u", "v"]).to_netcdf(tmp_path / "increment.nc")
    grid = xr.load_dataset(tmp_path / "increment.nc")

    read = sw.Flow.from_dataset(grid)
    polar = read.to_dataset(grid, variables=["speed", "direction"])
    for increment in (
        *(read, 2 * read, read + read, pickle.loads(pickle.dumps(read))),
        sw.Flow.from_dataset(polar),
        sw.Flow.from_grid(grid.lon, grid.lat, grid.u, grid.v),
        sw.analyze(grid).flow(),
    ):
        assert increment.report["is_increment"] == 1
        with pytest.raises(sw.UnavailableError, match="only the difference from a background"):
            increment.trajectories(10, 45, duration="1h")
    with pytest.raises(sw.UnavailableError, match="only the difference from a background"):
        read.warp(duration="1h")
    with pytest.raises(sw.UnavailableError, match="pass it off as a whole wind"):
        read.save(tmp_path / "flow")
    for own in analysis.increment, analysis.increment.flow():
        assert type(own).from_bytes(own.to_bytes())._frame.increments

    expected = analysis.flow().trajectories(10, 45, **move).end_lon
    assert (flow + read).trajectories(10, 45, **move).end_lon == pytest.approx(expected, abs=1e-3)


def test_tracks_become_observations_that_give_their_flow_back(flow):
    rng = np.random.default_rng(1)
    paths = flow.trajectories(
        rng.uniform(0, 10, 20), rng.uniform(40, 50, 20), duration="6h", step="1h"
    )
    fixes = (
        paths.to_dataset()[["lon", "lat"]]
        .to_dataframe()
        .reset_index()
        .sample(frac=1, random_state=1)
    )
    fixes["lat"] += np.degrees(rng.normal(0, 500 / RADIUS, len(fixes)))
    observations = sw.Observations.from_tracks(fixes, station="trajectory", position_error=500)
    found = observations.to_dict()
    np.testing.assert_allclose(found["u"], 40 * np.cos(np.radians(fixes.lat)), atol=0.1)
    assert np.std(found["v"] / found["sigma_u"]) == pytest.approx(0.9, abs=0.2)
    analysis = sw.analyze(observations)
    assert analysis.report["stations"] == 20
    assert analysis.velocity(8, 45, time=TIMES[0]) == pytest.approx((28.28, 0), abs=0.1)
    assert len(sw.Observations.from_tracks(paths.to_dataset(), station="trajectory")) == 140
    with pytest.raises(sw.InvalidDataError, match="a name of its own"):
        sw.Observations.from_tracks(fixes[["lon", "lat", "time"]])


def test_the_lyapunov_exponent_is_on_the_grid_that_was_given():
    grid = turning().isel(lon=slice(3), lat=slice(2))
    found = sw.Warp.from_twist(2).lyapunov_exponent(grid.lon, grid.lat, "-1h")
    shear = 2 * np.cos(np.radians(grid.lat)) ** 2
    assert (found.dims, found.units) == (("lat", "lon"), "s-1")
    np.testing.assert_allclose(found, (np.arcsinh(shear / 2) / 3600 + 0 * grid.lon), rtol=1e-12)


def test_a_mistyped_place_among_the_readmes_reports_leaves_the_flow_with_its_analysis():
    reports = pd.read_csv(Path(__file__).parents[3] / "examples/data/surface_reports.csv")
    times = pd.date_range(end="1995-03-18 23:00", periods=9, freq="3h")
    lon, lat = np.meshgrid([-99.0, -94, -89, -84, -79], [34.0, 39, 44])
    ends, sizes, misses = [], [], []
    # The second also tempts the search to take each hour of reports as unrelated to the next.
    for row, factors in (0, [1, 1]), (2500, [-1, 1]), (100, [0, 0]):
        spoiled = reports.copy()
        spoiled.loc[row, ["lon", "lat"]] *= factors
        with pytest.warns(sw.FitWarning):
            analysis = sw.analyze(spoiled)
        flow = analysis.flow(times)
        winds = [one.velocity(reports.lon, reports.lat, time=times[-1]) for one in (flow, analysis)]
        misses.append(np.nanstd(np.subtract(*winds)))
        paths = flow.trajectories(lon, lat, duration="-24h")
        ends.append(sw.xyz_from_lonlat(paths.lon[-1], paths.lat[-1]))
        sizes.append(flow.quantity("vorticity", reports.lon, reports.lat, times[-1]).std())
    kilometres = np.linalg.norm(np.array(ends[1:]) - ends[0], axis=-1) * RADIUS / 1e3
    np.testing.assert_allclose(sizes, sizes[0], rtol=0.2)
    assert max(misses) < 1.3 * misses[0]
    assert np.median(kilometres, axis=(1, 2)).max() < 15


@pytest.mark.parametrize("shape", [(2, 2), (5, 4), (8, 2), (2, 8), (7, 7)])
@pytest.mark.parametrize("box", [(10, 11, 50, 51), (-30, 10, 20, 50)])
def test_a_grid_of_a_few_nodes_is_right_between_them(shape, box):
    def wind(lon, lat):
        return 5 + 10 * (lat - box[2]) / (box[3] - box[2]), 3 + 0 * lon

    lon, lat = np.linspace(*box[:2], shape[0]), np.linspace(*box[2:], shape[1])
    flow = sw.Flow.from_grid(lon, lat, *wind(*np.meshgrid(lon, lat)))
    places = np.meshgrid(np.linspace(*box[:2], 23), np.linspace(*box[2:], 23))
    np.testing.assert_allclose(flow.velocity(*places), wind(*places), atol=0.1)


@pytest.mark.parametrize(
    ("columns", "rows"),
    [([2, 3], [2, 3]), ([0, 5, 10, 15, 20], [0, 4, 8, 12]), ([0, 1, 2, 8, 9, 15, 20], range(15))],
)
def test_a_thinned_polar_grid_is_right_at_its_nodes_and_between_them(columns, rows):
    def point(x, y):
        return np.stack([2 * x, 2 * y, 1 - x * x - y * y], -1) / (1 + x * x + y * y)[..., None]

    def wind_along(x, y, dx, dy):
        axis = point(x + dx, y + dy) - point(x - dx, y - dy)
        return np.sum(np.cross([8, 16, 12], point(x, y)) * axis, -1) / np.linalg.norm(axis, axis=-1)

    def degrees(p):
        return np.degrees([np.arctan2(p[..., 1], p[..., 0]), np.arcsin(p[..., 2])])

    xs, ys = np.linspace(-0.12, 0.13, 21)[columns], np.linspace(-0.08, 0.09, 15)[list(rows)]
    x, y = np.meshgrid(xs, ys)
    winds = {"x_wind": wind_along(x, y, 1e-6, 0), "y_wind": wind_along(x, y, 0, 1e-6)}
    places = dict(zip(["lon", "lat"], degrees(point(x, y)), strict=True))
    grid = xr.Dataset({name: (("y", "x"), values) for name, values in (winds | places).items()})
    p = point(*np.meshgrid(np.linspace(xs[0], xs[-1], 12), np.linspace(ys[0], ys[-1], 12)))
    east = np.cross([0, 0, 1], p) / np.hypot(p[..., :1], p[..., 1:2])
    truth = [np.sum(np.cross([8, 16, 12], p) * axis, -1) for axis in (east, np.cross(p, east))]
    found = sw.Flow.from_dataset(grid.set_coords(["lon", "lat"])).velocity(*degrees(p))
    np.testing.assert_allclose(found, truth, atol=0.1)


def test_reports_of_one_time_correct_a_forecast_for_as_long_as_it_runs():
    lon, lat = np.arange(0, 360, 10.0), np.arange(-90, 91, 10.0)
    times = pd.date_range("2020-01-01", periods=3, freq="6h")
    u = np.multiply.outer([10, 20, 30], np.cos(np.radians(np.meshgrid(lon, lat)[1])))
    forecast = sw.Flow.from_grid(lon, lat, u, 0 * u, times=times)
    x, y, noise = np.random.default_rng(1).uniform([0, 40, -0.1], [10, 50, 0.1], (80, 3)).T
    reports = {"lon": x, "lat": y, "time": times[0], "u": 10 * np.cos(np.radians(y)) + 0.5 + noise}
    with pytest.warns(sw.FitWarning):
        analysis = sw.analyze(pd.DataFrame(reports | {"v": noise[::-1]}), background=forecast)
    found = analysis.flow().velocity(5, 45, time=times[-1])[0]
    assert found == pytest.approx(30 * np.cos(np.pi / 4) + 0.5, abs=0.1)


def test_moves_that_are_lost_in_rounding_are_refused():
    lon, lat, u = np.random.default_rng(1).uniform([0, 40, 1e-10], [10, 50, 1e-9], (20, 3)).T
    with pytest.raises(ValueError, match="lost in rounding"):
        sw.Data.from_velocity(lon, lat, u, u, duration=1)

"""Flows, their trajectories and warps, and advection, against rigid rotations and a known wave."""

import pickle

import cftime
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import RADIUS, UNITS, wave

import spherewarp as sw

LON, LAT = np.arange(0.0, 360, 15), np.arange(90.0, -91, -15)
TIMES = pd.date_range("2020-01-01", periods=3, freq="12h")
# At this speed, in m/s, the equator turns by one degree in an hour.
DEGREE_AN_HOUR = np.radians(RADIUS) / 3600


def spinning(times=TIMES):
    """The globe turns eastwards by 1, 2 and 3 degrees an hour at the three times."""
    u = DEGREE_AN_HOUR * np.arange(1, 4)[:, None, None] * np.cos(np.radians(LAT))[:, None] + 0 * LON
    dims = "time", "latitude", "longitude"
    return xr.Dataset(
        {"u": (dims, u), "v": (dims, 0 * u)}, dict(zip(dims, (times, LAT, LON), strict=True))
    )


def turned(hours):
    return hours + hours**2 / 24


@pytest.fixture(scope="module")
def flow():
    return sw.Flow.from_dataset(spinning())


@pytest.fixture(scope="module")
def steady():
    return sw.Flow.from_grid(LON, LAT, *wave(LON, LAT[:, None])[:2])


def test_a_steady_flow_is_its_wave_on_grids_and_at_scattered_places(steady):
    lon, lat = np.array([3.0, 100, 251]), np.array([-40.0, 7, 66])
    for places in (lon, lat), (lon, lat[:, None]), (lon[:, None], lat), (5, 6):
        found = [*steady.velocity(*places), steady.quantity("vorticity", *places) * RADIUS]
        u, v, vorticity = wave(*places)
        assert_allclose(found, [u, v, vorticity * RADIUS], atol=1e-10)
    assert_allclose(steady.quantity("stream_function", 45, 30), -5 * RADIUS)


def test_the_parts_and_the_spectrum_are_those_of_the_wave(steady):
    assert_allclose(steady.part("divergent").velocity(5, 6), 0, atol=1e-10)
    spectrum = steady.spectrum(degree=4)
    assert_array_equal(spectrum.degree[spectrum.rotational > 1e-10], [1, 3])
    assert_allclose(spectrum.rotational[0], 100 * 2 / 3)
    assert len(steady.spectrum().degree) == steady.report["degree"]


@pytest.mark.parametrize(
    "change",
    [
        lambda grid: grid.transpose("longitude", "time", "latitude"),
        lambda grid: grid.isel(time=slice(None, None, -1)).expand_dims(level=[500]),
        lambda grid: grid.rename(u="uwnd", v="vwnd", time="valid_time").assign_coords(
            time=TIMES[0]
        ),
        lambda grid: grid.assign(u=(100 * grid.u).assign_attrs(units="cm s-1")),
        lambda grid: xr.Dataset({"wind_speed": abs(grid.u), "wind_direction": 0 * grid.u + 270}),
        lambda grid: grid.chunk(time=1),
    ],
)
def test_any_layout_of_a_dataset_gives_the_same_flow(change, flow):
    made = sw.Flow.from_dataset(change(spinning()))
    assert_array_equal(made.times, TIMES)
    assert_allclose(made.velocity(5, 60, "2020-01-01 18:00"), [1.25 * DEGREE_AN_HOUR, 0], atol=1e-9)


def test_a_dataset_comes_back_on_its_grid_at_every_time(flow):
    grid = spinning()
    for back in flow.to_dataset(grid), flow.to_dataset(grid.longitude, grid.latitude):
        xr.testing.assert_allclose(back[["u", "v"]], grid, atol=1e-9)
    assert sw.Flow.from_dataset(back).report["degree"] == 1


def test_each_place_may_have_its_own_time(flow):
    times = np.array([TIMES[2], "NaT", TIMES[0]], "datetime64[s]")
    assert_allclose(flow.velocity(0, 0, times)[0] / DEGREE_AN_HOUR, [3, np.nan, 1])


def test_trajectories_run_forwards_and_backwards(flow):
    ahead = flow.trajectories([0, 10], [[0], [50]], step="5h")
    assert_array_equal(ahead.time, TIMES[0] + pd.to_timedelta([0, 5, 10, 15, 20, 24], "h"))
    assert_allclose(ahead.lon[:, 1, 1], 10 + turned(np.array([0, 5, 10, 15, 20, 24])), atol=1e-3)
    back = flow.trajectories(48, 20, duration=-np.timedelta64(1, "D"))
    assert (back.time[0], back.time[-1], len(back.time)) == (TIMES[2], TIMES[0], 49)
    assert_allclose([back.lon[-1], back.lat[-1]], [0, 20], atol=1e-3)
    assert_allclose(flow.trajectories(0, 0, TIMES[1:]).lon, [0, 30], atol=1e-3)
    assert_allclose(flow.trajectories(0, 0, TIMES[1:], start=TIMES[0]).lon, [18, 48], atol=1e-3)


def test_trajectories_keep_labels_and_are_written_as_cf_asks(flow, tmp_path):
    lon = xr.DataArray([0.0, 10], {"city": ["a", "b"]})
    paths = flow.trajectories(lon, 0, TIMES)
    assert_allclose(paths.lon.sel(city="b", time=TIMES[1]), 28, atol=1e-3)
    paths.to_dataset().to_netcdf(tmp_path / "paths.nc")
    written = xr.load_dataset(tmp_path / "paths.nc")
    assert (written.featureType, written.trajectory.cf_role) == ("trajectory", "trajectory_id")
    assert_array_equal(written.lon.T, paths.lon)


def test_a_steady_flow_takes_any_times():
    steady = sw.Flow.from_dataset(spinning().isel(time=0))
    dated = steady.trajectories(0, 0, start="1999-12-31 23:00", duration="2h", step=1 * UNITS.hour)
    assert_allclose(dated.lon, [0, 1, 2], atol=1e-3)
    assert dated.time[1] == np.datetime64("2000-01-01")
    assert_allclose(steady.warp(duration=-7200).apply_lonlat(0, 0)[0], -2, atol=1e-3)
    assert steady.to_dataset(LON, LAT).u.dims == ("lat", "lon")


def test_a_warp_joins_any_two_times(flow):
    for warp, degrees in [
        (flow.warp(), 48),
        (flow.warp(TIMES[1], TIMES[0]), -18),
        (flow.warp(duration="-12h", tolerance=1 * UNITS.m), -30),
    ]:
        assert_allclose(warp.apply_lonlat(0, 30), [degrees, 30], atol=1e-3)


def test_another_calendar_keeps_its_own_days():
    times = cftime.num2date([0, 12, 24], "hours since 2001-02-30", "360_day")
    flow = pickle.loads(pickle.dumps(sw.Flow.from_dataset(spinning(times))))
    assert_array_equal(flow.trajectories(0, 0, step="12h").time, times)
    with pytest.raises(sw.InvalidArgumentError, match="dates of the 360_day calendar"):
        flow.velocity(0, 0, "2001-03-01")


def test_a_flow_in_hours_does_not_take_a_bare_hour_for_seconds():
    flow = sw.Flow.from_dataset(spinning([0, 12, 24]), units={"time": "hours"})
    for time in "12h", 12 * UNITS.hour, np.timedelta64(12, "h"):
        assert_allclose(flow.to_dataset([0], [0], time=time).u, 2 * DEGREE_AN_HOUR)
    with pytest.raises(sw.InvalidArgumentError, match="must be durations such as '6h'"):
        flow.velocity(0, 0, 12)


def test_a_loaded_flow_takes_dates_and_seconds_since_1970(flow):
    loaded = sw.Flow.from_bytes(flow.to_bytes())
    assert loaded.times[0] == 1577836800
    assert (
        loaded.velocity(5, 6, TIMES[1])
        == loaded.velocity(5, 6, loaded.times[1])
        == flow.velocity(5, 6, TIMES[1])
    )


def test_a_parcel_that_leaves_a_region_is_lost():
    flow = sw.Flow.from_dataset(spinning().isel(time=0, longitude=slice(4), latitude=slice(4, 9)))
    assert_allclose(flow.trajectories(10, 0, [0, 36e3, 144e3]).lon, [10, 20, np.nan], atol=0.01)


def test_a_flow_that_misses_its_data_says_so():
    with pytest.warns(sw.FitWarning, match="at degree 1, the flow misses"):
        sw.Flow.from_grid(LON, LAT, *wave(LON, LAT[:, None])[:2], max_degree=1)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda f: f.velocity(0, 0), "give a time, from 2020-01-01T00:00 to 2020-01-02T00:00"),
        (
            lambda f: f.warp(duration="25h"),
            "given from 2020-01-01T00:00 .* not at 2020-01-02T01:00",
        ),
        (lambda f: f.warp(end=TIMES[1], duration=1), "not both"),
        (lambda f: f.warp(duration=TIMES[1]), "a length of time, not a date"),
        (lambda f: f.trajectories(0, 0, step=0), "step must be"),
        (
            lambda f: f.from_dataset(spinning().expand_dims(level=2)),
            "also varies along `level`, which has no role: choose one",
        ),
        (lambda f: f.from_grid(LON, LAT, *np.zeros((2, 24, 13))), r"`u` on \(lat=24,lon=13\)"),
    ],
)
def test_misuse_names_its_cause(flow, misuse, message):
    with pytest.raises(sw.InvalidArgumentError, match=message):
        misuse(flow)


ONE_CELL_EAST = sw.Warp.from_rotation(0, 90, 15)
FIELDS = np.random.default_rng(1).random((2, 11, 24))


@pytest.mark.parametrize("method", ["cubic", "monotone", "conservative", "monotone_conservative"])
def test_a_turn_by_one_cell_shifts_fields_by_one_cell(method):
    moved = ONE_CELL_EAST.advect(FIELDS, LON, LAT[1:-1], method=method)
    assert_allclose(moved, np.roll(FIELDS, 1, -1), atol=1e-9)


def test_advection_answers_in_kind():
    coords = {"longitude": LON, "latitude": LAT[1:-1]}
    field = xr.DataArray(
        FIELDS.T, coords, ("longitude", "latitude", "member"), "ozone", {"units": "ppb"}
    )
    expected = field.roll(longitude=1)
    grid = xr.Dataset({"ozone": field, "weight": ("member", [1, 2])})
    moved = ONE_CELL_EAST.advect(grid)
    xr.testing.assert_allclose(moved, grid.assign(ozone=expected), atol=1e-9)
    assert moved.ozone.units == "ppb"
    lazy = ONE_CELL_EAST.advect(field.chunk(member=1, longitude=6))
    assert lazy.chunksizes["member"] == (1, 1)
    xr.testing.assert_identical(lazy.compute(), moved.ozone)
    assert ONE_CELL_EAST.advect(FIELDS * UNITS.kelvin, LON, LAT[1:-1]).units == UNITS.kelvin
    masked = np.ma.masked_array(FIELDS[0], np.arange(264).reshape(11, 24) == 100)
    assert ONE_CELL_EAST.advect(masked, LON, LAT[1:-1]).mask.flat[101]
    with pytest.raises(sw.InvalidArgumentError, match=r"must end in \(lat, lon\)"):
        ONE_CELL_EAST.advect(FIELDS.T, LON, LAT[1:-1])

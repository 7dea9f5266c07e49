"""Tables of reports, under the names that their columns have in the wild."""

import datetime
import pickle

import cftime
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import KNOT, UNITS, assert_reads_as, reports

import spherewarp as sw

read = sw.Observations.from_table
TABLE = reports(20)
PLACES = TABLE[["lon", "lat"]]
SPEED = np.hypot(TABLE.u, TABLE.v)
TOWARDS = np.degrees(np.arctan2(TABLE.u, TABLE.v)) % 360
FROM = (TOWARDS + 180) % 360
HOURS = np.arange(20)
DATES = np.datetime64("2020-02-28T12") + HOURS.astype("timedelta64[h]")


@pytest.mark.parametrize(
    "names",
    [
        "lon,lat,uwnd,vwnd",
        "longitude,latitude,ugrd10m,vgrd10m",
        "nav_lon,nav_lat,uo,vo",
        "Long,Lat,ve,vn",
        "LON,LAT,eastward_wind,northward_wind",
        "lng,lat,east_velocity,north_velocity",
        "XLONG,XLAT,U10,V10",
        "ra,dec,u,v",
        "lon,lat,10u,10v",
        "lon,lat,windEastward,windNorthward",
        ' Longitude (degrees_east),latitude[unit="degrees_north"],u_10_m,v (10 m)',
    ],
)
def test_usual_names_are_found_in_any_order(names):
    table = TABLE.set_axis(names.split(","), axis=1)
    assert_reads_as(read(table.iloc[:, ::-1]), TABLE)


@pytest.mark.parametrize(
    "container",
    [
        lambda table: table.to_dict("list"),
        lambda table: table.to_records(),
        lambda table: table.to_xarray(),
        lambda table: table.set_index(["lon", "lat"]),
        lambda table: table.convert_dtypes(),
    ],
)
def test_any_kind_of_table_is_read(container):
    assert_reads_as(read(container(TABLE)), TABLE)


@pytest.mark.parametrize(
    "winds",
    [
        {"WSPD": SPEED, "WDIR": FROM},
        {"wspd": SPEED, "gust_speed": 2 * SPEED, "wind_dir": FROM},
        {"speed_kt": SPEED / KNOT, "direction": FROM},
        {"sknt": SPEED / KNOT, "drct": FROM},
        {"Wind speed (km/h)": SPEED * 3.6, "wind_dir_rad": np.radians(FROM)},
        {"speed_kmph": SPEED * 3.6, "dir": FROM},
        {"speed": SPEED, "dir": pd.Series([x * UNITS.degree for x in FROM], dtype=object)},
        {"u_cm_s": 100 * TABLE.u, "v [m s-1]": TABLE.v},
        {"wind_speed": SPEED, "wind_to_direction": TOWARDS},
        {"speed": SPEED, "Direction (to)": TOWARDS},
        {"u": TABLE.u, "v": TABLE.v, "speed": 0 * SPEED, "direction": FROM},
    ],
)
def test_each_form_of_a_wind_gives_the_same_velocity(winds):
    assert_reads_as(read(PLACES.assign(**winds)), TABLE)


def test_a_direction_towards_the_east_is_an_eastward_wind():
    towards = xr.DataArray(90, attrs={"standard_name": "wind_to_direction"})
    assert_allclose(sw.velocity_from_wind(10, towards), [10, 0], atol=1e-12)
    table = {"lon": [0], "lat": [0], "speed": [10], "wind_to_direction": [90]}
    for named in {}, {"direction": "wind_to_direction"}:
        assert_allclose(read(table, **named).to_dict()["u"], 10)


def test_places_may_have_units_in_their_names():
    table = TABLE.drop(columns=["lon", "lat"]).join(np.radians(PLACES).add_suffix("_rad"))
    assert_reads_as(read(table), TABLE)


def test_errors_are_never_taken_for_the_wind():
    table = TABLE.rename(columns={"u": "uwnd", "v": "vwnd"}).assign(u_err=0.5, v_err=0.25)
    observations = read(table)
    assert_reads_as(
        observations, TABLE.assign(sigma_u=0.5, sigma_v=0.25), ["u", "sigma_u", "sigma_v"]
    )
    assert observations.columns["u"] == "uwnd"
    with pytest.raises(sw.InvalidArgumentError, match=r"no columns are `u` and `v`.*`u_err`"):
        read(table.drop(columns=["uwnd", "vwnd"]))


def test_standard_names_outrank_names():
    grid = TABLE.rename(columns={"u": "v", "v": "u"}).to_xarray()
    grid.v.attrs["standard_name"], grid.u.attrs["standard_name"] = "eastward_wind", "northward_wind"
    assert_reads_as(read(grid), TABLE)


def test_columns_and_units_can_be_stated_and_bare_errors_follow_the_wind():
    table = pd.DataFrame({"a": TABLE.lon, "c": SPEED / KNOT, "d": TOWARDS, "u": 0, "v": 0})
    named = {"lon": "a", "lat": TABLE.lat, "speed": "c", "to_direction": "d", "sigma_u": 2}
    expected = TABLE.assign(sigma_u=2 * KNOT)
    for units in {"speed": "knots"}, {"c": "kt"}:
        assert_reads_as(read(table, units=units, **named), expected, expected.columns)
    table.attrs["units"] = {"c": "knot"}
    assert_reads_as(read(table, **named), expected, expected.columns)


def test_a_calm_needs_no_direction():
    table = {"lon": [0, 1], "lat": [0, 1], "speed": [0, 5], "direction": [np.nan, None]}
    assert_array_equal(read(table).to_dict()["u"], [0, np.nan])


def test_a_rare_impossible_report_is_left_out_aloud_and_many_are_an_error():
    table = PLACES.assign(speed=SPEED, direction=FROM)
    table.loc[3, "direction"] = 999
    with pytest.warns(sw.InputWarning, match=r"1 of 20 rows.*999, in row 4"):
        assert_array_equal(np.isnan(read(table).to_dict()["u"]), HOURS == 3)
    with pytest.raises(sw.InvalidDataError, match="latitude"):
        read(TABLE, lon="lat", lat="lon")


@pytest.mark.parametrize(
    ("table", "named", "message"),
    [
        (TABLE.assign(u100=0, v100=0), {}, 'u="u", v="v" or else u="u100", v="v100"'),
        (TABLE.assign(longitude=0), {}, "as `lon` with `lat`, or as `longitude` with"),
        (TABLE.assign(date="2020-01-01", time="12:00"), {}, "each of `date`, `time`"),
        (TABLE.assign(time="01/02/2024"), {}, '"01/02/2024", is not an ISO 8601 time'),
        (TABLE.assign(pressure=1000 + HOURS), {}, 'pressure="pressure" .* or pressure=None'),
        (TABLE.assign(pressure=np.where(HOURS < 5, 9999, 1013)), {}, "pressure=None"),
        (TABLE.assign(pressure=np.where(HOURS < 1, 101.3, 1013)), {}, "pressure=None"),
        (TABLE.assign(level=["sfc", "top"] * 10), {}, "`level` may be the level"),
        (TABLE.assign(seen=DATES, sent=DATES + 1), {}, "each of `seen`, `sent` could be time"),
        (TABLE.assign(seen=DATES.astype(str)), {}, "`seen` may be the time"),
        (TABLE.assign(year=2020, hour=HOURS), {}, "^`hour` may be the time"),
        (TABLE.assign(date=DATES.astype("M8[D]"), hour=HOURS), {}, "^`hour` may be the time"),
        (TABLE.assign(date=2020013100 + HOURS), {"time": "date"}, "2020013100, look like dates"),
        (TABLE.assign(height=HOURS), {}, 'height="height" .* or height=None'),
        (PLACES.assign(current_speed=1, direction=9), {}, 'to_direction="direction" or'),
        (TABLE.drop(columns="lat"), {}, "no column is `lat`.*`lon`, `u`, `v`"),
        (pd.concat([TABLE, TABLE.u], axis=1), {}, "more than one column `u`"),
        (TABLE, {"sigma_u": SPEED.sort_values()}, "index in another order"),
        (TABLE, {"u": "east"}, "`east` is given the role u, but is no column"),
        (TABLE, {"u": "u", "speed": "v"}, "not one form of wind"),
        (TABLE, {"units": {"wind": "kt"}}, "units names 'wind'"),
        (TABLE, {"u": TABLE.u.to_numpy()[:, None]}, "rows do not match"),
        (TABLE.set_axis(range(4), axis=1), {}, "the columns are `0`, `1`, `2`, `3`"),
    ],
)
def test_what_could_be_misread_is_an_error_that_says_what_to_do(table, named, message):
    with pytest.raises(sw.InvalidArgumentError, match=message):
        read(table, **named)


def test_text_among_the_numbers_names_its_column():
    with pytest.raises(TypeError, match='`u` must hold numbers, but row 1 is "−3"'):  # noqa: RUF001
        read(TABLE.assign(u="\N{MINUS SIGN}3"))


def test_a_level_is_taken_only_where_it_plainly_is_one():
    aloft = np.linspace(200, 900, 20)
    assert_allclose(
        read(TABLE.assign(pressure_pa=100 * aloft, height=HOURS)).to_dict()["pressure"], aloft
    )
    assert "pressure" not in read(TABLE.assign(pressure=500, time=DATES[0])).columns
    assert "pressure" not in read(TABLE.assign(pressure=1000 + HOURS), pressure=None).columns
    assert "height" in read(TABLE.assign(alt_ft=HOURS), height="alt_ft").columns


@pytest.mark.parametrize(
    "times",
    [
        DATES,
        DATES.astype(str),
        DATES.astype("S"),
        DATES.astype(datetime.datetime),
        pd.Series(DATES.astype("datetime64[s]")).dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo"),
        [f"{date + np.timedelta64(2, 'h')}:00+02:00" for date in DATES],
        xr.DataArray(HOURS, attrs={"units": "hours since 2020-02-28 12:00"}),
        cftime.num2date(HOURS, "hours since 2020-02-28 12:00", "standard"),
    ],
)
def test_every_kind_of_date_is_the_same_moment(times):
    observations = sw.Observations.from_velocity(*TABLE.to_numpy().T, time=times)
    assert_array_equal(observations.to_dict()["time"], DATES)


def test_a_missing_time_or_station_is_kept_as_such():
    table = TABLE[:4].assign(
        time=["2020-01-01", None, "", "2020-01-02"], station=["A", None, " A", None]
    )
    read_back = pickle.loads(pickle.dumps(read(table))).to_dict()
    assert_array_equal(np.isnat(read_back["time"]), [False, True, True, False])
    assert list(read_back["station"]) == ["A", None, "A", None]
    assert sw.analyze(table.drop(columns="time")).report["stations"] == 3


def test_a_dataset_of_stations_and_times_is_broadcast_by_name():
    u = np.arange(6.0).reshape(2, 3)
    places = {"lon": ("id", [0, 10, 20]), "lat": ("id", [5, 6, 7]), "station": ("id", list("abc"))}
    grid = xr.Dataset(
        {"u": (("time", "id"), u), "v": (("id", "time"), -u.T)}, places | {"time": DATES[:2]}
    )
    rows = read(grid).to_dict()
    assert_array_equal([rows["u"], -rows["v"]], [u.ravel()] * 2)
    assert_array_equal(rows["lon"], [0, 10, 20] * 2)
    assert_array_equal(rows["time"], DATES[:2].repeat(3))
    assert "".join(rows["station"]) == "abcabc"


def test_sets_of_different_clocks_do_not_join():
    with pytest.raises(
        sw.InvalidArgumentError, match="dates of the standard calendar and durations"
    ):
        read(TABLE.assign(time=DATES)).join(read(TABLE.assign(hours=HOURS)))


def test_a_time_that_is_asked_for_can_be_named_or_declined():
    table = TABLE.set_index(pd.DatetimeIndex(DATES)).assign(level="surface")
    assert_array_equal(read(table).to_dict()["time"], DATES)
    assert "time" not in read(table, time=None).columns
    assert_array_equal(read(table.assign(time=DATES, hour=HOURS)).to_dict()["time"], DATES)


def test_a_zone_in_the_name_of_a_column_is_not_passed_over():
    with pytest.warns(sw.InputWarning, match="names a time zone"):
        read(TABLE.assign(**{"Time (EST)": DATES}))


@pytest.mark.parametrize(("role", "values"), [("time", DATES), ("pressure", 200.0 + 40 * HOURS)])
def test_tables_of_one_time_or_level_each_are_not_joined_as_one(role, values):
    first, last, every = (TABLE.assign(**{role: item}) for item in (values[0], values[-1], values))
    for one, other in (first, last), (first, every), (every, last):
        with pytest.raises(sw.InvalidArgumentError, match=f"read each table with {role}='{role}'"):
            read(one).join(read(other))
    joined = read(first, **{role: role}).join(read(last, **{role: role}))
    assert_array_equal(joined.to_dict()[role], values[[0, -1]].repeat(20))
    assert len(read(first).join(read(first))) == 40


def test_errors_given_later_are_matched_to_a_dataset_by_dimension():
    u, sigma = (
        xr.DataArray(values, {"lat": [0, 20, 40], "lon": [0, 30, 60]})
        for values in np.random.default_rng(1).uniform(1, 2, (2, 3, 3))
    )
    data = sw.Data.from_table(xr.Dataset({"u": u, "v": -u}), duration=60)
    straight, turned = (
        sw.fit_parametric(data.with_errors(errors), "rotation")
        for errors in (sigma.values, sigma.T)
    )
    assert turned.to_bytes() == straight.to_bytes()


def test_the_days_of_a_spreadsheet_are_not_silently_seconds():
    table = TABLE.assign(time=43889.5 + HOURS / 24)
    with pytest.raises(sw.InvalidArgumentError, match=r"read as 0\.792 seconds in all"):
        read(table)
    times = read(table, units={"time": "days since 1899-12-30"}).to_dict()["time"]
    assert abs(times - DATES).max() < np.timedelta64(1, "ms")


def test_fits_analyses_and_flows_print_what_they_took_and_left():
    grid = pd.DataFrame(
        [(x, y, 1, 0, 280) for x in range(4) for y in range(4)],
        columns=["lon", "lat", "u_kt", "v_kt", "temp"],
    )
    data = sw.Data.from_table(grid, duration=60)
    for made in (
        data,
        sw.fit_parametric(data, "rotation"),
        sw.analyze(grid),
        sw.Flow.from_dataset(grid),
    ):
        assert "took lon, lat, u=u_kt (knot), v=v_kt (knot); left temp" in repr(made)


def test_depths_and_heights_are_joined_and_asked_about_in_one_sense():
    depths, heights = read(TABLE, depth=HOURS), read(TABLE, height=-HOURS)
    assert_array_equal(depths.join(heights).to_dict()["height"], np.tile(HOURS, 2))
    analysis = sw.analyze(depths)
    assert analysis.score(heights) == analysis.score(depths)
    upwards = xr.DataArray(-5, attrs={"units": "m", "positive": "up"})
    assert analysis.velocity(0, 0, level=upwards)[0] == analysis.velocity(0, 0, level=5)[0]
    grid = analysis.to_dataset([0], [0], level=[5])
    assert (grid.height.units, grid.height.positive) == ("m", "down")
    assert grid.u.standard_name == "eastward_sea_water_velocity"


def test_a_background_that_was_not_named_is_announced():
    with pytest.warns(sw.InputWarning, match="'u_bg' is read as a background"):
        read(TABLE.assign(u_bg=1, v_bg=2))
    assert "background_v" not in read(TABLE.assign(u_bg=1, v_bg=2), background_u=None).columns


def test_a_column_of_units_is_heeded():
    lon, lat = np.random.default_rng(1).uniform([0, 40], [10, 50], (30, 2)).T
    table = pd.DataFrame(
        {"lon": lon, "lat": lat, "u": 12 + lon / 9, "v": lat / 5, "units": "knots"}
    )
    with pytest.raises(ValueError, match="`units` says knots, but `u` would be read in m/s"):
        sw.analyze(table)
    plain = sw.analyze(table.assign(units="m/s")).velocity(5, 45)
    stated = sw.analyze(table, units={"u": "knots", "v": "knots"}).velocity(5, 45)
    np.testing.assert_allclose(stated, np.multiply(plain, 1852 / 3600), rtol=1e-3)


def test_a_heading_may_have_a_line_break_as_in_a_spreadsheet():
    table = TABLE.rename(columns={"u": "u\n(cm/s)", "v": "north\r\nward"})
    table["u\n(cm/s)"] *= 100
    read = sw.Observations.from_table(
        table, u="u\n(cm/s)", v="north\r\nward", units={"north\r\nward": "m/s"}
    )
    assert_reads_as(read, TABLE)
    assert read.columns["v"] == "north\r\nward"

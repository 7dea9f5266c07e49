"""Arrays as they come out of files: with fill values, limits, packing and axes of their own."""

from functools import partial

import dask.array
import netCDF4
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import KNOT, RADIUS

import spherewarp as sw

LON, LAT = np.arange(0.0, 360, 30), np.arange(-75.0, 76, 30)
U = np.broadcast_to(20 * np.cos(np.radians(LAT))[:, None], (6, 12))
GAPS = np.zeros(U.shape, bool)
GAPS[2, 3] = GAPS[4, 7] = True
# How each file marks its gaps: the type, the value in the cell, and the attributes.
MARKS = {
    "fill": ("f4", -999, {"_FillValue": -999}),
    "missing": ("f4", -999.9, {"missing_value": np.float32(-999.9)}),
    "default": ("f4", netCDF4.default_fillvals["f4"], {}),
    "range": ("f4", 500, {"valid_range": np.float32([-125, 160])}),
    "maximum": ("f8", 500, {"valid_max": 160.0}),
    "packed": ("i2", 31000, {"scale_factor": 1e-3, "valid_range": np.int16([-30000, 30000])}),
}


def write(path, kind, mark, attributes, units="m/s", scale=1):
    with netCDF4.Dataset(path, "w") as file:
        for name, axis, unit in ("lat", LAT, "degrees_north"), ("lon", LON, "degrees_east"):
            file.createDimension(name, len(axis))
            file.createVariable(name, "f4", name)[:] = axis
            file[name].units = unit
        for name, values in ("uwnd", U), ("vwnd", 0 * U):
            given = dict(attributes, units=units)
            fill = given.pop("_FillValue", None)
            variable = file.createVariable(name, kind, ("lat", "lon"), fill_value=fill)
            variable.set_auto_maskandscale(False)
            stored = values * scale / given.get("scale_factor", 1)
            variable[:] = np.where(GAPS, mark, stored.round() if kind == "i2" else stored)
            variable.setncatts(given)
    return path


@pytest.fixture(params=MARKS)
def path(request, tmp_path):
    return write(tmp_path / "winds.nc", *MARKS[request.param])


def assert_fits_the_rotation(u, v, lon=LON, lat=LAT[:, None]):
    data = sw.Data.from_velocity(lon, lat, u, v, duration=60)
    assert data.rows_used == 70
    assert_allclose(sw.fit_parametric(data, "rotation").predict_velocity(0, 0)[0], 20, rtol=1e-4)
    observed = sw.Observations.from_velocity(lon, lat, u, v).to_dict()["u"]
    assert_allclose(observed, np.where(GAPS, np.nan, U).ravel(), atol=1e-3)


def test_the_gaps_of_a_netcdf_variable_are_left_out(path):
    with netCDF4.Dataset(path) as file:
        assert_fits_the_rotation(file["uwnd"], file["vwnd"], file["lon"])
        flow = sw.Flow.from_grid(file["lon"], file["lat"], file["uwnd"], file["vwnd"])
    assert flow.report["nodes_filled"] == 2


def test_the_gaps_of_undecoded_xarray_are_left_out(path):
    with xr.open_dataset(path, mask_and_scale=False) as grid:
        assert_fits_the_rotation(grid.uwnd, grid.vwnd, grid.lon, grid.lat)


@pytest.mark.parametrize("chunks", [None, {"lat": 2}])
def test_a_flow_from_a_file_bridges_its_gaps(path, chunks):
    with xr.open_dataset(path, chunks=chunks) as grid:
        flow = sw.Flow.from_dataset(grid, allowed_error=0.01)
    assert flow.report["nodes_filled"] == 2
    assert_allclose(flow.velocity(LON, LAT[:, None])[0], U, atol=0.05)


@pytest.mark.parametrize(
    "container",
    [list, tuple, lambda u: [list(row) for row in u], lambda u: dask.array.from_array(u, (2, 12))],
)
def test_masks_survive_any_container(container):
    u = container(np.ma.masked_array(np.where(GAPS, -999, U), GAPS))
    assert_fits_the_rotation(u, 0 * U)
    assert_array_equal(sw.wind_from_velocity(u, 0)[0].mask, GAPS)


def test_a_container_with_no_gap_gives_a_plain_array(path):
    with netCDF4.Dataset(path) as file:
        assert type(sw.xyz_from_lonlat(file["lon"], 0)) is np.ndarray
    assert type(sw.wind_from_velocity(list(np.ma.masked_array(U)), 0)[0]) is np.ndarray


def test_limits_that_arithmetic_has_outdated_mask_nothing(tmp_path):
    with xr.open_dataset(write(tmp_path / "winds.nc", "f4", 0, MARKS["range"][2])) as grid:
        u = (100 * grid.uwnd).assign_attrs(grid.uwnd.attrs, units="")
        assert sw.Data.from_velocity(grid.lon, grid.lat, u, u, duration=1).rows_used == 72


@pytest.fixture(scope="module")
def knots(tmp_path_factory):
    path = tmp_path_factory.mktemp("knots") / "winds.nc"
    grid = xr.load_dataset(write(path, "f8", U / KNOT, {}, "knots", 1 / KNOT))
    grid.vwnd[:] = 0
    with xr.set_options(keep_attrs=True):
        yield grid


def places_and_winds(grid):
    return grid.lon, grid.lat, grid.uwnd, grid.vwnd


def fitted_u(data):
    model = sw.fit_parametric(data, "rotation")
    return np.radians(model.predict_lonlat(0, 0)[0]) * RADIUS / 60


def greatest_u(observations):
    return observations.to_dict()["u"].max() / np.cos(np.radians(15))


@pytest.mark.parametrize(
    "read",
    [
        lambda grid, **units: sw.Flow.from_dataset(grid, **units).velocity(0, 0)[0],
        lambda grid, **units: sw.Flow.from_grid(*places_and_winds(grid), **units).velocity(0, 0)[0],
        lambda grid, **units: greatest_u(sw.Observations.from_table(grid, **units)),
        lambda grid, **units: greatest_u(
            sw.Observations.from_velocity(*places_and_winds(grid), **units)
        ),
        lambda grid, **units: fitted_u(sw.Data.from_table(grid, duration=60, **units)),
        lambda grid, **units: fitted_u(
            sw.Data.from_velocity(*places_and_winds(grid), duration="60s", **units)
        ),
    ],
)
def test_units_that_arithmetic_may_have_outdated_are_asked_for(knots, read):
    with pytest.raises(
        sw.InvalidArgumentError,
        match=r'"knots"} if they still hold|units=.knots. if they still hold',
    ):
        read(KNOT * knots)
    speeds = read(knots), read(1 * knots, units="knots"), read(KNOT * knots, units="m/s")
    assert_allclose(speeds, 20, rtol=1e-4)


def test_bare_numbers_that_were_made_to_agree_are_not_converted_twice(knots):
    converted = places_and_winds(KNOT * knots)
    with pytest.warns(sw.InputWarning, match="out of date.*read as bare numbers"):
        assert_allclose(fitted_u(sw.Data.from_velocity(*converted, duration=60)), 20, rtol=1e-4)
    with pytest.warns(sw.InputWarning, match="out of date"):
        moved = sw.lonlat_from_velocity(*converted, duration=60)
    assert_array_equal(moved, sw.lonlat_from_velocity(*converted, duration=60, units="m/s"))


def test_units_stated_for_u_serve_for_a_v_that_said_the_same(knots):
    grid = KNOT * knots.assign(vwnd=knots.uwnd)
    assert_allclose(sw.Observations.from_table(grid, units={"u": "m/s"}).to_dict()["v"], U.ravel())
    table = {"lon": [0], "lat": [0], "u": [100], "v (m/s)": [3]}
    assert_array_equal(sw.Observations.from_table(table, units={"u": "cm/s"}).to_dict()["v"], 3)


def test_the_units_of_a_labelled_result_are_believed(knots):
    u, v = sw.labelled(sw.velocity_from_wind, knots.uwnd, 270)
    assert_allclose(greatest_u(sw.Observations.from_velocity(u.lon, u.lat, u, v)), 20)


@pytest.mark.parametrize(
    "lat",
    [np.degrees(np.arcsin(np.polynomial.legendre.leggauss(8)[0])), [-80, -50, -45, 0, 10, 70]],
)
def test_gaussian_and_uneven_latitudes_are_taken_as_they_are(lat):
    u = 20 * np.cos(np.radians(lat))[:, None] + 0 * LON
    assert_allclose(sw.Flow.from_grid(LON, lat, u, 0 * u).velocity(5, 60)[0], 10, rtol=1e-4)


def along_axes(lon, lat, **attrs):
    attrs = [{"standard_name": f"{axis}_wind"} | attrs for axis in "xy"]
    winds = {"a": (("y", "x"), U, attrs[0]), "b": (("y", "x"), 0 * U, attrs[1])}
    return xr.Dataset(winds, {"lon": lon, "lat": lat})


READERS = [
    lambda grid: sw.Data.from_velocity(grid.lon, grid.lat, grid.a, grid.b, duration=60),
    lambda grid: sw.lonlat_from_velocity(grid.lon, grid.lat, grid.a, grid.b, duration=60),
    sw.Observations.from_table,
]


@pytest.mark.parametrize("read", READERS)
def test_winds_along_a_projected_grid_are_refused_where_they_cannot_be_turned(read):
    lon, lat = np.meshgrid(LON, LAT)
    projected = along_axes((("y", "x"), lon + lat / 7), (("y", "x"), lat))
    for grid in projected.stack(row=("y", "x")), *[projected] * (read is not READERS[-1]):
        with pytest.raises(sw.InvalidArgumentError, match="lies along its grid's own axes"):
            read(grid)


@pytest.mark.parametrize("read", [*READERS, sw.Flow.from_dataset])
def test_winds_along_meridians_and_parallels_are_taken(read):
    lon, lat = np.meshgrid(LON, LAT)
    assert read(along_axes(("x", LON), ("y", LAT))) is not None
    assert read(along_axes((("y", "x"), lon), (("y", "x"), lat))) is not None


@pytest.fixture
def polar():
    """The air turns eastwards as a solid body, on a stereographic grid about the north pole."""
    x, y = xr.broadcast(
        *(xr.DataArray(0.02 * np.arange(-n, n + 1), dims=dim) for dim, n in (("x", 5), ("y", 4)))
    )
    places = {
        "lon": np.degrees(np.arctan2(y, x)),
        "lat": 90 - 2 * np.degrees(np.arctan(np.hypot(x, y) / 2)),
    }
    size = 100 / (1 + (x**2 + y**2) / 4)
    return xr.Dataset({"x_wind": -size * y, "y_wind": size * x, "rain": x + 1}, places)


def test_a_projected_grid_gives_a_flow_and_takes_its_results_with_their_labels(polar):
    flow = sw.Flow.from_dataset(polar)
    back = flow.to_dataset(polar)
    assert_allclose(back.u, 100 * np.cos(np.radians(polar.lat)), atol=0.01)
    assert back.u.dims == polar.lon.dims
    moved = sw.Warp.from_rotation(0, 90, 90).advect(polar[["rain"]])
    xr.testing.assert_identical(moved.lon, polar.lon)
    assert_allclose(moved.rain[1:-1], 1 + 0.02 * np.arange(-4, 5) + np.zeros((9, 1)), atol=1e-6)
    assert moved.rain[[0, -1]].isnull().all()

    plain = [polar[name].values.T for name in ("lon", "lat", "x_wind", "y_wind")]
    with pytest.raises(sw.InvalidArgumentError, match=r'relative_to="grid".*relative_to="earth"'):
        sw.Flow.from_grid(*plain)
    assert sw.Flow.from_grid(*plain, relative_to="grid").to_bytes() == flow.to_bytes()


def reopened(grid, path, **how):
    grid.to_netcdf(path / "grid.nc", format="NETCDF3_CLASSIC")
    return xr.load_dataset(path / "grid.nc", **how)


@pytest.mark.parametrize("engine", ["netcdf4", "scipy"])
def test_attributes_that_arithmetic_may_have_outdated_are_never_believed(
    engine, knots, polar, tmp_path
):
    read, refused = sw.Observations.from_table, partial(pytest.raises, sw.InvalidArgumentError)
    grid = reopened(knots, tmp_path, engine=engine)
    for changed in grid, grid.interp(lat=[0, 1]), grid.interp(lat=[0, 1], lon=[5, 6]):
        with refused(match="knots, may be out of date"):
            read(KNOT * changed)

    towards = (0 * knots.uwnd + 90).drop_attrs().assign_attrs(standard_name="wind_to_direction")
    grid = reopened(
        xr.Dataset({"speed": towards.drop_attrs(), "dir": towards}), tmp_path, engine=engine
    )
    assert_allclose(read(grid).to_dict()["u"], 90)
    turned = (grid.dir + 180) % 360
    for call in partial(read, grid.assign(dir=turned)), partial(sw.velocity_from_wind, 1, turned):
        with refused(match="wind_to_direction, may be out of date"):
            call()

    grid = reopened(polar, tmp_path, engine=engine)
    with refused(match="may have been turned already"):
        read(1 * grid)


@pytest.mark.parametrize("engine", ["netcdf4", "scipy"])
def test_an_old_valid_range_never_deletes_the_strongest_winds(engine, tmp_path):
    u = ("row", np.linspace(0, 30, 20), {"valid_range": [-100.0, 100.0], "units": "m/s"})
    grid = reopened(
        xr.Dataset({"u": u, "v": u}, {"lon": u[:2], "lat": u[:2]}), tmp_path, engine=engine
    )
    assert_allclose(sw.Observations.from_table(3.6 * grid, units="km/h").to_dict()["u"], u[1])
    grid["u"] *= 5
    with pytest.raises(sw.InvalidArgumentError, match="beyond their valid range"):
        sw.Observations.from_table(grid)


@pytest.mark.parametrize("decode", [True, False])
@pytest.mark.parametrize(
    ("stored", "attrs", "expected"),
    [
        ([-56, 10, -2], {"_Unsigned": "true", "valid_range": np.int8([0, -6])}, [200, 10, np.nan]),
        ([100, -50, 120], {"scale_factor": -0.1, "valid_max": np.int8(110)}, [-10, 5, np.nan]),
    ],
)
def test_limits_are_unpacked_as_the_values_are(stored, attrs, expected, decode, tmp_path):
    u, place = ("row", np.int8(stored), attrs), ("row", [0, 1, 2])
    grid = reopened(
        xr.Dataset({"u": u, "v": u}, {"lon": place, "lat": place}), tmp_path, decode_cf=decode
    )
    assert_allclose(sw.Observations.from_table(grid).to_dict()["u"], expected, rtol=1e-6)

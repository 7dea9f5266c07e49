"""Units that the data carry: converted or refused, and numbers that agree by hand left alone."""

import datetime
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import KNOT, RADIUS, TRUTH, UNITS, assert_reads_as, reports, run_python

import spherewarp as sw

HOUR, KM, KNOTS = UNITS.hour, UNITS.km, UNITS.knot
TABLE = reports(60)


def labelled(values, units):
    return xr.DataArray(np.asarray(values, float), attrs={"units": units})


def metres_moved(u, **motion):
    return np.radians(sw.lonlat_from_velocity(0, 0, u, 0, **motion)[0]) * RADIUS


def rotation(u, v, **motion):
    return sw.fit_parametric(
        sw.Data.from_velocity(TABLE.lon, TABLE.lat, u, v, **motion), "rotation"
    )


def test_twenty_knots_go_a_third_of_a_degree_in_an_hour():
    assert_allclose(
        sw.lonlat_from_velocity(0, 0, 20 * KNOTS, 0, duration=3600)[0], 0.333, atol=5e-4
    )


@pytest.mark.parametrize(
    ("u", "motion", "metres"),
    [
        (10, {"duration": 6 * HOUR}, 216e3),
        (10, {"duration": 21600, "radius": 6371 * KM}, 216e3),
        (10, {"duration": 6 * HOUR, "radius": 6371 * KM}, 216e3),
        (20 * KNOTS, {"duration": 6 * HOUR, "radius": 6371 * KM}, 120 * 1852),
        (20 * KNOTS, {"duration": 3600, "radius": 6371e3}, 20 * 1852),
        (labelled(40.7, "cm/s"), {"duration": 21600}, 8791.2),
        (labelled(40.7, "cm s-1"), {"duration": 6 * HOUR, "radius": 6.371e8}, 8791.2),
        (labelled(36, "km h**-1"), {"duration": datetime.timedelta(hours=1), "radius": 6371}, 36e3),
        (labelled(20, "KTS"), {"duration": 3600}, 20 * 1852),
        (labelled(30, "mm/yr"), {"duration": 1000 * UNITS.year}, 30),
        (labelled(1, "0.01 m.s-1"), {"duration": 100}, 1),
        ([20 * KNOTS], {"duration": 3600}, 20 * 1852),
        (xr.DataArray(np.array([20.0]) * KNOTS), {"duration": 3600}, 20 * 1852),
        (10, {"duration": datetime.timedelta(hours=6)}, 216e3),
        (10, {"duration": np.timedelta64(6, "h")}, 216e3),
        (10, {"duration": -pd.Timedelta(hours=6)}, -216e3),
        (10, {"duration": xr.DataArray(np.timedelta64(21600, "s"))}, 216e3),
        (10, {"duration": "6h"}, 216e3),
    ],
)
def test_units_are_converted(u, motion, metres):
    assert_allclose(metres_moved(u, **motion), metres, rtol=1e-9)


@pytest.mark.parametrize(
    ("units", "duration", "radius"),
    [
        ("m s-1", 3600, RADIUS),
        ("cm/s", 3600, 6.371e8),
        ("cm/s", 3600 * UNITS.second, 6.371e8 * UNITS.cm),
        (None, 3600, 6.371e8 * UNITS.cm),
        ("km/h", 6, 6371),
        ("km/h", 6, 6371 * KM),
        ("km/h", 6 * HOUR, 6371 * KM),
        ("knots", 1, 3440),
        ("m/yr", 1000, RADIUS),
        ("mm/yr", 1, 6371),
        ("m", 1, RADIUS),
        ("degree/day", 0.01, 57.29578),
        ("m/s", 3600, 3389.5e3),
    ],
)
def test_units_that_agree_by_hand_give_the_bits_of_bare_numbers(units, duration, radius):
    u, v = (labelled(TABLE[name], units or "") for name in "uv")
    bare = {"duration": getattr(duration, "m", duration), "radius": getattr(radius, "m", radius)}
    model, expected = (
        rotation(u, v, duration=duration, radius=radius),
        rotation(TABLE.u, TABLE.v, **bare),
    )
    assert model.to_bytes() == expected.to_bytes()
    for given in (
        {},
        {"duration": duration},
        {"radius": radius},
        {"duration": duration, "radius": radius},
    ):
        assert_array_equal(model.predict_velocity(5, 6, **given), expected.predict_velocity(5, 6))


def test_a_model_predicts_in_the_unit_of_its_data_and_moves_as_far_as_it_should():
    in_si = rotation(TABLE.u, TABLE.v, duration=3600)
    u, v = TABLE.u.to_numpy() / KNOT * KNOTS, TABLE.v.to_numpy() * 3.6 * KM / HOUR
    model = pickle.loads(pickle.dumps(rotation(u, v, duration=1 * HOUR)))
    assert_allclose(model.predict_lonlat(5, 6), in_si.predict_lonlat(5, 6))
    for given in (
        {},
        {"duration": 1 * HOUR},
        {"radius": 6371 * KM},
        {"duration": 3600, "radius": RADIUS},
    ):
        predicted = np.array(model.predict_velocity(5, 6, **given))
        assert_allclose(predicted * KNOT, in_si.predict_velocity(5, 6))
    assert sw.labelled(model.predict_velocity, 5, 6)[0].units == "knot"


def test_a_guess_at_a_bare_number_is_said_aloud():
    with pytest.warns(sw.InputWarning, match="bare radius is read as 3389.5 km"):
        metres_moved(labelled(1, "cm/s"), duration=3600, radius=3389.5e5)
    with pytest.warns(sw.InputWarning, match="for each of the duration's"):
        assert_allclose(metres_moved(36, duration=1 * HOUR, radius=6371), 36e3)
    with pytest.warns(sw.InputWarning, match="'furlongish', are not known"):
        assert_allclose(metres_moved(labelled(1, "furlongish"), duration=60), 60)
    with pytest.raises(sw.InvalidArgumentError, match="bare duration is ambiguous"):
        metres_moved(labelled(30, "mm/yr"), duration=1e6)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: metres_moved(20 * UNITS.kelvin, duration=60), "u, 'kelvin', cannot be converted"),
        (lambda: metres_moved(20 * KM, duration=60), "u, 'kilometer', cannot"),
        (lambda: metres_moved(labelled(2, "K"), duration=60, radius=1), "u, 'K', cannot"),
        (lambda: metres_moved(1, duration=6 * KM), "duration, 'kilometer', cannot"),
        (lambda: metres_moved(1, duration=np.timedelta64(1, "M")), "no fixed length"),
        (lambda: metres_moved(1, duration="a while"), "not a length of time such as"),
        (lambda: metres_moved(1, duration=6, radius=6 * HOUR), "radius, 'hour', cannot"),
        (lambda: sw.xyz_from_lonlat(labelled(5, "m"), 0), "lon, 'm', cannot"),
        (lambda: sw.xyz_from_lonlat(labelled(5, "degrees_north"), 0), "longitudes come first"),
        (lambda: sw.wind_from_velocity(1 * KNOTS, 1 * KM), "v, 'kilometer', cannot"),
        (lambda: sw.velocity_from_wind(1 * UNITS.hPa, 0), "not those of a speed"),
        (lambda: sw.velocity_from_wind([1 * KNOTS, 2 * KM], 0), "different units"),
        (lambda: sw.vmf_sample([0, 0, 1], 5 * KM, seed=1), "must be a bare number"),
        (lambda: sw.analyze(TABLE, units={"u": "K"}), "u, 'K', cannot"),
        (lambda: sw.analyze(TABLE, units={"u": "furlongish"}), "are not known"),
        (lambda: sw.analyze(TABLE, units={"u": "cm/s"}, radius=6.371e8), "ambiguous"),
    ],
)
def test_units_of_the_wrong_kind_are_refused(misuse, message):
    with pytest.raises(sw.InvalidArgumentError, match=message):
        misuse()


class Astronomical(np.ndarray):
    """Holds its unit as astropy's Quantity does."""

    unit = "rad"


@pytest.mark.parametrize(
    "radians",
    [
        lambda angle: angle * UNITS.radian,
        lambda angle: labelled(angle, "radians"),
        lambda angle: angle.view(Astronomical),
    ],
)
def test_radians_are_converted(radians):
    lon, lat = TABLE.lon.to_numpy(), TABLE.lat.to_numpy()
    places = radians(np.radians(lon)), radians(np.radians(lat))
    assert_allclose(TRUTH.apply_lonlat(*places), TRUTH.apply_lonlat(lon, lat))
    assert_reads_as(sw.Observations.from_velocity(*places, TABLE.u, TABLE.v), TABLE)


def test_single_angles_are_converted():
    warp = sw.Warp.from_rotation(0, np.pi / 2 * UNITS.radian, 0.25 * UNITS.turn)
    assert_allclose(warp.apply_lonlat(labelled(10, "degrees_west"), 0), [80, 0], atol=1e-12)


def test_degrees_that_are_still_labelled_radians_are_read_as_degrees():
    with pytest.warns(sw.InputWarning, match="too large to be rad"):
        assert_array_equal(
            sw.xyz_from_lonlat(labelled(3, "rad"), labelled(45, "rad")), sw.xyz_from_lonlat(3, 45)
        )


@pytest.mark.parametrize(
    "read",
    [
        lambda lon, lat: sw.Data.from_velocity(lon, lat, TABLE.u, TABLE.v, duration=60),
        lambda lon, lat: sw.Data.from_lonlat(lon, lat, lon, lat),
        lambda lon, lat: sw.Observations.from_velocity(lon % (2 * np.pi), lat, TABLE.u, TABLE.v),
    ],
)
def test_bare_global_places_in_radians_are_doubted(read):
    lon, lat = np.radians(TABLE.lon), np.radians(TABLE.lat)
    with pytest.warns(sw.InputWarning, match="look like radians") as caught:
        read(lon, lat)
    assert caught[0].filename == __file__
    read(lon / 7 + 1, lat)


def test_a_wind_computed_from_latitudes_does_not_take_their_units():
    with pytest.warns(sw.InputWarning, match="u has inherited the units 'degrees_north'"):
        assert_allclose(metres_moved(labelled(20, "degrees_north"), duration=60), 1200)


def test_places_that_say_they_are_degrees_are_believed():
    lon, lat = labelled(np.radians(TABLE.lon), "degrees_east"), np.radians(TABLE.lat)
    assert len(sw.Data.from_lonlat(lon, lat, lon, lat)) == 60


def test_without_pint_usual_units_work_and_others_ask_for_it():
    script = """
import sys; sys.modules["pint"] = None
import numpy as np, spherewarp as sw
class Variable:
    def __init__(self, value, units): self.value, self.attrs = value, {"units": units}
    def __array__(self, dtype=None, copy=None): return np.array(self.value)
lon, speed = Variable(0.0, "degrees_east"), Variable(10.0, "m s-1")
print(sw.lonlat_from_velocity(lon, 0, speed, 0, duration=np.timedelta64(1, "h"))[0].round(4))
slow = Variable(1000.0, "cm/s")
print(sw.lonlat_from_velocity(lon, 0, slow, 0, duration=3600, radius=6.371e8)[0].round(4))
try:
    sw.lonlat_from_velocity(lon, 0, Variable(1.0, "furlong/s"), 0, duration=3600)
except ImportError as error:
    print(error)
"""
    said = run_python("-c", script).splitlines()
    assert said == ["0.3238", "0.3238", "converting units needs pint: pip install pint"]


def test_a_rate_for_each_million_years_is_that_or_is_refused():
    bare = rotation(TABLE.u, TABLE.v, duration=1, radius=6371e6, ellipsoid="WGS84")
    converted = rotation(TABLE.u, TABLE.v, duration="1 year", units="mm/yr")
    assert_allclose(converted.pole(per="1 Myr").rate, bare.pole(per=1e6).rate, rtol=1e-6)
    with pytest.raises(sw.InvalidArgumentError, match=r"bare time of 1e\+06 is ambiguous"):
        converted.pole(per=1e6)
    with pytest.raises(sw.InvalidArgumentError, match="unit of time is not known"):
        bare.strain(0, 0, per=1 * UNITS.Myr)

"""Faults and coasts, and what analyses, flows, fits and pictures do with them."""

import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from drawn import pieces
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import spherewarp as sw
from spherewarp.plot import plot_analysis, plot_boundaries

RING = [(0, -30), (30, -30), (30, 30), (0, 30), (0, -30)]
SPUR = [(50, 0), (55, 5)]
BLOCK = sw.Boundaries.from_lines([RING])


@pytest.fixture(scope="module")
def sites():
    random = np.random.default_rng(1)
    lon, lat = random.uniform(-5, 5, (2, 60))
    u, v = random.normal(0, 0.05, (2, 60))
    u += 4 * np.sign(lon) * np.cos(np.radians(lat))
    return pd.DataFrame({"lon": lon, "lat": lat, "u": u, "v": v})


@pytest.fixture(scope="module")
def analysis(sites):
    return sw.analyze(sites, boundaries=BLOCK)


def test_lines_come_from_arrays_tables_and_geometries():
    polygon = {"type": "Polygon", "coordinates": [[(*corner, 100) for corner in RING[::-1]]]}
    spur = {"type": "Feature", "geometry": {"type": "MultiLineString", "coordinates": [SPUR]}}
    expected = sw.Boundaries.from_lines([np.array(RING), np.array(SPUR)])
    for form in [
        [*RING, (np.nan, np.nan), *SPUR],
        pd.DataFrame(RING + SPUR, columns=["Longitude", " lat"]).assign(line=[*"aaaaabb"]),
        [SimpleNamespace(__geo_interface__=polygon), spur],
        expected,
    ]:
        found = sw.Boundaries.from_lines(form)
        assert (len(found.lines), found.regions) == (2, 2)
        assert_allclose(found.distance(*np.concatenate(expected.lines).T), 0, atol=1e-9)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (np.transpose(RING), "transposed"),
        ({"type": "Point", "coordinates": (1, 2)}, "Point is neither"),
        (pd.DataFrame({"x": [1], "y": [2]}), "needs lon and lat"),
        ([(0, 0), (1, 1), (1, 0), (0, 1)], "crosses itself"),
        ([(0, 0), (1, 120)], "latitude"),
    ],
)
def test_bad_lines_are_refused_with_their_cause(lines, words):
    with pytest.raises(ValueError, match=words):
        sw.Boundaries.from_lines(lines)


def test_a_labelled_mask_gives_coasts_in_any_order_of_its_axes():
    grid = xr.Dataset(coords={"lon": np.arange(-45.0, -35), "lat": np.arange(-3.0, 4)})
    land = (abs(grid.lon + 40) < 2) & (abs(grid.lat) < 1)
    island = sw.Boundaries.from_mask(grid.lon, grid.lat, land)
    xr.testing.assert_equal(island.region(grid.lon, grid.lat) == 1, land.T)
    assert_allclose(island.distance(-43, 0), 1.5)
    assert pickle.loads(pickle.dumps(island + BLOCK)).kinds == ["fault", "coast"]


def test_a_plate_model_gives_poles_and_slip_after_it_is_pickled(sites):
    data = sw.Data.from_table(sites, duration=1, radius=6371e6).with_errors(0.05)
    plates = pickle.loads(pickle.dumps(sw.fit_parametric(data, "rotation", boundaries=BLOCK)))
    assert (plates.kind, list(plates.regions)) == ("regions", [1, 2])
    assert plates.relative_pole(1, 2).latitude > 88
    assert plates.region(2).pole().latitude < -85
    assert_allclose(plates.relative_rotation(1, 2)[0][2] * 6371e6, 8, atol=0.05)
    assert plates.test_regions(1, 2).p_value < 1e-10
    assert "regions" in repr(plates)
    near = plates.slip().to_dataframe().query("abs(longitude) < 1 and abs(latitude) < 5")
    assert len(near) > 0
    assert (abs(near.opening - 8) < 0.1).all()
    assert_allclose(plates.predict_velocity([1e-3, -1e-3], 0)[0], [4, -4], atol=0.05)
    with pytest.raises(TypeError, match="from_lines"):
        sw.fit_auto(data, boundaries=[RING])


def test_an_analysis_jumps_after_it_is_pickled(analysis, sites):
    copy = pickle.loads(pickle.dumps(analysis))
    assert_allclose(copy.velocity([1e-3, -1e-3], 0)[0], [4, -4], atol=0.1)
    assert (copy.report["sides"], copy.boundaries.regions) == (1, 2)
    assert len(analysis.to_dataframe()) == len(sites)


def test_a_picture_draws_the_lines_and_shades_nothing_across_them(analysis):
    ax = plot_analysis(analysis, shade="speed", ax=Figure().subplots())
    (fault,) = (artist for artist in ax.collections if artist.get_label() == "fault")
    assert_allclose(BLOCK.distance(*np.concatenate(pieces(fault)).T), 0, atol=1e-6)
    (shading,) = (artist for artist in ax.collections if isinstance(artist, ContourSet))
    spans = [ring[:, 0] for path in shading.get_paths() for ring in path.to_polygons()]
    assert {(lon.min() < 0, lon.max() < 0) for lon in spans} == {(True, True), (False, False)}
    (outline,) = pieces(*plot_boundaries(BLOCK, ax=Figure().subplots()).collections)
    assert set(RING) <= set(map(tuple, outline.round(6)))


def scattered():
    random = np.random.default_rng(1)
    lon, lat, u, v = np.r_[random.uniform(-5, 5, (2, 120)), random.normal(0, 0.3, (2, 120))]
    return {"lon": lon, "lat": lat, "u": u, "v": v}


def test_the_pieces_of_a_trace_are_one_fault_across_small_gaps():
    reports = scattered()
    reports["v"] += 10 * (reports["lon"] > 0)
    pieces = [[(0, -8), (0, 0)], [(0, 2), (0, 1e-4)], [(0.001, 2.01), (0, 8)]]
    analysis = sw.analyze(reports, boundaries=sw.Boundaries.from_lines(pieces))
    for lat in -2, 1, 4:
        assert_allclose(analysis.velocity([-0.01, 0.01], lat)[1], [0, 10], atol=0.6)


def test_a_coast_that_the_wind_crosses_is_not_said_to_hold_it():
    reports = scattered()
    reports["u"] += 5
    analysis = sw.analyze(
        reports, boundaries=sw.Boundaries.from_lines([[(0, -8), (0, 8)]], "coast")
    )
    assert analysis.report["coast_radials"] == 0

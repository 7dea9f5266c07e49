"""What objects show of themselves, at a prompt and in a notebook."""

import pickle
from xml.etree import ElementTree

import dask
import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import QUERIES, TRUTH, reports

import spherewarp as sw
from spherewarp import hypersphere

MARKUP = "<b>T</b> & $x$"


def cells(item):
    """Give the text of each row in a notebook. Only well-formed markup can be read."""
    page = ElementTree.fromstring(item._repr_html_())
    assert {node.tag for node in page.iter()} <= {"div", "strong", "table", "tr", "th", "td"}
    return [[cell.text or "" for cell in row] for row in page.iter("tr")]


def facts(item):
    return dict(cells(item))


def test_every_class_shows_the_same_facts_in_both_ways(analysis, auto, data):
    rigid, flow = sw.fit_parametric(data, "rotation"), analysis.flow()
    circle = hypersphere.uniform_sample(20, 2, seed=1)
    turned = hypersphere.fit_parametric(circle, circle[:, ::-1] * [1, -1])
    images = sw.Images(np.eye(4), np.arange(4), np.arange(4))
    shown = [
        *(analysis, analysis.observations, flow, flow.spectrum(), images),
        flow.trajectories(0, 0, duration="1h"),
        *(data, data.test_association(), auto, auto.score(data), rigid.parameters(), rigid.pole()),
        *(rigid.diagnostics(data), auto.strain(0, 0), sw.cross_validate({"rigid": rigid}, data)),
        *(TRUTH, TRUTH.stages[0], TRUTH.distortion(QUERIES), sw.ellipse_from_covariance(np.eye(2))),
        sw.Boundaries.from_lines([[(0, 0), (5, 5)]]),
        sw.Slip(*np.ones((10, 100))),
        sw.Displacement(TRUTH, *np.ones((3, 4, 4)), 1.0, 2.0, 0.5),
        *(turned, turned.warp),
    ]
    public = [getattr(module, name) for module in (sw, hypersphere) for name in module.__all__]
    classes = {item for item in public if isinstance(item, type)}
    wanted = {item for item in classes if not issubclass(item, BaseException | dict | float)}
    assert set(map(type, shown)) == wanted
    for item in shown:
        title, *lines = repr(item).splitlines()
        assert title == f"<{type(item).__module__}.{type(item).__name__}>"
        assert 0 < len(lines) < 70
        assert [line.split() for line in lines] == [" ".join(row).split() for row in cells(item)]
    assert facts(turned)["dimension"] == "2"
    assert facts(turned.warp.roughness()).keys() == {"value", "standard_error"}


def test_an_analysis_says_what_it_is_of_and_what_became_of_the_rows():
    table = reports(60).assign(time=pd.date_range("2024-02-01", periods=60, freq="min"))
    table.loc[7, "u"] = -999
    analysis = sw.analyze(table)
    expected = {
        "unit": "not stated, and taken to be m s-1",
        "rows": "59 used, 1 rejected",
        "times": "2024-02-01T00:00 to 2024-02-01T00:59",
        "loo_error": f"{analysis.report['loo_error']:.5g}",
    }
    assert expected.items() <= facts(analysis).items()
    assert facts(sw.Analysis.from_bytes(analysis.to_bytes()))["rows"] == expected["rows"]
    assert facts(sw.Observations.from_table(table, units="knots"))["unit"] == "m s-1"


def test_a_report_is_a_table_and_still_a_dictionary(auto):
    assert facts(auto.report)["rows_used"] == "60"
    assert repr(auto.report) == repr(dict(auto.report))
    assert type(pickle.loads(pickle.dumps(auto.report))) is dict


def test_the_text_of_users_stays_text(data):
    table = reports(40).rename(columns={"u": MARKUP, "v": "<i>\nz"})
    analysis = sw.analyze(table, value=MARKUP, covariates=["<i>\nz"], units={MARKUP: "<u>"})
    for item in analysis, analysis.observations:
        assert (facts(item)["of"], facts(item)["unit"]) == (MARKUP, "<u>")
        assert facts(item)["covariates"].startswith("<i> z")
    assert (
        cells(sw.cross_validate({MARKUP: sw.fit_parametric(data, "rotation")}, data))[1][0]
        == MARKUP
    )
    frame = xr.DataArray(np.eye(4), {"lat": range(4), "lon": range(4)}, name=MARKUP)
    assert facts(sw.Images(frame))["of"] == MARKUP


def test_what_is_huge_or_lazy_is_not_read(analysis):
    huge = np.broadcast_to(1.0, (10**6, 10**6))
    assert facts(sw.Ellipse(huge, huge, huge))["major"] == "array of shape (1000000, 1000000)"
    assert len(cells(sw.Spectrum(*huge[:3]))) == 62

    lon = xr.DataArray(dask.array.arange(5.0), dims="parcel")
    paths = analysis.flow().trajectories(lon, 0, duration="-1d")
    strain = sw.labelled(TRUTH.distortion, sw.labelled(sw.xyz_from_lonlat, lon, 0))
    with dask.config.set(scheduler=lambda *_, **__: pytest.fail("it was computed")):
        expected = {"parcels": "5", "direction": "backwards", "status": "not computed yet"}
        assert expected.items() <= facts(paths).items()
        assert facts(strain)["area"] == "lazy array of shape (5,)"
    assert facts(analysis.flow().trajectories([0, 1, np.nan], 0, duration=60))["status"] == (
        "2 arrived, 1 missing"
    )

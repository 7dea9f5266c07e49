"""Analyses of scalars, and covariates, against a field that is known."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from drawn import bands_at
from numpy.testing import assert_allclose, assert_array_equal
from support import RADIUS, UNITS

import spherewarp as sw
from spherewarp.plot import plot_analysis, plot_reports

LAPSE = -0.0065


def truth(lat, elevation):
    return 40 - 0.6 * lat + LAPSE * elevation


RANDOM = np.random.default_rng(1)
TABLE = pd.DataFrame(
    RANDOM.uniform([0, 40, 0], [20, 55, 2000], (150, 3)), columns=["lon", "lat", "elevation"]
)
TABLE["temperature"] = truth(TABLE.lat, TABLE.elevation) + RANDOM.normal(0, 0.1, 150)
TABLE.loc[7, "temperature"] += 30
AT_SEA = {"covariates": {"elevation": 0}}


@pytest.fixture(scope="module")
def warm():
    units = {"temperature": "degC", "elevation": "m"}
    return sw.analyze(TABLE, value="temperature", covariates=["elevation"], units=units)


def test_a_scalar_has_its_value_gradient_errors_and_lapse_rate(warm):
    heights = np.array([0, 1000, 2000])
    found = warm.value(10, 47, covariates={"elevation": heights})
    assert_allclose(found, truth(47, heights), atol=0.15)
    assert_allclose(warm.value(10, 47, covariates={"elevation": heights / 1e3 * UNITS.km}), found)
    assert_allclose(
        np.radians(RADIUS) * np.array(warm.gradient(10, 47, **AT_SEA)), [0, -0.6], atol=0.05
    )
    mean, new = (
        warm.standard_error("value", 10, 47, target=target, **AT_SEA)
        for target in ("mean", "observation")
    )
    assert 0 < mean < new < 0.2
    assert warm.covariates == {"elevation": {"used": True, "slope": pytest.approx(LAPSE, rel=0.02)}}
    rows = warm.to_dataframe()
    assert (rows.status[7], round(rows.residual[7])) == ("rejected", 30)
    pd.testing.assert_frame_equal(rows[TABLE.columns], TABLE)
    assert warm.score(warm.observations)["coverage"] > 0.85


def test_draws_scatter_as_the_standard_error_says(warm):
    draws = [warm.draw_at("value", [10, 30], 47, seed=seed, **AT_SEA) for seed in range(40)]
    assert_allclose(
        np.std(draws, axis=0), warm.standard_error("value", [10, 30], 47, **AT_SEA), rtol=0.4
    )
    assert_allclose(warm.draw_at("value", 30, 47, seed=3, **AT_SEA), draws[3][1])


def test_a_lone_column_is_the_value_and_two_are_asked_about():
    alone = sw.Observations.from_table(TABLE.drop(columns="elevation").assign(station="a"))
    assert alone.columns["value"] == "temperature"
    with pytest.raises(sw.InvalidArgumentError, match=r'for a scalar value="'):
        sw.analyze(TABLE)


def test_errors_and_backgrounds_are_found_and_a_covariate_is_no_level():
    table = TABLE.rename(columns={"elevation": "height"}).assign(temperature_err=0.2, fc=1.0)
    read = sw.Observations.from_table(
        table, value="temperature", background="fc", covariates="height"
    )
    assert list(read.to_dict()) == ["lon", "lat", "temperature", "sigma", "background", "height"]
    plain = sw.Observations.from_scalar(
        TABLE.lon,
        TABLE.lat,
        TABLE.temperature,
        sigma=0.2,
        background=1,
        covariates={"height": TABLE.elevation},
    )
    direct = sw.analyze(table, value="temperature", background="fc", covariates="height")
    assert sw.analyze(plain).to_bytes() == sw.analyze(read).to_bytes() == direct.to_bytes()


@pytest.mark.parametrize("chunks", [None, {"lat": 1}])
def test_a_dataset_is_named_after_the_scalar_and_takes_covariates_on_its_grid(warm, chunks):
    ground = xr.DataArray([[0, 500, 0], [900, 0, 0]], {"lat": [45, 50], "lon": [5, 10, 15]})
    grid = warm.to_dataset(xr.Dataset({"elevation": ground.T}), chunks=chunks)
    assert list(grid) == ["temperature", "temperature_standard_error"]
    assert grid.temperature.units == "degC"
    assert_allclose(grid.temperature.transpose("lat", "lon"), truth(ground.lat, ground), atol=0.2)
    plain = warm.to_dataset(
        [5, 10, 15],
        [45, 50],
        covariates={"elevation": ground.values},
        variables=["value", "north_gradient"],
    )
    assert_allclose(plain.temperature, grid.temperature.transpose("lat", "lon"))
    assert plain.temperature_north_gradient.units == "degC m-1"
    assert warm.value(10, 47, covariates={"elevation": ground}).name == "temperature"


def test_a_pickle_and_a_file_keep_the_names(warm, tmp_path):
    warm.save(tmp_path / "warm")
    for copy in pickle.loads(pickle.dumps(warm)), sw.Analysis.load(tmp_path / "warm"):
        assert (copy.name, copy.covariates) == ("temperature", warm.covariates)
        assert_array_equal(
            *(item.value(TABLE.lon, TABLE.lat, covariates=TABLE) for item in (copy, warm))
        )


def test_a_wind_takes_covariates_in_every_query():
    winds = TABLE.assign(u=5 + TABLE.elevation / 200, v=RANDOM.normal(0, 0.1, 150))
    analysis, high = (
        sw.analyze(winds, covariates=["elevation"]),
        {"covariates": {"elevation": 1800}},
    )
    assert_allclose(analysis.velocity(10, 47, **high), [14, 0], atol=0.3)
    assert_allclose(
        analysis.covariance(10, 47, **high)[0, 0], analysis.standard_error("u", 10, 47, **high) ** 2
    )
    assert_allclose(
        analysis.to_dataset([10], [47], **high).u, analysis.quantity("u", 10, 47, **high)
    )


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda warm: warm.value(10, 47), r"needs 'elevation': give covariates=\{'elevation'"),
        (
            lambda warm: warm.value(10, 47, covariates={"elevation": 0, "land": 1}),
            "no covariate 'land'",
        ),
        (lambda warm: warm.velocity(10, 47, **AT_SEA), "scalar"),
        (lambda warm: warm.flow(), "scalar"),
        (
            lambda warm: warm.score(
                sw.Observations.from_table(
                    TABLE, value="temperature", covariates="elevation", units="K"
                )
            ),
            "one unit, not degC and K",
        ),
    ],
)
def test_misuse_names_its_cause(warm, misuse, message):
    with pytest.raises(sw.Error, match=message):
        misuse(warm)


def test_a_scalar_is_drawn_in_its_own_range_at_a_stated_covariate(warm):
    ax = plot_analysis(warm, ax=plt.figure().subplots(), **AT_SEA)
    assert ax.get_title("left") == "elevation 0"
    assert_allclose(ax.collections[0].levels[[0, -1]], [truth(56, 0), truth(39, 0)], atol=1.5)
    low, high = bands_at(ax.collections[0], [(5, 43.3), (15, 52.1)]).T
    assert_allclose((low + high) / 2, truth(np.array([43.3, 52.1]), 0), atol=0.6)
    assert ax.child_axes[0].get_ylabel() == "temperature (degC)"
    marks, labels = plot_reports(warm, ax=ax).get_legend_handles_labels()
    assert_allclose(marks[labels.index("1 rejected")].get_offsets(), TABLE.loc[[7], ["lon", "lat"]])
    plt.close("all")

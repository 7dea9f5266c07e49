"""Runs the files in cases/ through Python. README.md explains them."""

import re
import subprocess
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import spherewarp as sw

CASES = sorted((Path(__file__).parent / "cases").iterdir())
READERS = {
    "analysis": sw.Observations.from_table,
    "fit": lambda table, **said: sw.fit_parametric(
        sw.Data.from_table(table, duration=60, **said), "rotation"
    ),
    "flow": sw.Flow.from_dataset,
}


def tables(path, folder):
    """Give a file in each way that users open it."""
    if path.suffix == ".csv":
        return [pd.read_csv(path, comment="#")]
    subprocess.run(["ncgen", "-o", folder / "case.nc", path], check=True)
    return [xr.load_dataset(folder / "case.nc", **how) for how in ({}, {"decode_cf": False})]


def read(table, words):
    said = dict(word.split("=") for word in words[1:])
    units = {key[:-6]: said.pop(key) for key in list(said) if key.endswith("_units")}
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            made = READERS[words[0]](table, units=units, **{k: v or None for k, v in said.items()})
        except sw.Error as error:
            made = error
    return made, [str(warning.message) for warning in caught]


def numbers(values):
    if values.dtype.kind in "Mm":
        return (values - np.zeros((), values.dtype)) / np.timedelta64(1, "s")
    return values


def check(made, doubts, key, text):
    assert isinstance(made, Exception) == (key == "refuses"), made
    left, _, right = text.partition(" = ")
    if key == "gives":
        found = numbers(made.to_dict()[left])
        np.testing.assert_allclose(found, np.array(right.split(), float), rtol=0, atol=1e-3)
    elif key == "at":
        lon, lat, *time = left.split()
        velocity = getattr(made, "velocity", None) or made.predict_velocity
        found = velocity(float(lon), float(lat), *time)
        np.testing.assert_allclose(found, np.array(right.split(), float), rtol=0, atol=1e-2)
    elif key == "stations":
        with warnings.catch_warnings(action="ignore"):
            assert sw.analyze(made).report["stations"] == int(text)
    else:
        said = {"refuses": str(made), "took": repr(made), "warns": "\n".join(doubts)}[key]
        assert "took " * (key == "took") + text in said


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_file_gives_its_right_answers(path, tmp_path):
    lines = re.findall(r"^(?:#|//) ([a-z]+): (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    assert lines[0][0] == "read"
    for table in tables(path, tmp_path):
        for key, text in lines:
            if key == "read":
                made, doubts = read(table, text.split())
            else:
                check(made, doubts, key, text)

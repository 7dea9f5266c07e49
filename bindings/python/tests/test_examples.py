"""The examples, run as a user would."""

import io
import os
import runpy

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import ROOT, run_python

EXAMPLES = ROOT / "examples/python"
WINDS = ROOT / "examples/data/winds_200hpa.csv"

# Every process of the cluster loads this, and dies before it can touch another address.
LOOPBACK_ONLY = """
import os, sys

def audit(event, arguments):
    if event in {"socket.bind", "socket.connect"} and arguments[1][0] != "127.0.0.1":
        os.write(2, f"{event} to {arguments[1]}".encode())
        os._exit(1)

sys.addaudithook(audit)
"""


@pytest.fixture
def on_loopback(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    return os.environ | {"PYTHONPATH": path, "TMPDIR": str(tmp_path)}


def test_hours_on_a_loopback_cluster_have_the_bits_of_one_process(
    tmp_path, on_loopback, monkeypatch
):
    reports = pd.read_csv(ROOT / "examples/data/surface_reports.csv")
    reports.query("-88 < lon < -77 and 36 < lat < 44").to_csv(tmp_path / "ohio.csv", index=False)
    command = EXAMPLES / "hours.py", tmp_path / "ohio.csv"
    run_python(*command, tmp_path / "cluster.nc", env=on_loopback)
    monkeypatch.syspath_prepend(EXAMPLES)
    monkeypatch.setattr("sys.argv", [*map(str, command), f"{tmp_path}/alone.nc", "--one-process"])
    runpy.run_path(command[0], run_name="__main__")
    cluster, alone = (xr.load_dataset(tmp_path / name) for name in ("cluster.nc", "alone.nc"))
    xr.testing.assert_identical(cluster, alone)
    assert cluster.time.dt.hour.values.tolist() == [0, 4, 9, 16, 23]
    assert cluster.rows_rejected.sel(time="1995-03-18 16:00") >= 1
    assert 2 < np.hypot(cluster.u, cluster.v).mean() < 5


def test_an_ensemble_on_a_loopback_cluster_finds_the_zonal_winds(on_loopback):
    output = run_python(EXAMPLES / "ensemble.py", WINDS, "--members", 4, env=on_loopback)
    latitudes, means, spreads = np.loadtxt(io.StringIO(output), delimiter=",", skiprows=1).T

    _, lat, u, _ = np.loadtxt(WINDS, delimiter=",", skiprows=1).T
    observed = [u[abs(lat - latitude) <= 5].mean() for latitude in latitudes]
    assert np.std(means - observed) < 0.25 * np.std(observed)
    assert ((spreads > 0) & (spreads < 2)).all()


def test_the_package_alone_imports_nothing_optional():
    loaded = run_python("-c", "import sys, spherewarp; print(*sys.modules)").split()
    assert {"dask", "matplotlib", "pandas", "pint", "sklearn", "tqdm", "xarray"}.isdisjoint(loaded)

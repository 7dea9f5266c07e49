"""The manual's code and the examples, run as a user would."""

import io
import os
import re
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

AFTER_THE_MANUAL = """
assert list(rejected.station) == ["WRI", "MFD"]
assert paths.lon.shape == (49, 3, 6) and np.isfinite(paths.lon[:, :, :5]).all()
assert set(paths.status.flat) <= {"arrived", "left_data"}
assert paths.time[0] - paths.time[-1] == np.timedelta64(24, "h")
xr.testing.assert_identical(xr.load_dataset("analysis.nc"), grid)
assert abs(moved - tracer).max() > 0.1 and -1 <= moved.min() < moved.max() <= 1

fitted_u, _ = model.predict_velocity(winds.lon, winds.lat)
assert np.std(fitted_u - winds.u) < 0.1 * np.std(winds.u)
assert u.shape == u_error.shape == lon.shape and (u_error > 0).all()
assert np.allclose(warp.apply_lonlat(from_lon, from_lat)[1], lat)
assert abs(pole.rate - 0.26) < 3 * pole.rate_standard_error < 0.02
assert search.best_params_ == {"lam": 1e-4}
"""


@pytest.fixture
def on_loopback(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    return os.environ | {"PYTHONPATH": path, "TMPDIR": str(tmp_path)}


def test_the_manual_runs_and_opens_with_the_example_of_ten_lines(tmp_path):
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```$", page)
    assert blocks[0] == (EXAMPLES / "back_trajectories.py").read_text(encoding="utf-8")
    assert len(blocks[0].splitlines()) <= 10

    (tmp_path / "examples").symlink_to(ROOT / "examples")
    script = "\n".join([*blocks, AFTER_THE_MANUAL])
    run_python("-c", script, cwd=tmp_path, env=os.environ | {"MPLBACKEND": "agg"})
    for picture in "trajectories.png", "reports.png", "winds.png":
        assert (tmp_path / picture).read_bytes().startswith(b"\x89PNG")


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

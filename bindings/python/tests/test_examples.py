"""The manual's code and the example, run as a user would."""

import io
import os
import re

import numpy as np
from support import ROOT, run_python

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
fitted_u, _ = model.predict_velocity(winds.lon, winds.lat)
assert np.std(fitted_u - winds.u) < 0.1 * np.std(winds.u)
assert u.shape == u_error.shape == lon.shape and (u_error > 0).all()
assert np.allclose(warp.apply_lonlat(from_lon, from_lat)[1], lat)
assert search.best_params_ == {"lam": 1e-4}
"""


def test_the_manual_runs(tmp_path):
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```$", page)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    script = "\n".join([*blocks, AFTER_THE_MANUAL])
    run_python("-c", script, cwd=tmp_path, env=os.environ | {"MPLBACKEND": "agg"})
    assert (tmp_path / "winds.png").read_bytes().startswith(b"\x89PNG")


def test_an_ensemble_on_a_loopback_cluster_finds_the_zonal_winds(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "TMPDIR": str(tmp_path)}
    output = run_python(
        ROOT / "examples/python/ensemble.py", WINDS, "--members", 4, env=environment
    )
    latitudes, means, spreads = np.loadtxt(io.StringIO(output), delimiter=",", skiprows=1).T

    _, lat, u, _ = np.loadtxt(WINDS, delimiter=",", skiprows=1).T
    observed = [u[abs(lat - latitude) <= 5].mean() for latitude in latitudes]
    assert np.std(means - observed) < 0.25 * np.std(observed)
    assert ((spreads > 0) & (spreads < 2)).all()


def test_the_package_alone_imports_nothing_optional():
    loaded = run_python("-c", "import sys, spherewarp; print(*sys.modules)").split()
    assert {"matplotlib", "pandas", "sklearn", "xarray"}.isdisjoint(loaded)

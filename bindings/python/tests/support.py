"""What the tests share, apart from fixtures."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pint

import spherewarp as sw

ROOT = Path(__file__).resolve().parents[3]
TRUTH = sw.Warp.from_twist(0.2).then(sw.Warp.from_rotation(20, 40, 5))
QUERIES = sw.uniform_sample(200, seed=99)

# Each is sized to fit a small problem in a moment.
ESTIMATORS = {
    "auto": partial(sw.fit_auto, max_degree=8),
    "penalized": partial(sw.fit, lam=1e-4, degree=3),
    "ascent": partial(sw.fit, lam=1e-4, degree=2, solver="gradient_ascent", max_iterations=20),
    "tuned": partial(sw.fit_tuned, lams=[1e-3, 1e-4], degrees=[2], folds=2),
    "rotation": partial(sw.fit_parametric, kind="rotation"),
    "projective": partial(sw.fit_parametric, kind="projective"),
    "mobius": partial(sw.fit_parametric, kind="mobius"),
    "local_linear": partial(sw.fit_local_linear),
}


RADIUS = 6371e3
KNOT = 1852 / 3600
UNITS = pint.UnitRegistry()


def wave(lon, lat):
    """Give the u, v and vorticity of a rigid rotation plus a wave of degree 3, with no divergence.

    Its stream function is a (-10 sin(lat) + 4 cos(lat)^2 sin(lat) cos(2 lon)), for the radius a.
    """
    lam, sin, cos = np.radians(lon), np.sin(np.radians(lat)), np.cos(np.radians(lat))
    u = 10 * cos - 4 * cos * (cos**2 - 2 * sin**2) * np.cos(2 * lam)
    v = -8 * cos * sin * np.sin(2 * lam)
    return u, v, (20 * sin - 48 * cos**2 * sin * np.cos(2 * lam)) / RADIUS


def reports(count=150, noise=0.1, seed=1):
    """Give a table of that wind at uniform places."""
    lon, lat = sw.lonlat_from_xyz(sw.uniform_sample(count, seed=seed))
    u, v = wave(lon, lat)[:2] + np.random.default_rng(seed).normal(0, noise, (2, count))
    return pd.DataFrame({"lon": lon, "lat": lat, "u": u, "v": v})


def assert_reads_as(observations, expected, columns=("lon", "lat", "u", "v")):
    read = observations.to_dict()
    for name in columns:
        np.testing.assert_allclose(read[name], expected[name], rtol=1e-6, atol=1e-9, err_msg=name)


def xyz_data(table):
    return sw.Data.from_xyz(table[:, :3], table[:, 3:])


def assert_same_predictions(first, second):
    np.testing.assert_array_equal(first.predict(QUERIES), second.predict(QUERIES))


def run_python(*arguments, **options):
    """Run a new interpreter, and give what it prints."""
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout

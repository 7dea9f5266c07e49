"""What the tests share, apart from fixtures."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np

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

import os
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from support import ESTIMATORS, TRUTH, reports

import spherewarp as sw

matplotlib.use("agg")


@pytest.fixture(scope="session", autouse=True)
def shared_bytecode(tmp_path_factory):
    """Spare each new interpreter from compiling pandas and Dask, if no bytecode may be kept."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.dont_write_bytecode:
            patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
            patch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.mktemp("bytecode")))
        yield


@pytest.fixture(params=ESTIMATORS)
def estimator(request):
    return ESTIMATORS[request.param]


@pytest.fixture(scope="session")
def pairs():
    x = sw.uniform_sample(60, seed=1)
    return x, TRUTH.simulate(x, 1e4, seed=2)


@pytest.fixture(scope="session")
def data(pairs):
    return sw.Data.from_xyz(*pairs)


@pytest.fixture(scope="session", params=ESTIMATORS)
def model(request, data):
    return ESTIMATORS[request.param](data)


@pytest.fixture(scope="session")
def auto(data):
    return ESTIMATORS["auto"](data)


@pytest.fixture(scope="session")
def analysis():
    return sw.analyze(reports())


@pytest.fixture
def real_data():
    folder = os.environ.get("SPHEREWARP_DATA")
    if not folder:
        stop = pytest.fail if os.environ.get("SPHEREWARP_REQUIRE_ALL") else pytest.skip
        stop("SPHEREWARP_DATA does not name the folder of real data")
    return lambda name: np.loadtxt(Path(folder, f"{name}.csv"), delimiter=",", skiprows=1)

"""Fits one of the analysis's peers to a case of winds, and prints its time and its test error."""

import json
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def by_gpboost(x: Array, winds: Array, at: Array) -> Array:
    """Each component apart and less its mean, with a length scale for each coordinate."""
    import gpboost

    def component(y: Array) -> Array:
        model = gpboost.GPModel(
            gp_coords=x,
            cov_function="matern_ard",
            cov_fct_shape=1.5,
            gp_approx="vecchia",
            num_neighbors=20,
            num_parallel_threads=1,
        )
        model.fit(y=y - y.mean())
        return np.asarray(model.predict(gp_coords_pred=at)["mu"] + y.mean())

    return np.column_stack([component(y) for y in winds.T])


def by_scipy(x: Array, winds: Array, at: Array) -> Array:
    from scipy.interpolate import RBFInterpolator

    return np.asarray(RBFInterpolator(x, winds, neighbors=40, smoothing=1e-10)(at))


PEERS: dict[str, Callable[[Array, Array, Array], Array]] = {
    "gpboost": by_gpboost,
    "scipy": by_scipy,
}


def main() -> None:
    peer, folder, case, limit = sys.argv[1:]
    name, _, rows = case.partition(":")
    table = np.genfromtxt(Path(folder, f"{name}.csv"), delimiter=",", names=True)
    lon, lat = np.radians(table["lon"]), np.radians(table["lat"])
    columns = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    names = table.dtype.names or ()
    if "pressure" in names:
        columns.append(np.log(table["pressure"]))
    if "hours" in names:
        columns.append(table["hours"])
    x, winds = np.column_stack(columns), np.column_stack([table["u"], table["v"]])
    train = np.flatnonzero(table["test"] == 0)[: int(rows) if rows else None]
    test = np.flatnonzero(table["test"] == 1)

    # A first small fit pays for the imports, which are no part of the peer's time.
    PEERS[peer](x[train[:50]], winds[train[:50]], x[test[:5]])
    signal.setitimer(signal.ITIMER_PROF, float(limit))
    start = time.process_time()
    predicted = PEERS[peer](x[train], winds[train], x[test])
    seconds = time.process_time() - start
    error = np.linalg.norm(predicted - winds[test], axis=1).mean()
    print(json.dumps({"seconds": seconds, "error": float(error)}))


if __name__ == "__main__":
    main()

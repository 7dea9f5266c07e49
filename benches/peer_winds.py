"""Fits one of the analysis's peers to a large case, and prints its time and its test error."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GPBOOST = {
    "cov_function": "matern_ard",
    "gp_approx": "vecchia",
    "num_neighbors": 20,
    "num_parallel_threads": 1,
}


def by_gpboost(x: Array, winds: Array, at: Array) -> Array:
    """Each component apart and less its mean, with a length scale for each coordinate."""
    import gpboost

    def component(y: Array) -> Array:
        model = gpboost.GPModel(gp_coords=x, cov_fct_shape=1.5, **GPBOOST)
        model.fit(y=y - y.mean())
        return np.asarray(model.predict(gp_coords_pred=at)["mu"] + y.mean())

    return np.column_stack([component(y) for y in winds.T])


def scalar_by_gpboost(x: Array, values: Array, at: Array) -> Array:
    """An exponential covariance with a scale for each coordinate, and a trend in the last one."""
    import gpboost

    def regressors(coordinates: Array) -> Array:
        return np.column_stack([np.ones(len(coordinates)), coordinates[:, -1]])

    model = gpboost.GPModel(gp_coords=x, cov_fct_shape=0.5, **GPBOOST)
    model.fit(y=values[:, 0], X=regressors(x))
    return np.asarray(model.predict(gp_coords_pred=at, X_pred=regressors(at))["mu"])[:, None]


def by_scipy(x: Array, winds: Array, at: Array) -> Array:
    from scipy.interpolate import RBFInterpolator

    return np.asarray(RBFInterpolator(x, winds, neighbors=40, smoothing=1e-10)(at))


Peer = Callable[[Array, Array, Array], Array]
WIND_PEERS: dict[str, Peer] = {"gpboost": by_gpboost, "scipy": by_scipy}
SCALAR_PEERS: dict[str, Peer] = {"gpboost": scalar_by_gpboost}


def main() -> None:
    peer, folder, case = sys.argv[1:]
    name, _, rows = case.partition(":")
    table = np.genfromtxt(Path(folder, f"{name}.csv"), delimiter=",", names=True)
    lon, lat = np.radians(table["lon"]), np.radians(table["lat"])
    columns = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    names = table.dtype.names or ()
    if "pressure" in names:
        columns.append(np.log(table["pressure"]))
    if "hours" in names:
        columns.append(table["hours"])
    if "temperature" in names:
        # In kilometres, the elevation has about the range of the other coordinates.
        columns.append(table["elevation"] / 1000)
        predict, components = SCALAR_PEERS[peer], ["temperature"]
    else:
        predict, components = WIND_PEERS[peer], ["u", "v"]
    x, y = np.column_stack(columns), np.column_stack([table[part] for part in components])
    train = np.flatnonzero(table["test"] == 0)[: int(rows) if rows else None]
    test = np.flatnonzero(table["test"] == 1)

    # A first small fit pays for the imports, which are no part of the peer's time.
    predict(x[train[:50]], y[train[:50]], x[test[:5]])
    start = time.process_time()
    predicted = predict(x[train], y[train], x[test])
    seconds = time.process_time() - start
    error = np.linalg.norm(predicted - y[test], axis=1).mean()
    print(json.dumps({"seconds": seconds, "error": float(error)}))


if __name__ == "__main__":
    main()

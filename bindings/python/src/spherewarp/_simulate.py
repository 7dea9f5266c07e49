"""Uniform and von Mises-Fisher draws. They depend on the seed alone, in every language."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, number, whole
from ._errors import InvalidArgumentError
from ._labelled import gives
from ._native import call, get, lib


def uniform_sample(n: int, *, seed: int) -> Array:
    """Draw n unit vectors that are uniform on the sphere."""
    out = np.empty((whole("n", n), 3))
    call(lib.spherewarp_uniform_sample, len(out), whole("seed", seed, np.uint64), out)
    return out


def vmf_sample(means: ArrayLike, concentration: float, *, seed: int, n: int | None = None) -> Array:
    """Draw one unit vector about each mean, or n about a single mean.

    The concentration is from 0 (uniform) to infinity (no noise).
    """
    rows = Rows(means=means)
    out = np.empty((*rows.shape, 3) if n is None else (whole("n", n), 3))
    if n is not None and rows.count not in {1, n}:
        raise InvalidArgumentError(f"there are {rows.count} means, but n is {n}")
    noise = number("concentration", concentration), whole("seed", seed, np.uint64)
    call(lib.spherewarp_vmf_sample, rows.arrays["means"], rows.count, out.size // 3, *noise, out)
    return rows.masked(out)


@gives("log_density")
def vmf_log_density(x: ArrayLike, means: ArrayLike, concentration: float) -> Array:
    """Give the logarithm of the von Mises-Fisher density, per unit area, at unit vectors."""
    rows = Rows(means=means, x=x)
    out = np.empty(rows.shape)
    counted = rows.arrays["means"], rows.count, rows.arrays["x"], rows.count
    call(lib.spherewarp_vmf_log_density, *counted, number("concentration", concentration), out)
    return rows.masked(out)


def vmf_concentration(x: ArrayLike, means: ArrayLike | None = None) -> float:
    """Give the maximum-likelihood concentration of unit vectors about their means.

    By default their one mean is estimated too. Rows that are masked or NaN are passed over.
    """
    rows = Rows(x=x) if means is None else Rows(means=means, x=x)
    centres = (None, 0) if means is None else (rows.arrays["means"], rows.count)
    function = lib.spherewarp_vmf_concentration
    return float(get("double", function, *centres, rows.arrays["x"], rows.count))

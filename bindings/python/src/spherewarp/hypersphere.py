"""Invertible maps of the circle, and of spheres in up to 16 dimensions.

Unit vectors lie along a last axis of length 2 to `LIMITS["dimension"]`. `fit_auto`, `fit` and
`fit_parametric` turn pairs of them into a `Model`, whose `Warp` is proved to be invertible. For
vectors of length 3, the functions of `spherewarp` itself are faster and have uncertainty.
"""

import math
from typing import Literal, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, contiguous, floats, number, whole
from ._errors import InvalidArgumentError, warn_of
from ._fit import FAMILIES, Stopping, stopping_options
from ._native import Function, call, get, get_array, lib
from ._options import PENALTIES, Execution, Options, Penalty
from ._report import KINDS, headlines, numbers_of, warnings_of
from ._saving import Saved
from ._summary import Summary, summarised, warning_facts

__all__ = [
    "Model",
    "Roughness",
    "Warp",
    "fit",
    "fit_auto",
    "fit_parametric",
    "uniform_sample",
    "vmf_concentration",
    "vmf_log_density",
    "vmf_sample",
]


def _vectors(name: str, value: ArrayLike, like: Array | None = None) -> Array:
    """Lay out unit vectors for C. They must be as long as any that they go with."""
    try:
        array = floats(name, value)
    except ValueError:
        raise InvalidArgumentError(f"the vectors of {name} are of unequal length") from None
    if array.ndim == 0:
        raise InvalidArgumentError(f"{name} must hold unit vectors along its last axis")
    if like is not None and array.shape[-1] != like.shape[-1]:
        lengths = f"{array.shape[-1]}, but those that go with them have {like.shape[-1]}"
        raise InvalidArgumentError(f"the vectors of {name} have length {lengths}")
    return contiguous(array)


def _count(vectors: Array) -> int:
    return math.prod(vectors.shape[:-1])


def _means_for(points: Array, means: ArrayLike) -> Array:
    """Give one mean for all the points, or one for each."""
    centres = _vectors("means", means, points)
    if _count(centres) != 1 and centres.shape != points.shape:
        shapes = f"the shape of x, {points.shape}, but have {centres.shape}"
        raise InvalidArgumentError(f"the means must be one vector or have {shapes}")
    return centres


def _masked_like(result: Array, given: ArrayLike) -> Array:
    return np.ma.masked_invalid(result) if np.ma.isMaskedArray(given) else result


class Roughness(float):
    """A roughness, with the `standard_error` of its estimate by quasi-Monte Carlo."""

    standard_error: float

    def _repr_html_(self) -> str:
        facts = {"value": float(self), "standard_error": self.standard_error}
        return Summary(facts).as_html(f"{__name__}.Roughness")


class _Map(Saved):
    """What a warp and a model share. They are one handle, and one kind of file."""

    _c_type = "spherewarp_hyperwarp"

    def __init__(self) -> None:
        name = type(self).__name__
        raise TypeError(f"a {name} is not made directly; help(spherewarp.hypersphere) says how")

    @property
    def dimension(self) -> int:
        """The length of its unit vectors."""
        return int(get("size_t", lib.spherewarp_hyperwarp_dimension, self))

    @property
    def matrix(self) -> Array:
        """The matrix of a rotation or a projective map. Any other raises `UnavailableError`."""
        return get_array(np.float64, lib.spherewarp_hyperwarp_matrix, self).reshape(
            self.dimension, -1
        )

    def _images(self, x: ArrayLike, execution: Execution) -> Array:
        points = _vectors("x", x)
        out, counts = np.empty_like(points), (points.shape[-1], _count(points))
        call(lib.spherewarp_hyperwarp_apply, self, points, *counts, Options.of(execution), out)
        return _masked_like(out, x)


@summarised
class Warp(_Map):
    """A smooth, invertible map of a sphere of any dimension. It never changes."""

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Self:
        """Make the projective map x -> A x / |A x|, which is a rotation if A is one."""
        entries = contiguous(floats("matrix", matrix))
        if entries.shape != entries.shape[:1] * 2 or entries.size == 1:
            raise InvalidArgumentError(f"the matrix must be square, but has shape {entries.shape}")
        return cls._make(lib.spherewarp_hyperwarp_from_matrix, entries, len(entries))

    def apply(self, x: ArrayLike, **execution: Unpack[Execution]) -> Array:
        """Give the images of unit vectors. A NaN row gives a NaN row."""
        return self._images(x, execution)

    def inverse(self) -> Self:
        """Give the warp that undoes this one."""
        return self._make(lib.spherewarp_hyperwarp_inverse, self)

    def roughness(self, penalty: Penalty = "R", **execution: Unpack[Execution]) -> Roughness:
        """Give an integral over the sphere's area, as `spherewarp.Warp.roughness` does."""
        value, error = np.empty(1), np.empty(1)
        settings = PENALTIES.code("penalty", penalty), Options.of(execution)
        call(lib.spherewarp_hyperwarp_roughness, self, *settings, value, error)
        roughness = Roughness(value[0])
        roughness.standard_error = float(error[0])
        return roughness

    def _summary(self) -> Summary:
        return Summary({"dimension": self.dimension})


@summarised
class Model(_Map):
    """A fitted map and the report of its fit. One comes from a `fit` function or from `load`."""

    def predict(self, x: ArrayLike, **execution: Unpack[Execution]) -> Array:
        """Predict unit vectors from unit vectors. A NaN row gives a NaN row."""
        return self._images(x, execution)

    @property
    def warp(self) -> Warp:
        """The fitted warp."""
        warp = Warp.__new__(Warp)
        warp._pointer = self._pointer
        return warp

    @property
    def kind(self) -> str:
        """The estimator: "auto", "penalized", "rotation" or "projective"."""
        return str(KINDS.name(get("int32_t", lib.spherewarp_hyperwarp_kind, self)))

    @property
    def report(self) -> dict[str, float]:
        """The numbers that apply to this model, such as "training_error" and "concentration"."""
        return numbers_of(self, lib.spherewarp_hyperwarp_value)

    @property
    def warnings(self) -> dict[str, str]:
        """The doubts about the fit, such as "mirrored" or "poor_fit", each with its message."""
        return warnings_of(self, lib.spherewarp_hyperwarp_warnings)

    def _summary(self) -> Summary:
        facts = {"kind": self.kind, "dimension": self.dimension} | headlines(self.report)
        return Summary(facts | warning_facts(self.warnings))


def _fitted(
    function: Function, x: ArrayLike, y: ArrayLike, weights: ArrayLike | None, *settings: object
) -> Model:
    predictors = _vectors("x", x)
    responses, rows = _vectors("y", y, predictors), predictors.shape[:-1]
    if not rows:
        raise InvalidArgumentError(
            "x must have a unit vector in each row; for angles a in radians, give"
            " np.column_stack([np.cos(a), np.sin(a)])"
        )
    precisions = np.ones(rows) if weights is None else floats("weights", weights)
    if responses.shape[:-1] != rows or precisions.shape != rows:
        shapes = f"x {rows}, y {responses.shape[:-1]}, weights {precisions.shape}"
        raise InvalidArgumentError(f"the rows do not match; their shapes are {shapes}")
    for given, shape in (x, predictors.shape), (y, predictors.shape), (weights, rows):
        if isinstance(given, np.ma.MaskedArray):
            masked = np.ma.getmaskarray(given).any(axis=tuple(range(len(rows), len(shape))))
            precisions = np.where(masked, 0.0, precisions)
    counts = predictors.shape[-1], _count(predictors)
    model = Model._make(function, predictors, responses, contiguous(precisions), *counts, *settings)
    warn_of(model.warnings)
    return model


def fit_auto(
    x: ArrayLike,
    y: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    max_degree: int | None = None,
    reflection: bool = False,
    **execution: Unpack[Execution],
) -> Model:
    """Fit a warp with nothing to set. Start with this one.

    Args:
        x: The predictors, a unit vector in each row.
        y: The responses.
        weights: A precision for each row. A row of weight 0, or a masked one, is left out unread.
        max_degree: The highest degree that the field may have.
        reflection: Whether to start from the best reflection, in place of the best rotation.
        **execution: See `spherewarp.Execution`.
    """
    options = Options.of(execution).base(reflection=reflection).max_degree(max_degree)
    return _fitted(lib.spherewarp_hypersphere_fit_auto, x, y, weights, options)


def fit(
    x: ArrayLike,
    y: ArrayLike,
    lam: float,
    degree: int,
    *,
    weights: ArrayLike | None = None,
    penalty: Literal["R", "Q"] = "R",
    reflection: bool = False,
    **settings: Unpack[Stopping],
) -> Model:
    """Fit the paper's estimator, which maximises mean(y . warp(x)) - lam * roughness.

    It composes flows along the tangent parts of polynomials of a degree. The other arguments are
    as for `fit_auto` and `spherewarp.fit`.
    """
    options = stopping_options(settings).base(reflection=reflection)
    call(lib.spherewarp_options_set_penalty, options, PENALTIES.code("penalty", penalty))
    given = number("lam", lam), whole("degree", degree)
    return _fitted(lib.spherewarp_hypersphere_fit, x, y, weights, *given, options)


def fit_parametric(
    x: ArrayLike,
    y: ArrayLike,
    kind: Literal["rotation", "projective"] = "rotation",
    *,
    weights: ArrayLike | None = None,
    reflection: bool = False,
    **settings: Unpack[Stopping],
) -> Model:
    """Fit a rotation or a projective map by least squares. `Model.matrix` has the result."""
    given = FAMILIES.code("kind", kind), stopping_options(settings).base(reflection=reflection)
    return _fitted(lib.spherewarp_hypersphere_fit_parametric, x, y, weights, *given)


def uniform_sample(n: int, dimension: int, *, seed: int) -> Array:
    """Draw n unit vectors of a length that are uniform on their sphere."""
    return vmf_sample(np.eye(1, whole("dimension", dimension, np.uint16)), 0, seed=seed, n=n)


def vmf_sample(means: ArrayLike, concentration: float, *, seed: int, n: int | None = None) -> Array:
    """Draw one unit vector about each mean, or n about a single mean.

    The concentration is from 0 (uniform) to infinity (no noise).
    """
    centres = _vectors("means", means)
    out = np.empty(centres.shape if n is None else (whole("n", n), centres.shape[-1]))
    counts = _count(centres), centres.shape[-1], _count(out)
    noise = number("concentration", concentration), whole("seed", seed, np.uint64)
    call(lib.spherewarp_hypersphere_vmf_sample, centres, *counts, *noise, out)
    return _masked_like(out, means)


def vmf_log_density(x: ArrayLike, means: ArrayLike, concentration: float) -> Array:
    """Give the logarithm of the von Mises-Fisher density, per unit area, at unit vectors."""
    points = _vectors("x", x)
    centres, out = _means_for(points, means), np.empty(points.shape[:-1])
    arrays = centres, _count(centres), points, points.shape[-1], _count(points)
    kappa = number("concentration", concentration)
    call(lib.spherewarp_hypersphere_vmf_log_density, *arrays, kappa, out)
    return _masked_like(out, x)


def vmf_concentration(x: ArrayLike, means: ArrayLike | None = None) -> float:
    """Give the maximum-likelihood concentration of unit vectors about their means.

    By default their one mean is estimated too. Rows that are masked or NaN are passed over.
    """
    points = _vectors("x", x)
    centres = np.empty((0, 0)) if means is None else _means_for(points, means)
    arrays = centres, _count(centres), points, points.shape[-1], _count(points)
    return float(get("double", lib.spherewarp_hypersphere_vmf_concentration, *arrays))

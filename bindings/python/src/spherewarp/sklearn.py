"""Every estimator behind scikit-learn's interface, for its pipelines and searches."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from ._arrays import Array
from ._containers import Held, hold, is_a, load
from ._data import Data
from ._errors import InvalidArgumentError, quoted
from ._fit import fit, fit_auto, fit_harmonic, fit_local_linear, fit_parametric, fit_tuned
from ._model import Model
from ._motion import EARTH_RADIUS, Duration, Length

__all__ = ["SphereRegressor"]

Method: TypeAlias = Literal[
    "auto", "penalized", "tuned", "rotation", "projective", "mobius", "local_linear", "harmonic"
]

_NO_COVARIATES = "; a fit depends on the place alone, and `spherewarp.analyze` takes covariates"
_PLACE_NAMES = {"lon": "lon", "long": "lon", "longitude": "lon", "lat": "lat", "latitude": "lat"}


class _UnusableInputError(InvalidArgumentError, TypeError):
    """The ValueError that scikit-learn asks for, where the rest of the package has a TypeError."""


def _columns(name: str, values: Any) -> list[Held]:
    """Split a table into columns, each with its own units and mask."""
    if values is None:
        wanted = f"requires {name} to be passed, but the target {name} is None"
        raise _UnusableInputError(f"SphereRegressor {wanted}")
    whole = hold(values)
    if np.iscomplexobj(whole.values):
        raise _UnusableInputError(f"Complex data not supported: {name} must hold real numbers")
    shape = np.shape(whole.values)
    if len(shape) != 2 or shape[1] not in {2, 3}:
        raise InvalidArgumentError(
            f"{name} must have shape (n, 2), longitude first, or (n, 3), but has {shape}"
            + _NO_COVARIATES * (len(shape) == 2 and shape[1] > 3)
        )
    if is_a(values, "pandas", "DataFrame"):
        _check_names(name, values.columns)
        return [hold(column) for _, column in values.items()]
    return [Held(column, whole.attrs) for column in whole.values.T]


def _check_names(name: str, columns: Any) -> None:
    """Refuse columns whose names say that they would be misread by their position."""
    roles = [_PLACE_NAMES.get(str(key).strip().lower()) for key in columns]
    if len(roles) == 3 and any(roles):
        raise InvalidArgumentError(
            f"the three columns of {name} would be read as a unit vector, but are"
            f" {quoted(columns)}{_NO_COVARIATES}"
        )
    if name == "X" and (roles[0] == "lat" or roles[1] == "lon"):
        raise InvalidArgumentError(
            f"X must be longitude and then latitude, but is {quoted(columns)}"
        )


def _stacked(columns: Sequence[Any]) -> Array:
    arrays = [load(hold(column)) for column in columns]
    masked = any(map(np.ma.isMaskedArray, arrays))
    return (np.ma.column_stack if masked else np.column_stack)(arrays)


class SphereRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Regression from the sphere to the sphere.

    X and y both have 3 columns, which are unit vectors, or both have 2, which are longitude and
    latitude. Given a duration, the 2 columns of y are velocities (u, v) instead.

    Args:
        method: The estimator. "penalized" is `spherewarp.fit`; "rotation", "projective" and
            "mobius" are `fit_parametric`; each other name is that of its `fit_` function.
        lam: The weight of the roughness, for "penalized".
        degree: The degree of the fields, for "penalized" and "harmonic".
        bandwidth: That of "local_linear". None chooses it by leave-one-out.
        duration: How long velocities act. None means that y holds points.
        radius: That of the sphere, for velocities.
        threads: How many to use. Give 1 in a search that runs its own jobs in parallel.
        options: Further keywords for the method's function.

    Attributes:
        model_: The fitted `Model`, with its warp, its report and its uncertainty.
    """

    model_: Model

    def __init__(
        self,
        method: Method = "auto",
        *,
        lam: float = 1e-4,
        degree: int = 10,
        bandwidth: float | None = None,
        duration: Duration | None = None,
        radius: Length = EARTH_RADIUS,
        threads: int | None = None,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.method = method
        self.lam = lam
        self.degree = degree
        self.bandwidth = bandwidth
        self.duration = duration
        self.radius = radius
        self.threads = threads
        self.options = options

    def fit(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> Self:
        """Fit the model. A row that is masked or has weight 0 is left out."""
        estimators: dict[str, Callable[..., Model]] = {
            "auto": fit_auto,
            "penalized": partial(fit, lam=self.lam, degree=self.degree),
            "tuned": fit_tuned,
            "rotation": partial(fit_parametric, kind="rotation"),
            "projective": partial(fit_parametric, kind="projective"),
            "mobius": partial(fit_parametric, kind="mobius"),
            "harmonic": partial(fit_harmonic, degree=self.degree),
            "local_linear": partial(fit_local_linear, bandwidth=self.bandwidth),
        }
        if self.method not in estimators:
            known = ", ".join(map(repr, estimators))
            raise InvalidArgumentError(f"method must be one of {known}, not {self.method!r}")
        data = self._data(X, y, sample_weight)
        model = estimators[self.method](data, threads=self.threads, **(self.options or {}))
        validate_data(self, X, y, skip_check_array=True)
        self.model_ = model
        return self

    def predict(self, X: ArrayLike) -> Array:
        """Predict rows like those of the y that was fitted."""
        self._check_columns(X)
        columns: list[Any] = _columns("X", X)
        if len(columns) == 3:
            return self.model_.predict(_stacked(columns), threads=self.threads)
        moving = "duration" in self.model_.report
        predict = self.model_.predict_velocity if moving else self.model_.predict_lonlat
        return _stacked(predict(columns[0], columns[1], threads=self.threads))

    def score(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """Give minus the mean of |y - prediction|^2 between unit vectors, so more is better.

        The usual R^2 of each column would be misled by the date line and the poles.
        """
        self._check_columns(X)
        data = self._data(X, y, sample_weight)
        return -self.model_.score(data, threads=self.threads).squared_error

    def _check_columns(self, X: ArrayLike) -> None:
        check_is_fitted(self)
        validate_data(self, X, reset=False, skip_check_array=True)

    def _data(self, X: ArrayLike, y: ArrayLike, weights: ArrayLike | None) -> Data:
        predictors, responses = _columns("X", X), _columns("y", y)
        first, second = ((len(table[0].values), len(table)) for table in (predictors, responses))
        if first != second:
            raise InvalidArgumentError(
                f"X and y must have one shape, but have {first} and {second}"
                + _NO_COVARIATES * (first[1] > second[1])
            )
        if np.iscomplexobj(hold(weights).values):
            raise _UnusableInputError("Complex data not supported: the weights must be real")
        if len(predictors) == 3:
            if self.duration is not None:
                raise InvalidArgumentError("with a duration, X is (lon, lat) and y is (u, v)")
            return Data.from_xyz(_stacked(predictors), _stacked(responses), weights=weights)
        columns: list[Any] = [*predictors, *responses]
        if self.duration is None:
            return Data.from_lonlat(*columns, weights=weights)
        return Data.from_velocity(
            *columns, duration=self.duration, radius=self.radius, weights=weights
        )

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.multi_output = True
        tags.target_tags.single_output = False
        return tags

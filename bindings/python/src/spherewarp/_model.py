"""Fitted maps, with their predictions and their uncertainty."""

from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import SYMMETRIC, Array, Rows, whole
from ._data import Data, Score, score
from ._labelled import gives
from ._motion import Duration, Length
from ._native import Function, call, lib
from ._options import TARGETS, Execution, Options, Target, Variance
from ._plates import Plates
from ._report import headlines
from ._summary import Summary, summarised, warning_facts
from ._warp import Warp


@summarised
class Model(Plates):
    """A fitted map and the report of its fit. It never changes.

    One comes from a `fit` function or from `load`. Covariances, leave-one-out residuals and
    diagnostics need an automatic, a parametric or a harmonic model, and draws an automatic one. Any
    other raises `UnavailableError`. `help(Model.parameters)` says what a `variance` is.
    """

    @gives("point")
    def predict(self, x: ArrayLike, **execution: Unpack[Execution]) -> Array:
        """Predict unit vectors from unit vectors, with shape (..., 3)."""
        return Rows(x=x).map(lib.spherewarp_model_predict, Options.of(execution), of=self, row=(3,))

    @gives("lon", "lat")
    def predict_lonlat(
        self, lon: ArrayLike, lat: ArrayLike, **execution: Unpack[Execution]
    ) -> tuple[Array, Array]:
        """Predict longitudes, in (-180, 180], and latitudes from places."""
        rows = Rows(lon=lon, lat=lat)
        return rows.map_pair(lib.spherewarp_model_predict_lonlat, Options.of(execution), of=self)

    @gives("u", "v")
    def predict_velocity(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        duration: Duration | None = None,
        radius: Length | None = None,
        **execution: Unpack[Execution],
    ) -> tuple[Array, Array]:
        """Predict (u, v) at places. They are in the unit of the data's velocities.

        The duration and radius default to those of the data. They do not
        change the move, so a model of velocities refuses another duration alone.
        """
        settings = *self._motion(duration, radius), Options.of(execution)
        rows = Rows(lon=lon, lat=lat)
        return rows.map_pair(lib.spherewarp_model_predict_velocity, *settings, of=self)

    @gives("covariance")
    def covariance(
        self,
        x: ArrayLike,
        *,
        target: Target = "mean",
        variance: Variance = "model",
        **execution: Unpack[Execution],
    ) -> Array:
        """Give the (..., 2, 2) covariances of `predict`, over (east, north) in square radians.

        The target is the fitted mean, or a new observation of average weight, which adds the noise.
        """
        settings = TARGETS.code("target", target), Options.of(execution).variance(variance)
        out = Rows(x=x).map(lib.spherewarp_model_covariance, *settings, of=self, row=(3,))
        return out[..., SYMMETRIC]

    @gives("velocity_covariance")
    def covariance_velocity(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        target: Target = "mean",
        duration: Duration | None = None,
        radius: Length | None = None,
        variance: Variance = "model",
        **execution: Unpack[Execution],
    ) -> Array:
        """Give the (..., 2, 2) covariances of `predict_velocity`, over (u, v)."""
        settings = *self._motion(duration, radius), TARGETS.code("target", target)
        out = Rows(lon=lon, lat=lat).map(
            lib.spherewarp_model_covariance_velocity,
            *settings,
            Options.of(execution).variance(variance),
            of=self,
            row=(3,),
        )
        return out[..., SYMMETRIC]

    def draw(self, *, seed: int, **execution: Unpack[Execution]) -> Warp:
        """Draw a warp from the posterior. Each seed gives another member of an ensemble."""
        settings = whole("seed", seed, np.uint64), Options.of(execution)
        return Warp._make(lib.spherewarp_model_draw, self, *settings)

    def score(self, data: Data, **execution: Unpack[Execution]) -> Score:
        """Say how far the predictions are from the responses of any data."""
        return score(lib.spherewarp_model_score, self, data, execution)

    def residuals(self, data: Data, **execution: Unpack[Execution]) -> Array:
        """Give the (east, north) tangents from the predictions to the responses, in radians.

        The shape is (*data.shape, 2). A row that was left out gets NaN.
        """
        return self._residuals(lib.spherewarp_model_residuals, data, execution)

    def loo_residuals(self, data: Data, **execution: Unpack[Execution]) -> Array:
        """Give the standardised leave-one-out residuals of the data that the model was fitted to.

        They are standard normal if the model holds, so a pair longer than about 4 is doubtful.
        """
        return self._residuals(lib.spherewarp_model_loo_residuals, data, execution)

    def _residuals(self, function: Function, data: Data, execution: Execution) -> Array:
        out = np.empty((*Data._checked("data", data).shape, 2))
        call(function, self, data, len(data), Options.of(execution), out)
        return out

    def _summary(self) -> Summary:
        facts = {"kind": self.kind, "stop_reason": self.stop_reason} | headlines(self.report)
        if self.kind == "regions":
            facts["regions"] = self._array("regions").size
        return Summary(facts | {"columns": self._reading} | warning_facts(self.warnings))

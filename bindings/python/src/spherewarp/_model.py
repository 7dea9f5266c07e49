"""Fitted maps, with their reports and their uncertainty."""

from collections.abc import Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import SYMMETRIC, Array, Rows, whole
from ._data import Data, Score, score
from ._errors import InvalidArgumentError
from ._frame import SI_SPEED, Frame
from ._labelled import gives
from ._motion import EARTH_RADIUS, Duration, Length, is_earths, motion, read_length, read_time
from ._native import Constants, Function, call, get, get_array, lib
from ._options import TARGETS, Execution, Options, Target
from ._saving import Framed
from ._units import canonical
from ._warp import Warp

Kind: TypeAlias = Literal["auto", "penalized", "rotation", "projective", "mobius", "local_linear"]

CHOICES = Constants("CHOICE")
_ARRAYS = Constants("ARRAY")
_KINDS = Constants("MODEL")
_STOPS = Constants("STOP")
_VALUES = Constants("VALUE")
_WARNINGS = Constants("WARNING")

_COUNTS = {"degree", "iterations", "penalty", "rows_left_out", "rows_used"}


class Model(Framed):
    """A fitted map and the report of its fit. It never changes.

    One comes from a `fit` function or from `load`. Covariances, draws and leave-one-out residuals
    need a model from `fit_auto`; any other raises `UnavailableError`.
    """

    _c_type = "spherewarp_model"
    # Those of the data that it was fitted to, if it remembers them.
    _units: Mapping[str, Any] = MappingProxyType({})

    def _guess_frame(self) -> Frame:
        speed = self._units.get("speed")
        if speed is not None and canonical(speed) != "m/s":
            return Frame(speed)
        metric = speed is not None or is_earths(self.report.get("radius", EARTH_RADIUS))
        return Frame(SI_SPEED if metric else None)

    @property
    def kind(self) -> Kind:
        """The estimator that made the model."""
        kind: Kind = _KINDS.name(get("int32_t", lib.spherewarp_model_kind, self))
        return kind

    @property
    def warp(self) -> Warp:
        """The fitted warp. The local linear smoother has none, and raises `UnavailableError`."""
        return Warp._make(lib.spherewarp_model_warp, self)

    @property
    def stop_reason(self) -> str:
        """Why the fit ended: "converged", "iteration_limit", "stalled" or "size_limit"."""
        return str(_STOPS.name(get("int32_t", lib.spherewarp_model_stop_reason, self)))

    @property
    def warnings(self) -> dict[str, str]:
        """The doubts about the fit, such as "not_unique" or "poor_fit", each with its message."""
        mask = get("int32_t", lib.spherewarp_model_warnings, self)
        return _WARNINGS.messages(mask, lib.spherewarp_warning_message)

    @property
    def report(self) -> dict[str, float]:
        """The numbers that apply to this model, such as "training_error" and "concentration".

        The keys are the C header's SPHEREWARP_VALUE_ constants, in lower case.
        """
        return self._numbers(_VALUES, lib.spherewarp_model_value)

    @property
    def arrays(self) -> dict[str, Array]:
        """The arrays that apply to this model, such as "trace" and "tuning_error".

        The keys are the C header's SPHEREWARP_ARRAY_ constants, in lower case.
        """
        return _ARRAYS.available(partial(get_array, np.float64, lib.spherewarp_model_array, self))

    @property
    def choices(self) -> dict[str, float]:
        """What `fit_auto` chose, such as "degree" and "noise". It is empty for other models.

        The keys are the C header's SPHEREWARP_CHOICE_ constants, in lower case.
        """
        return self._numbers(CHOICES, lib.spherewarp_model_choice)

    def _numbers(self, keys: Constants, function: Function) -> dict[str, float]:
        numbers = keys.available(partial(get, "double", function, self))
        return {name: int(value) if name in _COUNTS else value for name, value in numbers.items()}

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
        change the move, so half the duration gives twice the speed.
        """
        settings = *self._motion(duration, radius), Options.of(execution)
        rows = Rows(lon=lon, lat=lat)
        return rows.map_pair(lib.spherewarp_model_predict_velocity, *settings, of=self)

    def _motion(self, duration: Duration | None, radius: Length | None) -> tuple[float, float]:
        """Read a duration and a radius as those of the data were read."""
        report = self.report
        if duration is None and "duration" not in report:
            raise InvalidArgumentError("give a duration: the model was not fitted to velocities")
        if duration is not None and radius is not None:
            return motion(duration, radius, self._units.get("speed")).scalars
        if radius is None:
            return self._duration(duration), report.get("radius", EARTH_RADIUS)
        length, metre = read_length(radius), self._units.get("metre")
        if length.unit is None or metre is None:
            return motion(report["duration"], radius).scalars
        return report["duration"], length.value * (length.unit / metre)

    def _duration(self, duration: Duration | None) -> float:
        """Give a duration in the data's unit of time. The default is their own."""
        report = self.report
        if duration is None:
            return report.get("duration", 1.0)
        time, second = read_time(duration), self._units.get("second")
        if time.unit is None or second is None:
            return motion(duration, report.get("radius", EARTH_RADIUS)).duration
        return float(time.value * (time.unit / second))

    @gives("covariance")
    def covariance(
        self, x: ArrayLike, *, target: Target = "mean", **execution: Unpack[Execution]
    ) -> Array:
        """Give the (..., 2, 2) covariances of `predict`, over (east, north) in square radians.

        The target is the fitted mean, or a new observation of average weight, which adds the noise.
        """
        settings = TARGETS.code("target", target), Options.of(execution)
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
        **execution: Unpack[Execution],
    ) -> Array:
        """Give the (..., 2, 2) covariances of `predict_velocity`, over (u, v)."""
        settings = *self._motion(duration, radius), TARGETS.code("target", target)
        out = Rows(lon=lon, lat=lat).map(
            lib.spherewarp_model_covariance_velocity,
            *settings,
            Options.of(execution),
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

    def __repr__(self) -> str:
        report = self.report
        shown = [name for name in ("rows_used", "training_error", "roughness") if name in report]
        numbers = [f"{name}={report[name]:.7g}" for name in shown]
        words = dict.fromkeys([self.kind, self.stop_reason, *numbers, *self.warnings])
        return f"<spherewarp.Model: {', '.join(words)}>"

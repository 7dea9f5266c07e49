"""The report of a fit, and the units of the data that it was fitted to."""

import math
from collections.abc import Mapping
from functools import partial
from types import MappingProxyType
from typing import Any, Literal, TypeAlias

import numpy as np

from ._arrays import Array
from ._errors import InvalidArgumentError, UnavailableError
from ._frame import SI_SPEED, Frame
from ._motion import (
    EARTH_RADIUS,
    Duration,
    Length,
    is_earths,
    is_slow,
    motion,
    read_length,
    read_time,
)
from ._native import Constants, Function, Handle, get, get_array, lib
from ._saving import Framed
from ._summary import Numbers
from ._units import canonical
from ._warp import Warp

Kind: TypeAlias = Literal[
    "auto",
    "penalized",
    "rotation",
    "projective",
    "mobius",
    "local_linear",
    "harmonic",
    "regions",
    "registration",
]

CHOICES = Constants("CHOICE")
_ARRAYS = Constants("ARRAY")
KINDS = Constants("MODEL")
_STOPS = Constants("STOP")
_VALUES = Constants("VALUE")
_WARNINGS = Constants("WARNING")

_COUNTS = {"degree", "iterations", "penalty", "rows_left_out", "rows_used", "rows_doubted"}
# The numbers of a report that a summary shows, if the model has them.
_HEADLINES = (
    *("rows_used", "rows_left_out", "rows_doubted", "degree", "lambda", "bandwidth"),
    *("training_error", "validation_error", "reduced_chi_square", "roughness"),
    *("rigid_probability", "correlation"),
)


def numbers_of(model: Handle, function: Function, keys: Constants = _VALUES) -> Numbers:
    """Read those numbers of a fit's report that apply to it, on a sphere of any dimension."""
    numbers = keys.available(partial(get, "double", function, model))
    return Numbers({key: int(value) if key in _COUNTS else value for key, value in numbers.items()})


def warnings_of(model: Handle, function: Function) -> dict[str, str]:
    """Read the warnings of a fit, on a sphere of any dimension."""
    return _WARNINGS.messages(get("int32_t", function, model), lib.spherewarp_warning_message)


def headlines(report: Mapping[str, float]) -> dict[str, float]:
    """Pick the numbers that say most about a fit. A count of no rows says nothing."""
    shown = (name for name in _HEADLINES if name in report)
    return {name: report[name] for name in shown if report[name] or not name.startswith("rows")}


class Report(Framed):
    """The properties of `Model` that describe its fit."""

    _c_type = "spherewarp_model"
    # Those of the data that it was fitted to, if it remembers them.
    _units: Mapping[str, Any] = MappingProxyType({})
    # What was taken from a table, and what was left.
    _reading: str = ""

    def _guess_frame(self) -> Frame:
        speed = self._units.get("speed")
        if speed is not None and canonical(speed) != "m/s":
            return Frame(speed)
        metric = speed is not None or is_earths(self.report.get("radius", EARTH_RADIUS))
        return Frame(SI_SPEED if metric else None)

    @property
    def kind(self) -> Kind:
        """The estimator that made the model."""
        kind: Kind = KINDS.name(get("int32_t", lib.spherewarp_model_kind, self))
        return kind

    @property
    def warp(self) -> Warp:
        """The fitted warp. A smoother or a model of regions raises `UnavailableError`."""
        return Warp._make(lib.spherewarp_model_warp, self)

    @property
    def stop_reason(self) -> str:
        """Why the fit ended: "converged", "iteration_limit", "stalled" or "size_limit"."""
        return str(_STOPS.name(get("int32_t", lib.spherewarp_model_stop_reason, self)))

    @property
    def warnings(self) -> dict[str, str]:
        """The doubts about the fit, such as "not_unique" or "poor_fit", each with its message."""
        return warnings_of(self, lib.spherewarp_model_warnings)

    @property
    def report(self) -> dict[str, float]:
        """The numbers that apply to this model, such as "training_error" and "concentration".

        The keys are the C header's SPHEREWARP_VALUE_ constants, in lower case.
        """
        return numbers_of(self, lib.spherewarp_model_value)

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
        return numbers_of(self, lib.spherewarp_model_choice, CHOICES)

    def _array(self, name: str) -> Array:
        """Read one of `arrays` alone. It is empty if it does not apply."""
        try:
            return get_array(np.float64, lib.spherewarp_model_array, self, _ARRAYS[name])
        except UnavailableError:
            return np.empty(0)

    def _motion(self, duration: Duration | None, radius: Length | None) -> tuple[float, float]:
        """Read a duration and a radius as those of the data were read."""
        report = self.report
        if duration is None and "duration" not in report:
            raise InvalidArgumentError("give a duration: the model was not fitted to velocities")
        if duration is not None and radius is not None:
            return motion(duration, radius, self._units.get("speed")).scalars
        if radius is None:
            held = self._duration(duration)
            if not math.isclose(held, report.get("duration", held)):
                raise InvalidArgumentError(
                    f"the model was fitted to velocities held for {report['duration']:g}, and"
                    " another duration would only rescale them: leave it out, or give the radius"
                    " too if you mean to change their unit"
                )
            return held, report.get("radius", EARTH_RADIUS)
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
        if time.unit is None and second == 1 and is_slow(speed := self._units.get("speed")):
            raise InvalidArgumentError(
                f"the data are in {speed}, but were converted to seconds, so a bare time of"
                f" {time.value:g} is ambiguous: give it units, as in '1 Myr'"
            )
        if time.unit is None or second is None:
            return motion(duration, report.get("radius", EARTH_RADIUS)).duration
        return float(time.value * (time.unit / second))

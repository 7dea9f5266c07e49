"""Makes an analysis of raw reports."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Unpack

import numpy as np

from ._analysis import Analysis
from ._analysis_report import SETTINGS
from ._arrays import Array, contiguous, converted
from ._boundaries import Boundaries
from ._errors import InvalidArgumentError, warn_of
from ._flow import Flow
from ._frame import Frame, describe_clock
from ._native import Handle, call, lib
from ._observations import Observations
from ._options import Execution, Options
from ._resolving import PARTS, Part
from ._roles import Columns, Units
from ._times import NUMBERS, read_duration


class Reading(Columns, Execution, total=False):
    """The keywords of `Execution`, and for a table those of `Observations.from_table`."""

    radius: Any
    units: Units


class Choices(NamedTuple):
    """The arguments of `analyze` that are not about reading a table."""

    background: Any = ...
    settings: Mapping[str, Any] | Analysis | None = None
    part: Part = "both"
    quality_control: bool = True
    calibration: bool = True
    boundaries: Boundaries | None = None


def analyze(  # type: ignore[misc]  # `background` is also one of the `Columns`.
    reports: Any,
    *,
    background: Any = ...,
    settings: Mapping[str, Any] | Analysis | None = None,
    part: Part = "both",
    quality_control: bool = True,
    calibration: bool = True,
    boundaries: Boundaries | None = None,
    **keywords: Unpack[Reading],
) -> Analysis:
    """Analyse raw reports of a wind, a current or a scalar. There is nothing to tune.

    Args:
        reports: `Observations`, or any table that `Observations.from_table` reads.
        background: A `Flow` that the reports correct, such as a forecast. Every result is of the
            whole wind, and `Analysis.increment` has the difference. For a scalar, see `Columns`.
        settings: Values to fix, by the names in `Analysis.settings`. An earlier analysis fixes
            none: its settings are the start and the prior of a short new estimate.
        part: "rotational" for a wind with no divergence, or "divergent" for one with no vorticity.
        quality_control: Whether to leave gross errors out.
        calibration: Whether to match the covariance to the residuals nearby.
        boundaries: Faults that the field may jump across, and coasts that nothing flows through.
            Each is used as far as it predicts better: see `Analysis.arrays["line_used"]`.
        **keywords: See `Columns` and `Execution`; and `radius` and `units`, for a table.
    """
    choices = Choices(background, settings, part, quality_control, calibration, boundaries)
    reports, options, frame = prepare(reports, choices, keywords)
    analysis = Analysis._make(lib.spherewarp_analyze, reports, options)
    analysis._frame, analysis._observations = frame, reports
    warn_of(analysis.warnings)
    return analysis


def prepare(
    reports: Any, choices: Choices, keywords: Mapping[str, Any]
) -> tuple[Observations, Options, Frame]:
    """Give the observations and the options of an analysis, and the frame of its results."""
    reading: dict[str, Any] = dict(keywords)
    background, settings = choices.background, choices.settings
    execution: Any = {
        name: reading.pop(name) for name in keywords.keys() & Execution.__optional_keys__
    }
    if background is ...:
        background = None
    elif not isinstance(reports, Observations) and not isinstance(background, Handle):
        reading["background"], background = background, None
    if not isinstance(reports, Observations):
        unused = {} if background is None else {"background_u": None, "background_v": None}
        reports = Observations.from_table(reports, **(unused | reading))
    elif reading:
        raise TypeError(f"{min(reading)!r} is for a table, but these are Observations already")

    options, frame = Options.of(execution).boundaries(choices.boundaries), reports._frame
    if background is not None:
        reports = _timed_like(Flow._checked("background", background), reports)
        frame = reports._frame._replace(increments=background._frame.increments)
        call(lib.spherewarp_options_set_background, options, background)
    call(lib.spherewarp_options_set_analysis_part, options, PARTS.code("part", choices.part))
    call(lib.spherewarp_options_set_quality_control, options, bool(choices.quality_control))
    call(lib.spherewarp_options_set_calibration, options, bool(choices.calibration))
    if isinstance(settings, Analysis):
        call(lib.spherewarp_options_set_settings_from, options, settings)
    else:
        for name, value in dict(settings or {}).items():
            code = SETTINGS.code("each key of settings", name)
            values = contiguous(_setting(name.lower(), value, reports._frame)).ravel()
            call(lib.spherewarp_options_set_setting, options, code, values, values.size)
    return reports, options, frame


def _timed_like(background: Flow, reports: Observations) -> Observations:
    """Check that reports have the background's kind of time. One that never varied counts again."""
    ours, theirs = reports._frame.clock, background._frame.clock
    if background._times.seconds.size == 0:
        return reports
    if ours is not None and theirs not in {None, ours}:
        given, wanted = map(describe_clock, (ours, theirs))
        raise InvalidArgumentError(f"the reports' times are {given}, but the background's {wanted}")
    if ours is not None or not all("time" in one["constants"] for one in reports._sets):
        return reports
    sets = []
    for one in reports._sets:
        constants = dict(one["constants"])
        time = np.full(one["columns"]["lon"].size, constants.pop("time")[1])
        sets.append(one | {"columns": one["columns"] | {"time": time}, "constants": constants})
    frame = reports._frame._replace(clock=theirs or NUMBERS)
    return reports._of_sets(sets, reports._radius, frame)


def _setting(name: str, value: Any, frame: Frame) -> Array:
    if name in {"length", "locking_depth"}:
        return frame.length(name, value)
    if name in {"noise", "station_bias"} or name.endswith("variance"):
        return frame.speeds(name, value, 2 if name.endswith("variance") else 1)
    if name == "time_scale":
        return read_duration(name, value).seconds
    return converted(name, value, "m" if name == "height_scale" else "dimensionless")

"""Makes an analysis of raw reports."""

from collections.abc import Mapping
from typing import Any, Unpack

from ._analysis import SETTINGS, Analysis
from ._arrays import Array, contiguous, converted
from ._errors import FitWarning, warn
from ._frame import Frame
from ._native import call, lib
from ._observations import Observations
from ._options import Execution, Options
from ._resolving import PARTS, Part
from ._roles import Columns, Units
from ._times import read_duration


class Reading(Columns, Execution, total=False):
    """The keywords of `Execution`, and for a table those of `Observations.from_table`."""

    radius: Any
    units: Units


def analyze(
    reports: Any,
    *,
    settings: Mapping[str, Any] | Analysis | None = None,
    part: Part = "both",
    quality_control: bool = True,
    calibration: bool = True,
    **keywords: Unpack[Reading],
) -> Analysis:
    """Analyse raw reports of a wind, a current or a scalar. There is nothing to tune.

    Args:
        reports: `Observations`, or any table that `Observations.from_table` reads.
        settings: Values to fix, by the names in `Analysis.settings`. An earlier analysis fixes
            them all, which skips the search.
        part: "rotational" for a wind with no divergence, or "divergent" for one with no vorticity.
        quality_control: Whether to leave gross errors out.
        calibration: Whether to match the covariance to the residuals nearby.
        **keywords: See `Columns` and `Execution`; and `radius` and `units`, for a table.
    """
    reading: dict[str, Any] = dict(keywords)
    execution: Any = {
        name: reading.pop(name) for name in keywords.keys() & Execution.__optional_keys__
    }
    if not isinstance(reports, Observations):
        reports = Observations.from_table(reports, **reading)
    elif reading:
        raise TypeError(f"{min(reading)!r} is for a table, but these are Observations already")

    options = Options.of(execution)
    call(lib.spherewarp_options_set_analysis_part, options, PARTS.code("part", part))
    call(lib.spherewarp_options_set_quality_control, options, bool(quality_control))
    call(lib.spherewarp_options_set_calibration, options, bool(calibration))
    if isinstance(settings, Analysis):
        call(lib.spherewarp_options_set_settings_from, options, settings)
    else:
        for name, value in dict(settings or {}).items():
            code = SETTINGS.code("each key of settings", name)
            values = contiguous(_setting(name.lower(), value, reports._frame)).ravel()
            call(lib.spherewarp_options_set_setting, options, code, values, values.size)

    analysis = Analysis._make(lib.spherewarp_analyze, reports, options)
    analysis._frame, analysis._observations = reports._frame, reports
    for message in analysis.warnings.values():
        warn(message, FitWarning)
    return analysis


def _setting(name: str, value: Any, frame: Frame) -> Array:
    if name == "length":
        return frame.length(name, value)
    if name in {"noise", "station_bias"} or name.endswith("variance"):
        return frame.speeds(name, value, 2 if name.endswith("variance") else 1)
    if name == "time_scale":
        return read_duration(name, value).seconds
    return converted(name, value, "m" if name == "height_scale" else "dimensionless")

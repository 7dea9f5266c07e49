"""The wind or the scalar that raw reports imply, its flows, and its scores."""

from functools import cached_property
from typing import Any, TypeAlias, Unpack

import numpy as np

from ._analysis_queries import AnalysisQueries
from ._arrays import SYMMETRIC, Array, contiguous, number, whole
from ._errors import InvalidArgumentError
from ._flow import Flow
from ._native import Constants, Function, call, get, get_array, lib
from ._observations import Observations
from ._options import Execution, Options, shares
from ._resolving import Resolving, flow_options
from ._summary import Numbers, summarised
from ._times import NUMBERS, Times

Region: TypeAlias = tuple[float, float, float]

_MEASURES = Constants("MEASURE")


@summarised
class Analysis(AnalysisQueries):
    """The analysed wind or scalar at any place, level and time, and a report. It never changes.

    One comes from `analyze` or from `load`. If the reports had levels, times or covariates, every
    query needs them. Arguments are broadcast, and arrays from xarray or Dask are answered in kind.
    With a background in the reports' columns, every result is a difference from it.
    """

    def flow(
        self,
        times: Any = None,
        *,
        level: Any = None,
        region: Region | None = None,
        **settings: Unpack[Resolving],
    ) -> Flow:
        """Give the wind at one level as a flow, for trajectories, warps and potentials.

        Args:
            times: Those between which the flow is linear. With one, it is steady. The default
                is `flow_times`.
            level: The pressure or height, if the reports had them.
            region: (lon, lat, angle) of the cap to cover. The default is one about the reports.
            **settings: See `Resolving`. By default a tenth of the uncertainty is cut.
        """
        return self._flow(lib.spherewarp_flow_from_analysis, (), times, level, region, settings)

    def draw(
        self,
        times: Any = None,
        *,
        seed: int,
        level: Any = None,
        region: Region | None = None,
        **settings: Unpack[Resolving],
    ) -> Flow:
        """As `flow`, for a wind from the posterior. Each seed gives a member of an ensemble."""
        member = (whole("seed", seed, np.uint64),)
        return self._flow(lib.spherewarp_analysis_draw, member, times, level, region, settings)

    def _flow(
        self,
        function: Function,
        member: tuple[int, ...],
        times: Any,
        level: Any,
        region: Region | None,
        settings: Resolving,
    ) -> Flow:
        frame = self._frame._replace(level=None)
        if times is not None:
            frame = frame._replace(clock=frame.clock or frame.times("times", times).clock)
        asked = None if times is None else self._seconds(times)
        seconds = contiguous(np.unique(() if asked is None else asked))
        where = self._flow_level(level), seconds, seconds.size
        options = flow_options(settings, frame)
        if region is not None:
            cap = [number("each of region", angle, "degree") for angle in region]
            if len(cap) != 3:
                raise InvalidArgumentError(f"region must be (lon, lat, angle), but is {region}")
            call(lib.spherewarp_options_set_flow_region, options, *cap)
        return Flow._fitted(frame, settings, function, self, *where, *member, options)

    def _flow_level(self, level: Any) -> float:
        levels = self._levels(level)
        return np.nan if levels is None else number("level", levels)

    def flow_times(
        self,
        start: Any = None,
        end: Any = None,
        *,
        level: Any = None,
        **execution: Unpack[Execution],
    ) -> Any:
        """Give times between which the wind is nearly linear: by default, those that `flow` takes.

        For a flow over a part of the reports' span, give its start and its end.
        """
        report, ends = self.report, []
        for value, key in ((start, "first_time"), (end, "last_time")):
            seconds = None if value is None else self._seconds(value)
            ends.append(report.get(key, np.nan) if seconds is None else number("time", seconds))
        if start is None and end is None:
            ends = [np.nan, np.nan]
        arguments = self, self._flow_level(level), *ends, Options.of(execution)
        seconds = get_array(np.float64, lib.spherewarp_analysis_flow_times, *arguments)
        return Times(seconds, self._frame.clock or NUMBERS).restored()

    @cached_property
    def increment(self) -> "Analysis":
        """The analysis of the difference from the background alone."""
        made = self._make(lib.spherewarp_analysis_increment, self)
        made._frame, made._observations = self._frame._replace(increments=True), self._observations
        return made

    def score(self, observations: Observations, **execution: Unpack[Execution]) -> dict[str, float]:
        """Give the "mean_error", "rms_error", "coverage" and "log_loss" on other observations."""
        observations = Observations._checked("observations", observations)._suited_to(self._frame)
        jobs = zip(_MEASURES.items(), shares(execution, len(_MEASURES)), strict=True)
        return Numbers(
            {key: self._measure(observations, code, share) for (key, code), share in jobs}
        )

    def _measure(self, observations: Observations, code: int, execution: Execution) -> float:
        arguments = self, observations, code, Options.of(execution)
        return float(get("double", lib.spherewarp_analysis_score, *arguments))

    def observation_covariance(
        self, observations: Observations, **execution: Unpack[Execution]
    ) -> Array:
        """Give the (rows, 2, 2) covariances of new observations about the analysis."""
        observations = Observations._checked("observations", observations)._suited_to(self._frame)
        out = np.empty((len(observations), 3))
        function = lib.spherewarp_analysis_observation_covariance
        call(function, self, observations, len(out), Options.of(execution), out)
        return out[:, SYMMETRIC]

"""The wind or the scalar that raw reports imply, with its uncertainty."""

import contextlib
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _datasets
from ._arrays import SYMMETRIC, Array, Rows, contiguous, number, whole
from ._boundaries import Boundaries
from ._cf import SCALAR_RESULTS, STANDARD_ERROR
from ._containers import Held, is_a, is_labelled
from ._errors import InvalidArgumentError, UnavailableError, optional, quoted, warn
from ._flow import Flow
from ._frame import Frame, in_units
from ._labelled import Values, keeps_labels
from ._native import Constants, Function, call, get, get_array, get_text, lib
from ._observations import Observations, check_comparable
from ._options import TARGETS, Execution, Options, Target, shares
from ._resolving import Resolving, flow_options
from ._saving import Framed
from ._times import NUMBERS, Times

Predictand: TypeAlias = Literal[
    "value",
    "east_gradient",
    "north_gradient",
    "u",
    "v",
    "vorticity",
    "divergence",
    "stretching",
    "shearing",
]
Region: TypeAlias = tuple[float, float, float]

SETTINGS = Constants("SETTING")
_ARRAYS = Constants("ANALYSIS_ARRAY")
_MEASURES = Constants("MEASURE")
_PREDICTANDS = Constants("PREDICTAND")
_STATUSES = Constants("ROW_STATUS")
_VALUES = Constants("ANALYSIS_VALUE")
_WARNINGS = Constants("ANALYSIS_WARNING")

_DERIVATIVES = ("vorticity", "divergence", "stretching", "shearing")
_OF_SETS = {"set_error", "stated_error_ratio", "covariate_used", "covariate_slope"}
_OF_LINES = {"line_used", "locking_depth"}
_COUNTED = ("stations", "sides", "radials")
_USUAL_VARIABLES = ("u", "v", "u_standard_error", "v_standard_error", "vorticity", "divergence")
# A query that is this many times the data's range beyond them is likely in the wrong unit.
_FAR = 10


class Analysis(Framed):
    """The analysed wind or scalar at any place, level and time, and a report. It never changes.

    One comes from `analyze` or from `load`. If the reports had levels, times or covariates, every
    query needs them. Arguments are broadcast, and arrays from xarray or Dask are answered in kind.
    With a background in the reports' columns, every result is a difference from it.
    """

    _c_type = "spherewarp_analysis"
    _observations: Observations | None = None

    def _guess_frame(self) -> Frame:
        report = self.report
        level = (
            ("height", "pressure")[report["has_pressure"] > 0] if "has_pressure" in report else None
        )
        frame = Frame.of_radius(report["radius"])
        names: list[str] = []
        with contextlib.suppress(UnavailableError):
            while True:
                names.append(get_text(lib.spherewarp_analysis_name, self, len(names)))
        return frame._replace(
            level=level,
            increments=report["has_background"] > 0,
            scalar={"name": names[0]} if names[0] else None,
            covariates=tuple((name, None) for name in names[1:]),
        )

    @property
    def name(self) -> str | None:
        """That of its scalar, or None for a wind."""
        return self._frame.scalar["name"] if self._frame.scalar else None

    @property
    def boundaries(self) -> Boundaries | None:
        """Those that it was given. `arrays` has "line_used" and "locking_depth" for each line."""
        return Boundaries._of(lib.spherewarp_analysis_boundaries, self)

    @property
    def covariates(self) -> dict[str, dict[str, float]]:
        """For each covariate, whether it is "used" and, for a scalar, the "slope" of its trend."""
        arrays = self.arrays
        return {
            name: {"used": bool(arrays["covariate_used"][index])}
            | ({"slope": float(arrays["covariate_slope"][index])} if self.name else {})
            for index, (name, _) in enumerate(self._frame.covariates)
        }

    @property
    def report(self) -> dict[str, float]:
        """The numbers that describe it, such as "rows_rejected" and "loo_error".

        The keys are the C header's SPHEREWARP_ANALYSIS_VALUE_ constants, in lower case.
        """
        values = _VALUES.available(partial(get, "double", lib.spherewarp_analysis_value, self))
        counts = [name for name in values if name.startswith("rows") or name.endswith(_COUNTED)]
        return values | {name: int(values[name]) for name in counts}

    @property
    def arrays(self) -> dict[str, Array]:
        """The arrays for each row, set or line, such as "doubt" and "set_error".

        The keys are the C header's SPHEREWARP_ANALYSIS_ARRAY_ constants, in lower case.
        """
        return _ARRAYS.available(
            partial(get_array, np.float64, lib.spherewarp_analysis_array, self)
        )

    @property
    def settings(self) -> dict[str, Array]:
        """What was estimated or given, such as "length" and "noise". `analyze` takes them back."""
        function = lib.spherewarp_analysis_setting
        return SETTINGS.available(partial(get_array, np.float64, function, self))

    @property
    def warnings(self) -> dict[str, str]:
        """The doubts about the analysis, such as "rows_rejected", each with its message."""
        mask = get("int32_t", lib.spherewarp_analysis_warnings, self)
        return _WARNINGS.messages(mask, lib.spherewarp_analysis_warning_message)

    @property
    def status(self) -> Any:
        """What became of each row: "used", "doubted", "rejected", "missing" or "copy"."""
        codes = get_array(np.int32, lib.spherewarp_analysis_row_status, self)
        return np.array(list(_STATUSES))[np.searchsorted(list(_STATUSES.values()), codes)]

    @property
    def suspect_stations(self) -> list[Any]:
        """The stations that are persistently unlike their neighbours, and so were discounted.

        Each is its label or, if the reports had no station, its longitude and latitude.
        """
        if self._observations is None:
            raise UnavailableError("a file has no labels; `arrays['suspect_station']` has the rows")
        given = self._observations.to_dict()
        rows = np.flatnonzero(self.arrays["suspect_station"] == 1)
        places = np.column_stack([given["lon"][rows], given["lat"][rows]]).tolist()
        labels = given["station"][rows].tolist() if "station" in given else map(tuple, places)
        return list(dict.fromkeys(labels))

    @property
    def observations(self) -> Observations | None:
        """What was analysed. A pickle keeps them, but after `load` they are None."""
        return self._observations

    def to_dataframe(self) -> Any:
        """Give a pandas row for each report: as it was read, with its status and its residuals."""
        sets = [] if self._observations is None else self._observations._sets
        given = {} if self._observations is None else self._observations.to_dict()
        others = _OF_SETS | _OF_LINES
        judged = {name: array for name, array in self.arrays.items() if name not in others}
        if self.name is not None:
            judged = {
                key.removesuffix("_u"): item
                for key, item in judged.items()
                if not key.endswith("_v")
            }
        index = sets[0]["index"] if len(sets) == 1 else None
        table = optional("pandas", "a DataFrame").DataFrame
        return table(given | {"status": self.status} | judged, index=index)

    @keeps_labels("value")
    def value(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        **execution: Unpack[Execution],
    ) -> Values:
        """Give a scalar. `covariates` is a mapping, a DataFrame or a Dataset that has each."""
        where = lon, lat, level, time, covariates
        return self._predict(lib.spherewarp_analysis_predict, ["value"], where, (), execution)[0]

    @keeps_labels("east_gradient", "north_gradient")
    def gradient(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        **execution: Unpack[Execution],
    ) -> tuple[Values, Values]:
        """Give a scalar's eastward and northward slopes, with the covariates held fixed."""
        where = lon, lat, level, time, covariates
        east, north = self._predict(
            lib.spherewarp_analysis_predict, SCALAR_RESULTS[1:], where, (), execution
        )
        return east, north

    @keeps_labels("u", "v")
    def velocity(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        **execution: Unpack[Execution],
    ) -> tuple[Values, Values]:
        """Give (u, v). Many places in one call are far quicker than one in each."""
        where = lon, lat, level, time, covariates
        if self._frame.covariates or self.name or covariates is not None:
            u, v = self._predict(lib.spherewarp_analysis_predict, ["u", "v"], where, (), execution)
            return u, v
        rows, places = self._places(*where)
        u, v = np.empty(rows.shape), np.empty(rows.shape)
        call(lib.spherewarp_analysis_velocity, self, *places[:5], Options.of(execution), u, v)
        return rows.masked(u), rows.masked(v)

    @keeps_labels("velocity_covariance")
    def covariance(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        target: Target = "mean",
        **execution: Unpack[Execution],
    ) -> Values:
        """Give the (..., 2, 2) covariances of the true (u, v), or of a new "observation" of it."""
        rows, places = self._places(lon, lat, level, time, covariates)
        out = np.empty((*rows.shape, 3))
        settings = TARGETS.code("target", target), Options.of(execution)
        call(lib.spherewarp_analysis_predict_covariance, self, *places, *settings, out)
        return rows.masked(out[..., SYMMETRIC])

    @keeps_labels("{quantity}")
    def quantity(
        self,
        quantity: Predictand,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        **execution: Unpack[Execution],
    ) -> Values:
        """Give one number, such as the "vorticity" or a deformation. A flow has the potentials."""
        where = lon, lat, level, time, covariates
        return self._predict(lib.spherewarp_analysis_predict, [quantity], where, (), execution)[0]

    @keeps_labels("{quantity}" + STANDARD_ERROR)
    def standard_error(
        self,
        quantity: Predictand,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        target: Target = "mean",
        **execution: Unpack[Execution],
    ) -> Values:
        """Give those of `quantity`. A "value", "u" or "v" may be that of a new "observation"."""
        where = lon, lat, level, time, covariates
        function, more = lib.spherewarp_analysis_predict_error, (TARGETS.code("target", target),)
        return self._predict(function, [quantity], where, more, execution)[0]

    @keeps_labels("{quantity}")
    def draw_at(
        self,
        quantity: Predictand,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        seed: int,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        **execution: Unpack[Execution],
    ) -> Values:
        """As `quantity`, for a field from the posterior. One seed gives one field at any places."""
        where = lon, lat, level, time, covariates
        function, more = lib.spherewarp_analysis_predict_draw, (whole("seed", seed, np.uint64),)
        return self._predict(function, [quantity], where, more, execution)[0]

    def _predict(
        self,
        function: Function,
        quantities: Sequence[str],
        where: tuple[Any, ...],
        more: tuple[int, ...],
        execution: Execution,
    ) -> list[Array]:
        rows, places = self._places(*where)
        results = [np.empty(rows.shape) for _ in quantities]
        for quantity, out, share in zip(
            quantities, results, shares(execution, len(results)), strict=True
        ):
            call(
                function,
                self,
                _PREDICTANDS.code("quantity", quantity),
                *places,
                *more,
                Options.of(share),
                out,
            )
        return list(map(rows.masked, results))

    def _places(
        self, lon: Any, lat: Any, level: Any, time: Any, covariates: Any
    ) -> tuple[Rows, tuple[Any, ...]]:
        given = {"level": self._levels(level), "time": self._seconds(time)}
        units = dict(self._frame.covariates)
        others = {
            f"covariate {name}": in_units(name, values, units[name])
            for name, values in self._covariates_in(covariates).items()
        }
        extra = {
            name: Held(values) for name, values in (given | others).items() if values is not None
        }
        rows = Rows(lon=lon, lat=lat, **extra)
        columns = np.array([rows.arrays[name] for name in others]) if others else None
        return rows, (
            *map(rows.arrays.get, ("lon", "lat", "level", "time")),
            rows.count,
            columns,
            len(others),
        )

    def _covariates_in(self, given: Any) -> dict[str, Any]:
        """Pick its covariates, in order. A dict must have no others, though a table may."""
        names = [name for name, _ in self._frame.covariates]
        if given is not None and not hasattr(given, "keys"):
            raise TypeError(f"covariates must be a mapping or a table, not {type(given).__name__}")
        if lacking := [name for name in names if given is None or name not in given]:
            example = f"covariates={{{lacking[0]!r}: ...}}"
            raise InvalidArgumentError(f"the analysis needs {quoted(lacking)}: give {example}")
        if isinstance(given, dict) and (unknown := given.keys() - names):
            raise InvalidArgumentError(f"the analysis has no covariate {quoted(sorted(unknown))}")
        return {name: given[name] for name in names}

    def _levels(self, level: Any) -> Array | None:
        values = None if level is None else self._frame.levels(level)
        return self._coordinate("level", values, "lowest_level", "highest_level")

    def _seconds(self, time: Any) -> Array | None:
        values = None if time is None else self._frame.times("time", time).seconds
        return self._coordinate("time", values, "first_time", "last_time")

    def _coordinate(self, name: str, values: Array | None, *ends: str) -> Array | None:
        """Supply a coordinate that has only one value, and doubt one that is far from the data."""
        report = self.report
        if ends[0] not in report:
            if values is not None:
                raise InvalidArgumentError(f"the {name} of the reports did not vary, so give none")
            return None
        low, high = report[ends[0]], report[ends[1]]
        clock = (self._frame.clock if name == "time" else None) or NUMBERS
        extent = "from {} to {}".format(*Times(np.array([low, high]), clock).texts())
        if values is None:
            if low < high:
                raise InvalidArgumentError(f"give a {name}: those of the reports run {extent}")
            return np.asarray(low)
        reach = _FAR * (high - low)
        floor = low / _FAR if name == "level" and self._frame.level == "pressure" else low - reach
        if low < high and ((values < floor) | (values > high + reach)).any():
            warn(f"a {name} is far from those of the reports, which run {extent}; check its unit")
        return values

    def to_dataset(
        self,
        lon: Any,
        lat: Any = None,
        *,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        variables: Iterable[str] | None = None,
        chunks: Mapping[str, int] | None = None,
        **execution: Unpack[Execution],
    ) -> Any:
        """Give an xarray Dataset on (time, level, lat, lon), with CF's names and units.

        Args:
            lon: The axis of longitudes, or the longitudes of a curvilinear grid. Or, alone, an
                xarray object whose grid is to be copied, with its levels, times and chunks.
            lat: The latitudes.
            level: One level, or an axis of them.
            time: One time, or an axis of them.
            covariates: A number, an array (lat, lon) or a DataArray for each. By default they come
                from a Dataset whose grid is copied.
            variables: Any of "u", "v", "speed", "direction", "uv_covariance" and those of
                `quantity`; and "u", "v" or a quantity followed by "_standard_error". A scalar has
                its "value" and its "east_gradient" and "north_gradient", which are named after it.
            chunks: Sizes by dimension, which make the Dataset lazy, by Dask.
            **execution: See `Execution`.
        """
        report = self.report
        others = {
            name: value
            for name, value, key in (("level", level, "lowest_level"), ("time", time, "first_time"))
            if value is not None or key in report
        }
        places = _datasets.places_of(self._frame, lon, lat, others, chunks, {})
        if (
            covariates is None
            and (is_labelled(lon) or is_a(lon, "xarray", "Dataset"))
            and lat is None
        ):
            covariates = lon.coords if is_labelled(lon) else lon
        if given := self._covariates_in(covariates):
            places["covariates"] = {
                key: _datasets.on_grid(key, item, places) for key, item in given.items()
            }
        recipes = {}
        if self.name is None:
            recipes = dict(_datasets.velocity_recipes(self.velocity))
            recipes["u_standard_error", "v_standard_error", "uv_covariance"] = self._errors
        if variables is None:
            variables = _USUAL_VARIABLES if self.name is None else ("value", "value_standard_error")
        for name in _DERIVATIVES if self.name is None else SCALAR_RESULTS:
            recipes[name,] = partial(_datasets.one_variable, self.quantity, name)
            error = partial(_datasets.one_variable, self.standard_error, name)
            recipes[name + STANDARD_ERROR,] = error
        return _datasets.dataset(self._frame, recipes, variables, places, execution)

    def _errors(self, **places: Any) -> tuple[Any, ...]:
        matrices = self.covariance(**places).drop_vars(["component", "other_component"])
        return matrices[..., 0, 0] ** 0.5, matrices[..., 1, 1] ** 0.5, matrices[..., 0, 1]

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
        check_comparable(self._frame, Observations._checked("observations", observations))
        observations = observations._in_sense_of(self._frame)
        jobs = zip(_MEASURES.items(), shares(execution, len(_MEASURES)), strict=True)
        return {name: self._measure(observations, code, share) for (name, code), share in jobs}

    def _measure(self, observations: Observations, code: int, execution: Execution) -> float:
        arguments = self, observations, code, Options.of(execution)
        return float(get("double", lib.spherewarp_analysis_score, *arguments))

    def observation_covariance(
        self, observations: Observations, **execution: Unpack[Execution]
    ) -> Array:
        """Give the (rows, 2, 2) covariances of new observations about the analysis."""
        check_comparable(self._frame, Observations._checked("observations", observations))
        observations = observations._in_sense_of(self._frame)
        out = np.empty((len(observations), 3))
        function = lib.spherewarp_analysis_observation_covariance
        call(function, self, observations, len(out), Options.of(execution), out)
        return out[:, SYMMETRIC]

    def __repr__(self) -> str:
        report = self.report
        fates = ("used", "doubted", "rejected", "missing", "copied")
        counts = [f"{report[f'rows_{fate}']} {fate}" for fate in fates if report[f"rows_{fate}"]]
        error = [f"loo_error={report['loo_error']:.3g}"] if "loo_error" in report else []
        read = "" if self._observations is None else f"; {self._observations._summary}"
        subject = f" of {self.name}" if self.name else ""
        return (
            f"<spherewarp.Analysis{subject}: {', '.join([*counts, *error, *self.warnings])}{read}>"
        )

"""Reads an analysis, and its uncertainty, at any places or on a grid."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _datasets
from ._analysis_report import AnalysisReport
from ._arrays import SYMMETRIC, Array, Rows, number, whole
from ._cf import SCALAR_RESULTS, STANDARD_ERROR
from ._containers import Held, is_a, is_labelled
from ._errors import InvalidArgumentError, quoted, warn
from ._estimates import STRAIN_NAMES, Strain, strain_by
from ._frame import in_units
from ._labelled import Values, gives, keeps_labels
from ._native import Constants, Function, call, lib
from ._options import TARGETS, Execution, Options, Target, shares
from ._times import NUMBERS, Times, read_duration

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

_PREDICTANDS = Constants("PREDICTAND")
_DERIVATIVES = ("vorticity", "divergence", "stretching", "shearing")
_USUAL_VARIABLES = ("u", "v", "u_standard_error", "v_standard_error", "vorticity", "divergence")
# A query that is this many times the data's range beyond them is likely in the wrong unit.
_FAR = 10


class AnalysisQueries(AnalysisReport):
    """The methods of `Analysis` that answer at places."""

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
        """Give the standard error of a `quantity`, or of a new "observation" of a value, u or v."""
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

    @gives(*STRAIN_NAMES)
    def strain(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        per: Any = None,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        **execution: Unpack[Execution],
    ) -> Strain:
        """Give the rate of strain for each second, or `per` another duration."""
        return self._strain((lon, lat, level, time, covariates), per, execution, errors=False)

    @gives(*(name + STANDARD_ERROR for name in STRAIN_NAMES))
    def strain_standard_error(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        per: Any = None,
        level: Any = None,
        time: Any = None,
        covariates: Any = None,
        **execution: Unpack[Execution],
    ) -> Strain:
        """Give the standard error of each part of `strain`."""
        return self._strain((lon, lat, level, time, covariates), per, execution, errors=True)

    def _strain(
        self, where: tuple[Any, ...], per: Any, execution: Execution, *, errors: bool
    ) -> Strain:
        length = 1.0 if per is None else number("per", read_duration("per", per).seconds)
        if not length > 0:
            raise InvalidArgumentError(f"per must be positive, but is {per}")
        rows, places = self._places(*where)
        arguments = self, *places, Options.of(execution)
        rates = strain_by(lib.spherewarp_analysis_strain, arguments, rows, errors=errors)
        return Strain(*(length * rate for rate in rates))._replace(azimuth=rates.azimuth)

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
        jobs = zip(quantities, results, shares(execution, len(results)), strict=True)
        for quantity, out, share in jobs:
            code = _PREDICTANDS.code("quantity", quantity)
            call(function, self, code, *places, *more, Options.of(share), out)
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
        coordinates = map(rows.arrays.get, ("lon", "lat", "level", "time"))
        return rows, (*coordinates, rows.count, columns, len(others))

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
        is_copied = lat is None and (is_labelled(lon) or is_a(lon, "xarray", "Dataset"))
        if covariates is None and is_copied:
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

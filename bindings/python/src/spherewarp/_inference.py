"""What a model says of its own parameters and rows: errors, tests, diagnostics and strain."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, number, whole
from ._data import Data
from ._errors import InvalidArgumentError
from ._estimates import (
    STRAIN_NAMES,
    Diagnostics,
    HypothesisTest,
    Parameters,
    Pole,
    Strain,
    run_test,
    strain_by,
)
from ._geometry import Ellipse, ellipses_by
from ._labelled import gives
from ._motion import Duration, is_earths, read_time
from ._native import Constants, Function, call, get, get_array, lib, text
from ._options import Execution, Options, Variance, shares
from ._report import Report

_COLUMNS = Constants("PARAMETER")
_DIAGNOSTICS = Constants("DIAGNOSTIC")
_POLE = Constants("POLE")


class Inferences(Report):
    """The methods of `Model` that draw inferences."""

    def parameters(self, level: float = 0.95, *, variance: Variance = "model") -> Parameters:
        """Give the table of a parametric or harmonic model's parameters, with intervals.

        Here and elsewhere, `variance` says how their covariance is estimated. "model" takes stated
        errors at face value, or else estimates the noise. "rescaled" scales stated errors so that
        chi-square per degree of freedom is 1. "sandwich" holds even if the errors are wrong,
        and "spatial" if neighbours share part of theirs.
        """
        options = Options.of({}).variance(variance)
        kind = get("int32_t", lib.spherewarp_model_kind, self)
        function, level = lib.spherewarp_model_parameters, number("level", level)
        columns = {
            name: get_array(np.float64, function, self, _COLUMNS[name], level, options)
            for name in Parameters._fields[1:-1]
        }
        count = len(columns["estimate"])
        names = tuple(text(lib.spherewarp_parameter_name(kind, index)) for index in range(count))
        matrix = get_array(np.float64, lib.spherewarp_model_parameter_covariance, self, options)
        return Parameters(names, **columns, covariance=matrix.reshape(count, count))

    def pole(
        self, level: float = 0.95, *, per: Duration | None = None, variance: Variance = "model"
    ) -> Pole:
        """Give the Euler pole of a parametric or harmonic model's rotation.

        Rates are for each unit of the data's time, which is a second if units were converted, or
        else for each `per`: with data in years, `per=1e6` gives degrees in a million years, and so
        does `per="1 Myr"` if they had units.
        """
        return self._pole(lib.spherewarp_model_pole, (), level, per, variance)

    def _pole(
        self,
        function: Function,
        regions: tuple[int, ...],
        level: float,
        per: Duration | None,
        variance: Variance,
    ) -> Pole:
        self._check_radius()
        scale = self._per(per)
        settings = number("level", level), Options.of({}).variance(variance)
        numbers = {
            name: get("double", function, self, *regions, _POLE[name], *settings)
            for name in Pole._fields
        }
        rates = [name for name in numbers if name.startswith(("rate", "region"))]
        return Pole(**numbers | {name: scale * numbers[name] for name in rates})

    def _check_radius(self) -> None:
        """Refuse a rate that would be 1000 times too large if the velocities are in mm."""
        if self._units.get("doubtful"):
            raise InvalidArgumentError(
                "the velocities have no units and no radius was given, so a rate may be in the"
                " wrong unit: give the data radius=6371e6 if they are in mm/yr, or radius=6371e3"
                " if they are in metres"
            )

    def _per(self, per: Duration | None) -> float:
        if per is None:
            return 1.0
        if "duration" not in self.report:
            raise InvalidArgumentError("a model of pairs has no rates, so it takes no `per`")
        known = self._units.get("second") or is_earths(self.report["radius"])
        if read_time(per).unit is not None and not known:
            raise InvalidArgumentError(
                "the data's unit of time is not known, so `per` must be a bare number in that unit"
            )
        if not (length := self._duration(per)) > 0:
            raise InvalidArgumentError(f"per must be positive, but is {per}")
        return length

    def critical_value(
        self, level: float = 0.95, dimensions: int = 1, *, variance: Variance = "model"
    ) -> float:
        """Give how many standard errors a confidence region reaches, such as Student's t."""
        region = whole("dimensions", dimensions), number("level", level)
        options = Options.of({}).variance(variance)
        return float(get("double", lib.spherewarp_model_critical_value, self, *region, options))

    @gives("major", "minor", "azimuth")
    def ellipses(
        self, covariance: ArrayLike, level: float = 0.95, *, variance: Variance = "model"
    ) -> Ellipse:
        """As `ellipse_from_covariance`, but widened if the noise was estimated from few rows."""
        options = Options.of({}).variance(variance)
        return ellipses_by(lib.spherewarp_model_ellipses, (self,), covariance, level, (options,))

    def test(
        self,
        data: Data,
        larger: "Inferences | None" = None,
        *,
        variance: Variance = "model",
        **execution: Unpack[Execution],
    ) -> HypothesisTest:
        """Test this parametric model against a larger one that holds it, both fitted to the data.

        With an automatic model or with none, the alternative is any smooth deformation. For a
        rotation, that is the test of rigidity.
        """
        if larger is not None and not isinstance(larger, Inferences):
            raise TypeError(f"larger must be a Model, not {type(larger).__name__}")
        options = Options.of(execution).variance(variance)
        return run_test(
            lib.spherewarp_model_test, self, larger, Data._checked("data", data), options
        )

    def diagnostics(self, data: Data, **execution: Unpack[Execution]) -> Diagnostics:
        """Give the leverage and the influence of each row of the data that it was fitted to."""
        names = Diagnostics._fields
        outs = [np.empty(Data._checked("data", data).shape) for _ in names]
        for name, out, share in zip(names, outs, shares(execution, len(names)), strict=True):
            settings = _DIAGNOSTICS[name], len(data), Options.of(share)
            call(lib.spherewarp_model_diagnostic, self, data, *settings, out)
        return Diagnostics(*outs)

    @property
    def doubted_rows(self) -> Any:
        """The indices, from 0 and over the flattened data, that a resistant fit left out."""
        return self._indices("doubted_rows")

    @property
    def outlier_rows(self) -> Any:
        """The indices of the few rows that dominate the error, if the fit warned of any."""
        return self._indices("outlier_rows")

    def _indices(self, name: str) -> Any:
        return self._array(name).astype(np.intp) - 1

    def simulate(self, data: Data, *, seed: int, **execution: Unpack[Execution]) -> Array:
        """Draw a new response for each row, as a unit vector, with the row's own error."""
        out = np.empty((*Data._checked("data", data).shape, 3))
        settings = len(data), whole("seed", seed, np.uint64), Options.of(execution)
        call(lib.spherewarp_model_simulate, self, data, *settings, out)
        return out

    @gives(*STRAIN_NAMES)
    def strain(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        per: Duration | None = None,
        **execution: Unpack[Execution],
    ) -> Strain:
        """Give the strain of the warp; for a model of velocities its rate, as for `pole`."""
        return self._strain(Rows(lon=lon, lat=lat), per, Options.of(execution), errors=False)

    @gives(*(f"{name}_standard_error" for name in STRAIN_NAMES))
    def strain_standard_error(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        per: Duration | None = None,
        variance: Variance = "model",
        **execution: Unpack[Execution],
    ) -> Strain:
        """Give the standard error of each part of `strain`."""
        options = Options.of(execution).variance(variance)
        return self._strain(Rows(lon=lon, lat=lat), per, options, errors=True)

    def _strain(
        self, rows: Rows, per: Duration | None, options: Options, *, errors: bool
    ) -> Strain:
        self._check_radius()
        settings = rows.count, self._duration(None) / self._per(per), options
        arguments = self, *rows.arrays.values(), *settings
        return strain_by(lib.spherewarp_model_strain, arguments, rows, errors=errors)

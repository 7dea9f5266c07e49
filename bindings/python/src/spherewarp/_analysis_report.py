"""What an analysis says of itself and of each report."""

import contextlib
from functools import partial
from typing import Any

import numpy as np

from ._arrays import Array
from ._boundaries import Boundaries
from ._errors import UnavailableError, optional
from ._frame import LEVEL_UNITS, Frame
from ._native import Constants, get, get_array, get_text, lib
from ._observations import Observations
from ._saving import Framed
from ._summary import Numbers, Summary, warning_facts
from ._times import NUMBERS, Times

SETTINGS = Constants("SETTING")
_ARRAYS = Constants("ANALYSIS_ARRAY")
_STATUSES = Constants("ROW_STATUS")
_VALUES = Constants("ANALYSIS_VALUE")
_WARNINGS = Constants("ANALYSIS_WARNING")

# The arrays that have a number for each set, covariate or line, and not for each row.
_NOT_OF_ROWS = {
    *("set_error", "stated_error_ratio", "covariate_used", "covariate_slope"),
    *("line_used", "locking_depth"),
}
_COUNTED = ("stations", "sides", "radials")


class AnalysisReport(Framed):
    """The properties of `Analysis` that describe it."""

    _c_type = "spherewarp_analysis"
    _observations: Observations | None = None

    def _guess_frame(self) -> Frame:
        report = self.report
        level = {0.0: "height", 1.0: "pressure"}.get(report.get("has_pressure", np.nan))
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
        """The name of its scalar, or None for a wind."""
        return self._frame.scalar["name"] if self._frame.scalar else None

    @property
    def boundaries(self) -> Boundaries | None:
        """The lines that it was given. `arrays` has "line_used" and "locking_depth" for each."""
        return Boundaries._of(lib.spherewarp_analysis_boundaries, self)

    @property
    def covariates(self) -> dict[str, dict[str, float]]:
        """For each covariate, whether it is "used" and, for a scalar, the "slope" of its trend."""
        found: dict[str, dict[str, float]] = {}
        for index, (name, _) in enumerate(self._frame.covariates):
            found[name] = {"used": bool(self._array(_ARRAYS["covariate_used"])[index])}
            if self.name:
                found[name]["slope"] = float(self._array(_ARRAYS["covariate_slope"])[index])
        return found

    @property
    def report(self) -> dict[str, float]:
        """The numbers that describe it, such as "rows_rejected" and "loo_error".

        The keys are the C header's SPHEREWARP_ANALYSIS_VALUE_ constants, in lower case.
        """
        values = _VALUES.available(partial(get, "double", lib.spherewarp_analysis_value, self))
        counts = [name for name in values if name.startswith("rows") or name.endswith(_COUNTED)]
        return Numbers(values | {name: int(values[name]) for name in counts})

    @property
    def arrays(self) -> dict[str, Array]:
        """The arrays for each row, set or line, such as "doubt" and "set_error".

        The keys are the C header's SPHEREWARP_ANALYSIS_ARRAY_ constants, in lower case.
        """
        return _ARRAYS.available(self._array)

    def _array(self, code: int) -> Array:
        return get_array(np.float64, lib.spherewarp_analysis_array, self, code)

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
        rows = np.flatnonzero(self._array(_ARRAYS["suspect_station"]) == 1)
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
        judged = {name: array for name, array in self.arrays.items() if name not in _NOT_OF_ROWS}
        if self.name is not None:
            judged = {
                key.removesuffix("_u"): item
                for key, item in judged.items()
                if not key.endswith("_v")
            }
        index = sets[0]["index"] if len(sets) == 1 else None
        table = optional("pandas", "a DataFrame").DataFrame
        return table(given | {"status": self.status} | judged, index=index)

    def _summary(self) -> Summary:
        report, frame = self.report, self._frame
        fates = ("used", "doubted", "rejected", "missing", "copied")
        counts = {fate: report[f"rows_{fate}"] for fate in fates}
        times = np.array([report.get(key, np.nan) for key in ("first_time", "last_time")])
        facts: dict[str, Any] = {
            "rows": ", ".join(f"{count:,} {fate}" for fate, count in counts.items() if count),
            "stations": report.get("stations"),
            "times": Times(times, frame.clock or NUMBERS).span(),
        }
        if frame.level is not None and "lowest_level" in report:
            ends = f"{report['lowest_level']:g} to {report['highest_level']:g}"
            facts["depth" if frame.downward else frame.level] = f"{ends} {LEVEL_UNITS[frame.level]}"
        facts["covariates"] = ", ".join(
            name + " (not used)" * (not found["used"]) for name, found in self.covariates.items()
        )
        facts |= {name: report.get(name) for name in ("loo_error", "loo_coverage")}
        facts["columns"] = None if self._observations is None else self._observations._reading
        return Summary(frame.facts() | facts | warning_facts(self.warnings))

"""Reads a flow: its report, its values at any places or on a grid, and its spectrum."""

import math
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _datasets
from ._arrays import Array, Rows, number, whole
from ._errors import InvalidArgumentError
from ._frame import Frame
from ._grids import read_by_time
from ._labelled import Values, keeps_labels
from ._native import Constants, call, get, get_array, lib
from ._options import Execution, Options
from ._saving import Framed
from ._schedule import check_within
from ._summary import Numbers, Summary, summarised
from ._times import NUMBERS, Times

Quantity: TypeAlias = Literal[
    "vorticity", "divergence", "stream_function", "velocity_potential", "stretching", "shearing"
]

_QUANTITIES = Constants("QUANTITY")
_VALUES = Constants("FLOW_VALUE")
_COUNTS = {"degree", "nodes_used", "nodes_filled", "nodes_ignored", "times_skipped", "layers"}


@summarised
class Spectrum(NamedTuple):
    """The mean square speed of each part over the whole sphere, for each degree from 1."""

    degree: Any
    rotational: Array
    divergent: Array

    def _summary(self) -> Summary:
        return Summary({}, self._asdict())


class FlowQueries(Framed):
    """The properties and methods of `Flow` that read it."""

    _c_type = "spherewarp_flow"
    # What was taken from a Dataset, and what was left.
    _reading: str = ""

    def _guess_frame(self) -> Frame:
        values = self._values()
        return Frame.of_radius(values["radius"])._replace(increments=values["is_increment"] > 0)

    def _values(self) -> dict[str, float]:
        return _VALUES.available(partial(get, "double", lib.spherewarp_flow_value, self))

    @property
    def report(self) -> dict[str, float]:
        """The numbers that describe it, such as "degree", "error" and "nodes_filled".

        The keys are the C header's SPHEREWARP_FLOW_VALUE_ constants, in lower case.
        """
        values = self._values() | {"is_increment": float(self._frame.increments)}
        return Numbers({key: int(item) if key in _COUNTS else item for key, item in values.items()})

    @property
    def times(self) -> Any:
        """The times at which it is given. After `load`, dates are seconds since 1970."""
        return self._times.restored()

    @property
    def _times(self) -> Times:
        seconds = get_array(np.float64, lib.spherewarp_flow_times, self)
        return Times(seconds, self._frame.clock or NUMBERS)

    def _seconds(self, time: Any) -> Array:
        own = self._times
        if time is None and own.seconds.size > 1:
            first, *_, last = own.texts()
            raise InvalidArgumentError(f"give a time, from {first} to {last}")
        if time is None:
            return np.asarray(own.seconds.sum())
        asked = self._frame.times("time", time)
        check_within(own, asked)
        return asked.seconds

    @keeps_labels("u", "v")
    def velocity(
        self, lon: ArrayLike, lat: ArrayLike, time: Any = None, **execution: Unpack[Execution]
    ) -> tuple[Values, Values]:
        """Give (u, v) at places and times, which are broadcast."""
        functions = lib.spherewarp_flow_velocity, lib.spherewarp_flow_velocity_on_grid
        u, v = read_by_time(
            self, functions, (), 2, Rows(lon=lon, lat=lat, time=self._seconds(time)), execution
        )
        return u, v

    @keeps_labels("{quantity}")
    def quantity(
        self,
        quantity: Quantity,
        lon: ArrayLike,
        lat: ArrayLike,
        time: Any = None,
        **execution: Unpack[Execution],
    ) -> Values:
        """Give the vorticity, the divergence, a deformation or a potential."""
        functions = lib.spherewarp_flow_quantity, lib.spherewarp_flow_quantity_on_grid
        rows = Rows(lon=lon, lat=lat, time=self._seconds(time))
        return read_by_time(
            self, functions, (_QUANTITIES.code("quantity", quantity),), 1, rows, execution
        )[0]

    def to_dataset(
        self,
        lon: Any,
        lat: Any = None,
        *,
        time: Any = None,
        variables: Iterable[str] = ("u", "v", "vorticity", "divergence"),
        chunks: Mapping[str, int] | None = None,
        **execution: Unpack[Execution],
    ) -> Any:
        """Give an xarray Dataset, as `Analysis.to_dataset` does. By default it has every time.

        The variables may be "u", "v", "speed", "direction" and any of those of `quantity`.
        """
        steady = self._times.seconds.size < 2
        others = {} if steady and time is None else {"time": time}
        places = _datasets.places_of(self._frame, lon, lat, others, chunks, {"time": self.times})
        recipes = {**_datasets.velocity_recipes(self.velocity)} | {
            (name,): partial(_datasets.one_variable, self.quantity, name) for name in _QUANTITIES
        }
        return _datasets.dataset(self._frame, recipes, variables, places, execution)

    def spectrum(
        self, time: Any = None, *, degree: int | None = None, **execution: Unpack[Execution]
    ) -> Spectrum:
        """Give the spectrum at a time. By default it goes to the flow's degree times its zoom."""
        if degree is None:
            reach = math.ceil(self.report["degree"] * self.report["zoom"])
            degree = min(reach, lib.SPHEREWARP_MAX_FIELD_DEGREE)
        count = whole("degree", degree)
        parts = np.empty((2, min(count, lib.SPHEREWARP_MAX_FIELD_DEGREE)))
        when = number("time", self._seconds(time))
        call(lib.spherewarp_flow_spectrum, self, when, count, Options.of(execution), *parts)
        return Spectrum(np.arange(1, count + 1), *parts)

    def _summary(self) -> Summary:
        report, times = self.report, self._times
        count = times.seconds.size
        facts = {
            "times": f"{count:,}, from {times.span()}" if count > 1 else "steady",
            "degree": report["degree"],
            "zoom": report["zoom"] if report["zoom"] != 1 else None,
            "layers": report["layers"] if report["layers"] > 1 else None,
            "speed": report.get("speed"),
            "error": report.get("error"),
            "nodes_filled": report.get("nodes_filled") or None,
            "columns": self._reading,
        }
        return Summary(self._frame.facts() | facts)

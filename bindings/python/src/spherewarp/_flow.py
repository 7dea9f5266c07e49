"""Velocity fields that change in time, and the motion through them."""

import math
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Literal, NamedTuple, Self, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _datasets
from ._arrays import Array, Rows, converted, number, whole
from ._boundaries import Boundaries
from ._errors import FitWarning, InvalidArgumentError, warn
from ._frame import Frame, describe_clock, sphere
from ._grids import Axes, on_one_grid, read_by_time
from ._labelled import Values, keeps_labels
from ._motion import EARTH_RADIUS, in_metres
from ._native import Constants, Function, call, get, get_array, lib
from ._options import Execution, Options
from ._resolving import PARTS, Part, Resolving, flow_options
from ._roles import RelativeTo, Units
from ._saving import Framed
from ._schedule import check_within, schedule, span
from ._table import Table
from ._times import NUMBERS, Times
from ._trajectories import Trajectories, carry, follow
from ._warp import Warp

Quantity: TypeAlias = Literal[
    "vorticity", "divergence", "stream_function", "velocity_potential", "stretching", "shearing"
]

QUANTITIES = Constants("QUANTITY")
_VALUES = Constants("FLOW_VALUE")
_COUNTS = {"degree", "nodes_used", "nodes_filled", "nodes_ignored", "times_skipped", "layers"}
_GRID_ROLES = {"lon", "lat", "time", "u", "v", "speed", "direction", "to_direction", "relative_to"}
# A flow that misses its data by less than this share of their speed is not worth a warning.
_NOTABLE_ERROR = 0.01


class Spectrum(NamedTuple):
    """The mean square speed of each part over the whole sphere, for each degree from 1."""

    degree: Any
    rotational: Array
    divergent: Array


class Flow(Framed):
    """A harmonic velocity field: steady, or linear between some times. It never changes.

    One comes from `Analysis.flow`, from a `from_` constructor or from `load`. A time is a date if
    the flow's are dates. A steady flow needs none. Whatever carries units is converted to metres
    and seconds. Arrays from xarray or Dask are answered in kind. Flows add and subtract,
    and may be multiplied or divided by a number.
    """

    _c_type = "spherewarp_flow"
    # This makes NumPy's numbers leave their products with a flow to the flow.
    __array_ufunc__ = None
    # What was taken from a Dataset, and what was left.
    _reading: str = ""

    @classmethod
    def from_dataset(
        cls,
        dataset: Any,
        *,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        **keywords: Any,
    ) -> Self:
        """Make the flow of an xarray Dataset's winds, at one level.

        Args:
            dataset: Winds on meridians and parallels, or on a projected grid with two-dimensional
                longitudes and latitudes. NaN is a gap.
            radius: That of the sphere.
            units: As for `Observations.from_table`.
            **keywords: Those of `Resolving`; and `lon`, `lat`, `time`, `u` and `v` or `speed` and
                `direction`, to name variables that are not found;
                and `relative_to`, as in `Extras`.
        """
        named = {role: keywords.pop(role) for role in _GRID_ROLES & keywords.keys()}
        table = Table.read("grid", dataset, named, units, in_metres(radius))
        self = cls._from_table(table, radius, 2, Resolving(**keywords))  # type: ignore[typeddict-item]
        self._reading = table.text("summary")
        return self

    @classmethod
    def from_grid(
        cls,
        lon: ArrayLike,
        lat: ArrayLike,
        u: ArrayLike,
        v: ArrayLike,
        times: Any = None,
        *,
        radius: Any = EARTH_RADIUS,
        units: Units = None,
        relative_to: RelativeTo | None = None,
        **settings: Unpack[Resolving],
    ) -> Self:
        """Make the flow of winds with the shape (lat, lon), or (times, lat, lon), on two axes.

        On a projected grid, `lon` and `lat` have the shape (y, x), and `relative_to` says whether
        u and v lie along the "grid" or are eastward and northward on the "earth". `units` states
        those of u and v, in place of any attribute, or any by role, as in {"time": "hours"}.
        """
        named = on_one_grid(lon, lat, times, {"u": u, "v": v}) | {"relative_to": relative_to}
        table = Table.read("grid", {}, named, units, in_metres(radius))
        return cls._from_table(table, radius, 1, settings)

    @classmethod
    def _from_table(cls, table: Table, radius: Any, least_times: int, settings: Resolving) -> Self:
        """With fewer times than the least, the flow is steady and has none."""
        has_times = "time" in table.labels and table.axes("time")["time"] >= least_times
        seconds, clock = table.times() if has_times else (np.empty(0), None)
        metres, speed = sphere(radius, table.text("units", "u") or None)
        u, v = (converted(role, table.column(role), "m/s") for role in "uv")
        frame = Frame(speed, table.text("medium"), clock)
        axes = Axes.of(table)
        arguments = *axes.counted, seconds, seconds.size, u, v, metres
        self = cls._fitted(
            frame,
            settings,
            lib.spherewarp_flow_from_curvilinear if axes.curved else lib.spherewarp_flow_from_grid,
            *arguments,
            flow_options(settings, frame),
        )
        if self.report["times_skipped"]:
            empty = Times(np.setdiff1d(seconds, self._times.seconds), clock or NUMBERS).texts()
            named = ", ".join(empty if len(empty) < 4 else [empty[0], "...", empty[-1]])
            warn(f"there is no wind at {named}, so the flow passes over {len(empty)} of its times")
        return self

    @classmethod
    def _fitted(
        cls, frame: Frame, settings: Resolving, function: Function, *arguments: object
    ) -> Self:
        self = cls._make(function, *arguments)
        self._frame = frame
        report = self.report
        limit = max(2 * report["allowed_error"], _NOTABLE_ERROR * report["speed"])
        if report["error"] > limit and settings.get("part", "both") == "both":
            share = f"{report['error'] / report['speed']:.0%}"
            warn(f"at degree {report['degree']}, the flow misses {share} of its data", FitWarning)
        return self

    def _guess_frame(self) -> Frame:
        report = self.report
        return Frame.of_radius(report["radius"])._replace(increments=report["is_increment"] > 0)

    @property
    def report(self) -> dict[str, float]:
        """The numbers that describe it, such as "degree", "error" and "nodes_filled".

        The keys are the C header's SPHEREWARP_FLOW_VALUE_ constants, in lower case.
        """
        values = _VALUES.available(partial(get, "double", lib.spherewarp_flow_value, self))
        return {name: int(value) if name in _COUNTS else value for name, value in values.items()}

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
            self, functions, (QUANTITIES.code("quantity", quantity),), 1, rows, execution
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
            (name,): partial(_datasets.one_variable, self.quantity, name) for name in QUANTITIES
        }
        return _datasets.dataset(self._frame, recipes, variables, places, execution)

    def part(self, part: Part) -> Self:
        """Give the "rotational" or the "divergent" part. A regional one depends on the outside."""
        made = self._make(lib.spherewarp_flow_part, self, PARTS.code("part", part))
        made._frame = self._frame
        return made

    @property
    def boundaries(self) -> Boundaries | None:
        """Those that it was given, or that its analysis had."""
        return Boundaries._of(lib.spherewarp_flow_boundaries, self)

    def with_boundaries(self, boundaries: Boundaries | None) -> Self:
        """Give the same wind with these boundaries. A parcel that reaches a coast is "beached"."""
        made = self._make(lib.spherewarp_flow_with_boundaries, self, Boundaries._given(boundaries))
        made._frame = self._frame
        return made

    def __add__(self, other: "Flow") -> Self:
        """Give the sum, which holds over the times and the places that both flows do."""
        if not isinstance(other, Flow):
            return NotImplemented
        ours, theirs = self._frame, other._frame
        clocks = {flow._frame.clock for flow in (self, other) if flow._times.seconds.size} - {None}
        if len(clocks) > 1:
            kinds = " and ".join(sorted(map(describe_clock, clocks)))
            raise InvalidArgumentError(f"flows whose times are {kinds} cannot be added")
        made = self._make(lib.spherewarp_flow_add, self, other)
        made._frame = ours._replace(
            speed=ours.speed or theirs.speed,
            clock=clocks.pop() if clocks else ours.clock or theirs.clock,
            increments=made.report["is_increment"] > 0,
        )
        return made

    def __mul__(self, factor: float) -> Self:
        if isinstance(factor, Flow):
            return NotImplemented
        made = self._make(lib.spherewarp_flow_scale, self, number("the factor", factor))
        made._frame = self._frame
        return made

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> Self:
        return self * (1 / number("the divisor", divisor))

    def __neg__(self) -> Self:
        return self * -1

    def __sub__(self, other: "Flow") -> Self:
        return self + -other if isinstance(other, Flow) else NotImplemented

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

    def warp(
        self,
        start: Any = None,
        end: Any = None,
        *,
        duration: Any = None,
        tolerance: Any = None,
        **execution: Unpack[Execution],
    ) -> Warp:
        """Give the warp that takes each parcel from where it is at one time to another.

        Args:
            start: The default is the flow's first time, or its last if the duration is negative.
            end: It may be earlier than the start. The default is the flow's last time.
            duration: In place of an end: a timedelta, text such as "-6h", or a number.
            tolerance: The length by which the steps may err in all. The default is 25 m on the
                Earth, over the zoom.
            **execution: See `Execution`.
        """
        first, last = span(self._frame, self._times, start, end, duration).seconds
        options = self._moving(tolerance, execution)
        return Warp._make(lib.spherewarp_flow_warp, self, first, last, options)

    def trajectories(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        times: Any = None,
        *,
        start: Any = None,
        duration: Any = None,
        step: Any = None,
        tolerance: Any = None,
        extrapolate: bool = False,
        **execution: Unpack[Execution],
    ) -> Trajectories:
        """Follow parcels forwards or backwards.

        Args:
            lon: Where the parcels are at the start.
            lat: Their latitudes.
            times: When to give their places, running away from the start.
            start: One time, or one for each parcel. The default is the first of `times`, or else
                as for `warp`.
            duration: In place of times, how long each parcel moves, as for `warp`. The default is
                to the end of the flow's range.
            step: The time between the places. The default is a 48th of the duration. Parcels with
                their own starts share one list of times, and are NaN outside their own.
            tolerance: As for `warp`.
            extrapolate: Whether parcels go on through the gaps of a grid and beyond the network of
                an analysis, where the flow is a guess. Their status still tells of it.
            **execution: See `Execution`.
        """
        starts, ends, stops = schedule(self._frame, self._times, times, start, duration, step)
        fixed = {"self": self, "stops": stops, "tolerance": tolerance, "extrapolate": extrapolate}
        parcels = {"lat": lat, "lon": lon, "start": starts, "end": ends}
        return follow(Flow._carry, fixed | dict(execution), parcels, stops)

    def _carry(
        self, *, stops: Times, tolerance: Any, extrapolate: bool, **arguments: Any
    ) -> tuple[Any, ...]:
        """Follow one array of parcels, or one chunk of it."""
        rows = Rows(**{name: arguments.pop(name) for name in ("lon", "lat", "start", "end")})
        options = self._moving(tolerance, Execution(**arguments))  # type: ignore[typeddict-item]
        call(lib.spherewarp_options_set_flow_extrapolation, options, bool(extrapolate))
        return carry(self, rows, stops, options)

    def _moving(self, tolerance: Any, execution: Execution) -> Options:
        options = Options.of(execution)
        if tolerance is not None:
            length = number("tolerance", self._frame.length("tolerance", tolerance))
            call(lib.spherewarp_options_set_flow_tolerance, options, length)
        return options

    def __repr__(self) -> str:
        report, times = self.report, self._times.texts()
        when = f"{len(times)} times from {times[0]} to {times[-1]}" if len(times) > 1 else "steady"
        zoom = f", zoom {report['zoom']:.3g}" * (report["zoom"] != 1)
        zoom += f", {report['layers']} layers" * (report["layers"] > 1)
        gaps = f", {report.get('nodes_filled')} gaps filled" * bool(report.get("nodes_filled"))
        read = self._reading and f"; {self._reading}"
        return f"<spherewarp.Flow: degree {report['degree']}{zoom}, {when}{gaps}{read}>"

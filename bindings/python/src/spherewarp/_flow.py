"""Velocity fields that change in time, their arithmetic, and the motion through them."""

from typing import Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Rows, converted, number
from ._boundaries import Boundaries
from ._cf import holds_increments
from ._errors import FitWarning, InvalidArgumentError, warn
from ._flow_queries import FlowQueries
from ._frame import Frame, describe_clock, sphere
from ._grids import Axes, on_one_grid
from ._motion import EARTH_RADIUS, in_metres
from ._native import Function, call, lib
from ._options import Execution, Options
from ._resolving import PARTS, Part, Resolving, flow_options
from ._roles import RelativeTo, Units
from ._schedule import schedule, span
from ._summary import summarised
from ._table import Table
from ._times import NUMBERS, Times
from ._trajectories import Trajectories, carry, follow
from ._warp import Warp

_GRID_ROLES = {"lon", "lat", "time", "u", "v", "speed", "direction", "to_direction", "relative_to"}
# A flow that misses its data by less than this share of their speed is not worth a warning.
_NOTABLE_ERROR = 0.01


@summarised
class Flow(FlowQueries):
    """A harmonic velocity field: steady, or linear between some times. It never changes.

    One comes from `Analysis.flow`, from a `from_` constructor or from `load`. A time is a date if
    the flow's are dates. A steady flow needs none. Whatever carries units is converted to metres
    and seconds. Arrays from xarray or Dask are answered in kind. Flows add and subtract,
    and may be multiplied or divided by a number.
    """

    # This makes NumPy's numbers leave their products with a flow to the flow.
    __array_ufunc__ = None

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

        An increment that `to_dataset` wrote is known by its `long_name`. Its flow moves nothing
        until a background's flow is added to it.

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
        unit = table.text("units", "u") or None
        metres, speed = sphere(radius, unit)
        u, v = (converted(role, table.column(role), "m/s") for role in "uv")
        frame = Frame(speed, table.text("medium"), clock, is_assumed=unit is None)
        frame = frame._replace(increments=holds_increments(table))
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

    def _derived(self, function: Function, *arguments: object) -> Self:
        """Make a flow from this one, whose numbers stand for the same."""
        made = self._make(function, self, *arguments)
        made._frame = self._frame
        return made

    def part(self, part: Part) -> Self:
        """Give the "rotational" or the "divergent" part. A regional one depends on the outside."""
        return self._derived(lib.spherewarp_flow_part, PARTS.code("part", part))

    @property
    def boundaries(self) -> Boundaries | None:
        """Those that it was given, or that its analysis had."""
        return Boundaries._of(lib.spherewarp_flow_boundaries, self)

    def with_boundaries(self, boundaries: Boundaries | None) -> Self:
        """Give the same wind with these boundaries. A parcel that reaches a coast is "beached"."""
        return self._derived(lib.spherewarp_flow_with_boundaries, Boundaries._given(boundaries))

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
            is_assumed=ours.is_assumed and theirs.is_assumed,
            clock=clocks.pop() if clocks else ours.clock or theirs.clock,
            increments=ours.increments and theirs.increments,
        )
        return made

    def __mul__(self, factor: float) -> Self:
        if isinstance(factor, Flow):
            return NotImplemented
        return self._derived(lib.spherewarp_flow_scale, number("the factor", factor))

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> Self:
        return self * (1 / number("the divisor", divisor))

    def __neg__(self) -> Self:
        return self * -1

    def __sub__(self, other: "Flow") -> Self:
        return self + -other if isinstance(other, Flow) else NotImplemented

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
        """Follow parcels forwards or backwards. They stay on the flow's level.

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
        self._check_movable()
        options = Options.of(execution)
        if tolerance is not None:
            length = number("tolerance", self._frame.length("tolerance", tolerance))
            call(lib.spherewarp_options_set_flow_tolerance, options, length)
        return options

"""The paths of parcels, and the times between which they move."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _cf
from ._arrays import matched, number
from ._containers import is_labelled
from ._datasets import global_attributes
from ._errors import InvalidArgumentError, optional
from ._frame import Frame
from ._labelled import Values, evaluate, layout
from ._times import NUMBERS, Times, read_duration

_DEFAULT_STEPS = 48
_MOST_STEPS = 1_000_000


class Trajectories(NamedTuple):
    """Where parcels are at each time. One is NaN from when it leaves the flow's region.

    Attributes:
        time: The times, of the kind that the flow or the call had.
        lon: The longitudes, in (-180, 180], with shape (time, *parcels).
        lat: The latitudes.
    """

    time: Any
    lon: Values
    lat: Values

    def to_dataset(self) -> Any:
        """Give a Dataset in CF's form for trajectories, with the dimensions (trajectory, time)."""
        xarray = optional("xarray", "a Dataset")
        paths = {
            name: (
                ("trajectory", "time"),
                (values.data if is_labelled(values) else values).reshape(len(self.time), -1).T,
                _cf.attributes(name, Frame()),
            )
            for name, values in (("lon", self.lon), ("lat", self.lat))
        }
        numbers = np.arange(paths["lon"][1].shape[0], dtype=np.int32)
        coords = {
            "trajectory": ("trajectory", numbers, {"cf_role": "trajectory_id"}),
            "time": ("time", self.time, _cf.attributes("time", Frame())),
        }
        return xarray.Dataset(paths, coords, global_attributes() | {"featureType": "trajectory"})


def check_within(own: Times, asked: Times) -> None:
    """Refuse dates beyond those of a flow, which the library would name as bare seconds."""
    if own.seconds.size < 2 or not asked.are_dates:
        return
    outside = asked.seconds[(asked.seconds < own.seconds[0]) | (asked.seconds > own.seconds[-1])]
    if outside.size:
        named = np.array([outside[0], own.seconds[0], own.seconds[-1]])
        time, first, last = Times(named, asked.clock).texts()
        raise InvalidArgumentError(f"the flow is given from {first} to {last}, and not at {time}")


def span(frame: Frame, own: Times, start: Any, end: Any, duration: Any) -> Times:
    """Give the first and the last time of a motion through a flow whose times are `own`."""
    if end is not None and duration is not None:
        raise InvalidArgumentError("give an end or a duration, not both")
    steady = own.seconds.size < 2
    if steady and end is None and duration is None:
        raise InvalidArgumentError("the flow is steady, so give a duration")
    length = None if duration is None else read_duration("duration", duration)
    backwards = length is not None and number("duration", length.seconds) < 0

    if start is not None:
        origin = frame.times("start", start)
    elif own.seconds.size:
        origin = Times(own.seconds[-1 if backwards else 0], own.clock)
    else:
        origin = Times(np.zeros(()), NUMBERS if length is None else length.clock)
    if length is not None:
        finish = Times(origin.seconds + length.seconds, origin.clock)
    else:
        finish = Times(own.seconds[-1], own.clock) if end is None else frame.times("end", end)
    if steady and origin.are_dates != finish.are_dates:
        raise InvalidArgumentError("the start and the end must both be dates, or neither")
    ends = np.array([number("start", origin.seconds), number("end", finish.seconds)])
    both = Times(ends, finish.clock if finish.are_dates else origin.clock)
    check_within(own, both)
    return both


def schedule(
    frame: Frame, own: Times, times: Any, start: Any, duration: Any, step: Any
) -> tuple[float, Times]:
    """Give the time at which parcels set out, and those at which their places are wanted."""
    if times is not None:
        if duration is not None or step is not None:
            raise InvalidArgumentError("give times, or a duration and a step, not both")
        stops = frame.times("times", times)
        if stops.seconds.ndim > 1 or stops.seconds.size == 0:
            raise InvalidArgumentError(f"times must be a list, but has shape {stops.seconds.shape}")
        stops = Times(stops.seconds.ravel(), stops.clock)
        check_within(own, stops)
        ends = stops if start is None else span(frame, own, start, stops.restored()[-1], None)
        return float(ends.seconds[0]), stops

    (first, last), clock = span(frame, own, start, None, duration)
    if step is None:
        return first, Times(np.linspace(first, last, _DEFAULT_STEPS + 1), clock)
    stride = abs(number("step", read_duration("step", step).seconds))
    if not stride > abs(last - first) / _MOST_STEPS:
        raise InvalidArgumentError(f"step must be over a millionth of the duration, but is {step}")
    # The last step is short if need be, but never a mere rounding error.
    count = math.ceil(abs(last - first) / stride - 1e-9)
    before_the_end = first + math.copysign(stride, last - first) * np.arange(count)
    return first, Times(np.append(before_the_end, last), clock)


def follow(
    carry: Callable[..., Any], fixed: Mapping[str, Any], lon: Any, lat: Any, stops: Times
) -> Trajectories:
    """Carry parcels of any kind of array, by a function that puts the stops on the last axis."""
    places, time = {"lat": lat, "lon": lon}, stops.restored()
    labels = layout(places) if is_labelled(lon) or is_labelled(lat) else None
    held = matched(places, None if labels is None else labels.dims)
    moved = evaluate(carry, fixed, held, dict.fromkeys(held, 0))
    paths = {
        name: np.moveaxis(values, -1, 0) for name, values in zip(("lon", "lat"), moved, strict=True)
    }
    if labels is not None:
        if "time" in labels.dims:
            raise InvalidArgumentError("the parcels have a dimension 'time', which the paths need")
        timed = labels._replace(dims=("time", *labels.dims), coords=labels.coords | {"time": time})
        paths = {name: timed.label(name, values, Frame()) for name, values in paths.items()}
    return Trajectories(time, **paths)

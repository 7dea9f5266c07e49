"""The times between which parcels move."""

import math
from typing import Any

import numpy as np

from ._arrays import number
from ._containers import is_labelled
from ._errors import InvalidArgumentError
from ._frame import Frame
from ._times import NUMBERS, Times, read_duration

_DEFAULT_STEPS = 48
_MOST_STEPS = 1_000_000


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
) -> tuple[Any, Any, Times]:
    """Give the seconds at which parcels set out and arrive, and the times of their places.

    The first two have the shape of `start`, and any labels that it has.
    """
    starts = None if start is None else frame.times("start", start)
    if starts is None or starts.seconds.ndim == 0:
        first, stops = _from_one_start(frame, own, times, start, duration, step)
        return first, float(stops.seconds[-1]), stops

    known = starts.seconds[~np.isnan(starts.seconds)]
    if known.size == 0:
        raise InvalidArgumentError("every start is missing")
    check_within(own, Times(known, starts.clock))
    earliest, latest = Times(np.array([known.min(), known.max()]), starts.clock).restored()
    _, stops = _from_one_start(frame, own, times, earliest, duration, step)
    if duration is None:
        # A parcel whose start is past the last time never sets out.
        heading = stops.seconds[-1] - (stops.seconds[0] if stops.seconds.size > 1 else known.mean())
        ends = (np.minimum if heading < 0 else np.maximum)(starts.seconds, stops.seconds[-1])
    else:
        first, last = span(frame, own, latest, None, duration).seconds
        ends = starts.seconds + (last - first)
        whole = [known.min(), last] if last >= first else [first, np.nanmin(ends)]
        stride = abs(last - first) / _DEFAULT_STEPS if step is None else _stride(step)
        stops = _spaced(Times(np.array(whole), stops.clock), stride or math.inf)
    if is_labelled(start):
        first, last = (type(start)(each, start.coords, start.dims) for each in (starts[0], ends))
        return first, last, stops
    return starts.seconds, ends, stops


def _from_one_start(
    frame: Frame, own: Times, times: Any, start: Any, duration: Any, step: Any
) -> tuple[float, Times]:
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

    ends = span(frame, own, start, None, duration)
    first, last = ends.seconds
    if step is None:
        return first, Times(np.linspace(first, last, _DEFAULT_STEPS + 1), ends.clock)
    return first, _spaced(ends, _stride(step))


def _stride(step: Any) -> float:
    stride = abs(number("step", read_duration("step", step).seconds))
    if not stride > 0:
        raise InvalidArgumentError(f"step must be over a millionth of the duration, but is {step}")
    return stride


def _spaced(ends: Times, stride: float) -> Times:
    first, last = ends.seconds
    if stride <= abs(last - first) / _MOST_STEPS:
        raise InvalidArgumentError(
            f"step must be over a millionth of the duration, but is {stride:g} s"
        )
    # The last step is short if need be, but never a mere rounding error.
    count = math.ceil(abs(last - first) / stride - 1e-9)
    before_the_end = first + math.copysign(stride, last - first) * np.arange(count)
    return Times(np.append(before_the_end, last), ends.clock)

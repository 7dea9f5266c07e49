"""The motion in successive images, and the images that it gives at other times."""

import math
from typing import Any, Unpack

import numpy as np

from ._analysis import Analysis
from ._arrays import Array, contiguous, number, whole
from ._errors import InvalidArgumentError, warn_of
from ._frame import Frame, in_units, sphere
from ._images import Images
from ._motion import EARTH_RADIUS
from ._native import Function, call, get_array, lib
from ._observations import Observations
from ._options import Execution, Options
from ._resolving import PARTS, Part
from ._sets import bare_set
from ._times import NUMBERS, Times, read_duration

_VECTOR_COLUMNS = ("lon", "lat", "u", "v", "sigma_u", "sigma_v", "correlation", "error_sharing")


def track(
    frames: Any,
    *,
    lon: Any = None,
    lat: Any = None,
    times: Any = None,
    radius: Any = EARTH_RADIUS,
    part: Part = "both",
    **execution: Unpack[Execution],
) -> Analysis:
    """Find the steady motion that best carries each frame to the next. There is nothing to tune.

    The result's `observations` are the tracked vectors, each with its error ellipse. They can be
    joined with stations or radials. Blank or unrelated frames give a wide prior and a warning.

    Args:
        frames: Two or more: a DataArray, a Dataset of one field, `Images`, or an array with `lon`,
            `lat` and `times`. Rain may be in mm/h or in decibels alike.
        lon: See `Images`.
        lat: See `Images`.
        times: See `Images`.
        radius: That of the sphere. The velocities are in its unit for each second.
        part: "rotational" for a motion with no divergence.
        **execution: See `Execution`.
    """
    if not isinstance(frames, Images):
        frames = Images(frames, lon, lat, times, threads=execution.get("threads"))
    elif not (lon is None and lat is None and times is None):
        raise TypeError("Images have their own lon, lat and times")
    (metres, speed), options = sphere(radius, None), Options.of(execution)
    call(lib.spherewarp_options_set_analysis_part, options, PARTS.code("part", part))
    with Analysis._receiving() as (analysis, out):
        vectors = Observations._make(lib.spherewarp_track, frames, metres, options, out)

    numbers = get_array(np.float64, lib.spherewarp_observations_vectors, vectors)
    columns = dict(zip(_VECTOR_COLUMNS, numbers.reshape(len(_VECTOR_COLUMNS), -1), strict=True))
    analysis._frame = Frame(speed, "other", is_assumed=frames._times.clock == NUMBERS)
    analysis._observations = Observations._of_sets([bare_set(columns)], metres, analysis._frame)
    warn_of(analysis.warnings)
    return analysis


def nowcast(
    motion: Analysis,
    images: Any,
    times: Any = None,
    *,
    lead: Any = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> Any:
    """Give the images at other times, with a first axis for those if they are a list.

    After the last frame, the result is that frame carried forwards. Between two frames, it is a
    blend of both, each carried to the time. What comes from a gap, or from outside, is NaN.

    Args:
        motion: From `track`, or any analysis of a wind without levels.
        images: A DataArray, which is answered in kind, or `Images`.
        times: Times of the same kind as the frames'.
        lead: In place of those, lengths of time after the last frame, such as ["30min", "1h"].
        seed: Gives one member of an ensemble, with a draw of the motion in place of its mean.
        **execution: See `Execution`.
    """
    images = Images._of("images", images)
    wanted = _times_of(images, times, lead)
    function, extras = lib.spherewarp_nowcast, []
    if seed is not None:
        function, extras = lib.spherewarp_nowcast_draw, [whole("seed", seed, np.uint64)]
    return images._in_kind(_frames(function, motion, images, wanted, extras, execution), wanted)


def nowcast_probability(
    motion: Analysis,
    images: Any,
    threshold: Any,
    times: Any = None,
    *,
    lead: Any = None,
    members: int = 24,
    seed: int = 0,
    **execution: Unpack[Execution],
) -> Any:
    """Give the probability that the `nowcast` exceeds a threshold, from an ensemble of motions.

    It is the share of the members that do, among those that are not NaN there. The members are the
    nowcasts with `seed`, `seed + 1` and so on.
    """
    images = Images._of("images", images)
    wanted = _times_of(images, times, lead)
    level = number("threshold", in_units("threshold", threshold, images._units))
    extras = [level, whole("members", members), whole("seed", seed, np.uint64)]
    values = _frames(lib.spherewarp_nowcast_probability, motion, images, wanted, extras, execution)
    meaning = f"probability of exceeding {level:g} {images._units or ''}".strip()
    return images._in_kind(values, wanted, name="probability", long_name=meaning, units="1")


def _times_of(images: Images, times: Any, lead: Any) -> Times:
    own = images._times
    if (times is None) == (lead is None):
        raise InvalidArgumentError("give either the times, or their lead after the last frame")
    if own.seconds.size == 0:
        raise InvalidArgumentError("the images have no times, so they cannot be carried to others")
    if lead is None:
        seconds = _each(lambda item: Frame(clock=own.clock).times("times", item), times)
    else:
        seconds = own.seconds.flat[-1] + _each(lambda item: read_duration("lead", item), lead)
    if seconds.ndim > 1:
        raise InvalidArgumentError(f"the times must be a list, but have shape {seconds.shape}")
    return Times(seconds, own.clock)


def _each(read: Any, given: Any) -> Array:
    """Read a list one item at a time, since a duration may be text only on its own."""
    if isinstance(given, list | tuple):
        return np.array([read(item).seconds for item in given], np.float64)
    return np.asarray(read(given).seconds)


def _frames(
    function: Function,
    motion: Analysis,
    images: Images,
    times: Times,
    extras: list[Any],
    execution: Execution,
) -> Array:
    seconds = contiguous(times.seconds).ravel()
    out = np.empty((*np.shape(times.seconds), *images.shape))
    counts = seconds.size, math.prod(images.shape)
    analysis = Analysis._checked("motion", motion)
    analysis._check_movable()
    call(function, analysis, images, seconds, *counts, *extras, Options.of(execution), out)
    return out

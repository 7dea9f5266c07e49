"""Makes a duration and a radius agree with the unit of some velocities.

A fit turns a velocity into the move velocity * duration / radius. The velocities keep their own
unit, so that predictions come back in it, and the other two numbers are converted to suit them.
Numbers that agree as they stand are left as they are.
"""

import math
import re
from typing import Any, Final, NamedTuple, TypeAlias

import numpy as np

from ._arrays import number
from ._containers import Held, hold, load
from ._errors import InvalidArgumentError, warn
from ._times import parse_duration, read_duration
from ._units import canonical, factor, has_pint, is_known, ratio

EARTH_RADIUS: Final = 6371e3
"""The default radius, in metres."""

Duration: TypeAlias = Any
"""A number, a timedelta of any kind, text such as "6h" or "1 Myr", or a quantity."""
Length: TypeAlias = Any
"""A number or a quantity."""

_YEAR = 31557600.0
# The times, in seconds, and the lengths, in metres, that units of speed are made of.
_TIMES = (1.0, 60.0, 3600.0, 86400.0, _YEAR, 1e6 * _YEAR)
_LENGTHS = (1e-3, 1e-2, 0.3048, 1.0, 1e3, 1609.344, 1852.0)
_METRES_IN_ANY_TIME = re.compile(r"(m|met(er|re)s?)( ?/ ?\w+| \w+\*\*-1)")
# With a radius to suit, a velocity may be an angular one, or the move itself.
_OTHER_RATES = ("1/s", "radian/s", "radian", "m")
# Nobody who measures in a slower unit than this, in m/s, means a bare duration to be seconds.
_SLOW = 1e-4


class Motion(NamedTuple):
    """The two numbers, and the seconds and metres that one of each stands for, where known."""

    duration: float
    radius: float
    second: float | None = None
    metre: float | None = None

    @property
    def scalars(self) -> tuple[float, float]:
        """The two arguments by which C takes it."""
        return self.duration, self.radius


class Measure(NamedTuple):
    """A number, and the seconds or metres in its unit, where known."""

    value: float
    unit: float | None


def is_earths(radius: float) -> bool:
    """Tell whether a number is one of the radii in metres that are in use for the Earth."""
    return math.isclose(radius, EARTH_RADIUS, rel_tol=0.005)


def read_time(duration: Any) -> Measure:
    """Read a duration."""
    duration = parse_duration("duration", duration)
    held = hold(duration)
    if held.units is not None and np.asarray(held.values).dtype.kind in "iuf":
        return Measure(number("duration", Held(load(held))), factor("duration", held.units, "s"))
    if hasattr(duration, "total_seconds") or np.asarray(held.values).dtype.kind == "m":
        return Measure(number("duration", read_duration("duration", duration).seconds), 1.0)
    return Measure(number("duration", duration), None)


def read_length(radius: Any) -> Measure:
    """Read a radius. A bare one is known to be in metres only if it is the Earth's."""
    held = hold(radius)
    value = number("radius", Held(load(held)) if held.units else radius)
    if held.units is not None:
        return Measure(value, factor("radius", held.units, "m"))
    return Measure(value, 1.0 if is_earths(value) else None)


def in_metres(radius: Any) -> float:
    """Give a radius in metres, or as it is if its unit is not known."""
    length = read_length(radius)
    return length.value * (length.unit or 1)


def motion(duration: Any, radius: Any, speed: str | None = None) -> Motion:
    """Give the duration and the radius that suit velocities in the unit `speed`, or bare ones."""
    time, length = read_time(duration), read_length(radius)
    if speed is None:
        return _for_bare_velocities(time, length)
    as_given = Motion(time.value, length.value)
    if time.unit is None:
        spelling = canonical(speed)
        if spelling != "m/s" and length.unit == 1 and _METRES_IN_ANY_TIME.fullmatch(spelling):
            return as_given._replace(second=_own_second(speed), metre=1.0)
        if spelling != "m/s" and _agree_without_a_speed(speed, time, length):
            return as_given
    if has_pint() and not is_known(speed):
        warn(f"the units of u, {speed!r}, are not known, so it is read as bare numbers")
        return _for_bare_velocities(time, length)

    pace = factor("u", speed, "m/s")
    systems = {t: pace * t for t in _TIMES if any(math.isclose(pace * t, m) for m in _LENGTHS)}
    metre = length.unit or _own_metre(speed, length.value, systems)
    second = time.unit or next((t for t, m in systems.items() if math.isclose(m, metre)), None)
    if second is None and pace < _SLOW:
        raise InvalidArgumentError(
            f"u is in {speed}, so a bare duration is ambiguous: give it as a timedelta or with"
            " units, or give the radius in the unit of length that u has"
        )
    second = second or 1.0
    if math.isclose(pace * second, metre):
        return as_given._replace(second=second, metre=metre)
    return Motion(time.value * second, length.value * metre / pace, 1.0, pace)


def is_slow(speed: str | None) -> bool:
    """Tell whether a unit is one such as mm/yr, whose users do not count in seconds."""
    return speed is not None and has_pint() and 0 < (ratio(speed, "m/s") or 0) < _SLOW


def is_yearly(speed: str | None) -> bool:
    """Tell whether a unit is a length a year, as those of geodesy are."""
    metres = _YEAR * (ratio(speed, "m/s") or 0) if speed else 0
    return any(math.isclose(metres, length, rel_tol=1e-3) for length in _LENGTHS)


def check_speed(name: str, speed: str | None) -> None:
    """Refuse a unit that can be neither a speed's nor a move's."""
    if speed is None or canonical(speed) == "m/s" or not has_pint() or not is_known(speed):
        return
    if not any(ratio(speed, kind) for kind in ("m/s", *_OTHER_RATES)):
        raise InvalidArgumentError(f"the units of {name}, {speed!r}, are not those of a speed")


def _for_bare_velocities(time: Measure, length: Measure) -> Motion:
    # A radius is only ever given in centimetres or less to agree with the velocities.
    if length.unit is not None and length.unit >= 1:
        return Motion(time.value * (time.unit or 1), length.value * length.unit, 1.0, 1.0)
    if time.unit not in {None, 1}:
        warn("velocities with no units are read in the radius's unit for each of the duration's")
    return Motion(time.value, length.value, time.unit, length.unit)


def _agree_without_a_speed(speed: str, time: Measure, length: Measure) -> bool:
    """Recognise bare numbers that were made to agree with a unit which pint cannot vouch for."""
    if not has_pint():
        return length.unit is None
    if length.unit is None:
        return any(ratio(speed, kind) for kind in _OTHER_RATES)
    return abs(time.value) == 1 and math.isclose(ratio(speed, "m") or 0, length.unit)


def _own_second(speed: str) -> float | None:
    return 1 / factor("u", speed, "m/s") if has_pint() and is_known(speed) else None


def _own_metre(speed: str, radius: float, systems: dict[float, float]) -> float:
    """Give the unit of a bare radius that is not the Earth's in metres: the velocities' own."""
    for metre in systems.values():
        if is_earths(radius * metre):
            return metre
    if not systems:
        raise InvalidArgumentError(f"u is in {speed}, so the radius needs units too")
    metre = next(iter(systems.values()))
    if metre != 1:
        warn(f"u is in {speed}, so the bare radius is read as {radius * metre / 1e3:.6g} km")
    return metre

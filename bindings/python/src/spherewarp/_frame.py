"""What the numbers of an analysis or a flow stand for, which the library does not keep.

Whatever carries units is converted on the way in: to metres and seconds, and pressures to hPa.
"""

from typing import Any, Final, NamedTuple

import numpy as np

from ._arrays import Array, converted, floats
from ._containers import hold
from ._errors import InvalidArgumentError
from ._motion import is_earths, read_length
from ._times import DURATIONS, NUMBERS, Times, read_duration, read_times
from ._units import canonical

SI_SPEED: Final = "m s-1"
LEVEL_UNITS: Final = {"pressure": "hPa", "height": "m"}


class Frame(NamedTuple):
    """The meaning of some velocities and of their coordinates.

    Attributes:
        speed: Their unit, or None if it is the caller's own.
        medium: "wind", "sea_water", or "other" for what has no standard name.
        clock: The kind of their times, or None if there are none or it is not known.
        level: "pressure" or "height", if they have either.
        increments: Whether they are differences from a background.
        downward: Whether their heights are depths, or None if that is not known.
        scalar: For a scalar, its "name", and any "units", "standard_name" and "long_name".
        covariates: The name of each covariate, and its unit if it had one.
        is_assumed: Whether the velocities came as bare numbers, so that `speed` is only a default.
    """

    speed: str | None = None
    medium: str = "wind"
    clock: str | None = None
    level: str | None = None
    increments: bool = False
    downward: bool | None = None
    scalar: dict[str, str] | None = None
    covariates: tuple[tuple[str, str | None], ...] = ()
    is_assumed: bool = False

    @classmethod
    def of_radius(cls, radius: float) -> "Frame":
        """Give what can be told of something saved, from its radius alone."""
        return cls(SI_SPEED if is_earths(radius) else None, "other", is_assumed=True)

    def as_stated(self) -> "Frame":
        """Give the frame without a unit that was only assumed. A scalar's frame assumes none."""
        return self._replace(speed=None) if self.is_assumed and self.scalar is None else self

    def facts(self) -> dict[str, str | None]:
        """Say in a summary what was measured, and in which unit."""
        if self.scalar is not None:
            subject, unit = self.scalar["name"], self.scalar.get("units")
        else:
            subject, unit = "velocity", self.speed
            if unit is not None and self.is_assumed:
                unit = f"not stated, and taken to be {unit}"
        return {"of": subject + ", less a background" * self.increments, "unit": unit}

    def times(self, name: str, value: Any) -> Times:
        """Read times, which must be of a kind that can be compared with this frame's."""
        times = (read_duration if self.clock == DURATIONS else read_times)(name, value)
        # Bare numbers would be seconds, which is seldom the unit that durations came in.
        is_elapsed = self.clock == NUMBERS and times.clock == DURATIONS
        suits = is_elapsed or self.clock in {None, times.clock}
        if not suits and not np.isnan(times.seconds).all():
            given, wanted = map(describe_clock, (times.clock, self.clock))
            wanted += " such as '6h'" * (self.clock == DURATIONS)
            raise InvalidArgumentError(f"{name} must be {wanted}, like the data's, not {given}")
        return times

    def levels(self, value: Any) -> Array:
        """Read pressures or heights."""
        if self.level is None:
            return floats("level", value)
        positive = hold(value).text("positive").lower()
        is_opposed = (
            self.level == "height"
            and positive == {True: "up", False: "down", None: None}[self.downward]
        )
        return converted("level", value, LEVEL_UNITS[self.level]) * (-1 if is_opposed else 1)

    def length(self, name: str, value: Any) -> Array:
        """Read lengths along the sphere."""
        return self._measured(name, value, "m")

    def speeds(self, name: str, value: Any, power: int = 1) -> Array:
        """Read speeds or a scalar's differences, or their squares."""
        if self.scalar is not None:
            return in_units(name, value, self.scalar.get("units"), power)
        return self._measured(name, value, "m/s" if power == 1 else "m2 s-2")

    def _measured(self, name: str, value: Any, unit: str) -> Array:
        if self.speed is None and (units := hold(value).units):
            raise InvalidArgumentError(f"{name} is in {units}, but the data's units are not known")
        return converted(name, value, unit)


def in_units(name: str, value: Any, units: str | None, power: int = 1) -> Array:
    """Read values for a power of the data's own unit. If either is bare, they are as they are."""
    if units is None:
        return floats(name, value)
    return converted(name, value, units if power == 1 else f"({units})**{power}")


def describe_clock(clock: str | None) -> str:
    """Name a kind of time, for a message."""
    return clock if clock in {NUMBERS, DURATIONS} else f"dates of the {clock} calendar"


def sphere(radius: Any, speed: str | None) -> tuple[float, str | None]:
    """Give the radius for velocities in the unit `speed`, and their unit after conversion."""
    length = read_length(radius)
    if length.unit is not None:
        return length.value * length.unit, SI_SPEED
    if speed is not None and canonical(speed) != "m/s":
        raise InvalidArgumentError(
            f"the velocities are converted from {speed} to m/s, so a bare radius of"
            f" {length.value:g} is ambiguous: give it units, or give the velocities none"
        )
    return length.value, None if speed is None else SI_SPEED

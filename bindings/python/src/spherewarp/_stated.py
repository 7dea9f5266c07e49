"""Units that the caller states, and those that arithmetic on an xarray may have outdated.

xarray keeps attributes through arithmetic. The mean of a variable in knots and its product with
0.5144 both say knots, and nothing tells them apart.
"""

from collections.abc import Iterable
from typing import Any

from ._containers import Held, hold, is_labelled
from ._errors import InvalidArgumentError, warn
from ._motion import motion, read_length, read_time
from ._units import canonical

# The arguments that hold a measured velocity, or a part of one.
MEASURED = ("u", "v", "speed", "radial")


def with_attributes(values: Any, **attrs: Any) -> Any:
    """Give values more attributes, and leave the caller's as they were."""
    if is_labelled(values):
        return values.assign_attrs(attrs)
    held = hold(values)
    return Held(held.values, {**held.attrs, **attrs})


def with_units(name: str, values: Any, units: str | None) -> Any:
    """Put stated units, if there are any, in place of those that values carry."""
    if units is None:
        return values
    if not isinstance(units, str):
        raise TypeError(f"the units of {name} must be text, not {type(units).__name__}")
    if hold(values).attrs.get("quantity"):
        raise InvalidArgumentError(f"{name} is a quantity, so its units cannot be stated")
    return with_attributes(values, units=units, computed=False)


def _inherited(velocities: Iterable[Any]) -> str | None:
    """Give a unit that would be converted, though it may have been already."""
    for held in (hold(item) for item in velocities if is_labelled(item) or isinstance(item, Held)):
        doubtful = held.attrs.get("computed") and not held.attrs.get("quantity")
        if doubtful and held.units and canonical(held.units) not in {"m/s", "degree"}:
            return held.units
    return None


def _doubt(units: str) -> str:
    return (
        f"the velocities were computed from a file's, so their units, {units!r}, may be out of"
        f" date: give units={units!r} if they still hold, or else the true ones, as in units='m/s'"
    )


def refuse_inherited(velocities: Iterable[Any]) -> None:
    """Ask for the units of velocities that could otherwise be converted twice."""
    if units := _inherited(velocities):
        raise InvalidArgumentError(_doubt(units))


def settled(u: Any, v: Any, units: str | None, duration: Any, radius: Any) -> tuple[Any, Any]:
    """Settle the units of velocities that come with a duration and a radius.

    A program may have made all of its numbers agree by hand, and must then get them as they are.
    """
    u, v = with_units("u", u, units), with_units("v", v, units)
    if (inherited := _inherited([u, v])) is None:
        return u, v
    time, length = read_time(duration), read_length(radius)
    if time.unit is None and hold(radius).units is None:
        warn(f"{_doubt(inherited)}; until then they are read as bare numbers")
        return with_attributes(u, units=""), with_attributes(v, units="")
    if motion(duration, radius, inherited).scalars != (time.value, length.value):
        raise InvalidArgumentError(_doubt(inherited))
    return u, v

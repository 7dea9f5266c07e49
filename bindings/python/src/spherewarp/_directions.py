"""Puts the angles among a call's arrays into degrees."""

import re
from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray

from ._containers import Held
from ._errors import InvalidArgumentError, warn
from ._units import factor

# The greatest size of each kind of angle, in degrees.
_REACH = {"lon": 720, "lat": 90, "to_lon": 720, "to_lat": 90, "direction": 360, "bearing": 360}
# The units that belong to the other coordinate.
_SWAPPED = {"lon": r"deg(ree)?s?[ _]?(n|north)", "lat": r"deg(ree)?s?[ _]?(e|east)"}


def in_degrees(
    arrays: Mapping[str, NDArray[Any]], held: Mapping[str, Held]
) -> dict[str, NDArray[Any]]:
    """Convert those arguments that are angles."""
    units = {name: held[name].units or "degree" for name in arrays if name in _REACH}
    for name, unit in units.items():
        if re.fullmatch(_SWAPPED.get(name.removeprefix("to_"), ""), unit.lower()):
            raise InvalidArgumentError(f"{name} is in {unit}; longitudes come first")
    factors = {
        name: factor(name, unit, "degree") for name, unit in units.items() if unit != "degree"
    }
    # Arithmetic keeps xarray's attributes, so numpy.degrees leaves its result labelled radians.
    labels = [name for name in factors if factors[name] > 1 and "quantity" not in held[name].attrs]
    if any((abs(arrays[name]) * factors[name] > 1.001 * _REACH[name]).any() for name in labels):
        warn(f"{' and '.join(labels)}: too large to be {held[labels[0]].units}, so read as degrees")
        factors |= dict.fromkeys(labels, 1.0)
    return {name: arrays[name] * scale for name, scale in factors.items() if scale != 1}

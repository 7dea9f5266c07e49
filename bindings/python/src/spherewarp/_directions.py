"""Puts angles into degrees, and catches places and directions that are not what they seem."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._containers import Held
from ._errors import InvalidArgumentError, warn
from ._units import canonical, factor, has_pint, is_known

# The greatest size of each kind of angle, in degrees.
_REACH = {"lon": 720, "lat": 90, "to_lon": 720, "to_lat": 90, "direction": 360, "bearing": 360}
# The units that belong to the other coordinate.
_SWAPPED = {"lon": r"deg(ree)?s?[ _]?(n|north)", "lat": r"deg(ree)?s?[ _]?(e|east)"}
_ALONG_GRID = re.compile(r"[xy]_wind|grid_(east|north)ward_wind|\w+_[xy]_velocity")
_GEOGRAPHIC_MAPPINGS = {"", "latitude_longitude"}
# So many places seldom fill the box that the globe makes in radians, unless they are radians.
_ENOUGH_PLACES = 8


def in_degrees(
    arrays: Mapping[str, NDArray[Any]], held: Mapping[str, Held]
) -> dict[str, NDArray[Any]]:
    """Convert those arguments that are angles. A direction becomes the one that it blows from."""
    factors = {name: _factor(name, held[name]) for name in arrays if name in _REACH}
    # Arithmetic keeps xarray's attributes, so numpy.degrees leaves its result labelled radians.
    labels = [name for name in factors if factors[name] > 1 and "quantity" not in held[name].attrs]
    if any((abs(arrays[name]) * factors[name] > 1.001 * _REACH[name]).any() for name in labels):
        warn(f"{' and '.join(labels)}: too large to be {held[labels[0]].units}, so read as degrees")
        factors |= dict.fromkeys(labels, 1.0)
    angles = {name: arrays[name] * scale for name, scale in factors.items() if scale != 1}
    if "direction" in arrays and held["direction"].text("standard_name").endswith("to_direction"):
        towards = angles.get("direction", arrays["direction"])
        # What is out of range stays so, for the library to name.
        angles["direction"] = np.where(abs(towards) <= 360, (towards + 180) % 360, towards)
    return angles


def _factor(name: str, held: Held) -> float:
    if held.units is None:
        return 1.0
    if re.fullmatch(_SWAPPED.get(name.removeprefix("to_"), ""), held.units.lower()):
        raise InvalidArgumentError(f"{name} is in {held.units}; longitudes come first")
    if not is_known(held.units):
        unless = "" if has_pint() else " without pint"
        warn(
            f"the units of {name}, {held.units!r}, are not known{unless}, so it is read as degrees"
        )
        return 1.0
    return factor(name, held.units, "degree")


def without_inherited_degrees(name: str, held: Held) -> Held:
    """Strip a velocity such as 20 * cos(radians(lat)) of the attributes that xarray left on it."""
    if name not in {"u", "v", "speed"} or held.units is None or held.attrs.get("quantity"):
        return held
    of_a_place = re.fullmatch("|".join(_SWAPPED.values()), held.units.lower())
    if not of_a_place and not (held.attrs.get("computed") and canonical(held.units) == "degree"):
        return held
    warn(
        f"{name} has inherited the units {held.units!r} of an angle, so it is read as bare numbers"
    )
    return Held(held.values)


def is_rectilinear(lon: NDArray[Any], lat: NDArray[Any]) -> bool:
    """Tell whether longitude changes along one axis alone, and latitude along another alone."""
    changing = [
        {axis for axis in range(-array.ndim, 0) if (np.diff(array, axis=axis) != 0).any()}
        for array in (lon, lat)
    ]
    return max(map(len, changing)) <= 1 and changing[0].isdisjoint(changing[1])


def check_axes(u: Held, lon: NDArray[Any], lat: NDArray[Any]) -> None:
    """Refuse winds that lie along a grid's own axes, unless those run east and north."""
    name = u.text("standard_name")
    if u.text("GRIB_uvRelativeToGrid") == "1":
        name = "x_wind"
    if not _ALONG_GRID.fullmatch(name) or (
        max(lon.size, lat.size) > 1 and is_rectilinear(lon, lat)
    ):
        return
    cause = f"u is {name}, which lies along its grid's own axis"
    curvilinear = min(np.squeeze(lon).ndim, np.squeeze(lat).ndim) > 1
    if curvilinear or u.text("grid_mapping") not in _GEOGRAPHIC_MAPPINGS:
        raise InvalidArgumentError(
            f"{cause}, and that does not run east here; turn the winds to east and north first,"
            " as cartopy's transform_vectors does, and drop the attribute that says otherwise"
        )
    if u.text("grid_mapping") == "":
        warn(f"{cause}; it is read as eastward, which is wrong if that grid is projected")


def warn_if_radians(lon: NDArray[Any], lat: NDArray[Any], held: Held) -> None:
    """Doubt bare places that fill the few degrees which the whole globe takes up in radians."""
    lon, lat = lon[np.isfinite(lon)], lat[np.isfinite(lat)]
    stated = held.units is not None and not held.attrs.get("computed")
    if stated or min(lon.size, lat.size) < _ENOUGH_PLACES:
        return
    slack = 1e-3
    turn = -slack <= lon.min() and lon.max() <= 2 * np.pi + slack
    inside = abs(lat).max() <= np.pi / 2 + slack and (turn or abs(lon).max() <= np.pi + slack)
    if inside and np.ptp(lon) > np.pi and np.ptp(lat) > np.pi / 4:
        warn(
            "the places look like radians, but are read as degrees: convert them, or give them"
            " units to say which they are"
        )

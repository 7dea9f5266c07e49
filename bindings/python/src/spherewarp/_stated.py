"""The attributes of velocities that come as plain arguments, and not in a table."""

from typing import Any

from ._containers import Held, attributes_of, hold, is_labelled
from ._errors import InvalidArgumentError, warn
from ._motion import motion, read_length, read_time
from ._table import Table
from ._units import canonical


def with_attributes(values: Any, **attrs: Any) -> Any:
    """Give values more attributes, and leave the caller's as they were."""
    if is_labelled(values):
        return values.assign_attrs(attrs)
    held = hold(values)
    return Held(held.values, {**held.attrs, **attrs})


def goes_towards(direction: Any) -> bool:
    """Tell whether a direction's attributes say that it is where the motion goes."""
    attrs = {**attributes_of(direction), "units": ""}
    probe = {"speed": 1.0, "direction": Held(0.0, attrs), "relative_to": "earth"}
    return "standard_name" in attrs and any(
        Table.read("velocity", {}, probe).column("direction").values
    )


def settled(where: dict[str, Any], units: str | None, duration: Any, radius: Any) -> dict[str, Any]:
    """Check the lon, lat, u and v that come with a duration and a radius, and settle their units.

    xarray keeps attributes through arithmetic. A program may have made all of its numbers agree by
    hand, and must then get them as they are.
    """
    attrs = attributes_of(where["u"])
    if attrs.keys() & {"standard_name", "GRIB_uvRelativeToGrid", "GRIB_gridType"}:
        Table.read(
            "velocity",
            {},
            where,
            {"u": "", "v": "", "lon": "", "lat": ""} if not attrs.get("quantity") else None,
        )
    if units is not None and attrs.get("quantity"):
        raise InvalidArgumentError("u is a quantity, so its units cannot be stated")
    doubtful = [own for own in map(attributes_of, (where["u"], where["v"])) if own.get("computed")]
    stale = [Held(0, own).units or "m/s" for own in doubtful if not own.get("quantity")]
    stale = [unit for unit in stale if canonical(unit) not in {"m/s", "degree"}]
    if units is None and stale:
        doubt = (
            f"the velocities were computed from a file's, so their units, {stale[0]!r}, may be out"
            f" of date: give units={stale[0]!r} if they still hold, or else the true ones"
        )
        time, length = read_time(duration), read_length(radius)
        if time.unit is None and hold(radius).units is None:
            warn(f"{doubt}; until then they are read as bare numbers")
            units = ""
        elif motion(duration, radius, stale[0]).scalars != (time.value, length.value):
            raise InvalidArgumentError(doubt)
    stated = (
        {} if units is None else {key: with_attributes(where[key], units=units) for key in "uv"}
    )
    return where | stated

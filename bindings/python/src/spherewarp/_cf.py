"""The names and units of results, by the Climate and Forecast conventions."""

import re
from typing import Any, Final, NamedTuple

from ._containers import attributes_of
from ._frame import SI_SPEED, Frame
from ._table import Table

CONVENTIONS: Final = "CF-1.11"
STANDARD_ERROR: Final = "_standard_error"
SCALAR_RESULTS: Final = ("value", "east_gradient", "north_gradient")
# The attributes of a field that still hold for its values once they have been moved.
MEANINGS: Final = ("units", "standard_name", "long_name")

# The long name of an increment ends so, and by this it is known when it is read back.
_DIFFERENCE = " of the difference from the background"
_ASSUMED = "The data stated no unit, and were taken to be in m s-1."
# The last dimensions of results that have several numbers for each place, with their labels.
_COMPONENTS = {"component": ["east", "north"], "other_component": ["east", "north"]}
_AXES = {"xyz": ["x", "y", "z"]}


class _Variable(NamedTuple):
    """A description. Its units may be "speed", "speed2", "rate" or "potential", to be filled in."""

    long_name: str
    units: str | None
    wind: str | None = None
    sea_water: str | None = None


_SI = {"speed": SI_SPEED, "speed2": "m2 s-2", "rate": "s-1", "potential": "m2 s-1"}
_COORDINATES = {
    "lon": {"standard_name": "longitude", "long_name": "longitude", "units": "degrees_east"},
    "lat": {"standard_name": "latitude", "long_name": "latitude", "units": "degrees_north"},
    "time": {"standard_name": "time", "long_name": "time"},
    "pressure": {"standard_name": "air_pressure", "units": "hPa", "positive": "down"},
    "height": {"long_name": "height", "units": "m", "positive": "up"},
}
_VARIABLES = {
    "u": _Variable("eastward velocity", "speed", "eastward_wind", "eastward_sea_water_velocity"),
    "v": _Variable("northward velocity", "speed", "northward_wind", "northward_sea_water_velocity"),
    "speed": _Variable("speed", "speed", "wind_speed", "sea_water_speed"),
    "direction": _Variable(
        "direction from which the flow comes",
        "degree",
        "wind_from_direction",
        "sea_water_velocity_from_direction",
    ),
    "vorticity": _Variable("relative vorticity", "rate", "atmosphere_upward_relative_vorticity"),
    "divergence": _Variable("divergence", "rate", "divergence_of_wind"),
    "stretching": _Variable("stretching deformation", "rate"),
    "shearing": _Variable("shearing deformation", "rate"),
    "stream_function": _Variable(
        "stream function", "potential", "atmosphere_horizontal_streamfunction"
    ),
    "velocity_potential": _Variable(
        "velocity potential", "potential", "atmosphere_horizontal_velocity_potential"
    ),
    "uv_covariance": _Variable("covariance of the errors in u and v", "speed2"),
    "velocity_covariance": _Variable("covariance of the velocity", "speed2"),
    "covariance": _Variable("covariance of the prediction", "rad2"),
    "jacobian": _Variable("Jacobian", "1"),
    "point": _Variable("unit vector", "1"),
    "distance": _Variable("angle between the points", "degree"),
    "area": _Variable("factor by which area changes", "1"),
    "azimuth": _Variable("azimuth, clockwise from north", "degree"),
    "rotation": _Variable("anticlockwise turn", "degree"),
    "strain_azimuth": _Variable("azimuth of the greater principal strain", "degree"),
}


def attributes(name: str, frame: Frame) -> dict[str, Any]:
    """Describe a result. What is not known, such as a unit that is the caller's own, is omitted."""
    if name == "height" and frame.downward:
        return {"standard_name": "depth", "long_name": "depth", "units": "m", "positive": "down"}
    if name == "height" and frame.downward is None:
        return {"long_name": "height or depth", "units": "m"}
    if name in _COORDINATES:
        return dict(_COORDINATES[name])
    if frame.scalar is not None and name in SCALAR_RESULTS:
        return _of_scalar(name, frame, frame.scalar)
    if name.endswith(STANDARD_ERROR):
        attrs = attributes(name.removesuffix(STANDARD_ERROR), frame._replace(increments=False))
        attrs["long_name"] = f"standard error of {attrs['long_name']}"
        if "standard_name" in attrs:
            attrs["standard_name"] += " standard_error"
        return attrs
    variable = _VARIABLES.get(name, _Variable(name.replace("_", " "), None))
    difference = frame.increments and "covariance" not in name
    described = {
        "standard_name": None if difference else getattr(variable, frame.medium, None),
        "long_name": variable.long_name + _DIFFERENCE * difference,
        "units": _units(variable.units, frame.speed),
    }
    if variable.units in _SI and frame.is_assumed and described["units"]:
        described["comment"] = _ASSUMED
    return {key: value for key, value in described.items() if value is not None}


def holds_increments(table: Table) -> bool:
    """Tell whether a table's velocities are described as differences from a background."""
    measured = (table.variable(role) for role in table.labels.keys() & {"u", "v", "speed"})
    names = (str(attributes_of(variable).get("long_name")) for variable in measured)
    return any(name.endswith(_DIFFERENCE) for name in names)


def of_times(times: Any, frame: Frame) -> dict[str, Any]:
    """Describe an array of times. Only dates are what CF calls time; the rest have elapsed."""
    if times.dtype.kind == "M":
        return attributes("time", frame) | {"units_metadata": "leap_seconds: none"}
    if times.dtype.kind == "O":
        return attributes("time", frame)
    is_seconds = times.dtype.kind != "m" and frame.speed == SI_SPEED
    return {"long_name": "elapsed time"} | ({"units": "s"} if is_seconds else {})


def _of_scalar(name: str, frame: Frame, scalar: dict[str, str]) -> dict[str, Any]:
    subject = scalar.get("long_name", scalar["name"]) + " less its background" * frame.increments
    if name == "value":
        kept = ("units",) if frame.increments else ("units", "standard_name")
        return {"long_name": subject} | {key: scalar[key] for key in kept if key in scalar}
    is_known = "units" in scalar and frame.speed == SI_SPEED
    units = {"units": f"{scalar['units']} m-1"} if is_known else {}
    return {"long_name": f"{name.replace('_', 'ward ')} of {subject}"} | units


def variable_name(name: str, frame: Frame) -> str:
    """Name a result. Those of a scalar are named after it, as in `temperature_east_gradient`."""
    if frame.scalar is None or not name.startswith(SCALAR_RESULTS):
        return name
    stem = re.sub(r"\W+", "_", frame.scalar["name"]).strip("_")
    return stem + f"_{name}".removeprefix("_value")


def _units(kind: str | None, speed: str | None) -> str | None:
    if kind not in _SI:
        return kind
    if speed == SI_SPEED:
        return _SI[kind]
    return speed and {"speed": speed, "speed2": f"({speed})^2"}.get(kind)


def trailing(name: str) -> dict[str, list[str]]:
    """Give the dimensions that a result has after those of its places, with their labels."""
    if name == "point":
        return _AXES
    return _COMPONENTS if name in {"covariance", "velocity_covariance", "jacobian"} else {}

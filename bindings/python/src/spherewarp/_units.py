"""Converts units. The library knows the usual ones, and pint is imported for any other."""

import contextlib
import functools
import importlib.util
import re
from typing import Any

from ._errors import InvalidArgumentError, UnavailableError, optional
from ._native import get, lib

# UDUNITS, and so CF, writes a power with no sign and a product with a dot, as in "m2.s-1".
_POWER = re.compile(r"(?<=[a-zA-Z])(?<!\d[eE])(-?\d+)")
_DOT = re.compile(r"\.(?=[a-zA-Z])")
_KINDS = ("m/s", "degree", "m", "s", "hPa")


def _usual_ratio(units: str, target: str) -> float | None:
    with contextlib.suppress(UnavailableError):
        return float(get("double", lib.spherewarp_unit_ratio, units, target))
    return None


@functools.cache
def canonical(units: str) -> str:
    """Give a spelling of a unit that pint reads rightly."""
    same = (kind for kind in _KINDS if _usual_ratio(units, kind) == 1)
    return next(same, _DOT.sub(" ", _POWER.sub(r"**\1", units)))


def has_pint() -> bool:
    """Tell whether unusual units can be converted."""
    return importlib.util.find_spec("pint") is not None


@functools.cache
def _registry() -> Any:
    return optional("pint", "converting units").UnitRegistry()


@functools.cache
def _in_root_units(units: str) -> Any:
    registry = _registry()
    usual = (f"{size!r} {kind}" for kind in _KINDS if (size := _usual_ratio(units, kind)))
    for attempt in (*usual, canonical(units), canonical(units).lower()):
        with contextlib.suppress(Exception):  # pint's parser fails in many ways on what is no unit.
            return registry.Quantity(registry.parse_expression(attempt)).to_root_units()
    return None


def is_known(units: str) -> bool:
    """Tell whether a name is that of a unit, as far as can be told."""
    is_usual = any(_usual_ratio(units, kind) for kind in _KINDS)
    return is_usual or (has_pint() and _in_root_units(units) is not None)


def ratio(units: str, target: str) -> float | None:
    """Give the size of one unit in another, or None if it is unknown or of another kind."""
    if usual := _usual_ratio(units, target):
        return usual
    source, wanted = map(_in_root_units, (units, target))
    if source is None or wanted is None or source.units != wanted.units:
        return None
    # Temperatures on two scales differ by an offset, which no factor can give.
    has_offset = source.units == _registry().kelvin and source.magnitude != wanted.magnitude
    return None if has_offset else float(source.magnitude / wanted.magnitude)


def factor(name: str, units: str | None, target: str) -> float:
    """Give the factor that takes an argument to the target unit, which a bare one is in."""
    if units is None:
        return 1.0
    if (found := ratio(units, target)) is None:
        cause = f"cannot be converted to {target}" if is_known(units) else "are not known"
        raise InvalidArgumentError(f"the units of {name}, {units!r}, {cause}")
    return found

"""Reads the names of units, as files and tables spell them, and has pint convert them.

pint is imported only for a conversion, so data in degrees, metres and seconds do without it.
"""

import functools
import importlib.util
import re
from typing import Any

from ._errors import InvalidArgumentError, optional

_METRE, _SECOND = r"(m|met(er|re)s?)", r"(s|secs?|seconds?)"
# Spellings that need no conversion, or that pint lacks or reads otherwise, in lower case.
_SPELLINGS = {
    r"(decimal[ _])?(deg(ree)?s?|°)[ _]?(n|e|t|north|east|true)?": "degree",
    r"(deg(ree)?s?|°)[ _]?(w|s|west|south)": "-1 degree",
    r"rad(ians?)?": "radian",
    r"hourangle": "15 degree",
    rf"{_METRE}( ?/ ?|[ _]per[ _]){_SECOND}|{_METRE}[ .*]*{_SECOND}(\^|\*\*)?\(?-1\)?|mps": "m/s",
    rf"{_METRE}|gpm": "m",
    _SECOND: "s",
    r"kts?|kn|knots?": "knot",
    r"hpa|hectopascals?|mb|mbar|millibars?": "hPa",
}
# UDUNITS, and so CF, writes a power with no sign and a product with a dot, as in "m2.s-1".
_POWER = re.compile(r"(?<=[a-zA-Z])(?<!\d[eE])(-?\d+)")
_DOT = re.compile(r"\.(?=[a-zA-Z])")


def canonical(units: str) -> str:
    """Give the spelling of a unit that pint reads rightly."""
    for pattern, spelling in _SPELLINGS.items():
        if re.fullmatch(pattern, units.lower()):
            return spelling
    return _DOT.sub(" ", _POWER.sub(r"**\1", units))


def has_pint() -> bool:
    """Tell whether units can be converted."""
    return importlib.util.find_spec("pint") is not None


@functools.cache
def _registry() -> Any:
    return optional("pint", "converting units").UnitRegistry()


@functools.cache
def _in_root_units(spelling: str) -> Any:
    registry = _registry()
    for attempt in (spelling, spelling.lower()):
        try:
            return registry.Quantity(registry.parse_expression(attempt)).to_root_units()
        except Exception:  # pint's parser fails in many ways on what is no unit.
            continue
    return None


def is_known(units: str) -> bool:
    """Tell whether a name is that of a unit, as far as can be told."""
    spelling = canonical(units)
    return spelling in _SPELLINGS.values() or (has_pint() and _in_root_units(spelling) is not None)


def ratio(units: str, target: str) -> float | None:
    """Give the size of one unit in another, or None if it is unknown or of another kind."""
    spellings = canonical(units), canonical(target)
    if spellings[0] == spellings[1]:
        return 1.0
    source, wanted = map(_in_root_units, spellings)
    if source is None or wanted is None or source.units != wanted.units:
        return None
    return float(source.magnitude / wanted.magnitude)


def factor(name: str, units: str | None, target: str) -> float:
    """Give the factor that takes an argument to the target unit, which a bare one is in."""
    if units is None:
        return 1.0
    if (found := ratio(units, target)) is None:
        cause = f"cannot be converted to {target}" if is_known(units) else "are not known"
        raise InvalidArgumentError(f"the units of {name}, {units!r}, {cause}")
    return found

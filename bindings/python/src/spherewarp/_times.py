"""Times and durations of any type, as seconds. Dates count from the start of 1970, in UTC."""

import datetime
import re
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, floats
from ._containers import Held, hold, load
from ._errors import InvalidArgumentError, optional
from ._units import factor

# The kinds of time that are not dates. That of a date is the name of its calendar.
NUMBERS: Final = "numbers"
DURATIONS: Final = "durations"
STANDARD: Final = "standard"
SINCE_1970: Final = "seconds since 1970-01-01"

_REAL_CALENDARS = {STANDARD, "gregorian", "proleptic_gregorian"}
_EPOCH = np.datetime64("1970-01-01", "us")
_SECOND = np.timedelta64(1, "s")
_YEARS = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *([kMG]?(?:yr|years?))")
_DAYS = re.compile(r"(?<![a-zA-Z])d(?![a-zA-Z])")
# cftime would pass over an hour that has no minutes.
_BARE_HOUR = re.compile(r"(-\d+[ T]+\d\d?)(?![\d:])")


class Times(NamedTuple):
    """Seconds, which are NaN where a time is missing, and the kind of time that they came from."""

    seconds: Array
    clock: str

    @property
    def are_dates(self) -> bool:
        """Whether they count from 1970."""
        return self.clock not in {NUMBERS, DURATIONS}

    def restored(self) -> NDArray[Any]:
        """Give them as NumPy's or cftime's values of their kind."""
        if self.clock == NUMBERS:
            return self.seconds
        if self.clock not in {DURATIONS, STANDARD}:
            cftime = optional("cftime", f"the {self.clock} calendar")
            return np.asarray(cftime.num2date(self.seconds, SINCE_1970, self.clock))
        offsets = np.asarray(np.round(self.seconds * 1e6)).astype("timedelta64[us]")
        return offsets if self.clock == DURATIONS else np.asarray(_EPOCH + offsets)

    def texts(self) -> list[str]:
        """Give them for a message, dates to the minute unless they have seconds."""
        values = np.ravel(self.restored())
        if self.clock == STANDARD:
            return [str(text).removesuffix(":00") for text in np.datetime_as_string(values, "s")]
        if self.are_dates:
            return list(map(str, values))
        return [f"{value:.10g}" + " s" * (self.clock == DURATIONS) for value in self.seconds.flat]

    def span(self) -> str:
        """Say from when to when they run, which is empty text if none is known."""
        known = self.seconds[~np.isnan(self.seconds)]
        ends = np.unique([known.min(), known.max()]) if known.size else known
        return " to ".join(Times(ends, self.clock).texts())


def read_times(name: str, value: Any) -> Times:
    """Read dates, ISO 8601 text, durations, CF's "hours since ..." or numbers."""
    held = hold(value)
    array = load(held)
    if array.dtype.kind == "M":
        return Times(_filled((array - _EPOCH) / _SECOND), STANDARD)
    if array.dtype.kind == "m":
        if np.datetime_data(array.dtype)[0] in {"Y", "M", "generic"}:
            raise InvalidArgumentError(f"{name} is a {array.dtype}, which has no fixed length")
        return Times(_filled(array / _SECOND), DURATIONS)
    if array.dtype.kind in "OSU":
        return _from_objects(name, array, held)
    numbers = floats(name, array)
    if held.units is None:
        return Times(numbers, NUMBERS)
    if " since " in held.units:
        return _from_cf(name, numbers, held)
    return Times(np.asarray(numbers * factor(name, held.units, "s")), DURATIONS)


def parse_duration(name: str, value: Any) -> Any:
    """Make a timedelta of text such as "-24h", and a quantity of "1 Myr". Pass all else on."""
    text = hold(value).values
    if not isinstance(text, str) or not any(map(str.isalpha, text)):
        return value
    if found := _YEARS.fullmatch(text.strip()):
        return Held(float(found[1]), {"units": found[2], "quantity": True})
    try:
        # pandas is withdrawing the "d" of "3d", in favour of "D".
        return optional("pandas", "a duration given as text").Timedelta(_DAYS.sub("D", text))
    except ValueError:
        raise InvalidArgumentError(
            f"{name} is {text!r}, which is not a length of time such as '-24h' or '1 year'"
        ) from None


def read_duration(name: str, value: Any) -> Times:
    """Read lengths of time, which may be text."""
    times = read_times(name, parse_duration(name, value))
    if times.are_dates:
        raise InvalidArgumentError(f"{name} must be a length of time, not a date")
    return times


def _filled(seconds: Any) -> Array:
    return np.asarray(np.ma.filled(seconds, np.nan))


def _from_cf(name: str, numbers: Array, held: Held) -> Times:
    calendar = held.text("calendar").lower() or STANDARD
    if held.units == SINCE_1970:
        return Times(numbers, STANDARD if calendar in _REAL_CALENDARS else calendar)
    cftime = optional("cftime", f"a time in {held.units!r}")
    origin, later = cftime.num2date([0, 1], _BARE_HOUR.sub(r"\1:00", held.text("units")), calendar)
    start, clock = _one_time(name, origin)
    return Times(np.asarray(start + numbers * (later - origin).total_seconds()), str(clock))


def _from_objects(name: str, array: NDArray[Any], held: Held) -> Times:
    items = np.ma.filled(array.astype(object), np.nan).ravel().tolist()
    known = {item: _one_time(name, item) for item in set(items)}
    clocks = {clock for _, clock in known.values() if clock is not None}
    if len(clocks) > 1:
        raise InvalidArgumentError(f"{name} mixes kinds of time: {', '.join(sorted(clocks))}")
    seconds = np.array([known[item][0] for item in items], np.float64).reshape(array.shape)
    clock = clocks.pop() if clocks else NUMBERS
    return (
        read_times(name, Held(seconds, held.attrs)) if clock == NUMBERS else Times(seconds, clock)
    )


def _one_time(name: str, item: Any) -> tuple[float, str | None]:
    if isinstance(item, bytes):
        item = item.decode(errors="replace")
    if isinstance(item, str):
        item = _parsed(name, item.strip())
    if item is None or item != item:
        return np.nan, None
    if isinstance(item, np.datetime64 | np.timedelta64):
        seconds, clock = read_times(name, item)
        return float(seconds), clock
    if isinstance(item, datetime.timedelta):
        return item.total_seconds(), DURATIONS
    if isinstance(item, datetime.datetime):
        return (item if item.tzinfo else item.replace(tzinfo=datetime.UTC)).timestamp(), STANDARD
    if isinstance(item, datetime.date):
        return _one_time(name, np.datetime64(item))
    if calendar := getattr(item, "calendar", None):
        epoch = item.replace(year=1970, month=1, day=1, hour=0, minute=0, second=0, microsecond=0)
        return (item - epoch).total_seconds(), STANDARD if calendar in _REAL_CALENDARS else calendar
    return float(floats(name, item)), NUMBERS


def _parsed(name: str, text: str) -> datetime.datetime | None:
    try:
        return datetime.datetime.fromisoformat(text.removesuffix(" UTC")) if text else None
    except ValueError:
        raise InvalidArgumentError(
            f"{name} has {text!r}, which is not an ISO 8601 time such as '2024-02-01 12:00';"
            " convert it first, as pandas.to_datetime does with a format"
        ) from None

"""Calls into the C library, and turns its statuses into exceptions.

cffi releases the GIL for the length of every call.
"""

import contextlib
import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, ClassVar, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _errors
from ._ffi import ffi

Function: TypeAlias = Callable[..., int]
T = TypeVar("T")

_LIBRARY_NAMES = {"win32": "spherewarp.dll", "darwin": "libspherewarp.dylib"}


def find_library(folder: Path, platform: str = sys.platform) -> Path:
    """Find the shared library, under the name that cargo gives it on a platform."""
    library = folder / _LIBRARY_NAMES.get(platform, "libspherewarp.so")
    if not library.is_file():
        raise ImportError(f"{library} is missing; install spherewarp for this platform with pip")
    return library


# The library stays mapped for good, since a handle may be freed while the interpreter shuts down.
lib: Any = ffi.dlopen(str(find_library(Path(__file__).parent)), getattr(os, "RTLD_NODELETE", 0))

_EXCEPTIONS: dict[int, type[BaseException]] = {
    lib.SPHEREWARP_ERROR_INVALID_ARGUMENT: _errors.InvalidArgumentError,
    lib.SPHEREWARP_ERROR_INVALID_DATA: _errors.InvalidDataError,
    lib.SPHEREWARP_ERROR_NOT_INVERTIBLE: _errors.NotInvertibleError,
    lib.SPHEREWARP_ERROR_UNAVAILABLE: _errors.UnavailableError,
    lib.SPHEREWARP_ERROR_LIMIT_EXCEEDED: _errors.LimitExceededError,
    lib.SPHEREWARP_ERROR_OUT_OF_MEMORY: MemoryError,
    lib.SPHEREWARP_ERROR_CANCELLED: KeyboardInterrupt,
    lib.SPHEREWARP_ERROR_IO: OSError,
    lib.SPHEREWARP_ERROR_BAD_FORMAT: _errors.BadFormatError,
    lib.SPHEREWARP_ERROR_NEWER_FORMAT: _errors.NewerFormatError,
}
_C_TYPES = {"float64": "double", "int32": "int32_t", "uint32": "uint32_t", "uint8": "uint8_t"}


class Constants(dict[str, int]):
    """The header's constants with one prefix, by the rest of their names in lower case."""

    def __init__(self, family: str) -> None:
        prefix = f"SPHEREWARP_{family}_"
        names = [name for name in dir(lib) if name.startswith(prefix)]
        pairs = [(name.removeprefix(prefix).lower(), getattr(lib, name)) for name in names]
        super().__init__(sorted(pairs, key=lambda pair: pair[1]))

    def code(self, argument: str, name: str) -> int:
        """Give the constant that the user named in an argument."""
        if not isinstance(name, str) or name.lower() not in self:
            known = ", ".join(map(repr, self))
            raise _errors.InvalidArgumentError(f"{argument} must be one of {known}, not {name!r}")
        return self[name.lower()]

    def name(self, code: int) -> Any:
        """Give the name of a constant that the library returned."""
        return next(name for name, known in self.items() if known == code)

    def available(self, read: Callable[[int], T]) -> dict[str, T]:
        """Read the entry of a report for each constant that applies to it."""
        entries = {}
        for name, key in self.items():
            with contextlib.suppress(_errors.UnavailableError):
                entries[name] = read(key)
        return entries

    def messages(self, mask: int, sentence: Callable[[int], Any]) -> dict[str, str]:
        """Give the library's sentence for each bit that is set."""
        return {name: text(sentence(bit)) for name, bit in self.items() if mask & bit}


class Handle:
    """Owns one handle of the library."""

    _c_type: ClassVar[str]
    _pointer: Any

    def __init__(self) -> None:
        name = type(self).__name__
        raise TypeError(f"a {name} is not made directly; help(spherewarp.{name}) says how")

    @classmethod
    def _make(cls, function: Function, *arguments: object) -> Self:
        """Call a function whose last parameter receives a new handle."""
        with cls._receiving() as (self, out):
            call(function, *arguments, out)
        return self

    @classmethod
    @contextlib.contextmanager
    def _receiving(cls) -> Iterator[tuple[Self, Any]]:
        """Give a new object, and the parameter through which a call is to fill it."""
        self = cls.__new__(cls)
        out = ffi.new(f"{cls._c_type} **")
        try:
            yield self, out
        finally:
            # An interrupt can arrive just as the call succeeds.
            self._pointer = ffi.gc(out[0], getattr(lib, f"{cls._c_type}_free"))

    @classmethod
    def _checked(cls, name: str, value: object) -> Self:
        """Insist that an argument is of this class."""
        if not isinstance(value, cls):
            raise TypeError(f"{name} must be a {cls.__name__}, not {type(value).__name__}")
        return value


_thread = threading.local()


def raise_on_return(exception: BaseException) -> None:
    """Hold an exception from a callback until the library has returned."""
    _thread.raised = exception


def text(pointer: Any) -> str:
    """Copy a C string."""
    string = ffi.string(pointer)
    return string.decode() if isinstance(string, bytes) else string


def _to_c(argument: object) -> object:
    if isinstance(argument, Handle):
        return argument._pointer
    if isinstance(argument, np.ndarray):
        return ffi.from_buffer(f"{_C_TYPES[argument.dtype.name]}[]", argument.data)
    if isinstance(argument, str):
        return argument.replace("\0", " ").encode(errors="replace")
    return ffi.NULL if argument is None else argument


def _failure(status: int) -> BaseException:
    message = text(lib.spherewarp_last_error())
    # Given its number, OSError becomes FileNotFoundError, PermissionError and so on.
    if status == lib.SPHEREWARP_ERROR_IO and (
        number := re.search(r" \(os error (\d+)\)$", message)
    ):
        code, cause = int(number[1]), message[: number.start()]
        return OSError(0, cause, None, code) if sys.platform == "win32" else OSError(code, cause)
    return _EXCEPTIONS.get(status, _errors.Error)(message)


def call(function: Function, *arguments: object) -> None:
    """Call a function with handles, contiguous arrays, scalars and None, and raise if it fails."""
    try:
        status = function(*map(_to_c, arguments))
    finally:
        raised = _thread.__dict__.pop("raised", None)
    if raised is not None:
        raise raised
    if status != lib.SPHEREWARP_OK:
        raise _failure(status)


def get(c_type: str, function: Function, *arguments: object) -> Any:
    """Call a function whose last parameter receives one number."""
    out = ffi.new(f"{c_type} *")
    call(function, *arguments, out)
    return out[0]


def get_array(dtype: type, function: Function, *arguments: object) -> NDArray[Any]:
    """Call a function that ends in (buffer, capacity, size)."""
    buffer: NDArray[Any] = np.empty(get("size_t", function, *arguments, None, 0), dtype)
    get("size_t", function, *arguments, buffer, buffer.size)
    return buffer


def get_text(function: Function, *arguments: object) -> str:
    """As `get_array`, for a buffer of text."""
    buffer = ffi.new("char[]", get("size_t", function, *arguments, None, 0))
    get("size_t", function, *arguments, buffer, len(buffer))
    return text(buffer)

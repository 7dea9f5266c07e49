"""The callback by which the library reports progress and hears of Ctrl-C, and a progress bar.

Running any Python at all lets signal handlers run, so each callback also delivers Ctrl-C. A handler
can raise before the first line of a function, where a `try` in it would not catch the exception.
"""

import functools
import weakref
from collections.abc import Callable, Generator
from types import TracebackType
from typing import Any, NamedTuple, TypeAlias

from ._errors import optional, warn
from ._ffi import ffi
from ._native import raise_on_return

Progress: TypeAlias = Callable[[float], object]


class Listener(NamedTuple):
    """The arguments of spherewarp_options_set_progress, and what must live as long as they do."""

    callback: Any = None
    context: Any = None
    owner: object = None


def listener(progress: Progress | None) -> Listener:
    """Make the callback for one call."""
    if (callback := _cffi_callback()) is not None:
        return Listener(callback, None if progress is None else ffi.new_handle(progress))
    try:
        return _ctypes_listener(progress)
    except (ImportError, MemoryError):
        if progress is not None:
            warn("this process may not make callbacks, so progress is not told", RuntimeWarning)
        return Listener()


def _keep(_type: object, exception: BaseException, traceback: TracebackType | None) -> None:
    raise_on_return(exception.with_traceback(traceback))


def _tell(fraction: float, context: Any) -> int:
    if context:
        ffi.from_handle(context)(fraction)
    return 0


@functools.cache
def _cffi_callback() -> Any:
    """Make the usual callback, or None where memory may not be both writable and executable."""
    try:
        return ffi.callback("spherewarp_progress", _tell, error=1, onerror=_keep)
    except MemoryError:
        return None


def _answers(progress: Progress | None) -> Generator[int, float, None]:
    """Answer each report. A generator resumes inside its `try`, which so catches every signal."""
    try:
        while True:
            fraction = yield 0
            if progress is not None:
                progress(fraction)
    except GeneratorExit:
        return
    except BaseException as exception:
        raise_on_return(exception)
    while True:
        yield 1


def _ctypes_listener(progress: Progress | None) -> Listener:
    """Make a callback by the system's libffi, which needs no such memory, but has no `onerror`."""
    import ctypes

    answers = _answers(progress)
    next(answers)
    # The context, a trailing argument that the caller cleans up, is left unread.
    function = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_double)(answers.send)
    address = ctypes.cast(function, ctypes.c_void_p).value or 0
    return Listener(ffi.cast("spherewarp_progress", address), None, function)


class Bar:
    """A progress bar, which is cleared when the work that holds it is over."""

    def __init__(self) -> None:
        tqdm = optional("tqdm.auto", "a progress bar").tqdm
        layout = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
        self._bar = tqdm(total=1.0, leave=False, bar_format=layout)
        weakref.finalize(self, self._bar.close)

    def __call__(self, fraction: float) -> None:
        self._bar.update(fraction - self._bar.n)

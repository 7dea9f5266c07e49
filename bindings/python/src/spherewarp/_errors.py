"""The exceptions and the warnings."""

import importlib
import inspect
import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

_MOST_LISTED = 20


class Error(Exception):
    """The base of this package's exceptions. Files raise OSError, and memory MemoryError."""


class InvalidArgumentError(Error, ValueError):
    """An argument is out of its range, has the wrong shape, or is not a known name."""


class InvalidDataError(Error, ValueError):
    """A row is at fault. The message counts rows from 1, over the flattened array."""


class NotInvertibleError(Error, ValueError):
    """A map is singular, or a step cannot be proved not to fold the sphere."""


class UnavailableError(Error):
    """This kind of model does not have what was asked for."""


class LimitExceededError(Error, ValueError):
    """The request is past one of `spherewarp.LIMITS`."""


class BadFormatError(Error, ValueError):
    """The bytes are not a saved warp, model, analysis or flow, or are damaged."""


class NewerFormatError(Error, ValueError):
    """The bytes were saved in a later format than this release reads."""


class FitWarning(UserWarning):
    """A doubt about a fit, an analysis or a flow. It is usable, and its report has the detail."""


class InputWarning(UserWarning):
    """Data may have been misread, as bare places that look like radians are. It says how."""


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Warn at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def warn_of(doubts: Mapping[str, str]) -> None:
    """Pass on the library's doubts about a fit or an analysis."""
    for message in doubts.values():
        warn(message, FitWarning)


def optional(module: str, purpose: str) -> Any:
    """Import an optional dependency, or say what needs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: pip install {package}") from error


def quoted(names: Iterable[Hashable]) -> str:
    """List names for a message."""
    listed = list(map(repr, names))
    return ", ".join(listed[:_MOST_LISTED]) + ", ..." * (len(listed) > _MOST_LISTED)

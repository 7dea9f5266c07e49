"""Bytes, files and pickles, for warps, models, analyses and flows alike."""

import functools
import os
from typing import Any, Self

import numpy as np

from ._errors import InvalidArgumentError, UnavailableError
from ._frame import Frame
from ._native import Function, Handle, call, get_array, lib


def _c_path(path: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InvalidArgumentError(f"the path {path!r} has a null byte")
    return encoded


class Saved(Handle):
    """A handle with a saved form, which every language and every later release can read."""

    @classmethod
    def _function(cls, name: str) -> Function:
        function: Function = getattr(lib, f"{cls._c_type}_{name}")
        return function

    def to_bytes(self) -> bytes:
        """Give the saved form."""
        self._check_savable()
        return self._serialized()

    def _serialized(self) -> bytes:
        return get_array(np.uint8, self._function("serialize"), self).tobytes()

    def _check_savable(self) -> None:
        """Refuse to write what would be misread."""

    @classmethod
    def from_bytes(cls, saved: bytes | bytearray | memoryview) -> Self:
        """Read the saved form, and prove every stage invertible again."""
        array = np.frombuffer(saved, np.uint8)
        return cls._make(cls._function("deserialize"), array, array.size)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file. A save that fails or is interrupted leaves the old file whole."""
        self._check_savable()
        call(self._function("save"), self, _c_path(path))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a file. `Warp.load` also reads the warp of a saved model.

        A file has numbers alone. So dates are then seconds since 1970, though queries may still be
        dates; velocities are taken to be in m/s if the radius is the Earth's in metres; results
        have no standard names; and an analysis no longer shows its reports. A pickle keeps all.
        """
        return cls._make(cls._function("load"), _c_path(path))

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_bytes, (self._serialized(),)


class Framed(Saved):
    """A saved handle of velocities. A pickle keeps what its numbers stand for; a file does not."""

    @functools.cached_property
    def _frame(self) -> Frame:
        return self._guess_frame()

    def _guess_frame(self) -> Frame:
        """Give what the saved form alone tells."""
        raise NotImplementedError

    def _check_savable(self) -> None:
        if self._is_unmarked_increment:
            raise UnavailableError(
                "this was read from a Dataset of differences from a background, and a file would"
                " pass it off as a whole wind: pickle it, or add the background first"
            )

    def _check_movable(self) -> None:
        """Refuse an increment that came through a Dataset, as the library refuses its own."""
        if self._is_unmarked_increment:
            raise UnavailableError(
                "this is only the difference from a background, as its data's long_name says, so it"
                " would move things the wrong way: add the background's flow to it or, if the data"
                " have had the background added already, delete that attribute"
            )

    @property
    def _is_unmarked_increment(self) -> bool:
        """Whether it is a difference from a background, and the library does not know it."""
        return self._frame.increments and not self._guess_frame().increments

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain types, so that a pickle outlives any move of the private classes.
        state = {name: value for name, value in vars(self).items() if name != "_pointer"}
        return *super().__reduce__(), state | {"_frame": self._frame._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _frame=Frame(**state["_frame"]))

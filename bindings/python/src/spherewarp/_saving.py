"""Bytes, files and pickles, for warps, models, analyses and flows alike."""

import functools
import os
from typing import Any, Self

import numpy as np

from ._errors import InvalidArgumentError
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
        return get_array(np.uint8, self._function("serialize"), self).tobytes()

    @classmethod
    def from_bytes(cls, saved: bytes | bytearray | memoryview) -> Self:
        """Read the saved form, and prove every stage invertible again."""
        array = np.frombuffer(saved, np.uint8)
        return cls._make(cls._function("deserialize"), array, array.size)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file. A save that fails or is interrupted leaves the old file whole."""
        call(self._function("save"), self, _c_path(path))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a file. `Warp.load` also reads the warp of a saved model."""
        return cls._make(cls._function("load"), _c_path(path))

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_bytes, (self.to_bytes(),)


class Framed(Saved):
    """A saved handle of velocities. A pickle keeps what its numbers stand for; a file does not."""

    @functools.cached_property
    def _frame(self) -> Frame:
        return self._guess_frame()

    def _guess_frame(self) -> Frame:
        """Give what the saved form alone tells."""
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain types, so that a pickle outlives any move of the private classes.
        state = {name: value for name, value in vars(self).items() if name != "_pointer"}
        return *super().__reduce__(), state | {"_frame": self._frame._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _frame=Frame(**state["_frame"]))

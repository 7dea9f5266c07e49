"""The options handle, which lives for one call."""

import threading
from collections.abc import Iterator
from functools import partial
from typing import Any, Literal, Self, TypeAlias, TypedDict

from ._arrays import number, whole
from ._boundaries import Boundaries
from ._native import Constants, Handle, call, lib
from ._progress import Bar, Progress, listener

Penalty: TypeAlias = Literal["R", "Q", "second_order"]
Target: TypeAlias = Literal["mean", "observation"]
Variance: TypeAlias = Literal["model", "rescaled", "sandwich", "spatial"]
Ellipsoid: TypeAlias = Literal["WGS84", "GRS80", "sphere"]

ELLIPSOIDS = Constants("ELLIPSOID")
PENALTIES = Constants("PENALTY")
TARGETS = Constants("TARGET")
_VARIANCES = Constants("VARIANCE")


class Execution(TypedDict, total=False):
    """The keywords that every fit and every evaluation takes.

    Calls release the GIL, and Ctrl-C stops them. A process may fork between calls.

    Attributes:
        threads: How many to use. None or 0 means SPHEREWARP_NUM_THREADS from the environment, or
            else OMP_NUM_THREADS, or else every core. The results have the same bits regardless.
        progress: Is told the fraction of the work that is done, on the calling thread. An
            exception from it ends the call, and reaches the caller. True shows a bar, by tqdm.
    """

    threads: int | None
    progress: Progress | bool | None


def ellipsoid_code(ellipsoid: Ellipsoid) -> int:
    """Give the library's code for an ellipsoid, whose name may be in any case."""
    return ELLIPSOIDS.code("ellipsoid", str(ellipsoid).lower())


def check_keywords(given: Any, known: Any) -> None:
    """Refuse a keyword that a TypedDict lacks, as Python would for a parameter."""
    if unknown := given.keys() - known.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")


def _progress_of(execution: Execution) -> Progress | None:
    progress = execution.get("progress")
    if isinstance(progress, bool):
        return Bar() if progress else None
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be callable, not {type(progress).__name__}")
    return progress


def shares(execution: Execution, count: int) -> Iterator[Execution]:
    """Give the keywords for each of several calls, which report their progress as one."""
    check_keywords(execution, Execution)
    whole_job = _progress_of(execution)
    for done in range(count):
        share = execution.copy()
        if whole_job is not None:
            share["progress"] = partial(_report_share, whole_job, done, count)
        yield share


def _report_share(whole_job: Progress, done: int, count: int, fraction: float) -> None:
    whole_job((done + fraction) / count)


class Options(Handle):
    """Settings for one call."""

    _c_type = "spherewarp_options"
    _listener: tuple[object, ...]

    @classmethod
    def of(cls, execution: Execution) -> Self:
        """Make options that say how a call runs."""
        check_keywords(execution, Execution)
        self = cls._make(lib.spherewarp_options_new)
        if (threads := execution.get("threads")) is not None:
            call(lib.spherewarp_options_set_threads, self, whole("threads", threads))
        progress = _progress_of(execution)
        # Signals go to the main thread alone, so any other has no need to wait for the GIL.
        if progress is not None or threading.current_thread() is threading.main_thread():
            self._listener = listener(progress)
            call(lib.spherewarp_options_set_progress, self, *self._listener[:2])
        return self

    def variance(self, variance: Variance) -> Self:
        """Say how the covariance of parameters is estimated."""
        call(lib.spherewarp_options_set_variance, self, _VARIANCES.code("variance", variance))
        return self

    def ellipsoid(self, ellipsoid: Ellipsoid) -> Self:
        """Say on which surface a warp is applied."""
        call(lib.spherewarp_options_set_ellipsoid, self, ellipsoid_code(ellipsoid))
        return self

    def base(self, *, reflection: bool, resistant: bool = False) -> Self:
        """Say whether a fit starts from a reflection, and whether it leaves outliers out."""
        call(lib.spherewarp_options_set_reflection, self, bool(reflection))
        call(lib.spherewarp_options_set_resistant, self, bool(resistant))
        return self

    def boundaries(self, boundaries: Boundaries | None) -> Self:
        """Give an analysis or a fit its faults and coasts."""
        call(lib.spherewarp_options_set_boundaries, self, Boundaries._given(boundaries))
        return self

    def max_degree(self, degree: int | None) -> Self:
        """Limit the degree that a fit may choose. None keeps the estimator's own limit."""
        if degree is not None:
            call(lib.spherewarp_options_set_max_degree, self, whole("max_degree", degree))
        return self

    def stopping(self, max_iterations: int | None, tolerance: float | None) -> Self:
        """Say when a fit ends. None keeps the estimator's own default."""
        if max_iterations is not None:
            limit = whole("max_iterations", max_iterations)
            call(lib.spherewarp_options_set_max_iterations, self, limit)
        if tolerance is not None:
            call(lib.spherewarp_options_set_tolerance, self, number("tolerance", tolerance))
        return self

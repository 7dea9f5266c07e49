"""How closely a new flow follows its data."""

from typing import Any, Literal, TypeAlias

from ._arrays import number, whole
from ._frame import Frame
from ._native import Constants, call, lib
from ._options import Execution, Options

Part: TypeAlias = Literal["both", "rotational", "divergent"]

PARTS = Constants("PART")


class Resolving(Execution, total=False):
    """The keywords of `Execution`, and those that say how closely a new flow follows its data.

    Attributes:
        allowed_error: The root mean square velocity by which it may miss them. It takes about the
            lowest degree that does so.
        max_degree: The highest degree that it may take.
        part: "rotational" for the nearest non-divergent wind, or "divergent" for the nearest
            irrotational one. The default is "both".
    """

    allowed_error: Any
    max_degree: int | None
    part: Part


def flow_options(settings: Resolving, frame: Frame) -> Options:
    """Make the options of a new flow."""
    rest = settings.copy()
    error, degree = rest.pop("allowed_error", None), rest.pop("max_degree", None)
    part = PARTS.code("part", rest.pop("part", "both"))
    options = Options.of(rest)
    call(lib.spherewarp_options_set_flow_part, options, part)
    if error is not None:
        allowed = number("allowed_error", frame.speeds("allowed_error", error))
        call(lib.spherewarp_options_set_flow_allowed_error, options, allowed)
    if degree is not None:
        call(lib.spherewarp_options_set_flow_max_degree, options, whole("max_degree", degree))
    return options

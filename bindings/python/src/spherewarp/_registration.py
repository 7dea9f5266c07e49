"""Aligns two maps, and measures how far a forecast is out of place."""

from typing import Any, NamedTuple, Unpack

import numpy as np

from ._arrays import number
from ._data import Data
from ._errors import InvalidArgumentError
from ._fit import Stopping, fitted, stopping_options
from ._frame import sphere
from ._geometry import distance, xyz_from_lonlat
from ._images import Images
from ._model import Model
from ._motion import EARTH_RADIUS
from ._native import call, lib
from ._options import Execution
from ._summary import Summary, summarised
from ._units import canonical
from ._warp import Warp


def register(
    moving: Any,
    fixed: Any,
    *,
    landmarks: Data | None = None,
    lam: float | None = None,
    start: Warp | None = None,
    max_degree: int | None = None,
    **settings: Unpack[Stopping],
) -> Model:
    """Fit the warp that takes each place of the moving map to the matching place of the fixed one.

    `model.warp.carry(moving, fixed)` then puts the moving map on the fixed one's nodes.

    Args:
        moving: A DataArray, a Dataset of one map, or `Images`, with one frame.
        fixed: The same. Its nodes and its scale of values may differ.
        landmarks: Pairs of places that must match, from the moving map to the fixed one.
        lam: The weight of the roughness against the correlation of the maps' ranks. By default it
            is chosen, and is smaller for maps that can be matched closely.
        start: Where to start. The default is the landmarks' best rotation, or else the best of all.
        max_degree: The highest degree of the warp's fields. The default follows the maps, up to 64.
        **settings: See `Stopping`. The limit on iterations holds for each resolution.
    """
    maps = Images._of("moving", moving), Images._of("fixed", fixed)
    options = stopping_options(settings).max_degree(max_degree)
    if start is not None:
        call(lib.spherewarp_options_set_start, options, Warp._checked("start", start))
    pairs = None if landmarks is None else Data._checked("landmarks", landmarks)
    weight = np.nan if lam is None else number("lam", lam)
    return fitted(lib.spherewarp_register, *maps, pairs, weight, options)


@summarised
class Displacement(NamedTuple):
    """How far a forecast's features are out of place, and the error that is left without that.

    The fields are on the analysis's nodes. Lengths are in the radius's unit, and means are by area.

    Attributes:
        warp: It takes each feature of the forecast to its place in the analysis.
        length: How far the feature at each node was out of place.
        aligned: The forecast, with its features moved to their places.
        residual: That, less the analysis.
        mean_length: The mean distance by which the warp moves the forecast.
        error: The root mean square difference of the forecast from the analysis.
        error_left: The same once they are aligned.
    """

    warp: Warp
    length: Any
    aligned: Any
    residual: Any
    mean_length: float
    error: float
    error_left: float

    def _summary(self) -> Summary:
        return Summary({name: item for name, item in self._asdict().items() if name != "warp"})


def displacement_error(
    forecast: Any,
    analysis: Any,
    *,
    lam: float | None = None,
    radius: Any = EARTH_RADIUS,
    **execution: Unpack[Execution],
) -> Displacement:
    """Split a forecast's error into a displacement and what is left, by `register` from no warp.

    The two maps are DataArrays or `Images`, in one unit. Their grids may differ.
    """
    maps = Images._of("forecast", forecast), Images._of("analysis", analysis)
    units = [images._units for images in maps if images._units]
    if len(set(map(canonical, units))) > 1:
        raise InvalidArgumentError(
            f"the forecast is in {units[0]}, but the analysis in {units[1]}; convert one"
        )
    model = register(*maps, lam=lam, start=Warp.from_rotation(0, 90, 0), **execution)
    warp, report, truth = model.warp, model.report, maps[1]
    metres, speed = sphere(radius, None)
    threads, ends = execution.get("threads"), xyz_from_lonlat(*truth._nodes)
    length = np.radians(distance(warp.inverse().apply(ends, threads=threads), ends)) * metres
    aligned = warp.carry(maps[0], truth._nodes, threads=threads)
    unit = {"units": "m"} if speed else {}
    return Displacement(
        warp,
        truth._in_kind(length, None, name="displacement", long_name="displacement error", **unit),
        truth._in_kind(aligned),
        truth._in_kind(aligned - truth._values[0]),
        float(np.radians(report["displacement"]) * metres),
        report["difference_before"],
        report["difference"],
    )

"""Frames of a scalar on a grid or a mesh, and results in the same form."""

import math
from collections.abc import Mapping
from typing import Any, Literal, Self, TypeAlias, Unpack

import numpy as np

from ._arrays import Array, Rows, contiguous, floats
from ._cf import MEANINGS
from ._containers import hold, is_a, is_labelled, load
from ._datasets import time_axis
from ._errors import InvalidArgumentError
from ._grids import Axes, on_one_grid, only_field
from ._native import Constants, Handle, call, lib
from ._options import Execution, Options
from ._summary import Summary, summarised
from ._table import Table
from ._times import NUMBERS, Times, read_times

Resampling: TypeAlias = Literal["linear", "nearest"]

_RESAMPLINGS = Constants("RESAMPLING")


@summarised
class Images(Handle):
    """One or more frames of a scalar, such as rain or brightness, on the same nodes.

    A DataArray can be given wherever these can, since it has its own coordinates. So can a Dataset
    that has just one variable with a number at each place.

    Args:
        values: With the shape (lat, lon) on a grid, or (n,) at the vertices of a mesh or at
            scattered places. With `times`, there is a first axis for those. NaN marks a gap.
        lon: The axis of longitudes; or that of each node, with the shape of one frame. For a
            DataArray it is found by its usual names, or named here.
        lat: The same for latitudes.
        times: Rising dates, durations, or seconds. Their steps need not be equal.
        **execution: See `Execution`.
    """

    _c_type = "spherewarp_images"

    def __init__(
        self,
        values: Any,
        lon: Any = None,
        lat: Any = None,
        times: Any = None,
        **execution: Unpack[Execution],
    ) -> None:
        values = only_field(values, lon, lat)
        _check_shapes(values)
        self._template = values if is_labelled(values) else None
        self._units = hold(values).units
        given = {"lon": lon, "lat": lat, "time": times}
        given = {role: axis for role, axis in given.items() if axis is not None}
        if self._template is not None:
            table = Table.read("places", values, {k: given[k] for k in given.keys() - {"time"}})
            lon, lat = table.variable("lon"), table.variable("lat")
            is_mesh = np.ndim(lon) == 1 and getattr(lon, "dims", 0) == getattr(lat, "dims", 1)
        elif lon is None or lat is None:
            raise TypeError(
                "give lon and lat, or one DataArray with its coordinates, as xarray.concat makes"
            )
        else:
            rank = np.ndim(hold(values).values) - (times is not None)
            is_mesh = (
                rank == 1 and np.size(lon) == np.size(lat) == np.shape(hold(values).values)[-1]
            )
        if is_mesh:
            self._read_mesh(values, lon, lat, times)
        else:
            self._read_grid(values, given)
        self._open(execution)

    def _read_grid(self, values: Any, given: Mapping[str, Any]) -> None:
        if self._template is not None:
            if values.sizes.get("time", 1) > 1 and "time" not in {*given, *values.coords}:
                raise InvalidArgumentError("the dimension `time` has no coordinate, so give times")
            named = {**given, "value": "value"}
            if not isinstance(given.get("time", ""), str) and not is_labelled(given["time"]):
                # Bare times belong to the first dimension.
                values = values.assign_coords({values.dims[0]: given["time"]})
                named["time"] = values.dims[0]
            table = Table.read("grid", values.to_dataset(name="value"), named)
        else:
            if np.ndim(hold(values).values) > 2 and "time" not in given:
                raise InvalidArgumentError("there are several frames, so give their times")
            named = on_one_grid(given["lon"], given["lat"], given.get("time"), {"value": values})
            table = Table.read("grid", {}, named)
        if "time" in table.labels:
            # The table sorts its axes, which would hide frames that do not go with their times.
            given_times = np.ravel(load(hold(table.variable("time"))))
            if (late := np.flatnonzero(given_times[1:] < given_times[:-1])).size:
                raise InvalidArgumentError(
                    f"the times are out of order: frame {late[0] + 2} (counting from 1) is earlier"
                    " than the one before; sort the frames by time"
                )
        self._places = Axes.of(table)
        self._times = table.times() if "time" in table.labels else Times(np.empty(0), NUMBERS)
        self._values = table.column("value").values.reshape(-1, *self._places.shape)
        self._dims = tuple(table.axes("value"))[-2:]

    def _read_mesh(self, values: Any, lon: Any, lat: Any, times: Any) -> None:
        self._dims = getattr(lon, "dims", ())
        if self._template is not None:
            values = values.transpose(..., *self._dims)
            if values.ndim > 1 and (times is None or isinstance(times, str)):
                times = values[times or values.dims[0]]
        self._places = Axes(*Rows(lon=lon, lat=lat).arrays.values())
        self._times = Times(np.empty(0), NUMBERS) if times is None else read_times("times", times)
        self._values = contiguous(np.atleast_2d(floats("values", values)))
        wanted = max(self._times.seconds.size, 1), self._places.lon.size
        if self._values.shape != wanted:
            shapes = f"(times, nodes) = {wanted}, but have shape {self._values.shape}"
            raise InvalidArgumentError(f"the values must be {shapes}")

    def _open(self, execution: Execution) -> None:
        places, seconds = self._places, contiguous(self._times.seconds).ravel()
        frames = seconds, seconds.size, self._values
        if self._values.ndim == 2:
            counted = *places, places.lon.size, *frames, Options.of(execution)
            made = self._make(lib.spherewarp_images_from_points, *counted)
        elif places.curved:
            made = self._make(lib.spherewarp_images_from_curvilinear, *places.counted, *frames)
        else:
            made = self._make(lib.spherewarp_images_from_grid, *places.counted, *frames)
        self._pointer = made._pointer

    @classmethod
    def _of(cls, name: str, given: Any) -> Self:
        """Take images as they are, or read them from xarray."""
        if isinstance(given, cls):
            return given
        if is_labelled(given) or is_a(given, "xarray", "Dataset"):
            return cls(given)
        raise TypeError(f"{name} must be a DataArray, or Images(values, lon, lat, times)")

    @property
    def shape(self) -> tuple[int, ...]:
        """That of one frame."""
        return tuple(self._values.shape[1:])

    @property
    def times(self) -> Any:
        """Those of the frames. A single map may have none."""
        return self._times.restored()

    @property
    def _nodes(self) -> tuple[Array, Array]:
        """The longitude and the latitude of each value of a frame."""
        lon, lat = self._places
        if lon.shape == self.shape:
            return lon, lat
        return np.broadcast_to(lon, self.shape), np.broadcast_to(lat[:, None], self.shape)

    def _in_kind(self, values: Array, times: Times | None = None, **described: str) -> Any:
        """Label values on these nodes, if the images were labelled. `described` names them anew."""
        if (template := self._template) is None:
            return values
        coords = {
            name: item for name, item in template.coords.variables.items()
            if set(item.dims) <= set(self._dims)
            and (times is None or item.ndim or item.dtype.kind not in "Mm")
        }  # fmt: skip
        dims = self._dims
        if times is not None:
            axis = time_axis(np.ravel(times.restored()))
            coords["time"] = axis if times.seconds.ndim else axis[0]
            dims = ("time",) * times.seconds.ndim + dims
        kept = {key: template.attrs[key] for key in MEANINGS if key in template.attrs}
        name = described.pop("name", template.name)
        result = type(template)(values, coords, dims, name, described or kept)
        return result.transpose(..., *(dim for dim in template.dims if dim in self._dims))

    def __len__(self) -> int:
        return len(self._values)

    def _summary(self) -> Summary:
        form = "points" if len(self.shape) == 1 else "nodes of a grid"
        facts = {
            "of": getattr(self._template, "name", None),
            "unit": self._units,
            "frames": len(self),
            "times": self._times.span(),
            "places": " by ".join(f"{length:,}" for length in self.shape) + f" {form}",
        }
        return Summary(facts)

    def __getstate__(self) -> dict[str, Any]:
        return {name: item for name, item in vars(self).items() if name != "_pointer"}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        vars(self).update(state)
        self._open({})


def _check_shapes(frames: Any) -> None:
    """Name the frame of a list that is unlike the first, which NumPy would not."""
    if isinstance(frames, list | tuple) and frames and np.ndim(frames[0]):
        for number, frame in enumerate(frames, 1):
            if np.shape(frame) != np.shape(frames[0]):
                raise InvalidArgumentError(
                    f"frame {number} (counting from 1) has shape {np.shape(frame)}, but the first"
                    f" has {np.shape(frames[0])}; every frame must have the same shape"
                )


def carry(
    warp: Handle, source: Any, onto: Any, resampling: Resampling, execution: Execution
) -> Any:
    """Do the work of `Warp.carry`."""
    images = Images._of("images", source)
    target = (
        None if isinstance(onto, tuple) else Images._of("onto", images if onto is None else onto)
    )
    lon, lat = onto if target is None else target._nodes
    rows = Rows(lon=lon, lat=lat)
    out = np.empty((len(images), *rows.shape))
    settings = len(images), _RESAMPLINGS.code("resampling", resampling), Options.of(execution)
    places = *rows.arrays.values(), math.prod(rows.shape)
    call(lib.spherewarp_warp_carry, warp, images, *places, *settings, out)
    values, times = (out, images._times) if len(images) > 1 else (out[0], None)
    if target is None or target._template is None:
        return values
    result = target._in_kind(values, times)
    own = {} if images._template is None else images._template.attrs
    result.name = getattr(images._template, "name", None)
    result.attrs = {key: own[key] for key in MEANINGS if key in own}
    return result

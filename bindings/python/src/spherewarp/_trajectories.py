"""The paths of parcels, what becomes of each, and what lies along them."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Unpack

import numpy as np

from . import _cf
from ._arrays import Rows, contiguous, matched
from ._containers import attributes_of, is_a, is_labelled, is_lazy
from ._datasets import global_attributes, time_axis
from ._errors import InvalidArgumentError, optional
from ._frame import Frame
from ._grids import only_field
from ._labelled import Values, evaluate, layout
from ._native import Constants, Handle, call, lib
from ._options import Execution, Options
from ._sampling import sample_grid
from ._summary import Summary, summarised
from ._times import Times, read_times

_FATES = np.array([*Constants("FATE"), "missing"])
_ENDINGS = ("status", "end_time", "end_lon", "end_lat")


class _Paths(NamedTuple):
    time: Any
    lon: Values
    lat: Values


@summarised
class Trajectories(_Paths):
    """Where parcels are at each time. As a tuple, it is (time, lon, lat).

    A parcel is NaN before its start, after its end, and once it has left the flow's data or
    reached a coast.

    Attributes:
        time: The times, of the kind that the flow or the call had.
        lon: The longitudes, in (-180, 180], with shape (time, *parcels).
        lat: The latitudes.
        status: For each parcel: "arrived", "left_grid", "entered_gap", "left_data", "beached" or
            "missing".
        end_time: When each arrived, reached a coast, or first left the data.
        end_lon: Where it then was.
        end_lat: Its latitude there.
    """

    status: Values = None
    end_time: Values = None
    end_lon: Values = None
    end_lat: Values = None
    # The index of parcels that came as pandas's columns.
    _index: Any = None

    def sample(
        self,
        field: Any,
        lon: Any = None,
        lat: Any = None,
        times: Any = None,
        **execution: Unpack[Execution],
    ) -> Values:
        """Give a gridded scalar along the paths. It is NaN wherever the grid has no value.

        Args:
            field: A DataArray, or an array with the shape (lat, lon) or (times, lat, lon). It is
                cubic in space and linear in time.
            lon: For an array, its axis of longitudes.
            lat: Its axis of latitudes.
            times: Its times, if it has any.
            **execution: See `Execution`.
        """
        field = only_field(field, lon, lat)
        when = np.reshape(self.time, (-1, *[1] * (np.ndim(self.lon) - 1)))
        at = np.asarray(self.lon), np.asarray(self.lat), when
        values = sample_grid(field, (lon, lat, times), at, execution)
        if not is_labelled(self.lon):
            return values
        attrs = {key: item for key, item in attributes_of(field).items() if key in _cf.MEANINGS}
        name = getattr(field, "name", None)
        return type(self.lon)(values, self.lon.coords, self.lon.dims, name, attrs)

    def to_dataset(self, **along: Any) -> Any:
        """Give a Dataset in CF's form for trajectories, with the dimensions (trajectory, time).

        The parcels keep their labels. Each keyword adds a variable, such as one from `sample`.
        """
        xarray = optional("xarray", "a Dataset")
        variables = {
            name: (
                ("trajectory", "time"),
                _bare(values).reshape(len(self.time), -1).T,
                attributes_of(values) if name in along else _cf.attributes(name, Frame()),
            )
            for name, values in ({"lon": self.lon, "lat": self.lat} | along).items()
        }
        count = variables["lon"][1].shape[0]
        ends = {
            name: ("trajectory", _bare(values).ravel(), _ending_attributes(name))
            for name in _ENDINGS
            if (values := getattr(self, name)) is not None
        }
        time = {"time": time_axis(self.time)}
        attrs = global_attributes() | {"featureType": "trajectory"}
        return xarray.Dataset(variables | ends, self._labels(count) | time, attrs)

    def _summary(self) -> Summary:
        status, times = _bare(self.status), read_times("time", self.time)
        facts = {
            "parcels": math.prod(np.shape(self.lon)[1:]),
            "times": f"{times.seconds.size:,}, from {times.span()}",
            "direction": "backwards" if (np.diff(times.seconds) < 0).any() else "forwards",
        }
        if is_lazy(status):
            return Summary(facts | {"status": "not computed yet"})
        counts = {fate: np.count_nonzero(status == fate) for fate in _FATES.tolist()}
        fates = ", ".join(f"{count:,} {fate}" for fate, count in counts.items() if count)
        return Summary(facts | {"status": fates})

    def _labels(self, count: int) -> dict[str, Any]:
        """Give the parcels' own coordinates, and name them by their index if they have just one."""
        names, labels = np.arange(count, dtype=np.int32), {}
        if self._index is not None:
            names = np.asarray(self._index)
        elif is_labelled(self.lon):
            first = self.lon.isel(time=0, drop=True)
            for name, coord in first.coords.items():
                values = coord.variable.set_dims(first.sizes).values.ravel()
                own = f"start_{name}" if name in {"lon", "lat", *_ENDINGS} else name
                labels[own] = "trajectory", values, coord.attrs
                names = values if first.dims == (name,) else names
        return labels | {"trajectory": ("trajectory", names, {"cf_role": "trajectory_id"})}


def _bare(values: Any) -> Any:
    return values.data if is_labelled(values) else values


def _ending_attributes(name: str) -> dict[str, Any]:
    """Give no standard name, which would make an end pass for a coordinate of the paths."""
    units = {"end_lon": {"units": "degree"}, "end_lat": {"units": "degree"}}
    return {"long_name": name.replace("_", " ") + " of the parcel"} | units.get(name, {})


def carry(flow: Handle, rows: Rows, stops: Times, options: Options) -> tuple[Any, ...]:
    """Give the places of parcels, with the stops along the last axis, and their four endings."""
    seconds = contiguous(stops.seconds)
    out, endings = np.empty((2, seconds.size, *rows.shape)), np.empty((*rows.shape, 4))
    arguments = *rows.arrays.values(), rows.count, seconds, seconds.size, options
    call(lib.spherewarp_flow_paths, flow, *arguments, *out, endings)
    fate, time, lon, lat = (endings[..., column] for column in range(4))
    status = np.asarray(_FATES[np.nan_to_num(fate, nan=-1).astype(int)], _FATES.dtype)
    return *np.moveaxis(out, 1, -1), status, Times(time, stops.clock).restored(), lon, lat


def follow(
    mover: Callable[..., Any], fixed: Mapping[str, Any], parcels: Mapping[str, Any], stops: Times
) -> Trajectories:
    """Follow parcels of any kind of array, by a function that gives what `carry` does."""
    time = stops.restored()
    labels = layout(parcels) if any(map(is_labelled, parcels.values())) else None
    held = matched(parcels, None if labels is None else labels.dims)
    *moved, status, end_time, end_lon, end_lat = evaluate(
        mover, fixed, held, dict.fromkeys(held, 0)
    )
    paths = {
        name: np.moveaxis(values, -1, 0) for name, values in zip(("lon", "lat"), moved, strict=True)
    }
    ends = dict(zip(_ENDINGS, (status, end_time, end_lon, end_lat), strict=True))
    if labels is not None:
        if "time" in labels.dims:
            raise InvalidArgumentError("the parcels have a dimension 'time', which the paths need")
        timed = labels._replace(dims=("time", *labels.dims), coords=labels.coords | {"time": time})
        paths = {name: timed.label(name, values, Frame()) for name, values in paths.items()}
        first = paths["lon"].isel(time=0, drop=True)
        ends = {
            name: type(first)(values, first.coords, first.dims, name, _ending_attributes(name))
            for name, values in ends.items()
        }
    result = Trajectories(time, **paths)
    vars(result).update(ends)
    if is_a(parcels["lon"], "pandas", "Series") and np.shape(status) == parcels["lon"].shape:
        result._index = parcels["lon"].index
    return result

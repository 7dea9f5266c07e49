"""Reads a gridded scalar at scattered places and times."""

from typing import Any

import numpy as np

from ._arrays import Array, Rows
from ._containers import is_labelled
from ._errors import InvalidArgumentError
from ._frame import Frame
from ._grids import Axes, on_one_grid
from ._native import call, lib
from ._options import Execution, Options
from ._table import Table


def sample_grid(
    field: Any, axes: tuple[Any, Any, Any], at: tuple[Any, Any, Any], execution: Execution
) -> Array:
    """`axes` are the field's lon, lat and times, which a DataArray has itself. `at` are ours."""
    lon, lat, times = axes
    if is_labelled(field):
        given = {"lon": lon, "lat": lat, "time": times}
        named = {role: axis for role, axis in given.items() if axis is not None}
        table = Table.read("grid", field.to_dataset(name="value"), named | {"value": "value"})
    elif lon is None or lat is None:
        raise TypeError("a field with no coordinates needs lon and lat")
    else:
        table = Table.read("grid", {}, on_one_grid(lon, lat, times, {"value": field}))

    seconds, when = np.empty(0), np.zeros(())
    if "time" in table.labels and table.axes("time")["time"] > 1:
        seconds, clock = table.times()
        try:
            when = Frame(clock=clock).times("the time of the paths", at[2]).seconds
        except InvalidArgumentError as error:
            raise InvalidArgumentError(str(error).replace("the data's", "the field's")) from None
    grid, rows = Axes.of(table), Rows(lon=at[0], lat=at[1], time=when)
    function = lib.spherewarp_sample_curvilinear if grid.curved else lib.spherewarp_sample_grid
    gridded = *grid.counted, seconds, seconds.size, table.column("value").values
    out = np.empty(rows.shape)
    call(function, *gridded, *rows.arrays.values(), rows.count, Options.of(execution), out)
    return out

"""Runs a function of NumPy arrays on xarray's, with their labels, and on Dask's, chunk by chunk."""

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, ParamSpec, TypeAlias, TypeVar

import numpy as np

from . import _cf
from ._arrays import ROW_SHAPES, leading_dimensions, matched
from ._containers import Held, hold, is_a, is_labelled, is_lazy
from ._errors import optional
from ._frame import SI_SPEED, Frame
from ._motion import EARTH_RADIUS, read_length
from ._units import canonical

P = ParamSpec("P")
F = TypeVar("F", bound=Callable[..., Any])

Values: TypeAlias = Any
"""A NumPy array, or else xarray's or Dask's if an argument was."""

# The parameters that hold something for each place, in the order of their dimensions in a result.
_PER_PLACE = ("time", "level", "to_lat", "to_lon", "lat", "lon", "v", "u", "direction", "speed")
_ARRAYS = (*_PER_PLACE, *ROW_SHAPES)
_COVARIATE = "covariate "
_RESULTS: dict[Callable[..., Any], tuple[str, ...]] = {}


def gives(*results: str) -> Callable[[F], F]:
    """Name the results of a function that maps places, so that `labelled` can label them."""

    def register(function: F) -> F:
        _RESULTS[function] = results
        return function

    return register


def keeps_labels(*results: str) -> Callable[[F], F]:
    """As `gives`, and answer xarray's or Dask's arrays in kind. A name may be "{parameter}"."""

    def decorate(function: F) -> F:
        @functools.wraps(function)
        def dispatch(*args: Any, **kwargs: Any) -> Any:
            covariates = _covariates_of(args[0] if args else kwargs.get("self"), kwargs)
            given = [*args, *kwargs.values(), *covariates.values()]
            if any(map(is_labelled, given)):
                return labelled(dispatch, *args, **kwargs)
            if any(map(is_lazy, given)):
                arguments = _bound(dispatch, args, kwargs)
                return _evaluate(dispatch, arguments, matched(_arrays_in(arguments)))
            return function(*args, **kwargs)

        return gives(*results)(dispatch)  # type: ignore[return-value]

    return decorate


def labelled(function: Callable[P, Any], /, *args: P.args, **kwargs: P.kwargs) -> Any:
    """Make a call that maps places give xarray's arrays, with coordinates, names and units.

    For example, `u, v = labelled(model.predict_velocity, grid.lon, grid.lat)` are on (lat, lon).
    If an argument is backed by Dask, the results are too, and are worked chunk by chunk.
    Without this, such a call gives NumPy arrays: with the axes of the argument that has the most,
    and then the others in order.
    """
    if inspect.ismethod(function):
        return labelled(function.__func__, function.__self__, *args, **kwargs)
    if function not in _RESULTS:
        raise TypeError(f"{getattr(function, '__name__', function)} has no result for each place")
    arguments = _bound(function, args, kwargs)
    arrays = {name: _series_labelled(value) for name, value in _arrays_in(arguments).items()}
    labels = layout(arrays)
    held = matched(arrays, labels.dims)
    results, frame = _evaluate(function, arguments, held), _frame(arguments, held)
    named = zip(_names(function, arguments), _listed(results), strict=True)
    return _like(results, [labels.label(name, values, frame) for name, values in named])


class Layout(NamedTuple):
    """The dimensions and the coordinates of some places."""

    dims: tuple[Any, ...]
    coords: dict[Any, Any]

    def label(self, name: str, values: Any, frame: Frame) -> Any:
        """Label a result for those places. Axes that only bare arguments had come first."""
        last = _cf.trailing(name)
        unnamed = [f"dim_{axis}" for axis in range(values.ndim - len(self.dims) - len(last))]
        result = optional("xarray", "a labelled result").DataArray(
            values,
            self.coords | last,
            [*unnamed, *self.dims, *last],
            # A coordinate of the same name would hide the result in a Dataset.
            f"to_{name}" if name in self.coords else _cf.variable_name(name, frame),
            _cf.attributes(name, frame),
        )
        # This is xarray's default. With no encoding at all, its units would pass for inherited.
        result.encoding["_FillValue"] = np.nan
        return result


def layout(arrays: Mapping[str, Any]) -> Layout:
    """Lay out the dimensions of the fullest argument after the others: so (time, lat, lon)."""
    leading = leading_dimensions(arrays)
    fullest = max(reversed(leading.values()), key=len, default=())
    others = (dim for dims in leading.values() for dim in dims if dim not in fullest)
    dims = (*dict.fromkeys(others), *fullest)
    sources = [arrays[name].coords.to_dataset() for name in leading]
    merged = optional("xarray", "a labelled result").merge(sources, compat="minimal", join="exact")
    coords = {name: merged.variables[name] for name in merged.coords}
    return Layout(
        dims, {name: item for name, item in coords.items() if set(item.dims) <= set(dims)}
    )


def _bound(
    function: Callable[..., Any], args: Sequence[Any], kwargs: Mapping[str, Any]
) -> dict[str, Any]:
    arguments = inspect.signature(function).bind(*args, **kwargs).arguments
    covariates = _covariates_of(arguments.get("self"), arguments)
    # Each covariate is an array for the places, and so becomes an argument of its own.
    spread = {_COVARIATE + name: values for name, values in covariates.items()}
    arguments = {**arguments.pop("execution", {}), **arguments, **spread}
    return arguments | ({"covariates": {}} if spread else {})


def _covariates_of(owner: Any, arguments: Mapping[str, Any]) -> dict[str, Any]:
    given = arguments.get("covariates")
    if given is not None and not hasattr(owner, "_covariates_in"):
        raise TypeError("only an analysis has covariates; this depends on none")
    return {} if given is None else dict(owner._covariates_in(given))


def _arrays_in(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: arguments[name]
        for name in (*(name for name in arguments if name.startswith(_COVARIATE)), *_ARRAYS)
        if name in arguments and not isinstance(arguments[name], float | int | None)
    }


def _names(function: Callable[..., Any], arguments: Mapping[str, Any]) -> list[str]:
    return [name.format_map(arguments).lower() for name in _RESULTS[function]]


def _series_labelled(value: Any) -> Any:
    """Keep a pandas column's index, without aligning on it: columns pair up by position."""
    if not is_a(value, "pandas", "Series") or not value.index.is_unique:
        return value
    held = hold(value)
    index = {value.index.name or "index": np.asarray(value.index)}
    return optional("xarray", "a labelled result").DataArray(held.values, index, attrs=held.attrs)


def _frame(arguments: Mapping[str, Any], held: Mapping[str, Held]) -> Frame:
    """Tell what the velocities among the results stand for."""
    frame: Frame | None = getattr(arguments.get("self"), "_frame", None)
    if frame is not None and arguments.get("radius") is None:
        return frame
    given = (held[name].units for name in ("u", "v", "speed") if name in held)
    if speed := next(filter(None, given), None):
        return Frame(SI_SPEED if canonical(speed) == "m/s" else speed)
    if frame is not None and frame.speed not in {None, SI_SPEED}:
        return frame
    metric = "duration" in arguments and read_length(arguments.get("radius", EARTH_RADIUS)).unit
    return Frame(SI_SPEED if metric and metric >= 1 else None)


def _listed(results: Any) -> list[Any]:
    return list(results) if isinstance(results, tuple) else [results]


def _like(example: Any, results: Sequence[Any]) -> Any:
    if not isinstance(example, tuple):
        return results[0]
    return getattr(type(example), "_make", tuple)(results)


@dataclass(frozen=True)
class Kernel:
    """A call whose arrays are left open, for Dask to fill with one chunk of each."""

    function: Callable[..., Any]
    fixed: Mapping[str, Any]
    attrs: Mapping[str, Mapping[str, Any]]

    def results(self, *blocks: Any) -> Any:
        """Make the call."""
        pairs = zip(self.attrs.items(), blocks, strict=True)
        arguments = {**self.fixed, **{name: Held(block, attrs) for (name, attrs), block in pairs}}
        if spread := [name for name in arguments if name.startswith(_COVARIATE)]:
            arguments["covariates"] = {
                name.removeprefix(_COVARIATE): arguments.pop(name) for name in spread
            }
        results = self.function(**arguments)
        return _like(results, [np.ma.filled(result, np.nan) for result in _listed(results)])

    def __call__(self, *blocks: Any) -> Any:
        results = self.results(*blocks)
        return tuple(results) if isinstance(results, tuple) else results


def _evaluate(
    function: Callable[..., Any], arguments: Mapping[str, Any], held: Mapping[str, Held]
) -> Any:
    fixed = {name: value for name, value in arguments.items() if name not in held}
    takes_threads = "execution" in inspect.signature(function).parameters
    return evaluate(
        function,
        fixed,
        held,
        {name: len(ROW_SHAPES.get(name, ())) for name in held},
        takes_threads=takes_threads,
    )


def evaluate(
    function: Callable[..., Any],
    fixed: Mapping[str, Any],
    held: Mapping[str, Held],
    core: Mapping[str, int],
    *,
    takes_threads: bool = True,
) -> Any:
    """Call a function now, or for each chunk if an array is lazy.

    `core` counts the last axes of each array that a chunk must hold whole.
    """
    attrs = {name: value.attrs for name, value in held.items()}
    arrays = [value.values for value in held.values()]
    if not any(map(is_lazy, arrays)):
        return Kernel(function, fixed, attrs).results(*arrays)

    # Dask has a thread for each core already, and shows its own progress.
    quiet = {"threads": fixed.get("threads") or 1, "progress": None} if takes_threads else {}
    kernel = Kernel(function, {**fixed, **quiet}, attrs)
    dask = optional("dask.array", "a lazy result")
    arrays = [
        (array if is_lazy(array) else dask.from_array(np.asanyarray(array), -1)).rechunk(
            dict.fromkeys(range(np.ndim(array) - core[name], np.ndim(array)), -1)
        )
        for name, array in zip(held, arrays, strict=True)
    ]
    cores = [
        array.shape[array.ndim - core[name] :] for name, array in zip(held, arrays, strict=True)
    ]
    # A call with no places checks the arguments now, and tells the shapes of the results.
    example = kernel.results(
        *(np.zeros((0, *shape), array.dtype) for shape, array in zip(cores, arrays, strict=True))
    )
    shapes = [result.shape[1:] for result in _listed(example)]
    results = dask.apply_gufunc(
        kernel,
        f"{_signature('in', cores)}->{_signature('out', shapes)}",
        *arrays,
        output_sizes={
            f"out{index}_{axis}": size
            for index, shape in enumerate(shapes)
            for axis, size in enumerate(shape)
        },
        meta=tuple(_listed(example)) if isinstance(example, tuple) else example,
        allow_rechunk=True,
    )
    return _like(example, _listed(results))


def _signature(prefix: str, shapes: Sequence[Sequence[int]]) -> str:
    axes = ([f"{prefix}{i}_{axis}" for axis in range(len(shape))] for i, shape in enumerate(shapes))
    return ",".join(f"({','.join(names)})" for names in axes)

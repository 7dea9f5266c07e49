"""Faults and coasts: the lines across which a field may jump."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, contiguous, floats
from ._containers import is_labelled
from ._errors import InvalidArgumentError, UnavailableError
from ._ffi import ffi
from ._labelled import Values, keeps_labels
from ._native import Constants, Function, Handle, call, get_array, lib
from ._saving import Saved
from ._summary import Summary, summarised

Kind: TypeAlias = Literal["fault", "coast"]

_KINDS = Constants("BOUNDARY")
# How many lists deep the lines of each kind of GeoJSON geometry lie.
_DEPTHS = {"LineString": 0, "LinearRing": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
_GAP = np.full((1, 2), np.nan)
_PLACE_NAMES = [("lon", "longitude"), ("lat", "latitude")]


@summarised
class Boundaries(Saved):
    """Faults and coasts, open or closed. They never change, and `+` joins two sets.

    They come from `from_lines`, `from_mask` or `load`. `analyze` and every fit take them as
    `boundaries`. The faults divide the sphere into regions or, if there are none, the coasts do.
    Regions count from 1. Those inside closed lines come first, in the order of the lines.
    """

    _c_type = "spherewarp_boundaries"

    @classmethod
    def from_lines(cls, lines: Any, kind: Kind = "fault") -> Self:
        """Make lines whose corners are joined by arcs of great circles.

        Lines may run either way. Those that share an end are joined, those that cross are cut
        there, and a side that two polygons share counts once. A line may not cross itself.

        Args:
            lines: A list of arrays, each with a row of (lon, lat) for each corner. Or one such
                array, in which a row of NaN parts two lines. Or GeoJSON, or anything that has a
                `__geo_interface__`, as shapely's and geopandas's objects do.
            kind: A field may jump across a "fault". Nothing flows through a "coast".
        """
        code = _KINDS.code("kind", kind)
        lon, lat = map(contiguous, np.concatenate([_GAP, *_pieces(lines)])[1:].T)
        return cls._make(lib.spherewarp_boundaries_from_lines, lon, lat, lon.size, code)

    @classmethod
    def from_mask(cls, lon: ArrayLike, lat: ArrayLike, land: ArrayLike) -> Self:
        """Make the coasts of a mask, half-way between its nodes of land and of water.

        Args:
            lon: The axis of longitudes; or, on a projected grid, an array with the shape (y, x).
            lat: The latitudes, likewise.
            land: True or 1 on land, with the shape (lat, lon). If an ocean model's currents are
                NaN on land, it is `np.isnan(u)`.
        """
        given: list[Any] = [lon, lat, land]
        if all(map(is_labelled, given)):
            plane = dict.fromkeys(given[1].dims + given[0].dims)
            given = [array.transpose(..., *plane, missing_dims="ignore") for array in given]
        x, y, mask = map(contiguous, map(floats, ("lon", "lat", "land"), given))
        shape = (y.size, x.size) if x.ndim == y.ndim == 1 else x.shape
        if mask.shape != shape or len(shape) != 2 or y.shape not in {shape, shape[:1]}:
            raise InvalidArgumentError(
                f"land must have the shape (lat, lon) of the grid, but lon has {x.shape}, lat"
                f" {y.shape} and land {mask.shape}"
            )
        if x.ndim == 1:
            return cls._make(lib.spherewarp_boundaries_from_mask, x, x.size, y, y.size, mask)
        return cls._make(lib.spherewarp_boundaries_from_curvilinear_mask, x, y, *shape[::-1], mask)

    @classmethod
    def _given(cls, value: Any) -> "Boundaries | None":
        """Read an argument `boundaries`."""
        if value is None or isinstance(value, Boundaries):
            return value
        raise TypeError(
            f"boundaries must be Boundaries, not {type(value).__name__}; make them with"
            " Boundaries.from_lines, which says whether they are faults or coasts"
        )

    @classmethod
    def _of(cls, function: Function, owner: Handle) -> Self | None:
        """Give those of an analysis, a flow or a model, if it has any."""
        with contextlib.suppress(UnavailableError):
            return cls._make(function, owner)
        return None

    def __add__(self, other: "Boundaries") -> Self:
        if not isinstance(other, Boundaries):
            return NotImplemented
        return self._make(lib.spherewarp_boundaries_join, self, other)

    @property
    def lines(self) -> list[Array]:
        """The (lon, lat) rows of each line, once they are joined and cut. The faults come first."""
        return [corners[:, :2] for corners in self._corners()]

    @property
    def kinds(self) -> list[Kind]:
        """Whether each of `lines` is a "fault" or a "coast"."""
        return [_KINDS.name(int(corners[0, 3])) for corners in self._corners()]

    @property
    def regions(self) -> int:
        """The number of regions. It is 1 if the lines enclose nothing."""
        return self._counts()[1]

    @keeps_labels("region")
    def region(self, lon: ArrayLike, lat: ArrayLike) -> Values:
        """Give the region of each place, counting from 1. They are floats, so that NaN can stay."""
        return Rows(lon=lon, lat=lat).map_pair(lib.spherewarp_boundaries_locate, of=self)[0]

    @keeps_labels("boundary_distance")
    def distance(self, lon: ArrayLike, lat: ArrayLike) -> Values:
        """Give the distance from each place to the nearest line, in degrees of arc."""
        return Rows(lon=lon, lat=lat).map_pair(lib.spherewarp_boundaries_locate, of=self)[1]

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The lines as GeoJSON, with the "kind" of each."""
        features = [
            {
                "type": "Feature",
                "geometry": {"type": "LineString", "coordinates": line.tolist()},
                "properties": {"kind": kind},
            }
            for line, kind in zip(self.lines, self.kinds, strict=True)
        ]
        return {"type": "FeatureCollection", "features": features}

    def _corners(self) -> list[Array]:
        rows = get_array(np.float64, lib.spherewarp_boundaries_corners, self).reshape(-1, 4)
        return np.split(rows, np.flatnonzero(np.diff(rows[:, 2])) + 1)

    def _counts(self) -> tuple[int, int]:
        out = ffi.new("size_t[2]")
        call(lib.spherewarp_boundaries_count, self, out, out + 1)
        return out[0], out[1]

    def _summary(self) -> Summary:
        lines, regions = self._counts()
        return Summary({"lines": lines, "regions": regions})


def _pieces(lines: Any) -> Iterator[Array]:
    """Give the (lon, lat) rows of each line, each followed by a gap."""
    if getattr(getattr(lines, "crs", None), "is_projected", False):
        lines = lines.to_crs("EPSG:4326")
    lines = getattr(lines, "__geo_interface__", lines)
    if isinstance(lines, Mapping) and "type" in lines:
        yield from _geometry(lines)
    elif hasattr(lines, "columns") or isinstance(lines, Mapping):
        yield from _table(lines)
    elif isinstance(lines, str | bytes) or not np.iterable(lines):
        raise TypeError(f"lines must be arrays or geometries, not {type(lines).__name__}")
    elif len(items := list(lines)) and _is_corner(items[0]):
        yield from _rows(floats("a line", lines if hasattr(lines, "shape") else items))
    else:
        for item in items:
            yield from _pieces(item)


def _is_corner(item: Any) -> bool:
    if isinstance(item, list | tuple):
        return len(item) > 0 and np.isscalar(item[0])
    return np.isscalar(item) or (isinstance(item, np.ndarray) and item.ndim == 1)


def _rows(corners: Array) -> tuple[Array, Array]:
    if corners.ndim != 2 or corners.shape[1] != 2:
        hint = "; is it transposed?" if corners.shape[0] == 2 else ""
        raise InvalidArgumentError(
            f"a line must have the shape (corners, 2), but has the shape {corners.shape}{hint}"
        )
    return corners, _GAP


def _table(table: Any) -> Iterator[Array]:
    """Read the columns "lon" and "lat". A column "line" names the line that each row is of."""
    names = {str(name).strip().lower(): name for name in table}
    found = [names.get(short) or names.get(long) for short, long in _PLACE_NAMES]
    if None in found:
        raise InvalidArgumentError(f"a table of lines needs lon and lat, but has {list(table)}")
    corners = np.column_stack([floats(str(name), table[name]) for name in found])
    labels = np.asarray(table[names["line"]]) if "line" in names else np.zeros(len(corners))
    for part in np.split(corners, np.flatnonzero(labels[1:] != labels[:-1]) + 1):
        yield from _rows(part)


def _geometry(geometry: Mapping[str, Any] | None) -> Iterator[Array]:
    match geometry:
        case None:
            return
        case {"features": parts} | {"geometries": parts}:
            for part in parts:
                yield from _geometry(part)
        case {"geometry": inner}:
            yield from _geometry(inner)
        case {"type": name, "coordinates": nested} if name in _DEPTHS:
            lines = [nested]
            for _ in range(_DEPTHS[name]):
                lines = [line for group in lines for line in group]
            for line in filter(len, lines):
                # A third coordinate is a height.
                yield from _rows(floats("a line", line)[..., :2])
        case _:
            raise InvalidArgumentError(f"a {geometry.get('type')} is neither a line nor a polygon")

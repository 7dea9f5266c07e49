"""Diffeomorphisms of the sphere."""

from collections import Counter
from typing import Any, Literal, NamedTuple, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._advection import Method, advect
from ._arrays import Array, Rows, Shape, contiguous, floats, number, whole
from ._containers import is_labelled
from ._data import Data, Score, score
from ._errors import InvalidArgumentError, optional
from ._images import Resampling, carry
from ._labelled import Values, gives, layout
from ._motion import EARTH_RADIUS, Duration, Length, motion
from ._native import Constants, call, get, get_array, lib
from ._options import PENALTIES, Ellipsoid, Execution, Options, Penalty
from ._saving import Saved
from ._summary import Summary, summarised
from ._times import NUMBERS, read_duration

_STAGES = Constants("STAGE")


@summarised
class Stage(NamedTuple):
    """One map in a warp, with the flat parameters that its `Warp.from_` constructor takes."""

    kind: Literal[
        "orthogonal",
        "projective",
        "mobius",
        "twist",
        "field",
        "inverse_field",
        "flow",
        "inverse_flow",
        "layered_flow",
        "inverse_layered_flow",
    ]
    parameters: Array


@summarised
class Distortion(NamedTuple):
    """What a warp does to a small circle.

    Attributes:
        area: The factor by which its area changes, which is negative if the warp reflects.
        major: The greater principal stretch.
        minor: The lesser principal stretch.
        azimuth: That of the greater stretch at the image, in degrees clockwise from north.
        rotation: How far it turns, in degrees anticlockwise, compared with sliding along the great
            circle to its image. It is NaN if the warp reflects or the image is the antipode.
    """

    area: Array
    major: Array
    minor: Array
    azimuth: Array
    rotation: Array


def _matrix(matrix: ArrayLike, *shapes: Shape) -> Array:
    array = floats("matrix", matrix)
    if array.shape not in shapes:
        raise InvalidArgumentError(f"matrix must have shape {shapes[0]}, but has {array.shape}")
    return contiguous(array)


@summarised
class Warp(Saved):
    """A smooth map of the sphere that is proved to be invertible. It never changes.

    One comes from `Model.warp`, from `Flow.warp`, from `load`, or from a `from_` constructor.
    """

    _c_type = "spherewarp_warp"

    @classmethod
    def from_rotation(cls, pole_lon: float, pole_lat: float, angle: float) -> Self:
        """Turn by an angle in degrees, anticlockwise as seen from above a pole."""
        pole = number("pole_lon", pole_lon, "degree"), number("pole_lat", pole_lat, "degree")
        return cls._make(lib.spherewarp_warp_from_rotation, *pole, number("angle", angle, "degree"))

    @classmethod
    def from_orthogonal(cls, matrix: ArrayLike) -> Self:
        """Make the rotation or reflection x -> O x. A nearly orthogonal matrix is made exact."""
        return cls._make(lib.spherewarp_warp_from_orthogonal, _matrix(matrix, (3, 3), (9,)))

    @classmethod
    def from_projective(cls, matrix: ArrayLike) -> Self:
        """Make the projective map x -> A x / |A x|."""
        return cls._make(lib.spherewarp_warp_from_projective, _matrix(matrix, (3, 3), (9,)))

    @classmethod
    def from_mobius(cls, matrix: ArrayLike) -> Self:
        """Make the Möbius map w -> (a w + b) / (c w + d), for w = (x + iy) / (1 - z).

        The matrix is the complex [[a, b], [c, d]], or its 8 real and imaginary parts in turn.
        """
        if np.shape(matrix) == (2, 2):
            matrix = contiguous(matrix, np.complex128).view(np.float64).ravel()
        elif np.shape(matrix) != (8,):
            raise InvalidArgumentError(f"matrix must have shape (2, 2), but has {np.shape(matrix)}")
        return cls._make(lib.spherewarp_warp_from_mobius, _matrix(matrix, (8,)))

    @classmethod
    def from_twist(cls, rate: float) -> Self:
        """Turn the circle at height z eastwards by rate * z radians."""
        return cls._make(lib.spherewarp_warp_from_twist, number("rate", rate, "radian"))

    @classmethod
    def from_field(cls, degree: int, coefficients: ArrayLike) -> Self:
        """Make one step p -> exp_p(V(p)), from the 2 (degree + 1)^2 - 2 coefficients of V.

        For each degree k from 1 come the 2k + 1 divergent fields grad Y / sqrt(k (k + 1)), then the
        2k + 1 rotational fields p x grad Y / sqrt(k (k + 1)), each for the orders -k to k. A step
        that cannot be proved not to fold the sphere raises `NotInvertibleError`.
        """
        array = contiguous(floats("coefficients", coefficients))
        return cls._make(lib.spherewarp_warp_from_field, whole("degree", degree), array, array.size)

    @classmethod
    def from_random(cls, degree: int, steps: int, deviation: float, *, seed: int) -> Self:
        """Compose steps whose coefficients are normal, with mean 0 and a standard deviation."""
        return cls._make(
            lib.spherewarp_warp_from_random,
            whole("degree", degree),
            whole("steps", steps),
            number("deviation", deviation, "radian"),
            whole("seed", seed, np.uint64),
        )

    def inverse(self) -> Self:
        """Give the warp that undoes this one."""
        return self._make(lib.spherewarp_warp_inverse, self)

    def then(self, second: "Warp") -> Self:
        """Compose: give the warp x -> second(self(x))."""
        return self._make(lib.spherewarp_warp_compose, self, Warp._checked("second", second))

    @gives("point")
    def apply(self, x: ArrayLike, **execution: Unpack[Execution]) -> Array:
        """Give the images of unit vectors, with shape (..., 3)."""
        return Rows(x=x).map(lib.spherewarp_warp_apply, Options.of(execution), of=self, row=(3,))

    @gives("lon", "lat")
    def apply_lonlat(
        self, lon: ArrayLike, lat: ArrayLike, **execution: Unpack[Execution]
    ) -> tuple[Array, Array]:
        """Give the longitudes, in (-180, 180], and the latitudes of the images of places."""
        rows = Rows(lon=lon, lat=lat)
        return rows.map_pair(lib.spherewarp_warp_apply_lonlat, Options.of(execution), of=self)

    @gives("u", "v")
    def apply_velocity(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        *,
        duration: Duration,
        radius: Length = EARTH_RADIUS,
        ellipsoid: Ellipsoid = "sphere",
        **execution: Unpack[Execution],
    ) -> tuple[Array, Array]:
        """Give the (u, v) that carry places to their images in a duration.

        On an ellipsoid the latitudes are geodetic, so a plate's rotation gives its GNSS velocities.
        """
        settings = *motion(duration, radius).scalars, Options.of(execution).ellipsoid(ellipsoid)
        rows = Rows(lon=lon, lat=lat)
        return rows.map_pair(lib.spherewarp_warp_apply_velocity, *settings, of=self)

    @gives("jacobian")
    def jacobian(self, x: ArrayLike, **execution: Unpack[Execution]) -> Array:
        """Give the (..., 2, 2) matrices from (east, north) at unit vectors to that at images."""
        options = Options.of(execution)
        return Rows(x=x).map(lib.spherewarp_warp_jacobian, options, of=self, row=(2, 2))

    @gives("area", "major", "minor", "azimuth", "rotation")
    def distortion(self, x: ArrayLike, **execution: Unpack[Execution]) -> Distortion:
        """Say what the warp does to small circles about unit vectors."""
        options = Options.of(execution)
        out = Rows(x=x).map(lib.spherewarp_warp_distortion, options, of=self, row=(5,))
        return Distortion(*np.moveaxis(out, -1, 0))

    def advect(
        self,
        field: Any,
        lon: Any = None,
        lat: Any = None,
        *,
        method: Method = "cubic",
        **execution: Unpack[Execution],
    ) -> Values:
        """Move gridded fields. A node is NaN if its parcel comes from a gap or from off the grid.

        A warp has no clock, so every coordinate is kept as it was, the time too.

        Args:
            field: An array with the shape (..., lat, lon), or an xarray DataArray or Dataset. The
                result is of the same kind. One that is backed by Dask is moved chunk by chunk.
            lon: The axis of longitudes. For xarray, it is found by its usual names, or named here.
            lat: The axis of latitudes.
            method: "cubic" or "monotone", which makes no new extreme, for a mixing ratio;
                "conservative" or "monotone_conservative" for an amount in each unit of area.
            **execution: See `Execution`.
        """
        return advect(self, field, lon, lat, method, execution)

    def carry(
        self,
        images: Any,
        onto: Any = None,
        *,
        resampling: Resampling = "linear",
        **execution: Unpack[Execution],
    ) -> Values:
        """Move values between meshes or grids: each place takes what the warp brings to it.

        Args:
            images: A DataArray or `Images`. With several frames, the result has an axis for them.
            onto: Other such images, for their nodes, or a pair (lon, lat) that broadcast
                together. The default is the images' own nodes. A place whose value comes from a
                gap or from outside is NaN.
            resampling: "linear", or "nearest" for labels.
            **execution: See `Execution`.
        """
        return carry(self, images, onto, resampling, execution)

    def lyapunov_exponent(
        self, lon: ArrayLike, lat: ArrayLike, duration: Any, **execution: Unpack[Execution]
    ) -> Values:
        """Give the finite-time Lyapunov exponent on a grid, with the shape (lat, lon).

        It is the logarithm of the greater principal stretch, over the size of the duration. Its
        ridges repel parcels or, for a warp that goes back in time, attract them.

        Args:
            lon: The axis of longitudes. With xarray's axes, the result is a DataArray.
            lat: The axis of latitudes.
            duration: That of the warp: a timedelta or text such as "-6h", which give an exponent
                for each second, or a number.
            **execution: See `Execution`.
        """
        axes = [Rows(lon=lon).arrays["lon"], Rows(lat=lat).arrays["lat"]]
        if any(axis.ndim != 1 for axis in axes):
            raise InvalidArgumentError("lon and lat must be the two axes of a grid")
        lasting, out = read_duration("duration", duration), np.empty((axes[1].size, axes[0].size))
        grid = axes[0], axes[0].size, axes[1], axes[1].size
        settings = number("duration", lasting.seconds), Options.of(execution)
        call(lib.spherewarp_warp_lyapunov_on_grid, self, *grid, *settings, out)
        if not (is_labelled(lon) and is_labelled(lat)):
            return out
        attrs = {"long_name": "finite-time Lyapunov exponent"}
        attrs |= {} if lasting.clock == NUMBERS else {"units": "s-1"}
        dims, coords = layout({"lat": lat, "lon": lon})
        return optional("xarray", "a labelled result").DataArray(
            out, coords, dims, "lyapunov_exponent", attrs
        )

    def roughness(self, penalty: Penalty = "R", **execution: Unpack[Execution]) -> float:
        """Give an integral over the sphere that is 0 for a rotation.

        "R" is that of |log(J'J)|^2 for the Jacobian J, and "Q" that of |J'J - I|^2. "second_order"
        is that of the squared covariant derivative of J.
        """
        settings = PENALTIES.code("penalty", penalty), Options.of(execution)
        return float(get("double", lib.spherewarp_warp_roughness, self, *settings))

    def score(self, data: Data, **execution: Unpack[Execution]) -> Score:
        """Say how far the images of the predictors are from the responses."""
        return score(lib.spherewarp_warp_score, self, data, execution)

    def simulate(
        self, x: ArrayLike, concentration: float, *, seed: int, **execution: Unpack[Execution]
    ) -> Array:
        """Draw von Mises-Fisher responses about the images of unit vectors."""
        noise = number("concentration", concentration), whole("seed", seed, np.uint64)
        options = Options.of(execution)
        return Rows(x=x).map(lib.spherewarp_warp_simulate, *noise, options, of=self, row=(3,))

    @property
    def stages(self) -> tuple[Stage, ...]:
        """The maps that make up the warp, first to last."""
        return tuple(
            Stage(kind, get_array(np.float64, lib.spherewarp_warp_stage_parameters, self, index))
            for index, kind in enumerate(self._stage_kinds())
        )

    def _stage_kinds(self) -> list[Any]:
        indices = range(get("size_t", lib.spherewarp_warp_stage_count, self))
        return [
            _STAGES.name(get("int32_t", lib.spherewarp_warp_stage_kind, self, i)) for i in indices
        ]

    def _summary(self) -> Summary:
        kinds = Counter(self._stage_kinds())
        each = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        return Summary({"stages": kinds.total(), "kinds": each})

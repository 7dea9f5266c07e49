"""What a model of regions says of them: each one's model, relative poles, and slip."""

from typing import Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, whole
from ._boundaries import Boundaries
from ._errors import UnavailableError
from ._estimates import HypothesisTest, Pole, Slip, run_test
from ._geometry import lonlat_from_xyz, xyz_from_lonlat
from ._inference import Inferences
from ._motion import Duration
from ._native import Constants, call, lib
from ._options import Execution, Options, Variance

_SLIPS = Constants("SLIP")


class Plates(Inferences):
    """The methods of a `Model` that was fitted with `boundaries`. Regions count from 1."""

    @property
    def boundaries(self) -> Boundaries | None:
        """Those that it was fitted with, if any."""
        return Boundaries._of(lib.spherewarp_model_boundaries, self)

    @property
    def regions(self) -> dict[int, Self]:
        """The model of each region that had sites. It is empty without boundaries."""
        return {int(region): self.region(region) for region in self._array("regions")}

    def region(self, region: int) -> Self:
        """Give the model of one region, with its own warp, parameters, pole and report."""
        model = self._make(lib.spherewarp_model_region, self, whole("region", region))
        model._units = self._units
        return model

    def relative_pole(
        self,
        moving: int,
        fixed: int,
        level: float = 0.95,
        *,
        per: Duration | None = None,
        variance: Variance = "model",
    ) -> Pole:
        """As `pole`, for the rotation of one region with another held fixed."""
        function = lib.spherewarp_model_relative_pole
        return self._pole(function, _pair(moving, fixed), level, per, variance)

    def relative_rotation(
        self, moving: int, fixed: int, *, variance: Variance = "model"
    ) -> tuple[Array, Array]:
        """Give that rotation as a vector, in radians as `parameters` are, and its covariance."""
        out, options = (np.empty(3), np.empty((3, 3))), Options.of({}).variance(variance)
        call(lib.spherewarp_model_relative_rotation, self, *_pair(moving, fixed), options, *out)
        return out

    def test_regions(
        self, first: int, second: int, *, variance: Variance = "model"
    ) -> HypothesisTest:
        """Test whether two regions are one plate. A small p-value says that they are not."""
        options = Options.of({}).variance(variance)
        return run_test(lib.spherewarp_model_test_regions, self, *_pair(first, second), options)

    def slip(
        self,
        lon: ArrayLike | None = None,
        lat: ArrayLike | None = None,
        *,
        variance: Variance = "model",
        **execution: Unpack[Execution],
    ) -> Slip:
        """Give the slip at the point of a boundary that is nearest to each place.

        The default is the middle of each segment that has a model on both sides.
        """
        if lon is None and lat is None:
            every = self.slip(*self._middles(), variance=variance, **execution)
            return Slip(*(column[~np.isnan(every.opening)] for column in every))
        options = Options.of(execution).variance(variance)
        out = Rows(lon=lon, lat=lat).map(
            lib.spherewarp_model_slip, options, of=self, row=(len(_SLIPS),)
        )
        return Slip(*(out[..., _SLIPS[name]] for name in Slip._fields))

    def _middles(self) -> tuple[Array, Array]:
        if (boundaries := self.boundaries) is None:
            raise UnavailableError("the model has no slip, since it was fitted without boundaries")
        kinds = boundaries.kinds
        dividing = boundaries.lines[: kinds.count(kinds[0])]
        corners = [xyz_from_lonlat(*line.T) for line in dividing]
        sums = np.concatenate([line[1:] + line[:-1] for line in corners])
        return lonlat_from_xyz(sums / np.linalg.norm(sums, axis=1, keepdims=True))


def _pair(first: int, second: int) -> tuple[int, int]:
    return whole("a region", first), whole("a region", second)

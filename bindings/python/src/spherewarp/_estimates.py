"""The results of inference, as tables that print well and convert to pandas."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, Rows
from ._errors import optional
from ._ffi import ffi
from ._native import Constants, Function, call
from ._summary import Summary, summarised


def _dataframe(names: Sequence[str], columns: Mapping[str, Array]) -> Any:
    return optional("pandas", "a DataFrame").DataFrame(columns, index=list(names))


@summarised
class Parameters(NamedTuple):
    """The parameters of a model: in radians, or for a harmonic model of velocities in their unit.

    Attributes:
        names: Such as "rotation_x" and "glide_z".
        estimate: Their values.
        standard_error: The square roots of the diagonal of the covariance.
        statistic: Each estimate over its standard error, which is t or z.
        p_value: That of the two-sided test that a parameter is 0.
        lower: The lower ends of the confidence intervals.
        upper: The upper ends.
        covariance: Their covariance matrix.
    """

    names: tuple[str, ...]
    estimate: Array
    standard_error: Array
    statistic: Array
    p_value: Array
    lower: Array
    upper: Array
    covariance: Array

    def _columns(self) -> dict[str, Array]:
        return {name: getattr(self, name) for name in self._fields[1:-1]}

    def to_dataframe(self) -> Any:
        """Give a pandas row for each parameter."""
        return _dataframe(self.names, self._columns())

    def _summary(self) -> Summary:
        return Summary({}, {"": self.names} | self._columns())


@summarised
class Pole(NamedTuple):
    """An Euler pole, with its confidence regions. All angles are degrees.

    Attributes:
        longitude: That of the pole.
        latitude: Its latitude.
        rate: The anticlockwise turn about it: for each unit of time, or in all for pairs.
        rate_standard_error: That of the rate.
        rate_lower: The lower end of its interval.
        rate_upper: The upper end.
        major: The half-axis of the pole's ellipse, or 180 if there may be no rotation at all.
        minor: The lesser half-axis.
        azimuth: That of the major axis, clockwise from north.
        region_major: The greatest half-axis of the ellipsoid of the whole rotation, as a rate.
        region_middle: The next.
        region_minor: The least.
    """

    longitude: float
    latitude: float
    rate: float
    rate_standard_error: float
    rate_lower: float
    rate_upper: float
    major: float
    minor: float
    azimuth: float
    region_major: float
    region_middle: float
    region_minor: float


@summarised
class HypothesisTest(NamedTuple):
    """An F test; or a chi-square test on `freedom`, if `residual_freedom` is infinite."""

    statistic: float
    freedom: float
    residual_freedom: float
    p_value: float


def run_test(function: Function, *arguments: object) -> HypothesisTest:
    """Call a function whose last four parameters receive the result of a test."""
    out = ffi.new("double[4]")
    call(function, *arguments, out, out + 1, out + 2, out + 3)
    return HypothesisTest(*out)


@summarised
class Diagnostics(NamedTuple):
    """What is known of each row of a fit, in the shape of the data.

    Attributes:
        leverage: From 0 to 2. They sum to the degrees of freedom.
        cook_distance: How far the fit moves without the row.
        p_value: The chance of so long a leave-one-out residual, if the model holds.
    """

    leverage: Array
    cook_distance: Array
    p_value: Array


@summarised
class Strain(NamedTuple):
    """The strain at some places, or its rate. Extension is positive.

    Attributes:
        east: The tensor's east-east part.
        cross: Its east-north part, which is half the engineering shear.
        north: Its north-north part.
        rotation: In radians anticlockwise, which is half the vorticity.
        dilatation: The trace.
        max_shear: Half the difference of the principal strains.
        greatest: The greater principal strain.
        least: The lesser.
        azimuth: That of the greater, in degrees clockwise from north.
        magnitude: The second invariant, sqrt(greatest^2 + least^2).
    """

    east: Array
    cross: Array
    north: Array
    rotation: Array
    dilatation: Array
    max_shear: Array
    greatest: Array
    least: Array
    azimuth: Array
    magnitude: Array


@summarised
class Slip(NamedTuple):
    """How the two sides of a boundary move: in the unit of the velocities, or else in radians.

    Attributes:
        longitude: That of the point on the boundary.
        latitude: Its latitude.
        strike: The direction of the line there, in degrees clockwise from north.
        left: The region on its left.
        right: The region on its right.
        right_lateral: The slip along the line. It is positive if the far side moves to the right.
        opening: The slip across it. It is positive if the sides part.
        right_lateral_error: The standard error of the first.
        opening_error: That of the second.
        correlation: That of the two errors.
    """

    longitude: Array
    latitude: Array
    strike: Array
    left: Array
    right: Array
    right_lateral: Array
    opening: Array
    right_lateral_error: Array
    opening_error: Array
    correlation: Array

    def _columns(self) -> dict[str, Array]:
        return {name: column.ravel() for name, column in self._asdict().items()}

    def to_dataframe(self) -> Any:
        """Give a pandas row for each place."""
        return optional("pandas", "a DataFrame").DataFrame(self._columns())

    def _summary(self) -> Summary:
        return Summary({"places": self.opening.size}, self._columns())


@summarised
class Comparison(NamedTuple):
    """The held-out losses of some models, on the same folds.

    A row's loss is its weighted |y - prediction|^2, or with stated errors its chi-square.

    Attributes:
        names: Those of the models, in the order given.
        loss: The mean loss of each.
        standard_error: That of the mean.
        difference: The mean less that of the best model.
        difference_standard_error: That of the difference, which is paired row by row.
        losses: Each row's, with the shape (models, *data.shape). It is NaN if never held out.
    """

    names: tuple[str, ...]
    loss: Array
    standard_error: Array
    difference: Array
    difference_standard_error: Array
    losses: Array

    @property
    def best(self) -> str:
        """The name of the model with the least loss."""
        return self.names[self.loss.argmin()]

    def _columns(self) -> dict[str, Array]:
        return {name: getattr(self, name) for name in self._fields[1:-1]}

    def to_dataframe(self) -> Any:
        """Give a pandas row for each model."""
        return _dataframe(self.names, self._columns())

    def _summary(self) -> Summary:
        return Summary({}, {"": self.names} | self._columns())


STRAIN_NAMES = [f"strain_{name}" for name in Strain._fields]
_STRAINS = Constants("STRAIN")


def strain_by(
    function: Function, arguments: tuple[Any, ...], rows: Rows, *, errors: bool
) -> Strain:
    """Call a function that writes a table of strain, and give its values or their errors."""
    values = np.empty((*rows.shape, len(_STRAINS)))
    spread = np.empty_like(values) if errors else None
    call(function, *arguments, values, spread)
    out = rows.masked(values if spread is None else spread)
    return Strain(*(out[..., _STRAINS[name]] for name in Strain._fields))

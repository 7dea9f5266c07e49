"""Winds, flows and invertible maps of the sphere, from scattered data.

`analyze` turns raw reports of a wind or a scalar into an `Analysis`, which gives it with its
uncertainty anywhere. A `Flow`, from an analysis or a grid, gives trajectories and warps.

`track` finds such an analysis in successive `Images`, and `nowcast` carries them on. `register`
aligns two maps.

`Data` are pairs of points, or winds. An estimator such as `fit_auto` turns them into a `Model`,
which predicts and has a report. A model's `Warp` is a smooth map that is proved to be invertible.

`Boundaries` are faults and coasts. Analyses and fits take them, and may then jump across them.

Angles are degrees, longitude first. Unit vectors lie along a last axis of length 3. Arguments are
broadcast as in NumPy, or by dimension name if they come from xarray. A NaN row gives a NaN row, and
a masked row a masked row. Units that the data carry are converted, by pint.

`spherewarp.hypersphere` has the fits for the circle and for higher dimensions.
`spherewarp.plot` needs matplotlib, and `spherewarp.sklearn` needs scikit-learn.
"""

from collections.abc import Mapping as _Mapping
from types import MappingProxyType as _MappingProxyType

from . import _native, hypersphere
from ._analysis import Analysis
from ._analyze import analyze
from ._boundaries import Boundaries
from ._comparison import cross_validate, cross_validate_analyses
from ._data import Data, Score
from ._errors import (
    BadFormatError,
    Error,
    FitWarning,
    InputWarning,
    InvalidArgumentError,
    InvalidDataError,
    LimitExceededError,
    NewerFormatError,
    NotInvertibleError,
    UnavailableError,
)
from ._estimates import Comparison, Diagnostics, HypothesisTest, Parameters, Pole, Slip, Strain
from ._fit import (
    Solving,
    Stopping,
    fit,
    fit_auto,
    fit_harmonic,
    fit_local_linear,
    fit_parametric,
    fit_tuned,
    minimize_roughness,
)
from ._flow import Flow
from ._flow_queries import Spectrum
from ._geometry import (
    Ellipse,
    distance,
    ellipse_from_covariance,
    lonlat_from_velocity,
    lonlat_from_xyz,
    velocity_from_lonlat,
    velocity_from_wind,
    wind_from_velocity,
    xyz_from_lonlat,
)
from ._images import Images
from ._labelled import labelled
from ._model import Model
from ._motion import EARTH_RADIUS
from ._observations import Observations
from ._options import Execution
from ._registration import Displacement, displacement_error, register
from ._resolving import Resolving
from ._roles import Columns, Extras
from ._simulate import uniform_sample, vmf_concentration, vmf_log_density, vmf_sample
from ._tracking import nowcast, nowcast_probability, track
from ._trajectories import Trajectories
from ._warp import Distortion, Stage, Warp

__version__: str = _native.text(_native.lib.spherewarp_version())

LIMITS: _Mapping[str, int] = _MappingProxyType(dict(_native.Constants("MAX")))
"""The library's limits, such as LIMITS["degree"]: the C header's SPHEREWARP_MAX_ constants."""

__all__ = [
    "EARTH_RADIUS",
    "LIMITS",
    "Analysis",
    "BadFormatError",
    "Boundaries",
    "Columns",
    "Comparison",
    "Data",
    "Diagnostics",
    "Displacement",
    "Distortion",
    "Ellipse",
    "Error",
    "Execution",
    "Extras",
    "FitWarning",
    "Flow",
    "HypothesisTest",
    "Images",
    "InputWarning",
    "InvalidArgumentError",
    "InvalidDataError",
    "LimitExceededError",
    "Model",
    "NewerFormatError",
    "NotInvertibleError",
    "Observations",
    "Parameters",
    "Pole",
    "Resolving",
    "Score",
    "Slip",
    "Solving",
    "Spectrum",
    "Stage",
    "Stopping",
    "Strain",
    "Trajectories",
    "UnavailableError",
    "Warp",
    "analyze",
    "cross_validate",
    "cross_validate_analyses",
    "displacement_error",
    "distance",
    "ellipse_from_covariance",
    "fit",
    "fit_auto",
    "fit_harmonic",
    "fit_local_linear",
    "fit_parametric",
    "fit_tuned",
    "hypersphere",
    "labelled",
    "lonlat_from_velocity",
    "lonlat_from_xyz",
    "minimize_roughness",
    "nowcast",
    "nowcast_probability",
    "register",
    "track",
    "uniform_sample",
    "velocity_from_lonlat",
    "velocity_from_wind",
    "vmf_concentration",
    "vmf_log_density",
    "vmf_sample",
    "wind_from_velocity",
    "xyz_from_lonlat",
]

# A pickle names a class by its module, and must outlive any move of the private ones.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__

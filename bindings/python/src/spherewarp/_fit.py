"""The estimators."""

from collections.abc import Mapping
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import contiguous, floats, number, whole, wholes
from ._boundaries import Boundaries
from ._data import Data
from ._errors import FitWarning, InvalidArgumentError, quoted, warn
from ._model import Model
from ._native import Constants, Function, Handle, call, lib
from ._options import PENALTIES, Execution, Options, Penalty, Variance
from ._report import CHOICES
from ._warp import Warp

FAMILIES = Constants("PARAMETRIC")
_SOLVERS = Constants("SOLVER")
_DEFAULT_FOLDS = 5


class Stopping(Execution, total=False):
    """The keywords of `Execution`, and those that end an iterative fit.

    Attributes:
        max_iterations: The most steps to take. The default is 100, or 1000 for gradient ascent
            and for `fit_auto`.
        tolerance: A fit ends when a step would gain less than this fraction of the loss. Each
            estimator has its own default.
    """

    max_iterations: int | None
    tolerance: float | None


class Solving(Stopping, total=False):
    """The keywords of `Stopping`, and those of the penalised estimator.

    Attributes:
        penalty: "R", the default, "Q" or "second_order". See `Warp.roughness`.
        second_order: The weight of the second-order roughness, to add it to that penalty.
            `fit_tuned` takes several, and tries each with each of its own candidates.
        solver: "gauss_newton", the default, or the paper's "gradient_ascent".
        step_size: That of gradient ascent, the paper's delta. The default is 1.
    """

    penalty: Penalty
    second_order: ArrayLike | None
    solver: Literal["gauss_newton", "gradient_ascent"]
    step_size: float


def stopping_options(settings: Stopping) -> Options:
    """Make options that say how a fit runs, and when it ends."""
    limit, tolerance = settings.pop("max_iterations", None), settings.pop("tolerance", None)
    return Options.of(settings).stopping(limit, tolerance)


def _solving(settings: Solving, start: Warp | None = None) -> Options:
    penalty = PENALTIES.code("penalty", settings.pop("penalty", "R"))
    solver = _SOLVERS.code("solver", settings.pop("solver", "gauss_newton"))
    step_size, second_order = settings.pop("step_size", None), settings.pop("second_order", None)
    options = stopping_options(settings)
    call(lib.spherewarp_options_set_penalty, options, penalty)
    call(lib.spherewarp_options_set_solver, options, solver)
    if step_size is not None:
        call(lib.spherewarp_options_set_step_size, options, number("step_size", step_size))
    if second_order is not None:
        weights = contiguous(floats("second_order", second_order).ravel())
        call(lib.spherewarp_options_set_second_order, options, weights, weights.size)
    if start is not None:
        call(lib.spherewarp_options_set_start, options, Warp._checked("start", start))
    return options


def fitted(function: Function, source: Handle, *arguments: object) -> Model:
    """Make a model, which remembers the units of its data, and pass its warnings on."""
    model = Model._make(function, source, *arguments)
    if isinstance(source, Data):
        model._units, model._reading = dict(source._units), source._reading
    rows = {"outliers": model.outlier_rows, "rows_doubted": model.doubted_rows}
    for name, message in model.warnings.items():
        where = f" (counting from 1: {quoted((rows[name] + 1).tolist())})" if name in rows else ""
        warn(message + where, FitWarning)
    return model


def fit_auto(
    data: Data,
    *,
    max_degree: int | None = None,
    choices: Mapping[str, float] | Model | None = None,
    resistant: bool = False,
    reflection: bool = False,
    variance: Variance = "model",
    boundaries: Boundaries | None = None,
    **settings: Unpack[Stopping],
) -> Model:
    """Fit a warp with nothing to set, and with uncertainty. Start with this one.

    It chooses its degree, its prior and a zoom for regional data by marginal likelihood.

    Args:
        data: The pairs to fit.
        max_degree: Keeps the fit to one harmonic field, of at most this degree.
        choices: Values to fix, by the names in `Model.choices`. An earlier automatic model fixes
            them all, which skips the search.
        resistant: Whether to leave out the rows that the others contradict: `Model.doubted_rows`.
        reflection: Whether to start from the best reflection, in place of the best rotation.
        variance: With "rescaled", the noise may be less than the stated errors.
        boundaries: Closed lines. The model then has a fit for each region: see `Model.region`.
        **settings: See `Stopping`.
    """
    options = stopping_options(settings).base(reflection=reflection, resistant=resistant)
    options.variance(variance).max_degree(max_degree)
    if isinstance(choices, Model):
        call(lib.spherewarp_options_set_choices_from, options, choices)
    else:
        for name, value in dict(choices or {}).items():
            choice = CHOICES.code("each key of choices", name)
            call(lib.spherewarp_options_set_choice, options, choice, number(name, value))
    return fitted(
        lib.spherewarp_fit_auto, Data._checked("data", data), options.boundaries(boundaries)
    )


def fit(
    data: Data,
    lam: float,
    degree: int,
    *,
    start: Warp | None = None,
    reflection: bool = False,
    boundaries: Boundaries | None = None,
    **settings: Unpack[Solving],
) -> Model:
    """Fit the penalised estimator of Rosenthal, Wu, Klassen and Srivastava ("the paper").

    It maximises mean(y . warp(x)) - lam * roughness, by composing steps along harmonic fields.

    Args:
        data: The pairs to fit.
        lam: The weight of the roughness, the paper's lambda.
        degree: The degree of the fields.
        start: The warp to start from. The default is the best rotation.
        reflection: Whether that default is the best reflection instead.
        boundaries: As for `fit_auto`.
        **settings: See `Solving`.
    """
    arguments = Data._checked("data", data), number("lam", lam), whole("degree", degree)
    options = _solving(settings, start).base(reflection=reflection)
    return fitted(lib.spherewarp_fit, *arguments, options.boundaries(boundaries))


def fold_labels(
    shape: tuple[int, ...], folds: int | ArrayLike | None, seed: int, options: Options
) -> NDArray[Any] | None:
    """Give the label of each row's fold, or else ask the options for a number of random folds."""
    if folds is None or np.ndim(folds) == 0:
        count = _DEFAULT_FOLDS if folds is None else whole("folds", folds)
        call(lib.spherewarp_options_set_folds, options, count, seed)
        return None
    if np.shape(folds) not in {shape, (np.prod(shape),)}:
        shapes = f"the data's shape {shape}, but has {np.shape(folds)}"
        raise InvalidArgumentError(f"folds must be one number or have {shapes}")
    return wholes("folds", folds, np.int32)


def fit_tuned(
    data: Data,
    lams: ArrayLike = (),
    degrees: ArrayLike = (),
    *,
    folds: int | ArrayLike | None = None,
    holdout: float | None = None,
    seed: int = 0,
    start: Warp | None = None,
    reflection: bool = False,
    boundaries: Boundaries | None = None,
    **settings: Unpack[Solving],
) -> Model:
    """Score `fit` on held-out rows for each lambda with each degree, and refit the best.

    The whole table is in `Model.arrays`.

    Args:
        data: The pairs to fit.
        lams: The default is 1, 2 and 5 times the powers of ten, from 0.001 to 20 over rows used.
        degrees: The default is 3 and 10.
        folds: A number of folds (5 by default), among which neighbours are dealt out at random, or
            a label for each row. Rows with one label are held out together, and rows with a
            negative label never are.
        holdout: A random fraction of the rows to hold out once, in place of folds.
        seed: That of the random split.
        start: As for `fit`.
        reflection: As for `fit`.
        boundaries: As for `fit_auto`.
        **settings: See `Solving`.
    """
    data = Data._checked("data", data)
    options = _solving(settings, start).base(reflection=reflection)
    seed = whole("seed", seed, np.uint64)
    labels = np.empty(0, np.int32)
    if holdout is not None:
        if folds is not None:
            raise InvalidArgumentError("give folds or holdout, not both")
        call(lib.spherewarp_options_set_holdout, options, number("holdout", holdout), seed)
    elif (given := fold_labels(data.shape, folds, seed, options)) is not None:
        labels = given
    lists = contiguous(floats("lams", lams)), wholes("degrees", degrees, np.uint32), labels
    counted = [argument for array in lists for argument in (array, array.size)]
    return fitted(lib.spherewarp_fit_tuned, data, *counted, options.boundaries(boundaries))


def fit_parametric(
    data: Data,
    kind: Literal["rotation", "projective", "mobius"],
    *,
    resistant: bool = False,
    reflection: bool = False,
    boundaries: Boundaries | None = None,
    **settings: Unpack[Stopping],
) -> Model:
    """Fit a rotation, a projective map or a Möbius map by least squares.

    `resistant`, `reflection` and `boundaries` are as for `fit_auto`. A rotation for each region
    is a plate model, with `Model.relative_pole` and `Model.slip`.
    """
    arguments = Data._checked("data", data), FAMILIES.code("kind", kind)
    options = stopping_options(settings).base(reflection=reflection, resistant=resistant)
    return fitted(lib.spherewarp_fit_parametric, *arguments, options.boundaries(boundaries))


def fit_harmonic(
    data: Data,
    degree: int,
    *,
    resistant: bool = False,
    reflection: bool = False,
    boundaries: Boundaries | None = None,
    **settings: Unpack[Stopping],
) -> Model:
    """Fit a rotation and a harmonic field of low degree by least squares, with no shrinking.

    Its parameters are the rotation, the glide, from degree 2 the quadrupole, and so on.
    `resistant`, `reflection` and `boundaries` are as for `fit_auto`.
    """
    arguments = Data._checked("data", data), whole("degree", degree)
    options = stopping_options(settings).base(reflection=reflection, resistant=resistant)
    return fitted(lib.spherewarp_fit_harmonic, *arguments, options.boundaries(boundaries))


def fit_local_linear(
    data: Data,
    bandwidth: float | None = None,
    *,
    boundaries: Boundaries | None = None,
    **execution: Unpack[Execution],
) -> Model:
    """Fit the local linear smoother, which has no warp.

    At a query z it weighs each pair by exp(bandwidth * (z . x - 1)), so a larger bandwidth is
    narrower. By default, leave-one-out chooses it.
    """
    k = np.nan if bandwidth is None else number("bandwidth", bandwidth)
    options = Options.of(execution).boundaries(boundaries)
    return fitted(lib.spherewarp_fit_local_linear, Data._checked("data", data), k, options)


def minimize_roughness(warp: Warp, degree: int, **settings: Unpack[Solving]) -> Model:
    """Lower the roughness of a warp by steps of a degree: the paper's experiment with no data."""
    arguments = Warp._checked("warp", warp), whole("degree", degree)
    return fitted(lib.spherewarp_minimize_roughness, *arguments, _solving(settings))

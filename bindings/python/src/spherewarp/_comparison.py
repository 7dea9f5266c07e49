"""Cross-validation across any kinds of model."""

from collections.abc import Mapping
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, whole
from ._data import Data
from ._errors import InvalidArgumentError
from ._estimates import Comparison
from ._ffi import ffi
from ._fit import fold_labels
from ._model import Model
from ._native import call, lib
from ._options import Execution, Options, shares


def cross_validate(
    models: Mapping[str, Model],
    data: Data,
    *,
    folds: int | ArrayLike | None = None,
    seed: int = 0,
    max_degree: int | None = None,
    **execution: Unpack[Execution],
) -> Comparison:
    """Fit each model's estimator again without each fold, and score it on that fold.

    Args:
        models: Fitted models by name. Each keeps what it was given, and chooses the rest again.
        data: The pairs to fit and to score.
        folds: As for `fit_tuned`. Every model gets the same.
        seed: That of the random split.
        max_degree: As for `fit_auto`, for the automatic models.
        **execution: See `Execution`.
    """
    if not isinstance(models, Mapping):
        raise TypeError(f"models must map names to models, not be a {type(models).__name__}")
    if not models:
        raise InvalidArgumentError("there are no models to compare")
    losses = np.empty((len(models), len(Data._checked("data", data))))
    for model, out, share in zip(
        models.values(), losses, shares(execution, len(models)), strict=True
    ):
        options = Options.of(share).max_degree(max_degree)
        labels = fold_labels(data, folds, whole("seed", seed, np.uint64), options)
        arguments = Model._checked("each of models", model), data, labels, len(data), options
        call(lib.spherewarp_model_cross_validate, *arguments, out)

    loss, error = np.transpose([_mean(row, None) for row in losses])
    difference, paired = np.transpose([_mean(row, losses[loss.argmin()]) for row in losses])
    return Comparison(
        tuple(models), loss, error, difference, paired, losses.reshape(-1, *data.shape)
    )


def _mean(losses: Array, baseline: Array | None) -> tuple[float, float]:
    out = ffi.new("double[2]")
    call(lib.spherewarp_compare_losses, losses, baseline, losses.size, out, out + 1)
    return out[0], out[1]

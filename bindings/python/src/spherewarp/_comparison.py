"""Cross-validation across any kinds of model, or across analyses."""

from collections.abc import Mapping
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._analyze import Choices, prepare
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
        labels = fold_labels(data.shape, folds, whole("seed", seed, np.uint64), options)
        arguments = Model._checked("each of models", model), data, labels, len(data), options
        call(lib.spherewarp_model_cross_validate, *arguments, out)

    return _compared(tuple(models), losses.reshape(-1, *data.shape), None)


def cross_validate_analyses(
    reports: Any,
    recipes: Mapping[str, Mapping[str, Any]] | None = None,
    *,
    folds: int | ArrayLike | None = None,
    seed: int = 0,
    **execution: Unpack[Execution],
) -> Comparison:
    """Analyse reports without each fold in turn, and give the squared errors on that fold.

    A station's reports are held out together, and count as one for the standard errors. A copy is
    not scored, and nor is a report that any of the analyses rejects.

    Args:
        reports: As for `analyze`.
        recipes: The keywords of `analyze` for each analysis, by name. By default there is one.
        folds: A number of folds, or a label for each row. A negative label is never held out.
        seed: That of the random split.
        **execution: See `Execution`.
    """
    recipes = {"analysis": {}} if recipes is None else recipes
    if not (
        isinstance(recipes, Mapping)
        and recipes
        and all(isinstance(one, Mapping) for one in recipes.values())
    ):
        raise TypeError('recipes must map names to keywords, as in {"plain": {}}')
    found = [
        _held_out(reports, {**recipe, **share}, folds, whole("seed", seed, np.uint64))
        for recipe, share in zip(recipes.values(), shares(execution, len(recipes)), strict=True)
    ]
    losses = np.array([losses for losses, _ in found])
    losses[:, np.isnan(losses).any(0)] = np.nan
    return _compared(tuple(recipes), losses, found[0][1])


def _held_out(
    reports: Any, keywords: dict[str, Any], folds: int | ArrayLike | None, seed: int
) -> tuple[Array, Array]:
    choices = Choices(**{name: keywords.pop(name) for name in keywords.keys() & Choices._fields})
    observations, options, _ = prepare(reports, choices, keywords)
    count = len(observations)
    labels = fold_labels((count,), folds, seed, options)
    losses, stations = np.empty(count), np.empty(count)
    call(
        lib.spherewarp_observations_cross_validate,
        observations,
        labels,
        count,
        options,
        losses,
        stations,
    )
    return losses, stations


def _compared(names: tuple[str, ...], losses: Array, groups: Array | None) -> Comparison:
    def mean(own: Array, baseline: Array | None) -> tuple[float, float]:
        out = ffi.new("double[2]")
        if groups is None:
            call(lib.spherewarp_compare_losses, own, baseline, own.size, out, out + 1)
        else:
            call(
                lib.spherewarp_compare_grouped_losses, own, baseline, groups, own.size, out, out + 1
            )
        return out[0], out[1]

    loss, error = np.transpose([mean(row, None) for row in losses])
    difference, paired = np.transpose([mean(row, losses[loss.argmin()]) for row in losses])
    return Comparison(names, loss, error, difference, paired, losses)

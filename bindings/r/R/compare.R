# Tests between models, and cross-validation across them.

# Names models by their arguments' names, or else as the caller wrote them.
named_models <- function(models, written, analyses = FALSE) {
  if (length(models) == 1 && is.list(models[[1]]) && !is.object(models[[1]])) {
    models <- models[[1]]
    written <- vector("list", length(models))
  }
  if (length(models) == 0) abort("give some models")
  labels <- names(models) %||% character(length(models))
  analyses <- analyses && is_analysis(models[[1]])
  stats::setNames(models, make.unique(mapply(model_label, models, labels, written, analyses)))
}

model_label <- function(model, given, written, analyses) {
  kind <- if (analyses) {
    if (is_analysis(model)) "analysis"
  } else if (inherits(model, "spherewarp")) {
    model$kind
  }
  if (is.null(kind)) {
    what <- if (nzchar(given)) quoted(given) else "each argument"
    wanted <- if (analyses) "an analysis" else "a fitted model"
    abort(what, " must be ", wanted, ", not ", class(model)[1])
  }
  if (nzchar(given)) given else if (is.name(written)) as.character(written) else kind
}

# The pairs that all of some models were fitted to.
common_pairs <- function(models) {
  contents <- function(model) {
    pairs <- pairs_of(model)
    list(
      predictors = xyz_of(pairs$x), responses = xyz_of(response_points(pairs)),
      weights = pairs$weights %||% rep(1, nrow(pairs$x$values)), "stated errors" = pairs$errors,
      ellipsoids = pairs$ellipsoid
    )
  }
  first <- contents(models[[1]])
  for (i in seq_along(models)[-1]) {
    same <- mapply(function(a, b) identical(c(a), c(b)), first, contents(models[[i]]))
    if (all(same)) next
    abort(
      quoted(names(models)[1]), " and ", quoted(names(models)[i]), " were not fitted to the same ",
      "data: their ", names(first)[!same][1], " differ"
    )
  }
  models[[1]]$pairs
}

test_within <- function(model, larger, pairs, variance) {
  options <- variance_options(model, variance)
  lapply(c_model_test(model$handle, larger$handle, data_handle(pairs), options), c)
}

#' Test nested models, and rigidity
#'
#' A rotation is within every other parametric model, and a harmonic model is within those of higher
#' degree. Any of them may be tested against an automatic model, which stands for every smooth
#' deformation. For a rotation, that is the test of rigidity.
#'
#' The statistic is F if the noise is estimated or rescaled, and chi-square if stated errors are
#' taken at face value. Errors that were stated too small then look like deformation, so see what
#' `variance = "rescaled"` says too. Models that are not nested, or not of the same data, are an
#' error: compare the first kind with [cross_validate()].
#'
#' @param object,... Models of the same data, in any order. Each is tested against the next larger.
#'   One model alone is tested against every smooth deformation.
#' @param model A rotation, from [spherewarp_parametric()].
#' @inheritParams vcov.spherewarp
#' @return `anova()` gives a table of class `anova`, and `rigidity_test()` an `htest`. Against a
#'   smooth deformation, the degrees of freedom of a test are effective ones.
#' @examples
#' rigid <- spherewarp_parametric(winds, duration = 3600)
#' quadrupole <- spherewarp_harmonic(winds, degree = 2, duration = 3600)
#' anova(rigid, quadrupole)
#' rigidity_test(update(rigid, subset = 1:100))
#' @importFrom stats anova
#' @export
anova.spherewarp <- function(object, ..., variance = NULL) {
  models <- named_models(list(object, ...), as.list(substitute(list(object, ...)))[-1])
  pairs <- common_pairs(models)
  size <- function(model) if (is_parametric(model)) model$edf else Inf
  models <- models[order(vapply(models, size, 0))]
  variance <- variance_of(models[[1]], variance)
  if (length(models) == 1) models["deformation"] <- list(NULL)
  tests <- Map(test_within, models[-length(models)], models[-1], list(pairs), variance)
  tested <- function(name) c(NA, vapply(tests, `[[`, 0, name))
  figure <- function(name) vapply(models, function(model) model[[name]] %||% NA_real_, 0)
  table <- data.frame(Res.Df = figure("df.residual"), row.names = names(models))
  if (is.null(pairs$errors)) {
    table$Sigma <- figure("sigma") * per_radian(object)
  } else {
    table$Deviance <- figure("chi_square")
  }
  table$Df <- tested("freedom")
  statistic <- if (is.finite(tests[[1]]$residual_freedom)) "F" else "Chisq"
  if (statistic == "F") table$Den.Df <- tested("residual_freedom")
  table[[statistic]] <- tested("statistic")
  table[[sprintf("Pr(>%s)", statistic)]] <- tested("p_value")
  titles <- vapply(models, function(model) model_title(model %||% list(kind = "any")), "")
  heading <- c(
    "Tests of nested warps\n", paste0(names(models), ": ", titles),
    if (length(unique(lapply(Filter(length, models), `[[`, "doubted"))) > 1) {
      "The fits doubted different rows, so their own figures cannot be compared."
    },
    paste0(variance_note(models[[1]], variance), "\n")
  )
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

#' @rdname anova.spherewarp
#' @export
rigidity_test <- function(model, variance = NULL) {
  model_handle(model)
  if (!identical(model$kind, "rotation")) {
    abort("`model` must be a rotation, from spherewarp_parametric(); anova() tests the others")
  }
  test <- test_within(model, NULL, pairs_of(model), variance)
  as_htest(test, "Test of rigidity", "a smooth deformation", substitute(model))
}

as_htest <- function(test, method, alternative, written) {
  estimated <- is.finite(test$residual_freedom)
  freedom <- c("num df" = test$freedom, "denom df" = test$residual_freedom)
  structure(class = "htest", list(
    statistic = stats::setNames(test$statistic, if (estimated) "F" else "X-squared"),
    parameter = if (estimated) freedom else c(df = test$freedom), p.value = test$p_value,
    alternative = alternative, method = method, data.name = deparse1(written, nlines = 1)
  ))
}

#' Test whether responses are related to predictors
#'
#' Some rotation fits even independent pairs best, and its parameters then look precise. This tests
#' for independence, by the canonical correlations of the two sets of points. A parametric fit warns
#' if the p-value is above 0.05, and none of its parameters has a smaller one.
#'
#' @param model A model of any kind, whose data are tested. Weights and stated errors play no part.
#' @return An `htest`. Its degrees of freedom are effective ones.
#' @examples
#' set.seed(1)
#' association_test(spherewarp_local_linear(runif_sphere(60), runif_sphere(60), bandwidth = 50))
#' @export
association_test <- function(model) {
  model_handle(model)
  test <- lapply(c_data_test_association(data_handle(pairs_of(model))), c)
  as_htest(test, "Test of association", "the responses depend on the predictors", substitute(model))
}

#' Cross-validate any models, or analyses, on the same folds
#'
#' Fits each model's estimator again without each fold, and scores it on that fold. Whatever an
#' estimator chose, such as a penalty, it chooses again. Random folds obey [set.seed()].
#'
#' An analysis is made again too, with all its settings and its quality control, so this takes
#' about `folds + 1` times as long as the analysis did. The reports of a station, or of a place that
#' names none, are always held out together, and count as one for the standard errors. Copies are
#' left out. So is the score of a report that any of the analyses rejected, since one gross error
#' would outweigh all the rest.
#'
#' @param ... Models of the same data, of any kinds, or analyses of the same reports, or one list of
#'   them. Names label the result.
#' @param folds A number of folds, or a label for each row, such as its station or its region. Rows
#'   labelled `NA` are never held out.
#' @param baseline The name or number of the model that the others are compared with. The default is
#'   the best.
#' @return A data frame with a row for each model: its mean held-out `loss` with the standard error
#'   `se`, and its `difference` from the baseline with `difference_se`. Differences are taken row by
#'   row, so they are far more precise than the losses.
#'
#'   A loss is the squared length of the error, in the units of the `sigma` of [spherewarp()] and
#'   weighted if the rows are. With stated errors it is the row's chi-square, which is 2 on average
#'   for the truth. For an analysis it is unweighted, in the unit of its results. The attribute
#'   `losses` has a column of them for each model.
#' @examples
#' set.seed(1)
#' rigid <- spherewarp_parametric(winds[1:200, ], duration = 3600)
#' cross_validate(
#'   rigid, harmonic = spherewarp_harmonic(winds[1:200, ], degree = 3, duration = 3600),
#'   smoother = spherewarp_local_linear(winds[1:200, ], duration = 3600)
#' )
#' @export
cross_validate <- function(..., folds = 5, baseline = NULL) {
  models <- named_models(list(...), as.list(substitute(list(...)))[-1], analyses = TRUE)
  known <- if (is.character(baseline)) names(models) else seq_along(models)
  if (!is.null(baseline) && !(is.atomic(baseline) && isTRUE(baseline %in% known))) {
    abort("`baseline` must be one of ", quoted(names(models)))
  }
  if (is_analysis(models[[1]])) {
    found <- analysis_losses(models, folds)
    table <- loss_table(found$losses, baseline, found$stations)
    return(structure(table, losses = do.call(cbind, found$losses)))
  }
  pairs <- common_pairs(models)
  losses <- model_losses(models, pairs, folds)
  by_row <- do.call(cbind, lapply(losses, write_vector, pairs$y))
  structure(loss_table(losses, baseline), losses = reported_rows(by_row, pairs))
}

model_losses <- function(models, pairs, folds) {
  data <- data_handle(pairs)
  labels <- if (length(folds) != 1) fold_labels(folds, pairs)
  seed <- if (is.null(labels)) draw_seed()
  unit <- if (is.null(pairs$errors)) per_radian(models[[1]])^2 else 1
  lapply(models, function(model) {
    options <- refit_options(model)
    if (is.null(labels)) c_options_set_folds(options, as_count(folds, "folds"), seed)
    unit * c(c_model_cross_validate(model$handle, data, labels, nrow(pairs$x$values), options))
  })
}

loss_table <- function(losses, baseline, groups = seq_along(losses[[1]])) {
  compare <- function(base) {
    each <- function(loss) unlist(c_compare_grouped_losses(loss, base, as.double(groups)))
    t(vapply(losses, each, numeric(2)))
  }
  means <- compare(NULL)
  table <- data.frame(means, compare(losses[[baseline %||% which.min(means[, 1])]]))
  stats::setNames(table, c("loss", "se", "difference", "difference_se"))
}

# The options that a model was fitted with, under today's threads and progress bar.
refit_options <- function(model, frame = parent.frame()) {
  control <- spherewarp_control()
  fitted_with <- model[["control"]]
  control$settings[names(fitted_with$settings)] <- fitted_with$settings
  kept <- setdiff(names(fitted_with), "settings")
  control[kept] <- fitted_with[kept]
  options <- options_handle(control, frame)
  c_options_set_variance(options, codes$variance[[variance_of(model, NULL)]])
  options
}

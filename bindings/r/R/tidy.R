#' Tidy tables of a model
#'
#' Methods for the generics that the packages generics and broom export. They give tibbles if that
#' package is installed, and otherwise data frames.
#'
#' @param x A model or, for `tidy()`, a pole from [euler_pole()].
#' @param conf.int,conf.level Whether to give confidence intervals, and their level. A pole always
#'   has them, by default at its own level.
#' @param data The table that the model was fitted to, if its other columns are wanted too.
#' @param newdata Points at which to predict, in place of the model's own.
#' @param se_fit Whether to give the standard errors of the predictions.
#' @inheritParams vcov.spherewarp
#' @return `tidy()` gives a row for each parameter, with its `term`, `estimate`, `std.error`,
#'   `statistic` and `p.value`. For a pole it gives one row.
#'
#'   `glance()` gives one row, with the same columns for every kind of model: `kind`, `sigma`, `df`,
#'   `logLik`, `AIC`, `BIC`, `chi.square`, `reduced.chi.square`, `df.residual`, `nobs`, `doubted`
#'   and `converged`. What does not apply is `NA`.
#'
#'   `augment()` gives the data with a column such as `.fitted_u`, `.se.fit_u` and `.resid_u` for
#'   each component and, if the model has them, `.hat`, `.cooksd`, `.p.value` and `.doubted`, as in
#'   [hatvalues.spherewarp()].
#' @examplesIf requireNamespace("generics", quietly = TRUE)
#' fit <- spherewarp_harmonic(winds, degree = 1, duration = 3600)
#' generics::tidy(fit, conf.int = TRUE)
#' generics::glance(fit)
#' head(generics::augment(fit))
#' @exportS3Method generics::tidy
tidy.spherewarp <- function(x, conf.int = FALSE, conf.level = 0.95, variance = NULL, ...) {
  columns <- c(
    estimate = "estimate", std.error = "standard_error", statistic = "statistic",
    p.value = "p_value"
  )
  if (as_flag(conf.int, "conf.int")) columns <- c(columns, conf.low = "lower", conf.high = "upper")
  table <- parameter_table(x, columns, as_level(conf.level, "conf.level"), variance)
  as_tidy(data.frame(term = rownames(table), table, row.names = NULL))
}

as_tidy <- function(table) {
  if (inherits(table, "sf") || !requireNamespace("tibble", quietly = TRUE)) return(table)
  named <- is.character(attr(table, "row.names"))
  tibble::as_tibble(table, rownames = if (named) ".rownames", .name_repair = "minimal")
}

#' @rdname tidy.spherewarp
#' @exportS3Method generics::tidy
tidy.spherewarp_pole <- function(x, ..., conf.level = x$level) { # nolint: object_name_linter.
  if (as_level(conf.level, "conf.level") != x$level) {
    find <- if (is.null(x$regions)) euler_pole else relative_pole
    x <- do.call(find, c(attr(x, "source"), level = conf.level))
  }
  as_tidy(data.frame(
    x[c("lon", "lat")], as.list(x$ellipse), estimate = x$rate, std.error = x$rate_se,
    conf.low = x$rate_interval[["lower"]], conf.high = x$rate_interval[["upper"]], units = x$units
  ))
}

#' @rdname tidy.spherewarp
#' @exportS3Method generics::glance
glance.spherewarp <- function(x, ...) {
  figure <- function(name) x[[name]] %||% NA_real_
  scored <- !is.null(x[["log_likelihood"]])
  as_tidy(data.frame(
    kind = x$kind, sigma = figure("sigma") * per_radian(x), df = figure("edf"),
    logLik = figure("log_likelihood"), AIC = if (scored) stats::AIC(x) else NA_real_,
    BIC = if (scored) stats::BIC(x) else NA_real_, chi.square = figure("chi_square"),
    reduced.chi.square = figure("reduced_chi_square"), df.residual = figure("df.residual"),
    nobs = nobs(x), doubted = as.integer(figure("rows_doubted")), converged = x$converged
  ))
}

#' @rdname tidy.spherewarp
#' @exportS3Method generics::augment
augment.spherewarp <- function(x, data = NULL, newdata = NULL, se_fit = FALSE, variance = NULL,
                               ...) {
  predicted <- predict(x, newdata, se.fit = as_flag(se_fit, "se_fit"), variance = variance)
  parts <- list(.fitted = predicted)
  if (se_fit) parts <- list(.fitted = predicted$fit, .se.fit = predicted$se.fit)
  if (is.null(newdata)) parts$.resid <- residuals(x)
  table <- if (is.null(newdata)) fitted_rows(x$pairs, data) else as_frame(newdata, "newdata")
  table <- with_parts(table, parts)
  as_tidy(if (is.null(newdata)) with_diagnostics(table, x) else table)
}

# Adds the columns of some tables, each after its table's name. One that is `alone` has only that.
with_parts <- function(table, parts, alone = NULL) {
  for (prefix in names(parts)) {
    part <- as.data.frame(parts[[prefix]])
    for (name in names(Filter(is.numeric, part))) {
      table[[if (identical(name, alone)) prefix else paste0(prefix, "_", name)]] <- part[[name]]
    }
  }
  table
}

with_diagnostics <- function(table, model) {
  diagnostics <- c(.hat = "leverage", .cooksd = "cook_distance", .p.value = "p_value")
  for (name in names(diagnostics)) {
    values <- if_available(row_diagnostic(model, diagnostics[[name]]))
    if (!is.null(values)) table[[name]] <- unname(reported_rows(values, model$pairs))
  }
  if (!is.null(model[["doubted"]])) table$.doubted <- reported_rows(is_doubted(model), model$pairs)
  table
}

as_frame <- function(data, name) {
  if (is.data.frame(data)) data else as.data.frame(as_rows(data, name))
}

# The rows of the user's table, or else of the model's own columns, that residuals() reports.
fitted_rows <- function(pairs, data) {
  if (is.null(data)) {
    sides <- lapply(pairs[c("x", "y")], function(side) {
      stats::setNames(as.data.frame(side$values), colnames(side$values) %||% forms$xyz)
    })
    if (any(names(sides$y) %in% names(sides$x))) names(sides$y) <- paste0("to_", names(sides$y))
    return(reported_rows(cbind(sides$x, sides$y), pairs))
  }
  data <- as_frame(data, "data")
  count <- pairs$subset$count %||% nrow(pairs$x$values)
  if (nrow(data) != count) abort("`data` must have the ", count, " rows that the model was given")
  if (!is.null(pairs$subset)) data <- data[pairs$subset$rows, , drop = FALSE]
  reported_rows(data, pairs)
}

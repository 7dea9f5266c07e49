#' Tidy tables of an analysis
#'
#' Methods for the generics that the packages generics and broom export. They give tibbles if that
#' package is installed, and otherwise data frames.
#'
#' @param x An analysis, from [spherewarp_analysis()].
#' @param data The table of reports, if its other columns are wanted too.
#' @param newdata Places at which to predict, in place of the reports.
#' @param se_fit Whether to give the standard errors of the predictions.
#' @param ... For `augment()` with `newdata`, the `type`, `level` and `time` of
#'   [predict()][predict.spherewarp_analysis]. Otherwise not used.
#' @return `tidy()` gives a row for each setting, and for the `slope` of each covariate. It has the
#'   `term`, the `eddy`, `set` or `covariate` that it belongs to, and the `estimate`. Whatever had
#'   units is in m/s, metres and seconds. Settings have no standard errors.
#'
#'   `glance()` gives one row, with the same columns for winds and scalars: `nobs`, `stations`, the
#'   counts of rows `doubted`, `rejected`, `missing` and `copied`, `suspect.stations`, and the
#'   `loo.error`, `loo.rms.error` and `loo.coverage` of leaving each station out.
#'
#'   `augment()` gives the reports with a column such as `.fitted_u`, `.se.fit_u` and `.resid_u` for
#'   each component, or with `.fitted`, `.se.fit` and `.resid` for a scalar. `.resid` is the report
#'   less the analysis. `.loo.resid` and `.std.resid` leave its station out, and they, `.status` and
#'   `.doubt` are as in [analysis_reports()].
#' @examplesIf requireNamespace("generics", quietly = TRUE)
#' analysis <- spherewarp_analysis(winds[1:100, ])
#' generics::tidy(analysis)
#' generics::glance(analysis)
#' head(generics::augment(analysis))
#' @exportS3Method generics::tidy
tidy.spherewarp_analysis <- function(x, ...) { # nolint: object_name_linter.
  estimates <- c(x$settings, list(slope = x$covariates$slope))
  eddies <- seq_along(x$settings$length)
  covariates <- names(x$scales$covariates)
  rows <- Map(function(term, estimate) {
    owner <- switch(term,
      noise = , station_bias = list(set = rownames(x$sets)),
      slope = list(covariate = covariates),
      covariate_scale = list(eddy = eddies, covariate = rep(covariates, each = length(eddies))),
      elongation = , locking_depth = list(),
      list(eddy = eddies)
    )
    nobody <- list(eddy = NA_integer_, set = NA_character_, covariate = NA_character_)
    if (length(estimate) > 0) data.frame(term, utils::modifyList(nobody, owner), estimate)
  }, names(estimates), estimates)
  as_tidy(do.call(rbind, unname(rows)))
}

#' @rdname tidy.spherewarp_analysis
#' @exportS3Method generics::glance
glance.spherewarp_analysis <- function(x, ...) { # nolint: object_name_linter.
  count <- function(name) as.integer(x[[name]] %||% NA)
  unit <- if (isTRUE(x$scales$speed$classed)) x$scales$speed$factor else 1
  figure <- function(name) x[[name]] %||% NA_real_
  as_tidy(data.frame(
    nobs = nobs(x), stations = count("stations"), doubted = count("rows_doubted"),
    rejected = count("rows_rejected"), missing = count("rows_missing"),
    copied = count("rows_copied"), suspect.stations = count("suspect_stations"),
    loo.error = figure("loo_error") / unit, loo.rms.error = figure("loo_rms_error") / unit,
    loo.coverage = figure("loo_coverage")
  ))
}

#' @rdname tidy.spherewarp_analysis
#' @exportS3Method generics::augment
augment.spherewarp_analysis <- function(x, data = NULL, # nolint: object_name_linter.
                                        newdata = NULL, se_fit = FALSE, ...) {
  if (is.null(newdata)) refuse_dots(...)
  if (is_grid(newdata)) newdata <- as.data.frame(as_grid(newdata))
  table <- if (!is.null(newdata)) as_frame(newdata, "newdata")
  predicted <- predict(x, table, se.fit = as_flag(se_fit, "se_fit"), ...)
  parts <- list(.fitted = predicted)
  if (se_fit) parts <- list(.fitted = predicted$fit, .se.fit = predicted$se.fit)
  if (!is.null(newdata)) return(as_tidy(with_parts(table, parts, x$scales$scalar$name)))

  reports <- analysis_reports(x)
  verdicts <- "status|doubt|suspect_station|(residual|standardized)(_[uv])?"
  judged <- is_spelt(names(reports), verdicts)
  table <- if (is.null(data)) reports[!judged] else as_frame(data, "data")
  if (nrow(table) != nrow(reports)) abort("`data` must have all ", nrow(reports), " reports")
  # An increment to a flow cannot be compared with the reports, which are of the whole wind.
  if (!has_background(x) || !is.null(own_background(x$data$rows))) {
    parts$.resid <- named_residuals(innovations(x, x$data$rows), x, FALSE)
  }
  parts[c(".loo.resid", ".std.resid")] <- list(residuals(x), residuals(x, "standardized"))
  table <- with_parts(table, parts, x$scales$scalar$name)
  table[c(".status", ".doubt")] <- list(reports[["status"]], reports[["doubt"]])
  as_tidy(table)
}

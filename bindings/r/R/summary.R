#' Describe a model
#'
#' @param object,x A model, from [spherewarp()] or another estimator.
#' @param digits The number of significant digits.
#' @param ... Not used.
#' @return `summary()` gives the model's report, with the quantiles of its `residual_angles` in
#'   degrees, as an object that prints them.
#'
#'   `coef()` gives a parametric model's matrix, as [warp_orthogonal()], [warp_projective()] or
#'   [warp_mobius()] takes it. For any other warp it gives the [warp_stages()], and for the local
#'   linear smoother the bandwidth.
#'
#'   `logLik()` gives the von Mises-Fisher log likelihood. Its degrees of freedom count the
#'   concentration, and are `NA` for the penalised estimator and the local linear smoother.
#'
#'   `nobs()` gives the number of rows of positive weight.
#' @examples
#' fit <- spherewarp_parametric(winds, duration = 21600)
#' summary(fit)
#' coef(fit)
#' logLik(fit)
#' nobs(fit)
#' @export
summary.spherewarp <- function(object, ...) {
  report <- unclass(object)[setdiff(names(object), c("handle", "pairs", "weights"))]
  if (!is.null(object$pairs)) {
    angles <- stats::quantile(residuals(object, "angle"), na.rm = TRUE, names = FALSE)
    report$residual_angles <- stats::setNames(angles, c("Min", "1Q", "Median", "3Q", "Max"))
  }
  structure(report, class = "summary.spherewarp")
}

model_titles <- c(
  rotation = "Rotation", projective = "Projective map", mobius = "Mobius map",
  local_linear = "Local linear smoother", penalized = "Penalised warp", auto = "Automatic warp"
)

main_figures <- c(
  lambda = "Lambda", degree = "Degree", bandwidth = "Bandwidth", edf = "Degrees of freedom",
  pole_longitude = "Pole longitude", pole_latitude = "Pole latitude",
  rotation_angle = "Rotation angle", training_error = "Training error",
  validation_error = "Validation error", roughness = "Roughness"
)

further_figures <- c(
  penalty = "Penalty", concentration = "Concentration", log_likelihood = "Log likelihood",
  log_marginal_likelihood = "Log marginal likelihood", duration = "Duration", radius = "Radius",
  iterations = "Iterations", stop_reason = "Stop reason"
)

print_report <- function(report, labels, digits) {
  cat(model_titles[[report$kind]])
  if (isTRUE(report$rows_used > 0)) {
    cat(sprintf(", fitted to %d ", report$rows_used))
    cat(if (is.null(report$duration)) "pair" else "wind", if (report$rows_used > 1) "s", sep = "")
    if (report$rows_left_out > 0) cat(sprintf(" (%d left out)", report$rows_left_out))
  }
  cat("\n")
  if (!is.null(report$call)) cat("Call: ", deparse(report$call, 80, nlines = 1), "\n", sep = "")
  labels <- labels[names(labels) %in% names(report)]
  figures <- vapply(report[names(labels)], format, "", digits = digits)
  cat("\n", paste0("  ", format(labels), "  ", figures, "\n"), sep = "")
  for (text in report$warnings) writeLines(c("", strwrap(paste("Warning:", text), exdent = 2)))
}

#' @rdname summary.spherewarp
#' @export
print.spherewarp <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print_report(unclass(x), main_figures, digits)
  invisible(x)
}

#' @rdname summary.spherewarp
#' @export
print.summary.spherewarp <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print_report(unclass(x), c(main_figures, further_figures), digits)
  section <- function(title, values) {
    if (is.null(values)) return()
    cat("\n", title, ":\n", sep = "")
    print(noquote(vapply(values, format, "", digits = digits)))
  }
  section("Residual angles, in degrees", x$residual_angles)
  section("Choices", x$choices)
  invisible(x)
}

#' @rdname summary.spherewarp
#' @export
coef.spherewarp <- function(object, ...) {
  if (object$kind == "local_linear") return(c(bandwidth = object$bandwidth))
  if (!object$kind %in% constants$parametric) return(warp_stages(object))
  parameters <- c_model_array(object$handle, code_of("parameters", "array"))
  shape_parameters(parameters, object$kind)
}

#' @rdname summary.spherewarp
#' @export
logLik.spherewarp <- function(object, ...) {
  value <- reported(object, "log_likelihood")
  structure(value, df = (object$edf %||% NA) + 1, nobs = nobs(object), class = "logLik")
}

#' @rdname summary.spherewarp
#' @export
nobs.spherewarp <- function(object, ...) as.integer(object$rows_used %||% 0)

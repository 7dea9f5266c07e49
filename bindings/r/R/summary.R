#' Describe a model
#'
#' @param object,x A model, from [spherewarp()] or another estimator.
#' @param digits The number of significant digits.
#' @param named Whether to give the named parameters that [vcov()][vcov.spherewarp] describes.
#' @param ... Not used.
#' @inheritParams vcov.spherewarp
#' @return `summary()` gives the model's report, as an object that prints it. It adds the quantiles
#'   of the `residual_angles` in degrees and, for a model with named parameters, the table of
#'   `coefficients` with their standard errors and tests.
#'
#'   `coef()` gives a parametric model's matrix, as [warp_orthogonal()], [warp_projective()] or
#'   [warp_mobius()] takes it, and a harmonic model's named parameters. For any other warp it gives
#'   the [warp_stages()], and for the local linear smoother the bandwidth.
#'
#'   `logLik()` gives the log likelihood of the responses, as points on the unit sphere. The noise
#'   is the stated errors, or else von Mises-Fisher with the weights as precisions. Its degrees of
#'   freedom count all that was estimated, and are `NA` for the penalised estimator and the local
#'   linear smoother. An automatic model's is that of its leave-one-out residuals, so [AIC()] and
#'   [BIC()] charge it only for its base, its prior and its noise.
#'
#'   `nobs()` gives the number of rows of positive weight, less any that were doubted.
#' @examples
#' fit <- spherewarp_parametric(winds, duration = 21600)
#' summary(fit)
#' coef(fit)
#' logLik(fit)
#' nobs(fit)
#' @export
summary.spherewarp <- function(object, ..., variance = NULL) {
  report <- unclass(object)[setdiff(names(object), c("handle", "pairs", "weights", "control"))]
  if (!is.null(object[["sigma"]])) report$residual_sd <- sigma(object)
  if (is_parametric(object)) {
    report$coefficients <- coefficient_table(object, variance)
    report$parameter_units <- parameter_units(object)
    report$variance_note <- variance_note(object, variance_of(object, variance))
  }
  if (!is.null(object$pairs)) {
    angles <- stats::quantile(residuals(object, "angle"), na.rm = TRUE, names = FALSE)
    report$residual_angles <- stats::setNames(angles, c("Min", "1Q", "Median", "3Q", "Max"))
  }
  structure(report, class = "summary.spherewarp")
}

# Data that cannot determine the parameters' errors still have a summary, which says why.
coefficient_table <- function(model, variance) {
  letter <- if (is_known_noise(model, variance_of(model, variance))) "z" else "t"
  columns <- c("estimate", "standard_error", "statistic", "p_value")
  names(columns) <- c("Estimate", "Std. Error", sprintf(c("%s value", "Pr(>|%s|)"), letter))
  estimates <- function(lack) {
    estimate <- if_available(parameter_column(model, "estimate"))
    if (!is.null(estimate)) structure(cbind(Estimate = estimate), lack = conditionMessage(lack))
  }
  tryCatch(parameter_table(model, columns, variance = variance), spherewarp_unavailable = estimates)
}

has_stated_errors <- function(model) !is.null(model[["chi_square"]])

is_known_noise <- function(model, variance) has_stated_errors(model) && variance == "model"

variance_note <- function(model, variance) {
  if (variance == "sandwich") return("Errors are sandwich estimates, from each row's own residual.")
  if (variance == "spatial") return("Errors allow for noise that neighbours share.")
  if (!has_stated_errors(model)) return("The noise is estimated from the residuals.")
  how <- if (variance == "model") "taken at face value" else "rescaled"
  ratio <- format(model[["reduced_chi_square"]] %||% NA, digits = 3)
  sprintf("Stated errors are %s; chi-square per degree of freedom is %s.", how, ratio)
}

model_title <- function(model) {
  paste0(
    model_titles[[model$kind]], if (model$kind == "harmonic") paste(" of degree", model$degree),
    if (!is.null(model[["reflected"]])) " after a reflection"
  )
}

model_titles <- c(
  rotation = "Rotation", projective = "Projective map", mobius = "Mobius map",
  local_linear = "Local linear smoother", penalized = "Penalised warp", auto = "Automatic warp",
  harmonic = "Harmonic model", regions = "One model for each region",
  registration = "Registration", any = "Any smooth deformation"
)

main_figures <- c(
  regions = "Regions", lambda = "Lambda", second_order_lambda = "Second-order lambda",
  degree = "Degree", bandwidth = "Bandwidth", edf = "Degrees of freedom",
  pole_longitude = "Pole longitude", pole_latitude = "Pole latitude",
  rotation_angle = "Rotation angle", training_error = "Training error",
  validation_error = "Validation error", reduced_chi_square = "Chi-square / df",
  roughness = "Roughness", rigid_probability = "Probability rigid",
  correlation_before = "Correlation before", correlation = "Correlation",
  displacement = "Mean displacement"
)

further_figures <- c(
  residual_sd = "Residual s.d.", df.residual = "Residual df", chi_square = "Chi-square",
  second_order_roughness = "Second-order roughness",
  penalty = "Penalty", concentration = "Concentration", log_likelihood = "Log likelihood",
  aic = "AIC", log_marginal_likelihood = "Log marginal likelihood", duration = "Duration",
  radius = "Radius", ellipsoid = "Ellipsoid", association_p_value = "Association p-value",
  spatial_p_value = "Spatial p-value", iterations = "Iterations", stop_reason = "Stop reason"
)

# Stated errors and harmonic terms come with plates and stars, more than with weather.
row_noun <- function(report) {
  if (is.null(report$duration)) return(c("pair", "pairs"))
  windy <- !has_stated_errors(report) && report$kind != "harmonic"
  if (windy) c("wind", "winds") else c("velocity", "velocities")
}

print_report <- function(report, labels, digits) {
  cat(model_title(report))
  if (isTRUE(report$rows_used > 0)) {
    cat(sprintf(", fitted to %d ", report$rows_used))
    cat(row_noun(report)[1 + (report$rows_used > 1)])
    unused <- c("left out" = report$rows_left_out, doubted = report[["rows_doubted"]])
    unused <- unused[unused > 0]
    if (length(unused) > 0) cat(sprintf(" (%s)", toString(sprintf("%d %s", unused, names(unused)))))
  }
  cat("\n")
  if (!is.null(report$call)) cat("Call: ", deparse(report$call, 80, nlines = 1), "\n", sep = "")
  labels <- labels[names(labels) %in% names(report)]
  report$regions <- toString(report$regions)
  figures <- vapply(report[names(labels)], format, "", digits = digits)
  print_figures(stats::setNames(figures, labels))
  print_reading(report$pairs$reading)
  print_warnings(report$warnings)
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
  labels <- c(main_figures, further_figures)
  # A fit that may have interpolated its rows has these as high as it likes.
  if (x$kind != "auto" && !isTRUE(x[["df.residual"]] > 0)) {
    labels <- labels[!names(labels) %in% c("concentration", "log_likelihood", "aic")]
  }
  print_report(unclass(x), labels, digits)
  section <- function(title, values) {
    if (is.null(values)) return()
    cat("\n", title, ":\n", sep = "")
    print(noquote(vapply(values, format, "", digits = digits)))
  }
  section("Residual angles, in degrees", x$residual_angles)
  section("Choices", x$choices)
  if (!is.null(x$coefficients)) print_coefficients(x, digits)
  invisible(x)
}

print_coefficients <- function(report, digits) {
  cat("\nParameters, in ", report$parameter_units, ":\n", sep = "")
  lack <- attr(report$coefficients, "lack")
  if (is.null(lack)) {
    stats::printCoefmat(report$coefficients, digits = digits)
  } else {
    print(report$coefficients[, 1], digits = digits)
  }
  note <- if (is.null(lack)) report$variance_note else paste("No standard errors:", lack)
  writeLines(strwrap(note))
}

#' @rdname summary.spherewarp
#' @export
coef.spherewarp <- function(object, ..., named = object$kind == "harmonic") {
  if (as_flag(named, "named")) return(parameter_column(object, "estimate"))
  if (object$kind == "local_linear") return(c(bandwidth = object$bandwidth))
  if (!object$kind %in% constants$parametric) return(warp_stages(object))
  parameters <- c_model_array(object$handle, code_of("parameters", "array"))
  shape_parameters(parameters, object$kind)
}

#' @rdname summary.spherewarp
#' @export
logLik.spherewarp <- function(object, ...) {
  value <- reported(object, "log_likelihood")
  freedom <- object[["likelihood_parameters"]] %||% ((object$edf %||% NA) + 1)
  structure(value, df = freedom, nobs = nobs(object), class = "logLik")
}

#' @rdname summary.spherewarp
#' @export
nobs.spherewarp <- function(object, ...) as.integer(object$rows_used %||% 0)

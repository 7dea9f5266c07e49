is_parametric <- function(model) model$kind %in% c(constants$parametric, "harmonic")

parameter_column <- function(model, column, level = 0.95, options = options_handle()) {
  values <- c_model_parameters(model_handle(model), codes$parameter[[column]], level, options)
  name <- function(index) c_parameter_name(codes$model[[model$kind]], index)
  stats::setNames(c(values), vapply(seq_along(values) - 1, name, ""))
}

parameter_units <- function(model) {
  if (model$kind != "harmonic" || is.null(model$duration)) return("radians")
  model$pairs$y$unit$label %||% "units of velocity"
}

# A matrix with a row for each parameter, and some of the library's columns.
parameter_table <- function(model, columns, level = 0.95, variance = NULL) {
  options <- variance_options(model, variance)
  do.call(cbind, lapply(columns, parameter_column, model = model, level = level, options = options))
}

#' Standard errors and intervals of parameters
#'
#' A model from [spherewarp_parametric()] or [spherewarp_harmonic()] has named parameters, which
#' `coef(object, named = TRUE)` gives and [summary()][summary.spherewarp] tests.
#'
#' The first three are the rotation vector: its direction is the pole, and its length is the angle
#' in radians, over the whole `duration` if the data are velocities. [euler_pole()] gives it as a
#' rate. A Mobius map adds the glide, and a projective map the stretch: theirs are the steady
#' velocity that leads to the map in unit time. All are in radians, except that a harmonic model of
#' velocities has them in the units of velocity.
#'
#' @section Kinds of variance:
#' * `"model"`: stated errors are taken at face value, and intervals are normal. Without them, the
#'   noise is estimated from the residuals, and intervals are Student's.
#' * `"rescaled"`: stated errors are scaled so that chi-square per degree of freedom is 1.
#' * `"sandwich"`: each row's own residual stands for its error. This holds even if the weights or
#'   the stated errors are wrong, but not if neighbours' errors are correlated.
#' * `"spatial"`: the noise may be partly shared between neighbours, as a network's common mode is.
#'   A fit warns if its residuals show that. Stated errors are rescaled.
#'
#' @param object A model.
#' @param variance One of the kinds below. The default is the one that the model was fitted with.
#' @param parm The names or numbers of some parameters.
#' @param level The confidence level.
#' @param dimensions The number of quantities that a region is to hold at once.
#' @param ... Not used.
#' @return `vcov()` gives the covariance matrix, and `confint()` the two ends of each interval.
#'
#'   `critical_value()` gives how many standard errors a confidence region reaches: the half-axes of
#'   a joint region are that times the square roots of the eigenvalues of a covariance.
#'
#'   `sigma()` gives the estimated standard deviation of each component of a row of average weight,
#'   in the units that the `sigma` of [spherewarp()] has.
#' @seealso [anova.spherewarp()], [hatvalues.spherewarp()], [tidy.spherewarp()].
#' @examples
#' fit <- spherewarp_parametric(winds, duration = 21600)
#' vcov(fit)
#' confint(fit, variance = "sandwich")
#' sqrt(eigen(vcov(fit))$values) * critical_value(fit, 3)
#' sigma(fit)
#' @importFrom stats confint sigma vcov
#' @export
vcov.spherewarp <- function(object, variance = NULL, ...) {
  refuse_other_dots("complete", ...)
  names <- names(parameter_column(object, "estimate"))
  entries <- c_model_parameter_covariance(object$handle, variance_options(object, variance))
  matrix(entries, length(names), dimnames = list(names, names))
}

# Other packages pass some arguments to every method of a generic.
refuse_other_dots <- function(allowed, ...) {
  given <- list(...)
  do.call(refuse_dots, given[!(names(given) %||% character(length(given))) %in% allowed])
}

#' @rdname vcov.spherewarp
#' @export
confint.spherewarp <- function(object, parm, level = 0.95, variance = NULL, ...) {
  refuse_dots(...)
  ends <- parameter_table(object, c("lower", "upper"), as_level(level), variance)
  colnames(ends) <- paste(format(50 + c(-50, 50) * level, trim = TRUE, digits = 5), "%")
  if (missing(parm)) return(ends)
  rows <- pick_positions(parm, nrow(ends), rownames(ends))
  if (is.null(rows)) abort("`parm` must be among ", quoted(rownames(ends)))
  ends[rows, , drop = FALSE]
}

#' @rdname vcov.spherewarp
#' @export
critical_value <- function(object, dimensions = 1, level = 0.95, variance = NULL) {
  c(c_model_critical_value(
    model_handle(object), as_count(dimensions, "dimensions"), as_level(level),
    variance_options(object, variance)
  ))
}

#' @rdname vcov.spherewarp
#' @export
sigma.spherewarp <- function(object, ...) reported(object, "sigma") * per_radian(object)

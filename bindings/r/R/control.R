#' Settings for a fit
#'
#' An estimator ignores the settings that do not concern it. `NULL` means the default.
#'
#' @param max_iterations The most steps that a fit takes: 100, or 1000 for gradient ascent and the
#'   automatic estimator.
#' @param tolerance A fit ends when a step would gain less than this fraction of the loss. The
#'   default is 1e-5 for Gauss-Newton, 1e-7 for gradient ascent, 1e-4 for the automatic estimator
#'   and 1e-12 for the parametric models.
#' @param solver How the penalised objective is maximised. Gauss-Newton takes far fewer steps than
#'   the paper's gradient ascent.
#' @param step_size The step size of gradient ascent, by default 1.
#' @param penalty The measure of roughness that is penalised: see [warp_roughness()].
#' @param second_order The weight of the second-order roughness, to add it to that penalty.
#'   [spherewarp_cv()] takes several, and tries each with each of its own candidates.
#' @param start A warp or a model from which the penalised fit starts, in place of the best
#'   rotation.
#' @param max_degree The highest degree that the automatic estimator may choose, at most 64. Setting
#'   it keeps that estimator to one harmonic field. By default the field may have degree 32, and an
#'   analysis is used where it does better.
#' @param choices A named vector of values that the automatic estimator takes as given. Fixing one
#'   keeps it to one harmonic field. An earlier fit, or its `choices`, skips the search altogether,
#'   and carries over whether it followed an analysis. The names are:
#'   * `degree`: the degree of the field.
#'   * `zoom`, `zoom_longitude`, `zoom_latitude`: how much a region is magnified, and its centre.
#'   * `smoothness`, `offset`: the prior variance at degree k is proportional to
#'     `(offset + k * (k + 1))^-smoothness`.
#'   * `divergent_scale`, `rotational_scale`, `mobius_scale`, `zonal_scale`, `overtone_scale`: the
#'     prior mean square of each part of the field, over the variance of the noise. A scale of 0
#'     turns its part off. With overtones, the other parts reach only to half the degree.
#'   * `noise`: the standard deviation of each component of an observation, in radians.
#'   * `mobius_base`: 1 to start from the best Mobius map, or 0 from the best rotation.
#'   * `travel_rate`: the duration over the radius at which `noise` is stated.
#' @param threads,progress As the options in [spherewarp-package].
#' @return A list for the `control` argument of [spherewarp()] and the other estimators.
#' @examples
#' control <- spherewarp_control(penalty = "Q", tolerance = 1e-3)
#' spherewarp(winds[1:100, ], duration = 21600, lambda = 1e-3, degree = 4, control = control)
#' @export
spherewarp_control <- function(max_iterations = NULL, tolerance = NULL,
                               solver = c("gauss_newton", "gradient_ascent"), step_size = NULL,
                               penalty = c("R", "Q", "second_order"), start = NULL,
                               max_degree = NULL, choices = NULL,
                               threads = getOption("spherewarp.threads", 0),
                               progress = getOption("spherewarp.progress", interactive()),
                               second_order = NULL) {
  if (inherits(choices, "spherewarp")) {
    choices <- whole_choices(reported(choices, "choices"), choices$handle)
  }
  if (length(choices) > 0 && !all((names(choices) %||% "") %in% constants$choice)) {
    abort("the names of `choices` must be among ", quoted(constants$choice))
  }
  settings <- list(
    max_iterations = max_iterations, tolerance = tolerance, step_size = step_size,
    solver = code_of(one_of(solver, constants$solver, "solver"), "solver"),
    penalty = code_of(one_of(penalty, constants$penalty, "penalty"), "penalty"),
    start = if (!is.null(start)) warp_handle(start), max_degree = max_degree, threads = threads,
    second_order = second_order
  )
  control <- list(
    settings = Filter(Negate(is.null), settings), choices = choices,
    progress = if (is.function(progress)) progress else as_flag(progress, "progress")
  )
  structure(control, class = "spherewarp_control")
}

# The numbers alone would ask for one harmonic field, so those of a model that follows an analysis
# keep the model with them.
choices_of <- function(handle, whole = FALSE) {
  choices <- unlist(gather("choice", function(key) c_model_choice(handle, key)))
  if (whole) whole_choices(choices, handle) else choices
}

whole_choices <- function(choices, handle) {
  structure(choices, model = handle, class = c("spherewarp_choices", "numeric"))
}

#' @export
print.spherewarp_choices <- function(x, ...) {
  print(c(unclass(x)), ...)
  invisible(x)
}

fix_choices <- function(options, choices) {
  model <- attr(choices, "model")
  if (!is.null(model)) {
    c_options_set_choices_from(options, model)
    if (identical(c(unclass(choices)), choices_of(model))) return()
  }
  for (name in names(choices)) {
    c_options_set_choice(options, code_of(name, "choice"), as_number(choices[[name]], "choices"))
  }
}

# R's checks allow two cores. The library's own default may be fewer, and then stands.
allowed_threads <- function(threads) {
  threads <- as_count(threads, "threads")
  if (tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")) return(threads)
  asked <- strtoi(sub(",.*", "", Sys.getenv(c("SPHEREWARP_NUM_THREADS", "OMP_NUM_THREADS"))), 10)
  asked <- c(threads, asked, 2)
  min(asked[which(asked > 0)[1]], 2)
}

# A bar that appears only once the work has lasted `delay` seconds.
progress_bar <- function(delay = 1) {
  due <- proc.time()[["elapsed"]] + delay
  bar <- NULL
  list(
    update = function(fraction) {
      if (is.null(bar) && proc.time()[["elapsed"]] >= due) {
        bar <<- utils::txtProgressBar(style = 3, file = stderr())
      }
      if (!is.null(bar)) utils::setTxtProgressBar(bar, fraction)
    },
    close = function() if (!is.null(bar)) close(bar)
  )
}

# Runs an action when the function with this frame exits.
defer <- function(action, frame) {
  do.call(on.exit, list(as.call(list(action)), add = TRUE, after = FALSE), envir = frame)
}

# The options of one call to the library. Its progress bar closes when the caller exits.
options_handle <- function(control = spherewarp_control(), frame = parent.frame()) {
  if (!inherits(control, "spherewarp_control")) {
    abort("`control` must be made by spherewarp_control()")
  }
  reporter <- if (is.function(control$progress)) control$progress
  if (isTRUE(control$progress)) {
    bar <- progress_bar()
    defer(bar$close, frame)
    reporter <- bar$update
  }
  options <- .Call(C_options, reporter)
  settings <- control$settings
  for (name in names(settings)) set_option(options, name, settings[[name]])
  fix_choices(options, control$choices)
  options
}

set_option <- function(options, name, value) {
  switch(name,
    threads = c_options_set_threads(options, allowed_threads(value)),
    max_iterations = c_options_set_max_iterations(options, as_count(value, name)),
    tolerance = c_options_set_tolerance(options, value),
    solver = c_options_set_solver(options, value),
    step_size = c_options_set_step_size(options, value),
    penalty = c_options_set_penalty(options, value),
    second_order = c_options_set_second_order(options, as_numbers(value, name)),
    start = c_options_set_start(options, value),
    max_degree = c_options_set_max_degree(options, as_count(value, name)),
    abort("`control` must be made by spherewarp_control()")
  )
}

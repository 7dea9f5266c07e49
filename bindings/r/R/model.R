# The model object: the library's report as a list, beside the handle.

new_model <- function(handle) {
  codes <- .Call(C_model_codes, handle)
  values <- gather("value", function(key) .Call(C_model_value, handle, key))
  arrays <- gather("array", function(key) c(.Call(C_model_array, handle, key)))
  names(values)[names(values) == "degrees_of_freedom"] <- "edf"
  if (!is.null(values$penalty)) values$penalty <- name_of(values$penalty, "penalty")
  warnings <- warning_messages(codes[3])
  model <- c(values, list(
    kind = name_of(codes[1], "model"),
    stop_reason = name_of(codes[2], "stop"),
    converged = !"not_converged" %in% names(warnings),
    warnings = warnings,
    trace = arrays$trace,
    choices = unlist(gather("choice", function(key) .Call(C_model_choice, handle, key))),
    tuning = tuning_table(arrays),
    spectrum = spectrum_table(arrays),
    handle = handle
  ))
  structure(Filter(Negate(is.null), model), class = "spherewarp")
}

new_fit <- function(handle, pairs, call) {
  model <- new_model(handle)
  model$call <- call
  model$pairs <- pairs
  model$na.action <- pairs$omitted
  model$weights <- if (is.null(pairs$omitted)) pairs$weights else pairs$weights[-pairs$omitted]
  raise_warnings(model)
}

# Everything in a family of constants that applies to the model.
gather <- function(family, get) {
  names <- constants[[family]]
  Filter(Negate(is.null), stats::setNames(lapply(code_of(names, family), get), names))
}

warning_messages <- function(mask) {
  bits <- stats::setNames(2^(seq_along(constants$warning) - 1), constants$warning)
  vapply(bits[bitwAnd(mask, bits) > 0], function(bit) .Call(C_warning_message, bit), "")
}

tuning_table <- function(arrays) {
  if (is.null(arrays$tuning_lambda)) return(NULL)
  data.frame(
    lambda = arrays$tuning_lambda, degree = arrays$tuning_degree, error = arrays$tuning_error,
    se = arrays$tuning_standard_error
  )
}

spectrum_table <- function(arrays) {
  if (is.null(arrays$divergent_power)) return(NULL)
  data.frame(
    degree = seq_along(arrays$divergent_power), divergent = arrays$divergent_power,
    rotational = arrays$rotational_power
  )
}

model_handle <- function(model) {
  if (!inherits(model, "spherewarp")) abort("`model` must be a fitted model, not ", class(model)[1])
  model$handle
}

# The handle of something that predicts.
map_handle <- function(object) {
  if (inherits(object, "spherewarp")) object$handle else warp_handle(object)
}

# A number from the report that this kind of model may lack.
reported <- function(model, name) {
  model[[name]] %||% abort("this model has no `", name, "`", kind = "unavailable")
}

#' Read and write warps and models
#'
#' These files are the same in every language that spherewarp supports, and a loaded map predicts
#' the same bits. Reading proves again that the map is invertible. A write that fails leaves the
#' old file whole.
#'
#' A model's file has its report and its uncertainty, but not its data. To keep everything for use
#' in R, call [saveRDS()].
#'
#' @inheritParams warp_inverse
#' @param model A fitted model.
#' @param path A file name. `read_warp()` also reads the warp of a saved model.
#' @return The readers give a warp or a model. The writers give their first argument, invisibly.
#' @examples
#' path <- tempfile()
#' write_model(spherewarp_parametric(winds, duration = 21600), path)
#' read_model(path)
#' write_warp(warp_twist(1), path)
#' read_warp(path)
#' unlink(path)
#' @export
read_warp <- function(path) new_warp(.Call(C_load_warp, path))

#' @rdname read_warp
#' @export
write_warp <- function(warp, path) {
  .Call(C_save, warp_handle(warp), path)
  invisible(warp)
}

#' @rdname read_warp
#' @export
read_model <- function(path) new_model(.Call(C_load_model, path))

#' @rdname read_warp
#' @export
write_model <- function(model, path) {
  .Call(C_save, model_handle(model), path)
  invisible(model)
}

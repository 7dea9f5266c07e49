# The model object: the library's report as a list, beside the handle.

new_model <- function(handle) {
  values <- gather("value", function(key) c_model_value(handle, key))
  arrays <- gather("array", function(key) c_model_array(handle, key))
  names(values)[names(values) == "degrees_of_freedom"] <- "edf"
  names(values)[names(values) == "residual_degrees_of_freedom"] <- "df.residual"
  if (!is.null(values$penalty)) values$penalty <- name_of(values$penalty, "penalty")
  if (!is.null(values$ellipsoid)) values$ellipsoid <- name_of(values$ellipsoid, "ellipsoid")
  warnings <- warning_messages(c_model_warnings(handle))
  model <- c(values, list(
    kind = name_of(c_model_kind(handle), "model"),
    stop_reason = name_of(c_model_stop_reason(handle), "stop"),
    converged = !"not_converged" %in% names(warnings),
    warnings = warnings,
    trace = arrays$trace,
    regions = if (!is.null(arrays$regions)) as.integer(arrays$regions),
    boundaries = new_boundaries(if_available(c_model_boundaries(handle))),
    doubted = if (!is.null(arrays$doubted_rows)) as.integer(arrays$doubted_rows),
    outliers = if (!is.null(arrays$outlier_rows)) as.integer(arrays$outlier_rows),
    choices = choices_of(handle, whole = !is.null(values$analysed)),
    tuning = tuning_table(arrays),
    spectrum = spectrum_table(arrays),
    handle = handle
  ))
  structure(Filter(Negate(is.null), model), class = "spherewarp")
}

new_fit <- function(handle, pairs, call, control = NULL, variance = "model") {
  model <- new_model(handle)
  model$call <- if (is.null(pairs$formula)) call else formula_call(call)
  model$pairs <- pairs
  model$na.action <- pairs$omitted
  model$weights <- if (is.null(pairs$omitted)) pairs$weights else pairs$weights[-pairs$omitted]
  model$formula <- pairs$formula
  model$control <- lasting_settings(control)
  variance <- one_of(variance, constants$variance, "variance")
  if (variance != "model") model$variance <- variance
  raise_warnings(name_rows(name_rows(model, "doubted", "rows_doubted"), "outliers", "outliers"))
}

# What a refit needs of a control: all that can change a result.
lasting_settings <- function(control) {
  if (is.null(control)) return(NULL)
  control$settings$threads <- NULL
  unclass(control)[names(control) != "progress"]
}

# Counts a list of rows as the user's table does, and adds the first few to the warning about them.
name_rows <- function(model, rows, warning) {
  if (length(model[[rows]]) == 0) return(model)
  model[[rows]] <- numbers <- original_rows(model$pairs, model[[rows]])
  if (!warning %in% names(model$warnings)) return(model)
  listed <- paste0(
    if (length(numbers) == 1) "row " else "rows ", toString(utils::head(numbers, 8)),
    if (length(numbers) > 8) sprintf(" and %d more, all in `$%s`", length(numbers) - 8, rows)
  )
  model$warnings[[warning]] <- sprintf("%s (%s)", model$warnings[[warning]], listed)
  model
}

# Everything in a family of constants that applies to the model.
gather <- function(family, get) {
  Filter(Negate(is.null), lapply(codes[[family]], function(key) if_available(get(key))))
}

# The sentence for each bit of a mask, by the name of its constant.
warning_messages <- function(mask, bits = codes$warning, message = c_warning_message) {
  vapply(bits[bitwAnd(mask, bits) > 0], message, "")
}

tuning_table <- function(arrays) {
  if (is.null(arrays$tuning_lambda)) return(NULL)
  table <- data.frame(
    lambda = arrays$tuning_lambda, degree = arrays$tuning_degree, error = arrays$tuning_error,
    se = arrays$tuning_standard_error
  )
  table$second_order <- arrays$tuning_second_order
  table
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
read_warp <- function(path) or_hyperwarp(new_warp(c_warp_load(path)), path, new_hyperwarp)

#' @rdname read_warp
#' @export
write_warp <- function(warp, path) {
  if (is_hyperwarp(warp)) {
    c_hyperwarp_save(warp$handle, path)
  } else {
    c_warp_save(warp_handle(warp), path)
  }
  invisible(warp)
}

#' @rdname read_warp
#' @export
read_model <- function(path) or_hyperwarp(new_model(c_model_load(path)), path, new_hypermodel)

#' @rdname read_warp
#' @export
write_model <- function(model, path) {
  if (is_hyperwarp(model)) write_warp(model, path) else c_model_save(model_handle(model), path)
  invisible(model)
}

#' What became of each report
#'
#' Each report is predicted without its whole station, and judged by what is left over.
#'
#' @param analysis,object An analysis, from [spherewarp_analysis()].
#' @param newdata Other reports, in the form of those that were analysed. A list of sets goes by the
#'   order of the analysis's own.
#' @param type `"response"` is the report less the prediction. `"standardized"` is that over its
#'   standard deviation.
#' @param ... Not used.
#' @return `analysis_reports()` gives a row for each report, as a data frame, tibble or `sf` object
#'   like the data. It has the columns that were read, and:
#'   * `status`: `"used"`; `"doubted"`, and so given less weight; `"rejected"`; `"missing"`, if it
#'     has an `NA` in some column; or a `"copy"` of an earlier row.
#'   * `doubt`: the probability that it is a gross error.
#'   * `suspect_station`: whether its station is persistently unlike its neighbours.
#'   * `residual_u`, `residual_v`, `standardized_u`, `standardized_v`: its leave-one-out residuals.
#'
#'   `residuals()` gives those residuals, or the differences of `newdata` from the analysis, as `u`
#'   and `v`. For a radial speed, `u` is along the beam and `v` is `NA`. `fitted()` gives the
#'   analysed wind at each report. For a scalar, each gives one column.
#'
#'   `analysis_score()` gives the `mean_error` and `rms_error` on `newdata`, the `coverage` of their
#'   95% regions, and the mean `log_loss`. Every complete row counts, gross errors too.
#' @examples
#' analysis <- spherewarp_analysis(winds[1:200, ])
#' head(analysis_reports(analysis))
#' qqnorm(unlist(residuals(analysis, "standardized")))
#' analysis_score(analysis, winds[201:400, ])
#' @export
analysis_reports <- function(analysis) {
  analysis_handle(analysis)
  with_geometry(like_reports(report_table(analysis), analysis), analysis$data$geometry)
}

like_reports <- function(table, analysis) {
  if (!is.null(analysis$data$names)) rownames(table) <- make.unique(analysis$data$names)
  as_container(table, analysis$data$container)
}

report_table <- function(analysis) {
  handle <- analysis$handle
  arrays <- c("doubt", "residual_u", "residual_v", "standardized_u", "standardized_v")
  status <- name_of(c_analysis_row_status(handle), "row_status")
  table <- list2DF(c(
    analysis$data$rows, list(status = factor(status, constants$row_status)),
    sapply(arrays, function(name) analysis_array(handle, name), simplify = FALSE)
  ))
  # A file of release 1.1 does not say.
  if (!is.null(analysis$suspect_stations)) {
    table$suspect_station <- analysis_array(handle, "suspect_station") == 1
  }
  if (!is.null(table[["time"]])) table$time <- write_times(table$time, analysis$scales$clock)
  if (!is.null(table[["level"]])) {
    level <- analysis$scales$level
    if (isTRUE(level$unit$classed)) table$level <- with_units(table$level, level$unit$label)
    names(table)[names(table) == "level"] <- level$role
  }
  if (is_scalar(analysis)) {
    table[c("residual_v", "standardized_v")] <- NULL
    names(table) <- sub("^value$", analysis$scales$scalar$name, sub("_u$", "", names(table)))
  }
  names(table) <- sub("^covariate_", "", names(table))
  label_columns(table, analysis$scales)
}

#' @rdname analysis_reports
#' @export
residuals.spherewarp_analysis <- function(object, type = c("response", "standardized"),
                                          newdata = NULL, ...) {
  refuse_dots(...)
  standardized <- one_of(type, c("response", "standardized"), "type") == "standardized"
  result <- if (is.null(newdata)) {
    arrays <- paste0(if (standardized) "standardized" else "residual", c("_u", "_v"))
    columns <- lapply(c(u = arrays[1], v = arrays[2]), analysis_array, handle = object$handle)
    like_reports(list2DF(columns), object)
  } else {
    new_residuals(object, read_new_sets(object, newdata), standardized)
  }
  named_residuals(result, object, standardized)
}

named_residuals <- function(result, analysis, standardized) {
  if (is_scalar(analysis)) return(stats::setNames(result[1], analysis$scales$scalar$name))
  label_columns(result, if (!standardized) analysis$scales)
}

# A file does not say whether its levels are pressures or heights, so then these reports do.
read_new_sets <- function(analysis, newdata) {
  scales <- analysis$scales
  if (is.null(scales$level) && is.null(analysis$data)) {
    scales$level$role <- read_sets(newdata, "newdata")[[1]]$scales$level$role
  }
  read_sets(newdata, "newdata", scales, said_scalar(scales$scalar$name, names(scales$covariates)))
}

# Some rows of reports less the analysis, as `u` and `v`. A scalar or a radial speed has only a `u`.
innovations <- function(analysis, rows) {
  column <- function(name, otherwise = NA) rows[[name]] %||% rep(otherwise, nrow(rows))
  query <- c(rows[intersect(c("lon", "lat", "level", "time"), names(rows))])
  query$covariates <- covariate_matrix(rows, analysis$scales, nrow(rows))
  if (is_scalar(analysis)) {
    analysed <- ask_predictand(c_analysis_predict, analysis, query, "value")
    return(data.frame(u = no_nan(rows$value - column("background", 0) - analysed)))
  }
  wind <- analysed_velocity(analysis, query)
  u <- wind$u + column("background_u", 0)
  v <- wind$v + column("background_v", 0)
  bearing <- column("bearing") * radian
  along <- column("radial") - u * sin(bearing) - v * cos(bearing)
  data.frame(u = ifelse(is.na(bearing), column("u") - u, along), v = column("v") - v)
}

new_residuals <- function(analysis, sets, standardized) {
  if (standardized && is_scalar(analysis)) {
    abort("for a scalar, `newdata` needs type response", kind = "unavailable")
  }
  observations <- observations_handle(sets, analysis$radius)
  rows <- stack_sets(sets)
  # This also refuses reports that lack a level, a time or a background that the analysis had.
  covariance <- if (!is_scalar(analysis)) {
    c_analysis_observation_covariance(analysis$handle, observations, nrow(rows))
  }
  result <- innovations(analysis, rows)
  if (standardized) {
    bearing <- (rows[["bearing"]] %||% rep(NA, nrow(rows))) * radian
    along <- colSums(covariance * rbind(sin(bearing)^2, sin(2 * bearing), cos(bearing)^2))
    result <- result / sqrt(cbind(ifelse(is.na(bearing), covariance[1, ], along), covariance[3, ]))
  }
  as_container(result, sets[[1]]$at$container)
}

#' @rdname analysis_reports
#' @export
fitted.spherewarp_analysis <- function(object, ...) {
  refuse_dots(...)
  predict(object)
}

#' @rdname analysis_reports
#' @export
analysis_score <- function(analysis, newdata) {
  handle <- analysis_handle(analysis)
  observations <- observations_handle(read_new_sets(analysis, newdata), analysis$radius)
  scores <- vapply(codes$measure, function(code) c_analysis_score(handle, observations, code), 0)
  # As everywhere, speeds are in the unit of a `units` column.
  unit <- if (isTRUE(analysis$scales$speed$classed)) analysis$scales$speed
  errors <- c("mean_error", "rms_error")
  replace(scores, errors, scores[errors] / (unit$factor %||% 1))
}

# Asking an analysis or a flow about places or a grid, and labelling the answers.
#
# A query has the `lon`, `lat`, `level` and `time` of each row, and either the table `at` that it
# came from or a `grid` and its `source`.

# The label of a column of results, and its size in SI, if the winds were `units` objects.
result_unit <- function(column, speed) {
  column <- sub("_increment$", "", column)
  if (is_spelt(column, "((residual|sigma|background)_)?[uv]|speed|radial")) return(speed)
  if (is_spelt(column, "[uv]_[uv]|rotational|divergent")) {
    return(list(label = sprintf("(%s)^2", speed$label), factor = speed$factor^2))
  }
  if (!column %in% constants$quantity) return(NULL)
  list(label = if (column %in% potentials) "m^2/s" else "1/s", factor = 1)
}

potentials <- c("stream_function", "velocity_potential")

label_columns <- function(columns, scales) {
  for (name in names(columns)) {
    if (is.double(columns[[name]]) && !is.object(columns[[name]])) {
      columns[[name]] <- no_nan(columns[[name]])
    }
    unit <- if (isTRUE(scales$speed$classed)) result_unit(name, scales$speed)
    if (isTRUE(scales$scalar$classed) && name == scales$scalar$name) {
      unit <- list(label = scales$scalar$units, factor = 1)
    }
    if (!is.null(unit)) columns[[name]] <- with_units(columns[[name]] / unit$factor, unit$label)
  }
  columns
}

# The units of some columns of bare results, for those whose data had any.
known_units <- function(columns, scales) {
  sapply(columns, simplify = FALSE, function(name) {
    if (identical(name, scales$scalar$name)) return(scales$scalar$units)
    if (!is.null(scales$speed)) result_unit(name, list(label = "m/s", factor = 1))$label
  })
}

# `wanted` says whether the data had levels and times. An argument wins over a column.
read_query <- function(newdata, scales, wanted, level = NULL, time = NULL) {
  for (name in names(which(!wanted & c(level = !is.null(level), time = !is.null(time))))) {
    abort("the data had no ", name, "s, so give no ", quoted(name))
  }
  level <- read_level(level, scales)
  seconds <- read_times(time, scales$clock, "`time`")
  newdata <- from_raster(newdata, "newdata", fields = FALSE)
  if (!is_grid(newdata)) newdata <- as_rows(newdata, "newdata")
  at <- if (!is_grid(newdata)) read_points(newdata, "newdata")
  said <- query_roles(newdata, scales, wanted & c(is.null(level), is.null(seconds)))
  said <- c(said, query_scalar_roles(newdata, scales))
  axes <- if (is.null(at)) grid_axes(newdata, "newdata")
  if (!is.null(at)) said[forms$lonlat] <- 0
  reading <- read_columns(newdata, "query", "newdata", said, axes, warns = FALSE)
  level <- level %||% role_levels(reading, scales)
  seconds <- seconds %||% role_seconds(reading, scales$clock)
  if (is.null(at)) return(c(grid_query(reading, level, seconds), list(source = newdata)))
  where <- unname(lonlat_of(at))
  rows <- nrow(where)
  list(
    lon = where[, 1], lat = where[, 2], level = for_each_row(level, rows, "level"),
    time = for_each_row(seconds, rows, "time"), at = at, reading = reading
  )
}

# A column that could be the data's kind of level is taken for it, even if it is a bare `level`.
query_roles <- function(newdata, scales, wanted) {
  said <- list(time = NA, pressure = NA, height = NA)[!wanted[c("time", "level", "level")]]
  role <- if (wanted[["level"]]) scales$level$role
  own <- candidates(newdata, c(role, if (identical(role, "height")) "depth"))
  if (length(own) != 1) return(said)
  if (is_spelt(as_words(own), "lev(el)?(_.*)?") && isTRUE(scales$level$down)) role <- "depth"
  replace(said, role, own)
}

for_each_row <- function(values, rows, name) {
  if (is.null(values)) return(NULL)
  if (!length(values) %in% c(1, rows)) abort(quoted(name), " must have one value, or one per row")
  rep_len(values, rows)
}

grid_query <- function(reading, level, seconds) {
  if (length(level) > 1) abort("a grid takes one `level`")
  grid <- grid_nodes(reading)
  grid$time <- seconds
  nodes <- prod(grid_shape(grid))
  rows <- nodes * max(length(grid$time), 1)
  lat <- if (is.matrix(grid$lat)) grid$lat else rep(grid$lat, each = length(grid$lon))
  list(
    lon = rep_len(grid$lon, rows), lat = rep_len(lat, rows),
    level = for_each_row(level, rows, "level"), time = rep(grid$time, each = nodes), grid = grid,
    reading = reading
  )
}

# Gives the query a level or a time, if the data had only one.
complete_query <- function(query, name, ends) {
  if (is.null(ends) || !is.null(query[[name]])) return(query)
  if (ends[1] != ends[2]) {
    abort("the data had ", name, "s, so give ", quoted(name), ", or such a column in `newdata`")
  }
  query[[name]] <- rep(ends[1], length(query$lon))
  query
}

# A named list of columns, in the likeness of what was asked about.
write_answer <- function(columns, query, scales, spatial = TRUE) {
  grid <- query$grid
  if (!is.null(grid)) {
    shape <- c(grid_shape(grid), if (length(grid$time) > 1) length(grid$time))
    if (!is.null(grid$time)) grid$time <- write_times(grid$time, scales$clock)
    fields <- label_columns(lapply(columns, array, shape), scales)
    return(raster_like(c(grid, fields), query$source, known_units(names(fields), scales)))
  }
  at <- query$at
  if (at$container == "matrix" && isTRUE(scales$speed$classed)) at$container <- "data.frame"
  table <- write_like(do.call(cbind, columns), at, names(columns))
  if (is.data.frame(table)) table <- label_columns(table, scales)
  with_geometry(table, if (spatial) at$geometry)
}

as_types <- function(type, object = NULL) {
  allowed <- c("velocity", "wind", constants$quantity)
  if (is_scalar(object)) allowed <- names(scalar_types)
  type <- type %||% allowed[1]
  if (!is.character(type) || length(type) == 0) type <- list(NA)
  unique(vapply(type, one_of, "", allowed, "type", USE.NAMES = FALSE))
}

# The columns of some types, from a function for the velocity and one for a quantity's code.
typed_columns <- function(types, velocity_at, quantity_at) {
  velocity <- if (any(is_motion(types))) velocity_at()
  columns <- lapply(types, function(type) {
    switch(type,
      velocity = velocity,
      wind = c_wind_from_velocity(velocity$u, velocity$v),
      stats::setNames(list(quantity_at(code_of(type, "quantity"))), type)
    )
  })
  do.call(c, columns)
}

#' The analysed wind or scalar, anywhere
#'
#' @param object An analysis, from [spherewarp_analysis()].
#' @param newdata Places, as a table or an `sf` object, with a level, a time and covariates for each
#'   if the reports had them. Or a grid, as `list(lon, lat)`, perhaps with some `time`s, and an
#'   array or a number for each covariate. Or a [raster][spherewarp-rasters]. The default is the
#'   reports themselves.
#' @param type Any of `"velocity"` (u and v), `"wind"` (speed and direction), `"vorticity"`,
#'   `"divergence"`, `"stretching"` and `"shearing"`. A flow also has the `"stream_function"` and
#'   the `"velocity_potential"`. A scalar has its `"value"` and its `"gradient"`, to the east and
#'   the north. The default is the velocity or the value.
#' @param level,time The pressure or height, and the time, in place of columns of `newdata`. A bare
#'   level is in hPa or metres, if the reports' had units. A bare time is in the unit of theirs. A
#'   date may be written as `"1995-03-18 12:00"`, in UTC.
#' @param se.fit Whether to give standard errors.
#' @param target Whether those of the wind are for the true wind, or for a new report of the first
#'   set.
#' @param ... Not used.
#' @return A table like `newdata`, with a row for each place. For a grid, a list of its axes and of
#'   arrays with the dimensions `[lon, lat]` or `[lon, lat, time]`, which [as.data.frame()] takes.
#'   For a raster, a raster.
#'
#'   With `se.fit = TRUE`, a list of that `fit`, its `se.fit` and, for a wind, the `covariance` of
#'   `u` and `v`, which [covariance_ellipse()] takes.
#'
#'   If the reports had a background, `newdata` should have one too, and it is added to the wind.
#'   All else is a difference from the background, and has a name such as `u_increment`.
#' @examples
#' analysis <- spherewarp_analysis(winds[1:200, ])
#' cities <- data.frame(lon = c(139.7, -74), lat = c(35.7, 40.7), row.names = c("Tokyo", "NYC"))
#' predict(analysis, cities, c("wind", "vorticity"), se.fit = TRUE)
#'
#' grid <- predict(analysis, list(lon = seq(0, 350, 10), lat = seq(-80, 80, 10)))
#' contour(grid$lon, grid$lat, grid$u)
#' @export
predict.spherewarp_analysis <- function(object, newdata = NULL, type = NULL, level = NULL,
                                        time = NULL, se.fit = FALSE,
                                        target = c("mean", "observation"), ...) {
  refuse_dots(...)
  types <- as_types(type, object)
  target <- choose_code(target, "target")
  query <- analysis_query(object, newdata, level, time)
  fit <- write_answer(analysed_columns(object, query, types), query, object$scales)
  if (!as_flag(se.fit, "se.fit")) return(fit)
  parts <- Filter(length, analysed_errors(object, query, types, target))
  c(list(fit = fit), lapply(parts, write_answer, query, object$scales, spatial = FALSE))
}

analysis_query <- function(analysis, newdata, level, time) {
  if (is.null(newdata)) {
    if (!is.null(level) || !is.null(time)) abort("with a `level` or a `time`, give `newdata`")
    return(own_query(analysis))
  }
  layered <- has_background(analysis) || length(analysis$scales$covariates) > 0
  newdata <- from_raster(newdata, "newdata", fields = layered)
  wanted <- c(level = !is.null(analysis$levels), time = !is.null(analysis$span))
  query <- read_query(newdata, analysis$scales, wanted, level, time)
  query <- complete_query(complete_query(query, "level", analysis$levels), "time", analysis$span)
  check_reach(analysis, query$level, query$time)
  others <- scalar_columns(query$reading, analysis$scales)
  query$covariates <- covariate_matrix(others, analysis$scales, length(query$lon))
  if (has_background(analysis)) query$background <- read_background(query, analysis$scales, others)
  query
}

own_query <- function(analysis) {
  data <- analysis$data %||% abort("this analysis was read from a file, so give `newdata`")
  query <- as.list(data$rows[intersect(c("lon", "lat", "level", "time"), names(data$rows))])
  values <- matrix(0, nrow(data$rows), 0, dimnames = list(data$names, NULL))
  query$at <- list(values = values, container = sub("matrix", "data.frame", data$container))
  query$covariates <- covariate_matrix(data$rows, analysis$scales, nrow(data$rows))
  if (has_background(analysis)) query$background <- own_background(data$rows)
  query
}

# An increment whose background was a flow has none in its rows.
own_background <- function(rows) {
  columns <- grep("^background", names(rows))
  if (length(columns) > 0) rows[columns]
}

# A bare background is in the unit of the winds, as it was in the reports.
read_background <- function(query, scales, others) {
  roles <- c("background_u", "background_v")
  parts <- lapply(roles, role_speeds, reading = query$reading, scales$speed)
  if (!is.null(scales$scalar)) parts <- others["background"]
  if (all(lengths(parts) > 0)) parts
}

# So far from the data, a level or a time is likely to be in another unit.
check_reach <- function(analysis, level, time) {
  check <- function(values, ends, name, as_text) {
    middle <- mean(ends)
    reach <- 1.5 * (ends[2] - ends[1]) + 1e-9 * abs(middle)
    far <- values[which(abs(values - middle) > reach)]
    if (length(far) == 0) return()
    warn(
      "the ", name, " ", as_text(far[1]), " is far outside those of the reports, ",
      format_range(as_text(ends)), kind = "outside"
    )
  }
  if (!is.null(level)) check(level, analysis$levels, "level", as.character)
  as_text <- function(seconds) format_times(seconds, analysis$scales$clock)
  if (!is.null(time)) check(time, analysis$span, "time", as_text)
}

ask_analysis <- function(routine, analysis, query, ...) {
  routine(
    analysis = analysis$handle, lon = query$lon, lat = query$lat, level = query[["level"]],
    time = query[["time"]], covariates = query$covariates, ...
  )
}

ask_predictand <- function(routine, analysis, query, name, ...) {
  if (!name %in% constants$predictand) {
    abort("an analysis has no ", name, ", but its as_flow() has", kind = "unavailable")
  }
  ask_analysis(routine, analysis, query, predictand = code_of(name, "predictand"), ...)
}

analysed_velocity <- function(analysis, query, routine = c_analysis_predict, ...) {
  if (is.null(query$covariates) && ...length() == 0) {
    where <- lapply(c("lon", "lat", "level", "time"), function(name) query[[name]])
    return(do.call(c_analysis_velocity, c(list(analysis$handle), where)))
  }
  lapply(c(u = "u", v = "v"), function(name) ask_predictand(routine, analysis, query, name, ...))
}

# With a `seed`, they are those of a draw.
analysed_columns <- function(analysis, query, types, ...) {
  routine <- if (...length() == 0) c_analysis_predict else c_analysis_predict_draw
  if (is_scalar(analysis)) return(scalar_fields(routine, analysis, query, types, ...))
  differences <- has_background(analysis) && is.null(query$background)
  if (differences && "wind" %in% types) {
    abort("the reports had a background, so `newdata` needs `background_u` and `background_v`")
  }
  velocity_at <- function() {
    Map(`+`, analysed_velocity(analysis, query, routine, ...), query$background %||% list(0, 0))
  }
  quantity_at <- function(code) {
    ask_predictand(routine, analysis, query, name_of(code, "quantity"), ...)
  }
  columns <- typed_columns(types, velocity_at, quantity_at)
  partial <- has_background(analysis) & (differences | names(columns) %in% constants$quantity)
  stats::setNames(columns, paste0(names(columns), ifelse(partial, "_increment", "")))
}

analysed_errors <- function(analysis, query, types, target) {
  true <- codes$target[["mean"]]
  if (is_scalar(analysis)) {
    errors <- lapply(types, function(type) {
      own <- if (type == "value") target else true
      scalar_results(c_analysis_predict_error, analysis, query, type, target = own)
    })
    return(list(se.fit = do.call(c, errors)))
  }
  covariance <- NULL
  if (any(is_motion(types))) {
    entries <- ask_analysis(c_analysis_predict_covariance, analysis, query, target = target)
    covariance <- list(u_u = entries[1, ], u_v = entries[2, ], v_v = entries[3, ])
  }
  errors <- typed_columns(
    unique(replace(types, types == "wind", "velocity")),
    function() list(u = sqrt(covariance$u_u), v = sqrt(covariance$v_v)),
    function(code) {
      name <- name_of(code, "quantity")
      ask_predictand(c_analysis_predict_error, analysis, query, name, target = true)
    }
  )
  list(se.fit = errors, covariance = covariance)
}

#' The wind of a flow, anywhere
#'
#' It warns of places outside the flow's grid or region, where the flow is a guess.
#'
#' @inheritParams predict.spherewarp_analysis
#' @param object A flow, from [as_flow()].
#' @param newdata Places, as a table or an `sf` object, with a `time` for each unless the flow is
#'   steady. Or a grid, as `list(lon, lat)`, perhaps with some `time`s. Or a
#'   [raster][spherewarp-rasters].
#' @param time The time, in place of one in `newdata`. It must be within the flow's range.
#' @return A table like `newdata`, with a row for each place. For a grid, a list of its axes and of
#'   arrays with the dimensions `[lon, lat]` or `[lon, lat, time]`, which [as.data.frame()] takes.
#'   For a raster, a raster.
#' @examples
#' grid <- expand.grid(lon = seq(0, 350, 10), lat = seq(-85, 85, 10))
#' flow <- as_flow(transform(grid, u = 20 * cospi(lat / 180), v = 0))
#' predict(flow, data.frame(lon = 0, lat = c(0, 45, 90)), c("wind", "vorticity"))
#' @export
predict.spherewarp_flow <- function(object, newdata, type = "velocity", time = NULL, ...) {
  refuse_dots(...)
  types <- as_types(type)
  steady <- is_steady(object)
  wanted <- c(level = FALSE, time = !steady || !is.null(time))
  query <- read_query(newdata, object$scales, wanted, time = time)
  query <- complete_query(query, "time", if (steady) c(0, 0) else range(object$seconds))
  check_within_times(object, query$time)
  outside <- sum(!within_flow(object, query$lon, query$lat) & !is.na(query$lon + query$lat))
  if (outside > 0) {
    warn(outside, " of the places lie outside the flow's data, and are guesses", kind = "outside")
  }
  write_answer(flow_columns(object, query, types), query, object$scales)
}

# The library takes one time in each call, and has a faster way with a whole grid.
flow_columns <- function(flow, query, types) {
  by_time <- function(outputs, at_places, on_grid, ...) {
    columns <- sapply(outputs, function(name) rep(NA_real_, length(query$lon)), simplify = FALSE)
    known <- which(!is.na(query$time))
    axes <- if (!is.matrix(query$grid$lon)) query$grid
    routine <- if (is.null(axes)) at_places else on_grid
    for (rows in split(known, match(query$time[known], query$time))) {
      where <- axes %||% list(lon = query$lon[rows], lat = query$lat[rows])
      time <- query$time[rows[1]]
      found <- routine(flow = flow$handle, lon = where$lon, lat = where$lat, time = time, ...)
      for (name in outputs) columns[[name]][rows] <- if (is.list(found)) found[[name]] else found
    }
    columns
  }
  typed_columns(
    types, function() by_time(c("u", "v"), c_flow_velocity, c_flow_velocity_on_grid),
    function(code) by_time("out", c_flow_quantity, c_flow_quantity_on_grid, quantity = code)$out
  )
}

#' Make a flow from an analysis or a grid
#'
#' A flow is a smooth wind at one level: steady, or given at some times and linear between them. It
#' gives [vorticity and the like][predict.spherewarp_flow] anywhere, and the
#' [paths of parcels][flow_trajectories].
#'
#' A grid is a list of the axes `lon`, `lat` and perhaps `time`, and the arrays `u` and `v` with the
#' dimensions `[lon, lat]` or `[lon, lat, time]`, as they come from a NetCDF file. Or it is a table
#' with a row for each node, in any order. `NA` is a gap, as is an absent row. Names and units are
#' read as [spherewarp-tables] says. A regular or Gaussian global grid is reproduced exactly. Any
#' other is fitted, and continued smoothly over its gaps. Its values are taken as true, so make an
#' analysis of noisy ones.
#'
#' Flows add and subtract, and may be multiplied or divided by a number. A sum holds over the times
#' and the places that both flows do.
#'
#' `simulate()` draws flows from the analysis's posterior, as an ensemble. One `seed` gives the
#' same members at every level and time. For a scalar, or with `newdata`, each member is instead
#' what [predict()][predict.spherewarp_analysis] gives, whose other arguments it then takes.
#'
#' @param x An analysis, a grid or a [raster][spherewarp-rasters].
#' @param object An analysis.
#' @param level The pressure or height, if the reports had more than one.
#' @param times The rising times at which to take the analysis. One makes a steady flow. By default
#'   they span the reports, or the background of reports of one time, so closely that the wind is
#'   nearly linear between them.
#' @param region The cap that the flow covers, as `c(lon, lat, angle)` in degrees. An angle of 180
#'   is the whole sphere. The default is a cap about the reports.
#' @param part For the nearest non-divergent wind, `"rotational"`; for the nearest irrotational one,
#'   `"divergent"`.
#' @param max_degree The highest degree of the harmonics, at most 1023.
#' @param allowed_error The root mean square speed by which the flow may miss its data. The default
#'   is a tenth of an analysis's own uncertainty, and at most 2e-4 of a grid's speed.
#' @inheritParams spherewarp_analysis
#' @param nsim The number of flows.
#' @param seed As in [stats::simulate()].
#' @param ... For `simulate()`, the arguments of `as_flow()`. Otherwise not used.
#' @return A flow, of class `spherewarp_flow`, or from `simulate()` a list of them. It can be saved
#'   with [saveRDS()] or [write_flow()]. It is a list, with those of these elements that apply:
#'   * `times`, `radius`, `degree`, `layers`, and `is_increment`, which is 1 if it is only a
#'     difference from a background, and so moves nothing.
#'   * `zoom`, `zoom_longitude`, `zoom_latitude`: how much a region is magnified, and its centre.
#'   * `speed`, `error`, `allowed_error`: the root mean square of the data, of what the flow misses,
#'     and of what it aimed at. It warns if the degree ran out first.
#'   * `boundaries`: see [with_boundaries()]. If its analysis jumps across one, `jump_width` is the
#'     length over which the flow spreads that jump.
#'   * `nodes_used`, `nodes_filled`, `nodes_ignored`: the winds that were used, the gaps, and those
#'     left out on a repeated seam or a pole. `times_skipped` counts the times that had no wind.
#' @examples
#' lon <- seq(0, 350, 10)
#' lat <- seq(-85, 85, 10)
#' u <- outer(lon, lat, function(lon, lat) 20 * cospi(lat / 180))
#' as_flow(list(lon = lon, lat = lat, u = u, v = 0 * u))
#'
#' analysis <- spherewarp_analysis(winds[1:100, ])
#' as_flow(analysis)
#' members <- simulate(analysis, nsim = 2, seed = 1, allowed_error = 3)
#' sapply(members, predict, c(lon = 140, lat = 35))
#' @export
as_flow <- function(x, ...) UseMethod("as_flow")

#' @rdname as_flow
#' @export
as_flow.default <- function(x, part = c("both", "rotational", "divergent"), max_degree = NULL,
                            allowed_error = NULL, radius = 6371e3, ...) {
  refuse_dots(...)
  grid <- read_wind_grid(x, "x", radius)
  options <- flow_options(part, max_degree, allowed_error, grid$scales)
  # One time is a steady wind.
  times <- if (length(grid$time) > 1) grid$time
  radius <- scaled_radius(radius, grid$scales)
  handle <- on_grid(c_flow_from_grid, c_flow_from_curvilinear, grid,
                    times = times, u = grid$u, v = grid$v, radius = radius, options = options)
  flow <- made_flow(handle, grid$scales, grid$time, grid_outline(grid), part)
  flow$reading <- grid$summary
  if (flow$times_skipped > 0) {
    empty <- format_times(setdiff(grid$time, flow$seconds), grid$scales$clock)
    named <- if (length(empty) < 4) empty else c(empty[1], "...", empty[length(empty)])
    warn("there is no wind at ", toString(named), ", so the flow passes over ", length(empty),
         " of its times", kind = "columns")
  }
  flow
}

#' @export
as_flow.spherewarp_flow <- function(x, ...) {
  refuse_dots(...)
  x
}

#' @rdname as_flow
#' @export
as_flow.spherewarp_analysis <- function(x, level = NULL, times = NULL, region = NULL,
                                        part = c("both", "rotational", "divergent"),
                                        max_degree = NULL, allowed_error = NULL, ...) {
  refuse_dots(...)
  flow_maker(x, level, times, region, part, max_degree, allowed_error)()
}

#' @rdname as_flow
#' @export
simulate.spherewarp_analysis <- function(object, nsim = 1, seed = NULL, ...) {
  if (is_scalar(object) || "newdata" %in% ...names()) return(simulate_at(object, nsim, seed, ...))
  make <- flow_maker(object, ...)
  members <- sprintf("sim_%d", seq_len(as_count(nsim, "nsim")))
  with_seed(seed, sapply(members, function(name) make(draw_seed()), simplify = FALSE))
}

flow_options <- function(part, max_degree, allowed_error, scales, frame = parent.frame()) {
  options <- options_handle(frame = frame)
  c_options_set_flow_part(options, choose_code(part, "part"))
  if (!is.null(max_degree)) {
    c_options_set_flow_max_degree(options, as_count(max_degree, "max_degree"))
  }
  if (!is.null(allowed_error)) {
    error <- as_measure(allowed_error, "speed", "allowed_error")
    # A bare speed is in the unit of the results.
    if (!carries_units(allowed_error) && isTRUE(scales$speed$classed)) {
      error <- error * scales$speed$factor
    }
    c_options_set_flow_allowed_error(options, error)
  }
  options
}

# The level and the times at which to take an analysis.
read_section <- function(analysis, level, times, name = "times") {
  if (is.null(analysis$levels) && !is.null(level)) {
    abort("the data had no levels, so give no `level`")
  }
  if (is.null(analysis$span) && !is.null(times)) {
    abort("the data had no times, so give no ", quoted(name))
  }
  if (!is.null(analysis$levels)) {
    only <- unique(analysis$levels)
    if (is.null(level) && length(only) > 1) {
      abort(
        "the reports' levels run from ", format_range(only), ", so give a `level`. If that column ",
        "is no coordinate, drop it before the analysis"
      )
    }
    level <- as_number(read_level(level %||% only, analysis$scales), "level")
  }
  section <- list(level = level, times = read_times(times, analysis$scales$clock, quoted(name)))
  check_reach(analysis, section$level, section$times)
  section
}

# Gives the function that makes the analysis's own flow or, with a seed, a draw.
flow_maker <- function(analysis, level = NULL, times = NULL, region = NULL, part = "both",
                       max_degree = NULL, allowed_error = NULL, ..., span = NULL) {
  refuse_dots(...)
  section <- read_section(analysis, level, times)
  seconds <- section$times
  if (is.null(seconds) && !is.null(span)) {
    seconds <- c_analysis_flow_times(analysis$handle, section$level, span[1], span[2])
  }
  if (!is.null(region)) check_region(region)
  if (has_background(analysis)) {
    warn("the reports had a background, so the flow is the difference from it", kind = "increment")
  }
  function(seed = NULL) {
    options <- flow_options(part, max_degree, allowed_error, analysis$scales)
    if (!is.null(region)) c_options_set_flow_region(options, region[[1]], region[[2]], region[[3]])
    handle <- if (is.null(seed)) {
      c_flow_from_analysis(analysis$handle, section$level, seconds, options)
    } else {
      c_analysis_draw(analysis$handle, section$level, seconds, seed, options)
    }
    outline <- if (is.null(region)) report_places(analysis)
    made_flow(handle, analysis$scales, seconds %||% analysis$span[1], outline, part)
  }
}

check_region <- function(region) {
  if (!is.numeric(region) || is.object(region) || length(region) != 3) {
    abort("`region` must be a longitude, a latitude and an angle, in bare degrees")
  }
}

# Enough of the reports' places to frame a picture.
report_places <- function(analysis) {
  rows <- analysis$data$rows
  if (is.null(rows)) return(NULL)
  known <- which(!is.na(rows$lon + rows$lat))
  ends <- unlist(lapply(rows[c("lon", "lat")], function(x) known[match(range(x[known]), x[known])]))
  sample <- unique(c(ends, known[seq(1, length(known), length.out = min(length(known), 2000))]))
  unique(places(rows$lon[sample], rows$lat[sample]))
}

new_flow <- function(handle, scales, seconds = NULL, outline = NULL) {
  given <- c_flow_times(handle)
  if (length(given) > 0) seconds <- given
  flow <- c(gather("flow_value", function(key) c_flow_value(handle, key)), list(
    times = if (length(seconds) > 0) write_times(seconds, scales$clock),
    boundaries = new_boundaries(if_available(c_flow_boundaries(handle))),
    seconds = seconds, outline = outline, scales = scales, handle = handle
  ))
  structure(Filter(length, flow), class = "spherewarp_flow")
}

made_flow <- function(handle, scales, seconds, outline, part) {
  flow <- new_flow(handle, scales, seconds, outline)
  whole <- one_of(part, constants$part, "part") == "both"
  if (whole && flow$error > max(2 * flow$allowed_error, 1e-3 * flow$speed)) {
    flow$warnings <- c(degree_too_low = paste0(
      "at degree ", flow$degree, " the flow misses its data by ",
      format_speed(flow$error, scales, 2),
      " in root mean square, where their speed is ", format_speed(flow$speed, scales, 2)
    ))
  }
  raise_warnings(flow)
}

flow_handle <- function(flow) {
  if (!inherits(flow, "spherewarp_flow")) {
    abort("`flow` must be a flow, from as_flow(), not ", class(flow)[1])
  }
  flow$handle
}

#' @export
Ops.spherewarp_flow <- function(e1, e2) {
  operator <- get(".Generic")
  times <- function(flow, factor) {
    handle <- c_flow_scale(flow$handle, as_number(factor, "the factor"))
    new_flow(handle, flow$scales, flow$seconds, flow$outline)
  }
  if (missing(e2) && operator != "!") return(times(e1, if (operator == "-") -1 else 1))
  flows <- c(inherits(e1, "spherewarp_flow"), !missing(e2) && inherits(e2, "spherewarp_flow"))
  switch(paste0(operator, paste(as.integer(flows), collapse = "")),
    "+11" = add_flows(e1, e2), "-11" = add_flows(e1, times(e2, -1)),
    "*10" = times(e1, e2), "*01" = times(e2, e1), "/10" = times(e1, 1 / e2),
    abort("flows can be added and subtracted, and multiplied or divided by a number")
  )
}

add_flows <- function(first, second) {
  if (is_steady(first) && !is_steady(second)) return(add_flows(second, first))
  if (!is_steady(second)) check_same_clock(first$scales$clock, second, "the other flow")
  new_flow(c_flow_add(first$handle, second$handle), first$scales, first$seconds, first$outline)
}

check_same_clock <- function(clock, flow, what) {
  if (isTRUE(clock$dated != flow$scales$clock$dated)) {
    abort("the times of ", what, " must be ", if (clock$dated) "dates" else "elapsed times", " too")
  }
}

is_steady <- function(flow) length(flow$seconds) < 2

# A parcel that starts outside the flow's data has no path, however short.
within_flow <- function(flow, lon, lat) {
  start <- flow$seconds[1] %||% 0
  # A difference from a background moves nothing, and holds wherever its background does.
  if (isTRUE(flow$is_increment == 1)) return(rep(TRUE, length(lon)))
  !is.na(c_flow_trajectories(flow$handle, lon, lat, start, start)$to_lon[, 1])
}

#' The parts and the spectrum of a flow
#'
#' A wind is the sum of a rotational part, which has no divergence, and a divergent part, which has
#' no vorticity. Within a region, a wind with neither belongs to both. So the parts and the spectrum
#' of a regional flow depend on how it is continued outside.
#'
#' @param flow A flow, from [as_flow()].
#' @param part The part to keep.
#' @param time A time within the flow's range, unless it is steady.
#' @param degree The highest degree, on the real sphere. The default is the flow's own times its
#'   zoom, and at most 1023.
#' @return `flow_part()` gives a flow. `flow_spectrum()` gives a data frame of the mean square speed
#'   over the sphere, for each `degree`, of the `rotational` and the `divergent` part.
#' @examples
#' flow <- as_flow(spherewarp_analysis(winds[1:100, ]))
#' head(flow_spectrum(flow))
#' predict(flow_part(flow, "divergent"), c(lon = 140, lat = 35))
#' @export
flow_part <- function(flow, part = c("rotational", "divergent")) {
  code <- code_of(one_of(part, c("rotational", "divergent"), "part"), "part")
  new_flow(c_flow_part(flow_handle(flow), code), flow$scales, flow$seconds, flow$outline)
}

#' @rdname flow_part
#' @export
flow_spectrum <- function(flow, time = NULL, degree = NULL) {
  handle <- flow_handle(flow)
  if (is.null(time) && !is_steady(flow)) abort("the flow has times, so give a `time`")
  most <- codes$max[["field_degree"]]
  degree <- as_count(degree %||% min(ceiling(flow$degree * flow$zoom), most), "degree")
  if (degree > most) abort("`degree` must be at most ", most)
  seconds <- read_moment(time, flow$scales$clock, "time") %||% 0
  check_within_times(flow, seconds)
  power <- c_flow_spectrum(handle, seconds, degree)
  label_columns(data.frame(degree = seq_len(degree), power), flow$scales)
}

#' @export
print.spherewarp_flow <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  writeLines(if (is_steady(x)) "Steady flow" else sprintf("Flow at %d times", length(x$seconds)))
  speed <- function(value) if (!is.null(value)) format_speed(value, x$scales, digits)
  nodes <- unlist(x[c("nodes_used", "nodes_filled", "nodes_ignored")])
  print_figures(c(
    Times = if (!is.null(x$seconds)) format_range(format_times(range(x$seconds), x$scales$clock)),
    Degree = x$degree, Layers = if (isTRUE(x$layers > 1)) x$layers,
    Zoom = if (x$zoom > 1) {
      sprintf("%.3g times, about (%.1f, %.1f)", x$zoom, x$zoom_longitude, x$zoom_latitude)
    },
    "Root mean square speed" = speed(x[["speed"]]), "Misses its data by" = speed(x[["error"]]),
    Nodes = if (!is.null(nodes)) {
      toString(sprintf("%.0f %s", nodes, sub("nodes_", "", names(nodes)))[nodes > 0])
    }
  ))
  print_reading(x$reading)
  print_warnings(x$warnings)
  invisible(x)
}

#' @export
summary.spherewarp_flow <- function(object, ...) {
  seconds <- if (is_steady(object)) 0 else object$seconds
  at <- flow_outline(object)
  at <- at[within_flow(object, at[, 1], at[, 2]), , drop = FALSE]
  query <- list(
    lon = rep(at[, 1], length(seconds)), lat = rep(at[, 2], length(seconds)),
    time = rep(seconds, each = nrow(at))
  )
  columns <- flow_columns(object, query, c("velocity", "wind", "vorticity", "divergence"))
  columns <- label_columns(columns[names(columns) != "direction"], object$scales)
  ranges <- t(vapply(lapply(columns, bare), stats::quantile, numeric(5)))
  colnames(ranges) <- c("Min", "1Q", "Median", "3Q", "Max")
  structure(list(flow = object, quantiles = ranges), class = "summary.spherewarp_flow")
}

#' @export
print.summary.spherewarp_flow <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print(x$flow, digits)
  cat("\nAt a sample of places:\n")
  print(noquote(formatC(x$quantiles, digits = digits, format = "g")), right = TRUE)
  invisible(x)
}

# Places that span a flow. One from a file covers the cap that its zoom makes a hemisphere.
flow_outline <- function(flow) {
  if (!is.null(flow$outline)) return(flow$outline)
  reach <- if (flow$zoom > 1) 2 * atan(1 / flow$zoom) else pi
  index <- seq_len(400) - 0.5
  angle <- acos(1 - (1 - cos(reach)) * index / 400)
  turn <- index * pi * (3 - sqrt(5))
  centre <- places(rep(flow$zoom_longitude %||% 0, 400), flow$zoom_latitude %||% 90)
  sphere_move(centre, angle * cbind(u = sin(turn), v = cos(turn)), 1, 1)
}

#' @rdname read_analysis
#' @export
read_flow <- function(path, tz = NULL) new_flow(c_flow_load(path), list(clock = file_clock(tz)))

#' @rdname read_analysis
#' @export
write_flow <- function(flow, path) {
  c_flow_save(flow_handle(flow), path)
  invisible(flow)
}

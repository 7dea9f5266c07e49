#' Move with a wind
#'
#' `flow_trajectories()` follows parcels forwards or backwards. `flow_warp()` gives the warp that
#' takes every parcel from the start to the end. That warp follows the wind as it turns, and is
#' proved to be invertible.
#'
#' @param flow A flow, from [as_flow()], or an analysis, which is made a flow over the times needed.
#'   Or a [raster][spherewarp-rasters] of winds.
#' @param from The places of the parcels at the start, as a table or an `sf` object.
#' @param duration How long they move, which is negative to go back in time. It is a `difftime`, a
#'   `units` object, or a bare number in the unit of the data's times, which for dates is seconds.
#' @param start The time of the start or, for trajectories, one for each parcel. The default is the
#'   first time of the data or, to go back, the last.
#' @param steps The number of equal intervals at which the places are given. It does not affect
#'   their accuracy.
#' @param times In place of `duration` and `steps`, the times at which the places are wanted. They
#'   run away from the start, which by default is the first of them.
#' @param tolerance The length by which the steps may err in all. The default is 25 m on the whole
#'   Earth, and less in a region.
#' @param extrapolate Whether parcels go on through the gaps of a grid and beyond the network of an
#'   analysis, where the flow is a guess. Their `status` still tells of it.
#' @param ... For an analysis, the `level` and other arguments of [as_flow()].
#' @return `flow_trajectories()` gives a data frame with a row for each `parcel` at each `time`,
#'   with its `lon` and `lat`. Parcels have the row names of `from`, or else numbers. One is
#'   `NA` before its start, after its end and, with a warning, once it has left the flow's data. Its
#'   `status` is `"arrived"`, `"left_grid"`, `"entered_gap"`, `"left_data"` or, if it stopped at a
#'   [coast][with_boundaries], `"beached"`. The attribute `endings` has a row for each parcel, which
#'   says when and where. The result has a [plot()][plot.spherewarp_analysis] method. For an `sf`
#'   object it is one too, of points.
#'
#'   `flow_warp()` gives a warp, for [predict()][predict.spherewarp] or [warp_advect()].
#' @examples
#' flow <- as_flow(spherewarp_analysis(winds[1:100, ]))
#' cities <- data.frame(lon = c(139.7, -74), lat = c(35.7, 40.7), row.names = c("Tokyo", "NYC"))
#' day <- as.difftime(24, units = "hours")
#' flow_trajectories(flow, cities, -day, steps = 2)
#' predict(flow_warp(flow, day), cities)
#' @export
flow_trajectories <- function(flow, from, duration = NULL, start = NULL, steps = 24, times = NULL,
                              tolerance = NULL, ..., extrapolate = FALSE) {
  flow <- flow_of_raster(flow)
  at <- read_points(from, "from")
  if (is.null(duration) == is.null(times)) abort("give a `duration` or `times`, but not both")
  if (as_count(steps, "steps") < 1) abort("`steps` must be at least 1")
  where <- lonlat_of(at)
  trip <- read_releases(flow, duration, start, times, steps, nrow(where))
  if (is.null(start) && is.null(times)) check_release_time(from, flow, trip)
  handle <- flow_over(flow, trip, ...)$handle
  options <- motion_options(tolerance)
  c_options_set_flow_extrapolation(options, as.integer(as_flag(extrapolate, "extrapolate")))
  paths <- c_flow_paths(handle, where[, 1], where[, 2], trip$starts, trip$ends, trip$times, options)
  lost <- sum(!paths$endings[1, ] %in% c(codes$fate[c("arrived", "beached")], NA, NaN))
  if (lost > 0 && !extrapolate) {
    warn(lost, " of the parcels left the flow's data, and are NA from then on", kind = "outside")
  }
  last <- no_nan(paths$endings)
  endings <- data.frame(
    parcel = rownames(at$values) %||% seq_len(nrow(where)),
    time = write_times(last[2, ], trip$clock), lon = last[3, ], lat = last[4, ],
    status = factor(last[1, ], codes$fate, constants$fate)
  )
  parcel <- rep(seq_len(nrow(where)), each = length(trip$times))
  table <- data.frame(
    parcel = endings$parcel[parcel], time = write_times(rep(trip$times, nrow(where)), trip$clock),
    lon = no_nan(c(t(paths$to_lon))), lat = no_nan(c(t(paths$to_lat))),
    status = endings$status[parcel]
  )
  if (!is.null(at$geometry)) {
    points <- geometry_at(places(table$lon, table$lat), at$geometry)
    return(structure(with_geometry(table[-(3:4)], points), endings = endings))
  }
  table <- as_container(table, at$container)
  structure(table, class = c("spherewarp_trajectories", class(table)), endings = endings)
}

# A trip that holds those of all the parcels, with their `starts`, `ends` and `times`.
read_releases <- function(flow, duration, start, times, steps, count) {
  if (!length(start) %in% c(0, 1, count)) abort("give one `start`, or one for each parcel")
  starts <- if (length(start) > 1) read_times(start, flow$scales$clock, "`start`")
  if (length(starts) > 0 && all(is.na(starts))) abort("every `start` is NA")
  extremes <- list(start)
  if (!is.null(starts)) extremes <- list(start[which.min(starts)], start[which.max(starts)])
  trips <- lapply(extremes, function(start) read_trip(flow, duration, start, times))
  trip <- trips[[1]]
  lasting <- trip$end - trip$start
  trip$starts <- starts %||% rep(trip$start, count)
  whole <- range(unlist(lapply(trips, `[`, c("start", "end"))))
  if (is.null(times)) {
    trip$ends <- if (is.null(starts)) rep(trip$end, count) else starts + lasting
    if (lasting < 0) whole <- rev(whole)
    intervals <- if (lasting == 0) steps else ceiling(steps * diff(whole) / lasting - 1e-9)
    trip$times <- c(whole[1] + lasting / steps * (seq_len(intervals) - 1), whole[2])
  } else {
    # A parcel whose start is past the last time never sets out.
    heading <- trip$end - if (length(times) > 1 && length(starts) > 0) trip$times[1] else trip$start
    trip$ends <- (if (heading < 0) pmin else pmax)(trip$starts, trip$end)
  }
  c(trip, list(whole = whole))
}

# Without a `start`, parcels share one, which the user may expect to be the time in their table.
check_release_time <- function(from, flow, trip) {
  if (length(unique(if (is_analysis(flow)) flow$span else flow$seconds)) < 2) return()
  read <- function() read_query(from, flow$scales, c(level = FALSE, time = TRUE))$time
  given <- tryCatch(read(), spherewarp_error = function(unread) Inf)
  if (all(given == trip$start, na.rm = TRUE)) return()
  warn(
    "the times in `from` are not used: every parcel starts at ",
    format_times(trip$start, trip$clock), ". Give a `start`", kind = "columns"
  )
}

#' @rdname flow_trajectories
#' @export
flow_warp <- function(flow, duration, start = NULL, tolerance = NULL, ...) {
  flow <- flow_of_raster(flow)
  trip <- read_trip(flow, duration %||% NA, start)
  handle <- flow_over(flow, trip, ...)$handle
  options <- motion_options(tolerance)
  new_warp(c_flow_warp(handle, trip$start, trip$end, options))
}

motion_options <- function(tolerance, frame = parent.frame()) {
  options <- options_handle(frame = frame)
  if (!is.null(tolerance)) {
    c_options_set_flow_tolerance(options, as_measure(tolerance, "length", "tolerance"))
  }
  options
}

# The `start`, the `end` and any `times` as the library takes them, and the `clock` to write them.
read_trip <- function(flow, duration, start, times = NULL) {
  if (!is_analysis(flow)) flow_handle(flow)
  clock <- flow$scales$clock
  span <- if (is_analysis(flow)) flow$span else flow$seconds
  trip <- list(start = read_moment(start, clock, "start"))
  trip$times <- read_times(times, clock, "`times`")
  if (is.null(times)) {
    lasting <- as_number(as_seconds(duration, clock, "`duration`"), "duration")
    trip$start <- trip$start %||% range(span %||% 0)[1 + (lasting < 0)]
    trip$end <- trip$start + lasting
  } else {
    if (length(times) == 0 || anyNA(trip$times)) abort("`times` must have values, and no NA")
    trip$start <- trip$start %||% trip$times[1]
    trip$end <- trip$times[length(times)]
  }
  if (!is.finite(trip$start + trip$end)) abort("the times of a move must be finite")
  written <- start %||% times %||% if (is.null(span)) duration
  if (carries_units(duration) || is_date(written)) radius_in_metres(flow$radius, NULL)
  known <- !is.na(clock$dated) || is.null(written)
  trip$clock <- if (known) clock else new_clock(written, flow$scales$speed, "the time")
  if (!is_analysis(flow)) check_within_times(flow, c(trip$start, trip$end), trip$clock)
  trip
}

check_within_times <- function(flow, seconds, clock = flow$scales$clock) {
  if (is_steady(flow)) return()
  span <- range(flow$seconds)
  beyond <- seconds[which(seconds < span[1] | seconds > span[2])]
  if (length(beyond) == 0) return()
  as_text <- function(seconds) format_range(format_times(seconds, clock))
  abort("the time ", as_text(beyond[1]), " is needed, but the flow runs only from ", as_text(span))
}

flow_over <- function(flow, trip, ...) {
  if (!is_analysis(flow)) return(as_flow(flow, ...))
  if (is.null(flow$span)) return(flow_maker(flow, ...)())
  ends <- trip$whole %||% c(trip$start, trip$end)
  if (ends[1] == ends[2]) {
    return(flow_maker(flow, ..., span = rep(min(max(ends[1], flow$span[1]), flow$span[2]), 2))())
  }
  # Reports of one time give a steady wind or increment, whenever the parcels move.
  if (flow$span[1] < flow$span[2]) check_reach(flow, NULL, ends)
  flow_maker(flow, ..., span = ends)()
}

#' Move gridded fields by a warp
#'
#' Each node takes the value that the warp brings to it. A node is `NA` if its parcel comes from a
#' gap, or from outside the grid. Many fields in one call share most of the work.
#'
#' @inheritParams warp_inverse
#' @param grid A list of the axes `lon` and `lat`, and of arrays whose first dimensions are
#'   `[lon, lat]`. Or a table with a row for each node, whose other numeric columns are the fields.
#'   Or a [raster][spherewarp-rasters].
#' @param method For a mixing ratio, `"cubic"`, or `"monotone"` to make no new extreme. For a mass
#'   in each unit of area, `"conservative"`, which keeps its integral, or `"monotone_conservative"`.
#' @param fields The names of the fields to move. The default is all of them.
#' @return `grid`, with those fields moved. They keep their units and other attributes.
#' @examples
#' grid <- list(lon = seq(0, 355, 5), lat = seq(-87.5, 87.5, 5))
#' grid$smoke <- outer(grid$lon, grid$lat, function(x, y) exp(-((x - 90)^2 + (y - 30)^2) / 300))
#' later <- warp_advect(warp_twist(2), grid, "monotone")
#' contour(later$lon, later$lat, later$smoke)
#' @export
warp_advect <- function(warp, grid,
                        method = c("cubic", "monotone", "conservative", "monotone_conservative"),
                        fields = NULL) {
  handle <- warp_handle(warp)
  method <- choose_code(method, "advection", "method")
  if (is_raster(grid)) {
    layers <- structure(from_raster(grid, "grid"), raster = NULL)
    return(refilled(grid, warp_advect(warp, layers, name_of(method, "advection"), fields)))
  }
  if (!is_grid(grid) && !is.data.frame(grid)) {
    abort("`grid` must be a list or a data frame, not ", class(grid)[1])
  }
  listed <- is_grid(grid)
  axes <- if (listed) grid_nodes(read_grid(grid, "places", "grid")) else table_nodes(grid, "grid")
  fields <- advected_fields(grid, axes, fields)
  layers <- lapply(fields, function(name) {
    values <- bare(grid[[name]])
    if (listed) values else replace(rep(NA_real_, axes$size), axes$position, values)
  })
  moved <- no_nan(on_grid(c_warp_advect, c_warp_advect_curvilinear, axes,
                          warp = handle, fields = unlist(layers), advection = method))
  before <- cumsum(c(0, lengths(layers)))
  for (index in seq_along(fields)) {
    values <- moved[before[index] + (axes$position %||% seq_along(layers[[index]]))]
    attributes(values) <- attributes(grid[[fields[index]]])
    grid[[fields[index]]] <- values
  }
  if (listed) raster_like(grid, grid) else grid
}

# The columns of a grid that are its places, and perhaps `all` its other coordinates too.
coordinate_names <- function(grid, all) {
  if (is_grid(grid)) return(candidates(grid, forms$lonlat))
  others <- if (all) candidates(grid, c("time", "pressure", "height", "depth"))
  c(read_points(grid, "grid")$sources, setdiff(others, c("t", "T")))
}

advected_fields <- function(grid, axes, fields) {
  shape <- grid_shape(axes)
  is_field <- function(values) is.numeric(values) && (!is_grid(grid) || length(dim(values)) > 1)
  movable <- names(Filter(is_field, as.list(grid)))
  movable <- setdiff(movable, coordinate_names(grid, all = is.null(fields)))
  fields <- fields %||% movable
  if (length(fields) == 0) abort("`grid` has no field to move")
  if (!is.character(fields) || !all(fields %in% movable)) {
    abort("`fields` must be among ", quoted(movable))
  }
  for (name in if (is_grid(grid)) fields) {
    found <- dim(grid[[name]])
    if (identical(unname(found[1:2]), shape)) next
    abort(
      quoted(name), " of `grid` is ", paste(found, collapse = " x "), ", but its axes make it ",
      paste(shape, collapse = " x "), ", as [lon, lat]. See aperm()"
    )
  }
  fields
}

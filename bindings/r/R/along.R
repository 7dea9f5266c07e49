#' Read a grid along paths
#'
#' Gives the values of gridded scalars at any places and times, such as those of trajectories. They
#' are cubic in space and linear in time, and `NA` off the grid, in a gap or at other times.
#'
#' @param grid A list of the axes `lon`, `lat` and perhaps `time`, and of arrays with the dimensions
#'   `[lon, lat]` or `[lon, lat, time]`. Or a table with a row for each node, or a
#'   [raster][spherewarp-rasters].
#' @param at A table of places, with times if the grid has them, as from [flow_trajectories()].
#' @param fields The names of the fields to read.
#' @return `at`, with a column for each field.
#' @examples
#' grid <- list(lon = seq(0, 350, 10), lat = seq(-85, 85, 10))
#' grid$warmth <- outer(grid$lon, grid$lat, function(lon, lat) 30 * cospi(lat / 180))
#' sample_grid(grid, data.frame(lon = c(139.7, -74), lat = c(35.7, 40.7)), "warmth")
#' @export
sample_grid <- function(grid, at, fields) {
  grid <- from_raster(grid, "grid")
  if (!is.character(fields) || !all(fields %in% names(grid))) {
    abort("`fields` must be among ", quoted(names(grid)))
  }
  if (!is.data.frame(at)) abort("`at` must be a data frame, not ", class(at)[1])
  points <- as_rows(at, "at")
  for (name in fields) {
    field <- gridded_field(grid, name, "grid")
    timed <- length(field$seconds) > 1
    query <- read_query(points, field$scales, c(level = FALSE, time = timed))
    if (timed && is.null(query[["time"]])) abort("the grid has times, so `at` needs them")
    at[[name]] <- field$at(query$lon, query$lat, query[["time"]])
  }
  at
}

# One field of a grid, with the function that gives it `at` any places and times.
gridded_field <- function(grid, label, name) {
  reading <- read_grid(grid, "grid", name, list(value = label))
  scales <- scales_of(reading)
  field <- list(
    scales = scales, nodes = grid_nodes(reading), seconds = role_seconds(reading, scales$clock),
    values = role_values(reading, "value")
  )
  timed <- length(field$seconds) > 1
  field$at <- function(lon, lat, time) {
    no_nan(on_grid(
      c_sample_grid, c_sample_curvilinear, field$nodes, times = if (timed) field$seconds,
      field = field$values, at_lon = lon, at_lat = lat, at_time = if (timed) time
    ))
  }
  field
}

#' The finite-time Lyapunov exponent
#'
#' It is the logarithm of a warp's greater principal stretch, over the size of its duration. Its
#' ridges repel parcels or, for a warp that goes back in time, attract them.
#'
#' @inheritParams warp_inverse
#' @param grid A list of the axes `lon` and `lat`, or of two matrices of them. Or a
#'   [raster][spherewarp-rasters].
#' @param duration That of the warp. A `difftime` or a `units` object gives an exponent for each
#'   second.
#' @return `grid`, with the array `lyapunov`, whose dimensions are `[lon, lat]`.
#' @examples
#' grid <- warp_lyapunov(warp_twist(2), list(lon = seq(0, 350, 10), lat = seq(-85, 85, 10)), 1)
#' contour(grid$lon, grid$lat, grid$lyapunov)
#' @export
warp_lyapunov <- function(warp, grid, duration) {
  if (is_raster(grid)) grid <- replace(from_raster(grid, "grid", fields = FALSE), "time", NULL)
  if (!is_grid(grid) || !is.numeric(grid[["lon"]]) || !is.numeric(grid[["lat"]])) {
    abort("`grid` must be a list of the axes `lon` and `lat`")
  }
  seconds <- as_number(as_seconds(duration, list(tick = 1), "`duration`"), "duration")
  axes <- lapply(grid[c("lon", "lat")], as_numbers, "grid")
  grid$lyapunov <- if (is.matrix(grid$lon)) {
    if (!identical(dim(grid$lon), dim(grid$lat))) abort("`lon` and `lat` must have one shape")
    if (!is.finite(1 / seconds + seconds)) abort("`duration` must be finite, and not 0")
    stretches <- warp_distortion(warp, places(axes$lon, axes$lat))[, "major"]
    array(log(stretches) / abs(seconds), dim(grid$lon))
  } else {
    c_warp_lyapunov_on_grid(warp_handle(warp), axes$lon, axes$lat, seconds)
  }
  raster_like(grid, grid)
}

#' Velocities from tracks
#'
#' Turns the successive fixes of drifters or balloons into reports for [spherewarp_analysis()]. The
#' velocity at a fix is the slope of the parabola through it and its two neighbours.
#'
#' @param fixes A table, in any order, of places, times, any level, and the `station` that names
#'   each track. [spherewarp-tables] says how these are found.
#' @param position_error The standard deviation of a position in each direction: one length, or one
#'   for each fix. By default it is estimated from how rough the tracks are.
#' @inheritParams spherewarp_analysis
#' @return `fixes`, with the velocity `u` and `v` and the standard deviation `sigma_u` of each, in
#'   m/s. They are `NA` for a fix that repeats a time of its track, or is alone on it.
#' @examples
#' hours <- as.difftime(0:5, units = "hours")
#' track_velocity(data.frame(station = "A", time = hours, lon = 0:5 / 100, lat = 40), 20)
#' @export
track_velocity <- function(fixes, position_error = NULL, radius = 6371e3) {
  if (!is.data.frame(fixes)) abort("`fixes` must be a data frame, not ", class(fixes)[1])
  still <- numeric(nrow(fixes))
  set <- read_set(fixes, "fixes", said = c(said_radius(radius), list(u = still, v = still)))
  rows <- set$rows
  if (is.null(rows[["time"]])) abort("`fixes` must have times that vary")
  if (!length(position_error) %in% c(0, 1, nrow(rows))) {
    abort("give one `position_error`, or one for each fix")
  }
  errors <- if (!is.null(position_error)) {
    if (!is.numeric(position_error)) abort("`position_error` must be numeric")
    unit <- unit_of(position_error, "length", "`position_error`")
    rep_len(convert(position_error, unit), nrow(rows))
  }
  found <- c_velocity_from_tracks(
    rows$lon, rows$lat, rows$time, set$stations, errors, scaled_radius(radius, set$scales)
  )
  fixes[c("u", "v", "sigma_u")] <- lapply(found, no_nan)
  fixes
}

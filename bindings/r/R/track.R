#' Track the motion in images, and carry them to other times
#'
#' `spherewarp_track()` finds the steady motion that best carries each frame to the next. There is
#' nothing to tune, and rain may be in mm/h or in decibels alike. Blank or unrelated frames give a
#' wide uncertainty and a warning.
#'
#' `nowcast()` gives the images at other times. After the last frame, the result is that frame
#' carried forwards. Between two frames, it is a blend of both, each carried to the time.
#'
#' @param frames A list of `lon`, `lat`, `time` and an array `[lon, lat, time]`, with `NA` in gaps.
#'   On a projected grid, `lon` and `lat` are matrices. Or, for a mesh, a table with a row for each
#'   node at each time. Or a [raster][spherewarp-rasters] with a time for each layer.
#' @param value The name of the array or the column, if there are several.
#' @param part `"rotational"` for a motion with no divergence.
#' @param radius That of the sphere.
#' @param motion An analysis, from `spherewarp_track()` or of any other wind without levels.
#' @param times Times of the same kind as the frames'.
#' @param threshold If it is given, the result is the `probability` of exceeding it: the share of an
#'   ensemble of motions that do.
#' @param members The size of that ensemble. Its seed comes from R's generator.
#' @param draw Whether to give one member of such an ensemble, in place of the mean motion's result.
#' @return `spherewarp_track()` gives an analysis, as [spherewarp_analysis()] does. Its `vectors`
#'   are a table of the tracked vectors with their errors, which can be analysed with other reports.
#'
#'   `nowcast()` gives a [grid][plot.spherewarp_grid], a raster or a table, like `frames`. What
#'   comes from a gap, or from outside, is `NA`.
#' @examples
#' sky <- list(lon = seq(0, 3, 0.05), lat = seq(-1.5, 1.5, 0.05), time = .POSIXct(c(0, 600), "UTC"))
#' cloud <- function(x, y) sin(9 * x + 3 * y^2) + cos(8 * y + 2 * x^2)
#' sky$cloud <- sapply(c(0, 0.1), function(shift) outer(sky$lon - shift, sky$lat, cloud),
#'                     simplify = "array")
#' motion <- spherewarp_track(sky)
#' predict(motion, c(lon = 1.5, lat = 0))
#' later <- nowcast(motion, sky, sky$time[2] + 1800)
#' plot(later)
#' @export
spherewarp_track <- function(frames, value = NULL, part = c("both", "rotational", "divergent"),
                             radius = 6371e3) {
  images <- read_images(frames, "frames", value, radius)
  options <- options_handle()
  c_options_set_analysis_part(options, choose_code(part, "part"))
  tracked <- c_track(images$handle, scaled_radius(radius, images$scales), options)
  columns <- c("lon", "lat", "u", "v", "sigma_u", "sigma_v", "correlation", "error_sharing")
  vectors <- matrix(c_observations_vectors(tracked$vectors), ncol = length(columns))
  vectors <- stats::setNames(as.data.frame(vectors), columns)
  # Bare times may be in any unit, and then so are the speeds.
  clock <- images$scales$clock
  unit <- if (isTRUE(clock$dated) || !is.null(clock$unit)) list(u_units = "m/s", v_units = "m/s")
  set <- read_set(vectors, "the tracked vectors", said = c(said_radius(radius), unit))
  analysis <- new_analysis(tracked$motion, set$scales)
  analysis$call <- match.call()
  analysis$data <- list(rows = set$rows, container = set$at$container)
  analysis$vectors <- vectors
  raise_warnings(analysis)
}

#' @rdname spherewarp_track
#' @export
nowcast <- function(motion, frames, times, threshold = NULL, members = 24, draw = FALSE,
                    value = NULL) {
  handle <- analysis_handle(motion)
  images <- read_images(frames, "frames", value, motion$radius %||% 6371e3)
  seconds <- read_times(times, images$scales$clock, "`times`")
  inputs <- list(handle, images$handle, seconds, length(images$nodes$lon))
  if (!is.null(threshold)) {
    if (as_flag(draw, "draw")) abort("give `threshold` or `draw`, not both")
    ensemble <- list(as_number(threshold, "threshold"), as_count(members, "members"), draw_seed())
    values <- do.call(c_nowcast_probability, c(inputs, ensemble))
    return(like_images(images, list(probability = values), seconds))
  }
  values <- if (as_flag(draw, "draw")) {
    do.call(c_nowcast_draw, c(inputs, draw_seed()))
  } else {
    do.call(c_nowcast, inputs)
  }
  like_images(images, stats::setNames(list(values), images$label), seconds)
}

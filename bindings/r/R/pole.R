# Each unit of a rate, in degrees per year.
rate_units <- c(
  "deg/Myr" = 1e-6, "mas/yr" = 1 / 3.6e6, "uas/yr" = 1 / 3.6e9, "nrad/yr" = 180e-9 / pi,
  "rad/Myr" = 180e-6 / pi, "deg/yr" = 1, "rad/yr" = 180 / pi
)

# The seconds in a model's unit of time, if its velocities or its duration said.
model_tick <- function(model) {
  unit <- model$pairs$y$unit
  given <- model$pairs$given
  if (is.null(unit)) return(if (any(vapply(given, carries_units, NA))) 1)
  if (is_displacement(unit)) return(NULL)
  by_hand <- identical(given, model$pairs[names(given)])
  if (by_hand) unit$second else tick_of(unit)
}

# The label of a rate's units, and their size in the library's.
rate_unit <- function(model, units) {
  if (is.null(model$duration)) {
    if (!is.null(units)) abort("pairs of points give an angle, and not a rate, so give no `units`")
    return(list(label = "degrees", size = 1))
  }
  tick <- model_tick(model)
  if (is.null(units) && !isTRUE(tick >= day)) {
    label <- if (is.null(tick)) "degrees per unit of time" else "deg/s"
    return(list(label = label, size = tick %||% 1))
  }
  units <- one_of(units %||% "deg/Myr", names(rate_units), "units")
  list(label = units, size = rate_units[[units]] * (tick %||% year) / year)
}

#' The Euler pole of a rotation
#'
#' Gives the point about which a model turns the sphere anticlockwise, and how fast.
#'
#' For a model that deforms, this describes its rotation terms alone. With regional data the other
#' parameters can mimic a rotation, and the errors are wide.
#'
#' @param model A model from [spherewarp_parametric()] or [spherewarp_harmonic()].
#' @param units Those of the rate: `"deg/Myr"`, `"mas/yr"`, `"uas/yr"`, `"nrad/yr"`, `"rad/Myr"`,
#'   `"deg/yr"` or `"rad/yr"`. If nothing in the fit carried units, its `duration` is then taken
#'   to be in years, and the default is degrees per unit of it. Otherwise the default is
#'   `"deg/Myr"` for velocities that count days or years, and degrees per second for others. For
#'   pairs of points the "rate" is the whole angle, in degrees.
#' @param x A pole.
#' @param digits The number of significant digits.
#' @inheritParams vcov.spherewarp
#' @return A list of class `spherewarp_pole`:
#'   * `lon`, `lat`: the pole, in degrees.
#'   * `ellipse`: its confidence region, as the half-axes `major` and `minor` in degrees of arc and
#'     the `azimuth` of the first. They are 180 if the motion cannot be told from none.
#'   * `rate`, `rate_se`, `rate_interval`: the rate, with its standard error and confidence
#'     interval.
#'   * `vector`, `covariance`: the angular velocity, in Cartesian components.
#'   * `region`: the half-axes of the whole rotation's confidence ellipsoid.
#'   * `units`, `level`.
#' @seealso `plot(model, "pole")` in [plot.spherewarp()].
#' @examples
#' # Velocities in mm/yr, so the radius is in mm
#' set.seed(1)
#' sites <- data.frame(lon = runif(30, 115, 150), lat = runif(30, -35, -15))
#' plate <- warp_rotation(lon = 38, lat = 32, angle = 0.63e-6)
#' moves <- predict(plate, sites, "velocity", duration = 1, radius = 6371e6, ellipsoid = "WGS84")
#' fit <- spherewarp_parametric(
#'   sites, moves + rnorm(60, sd = 0.5), duration = 1, radius = 6371e6, ellipsoid = "WGS84",
#'   sigma = 0.5
#' )
#' euler_pole(fit, "deg/Myr")
#' @export
euler_pole <- function(model, units = NULL, level = 0.95, variance = NULL) {
  handle <- model_handle(model)
  options <- variance_options(model, variance)
  figure <- function(key, level) c_model_pole(handle, key, level, options)
  new_pole(
    model, figure, parameter_column(model, "estimate")[1:3], vcov(model, variance)[1:3, 1:3], units,
    level, variance
  )
}

# `figure` gives one of the library's numbers. The vector and its covariance are as parameters are.
new_pole <- function(model, figure, vector, covariance, units, level, variance) {
  check_radius(model)
  unit <- rate_unit(model, units)
  level <- as_level(level)
  figures <- vapply(codes$pole, function(key) c(figure(key, level)), 0)
  rates <- function(prefix, keys) stats::setNames(figures[paste0(prefix, keys)], keys) / unit$size
  # A parameter is a speed at the equator, or else the angle over the duration.
  speeds <- model$kind == "harmonic" && !is.null(model$duration)
  size <- unit$size * radian * if (speeds) model$radius else model$duration %||% 1
  # tidy() needs these to give the regions of another level.
  source <- list(model = model, units = units, variance = variance)
  structure(class = "spherewarp_pole", source = source, list(
    lon = figures[["longitude"]], lat = figures[["latitude"]],
    ellipse = figures[c("major", "minor", "azimuth")], rate = figures[["rate"]] / unit$size,
    rate_se = figures[["rate_standard_error"]] / unit$size,
    rate_interval = rates("rate_", c("lower", "upper")),
    vector = vector / size, covariance = covariance / size^2,
    region = rates("region_", c("major", "middle", "minor")), units = unit$label, level = level,
    reflected = !is.null(model[["reflected"]]),
    note = variance_note(model, variance_of(model, variance))
  ))
}

# An estimate gets as many places as show the first figures of its error.
format_beside <- function(values, error, digits) {
  if (!isTRUE(error > 0)) return(format(values, digits = digits + 4, trim = TRUE))
  places <- digits - 1 - floor(log10(error))
  if (places <= 8) return(formatC(values, format = "f", digits = max(0, places)))
  shown <- pmin(14, pmax(0, places + floor(log10(abs(values)))))
  sprintf("%.*e", as.integer(shown), values)
}

#' @rdname euler_pole
#' @export
print.spherewarp_pole <- function(x, digits = 2, ...) {
  rate <- format_beside(c(x$rate, x$rate_se, x$rate_interval), x$rate_se, digits)
  place <- format_beside(c(x$lon, x$lat, x$ellipse[1:2]), min(x$ellipse[["minor"]], 9), digits)
  percent <- sprintf("%g%%", 100 * x$level)
  ellipse <- if (x$ellipse[["major"]] >= 180) {
    "the whole sphere"
  } else {
    sprintf("half-axes %s and %s degrees, azimuth %.0f", place[3], place[4], x$ellipse[["azimuth"]])
  }
  figures <- c(
    toString(place[1:2]), ellipse, paste(rate[1], "+/-", rate[2], x$units),
    paste(rate[3], "to", rate[4])
  )
  measure <- if (x$units == "degrees") "Angle" else "Rate"
  labels <- c("Longitude, latitude", paste(percent, "ellipse"), measure, paste(percent, "interval"))
  pair <- sprintf(" of region %d, with region %d fixed", x$regions[1], x$regions[2])
  writeLines(paste0("Euler pole", pair, if (x$reflected) ", of the rotation that follows x -> -x"))
  print_figures(stats::setNames(figures, labels))
  writeLines(c("", x$note))
  invisible(x)
}

#' Predict from a model, or apply a warp
#'
#' @param object A model or a warp.
#' @param newdata Points, as in [spherewarp-tables]. A row with a missing value gives
#'   a row of `NA`. For a model, the default is its own data. A [raster][spherewarp-rasters]
#'   gives a raster, in which places are the layers `to_lon` and `to_lat`.
#' @param type The form of the result: `"xyz"`, `"lonlat"`, `"velocity"` (u and v) or `"wind"`
#'   (speed and direction). By default, points in the form of the model's `x` give results in the
#'   form of its `y`. Otherwise, and for the inverse, results have the form of `newdata`.
#' @param se.fit Whether to give standard errors. Automatic, parametric and harmonic models have
#'   them.
#' @param variance The [kind of variance][vcov.spherewarp] that they come from.
#' @param target Whether the standard errors are those of the fitted mean, or of a new observation
#'   of average weight.
#' @param inverse Whether to run the map backwards, from responses to predictors.
#' @param duration,radius What turns a move into a velocity, as in [spherewarp()]. The defaults are
#'   the model's own. They do not change the move, so a model of velocities takes another `duration`
#'   only with a `radius`, to change their unit. To go further in time, use [warp_compose()].
#' @param ellipsoid The surface of the velocities that a warp gives: `"sphere"`, or `"WGS84"` or
#'   `"GRS80"` for geodetic latitudes. A model uses that of its own data.
#' @param keep_units Whether speeds are `units` objects, if the model's winds carried units.
#'   Otherwise they are bare numbers in those units.
#' @param ... Not used.
#' @return A matrix, data frame, tibble or `sf` object, like `newdata`, with a row for each point.
#'
#'   With `se.fit = TRUE`, a list of that `fit`, its `se.fit` and its `covariance`. For winds, they
#'   are of `u` and `v`. For points, they are of the `east` and `north` errors at the prediction, in
#'   radians. [covariance_ellipse()] turns the covariances into confidence regions.
#' @examples
#' fit <- spherewarp(winds[1:100, ], duration = 21600)
#' cities <- data.frame(lon = c(139.7, -74), lat = c(35.7, 40.7), row.names = c("Tokyo", "NYC"))
#' predict(fit, cities, se.fit = TRUE)
#' predict(fit, cities, type = "wind")
#' predict(fit, cities, type = "lonlat") # each wind, held along a great circle for six hours
#' predict(fit, cities, inverse = TRUE) # the moves that end there
#'
#' predict(warp_twist(1), c(0.6, 0, 0.8))
#' @export
predict.spherewarp <- function(object, newdata = NULL, type = NULL, se.fit = FALSE,
                               target = c("mean", "observation"), inverse = FALSE,
                               duration = object$duration, radius = object$radius, ...,
                               keep_units = FALSE, variance = NULL) {
  refuse_dots(...)
  target <- code_of(one_of(target, constants$target, "target"), "target")
  if (as_flag(inverse, "inverse") && isTRUE(se.fit)) {
    abort("the inverse has no standard errors", kind = "unavailable")
  }
  raster <- from_raster(newdata, "newdata", fields = FALSE)
  if (is_raster(newdata)) newdata <- cell_places(raster)
  at <- read_newdata(object, newdata, inverse)
  like <- if (inverse) at else response_template(object, at)
  travel <- travel_of(object, duration, radius)
  type <- as_type(type, like, travel, timed = !missing(duration))
  held <- object$duration %||% travel$duration
  if (missing(radius) && !isTRUE(all.equal(travel$duration, held))) {
    abort(
      "the model was fitted to velocities held for ", held, ", and another `duration` ",
      "would only rescale them: leave it out, or give the `radius` too to change their unit"
    )
  }
  fit <- apply_map(if (inverse) warp_inverse(object) else object, at, like, type, travel)
  unit <- object$pairs$y$unit
  fit <- label_speeds(fit, unit, type, keep_units)
  if (!is.null(newdata)) fit <- spatial_like(fit, at, type)
  trim <- function(part) {
    if (is.null(newdata)) reported_rows(part, object$pairs) else on_cells(part, raster, unit$label)
  }
  if (!as_flag(se.fit, "se.fit")) return(trim(fit))
  errors <- uncertainty(object, at, type, target, travel, variance)
  if (is_motion(type)) errors$se.fit <- label_speeds(errors$se.fit, unit, "velocity", keep_units)
  lapply(c(list(fit = fit), errors), trim)
}

#' @rdname predict.spherewarp
#' @export
predict.spherewarp_warp <- function(object, newdata, type = NULL, inverse = FALSE, duration = NULL,
                                    radius = 6371e3, ..., ellipsoid = "sphere") {
  refuse_dots(...)
  raster <- from_raster(newdata, "newdata", fields = FALSE)
  at <- read_points(if (is_raster(newdata)) cell_places(raster) else newdata, "newdata")
  travel <- agree(duration, radius %||% earth_radius)
  if (as_flag(inverse, "inverse")) object <- warp_inverse(object)
  type <- as_type(type, at, travel, timed = TRUE)
  travel$ellipsoid <- ellipsoid_code(ellipsoid)
  if (travel$ellipsoid != codes$ellipsoid[["sphere"]] && !is_motion(type)) {
    abort("an `ellipsoid` is for velocities, so give `type = \"velocity\"`")
  }
  on_cells(spatial_like(apply_map(object, at, at, type, travel), at, type), raster)
}

# The bare duration and radius that give velocities in the unit of a model's winds.
travel_of <- function(model, duration, radius) {
  travel <- list(duration = duration, radius = radius)
  own <- identical(duration, model[["duration"]]) && identical(radius, model[["radius"]])
  if (own || is.null(duration)) return(travel)
  given <- given_travel(model, duration, radius)
  agree(given$duration, given$radius, model$pairs$y$unit)
}

own_points <- function(model, inverse) {
  if (is.null(model$pairs)) abort("this model holds no data, so give `newdata`")
  if (inverse) return(response_points(model$pairs))
  utils::modifyList(model$pairs$x, list(container = model$pairs$y$container))
}

# The table whose form and column names the predictions at some points take.
response_template <- function(model, at) {
  pairs <- model$pairs
  if (!is.null(pairs)) return(if (at$form == pairs$x$form) pairs$y else at)
  if (is.null(model$duration) || at$form == "xyz") return(at)
  list(form = "velocity", values = cbind(u = numeric(), v = numeric()))
}

# `timed` says that the duration is the user's, who may take it for the length of a forecast.
as_type <- function(type, like, travel, timed) {
  type <- one_of(type %||% like$form, names(forms), "type")
  if (is_motion(type) && is.null(travel$duration)) abort("to predict winds, give a `duration`")
  if (!is_motion(type) && timed && !is.null(travel$duration)) {
    abort("a `duration` does not change where points go; give one only to predict winds")
  }
  type
}

radius_of <- function(travel) travel$radius %||% earth_radius

apply_map <- function(object, at, like, type, travel) {
  values <- if (is_motion(type)) {
    options <- options_handle()
    if (!is.null(travel$ellipsoid)) c_options_set_ellipsoid(options, travel$ellipsoid)
    moves <- predict_velocity(object, lonlat_of(at), travel$duration, radius_of(travel), options)
    velocity_as(moves, type)
  } else if (type == "lonlat" && at$form == "lonlat") {
    predict_lonlat(object, at$values)
  } else {
    xyz_as(predict_xyz(object, xyz_of(at)), type)
  }
  write_form(values, type, like, at)
}

uncertainty <- function(model, at, type, target, travel, variance) {
  options <- variance_options(model, variance)
  covariance <- t(if (is_motion(type)) {
    places <- lonlat_of(at)
    c_model_covariance_velocity(
      model$handle, places[, 1], places[, 2], travel$duration, radius_of(travel), target, options
    )
  } else {
    c_model_covariance(model$handle, xyz_of(at), target, options)
  })
  axes <- if (is_motion(type)) c("u", "v") else c("east", "north")
  entries <- paste(axes[c(1, 1, 2)], axes[c(1, 2, 2)], sep = "_")
  list(
    se.fit = write_like(sqrt(covariance[, c(1, 3), drop = FALSE]), at, axes),
    covariance = write_like(covariance, at, entries)
  )
}

#' Confidence ellipses
#'
#' @param covariance The `covariance` from [predict.spherewarp()]: three columns, which hold the
#'   eastward variance, the covariance and the northward variance.
#' @param level The probability that each ellipse holds a normal error.
#' @param model The model that gave the covariances. The ellipses then allow for a noise that was
#'   estimated from few rows.
#' @inheritParams predict.spherewarp
#' @return A table like `covariance`, with the half-axes `major` and `minor` in the units of a
#'   standard error, and the `azimuth` of the major axis in degrees clockwise from north.
#' @examples
#' covariance_ellipse(cbind(4, 0, 1), level = 0.9)
#' @export
covariance_ellipse <- function(covariance, level = 0.95, model = NULL, variance = NULL) {
  covariance <- as_rows(covariance, "covariance")
  if (ncol(covariance) != 3) abort("`covariance` needs three columns; ", describe(covariance))
  table <- new_table(covariance, "covariance", "covariance", 1:3)
  ellipses <- if (is.null(model)) {
    c_ellipse_from_covariance(t(table$values), level)
  } else {
    c_model_ellipses(model_handle(model), t(table$values), level, variance_options(model, variance))
  }
  write_like(t(ellipses), table, c("major", "minor", "azimuth"))
}

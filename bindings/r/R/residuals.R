#' Fitted values and residuals
#'
#' Rows that [na.omit()] dropped are absent. Rows that [na.exclude()] dropped, and rows of weight
#' 0, are `NA`.
#'
#' @param object A model.
#' @param type The kind of residual:
#'   * `"response"`: for winds, the observed `u` and `v` minus the fitted ones; for points, the same
#'     as `"tangent"`.
#'   * `"tangent"`: the move `east` and `north` from the prediction to the response, in radians.
#'   * `"angle"`: the angle between them, in degrees.
#'   * `"loo"`: the standardised leave-one-out residuals of an automatic, parametric or harmonic
#'     model. They are about standard normal if it holds, so a pair longer than 4 or so marks a
#'     doubtful observation: see [outlier_test()].
#' @param ... Not used.
#' @return `fitted()` gives predictions in the form of the responses. `residuals()` gives two
#'   columns, or a vector of angles.
#' @examples
#' fit <- spherewarp(winds[1:100, ], duration = 21600)
#' head(fitted(fit))
#' head(residuals(fit))
#' qqnorm(unlist(residuals(fit, "loo")))
#' @export
residuals.spherewarp <- function(object, type = c("response", "tangent", "angle", "loo"), ...) {
  refuse_dots(...)
  type <- one_of(type, c("response", "tangent", "angle", "loo"), "type")
  pairs <- pairs_of(object)
  result <- if (type == "angle" && !is.null(pairs$ellipsoid)) {
    tangents <- c_model_residuals(object$handle, data_handle(pairs), nrow(pairs$x$values))
    write_vector(no_nan(sqrt(colSums(tangents^2))) * 180 / pi, pairs$y)
  } else if (type == "angle") {
    predicted <- predict_xyz(object, xyz_of(pairs$x))
    write_vector(c_distance(predicted, xyz_of(response_points(pairs))), pairs$y)
  } else if (type == "response" && is_motion(pairs$y$form)) {
    predicted <- predict_velocity(object, lonlat_of(pairs$x), pairs$duration, pairs$radius)
    write_like(velocity_of(pairs$y) - predicted, pairs$y, c("u", "v"))
  } else {
    misfit <- if (type == "loo") c_model_loo_residuals else c_model_residuals
    data <- data_handle(pairs)
    tangents <- misfit(object$handle, data, c_data_rows(data)$rows)
    write_like(t(tangents), pairs$y, c("east", "north"))
  }
  reported_rows(result, pairs)
}

#' @rdname residuals.spherewarp
#' @export
fitted.spherewarp <- function(object, ...) {
  refuse_dots(...)
  pairs_of(object)
  predict(object)
}

#' Score a model or a warp on any data
#'
#' @inheritParams spherewarp
#' @param object A model or a warp.
#' @param duration,radius For winds, as in [spherewarp()]. The defaults are the model's own.
#' @return The weighted means of `|y - prediction|^2` for unit vectors, as `squared_error`, and of
#'   the angle between the two in degrees, as `angular_error`.
#' @examples
#' fit <- spherewarp(winds[1:100, ], duration = 21600)
#' prediction_error(fit, winds[-(1:100), ])
#' @export
prediction_error <- function(object, x, y = NULL, weights = NULL,
                             na.action = getOption("na.action"), duration = NULL, radius = NULL) {
  if (!inherits(object, "spherewarp")) object <- as_warp(object)
  pairs <- read_pairs_like(object, x, y, weights, na.action, duration, radius)
  unlist(call_map(object, c_model_score, c_warp_score, data_handle(pairs)))
}

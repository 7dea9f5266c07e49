#' Plates: their poles, their relative motion and their slip
#'
#' With closed [boundaries][as_boundaries], an estimator fits one model to the sites of each region.
#' With rotations, that is a plate model. It predicts, and has residuals and standard errors, as any
#' other does. A region with no sites has no model, and predicts `NA`.
#'
#' @param model A model that was fitted with `boundaries`. Its `regions` lists those with a model.
#' @param region,moving,fixed,first,second Regions, as [locate_regions()] numbers them.
#' @param at Places. The slip is that at the nearest point of a boundary. The default is the middle
#'   of each segment that has a model on both sides.
#' @inheritParams euler_pole
#' @return `region_model()` gives the model of one region, for [euler_pole()], [rigidity_test()] and
#'   the rest. `relative_pole()` gives the pole of one plate with another held fixed, as
#'   [euler_pole()] does. `plate_test()` gives the test that two plates are one, of class `htest`.
#'
#'   `boundary_slip()` gives a data frame, in the units of the velocities, or in radians for pairs:
#'   * `lon`, `lat`, `strike`: the point of the line, and its direction there from north.
#'   * `left`, `right`: the regions on its two sides.
#'   * `right_lateral`: the slip along it, which is positive if the far side moves to the right.
#'   * `opening`: the slip across it, which is positive if the sides part.
#'   * `right_lateral_error`, `opening_error`, `correlation`: their standard errors.
#' @seealso `vignette("two-plates")`.
#' @examples
#' set.seed(1)
#' block <- as_boundaries(data.frame(lon = c(0, 20, 20, 0, 0), lat = c(-20, -20, 20, 20, -20)))
#' sites <- data.frame(lon = runif(60, -10, 10), lat = runif(60, -10, 10))
#' sites$u <- rnorm(60, sd = 0.3)
#' sites$v <- ifelse(sites$lon > 0, -30 * cospi(sites$lon / 180), 0) + rnorm(60, sd = 0.3)
#' plates <- spherewarp_parametric(
#'   sites, duration = 1, radius = 6371e6, sigma = 0.3, boundaries = block
#' )
#' relative_pole(plates, 1, 2, "deg/Myr")
#' plate_test(plates, 1, 2)
#' boundary_slip(plates, c(lon = 0, lat = 0))
#' @export
relative_pole <- function(model, moving, fixed, units = NULL, level = 0.95, variance = NULL) {
  handle <- model_handle(model)
  regions <- c(as_count(moving, "moving"), as_count(fixed, "fixed"))
  options <- variance_options(model, variance)
  figure <- function(key, level) {
    c_model_relative_pole(handle, regions[1], regions[2], key, level, options)
  }
  rotation <- c_model_relative_rotation(handle, regions[1], regions[2], options)
  axes <- vapply(0:2, c_parameter_name, "", kind = codes$model[["rotation"]])
  pole <- new_pole(
    model, figure, stats::setNames(c(rotation$vector), axes),
    matrix(rotation$matrix, 3, dimnames = list(axes, axes)), units, level, variance
  )
  attr(pole, "source")[c("moving", "fixed")] <- regions
  pole$regions <- c(moving = regions[1], fixed = regions[2])
  pole$reflected <- FALSE
  pole
}

#' @rdname relative_pole
#' @export
region_model <- function(model, region) {
  own <- new_model(c_model_region(model_handle(model), as_count(region, "region")))
  kept <- intersect(c("pairs", "na.action", "formula", "control", "variance"), names(model))
  own[kept] <- model[kept]
  if (is.null(own$pairs)) return(own)
  where <- lonlat_of(own$pairs$x)
  weights <- own$pairs$weights %||% rep(1, nrow(where))
  where[weights == 0, ] <- NA
  regions <- c_boundaries_locate(model$boundaries$handle, where[, 1], where[, 2])$region
  own$pairs$weights <- weights * (regions %in% region)
  own$weights <- own$pairs$weights[setdiff(seq_along(weights), own$pairs$omitted)]
  name_rows(name_rows(own, "doubted", "rows_doubted"), "outliers", "outliers")
}

#' @rdname relative_pole
#' @export
plate_test <- function(model, first, second, variance = NULL) {
  test <- c_model_test_regions(
    model_handle(model), as_count(first, "first"), as_count(second, "second"),
    variance_options(model, variance)
  )
  alternative <- sprintf("regions %d and %d have different rotations", first, second)
  as_htest(lapply(test, c), "Test that two plates are one", alternative, substitute(model))
}

#' @rdname relative_pole
#' @export
boundary_slip <- function(model, at = NULL, variance = NULL) {
  handle <- model_handle(model)
  where <- if (is.null(at)) segment_middles(reported(model, "boundaries")) else places_of(at)
  columns <- c_model_slip(handle, where[, 1], where[, 2], variance_options(model, variance))
  slip <- as.data.frame(no_nan(t(columns)))
  names(slip) <- c(forms$lonlat, constants$slip[-(1:2)])
  if (is.null(at)) data.frame(slip[!is.na(slip$opening), ], row.names = NULL) else slip
}

# Those of the lines that make the regions.
segment_middles <- function(boundaries) {
  corners <- as.data.frame(boundaries)
  corners <- corners[corners$kind == corners$kind[1], ]
  xyz <- xyz_from_lonlat(places(corners$lon, corners$lat))
  starts <- which(diff(corners$line) == 0)
  sums <- xyz[, starts, drop = FALSE] + xyz[, starts + 1, drop = FALSE]
  lonlat_from_xyz(sweep(sums, 2, sqrt(colSums(sums^2)), "/"))
}

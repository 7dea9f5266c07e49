#' Regression from the sphere to the sphere
#'
#' Fits a *warp*, a smooth map of the sphere that is proved to be invertible, to pairs of points or
#' to winds. Start with [spherewarp()] and `vignette("spherewarp")`.
#'
#' Raw reports of a wind or a current have a [spherewarp_analysis()], which gives the wind anywhere
#' with its uncertainty. A [flow][as_flow], from an analysis or a grid, gives the motion through it.
#'
#' @section Points:
#' Every function takes points in either of two forms, in the tables of [spherewarp-tables].
#'
#' * **Places** have a `lon` and a `lat` in degrees, or are the geometry of an `sf` object.
#'   Longitudes may be from -720 to 720, and come back in (-180, 180].
#' * **Unit vectors** are the columns `x`, `y` and `z`, or else the only three columns. The x axis
#'   points to longitude 0 on the equator and z to the north pole. A length within 0.001 of 1 is
#'   made exact.
#'
#' Giving a table with two sets of points as both `x` and `y` is an error. Give each side its own
#' columns, as in `spherewarp(d[c("lon", "lat")], d[c("to_lon", "to_lat")])`.
#'
#' @section Winds:
#' Velocities are the columns `u` (eastward) and `v` (northward), or `speed` and `direction`. In a
#' fit, a velocity stands for a move along a great circle, held for a `duration` on a sphere of some
#' `radius`. Bare numbers may be in any consistent units.
#'
#' @section Other packages:
#' Grids may be [rasters of terra][spherewarp-rasters], and pictures may be
#' [ggplots][autoplot.spherewarp]. [Models][tidy.spherewarp] and
#' [analyses][tidy.spherewarp_analysis] have tidy tables.
#'
#' @section Options:
#' * `spherewarp.threads`: the number of threads, which never changes a result. The default, 0,
#'   means the environment variable `SPHEREWARP_NUM_THREADS`, or else `OMP_NUM_THREADS`, or else
#'   every core. With `_R_CHECK_LIMIT_CORES_` set, as in R's checks, it is at most 2.
#' * `spherewarp.progress`: whether work that takes over a second shows a bar, by default
#'   `interactive()`. It may instead be a function, which is called with the fraction done.
#'
#' @section Conditions:
#' Errors have the class `spherewarp_error`, and one of `spherewarp_invalid_argument`,
#' `spherewarp_invalid_data`, `spherewarp_not_invertible`, `spherewarp_unavailable`,
#' `spherewarp_limit_exceeded`, `spherewarp_out_of_memory`, `spherewarp_io`,
#' `spherewarp_bad_format`, `spherewarp_newer_format` and `spherewarp_internal`.
#'
#' Warnings have the class `spherewarp_warning`, and one of `spherewarp_not_converged`,
#' `spherewarp_not_unique`, `spherewarp_distorted`, `spherewarp_grid_edge`,
#' `spherewarp_degree_too_low`, `spherewarp_poor_fit`, `spherewarp_few_pairs`,
#' `spherewarp_uneven_weights`, `spherewarp_folding`, `spherewarp_outliers`,
#' `spherewarp_rows_doubted` and `spherewarp_misfit`.
#'
#' Doubts about the input are `spherewarp_units`, `spherewarp_columns`, `spherewarp_outside` and
#' `spherewarp_increment`. An analysis has `spherewarp_few_stations`, `spherewarp_rows_rejected`,
#' `spherewarp_rows_suspect`, `spherewarp_no_skill`, `spherewarp_one_level`, `spherewarp_one_time`,
#' `spherewarp_one_direction`, `spherewarp_stated_errors` and `spherewarp_settings_mismatch`.
#'
#' Long work can be interrupted at any time.
#'
#' @aliases spherewarp-package NULL
#' @useDynLib spherewarp, .registration = TRUE, .fixes = "C_"
#' @importFrom stats coef fitted logLik nobs predict residuals simulate
"_PACKAGE"

#' January winds at the level of the jet streams
#'
#' The January long-term mean wind at 200 hPa, at 800 nodes of a 2.5 degree grid, drawn so that
#' equal areas get about equal shares. The rows are in random order.
#'
#' @format A data frame with 800 rows:
#' * `lon`, `lat`: the place, in degrees east and north.
#' * `u`, `v`: the eastward and northward wind, in m/s.
#' @source The example data of Andrew Dawson's windspharm 2.0.0, under the MIT licence in
#'   `system.file("COPYRIGHTS", package = "spherewarp")`. Their grid and attributes are those of
#'   the NCEP/NCAR Reanalysis, which NOAA distributes.
#' @examples
#' head(winds)
#' summary(as_wind(winds)$speed)
"winds"

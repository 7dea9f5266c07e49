# Small conveniences over the generated calls of raw.R and the constants of constants.R.
#
# Unit vectors are 3 x n matrices here. Places and velocities are n x 2 matrices.

code_of <- function(name, family) unname(codes[[family]][name])

name_of <- function(code, family) constants[[family]][match(code, codes[[family]])]

# The code of the constant that an argument names.
choose_code <- function(value, family, name = family) {
  code_of(one_of(value, constants[[family]], name), family)
}

# NULL, in place of the error for what an object does not have.
if_available <- function(value) tryCatch(value, spherewarp_unavailable = function(error) NULL)

# The outputs of a call, as the columns of a matrix.
side_by_side <- function(outputs) do.call(cbind, unname(outputs))

xyz_from_lonlat <- function(places) c_xyz_from_lonlat(places[, 1], places[, 2])

lonlat_from_xyz <- function(xyz) side_by_side(c_lonlat_from_xyz(xyz))

lonlat_from_velocity <- function(places, velocity, duration, radius) {
  side_by_side(c_lonlat_from_velocity(
    places[, 1], places[, 2], velocity[, 1], velocity[, 2], duration, radius
  ))
}

velocity_from_lonlat <- function(places, ends, duration, radius) {
  side_by_side(c_velocity_from_lonlat(
    places[, 1], places[, 2], ends[, 1], ends[, 2], duration, radius
  ))
}

# Calls whichever of two like functions suits `map`, a model or a warp.
call_map <- function(map, on_model, on_warp, ...) {
  if (inherits(map, "spherewarp")) on_model(map$handle, ...) else on_warp(warp_handle(map), ...)
}

predict_xyz <- function(map, xyz) call_map(map, c_model_predict, c_warp_apply, xyz)

predict_lonlat <- function(map, places) {
  side_by_side(call_map(map, c_model_predict_lonlat, c_warp_apply_lonlat, places[, 1], places[, 2]))
}

predict_velocity <- function(map, places, duration, radius, options = options_handle()) {
  side_by_side(call_map(
    map, c_model_predict_velocity, c_warp_apply_velocity, places[, 1], places[, 2], duration,
    radius, options
  ))
}

# The string in some bytes that the library has written.
as_text <- function(bytes) `Encoding<-`(rawToChar(bytes[-length(bytes)]), "UTF-8")

no_nan <- function(values) replace(values, is.nan(values), NA)

#' The library inside the package
#'
#' @return `spherewarp_version()` gives its version. `spherewarp_limits()` gives the most that it
#'   takes of each thing, such as the `degree` of a fit and the rows of `observations`.
#' @examples
#' spherewarp_version()
#' spherewarp_limits()
#' @export
spherewarp_version <- function() package_version(c_version())

#' @rdname spherewarp_version
#' @export
spherewarp_limits <- function() codes$max

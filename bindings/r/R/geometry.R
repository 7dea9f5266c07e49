#' Convert points and winds
#'
#' @param x Points or winds, as in [spherewarp-tables].
#' @param keep_units Whether speeds are `units` objects, if those of `x` carried units. Otherwise
#'   they are bare numbers in those units.
#' @return A matrix, data frame or tibble, like `x`, of unit vectors, of `lon` and `lat`, of `u` and
#'   `v`, or of `speed` and `direction`. A pole has longitude 0. A direction is in (0, 360], or is 0
#'   for a calm.
#' @examples
#' as_xyz(c(lon = 90, lat = 45))
#' as_lonlat(diag(3))
#' as_velocity(c(speed = 10, direction = 270))
#' as_wind(head(winds))
#' @export
as_xyz <- function(x) {
  at <- read_points(x, "x")
  write_like(t(xyz_of(at)), at, forms$xyz)
}

#' @rdname as_xyz
#' @export
as_lonlat <- function(x) {
  at <- read_points(x, "x")
  write_like(xyz_as(xyz_of(at), "lonlat"), at, forms$lonlat)
}

#' @rdname as_xyz
#' @export
as_velocity <- function(x, keep_units = FALSE) {
  motion <- read_motion(x, "x")
  velocity <- write_like(velocity_of(motion), motion, forms$velocity)
  label_speeds(velocity, motion$unit, "velocity", keep_units)
}

#' @rdname as_xyz
#' @export
as_wind <- function(x, keep_units = FALSE) {
  motion <- read_motion(x, "x")
  wind <- write_like(velocity_as(velocity_of(motion), "wind"), motion, forms$wind)
  label_speeds(wind, motion$unit, "wind", keep_units)
}

# Repeats a table of one row to match the other.
recycle <- function(x, y, names) {
  repeated <- function(one, other) {
    if (nrow(one$values) != 1 || nrow(other$values) == 1) return(one)
    one <- take_rows(one, rep(1, nrow(other$values)))
    rownames(one$values) <- rownames(other$values)
    one
  }
  both <- list(repeated(x, y), repeated(y, x))
  check_same_rows(both[[1]], both[[2]], names)
  both
}

read_ends <- function(x, y) {
  ends <- list(x = read_points(x, "x"), y = read_points(y, "y"))
  check_two_sides(ends, list(x = x, y = y))
  recycle(ends$x, ends$y, names(ends))
}

#' Distances and moves along great circles
#'
#' With a `duration` and a `radius` of 1, `sphere_move()` is the exponential map and
#' `sphere_velocity()` is the logarithm. A table of one row is recycled.
#'
#' @param x,y Points, as in [spherewarp-tables].
#' @param velocity Winds, in either form. By default they are in `x`.
#' @param duration,radius As in [spherewarp()].
#' @return `sphere_distance()` gives the angles between `x` and `y`, in degrees. `sphere_move()`
#'   gives the points to which the winds carry `x`. `sphere_velocity()` gives the `u` and `v` that
#'   carry `x` to `y`. A move of 180 degrees or more is an error.
#' @examples
#' starts <- head(winds)
#' ends <- sphere_move(starts, duration = 3600)
#' sphere_distance(starts, ends)
#' sphere_velocity(starts, ends, duration = 3600)
#' @export
sphere_distance <- function(x, y) {
  both <- read_ends(x, y)
  write_vector(c_distance(xyz_of(both[[1]]), xyz_of(both[[2]])), both[[1]])
}

#' @rdname sphere_distance
#' @export
sphere_move <- function(x, velocity = x, duration, radius = 6371e3) {
  both <- recycle(read_points(x, "x"), read_motion(velocity, "velocity"), c("x", "velocity"))
  at <- both[[1]]
  travel <- agree(duration, radius, both[[2]]$unit)
  velocity <- velocity_of(both[[2]])
  ends <- lonlat_from_velocity(lonlat_of(at), velocity, travel$duration, travel$radius)
  if (at$form == "xyz") ends <- t(xyz_from_lonlat(ends))
  spatial_like(write_form(ends, at$form, at), at, at$form)
}

#' @rdname sphere_distance
#' @export
sphere_velocity <- function(x, y, duration, radius = 6371e3) {
  both <- read_ends(x, y)
  at <- both[[1]]
  travel <- agree(duration, radius)
  ends <- lonlat_of(both[[2]])
  velocity <- velocity_from_lonlat(lonlat_of(at), ends, travel$duration, travel$radius)
  spatial_like(write_like(velocity, at, forms$velocity), at)
}

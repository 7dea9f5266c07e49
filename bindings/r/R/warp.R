new_warp <- function(handle) structure(list(handle = handle), class = "spherewarp_warp")

warp_handle <- function(warp) {
  if (is_hyperwarp(warp)) abort("this needs a warp of the ordinary sphere", kind = "unavailable")
  as_warp(warp)$handle
}

by_rows <- function(matrix, size) {
  usable <- is.numeric(matrix) || (size == 2 && is.complex(matrix))
  if (!usable || !identical(dim(matrix), c(size, size))) {
    abort(sprintf("`matrix` must be a %d x %d matrix of numbers", size, size))
  }
  c(t(matrix))
}

shape_parameters <- function(parameters, kind) {
  switch(kind,
    rotation = , orthogonal = , projective = matrix(parameters, 3, byrow = TRUE),
    mobius = {
      parts <- matrix(parameters, nrow = 2)
      matrix(complex(real = parts[1, ], imaginary = parts[2, ]), 2, byrow = TRUE)
    },
    parameters
  )
}

#' Make a warp
#'
#' A warp is a smooth, invertible map of the sphere. Apply one with [predict()][predict.spherewarp].
#'
#' * `warp_rotation()` turns anticlockwise, as seen from above a pole.
#' * `warp_orthogonal()` is the rotation or reflection `x -> O x`. A matrix that is orthogonal to
#'   within 0.002 is made exact.
#' * `warp_projective()` is `x -> A x / |A x|`.
#' * `warp_mobius()` is `w -> (a w + b) / (c w + d)`, for `w = (x + iy) / (1 - z)`.
#' * `warp_twist()` turns the circle at height z eastwards by `rate * z` radians.
#' * `warp_field()` is one step along a vector field. A step that might fold the sphere is refused.
#' * `warp_random()` composes steps with independent normal coefficients. It obeys [set.seed()].
#'
#' @param lon,lat,angle The pole and the angle, in degrees.
#' @param matrix A 3 x 3 matrix or, for `warp_mobius()`, the real or complex 2 x 2 matrix with rows
#'   (a, b) and (c, d). Other square matrices give warps of [other spheres][spherewarp_hypersphere].
#' @param rate The rate of the twist.
#' @param coefficients The `2 * (degree + 1)^2 - 2` coefficients of a field. For each degree k from
#'   1 come the divergent fields `grad Y / sqrt(k * (k + 1))` of orders -k to k, and then the
#'   rotational ones, which are those turned a right angle anticlockwise. Y is the real orthonormal
#'   harmonic with no Condon-Shortley sign, in which negative orders are sines.
#' @param degree,steps,sd The degree of the steps, their number, and the standard deviation of each
#'   coefficient.
#' @return A warp, of class `spherewarp_warp`.
#' @seealso [warp_inverse()], [warp_jacobian()], [write_warp()].
#' @examples
#' place <- c(lon = 10, lat = 50)
#' predict(warp_rotation(lon = 0, lat = 90, angle = 30), place)
#' predict(warp_orthogonal(diag(c(1, 1, -1))), place)
#' predict(warp_projective(diag(c(2, 1, 0.5))), place)
#' predict(warp_mobius(diag(c(2i, 1))), place)
#' predict(warp_twist(1), place)
#' predict(warp_field(c(0, 0.5, 0, 0, 0, 0)), place)
#' plot(warp_random())
#' @export
warp_rotation <- function(lon, lat, angle) {
  degrees <- Map(as_measure, list(lon, lat, angle), "angle", c("lon", "lat", "angle"))
  new_warp(do.call(c_warp_from_rotation, degrees))
}

#' @rdname warp_rotation
#' @export
warp_orthogonal <- function(matrix) {
  if (is_hypermatrix(matrix)) {
    defect <- abs(crossprod(matrix) - diag(nrow(matrix)))
    if (!isTRUE(all(defect <= 2e-3))) abort("`matrix` is not orthogonal; see warp_projective()")
    return(hyperwarp_from_matrix(matrix))
  }
  new_warp(c_warp_from_orthogonal(as.double(by_rows(matrix, 3L))))
}

#' @rdname warp_rotation
#' @export
warp_projective <- function(matrix) {
  if (is_hypermatrix(matrix)) return(hyperwarp_from_matrix(matrix))
  new_warp(c_warp_from_projective(as.double(by_rows(matrix, 3L))))
}

#' @rdname warp_rotation
#' @export
warp_mobius <- function(matrix) {
  entries <- as.complex(by_rows(matrix, 2L))
  new_warp(c_warp_from_mobius(rbind(Re(entries), Im(entries))))
}

#' @rdname warp_rotation
#' @export
warp_twist <- function(rate) new_warp(c_warp_from_twist(rate))

#' @rdname warp_rotation
#' @export
warp_field <- function(coefficients) {
  degree <- sqrt(length(coefficients) / 2 + 1) - 1
  if (degree < 1 || degree != round(degree)) {
    abort("a field has 6, 16, 30, 48, ... `coefficients`, not ", length(coefficients))
  }
  new_warp(c_warp_from_field(degree, as_numbers(coefficients, "coefficients")))
}

#' @rdname warp_rotation
#' @export
warp_random <- function(degree = 3, steps = 5, sd = 0.05) {
  new_warp(c_warp_from_random(degree, steps, as_number(sd, "sd"), draw_seed()))
}

#' Extract, invert and compose warps
#'
#' @param warp A warp, or a model that has one.
#' @param ... Warps or models, in the order in which they are applied. None gives the identity.
#' @return A warp. `warp_stages()` gives the simple maps of which a warp is made, first to last: a
#'   list of their parameters, as the functions in [warp_rotation()] take them, named by kind.
#' @examples
#' six_hours <- as_warp(spherewarp(winds[1:100, ], duration = 21600))
#' day <- warp_compose(six_hours, six_hours, six_hours, six_hours)
#' predict(warp_inverse(day), c(lon = 0, lat = 51.5))
#' warp_stages(warp_compose(warp_twist(1), warp_rotation(0, 90, 90)))
#' @export
warp_inverse <- function(warp) {
  if (is_hyperwarp(warp)) return(new_hyperwarp(c_hyperwarp_inverse(warp$handle)))
  new_warp(c_warp_inverse(warp_handle(warp)))
}

#' @rdname warp_inverse
#' @export
warp_compose <- function(...) {
  if (...length() == 0) return(warp_rotation(0, 90, 0))
  new_warp(Reduce(c_warp_compose, lapply(list(...), warp_handle)))
}

#' @rdname warp_inverse
#' @export
as_warp <- function(warp) {
  if (inherits(warp, "spherewarp_warp")) return(warp)
  if (is_hyperwarp(warp)) return(new_hyperwarp(warp$handle))
  if (!inherits(warp, "spherewarp")) abort("expected a warp or a model, not ", class(warp)[1])
  new_warp(c_model_warp(warp$handle))
}

#' @rdname warp_inverse
#' @export
warp_stages <- function(warp) {
  handle <- warp_handle(warp)
  kinds <- stage_kinds(handle)
  stage <- function(kind, index) shape_parameters(c_warp_stage_parameters(handle, index), kind)
  Map(stage, kinds, seq_along(kinds) - 1)
}

stage_kinds <- function(handle) {
  indices <- seq_len(c_warp_stage_count(handle)) - 1
  name_of(vapply(indices, c_warp_stage_kind, 0L, warp = handle), "stage")
}

#' @export
coef.spherewarp_warp <- function(object, ...) warp_stages(object)

#' @export
print.spherewarp_warp <- function(x, ...) {
  runs <- rle(stage_kinds(x$handle))
  stages <- paste0(runs$values, ifelse(runs$lengths > 1, paste0(" x ", runs$lengths), ""))
  if (length(stages) == 0) stages <- "the identity"
  writeLines(strwrap(paste("Warp of the sphere:", toString(stages)), exdent = 2))
  invisible(x)
}

#' Measure how a warp distorts the sphere
#'
#' @inheritParams warp_inverse
#' @param x Points, as in [spherewarp-tables].
#' @param penalty `"R"` is the integral of `|log(J'J)|^2` for the Jacobian J, which weighs shrinking
#'   and stretching alike. `"Q"` is that of `|J'J - I|^2`. `"second_order"` is that of the squared
#'   covariant derivative of J. All are 0 for a rotation.
#' @return `warp_jacobian()` gives a 2 x 2 x n array. Each matrix takes (east, north) at the point
#'   to (east, north) at its image. At a pole, they are those of longitude 0.
#'
#'   `warp_distortion()` gives a table that says what becomes of a small circle at each point:
#'   * `area`: the factor by which its area changes, which is negative for a reflection.
#'   * `major`, `minor`: the principal stretches.
#'   * `azimuth`: that of the greater stretch, at the image, in degrees clockwise from north.
#'   * `rotation`: how far it turns, in degrees anticlockwise, compared with sliding along the great
#'     circle to its image.
#'
#'   `warp_roughness()` gives one number.
#' @examples
#' warp <- warp_twist(1)
#' warp_jacobian(warp, c(lon = 0, lat = 30))
#' warp_distortion(warp, data.frame(lon = 0, lat = c(0, 30, 60)))
#' warp_roughness(warp)
#' @export
warp_jacobian <- function(warp, x) {
  at <- read_points(x, "x")
  entries <- no_nan(c_warp_jacobian(warp_handle(warp), xyz_of(at)))
  axes <- c("east", "north")
  array(entries[c(1, 3, 2, 4), ], c(2, 2, ncol(entries)), list(axes, axes, rownames(at$values)))
}

#' @rdname warp_jacobian
#' @export
warp_distortion <- function(warp, x) {
  at <- read_points(x, "x")
  measures <- t(c_warp_distortion(warp_handle(warp), xyz_of(at)))
  spatial_like(write_like(measures, at, c("area", "major", "minor", "azimuth", "rotation")), at)
}

#' @rdname warp_jacobian
#' @export
warp_roughness <- function(warp, penalty = c("R", "Q", "second_order")) {
  code <- code_of(one_of(penalty, constants$penalty, "penalty"), "penalty")
  if (!is_hyperwarp(warp)) return(c_warp_roughness(warp_handle(warp), code))
  estimate <- c_hyperwarp_roughness(warp$handle, code)
  structure(estimate$roughness, se = estimate$standard_error)
}

#' Noisy images of points, the same in every language
#'
#' Draws from the von Mises-Fisher distribution about the image of each point. Unlike
#' [simulate()][simulate.spherewarp], it takes the library's own seed, and so repeats the draws
#' that C, Python and Fortran make with that seed.
#'
#' @inheritParams warp_jacobian
#' @param concentration From 0, which is uniform, to `Inf`, which is no noise.
#' @param seed A whole number from 0 to 2^53. By default it is drawn, and obeys [set.seed()].
#' @return Points, in the form of `x`.
#' @examples
#' warp_simulate(warp_twist(1), c(lon = 0, lat = 30), concentration = 1000, seed = 1)
#' @export
warp_simulate <- function(warp, x, concentration, seed = NULL) {
  at <- read_points(x, "x")
  draws <- c_warp_simulate(warp_handle(warp), xyz_of(at), concentration, seed %||% draw_seed())
  spatial_like(write_points(draws, at), at, at$form)
}

# The circle and spheres of higher dimension, which the usual functions pass on to these.
#
# Points are list(vectors, names, rows, turn): a matrix with a unit vector in each column, the names
# of its entries and of its points, and for angles the size of a whole turn.

#' The circle, and spheres of any dimension
#'
#' [spherewarp()], [spherewarp_parametric()], [rvmf()], [dvmf()] and [vmf_concentration()] also take
#' a matrix or a data frame of unit vectors with 2 to 16 columns, or a vector of angles on the
#' circle. [warp_orthogonal()] and [warp_projective()] take square matrices of those sizes.
#'
#' Angles are degrees, unless they are a `circular` or a `units` object or have a `units` attribute
#' that says `"radians"` or `"hours"`. Bare angles that all lie within 2 pi of 0 are refused, since
#' they may be radians. A model takes bare angles in the unit of its own `x`, and predicts in that
#' of its `y`.
#'
#' With a `lambda`, the default `degree` is 3. Without one, a `degree` is the highest that the fit
#' may choose. The parametric maps are the rotation and the projective map.
#'
#' These models have no standard errors, tests or plots. They answer the methods below, and
#' [as_warp()], [warp_inverse()], [warp_roughness()], [write_model()] and [write_warp()]. The
#' roughness is estimated by quasi-Monte Carlo, and has its standard error as the attribute `se`.
#'
#' @name spherewarp_hypersphere
#' @param object,x A model or a warp of such a sphere.
#' @param newdata Unit vectors or angles. For a model, the default is its own.
#' @param inverse Whether to run the map backwards, from responses to predictors.
#' @param ... Not used.
#' @return `predict()` and `fitted()` give a matrix of unit vectors, or angles. `residuals()` gives
#'   the angles from the fitted values to the responses. For unit vectors they are in degrees, and
#'   for angles they have signs. `coef()` gives the matrix of a rotation or a projective map.
#' @examples
#' set.seed(1)
#' before <- runif(80, 0, 360)
#' after <- rvmf(80, before + 40 + 25 * sinpi(before / 180), concentration = 100)
#' fit <- spherewarp(before, after)
#' fit
#' predict(fit, c(0, 90, 180))
#'
#' x <- runif_sphere(100, dimension = 5)
#' y <- rvmf(100, predict(warp_projective(diag(c(2, 1, 1, 1, 1))), x), concentration = 1000)
#' coef(spherewarp_parametric(x, y, "projective"))
NULL

is_hyperwarp <- function(object) inherits(object, "spherewarp_hyperwarp")

new_hyperwarp <- function(handle) {
  warp <- list(dimension = c_hyperwarp_dimension(handle), handle = handle)
  structure(warp, class = "spherewarp_hyperwarp")
}

hyperwarp_from_matrix <- function(matrix) {
  new_hyperwarp(c_hyperwarp_from_matrix(as.double(t(matrix)), nrow(matrix)))
}

is_hypermatrix <- function(matrix) {
  is.numeric(matrix) && is.matrix(matrix) && nrow(matrix) == ncol(matrix) && nrow(matrix) != 3
}

# "vectors" or "angles", or NULL for what is to be read as points of the ordinary sphere.
hyper_form <- function(x) {
  rows <- numeric_rows(x)
  if (is.null(rows)) return(NULL)
  is_vector <- length(dim(x)) < 2
  form <- if (is_vector) vector_form(x, rows) else if (has_unit_rows(rows)) "vectors"
  if (!is.null(form) && !names_ordinary_points(rows)) form
}

# A bare vector is one point if it can be, and otherwise holds angles.
vector_form <- function(x, row) {
  if (is.object(x)) return(if (inherits(x, c("circular", "units"))) "angles")
  if (has_unit_rows(row)) "vectors" else if (!length(x) %in% 2:3) "angles"
}

# A table of numbers as a plain matrix, or a vector as its one row. Anything else is NULL.
numeric_rows <- function(x) {
  if (is.data.frame(x) && all(vapply(x, is.numeric, NA))) x <- as.matrix(x)
  if (!is.numeric(x) || length(x) == 0 || length(dim(x)) > 2) return(NULL)
  if (is.matrix(x)) unclass(x) else t(c(unclass(x)))
}

names_ordinary_points <- function(rows) {
  !is.null(colnames(rows)) && (has_form(rows, "lonlat") || has_form(rows, "xyz"))
}

# Whether most rows are unit vectors of another sphere. The library names any that is not.
has_unit_rows <- function(rows) {
  excess <- stats::median(abs(rowSums(rows^2) - 1), na.rm = TRUE)
  isTRUE(excess < 4e-3) && !ncol(rows) %in% c(1, 3)
}

# The size of a whole turn in the unit of some angles, or NULL if they state none.
stated_turn <- function(angles, name) {
  unit <- attr(angles, "circularp")$units %||% attr(angles, "units")
  if (is.null(unit)) return(NULL)
  turns <- c(deg = 360, rad = 2 * pi, hou = 24, h = 24)
  unit <- sub("\u00b0", "deg", tolower(as.character(unit)[1]))
  turn <- unname(turns[substr(unit, 1, 3)])
  if (is.na(turn)) abort("the angles ", quoted(name), " must be in degrees, radians or hours")
  turn
}

read_angles <- function(angles, name, turn = NULL) {
  turn <- stated_turn(angles, name) %||% turn
  values <- as.double(angles)
  if (is.null(turn) && length(values) > 3 && all(abs(values) <= 2 * pi, na.rm = TRUE)) {
    abort(
      "the angles ", quoted(name), " may be radians, so state their unit, as in ",
      "structure(", name, ", units = \"radians\") or \"degrees\""
    )
  }
  if (any(is.infinite(values))) abort(quoted(name), " has an infinite angle", kind = "invalid_data")
  turn <- turn %||% 360
  list(
    vectors = rbind(cospi(2 * values / turn), sinpi(2 * values / turn)), rows = names(angles),
    turn = turn, lowest = if (any(values < 0, na.rm = TRUE)) -turn / 2 else 0
  )
}

read_hyperpoints <- function(x, name, form = hyper_form(x), turn = NULL) {
  if (identical(form, "angles") && is.numeric(x)) return(read_angles(x, name, turn))
  rows <- as.matrix(as_rows(x, name))
  if (!is.numeric(rows)) abort(quoted(name), " must hold numbers")
  vectors <- matrix(as.double(t(rows)), ncol(rows))
  list(vectors = vectors, names = colnames(rows), rows = rownames(rows))
}

# Reads points that go with others, and so must be on the same sphere. Bare angles have
# this size of turn.
read_alongside <- function(x, name, others, turn = others$turn) {
  is_angles <- !is.null(others$turn) && is.null(dim(x))
  points <- read_hyperpoints(x, name, if (is_angles) "angles" else hyper_form(x), turn)
  if (nrow(points$vectors) != nrow(others$vectors)) {
    abort(
      "the vectors of ", quoted(name), " have length ", nrow(points$vectors),
      ", but those that go with them have ", nrow(others$vectors)
    )
  }
  points
}

write_hyperpoints <- function(vectors, like, rows) {
  if (length(rows) != ncol(vectors)) rows <- NULL
  if (is.null(like$turn)) return(no_nan(structure(t(vectors), dimnames = list(rows, like$names))))
  angles <- atan2(vectors[2, ], vectors[1, ]) * like$turn / (2 * pi)
  stats::setNames(no_nan((angles - like$lowest) %% like$turn + like$lowest), rows)
}

# The arguments of the estimator that calls it, or NULL if they are not of a hypersphere.
hyper_arguments <- function(frame) {
  formula <- formula_in(frame)
  if (is.null(formula)) {
    return(if (!is.null(frame$y) && !is.null(hyper_form(frame$x))) table_arguments(frame))
  }
  sides <- vapply(as.list(formula)[-1], is.name, NA)
  if (!identical(unname(sides), c(TRUE, TRUE))) return(NULL)
  find <- finder(frame$data %||% frame$y, formula, "data")
  x <- tryCatch(find(formula[[3]]), spherewarp_error = function(error) NULL)
  if (is.null(hyper_form(x))) return(NULL)
  c(list(x = x, y = find(formula[[2]])), lapply(written_arguments(frame), find))
}

# As estimator_pairs(). Omitted rows stay in place with weight 0.
hyper_pairs <- function(frame = parent.frame()) {
  given <- hyper_arguments(frame)
  if (is.null(given)) return(NULL)
  if (length(c(frame$duration, frame$ellipsoid, given$sigma, given$correlation)) > 0) {
    abort("velocities and stated errors are for the ordinary sphere; here, give `weights`")
  }
  x <- read_hyperpoints(given$x, "x")
  y <- read_alongside(given$y, "y", x, turn = NULL)
  count <- ncol(x$vectors)
  if (ncol(y$vectors) != count) abort("`x` has ", count, " rows, but `y` has ", ncol(y$vectors))
  rows <- subset_rows(given$subset, count, x$rows) %||% seq_len(count)
  weights <- (read_weights(given$weights, count) %||% rep(1, count))[rows]
  x[c("vectors", "rows")] <- list(x$vectors[, rows, drop = FALSE], x$rows[rows])
  y$vectors <- y$vectors[, rows, drop = FALSE]
  omitted <- find_omitted(cbind(t(x$vectors), t(y$vectors), weights), frame$na.action)
  weights[omitted] <- 0
  x$vectors[, which(weights == 0)] <- y$vectors[, which(weights == 0)] <- NA
  list(x = x, y = y, weights = weights, omitted = omitted)
}

fit_hypersphere <- function(pairs, call, routine, ...) {
  handle <- routine(pairs$x$vectors, pairs$y$vectors, pairs$weights, nrow(pairs$x$vectors), ...)
  model <- new_hypermodel(handle)
  model$call <- call
  model$pairs <- pairs
  model$na.action <- pairs$omitted
  raise_warnings(model)
}

hypersphere_warp <- function(pairs, call, lambda, degree, options) {
  if (!is.null(lambda)) {
    return(fit_hypersphere(pairs, call, c_hypersphere_fit, lambda, degree %||% 3, options))
  }
  if (!is.null(degree)) c_options_set_max_degree(options, as_count(degree, "degree"))
  fit_hypersphere(pairs, call, c_hypersphere_fit_auto, options)
}

new_hypermodel <- function(handle) {
  values <- gather("value", function(key) c_hyperwarp_value(handle, key))
  names(values)[names(values) == "degrees_of_freedom"] <- "edf"
  if (!is.null(values$penalty)) values$penalty <- name_of(values$penalty, "penalty")
  warnings <- warning_messages(c_hyperwarp_warnings(handle))
  model <- c(values, new_hyperwarp(handle), list(
    kind = name_of(c_hyperwarp_kind(handle), "model"),
    converged = !"not_converged" %in% names(warnings), warnings = warnings
  ))
  structure(model, class = c("spherewarp_hypermodel", "spherewarp_hyperwarp"))
}

# Reads a file as the caller asks, unless the library says that it holds a hyperwarp.
or_hyperwarp <- function(reading, path, wrap) {
  tryCatch(reading, spherewarp_bad_format = function(error) {
    if (!endsWith(conditionMessage(error), "load it as a hyperwarp")) stop(error)
    wrap(c_hyperwarp_load(path))
  })
}

hyper_images <- function(warp, points) {
  c_hyperwarp_apply(warp$handle, points$vectors, nrow(points$vectors))
}

#' @rdname spherewarp_hypersphere
#' @export
predict.spherewarp_hyperwarp <- function(object, newdata = NULL, inverse = FALSE, ...) {
  refuse_dots(...)
  sides <- object$pairs[if (as_flag(inverse, "inverse")) c("y", "x") else c("x", "y")]
  if (is.null(newdata) && is.null(sides)) abort("this map holds no data, so give `newdata`")
  is_angles <- object$dimension == 2 && is.null(dim(newdata))
  at <- if (is.null(newdata)) {
    sides[[1]]
  } else {
    read_hyperpoints(newdata, "newdata", if (is_angles) "angles", sides[[1]]$turn)
  }
  like <- if (!is.null(sides) && is.null(at$turn) == is.null(sides[[1]]$turn)) sides[[2]] else at
  images <- hyper_images(if (inverse) warp_inverse(object) else object, at)
  reported_rows(write_hyperpoints(images, like, at$rows), if (is.null(newdata)) object$pairs)
}

#' @rdname spherewarp_hypersphere
#' @export
fitted.spherewarp_hypermodel <- function(object, ...) stats::predict(object, NULL, FALSE, ...)

#' @rdname spherewarp_hypersphere
#' @export
residuals.spherewarp_hypermodel <- function(object, ...) {
  refuse_dots(...)
  pairs <- pairs_of(object)
  z <- hyper_images(object, pairs$x)
  y <- pairs$y$vectors
  radians <- if (is.null(pairs$y$turn)) {
    2 * atan2(sqrt(colSums((y - z)^2)), sqrt(colSums((y + z)^2)))
  } else {
    atan2(z[1, ] * y[2, ] - z[2, ] * y[1, ], colSums(y * z))
  }
  angles <- no_nan(radians) * (pairs$y$turn %||% 360) / (2 * pi)
  reported_rows(stats::setNames(angles, pairs$x$rows), pairs)
}

#' @rdname spherewarp_hypersphere
#' @export
coef.spherewarp_hyperwarp <- function(object, ...) {
  matrix(c_hyperwarp_matrix(object$handle), object$dimension, byrow = TRUE)
}

#' @rdname spherewarp_hypersphere
#' @export
nobs.spherewarp_hypermodel <- function(object, ...) object$rows_used

#' @rdname spherewarp_hypersphere
#' @export
summary.spherewarp_hyperwarp <- function(object, ...) object

#' @rdname spherewarp_hypersphere
#' @export
print.spherewarp_hyperwarp <- function(x, ...) {
  sphere <- if (x$dimension == 2) "circle" else paste("sphere in", x$dimension, "dimensions")
  cat("Warp of the ", sphere, "\n", sep = "")
  if (!is.null(x$kind)) print_report(x, c(main_figures, further_figures), 4)
  invisible(x)
}

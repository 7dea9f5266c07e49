# The library's seeds come from R's generator, so that set.seed() governs every draw.
draw_seed <- function() sample.int(2^50, 1)

#' The uniform and von Mises-Fisher distributions
#'
#' The von Mises-Fisher density is proportional to `exp(concentration * x . mean)`. Draws obey
#' [set.seed()].
#'
#' @param n The number of draws.
#' @param mean One point, or a point for each row, in either form of [spherewarp-package].
#'   `vmf_concentration()` estimates one mean if it is `NULL`.
#' @param concentration From 0, which is uniform, to `Inf`, which is no noise.
#' @param x Points. They and the `mean` may be of [another sphere][spherewarp_hypersphere].
#' @param dimension The length of each unit vector, from 2 to 16.
#' @param log Whether to give the logarithm of the density.
#' @return `runif_sphere()` gives a matrix, and `rvmf()` gives points in the form of `mean`.
#'   `dvmf()` gives densities per unit area. `vmf_concentration()` gives the maximum-likelihood
#'   estimate, from the rows that are not missing.
#' @examples
#' runif_sphere(3)
#' paris <- c(lon = 2.35, lat = 48.86)
#' draws <- rvmf(1000, paris, concentration = 50)
#' vmf_concentration(draws)
#' dvmf(head(draws), paris, concentration = 50)
#' @export
rvmf <- function(n, mean, concentration) {
  if (!is.null(hyper_form(mean))) {
    mean <- read_hyperpoints(mean, "mean")
    dimension <- nrow(mean$vectors)
    draws <- c_hypersphere_vmf_sample(mean$vectors, dimension, n, concentration, draw_seed())
    return(write_hyperpoints(draws, mean, mean$rows))
  }
  mean <- read_points(mean, "mean")
  draws <- c_vmf_sample(xyz_of(mean), n, concentration, draw_seed())
  if (nrow(mean$values) != n) rownames(mean$values) <- NULL
  write_points(draws, mean)
}

#' @rdname rvmf
#' @export
dvmf <- function(x, mean, concentration, log = FALSE) {
  scaled <- if (as_flag(log, "log")) identity else exp
  if (!is.null(hyper_form(x))) {
    at <- read_hyperpoints(x, "x")
    means <- read_alongside(mean, "mean", at)$vectors
    density <- c_hypersphere_vmf_log_density(means, at$vectors, nrow(means), concentration)
    return(stats::setNames(no_nan(scaled(density)), at$rows))
  }
  at <- read_points(x, "x")
  density <- c_vmf_log_density(xyz_of(read_points(mean, "mean")), xyz_of(at), concentration)
  write_vector(scaled(density), at)
}

#' @rdname rvmf
#' @export
vmf_concentration <- function(x, mean = NULL) {
  if (!is.null(hyper_form(x))) {
    at <- read_hyperpoints(x, "x")
    means <- if (is.null(mean)) numeric() else read_alongside(mean, "mean", at)$vectors
    return(c_hypersphere_vmf_concentration(means, at$vectors, nrow(at$vectors)))
  }
  means <- if (is.null(mean)) numeric() else xyz_of(read_points(mean, "mean"))
  c_vmf_concentration(means, xyz_of(read_points(x, "x")))
}

#' @rdname rvmf
#' @export
runif_sphere <- function(n, dimension = 3) {
  if (as_count(dimension, "dimension") != 3) {
    pole <- as.double(seq_len(min(dimension, codes$max[["dimension"]])) == 1)
    if (length(pole) < dimension) abort("`dimension` may be at most ", length(pole))
    return(t(c_hypersphere_vmf_sample(pole, dimension, n, 0, draw_seed())))
  }
  structure(t(c_uniform_sample(n, draw_seed())), dimnames = list(NULL, forms$xyz))
}

#' Simulate responses, or draw from the posterior
#'
#' `simulate()` adds noise to the predictions. It is von Mises-Fisher and the same for every row,
#' except that a model's own rows follow their stated errors if no `concentration` is given.
#' `warp_draw()` gives one invertible warp from an automatic model's posterior; repeat it for an
#' ensemble. Both obey [set.seed()].
#'
#' @param object A model or a warp.
#' @param nsim The number of sets of responses.
#' @param seed As in [stats::simulate()].
#' @param newdata The predictors. For a model, the default is its own.
#' @param concentration That of the noise. For an automatic model the default is the noise that it
#'   estimated, and for other models the concentration of the residuals.
#' @param sigma,correlation For a model, errors to draw from in place of that, as in [spherewarp()].
#' @param weighted Whether the noise of a model's own rows follows their weights, as precisions.
#' @param model An automatic model.
#' @param ... Not used.
#' @return `simulate()` gives a list of `nsim` tables, each in the form that
#'   [predict()][predict.spherewarp] would give. `warp_draw()` gives a warp.
#' @examples
#' fit <- spherewarp(winds[1:100, ], duration = 21600)
#' lapply(simulate(fit, nsim = 2, seed = 1), head, 3)
#' simulate(warp_twist(1), newdata = runif_sphere(3), concentration = 100)
#' replicate(4, predict(warp_draw(fit), c(lon = 0, lat = 50))[1, ])
#' @export
simulate.spherewarp <- function(object, nsim = 1, seed = NULL, newdata = NULL,
                                concentration = NULL, ..., sigma = NULL, correlation = NULL,
                                weighted = FALSE) {
  refuse_dots(...)
  if (as_flag(weighted, "weighted") && length(c(newdata, concentration, sigma)) > 0) {
    abort("`weighted` is for the model's own rows and noise")
  }
  at <- read_newdata(object, newdata)
  like <- response_template(object, at)
  errors <- error_columns(sigma, correlation, list(newdata), nrow(at$values))
  uneven <- !is.null(object$pairs$errors) || weighted && !is.null(object$pairs$weights)
  own <- uneven && is.null(newdata) && is.null(concentration)
  draw <- sampler(object, at, own, concentration, errors)
  one_set <- function() {
    draws <- draw()
    values <- if (is_motion(like$form)) {
      ends <- xyz_as(draws, "lonlat")
      velocity <- velocity_from_lonlat(lonlat_of(at), ends, object$duration, object$radius)
      velocity_as(velocity + geodetic_part(object, lonlat_of(at)), like$form)
    } else {
      xyz_as(draws, like$form)
    }
    reported_rows(write_form(values, like$form, like, at), if (is.null(newdata)) object$pairs)
  }
  sets <- sprintf("sim_%d", seq_len(as_count(nsim, "nsim")))
  with_seed(seed, sapply(sets, function(name) one_set(), simplify = FALSE))
}

#' @rdname simulate.spherewarp
#' @export
simulate.spherewarp_warp <- function(object, nsim = 1, seed = NULL, newdata, concentration, ...) {
  simulate.spherewarp(object, nsim, seed, as_rows(newdata, "newdata"), concentration, ...)
}

#' @rdname simulate.spherewarp
#' @export
warp_draw <- function(model) {
  new_warp(c_model_draw(model_handle(model), draw_seed()))
}

# Gives the function that draws a response at each of some points, perhaps with their `own` noise.
sampler <- function(object, at, own, concentration, errors) {
  means <- predict_xyz(object, xyz_of(at))
  pairs <- object$pairs
  if (is.null(errors) && !own) {
    concentration <- concentration %||% noise_concentration(object)
    return(function() c_vmf_sample(means, ncol(means), concentration, draw_seed()))
  }
  if (!is.null(errors)) {
    if (!is.null(concentration)) abort("give a `concentration` or a `sigma`, not both")
    pairs <- predicted_pairs(object, at, errors)
  }
  data <- data_handle(pairs)
  function() c_model_simulate(model_handle(object), data, ncol(means), draw_seed())
}

# Pairs of some points and a model's predictions, with errors in the units of its responses.
predicted_pairs <- function(model, at, errors) {
  y <- list(form = model$pairs$y$form %||% at$form, unit = model$pairs$y$unit)
  if (is.null(model$duration)) {
    y$values <- xyz_as(predict_xyz(model, xyz_of(at)), y$form)
  } else {
    y$form <- "velocity"
    y$values <- predict_velocity(model, lonlat_of(at), model$duration, model$radius)
  }
  errors <- error_matrix(errors, y)
  list(
    x = at, y = y, weights = as.double(stats::complete.cases(at$values, errors)), errors = errors,
    duration = model$duration, radius = model$radius, ellipsoid = model[["ellipsoid"]]
  )
}

# What a model's velocities on its ellipsoid add to those that make the same moves on a sphere.
geodetic_part <- function(model, places) {
  if (is.null(model[["ellipsoid"]])) return(0)
  ends <- predict_lonlat(model, places)
  predict_velocity(model, places, model$duration, model$radius) -
    velocity_from_lonlat(places, ends, model$duration, model$radius)
}

# The automatic fit may nearly interpolate, and then its residuals say nothing of the noise.
noise_concentration <- function(model) {
  if (!identical(model$kind, "auto")) return(model$concentration)
  # An analysed model's choices count its finer detail as noise.
  noise <- if (is.null(model[["analysed"]])) model$choices[["noise"]] else model[["sigma"]]
  if (is.null(noise)) model$concentration else noise^-2
}

# The contract of stats::simulate(): a seed leaves the user's stream as it was, and the result
# records how to repeat it.
with_seed <- function(seed, result) {
  global <- globalenv()
  if (is.null(global[[".Random.seed"]])) stats::runif(1)
  state <- global[[".Random.seed"]]
  if (is.null(seed)) return(structure(result, seed = state))
  if (!is.numeric(seed) || !isTRUE(abs(seed) <= .Machine$integer.max)) {
    abort("`seed` must be NULL or a single integer")
  }
  on.exit(global[[".Random.seed"]] <- state)
  set.seed(seed)
  structure(result, seed = structure(seed, kind = as.list(RNGkind())))
}

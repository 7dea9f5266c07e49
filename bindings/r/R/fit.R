#' Fit a warp to pairs of points or to winds
#'
#' Finds a smooth, invertible map of the sphere that takes each `x` close to its `y`.
#'
#' Without `lambda`, the fit is automatic. It chooses its degree, its prior and a zoom for regional
#' data by marginal likelihood, and it has standard errors.
#'
#' With `lambda`, it is the estimator of Rosenthal, Wu, Klassen and Srivastava ("the paper"), which
#' maximises `mean(y . warp(x)) - lambda * roughness` by composing steps along harmonic vector
#' fields. [spherewarp_cv()] chooses `lambda`.
#'
#' @param x The predictors: longitudes and latitudes, or unit vectors. See [spherewarp-tables]
#'   for the forms and the column names. Or a [formula][spherewarp_formula], such as
#'   `cbind(u, v) ~ lon + lat`. Or points of [another sphere][spherewarp_hypersphere].
#' @param y The responses: points, or winds if there is a `duration`. Winds may be in `x` instead.
#' @param lambda The weight of the roughness penalty, or `NULL` for the automatic estimator.
#' @param degree The highest degree of the fields, from 1 to 64. By default it is 10 with a
#'   `lambda`, and is chosen without one.
#' @param weights A precision for each row. Only their ratios matter. A row of weight 0 is left out
#'   unread, and its fitted value is `NA`.
#' @param na.action What to do with rows that have missing values, as in [lm()].
#' @param duration For winds, how long each one is held: 21600 for six hours, if speeds are in m/s.
#' @param radius For winds, the radius of the sphere. The default is the Earth's, in metres.
#' @param control Further settings, from [spherewarp_control()].
#' @param ... Not used. The arguments after it must be named in full.
#' @param formula,data A formula, if it is not given as `x`, and the table that holds its terms.
#' @param subset The rows to use, as in [lm()]. The library's messages count rows within it.
#' @param sigma Stated errors, in place of `weights`: the standard deviation of each component, or
#'   two columns for the eastward and the northward one, or the names of columns. They are in the
#'   data's own units: those of `u` and `v` for velocities, degrees of arc for places (so an error
#'   of longitude is to be multiplied by the cosine of the latitude), and radians for unit vectors.
#' @param correlation That of the eastward and the northward error, or the name of its column.
#' @param variance The [kind of variance][vcov.spherewarp] that the model's standard errors and
#'   tests use by default. The automatic fit's noise is never less than the stated errors, unless
#'   this is `"rescaled"`.
#' @param resistant Whether to leave out the rows that the others contradict. The fit warns of them,
#'   and lists them as `doubted`. Without it, a fit warns if a few rows dominate its error.
#' @param reflection Whether to start from the best reflection, in place of the best rotation, for
#'   responses that are a mirror image of the predictors.
#' @param ellipsoid For velocities, the surface that they are on: `"WGS84"`, `"GRS80"` or
#'   `"sphere"`. On an ellipsoid the latitudes are geodetic, as those of GNSS are, and the `radius`
#'   only gives the unit of length. The default is `"WGS84"` if the velocities' unit is a length a
#'   year and no `radius` is given, and otherwise the sphere. The model predicts on it too.
#' @param boundaries Closed lines, from [as_boundaries()]. The model then has a fit for each region:
#'   see [relative_pole()].
#' @return A model, of class `spherewarp`. It is an ordinary R object, which can be saved with
#'   [saveRDS()] or sent to another process. It is a list, with those of these elements that apply:
#'   * `kind`: `"auto"`, `"penalized"`, `"rotation"`, `"projective"`, `"mobius"`, `"harmonic"`,
#'     `"local_linear"` or `"regions"`. The last has its `boundaries`, and its fitted `regions`.
#'   * `converged`, `stop_reason`, `iterations`, `warnings`: how the fit ended.
#'   * `objective`, `trace`: what was maximised, at the end and after each step.
#'   * `training_error`, `validation_error`: the mean of `|y - prediction|^2` for unit vectors.
#'   * `concentration`, `log_likelihood`: the fit of the noise to the residuals.
#'   * `df.residual`; `chi_square` and `reduced_chi_square`, which is per degree of freedom.
#'   * `doubted`, `outliers`: the numbers of the rows that a resistant fit left out, and of those
#'     that dominate the error of any other.
#'   * `rows_used`, `rows_left_out`, `weights`, `na.action`, `duration`, `radius`, `call`.
#'   * `roughness`, `lambda`, `degree`, `penalty`, `bandwidth`.
#'   * `edf`: the number of parameters, or the effective number.
#'   * `choices`, `log_marginal_likelihood`: what the automatic estimator chose, and its evidence.
#'   * `spectrum`: the mean square of the automatic field's two parts, by degree.
#'   * `tuning`: the table of [spherewarp_cv()].
#'   * `pole_longitude`, `pole_latitude`, `rotation_angle`: a rotation, in degrees.
#' @seealso [predict.spherewarp()], [plot.spherewarp()], [summary.spherewarp()],
#'   [residuals.spherewarp()] and [simulate.spherewarp()]; [spherewarp_parametric()] and
#'   [spherewarp_harmonic()] for simpler models; [anova.spherewarp()] and [cross_validate()] to
#'   compare them; [strain_rate()].
#' @examples
#' fit <- spherewarp(winds[1:100, ], duration = 6 * 3600)
#' fit
#' predict(fit, data.frame(lon = 140, lat = 35))
#'
#' # Pairs of unit vectors, and the paper's estimator
#' x <- runif_sphere(100)
#' y <- rvmf(100, predict(warp_twist(0.5), x), concentration = 200)
#' fit <- spherewarp(x, y, lambda = 1e-3, degree = 3)
#' update(fit, lambda = 1e-2)
#' @export
spherewarp <- function(x, y = NULL, lambda = NULL, degree = NULL, weights = NULL,
                       na.action = getOption("na.action"), duration = NULL, radius = 6371e3,
                       control = spherewarp_control(), ..., formula = NULL, data = NULL,
                       subset = NULL, sigma = NULL, correlation = NULL, variance = "model",
                       resistant = FALSE, reflection = FALSE, ellipsoid = NULL, boundaries = NULL) {
  refuse_dots(...)
  if (length(lambda) > 1 || length(degree) > 1) {
    abort("give one `lambda` and one `degree`; spherewarp_cv() chooses among several")
  }
  options <- estimator_options(control, boundaries, variance, resistant, reflection)
  pairs <- hyper_pairs()
  if (!is.null(pairs)) return(hypersphere_warp(pairs, match.call(), lambda, degree, options))
  pairs <- estimator_pairs()
  if (!is.null(lambda)) {
    handle <- c_fit(data_handle(pairs), lambda, degree %||% 10, options)
  } else {
    if (!is.null(degree)) {
      c_options_set_choice(options, code_of("degree", "choice"), as_count(degree, "degree"))
    }
    handle <- c_fit_auto(data_handle(pairs), options)
  }
  new_fit(handle, pairs, match.call(), control, variance)
}

estimator_options <- function(control, boundaries, variance = "model", resistant = FALSE,
                              reflection = FALSE, frame = parent.frame()) {
  options <- options_handle(control, frame)
  set_boundaries(options, boundaries)
  c_options_set_variance(options, choose_code(variance, "variance", "variance"))
  c_options_set_resistant(options, as.integer(as_flag(resistant, "resistant")))
  c_options_set_reflection(options, as.integer(as_flag(reflection, "reflection")))
  options
}

#' Choose the penalty by cross-validation
#'
#' Scores the penalised estimator on held-out rows, for each `lambda` with each `degree`, and
#' refits the best on all the data. Random splits obey [set.seed()].
#'
#' @inheritParams spherewarp
#' @param lambda The weights to try. The default is 1, 2 and 5 times the powers of ten, from
#'   0.001 / n to 20 / n for n rows used.
#' @param degree The degrees to try. The default is 3 and 10.
#' @param folds A number of folds, among which neighbours are dealt out at random, or a label for
#'   each row. Rows with one label are held out together, and rows labelled `NA` never are.
#' @param holdout In place of `folds`, a fraction of the rows to hold out once, as the paper does.
#' @return A model, as from [spherewarp()]. Its `tuning` is a data frame of `lambda`, `degree`, the
#'   held-out `error` and its standard error `se`; and of `second_order`, if the `control` has any.
#' @examples
#' set.seed(1)
#' x <- runif_sphere(60)
#' y <- rvmf(60, predict(warp_twist(0.5), x), concentration = 50)
#' fit <- spherewarp_cv(x, y, lambda = 10^(-5:-1), degree = 3)
#' fit$tuning
#' plot(fit, "cv")
#' @export
spherewarp_cv <- function(x, y = NULL, lambda = NULL, degree = NULL, folds = 5, holdout = NULL,
                          weights = NULL, na.action = getOption("na.action"), duration = NULL,
                          radius = 6371e3, control = spherewarp_control(), ..., formula = NULL,
                          data = NULL, subset = NULL, sigma = NULL, correlation = NULL,
                          reflection = FALSE, ellipsoid = NULL, boundaries = NULL) {
  refuse_dots(...)
  if (!missing(folds) && !is.null(holdout)) abort("give `folds` or `holdout`, not both")
  pairs <- estimator_pairs()
  options <- estimator_options(control, boundaries, reflection = reflection)
  labels <- integer()
  if (!is.null(holdout)) {
    c_options_set_holdout(options, as_number(holdout, "holdout"), draw_seed())
  } else if (length(folds) == 1) {
    c_options_set_folds(options, folds, draw_seed())
  } else {
    labels <- fold_labels(folds, pairs)
  }
  handle <- c_fit_tuned(
    data_handle(pairs), as_numbers(lambda, "lambda"), as_counts(degree, "degree"), labels, options
  )
  new_fit(handle, pairs, match.call(), control)
}

# Labels are given for the rows of the user's table, before any subset.
# The library's label for each row, or for those of a subset.
labels_of_folds <- function(folds, rows, subset = NULL) {
  if (!is.atomic(folds) || length(folds) != rows) {
    abort("`folds` must be a number of folds, or a label for each of the ", rows, " rows")
  }
  if (!is.null(subset)) folds <- folds[subset]
  match(folds, sort(unique(folds)), nomatch = -1L)
}

fold_labels <- function(folds, pairs) {
  labels_of_folds(folds, pairs$subset$count %||% nrow(pairs$x$values), pairs$subset$rows)
}

#' Simpler models, for comparison
#'
#' `spherewarp_parametric()` fits a rotation (3 parameters), a projective map (8) or a Mobius map
#' (6) by least squares, with [standard errors][vcov.spherewarp] and an [euler_pole()].
#' `spherewarp_local_linear()` fits a kernel smoother, which has no warp and need not be invertible.
#'
#' @inheritParams spherewarp
#' @param kind The family of maps.
#' @param bandwidth The k in the weight `exp(k * (z . x - 1))` of a pair at a query z, so larger is
#'   narrower. By default it is chosen by leave-one-out.
#' @return A model, as from [spherewarp()].
#' @examples
#' rotation <- spherewarp_parametric(winds, duration = 21600)
#' coef(rotation)
#' confint(rotation)
#' anova(rotation, update(rotation, kind = "mobius"))
#' spherewarp_local_linear(winds[1:200, ], duration = 21600)
#' @export
spherewarp_parametric <- function(x, y = NULL, kind = c("rotation", "projective", "mobius"),
                                  weights = NULL, na.action = getOption("na.action"),
                                  duration = NULL, radius = 6371e3, control = spherewarp_control(),
                                  ..., formula = NULL, data = NULL, subset = NULL, sigma = NULL,
                                  correlation = NULL, variance = "model", resistant = FALSE,
                                  reflection = FALSE, ellipsoid = NULL, boundaries = NULL) {
  refuse_dots(...)
  code <- code_of(one_of(kind, constants$parametric, "kind"), "parametric")
  options <- estimator_options(control, boundaries, variance, resistant, reflection)
  pairs <- hyper_pairs()
  if (!is.null(pairs)) {
    return(fit_hypersphere(pairs, match.call(), c_hypersphere_fit_parametric, code, options))
  }
  pairs <- estimator_pairs()
  handle <- c_fit_parametric(data_handle(pairs), code, options)
  new_fit(handle, pairs, match.call(), control, variance)
}

#' @rdname spherewarp_parametric
#' @export
spherewarp_local_linear <- function(x, y = NULL, bandwidth = NULL, weights = NULL,
                                    na.action = getOption("na.action"), duration = NULL,
                                    radius = 6371e3, control = spherewarp_control(), ...,
                                    formula = NULL, data = NULL, subset = NULL, sigma = NULL,
                                    correlation = NULL, ellipsoid = NULL, boundaries = NULL) {
  refuse_dots(...)
  pairs <- estimator_pairs()
  options <- estimator_options(control, boundaries)
  new_fit(c_fit_local_linear(data_handle(pairs), bandwidth, options), pairs, match.call(), control)
}

#' Rotation, glide and quadrupole terms
#'
#' Fits vector spherical harmonics up to a low degree by least squares, with no shrinking, as is
#' done to compare two catalogues of stars or to describe their proper motions. Every coefficient
#' has a name and a [standard error][vcov.spherewarp].
#'
#' At degree 1 the field is `R x r + D - (D . r) r` at the unit vector r, for a rotation R and a
#' glide D. Degree 2 adds ten quadrupole terms, and degree k has `2 * (k + 1)^2 - 2` terms in all.
#' For velocities they are in the units of velocity, and otherwise in radians.
#'
#' Small shifts on the sky are best given as velocities, with a `duration` of 1 and a `radius` of
#' one radian in their units: 206264806.247 for milliarcseconds.
#'
#' @inheritParams spherewarp
#' @param degree The highest degree, from 1 to 10.
#' @return A model, as from [spherewarp()].
#' @seealso [euler_pole()], [anova.spherewarp()].
#' @examples
#' # Proper motions in microarcseconds per year, with a glide of 5 towards the Galactic centre
#' set.seed(1)
#' sources <- as_lonlat(runif_sphere(500))
#' motions <- sphere_velocity(sources, c(lon = 266.4, lat = -29), duration = 1, radius = 1)
#' angle <- sqrt(rowSums(motions^2))
#' motions <- 5 * sin(angle) * motions / angle + rnorm(1000, sd = 10)
#' fit <- spherewarp_harmonic(sources, motions, 1, duration = 1, radius = 206264806247, sigma = 10)
#' summary(fit)
#' confint(fit, c("glide_x", "glide_y", "glide_z"))
#' anova(fit, update(fit, degree = 2))
#' @export
spherewarp_harmonic <- function(x, y = NULL, degree = 2, weights = NULL,
                                na.action = getOption("na.action"), duration = NULL,
                                radius = 6371e3, control = spherewarp_control(), ...,
                                formula = NULL, data = NULL, subset = NULL, sigma = NULL,
                                correlation = NULL, variance = "model", resistant = FALSE,
                                reflection = FALSE, ellipsoid = NULL, boundaries = NULL) {
  refuse_dots(...)
  pairs <- estimator_pairs()
  options <- estimator_options(control, boundaries, variance, resistant, reflection)
  handle <- c_fit_harmonic(data_handle(pairs), as_count(degree, "degree"), options)
  new_fit(handle, pairs, match.call(), control, variance)
}

#' Smooth a warp, with no data
#'
#' The paper's experiment with the penalty alone: steps along harmonic fields lower the roughness,
#' and so lead towards a rotation.
#'
#' @inheritParams warp_inverse
#' @inheritParams spherewarp
#' @param degree The highest degree of the steps.
#' @return A model, as from [spherewarp()], whose objective and trace are minus the roughness.
#' @examples
#' relaxed <- minimize_roughness(warp_twist(0.3), degree = 3)
#' c(before = warp_roughness(warp_twist(0.3)), after = relaxed$roughness)
#' @export
minimize_roughness <- function(warp, degree, control = spherewarp_control()) {
  options <- options_handle(control)
  new_fit(c_minimize_roughness(warp_handle(warp), degree, options), NULL, match.call())
}

# Warnings stay in the model's report, where the tests that care look for them.
quiet <- function(fit) suppressWarnings(fit, classes = "spherewarp_warning")

estimators <- list(
  rotation = function(...) quiet(spherewarp_parametric(..., kind = "rotation")),
  projective = function(...) quiet(spherewarp_parametric(..., kind = "projective")),
  mobius = function(...) quiet(spherewarp_parametric(..., kind = "mobius")),
  local_linear = function(...) quiet(spherewarp_local_linear(...)),
  penalized = function(...) quiet(spherewarp(..., lambda = 1e-3, degree = 3)),
  tuned = function(...) {
    withr::with_seed(1, quiet(spherewarp_cv(..., lambda = 10^(-3:-2), degree = 3, folds = 3)))
  },
  auto = function(...) quiet(spherewarp(...))
)

# Runs a test once for each estimator, which it knows as `fit` and by `name`.
test_each <- function(behaviour, code, except = NULL) {
  for (name in setdiff(names(estimators), except)) {
    scope <- list2env(list(name = name, fit = estimators[[name]]), parent = parent.frame())
    eval(bquote(testthat::test_that(.(paste0(behaviour, ": ", name)), .(substitute(code)))), scope)
  }
}

at <- function(lon, lat) data.frame(lon = lon, lat = lat)

ordinary <- withr::with_seed(1, {
  x <- runif_sphere(40)
  list(x = x, y = rvmf(40, predict(warp_twist(0.3), x), 2000))
})

stations <- withr::with_seed(2, {
  cbind(at(runif(40, -180, 180), runif(40, -70, 70)), u = rnorm(40, 10), v = rnorm(40))
})

everywhere <- expand.grid(lon = seq(-170, 180, 10), lat = seq(-90, 90, 10))

gap <- function(a, b) max(abs(as.matrix(a) - as.matrix(b)))

expect_near <- function(actual, expected, within) {
  testthat::expect_lt(max(abs(unlist(actual) - unlist(expected))), within)
}

expect_refused <- function(code, pattern, kind = "error") {
  testthat::expect_error(code, pattern, class = paste0("spherewarp_", kind))
}

# Finite everywhere and, if there is a warp, a diffeomorphism that keeps orientation.
expect_sound <- function(model) {
  testthat::expect_true(all(is.finite(predict(model, as_xyz(as.matrix(everywhere))))))
  testthat::expect_false(anyNA(unlist(Filter(is.numeric, unclass(model)))))
  if (model$kind == "local_linear") return()
  testthat::expect_gt(min(warp_distortion(model, everywhere)$area), 0)
  back <- predict(model, predict(as_warp(model), everywhere), inverse = TRUE)
  testthat::expect_lt(max(sphere_distance(back, everywhere)), 1e-5)
}

real_data <- function(file) {
  path <- file.path(Sys.getenv("SPHEREWARP_DATA"), file)
  if (!file.exists(path)) {
    if (nzchar(Sys.getenv("SPHEREWARP_REQUIRE_ALL"))) stop("SPHEREWARP_DATA has no ", file)
    testthat::skip("SPHEREWARP_DATA does not name the real data")
  }
  utils::read.csv(path)
}

# A test that fits parametric models to winds or twists, whose residuals are rightly found alike.
test_misfit <- function(description, code) {
  kind <- "spherewarp_spatial_correlation"
  muffled <- bquote(suppressWarnings(.(substitute(code)), classes = .(kind)))
  eval(bquote(testthat::test_that(.(description), {
    .(muffled)
  })), parent.frame())
}

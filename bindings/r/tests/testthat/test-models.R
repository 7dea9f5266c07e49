test_each("the generics agree with their definitions", {
  model <- fit(ordinary$x, ordinary$y)
  misses <- rowSums((ordinary$y - fitted(model))^2)
  angles <- 2 * asin(sqrt(misses) / 2)
  expect_equal(model$training_error, mean(misses))
  expect_equal(residuals(model, "angle"), angles * 180 / pi)
  expect_equal(sqrt(rowSums(residuals(model)^2)), angles)
  expect_equal(
    prediction_error(model, ordinary$x, ordinary$y),
    c(squared_error = mean(misses), angular_error = mean(angles) * 180 / pi)
  )
  densities <- dvmf(ordinary$y, fitted(model), model$concentration, log = TRUE)
  # An automatic model's likelihood is that of its leave-one-out residuals.
  further <- if (model$kind == "auto") model$validation_error - model$training_error else 0
  expect_equal(c(logLik(model)), sum(densities) - 40 * model$concentration * further / 2)
  expect_identical(nobs(model), 40L)
  expect_gt(length(coef(model)), 0)
  expect_output(print(model), "fitted to 40 pairs")
  expect_output(print(summary(model)), "Residual angles")
})

test_each("fitted winds and residuals add up to the data", {
  model <- fit(stations, duration = 3600)
  expect_equal(fitted(model) + residuals(model), stations[c("u", "v")])
  expect_equal(prediction_error(model, stations)[["squared_error"]], model$training_error)
})

test_misfit("a parametric model recovers its matrix", {
  matrix <- rbind(c(1, 0.3, 0), c(0, 1, 0.1), c(0, 0, 1))
  y <- predict(warp_projective(matrix), ordinary$x)
  model <- spherewarp_parametric(ordinary$x, y, "projective")
  expect_near(coef(model), matrix, 1e-6)
  expect_identical(attr(logLik(model), "df"), 9)
  conformal <- update(model, kind = "mobius")
  expect_equal(predict(warp_mobius(coef(conformal)), ordinary$x), fitted(conformal))
})

test_misfit("the Gulf of Aden opens about Chang's pole", {
  aden <- real_data("gulf_of_aden.csv")
  model <- spherewarp_parametric(aden, aden[c("lon2", "lat2")])
  pole <- model[c("pole_longitude", "pole_latitude", "rotation_angle")]
  expect_near(pole, c(24.291568, 25.306910, 2.378013), 1e-6)
})

test_misfit("the paper's winds give the known test errors", {
  train <- real_data("paper_wind_train.csv")
  test <- real_data("paper_wind_test.csv")
  error <- function(model) prediction_error(model, test[1:3], test[4:6])[["squared_error"]]
  expect_near(error(spherewarp_parametric(train[1:3], train[4:6])), 19.78882e-3, 1e-8)
  expect_near(error(spherewarp_local_linear(train[1:3], train[4:6], 23)), 5.691e-3, 1e-6)
  expect_lt(error(quiet(spherewarp(train[1:3], train[4:6]))), 2.9e-3)
})

test_that("update refits with new arguments", {
  model <- spherewarp(ordinary$x, ordinary$y, lambda = 1e-3, degree = 3)
  expect_lt(update(model, lambda = 1)$roughness, model$roughness / 100)
  expect_identical(update(model, degree = NULL)$degree, 10)
  automatic <- quiet(update(model, lambda = NULL))
  expect_identical(automatic[c("kind", "degree")], list(kind = "auto", degree = 3))
})

test_that("every setting reaches the solver", {
  controlled <- function(estimator) {
    function(...) estimator(ordinary$x, ordinary$y, control = spherewarp_control(...))
  }
  fit <- controlled(estimators$penalized)
  expect_identical(fit(penalty = "Q")$penalty, "Q")
  expect_lt(fit(tolerance = 0.5)$iterations, fit(tolerance = 1e-12)$iterations)
  expect_equal(coef(fit(start = warp_twist(0.3), max_iterations = 0)), list(twist = 0.3))
  ascend <- function(size) fit(solver = "gradient_ascent", step_size = size, max_iterations = 1)
  expect_equal(diff(ascend(2e-4)$trace) / diff(ascend(1e-4)$trace), 2, tolerance = 1e-3)
  auto <- controlled(estimators$auto)
  expect_lte(auto(max_degree = 2)$degree, 2)
  expect_identical(auto(choices = c(noise = 0.5))$choices[["noise"]], 0.5)
  expect_equal(fitted(auto(choices = auto()$choices)), fitted(auto()), tolerance = 1e-3)
  expect_refused(spherewarp_control(choices = c(nois = 1)), "must be among")
})

test_that("the library's warnings are R's, each with a class", {
  control <- spherewarp_control(max_iterations = 1, tolerance = 0)
  expect_warning(
    model <- spherewarp(ordinary$x, ordinary$y, 1e-3, 3, control = control),
    "before it converged", class = "spherewarp_not_converged"
  )
  expect_false(model$converged)
  expect_output(print(model), "Warning: the fit stopped")
})

test_that("cross-validation scores the folds that it is given", {
  folds <- rep(c("a", "b", NA, NA), 10)
  model <- quiet(spherewarp_cv(ordinary$x, ordinary$y, 1e-3, 3, folds))
  held_out <- function(label) {
    out <- folds %in% label
    trained <- estimators$penalized(ordinary$x[!out, ], ordinary$y[!out, ])
    prediction_error(trained, ordinary$x[out, ], ordinary$y[out, ])[["squared_error"]]
  }
  expect_equal(model$tuning$error, mean(c(held_out("a"), held_out("b"))), tolerance = 0.01)
  expect_refused(spherewarp_cv(ordinary$x, ordinary$y, folds = 1:3), "each of the 40 rows")
})

test_that("standard errors describe the spread of the posterior's draws", {
  set.seed(1)
  model <- estimators$auto(winds[1:60, ], duration = 3600, degree = 6)
  place <- at(c(140, NA), 35)
  predicted <- predict(model, place, se.fit = TRUE)
  draw <- function() predict(warp_draw(model), place[1, ], "velocity", duration = 3600)
  draws <- replicate(150, unlist(draw()))
  expect_equal(unlist(predicted$se.fit[1, ]), apply(draws, 1, sd), tolerance = 0.2)
  expect_true(all(is.na(predicted$se.fit[2, ])))
  radians <- function(target) predict(model, place[1, ], "lonlat", TRUE, target)$se.fit
  expect_near(radians("mean") * 6371e3 / 3600 / predicted$se.fit[1, ], 1, 0.05)
  expect_near((radians("observation")^2 - radians("mean")^2) / model$choices[["noise"]]^2, 1, 0.01)
})

test_that("a planted outlier has the longest leave-one-out residual", {
  planted <- stations
  planted$v[17] <- 12
  loo <- residuals(estimators$auto(planted, duration = 3600), "loo")
  expect_identical(which.max(rowSums(loo^2)), 17L, ignore_attr = TRUE)
})

test_that("what a model lacks is an error that says so", {
  smoother <- estimators$local_linear(ordinary$x, ordinary$y)
  expect_refused(predict(smoother, inverse = TRUE), "warp", "unavailable")
  expect_refused(predict(smoother, se.fit = TRUE), "automatic", "unavailable")
  expect_refused(predict(smoother, new_data = ordinary$x), "unused argument: `new_data`")
})

test_that("simulate has the model's noise, and a seed leaves the stream alone", {
  model <- estimators$rotation(ordinary$x, ordinary$y)
  set.seed(1)
  before <- .Random.seed
  sets <- simulate(model, 100, seed = 2)
  expect_identical(.Random.seed, before)
  expect_identical(simulate(model, 100, seed = 2), sets)
  kappa <- vmf_concentration(do.call(rbind, sets), fitted(model)[rep(1:40, 100), ])
  expect_equal(kappa, model$concentration, tolerance = 0.06)
  exact <- simulate(warp_twist(1), newdata = stations, concentration = Inf)
  expect_equal(exact$sim_1, predict(warp_twist(1), stations))
})

test_that("the choices of a model that follows an analysis carry over whole", {
  nodes <- withr::with_seed(1, at(runif(300, 0, 40), runif(300, 20, 55)))
  jet <- cbind(nodes, u = 20 * exp(-(nodes$lat - 38 - 4 * sin(nodes$lon / 4))^2 / 4), v = 0)
  refit <- function(choices) {
    estimators$auto(jet, duration = 600, control = spherewarp_control(choices = choices))
  }
  first <- refit(NULL)
  expect_identical(first$analysed, 1)
  expect_identical(refit(first)$analysed, 1)
  expect_identical(refit(unserialize(serialize(first$choices, NULL)))$analysed, 1)
  changed <- refit(replace(first$choices, "degree", 4))
  expect_null(changed$analysed)
  expect_identical(changed$degree, 4)
  expect_identical(capture.output(first$choices), capture.output(c(unclass(first$choices))))
})

test_that("simulated noise follows the weights only when asked to", {
  weights <- rep(c(1, 16), 20)
  model <- estimators$rotation(stations, duration = 600, weights = weights)
  even <- simulate(model, seed = 1, concentration = model$concentration)
  expect_identical(simulate(model, seed = 1), even)
  sets <- simulate(model, 20, seed = 1, weighted = TRUE)
  noise <- vapply(sets, `[[`, numeric(40), "u") - fitted(model)$u
  expect_near(sd(noise[weights == 1, ]) / sd(noise[weights == 16, ]), 4, 0.5)
  smooth <- estimators$auto(winds[1:60, ], duration = 600, weights = rep(c(0, 2, 2), 20))
  spread <- function(...) {
    sd(unlist(lapply(simulate(smooth, 10, seed = 1, ...), `-`, fitted(smooth))), na.rm = TRUE)
  }
  expect_near(spread(weighted = TRUE) / spread(), 1, 0.15)
  expect_refused(simulate(model, newdata = stations, weighted = TRUE), "own rows")
})

test_that("a model that follows an analysis simulates the true noise", {
  jet <- withr::with_seed(1, {
    lon <- runif(150, 0, 30)
    lat <- runif(150, 30, 55)
    v <- 5 * exp(-((lon - 15)^2 + (lat - 40)^2) / 30)
    data.frame(lon, lat, cbind(u = 7 * tanh((lat - 42) / 4), v) + rnorm(300, sd = 0.3))
  })
  model <- estimators$auto(jet, duration = 600, weights = rep(2, 150))
  expect_false(is.null(model$analysed))
  for (weighted in c(FALSE, TRUE)) {
    sets <- simulate(model, 10, seed = 1, weighted = weighted)
    expect_near(sd(unlist(sets) - unlist(fitted(model))) / 0.3, 1, 0.15)
  }
})

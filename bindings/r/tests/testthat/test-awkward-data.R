# Inputs that have broken similar libraries, given to every estimator.

test_each("a mirror image is never fitted by a reflection", {
  model <- fit(diag(3), diag(c(1, 1, -1)), weights = 3:1)
  expect_sound(model)
  if (name == "rotation") expect_near(coef(model), diag(3), 1e-15)
})

test_each("one pair is fitted, and reported as not unique", except = "tuned", {
  model <- fit(at(30, 10), at(35, 20))
  expect_sound(model)
  expect_true("not_unique" %in% names(model$warnings))
  expect_near(fitted(model), c(35, 20), 1e-9)
})

test_that("one pair cannot be cross-validated", {
  expect_refused(spherewarp_cv(at(30, 10), at(35, 20)), "at least 2 rows")
})

test_each("pairs that share one predictor are reported as not unique", {
  model <- fit(at(rep(30, 10), 10), at(30:39, 20))
  expect_sound(model)
  expect_true("not_unique" %in% names(model$warnings))
})

test_each("a calm is a perfect fit, with nothing NaN", {
  model <- fit(transform(stations, u = c(0, -0), v = -0), duration = 3600)
  expect_sound(model)
  expect_false(anyNA(fitted(model)) || anyNA(residuals(model)))
  # The smoother is linear in its own coordinates, in which even the identity is curved.
  if (name != "local_linear") {
    expect_identical(model$concentration, Inf)
    expect_near(fitted(model), 0, 1e-9)
    expect_near(simulate(model)$sim_1, 0, 1e-4)
  }
})

test_each("a longitude and its alias get one prediction, in (-180, 180]", {
  predicted <- predict(fit(ordinary$x, ordinary$y), at(c(350, -10, 180, -180), 20))
  expect_identical(unlist(predicted[1, ]), unlist(predicted[2, ]))
  expect_identical(unlist(predicted[3, ]), unlist(predicted[4, ]))
  expect_true(all(predicted$lon > -180 & predicted$lon <= 180))
})

test_each("swapped coordinates are blamed on the user's own row", {
  swapped <- stations
  swapped$u[2] <- NA
  swapped[7, c("lon", "lat")] <- c(30, 120)
  expect_identical(c(unname(fit(swapped, duration = 3600)$na.action)), c(2L, 7L))
  swapped[8:20, ] <- swapped[7, ]
  expect_refused(fit(swapped, duration = 3600), "row 7 .*swap", "invalid_data")
  expect_refused(predict(fit(stations, duration = 3600), swapped), "row 7 .*swap", "invalid_data")
})

test_each("a missing-value code is an error, unless its weight is 0", {
  coded <- rbind(stations, c(10, 10, -9999, 0))
  expect_refused(fit(coded, duration = 3600), "row 41 .*missing-value code", "invalid_data")
  masked <- fit(coded, duration = 3600, weights = c(rep(1, 40), 0))
  expect_identical(c(nobs(masked), masked$rows_left_out), c(40, 1))
  expect_identical(predict(masked, everywhere), predict(fit(stations, duration = 3600), everywhere))
  expect_identical(which(is.na(residuals(masked)$u)), 41L)
})

test_each("a row of weight 0 is unread in every form", {
  coded <- rbind(cbind(stations[1:2], as_wind(stations)), -9999)
  model <- fit(coded, duration = 3600, weights = c(rep(1, 40), 0))
  expect_identical(which(is.na(fitted(model)$speed)), 41L)
})

test_each("a missing point is the only missing prediction", {
  model <- fit(stations, duration = 3600)
  for (type in c("xyz", "lonlat", "velocity", "wind")) {
    predicted <- as.matrix(predict(model, at(c(5, NaN, 6, 7), c(5, 5, 6, NA)), type))
    expect_true(all(is.na(predicted[c(2, 4), ])) && !any(is.nan(predicted)))
    expect_identical(predicted[c(1, 3), ], as.matrix(predict(model, at(5:6, 5:6), type)))
  }
})

test_each("nearly exact points are accepted and made exact", {
  single <- readBin(writeBin(c(0.6, 0.8, 0), raw(), size = 4), "double", 3, size = 4)
  model <- fit(rbind(round(ordinary$x, 4), single), rbind(round(ordinary$y, 4), single))
  expect_near(rowSums(fitted(model)^2), 1, 1e-14)
  expect_identical(predict(model, at(0, 90.000003)), predict(model, at(0, 90)))
})

test_each("a vector that is not a unit is blamed on its row, with the likely cause", {
  scaled <- function(factor) ordinary$x * replace(rep(1, 40), 5, factor)
  expect_refused(fit(scaled(0), ordinary$y), "row 5 .*unfilled", "invalid_data")
  expect_refused(fit(ordinary$y, scaled(57)), "row 5 .*degrees", "invalid_data")
  expect_refused(fit(t(ordinary$x), t(ordinary$y)), "transposed")
  expect_refused(fit(matrix(t(ordinary$x), ncol = 3), ordinary$y), "row 1 .*transposed")
})

test_each("three predictors and two responses are an ordinary error", {
  expect_refused(fit(diag(3), diag(3)[1:2, ]), "`x` has 3 rows, but `y` has 2")
  expect_refused(fit(diag(3), diag(3), weights = 1:2), "3 rows, but there are 2 `weights`")
})

test_each("tropical or Alpine stations give a fit that is tame elsewhere", {
  set.seed(3)
  # Even a rigid turn about the Alps moves the equator ten times as far as their edge.
  regions <- list(
    list(x = at(runif(80, 0, 360), runif(80, -20, 20)), multiple = 3),
    list(x = at(runif(60, 5, 16), runif(60, 43, 48)), multiple = 30)
  )
  for (region in regions) {
    y <- rvmf(nrow(region$x), predict(warp_random(8, 1, 1e-3), region$x), 4e6)
    model <- fit(region$x, y)
    expect_sound(model)
    moved <- max(sphere_distance(everywhere, predict(model, everywhere)))
    observed <- max(sphere_distance(region$x, y))
    # The smoother's extrapolation is a plane, which promises nothing.
    if (name != "local_linear") expect_lt(moved, region$multiple * observed)
  }
})

test_each("data that wrap the sphere twice give a diffeomorphism, and a warning", {
  magsat <- real_data("magsat.csv")
  model <- fit(magsat[1:3], magsat[4:6])
  expect_sound(model)
  # The smoother need not be invertible, so it can follow these data.
  expect_identical("poor_fit" %in% names(model$warnings), name != "local_linear")
})

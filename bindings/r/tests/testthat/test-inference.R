test_that("stated errors give generalised least squares, at face value or rescaled", {
  model <- plate()
  truth <- whitened_lm()
  expect_ratio(coef(model, named = TRUE), coef(truth))
  expect_ratio(vcov(model), summary(truth)$cov.unscaled)
  expect_ratio(vcov(model, "rescaled"), vcov(truth))
  expect_ratio(vcov(plate(variance = "rescaled")), vcov(truth))
  expect_ratio(confint(model, level = 0.9, variance = "rescaled"), confint(truth, level = 0.9))
  expect_ratio(coef(summary(model, variance = "rescaled"))[, 1:3], coef(summary(truth))[, 1:3])
  expect_ratio(model$reduced_chi_square, sigma(truth)^2)
  expect_equal(df.residual(model), 117)
  expect_identical(colnames(coef(summary(model)))[3], "z value")
  expect_output(print(summary(model)), "taken at face value")
  expect_identical(dimnames(confint(model, 2)), list("rotation_y", c("2.5 %", "97.5 %")))
})

test_that("without stated errors, the noise and the diagnostics are those of lm", {
  model <- plate(sigma = NULL)
  truth <- whitened_lm(transform(network, se = 1, sn = 1, corr = 0))
  expect_ratio(sigma(model), sigma(truth))
  expect_ratio(confint(model), confint(truth))
  expect_ratio(hatvalues(model), rowSums(matrix(hatvalues(truth), 60)))
  moved <- coef(plate(subset = -9, sigma = NULL), named = TRUE) - coef(truth)
  expect_ratio(cooks.distance(model)[9], moved %*% solve(vcov(truth), moved) / 3, 1e-3)
  predicted <- predict(model, network, se.fit = TRUE)
  expect_ratio(predicted$se.fit, predict(truth, se.fit = TRUE)$se.fit)
  widened <- covariance_ellipse(predicted$covariance, 0.9, model)$major
  plain <- covariance_ellipse(predicted$covariance, 0.9)$major
  expect_ratio(widened / plain, sqrt(2 * qf(0.9, 2, 117) / qchisq(0.9, 2)))
})

test_that("the sandwich does not believe errors that are stated ten times too small", {
  boastful <- plate(transform(network, se = se / 10, sn = sn / 10))
  expect_true("misfit" %in% names(boastful$warnings))
  expect_ratio(diag(vcov(boastful)), diag(vcov(plate())) / 100)
  expect_ratio(sqrt(diag(vcov(boastful, "sandwich"))), sqrt(diag(vcov(plate()))), 0.4)
  se <- function(...) predict(boastful, at(130, -25), se.fit = TRUE, ...)$se.fit
  expect_ratio(se(variance = "sandwich"), 10 * se(), 0.5)
})

test_misfit("errors may be vectors, columns or names, in the data's own units", {
  expected <- vcov(plate())
  same <- function(...) expect_identical(vcov(plate(...)), expected)
  same(sigma = network[c("se", "sn")], correlation = network$corr)
  same(sigma = cbind(network$se, network$sn))
  same(sigma = c("sn", "se"))
  formula <- spherewarp_parametric(
    cbind(u, v) ~ lon + lat, network, duration = 1, radius = earth_mm, sigma = cbind(se, sn),
    correlation = corr
  )
  expect_identical(vcov(formula), expected)
  degrees <- spherewarp_parametric(as_lonlat(ordinary$x), as_lonlat(ordinary$y), sigma = 9)
  radians <- spherewarp_parametric(ordinary$x, ordinary$y, sigma = pi / 20)
  expect_ratio(vcov(degrees), vcov(radians))
  expect_ratio(sigma(degrees), sigma(radians) * 180 / pi)
})

test_that("errors that carry units are converted, and the pole knows its own", {
  skip_if_not_installed("units")
  carried <- network
  carried[c("u", "v")] <- lapply(network[c("u", "v")], units::set_units, "mm/yr")
  carried[c("se", "sn")] <- lapply(network[c("se", "sn")] / 10, units::set_units, "cm/yr")
  model <- spherewarp_parametric(
    cbind(u, v) ~ lon + lat, carried, subset = 1:60, duration = units::set_units(1, "yr"),
    sigma = c("se", "sn"), correlation = corr, ellipsoid = "sphere"
  )
  expect_equal(euler_pole(model)[1:8], euler_pole(plate(), "deg/Myr")[1:8], tolerance = 1e-5)
  expect_refused(plate(sigma = carried$se), "`sigma` has units and the velocities have none")
})

test_that("bad errors are refused, and a missing one drops its row", {
  expect_refused(plate(sigma = 1:3), "60 rows, but `sigma` has 3")
  expect_refused(plate(sigma = "sigma_e"), "`sigma_e`, which the data lack")
  expect_refused(plate(sigma = network[5:7]), "two columns")
  expect_refused(plate(sigma = NULL, correlation = 0.1), "needs a `sigma`")
  expect_refused(plate(sigma = replace(network$se, 4, 0)), "row 4")
  expect_refused(plate(correlation = 1), "correlation")
  expect_refused(plate(weights = network$se), "weights")
  gappy <- transform(network, sn = replace(sn, 4, NA))
  expect_identical(vcov(plate(gappy)), vcov(plate(subset = -4)))
})

test_that("logLik reads weights as precisions, and stated errors as they are", {
  weights <- rep(c(1, 9), 20)
  model <- estimators$rotation(ordinary$x, ordinary$y, weights = weights)
  density <- function(i, kappa) dvmf(ordinary$y[i, ], fitted(model)[i, ], kappa * weights[i], TRUE)
  total <- function(kappa) sum(vapply(1:40, density, 0, kappa))
  best <- optimize(total, c(1, 500), maximum = TRUE, tol = 1e-6)$objective
  expect_equal(c(logLik(model)), best, tolerance = 1e-6)
  stated <- plate()
  areas <- 2 * pi * with(network, se * sn * sqrt(1 - corr^2)) / earth_mm^2
  expect_equal(c(logLik(stated)), -sum(log(areas)) - deviance(whitened_lm()) / 2)
  expect_identical(attr(logLik(stated), "df"), 3)
  expect_equal(AIC(stated), stated$aic)
})

test_that("the pole is that of the plate, in any units", {
  pole <- euler_pole(plate(), "deg/Myr")
  truth <- whitened_lm()
  omega <- coef(truth) * 180e6 / pi
  expect_ratio(pole$vector, omega)
  expect_ratio(pole[c("lon", "lat")], as_lonlat(unname(omega) / sqrt(sum(omega^2))))
  expect_ratio(pole$rate_se^2, omega %*% pole$covariance %*% omega / sum(omega^2), 1e-4)
  expect_true(pole$rate_interval[1] < 0.63 && 0.63 < pole$rate_interval[2])
  expect_lt(sphere_distance(at(pole$lon, pole$lat), at(38, 32)), pole$ellipse[["major"]])
  expect_ratio(euler_pole(plate(), "mas/yr")$rate, 3.6 * pole$rate)
  harmonic <- euler_pole(plate(degree = 1, fit = spherewarp_harmonic), "deg/Myr")
  expect_ratio(sqrt(sum(harmonic$vector^2)), harmonic$rate)
  expect_output(print(pole), "0\\.6[23]\\d+ \\+/- 0\\.00\\d+ deg/Myr")
  expect_refused(euler_pole(estimators$rotation(ordinary$x, ordinary$y), "mas/yr"), "an angle")
})

test_that("the resistant fit names the user's own rows, and the plain one warns of them", {
  coded <- transform(network, u = replace(u, 37, -999))
  fit <- function(...) {
    spherewarp_parametric(coded[1:4], duration = 1, radius = earth_mm, subset = 21:60, ...)
  }
  expect_warning(plain <- fit(), "row 37", class = "spherewarp_outliers")
  expect_identical(plain$outliers, 37L)
  expect_identical(outlier_test(plain)$row[1], 37L)
  expect_warning(model <- fit(resistant = TRUE), "row 37", class = "spherewarp_rows_doubted")
  expect_identical(model$doubted, 37L)
  expect_ratio(vcov(model), vcov(plate(subset = setdiff(21:60, 37), sigma = NULL)), 0.1)
  expect_identical(hatvalues(model)[["37"]], 0)
  expect_output(print(model), "39 winds \\(1 doubted\\)")
  expect_identical(plate(coded, fit = spherewarp, resistant = TRUE)$doubted, 37L)
})

test_that("a reflection is the base only on request", {
  mirror <- diag(c(1, 1, -1))
  y <- ordinary$y %*% mirror
  model <- estimators$rotation(ordinary$x, y, reflection = TRUE)
  expect_equal(coef(model), mirror %*% coef(estimators$rotation(ordinary$x, ordinary$y)))
  expect_output(print(model), "after a reflection")
  expect_equal(det(coef(estimators$rotation(ordinary$x, y))), 1)
  expect_lt(estimators$auto(ordinary$x, y, reflection = TRUE)$training_error, 2e-3)
})

test_that("simulation follows the stated errors", {
  model <- plate()
  standardised <- function(sets, sigma) {
    do.call(rbind, lapply(sets, function(set) (set - fitted(model)) / sigma))
  }
  z <- standardised(simulate(model, 40, seed = 1), network[c("se", "sn")])
  expect_near(apply(z, 2, sd), 1, 0.05)
  expect_near(coef(lm(z$u * z$v ~ rep(network$corr, 40))), c(0, 1), 0.15)
  z <- standardised(simulate(model, 40, seed = 1, newdata = network[1:2], sigma = 3), 3)
  expect_near(apply(z, 2, sd), 1, 0.05)
})

test_that("the errors of strain rates are those of a linear map of the parameters", {
  model <- plate(degree = 1, fit = spherewarp_harmonic)
  strain <- strain_rate(model, at(130, -25), se.fit = TRUE)
  map <- -2 * as.matrix(as_xyz(at(130, -25))) / earth_mm
  expect_ratio(strain$fit$dilatation, map %*% coef(model)[4:6], 1e-3)
  expect_ratio(strain$se.fit$dilatation^2, map %*% vcov(model)[4:6, 4:6] %*% t(map), 1e-3)
})

test_that("a saved model keeps its covariance", {
  path <- withr::local_tempfile()
  write_model(plate(), path)
  expect_identical(vcov(read_model(path), "sandwich"), vcov(plate(), "sandwich"))
})

test_that("what cannot be inferred is an error that says why", {
  few <- estimators$mobius(ordinary$x[1:3, ], ordinary$y[1:3, ])
  expect_refused(vcov(few), "pairs|rows")
  expect_output(print(summary(few)), "No standard errors")
  expect_refused(spherewarp_harmonic(ordinary$x[1:5, ], ordinary$y[1:5, ]), "pairs|rows")
  penalized <- estimators$penalized(ordinary$x, ordinary$y)
  expect_refused(vcov(penalized), "parametric", "unavailable")
  expect_refused(confint(plate(), level = 95), "between 0 and 1")
  expect_refused(confint(plate(), "glide_x"), "`parm` must be among")
  expect_refused(vcov(plate(), varience = "sandwich"), "unused argument")
})

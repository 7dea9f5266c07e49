aden <- function(data, ...) spherewarp_parametric(cbind(lon2, lat2) ~ lon + lat, data, ...)

quasars <- function(data, ...) {
  spherewarp_harmonic(
    data, degree = 1, duration = 1, radius = 180 / pi * 3.6e9, sigma = c("sigma_u", "sigma_v"),
    correlation = "corr", ...
  )
}

clipped <- c(-6.154, -11.913, -1.830, -17.328, -61.455, -80.642)
clipped_se <- c(4.163, 4.146, 3.211, 3.742, 3.668, 4.013)

test_misfit("the Aden rotation has the known confidence region", {
  model <- aden(real_data("gulf_of_aden.csv"))
  half_axes <- c(0.53119, 0.043555, 0.043411)
  expect_ratio(euler_pole(model)$region, half_axes, 2e-5)
  expect_equal(critical_value(model, 3), sqrt(3 * qf(0.95, 3, 19)))
  deviations <- sqrt(eigen(vcov(model))$values)
  expect_ratio(deviations * critical_value(model, 3) * 180 / pi, half_axes, 1e-4)
})

test_misfit("a Mobius map fits Aden better than a rotation, by the known F", {
  pairs <- real_data("gulf_of_aden.csv")
  test <- anova(aden(pairs), aden(pairs, kind = "mobius"))[2, ]
  expect_identical(c(test$Df, test$Den.Df), c(3, 16))
  expect_near(test$F, 3.4146, 5e-5)
  expect_near(test$`Pr(>F)`, 0.04304, 5e-6)
})

test_that("the quasars have the known rotation and glide", {
  model <- quiet(quasars(subset(real_data("quasars.csv"), sqrt(u^2 + v^2) < 5000)))
  expect_identical(nobs(model), 3102L)
  expect_near(coef(model), clipped, 1e-3)
  expect_near(sqrt(diag(vcov(model))), clipped_se, 1e-3)
  expect_near(model$reduced_chi_square, 0.8610, 5e-5)
})

test_that("the resistant fit finds that glide among all the quasars", {
  model <- quiet(quasars(real_data("quasars.csv"), resistant = TRUE))
  expect_identical(nobs(model) + length(model$doubted), 3410L)
  expect_near((coef(model) - clipped)[4:6] / clipped_se[4:6], 0, 3)
})

test_that("a rotation has no strain, and leverages that sum to 3", {
  model <- estimators$rotation(ordinary$x, ordinary$y)
  expect_near(strain_rate(model, everywhere)[c("east", "cross", "north", "magnitude")], 0, 1e-13)
  expect_equal(sum(hatvalues(model)), 3)
})

test_that("a glide D has the dilatation -2 D.x, and no shear", {
  d <- c(1, -2, 3) * 1e-7
  x <- ordinary$x
  y <- x + rep(d, each = 40) - c(x %*% d) * x
  model <- quiet(spherewarp_harmonic(x, y, degree = 1))
  expect_near(coef(model), c(0, 0, 0, d), 1e-12)
  strain <- strain_rate(model, x)
  expect_near(strain[, "dilatation"], -2 * x %*% d, 1e-12)
  expect_near(strain[, "max_shear"], 0, 1e-12)
})

sites <- local({
  set.seed(1)
  data.frame(lon = runif(60, 115, 150), lat = runif(60, -35, -15))
})

# omega x r in mm/yr, from the Cartesian coordinates of WGS84.
plate <- local({
  across <- function(a, b) a[, c(2, 3, 1)] * b[, c(3, 1, 2)] - a[, c(3, 1, 2)] * b[, c(2, 3, 1)]
  unit <- function(lon, lat) as.matrix(as_xyz(data.frame(lon = lon + 0 * sites$lon, lat = lat)))
  normal <- unit(sites$lon, sites$lat)
  flat <- 6.69437999014e-3
  position <- 6378137e3 * normal %*% diag(c(1, 1, 1 - flat)) / sqrt(1 - flat * normal[, 3]^2)
  velocity <- across(unit(38, 32) * 0.63e-6 * pi / 180, position)
  east <- unit(sites$lon + 90, 0)
  data.frame(u = rowSums(velocity * east), v = rowSums(velocity * across(normal, east)))
})

on_wgs84 <- function(moves, ...) {
  spherewarp_parametric(sites, moves, duration = 1, radius = 6371e6, ellipsoid = "WGS84", ...)
}

test_that("velocities in mm/yr are on the ellipsoid, unless a radius is given", {
  set.seed(2)
  yearly <- setNames(plate + rnorm(120, sd = 1e-3), c("ve_mm_yr", "vn_mm_yr"))
  fit <- spherewarp_parametric(sites, yearly, duration = 1)
  expect_identical(fit$ellipsoid, "wgs84")
  pole <- euler_pole(fit)
  expect_equal(c(pole$lon, pole$lat, pole$rate), c(38, 32, 0.63), tolerance = 1e-4)
  expect_lt(max(abs(as.matrix(residuals(fit)))), 5e-3)
  expect_lt(max(residuals(fit, "angle")) * pi / 180 * 6371e6, 5e-3)
  expect_lt(max(abs(as.matrix(simulate(fit)$sim_1) - as.matrix(plate))), 1e-2)
  expect_null(suppressWarnings(update(fit, radius = 6371e6))$ellipsoid)
  expect_refused(spherewarp_parametric(sites, sites, ellipsoid = "WGS84"), "velocities")
})

test_that("a pole gives geodetic velocities", {
  turn <- warp_rotation(38, 32, 0.63e-6)
  moves <- predict(turn, sites, "velocity", duration = 1, radius = 6371e6, ellipsoid = "WGS84")
  expect_lt(max(abs(as.matrix(moves - plate))), 1e-4)
})

test_that("bare velocities of a year have no rates without a radius", {
  fit <- suppressWarnings(spherewarp_harmonic(sites, plate, degree = 1, duration = 1))
  expect_refused(strain_rate(fit), "radius = 6371e6")
  expect_refused(euler_pole(fit), "radius = 6371e6")
})

test_that("shared noise is a warning, and widens the spatial errors", {
  set.seed(2)
  moves <- plate + 0.3 * sin(sites$lon / 4) + rnorm(120, sd = 0.2)
  expect_warning(fit <- on_wgs84(moves), class = "spherewarp_spatial_correlation")
  spatial <- expect_silent(on_wgs84(moves, variance = "spatial"))
  expect_gt(euler_pole(spatial)$rate_se, 2 * euler_pole(fit)$rate_se)
  expect_output(print(summary(spatial)), "neighbours share")
})

test_that("a pole is tidied at the level that is asked for", {
  skip_if_not_installed("generics")
  set.seed(2)
  fit <- on_wgs84(plate + rnorm(120, sd = 0.2))
  half <- generics::tidy(euler_pole(fit), conf.level = 0.5)
  expect_equal(half, generics::tidy(euler_pole(fit, level = 0.5)))
  expect_equal(half$conf.high - half$estimate, qt(0.75, 117) * half$std.error)
})

test_that("independent pairs get a warning and no stars", {
  set.seed(1)
  x <- runif_sphere(60)
  fit <- suppressWarnings(spherewarp_parametric(x, runif_sphere(60)))
  expect_true("no_association" %in% names(fit$warnings))
  expect_equal(association_test(fit)$p.value, fit$association_p_value)
  expect_gt(min(summary(fit)$coefficients[, 4]), 0.05)
  expect_output(print(spherewarp(x, rvmf(60, x, 50))), "Probability rigid")
})

test_that("BIC prefers the automatic fit of winds, whose speeds no other duration rescales", {
  smooth <- spherewarp(winds[1:200, ], duration = 21600)
  rigid <- suppressWarnings(spherewarp_parametric(winds[1:200, ], duration = 21600))
  expect_lt(BIC(smooth), BIC(rigid))
  expect_identical(attr(logLik(smooth), "df"), 10)
  expect_refused(predict(smooth, duration = 3600), "rescale")
  expect_equal(predict(smooth, duration = 21600), predict(smooth))
})

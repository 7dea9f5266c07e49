# Analyses of scalars, and covariates, against a field that is known.

lapse <- -0.0065
warmth <- function(lat, elevation) 40 - 0.6 * lat + lapse * elevation
sites <- withr::with_seed(1, {
  table <- cbind(at(runif(150, 0, 20), runif(150, 40, 55)), elevation = runif(150, 0, 2000))
  transform(table, temperature = warmth(lat, elevation) + rnorm(150, sd = 0.1))
})
sites$temperature[7] <- sites$temperature[7] + 30
warm <- quiet(spherewarp_analysis(sites, value = "temperature", covariates = ~ elevation))
peak <- cbind(at(10, 47), elevation = c(0, 1000, 2000))

test_that("a scalar has its value, gradient, errors and lapse rate", {
  found <- predict(warm, peak, c("value", "gradient"), se.fit = TRUE)
  expect_named(found$se.fit, c("temperature", "east_gradient", "north_gradient"))
  expect_near(found$fit$temperature, warmth(47, peak$elevation), 0.15)
  expect_near(found$fit$north_gradient * 6371e3 * pi / 180, -0.6, 0.05)
  new <- predict(warm, peak, se.fit = TRUE, target = "observation")$se.fit$temperature
  expect_true(all(found$se.fit$temperature < new & new < 0.2))
  expect_near(warm$covariates["elevation", "slope"] / lapse, 1, 0.02)
  expect_output(print(summary(warm)), "150 reports of temperature.*Covariates.*elevation")
  expect_near(analysis_reports(warm)$residual[7], 30, 0.5)
  added <- c("status", "doubt", "suspect_station", "residual", "standardized")
  expect_setequal(names(analysis_reports(warm)), c(names(sites), added))
  expect_equal(residuals(warm, newdata = sites), sites["temperature"] - fitted(warm))
  expect_gt(analysis_score(warm, sites)[["coverage"]], 0.85)
})

test_that("a grid takes an array or a number for each covariate", {
  ground <- matrix(c(0, 500, 0, 900, 0, 0), 3)
  grid <- list(lon = c(5, 10, 15), lat = c(45, 50))
  found <- predict(warm, c(grid, list(elevation = ground)))
  expect_near(found$temperature, warmth(rep(grid$lat, each = 3), ground), 0.2)
  expect_near(predict(warm, c(grid, elevation = 0))$temperature[1, ], warmth(grid$lat, 0), 0.2)
})

test_that("draws scatter as the standard error says", {
  draws <- vapply(simulate(warm, 40, seed = 1, newdata = peak), function(one) one$temperature[1], 0)
  expect_near(sd(draws) / predict(warm, peak, se.fit = TRUE)$se.fit$temperature[1], 1, 0.4)
  expect_identical(dim(simulate(warm, seed = 1)$sim_1), c(150L, 1L))
})

test_that("a lone column is the value, with its error and its background", {
  table <- cbind(sites[-3], temperature_err = 5, background = 10)
  expect_refused(spherewarp_analysis(sites), "for a scalar")
  expect_named(read_set(sites[-3], "x")$rows, c("lon", "lat", "value"))
  analysis <- quiet(spherewarp_analysis(table, value = "temperature"))
  expect_identical(analysis_reports(analysis)$sigma, rep(5, 150))
  difference <- predict(analysis, at(10, 47))$temperature_increment
  expect_equal(predict(analysis, cbind(at(10, 47), background = 10))$temperature, 10 + difference)
})

test_that("names survive saveRDS and a file, and misuse names its cause", {
  path <- withr::local_tempfile()
  write_analysis(warm, path)
  for (copy in list(read_analysis(path), unserialize(serialize(warm, NULL)))) {
    expect_identical(predict(copy, peak), predict(warm, peak))
    expect_identical(copy$covariates, warm$covariates)
  }
  expect_refused(predict(warm, at(10, 47)), "needs `elevation`")
  expect_refused(predict(warm, peak, "vorticity"), "value")
  expect_refused(as_flow(warm), "scalar")
})

test_that("a wind takes covariates, and both are drawn", {
  winds <- transform(sites, u = 5 + elevation / 200, v = temperature - warmth(lat, elevation))
  windy <- quiet(spherewarp_analysis(winds, covariates = "elevation"))
  found <- predict(windy, peak, c("velocity", "vorticity"), se.fit = TRUE)
  expect_near(found$fit$u, c(5, 10, 15), 0.4)
  expect_near(simulate(windy, seed = 1, newdata = peak)$sim_1$u, found$fit$u, 1)
  withr::local_pdf(NULL)
  expect_silent(plot(windy, covariates = list(elevation = function(lon, lat) 100 * lon)))
  for (which in c("value", "uncertainty")) expect_silent(plot(warm, which))
  section <- list(covariates = chart_covariates(warm, list(elevation = 0)))
  expect_identical(chart_title(section, warm$scales), "elevation 0")
})

hours <- function(count) as.difftime(count, units = "hours")
first <- as.POSIXct("2024-02-01", tz = "UTC")
# Degrees of longitude in an hour, for the wind of turning().
rate <- 40 * 3600 / 6371e3 * 180 / pi

turning <- function(speed = 40) {
  grid <- list(lon = -10:30, lat = 35:60, time = first + hours(12 * 0:4))
  grid$u <- array(rep(speed * cospi(grid$lat / 180), each = 41), c(41, 26, 5))
  c(grid, list(v = 0 * grid$u))
}
forecast <- as_flow(turning())

test_that("flows add, subtract and scale", {
  rest <- (2 * forecast + -as_flow(turning(10))) / 7
  expect_near(predict(rest, c(lon = 5, lat = 45), time = first)[1, "u"], 10 * sqrt(0.5), 1e-3)
  expect_error(forecast * forecast, "by a number")
})

test_that("parcels have their own starts and fates", {
  grid <- turning()
  grid$u[abs(grid$lon - 12) <= 2, grid$lat >= 50, ] <- NA
  from <- data.frame(lon = c(0, 0, 25), lat = c(45, 55, 45))
  start <- first + hours(c(12, 0, 24))
  expect_warning(paths <- flow_trajectories(as_flow(grid), from, hours(12), start, 2), "2 of the")
  expect_identical(is.na(paths$lon[1:7]), c(TRUE, TRUE, FALSE, FALSE, FALSE, TRUE, TRUE))
  ends <- attr(paths, "endings")
  expect_identical(as.character(ends$status), c("arrived", "entered_gap", "left_grid"))
  expect_near(ends$lon, c(12 * rate, 10, 30), 0.02)
  expect_near(as.numeric(ends$time - start, units = "hours"), c(12, c(10, 5) / rate), 0.02)
  on <- flow_trajectories(as_flow(grid), from[2, ], hours(12), steps = 1, extrapolate = TRUE)
  expect_near(on$lon[2], 12 * rate, 0.01)
})

test_that("a time without wind is passed over by its date", {
  grid <- turning()
  grid$u[, , 3] <- NA
  expect_warning(flow <- as_flow(grid), "no wind at 2024-02-02 00:00")
  expect_equal(flow$times, grid$time[-3])
})

test_that("a scalar is read along the paths", {
  grid <- turning()[1:3]
  grid$theta <- outer(outer(grid$lon^2, 0 * grid$lat, `+`), 12 * 0:4, `+`)
  paths <- flow_trajectories(forecast, c(lon = 0, lat = 45), hours(8), steps = 2)
  expect_near(sample_grid(grid, paths, "theta")$theta, paths$lon^2 + c(0, 4, 8), 1e-9)
})

test_that("a background flow gives the whole wind, and its increment moves nothing", {
  reports <- expand.grid(lon = seq(0, 20, 3), lat = seq(40, 50, 2), v = 0, time = first + hours(6))
  reports$u <- 40 * cospi(reports$lat / 180) - 1
  expect_warning(analysis <- spherewarp_analysis(reports, background = forecast), "same time")
  increment <- analysis_increment(analysis)
  at <- c(lon = 5, lat = 45)
  expect_near(predict(analysis, at)[1, "u"], 40 * sqrt(0.5) - 1, 0.01)
  expect_near(predict(increment, at)[1, "u_increment"], -1, 0.01)
  end <- flow_trajectories(analysis, at, hours(6), steps = 1)$lon[2]
  expect_near(end, 5 + 6 * rate * (1 - 1 / (40 * sqrt(0.5))), 0.01)
  expect_error(suppressWarnings(flow_trajectories(increment, at, hours(6))), "as a flow")
})

test_that("tracks become reports", {
  paths <- flow_trajectories(forecast, expand.grid(lon = 0:3 * 3, lat = 42:47), hours(4), steps = 4)
  fixes <- data.frame(station = paths$parcel, paths[c("time", "lon", "lat")])
  reports <- track_velocity(fixes[rev(seq_len(nrow(fixes))), ], position_error = 360)
  expect_near(reports$u, 40 * cospi(reports$lat / 180), 0.01)
  expect_near(reports$sigma_u[2], 0.1 * sqrt(0.5), 1e-3)
  expect_equal(suppressWarnings(spherewarp_analysis(reports))$stations, 24)
  expect_error(track_velocity(fixes[-1]), "a name of its own")
})

test_that("the Lyapunov exponent of a twist is that of its shear", {
  grid <- warp_lyapunov(warp_twist(2), list(lon = 1:3, lat = c(0, 30)), hours(-1))
  expect_near(grid$lyapunov * 3600, matrix(asinh(c(1, 0.75)), 3, 2, byrow = TRUE), 1e-12)
})

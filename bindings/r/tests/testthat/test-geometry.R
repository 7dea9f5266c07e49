test_that("antipodes are 180 degrees apart, and have no logarithm", {
  expect_equal(sphere_distance(at(30, 10), at(-150, -10)), 180)
  expect_refused(sphere_velocity(at(30, 10), at(-150, -10), 1, 1), "180 degrees", "invalid_data")
})

test_that("a west wind moves a place eastwards", {
  wind <- cbind(at(0, 0), speed = 10, direction = 270)
  expect_equal(as_velocity(wind), data.frame(u = 10, v = 0))
  expect_near(sphere_move(wind, duration = 3600), c(0.323756, 0), 1e-6)
  expect_equal(as_wind(c(u = 10, v = 0)), cbind(speed = 10, direction = 270))
})

test_that("u is eastward and v is northward", {
  start <- as_xyz(at(0, 60))
  end <- sphere_move(start, c(u = 10, v = 10), duration = 1e-8, radius = 1)
  expect_near((end - start) / 1e-8, c(-8.660254, 10, 5), 1e-5)
})

test_that("a calm stays where it is", {
  expect_near(sphere_move(at(12, 34), cbind(u = c(0, -0), v = -0), 3600), at(c(12, 12), 34), 1e-13)
})

test_that("a velocity is recovered from the move that it makes", {
  ends <- sphere_move(stations, duration = 21600)
  expect_equal(sphere_velocity(stations, ends, 21600), stations[c("u", "v")])
})

test_that("the gradient of x at the pole does not depend on the longitude given", {
  step <- warp_field(c(0, 0, 1e-6 * sqrt(8 * pi / 3), 0, 0, 0))
  for (lon in c(0, 77)) {
    expect_near((predict(step, at(lon, 90), "xyz") - c(0, 0, 1)) / 1e-6, c(1, 0, 0), 1e-5)
  }
})

test_that("the density is right at both extremes of concentration", {
  pole <- c(0, 0, 1)
  expect_near(dvmf(pole, pole, 1e6, log = TRUE), 11.977633, 1e-6)
  expect_near(dvmf(pole, pole, 0, log = TRUE), -2.531024, 1e-6)
  expect_equal(dvmf(c(1, 0, 0), pole, 2), 2 / (4 * pi * sinh(2)))
})

test_that("the concentration of draws is recovered", {
  set.seed(1)
  draws <- rvmf(20000, at(2, 49), 50)
  expect_named(draws, c("lon", "lat"))
  expect_equal(vmf_concentration(draws), 50, tolerance = 0.03)
  expect_lt(vmf_concentration(draws, at(2, 19)), 10)
})

test_that("an ellipse has the chi-squared radius and the azimuth of its long axis", {
  radius <- sqrt(qchisq(0.9, 2))
  expect_equal(
    covariance_ellipse(rbind(c(4, 0, 1), c(2.5, 1.5, 2.5)), 0.9),
    cbind(major = 2 * radius, minor = radius, azimuth = c(90, 45))
  )
})

test_that("every random function obeys set.seed", {
  model <- spherewarp(ordinary$x, ordinary$y)
  draws <- list(
    function() runif_sphere(2),
    function() rvmf(2, c(0, 0, 1), 5),
    function() coef(warp_random()),
    function() coef(warp_draw(model)),
    function() simulate(model)$sim_1,
    function() quiet(spherewarp_cv(ordinary$x, ordinary$y, 1e-3, 2))$tuning,
    function() quiet(spherewarp_cv(ordinary$x, ordinary$y, 1e-3, 2, holdout = 0.3))$tuning
  )
  for (draw in draws) {
    expect_identical(withr::with_seed(1, draw()), withr::with_seed(1, draw()))
    withr::with_seed(1, expect_false(identical(draw(), draw())))
  }
})

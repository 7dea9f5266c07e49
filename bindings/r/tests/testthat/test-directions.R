test_that("a declination and an inclination are on the axes north, east and down", {
  vectors <- as_xyz(data.frame(Inc = c(0, 0, 90, -30), Dec = c(0, 90, 0, 180), a95 = 3))
  expect_near(vectors, rbind(diag(3), c(-sqrt(3) / 2, 0, -0.5)), 1e-15)
  expect_near(as_xyz(data.frame(inc = 45, dec = 90, ra = 0)), c(0, 0, 1), 1e-15)
})

test_that("the tilt of a bed is found, and predictions come back as directions", {
  set.seed(1)
  before <- data.frame(Dg = runif(30, 0, 360), Ig = runif(30, -70, 70))
  # A bed that dips 30 degrees to the east is levelled by a turn about the north.
  levelling <- rbind(c(1, 0, 0), c(0, sqrt(3) / 2, 0.5), c(0, -0.5, sqrt(3) / 2))
  after <- as_lonlat(as.matrix(as_xyz(before)) %*% t(levelling))
  both <- cbind(before, Ds = after[, 1] %% 360, Is = after[, 2])
  model <- quiet(spherewarp_parametric(cbind(Is, Ds) ~ Dg + Ig, both))
  dip <- data.frame(Dg = c(90, 270), Ig = c(30, -30))
  expect_equal(predict(model, dip), data.frame(Ds = c(90, 270), Is = 0), tolerance = 1e-6)
  expect_equal(fitted(model), both[3:4], tolerance = 1e-6)
  expect_equal(predict(model, both[3:4], inverse = TRUE)[[1]], both$Dg, tolerance = 1e-6)
  expect_refused(spherewarp_parametric(both, both), "`Dg` with `Ig`, or as `Ds` with `Is`")
  turned <- predict(warp_rotation(0, 90, 90), data.frame(dec_rad = pi, inc_rad = 0))
  expect_equal(turned, data.frame(dec = 270, inc = 0))
  expect_true(is_north_first(c("inc_err", "dec_err")) && !is_north_first(c("dec_err", "inc_err")))
})

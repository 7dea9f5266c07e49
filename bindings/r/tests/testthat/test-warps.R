papers_projective <- rbind(
  c(1.1874, 0.4557, 0.1407), c(0.2148, 1.0150, 0.2162), c(1.3649, -0.2516, 0.9063)
)
papers_mobius <- rbind(
  c(0.8979 - 0.23681i, -0.1256 + 0.2807i), c(-0.381 + 0.3379i, 0.6171 - 0.1121i)
)

test_that("images and roughness match values computed without harmonics", {
  matches <- function(warp, roughness, image) {
    expect_equal(c(warp_roughness(warp), warp_roughness(warp, "Q")), roughness, tolerance = 1e-8)
    expect_near(predict(warp, c(0.6, 0, 0.8)), image, 1e-11)
  }
  matches(warp_twist(1), c(12.63669186959, 18.51046338115), c(0.418024025608, 0.43041365454, 0.8))
  matches(warp_mobius(diag(2:1)), c(17.08648528282, 6 * pi), c(12, 0, 35) / 37)
  matches(
    warp_projective(papers_projective), c(61.5948867666, 149.004367323),
    c(0.464421716090, 0.169916425193, 0.869161019647)
  )
  matches(
    warp_mobius(papers_mobius), c(26.2202490045, 30.4038614302),
    c(-0.441720977919, -0.531029412568, 0.723111568608)
  )
})

test_that("a rotation typed to four decimals is made exact", {
  typed <- rbind(c(0.9564, 0.2134, 0.1994), c(-0.2096, 0.977, -0.0403), c(-0.2034, -0.0032, 0.9791))
  exact <- coef(warp_orthogonal(typed))$orthogonal
  expect_near(crossprod(exact), diag(3), 1e-14)
  expect_near(exact, typed, 1e-4)
})

test_that("a step that folds and a singular matrix are refused", {
  expect_refused(warp_field(c(0, 1.5 * sqrt(8 * pi / 3), 0, 0, 0, 0)), "fold", "not_invertible")
  expect_refused(warp_projective(matrix(1, 3, 3)), "singular", "not_invertible")
  expect_refused(warp_field(1:7), "not 7")
  expect_refused(warp_mobius(diag(3)), "2 x 2")
})

test_that("warps compose from first to last", {
  east <- warp_rotation(0, 90, 90)
  north <- warp_rotation(0, 0, 30)
  expect_near(predict(warp_compose(east, north), at(0, 0)), c(90, 30), 1e-12)
  expect_near(predict(warp_compose(north, east), at(0, 0)), c(90, 0), 1e-12)
  expect_equal(predict(warp_compose(), ordinary$x), ordinary$x)
})

test_that("the inverse undoes a warp", {
  warp <- withr::with_seed(1, warp_random())
  expect_gt(gap(predict(warp, ordinary$x), ordinary$x), 0.05)
  expect_near(predict(warp_inverse(warp), predict(warp, ordinary$x)), ordinary$x, 1e-12)
  expect_near(predict(warp, predict(warp, ordinary$x), inverse = TRUE), ordinary$x, 1e-12)
})

test_that("a twist's Jacobian is a shear that keeps areas", {
  expect_near(warp_jacobian(warp_twist(2), at(10, 60))[, , 1], rbind(c(1, 0.5), c(0, 1)), 1e-12)
  expect_identical(dim(warp_jacobian(warp_twist(2), ordinary$x)), c(2L, 2L, 40L))
  distortion <- warp_distortion(warp_twist(1), at(0, 0))
  expect_near(distortion[1:3], c(1, (sqrt(5) + 1) / 2, (sqrt(5) - 1) / 2), 1e-12)
})

test_that("stages give back what made them", {
  warp <- warp_compose(warp_mobius(papers_mobius), warp_twist(0.25), warp_field(1:6 / 100))
  stages <- warp_stages(warp)
  expect_identical(stages[-1], list(twist = 0.25, field = 1:6 / 100))
  expect_equal(stages$mobius / stages$mobius[1], papers_mobius / papers_mobius[1])
  expect_output(print(warp), "mobius, twist, field")
})

test_that("with no data, the roughness falls", {
  relaxed <- minimize_roughness(warp_twist(0.3), 3)
  expect_lt(warp_roughness(relaxed), warp_roughness(warp_twist(0.3)) / 10)
  expect_output(print(summary(relaxed)), "Roughness")
  expect_refused(fitted(relaxed), "no data", "unavailable")
})

eddies <- list(length = 2e6, rotational_variance = 100, divergent_variance = 10, noise = 0.1)
fixed <- function(x, ...) quiet(spherewarp_analysis(x, settings = eddies, calibration = FALSE, ...))

test_that("cross-validation holds out whole stations, and gives what analyses of the rest do", {
  twice <- cbind(rbind(reports[1:40, ], with_noise(reports)[1:40, ]), station = paste0("S", 1:40))
  twice$u[3] <- 999
  table <- rbind(twice, transform(twice[5, ], station = "copy"))
  analysis <- fixed(table)
  labels <- c(rep(1:2, 40), 2)
  found <- cross_validate(analysis, folds = labels)
  losses <- unname(attr(found, "losses")[, 1])
  expect_identical(which(is.na(losses)), c(3L, 81L))
  held <- twice[labels[1:80] == 2, ]
  expected <- rowSums((held[3:4] - predict(fixed(twice[labels[1:80] == 1, ]), held))^2)
  expect_equal(losses[seq(2, 80, 2)], unname(expected))
  expect_equal(found$loss, mean(losses, na.rm = TRUE))
  sums <- rowsum(losses[1:80] - found$loss, twice$station, na.rm = TRUE)
  expect_equal(found$se, sqrt(sum(sums^2) * 40 / 39) / 79)
  expect_refused(cross_validate(analysis, folds = rep(1:2, c(40, 41))), "parts rows 1 and 41")
  expect_refused(cross_validate(analysis, folds = 41), "number of stations, which is 40")
  expect_refused(cross_validate(analysis, fixed(reports)), "not of the same reports")
  expect_refused(cross_validate(analysis, warp_twist(1)), "must be an analysis")
})

test_that("reports are grouped by their station, or else by their place", {
  rows <- data.frame(
    station = c("a", "A ", "b", NA, NA, "c", "d"), lon = c(0, 1, 1, -10, 350, 5, 5), lat = 0,
    time = c(0, 1, 1, 0, 1, 0, 1)
  )
  expect_identical(report_groups(rows), c(1L, 1L, 1L, 4L, 4L, 6L, 7L))
  set.seed(1)
  folds <- report_folds(3, rep(1:9, 2), rep(TRUE, 18))
  expect_identical(folds[1:9], folds[10:18])
  expect_identical(tabulate(folds), rep(6L, 3))
})

set.seed(1)
sites <- cbind(region, elevation = runif(80, 0, 2000))
sites$warmth <- 40 - 0.6 * sites$lat - 0.0065 * sites$elevation + rnorm(80, sd = 0.3)
warm <- quiet(spherewarp_analysis(sites, value = "warmth", covariates = ~elevation))

test_that("cross-validation finds that a covariate helps, and takes several sets", {
  table <- cross_validate(warm, flat = quiet(spherewarp_analysis(sites[-3])), folds = 2)
  expect_lt(table["warm", "loss"], 2 * 0.3^2)
  expect_gt(table["flat", "difference"], 3 * table["flat", "difference_se"])
  beams <- with(reports, data.frame(lon, lat, bearing = 30, radial = u / 2 + v * sqrt(0.75)))
  both <- quiet(spherewarp_analysis(list(reports[1:40, ], beams[41:80, ])))
  losses <- attr(cross_validate(both, folds = 2), "losses")
  expect_false(anyNA(losses))
  expect_lt(median(losses[41:80]), 0.03)
  expect_refused(strain_rate(warm), "no strain", "unavailable")
})

test_that("an analysis has the strain rate of the velocities that it was given", {
  # Near the origin, these stretch by 3e-8 a year towards 30 degrees, and shorten by 1e-8 across it.
  set.seed(1)
  net <- at(runif(100, -1, 1), runif(100, -1, 1))
  axes <- cbind(c(0.5, sqrt(0.75)), c(sqrt(0.75), -0.5))
  tensor <- axes %*% diag(c(3e-8, -1e-8)) %*% t(axes)
  net[c("ve_mm_yr", "vn_mm_yr")] <- (as.matrix(net) * 111.195e6) %*% tensor + rnorm(200, sd = 0.02)
  analysis <- quiet(spherewarp_analysis(net))
  strain <- strain_rate(analysis, at(0, 0), se.fit = TRUE)
  expect_named(strain$fit, constants$strain)
  truth <- c(tensor[c(1, 2, 4)], 0, 2e-8, 2e-8, 3e-8, -1e-8, 30, sqrt(10) * 1e-8)
  expect_near((unlist(strain$fit) - truth) / unlist(strain$se.fit), 0, 4)
  expect_lt(max(strain$se.fit[-9]), 1e-9)
  exact <- predict(analysis, at(0, 0), "divergence", se.fit = TRUE)$se.fit$divergence
  expect_equal(strain$se.fit$dilatation / exact, year)
})

test_that("an analysis has tidy tables", {
  skip_if_not_installed("generics")
  terms <- generics::tidy(warm)
  slope <- terms[terms$term == "slope", ]
  expect_identical(slope$covariate, "elevation")
  expect_near(slope$estimate, -0.0065, 3e-4)
  expect_near(terms$estimate[terms$term == "noise"], 0.3, 0.1)
  table <- cbind(transform(reports, u = replace(u, 7, 999)), note = "kept")
  analysis <- fixed(table)
  figures <- rbind(generics::glance(analysis), generics::glance(warm))
  expect_identical(c(figures$nobs, figures$rejected), c(79L, 80L, 1L, 0L))
  rows <- generics::augment(analysis, table, se_fit = TRUE)
  expect_near(rows$.fitted_u, spin(region)$u, 0.5)
  expect_equal(rows$.fitted_u + rows$.resid_u, table$u)
  expect_equal(rows$.loo.resid_v, residuals(analysis)$v)
  expect_identical(list(rows$note[7], which(rows$.status == "rejected")), list("kept", 7L))
  expect_equal(with(generics::augment(warm), .fitted + .resid), sites$warmth)
  new <- generics::augment(warm, newdata = cbind(at(15, 40), elevation = 1000), se_fit = TRUE)
  expect_near(new$.fitted, 9.5, 3 * new$.se.fit)
})

ring <- at(c(0, 30, 30, 0, 0), c(-30, -30, 30, 30, -30))
block <- as_boundaries(ring)
beside <- at(c(1e-3, -1e-3), 0)

# Two plates that part by 8 along the prime meridian.
parting <- withr::with_seed(1, {
  where <- at(runif(60, -5, 5), runif(60, -5, 5))
  with_noise(spin(where, 4 * sign(where$lon)), 0.05)
})

test_that("lines come from tables, matrices, lists and sf", {
  spur <- at(c(50, 55), c(0, 5))
  expected <- as.data.frame(as_boundaries(list(ring, spur)))
  forms <- list(
    rbind(ring, NA, spur), cbind(rbind(ring, spur), line = rep(c("a", "b"), c(5, 2))),
    list(unname(as.matrix(ring[5:1, ])), spur)
  )
  for (form in forms) expect_equal(as.data.frame(as_boundaries(form)), expected)
  expect_refused(as_boundaries(at(c(0, 1, 1, 0), c(0, 1, 0, 1))), "crosses itself")
  expect_refused(spherewarp_analysis(parting, boundaries = ring), "as_boundaries")

  skip_if_not_installed("sf")
  shapes <- sf::st_sfc(
    sf::st_polygon(list(as.matrix(ring))), sf::st_linestring(as.matrix(spur)), crs = 4326
  )
  expect_equal(as.data.frame(as_boundaries(sf::st_transform(shapes, 3857))), expected)
  expect_refused(as_boundaries(sf::st_point(c(1, 2))), "not points")
})

test_that("a mask gives a coast that is saved, joined, and beaches parcels", {
  lon <- -45:-36
  lat <- -3:3
  path <- withr::local_tempfile()
  write_boundaries(mask_boundaries(lon, lat, outer(abs(lon + 40) < 2, lat == 0, "&")), path)
  island <- unserialize(serialize(read_boundaries(path), NULL))
  expect_equal(locate_regions(island, at(c(-40, -43), 0))$region, c(1, 2))
  expect_output(print(c(island, block)), "1 fault, 1 coast, 2 regions")
  expect_refused(mask_boundaries(lon, lat, diag(2)), "10 by 7")

  flow <- with_boundaries(as_flow(spin(expand.grid(lon = 0:7 * 45, lat = -2:2 * 45))), island)
  paths <- flow_trajectories(flow, at(-43, c(0, 2)), hours(24))
  expect_identical(as.character(attr(paths, "endings")$status), c("beached", "arrived"))
})

test_that("a plate model has poles, slip, a test, and the methods of a model", {
  plates <- spherewarp_parametric(
    parting, duration = 1, radius = 6371e6, sigma = 0.05, boundaries = block
  )
  plates <- unserialize(serialize(plates, NULL))
  pole <- relative_pole(plates, 1, 2)
  expect_gt(pole$lat, 85)
  expect_output(print(pole), "region 1")
  west <- region_model(plates, 2)
  alone <- spherewarp_parametric(
    parting[parting$lon < 0, ], duration = 1, radius = 6371e6, sigma = 0.05
  )
  expect_equal(coef(west), coef(alone))
  expect_equal(rigidity_test(west)$p.value, rigidity_test(alone)$p.value, tolerance = 1e-4)
  expect_lt(plate_test(plates, 1, 2)$p.value, 1e-10)
  expect_near(boundary_slip(plates, beside)$opening, 8, 0.05)
  expect_false(anyNA(boundary_slip(plates)))
  expect_near(predict(plates, beside, "velocity")$u, c(4, -4), 0.05)
  expect_output(print(plates), "region")
  expect_output(print(summary(plates)), "region")
  expect_refused(euler_pole(plates), "region")

  withr::local_pdf(NULL)
  for (which in c("grid", "wind", "residuals", "strain", "diagnostics")) {
    expect_silent(plot(plates, which, coastlines = FALSE, density = 8))
  }
})

test_that("an analysis jumps, and its picture leaves the fault unshaded", {
  analysis <- spherewarp_analysis(parting, boundaries = block)
  expect_near(predict(analysis, beside)$u, c(4, -4), 0.1)
  expect_output(print(analysis), "1 of 1")

  withr::local_pdf(NULL)
  expect_silent(plot(analysis, coastlines = FALSE))
  expect_silent(plot(block))
  grid <- list(x = 1:4, at = as.matrix(expand.grid(lon = c(-1.2, -0.2, 0.8, 1.8), lat = 0:1)))
  expect_identical(which(beside_lines(list(boundaries = block), grid)), c(2L, 6L))
})

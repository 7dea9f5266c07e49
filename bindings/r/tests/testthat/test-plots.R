# The number of things that a picture draws.
drawn <- function(...) {
  withr::local_pdf(NULL)
  dev.control("enable")
  margins <- par("mar")
  testthat::expect_silent(plot(...))
  testthat::expect_identical(par("mar"), margins)
  length(recordPlot()[[1]])
}

test_each("every picture of the sphere is drawn", {
  model <- fit(stations, duration = 3600)
  for (which in c("grid", "wind", if (name != "local_linear") "area")) {
    expect_gt(drawn(model, which, coastlines = FALSE, density = 8), 5)
  }
})

test_that("layers are drawn only when they are wanted", {
  model <- estimators$auto(stations, duration = 3600)
  globe <- function(...) drawn(model, view = "globe", center = c(0, 90), density = 8, ...)
  bare <- globe(coastlines = FALSE, level = NULL)
  expect_gt(globe(coastlines = FALSE), bare)
  expect_gt(globe(coastlines = FALSE, level = NULL, points = TRUE), bare)
  skip_if_not_installed("maps")
  expect_gt(globe(level = NULL), bare)
})

test_that("one pair, a calm, a pole and a bare warp can be drawn", {
  calm <- estimators$rotation(cbind(at(c(179, -179), 89), u = 0, v = 0), duration = 1)
  for (map in list(estimators$rotation(at(1, 2), at(1, 2)), calm, warp_twist(1))) {
    for (which in c("grid", "wind", "area")) expect_gt(drawn(map, which, coastlines = FALSE), 5)
  }
})

test_that("the curves are drawn for the models that have them", {
  tuned <- quiet(spherewarp_cv(ordinary$x, ordinary$y, c(0, 1e-3), 1:2))
  expect_gt(drawn(tuned, "cv", ylab = "Error"), 5)
  expect_gt(drawn(tuned, "trace", main = "Trace"), 5)
  expect_refused(plot(warp_twist(1), "cv"), "spherewarp_cv", "unavailable")
})

test_that("regional data get a view that holds them closely, even across the date line", {
  region <- places(c(175, -176, 179), c(-20, -15, -12))
  view <- choose_view("auto", NULL, region)
  expect_identical(view$kind, "region")
  page <- view$project(region)
  expect_true(all(t(page) > view$limits[1, ] & t(page) < view$limits[2, ]))
  expect_lt(max(abs(view$limits)), 10 * pi / 180 * 1.2)
  expect_identical(choose_view("auto", NULL, places(0, c(-70, 70)))$kind, "globe")
  expect_identical(choose_view("auto", NULL, as.matrix(stations[1:2]))$kind, "map")
})

test_that("a link crosses the date line, not the map", {
  view <- map_view(c(0, 0))
  page <- project_path(view, link_path(places(178, 0), places(-179, 0)))
  degree <- view$half_width(0) / 180
  expect_equal(sum(abs(diff(page[, 1])), na.rm = TRUE), 3 * degree)
  expect_equal(range(page[, 1], na.rm = TRUE), c(-180, 180) * degree)
})

test_that("a view finds the places that it projects, with north up and east to the right", {
  near <- places(c(100, 110, 100), c(40, 40, 50))
  for (view in list(map_view(c(100, 0)), globe_view(c(100, 40)))) {
    page <- view$project(near)
    expect_near(view$locate(page), near, 1e-3)
    expect_true(page[2, 1] > page[1, 1] && page[3, 2] > page[1, 2])
  }
})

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
  arrows <- arrows_in(drawing(model, view = "lonlat", ylim = c(-30, 30), density = 8))$field
  wind <- predict(model, at(Re(arrows$tail), Im(arrows$tail)) * 180 / pi)
  # Away from the equator, this map stretches the parallels.
  expect_near(Arg(arrows$tip - arrows$tail), atan2(wind$v, wind$u / cos(Im(arrows$tail))), 1e-4)
  for (which in c("grid", "diagnostics", if (name != "local_linear") "area")) {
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
  curve <- marks(drawing(tuned, "cv", ylab = "Error"), "l", ink$series[2])[[1]]
  expect_equal(curve, with(subset(tuned$tuning, degree == 2), sort(lambda + 1i * error)))
  expect_equal(Im(marks(drawing(tuned, "trace"), "l", ink$predicted)[[1]]), tuned$trace)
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

# Every string that a picture writes.
written <- function(...) texts(drawing(...))

test_that("keys read well for tiny deformations", {
  tiny <- warp_mobius(diag(c(1 + 2e-9, 1)))
  key <- written(tiny, "area")
  expect_true("Change of area (parts per billion)" %in% key)
  expect_true(all(c("-4", "0", "4") %in% key))
  expect_true("Displacement (mas)" %in% written(tiny, "wind"))
  expect_true("Change of area: none" %in% written(warp_rotation(10, 20, 30), "area"))
})

test_that("the keys follow `zlim` and `scale`, and bad ones are refused", {
  model <- estimators$rotation(stations, duration = 3600)
  key <- written(model, zlim = c(0, 70), scale = 25, units = "kt", col = hcl.colors, density = 8)
  expect_true(all(c("70", "25 kt", "Speed (kt)") %in% key))
  expect_refused(plot(model, zlim = c(1, 1)), "`zlim` must be two")
  expect_refused(plot(model, col = "bleu"), "`col` must be colours")
  expect_refused(plot(model, scale = 0), "`scale` must be one positive")
  expect_refused(plot(model, ylim = c(0, 100)), "latitudes")
})

test_that("an arrow has the scale of the key wherever it is", {
  near <- places(c(0, 150, -100), c(0, 70, -50))
  arrows <- page_vectors(map_view(c(0, 0)), near, cbind(c(3, 0, 3), c(4, 5, -4)))
  expect_equal(Mod(arrows$along), rep(5, 3))
  expect_lt(Re(arrows$along[2]), 0) # The meridian leans towards the middle.
})

test_that("limits choose the view, across the date line too", {
  view <- choose_view("auto", NULL, NULL, c(170, -170), c(-10, 10))
  expect_near(view$limits, sin(10 * pi / 180) * c(-1, 1, -1, 1), 1e-6)
  expect_near(view$project(places(180, 0)), 0, 1e-6)
  tropics <- choose_view("auto", NULL, NULL, ylim = c(-30, 30))
  expect_equal(tropics$limits[2, 2], equal_earth(30)$height)
})

test_that("the sky has east on the left, and a wind on any radius has coastlines", {
  view <- choose_view("map", NULL, NULL, sky = TRUE)
  expect_lt(view$project(places(200, 0))[1], 0)
  expect_near(view$locate(view$project(places(100, 20))), c(100, 20), 1e-3)
  skip_if_not_installed("maps")
  steps <- function(radius, ...) {
    drawn(estimators$rotation(stations, duration = 1, radius = radius), "grid", ...)
  }
  bare <- steps(6371, coastlines = FALSE)
  expect_gt(steps(100), bare)
  expect_identical(steps(6371, sky = TRUE), bare)
  on_pole <- function(radius) has_coasts(list(duration = 1, radius = radius), "pole")
  expect_identical(c(on_pole(6378), on_pole(3390)), c(TRUE, FALSE))
})

test_that("one's own points and lines go where the picture has those places", {
  cities <- at(c(30, 60), c(0, 45))
  picture <- drawing(warp_twist(0), center = c(30, 0), then = {
    sphere_points(as_xyz(cities), col = "red")
    points(cities$lon - 360, cities$lat, col = "red")
    points(cities[2:1], col = "red")
    points(lat ~ lon, cities, col = "red")
    points(unname(as.matrix(cities)), col = "red")
    points(sphere_project(cities), col = "red")
    lines(cities$lon, cities$lat, col = "blue")
    text(cities, c("Here", "There"))
    expect_warning(sphere_text(at(-150, 0), "Hidden"), "none of the places is in view")
    expect_refused(points(40, 140), "longitudes and then latitudes")
    # The margins of the picture, and not those that were restored after it, place the globe.
    middle <- grconvertY(sphere_project(cities)$y[1], to = "inches")
    expect_equal(middle, (7 + (3.6 - 2.2) * par("csi")) / 2)
  })
  page <- orthographic(cities$lon, cities$lat, 30) + 1i * false_northing
  expect_equal(marks(picture, "p", "red"), rep(list(page), 6), tolerance = 1e-12)
  line <- marks(picture, "l", "blue")[[1]]
  expect_near(line[c(1, length(line))], page, 1e-9)
  label <- Filter(function(step) "There" %in% step[[3]], steps_of(picture, "C_text"))[[1]]
  expect_near(label[[2]]$x, Re(page), 1e-9)
})

test_that("points() and lines() are as ever on any other plot", {
  picture <- drawing(warp_twist(0), then = {
    plot(1:3)
    points(2:3, 1:2, "b", col = "red")
    lines(data.frame(lat = 1:2, lon = 2:3), col = "red")
    text(cbind(1, 2), "a")
    expect_refused(sphere_points(at(0, 0)), "not a picture of the sphere")
  })
  expect_identical(marks(picture, "b", "red"), list(c(2 + 1i, 3 + 2i)))
  expect_identical(marks(picture, "l", "red"), list(c(1 + 2i, 2 + 3i)))
  expect_identical(texts(picture), "a")
})

test_that("a warped grid joins each response to its prediction", {
  x <- at(c(-20, 0, 25, 10), c(10, -30, 5, 40))
  y <- transform(x, lon = lon + 10, lat = lat + c(1, -1, 1, -1))
  model <- estimators$rotation(x, y)
  picture <- drawing(model, view = "globe", center = c(0, 0))
  expect_equal(marks(picture, "p", ink$observed)[[1]], orthographic(y$lon, y$lat))
  expect_equal(marks(picture, "p", ink$predicted)[[1]], do.call(orthographic, fitted(model)))
  # A turn of 90 degrees about the x axis lays the equator along the middle meridian.
  picture <- drawing(warp_rotation(0, 0, 90), center = c(0, 0), density = 4)
  expect_gt(sum(abs(Re(marks(picture, "l", ink$grid)[[1]])) < 1e-9, na.rm = TRUE), 300)
})

test_that("the colours of area and the crosses of strain are those of a known map", {
  # This map scales lengths by 4 / (5 + 3 z) if it sends the equator northwards.
  warp <- warp_mobius(diag(c(2, 1)))
  sense <- sign(predict(warp, at(0, 0))$lat)
  picture <- drawing(warp, "area", center = c(0, 0), zlim = exp(c(-2, 2)))
  for (z in c(-0.7, 0.6)) {
    expected <- floor(4 * log(4 / (5 + 3 * sense * z))) / 2
    expect_identical(band_at(picture, 1i * z, -4:4 / 2), expected + c(0, 0.5))
  }
  # This one stretches the equator along itself, about longitude 0.
  ends <- predict(warp_projective(diag(c(1, 1.01, 1))), ordinary$x)
  model <- estimators$projective(ordinary$x, ends)
  crosses <- arrows_in(drawing(model, "strain", xlim = c(-5, 5), ylim = c(-5, 5), level = NULL))
  along <- with(crosses$field, tip - tail)
  expect_near(Im(along) / Mod(along), 0, 0.02)
  expect_identical(anyDuplicated(crosses$field$tip), 0L)
})

test_that("the charts have the model's own numbers", {
  model <- plate()
  distances <- unname(cooks.distance(model))
  drawn <- marks(drawing(model, "influence"), "p", ink$predicted)[[1]]
  expect_equal(drawn, seq_along(distances) + 1i * distances)
  drawn <- marks(drawing(model, "leverage"), "p", ink$predicted)[[1]]
  expect_equal(Im(drawn), unname(sqrt(rowSums(residuals(model, "loo")^2))))
  pole <- euler_pole(model)
  drawn <- marks(drawing(model, "pole", view = "globe", center = c(pole$lon, 0)), "p", ink$observed)
  expect_near(drawn[[1]], orthographic(0, pole$lat), 1e-9)
})

test_that("the diagnostics name the row that is to blame", {
  coded <- transform(network, u = replace(u, 37, -999))
  model <- plate(coded, subset = 21:60)
  for (which in c("qq", "leverage", "influence")) expect_identical(written(model, which)[1], "37")
  resistant <- plate(coded, resistant = TRUE)
  expect_true("Doubted" %in% written(resistant, "diagnostics", coastlines = FALSE))
  expect_refused(plot(warp_twist(1), "diagnostics"), "holds no data", "unavailable")
})

test_that("the pole and the strain are drawn, with their errors", {
  key <- function(...) written(..., coastlines = FALSE, density = 8)
  expect_true("Euler pole, with its 90% region" %in% key(plate(), "pole", level = 0.9))
  expect_true("Strain rate: none" %in% key(plate(), "strain"))
  glided <- plate(degree = 1, fit = spherewarp_harmonic)
  for (which in c("strain", "dilatation")) expect_true("Could be 0" %in% key(glided, which))
  expect_match(key(glided, "dilatation", se = TRUE), "Standard error of dilatation", all = FALSE)
  expect_refused(plot(glided, se = TRUE), "`se` is for")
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

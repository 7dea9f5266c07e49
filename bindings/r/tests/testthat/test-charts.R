spoilt <- quiet(spherewarp_analysis(transform(reports, u = replace(u, 7, 999))))
spinning <- as_flow(spin(globe))
on_globe <- function(...) drawing(..., view = "globe", center = c(0, 0))

test_that("an analysis is drawn with the report that it rejected, where that report was", {
  picture <- on_globe(spoilt, "reports")
  expect_true(all(c("79 used", "1 rejected") %in% texts(picture)))
  expect_equal(marks(picture, "p", ink$observed)[[1]], orthographic(region$lon[7], region$lat[7]))
  expect_equal(marks(picture, "p", "grey35")[[1]], orthographic(region$lon[-7], region$lat[-7]))
  expect_true("Uncertainty (m/s)" %in% texts(drawing(spoilt, "uncertainty", units = "m/s")))
  expect_false("1 rejected" %in% texts(drawing(spoilt, reports = FALSE)))
})

test_that("arrows point with the wind at the scale of their key, over the colours of theirs", {
  picture <- on_globe(spinning, zlim = c(0, 25))
  arrows <- arrows_in(picture)
  along <- with(arrows$field, tip - tail)
  # On this globe the parallels are level, and the height of one is the sine of its latitude.
  expect_near(Arg(along), 0, 1e-5)
  expect_true("20" %in% texts(picture))
  speeds <- 20 * Mod(along) / with(arrows$key, Mod(tip - tail))
  expect_near(speeds, 20 * sqrt(1 - Im(arrows$field$tail)^2), 0.01)
  expect_identical(band_at(picture, orthographic(20, 55), 0:5 * 5), c(10, 15))
  vorticity <- on_globe(spinning, "vorticity", zlim = c(-8e-6, 8e-6), arrows = FALSE)
  expect_identical(band_at(vorticity, orthographic(-30, 53), -4:4 * 2), c(4, 6))
  expect_identical(band_at(vorticity, orthographic(10, -10), -4:4 * 2), c(-2, 0))
})

test_that("a path runs where its parcel did, and its arrowhead points with the wind", {
  for (seconds in c(1e5, -1e5)) {
    picture <- on_globe(flow_trajectories(spinning, at(5, 40), seconds, steps = 4), col = "red")
    path <- orthographic(5 + spin_turn(seconds * 0:4 / 4), 40)
    expect_near(marks(picture, "l", "red")[[1]][1:5], path, 1e-4)
    expect_near(marks(picture, "p", "white")[[1]], path[1], 1e-9)
    head <- steps_of(picture, "C_polygon")[[1]][[2]]
    expect_gt(head[1], max(head[2:4]))
  }
})

test_that("a flow is drawn at the time of its trajectories, even from a file", {
  layers <- lapply(0:1, function(day) cbind(spin(globe), time = midnight + hours(24 * day)))
  flow <- as_flow(do.call(rbind, layers))
  paths <- flow_trajectories(flow, at(c(170, 0), c(10, 50)), hours(18), midnight + hours(3))
  # Dates beside bare winds do not say that those are in m/s.
  written <- texts(drawing(flow, "vorticity", trajectories = paths))
  expect_true("2020-01-01 03:00 UTC" %in% written)
  expect_match(written, "Vorticity", all = FALSE)
  expect_false(any(grepl("second|/s", written)))
  path <- withr::local_tempfile()
  write_flow(as_flow(spoilt), path)
  expect_match(texts(drawing(read_flow(path), "stream")), "Stream function", all = FALSE)
  expect_refused(plot(flow, time = midnight - 1), "only from")
})

test_that("a key has the unit that the data carried, or converts them to another", {
  table <- stats::setNames(spin(globe, 40), c("lon", "lat", "u_kt", "v_kt"))
  band <- function(x, ...) {
    picture <- on_globe(x, zlim = c(0, 50), density = 4, ...)
    title <- grep("Speed", texts(picture), value = TRUE)
    list(title, band_at(picture, orthographic(0, 25), 0:10 * 5))
  }
  # At 25 degrees the speed is 36.3 knots, or 18.6 m/s.
  flow <- as_flow(table)
  expect_identical(band(flow), list("Speed (m/s)", c(15, 20)))
  expect_identical(band(flow, units = "kt"), list("Speed (kt)", c(35, 40)))
  model <- estimators$rotation(table, duration = 60)
  expect_identical(band(model), list("Speed (knot)", c(35, 40)))
  expect_identical(band(model, units = "m/s"), list("Speed (m/s)", c(15, 20)))
  expect_identical(band(spinning), list("Speed", c(15, 20)))
  expect_equal(key_unit("1/yr", "1/s")$size, 1 / year)
  expect_refused(plot(flow, units = "K"), "cannot be converted to K")
})

test_that("a grid is drawn at its time, with its gaps blank", {
  grid <- list(lon = -20:20, lat = -20:20, time = midnight + hours(0:1))
  grid$rain <- outer(outer(grid$lon + 20, grid$lat < 10, function(x, wet) ifelse(wet, x, NA)), 1:2)
  grid <- warp_advect(warp_twist(0), grid)
  last <- on_globe(grid, zlim = c(0, 80))
  expect_identical(band_at(last, orthographic(-3, -10), 0:8 * 10), c(30, 40))
  expect_identical(band_at(last, orthographic(-3, 15), 0:8 * 10), c(NA_real_, NA))
  first <- on_globe(grid, time = midnight, zlim = c(0, 80))
  expect_identical(band_at(first, orthographic(-3, -10), 0:8 * 10), c(10, 20))
  expect_refused(plot(grid, time = midnight - 1), "within the grid's times")
})

test_that("a boundary follows its great circle", {
  line <- marks(on_globe(as_boundaries(at(c(-45, 45), 45))), "l", "darkmagenta")[[1]]
  expect_near(max(Im(line)), sin(atan(sqrt(2))), 1e-4)
})

test_that("a ggplot has its layers at their longitudes and latitudes, in the colours of plot()", {
  skip_if_not_installed("ggplot2", "3.4")
  # The data of each layer of one geom, as ggplot2 is about to draw them.
  built <- function(plot) {
    geoms <- vapply(plot$layers, function(layer) class(layer$geom)[1], "")
    split(testthat::expect_silent(ggplot2::ggplot_build(plot))$data, geoms)
  }
  withr::local_pdf(NULL)
  paths <- flow_trajectories(spinning, at(175, 40), 1e5, steps = 4)
  arguments <- list(
    spinning, trajectories = paths, xlim = c(150, -150), ylim = c(0, 70), zlim = c(0, 25)
  )
  plot <- do.call(ggplot2::autoplot, c(arguments, coastlines = FALSE))
  layers <- built(plot)
  cells <- layers$GeomRaster[[1]]
  speeds <- 20 * cospi(cells$y / 180)
  clear <- abs(speeds / 5 - round(speeds / 5)) > 0.01
  key <- steps_of(do.call(drawing, arguments), "C_rect")[[1]]$col
  expect_near(col2rgb(cells$fill[clear]), col2rgb(key[ceiling(speeds[clear] / 5)]), 1.5)
  expect_near(range(cells$x), c(150, 210), 0.2)
  with(layers$GeomSegment[[1]], expect_true(all(xend > x & abs(yend - y) < 1e-4)))
  expect_near(layers$GeomPath[[3]]$x, 175 + spin_turn(1e5 * 0:4 / 4), 1e-3)
  expect_silent(print(plot))
  added <- built(plot + ggplot2::annotate("label", x = c(-160, 160, 0), y = 20, label = "here"))
  expect_equal(added$GeomLabel[[1]]$x, c(200, 160, 0))

  points <- built(ggplot2::autoplot(spoilt, "reports", coastlines = FALSE))$GeomPoint
  crosses <- Filter(function(layer) identical(layer$colour, ink$observed), points)[[1]]
  expect_near(crosses[c("x", "y")], region[7, ], 1e-9)
  model <- estimators$rotation(stations, duration = 3600)
  influence <- built(ggplot2::autoplot(model, "influence"))$GeomPoint[[1]]
  expect_equal(influence$y, unname(cooks.distance(model)))
  sky <- ggplot2::autoplot(estimators$rotation(data.frame(ra = 300, dec = 5:7), at(301, 5:7)))
  expect_near(built(sky)$GeomPoint[[1]]$x, -301, 1e-9) # The scale runs from right to left.
  last_path <- function(...) rev(built(ggplot2::autoplot(..., coastlines = FALSE))$GeomPath)[[1]]
  expect_near(last_path(paths)$y, 40, 1e-3)
  expect_near(last_path(as_boundaries(at(1:2, 0)))$x, 1:2, 1e-9)
  expect_near(range(last_path(warp_twist(1), density = 4)$x), c(-180, 180), 1e-9)
  grid <- predict(spinning, list(lon = 1:5, lat = 41:45))
  cells <- ggplot2::autoplot(grid, coastlines = FALSE)$layers[[1]]$data
  expect_near(stats::na.omit(cells$fill - 20 * cospi(cells$y / 180)), 0, 0.01)
  expect_refused(ggplot2::autoplot(model, "diagnostics"), "ask in turn for `residuals`, `qq`")
  expect_refused(ggplot2::autoplot(model, view = "globe"), "`xlim` and `ylim`")
})

test_that("every grid becomes a table with a row for each node at each time", {
  axes <- list(lon = c(0, 10, 20), lat = c(60, 50))
  flow <- as_flow(do.call(rbind, lapply(0:1, function(day) {
    cbind(spin(globe, 20 + day), time = midnight + hours(24 * day))
  })))
  for (times in list(midnight, midnight + hours(c(0, 12, 24)))) {
    nodes <- expand.grid(c(axes, list(time = times)), KEEP.OUT.ATTRS = FALSE)
    table <- as.data.frame(predict(flow, c(axes, list(time = times))))
    expect_equal(table, cbind(nodes, predict(flow, nodes)))
  }
  curved <- list(lon = outer(axes$lon, 0:1, "+"), lat = outer(0:2, axes$lat, "+"))
  table <- as.data.frame(warp_lyapunov(warp_twist(1), curved, 2))
  expect_identical(table$lon, c(curved$lon))
  straight <- warp_lyapunov(warp_twist(1), list(lon = 21, lat = 52), 2)
  expect_equal(table[6, ], as.data.frame(straight), ignore_attr = TRUE)
  cube <- list(lon = 1:4, lat = 1:5, hPa = c(850, 500), ozone = array(1:120, c(4, 5, 2, 3)))
  moved <- warp_advect(warp_twist(0), cube)
  expect_equal(unname(as.list(as.data.frame(moved)[c(1:3, 5, 4)])), c(
    unname(as.list(expand.grid(1:4, 1:5, c(850, 500), 1:3))), list(1:120)
  ))
  expect_output(print(moved), "ozone +4 x 5 x 2 x 3: 1 to 120")
})

skip_if_not_installed("terra")

# A raster whose layers are functions of the x and the y of its cells.
painted <- function(raster, ..., time = NULL, units = "") {
  cells <- terra::xyFromCell(raster, seq_len(terra::ncell(raster)))
  values <- sapply(list(...), function(paint) rep_len(paint(cells[, 1], cells[, 2]), nrow(cells)))
  raster <- terra::rast(raster, nlyrs = ncol(values), names = ...names(), vals = unname(values))
  terra::time(raster) <- time
  terra::units(raster) <- units
  raster
}

cells <- function(raster) unname(terra::values(raster))

same_geometry <- function(result, raster) {
  testthat::expect_true(terra::compareGeom(result, raster))
}

world <- terra::rast(terra::ext(0, 360, -90, 90), resolution = 10, crs = "EPSG:4326")
# A rotation about the x axis, which no flip of the rows or shift of the columns leaves as it is.
tumble_u <- function(lon, lat) -20 * sinpi(lat / 180) * cospi(lon / 180)
tumble_v <- function(lon, lat) 20 * sinpi(lon / 180)
tumble <- function(at) data.frame(u = tumble_u(at$lon, at$lat), v = tumble_v(at$lon, at$lat))
twice <- function(paint) function(x, y) 2 * paint(x, y)
tokyo <- at(c(139.7, -74), c(35.7, -40))

test_that("a raster of winds is a flow, in any order of layers, and comes back as it was", {
  wind <- painted(
    world, v10_2 = twice(tumble_v), u10_1 = tumble_u, v10_1 = tumble_v, u10_2 = twice(tumble_u),
    time = midnight + hours(c(6, 0, 0, 6)), units = "km/h"
  )
  flow <- as_flow(wind)
  expect_near(predict(flow, tokyo, time = midnight + hours(3)), 1.5 * tumble(tokyo) / 3.6, 1e-6)
  back <- predict(flow, wind)
  same_geometry(back, wind)
  expect_named(back, c("u_1", "u_2", "v_1", "v_2"))
  expect_equal(terra::time(back), midnight + hours(c(0, 6, 0, 6)))
  expect_identical(terra::units(back), rep("m/s", 4))
  expect_near(cells(back), cells(wind)[, c(2, 4, 3, 1)] / 3.6, 1e-6)
  expect_equal(flow_trajectories(back, tokyo, hours(6)), flow_trajectories(flow, tokyo, hours(6)))
  dataset <- stats::setNames(terra::sds(back[[1:2]], back[[3:4]]), c("uwnd", "vwnd"))
  expect_equal(as_flow(dataset)$speed, flow$speed)
  expect_refused(as_flow(wind[[1:3]]), "each name once at each time")
  expect_refused(as_flow(terra::rast(matrix(0, 2, 2))), "no coordinate reference system")
})

test_that("a raster is a background, and the places and the covariates of a prediction", {
  wind <- painted(world, u = tumble_u, v = tumble_v)
  exact <- cbind(region, tumble(region))
  analysis <- quiet(spherewarp_analysis(with_noise(exact), background = wind))
  found <- predict(analysis, world, se.fit = TRUE)
  expect_near(cells(found$fit), cells(wind), 0.2)
  expect_named(found$covariance, c("u_u", "u_v", "v_v"))
  expect_identical(terra::units(found$fit), c("", ""))
  model <- estimators$rotation(exact, duration = 1, radius = 6371e3)
  expect_near(cells(predict(model, world)), cells(wind), 1e-3)
  expect_near(cells(strain_rate(model, world)$dilatation), 0, 1e-12)
  ends <- predict(warp_rotation(0, 90, 10), world)
  expect_near(cells(ends$to_lat), cells(painted(world, y = function(x, y) y)), 1e-9)

  set.seed(1)
  sites <- cbind(region, height = runif(80, 0, 2000))
  sites$warmth <- 40 - 0.6 * sites$lat - 0.0065 * sites$height + rnorm(80, sd = 0.05)
  warm <- quiet(spherewarp_analysis(sites, value = "warmth", covariates = "height"))
  box <- terra::rast(xmin = 5, xmax = 25, ymin = 35, ymax = 50, resolution = 5, crs = "EPSG:4326")
  relief <- painted(box, height = function(x, y) ifelse(x > 20, NA, 80 * x))
  truth <- painted(box, warmth = function(x, y) ifelse(x > 20, NA, 40 - 0.6 * y - 0.52 * x))
  expect_equal(terra::values(predict(warm, relief)), terra::values(truth), tolerance = 0.02)
})

test_that("a projected raster's winds are turned if they lie along it", {
  polar <- terra::rast(
    xmin = -2e6, xmax = 2e6, ymin = -3e6, ymax = 1e6, resolution = 2.5e5,
    crs = "+proj=stere +lat_0=90 +lon_0=-45 +R=6371000"
  )
  # A spin about the pole circles the origin of this projection.
  speed <- function(x, y) 20 * sin(2 * atan(sqrt(x^2 + y^2) / 12742e3))
  along <- painted(
    polar, u = function(x, y) -speed(x, y) * y / sqrt(x^2 + y^2),
    v = function(x, y) speed(x, y) * x / sqrt(x^2 + y^2)
  )
  expect_refused(as_flow(along), "relative_to")
  places <- at(c(-45, 10, -100), c(70, 80, 78))
  flow <- as_flow(name_columns(along, relative_to = "grid"))
  expect_near(predict(flow, places), spin(places)[3:4], 0.01)
  eastward <- predict(as_flow(spin(globe)), polar)
  same_geometry(eastward, polar)
  expect_near(cells(eastward), cells(painted(polar, u = speed, v = function(x, y) 0)), 1e-4)
  flow <- as_flow(name_columns(eastward, relative_to = "earth"))
  expect_near(predict(flow, places), spin(places)[3:4], 0.01)

  turned <- warp_advect(warp_rotation(0, 90, 90), painted(polar, ramp = function(x, y) x / 1e6))
  truth <- painted(polar, ramp = function(x, y) ifelse(y > -2e6 & x > -1e6, y / 1e6, NA))
  expect_near(stats::na.omit(cells(turned) - cells(truth)), 0, 1e-3)
  expect_true(all(is.na(cells(turned)[is.na(cells(truth))])))
  expect_gt(mean(!is.na(cells(turned))), 0.4)
  oval <- terra::rast(
    terra::ext(-2e7, 2e7, -1e7, 1e7), resolution = 4e6, crs = "+proj=sinu +R=6371000"
  )
  inside <- painted(oval, inside = function(x, y) abs(x) < pi * 6371e3 * cos(y / 6371e3))
  expect_identical(!is.na(cells(predict(as_flow(spin(globe)), oval)$u)), cells(inside) == 1)
})

test_that("an advected raster keeps its names, its times, its units and its gaps", {
  smoke <- function(x, y) ifelse(x == 355 & y == 45, NA, y + cospi(x / 180))
  days <- as.Date("2020-01-02") - 0:1
  before <- painted(world, late = twice(smoke), early = smoke, time = days, units = "ppm")
  after <- warp_advect(warp_rotation(0, 90, 20), before)
  same_geometry(after, before)
  expect_identical(list(names(after), terra::units(after)), list(names(before), c("ppm", "ppm")))
  expect_equal(terra::time(after), days)
  truth <- cells(painted(world, smoke = function(x, y) smoke((x - 20) %% 360, y)))
  expect_equal(cells(after), cbind(2 * truth, truth))
  expect_near(sample_grid(before[["early"]], at(-5, -25), "early")$early, smoke(355, -25), 1e-9)
  coast <- as.data.frame(mask_boundaries(painted(world, land = function(x, y) y > 60)))
  expect_near(coast$lat, 60, 0.5)
})

test_that("frames on a projected raster are tracked, carried on and registered", {
  radar <- terra::rast(
    xmin = -48e3, xmax = 48e3, ymin = -44e3, ymax = 44e3, resolution = 2e3,
    crs = "+proj=aeqd +lat_0=52 +lon_0=5 +R=6371000"
  )
  # The rain moves 4 km to the east and 2 km to the north in each ten minutes.
  rain <- function(steps) {
    function(x, y) {
      x <- (x - 4e3 * steps) / 4e4
      y <- (y - 2e3 * steps) / 4e4
      sin(9 * x + 3 * y^2) + cos(8 * y + 2 * x^2)
    }
  }
  frames <- painted(
    radar, rain_1 = rain(0), rain_2 = rain(1), time = midnight + c(0, 600), units = "mm/h"
  )
  motion <- spherewarp_track(frames)
  expect_near(predict(motion, at(5, 52)), c(4e3, 2e3) / 600, 0.1)
  expect_identical(terra::units(predict(motion, radar)), c("m/s", "m/s"))
  later <- nowcast(motion, frames, midnight + c(1200, 1800))
  same_geometry(later, frames)
  expect_identical(list(names(later), terra::units(later)), list(names(frames), c("mm/h", "mm/h")))
  expect_equal(terra::time(later), midnight + c(1200, 1800))
  error <- function(found, steps) median(abs(cells(found - painted(radar, a = rain(steps)))), TRUE)
  expect_lt(error(later[[2]], 3), 0.02)
  model <- spherewarp_register(frames[[1]], frames[[2]])
  expect_lt(error(warp_carry(model, frames[[1]]), 1), 0.02)
  expect_refused(spherewarp_track(painted(radar, a = rain(0), b = rain(1))), "need times")
})

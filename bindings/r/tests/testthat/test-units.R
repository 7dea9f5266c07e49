# Tables as users hold them: their units.

knot <- 1852 / 3600
an_hour <- as.difftime(1, units = "hours")
eastward <- function(u, ...) sphere_move(at(0, 0), list2DF(list(u = u, v = 0 * u)), ...)$lon
in_unit <- function(values, unit) units::set_units(values, unit, mode = "standard")
# Twenty nautical miles along the equator.
expected <- 20 * 1852 / 6371e3 * 180 / pi

test_that("a unit in a name, an attribute or a difftime is honoured", {
  report <- cbind(at(0, 0), speed_kt = 20, dir = 270)
  expect_equal(sphere_move(report, duration = 3600)$lon, expected)
  expect_equal(eastward(structure(20, units = "knots"), duration = 3600), expected)
  expect_equal(eastward(structure(2000 * knot, units = "cm s**-1"), duration = an_hour), expected)
  expect_equal(eastward(20 * knot, duration = an_hour), expected)
  expect_equal(sphere_velocity(at(0, 0), at(expected, 0), an_hour)$u, 20 * knot)
  turn <- warp_rotation(0, 90, expected)
  expect_equal(predict(turn, at(0, 0), "velocity", duration = an_hour)$u, 20 * knot)
  expect_equal(predict(warp_twist(0), data.frame(lon_rad = pi / 2, lat_rad = pi / 4)), at(90, 45))
  expect_near(as_velocity(c(speed = 1, dir_rad = pi)), c(0, 1), 1e-12)
  expect_near(as_velocity(c(u_cm_s = 100, v_m_s = 2)), c(100, 200), 1e-12)
  plate <- cbind(at(0, 0), ve_mm_yr = 20 * 1.852, vn_mm_yr = 0)
  expect_equal(sphere_move(plate, duration = 1e6)$lon, expected)
})

test_that("units objects are converted, or refused if they are of the wrong kind", {
  skip_if_not_installed("units")
  knots <- in_unit(20, "knot")
  expect_equal(eastward(knots, duration = 3600), expected)
  expect_equal(eastward(knots, in_unit(60, "min"), in_unit(6371, "km")), expected)
  expect_equal(eastward(20 * knot, duration = 3600, radius = in_unit(6371, "km")), expected)
  expect_equal(eastward(in_unit(20 * 1.852, "mm/yr"), duration = in_unit(1, "Myr")), expected)
  expect_equal(eastward(in_unit(1, "degree/h"), duration = an_hour), 1)
  expect_equal(as_lonlat(at(in_unit(pi / 2, "rad"), in_unit(3, "degree"))), at(90, 3))
  expect_equal(predict(warp_rotation(0, 90, in_unit(pi / 2, "rad")), at(0, 0)), at(90, 0))
  expect_refused(eastward(in_unit(1, "K"), duration = 1), "`u`.*K, are not those of a speed")
  expect_refused(eastward(in_unit(1, "m"), duration = 3600), "not a speed")
  expect_refused(eastward(1, duration = in_unit(1, "m")), "`duration`.*not those of a time")
  expect_refused(eastward(1, duration = 1, radius = an_hour), "`radius`.*not those of a length")
  expect_refused(as_xyz(data.frame(lon = in_unit(1, "km"), lat = 0)), "`lon`.*an angle")
  expect_refused(eastward(structure(1, units = "K"), duration = 1), "not those of a speed")
  expect_equal(eastward(in_unit(pi / 180, "rad/s"), duration = 2), 2)
  expect_equal(eastward(in_unit(3600, "arcsec"), duration = 1), 1)
  expect_equal(eastward(in_unit(2, "degree"), duration = 1), 2)
})

test_that("text that is no known unit is refused", {
  unknown <- structure(20 * knot, units = "furlongs of mine")
  table <- data.frame(at(0, 0), u = unknown, v = 0)
  expect_refused(sphere_move(table, duration = 3600), "units of")
  expect_refused(spherewarp_analysis(table), "units of")
  expect_silent(as_velocity(data.frame(speed = 1, dir = structure(90, units = "degT"))))
  anomaly <- cbind(at(0, 0), u_10m_a = 20 * knot, v_10m_a = 0)
  expect_equal(sphere_move(anomaly, duration = an_hour)$lon, expected)
})

test_that("units that were made to agree by hand give the bits and types that bare numbers do", {
  skip_if_not_installed("units")
  systems <- list(
    list("cm/s", 100, 3600, 6371e5), list("km/h", 3.6, 1, 6371), list("m/s", 1, 3600, 3390e3),
    list("knot", 1 / knot, 1, 3440), list("mm/yr", 1, 1e6, 6371e6), list("m/yr", 1, 1e3, 6371e3),
    list("km", 1, 1, 6371), list("rad", 1e-3, 1, 1), list("arcsec/yr", 1, 1, 206265)
  )
  for (system in systems) {
    numbers <- cbind(stations[1:2], stations[3:4] * system[[2]])
    labelled <- transform(numbers, u = in_unit(u, system[[1]]), v = in_unit(v, system[[1]]))
    results <- lapply(list(numbers, labelled), function(table) {
      model <- spherewarp_parametric(
        table, duration = system[[3]], radius = system[[4]], variance = "spatial"
      )
      list(
        fitted(model), residuals(model), model[c("duration", "radius")], as_wind(table),
        prediction_error(model, table), sphere_move(table, table, system[[3]], system[[4]])
      )
    }) |> expect_silent()
    expect_identical(results[[2]], results[[1]], label = system[[1]])
  }
})

test_that("a bare radius or duration that is likely to be in another unit gets a warning", {
  knots <- structure(20, units = "kt")
  expect_warning(eastward(knots, 1, radius = 6371), "`radius`", class = "spherewarp_units")
  expect_warning(eastward(knots, duration = 6), "seconds", class = "spherewarp_units")
  expect_warning(eastward(0.1, duration = an_hour, radius = 6371), "m/s")
})

test_that("a fit in knots is the fit in m/s, and answers in knots", {
  knots <- data.frame(stations[1:2], u_kt = stations$u / knot, v_kt = stations$v / knot)
  model <- estimators$auto(knots, duration = an_hour)
  clean <- estimators$auto(stations, duration = 3600)
  same <- function(...) expect_near(predict(model, ...) * knot, predict(clean, ...), 1e-4)
  same(at(5, 5))
  same(at(5, 5), duration = an_hour)
  same(at(5, 5), duration = an_hour / 2, radius = 6371e3)
  expect_near(predict(model, at(5, 5), "lonlat"), predict(clean, at(5, 5), "lonlat"), 1e-6)
  score <- prediction_error(clean, stations)
  expect_equal(prediction_error(model, knots), score, tolerance = 1e-4)
  expect_equal(prediction_error(model, setNames(knots, names(stations))), score, tolerance = 1e-4)
  expect_equal(prediction_error(clean, knots), score)
  skip_if_not_installed("units")
  labelled <- predict(model, at(5, 5), se.fit = TRUE, keep_units = TRUE)
  plain <- predict(clean, at(5, 5), se.fit = TRUE)
  expect_equal(in_unit(labelled$fit$u_kt, "m/s"), in_unit(plain$fit$u, "m/s"), tolerance = 1e-4)
  expect_equal(in_unit(labelled$se.fit$v, "m/s"), in_unit(plain$se.fit$v, "m/s"), tolerance = 1e-4)
  expect_identical(as_wind(c(u_kt = 3, v_kt = 4), keep_units = TRUE)$speed, in_unit(5, "knot"))
})

test_that("every way to write a moment gives the same one", {
  noon <- as.POSIXct("1995-03-18 12:00", "UTC")
  spellings <- list(
    noon, as.POSIXlt(noon, "Asia/Tokyo"), "1995-03-18 12:00", factor("1995-03-18T12:00:00Z"),
    "1995-03-18 07:30:00.0-04:30", " 1995-03-18 12 UTC", "1995/3/18 12:00",
    structure(1.5, units = "days since 1995-03-17 00:00:0.0"),
    structure(17480916, units = "hours since 0001-01-01")
  )
  for (time in spellings) expect_identical(read_times(time, file_clock("UTC"), "x"), bare(noon))
  read <- function(time) read_times(time, file_clock("UTC"), "`time`")
  expect_identical(read(as.Date(noon)), bare(noon) - 43200)
  expect_identical(is.na(read(c("", NA, "2000-01-01"))), c(TRUE, TRUE, FALSE))
  for (time in c("03/04/1995", "12:00", "1995-02-30", "1995-03-18 25:00", "1995-03-18 1:00 PM")) {
    expect_refused(read(c("2000-01-01", time)), "row 2 of `time`")
  }
  expect_refused(read(structure(1, units = "days since 2000-1-1", calendar = "noleap")), "noleap")
  expect_refused(read(12), "dates")
  expect_refused(as_seconds(asS4(structure(0, class = "numeric")), NULL, "it"), "difftime")
})

test_that("a pole's rate knows the fit's unit of time", {
  winds <- spin(stations[1:2])
  in_kmh <- data.frame(winds[1:2], u_kmh = 3.6 * winds$u, v_kmh = 0)
  models <- list(
    estimators$rotation(winds, duration = an_hour / 60),
    estimators$rotation(in_kmh, duration = 60),
    estimators$rotation(in_kmh, duration = 1 / 60, radius = 6371)
  )
  for (model in models) {
    expect_near(euler_pole(model)$rate / spin_turn(1), 1, 1e-4)
    expect_near(euler_pole(model, "deg/yr")$rate / spin_turn(365.2422 * 86400), 1, 1e-4)
  }
})

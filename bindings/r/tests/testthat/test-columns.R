# Tables as users hold them: the names of their columns.

here <- at(10, 50)
wind_of <- function(...) unname(unlist(as_velocity(data.frame(...))))

test_that("a direction to which the wind blows is turned round", {
  expect_near(wind_of(speed = 10, wind_to_direction = 90), c(10, 0), 1e-12)
  expect_near(wind_of(speed = 10, wind_from_direction = 90), c(-10, 0), 1e-12)
  expect_near(wind_of(sea_water_speed = 1, sea_water_velocity_to_direction = 180), c(0, -1), 1e-12)
  expect_refused(wind_of(speed = 1, dir_to = 999), "row 1")
  winds <- cbind(stations[1:2], speed = 10, wind_to_direction = 90)
  predicted <- predict(estimators$rotation(winds, duration = 600), at(0, 0))
  expect_named(predicted, c("speed", "direction"))
  expect_near(predicted$direction, 270, 15)
  expect_refused(wind_of(current_speed = 1, current_dir = 9), "where it goes")
})

test_that("errors and gusts never stand in for the wind", {
  expect_identical(wind_of(uwnd = 3, vwnd = 4, u_err = 1, v_err = 1), c(3, 4))
  expect_near(wind_of(wspd = 10, gust_speed = 20, wind_dir = 270), c(10, 0), 1e-12)
  expect_near(wind_of(wspd = 10, wave_dir = 20, wdir = 270), c(10, 0), 1e-12)
  expect_identical(wind_of(uo = 3, vo = 4, u_background = 1, v_background = 1), c(3, 4))
  expect_refused(wind_of(a = 3, b = 4, u_err = 1, v_err = 1), "no columns are `u` and `v`")
  expect_refused(wind_of(w = 10, gust_speed = 20, wind_dir = 270), "name_columns")
  expect_refused(wind_of(gust_speed = 10, gust_dir = 270), "name_columns")
})

test_that("the names in common use are known", {
  pairs <- list(
    c("uwnd", "vwnd"), c("ugrd10m", "vgrd10m"), c("uo", "vo"), c("ve", "vn"), c("U10M", "V10M"),
    c("eastward_wind", "northward_wind"), c("east_velocity", "north_velocity"), c("pmra", "pmdec"),
    c("v_east", "v_north"), c("UGRD_10maboveground", "VGRD_10maboveground"), c("water_u", "water_v")
  )
  for (names in pairs) {
    table <- setNames(data.frame(9, 4, 3), c("other", rev(names)))
    expect_identical(wind_of(table), c(3, 4), label = names[1])
  }
  for (names in list(c("vel_e", "vel_n", "vel_u"), c("v_e", "v_n", "v_u"), c("ve", "vn", "u"))) {
    expect_identical(wind_of(setNames(data.frame(3, 4, 9), names)), c(3, 4), label = names[3])
  }
  expect_near(wind_of(WDIR = 180, WSPD = 2, GST = 5), c(0, 2), 1e-12)
  for (names in list(c("XLONG", "XLAT"), c("ra", "dec"), c("RAJ2000", "DEJ2000"))) {
    expect_equal(as_lonlat(setNames(cbind(here, 1), c(names, "flux"))), here, label = names[1])
  }
  expect_equal(as_lonlat(cbind(here, dec = 12)), here)
  expect_equal(as_lonlat(data.frame(ra_hours = 1, dec = 5)), at(15, 5))
})

test_that("a guess that could be wrong lists the candidates", {
  expect_refused(wind_of(uwnd = 1, vwnd = 1, uo = 2, vo = 2), "`vwnd`, or as `uo` with `vo`")
  expect_refused(wind_of(ve = 1, vn = 1, wspd = 2, wdir = 2), "or as `wspd` with `wdir`")
  expect_refused(as_xyz(cbind(lon2 = 1, lat2 = 1, start_lon = 2, start_lat = 2)), "`start_lon`")
})

test_that("what only the usual names decide is refused", {
  tables <- list(
    data.frame(u_qc = 3, v_qc = 4, temperature = 5),
    data.frame(u_sig995 = 3, v_sig995 = 4, vo = 1),
    data.frame(u = structure(3, standard_name = "x_wind"), v = 4)
  )
  for (table in tables) {
    expect_refused(wind_of(table), "name_columns")
    expect_refused(spherewarp_analysis(cbind(here, table)), "name_columns")
  }
  expect_identical(wind_of(sat_u = 3, sat_v = 4, vo = 1), c(3, 4))
  expect_equal(as_lonlat(setNames(cbind(here, 1), c("buoy_lon", "buoy_lat", "dec"))), here)
  expect_equal(as_lonlat(data.frame(rad_lon = 10, rad_lat = 50)), here)
  ends <- cbind(predict(warp_rotation(0, 90, 10), stations[1:2]), gust_speed = 1, wdir = 2)
  expect_equal(estimators$rotation(stations[1:2], ends)$rotation_angle, 10)
})

test_that("any column can be named, and its rivals then give way", {
  table <- data.frame(E = 10, N = 50, lon = 0, a_kt = 10, b = 90, u = 7, v = 7, u_err = 1)
  named <- name_columns(table, lon = "E", lat = "N", speed = "a_kt", direction_to = "b")
  expect_named(named, c("lon", "lat", "speed_knot", "direction_to", "u_err"))
  expect_equal(as_lonlat(named), here)
  expect_near(as_velocity(named), c(10, 0), 1e-12)
  expect_identical(wind_of(name_columns(as.matrix(table), u = "v", v = "b")), c(7, 90))
  expect_equal(as_lonlat(name_columns(data.frame(ra_h = 1, dec = 5), lon = "ra_h")), at(15, 5))
  surface <- cbind(here, pressure = 1013, when = Sys.time())
  expect_named(name_columns(surface, time = NA, pressure = NA), names(here))
  expect_refused(name_columns(table, east = "E"), "role")
  expect_refused(name_columns(table, u = "U"), "`u` must be NA or the name.*`a_kt`")
  expect_refused(name_columns(table, u = "b", v = "b"), "only once")
})

test_that("winds along a projected grid's axes are refused, until they are vouched for", {
  table <- cbind(here, x_wind = 3, y_wind = 4)
  expect_refused(as_wind(table), "`x_wind`.*own axes")
  expect_identical(wind_of(name_columns(table, u = "x_wind", v = "y_wind")), c(3, 4))
  table <- cbind(here, u = 3, v = 4)
  attr(table$u, "standard_name") <- "x_wind"
  expect_refused(spherewarp_analysis(table), "`u`.*own axes")
  expect_refused(wind_of(grid_eastward_wind = 1, grid_northward_wind = 1), "own axes")
})

test_that("a cell that is not a number is named", {
  expect_refused(wind_of(u = c("1", "", "#N/A"), v = 1), "`u`.*row 3 is \"#N/A\"")
})

test_that("a calm needs no direction", {
  winds <- cbind(stations[1:2], as_wind(stations))
  winds[3, c("speed", "direction")] <- c(0, NA)
  winds$direction[4] <- NA
  model <- estimators$rotation(winds, duration = 3600)
  expect_identical(c(unname(model$na.action)), 4L)
})

test_that("responses that are places stay so beside winds of other names", {
  ends <- cbind(predict(warp_rotation(0, 90, 10), stations[1:2]), uwnd = 1, vwnd = 2)
  expect_equal(estimators$rotation(stations[1:2], ends)$rotation_angle, 10)
  expect_refused(spherewarp(ends), "give their `duration`")
})

test_that("places over the globe that look like radians or hours get a warning", {
  radians <- cbind(stations[1:2] * pi / 180, stations[3:4] / 1e3)
  fit <- function(table) spherewarp_parametric(table, duration = 60)
  expect_warning(fit(radians), "look like radians", class = "spherewarp_units")
  expect_silent(fit(setNames(radians, c("lon_deg", "lat_deg", "u", "v"))))
  stars <- data.frame(ra = stations$lon %% 360 / 15, dec = stations$lat, stations[3:4])
  expect_warning(suppressWarnings(fit(stars), "spherewarp_spatial_correlation"), "look like hours")
})

test_that("sf points go in, in any reference system, and come back in it", {
  skip_if_not_installed("sf")
  europe <- cbind(at(stations$lon / 18 + 10, stations$lat / 10 + 50), stations[3:4])
  points <- sf::st_transform(sf::st_as_sf(europe, coords = 1:2, crs = 4326), 3035)
  model <- estimators$rotation(points, duration = 3600)
  plain <- estimators$rotation(europe, duration = 3600)
  expect_equal(coef(model), coef(plain), tolerance = 1e-8)
  predicted <- predict(model, points)
  expect_identical(sf::st_geometry(predicted), sf::st_geometry(points))
  expect_equal(sf::st_drop_geometry(predicted), predict(plain, europe), tolerance = 1e-6)

  moved <- predict(warp_rotation(0, 90, 5), sf::st_geometry(points))
  expect_identical(sf::st_crs(moved), sf::st_crs(points))
  expect_near(as_lonlat(moved), at(europe$lon + 5, europe$lat), 1e-6)
  ends <- lapply(list(points, europe), sphere_move, duration = 60)
  expect_near(sphere_distance(ends[[1]], ends[[2]]), 0, 1e-6)
  holed <- sf::st_sfc(sf::st_point(), sf::st_point(c(1, 2)), crs = 4326)
  expect_identical(sf::st_is_empty(predict(warp_twist(1), holed)), c(TRUE, FALSE))
  expect_identical(nrow(predict(warp_twist(1), points[0, ])), 0L)

  geographic <- sf::st_as_sf(europe, coords = 2:1, crs = 4326)
  withr::defer(sf::st_axis_order(FALSE))
  sf::st_axis_order(TRUE)
  expect_near(as_lonlat(geographic), europe[1:2], 1e-9)
  expect_near(as_lonlat(predict(warp_rotation(0, 90, 5), geographic))$lon, europe$lon + 5, 1e-6)
  sf::st_axis_order(FALSE)

  expect_refused(as_xyz(sf::st_set_crs(points, NA)), "reference system")
  expect_refused(as_xyz(sf::st_buffer(points, 10)), "must be points")
  # Columns of places win, and give a plain table.
  both <- sf::st_as_sf(europe, coords = 1:2, crs = 4326, remove = FALSE)
  expect_identical(predict(plain, both), predict(plain, europe), ignore_attr = "row.names")
  both$lon <- both$lon + 1
  expect_warning(as_xyz(both), "differ from its geometry")
})

test_that("one missing-value code among 60 winds gets a warning from a fit", {
  for (case in list(c(-999, 3600), c(999.9, 3600), c(-9999, 600))) {
    coded <- transform(reports[1:60, ], u = replace(u, 17, case[1]))
    for (name in c("rotation", "auto")) {
      expect_true("outliers" %in% names(estimators[[name]](coded, duration = case[2])$warnings))
    }
  }
  expect_warning(spherewarp_parametric(coded, duration = 600), class = "spherewarp_outliers")
  expect_silent(spherewarp_parametric(reports[1:60, ], duration = 600))
})

rotate <- estimators$rotation

test_each("every form of the same data gives the same fit", {
  ends <- sphere_move(stations, duration = 3600)
  place <- as_xyz(at(c(20, 100), c(30, -10)))
  expected <- predict(fit(stations, duration = 3600), place, "xyz")
  agrees <- function(...) expect_near(predict(fit(...), place, "xyz"), expected, 1e-6)
  agrees(stations[1:2], as_wind(stations), duration = 3600)
  agrees(as_xyz(stations), stations[3:4], duration = 3600)
  agrees(as.matrix(stations[2:1]), ends)
  agrees(unname(as.matrix(as_xyz(stations))), ends)
  agrees(stations[1:2], stations[3:4] * 3.6, duration = 1, radius = 6371)
})

test_that("predictions come back in the form of the data", {
  form <- function(model, ...) {
    predicted <- predict(model, ...)
    c(class(predicted)[1], colnames(predicted))
  }
  expect_identical(form(rotate(unname(ordinary$x), unname(ordinary$y))), "matrix")
  wind <- rotate(stations, setNames(as_wind(stations), c("WS", "WD")), duration = 3600)
  expect_identical(form(wind), c("data.frame", "WS", "WD"))
  expect_identical(form(wind, cbind(Latitude = 1, Longitude = 2)), c("matrix", "WS", "WD"))
  expect_identical(form(wind, ordinary$x), c("matrix", "x", "y", "z"))
  expect_identical(form(wind, at(1, 2), "velocity"), c("data.frame", "u", "v"))
  expect_identical(form(wind, at(1, 2), inverse = TRUE), c("data.frame", "lon", "lat"))
  expect_identical(dim(predict(wind, stations[0, ], se.fit = FALSE)), c(0L, 2L))
  pairs <- rotate(stations[1:2], setNames(stations[1:2], c("to_lon", "toLat")))
  expect_identical(form(pairs, at(1, 2)), c("data.frame", "to_lon", "toLat"))
  expect_identical(rownames(predict(pairs, rbind(Oslo = c(lon = 11, lat = 60)))), "Oslo")
})

test_each("integer columns and tibbles work", {
  skip_if_not_installed("tibble")
  whole <- tibble::as_tibble(lapply(round(stations), as.integer))
  whole$station <- factor(seq_len(40))
  predicted <- fitted(fit(whole, duration = 3600L, weights = rep(1L, 40)))
  expect_identical(predicted, tibble::as_tibble(fitted(fit(round(stations), duration = 3600))))
})

test_that("a column that is not numeric is named", {
  expect_refused(rotate(transform(stations, u = factor(u)), duration = 1), "`u`.*not text")
  expect_refused(rotate(transform(stations, lat = format(lat)), duration = 1), "`lat`.*not text")
  expect_refused(as_xyz(matrix("1", 1, 3)), "column 1 .*character")
})

test_that("columns that cannot be told apart are named", {
  expect_refused(as_xyz(cbind(stations, Longitude = 1)), "`lon` with `lat`, or as `Longitude`")
  expect_refused(as_xyz(cbind(lon1 = 1, lat1 = 1, lon2 = 2, lat2 = 2)), "`lat1`, or as `lon2`")
  expect_refused(as_xyz(cbind(1:4, 1:4)), "2 unnamed columns")
  expect_refused(as_xyz(cbind(east = 1, north = 2)), "`east`, `north`")
  expect_refused(as_xyz(cbind(lon = 1, b = 0, c = 0)), "no column is `lat`")
})

test_that("a table with both ends of each pair is never read as one end twice", {
  starts <- stations[1:2]
  ends <- setNames(predict(warp_rotation(0, 90, 10), starts), c("to_lon", "to_lat"))
  both <- cbind(starts, ends)
  model <- rotate(both, ends)
  expect_equal(model$rotation_angle, 10)
  named <- "same points.*`lon`, `lat`.*`to_lon`, `to_lat`"
  expect_refused(spherewarp(both, both), named)
  expect_refused(spherewarp(starts, as.matrix(both)), named)
  expect_refused(prediction_error(model, both, both), named)
  expect_refused(sphere_distance(both, both), named)
  expect_refused(sphere_velocity(both, both, duration = 1), named)
  vectors <- cbind(as_xyz(starts), setNames(as_xyz(ends), c("x2", "y2", "z2")))
  expect_refused(spherewarp(vectors, vectors), "same points.*`x2`, `y2`, `z2`")
  # With no other points in the table, the same ones on both sides are what was meant.
  expect_near(rotate(starts, starts)$rotation_angle, 0, 1e-10)
  expect_near(sphere_distance(stations, stations), 0, 1e-10)
})

test_that("whole names win over names that only hold the word", {
  errors <- c(u_error = 1, v_error = 2)
  expect_near(as_velocity(c(speed = 10, direction = 270, errors)), c(10, 0), 1e-12)
  expect_near(as_lonlat(c(x = 0, y = 1, z = 0, lon_error = 3, lat_error = 4)), c(90, 0), 1e-12)
  expect_near(as_velocity(c(u10 = 3, v10 = 4)), c(3, 4), 1e-12)
  expect_near(as_velocity(c(wind_speed = 10, wind_dir = 270, errors)), c(10, 0), 1e-12)
})

test_that("an argument that would be misread or ignored is refused", {
  model <- rotate(stations, duration = 3600)
  expect_refused(rotate(stations, duration = Sys.Date()), "`duration`.*plain number")
  expect_refused(predict(model, at(0, 0), "lonlat", duration = 600), "where points go")
  expect_refused(predict(warp_twist(1), at(0, 0), duration = 600), "where points go")
  expect_refused(fitted(model, newdata = at(0, 0)), "`newdata`")
})

test_that("winds need a duration, and a duration needs winds", {
  expect_refused(spherewarp(stations), "give their `duration`")
  expect_refused(spherewarp(stations[1:2]), "give the responses")
  expect_refused(spherewarp(ordinary$x, ordinary$y, duration = 1), "`u` and `v`")
  expect_refused(predict(warp_twist(1), at(0, 0), "wind"), "`duration`")
})

test_each("na.action drops, pads or fails as it does in lm", {
  holed <- stations
  holed$v[3] <- NA
  weights <- replace(1:40, 9, NA)
  omitted <- fit(holed, duration = 3600, weights = weights)
  complete <- fit(holed[-c(3, 9), ], duration = 3600, weights = weights[-c(3, 9)])
  expect_identical(nobs(omitted), 38L)
  expect_equal(fitted(omitted), fitted(complete), ignore_attr = "row.names")
  expect_identical(rownames(residuals(omitted)), rownames(residuals(complete)))
  expect_identical(weights(omitted), weights(complete))
  excluded <- fit(holed, duration = 3600, weights = weights, na.action = na.exclude)
  expect_identical(which(is.na(residuals(excluded, "angle"))), c(3L, 9L))
  expect_identical(which(is.na(simulate(excluded)$sim_1$u)), c(3L, 9L))
  expect_error(fit(holed, duration = 3600, na.action = "na.fail"), "missing values")
  expect_refused(fit(holed, duration = 3600, na.action = na.pass), "row 3 ")
  expect_refused(fit(transform(holed, u = NA), duration = 3600), "every row")
})

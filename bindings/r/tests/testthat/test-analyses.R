analyse <- function(...) quiet(spherewarp_analysis(...))
analysis <- analyse(reports)
inside <- at(c(10, 20), c(40, 48))

# The speed at the equator is 20 m/s at midnight and 1000 hPa, and grows with time and height.
growing <- function(time, pressure) 20 + time / 2 + 5 * log(1000 / pressure)
layered <- withr::with_seed(5, {
  data.frame(hours = runif(80, 0, 12), pressure_hPa = runif(80, 300, 1000))
})
layered <- cbind(with_noise(spin(region, growing(layered$hours, layered$pressure_hPa))), layered)
dated <- transform(layered, hours = NULL, valid = midnight + 3600 * hours)
deep <- analyse(dated)

test_that("an analysis finds a known wind, its vorticity and honest errors", {
  found <- predict(analysis, inside, c("velocity", "wind", "vorticity"), se.fit = TRUE)
  expect_named(found$fit, c("u", "v", "speed", "direction", "vorticity"))
  expect_named(found$se.fit, c("u", "v", "vorticity"))
  truth <- cbind(spin(inside)[c("u", "v")], vorticity = spin_vorticity(inside$lat))
  expect_near((found$fit[names(truth)] - truth) / found$se.fit, 0, 4)
  expect_near(found$fit$u, truth$u, 0.1)
  expect_near(found$fit$vorticity / truth$vorticity, 1, 0.1)
  expect_near(found$fit$direction, 270, 1)
  expect_equal(found$covariance$v_v, found$se.fit$v^2)
  new <- predict(analysis, inside, se.fit = TRUE, target = "observation")$se.fit
  expect_true(all(new > analysis$sets$noise))
  expect_true(all(new > found$se.fit[1:2]))
  expect_identical(nobs(analysis), 80L)
})

test_that("a grid gives arrays [lon, lat, time], and tables keep their kind", {
  axes <- list(lon = c(5, 10, 15), lat = c(40, 45), time = midnight + c(0, 3600))
  grid <- predict(deep, axes, level = 500)
  expect_identical(dim(grid$u), c(3L, 2L, 2L))
  expect_identical(grid[1:3], axes)
  expect_identical(predict(deep, c(axes, pressure_Pa = 5e4)), grid)
  expect_equal(c(grid$v), predict(deep, expand.grid(axes), level = 500)$v)
  expect_identical(dim(predict(analysis, axes[1:2], "vorticity")$vorticity), c(3L, 2L))
  named <- predict(analysis, rbind(a = c(lon = 9, lat = 40)))
  expect_identical(dimnames(named), list("a", c("u", "v")))
  expect_identical(predict(analysis, at(NA, 40))$u, NA_real_)
  expect_identical(nrow(predict(analysis, inside[0, ])), 0L)
})

test_that("each report's fate is told, in the order given", {
  raw <- cbind(reports, station = sprintf("S%02d", 1:80))[c(1:80, 5), ]
  raw$u[7] <- -999
  raw$v[8] <- NA
  raw$station[9] <- NA
  expect_warning(checked <- spherewarp_analysis(raw), class = "spherewarp_rows_rejected")
  fates <- analysis_reports(checked)
  expect_identical(as.character(fates$status[c(7:9, 81)]), c("rejected", "missing", "used", "copy"))
  expect_identical(dimnames(fates)[[1]], rownames(raw))
  expect_near(fates$residual_u[7], -999 - spin(region)$u[7], 1)
  expect_identical(residuals(checked)$v, fates$residual_v)
  expect_near(sd(unlist(residuals(checked, "standardized")[-(7:8), ])), 1, 0.25)
  expect_near(fitted(checked)[7, ], spin(region)[7, c("u", "v")], 0.3)
  expect_output(print(summary(checked)), "1 rejected, 1 missing, 1 copied.*S07")
  expect_identical(analyse(raw, quality_control = FALSE)$rows_rejected, 0)
})

test_that("levels and times are read however they are written", {
  truth <- spin(inside, growing(6, 500))$u
  noon <- predict(deep, inside, level = 500, time = midnight + hours(6))
  expect_near(noon$u, truth, 0.3)
  expect_identical(predict(deep, cbind(inside, pressure_Pa = 5e4, time = "2020-01-01 06:00")), noon)
  elapsed <- analyse(transform(layered, pressure_hPa = NULL, pressure_Pa = 100 * pressure_hPa))
  expect_near(predict(elapsed, inside, level = 500, time = 6), noon, 1e-3)
  minutes <- as.difftime(360, units = "mins")
  expect_near(predict(elapsed, inside, level = 500, time = minutes), noon, 1e-3)
  expect_equal(deep$times, range(dated$valid))
  expect_equal(analysis_reports(deep)$time, dated$valid)
  expect_refused(predict(deep, inside, level = 500), "give `time`")
  expect_refused(predict(deep, inside, level = 500, time = 6), "dates")
  expect_refused(predict(elapsed, inside, level = 500, time = midnight), "not dates")
  expect_refused(predict(analysis, inside, level = 0.95), "no levels")
  expect_refused(predict(deep, cbind(inside, depth = 1), time = midnight), "must be a pressure")
  expect_warning(predict(deep, inside, level = 5e4, time = midnight), class = "spherewarp_outside")
  expect_warning(
    spherewarp_analysis(cbind(reports, u_err = c(0.1, NA))), "40 reports.*no `sigma_u`"
  )
  expect_refused(analyse(cbind(reports, month = 1:2, day = 1:80)), "`month`, `day` may be the time")
  expect_named(read_set(cbind(reports, valid = TRUE, height = NA), "x")$rows, names(reports))
  expect_refused(analyse(cbind(reports, level = 1:2)), "pressure = .*height = ")
  expect_refused(analyse(cbind(reports, date = "2020-01-01", time = 1200)), "`date`, `time`")
})

test_that("winds with units are analysed in m/s, and units objects come back as such", {
  expected <- predict(analysis, inside, c("velocity", "vorticity"))
  knots <- data.frame(region, u_kt = reports$u * 3600 / 1852, v_kt = reports$v * 3600 / 1852)
  expect_equal(predict(analyse(knots), inside), expected[1:2], tolerance = 1e-4)
  skip_if_not_installed("units")
  in_cm <- function(values) units::set_units(100 * values, "cm/s")
  radius <- units::set_units(6371, "km")
  labelled <- analyse(transform(reports, u = in_cm(u), v = in_cm(v)), radius = radius)
  found <- predict(labelled, inside, c("velocity", "vorticity"), se.fit = TRUE)
  expect_equal(found$fit$u, in_cm(expected$u), tolerance = 1e-4)
  expect_near(bare(units::set_units(found$fit$vorticity, "1/h")) / expected$vorticity, 3600, 1)
  expect_equal(found$covariance$u_u, found$se.fit$u^2)
  expect_equal(analysis_reports(labelled)$u, in_cm(reports$u))
  expect_equal(predict(labelled, list(lon = 10, lat = 40))$u[1, 1], found$fit$u[1])
  expect_refused(analyse(transform(reports, u = units::set_units(u, "m"))), "not those of a speed")
})

test_that("sf reports give sf results", {
  skip_if_not_installed("sf")
  as_points <- function(table) sf::st_transform(sf::st_as_sf(table, coords = 1:2, crs = 4326), 3035)
  spatial <- analyse(as_points(reports))
  found <- predict(spatial, as_points(inside))
  expect_identical(sf::st_geometry(found), sf::st_geometry(as_points(inside)))
  expect_near(sf::st_drop_geometry(found), predict(analysis, inside), 1e-3)
  expect_identical(sf::st_geometry(analysis_reports(spatial)), sf::st_geometry(as_points(reports)))
})

test_that("sets of winds and of radial speeds each get their own noise", {
  beams <- withr::with_seed(6, {
    cbind(at(runif(120, 0, 30), runif(120, 30, 55)), bearing = runif(120, 0, 360))
  })
  beams$radial <- spin(beams)$u * sinpi(beams$bearing / 180) + withr::with_seed(7, rnorm(120))
  sets <- list(masts = reports, radar = cbind(beams, site = "one"))
  joint <- analyse(sets)
  expect_gt(joint$stations, 150)
  expect_lt(joint$sets["masts", "noise"], 0.15)
  expect_near(joint$sets["radar", "noise"], 1, 0.2)
  expect_identical(c(table(analysis_reports(joint)$set)), c(masts = 80L, radar = 120L))
  left <- residuals(joint, "standardized", newdata = sets)
  expect_near(sd(left$u[81:200]), 1, 0.25)
  expect_true(all(is.na(left$v[81:200])))
  expect_refused(analyse(list(reports, beams[-3])), "`x\\[\\[2\\]\\]`.*`bearing`")
})

test_that("one report with a background and given settings is optimal interpolation", {
  report <- cbind(at(0, 45), u = 12, v = 0, u_background = 10, v_background = 0, u_err = 1)
  settings <- list(length = 5e5, rotational_variance = 3, divergent_variance = 0, noise = 0)
  single <- analyse(report, settings = settings, calibration = FALSE, quality_control = FALSE)
  gain <- 3 / (3 + 1)
  expect_near(predict(single, report)$u, 10 + 2 * gain, 1e-3)
  expect_near(fitted(single)$u, 10 + 2 * gain, 1e-3)
  expect_near(predict(single, at(0, 45))$u_increment, 2 * gain, 1e-3)
  expect_near(residuals(single, newdata = report)$u, 2 * (1 - gain), 1e-3)
  expect_refused(predict(single, at(0, 45), "wind"), "`background_u`")
  path <- withr::local_tempfile()
  write_analysis(single, path)
  expect_identical(predict(read_analysis(path), at(0, 45)), predict(single, at(0, 45)))
  expect_warning(as_flow(single, allowed_error = 0.5), class = "spherewarp_increment")
})

test_that("settings carry over, and a wind can be made non-divergent", {
  expect_equal(analyse(reports[1:40, ], settings = analysis$settings)$settings, analysis$settings)
  started <- analyse(reports[1:3, ], settings = analysis)
  expect_equal(started$settings$noise, analysis$settings$noise, tolerance = 0.5)
  expect_true(all(analysis$settings$length %in% started$settings$length))
  expect_identical(analyse(reports, settings = list(noise = 0.5))$sets$noise, 0.5)
  expect_identical(sum(analyse(reports, part = "rotational")$settings$divergent_variance), 0)
  expect_refused(analyse(reports, settings = list(nois = 1)), "names among")
})

test_that("a score is that of the predictions", {
  other <- with_noise(spin(at(region$lon[1:30] + 0.5, region$lat[1:30])))
  errors <- other[c("u", "v")] - predict(analysis, other)
  expect_equal(residuals(analysis, newdata = other), errors)
  lengths <- sqrt(rowSums(errors^2))
  score <- analysis_score(analysis, other)
  expect_equal(score[1:2], c(mean_error = mean(lengths), rms_error = sqrt(mean(lengths^2))))
})

test_that("an analysis survives saveRDS and its own file", {
  ask <- function(object) predict(object, inside, level = 500, time = midnight, se.fit = TRUE)
  restored <- unserialize(serialize(deep, NULL))
  expect_identical(ask(restored), ask(deep))
  expect_identical(analysis_reports(restored), analysis_reports(deep))
  path <- withr::local_tempfile()
  write_analysis(deep, path)
  expect_refused(predict(read_analysis(path), dated), "not known")
  expect_refused(read_analysis(path, level_units = "m"), "of pressure")
  loaded <- read_analysis(path, level_units = "hPa")
  expect_identical(ask(loaded), ask(deep))
  expect_identical(analysis_score(loaded, dated), analysis_score(deep, dated))
  expect_identical(predict(loaded, dated), predict(deep, dated))
  expect_identical(read_analysis(path, "UTC")$times, deep$times)
  expect_output(print(summary(loaded)), "80 reports")
  expect_refused(fitted(loaded), "read from a file")
  expect_refused(read_flow(path), NULL, "bad_format")
})

test_that("its flow and its draws follow the analysis", {
  flow <- as_flow(deep, level = 500)
  when <- midnight + hours(5)
  analysed <- predict(deep, inside, level = 500, time = when)
  expect_near(predict(flow, inside, time = when), analysed, 0.1)
  expect_refused(as_flow(deep), "give a `level`")
  paths <- flow_trajectories(deep, at(12, 42), hours(-6), midnight + hours(9), 1, level = 500)
  expect_near(paths$lon, 12 - c(0, spin_turn(6 * 3600, growing(6, 500))), 0.1)

  # Long eddies alone keep the draws at a low degree.
  settings <- list(length = 1e6, rotational_variance = 4, divergent_variance = 1, noise = 1)
  smooth <- analyse(reports, settings = settings, calibration = FALSE)
  members <- simulate(smooth, 20, seed = 1)
  u <- vapply(members, function(member) predict(member, inside)$u[1], 0)
  expected <- predict(smooth, inside[1, ], se.fit = TRUE)
  expect_near(sd(u) / expected$se.fit$u, 1, 0.45)
  expect_near(mean(u), expected$fit$u, 0.7 * expected$se.fit$u)
  expect_identical(predict(simulate(smooth, seed = 1)$sim_1, inside)$u[1], u[[1]])
  expect_identical(as_flow(smooth, region = c(0, 0, 180), allowed_error = 5)$zoom, 1)
})

test_that("times are never dropped, in whole or in part", {
  text <- format(midnight + hours(1:80))
  for (extra in list(list(launch = text), list(t = 1:80), list(YY = 2020, hh = 1:80))) {
    table <- cbind(reports, extra)
    expect_refused(analyse(table), "may be the time")
    expect_named(name_columns(table, time = NA), names(reports))
  }
  expect_refused(analyse(`rownames<-`(reports, text)), "row names")
  each <- function(...) unname(Map(cbind, list(reports), ...))
  expect_refused(analyse(each(launch = text[1:2])), "`launch`.*may be the time")
  apart <- stack_sets(read_sets(each(time = text[1:2], pressure = c(500, 850)), "x"))
  expect_identical(lengths(lapply(apart[c("time", "level")], unique)), c(time = 2L, level = 2L))
  split <- cbind(reports, date = "2020-01-01", hr = 0:19)
  expect_refused(analyse(split), "`hr`.*beside `date`")
  expect_refused(predict(deep, split, level = 500), "`hr`.*beside `date`")
  expect_silent(read_set(name_columns(split, time = "date"), "x"))
  expect_refused(analyse(cbind(reports, day = 1:2, time = 1200)), "`day`.*beside `time`")
})

test_that("times that only look like seconds, or like UTC, are doubted", {
  expect_refused(analyse(cbind(reports, time = 2020013100 + 0:19)), "2020013100, look like dates")
  expect_silent(read_set(cbind(reports, time_s = 2020013100 + 0:19), "x"))
  sheet <- cbind(reports[1:20, ], time = 43861 + 0:19 / 24)
  expect_refused(spherewarp_analysis(sheet), "0.792 seconds in all")
  local <- cbind(reports, "Time (EST)" = format(midnight + hours(1:80)))
  expect_refused(analyse(local), "time zone")
  expect_refused(name_columns(local, time = "Time (EST)"), "time zone")
  expect_refused(analyse(setNames(local, c(names(reports), "Time (UTC+2)"))), "time zone")
  local[[5]] <- paste0(local[[5]], "-05:00")
  expect_equal(read_set(name_columns(local, time = "Time (EST)"), "x")$rows$time[1],
               bare(midnight + hours(6)))
})

test_that("surface pressures do not pass for levels, even with a code among them", {
  read <- function(...) read_set(cbind(reports, ...), "x")
  surface <- c(9999, 1000 + 1:79 / 4)
  expect_refused(read(pressure = surface), "may be the level")
  expect_warning(read(pressure = c(9999, layered$pressure_hPa[-1])), "code")
  expect_silent(read(pressure_level = pmin(surface, 1020)))
  expect_silent(read(pressure = c(850, 925)))
  expect_silent(read(pressure = layered$pressure_hPa))
})

test_that("GMT's errors are read, as a pair", {
  gmt <- cbind(setNames(reports, c("lon", "lat", "ve", "vn")), se = 1, sn = 2)
  read <- function(table) unlist(read_set(table, "x")$rows[1, -(1:4), drop = FALSE])
  expect_identical(read(gmt), c(sigma_u = 1, sigma_v = 2))
  expect_identical(read(name_columns(gmt, sigma_u = "se")), read(gmt))
  expect_length(read(gmt[-5]), 0)
  expect_length(read(name_columns(gmt, sigma_u = NA, sigma_v = NA)), 0)
})

test_that("fits, analyses and flows print what they took and what they left", {
  grid <- cbind(expand.grid(lon = 0:3, lat = 0:3), u_kt = 1, v_kt = 0, temp = 280)
  for (made in list(estimators$rotation(grid, duration = 60), analyse(grid), as_flow(grid))) {
    expect_output(print(made), "took lon, lat, u=u_kt .knot., v=v_kt .knot.; left temp")
  }
})

test_that("depths and heights are read in the sense of the first set", {
  sets <- list(
    name_columns(cbind(reports, z = 1:80), depth = "z"),
    name_columns(cbind(reports, z = -(1:80)), height = "z")
  )
  expect_identical(stack_sets(read_sets(sets, "x"))$level, as.double(c(1:80, 1:80)))
})

pattern <- function(x, y) sin(9 * x + 3 * y^2) + cos(8 * y + 2 * x^2)
axes <- list(lon = seq(-1.2, 1.2, 0.05), lat = seq(-1.1, 1.1, 0.05))
drifted <- function(steps) outer(axes$lon - 0.1 * steps, axes$lat, pattern)
start <- as.POSIXct("2024-05-01 12:00", "UTC")
sky <- c(axes, list(time = start + c(0, 600), cloud = sapply(0:1, drifted, simplify = "array")))
inner <- function(field) field[15:40, 8:38]
as_table <- function(steps) cbind(expand.grid(axes), cloud = c(drifted(steps)))

test_that("a drifting pattern is tracked, and its vectors can be analysed again", {
  motion <- spherewarp_track(sky)
  centre <- data.frame(lon = 0, lat = 0)
  expect_equal(predict(motion, centre)$u, 18.53, tolerance = 0.01)
  expect_output(print(summary(motion)), "Analysis of")
  again <- suppressWarnings(spherewarp_analysis(motion$vectors))
  expect_equal(predict(again, centre)$u, 18.53, tolerance = 0.01)
  errors <- lapply(list(motion, again), function(x) predict(x, centre, se.fit = TRUE)$se.fit$u)
  expect_near(errors[[2]] / errors[[1]], 1, 0.2)

  later <- nowcast(motion, sky, start + c(300, 1800))
  expect_equal(later$time, start + c(300, 1800))
  expect_lt(max(abs(inner(later$cloud[, , 1] - drifted(0.5)))), 0.1)
  expect_lt(max(abs(inner(later$cloud[, , 2] - drifted(3)))), 0.1)
  expect_true(all(is.na(later$cloud[1:2, , 2])))
  member <- nowcast(motion, sky, start + 1800, draw = TRUE)$cloud[, , 1]
  expect_false(identical(member, later$cloud[, , 2]))
  chance <- nowcast(motion, sky, start + 1800, threshold = 0, members = 3)$probability[, , 1]
  expect_lt(mean(abs(inner(chance - (drifted(3) > 0)))), 0.02)
})

test_that("a table of a mesh is tracked and answered in kind", {
  mesh <- rbind(cbind(as_table(0), time = start), cbind(as_table(1), time = start + 600))
  later <- nowcast(spherewarp_track(mesh), mesh, start + 1200)
  expect_named(later, c("lon", "lat", "time", "cloud"))
  expect_lt(stats::median(abs(later$cloud - c(drifted(2))), na.rm = TRUE), 0.02)
  expect_error(spherewarp_track(mesh[-1, ]), "frame 2 of `frames` has other places")
})

test_that("bad frames are refused, and blank ones are doubted", {
  expect_error(spherewarp_track(c(axes, list(cloud = drifted(0)))), "at least two")
  expect_error(spherewarp_track(replace(sky, "time", list(rev(sky$time)))), "out of order")
  expect_error(spherewarp_track(c(sky, list(rain = sky$cloud))), "give `value`")
  expect_warning(spherewarp_track(replace(sky, "cloud", list(0 * sky$cloud))),
                 class = "spherewarp_nothing_tracked")
})

test_that("a grid is registered with a table, with or without landmarks", {
  moving <- c(axes, list(cloud = drifted(0)))
  marks <- list(data.frame(lon = c(-0.5, 0.5), lat = 0), data.frame(lon = c(-0.4, 0.6), lat = 0))
  for (landmarks in list(NULL, marks)) {
    model <- spherewarp_register(moving, as_table(1), landmarks)
    expect_equal(model$displacement, 0.1, tolerance = 0.05)
  }
  expect_output(print(summary(model)), "Registration.*Correlation before")
  expect_lt(max(abs(inner(warp_carry(model, moving)$cloud - drifted(1)))), 0.1)
  expect_equal(warp_carry(model, moving, as_table(1))$cloud, c(warp_carry(model, moving)$cloud))
})

test_that("a displaced forecast has little error left", {
  error <- displacement_error(c(axes, list(cloud = drifted(0))), c(axes, list(cloud = drifted(1))))
  expect_equal(error$mean_length, 11119, tolerance = 0.05)
  expect_equal(mean(inner(error$fields$length)), 11119, tolerance = 0.05)
  expect_lt(error$error_left, 0.1 * error$error)
  expect_lt(max(abs(inner(error$fields$residual))), 0.1)
})

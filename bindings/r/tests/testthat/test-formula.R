rotation <- function(...) quiet(spherewarp_parametric(..., duration = 3600))

test_each("a formula with a subset fits what the tables do", {
  north <- stations[stations$lat > -30, ]
  tables <- fit(north, duration = 3600, weights = north$u)
  model <- fit(cbind(u, v) ~ lon + lat, stations, subset = lat > -30, weights = u, duration = 3600)
  expect_identical(fitted(model), fitted(tables))
  expect_identical(predict(model, everywhere), predict(tables, everywhere))
})

test_that("terms are found by name, and failing that by their order", {
  expected <- coef(rotation(stations))
  expect_identical(coef(rotation(cbind(v, u) ~ lat + lon, data = stations)), expected)
  expect_identical(coef(rotation(cbind(u, v) ~ ., data = stations)), expected)
  odd <- stats::setNames(stations, c("a", "b", "p", "q"))
  model <- rotation(cbind(p, q) ~ a + b, data = odd)
  expect_identical(coef(model), expected)
  expect_identical(predict(model, odd[1:3, 2:1]), predict(model, stations[1:3, ]))
  blown <- cbind(stations[1:2], stats::setNames(as_wind(stations), c("p", "q")))
  expect_equal(coef(rotation(cbind(speed = p, direction = q) ~ lon + lat, blown)), expected)
})

test_misfit("a formula takes matrices and expressions, and predict evaluates them again", {
  model <- spherewarp_parametric(y ~ x, data = ordinary, subset = 1:30)
  expect_identical(coef(model), coef(spherewarp_parametric(ordinary$x[1:30, ], ordinary$y[1:30, ])))
  expect_identical(predict(model, list(x = ordinary$x)), predict(model, ordinary$x))
  polar <- transform(stations, colatitude = 90 - lat, lat = NULL)
  model <- rotation(cbind(u, v) ~ lon + I(90 - colatitude), data = polar)
  expect_equal(predict(model, polar), fitted(rotation(stations)))
  expect_refused(predict(model, polar["lon"]), "`newdata` has no `colatitude`")
})

test_misfit("update changes the subset or the formula", {
  model <- spherewarp_parametric(formula = cbind(u, v) ~ lon + lat, data = winds, duration = 600)
  expect_identical(nobs(update(model, subset = lon > 0)), sum(winds$lon > 0))
  expect_identical(nobs(update(model, subset = c(1:40, 1:5))), 45L)
  reversed <- update(model, x = cbind(u = -u, v = -v) ~ lon + lat)
  expect_near(coef(reversed), t(coef(model)), 1e-4)
  expect_identical(coef(update(reversed, cbind(u, v) ~ .)), coef(model))
})

test_misfit("a formula's model takes other data, matrices and pictures", {
  pairs <- cbind(stations[1:2], to = predict(warp_twist(0.1), stations[1:2]))
  model <- spherewarp_parametric(cbind(to.lon, to.lat) ~ lon + lat, pairs)
  expect_identical(nobs(update(model, data = pairs[1:9, ])), 9L)
  expect_identical(predict(model, as.matrix(pairs[1:2])), as.matrix(fitted(model)))
  withr::local_pdf(NULL)
  expect_identical(plot(model, coastlines = FALSE, density = 4), model)
})

test_misfit("folds, missing values and row names follow a subset", {
  gappy <- stations
  gappy$u[25] <- NA
  model <- rotation(gappy, subset = 21:40, na.action = na.exclude)
  expect_identical(rownames(residuals(model))[is.na(residuals(model)$u)], "25")
  folds <- rep(1:2, 20)
  tuned <- function(...) {
    quiet(spherewarp_cv(..., lambda = 1e-3, degree = 2, duration = 3600))$tuning
  }
  expect_identical(
    tuned(stations, folds = folds, subset = 2:30), tuned(stations[2:30, ], folds = folds[2:30])
  )
})

test_misfit("a formula that could be misread is refused", {
  expect_refused(rotation(~ lon + lat, stations), "needs responses")
  expect_refused(rotation(cbind(u, v) ~ lon * lat, stations), "joined by `\\+`")
  expect_refused(rotation(u ~ lon + lat, stations), "two coordinates")
  expect_refused(rotation(cbind(u, w) ~ lon + lat, stations), "cannot find `w` in `data`")
  expect_refused(rotation(cbind(u, v) ~ lat + a, cbind(stations, a = 1)), "`lat` is not `lon`")
  expect_refused(rotation(cbind(speed = u, a = v) ~ lon + lat, stations), "name the terms")
  expect_refused(rotation(stations, data = stations), "goes with a formula")
  expect_refused(rotation(stations, subset = c(TRUE, FALSE)), "each of the 40 rows")
  expect_refused(rotation(stations, subset = 41), "each of the 40 rows")
  expect_refused(rotation(stations, subset = stations$lat > 90), "no rows")
  expect_refused(rotation(stations, sigmas = 1), "unused argument: `sigmas`")
})

test_misfit("terms and stated errors keep the unit and the side that their names give", {
  knot <- 1852 / 3600
  table <- with(stations, data.frame(
    x = lon, y = lat, east = u, north = v, a_kt = u / knot, b_kt = v / knot, sd_cm_s = 1e3 * knot
  ))
  clean <- spherewarp_parametric(stations, duration = 600, sigma = 10 * knot)
  fit <- function(formula) spherewarp_parametric(formula, table, duration = 600)
  expect_equal(coef(fit(cbind(north, east) ~ y + x)), coef(clean))
  expect_equal(coef(fit(cbind(u = a_kt, v = b_kt) ~ x + y)), coef(clean))
  expect_equal(coef(fit(cbind(u = a_kt * knot, v = b_kt * knot) ~ x + y)), coef(clean))
  expect_refused(fit(cbind(a_kt * knot, b_kt * knot) ~ x + y), "`a_kt \\* knot` is in doubt")
  stated <- spherewarp_parametric(
    cbind(a_kt, b_kt) ~ x + y, table, duration = 600, sigma = sd_cm_s, subset = 40:1
  )
  expect_equal(stated$chi_square, clean$chi_square)
  expect_equal(update(stated, sigma = "sd_cm_s")$chi_square, clean$chi_square)
})

test_each("a covariate in a formula is refused by its name", {
  high <- cbind(stations, elevation = 1:40)
  expect_refused(fit(cbind(u, v) ~ lon + lat + elevation, high, duration = 1), "use `elevation` as")
})

test_misfit("a covariate is never taken for a coordinate, and unit vectors are still read", {
  table <- cbind(stations, as_xyz(stations), w = 1:40, depth = 1:40, a = 3, b = 4, kind = "k")
  table$m <- as.matrix(as_xyz(stations))
  refused <- list(
    w = ~ w + lat + lon, w = ~ . + w, w = ~ x + y + z + w, w = ~ a + b + w, w = ~ m + w,
    depth = ~ lon + depth, kind = ~ a + b + kind, `s(w)` = ~ lon + lat + s(w),
    `I(lat^2)` = ~ lon + lat + I(lat^2), z = ~ lon + lat + z, `offset(w)` = ~ lon + lat + offset(w)
  )
  for (i in seq_along(refused)) {
    formula <- stats::as.formula(call("~", quote(cbind(u, v)), refused[[i]][[2]]))
    said <- tryCatch(rotation(formula, table), spherewarp_error = conditionMessage)
    expect_match(said, sprintf("use `%s` as a covariate", names(refused)[i]), fixed = TRUE)
  }
  expect_refused(spherewarp_parametric(cbind(lon, lat, w) ~ x + y + z, table), "use `w` as")
  expect_equal(coef(rotation(cbind(u, v) ~ x + y + z, table)), coef(rotation(stations)))
  analyse <- function(formula) spherewarp_analysis(table[1:4], covariates = formula)
  expect_refused(analyse(~ log(w)), "make a column of `log\\(w\\)`")
  expect_refused(analyse(~ a * b), "make a column of `a \\* b`")
  expect_refused(analyse(u ~ w), "takes no response")
})

model <- estimators$auto(stations[1:12, ], duration = 3600)
warp <- warp_twist(1)
x <- ordinary$x[1:6, ]

junk <- list(
  NULL, NA, NaN, -1, 0, 0.5, Inf, 1e300, 2^31, numeric(), 1:7, "text", NA_character_, factor("a"),
  1i, as.raw(1), list(), list(1, "a"), sum, emptyenv(), Sys.Date(), matrix(0, 0, 3),
  matrix(NA, 6, 3), matrix(Inf, 3, 3), array(1, c(2, 2, 2)), data.frame(), warp,
  data.frame(lon = I(list(1)), lat = 1), new("externalptr"),
  structure(list(), class = "spherewarp"),
  structure(list(handle = model$handle), class = "spherewarp_warp")
)

predict_model <- function(...) predict(model, ...)
predict_warp <- function(...) predict(warp, ...)
residuals_model <- function(...) residuals(model, ...)
simulate_model <- function(...) simulate(model, ...)

eddies <- list(length = 2e6, rotational_variance = 9, divergent_variance = 9, noise = 2)
analysis <- quiet(spherewarp_analysis(reports[1:12, ], settings = eddies, calibration = FALSE))
flow <- as_flow(spin(globe))
grid <- predict(flow, lapply(globe, unique))
corrected <- quiet(spherewarp_analysis(reports[1:12, ], settings = eddies, background = flow))
fixes <- data.frame(station = "A", hours = 0:5, lon = 0:5 / 100, lat = 40)
predict_analysis <- function(...) predict(analysis, ...)
predict_flow <- function(...) predict(flow, ...)
residuals_analysis <- function(...) residuals(analysis, ...)
name_speed <- function(data, speed) name_columns(data, speed = speed)

rigid <- estimators$rotation(x, ordinary$y[1:6, ])
stated <- function(...) spherewarp_parametric(x, x, ...)
by_formula <- function(...) spherewarp_parametric(..., duration = 1)
confint_rigid <- function(...) confint(rigid, ...)
anova_rigid <- function(...) anova(rigid, ...)

outline <- at(c(0, 20, 20, 0, 0), c(0, 0, 20, 20, 0))
block <- as_boundaries(outline)
sites <- spin(at(c(-9, -5, -2, 2, 5, 9), c(1, 9, 4)))
plates <- spherewarp_parametric(sites, duration = 1, radius = 6371e3, sigma = 1, boundaries = block)

mesh <- list(lon = 0:15 / 10, lat = 0:15 / 10)
pattern <- function(shift) outer(mesh$lon - shift, mesh$lat, function(x, y) sin(9 * x) + cos(8 * y))
map <- c(mesh, list(rain = pattern(0)))
frames <- c(mesh, list(seconds = c(0, 600), rain = sapply(0:1 / 20, pattern, simplify = "array")))
motion <- quiet(spherewarp_track(frames))

fitting <- list(x = x, y = x, weights = 1:6, na.action = na.omit, control = spherewarp_control())
calls <- list(
  spherewarp = c(fitting, lambda = 1, degree = 1),
  spherewarp = list(x = stations[1:5, ], degree = 1, duration = 1, radius = 1e3),
  spherewarp_cv = list(x = x, y = x, lambda = 1, degree = 1, folds = 2),
  spherewarp_cv = list(x = x, y = x, lambda = 1, degree = 1, holdout = 0.5),
  spherewarp_parametric = c(fitting, kind = "mobius"),
  spherewarp_local_linear = c(fitting, bandwidth = 1),
  spherewarp_harmonic = list(x, x, 1),
  stated = list(
    subset = 1:6, sigma = 1, correlation = 0, variance = "model", resistant = TRUE,
    reflection = FALSE, boundaries = NULL
  ),
  by_formula = list(formula = cbind(u, v) ~ lon + lat, data = stations),
  confint_rigid = list(1, 0.9, "sandwich"), critical_value = list(rigid, 2, 0.9),
  euler_pole = list(rigid, NULL, 0.9), rigidity_test = list(rigid), outlier_test = list(rigid, 1),
  anova_rigid = list(estimators$mobius(x, ordinary$y[1:6, ])), strain_rate = list(rigid, x, TRUE),
  strain_rate = list(analysis, x, FALSE, NULL, NULL, NULL),
  cross_validate = list(analysis, folds = 2, baseline = 1),
  cross_validate = list(rigid, folds = 2, baseline = 1), association_test = list(rigid),
  sphere_points = list(x), sphere_lines = list(x), sphere_text = list(x, "a"),
  sphere_project = list(x),
  minimize_roughness = list(warp_twist(0), 1),
  predict_model = list(x, "wind", TRUE, "mean", FALSE, 1, 1e3),
  predict_warp = list(x, "wind", TRUE, 1, 1),
  residuals_model = list("loo"),
  simulate_model = list(1, NULL, x, 10),
  prediction_error = list(warp, x, x, 1:6),
  covariance_ellipse = list(c(1, 0, 1), 0.5),
  as_warp = list(model), warp_draw = list(model), warp_stages = list(warp),
  warp_inverse = list(warp), warp_compose = list(warp, warp), warp_roughness = list(warp, "R"),
  warp_jacobian = list(warp, x), warp_distortion = list(warp, x),
  warp_rotation = list(0, 0, 0), warp_twist = list(1), warp_random = list(1, 1, 0.1),
  warp_orthogonal = list(diag(3)), warp_projective = list(diag(3)), warp_mobius = list(diag(2)),
  warp_field = list(numeric(6)),
  write_warp = list(warp, "warp"), write_model = list(model, "model"),
  read_warp = list("warp"), read_model = list("model"),
  spherewarp_analysis = list(reports[1:4, ], "both", analysis, TRUE, TRUE, 6371e3),
  predict_analysis = list(x, "wind", NULL, NULL, TRUE, "mean"), predict_flow = list(x, "wind", 0),
  residuals_analysis = list("response", reports[1:3, ]), analysis_reports = list(analysis),
  analysis_score = list(analysis, reports[1:3, ]),
  as_flow = list(grid, "both", 2, 1, 6371e3), as_flow = list(analysis, NULL, NULL, NULL, "both", 2),
  flow_part = list(flow, "divergent"), flow_spectrum = list(flow, 0, 2),
  flow_trajectories = list(flow, x, 60, 0, 2, NULL, 100), flow_warp = list(flow, 60, 0, 100),
  warp_advect = list(warp, grid, "cubic", "u"), warp_simulate = list(warp, x, 1, 1),
  write_analysis = list(analysis, "analysis"), read_analysis = list("analysis", "UTC"),
  write_flow = list(flow, "flow"), read_flow = list("flow", "UTC"),
  analysis_increment = list(corrected), sample_grid = list(grid, stations[c("lon", "lat")], "u"),
  warp_lyapunov = list(warp, grid, 1), track_velocity = list(fixes, 20, 6371e3),
  as_boundaries = list(outline, "coast"), mask_boundaries = list(1:2, 1:2, diag(2)),
  locate_regions = list(block, x), with_boundaries = list(flow, block),
  write_boundaries = list(block, "lines"), read_boundaries = list("lines"),
  relative_pole = list(plates, 1, 2, NULL, 0.9, "model"), region_model = list(plates, 1),
  plate_test = list(plates, 1, 2, "model"), boundary_slip = list(plates, x, "model"),
  spherewarp_track = list(frames, "rain", "both", 6371e3),
  nowcast = list(motion, frames, 1200, 0, 2, FALSE, "rain"),
  spherewarp_register = list(map, map, NULL, 1, "rain", spherewarp_control(start = warp_twist(0))),
  warp_carry = list(warp, map, map, "linear", "rain"),
  displacement_error = list(map, map, 1, "rain", 6371e3),
  name_columns = list(stations), name_speed = list(stations, "u"),
  spherewarp_version = list(), spherewarp_limits = list(),
  as_xyz = list(x), as_lonlat = list(x), as_wind = list(stations), as_velocity = list(stations),
  sphere_distance = list(x, x), sphere_velocity = list(x, x, 1, 1),
  sphere_move = list(x, c(u = 0, v = 1), 1, 1),
  runif_sphere = list(1), rvmf = list(6, x, 1), dvmf = list(x, x, 1, TRUE),
  vmf_concentration = list(x, x)
)

# The messages of the errors that are not the package's own, with each argument spoilt in turn.
stray_errors <- function(fun, arguments) {
  attempt <- function(value, position) {
    arguments[position] <- list(value)
    tryCatch({
      suppressWarnings(do.call(fun, arguments), classes = "spherewarp_warning")
      NULL
    }, spherewarp_error = function(error) NULL, error = conditionMessage)
  }
  unique(unlist(lapply(seq_along(arguments), function(i) lapply(junk, attempt, i))))
}

test_that("a bad argument to any function gives a result or the package's own error", {
  withr::local_dir(withr::local_tempdir())
  withr::local_pdf(NULL)
  plot(warp, view = "map", density = 4)
  expect_setequal(
    setdiff(getNamespaceExports("spherewarp"), names(calls)), "spherewarp_control"
  )
  for (i in seq_along(calls)) {
    fun <- get(names(calls)[i])
    quiet(do.call(fun, calls[[i]]))
    expect_null(stray_errors(fun, calls[[i]]), label = names(calls)[i])
  }
})

test_that("a bad setting gives a result or the package's own error", {
  for (setting in names(formals(spherewarp_control))) {
    fit <- function(...) spherewarp(x, x, 1, 1, control = spherewarp_control(...))
    expect_null(stray_errors(fit, setNames(list(NULL), setting)), label = setting)
  }
})

test_that("the C routines themselves check what they are given", {
  withr::local_dir(withr::local_tempdir())
  set.seed(1)
  handles <- list(model$handle, warp$handle, data_handle(model$pairs), options_handle())
  handles <- c(handles, analysis$handle, flow$handle)
  emptied <- unserialize(serialize(handles[3:4], NULL))
  values <- c(junk, emptied, rep(c(handles, list(t(x), 1, 1L)), 3))
  for (routine in getDLLRegisteredRoutines("spherewarp")$.Call) {
    outcomes <- replicate(40, tryCatch({
      do.call(.Call, c(list(routine), sample(values, routine$numParameters, replace = TRUE)))
      TRUE
    }, spherewarp_error = function(error) TRUE, error = function(error) FALSE))
    expect_true(all(outcomes), label = routine$name)
  }
})

# Saving, other processes, the garbage collector and interrupts.

models <- lapply(estimators, function(fit) fit(stations, duration = 3600))
predictions <- lapply(models, predict, everywhere)

test_that("every model survives saveRDS into a new process", {
  skip_if_not_installed("callr")
  path <- withr::local_tempfile()
  warp <- as_warp(models$auto)
  saveRDS(c(models, list(warp = warp)), path)
  use <- function(path, at) {
    loadNamespace("spherewarp")
    saved <- readRDS(path)
    list(lapply(saved, stats::predict, at), stats::predict(saved$auto, at[1:3, ], se.fit = TRUE))
  }
  there <- callr::r(use, list(path, everywhere))
  expect_identical(there[[1]], c(predictions, list(warp = predict(warp, everywhere))))
  expect_identical(there[[2]], predict(models$auto, everywhere[1:3, ], se.fit = TRUE))
})

test_each("a file holds the same predictions and report", {
  path <- withr::local_tempfile()
  write_model(models[[name]], path)
  loaded <- read_model(path)
  expect_identical(predict(loaded, everywhere), predictions[[name]])
  report <- setdiff(names(loaded), "handle")
  expect_identical(loaded[report], models[[name]][report])
  if (name != "local_linear") {
    expect_identical(predict(read_warp(path), ordinary$x), predict(loaded, ordinary$x))
    write_warp(loaded, path)
    expect_identical(predict(read_warp(path), ordinary$x), predict(loaded, ordinary$x))
  }
})

test_that("a missing or damaged file is an error", {
  path <- withr::local_tempfile()
  expect_refused(read_warp(path), basename(path), "io")
  write_warp(warp_twist(1), path)
  expect_refused(read_model(path), "warp", "bad_format")
  writeBin(head(readBin(path, "raw", 1000), -1), path)
  expect_refused(read_warp(path), NULL, "bad_format")
})

test_each("a forked child repeats a threaded fit", {
  skip_on_os("windows")
  rows <- if (name == "auto") 150 else 800
  control <- spherewarp_control(threads = 2)
  refit <- function(...) fitted(fit(winds[seq_len(rows), ], duration = 3600, control = control))
  here <- refit()
  expect_identical(parallel::mclapply(1:2, refit, mc.cores = 2), list(here, here))
})

test_that("models go to a PSOCK cluster and come back", {
  cluster <- parallel::makePSOCKcluster(1)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, ".libPaths", .libPaths())
  parallel::clusterEvalQ(cluster, library(spherewarp))
  expect_identical(parallel::parLapply(cluster, models, predict, everywhere), predictions)
  made_there <- parallel::clusterCall(cluster, spherewarp, stations, duration = 3600)[[1]]
  expect_identical(predict(made_there, everywhere), predictions$auto)
})

test_that("the wrappers survive gctorture", {
  saved <- serialize(models$auto$handle, NULL)
  x <- t(ordinary$x[1:5, ])
  # Torturing the R code around the wrappers at every allocation would take minutes.
  work <- function() {
    options <- .Call(C_options, function(fraction) numeric(10))
    fit <- c_fit(c_data_from_xyz(x, x[c(2, 1, 3), ], NULL), 0.1, 1, options)
    warp <- c_warp_inverse(c_model_warp(fit))
    list(
      c_model_kind(fit), c_model_array(fit, 0), c_warp_stage_count(warp),
      c_warp_apply(warp, x, options), c_lonlat_from_xyz(x),
      c_model_covariance(unserialize(saved), x, 0, options),
      tryCatch(c_warp_from_twist(Inf), error = conditionMessage)
    )
  }
  expected <- work()
  jit <- compiler::enableJIT(0)
  withr::defer(compiler::enableJIT(jit))
  gctorture(TRUE)
  tortured <- tryCatch(work(), finally = gctorture(FALSE))
  expect_identical(tortured, expected)

  gctorture2(500)
  refit <- tryCatch(
    predict(spherewarp(stations, duration = 3600), everywhere), finally = gctorture2(0)
  )
  expect_identical(refit, predictions$auto)
})

test_that("an interrupt stops a long fit within a second, and the next fit works", {
  skip_if_not_installed("callr")
  child <- callr::r_bg(function() {
    winds <- spherewarp::winds[rep(1:800, 50), ]
    cat("fitting\n")
    stopped <- tryCatch(
      spherewarp::spherewarp_cv(winds, lambda = 10^-(3:9), degree = 40, duration = 21600),
      interrupt = function(condition) Sys.time()
    )
    list(stopped, spherewarp::spherewarp_parametric(winds, duration = 21600)$rows_used)
  })
  withr::defer(child$kill())
  child$poll_io(60000)
  Sys.sleep(1)
  sent <- Sys.time()
  child$interrupt()
  child$wait(60000)
  expect_lt(difftime(child$get_result()[[1]], sent, units = "secs"), 1)
  expect_identical(child$get_result()[[2]], 40000)
})

test_each("an error from the progress function passes through, and the next fit works", {
  control <- spherewarp_control(progress = function(fraction) stop("enough"))
  expect_error(fit(stations, duration = 3600, control = control), "enough")
  expect_identical(predict(fit(stations, duration = 3600), everywhere), predictions[[name]])
})

test_that("progress rises to 1, and only slow work shows a bar", {
  fractions <- NULL
  withr::with_options(
    list(spherewarp.progress = function(fraction) fractions <<- c(fractions, fraction)),
    spherewarp(stations, duration = 3600, lambda = 1e-3, degree = 3)
  )
  expect_false(is.unsorted(fractions))
  expect_identical(max(fractions), 1)
  shown <- function(delay) {
    bar <- progress_bar(delay)
    capture.output(bar$update(0.5), bar$close(), type = "message")
  }
  expect_match(shown(0), "50%", all = FALSE)
  expect_length(shown(60), 0)
})

test_that("handles outlive the unloading of the package, and work once it is back", {
  skip_if_not_installed("callr")
  skip_if_not_installed("pkgload")
  outcome <- callr::r(function() {
    dropped <- replicate(50, spherewarp::warp_twist(1), simplify = FALSE)
    kept <- spherewarp::warp_rotation(0, 90, 30)
    pkgload::unload("spherewarp")
    unloaded <- !"spherewarp" %in% names(getLoadedDLLs())
    rm(dropped)
    gc()
    loadNamespace("spherewarp")
    list(unloaded, stats::predict(kept, data.frame(lon = 0, lat = 0))$lon)
  })
  expect_equal(outcome, list(TRUE, 30))
})

test_that("R's limit on cores holds, and never raises a lower one", {
  threads <- function(asked, limit, usual = NA) {
    withr::local_envvar(
      "_R_CHECK_LIMIT_CORES_" = limit, SPHEREWARP_NUM_THREADS = NA, OMP_NUM_THREADS = usual
    )
    allowed_threads(asked)
  }
  expect_equal(c(threads(0, "TRUE"), threads(8, "warn"), threads(0, "TRUE", "16")), c(2, 2, 2))
  expect_equal(c(threads(1, "TRUE"), threads(0, "TRUE", "1,4")), c(1, 1))
  expect_equal(c(threads(8, "false"), threads(0, NA)), c(8, 0))
})

test_that("the library's own seed gives the same noisy images each time", {
  draw <- function(seed) warp_simulate(warp_twist(1), ordinary$x, 400, seed)
  expect_identical(draw(1), draw(1))
  expect_false(identical(draw(1), draw(2)))
  expect_near(vmf_concentration(draw(1), predict(warp_twist(1), ordinary$x)) / 400, 1, 0.5)
  expect_identical(spherewarp_version(), packageVersion("spherewarp"))
  expect_refused(warp_random(degree = spherewarp_limits()[["degree"]] + 1), "degree")
})

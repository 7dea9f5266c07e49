# What a picture draws: the name of each routine, and its arguments.
drawing <- function(...) {
  withr::local_pdf(NULL)
  dev.control("enable")
  testthat::expect_silent(plot(..., coastlines = FALSE))
  lapply(recordPlot()[[1]], function(item) as.list(item[[2]]))
}

texts <- function(drawing) {
  is_text <- function(argument) is.language(argument) || is.character(argument)
  unlist(lapply(Filter(is_text, unlist(drawing, recursive = FALSE)), function(x) unique(paste(x))))
}

spoilt <- quiet(spherewarp_analysis(transform(reports, u = replace(u, 7, 999))))

test_that("an analysis is drawn with the report that it rejected, where that report was", {
  picture <- drawing(spoilt, "reports")
  expect_true(all(c("79 used", "1 rejected") %in% texts(picture)))
  page <- choose_view("auto", NULL, as.matrix(region))$project(as.matrix(region[7, ]))
  is_mark <- function(call) {
    is.list(call[[2]]) && isTRUE(all.equal(c(call[[2]]$x, call[[2]]$y), c(page)))
  }
  expect_true(any(vapply(Filter(function(call) length(call) > 1, picture), is_mark, NA)))
  expect_match(texts(drawing(spoilt, "uncertainty", units = "m/s")), "Uncertainty", all = FALSE)
  expect_false("1 rejected" %in% texts(drawing(spoilt, reports = FALSE)))
})

test_that("a flow is drawn at the time of its trajectories, even from a file", {
  layers <- lapply(0:1, function(day) cbind(spin(globe), time = midnight + hours(24 * day)))
  flow <- as_flow(do.call(rbind, layers))
  paths <- flow_trajectories(flow, at(c(170, 0), c(10, 50)), hours(18), midnight + hours(3))
  picture <- drawing(flow, "vorticity", trajectories = paths)
  expect_match(texts(picture), "2020-01-01 03:00 UTC", all = FALSE)
  expect_match(texts(picture), "Vorticity", all = FALSE)
  first <- paths[paths$parcel == 1, ]
  expect_gt(length(drawing(paths, "map")), length(drawing(first, "map")))
  path <- withr::local_tempfile()
  write_flow(as_flow(spoilt), path)
  expect_match(texts(drawing(read_flow(path), "stream")), "Stream function", all = FALSE)
  expect_refused(plot(flow, time = midnight - 1), "only from")
})

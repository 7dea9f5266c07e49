# Runs the files in cases/ through R. README.md explains them.
library(spherewarp)
library(testthat)

# A NetCDF file as a list of arrays, each with its attributes and the names of its dimensions.
read_netcdf <- function(cdl) {
  path <- tempfile(fileext = ".nc")
  stopifnot(system2("ncgen", c("-o", shQuote(path), shQuote(cdl))) == 0)
  file <- ncdf4::nc_open(path)
  on.exit(ncdf4::nc_close(file))
  axes <- Filter(function(axis) axis$create_dimvar, file$dim)
  variables <- sapply(c(names(axes), names(file$var)), simplify = FALSE, function(name) {
    values <- as.double(ncdf4::ncvar_get(file, name))
    own <- if (name %in% names(axes)) axes[name] else file$var[[name]]$dim
    shape <- stats::setNames(vapply(own, `[[`, 0, "len"), vapply(own, `[[`, "", "name"))
    attributes(values) <- c(ncdf4::ncatt_get(file, name), if (length(shape) > 0) list(dim = shape))
    values
  })
  `attributes<-`(variables, c(list(names = names(variables)), ncdf4::ncatt_get(file, 0)))
}

readers <- list(
  analysis = function(table) c(spherewarp:::read_set(table, "x"), list(table = table)),
  fit = function(table) spherewarp_parametric(table, duration = 60, kind = "rotation"),
  flow = as_flow
)

read <- function(table, words) {
  said <- stats::setNames(as.list(sub(".*=", "", words[-1])), sub("=.*", "", words[-1]))
  said[said == ""] <- NA
  stated <- endsWith(as.character(names(said)), "_units")
  units <- unlist(stats::setNames(said[stated], sub("_units", "", names(said)[stated])))
  if (length(said) > 0) table <- do.call(name_columns, c(list(table, units = units), said[!stated]))
  doubts <- character()
  made <- withCallingHandlers(
    tryCatch(readers[[words[1]]](table), spherewarp_error = identity),
    spherewarp_warning = function(doubt) {
      doubts <<- c(doubts, conditionMessage(doubt))
      invokeRestart("muffleWarning")
    }
  )
  list(made = made, doubts = doubts)
}

check <- function(made, doubts, key, text) {
  if (inherits(made, "error") && key != "refuses") stop(made)
  sides <- strsplit(strsplit(text, " = ", fixed = TRUE)[[1]], " ", fixed = TRUE)
  near <- function(found, within) {
    expected <- as.double(sides[[2]])
    expect_identical(is.na(as.double(found)), is.na(expected))
    expect_lt(max(abs(found - expected), na.rm = TRUE), within)
  }
  place <- function() list(stats::setNames(as.double(sides[[1]][1:2]), c("lon", "lat")))
  summary <- c(made[["summary"]], made[["reading"]], made$pairs$reading)
  switch(key,
    refuses = expect_match(conditionMessage(made), text, fixed = TRUE),
    warns = expect_match(toString(doubts), text, fixed = TRUE),
    took = expect_match(summary, paste("took", text), fixed = TRUE),
    gives = near(made$rows[[sub("pressure|height", "level", sides[[1]])]], 1e-3),
    at = near(unlist(do.call(predict, c(list(made), place(), time = sides[[1]][-(1:2)]))), 1e-2),
    stations = expect_true(suppressWarnings(spherewarp_analysis(made$table))$stations == text),
    stop("unknown line: ", key)
  )
}

paths <- list.files("cases", full.names = TRUE)
stopifnot(length(paths) > 0)
for (path in paths) {
  test_that(basename(path), {
    table <- if (endsWith(path, ".csv")) read.csv(path, comment.char = "#") else read_netcdf(path)
    for (line in grep("^(#|//) [a-z]+: ", readLines(path), value = TRUE)) {
      key <- sub("^\\S+ ([a-z]+): .*", "\\1", line)
      text <- sub("^\\S+ [a-z]+: ", "", line)
      if (key == "read") outcome <- read(table, strsplit(text, " ", fixed = TRUE)[[1]])
      if (key != "read") check(outcome$made, outcome$doubts, key, text)
    }
  })
}

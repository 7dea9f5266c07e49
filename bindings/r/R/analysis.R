#' Analyse raw reports of a wind, a current or a scalar
#'
#' Gives it at any place, level and time, with its uncertainty. There is nothing to tune, and
#' the time is linear in the rows. Gross errors, missing values and copies are found and reported.
#'
#' Beside a place and a wind, or a `bearing` and a `radial` speed, a table may have a `time`, a
#' `pressure` or a `height`, a `station`, the stated errors `sigma_u`, `sigma_v` and `correlation`,
#' and a `background_u` and `background_v`. [spherewarp-tables] says how these are found. A
#' scalar, such as a temperature, keeps its unit, and may have a `sigma` and a `background`.
#'
#' Whatever carries units becomes m/s, metres, seconds or hPa. Results are bare numbers in those,
#' unless the winds were `units` objects, and then results are too. Bare winds may be in any units
#' that agree with the radius and the times. Dates and a `difftime` count in seconds.
#'
#' @param x A data frame, matrix or `sf` object of reports. A list of them is several sets, such as
#'   different instruments, and each gets a noise of its own.
#' @param part `"rotational"` makes the wind non-divergent, and `"divergent"` makes it irrotational.
#' @param settings An earlier analysis, whose settings are the start and the prior of a short new
#'   estimate. Or a list of some of them to fix, named as in the result's `settings`.
#' @param quality_control Whether to reject gross errors. Otherwise they are used, with a warning.
#' @param calibration Whether to match the covariance to the residuals nearby. Otherwise it is that
#'   of the Gaussian process alone.
#' @param radius The radius of the sphere. The default is the Earth's, in metres.
#' @param value The name of a scalar's column. It is not needed if that is the only column of
#'   numbers that has no other role.
#' @param covariates The names of up to four columns, or a formula such as `~ elevation`. Each is
#'   one more coordinate and, for a scalar, a trend. One that does not help changes nothing. Every
#'   `newdata` must then have them.
#' @param background A flow or a [raster][spherewarp-rasters] that the reports correct, such as a
#'   forecast. Every result is then of the whole wind, and [analysis_increment()] has the
#'   difference.
#' @param boundaries Faults that the field may jump across, and coasts that nothing flows through,
#'   from [as_boundaries()]. Each is used as far as it predicts better.
#' @return An analysis, of class `spherewarp_analysis`. It can be saved with [saveRDS()] or
#'   [write_analysis()]. It is a list, with those of these elements that apply:
#'   * `rows`, `rows_used`, `rows_doubted`, `rows_rejected`, `rows_missing`, `rows_copied`,
#'     `stations`, `suspect_stations`, `gross_error_rate`: what became of the reports.
#'   * `loo_error`, `loo_rms_error`, `loo_coverage`: how well each station is predicted without it,
#'     and the share of its reports in their 95% regions. `rms_speed` is there for comparison.
#'   * `levels`, `times`: the range of each.
#'   * `settings`: for each `length` of eddy, its `rotational_variance` and `divergent_variance`,
#'     and its `pressure_scale`, `height_scale` and `time_scale`; each set's `noise`; and the
#'     `elongation` that eddies may take.
#'   * `sets`: each set's `noise`, leave-one-out `error` and `stated_error_ratio`, which is above 1
#'     if its stated errors are too small.
#'   * `covariates`: whether each is `used`, and the `slope` of a scalar's trend in it.
#'   * `boundaries`, and their `lines`: whether each is `used`, and a fault's `locking_depth`.
#'     `sides` counts the coordinates that they give, and `coast_radials` what holds the coasts.
#'   * `warnings`, `radius`, `call`.
#' @seealso [predict.spherewarp_analysis()], [analysis_reports()], [plot.spherewarp_analysis()],
#'   [as_flow()] and [flow_trajectories()]; [cross_validate()], [strain_rate()] and
#'   [tidy()][tidy.spherewarp_analysis].
#' @examples
#' reports <- winds[1:200, ]
#' reports$u[7] <- -999
#' analysis <- suppressWarnings(spherewarp_analysis(reports))
#' summary(analysis)
#' predict(analysis, data.frame(lon = 140, lat = 35), se.fit = TRUE)
#'
#' sites <- data.frame(lon = runif(80, 0, 20), lat = runif(80, 40, 55), height = runif(80, 0, 2000))
#' sites$temperature <- with(sites, 40 - 0.6 * lat - 0.0065 * height + rnorm(80, sd = 0.3))
#' warm <- spherewarp_analysis(sites, value = "temperature", covariates = "height")
#' predict(warm, data.frame(lon = 10, lat = 47, height = c(0, 1000)), se.fit = TRUE)
#' @export
spherewarp_analysis <- function(x, part = c("both", "rotational", "divergent"), settings = NULL,
                                quality_control = TRUE, calibration = TRUE, radius = 6371e3,
                                value = NULL, covariates = NULL, background = NULL,
                                boundaries = NULL) {
  said <- c(said_radius(radius), said_scalar(value, covariates))
  if (!is.null(background)) said[c("background_u", "background_v")] <- NA
  sets <- read_sets(x, "x", said = said)
  for (set in sets) check_further_values(set$rows)
  scales <- sets[[1]]$scales
  check_hidden_times(if (is_one_table(x)) list(x) else x, scales, "x", said)
  recipe <- list(
    part = part, settings = settings, quality_control = quality_control, calibration = calibration,
    background = flow_of_raster(background, radius = radius), boundaries = boundaries
  )
  analysis <- analyse_sets(sets, scaled_radius(radius, scales), recipe)
  analysis$recipe <- recipe
  analysis$call <- match.call()
  analysis$data <- list(rows = stack_sets(sets), geometry = stack_geometry(sets))
  analysis$data$container <- sets[[1]]$at$container
  analysis$data$sets <- lapply(unname(sets), function(set) {
    list(count = nrow(set$rows), columns = names(set$rows), stations = set$stations)
  })
  if (length(sets) == 1) analysis$data$names <- rownames(sets[[1]]$at$values)
  rownames(analysis$sets) <- make.unique(set_names(sets))
  analysis$reading <- vapply(sets, `[[`, "", "summary", USE.NAMES = FALSE)
  raise_warnings(analysis)
}

# `recipe` has the arguments of spherewarp_analysis() that do not describe the reports.
analysis_options <- function(recipe, scales) {
  flag <- function(name) as.integer(as_flag(recipe[[name]], name))
  options <- options_handle()
  c_options_set_analysis_part(options, choose_code(recipe$part, "part"))
  c_options_set_quality_control(options, flag("quality_control"))
  c_options_set_calibration(options, flag("calibration"))
  fix_settings(options, recipe$settings, scales)
  set_boundaries(options, recipe$boundaries)
  background <- recipe$background
  if (!is.null(background)) {
    if (!inherits(background, "spherewarp_flow")) {
      abort("`background` must be a flow, from as_flow(), or a raster of winds")
    }
    if (!is_steady(background)) check_same_clock(scales$clock, background, "`background`")
    c_options_set_background(options, background$handle)
  }
  options
}

analyse_sets <- function(sets, radius, recipe) {
  scales <- sets[[1]]$scales
  options <- analysis_options(recipe, scales)
  new_analysis(c_analyze(observations_handle(sets, radius), options), scales)
}

#' The difference of an analysis from its background
#'
#' @param analysis An analysis that had a background.
#' @return An analysis of the difference alone. Its flows move nothing until the background is added
#'   to them.
#' @examples
#' forecast <- as_flow(spherewarp_analysis(winds[1:100, ]))
#' analysis <- spherewarp_analysis(winds[101:200, ], background = forecast)
#' predict(analysis_increment(analysis), c(lon = 140, lat = 35))
#' @export
analysis_increment <- function(analysis) {
  increment <- new_analysis(c_analysis_increment(analysis_handle(analysis)), analysis$scales)
  kept <- intersect(c("call", "data", "sets", "reading"), names(analysis))
  increment[kept] <- analysis[kept]
  increment$data$sets <- NULL
  increment
}

# The user may not expect a column that was found by its name to cost any reports.
check_further_values <- function(rows) {
  needed <- names(rows) %in% c("lon", "lat", "u", "v", "bearing", "radial", "value")
  whole <- stats::complete.cases(rows[needed])
  further <- rows[whole, !needed & names(rows) != "station", drop = FALSE]
  gaps <- is.na(further)
  if (!any(gaps)) return()
  warn(
    sum(rowSums(gaps) > 0), " reports were left out only because they have no ",
    quoted(names(further)[colSums(gaps) > 0]), kind = "columns"
  )
}

stack_geometry <- function(sets) {
  first <- sets[[1]]$at$geometry
  if (is.null(first) || length(sets) == 1) return(first)
  geometry_at(do.call(rbind, lapply(sets, function(set) lonlat_of(set$at))), first)
}

setting_kinds <- c(
  length = "length", height_scale = "length", locking_depth = "length", time_scale = "time",
  noise = "speed"
)

fix_settings <- function(options, settings, scales) {
  if (is_analysis(settings)) return(c_options_set_settings_from(options, settings$handle))
  if (length(settings) > 0 && !all((names(settings) %||% "") %in% constants$setting)) {
    abort("`settings` must be an analysis, or have names among ", quoted(constants$setting))
  }
  for (name in names(settings)) {
    values <- settings[[name]]
    kind <- setting_kinds[name]
    if (carries_units(values)) {
      if (is.na(kind)) abort("the setting ", quoted(name), " must be bare numbers")
      own <- if (name == "height_scale") scales$level$unit
      values <- convert(values, unit_of(values, kind, quoted(name)), own)
    }
    c_options_set_setting(options, code_of(name, "setting"), as_numbers(values, name))
  }
}

is_analysis <- function(object) inherits(object, "spherewarp_analysis")

analysis_handle <- function(analysis) {
  if (!is_analysis(analysis)) abort("`analysis` must be an analysis, not ", class(analysis)[1])
  analysis$handle
}

analysis_array <- function(handle, name) c_analysis_array(handle, code_of(name, "analysis_array"))

new_analysis <- function(handle, scales) {
  values <- gather("analysis_value", function(key) c_analysis_value(handle, key))
  ends <- c("lowest_level", "highest_level", "first_time", "last_time")
  span <- c(values$first_time, values$last_time)
  settings <- gather("setting", function(key) c_analysis_setting(handle, key))
  mask <- c_analysis_warnings(handle)
  boundaries <- new_boundaries(if_available(c_analysis_boundaries(handle)))
  analysis <- c(values[setdiff(names(values), ends)], list(
    levels = c(values$lowest_level, values$highest_level),
    times = if (!is.null(span)) write_times(span, scales$clock),
    settings = settings,
    sets = data.frame(
      noise = settings$noise, error = analysis_array(handle, "set_error"),
      stated_error_ratio = no_nan(analysis_array(handle, "stated_error_ratio"))
    ),
    covariates = if (length(scales$covariates) > 0) {
      used <- analysis_array(handle, "covariate_used") == 1
      slope <- if (!is.null(scales$scalar)) list(slope = analysis_array(handle, "covariate_slope"))
      data.frame(c(list(used = used), slope), row.names = names(scales$covariates))
    },
    boundaries = boundaries,
    lines = if (!is.null(boundaries)) {
      data.frame(
        kind = line_kinds(boundaries), used = analysis_array(handle, "line_used") == 1,
        locking_depth = no_nan(analysis_array(handle, "locking_depth"))
      )
    },
    warnings = warning_messages(mask, codes$analysis_warning, c_analysis_warning_message),
    span = span, scales = scales, handle = handle
  ))
  structure(Filter(Negate(is.null), analysis), class = "spherewarp_analysis")
}

has_background <- function(analysis) analysis$has_background == 1

# The scale of the level or the time for the eddies that hold the wind's variance, or NULL.
typical_scale <- function(analysis, setting) {
  settings <- analysis$settings
  if (is.null(settings[[setting]])) return(NULL)
  variance <- Reduce(`+`, settings[endsWith(names(settings), "variance")], .Machine$double.xmin)
  exp(stats::weighted.mean(log(settings[[setting]]), variance))
}

#' Describe an analysis
#'
#' @param object,x An analysis, from [spherewarp_analysis()].
#' @param digits The number of significant digits.
#' @param ... Not used.
#' @return `summary()` gives the analysis's report, with its `eddies`, its `rejected` reports and
#'   its `suspects` among the stations as data frames, as an object that prints them. `nobs()` gives
#'   the number of rows that were used or doubted.
#' @examples
#' summary(spherewarp_analysis(winds[1:150, ]))
#' @export
summary.spherewarp_analysis <- function(object, ...) {
  report <- unclass(object)[setdiff(names(object), c("handle", "recipe"))]
  by_length <- setdiff(names(object$settings), c("noise", "elongation", "station_bias"))
  by_length <- setdiff(by_length, c("covariate_scale", "locking_depth"))
  report$eddies <- list2DF(object$settings[by_length])
  reports <- report_table(object)
  shown <- setdiff(names(reports), c("status", "doubt", "suspect_station"))
  shown <- shown[!startsWith(shown, "standardized")]
  report$rejected <- reports[reports$status == "rejected", shown]
  named <- if (is.null(reports$station)) intersect(c("lon", "lat"), names(reports)) else "station"
  report$suspects <- unique(reports[reports$suspect_station %in% TRUE, named, drop = FALSE])
  structure(report, class = "summary.spherewarp_analysis")
}

print_figures <- function(figures) {
  cat("\n", paste0("  ", format(names(figures)), "  ", figures, "\n"), sep = "")
}

print_reading <- function(summaries) {
  for (text in unique(summaries)) writeLines(c("", strwrap(paste("Columns:", text), exdent = 2)))
}

print_warnings <- function(warnings) {
  for (text in warnings) writeLines(c("", strwrap(paste("Warning:", text), exdent = 2)))
}

format_speed <- function(speed, scales, digits) {
  unit <- if (isTRUE(scales$speed$classed)) scales$speed
  label <- unit$label %||% scales$scalar$units %||% if (!is.null(scales$speed)) "m/s"
  paste(c(format(speed / (unit$factor %||% 1), digits = digits), label), collapse = " ")
}

format_range <- function(ends) if (length(ends) > 0) paste(unique(ends), collapse = " to ")

#' @rdname summary.spherewarp_analysis
#' @export
print.spherewarp_analysis <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  subject <- if (is_scalar(x)) paste(" of", x$scales$scalar$name) else ""
  cat(sprintf("Analysis of %d reports%s from %d stations\n", x[["rows"]], subject, x$stations))
  counts <- unlist(x[paste0("rows_", c("used", "doubted", "rejected", "missing", "copied"))])
  speed <- function(value) if (!is.null(value)) format_speed(value, x$scales, digits)
  print_figures(c(
    Rows = toString(sprintf("%d %s", counts, sub("rows_", "", names(counts)))[counts > 0]),
    Levels = if (!is.null(x$levels)) format_levels(signif(x$levels, digits), x$scales),
    Times = if (!is.null(x$span)) format_range(format_times(x$span, x$scales$clock)),
    Lines = if (!is.null(x$lines)) sprintf("%d of %d used", sum(x$lines$used), nrow(x$lines)),
    "Root mean square speed" = if (!is_scalar(x)) speed(x$rms_speed),
    "Spread" = if (is_scalar(x)) speed(x$rms_speed),
    "Leave-one-out error" = speed(x$loo_error),
    "In their 95% regions" = sprintf("%.1f%%", 100 * x$loo_coverage)
  ))
  print_reading(x$reading)
  print_warnings(x$warnings)
  invisible(x)
}

#' @rdname summary.spherewarp_analysis
#' @export
print.summary.spherewarp_analysis <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  print.spherewarp_analysis(x, digits)
  section <- function(title, table) {
    if (NROW(table) == 0) return()
    cat("\n", title, ":\n", sep = "")
    print(utils::head(table, max(12, nrow(x$eddies))), digits = digits)
    left <- nrow(table) - max(12, nrow(x$eddies))
    if (left > 0) cat("... and", left, "more\n")
  }
  section("Eddies", x$eddies)
  section("Covariates", x$covariates)
  section("Lines", x$lines)
  section("Sets", x$sets)
  section("Suspect stations", x$suspects)
  section("Rejected reports", x$rejected)
  invisible(x)
}

#' @rdname summary.spherewarp_analysis
#' @export
nobs.spherewarp_analysis <- function(object, ...) as.integer(object$rows_used + object$rows_doubted)

#' Read and write analyses and flows
#'
#' These files are the same in every language that spherewarp supports, and give the same bits. A
#' write that fails leaves the old file whole. An analysis's file holds its observations.
#'
#' A file has only numbers: what had units is in m/s, metres or hPa, and dates are seconds since
#' 1970. To keep the units, the dates and the table of reports for use in R, call [saveRDS()].
#'
#' @param analysis An analysis, from [spherewarp_analysis()].
#' @param flow A flow, from [as_flow()].
#' @param path A file name.
#' @param tz A time zone, such as `"UTC"`, which says that the file's times are dates.
#' @param level_units The unit of the file's levels, such as `"hPa"`. Without it, levels can only be
#'   asked for as bare numbers.
#' @return The readers give an analysis or a flow. The writers give their first argument, invisibly.
#' @examples
#' path <- tempfile()
#' write_analysis(spherewarp_analysis(winds[1:100, ]), path)
#' read_analysis(path)
#' unlink(path)
#' @export
read_analysis <- function(path, tz = NULL, level_units = NULL) {
  handle <- c_analysis_load(path)
  scales <- c(list(clock = file_clock(tz)), saved_scales(handle))
  if (!is.null(level_units)) {
    if (!is_string(level_units)) abort("`level_units` must be NULL, or a unit such as \"hPa\"")
    unit <- unit_of(structure(0, units = level_units), names(level_roles), "`level_units`")
    scales$level <- list(role = unname(level_roles[unit$kind]), unit = unit)
  }
  analysis <- new_analysis(handle, scales)
  role <- c("height", "pressure")[analysis$has_pressure + 1]
  if (length(role) == 1 && !is.null(level_units) && scales$level$role != role) {
    abort(sprintf("the file's levels are of %s, which `level_units` does not measure", role))
  }
  analysis
}

#' @rdname read_analysis
#' @export
write_analysis <- function(analysis, path) {
  c_analysis_save(analysis_handle(analysis), path)
  invisible(analysis)
}

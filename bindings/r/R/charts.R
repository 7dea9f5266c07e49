#' Draw an analysis, a flow or trajectories
#'
#' The pictures are projected, so add to them with [sphere_points()], and not with [points()].
#'
#' @param x An analysis, a flow, or the result of [flow_trajectories()].
#' @param which What is shaded, under arrows of the wind: the speed of the `"wind"`, or any other
#'   `type` of [predict()][predict.spherewarp_analysis], such as `"vorticity"`. An analysis also has
#'   its `"uncertainty"`, the root mean square length of the wind's error, and `"reports"`, which
#'   shows every report by what became of it. A scalar shows its `"value"`.
#' @param covariates For each covariate, a number or a function of `lon` and `lat`. The default is
#'   the median of the reports', which the title gives.
#' @param level The pressure or height, if the reports had more than one.
#' @param time The time. The default is that at which any `trajectories` start, or else the last.
#' @param trajectories Paths to draw on top, from [flow_trajectories()]. Each has a dot where it was
#'   released, and an arrowhead that points with the wind.
#' @param reports Whether to mark the reports near that level and time. Rejected ones are crosses.
#' @param arrows Whether to draw the arrows.
#' @param units The units of speed, for the key, if the data did not carry any.
#' @param main A title. The default gives the level and the time.
#' @inheritParams plot.spherewarp
#' @param ... For a flow or an analysis, not used. For trajectories, arguments to [lines()].
#' @return `x`, invisibly.
#' @examples
#' analysis <- spherewarp_analysis(winds[1:100, ])
#' flow <- as_flow(analysis)
#' paths <- flow_trajectories(flow, data.frame(lon = 140, lat = c(20, 35, 50)), 86400)
#' plot(flow, "vorticity", trajectories = paths, center = c(150, 0), units = "m/s")
#' plot(analysis, "reports")
#' plot(paths)
#' @export
plot.spherewarp_analysis <- function(x, which = NULL, level = NULL, time = NULL,
                                     trajectories = NULL, reports = TRUE, arrows = TRUE,
                                     view = c("auto", "globe", "map", "region"), center = NULL,
                                     xlim = NULL, ylim = NULL, zlim = NULL, col = NULL,
                                     coastlines = NULL, density = 36, units = NULL, main = NULL,
                                     covariates = NULL, ...) {
  refuse_dots(...)
  local <- setdiff(constants$quantity, potentials)
  fields <- if (is_scalar(x)) "value" else c("wind", local)
  which <- one_of(which %||% fields[1], c(fields, "uncertainty", "reports"), "which")
  if (which == "reports" && is.null(x$data)) {
    abort("this analysis was read from a file, which gives no reports back", kind = "unavailable")
  }
  paths <- read_paths(trajectories)
  style <- chart_style(x, coastlines, density, units, zlim, col, arrows)
  view <- choose_view(view, center, rbind(report_places(x), paths$places), xlim, ylim)
  view$boundaries <- x$boundaries
  if (which == "reports") {
    open_view(view)
    draw_overlay(view, style)
    draw_reports(view, x, TRUE, row = TRUE)
  } else {
    section <- read_section(x, level, time, "time")
    section$time <- chart_time(section$times, x$span, paths, x$scales$clock)
    section$covariates <- chart_covariates(x, covariates)
    marked <- as_flag(reports, "reports") && !is.null(x$data)
    main <- main %||% chart_title(section, x$scales, has_background(x))
    open_view(view)
    draw <- if (is_scalar(x)) scalar_drawer(x) else draw_field
    draw(view, analysis_sampler(x, section), which, style)
    if (marked) draw_reports(view, x, near_section(x, section))
  }
  draw_paths(view, paths)
  close_view(view, main)
  invisible(x)
}

#' @rdname plot.spherewarp_analysis
#' @export
plot.spherewarp_flow <- function(x, which = "wind", time = NULL, trajectories = NULL, arrows = TRUE,
                                 view = c("auto", "globe", "map", "region"), center = NULL,
                                 xlim = NULL, ylim = NULL, zlim = NULL, col = NULL,
                                 coastlines = NULL, density = 36, units = NULL, main = NULL, ...) {
  refuse_dots(...)
  which <- one_of(which, c("wind", constants$quantity), "which")
  paths <- read_paths(trajectories)
  style <- chart_style(x, coastlines, density, units, zlim, col, arrows)
  clock <- x$scales$clock
  seconds <- chart_time(read_moment(time, clock, "time"), x$seconds, paths, clock)
  check_within_times(x, seconds)
  view <- choose_view(view, center, rbind(flow_outline(x), paths$places), xlim, ylim)
  view$boundaries <- x$boundaries
  open_view(view)
  draw_field(view, flow_sampler(x, seconds %||% 0), which, style)
  draw_paths(view, paths)
  close_view(view, main %||% chart_title(list(time = seconds), x$scales))
  invisible(x)
}

#' @rdname plot.spherewarp_analysis
#' @export
plot.spherewarp_trajectories <- function(x, view = c("auto", "globe", "map", "region"),
                                         center = NULL, xlim = NULL, ylim = NULL, col = NULL,
                                         coastlines = TRUE, main = NULL, ...) {
  paths <- read_paths(x)
  if (nrow(paths$places) == 0) abort("the trajectories have no places to draw")
  style <- map_style(coastlines, col = col)
  view <- choose_view(view, center, paths$places, xlim, ylim)
  open_view(view)
  draw_overlay(view, style)
  draw_paths(view, paths, style$col %||% ink$series, ...)
  close_view(view, main)
  invisible(x)
}

# The style of a map, with the `keys` of its speeds and rates, and the `speed` of one unit of them.
chart_style <- function(x, coastlines, density, units, zlim, col, arrows) {
  unit <- if (isTRUE(x$scales$speed$classed)) x$scales$speed
  metric <- !is.null(x$scales$speed) || identical(units, "m/s") || isTRUE(x$scales$clock$dated)
  units <- unit$label %||% units %||% if (metric && !is_scalar(x)) "m/s"
  earthly <- any(is_earth_radius(x$radius * 10^(-3:3)))
  style <- map_style(coastlines %||% earthly, density, units = units, zlim = zlim, col = col)
  c(style, list(arrows = as_flag(arrows, "arrows"), metric = metric, speed = unit$factor %||% 1))
}

chart_time <- function(seconds, span, paths, clock) {
  if (length(seconds) > 1) abort("`time` must be a single time")
  if (!is.null(seconds) || is.null(span)) return(seconds)
  timed <- !is.null(paths$start) && diff(range(span)) > 0
  if (timed) read_moment(paths$start, clock, "trajectories") else max(span)
}

chart_title <- function(section, scales, increment = FALSE) {
  level <- section[["level"]]
  fixed <- Filter(is.numeric, section$covariates)
  parts <- c(
    if (increment) "Difference from the background",
    if (!is.null(level)) format_levels(level, scales),
    if (!is.null(section[["time"]])) format_times(section[["time"]], scales$clock),
    sprintf("%s %g", names(fixed), unlist(fixed))
  )
  if (length(parts) > 0) toString(parts)
}

chart_covariates <- function(analysis, given) {
  names <- names(analysis$scales$covariates)
  if (!all(names(given) %in% names) || length(names(given)) != length(given)) {
    abort("`covariates` must be a list with names among ", quoted(names))
  }
  medians <- lapply(analysis$data$rows[covariate_columns(analysis$scales)], stats::median, TRUE)
  known <- c(as.list(given), stats::setNames(medians, sub("^covariate_", "", names(medians))))
  check_covariates(known, analysis$scales, "covariates")
  known[names]
}

# Gives the function that does for a scalar what draw_field() does for a wind.
scalar_drawer <- function(analysis) {
  scalar <- analysis$scales$scalar
  function(view, sample, which, style) {
    title <- if (which == "value") scalar$name else "Uncertainty"
    key <- plain_key(title, scalar$units %||% style$units)
    signed <- which == "value" && has_background(analysis)
    if (which == "value" && !signed) {
      coarse <- page_grid(view, 30)
      style$zlim <- style$zlim %||% range(pretty(sample(coarse$at, which)[coarse$inside], 8))
    }
    draw_shading(view, function(at) sample(at, which), key, style, signed, 120)
    draw_overlay(view, style)
  }
}

# A sampler gives the columns of one type at some places, as a matrix.

analysis_sampler <- function(analysis, section) {
  function(at, type) {
    query <- list(
      lon = at[, 1], lat = at[, 2], level = rep(section[["level"]], nrow(at)),
      time = rep(section[["time"]], nrow(at))
    )
    query$covariates <- unlist(lapply(unname(section$covariates), function(covariate) {
      if (is.function(covariate)) covariate <- covariate(at[, 1], at[, 2])
      rep_len(as.double(covariate), nrow(at))
    }))
    if (type != "uncertainty") return(do.call(cbind, analysed_columns(analysis, query, type)))
    type <- as_types(NULL, analysis)
    do.call(cbind, analysed_errors(analysis, query, type, codes$target[["mean"]])$se.fit)
  }
}

flow_sampler <- function(flow, seconds) {
  function(at, type) {
    time <- ifelse(within_flow(flow, at[, 1], at[, 2]), seconds, NA)
    do.call(cbind, flow_columns(flow, list(lon = at[, 1], lat = at[, 2], time = time), type))
  }
}

draw_field <- function(view, sample, which, style) {
  speed_key <- plain_key("Speed", style$units)
  if (which %in% constants$quantity) {
    units <- if (style$metric) if (which %in% potentials) "m\u00b2/s" else "per second"
    name <- sub("^(.)", "\\U\\1", gsub("_", " ", which), perl = TRUE)
    draw_shading(view, function(at) sample(at, which), plain_key(name, units), style, TRUE, 120)
  } else {
    type <- if (which == "wind") "velocity" else which
    size_at <- function(at) sqrt(rowSums(sample(at, type)^2)) / style$speed
    key <- if (which == "wind") speed_key else plain_key("Uncertainty", style$units)
    draw_shading(view, size_at, key, style, cells = 120)
  }
  draw_overlay(view, style)
  if (!style$arrows) return()
  grid <- arrow_grid(view, style$density * if (view$kind == "region") 1.5 else 1)
  velocity <- sample(grid$at, "velocity") / style$speed
  draw_vectors(view, grid$at, velocity, grid$step, speed_key, style)
}

# The reports within half a scale of a level and a time.
near_section <- function(analysis, section) {
  rows <- analysis$data$rows
  within <- function(apart, setting) {
    scale <- typical_scale(analysis, setting)
    if (is.null(scale)) TRUE else abs(apart) <= scale / 2
  }
  within(rows[["time"]] - section[["time"]], "time_scale") &
    within(log(rows[["level"]] / section[["level"]]), "pressure_scale") &
    within(rows[["level"]] - section[["level"]], "height_scale")
}

# The key is a `row` of its own, or else stands beside the bar of colours.
draw_reports <- function(view, analysis, shown, row = FALSE) {
  rows <- analysis$data$rows
  status <- name_of(c_analysis_row_status(analysis$handle), "row_status")
  dot <- max(0.35, 0.6 * symbol_size(report_places(analysis)))
  marks <- data.frame(
    status = c("used", "doubted", "rejected"), pch = c(16, 1, 4), cex = c(dot, 0.9, 1.1),
    lwd = c(0.3, 1.2, 2), col = c("grey35", ink$series[5], ink$observed)
  )
  counts <- vapply(seq_len(nrow(marks)), function(index) {
    mark <- marks[index, ]
    chosen <- which(shown & status == mark$status)
    page <- view$project(places(rows$lon[chosen], rows$lat[chosen]))
    if (index > 1) graphics::points(page, pch = mark$pch, cex = mark$cex, lwd = 4, col = "white")
    graphics::points(page, pch = mark$pch, cex = mark$cex, lwd = mark$lwd, col = mark$col)
    length(chosen)
  }, 0L)
  graphics::legend(
    key_across(view, if (row) 0.5 else 0.9), key_height(view), paste(counts, marks$status),
    pch = marks$pch, col = marks$col, pt.cex = marks$cex, pt.lwd = marks$lwd, text.col = ink$text,
    horiz = row, bty = "n", cex = 0.75, xjust = 0.5, yjust = if (row) 0.5 else 0.75, xpd = NA
  )
  clip_to(view)
}

# The places of each parcel in the order given, whether it goes `back`, and the time of the `start`.
read_paths <- function(trajectories) {
  if (is.null(trajectories)) return(NULL)
  if (!is.data.frame(trajectories) || !all(c("parcel", "time") %in% names(trajectories))) {
    abort("`trajectories` must have a `parcel` and a `time`, as from flow_trajectories()")
  }
  where <- lonlat_of(read_points(trajectories, "trajectories"))
  known <- which(stats::complete.cases(where))
  parcels <- lapply(split(known, trajectories$parcel[known], drop = TRUE), function(rows) {
    times <- xtfrm(trajectories$time[rows])
    list(at = where[rows, , drop = FALSE], back = times[length(rows)] < times[1])
  })
  list(
    parcels = parcels, places = places(where[known, 1], where[known, 2]),
    start = if (nrow(trajectories) > 0) trajectories$time[1]
  )
}

draw_paths <- function(view, paths, col = "#00664B", lwd = 2, ...) {
  col <- rep_len(col, length(paths$parcels))
  for (index in seq_along(paths$parcels)) {
    at <- paths$parcels[[index]]$at
    draw_path(view, at, col = "white", lwd = lwd + 2)
    draw_path(view, at, col = col[index], lwd = lwd, ...)
    page <- c(view$project(at) %*% c(1, 1i))
    graphics::points(page[1], pch = 21, bg = col[index], col = "white", cex = 1.2)
    if (length(page) < 2) next
    link <- page[length(page) %/% 2 + if (paths$parcels[[index]]$back) 1:0 else 0:1]
    ahead <- lines_high(0.3) * diff(link) / Mod(diff(link))
    head <- link[1] + ahead * c(1, -1 + 0.8i, -0.5, -1 - 0.8i)
    graphics::polygon(Re(head), Im(head), col = col[index], border = NA)
  }
}

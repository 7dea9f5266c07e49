#' Draw an analysis, a flow or trajectories
#'
#' [points()], [lines()] and [text()] add to these pictures by longitude and latitude: see
#' [sphere_points()]. For ggplot2 there is [autoplot()][autoplot.spherewarp].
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
#' @param units The units of speed or of a scalar, for the key. Data that carried a unit are
#'   converted. For bare numbers this only says what they are, and without it they have no label.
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
                                     view = c("auto", "globe", "map", "region", "lonlat"),
                                     center = NULL, xlim = NULL, ylim = NULL, zlim = NULL,
                                     col = NULL, coastlines = NULL, density = 36, units = NULL,
                                     main = NULL, covariates = NULL, ...) {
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
    layers <- c(overlay_layers(view, style), report_layers(view, x, TRUE, "middle"))
  } else {
    section <- read_section(x, level, time, "time")
    section$time <- chart_time(section$times, x$span, paths, x$scales$clock)
    section$covariates <- chart_covariates(x, covariates)
    marked <- as_flag(reports, "reports") && !is.null(x$data)
    main <- main %||% chart_title(section, x$scales, has_background(x))
    sample <- analysis_sampler(x, section)
    layers <- c(
      if (is_scalar(x)) scalar_layers(view, sample, which, style, x),
      if (!is_scalar(x)) field_layers(view, sample, which, style),
      if (marked) report_layers(view, x, near_section(x, section), "right")
    )
  }
  show_scene(map_scene(view, c(layers, parcel_layers(view, paths)), main), x)
}

#' @rdname plot.spherewarp_analysis
#' @export
plot.spherewarp_flow <- function(x, which = "wind", time = NULL, trajectories = NULL, arrows = TRUE,
                                 view = c("auto", "globe", "map", "region", "lonlat"),
                                 center = NULL, xlim = NULL, ylim = NULL, zlim = NULL, col = NULL,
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
  layers <- field_layers(view, flow_sampler(x, seconds %||% 0), which, style)
  main <- main %||% chart_title(list(time = seconds), x$scales)
  show_scene(map_scene(view, c(layers, parcel_layers(view, paths)), main), x)
}

#' @rdname plot.spherewarp_analysis
#' @export
plot.spherewarp_trajectories <- function(x, view = c("auto", "globe", "map", "region", "lonlat"),
                                         center = NULL, xlim = NULL, ylim = NULL, col = NULL,
                                         coastlines = TRUE, main = NULL, ...) {
  paths <- read_paths(x)
  if (nrow(paths$places) == 0) abort("the trajectories have no places to draw")
  style <- map_style(coastlines, col = col)
  view <- choose_view(view, center, paths$places, xlim, ylim)
  parcels <- parcel_layers(view, paths, style$col %||% ink$series, ...)
  show_scene(map_scene(view, c(overlay_layers(view, style), parcels), main), x)
}

# The style of a map. Its rates are `metric` if its speeds are known to be in m/s on a radius in
# metres. Dates beside bare winds do not tell that, since the winds may still be in knots.
chart_style <- function(x, coastlines, density, units, zlim, col, arrows) {
  speed <- if (!is_scalar(x)) x$scales$speed
  known <- if (is_scalar(x)) x$scales$scalar$units else if (!is.null(speed)) "m/s"
  own <- is.null(units) && isTRUE(speed$classed)
  unit <- if (own) list(units = speed$label, size = speed$factor) else key_unit(units, known)
  metric <- !is.null(speed) || identical(units, "m/s") && is_earth_radius(x$radius)
  earthly <- any(is_earth_radius(x$radius * 10^(-3:3)))
  style <- map_style(coastlines %||% earthly, density, zlim = zlim, col = col)
  c(style, unit, list(arrows = as_flag(arrows, "arrows"), metric = metric))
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

scalar_layers <- function(view, sample, which, style, analysis) {
  title <- if (which == "value") analysis$scales$scalar$name else "Uncertainty"
  key <- plain_key(title, style$units)
  value_at <- function(at) sample(at, which) / style$size
  signed <- which == "value" && has_background(analysis)
  if (which == "value" && !signed) {
    coarse <- page_grid(view, 30)
    style$zlim <- style$zlim %||% range(pretty(value_at(coarse$at)[coarse$inside], 8))
  }
  c(shading_layer(view, value_at, key, style, signed, 120), overlay_layers(view, style))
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

field_layers <- function(view, sample, which, style) {
  speed_key <- plain_key("Speed", style$units)
  shading <- if (which %in% constants$quantity) {
    units <- if (style$metric) if (which %in% potentials) "m\u00b2/s" else "per second"
    name <- sub("^(.)", "\\U\\1", gsub("_", " ", which), perl = TRUE)
    shading_layer(view, function(at) sample(at, which), plain_key(name, units), style, TRUE, 120)
  } else {
    type <- if (which == "wind") "velocity" else which
    size_at <- function(at) sqrt(rowSums(sample(at, type)^2)) / style$size
    key <- if (which == "wind") speed_key else plain_key("Uncertainty", style$units)
    shading_layer(view, size_at, key, style, cells = 120)
  }
  arrows <- if (style$arrows) {
    grid <- arrow_grid(view, style$density * if (is_close(view)) 1.5 else 1)
    velocity <- sample(grid$at, "velocity") / style$size
    vector_layers(view, grid$at, velocity, grid$step, speed_key, style)
  }
  c(shading, overlay_layers(view, style), arrows)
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

# The reports that are `shown`, with their key at some place.
report_layers <- function(view, analysis, shown, where) {
  rows <- analysis$data$rows
  status <- name_of(c_analysis_row_status(analysis$handle), "row_status")
  dot <- max(0.35, 0.6 * symbol_size(report_places(analysis)))
  marks <- data.frame(
    status = c("used", "doubted", "rejected"), pch = c(16, 1, 4), cex = c(dot, 0.9, 1.1),
    lwd = c(0.3, 1.2, 2), col = c("grey35", ink$series[5], ink$observed)
  )
  chosen <- lapply(marks$status, function(own) which(shown & status == own))
  layers <- lapply(seq_len(nrow(marks)), function(index) {
    mark <- marks[index, ]
    at <- places(rows$lon[chosen[[index]]], rows$lat[chosen[[index]]])
    halo <- if (index > 1) place_layer(view, at, mark$pch, "white", mark$cex, 4)
    c(halo, place_layer(view, at, mark$pch, mark$col, mark$cex, mark$lwd))
  })
  labels <- paste(lengths(chosen), marks$status)
  c(do.call(c, layers), legend_layer(where, labels, marks$pch, marks$col, marks$cex, marks$lwd))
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

# The paths of one colour share their layers, so that thousands of them make a light picture.
parcel_layers <- function(view, paths, col = "#00664B", lwd = 2, ...) {
  if (length(paths$parcels) == 0) return(NULL)
  col <- rep_len(col, length(paths$parcels))
  pages <- lapply(paths$parcels, function(parcel) as_page(view$project(parcel$at)))
  heads <- Map(function(page, parcel) {
    link <- page[length(page) %/% 2 + if (parcel$back) 1:0 else 0:1]
    ahead <- if (length(page) > 1) 0.011 * max(diff(view$limits)) * diff(link) / Mod(diff(link))
    if (isTRUE(is.finite(ahead))) link[1] + ahead * c(1, -1 + 0.8i, -0.5, -1 - 0.8i, NA)
  }, pages, paths$parcels)
  joined <- function(parcels) do.call(rbind, lapply(parcels, function(one) rbind(one$at, NA)))
  lines <- lapply(unique(col), function(own) {
    path_layer(view, joined(paths$parcels[col == own]), own, lwd, list(...))
  })
  c(
    path_layer(view, joined(paths$parcels), "white", lwd + 2), do.call(c, lines),
    point_layer(vapply(pages, `[`, 0i, 1), 21, "white", 1.2, bg = col),
    shape_layer(as.complex(unlist(heads)), col[lengths(heads) > 0])
  )
}

#' Draw a model or a warp
#'
#' The pictures of the sphere have coastlines if the `maps` package is installed. [points()],
#' [lines()] and [text()] add to them by longitude and latitude: see [sphere_points()]. For ggplot2
#' there is [autoplot()][autoplot.spherewarp].
#'
#' @param x A model or a warp.
#' @param which The picture. The default is `"wind"` for a model of winds, and otherwise `"grid"`.
#'   * `"grid"`: the image of a grid of meridians and parallels, with each observed response joined
#'     to its prediction.
#'   * `"wind"`: the predicted winds or, for pairs of points, displacements. If the model has
#'     standard errors, its arrows end in confidence ellipses, on the same scale.
#'   * `"area"`: the factor by which the warp changes areas, or a small change in parts per hundred,
#'     million or billion.
#'   * `"strain"`: the magnitude of the [strain_rate()], with crosses of its principal axes, whose
#'     arrows point out for extension. `"dilatation"` and `"shear"` show its two parts. Grey marks
#'     say where the strain, or the dilatation, cannot be told from zero.
#'   * `"pole"`: the [euler_pole()], with its confidence ellipse.
#'   * `"residuals"`: each row's residual, as an arrow. Neighbours that agree show a poor model.
#'   * `"qq"`: the lengths of the standardised residuals against those of normal errors, with a
#'     pointwise 95% band. If any is over 20, the axis is logarithmic above 5.
#'   * `"leverage"`: those lengths against leverage. 95% should be under the line.
#'   * `"influence"`: each row's Cook's distance.
#'   * `"diagnostics"`: the last four on one page, or those that the model has.
#'   * `"cv"`: the held-out error of [spherewarp_cv()], plus and minus one standard error.
#'   * `"trace"`: the objective at each iteration.
#' @param view A `"globe"` (orthographic), a world `"map"` (Equal Earth), the `"region"` of the
#'   data, or plain axes of `"lonlat"`. The default is the closest of the first three that shows all
#'   the data, or a globe if there are none.
#' @param center The place in the middle of the view, as `c(lon, lat)`.
#' @param coastlines Whether to draw coastlines. By default they are drawn for winds and for
#'   places, and not for the sky, for unit vectors or without data. For winds, pictures other than
#'   `"grid"`, `"wind"` and `"area"` also need the Earth's radius.
#' @param points Whether to show the data: the responses on a grid, and otherwise the predictors.
#'   The default is to show them on a grid only. It may instead be a table of places to mark.
#' @param density About how many grid lines, or arrows, span the view.
#' @param level The confidence level of the ellipses, or `NULL` for none.
#' @param units The units of speed or of strain rate, for the key, such as `"m/s"` or `"1/yr"`. Data
#'   that carried a unit are converted. For bare numbers this only says what they are, and without
#'   it they have no label.
#' @param main A title.
#' @param ... For the charts, arguments to [plot.default()].
#' @param xlim,ylim The longitudes, from west to east, and the latitudes to show. `c(170, -170)`
#'   crosses the date line. For the charts, the limits of the axes.
#' @param zlim The values at the two ends of the colour key: speeds, displacements in degrees,
#'   strains, or factors of area. An end of the key is pointed if the picture has values beyond it.
#' @param col The colours of the shading, from low to high, or a function of their number, such as
#'   [hcl.colors()]. For `"grid"`, those of the lines, the observations and the predictions; for the
#'   charts, those of the series.
#' @param scale The length of the arrow in the key, as a speed, a strain or degrees. Pictures of one
#'   view with the same `scale` and `density` have arrows that can be compared.
#' @param sky Whether the sphere is the sky, which has east on the left and no coastlines. By
#'   default it is if the columns have such names as `ra` and `dec`, or are a declination and an
#'   inclination, which then turn clockwise on a globe whose `center` is `c(180, 90)`.
#' @param se For the pictures of strain, whether to show the standard error in place of the value.
#' @return `x`, invisibly.
#' @examples
#' fit <- spherewarp(winds[1:150, ], duration = 21600)
#' plot(fit, units = "m/s")
#' plot(fit, xlim = c(100, 180), ylim = c(10, 60), zlim = c(0, 60), col = c("white", "orange"))
#' plot(fit, "grid", view = "globe", center = c(140, 35))
#' plot(fit, "area")
#' plot(fit, "diagnostics")
#' @export
plot.spherewarp <- function(x, which = NULL, view = c("auto", "globe", "map", "region", "lonlat"),
                            center = NULL, coastlines = NULL, points = NULL, density = 36,
                            level = 0.95, units = NULL, main = NULL, ..., xlim = NULL, ylim = NULL,
                            zlim = NULL, col = NULL, scale = NULL, sky = NULL, se = FALSE) {
  usual <- if (is.null(x$duration)) "grid" else "wind"
  which <- one_of(which %||% usual, c(map_pictures, names(charts()), "diagnostics"), "which")
  if (as_flag(se, "se") && !which %in% names(strain_pictures)) {
    abort("`se` is for the pictures ", quoted(names(strain_pictures)))
  }
  if (which %in% names(charts())) {
    chart <- charts()[[which]](x, as_colors(col), main = main, xlim = xlim, ylim = ylim, ...)
    return(show_scene(chart, x))
  }
  refuse_dots(...)
  sky <- as_flag(sky %||% is_sky(x$pairs$x), "sky")
  coastlines <- coastlines %||% (!sky && has_coasts(x, which))
  style <- map_style(coastlines, density, level, zlim, col, scale)
  style <- c(style, key_unit(units, usual_units(x, which)))
  framing <- function(at) choose_view(view, center, at, xlim, ylim, sky)
  # The picture's own places are not to be read through a formula.
  map <- x
  if (!is.null(x$pairs)) map$pairs$formula <- NULL
  scene <- function(which) model_scene(map, which, style, framing, points, main, se)
  if (which != "diagnostics") return(show_scene(scene(which), x))
  pairs_of(x)
  whole <- !is.null(if_available(row_diagnostic(x, "leverage")))
  wanted <- charts()[c("qq", if (whole) c("leverage", "influence"))]
  panels <- lapply(wanted, function(chart) chart(map, style$col))
  show_scene(list(panels = c(list(residuals = scene("residuals")), panels)), x)
}

map_pictures <- c("grid", "wind", "area", "strain", "dilatation", "shear", "pole", "residuals")

charts <- function() {
  list(
    cv = tuning_scene, trace = trace_scene, qq = quantile_scene, leverage = leverage_scene,
    influence = influence_scene
  )
}

# The unit of a picture's values, if the data told it.
usual_units <- function(model, which) {
  if (which %in% c("grid", "area", "pole")) return(NULL)
  if (!which %in% names(strain_pictures)) return(model$pairs$y$unit$label)
  ticks <- c("1/s" = 1, "1/h" = hour, "1/d" = day, "1/yr" = year)
  Find(function(label) isTRUE(all.equal(ticks[[label]], model_tick(model))), names(ticks))
}

# The `units` of a key, and their `size` in the unit that the values are `known` to have. Bare
# values have no label but the one that the user gives.
key_unit <- function(units, known) {
  if (!is.null(units) && !is_string(units)) abort("`units` must be text, such as \"m/s\"")
  size <- if (isTRUE(units != known)) unit_ratio(units, known, usual = TRUE) else 1
  if (is.na(size)) abort("the values are in ", known, ", which cannot be converted to ", units)
  list(units = units %||% known, size = size)
}

# `framing` gives the view that shows some places.
model_scene <- function(x, which, style, framing, points, main, se) {
  pole <- if (which == "pole") pole_marks(x, style$level)
  data <- plotted_data(x)
  marks <- if (!is.null(points) && !is.logical(points)) lonlat_of(read_points(points, "points"))
  if (is.null(marks) && as_flag(points %||% (which %in% c("grid", "pole")), "points")) {
    style$data <- data
  }
  moved <- which == "residuals" && is.null(x$duration)
  shown <- rbind(if (!moved) data$x, if (moved || which == "grid") data$y)
  view <- framing(rbind(shown, pole$at, pole$outline))
  view$boundaries <- x$boundaries
  layers <- switch(which,
    grid = warped_grid_layers(x, view, style),
    wind = wind_layers(x, view, style),
    area = area_layers(x, view, style),
    pole = pole_layers(pole, view, style),
    residuals = residual_layers(x, view, style),
    strain_layers(x, view, style, which, se)
  )
  map_scene(view, c(layers, if (!is.null(marks)) place_layer(view, marks, 21, bg = "white")), main)
}

#' @rdname plot.spherewarp
#' @export
plot.spherewarp_warp <- function(x, ...) plot.spherewarp(x, ...)

# The user's choices for a picture of the sphere.
map_style <- function(coastlines = TRUE, density = 36, level = NULL, zlim = NULL, col = NULL,
                      scale = NULL) {
  if (!as_count(density, "density") %in% 4:200) abort("`density` must be from 4 to 200")
  positive <- is.numeric(scale) && length(scale) == 1 && is.finite(scale) && scale > 0
  if (!is.null(scale) && !positive) abort("`scale` must be one positive number")
  list(
    coastlines = as_flag(coastlines, "coastlines"), density = density, level = level,
    zlim = if (!is.null(zlim)) as_limits(zlim, "zlim"), col = as_colors(col), scale = scale
  )
}

as_colors <- function(col) {
  if (is.null(col)) return(NULL)
  if (is.function(col)) col <- col(12)
  known <- tryCatch(ncol(grDevices::col2rgb(col)) > 0, error = function(e) FALSE)
  if (!known) abort("`col` must be colours, or a function that gives a number of them")
  col
}

is_sky <- function(table) {
  isTRUE(table$directions) ||
    any(has_word(as_words(table$sources), "ra|raj|radeg|right_ascension|glon|elon"))
}

# The Earth's radius may be in any decimal multiple of a metre, or in statute or nautical miles.
has_coasts <- function(map, which) {
  if (is.null(map$duration)) return(identical(map$pairs$x$form, "lonlat"))
  # Programs rely on version 1.0's pictures, which have them at any radius.
  if (which %in% c("grid", "wind", "area")) return(TRUE)
  decades <- log10(bare(map$pairs$given$radius %||% map$radius) / c(6371, 3959, 3440))
  min(abs(decades[1] - round(decades[1])), abs(decades[-1])) < 0.005
}

plotted_data <- function(model) {
  if (is.null(model$pairs)) return(NULL)
  x <- lonlat_of(model$pairs$x)
  y <- lonlat_of(response_points(model$pairs))
  used <- stats::complete.cases(x, y)
  list(x = places(x[used, 1], x[used, 2]), y = places(y[used, 1], y[used, 2]))
}

image_of <- function(map, at) {
  at <- places(wrap_longitude(at[, 1]), at[, 2])
  structure(predict(map, at, type = "lonlat"), dimnames = dimnames(at))
}

warped_grid_layers <- function(map, view, style) {
  colors <- replace(c(ink$grid, ink$observed, ink$predicted), seq_along(style$col), style$col)
  levels <- graticule_levels(view, round(style$density / 2))
  graticule <- within_regions(graticule_path(levels, 721), map$boundaries)
  layers <- c(
    coast_layer(view, style$coastlines, "grey65"),
    path_layer(view, image_of(map, graticule), colors[1], 0.5)
  )
  if (is.null(style$data)) return(layers)
  observed <- style$data$y
  predicted <- image_of(map, style$data$x)
  size <- symbol_size(observed)
  c(
    layers, path_layer(view, link_path(predicted, observed), ink$text, 0.7),
    place_layer(view, observed, 19, colors[2], size, 0.3),
    place_layer(view, predicted, 1, colors[3], size, 0.9),
    legend_layer("middle", c("Observed", "Predicted"), c(16, 1), colors[2:3])
  )
}

area_layers <- function(map, view, style) {
  warp <- as_warp(map)
  if (!is.null(style$zlim)) {
    if (style$zlim[1] <= 0) abort("`zlim` must be positive factors of area, such as c(0.8, 1.25)")
    style$zlim <- log(style$zlim)
  }
  log_area <- function(at) {
    logs <- log(abs(warp_distortion(warp, at)[, "area"]))
    replace(logs, abs(logs) < 1e-13, 0) # A rotation's rounding errors are no pattern.
  }
  c(shading_layer(view, log_area, area_key, style, signed = TRUE), overlay_layers(view, style))
}

# Large changes read best as factors, and small ones as the logarithm, which is then the change.
area_key <- function(size) {
  if (size > 0.05) {
    factors <- function(logs) formatC(exp(logs), format = "f", digits = 2)
    return(list(title = "Area after the warp, relative to before", unit = 1, format = factors))
  }
  parts <- c("%" = 1e-2, "parts per million" = 1e-6, "parts per billion" = 1e-9)
  named_key("Change of area", parts)(size)
}

#' Draw a model or a warp
#'
#' The pictures of the sphere have coastlines if the `maps` package is installed.
#'
#' @param x A model or a warp.
#' @param which The picture. The default is `"wind"` for a model of winds, and otherwise `"grid"`.
#'   * `"grid"`: the image of a grid of meridians and parallels, with each observed response joined
#'     to its prediction.
#'   * `"wind"`: the predicted winds or, for pairs of points, displacements. An automatic model's
#'     arrows end in confidence ellipses, on the same scale.
#'   * `"area"`: the factor by which the warp changes areas.
#'   * `"cv"`: the held-out error of [spherewarp_cv()], plus and minus one standard error.
#'   * `"trace"`: the objective at each iteration.
#' @param view A `"globe"` (orthographic), a world `"map"` (Equal Earth), or the `"region"` of the
#'   data. The default is the closest that shows all the data, or a globe if there are none.
#' @param center The place in the middle of the view, as `c(lon, lat)`.
#' @param coastlines Whether to draw coastlines. By default they are drawn unless the data were unit
#'   vectors, or there are no data.
#' @param points Whether to show the data: the responses on a grid, and otherwise the predictors.
#'   The default is to show them on a grid only.
#' @param density About how many grid lines, or arrows, span the view.
#' @param level The confidence level of the ellipses, or `NULL` for none.
#' @param units The units of speed, for the key, such as `"m/s"`.
#' @param main A title.
#' @param ... For `"cv"` and `"trace"`, arguments to [plot.default()].
#' @return `x`, invisibly.
#' @examples
#' fit <- spherewarp(winds[1:150, ], duration = 21600)
#' plot(fit, units = "m/s")
#' plot(fit, "grid", view = "globe", center = c(140, 35))
#' plot(fit, "area")
#' plot(fit, "trace")
#' @export
plot.spherewarp <- function(x, which = NULL, view = c("auto", "globe", "map", "region"),
                            center = NULL, coastlines = NULL, points = NULL, density = 36,
                            level = 0.95, units = NULL, main = NULL, ...) {
  usual <- if (is.null(x$duration)) "grid" else "wind"
  which <- one_of(which %||% usual, c("grid", "wind", "area", "cv", "trace"), "which")
  if (which %in% c("cv", "trace")) {
    switch(which, cv = plot_tuning(x, main = main, ...), trace = plot_trace(x, main = main, ...))
    return(invisible(x))
  }
  refuse_dots(...)
  if (!as_count(density, "density") %in% 4:200) abort("`density` must be from 4 to 200")
  if (which == "area") as_warp(x) # A smoother has none: fail before the page is turned.
  data <- plotted_data(x)
  earthly <- !is.null(x$duration) || identical(x$pairs$x$form, "lonlat")
  layers <- list(
    coastlines = as_flag(coastlines %||% earthly, "coastlines"),
    data = if (as_flag(points %||% (which == "grid"), "points")) data
  )
  view <- choose_view(view, center, rbind(data$x, if (which == "grid") data$y))
  open_view(view)
  switch(which,
    grid = draw_warped_grid(x, view, layers, density),
    wind = draw_winds(x, view, layers, density, level, units),
    area = draw_area_change(x, view, layers)
  )
  close_view(view, main)
  invisible(x)
}

#' @rdname plot.spherewarp
#' @export
plot.spherewarp_warp <- function(x, ...) plot.spherewarp(x, ...)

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

# Symbols shrink as they grow in number.
symbol_size <- function(at) min(0.8, max(0.3, 9 / sqrt(nrow(at))))

draw_warped_grid <- function(map, view, layers, density) {
  draw_coastlines(view, layers$coastlines, "grey65")
  levels <- graticule_levels(view, round(density / 2))
  draw_path(view, image_of(map, graticule_path(levels, 721)), col = ink$grid, lwd = 0.5)
  if (is.null(layers$data)) return()
  observed <- layers$data$y
  predicted <- image_of(map, layers$data$x)
  size <- symbol_size(observed)
  draw_path(view, link_path(predicted, observed), col = ink$text, lwd = 0.7)
  graphics::points(view$project(observed), pch = 19, cex = size, col = ink$observed, lwd = 0.3)
  graphics::points(view$project(predicted), pch = 1, cex = size, col = ink$predicted, lwd = 0.9)
  graphics::legend(
    mean(view$limits[, 1]), key_height(view), c("Observed", "Predicted"), pch = c(16, 1),
    col = c(ink$observed, ink$predicted), text.col = ink$text, horiz = TRUE, bty = "n", cex = 0.85,
    xjust = 0.5, yjust = 0.6, x.intersp = 0.6, text.width = lines_high(4.2), xpd = NA
  )
}

draw_overlay <- function(view, layers) {
  draw_graticule(view, grDevices::adjustcolor("black", 0.12))
  draw_coastlines(view, layers$coastlines, "grey45")
  stations <- layers$data$x
  if (is.null(stations)) return()
  graphics::points(view$project(stations), pch = 19, cex = symbol_size(stations) * 0.55, lwd = 0.3)
}

draw_area_change <- function(map, view, layers) {
  warp <- as_warp(map)
  symmetric_breaks <- function(values) {
    reach <- max(stats::quantile(abs(values), 0.995), 1e-9)
    seq(-reach, reach, length.out = 13)
  }
  as_factors <- function(logs) {
    formatC(exp(logs), format = "f", digits = max(2, ceiling(-log10(logs[2] - logs[1]))))
  }
  draw_shading(
    view, function(at) log(abs(warp_distortion(warp, at)[, "area"])), symmetric_breaks,
    function(count) grDevices::hcl.colors(count + 2, "RdBu", rev = TRUE)[1 + seq_len(count)],
    "Area after the warp, relative to before", as_factors
  )
  draw_overlay(view, layers)
}

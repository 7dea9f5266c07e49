#' Pictures for ggplot2
#'
#' `autoplot()` gives the picture that `plot()` draws, as a ggplot. It needs ggplot2 3.4 or later.
#'
#' The axes of a map are the longitude and the latitude, so `geom_point(aes(lon, lat))` and
#' `geom_sf()` add to it as they are. Your longitudes may run from -180 or from 0, except that
#' those of `geom_sf()` must run on past 180 where the map crosses the date line. Such a map
#' stretches the poles, for which `plot()` has better views.
#'
#' The shading has the scale `fill`, which you may replace, and the key to symbols has `shape`.
#'
#' @param object A model, a warp, an analysis, a flow, trajectories, boundaries or a grid.
#' @param ... The arguments of its method: see [plot.spherewarp()], [plot.spherewarp_analysis()],
#'   [plot.spherewarp_boundaries()] and [plot.spherewarp_grid()]. There is no `view` or `center`.
#'   A ggplot is one picture, so ask for each of the `"diagnostics"` by its own name.
#' @return A ggplot.
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' analysis <- spherewarp_analysis(winds[1:100, ])
#' ggplot2::autoplot(analysis, xlim = c(100, 180), ylim = c(10, 60), units = "m/s") +
#'   ggplot2::annotate("text", x = 139.7, y = 35.7, label = "Tokyo")
#' @exportS3Method ggplot2::autoplot
autoplot.spherewarp <- function(object, ...) {
  if (any(c("view", "center") %in% ...names())) {
    abort("a ggplot has axes of longitude and latitude, so choose its region by `xlim` and `ylim`")
  }
  if (utils::packageVersion("ggplot2") < "3.4") {
    abort("install ggplot2 3.4 or later to call autoplot()", kind = "unavailable")
  }
  take <- function(signal) signal$scene
  as_ggplot(tryCatch(plot(object, ..., view = "lonlat"), spherewarp_scene = take))
}

# nolint start: object_name_linter, object_length_linter.

#' @exportS3Method ggplot2::autoplot
autoplot.spherewarp_warp <- function(object, ...) autoplot.spherewarp(object, ...)

#' @exportS3Method ggplot2::autoplot
autoplot.spherewarp_analysis <- function(object, ...) autoplot.spherewarp(object, ...)

#' @exportS3Method ggplot2::autoplot
autoplot.spherewarp_flow <- function(object, ...) autoplot.spherewarp(object, ...)

#' @exportS3Method ggplot2::autoplot
autoplot.spherewarp_trajectories <- function(object, ...) autoplot.spherewarp(object, ...)

#' @exportS3Method ggplot2::autoplot
autoplot.spherewarp_boundaries <- function(object, ...) autoplot.spherewarp(object, ...)

#' @exportS3Method ggplot2::autoplot
autoplot.spherewarp_grid <- function(object, ...) autoplot.spherewarp(object, ...)

# nolint end

as_ggplot <- function(scene) {
  if (!is.null(scene$panels)) {
    abort("a ggplot is one picture, so ask in turn for ", quoted(names(scene$panels)))
  }
  of_type <- function(type) Filter(function(layer) layer$type == type, scene$layers)
  notes <- vapply(of_type("note"), `[[`, "", "text")
  ggplot2::ggplot() +
    lapply(scene$layers, as_geoms, scene$view) +
    symbol_key(do.call(rbind, lapply(of_type("legend"), `[[`, "marks"))) +
    ggplot2::labs(caption = if (length(notes) > 0) paste(notes, collapse = "\n")) +
    if (is.null(scene$view)) chart_axes(scene$chart) else map_axes(scene$view, scene$main)
}

# Aesthetics, from the names of their columns.
mapping <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

# Places on the page as the data of a layer: degrees on a map, and plain values on a chart.
page_data <- function(page, view) {
  if (is.null(view)) return(data.frame(x = Re(page), y = Im(page)))
  degrees <- view$unproject(cbind(Re(page), Im(page)))
  # What pokes out of a map of the whole world must not come back at its other edge.
  lon <- degrees[, 1]
  ends <- range(view$unproject(view$limits)[, 1])
  lon <- ifelse(turned_into(lon, ends) == lon, lon, pmin(pmax(lon, ends[1]), ends[2]))
  data.frame(x = lon, y = degrees[, 2])
}

# Longitudes, with whole turns added to those that this brings between two ends.
turned_into <- function(lon, ends) {
  turned <- ends[1] + (lon - ends[1]) %% 360
  ifelse(is.finite(lon) & (lon < ends[1] | lon > ends[2]) & turned <= ends[2], turned, lon)
}

# One geom for some rows of data. Each of its `settings` has one value, or one for every row.
geom_of <- function(geom, data, settings, kept = stats::complete.cases(data)) {
  if (!any(kept)) return(NULL)
  settings <- lapply(settings, function(values) if (length(values) > 1) values[kept] else values)
  aesthetics <- do.call(mapping, as.list(stats::setNames(nm = names(data))))
  do.call(geom, c(list(aesthetics, data[kept, ], inherit.aes = FALSE, na.rm = TRUE), settings))
}

# Which places to keep. What lies off a map is left out, since geom_sf() would widen the map to it.
in_view <- function(page, view) {
  if (is.null(view)) return(!is.na(page))
  within <- function(values, ends) values >= ends[1] & values <= ends[2]
  (within(Re(page), view$limits[, 1]) & within(Im(page), view$limits[, 2])) %in% TRUE
}

as_geoms <- function(layer, view) {
  # ggplot2 counts in millimetres.
  width <- layer$lwd / ggplot2::.pt
  page <- layer$page
  switch(layer$type,
    line = {
      seen <- in_view(page, view)
      kept <- !is.na(page) & (seen | c(seen[-1], FALSE) | c(FALSE, seen[-length(seen)]))
      style <- list(colour = layer$col, linewidth = width, linetype = layer$more$lty %||% 1)
      geom_of(ggplot2::geom_path, cbind(page_data(page, view), group = cumsum(!kept)), style, kept)
    },
    point = {
      style <- c(symbol_style(layer), list(fill = layer$bg))
      geom_of(ggplot2::geom_point, page_data(page, view), style, in_view(page, view))
    },
    shape = {
      group <- 1 + cumsum(is.na(page))
      fill <- rep_len(layer$col, max(group, 0))[group]
      geom_of(ggplot2::geom_polygon, cbind(page_data(page, view), group), list(fill = fill))
    },
    segment = {
      ends <- stats::setNames(page_data(layer$to, view), c("xend", "yend"))
      style <- list(colour = layer$col, linewidth = width)
      geom_of(ggplot2::geom_segment, cbind(page_data(layer$from, view), ends), style)
    },
    text = {
      style <- list(label = layer$label, hjust = ifelse(layer$leftwards, 1.3, -0.3), size = 3)
      geom_of(ggplot2::geom_text, page_data(page, view), style)
    },
    arrow = lapply(arrow_parts(layer), as_geoms, view),
    shading = shading_geoms(layer, view),
    scale = scale_geoms(layer, view)
  )
}

symbol_style <- function(marks) {
  list(
    shape = marks$pch, colour = marks$col, size = 2.2 * marks$cex,
    stroke = 2 * marks$lwd / ggplot2::.stroke
  )
}

# Symbols that are not drawn carry the key, so that the scale of colour is left to the user.
symbol_key <- function(marks) {
  if (is.null(marks)) return(NULL)
  unseen <- data.frame(x = NA_real_, y = NA_real_, shape = factor(marks$label, marks$label))
  guide <- ggplot2::guide_legend(override.aes = symbol_style(marks)[-1], order = 2)
  list(
    geom_of(ggplot2::geom_point, unseen, list(), rep(TRUE, nrow(marks))),
    ggplot2::scale_shape_manual(NULL, values = marks$pch, guide = guide)
  )
}

shading_geoms <- function(layer, view) {
  fine <- refined_shading(layer, view, 400)
  cells <- page_data(c(outer(fine$x, 1i * fine$y, `+`)), view)
  cells$fill <- c(fine$values) / layer$unit
  breaks <- layer$breaks / layer$unit
  # A band takes the colour at its middle, so the colours are pinned there.
  middles <- (seq_along(layer$colors) - 0.5) / length(layer$colors)
  title <- layer$title
  if (is.character(title)) title <- paste(strwrap(title, 24), collapse = "\n")
  list(
    geom_of(ggplot2::geom_raster, cells, list(), rep(TRUE, nrow(cells))),
    ggplot2::scale_fill_stepsn(
      name = title, colours = layer$colors[c(1, seq_along(middles), length(middles))],
      values = c(0, middles, 1), limits = range(breaks), breaks = breaks[-c(1, length(breaks))],
      labels = layer$format, na.value = "transparent",
      guide = ggplot2::guide_coloursteps(show.limits = TRUE, barheight = 10, order = 1)
    )
  )
}

# The arrow that gives the scale stands on a white card, in the lower left corner of the map.
scale_geoms <- function(layer, view) {
  span <- max(diff(view$limits))
  size <- complex(real = max(layer$length, 0.1 * span) + 0.03 * span, imaginary = 0.065 * span)
  corner <- as_page(view$limits[1, , drop = FALSE]) + 0.01 * span * (1 + 1i)
  card <- shape_layer(corner + c(0, Re(size), size, 1i * Im(size), NA), "#FFFFFFE6")
  middle <- corner + size / 2
  label <- if (is.expression(layer$label)) deparse1(layer$label[[1]]) else layer$label
  style <- list(label = label, parse = is.expression(layer$label), size = 3, colour = ink$text)
  c(
    lapply(c(card, scale_arrows(layer, middle + 0.25i * Im(size))), as_geoms, view),
    geom_of(ggplot2::geom_text, page_data(middle - 0.15i * Im(size), view), style)
  )
}

map_axes <- function(view, main) {
  box <- view$unproject(view$limits)
  levels <- graticule_levels(view, 6)
  labels <- function(axis) function(degrees) graticule_labels(view, degrees, axis)
  across <- if (isTRUE(view$mirrored)) ggplot2::scale_x_reverse else ggplot2::scale_x_continuous
  sign <- if (isTRUE(view$mirrored)) -1 else 1
  wrap <- function(x, ...) sign * turned_into(sign * x, range(box[, 1]))
  meridians <- unique(c(outer(levels$lon, -1:1 * 360, `+`)))
  shown <- ggplot2::coord_fixed(1 / view$shrink, box[, 1], box[, 2], expand = FALSE)
  # A default gives way, with no message, to the coordinates that geom_sf() brings.
  shown$default <- TRUE
  list(
    across(NULL, breaks = meridians, labels = labels(1), oob = wrap),
    ggplot2::scale_y_continuous(NULL, breaks = levels$lat, labels = labels(2)),
    shown, ggplot2::labs(title = main),
    ggplot2::theme(
      panel.background = ggplot2::element_rect(fill = "white", colour = NA),
      panel.border = ggplot2::element_rect(fill = NA, colour = ink$text),
      panel.grid = ggplot2::element_blank(), legend.key = ggplot2::element_blank()
    )
  )
}

chart_axes <- function(chart) {
  given <- chart$arguments
  axis <- function(name, plain, logarithmic) {
    ticks <- chart$ticks[[name]]
    scale <- if (grepl(name, given$log %||% "")) logarithmic else plain
    scale(breaks = ticks$at %||% ggplot2::waiver(), labels = ticks$labels %||% ggplot2::waiver())
  }
  list(
    axis("x", ggplot2::scale_x_continuous, ggplot2::scale_x_log10),
    axis("y", ggplot2::scale_y_continuous, ggplot2::scale_y_log10),
    ggplot2::coord_cartesian(given$xlim %||% chart$x, given$ylim %||% chart$y),
    ggplot2::labs(title = given$main, x = given$xlab, y = given$ylab)
  )
}

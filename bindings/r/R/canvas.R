# Draws a scene with base graphics: its layers, its frame, and a row of keys below a map.

# Sets graphical parameters until the caller exits.
local_par <- function(..., frame = parent.frame()) {
  old <- graphics::par(...)
  defer(function() graphics::par(old), frame)
}

draw_scene <- function(scene) {
  if (!is.null(scene$view)) return(draw_map(scene))
  if (!is.null(scene$chart)) return(draw_chart(scene))
  # Setting the layout resets the size of text, so that is restored last.
  local_par(cex = graphics::par("cex"))
  local_par(mfrow = c(length(scene$panels) / 2, 2))
  for (panel in scene$panels) draw_scene(panel)
}

draw_map <- function(scene) {
  view <- scene$view
  local_par(mar = if (view$kind == "region") c(4.6, 3.2, 2.2, 1) else c(3.6, 0.8, 2.2, 0.8))
  graphics::plot.new()
  graphics::plot.window(view$limits[, 1], view$limits[, 2], asp = 1, xaxs = "i", yaxs = "i")
  for (layer in scene$layers) {
    # Whatever was drawn in the margins has undone this.
    clip_to(view)
    draw_layer(layer, view)
  }
  clip_to(view)
  if (!is.null(view$horizon)) graphics::lines(view$horizon, col = ink$text, lwd = 0.6)
  graphics::polygon(view$outline, border = ink$text, lwd = 0.9, xpd = NA)
  if (view$kind == "region") draw_graticule_labels(view)
  annotate(mean(view$limits[, 1]), view$limits[2, 2] + lines_high(1), scene$main, cex = 1, font = 2)
  leave_open(view)
}

draw_chart <- function(scene) {
  chart <- scene$chart
  local_par(mar = c(4, max(4.4, chart$aside + 1.3), 2.2, 1), mgp = c(2.4, 0.6, 0), tcl = -0.3)
  ticks <- Filter(length, chart$ticks)
  plain <- list(type = "n", bty = "l", las = 1)
  plain[sprintf("%saxt", names(ticks))] <- "n"
  arguments <- replace(utils::modifyList(plain, chart$arguments), "ylab", "")
  do.call(graphics::plot.default, c(list(chart$x, chart$y), arguments))
  graphics::title(ylab = chart$arguments$ylab, line = chart$aside)
  for (name in names(ticks)) {
    side <- match(name, c("x", "y"))
    graphics::axis(side, ticks[[name]]$at, ticks[[name]]$labels %||% TRUE, las = 1)
  }
  for (layer in scene$layers) draw_layer(layer)
}

# A chart has no `view`. `...` reaches the parts of arrows.
draw_layer <- function(layer, view = NULL, ...) {
  switch(layer$type,
    line = do.call(graphics::lines, c(list(layer$page), layer[c("col", "lwd")], layer$more)),
    point = graphics::points(
      layer$page, pch = layer$pch, col = layer$col, cex = layer$cex, lwd = layer$lwd, bg = layer$bg
    ),
    shape = graphics::polygon(layer$page, col = layer$col, border = NA, ...),
    segment = graphics::segments(
      Re(layer$from), Im(layer$from), Re(layer$to), Im(layer$to), layer$col, lwd = layer$lwd, ...
    ),
    text = annotate(Re(layer$page), Im(layer$page), layer$label, pos = 4 - 2 * layer$leftwards,
                    offset = 0.3),
    arrow = for (part in arrow_parts(layer)) draw_layer(part, view, ...),
    shading = draw_shading(layer, view),
    scale = draw_scale(layer, view),
    legend = draw_legend(layer$marks, layer$where, view),
    note = annotate(mean(view$limits[, 1]), key_height(view), layer$text, cex = 0.85)
  )
}

draw_shading <- function(layer, view) {
  fine <- refined_shading(layer, view, 1600)
  bands <- findInterval(fine$values, layer$breaks, all.inside = TRUE)
  pixels <- t(matrix(layer$colors[bands], length(fine$x)))[rev(seq_along(fine$y)), ]
  box <- view$limits
  graphics::rasterImage(pixels, box[1, 1], box[1, 2], box[2, 1], box[2, 2], interpolate = FALSE)
  labels <- layer$format(layer$breaks / layer$unit)
  zero <- which.min(abs(layer$breaks))
  draw_color_bar(view, labels, layer$colors, layer$title, layer$beyond, through = zero)
}

# An end is pointed if there are values `beyond` it. The label numbered `through` is always shown.
draw_color_bar <- function(view, labels, colors, title, beyond = c(FALSE, FALSE), through = 1) {
  edges <- key_across(view, seq(0.25, 0.75, length.out = length(labels)))
  top <- key_height(view) + lines_high(0.25)
  bottom <- top - lines_high(0.5)
  graphics::rect(edges[-length(edges)], bottom, edges[-1], top, col = colors, border = NA, xpd = NA)
  ends <- range(edges)
  tips <- ends + beyond * c(-1, 1) * lines_high(0.5)
  x <- c(ends[1], tips[1], ends[1], ends[2], tips[2], ends[2])
  y <- c(bottom, key_height(view), top, top, key_height(view), bottom)
  graphics::polygon(x[1:3], y[1:3], col = colors[1], border = NA, xpd = NA)
  graphics::polygon(x[4:6], y[4:6], col = colors[length(colors)], border = NA, xpd = NA)
  graphics::polygon(x, y, border = ink$text, lwd = 0.6, xpd = NA)
  shown <- spaced(edges, labels, through)
  annotate(edges[shown], bottom - lines_high(0.5), labels[shown])
  annotate(mean(edges), bottom - lines_high(1.35), title, cex = 0.85)
}

draw_scale <- function(layer, view) {
  middle <- as_page(key_across(view, 0.11), key_height(view))
  draw_layer(scale_arrows(layer, middle)[[1]], view, xpd = NA)
  annotate(Re(middle), Im(middle) - lines_high(0.75), layer$label)
}

draw_legend <- function(marks, where, view) {
  legend <- function(...) {
    graphics::legend(
      ..., legend = marks$label, pch = marks$pch, col = marks$col, pt.cex = marks$cex,
      pt.lwd = marks$lwd, text.col = ink$text, bty = "n"
    )
  }
  if (is.null(view)) return(legend(where, cex = 0.85))
  row <- where == "middle"
  x <- key_across(view, if (row) 0.5 else 0.89)
  y <- key_height(view)
  if (row || nrow(marks) > 1) {
    return(legend(x, y, horiz = row, cex = 0.75, xjust = 0.5, yjust = 0.75 - row / 4, xpd = NA))
  }
  # A lone symbol stands over its label, as the arrow of the scale does.
  graphics::points(x, y, pch = marks$pch, cex = marks$cex, col = marks$col, xpd = NA)
  lines <- strwrap(marks$label, 12)
  annotate(x, y - lines_high(0.05 + 0.7 * seq_along(lines)), lines)
}

clip_to <- function(view) do.call(graphics::clip, as.list(view$limits))

# Lines of text, as a distance on the page.
lines_high <- function(lines) graphics::yinch(lines * graphics::par("csi"))

# Where keys go: below the picture, and below a region's labels.
key_height <- function(view) view$limits[1, 2] - lines_high(if (view$kind == "region") 2.1 else 1)

# A share of the way along the row of keys, which may be wider than a narrow picture.
key_across <- function(view, share) {
  width <- min(max(diff(view$limits[, 1]), graphics::xinch(5)), diff(graphics::par("usr")[1:2]))
  mean(view$limits[, 1]) + (share - 0.5) * width
}

# Every second label, or third, or as few as must be left out for the rest not to touch.
spaced <- function(at, labels, through = 1) {
  if (length(at) < 2) return(seq_along(at))
  room <- 1.3 * max(graphics::strwidth(labels, cex = 0.75)) / min(abs(diff(at)))
  which((seq_along(at) - through) %% ceiling(room) == 0)
}

annotate <- function(x, y, labels, cex = 0.75, ...) {
  if (length(labels) > 0) graphics::text(x, y, labels, cex = cex, col = ink$text, xpd = NA, ...)
}

# Labels the meridians where they cross the foot of a region, and the parallels at its left side.
draw_graticule_labels <- function(view) {
  levels <- graticule_levels(view, 6)
  crossings <- function(along) {
    across <- 3 - along
    page <- matrix(view$limits[1, across], 1000, 2)
    page[, along] <- seq(view$limits[1, along], view$limits[2, along], length.out = 1000)
    degrees <- view$locate(page)[, along]
    if (along == 1) degrees <- view$center[1] + wrap_longitude(degrees - view$center[1])
    degrees[abs(page[, 1]) > view$half_width(page[, 2])] <- NA
    first <- function(level) {
      which(diff(degrees > level) != 0 & abs(diff(degrees)) < 90)[1]
    }
    index <- vapply(levels[[along]], first, integer(1))
    list(at = page[stats::na.omit(index), along], degrees = levels[[along]][!is.na(index)])
  }
  lon <- crossings(1)
  lat <- crossings(2)
  labels <- graticule_labels(view, lon$degrees, 1)
  shown <- spaced(lon$at, labels, through = which.min(abs(wrap_longitude(lon$degrees))))
  annotate(lon$at[shown], view$limits[1, 2] - lines_high(0.6), labels[shown])
  labels <- graticule_labels(view, lat$degrees, 2)
  annotate(view$limits[1, 1] - graphics::xinch(0.05), lat$at, labels, adj = 1)
}

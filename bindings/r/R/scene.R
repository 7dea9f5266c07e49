# What a picture holds, apart from how it is drawn. canvas.R draws it with base graphics, and
# autoplot.R makes a ggplot of it.
#
# A scene has its `layers`, from the bottom up, and either a `view` of the sphere or the axes of a
# `chart`. Places in layers are on the page, which is taken as the complex plane. Each function that
# makes a layer gives a list of it, so that `c()` stacks layers and NULL adds none.

# The hues are from Okabe and Ito's palette, which colour-blind readers can tell apart.
ink <- list(
  text = "grey15", faint = "grey88", coast = "grey55", grid = "#5B7FA3", predicted = "#0072B2",
  observed = "#D55E00", series = c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
)

new_layer <- function(type, ...) list(list(type = type, ...))

# Two columns, or two vectors, as complex numbers.
as_page <- function(x, y = NULL) {
  if (is.null(y)) as_page(x[, 1], x[, 2]) else complex(real = x, imaginary = y)
}

# A line, in which NA lifts the pen. `more` has any other arguments of lines().
line_layer <- function(page, col, lwd = 1, more = list()) {
  new_layer("line", page = page, col = col, lwd = lwd, more = more)
}

point_layer <- function(page, pch, col = "black", cex = 1, lwd = 1, bg = NA) {
  new_layer("point", page = page, pch = pch, col = col, cex = cex, lwd = lwd, bg = bg)
}

# Filled shapes, each of which ends in NA and has a colour.
shape_layer <- function(page, col) new_layer("shape", page = page, col = col)

segment_layer <- function(from, to, col, lwd = 1) {
  new_layer("segment", from = from, to = to, col = col, lwd = lwd)
}

# Arrows whose heads suit a length of about `step`.
arrow_layer <- function(tail, tip, step, col = ink$text) {
  shown <- which(Mod(tip - tail) > 0)
  col <- rep_len(col, length(tip))[shown]
  new_layer("arrow", tail = tail[shown], tip = tip[shown], step = step, col = col)
}

# The shafts and the heads of such a layer. Heads shrink with short arrows, which those of
# graphics::arrows() and of ggplot2 cannot do.
arrow_parts <- function(layer) {
  tip <- layer$tip
  head <- (layer$tail - tip) * pmin(0.5, 0.24 * layer$step / Mod(layer$tail - tip))
  neck <- tip + 0.7 * head
  corners <- c(rbind(tip, tip + head * (1 + 0.36i), neck, tip + head * (1 - 0.36i), tip * NA))
  c(segment_layer(layer$tail, neck, layer$col, 0.8), shape_layer(corners, layer$col))
}

# The key to some symbols. On a map it is at the "middle" of the row of keys or at its "right", and
# on a chart it is at a place that legend() knows.
legend_layer <- function(where, label, pch, col, cex = 1, lwd = 1) {
  new_layer("legend", where = where, marks = data.frame(label, pch, col, cex, lwd))
}

note_layer <- function(text) new_layer("note", text = text)

path_layer <- function(view, path, ...) line_layer(as_page(project_path(view, path)), ...)

place_layer <- function(view, at, ...) point_layer(as_page(view$project(at)), ...)

# Symbols shrink as they grow in number.
symbol_size <- function(at) min(0.8, max(0.3, 9 / sqrt(nrow(at))))

coast_layer <- function(view, wanted, col) {
  if (!wanted || !requireNamespace("maps", quietly = TRUE)) return(NULL)
  # Borders help to place a region, and only clutter the whole world.
  world <- maps::map("world", interior = is_close(view), plot = FALSE)
  path_layer(view, places(world$x, world$y), col, 0.6)
}

# The graticule, the coastlines and any places of the data.
overlay_layers <- function(view, style) {
  graticule <- graticule_path(graticule_levels(view, 6))
  stations <- style$data$x
  dots <- if (!is.null(stations)) {
    place_layer(view, stations, 19, cex = 0.55 * symbol_size(stations), lwd = 0.3)
  }
  c(
    path_layer(view, graticule, grDevices::adjustcolor("black", 0.12), 0.6),
    coast_layer(view, style$coastlines, "grey45"), dots
  )
}

map_scene <- function(view, layers, main) {
  list(view = view, layers = c(layers, boundary_layers(view)), main = main)
}

# A chart that spans some values. `arguments` are for plot.default(), and the user's, in `...`, win
# over ours. `ticks` may have the `at` and the `labels` of the axes `x` and `y`. The title of the y
# axis is `aside` by so many lines, to keep clear of wide numbers.
chart_scene <- function(x, y, layers, arguments, ticks = list(), aside = 2.6, ...) {
  chart <- list(
    x = range(x, finite = TRUE), y = range(y, finite = TRUE), ticks = ticks, aside = aside,
    arguments = utils::modifyList(arguments, list(...))
  )
  list(chart = chart, layers = layers)
}

# Every method of plot() ends here. autoplot() catches the signal, and so takes the scene undrawn.
show_scene <- function(scene, object) {
  signalCondition(structure(list(scene = scene), class = c("spherewarp_scene", "condition")))
  draw_scene(scene)
  invisible(object)
}

# What the pictures of the sphere share: the frame, coastlines, shading and keys.

# The hues are from Okabe and Ito's palette, which colour-blind readers can tell apart.
ink <- list(
  text = "grey15", faint = "grey88", coast = "grey55", grid = "#5B7FA3", predicted = "#0072B2",
  observed = "#D55E00", series = c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
)

# Sets graphical parameters until the caller exits.
local_par <- function(..., frame = parent.frame()) {
  old <- graphics::par(...)
  defer(function() graphics::par(old), frame)
}

open_view <- function(view, frame = parent.frame()) {
  margins <- if (view$kind == "region") c(4.6, 3.2, 2.2, 1) else c(3.6, 0.8, 2.2, 0.8)
  local_par(mar = margins, frame = frame)
  graphics::plot.new()
  graphics::plot.window(view$limits[, 1], view$limits[, 2], asp = 1, xaxs = "i", yaxs = "i")
  clip_to(view)
}

clip_to <- function(view) do.call(graphics::clip, as.list(view$limits))

# Lines of text, as a distance on the page.
lines_high <- function(lines) graphics::yinch(lines * graphics::par("csi"))

draw_path <- function(view, path, ...) graphics::lines(project_path(view, path), ...)

draw_graticule <- function(view, col = ink$faint) {
  draw_path(view, graticule_path(graticule_levels(view, 6)), col = col, lwd = 0.6)
}

draw_coastlines <- function(view, wanted, col = ink$coast) {
  if (!wanted || !requireNamespace("maps", quietly = TRUE)) return()
  # Borders help to place a region, and only clutter the whole world.
  world <- maps::map("world", interior = view$kind == "region", plot = FALSE)
  draw_path(view, places(world$x, world$y), col = col, lwd = 0.6)
}

# The matrix that interpolates linearly from the middles of some cells to those of finer ones.
refinement <- function(coarse, fine) {
  position <- pmin(pmax((fine - coarse[1]) / (coarse[2] - coarse[1]), 0), length(coarse) - 1)
  pmax(1 - abs(outer(position, seq_along(coarse) - 1, "-")), 0)
}

# Fills the view with bands of a function of place, and adds their key. The function is taken on a
# coarse grid and interpolated, which keeps the edges of the bands crisp in print.
draw_shading <- function(view, value_at, breaks_for, palette, label, format = identity) {
  coarse <- page_grid(view, 160)
  values <- matrix(value_at(coarse$at), length(coarse$x))
  values[!is.finite(values)] <- 0
  breaks <- breaks_for(values[coarse$inside])
  colors <- palette(length(breaks) - 1)
  fine <- page_axes(view, 1600)
  values <- refinement(coarse$x, fine$x) %*% values %*% t(refinement(coarse$y, fine$y))
  bands <- findInterval(values, breaks, all.inside = TRUE)
  bands[outer(abs(fine$x), view$half_width(fine$y), ">")] <- NA
  pixels <- matrix(colors[bands], ncol = length(fine$x), byrow = TRUE)[rev(seq_along(fine$y)), ]
  box <- view$limits
  graphics::rasterImage(pixels, box[1, 1], box[1, 2], box[2, 1], box[2, 2], interpolate = FALSE)
  draw_color_bar(view, format(breaks), colors, label)
}

# Where keys go: below the picture, and below a region's labels.
key_height <- function(view) view$limits[1, 2] - lines_high(if (view$kind == "region") 2.1 else 1)

draw_color_bar <- function(view, labels, colors, title) {
  edges <- view$limits[1, 1] + diff(view$limits[, 1]) * seq(0.25, 0.75, length.out = length(labels))
  top <- key_height(view) + lines_high(0.25)
  bottom <- top - lines_high(0.5)
  graphics::rect(edges[-length(edges)], bottom, edges[-1], top, col = colors, border = NA, xpd = NA)
  graphics::rect(min(edges), bottom, max(edges), top, border = ink$text, lwd = 0.6, xpd = NA)
  room <- 1.4 * max(graphics::strwidth(labels, cex = 0.75)) / diff(edges)[1]
  shown <- seq(1, length(labels), by = ceiling(room))
  annotate(edges[shown], bottom - lines_high(0.5), labels[shown])
  annotate(mean(edges), bottom - lines_high(1.35), title, cex = 0.85)
  clip_to(view)
}

annotate <- function(x, y, labels, cex = 0.75, ...) {
  if (length(labels) > 0) graphics::text(x, y, labels, cex = cex, col = ink$text, xpd = NA, ...)
}

degree_labels <- function(degrees, sides) {
  side <- ifelse(abs(degrees) %in% c(0, 180), "", sides[1 + (degrees > 0)])
  sprintf("%s\u00b0%s", format(abs(degrees), trim = TRUE, drop0trailing = TRUE), side)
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
  labels <- degree_labels(wrap_longitude(lon$degrees), c("W", "E"))
  annotate(lon$at, view$limits[1, 2] - lines_high(0.6), labels)
  labels <- degree_labels(lat$degrees, c("S", "N"))
  annotate(view$limits[1, 1] - graphics::xinch(0.05), lat$at, labels, adj = 1)
}

close_view <- function(view, main) {
  if (view$kind == "region") graphics::lines(view$horizon, col = ink$text, lwd = 0.6)
  graphics::polygon(view$outline, border = ink$text, lwd = 0.9, xpd = NA)
  if (view$kind == "region") draw_graticule_labels(view)
  annotate(mean(view$limits[, 1]), view$limits[2, 2] + lines_high(1), main, cex = 1, font = 2)
}

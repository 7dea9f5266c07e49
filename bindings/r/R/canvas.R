# What the pictures of the sphere share: the frame, coastlines, labels and the place of keys.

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
  remember_view(view)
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

# Where keys go: below the picture, and below a region's labels.
key_height <- function(view) view$limits[1, 2] - lines_high(if (view$kind == "region") 2.1 else 1)

# A share of the way along the row of keys, which may be wider than a narrow picture.
key_across <- function(view, share) {
  width <- min(max(diff(view$limits[, 1]), graphics::xinch(5)), diff(graphics::par("usr")[1:2]))
  mean(view$limits[, 1]) + (share - 0.5) * width
}

# The key to a symbol, at the right, with a line or two of text.
draw_mark_key <- function(view, lines, pch, col) {
  x <- key_across(view, 0.89)
  graphics::points(x, key_height(view), pch = pch, cex = 0.8, col = col, xpd = NA)
  annotate(x, key_height(view) - lines_high(0.05 + 0.7 * seq_along(lines)), lines)
  clip_to(view)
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
  sky <- isTRUE(view$mirrored)
  east <- if (sky) lon$degrees %% 360 else wrap_longitude(lon$degrees)
  labels <- degree_labels(east, if (sky) c("", "") else c("W", "E"))
  shown <- spaced(lon$at, labels, through = which.min(abs(east)))
  annotate(lon$at[shown], view$limits[1, 2] - lines_high(0.6), labels[shown])
  labels <- degree_labels(lat$degrees, c("S", "N"))
  if (sky) labels <- sprintf("%g\u00b0", lat$degrees)
  annotate(view$limits[1, 1] - graphics::xinch(0.05), lat$at, labels, adj = 1)
}

close_view <- function(view, main) {
  draw_boundaries(view)
  if (view$kind == "region") graphics::lines(view$horizon, col = ink$text, lwd = 0.6)
  graphics::polygon(view$outline, border = ink$text, lwd = 0.9, xpd = NA)
  if (view$kind == "region") draw_graticule_labels(view)
  annotate(mean(view$limits[, 1]), view$limits[2, 2] + lines_high(1), main, cex = 1, font = 2)
}

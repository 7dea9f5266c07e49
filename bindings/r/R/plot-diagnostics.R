# Pictures of residuals, and of the rows that sway a fit.

# For each row that was not omitted: its label, place, standardised residual and any diagnostics.
diagnosed_rows <- function(model) {
  pairs <- pairs_of(model)
  data <- data_handle(pairs)
  count <- nrow(pairs$x$values)
  standard <- if_available(c_model_loo_residuals(model$handle, data, count))
  rows <- data.frame(
    number = original_rows(pairs, seq_len(count)), doubted = is_doubted(model),
    length = sqrt(colSums((standard %||% scaled_residuals(model, data))^2))
  )
  rows$label <- rownames(pairs$x$values) %||% rows$number
  structure(rows, left_out = !is.null(standard))
}

# Without leave-one-out residuals, the model's own concentration is the yardstick.
scaled_residuals <- function(model, data) {
  weights <- model$pairs$weights %||% 1
  precision <- model$concentration * weights / mean(weights[weights > 0])
  c_model_residuals(model$handle, data, nrow(model$pairs$x$values)) * rep(sqrt(precision), each = 2)
}

residual_title <- function(rows) {
  if (attr(rows, "left_out")) "Standardised residual, left out" else "Standardised residual"
}

row_colors <- function(rows, col) {
  ifelse(rows$doubted, c(col, ink$observed, ink$observed)[2], c(col, ink$predicted)[1])
}

extreme_rows <- function(sizes) utils::head(order(sizes, decreasing = TRUE, na.last = NA), 3)

# Marks the rows, with a cross for a doubted one, and names the three of the greatest size.
draw_rows <- function(x, y, rows, col, sizes = y) {
  shapes <- ifelse(rows$doubted, 4, 16)
  graphics::points(x, y, pch = shapes, col = row_colors(rows, col), cex = symbol_size(rows) + 0.1)
  top <- extreme_rows(sizes)
  across <- graphics::grconvertX(x[top], to = "npc")
  annotate(x[top], y[top], rows$label[top], pos = ifelse(across > 0.5, 2, 4), offset = 0.3)
}

open_diagnostic <- function(x, y, defaults, ..., frame = parent.frame()) {
  if (!any(is.finite(y))) abort("this model has too few rows to diagnose", kind = "unavailable")
  local_par(mar = c(4, 4.4, 2.2, 1), mgp = c(2.6, 0.6, 0), tcl = -0.3, frame = frame)
  open_chart(range(0, x, finite = TRUE), c(0, y), defaults, ...)
}

# A gross error must not flatten the rest, so a long axis is logarithmic beyond its first part.
long_axis <- function(lengths) {
  if (!any(lengths > 20, na.rm = TRUE)) return(list(at = identity, draw = function() NULL))
  at <- function(length) ifelse(length > 5, 5 + log(pmax(length, 5) / 5), length)
  ticks <- c(0:5, if (max(lengths, na.rm = TRUE) < 100) c(10, 20, 50) else 10^(2:15))
  list(at = at, yaxt = "n", draw = function() {
    graphics::axis(2, at(ticks), sprintf("%g", ticks), las = 1)
  })
}

# The length of a pair of standard normal numbers, at some probabilities.
rayleigh <- function(share) sqrt(stats::qchisq(share, 2))

plot_quantiles <- function(model, col, ...) {
  rows <- diagnosed_rows(model)
  title <- residual_title(rows)
  rows <- rows[order(rows$length, na.last = NA), ]
  ranks <- seq_len(nrow(rows))
  expected <- rayleigh(stats::ppoints(nrow(rows)))
  band <- lapply(c(0.025, 0.975), function(p) rayleigh(stats::qbeta(p, ranks, rev(ranks))))
  axis <- long_axis(rows$length)
  defaults <- list(xlab = "Length expected of normal errors", ylab = title, yaxt = axis$yaxt)
  open_diagnostic(expected, axis$at(c(rows$length, band[[2]])), defaults, ...)
  axis$draw()
  graphics::polygon(
    c(expected, rev(expected)), axis$at(c(band[[1]], rev(band[[2]]))), col = ink$faint, border = NA
  )
  graphics::lines(expected, axis$at(expected), col = ink$coast)
  draw_rows(expected, axis$at(rows$length), rows, col)
  draw_doubted_key(rows, col, "topleft")
}

draw_doubted_key <- function(rows, col, where) {
  if (!any(rows$doubted)) return()
  color <- row_colors(list(doubted = TRUE), col)
  graphics::legend(where, "Doubted", pch = 4, col = color, bty = "n", cex = 0.85)
}

plot_leverage <- function(model, col, ...) {
  rows <- diagnosed_rows(model)
  leverage <- row_diagnostic(model, "leverage")
  axis <- long_axis(rows$length)
  defaults <- list(xlab = "Leverage", ylab = residual_title(rows), yaxt = axis$yaxt)
  open_diagnostic(leverage, axis$at(rows$length), defaults, ...)
  axis$draw()
  graphics::abline(h = rayleigh(0.95), col = ink$coast, lty = 2)
  draw_rows(leverage, axis$at(rows$length), rows, col, row_diagnostic(model, "cook_distance"))
  draw_doubted_key(rows, col, "topright")
}

plot_influence <- function(model, col, ...) {
  rows <- diagnosed_rows(model)
  distance <- row_diagnostic(model, "cook_distance")
  open_diagnostic(rows$number, distance, list(xlab = "Row", ylab = ""), ...)
  side_title("Cook's distance", ..., line = 3.3)
  graphics::segments(rows$number, 0, y1 = distance, col = row_colors(rows, col), lwd = 0.8)
  draw_rows(rows$number, distance, rows, col)
}

# Each row's residual, as an arrow from its predictor or, for pairs, from its prediction.
draw_residuals <- function(model, view, style) {
  pairs <- model$pairs
  at <- lonlat_of(pairs$x)
  at <- places(at[, 1], at[, 2])
  key <- plain_key("Residual", style$units)
  if (is.null(model$duration)) {
    vectors <- t(c_model_residuals(model$handle, data_handle(pairs), nrow(at))) / radian
    at <- image_of(model, at)
    key <- angle_key("Residual")
  } else {
    vectors <- velocity_of(pairs$y) - predict_velocity(model, at, pairs$duration, pairs$radius)
  }
  draw_overlay(view, list(coastlines = style$coastlines))
  used <- stats::complete.cases(at, vectors)
  doubted <- is_doubted(model)
  kept <- used & !doubted
  colors <- row_colors(list(doubted = c(FALSE, TRUE)), style$col)
  graphics::points(view$project(at[kept, , drop = FALSE]), pch = 16, cex = symbol_size(at) / 2)
  graphics::points(view$project(at[doubted, , drop = FALSE]), pch = 4, cex = 0.8, col = colors[2])
  step <- 1.3 * arrow_grid(view, style$density)$step
  draw_vectors(
    view, at[kept, , drop = FALSE], vectors[kept, , drop = FALSE], step, key, style, col = colors[1]
  )
  draw_key_note(view, "Residuals")
  if (any(doubted)) draw_mark_key(view, "Doubted", 4, colors[2])
}

# The outline of a pole's confidence ellipse.
pole_outline <- function(pole) {
  rim <- c(ellipse_rims(t(pole$ellipse)))
  sphere_move(places(pole$lon, pole$lat), cbind(u = Re(rim), v = Im(rim)), 1, 1 / radian)
}

# The pole with its ellipse, unless that is so large that it has no outline.
pole_marks <- function(model, level) {
  pole <- euler_pole(model, level = level %||% 0.95)
  bounded <- !is.null(level) && pole$ellipse[["major"]] < 180
  list(at = places(pole$lon, pole$lat), outline = if (bounded) stats::na.omit(pole_outline(pole)))
}

draw_pole <- function(marks, view, style) {
  color <- c(style$col, ink$observed)[1]
  draw_overlay(view, style)
  if (!is.null(marks$outline)) draw_path(view, marks$outline, col = color, lwd = 1.5)
  graphics::points(view$project(marks$at), pch = 3, col = color, lwd = 1.5)
  region <- if (!is.null(marks$outline)) {
    sprintf(", with its %g%% region", 100 * style$level)
  } else if (!is.null(style$level)) {
    ", which the data do not bound"
  }
  draw_key_note(view, paste0("Euler pole", region))
}

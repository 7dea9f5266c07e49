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
row_layers <- function(x, y, rows, col, sizes = y) {
  page <- as_page(x, y)
  top <- extreme_rows(sizes)
  leftwards <- x[top] > max(0, x, na.rm = TRUE) / 2
  c(
    point_layer(page, ifelse(rows$doubted, 4, 16), row_colors(rows, col), symbol_size(rows) + 0.1),
    new_layer("text", page = page[top], label = rows$label[top], leftwards = leftwards)
  )
}

doubted_key <- function(doubted, col, where) {
  if (any(doubted)) legend_layer(where, "Doubted", 4, row_colors(list(doubted = TRUE), col), 0.8)
}

diagnostic_scene <- function(x, y, ...) {
  if (!any(is.finite(y))) abort("this model has too few rows to diagnose", kind = "unavailable")
  chart_scene(c(0, x), c(0, y), ...)
}

# A gross error must not flatten the rest, so a long axis is logarithmic beyond its first part.
long_axis <- function(lengths) {
  if (!any(lengths > 20, na.rm = TRUE)) return(list(at = identity, ticks = list()))
  at <- function(length) ifelse(length > 5, 5 + log(pmax(length, 5) / 5), length)
  ticks <- c(0:5, if (max(lengths, na.rm = TRUE) < 100) c(10, 20, 50) else 10^(2:15))
  list(at = at, ticks = list(y = list(at = at(ticks), labels = sprintf("%g", ticks))))
}

# The length of a pair of standard normal numbers, at some probabilities.
rayleigh <- function(share) sqrt(stats::qchisq(share, 2))

quantile_scene <- function(model, col, ...) {
  rows <- diagnosed_rows(model)
  titles <- list(xlab = "Length expected of normal errors", ylab = residual_title(rows))
  rows <- rows[order(rows$length, na.last = NA), ]
  ranks <- seq_len(nrow(rows))
  expected <- rayleigh(stats::ppoints(nrow(rows)))
  band <- lapply(c(0.025, 0.975), function(p) rayleigh(stats::qbeta(p, ranks, rev(ranks))))
  axis <- long_axis(rows$length)
  edges <- as_page(c(expected, rev(expected)), axis$at(c(band[[1]], rev(band[[2]]))))
  layers <- c(
    shape_layer(c(edges, NA), ink$faint),
    line_layer(as_page(expected, axis$at(expected)), ink$coast),
    row_layers(expected, axis$at(rows$length), rows, col), doubted_key(rows$doubted, col, "topleft")
  )
  diagnostic_scene(expected, axis$at(c(rows$length, band[[2]])), layers, titles, axis$ticks, ...)
}

leverage_scene <- function(model, col, ...) {
  rows <- diagnosed_rows(model)
  leverage <- row_diagnostic(model, "leverage")
  axis <- long_axis(rows$length)
  limit <- as_page(range(0, leverage, finite = TRUE), rayleigh(0.95))
  layers <- c(
    line_layer(limit, ink$coast, more = list(lty = 2)),
    row_layers(leverage, axis$at(rows$length), rows, col, row_diagnostic(model, "cook_distance")),
    doubted_key(rows$doubted, col, "topright")
  )
  titles <- list(xlab = "Leverage", ylab = residual_title(rows))
  diagnostic_scene(leverage, axis$at(rows$length), layers, titles, axis$ticks, ...)
}

influence_scene <- function(model, col, ...) {
  rows <- diagnosed_rows(model)
  distance <- row_diagnostic(model, "cook_distance")
  feet <- as_page(rows$number, 0)
  layers <- c(
    segment_layer(feet, as_page(rows$number, distance), row_colors(rows, col), 0.8),
    row_layers(rows$number, distance, rows, col)
  )
  titles <- list(xlab = "Row", ylab = "Cook's distance")
  diagnostic_scene(rows$number, distance, layers, titles, aside = 3.3, ...)
}

# Each row's residual, as an arrow from its predictor or, for pairs, from its prediction.
residual_layers <- function(model, view, style) {
  pairs <- pairs_of(model)
  at <- lonlat_of(pairs$x)
  at <- places(at[, 1], at[, 2])
  key <- plain_key("Residual", style$units)
  if (is.null(model$duration)) {
    vectors <- t(c_model_residuals(model$handle, data_handle(pairs), nrow(at))) / radian
    at <- image_of(model, at)
    key <- angle_key("Residual")
  } else {
    predicted <- predict_velocity(model, at, pairs$duration, pairs$radius)
    vectors <- (velocity_of(pairs$y) - predicted) / style$size
  }
  doubted <- is_doubted(model)
  kept <- stats::complete.cases(at, vectors) & !doubted
  tails <- at[kept, , drop = FALSE]
  colors <- row_colors(list(doubted = c(FALSE, TRUE)), style$col)
  step <- 1.3 * arrow_grid(view, style$density)$step
  c(
    overlay_layers(view, style["coastlines"]),
    place_layer(view, tails, 16, cex = symbol_size(at) / 2),
    place_layer(view, at[doubted, , drop = FALSE], 4, colors[2], 0.8),
    vector_layers(view, tails, vectors[kept, , drop = FALSE], step, key, style, col = colors[1]),
    note_layer("Residuals"), doubted_key(doubted, style$col, "right")
  )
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

pole_layers <- function(marks, view, style) {
  color <- c(style$col, ink$observed)[1]
  region <- if (!is.null(marks$outline)) {
    sprintf(", with its %g%% region", 100 * style$level)
  } else if (!is.null(style$level)) {
    ", which the data do not bound"
  }
  c(
    overlay_layers(view, style),
    if (!is.null(marks$outline)) path_layer(view, marks$outline, color, 1.5),
    place_layer(view, marks$at, 3, color, lwd = 1.5), note_layer(paste0("Euler pole", region))
  )
}

# The cross-validation curve and the objective's trace.

# Opens a plain chart, in which the user's arguments win over ours.
open_chart <- function(x, y, defaults, ...) {
  arguments <- utils::modifyList(c(defaults, type = "n", bty = "l", las = 1), list(...))
  do.call(graphics::plot.default, c(list(range(x), range(y, finite = TRUE)), arguments))
}

chart_par <- function(frame = parent.frame()) {
  local_par(mar = c(4, 5.4, 2.2, 1), mgp = c(2.4, 0.6, 0), tcl = -0.3, frame = frame)
}

# In its usual place, this title would run into the wide numbers on the axis.
side_title <- function(default, ylab = NULL, ..., line = 4.1) {
  if (is.null(ylab)) graphics::title(ylab = default, line = line)
}

plot_tuning <- function(model, col, ...) {
  table <- model$tuning %||% abort("only spherewarp_cv() gives this curve", kind = "unavailable")
  chosen <- model$second_order_lambda
  if (!is.null(chosen)) table <- table[table$second_order == chosen, ]
  table <- table[order(table$lambda), ]
  low <- pmax(table$error - table$se, table$error / 4)
  high <- table$error + table$se
  scales <- paste0(if (all(table$lambda > 0)) "x", if (all(table$error > 0)) "y", "")
  chart_par()
  decades <- min(table$lambda) > 0 && max(table$lambda) / min(table$lambda) >= 100
  defaults <- list(
    log = scales, xlab = expression("Penalty weight" ~ lambda), ylab = "",
    xaxt = if (decades) "n" else "s"
  )
  open_chart(table$lambda, c(table$error, low, high), defaults, ...)
  if (decades) {
    powers <- seq(floor(log10(min(table$lambda))), ceiling(log10(max(table$lambda))))
    graphics::axis(1, 10^powers, str2expression(paste0("10^", powers)))
  }
  side_title("Held-out squared error", ...)
  degrees <- sort(unique(table$degree))
  colors <- rep_len(col %||% ink$series, length(degrees))
  shapes <- rep_len(c(16, 17, 15, 18), length(degrees))
  for (i in seq_along(degrees)) {
    rows <- which(table$degree == degrees[i])
    graphics::segments(table$lambda[rows], low[rows], y1 = high[rows], col = colors[i])
    graphics::lines(
      table$lambda[rows], table$error[rows], type = "o", col = colors[i], pch = shapes[i], lwd = 1.5
    )
  }
  graphics::points(model$lambda, model$validation_error, cex = 2.2, col = ink$text)
  graphics::legend(
    "top", c(paste("Degree", degrees), "Chosen"), col = c(colors, ink$text), pch = c(shapes, 1),
    lty = c(rep(1, length(degrees)), NA), pt.cex = c(rep(1, length(degrees)), 1.8), bty = "n",
    cex = 0.9
  )
}

plot_trace <- function(model, col, ...) {
  trace <- reported(model, "trace")
  steps <- seq_along(trace) - (model$kind != "auto")
  chart_par()
  open_chart(steps, trace, list(xlab = "Iteration", ylab = "", xaxt = "n"), ...)
  graphics::axis(1, unique(round(pretty(steps))))
  side_title("Objective", ...)
  type <- if (length(trace) > 60) "l" else "o"
  graphics::lines(steps, trace, type = type, pch = 16, col = col %||% ink$predicted, lwd = 1.5)
}

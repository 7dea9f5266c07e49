# The cross-validation curve and the objective's trace.

tuning_scene <- function(model, col, ...) {
  table <- model$tuning %||% abort("only spherewarp_cv() gives this curve", kind = "unavailable")
  chosen <- model$second_order_lambda
  if (!is.null(chosen)) table <- table[table$second_order == chosen, ]
  table <- table[order(table$lambda), ]
  low <- pmax(table$error - table$se, table$error / 4)
  high <- table$error + table$se
  degrees <- sort(unique(table$degree))
  colors <- rep_len(col %||% ink$series, length(degrees))
  shapes <- rep_len(c(16, 17, 15, 18), length(degrees))
  curves <- lapply(seq_along(degrees), function(i) {
    at <- function(errors) as_page(table$lambda, errors)[table$degree == degrees[i]]
    c(
      segment_layer(at(low), at(high), colors[i]), line_layer(at(table$error), colors[i], 1.5),
      point_layer(at(table$error), shapes[i], colors[i])
    )
  })
  layers <- c(
    do.call(c, curves),
    point_layer(as_page(model$lambda, model$validation_error), 1, ink$text, 2.2),
    legend_layer(
      "top", c(paste("Degree", degrees), "Chosen"), c(shapes, 1), c(colors, ink$text),
      c(rep(1, length(degrees)), 1.8)
    )
  )
  arguments <- list(
    log = paste0(if (all(table$lambda > 0)) "x", if (all(table$error > 0)) "y", ""),
    xlab = expression("Penalty weight" ~ lambda), ylab = "Held-out squared error"
  )
  ticks <- list(x = decade_ticks(range(table$lambda)))
  chart_scene(table$lambda, c(table$error, low, high), layers, arguments, ticks, 4.1, ...)
}

# The powers of ten, if some ends are two or more of them apart.
decade_ticks <- function(ends) {
  if (ends[1] <= 0 || ends[2] / ends[1] < 100) return(NULL)
  powers <- seq(floor(log10(ends[1])), ceiling(log10(ends[2])))
  list(at = 10^powers, labels = str2expression(paste0("10^", powers)))
}

trace_scene <- function(model, col, ...) {
  trace <- reported(model, "trace")
  steps <- seq_along(trace) - (model$kind != "auto")
  page <- as_page(steps, trace)
  col <- c(col, ink$predicted)[1]
  layers <- c(line_layer(page, col, 1.5), if (length(trace) <= 60) point_layer(page, 16, col))
  ticks <- list(x = list(at = unique(round(pretty(steps)))))
  chart_scene(steps, trace, layers, list(xlab = "Iteration", ylab = "Objective"), ticks, 4.1, ...)
}

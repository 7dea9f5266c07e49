# Pictures of strain, and of its standard errors.

strain_pictures <- list(
  strain = list(column = "magnitude", rate = "Strain rate", total = "Strain"),
  dilatation = list(column = "dilatation", rate = "Dilatation rate", total = "Dilatation"),
  shear = list(column = "max_shear", rate = "Shear strain rate", total = "Shear strain")
)

strain_key <- function(model, picture, units, se) {
  name <- if (is.null(model$duration)) picture$total else picture$rate
  plain_key(if (se) paste("Standard error of", tolower(name)) else name, units)
}

# Strains under 1e-14 are rounding errors, of which a rotation has nothing else.
strain_at <- function(model, at, se.fit = FALSE) {
  strain <- strain_rate(model, at, se.fit)
  if (!se.fit) strain <- list(fit = strain)
  lapply(strain, function(part) replace(part, abs(part) < 1e-14 / (model$duration %||% 1), 0))
}

draw_strain <- function(model, view, style, which, se) {
  picture <- strain_pictures[[which]]
  value_at <- function(at) strain_at(model, at, se)[[if (se) "se.fit" else "fit"]][, picture$column]
  key <- strain_key(model, picture, style$units, se)
  signed <- which == "dilatation" && !se
  draw_shading(view, value_at, key, style, signed, cells = if (se) 36 else 100)
  draw_overlay(view, style)
  if (se) return()
  grid <- arrow_grid(view, style$density)
  strain <- if (!is.null(style$level)) if_available(strain_at(model, grid$at, TRUE))
  strain <- strain %||% strain_at(model, grid$at)
  # Which of the quantities that are linear in the data differ from zero.
  parts <- switch(which, dilatation = "dilatation", c("east", "cross", "north"))
  clear <- TRUE
  if (!is.null(strain$se.fit)) {
    reach <- critical_value(model, length(parts), style$level) * strain$se.fit
    clear <- rowSums((abs(strain$fit) > reach)[, parts, drop = FALSE]) > 0
  }
  if (which == "strain") {
    draw_principal_axes(view, grid, strain$fit, clear, key, style$scale)
  } else {
    graphics::points(view$project(grid$at)[!clear, , drop = FALSE],
                     pch = 4, cex = 0.4, col = ink$coast)
  }
  if (is.null(strain$se.fit)) return()
  label <- c("Could be 0", sprintf("at %g%%", 100 * style$level))
  draw_mark_key(view, label, if (which == "strain") 3 else 4, ink$coast)
}

# Crosses of the principal strains, whose arrows point out for extension and in for shortening.
draw_principal_axes <- function(view, grid, strain, clear, key, scale) {
  sizes <- pmax(abs(strain[, "greatest"]), abs(strain[, "least"]))
  reach <- scale %||% stats::quantile(sizes, 0.97, na.rm = TRUE, names = FALSE)
  if (!isTRUE(reach > 0)) return()
  gain <- 0.5 * grid$step / reach
  draw_pair <- function(middle, arm, extending, ...) {
    middle <- rep(middle, 2)
    ends <- middle + c(arm, -arm)
    outwards <- rep(extending, 2)
    tails <- ifelse(outwards, middle, ends)
    draw_arrows(tails, ifelse(outwards, ends, middle), 0.9 * grid$step, ...)
  }
  colors <- ifelse(clear, ink$text, "grey65")
  for (axis in c("greatest", "least")) {
    azimuth <- (strain[, "azimuth"] + 90 * (axis == "least")) * radian
    arms <- page_vectors(view, grid$at, cbind(sin(azimuth), cos(azimuth)) * abs(strain[, axis]))
    draw_pair(arms$tail, gain * arms$along, strain[, axis] > 0, col = colors)
  }
  mark <- key_mark(key, reach, scale)
  middle <- complex(real = key_across(view, 0.11), imaginary = key_height(view))
  draw_pair(middle, gain * mark$size, TRUE, xpd = NA)
  annotate(Re(middle), Im(middle) - lines_high(0.75), mark$label)
  clip_to(view)
}

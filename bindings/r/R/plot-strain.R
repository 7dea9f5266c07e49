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

# Strains under 1e-14 are rounding errors, of which a rotation has nothing else. They are counted in
# a unit of some `size`.
strain_at <- function(model, at, size, se.fit = FALSE) {
  strain <- strain_rate(model, at, se.fit)
  if (!se.fit) strain <- list(fit = strain)
  lapply(strain, function(part) {
    part[abs(part) < 1e-14 / (model$duration %||% 1)] <- 0
    part / rep(ifelse(colnames(part) == "azimuth", 1, size), each = nrow(part))
  })
}

strain_layers <- function(model, view, style, which, se) {
  picture <- strain_pictures[[which]]
  strain_of <- function(at, se.fit = FALSE) strain_at(model, at, style$size, se.fit)
  value_at <- function(at) strain_of(at, se)[[if (se) "se.fit" else "fit"]][, picture$column]
  key <- strain_key(model, picture, style$units, se)
  signed <- which == "dilatation" && !se
  shading <- shading_layer(view, value_at, key, style, signed, cells = if (se) 36 else 100)
  layers <- c(shading, overlay_layers(view, style))
  if (se) return(layers)
  grid <- arrow_grid(view, style$density)
  strain <- if (!is.null(style$level)) if_available(strain_of(grid$at, TRUE))
  strain <- strain %||% strain_of(grid$at)
  # Which of the quantities that are linear in the data differ from zero.
  parts <- switch(which, dilatation = "dilatation", c("east", "cross", "north"))
  clear <- TRUE
  if (!is.null(strain$se.fit)) {
    reach <- critical_value(model, length(parts), style$level) * strain$se.fit
    clear <- rowSums((abs(strain$fit) > reach)[, parts, drop = FALSE]) > 0
    label <- sprintf("Could be 0 at %g%%", 100 * style$level)
    symbol <- if (which == "strain") 3 else 4
    layers <- c(layers, legend_layer("right", label, symbol, ink$coast, 0.8))
  }
  if (which == "strain") return(c(layers, axis_layers(view, grid, strain$fit, clear, key, style)))
  c(layers, place_layer(view, grid$at[!clear, , drop = FALSE], 4, ink$coast, 0.4))
}

# Crosses of the principal strains, whose arrows point out for extension and in for shortening.
axis_layers <- function(view, grid, strain, clear, key, style) {
  sizes <- pmax(abs(strain[, "greatest"]), abs(strain[, "least"]))
  reach <- style$scale %||% stats::quantile(sizes, 0.97, na.rm = TRUE, names = FALSE)
  if (!isTRUE(reach > 0)) return(NULL)
  gain <- 0.5 * grid$step / reach
  pairs <- function(axis) {
    azimuth <- (strain[, "azimuth"] + 90 * (axis == "least")) * radian
    arms <- page_vectors(view, grid$at, cbind(sin(azimuth), cos(azimuth)) * abs(strain[, axis]))
    middle <- rep(arms$tail, 2)
    ends <- middle + gain * c(arms$along, -arms$along)
    outwards <- rep(strain[, axis] > 0, 2)
    colors <- ifelse(clear, ink$text, "grey65")
    tails <- ifelse(outwards, middle, ends)
    arrow_layer(tails, ifelse(outwards, ends, middle), 0.9 * grid$step, colors)
  }
  mark <- key_mark(key, reach, style$scale)
  c(pairs("greatest"), pairs("least"), scale_layer(mark, gain, 0.9 * grid$step, pair = TRUE))
}

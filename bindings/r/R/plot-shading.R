# Bands of colour over the sphere, and their key.
#
# A key is a function of the largest value to be shown. It gives the `title`, the `unit` in which
# the labels are counted, and perhaps their `format`.

sequential_colors <- c("#FFFFFF", "#E9F4E3", "#C4E5CF", "#98D2CF", "#6FB7D6", "#5896CC", "#6C75BD")

# A power of ten of some units, in the language of plotmath.
in_powers <- function(power, units) {
  if (is.null(units)) bquote(10^.(power)) else bquote(10^.(power) ~ .(sub("^1/", "/", units)))
}

# The key of a quantity in the user's units, with a power of ten if its numbers would be long.
plain_key <- function(name, units = NULL) {
  function(size) {
    power <- if (size == 0 || (size >= 0.01 && size < 1e5)) 0 else 3 * floor(log10(size) / 3)
    title <- if (is.null(units)) name else sprintf("%s (%s)", name, units)
    if (power != 0) {
      title <- as.expression(bquote(.(paste(name, "(")) * .(in_powers(power, units)) * ")"))
    }
    list(title = title, unit = 10^power, name = name, units = units)
  }
}

# The key of a quantity in the largest of some named units that leaves few zeros after the point.
named_key <- function(name, units) {
  function(size) {
    chosen <- units[min(which(size >= 0.1 * units), length(units))]
    title <- sprintf("%s (%s)", name, names(chosen))
    list(title = title, unit = unname(chosen), name = name, units = names(chosen), named = TRUE)
  }
}

# The key of an angle that is given in degrees.
angle_key <- function(name) {
  named_key(name, c(degrees = 1, arcsec = 1 / 3600, mas = 1 / 3.6e6, microarcsec = 1 / 3.6e9))
}

# The matrix that interpolates linearly from the middles of some cells to those of finer ones.
refinement <- function(coarse, fine) {
  position <- (fine - coarse[1]) / (coarse[2] - coarse[1]) + 1
  before <- pmin(pmax(floor(position), 1), length(coarse) - 1)
  weights <- matrix(0, length(fine), length(coarse))
  share <- position - before
  weights[cbind(seq_along(fine), c(before, before + 1))] <- c(1 - share, share)
  weights
}

# Bands of a function of place, with their key. The function is taken on a coarse grid. Where it is
# not finite, the page stays blank. A `signed` quantity has colours that diverge from zero.
shading_layer <- function(view, value_at, key, style, signed = FALSE, cells = 160) {
  coarse <- page_grid(view, cells)
  values <- matrix(value_at(coarse$at), length(coarse$x))
  known <- is.finite(values) & !beside_lines(view, coarse)
  seen <- values[known & coarse$inside]
  limits <- style$zlim %||% shading_limits(seen, signed)
  key <- key(max(abs(limits)))
  if (diff(limits) == 0) {
    return(note_layer(paste0(key$name, ": ", if (length(seen) > 0) "none" else "unknown")))
  }
  breaks <- key$unit * shading_breaks(limits / key$unit, exact = !is.null(style$zlim))
  new_layer(
    "shading", x = coarse$x, y = coarse$y, values = replace(values, !known, NA), breaks = breaks,
    colors = shading_colors(breaks, style$col, signed), title = key$title, unit = key$unit,
    format = key$format %||% function(at) sprintf("%g", signif(at, 3)),
    beyond = c(any(seen < min(breaks)), any(seen > max(breaks)))
  )
}

# The `values` of such a layer, interpolated to finer cells, which keeps its bands crisp in print.
refined_shading <- function(layer, view, cells) {
  fine <- page_axes(view, cells)
  refine <- function(grid) refinement(layer$x, fine$x) %*% grid %*% t(refinement(layer$y, fine$y))
  known <- !is.na(layer$values)
  cover <- if (all(known)) 1 else refine(known)
  fine$values <- refine(replace(layer$values, !known, 0)) / cover
  fine$values[outer(abs(fine$x), view$half_width(fine$y), ">") | cover < 0.5] <- NA
  fine
}

# A few extreme cells must not wash out the rest of a signed picture.
shading_limits <- function(values, signed) {
  if (length(values) == 0) return(c(0, 0))
  if (signed) c(-1, 1) * stats::quantile(abs(values), 0.995, names = FALSE) else range(0, values)
}

shading_breaks <- function(limits, exact) {
  breaks <- zapsmall(pretty(limits, 8), 12)
  if (!exact || isTRUE(all.equal(range(breaks), limits))) return(breaks)
  zapsmall(seq(limits[1], limits[2], length.out = 11), 12)
}

shading_colors <- function(breaks, col, signed) {
  middles <- (breaks[-1] + breaks[-length(breaks)]) / 2
  if (is.null(col) && signed) {
    ramp <- grDevices::colorRamp(grDevices::hcl.colors(13, "RdBu", rev = TRUE)[2:12])
    return(grDevices::rgb(ramp((1 + middles / max(abs(breaks))) / 2), maxColorValue = 255))
  }
  grDevices::colorRampPalette(col %||% sequential_colors, alpha = TRUE)(length(middles))
}

# Arrows and their ellipses. An arrow points as the projection says, but its length on the page
# depends on its speed alone, so that one scale arrow serves the whole picture.

wind_layers <- function(map, view, style) {
  # Without a duration, this "velocity" is the displacement in degrees.
  radius <- if (is.null(map$duration)) 1 / radian else map$radius / style$size
  travel <- list(duration = map$duration %||% 1, radius = radius)
  velocity_at <- function(at) predict_velocity(map, at, travel$duration, travel$radius)
  key <- if (is.null(map$duration)) angle_key("Displacement") else plain_key("Speed", style$units)
  # Moves under 1e-15 radians are rounding errors.
  least <- 1e-15 * travel$radius / travel$duration
  speed_of <- function(velocity) {
    speed <- sqrt(rowSums(velocity^2))
    replace(speed, speed < least, 0)
  }
  grid <- arrow_grid(view, style$density)
  velocity <- velocity_at(grid$at)
  velocity <- velocity * (speed_of(velocity) > 0)
  ellipses <- if (!is.null(style$level)) wind_ellipses(map, grid$at, travel, style$level)
  c(
    shading_layer(view, function(at) speed_of(velocity_at(at)), key, style),
    overlay_layers(view, style),
    vector_layers(view, grid$at, velocity, grid$step, key, style, ellipses)
  )
}

# NULL for a model that has no standard errors, or too few rows for them.
wind_ellipses <- function(map, at, travel, level) {
  if (!inherits(map, "spherewarp")) return(NULL)
  options <- variance_options(map, NULL)
  covariance <- if_available(c_model_covariance_velocity(
    map$handle, at[, 1], at[, 2], travel$duration, travel$radius, codes$target[["mean"]], options
  ))
  if (!is.null(covariance)) covariance_ellipse(t(covariance), level, map)
}

# The places of evenly spread arrows, and the `step` between them on the page.
arrow_grid <- function(view, density) {
  share <- if (is_close(view)) 0.45 else if (view$kind == "globe") 0.6 else 1
  grid <- page_grid(view, density * share)
  list(at = grid$at[grid$inside, , drop = FALSE], step = grid$step)
}

# Each vector's `tail` on the page, the vector `along` the page at its own length, and the `turn`
# from a page with east to the right and north up.
page_vectors <- function(view, at, vectors) {
  given <- as_page(vectors)
  heading <- ifelse(is.finite(given) & given != 0, given / Mod(given), 1)
  nudged <- function(by) {
    as_page(view$project(sphere_move(at, cbind(u = Re(heading), v = Im(heading)) * by, 1, 1)))
  }
  tail <- as_page(view$project(at))
  ahead <- nudged(1e-7) - tail
  # At the edge of a map, a step forwards may come in at the other side.
  ahead <- ifelse(is.finite(ahead) & Mod(ahead) < 0.1, ahead, tail - nudged(-1e-7))
  ahead <- ahead / Mod(ahead)
  handed <- if (isTRUE(view$mirrored)) Conj else identity
  list(tail = tail, along = ahead * Mod(given), turn = function(z) ahead * handed(z / heading))
}

# Arrows of about a `step` in length, any ellipses at their tips, and the keys to both.
vector_layers <- function(view, at, vectors, step, key, style, ellipses = NULL, col = ink$text) {
  arrows <- page_vectors(view, at, vectors)
  # The scale lets all but the largest arrows and ellipses keep clear of their neighbours.
  large <- function(sizes, share) stats::quantile(sizes, share, na.rm = TRUE, names = FALSE)
  reach <- large(Mod(arrows$along), 0.97) / 1.15
  if (!is.null(ellipses)) reach <- max(reach, 2.2 * large(ellipses[, "major"], 0.85))
  if (!is.null(style$scale)) reach <- style$scale / 1.5
  if (!isTRUE(reach > 0)) return(NULL)
  gain <- step / reach
  tips <- arrows$tail + gain * arrows$along
  # A whole sphere has no frame to cut off an arrow that leaves it.
  if (view$kind != "region") tips[which(!on_sphere(view, cbind(Re(tips), Im(tips))))] <- NA
  regions <- if (!is.null(ellipses)) {
    rims <- c(t(tips + gain * arrows$turn(ellipse_rims(ellipses))))
    rims[which(!on_sphere(view, cbind(Re(rims), Im(rims))))] <- NA
    label <- sprintf("%g%% region", 100 * style$level)
    c(line_layer(rims, ink$observed, 0.6), legend_layer("right", label, 1, ink$observed, 1.6))
  }
  mark <- key_mark(key, 1.5 * reach, style$scale)
  c(regions, arrow_layer(arrows$tail, tips, step, col), scale_layer(mark, gain, step))
}

# A row for each ellipse: its rim about the origin, and then NA.
ellipse_rims <- function(ellipses) {
  turn <- c(seq(0, 2 * pi, length.out = 37), NA)
  rims <- outer(ellipses[, "major"], cos(turn)) + 1i * outer(ellipses[, "minor"], sin(turn))
  rims * exp(1i * (90 - ellipses[, "azimuth"]) * radian)
}

# The round number, of 1, 2 and 5 times a power of ten, that is nearest to a size.
round_size <- function(size) {
  sizes <- c(1, 2, 5, 10) * 10^floor(log10(size))
  sizes[which.min(abs(log(sizes / size)))]
}

# The size of a mark in a key, which is round unless it is `given`, and its label.
key_mark <- function(key, about, given = NULL) {
  key <- key(given %||% about)
  unit <- if (isTRUE(key$named)) key$unit else 1
  count <- if (is.null(given)) round_size(about / unit) else given / unit
  label <- paste(c(sprintf("%g", count), sub("^1/", "/", key$units)), collapse = " ")
  if (unit != key$unit) {
    power <- 3 * floor(log10(count) / 3 + 1e-9)
    counted <- in_powers(power, key$units)
    label <- as.expression(bquote(.(sprintf("%g", count / 10^power)) %*% .(counted)))
  }
  list(size = count * unit, label = label)
}

# The key to the length of arrows: one arrow, or a `pair` that point away from each other.
scale_layer <- function(mark, gain, step, pair = FALSE) {
  length <- mark$size * gain * (1 + pair)
  new_layer("scale", length = length, step = step, label = mark$label, pair = pair)
}

# The arrows of that key, about a place on the page.
scale_arrows <- function(layer, middle) {
  ends <- middle + c(-0.5, 0.5) * layer$length
  if (layer$pair) return(arrow_layer(rep(middle, 2), ends, layer$step))
  arrow_layer(ends[1], ends[2], layer$step)
}

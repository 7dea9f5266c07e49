# Arrows and their ellipses. An arrow points as the projection says, but its length on the page
# depends on its speed alone, so that one scale arrow serves the whole picture. The page is taken as
# the complex plane.

draw_winds <- function(map, view, style) {
  # Without a duration, this "velocity" is the displacement in degrees.
  travel <- list(duration = map$duration %||% 1, radius = map$radius %||% (1 / radian))
  velocity_at <- function(at) predict_velocity(map, at, travel$duration, travel$radius)
  key <- if (is.null(map$duration)) angle_key("Displacement") else plain_key("Speed", style$units)
  # Moves under 1e-15 radians are rounding errors.
  least <- 1e-15 * travel$radius / travel$duration
  speed_of <- function(velocity) {
    speed <- sqrt(rowSums(velocity^2))
    replace(speed, speed < least, 0)
  }
  draw_shading(view, function(at) speed_of(velocity_at(at)), key, style)
  draw_overlay(view, style)

  grid <- arrow_grid(view, style$density)
  velocity <- velocity_at(grid$at)
  ellipses <- if (!is.null(style$level)) wind_ellipses(map, grid$at, travel, style$level)
  draw_vectors(view, grid$at, velocity * (speed_of(velocity) > 0), grid$step, key, style, ellipses)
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
  grid <- page_grid(view, density * c(map = 1, globe = 0.6, region = 0.45)[[view$kind]])
  list(at = grid$at[grid$inside, , drop = FALSE], step = grid$step)
}

# Each vector's `tail` on the page, the vector `along` the page at its own length, and the `turn`
# from a page with east to the right and north up.
page_vectors <- function(view, at, vectors) {
  as_page <- function(at) c(view$project(at) %*% c(1, 1i))
  given <- complex(real = vectors[, 1], imaginary = vectors[, 2])
  heading <- ifelse(is.finite(given) & given != 0, given / Mod(given), 1)
  nudged <- function(by) {
    as_page(sphere_move(at, cbind(u = Re(heading), v = Im(heading)) * by, 1, 1))
  }
  tail <- as_page(at)
  ahead <- nudged(1e-7) - tail
  # At the edge of a map, a step forwards may come in at the other side.
  ahead <- ifelse(is.finite(ahead) & Mod(ahead) < 0.1, ahead, tail - nudged(-1e-7))
  ahead <- ahead / Mod(ahead)
  handed <- if (isTRUE(view$mirrored)) Conj else identity
  list(tail = tail, along = ahead * Mod(given), turn = function(z) ahead * handed(z / heading))
}

# Draws arrows of about a `step` in length, any ellipses at their tips, and the keys to both.
draw_vectors <- function(view, at, vectors, step, key, style, ellipses = NULL, col = ink$text) {
  arrows <- page_vectors(view, at, vectors)
  # The scale lets all but the largest arrows and ellipses keep clear of their neighbours.
  large <- function(sizes, share) stats::quantile(sizes, share, na.rm = TRUE, names = FALSE)
  reach <- large(Mod(arrows$along), 0.97) / 1.15
  if (!is.null(ellipses)) reach <- max(reach, 2.2 * large(ellipses[, "major"], 0.85))
  if (!is.null(style$scale)) reach <- style$scale / 1.5
  if (!isTRUE(reach > 0)) return()
  gain <- step / reach
  tips <- arrows$tail + gain * arrows$along
  # A whole sphere has no frame to cut off an arrow that leaves it.
  if (view$kind != "region") tips[which(!on_sphere(view, cbind(Re(tips), Im(tips))))] <- NA
  if (!is.null(ellipses)) {
    rims <- t(tips + gain * arrows$turn(ellipse_rims(ellipses)))
    rims[which(!on_sphere(view, cbind(c(Re(rims)), c(Im(rims)))))] <- NA
    graphics::lines(Re(c(rims)), Im(c(rims)), col = ink$observed, lwd = 0.6)
    draw_ellipse_key(view, style$level)
  }
  draw_arrows(arrows$tail, tips, step, col = col)
  draw_scale_arrow(view, key, style$scale, reach, step)
}

# A row for each ellipse: its rim about the origin, and then NA.
ellipse_rims <- function(ellipses) {
  turn <- c(seq(0, 2 * pi, length.out = 37), NA)
  rims <- outer(ellipses[, "major"], cos(turn)) + 1i * outer(ellipses[, "minor"], sin(turn))
  rims * exp(1i * (90 - ellipses[, "azimuth"]) * radian)
}

draw_ellipse_key <- function(view, level) {
  turn <- seq(0, 2 * pi, length.out = 37)
  x <- key_across(view, 0.89)
  y <- key_height(view)
  size <- lines_high(0.25)
  graphics::polygon(
    x + 1.4 * size * cos(turn), y + size * sin(turn), border = ink$observed, lwd = 0.8, xpd = NA
  )
  annotate(x, y - lines_high(0.75), sprintf("%g%% region", 100 * level))
  clip_to(view)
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

draw_scale_arrow <- function(view, key, given, reach, step) {
  mark <- key_mark(key, 1.5 * reach, given)
  middle <- complex(real = key_across(view, 0.11), imaginary = key_height(view))
  half <- mark$size * step / reach / 2
  draw_arrows(middle - half, middle + half, step, xpd = NA)
  annotate(Re(middle), Im(middle) - lines_high(0.75), mark$label)
  clip_to(view)
}

# Heads shrink with short arrows, which graphics::arrows() cannot do.
draw_arrows <- function(tail, tip, step, col = ink$text, ...) {
  shown <- which(Mod(tip - tail) > 0)
  col <- rep_len(col, length(tip))[shown]
  tail <- tail[shown]
  tip <- tip[shown]
  head <- (tail - tip) * pmin(0.5, 0.24 * step / Mod(tail - tip))
  neck <- tip + 0.7 * head
  graphics::segments(Re(tail), Im(tail), Re(neck), Im(neck), col = col, lwd = 0.8, ...)
  corners <- c(rbind(tip, tip + head * (1 + 0.36i), neck, tip + head * (1 - 0.36i), tip * NA))
  graphics::polygon(Re(corners), Im(corners), col = col, border = NA, ...)
}

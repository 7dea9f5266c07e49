# Arrows and their ellipses. Both are paths on the sphere, so they follow the projection.

draw_winds <- function(map, view, layers, density, level, units) {
  # Without a duration, this "velocity" is the displacement in degrees.
  travel <- list(duration = map$duration %||% 1, radius = map$radius %||% (1 / radian))
  velocity_at <- function(at, ...) {
    predict(map, at, type = "velocity", duration = travel$duration, radius = travel$radius, ...)
  }
  title <- if (is.null(map$duration)) "Displacement (degrees)" else "Speed"
  if (!is.null(map$duration) && !is.null(units)) title <- sprintf("Speed (%s)", units)
  draw_shading(
    view, function(at) sqrt(rowSums(velocity_at(at)^2)),
    function(speeds) pretty(c(0, max(speeds, 1e-12)), 8),
    function(count) grDevices::colorRampPalette(speed_colors)(count), title
  )
  draw_overlay(view, layers)

  grid <- page_grid(view, density * c(map = 1, globe = 0.6, region = 0.45)[[view$kind]])
  at <- grid$at[grid$inside, , drop = FALSE]
  velocity <- velocity_at(at)
  uncertain <- identical(map$kind, "auto") && !is.null(level)
  ellipses <- if (uncertain) covariance_ellipse(velocity_at(at, se.fit = TRUE)$covariance, level)
  # The scale lets all but the largest arrows and ellipses keep clear of their neighbours.
  large <- function(sizes, share) stats::quantile(sizes, share, na.rm = TRUE, names = FALSE)
  reach <- large(sqrt(rowSums(velocity^2)), 0.97) / 1.15
  if (uncertain) reach <- max(reach, 2.2 * large(ellipses[, "major"], 0.85))
  if (!isTRUE(reach > 1e-12)) return()
  tip_of <- tip_finder(at, gain = grid$step / reach)
  if (uncertain) {
    draw_path(view, ellipse_path(velocity, ellipses, tip_of), col = ink$observed, lwd = 0.6)
    draw_ellipse_key(view, level)
  }
  draw_arrows(view, view$project(at), view$project(tip_of(velocity)), grid$step)
}

speed_colors <- c("#FFFFFF", "#E9F4E3", "#C4E5CF", "#98D2CF", "#6FB7D6", "#5896CC", "#6C75BD")

# Gives the function that finds the ends of arrows from some of the places, at `gain` radians for a
# unit of speed. No arrow is drawn longer than a radian.
tip_finder <- function(at, gain) {
  function(velocity, rows = seq_len(nrow(at))) {
    move <- velocity * gain
    move <- move / pmax(1, sqrt(rowSums(move^2)))
    sphere_move(at[rows, , drop = FALSE], cbind(u = move[, 1], v = move[, 2]), 1, 1)
  }
}

ellipse_path <- function(centers, ellipses, tip_of) {
  turn <- c(seq(0, 2 * pi, length.out = 37), NA)
  rows <- rep(seq_len(nrow(centers)), each = length(turn))
  along <- ellipses[rows, "major"] * cos(turn)
  across <- ellipses[rows, "minor"] * sin(turn)
  azimuth <- ellipses[rows, "azimuth"] * radian
  east <- along * sin(azimuth) + across * cos(azimuth)
  north <- along * cos(azimuth) - across * sin(azimuth)
  tip_of(centers[rows, ] + cbind(east, north), rows)
}

draw_ellipse_key <- function(view, level) {
  turn <- seq(0, 2 * pi, length.out = 37)
  x <- view$limits[1, 1] + 0.75 * diff(view$limits[, 1]) + lines_high(1.6)
  y <- key_height(view)
  size <- lines_high(0.25)
  graphics::polygon(
    x + 1.4 * size * cos(turn), y + size * sin(turn), border = ink$observed, lwd = 0.8, xpd = NA
  )
  annotate(x + 2.4 * size, y, sprintf("%g%% region", 100 * level), adj = 0)
  clip_to(view)
}

# Heads shrink with short arrows, which graphics::arrows() cannot do.
draw_arrows <- function(view, from, to, step) {
  tail <- complex(real = from[, 1], imaginary = from[, 2])
  tip <- complex(real = to[, 1], imaginary = to[, 2])
  # An arrow that leaves one side of a map would be drawn right across it.
  shown <- which(Mod(tip - tail) > 0 & Mod(tip - tail) < min(6 * step, diff(view$limits[, 1]) / 2))
  tail <- tail[shown]
  tip <- tip[shown]
  head <- (tail - tip) * pmin(0.5, 0.24 * step / Mod(tail - tip))
  neck <- tip + 0.7 * head
  graphics::segments(Re(tail), Im(tail), Re(neck), Im(neck), col = ink$text, lwd = 0.8)
  corners <- c(rbind(tip, tip + head * (1 + 0.36i), neck, tip + head * (1 - 0.36i), tip * NA))
  graphics::polygon(Re(corners), Im(corners), col = ink$text, border = NA)
}

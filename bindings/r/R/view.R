# Views of the sphere. Each has `project` from places to the page, which gives NA for a hidden one,
# and `locate` back again. At height y the sphere reaches `half_width(y)` to either side.
# A view of the sky is `mirrored`, since it is seen from inside.

radian <- pi / 180

places <- function(lon, lat) cbind(lon = as.double(lon), lat = as.double(lat))

wrap_longitude <- function(lon) lon - 360 * round(lon / 360)

# The orthographic projection.
globe_view <- function(center) {
  lon <- center[1]
  up <- if (center[2] > 0) c(lon + 180, 90 - center[2]) else c(lon, 90 + center[2])
  axes <- as_xyz(places(wrap_longitude(c(lon + 90, up[1], lon)), c(0, up[2], center[2])))
  turn <- seq(0, 2 * pi, length.out = 361)
  list(
    kind = "globe", center = center, limits = cbind(c(-1, 1), c(-1, 1)),
    outline = cbind(cos(turn), sin(turn)),
    project = function(at) {
      seen <- as_xyz(at) %*% t(axes)
      seen[which(seen[, 3] < 0), ] <- NA
      seen[, 1:2, drop = FALSE]
    },
    half_width = function(y) sqrt(pmax(0, 1 - y^2)),
    locate = function(page) {
      seen <- cbind(page, sqrt(pmax(0, 1 - rowSums(page^2))))
      as_lonlat((seen / sqrt(rowSums(seen^2))) %*% axes)
    }
  )
}

# The Equal Earth projection of Savric, Patterson and Jenny, which keeps areas true.
equal_earth <- function(lat) {
  powers <- c(1, 3, 7, 9)
  terms <- c(1.340264, -0.081106, 0.000893, 0.003796)
  theta <- asin(sqrt(3) / 2 * sin(lat * radian))
  slope <- c(outer(theta, powers - 1, "^") %*% (powers * terms))
  list(
    height = c(outer(theta, powers, "^") %*% terms),
    per_degree = 2 / sqrt(3) * cos(theta) / slope * radian
  )
}

map_view <- function(center) {
  lats <- seq(-90, 90, by = 0.25)
  edge <- equal_earth(lats)
  east <- cbind(180 * edge$per_degree, edge$height)
  outline <- rbind(east, -east)
  list(
    kind = "map", center = center, limits = apply(outline, 2, range),
    outline = outline, seam = TRUE,
    project = function(at) {
      parallel <- equal_earth(at[, 2])
      cbind(wrap_longitude(at[, 1] - center[1]) * parallel$per_degree, parallel$height)
    },
    half_width = stats::approxfun(edge$height, 180 * edge$per_degree, rule = 2),
    locate = function(page) {
      lat <- stats::approx(edge$height, lats, page[, 2], rule = 2)$y
      places(wrap_longitude(page[, 1] / equal_earth(lat)$per_degree + center[1]), lat)
    }
  )
}

# Longitude and latitude as plain axes, with true shapes along the middle parallel. It alone can
# `unproject` the page to longitudes that run on from `xlim[1]` with no jump.
lonlat_view <- function(xlim, ylim, sky) {
  center <- c(mean(xlim), mean(ylim))
  # Nearer to a pole than this, a band about it would be taller than it is wide.
  shrink <- cos(min(abs(center[2]), 80) * radian)
  across <- shrink * radian * if (sky) -1 else 1
  unproject <- function(page) places(center[1] + page[, 1] / across, page[, 2] / radian)
  limits <- cbind(c(-0.5, 0.5) * diff(xlim) * abs(across), ylim * radian)
  list(
    kind = "region", center = center, limits = limits, outline = box_corners(limits), seam = TRUE,
    mirrored = sky, wide = diff(xlim) > 180, shrink = shrink, unproject = unproject,
    project = function(at) cbind(wrap_longitude(at[, 1] - center[1]) * across, at[, 2] * radian),
    half_width = function(y) pi * shrink * (abs(y) <= pi / 2),
    locate = function(page) {
      at <- unproject(page)
      places(wrap_longitude(at[, 1]), pmin(90, pmax(-90, at[, 2])))
    }
  )
}

# The `xlim` and `ylim` that hold some places with room around them. They leave out the widest gap
# in longitude.
lonlat_limits <- function(at, sky) {
  world <- c(-180, 180) + 180 * sky
  if (is.null(at)) return(list(xlim = world, ylim = c(-90, 90)))
  lon <- sort((at[, 1] - world[1]) %% 360 + world[1])
  gaps <- diff(c(lon[length(lon)] - 360, lon))
  xlim <- lon[which.max(gaps)] + c(0, 360 - max(gaps))
  ylim <- range(at[, 2], na.rm = TRUE)
  spans <- c(diff(xlim), diff(ylim))
  widest <- if (max(spans) > 1e-7) max(spans) else 12
  room <- (pmax(spans, widest / 3) - spans) / 2 + widest / 24
  xlim <- xlim + c(-1, 1) * room[1]
  ylim <- pmin(90, pmax(-90, ylim + c(-1, 1) * room[2]))
  list(xlim = if (diff(xlim) > 300) world else xlim, ylim = ylim)
}

box_corners <- function(limits) cbind(limits[c(1, 2, 2, 1), 1], limits[c(1, 1, 2, 2), 2])

# Whether a view shows a part of the sphere from close by.
is_close <- function(view) view$kind == "region" && !isTRUE(view$wide)

# Puts east on the left, as on a chart of the sky.
mirror_view <- function(view, wanted) {
  if (!wanted) return(view)
  flip <- function(page) cbind(-page[, 1], page[, 2])
  utils::modifyList(view, list(
    project = function(at) flip(view$project(at)), locate = function(page) view$locate(flip(page)),
    mirrored = TRUE
  ))
}

# The part of a view that holds some places, with room around them unless it is to be `tight`.
crop_view <- function(view, at, tight = FALSE) {
  page <- view$project(at)
  if (all(is.na(page))) abort("no data can be seen from that `center`")
  limits <- apply(page, 2, range, na.rm = TRUE)
  spans <- limits[2, ] - limits[1, ]
  widest <- if (max(spans) > 1e-9) max(spans) else 0.2
  if (!tight) spans <- pmax(spans, widest / 2) + widest / 6
  view$limits <- t(colMeans(limits) + outer(spans, c(-0.5, 0.5)))
  view$horizon <- view$outline
  view$outline <- box_corners(view$limits)
  view$kind <- "region"
  view
}

# The middle of some places, and how many degrees they reach from it.
extent_of <- function(at) {
  total <- if (!is.null(at)) colMeans(as_xyz(at)) else 0
  if (sum(total^2) < 0.2^2) return(list(center = NULL, reach = 180))
  center <- as_lonlat(total / sqrt(sum(total^2)))
  list(center = c(center), reach = max(sphere_distance(at, center)))
}

as_center <- function(center) {
  if (is.null(names(center)) && length(center) == 2) names(center) <- forms$lonlat
  center <- read_points(center, "center")
  if (nrow(center$values) != 1 || anyNA(center$values)) abort("`center` must be one place")
  xyz_of(center) # Checks the range, while a pole keeps the longitude that orients the view.
  c(lonlat_of(center))
}

# The closest view that shows all the places. A region must have little beyond the horizon.
natural_view <- function(at, extent) {
  if (is.null(at)) return("globe")
  if (extent$reach > 85) return("map")
  corners <- crop_view(globe_view(extent$center), at)$outline
  if (all(rowSums(corners^2) < 1.1)) "region" else "globe"
}

choose_view <- function(view, center, at, xlim = NULL, ylim = NULL, sky = FALSE) {
  view <- one_of(view, c("auto", "globe", "map", "region", "lonlat"), "view")
  if (view == "lonlat") {
    usual <- lonlat_limits(at, sky)
    xlim <- xlim %||% usual$xlim
    ylim <- ylim %||% usual$ylim
  }
  if (!is.null(xlim) || !is.null(ylim)) {
    if (!is.null(center)) abort("give `center`, or `xlim` and `ylim`, not both")
    return(box_view(view, xlim %||% (c(-180, 180) + 180 * sky), ylim %||% c(-90, 90), sky))
  }
  extent <- extent_of(at)
  if (view == "auto") view <- natural_view(at, extent)
  if (view == "region" && is.null(at)) abort("a regional view needs data, or `xlim` and `ylim`")
  usual <- if (view == "map") c(if (sky) 180 else 0, 0) else extent$center %||% c(0, 25)
  center <- as_center(center %||% usual)
  whole <- mirror_view(if (view == "map") map_view(center) else globe_view(center), sky)
  if (view == "region") crop_view(whole, at) else whole
}

# The view of a box of longitudes and latitudes, which runs eastwards from `xlim[1]`.
box_view <- function(view, xlim, ylim, sky) {
  xlim <- as_longitudes(xlim)
  ylim <- as_limits(ylim, "ylim")
  if (max(abs(ylim)) > 90) abort("`ylim` must be latitudes, from -90 to 90")
  if (view == "lonlat") return(lonlat_view(xlim, ylim, sky))
  # The two edges of a whole map are one meridian, so the box stays just inside them.
  share <- seq(1e-9, 1 - 1e-9, length.out = 37)
  box <- places(xlim[1] + share * diff(xlim), rep(ylim[1] + share * diff(ylim), each = 37))
  extent <- extent_of(box)
  if (view == "globe" && extent$reach > 90) abort("a globe cannot show all of `xlim` and `ylim`")
  flat <- view == "map" || (view != "globe" && natural_view(box, extent) != "region")
  whole <- if (flat) map_view(c(mean(xlim), 0)) else globe_view(extent$center)
  crop_view(mirror_view(whole, sky), box, tight = TRUE)
}

as_longitudes <- function(xlim) {
  if (is.numeric(xlim) && length(xlim) == 2 && isTRUE(xlim[2] < xlim[1])) xlim[2] <- xlim[2] + 360
  xlim <- as_limits(xlim, "xlim")
  if (diff(xlim) > 360) abort("`xlim` must span at most 360 degrees")
  xlim
}

as_limits <- function(limits, name) {
  if (!is.numeric(limits) || length(limits) != 2 || !all(is.finite(limits)) || diff(limits) <= 0) {
    abort(quoted(name), " must be two finite numbers, in increasing order")
  }
  as.double(limits)
}

on_sphere <- function(view, page) abs(page[, 1]) < view$half_width(page[, 2])

# The middles of square cells that fill the page, `count` along its longer side.
page_axes <- function(view, count) {
  spans <- view$limits[2, ] - view$limits[1, ]
  cells <- pmax(2, round(count * spans / max(spans)))
  middles <- function(i) view$limits[1, i] + (seq_len(cells[i]) - 0.5) * spans[i] / cells[i]
  list(x = middles(1), y = middles(2), step = max(spans) / count)
}

# Those cells, with their places and whether they are on the sphere.
page_grid <- function(view, count) {
  grid <- page_axes(view, count)
  page <- unname(as.matrix(expand.grid(grid$x, grid$y)))
  c(grid, list(at = view$locate(page), inside = on_sphere(view, page)))
}

# As pretty(), with steps that divide a right angle.
round_degrees <- function(degrees, count) {
  ends <- grDevices::extendrange(degrees, f = 0.03)
  steps <- c(outer(c(1, 2, 5), 10^(-9:0)), 10, 15, 30)
  step <- steps[which.min(abs(log(steps * count / diff(ends))))]
  step * seq(floor(ends[1] / step), ceiling(ends[2] / step))
}

# The longitudes and latitudes of about `count` round meridians and parallels that span a view.
graticule_levels <- function(view, count) {
  world <- list(lon = seq(-180, 180, 180 / count), lat = seq(-90, 90, 180 / count))
  if (view$kind != "region") return(world)
  at <- page_grid(view, 40)$at
  lon <- view$center[1] + wrap_longitude(at[, 1] - view$center[1])
  lon <- if (diff(range(lon)) > 270) world$lon else round_degrees(lon, count)
  list(lon = lon, lat = unique(pmin(90, pmax(-90, round_degrees(at[, 2], count)))))
}

# The labels of meridians, for the `axis` 1, or of parallels. The sky has no points of the compass.
graticule_labels <- function(view, degrees, axis) {
  sky <- isTRUE(view$mirrored)
  if (axis == 1) degrees <- if (sky) degrees %% 360 else wrap_longitude(degrees)
  sides <- list(c("W", "E"), c("S", "N"))[[axis]]
  side <- ifelse(sky | abs(degrees) %in% c(0, 180), "", sides[1 + (degrees > 0)])
  numbers <- format(if (sky) degrees else abs(degrees), trim = TRUE, drop0trailing = TRUE)
  sprintf("%s\u00b0%s", numbers, side)
}

# A path is a matrix of places, in which a row of NA lifts the pen.
graticule_path <- function(levels, detail = 361) {
  along <- function(values) c(seq(min(values), max(values), length.out = detail), NA)
  lat <- levels$lat[abs(levels$lat) < 90]
  lon <- levels$lon[!duplicated(levels$lon %% 360)]
  rbind(
    places(rep(lon, each = detail + 1), along(levels$lat)),
    places(along(levels$lon), rep(lat, each = detail + 1))
  )
}

# The great circles from some places to others.
link_path <- function(from, to, detail = 24) {
  share <- rep(c(seq(0, 1, length.out = detail), NA), nrow(from))
  link <- rep(seq_len(nrow(from)), each = detail + 1)
  chords <- as_xyz(from)[link, ] * (1 - share) + as_xyz(to)[link, ] * share
  as_lonlat(chords / sqrt(rowSums(chords^2)))
}

# A path with more places along its great circles, so that no link is longer than about a degree.
along_arcs <- function(path) {
  if (nrow(path) < 2) return(path)
  xyz <- as_xyz(path)
  counts <- c(ceiling(sphere_distance(xyz[-1, , drop = FALSE], xyz[-nrow(xyz), , drop = FALSE])), 1)
  counts <- pmax(counts, 1, na.rm = TRUE)
  link <- rep(seq_along(counts), counts)
  share <- (sequence(counts) - 1) / counts[link]
  chords <- xyz[link, ] * (1 - share) + xyz[link + (share > 0), ] * share
  as_lonlat(chords / sqrt(rowSums(chords^2)))
}

# Projects a path. Where it crosses the edge of a map, it runs out at one side and in at the other.
project_path <- function(view, path) {
  page <- view$project(path)
  if (!isTRUE(view$seam)) return(page)
  lon <- wrap_longitude(path[, 1] - view$center[1])
  before <- which(abs(diff(lon)) > 180)
  side <- sign(lon[before])
  gap <- pmax(360 - abs(lon[before + 1] - lon[before]), 1e-12)
  share <- (180 - abs(lon[before])) / gap
  lat <- path[before, 2] * (1 - share) + path[before + 1, 2] * share
  y <- view$project(places(0 * lat, lat))[, 2]
  x <- side * view$half_width(y) * if (isTRUE(view$mirrored)) -1 else 1
  position <- c(seq_along(lon), before + 0.25, before + 0.5, before + 0.75)
  added <- cbind(c(x, x * NA, -x), c(y, x * NA, y))
  rbind(page, added)[order(position), , drop = FALSE]
}

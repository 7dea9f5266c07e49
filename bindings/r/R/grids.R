# Grids, as a list of axes and arrays [lon, lat, time], or as a table with a row for each node.

is_grid <- function(x) is.list(x) && (!is.object(x) || inherits(x, "spherewarp_grid"))

as_grid <- function(x) structure(x, class = c("spherewarp_grid", "list"))

# The names of a grid's arrays, apart from those of its places.
array_names <- function(grid) {
  arrays <- names(Filter(function(item) is.numeric(item) && length(dim(item)) > 1, grid))
  setdiff(arrays, candidates(grid, forms$lonlat))
}

own_axes <- function(values, otherwise) {
  shape <- dim(values) %||% length(values)
  named <- names(dim(values)) %||% names(dimnames(values))
  stats::setNames(shape, if (all(nzchar(named %||% ""))) named else otherwise[seq_along(shape)])
}

# The axes of each element of a list. Unless it names them, an array has the grid's two first, and
# then those of the vectors that are as long.
grid_axes <- function(x, name) {
  if (is.null(names(x)) || length(x) == 0) abort(quoted(name), " must be a table, or a named list")
  x <- variables_of(x)
  labels <- lapply(forms$lonlat, function(role) c(candidates(x, role), role)[1])
  curved <- length(dim(x[[labels[[1]]]])) > 1
  plane <- c(own_axes(x[[labels[[1]]]], if (curved) c("x", "y", "z") else labels[[1]]),
             if (!curved) own_axes(x[[labels[[2]]]], labels[[2]]))[1:2]
  # A vector that fills the grid is a field that has lost its shape.
  times <- candidates(x, "time")
  fills <- lengths(x) > 0 & lengths(x) %% prod(plane) == 0 & !names(x) %in% c(labels, times)
  ranks <- lengths(lapply(x, dim))
  is_axis <- ranks == 1 | ranks == 0 & !fills
  further <- lengths(x)[is_axis & !names(x) %in% labels]
  further <- further[order(!names(further) %in% times)]
  Map(function(values, label, is_axis) {
    if (is_axis) return(own_axes(values, label))
    if (length(dim(values)) < 2) dim(values) <- unname(c(plane, length(values) / prod(plane)))
    rest <- character()
    for (size in rev(dim(values)[-(1:2)])) {
      fitting <- setdiff(names(further)[further == size], rest)
      rest <- c(c(fitting, paste("dimension", length(dim(values)) - length(rest)))[1], rest)
    }
    own_axes(values, c(names(plane), rest))
  }, x, names(x), is_axis)
}

read_grid <- function(x, purpose, name, said = list()) {
  if (is_grid(x)) return(read_columns(x, purpose, name, said, grid_axes(x, name)))
  read_columns(x, purpose, name, c(said, given_places(read_points(x, name))))
}

# The `lon` and `lat` of a reading: two axes, or two matrices if the grid is curvilinear.
grid_nodes <- function(reading) {
  lapply(c(lon = "lon", lat = "lat"), function(role) {
    axes <- strsplit(told(reading, "axes", role) %||% "", ",")[[1]]
    shape <- rev(as.integer(sub(".*=", "", axes)))
    structure(role_values(reading, role), dim = if (length(shape) > 1) shape)
  })
}

grid_shape <- function(grid) dim(grid$lon) %||% c(length(grid$lon), length(grid$lat))

# Calls the routine that suits a grid.
on_grid <- function(regular, curvilinear, grid, ...) {
  if (!is.matrix(grid$lon)) return(regular(lon = grid$lon, lat = grid$lat, ...))
  shape <- dim(grid$lon)
  curvilinear(lon = grid$lon, lat = grid$lat, x_count = shape[1], y_count = shape[2], ...)
}

# Enough of a grid's nodes to frame a picture.
grid_outline <- function(grid) {
  picks <- lapply(grid_shape(grid), function(count) round(seq(1, count, length.out = 25)))
  at <- as.matrix(expand.grid(picks))
  if (is.matrix(grid$lon)) return(places(wrap_longitude(grid$lon[at]), grid$lat[at]))
  places(wrap_longitude(grid$lon[at[, 1]]), grid$lat[at[, 2]])
}

# The nodes of a table with a row for each, and the `position` of each row in their array.
table_nodes <- function(data, name) {
  at <- lonlat_of(read_points(data, name))
  said <- list(lon = at[, 1], lat = at[, 2], value = seq_len(nrow(at)), time = NA)
  reading <- read_columns(list(), "grid", name, said)
  rows <- role_values(reading, "value")
  c(grid_nodes(reading), list(position = match(seq_len(nrow(at)), rows), size = length(rows)))
}

# The nodes, the times, the arrays `u` and `v` and the scales of a gridded wind.
read_wind_grid <- function(x, name, radius) {
  x <- from_raster(x, name)
  reading <- read_grid(if (is_grid(x)) x else as_rows(x, name), "grid", name, said_radius(radius))
  scales <- scales_of(reading)
  winds <- lapply(c(u = "u", v = "v"), role_speeds, reading = reading)
  times <- list(time = role_seconds(reading, scales$clock))
  c(grid_nodes(reading), times, winds, list(scales = scales, summary = told(reading, "summary")))
}

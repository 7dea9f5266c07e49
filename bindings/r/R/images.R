# Frames of a scalar as the library takes them, and results in the form that they came in.
#
# Images are list(handle, nodes, shape, seconds, values, scales, label, source). The nodes and the
# shape are those of one frame, and the label is the name of the values in the user's `source`.

read_images <- function(x, name, value = NULL, radius = 6371e3) {
  if (!is.null(value) && !is_string(value)) abort("`value` must be the name of one field or column")
  x <- from_raster(x, name)
  if (!is.null(attr(x, "raster")) && is.null(x[["time"]]) && name == "frames") {
    abort("the layers of `frames` need times: see terra::time()")
  }
  said <- c(said_radius(radius), if (!is.null(value)) list(value = value))
  reading <- if (is_grid(x)) {
    read_grid(x, "grid", name, c(said, if (is.null(value)) list(value = only_field(x, name))))
  } else {
    x <- as_rows(x, name)
    read_columns(x, "analysis", name, c(said, given_places(read_points(x, name))))
  }
  values <- role_values(reading, "value") %||% abort(quoted(name), " has no values. Give `value`")
  scales <- scales_of(reading)
  seconds <- role_seconds(reading, scales$clock)
  images <- (if (is_grid(x)) gridded_images else scattered_images)(reading, seconds, values)
  label <- told(reading, "names", "value")
  c(images, list(values = values, scales = scales, label = label, source = x))
}

only_field <- function(grid, name) {
  fields <- array_names(grid)
  if (length(fields) == 1) return(fields)
  if (length(fields) == 0) abort(quoted(name), " must have an array of values, as [lon, lat, time]")
  abort(quoted(name), " has several fields, so give `value`: one of ", quoted(fields))
}

gridded_images <- function(reading, seconds, values) {
  # The reading sorts its axes, which would hide frames that do not go with their times.
  if (is.unsorted(role_column(reading, "time"))) {
    abort("the times of ", quoted(reading$name), " are out of order. Sort the frames by time")
  }
  grid <- grid_nodes(reading)
  handle <- on_grid(c_images_from_grid, c_images_from_curvilinear, grid,
                    times = as.double(seconds), frames = values)
  c(list(handle = handle, seconds = seconds), every_node(grid))
}

every_node <- function(grid) {
  nodes <- if (is.matrix(grid$lon)) grid else expand.grid(grid)
  list(nodes = lapply(nodes, c), shape = grid_shape(grid))
}

# A table has a row for each node at each time. Every time must list the nodes in one order.
scattered_images <- function(reading, seconds, values) {
  times <- unique(seconds)
  frames <- split(seq_along(values), if (length(times) > 0) match(seconds, times) else 1)
  at <- lapply(c(lon = "lon", lat = "lat"), role_values, reading = reading)
  nodes <- lapply(at, `[`, frames[[1]])
  for (number in seq_along(frames)) {
    if (identical(lapply(at, `[`, frames[[number]]), nodes)) next
    abort("frame ", number, " of ", quoted(reading$name), " has other places than the first. ",
          "Every frame must have the same ones, in the same order")
  }
  handle <- c_images_from_points(nodes$lon, nodes$lat, as.double(times), values[unlist(frames)])
  list(handle = handle, nodes = nodes, seconds = times)
}

# Named fields on the nodes of some images: a grid or a raster if they were one, or else a table.
like_images <- function(images, fields, seconds = NULL) {
  fields <- lapply(fields, function(values) no_nan(c(values)))
  times <- if (!is.null(seconds)) list(time = write_times(seconds, images$scales$clock))
  if (is.null(images$shape)) {
    nodes <- lapply(images$nodes, rep, times = max(length(seconds), 1))
    return(list2DF(c(nodes, lapply(times, rep, each = length(images$nodes$lon)), fields)))
  }
  shape <- c(images$shape, if (!is.null(seconds)) length(seconds))
  grid <- c(images$source[coordinate_names(images$source)], times, lapply(fields, array, shape))
  raster_like(grid, images$source, stats::setNames(list(images$scales$scalar$units), images$label))
}

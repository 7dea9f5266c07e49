# Grids, as a list of axes and arrays [lon, lat, time], or as a table with a row for each node.

is_grid <- function(x) is.list(x) && !is.object(x)

# One row of each element of a list, as a table, so that they are found as columns are.
element_table <- function(x, name) {
  if (is.null(names(x)) || length(x) == 0) abort(quoted(name), " must be a table, or a named list")
  list2DF(lapply(x, function(element) if (inherits(element, "POSIXt")) Sys.time() else 0))
}

axis_indices <- function(x, name) {
  names <- element_table(x, name)
  c(find_columns(names, "lonlat", name), time = further_column(names, "time", name))
}

read_axes <- function(x, name) {
  indices <- axis_indices(x, name)
  lapply(indices[c("lon", "lat")], function(index) {
    if (length(dim(x[[index]])) > 1) {
      abort(
        quoted(names(x)[index]), " of ", quoted(name), " must be an axis, not a matrix. Give the ",
        "nodes of a curved grid as a data frame, and make a flow of their spherewarp_analysis()"
      )
    }
    axis <- list2DF(x[index])
    convert(numeric_column(1, axis, name), column_unit(1, axis, name, "angle"))
  })
}

axis_times <- function(x, clock, name) {
  index <- axis_indices(x, name)["time"]
  if (!is.na(index)) read_times(x[[index]], clock, quoted(names(x)[index]), names(x)[index])
}

# The arrays of a list that lie over some axes, as the columns of a table. They keep their units.
grid_fields <- function(x, axes, name) {
  shape <- c(length(axes$lon), length(axes$lat), length(axes$time))
  shape <- shape[shape > 0]
  fields <- x[-axis_indices(x, name)]
  fields <- Filter(function(field) is.numeric(field) && length(field) > 1, fields)
  for (field in names(fields)) {
    found <- dim(fields[[field]]) %||% length(fields[[field]])
    if (length(fields[[field]]) != prod(shape)) {
      if (length(found) > 1) refuse_shape(field, found, shape, name)
      fields[[field]] <- NULL
      next
    }
    if (length(found) > 1 && !identical(found[found > 1], shape[shape > 1])) {
      refuse_shape(field, found, shape, name)
    }
    attr(fields[[field]], "dim") <- NULL
  }
  list2DF(fields)
}

refuse_shape <- function(field, found, shape, name) {
  abort(
    quoted(field), " of ", quoted(name), " is ", paste(found, collapse = " x "), ", but its axes ",
    "make it ", paste(shape, collapse = " x "), ", as [lon, lat", if (length(shape) > 2) ", time",
    "]. See aperm()"
  )
}

# Longitudes in rising order. A region that crosses the end of their range starts after its gap.
longitude_axis <- function(lon) {
  axis <- sort(unique(lon))
  gaps <- diff(c(axis, axis[1] + 360))
  widest <- which.max(gaps)
  if (length(axis) < 3 || gaps[widest] <= 1.5 * gaps[length(gaps)] || diff(range(axis)) >= 360) {
    return(list(values = axis, labels = axis))
  }
  order <- c(seq_along(axis)[-seq_len(widest)], seq_len(widest))
  list(values = axis[order] + 360 * (order <= widest), labels = axis[order])
}

# The axes of a table with a row for each node, and the `position` of each row in their array.
table_axes <- function(data, seconds, name) {
  at <- read_points(data, name)
  check_degrees(at, name)
  where <- lonlat_of(at)
  if (anyNA(where) || anyNA(seconds)) abort("a node of ", quoted(name), " has no place or time")
  lon <- longitude_axis(where[, 1])
  axes <- list(lon = lon$values, lat = sort(unique(where[, 2])), time = sort(unique(seconds)))
  layer <- if (is.null(seconds)) 0 else match(seconds, axes$time) - 1
  row <- match(where[, 2], axes$lat) - 1 + length(axes$lat) * layer
  position <- match(where[, 1], lon$labels) + length(axes$lon) * row
  size <- prod(pmax(lengths(axes), 1))
  if (size > 20 * nrow(where) || min(lengths(axes[1:2])) < 2) {
    abort(
      "the places of ", quoted(name), " are not a grid of longitudes and latitudes. For scattered ",
      "reports, see spherewarp_analysis()"
    )
  }
  if (anyDuplicated(position)) {
    abort(
      "row ", anyDuplicated(position), " of ", quoted(name), " repeats a node. Give one level, ",
      "and name any `time`"
    )
  }
  c(axes, list(position = position, size = size))
}

# The values of the rows as an array over their axes, in which an absent node is a gap.
spread <- function(values, axes) replace(rep(NA_real_, axes$size), axes$position, values)

# The axes, the arrays `u` and `v` and the scales of a gridded wind.
read_wind_grid <- function(x, name) {
  if (!is_grid(x)) {
    x <- as_rows(x, name)
    winds <- read_measured(x, name)
    time <- further_column(x, "time", name)
    scales <- scales_of(x[, time, drop = FALSE], winds$unit, name)
    axes <- table_axes(x, time_column(x, scales, name), name)
    return(c(axes, lapply(winds$columns, spread, axes), list(scales = scales)))
  }
  axes <- read_axes(x, name)
  time <- axis_indices(x, name)["time"]
  axes$time <- if (!is.na(time)) seq_along(x[[time]])
  winds <- read_measured(grid_fields(x, axes, name), name)
  scales <- scales_of(list2DF(x[stats::na.omit(time)]), winds$unit, name)
  axes$time <- axis_times(x, scales$clock, name)
  ends <- lapply(axes[c("lon", "lat")], stats::quantile, 0:9 / 9, na.rm = TRUE)
  names(ends) <- names(x)[axis_indices(x, name)[1:2]]
  stated <- any(vapply(x[names(ends)], carries_units, NA))
  if (!stated) check_degrees(read_points(list2DF(ends), name), name)
  c(axes, winds$columns, list(scales = scales))
}

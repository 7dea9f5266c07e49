# Tables of raw reports, as the library takes them.
#
# An analysis or a flow keeps the `scales` of its data: the unit of their `speed`, their `clock`,
# and their `level`, which is list(role, unit). Whatever has a unit becomes m/s, hPa or metres.

level_roles <- c(pressure = "pressure", length = "height")

# The level of a reading, as list(role, unit, down, values), or NULL. A depth is a height too.
read_levels <- function(reading) {
  found <- filled(reading, c("pressure", "height", "depth"))
  if (is.null(found)) return(NULL)
  unit <- role_unit(reading, found, if (found == "pressure") "pressure" else "length")
  role <- if (found == "pressure") found else "height"
  list(role = role, unit = unit, down = found == "depth", values = role_values(reading, found))
}

# Levels in the unit of the data.
convert_levels <- function(values, unit, scales, what) {
  if (is.null(unit)) return(bare(values))
  if (is.null(scales$level$unit)) {
    abort(what, " is in ", unit$label, ", but the data's own unit is not known. Give bare numbers")
  }
  if (unit$kind != scales$level$unit$kind) abort(what, " must be a ", scales$level$role)
  convert(values, unit, scales$level$unit)
}

format_levels <- function(levels, scales) {
  level <- scales$level
  role <- if (is.null(level$unit)) level$role %||% "level"
  paste(c(role, format_range(levels), level$unit$label), collapse = " ")
}

read_level <- function(level, scales) {
  if (is.null(level)) return(NULL)
  if (!is.numeric(level)) abort("`level` must be numeric, not ", class(level)[1])
  convert_levels(level, unit_of(level, names(level_roles), "`level`"), scales, "`level`")
}

# The levels of a reading, in the unit and the sense of the data.
role_levels <- function(reading, scales) {
  level <- read_levels(reading)
  if (is.null(level)) return(NULL)
  what <- paste("the level of", quoted(reading$name))
  if (isTRUE(level$role != scales$level$role)) abort(what, " must be a ", scales$level$role)
  sense <- if (isTRUE(level$down != scales$level$down)) -1 else 1
  sense * convert_levels(level$values, level$unit, scales, what)
}

# A column of speeds, in m/s. One without a unit has the unit `bare`.
role_speeds <- function(reading, role, bare = NULL) {
  values <- role_values(reading, role)
  if (!is.null(values)) convert(values, role_unit(reading, role, "speed") %||% bare)
}

scales_of <- function(reading) {
  measured <- filled(reading, c("speed", "u", "radial"))
  unit <- if (!is.null(measured)) role_unit(reading, measured, "speed")
  times <- role_column(reading, "time")
  if (isTRUE(grepl(" since ", told(reading, "units", "time"))) && !is_date(times)) times <- "dated"
  clock <- new_clock(times, unit, "the time", role_unit(reading, "time", "time", "given_units"))
  level <- read_levels(reading)
  if (!is.null(level$unit)) {
    label <- if (level$role == "height") "m" else "hPa"
    level$unit <- read_unit(label, level$unit$kind, "the level", level$unit$classed)
  }
  level <- level[c("role", "unit", "down")]
  c(list(speed = unit, clock = clock, level = level), scalar_scales(reading))
}

# The library doubts bare times only on the Earth, where they are seconds.
said_radius <- function(radius) list(radius = as_measure(radius, "length", "radius"))

# With nothing but bare numbers, any units will do that agree. Otherwise lengths are metres.
scaled_radius <- function(radius, scales) {
  timed <- isTRUE(scales$clock$dated) || !is.null(scales$clock$unit)
  if (is.null(scales$speed) && !timed) return(as_measure(radius, "length", "radius"))
  radius_in_metres(radius, scales$speed)
}

# One set of reports, as a data frame with standard names. The first set decides the scales.
read_set <- function(data, name, scales = NULL, said = list()) {
  data <- from_raster(data, name)
  if (!is_grid(data)) data <- as_rows(data, name)
  at <- if (is_grid(data)) list(container = "data.frame") else read_points(data, name)
  reading <- read_columns(data, "analysis", name, c(said, if (!is_grid(data)) given_places(at)),
                          if (is_grid(data)) grid_axes(data, name))
  scales <- scales %||% scales_of(reading)
  some <- function(roles, read) sapply(roles, read, reading = reading, simplify = FALSE)
  stations <- role_values(reading, "station")
  columns <- c(
    list(station = role_column(reading, "station")[replace(stations + 1, stations < 0, NA)]),
    some(forms$lonlat, role_values),
    list(level = role_levels(reading, scales), time = role_seconds(reading, scales$clock)),
    some("bearing", role_values),
    some(c("radial", "u", "v", "sigma_u", "sigma_v", "background_u", "background_v"), role_speeds),
    some(c("correlation", "error_sharing"), role_values), scalar_columns(reading, scales)
  )
  rows <- list2DF(Filter(Negate(is.null), columns))
  summary <- told(reading, "summary")
  list(rows = rows, scales = scales, at = at, stations = stations, summary = summary)
}

is_one_table <- function(x) {
  !is_grid(x) || !any(vapply(x, is.list, NA)) && length(candidates(x, "lon")) > 0
}

read_sets <- function(x, name, scales = NULL, said = list()) {
  if (is_one_table(x)) return(list(read_set(x, name, scales, said)))
  if (length(x) == 0) abort(quoted(name), " must hold a table of reports")
  labels <- sprintf("%s[[%d]]", name, seq_along(x))
  first <- read_set(x[[1]], labels[1], scales, said)
  others <- Map(read_set, x[-1], labels[-1], list(first$scales), list(said))
  stats::setNames(c(list(first), others), names(x))
}

# Times that no one table shows, in its row names or by differing from another table, are read as
# one more table, so that they are doubted in the same way.
check_hidden_times <- function(tables, scales, name, said) {
  tables <- Filter(function(data) !is_grid(data) && !is_raster(data), tables)
  if (is.na(scales$clock$dated) && any(vapply(tables, inherits, NA, c("ts", "zoo")))) {
    abort("the times of ", quoted(name), " are in its index. Give a `time` column")
  }
  first <- function(data) lapply(variables_of(data)[candidates(data, "time")], `[`, 1)
  firsts <- if (length(tables) > 1) lapply(lapply(tables, as_rows, name), first)
  shared <- sapply(Reduce(intersect, lapply(firsts, names)), function(label) {
    if (!carries_units(tables[[1]][, label])) do.call(c, lapply(firsts, `[[`, label))
  }, simplify = FALSE)
  said <- c(said["radius"], list(lon = 0, lat = 0, value = seq_along(tables)))
  if (length(shared) > 0) read_columns(Filter(length, shared), "analysis", name, said)
  for (data in if (is.na(scales$clock$dated)) tables) {
    if (length(candidates(list(rows = rownames(data)[1]), "time")) > 0) {
      abort("the times of ", quoted(name), " are in its row names. Make a column, or drop them")
    }
  }
}

set_handle <- function(set, radius) {
  rows <- set$rows
  handle <- if ("value" %in% names(rows)) {
    c_observations_from_scalar(set$scales$scalar$name, rows$lon, rows$lat, rows$value, radius)
  } else if ("radial" %in% names(rows)) {
    c_observations_from_radial(rows$lon, rows$lat, rows$bearing, rows$radial, radius)
  } else {
    c_observations_from_velocity(rows$lon, rows$lat, rows$u, rows$v, radius)
  }
  if ("station" %in% names(rows)) rows$station <- set$stations
  names(rows)[names(rows) == "level"] <- set$scales$level$role %||% "level"
  for (name in names(set$scales$covariates)) {
    c_observations_add_covariate(handle, name, rows[[paste0("covariate_", name)]])
  }
  # A scalar's error and background go where those of u do.
  names(rows) <- sub("^(sigma|background)$", "\\1_u", names(rows))
  for (column in intersect(names(rows), constants$column)) {
    c_observations_set_column(handle, code_of(column, "column"), rows[[column]])
  }
  handle
}

observations_handle <- function(sets, radius) {
  Reduce(c_observations_join, lapply(sets, set_handle, radius))
}

# The rows of all the sets, each with every column.
stack_sets <- function(sets) {
  if (length(sets) == 1) return(sets[[1]]$rows)
  columns <- unique(unlist(lapply(sets, function(set) names(set$rows))))
  filled <- Map(function(set, label) {
    set$rows[setdiff(columns, names(set$rows))] <- NA
    if ("station" %in% columns) set$rows$station <- as.character(set$rows$station)
    cbind(set = label, set$rows[columns])
  }, unname(sets), set_names(sets))
  do.call(rbind, filled)
}

set_names <- function(sets) {
  given <- names(sets) %||% character(length(sets))
  ifelse(nzchar(given), given, as.character(seq_along(sets)))
}

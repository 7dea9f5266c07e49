# Tables of raw reports, as the library takes them.
#
# An analysis or a flow keeps the `scales` of its data: the unit of their `speed`, their `clock`,
# and their `level`, which is list(role, unit). Whatever has a unit becomes m/s, hPa or metres.

further_column <- function(data, role, name) {
  # A flag such as `valid` is none of these, and nor is what read.csv() makes of an empty column.
  found <- Filter(function(index) !is.logical(column_at(data, index)), further_columns(data, role))
  if (role == "time") {
    # A column of moments needs no usual name, and says more than a date or an hour beside it.
    moments <- Filter(function(index) inherits(data[[index]], "POSIXt"), dated_columns(data))
    if (length(found) == 0) found <- dated_columns(data)
    if (sum(found %in% moments) == 1) found <- intersect(found, moments)
  }
  if (length(found) > 0) only_column(found, data, role, name)
}

level_roles <- c(pressure = "pressure", length = "height")

# The pressure or the height, as list(role, index, unit), or NULL.
find_level <- function(data, name) {
  roles <- c("pressure", "height", "level")
  found <- unlist(sapply(roles, further_column, data = data, name = name, simplify = FALSE))
  if (length(found) == 0) return(NULL)
  index <- only_column(found, data, "level", name)[[1]]
  kinds <- list(pressure = "pressure", height = "length", level = names(level_roles))
  unit <- column_unit(index, data, name, kinds[[names(found)]])
  role <- if (is.null(unit)) names(found) else level_roles[[unit$kind]]
  list(role = role, index = index, unit = unit)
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

level_column <- function(data, scales, name) {
  level <- find_level(data, name)
  if (is.null(level)) return(NULL)
  what <- column_label(data, level$index, name)
  if (!level$role %in% c("level", scales$level$role %||% level$role)) {
    abort(what, " must be a ", scales$level$role)
  }
  convert_levels(numeric_column(level$index, data, name), level$unit, scales, what)
}

# A barometer's readings are not the levels of its station's reports.
check_pressures <- function(data, pressures, name) {
  level <- find_level(data, name)
  if (!identical(level$role, "pressure")) return()
  what <- column_label(data, level$index, name)
  coded <- numeric_column(level$index, data, name) %in% c(9999, 9999.9, 99999, 999999)
  real <- pressures[which(!coded & pressures > 0)]
  ends <- stats::quantile(real, c(0.05, 0.95))
  # Bare pressures may be in hPa or in Pa.
  low <- isTRUE(ends[1] > ends[2] / 2) && any(abs(ends[2] / c(1, 100) - 975) < 125)
  vouched <- has_word(as_words(colnames(data)[level$index]), "level|lev|plev|isobaric")
  if (all(low, !vouched, varies(real), any(real %% 25 != 0))) {
    warn(
      what, " is taken as the level of each report, but looks like the pressure at the ground. ",
      "Drop it with name_columns(pressure = NA), or call it `pressure_level`", kind = "columns"
    )
  } else if (isTRUE(any(pressures[coded] > 2 * ends[2]))) {
    warn(what, " has a code such as 9999, which is taken as a level. Make it NA", kind = "columns")
  }
}

time_column <- function(data, scales, name) {
  index <- further_column(data, "time", name)
  if (is.null(index)) return(NULL)
  what <- column_label(data, index, name)
  seconds <- read_times(column_at(data, index), scales$clock, what, colnames(data)[index])
  check_whole_time(data, index, seconds, name)
  seconds
}

# A further column of speeds, in m/s. One without a unit of its own has that of the winds.
speed_column <- function(role, data, unit, name) {
  index <- further_column(data, role, name)
  if (is.null(index)) return(NULL)
  convert(numeric_column(index, data, name), column_unit(index, data, name, "speed") %||% unit)
}

check_speed <- function(unit, name) {
  if (!is.null(unit) && unit$kind != "speed") {
    abort("the winds of ", quoted(name), " are in ", unit$label, ", which is not a speed")
  }
  unit
}

# The `columns` that a table measures, whether winds or speeds along beams, and their `unit`.
read_measured <- function(data, name) {
  radial <- further_column(data, "radial", name)
  if (is.null(radial) || has_winds(data)) {
    winds <- read_motion(data, name)
    velocity <- velocity_of(winds) * (check_speed(winds$unit, name)$factor %||% 1)
    columns <- list(u = unname(velocity[, 1]), v = unname(velocity[, 2]))
    return(list(columns = columns, unit = winds$unit))
  }
  bearing <- further_column(data, "bearing", name) %||%
    abort(quoted(name), " has radial speeds, but no `bearing` column; ", describe(data))
  angle <- column_unit(bearing, data, name, "angle")
  columns <- list(
    bearing = convert(numeric_column(bearing, data, name), angle),
    radial = speed_column("radial", data, NULL, name)
  )
  list(columns = columns, unit = column_unit(radial, data, name, "speed"))
}

varies <- function(values) length(unique(values)) > 1

# A day of the month starts again in the next, and a date may have its hour beside it.
check_whole_time <- function(data, index, seconds, name) {
  words <- as_words(colnames(data))
  times <- column_at(data, index)
  others <- if (is_date(times)) {
    hours <- if (all(seconds %% day == 0, na.rm = TRUE)) which(is_spelt(words, hour_names))
    Filter(function(other) !all(column_at(data, other) %in% c(0, NA)), hours)
  } else if (is_spelt(words[index], "day|hour|time") && all(bare(times) <= 2400, na.rm = TRUE)) {
    Filter(function(other) varies(column_at(data, other)), setdiff(time_parts(data), index))
  }
  if (length(others) == 0) return()
  abort(
    column_label(data, index, name), " may be only a part of the time, beside ",
    quoted(colnames(data)[others]), ". Make one `time` with ISOdatetime(), or choose with ",
    "name_columns()"
  )
}

# Tables in which no time was found must not hold several, whether each or between them.
check_no_times <- function(tables, name) {
  tables <- lapply(tables, as_rows, name)
  for (data in tables) {
    if (inherits(data, c("ts", "zoo")) || holds_dates(rownames(data))) {
      abort(
        "the times of ", quoted(name), " are in its row names or its index. Give a data frame ",
        "with a `time` column, or one without them to analyse all as one time"
      )
    }
  }
  labels <- unique(unlist(lapply(tables, function(data) colnames(data)[time_like(data)])))
  text <- function(data, label) if (label %in% colnames(data)) as.character(column_at(data, label))
  labels <- Filter(function(label) varies(unlist(lapply(tables, text, label))), labels)
  if (length(labels) == 0) return()
  abort(
    quoted(labels), " of ", quoted(name), " may be the time, or a part of it. Give the whole as ",
    "`time`, or use name_columns(time = NA) to analyse all as one time"
  )
}

scales_of <- function(data, unit, name) {
  time <- further_column(data, "time", name)
  times <- if (!is.null(time)) column_at(data, time)
  clock <- new_clock(times, unit, column_label(data, time, name), colnames(data)[time])
  level <- find_level(data, name)
  if (identical(level$role, "level")) {
    abort(
      column_label(data, level$index, name), " could be a pressure or a height. Say which with ",
      "name_columns()"
    )
  }
  if (!is.null(level$unit)) {
    label <- if (level$role == "height") "m" else "hPa"
    standard <- find_named_unit(label, level$unit$kind, is_spelt)
    level$unit <- replace(standard, "classed", level$unit$classed)
  }
  list(speed = unit, clock = clock, level = level[c("role", "unit")])
}

# With nothing but bare numbers, any units will do that agree. Otherwise lengths are metres.
scaled_radius <- function(radius, scales) {
  timed <- isTRUE(scales$clock$dated) || !is.null(scales$clock$unit)
  if (is.null(scales$speed) && !timed) return(as_measure(radius, "length", "radius"))
  radius_in_metres(radius, scales$speed)
}

# One set of reports, as a data frame with standard names. The first set decides the scales.
read_set <- function(data, name, scales = NULL) {
  data <- as_rows(data, name)
  at <- read_points(data, name)
  check_degrees(at, name)
  measured <- read_measured(data, name)
  scales <- scales %||% scales_of(data, measured$unit, name)
  where <- unname(lonlat_of(at))
  # A radar's `site` is far too much to leave out at once.
  beams <- "radial" %in% names(measured$columns)
  station <- if (!beams || "station" %in% colnames(data)) further_column(data, "station", name)
  correlation <- further_column(data, "correlation", name)
  speeds <- c("sigma_u", "sigma_v", "background_u", "background_v")
  columns <- c(
    list(station = if (!is.null(station)) column_at(data, station)),
    list(lon = where[, 1], lat = where[, 2]),
    list(level = level_column(data, scales, name), time = time_column(data, scales, name)),
    measured$columns,
    sapply(speeds, speed_column, data, measured$unit, name, simplify = FALSE),
    list(correlation = if (!is.null(correlation)) numeric_column(correlation, data, name))
  )
  check_pressures(data, columns[["level"]], name)
  list(rows = list2DF(Filter(Negate(is.null), columns)), scales = scales, at = at)
}

is_one_table <- function(x) !is.list(x) || is.object(x)

read_sets <- function(x, name, scales = NULL) {
  if (is_one_table(x)) return(list(read_set(x, name, scales)))
  if (length(x) == 0) abort(quoted(name), " must hold a table of reports")
  labels <- sprintf("%s[[%d]]", name, seq_along(x))
  first <- read_set(x[[1]], labels[1], scales)
  others <- Map(read_set, x[-1], labels[-1], list(first$scales))
  stats::setNames(c(list(first), others), names(x))
}

# A row whose station is not known goes with the others at its place.
station_numbers <- function(rows) {
  names <- trimws(rows$station)
  names <- ifelse(is.na(names) | names == "", paste(rows$lon, rows$lat), names)
  as.double(match(names, names))
}

set_handle <- function(set, radius) {
  rows <- set$rows
  handle <- if ("radial" %in% names(rows)) {
    c_observations_from_radial(rows$lon, rows$lat, rows$bearing, rows$radial, radius)
  } else {
    c_observations_from_velocity(rows$lon, rows$lat, rows$u, rows$v, radius)
  }
  if ("station" %in% names(rows)) rows$station <- station_numbers(rows)
  names(rows)[names(rows) == "level"] <- set$scales$level$role %||% "level"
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

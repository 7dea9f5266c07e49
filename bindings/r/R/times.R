# Times. The library gets seconds since 1970 for dates, and seconds for any time that has a unit.
#
# A clock says how the user's times were written: list(dated, tz, unit, tick). `dated` is NA if that
# is not known, as after reading a file. A bare time or duration stands for `tick` seconds.

is_date <- function(values) {
  origin <- carries_units(values) && grepl(" since ", as.character(attr(values, "units")))
  origin || inherits(values, c("POSIXt", "Date")) || is.character(values) || is.factor(values)
}

# Has the library read the times in one column of some data.
read_moments <- function(data, label, name) {
  said <- list(lon = 0, lat = 0, time = label, pressure = NA, height = NA)
  read_columns(variables_of(data)[label], "query", name, said)
}

parse_dates <- function(text, name) {
  role_values(read_moments(list(time = text), "time", name), "time")
}

# CF's times, such as "hours since 1900-01-01".
dates_from_origin <- function(values, units, calendar, name) {
  calendar <- tolower(calendar %||% "standard")
  if (!calendar %in% c("standard", "gregorian", "proleptic_gregorian")) {
    abort("the calendar of ", quoted(name), " is ", calendar, ". Give elapsed times, as a difftime")
  }
  parts <- strsplit(gsub("[()]", "", units), " since ")[[1]]
  origin <- parse_dates(sub("^0*(\\d{4}-)", "\\1", paste0("000", parts[2])), units)
  steps <- convert(values, read_unit(parts[1], "time", quoted(name)))
  steps + origin + if (calendar == "proleptic_gregorian") 0 else julian_lag(origin)
}

# CF's standard calendar is Julian before 15 October 1582.
julian_lag <- function(seconds) {
  if (seconds >= bare(as.Date("1582-10-15")) * day) return(0)
  date <- as.POSIXlt(.POSIXct(seconds, "UTC"))
  years <- 1900 + date$year - (date$mon < 2)
  (years %/% 100 - years %/% 400 - 2) * day
}

# The times of a reading as the library takes them, or NULL.
role_seconds <- function(reading, clock) {
  values <- role_values(reading, "time")
  units <- told(reading, "units", "time")
  dated <- isTRUE(grepl(" since ", units))
  if (!all(is.na(values)) && isTRUE(clock$dated != dated)) {
    kinds <- if (clock$dated) "dates" else "elapsed times, not dates"
    abort("the times of ", quoted(reading$name), " must be like the data's, which are ", kinds)
  }
  calendar <- attr(role_column(reading, "time"), "calendar")
  if (dated) return(dates_from_origin(values, units, calendar, reading$name))
  if (!is.null(values)) values * (role_unit(reading, "time", "time")$factor %||% clock$tick)
}

# The clock of some times, or of none, that go with winds in some unit.
new_clock <- function(times, wind_unit, what, unit = unit_of(times, "time", what)) {
  clock <- list(dated = is_date(times), tick = tick_of(wind_unit))
  if (is.null(times)) clock$dated <- NA
  if (is_date(times)) return(c(clock, tz = attr(times, "tzone")[1] %||% "UTC"))
  clock$unit <- unit
  clock$tick <- clock$unit$factor %||% clock$tick
  if (inherits(times, "difftime")) clock$difftime <- units(times)
  clock
}

file_clock <- function(tz) {
  if (!is.null(tz) && !is_string(tz)) abort("`tz` must be NULL or the name of a time zone")
  list(dated = if (is.null(tz)) NA else TRUE, tick = 1, tz = tz)
}

# Lengths of time, as the library takes them.
as_seconds <- function(values, clock, what) {
  numbers <- is.numeric(values) || inherits(values, "difftime") || is_blank(values)
  # A period of lubridate's, which is S4, holds only its seconds as a number.
  if (is_date(values) || !numbers || isS4(values)) {
    abort(what, " must be a difftime, or numbers with or without units, not ", class(values)[1])
  }
  bare(values) * (unit_of(values, "time", what)$factor %||% clock$tick)
}

# The times in an argument as the library takes them.
read_times <- function(values, clock, name) {
  if (is.null(values)) return(NULL)
  if (!is_date(values) && !isTRUE(clock$dated)) return(as_seconds(values, clock, name))
  role_seconds(read_moments(list(time = values), "time", gsub("`", "", name)), clock)
}

read_moment <- function(value, clock, name) {
  if (!is.null(value)) as_number(read_times(value, clock, quoted(name)), name)
}

write_times <- function(seconds, clock) {
  if (isTRUE(clock$dated)) return(.POSIXct(seconds, clock$tz))
  elapsed <- seconds / clock$tick
  if (!is.null(clock$difftime)) return(as.difftime(elapsed, units = clock$difftime))
  if (isTRUE(clock$unit$classed)) with_units(elapsed, clock$unit$label) else elapsed
}

format_times <- function(seconds, clock) {
  if (isTRUE(clock$dated)) return(format(write_times(seconds, clock), "%Y-%m-%d %H:%M %Z"))
  trimws(paste(format(seconds / clock$tick, trim = TRUE), clock$unit$label))
}

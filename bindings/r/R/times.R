# Times. The library gets seconds since 1970 for dates, and seconds for any time that has a unit.
#
# A clock says how the user's times were written: list(dated, tz, unit, tick). `dated` is NA if that
# is not known, as after reading a file. A bare time or duration stands for `tick` seconds.

is_date <- function(values) {
  origin <- carries_units(values) && grepl(" since ", as.character(attr(values, "units")))
  origin || inherits(values, c("POSIXt", "Date")) || is.character(values) || is.factor(values)
}

dated_columns <- function(data) {
  if (is.data.frame(data)) unname(which(vapply(data, inherits, NA, c("POSIXt", "Date"))))
}

holds_dates <- function(values) {
  if (!is.character(values) && !is.factor(values)) return(inherits(values, c("POSIXt", "Date")))
  layouts <- "^ *(\\d{4}([-/]\\d\\d?){2}|(\\d\\d?[-/.]){2}\\d{4}|\\d\\d?(:|/\\d\\d?/)\\d\\d)"
  any(grepl(layouts, utils::head(values, 100), useBytes = TRUE))
}

hour_names <- "(hour|hr|hh|hhmm)(_utc)?"

# The columns that hold dates under any name, or a part of a date.
time_parts <- function(data) {
  parts <- paste0(hour_names, "|year|yr|yy|yyyy|month|mon|mo|day|dy|doy|minute")
  dated <- vapply(seq_len(ncol(data)), function(index) holds_dates(column_at(data, index)), NA)
  which(dated | is_spelt(as_words(colnames(data)), parts))
}

# Those, and any whose names suggest a time.
time_like <- function(data) {
  words <- as_words(colnames(data))
  named <- is_spelt(words, "t|seconds|minutes") | has_word(words, "time|date|datetime|epoch|m?jd")
  union(time_parts(data), which(named))
}

# The year must come first, as other layouts leave the order of the day and the month in doubt.
parse_dates <- function(text, what) {
  text <- sub("^(\\d{4})/(\\d+)/", "\\1-\\2-", trimws(text))
  layout <- paste0(
    "^(\\d{4}-\\d{1,2}-\\d{1,2})(?:[T ](\\d{1,2})(?::(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?)?)?",
    " ?(?:Z|UTC|GMT|([+-])(\\d\\d):?(\\d\\d)?)?$"
  )
  part <- function(index) sub(layout, paste0("\\", index), text, perl = TRUE)
  number <- function(index) suppressWarnings(as.double(paste0("0", part(index))))
  offset <- ifelse(part(5) == "-", -1, 1) * (number(6) * hour + number(7) * 60)
  within_day <- number(2) * hour + number(3) * 60 + number(4)
  seconds <- bare(as.Date(part(1), "%Y-%m-%d")) * day + within_day - offset
  valid <- grepl(layout, text, perl = TRUE) & within_day <= day & number(3) < 60 & number(4) < 61
  wrong <- which(!(valid & !is.na(seconds)) & !is.na(text) & nzchar(text))
  if (length(wrong) > 0) {
    abort(
      "row ", wrong[1], " of ", what, ", \"", text[wrong[1]], "\", is not a time such as ",
      "\"1995-03-18 12:00\". Convert it with as.POSIXct()"
    )
  }
  seconds
}

# CF's times, such as "hours since 1900-01-01".
dates_from_origin <- function(values, what) {
  calendar <- tolower(attr(values, "calendar") %||% "standard")
  if (!calendar %in% c("standard", "gregorian", "proleptic_gregorian")) {
    abort("the calendar of ", what, " is ", calendar, ". Give elapsed times, as a difftime")
  }
  parts <- strsplit(gsub("[()]", "", as.character(attr(values, "units"))), " since ")[[1]]
  steps <- as_seconds(structure(bare(values), units = parts[1]), NULL, what)
  origin <- parse_dates(sub(":0[.]0$", ":00", parts[2]), paste("the origin of", what))
  steps + origin + if (calendar == "proleptic_gregorian") 0 else julian_lag(origin)
}

# CF's standard calendar is Julian before 15 October 1582.
julian_lag <- function(seconds) {
  if (seconds >= bare(as.Date("1582-10-15")) * day) return(0)
  date <- as.POSIXlt(.POSIXct(seconds, "UTC"))
  years <- 1900 + date$year - (date$mon < 2)
  (years %/% 100 - years %/% 400 - 2) * day
}

date_seconds <- function(values, what) {
  if (is.character(values) || is.factor(values)) return(parse_dates(as.character(values), what))
  if (inherits(values, "Date")) return(bare(values) * day)
  if (inherits(values, "POSIXt")) bare(as.POSIXct(values)) else dates_from_origin(values, what)
}

# The clock of some times, or of none, that go with winds in some unit.
new_clock <- function(times, wind_unit, what, column = NULL) {
  clock <- list(dated = is_date(times), tick = tick_of(wind_unit))
  if (is.null(times)) clock$dated <- NA
  if (is_date(times)) return(c(clock, tz = attr(times, "tzone")[1] %||% "UTC"))
  clock$unit <- unit_of(times, "time", what, column)
  clock$tick <- clock$unit$factor %||% clock$tick
  if (inherits(times, "difftime")) clock$difftime <- units(times)
  clock
}

file_clock <- function(tz) {
  if (!is.null(tz) && !is_string(tz)) abort("`tz` must be NULL or the name of a time zone")
  list(dated = if (is.null(tz)) NA else TRUE, tick = 1, tz = tz)
}

# Lengths of time, as the library takes them.
as_seconds <- function(values, clock, what, column = NULL) {
  numbers <- is.numeric(values) || inherits(values, "difftime") || is_blank(values)
  # A period of lubridate's, which is S4, holds only its seconds as a number.
  if (is_date(values) || !numbers || isS4(values)) {
    abort(what, " must be a difftime, or numbers with or without units, not ", class(values)[1])
  }
  bare(values) * (unit_of(values, "time", what, column)$factor %||% clock$tick)
}

zone_names <- paste0(
  "[ecmp][sd]?t|(ak|nz|h|l|a[ecw]?)[sd]t|[cew]es?t|[bijk]st|lt|local|",
  "(utc|gmt)_?0?[1-9][0-9]*"
)

# Text is read as UTC unless it has an offset, whatever the name of its column says.
check_zone <- function(values, column, what) {
  textual <- is.character(values) || is.factor(values)
  if (!textual || !any(has_word(as_words(column), zone_names))) return()
  if (!any(grepl(":\\d\\d", values) & !grepl(":.*(Z|UTC|GMT|[+-][0-9:]+) *$", values))) return()
  abort(what, " names a time zone, but would be read as UTC. Convert it with as.POSIXct(tz = )")
}

# Numbers such as 2020013100.
check_not_digits <- function(values, column, what) {
  if (!is.numeric(values) || !is.null(unit_of(values, "time", what, column))) return()
  digits <- sprintf("%.15g", unique(bare(values)[!is.na(values)]))
  layout <- "^(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d([0-2]\\d([0-5]\\d){0,2})?$"
  if (length(digits) == 0 || !all(grepl(layout, digits))) return()
  abort(
    what, " looks like dates, such as ", digits[1], ", but would be read as elapsed times. ",
    "Convert it with as.POSIXct() and a `format`, or put its unit in its name, as in `time_s`"
  )
}

# Moments, as the library takes them.
read_times <- function(values, clock, what, column = NULL) {
  if (is.null(values)) return(NULL)
  if (!is_blank(values) && isTRUE(clock$dated != is_date(values))) {
    kinds <- if (clock$dated) "dates" else "elapsed times, not dates"
    abort(what, " must be like the times of the data, which are ", kinds)
  }
  check_zone(values, column, what)
  if (!is.null(column) && !is_date(values)) check_not_digits(values, column, what)
  if (is_date(values)) date_seconds(values, what) else as_seconds(values, clock, what, column)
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

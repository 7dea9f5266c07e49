# The units that data carry: as a `units` object, a `units` attribute, or a word of a column's name.
#
# A unit is list(kind, label, factor, second, classed). `factor` takes it to the base unit of its
# kind. A rate's `second` is its own unit of time. `classed` says that it was a `units` object.

base_units <- c(
  speed = "m/s", length = "m", time = "s", pressure = "Pa", angle = "degree", turning = "rad/s"
)

hour <- 3600
day <- 24 * hour
year <- 365.242198781 * day

named_unit <- function(kind, spellings, label, size, second = 1) {
  data.frame(kind, spellings, label, factor = size / second, second)
}

# Those that are written into names. The units package reads any other.
named_units <- rbind(
  named_unit("speed", "kts?|kn|knots?|sknt", "knot", 1852, hour),
  named_unit("speed", "km?ph|km_?(per_)?(h|hr|hour)(_1)?", "km/h", 1e3, hour),
  named_unit("speed", "mph", "mi/h", 1609.344, hour),
  named_unit("speed", "(ms|mps|(m|meters?|metres?)_(per_)?(s|sec|second))(_1)?", "m/s", 1),
  named_unit("speed", "(cms|cmps|cm_?(per_)?(s|sec|second))(_1)?", "cm/s", 0.01),
  named_unit("speed", "mm_(per_)?s(_1)?", "mm/s", 1e-3),
  named_unit("speed", "km_(per_)?s(_1)?", "km/s", 1e3),
  named_unit("speed", "km_(per_)?(d|day)(_1)?", "km/d", 1e3, day),
  named_unit("speed", "mm_?(per_)?(a|y|yr|year)(_1)?", "mm/yr", 1e-3, year),
  named_unit("speed", "cmyr|cm_(per_)?(a|y|yr|year)(_1)?", "cm/yr", 0.01, year),
  # The metres of `u_10m_a` are a height.
  named_unit("speed", "(?<![0-9])m_(per_)?(a|y|yr|year)(_1)?", "m/yr", 1, year),
  # `rad_lon` may be a radar's.
  named_unit("angle", "^rad$|(?<=.)rad|radians?", "rad", 180 / pi),
  named_unit("angle", "(decimal_)?(deg|degrees?)(_(east|north|e|n|t|true))?", "degree", 1),
  named_unit("pressure", "h_?pa|mb|mbar|millibars?|inh_pa", "hPa", 100),
  named_unit("pressure", "k_?pa", "kPa", 1e3),
  named_unit("pressure", "pa", "Pa", 1),
  named_unit("length", "km", "km", 1e3),
  named_unit("length", "ft|feet", "ft", 0.3048),
  named_unit("length", "m|meters?|metres?", "m", 1),
  named_unit("time", "s|secs?|seconds?", "s", 1),
  named_unit("time", "mins?|minutes?", "min", 60),
  named_unit("time", "h|hrs?|hours?", "h", hour),
  named_unit("time", "days?", "d", day),
  named_unit("time", "weeks?", "week", 7 * day),
  named_unit("time", "yr|years?", "yr", year)
)

# The first named unit of some kinds for which `suits(words, spellings)`, or NULL.
find_named_unit <- function(text, kinds, suits) {
  rows <- which(named_units$kind %in% kinds)
  spellings <- named_units$spellings[rows]
  words <- as_words(text)
  if (length(rows) == 0 || !isTRUE(suits(words, paste(spellings, collapse = "|")))) return(NULL)
  c(named_units[rows[Position(function(one) suits(words, one), spellings)], ], classed = FALSE)
}

# What keeps the unit of a name when its column is renamed, such as "_knot".
unit_suffix <- function(name, kinds = names(base_units)) {
  unit <- find_named_unit(name, kinds, has_word)
  if (is.null(unit)) return("")
  if (unit$label == "h") return("_hours")
  words <- as_words(name)
  paste0("_", regmatches(words, regexpr(word_pattern(unit$spellings), words, perl = TRUE)))
}

carries_units <- function(values) {
  inherits(values, "units") || is_string(attr(values, "units", exact = TRUE))
}

# How many of `to` make one `from`, or NA if they are of different kinds.
unit_ratio <- function(from, to) {
  convert <- function() units::set_units(units::as_units(1, from), to, mode = "standard")
  ratio <- tryCatch(as.double(convert()), error = function(error) NA, warning = function(doubt) NA)
  if (isTRUE(abs(ratio - 1) < 1e-12)) 1 else ratio
}

# What the units package makes of some text, or NULL.
unit_symbols <- function(text) {
  text <- gsub("**", "^", text, fixed = TRUE)
  if (!requireNamespace("units", quietly = TRUE)) return(NULL)
  tryCatch(units(units::as_units(text)), condition = function(fault) NULL)
}

parse_unit <- function(symbols, kinds, what) {
  need("units", paste("to read the units of", what))
  if (is.character(symbols)) {
    symbols <- unit_symbols(symbols) %||%
      abort("the units of ", what, ", ", symbols, ", are not known")
  }
  factors <- vapply(base_units[kinds], unit_ratio, 0, from = symbols)
  kind <- names(which(!is.na(factors)))[1]
  if (is.na(kind) || length(symbols$numerator) == 0) {
    abort("the units of ", what, " are ", as.character(symbols), ", not those of ", a_kind(kinds))
  }
  second <- if (length(symbols$denominator) == 1) unit_ratio(symbols$denominator, "s") else NA
  # A speed with a name of its own, such as the knot, is a length for each hour.
  if (is.na(second)) second <- if (kind == "speed") hour else 1
  list(kind = kind, label = as.character(symbols), factor = factors[[kind]], second = second)
}

a_kind <- function(kinds) paste(if (kinds[1] == "angle") "an" else "a", kinds[1])

# The unit of some values, which must be of one of these kinds, or NULL if they are bare. Failing
# all else, it is any unit of the first kind in their column's name.
unit_of <- function(values, kinds, what, column = NULL) {
  symbols <- if (carries_units(values)) attr(values, "units")
  if (is.null(symbols) || as.character(symbols) %in% c("", "1")) {
    return(find_named_unit(column, kinds[1], has_word))
  }
  named <- if (is.character(symbols)) find_named_unit(symbols, kinds, is_spelt)
  named %||% c(parse_unit(symbols, kinds, what), classed = inherits(values, "units"))
}

# A class such as integer64 has a method, without which its numbers mean nothing.
bare <- function(values) as.double(values)

# Bare numbers in the unit `to`, or else in the base unit. Values with no unit are left as they are.
convert <- function(values, from, to = NULL) {
  if (is.null(from)) bare(values) else bare(values) * (from$factor / (to$factor %||% 1))
}

# One number in the base unit of its kind, if it has units.
as_measure <- function(value, kind, name) {
  if (!carries_units(value)) return(as_number(value, name))
  convert(as_number(c(unclass(value)), name), unit_of(value, kind, quoted(name)))
}

with_units <- function(values, label) {
  need("units", "to give results their units")
  units::set_units(values, label, mode = "standard")
}

earth_radius <- 6371e3

is_earth_radius <- function(metres) abs(metres / earth_radius - 1) < 0.01

# The metres in the unit of length that goes with a speed: 1852 for the knot.
own_length <- function(unit) signif((unit$factor %||% 1) * (unit$second %||% 1), 12)

# The seconds for which a bare time stands, beside winds in some unit: a year, for mm/yr.
tick_of <- function(unit) if (isTRUE(unit$second >= day)) unit$second else 1

# A bare radius is in the winds' own unit of length, unless it is the Earth's in metres.
radius_in_metres <- function(radius, unit) {
  number <- as_measure(radius, "length", "radius")
  if (carries_units(radius) || is_earth_radius(number)) return(number)
  metres <- number * own_length(unit)
  earthly <- any(is_earth_radius(number * c(1e-3, 0.01, 1e3, 1609.344, 1852)))
  if (!is_earth_radius(metres) && (earthly || own_length(unit) != 1)) {
    warn(
      "the winds are taken to be in ", unit$label %||% "m/s", ", and so `radius` to be ",
      format(metres), " m. If it is not, give both their units", kind = "units"
    )
  }
  metres
}

is_displacement <- function(unit) isTRUE(unit$kind %in% c("length", "angle"))

# Only a move that lasts one bare unit of time may be given as a length or an angle.
check_displacement <- function(duration, unit) {
  if (!is_displacement(unit)) return()
  if (carries_units(duration) || as_number(duration, "duration") != 1) {
    abort("the winds are in ", unit$label, ", not a speed. A displacement has a `duration` of 1")
  }
}

duration_in_ticks <- function(duration, unit) {
  number <- as_measure(duration, "time", "duration")
  if (carries_units(duration)) return(number / tick_of(unit))
  if (identical(unit$second, hour) && abs(number) < 60) {
    warn("a bare `duration` is in seconds. For hours, give a difftime", kind = "units")
  }
  number
}

# A bare duration and radius that agree with winds in some unit, or with bare winds for NULL.
agree <- function(duration, radius, unit = NULL) {
  given <- list(duration = duration, radius = radius)
  if (is.null(duration)) return(given)
  by_hand <- !any(carries_units(duration), carries_units(radius))
  if (by_hand && is.null(unit)) return(given)
  check_displacement(duration, unit)
  # An angle is a length on a sphere whose radius is one radian, here in its kind's base unit.
  angular <- switch(unit$kind %||% "speed", turning = 1, angle = 1 / radian)
  metres <- angular %||% radius_in_metres(radius, unit)
  metric <- is.null(angular) && own_length(unit) == 1
  if (by_hand && (metric || !is_earth_radius(radius))) return(given)
  per_tick <- (unit$factor %||% 1) * tick_of(unit)
  list(duration = duration_in_ticks(duration, unit), radius = metres / per_tick)
}

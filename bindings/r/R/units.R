# The units that data carry: as a `units` object, a `units` attribute, or a word of a column's name.
#
# A unit is list(kind, label, factor, second, classed). `factor` takes it to the base unit of its
# kind. A rate's `second` is its own unit of time. `classed` says that it was a `units` object.

base_units <- c(
  speed = "m/s", length = "m", time = "s", pressure = "Pa", angle = "degree", turning = "rad/s"
)

hour <- 3600
day <- 24 * hour
year <- 365.25 * day

carries_units <- function(values) {
  inherits(values, "units") || is_string(attr(values, "units", exact = TRUE))
}

# How many of `to` make one `from`, or NA. The units package is asked about any unusual unit.
unit_ratio <- function(from, to, usual = FALSE) {
  ratio <- if_available(c_unit_ratio(from, to)) %||% if (!usual) {
    convert <- function() units::set_units(units::as_units(1, from), to, mode = "standard")
    tryCatch(as.double(convert()), error = function(error) NULL, warning = function(doubt) NULL)
  }
  if (isTRUE(abs(ratio - 1) < 1e-12)) 1 else ratio %||% NA_real_
}

# The unit that some text names, which must be of one of these kinds, or NULL for none.
read_unit <- function(text, kinds, what, classed = FALSE) {
  if (is.null(text) || text %in% c("", "1")) return(NULL)
  text <- gsub("**", "^", text, fixed = TRUE)
  factors <- vapply(base_units[kinds], unit_ratio, 0, from = text, usual = TRUE)
  if (all(is.na(factors))) {
    need("units", paste("to read the units of", what))
    factors <- vapply(base_units[kinds], unit_ratio, 0, from = text)
  }
  kind <- names(which(!is.na(factors)))[1]
  if (is.na(kind)) {
    article <- if (kinds[1] == "angle") "an " else "a "
    abort("the units of ", what, " are ", text, ", not those of ", article, kinds[1])
  }
  unit <- list(kind = kind, label = text, factor = factors[[kind]], second = 1, classed = classed)
  if (unit$factor == 1) return(if (classed) unit else replace(unit, "label", base_units[[kind]]))
  per <- regmatches(text, regexpr("(?<=/|per[ _]) *\\w+$|[a-zA-Z]+(?=\\^?-1$)", text, perl = TRUE))
  unit$second <- max(1, unit_ratio(c(per, "s")[1], "s", usual = TRUE), na.rm = TRUE)
  # Speeds with names of their own are lengths for each hour.
  hourly <- c(knot = 1852, "km/h" = 1e3, "mi/h" = 1609.344) / hour
  own <- names(which(kind == "speed" & abs(hourly / unit$factor - 1) < 1e-12))
  if (length(own) > 0) unit[c("label", "second")] <- list(if (classed) text else own, hour)
  unit
}

# The unit of some values. Failing all else, it is any that the name of their column gives a role.
unit_of <- function(values, kinds, what, column = NULL, role = "u") {
  text <- if (carries_units(values)) as.character(attr(values, "units"))
  if (all(text %in% c("", "1")) && isTRUE(nzchar(column))) text <- unit_in_name(column, role)
  read_unit(text, kinds, what, inherits(values, "units"))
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

# The data of a fit: predictors, responses, weights and missing values.

# A table of responses that has places may hold winds too. Only those with the usual names are
# likely to be what was meant.
means_winds <- function(y, alone) {
  if (!has_winds(y)) return(FALSE)
  usual <- any(has_word(as_words(candidates(y, c("u", "speed"))), "u|speed|ws"))
  alone || usual || !(has_form(y, "lonlat") || has_form(y, "xyz"))
}

read_response <- function(y, duration, name) {
  y <- as_rows(y, name)
  if (!is.null(duration)) return(read_motion(y, name))
  if (means_winds(y, alone = name == "x")) {
    abort(quoted(name), " holds winds, so give their `duration`, such as 21600 for six hours")
  }
  if (name == "x") abort("give the responses `y`, or winds in `x` with their `duration`")
  read_points(y, name)
}

# The winds that a model is fitted to are read as an analysis would read them, with any stated
# errors. A row of weight 0 may hold anything, so it is blanked first.
read_fitted_winds <- function(pairs, data, name, weights, has_errors) {
  data <- as_rows(data, name)
  check_same_rows(pairs$x, list(values = data), c("x", "y"))
  unread <- which(weights == 0)
  at <- pairs$x
  at$values[unread, ] <- NA
  blanked <- data
  for (column in if (length(unread) > 0) candidates(data, c(unlist(forms[-2]), "to_direction"))) {
    blanked[unread, column] <- NA
  }
  said <- as.list(given_places(at, name == "y"))
  if (has_errors) said[c("sigma_u", "sigma_v", "correlation")] <- NA
  reading <- read_columns(blanked, "fit", name, said)
  pairs$x$doubts <- setdiff(pairs$x$doubts, told(reading, "warnings"))
  pairs$y <- motion_table(data, reading)
  pairs$y$values[is.na(role_values(reading, "lon") + role_values(reading, "lat")), ] <- NA
  # Such a row is not missing, unless it was so.
  sources <- match(pairs$y$sources, colnames(data))
  pairs$y$values[unread, ] <- new_table(data, "raw", name, sources)$values[unread, ]
  east <- role_values(reading, "sigma_u")
  pairs$errors <- if (!is.null(east)) {
    north <- role_values(reading, "sigma_v") %||% east
    cbind(east, north, correlation = role_values(reading, "correlation") %||% 0)
  }
  c(pairs, list(reading = told(reading, "summary")))
}

read_weights <- function(weights, rows) {
  if (is.null(weights)) return(NULL)
  if (length(weights) != rows) {
    abort(sprintf("`x` has %d rows, but there are %d `weights`", rows, length(weights)))
  }
  as_numbers(weights, "weights")
}

# What `na.action` would drop, as the "omit" or "exclude" object that stats::naresid() reads.
find_omitted <- function(values, action) {
  if (is.character(action) && length(action) == 1) action <- get0(action, globalenv()) %||% action
  if (!is.null(action) && !is.function(action)) {
    abort("`na.action` must be a function, such as na.omit, or its name")
  }
  if (is.null(action) || !anyNA(values)) return(NULL)
  attr(action(as.data.frame(unname(values))), "na.action")
}

# Omitted rows stay in place with weight 0, so that the library's errors name the user's own rows.
# Bare winds are in `unit`.
read_pairs <- function(x, y, weights, action, duration, radius, unit = NULL, errors = NULL,
                       fitting = FALSE, finds_errors = FALSE) {
  pairs <- list(x = read_points(x, "x"))
  rows <- nrow(pairs$x$values)
  weights <- read_weights(weights, rows)
  name <- if (is.null(y)) "x" else "y"
  if (fitting && !is.null(duration)) {
    pairs <- read_fitted_winds(pairs, y %||% x, name, weights, !finds_errors)
  } else {
    pairs$y <- read_response(y %||% x, duration, name)
  }
  check_same_rows(pairs$x, pairs$y, c("x", "y"))
  if (!is_motion(pairs$y$form)) check_two_sides(pairs, list(x = x, y = y))
  raise_doubts(pairs$x$doubts)
  if (is_motion(pairs$y$form)) pairs$y$unit <- pairs$y$unit %||% unit
  pairs$errors <- pairs$errors %||% error_matrix(errors, pairs$y)
  omitted <- find_omitted(cbind(pairs$x$values, pairs$y$values, weights, pairs$errors), action)
  if (!is.null(omitted)) {
    if (length(omitted) == rows) abort("every row has a missing value", kind = "invalid_data")
    weights <- replace(weights %||% rep(1, rows), omitted, 0)
  }
  # A row of weight 0 may hold anything, such as -9999, so no conversion may read it.
  pairs$x$values[which(weights == 0), ] <- NA
  pairs$y$values[which(weights == 0), ] <- NA
  given <- list(duration = duration, radius = radius)
  travel <- agree(duration, radius, pairs$y$unit)
  c(pairs, list(weights = weights, omitted = omitted), travel, list(given = given))
}

ellipsoid_code <- function(ellipsoid) {
  choose_code(if (is_string(ellipsoid)) tolower(ellipsoid) else ellipsoid, "ellipsoid", "ellipsoid")
}

# Settles the ellipsoid of some pairs, and whether their radius may be in the wrong unit.
on_surface <- function(pairs, ellipsoid, default_radius) {
  if (is.null(pairs$duration)) {
    if (!is.null(ellipsoid)) abort("an `ellipsoid` is for velocities, which have a `duration`")
    return(pairs)
  }
  unit <- pairs$y$unit
  yearly <- identical(unit$kind, "speed") && unit$second > 300 * day
  code <- ellipsoid_code(ellipsoid %||% if (default_radius && yearly) "wgs84" else "sphere")
  if (code != codes$ellipsoid[["sphere"]]) pairs$ellipsoid <- name_of(code, "ellipsoid")
  # Nobody holds a wind for under a minute, so such a bare duration is likely in years.
  bare <- default_radius && is.null(unit) && !carries_units(pairs$given$duration)
  if (bare && abs(as_number(pairs$duration, "duration")) < 60) pairs$doubtful_radius <- TRUE
  pairs
}

# Refuses a rate that would be 1000 times too large if the velocities are in mm.
check_radius <- function(model) {
  if (is.null(model$pairs$doubtful_radius)) return()
  abort(
    "the velocities have no units and no `radius` was given, so a rate may be in the wrong unit: ",
    "fit with radius = 6371e6 if they are in mm/yr, or radius = 6371e3 if they are in metres"
  )
}

# A duration and a radius for a model or a warp, as the user wrote them. NULL is the model's own.
given_travel <- function(object, duration, radius) {
  as_given <- function(value, name) {
    own <- is.null(value) || identical(value, object[[name]])
    if (own) object$pairs$given[[name]] %||% object[[name]] else value
  }
  radius <- as_given(radius, "radius") %||% earth_radius
  list(duration = as_given(duration, "duration"), radius = radius)
}

# Other data for a model or a warp, in whose unit any bare winds are.
read_pairs_like <- function(object, x, y, weights, action, duration = NULL, radius = NULL) {
  given <- given_travel(object, duration, radius)
  if (!means_winds(as_rows(y %||% x, "y"), alone = is.null(y))) given["duration"] <- list(duration)
  pairs <- read_pairs(x, y, weights, action, given$duration, given$radius, object$pairs$y$unit)
  pairs$ellipsoid <- object[["ellipsoid"]]
  pairs
}

data_handle <- function(pairs) {
  x <- pairs$x
  y <- pairs$y
  data <- if (is_motion(y$form)) {
    at <- lonlat_of(x)
    by <- velocity_of(y)
    travel <- list(at[, 1], at[, 2], by[, 1], by[, 2], pairs$weights, pairs$duration, pairs$radius)
    if (is.null(pairs$ellipsoid)) {
      do.call(c_data_from_velocity, travel)
    } else {
      do.call(c_data_from_geodetic_velocity, c(travel, ellipsoid_code(pairs$ellipsoid)))
    }
  } else if (x$form == "lonlat" && y$form == "lonlat") {
    c_data_from_lonlat(x$values[, 1], x$values[, 2], y$values[, 1], y$values[, 2], pairs$weights)
  } else {
    c_data_from_xyz(xyz_of(x), xyz_of(y), pairs$weights)
  }
  with_errors(data, pairs)
}

# The responses as points, even if they came as winds.
response_points <- function(pairs) {
  y <- pairs$y
  if (!is_motion(y$form)) return(y)
  y$values <- lonlat_from_velocity(lonlat_of(pairs$x), velocity_of(y), pairs$duration, pairs$radius)
  dimnames(y$values) <- list(rownames(pairs$y$values), forms$lonlat)
  y$form <- "lonlat"
  y
}

pairs_of <- function(model) {
  model$pairs %||% abort(
    "this model holds no data, as it was read from a file or fitted to none", kind = "unavailable"
  )
}

# Keeps the rows that fitted() and residuals() report: na.omit drops some, and na.exclude pads them.
reported_rows <- function(result, pairs) {
  if (!inherits(pairs$omitted, "omit")) return(result)
  if (is.null(dim(result))) result[-pairs$omitted] else result[-pairs$omitted, , drop = FALSE]
}

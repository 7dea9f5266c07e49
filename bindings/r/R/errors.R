# Stated errors: how they are read, and how far they are believed.

# The columns `east`, `north` and `correlation`, each with a value for every row and any units that
# it came with. Names are looked for in each of `tables` in turn.
error_columns <- function(sigma, correlation, tables, rows) {
  if (is.null(sigma)) {
    if (!is.null(correlation)) abort("a `correlation` needs a `sigma`")
    return(NULL)
  }
  sigma <- as_columns(sigma, tables, "sigma")
  if (!length(sigma) %in% 1:2) {
    abort("`sigma` must be a vector, or two columns: the eastward and the northward error")
  }
  correlation <- as_columns(correlation %||% 0, tables, "correlation")
  if (length(correlation) != 1) abort("`correlation` must be a vector")
  if (is_north_first(names(sigma))) sigma <- rev(sigma)
  for (i in seq_along(sigma)) attr(sigma[[i]], "column") <- names(sigma)[i]
  columns <- list(east = sigma[[1]], north = sigma[[length(sigma)]], correlation = correlation[[1]])
  Map(one_for_each_row, columns, c("sigma", "sigma", "correlation"), rows)
}

as_columns <- function(value, tables, name) {
  if (is.character(value)) {
    holder <- Find(function(table) all(value %in% (colnames(table) %||% names(table))), tables)
    if (is.null(holder)) abort(quoted(name), " names ", quoted(value), ", which the data lack")
    column <- function(label) if (is.matrix(holder)) holder[, label] else holder[[label]]
    return(lapply(stats::setNames(nm = value), column))
  }
  if (is.list(value)) return(as.list(value))
  if (!is.matrix(value)) return(list(value))
  stats::setNames(lapply(seq_len(ncol(value)), function(i) value[, i]), colnames(value))
}

# Geodetic tables often list the north before the east.
is_north_first <- function(names) {
  says <- function(name, words) {
    name <- sub(word_pattern("[mc]?m_y"), "", as_words(name), perl = TRUE) # A year, not an axis.
    has_word(name, sprintf("(s|sd|se|sig|sigma|err)?v?(%s)", words))
  }
  north <- "n|north|northing|northward|y|v|lat|dec"
  if (length(names) != 2) return(FALSE)
  # Beside an inclination, a declination stands for the longitude.
  if (says(names[1], "inc|incl|inclination")) return(says(names[2], "dec|decl|declination"))
  says(names[1], north) && !says(names[2], north) &&
    says(names[2], "e|east|easting|eastward|x|u|lon|ra")
}

one_for_each_row <- function(column, name, rows) {
  if (!is.numeric(column)) abort(quoted(name), " must be numeric, not ", class(column)[1])
  if (!length(column) %in% c(1, rows)) {
    abort(sprintf("`x` has %d rows, but `%s` has %d", rows, name, length(column)))
  }
  if (length(column) == rows) column else pick_rows(column, rep(1, rows))
}

# Those columns as a matrix of plain numbers, in the units of the responses `y`.
error_matrix <- function(columns, y) {
  if (is.null(columns)) return(NULL)
  cbind(
    east = in_units_of(columns$east, y), north = in_units_of(columns$north, y),
    correlation = bare(columns$correlation)
  )
}

in_units_of <- function(sigma, y) {
  kind <- if (is_motion(y$form)) y$unit$kind %||% "speed" else "angle"
  role <- if (kind == "speed") "u" else "lat"
  unit <- unit_of(sigma, kind, "`sigma`", attr(sigma, "column"), role)
  if (is.null(unit)) return(bare(sigma))
  if (!is_motion(y$form)) return(convert(sigma, unit) * if (y$form == "xyz") radian else 1)
  if (!is.null(y$unit)) return(convert(sigma, unit, y$unit))
  if (!carries_units(sigma)) return(bare(sigma))
  abort("`sigma` has units and the velocities have none; give both theirs")
}

# The library takes the errors of points in radians.
with_errors <- function(data, pairs) {
  errors <- pairs$errors
  if (is.null(errors)) return(data)
  unit <- if (pairs$y$form == "lonlat") radian else 1
  c_data_with_errors(data, errors[, 1] * unit, errors[, 2] * unit, errors[, 3])
}

# A radian of arc in the units of a model's responses. Without its data, points are unit vectors.
per_radian <- function(model) {
  if (!is.null(model$duration)) return(model$radius / model$duration)
  if (identical(model$pairs$y$form, "lonlat")) 1 / radian else 1
}

# The kind of variance that is asked for, or else the one that the model was fitted with.
variance_of <- function(model, variance) {
  usual <- model[["variance"]] %||% "model"
  variance <- one_of(variance %||% usual, constants$variance, "variance")
  if (identical(model$kind, "auto") && variance != usual) {
    abort("the automatic estimator takes its `variance` when it is fitted, so use update()")
  }
  variance
}

# The options of a question about a model's uncertainty.
variance_options <- function(model, variance, frame = parent.frame()) {
  options <- options_handle(frame = frame)
  c_options_set_variance(options, codes$variance[[variance_of(model, variance)]])
  options
}

as_level <- function(level, name = "level") {
  if (!isTRUE(as_number(level, name) > 0 && level < 1)) {
    abort(quoted(name), " must be between 0 and 1, such as 0.95")
  }
  as.double(level)
}

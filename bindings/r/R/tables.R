# Reads the user's matrices and data frames, and writes results back in their likeness.
#
# Inside the package a table is list(form, values, container): one of the forms below, a double
# matrix that keeps the user's names, and "matrix", "data.frame" or "tibble".

# For each form, its standard column names and the spellings that are accepted.
forms <- list(
  lonlat = c(lon = "lon|long|lng|longitude", lat = "lat|latitude"),
  xyz = c(x = "x", y = "y", z = "z"),
  velocity = c(u = "u", v = "v"),
  wind = c(speed = "speed|ws", direction = "direction|dir|wd")
)

is_motion <- function(form) form %in% c("velocity", "wind")

as_rows <- function(data, name) {
  if (is.data.frame(data) || is.matrix(data)) return(data)
  if (is.null(data) || !is.atomic(data) || is.object(data) || length(dim(data)) > 1) {
    abort(quoted(name), " must be a matrix or a data frame, not ", class(data)[1])
  }
  matrix(data, nrow = 1, dimnames = list(NULL, names(data)))
}

# The columns with a spelling as their whole name or, failing that, as one word of it.
matching_columns <- function(data, spellings, by_word = TRUE) {
  names <- gsub("([a-z])([A-Z])", "\\1_\\2", colnames(data))
  whole <- grep(sprintf("^(%s)$", spellings), names, ignore.case = TRUE)
  if (length(whole) > 0 || !by_word) return(whole)
  grep(sprintf("(^|[^a-z])(%s)($|[^a-z])", spellings), names, ignore.case = TRUE)
}

# For each column of a form, whether the data have it.
has_columns <- function(data, form, by_word = TRUE) {
  lengths(lapply(forms[[form]], matching_columns, data = data, by_word = by_word)) > 0
}

# Whole names come first, so that `u_error` and `v_error` never displace `speed` and `direction`.
motion_forms <- function(data) {
  present <- function(by_word) {
    Filter(function(form) all(has_columns(data, form, by_word)), c("velocity", "wind"))
  }
  whole <- present(by_word = FALSE)
  if (length(whole) > 0) whole[1] else present(by_word = TRUE)
}

has_winds <- function(data) length(motion_forms(data)) > 0

find_columns <- function(data, form, name) {
  vapply(names(forms[[form]]), function(role) {
    found <- matching_columns(data, forms[[form]][[role]])
    if (length(found) == 0) abort(quoted(name), " has no `", role, "` column; ", describe(data))
    if (length(found) > 1) {
      abort(
        "the columns ", quoted(colnames(data)[found]), " of ", quoted(name),
        " cannot be told apart: each could be `", role, "`"
      )
    }
    found
  }, integer(1))
}

describe <- function(data) {
  if (is.null(colnames(data))) return(sprintf("it has %d unnamed columns", ncol(data)))
  paste("its columns are", quoted(utils::head(colnames(data), 12)))
}

numeric_column <- function(index, data, name) {
  column <- if (is.data.frame(data)) data[[index]] else data[, index]
  blank <- is.logical(column) && all(is.na(column))
  if (!(is.numeric(column) || blank) || length(column) != nrow(data)) {
    label <- if (is.null(colnames(data))) index else quoted(colnames(data)[index])
    abort("column ", label, " of ", quoted(name), " must be numeric, not ", class(column)[1])
  }
  as.double(column)
}

container_of <- function(data) {
  if (inherits(data, "tbl_df")) "tibble" else if (is.data.frame(data)) "data.frame" else "matrix"
}

new_table <- function(data, form, name, columns = find_columns(data, form, name)) {
  values <- do.call(cbind, lapply(unname(columns), numeric_column, data = data, name = name))
  numbered <- is.data.frame(data) && .row_names_info(data) <= 0
  dimnames(values) <- list(if (!numbered) rownames(data), colnames(data)[columns])
  list(form = form, values = values, container = container_of(data))
}

read_points <- function(data, name) {
  data <- as_rows(data, name)
  for (by_word in c(FALSE, TRUE)) {
    if (any(has_columns(data, "lonlat", by_word))) return(new_table(data, "lonlat", name))
    if (all(has_columns(data, "xyz", by_word))) return(new_table(data, "xyz", name))
  }
  if (ncol(data) == 3) return(new_table(data, "xyz", name, 1:3))
  abort(
    quoted(name), " needs the columns `lon` and `lat`, or three columns of unit vectors; ",
    describe(data), if (nrow(data) == 3 && ncol(data) > 3) ". Is it transposed? Each row is a point"
  )
}

read_motion <- function(data, name) {
  data <- as_rows(data, name)
  form <- motion_forms(data)
  if (length(form) != 1) {
    abort(
      quoted(name), " needs the columns `u` and `v`, or `speed` and `direction`",
      if (length(form) > 1) ", and has two pairs that cannot be told apart", "; ", describe(data)
    )
  }
  new_table(data, form, name)
}

check_same_rows <- function(x, y, names) {
  rows <- c(nrow(x$values), nrow(y$values))
  if (rows[1] != rows[2]) {
    abort(sprintf("`%s` has %d rows, but `%s` has %d", names[1], rows[1], names[2], rows[2]))
  }
}

# A table with `lon`, `lat`, `to_lon` and `to_lat` gives the first two, whichever side it is on.
# Names cannot say which pair is the start, as `lon0` and `lon2` show, so the user must.
check_two_sides <- function(tables, sources) {
  if (!identical(unname(tables$x$values), unname(tables$y$values))) return()
  for (side in c("y", "x")) {
    data <- as_rows(sources[[side]], side)
    used <- colnames(tables[[side]]$values)
    rest <- data[0, !colnames(data) %in% used, drop = FALSE]
    for (form in c("lonlat", "xyz")) {
      if (!all(has_columns(rest, form))) next
      others <- colnames(rest)[unlist(lapply(forms[[form]], matching_columns, data = rest))]
      abort(
        "`x` and `y` give the same points, from the columns ", quoted(used), ", but ", quoted(side),
        " also has ", quoted(others), "; give each side only its own columns"
      )
    }
  }
}

take_rows <- function(table, rows) {
  table$values <- table$values[rows, , drop = FALSE]
  table
}

# A table's contents in the layouts that the C routines take.

xyz_of <- function(table) {
  if (table$form == "xyz") t(table$values) else xyz_from_lonlat(table$values)
}

lonlat_of <- function(table) {
  if (table$form == "lonlat") table$values else lonlat_from_xyz(t(table$values))
}

velocity_of <- function(table) {
  if (table$form == "velocity") return(table$values)
  side_by_side(c_velocity_from_wind(table$values[, 1], table$values[, 2]))
}

# The reverse: a matrix with a row for each point, in some form.

xyz_as <- function(xyz, form) if (form == "xyz") t(xyz) else lonlat_from_xyz(xyz)

velocity_as <- function(velocity, form) {
  if (form == "velocity") return(velocity)
  side_by_side(c_wind_from_velocity(velocity[, 1], velocity[, 2]))
}

column_names <- function(form, like) {
  if (identical(like$form, form)) colnames(like$values) else names(forms[[form]])
}

# Gives a matrix the container and the row names of a table, and these column names.
write_like <- function(values, like, columns) {
  values[is.nan(values)] <- NA
  rows <- rownames(like$values)
  named <- !is.null(rows) || !is.null(columns)
  dimnames(values) <- if (named) list(rows, columns)
  if (like$container == "matrix") return(values)
  frame <- as.data.frame(values)
  if (like$container == "tibble") class(frame) <- c("tbl_df", "tbl", "data.frame")
  frame
}

write_points <- function(xyz, like, form = like$form) {
  write_like(xyz_as(xyz, form), like, column_names(form, like))
}

write_vector <- function(values, like) {
  stats::setNames(replace(c(values), is.nan(values), NA), rownames(like$values))
}

# Reads points and motions from the user's matrices and data frames.
#
# Inside the package a table is list(form, values, container): one of the forms of columns.R, a
# double matrix that keeps the user's names, and "matrix", "data.frame" or "tibble". Angles are in
# degrees. Winds stay in their own `unit`, if they have one.

as_rows <- function(data, name) {
  if (inherits(data, "sfc")) return(sf::st_sf(geometry = data))
  if (is.data.frame(data) || is.matrix(data)) return(data)
  if (any(is.null(data), !is.atomic(data), is.object(data), length(dim(data)) > 1)) {
    abort(quoted(name), " must be a matrix or a data frame, not ", class(data)[1])
  }
  matrix(data, nrow = 1, dimnames = list(NULL, names(data)))
}

describe <- function(data) {
  if (is.null(colnames(data))) return(sprintf("it has %d unnamed columns", ncol(data)))
  paste("its columns are", quoted(utils::head(colnames(data), 12)))
}

# What read.csv() makes of an empty column.
is_blank <- function(column) is.logical(column) && all(is.na(column))

container_of <- function(data) {
  if (inherits(data, "tbl_df")) "tibble" else if (is.data.frame(data)) "data.frame" else "matrix"
}

table_like <- function(data, form, values) {
  numbered <- is.data.frame(data) && .row_names_info(data) <= 0
  dimnames(values) <- list(if (!numbered) rownames(data), colnames(values))
  list(form = form, values = values, container = container_of(data))
}

# A table of some columns, as they are.
new_table <- function(data, form, name, columns) {
  values <- lapply(columns, function(index) {
    column <- if (is.data.frame(data)) data[[index]] else data[, index]
    if (!(is.numeric(column) || is_blank(column)) || length(column) != nrow(data)) {
      label <- if (is.null(colnames(data))) index else quoted(colnames(data)[index])
      abort("column ", label, " of ", quoted(name), " must be numeric, not ", class(column)[1])
    }
    bare(column)
  })
  values <- matrix(unlist(values), nrow(data), length(columns))
  colnames(values) <- colnames(data)[columns]
  c(table_like(data, form, values), list(sources = colnames(values)))
}

# A table of the columns that the library found. One whose numbers have changed takes its role's
# name, so that results are never mislabelled.
found_table <- function(data, form, reading) {
  values <- lapply(forms[[form]], role_values, reading = reading)
  sources <- vapply(forms[[form]], told, "", reading = reading, key = "names", USE.NAMES = FALSE)
  changed <- function(found, label) any(found != bare(reading$variables[[label]]), na.rm = TRUE)
  # Angles in another unit may all be 0, and so the same in degrees.
  converted <- function(role) {
    unit <- if (form == "lonlat") told(reading, "given_units", role)
    !is.null(unit) && !isTRUE(unit_ratio(unit, "degree", usual = TRUE) == 1)
  }
  renamed <- mapply(changed, values, sources) | vapply(forms[[form]], converted, NA)
  directions <- form == "lonlat" && are_directions(sources)
  plain <- if (directions) c("dec", "inc") else forms[[form]]
  labels <- ifelse(unname(renamed), plain, sources)
  values <- matrix(unlist(values), nrow(data), 2, dimnames = list(NULL, labels))
  table <- c(table_like(data, form, values), list(sources = sources))
  if (directions) table$directions <- TRUE
  table
}

# Whether the columns that gave some places are a declination and an inclination. The library takes
# those only as a pair, whereas a longitude is one even when it stands alone.
are_directions <- function(labels) {
  lons <- function(labels) candidates(stats::setNames(as.list(seq_along(labels)), labels), "lon")
  labels[1] != "lon" && length(lons(labels[1])) == 0 && length(lons(labels)) > 0
}

# Its `doubts` are for the caller to raise, as they matter only in data.
read_points <- function(data, name) {
  data <- as_rows(data, name)
  if (is_spatial(data)) return(read_spatial(data, name))
  reading <- if_available(read_columns(data, "places", name, warns = FALSE))
  if (!is.null(reading)) {
    return(c(found_table(data, "lonlat", reading), list(doubts = told(reading, "warnings"))))
  }
  found <- form_candidates(data, "xyz")
  if (all(lengths(found) == 1)) return(new_table(data, "xyz", name, match(found, colnames(data))))
  if (ncol(data) == 3) return(new_table(data, "xyz", name, 1:3))
  abort(
    quoted(name), " needs the columns `lon` and `lat`, or three columns of unit vectors; ",
    describe(data), if (nrow(data) == 3 && ncol(data) > 3) ". Is it transposed? Each row is a point"
  )
}

# Places that are not a table's own columns of longitude and latitude, to be given beside it.
given_places <- function(at, always = FALSE) {
  if (always || at$form != "lonlat" || isTRUE(at$spatial)) {
    degrees <- function(values) structure(unname(values), units = "degree")
    stats::setNames(apply(lonlat_of(at), 2, degrees, simplify = FALSE), forms$lonlat)
  }
}

motion_table <- function(data, reading) {
  form <- if (is.null(told(reading, "names", "speed"))) "velocity" else "wind"
  unit <- role_unit(reading, forms[[form]][1], c("speed", "turning", "length", "angle"))
  c(found_table(data, form, reading), list(unit = unit))
}

read_motion <- function(data, name) {
  data <- as_rows(data, name)
  motion_table(data, read_columns(data, "velocity", name, list(lon = NA)))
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
    used <- tables[[side]]$sources
    rest <- data[0, !colnames(data) %in% used, drop = FALSE]
    for (form in c("lonlat", "xyz")) {
      if (!has_form(rest, form)) next
      others <- unlist(form_candidates(rest, form))
      abort(
        "`x` and `y` give the same points, from the columns ", quoted(used), ", but ", quoted(side),
        " also has ", quoted(others), "; give each side only its own columns"
      )
    }
  }
}

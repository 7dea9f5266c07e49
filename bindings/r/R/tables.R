# Reads the user's matrices and data frames, and writes results back in their likeness.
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

column_at <- function(data, index) if (is.data.frame(data)) data[[index]] else data[, index]

column_label <- function(data, index, name) {
  label <- if (is.null(colnames(data))) index else quoted(colnames(data)[index])
  paste("column", label, "of", quoted(name))
}

# What read.csv() makes of an empty column.
is_blank <- function(column) is.logical(column) && all(is.na(column))

# One bad cell makes read.csv() take a whole column for text.
first_non_number <- function(column) {
  text <- if (is.character(column) || is.factor(column)) as.character(column) else character()
  row <- which(is.na(suppressWarnings(as.double(text))) & !is.na(text) & nzchar(text))[1]
  if (!is.na(row)) sprintf(": row %d is \"%s\"", row, text[row])
}

numeric_column <- function(index, data, name) {
  column <- column_at(data, index)
  if (!(is.numeric(column) || is_blank(column)) || length(column) != nrow(data)) {
    what <- column_label(data, index, name)
    abort(what, " must be numeric, not ", class(column)[1], first_non_number(column))
  }
  as.double(column)
}

column_unit <- function(index, data, name, kinds) {
  unit_of(column_at(data, index), kinds, column_label(data, index, name), colnames(data)[index])
}

container_of <- function(data) {
  if (inherits(data, "tbl_df")) "tibble" else if (is.data.frame(data)) "data.frame" else "matrix"
}

table_like <- function(data, form, values) {
  numbered <- is.data.frame(data) && .row_names_info(data) <= 0
  dimnames(values) <- list(if (!numbered) rownames(data), colnames(values))
  list(form = form, values = values, container = container_of(data))
}

new_table <- function(data, form, name, columns = find_columns(data, form, name)) {
  values <- do.call(cbind, lapply(unname(columns), numeric_column, data = data, name = name))
  colnames(values) <- colnames(data)[columns]
  table <- c(table_like(data, form, values), list(sources = colnames(values)))
  unit <- function(index, kinds) column_unit(columns[[index]], data, name, kinds)
  rates <- c("speed", "turning", "length", "angle")
  switch(form,
    lonlat = in_degrees(in_degrees(table, 1, unit(1, "angle")), 2, unit(2, "angle")),
    velocity = in_one_unit(table, unit(1, rates), unit(2, rates)),
    wind = from_directions(in_degrees(in_one_unit(table, unit(1, rates)), 2, unit(2, "angle"))),
    table
  )
}

# A column whose numbers change takes its standard name, so that results are never mislabelled.
rewrite_column <- function(table, index, values) {
  table$values[, index] <- values
  colnames(table$values)[index] <- names(forms[[table$form]])[index]
  table
}

in_degrees <- function(table, index, unit) {
  in_hours <- is_spelt(as_words(table$sources[index]), "ra_h|(ra|lon)_(hrs?|hours?)")
  if (in_hours) unit <- list(factor = 15)
  if (is.null(unit)) return(table)
  table$angles_stated <- TRUE
  if (unit$factor == 1) return(table)
  rewrite_column(table, index, convert(table$values[, index], unit))
}

in_one_unit <- function(table, first, second = NULL) {
  table$unit <- first %||% second
  if (is.null(second) || second$factor == table$unit$factor) return(table)
  if (first$kind != second$kind) abort(quoted(table$sources), " have units of different kinds")
  rewrite_column(table, 2, convert(table$values[, 2], second, first))
}

from_directions <- function(table) {
  direction <- table$values[, 2]
  table$values[which(table$values[, 1] == 0 & is.na(direction)), 2] <- 0
  words <- as_words(table$sources[2])
  if (has_word(words, "from")) return(table)
  if (has_word(words, towards_words)) {
    # One that is out of range stays so, for the library to refuse.
    direction <- table$values[, 2]
    turned <- ifelse(abs(direction) > 360, direction, (direction + 180) %% 360)
    return(rewrite_column(table, 2, turned))
  }
  if (has_word(words, "current|water|drift")) {
    warn(
      quoted(table$sources[2]), " is taken as where the motion comes from, but that of a current ",
      "is often where it goes. Say which with name_columns()", kind = "columns"
    )
  }
  table
}

read_points <- function(data, name) {
  data <- as_rows(data, name)
  if (is_spatial(data)) return(read_spatial(data, name))
  form <- point_form(data)
  if (!is.null(form)) return(new_table(data, form, name))
  if (ncol(data) == 3 && length(usual_forms(data, "lonlat")) == 0) {
    return(new_table(data, "xyz", name, 1:3))
  }
  abort(
    quoted(name), " needs the columns `lon` and `lat`, or three columns of unit vectors; ",
    describe(data), if (nrow(data) == 3 && ncol(data) > 3) ". Is it transposed? Each row is a point"
  )
}

# Places over the whole sphere, in radians or hours, would pass for a small region in degrees.
check_degrees <- function(table, name) {
  if (any(table$form != "lonlat", table$angles_stated, table$spatial)) return()
  at <- table$values[stats::complete.cases(table$values), , drop = FALSE]
  if (nrow(at) < 8) return()
  fills <- function(lon, lat) {
    ends <- apply(at, 2, range)
    limits <- cbind(lon, lat)
    all(ends[1, ] >= limits[1, ], ends[2, ] <= limits[2, ], diff(ends) > limits[3, ])
  }
  doubt <- function(unit, names) {
    warn(
      "the places of ", quoted(name), " are taken as degrees, but look like ", unit,
      ". Put the unit in their names, as in ", names, kind = "units"
    )
  }
  # The least and the greatest value, and the least span.
  if (fills(c(-3.1416, 6.2832, 3), c(-1.5708, 1.5708, 1))) {
    doubt("radians", "`lon_rad` or `lon_deg`")
  } else if (as_words(table$sources[1]) == "ra" && fills(c(0, 24, 18), c(-90, 90, 60))) {
    doubt("hours", "`ra_hours` or `ra_deg`")
  }
}

along_axes <- "[xy]_(wind|sea_water_velocity|velocity)|grid_(east|north)ward"

refuse_axis_winds <- function(data, columns, name) {
  labels <- vapply(columns, function(index) {
    toString(c(colnames(data)[index], attr(column_at(data, index), "standard_name")))
  }, "")
  along <- columns[has_word(as_words(labels), along_axes)]
  if (length(along) == 0) return()
  abort(
    quoted(colnames(data)[along]), " of ", quoted(name), " lie along a grid's own axes. Turn them ",
    "to the east and the north or, if the axes point that way, say so with name_columns()"
  )
}

read_motion <- function(data, name) {
  data <- as_rows(data, name)
  form <- names(motion_forms(data))
  if (length(form) == 0) refuse_axis_winds(data, seq_len(ncol(data)), name)
  if (length(form) != 1) {
    rivals <- colnames(data)[unlist(lapply(form, form_columns, data = data))]
    abort(
      quoted(name), " needs the columns `u` and `v`, or `speed` and `direction`",
      if (length(form) > 1) paste(", and has two pairs that cannot be told apart:", quoted(rivals)),
      "; ", describe(data), ". Choose with name_columns()"
    )
  }
  columns <- find_columns(data, form, name)
  refuse_axis_winds(data, columns, name)
  new_table(data, form, name, columns)
}

# Gives the speeds in a result the unit of the winds that it came from.
label_speeds <- function(result, unit, form, wanted) {
  if (!as_flag(wanted, "keep_units") || is.null(unit) || !is_motion(form)) return(result)
  if (is.matrix(result)) result <- as.data.frame(result)
  for (column in if (form == "wind") 1 else 1:2) {
    result[[column]] <- with_units(result[[column]], unit$label)
  }
  result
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
      if (max(rank_roles(rest, form)) > ranks[["word"]]) next
      others <- colnames(rest)[form_columns(rest, form)]
      abort(
        "`x` and `y` give the same points, from the columns ", quoted(used), ", but ", quoted(side),
        " also has ", quoted(others), "; give each side only its own columns"
      )
    }
  }
}

take_rows <- function(table, rows) {
  table$values <- table$values[rows, , drop = FALSE]
  table$geometry <- table$geometry[rows]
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
  values <- no_nan(values)
  rows <- rownames(like$values)
  named <- !is.null(rows) || !is.null(columns)
  dimnames(values) <- if (named) list(rows, columns)
  if (like$container == "matrix") return(values)
  as_container(as.data.frame(values), like$container)
}

as_container <- function(frame, container) {
  if (identical(container, "tibble")) class(frame) <- c("tbl_df", "tbl", "data.frame")
  frame
}

write_points <- function(xyz, like, form = like$form) {
  write_like(xyz_as(xyz, form), like, column_names(form, like))
}

write_vector <- function(values, like) {
  stats::setNames(no_nan(c(values)), rownames(like$values))
}

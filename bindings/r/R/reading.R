# Describes a table or a grid to the library, which decides what its columns mean.
#
# A reading is list(handle, variables, name): the library's table, the columns by their labels, and
# the name of the argument that they came in.

since_1970 <- "seconds since 1970-01-01"

# The columns of a table, or the elements of a grid, as a named list.
variables_of <- function(data) {
  if (is_spatial(data)) data <- sf::st_drop_geometry(data)
  if (is.matrix(data)) {
    data <- stats::setNames(lapply(seq_len(ncol(data)), function(i) data[, i]), colnames(data))
  }
  is_column <- function(item) is.atomic(item) || inherits(item, "POSIXlt")
  Filter(is_column, as.list(data)[nzchar(names(data))])
}

set_attributes <- function(handle, label, values) {
  for (key in setdiff(names(values), c("names", "dim", "class", "levels"))) {
    value <- if (key == "units") as.character(values[[key]]) else values[[key]]
    if (is.atomic(value) && length(value) == 1 && !is.na(value)) {
      c_table_set_attribute(handle, label, key, as.character(value))
    }
  }
}

# What the class of a column says about it.
class_attributes <- function(values) {
  if (inherits(values, c("POSIXt", "Date"))) return(list(units = since_1970, time_zone = "known"))
  if (is.logical(values) && !is_blank(values)) list(flag_meanings = "false true")
}

set_values <- function(reading, label) {
  handle <- reading$handle
  values <- reading$variables[[label]]
  if (is.character(values) || is.factor(values)) {
    cells <- gsub("\n", " ", enc2utf8(as.character(values)), fixed = TRUE, useBytes = TRUE)
    cells <- iconv(replace(cells, is.na(cells), ""), "UTF-8", "UTF-8", sub = "byte")
    return(c_table_set_text(handle, label, paste0(cells, "\n", collapse = "", recycle0 = TRUE)))
  }
  is_packed <- is.integer(values) && !is.null(attr(values, "scale_factor"))
  if (is_packed || identical(attr(values, "_Unsigned"), "true")) {
    abort(quoted(label), " is still packed or unsigned. Unpack it, and drop those attributes")
  }
  if (inherits(values, "POSIXlt")) values <- as.POSIXct(values)
  c_table_set_numbers(handle, label, bare(values) * if (inherits(values, "Date")) day else 1)
}

# `said` has the label of the column that fills a role, or its values, or NA to do without it. Under
# any other name it has an attribute of the table. What name_columns() was told comes first.
describe_columns <- function(data, purpose, name, said = list(), axes = NULL) {
  variables <- variables_of(data)
  earlier <- Filter(function(item) is.na(item) || item %in% names(variables), attr(data, "roles"))
  said <- c(earlier[setdiff(names(earlier), names(said))], attr(data, "reading"), said)
  given <- as.list(Filter(is.numeric, said[names(said) %in% constants$role]))
  labels <- paste0(ifelse(names(given) %in% names(variables), "given ", ""), names(given))
  said[names(given)] <- labels
  names(given) <- labels
  variables <- c(variables, given)
  handle <- c_table_new(code_of(purpose, "purpose"))
  is_role <- names(said) %in% constants$role
  set_attributes(handle, "", c(attributes(data), said[!is_role], language = "r"))
  for (i in seq_along(variables)) {
    label <- names(variables)[i]
    shape <- axes[[label]] %||% c(row = length(variables[[i]]))
    c_table_add(handle, label, paste(rev(paste0(names(shape), "=", shape)), collapse = ","))
    set_attributes(handle, label, attributes(variables[[i]]))
    set_attributes(handle, label, class_attributes(variables[[i]]))
  }
  for (role in names(said)[is_role]) {
    for (label in replace(said[[role]], is.na(said[[role]]), "")) {
      within_argument(name, c_table_set_role(handle, code_of(role, "role"), label))
    }
  }
  list(handle = handle, variables = variables, name = name)
}

# Says which argument an error is about.
within_argument <- function(name, code) {
  blame <- function(error) abort("in ", quoted(name), ", ", conditionMessage(error))
  tryCatch(code, spherewarp_invalid_argument = blame, spherewarp_bad_format = blame)
}

read_columns <- function(data, purpose, name, said = list(), axes = NULL, warns = TRUE) {
  reading <- describe_columns(data, purpose, name, said, axes)
  for (label in told(reading, "wanted")) set_values(reading, label)
  within_argument(name, c_table_read(reading$handle))
  if (warns) raise_doubts(told(reading, "warnings"))
  reading
}

raise_doubts <- function(doubts) {
  for (doubt in doubts) warn(doubt, kind = if (grepl("^the places", doubt)) "units" else "columns")
}

# The lines of one of the library's texts about a table, or NULL.
told <- function(reading, key, role = "lon") {
  text <- as_text(c_table_text(reading$handle, code_of(key, "table_text"), code_of(role, "role")))
  if (nzchar(text)) strsplit(text, "\n", fixed = TRUE)[[1]]
}

# The labels of the columns that could fill any of some roles.
candidates <- function(data, roles) {
  reading <- describe_columns(data, "fit", "data")
  # Dates in text are known by their cells.
  for (label in if ("time" %in% roles) names(Filter(is.character, reading$variables))) {
    set_values(reading, label)
  }
  unique(unlist(lapply(roles, function(role) {
    c(told(reading, "candidates", role), intersect(attr(data, "roles")[[role]], colnames(data)))
  })))
}

# The first of some roles that a column fills, or NULL.
filled <- function(reading, roles) {
  Find(function(role) !is.null(told(reading, "names", role)), roles)
}

role_column <- function(reading, role) {
  label <- told(reading, "names", role)
  if (!is.null(label)) reading$variables[[label]]
}

role_values <- function(reading, role) {
  if_available(no_nan(c_table_column(reading$handle, code_of(role, "role"))))
}

# The unit of a role's values or, with the key "given_units", that in which its column came.
role_unit <- function(reading, role, kinds, key = "units") {
  what <- paste(quoted(told(reading, "names", role) %||% role), "of", quoted(reading$name))
  read_unit(told(reading, key, role), kinds, what, inherits(role_column(reading, role), "units"))
}

# The unit that a column's name gives it in a role, as text.
unit_in_name <- function(label, role) {
  column <- stats::setNames(list(0), label)
  said <- stats::setNames(list(label), role)
  told(describe_columns(column, "query", "data", said), "given_units", role)
}

# What keeps the unit of a name when its column is renamed, such as "_knot".
unit_suffix <- function(label, roles = c("u", "lon")) {
  units <- unlist(lapply(roles, unit_in_name, label = label))
  if (is.null(units)) "" else paste0("_", sub("^hour$", "hours", as_words(units[1])))
}

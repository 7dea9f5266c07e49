# Hands tables to the library, and writes results back in their likeness.

# Gives the speeds in a result the unit of the winds that it came from.
label_speeds <- function(result, unit, form, wanted) {
  if (!as_flag(wanted, "keep_units") || is.null(unit) || !is_motion(form)) return(result)
  if (is.matrix(result)) result <- as.data.frame(result)
  for (column in if (form == "wind") 1 else 1:2) {
    result[[column]] <- with_units(result[[column]], unit$label)
  }
  result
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
  if (identical(like$form, form)) colnames(like$values) else forms[[form]]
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

# Points or winds of some form, in the terms of the table `like` and with the rows of `at`.
write_form <- function(values, form, like, at = like) {
  if (form == "lonlat" && isTRUE(like$directions)) values[, 1] <- values[, 1] %% 360
  write_like(values, at, column_names(form, like))
}

write_points <- function(xyz, like, form = like$form) write_form(xyz_as(xyz, form), form, like)

write_vector <- function(values, like) {
  stats::setNames(no_nan(c(values)), rownames(like$values))
}

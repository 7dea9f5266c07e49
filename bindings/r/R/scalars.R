# Analyses of scalars, and covariates.
#
# Their scales also have the `scalar`, which is list(name, units, classed, background), and the
# `covariates`, which is the unit of each, or "", by its name. In a set's rows the scalar is
# `value`, and each covariate has `covariate_` before its name.

is_scalar <- function(analysis) !is.null(analysis$scales$scalar)

covariate_columns <- function(scales) sprintf("covariate_%s", names(scales$covariates))

# What the library is told of the arguments `value` and `covariates`.
said_scalar <- function(value, covariates) {
  if (!is.null(value) && !is_string(value)) abort("`value` must be the name of a column")
  if (inherits(covariates, "formula")) covariates <- covariate_names(covariates)
  if (!is.null(covariates) && (!is.character(covariates) || anyNA(covariates))) {
    abort("`covariates` must be the names of columns")
  }
  Filter(length, list(value = value, covariate = covariates))
}

scalar_scales <- function(reading) {
  name <- told(reading, "names", "value")
  labels <- told(reading, "names", "covariate")
  scalar <- if (!is.null(name)) {
    list(
      name = name, units = told(reading, "units", "value"),
      classed = inherits(role_column(reading, "value"), "units"),
      background = told(reading, "names", "background")
    )
  }
  list(scalar = scalar, covariates = stats::setNames(told(reading, "units", "covariate"), labels))
}

# The names that an analysis's file holds.
saved_scales <- function(handle) {
  names <- unlist(lapply(0:codes$max[["covariates"]], function(index) {
    if_available(as_text(c_analysis_name(handle, index)))
  }))
  list(
    scalar = if (nzchar(names[1])) list(name = names[1]),
    covariates = stats::setNames(character(length(names) - 1), names[-1])
  )
}

# Values in the unit of the data. If either is bare, they stay as they are.
in_own_units <- function(values, units, own, what) {
  if (!isTRUE(nzchar(units)) || !isTRUE(nzchar(own)) || units == own) return(values)
  ratio <- if_available(c_unit_ratio(units, own))
  if (is.null(ratio)) abort(quoted(what), " is in ", units, ", but that of the data is in ", own)
  values * ratio
}

# The columns of a reading's scalar and covariates, under their names in a set's rows.
scalar_columns <- function(reading, scales) {
  roles <- c(value = "value", sigma = "sigma", background = "background")
  own <- lapply(roles, function(role) {
    units <- told(reading, "units", role)
    in_own_units(role_values(reading, role), units, scales$scalar$units, role)
  })
  values <- role_values(reading, "covariate")
  if (is.null(values)) return(own)
  # In a query, each has as many values as its own column.
  labels <- told(reading, "names", "covariate")
  sizes <- lengths(reading$variables[labels])
  if (sum(sizes) != length(values)) sizes[] <- length(values) / length(sizes)
  parts <- split(values, factor(rep(labels, sizes), labels))
  parts <- Map(in_own_units, parts, told(reading, "units", "covariate"), scales$covariates, labels)
  c(own, stats::setNames(parts, covariate_columns(scales)))
}

# The covariates among some columns as the library takes them, or NULL.
covariate_matrix <- function(columns, scales, rows) {
  parts <- unname(as.list(columns)[covariate_columns(scales)])
  fits <- function(part) length(part) == rows || isTRUE(rows %% length(part) == 0)
  if (!all(vapply(parts, fits, NA))) abort("each covariate needs one value, or one for each place")
  unlist(lapply(parts, rep_len, rows))
}

check_covariates <- function(data, scales, name) {
  lacking <- setdiff(names(scales$covariates), colnames(data) %||% names(data))
  if (length(lacking) > 0) abort("the analysis needs ", quoted(lacking), " in ", quoted(name))
}

# The columns of a query that hold the covariates, and any background of a scalar.
query_scalar_roles <- function(newdata, scales) {
  check_covariates(newdata, scales, "newdata")
  usual <- if (!is.null(scales$scalar)) c(scales$scalar$background, "background")
  background <- utils::head(intersect(usual, colnames(newdata) %||% names(newdata)), 1)
  Filter(length, list(covariate = names(scales$covariates), background = background))
}

scalar_types <- list(value = "value", gradient = c("east_gradient", "north_gradient"))

# The columns of some types, from a routine that takes a predictand. The value has its own name.
scalar_results <- function(routine, analysis, query, types, ...) {
  wanted <- unlist(scalar_types[types], use.names = FALSE)
  columns <- lapply(wanted, function(name) ask_predictand(routine, analysis, query, name, ...))
  stats::setNames(columns, sub("^value$", analysis$scales$scalar$name, wanted))
}

# As analysed_columns() does for a wind.
scalar_fields <- function(routine, analysis, query, types, ...) {
  columns <- scalar_results(routine, analysis, query, types, ...)
  whole <- names(columns) == analysis$scales$scalar$name & !is.null(query$background)
  columns[whole] <- lapply(columns[whole], `+`, query$background[[1]])
  suffixes <- ifelse(has_background(analysis) & !whole, "_increment", "")
  stats::setNames(columns, paste0(names(columns), suffixes))
}

# Draws from the posterior at some places, each as predict() gives the analysis itself.
simulate_at <- function(analysis, nsim, seed, newdata = NULL, type = NULL, level = NULL,
                        time = NULL, ...) {
  refuse_dots(...)
  types <- as_types(type, analysis)
  query <- analysis_query(analysis, newdata, level, time)
  draw <- function(name) {
    columns <- analysed_columns(analysis, query, types, seed = draw_seed())
    write_answer(columns, query, analysis$scales)
  }
  members <- sprintf("sim_%d", seq_len(as_count(nsim, "nsim")))
  with_seed(seed, sapply(members, draw, simplify = FALSE))
}

# The data arguments that all the estimators share: tables or a formula, and a subset.

#' Formulas and subsets
#'
#' Every estimator takes a formula in place of `x` and `y`, with the responses on the left and the
#' predictors on the right:
#'
#' * `cbind(u, v) ~ lon + lat` for velocities, with a `duration`;
#' * `cbind(lon2, lat2) ~ lon + lat` for pairs of places;
#' * `y ~ x` for two matrices of unit vectors.
#'
#' Terms are told apart by name, as columns are (see [spherewarp-tables]). Names that say nothing
#' are taken in order: the longitude and then the latitude, or the eastward and then the northward
#' velocity. To be explicit, name them, as in `cbind(speed = ff, direction = dd)`. A column keeps
#' the unit in its name, and the result of arithmetic has only that of the name that you give it. A
#' dot on the right stands for the places in `data`. The terms are coordinates, so `+` is the only
#' operator between them. A warp depends on the place alone, so a covariate is an error:
#' [spherewarp_analysis()] takes those.
#'
#' As in [lm()], the terms and `weights`, `subset`, `sigma` and `correlation` are looked for in
#' `data` and then where the formula was written, and [predict()][predict.spherewarp] finds the
#' predictors in `newdata` in the same way.
#'
#' @name spherewarp_formula
#' @examples
#' fit <- spherewarp_parametric(
#'   cbind(u, v) ~ lon + lat, data = winds, subset = abs(lat) < 60, duration = 21600
#' )
#' update(fit, subset = lat > 0)
NULL

# Reads the data of the estimator that calls it, from that function's own arguments.
estimator_pairs <- function(frame = parent.frame()) {
  formula <- formula_in(frame)
  given <- if (is.null(formula)) table_arguments(frame) else formula_arguments(formula, frame)
  count <- nrow(as_rows(given$x, "x"))
  given$errors <- error_columns(given$sigma, given$correlation, given$columns, count)
  rows <- subset_rows(given$subset, count, rownames(given$x))
  if (!is.null(rows)) given <- take_subset(given, rows, count)
  pairs <- read_pairs(
    given$x, given$y, given$weights, frame$na.action, frame$duration, frame$radius,
    errors = given$errors, fitting = TRUE,
    finds_errors = eval(quote(missing(sigma)), frame) && is.null(given$weights)
  )
  pairs <- on_surface(pairs, frame$ellipsoid, eval(quote(missing(radius)), frame))
  pairs$subset <- if (!is.null(rows)) list(rows = rows, count = count)
  pairs$formula <- given$formula
  pairs
}

# update() leaves the old formula in `x`, and gives the new one as `formula`.
formula_in <- function(frame) {
  formula <- frame$formula
  absent <- eval(quote(missing(x)), frame)
  if (is.null(formula) && absent) abort("give the predictors `x`, or a formula")
  if (is.null(formula)) return(if (inherits(frame$x, "formula")) frame$x)
  if (!inherits(formula, "formula")) abort("`formula` must be a formula, not ", class(formula)[1])
  if (!absent && !inherits(frame$x, "formula")) abort("with a `formula`, give the table as `data`")
  formula
}

# A call with its formula as `x` and its table as `data`, so that update() can replace either.
formula_call <- function(call) {
  call$x <- call[["formula"]] %||% call[["x"]]
  names(call)[names(call) == "y" & !"data" %in% names(call)] <- "data"
  call[names(call) != "formula"]
}

row_arguments <- c("weights", "subset", "sigma", "correlation")

table_arguments <- function(frame) {
  if (!is.null(frame$data)) abort("`data` goes with a formula, such as cbind(u, v) ~ lon + lat")
  given <- lapply(stats::setNames(nm = c("x", "y", row_arguments)), get, envir = frame)
  c(given, list(columns = list(frame$y, frame$x)))
}

# Those arguments as they were written, to be evaluated among a formula's data.
written_arguments <- function(frame) {
  lapply(stats::setNames(nm = row_arguments), function(name) {
    do.call(substitute, list(as.name(name), frame))
  })
}

formula_arguments <- function(formula, frame) {
  if (length(formula) != 3) abort("the formula needs responses, as in cbind(u, v) ~ lon + lat")
  if (!is.null(frame$y) && !is.null(frame$data)) abort("with a formula, give `data` and no `y`")
  data <- frame$data %||% frame$y
  find <- finder(data, formula, "data")
  written <- written_arguments(frame)
  given <- lapply(written, find)
  # The name of a column of errors may hold their unit.
  if (is.name(written$sigma) && is.numeric(given$sigma) && is.null(dim(given$sigma))) {
    given$sigma <- stats::setNames(list(given$sigma), written["sigma"])
  }
  motion <- !is.null(frame$duration)
  c(given, list(
    x = formula_side(formula[[3]], find, data, motion = FALSE),
    y = formula_side(formula[[2]], find, data, motion), columns = list(data), formula = formula
  ))
}

# Gives the function that evaluates an expression among some data.
finder <- function(data, formula, name) {
  if (is.matrix(data)) data <- as.data.frame(data)
  if (!is.null(data) && !is.list(data) && !is.environment(data)) {
    abort(quoted(name), " must be a data frame, not ", class(data)[1])
  }
  function(term) {
    tryCatch(eval(term, data, environment(formula)), simpleError = function(error) {
      abort("cannot find ", quoted(deparse1(term)), " in ", quoted(name), ": ", error$message)
    })
  }
}

# The terms of one side. They are evaluated apart, since cbind() would drop their units.
split_terms <- function(side, predictors) {
  operator <- if (is.call(side)) deparse1(side[[1]]) else ""
  if (operator == "cbind") return(as.list(side)[-1])
  if (!predictors) return(list(side))
  if (operator == "+") return(do.call(c, lapply(as.list(side)[-1], split_terms, TRUE)))
  if (is.numeric(side) || operator %in% c("-", "*", ":", "/", "^", "|")) {
    abort("the formula takes coordinates joined by `+`; put arithmetic in I(), unlike ",
          quoted(deparse1(side)))
  }
  list(side)
}

formula_side <- function(side, find, data, motion) {
  if (identical(side, quote(.))) return(data %||% abort("a dot in the formula needs `data`"))
  terms <- split_terms(side, predictors = !motion)
  if (!motion) check_no_covariates(terms)
  columns <- lapply(terms, function(term) {
    value <- find(term)
    oldClass(value) <- setdiff(oldClass(value), "AsIs")
    value
  })
  if (length(columns) == 1 && length(dim(columns[[1]])) == 2) return(columns[[1]])
  names(columns) <- unlist(Map(term_name, terms, names(terms) %||% ""))
  check_terms(columns, side, motion)
  form <- if (motion) "velocity" else c("lonlat", "xyz")[length(columns) - 1]
  name_by_position(frame_like(list2DF(columns), data), form)
}

refuse_covariates <- function(labels, why = NULL) {
  abort(
    why, "a fit cannot use ", quoted(labels), " as a covariate, since a warp depends on the place ",
    "alone. Drop it from the formula, or give spherewarp_analysis() the `covariates`"
  )
}

# Refuses the terms that are plainly no coordinates: any beside a dot or a whole place, and any that
# are named as a level, a time or a station is.
check_no_covariates <- function(terms) {
  if (length(terms) < 2) return()
  labels <- vapply(terms, deparse1, "", USE.NAMES = FALSE)
  given <- names(terms) %||% character(length(terms))
  labels[nzchar(given)] <- given[nzchar(given)]
  table <- list2DF(stats::setNames(as.list(seq_along(labels)), labels))
  found <- form_candidates(table, "lonlat")
  nearest <- function(names) names[which.min(nchar(names))]
  place <- if ("." %in% labels) "." else if (all(lengths(found) > 0)) vapply(found, nearest, "")
  others <- if (is.null(place)) {
    roles <- c("time", "pressure", "height", "depth", "station")
    union(candidates(table, roles), labels[is_spelt(as_words(labels), "elev(ation)?")])
  } else {
    setdiff(labels, place)
  }
  # An azimuth and an elevation are a fair pair of coordinates.
  if (length(labels) == 2 && length(unlist(found)) == 0 && is.null(place)) others <- NULL
  if (length(others) > 0) refuse_covariates(others)
}

# A matrix holds whole points, so any term beside one is a covariate.
check_terms <- function(columns, side, motion) {
  whole <- vapply(columns, NCOL, 0) > 1
  if (!motion && any(whole) && !all(whole)) refuse_covariates(names(columns)[!whole])
  fitting <- if (motion) length(columns) == 2 else length(columns) >= 2
  if (!fitting || length(unique(lengths(columns))) != 1) {
    abort(quoted(deparse1(side)), " must give two coordinates of one length, or three of a vector")
  }
  if (length(columns) > 2) check_unit_terms(columns, side)
}

# More than two terms must be the three entries of unit vectors. The library names any bad row.
check_unit_terms <- function(columns, side) {
  square <- function(column) if (is.numeric(column) || is_blank(column)) bare(column)^2 else Inf
  squares <- Reduce(`+`, lapply(columns[1:3], square))
  are_unit <- all(is.na(squares)) || any(abs(squares - 1) < 0.01, na.rm = TRUE)
  extra <- names(columns)[-seq_len(2 + are_unit)]
  why <- if (!are_unit) paste(quoted(deparse1(side)), "does not give unit vectors, and ")
  if (length(extra) > 0) refuse_covariates(extra, why)
}

# The columns that a formula of covariates names. They are read by name, here and in any `newdata`.
covariate_names <- function(formula) {
  if (length(formula) != 2) abort("`covariates` takes no response: name a scalar with `value`")
  flatten <- function(term) {
    if (is.name(term)) return(as.character(term))
    if (is.call(term) && identical(term[[1]], quote(`+`))) return(unlist(lapply(term[-1], flatten)))
    abort("`covariates` takes columns joined by `+`, so make a column of ", quoted(deparse1(term)))
  }
  unique(flatten(formula[[2]]))
}

# A column keeps the unit in its name under a new one. After arithmetic, that unit is in doubt.
term_name <- function(term, label) {
  written <- deparse1(term)
  unit <- unit_suffix(gsub("[][()]", " ", written))
  column <- !is.call(term) || deparse1(term[[1]]) %in% c("$", "[[", "[")
  if (nzchar(label)) return(paste0(label, if (column && !nzchar(unit_suffix(label))) unit))
  if (!column && nzchar(unit)) {
    abort(
      "the unit of ", quoted(written), " is in doubt; name the terms, as in cbind(u_kt = a, ",
      "v_kt = b) or cbind(lon = a, lat = b)"
    )
  }
  written
}

# Gives a table of terms the row names of the data that they came from, and a tibble's class.
frame_like <- function(table, data) {
  if (is.matrix(data)) data <- as.data.frame(data)
  if (!is.data.frame(data) || nrow(data) != nrow(table)) return(table)
  row.names(table) <- if (.row_names_info(data) > 0) attr(data, "row.names")
  if (inherits(data, "tbl_df")) class(table) <- c("tbl_df", "tbl", "data.frame")
  table
}

# Names that are known are left to the readers of tables. Others take their roles from their order,
# unless a name contradicts it.
name_by_position <- function(table, form) {
  if (has_form(table, form) || has_winds(table)) return(table)
  if (is_north_first(names(table))) table <- table[2:1]
  for (i in seq_along(table)) {
    others <- c(form_candidates(table[i], form)[-i], form_candidates(table[i], "wind"))
    if (any(lengths(others) > 0)) {
      abort(
        "the formula's ", quoted(names(table)[i]), " is not `", forms[[form]][i], "`; name ",
        "the terms, as in cbind(u = a, v = b) or cbind(speed = a, direction = b)"
      )
    }
  }
  stats::setNames(table, paste0(forms[[form]], vapply(names(table), unit_suffix, "")))
}

# New predictors for a model, which may have been given a formula, or else its own.
read_newdata <- function(model, newdata, inverse = FALSE) {
  if (is.null(newdata)) return(own_points(model, inverse))
  formula <- if (!inverse) model$pairs$formula
  needed <- if (!is.null(formula)) all.vars(formula[[3]])
  present <- needed %in% (colnames(newdata) %||% names(newdata))
  # A term that is a whole matrix is not the column of one that has its name.
  if (any(present) && !(is.atomic(newdata) && is.name(formula[[3]]))) {
    # A coordinate that `newdata` lacks must not be found among the user's other variables.
    lacking <- needed[!present & lengths(lapply(needed, get0, environment(formula))) != 1]
    if (length(lacking) > 0) abort("`newdata` has no ", quoted(lacking))
    if (is.atomic(newdata)) newdata <- as_rows(newdata, "newdata")
    terms <- formula_side(formula[[3]], finder(newdata, formula, "newdata"), newdata, FALSE)
    newdata <- if (is.matrix(newdata)) as.matrix(terms) else terms
  }
  read_points(newdata, "newdata")
}

# The positions that a subscript picks among `count` things, or NULL if it cannot be followed.
pick_positions <- function(index, count, names) {
  positions <- if (is.logical(index) && length(index) == count) {
    which(index)
  } else if (is.character(index)) {
    match(index, names)
  } else if (is.numeric(index) && isTRUE(all(index >= 0) || all(index <= 0))) {
    seq_len(count)[c(index)]
  }
  if (!anyNA(positions)) positions
}

# The rows that a subset picks. As in lm(), they may repeat, and a logical NA picks none.
subset_rows <- function(subset, count, names) {
  if (is.null(subset)) return(NULL)
  rows <- pick_positions(subset, count, names)
  if (is.null(rows)) {
    abort("`subset` must be TRUE or FALSE for each of the ", count, " rows, or name some of them")
  }
  if (length(rows) == 0) abort("`subset` picks no rows", kind = "invalid_data")
  unname(rows)
}

take_subset <- function(given, rows, count) {
  take <- function(values, name) {
    if (is.null(values)) return(NULL)
    if (NROW(values) != count) {
      abort(sprintf("`x` has %d rows, but `%s` has %d", count, name, NROW(values)))
    }
    pick_rows(values, rows)
  }
  for (name in c("x", "y", "weights")) given[name] <- list(take(given[[name]], name))
  given["errors"] <- list(if (!is.null(given$errors)) lapply(given$errors, take, "sigma"))
  given
}

# Subscripts would drop the attributes in which a plain column keeps its units.
pick_rows <- function(values, rows) {
  keep <- function(picked, whole) {
    for (name in c("units", "standard_name", "column")) {
      attr(picked, name) <- attr(whole, name, exact = TRUE)
    }
    picked
  }
  if (is.null(dim(values))) return(keep(values[rows], values))
  picked <- values[rows, , drop = FALSE]
  if (!is.data.frame(values)) return(picked)
  for (i in which(vapply(values, is.numeric, NA))) picked[[i]] <- keep(picked[[i]], values[[i]])
  picked
}

# The numbers, in the user's own table, of some rows of the pairs.
original_rows <- function(pairs, rows) {
  as.integer(if (is.null(pairs$subset)) rows else pairs$subset$rows[rows])
}

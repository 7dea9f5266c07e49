# The forms in which points and motions come, and the user's word on which column is which.

forms <- list(
  lonlat = c("lon", "lat"), xyz = c("x", "y", "z"), velocity = c("u", "v"),
  wind = c("speed", "direction")
)

is_motion <- function(form) form %in% c("velocity", "wind")

# Names in lower case, with "_" between their words.
as_words <- function(names) {
  words <- gsub("(?<=[a-z])(?=[A-Z])|[^A-Za-z0-9]+", "_", names, perl = TRUE)
  tolower(gsub("^_|_$", "", words, perl = TRUE))
}

word_pattern <- function(spellings) sprintf("(?<![a-z])(%s)(?![a-z])", spellings)

has_word <- function(words, spellings) grepl(word_pattern(spellings), words, perl = TRUE)

is_spelt <- function(words, spellings) grepl(sprintf("^(%s)$", spellings), words, perl = TRUE)

# For each role of a form, the columns that could fill it. Unit vectors are R's own matter.
form_candidates <- function(data, form) {
  words <- as_words(colnames(data))
  lapply(forms[[form]], function(role) {
    if (form != "xyz") return(candidates(data, c(role, if (role == "direction") "to_direction")))
    colnames(data)[if (role %in% words) words == role else has_word(words, role)]
  })
}

has_form <- function(data, form) all(lengths(form_candidates(data, form)) > 0)

has_winds <- function(data) has_form(data, "velocity") || has_form(data, "wind")

#' Say which column is which
#'
#' Columns are found by their attributes, and by the names in common use, which [spherewarp-tables]
#' lists. Where a name is unusual, or a table can be read in two ways, this function settles it for
#' any other.
#'
#' @param data A data frame, a matrix, an `sf` object or a grid. A
#'   [raster][spherewarp-rasters] becomes a grid, whose results are still rasters.
#' @param ... For any role, the name of its column, or `NA` to say that there is none. The roles are
#'   `lon`, `lat`, `x`, `y`, `z`, `u`, `v`, `speed`, and either `direction`, where the wind comes
#'   from, or `to_direction` (also spelt `direction_to`). Observations also have `bearing`,
#'   `radial`, `time`, `pressure`, `height` or `depth`, `sigma_u`, `sigma_v`, `correlation`,
#'   `station`, `background_u` and `background_v`. A scalar has a `sigma` and a `background`.
#' @param units The units of some roles, in place of any that their columns carry, as in
#'   `c(time = "hours")`.
#' @param relative_to `"grid"` if `u` and `v` lie along a projected grid's own axes, or `"earth"` if
#'   they are eastward and northward.
#' @return `data`, with those columns renamed and without their rivals. A unit in an old name stays
#'   in the new one. Its attributes keep what the names alone cannot say, so make this the last
#'   step.
#' @examples
#' buoy <- data.frame(lon = 0, lat = 50, drift_kt = 2, set = 90, wspd = 7, wdir = 200)
#' current <- name_columns(buoy, speed = "drift_kt", to_direction = "set")
#' current
#' as_velocity(current)
#' @export
name_columns <- function(data, ..., units = NULL, relative_to = NULL) {
  data <- from_raster(data, "data")
  if (!is_grid(data)) data <- as_rows(data, "data")
  chosen <- list(...)
  labels <- colnames(data) %||% names(data)
  roles <- check_roles(chosen, units, labels)
  earlier <- attributes(data)[c("roles", "reading")]
  given <- !is.na(chosen)
  kept <- match(unlist(chosen[given]), labels)
  rivals <- setdiff(which(labels %in% rival_columns(data, roles, roles[given])), kept)
  for (column in if (is.list(data)) kept) attr(data[[column]], "standard_name") <- NULL
  if ("time" %in% roles[given]) read_moments(data, chosen$time, "data")
  suffixes <- Map(unit_suffix, chosen[given], lapply(roles[given], intersect, constants$role))
  chosen[given] <- labels[kept] <- paste0(names(chosen)[given], unlist(suffixes))
  if (is.matrix(data)) colnames(data) <- labels else names(data) <- labels
  if (length(rivals) > 0) {
    if (is.matrix(data)) data <- data[, -rivals, drop = FALSE] else data[rivals] <- NULL
  }
  names(units) <- if (!is.null(units)) paste0(names(units), "_units")
  said <- c(as.list(units), relative_to = relative_to, earlier$reading)
  known <- stats::setNames(chosen, roles)[roles %in% constants$role]
  attr(data, "roles") <- utils::modifyList(earlier$roles %||% list(), known)
  attr(data, "reading") <- if (length(said) > 0) said[!duplicated(names(said))]
  data
}

# Gives the roles by the library's names for them.
check_roles <- function(chosen, units, labels) {
  allowed <- c(setdiff(constants$role, c("value", "weights", "covariate")), forms$xyz)
  roles <- sub("direction_to", "to_direction", names(chosen) %||% rep("", length(chosen)))
  if (!all(c(roles, names(units) %||% rep("", length(units))) %in% c(allowed, "value"))) {
    abort("the role of a column must be among ", quoted(allowed))
  }
  for (role in names(chosen)) {
    label <- chosen[[role]]
    if (!identical(label, NA) && !(is_string(label) && label %in% labels)) {
      abort(quoted(role), " must be NA or the name of a column of `data`: ", quoted(labels))
    }
  }
  if (anyDuplicated(roles) || anyDuplicated(chosen[!is.na(chosen)])) {
    abort("each role and each column may be named only once")
  }
  roles
}

# Every column that could be taken for a role, or that would displace one that is given.
rival_columns <- function(data, roles, given) {
  alternatives <- list(
    forms[c("lonlat", "xyz")], list("direction", "to_direction"),
    list("pressure", "height", "depth"),
    list(forms$velocity, c(forms$wind, "to_direction"), c("bearing", "radial"))
  )
  displaced <- lapply(alternatives, function(choices) {
    own <- vapply(choices, function(choice) any(given %in% choice), NA)
    if (any(own)) choices[!own]
  })
  rivals <- c(roles, unlist(displaced), if ("height" %in% roles) "depth")
  c(candidates(data, intersect(rivals, constants$role)), intersect(rivals, forms$xyz))
}

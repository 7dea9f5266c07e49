# Errors, warnings and the checks of simple arguments.

abort <- function(..., kind = "invalid_argument") {
  stop(errorCondition(paste0(...), class = c(paste0("spherewarp_", kind), "spherewarp_error")))
}

# The C routines call this.
raise_status <- function(status, message) abort(message, kind = name_of(status, "error"))

warn <- function(..., kind) {
  class <- c(paste0("spherewarp_", kind), "spherewarp_warning")
  warning(warningCondition(paste0(...), class = class))
}

raise_warnings <- function(model) {
  for (kind in names(model$warnings)) warn(model$warnings[[kind]], kind = kind)
  model
}

need <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort("install the package ", package, " ", purpose, kind = "unavailable")
  }
}

is_string <- function(value) is.character(value) && length(value) == 1 && !is.na(value)

quoted <- function(names) paste0("`", names, "`", collapse = ", ")

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value

as_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) abort(quoted(name), " must be TRUE or FALSE")
  value
}

as_numbers <- function(value, name) {
  if (!is.null(value) && !is.numeric(value)) abort(quoted(name), " must be numeric")
  as.double(value)
}

as_number <- function(value, name) {
  if (is.object(value)) abort(quoted(name), " must be a plain number, with no class or units")
  if (!is.numeric(value) || length(value) != 1 || is.na(value)) {
    abort(quoted(name), " must be a single number")
  }
  as.double(value)
}

as_counts <- function(value, name) {
  value <- as_numbers(value, name)
  if (!isTRUE(all(value >= 0 & value <= .Machine$integer.max & value == floor(value)))) {
    abort(quoted(name), " must be whole, and not negative")
  }
  as.integer(value)
}

as_count <- function(value, name) {
  if (length(value) != 1) abort(quoted(name), " must be a single number")
  as_counts(value, name)
}

# As match.arg(), with an error that names the argument.
one_of <- function(value, allowed, name) {
  if (identical(value, allowed)) return(allowed[1])
  found <- if (is.character(value) && length(value) == 1) pmatch(value, allowed) else NA
  if (is.na(found)) abort(quoted(name), " must be one of ", toString(dQuote(allowed, FALSE)))
  allowed[found]
}

# A misspelt `newdata` must not quietly give the fitted values.
refuse_dots <- function(...) {
  if (...length() > 0) abort("unused argument: ", quoted(...names() %||% "..."))
}

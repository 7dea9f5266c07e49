# Fails if the installed package lacks an export or a method of a release, or if a call that was
# right there would now match other arguments or get other defaults.
#
#   Rscript api.R RELEASE_PACKAGE_DIRECTORY
folder <- normalizePath(commandArgs(TRUE))
declared <- parseNamespaceFile(basename(folder), dirname(folder))

# The functions are made from their source, so that the release need not be built.
defines_function <- function(line) {
  is.call(line) && identical(line[[1]], quote(`<-`)) && is.call(line[[3]]) &&
    identical(line[[3]][[1]], quote(`function`))
}
release <- new.env()
for (file in dir(file.path(folder, "R"), full.names = TRUE)) {
  for (line in Filter(defines_function, as.list(parse(file)))) eval(line, release)
}

# Arguments up to `...` match by position, and the others by name alone.
positional <- function(arguments) names(arguments)[cumsum(names(arguments) == "...") == 0]
has_default <- function(arguments) names(arguments)[nzchar(vapply(arguments, deparse1, ""))]

# A default that lists choices for match.arg() may gain more at its end. NULL leaves the default
# to the function, and the release's programs check what it picks.
keeps_default <- function(old, new) {
  choices <- is.call(old) && identical(old[[1]], quote(c)) && is.character(old[[2]])
  longer <- choices && identical(as.list(old), head(as.list(new), length(old)))
  identical(old, new) || is.null(new) || longer
}

breaks_of <- function(name, today) {
  if (!is.function(today)) return(paste(name, "is gone"))
  old <- formals(release[[name]])
  new <- formals(today)
  kept <- intersect(has_default(old), names(new))
  changed <- kept[!vapply(kept, function(key) keeps_default(old[[key]], new[[key]]), TRUE)]
  moved <- !identical(positional(old), head(positional(new), length(positional(old))))
  c(
    sprintf("%s has lost `%s`", name, setdiff(names(old), names(new))),
    sprintf("%s has another default for `%s`", name, changed),
    if (moved) paste(name, "has its arguments in another order")
  )
}

today <- asNamespace("spherewarp")
exports <- declared$exports
methods <- paste(declared$S3methods[, 1], declared$S3methods[, 2], sep = ".")
registered <- getNamespaceInfo(today, "S3methods")
public <- c(getNamespaceExports(today), paste(registered[, 1], registered[, 2], sep = "."))
stopifnot(length(exports) > 0, c(exports, methods) %in% names(release))

breaks <- unlist(lapply(c(exports, methods), function(name) {
  breaks_of(name, if (name %in% public) today[[name]])
}))
if (length(breaks) > 0) stop(paste(breaks, collapse = "\n"), call. = FALSE)
cat("ok: R keeps the release's", length(exports), "functions and", length(methods), "methods\n")

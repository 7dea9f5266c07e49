# Fails if anything that the package or its page repeats has drifted from its source.

page <- paste(readLines("docs/r.md"), collapse = "\n")
blocks <- regmatches(page, gregexpr("(?s)(?<=```r\n).*?(?=\n```)", page, perl = TRUE))[[1]]
script <- function(path) paste(readLines(path), collapse = "\n")
stopifnot(
  length(blocks) > 0,
  blocks %in% vapply(Sys.glob("examples/r/*.R"), script, ""),
  identical(spherewarp::winds, read.csv("examples/data/winds_200hpa.csv"))
)

header <- readLines("include/spherewarp.h")
constants <- asNamespace("spherewarp")$constants
for (family in names(constants)) {
  index <- seq_along(constants[[family]])
  values <- switch(family, error = index, warning = 2^(index - 1), index - 1)
  ours <- toupper(sprintf("  spherewarp_%s_%s = %d,", family, constants[[family]], values))
  theirs <- grep(toupper(sprintf("^  spherewarp_%s_.* = ", family)), header, value = TRUE)
  if (!identical(ours, theirs)) stop("R/constants.R differs from the header in `", family, "`")
}
stopifnot(sprintf('#define SPHEREWARP_VERSION "%s"', packageVersion("spherewarp")) %in% header)

# Fails if anything that the package or its page repeats has drifted from its source.

page <- paste(readLines("docs/r.md"), collapse = "\n")
blocks <- regmatches(page, gregexpr("(?s)(?<=```r\n).*?(?=\n```)", page, perl = TRUE))[[1]]
script <- function(path) paste(readLines(path), collapse = "\n")
stopifnot(
  length(blocks) > 0,
  blocks %in% vapply(Sys.glob("examples/r/*.R"), script, ""),
  identical(spherewarp::winds, read.csv("examples/data/winds_200hpa.csv"))
)

stopifnot(asNamespace("spherewarp")$c_version() == packageVersion("spherewarp"))

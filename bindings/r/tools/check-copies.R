# Fails if anything that the package repeats has drifted from its source.
stopifnot(
  identical(spherewarp::winds, read.csv("examples/data/winds_200hpa.csv")),
  asNamespace("spherewarp")$c_version() == packageVersion("spherewarp")
)

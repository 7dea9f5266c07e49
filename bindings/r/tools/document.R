# Writes the package's generated files again: data/, man/ and NAMESPACE. `make r-document` runs it.
winds <- read.csv("examples/data/winds_200hpa.csv")
save(winds, file = "bindings/r/data/winds.rda", compress = "xz")
roxygen2::roxygenize("bindings/r", load_code = "source")

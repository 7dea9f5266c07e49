# Lints the package and the examples. The package must be installed, for its own names to be known.
library(lintr)
options(lintr.linter_file = normalizePath("bindings/r/.lintr"))
files <- dir(c("bindings/r", "examples/r"), "[.](R|Rmd)$", full.names = TRUE, recursive = TRUE)
lints <- Filter(length, parallel::mclapply(files, lint, mc.cores = 2))
for (found in lints) print(found)
quit(status = length(lints) > 0)

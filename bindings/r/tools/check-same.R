# R and C fit the same bits to the same winds, and each reads the other's warp.
# The argument is the program built from check-same.c.
library(spherewarp)
program <- normalizePath(commandArgs(TRUE))
setwd(tempdir())

data <- as.matrix(winds[1:100, ])
fit <- spherewarp(data, duration = 21600)
expected <- c(predict(fit, type = "lonlat"))
writeBin(c(data), "winds.bin")
write_warp(fit, "r.warp")
stopifnot(
  system2(program) == 0,
  identical(readBin("c.bin", "double", 200), expected),
  identical(c(predict(read_warp("c.warp"), data)), expected)
)
cat("R and C agree bit for bit\n")

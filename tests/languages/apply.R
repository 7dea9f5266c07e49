# Writes the images of points.bin under warp.sw.
library(spherewarp)

x <- readBin("points.bin", "double", file.size("points.bin") / 8)
y <- predict(read_warp("warp.sw"), matrix(x, ncol = 3, byrow = TRUE))
writeBin(as.vector(t(y)), "r.bin")

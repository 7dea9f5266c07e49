# See winds.c.
library(spherewarp)

numbers <- readBin("reports.bin", "double", file.size("reports.bin") / 8)
names <- c("lon", "lat", "u", "v", "time")
reports <- as.data.frame(matrix(numbers, ncol = 5, dimnames = list(NULL, names)))
own <- suppressWarnings(spherewarp_analysis(reports)) # Of the gross error.
write_analysis(own, "r.analysis")
write_flow(as_flow(own, times = c(0, 3600)), "r.flow")

analysis <- read_analysis("c.analysis")
flow <- read_flow("c.flow")
places <- reports[c("lon", "lat")]
columns <- c(
  predict(analysis, places, c("velocity", "vorticity"), time = 1800)[c("u", "v", "vorticity")],
  predict(flow, places, time = 1800)[c("u", "v")],
  flow_trajectories(flow, places, start = 0, times = 3600)[c("lon", "lat")]
)
writeBin(unlist(columns, use.names = FALSE), "r.winds")

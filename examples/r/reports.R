library(spherewarp)

reports <- read.csv("examples/data/surface_reports.csv")  # in knots, with copies and gross errors
analysis <- spherewarp_analysis(reports)
cities <- data.frame(lon = c(-87.6, -77, -90.1, -95.9), lat = c(41.9, 38.9, 35.1, 41.3))
paths <- flow_trajectories(analysis, cities, as.difftime(-24, units = "hours"))
plot(analysis, "vorticity", trajectories = paths)

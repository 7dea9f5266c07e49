# What analyse.c does, with the R package that is installed in R_LIBS.

library(spherewarp, lib.loc = Sys.getenv("R_LIBS"))

reports <- read.csv(commandArgs(TRUE))
reports <- reports[reports$time >= "1995-03-18 15:30" & reports$time <= "1995-03-18 16:30", ]
reports$speed <- reports$speed_kt * 1852 / 3600
analysis <- spherewarp_analysis(reports[c("lon", "lat", "speed", "direction")])
place <- data.frame(lon = -95, lat = 45)
wind <- unlist(predict(analysis, place)[c("u", "v")])
end <- predict(flow_warp(as_flow(analysis), 600), place)
moved <- c((end$lon + 95) * cospi(1 / 4), end$lat - 45) * pi / 180 * 6371e3 / 600

cat(nrow(reports), "reports give", round(wind, 2), "m/s, and the warp", round(moved, 2), "\n")
stopifnot(sqrt(sum((wind - c(-3.4, 0.2))^2)) < 1.5, sqrt(sum((moved - wind)^2)) < 0.3)

# Draws the README's picture: Rscript picture.R [FILE]
library(spherewarp)

fit <- spherewarp(winds[1:200, ], duration = 6 * 3600)

png(c(commandArgs(TRUE), "winds.png")[1], width = 1600, height = 960, res = 170, type = "cairo")
plot(
  fit, center = c(150, 0), points = TRUE, units = "m/s",
  main = "January winds at 200 hPa, fitted to 200 places (dots)"
)
invisible(dev.off())

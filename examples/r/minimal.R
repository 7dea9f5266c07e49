library(spherewarp)

from <- data.frame(lon = c(0, 90, 180, 270, 45, 135, 225, 315), lat = rep(c(30, -30), each = 4))
to <- transform(from, lon = lon + 10 * (lat > 0))

fit <- spherewarp(from, to, lambda = 1e-4, degree = 3)
predict(fit, data.frame(lon = 20, lat = 10))
write_model(fit, "pairs.model")  # Every language reads this file.
warp_roughness(fit)

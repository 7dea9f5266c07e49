# Finds a plate's pole from simulated velocities in mm/yr, and asks whether the plate is rigid.
library(spherewarp)
set.seed(1)

gnss <- data.frame(lon = runif(60, 115, 150), lat = runif(60, -35, -15), sd = runif(60, 0.2, 1))
plate <- warp_rotation(38, 32, 0.63e-6)
truth <- predict(plate, gnss, "velocity", duration = 1, radius = 6371e6, ellipsoid = "WGS84")
gnss[c("ve", "vn")] <- truth + rnorm(120, sd = gnss$sd)

rigid <- spherewarp_parametric(
  cbind(ve, vn) ~ lon + lat, data = gnss, sigma = sd, duration = 1, radius = 6371e6,
  ellipsoid = "WGS84"
)
euler_pole(rigid, "deg/Myr")
rigidity_test(rigid)
anova(rigid, mobius = update(rigid, kind = "mobius"))
plot(rigid, "diagnostics", units = "mm/yr")

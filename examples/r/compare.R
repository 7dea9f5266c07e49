# Compares the estimators on noisy pairs from a known warp.
library(spherewarp)
set.seed(1)

truth <- warp_compose(warp_twist(0.4), warp_random(degree = 3))
x <- runif_sphere(300)
y <- rvmf(300, predict(truth, x), concentration = 200)

fits <- list(
  rotation = spherewarp_parametric(x, y, "rotation"),
  mobius = spherewarp_parametric(x, y, "mobius"),
  local_linear = spherewarp_local_linear(x, y),
  penalized = spherewarp_cv(x, y, degree = 5),
  automatic = spherewarp(x, y)
)
test <- runif_sphere(2000)
t(sapply(fits, prediction_error, test, predict(truth, test)))

plot(fits$penalized, "cv")
plot(fits$automatic, "grid", view = "globe")

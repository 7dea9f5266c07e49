# The jet lies over Tokyo, and six hours of it leave about as much smoke as there was.
stopifnot(
  predict(analysis, cities)["Tokyo", "u"] > 40,
  inherits(predict(analysis, places), "sf"),
  identical(names(wind), c("u", "v")),
  abs(terra::global(moved, "mean") - terra::global(smoke, "mean")) < 0.02,
  max(abs(rows$.fitted_u + rows$.resid_u - rows$u)) < 1e-9,
  identical(predict(again, cities), predict(analysis, cities))
)

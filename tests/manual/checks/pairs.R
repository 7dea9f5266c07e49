# The plate has a known pole, and is rigid: see examples/data.
stopifnot(
  abs(euler_pole(rigid, "deg/Myr")$rate - 0.63) < 0.003,
  rigidity_test(rigid)$p.value > 0.05
)

stopifnot(abs(diff(sides$v) + 30) < 0.5)

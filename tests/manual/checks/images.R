# The hills move east by two pixels of 0.01 degrees in ten minutes.
found <- predict(motion, data.frame(lon = 5.4, lat = 52.3))
stopifnot(abs(found$u - 0.02 * 111195 * cospi(52.3 / 180) / 600) < 0.05, abs(found$v) < 0.05)

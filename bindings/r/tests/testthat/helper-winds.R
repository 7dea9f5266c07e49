# A rigid rotation about the north pole, whose speed at the equator is `speed` in m/s.
spin <- function(where, speed = 20) {
  cbind(where, u = speed * cospi(where$lat / 180), v = 0)
}

spin_vorticity <- function(lat, speed = 20) 2 * speed * sinpi(lat / 180) / 6371e3

# How far that rotation carries a parcel eastwards, in degrees.
spin_turn <- function(seconds, speed = 20) speed * seconds / 6371e3 * 180 / pi

hours <- function(count) as.difftime(count, units = "hours")

midnight <- as.POSIXct("2020-01-01", "UTC")

with_noise <- function(table, sd = 0.1) {
  noise <- withr::with_seed(3, matrix(rnorm(2 * nrow(table), sd = sd), ncol = 2))
  replace(table, c("u", "v"), table[c("u", "v")] + noise)
}

region <- withr::with_seed(4, data.frame(lon = runif(80, 0, 30), lat = runif(80, 30, 55)))

reports <- with_noise(spin(region))

globe <- expand.grid(lon = seq(0, 345, 15), lat = seq(-82.5, 82.5, 15))

earth_mm <- 6371e6

# A plate's velocities in mm/yr, with unequal and correlated errors that are truly stated.
network <- withr::with_seed(3, {
  sites <- data.frame(lon = runif(60, 115, 150), lat = runif(60, -35, -15))
  turn <- warp_rotation(38, 32, 0.63e-6)
  moves <- predict(turn, sites, "velocity", duration = 1, radius = earth_mm)
  errors <- data.frame(se = runif(60, 0.1, 1), sn = runif(60, 0.1, 1), corr = runif(60, -0.6, 0.6))
  z <- matrix(rnorm(120), 60)
  z[, 2] <- errors$corr * z[, 1] + sqrt(1 - errors$corr^2) * z[, 2]
  cbind(sites, moves + z * errors[1:2], errors)
})

plate <- function(data = network, ..., fit = spherewarp_parametric, sigma = c("se", "sn"),
                  correlation = if (!is.null(sigma)) "corr") {
  suppressWarnings(
    fit(data, ..., duration = 1, radius = earth_mm, sigma = sigma, correlation = correlation),
    classes = "spherewarp_warning"
  )
}

# The eastward rows and then the northward rows of the design of a small rotation.
rotation_design <- function(sites) {
  lon <- sites$lon * pi / 180
  lat <- sites$lat * pi / 180
  rbind(cbind(-sin(lat) * cos(lon), -sin(lat) * sin(lon), cos(lat)), cbind(sin(lon), -cos(lon), 0))
}

# The same fit by stats::lm(), on rows that are whitened by hand.
whitened_lm <- function(data = network) {
  whiten <- function(values) {
    east <- values[seq_len(nrow(data)), , drop = FALSE] / data$se
    north <- values[-seq_len(nrow(data)), , drop = FALSE] / data$sn
    rbind(east, (north - data$corr * east) / sqrt(1 - data$corr^2))
  }
  sides <- list(y = whiten(cbind(c(data$u, data$v))), x = whiten(rotation_design(data) * earth_mm))
  stats::lm(y ~ x - 1, sides)
}

# testthat compares numbers under its tolerance absolutely, and these are of the order of 1e-9.
expect_ratio <- function(actual, expected, within = 1e-5) {
  testthat::expect_lt(max(abs(unlist(actual) / unlist(expected) - 1)), within)
}

# Measures mgcv or fields on one data set, and prints the result as JSON.
#
#     Rscript peers.R fit|score FOLDER SET mgcv|fields
#     Rscript peers.R grid FOLDER SET STRIDE
#
# A peer smooths each Cartesian component of y - x, and its prediction is normalised.

read_pairs <- function(folder, set, part) {
  pairs <- as.matrix(read.csv(file.path(folder, sprintf("%s_%s.csv", set, part))))
  list(x = pairs[, c("x1", "x2", "x3")], y = pairs[, c("y1", "y2", "y3")])
}

places <- function(x) {
  data.frame(
    lon = atan2(x[, 2], x[, 1]) * 180 / pi,
    lat = atan2(x[, 3], sqrt(x[, 1]^2 + x[, 2]^2)) * 180 / pi
  )
}

peers <- list(
  mgcv = list(
    fit = function(x, shift) {
      at <- places(x)
      mgcv::gam(
        shift ~ s(lat, lon, bs = "sos", k = min(nrow(unique(at)) - 1, 300)),
        data = at, method = "REML"
      )
    },
    inputs = places
  ),
  fields = list(
    fit = function(x, shift) {
      fit <- fields::spatialProcess(
        x, shift,
        mKrig.args = list(m = 1), cov.args = list(Covariance = "Matern", smoothness = 1.5)
      )
      # When its search fails, fields prints the error and returns a bare list.
      stopifnot(inherits(fit, "spatialProcess"))
      fit
    },
    inputs = identity
  )
)

fit_components <- function(peer, pairs) {
  lapply(1:3, function(axis) peer$fit(pairs$x, pairs$y[, axis] - pairs$x[, axis]))
}

# The rule of again() in workload.h.
best_time <- function(work) {
  times <- numeric()
  while (sum(times) < if (length(times) < 3) 12 else 2) {
    start <- Sys.time()
    work()
    times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
  }
  min(times)
}

# fields looks its covariance functions up by name, so it must be attached.
attach_peer <- function(name) {
  suppressPackageStartupMessages(library(name, character.only = TRUE))
  peers[[name]]
}

measure_fit <- function(train, peer) {
  force(peer)
  # R loads and compiles code at its first use, which is no part of a fit.
  few <- seq_len(min(30, nrow(train$x)))
  try(peer$fit(train$x[few, ], train$y[few, 1] - train$x[few, 1]), silent = TRUE)
  c(seconds = best_time(function() fit_components(peer, train)))
}

measure_error <- function(train, test, peer) {
  guess <- test$x + sapply(fit_components(peer, train), predict, peer$inputs(test$x))
  guess <- guess / sqrt(rowSums(guess^2))
  c(error = mean(rowSums((test$y - guess)^2)))
}

# The time is linear in the number of nodes, so a sample of them gives that of the whole grid.
measure_grid <- function(train, stride) {
  fits <- fit_components(peers$mgcv, train)
  grid <- expand.grid(lon = seq(0, 359.75, 0.25), lat = seq(-90, 90, 0.25))
  nodes <- grid[seq(1, nrow(grid), stride), ]
  time <- function(se) best_time(function() lapply(fits, predict, nodes, se.fit = se))
  c(plain = time(FALSE), uncertain = time(TRUE)) * nrow(grid) / nrow(nodes)
}

args <- commandArgs(trailingOnly = TRUE)
train <- read_pairs(args[2], args[3], "train")
result <- switch(args[1],
  fit = measure_fit(train, attach_peer(args[4])),
  score = measure_error(train, read_pairs(args[2], args[3], "test"), attach_peer(args[4])),
  grid = measure_grid(train, as.integer(args[4]))
)
cat("\n{", paste(sprintf('"%s": %.9g', names(result), result), collapse = ", "), "}\n")

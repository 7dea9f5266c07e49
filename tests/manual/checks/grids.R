# The jet carries the smoke about ten degrees east in six hours.
peak <- later$lon[which.max(apply(later$amount, 1, max))]
stopifnot(peak > 107, peak < 115, all(paths$status == "arrived"))

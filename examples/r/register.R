# Bends R's map of the volcano Maunga Whau, turns it, changes its unit, and finds the way back.
library(spherewarp)

# The heights are 10 m apart.
hill <- list(lon = 174.76 + 1.124e-4 * 1:87, lat = -36.88 + 8.99e-5 * 1:61, height = volcano)
nodes <- expand.grid(hill[c("lon", "lat")])
east <- (nodes$lon - mean(nodes$lon)) / 1.124e-4
north <- (nodes$lat - mean(nodes$lat)) / 8.99e-5
bent <- complex(real = east + 3 * sin(north / 12), imaginary = north + 3 * cos(east / 16)) * exp(1i)
survey <- data.frame(
  lon = mean(nodes$lon) + 1.124e-4 * Re(bent), lat = mean(nodes$lat) + 8.99e-5 * Im(bent),
  feet = c(volcano) / 0.3048
)

model <- spherewarp_register(survey, hill)
print(model)
aligned <- warp_carry(model, survey, hill)

png("register.png", 1040, 380)
par(mfrow = c(1, 3), mar = c(0.5, 0.5, 2, 0.5), cex = 1)
colours <- hcl.colors(24, "Terrain 2")
frame <- function(title) {
  plot(survey[1:2], type = "n", asp = 1.25, axes = FALSE, main = title, xlim = range(hill$lon))
}
frame("Moving: a bent survey, in feet")
points(survey[1:2], col = colours[cut(survey$feet, 24)], pch = 16, cex = 0.8)
frame("Fixed: the map, in metres")
image(hill$lon, hill$lat, hill$height, col = colours, add = TRUE)
frame("Aligned, under the map's contours")
image(aligned$lon, aligned$lat, aligned$feet, col = colours, add = TRUE)
contour(hill$lon, hill$lat, hill$height, drawlabels = FALSE, add = TRUE)
invisible(dev.off())
stopifnot(model$correlation > 0.99, length(model$warnings) == 0)

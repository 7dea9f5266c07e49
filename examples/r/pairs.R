library(spherewarp)

train <- winds[1:400, ]                        # lon, lat, u, v: January winds at 200 hPa
fit <- spherewarp(train, duration = 6 * 3600)  # each wind, held along a great circle for 6 h
prediction_error(fit, winds[401:800, ])        # on places that it has not seen

tokyo <- data.frame(lon = 139.7, lat = 35.7)
predict(fit, tokyo, se.fit = TRUE)             # u and v, with standard errors
predict(fit, tokyo, inverse = TRUE)            # the move that ends at Tokyo
plot(fit, units = "m/s")
write_model(fit, "winds.model")                # C, Fortran and Python read this file too

library(spherewarp)

train <- winds[1:400, ]                        # lon, lat, u, v: January winds at 200 hPa
fit <- spherewarp(train, duration = 6 * 3600)  # the map that carries the air for six hours
prediction_error(fit, winds[401:800, ])        # on places that it has not seen

tokyo <- data.frame(lon = 139.7, lat = 35.7)
predict(fit, tokyo, se.fit = TRUE)             # u and v, with standard errors
predict(fit, tokyo, inverse = TRUE)            # where Tokyo's air was six hours ago
plot(fit, units = "m/s")
write_model(fit, "winds.model")                # C, Fortran and Python read this file too

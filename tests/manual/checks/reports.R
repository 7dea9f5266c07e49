rejected <- subset(analysis_reports(analysis), status == "rejected")
# A parcel's speed between two hours is about that of the analysed wind midway.
later <- paths[paths$parcel == 1, ][1:24, ]
earlier <- paths[paths$parcel == 1, ][2:25, ]
moved <- sphere_velocity(earlier, later, duration = 3600)
wind <- predict(analysis, sphere_move(earlier, moved, 1800), time = earlier$time + 1800)
stopifnot(
  setequal(rejected$station, c("WRI", "MFD")),
  nrow(paths) == 4 * 25, !anyNA(paths),
  diff(range(paths$time)) == as.difftime(24, units = "hours"),
  mean(sqrt(rowSums((moved - wind)^2))) < 0.5
)

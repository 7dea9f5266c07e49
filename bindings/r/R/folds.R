# Cross-validation of analyses.

# The reports of an analysis, as the sets that it was made from.
own_sets <- function(analysis) {
  layout <- analysis$data$sets %||% abort(
    "this analysis cannot be made again, as it was not made by spherewarp_analysis() from reports",
    kind = "unavailable"
  )
  before <- cumsum(c(0, vapply(layout, `[[`, 0, "count")))
  lapply(seq_along(layout), function(index) {
    numbers <- before[index] + seq_len(layout[[index]]$count)
    list(
      rows = analysis$data$rows[numbers, layout[[index]]$columns], numbers = numbers,
      stations = layout[[index]]$stations, scales = analysis$scales
    )
  })
}

# Those sets with only some of the reports. A set that is left with none is dropped.
some_reports <- function(sets, chosen) {
  parts <- lapply(sets, function(set) {
    kept <- chosen[set$numbers]
    set$rows <- set$rows[kept, ]
    set$stations <- set$stations[kept]
    set
  })
  Filter(function(set) nrow(set$rows) > 0, parts)
}

# A number for each report, which those share that must be held out together: the reports of one
# station, those of one place that name no station, and those of one place at one time.
report_groups <- function(rows) {
  place <- paste(round(rows$lon %% 360, 6) %% 360, round(rows$lat, 6))
  station <- tolower(trimws(rows[["station"]] %||% rep(NA, nrow(rows))))
  unnamed <- is.na(station) | station == ""
  ties <- list(
    ifelse(unnamed, NA, station), ifelse(place %in% place[unnamed], place, NA),
    paste(place, rows[["time"]])
  )
  groups <- seq_len(nrow(rows))
  placed <- !is.na(rows$lon + rows$lat)
  # Each tie passes on its least number, until no number changes.
  repeat {
    before <- groups
    for (tie in ties) {
      tied <- which(!is.na(tie) & placed)
      tied <- tied[order(groups[tied])]
      groups[tied] <- groups[tied[match(tie[tied], tie[tied])]]
    }
    if (identical(groups, before)) return(groups)
  }
}

# The fold of each report, or NA.
report_folds <- function(folds, groups, scored) {
  if (length(folds) == 1) {
    stations <- unique(groups[scored])
    if (!as_count(folds, "folds") %in% seq_along(stations)[-1]) {
      abort("`folds` must be from 2 to the number of stations, which is ", length(stations))
    }
    return(sample(rep_len(seq_len(folds), length(stations)))[match(groups, stations)])
  }
  if (!is.atomic(folds) || length(folds) != length(groups)) {
    abort("`folds` must be a number of folds, or a label for each of the ", length(groups), " rows")
  }
  folds <- match(folds, unique(folds[!is.na(folds)]), nomatch = 0)
  first <- which(scored)[match(groups, groups[scored])]
  parted <- which(scored & folds != folds[first])[1]
  if (!is.na(parted)) {
    abort(
      "`folds` parts rows ", first[parted], " and ", parted, ", which are of one station or ",
      "place. Give them one label, or score any other split with analysis_score()"
    )
  }
  replace(folds[first], folds[first] == 0, NA)
}

check_same_reports <- function(analyses) {
  measured <- function(analysis) {
    rows <- analysis$data$rows
    as.list(rows[intersect(c("lon", "lat", "u", "v", "bearing", "radial", "value"), names(rows))])
  }
  for (name in names(analyses)[-1]) {
    if (isTRUE(all.equal(measured(analyses[[1]]), measured(analyses[[name]])))) next
    abort(quoted(names(analyses)[1]), " and ", quoted(name), " are not of the same reports")
  }
}

# The squared error of each report when its fold is held out, and the `groups` of the reports.
# A copy is never used, lest it stand in for its original. A report that an analysis rejected still
# goes to quality control in each fold, but is not scored: one code of 999 would outweigh the rest.
analysis_losses <- function(analyses, folds) {
  sets <- lapply(analyses, own_sets)
  check_same_reports(analyses)
  status <- lapply(analyses, function(one) name_of(c_analysis_row_status(one$handle), "row_status"))
  scored <- Reduce(`&`, lapply(status, `%in%`, c("used", "doubted")))
  groups <- report_groups(analyses[[1]]$data$rows)
  folds <- report_folds(folds, groups, scored)
  if (all(is.na(folds[scored]))) abort("`folds` holds no report out")
  speed <- analyses[[1]]$scales$speed
  unit <- if (isTRUE(speed$classed)) speed$factor else 1
  losses <- Map(function(analysis, sets, status) {
    losses <- stats::setNames(rep(NA_real_, length(folds)), analysis$data$names)
    for (fold in unique(folds[scored & !is.na(folds)])) {
      held <- folds %in% fold
      kept <- some_reports(sets, !held & status != "copy")
      if (length(kept) == 0) abort("`folds` holds every report out at once")
      trained <- analyse_sets(kept, analysis$radius, analysis$recipe)
      errors <- innovations(trained, stack_sets(some_reports(sets, held & scored)))
      losses[held & scored] <- rowSums(errors^2, na.rm = TRUE) / unit^2
      losses[held & scored][is.na(errors$u)] <- NA
    }
    losses
  }, analyses, sets, status)
  list(losses = losses, groups = groups)
}

# One loss for each group, whose mean is that of the rows, and whose scatter gives the standard
# error of that mean. The errors of one station are alike, so its rows do not count as independent.
grouped_losses <- function(losses, groups) {
  known <- Reduce(`&`, lapply(losses, Negate(is.na)))
  lapply(losses, function(loss) {
    middle <- mean(loss[known])
    sums <- c(rowsum(loss[known] - middle, groups[known]))
    middle + sums * length(sums) / sum(known)
  })
}

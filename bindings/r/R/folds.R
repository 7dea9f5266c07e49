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
      rows = analysis$data$rows[numbers, layout[[index]]$columns],
      stations = layout[[index]]$stations, scales = analysis$scales
    )
  })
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

# The squared error of each report when its fold is held out, and the `stations` of the reports.
# Only the reports that every analysis scored have one.
analysis_losses <- function(analyses, folds) {
  sets <- lapply(analyses, own_sets)
  check_same_reports(analyses)
  handles <- Map(function(one, sets) observations_handle(sets, one$radius), analyses, sets)
  count <- c_observations_rows(handles[[1]])$rows
  labels <- if (length(folds) != 1) labels_of_folds(folds, count)
  seed <- if (is.null(labels)) draw_seed()
  found <- Map(function(analysis, observations) {
    options <- analysis_options(analysis$recipe, analysis$scales)
    if (is.null(labels)) c_options_set_folds(options, as_count(folds, "folds"), seed)
    lapply(c_observations_cross_validate(observations, labels, count, options), c)
  }, analyses, handles)
  unscored <- Reduce(`|`, lapply(found, function(one) is.na(one$held_out)))
  speed <- analyses[[1]]$scales$speed
  unit <- if (isTRUE(speed$classed)) speed$factor else 1
  losses <- lapply(found, function(one) {
    stats::setNames(replace(one$held_out, unscored, NA) / unit^2, analyses[[1]]$data$names)
  })
  list(losses = losses, stations = found[[1]]$stations)
}

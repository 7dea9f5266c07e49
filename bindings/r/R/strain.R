#' Strain rates, with standard errors
#'
#' Gives how a model or an analysis deforms a small patch at each point. For velocities it is a
#' rate, per unit of time: multiply by 1e9 for nanostrain per year, if the velocities are per year.
#' For pairs of points it is the strain itself. An analysis whose velocities had units counts in
#' seconds, as its vorticity does: multiply by 3.15576e16 for nanostrain per year.
#'
#' The standard errors of `max_shear`, `greatest`, `least`, `azimuth` and `magnitude` are to first
#' order, so they mean little where the strain is no larger than its error.
#'
#' @param model A model that has a warp, or an analysis of velocities.
#' @param newdata Points, in either form of [spherewarp-package], or a [raster][spherewarp-rasters].
#'   An analysis also takes a grid. The default is the model's own.
#' @param se.fit Whether to give standard errors. Parametric, harmonic and automatic models have
#'   them, and so do analyses.
#' @param level,time For an analysis, as in [predict.spherewarp_analysis()].
#' @inheritParams vcov.spherewarp
#' @return A table like `newdata`, in which extension is positive:
#'   * `east`, `cross`, `north`: the tensor. `cross` is half the engineering shear.
#'   * `rotation`: in radians anticlockwise, which is half the vorticity.
#'   * `dilatation`: the trace.
#'   * `max_shear`: half the difference of the principal strains.
#'   * `greatest`, `least`: the principal strains.
#'   * `azimuth`: that of the greatest, in degrees clockwise from north.
#'   * `magnitude`: the second invariant, `sqrt(greatest^2 + least^2)`.
#'
#'   With `se.fit = TRUE`, a list of that `fit` and its `se.fit`.
#' @seealso `plot(model, "strain")` in [plot.spherewarp()]; [warp_distortion()] for large warps.
#' @examples
#' fit <- spherewarp_harmonic(winds, degree = 3, duration = 600)
#' strain_rate(fit, c(lon = 140, lat = 35), se.fit = TRUE)
#' @export
strain_rate <- function(model, newdata = NULL, se.fit = FALSE, variance = NULL, level = NULL,
                        time = NULL) {
  if (is_analysis(model)) {
    if (!is.null(variance)) abort("an analysis has one kind of `variance`, so give none")
    return(analysed_strain(model, newdata, as_flag(se.fit, "se.fit"), level, time))
  }
  handle <- model_handle(model)
  if (!is.null(level) || !is.null(time)) abort("a `level` or a `time` is for an analysis")
  check_radius(model)
  raster <- from_raster(newdata, "newdata", fields = FALSE)
  at <- read_newdata(model, if (is_raster(newdata)) cell_places(raster) else newdata)
  where <- lonlat_of(at)
  options <- variance_options(model, variance)
  parts <- c_model_strain(
    handle, where[, 1], where[, 2], model$duration %||% 1, options, as_flag(se.fit, "se.fit")
  )
  as_table <- function(part) {
    table <- write_like(t(part), at, constants$strain)
    if (is.null(newdata)) return(reported_rows(table, model$pairs))
    on_cells(spatial_like(table, at), raster)
  }
  if (!se.fit) return(as_table(parts$values))
  list(fit = as_table(parts$values), se.fit = as_table(parts$standard_errors))
}

analysed_strain <- function(analysis, newdata, se.fit, level, time) {
  if (is_scalar(analysis)) {
    abort("a scalar has no strain; predict() gives its \"gradient\"", kind = "unavailable")
  }
  query <- analysis_query(analysis, newdata, level, time)
  parts <- ask_analysis(c_analysis_strain, analysis, query, with_standard_errors = se.fit)
  answer <- function(part, ...) {
    columns <- lapply(seq_along(constants$strain), function(row) part[row, ])
    names(columns) <- paste0(constants$strain, if (has_background(analysis)) "_increment")
    write_answer(columns, query, analysis$scales, ...)
  }
  if (!se.fit) return(answer(parts$values))
  list(fit = answer(parts$values), se.fit = answer(parts$standard_errors, spatial = FALSE))
}

#' Strain rates, with standard errors
#'
#' Gives how a model deforms a small patch at each point. For velocities it is a rate, per unit of
#' time: multiply by 1e9 for nanostrain per year, if the velocities are per year. For pairs of
#' points it is the strain itself.
#'
#' The standard errors of `max_shear`, `greatest`, `least`, `azimuth` and `magnitude` are to first
#' order, so they mean little where the strain is no larger than its error.
#'
#' @param model A model that has a warp.
#' @param newdata Points, in either form of [spherewarp-package]. The default is the model's own.
#' @param se.fit Whether to give standard errors. Parametric, harmonic and automatic models have
#'   them.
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
strain_rate <- function(model, newdata = NULL, se.fit = FALSE, variance = NULL) {
  handle <- model_handle(model)
  check_radius(model)
  at <- read_newdata(model, newdata)
  where <- lonlat_of(at)
  options <- variance_options(model, variance)
  parts <- c_model_strain(
    handle, where[, 1], where[, 2], model$duration %||% 1, options, as_flag(se.fit, "se.fit")
  )
  as_table <- function(part) {
    table <- write_like(t(part), at, constants$strain)
    if (is.null(newdata)) reported_rows(table, model$pairs) else spatial_like(table, at)
  }
  if (!se.fit) return(as_table(parts$values))
  list(fit = as_table(parts$values), se.fit = as_table(parts$standard_errors))
}

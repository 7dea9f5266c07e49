#' Align two maps
#'
#' `spherewarp_register()` fits the warp that takes each place of the moving map to the matching
#' place of the fixed one. It maximises the correlation of the maps' ranks, less `lambda` times the
#' warp's roughness. It finds any large rotation first.
#'
#' `warp_carry()` moves values through any warp, from one mesh or grid to another.
#'
#' `displacement_error()` splits a forecast's error into a displacement and what is left.
#'
#' @param moving,fixed,map,forecast,analysis Maps. Each is a table of places and values, or a list
#'   of `lon`, `lat` and a matrix `[lon, lat]`, or a [raster][spherewarp-rasters]. Their nodes may
#'   differ. So may their scales of value, except for a forecast and its analysis.
#' @param landmarks A list of two tables of places that must match: on the moving map, and on the
#'   fixed one.
#' @param lambda The weight of the roughness. By default it is chosen, and is smaller for maps that
#'   can be matched closely.
#' @param value The name of the values, if a map has several columns or matrices.
#' @param control See [spherewarp_control()]. It may set a `start`, in place of the best rotation,
#'   and `max_degree`, `tolerance` and the `max_iterations` of each resolution.
#' @param warp A warp or a model.
#' @param onto A map or a table of places, at which the values are wanted.
#' @param resampling `"nearest"` for labels.
#' @param radius That of the sphere, in the unit that lengths are to have.
#' @return `spherewarp_register()` gives a model, with the `correlation` of the maps' values and
#'   their root mean square `difference`, each also `_before` the warp, and the mean `displacement`
#'   in degrees.
#'
#'   `warp_carry()` gives the places of `onto`, each with the value that the warp brings to it, or
#'   `NA` if that comes from a gap or from outside.
#'
#'   `displacement_error()` gives a list of the `warp`, its `mean_length`, the root mean square
#'   `error` before it and the `error_left` after it, and `fields` on the analysis's nodes: the
#'   `length` by which each was out of place, the `aligned` forecast, and its `residual`.
#' @examples
#' truth <- list(lon = seq(0, 3, 0.05), lat = seq(-1.5, 1.5, 0.05))
#' rain <- function(x, y) pmax(sin(6 * x + 3 * y^2) + cos(5 * y + x^2), 0)
#' forecast <- c(truth, list(rain = outer(truth$lon - 0.1, truth$lat, rain)))
#' truth$rain <- outer(truth$lon, truth$lat, rain)
#' model <- spherewarp_register(forecast, truth)
#' model
#' image(truth$lon, truth$lat, warp_carry(model, forecast, truth)$rain)
#' displacement_error(forecast, truth)[c("mean_length", "error", "error_left")]
#' @export
spherewarp_register <- function(moving, fixed, landmarks = NULL, lambda = NULL, value = NULL,
                                control = spherewarp_control()) {
  maps <- list(read_images(moving, "moving", value), read_images(fixed, "fixed", value))
  register_images(maps, landmarks_handle(landmarks), lambda, control, match.call())
}

landmarks_handle <- function(landmarks) {
  if (is.null(landmarks)) return(NULL)
  if (!is_grid(landmarks) || length(landmarks) != 2) {
    abort("`landmarks` must be a list of two tables: places on the moving map, and on the fixed")
  }
  ends <- lapply(landmarks, function(table) lonlat_of(read_points(table, "landmarks")))
  c_data_from_lonlat(ends[[1]][, 1], ends[[1]][, 2], ends[[2]][, 1], ends[[2]][, 2], NULL)
}

register_images <- function(maps, landmarks, lambda, control, call) {
  weight <- if (!is.null(lambda)) as_number(lambda, "lambda")
  options <- options_handle(control)
  new_fit(c_register(maps[[1]]$handle, maps[[2]]$handle, landmarks, weight, options), NULL, call)
}

#' @rdname spherewarp_register
#' @export
warp_carry <- function(warp, map, onto = map, resampling = c("linear", "nearest"), value = NULL) {
  images <- read_images(map, "map", value)
  whole <- missing(onto)
  onto <- if (whole) images$source else from_raster(onto, "onto", fields = FALSE)
  target <- if (is_grid(onto)) {
    c(every_node(grid_nodes(read_grid(onto, "places", "onto"))), list(source = onto))
  } else if (whole) {
    images["nodes"]
  } else {
    at <- lonlat_of(read_points(onto, "onto"))
    list(nodes = list(lon = unname(at[, 1]), lat = unname(at[, 2])))
  }
  values <- carried(warp, images, target$nodes, choose_code(resampling, "resampling"))
  target[c("scales", "label")] <- images[c("scales", "label")]
  like_images(target, stats::setNames(list(values), images$label), images$seconds)
}

carried <- function(warp, images, nodes, resampling = code_of("linear", "resampling")) {
  frames <- max(length(images$seconds), 1)
  c_warp_carry(warp_handle(warp), images$handle, nodes$lon, nodes$lat, frames, resampling)
}

#' @rdname spherewarp_register
#' @export
displacement_error <- function(forecast, analysis, lambda = NULL, value = NULL, radius = 6371e3) {
  maps <- list(read_images(forecast, "forecast", value), read_images(analysis, "analysis", value))
  units <- unique(unlist(lapply(maps, function(images) images$scales$scalar$units)))
  if (length(units) > 1) abort("the maps are in ", quoted(units), ". Convert one")
  model <- register_images(maps, NULL, lambda, spherewarp_control(start = warp_twist(0)), NULL)
  warp <- new_warp(warp_handle(model))
  nodes <- maps[[2]]$nodes
  ends <- c_xyz_from_lonlat(nodes$lon, nodes$lat)
  angles <- c_distance(c_warp_apply(warp_handle(warp_inverse(warp)), ends), ends)
  degree <- as_measure(radius, "length", "radius") * pi / 180
  aligned <- carried(warp, maps[[1]], nodes)
  fields <- list(length = angles * degree, aligned = aligned, residual = aligned - maps[[2]]$values)
  list(warp = warp, mean_length = model$displacement * degree, error = model$difference_before,
       error_left = model$difference, fields = like_images(maps[[2]], fields))
}

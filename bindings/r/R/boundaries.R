#' Faults and coasts
#'
#' Makes the lines across which a field may jump. [spherewarp_analysis()] and every estimator take
#' them as `boundaries`.
#'
#' Arcs of great circles join the corners. Lines may run either way. Those that share an end are
#' joined, those that cross are cut there, and a side that two polygons share counts once. A line
#' may not cross itself. `c()` joins sets of boundaries, and so mixes faults and coasts.
#'
#' The faults divide the sphere into regions or, if there are none, the coasts do. They follow no
#' order of the polygons, so ask [locate_regions()] for their numbers.
#'
#' @param x A table of corners, in which a row of `NA` or a change in a column `line` parts two
#'   lines. Or lines or polygons of the sf package, a map of the maps package, or a list of any of
#'   these.
#' @param kind A field may jump across a `"fault"`. Nothing flows through a `"coast"`.
#' @param lon,lat The axes of a grid, or two matrices with the place of each node. In place of
#'   all three arguments, `lon` may be a [raster][spherewarp-rasters] of the land.
#' @param land A matrix `[lon, lat]` that is `TRUE` or 1 on land. The coast runs half-way between
#'   its nodes of land and of water.
#' @param boundaries Some boundaries. For `with_boundaries()`, `NULL` means none.
#' @param at Places, as for [predict.spherewarp()].
#' @param flow A flow. One from an analysis has that one's boundaries already.
#' @param path A file name.
#' @param ... For `c()`, more boundaries. For `plot()`, the `view`, `center`, `xlim` and `ylim` of
#'   [plot.spherewarp()]. Otherwise not used.
#' @param coastlines,main As for [plot.spherewarp()].
#' @return Boundaries, of class `spherewarp_boundaries`, with their counts of `lines` and `regions`.
#'   `as.data.frame()` gives the `lon`, `lat`, `line` and `kind` of each corner.
#'
#'   `locate_regions()` gives the `region` of each place, and its `distance` from the nearest line
#'   in degrees. `with_boundaries()` gives a flow whose parcels stop at the coasts, as `"beached"`.
#' @seealso [relative_pole()].
#' @examples
#' plate <- as_boundaries(data.frame(lon = c(0, 20, 20, 0, 0), lat = c(0, 0, 20, 20, 0)))
#' plate
#' locate_regions(plate, data.frame(lon = c(10, 30), lat = 10))
#'
#' lon <- lat <- seq(-5, 5, 0.5)
#' island <- mask_boundaries(lon, lat, outer(lon^2, lat^2, "+") < 4)
#' plot(c(plate, island))
#' @export
as_boundaries <- function(x, kind = c("fault", "coast")) {
  if (is_boundaries(x)) return(x)
  corners <- line_corners(x)
  code <- choose_code(kind, "boundary", "kind")
  new_boundaries(c_boundaries_from_lines(corners[, 1], corners[, 2], code))
}

# The corners of any lines, as one matrix with a row of NA after each line.
line_corners <- function(x) {
  if (inherits(x, c("sf", "sfc", "sfg"))) return(geometry_corners(x))
  if (inherits(x, "map")) return(cbind(c(x$x, NA), c(x$y, NA)))
  if (!is.list(x) || is.data.frame(x)) return(table_corners(x))
  is_column <- function(item) is.null(dim(item)) && is.atomic(item)
  if (any(vapply(x, is_column, NA))) return(table_corners(as.data.frame(x)))
  do.call(rbind, c(list(matrix(0, 0, 2)), lapply(x, line_corners)))
}

table_corners <- function(x) {
  if (is.matrix(x) && ncol(x) == 2 && is.null(colnames(x))) colnames(x) <- forms$lonlat
  corners <- unname(lonlat_of(read_points(x, "x")))
  labels <- if ("line" %in% colnames(x)) as.character(as.data.frame(x)$line) else character()
  with_gaps(corners, c(which(labels[-1] != labels[-length(labels)]), nrow(corners)))
}

with_gaps <- function(corners, after) {
  rows <- c(seq_len(nrow(corners)), after * NA)
  corners[rows[order(c(seq_len(nrow(corners)), after + 0.5))], , drop = FALSE]
}

geometry_corners <- function(x) {
  need("sf", "to read `x`")
  geometry <- sf::st_geometry(x)
  if (!is.na(sf::st_crs(geometry))) {
    geometry <- sf::st_transform(geometry, degrees_crs(sf::st_crs(geometry)))
  }
  # Every line or ring of a geometry is a matrix, at some depth of lists.
  corners <- function(part) {
    if (inherits(part, c("POINT", "MULTIPOINT"))) abort("`x` must be lines or polygons, not points")
    if (is.list(part)) return(do.call(rbind, c(list(matrix(0, 0, 2)), lapply(part, corners))))
    rbind(unclass(part)[, 1:2, drop = FALSE], NA)
  }
  corners(unclass(geometry))
}

#' @rdname as_boundaries
#' @export
mask_boundaries <- function(lon, lat, land) {
  if (is_raster(lon)) {
    grid <- from_raster(lon, "lon")
    return(mask_boundaries(grid$lon, grid$lat, grid[[only_field(grid, "lon")]]))
  }
  nodes <- function(values, name) {
    structure(as_numbers(values, name), dim = if (is.matrix(values)) dim(values))
  }
  grid <- list(lon = nodes(lon, "lon"), lat = nodes(lat, "lat"))
  if (!(is.logical(land) || is.numeric(land)) || !identical(dim(land), grid_shape(grid))) {
    abort("`land` must be a matrix [lon, lat] of ", paste(grid_shape(grid), collapse = " by "))
  }
  new_boundaries(on_grid(
    c_boundaries_from_mask, c_boundaries_from_curvilinear_mask, grid, land = as.double(land)
  ))
}

new_boundaries <- function(handle) {
  if (is.null(handle)) return(NULL)
  counts <- lapply(c_boundaries_count(handle), as.integer)
  structure(c(counts, list(handle = handle)), class = "spherewarp_boundaries")
}

is_boundaries <- function(x) inherits(x, "spherewarp_boundaries")

# An argument that is `optional` may be NULL.
boundaries_handle <- function(boundaries, optional = FALSE) {
  if (!is_boundaries(boundaries) && !(optional && is.null(boundaries))) {
    abort("`boundaries` must be made by as_boundaries(), not be ", class(boundaries)[1])
  }
  boundaries$handle
}

set_boundaries <- function(options, boundaries) {
  c_options_set_boundaries(options, boundaries_handle(boundaries, optional = TRUE))
}

#' @rdname as_boundaries
#' @export
locate_regions <- function(boundaries, at) {
  raster <- from_raster(at, "at", fields = FALSE)
  at <- read_points(if (is_raster(at)) cell_places(raster) else at, "at")
  where <- lonlat_of(at)
  found <- c_boundaries_locate(boundaries_handle(boundaries), where[, 1], where[, 2])
  on_cells(spatial_like(write_like(side_by_side(found), at, names(found)), at), raster)
}

#' @rdname as_boundaries
#' @export
with_boundaries <- function(flow, boundaries) {
  lines <- boundaries_handle(boundaries, optional = TRUE)
  flow$handle <- c_flow_with_boundaries(flow_handle(flow), lines)
  flow$boundaries <- boundaries
  flow
}

#' @rdname as_boundaries
#' @export
read_boundaries <- function(path) new_boundaries(c_boundaries_load(path))

#' @rdname as_boundaries
#' @export
write_boundaries <- function(boundaries, path) {
  c_boundaries_save(boundaries_handle(boundaries), path)
  invisible(boundaries)
}

#' @rdname as_boundaries
#' @export
c.spherewarp_boundaries <- function(...) {
  new_boundaries(Reduce(c_boundaries_join, lapply(list(...), boundaries_handle)))
}

#' @export
as.data.frame.spherewarp_boundaries <- function(x, ...) {
  corners <- matrix(c_boundaries_corners(x$handle), 4)
  data.frame(
    lon = corners[1, ], lat = corners[2, ], line = as.integer(corners[3, ]),
    kind = factor(corners[4, ], codes$boundary, constants$boundary)
  )
}

line_kinds <- function(boundaries) {
  corners <- as.data.frame(boundaries)
  corners$kind[!duplicated(corners$line)]
}

#' @export
print.spherewarp_boundaries <- function(x, ...) {
  counts <- c(table(line_kinds(x)), region = x$regions)
  counts <- counts[counts > 0]
  words <- paste0(counts, " ", names(counts), ifelse(counts > 1, "s", ""))
  writeLines(paste("Boundaries:", toString(words)))
  invisible(x)
}

#' @rdname as_boundaries
#' @export
plot.spherewarp_boundaries <- function(x, coastlines = FALSE, main = NULL, ...) {
  corners <- as.data.frame(x)
  frame <- function(view = "auto", center = NULL, xlim = NULL, ylim = NULL) {
    choose_view(view, center, places(corners$lon, corners$lat), xlim, ylim)
  }
  view <- c(frame(...), list(boundaries = x))
  show_scene(map_scene(view, overlay_layers(view, map_style(coastlines)), main), x)
}

boundary_layers <- function(view) {
  if (is.null(view$boundaries)) return(NULL)
  corners <- as.data.frame(view$boundaries)
  layers <- lapply(unname(split(corners, corners$kind, drop = TRUE)), function(own) {
    path <- with_gaps(places(own$lon, own$lat), which(diff(own$line) != 0))
    path_layer(view, along_arcs(path), if (own$kind[1] == "fault") "darkmagenta" else "black", 1.6)
  })
  do.call(c, layers)
}

# Which nodes of a page's grid to leave blank, so that no cell is shaded across a line. A line that
# crosses a side of a cell passes within half that side of one of its ends.
beside_lines <- function(view, grid) {
  if (is.null(view$boundaries)) return(FALSE)
  nodes <- matrix(seq_len(nrow(grid$at)), length(grid$x))
  side <- function(others) sphere_distance(grid$at, grid$at[others, , drop = FALSE])
  next_of <- function(count) c(seq_len(count)[-1], count - 1)
  longest <- pmax(side(nodes[next_of(nrow(nodes)), ]), side(nodes[, next_of(ncol(nodes))]))
  distance <- c_boundaries_locate(view$boundaries$handle, grid$at[, 1], grid$at[, 2])$distance
  (distance <= longest / 2) %in% TRUE
}

# A path, broken wherever it passes from one region to another.
within_regions <- function(path, boundaries) {
  if (is.null(boundaries)) return(path)
  regions <- c_boundaries_locate(boundaries$handle, path[, 1], path[, 2])$region
  with_gaps(path, which(diff(regions) != 0))
}

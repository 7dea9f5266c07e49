# Rasters of the terra package, in and out.
#
# A raster is read as a grid. Its cells run along each row from the top left, which is the order of
# an array [x, y] whose y falls, so no value moves. The grid keeps the `raster`'s geometry as an
# attribute, and each of its arrays keeps the numbers of the `layers` that it came from.

#' Rasters of the terra package
#'
#' A `SpatRaster` goes wherever a grid does, and so does a `SpatRasterDataset`. Results come back as
#' a `SpatRaster` with the same geometry and coordinate reference system.
#'
#' | A raster of | Goes to |
#' |---|---|
#' | Winds | [as_flow()], [flow_trajectories()], [flow_warp()], or an analysis's `background` |
#' | Scalars | [warp_advect()], [warp_carry()], [sample_grid()], [spherewarp_analysis()] |
#' | Frames or maps | [spherewarp_track()], [nowcast()], [spherewarp_register()] |
#' | Land | [mask_boundaries()] |
#' | Places | `predict()`, [strain_rate()], [warp_lyapunov()], [locate_regions()] |
#'
#' @section Layers:
#' Layers get their roles from their names, as columns do: see [spherewarp-tables]. Their units are
#' those of `terra::units()`, and their times those of `terra::time()`. The layers of one field may
#' share a name, or be numbered as `u_1`, `u_2`, which is how results are named. If every layer has
#' a time of its own, all are one field. Choose one level first. A cell that is `NA` is a gap.
#'
#' A prediction fills every cell, at the raster's times unless it is given a `time`. It takes any
#' covariates, and any background, from the layers of those names. [warp_advect()] keeps the names
#' and the times of the layers that it moves. terra counts time in whole seconds.
#'
#' @section Projections:
#' A raster needs a coordinate reference system. terra does not record whether the winds of a
#' projected one lie along its own axes, so unless they have such names as `x_wind` or
#' `eastward_wind`, give `name_columns(x, relative_to = "grid")` or `"earth"`. The winds of a result
#' are always eastward and northward. A cell that is off the globe is `NA` in a prediction, and must
#' be cropped from data.
#'
#' @name spherewarp-rasters
#' @examplesIf requireNamespace("terra", quietly = TRUE)
#' \donttest{
#' analysis <- spherewarp_analysis(winds[1:100, ])
#' wind <- predict(analysis, terra::rast(resolution = 10))
#' wind
#' flow_trajectories(wind, c(lon = 140, lat = 35), 86400, steps = 2)
#' }
NULL

is_raster <- function(x) inherits(x, c("SpatRaster", "SpatRasterDataset"))

# A raster as a grid, or anything else as it is. Without its `fields`, it has only places and times.
from_raster <- function(x, name, fields = TRUE) {
  if (!is_raster(x)) return(x)
  need("terra", paste("to read", quoted(name)))
  x <- stacked(x)
  grid <- raster_nodes(x, name)
  times <- terra::time(x)
  if (anyNA(times) && !all(is.na(times))) abort("only some layers of ", quoted(name), " have times")
  if (!anyNA(times)) grid$time <- sort(unique(times))
  if (fields && terra::hasValues(x)) grid <- c(grid, raster_fields(x, grid, name))
  structure(as_grid(grid), raster = terra::rast(x, nlyrs = 1))
}

# The rasters of a dataset as the layers of one.
stacked <- function(x) {
  if (inherits(x, "SpatRaster")) return(x)
  layers <- terra::rast(x)
  if (all(nzchar(names(x)))) names(layers) <- rep(names(x), terra::nlyr(x))
  layers
}

# The middles of a raster's cells: two axes or, if it is projected, two matrices.
raster_nodes <- function(x, name) {
  crs <- terra::crs(x)
  if (!nzchar(crs)) {
    abort(
      quoted(name), " has no coordinate reference system. If its axes are the longitude and the ",
      "latitude, set terra::crs(x) <- \"OGC:CRS84\""
    )
  }
  across <- terra::xFromCol(x, seq_len(terra::ncol(x)))
  down <- terra::yFromRow(x, seq_len(terra::nrow(x)))
  # terra::is.lonlat() also holds for a rotated pole, and for degrees from another meridian.
  recipe <- terra::crs(x, proj = TRUE)
  if (startsWith(recipe, "+proj=longlat") && !grepl("+pm=", recipe, fixed = TRUE)) {
    return(list(lon = across, lat = down))
  }
  cells <- cbind(rep(across, length(down)), rep(down, each = length(across)))
  at <- suppressWarnings(terra::project(cells, crs, "OGC:CRS84"))
  # Some projections give a place even for a cell that is off the globe, but not the way back.
  known <- which(is.finite(rowSums(at)))
  if (length(known) == 0) abort("no cell of ", quoted(name), " has a place on the globe")
  if (!terra::is.lonlat(x)) {
    back <- suppressWarnings(terra::project(at[known, , drop = FALSE], "OGC:CRS84", crs))
    known <- known[which(rowSums(abs(back - cells[known, ])) < min(terra::res(x)) / 2)]
  }
  at[!seq_len(nrow(at)) %in% known, ] <- NA
  list(lon = matrix(at[, 1], length(across)), lat = matrix(at[, 2], length(across)))
}

raster_fields <- function(x, grid, name) {
  moments <- if (!is.null(grid$time)) match(terra::time(x), grid$time) else rep(1, terra::nlyr(x))
  values <- terra::values(x, mat = TRUE)
  units <- terra::units(x)
  labels <- field_names(names(x), moments, name)
  lapply(split(seq_along(labels), factor(labels, unique(labels))), function(layers) {
    layers <- layers[order(moments[layers])]
    unit <- setdiff(units[layers], "")
    if (length(unit) > 1) {
      abort("the layers of ", quoted(labels[layers[1]]), " are in ", quoted(unit), ". Convert them")
    }
    shape <- c(grid_shape(grid), if (length(layers) > 1) length(layers))
    field <- array(as.double(values[, layers]), shape)
    structure(field, layers = layers, units = if (length(unit) == 1) unit)
  })
}

# The field that each layer belongs to. `moments` numbers the layers' times, and a field has each of
# them once. The names are tried whole, and then without the numbers that may count the times.
field_names <- function(labels, moments, name) {
  counted <- c("$", "[_. ][0-9]+$", "[_. ]?[0-9]+$", "[-_. :0-9]+$")
  for (ending in counted[seq_len(if (max(moments) > 1) 4 else 1)]) {
    stems <- sub(ending, "", labels)
    if (all(nzchar(stems)) && all(table(stems, moments) == 1)) return(stems)
  }
  if (!anyDuplicated(moments)) return(rep("value", length(labels)))
  abort(
    "the layers of ", quoted(name), " must have each name once at each time: set their names() ",
    "and their terra::time(). They are ", quoted(utils::head(labels, 12))
  )
}

# A grid as a raster, if that is what `source` came from. `units` may have those of some fields.
raster_like <- function(grid, source, units = list()) {
  geometry <- attr(source, "raster")
  if (is.null(geometry)) return(as_grid(grid))
  fields <- unclass(grid)[setdiff(names(grid), c("lon", "lat", "time"))]
  counts <- lengths(fields) / terra::ncell(geometry)
  raster <- terra::rast(geometry, nlyrs = sum(counts))
  terra::values(raster) <- matrix(unlist(lapply(unname(fields), bare)), ncol = sum(counts))
  numbers <- ifelse(rep(counts, counts) > 1, paste0("_", sequence(counts)), "")
  names(raster) <- paste0(rep(names(fields), counts), numbers)
  unit <- function(name) as.character(attr(fields[[name]], "units") %||% units[[name]] %||% "")
  terra::units(raster) <- rep(vapply(names(fields), unit, ""), counts)
  times <- grid[["time"]]
  if (is.null(times)) return(raster)
  daily <- inherits(source[["time"]], "Date") && all(bare(times) %% day == 0)
  times <- if (daily) as.Date(times) else if (inherits(times, "POSIXct")) times else bare(times)
  terra::time(raster) <- times[sequence(counts)]
  raster
}

# A raster of winds as a flow, or anything else as it is.
flow_of_raster <- function(x, ...) {
  if (is_raster(x) || is_grid(x) && !is.null(attr(x, "raster"))) as_flow(x, ...) else x
}

# A raster with the values that its grid has now.
refilled <- function(raster, grid) {
  raster <- stacked(raster)
  values <- matrix(NA_real_, terra::ncell(raster), terra::nlyr(raster))
  for (field in grid[array_names(grid)]) values[, attr(field, "layers")] <- field
  result <- terra::setValues(raster, values, keeptime = TRUE, keepnames = TRUE)
  terra::units(result) <- terra::units(raster)
  result
}

# The places of the cells of a raster's grid, as a table.
cell_places <- function(grid) list2DF(every_node(grid[forms$lonlat])$nodes)

# A table with a row for each of those cells as a raster, or as it is if `grid` is not a raster's.
# Its speeds are in some `unit`.
on_cells <- function(table, grid, unit = NULL) {
  if (is.null(attr(grid, "raster"))) return(table)
  # These are a result's places, and not those of its cells.
  names(table) <- sub("^(lon|lat)$", "to_\\1", names(table))
  raster_like(as.list(table), grid, list(u = unit, v = unit, speed = unit))
}

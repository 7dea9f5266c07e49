#' Grids as tables and as pictures
#'
#' Every grid that the package returns is a list of axes and arrays, with the class
#' `spherewarp_grid`. Such are predictions on a grid, advected fields and nowcasts.
#'
#' @param x A grid.
#' @param which The name of the field to draw. The default is the first.
#' @param time The time to draw, if the grid has several. The default is the last.
#' @param units The units of the field, for the key. One that carries a unit is converted.
#' @param main A title. The default gives the time.
#' @inheritParams plot.spherewarp
#' @param ... Not used.
#' @return `as.data.frame()` gives a row for each node at each time, with a column for each axis and
#'   each field. The longitude varies fastest. `plot()` and `print()` give `x`, invisibly.
#' @examples
#' grid <- warp_lyapunov(warp_twist(2), list(lon = seq(0, 350, 10), lat = seq(-85, 85, 10)), 1)
#' head(as.data.frame(grid))
#' plot(grid)
#' @export
plot.spherewarp_grid <- function(x, which = NULL, time = NULL,
                                 view = c("auto", "globe", "map", "region", "lonlat"),
                                 center = NULL, xlim = NULL, ylim = NULL, zlim = NULL, col = NULL,
                                 coastlines = TRUE, units = NULL, main = NULL, ...) {
  refuse_dots(...)
  fields <- array_names(x)
  if (length(fields) == 0) abort("the grid has no field to draw")
  which <- one_of(which %||% fields[1], fields, "which")
  field <- gridded_field(x, which, "x")
  seconds <- grid_moment(field, time)
  unit <- key_unit(units, field$scales$scalar$units)
  ends <- if (any(is.finite(field$values))) range(field$values, finite = TRUE) / unit$size
  signed <- isTRUE(prod(ends) < 0)
  if (!signed && isTRUE(diff(ends) > 0)) zlim <- zlim %||% range(pretty(ends, 8))
  style <- map_style(coastlines, zlim = zlim, col = col)
  view <- choose_view(view, center, grid_outline(field$nodes), xlim, ylim)
  # A cubic overshoots beside an edge, and the picture must show no value that the grid lacks.
  value_at <- function(at) {
    values <- field$at(at[, 1], at[, 2], rep(seconds, nrow(at))) / unit$size
    if (is.null(ends)) values else pmin(pmax(values, ends[1]), ends[2])
  }
  cells <- min(max(2 * grid_shape(field$nodes), 160), 500)
  shading <- shading_layer(view, value_at, plain_key(which, unit$units), style, signed, cells)
  main <- main %||% chart_title(list(time = seconds), field$scales)
  show_scene(map_scene(view, c(shading, overlay_layers(view, style)), main), x)
}

grid_moment <- function(field, time) {
  if (is.null(time)) return(field$seconds[length(field$seconds)])
  if (is.null(field$seconds)) abort("the grid has no times, so give no `time`")
  seconds <- read_moment(time, field$scales$clock, "time")
  span <- range(field$seconds)
  if (seconds >= span[1] && seconds <= span[2]) return(seconds)
  ends <- format_times(span, field$scales$clock)
  abort("`time` must be within the grid's times, ", format_range(ends))
}

#' @rdname plot.spherewarp_grid
#' @export
as.data.frame.spherewarp_grid <- function(x, ...) {
  variables <- variables_of(x)
  axes <- lapply(grid_axes(x, "x"), function(own) own[own != 1])
  # The rows run along the axes of the places, and then along any others that the fields have.
  plane <- unlist(unname(axes[c(candidates(x, "lon")[1], candidates(x, "lat")[1])]))
  fields <- Filter(function(own) all(names(plane) %in% names(own)), axes)
  shape <- c(plane, unlist(unname(fields)))
  shape <- shape[!duplicated(names(shape))]
  positions <- arrayInd(seq_len(prod(shape)), c(shape, 1)) - 1
  along <- function(own) {
    strides <- cumprod(c(1, own))[seq_along(own)]
    1 + c(positions[, match(names(own), names(shape)), drop = FALSE] %*% strides)
  }
  axes <- Filter(function(own) all(names(own) %in% names(shape)), axes)
  columns <- Map(function(values, own) {
    dim(values) <- NULL
    pick_rows(values, along(own))
  }, variables[names(axes)], axes)
  # An axis that has no values is numbered.
  marked <- c(names(plane), unlist(lapply(axes[lengths(axes) == 1], names)))
  unmarked <- setdiff(names(shape), marked)
  columns[make.names(unmarked)] <- lapply(unmarked, function(name) along(shape[name]))
  list2DF(columns)
}

#' @rdname plot.spherewarp_grid
#' @export
print.spherewarp_grid <- function(x, ...) {
  describe <- function(values) {
    size <- paste(dim(values) %||% length(values), collapse = " x ")
    known <- values[!is.na(values)]
    if (length(known) == 0 || is.character(known) || is.factor(known)) return(size)
    paste0(size, ": ", format_range(format(range(known), digits = 4, trim = TRUE)))
  }
  cat("Grid")
  print_figures(vapply(variables_of(x), describe, ""))
  invisible(x)
}

# The latest picture of the sphere on each device.
pictures <- new.env(parent = emptyenv())

device_name <- function() as.character(grDevices::dev.cur())

remember_view <- function(view) {
  pictures[[device_name()]] <- list(view = view, window = graphics::par("usr"))
}

# Any later plot has changed the window.
current_view <- function() {
  picture <- if (grDevices::dev.cur() > 1) pictures[[device_name()]]
  if (is.null(picture) || !identical(picture$window, graphics::par("usr"))) {
    abort("the current plot is not a picture of the sphere; draw one with plot() first")
  }
  picture$view
}

places_of <- function(x) {
  table <- read_points(x, "x")
  as_lonlat(t(xyz_of(table)))
}

# Where places are on the current picture, which is made ready to be drawn on.
add_at <- function(x, project = function(view, at) view$project(at)) {
  view <- current_view()
  page <- project(view, places_of(x))
  within <- colSums(t(page) >= view$limits[1, ] & t(page) <= view$limits[2, ]) == 2
  if (nrow(page) > 0 && !any(within, na.rm = TRUE)) {
    warning(warningCondition("none of the places is in view", class = "spherewarp_warning"))
  }
  clip_to(view)
  page
}

#' Add to a picture of the sphere
#'
#' A picture of the sphere from `plot()` is projected, so [points()] and its kin do not find
#' longitudes and latitudes on it. These do. They warn if nothing is in view.
#'
#' @param x Points, in either form of [spherewarp-package]. `sphere_lines()` joins them by great
#'   circles, and a row of `NA` lifts its pen.
#' @param labels The text for each point.
#' @param ... Arguments to [points()], [lines()] or [text()].
#' @return `sphere_project()` gives the `x` and `y` of the points on the page, for use with any
#'   other function of base graphics. They are `NA` on the far side of a globe. The others give
#'   `NULL`, invisibly.
#' @examples
#' plot(warp_twist(0.3), center = c(-30, 40), coastlines = TRUE)
#' cities <- data.frame(lon = c(-74, -0.1), lat = c(40.7, 51.5))
#' sphere_lines(cities, col = "red")
#' sphere_points(cities, pch = 19)
#' sphere_text(cities, c("New York", "London"), pos = 3)
#' sphere_project(cities)
#' @export
sphere_points <- function(x, ...) invisible(graphics::points(add_at(x), ...))

#' @rdname sphere_points
#' @export
sphere_lines <- function(x, ...) {
  joined <- function(view, at) {
    if (nrow(at) < 2) abort("a line needs two points or more")
    path <- link_path(at[-nrow(at), , drop = FALSE], at[-1, , drop = FALSE])
    # One stroke lets a pattern of dashes run on from link to link.
    project_path(view, path[seq_len(nrow(path)) %% (nrow(path) / (nrow(at) - 1)) != 0, ])
  }
  invisible(graphics::lines(add_at(x, joined), ...))
}

#' @rdname sphere_points
#' @export
sphere_text <- function(x, labels, ...) {
  if (!(is.atomic(labels) || is.language(labels)) || length(labels) == 0) {
    abort("`labels` must be text")
  }
  page <- add_at(x)
  invisible(if (nrow(page) > 0) graphics::text(page, labels = labels, ...))
}

#' @rdname sphere_points
#' @export
sphere_project <- function(x) {
  write_like(current_view()$project(places_of(x)), read_points(x, "x"), c("x", "y"))
}

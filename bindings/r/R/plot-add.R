# Adding to a picture of the sphere.

# The latest picture of the sphere on each device.
pictures <- new.env(parent = emptyenv())

device_name <- function() as.character(grDevices::dev.cur())

# A finished picture is moved this far up its page, as a surveyor's grid has a false origin. No
# latitude is so great, so degrees and places on the page can always be told apart.
false_northing <- 1000

raised <- function(page) cbind(page[, 1], page[, 2] + false_northing)

leave_open <- function(view) {
  graphics::par(usr = graphics::par("usr") + c(0, 0, 1, 1) * false_northing)
  pictures[[device_name()]] <- list(view = view, window = graphics::par("usr"))
}

# The view of the current plot, or NULL. Any later plot has changed the window.
open_view <- function() {
  picture <- if (grDevices::dev.cur() > 1) pictures[[device_name()]]
  if (!is.null(picture) && identical(picture$window, graphics::par("usr"))) picture$view
}

current_view <- function() {
  open_view() %||%
    abort("the current plot is not a picture of the sphere; draw one with plot() first")
}

places_of <- function(x) {
  table <- read_points(x, "x")
  as_lonlat(t(xyz_of(table)))
}

# Gives `draw` the positions of some places on the current picture, and clips its work to the map.
add_at <- function(x, draw, project = function(view, at) view$project(at)) {
  view <- current_view()
  page <- project(view, places_of(x))
  within <- colSums(t(page) >= view$limits[1, ] & t(page) <= view$limits[2, ]) == 2
  if (nrow(page) > 0 && !any(within, na.rm = TRUE)) {
    warn("none of the places is in view", kind = "outside")
  }
  clip_to(list(limits = raised(view$limits)))
  # A legend that comes later may stand outside the map.
  on.exit(clip_to(list(limits = graphics::par("usr"))))
  draw(raised(page))
  invisible()
}

#' Add to a picture of the sphere
#'
#' On a picture of the sphere, [points()], [lines()] and [text()] take longitudes and latitudes: as
#' two vectors, a formula, a matrix or a data frame. The package has methods of them for numbers and
#' data frames, which leave every other plot alone. `lines()` also takes trajectories.
#'
#' The `sphere_` functions do the same for points in any form, such as unit vectors, and warn if
#' nothing is in view. Any other function of base graphics, such as [segments()] or [polygon()],
#' needs the places on the page that `sphere_project()` gives.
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
#' points(cities$lon, cities$lat, pch = 19)
#' sphere_text(cities, c("New York", "London"), pos = 3)
#' sphere_project(cities)
#' @export
sphere_points <- function(x, ...) {
  add_at(x, function(page) graphics::points.default(page, NULL, ...))
}

#' @rdname sphere_points
#' @export
sphere_lines <- function(x, ...) {
  joined <- function(view, at) {
    if (nrow(at) < 2) abort("a line needs two points or more")
    project_path(view, along_arcs(at))
  }
  add_at(x, function(page) graphics::lines.default(page, NULL, ...), joined)
}

#' @rdname sphere_points
#' @export
sphere_text <- function(x, labels, ...) {
  if (!(is.atomic(labels) || is.language(labels)) || length(labels) == 0) {
    abort("`labels` must be text")
  }
  add_at(x, function(page) if (nrow(page) > 0) graphics::text.default(page, NULL, labels, ...))
}

#' @rdname sphere_points
#' @export
sphere_project <- function(x) {
  write_like(raised(current_view()$project(places_of(x))), read_points(x, "x"), c("x", "y"))
}

# The places that points() and its kin were given, or NULL if those functions can do as they always
# do: on any other plot, and for places on the page.
given_degrees <- function(x, y) {
  if (is.null(open_view())) return(NULL)
  named <- is.null(y) && length(dim(x)) == 2 && (is_spatial(x) || has_form(x, "lonlat"))
  if (named) return(places_of(x))
  at <- grDevices::xy.coords(x, y, setLab = FALSE)
  if (all(abs(at$y) <= 90, na.rm = TRUE)) return(places(wrap_longitude(at$x), at$y))
  if (!any(abs(at$y - false_northing) < 100, na.rm = TRUE)) {
    abort("this map takes longitudes and then latitudes, or the places that sphere_project() gives")
  }
  NULL
}

# As in any plot, what is out of view is passed over in silence.
add_marks <- function(at, type, ...) {
  suppressWarnings(classes = "spherewarp_outside", {
    if (type %in% c("l", "b", "o") && nrow(at) > 1) sphere_lines(at, ...)
    if (type != "l") sphere_points(at, if (type %in% c("b", "o")) "p" else type, ...)
  })
  invisible()
}

#' @importFrom graphics points
#' @export
points.numeric <- function(x, y = NULL, type = "p", ...) {
  at <- given_degrees(x, y)
  if (is.null(at)) NextMethod() else add_marks(at, type, ...)
}

#' @export
points.data.frame <- points.numeric

#' @importFrom graphics lines
#' @export
lines.numeric <- function(x, y = NULL, type = "l", ...) {
  at <- given_degrees(x, y)
  if (is.null(at)) NextMethod() else add_marks(at, type, ...)
}

#' @export
lines.data.frame <- lines.numeric

#' @export
lines.spherewarp_trajectories <- function(x, ...) {
  paths <- lapply(read_paths(x)$parcels, function(parcel) rbind(parcel$at, NA))
  graphics::lines(do.call(rbind, c(list(places(NULL, NULL)), paths)), ...)
}

#' @importFrom graphics text
#' @export
text.numeric <- function(x, y = NULL, labels = seq_len(NROW(x)), ...) {
  # As text() allows, the labels of a table may stand in the place of `y`.
  shifted <- missing(labels) && !is.null(y) && !is.numeric(y)
  at <- given_degrees(x, if (!shifted) y)
  if (is.null(at)) return(NextMethod())
  suppressWarnings(sphere_text(at, if (shifted) y else labels, ...), classes = "spherewarp_outside")
}

#' @export
text.data.frame <- text.numeric

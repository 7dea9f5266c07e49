# Points of the sf package, in and out.

is_spatial <- function(data) inherits(data, "sf")

# Degrees from Greenwich need no transformation, which keeps those of other planets usable.
degrees_crs <- function(crs) {
  plain <- isTRUE(sf::st_is_longlat(crs)) && identical(tolower(crs$units_gdal), "degree")
  # With sf::st_axis_order(TRUE), a system such as EPSG:4326 has the latitude first.
  plain <- plain && !(sf::st_axis_order() && !identical(crs$input, "OGC:CRS84"))
  if (plain && !grepl("+pm=", crs$proj4string, fixed = TRUE)) crs else sf::st_crs("OGC:CRS84")
}

are_points <- function(geometry) all(sf::st_geometry_type(geometry) == "POINT")

geometry_places <- function(geometry, name) {
  if (!are_points(geometry)) {
    abort("the geometry of ", quoted(name), " must be points: see sf::st_cast() or st_centroid()")
  }
  if (length(geometry) == 0) return(places(NULL, NULL))
  crs <- sf::st_crs(geometry)
  if (is.na(crs)) abort(quoted(name), " has no coordinate reference system: see sf::st_set_crs()")
  geometry <- sf::st_transform(sf::st_cast(geometry, "POINT"), degrees_crs(crs))
  coordinates <- unname(sf::st_coordinates(geometry))
  places(coordinates[, 1], coordinates[, 2])
}

# Columns that name the places win over the geometry. A table whose places are its geometry is
# `spatial`.
read_spatial <- function(data, name) {
  need("sf", paste("to read", quoted(name)))
  geometry <- sf::st_geometry(data)
  columns <- sf::st_drop_geometry(data)
  attributes(columns)[c("roles", "reading")] <- attributes(data)[c("roles", "reading")]
  is_usual <- function(labels) any(has_word(as_words(labels), "lon|long|lng|lat|l[a-z]+itude"))
  if (!all(vapply(form_candidates(columns, "lonlat"), is_usual, NA)) && !has_form(columns, "xyz")) {
    table <- table_like(columns, "lonlat", geometry_places(geometry, name))
    return(c(table, list(geometry = geometry, spatial = TRUE)))
  }
  table <- read_points(columns, name)
  if (table$form == "lonlat" && are_points(geometry) && !is.na(sf::st_crs(geometry))) {
    apart <- abs(wrap_longitude(table$values - geometry_places(geometry, name))) > 0.01
    if (any(apart, na.rm = TRUE)) {
      warn(
        "the places of ", quoted(name), " are taken from ", quoted(table$sources),
        ", which differ from its geometry. Drop the one or the other", kind = "columns"
      )
    }
  }
  c(table, list(geometry = geometry))
}

# Points in the reference system of some geometry. A missing place is an empty point.
geometry_at <- function(at, like) {
  crs <- sf::st_crs(like)
  if (nrow(at) == 0) return(sf::st_sfc(crs = crs))
  points <- lapply(seq_len(nrow(at)), function(row) sf::st_point(unname(at[row, ])))
  sf::st_transform(sf::st_sfc(points, crs = degrees_crs(crs)), crs)
}

# Gives a result some geometry, if there is any.
with_geometry <- function(result, geometry) {
  if (is.null(geometry)) result else sf::st_sf(result, geometry = geometry)
}

# If the places came as geometry, so do the results: new places, or values at the old ones.
spatial_like <- function(result, at, form = "values") {
  if (!isTRUE(at$spatial)) return(result)
  if (form != "lonlat") return(with_geometry(result, at$geometry))
  with_geometry(result[0], geometry_at(as.matrix(result), at$geometry))
}

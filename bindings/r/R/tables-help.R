#' Tables, their columns and their units
#'
#' Every function takes a matrix, a data frame, a tibble or an `sf` object of points, with a row for
#' each point. A plain vector is one point. Columns are found by name, in any case, and the others
#' are ignored. Two columns that could be the same thing are an error that lists them, and
#' [name_columns()] settles it.
#'
#' @section Names:
#' | Role | Names |
#' |---|---|
#' | Longitude | `lon`, `long`, `lng`, `longitude`; `XLONG`, `ra` |
#' | Latitude | `lat`, `latitude`; `XLAT`, `dec` |
#' | Eastward | `u`; `uwnd`, `ugrd`, `uo`, `ua`, `ve`, `eastward_wind`, `east_velocity`, `pmra` |
#' | Northward | `v`; `vwnd`, `vgrd`, `vo`, `va`, `vn`, `northward_wind`, `pmdec` and so on |
#' | Speed | `speed`, `ws`; `wspd`, `spd`, `sknt`, `ff` |
#' | Direction | `direction`, `dir`, `wd`; `wdir`, `drct`, `dd` |
#'
#' A name before the semicolon wins. Failing one, it may be a word of a longer name, such as `u10`,
#' `to_lon` or `wind_speed`. Errors and gusts, such as `u_err` and `gust_speed`, never displace the
#' wind. `u` and `v` win over `speed` and `direction`.
#'
#' A direction is where the wind comes *from*, clockwise from north, unless its name has the word
#' `to` or `towards`. That of a calm may be `NA`. Winds along a projected grid's axes, such as
#' `x_wind` and `y_wind`, are refused.
#'
#' The reports of [spherewarp_analysis()] may also have these.
#'
#' | Role | Names |
#' |---|---|
#' | Time | `time`, `date`, `datetime`, `valid`, `hours`; or the only column of dates |
#' | Level | `pressure`, `plev`; or `height`, `depth`, `altitude`; or a `level` with units |
#' | Station | `station`, `site`, `flight`, `platform`, `stid`; for radial speeds, only `station` |
#' | Stated errors | `sigma_u`, `sigma_v`, or `u_err`, `u_sd` and so on; `sigma`; `correlation` |
#' | The same, from GMT | `se` and `sn`, if both are there |
#' | Background | `background_u`, `background_v`, or `u_background`, `u_bg` and so on |
#' | A speed along a beam | `radial`, which is positive along the `bearing` or `azimuth` |
#'
#' Reports that seem to have times elsewhere are refused: in row names, under another name, or in
#' parts. `name_columns(x, time = NA)` drops such columns, so that all count as one time. A
#' `pressure` that looks like a barometer's gets a warning, unless it is called `pressure_level`.
#'
#' @section Units:
#' A column carries units if it is a `units` object or a `difftime`, has a `units` attribute, or has
#' them in its name, as `speed_kt`, `u_cm_s`, `ve_mm_yr`, `lon_rad` and `pressure_hPa` do. They are
#' converted, or refused if they are of the wrong kind. So are those of a `duration` or a `radius`.
#' Beside anything that has units, bare winds are in m/s. Arithmetic keeps a plain `units`
#' attribute, so remove it from a column that you convert yourself. One that cannot be read is an
#' error.
#'
#' * Angles come back in degrees, under the names `lon`, `lat` and `direction` if they were changed.
#'   Bare places that look like radians get a warning.
#' * A fit, such as [spherewarp()], keeps its winds in their own unit, and predicts bare numbers in
#'   it unless you ask to `keep_units`. An analysis or a flow works in m/s, metres and hPa.
#' * A bare `radius` is in the winds' unit of length, as 6371 is for km/h, and then a bare
#'   `duration` is in their unit of time. But the Earth's radius in metres, which is the default,
#'   is always metres. A bare `duration` is then seconds, unless the winds count days or years.
#' * Times may be `POSIXct`, `Date`, text such as `"1995-03-18 12:00"` in UTC, a `difftime`, or CF's
#'   `"hours since 1900-01-01"`. Numbers such as 2020013100 are refused, as is text with no offset
#'   whose column names another zone.
#'
#' @section Spatial data:
#' The points of an `sf` object may be in any reference system. Predictions, moves and paths are
#' then `sf` objects in the same one. Winds are eastward and northward, whatever the projection.
#'
#' @name spherewarp-tables
#' @examples
#' as_velocity(data.frame(WSPD = 10, gust_speed = 15, WDIR = 270))
#' report <- data.frame(lon = 0, lat = 0, speed_kt = 20, wind_to_direction = 90)
#' sphere_move(report, duration = as.difftime(1, units = "hours"))
NULL

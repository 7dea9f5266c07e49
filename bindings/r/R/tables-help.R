#' Tables, their columns and their units
#'
#' Every function takes a matrix, a data frame, a tibble or an `sf` object of points, with a row for
#' each point. A plain vector is one point. Analyses and flows also take a grid: a list of axes and
#' of arrays `[lon, lat, time]`, whose dimensions may have names. Columns are found by CF's
#' attributes, such as `standard_name`, `units` and `positive`, or else by name, in any case. What
#' can be read in two ways is an error that spells out both, and [name_columns()] settles it. Fits,
#' analyses and flows print what they took and what they left.
#'
#' @section Names:
#' | Role | Names |
#' |---|---|
#' | Longitude | `lon`, `long`, `lng`, `longitude`; `XLONG`, `ra` |
#' | Latitude | `lat`, `latitude`; `XLAT`, `dec` |
#' | Eastward | `u`, `u10`, `uwnd`, `ugrd`, `uo`, `ve`, `eastward_wind`, `east_velocity`, `pmra` |
#' | Northward | `v`, `v10`, `vwnd`, `vgrd`, `vo`, `vn`, `northward_wind`, `pmdec` and so on |
#' | Speed | `speed`, `ws`, `wspd`, `spd`, `sknt`, `ff` |
#' | Direction | `direction`, `dir`, `wd`, `wdir`, `drct`, `dd` |
#'
#' A name before a semicolon wins. Failing all these, one may be a word of a longer name, such as
#' `to_lon` or `goes_u`. The two parts of a vector must have matching names. Errors and gusts, such
#' as `u_err` and `gust_speed`, are never the wind. `u` and `v` win over `speed` and `direction`.
#'
#' A direction is where the wind comes *from*, clockwise from north, unless its standard name or its
#' name says `to` or `towards`. That of a current must say which. That of a calm may be `NA`.
#'
#' The reports of [spherewarp_analysis()] may also have these. A fit reads the stated errors too,
#' unless it is given a formula, `weights` or a `sigma`.
#'
#' | Role | Names |
#' |---|---|
#' | Time | `time`, `date`, `datetime`, `valid`, `hours`, `days`; or the only column of dates |
#' | Level | `pressure`, `plev`; or `height`, `depth`, `altitude`; or a `level` with units |
#' | Station | `station`, `site`, `flight`, `platform`, `stid`; for radial speeds, only `station` |
#' | Stated errors | `sigma_u`, `sigma_v`, or `u_err`, `u_sd` and so on; `sigma`; `correlation` |
#' | The same, from GMT | `se` and `sn`, if both are there |
#' | Rows that share an error | `error_sharing` |
#' | Background | `background_u`, `background_v`, or `u_background`, `u_bg` and so on |
#' | A speed along a beam | `radial`, which is positive along the `bearing` or `azimuth` |
#'
#' @section Declination and inclination:
#' A table with no other points may hold directions in space, such as palaeomagnetic ones. The
#' declination runs clockwise from north, and the inclination is positive downwards. Their names may
#' be `dec` and `inc`, those words in full, `D` and `I`, `Dg` and `Ig`, `Ds` and `Is`, or longer
#' ones that match, such as `dir_dec` and `dir_inc`. Beside `ra`, a `dec` is the sky's.
#'
#' Results keep those names, with declinations from 0 to 360. As unit vectors, `x` is north, `y` is
#' east and `z` is down. Where a result speaks of a longitude or the east, read the declination, and
#' for a latitude or the north, read the inclination.
#'
#' @section What is refused:
#' * Times in row names, under an unusual name or in parts; numbers such as 2020013100 or 1230; bare
#'   times on the Earth that span under 1000, as hours do; and text with no offset whose column
#'   names another zone.
#' * A pressure or a height that may be the weather or the ground. It is the level if it is an axis,
#'   has several values at one place, is a flight's, or is a pressure that no barometer would show.
#' * An axis with no role, and rows that repeat a place where an unread column tells them apart.
#'   `name_columns(x, time = NA)` lets all count as one.
#' * Directions with no unit that never pass 36.
#'
#' A code such as 99 on which many values lie, and a rare impossible value, become `NA` with a
#' warning.
#'
#' @section Projected grids:
#' The `lon` and `lat` of a grid may be matrices `[x, y]`. Winds along its own axes, such as
#' `x_wind`, are then turned to the east and the north. If nothing says which kind they are,
#' give `relative_to` to [name_columns()]. In a table, such winds are refused.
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
#'   `"hours since 1900-01-01"`. A year has 365.25 days.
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

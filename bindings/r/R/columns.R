# Finds the columns of a table by their names.

# Names in lower case, with "_" between their words.
as_words <- function(names) {
  words <- gsub("(?<=[a-z])(?=[A-Z])|[^A-Za-z0-9]+", "_", names, perl = TRUE)
  tolower(gsub("^_|_$", "", words, perl = TRUE))
}

word_pattern <- function(spellings) sprintf("(?<![a-z])(%s)(?![a-z])", spellings)

has_word <- function(words, spellings) grepl(word_pattern(spellings), words, perl = TRUE)

is_spelt <- function(words, spellings) grepl(sprintf("^(%s)$", spellings), words, perl = TRUE)

# For each form, its standard column names and their usual spellings.
forms <- list(
  lonlat = c(lon = "lon|long|lng|longitude", lat = "lat|latitude"),
  xyz = c(x = "x", y = "y", z = "z"),
  velocity = c(u = "u", v = "v"),
  wind = c(speed = "speed|ws", direction = "direction|dir|wd")
)

is_motion <- function(form) form %in% c("velocity", "wind")

component <- function(side) {
  kinds <- "(wind|current|vel|velocity|sea_water_velocity)"
  sprintf("%1$s(ward)?_%3$s|(v|%3$s)_?(%2$s|%1$s)|%1$sward", side, substr(side, 1, 1), kinds)
}

# The spellings of particular models, archives and sciences.
dialects <- c(
  lon = "xlong?|lons|longitudes|ra|radeg|raj|right_ascension",
  lat = "xlat|lats|latitudes|dec?|decl|dedeg|dej|decj|declination",
  u = paste0("uwnd|uwind|ugrd|uo|ua|uas|uvel|ucur|ugos|zonal|pm_?ra|", component("east")),
  v = paste0("vwnd|vwind|vgrd|vo|va|vas|vvel|vcur|vgos|meridional|pm_?dec?|", component("north")),
  speed = "w?spd|wspeed|windspeed|sknt|ff",
  direction = "wdir|winddir|winddirection|drct|dd"
)

idle_words <- paste0(
  "wind|wnd|current|water|sea|velocity|vel|component|of|mean|avg|obs|observed|surface|sfc|true|",
  "icrs|from|to|towards?"
)
error_words <- "err|errors?|sigma|sig|sd|std|stdev|stddev|se|unc|uncertainty|var|variance|flag|qc"
other_motions <- "gusts?|max|min|peak|waves?|swell|ship|background|bg|residual"
towards_words <- "to|towards?"

# Whether names hold nothing but a spelling, numbers, units and words that change no meaning.
is_plainly <- function(words, spellings) {
  known <- paste(c(spellings, named_units$spellings, idle_words), collapse = "|")
  has_word(words, spellings) & !grepl("[a-z]", gsub(word_pattern(known), "", words, perl = TRUE))
}

# How well a name suits a role, from best to worst, with an example for `u`.
ranks <- c(
  whole = 1, # u
  plain = 2, # u10
  word = 3, # goes_u
  dialect = 4, # uwnd
  dialect_word = 5, # goes_uwnd
  doubtful = 6 # u_err
)

# Beside an east and a north, a `u` that has no `v` to go with it is up, as in `vel_u`.
is_upward <- function(words) {
  sides <- vapply(component(c("east", "north")), function(side) any(has_word(words, side)), NA)
  all(sides) & has_word(words, "u") & !sub(word_pattern("u"), "v", words, perl = TRUE) %in% words
}

rank_names <- function(words, form, role) {
  usual <- forms[[form]][[role]]
  if (form == "velocity") words[is_upward(words)] <- ""
  rank <- ifelse(is_spelt(words, usual), ranks[["whole"]], Inf)
  if (any(is.finite(rank))) return(rank)
  if (role %in% names(dialects)) {
    if (is_motion(form)) rank[has_word(words, dialects[[role]])] <- ranks[["dialect_word"]]
    rank[is_plainly(words, dialects[[role]])] <- ranks[["dialect"]]
  }
  rank[has_word(words, usual)] <- ranks[["word"]]
  rank[is_plainly(words, usual)] <- ranks[["plain"]]
  doubts <- paste(c(error_words, if (is_motion(form)) other_motions), collapse = "|")
  rank[is.finite(rank) & has_word(words, doubts)] <- ranks[["doubtful"]]
  if (role == "v") rank[has_word(words, "v_(e|east|up)")] <- Inf
  replace(rank, has_word(words, "grid_(east|north)ward"), Inf)
}

# The best of some ranks, and those that are too near to it to be ruled out.
contenders <- function(rank) {
  if (!any(is.finite(rank))) return(integer())
  reach <- c("whole", "word", "dialect", "dialect", "dialect_word", "doubtful")[min(rank)]
  which(rank <= ranks[[reach]])
}

# For each role of a form, the rank of its best column, which is Inf if it has none.
rank_roles <- function(data, form) {
  words <- as_words(colnames(data))
  vapply(names(forms[[form]]), function(role) min(rank_names(words, form, role), Inf), 0)
}

matching_columns <- function(data, form, role) {
  contenders(rank_names(as_words(colnames(data)), form, role))
}

form_columns <- function(data, form) {
  unlist(lapply(names(forms[[form]]), matching_columns, data = data, form = form))
}

# The form of the points in a table, or NULL. Half a place counts, for the sake of a clear error.
point_form <- function(data) {
  lonlat <- rank_roles(data, "lonlat")
  if (min(lonlat) == ranks[["whole"]]) return("lonlat")
  xyz <- max(rank_roles(data, "xyz"))
  if (xyz == ranks[["whole"]]) return("xyz")
  if (min(lonlat) <= ranks[["word"]]) return("lonlat")
  if (xyz <= ranks[["word"]]) return("xyz")
  if (max(lonlat) <= ranks[["dialect"]]) "lonlat"
}

# The forms of wind that a table could hold, each with its rank.
motion_forms <- function(data) {
  rank <- c(velocity = max(rank_roles(data, "velocity")))
  if (rank == ranks[["whole"]]) return(rank)
  rank[["wind"]] <- max(rank_roles(data, "wind"))
  rank[contenders(rank)]
}

has_winds <- function(data) length(motion_forms(data)) > 0

describe <- function(data) {
  if (is.null(colnames(data))) return(sprintf("it has %d unnamed columns", ncol(data)))
  paste("its columns are", quoted(utils::head(colnames(data), 12)))
}

only_column <- function(found, data, role, name) {
  if (length(found) > 1) {
    abort(
      "the columns ", quoted(colnames(data)[found]), " of ", quoted(name),
      " cannot be told apart: each could be `", role, "`. Choose with name_columns()"
    )
  }
  found
}

find_columns <- function(data, form, name) {
  columns <- vapply(names(forms[[form]]), function(role) {
    found <- matching_columns(data, form, role)
    if (length(found) == 0) abort(quoted(name), " has no `", role, "` column; ", describe(data))
    only_column(found, data, role, name)
  }, integer(1))
  if (is_motion(form)) check_not_stand_ins(data, form, columns, name)
  columns
}

# Errors or gusts are taken for the wind only if no unknown column could be the wind itself.
check_not_stand_ins <- function(data, form, columns, name) {
  doubtful <- rank_roles(data, form) == ranks[["doubtful"]]
  if (!any(doubtful)) return()
  if (all(doubtful) && !any(has_word(as_words(colnames(data)[columns]), error_words))) return()
  numeric <- if (is.data.frame(data)) which(vapply(data, is.numeric, NA)) else seq_len(ncol(data))
  unknown <- setdiff(numeric, c(columns, form_columns(data, "lonlat"), form_columns(data, "xyz")))
  if (length(unknown) == 0) return()
  abort(
    "by its name, ", quoted(colnames(data)[columns[doubtful]]), " of ", quoted(name),
    " is not the wind itself, which could be among ", quoted(colnames(data)[unknown]),
    ". Choose with name_columns()"
  )
}

# For each role of a form, the columns with a usual spelling as their name or else as a word of it.
usual_columns <- function(data, form) {
  words <- as_words(colnames(data))
  lapply(forms[[form]], function(spellings) {
    whole <- is_spelt(words, spellings)
    which(if (any(whole)) whole else has_word(words, spellings))
  })
}

usual_forms <- function(data, among) {
  present <- Filter(function(form) all(lengths(usual_columns(data, form)) > 0), among)
  whole <- Filter(function(form) max(rank_roles(data, form)) == ranks[["whole"]], present)
  if (length(whole) > 0) whole[1] else present
}

# The further columns of observations.

error_of <- function(parts) {
  sprintf("(%1$s)_?(%2$s)|(%2$s)_(%1$s)", "sigma|sig|sd|std|err|error", parts)
}

background_of <- function(part) sprintf("%1$s_(%2$s)|(%2$s)_%1$s", part, "background|bg|guess")

further_roles <- c(
  bearing = "bearing|azimuth",
  radial = "radial|radial_speed|vr",
  time = "time|times|date|datetime|date_time|timestamp|valid|valid_time|hours?|days?",
  pressure = "pressure|pres|plev|air_pressure|pressure_level|isobaric|isobaric_inh_pa",
  height = "height|depth|altitude|alt",
  level = "level|lev",
  sigma_u = paste0("sigma|", error_of("u|e|east|ve|uwnd|ugrd|uo|pmra|radial")),
  sigma_v = error_of("v|n|north|vn|vwnd|vgrd|vo|pmdec"),
  correlation = "(corr|correlation|rho)(_?(uv|en))?|(uv|en|pmra_pmdec)_corr",
  station = "(station|site|flight|platform|buoy)(_?(id|name))?|stn|stid|icao|wmo",
  background_u = background_of("u"),
  background_v = background_of("v")
)

further_columns <- function(data, role) {
  words <- as_words(colnames(data))
  whole <- which(words == role)
  # A `time` beside a `date` may be only the time of day.
  if (length(whole) > 0) return(c(whole, if (role == "time") which(words == "date")))
  measured <- role %in% c("pressure", "height") & has_word(words, "sea|surface|sfc|water")
  spellings <- paste0(further_roles[[role]], if (role == "time") "|utc")
  found <- which(is_plainly(words, spellings) & !measured)
  if (length(found) > 0) found else gmt_error_columns(words, role)
}

# GMT's names count only as a pair: alone, `sn` may be a serial number.
gmt_error_columns <- function(words, role) {
  spellings <- c(sigma_u = "sv?e", sigma_v = "sv?n")
  if (!role %in% names(spellings)) return(integer())
  other <- spellings[names(spellings) != role]
  paired <- any(is_plainly(words, paste0(other, "|", names(other))))
  which(paired & is_plainly(words, spellings[[role]]))
}

#' Say which column is which
#'
#' Columns are found by the names in common use, which [spherewarp-tables] lists. Where a name is
#' unusual, or two columns could be the same thing, this function settles it for any other.
#'
#' @param data A data frame, a matrix or an `sf` object.
#' @param ... For any role, the name of its column, or `NA` to say that there is none. The roles are
#'   `lon`, `lat`, `x`, `y`, `z`, `u`, `v`, `speed`, and either `direction`, where the wind comes
#'   from, or `direction_to`. Observations also have `bearing`, `radial`, `time`, `pressure`,
#'   `height`, `sigma_u`, `sigma_v`, `correlation`, `station`, `background_u` and `background_v`.
#' @return `data`, with those columns renamed and without their rivals. A unit in an old name stays
#'   in the new one.
#' @examples
#' buoy <- data.frame(lon = 0, lat = 50, drift_kt = 2, set = 90, wspd = 7, wdir = 200)
#' current <- name_columns(buoy, speed = "drift_kt", direction_to = "set")
#' current
#' as_velocity(current)
#' @export
name_columns <- function(data, ...) {
  data <- as_rows(data, "data")
  chosen <- list(...)
  check_roles(chosen, data)
  roles <- sub("direction_to", "direction", names(chosen))
  given <- unlist(chosen[!is.na(chosen)])
  kept <- match(given, colnames(data))
  for (time in given[names(given) == "time"]) check_zone(column_at(data, time), time, quoted(time))
  rivals <- setdiff(unlist(lapply(roles, rival_columns, data, roles[!is.na(chosen)])), kept)
  if (is.data.frame(data)) for (column in kept) attr(data[[column]], "standard_name") <- NULL
  colnames(data)[kept] <- paste0(names(given), vapply(given, unit_suffix, ""))
  if (length(rivals) > 0) data[, -rivals, drop = FALSE] else data
}

check_roles <- function(chosen, data) {
  further <- setdiff(names(further_roles), "level")
  roles <- c(unlist(lapply(forms, names)), "direction_to", further)
  if (!all((names(chosen) %||% rep("", length(chosen))) %in% roles)) {
    abort("the role of a column must be among ", quoted(roles))
  }
  for (role in names(chosen)) {
    column <- chosen[[role]]
    if (!identical(column, NA) && !(is_string(column) && column %in% colnames(data))) {
      abort(quoted(role), " must be NA or the name of a column of `data`; ", describe(data))
    }
  }
  if (anyDuplicated(names(chosen)) || anyDuplicated(chosen[!is.na(chosen)])) {
    abort("each role and each column may be named only once")
  }
}

# Every column that could be taken for a role, or that would displace one that is given.
rival_columns <- function(role, data, given) {
  words <- as_words(colnames(data))
  alternatives <- list(
    list(c("lon", "lat"), c("x", "y", "z")),
    list(c("u", "v"), c("speed", "direction"), c("bearing", "radial")),
    list("pressure", "height", "level")
  )
  displaced <- lapply(alternatives, function(choices) {
    own <- vapply(choices, is.element, NA, el = role)
    if (any(own) && role %in% given) unlist(choices[!own])
  })
  rivals <- c(role, unlist(displaced), if (role %in% c("pressure", "height")) "level")
  spellings <- c(unlist(unname(forms)), further_roles)
  unlist(lapply(rivals, function(rival) {
    if (rival %in% names(further_roles)) {
      typed <- if (rival == "time" && role %in% given) time_parts(data)
      if (rival == "time" && !role %in% given) typed <- time_like(data)
      named <- which(is_plainly(words, spellings[[rival]]))
      return(c(named, typed, gmt_error_columns(words, rival)))
    }
    both <- paste(c(spellings[[rival]], dialects[names(dialects) == rival]), collapse = "|")
    which(has_word(words, both) & !has_word(words, paste0(error_words, "|background|bg|guess")))
  }))
}

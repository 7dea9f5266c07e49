/* Conversions between forms of points and winds. */

#include "routines.h"

SEXP r_xyz_from_lonlat(SEXP places) {
    size_t n = count_rows(places, 2);
    columns at = as_columns(places, n);
    RETURN_MATRIX(3, n, check(spherewarp_xyz_from_lonlat(at.first, at.second, n, out)));
}

SEXP r_lonlat_from_xyz(SEXP x) {
    size_t n = count_rows(x, 3);
    RETURN_MATRIX(n, 2, check(spherewarp_lonlat_from_xyz(REAL(x), n, out, out + n)));
}

typedef spherewarp_status conversion(const double *, const double *, size_t, double *, double *);

static SEXP convert(conversion *function, SEXP pairs) {
    size_t n = count_rows(pairs, 2);
    columns in = as_columns(pairs, n);
    RETURN_MATRIX(n, 2, check(function(in.first, in.second, n, out, out + n)));
}

SEXP r_velocity_from_wind(SEXP wind) { return convert(spherewarp_velocity_from_wind, wind); }

SEXP r_wind_from_velocity(SEXP velocity) {
    return convert(spherewarp_wind_from_velocity, velocity);
}

typedef spherewarp_status journey(const double *, const double *, const double *, const double *,
                                  size_t, double, double, double *, double *);

static SEXP travel(journey *function, SEXP places, SEXP pairs, SEXP duration, SEXP radius) {
    size_t n = count_rows(places, 2);
    columns at = as_columns(places, n), in = as_columns(pairs, n);
    RETURN_MATRIX(n, 2,
                  check(function(at.first, at.second, in.first, in.second, n,
                                 as_number(duration, "duration"), as_number(radius, "radius"), out,
                                 out + n)));
}

SEXP r_lonlat_from_velocity(SEXP places, SEXP velocity, SEXP duration, SEXP radius) {
    return travel(spherewarp_lonlat_from_velocity, places, velocity, duration, radius);
}

SEXP r_velocity_from_lonlat(SEXP places, SEXP ends, SEXP duration, SEXP radius) {
    return travel(spherewarp_velocity_from_lonlat, places, ends, duration, radius);
}

SEXP r_distance(SEXP x, SEXP y) {
    size_t n = count_rows(x, 3);
    RETURN_MATRIX(n, 1, check(spherewarp_distance(REAL(x), as_array(y, 3 * n), n, out)));
}

SEXP r_ellipse(SEXP covariance, SEXP level) {
    size_t n = count_rows(covariance, 3);
    double probability = as_number(level, "level");
    RETURN_MATRIX(3, n,
                  check(spherewarp_ellipse_from_covariance(REAL(covariance), n, probability, out)));
}

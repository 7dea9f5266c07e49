/* Data, and the estimators. */

#include "routines.h"

#define RETURN_FIT(function, ...)            \
    RETURN_HANDLE(MODEL, spherewarp_model,   \
                  finish(function(__VA_ARGS__, as_pointer(options, OPTIONS), &made), options))

static const double *as_weights(SEXP weights, size_t n) {
    return Rf_isNull(weights) ? NULL : as_array(weights, n);
}

static size_t count_integers(SEXP values, const char *name) {
    if (TYPEOF(values) != INTSXP) reject(name, "whole numbers");
    return (size_t)XLENGTH(values);
}

SEXP r_data_from_xyz(SEXP x, SEXP y, SEXP weights) {
    size_t n = count_rows(x, 3);
    RETURN_DATA(
        spherewarp_data_from_xyz(REAL(x), as_array(y, 3 * n), as_weights(weights, n), n, &made));
}

SEXP r_data_from_lonlat(SEXP places, SEXP ends, SEXP weights) {
    size_t n = count_rows(places, 2);
    columns at = as_columns(places, n), to = as_columns(ends, n);
    RETURN_DATA(spherewarp_data_from_lonlat(at.first, at.second, to.first, to.second,
                                            as_weights(weights, n), n, &made));
}

SEXP r_data_from_velocity(SEXP places, SEXP velocity, SEXP weights, SEXP duration, SEXP radius) {
    size_t n = count_rows(places, 2);
    columns at = as_columns(places, n), by = as_columns(velocity, n);
    RETURN_DATA(spherewarp_data_from_velocity(
        at.first, at.second, by.first, by.second, as_weights(weights, n), n,
        as_number(duration, "duration"), as_number(radius, "radius"), &made));
}

SEXP r_fit_auto(SEXP data, SEXP options) {
    RETURN_FIT(spherewarp_fit_auto, as_pointer(data, DATA));
}

SEXP r_fit(SEXP data, SEXP lambda, SEXP degree, SEXP options) {
    RETURN_FIT(spherewarp_fit, as_pointer(data, DATA), as_number(lambda, "lambda"),
               as_count(degree, "degree"));
}

SEXP r_fit_tuned(SEXP data, SEXP lambdas, SEXP degrees, SEXP folds, SEXP options) {
    size_t lambda_count = count_rows(lambdas, 1);
    size_t degree_count = count_integers(degrees, "degree"), n = count_integers(folds, "folds");
    RETURN_FIT(spherewarp_fit_tuned, as_pointer(data, DATA), REAL(lambdas), lambda_count,
               (const uint32_t *)INTEGER(degrees), degree_count, INTEGER(folds), n);
}

SEXP r_fit_parametric(SEXP data, SEXP kind, SEXP options) {
    RETURN_FIT(spherewarp_fit_parametric, as_pointer(data, DATA), as_count(kind, "kind"));
}

SEXP r_fit_local_linear(SEXP data, SEXP bandwidth, SEXP options) {
    RETURN_FIT(spherewarp_fit_local_linear, as_pointer(data, DATA),
               Rf_isNull(bandwidth) ? R_NaN : as_number(bandwidth, "bandwidth"));
}

SEXP r_minimize_roughness(SEXP warp, SEXP degree, SEXP options) {
    RETURN_FIT(spherewarp_minimize_roughness, as_pointer(warp, WARP), as_count(degree, "degree"));
}

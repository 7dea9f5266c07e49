/* Predictions, scores, residuals and uncertainty. */

#include "routines.h"

/* Calls whichever of two like functions suits `map`, a model or a warp. */
#define EITHER(on_model, on_warp, ...)                                           \
    finish(is_handle(map, MODEL) ? on_model(as_pointer(map, MODEL), __VA_ARGS__) \
                                 : on_warp(as_pointer(map, WARP), __VA_ARGS__),  \
           options)

SEXP r_predict_xyz(SEXP map, SEXP x, SEXP options) {
    size_t n = count_rows(x, 3);
    RETURN_MATRIX(3, n,
                  EITHER(spherewarp_model_predict, spherewarp_warp_apply, REAL(x), n,
                         as_pointer(options, OPTIONS), out));
}

SEXP r_predict_velocity(SEXP map, SEXP places, SEXP duration, SEXP radius, SEXP options) {
    size_t n = count_rows(places, 2);
    columns at = as_columns(places, n);
    RETURN_MATRIX(n, 2,
                  EITHER(spherewarp_model_predict_velocity, spherewarp_warp_apply_velocity,
                         at.first, at.second, n, as_number(duration, "duration"),
                         as_number(radius, "radius"), as_pointer(options, OPTIONS), out, out + n));
}

SEXP r_score(SEXP map, SEXP data, SEXP options) {
    RETURN_MATRIX(2, 1,
                  EITHER(spherewarp_model_score, spherewarp_warp_score, as_pointer(data, DATA),
                         as_pointer(options, OPTIONS), out, out + 1));
}

typedef spherewarp_status misfit(const spherewarp_model *, const spherewarp_data *, size_t,
                                 const spherewarp_options *, double *);

static SEXP residuals(misfit *function, SEXP model, SEXP data, SEXP options) {
    size_t n = 0, used = 0;
    check(spherewarp_data_rows(as_pointer(data, DATA), &n, &used));
    RETURN_MATRIX(2, n,
                  finish(function(as_pointer(model, MODEL), as_pointer(data, DATA), n,
                                  as_pointer(options, OPTIONS), out),
                         options));
}

SEXP r_residuals(SEXP model, SEXP data, SEXP options) {
    return residuals(spherewarp_model_residuals, model, data, options);
}

SEXP r_loo_residuals(SEXP model, SEXP data, SEXP options) {
    return residuals(spherewarp_model_loo_residuals, model, data, options);
}

SEXP r_covariance(SEXP model, SEXP x, SEXP target, SEXP options) {
    size_t n = count_rows(x, 3);
    RETURN_MATRIX(3, n,
                  finish(spherewarp_model_covariance(as_pointer(model, MODEL), REAL(x), n,
                                                     as_count(target, "target"),
                                                     as_pointer(options, OPTIONS), out),
                         options));
}

SEXP r_covariance_velocity(SEXP model, SEXP places, SEXP duration, SEXP radius, SEXP target,
                           SEXP options) {
    size_t n = count_rows(places, 2);
    columns at = as_columns(places, n);
    RETURN_MATRIX(3, n,
                  finish(spherewarp_model_covariance_velocity(
                             as_pointer(model, MODEL), at.first, at.second, n,
                             as_number(duration, "duration"), as_number(radius, "radius"),
                             as_count(target, "target"), as_pointer(options, OPTIONS), out),
                         options));
}

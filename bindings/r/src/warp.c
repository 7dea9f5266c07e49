/* Making, combining and measuring warps. */

#include "routines.h"

SEXP r_model_warp(SEXP model) {
    RETURN_WARP(spherewarp_model_warp(as_pointer(model, MODEL), &made));
}

SEXP r_warp_rotation(SEXP lon, SEXP lat, SEXP angle) {
    RETURN_WARP(spherewarp_warp_from_rotation(as_number(lon, "lon"), as_number(lat, "lat"),
                                              as_number(angle, "angle"), &made));
}

SEXP r_warp_orthogonal(SEXP matrix) {
    RETURN_WARP(spherewarp_warp_from_orthogonal(as_array(matrix, 9), &made));
}

SEXP r_warp_projective(SEXP matrix) {
    RETURN_WARP(spherewarp_warp_from_projective(as_array(matrix, 9), &made));
}

SEXP r_warp_mobius(SEXP matrix) {
    RETURN_WARP(spherewarp_warp_from_mobius(as_array(matrix, 8), &made));
}

SEXP r_warp_twist(SEXP rate) {
    RETURN_WARP(spherewarp_warp_from_twist(as_number(rate, "rate"), &made));
}

SEXP r_warp_field(SEXP degree, SEXP coefficients) {
    size_t count = count_rows(coefficients, 1);
    RETURN_WARP(
        spherewarp_warp_from_field(as_count(degree, "degree"), REAL(coefficients), count, &made));
}

SEXP r_warp_inverse(SEXP warp) {
    RETURN_WARP(spherewarp_warp_inverse(as_pointer(warp, WARP), &made));
}

SEXP r_warp_compose(SEXP first, SEXP second) {
    RETURN_WARP(spherewarp_warp_compose(as_pointer(first, WARP), as_pointer(second, WARP), &made));
}

typedef spherewarp_status local_measure(const spherewarp_warp *, const double *, size_t,
                                        const spherewarp_options *, double *);

static SEXP measure(local_measure *function, size_t width, SEXP warp, SEXP x, SEXP options) {
    size_t n = count_rows(x, 3);
    RETURN_MATRIX(
        width, n,
        finish(function(as_pointer(warp, WARP), REAL(x), n, as_pointer(options, OPTIONS), out),
               options));
}

SEXP r_jacobian(SEXP warp, SEXP x, SEXP options) {
    return measure(spherewarp_warp_jacobian, 4, warp, x, options);
}

SEXP r_distortion(SEXP warp, SEXP x, SEXP options) {
    return measure(spherewarp_warp_distortion, 5, warp, x, options);
}

SEXP r_roughness(SEXP warp, SEXP penalty, SEXP options) {
    RETURN_MATRIX(1, 1,
                  finish(spherewarp_warp_roughness(as_pointer(warp, WARP),
                                                   as_count(penalty, "penalty"),
                                                   as_pointer(options, OPTIONS), out),
                         options));
}

SEXP r_stage_kinds(SEXP handle) {
    const spherewarp_warp *warp = as_pointer(handle, WARP);
    size_t count = 0;
    check(spherewarp_warp_stage_count(warp, &count));
    SEXP kinds = PROTECT(Rf_allocVector(INTSXP, (R_xlen_t)count));
    for (size_t i = 0; i < count; i++)
        check(spherewarp_warp_stage_kind(warp, i, INTEGER(kinds) + i));
    UNPROTECT(1);
    return kinds;
}

SEXP r_stage_parameters(SEXP handle, SEXP index) {
    const spherewarp_warp *warp = as_pointer(handle, WARP);
    size_t stage = (size_t)as_count(index, "index"), size = 0;
    check(spherewarp_warp_stage_parameters(warp, stage, NULL, 0, &size));
    RETURN_MATRIX(size, 1, check(spherewarp_warp_stage_parameters(warp, stage, out, size, &size)));
}

/* Random points and warps, and the von Mises-Fisher distribution. */

#include "routines.h"

SEXP r_uniform_sample(SEXP count, SEXP seed) {
    size_t n = (size_t)as_count(count, "n");
    RETURN_MATRIX(3, n, check(spherewarp_uniform_sample(n, as_seed(seed), out)));
}

SEXP r_vmf_sample(SEXP count, SEXP means, SEXP concentration, SEXP seed) {
    size_t n = (size_t)as_count(count, "n"), mean_count = count_rows(means, 3);
    double kappa = as_number(concentration, "concentration");
    RETURN_MATRIX(
        3, n, check(spherewarp_vmf_sample(REAL(means), mean_count, n, kappa, as_seed(seed), out)));
}

SEXP r_vmf_log_density(SEXP x, SEXP means, SEXP concentration) {
    size_t n = count_rows(x, 3), mean_count = count_rows(means, 3);
    double kappa = as_number(concentration, "concentration");
    RETURN_MATRIX(
        n, 1, check(spherewarp_vmf_log_density(REAL(means), mean_count, REAL(x), n, kappa, out)));
}

SEXP r_vmf_concentration(SEXP x, SEXP means) {
    size_t n = count_rows(x, 3), mean_count = count_rows(means, 3);
    RETURN_MATRIX(1, 1,
                  check(spherewarp_vmf_concentration(REAL(means), mean_count, REAL(x), n, out)));
}

SEXP r_warp_random(SEXP degree, SEXP steps, SEXP sd, SEXP seed) {
    RETURN_WARP(spherewarp_warp_from_random(as_count(degree, "degree"), as_count(steps, "steps"),
                                            as_number(sd, "sd"), as_seed(seed), &made));
}

SEXP r_warp_draw(SEXP model, SEXP seed, SEXP options) {
    RETURN_HANDLE(WARP, spherewarp_warp,
                  finish(spherewarp_model_draw(as_pointer(model, MODEL), as_seed(seed),
                                               as_pointer(options, OPTIONS), &made),
                         options));
}

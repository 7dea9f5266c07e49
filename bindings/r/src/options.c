/*
 * Options, progress and interrupts.
 *
 * R leaves an interrupt or an error by a long jump, which must not cross Rust's frames. So the
 * progress callback catches the jump, keeps it in a token and cancels the call. Once the library
 * has returned, finish() lets the jump go on.
 */

#include <setjmp.h>
#include <string.h>

#include "routines.h"

/* The elements of the list that an options handle protects. */
enum { TOKEN, JUMPED, REPORTER, WATCH_LENGTH };

typedef struct {
    SEXP reporter;
    double fraction;
} news;

static SEXP run_r(void *context) {
    const news *latest = context;
    R_CheckUserInterrupt();
    if (!Rf_isNull(latest->reporter)) {
        SEXP fraction = PROTECT(Rf_ScalarReal(latest->fraction));
        Rf_eval(PROTECT(Rf_lang2(latest->reporter, fraction)), R_GlobalEnv);
        UNPROTECT(2);
    }
    return R_NilValue;
}

static void catch_jump(void *landing, Rboolean jumping) {
    if (jumping) longjmp(*(jmp_buf *)landing, 1);
}

static int32_t on_progress(double fraction, void *watch) {
    int *volatile jumped = INTEGER(VECTOR_ELT(watch, JUMPED));
    news latest = {VECTOR_ELT(watch, REPORTER), fraction};
    jmp_buf landing;
    if (*jumped) return 1;
    if (setjmp(landing)) return *jumped = 1;
    R_UnwindProtect(run_r, &latest, catch_jump, &landing, VECTOR_ELT(watch, TOKEN));
    return 0;
}

void finish(spherewarp_status status, SEXP options) {
    SEXP watch = R_ExternalPtrProtected(options);
    if (INTEGER(VECTOR_ELT(watch, JUMPED))[0]) R_ContinueUnwind(VECTOR_ELT(watch, TOKEN));
    check(status);
}

SEXP r_options(SEXP reporter) {
    SEXP handle = PROTECT(new_handle(OPTIONS));
    SEXP watch = PROTECT(Rf_allocVector(VECSXP, WATCH_LENGTH));
    R_SetExternalPtrProtected(handle, watch);
    SET_VECTOR_ELT(watch, TOKEN, R_MakeUnwindCont());
    SET_VECTOR_ELT(watch, JUMPED, Rf_ScalarInteger(0));
    SET_VECTOR_ELT(watch, REPORTER, reporter);
    spherewarp_options *options = NULL;
    check(spherewarp_options_new(&options));
    adopt(handle, options);
    check(spherewarp_options_set_progress(options, on_progress, watch));
    UNPROTECT(2);
    return handle;
}

static spherewarp_status set(spherewarp_options *to, const char *name, SEXP value) {
#define IS(setting) (strcmp(name, setting) == 0)
    if (IS("threads")) return spherewarp_options_set_threads(to, as_count(value, name));
    if (IS("max_iterations"))
        return spherewarp_options_set_max_iterations(to, as_count(value, name));
    if (IS("tolerance")) return spherewarp_options_set_tolerance(to, as_number(value, name));
    if (IS("solver")) return spherewarp_options_set_solver(to, as_count(value, name));
    if (IS("step_size")) return spherewarp_options_set_step_size(to, as_number(value, name));
    if (IS("penalty")) return spherewarp_options_set_penalty(to, as_count(value, name));
    if (IS("start")) return spherewarp_options_set_start(to, as_pointer(value, WARP));
    if (IS("max_degree")) return spherewarp_options_set_max_degree(to, as_count(value, name));
#undef IS
    reject("control", "made by spherewarp_control()");
    return SPHEREWARP_ERROR_INVALID_ARGUMENT;
}

SEXP r_set_option(SEXP options, SEXP name, SEXP value) {
    if (!Rf_isString(name) || XLENGTH(name) != 1) reject("name", "a single string");
    check(set(as_pointer(options, OPTIONS), CHAR(STRING_ELT(name, 0)), value));
    return R_NilValue;
}

SEXP r_set_choice(SEXP options, SEXP choice, SEXP value) {
    check(spherewarp_options_set_choice(as_pointer(options, OPTIONS), as_count(choice, "choice"),
                                        as_number(value, "choices")));
    return R_NilValue;
}

SEXP r_set_folds(SEXP options, SEXP folds, SEXP seed) {
    check(spherewarp_options_set_folds(as_pointer(options, OPTIONS), as_count(folds, "folds"),
                                       as_seed(seed)));
    return R_NilValue;
}

SEXP r_set_holdout(SEXP options, SEXP fraction, SEXP seed) {
    check(spherewarp_options_set_holdout(as_pointer(options, OPTIONS),
                                         as_number(fraction, "holdout"), as_seed(seed)));
    return R_NilValue;
}

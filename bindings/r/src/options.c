/*
 * Options, progress and interrupts.
 *
 * R leaves an interrupt or an error by a long jump, which must not cross Rust's frames. So the
 * progress callback catches the jump, keeps it in a token and cancels the call. Once the library
 * has returned, finish() lets the jump go on.
 */

#include <setjmp.h>

#include "bridge.h"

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
    SEXP watch = Rf_isNull(options) ? options : R_ExternalPtrProtected(options);
    if (!Rf_isNull(watch) && INTEGER(VECTOR_ELT(watch, JUMPED))[0]) {
        INTEGER(VECTOR_ELT(watch, JUMPED))[0] = 0;
        R_ContinueUnwind(VECTOR_ELT(watch, TOKEN));
    }
    check(status);
}

SEXP new_options(SEXP reporter) {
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

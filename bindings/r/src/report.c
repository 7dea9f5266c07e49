/* A model's report. What does not apply to the model is NULL. */

#include "routines.h"

SEXP r_model_codes(SEXP handle) {
    const spherewarp_model *model = as_pointer(handle, MODEL);
    SEXP codes = PROTECT(Rf_allocVector(INTSXP, 3));
    check(spherewarp_model_kind(model, INTEGER(codes)));
    check(spherewarp_model_stop_reason(model, INTEGER(codes) + 1));
    check(spherewarp_model_warnings(model, INTEGER(codes) + 2));
    UNPROTECT(1);
    return codes;
}

SEXP r_warning_message(SEXP bit) {
    return Rf_mkString(spherewarp_warning_message(as_count(bit, "bit")));
}

static bool applies(spherewarp_status status) {
    if (status == SPHEREWARP_ERROR_UNAVAILABLE) return false;
    check(status);
    return true;
}

typedef spherewarp_status getter(const spherewarp_model *, int32_t, double *);

static SEXP get(getter *function, SEXP model, SEXP key) {
    double value = 0;
    bool found = applies(function(as_pointer(model, MODEL), as_count(key, "key"), &value));
    return found ? Rf_ScalarReal(value) : R_NilValue;
}

SEXP r_model_value(SEXP model, SEXP key) { return get(spherewarp_model_value, model, key); }

SEXP r_model_choice(SEXP model, SEXP key) { return get(spherewarp_model_choice, model, key); }

SEXP r_model_array(SEXP handle, SEXP key) {
    const spherewarp_model *model = as_pointer(handle, MODEL);
    int32_t which = as_count(key, "key");
    size_t size = 0;
    if (!applies(spherewarp_model_array(model, which, NULL, 0, &size))) return R_NilValue;
    RETURN_MATRIX(size, 1, check(spherewarp_model_array(model, which, out, size, &size)));
}

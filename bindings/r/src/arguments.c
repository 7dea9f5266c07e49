/* Errors, and the checks that stand between R's values and the library's pointers. */

#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "bridge.h"

static void raise_condition(spherewarp_status status, const char *message) {
    SEXP text = PROTECT(Rf_ScalarString(Rf_mkCharCE(message, CE_UTF8)));
    SEXP code = PROTECT(Rf_ScalarInteger(status));
    SEXP call = PROTECT(Rf_lang3(Rf_install("raise_status"), code, text));
    SEXP name = PROTECT(Rf_mkString("spherewarp"));
    Rf_eval(call, PROTECT(R_FindNamespace(name)));
    Rf_error("%s", message); /* Reached only if the R function returns. */
}

void check(spherewarp_status status) {
    if (status != SPHEREWARP_OK) raise_condition(status, spherewarp_last_error());
}

void reject(const char *name, const char *expected) {
    char message[256];
    snprintf(message, sizeof message, "`%s` must be %s", name, expected);
    raise_condition(SPHEREWARP_ERROR_INVALID_ARGUMENT, message);
}

double as_number(SEXP value, const char *name) {
    if (Rf_isNull(value)) return R_NaN;
    bool numeric = Rf_isReal(value) || Rf_isInteger(value);
    /* A difftime of six hours holds the number 6. */
    if (numeric && Rf_isObject(value)) reject(name, "a plain number, with no class or units");
    if (!numeric || XLENGTH(value) != 1 || ISNAN(Rf_asReal(value))) reject(name, "a single number");
    return Rf_asReal(value);
}

int as_count(SEXP value, const char *name) {
    double number = as_number(value, name);
    if (!(number >= 0 && number <= INT_MAX && number == floor(number)))
        reject(name, "a whole number from 0 to 2147483647");
    return (int)number;
}

uint64_t as_seed(SEXP value, const char *name) {
    double number = as_number(value, name);
    if (!(number >= 0 && number <= 0x1p53)) reject(name, "from 0 to 2^53");
    return (uint64_t)number;
}

const char *as_path(SEXP value) {
    if (!Rf_isString(value) || XLENGTH(value) != 1 || STRING_ELT(value, 0) == NA_STRING)
        reject("path", "a single file name");
    return R_ExpandFileName(Rf_translateChar(STRING_ELT(value, 0)));
}

const char *as_text(SEXP value, const char *name) {
    if (!Rf_isString(value) || XLENGTH(value) != 1 || STRING_ELT(value, 0) == NA_STRING)
        reject(name, "a single string");
    return Rf_translateCharUTF8(STRING_ELT(value, 0));
}

size_t count_rows(SEXP array, double width, const char *name) {
    if (Rf_isNull(array) || width == 0) return 0;
    if (!Rf_isVectorAtomic(array)) reject(name, "an array of numbers");
    return (size_t)((double)XLENGTH(array) / width);
}

const void *as_array(SEXP array, SEXPTYPE type, double length, const char *name) {
    if (Rf_isNull(array)) return NULL;
    if ((SEXPTYPE)TYPEOF(array) != type)
        reject(name, type == REALSXP ? "an array of doubles" : "an array of integers");
    if ((double)XLENGTH(array) != length) reject(name, "as long as the arrays that go with it");
    return DATAPTR_RO(array);
}

SEXP new_array(SEXPTYPE type, int rank, const size_t *dimensions) {
    SEXP shape = PROTECT(Rf_allocVector(INTSXP, rank));
    double length = 1;
    for (int i = 0; i < rank; i++) {
        length *= (double)dimensions[i];
        if (dimensions[i] > INT_MAX || length > (double)R_XLEN_T_MAX)
            reject("result", "small enough for an array of R's");
        INTEGER(shape)[i] = (int)dimensions[i];
    }
    SEXP array = PROTECT(Rf_allocVector(type, (R_xlen_t)length));
    if (rank > 1) Rf_setAttrib(array, R_DimSymbol, shape);
    UNPROTECT(2);
    return array;
}

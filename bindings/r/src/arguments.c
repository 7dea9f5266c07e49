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
    bool numeric = Rf_isReal(value) || Rf_isInteger(value);
    /* A difftime of six hours holds the number 6. */
    if (numeric && Rf_isObject(value)) reject(name, "a plain number, with no class or units");
    if (!numeric || XLENGTH(value) != 1 || ISNAN(Rf_asReal(value))) reject(name, "a single number");
    return Rf_asReal(value);
}

int as_count(SEXP value, const char *name) {
    double number = as_number(value, name);
    if (number < 0 || number > INT_MAX || number != floor(number))
        reject(name, "a whole number from 0 to 2147483647");
    return (int)number;
}

uint64_t as_seed(SEXP value) {
    double number = as_number(value, "seed");
    if (number < 0 || number > 0x1p53) reject("seed", "from 0 to 2^53");
    return (uint64_t)number;
}

const char *as_path(SEXP value) {
    if (!Rf_isString(value) || XLENGTH(value) != 1 || STRING_ELT(value, 0) == NA_STRING)
        reject("path", "a single file name");
    return R_ExpandFileName(Rf_translateChar(STRING_ELT(value, 0)));
}

size_t count_rows(SEXP array, size_t width) {
    if (!Rf_isReal(array) || (size_t)XLENGTH(array) % width != 0)
        reject("array", "whole rows of doubles");
    return (size_t)XLENGTH(array) / width;
}

const double *as_array(SEXP array, size_t length) {
    if (count_rows(array, 1) != length) reject("array", "as long as those that go with it");
    return REAL(array);
}

columns as_columns(SEXP matrix, size_t n) {
    as_array(matrix, 2 * n);
    return (columns){REAL(matrix), REAL(matrix) + n};
}

SEXP new_matrix(size_t rows, size_t cols) {
    if (rows > INT_MAX || cols > INT_MAX) reject("array", "at most 2147483647 rows long");
    return Rf_allocMatrix(REALSXP, (int)rows, (int)cols);
}

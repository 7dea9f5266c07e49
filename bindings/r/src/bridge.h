/*
 * What every wrapper shares: checked arguments, handles, options and errors.
 *
 * Any of these may raise an R error, so a wrapper never owns a bare pointer. Each handle belongs
 * to an external pointer that is allocated first, and the garbage collector frees it.
 *
 * Unit vectors cross as 3 x n matrices; places and velocities cross as n x 2 matrices.
 */
#ifndef BRIDGE_H
#define BRIDGE_H

#include <Rinternals.h>
#include <stdbool.h>

#include "spherewarp.h"

/* Raises the library's last error as an R condition, unless the status is success. */
void check(spherewarp_status status);

/* Raises an invalid-argument condition: "`name` must be <expected>". */
void reject(const char *name, const char *expected);

double as_number(SEXP value, const char *name);
int as_count(SEXP value, const char *name);
uint64_t as_seed(SEXP value);
const char *as_path(SEXP value);

/* The number of rows in a double array with `width` numbers to a row. */
size_t count_rows(SEXP array, size_t width);

/* The contents of a double array that must have exactly this length. */
const double *as_array(SEXP array, size_t length);

/* The contents of an n x 2 matrix. */
typedef struct {
    double *first, *second;
} columns;
columns as_columns(SEXP matrix, size_t n);

SEXP new_matrix(size_t rows, size_t cols);

typedef enum { DATA, OPTIONS, MODEL, WARP } handle_kind;

/* An empty external pointer, which frees whatever adopt() later gives it. */
SEXP new_handle(handle_kind kind);

/*
 * Gives a new native object to its handle, and returns the handle. A model or a warp also keeps
 * its saved bytes there, so that as_pointer() can rebuild it after R has serialised it.
 */
SEXP adopt(SEXP handle, void *pointer);

bool is_handle(SEXP handle, handle_kind kind);
void *as_pointer(SEXP handle, handle_kind kind);

/* As check(), for a call that was given options. It resumes any jump that cancelled the call. */
void finish(spherewarp_status status, SEXP options);

/* The body of a wrapper that returns a new handle. `call` writes to `made`, and checks. */
#define RETURN_HANDLE(kind, type, call)      \
    SEXP result = PROTECT(new_handle(kind)); \
    type *made = NULL;                       \
    call;                                    \
    adopt(result, made);                     \
    UNPROTECT(1);                            \
    return result

/* The body of a wrapper that returns a matrix. `call` writes to `out`, and checks. */
#define RETURN_MATRIX(rows, cols, call)            \
    SEXP result = PROTECT(new_matrix(rows, cols)); \
    double *out = REAL(result);                    \
    call;                                          \
    UNPROTECT(1);                                  \
    return result

#define RETURN_DATA(call) RETURN_HANDLE(DATA, spherewarp_data, check(call))
#define RETURN_WARP(call) RETURN_HANDLE(WARP, spherewarp_warp, check(call))

#endif
